"""From a record of waves or wind to its design basis."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from wavelib import checks, extremes
from wavelib.calibration import Calibration
from wavelib.constants import BREAKING_RATIO
from wavelib.datasets import Record
from wavelib.design import _inputs, _limits, _tables, _water_levels, fits, steps
from wavelib.design._basis import DesignBasis, FitOptions
from wavelib.design._flags import Flag, by_code, collected, rated
from wavelib.design.brief import Brief, read_brief
from wavelib.design.site import SiteWaves, waves_of
from wavelib.design.tropics import Tropics
from wavelib.design.warning_names import WarningName
from wavelib.errors import InputError, warn

_FEWEST_YEARS = 5


def from_record(
    record: pd.DataFrame | Record,
    levels: pd.Series | None = None,
    cyclones: Any = False,
    depth_m: float | None = None,
    *,
    site: str = "",
    lon: float | None = None,
    lat: float | None = None,
    return_periods: Sequence[float] = (1, 2, 5, 10, 25, 50, 100, 200),
    design_period_years: float = 100,
    design_life_years: float = 50,
    confidence: float = 0.95,
    sectors: int | Sequence[float] = 8,
    sea_level_rise_m: float = 0.0,
    ceiling_m: float | None = None,
    prior: Sequence[float] | None = None,
    threshold: float | None = None,
    separation: str = "48h",
    distribution: str | None = None,
    calibration: Calibration | str | os.PathLike[str] | None = None,
    fetch_m: Any = None,
    fetch_depth_m: float | None = None,
    seed: int = 0,
    quiet: bool = False,
) -> DesignBasis:
    """Compute the offshore design basis from a record: waves and water levels by return period and direction.

    Parameters
    ----------
    record : pandas.DataFrame or io.Record
        The record as `io.read_series` returns it, with ``hs`` (m) and any of ``tp``, ``tz`` (s) and
        ``wave_dir`` (°). Without ``hs``, the waves are hindcast from ``wind_speed`` and ``wind_dir``. The
        result of `io.read_record` also supplies a name, position and depth.
    levels : pandas.Series, optional
        Measured water levels in metres, as `io.read_levels` returns them. They must overlap the waves by about
        a year.
    cyclones : bool, None, path or cyclones.CycloneWaves, default False
        Whether the site is cyclone-prone. None decides this from the position. If the result of notebook 09 or
        its folder is given, modelled cyclones replace the measured ones.
    depth_m : float, optional
        The water depth in metres where the waves were recorded, including tide and surge. The default is the
        depth of the record, then that of the cyclone result, and otherwise deep water.
    site : str, optional
        The name of the site. The default is the name of the record.
    lon, lat : float, optional
        The position in degrees east and north. The default is the position of the record.
    return_periods : sequence of float, default (1, 2, 5, 10, 25, 50, 100, 200)
        Return periods in years. `design_period_years` is added to them.
    design_period_years : float, default 100
        The return period of the design wave, at which the fits are checked.
    design_life_years : float, default 50
        The design life, for the encounter probability.
    confidence : float, default 0.95
        The probability of the intervals, from 0.5 to 0.99.
    sectors : int or sequence of float, default 8
        The number of equal direction sectors, or the sector boundaries in degrees.
    sea_level_rise_m : float, default 0
        An allowance in metres that is added to `levels`.
    ceiling_m : float, optional
        An upper bound on Hs in metres, at which all return values are capped.
    prior : sequence of two floats, optional
        The mean and standard deviation of the shape parameter. The default is that of `extremes.fit_design`.
    threshold : float, optional
        The storm threshold in metres. By default each fit chooses its own.
    separation : str, default "48h"
        The minimum time between two storms.
    distribution : {"design", "gpd", "gev", "weibull", "gumbel"}, optional
        The fit to adopt. Only the default, "design", supports `ceiling_m` and modelled cyclones.
    calibration : calibration.Calibration or path, optional
        A calibrated model from notebook 07. The waves are then hindcast from the wind, even if the record has
        waves.
    fetch_m : float, dict or pandas.Series, optional
        The fetch in metres by direction, for an uncalibrated hindcast or a calibration from another site. By
        default it is measured on the coastline.
    fetch_depth_m : float, optional
        The mean depth in metres along the fetch, which limits wave growth in an uncalibrated hindcast. The
        default is deep water.
    seed : int, default 0
        The random seed of the synthetic storms, and of the bootstrap of a conventional fit.
    quiet : bool, default False
        If True, the warnings are stored in the result's ``flags`` but not issued.

    Returns
    -------
    DesignBasis
        The tables by return period and direction, with the warnings that apply to them.

    Warns
    -----
    DataWarning
        For each of the result's flags, with its code, unless a file reader has issued it already.

    Notes
    -----
    Hs comes from `extremes.fit_design`, the periods from `extremes.storm_steepness`, Hmax and the crest from
    `extremes.highest_waves`, and the sectors from `extremes.sector_levels`. If the record's Hs is known to be
    H1/3, Hmax and the crest are divided by 0.943, the ratio of H1/3 to Hm0.

    A hindcast does not include breaking at the site, so its return values are capped at 0.6 of `depth_m`, and
    keep the periods of the uncapped sea states. The return values of a measured record are not capped by the
    depth, but they are flagged if they exceed that limit.

    References
    ----------
    Coles (2001), chapters 4 and 9.

    Forristall (2000).

    Examples
    --------
    >>> from wavelib import datasets, design
    >>> basis = design.from_record(datasets.load("ndbc-44007").data, quiet=True)
    >>> basis.table.loc[100, ["hs_m", "lower_m", "upper_m", "tp_s"]].astype(float).round(1).tolist()
    [9.2, 7.4, 11.2, 13.0]
    >>> list(basis.flags)
    ['short_record']
    """
    brief = read_brief(return_periods, design_period_years, design_life_years, confidence, 3)
    years, gap = brief.design_period, str(checks.duration("separation", separation, shortest="1min"))
    if levels is None and sea_level_rise_m:
        raise InputError(
            "sea_level_rise_m applies only to the water levels of a tide gauge. Give those as levels, or "
            "add the rise to the fixed water level at the toe.",
            code="levels_missing",
        )
    with collected() as found:
        given = _inputs.record_of(record, lon, lat, depth_m)
        model = _inputs.model_of(given, calibration, fetch_m, fetch_depth_m)
        waves = replace(waves_of(given, model, fetch_depth_m), zone_assumed=_inputs.zone_assumed(given))
        modelled, cyclone_flags, files = _inputs.cyclones_of(cyclones)
        tropics = Tropics.at(modelled, given.lon, given.lat, given.depth_m)
        depth = given.depth_m or getattr(tropics.cyclones, "depth_m", None)

        options = _options(prior, ceiling_m, threshold, gap)
        fit = options.fit(waves, tropics.cyclones)
        cap = BREAKING_RATIO * depth if depth and waves.hindcast and ceiling_m is None else None
        if (
            cap
            and distribution in (None, "design")
            and fit.interval(brief.periods.max(), confidence)[1] > cap
        ):
            options, fit = replace(options, depth_cap_m=cap), replace(fit, ceiling_m=cap)
        every = _all_fits(waves, fit, options, distribution)
        chosen = fits.choose(every, distribution)
        extremes.check_design_level(every, chosen, years)
        fits.check_ceiling(fit, years, given.lon, given.lat, depth)
    peaks, lowest = fits.storms_of(every, chosen)
    with collected() as of_directions:
        waves = steps.with_sound_directions(waves, lowest)
    with collected() as of_table:
        storms, steepness = waves.data.loc[peaks.index], extremes.storm_steepness(peaks, waves.data)
        table = _tables.by_period(waves, every[chosen], storms, steepness, brief, depth, ceiling_m, seed)
    by_sector = {"sectors": sectors, "separation": gap, "level": brief.confidence}
    with collected() as of_sectors:
        by_direction = _tables.by_direction(waves, every[chosen], table, ceiling_m, **by_sector)

    if given.data.attrs.get("hs_definition") == "h13" and not waves.hindcast:
        table[["hmax_m", "crest_m"]] /= _tables.H13_OVER_HM0
        of_table.append(rated("hs_is_h13", _H13))
    marked = _limits.marks(table, depth)
    flags = [*_of_fit(found, every, chosen, options), *cyclone_flags, *of_table]
    flags += _inputs.reading_flags(given, levels)
    flags += _of_sources(waves, tropics, fit, steepness, table.at[years, "hs_m"], brief)
    flags += _limits.explained(table, years, options.ceiling_m, depth)
    of_waves = list(by_code(flags))

    sea_states, water = _tables.sea_states(waves, steepness, options.depth_cap_m), None
    if levels is not None:
        water = _water_levels.fit(
            levels,
            sea_states,
            fit,
            return_periods=table.index,
            confidence=brief.confidence,
            sea_level_rise_m=sea_level_rise_m,
            cyclone_prone=bool(tropics.cyclones),
            seed=seed,
            distribution=chosen,
        )
        table["water_level_m"] = water.table["water_level_m"]
        flags += water.flags
    table["flags"] = _limits.codes(marked.assign(breaking=table["hmax_m"].isna()), by_code(flags))
    flags += (directional := [*of_directions, *of_sectors])
    if by_direction is not None:
        flags += (exceeded := _exceeded(by_direction.xs(years, level=1), years, fit, options))
        common = [*of_waves, *by_code([*directional, *exceeded])]
        by_direction = _tables.flagged_sectors(by_direction, common, depth)
        if by_direction["upper_m"].isna().any():
            flags.append(rated("few_storms_in_sector", _FEW))

    wind = None
    if model is not None:
        over = (model.fetch_m, None) if isinstance(model, Calibration) else (model, fetch_depth_m)
        wind = _tables.design_wind(given.data, *over, bool(tropics.cyclones), brief, **by_sector)
    basis = DesignBasis(
        table,
        by_direction,
        by_code(flags),
        storms.rename(columns={"direction": "wave_dir"}).reindex(columns=_tables.STORM_COLUMNS),
        sea_states,
        fit,
        fit.cyclones,
        site=str(site or given.name),
        source=f"{'a hindcast from ' * waves.hindcast}the record {given.name}".strip(),
        lon=given.lon,
        lat=given.lat,
        depth_m=depth,
        design_period_years=years,
        confidence=brief.confidence,
        direction_of=waves.direction_of,
        cyclone_prone=bool(tropics.cyclones),
        water_levels=water,
        design_life_years=brief.life,
        design_wind=wind,
        distribution=chosen,
        fits=every,
        waves=waves,
        steepness=steepness,
        options=options,
        about_cyclones=tropics.reason,
        files=files,
    )
    for flag in () if quiet else basis.flags.values():
        if not flag.code.startswith(_inputs.READING):
            warn(flag.message, code=flag.code)
    return basis


_H13 = (
    "The record's Hs is H1/3, the mean of the highest third of the waves, which is about 6 % below the "
    "spectral height Hm0. Hmax and the crest elevation are corrected for this difference, and the return "
    "values of Hs are not."
)
_FEW = (
    "Some direction sectors have too few storm peaks to be fitted separately. For these sectors the tables "
    "give an upper bound on the return value, without an interval."
)


def _exceeded(
    sectors: pd.DataFrame, years: float, fit: extremes.DesignFit, options: FitOptions
) -> list[Flag]:
    """A flag if the record exceeds a sector's design value, which a record shorter than `years` seldom should."""
    excess = sectors["greatest_m"].clip(upper=options.depth_cap_m) / sectors["hs_m"]
    if years <= fit.years or not (over := (excess > 1.05) & (sectors["greatest_m"] > fit.threshold)).any():
        return []
    worst = sectors.loc[excess[over].idxmax()]
    message = (
        f"The record exceeds the {years:g}-year Hs by more than 5 % in {over.sum()} of the direction "
        f"sectors. The largest excess is in the sector from {worst.from_deg:g} to {worst.to_deg:g}°, where "
        f"the record reached {worst.greatest_m:.1f} m and the return value is {worst.hs_m:.1f} m. Check the "
        "recorded directions of those storms. If they are correct, use the omnidirectional return value "
        "for those sectors."
    )
    return [rated("exceeded_in_sector", message)]


