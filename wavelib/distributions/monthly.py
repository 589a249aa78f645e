"""Fits, intervals and tests for each calendar month of a record whose values depend on each other."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import stats

from wavelib import checks, series
from wavelib._display import as_table
from wavelib.checks import Floats
from wavelib.constants import HOUR_S, MONTHS
from wavelib.distributions import goodness
from wavelib.distributions.dependence import decorrelation_time, thin, timed
from wavelib.distributions.fitting import DISTRIBUTIONS, Fit, fit_sample
from wavelib.errors import InputError, warn

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HIGHEST_M = 40.0  # no higher wave has been measured
_FEWEST_VALUES, _FEWEST_DISTINCT, _FEWEST_DAYS = 20, 4, 7  # to fit a month at all
_THIN_BELOW = 30  # independent values
_FEWEST_YEARS, _FEWEST_BLOCKS = 4.5, 2.5  # effective numbers; a little under 5 and 3, to allow for gaps
_PHASES = np.arange(5) / 5
_TAIL = 0.99
_SUMMARY = ["status", "values", "zeros", "observed_days", "independent_values", "mean_m", "max_m"]
_SUMMARY += ["scale_m", "scale_lower_m", "scale_upper_m", "shape", "shape_lower", "shape_upper"]
_SUMMARY += ["interval_blocks", "scale_thesis_m", "shape_thesis", "chi2", "dof", "dof_thesis", "p_value"]
_SUMMARY += ["p_value_thesis", "p_value_thinned", "p_value_blocks", "best_by_aic"]


@as_table
@dataclass(frozen=True)
class MonthFit:
    """One month: its distinct `heights` (m), their `weights`, their classes, and a fit of each distribution.

    The weights are proportional to time and add up to the number of values.
    """

    heights: Floats
    weights: Floats
    classes: goodness.Histogram
    fits: Mapping[str, Fit]

    @property
    def exceedance(self) -> Floats:
        """The observed fraction of time above each of `heights`, counting half the time spent at it."""
        return 1 - (np.cumsum(self.weights) - self.weights / 2) / self.weights.sum()

    def plot(self) -> Figure:
        """The histogram and the upper tail, with every distribution."""
        from wavelib.plots import distributions

        return distributions._body_and_tail(self, "Histogram")

    def _summary(self) -> tuple[str, dict[str, object]]:
        means: dict[str, object] = {name: f"mean {fit.mean:.2f} m" for name, fit in self.fits.items()}
        return f"Fits to {self.weights.sum():,.0f} heights of one month", means


@as_table
@dataclass(frozen=True)
class MonthlyFits:
    """What `fit_months` finds. Months are named as in `MONTHS`.

    `months` contains those that could be fitted. `table` has a row for all twelve, with the Weibull fit;
    `comparison` has one for each fitted month and distribution. Values `spacing` apart count as independent.
    """

    months: Mapping[str, MonthFit]
    table: pd.DataFrame
    comparison: pd.DataFrame
    spacing: pd.Timedelta

    def verdicts(self, significance: float = 0.05) -> pd.DataFrame:
        """For each distribution and test, "k of n": it passes in k of the n months that could be tested."""
        p = self.comparison.filter(like="p_value")
        passed = (
            (p >= checks.fraction("significance", significance)).groupby("distribution", sort=False).sum()
        )
        return passed.astype(str) + " of " + p.groupby("distribution", sort=False).count().astype(str)

    def ranking(self) -> pd.DataFrame:
        """For each distribution, over the fitted months: its standing by AIC, and its errors in the tail."""
        rows = self.comparison
        above_best = rows.aic_effective - rows.aic_effective.groupby("month").transform("min")
        columns = {
            "aic_above_best": above_best,
            "height_99_error_percent": 100 * (rows.height_99_m / rows.observed_99_m - 1),
            "unseen_above_99_percent": 100 * rows.unseen_above_99,
        }
        means = pd.DataFrame(columns).groupby("distribution", sort=False).mean()
        return means.assign(months_best=(above_best == 0).groupby("distribution").sum())

    def plot(self) -> Figure:
        """Each month's histogram and curves."""
        from wavelib.plots import distributions

        return distributions.histograms(self)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = dict(self.table["status"])
        for name, row in self.table.loc[list(self.months)].iterrows():
            rows[name] = (
                f"a = {row['scale_m']:.2f} m, b = {row['shape']:.2f}; best by AIC: {row['best_by_aic']}"
            )
        return "Weibull fits by month (in full in .table)", rows


