"""What notebook 10 calls: its inputs, its sections and its calculation sheet."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wavelib import design, nearshore, plots
from wavelib._headings import TOE
from wavelib.studies import _flags
from wavelib.studies.structure import _offshore, cautions, inputs
from wavelib.studies.structure import toe as cases
from wavelib.studies.structure._offshore import load as load_basis
from wavelib.studies.structure._sheet import _interval, design_row, headline, sheet
from wavelib.studies.structure._water import Water
from wavelib.studies.structure._water import load as load_water
from wavelib.studies.structure.answer import record_in_words
from wavelib.studies.structure.inputs import Levels, Site
from wavelib.workbook.book import Book

__all__ = ["design_row", "headline", "load_basis", "load_water", "sheet"]
_YEARS = TOE["return_period_years"]


def offshore_table(basis: design.DesignBasis) -> pd.DataFrame:
    """The offshore sea states, under headings for a reader."""
    table = basis.table[["hs_m", "tp_low_s", "tp_s", "tp_high_s"]].rename(columns=TOE)
    intervals = [_interval(row.lower_m, row.upper_m, 1) for row in basis.table.itertuples()]
    table.insert(1, f"{100 * basis.confidence:g} % interval (m)", intervals)
    return table.rename_axis(_YEARS)


def load_site(book: Book, *arguments: Any) -> Site:
    """`inputs.load_site`, with the severity of its warnings."""
    with _flags.as_major(book):
        return inputs.load_site(book, *arguments)


def options(
    site: Site,
    water: Water,
    waves_at: str | None,
    sea_state_hours: float,
    long_crested: bool,
    directions_deg: Any,
) -> dict[str, Any]:
    """The notebook's parameters as keywords of `design.at_toe`."""
    directions = None if directions_deg is None else inputs.numbers("directions_deg", directions_deg)
    shared = inputs.transform_options(site, waves_at, sea_state_hours, long_crested)
    return shared | water.datum_options(site) | {"directions_deg": directions}


def save(book: Book, toe: design.ToeWaves, waves_at: str | None) -> None:
    """Show the warnings that the toe adds, and write its tables."""
    for flag in toe.flags.values():
        if _flags.in_words(flag) not in book.cautions and not flag.code.startswith(_offshore.OF_READERS):
            _flags.show(book, flag)
    if waves_at is None:
        with _flags.as_major(book):
            cautions._check_origin(toe.foreshore, design_row(toe), toe.options)
    book.save("toe.csv", toe.by_level.reset_index().round(3))
    book.save("toe_design.csv", toe.table.round(3))
    book.save("checked.csv", (toe.by_level.reset_index() if toe.cases is None else toe.cases).round(3))
    flags = pd.DataFrame([vars(flag) for flag in toe.flags.values()], columns=["code", "severity", "message"])
    book.save("flags.csv", flags)


def show_joint(book: Book, toe: design.ToeWaves) -> None:
    """The section on the joint probability, if the water levels are joint."""
    if not toe.joint or (water := toe.basis.water_levels) is None:
        return
    book.say("## Joint probability of waves and water level")
    book.say(
        "The waves at a shallow toe depend on the water level, so the design needs the probability that high waves "
        "and a high water level occur together."
    )
    added = toe.shift_m
    book.say(
        water.describe()
        + (
            f" At the toe, {added:+.2f} m is added to these levels to allow for the profile's datum and for "
            "sea-level rise."
        )
        * bool(added)
    )
    book.figure(
        water.plot("levels"),
        (
            "Return values of the still water level, from the tide and the fitted surge. The fit is good if the "
            "measured peaks (dots), which are adjusted to the latest mean sea level, scatter about the line."
        ),
    )
    book.figure(
        water.plot(),
        "Joint exceedance curves. At any point on a curve, both the Hs and the water level are exceeded together "
        "once in that return period. A curve with a sharp corner means that high waves tend to coincide with "
        "high water levels. The response of a structure to such a point is exceeded more often than once in the "
        "return period, so the results at the toe are computed from complete synthetic storms instead.",
    )
    book.save("water_levels.csv", water.table.round(3))
    book.save("joint_exceedance.csv", water.curves.round(3))


def show_fixed(book: Book, toe: design.ToeWaves) -> None:
    """The section on the design sea states, if the water levels are fixed."""
    if (checked := toe.cases) is None:
        return
    row, years = design_row(toe), toe.basis.design_period_years
    book.say("## Results by water level and direction")
    if len(toe.by_level) > len(toe.table):
        table = toe.by_level[["hm0_m", "h2pct_m", "hmax_m", "hm0_total_m", "tm10_s", "setup_m"]]
        book.table(
            table.rename(columns=TOE).rename_axis([_YEARS, TOE["water_level"]]),
            "The waves at the toe for each fixed water level.",
            {TOE["tm10_s"]: 1},
        )
    rows = checked[(checked["return_period_years"] == years) & (checked["water_level"] == row.water_level)]
    by = "offshore_angle_deg" if toe.foreshore.normal_deg is None else "offshore_dir_deg"
    table = rows.loc[rows.groupby(by)["hm0_m"].idxmax()].set_index(by)
    book.table(
        table[["offshore_hs_m", "tp_s", "hm0_m"]].rename(columns=TOE).rename_axis(TOE[by]),
        f"Hm0 at the toe for each offshore direction, at a water level of {row.level_m:+.2f} m. The offshore Hs is the "
        "height that enters the profile, which is reduced for very oblique waves. Tp is the peak period that gives "
        "the largest Hm0. `checked.csv` lists every case.",
        {TOE["tp_s"]: 1},
    )


