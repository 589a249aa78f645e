"""Independent storm peaks and annual maxima of a record of wave heights."""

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
    """The peak of each storm above `threshold`, indexed by its time.

    A storm ends when more than `separation` passes without a height above the threshold (runs
    declustering; Coles 2001). Only time counts, so a storm that spans New Year or a short gap
    in the record is one storm.
    """
    return _peaks(_heights(series), checks.number("threshold", threshold), _duration(separation))


def annual_maxima(
    series: pd.Series, separation: Duration = "48h", start_month: int | None = None, min_coverage: float = 0.7
) -> pd.Series:
    """The largest height of each year, indexed by its time.

    Years start in `start_month`, by default the calmest, so that no storm season is cut in two. A storm at
    the turn of the year counts only for the year of its peak. A year observed for less than `min_coverage`
    of its time may have missed its worst storm and is left out, unless its maximum is above the median of
    five or more full years: buoys fail in the very storms that matter.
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
            "series holds fewer than two valid heights. Check the file and the period chosen.",
            code="too_few_values",
        )
    return _without_stuck(heights)


def _without_codes(heights: pd.Series) -> pd.Series:
    coded = heights.isin(MISSING_CODES) | (heights <= -9)
    if coded.any():
        codes = ", ".join(f"{code:g}" for code in heights[coded].unique()[:5])
        warn(
            f"Left out {coded.sum()} height(s) of {codes}, taken as a code for a missing value.",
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
