"""What all extremes fits share: checked arguments, and a number back for a number in."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wavelib.checks import Floats
from wavelib.errors import InputError

Level = float | Floats


def return_periods(years: ArrayLike, shortest: float = 0.0) -> Floats:
    """Return periods as a 1-D array, each finite and above `shortest` years."""
    try:
        periods = np.asarray(years, dtype=float).ravel()
    except (TypeError, ValueError):
        raise InputError(
            f"years must be a return period or a list of return periods, not {years!r}.",
            code="return_period_invalid",
        ) from None
    if periods.size == 0 or not np.all(np.isfinite(periods) & (periods > shortest)):
        raise InputError(
            f"years must contain return periods above {shortest:.3g} years for this fit, not {years!r}. The "
            "return value of a shorter return period would lie below the heights that were fitted.",
            code="return_period_too_short",
        )
    return periods


def shaped_like(years: ArrayLike, values: ArrayLike) -> Level:
    """A float for one return period, otherwise an array of the shape of `years`."""
    shaped = np.asarray(values, dtype=float).reshape(np.shape(years))
    return float(shaped) if shaped.ndim == 0 else shaped


def tail_share(level: float) -> float:
    """The probability that a two-sided interval of confidence `level` leaves on each side."""
    if not (isinstance(level, int | float) and 0 < level < 1):
        raise InputError(
            "level is the probability of the interval, and must lie between 0 and 1, such as 0.95. It is "
            f"{level!r}.",
            code="interval_level_invalid",
        )
    return (1 - level) / 2


def level_rows(fit: Any, shortest: float) -> dict[str, object]:
    """The return values that a fit shows in its table, for return periods above `shortest` years."""
    return {f"{period}-year Hs (m)": fit.return_level(period) for period in (10, 100) if period > shortest}
