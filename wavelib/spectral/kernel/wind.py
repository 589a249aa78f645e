"""The air above a block: friction, wind input and wave stress. The equations are in `spectral.sources`."""

import math
from typing import NamedTuple

import numpy as np

from wavelib.spectral import constants as c
from wavelib.spectral.kernel._water import LOG_HEIGHT, SLOWNESS
from wavelib.spectral.kernel.lanes import (
    LaneArray,
    Lanes,
    _pointer,
    anywhere,
    exp,
    log,
    maximum,
    minimum,
    piece,
    rough_log,
    splat,
    sqrt,
    view,
    where,
)
from wavelib.spectral.kernel.tables import Table, Tables

_MILES = c.BETA_MAX / c.KARMAN**2
_LOG_HEIGHT, _LOG_G = math.log(c.WIND_HEIGHT), math.log(c.G)
_SMOOTH = (c.CHARNOCK / (c.WIND_HEIGHT * c.G)) ** 2
_NODES, _WEIGHTS = (tuple(part) for part in np.polynomial.legendre.leggauss(8))


class Wind(NamedTuple):
    speed: Lanes
    sine: Lanes  # of the direction that it blows to
    cosine: Lanes


@piece
def wind_at(fields: LaneArray, position: float, block: int) -> Wind:
    """The wind between two fields. Speed is interpolated apart, so that a turning wind does not slacken."""
    first = int(position)
    second, share = min(first + 1, len(fields) - 1), position - first
    u0, v0, u1, v1 = (
        fields[first, 0, block],
        fields[first, 1, block],
        fields[second, 0, block],
        fields[second, 1, block],
    )
    speed0, speed1 = sqrt(u0 * u0 + v0 * v0), sqrt(u1 * u1 + v1 * v1)
    u, v = u0 + share * (u1 - u0), v0 + share * (v1 - v0)
    cancelled = u * u + v * v < 1e-12  # half-way through a reversal
    u, v = where(cancelled, u1, u), where(cancelled, v1, v)
    length = maximum(sqrt(u * u + v * v), 1e-6)
    return Wind(speed0 + share * (speed1 - speed0), u / length, v / length)


@piece
def alignment(wind: Wind, direction: Table) -> Lanes:
    """cos(θ − θ_w)."""
    return wind.sine * direction.sine + wind.cosine * direction.cosine


@piece
def friction(speed: Lanes, stress: Lanes, smooth: float = _SMOOTH) -> Lanes:
    """u*, by Newton's method on τ_w = u*² (1 − r²), where r = α u*² / (g z0) and z0 = 10 exp(−κU/u*)."""
    scale = c.KARMAN * speed
    low = sqrt(stress + c.MIN_TURBULENT_STRESS)
    high = maximum(low, 0.5 * scale)
    # The first guess is the root for τ_w = 0, where ln(10/z0) is close to a quadratic in ln U.
    log_speed = rough_log(maximum(speed, 0.1))
    ustar = maximum(scale / (16.65 - log_speed * (2.26 + 0.04 * log_speed)), low)
    for _ in range(20):
        profile = scale / ustar
        total = ustar * ustar
        r2 = smooth * total * total * exp(2 * profile)
        change = (total - total * r2 - stress) / (2 * ustar * maximum(1 + r2 * (profile - 3), 0.1))
        last, ustar = ustar, minimum(maximum(ustar - change, low), high)
        # Convergence is quadratic: after a step of 5e-4 the error is a few millionths.
        if not anywhere((ustar - last) * (ustar - last) > 2.5e-7 * total):
            break
    return ustar


@piece
def _capped_friction(tables: Tables, speed: Lanes, stress: Lanes) -> Lanes:
    scalar = tables.scalar[0]
    return minimum(
        friction(speed, stress, scalar.smooth), maximum(speed * scalar.most_ustar, scalar.least_cap)
    )


@piece
def _miles(log_mu: Lanes) -> Lanes:
    """μ ln⁴μ, zero from μ = 1 up."""
    log_mu = minimum(log_mu, 0)
    square = log_mu * log_mu
    return exp(log_mu) * (square * square)


@piece
def _tail_integral(top_omega: float, ustar: Lanes, log_roughness: Lanes) -> Lanes:
    """∫ β dy/y above the grid, by Gauss-Legendre quadrature in ln y."""
    start_age = maximum(top_omega / c.G * ustar, c.MIN_INVERSE_AGE)
    half = 0.5 * maximum(log(ustar / start_age) - 0.5 * (log_roughness + _LOG_G), 0)
    total = splat(0)
    for i in range(len(_NODES)):
        inverse_age = start_age * exp(half * (1 + _NODES[i]))
        total += _WEIGHTS[i] * _miles(
            half * (2 * _NODES[i] - 2) + c.KARMAN / (inverse_age + c.WAVE_AGE_SHIFT)
        )
    return _MILES * half * total


@piece
def wind_input(
    tables: Tables, spectrum: LaneArray, wind: Wind, ustar: Lanes, terms: LaneArray | None, rows: LaneArray
) -> Lanes:
    """Return the wave stress τ_w, and add S_in and its diagonal γ to `terms` if that is given.

    Only the short waves that run with the wind grow, so most bins are passed over.
    """
    frequency, n_freq, waves = tables.frequency, len(tables.frequency), view(tables.waves)
    log_roughness = _LOG_HEIGHT - c.KARMAN * wind.speed / ustar
    log_height, critical, strength = _pointer(rows, 0), _pointer(rows, n_freq), _pointer(rows, 2 * n_freq)
    n_dir, density = spectrum.shape[1], _pointer(spectrum, 0)
    first = n_freq
    for m in range(n_freq):
        x = ustar * waves[m, SLOWNESS] + c.WAVE_AGE_SHIFT
        log_height[m] = log_roughness + waves[m, LOG_HEIGHT]
        if first < n_freq or anywhere(log_height[m] * x < -c.KARMAN):
            first = min(first, m)
            critical[m] = c.KARMAN / x
            strength[m] = x * x * (frequency[m].omega * np.float32(c.AIR_TO_WATER * _MILES))

    east, north, along = splat(0), splat(0), splat(0)
    for k in range(len(tables.direction)):
        direction = tables.direction[k]
        cosine = alignment(wind, direction)
        if not anywhere(cosine > c.MIN_COSINE):
            continue
        square = where(cosine > c.MIN_COSINE, cosine * cosine, 0)
        secant = 1 / maximum(cosine, c.MIN_COSINE)
        momentum = splat(0)
        for m in range(np.uintp(first), np.uintp(n_freq)):
            log_mu = log_height[m] + critical[m] * secant
            if anywhere(log_mu < 0):
                rate = _miles(log_mu) * (strength[m] * square)
                at = np.intp(m) * n_dir
                momentum += rate * (density[at + k] * frequency[m].momentum)
                if terms is not None:
                    _pointer(terms, 2 * at)[k] += rate * density[at + k]
                    _pointer(terms, 2 * at + n_dir)[k] += rate
        east += momentum * direction.sine
        north += momentum * direction.cosine
        along += spectrum[n_freq - 1, k] * square * cosine

    top = frequency[n_freq - 1]
    level = along * (tables.scalar[0].dtheta / top.phillips)
    tail = ustar * ustar * level * _tail_integral(top.omega, ustar, log_roughness)
    east = east * (1 / c.AIR_TO_WATER) + tail * wind.sine
    north = north * (1 / c.AIR_TO_WATER) + tail * wind.cosine
    return sqrt(east * east + north * north)
