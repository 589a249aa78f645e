"""The tables of a design basis: by return period, by direction, by storm duration, and of the design wind."""

import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from wavelib import extremes, fetch, growth, series
from wavelib.constants import HOUR_S, TP_OVER_TZ
from wavelib.design import _limits, steps
from wavelib.design.brief import Brief
from wavelib.design.site import SiteWaves
from wavelib.errors import DataWarning, InputError, warn
from wavelib.extremes.summary import Fit

PERIOD = "return_period_years"
COLUMNS = [
    "hs_m",
    "lower_m",
    "upper_m",
    "classical_m",
    "tz_s",
    "tp_s",
    "tp_low_s",
    "tp_high_s",
    "wave_dir_deg",
]
COLUMNS += ["hmax_m", "crest_m", "water_level_m", "encounter_percent", *_limits.UNCAPPED.values(), "flags"]
SECTOR_COLUMNS = ["from_deg", "to_deg", "hs_m", "lower_m", "upper_m", "tp_s", "tp_low_s", "tp_high_s"]
SECTOR_COLUMNS += ["shared_risk_m", "storms", "greatest_m", *_limits.UNCAPPED.values(), "flags"]
STORM_COLUMNS = ["hs", "tp", "tz", "wave_dir"]
H13_OVER_HM0 = 0.943  # in Forristall's distribution of heights
_DURATIONS_H = (3, 6, 12, 24)


def _uncapped(fit: Fit) -> Fit | None:
    """`fit` without its caps, or None if it has none."""
    if isinstance(fit, extremes.DesignFit) and (fit.ceiling_m is not None or fit.cyclones is not None):
        return fit.uncapped()
    return None


def by_period(
    waves: SiteWaves,
    fit: Fit,
    storms: pd.DataFrame,
    steepness: pd.DataFrame,
    brief: Brief,
    depth_m: float | None,
    ceiling_m: float | None,
    seed: int,
) -> pd.DataFrame:
    """Hs with its limits, periods, direction, highest wave and crest, and the uncapped values."""
    levels = extremes.return_levels(fit, brief.periods, brief.confidence, seed=seed)
    levels.index = pd.Index(levels.index.astype(float), name=PERIOD)
    if left_out := [f"{period:g}" for period in brief.periods if period not in levels.index]:
        warn(
            "Some return periods are left out, because their return values would lie below the storm "
            f"threshold. In years, they are {', '.join(left_out)}.",
            code="return_periods_left_out",
        )
    free = _uncapped(fit)
    unlimited = levels if free is None else extremes.return_levels(free, levels.index, brief.confidence)
    levels = _limits.with_uncapped(levels, unlimited)
    seas = extremes.design_sea_states(_limits.before_breaking(levels, ceiling_m), steepness)
    seas = steps.with_cyclone_periods(seas, getattr(free, "cyclones", None) or False)
    highest = extremes.highest_waves(waves.hs, fit, levels.index, steepness.loc["tz", "median"], depth_m)
    table = steps.design_basis(fit, levels, seas, highest, storms, brief.life)
    # A capped height cannot be exceeded, so its return period gives no encounter probability.
    table["encounter_percent"] = table["encounter_percent"].mask(table["uncapped_m"] > table["hs_m"] + 1e-3)
    return table.reindex(columns=COLUMNS)


def by_direction(
    waves: SiteWaves, fit: Fit, table: pd.DataFrame, ceiling_m: float | None, **options: Any
) -> pd.DataFrame | None:
    """`extremes.sector_levels`, with the periods of modelled cyclones and the uncapped values."""
    cyclones, direction = getattr(fit, "cyclones", None), waves.data.get("direction")
    if cyclones is not None and not getattr(cyclones, "has_directions", False):
        warn(
            "There are no directional return values, because the cyclone result contains no directions. "
            "Run notebook 09 again with this version of wavelib, or apply the design wave from every "
            "direction.",
            code="no_directions",
        )
        return None
    if direction is None and cyclones is None:
        return None
    if waves.direction_of == "wind" and not waves.hindcast:
        warn(
            "The directional return values use the wind direction, because the record has too few wave "
            "directions. This substitution is not valid for swell.",
            code="wind_direction_used",
        )

    def levels(each: Fit) -> pd.DataFrame:
        return extremes.sector_levels(waves.hs, direction, each, table.index, periods=waves.data, **options)

    sectors = levels(fit)
    free = _uncapped(fit) if table["uncapped_m"].notna().any() else None
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # the same warnings again
        sectors = _limits.with_uncapped(sectors, sectors if free is None else levels(free))
    heights, periods = _limits.before_breaking(sectors, ceiling_m), ["tp_s", "tp_low_s", "tp_high_s"]
    sectors[periods] = sectors[periods].mul(np.sqrt(heights / sectors["hs_m"]), axis="index")
    if cyclones is not None and len(parts := dict(list(sectors.assign(hs_m=heights).groupby(level=0)))) > 1:
        for centre, part in parts.items():
            own = cyclones.uncapped().sector(tuple(part[["from_deg", "to_deg"]].iloc[0]))
            parts[centre] = steps.with_cyclone_periods(part.droplevel(0), own)
        sectors[periods] = pd.concat(parts)[periods].to_numpy()
    return sectors.reindex(columns=SECTOR_COLUMNS)


