"""The depth-modified Weibull distribution of maximum wave heights (Praveen 2003, section 2.5)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate, optimize, special

from wavelib import checks
from wavelib._display import as_table
from wavelib.checks import Floats
from wavelib.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LONGEST_SUM = 20  # beyond this the alternating sum for the mean loses its digits


@as_table
@dataclass(frozen=True)
class ModifiedWeibull:
    """The largest of n Weibull heights, lowered by a depth term: F(h) = [1 − exp(−(h/a + h̄/d)^b)]^n.

    `scale` is a in metres, `shape` b, and `depth_factor` h̄/d, the mean height over the depth (0 in deep water).
    The n heights must be independent. The depth term is empirical: it shifts every height down by a·h̄/d, sets
    no breaking limit, and gives some probability to heights below zero. A negative result is an error.

    >>> june = ModifiedWeibull.at_depth(scale=1.752, shape=2.980, depth_m=5.5)
    >>> print(june.extreme_height(return_period_years=4, n=30).round(2))
    2.44
    """

    scale: float
    shape: float
    depth_factor: float = 0.0

    def __post_init__(self) -> None:
        checks.positive_number("scale", self.scale, "m")
        checks.positive_number("shape", self.shape)
        checks.number("depth_factor", self.depth_factor, 0)

    @classmethod
    def at_depth(cls, scale: float, shape: float, depth_m: float | None) -> ModifiedWeibull:
        """Build the depth-modified Weibull distribution of Praveen (2003) from a Weibull fit and a depth.

        Parameters
        ----------
        scale : float
            Weibull scale a, in m.
        shape : float
            Weibull shape b.
        depth_m : float or None
            Water depth d, in m. None stands for deep water, with no depth term.

        Returns
        -------
        ModifiedWeibull
            The distribution. Its methods ``extreme_height``, ``most_frequent_maximum`` and ``mean_maximum``
            give the thesis's design heights, in m.

        Notes
        -----
        The largest of n independent heights has the distribution function
        ``F(h) = [1 - exp(-(h/a + DF)^b)]^n``. The depth factor DF is the Weibull mean ``a Γ(1 + 1/b)``
        divided by d. This term is empirical: it lowers every height by a × DF and does not describe wave
        breaking. It is usable only while the mean height is a small fraction of the depth.

        References
        ----------
        Praveen (2003), section 2.5.

        Examples
        --------
        >>> from wavelib import distributions
        >>> june = distributions.ModifiedWeibull.at_depth(scale=1.752, shape=2.980, depth_m=5.5)
        >>> round(june.depth_factor, 2)
        0.28
        """
        deep = cls(scale, shape)
        if depth_m is None:
            return deep
        return cls(scale, shape, deep.mean_maximum(1) / checks.positive_number("depth_m", depth_m, "m"))

    def cdf(self, height_m: ArrayLike, n: int = 1) -> Floats:
        """Probability that the largest of `n` heights is `height_m` or less."""
        return (-np.expm1(-(self._reduced(height_m) ** self.shape))) ** checks.integer("n", n, 1)

    def pdf(self, height_m: ArrayLike, n: int = 1) -> Floats:
        """Probability density (1/m) of the largest of `n` heights."""
        x, b = self._reduced(height_m), self.shape
        checks.integer("n", n, 1)
        with np.errstate(divide="ignore", invalid="ignore"):
            density = n * self.cdf(height_m) ** (n - 1) * np.exp(-(x**b)) * b / self.scale * x ** (b - 1)
        return np.where(x == 0, 0.0, density)[()]

    def extreme_height(self, return_period_years: ArrayLike, n: int) -> Floats:
        """Compute the height that is exceeded once in a return period, by equation A(1) of Praveen (2003).

        Parameters
        ----------
        return_period_years : float or array_like
            Return period Rp, in years. It must exceed 1.
        n : int
            Number of independent heights in a year. For the daily maxima of one calendar month, it is the
            number of days in that month.

        Returns
        -------
        float or numpy.ndarray
            The height ``a {[-ln(1 - (1 - 1/Rp)^(1/n))]^(1/b) - DF}``, in m, where DF is the depth factor.

        References
        ----------
        Praveen (2003), section 2.5.

        Examples
        --------
        >>> from wavelib import distributions
        >>> print(distributions.ModifiedWeibull(scale=1.752, shape=2.980).extreme_height(4, n=30).round(2))
        2.93
        """
        years = _return_periods(return_period_years)
        single = -np.expm1(np.log1p(-1 / years) / checks.integer("n", n, 1))
        return self._lowered((-np.log(single)) ** (1 / self.shape), "extreme height")

    def return_period(self, height_m: ArrayLike, n: int) -> Floats:
        """The inverse of `extreme_height`, in years: Rp = 1/(1 − F(h))."""
        single = np.exp(-(self._reduced(checks.non_negative("height_m", height_m, "m")) ** self.shape))
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / np.abs(np.expm1(checks.integer("n", n, 1) * np.log1p(-single)))

    def most_frequent_maximum(self, n: int, *, as_printed: bool = False) -> float:
        """The mode (m) of the largest of `n` heights.

        With y = (h/a + h̄/d)^b it solves 1 − 1/b − y + (n − 1) y/(e^y − 1) = 0. The thesis gives
        y = 1 − 1/(nb), which `as_printed` gives; that is the mode only for n = 1, and too low otherwise.
        """
        b = self.shape
        y = 1 - 1 / (checks.integer("n", n, 1) * b)
        if y <= 0:
            raise InputError(
                f"With shape {b:g} and n = {n}, the density has no peak above zero. The product of n and the "
                "shape must exceed 1.",
                code="no_mode",
            )
        if n > 1 and not as_printed:
            y = optimize.brentq(lambda y: 1 - 1 / b - y + (n - 1) / special.exprel(y), 0, 2 + np.log(n))
        return float(self._lowered(y ** (1 / b), "most frequent maximum"))

    def mean_maximum(self, n: int, *, as_printed: bool = False) -> float:
        """The mean (m) of the largest of `n` heights: a Γ(1 + 1/b) Σ (−1)^(r+1) C(n, r) r^(−1/b) − a h̄/d.

        The sum runs over r = 1..n. The thesis leaves out the depth term here alone; so does `as_printed`.
        """
        b = self.shape
        if checks.integer("n", n, 1) <= _LONGEST_SUM:
            r = np.arange(1, n + 1)
            mean = special.gamma(1 + 1 / b) * np.sum((-1.0) ** (r + 1) * special.comb(n, r) * r ** (-1 / b))
        else:
            mean = integrate.quad(lambda p: (-np.log(-np.expm1(np.log(p) / n))) ** (1 / b), 0, 1)[0]
        return float(self.scale * mean if as_printed else self._lowered(mean, "mean maximum"))

    def plot(self, n: int = 1) -> Figure:
        """The density of the largest of `n` heights."""
        from wavelib.plots import distributions

        return distributions._largest(self, n)

    def _summary(self) -> tuple[str, dict[str, object]]:
        return "Modified Weibull distribution", dict(vars(self))

    def _reduced(self, height_m: ArrayLike) -> Floats:
        return np.maximum(checks.floats("height_m", height_m) / self.scale + self.depth_factor, 0)

    def _lowered(self, reduced: Floats | float, quantity: str) -> Floats:
        return lowered(self.scale * reduced, self.scale * self.depth_factor, quantity)


def printed_encounter_probability(return_period_years: ArrayLike, life_years: ArrayLike) -> Floats:
    """The published encounter probability of the Rp-year height within m ≤ Rp years: 1 − (1/Rp)^(m/Rp).

    It is for comparison only. The correct formula is 1 − (1 − 1/Rp)^m, in `extremes.encounter_probability`.
    """
    years, life = checks.same_shape(
        return_period_years=_return_periods(return_period_years),
        life_years=checks.non_negative("life_years", life_years, "years"),
    )
    if (life > years).any():
        raise InputError(
            "The published formula applies only for life_years up to return_period_years. Use "
            "extremes.encounter_probability for a longer life.",
            code="life_exceeds_return_period",
        )
    return 1 - (1 / years) ** (life / years)


def lowered(height_m: Floats | float, drop_m: float, quantity: str) -> Floats:
    """A height less its depth term, with an error if the result is negative."""
    result = np.subtract(height_m, drop_m)
    if np.any(result < 0):
        raise InputError(
            f"The {quantity} would be negative: the depth term takes {drop_m:.2f} m off a height of "
            f"{np.nanmin(height_m):.2f} m. The term is an empirical shift, which is valid only while the mean "
            "height is a small fraction of the depth. Check that the depth is in metres, or give no depth.",
            code="height_negative",
        )
    return result


def _return_periods(years: ArrayLike) -> Floats:
    periods = checks.floats("return_period_years", years, allow_nan=False)
    if (periods <= 1).any():
        raise InputError(
            f"return_period_years must exceed 1, not {periods.min():g}, because its reciprocal is an annual "
            "exceedance probability.",
            code="return_period_too_short",
        )
    return periods
