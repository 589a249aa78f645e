"""Peaks over a threshold: the generalised Pareto distribution (GPD), fitted to independent storms."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import _display, checks
from wavelib.errors import InputError
from wavelib.extremes._common import Level, level_rows, return_periods, shaped_like
from wavelib.extremes._inference import FEWEST, Sample, growth, limits
from wavelib.extremes.cautions import _issue, _reject_rounded, _WarningName, review
from wavelib.extremes.storms import Duration, _duration, _peaks, _screened
from wavelib.series import observed_years

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@_display.as_table
@dataclass(frozen=True, eq=False)
class PotFit:
    """P(storm peak > h) = [1 + ξ (h − u)/σ]^(−1/ξ), with threshold u and scale σ in metres.

    The shape ξ is as in Coles 2001: positive for a heavy tail. `peaks` are the storms fitted, `years` the
    time observed, and `cautions` the warnings that the fit gave, each under a short name.
    """

    threshold: float
    scale: float
    shape: float
    years: float
    peaks: pd.Series = field(repr=False)
    cautions: dict[str, str] = field(default_factory=dict, repr=False)

    @property
    def rate(self) -> float:
        """Storms a year of observed time, λ."""
        return len(self.peaks) / self.years

    def return_level(self, years: ArrayLike) -> Level:
        """The height in metres exceeded on average once in T = `years`, for T above 1/λ.

        H = u + (σ/ξ) ((λT)^ξ − 1) (Coles 2001).
        """
        storms = self.rate * return_periods(years, 1 / self.rate)
        return shaped_like(years, self.threshold + self.scale * growth(self.shape, 1 / storms))

    def interval(
        self,
        years: ArrayLike,
        level: float = 0.95,
        method: str = "bootstrap",
        *,
        samples: int = 1000,
        seed: int = 0,
    ) -> tuple[Level, Level]:
        """The confidence interval of the return value, in metres.

        "profile" is the profile-likelihood interval. "bootstrap" is the same with its critical values
        found from `samples` records simulated from the fit; its upper bound is the more reliable. Both cover
        the sampling error of scale, shape and rate, and not a wrong threshold, model or record.
        """
        estimates = np.ravel(self.return_level(years))
        sample = Sample.of(self.peaks.to_numpy(), self.threshold, self.years)
        lower, upper = limits(sample, estimates, 1 / return_periods(years), level, method, samples, seed)
        return shaped_like(years, lower), shaped_like(years, upper)

    def plot(self) -> Figure:
        """Plot the return values with their 95 % confidence interval, and the storm peaks."""
        from wavelib.plots.extremes import _fit

        return _fit(self)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {"Threshold (m)": self.threshold, "Scale σ (m)": self.scale, "Shape ξ": self.shape}
        return f"GPD of {len(self.peaks)} storms in {self.years:.1f} years", rows | level_rows(
            self, 1 / self.rate
        )


def fit_pot(
    series: pd.Series,
    threshold: float,
    separation: Duration = "48h",
    *,
    years: float | None = None,
    quiet: bool = False,
) -> PotFit:
    """Fit a generalised Pareto distribution (GPD) to the storm peaks over a threshold, by maximum likelihood.

    Parameters
    ----------
    series : pandas.Series
        Significant wave height Hs in metres, on a time index.
    threshold : float
        The storm threshold u in metres, for example from `choose_threshold`.
    separation : str or timedelta, default "48h"
        A storm ends when Hs stays below the threshold for longer than this.
    years : float, optional
        The observed time in years. Give it if `series` is a list of storms. By default it is the length of the
        record without its gaps.
    quiet : bool, default False
        If True, the warnings are stored in the result's ``cautions`` but not issued.

    Returns
    -------
    PotFit
        The ``threshold`` (m), ``scale`` σ (m), ``shape`` ξ, storm ``rate`` λ (per year) and fitted ``peaks``.
        For return periods in years, ``return_level(years)`` gives the return value and ``interval(years)`` its
        confidence interval, in metres.

    Raises
    ------
    InputError
        If fewer than five storms exceed the threshold.

    Warns
    -----
    DataWarning
        If the record is short, or has a trend, uneven gaps, spurious peaks or mixed storm populations, or if
        the fitted tail is implausible.

    Notes
    -----
    The T-year return value is u + (σ/ξ) [(λT)^ξ − 1]. The storms are assumed to be independent, of one
    population and from a stationary climate. The shape is constrained to the range −1 to 1.5.

    ``interval(years, method="profile")`` is the profile-likelihood interval. The default method, "bootstrap",
    takes the critical values of that interval from 1000 simulated records, which makes its upper bound more
    reliable when there are few storms. Both include sampling error only.

    References
    ----------
    Coles (2001), chapter 4.

    Davison and Hinkley (1997).

    Examples
    --------
    >>> from wavelib import datasets, extremes
    >>> fit = extremes.fit_pot(datasets.load("ndbc-44007").data["hs"], 3.61, quiet=True)
    >>> round(fit.return_level(100), 1)
    7.6
    """
    (heights, stuck), threshold = _screened(series), checks.number("threshold", threshold)
    peaks = _peaks(heights, threshold, _duration(separation))
    if peaks.nunique() < FEWEST:
        _reject_rounded(peaks)
        raise InputError(
            f"There are too few storms for a fit: {len(peaks)} exceed the threshold of {threshold:g} m, and "
            f"{FEWEST} with different heights are needed. The largest height is {heights.max():.2f} m. "
            "Choose another threshold, for example with choose_threshold, or use a longer record.",
            code="too_few_storms",
        )
    continuous = years is None
    span = observed_years(heights) if continuous else checks.positive_number("years", years)
    fit = _fit(peaks, threshold, span)
    cautions = review(fit, heights if continuous else None) | ({_WarningName.STUCK: stuck} if stuck else {})
    if not quiet:
        _issue(cautions)
    return replace(fit, cautions=cautions)


def _fit(peaks: pd.Series, threshold: float, years: float) -> PotFit:
    return PotFit(*Sample.of(peaks.to_numpy(), threshold, years).estimate(), years, peaks)
