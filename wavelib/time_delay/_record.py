"""Checked columns of a record."""

import pandas as pd

from wavelib import checks
from wavelib.errors import InputError

# Above anything measured, and below the missing-value code 99.
_LIMITS = {"wind_speed": (90.0, "m/s"), "hs": (40.0, "m"), "tz": (40.0, "s")}


def column(record: pd.DataFrame, name: str) -> pd.Series:
    """The values of one column that are present, at least one."""
    if not isinstance(record, pd.DataFrame) or not isinstance(record.index, pd.DatetimeIndex):
        raise InputError(
            "The record must be a DataFrame with a time index, as io.read_series returns.",
            code="not_a_record",
        )
    if not (record.index.is_monotonic_increasing and record.index.is_unique):
        raise InputError(
            "The record's times must increase, without duplicates. Read it with io.read_series, which "
            "sorts them.",
            code="times_unordered",
        )
    if not has(record, name):
        found = ", ".join(str(other) for other in record if has(record, other)) or "nothing"
        raise InputError(
            f"The record has no value of {name}; it has {found}. Use a record that includes {name}.",
            code="variable_missing",
        )
    return pd.Series(checks.between(name, record[name], 0, *_LIMITS[name]), record.index, name=name).dropna()


def has(record: pd.DataFrame, name: object) -> bool:
    return name in record and bool(record[name].notna().any())
