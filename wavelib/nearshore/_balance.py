"""The balances of energy and momentum, marched from the sea to the shore for one sea state after another."""

import math
from functools import cache

import numpy as np
from scipy import special

from wavelib import _dispersion
from wavelib._jit import njit
from wavelib.checks import Floats
from wavelib.constants import GRAVITY

OBLIQUE_SINE = math.sin(math.radians(80))  # deepening water turns no ray further than this
_QUICK = {"error_model": "numpy", "fastmath": {"contract", "nnan", "nsz"}}
_ROWS, _END = 8192, 4.0  # of the tables, which are then good to about 1e-7


@cache
def tabulate(bores: bool, breaking: bool) -> Floats:
    """All that is slow to compute, as five columns against u from 0 to 4.

    For u = √(k0 h): kh/u, n, and (u / sinh kh)², which scaled so are smooth down to no depth. Then tanh 2u.
    For u = Hrms/Hb: the loss by breaking, Db / (¼ ρ g f Hrms²), and with `bores` over Hrms/h as well.
    """
    u = np.linspace(1e-9, _END, _ROWS + 1)
    kh, n = _dispersion.dispersion(u**2)
    r = 1 / np.maximum(u, 0.1)  # Hb/Hrms; beyond 10 nothing breaks
    if bores:  # Janssen and Battjes 2007
        loss = (r**3 + 1.5 * r) * np.exp(-(r**2)) + 0.75 * np.sqrt(np.pi) * special.erfc(r)
    else:  # Battjes and Janssen 1978: Qb r², where (1 − Qb)/ln Qb = −1/r²
        loss = np.where(r > 1, -special.lambertw(-(r**2) * np.exp(-(r**2))).real, 1.0)
    return np.column_stack([kh / u, n, (u / np.sinh(kh)) ** 2, np.tanh(2 * u), loss * breaking])


@njit(**_QUICK)
def _read(tables: Floats, column: int, u: float) -> float:
    place = min(u * (_ROWS / _END), _ROWS - 1e-9)
    row = np.uint64(place)
    below = tables[row, column]
    return below + (place - row) * (tables[row + np.uint64(1), column] - below)


@njit(**_QUICK)
def _decay(a: float) -> float:
    """exp(−a) within 1e-5, for the a ≤ 0.21 of one step."""
    return 1 - a * (1 - a * (1 / 2 - a * (1 / 6 - a * (1 / 24))))


