"""Tables that set fits side by side: return levels, parameters, and the data at their plotting positions."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import checks
from wavelib.errors import InputError
from wavelib.extremes._inference import FEWEST
from wavelib.extremes.cautions import _beyond_any_sea, _issue, _level_exceeded, _WarningName
from wavelib.extremes.design import DesignFit
from wavelib.extremes.gev import GevFit, fit_gev
from wavelib.extremes.goda import GodaFit, fit_goda
from wavelib.extremes.pot import PotFit

Fit = PotFit | GevFit | GodaFit | DesignFit

FIT_NAMES = {"gpd": "GPD", "gev": "GEV", "weibull": "Goda Weibull", "gumbel": "Goda Gumbel"}
_NAMES = {"design": "Design GPD", **FIT_NAMES}


def fit_all(pot: PotFit, maxima: ArrayLike) -> dict[str, Fit]:
    """`pot`, a GEV of the annual `maxima` if there are enough, and Goda's fits to the storms of `pot`.

    The keys are those of `FIT_NAMES`.
    """
    fits: dict[str, Fit] = {"gpd": pot}
    if np.unique(maxima).size >= FEWEST:
        fits["gev"] = fit_gev(maxima)
    return fits | {name: fit_goda(pot.peaks, pot.years, name) for name in ("weibull", "gumbel")}


def recommend(pot: PotFit) -> str:
    """The fit to design from: "gpd", or Goda's "weibull" if the GPD's shape is outside −0.5 to 0.2.

    Below that range the GPD ends at the greatest storm seen. Above it, heights grow as a power of the return
    period, faster than wind can raise them. Either comes of too few storms, or of two kinds.
    """
    return "gpd" if -0.5 <= pot.shape <= 0.2 else "weibull"


def return_levels(
    fit: Fit, years: ArrayLike, level: float = 0.95, method: str = "bootstrap", seed: int = 0
) -> pd.DataFrame:
    """`hs_m`, `lower_m` and `upper_m`, indexed by `return_period_years` in rising order.

    Periods too short for the fit, whose level would lie below the data fitted, are left out. A `DesignFit` has
    one kind of interval, so `method` and `seed` do not bear on it.
    """
    periods = np.unique(checks.positive("return periods", years, "years", allow_nan=False))
    shortest = 1.0 if isinstance(fit, GevFit) else 1 / fit.rate
    if not (periods > shortest).any():
        raise InputError(
            f"This fit gives only return periods above {shortest:.3g} years, not {years!r}. "
            "Ask for a longer one, or lower the threshold."
        )
    periods = periods[periods > shortest]
    if isinstance(fit, DesignFit):
        lower, upper = fit.interval(periods, level)
    else:
        lower, upper = fit.interval(periods, level, method, seed=seed)
    columns = {"hs_m": fit.return_level(periods), "lower_m": np.maximum(lower, 0), "upper_m": upper}
    whole = (periods % 1 == 0).all()
    return pd.DataFrame(
        columns, pd.Index(periods.astype(int) if whole else periods, name="return_period_years")
    )


def compare_fits(
    fits: Mapping[str, Fit], years: ArrayLike, level: float = 0.95, seed: int = 0
) -> pd.DataFrame:
    """`return_levels` of each fit by each method that it has, indexed by `fit`, `method` and period."""
    methods = {GodaFit: ["bootstrap"], DesignFit: ["posterior"]}
    tables = {
        (name, method): return_levels(fit, years, level, method, seed)
        for name, fit in fits.items()
        for method in methods.get(type(fit), ["bootstrap", "profile"])
    }
    return pd.concat(tables, names=["fit", "method"])


def fit_parameters(fits: Mapping[str, Fit]) -> pd.DataFrame:
    """A row for each fit with all that its return-level formula needs. A GPD's location is its threshold."""
    rows = {
        name: {
            "values": len(plotting_points(fit)),
            "storms_per_year": np.nan if isinstance(fit, GevFit) else fit.rate,
            "location_m": fit.threshold if isinstance(fit, PotFit | DesignFit) else fit.location,
            "scale_m": fit.scale,
            "shape": np.nan if fit.shape is None else fit.shape,
        }
        for name, fit in fits.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("fit")


def plotting_points(fit: Fit) -> pd.DataFrame:
    """The fitted data, greatest first: `return_period_years`, `observed_m`, and the fit's `fitted_m` there.

    The m-th greatest of n has the exceedance probability m/(n + 1), or Goda's own for his fits.
    """
    if isinstance(fit, GodaFit):
        observed, periods = fit.peaks, fit.peak_periods
    else:
        if isinstance(fit, GevFit):
            observed, rate = np.sort(fit.maxima)[::-1], 1.0
        else:
            observed = np.sort(fit.storms if isinstance(fit, DesignFit) else fit.peaks)[::-1]
            rate = observed.size / fit.years
        periods = (observed.size + 1) / np.arange(1, observed.size + 1) / rate
        if isinstance(fit, DesignFit):  # with the record's cyclones, the lowest lie below the fit
            observed, periods = observed[periods * fit.rate > 1], periods[periods * fit.rate > 1]
    return pd.DataFrame(
        {"return_period_years": periods, "observed_m": observed, "fitted_m": fit.return_level(periods)}
    )


def check_design_level(
    fits: Mapping[str, Fit], chosen: str, years: float, depth_m: float | None = None
) -> dict[str, str]:
    """Warn if the `chosen` fit's level for `years` is at odds with another fit, the record or the depth.

    Returns the warnings, each under a short name.
    """
    if checks.one_of("distribution", chosen, _NAMES) not in fits:
        raise InputError(f"Too few full years for a GEV fit; {FEWEST} are needed. Use distribution 'gpd'.")
    levels = {name: float(fit.return_level(years)) for name, fit in fits.items()}
    height, highest = levels[chosen], max(levels, key=levels.__getitem__)
    found: dict[str, str] = {}
    # The design fit allows for the doubt about the tail that makes the others scatter.
    limit = 0.0
    if isinstance(design := fits[chosen], DesignFit):
        # With modelled cyclones or a ceiling it also knows what the others do not.
        informed = design._cyclones is not None or design.ceiling_m is not None
        limit = np.inf if informed else float(design.interval(years)[1])
    if levels[highest] > max(1.1 * height, limit):
        found[_WarningName.FITS_DISAGREE] = (
            f"The {_NAMES[highest]} fit gives {levels[highest]:.1f} m for {years:g} years, "
            f"{100 * (levels[highest] / height - 1):.0f} % above the {_NAMES[chosen]}'s {height:.1f} m. "
            "The choice of distribution matters here, and the intervals do not allow for that."
        )
    greatest = plotting_points(fits[chosen]).iloc[0]
    if height < greatest["observed_m"] and years > greatest["return_period_years"]:
        found[_WarningName.LEVEL_EXCEEDED] = _level_exceeded(greatest["observed_m"], height, years)
    if message := _beyond_any_sea(height, years):
        found[_WarningName.BEYOND_ANY_SEA] = message
    if depth_m is not None and height > 0.4 * checks.positive_number("depth_m", depth_m, "m"):
        found[_WarningName.BREAKING] = (
            f"The {years:g}-year height is {100 * height / depth_m:.0f} % of the depth of {depth_m:g} m. The highest "
            "waves will break, which neither the fit nor the maximum height allows for."
        )
    _issue(found)
    return found
