"""Tests of whether a record of wave heights is the same throughout: for steps, trends and the storm rate.

benchmarks/record_warnings.py measures how often they fire on sound records and on altered ones.
"""

import numpy as np
import pandas as pd
from scipy import stats

from wavelib import _change_points
from wavelib.checks import Floats

# Student's t above which a change counts. The more shapes are tried, the higher its value without a real change.
_CLEAR_TREND, _CLEAR_STEP, _CLEAR_STRETCH = 3.3, 4.0, 5.0
_SMALLEST = 0.1  # of the change in ln Hs; the climate itself varies by this much between decades
_ADVICE = (
    "The fit assumes a stationary wave climate, so its interval does not allow for this change. Check "
    "whether the instrument, position, unit or model changed. Then correct the record, or fit only the "
    "part that represents present conditions."
)


def changes(peaks: pd.Series, heights: pd.Series | None, weights: pd.Series | None) -> str:
    """The first sign of a change in the monthly mean heights, in the storm rate or in the storm `peaks`."""
    sign = ""
    if heights is not None and weights is not None:
        x = _change_points.anomalies(heights.resample("MS").mean(), weights)
        sign = _in_heights(x) or _in_a_few_months(x) or _in_rate(peaks, weights)
    sign = sign or _in_peaks(peaks)
    return f"{sign} {_ADVICE}" if sign else ""


def _in_heights(anomalies: pd.Series) -> str:
    """A linear trend, a step, or a stretch at another level: whichever fits best, of those that are clear."""
    first, end = _change_points.stretches(len(anomalies))
    if not first.size:
        return ""
    months, raw = pd.DatetimeIndex(anomalies.index), anomalies.to_numpy()
    # One month ashore, or one with a hurricane, must not pass for a step.
    reach = 3 * stats.median_abs_deviation(raw, scale="normal")
    x = raw.clip(np.median(raw) - reach, np.median(raw) + reach)
    if not np.ptp(x):
        return ""
    t, size = _change_points.contrast(x, first, end, months.month.nunique())
    t *= np.abs(size) >= _SMALLEST
    found = []
    for tried, limit in ((end == len(x), _CLEAR_STEP), (end < len(x), _CLEAR_STRETCH)):
        best = np.argmax(t * tried)
        inside = (np.arange(len(x)) >= first[best]) & (np.arange(len(x)) < end[best])
        if tried[best] and t[best] * _independence(x - size[best] * inside) > limit:
            change = np.expm1(np.median(raw[inside]) - np.median(raw[~inside]))
            until = "onwards" if end[best] == len(x) else f"to {months[end[best] - 1]:%B %Y}"
            sign = (
                f"The record has a step change: from {months[first[best]]:%B %Y} {until} the heights are "
                f"{100 * abs(change):.0f} % {'higher' if change > 0 else 'lower'} than in the rest of it."
            )
            found.append((t[best] - limit, sign))
    elapsed = ((months - months[0]) / (months[-1] - months[0])).to_numpy()
    line = stats.linregress(elapsed, x)
    t_line = abs(line.slope) / max(line.stderr, 1e-12)
    if abs(line.slope) >= 1.5 * _SMALLEST and t_line * _independence(x - line.slope * elapsed) > _CLEAR_TREND:
        sign = (
            f"The record has a trend: the heights {'rise' if line.slope > 0 else 'fall'} by "
            f"{100 * abs(np.expm1(line.slope)):.0f} % from {months[0].year} to {months[-1].year}."
        )
        found.append((t_line - _CLEAR_TREND, sign))
    return max(found, default=(0, ""))[1]


def _independence(residuals: Floats) -> float:
    """The factor on Student's t that allows for the correlation of each month with the next."""
    r = residuals - residuals.mean()
    lag = max(r[1:] @ r[:-1] / max(r @ r, 1e-12), 0)
    return float(np.sqrt((1 - lag) / (1 + lag)))


def _in_a_few_months(anomalies: pd.Series) -> str:
    """A stretch too short for the test of a step, but far too high for weather, as a file in feet gives."""
    high = anomalies.rolling(2).min() > np.log(2.2)
    if not high.any():
        return ""
    return (
        f"The record has a step change: around {high.idxmax():%B %Y} the heights are more than twice their "
        "usual value for two months or longer."
    )


def _in_rate(peaks: pd.Series, weights: pd.Series) -> str:
    """Kolmogorov's test of the storms' times, on a clock that runs with the observed time and the season."""
    month = weights.index.month.to_numpy()
    rate = np.bincount(peaks.index.month, minlength=13) / np.maximum(np.bincount(month, weights, 13), 1)
    clock = np.cumsum(rate[month] * weights.to_numpy())
    elapsed = clock[weights.index.get_indexer(peaks.index)] / clock[-1]
    if stats.kstest(elapsed, "uniform").pvalue >= 0.001:
        return ""
    last = np.argmax(np.abs(np.arange(0.5, len(peaks)) / len(peaks) - elapsed))
    return (
        f"The storm rate changes within the record: {last + 1} of the {len(peaks)} storms occur up to "
        f"{peaks.index[last]:%B %Y}, whereas a constant rate would give {elapsed[last] * len(peaks):.0f}."
    )


def _in_peaks(peaks: pd.Series) -> str:
    result = stats.kendalltau(np.arange(len(peaks)), peaks.to_numpy())
    if not result.pvalue < 0.01:
        return ""
    return (
        f"The record has a trend: its storm peaks {'rise' if result.statistic > 0 else 'fall'} with time "
        f"(Kendall's τ is {result.statistic:.2f})."
    )