def fit_months(
    heights: pd.Series,
    class_width_m: float = 0.2,
    *,
    level: float = 0.95,
    rivals: Sequence[str] = DISTRIBUTIONS[1:],
) -> MonthlyFits:
    """Fit the Weibull and other distributions to each calendar month of a wave record, and test the fits.

    Parameters
    ----------
    heights : pandas.Series
        Wave heights in m, on a DatetimeIndex. Each is weighted by the time that it represents.
    class_width_m : float, default 0.2
        Width of the classes of the χ² tests, in m.
    level : float, default 0.95
        Confidence level of the intervals for the Weibull scale and shape.
    rivals : sequence of str, optional
        The distributions to compare with the Weibull, named as in ``distributions.fit``. The default is all five.

    Returns
    -------
    MonthlyFits
        Its ``table`` has one row for each month, with the Weibull ``scale_m`` and ``shape``, their confidence
        intervals, four p-values and a ``status``. Its ``comparison`` has one row for each month and
        distribution. ``verdicts()`` counts the months that pass each test, ``ranking()`` compares the
        distributions, and ``plot()`` draws the histograms.

    Warns
    -----
    DataWarning
        If zeros are left out, or if a month has too few data for a fit, a test or a confidence interval.

    Notes
    -----
    The fits are by maximum likelihood. A month needs 20 values, 4 different heights and 7 days of data.
    For the χ² tests, classes are pooled until each has an expected count of five. If the heights are rounded,
    each class edge is moved to the midpoint between two possible readings. The four p-values are:

    - ``p_value_thesis``, with the class midpoints, estimators and degrees of freedom of Praveen (2003).
    - ``p_value``, which is the same test with the usual degrees of freedom. Both treat all values as
      independent, so on hourly data they usually reject even the true distribution.
    - ``p_value_thinned``, the median over five subsamples whose autocorrelation is below 0.1. This test
      seldom rejects a distribution.
    - ``p_value_blocks``, the recommended test. It uses every value, and estimates the sampling error from
      the scatter between blocks of the record (the Rao-Scott correction).

    The blocks are years. With fewer than five years of data they are quarters of a month, and the intervals
    then omit the variation between years. Leaving out each block in turn (a jackknife) gives the confidence
    intervals, and the fraction of the omitted time in which a fit's 99th percentile is exceeded.

    References
    ----------
    Praveen (2003), sections 2.2 and 2.3.

    Rao and Scott (1981).

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> from wavelib import distributions
    >>> times = pd.date_range("2000", "2005-12-31", freq="D", tz="UTC")
    >>> hs = pd.Series(np.random.default_rng(0).weibull(2.0, len(times)), times)
    >>> print(distributions.fit_months(hs, rivals=[]).table["shape"].mean().round(1))
    2.0
    """
    width = checks.positive_number("class_width_m", class_width_m, "m")
    checks.fraction("level", level)
    names = ["weibull", *(checks.one_of("Each of rivals", name, DISTRIBUTIONS[1:]) for name in rivals)]
    record = timed(heights)
    if record.max() > _HIGHEST_M:
        raise InputError(
            f"The value {record.max():g} at {record.idxmax()} is not a possible wave height in metres. Read "
            "the record with io.read_series, which converts units and removes missing-value codes.",
            code="height_impossible",
        )
    rows = pd.DataFrame({"h": record, "seconds": series.time_weights(record)})
    month_of = pd.DatetimeIndex(rows.index).month
    spacing = decorrelation_time(record)
    thinned = [thin(record, spacing, phase) for phase in _PHASES]
    months, summary, comparison = {}, {}, {}
    for number, name in enumerate(MONTHS, 1):
        part = rows[month_of == number]
        samples = [s[(s.index.month == number) & (s > 0)].to_numpy() for s in thinned]
        summary[name] = row = _describe(part, float(np.mean([s.size for s in samples])))
        if row["status"] in ("ok", "thin"):
            months[name], comparison[name], weibull = _analyse(part[part.h > 0], samples, names, width, level)
            row.update(weibull)
    table = pd.DataFrame.from_dict(summary, orient="index").reindex(columns=_SUMMARY).rename_axis("month")
    if not months:
        raise InputError(
            f"No month can be fitted. A month needs at least {_FEWEST_VALUES} heights above zero, "
            f"{_FEWEST_DISTINCT} different values and {_FEWEST_DAYS} days of data. Give a longer record, or "
            "fit all the heights together with distributions.fit_weibull.",
            code="no_month_fitted",
        )
    _report(table)
    return MonthlyFits(months, table, pd.concat(comparison, names=["month", "distribution"]), spacing)


