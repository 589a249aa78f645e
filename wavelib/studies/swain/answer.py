"""Tables and words that sum up a run."""

from calendar import month_name
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wavelib import _headings, climate, directions
from wavelib.studies.swain import printed
from wavelib.studies.swain.experiments import Comparison
from wavelib.workbook.tables import markdown_table
from wavelib.workbook.text import escape

NESTED, CLOSED = "Nested", "Thesis's method"


def winds_notice(counts: climate.WindCounts | None) -> str:
    """What the waves are modelled from."""
    if counts is None:
        return (
            "**The waves are modelled, not measured.** The winds are the monthly means of the Comprehensive "
            "Ocean-Atmosphere Data Set (COADS), as a substitute for wind records."
        )
    kind = "gridded winds, which may also be modelled" if counts.gridded else "individual wind reports"
    return f"**The waves are modelled, not measured.** They are computed from `wind_file`, which contains {kind}."


def winds_note(counts: climate.WindCounts) -> str:
    """How many winds the user's files contain."""
    winds, days = int(counts.totals["count"].sum()), sum(counts.days.values())
    return f"The file gives {winds:,} winds in sea cells, on {days:,} days."


def currents_note(currents: xr.Dataset | None) -> str:
    """Whether a run has currents, and how fast."""
    if currents is None:
        return "This run has no currents."
    fastest = float(np.hypot(currents.u_current, currents.v_current).max())
    return f"This run uses the currents in `current_file`, whose maximum speed is {fastest:.2f} m/s."


def edges_note(ocean: xr.Dataset | None) -> str:
    """What `climate.ocean_around` found."""
    if ocean is None:
        return "No edge of the region is open to an ocean, so the two atlases differ only by the warm-up."
    cells, edge = int(ocean.sea.sum()), ocean.sizes["edge"]
    return (
        f"The surrounding ocean has {cells} sea cells, and supplies spectra to {edge} cells along the edge of "
        "the grid."
    )


def held_caution(ocean: xr.Dataset | None, hold_direction: bool) -> str | None:
    """The warning that two remedies for low heights may add up to too much."""
    if ocean is None or not hold_direction:
        return None
    return (
        "The heights of the nested atlas may be too high, because both `hold_direction` and the ocean swell "
        "raise them. Together they gave heights up to a third too high where we tested them. For a coast that "
        "faces the swell, set `hold_direction` to False."
    )


def scatter_tables(seasons: xr.Dataset) -> dict[tuple[str, str], pd.DataFrame]:
    """The Hs-Ts table of each basin and season; the whole year is left out beside its two seasons."""
    shares = seasons.occurrence.drop_sel(season="Year", errors="ignore")
    return {
        (basin, season): climate.scatter_table(shares.sel(basin=basin, season=season))
        for basin in shares.basin.values
        for season in shares.season.values
    }


def stacked(tables: dict[tuple[str, str], pd.DataFrame]) -> pd.DataFrame:
    """Hs-Ts tables as one, with a row for each class that occurs."""
    shares = pd.concat({key: table.stack() for key, table in tables.items()}, names=["region", "season"])
    return shares[shares > 0].rename("per_thousand").reset_index()


def by_season(means: xr.Dataset) -> pd.DataFrame:
    """Area means on season and other dimensions as a table to show."""
    dims = sorted(map(str, means.hs.dims), key=lambda dim: (dim != "season", dim))
    table = means[["hs", "tp", "hs_swell", "power", "wave_dir"]].to_dataframe(dims)
    table["wave_dir"] = table.wave_dir.map(compass)
    return table.rename(columns=_headings.SWAIN).rename_axis(list(map(str.title, dims)))


def compass(direction_deg: float) -> str:
    """The nearest of the sixteen points of the compass."""
    return directions._point(direction_deg)


def highest(ranges: pd.DataFrame) -> pd.DataFrame:
    """The `hs_max_m` of `climate.monthly_ranges`, a row a month and a column a basin."""
    table = ranges.pivot(index="month", columns="region", values="hs_max_m")
    return table.rename(lambda month: month_name[month]).rename_axis(index="Month", columns=None)


