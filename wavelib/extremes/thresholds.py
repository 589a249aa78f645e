"""How a GPD fit changes with its threshold, and an automatic choice."""

from __future__ import annotations

import numpy as np
import pandas as pd

from wavelib import checks
from wavelib.checks import Floats
from wavelib.errors import InputError
from wavelib.extremes._inference import FEWEST, Sample, growth
from wavelib.extremes.cautions import _reject_rounded
from wavelib.extremes.pot import _fit
from wavelib.extremes.storms import Duration, _duration, _heights, _local_peaks, _peak_rows
from wavelib.series import observed_years

_FEWEST_SCANNED = 10
_RESAMPLES = 100
_PROBABILITIES = np.arange(1, 100) / 100


def choose_threshold(series: pd.Series, separation: Duration = "48h", seed: int = 0) -> float:
    """Choose the threshold above which the storm peaks best follow a generalised Pareto distribution.

    Parameters
    ----------
    series : pandas.Series
        Significant wave height Hs in metres, on a time index.
    separation : str or timedelta, default "48h"
        The minimum time between two storms, as for `find_storms`.
    seed : int, default 0
        The random seed of the resampling.

    Returns
    -------
    float
        The threshold in metres, rounded to a centimetre.

    Raises
    ------
    InputError
        If no height is exceeded by ten separate storms.

    Notes
    -----
    The candidate thresholds leave 2 to 10 storms a year, and at least 30 storms if the record has that many.
    The candidate with the smallest expected quantile discrepancy is chosen. This discrepancy is the mean
    distance between the fitted and the observed quantiles, averaged over 100 resamples of the storms. It
    increases with a poor fit at low thresholds, and with sampling error at high thresholds. The storms are
    assumed to be of one population.

    References
    ----------
    Murphy et al. (2025).

    Examples
    --------
    >>> from wavelib import datasets, extremes
    >>> extremes.choose_threshold(datasets.load("ndbc-44007").data["hs"])
    3.61
    """
    storms, candidates, _ = _scan(series, separation)
    return min(candidates, key=lambda u: _discrepancy(storms[u].to_numpy() - u, seed))


def scan_thresholds(
    series: pd.Series, separation: Duration = "48h", return_period_years: float = 100, seed: int = 0
) -> pd.DataFrame:
    """A GPD fit at each of a range of thresholds, indexed by `threshold_m`.

    Above a suitable threshold the mean excess is linear and the shape and return value are constant within
    their errors (Coles 2001). The columns are `storms`, `storms_per_year`, `mean_excess_m` and
    `shape` with their standard errors, the return value `hs_m` with its 95 % profile interval `lower_m` to
    `upper_m`, and for the candidates of `choose_threshold` the `discrepancy_m` that it minimises.
    """
    period = checks.positive_number("return_period_years", return_period_years)
    storms, candidates, years = _scan(series, separation)
    rows = {}
    for threshold, peaks in storms.items():
        fit, excess, count = _fit(peaks, threshold, years), peaks.to_numpy() - threshold, len(peaks)
        reached = fit.rate * period > 1
        lower, upper = fit.interval(period, method="profile") if reached else (np.nan, np.nan)
        rows[threshold] = {
            "storms": count,
            "storms_per_year": fit.rate,
            "mean_excess_m": excess.mean(),
            "mean_excess_error_m": excess.std(ddof=1) / np.sqrt(count),
            "shape": fit.shape,
            "shape_error": (1 + max(fit.shape, -0.5)) / np.sqrt(count),
            "hs_m": fit.return_level(period) if reached else np.nan,
            "lower_m": lower,
            "upper_m": upper,
            "discrepancy_m": _discrepancy(excess, seed) if threshold in candidates else np.nan,
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("threshold_m")


def _scan(series: pd.Series, separation: Duration) -> tuple[dict[float, pd.Series], list[float], float]:
    """The storms at each threshold worth showing, the candidates among those, and the observed years."""
    heights, gap = _heights(series), _duration(separation)
    years = observed_years(heights)
    storms = _ladder(heights, gap)
    counts = pd.Series({u: len(rows) for u, rows in storms.items()}, dtype=int)
    if counts.empty:
        _reject_rounded(_local_peaks(heights, gap))
        raise InputError(
            f"There are too few storms to choose a threshold: no height is exceeded by {_FEWEST_SCANNED} storms "
            f"in the {years:.2f} years observed. Use a longer record, or a hindcast.",
            code="too_few_storms",
        )
    fewest = min(max(2 * years, 30), counts.max())
    enough = counts[counts >= fewest]
    candidates = enough[enough <= max(10 * years, 1.5 * fewest, enough.min())].index
    chosen = _thinned(candidates, 16)
    shown = _thinned(counts.index[counts.index < chosen[0]][-12:], 4) + chosen
    shown += _thinned(counts.index[counts.index > chosen[-1]], 8)
    return {u: heights.iloc[storms[u]] for u in shown}, chosen, years


def _ladder(heights: pd.Series, separation: pd.Timedelta) -> dict[float, np.ndarray]:
    """The rows of the storm peaks above each of a ladder of thresholds.

    It starts where storms are most numerous: further down they merge.
    """
    time, values = heights.index.to_numpy("datetime64[ns]"), heights.to_numpy()
    if values.max() <= 0:
        return {}
    storms = {}
    ladder = np.geomspace(max(np.quantile(values, 0.75), values.max() / 50), values.max(), 120)
    for threshold in np.unique(ladder.round(2)):
        rows = _peak_rows(time, values, threshold, separation)
        if rows.size >= _FEWEST_SCANNED and np.unique(values[rows]).size >= FEWEST:
            storms[float(threshold)] = rows
    lowest = max(storms, key=lambda u: len(storms[u]), default=0.0)
    return {u: rows for u, rows in storms.items() if u >= lowest}


def _thinned(thresholds: pd.Index, most: int) -> list[float]:
    keep = np.linspace(0, len(thresholds) - 1, min(most, len(thresholds))).round().astype(int)
    return thresholds[keep].tolist()


def _discrepancy(excess: Floats, seed: int) -> float:
    rng = np.random.default_rng(checks.integer("seed", seed))
    resamples = rng.choice(excess, (_RESAMPLES, excess.size))
    _, scale, shape = np.array([Sample.of(row, 0.0, 1.0).estimate() for row in resamples]).T
    fitted = scale * growth(shape, 1 - _PROBABILITIES[:, None])
    return float(np.abs(fitted - np.quantile(resamples, _PROBABILITIES, axis=1)).mean())
