"""The dependence between the storm peaks of wave height and surge.

Each variable is divided into classes by its probability of exceedance, and the storms are counted in each pair of
classes. A copula only describes how the dependence continues within the top class and beyond the record. A copula that
is fitted to all storms would instead follow the contrast between storms and calm weather, and would find strong
dependence even where the sizes of waves and surge are unrelated.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special, stats

from wavelib.checks import Floats

# Values of Kendall's τ. Gumbel's copula has upper tail dependence, and cannot be negative; the Gaussian has none.
_TAUS = {"gaussian": np.arange(-0.39, 0.9, 0.02), "gumbel": np.arange(0.01, 0.9, 0.02)}
_PRIOR_COUNT = 0.3  # keeps a pair of classes possible that the record has no storm in
_ITERATIONS = 20


def log_density(family: str, tau: float, p: Floats, q: Floats) -> Floats:
    """The logarithm of the copula's density, at the probabilities of exceedance `p` and `q`."""
    if family == "gaussian":
        rho, x, y = np.sin(np.pi * tau / 2), special.ndtri(p), special.ndtri(q)
        return (2 * rho * x * y - rho**2 * (x**2 + y**2)) / (2 * (1 - rho**2)) - np.log1p(-(rho**2)) / 2
    theta, x, y = 1 / (1 - tau), -np.log1p(-p), -np.log1p(-q)
    log_sum = np.logaddexp(theta * np.log(x), theta * np.log(y))
    a = np.exp(log_sum / theta)
    return x + y - a + (theta - 1) * np.log(x * y) + (1 / theta - 2) * log_sum + np.log(a + theta - 1)


@dataclass(frozen=True)
class Dependence:
    """`counts` of storms by the class of Hs and of surge, the rarest first; the classes part at `limits`.

    `copulas` has the `log_likelihood` and the posterior `weight` of each `copula` and `kendall_tau`.
    """

    limits: Floats
    counts: Floats
    copulas: pd.DataFrame

    @classmethod
    def of(cls, hs: Floats, surge: Floats, largest: float) -> "Dependence":
        """From paired peaks, with the `largest` (a count) of each in the top class."""
        p, q = (stats.rankdata(-values) / (len(values) + 1) for values in (hs, surge))
        limits = min(largest / len(hs), 0.3) * 2.0 ** np.arange(5)
        limits = limits[limits < 0.7]
        counts = np.histogram2d(p, q, np.r_[0, limits, 1])[0] + _PRIOR_COUNT
        edges = np.r_[0, limits[0] / 1.5 ** np.arange(int(np.log(largest) / np.log(1.5)), 0, -1), limits, 1]
        table = pd.DataFrame(
            [(family, tau) for family, taus in _TAUS.items() for tau in taus],
            columns=["copula", "kendall_tau"],
        )
        fitted = cls(limits, counts, table)
        above = np.tile(edges[::-1], (len(table) + 1, 1))
        mass = fitted.mass(
            [("gaussian", 0.0), *table.itertuples(index=False, name=None)], above, above, counts
        )
        # The likelihood is that of Hs given the surge, among the highest waves. Where surges are small, their own
        # top class contains calm weather too.
        top = slice(len(limits), None)
        observed, mass = np.histogram2d(p, q, edges)[0][::-1, ::-1][top], mass[:, top] + 1e-300
        log = (observed * np.log(mass / mass.sum(axis=1, keepdims=True))).sum(axis=(1, 2))
        table["log_likelihood"] = log[1:] - log[0]
        # Both families are equally probable beforehand.
        table["weight"] = special.softmax(
            log[1:] - np.log(table.groupby("copula")["copula"].transform("size"))
        )
        return fitted

    @property
    def together(self) -> float:
        """The fraction of the storms in the top class of Hs that are in the top class of surge too."""
        return float((self.counts[0, 0] - _PRIOR_COUNT) / (self.counts[0] - _PRIOR_COUNT).sum())

    def mass(self, copulas: list[tuple[str, float]], first: Floats, second: Floats, counts: Floats) -> Floats:
        """The probability of each pair of cells, on (copula, Hs, surge), by iterative proportional fitting.

        `first` and `second` are the probabilities of exceeding the cells' edges, with a row for each of `copulas`.
        """
        p, q = (((each[:, 1:] + each[:, :-1]) / 2).clip(1e-12, 1 - 1e-12) for each in (first, second))
        rows, columns = -np.diff(first), -np.diff(second)
        mass = np.exp([log_density(*copula, p[n, :, None], q[n]) for n, copula in enumerate(copulas)])
        mass *= rows[:, :, None] * columns[:, None, :]
        left, right = (np.eye(len(self.limits) + 1)[np.searchsorted(self.limits, each)] for each in (p, q))
        wanted = counts / counts.sum(axis=(-2, -1), keepdims=True)
        for _ in range(_ITERATIONS):
            mass *= left @ (wanted / (left.swapaxes(1, 2) @ mass @ right + 1e-200)) @ right.swapaxes(1, 2)
            mass *= (rows / (mass.sum(axis=2) + 1e-200))[:, :, None]
            mass *= (columns / (mass.sum(axis=1) + 1e-200))[:, None, :]
        return mass
