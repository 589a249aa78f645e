"""Argument checks. Each returns its argument, cleaned, or raises an `InputError` that names it.

Checks of arrays let NaN through, since NaN marks a gap in a record; checks of single numbers do not.
"""

import difflib
import numbers
from collections.abc import Iterable
from typing import Any, NoReturn

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from wavelib.errors import InputError

Floats = NDArray[np.float64]


def floats(name: str, values: ArrayLike, *, allow_nan: bool = True) -> Floats:
    """`values` as an array of floats, of any shape. Text, None, booleans and infinities are rejected."""
    try:
        if values is None or np.asarray(values).dtype.kind in "bcmM":
            raise TypeError
        masked = isinstance(values, np.ma.MaskedArray)  # as netCDF4 gives gaps
        array = (
            np.ma.asarray(values, dtype=float).filled(np.nan) if masked else np.asarray(values, dtype=float)
        )
    except (TypeError, ValueError):
        raise InputError(
            f"{name} must be a number or numbers, not {values!r:.60}.", code="not_numbers"
        ) from None
    bad = np.isinf(array) if allow_nan else ~np.isfinite(array)
    if bad.any():
        _refuse(name, array, bad, "be finite")
    return array


def positive(name: str, values: ArrayLike, unit: str = "", *, allow_nan: bool = True) -> Floats:
    """`values` as floats, all above zero."""
    array = floats(name, values, allow_nan=allow_nan)
    if (array <= 0).any():
        _refuse(name, array, array <= 0, "be above zero", unit)
    return array


def non_negative(name: str, values: ArrayLike, unit: str = "", *, allow_nan: bool = True) -> Floats:
    """`values` as floats, none below zero."""
    array = floats(name, values, allow_nan=allow_nan)
    if (array < 0).any():
        _refuse(name, array, array < 0, "not be negative", unit)
    return array


def between(
    name: str, values: ArrayLike, low: float, high: float, unit: str = "", *, allow_nan: bool = True
) -> Floats:
    """`values` as floats, all from `low` to `high` inclusive."""
    array = floats(name, values, allow_nan=allow_nan)
    bad = (array < low) | (array > high)
    if bad.any():
        rule = f"be at least {low:g}" if high == np.inf else f"lie between {low:g} and {high:g}"
        _refuse(name, array, bad, f"be at most {high:g}" if low == -np.inf else rule, unit)
    return array


def number(name: str, value: Any, low: float = -np.inf, high: float = np.inf, unit: str = "") -> float:
    """One finite number, from `low` to `high` inclusive."""
    if floats(name, value).ndim:
        raise InputError(f"{name} must be a single number, not {value!r:.60}.", code="not_numbers")
    return float(between(name, value, low, high, unit, allow_nan=False))


def positive_number(name: str, value: Any, unit: str = "") -> float:
    """One finite number above zero."""
    return float(positive(name, number(name, value), unit))


def integer(name: str, value: Any, minimum: int = 0) -> int:
    """One whole number, `minimum` or more."""
    whole = isinstance(value, numbers.Real) and not isinstance(value, bool) and float(value).is_integer()
    if not whole or value < minimum:
        raise InputError(
            f"{name} must be a whole number, {minimum} or more, not {value!r:.60}.", code="out_of_range"
        )
    return int(value)


def fraction(name: str, value: Any) -> float:
    """One number strictly between 0 and 1, such as a confidence level."""
    result = number(name, value)
    if not 0 < result < 1:
        raise InputError(
            f"{name} must be a fraction between 0 and 1 (0.95 for 95 %), not {result:g}.", code="out_of_range"
        )
    return result


def one_of(name: str, value: Any, options: Iterable[str]) -> str:
    """`value`, if it is one of `options`; otherwise the error lists them and suggests the nearest."""
    choices = list(options)
    if isinstance(value, str) and value in choices:
        return value
    listed = ", ".join(map(repr, choices))
    raise InputError(
        f"{name} must be one of {listed}, not {value!r:.60}.{suggestion(value, choices)}",
        code="option_invalid",
    )


def suggestion(value: Any, options: Iterable[str]) -> str:
    """The sentence " Did you mean 'x'?" for the option nearest to `value`, or "" if none is near."""
    by_lower = {option.lower(): option for option in options}
    near = difflib.get_close_matches(str(value).lower(), by_lower, n=1)
    return f" Did you mean {by_lower[near[0]]!r}?" if near else ""


def same_shape(**arrays: Floats) -> tuple[Floats, ...]:
    """The arrays broadcast against each other, in the order given."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(
            f"These must be single numbers or have the same shape: {shapes}.", code="shapes_differ"
        ) from None


def _refuse(name: str, array: Floats, bad: NDArray[np.bool_], rule: str, unit: str = "") -> NoReturn:
    first = int(np.flatnonzero(bad)[0])
    found = f"{array.flat[first]:g} {unit}".strip()
    if array.size > 1:
        found += f" at position {first} ({int(bad.sum())} of {array.size} values)"
    raise InputError(f"{name} must {rule}, but is {found}.", code="out_of_range")


def duration(name: str, value: object, shortest: str = "0s") -> pd.Timedelta:
    """A length of time, from text with its unit such as "6h" or from a timedelta, of `shortest` or more."""
    try:
        bare = float(value) != 0  # type: ignore[arg-type]  # pandas would read it as nanoseconds
    except (TypeError, ValueError):
        bare = False
    try:
        span = pd.NaT if bare and not isinstance(value, np.timedelta64) else pd.Timedelta(value)
    except (TypeError, ValueError):
        span = pd.NaT
    if not span >= pd.Timedelta(shortest):
        least = f" and at least {shortest}" if pd.Timedelta(shortest) else ""
        raise InputError(
            f"{name} must be a duration with its unit, such as '6h'{least}, not {value!r:.60}.",
            code="option_invalid",
        )
    return span
