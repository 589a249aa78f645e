"""Synthetic storms with jointly distributed waves, surge and tide.

A storm has a peak Hs and a peak skew surge from their fitted distributions, joined by a copula. It takes the
history of a similar measured storm, scaled to those peaks, and the tide of another date. Rare storms are drawn
far more often than they occur, and weighted to match (importance sampling). The uncertainty of the fits changes
only these weights, so a response is evaluated once.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import spatial, special
from scipy.stats import qmc

from wavelib.checks import Floats
from wavelib.design import _tide
from wavelib.design._joint_copula import Dependence
from wavelib.design._joint_storms import HALF_H, Storms
from wavelib.extremes import DesignFit

STORMS = 6000
_DRAWS = 256  # of the fitted parameters
_SIMILAR = 20  # measured storms from which a synthetic one takes its history
_TIDE_CLASSES = np.array(
    [1, 0.75, 0.5, 0.3, 0.15, 0.07, 0.03, 0.01, 0]
)  # fractions of days with a higher tide
_Z95 = special.ndtri(0.975)


@dataclass(frozen=True)
class Simulation:
    """`states` has the hours of all storms, and `starts` is the first row of each storm.

    `rates` is on (estimate, storm), in storms a year. Its first row is the predictive estimate, and the others are
    equally probable draws.
    """

    states: pd.DataFrame
    starts: np.ndarray
    rates: Floats

    def exceeded(self, values: Floats, periods: Floats, estimates: int | None = None) -> Floats:
        """The return values of hourly `values`, on (estimate, period). A storm counts once, with its maximum."""
        peaks = np.maximum.reduceat(values, self.starts)
        order = np.argsort(-peaks, kind="stable")
        rates = self.rates[:estimates, order]
        above = rates.cumsum(axis=1) - rates / 2
        return np.array([np.interp(1 / periods, row, peaks[order]) for row in above])

    def support(self, values: Floats, level: float) -> float:
        """The effective number of storms that reach `level`, given their unequal weights (Kish 1965)."""
        rates = self.rates[0, np.maximum.reduceat(values, self.starts) >= level]
        return float(rates.sum() ** 2 / max(rates @ rates, 1e-300))

    def typical(self, values: Floats, years: float) -> int:
        """The row of a typical sea state among those whose storm maxima are nearest to the value for `years`."""
        low, level, high = self.exceeded(values, years * np.array([1 / 1.5, 1, 1.5]), 1)[0]
        peaks = np.maximum.reduceat(values, self.starts)
        storms = np.argsort(np.abs(peaks - level), kind="stable")[:250]
        ends = np.append(self.starts[1:], len(values))
        rows = np.array([self.starts[i] + values[self.starts[i] : ends[i]].argmax() for i in storms])
        seas = self.states.iloc[rows]
        turn = np.radians(seas["wave_dir"].fillna(0))
        traits = np.column_stack([seas[["hs", "tp", "level_m"]], values[rows], np.cos(turn), np.sin(turn)])
        traits /= np.append(traits[:, :4].std(axis=0), [0.5, 0.5]) + 1e-9
        # The nearest few are the candidates, and all of them define what is typical.
        distances = spatial.distance.cdist(traits[:60], traits) @ self.rates[0, storms]
        distances[(values[rows[:60]] < low) | (values[rows[:60]] > high)] = (
            np.inf
        )  # if all are, the nearest is taken
        return int(rows[distances.argmin()])


@dataclass(frozen=True)
class _Margin:
    """The probability that a storm's peak exceeds each of `edges`, on (estimate, edge)."""

    edges: Floats
    above: Floats

    @classmethod
    def of(cls, fit: DesignFit, peaks: Floats, years: float, longest: float, z: Floats) -> "_Margin":
        """Measured `peaks` up to the fit's threshold, and then the fit, or its standard normal points `z`."""
        periods = np.geomspace(1.05 / fit.rate, longest, 40)
        lower, upper = fit.interval(periods, 0.95)
        median, z = np.asarray(fit.classical_level(periods)), z[:, None] / _Z95
        tail = np.vstack(
            [fit.return_level(periods), median + z * np.where(z > 0, upper - median, median - lower)]
        )
        tail = tail.clip(max=fit.ceiling_m or np.inf)
        fractions = np.minimum(years / len(peaks) / periods, 0.5)
        common = np.geomspace(1, fractions[0], 25)
        body = np.quantile(peaks, 1 - common)
        # The measured part is stretched to meet the fitted part.
        body = body[0] + (tail[:, :1] - body[0]) * (body[:-1] - body[0]) / max(body[-1] - body[0], 1e-9)
        values = np.maximum.accumulate(np.hstack([body, tail]), axis=1)
        values += 1e-7 * np.arange(values.shape[1])
        edges = np.append(values[0], np.linspace(values[0, -1], values.max() + 1e-6, 13)[1:])
        log_above = np.log(np.append(common[:-1], fractions))
        return cls(edges, np.exp([np.interp(edges, row, log_above, right=-np.inf) for row in values]))

    @property
    def mass(self) -> Floats:
        return -np.diff(self.above)

    @property
    def middle(self) -> Floats:
        return ((self.above[:, 1:] + self.above[:, :-1]) / 2).clip(1e-12, 1 - 1e-12)

    def within(self, cells: np.ndarray, rng: np.random.Generator) -> Floats:
        return self.edges[cells] + rng.random(len(cells)) * np.diff(self.edges)[cells]


