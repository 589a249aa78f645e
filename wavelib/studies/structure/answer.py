"""The results in words and in small tables."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from wavelib._headings import TOE_RELEASED
from wavelib.studies.structure.cautions import Doubt
from wavelib.studies.structure.inputs import Levels, Site, level_name
from wavelib.studies.structure.seas import Seas
from wavelib.studies.structure.toe import DEPTH_LIMITED, KEYS
from wavelib.workbook import escape, markdown_table

_YEARS = TOE_RELEASED["return_period_years"]


def site_in_words(site: Site, levels: Levels) -> str:
    """How the profile and the levels were understood, for the reader to check."""
    datum = site.datum or "the profile's datum"
    each = ", ".join(
        f"{level:+.2f} m" + f" ({escape(name)})" * (name != level_name(level))
        for name, level in levels.scenarios.items()
    )
    shift = f", after adding the datum offset of {levels.offset_m:+g} m" if levels.offset_m else ""
    facing = "" if site.normal_deg is None else f" The shore faces {site.normal_deg:g}°."
    return (
        f"The waves enter at x = {site.x_m[0]:.6g} m, where the bed is {_below(site.depth_m[0])} {datum}. The toe is "
        f"at x = {site.toe_x_m:.6g} m, {_below(site.toe_depth_m)} it. The still water level is {each} on that same "
        f"datum{shift}.{facing}"
    )


def _below(depth: float) -> str:
    return f"{abs(depth):.2f} m {'below' if depth >= 0 else 'above'}"


def seas_table(seas: Seas) -> pd.DataFrame:
    """The offshore sea states under readable headings."""
    return seas.table.rename(columns=TOE_RELEASED).rename_axis(_YEARS)


def by_period_and_direction(
    checked: pd.DataFrame, design: pd.Series, normal_deg: float | None
) -> pd.DataFrame:
    """Hm0 at the toe over the range that was checked, for the design's return period and water level."""
    rows = checked[(checked[KEYS] == design[KEYS]).all(axis=1)]
    table = rows.pivot(index="offshore_angle_deg", columns="tp_s", values="hm0_m")
    table = table.set_axis([f"Tp {tp:.1f} s" for tp in table], axis=1)
    if normal_deg is not None:
        table.insert(0, "From (°)", [f"{(normal_deg + angle) % 360:.0f}" for angle in table.index])
    return table.rename_axis("Angle to the normal (°)")


def by_return_period(toe: pd.DataFrame) -> pd.DataFrame:
    """The main columns of `toe.csv`."""
    columns = ["water_level", "offshore_hs_m", "hm0_m", "h2pct_m", "hmax_m", "tm10_max_s", "setup_m"]
    table = toe.set_index("return_period_years")[[*columns, "depth_limited"]]
    return table.rename(columns=TOE_RELEASED).rename_axis(_YEARS)


def depth_limit(design: pd.Series) -> str:
    """Whether the design wave is depth-limited, and what then matters."""
    changes = (
        f"A 10 % higher offshore wave height changes Hm0 by {10 * design.gain_with_height:+z.1f} %, and a 0.5 m "
        f"higher water level changes it by {0.5 * design.gain_with_level:+z.2f} m."
    )
    if design.depth_limited and design.gain_with_height >= DEPTH_LIMITED:
        return f"The waves are **depth-limited**, but their own set-up provides much of the depth. {changes}"
    if design.depth_limited:
        return f"The waves are **depth-limited**, so the water level and scour matter most. {changes}"
    return f"The waves are **not depth-limited**. {changes}"


def record_in_words(hours: pd.DataFrame | None, levels: Levels, design: pd.Series) -> str:
    """A summary of the measured sea states at the toe."""
    if hours is None:
        return "There is no record of waves and water levels to transform to the toe."
    level = (
        "at its measured water level"
        if levels.record is not None
        else f"at a water level of {design.level_m:+.2f} m"
    )
    time = hours["hm0_m"].idxmax()
    top, calm = hours.loc[time], (hours["hm0_m"] == 0).mean()
    none = (
        f" In {100 * calm:.0f} % of the sea states no wave reaches the toe, because the sea is calm or the toe is "
        "dry."
    )
    return (
        f"Each of the {len(hours):,} sea states in the record was transformed to the toe {level}. The largest Hm0 "
        f"at the toe is **{top.hm0_m:.2f} m**, on {time:%Y-%m-%d}, when the offshore Hs was "
        f"{top.offshore_hs_m:.2f} m. An Hm0 of {hours['hm0_m'].quantile(0.99):.2f} m is exceeded in 1 % of the "
        f"sea states.{none if calm >= 0.005 else ''}"
    )


def answer(site: Site, seas: Seas, design: pd.Series, doubts: Sequence[Doubt]) -> str:
    """The height to design for, the other methods beside it, and what goes with it."""
    sea = f"The {seas.years:g}-year wave" if seas.fitted else "The record's largest sea state"
    place = f" at {escape(site.name)}" if site.name else ""
    longest = f" (up to {design.tm10_max_s:.1f} s with the longest peak period)"
    longer = longest if design.tm10_max_s > design.tm10_s + 0.1 else ""
    but = f", but {', and '.join(doubts)}" if doubts else ""
    methods = pd.DataFrame(
        {
            "Height (m)": [design.hm0_janssen_battjes_m, design.hm0_battjes_stive_m, design.goda_h13_m],
            "Role": [
                "Hm0; the first breaking model",
                "Hm0; the second breaking model",
                "H1/3; for plane slopes",
            ],
        },
        pd.Index(["Janssen-Battjes", "Battjes-Stive", "Goda"], name="Method"),
    )
    upper = (
        ""
        if pd.isna(design.hm0_upper_m)
        else f" The upper end of its interval gives an Hm0 of {design.hm0_upper_m:.2f} m at the toe."
    )
    offshore = (
        f" The offshore height has these warnings: {escape(', '.join(seas.doubts))}." if seas.doubts else ""
    )
    return (
        f"{sea} at the toe{place} is Hm0 = **{design.hm0_m:.2f} m**, at a water level of "
        f"{design.level_m:+.2f} m{but}."
        + markdown_table(methods, 2)
        + (
            "This is the larger result of the two breaking models, in a still-water depth of "
            f"{design.still_depth_m:z.2f} m. The associated values are H1/3 = {design.h13_m:.2f} m, H2% = "
            f"{design.h2pct_m:.2f} m, Hmax = {design.hmax_m:.2f} m (the highest of {design.waves:,.0f} waves), "
            f"Tm-1,0 = {design.tm10_s:.1f} s{longer}, an angle of {abs(design.angle_deg):.0f}° to the shore "
            f"normal and a set-up of {design.setup_m:z.2f} m. {depth_limit(design)}\n\nThe governing offshore sea "
            f"state, from {escape(seas.source)}, has Hs = {design.offshore_hs_m:.2f} m and Tp = {design.tp_s:.1f} "
            f"s.{upper}{offshore}"
        )
    )


def headline(design: pd.Series, doubts: Sequence[Doubt]) -> dict[str, Any]:
    """The numbers for a batch's summary."""
    names = ["return_period_years", "level_m", "hm0_m", "h2pct_m", "hmax_m", "tm10_s", "setup_m"]
    numbers = {name: round(float(design[name]), 2) for name in names}
    return numbers | {"depth_limited": bool(design.depth_limited), "doubts": "; ".join(doubts)}