def _describe(part: pd.DataFrame, independent: float) -> dict:
    waves = part[part.h > 0]
    days = waves.seconds.sum() / (24 * HOUR_S)
    if len(waves) < _FEWEST_VALUES or waves.h.nunique() < _FEWEST_DISTINCT or days < _FEWEST_DAYS:
        status = "too few" if len(part) else "empty"
    else:
        status = "thin" if independent < _THIN_BELOW else "ok"
    return {
        "status": status,
        "values": len(waves),
        "zeros": len(part) - len(waves),
        "observed_days": days,
        "independent_values": round(independent),
        "mean_m": np.average(waves.h, weights=waves.seconds) if days else np.nan,
        "max_m": waves.h.max(),
    }


def _analyse(
    part: pd.DataFrame, thinned: list[Floats], names: list[str], width: float, level: float
) -> tuple[MonthFit, pd.DataFrame, dict]:
    """One month's fits, their comparison, and the Weibull fit's entries in the summary."""
    h, which = np.unique(part.h, return_inverse=True)
    weight = part.seconds.to_numpy() / part.seconds.mean()
    w = np.bincount(which, weight).astype(float)
    block_name, blocks, by_block = _blocks(pd.DatetimeIndex(part.index), which, weight)
    independent = max(float(np.mean([s.size for s in thinned])), 1.0)
    classes = goodness.histogram(h, width, w)
    midpoints = (classes.edges[:-1] + classes.edges[1:]) / 2
    points, counted = (midpoints, classes.counts) if np.count_nonzero(classes.counts) > 1 else (h, w)
    thinned_classes = [(s, goodness.histogram(s, width)) for s in thinned if np.unique(s).size >= 3]

    fits, rows = {}, {}
    weibull: dict = {}
    for name in names:
        fits[name] = fit = fit_sample(name, h, w)
        # The thesis has no estimator for these two, and midpoints say little about a lower limit.
        added = name in ("weibull3", "lognormal")
        thesis_fit = fit if added else fit_sample(name, points, counted, "thesis")
        test = goodness.chi_square(thesis_fit, classes)
        refits = [fit_sample(name, h, np.delete(by_block, g, 0).sum(axis=0)) for g in range(len(by_block))]
        rows[name] = {
            "scale_m": fit.scale,
            "shape": fit.shape,
            "location_m": fit.location,
            "chi2": test.statistic,
            "dof": test.dof,
            "dof_thesis": test.dof_thesis,
            "p_value_thesis": test.p_value_thesis,
            "p_value": test.p_value,
            "p_value_thinned": _thinned_p_value(name, thinned_classes),
            "p_value_blocks": np.nan,
            "aic": fit.aic(h, w),
            "aic_effective": fit.aic(h, w * independent / w.sum()),
            "height_99_m": float(fit.quantile(_TAIL)),
            "observed_99_m": float(np.quantile(h, _TAIL, weights=w, method="inverted_cdf")),
            "unseen_above_99": np.nan,
        }
        if refits:
            expected = independent * goodness.class_probabilities(fit, classes.edges)
            edges = np.append(classes.edges[goodness.pooled_starts(expected, 5.0)], np.inf)
            counts = np.array(
                [np.bincount(goodness.class_of(h, edges), b, edges.size - 1) for b in by_block], float
            )
            above = [b[h > f.quantile(_TAIL)].sum() for f, b in zip(refits, by_block, strict=True)]
            rows[name]["p_value_blocks"] = goodness.block_p_value(fit, refits, edges, counts, blocks)
            rows[name]["unseen_above_99"] = sum(above) / w.sum()
        if name == "weibull":
            weibull = rows[name] | {"scale_thesis_m": thesis_fit.scale, "shape_thesis": thesis_fit.shape}
            weibull |= {"interval_blocks": block_name} | _intervals(fit, refits, blocks, level)
    comparison = pd.DataFrame.from_dict(rows, orient="index")
    weibull["best_by_aic"] = comparison.aic_effective.idxmin()
    return MonthFit(h, w, classes, fits), comparison, weibull


