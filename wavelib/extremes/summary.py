"""Tables that set fits side by side: return values, parameters, and the data at their plotting positions."""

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
_NAMES = {"design": "Bayesian GPD", **FIT_NAMES}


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

    Below that range the GPD ends at the largest observed storm. Above it, heights grow as a power of the return
    period, faster than wind can raise them. Either comes of too few storms, or of two kinds.
    """
    return "gpd" if -0.5 <= pot.shape <= 0.2 else "weibull"


def return_levels(
    fit: Fit, years: ArrayLike, level: float = 0.95, method: str = "bootstrap", seed: int = 0
) -> pd.DataFrame:
    """Tabulate the return values of a fit, with their intervals.

    Parameters
    ----------
    fit : DesignFit, PotFit, GevFit or GodaFit
        The result of `fit_design`, `fit_pot`, `fit_gev` or `fit_goda`.
    years : float or array_like
        Return periods in years. Those whose return value would lie below the fitted heights are left out.
    level : float, default 0.95
        The probability of the interval.
    method : {"bootstrap", "profile"}, default "bootstrap"
        The method for the confidence interval of a conventional fit; see `fit_pot`. Goda's fits have only the
        bootstrap. A design fit always gives its credible interval.
    seed : int, default 0
        The random seed of the bootstrap.

    Returns
    -------
    pandas.DataFrame
        Indexed by ``return_period_years`` in ascending order: the return value ``hs_m`` and its interval
        ``lower_m`` to ``upper_m``. For a design fit, ``hs_m`` is the predictive Hs.

    Raises
    ------
    InputError
        If every return period is too short for the fit.

    Examples
    --------
    >>> from wavelib import datasets, extremes
    >>> fit = extremes.fit_design(datasets.load("ndbc-44007").data["hs"], quiet=True)
    >>> extremes.return_levels(fit, [10, 100]).round(1).loc[100].tolist()
    [9.2, 7.4, 11.2]
    """
    periods = np.unique(checks.positive("return periods", years, "years", allow_nan=False))
    shortest = 1.0 if isinstance(fit, GevFit) else 1 / fit.rate
    if not (periods > shortest).any():
        raise InputError(
            f"This fit gives return values only for return periods above {shortest:.3g} years, not for "
            f"{years!r}. Ask for a longer return period, or lower the threshold.",
            code="return_period_too_short",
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
    """The fitted data, largest first: `return_period_years`, `observed_m`, and the fit's `fitted_m` there.

    The m-th largest of n has the exceedance probability m/(n + 1), or Goda's own for his fits.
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
        raise InputError(
            f"The record has too few complete years for a GEV fit, which needs {FEWEST}. Use "
            "distribution='design' or distribution='gpd'.",
            code="too_few_maxima",
        )
    levels = {name: float(fit.return_level(years)) for name, fit in fits.items()}
    height, highest = levels[chosen], max(levels, key=levels.__getitem__)
    found: dict[str, str] = {}
    # The design fit allows for the uncertainty of the tail that makes the others scatter.
    limit = 0.0
    if isinstance(design := fits[chosen], DesignFit):
        # With modelled cyclones or an upper bound it also uses information that the others lack.
        informed = design._cyclones is not None or design.ceiling_m is not None
        limit = np.inf if informed else float(design.interval(years)[1])
    if levels[highest] > max(1.1 * height, limit):
        found[_WarningName.FITS_DISAGREE] = (
            f"The {_NAMES[highest]} fit gives a {years:g}-year Hs of {levels[highest]:.1f} m, which is "
            f"{100 * (levels[highest] / height - 1):.0f} % above the {height:.1f} m of the adopted "
            f"{_NAMES[chosen]} fit. The result depends on the choice of distribution, and the intervals do "
            "not include that uncertainty."
        )
    largest = plotting_points(fits[chosen]).iloc[0]
    if height < largest["observed_m"] and years > largest["return_period_years"]:
        found[_WarningName.LEVEL_EXCEEDED] = _level_exceeded(largest["observed_m"], height, years)
    if message := _beyond_any_sea(height, years):
        found[_WarningName.BEYOND_ANY_SEA] = message
    if depth_m is not None and height > 0.4 * checks.positive_number("depth_m", depth_m, "m"):
        found[_WarningName.BREAKING] = (
            f"The {years:g}-year Hs is {100 * height / depth_m:.0f} % of the depth of {depth_m:g} m. The "
            "highest waves will break, and neither the fit nor the maximum wave height allows for breaking."
        )
    _issue(found)
    return found
