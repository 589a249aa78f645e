"""The fits beside the design fit, the choice among them, and what bears on the chosen one."""

import warnings
from collections.abc import Mapping

import numpy as np
import pandas as pd

from wavelib import checks, extremes, fetch, growth
from wavelib._codes import code_of
from wavelib.constants import BREAKING_RATIO
from wavelib.design.warning_names import WarningName
from wavelib.errors import DataWarning, InputError, warn
from wavelib.extremes.summary import Fit

Fits = Mapping[str, Fit]

NAMES = {"design": "Bayesian GPD", **extremes.FIT_NAMES}
_ENCLOSED_M = 700e3  # a storm's winds are seldom steady over more
_STORM_WIND = 30.0  # m/s
_BY_PERIOD = ("height beyond any sea", "level passed within the record")  # check_design_level tests these


def all_fits(
    fit: extremes.DesignFit, pot: extremes.PotFit, maxima: pd.Series, distribution: str | None
) -> Fits:
    """The design fit and those of `extremes.fit_all`, whose warnings count only if one of them is to be used."""
    with warnings.catch_warnings():
        if distribution in (None, "design"):
            warnings.simplefilter("ignore", DataWarning)
        return {"design": fit, **extremes.fit_all(pot, maxima)}


def choose(fits: Fits, distribution: str | None) -> str:
    """The name of the fit to design from. The warnings about its storms are issued."""
    chosen = checks.one_of("distribution", "design" if distribution is None else distribution, NAMES)
    design, used = fits["design"], fits["design" if chosen == "design" else "gpd"]
    assert isinstance(design, extremes.DesignFit) and isinstance(used, extremes.DesignFit | extremes.PotFit)
    if chosen != "design":
        if design.cyclones is not None or design.ceiling_m is not None:
            raise InputError(
                f"distribution={chosen!r} does not support ceiling_m or a cyclone result. Use "
                "distribution='design', or remove those parameters.",
                code="distribution_unsupported",
            )
        warn(
            f"The return values come from the {NAMES[chosen]} fit, as requested. With ten years of record, the "
            "return values of fits without a prior tend to be exceeded more often than their return period implies.",
            code="conventional_fit",
        )
    for name, message in used.cautions.items():
        if name not in _BY_PERIOD:
            warn(message, code=code_of(name))
    return chosen


def doubts_of(fits: Fits, chosen: str, years: float) -> list[str]:
    """The warnings about the storms that affect the chosen fit's return value for `years`."""
    fit = fits["design" if chosen == "design" else "gpd"]
    assert isinstance(fit, extremes.DesignFit | extremes.PotFit)
    idle: set[str] = set(_BY_PERIOD)
    if chosen != "gpd":
        idle |= {"low ceiling", "irregular fit"}
    if years <= 3 * fit.years:
        idle.add("short record")
    names = [name for name in fit.cautions if name not in idle]
    uncertain = isinstance(fit, extremes.PotFit) and extremes.recommend(fit) != "gpd"
    return [*names, WarningName.UNCERTAIN_TAIL] if uncertain else names


def storms_of(fits: Fits, chosen: str) -> tuple[pd.Series, float]:
    """The peaks of the storms behind the chosen fit, and their threshold."""
    fit = fits["design" if chosen == "design" else "gpd"]
    assert isinstance(fit, extremes.DesignFit | extremes.PotFit)
    return fit.storms if isinstance(fit, extremes.DesignFit) else fit.peaks, fit.threshold


def other_curves(fits: Fits, chosen: str, periods: checks.Floats) -> dict[str, pd.Series]:
    """The levels of every fit but the chosen one, by its full name, at those `periods` that it reaches."""
    curves = {}
    for name, fit in fits.items():
        reached = periods[periods > (1.0 if isinstance(fit, extremes.GevFit) else 1 / fit.rate)]
        if name != chosen and reached.size:
            curves[NAMES[name]] = pd.Series(fit.return_level(reached), reached)
    return curves


def check_ceiling(
    fit: extremes.DesignFit, years: float, lon: float | None, lat: float | None, depth_m: float | None
) -> dict[str, str]:
    """Warn if the depth or an enclosed sea may set an upper bound on Hs, and `ceiling_m` is not given."""
    if fit.ceiling_m is not None:
        return {}
    signs = []
    if depth_m is not None and fit.interval(years)[1] > BREAKING_RATIO * depth_m:
        signs.append(
            f"In {depth_m:g} m of water, breaking limits Hs to about {BREAKING_RATIO * depth_m:.1f} m, or "
            "more with tide and surge."
        )
    if (longest := _longest_fetch(lon, lat)) < _ENCLOSED_M:
        signs.append(
            f"No fetch here is longer than {longest / 1000:.0f} km, over which a steady wind of "
            f"{_STORM_WIND:g} m/s generates an Hs of "
            f"{float(growth.hindcast('cem', _STORM_WIND, longest).hs):.1f} m."
        )
    if not signs:
        return {}
    message = (
        f"Depth or fetch may set an upper bound on the wave height. {' '.join(signs)} The prior of the fit "
        "comes from open seas, so the return values are conservative if there is such a bound. If you know "
        "the largest possible Hs, give it as ceiling_m."
    )
    warn(message, code="possible_ceiling")
    return {"possible ceiling": message}


def _longest_fetch(lon: float | None, lat: float | None) -> float:
    if lon is None or lat is None:
        return np.inf
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)  # of rays that meet no land
        try:
            return float(fetch.from_coastline(lon, lat, np.arange(0, 360, 3)).max())
        except InputError:  # a position that the coastline takes for land tells nothing
            return np.inf
