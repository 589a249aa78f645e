"""Records in time: hourly alignment, short gaps, and how much time the values stand for."""

from typing import TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import _lazy, checks
from wavelib.constants import HOUR_S, YEAR_S
from wavelib.errors import InputError

__dir__ = _lazy.own_names(__name__)

Table = TypeVar("Table", pd.DataFrame, pd.Series)

_HOUR_NS = 3600 * 10**9
_LONGEST_STEP_S = 24 * HOUR_S  # sparser stretches are gaps, unless the whole record is that sparse


def direction(u: ArrayLike, v: ArrayLike) -> checks.Floats:
    """Where a wind with eastward part `u` and northward part `v` comes from, in degrees; NaN for a calm."""
    east, north = checks.same_shape(u=checks.floats("u", u), v=checks.floats("v", v))
    return np.where((east == 0) & (north == 0), np.nan, _bearing(-east, -north))


def hourly(record: Table, how: str = "nearest") -> Table:
    """Resample a record to every full hour from its first time to its last.

    Each column is resampled separately from the values within 30 minutes of the hour. Wind and waves that are logged
    at slightly different times are therefore paired.

    Parameters
    ----------
    record : pandas.DataFrame or pandas.Series
        Values on a sorted, unique time index.
    how : {"nearest", "mean"}, default "nearest"
        "nearest" takes the value closest to the hour, which preserves the variability of the record. "mean" averages
        the values, and uses the circular mean for a column whose name ends in "dir" or "direction".

    Returns
    -------
    pandas.DataFrame or pandas.Series
        The hourly record, in the same units, with NaN for an hour that has no value.

    Examples
    --------
    >>> import pandas as pd
    >>> from wavelib import series
    >>> times = pd.to_datetime(["2020-01-01 00:10", "2020-01-01 00:50", "2020-01-01 02:50"])
    >>> series.hourly(pd.Series([1.0, 1.2, 1.6], times)).tolist()
    [1.0, 1.2, nan, 1.6]
    """
    checks.one_of("how", how, ("nearest", "mean"))
    times = _nanoseconds(record.index)
    if not len(times):
        return record.copy()
    hours = (times + _HOUR_NS // 2 - 1) // _HOUR_NS  # half past belongs to the hour before
    slots, distance = hours - hours[0], np.abs(times - hours * _HOUR_NS)
    index = pd.date_range(
        pd.Timestamp(hours[0] * _HOUR_NS), periods=slots[-1] + 1, freq="h", name=record.index.name, unit="ns"
    )
    if record.index.tz is not None:
        index = index.tz_localize("UTC")
    columns = {}
    for name, values in _columns(record).items():
        rows = np.flatnonzero(~np.isnan(values))
        if how == "nearest":
            rows = rows[np.lexsort((distance[rows], slots[rows]))]
            rows = rows[np.diff(slots[rows], prepend=-1) > 0]
            columns[name] = np.full(len(index), np.nan)
            columns[name][slots[rows]] = values[rows]
        else:
            columns[name] = _mean(slots[rows], values[rows], len(index), _is_direction(name))
    return _like(record, columns, index)


def fill_gaps(record: Table, max_gap: str | pd.Timedelta = "3h") -> Table:
    """Fill short gaps in a record by linear interpolation in time.

    No rows are added, so call ``series.hourly`` first if the gaps are missing rows and not NaN values.

    Parameters
    ----------
    record : pandas.DataFrame or pandas.Series
        Values on a sorted, unique time index.
    max_gap : str or pandas.Timedelta, default "3h"
        The longest gap to fill. In an hourly record, "3h" fills up to three consecutive values.

    Returns
    -------
    pandas.DataFrame or pandas.Series
        A copy of the record with the short gaps filled. Longer gaps, and gaps at either end, remain NaN.

    Notes
    -----
    A column whose name ends in "dir" or "direction" is interpolated through the smaller angle. The wind direction is
    NaN where the wind speed is 0.

    Examples
    --------
    >>> import pandas as pd
    >>> from wavelib import series
    >>> times = pd.date_range("2020-01-01", periods=4, freq="h")
    >>> series.fill_gaps(pd.Series([1.0, None, None, 2.5], times)).tolist()
    [1.0, 1.5, 2.0, 2.5]
    """
    longest = checks.duration("max_gap", max_gap).as_unit("ns").value
    times = _nanoseconds(record.index)
    columns = _columns(record)
    for name, values in columns.items():
        known = np.flatnonzero(~np.isnan(values))
        if len(known) < 2:
            continue
        holes = np.flatnonzero(np.isnan(values[known[0] : known[-1]])) + known[0]
        place = np.searchsorted(known, holes)
        before, after = known[place - 1], known[place]
        span = times[after] - times[before]
        step = np.minimum(np.median(np.diff(times)), span / 2)
        change = values[after] - values[before]
        if _is_direction(name):
            change = (change + 180) % 360 - 180
        filled = values[before] + change * (times[holes] - times[before]) / span
        filled = filled % 360 % 360 if _is_direction(name) else filled
        values[holes] = np.where(span - step <= longest, filled, np.nan)
    return _like(record, columns, record.index)


def time_weights(times: pd.DatetimeIndex | pd.Series) -> pd.Series:
    """The seconds that each row stands for: the time to the next row, gaps excluded.

    The sampling interval is judged locally, so it may change within a record. A row before a gap, and the
    last row, stand for one such interval. Given a Series, its NaN rows count as gaps and weigh nothing.
    """
    index = times if isinstance(times, pd.Index) else getattr(times, "index", None)
    if isinstance(times, pd.DataFrame):
        raise InputError(
            "Give one column, such as record['hs'], because each column has its own gaps.",
            code="one_column_needed",
        )
    stamps = _nanoseconds(index)
    valid = times.notna().to_numpy() if isinstance(times, pd.Series) else np.ones(len(stamps), dtype=bool)
    steps = np.diff(stamps[valid]) / 1e9
    weights = np.zeros(len(stamps))
    if not len(steps):
        weights[valid] = HOUR_S
    elif steps.min() == steps.max():
        weights[valid] = steps[0]
    else:
        around = pd.Series(steps).rolling(13, center=True, min_periods=1)
        limit = max(_LONGEST_STEP_S, np.quantile(steps, 0.5, method="lower"))
        usual, long = (np.minimum(around.quantile(q, interpolation="lower"), limit) for q in (0.5, 0.75))
        weights[valid] = np.append(np.where(steps <= 1.5 * long, steps, usual), usual.iloc[-1])
    return pd.Series(weights, index=index, name="weight_s")


def observed_years(values: pd.Series) -> float:
    """Compute the effective length of a record, excluding its gaps.

    Parameters
    ----------
    values : pandas.Series
        One quantity on a sorted, unique time index. NaN values count as gaps.

    Returns
    -------
    float
        The observed time, in years of 365.25 days.

    Notes
    -----
    Each value represents the time until the next value, or one sampling interval if a gap follows. The sampling
    interval is estimated locally, so it may change within the record. ``series.time_weights`` returns the time that
    each row represents, and ``series.coverage`` returns the observed fraction of each month.

    Examples
    --------
    >>> import pandas as pd
    >>> from wavelib import series
    >>> hs = pd.Series(1.0, pd.date_range("2019-01-01", "2020-12-31 23:00", freq="h"))
    >>> hs["2020-01-01":"2020-06-30"] = None
    >>> round(series.observed_years(hs), 2)
    1.5
    """
    return float(time_weights(values).sum() / YEAR_S)


def coverage(values: pd.Series) -> pd.DataFrame:
    """The fraction of each month, 0 to 1, that has values: a row for each year, and a column for months 1 to 12."""
    weights = time_weights(values)
    months = pd.RangeIndex(1, 13, name="month")
    if weights.empty:
        return pd.DataFrame(columns=months, dtype=float).rename_axis("year")
    seconds = _nanoseconds(weights.index) / 1e9
    first, last = pd.to_datetime(seconds[[0, -1]], unit="s").year
    edges = pd.date_range(f"{first}-01-01", f"{last + 1}-01-01", freq="MS", unit="s").asi8
    # Observed time up to each month's start, so that a row that spans two months is shared between them.
    spans = weights.to_numpy()
    row = np.maximum(np.searchsorted(seconds, edges, side="right") - 1, 0)
    observed = (np.cumsum(spans) - spans)[row] + np.clip(edges - seconds[row], 0, spans[row])
    share = (np.diff(observed) / np.diff(edges)).clip(0, 1).reshape(-1, 12)
    return pd.DataFrame(share, index=pd.RangeIndex(first, last + 1, name="year"), columns=months)


def _nanoseconds(index: object) -> np.ndarray:
    if not isinstance(index, pd.DatetimeIndex):
        raise InputError(
            "The record must be indexed by time, like the result of `io.read_series`.", code="index_not_time"
        )
    if index.hasnans or not (index.is_monotonic_increasing and index.is_unique):
        raise InputError(
            "The times of the record must be sorted and unique, like those that `io.read_series` returns.",
            code="index_unsorted",
        )
    return index.as_unit("ns").asi8


def _is_direction(name: object) -> bool:
    return str(name).endswith(("dir", "direction"))


def _bearing(east: checks.Floats, north: checks.Floats) -> checks.Floats:
    return np.degrees(np.arctan2(east, north)) % 360 % 360  # the first remainder of -1e-15 is 360


def _mean(slots: np.ndarray, values: checks.Floats, size: int, circular: bool) -> checks.Floats:
    if circular:
        east, north = (_mean(slots, part(np.radians(values)), size, False) for part in (np.sin, np.cos))
        return np.where(np.hypot(east, north) > 1e-9, _bearing(east, north), np.nan)
    counts = np.bincount(slots, minlength=size)
    return np.bincount(slots, values, size) / np.where(counts, counts, np.nan)


def _columns(record: pd.DataFrame | pd.Series) -> dict[object, checks.Floats]:
    items = [(record.name, record)] if isinstance(record, pd.Series) else record.items()
    return {name: checks.floats(str(name), column.to_numpy(na_value=np.nan)).copy() for name, column in items}


def _like(record: Table, columns: dict[object, checks.Floats], index: pd.Index) -> Table:
    if isinstance(record, pd.Series):
        return pd.Series(columns[record.name], index=index, name=record.name)
    if "wind_speed" in columns and "wind_dir" in columns:
        columns["wind_dir"][columns["wind_speed"] == 0] = np.nan
    result = pd.DataFrame(columns, index=index)
    result.attrs = record.attrs
    return result