def simulate(
    storms: Storms,
    waves: DesignFit,
    surge: DesignFit,
    dependence: Dependence,
    tide: pd.Series,
    longest: float,
    seed: int,
) -> Simulation:
    """`STORMS` synthetic storms on the hourly `tide`, for return periods of up to `longest` years."""
    rng = np.random.default_rng(seed)
    draws = qmc.Sobol(3, seed=rng).random(_DRAWS)
    # Both distributions are fitted to the same storms, so their errors are as correlated as the storms' excesses.
    excesses = (
        (storms.peaks("hs") - waves.threshold).clip(0),
        (storms.peaks("surge") - surge.threshold).clip(0),
    )
    rho = float(np.corrcoef(excesses)[0, 1]) if all(each.any() for each in excesses) else 0.0
    z = special.ndtri(draws[:, :2]) @ [[1, rho], [0, np.sqrt(1 - rho**2)]]
    reach = max(1e4, 30 * longest)
    cyclones = getattr(waves, "cyclones", None)
    wave_reach = reach if cyclones is None else min(reach, getattr(cyclones, "longest_years", 2000))
    first = _Margin.of(waves, storms.peaks("hs"), storms.years, wave_reach, z[:, 0])
    second = _Margin.of(surge, storms.peaks("surge"), storms.years, reach, z[:, 1])
    joint = _joint_mass(first, second, dependence, draws[:, 2], rng)

    a_year = len(storms.rows) / storms.years
    i, j, k, drawn = _importance_sample(joint.mean(axis=0), 0.1 / (a_year * max(longest, 100)), rng)
    hs, skew = first.within(i, rng), second.within(j, rng)
    model = _similar(storms, first.middle[0, i], second.middle[0, j], rng)
    weights = joint[:, i, j] * -np.diff(_TIDE_CLASSES)[k] / drawn
    # A Bayesian bootstrap of the measured histories adds the uncertainty of periods, directions and timing.
    weights[1:] *= rng.exponential(size=(_DRAWS, len(storms.rows)))[:, model]
    for margin, cells in ((second, j), (first, i)):  # removes the sampling noise from each distribution
        totals = np.array([np.bincount(cells, row, margin.mass.shape[1]) for row in weights])
        weights *= (margin.mass / np.maximum(totals, 1e-300))[:, cells]

    hours = _scaled(storms, model, hs, skew)
    hours["level_m"] += _tides(tide, storms.rows[model], k, rng)
    own = np.isfinite(hours["hs"])
    states = pd.DataFrame({name: values[own] for name, values in hours.items()})
    return Simulation(states, np.append(0, own.sum(axis=1).cumsum()[:-1]), a_year * weights)


