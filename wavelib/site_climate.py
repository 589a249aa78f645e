"""The operational wave climate of one record. Every statistic is weighted by the time that a row represents."""

from __future__ import annotations

import numpy as np
import pandas as pd

from wavelib import _lazy, checks
from wavelib.constants import HOUR_S, MONTH_DAYS, YEAR_S
from wavelib.errors import InputError
from wavelib.series import time_weights

__dir__ = _lazy.own_names(__name__)

_FEWEST_S = 10 * 24 * HOUR_S
_LONGEST_STEP_S = 6.5 * HOUR_S  # a storm can come and go between values that are further apart
_STEPS = (0.1, 0.2, 0.25, 0.5, 1.0, 2.0, 5.0)


def monthly(heights: pd.Series) -> pd.DataFrame:
    """Compute the mean, percentiles and maximum of the wave height for each calendar month.

    Parameters
    ----------
    heights : pandas.Series
        Significant wave height in metres, on a time index.

    Returns
    -------
    pandas.DataFrame
        Indexed by ``month``, 1 to 12. ``years`` is the observed time as a multiple of the month's length.
        ``median_m``, ``p90_m`` and ``p99_m`` are the heights that are not exceeded for 50, 90 and 99 % of the
        time, and ``mean_m`` and ``max_m`` are the mean and the maximum. The heights are NaN for a month with
        fewer than ten days of data.

    Notes
    -----
    Each value is weighted by the time that it represents, so a change of sampling interval does not bias the
    result.

    Examples
    --------
    >>> from wavelib import datasets, site_climate
    >>> table = site_climate.monthly(datasets.load("ndbc-44007").data["hs"])
    >>> table["mean_m"].round(1).loc[[1, 7]].tolist()
    [1.1, 0.7]
    """
    heights = _valid("heights", heights)
    rows = {}
    for month, weights in time_weights(heights).groupby(heights.index.month):
        values = heights[weights.index].to_numpy()
        if weights.sum() >= _FEWEST_S:
            points = np.quantile(values, [0.5, 0.9, 0.99], weights=weights.to_numpy(), method="inverted_cdf")
            rows[month] = [np.average(values, weights=weights), *points, values.max()]
    table = pd.DataFrame.from_dict(
        rows, orient="index", columns=["mean_m", "median_m", "p90_m", "p99_m", "max_m"]
    )
    table = table.reindex(pd.RangeIndex(1, 13, name="month"))
    table.insert(0, "years", observed_by_month(heights))
    return table


def observed_by_month(heights: pd.Series) -> pd.Series:
    """How many times over each calendar month, 1 to 12, has been observed."""
    return _times_observed(time_weights(heights))


def _times_observed(weights: pd.Series) -> pd.Series:
    seconds = weights.groupby(weights.index.month.to_numpy()).sum()
    days = pd.Series(MONTH_DAYS, index=range(1, 13))
    return (seconds / (days / days.sum() * YEAR_S)).fillna(0.0)


def height_period_table(
    heights: pd.Series,
    periods: pd.Series,
    height_step_m: float | None = None,
    period_step_s: float | None = None,
) -> pd.DataFrame:
    """Compute the scatter table: the percentage of time in each class of wave height and period.

    Parameters
    ----------
    heights : pandas.Series
        Significant wave height in metres, on a time index.
    periods : pandas.Series
        Wave period in seconds, on a time index. Only times with a height and a positive period are counted.
    height_step_m, period_step_s : float, optional
        The class widths in metres and seconds. The defaults are round numbers that give at most 18 classes.

    Returns
    -------
    pandas.DataFrame
        Percentages that sum to 100, with ``hs_m`` in rows and ``period_s`` in columns. Each class is labelled
        by its lower edge, which it includes.

    Examples
    --------
    >>> from wavelib import datasets, site_climate
    >>> data = datasets.load("ndbc-44007").data
    >>> table = site_climate.height_period_table(data["hs"], data["tz"], height_step_m=1)
    >>> round(float(table.loc[0].sum()))  # percentage of the time with Hs below 1 m
    68
    """
    periods = _valid("periods", periods)
    pairs = pd.concat(
        [_valid("heights", heights), periods[periods > 0]], axis=1, join="inner", keys=["h", "t"]
    )
    if len(pairs) < 2:
        raise InputError(
            "heights and periods have fewer than two times in common. Pair them with series.hourly.",
            code="no_common_times",
        )
    seconds, *edges = np.histogram2d(
        pairs["h"],
        pairs["t"],
        [
            _edges("height_step_m", pairs["h"], height_step_m),
            _edges("period_step_s", pairs["t"], period_step_s),
        ],
        weights=time_weights(pairs["h"]),
    )
    return pd.DataFrame(
        100 * seconds / seconds.sum(),
        pd.Index(edges[0][:-1], name="hs_m"),
        pd.Index(edges[1][:-1], name="period_s"),
    )