@njit(**_QUICK)
def march(
    profile: Floats,
    seas: Floats,
    at_x: Floats,
    tables: Floats,
    bores: bool,
    breaking: bool,
    friction: float,
    fineness: float,
    out: Floats,
) -> None:
    """Fill `out[case, point]` with Hrms, set-up and sin θ at the rising `at_x`, as far as the water reaches.

    A row of `profile` is x, the depth, and the sum of all rises and falls of the bed so far. A row of `seas`
    is Hrms, ω, sin θ, the water level, and a and b of γ = a + b kh. Energy and stress are per ρg.

    Each sea state takes its own steps, so its result does not depend on the others. In a step the bed moves by
    at most 15 % of the depth, and the rate of loss changes little; `fineness` divides the steps further.
    Without `breaking` the height has no limit, and nor has its set-down, which then does not change the depth.
    """
    last = len(profile) - 1
    tolerance = 0.004 / fineness**2
    for case in range(len(seas)):
        hrms, omega, sine, level = seas[case, 0], seas[case, 1], seas[case, 2], seas[case, 3]
        k0 = omega * omega / GRAVITY
        film, widest = max(0.005 * hrms, 1e-4), max(abs(sine), OBLIQUE_SINE)
        x, node, moved, point, tries = profile[0, 0], 0, 0.0, 0, 0
        depth = profile[0, 1] + level
        setup = guess = tilt = flux = stress = rate = snell = 0.0
        reach, started = 0.0, False  # a first step of no length sets flux, stress and rate

        while point < len(at_x):
            # The end of the step
            end, limit, i = min(x + reach, at_x[point]), moved + 0.15 * depth / fineness, node
            while i + 16 < last and profile[i + 16, 0] <= end and profile[i + 16, 2] <= limit:
                i += 16
            while i + 1 < last and profile[i + 1, 0] <= end and profile[i + 1, 2] <= limit:
                i += 1
            run, rise = profile[i + 1, 0] - profile[i, 0], profile[i + 1, 2] - profile[i, 2]
            share = (end - profile[i, 0]) / run
            if profile[i, 2] + share * rise > limit:
                share = (limit - profile[i, 2]) / rise
                end = profile[i, 0] + share * run
            dx = end - x
            still = profile[i, 1] + share * (profile[i + 1, 1] - profile[i, 1]) + level

            # Linear theory and Snell's law there
            if breaking and not tries:
                guess = setup + min(max(tilt * dx, -0.05 * depth), 0.05 * depth)
            h = still + guess
            if h <= film:
                break
            root = math.sqrt(k0 * h)
            kh = max(root * _read(tables, 0, root), k0 * h)
            n, drag = _read(tables, 1, root), _read(tables, 2, root)
            c = omega * h / kh
            if not started:
                snell = sine / c
            sine = min(max(snell * c, -widest), widest)
            slowness = 1 / (n * c * math.sqrt(1 - sine * sine))  # 1 / (cg cos θ)
            if not started:
                flux = hrms * hrms / 8 / slowness

            # The rate of loss there, (Db + Df) / flux, for the waves that the old rate would leave
            height = min(math.sqrt(8 * flux * _decay(rate * dx) * slowness), h)
            gamma = seas[case, 4] + seas[case, 5] * kh
            breaker = 0.88 * h / kh * _read(tables, 3, gamma * kh / 0.88 / 2)
            loss = _read(tables, 4, height / breaker)
            if bores:
                loss *= height / h
            new_rate = (omega / math.pi * loss + friction * drag / (GRAVITY * h)) * slowness
            error = abs(new_rate - rate) * dx
            if error > 3 * tolerance:
                reach = dx * max(0.8 * math.sqrt(tolerance / error), 0.2)
                tries = 0
                continue

            # The trapezoidal rule for both balances
            energy = flux * _decay((rate + new_rate) * dx / 2) * slowness
            radiation = n * (2 - sine * sine) - 0.5
            if breaking and energy > h * h / 8:
                # Bores let Hrms/h grow without bound at the waterline. Hrms = h ends that, and h follows from
                # the set-up as the root of a quadratic.
                if started:
                    a, b = 1 + radiation / 4, depth - still - setup
                    square = b * b + 4 * a * (depth * (still + setup) + 2 * stress)
                    h = (math.sqrt(max(square, 0.0)) - b) / (2 * a)
                energy = min(energy, h * h / 8)
            new_stress = energy * radiation
            new_setup = setup - 2 * (new_stress - stress) / (depth + h) if started else 0.0
            felt = new_setup if breaking else 0.0
            if still + felt <= film:
                break
            if abs(felt - guess) > (1e-7 if end == at_x[point] else 2e-3 / fineness) * h and tries < 8:
                guess, tries = new_setup, tries + 1  # the same step again, in the depth just found
                continue

            if dx > 0:
                tilt = (new_setup - setup) / dx
            reach = 0.2 / (fineness * new_rate + 1e-12)
            if error > 0:
                reach = min(reach, dx * math.sqrt(tolerance / error))
            x, node, moved, started, tries = end, i, profile[i, 2] + share * rise, True, 0
            flux = energy / slowness
            depth, setup, stress, rate = still + felt, new_setup, new_stress, new_rate
            while point < len(at_x) and at_x[point] <= x:
                height = math.sqrt(8 * energy)
                out[case, point, 0], out[case, point, 1], out[case, point, 2] = height, setup, sine
                point += 1
