"""From a sample of storms to the rate at which each wave height is exceeded."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d
from scipy.spatial import KDTree
from scipy.special import ndtr, ndtri

from wavelib import _display, checks
from wavelib.checks import Floats
from wavelib.cyclones import _emulator, _sea_states, _synthetic
from wavelib.cyclones._result import LONGEST_YEARS, CycloneWaves
from wavelib.cyclones._run import COARSE_DEG, FINE_DEG, MAX_DRAG, at_site, simulate
from wavelib.cyclones._sample import StormSample
from wavelib.cyclones._site import Site
from wavelib.cyclones._storm import Storm
from wavelib.errors import InputError

# Both are of ln Hs, from the hurricanes at two buoys (docs/validation.md).
MODEL_ERROR = 0.16  # the scatter of the peaks above 8 m, with all radii
RADII_ERROR = 0.14  # how far those peaks fall, on average, when every radius is estimated
_DRAWS, _LATTICE = 200, 59
_HEIGHT_STEP_M = 0.05
_LOG_STEP = 0.004
_DESIGN_YEARS = 100  # where the errors that widen the whole interval are evaluated
_FEWEST_ABOVE = 5  # synthetic storms above the height of the longest return period
_FINE_SCATTER = 0.02  # the least that is assumed of the fine grid's ratio between storms


@_display.as_table
@dataclass(frozen=True, eq=False, repr=False)
class StormRuns:
    """The runs of the spectral wave model for a sample of storms, as ``cyclones.run_storms`` returns them.

    Attributes
    ----------
    sample : StormSample
        The storms from which the runs were chosen.
    members, storms : DataFrame
        The peak sea state (``time``, ``hs_m``, ``tp_s``, ``wave_dir_deg``) of each synthetic and each historical
        storm that was run, indexed by its row in the sample. The depth limit is not applied.
    predicted_m : ndarray
        The emulator's peak Hs (m) for every synthetic storm, followed by that for every historical storm.
    scatter : float
        The standard deviation of the emulator's error in ln Hs.
    noise : float
        The standard error of the logarithm of the 100-year Hs that is due to the limited number of runs.
    fine_ratio : float
        The ratio of Hs on the fine grid to Hs on the coarse grid. All heights already include this factor.
    max_drag : float or None
        The upper bound of the drag coefficient in the runs.
    """

    sample: StormSample
    members: pd.DataFrame
    storms: pd.DataFrame
    predicted_m: Floats
    scatter: float
    noise: float
    fine_ratio: float
    max_drag: float | None
    _hourly: pd.DataFrame = field(repr=False)

    def rates_above(self, hs_m: float) -> pd.Series:
        """Compute the annual rate at which the synthetic storms of each historical track exceed a height.

        Parameters
        ----------
        hs_m : float
            The significant wave height, in metres.
        """
        members = self.sample.members
        above = ndtr(np.log(self.predicted_m[: len(members)] / max(hs_m, 0.01)) / self.scatter)
        return (members["rate_per_year"] * above).groupby(members["storm"]).sum()

    def rerun(self, row: int, strength: float, max_drag: float | None) -> float:
        """Run one synthetic storm again with other settings, and return its peak Hs in metres.

        Parameters
        ----------
        row : int
            The storm's row in ``sample.members``.
        strength : float
            A factor on its wind speeds.
        max_drag : float or None
            The upper bound of the drag coefficient.
        """
        waves = site_waves(self.sample._member(row, strength), self.sample.site, COARSE_DEG, max_drag)
        return self.fine_ratio * float(waves["hs_m"].max())

    def _summary(self) -> tuple[str, dict[str, object]]:
        return "Runs of the spectral model", {
            "Synthetic storms": len(self.members),
            "Historical storms": len(self.storms),
            "Ratio of Hs, fine to coarse grid": self.fine_ratio,
            "Standard error of the emulator, in ln Hs": self.scatter,
        }


def site_waves(storm: Storm, site: Site, step_deg: float, max_drag: float | None) -> pd.DataFrame:
    """The storm's hourly sea states at the site, before the depth limit."""
    waves = at_site(simulate(storm, site, step_deg, max_drag))
    return waves[["hs", "tp", "wave_dir"]].set_axis(["hs_m", "tp_s", "wave_dir_deg"], axis=1)


