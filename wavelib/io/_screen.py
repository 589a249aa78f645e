"""The screening of a column of numbers that every reader shares: fill codes, ranges and spikes."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wavelib.checks import Floats
from wavelib.constants import MISSING_CODES
from wavelib.io._report import Log

Mask = NDArray[np.bool_]
Limits = tuple[float, float]

_NINES = (*MISSING_CODES, 9.99, 9.999, 9.9999, 99.999, 99.9999, 999.999, 9999.999)
FILL_CODES = (*_NINES, *(-code for code in _NINES), -9.0, -9.9, 32767.0, -32767.0, -32768.0, 65535.0)


def count(values: Floats) -> int:
    return int(np.count_nonzero(~np.isnan(values)))


def drop(values: Floats, which: Mask, reason: str, column: str, log: Log, **note: Any) -> None:
    """Set `values` to NaN in place, and log it. `note` takes the keywords of `Log.add`."""
    log.add("dropped", reason, column, count(values[which]), **note)
    values[which] = np.nan


def fill_codes(
    values: Floats,
    limits: Limits,
    factor: float = 1.0,
    *,
    codes: Iterable[float] = FILL_CODES,
    jump: float | None = None,
) -> Mask:
    """Where `values`, in the file's unit, are codes for a missing value. `factor` converts them to SI.

    A code outside `limits` (SI) is always one. A code that could be a real value, such as 99 km/h, is compared with
    the nearest other values. It is a code if neither is within `jump` (SI) of it or, without `jump`, if neither reaches
    60 % of it. With `jump=np.inf` it is always kept.
    """
    low, high = limits
    known = np.array(list(codes))
    known = known[(known >= np.fmin.reduce(values, initial=0)) & (known <= np.fmax.reduce(values, initial=0))]
    possible = (known * factor >= low) & (known * factor <= high)
    found = np.isin(values, known[~possible]) | (np.abs(values) > 1e19)
    if jump is None:
        possible &= known * factor > high / 10
    doubtful = np.isin(values, known[possible])
    if jump == np.inf or not doubtful.any():
        return found
    others = pd.Series(np.where(doubtful | found, np.nan, values))
    before, after = others.ffill().to_numpy(), others.bfill().to_numpy()
    if jump is None:
        return found | doubtful & ~(np.fmax(before, after) > 0.6 * values)
    return found | doubtful & ~(factor * np.fmin(np.abs(before - values), np.abs(after - values)) <= jump)


def drop_codes(values: Floats, which: Mask, column: str, log: Log, stated: Iterable[object] = ()) -> None:
    """Drop the codes that `fill_codes` found. Only those that the file or provider has not `stated` are a warning."""
    for code in np.unique(values[which]):
        reason = f"The value {code:g} is treated as a code for a missing value."
        drop(
            values,
            which & (values == code),
            reason,
            column,
            log,
            serious=code not in stated,
            code="fill_code",
        )


def drop_outside(
    values: Floats, limits: Limits, unit: str, column: str, log: Log, slack: float = 0.0
) -> None:
    """Drop the values outside `limits`, with a warning. `slack` allows for rounding at the upper limit."""
    low, high = limits
    reason = f"Some values are outside the accepted range, {low:g} to {high:g} {unit}."
    outside = (values < low) | (values > high + slack)
    drop(values, outside, reason, column, log, serious=True, code="out_of_range")


def spikes(values: pd.Series, jump: float, ratio: float = 1.0, within: str | None = "6h") -> pd.Series:
    """The values that exceed `ratio` times both of their neighbours by more than `jump`.

    The two neighbours must lie `within` that time of each other on the sorted index, unless it is None.
    """
    values = values.dropna()
    numbers = values.to_numpy()
    close = within is None or values.index[2:] - values.index[:-2] <= pd.Timedelta(within)
    return values.iloc[1:-1][close & (numbers[1:-1] > ratio * np.maximum(numbers[:-2], numbers[2:]) + jump)]
