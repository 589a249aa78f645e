"""Wave height and period under a steady wind, by three growth laws.

The laws are SMB (Sverdrup-Munk-Bretschneider), Wilson and CEM (Coastal Engineering Manual). Each is written
in the dimensionless fetch X = gF/U², with its own wind scale U. Equation numbers are those of Krishna (2010).
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wavelib import _lazy, checks, wind
from wavelib.checks import Floats
from wavelib.constants import GRAVITY, HOUR_S
from wavelib.errors import InputError, warn

__dir__ = _lazy.own_names(__name__)

METHODS = ("smb", "wilson", "cem")
FETCH_LIMITED = "fetch-limited"
DURATION_LIMITED = "duration-limited"
FULLY_DEVELOPED = "fully developed"

_NEAR_LIMIT = 0.95  # a law that only tends to its limit counts as fully developed from this fraction of it
_SMB_LIMIT = 0.2433
_CEM_LIMIT = 211.5
_WILSON_LIMIT = 0.30
_PEAK_PER_SIGNIFICANT_PERIOD = 1.05  # Goda's ratio for wind seas


@dataclass(frozen=True)
class SeaState:
    """A hindcast: numbers for numbers, otherwise arrays of the inputs' common shape."""

    hs: Any  # significant wave height, m
    tp: Any  # peak period, s
    regime: Any  # "fetch-limited", "duration-limited" or "fully developed"; "" where an input is NaN


class _Growth(NamedTuple):
    height: Floats  # gH/U²
    period: Floats  # gTp/U
    developed: Any
    duration_limited: Any


