"""The sea in equilibrium with a steady wind: Shore Protection Manual (1984), as Shanko (2016) gives it."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from wavelib import checks
from wavelib.checks import Floats
from wavelib.constants import GRAVITY, STRESS, STRESS_POWER

HEIGHT = 5.112e-4  # eq. 14
PERIOD = 6.238e-2  # eq. 19
DURATION = 32.15  # eq. 11
FULL_HEIGHT = 0.2433 / GRAVITY  # eq. 7a
FULL_PERIOD = 8.134 / GRAVITY  # eq. 7b


def equilibrium(u10: ArrayLike, fetch_m: ArrayLike, *, cap: bool = True) -> tuple[Floats, Floats]:
    """Compute the fetch-limited wave height and period in a steady wind, by the Shore Protection Manual (1984).

    Parameters
    ----------
    u10 : array_like
        Wind speed U at 10 m, in m/s.
    fetch_m : array_like
        Fetch F in m.
    cap : bool, default True
        Limit the result to the fully developed sea, gH/U_A² = 0.2433 and gT/U_A = 8.134.

    Returns
    -------
    hs : numpy.ndarray
        Significant wave height H in m.
    tp : numpy.ndarray
        Peak period T in s.

    Notes
    -----
    In SI units, with the wind-stress factor U_A = 0.71 U^1.23::

        H = 5.112e-4 U_A F^(1/2)
        T = 6.238e-2 (U_A F)^(1/3)

    The formulas are valid in deep water, for a wind of unlimited duration.

    References
    ----------
    Shore Protection Manual (1984).

    Shanko (2016), eqs. 7, 8, 14 and 19.

    Examples
    --------
    >>> from wavelib import evolution
    >>> hs, tp = evolution.equilibrium(u10=15, fetch_m=100e3)
    >>> print(hs.round(1), tp.round(1))
    3.2 7.8
    """
    stress, fetch = _stress_and_fetch(u10, fetch_m)
    hs, tp = HEIGHT * stress * np.sqrt(fetch), PERIOD * np.cbrt(stress * fetch)
    if cap:
        return np.minimum(hs, FULL_HEIGHT * stress**2), np.minimum(tp, FULL_PERIOD * stress)
    return hs, tp


def response_time_s(u10: ArrayLike, fetch_m: ArrayLike) -> Floats:
    """Seconds until the waves are fetch-limited: t_M = 32.15 (F²/U_A)^(1/3) (eq. 11). Infinite in a calm."""
    stress, fetch = _stress_and_fetch(u10, fetch_m)
    with np.errstate(divide="ignore", invalid="ignore"):
        return DURATION * np.cbrt(fetch**2 / stress)


def _stress_and_fetch(u10: ArrayLike, fetch_m: ArrayLike) -> tuple[Floats, Floats]:
    speed, fetch = checks.same_shape(
        u10=checks.non_negative("u10", u10, "m/s"), fetch_m=checks.non_negative("fetch_m", fetch_m, "m")
    )
    return STRESS * speed**STRESS_POWER, fetch
