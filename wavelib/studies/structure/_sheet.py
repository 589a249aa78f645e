"""The calculation sheet that opens the report of notebook 10."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from wavelib._headings import TOE
from wavelib.design import ToeWaves
from wavelib.studies.structure import _offshore
from wavelib.studies.structure._water import Water
from wavelib.studies.structure.answer import _below, depth_limit
from wavelib.studies.structure.cautions import _BY_CODE
from wavelib.studies.structure.inputs import Site
from wavelib.workbook import escape, markdown_table

_HEIGHTS = {TOE["hm0_m"]: "hs", TOE["h2pct_m"]: "h2pct", TOE["hmax_m"]: "hmax"}


def design_row(toe: ToeWaves) -> pd.Series:
    """The row of the table for the design return period."""
    return toe.table.loc[toe.basis.design_period_years]


def _interval(lower: float, upper: float, digits: int = 2) -> str:
    return "–" if pd.isna(lower) or pd.isna(upper) else f"{lower:z.{digits}f} to {upper:z.{digits}f}"


def by_return_period(toe: ToeWaves) -> pd.DataFrame:
    """The main columns of the table, under headings for a reader."""
    table = toe.table.assign(offshore_hs_m=toe.basis.table["hs_m"])
    if toe.joint:
        table["level_m"] = _still_water(toe)
    columns = ["offshore_hs_m", "level_m", "hm0_m", "h2pct_m", "hmax_m", "hm0_total_m", "tm10_s"]
    return table[columns].rename(columns=TOE).rename_axis(TOE["return_period_years"])


def _still_water(toe: ToeWaves) -> pd.Series:
    assert toe.basis.water_levels is not None
    return toe.basis.water_levels.table["water_level_m"] + toe.shift_m


def governing(toe: ToeWaves, responses: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Each height and each of the `responses` for the design return period, with the sea state that governs it."""
    heights = {title: toe.return_levels(lambda sea, name=name: sea[name]) for title, name in _HEIGHTS.items()}  # type: ignore[misc]
    rows, interval = {}, f"{100 * toe.basis.confidence:g} % {'credible ' * toe.joint}interval"
    for title, levels in (heights | dict(responses)).items():
        row, digits = levels.loc[toe.basis.design_period_years], 2 if title in heights else 1
        if title == TOE["hm0_m"] or "outside_range" not in row["flags"].split():
            rows[title] = {
                "Value": f"{row['value']:.{digits}f}",
                interval: _interval(row["lower"], row["upper"], digits),
                TOE["level_m"]: f"{row['level_m']:+z.2f}",
                TOE["offshore_hs_m"]: f"{row['offshore_hs']:.2f}",
                TOE["tp_s"]: f"{row['tp']:.1f}",
                TOE["angle_deg"]: f"{abs(row['angle_deg']):.0f}",
            }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("Quantity")


def _inputs(site: Site, toe: ToeWaves, water: Water, profile: Any, structure: str) -> str:
    basis, datum = toe.basis, escape(site.datum) if site.datum else "the datum"
    waves = escape((origin := _offshore.origin(basis))[:1].upper() + origin[1:])
    if basis.lon is not None and basis.lat is not None:
        lon = (basis.lon + 180) % 360 - 180
        waves += f", at {abs(basis.lat):.2f}°{'NS'[basis.lat < 0]} {abs(lon):.2f}°{'EW'[lon < 0]}"
    if basis.depth_m:
        waves += f", in {basis.depth_m:g} m of water"
    if basis.sea_states is not None:
        waves += f", {basis.sea_states.index[0]:%Y} to {basis.sea_states.index[-1]:%Y}"
    levels = escape(water.source).rstrip(".")
    if not toe.joint:
        used = toe.by_level.loc[basis.design_period_years, "level_m"]
        levels += ". The still water level is taken as " + ", ".join(
            f"{z:+.2f} m" + f" ({escape(name)})" * (not name.startswith("datum")) for name, z in used.items()
        )
    if water.levels.offset_m:
        levels += f". The datum offset is {water.levels.offset_m:+g} m"
    if toe.joint and (gauge := basis.water_levels) is not None:
        levels += (
            f". Mean sea level is {gauge.mean_level_m + (water.levels.offset_m or 0):+z.2f} m relative to the "
            "profile's datum"
        )
    rise = toe.sea_level_rise_m
    facing = (
        "Normal wave incidence is assumed"
        if site.normal_deg is None
        else f"The shore faces {site.normal_deg:g}°"
    )
    bed = (
        "A synthetic beach" if site.synthetic else escape(str(profile).replace("\\", "/").rsplit("/", 1)[-1])
    )
    rows = {
        "Offshore waves": f"{waves}.",
        "Water levels": f"{levels}. "
        + (f"A sea-level rise of {rise:g} m is included." if rise else "No sea-level rise is added."),
        "Profile": f"{bed}. The waves enter at x = {site.x_m[0]:.6g} m, where the bed is "
        f"{_below(site.depth_m[0])} {datum}. {facing}.",
        "Toe": f"At x = {site.toe_x_m:.6g} m, {_below(site.toe_depth_m)} {datum}.",
        "Structure": structure,
    }
    return "\n".join(
        ["| Input | Source and value |", "| :-- | :-- |", *(f"| {k} | {v} |" for k, v in rows.items())]
    )