def buoy_verdict(buoys: pd.DataFrame) -> str:
    """How often our means fall inside and below the measured ranges of `against_buoys`."""
    parts, counts = [], against_measurements({"": buoys}).droplevel("Atlas")
    for row, ours in (("Hs", "mean Hs"), ("Period", "mean peak period")):
        sides = [
            f"{side.lower()} the measured range in {count} campaign{'s' * (count != 1)}"
            for side, count in counts.loc[row].items()
            if count
        ]
        listed = " and ".join(filter(None, [", ".join(sides[:-1]), *sides[-1:]]))
        parts.append(f"The modelled {ours} is {listed}.")
    return " ".join(parts)


def against_measurements(buoys: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """For each atlas's `against_buoys`, how many measured ranges its mean lies below, inside and above."""
    rows = {}
    for name, unit, label in (("hs", "m", "Hs"), ("ts", "s", "Period")):
        for atlas, table in buoys.items():
            ours, low, high = (table[f"{name}{end}_{unit}"] for end in ("", "_min", "_max"))
            rows[label, atlas] = (ours < low).sum(), ours.between(low, high).sum(), (ours > high).sum()
    index = pd.MultiIndex.from_tuples(rows, names=["Mean of", "Atlas"])
    return pd.DataFrame(list(rows.values()), index, ["Below", "Inside", "Above"])


def _nearest_five(percent: pd.Series) -> pd.Series:
    """Four months at 2° tell no more, and a finer figure would round otherwise on another processor."""
    return 5 * (percent / 5).round()


def causes_table(causes: pd.DataFrame) -> tuple[pd.DataFrame, str, dict[str, int]]:
    """The result of `explain_level` as a table to show, with its caption and digits."""
    return _causes_table(causes, _headings.SWAIN_RELEASED)


def _causes_table(causes: pd.DataFrame, headings: dict[str, str]) -> tuple[pd.DataFrame, str, dict[str, int]]:
    labels = [headings[column] for column in causes.columns]
    caption = (
        f"The modelled effect of each change. *{labels[0]}* compares the highest mean Hs with the published "
        "one, both summed over the four months and the two seas. The *gap* is the amount by which the control "
        "run falls short of Table 5, and the fraction closed is rounded to 5 %. The April means are over both "
        "seas."
    )
    table = causes.assign(gap_closed_percent=_nearest_five(causes.gap_closed_percent))
    table = table.set_axis(labels, axis="columns").rename_axis(["Factor", "Change"])
    return table, caption, dict(zip(labels, (2, 0, 1, 2, 1), strict=True))


def causes_verdict(causes: pd.DataFrame) -> str:
    """The result of `explain_level` in words."""
    closed = _nearest_five(causes.gap_closed_percent)
    _, strength, _, wider, straight, old_sea, warm, south, south_warm, together = closed
    return (
        f"Stronger winds close about {strength:.0f} % of the gap. A wider spread of the winds closes "
        f"{wider:.0f} %, and winds of constant direction close {straight:.0f} %. Higher initial waves close "
        f"{old_sea:.0f} %, and a warm-up closes {warm:.0f} %. Stronger winds and higher initial waves together "
        f"close {together:.0f} %. Without the thesis's inputs, we cannot tell which of these causes "
        f"apply.\n\nMoving the southern boundary to 50°S closes {south:z.0f} % of the gap in a run of 72 "
        "hours, because swell of 12 s travels only 2,400 km in that time. With a warm-up, the same change "
        f"closes {south_warm:.0f} %. This cannot explain the published heights, because the thesis's boundary "
        "was closed too. However, it shows the effect of the missing swell: April's mean Hs rises from "
        f"{causes.april_mean_hs_m.iloc[0]:.1f} m to {causes.april_mean_hs_m.iloc[8]:.1f} m, and its mean Ts "
        f"from {causes.april_mean_ts_s.iloc[0]:.1f} s to {causes.april_mean_ts_s.iloc[8]:.1f} s."
    )


def current_verdict(somali: Comparison) -> str:
    """The result of `somali_current` in words."""
    heights = next(iter(somali.changes.values()))
    return (
        f"The idealised current changes July's mean height by between {heights.min():+.1f} m and "
        f"{heights.max():+.1f} m locally, and by {somali.table['Change (%)']['Mean Hs (m)']:+z.1f} % on average."
    )


def _place(lon: float, lat: float) -> str:
    """A position, as 67.5°E 12.5°N."""
    lon = (lon + 180) % 360 - 180
    return f"{abs(lon):g}°{'EW'[bool(lon < 0)]} {abs(lat):g}°{'NS'[bool(lat < 0)]}"


def _peak(atlas: xr.Dataset) -> xr.Dataset:
    peak = atlas.isel(atlas.hs.argmax(...))
    return peak.assign_coords(lon=(peak.lon + 180) % 360 - 180)


def _side_by_side(atlases: Mapping[str, xr.Dataset], grid: xr.Dataset | None) -> pd.DataFrame:
    """The atlases' main figures as text; with the thesis's `grid`, also beside its published values."""
    columns = {}
    for name, atlas in atlases.items():
        overall = climate.average(atlas, atlas.month.values.tolist())
        overall = climate.area_means(overall, atlas.in_basin.any("basin"))
        column = {
            "Highest monthly mean Hs (m)": f"{atlas.hs.max():.1f}",
            "Mean Hs, all cells and months (m)": f"{overall.hs:.1f}",
            "Mean peak period (s)": f"{overall.tp:.0f}",
        }
        if grid is not None:
            ratios = printed.against_table_5(climate.monthly_ranges(atlas))["Ours / thesis"]
            for (sea, of), ratio in ratios.loc[:, ["Hs", "Ts"]].items():
                column[f"Ratio of {of} to Table 5, {sea}"] = f"{ratio:.2f}"
            for (of, _), counts in against_measurements(
                {name: printed.against_buoys(atlas, grid)}
            ).iterrows():
                label = f"{of} below, inside, above the {counts.sum()} measured ranges"
                column[label] = ", ".join(map(str, counts))
        columns[name] = column
    return pd.DataFrame(columns).rename_axis("Atlas")


def answer(
    atlas: xr.Dataset,
    fit: pd.DataFrame | None,
    shortcut: Comparison | None,
    nested: xr.Dataset | None = None,
    grid: xr.Dataset | None = None,
) -> tuple[str, dict[str, Any]]:
    """The notebook's answer and headline numbers. `fit` is from `against_table_5`, if the run is the thesis's."""
    peak = _peak(atlas if nested is None else nested)
    place, basin = (
        _place(float(peak.lon), float(peak.lat)),
        atlas.basin.values[peak.in_basin.to_numpy().argmax()],
    )
    place += f" ({escape(basin)})" if atlas.basin.size > 1 else ""
    text = (
        f"The modelled monthly mean significant wave height (Hs) peaks at **{peak.hs:.1f} m**, in "
        f"{month_name[int(peak.month)]} at {place}."
    )
    if nested is None:
        rest = [" This atlas underestimates the heights, because no swell enters from outside the region."]
    else:
        text += markdown_table(_side_by_side({NESTED: nested, CLOSED: atlas}, None if fit is None else grid))
        rest = [
            "That height is from the nested atlas (`climate_nested.nc`), which adds ocean swell and a warm-up "
            "period to the method of Swain (1997). Its heights were closer to long wave records than those of "
            "the thesis's method. However, they can be too high near coasts, and its peak periods can be far "
            "too long."
        ]
    if fit is not None:
        west, east = fit.xs("Hs", level=1)["Correlation"]
        rest.append(
            "By the thesis's method, with COADS as a substitute for its winds, the monthly heights correlate with "
            f"Table 5 at {west:.2f} in the Arabian Sea and {east:.2f} in the Bay of Bengal."
        )
    if shortcut is not None:
        change = shortcut.table["Change (%)"]
        rest.append(
            f"With the thesis's method, running {month_name[shortcut.month]} at its full length changes the "
            f"mean height by {change['Mean Hs (m)']:+z.0f} % and the wave power by "
            f"{change['Mean wave power (kW/m)']:+z.0f} %."
        )
    rest.append(
        "The winds represent one typical year without individual storms, so they give no design wave."
    )
    headline = _headline(atlas, "peak") | ({} if nested is None else _headline(nested, "nested_peak"))
    return text + " ".join(rest), headline


def _headline(atlas: xr.Dataset, name: str) -> dict[str, Any]:
    peak = _peak(atlas)
    place = {f"{name}_{axis}": float(peak[axis]) for axis in ("lon", "lat")}
    return {f"{name}_hs_m": round(float(peak.hs), 2), f"{name}_month": int(peak.month)} | place
