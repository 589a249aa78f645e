"""The tables of return values at the toe, and the range in which they are valid."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wavelib.design._response import FEW_STORMS, PERIOD, Envelope, Synthetic
from wavelib.errors import warn
from wavelib.nearshore import Foreshore

if TYPE_CHECKING:
    from wavelib.design._basis import DesignBasis

ROW_CODES = ("dry", "outside_range", "very_shallow", "shallow_bar")
PER_ROW = (*ROW_CODES, FEW_STORMS)
_LONGEST_S = 60.0  # a Tm-1,0 beyond this describes swash, which no formula for structures was fitted to
_INDIVIDUAL = ["h13_m", "h2pct_m", "hmax_m"]
_EMPTIED = [*_INDIVIDUAL, "tm10_s", "hm0_total_m"]
_HM0 = ["hm0_m", "hm0_janssen_battjes_m", "hm0_battjes_stive_m", "hm0_total_m"]
_NAMES = {"hm0_m": "hs", "hm0_total_m": "hs_total", "h13_m": "h13", "h2pct_m": "h2pct", "hmax_m": "hmax"}
_NAMES |= {"tp_s": "tp", "offshore_hs_m": "offshore_hs"}


def sea_states(toe: pd.DataFrame, shore: Foreshore) -> pd.DataFrame:
    """Rows of `Foreshore.carry` under the names that a response sees."""
    seas = toe[[*_NAMES, "level_m", "setup_m", "angle_deg", "waves"]].rename(columns=_NAMES)
    return seas.assign(
        tm10=toe["tm10_s"].clip(upper=_LONGEST_S),
        wave_dir=np.nan if shore.normal_deg is None else (shore.normal_deg + toe["angle_deg"]) % 360,
        depth_m=shore.toe_depth_m + toe["level_m"],
    )


def _outside(toe: pd.DataFrame, shore: Foreshore) -> pd.Series:
    return (toe["hm0_m"] > 0) & ((shore.toe_depth_m + toe["level_m"] <= 0) | (toe["tm10_s"] >= _LONGEST_S))


def row_codes(toe: pd.DataFrame, shore: Foreshore) -> list[list[str]]:
    """The flag, if any, that each row has for its depth."""
    shallow = [
        depth + toe["level_m"] < toe["offshore_hs_m"] for depth in (shore.toe_depth_m, shore.least_depth_m)
    ]
    return [
        code.split() for code in np.select([toe["hm0_m"] == 0, _outside(toe, shore), *shallow], ROW_CODES, "")
    ]


def within_range(toe: pd.DataFrame, shore: Foreshore) -> pd.DataFrame:
    """`toe` without the periods and individual waves of the rows in which the toe is in the swash zone."""
    outside = _outside(toe, shore)
    toe = toe.assign(**{name: toe[name].mask(outside) for name in toe.columns.intersection(_EMPTIED)})
    if "tm10_max_s" in toe:
        toe["tm10_max_s"] = toe["tm10_max_s"].mask(outside | (toe["tm10_max_s"] >= _LONGEST_S))
    return toe


def by_level(sample: Synthetic | Envelope, shore: Foreshore, options: dict[str, Any]) -> pd.DataFrame:
    """The return values for each return period and water level, with the sea state that governs Hm0."""
    parts: dict[Any, Synthetic | Envelope] = {"joint": sample}
    if isinstance(sample, Envelope):
        parts = {
            name: Envelope(sample.states.loc[keys.index].reset_index(drop=True), keys.reset_index(drop=True))
            for name, keys in sample.keys.groupby("water_level", sort=False)
        }
    table = pd.concat(
        {name: _of_level(part, shore, options) for name, part in parts.items()}, names=["water_level"]
    )
    table = table.swaplevel()
    return table.iloc[np.argsort(table.index.get_level_values(PERIOD), kind="stable")]


def _of_level(sample: Synthetic | Envelope, shore: Foreshore, options: dict[str, Any]) -> pd.DataFrame:
    states = sample.states
    hm0 = sample.return_levels(states["hm0_m"].to_numpy())
    toe = shore.describe(states.iloc[hm0["row"]].set_axis(hm0.index), **options)
    # A typical synthetic storm comes within about 1 % of the return value, and is scaled to it.
    toe[_HM0] = toe[_HM0].mul((hm0["value"] / toe["hm0_m"]).replace(np.inf, 0).fillna(1), axis=0)
    toe = toe.assign(hm0_lower_m=hm0["lower"], hm0_upper_m=hm0["upper"])
    for name in _INDIVIDUAL:
        toe[name] = sample.return_levels(states[name].to_numpy())["value"]
    for name, largest in {"tm10_s": "tm10_max_s", "setup_m": "setup_max_m"}.items():
        toe[largest] = toe[name]
        if isinstance(sample, Envelope):
            central = sample.keys["estimate"] == "value"
            toe[largest] = states.loc[central, name].groupby(sample.keys[PERIOD]).max()
    return toe.assign(flags=hm0["flags"])


def governing(levels: pd.DataFrame) -> pd.DataFrame:
    """By return period, the row of `by_level` with the largest Hm0, and the largest of each other height."""
    groups = levels.groupby(PERIOD)
    # Where every level is dry, the last and highest is taken.
    table = levels.loc[levels[::-1].groupby(PERIOD)["hm0_m"].idxmax()].reset_index("water_level")
    return table.assign(**groups[[*_INDIVIDUAL, "hm0_lower_m", "hm0_upper_m"]].max())


def review(
    basis: "DesignBasis", table: pd.DataFrame, levels: pd.DataFrame, shore: Foreshore, options: dict[str, Any]
) -> None:
    """Warn of what limits the result for the design return period."""
    years = basis.design_period_years if basis.design_period_years in table.index else table.index[-1]
    design = table.loc[years]
    shore.review(design, **options)
    if (outside := _outside(table, shore)).any():
        periods = ", ".join(f"{period:g}" for period in table.index[outside])
        warn(
            f"The toe is in the swash zone, where the method is not valid, for return periods of {periods} years. "
            f"Either the toe is above the still water level, or the spectral period Tm-1,0 exceeds {_LONGEST_S:g} "
            "s. Tm-1,0, the total Hm0 and the heights of individual waves are left empty. Use a design formula "
            "that is based on deep-water waves, or a phase-resolving model.",
            code="outside_range",
        )
    if len(dry := levels.index[levels["hm0_m"] == 0].unique("water_level")):
        warn(
            f"The toe is dry for some return periods at these water levels: {', '.join(dry)}. Hm0 is given as 0 "
            "in those cases.",
            code="dry",
        )
    if FEW_STORMS in design["flags"]:
        warn(
            f"The {years:g}-year Hm0 is based on only a few synthetic storms, which is usual if the toe is "
            "sheltered from the largest waves. The value may be in error by 10 % or more, and its interval is "
            "too narrow. Check it with a run at a fixed water level, in which each direction has its own fit.",
            code=FEW_STORMS,
        )
    if design["level_m"] < (highest := levels.loc[years, "level_m"].max()):
        warn(
            f"The largest Hm0 occurs at a water level of {design['level_m']:+.2f} m rather than at the highest "
            f"level of {highest:+.2f} m, because shoaling is stronger in shallower water. H2%, Hmax and the "
            "responses of the structure are each evaluated at their own governing water level.",
            code="lower_level_governs",
        )
    start, depth = shore.depth_m[0] + levels["level_m"].min(), basis.depth_m
    if depth and depth < min(0.8 * start, 5 * basis.table.at[years, "hs_m"]):
        warn(
            f"The offshore waves apply in a depth of {depth:.3g} m, but they enter the profile in {start:.3g} m "
            "of water. The energy losses between these two depths are therefore counted twice, and the waves at "
            f"the toe may be too low. Shorten the profile so that it starts in a depth of {depth:.3g} m.",
            code="profile_too_deep",
        )
