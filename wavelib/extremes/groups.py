"""Return values for each direction sector and each calendar month."""

from __future__ import annotations

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd

from wavelib import checks
from wavelib.constants import YEAR_S
from wavelib.directions import _even_sector, difference
from wavelib.errors import DataWarning, InputError, warn
from wavelib.extremes._inference import FEWEST
from wavelib.extremes.design import _STORMS_A_YEAR, PRIORS, DesignFit, _fit_peaks
from wavelib.extremes.goda import GodaFit, fit_goda
from wavelib.extremes.pot import PotFit, _fit
from wavelib.extremes.storms import Duration, _duration, _heights, _local_peaks, _peaks
from wavelib.extremes.summary import Fit, fit_parameters, recommend, return_levels
from wavelib.series import time_weights
from wavelib.site_climate import observed_by_month

_WANTED, _NEEDED = 30, 15  # storms in a group's fit
_STORMS_A_MONTH = 2  # of about five peaks in all
_COLUMNS = ["storms", "greatest_m", "fit", "hs_m", "lower_m", "upper_m", "threshold_m"]
_COLUMNS += ["values", "storms_per_year", "location_m", "scale_m", "shape"]


def levels_by_direction(
    series: pd.Series,
    directions: pd.Series,
    threshold: float,
    years: float = 100,
    separation: Duration = "48h",
    *,
    sectors: int = 8,
    level: float = 0.95,
    seed: int = 0,
    like: Fit | None = None,
) -> pd.DataFrame:
    """The height exceeded once in `years` by waves from each sector, indexed by its centre `direction_deg`.

    A storm counts in every sector that it passes through, with its largest height there. `storms` is the
    number above `threshold`; with fewer than five the `fit` is "too few" and the level NaN. A sector with
    fewer than 30 gets a lower `threshold_m` of its own, down to half, and must then have 15. The `fit` is
    that of `recommend`, with the columns of `return_levels` and `fit_parameters`. If `like` is a `DesignFit`,
    every sector with 15 peaks of any height gets such a fit instead, with the same prior, upper bound and model
    error. Rates use the time in which both height and direction are known.

    Sectors are fitted apart, so one can come out above the level for all directions. And a structure built
    to each sector's T-year level is overloaded, from some direction, more often than once in T years:
    design from `directional_levels`.
    """
    heights = _heights(series)
    known = storm_directions(heights, directions, checks.number("threshold", threshold))
    centre = _even_sector(known, sectors)
    observed, _ = _years_with_direction(heights, centre, threshold, _duration(separation))
    groups = {c: (heights[centre == c], observed) for c in np.arange(sectors) * (360 / sectors)}
    return _table(groups, threshold, years, separation, level, seed, like, _STORMS_A_YEAR).rename_axis(
        "direction_deg"
    )


def directional_levels(
    series: pd.Series,
    directions: pd.Series,
    fit: Fit,
    years: float = 100,
    separation: Duration = "48h",
    *,
    sectors: int = 8,
) -> pd.Series:
    """Heights `hs_m` by `direction_deg` that together are exceeded, from any direction, once in `years`.

    They are the column `shared_risk_m` of `sector_levels`, which gives the rule. If `fit` includes modelled
    cyclones that have no directions, every sector gets the omnidirectional return value.
    """
    from wavelib.extremes._sectors import sector_levels

    overall = float(fit.return_level(checks.positive_number("years", years)))
    centres = np.arange(checks.integer("sectors", sectors, 1)) * (360 / sectors)
    levels = pd.Series(overall, pd.Index(centres, name="direction_deg"), name="hs_m")
    cyclones = fit.cyclones if isinstance(fit, DesignFit) else None
    if cyclones is None or getattr(cyclones, "has_directions", False):
        table = sector_levels(series, directions, fit, years, separation, sectors=sectors)
        levels[:] = table["shared_risk_m"].to_numpy()
    return levels


