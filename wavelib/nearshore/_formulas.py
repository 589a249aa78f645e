"""Published formulas for the waves at one place: Goda's heights, Battjes-Groenendijk's, and Hofland's period."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from wavelib import _dispersion, checks
from wavelib.checks import Floats

_TAIL = 3.6  # the Weibull exponent of the waves that the depth limits
_TP_OVER_TM10 = 1.1  # of a JONSWAP spectrum


class GodaHeights(NamedTuple):
    """H1/3 and Hmax = H1/250 in metres, and the nonlinear shoaling coefficient."""

    h13: Floats
    hmax: Floats
    shoaling: Floats


class WaveHeights(NamedTuple):
    """In metres: the mean of the highest third, and the heights that 2 % and 1 in N of the waves exceed."""

    h13: Floats
    h2pct: Floats
    hmax: Floats


def goda(h0: ArrayLike, t13: ArrayLike, depth_m: ArrayLike, slope: ArrayLike) -> GodaHeights:
    """Goda's formulas for the heights in the surf zone of a plane beach.

    H = min(β0 H0′ + β1 h, βmax H0′, Ks H0′), with 1.8 Ks for Hmax; only the last term where h/L0 ≥ 0.2.
    `h0` is H0′ (m), the deep-water H1/3 times the refraction coefficient; `t13` is T1/3 (s), about Tp/1.05;
    `depth_m` is the still depth, since set-up and surf beat are in the coefficients; `slope` is 0.01 for 1:100.
    From Goda 2000, at second hand. For 1:100 to 1:10; behind a bar they let the waves grow again.

    >>> round(float(goda(6.3, 11.4, 10.1, 0.01).h13), 2)
    5.8
    """
    h0, t13, h, m = checks.same_shape(
        h0=checks.positive("h0", h0, "m"),
        t13=checks.positive("t13", t13, "s"),
        depth_m=checks.positive("depth_m", depth_m, "m"),
        slope=_slope(slope),
    )
    length = _dispersion.deep_length(t13)
    s = h0 / length
    ks = _dispersion.shoaling(t13, h)[1] + 0.0015 * (h / length) ** -2.87 * s**1.27
    offset, peak = s**-0.38 * np.exp(20 * m**1.5) * h0, s**-0.29 * np.exp(2.4 * m)
    h13 = np.minimum(0.028 * offset + 0.52 * np.exp(4.2 * m) * h, np.maximum(0.92, 0.32 * peak) * h0)
    hmax = np.minimum(0.052 * offset + 0.63 * np.exp(3.8 * m) * h, np.maximum(1.65, 0.53 * peak) * h0)
    deep = np.where(h / length >= 0.2, np.inf, 0)
    return GodaHeights(np.minimum(h13 + deep, ks * h0), np.minimum(hmax + deep, 1.8 * ks * h0), ks)


def wave_heights(hs: ArrayLike, depth_m: ArrayLike, slope: ArrayLike, waves: ArrayLike = 1000) -> WaveHeights:
    """The heights of single waves on a foreshore, by Battjes and Groenendijk 2000 (at second hand).

    A height y is exceeded with the chance exp(−(y/H1)²) up to Htr = (0.35 + 5.8 m) h, and exp(−(y/H2)^3.6)
    above it. H1 and H2 make the two meet, with Hrms = (0.6725 + 0.2025 Hm0/h) Hm0. `hs` is the local Hm0 (m),
    `depth_m` the mean depth h, `slope` is m, and `hmax` is the height exceeded by one in `waves`.
    It is reported to be too low on flat beds. In deep water H2% is 1.33 Hm0, where Rayleigh gives 1.40.

    >>> round(float(wave_heights(0.13, 0.27, 0.01, waves=1000).hmax), 3)
    0.192
    """
    hs, h, m, waves = checks.same_shape(
        hs=checks.non_negative("hs", hs, "m"),
        depth_m=checks.positive("depth_m", depth_m, "m"),
        slope=_slope(slope),
        waves=checks.between("waves", waves, 1, np.inf),
    )
    hrms = (0.6725 + 0.2025 * hs / h) * hs
    ratios, *columns = _composite_weibull()
    ratio = (0.35 + 5.8 * m) * h / np.maximum(hrms, 1e-12)
    h1, h2, h13 = (hrms * np.interp(ratio, ratios, column) for column in columns)
    h2pct, hmax = (np.minimum(h1 * z**0.5, h2 * z ** (1 / _TAIL)) for z in (np.log(50), np.log(waves)))
    return WaveHeights(h13, h2pct, hmax)


@cache
def _composite_weibull() -> tuple[Floats, Floats, Floats, Floats]:
    """Htr, H1, H2 and H1/3 over Hrms. Each is explicit in t = (Htr/H1)² = (Htr/H2)^3.6."""
    t = np.geomspace(1e-7, 100, 2000)
    h1, h2 = t**-0.5, t ** (-1 / _TAIL)  # over Htr

    def moment(power: int, beyond: float) -> Floats:
        """The integral of height**power over the waves that are exceeded with a chance below exp(−beyond)."""
        a, b, bend = 1 + power / 2, 1 + power / _TAIL, np.maximum(t, beyond)
        body = h1**power * special.gamma(a) * (special.gammainc(a, bend) - special.gammainc(a, beyond))
        return body + h2**power * special.gamma(b) * special.gammaincc(b, bend)

    hrms = np.sqrt(moment(2, 0))
    return 1 / hrms, h1 / hrms, h2 / hrms, 3 * moment(1, np.log(3)) / hrms


def spectral_period(
    hs: ArrayLike, tp: ArrayLike, depth_m: ArrayLike, slope: ArrayLike, *, long_crested: bool = False
) -> Floats:
    """Tm-1,0 (s) on a shallow foreshore, infragravity waves included, by Hofland et al. 2017.

    Tm-1,0 = (Tp/1.1) [1 + 6 exp(−6 d) + 0.25 exp(−0.75 d)], with d = (h/Hm0) (100 m)^−0.2. For the
    `long_crested` waves of a flume or a clean swell the bracket is 1 + 6 exp(−4 d) + exp(−d). `hs` and `tp`
    are offshore, `depth_m` is the still depth h, and `slope` is m. For straight, mild slopes.
    The coefficients were not compared with the paper; docs/validation.md holds them against measurements.

    >>> round(float(spectral_period(4, 11, 0, 0.01, long_crested=True)))
    80
    """
    hs, tp, h, m = checks.same_shape(
        hs=checks.positive("hs", hs, "m"),
        tp=checks.positive("tp", tp, "s"),
        depth_m=checks.non_negative("depth_m", depth_m, "m"),
        slope=checks.positive("slope", _slope(slope)),
    )
    d = h / hs * (100 * m) ** -0.2
    gain = 6 * np.exp(-4 * d) + np.exp(-d) if long_crested else 6 * np.exp(-6 * d) + 0.25 * np.exp(-0.75 * d)
    return tp / _TP_OVER_TM10 * (1 + gain)


def surf_beat(hs: Floats, t13: Floats, depth_m: Floats) -> Floats:
    """Hm0 (m) of the infragravity waves, 0.04 H0′ / √[(H0′/L0) (1 + h/H0′)], by Goda 1975.

    The arguments are those of `goda`. The formula was not compared with the paper, but with measurements.
    """
    return 0.04 * hs * np.sqrt(_dispersion.deep_length(t13) / np.maximum(hs + depth_m, 1e-9))


def _slope(slope: ArrayLike) -> Floats:
    return checks.between("slope", slope, 0, 0.5, "(write 0.01 for 1:100)")