def weather_windows(heights: pd.Series, limit_m: float, hours: float) -> pd.DataFrame:
    """Compute the probability of a weather window and the waiting time for one, by calendar month.

    Parameters
    ----------
    heights : pandas.Series
        Significant wave height in metres, on a time index, at most six hours apart.
    limit_m : float
        The operational limit in metres. The height must stay below it throughout the window.
    hours : float
        The duration of the window in hours.

    Returns
    -------
    pandas.DataFrame
        Indexed by ``month``, 1 to 12, with these columns. A value that the record cannot determine is NaN.

        - ``observed_h``: the hours of possible starting times that are followed by enough data for a window.
        - ``chance_percent``: the probability that a window starts without waiting.
        - ``median_wait_h``, ``mean_wait_h``, ``p90_wait_h``: the median, mean and 90th percentile of the
          waiting time from a time in that month to the start of the next window.

    Notes
    -----
    No window spans a gap in the record, even a gap of one value; `series.fill_gaps` bridges short gaps. A
    waiting time that reaches a gap is censored, and the distribution of waiting times is the Kaplan-Meier
    estimate. This assumes that the gaps are independent of the weather.

    References
    ----------
    Kaplan and Meier (1958).

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> from wavelib import site_climate
    >>> time = pd.date_range("2001-01-01", periods=745, freq="h")
    >>> hs = pd.Series(np.where(time.hour < 12, 0.5, 2.0), time)  # calm for half of each day
    >>> round(float(site_climate.weather_windows(hs, 1.0, 6).loc[1, "chance_percent"]))
    29
    """
    heights = _valid("heights", heights)
    calm = heights.to_numpy() < checks.positive_number("limit_m", limit_m, "m")
    spell = HOUR_S * checks.positive_number("hours", hours, "hours")
    start = ((heights.index - heights.index[0]) / pd.Timedelta("1s")).to_numpy()
    seconds = np.minimum(time_weights(heights).to_numpy(), _LONGEST_STEP_S)
    end = pd.Series(start + seconds)
    after_gap = start > end.shift().to_numpy() + 1e-3
    stretch, run = after_gap.cumsum(), (after_gap | (calm != np.roll(calm, 1))).cumsum()
    can_start = calm & (end.groupby(run).transform("last") - start >= spell)
    wait = pd.Series(np.where(can_start, start, np.nan)).groupby(stretch).bfill() - start
    at_least = end.groupby(stretch).transform("last") - start - spell
    starts = pd.DataFrame(
        {"wait": wait.fillna(at_least) / HOUR_S, "ended": seconds * wait.notna(), "all": seconds}
    )
    starts = starts.assign(month=heights.index.month)[at_least >= 0]
    rows = {month: _waits(part) for month, part in starts.groupby("month")}
    columns = ["observed_h", "chance_percent", "median_wait_h", "mean_wait_h", "p90_wait_h"]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=columns, dtype=float)
    return table.reindex(pd.RangeIndex(1, 13, name="month")).fillna({"observed_h": 0.0})


def _waits(starts: pd.DataFrame) -> list[float]:
    by_wait = starts.groupby("wait")[["ended", "all"]].sum()
    wait, waiting = by_wait.index.to_numpy(), by_wait["all"][::-1].cumsum()[::-1]
    longer = (1 - by_wait["ended"] / waiting).cumprod().to_numpy()
    median, p90 = (wait[longer <= p][0] if longer[-1] <= p else np.nan for p in (0.5 + 1e-9, 0.1 + 1e-9))
    mean = wait[0] + longer[:-1] @ np.diff(wait) if longer[-1] < 0.02 else np.nan
    return [waiting.iloc[0] / HOUR_S, 100 * (1 - longer[0]) * (wait[0] == 0), median, mean, p90]


def _valid(name: str, values: pd.Series) -> pd.Series:
    if not isinstance(values, pd.Series) or not isinstance(values.index, pd.DatetimeIndex):
        raise InputError(
            f'{name} must be a pandas Series on a time index, such as data["hs"].', code="not_a_series"
        )
    checks.between(name, values, 0, 60)
    if not values.index.is_unique:
        raise InputError(
            f"{name} contains duplicate times. Read the record with io.read_series, which merges them.",
            code="duplicate_times",
        )
    if not values.count():
        raise InputError(
            f"{name} contains no values. Check the file and the dates selected.", code="too_few_values"
        )
    return values.dropna().sort_index()


def _edges(name: str, values: pd.Series, step: float | None) -> checks.Floats:
    if step is None:
        step = next(s for s in _STEPS if values.max() // s - values.min() // s < 18)
    step = checks.positive_number(name, step)
    first, last = np.floor((np.array([values.min(), values.max()]) / step).round(9))
    return (np.arange(first, last + 2) * step).round(9)
