"""The decorrelation time of a wave record, and samples spaced widely enough to be independent."""

import numpy as np
import pandas as pd
from scipy import signal

from wavelib import checks
from wavelib.errors import InputError, warn

_LONGEST_H = 30 * 24
_FEWEST_PAIRS = 10


def decorrelation_time(heights: pd.Series, threshold: float = 0.1) -> pd.Timedelta:
    """The first lag, in whole hours, at which the autocorrelation of a record falls below `threshold`.

    Heights are ranked within their calendar month, so neither the seasonal cycle nor one severe storm adds
    to the correlation. Only observed pairs are used, so the record may have gaps or changes of interval.
    """
    limit = checks.fraction("threshold", threshold)
    record = timed(heights)
    times = pd.DatetimeIndex(record.index)
    by_month = record.groupby(times.month)
    rank = (by_month.rank() - 0.5) / by_month.transform("size") - 0.5
    hour = np.round((times - times[0]) / pd.Timedelta(hours=1)).to_numpy(dtype=int)
    count = np.bincount(hour)
    anomaly = np.bincount(hour, rank) / np.maximum(count, 1)
    products, pairs = (
        signal.correlate(x, x, method="fft")[x.size - 1 :][: _LONGEST_H + 1]
        for x in (anomaly, (count > 0).astype(float))
    )
    covariance = products / np.maximum(pairs, 1)
    # A few readings off the usual clock must not decide a lag that the record does not otherwise sample.
    sampled = pairs > max(_FEWEST_PAIRS, 0.1 * pairs[1:].max(initial=0))
    below = np.flatnonzero(sampled[1:] & (covariance[1:] <= limit * covariance[0]))
    if below.size:
        return pd.Timedelta(hours=int(below[0]) + 1)
    if sampled[1:].any():
        warn(
            "Heights 30 days apart are still correlated. Check the record for a trend or a change of sensor.",
            code="long_correlation",
        )
    return pd.Timedelta(hours=_LONGEST_H)


def thin(heights: pd.Series, spacing: pd.Timedelta, phase: float = 0.0) -> pd.Series:
    """Values at least `spacing` apart, starting `phase` (0 to 1) of a spacing into the record."""
    if not isinstance(spacing, pd.Timedelta) or spacing <= pd.Timedelta(0):
        raise InputError(
            f"spacing must be a positive pandas Timedelta, not {spacing!r}.", code="spacing_invalid"
        )
    record = timed(heights)
    seconds = (record.index - record.index[0]).total_seconds().to_numpy()
    step = spacing.total_seconds()
    following = np.searchsorted(seconds, seconds + step)
    kept, row = [], int(np.searchsorted(seconds, checks.number("phase", phase, 0, 1) * step))
    while row < seconds.size:
        kept.append(row)
        row = following[row]
    return record.iloc[kept]


def timed(heights: pd.Series) -> pd.Series:
    """The valid heights of a record, in order of time."""
    if not isinstance(heights, pd.Series) or not isinstance(heights.index, pd.DatetimeIndex):
        raise InputError(
            'heights must be a Series indexed by time, such as io.read_series(path)["hs"].',
            code="time_index_missing",
        )
    checks.non_negative("heights", heights, "m")
    record = heights.dropna().astype(float).sort_index()
    if record.empty:
        raise InputError(
            "The record contains no wave height. Check that the right column and dates were chosen.",
            code="no_heights",
        )
    if record.index.has_duplicates or record.index.hasnans:
        raise InputError(
            "The record has a duplicate or a missing time. Read it with io.read_series, which corrects both.",
            code="times_invalid",
        )
    return record
