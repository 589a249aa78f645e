"""Every combination of height, water level, period and direction at the toe, for notebooks of release 0.1.0."""

from typing import Any

import numpy as np
import pandas as pd

from wavelib import checks
from wavelib.studies.structure.inputs import Levels, Site, level_name
from wavelib.studies.structure.seas import Seas

BALANCES = ("janssen-battjes", "battjes-stive")
KEYS = ["return_period_years", "water_level"]
DEPTH_LIMITED = 0.5  # the relative gain of Hm0 with the offshore Hs, below which the toe is depth-limited


def combine(seas: pd.DataFrame, levels: pd.Series, angles: checks.Floats) -> pd.DataFrame:
    """A row for each return period, water level, peak period and angle."""
    rows = [
        (years, name, level, sea.hs_m, tp, angle)
        for years, sea in seas.iterrows()
        for name, level in levels.items()
        for tp in np.unique([sea.tp_low_s, sea.tp_s, sea.tp_high_s])
        for angle in angles
    ]
    return pd.DataFrame(rows, columns=[*KEYS, "level_m", "offshore_hs_m", "tp_s", "offshore_angle_deg"])


def at_toe(site: Site, cases: pd.DataFrame, **options: Any) -> pd.DataFrame:
    """`cases` with the waves at the toe by the breaking model that gives the larger heights."""
    return site.carry(cases, **options).astype({"balance": str})


def design_table(site: Site, seas: Seas, checked: pd.DataFrame, **options: Any) -> pd.DataFrame:
    """For each return period and water level, the row of `at_toe` with the largest Hm0, and how it responds."""
    # The upper limit keeps the steepness. Beyond 50 m it means only that the record sets none.
    upper = checked["return_period_years"].map(seas.table["upper_m"].where(seas.table["upper_m"] < 50))
    longer = checked["tp_s"] * np.sqrt(upper / checked["offshore_hs_m"])
    cases = checked[["level_m", "offshore_angle_deg"]].assign(offshore_hs_m=upper, tp_s=longer)
    groups = checked.assign(upper=site.carry(cases, **options)["hm0_m"]).groupby(KEYS, sort=False)
    largest = {"hm0_upper_m": "upper", "tm10_max_s": "tm10_s", "setup_max_m": "setup_m"}
    toe = site.describe(checked.loc[groups["hm0_m"].idxmax()], **options).reset_index(drop=True)
    return toe.assign(**{name: groups[column].max().to_numpy() for name, column in largest.items()})


def governing(site: Site, toe: pd.DataFrame, years: float) -> pd.Series:
    """The row of `design_table` with the largest Hm0 for `years`, with the largest H2% and Hmax of all levels."""
    rows = toe[toe["return_period_years"] == years]
    if not rows["hm0_m"].max() > 0:
        site.review(rows.iloc[-1])  # raises the error of a dry toe
    return rows.assign(**rows[["h13_m", "h2pct_m", "hmax_m"]].max()).loc[rows["hm0_m"].idxmax()]


def hourly(site: Site, seas: Seas, levels: Levels, level_m: float, **options: Any) -> pd.DataFrame | None:
    """The whole record at the toe, at the recorded water levels or else at `level_m`; None without a record."""
    if seas.hours is None:
        return None
    hours = site.record(
        seas.hours, level_m if levels.record is None else levels.record, seas.spread_deg - 15, **options
    )
    return None if hours is None else hours.round(3) + 0.0


def response(site: Site, levels: pd.Series, design: pd.Series, **options: Any) -> pd.DataFrame:
    """Hm0 at the toe, a column for each water level, for sea states as steep as the governing one."""
    scale = np.linspace(0.02, 1.3, 33)
    hs, tp = scale * design.offshore_hs_m, np.sqrt(scale) * design.tp_s
    seas = pd.DataFrame({"hs_m": hs, "tp_low_s": tp, "tp_s": tp, "tp_high_s": tp})
    # The levels may have been raised since they were named.
    levels = levels.set_axis(
        [
            level_name(z) if str(name).startswith("datum ") else f"{name} ({z:+.2f} m)"
            for name, z in levels.items()
        ]
    )
    found = at_toe(site, combine(seas, levels, np.array([design.offshore_angle_deg])), **options)
    return found.pivot(index="offshore_hs_m", columns="water_level", values="hm0_m")[levels.index]