def _blocks(times: pd.DatetimeIndex, which: np.ndarray, weight: Floats) -> tuple[str, float, Floats]:
    """The blocks' name, their effective (Kish) number, and the weight of each distinct height in each."""
    quarter = 4 * times.year + 4 * (times.day - 1) // times.days_in_month
    for name, label, fewest in (("years", times.year, _FEWEST_YEARS), ("weeks", quarter, _FEWEST_BLOCKS)):
        block = np.unique(label, return_inverse=True)[1]
        by_block = np.zeros((block.max() + 1, which.max() + 1))
        np.add.at(by_block, (block, which), weight)
        effective = weight.sum() ** 2 / np.sum(by_block.sum(axis=1) ** 2)
        seen = by_block > 0
        can_refit = (seen.sum(axis=0) > seen).sum(axis=1).min() >= 3
        if effective >= fewest and can_refit:
            return name, float(effective), by_block
    return "too few", 0.0, np.empty((0, which.max() + 1))


def _intervals(fit: Fit, refits: list[Fit], blocks: float, level: float) -> dict:
    """Jackknife intervals for ln a and ln b, with Student's t because the blocks are few."""
    if not refits:
        return {}
    error = np.sqrt((len(refits) - 1) * np.log([[f.scale, f.shape] for f in refits]).var(axis=0))
    a, b = np.exp(stats.t.ppf((1 + level) / 2, blocks - 1) * error)
    return {
        "scale_lower_m": fit.scale / a,
        "scale_upper_m": fit.scale * a,
        "shape_lower": fit.shape / b,
        "shape_upper": fit.shape * b,
    }


def _thinned_p_value(name: str, samples: list[tuple[Floats, goodness.Histogram]]) -> float:
    p_values = []
    for sample, classes in samples:
        h, counts = np.unique(sample, return_counts=True)
        p_values.append(goodness.chi_square(fit_sample(name, h, counts.astype(float)), classes).p_value)
    tested = [p for p in p_values if not np.isnan(p)]
    return float(np.median(tested)) if 2 * len(tested) > len(_PHASES) else np.nan


def _report(table: pd.DataFrame) -> None:
    if zeros := table.zeros.sum():
        fraction = zeros / (zeros + table["values"].sum())
        warn(
            f"{zeros} heights ({fraction:.1%}) are zero and were left out, so the fits describe only the heights "
            "above zero.",
            code="zero_heights",
        )
    for code, chosen, message in (
        ("month_empty", table.status == "empty", "The record has no data for {}, so no fit is given there."),
        ("month_not_fitted", table.status == "too few",
         f"The record has too few data to fit {{}}. A month needs at least {_FEWEST_VALUES} values, "
         f"{_FEWEST_DISTINCT} different heights and {_FEWEST_DAYS} days."),
        ("month_few_independent", table.status == "thin",
         f"The record has fewer than {_THIN_BELOW} independent values for {{}}. Those fits are uncertain, and a "
         "test is unlikely to reject them even if they are poor."),
        ("month_few_classes", table.dof < 1,
         "There are too few classes for a χ² test in {}. Choose a narrower class_width_m, in metres."),
        ("month_no_interval", table.interval_blocks == "too few",
         "The record has too few weeks of data for a confidence interval in {}."),
        ("month_few_years", table.interval_blocks == "weeks",
         "The record has fewer than five years of data for {}. The confidence intervals therefore come from the "
         "scatter between weeks, and omit the variation between years."),
    ):  # fmt: skip
        if chosen.any():
            warn(message.format("every month" if chosen.all() else ", ".join(table.index[chosen])), code=code)