def _options(prior: Any, ceiling_m: Any, threshold: Any, separation: str) -> FitOptions:
    """The options as plain numbers, which can be saved."""
    return FitOptions(
        None if prior is None else checks.floats("prior", prior, allow_nan=False).tolist(),
        None if ceiling_m is None else checks.positive_number("ceiling_m", ceiling_m, "m"),
        None if threshold is None else checks.number("threshold", threshold),
        separation,
    )


def _all_fits(waves: SiteWaves, fit: extremes.DesignFit, options: FitOptions, distribution: Any) -> fits.Fits:
    """The design fit, and the conventional fits if the record has enough storms for them."""
    try:
        threshold = options.threshold or extremes.choose_threshold(waves.hs, options.separation)
        pot = extremes.fit_pot(waves.hs, threshold, options.separation, quiet=True)
        return fits.all_fits(fit, pot, extremes.annual_maxima(waves.hs, options.separation), distribution)
    except InputError:
        if distribution not in (None, "design"):
            raise
        return {"design": fit}


def _of_fit(found: list[Flag], every: fits.Fits, chosen: str, options: FitOptions) -> Iterator[Flag]:
    """The warnings of the fits, as they bear on the chosen one."""
    observed = getattr(every["design"], "years", 0)
    # `_limits` reports a cap by return period. A hindcast's storms exceed the depth limit, which they ignore.
    idle = {"capped"} | ({"level_passed_within_the_record"} if options.depth_cap_m else set())
    idle |= set() if chosen == "gpd" else {"low_ceiling", "irregular_fit"}
    idle |= set() if chosen == "gev" else {"irregular_gev"}
    for flag in (flag for flag in found if flag.code not in idle):
        if flag.code == "short_record" and round(observed, 1) < _FEWEST_YEARS:
            yield rated("very_short_record", flag.message)
        elif (
            flag.code == "short_record" and chosen == "design"
        ):  # its interval allows for the record's length
            yield replace(flag, severity="minor")
        else:
            yield flag
    if (
        chosen != "design"
        and isinstance(pot := every["gpd"], extremes.PotFit)
        and extremes.recommend(pot) != "gpd"
    ):
        yield rated(
            WarningName.UNCERTAIN_TAIL.code,
            f"The storms do not define the tail of the distribution: the GPD shape parameter is {pot.shape:.2f}.",
        )


