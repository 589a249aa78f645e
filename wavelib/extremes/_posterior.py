"""The posterior of a GPD's scale and shape, on a grid, so that it is the same at every run."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wavelib.checks import Floats

SHAPE_RANGE = (-1.0, 1.5)  # as for maximum likelihood
_NEGLIGIBLE = 1e-8  # of the largest weight


def survival(excess: Floats | float, scale: Floats, shape: Floats) -> Floats:
    """[1 + ξ x/σ]^(−1/ξ): the fraction of storms that exceed the threshold by more than x."""
    x = np.maximum(excess, 0) / scale
    inside = shape * x > -1
    return np.where(inside, 1 / special.inv_boxcox(np.where(inside, x, 0), shape), 0.0)


@dataclass(frozen=True)
class Posterior:
    """Cells of a grid even in ln σ and ξ, with weights that add up to 1."""

    scale: Floats
    shape: Floats
    weight: Floats

    @classmethod
    def of(cls, excess: Floats, mean: float, deviation: float, points: int = 72) -> "Posterior":
        """Under the priors 1/σ and ξ ~ N(mean, deviation²). Two coarse grids find where the weight lies."""
        shapes = np.clip([mean - 10 * deviation, mean + 10 * deviation], *SHAPE_RANGE)
        scales = np.log([excess.mean() / 30, max(10 * excess.mean(), 3 * excess.max())])
        for size in (24, 24, points):
            edges = [np.linspace(low, high, size + 1) for low, high in (scales, shapes)]
            log_scale, shape = (a.ravel() for a in np.meshgrid(*((e[1:] + e[:-1]) / 2 for e in edges)))
            possible = shape * excess.max() > -np.exp(log_scale)
            log_scale, shape = log_scale[possible], shape[possible]
            log = _log_likelihood(excess, np.exp(log_scale), shape) - ((shape - mean) / deviation) ** 2 / 2
            kept = log > log.max() + np.log(_NEGLIGIBLE)
            scales, shapes = _around(log_scale[kept], edges[0]), _around(shape[kept], edges[1])
        return cls(np.exp(log_scale[kept]), shape[kept], special.softmax(log[kept]))

    def fraction_above(self, excess: Floats) -> Floats:
        """The probability, averaged over the posterior, that a storm exceeds the threshold by each `excess`."""
        return survival(excess[..., None], self.scale, self.shape) @ self.weight

    def draws(self, count: int) -> tuple[Floats, Floats, Floats, Floats]:
        """Equally likely scales and shapes, each with two uniform numbers, spread evenly and not at random."""
        step = np.arange(count) + 0.5
        cells = np.minimum(np.searchsorted(self.weight.cumsum(), step / count), self.weight.size - 1)
        return self.scale[cells], self.shape[cells], step * np.sqrt(2) % 1, step * (1 + np.sqrt(5)) / 2 % 1


def _log_likelihood(excess: Floats, scale: Floats, shape: Floats) -> Floats:
    shape = np.where(np.abs(shape) < 1e-9, 1e-9, shape)
    return -excess.size * np.log(scale) - (1 + 1 / shape) * np.log1p(np.outer(shape / scale, excess)).sum(
        axis=1
    )


def _around(values: Floats, edges: Floats) -> Floats:
    margin = 1.5 * (edges[1] - edges[0])
    return np.clip([values.min() - margin, values.max() + margin], edges[0], edges[-1])
