"""Independent storm peaks and annual maxima of a record of wave heights."""

from __future__ import annotations

import datetime

import numpy as np
import pandas as pd

from wavelib import checks
from wavelib.constants import MISSING_CODES
from wavelib.errors import InputError, warn
from wavelib.extremes._inference import FEWEST
from wavelib.extremes.cautions import _WarningName, _without_stuck
from wavelib.series import time_weights

Duration = str | datetime.timedelta


def find_storms(series: pd.Series, threshold: float, separation: Duration = "48h") -> pd.Series:
    """Find the peak of each independent storm above a threshold, by runs declustering.

    Parameters
    ----------
    series : pandas.Series
        Significant wave height Hs in metres, on a time index.
    threshold : float
        The storm threshold in metres.
    separation : str or timedelta, default "48h"
        A storm ends when no height exceeds the threshold for longer than this.

    Returns
    -------
    pandas.Series
        The largest Hs of each storm in metres, indexed by its time.

    Notes
    -----
    Storms are separated by elapsed time, so a storm that spans the turn of the year or a short gap in the
    record counts once.

    References
    ----------
    Coles (2001), chapter 5.

    Examples
    --------
    >>> from wavelib import datasets, extremes
    >>> extremes.find_storms(datasets.load("ndbc-44007").data["hs"], 6.5).round(1).tolist()
    [7.0, 7.0, 6.7, 7.1]
    """
    return _peaks(_heights(series), checks.number("threshold", threshold), _duration(separation))


def annual_maxima(
    series: pd.Series, separation: Duration = "48h", start_month: int | None = None, min_coverage: float = 0.7
) -> pd.Series:
    """Find the largest Hs of each adequately observed year.

    Parameters
    ----------
    series : pandas.Series
        Significant wave height Hs in metres, on a time index.
    separation : str or timedelta, default "48h"
        A maximum must be the largest Hs within this time on either side, so that a storm at the turn of the
        year counts only in the year of its peak.
    start_month : int, optional
        The month in which a year starts, 1 to 12. The default is the calmest month, so that no storm season is
        split.
    min_coverage : float, default 0.7
        The fraction of a year that must have been observed.

    Returns
    -------
    pandas.Series
        The annual maxima in metres, indexed by their times.

    Notes
    -----
    A year with less than `min_coverage` may have missed its largest storm, and is left out. Buoys often fail in
    large storms, however, so such a year is kept if its maximum exceeds the median maximum of the complete
    years, of which there must be at least five.

    Examples
    --------
    >>> from wavelib import datasets, extremes
    >>> round(float(extremes.annual_maxima(datasets.load("ndbc-44007").data["hs"]).max()), 1)
    7.1
    """
    heights = _heights(series)
    checks.number("min_coverage", min_coverage, 0, 1)
    time = pd.DatetimeIndex(heights.index)
    if start_month is None:
        start_month = int(heights.groupby(time.month).mean().idxmin())
    checks.number("start_month", checks.integer("start_month", start_month), 1, 12)
    year = pd.Series(time.year - (time.month < start_month), index=time)
    is_peak = heights >= heights.rolling(2 * _duration(separation), center=True, closed="both").max()
    peaks = heights[is_peak]
    when = peaks.groupby(year[is_peak]).idxmax()
    maxima = heights[when.to_numpy()]
    observed_s = pd.Series(np.asarray(time_weights(heights)), index=time).groupby(year).sum()
    full = observed_s[when.index].to_numpy() >= min_coverage * pd.Timedelta(days=365).total_seconds()
    usual = maxima[full].median() if full.sum() >= FEWEST else np.inf
    return maxima[full | (maxima > usual)]


def _heights(series: pd.Series) -> pd.Series:
    """The valid heights of `series` in order of time, one for each time, without the spells of a stuck sensor."""
    heights, stuck = _screened(series)
    if stuck:
        warn(stuck, code=_WarningName.STUCK.code)
    return heights


def _screened(series: pd.Series) -> tuple[pd.Series, str]:
    """`_heights`, and the warning about a stuck sensor that it would give."""
    if not isinstance(series, pd.Series) or not isinstance(series.index, pd.DatetimeIndex):
        raise InputError(
            'series must be a pandas Series of heights on a time index, such as data["hs"].',
            code="not_a_series",
        )
    heights = pd.Series(checks.floats("series", series), index=series.index, name=series.name)
    heights = _without_codes(heights[heights.index.notna()])
    if not (heights.index.is_monotonic_increasing and heights.index.is_unique):
        heights = heights.groupby(level=0).max()
    if len(heights) < 2:
        raise InputError(
            "series contains fewer than two valid heights. Check the file and the dates selected.",
            code="too_few_values",
        )
    return _without_stuck(heights)


def _without_codes(heights: pd.Series) -> pd.Series:
    coded = heights.isin(MISSING_CODES) | (heights <= -9)
    if coded.any():
        codes = ", ".join(f"{code:g}" for code in heights[coded].unique()[:5])
        warn(
            f"{coded.sum()} height(s) of {codes} were taken to be codes for a missing value, and were left "
            "out.",
            code="missing_code",
        )
    return heights[~coded].dropna()


def _duration(separation: Duration) -> pd.Timedelta:
    return checks.duration("separation", separation, shortest="1min")


def _peaks(heights: pd.Series, threshold: float, separation: pd.Timedelta) -> pd.Series:
    return heights.iloc[
        _peak_rows(heights.index.to_numpy("datetime64[ns]"), heights.to_numpy(), threshold, separation)
    ]


def _local_peaks(values: pd.Series, separation: pd.Timedelta) -> pd.Series:
    """The values that are the largest within `separation` either side; the first, of equal ones."""
    peaks = values[values >= values.rolling(2 * separation, center=True, closed="both").max()]
    return peaks[~(peaks.index.to_series().diff() <= separation).to_numpy()]


def _peak_rows(
    time: np.ndarray, heights: checks.Floats, threshold: float, separation: pd.Timedelta
) -> np.ndarray:
    """The position of the largest height of each storm; the first, if it is reached twice."""
    rows = np.flatnonzero(heights > threshold)
    if not rows.size:
        return rows
    starts = np.r_[True, np.diff(time[rows]) > separation.to_timedelta64()]
    storm = np.cumsum(starts) - 1
    is_top = heights[rows] == np.maximum.reduceat(heights[rows], np.flatnonzero(starts))[storm]
    return rows[is_top][np.diff(storm[is_top], prepend=-1) > 0]
