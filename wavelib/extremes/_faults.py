"""Faults of the instrument that look like waves: a stuck sensor, spurious peaks and coarse rounding."""

import numpy as np
import pandas as pd
from scipy import ndimage

_DAY = np.timedelta64(1, "D")
_STUCK_DAYS, _STUCK_VALUES = 5, 24
_STUCK_RANGE = 0.03  # of the height; in five days the 16 long records vary by 9 % at the least
_CALM_M = 0.05
_JUMP = 1.7  # in an hour, both up and down; the long records' largest storms reach 1.6


def stuck(heights: pd.Series) -> np.ndarray:
    """Whether each height lies in a spell of five days or more without change.

    Rounded heights repeat by themselves, so a spell must also last ten times as long as 99 % of the record's
    repeats. A flat calm counts only if it outlasts a year, since a sea under ice really has no waves.
    """
    values, time = heights.to_numpy(), heights.index.to_numpy("datetime64[ns]")
    repeats = np.diff(np.flatnonzero(np.r_[True, np.diff(values) != 0, True]))
    a_day = _DAY / np.median(np.diff(time))
    count = int(max(_STUCK_VALUES, _STUCK_DAYS * a_day, 10 * np.quantile(repeats, 0.99, method="lower"))) | 1
    high = ndimage.maximum_filter1d(values, count, mode="constant", cval=values.max() + 1)
    low = ndimage.minimum_filter1d(values, count, mode="constant", cval=-1)
    flat = ndimage.maximum_filter1d(high - low <= _STUCK_RANGE * low, count)
    for start, end in spells(flat):
        if values[start:end].max() <= _CALM_M and time[end - 1] - time[start] < 366 * _DAY:
            flat[start:end] = False
    return flat


def spells(inside: np.ndarray) -> np.ndarray:
    """A row for each run of True, with its start and the position after its end."""
    return np.flatnonzero(np.diff(inside, prepend=False, append=False)).reshape(-1, 2)


def spurious(peaks: pd.Series, heights: pd.Series) -> pd.Series:
    """Those of the 20 largest `peaks` that the heights jump up to and drop back from, within a day either side.

    A real storm builds up or dies down gradually. Where a gap hides one side, the other must be twice as abrupt.
    """
    top, found = peaks.nlargest(20), []
    values, time = heights.to_numpy(), heights.index.to_numpy("datetime64[ns]")
    for row in heights.index.get_indexer(top.index):
        first, end = np.searchsorted(time, [time[row] - _DAY, time[row] + _DAY])
        sides = np.arange(row, first - 1, -1), np.arange(row, end)
        jumps = [_jump(values[side], time[side]) for side in sides]
        found.append(min(jumps) > 1 if np.isfinite(jumps).all() else np.nanmax([0, *jumps]) > 2)
    return top[found]


def _jump(values: np.ndarray, time: np.ndarray) -> float:
    """The steepest fall from near the peak, `values[0]`, over the steepest in real storms; NaN at a gap."""
    hours = np.abs(np.diff(time)) / np.timedelta64(1, "h")
    high = np.logical_and.accumulate(values > values[0] / _JUMP)
    falls = values[:-1] / np.maximum(values[1:], 0.01) / (_JUMP * np.maximum(hours, 1) ** 0.3)
    steepest = falls[high[:-1] & (hours <= 6.5)].max(initial=0)
    hidden = (hours[high[:-1]] > 6.5).any() or (high.all() and hours.sum() < 12)
    return np.nan if hidden and steepest <= 1 else float(steepest)


def rounding(peaks: pd.Series) -> float:
    """The step to which `peaks` are rounded, in metres; 0 unless most of them repeat."""
    values = np.unique(peaks.round(6))
    return float(np.diff(values).min()) if 1 < len(values) <= len(peaks) / 2 else 0.0
