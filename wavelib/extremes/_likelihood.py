"""One compiled likelihood for the GPD and the GEV, quick enough to refit thousands of samples.

With θ = ξ/σ, the variable y = ln(1 + θx)/θ is exponential if x is generalised Pareto and Gumbel if x is
GEV. In both cases values above y arrive λ·exp(−a·y) times a year, and the log-likelihood of n values is

    n ln a + n ln λ − (a + θ) Σy − λ E,    E = observed years (GPD)  or  Σ exp(−a·y) (GEV).

For a given θ the best λ is explicit and the rest is concave in a, so a fit is a search along θ alone
(the reduction of Grimshaw 1993, extended to the GEV). Then ξ = θ/a. Heights are scaled to 0..1 by the
caller. `years` is the observed time for storm peaks and 0 for annual maxima. scipy's optimisers cannot be
called from compiled code, hence the two small searches here.
"""

import math

import numpy as np

from wavelib._jit import njit
from wavelib.checks import Floats

# Below -1 the likelihood has no maximum; far above 1 that of the GEV has a spurious one.
MIN_SHAPE, MAX_SHAPE = -1.0, 1.5
FREE = math.nan  # in place of `level`: no return level is imposed

_STEP, _REACH = 0.5, 30.0  # of the search variable ln(1 + θ)
_GOLDEN = (3 - math.sqrt(5)) / 2


@njit(error_model="numpy")
def _reduce(theta: float, x: float) -> float:
    return x if theta == 0 else math.log1p(theta * x) / theta


@njit(error_model="numpy")
def _exposure(a: float, y: Floats, years: float) -> tuple[float, float, float]:
    """E, and the mean and variance of y under the weights that make up E."""
    if years > 0:
        return years, 0.0, 0.0
    total = first = second = 0.0
    for value in y:
        weight = math.exp(-a * value)
        total += weight
        first += weight * value
        second += weight * value * value
    mean = first / total
    return total, mean, second / total - mean * mean


@njit(error_model="numpy")
def _at_theta(
    theta: float, x: Floats, years: float, level: float, frequency: float, y: Floats
) -> tuple[float, float, float]:
    """The maximum log-likelihood at this θ, with its a and λ. `y` is working space."""
    n, total, free = x.size, 0.0, math.isnan(level)
    if not free and theta * level <= -1:
        return -math.inf, math.nan, math.nan
    for i in range(n):
        y[i] = _reduce(theta, x[i])
        total += y[i]
    w = 0.0 if free else _reduce(theta, level)
    least = max(theta / MIN_SHAPE, theta / MAX_SHAPE)
    a = n / total
    if not free and w > 0:
        a = min(a, max(1.0, math.log(n / (frequency * (years if years > 0 else 1.0)))) / w)
    a = max(a, least)
    for _ in range(100):  # Newton's method, with steps held to a factor of two
        exposure, mean, variance = _exposure(a, y, years)
        rate = n / exposure if free else frequency * math.exp(a * w)
        expected = rate * exposure
        slope = n / a - total + n * w - expected * (w - mean)
        curvature = n / a**2 + expected * (variance + (0.0 if free else (w - mean) ** 2))
        better = max(min(a + slope / curvature, 2 * a), a / 2, least)
        if abs(better - a) < 1e-7 * a:
            break
        a = better
    return n * math.log(a * rate) - (a + theta) * total - expected, a, rate


@njit(error_model="numpy")
def maximise(x: Floats, years: float, level: float, frequency: float) -> tuple[float, float, float, float]:
    """Log-likelihood, θ, a and λ of the best model in which `level` is exceeded `frequency` times a year.

    The search climbs from ξ = 0 to the nearest maximum, so it prefers a regular one to the edge ξ = −1.
    """
    y = np.empty_like(x)
    top = level if level > 1 else 1.0
    t, best = 0.0, _at_theta(0.0, x, years, level, frequency, y)
    f_low = f_high = -math.inf
    for step in (-_STEP, _STEP):
        behind = f_low
        while True:
            trial = _at_theta(math.expm1(t + step) / top, x, years, level, frequency, y)
            if not trial[0] > best[0] or abs(t) > _REACH:
                break
            t, behind, best = t + step, best[0], trial
        f_low, f_high = (trial[0], behind) if step < 0 else (behind, trial[0])
        if t != 0:
            break
    low, high = t - _STEP, t + _STEP
    for attempt in range(60):  # parabolas through the bracket; golden sections if they are slow
        left, right = (t - low) * (best[0] - f_high), (high - t) * (best[0] - f_low)
        move = ((high - t) * right - (t - low) * left) / (2 * (left + right))
        if high - low < 1e-5 or (abs(move) < 1e-5 and attempt > 1):
            break
        if not abs(move) >= 1e-5 or attempt % 3 == 2:
            move = _GOLDEN * (high - t if high - t > t - low else low - t)
        trial = _at_theta(math.expm1(t + move) / top, x, years, level, frequency, y)
        if trial[0] > best[0]:
            t, move, best, trial = t + move, -move, trial, best
        if move > 0:
            high, f_high = t + move, trial[0]
        else:
            low, f_low = t + move, trial[0]
    return best[0], math.expm1(t) / top, best[1], best[2]
