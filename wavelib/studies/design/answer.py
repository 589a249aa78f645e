"""The account of the prior, and the answer that copies of the released notebook give."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from wavelib import extremes
from wavelib.cyclones import CycloneWaves
from wavelib.design.brief import Brief
from wavelib.design.fits import NAMES, Fits, doubts_of, storms_of
from wavelib.design.site import SiteWaves
from wavelib.design.warning_names import CRITICAL, MINOR, WarningName
from wavelib.errors import warn
from wavelib.extremes.design import PRIORS
from wavelib.studies.design import tables
from wavelib.workbook.tables import markdown_table
from wavelib.workbook.text import escape

_FEWEST_YEARS = 5
_PRIOR_SOURCES = {
    PRIORS[
        False
    ]: "It was tuned on twelve records of 17 to 43 years from open seas without tropical cyclones",
    PRIORS[True]: "It was tuned on four records of 18 to 31 years from cyclone-prone seas",
}


@dataclass(frozen=True)
class Conclusion:
    """What stands under the title, and the `headline` numbers of a batch's summary."""

    text: str
    notices: list[str]
    headline: dict[str, object]


def conclusion(
    site: object,
    brief: Brief,
    waves: SiteWaves,
    fits: Fits,
    chosen: str,
    basis: pd.DataFrame,
    doubts: Iterable[str],
) -> Conclusion:
    """The design wave and the design basis. `doubts` names the further warnings."""
    years, name, fit = brief.design_period, NAMES[chosen], fits.get(chosen if chosen == "design" else "gpd")
    assert isinstance(fit, extremes.DesignFit | extremes.PotFit)
    if left_out := [f"{period:g}" for period in brief.periods if period not in basis.index]:
        warn(
            "Some return periods are left out, because their return values would lie below the heights of "
            f"the {name} fit. In years, they are {', '.join(left_out)}.",
            code="return_periods_left_out",
        )
    level, (peaks, threshold) = basis.loc[years], storms_of(fits, chosen)
    doubts = list(dict.fromkeys([*waves.doubts, *doubts_of(fits, chosen, years), *doubts]))
    # The design fit is made for records of a few years, and its level and interval allow for their shortness.
    lesser = MINOR | {"short record"} if chosen == "design" and fit.years >= _FEWEST_YEARS else MINOR
    major, minor = [d for d in doubts if d not in lesser], [d for d in doubts if d in lesser]

    warning = f", **but major warnings apply** ({', '.join(major)})" if major else ""
    if major and chosen != "design":
        warning += f": {_rival(fits, chosen, years)}"
    notices = _notices(doubts, fit, waves, years)
    # The return value of a short return period is meant to be exceeded within a few years.
    if years >= 50 and waves.later_storm_m and waves.later_storm_m > level.hs_m:
        notices.append(
            "**This example's design wave proved too low.** Within five years of the sample's end, the same buoy "
            f"measured {waves.later_storm_m:g} m. No fit to ten years can rule out such a storm."
        )
    kind = {"user": "recorded"}.get(waves.source, waves.source)
    main = basis[basis.index.isin([1, 10, 50, 100, years])]
    text = (
        f"The {years:g}-year significant wave height at {escape(site)} is **{level.hs_m:.1f} m** "
        f"({brief.percent} interval {tables.interval(level.lower_m, level.upper_m)} m){warning}."
        f"{markdown_table(tables._basis(main, brief.life, waves.direction_of))}"
        f"This design basis comes from the {name} fit to {fit.years:.1f} years of {kind} waves, which contain "
        f"{len(peaks)} storms above {threshold:.2f} m, the largest being {peaks.max():.1f} m"
        f"{'' if getattr(fit, 'cyclones', None) is None else ', and from the modelled waves of cyclones'}."
        + (
            " Use the predictive Hs for design, since it includes the uncertainty of the fitted distribution."
            if chosen == "design"
            else ""
        )
        + ("" if waves.period else " The record has no periods, so Tp is from an assumed steepness.")
        + (f" Minor warnings: {', '.join(minor)}." if minor else "")
    )
    headline = {f"hs_{period:g}_m": round(height, 2) for period, height in main["hs_m"].items()}
    headline |= {f"{limit}_{years:g}_m": round(level[f"{limit}_m"], 2) for limit in ("lower", "upper")}
    headline |= {"observed_years": round(fit.years, 1), "waves": kind, "doubts": "; ".join(major + minor)}
    headline |= {"design_period_years": years, "direction_of": waves.direction_of or ""}
    headline["cyclones_can_come"] = (
        WarningName.CYCLONES_FROM_RECORD in doubts or getattr(fit, "cyclones", None) is not None
    )
    return Conclusion(text, notices, headline)