def hindcast(
    method: str,
    u10: ArrayLike,
    fetch_m: ArrayLike,
    duration_s: ArrayLike | None = None,
    depth_m: ArrayLike | None = None,
) -> SeaState:
    """Hindcast the significant wave height and peak period under a steady wind, by an empirical growth law.

    Parameters
    ----------
    method : {"smb", "wilson", "cem"}
        The growth law: Sverdrup-Munk-Bretschneider in the form of the Shore Protection Manual (1984),
        Wilson (1965), or the Coastal Engineering Manual.
    u10 : float or array_like
        Mean wind speed at 10 m, in m/s.
    fetch_m : float or array_like
        Fetch F, in m.
    duration_s : float or array_like, optional
        Duration t of the wind, in s. By default the duration is unlimited.
    depth_m : float or array_like, optional
        Mean water depth d over the fetch, in m, for ``"smb"`` only. By default the water is deep.

    Returns
    -------
    SeaState
        The significant wave height ``hs`` in m, the peak period ``tp`` in s, and the ``regime``, which is
        ``"fetch-limited"``, ``"duration-limited"`` or ``"fully developed"``. Array arguments are broadcast
        against each other, and NaN in an argument gives NaN.

    Warns
    -----
    DataWarning
        If the wind, fetch or duration has a size that suggests another unit.

    Notes
    -----
    The laws describe the local wind sea, without swell, under a wind that is uniform over the fetch. Each
    uses the dimensionless fetch ``X = gF/U²``, with its own wind scale U. A limited duration is converted to
    an equivalent fetch, so the height is continuous from one regime to the next.

    **SMB** takes U as the wind-stress factor ``0.71 U10^1.23``. It is not Bretschneider's older curve
    ``0.283 tanh(0.0125 X^0.42)``, which textbooks also call SMB. In deep water::

        gHs/U² = 0.0016 X^(1/2) ≤ 0.2433
        gTp/U  = 0.2857 X^(1/3) ≤ 8.134
        gt/U   = 68.8 X^(2/3)

    In shallow water, with ``D = gd/U²``::

        gHs/U² = 0.283 a tanh(0.00565 X^(1/2) / a) ≤ 0.2433,  a = tanh(0.530 D^(3/4))
        gT/U   = 7.54 b tanh(0.0379 X^(1/3) / b),             b = tanh(0.833 D^(3/8))
        gt/U   = 537 (gT/U)^(7/3)

    We take T as the significant period, as the ScientiMate library does, so Tp = 1.05 T. Tp is capped at its
    deep-water value, which it would otherwise exceed on a short fetch. The shallow-water form is intended
    for depths of up to about 90 m. It does not join the deep-water form exactly: it gives lower waves on a
    long fetch, and faster growth in the first hours.

    **Wilson** takes U as U10. T is the significant period, and Tp = 1.05 T::

        gHs/U²   = 0.30 [1 - (1 + 0.004 X^(1/2))^-2]
        gT/(2πU) = 1.37 [1 - (1 + 0.008 X^(1/3))^-5]
        F        = t^1.37 U^0.63, with F in km and t in hours

    Wilson's law and the shallow-water form only approach their upper bound, so a sea state within 5 % of
    that bound is reported as fully developed.

    **CEM** takes U as the friction velocity::

        gHs/U² = 0.0413 X^(1/2) ≤ 211.5
        gTp/U  = 0.751 X^(1/3) ≤ 239.8
        X      = 0.00523 (gt/U)^(3/2)

    The period coefficient depends on the edition of the manual. A secondary source gives 0.751 for the
    edition of 2002. The R package waver and ScientiMate give 0.651 for the editions of 2003 and 2015; to
    follow them, multiply the Tp of a growing sea state by 0.867. We use 0.751 because 0.651 makes storm waves
    steeper than Hs/L = 1/15. The manual's other formula for the duration (equation 5.7 of Krishna, 2010)
    disagrees with the one above, and is not used.

    References
    ----------
    Shore Protection Manual (1984).

    Wilson (1965).

    Coastal Engineering Manual (2006), part II, chapter 2.

    Krishna (2010), equations 5.1 to 5.10.

    Examples
    --------
    >>> from wavelib import growth
    >>> sea = growth.hindcast("cem", u10=30, fetch_m=50e3)
    >>> round(sea.hs, 2), round(sea.tp, 1), sea.regime
    (4.1, 6.7, 'fetch-limited')
    """
    checks.one_of("method", method, METHODS)
    if depth_m is not None and method != "smb":
        raise InputError(
            f"Method {method!r} has no shallow-water form. Use method='smb' with depth_m, or remove depth_m.",
            code="no_shallow_water_form",
        )
    speed, fetch, duration, depth = checks.same_shape(
        u10=checks.non_negative("u10", u10, "m/s"),
        fetch_m=checks.non_negative("fetch_m", fetch_m, "m"),
        duration_s=_unless_none(checks.non_negative, "duration_s", duration_s, "s"),
        depth_m=_unless_none(checks.positive, "depth_m", depth_m, "m"),
    )
    for code, message in _unit_warnings(speed, fetch, duration).items():
        warn(message, code=code)

    calm = speed < 1e-6
    speed = np.where(calm, 1.0, speed)  # keeps the scaling finite; the result is zeroed below
    scale = _wind_scale(method, speed)
    x, t = GRAVITY * fetch / scale**2, GRAVITY * duration / scale
    if method == "wilson":
        grown = _wilson(x, GRAVITY * 1e3 * (duration / HOUR_S) ** 1.37 * speed**0.63 / scale**2)
    elif method == "cem":
        grown = _cem(x, 5.23e-3 * t**1.5)
    elif depth_m is None:
        grown = _smb(x, (t / 68.8) ** 1.5)
    else:
        grown = _shallow(x, t, GRAVITY * depth / scale**2)

    hs = grown.height * scale**2 / GRAVITY * ~calm
    tp = grown.period * scale / GRAVITY * ~calm
    regime = np.select(
        [np.isnan(hs), grown.developed | calm, grown.duration_limited],
        ["", FULLY_DEVELOPED, DURATION_LIMITED],
        FETCH_LIMITED,
    )
    return SeaState(hs, tp, regime) if regime.ndim else SeaState(float(hs), float(tp), str(regime))


