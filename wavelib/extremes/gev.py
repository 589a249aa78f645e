"""The generalised extreme value (GEV) distribution, fitted to annual maxima."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import _display, checks
from wavelib.checks import Floats
from wavelib.errors import InputError, warn
from wavelib.extremes._common import Level, level_rows, return_periods, shaped_like
from wavelib.extremes._inference import FEWEST, Sample, growth, limits
from wavelib.extremes.cautions import irregular_shape
from wavelib.extremes.storms import _without_codes

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@_display.as_table
@dataclass(frozen=True, eq=False)
class GevFit:
    """P(annual maximum ≤ h) = exp(−[1 + ξ (h − μ)/σ]^(−1/ξ)), with location μ and scale σ in metres.

    The shape ξ is as in Coles 2001: positive for a heavy tail, and the negative of scipy's `c`.
    """

    location: float
    scale: float
    shape: float
    maxima: Floats = field(repr=False)

    def return_level(self, years: ArrayLike) -> Level:
        """The height in metres exceeded in any one year with probability 1/T, for T = `years` above 1.

        H = μ + (σ/ξ) ([−ln(1 − 1/T)]^(−ξ) − 1) (Coles 2001).
        """
        return shaped_like(years, self.location + self.scale * growth(self.shape, _frequencies(years)))

    def interval(
        self,
        years: ArrayLike,
        level: float = 0.95,
        method: str = "bootstrap",
        *,
        samples: int = 1000,
        seed: int = 0,
    ) -> tuple[Level, Level]:
        """The confidence interval of the return value, in metres; see `PotFit.interval` for the methods."""
        estimates = np.ravel(self.return_level(years))
        sample = Sample.of(self.maxima)
        lower, upper = limits(sample, estimates, _frequencies(years), level, method, samples, seed)
        return shaped_like(years, lower), shaped_like(years, upper)

    def plot(self) -> Figure:
        """Plot the return values with their 95 % confidence interval, and the annual maxima."""
        from wavelib.plots.extremes import _fit

        return _fit(self)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {"Location μ (m)": self.location, "Scale σ (m)": self.scale, "Shape ξ": self.shape}
        return f"GEV of {len(self.maxima)} annual maxima", rows | level_rows(self, 1.0)


def fit_gev(annual_maxima: ArrayLike) -> GevFit:
    """Fit the generalised extreme value (GEV) distribution to annual maxima by maximum likelihood.

    Parameters
    ----------
    annual_maxima : array_like
        The largest Hs of each year, in metres. Missing years (NaN) are left out.

    Returns
    -------
    GevFit
        The ``location`` μ (m), ``scale`` σ (m) and ``shape`` ξ. For return periods in years,
        ``return_level(years)`` gives the return value and ``interval(years)`` its confidence interval, in
        metres.

    Raises
    ------
    InputError
        If there are fewer than five different maxima.

    Warns
    -----
    DataWarning
        If the shape is below −0.5 or above 0.75, which is implausible for wave heights.

    Notes
    -----
    The distribution is P(annual maximum ≤ h) = exp(−[1 + ξ (h − μ)/σ]^(−1/ξ)), and the T-year value is exceeded
    in any one year with probability 1/T. The years are assumed to be independent and the climate stationary.
    The shape is constrained to the range −1 to 1.5.

    References
    ----------
    Coles (2001), chapter 3.

    Examples
    --------
    >>> from wavelib import extremes
    >>> round(extremes.fit_gev([5.1, 6.3, 5.6, 7.4, 5.9, 6.1, 5.3, 6.8]).return_level(10), 1)
    7.0
    """
    values = checks.floats("annual_maxima", annual_maxima)
    if values.ndim != 1:
        raise InputError(
            "annual_maxima must be a list with one height for each year, not an array of shape "
            f"{values.shape}.",
            code="maxima_invalid",
        )
    maxima = _without_codes(pd.Series(values)).to_numpy()
    if np.unique(maxima).size < FEWEST:
        raise InputError(
            f"There are too few annual_maxima for a GEV fit: {np.unique(maxima).size} different values, and "
            f"{FEWEST} are needed. Use fit_pot, which fits every storm above a threshold.",
            code="too_few_maxima",
        )
    fit = GevFit(*Sample.of(maxima).estimate(), maxima)
    if message := irregular_shape("GEV", fit.shape):
        warn(message, code="irregular_gev")
    return fit


def _frequencies(years: ArrayLike) -> Floats:
    return -np.log1p(-1 / return_periods(years, 1.0))
