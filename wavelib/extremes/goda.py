"""Goda's least-squares fits to ranked storm peaks, and the encounter probability of a return value."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from wavelib import _display, checks
from wavelib.checks import Floats
from wavelib.errors import InputError, warn
from wavelib.extremes._common import Level, level_rows, return_periods, shaped_like, tail_share

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DISTRIBUTIONS = ("gumbel", "weibull", "lognormal")
MIN_PEAKS = 5
_WEIBULL_SHAPES = np.arange(60, 401, 5) / 100


@_display.as_table
@dataclass(frozen=True, eq=False)
class GodaFit:
    """The line H = location + scale · y through ranked peaks; for the log-normal, ln H in place of H.

    With Q the probability that one storm exceeds H, the reduced variate y is -ln(-ln(1 - Q)) for Gumbel,
    (-ln Q)^(1/shape) for Weibull and Φ⁻¹(1 - Q) for the log-normal.
    """

    distribution: str
    location: float
    scale: float
    shape: float | None  # Weibull only
    correlation: float  # between the peaks (log-normal: their logarithms) and their variates
    peaks: Floats  # m, highest first
    exceedance: Floats  # the plotting position Q of each peak
    years: float
    total_storms: int  # with those too small to be listed
    shapes_tried: tuple[float, ...]
    convention: str

    @property
    def rate(self) -> float:
        """Storms a year."""
        return self.total_storms / self.years

    @property
    def variates(self) -> Floats:
        """The reduced variate y of each peak."""
        return _variate(self.distribution, self.exceedance, self.shape)

    @property
    def fitted(self) -> Floats:
        """The line's height in metres at each peak's plotting position."""
        return self._metres(self.location + self.scale * self.variates)

    @property
    def peak_periods(self) -> Floats:
        """The return period in years at which each peak is plotted."""
        return 1 / (self.rate * self.exceedance)

    def return_level(self, years: ArrayLike) -> Level:
        """The height in metres exceeded once in `years` on average: Q = 1 / (rate · years)."""
        return shaped_like(years, self._metres(self._line(return_periods(years, 1 / self.rate))))

    def interval(
        self,
        years: ArrayLike,
        level: float = 0.95,
        method: str = "bootstrap",
        *,
        samples: int = 1000,
        seed: int = 0,
    ) -> tuple[Level, Level]:
        """The confidence interval of `return_level` in metres, by a studentised parametric bootstrap.

        Synthetic records are drawn from the fit and refitted, which includes the search for the shape and the
        random variation of the storm rate. The interval covers sampling error only. It excludes errors in the
        peaks and in the choice of distribution.
        """
        checks.one_of("method", method, ["bootstrap"])
        tail, periods = tail_share(level), return_periods(years, 1 / self.rate)
        samples = checks.integer("samples", samples, 100)
        rng = np.random.default_rng(checks.integer("seed", seed))

        # The n smallest of N uniform numbers, in order, are partial sums of exponential gaps over their total.
        sums = rng.exponential(size=(samples, self.peaks.size)).cumsum(axis=1)
        total = sums[:, -1:] + rng.gamma(self.total_storms + 1 - self.peaks.size, size=(samples, 1))
        drawn = self.location + self.scale * _variate(self.distribution, sums / total, self.shape)
        shapes = np.array(self.shapes_tried or [1.0])
        location, scale, _, best = _lines(
            drawn, self.distribution, self.total_storms, shapes, self.convention
        )
        location, scale, shape = location[:, None], scale[:, None], shapes[best, None]

        rate = rng.gamma(self.total_storms, size=(samples, 1)) / self.years
        wanted = 1 / (self.rate * periods)
        q = np.minimum(1 / (rate * periods), (1 + wanted) / 2)
        error = location + scale * _variate(self.distribution, q, shape) - self._line(periods)
        pivot = error / (scale * _stretch(self.distribution, wanted, shape))
        spread = self.scale * _stretch(self.distribution, wanted, self.shape)
        lower, upper = self._line(periods) - spread * np.quantile(pivot, [1 - tail, tail], axis=0)
        return shaped_like(years, self._metres(lower)), shaped_like(years, self._metres(upper))

    def plot(self) -> Figure:
        """The return values with their 95 % confidence interval, and the storms."""
        from wavelib.plots.extremes import _fit

        return _fit(self)

    def _summary(self) -> tuple[str, dict[str, object]]:
        shape = {} if self.shape is None else {"Shape k": self.shape}
        rows = {"Location B": self.location, "Scale A": self.scale, **shape, "Correlation": self.correlation}
        title = (
            f"{self.distribution.capitalize()} fit by Goda's method to {self.peaks.size} storms in "
            f"{self.years:.1f} years"
        )
        return title, rows | level_rows(self, 1 / self.rate)

    def _line(self, periods: Floats) -> Floats:
        return self.location + self.scale * _variate(self.distribution, 1 / (self.rate * periods), self.shape)

    def _metres(self, line: Floats) -> Floats:
        return np.exp(line) if self.distribution == "lognormal" else np.maximum(line, 0)


def fit_goda(
    peaks: ArrayLike,
    years: float,
    distribution: str,
    shape: ArrayLike | None = None,
    total_storms: int | None = None,
    *,
    convention: str = "goda",
) -> GodaFit:
    """Fit an extreme value distribution to ranked storm peaks by Goda's least-squares method.

    Parameters
    ----------
    peaks : array_like
        Peak significant wave heights of at least five independent storms, in m, in any order.
    years : float
        Length of the period in which every such storm would have been recorded, in years.
    distribution : {"gumbel", "weibull", "lognormal"}
        The distribution to fit.
    shape : float or array_like, optional
        The Weibull shape k, or several candidates, of which the one with the highest correlation is chosen.
        By default the candidates are 0.6 to 4 in steps of 0.05.
    total_storms : int, optional
        Number N of all storms in the period, if ``peaks`` lists only the highest (a censored sample). The
        default is the number of peaks. The storm rate is N / ``years``.
    convention : {"goda", "krishna"}, default "goda"
        Whether to follow Goda's method, or to approximate the variant in Krishna (2010) as the Notes describe.

    Returns
    -------
    GodaFit
        The fitted line, with its ``location``, ``scale``, ``shape``, ``correlation`` and storm ``rate`` per
        year. ``return_level(years)`` gives the return value in m, ``interval(years)`` gives its 95 % confidence
        interval, and ``plot()`` draws both.

    Warns
    -----
    DataWarning
        If the best Weibull shape is at an end of the default range.

    Notes
    -----
    The m-th highest of N storms has the plotting position ``Q = (m - c1) / (N + c2)``, which is its estimated
    probability of exceedance. The constants (c1, c2) are (0.44, 0.12) for the Gumbel distribution,
    (0.20 + 0.27/√k, 0.20 + 0.23/√k) for the Weibull and (0.375, 0.25) for the log-normal. The height, or its
    logarithm for the log-normal, is regressed on the reduced variate of Q.

    With ``convention="krishna"``, the variate is regressed on the height. The log-normal is fitted by the mean
    and standard deviation of ln Hs, and plotted with the constants (0.25, 0.125). The Weibull constants are
    (0.20 + 0.27/k, 0.20 + 0.23/k). Table 7.2 of the thesis multiplies by k instead, but its results do not
    follow from that table at the shapes that it chose. Its Tables 7.4 and 7.5 imply the fixed constants
    (0.416, 0.284), and dividing by k gives nearly the same return values as those constants. This convention
    therefore approximates the thesis's Weibull fits. Notebook 01 reproduces them with the fixed constants.

    The method assumes independent storms of one type, which occur at a steady rate.

    References
    ----------
    Goda (2000).

    Krishna (2010), chapter 7.

    Examples
    --------
    >>> from wavelib import extremes
    >>> round(extremes.fit_goda([5.1, 6.3, 5.6, 7.4, 5.9, 6.1, 5.3, 6.8], 8, "gumbel").return_level(50), 1)
    8.3
    """
    checks.one_of("distribution", distribution, DISTRIBUTIONS)
    checks.one_of("convention", convention, ["goda", "krishna"])
    years = checks.positive_number("years", years, "years")
    heights = checks.positive("peaks", peaks, "m", allow_nan=False)
    if heights.ndim != 1 or heights.size < MIN_PEAKS:
        raise InputError(
            f"Too few storms: peaks must be a list of {MIN_PEAKS} or more heights, but has the shape "
            f"{heights.shape}.",
            code="too_few_storms",
        )
    if np.ptp(heights) == 0:
        raise InputError(
            f"All peaks are {heights[0]:g} m, so no distribution can be fitted to them.",
            code="peaks_all_equal",
        )
    if heights.max() >= 99:
        raise InputError(
            f"peaks contains {heights.max():g} m, which is not a possible wave height. Remove missing-value "
            "codes, and give the heights in metres.",
            code="peak_impossible",
        )
    n = heights.size
    total = n if total_storms is None else checks.integer("total_storms", total_storms, n)
    shapes = _shapes(distribution, shape)
    if (convention, distribution) == ("krishna", "lognormal") and total > n:
        raise InputError(
            "convention='krishna' fits the log-normal distribution by moments, which is not possible for a "
            "censored sample. Use convention='goda', or remove total_storms.",
            code="censored_lognormal",
        )

    heights = np.sort(heights)[::-1]
    values = np.log(heights) if distribution == "lognormal" else heights
    location, scale, correlation, (best,) = _lines(values[None], distribution, total, shapes, convention)
    weibull = distribution == "weibull"
    if weibull and shape is None and best in (0, shapes.size - 1):
        warn(
            f"The best Weibull shape, {shapes[best]:g}, is at the end of the range searched, so this distribution "
            "fits the peaks poorly. Check them for an outlier or for a mixture of two types of storm.",
            code="weibull_shape_at_bound",
        )
    return GodaFit(
        distribution=distribution,
        location=location.item(),
        scale=scale.item(),
        shape=float(shapes[best]) if weibull else None,
        correlation=correlation.item(),
        peaks=heights,
        exceedance=_positions(distribution, n, total, shapes, convention)[best],
        years=years,
        total_storms=total,
        shapes_tried=tuple(shapes.tolist()) if weibull else (),
        convention=convention,
    )


def encounter_probability(return_period_years: ArrayLike, life_years: ArrayLike) -> Level:
    """Compute the probability that a return value is exceeded at least once within a design life.

    Parameters
    ----------
    return_period_years : float or array_like
        Return period T, in years. It must be at least 1.
    life_years : float or array_like
        Design life L, in years.

    Returns
    -------
    float or numpy.ndarray
        The encounter probability, from 0 to 1.

    Notes
    -----
    The probability is ``1 - (1 - 1/T)^L``. The formula treats the years as independent, each with an
    exceedance probability of 1/T. For T of 20 years or more, it is within 0.01 of ``1 - exp(-L/T)``, the
    formula for storms that arrive as a Poisson process.

    References
    ----------
    Goda (2000).

    Examples
    --------
    >>> from wavelib import extremes
    >>> round(extremes.encounter_probability(100, 50), 2)
    0.39
    """
    period, life = checks.same_shape(
        return_period_years=checks.between(
            "return_period_years", return_period_years, 1, np.inf, "years", allow_nan=False
        ),
        life_years=checks.non_negative("life_years", life_years, "years", allow_nan=False),
    )
    return shaped_like(period, 1 - (1 - 1 / period) ** life)


def _shapes(distribution: str, shape: ArrayLike | None) -> Floats:
    if shape is None:
        return _WEIBULL_SHAPES if distribution == "weibull" else np.ones(1)
    if distribution != "weibull":
        raise InputError(
            f"shape applies only to 'weibull', because {distribution!r} has no shape parameter. Remove shape.",
            code="shape_not_applicable",
        )
    shapes = checks.between("shape", shape, 0.4, 20, allow_nan=False).ravel()
    if not shapes.size:
        raise InputError(
            "shape is empty. Give one or several Weibull shapes, or None to search for the best.",
            code="shape_empty",
        )
    return shapes


def _positions(distribution: str, n: int, total: int, shapes: Floats, convention: str) -> Floats:
    """Exceedance probabilities of the n highest of `total` storms, a row for each shape."""
    rank = np.arange(1, n + 1)[None]
    if distribution == "weibull":
        k = np.sqrt(shapes[:, None]) if convention == "goda" else shapes[:, None]
        return (rank - 0.20 - 0.27 / k) / (total + 0.20 + 0.23 / k)
    if distribution == "gumbel":
        return (rank - 0.44) / (total + 0.12)
    return (rank - 0.375) / (total + 0.25) if convention == "goda" else (rank - 0.25) / (total + 0.125)


def _variate(distribution: str, q: Floats, shape: Floats | float | None) -> Floats:
    if distribution == "gumbel":
        return -np.log(-np.log1p(-q))
    if distribution == "lognormal":
        return -special.ndtri(q)
    return (-np.log(q)) ** (1 / np.asarray(shape))


def _stretch(distribution: str, q: Floats, shape: Floats | float | None) -> Floats:
    """The variate's rise from q to q/e. Times the scale, it tracks a level's error across shapes."""
    return _variate(distribution, q / np.exp(1), shape) - _variate(distribution, q, shape)


def _lines(
    records: Floats, distribution: str, total: int, shapes: Floats, convention: str
) -> tuple[Floats, Floats, Floats, np.ndarray]:
    """For each row of ranked peaks: the intercept, slope and correlation, and which shape fits best."""
    q = _positions(distribution, records.shape[1], total, shapes, convention)
    variates = _variate(distribution, q, shapes[:, None])
    x = records - records.mean(axis=1, keepdims=True)
    y = variates - variates.mean(axis=1, keepdims=True)
    x_norm, y_norm = np.linalg.norm(x, axis=1), np.linalg.norm(y, axis=1)
    correlations = x @ y.T / np.outer(x_norm, y_norm)
    best, correlation = correlations.argmax(axis=1), correlations.max(axis=1)
    if (convention, distribution) == ("krishna", "lognormal"):
        return records.mean(axis=1), records.std(axis=1, ddof=1), correlation, best
    slope = (correlation if convention == "goda" else 1 / correlation) * x_norm / y_norm[best]
    return records.mean(axis=1) - slope * variates.mean(axis=1)[best], slope, correlation, best