def _joint_mass(
    first: _Margin, second: _Margin, dependence: Dependence, draws: Floats, rng: np.random.Generator
) -> Floats:
    """The probability of each pair of cells, on (estimate, Hs, surge)."""
    table, counts = dependence.copulas, dependence.counts

    def copulas(points: Floats) -> list[tuple[str, float]]:
        rows = np.searchsorted(table["weight"].cumsum(), points * table["weight"].sum())
        return list(table[["copula", "kendall_tau"]].iloc[rows].itertuples(index=False, name=None))

    # The predictive estimate averages over the posterior of the copula.
    even = np.zeros(16, int)
    spread = copulas((np.arange(len(even)) + 0.5) / len(even))
    predictive = dependence.mass(spread, first.above[even], second.above[even], counts).mean(axis=0)
    drawn = rng.gamma(counts, size=(len(draws), *counts.shape))
    return np.vstack(
        [[predictive], dependence.mass(copulas(draws), first.above[1:], second.above[1:], drawn)]
    )


def _importance_sample(
    mass: Floats, rarest: float, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray, np.ndarray, Floats]:
    """The cells of Hs, surge and tide of each storm, and how many storms such a cell is expected to get.

    A cell is drawn in inverse proportion to its joint probability of exceedance, down to `rarest`.
    """
    above = mass[::-1, ::-1].cumsum(axis=0).cumsum(axis=1)[::-1, ::-1, None] * _TIDE_CLASSES[:-1]
    wanted = mass[:, :, None] * -np.diff(_TIDE_CLASSES) / (above + rarest) ** 0.9
    wanted *= STORMS / wanted.sum()
    cells = np.searchsorted(wanted.cumsum(), np.arange(STORMS) + 0.999 * rng.random(STORMS))
    i, j, k = np.unravel_index(cells, wanted.shape)
    return i, j, k, wanted.ravel()[cells]


def _similar(storms: Storms, p: Floats, q: Floats, rng: np.random.Generator) -> np.ndarray:
    """For each pair of probabilities of exceedance, one of the measured storms that come nearest to it."""
    ranks = np.column_stack([pd.Series(-storms.peaks(name)).rank() for name in ("hs", "surge")])
    directed = (np.isnan(storms.history["wave_dir"]) == np.isnan(storms.history["hs"])).all(axis=1)
    # Storms without directions would blur the shelter of a site, so they are left out if enough others remain.
    usable = np.flatnonzero((directed if directed.mean() >= 0.3 else True) & (storms.peaks("hs") > 0))
    wanted = np.log(np.maximum(np.column_stack([p, q]) * len(ranks), 1))
    near = spatial.KDTree(np.log(ranks[usable])).query(wanted, np.arange(min(_SIMILAR, len(usable))) + 1)[1]
    return usable[near[np.arange(len(p)), rng.integers(near.shape[1], size=len(p))]]


def _scaled(storms: Storms, model: np.ndarray, hs: Floats, surge: Floats) -> dict[str, Floats]:
    """The histories of the storms `model` with the peaks `hs` and `surge`, at the same wave steepness."""
    history = {name: values[model] for name, values in storms.history.items()}
    ratio = (hs / storms.peaks("hs")[model])[:, None]
    peak = storms.peaks("surge")[model, None]
    base = np.minimum(0, peak - np.nanstd(storms.history["surge"]) - 1e-6)
    shape = ((history["surge"] - base) / (peak - base)).clip(0)
    return {
        "hs": history["hs"] * ratio,
        "tp": history["tp"] * np.sqrt(ratio.clip(0.01)),
        "wave_dir": history["wave_dir"],
        "level_m": history["residual"] + (surge[:, None] - peak) * shape,
    }


def _tides(tide: pd.Series, rows: np.ndarray, classes: np.ndarray, rng: np.random.Generator) -> Floats:
    """A tide from each of `classes`, a whole number of tidal cycles from the measured storm at `rows`.

    Keeping the phase keeps the interaction of tide and surge, whose residual seldom peaks at high water.
    """
    margin = HALF_H + 7
    highest = tide.rolling(25, center=True).max().to_numpy()[margin:-margin]
    fraction = rng.uniform(_TIDE_CLASSES[classes + 1], _TIDE_CLASSES[classes])
    target = margin + np.argsort(-highest, kind="stable")[(fraction * len(highest)).astype(int)]
    centre = np.rint(rows + np.rint((target - rows) / _tide.CYCLE_H) * _tide.CYCLE_H).astype(int)
    return tide.to_numpy()[centre[:, None] + np.arange(-HALF_H, HALF_H + 1)]
