"""Notebook 09's warnings, its tables, and the text that only some sites get."""

from dataclasses import replace

import pandas as pd

from wavelib import checks
from wavelib._headings import CYCLONES
from wavelib.cyclones import CycloneWaves, StormRuns, StormSample
from wavelib.studies.cyclone_waves.tables import _main_columns

_DEMONSTRATION = ("north-indian-jtwc", 80.25, 11.9)
_FEW_RUNS = 50  # half the default
_MILD_M = 5.0  # a monsoon or a winter reaches this on most open coasts


def headed(table: pd.DataFrame, confidence: float = 0.95) -> pd.DataFrame:
    """The main columns of `table` under their headings, with its confidence interval in one column."""
    table = _main_columns(table)
    if "lower_m" in table:
        interval = [f"{row.lower_m:.1f} to {row.upper_m:.1f}" for row in table.itertuples()]
        table = table.drop(columns=["lower_m", "upper_m"])
        table.insert(1, f"{100 * confidence:g} % confidence interval (m)", interval)
    return table.rename(columns=CYCLONES)


def source(sample: StormSample) -> str:
    return f"{sample.source}, {sample.first_year} to {sample.last_year}"


def demonstration(tracks: object, lon: float, lat: float) -> str | None:
    """A notice if the tracks and the position are the notebook's defaults."""
    if (tracks, lon, lat) != _DEMONSTRATION:
        return None
    return (
        "These results are a **demonstration**, for the sample tracks and a position 45 km off Pondicherry, "
        "India. Set `lon`, `lat` and `tracks` for your own site."
    )


def regional_note(sample: StormSample) -> str | None:
    """What is known of the North Indian Ocean, for a site there."""
    if not (40 < sample.site.lon < 99 and 0 < sample.site.lat < 31):
        return None
    return (
        "In the North Indian Ocean, the Joint Typhoon Warning Center (JTWC) gives hurricane winds about 10 % "
        "higher than the India Meteorological Department, after both are converted to 1-minute means. Few Indian "
        "buoy measurements were available to us, and they show only that the model is plausible in this basin. "
        "Krishna (2010), which notebook 01 reproduces, finds much higher waves off Pondicherry and Mumbai; "
        "`docs/findings.md` explains the difference."
    )


def sector_limits(sectors: int) -> list[tuple[float, float]]:
    """Equal sectors, the first centred on north."""
    count = checks.integer("sectors", sectors, 2)
    width = 360 / checks.number("sectors", count, 2, 36)
    return [((number - 0.5) * width % 360, (number + 0.5) * width) for number in range(count)]


def by_direction(table: pd.DataFrame, years: float, confidence: float) -> pd.DataFrame:
    """One return period of `CycloneWaves.by_direction`, without the sectors that cyclone waves do not reach."""
    rows = table.xs(years, level="return_period_years")
    labels = pd.Index([f"{start:g} to {end:g}" for start, end in rows.index], name="Direction sector (°)")
    rows = rows.set_axis(labels).drop(columns="wave_dir_deg")
    return headed(rows[rows["hs_m"] > 0], confidence)


def largest_storms(waves: CycloneWaves) -> tuple[pd.DataFrame, str]:
    """The table of the ten largest historical storms, and its caption."""
    storms = waves.storms.head(10)
    caption = (
        "The historical storms with the highest modelled waves at the site. The maximum wind is the highest "
        "1-minute mean anywhere in the storm during the 24 hours before the peak. Tp is the peak period, and the "
        "wave direction is that from which the waves come, clockwise from north. Most heights are scaled from the "
        "coarser grid, so they can differ from the peak in the figure above. "
    )
    if storms["grid_deg"].isna().any():
        caption += (
            "A storm that has no Tp was not run by the wave model, and its Hs is the emulator's prediction. "
        )
    return headed(storms).set_index("Storm"), caption + "`storms.csv` lists every storm."


def with_warnings(waves: CycloneWaves, found: dict[str, str]) -> CycloneWaves:
    return replace(waves, cautions=waves.cautions | found)


def warnings(runs: StormRuns, levels: pd.DataFrame, years: float, shares: pd.Series) -> dict[str, str]:
    """The warnings about the return values, by code."""
    sample, design, found = runs.sample, levels.loc[years], {}
    if design["hs_m"] >= sample.site.highest_m:
        found["capped"] = (
            "The design wave height is limited by the water depth. Hs is limited to 0.6 times the depth of "
            f"{sample.site.depth_m:g} m. That depth excludes tide and surge, and a higher water level allows "
            "higher waves. For a coastal structure, choose a position in deeper water and transform its waves to "
            "the toe with notebook 10."
        )
    elif design["hs_m"] < _MILD_M:
        found["cyclones_mild"] = (
            "The design wave height from cyclones is so low that other weather may exceed it. Combine this "
            "result with a wave record in notebook 08."
        )
    if (estimated := shares[sample.storms["estimated_radii"][shares.index]].sum()) > 0.5:
        found["radii_estimated"] = (
            "The tracks lack some or all of the wind radii, which measure a storm's size, for "
            f"{100 * estimated:.0f} % of the storms that exceed the design wave height. The missing radii are "
            "estimated. In the Gulf of Mexico, the highest hurricane waves were 13 % lower with estimated radii "
            "than with reported radii, so the confidence interval has been widened. Use tracks with wind radii "
            "if they exist for this basin."
        )
    if (short := levels.index[levels["hs_m"] < 2]).size:
        found["cyclones_rare"] = (
            f"Cyclones are too rare at this site to govern the return values for {short.max():g} years or less. "
            "Use notebook 08 with a wave record for those return periods."
        )
    if (fraction := shares.iloc[:3].sum()) > 0.6:
        found["few_tracks"] = (
            f"Only three historical tracks account for {100 * fraction:.0f} % of the exceedances of the design "
            "wave height. If the earlier tracks of this basin are reliable, set an earlier `first_year` to "
            "enlarge the sample."
        )
    if levels.index.max() > 5 * sample.years:
        found["long_return_period"] = (
            f"The return values for more than {5 * sample.years} years are extrapolated from only {sample.years} "
            "years of storms. They do not include any type of track that was absent in those years."
        )
    if len(runs.members) < _FEW_RUNS:
        found["few_runs"] = (
            f"The wave periods and the return values by direction are based on only {len(runs.members)} runs of "
            "synthetic storms. Hs may be much too low in a direction sector that these runs do not cover. For "
            "design, set `model_runs` to 100 or more."
        )
    if abs(runs.fine_ratio - 1) > 0.15:
        found["grid_too_coarse"] = (
            "The model's grid does not resolve the coast or the sea bed at this site. Halving the cell size "
            f"changed Hs by {100 * (runs.fine_ratio - 1):+.0f} %. Choose a position further offshore."
        )
    if runs.max_drag is None:
        found["no_drag_cap"] = (
            "The drag coefficient has no upper bound in this run, so the waves of the strongest storms are "
            "overestimated. For design, leave `max_drag` at its default."
        )
    return found
