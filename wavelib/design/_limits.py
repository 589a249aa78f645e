"""Where a cap or the depth limits a return value: the flags of each row, and the uncapped values."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from wavelib.constants import BREAKING_RATIO
from wavelib.design._flags import Flag, rated

UNCAPPED = {"hs_m": "uncapped_m", "lower_m": "uncapped_lower_m", "upper_m": "uncapped_upper_m"}
# The codes that apply to some rows of a table, and not to others.
ROW_CODES = {
    "capped",
    "lower_capped",
    "upper_capped",
    "breaking",
    "above_depth_limit",
    "few_storms_in_sector",
}


def marks(table: pd.DataFrame, depth_m: float | None = None) -> pd.DataFrame:
    """For each row of `table`, which has the `UNCAPPED` columns, whether each code applies."""
    found = {
        "above_depth_limit": table["hs_m"] > BREAKING_RATIO * (depth_m or np.inf) + 1e-3,
        "capped": table["uncapped_m"] > table["hs_m"] + 1e-3,
        "upper_capped": table["uncapped_upper_m"] > table["upper_m"] + 1e-3,
    }
    return pd.DataFrame(found)


def before_breaking(table: pd.DataFrame, ceiling_m: float | None) -> pd.Series:
    """Hs without the depth limit. Breaking does not shorten the period, so this height determines it."""
    return table["uncapped_m"].fillna(table["hs_m"]).clip(upper=ceiling_m)


def with_uncapped(table: pd.DataFrame, free: pd.DataFrame) -> pd.DataFrame:
    """`table` with the values of `free` beside it, in the rows where a cap has lowered a value."""
    names = list(UNCAPPED)
    lowered = (free[names].to_numpy() > table[names].to_numpy() + 1e-3).any(axis=1)
    return table.assign(**{UNCAPPED[name]: np.where(lowered, free[name], np.nan) for name in names})


def codes(marked: pd.DataFrame, common: Iterable[str]) -> list[str]:
    """The `flags` column: each row's own codes, then those that apply to every row."""
    shared = [code for code in common if code not in ROW_CODES]
    return [" ".join([*marked.columns[row], *shared]) for row in marked.to_numpy(bool)]


def explained(
    table: pd.DataFrame, years: float, ceiling_m: float | None = None, depth_m: float | None = None
) -> Iterator[Flag]:
    """A flag for each code of `marks` that applies. It quotes the design return period, `years`, if it can."""
    marked = marks(table, depth_m)
    for code in marked.columns[marked.any()]:
        period = years if marked[code].get(years) else marked[code].idxmax()
        row, first = table.loc[period], f"for the {marked[code].idxmax():g}-year and longer return periods"
        cap = row.hs_m if code == "capped" else row.upper_m
        cause = f"at {cap:.1f} m by {'ceiling_m' if cap == ceiling_m else 'the water depth'} {first}."
        without = (
            f" Without the cap, the {period:g}-year Hs is {row.uncapped_m:.1f} m ({row.uncapped_lower_m:.1f} to "
            f"{row.uncapped_upper_m:.1f} m)."
        )
        if code == "capped":
            whole = " Even the lower end of that interval is above the cap." * bool(
                row.uncapped_lower_m > cap
            )
            yield rated(code, f"Hs is capped {cause}{without}{whole}")
        elif code == "upper_capped":
            yield rated(
                code, f"The interval of Hs is capped {cause}{without * (not marked['capped'][period])}"
            )
        else:
            yield rated(
                code,
                f"Hs is higher than the water depth allows {first}. The {period:g}-year Hs is "
                f"{row.hs_m:.1f} m, but breaking limits Hs to about {BREAKING_RATIO * (depth_m or 0):.1f} m "
                f"in {depth_m:g} m of water. Check that depth_m includes tide and surge, and give the "
                "breaking limit as ceiling_m.",
            )