def levels_by_month(
    series: pd.Series,
    threshold: float,
    years: float = 10,
    separation: Duration = "48h",
    *,
    level: float = 0.95,
    seed: int = 0,
    like: Fit | None = None,
) -> pd.DataFrame:
    """Compute the return value of Hs for each calendar month.

    Parameters
    ----------
    series : pandas.Series
        Significant wave height Hs in metres, on a time index.
    threshold : float
        The storm threshold for the whole year, in metres.
    years : float, default 10
        The return period in years. The return value is exceeded in that calendar month once in this time.
    separation : str or timedelta, default "48h"
        The minimum time between two storms.
    level : float, default 0.95
        The probability of the interval.
    seed : int, default 0
        The random seed of the bootstrap of a conventional fit.
    like : DesignFit, optional
        If given, each month is fitted as in `fit_design`, with the same prior, upper bound and model error. By
        default each month is given a conventional fit.

    Returns
    -------
    pandas.DataFrame
        Indexed by ``month``, 1 to 12, with these columns:

        - ``hs_m``, ``lower_m``, ``upper_m``: the return value and its interval.
        - ``storms``, ``greatest_m``: the number of storms above `threshold`, and the largest Hs.
        - ``fit``: the name of the fit, or "too few" if the month has too few storms and its values are NaN.
        - ``threshold_m``, ``values``, ``storms_per_year``, ``location_m``, ``scale_m``, ``shape``: the month's
          threshold, the number of storms fitted, and the parameters.

    Notes
    -----
    A month needs 15 storm peaks over all years. The conventional fit also needs five storms above `threshold`,
    which it then lowers by up to half to obtain 30 storms. That fit is the generalised Pareto distribution, or
    Goda's Weibull distribution if the Pareto shape parameter is outside −0.5 to 0.2.

    Examples
    --------
    >>> from wavelib import datasets, extremes
    >>> hs = datasets.load("ndbc-44007").data["hs"]
    >>> fit = extremes.fit_design(hs, quiet=True)
    >>> extremes.levels_by_month(hs, fit.threshold, like=fit)["hs_m"].round(1).loc[[1, 7]].tolist()
    [6.7, 2.5]
    """
    heights = _heights(series)
    groups = {m: (heights[heights.index.month == m], seen) for m, seen in observed_by_month(heights).items()}
    return _table(groups, threshold, years, separation, level, seed, like, _STORMS_A_MONTH).rename_axis(
        "month"
    )


def _years_with_direction(
    heights: pd.Series, direction: checks.Floats, threshold: float, gap: pd.Timedelta
) -> tuple[float, bool]:
    """The years in which the direction is known, and whether they leave out much of the record or a large storm."""
    weights = time_weights(heights)
    observed = weights[~np.isnan(direction)].sum() / YEAR_S
    if partial := (share := observed * YEAR_S / weights.sum()) < 0.8:
        warn(
            f"The direction is known for {100 * share:.0f} % of the time ({observed:.1f} years), and the "
            "directional return values are fitted to that part of the record only.",
            code="directions_incomplete",
        )
    largest = _peaks(heights, threshold, gap).nlargest(5)
    if (blind := np.isnan(direction[heights.index.get_indexer(largest.index)])).any():
        warn(
            f"The direction is missing at the peak of {blind.sum()} of the five largest storms, with an Hs of up to "
            f"{largest[blind].max():.2f} m. Such a storm may belong to any sector.",
            code="storms_without_direction",
        )
    return float(observed), bool(partial or blind.any())


