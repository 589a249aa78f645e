"""The design-wave results under headers that a reader can follow. The CSV files keep the plain names."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from wavelib import _headings
from wavelib.constants import MONTHS
from wavelib.design.fits import NAMES
from wavelib.directions import COMPASS

_BOUNDLESS_M = 50


def headed(table: pd.DataFrame) -> pd.DataFrame:
    """`table` with readable headers, and with fits, months and compass points by name."""
    key = str(table.index.name)
    if key == "direction_deg":
        table = table.rename(index=lambda degrees: f"{COMPASS[round(degrees / 22.5) % 16]} {degrees:g}°")
    names = {"fit": NAMES, "month": dict(enumerate(MONTHS, 1))}.get(key, {})
    return table.rename(index=names, columns=_headings.DESIGN).rename_axis(_headings.DESIGN.get(key, key))


def groups(table: pd.DataFrame) -> pd.DataFrame:
    """The main columns of the return values by direction or by month."""
    return headed(
        table[["storms", "greatest_m", "hs_m"]].assign(
            interval=_intervals(table), fit=table["fit"].replace(NAMES)
        )
    )


def levels(table: pd.DataFrame) -> pd.DataFrame:
    """The table of `extremes.return_levels`."""
    return headed(
        table.assign(
            upper_m=[limit if limit <= _BOUNDLESS_M else f"> {_BOUNDLESS_M}" for limit in table["upper_m"]]
        )
    )


def height(metres: float) -> str:
    """A height as text. An implausibly large one means only that the record does not bound it."""
    return f"{metres:.1f}" if metres <= _BOUNDLESS_M else f"over {_BOUNDLESS_M}"


def interval(lower: float, upper: float) -> str:
    """An interval in metres as text."""
    return f"{lower:.1f} to {height(upper)}" if lower <= _BOUNDLESS_M else height(lower)


def _intervals(table: pd.DataFrame) -> list[str | None]:
    return [
        None if np.isnan(low) else interval(low, high)
        for low, high in table[["lower_m", "upper_m"]].to_numpy()
    ]


def steepness(table: pd.DataFrame) -> pd.DataFrame:
    """The table of `extremes.storm_steepness`."""
    return table.rename(index=str.capitalize, columns=_headings.DESIGN_STEEPNESS).rename_axis("Period")


def side_by_side(comparison: pd.DataFrame, years: float) -> pd.DataFrame:
    """From `extremes.compare_fits`, a row for each fit: its level for `years` and both its intervals."""
    rows: dict[str, dict[str, object]] = {}
    for (fit, method, _), row in comparison.query("return_period_years == @years").iterrows():
        header = "profile_interval" if method == "profile" else "interval"
        rows.setdefault(fit, {"hs_m": row.hs_m})[header] = interval(row.lower_m, row.upper_m)
    return headed(pd.DataFrame.from_dict(rows, orient="index").rename_axis("fit"))


def named(by_fit: Mapping[str, object]) -> dict:
    """The same results under each fit's full name."""
    return {NAMES[fit]: result for fit, result in by_fit.items()}


def _basis(table: pd.DataFrame, life: float, direction_of: str | None) -> pd.DataFrame:
    """The design basis, without the columns that are empty for this site."""
    shown = table.dropna(axis="columns", how="all").filter(
        ["hs_m", "classical_m", "tp_s", "wave_dir_deg", "hmax_m", "crest_m", "encounter_percent"]
    )
    shown.insert(1, "interval", _intervals(table))
    rounded = {
        "wave_dir_deg": "wind_dir" if direction_of == "wind" else "wave_dir",
        "encounter_percent": f"Encounter probability, {life:g} years (%)",
    }
    for name in shown.columns.intersection(list(rounded)):
        shown[name] = ["–" if np.isnan(value) else f"{value:.0f}" for value in shown[name]]
    return headed(shown.rename(columns=rounded))


def directional(table: pd.DataFrame | None) -> pd.DataFrame | None:
    """The levels of `basis.by_direction`."""
    return None if table is None else headed(table)
