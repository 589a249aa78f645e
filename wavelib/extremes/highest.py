"""Return values of the individual wave height and crest elevation, summed over all storms."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize

from wavelib import checks
from wavelib.checks import Floats
from wavelib.constants import GRAVITY, YEAR_S
from wavelib.errors import warn
from wavelib.extremes._common import return_periods
from wavelib.extremes.design import DesignFit
from wavelib.extremes.gev import GevFit
from wavelib.extremes.storms import _heights, _local_peaks
from wavelib.extremes.summary import Fit
from wavelib.series import time_weights

_HEIGHT_SCALE, _HEIGHT_SHAPE = 8.42 ** (1 / 2.126) / 4, 2.126
_T1_OVER_TZ = 1.073  # of a JONSWAP spectrum with γ = 3.3
_STORM = pd.Timedelta("48h")  # either side of its peak
_BREAKING = 0.4  # Hs over the depth, above which the highest waves break
_HISTORIES = 20
_COMMONEST = 20  # storms a year; lesser ones never bring the highest wave of a year


def highest_waves(
    series: pd.Series, fit: Fit, years: ArrayLike, steepness: float, depth_m: float | None = None
) -> pd.DataFrame:
    """Compute return values of the individual wave height and crest elevation, by Forristall's distributions.

    Parameters
    ----------
    series : pandas.Series
        Spectral significant wave height Hm0 in metres, on a time index. H1/3 is about 6 % lower, and gives
        results that are too low by the same amount.
    fit : DesignFit, PotFit, GevFit or GodaFit
        The fit to the storms of `series`.
    years : float or array_like
        Return periods in years.
    steepness : float
        The wave steepness 2π Hs/(g Tz²) in storms, as `storm_steepness` gives it.
    depth_m : float, optional
        The water depth in metres. The default is deep water.

    Returns
    -------
    pandas.DataFrame
        Indexed by ``return_period_years``: the wave height ``hmax_m`` and the crest elevation above still water
        level ``crest_m``. Each is exceeded in one storm per return period, on average.

    Warns
    -----
    DataWarning
        If the return value of Hs exceeds 0.4 of the depth, or its Ursell number exceeds 1. The distributions do
        not include breaking, so both results are then NaN.

    Notes
    -----
    Within a sea state, individual heights and crests have the Weibull distribution P(X > x) = exp[−(x/(α
    Hs))^β]. For heights, α = 0.681 and β = 2.126. For the crests of short-crested waves::

        α = 0.3536 + 0.2568 S + 0.08 U
        β = 2 − 1.7912 S − 0.5302 U + 0.284 U²

    Here S = 2π Hs/(g T1²) is the steepness and U = Hs/(k1² d³) the Ursell number, where T1 is the mean period,
    k1 its wavenumber and d the depth. The coefficients are from a secondary source.

    A storm exceeds x with the probability 1 − exp(−Σ N P(X > x)), where the sum is over its hours of N waves
    each. This probability is averaged over the time histories of the 20 largest storms of `series`, scaled to
    each peak height, and then summed over the distribution of storm peaks in `fit`.

    References
    ----------
    Forristall (1978).

    Forristall (2000).

    Examples
    --------
    >>> from wavelib import datasets, extremes
    >>> hs = datasets.load("ndbc-44007").data["hs"]
    >>> fit = extremes.fit_design(hs, quiet=True)
    >>> extremes.highest_waves(hs, fit, 100, 0.055).round(1).loc[100].tolist()
    [16.5, 10.0]
    """
    heights, periods = _heights(series), np.unique(return_periods(years, 1 / _COMMONEST))
    steepness = checks.number("steepness", steepness, 0.001, 0.15)
    weights = time_weights(heights)
    peaks = _local_peaks(heights, _STORM).sort_values(ascending=False)
    peak, rate = _storms_a_year(fit, peaks.to_numpy(), weights.sum() / YEAR_S, periods.max())
    relative, seconds = _histories(heights, weights, peaks[:_HISTORIES])

    hs = np.outer(peak, relative)
    tz = np.sqrt(2 * np.pi * hs / (GRAVITY * steepness))
    ursell, outside = np.zeros_like(hs), np.zeros(periods.size, bool)
    if depth_m is not None:
        from wavelib.time_delay.sea_swell import wavelength

        depth = checks.positive_number("depth_m", depth_m, "m")
        ursell = hs * (wavelength(_T1_OVER_TZ * tz, depth) / (2 * np.pi)) ** 2 / depth**3
        rarity = -np.log(rate[::-1].cumsum()[::-1] - rate / 2)
        level, number = (np.interp(np.log(periods), rarity, each[:, -1]) for each in (hs, ursell))
        if (outside := (level > _BREAKING * depth) | (number > 1)).any():
            warn(
                f"Hmax and the wave crest are not given for the {periods[outside].min():g}-year and longer "
                f"return periods, because the highest waves break. In {depth:g} m of water those sea states "
                "are outside the range of Forristall's distributions. Notebook 10 gives the highest wave "
                "in shallow water.",
                code="breaking",
            )
    s, u = steepness / _T1_OVER_TZ**2, np.minimum(ursell, 1)
    weibulls = {
        "hmax_m": (_HEIGHT_SCALE * hs, _HEIGHT_SHAPE),
        "crest_m": ((0.3536 + 0.2568 * s + 0.08 * u) * hs, 2 - 1.7912 * s - 0.5302 * u + 0.284 * u**2),
    }

    def surplus(x: float, scale: Floats, shape: Floats, period: float) -> float:
        waves_above = (np.exp(-((x / scale) ** shape)) / tz) @ seconds
        return rate @ -np.expm1(-waves_above).mean(axis=1) - 1 / period

    columns = {
        name: [optimize.brentq(surplus, 0, 5 * peak.max(), (*weibull, period)) for period in periods]
        for name, weibull in weibulls.items()
    }
    table = pd.DataFrame(columns, pd.Index(periods, name="return_period_years"))
    table[outside] = np.nan
    return table


def _storms_a_year(fit: Fit, peaks: Floats, observed: float, longest: float) -> tuple[Floats, Floats]:
    """Classes of storm peak, rising, and the storms a year in each. Below the fit they are the record's."""
    edges = np.geomspace(_COMMONEST, 0.003 / longest, 90)
    frequency = np.sqrt(edges[1:] * edges[:-1])
    peak = np.interp(frequency, (np.arange(peaks.size) + 0.5) / observed, peaks)
    if isinstance(fit, GevFit):
        fitted = frequency < 2
        peak[fitted] = fit.return_level(-1 / np.expm1(-frequency[fitted]))
    else:
        fitted = frequency < fit.rate
        level = fit._levels if isinstance(fit, DesignFit) else fit.return_level
        peak[fitted] = level(1 / frequency[fitted])
    return np.maximum(peak, 1e-3), -np.diff(np.append(edges[:-1], 0))


def _histories(heights: pd.Series, weights: pd.Series, peaks: pd.Series) -> tuple[Floats, Floats]:
    """Classes of Hs over its storm's peak, and the seconds in each: a column for each storm."""
    relative = np.linspace(0.5, 1, 51)
    edges = np.append(relative - 0.005, 1.005)
    spans = [(slice(time - _STORM, time + _STORM), peak) for time, peak in peaks[peaks > 0].items()]
    seconds = [np.histogram(heights[span] / peak, edges, weights=weights[span])[0] for span, peak in spans]
    return relative, np.transpose(seconds)
