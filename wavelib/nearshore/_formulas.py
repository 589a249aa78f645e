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
    """Compute the significant and maximum wave heights on a plane beach with Goda's surf-zone formulas.

    Parameters
    ----------
    h0 : array_like
        The equivalent deep-water height H0′ in metres, which is the deep-water H1/3 times the refraction coefficient.
    t13 : array_like
        The significant wave period T1/3 in seconds, which is about the peak period divided by 1.05.
    depth_m : array_like
        The still-water depth h, in metres. The coefficients already allow for set-up and surf beat.
    slope : array_like
        The bed slope, such as 0.01 for 1:100.

    Returns
    -------
    GodaHeights
        A named tuple of ``h13`` and ``hmax``, which are the mean heights (m) of the highest third and the highest
        1/250 of the waves, and the nonlinear shoaling coefficient ``shoaling``.

    Notes
    -----
    H1/3 = min(β0 H0′ + β1 h, βmax H0′, Ks H0′), where Ks is the shoaling coefficient, and the coefficients β depend
    on the slope and the wave steepness. Hmax has its own β and uses 1.8 Ks. Only the last term applies where h is at
    least 0.2 deep-water wavelengths.

    The formulas are valid for plane slopes from 1:100 to 1:10. They use the local depth only, so they overestimate
    the waves behind a bar. The coefficients were taken from secondary sources.

    References
    ----------
    Goda (2000).

    Examples
    --------
    >>> from wavelib import nearshore
    >>> round(float(nearshore.goda(6.3, 11.4, 10.1, 0.01).h13), 2)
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
    """Compute the heights of individual waves on a shallow foreshore, by Battjes and Groenendijk (2000).

    Parameters
    ----------
    hs : array_like
        The local spectral significant wave height Hm0, in metres.
    depth_m : array_like
        The mean water depth h including set-up, in metres.
    slope : array_like
        The foreshore slope m, such as 0.01 for 1:100.
    waves : array_like, default 1000
        The number of waves in the sea state, which determines ``hmax``.

    Returns
    -------
    WaveHeights
        A named tuple of heights in metres. ``h13`` is the mean of the highest third of the waves, ``h2pct`` is
        exceeded by 2 % of the waves, and ``hmax`` is exceeded by one wave in ``waves``.

    Notes
    -----
    The heights follow a composite Weibull distribution. A height y is exceeded with the probability exp(−(y/H1)²)
    below the transitional height Htr = (0.35 + 5.8 m) h, and exp(−(y/H2)^3.6) above it. The scales H1 and H2 make the
    distribution continuous, with a root-mean-square height of (0.6725 + 0.2025 Hm0/h) Hm0.

    Caires and Van Gent (2012) report that the heights are too low on a flat bed. In deep water H2% is 1.33 Hm0,
    whereas the Rayleigh distribution gives 1.40 Hm0. The coefficients were taken from secondary sources.

    References
    ----------
    Battjes and Groenendijk (2000).

    Caires and Van Gent (2012).

    Examples
    --------
    >>> from wavelib import nearshore
    >>> round(float(nearshore.wave_heights(0.13, 0.27, 0.01, waves=1000).hmax), 3)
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
        """The integral of height**power over the waves that are exceeded with a probability below exp(−beyond)."""
        a, b, bend = 1 + power / 2, 1 + power / _TAIL, np.maximum(t, beyond)
        body = h1**power * special.gamma(a) * (special.gammainc(a, bend) - special.gammainc(a, beyond))
        return body + h2**power * special.gamma(b) * special.gammaincc(b, bend)

    hrms = np.sqrt(moment(2, 0))
    return 1 / hrms, h1 / hrms, h2 / hrms, 3 * moment(1, np.log(3)) / hrms


def spectral_period(
    hs: ArrayLike, tp: ArrayLike, depth_m: ArrayLike, slope: ArrayLike, *, long_crested: bool = False
) -> Floats:
    """Compute the spectral period Tm-1,0 on a shallow foreshore, by Hofland et al. (2017).

    Parameters
    ----------
    hs : array_like
        The offshore spectral significant wave height Hm0, in metres.
    tp : array_like
        The offshore peak period Tp, in seconds.
    depth_m : array_like
        The local still-water depth h, in metres.
    slope : array_like
        The foreshore slope m, such as 0.01 for 1:100.
    long_crested : bool, default False
        Whether the waves are long-crested, as they are in a flume or in pure swell.

    Returns
    -------
    ndarray
        Tm-1,0 in seconds, including the infragravity waves.

    Notes
    -----
    Tm-1,0 = (Tp/1.1) [1 + 6 exp(−6 d) + 0.25 exp(−0.75 d)], where d = (h/Hm0) (100 m)^−0.2 is the relative depth.
    For long-crested waves, the term in square brackets is 1 + 6 exp(−4 d) + exp(−d).

    The formula is valid for straight, mildly sloping foreshores. Its coefficients were checked against measurements
    on one beach, but not against the original paper.

    References
    ----------
    Hofland et al. (2017).

    Examples
    --------
    >>> from wavelib import nearshore
    >>> round(float(nearshore.spectral_period(hs=4, tp=11, depth_m=2, slope=0.01)), 1)
    14.7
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
