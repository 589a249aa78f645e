"""The design fit: a generalised Pareto distribution (GPD) with a prior on its shape from long records elsewhere."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize, special

from wavelib import _display, checks
from wavelib.checks import Floats
from wavelib.constants import YEAR_S
from wavelib.errors import InputError
from wavelib.extremes._common import Level, return_periods, shaped_like, tail_share
from wavelib.extremes._inference import FEWEST, growth
from wavelib.extremes._posterior import Posterior, survival
from wavelib.extremes.cautions import (
    _beyond_any_sea,
    _issue,
    _level_exceeded,
    _reject_rounded,
    _review,
    _WarningName,
)
from wavelib.extremes.pot import PotFit
from wavelib.extremes.storms import Duration, _duration, _local_peaks, _screened
from wavelib.series import time_weights

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Mean and standard deviation of ξ, without and with tropical cyclones. benchmarks/design_levels.py fits them.
PRIORS = {False: (-0.1, 0.1), True: (0.1, 0.2)}
_STORMS_A_YEAR, _FEWEST_WANTED = 5, 20
_LONGEST_YEARS = 2000.0  # of a cyclone result that does not state its own limit
_AT_ODDS = 0.025  # the probability of a shape as far from the prior as the record's own


@runtime_checkable
class _CycloneWaves(Protocol):
    """What `cyclones.load` returns."""

    first_year: int
    last_year: int

    def rate(self, hs_m: Any, /) -> Any: ...
    def rate_draws(self, hs_m: Any, /) -> Any: ...
    def during(self, index: Any, /) -> Any: ...


@_display.as_table
@dataclass(frozen=True, eq=False)
class DesignFit:
    """A Bayesian fit of the generalised Pareto distribution (GPD) to storm peaks, as `fit_design` returns it.

    Attributes
    ----------
    threshold : float
        The storm threshold u, in metres.
    years : float
        The observed time in years, without gaps.
    prior : tuple of float
        The mean and standard deviation of the normal prior of the shape parameter ξ.
    peaks : pandas.Series
        The Hs in metres at the peak of each fitted storm.
    ceiling_m, model_error : float
        As given to `fit_design`.
    cautions : dict of str to str
        The warnings about the fit, each under a short name.
    """

    threshold: float
    years: float
    prior: tuple[float, float]
    peaks: pd.Series = field(repr=False)
    ceiling_m: float | None = None
    model_error: float = 0.0
    cautions: dict[str, str] = field(default_factory=dict, repr=False)
    _cyclones: _CycloneWaves | None = field(default=None, repr=False)
    _left_out: pd.Series | None = field(default=None, repr=False)  # the peaks of the record's own cyclones
    _record_alone: tuple[DesignFit, ...] = field(default=(), repr=False)  # fits that include those peaks

    @property
    def cyclones(self) -> Any:
        """The modelled cyclones whose rate is added to that of `peaks`, or None."""
        return self._cyclones

    @property
    def storms(self) -> pd.Series:
        """The peaks of all measured storms above the threshold, including the cyclones that the model replaces."""
        return self.peaks if self._left_out is None else pd.concat([self.peaks, self._left_out]).sort_index()

    @property
    def longest_years(self) -> float:
        """The longest return period available. It is finite if a sample of modelled cyclones is used."""
        return np.inf if self._cyclones is None else getattr(self._cyclones, "longest_years", _LONGEST_YEARS)

    def uncapped(self) -> DesignFit:
        """The same fit without `ceiling_m`, and without the depth limit of the modelled cyclones."""
        cyclones = self.cyclones.uncapped() if hasattr(self._cyclones, "uncapped") else self._cyclones
        return replace(self, ceiling_m=None, _cyclones=cyclones)

    @property
    def rate(self) -> float:
        """Storms above the threshold in a year of observed time, λ."""
        return len(self.peaks) / self.years

    @property
    def scale(self) -> float:
        """The posterior mean of σ, in metres."""
        return float(self._posterior.scale @ self._posterior.weight)

    @property
    def shape(self) -> float:
        """The posterior mean of ξ."""
        return float(self._posterior.shape @ self._posterior.weight)

    @property
    def without_prior(self) -> PotFit:
        """The GPD that the same storms give alone, by maximum likelihood."""
        flat = self._flat_posterior
        best = flat.weight.argmax()
        return PotFit(
            self.threshold, float(flat.scale[best]), float(flat.shape[best]), self.years, self.peaks
        )

    def return_level(self, years: ArrayLike) -> Level:
        """Compute the predictive return value of Hs in metres, which is the value recommended for design.

        It is the height h at which λ E{[1 + ξ (h − u)/σ]^(−1/ξ)} = 1/T, where E is the mean over the posterior
        distribution and T is `years`, which must exceed 1/λ. Over many sites this height is exceeded once in T
        years, whereas the median Hs is exceeded more often.
        """
        return shaped_like(years, self._levels(self._periods(years)))

    def classical_level(self, years: ArrayLike) -> Level:
        """Compute the median Hs in metres: the posterior median of the return value, or best estimate."""
        return shaped_like(years, self._quantiles(years, [0.5])[0])

    def interval(
        self, years: ArrayLike, level: float = 0.95, method: str = "posterior"
    ) -> tuple[Level, Level]:
        """The equal-tailed credible interval of the return value, in metres, with the probability `level`.

        It includes the uncertainty of the GPD scale and shape, the storm rate and `model_error`. It excludes
        measurement error and an unsuitable prior. A bound above `ceiling_m` is capped; see `uncapped`.
        """
        checks.one_of("method", method, ["posterior"])
        tail = tail_share(level)
        lower, upper = self._quantiles(years, [tail, 1 - tail])
        return shaped_like(years, lower), shaped_like(years, upper)

    def plot(self) -> Figure:
        """Plot the return values with their 95 % credible interval, and the storm peaks."""
        from wavelib.plots.extremes import _fit

        return _fit(self)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {"Threshold (m)": self.threshold, "Prior of the shape ξ": "{:g} ± {:g}".format(*self.prior)}
        rows |= {"Shape ξ": self.shape, "Scale σ (m)": self.scale}
        for period in (period for period in (10, 100) if period * self.rate > 1):
            lower, upper = self.interval(period)
            rows[f"{period}-year Hs (m)"] = (
                f"predictive {self.return_level(period):.2f}; median {self.classical_level(period):.2f}, "
                f"95 % credible interval {lower:.2f} to {upper:.2f}"
            )
        rows["Warnings"] = ", ".join(self.cautions) or "none"
        added = "" if self._cyclones is None else ", with the rate of cyclones added"
        return f"Bayesian GPD of {len(self.peaks)} storms in {self.years:.1f} years{added}", rows

    def _periods(self, years: ArrayLike) -> Floats:
        periods = return_periods(years, 1 / self.rate)
        if periods.max() > self.longest_years:
            raise InputError(
                f"The sample of synthetic cyclones supports return periods up to {self.longest_years:g} years, "
                f"not {periods.max():g}. Ask for a shorter return period.",
                code="beyond_sample",
            )
        return periods

    def _levels(self, periods: Floats) -> Floats:
        """`return_level` without its limit on the period, for integrals over the far tail."""
        levels = np.array([self._solve(1 / period) for period in periods])
        for alone, within in self._well_sampled(periods):
            unique, rows = np.unique(within, return_inverse=True)
            levels = np.maximum(levels, alone._levels(unique)[rows])
        return self._capped(levels)

    def _well_sampled(self, periods: Floats) -> list[tuple[DesignFit, Floats]]:
        """The fits to the record alone, each with `periods` limited to those that it has seen ten times.

        The record defines these return values better than a cyclone model does, so they are a lower bound.
        """
        return [
            (alone, np.clip(periods, 1.001 / alone.rate, max(alone.years / 10, 1, 1.001 / alone.rate)))
            for alone in self._record_alone
        ]

    @cached_property
    def _posterior(self) -> Posterior:
        return Posterior.of(self.peaks.to_numpy() - self.threshold, *self.prior)

    @cached_property
    def _flat_posterior(self) -> Posterior:
        return Posterior.of(self.peaks.to_numpy() - self.threshold, 0.0, 100.0, points=120)

    def _exceedance_rate(self, heights: ArrayLike) -> Floats:
        """Storms a year above each of `heights`, from the threshold up, without the upper bound."""
        heights = np.asarray(heights, dtype=float)
        ordinary = self.rate * self._posterior.fraction_above(heights - self.threshold)
        return ordinary if self._cyclones is None else ordinary + self._cyclones.rate(heights)

    def _solve(self, frequency: float) -> float:
        reach = self.peaks.max() - self.threshold
        while self._exceedance_rate(self.threshold + reach) > frequency:
            reach *= 2
        return optimize.brentq(
            lambda h: self._exceedance_rate(h) - frequency, self.threshold, self.threshold + reach
        )

    def _capped(self, heights: ArrayLike) -> Floats:
        return np.minimum(heights, self.ceiling_m or np.inf)

    def _quantiles(self, years: ArrayLike, probabilities: Sequence[float]) -> Floats:
        """Posterior quantiles of the return value: a row for each probability, a column for each period."""
        periods = self._periods(years)
        scale, shape, first, second = self._posterior.draws(8000 if self._cyclones is None else 2000)
        rate = special.gammaincinv(len(self.peaks), first) / self.years
        error = np.exp(self.model_error * special.ndtri(second))
        if self._cyclones is None:
            levels = error * (self.threshold + scale * growth(shape, 1 / np.outer(periods, rate)))
        else:
            heights = np.geomspace(self.threshold / 2, 4 * self._solve(1 / max(periods.max(), 100)), 400)
            rates = rate * survival(heights[:, None] / error - self.threshold, scale, shape)
            cyclones = np.asarray(self._cyclones.rate_draws(heights))
            rates += cyclones[np.arange(rate.size) % len(cyclones)].T
            # The rates fall with height, so the probability that the return value is below a height is a count.
            below = [(rates <= 1 / period).mean(axis=1) for period in periods]
            points = np.transpose([np.interp(probabilities, each, heights) for each in below])
            for alone, within in self._well_sampled(periods):
                points = np.maximum(points, alone._quantiles(within, probabilities))
            return self._capped(points)
        return self._capped(np.maximum(np.quantile(levels, probabilities, axis=1), 0))


def fit_design(
    series: pd.Series,
    cyclones: bool | _CycloneWaves = False,
    *,
    prior: Sequence[float] | None = None,
    ceiling_m: float | None = None,
    model_error: float = 0.0,
    threshold: float | None = None,
    separation: Duration = "48h",
    quiet: bool = False,
) -> DesignFit:
    """Fit a generalised Pareto distribution (GPD) to storm peaks, with a prior on its shape from long records.

    This Bayesian peaks-over-threshold fit is the one recommended for design.

    Parameters
    ----------
    series : pandas.Series
        Significant wave height Hs in metres, on a time index.
    cyclones : bool or cyclones.CycloneWaves, default False
        Whether the site is cyclone-prone, which selects a heavier and wider prior. `cyclones.exposure` decides
        this from a position. If the result of `cyclones.load` is given, modelled cyclones replace the measured
        ones.
    prior : sequence of two floats, optional
        The mean and standard deviation of the shape parameter ξ. The default is (-0.1, 0.1), or (0.1, 0.2) if
        `cyclones` is True.
    ceiling_m : float, optional
        An upper bound on Hs in metres, set by fetch or depth. All return values and intervals are capped at it.
    model_error : float, default 0
        The standard deviation of the logarithm of the return value that a hindcast adds, such as a
        calibration's ``level_error``. It widens the interval and does not change the return value.
    threshold : float, optional
        The storm threshold u in metres. By default it leaves five storms a year, and at least 20 in all.
    separation : str or timedelta, default "48h"
        A storm peak is the largest Hs within this time on either side.
    quiet : bool, default False
        If True, the warnings are stored in the result's ``cautions`` but not issued.

    Returns
    -------
    DesignFit
        For return periods in years, ``return_level(years)`` gives the predictive Hs, ``classical_level(years)``
        the median Hs and ``interval(years)`` the credible interval, all in metres.

    Raises
    ------
    InputError
        If there are fewer than five storms, or the record exceeds `ceiling_m`.

    Warns
    -----
    DataWarning
        If the record is short, has a trend, uneven gaps, spurious peaks or mixed storm populations, or
        disagrees with the prior.

    Notes
    -----
    Storm peaks above u follow P(peak > h) = [1 + ξ (h − u)/σ]^(−1/ξ). The storm rate is per year of observed
    time, and the scale σ has the prior 1/σ. An estimate of ξ from ten years scatters far more than ξ differs
    between long records, so ξ has a normal prior that was tuned on long records. Those records are from open
    seas, so the return values are too high where fetch or depth limits the waves. The wave climate is assumed
    to be stationary.

    With modelled cyclones, the measured cyclones are removed, the other storms are fitted, and the two
    exceedance rates are added. Years that the tracks do not cover are left out. A measured cyclone of over 1.3
    times its modelled height stays in the fit. For return periods up to a tenth of the record length, and at
    least up to one year, the result is never below that of the record alone. Return periods beyond the range of
    the synthetic storms are rejected.

    Three warnings come from tests of the record:

    - "trend": the monthly mean Hs, without its seasonal cycle, has a step, a shifted stretch of a year or more,
      or a linear trend. Student's t, corrected for serial correlation, must exceed 4, 5 or 3.3 respectively, and
      the change must be at least about 10 % (15 % for a trend). Two months at over twice the usual height, and
      changes in the storm rate or the storm peaks, also count.
    - "stuck_sensor": Hs stays within 3 % for five days or more. That spell is left out of the observed time. A
      flat calm of under a year is kept, because it may be ice cover.
    - "suspect_peaks": Hs rises to one of the 20 largest peaks, and falls from it, by a factor of over 1.7 in an
      hour.

    References
    ----------
    Coles (2001), chapters 4 and 9.

    Examples
    --------
    >>> from wavelib import datasets, extremes
    >>> fit = extremes.fit_design(datasets.load("ndbc-44007").data["hs"], quiet=True)
    >>> round(fit.return_level(100), 1), round(fit.classical_level(100), 1)
    (9.2, 8.6)
    """
    (heights, stuck), gap = _screened(series), _duration(separation)
    found: dict[str, str] = {_WarningName.STUCK: stuck}
    tracks = cyclones if isinstance(cyclones, _CycloneWaves) else None
    alone = () if tracks is None else _fits_alone(heights, gap, prior, threshold, model_error)
    if tracks is not None:
        heights, found[_WarningName.BEYOND_TRACKS] = _within_tracks(heights, tracks)
    weights, peaks = time_weights(heights), _local_peaks(heights, gap)
    tropical = np.zeros(len(peaks), bool) if tracks is None else _modelled(tracks, heights, peaks, gap, found)
    fit = _fit_peaks(
        peaks[~tropical], weights.sum() / YEAR_S, _prior(prior, tracks is None and cyclones), threshold
    )
    fit = replace(
        fit,
        ceiling_m=_ceiling(ceiling_m, heights),
        model_error=checks.number("model_error", model_error, 0, 1),
        _cyclones=tracks,
        _left_out=peaks[tropical & (peaks > fit.threshold)] if tropical.any() else None,
        _record_alone=alone,
    )
    found["capped"] = _cap_warning(fit)
    cautions = _review(fit.without_prior, heights, weights) | found | _against_prior(fit)
    level = float(fit.return_level(period := max(100, 2 / fit.rate)))
    cautions[_WarningName.BEYOND_ANY_SEA] = _beyond_any_sea(level, period)
    if period > fit.years:
        cautions[_WarningName.LEVEL_EXCEEDED] = _level_exceeded(fit.storms.max(), level, period)
    # These two are small-sample effects of maximum likelihood, which the prior corrects.
    corrected = (_WarningName.IRREGULAR_FIT, _WarningName.LOW_UPPER_BOUND)
    fit.cautions.update({name: text for name, text in cautions.items() if text and name not in corrected})
    if not quiet:
        _issue(fit.cautions)
    return fit


def _fit_peaks(
    peaks: pd.Series,
    years: float,
    prior: tuple[float, float],
    threshold: float | None = None,
    a_year: float = _STORMS_A_YEAR,
) -> DesignFit:
    """The bare fit to the highest of `peaks`."""
    if threshold is None:
        # Midway between two different heights, so that rounded ones are not parted.
        values, counts = np.unique(peaks, return_counts=True)
        above = len(peaks) - counts.cumsum()[:-FEWEST]
        wanted = max(a_year * years, _FEWEST_WANTED)
        row = int(np.abs(above - wanted).argmin()) if above.size else 0
        threshold = round(float(values[row : row + 2].mean()), 6) if values.size else 0.0
    storms = peaks[peaks > checks.number("threshold", threshold)]
    if storms.nunique() < FEWEST:
        _reject_rounded(storms)
        raise InputError(
            f"There are too few storms for a fit: {len(storms)} exceed {threshold:g} m in the {years:.2f} "
            f"years observed, and {FEWEST} with different heights are needed. Use a longer record, a "
            "hindcast or a lower threshold.",
            code="too_few_storms",
        )
    return DesignFit(float(threshold), float(years), prior, storms)


def _prior(prior: Sequence[float] | None, cyclones: object) -> tuple[float, float]:
    if not isinstance(cyclones, bool | np.bool_):
        raise InputError(
            f"cyclones must be True, False or the result of cyclones.load, not {cyclones!r:.60}.",
            code="cyclones_invalid",
        )
    if prior is None:
        return PRIORS[bool(cyclones)]
    values = checks.floats("prior", prior, allow_nan=False)
    if values.shape != (2,) or not (-0.9 <= values[0] <= 1 and values[1] > 0):
        raise InputError(
            f"prior must be two numbers, such as {list(PRIORS[False])}: the mean of the shape parameter, "
            f"from -0.9 to 1, and its standard deviation, above zero. It is {prior!r:.60}.",
            code="prior_invalid",
        )
    return float(values[0]), float(values[1])


def _ceiling(ceiling_m: float | None, heights: pd.Series) -> float | None:
    if ceiling_m is None:
        return None
    if (ceiling := checks.positive_number("ceiling_m", ceiling_m, "m")) < heights.max():
        raise InputError(
            f"ceiling_m is {ceiling:g} m, but the record reaches {heights.max():g} m on "
            f"{heights.idxmax():%Y-%m-%d}. Raise ceiling_m, or remove that height from the record if it is "
            "spurious.",
            code="ceiling_below_record",
        )
    return ceiling


def _within_tracks(heights: pd.Series, tracks: _CycloneWaves) -> tuple[pd.Series, str]:
    """The years of the record in which cyclones can be told from other storms, and what to say of the rest."""
    known = heights[(heights.index.year >= tracks.first_year) & (heights.index.year <= tracks.last_year)]
    span = f"The cyclone tracks cover {tracks.first_year} to {tracks.last_year}"
    if len(known) < 2:
        raise InputError(
            f"{span}, and the record contains none of those years. Run notebook 09 for years that overlap "
            "the record.",
            code="tracks_no_overlap",
        )
    if len(known) == len(heights):
        return heights, ""
    return known, (
        f"{span}, so the other years of the record are left out. Their cyclones cannot be distinguished "
        f"from other storms. The largest Hs in those years is {heights.drop(known.index).max():.1f} m."
    )


def _fits_alone(
    heights: pd.Series,
    gap: pd.Timedelta,
    prior: Sequence[float] | None,
    threshold: float | None,
    error: float,
) -> tuple[DesignFit, ...]:
    """The fits to every measured storm, under each prior that `fit_design` could take without tracks."""
    peaks, years = _local_peaks(heights, gap), time_weights(heights).sum() / YEAR_S
    priors = dict.fromkeys(_prior(prior, prone) for prone in (False, True))
    return tuple(replace(_fit_peaks(peaks, years, each, threshold), model_error=error) for each in priors)


def _modelled(
    tracks: Any, heights: pd.Series, peaks: pd.Series, gap: pd.Timedelta, found: dict[Any, str]
) -> np.ndarray:
    """Which `peaks` are cyclones that the model reproduces. Disagreements with the record go into `found`."""
    during = np.asarray(tracks.during(peaks.index))
    if not hasattr(tracks, "compare"):
        return during
    comparison = tracks.compare(heights)
    found |= {code.replace("_", " "): message for code, message in comparison.cautions.items()}
    storms = comparison.storms
    return during & ~_near(peaks.index, storms.loc[storms["reproduced"].eq(False), "measured_time"], gap)


def _near(times: pd.Index, others: pd.Index | pd.Series, gap: pd.Timedelta) -> np.ndarray:
    """Whether each of `times` is within `gap` of one of `others`."""
    first, second = (pd.DatetimeIndex(each).as_unit("ns").asi8 for each in (times, others))
    return np.asarray((np.abs(first[:, None] - second) <= gap.value).any(axis=1))


def _cap_warning(fit: DesignFit) -> str:
    if fit.ceiling_m is None or not 1 / fit.rate < 100 <= fit.longest_years:
        return ""
    free = replace(fit, ceiling_m=None)
    lower, upper = free.interval(100)
    if upper <= fit.ceiling_m:
        return ""
    return (
        f"Return values and intervals are capped at ceiling_m, {fit.ceiling_m:g} m. Without the cap, the "
        f"100-year Hs is {free.return_level(100):.1f} m (95 % credible interval {lower:.1f} to {upper:.1f} "
        "m)."
    )


def _against_prior(fit: DesignFit) -> dict[str, str]:
    """Whether the storms alone give a shape that the prior would seldom give."""
    flat, (mean, deviation) = fit._flat_posterior, fit.prior
    heavier = special.ndtr((flat.shape - mean) / deviation) @ flat.weight
    shapes = (
        f"Without the prior, the storms give a shape parameter of {fit.without_prior.shape:.2f}, whereas the "
        f"prior mean is {mean:g}."
    )
    if heavier < _AT_ODDS and fit.ceiling_m is None:
        return {
            _WarningName.SHORT_TAIL: f"The record suggests an upper bound on the wave height. {shapes} If fetch "
            "or depth limits the waves here, the return values are too high, so give the upper bound as ceiling_m. "
            "Otherwise keep them, because a record that happens to contain no rare storm gives the same result."
        }
    if heavier > 1 - _AT_ODDS:
        return {
            _WarningName.LONG_TAIL: "The return values may be too low, because the record has a much heavier tail "
            f"than the prior. {shapes} Check the record for spurious peaks, and set cyclones if the site is "
            "cyclone-prone."
        }
    return {}
