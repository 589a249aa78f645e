"""Notebook 09's answer, and its other sentences that contain numbers."""

import pandas as pd

from wavelib.cyclones import CycloneWaves, StormRuns, StormSample
from wavelib.studies.cyclone_waves._report import headed, warnings
from wavelib.studies.cyclone_waves.tables import DIGITS, storm_label
from wavelib.workbook import escape, markdown_table

_DEEP_M = 250


def notice(sample: StormSample) -> str:
    return (
        f"All waves in this report are **modelled** from the best tracks of {sample.first_year} to "
        f"{sample.last_year}. They include tropical cyclones only, and no other weather."
    )


def describe_sample(sample: StormSample) -> str:
    storms, depth_m = sample.storms, sample.site.depth_m
    sizes = "The tracks give the wind radii of every storm"
    if estimated := int(storms["estimated_radii"].sum()):
        which = "every storm" if estimated == len(storms) else f"{estimated} of the storms"
        sizes = f"For {which}, some or all of the wind radii are missing and are estimated"
    return (
        f"In these {sample.years} years, {len(storms)} storms came close enough to raise waves at the site, and "
        f"{(storms['nearest_km'] < 200).sum()} of them came within 200 km. {sizes}. The water at the site is "
        f"{'at least ' * (depth_m == _DEEP_M)}{depth_m:.0f} m deep."
    )


def describe_runs(runs: StormRuns) -> str:
    return (
        f"The wave model was run for {len(runs.members)} of the {len(runs.sample.members):,} synthetic storms and "
        f"for {len(runs.storms)} historical storms, on cells of 0.5°. In cross-validation, the emulator predicts "
        f"the peak Hs of a run with a standard error of {100 * runs.scatter:.0f} %. On finer cells of 0.25°, the "
        f"waves of the largest historical storms were {runs.fine_ratio:.2f} times as high, so all heights are "
        f"multiplied by that ratio. The limited number of runs adds a standard error of {100 * runs.noise:.1f} % "
        "to the 100-year Hs."
    )


def describe_shares(shares: pd.Series) -> str:
    if shares.empty:
        return "No synthetic storm exceeds the design wave height."
    return (
        "The design wave is more reliable if many historical tracks contribute to it. Here the synthetic storms "
        f"of the most influential track account for {100 * shares.iloc[0]:.0f} % of the exceedances of the design "
        "wave height, and those of the three most influential tracks account for "
        f"{100 * shares.iloc[:3].sum():.0f} %."
    )


def cautions(runs: StormRuns, levels: pd.DataFrame, years: float, shares: pd.Series) -> str:
    """The warnings about the return values as one text; empty if there is none."""
    return " ".join(warnings(runs, levels, years, shares).values())


def answer(site: str, waves: CycloneWaves, levels: pd.DataFrame, years: float, confidence: float) -> str:
    design, largest = levels.loc[years], waves.storms.iloc[0]
    place = (
        escape(site) or f"{abs(waves.lat):g}°{'NS'[waves.lat < 0]} {abs(waves.lon):g}°{'EW'[waves.lon < 0]}"
    )
    if design["hs_m"] == 0:
        return (
            f"At {place}, cyclone waves occur less than once in {years:g} years, so other weather governs the "
            "design wave."
        )
    near = levels.loc[levels.index.isin([10, 50, 100, years])]
    uncapped, cap = float(waves.uncapped().return_level(years)), ""
    if design["hs_m"] >= waves.cap_m:
        cap = f", which is the depth limit in {waves.depth_m:g} m of water ({uncapped:.1f} m without that limit)"
    limits = ""
    if near["upper_m"].max() >= waves.cap_m:
        upper = float(waves.uncapped().interval(years, confidence)[1])
        limits = (
            f"Every value of {waves.cap_m:.1f} m in the table is the depth limit. Without it, the confidence "
            f"interval for {years:g} years would extend to {upper:.1f} m. "
        )
    height = f"{largest['hs_m']:.1f} m"
    if largest.get("uncapped_m", 0) > waves.cap_m:
        height += f" ({largest['uncapped_m']:.1f} m without the depth limit)"
    radii = ""
    if (fraction := waves.estimated_fraction(uncapped)) >= 0:
        radii = (
            f"The storm size (the wind radii) is estimated for {100 * fraction:.0f} % of the storms that exceed the "
            "design wave height. "
        )
    return (
        f"At {place}, the {years:g}-year significant wave height (Hs) from tropical cyclones is "
        f"**{design['hs_m']:.1f} m**{cap}.{markdown_table(headed(near, confidence), DIGITS)}Tp is the peak "
        "period, and the wave direction is that from which the waves come. The confidence interval includes the "
        f"sampling uncertainty of the historical storms and the error of the model. {limits}{radii}The historical "
        f"storm with the highest waves was {escape(storm_label(largest))}, with a modelled Hs of {height}. "
        "Notebook 08 adds the waves of other weather, and notebook 10 transforms the design wave to the toe of a "
        "structure."
    )


def headline(waves: CycloneWaves, levels: pd.DataFrame, years: float) -> dict[str, object]:
    """A row of a batch's summary."""
    design = levels.loc[years, ["hs_m", "lower_m", "upper_m", "tp_s", "wave_dir_deg"]].astype(float).round(2)
    return {
        "lon": waves.lon,
        "lat": waves.lat,
        "design_period_years": years,
        **design,
        "depth_m": waves.depth_m,
        **levels.loc[years].filter(["uncapped_m", "flags"]),
    }
