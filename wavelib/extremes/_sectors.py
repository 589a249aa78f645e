"""Return values by direction sector: each sector's own, and a set that keeps the risk of one return period."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import checks
from wavelib.checks import Floats
from wavelib.directions import _unrounded
from wavelib.errors import InputError
from wavelib.extremes.design import _STORMS_A_YEAR, PRIORS, DesignFit, _fit_peaks, _near
from wavelib.extremes.groups import _NEEDED, _design_fit, _years_with_direction, storm_directions
from wavelib.extremes.sea_state import associated_period, storm_steepness
from wavelib.extremes.storms import Duration, _duration, _heights, _local_peaks, _peaks
from wavelib.extremes.summary import Fit, plotting_points, return_levels

_HEIGHTS = ["hs_m", "lower_m", "upper_m"]


@dataclass(frozen=True)
class _Sector:
    """`fit` is None if the sector has too few peaks for a fit. `bounded` is true if it has no fit of its own."""

    fit: Fit | None
    bounded: bool
    cyclones: Any
    threshold: float

    def level(self, years: Floats) -> Floats:
        """The return value. Where the data give none, the threshold is an upper bound."""
        levels = np.full(years.shape, self.threshold)
        if self.fit is None:
            return levels if self.cyclones is None else np.maximum(levels, self._of_cyclones(years))
        reached = years * getattr(self.fit, "rate", 1.0) > 1
        levels[~reached] = getattr(self.fit, "threshold", self.threshold)
        if reached.any():
            levels[reached] = self.fit.return_level(years[reached])
        return levels

    def table(self, years: Floats, level: float) -> pd.DataFrame:
        table = pd.DataFrame({"hs_m": self.level(years)}, years).reindex(columns=_HEIGHTS)
        if not self.bounded and isinstance(self.fit, DesignFit) and years.max() * self.fit.rate > 1:
            table.update(return_levels(self.fit, years, level))
        return table

    def _of_cyclones(self, years: Floats) -> Floats:
        return np.asarray(self.cyclones.return_level(years.clip(1)))


def sector_levels(
    series: pd.Series,
    directions: pd.Series | None,
    fit: Fit,
    years: ArrayLike,
    separation: Duration = "48h",
    *,
    sectors: int | Sequence[float] = 8,
    level: float = 0.95,
    periods: pd.DataFrame | None = None,
) -> pd.DataFrame:
    """Compute directional return values of Hs, with their credible intervals and peak periods.

    Parameters
    ----------
    series : pandas.Series
        Significant wave height Hs in metres, on a time index.
    directions : pandas.Series or None
        The direction that the waves come from, in degrees clockwise from north, on a time index. If None, only
        the modelled cyclones of `fit` vary by sector.
    fit : DesignFit, PotFit, GevFit or GodaFit
        The omnidirectional fit of `series`. The sectors use its prior, upper bound, model error and cyclones.
    years : float or array_like
        Return periods in years.
    separation : str or timedelta, default "48h"
        The minimum time between two storm peaks.
    sectors : int or sequence of float, default 8
        The number of equal sectors, the first centred on north, or the sector boundaries in degrees.
    level : float, default 0.95
        The probability of the credible interval.
    periods : pandas.DataFrame, optional
        The record's ``tp`` or ``tz`` in seconds. Each sector's Tp follows from the steepness of its 20 largest
        storms. By default, a typical storm steepness is assumed.

    Returns
    -------
    pandas.DataFrame
        Indexed by the sector's centre ``direction_deg`` and by ``return_period_years``, with these columns:

        - ``from_deg``, ``to_deg``: the sector boundaries.
        - ``hs_m``, ``lower_m``, ``upper_m``: the sector's return value and its credible interval.
        - ``tp_s``, ``tp_low_s``, ``tp_high_s``: the peak period and its range.
        - ``shared_risk_m``: the Hs for a structure that can fail from several sectors; see Notes.
        - ``storms``, ``greatest_m``: the number of storms above the omnidirectional threshold, and the largest
          Hs in the record.

    Warns
    -----
    DataWarning
        If many directions are missing, or isolated jumps in direction were corrected.

    Notes
    -----
    Each sector is fitted as in `fit_design`, and a storm counts in every sector that it passes through. No
    sector's return value exceeds the omnidirectional value. A sector with fewer than 15 peaks is given an upper
    bound without an interval: the omnidirectional value if it has had a storm, and otherwise the threshold.

    In a storm, a direction that jumps by over 90° and straight back is replaced by the preceding direction. If
    the direction is missing for a fifth of the time, or in one of the five largest storms, all sectors are
    raised by the factor that the missing part adds to the omnidirectional value.

    A structure that is designed for each sector's T-year value is overloaded, from one direction or another,
    more often than once in T years. The heights ``shared_risk_m`` have a combined exceedance rate of 1/T. Half
    of that rate is allotted to the exposed sectors, which are all given the omnidirectional 2T-year value. The
    other half is divided among the m sheltered sectors, which are those whose 2mT-year value is below the
    omnidirectional T-year value, and each is given its 2mT-year value. Sectors that storms do not reach are
    given the threshold. If no sector is sheltered, the exposed sectors are given the omnidirectional T-year
    value.

    Examples
    --------
    >>> from wavelib import datasets, extremes
    >>> data = datasets.load("new-york-bight").data
    >>> fit = extremes.fit_design(data["hs"], quiet=True)
    >>> table = extremes.sector_levels(data["hs"], data["wind_dir"], fit, 100, sectors=[0, 180])
    >>> table["hs_m"].round(1).tolist()  # wind from the east, and from the west
    [10.7, 10.0]
    """
    heights, gap, limits = _heights(series), _duration(separation), _limits(sectors)
    overall = return_levels(fit, years, level) if isinstance(fit, DesignFit) else _values(fit, years)
    asked, cyclones = overall.index.to_numpy(float), getattr(fit, "cyclones", None)
    threshold = float(getattr(fit, "threshold", None) or plotting_points(fit)["observed_m"].min())
    if cyclones is not None:
        heights = heights[
            (heights.index.year >= cyclones.first_year) & (heights.index.year <= cyclones.last_year)
        ]
    bearing, observed, scale = np.full(len(heights), np.nan), 0.0, np.ones(asked.size)
    if directions is not None:
        bearing = _unrounded(storm_directions(heights, directions, threshold))
        observed, partial = _years_with_direction(heights, bearing, threshold, gap)
        if partial and (together := _fit_like(fit, heights[~np.isnan(bearing)], observed, gap, cyclones)):
            known = _Sector(together, False, cyclones, threshold).level(asked)
            scale = np.maximum(overall["hs_m"].to_numpy() / known, 1)

    found, tables = [], {}
    for centre, (start, width) in limits.items():
        part, edges = heights[(bearing - start) % 360 < width], (start, (start + width) % 360)
        own = cyclones if cyclones is None or width == 360 else cyclones.sector(edges)
        storms, own_fit = len(_peaks(part, threshold, gap)), _fit_like(fit, part, observed, gap, own)
        bound = None
        if storms or directions is None:
            bound = replace(fit, _cyclones=own) if isinstance(fit, DesignFit) else fit
        found.append(_Sector(own_fit or bound, own_fit is None and directions is not None, own, threshold))
        table = found[-1].table(asked, level).mul(scale, axis=0)
        table = np.minimum(table, overall.reindex(columns=_HEIGHTS).fillna(np.inf).to_numpy())
        tables[centre] = pd.DataFrame({"from_deg": edges[0], "to_deg": edges[1]}, asked).assign(
            **table,
            **_peak_periods(table["hs_m"], _local_peaks(part, gap), _local_peaks(heights, gap), periods),
            shared_risk_m=np.nan,
            storms=storms,
            greatest_m=part.max(),
        )
    result = pd.concat(tables, names=["direction_deg", "return_period_years"])
    shared = [_shared_risk(found, fit, each, factor) for each, factor in zip(asked, scale, strict=True)]
    return result.assign(shared_risk_m=np.maximum(np.transpose(shared).ravel(), result["hs_m"]))


def _limits(sectors: int | Sequence[float]) -> dict[float, tuple[float, float]]:
    """The first direction and the width of each sector, by its centre."""
    if np.ndim(sectors) == 0:
        count = int(checks.number("sectors", checks.integer("sectors", sectors), 1, 72))
        starts, widths = (np.arange(count) - 0.5) * (360 / count) % 360, np.full(count, 360 / count)
        return {i * (360 / count): (starts[i], widths[i]) for i in range(count)}
    starts = np.unique(checks.between("sectors", sectors, 0, 360, "°", allow_nan=False) % 360)
    if starts.size < 2:
        raise InputError(
            "sectors must be the number of sectors, or at least two sector boundaries in degrees, such as "
            f"[30, 90, 150, 210]. It is {sectors!r:.60}.",
            code="sectors_invalid",
        )
    widths = np.diff(starts, append=starts[0] + 360)
    return dict(sorted(zip((starts + widths / 2) % 360, zip(starts, widths, strict=True), strict=True)))


def _values(fit: Fit, years: ArrayLike) -> pd.DataFrame:
    """The return values of a conventional fit, without the cost of its bootstrap."""
    periods = np.unique(checks.positive("years", years, "years", allow_nan=False))
    return pd.DataFrame({"hs_m": fit.return_level(periods)}, periods)


def _fit_like(
    fit: Fit, part: pd.Series, observed: float, gap: pd.Timedelta, cyclones: Any
) -> DesignFit | None:
    """A fit to `part` of the record, made as `fit` was; None if it has too few peaks."""
    alone = _design_fit(part, observed, gap, fit, _STORMS_A_YEAR) if len(part) else None
    if alone is None or not isinstance(fit, DesignFit):
        return alone
    own = replace(alone, model_error=fit.model_error)
    if cyclones is not None:
        peaks, kept = _local_peaks(part, gap), fit.peaks.index[cyclones.during(fit.peaks.index)]
        peaks = peaks[~np.asarray(cyclones.during(peaks.index)) | _near(peaks.index, kept, gap)]
        if peaks.nunique() < _NEEDED:
            return None
        lower_bounds = tuple(replace(own, prior=prior) for prior in PRIORS.values())
        own = replace(
            _fit_peaks(peaks, observed, fit.prior),
            model_error=fit.model_error,
            _cyclones=cyclones,
            _record_alone=lower_bounds,
        )
    return replace(own, ceiling_m=fit.ceiling_m)


def _peak_periods(
    hs: pd.Series, own: pd.Series, all_peaks: pd.Series, periods: pd.DataFrame | None
) -> dict[str, Any]:
    """Tp at the steepness of the sector's `own` storms, or of all storms if too few of its own have a period."""
    record = pd.DataFrame() if periods is None else periods
    steepness = storm_steepness(own if len(own) >= _NEEDED else all_peaks, record).loc["tp"]
    if not steepness["storms"]:
        steepness = storm_steepness(all_peaks, record).loc["tp"]
    points = {"tp_s": "median", "tp_low_s": "high", "tp_high_s": "low"}
    return {name: associated_period(hs, steepness[point]) for name, point in points.items()}


def _shared_risk(sectors: list[_Sector], fit: Fit, years: float, scale: float) -> Floats:
    """The heights of `sector_levels` that together are exceeded once in `years`."""
    overall, count = float(fit.return_level(years)), len(sectors)
    periods = 2 * years * np.arange(1, count + 1, dtype=float)
    periods = periods[periods <= getattr(fit, "longest_years", np.inf)]
    if not periods.size:
        return np.full(count, overall)
    own = scale * np.array([sector.level(periods) for sector in sectors])
    threshold = sectors[0].threshold
    reached = np.flatnonzero(own[:, -1] > scale * threshold)
    heights = np.full(count, min(threshold * scale, overall))
    heights[reached] = overall
    for sheltered in range(min(reached.size - 1, periods.size), 0, -1):
        lowest = reached[np.argsort(own[reached, sheltered - 1])[:sheltered]]
        if own[lowest, sheltered - 1].max() < overall:
            heights[reached] = fit.return_level(2 * years)
            heights[lowest] = np.maximum(own[lowest, sheltered - 1], min(threshold * scale, overall))
            break
    return heights