def _notices(
    doubts: list[str], fit: extremes.DesignFit | extremes.PotFit, waves: SiteWaves, years: float
) -> list[str]:
    notices, fatal = (
        [],
        [text for name, text in CRITICAL.items() if name in doubts and name != WarningName.UNCALIBRATED],
    )
    if round(fit.years, 1) < _FEWEST_YEARS:
        fatal.append(f"the record is shorter than {_FEWEST_YEARS} years")
    if fatal:
        notices.append(f"**These heights are not a basis for design on their own:** {', and '.join(fatal)}.")
    if isinstance(cyclones := getattr(fit, "cyclones", None), CycloneWaves):
        fraction = years * float(cyclones.rate(fit.return_level(years)))
        notices.append(
            f"**The {years:g}-year Hs depends {'mostly' if fraction >= 0.5 else 'partly'} on modelled waves.** "
            f"Tropical cyclones, modelled from their tracks by notebook 09, cause {100 * min(fraction, 1):.0f} "
            "% of its exceedances."
        )
    if WarningName.CYCLONES_UNKNOWN in doubts:
        heavier = extremes.fit_design(waves.hs, True, quiet=True).return_level(years)
        notices.append(
            "**It is not known whether the site is cyclone-prone.** This report assumes that it is not. "
            f"With the prior for cyclone-prone sites, the {years:g}-year Hs would be {heavier:.1f} m. Give "
            "`lon` and `lat`, or set `cyclones` to yes or no."
        )
    if WarningName.CYCLONES_FROM_RECORD in doubts:
        notices.append(
            "**The site is cyclone-prone, and a wave record contains too few cyclones to define their "
            "return values.** Run notebook 09 for this site, and give the folder of its result as "
            "`cyclones`."
        )
    return notices


def _rival(fits: Fits, chosen: str, years: float) -> str:
    others = {name: float(fit.return_level(years)) for name, fit in fits.items() if name != chosen}
    highest = max(others, key=others.__getitem__)
    return f"the highest other fit, the {NAMES[highest]}, gives {tables.height(others[highest])} m"


def about_prior(fit: extremes.DesignFit, years: float) -> str:
    """What the prior is, where it came from, and how far it moved the return value for `years`."""
    bare = extremes.DesignFit(fit.threshold, fit.years, fit.prior, fit.peaks, model_error=fit.model_error)
    alone, median, level = (
        bare.without_prior.return_level(years),
        bare.classical_level(years),
        bare.return_level(years),
    )
    text = (
        f"The prior of the shape parameter ξ is {fit.prior[0]:g} ± {fit.prior[1]:g} (mean and standard deviation). "
        f"{_PRIOR_SOURCES.get(fit.prior, 'It was set by the parameter `prior`')}. Without the prior, the "
        f"{len(fit.peaks)} storms above {fit.threshold:.2f} m give ξ = {bare.without_prior.shape:z.2f} and "
        f"a {years:g}-year Hs of {tables.height(float(alone))} m. With the prior, ξ is {fit.shape:z.2f} and "
        f"the median Hs is {median:.1f} m. The predictive Hs, which includes the remaining uncertainty, is "
        f"**{level:.1f} m**."
    )
    if fit.cyclones is not None:
        measured = fit.storms.drop(fit.peaks.index)
        if len(measured):
            text += (
                f" That fit leaves out {len(measured)} measured cyclone{'s' * (len(measured) > 1)}, with an Hs of "
                f"up to {measured.max():.1f} m."
            )
        text += f" With the modelled cyclones added, the {years:g}-year Hs is **{fit.return_level(years):.1f} m**."
    if fit.ceiling_m is None:
        return text
    cuts = "limits" if fit.return_level(years) >= fit.ceiling_m else "does not limit"
    return f"{text} The cap of {fit.ceiling_m:g} m {cuts} the design wave."


def about_contours(lines: pd.DataFrame | None, waves: SiteWaves) -> str:
    """Why there are no contours, if so."""
    if lines is not None:
        return ""
    if waves.hindcast:
        return (
            "There are no environmental contours, because hindcast periods lack the scatter of measured "
            "periods."
        )
    return "There are no environmental contours, because the record has too few wave periods."


def about_directions(table: pd.DataFrame | None, waves: SiteWaves) -> str:
    """What replaces the wave direction, or why there are no directional return values."""
    if table is not None:
        return "The wind direction is used in place of the wave direction, which is not valid for swell." * (
            waves.direction_of == "wind"
        )
    lack = (
        "The record has too few directions"
        if waves.direction_of is None
        else "A record contains too few cyclones to define their directions"
    )
    return f"{lack}, so apply the design wave from every direction."