def _opening(site: Site, toe: ToeWaves) -> str:
    row, years = design_row(toe), toe.basis.design_period_years
    height = f"The {years:g}-year significant wave height"
    if _offshore.UNFITTED in toe.flags:
        height = "For the record's largest sea state, the significant wave height"
    place = f" at {escape(site.name)}" if site.name and site.name != "the synthetic beach" else ""
    level = (
        "from the joint probability of waves and water level"
        if toe.joint
        else f"at a water level of {row.level_m:+.2f} m"
    )
    text = f"{height} at the toe{place} is Hm0 = **{row.hm0_m:.2f} m**, {level}"
    critical = any(flag.severity == "critical" for flag in toe.flags.values())
    text += ", but it is **not a basis for design** (see the warnings)." if critical else "."
    if pd.notna(row.tm10_s):
        text += (
            " With infragravity waves included, the governing sea state has a total Hm0 of "
            f"**{row.hm0_total_m:.2f} m** and a spectral period Tm-1,0 of **{row.tm10_s:.1f} s**."
        )
    depth = (
        f"The still-water depth is {row.still_depth_m:z.2f} m, and the wave set-up is {row.setup_m:z.2f} m."
    )
    return f"{text} {depth} {depth_limit(row)}"


def _method(toe: ToeWaves) -> str:
    if toe.joint:
        statistics = (
            "The return values are counted in synthetic storms, which combine the fitted distributions of Hs and "
            "surge, their dependence and the tide. In the first table, the offshore Hs and the still water level "
            "are separate return values, which seldom occur together. The second table gives a typical "
            "combination that produces each result."
        )
    else:
        statistics = (
            "The return period and the interval are those of the offshore waves. Each value is the maximum over the "
            "fixed water levels, three peak periods and the wave directions. The probability of the water levels is "
            "not estimated."
        )
    if toe.turned_deg:
        statistics += (
            f" The offshore directions are uncertain, so they are turned by up to {toe.turned_deg:g}° towards the "
            "shore normal."
        )
    return (
        f"{statistics} An energy balance transforms the waves along the profile, and the larger result of two "
        "breaking models is adopted (Janssen and Battjes 2007; Battjes and Stive 1985). H2% and Hmax follow "
        "Battjes and Groenendijk (2000), the infragravity waves follow Goda (1975), and Tm-1,0 follows Hofland "
        "et al. (2017). Unless the notebook's formulas were edited, the median armour mass M50 follows Van Gent "
        "et al. (2003) without a safety factor, and the overtopping follows EurOtop (2018, equation 6.6). The "
        "coast is assumed to be straight, so use a two-dimensional model near a headland, a shoal or an island. "
        "The intervals exclude the errors of the wave transformation and of the design formulas."
    )


def sheet(
    site: Site,
    toe: ToeWaves,
    water: Water,
    profile: Any,
    structure: str,
    responses: Mapping[str, pd.DataFrame],
) -> str:
    """The answer, the inputs, the results and the method."""
    years = toe.basis.design_period_years
    return "\n\n".join(
        [
            _opening(site, toe),
            "### Inputs",
            _inputs(site, toe, water, profile, structure),
            "### Waves at the toe",
            "Hs is the offshore significant wave height, H2% is the height exceeded by 2 % of the waves, and "
            "Hmax is the highest wave. Only the total Hm0 and Tm-1,0 include infragravity waves. These two "
            "values belong to the sea state that governs Hm0, which is the one that produces its return value. "
            "A longer peak period Tp may be more severe for armour and overtopping, so design those for their "
            "own governing sea states in the second table. `toe.csv` has all results.",
            markdown_table(by_return_period(toe), {TOE["tm10_s"]: 1}),
            "### Governing sea states"
            + f" for the {years:g}-year return period" * (_offshore.UNFITTED not in toe.flags),
            markdown_table(governing(toe, responses)),
            "### Method",
            _method(toe),
        ]
    )


def headline(toe: ToeWaves, **responses: pd.DataFrame) -> dict[str, Any]:
    """The numbers for a batch's summary."""
    row, years = design_row(toe), toe.basis.design_period_years
    names = ["level_m", "hm0_m", "h2pct_m", "hmax_m", "hm0_total_m", "tm10_s", "setup_m"]
    values = {"return_period_years": years} | row[names].to_dict()
    values |= {name: levels.at[years, "value"] for name, levels in responses.items()}
    return {name: None if pd.isna(value) else round(float(value), 2) for name, value in values.items()} | {
        "depth_limited": bool(row.depth_limited),
        "doubts": "; ".join(text for code, text in _BY_CODE.items() if code in toe.flags),
        "flags": row["flags"],
    }