def storm_directions(heights: pd.Series, directions: pd.Series, threshold: float) -> pd.Series:
    """The direction within three hours of each height, with isolated jumps in storms corrected.

    Above `threshold` (m), a direction that jumps by over 90° and straight back takes the one before, with a warning.
    """
    if not isinstance(directions, pd.Series) or not isinstance(directions.index, pd.DatetimeIndex):
        raise InputError(
            'directions must be a pandas Series on a time index, such as data["wave_dir"].',
            code="not_a_series",
        )
    known = directions.dropna().groupby(level=0).first()
    # Six-hourly directions miss no storm, so the hours between them must count as observed.
    paired = known.reindex(heights.index, method="nearest", tolerance=pd.Timedelta("3h"))
    before, after, time = paired.shift(1), paired.shift(-1), heights.index.to_series()
    lone = (
        (heights > threshold)
        & (time.shift(-1) - time.shift(1) <= pd.Timedelta("6h"))
        & (difference(before, after) < 45)
        & (np.minimum(difference(paired, before), difference(paired, after)) > 90)
    )
    if lone.any():
        when = heights[lone].idxmax()
        warn(
            f"In storms, {lone.sum()} direction(s) jump by over 90° and straight back, and were replaced by "
            f"the preceding direction. The largest Hs affected is {heights[when]:.2f} m on {when:%Y-%m-%d}, "
            f"for which the record gives {paired[when]:g}°.",
            code="directions_replaced",
        )
    return paired.mask(lone, before)


def _table(
    groups: dict,
    threshold: float,
    years: float,
    separation: Duration,
    level: float,
    seed: int,
    like: Fit | None,
    a_year: float,
) -> pd.DataFrame:
    threshold, gap = checks.number("threshold", threshold), _duration(separation)
    years = checks.positive_number("years", years)
    rows = {}
    for key, (part, observed) in groups.items():
        rows[key] = {"storms": len(_peaks(part, threshold, gap)), "greatest_m": part.max(), "fit": "too few"}
        found: tuple[str, float, PotFit | GodaFit | DesignFit] | None = None
        if not isinstance(like, DesignFit):
            found = _conventional_fit(part, observed, gap, threshold)
        elif own_fit := _design_fit(part, observed, gap, like, a_year):
            found = (
                "design",
                own_fit.threshold,
                replace(own_fit, ceiling_m=like.ceiling_m, model_error=like.model_error),
            )
        if found is not None and found[2].rate * years > 1:
            name, own, fit = found
            rows[key] |= {"fit": name, "threshold_m": own}
            rows[key] |= fit_parameters({name: fit}).iloc[0].to_dict()
            rows[key] |= return_levels(fit, years, level, seed=seed).iloc[0].to_dict()
    table = pd.DataFrame(list(rows.values()), index=list(rows), columns=_COLUMNS)
    return table.astype({"values": "Int64"})


def _design_fit(
    part: pd.Series, observed: float, gap: pd.Timedelta, like: Fit, a_year: float
) -> DesignFit | None:
    peaks = _local_peaks(part, gap)
    if len(peaks) < _NEEDED or peaks.nunique() <= FEWEST:
        return None
    return _fit_peaks(peaks, observed, _prior(like), a_year=a_year)


def _conventional_fit(
    part: pd.Series, observed: float, gap: pd.Timedelta, threshold: float
) -> tuple[str, float, PotFit | GodaFit] | None:
    if len(_peaks(part, threshold, gap)) < FEWEST:
        return None
    own, peaks = _lowered(part, threshold, gap)
    if len(peaks) < _NEEDED or peaks.nunique() < FEWEST:
        return None
    pot = _fit(peaks, own, observed)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)  # a poor Weibull fit shows in its interval
        return (name := recommend(pot)), own, pot if name == "gpd" else fit_goda(peaks, observed, name)


def _prior(fit: Fit) -> tuple[float, float]:
    """The prior for a part of the record behind `fit`. A part keeps the cyclones that `fit` may have left out."""
    if not isinstance(fit, DesignFit):
        return PRIORS[False]
    return fit.prior if fit._cyclones is None else PRIORS[True]


def _lowered(heights: pd.Series, threshold: float, gap: pd.Timedelta) -> tuple[float, pd.Series]:
    """The highest threshold, from `threshold` down to half of it, that leaves enough storms, or else the most."""
    best = threshold, _peaks(heights, threshold, gap)
    for lower in np.linspace(threshold, threshold / 2, 30)[1:].round(2):
        if len(best[1]) >= _WANTED:
            break
        if len(peaks := _peaks(heights, lower, gap)) > len(best[1]):
            best = float(lower), peaks
    return best
