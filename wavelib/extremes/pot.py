"""Peaks over a threshold: the generalised Pareto distribution (GPD), fitted to independent storms."""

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
        """Lower and upper confidence limits of the return level, in metres.

        "profile" is the profile-likelihood interval. "bootstrap" is the same with its critical values
        found from `samples` records simulated from the fit; its upper limit is the more reliable. Both cover
        the sampling error of scale, shape and rate, and not a wrong threshold, model or record.
        """
        estimates = np.ravel(self.return_level(years))
        sample = Sample.of(self.peaks.to_numpy(), self.threshold, self.years)
        lower, upper = limits(sample, estimates, 1 / return_periods(years), level, method, samples, seed)
        return shaped_like(years, lower), shaped_like(years, upper)

    def plot(self) -> "Figure":
        """The return levels with their 95 % interval, and the storms."""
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
    """Fit a GPD by maximum likelihood to the storms of `series` above `threshold`, in metres.

    Holds for independent storms of one population in an unchanging climate, and warns where the record
    suggests otherwise. The shape is kept between −1 and 1.5. The storm rate uses the time observed, so gaps
    do not dilute it. If `series` is a list of storms and not a continuous record, give that time as `years`.
    `quiet` keeps the cautions in the fit without issuing them as warnings.

    >>> from wavelib import datasets
    >>> round(fit_pot(datasets.load("ndbc-44007").data["hs"], 3.61, quiet=True).return_level(100), 1)
    7.6
    """
    (heights, stuck), threshold = _screened(series), checks.number("threshold", threshold)
    peaks = _peaks(heights, threshold, _duration(separation))
    if peaks.nunique() < FEWEST:
        _reject_rounded(peaks)
        raise InputError(
            f"Too few storms for a fit: {len(peaks)} above the threshold of {threshold:g} m, and {FEWEST} of "
            f"different heights are needed. The maximum height is {heights.max():.2f} m. Choose another "
            "threshold (choose_threshold does), or use a longer record.",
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