def along_profile(toe: design.ToeWaves) -> tuple[pd.DataFrame, float]:
    """The governing sea state by Janssen-Battjes at 1000 points up to the toe, and its peak period."""
    shore, row = toe.foreshore, design_row(toe)
    hs, tp, angle, level = row[["offshore_hs_m", "tp_s", "offshore_angle_deg", "level_m"]]
    bed, end = shore.profile, shore.profile.sign * shore.toe_x_m
    x = bed.graded(level, hs, 1000)
    x = np.append(x[x < end], end)
    waves = nearshore.transform(shore.x_m, shore.depth_m, hs, tp, angle, level, bed.sign * x, **toe.options)
    table = waves[["hs", "depth", "angle_deg"]].isel(case=0).to_dataframe().assign(distance=x - x[0])
    return table[table["hs"] > 0], tp


def sensitivity(toe: design.ToeWaves, rise_m: float) -> Figure:
    """Hm0 at the toe against the offshore height, at the design's water levels plus `rise_m`."""
    row, levels = design_row(toe), toe.by_level.loc[toe.basis.design_period_years, "level_m"]
    if toe.joint:
        levels = pd.Series({inputs.level_name(z): z for z in round(row.level_m, 2) + pd.Series([-1.0, 0.0])})
        levels = levels[levels + toe.foreshore.depth_m[0] > 0]
    curves = cases.response(toe.foreshore, levels + rise_m, row, **toe.options)
    return plots.nearshore.response(curves, (row.offshore_hs_m, row.hm0_m))


def check_range(
    book: Book, toe: design.ToeWaves, formula: str, levels: pd.DataFrame, ranges: Mapping[str, Any]
) -> pd.DataFrame:
    """`levels`, flagged where the governing sea state is outside the `ranges` of a formula.

    Each of `ranges` is the quantity's value (one, or one for each row), its lower limit and its upper limit.
    """
    years, outside, found = toe.basis.design_period_years, pd.Series(False, levels.index), []
    for name, (value, low, high) in ranges.items():
        values = pd.Series(value, levels.index)
        outside |= (beyond := ~values.round(2).between(low, high))
        if beyond[years]:
            found.append(f"{name} is {values[years]:.3g}, but should be between {low:.3g} and {high:.3g}")
    if found:
        message = f"The {formula} formula is used outside its range of validity: {'; '.join(found)}."
        _flags.show(book, design.Flag("formula_range", "major", message))
    levels = levels.assign(
        flags=levels["flags"].mask(outside, ("formula_range " + levels["flags"]).str.strip())
    )
    # In the swash zone there is no valid wave to put into a formula.
    swash = levels["flags"].str.split().map(lambda codes: "outside_range" in codes)
    return levels.assign(**{name: levels[name].mask(swash) for name in ("value", "lower", "upper")})


def structure_table(book: Book, responses: Mapping[str, pd.DataFrame]) -> None:
    """Show the return values of the structure's responses, and save them with their governing sea states."""
    book.save("structure.csv", pd.concat(responses, names=["response"]).round(3))
    book.table(
        pd.DataFrame({title: levels["value"] for title, levels in responses.items()}).rename_axis(_YEARS),
        "Return values of the responses of the structure. `structure.csv` adds the intervals and the governing "
        "sea states.",
        1,
    )


def show_record(book: Book, toe: design.ToeWaves, water: Water) -> None:
    """The section on the measured sea states at the toe, if there is a record."""
    with _flags.as_major(book):
        hours = toe.record(water.levels.record)
    if hours is None:
        return
    book.save("toe_record.csv", hours.round(3) + 0.0)
    measured = hours["level_m"] if toe.joint else water.levels.record
    book.say("## The measured record at the toe")
    book.say(
        record_in_words(hours, Levels(water.levels.scenarios, measured), design_row(toe))
        + " The measured levels include no allowance for sea-level rise."
        * (toe.joint and bool(toe.sea_level_rise_m))
        + " `toe_record.csv` contains the time series."
    )
    row, years = design_row(toe), toe.basis.design_period_years
    if toe.joint and (largest := hours["hm0_m"].max()) > row.hm0_m:
        message = (
            f"A measured storm gives an Hm0 of {largest:.2f} m at the toe, which exceeds the {years:g}-year value "
            f"of {row.hm0_m:.2f} m. A record can contain a storm as rare as this, but check its data and consider "
            "designing for it."
        )
        _flags.show(book, design.Flag("exceeded_at_toe", "major", message))
