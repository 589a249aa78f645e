"""Maximum-likelihood estimates and intervals for return levels, common to the GPD and the GEV.

Both intervals hold the return levels z whose signed likelihood root

    r(z) = sign(ẑ − z) √(2 [ℓ(ẑ) − ℓ(z)])

lies between two critical values, ℓ being the profile log-likelihood. "profile" takes these from the normal
distribution (±1.96 for 95 %; Coles 2001). "bootstrap" takes them from records simulated from
the fit, which removes most of the small-sample error (Davison and Hinkley 1997). Percentiles of
the refitted levels are not used: their upper limit is too low far more often than it claims.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from wavelib import checks
from wavelib.checks import Floats
from wavelib.errors import InputError
from wavelib.extremes._common import tail_share
from wavelib.extremes._likelihood import FREE, maximise

FEWEST = 5  # values that a fit needs
_FARTHEST = 1e4  # times the range of the data: a limit beyond this is reported as infinite


def growth(shape: float | Floats, frequency: Floats) -> Floats:
    """(f^−ξ − 1)/ξ: scales above the location of the level exceeded f times as often as the location."""
    return -special.boxcox(frequency, -shape)


@dataclass(frozen=True)
class Sample:
    """Heights scaled to 0..1. `years` is the observed time for storm peaks and 0 for annual maxima."""

    x: Floats
    origin: float
    span: float
    years: float

    @classmethod
    def of(cls, heights: Floats, threshold: float | None = None, years: float = 0.0) -> "Sample":
        origin = float(heights.min() if threshold is None else threshold)
        span = float(heights.max() - origin)
        return cls((heights - origin) / span, origin, span, float(years))

    def estimate(self) -> tuple[float, float, float]:
        """Location, scale and shape. The location is the threshold for storm peaks."""
        _, theta, a, rate = maximise(self.x, self.years, FREE, 1.0)
        shape = theta / a
        location = 0.0 if self.years else float(special.boxcox(rate, shape)) / a
        return self.origin + self.span * location, self.span * (1 + theta * location) / a, shape

    def roots(self, levels: Floats, frequencies: Floats) -> list[float]:
        """The signed likelihood root at each height, were it exceeded so many times a year."""
        best, theta, a, rate = maximise(self.x, self.years, FREE, 1.0)
        fitted = special.boxcox(rate / frequencies, theta / a) / a
        scaled = (levels - self.origin) / self.span
        return [
            math.copysign(math.sqrt(2 * max(best - maximise(self.x, self.years, z, f)[0], 0.0)), top - z)
            for z, f, top in zip(scaled, frequencies, fitted, strict=True)
        ]


def simulate(shape: float, count: int, years: float, rng: np.random.Generator) -> Sample:
    """A record of unit scale and zero location; the number of storms, but not of years, is Poisson."""
    if years:
        return Sample.of(growth(shape, 1 - rng.random(max(rng.poisson(count), FEWEST))), 0.0, years)
    return Sample.of(growth(shape, rng.exponential(size=count)))


def limits(
    sample: Sample, estimates: Floats, frequencies: Floats, level: float, method: str, samples: int, seed: int
) -> tuple[Floats, Floats]:
    """Lower and upper limits of the heights `estimates`, exceeded `frequencies` times a year."""
    tail = tail_share(level)
    if checks.one_of("method", method, ("profile", "bootstrap")) == "profile":
        critical = np.outer(special.ndtri([1 - tail, tail]), np.ones_like(frequencies))
    else:
        critical = _simulated_critical_values(sample, frequencies, tail, samples, seed)
    lower = [_limit(sample, *row, side=-1) for row in zip(estimates, frequencies, critical[0], strict=True)]
    upper = [_limit(sample, *row, side=1) for row in zip(estimates, frequencies, critical[1], strict=True)]
    return np.array(lower), np.array(upper)


def _simulated_critical_values(
    sample: Sample, frequencies: Floats, tail: float, samples: int, seed: int
) -> Floats:
    needed = math.ceil(1 / tail - 1e-9) - 1
    if checks.integer("samples", samples, 1) < needed:
        raise InputError(
            f"samples must be at least {needed} for an interval of this probability, not {samples}. The "
            "default of 1000 is usually enough.",
            code="too_few_resamples",
        )
    rng = np.random.default_rng(checks.integer("seed", seed))
    # Below ξ = −0.5 the likelihood is not regular, and an estimate there is mostly small-sample error.
    shape, count = max(sample.estimate()[2], -0.5), sample.x.size
    truth = growth(shape, frequencies * sample.years / count if sample.years else frequencies)
    roots = [simulate(shape, count, sample.years, rng).roots(truth, frequencies) for _ in range(int(samples))]
    return np.quantile(roots, [1 - tail, tail], axis=0, method="weibull")


def _limit(sample: Sample, estimate: float, frequency: float, critical: float, side: int) -> float:
    """The height on one side of the estimate at which the likelihood root reaches `critical`."""

    def beyond(distance: float) -> float:
        (root,) = sample.roots(np.array([estimate + side * distance]), np.array([frequency]))
        return side * (critical - root)

    near, far = 0.0, 0.05 * sample.span
    if beyond(near) >= 0:
        return estimate
    while beyond(far) < 0:
        if far > _FARTHEST * sample.span:
            return side * math.inf
        near, far = far, 2 * far
    return estimate + side * optimize.brentq(beyond, near, far, xtol=1e-6 * sample.span)