def _of_sources(
    waves: SiteWaves,
    tropics: Tropics,
    fit: extremes.DesignFit,
    steepness: pd.DataFrame,
    hs: float,
    brief: Brief,
) -> Iterator[Flag]:
    """What the reader must know about where the heights came from."""
    years = brief.design_period
    if waves.source == "modelled":
        yield rated(
            "modelled_record", "The record is modelled and not measured, so it contains that model's errors."
        )
    if waves.source == "calibrated hindcast":
        yield rated("calibrated_hindcast", waves.notice.replace("**", ""))
    if not steepness["storms"].any():
        yield rated(
            "periods_assumed",
            "The record has no wave periods in its storms, so the periods are derived from a typical storm "
            "wave steepness. They are too short if swell governs.",
        )
    # The return value of a short return period is meant to be exceeded within a few years.
    if years >= 50 and waves.later_storm_m and waves.later_storm_m > hs:
        yield rated(
            "exceeded_later",
            "The design wave of this sample record proved too low, because the same buoy measured an Hs of "
            f"{waves.later_storm_m:g} m within five years of the end of the sample. No fit to ten years of "
            "data can rule out such a storm.",
        )
    if fit.cyclones is not None:
        fraction = min(years * float(fit.cyclones.rate(0.999 * hs)), 1)
        yield rated(
            "modelled_cyclones",
            f"Modelled tropical cyclones cause {100 * fraction:.0f} % of the exceedances of the {years:g}-year Hs.",
        )
    if WarningName.CYCLONES_UNKNOWN in tropics.doubts:
        heavier = extremes.fit_design(waves.hs, True, quiet=True).return_level(years)
        yield rated(
            WarningName.CYCLONES_UNKNOWN.code,
            "It is not known whether the site is cyclone-prone, and the fit assumes that it is not. With "
            f"the prior for cyclone-prone sites, the {years:g}-year Hs would be {heavier:.1f} m. Give lon "
            "and lat, or set cyclones to yes or no.",
        )
    if WarningName.CYCLONES_FROM_RECORD in tropics.doubts:
        yield rated(
            WarningName.CYCLONES_FROM_RECORD.code,
            "The site is cyclone-prone, and a wave record contains too few cyclones to define their return "
            "values. Run notebook 09 for this site, and give the folder of its result as cyclones.",
        )
