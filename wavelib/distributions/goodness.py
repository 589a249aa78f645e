"""Class counts and Pearson's χ² test, for independent values and for dependent ones."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from wavelib import checks
from wavelib._display import as_table
from wavelib.checks import Floats
from wavelib.distributions.fitting import Fit, positive_sample
from wavelib.errors import InputError

_MOST_CLASSES = 10_000


@dataclass(frozen=True)
class Histogram:
    """`counts[i]` heights lie from `edges[i]` up to, but not including, `edges[i + 1]`."""

    edges: Floats
    counts: Floats

    @property
    def density(self) -> Floats:
        """Fraction of the heights in each class, per unit of height."""
        return self.counts / self.counts.sum() / np.diff(self.edges)


@as_table
@dataclass(frozen=True)
class ChiSquare:
    """Pearson's test on N pooled classes for a fit of K parameters.

    `dof` is the usual N − K − 1 and `dof_thesis` the N − K − (K − 1) of Praveen 2003, section 2.2; they agree
    only for K = 2. A p-value is NaN where no degree of freedom is left. The outer classes are open-ended.
    """

    edges: Floats
    observed: Floats
    expected: Floats
    statistic: float
    dof: int
    p_value: float
    dof_thesis: int
    p_value_thesis: float

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = ("statistic", "dof", "p_value", "dof_thesis", "p_value_thesis")
        return f"χ² test on {self.observed.size} classes", {name: getattr(self, name) for name in rows}


def histogram(heights: ArrayLike, class_width: float = 0.2, weights: ArrayLike | None = None) -> Histogram:
    """Count the heights above zero in classes of `class_width`, starting from zero.

    Where heights were rounded, the edges move to the middle between two possible readings: the readings 0.2
    and 0.3 stand for 0.15 to 0.35, and comparing them with a curve from 0.2 to 0.4 would reject a true model.
    """
    width = checks.positive_number("class_width", class_width)
    h, w = positive_sample(heights, weights)
    if not h.size:
        raise InputError("There are no heights above zero to count.", code="no_heights")
    if h[-1] / width > _MOST_CLASSES:
        raise InputError(
            f"class_width {width:g} is far too narrow for heights of up to {h[-1]:g}. Choose a wider class.",
            code="class_width_too_small",
        )
    step = _rounding_step(h)
    edges: Floats = width * np.arange(1, int((h[-1] + step) / width + 1e-6) + 2, dtype=float)
    if step:
        edges = np.unique(np.ceil(edges / step - 1e-3) - 0.5) * step
        edges = edges[edges > step]  # with zeros left out, nothing is read below one step
    edges = np.concatenate([[0.0], edges[: np.searchsorted(edges, h[-1] + 1e-9 * width) + 1]])
    return Histogram(edges, np.bincount(class_of(h, edges), w, edges.size - 1).astype(float))


def chi_square(fit: Fit, classes: Histogram, min_expected: float = 5.0) -> ChiSquare:
    """Pearson's χ² = Σ (observed − expected)²/expected, pooling classes until each expects `min_expected`.

    The test is valid for independent values only. `thin` hourly wave heights first, or use `fit_months`.
    """
    least = checks.positive_number("min_expected", min_expected)
    counts = checks.non_negative("counts", classes.counts, allow_nan=False)
    expected = counts.sum() * class_probabilities(fit, classes.edges)
    starts = pooled_starts(expected, least)
    observed, expected = np.add.reduceat(counts, starts), np.add.reduceat(expected, starts)
    statistic = float(np.sum((observed - expected) ** 2 / expected))
    k = fit.n_parameters
    dof, dof_thesis = max(starts.size - k - 1, 0), max(starts.size - k - (k - 1), 0)
    p_value, p_thesis = (float(stats.chi2.sf(statistic, d)) if d > 0 else np.nan for d in (dof, dof_thesis))
    edges = np.append(np.asarray(classes.edges)[starts], np.inf)
    return ChiSquare(edges, observed, expected, statistic, dof, p_value, dof_thesis, p_thesis)


def block_p_value(fit: Fit, refits: Sequence[Fit], edges: Floats, counts: Floats, blocks: float) -> float:
    """The p-value of Pearson's statistic where values depend on each other within blocks, but not between.

    `counts` is (block, class), `refits[g]` the fit without block g, and `blocks` their effective number. The
    jackknife gives the covariance V of the Pearson residuals z. Then z·z/tr V is referred to F(d, d(blocks − 1)),
    with d = (tr V)²/tr V²: the second-order correction of Rao and Scott, in its F form for few blocks.
    """
    if edges.size - 2 - fit.n_parameters < 1:
        return np.nan
    total = counts.sum(axis=0)
    expected = class_probabilities(fit, edges)
    residual = (total / total.sum() - expected) / np.sqrt(expected)
    rest = total - counts
    replicates = rest / rest.sum(axis=1, keepdims=True) - [class_probabilities(f, edges) for f in refits]
    spread = (replicates - replicates.mean(axis=0)) / np.sqrt(expected)
    covariance = spread.T @ spread * (len(refits) - 1) / len(refits)
    trace = np.trace(covariance)
    if trace < 1e-20:  # identical blocks give no estimate of the sampling error
        return np.nan
    dof = trace**2 / np.sum(covariance**2)
    return float(stats.f.sf(residual @ residual / trace, dof, dof * (blocks - 1)))


def class_of(heights: Floats, edges: Floats) -> NDArray[np.intp]:
    """The class of each height. One on an edge belongs above it, though 3 × 0.2 > 0.6 in floating point."""
    return np.searchsorted(edges[1:-1], heights * (1 + 1e-12), side="right")


def class_probabilities(fit: Fit, edges: Floats) -> Floats:
    """The fitted probability of each class, with the outer two open-ended."""
    return -np.diff(np.concatenate([[1.0], fit.exceedance(edges[1:-1]), [0.0]]))


def pooled_starts(expected: Floats, least: float) -> NDArray[np.intp]:
    """The first class of each pool. Pools fill from the top, to keep what detail the upper tail allows."""
    starts, held = [], 0.0
    for i in range(expected.size - 1, -1, -1):
        held += expected[i]
        if held >= least:
            starts.append(i)
            held = 0.0
    return np.array([0, *starts[-2::-1]])  # what is left at the bottom joins the lowest pool


def _rounding_step(values: Floats) -> float:
    """The step to which distinct, rising values were rounded; zero if there is none."""
    if values.size < 3:
        return 0.0
    step = np.diff(values).min()
    if step < 1e-6 * values[-1]:
        return 0.0
    step = values[-1] / np.round(values[-1] / step)  # evens out the noise of single-precision files
    multiples = values / step
    return float(step) if np.abs(multiples - np.round(multiples)).max() < 0.01 else 0.0