def fully_developed_height(method: str, u10: ArrayLike) -> Floats:
    """Hs in metres with no limit of fetch, duration or depth: 0.2433 U_A²/g, 0.30 U10²/g or 211.5 u*²/g."""
    limit = {"smb": _SMB_LIMIT, "wilson": _WILSON_LIMIT, "cem": _CEM_LIMIT}
    return limit[checks.one_of("method", method, METHODS)] * _wind_scale(method, u10) ** 2 / GRAVITY


def _wind_scale(method: str, u10: ArrayLike) -> Floats:
    if method == "wilson":
        return checks.non_negative("u10", u10, "m/s")
    return wind.stress_factor(u10) if method == "smb" else wind.friction_velocity(u10)


def _power_law(
    x: Floats, x_duration: Floats, height: float, height_limit: float, period: float, period_limit: float
) -> _Growth:
    reach = np.minimum(x, x_duration)
    h = np.minimum(height * np.sqrt(reach), height_limit)
    return _Growth(h, np.minimum(period * np.cbrt(reach), period_limit), h >= height_limit, x_duration < x)


def _smb(x: Floats, x_duration: Floats) -> _Growth:
    return _power_law(x, x_duration, 1.6e-3, _SMB_LIMIT, 0.2857, 8.134)


def _cem(x: Floats, x_duration: Floats) -> _Growth:
    return _power_law(x, x_duration, 4.13e-2, _CEM_LIMIT, 0.751, 239.8)


def _wilson(x: Floats, x_duration: Floats) -> _Growth:
    reach = np.minimum(x, x_duration)
    share = 1 - (1 + 0.004 * np.sqrt(reach)) ** -2
    period = _PEAK_PER_SIGNIFICANT_PERIOD * 2 * np.pi * 1.37 * (1 - (1 + 0.008 * np.cbrt(reach)) ** -5)
    return _Growth(_WILSON_LIMIT * share, period, share >= _NEAR_LIMIT, x_duration < x)


def _shallow(x: Floats, t: Floats, d: Floats) -> _Growth:
    a, b = np.tanh(0.530 * d**0.75), np.tanh(0.833 * d**0.375)
    # The duration fixes a period, and that a fetch; a period beyond the depth's limit sets no bound.
    with np.errstate(divide="ignore"):
        x_duration = (b / 0.0379 * np.arctanh(np.minimum((t / 537) ** (3 / 7) / (7.54 * b), 1))) ** 3
    reach = np.minimum(x, x_duration)
    limit = np.minimum(0.283 * a, _SMB_LIMIT)
    h = np.minimum(0.283 * a * np.tanh(0.00565 * np.sqrt(reach) / a), limit)
    significant = 7.54 * b * np.tanh(0.0379 * np.cbrt(reach) / b)
    period = np.minimum(_PEAK_PER_SIGNIFICANT_PERIOD * significant, _smb(x, x_duration).period)
    return _Growth(h, period, h >= _NEAR_LIMIT * limit, x_duration < x)


def _unless_none(check: Any, name: str, values: ArrayLike | None, unit: str) -> Floats:
    return np.array(np.inf) if values is None else check(name, values, unit)


def _unit_warnings(speed: Floats, fetch: Floats, duration: Floats) -> dict[str, str]:
    """Warnings, by code, for values that are possible but were more probably given in another unit."""
    fastest, longest, lasting = (np.nanmax(values, initial=0) for values in (speed, fetch, duration))
    found = {}
    if fastest > 85:
        found["wind_unit_suspect"] = (
            f"u10 reaches {fastest:g} m/s, which exceeds the mean wind of the strongest cyclones. If the speeds "
            "are in km/h or knots, convert them to m/s."
        )
    if 0 < longest < 1000:
        found["fetch_unit_suspect"] = (
            f"fetch_m is in metres, and is only {longest:g} m. For {longest:g} km, give {1000 * longest:.0f}."
        )
    if 0 < lasting < 300:
        found["duration_unit_suspect"] = (
            f"duration_s is in seconds, and is only {lasting:g} s. "
            f"For {lasting:g} hours, give {HOUR_S * lasting:.0f}."
        )
    return found
