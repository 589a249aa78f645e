"""Six distributions of wave height, fitted by maximum likelihood or as Praveen 2003 fits them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special, stats

from wavelib import checks
from wavelib._display import as_table
from wavelib.checks import Floats
from wavelib.errors import InputError, warn

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Name: (scipy's family, number of fitted parameters). The first four are those of Praveen 2003.
_FAMILIES = {
    "weibull": (stats.weibull_min, 2),
    "rayleigh": (stats.weibull_min, 1),
    "exponential": (stats.weibull_min, 1),
    "gumbel": (stats.gumbel_r, 2),
    "weibull3": (stats.weibull_min, 3),
    "lognormal": (stats.lognorm, 2),
}
DISTRIBUTIONS = tuple(_FAMILIES)
METHODS = ("likelihood", "thesis")


@as_table
@dataclass(frozen=True)
class Fit:
    """A distribution of wave height h. `scale` and `location` have the unit of the heights.

    weibull, weibull3, rayleigh (shape 2), exponential (shape 1): F = 1 − exp(−((h − location)/scale)^shape)
    gumbel (shape is NaN): F = exp(−exp(−(h − location)/scale))
    lognormal: F = Φ(ln(h/scale)/shape)
    """

    distribution: str
    scale: float
    shape: float
    location: float = 0.0

    def __post_init__(self) -> None:
        checks.one_of("distribution", self.distribution, DISTRIBUTIONS)
        checks.positive_number("scale", self.scale)
        if self.distribution != "gumbel":
            checks.positive_number("shape", self.shape)

    @property
    def n_parameters(self) -> int:
        """How many parameters a fit of this distribution estimates."""
        return _FAMILIES[self.distribution][1]

    @property
    def mean(self) -> float:
        """The mean height."""
        return float(self._scipy("mean"))

    def pdf(self, height: ArrayLike) -> Floats:
        """Probability density at `height`."""
        return self._scipy("pdf", height)

    def cdf(self, height: ArrayLike) -> Floats:
        """Probability of `height` or less."""
        return self._scipy("cdf", height)

    def exceedance(self, height: ArrayLike) -> Floats:
        """Probability of more than `height`, accurate far into the tail."""
        return self._scipy("sf", height)

    def quantile(self, probability: ArrayLike) -> Floats:
        """The height that is not exceeded with this probability."""
        return self._scipy("ppf", checks.between("probability", probability, 0, 1))

    def aic(self, heights: ArrayLike, weights: ArrayLike | None = None) -> float:
        """Akaike's criterion 2k − 2 Σ w ln f(h); lower is better.

        It is valid for a maximum-likelihood fit, with weights that add up to the number of independent values.
        """
        h, w = positive_sample(heights, weights)
        return float(2 * self.n_parameters - 2 * w @ self._scipy("logpdf", h))

    def plot(self, heights: ArrayLike | None = None) -> Figure:
        """The density and the upper tail, over those of `heights` if they are given."""
        from wavelib.plots import distributions

        return distributions._fit(self, heights)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {"scale": self.scale, "shape": self.shape, "location": self.location, "mean": self.mean}
        known: dict[str, object] = {name: value for name, value in rows.items() if not np.isnan(value)}
        return f"Distribution: {self.distribution}", known | {"99th percentile": self.quantile(0.99)}

    def _scipy(self, method: str, *values: ArrayLike) -> Any:
        shape = () if self.distribution == "gumbel" else (self.shape,)
        function = getattr(_FAMILIES[self.distribution][0], method)
        return function(*values, *shape, loc=self.location, scale=self.scale)


def fit(
    distribution: str, heights: ArrayLike, weights: ArrayLike | None = None, *, method: str = "likelihood"
) -> Fit:
    """Fit one of six probability distributions to a sample of wave heights.

    Parameters
    ----------
    distribution : {"weibull", "rayleigh", "exponential", "gumbel", "weibull3", "lognormal"}
        The distribution. ``"weibull3"`` is the three-parameter Weibull distribution, whose location is kept
        between zero and the lowest height.
    heights : array_like
        Wave heights, usually in m. NaN is skipped.
    weights : array_like, optional
        The weight of each height, such as a class count or a duration. By default the weights are equal.
    method : {"likelihood", "thesis"}, default "likelihood"
        Maximum likelihood, or the estimators of Praveen (2003).

    Returns
    -------
    Fit
        The distribution, with its ``shape``, and its ``scale``, ``location`` and ``mean`` in the unit of the
        heights. Its methods include ``pdf``, ``cdf``, ``exceedance``, ``quantile`` and ``plot``.

    Warns
    -----
    DataWarning
        If any height is zero. Zeros are left out, so the fit describes the heights above zero.

    Notes
    -----
    With ``method="thesis"``, the Weibull shape b still solves the likelihood equation, but the Weibull and
    Rayleigh scales match the mean height: ``a = mean / Γ(1 + 1/b)``. The Gumbel distribution is then fitted
    by moments. The other three distributions do not depend on ``method``.

    A distribution fitted to all sea states describes the common ones, and must not be extrapolated to a
    design height. Use ``extremes.fit_design`` for that.

    References
    ----------
    Praveen (2003), section 2.3.

    Examples
    --------
    >>> from wavelib import distributions
    >>> round(distributions.fit("lognormal", [0.5, 1.0, 2.0]).scale, 2)  # the scale of a log-normal is its median
    1.0
    """
    checks.one_of("distribution", distribution, DISTRIBUTIONS)
    checks.one_of("method", method, METHODS)
    return fit_sample(distribution, *positive_sample(heights, weights), method)


def fit_weibull(heights: ArrayLike, weights: ArrayLike | None = None, *, method: str = "likelihood") -> Fit:
    """Fit the two-parameter Weibull distribution to a sample of wave heights.

    Parameters
    ----------
    heights : array_like
        Wave heights, usually in m. NaN is skipped, and zeros are left out with a warning.
    weights : array_like, optional
        The weight of each height, such as a class count or a duration. By default the weights are equal.
    method : {"likelihood", "thesis"}, default "likelihood"
        Whether the scale maximises the likelihood, or matches the mean height as in Praveen (2003).

    Returns
    -------
    Fit
        The distribution, as for ``distributions.fit``. Its ``scale`` is a, in the unit of the heights, and
        its ``shape`` is b.

    Notes
    -----
    The distribution function is ``F(h) = 1 - exp(-(h/a)^b)``. For n heights h, the shape b solves the
    likelihood equation ``Σ h^b ln h / Σ h^b - 1/b = Σ ln h / n``.

    References
    ----------
    Praveen (2003), section 2.3.

    Examples
    --------
    >>> from wavelib import distributions
    >>> weibull = distributions.fit_weibull([0.6, 0.9, 1.1, 1.4, 1.8, 2.6])
    >>> round(weibull.scale, 2), round(weibull.shape, 2)
    (1.59, 2.3)
    """
    return fit("weibull", heights, weights, method=method)


def fit_weibull_classes(edges: ArrayLike, counts: ArrayLike, *, method: str = "likelihood") -> Fit:
    """`fit_weibull` from a frequency table, with every value placed at the middle of its class.

    `edges` has one entry more than `counts`. Classes wider than about half the standard deviation bias b.
    """
    limits = checks.non_negative("edges", edges, allow_nan=False)
    number = checks.non_negative("counts", counts, allow_nan=False)
    if number.ndim != 1 or limits.shape != (number.size + 1,) or (np.diff(limits) <= 0).any():
        raise InputError(
            f"edges must increase and number one more than counts, but there are {limits.size} edges for "
            f"{number.size} counts. Give the lower edge of every class, and then the upper edge of the last "
            "class.",
            code="class_edges_invalid",
        )
    return fit_weibull((limits[:-1] + limits[1:]) / 2, number, method=method)


def positive_sample(heights: ArrayLike, weights: ArrayLike | None) -> tuple[Floats, Floats]:
    """The distinct heights above zero, rising, and the total weight of each."""
    h = np.squeeze(checks.non_negative("heights", heights))
    w = np.ones_like(h) if weights is None else checks.non_negative("weights", weights, allow_nan=False)
    if h.ndim > 1:
        raise InputError(
            f"heights must be one column of values, not a table of shape {h.shape}.",
            code="heights_not_one_column",
        )
    if w.size != h.size:
        raise InputError(
            f"weights must have one value for each of the {h.size} heights, not {w.size}.",
            code="weights_mismatch",
        )
    h, w = h.ravel(), w.ravel()
    if zeros := int((h == 0).sum()):
        warn(
            f"{zeros} of {h.size} heights are zero and were left out, so the fit describes only the heights above "
            "zero.",
            code="zero_heights",
        )
    used = (h > 0) & (w > 0)
    values, which = np.unique(h[used], return_inverse=True)
    return values, np.bincount(which, w[used], values.size).astype(float)


def fit_sample(distribution: str, h: Floats, w: Floats, method: str = "likelihood") -> Fit:
    """`fit` without its checks, for distinct rising heights above zero."""
    h, w = h[w > 0], w[w > 0]
    needed = max(2, _FAMILIES[distribution][1])
    if h.size < needed or h[-1] - h[0] < 1e-9 * h[-1]:
        raise InputError(
            f"The sample has too few different heights above zero ({h.size}), because a {distribution} fit "
            f"needs at least {needed}. Give a longer record, or use narrower classes.",
            code="too_few_heights",
        )
    total = w.sum()
    w = w / total
    if distribution == "lognormal":
        centre = w @ np.log(h)
        return Fit(distribution, float(np.exp(centre)), float(np.sqrt(w @ (np.log(h) - centre) ** 2)))
    if distribution == "gumbel":
        return _gumbel_moments(h, w, total) if method == "thesis" else _gumbel(h, w)
    if distribution == "weibull3":
        return _weibull3(h, w)
    shape = {"rayleigh": 2.0, "exponential": 1.0}.get(distribution) or _weibull_shape(np.log(h), w)
    if method == "thesis":
        return Fit(distribution, float(w @ h / special.gamma(1 + 1 / shape)), shape)
    return Fit(distribution, _weibull_scale(h, w, shape), shape)


def _weibull_shape(log_h: Floats, w: Floats) -> float:
    """The root of the likelihood equation, for rising `log_h` and weights that add up to one."""
    x = log_h - log_h[-1]  # relative to the largest, so that h^b cannot overflow
    mean = w @ x

    def equation(b: float) -> float:
        power = w * np.exp(b * x)
        return power @ x / power.sum() - 1 / b - mean

    low = -0.999 / mean  # the first term is never positive, so the equation is negative here
    high = 2 * low
    while equation(high) < 0:
        low, high = high, 2 * high
    return float(optimize.brentq(equation, low, high, xtol=1e-12))


def _weibull_scale(h: Floats, w: Floats, shape: float) -> float:
    return float(h[-1] * (w @ (h / h[-1]) ** shape) ** (1 / shape))


def _weibull3(h: Floats, w: Floats) -> Fit:
    """Maximise the likelihood, profiled over the gap between the location and the lowest height."""

    def at(log_gap: float) -> tuple[float, float, float, float]:
        location = max(float(h[0] - np.exp(log_gap)), 0.0)
        log_x = np.log(h - location)
        shape = _weibull_shape(log_x, w)
        scale = _weibull_scale(h - location, w, shape)
        return -(np.log(shape) - shape * np.log(scale) + (shape - 1) * (w @ log_x)), scale, shape, location

    # For a shape below one the likelihood grows without limit as the gap closes, and rounded heights pile
    # up on the lowest: so the gap stays above half the finest step that the record resolves.
    widest = np.log(h[0])
    narrowest = min(np.log(max(np.diff(h).min() / 2, 1e-6 * h[0])), widest)
    best = optimize.minimize_scalar(
        lambda gap: at(gap)[0], bounds=(narrowest, widest), method="bounded", options={"xatol": 1e-3}
    )
    return Fit("weibull3", *min(at(best.x), at(widest))[1:])


def _gumbel(h: Floats, w: Floats) -> Fit:
    # If h follows Gumbel's law, exp(−h) follows Weibull's with shape 1/θ: the same equation serves.
    scale = 1 / _weibull_shape(-h[::-1], w[::-1])
    return Fit("gumbel", scale, np.nan, float(-scale * special.logsumexp(-h / scale, b=w)))


def _gumbel_moments(h: Floats, w: Floats, total: float) -> Fit:
    mean = w @ h
    bessel = (
        total / (total - 1) if total >= 2 else 1.0
    )  # weights that are fractions do not give the sample size
    scale = float(np.sqrt(6 * bessel * w @ (h - mean) ** 2) / np.pi)
    return Fit("gumbel", scale, np.nan, float(mean - np.euler_gamma * scale))