def run_storms(
    sample: StormSample,
    runs: int = 100,
    *,
    max_drag: float | None = MAX_DRAG,
    progress: Callable[[int, int], object] | None = None,
) -> StormRuns:
    """Run the spectral wave model for selected storms of a sample, and predict the peak Hs of all the others.

    Parameters
    ----------
    sample : StormSample
        The historical and synthetic storms, from ``cyclones.sample_storms``.
    runs : int, default 100
        The number of synthetic storms to run, at least 15. Up to a third as many historical storms are run too.
    max_drag : float or None, default 0.005
        The upper bound of the drag coefficient of the sea surface. None removes the bound.
    progress : callable, optional
        A function that is called after each run, with the number of completed runs and their total.

    Returns
    -------
    StormRuns
        The peak sea state of each run, and the predicted peak significant wave height Hs (m) of every storm.

    Raises
    ------
    InputError
        If no storm raises waves at the site on the model's grid (code "no_waves").

    Notes
    -----
    Each run is computed as in ``cyclones.hindcast``, on cells of 0.5°. An emulator, which is a Gaussian process
    fitted to the runs, predicts the peak Hs of the other storms. The runs are chosen in three rounds, so as to
    minimise the emulator's variance for return periods near 100 years. The largest historical storms (two of them
    for 100 runs) are run again on cells of 0.25°, and all heights are multiplied by the mean ratio of the two
    results.

    Examples
    --------
    >>> from wavelib import cyclones, datasets
    >>> sample = cyclones.sample_storms(datasets.load_tracks("north-indian-jtwc"), 80.25, 11.9, copies=16)
    >>> runs = cyclones.run_storms(sample, 15)
    >>> len(runs.members), len(runs.storms), round(float(runs.storms["hs_m"].max()))
    (15, 5, 8)
    """
    size, inputs = len(sample.members), sample._inputs
    runs, rates = min(checks.integer("runs", runs, 15), size), sample.members["rate_per_year"].to_numpy()
    historical = size + sample.storms["rough_m"].nlargest(max(runs // 3, 1)).index.to_numpy()
    again = int(np.clip(runs // 35, 1, min(historical.size, 10)))
    done, total = itertools.count(1), runs + historical.size + again

    def run(rows: Iterable[int], step_deg: float) -> dict[int, pd.DataFrame]:
        found = {}
        for row in rows:
            storm = sample._member(row) if row < size else sample._tracks[row - size]
            found[row] = site_waves(storm, sample.site, step_deg, max_drag)
            if progress:
                progress(next(done), total)
        return found

    hourly = run(historical, COARSE_DEG)
    for round_ in np.array_split(np.arange(runs), 3):
        emulator = _emulator.fit(inputs[list(hourly)], _peaks(hourly)["hs_m"].to_numpy())
        hourly |= run(_emulator.choose(emulator, inputs[:size], rates, round_.size, list(hourly)), COARSE_DEG)
    coarse = _peaks(hourly)["hs_m"]
    if not coarse.max() > 0.5:
        raise InputError(
            "No waves reach the site on the model's grid. Choose a position in open water.", code="no_waves"
        )
    fine = run(coarse[historical].nlargest(again).index, FINE_DEG)
    ratios = np.log(_peaks(fine)["hs_m"] / coarse[list(fine)]).to_numpy()
    ratio = float(np.exp(ratios.mean()))
    hourly = {row: waves * [ratio, np.sqrt(ratio), 1] for row, waves in hourly.items()} | fine
    peaks = _peaks(hourly).assign(grid_deg=np.where(coarse.index.isin(list(fine)), FINE_DEG, COARSE_DEG))

    emulator = _emulator.fit(inputs[coarse.index], coarse.to_numpy())
    predicted = ratio * np.exp(emulator.log_heights(inputs))
    scatter, noise = _errors(predicted[:size], rates, predicted[coarse.index], emulator.residuals)
    noise = np.hypot(noise, max(ratios.std(ddof=int(again > 1)), _FINE_SCATTER) / np.sqrt(again))

    nearest = KDTree(inputs[coarse.index, :-1]).query(inputs[:size, :-1])[1]
    weights = np.bincount(nearest, rates, coarse.size).astype(float) + 1e-9
    table = _sea_states.stacked(list(hourly.values()), weights)
    members, storms = peaks[peaks.index < size], peaks[peaks.index >= size].rename(lambda row: row - size)
    return StormRuns(sample, members, storms, predicted, scatter, float(noise), ratio, max_drag, table)


def _peaks(hourly: dict[int, pd.DataFrame]) -> pd.DataFrame:
    rows: dict[int, dict[str, Any]] = {}
    for row, waves in hourly.items():
        top = waves.to_numpy()[:, 0].argmax()
        rows[row] = {"time": waves.index[top], **dict(zip(waves, waves.to_numpy()[top], strict=True))}
    return pd.DataFrame.from_dict(rows, orient="index")


def _errors(heights: Floats, rates: Floats, of_runs: Floats, residuals: Floats) -> tuple[float, float]:
    """The emulator's scatter near the design height, and the standard error of its mean there."""
    order = np.argsort(-heights)
    design = np.interp(1 / _DESIGN_YEARS, np.cumsum(rates[order]), heights[order])
    weights = 1 / (1 + (np.log(of_runs / design) / 0.15) ** 4)
    scatter = max(float(np.sqrt(np.average(residuals**2, weights=weights))), _LOG_STEP)
    return scatter, scatter * float(np.sqrt((weights**2).sum()) / weights.sum())


def exceedance(runs: StormRuns, *, model_error: float = MODEL_ERROR, seed: int = 0) -> CycloneWaves:
    """Compute the annual rate at which cyclones exceed each wave height, and from it the return values of Hs.

    Parameters
    ----------
    runs : StormRuns
        The runs of the wave model, from ``cyclones.run_storms``.
    model_error : float, default 0.16
        The standard deviation of the model's error in ln Hs. The default was estimated from the hurricane peaks
        above 8 m at two buoys in the Gulf of Mexico.
    seed : int, default 0
        The seed of the resampling for the confidence intervals.

    Returns
    -------
    CycloneWaves
        Its ``return_levels`` method gives the return values of the significant wave height Hs, in metres.

    Notes
    -----
    The rate is λ(h) = Σ wᵢ P(Hᵢ > h), summed over all synthetic storms. Here wᵢ is the annual rate of storm i, and
    its peak height Hᵢ is lognormal about the emulator's prediction. The return value for T years is the height at
    which λ = 1/T, so no extreme-value distribution is fitted.

    The confidence interval comes from 200 draws. Each draw resamples the years and multiplies all heights by
    exp(σ ε), where ε is a standard normal number. σ is the root sum of squares of ``model_error``, ``runs.noise``,
    and 0.14 times the fraction of the 100-year rate that comes from storms with estimated wind radii.

    Examples
    --------
    >>> from wavelib import cyclones, datasets
    >>> sample = cyclones.sample_storms(datasets.load_tracks("north-indian-jtwc"), 80.25, 11.9, copies=16)
    >>> waves = cyclones.exceedance(cyclones.run_storms(sample, 15))
    >>> round(float(waves.return_level(20)))
    7
    """
    model_error, sample = checks.number("model_error", model_error, 0, 0.5), runs.sample
    rng, members = np.random.default_rng(checks.integer("seed", seed)), sample.members
    heights, rates = runs.predicted_m[: len(members)], members["rate_per_year"].to_numpy()
    logs = np.arange(np.log(0.01), np.log(heights.max()) + 5 * runs.scatter, _LOG_STEP)
    bins = np.searchsorted(logs, np.log(heights) - _LOG_STEP / 2)

    def above(weights: Floats) -> Floats:
        density = np.bincount(bins, weights, logs.size)
        return np.cumsum(gaussian_filter1d(density, runs.scatter / _LOG_STEP, truncate=3)[::-1])[::-1]

    def at(hs_m: Floats, curve: Floats) -> Floats:
        return np.interp(np.log(np.maximum(hs_m, 1e-3)), logs - _LOG_STEP / 2, curve, right=0)

    central = above(rates)
    estimated = above(rates * sample.storms["estimated_radii"].to_numpy()[members["storm"]])
    design = np.argmax(central <= 1 / _DESIGN_YEARS)
    error = math.hypot(model_error, runs.noise, RADII_ERROR * estimated[design] / max(central[design], 1e-12))

    year, resampled = (sample.storms["time"].dt.year - sample.first_year).to_numpy(), []
    for _ in range(_DRAWS):
        times = np.bincount(rng.integers(sample.years, size=sample.years), minlength=sample.years)[year]
        resampled.append(above(rates * _synthetic.resampled_weights(sample.storms, members, times)))
    # A lattice pairs the ranks of the resampled years with the errors more evenly than chance would.
    ranks = np.argsort(np.argsort([curve[design] for curve in resampled]))
    factors = np.exp(error * ndtri(((ranks * _LATTICE + _DRAWS // 2) % _DRAWS + 0.5) / _DRAWS))
    top = np.exp(logs[-1]) * factors.max() + 2 * _HEIGHT_STEP_M
    grid = pd.Index(np.arange(0, top, _HEIGHT_STEP_M).round(2), name="hs_m")
    draws = {
        str(number): at(grid.to_numpy() / factors[number], resampled[number]) for number in range(_DRAWS)
    }
    rate = at(grid.to_numpy(), central)
    curve = _sea_states.typical(_sea_states.peaks(runs._hourly), grid).assign(
        rate_per_year=rate,
        estimated_fraction=at(grid.to_numpy(), estimated) / np.where(rate > 0, rate, np.nan),
    )
    longest = min(LONGEST_YEARS, max(np.floor(1 / rates[np.argsort(-heights)[:_FEWEST_ABOVE]].sum()), 1))
    hours = sample.storms[["storm", "start", "end"]].sort_values("start", ignore_index=True)
    site, years = sample.site, (sample.first_year, sample.last_year)
    return CycloneWaves(
        site.lon, site.lat, site.depth_m, *years, sample.source, error,
        curve, pd.DataFrame(draws, grid), _historical(runs), hours,
        runs._hourly, float(longest), site.cautions | sample.cautions,
    )  # fmt: skip


def _historical(runs: StormRuns) -> pd.DataFrame:
    """Every historical storm with its peak, highest first. A storm that was not run has the emulator's height."""
    known, cap_m = runs.sample.storms, runs.sample.site.highest_m
    columns = ["storm", "name", "nearest_km", "vmax_ms", "r34_km", "has_radii", "estimated_radii"]
    storms = known[columns].join(runs.storms)
    heights = storms["hs_m"].fillna(pd.Series(runs.predicted_m[-len(known) :]))
    storms = storms.assign(
        time=storms["time"].fillna(known["time"].dt.round("h")),
        hs_m=heights.clip(upper=cap_m),
        uncapped_m=heights,
    )
    return storms.sort_values("uncapped_m", ascending=False, ignore_index=True)