def flagged_sectors(sectors: pd.DataFrame, common: Iterable[str], depth_m: float | None) -> pd.DataFrame:
    """`sectors` with its `flags` column."""
    marked = _limits.marks(sectors, depth_m).assign(few_storms_in_sector=sectors["upper_m"].isna())
    return sectors.assign(flags=_limits.codes(marked, common))


def sea_states(waves: SiteWaves, steepness: pd.DataFrame, cap_m: float | None) -> pd.DataFrame:
    """`hs`, `tp` and `wave_dir` of the record. A missing Tp comes from Tz, or else from the storms' steepness."""
    known = waves.data.reindex(columns=["tp", "tz", "direction"])
    tp = known["tp"].where(known["tp"] > 0).fillna(TP_OVER_TZ * known["tz"].where(known["tz"] > 0))
    tp = tp.where(tp.notna(), extremes.associated_period(waves.hs, steepness.at["tp", "median"]))
    states = pd.DataFrame({"hs": waves.hs.clip(upper=cap_m), "tp": tp, "wave_dir": known["direction"]})
    states.attrs = {"zone_assumed": waves.zone_assumed}
    return states


def by_duration(hs: pd.Series, fit: extremes.DesignFit, table: pd.DataFrame, separation: Any) -> pd.DataFrame:
    """The Hs that is exceeded for 3, 6, 12 and 24 hours on end, as the columns `hs_3h_m` and so on.

    The design fit is made to the running minimum of the hourly heights, with gaps of up to six hours
    interpolated. Its ratio to the same fit of the record scales the values of `table`. The cap is applied last.
    """
    periods, seconds = table.index.to_numpy(), series.time_weights(hs)
    hourly = series.fill_gaps(series.hourly(hs).asfreq("h"), "6h")

    def levels(heights: pd.Series) -> np.ndarray:
        own = extremes.fit_design(heights, prior=fit.prior, separation=separation, quiet=True)
        return np.array([own.return_level(years) if years * own.rate > 1 else np.nan for years in periods])

    scale, found = table["uncapped_m"].fillna(table["hs_m"]) / levels(hs), {"hs_m": table["hs_m"]}
    for hours in (each for each in _DURATIONS_H if each * HOUR_S >= seconds.median()):
        try:
            found[f"hs_{hours}h_m"] = scale * levels(hourly.rolling(hours).min().dropna())
        except InputError:  # too few spells of this length without a gap
            break
    return pd.DataFrame(found).cummin(axis="columns").assign(flags=table["flags"])


def design_wind(
    wind: pd.DataFrame, fetch_m: pd.Series, depth_m: Any, prone: bool, brief: Brief, **options: Any
) -> pd.DataFrame:
    """By sector: the wind speed of the design return period, the longest fetch, and the steady sea that they give."""
    speed = wind["wind_speed"].dropna()
    if "wind_dir" not in wind:
        options["sectors"] = 1
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # they speak of wave heights
        fit = extremes.fit_design(speed, prone, separation=options["separation"], quiet=True)
        table = extremes.sector_levels(
            speed,
            wind.get("wind_dir"),
            fit,
            brief.design_period,
            **options,
        ).droplevel(1)
        widths = (table["to_deg"] - table["from_deg"] - 1e-9) % 360
        bearings = np.linspace(table["from_deg"], table["from_deg"] + widths, 73) % 360
        longest = fetch.at(fetch_m, bearings.ravel()).reshape(bearings.shape).max(axis=0)
        sea = growth.hindcast("cem" if depth_m is None else "smb", table["hs_m"], longest, depth_m=depth_m)
    winds = table.rename(columns={"hs_m": "wind_ms", "lower_m": "lower_ms", "upper_m": "upper_ms"})
    winds = winds[["from_deg", "to_deg", "wind_ms", "lower_ms", "upper_ms"]]
    return winds.assign(fetch_km=longest / 1000, steady_hs_m=sea.hs, steady_tp_s=sea.tp)
