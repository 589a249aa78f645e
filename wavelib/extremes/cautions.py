"""Signs, in a record and its storms, that return levels deserve less trust than their intervals suggest."""

import calendar
from collections.abc import Mapping
from enum import StrEnum
from typing import Protocol

import numpy as np
import pandas as pd
from scipy import stats

from wavelib._codes import code_of
from wavelib.constants import HOUR_S
from wavelib.errors import InputError, warn
from wavelib.extremes import _faults, _homogeneity
from wavelib.extremes._inference import FEWEST
from wavelib.extremes._likelihood import MAX_SHAPE
from wavelib.series import time_weights
from wavelib.site_climate import _times_observed

_SIGNIFICANCE = 0.01


class _WarningName(StrEnum):
    """The kinds of warning. Each equals its short name, by which a user can look it up in a fit's `cautions`."""

    SHORT_RECORD = "short record"
    FEW_STORMS = "few storms"
    IRREGULAR_FIT = "irregular fit"
    LOW_UPPER_BOUND = "low ceiling"
    MIXED_STORMS = "mixed storm populations"
    TREND = "trend"
    SEASONAL_GAPS = "seasonal gaps"
    SPARSE = "sparse sampling"
    SHORT_GAPS = "many short gaps"
    CUT_STORMS = "storms cut by gaps"
    SPIKES = "suspect peaks"
    SHORT_TAIL = "possible ceiling"
    LONG_TAIL = "tail heavier than the prior"
    BEYOND_TRACKS = "years without tracks left out"
    FITS_DISAGREE = "fits disagree"
    LEVEL_EXCEEDED = "level passed within the record"
    BEYOND_ANY_SEA = "height beyond any sea"
    BREAKING = "breaking"
    STUCK = "stuck sensor"
    ROUNDED = "coarse rounding"

    @property
    def code(self) -> str:
        """The code of the `DataWarning`, such as "suspect_peaks"."""
        return code_of(self.value)

    def __repr__(self) -> str:
        return repr(self.value)


class _Gpd(Protocol):
    """A GPD fitted by maximum likelihood to the `peaks` of so many `years`."""

    @property
    def threshold(self) -> float: ...
    @property
    def scale(self) -> float: ...
    @property
    def shape(self) -> float: ...
    @property
    def years(self) -> float: ...
    @property
    def peaks(self) -> pd.Series: ...


def review(fit: _Gpd, heights: pd.Series | None) -> dict[str, str]:
    """Each warning that applies, under a short name. `heights` is the record behind the fit, if there is one."""
    return _review(fit, heights, None if heights is None else time_weights(heights))


def _review(fit: _Gpd, heights: pd.Series | None, weights: pd.Series | None) -> dict[str, str]:
    found = {
        _WarningName.SHORT_RECORD: _short_record(fit.years),
        _WarningName.FEW_STORMS: _few_storms(len(fit.peaks)),
        _WarningName.IRREGULAR_FIT: irregular_shape("GPD", fit.shape),
        _WarningName.LOW_UPPER_BOUND: _low_upper_bound(fit),
        _WarningName.MIXED_STORMS: _mixed_populations(fit),
        _WarningName.TREND: _homogeneity.changes(fit.peaks, heights, weights),
        _WarningName.ROUNDED: _rounded(fit),
    }
    if heights is not None and weights is not None:
        found[_WarningName.SEASONAL_GAPS] = _seasonal_gaps(weights)
        found[_WarningName.SPARSE] = _sparse(weights)
        found[_WarningName.SHORT_GAPS] = _short_gaps(weights)
        found[_WarningName.CUT_STORMS] = _cut_storms(fit.peaks, heights, weights)
        found[_WarningName.SPIKES] = _spikes(fit.peaks, heights)
    return {name: message for name, message in found.items() if message}


def _issue(cautions: Mapping[str, str]) -> None:
    for name, message in cautions.items():
        warn(message, code=name.replace(" ", "_"))


def _without_stuck(heights: pd.Series) -> tuple[pd.Series, str]:
    """The heights outside the spells of a stuck sensor, and the warning about those spells."""
    stuck = _faults.stuck(heights)
    if not stuck.any() or (~stuck).sum() < 2:
        return heights, ""
    first, end = _faults.spells(stuck).T
    days = (heights.index[end - 1] - heights.index[first]) / pd.Timedelta("1D")
    longest = days.argmax()
    return heights[~stuck], (
        f"The sensor appears to be stuck for {sum(days):,.0f} days, which are left out and do not count as observed "
        f"time. The height stays at {heights.iloc[first[longest] : end[longest]].median():.2f} m from "
        f"{heights.index[first[longest]]:%Y-%m-%d} to {heights.index[end[longest] - 1]:%Y-%m-%d}"
        f"{f', the longest of {len(days)} spells' if len(days) > 1 else ''}. Any storms of those days are missing."
    )


def _reject_rounded(peaks: pd.Series) -> None:
    """Raise an error if it is the rounding of the heights, and not a lack of storms, that prevents a fit."""
    top = peaks.nlargest(100)
    if len(top) >= 4 * FEWEST and top.nunique() < FEWEST and (step := _faults.rounding(peaks)):
        raise InputError(
            f"The heights are rounded to {step:g} m, which is too coarse for a fit: the {len(top)} largest storms "
            f"have only {top.nunique()} different heights, and {FEWEST} are needed. Use the heights before "
            "rounding, or a hindcast.",
            code=_WarningName.ROUNDED.code,
        )


def _rounded(fit: _Gpd) -> str:
    step = _faults.rounding(fit.peaks)
    if step < 0.75 * (fit.peaks.mean() - fit.threshold):
        return ""
    return (
        f"The heights are rounded to {step:g} m, which is coarse for this site. The {len(fit.peaks)} storms have "
        f"only {fit.peaks.nunique()} different heights, so the tail is poorly defined. Use the heights before "
        "rounding if you can get them."
    )


def irregular_shape(name: str, shape: float) -> str:
    if shape < -0.5:
        return (
            f"The {name} shape is {shape:.2f}, which puts an upper bound just above the maximum observed height. "
            "Unless depth limits the waves here, that is an accident of a small sample, and the return levels "
            f"of the {name} are too low."
        )
    if shape > MAX_SHAPE / 2:
        return (
            f"The {name} shape is {shape:.2f}, a heavier tail than waves can have. Look for spurious peaks or "
            "for two kinds of storm, and do not use this fit for long return periods."
        )
    return ""


def _level_exceeded(observed: float, height: float, years: float) -> str:
    if observed <= height:
        return ""
    return (
        f"A storm of {observed:.2f} m in the record exceeds the {years:g}-year Hs of {height:.2f} m. Either that "
        "storm was very rare, its peak is spurious, or the fit is too low. Check the design against it."
    )


def _beyond_any_sea(height: float, years: float) -> str:
    if height <= 20:
        return ""
    return (
        f"The {years:g}-year significant height of {height:.1f} m is beyond any that a buoy has recorded. Check "
        "that the record is in metres, or its wind in m/s. If tropical cyclones caused the largest storms, a record "
        "alone cannot give a reliable value: use their tracks (notebook 09)."
    )


def _short_record(years: float) -> str:
    if round(years, 1) >= 20:
        return ""
    return (
        f"Short record: {years:.1f} years were observed. A record supports return periods of about three "
        f"times its length, here {3 * years:.2g} years. Longer ones depend on the form of the distribution, and "
        "on these years having been typical."
    )


def _few_storms(count: int) -> str:
    return (
        f"Only {count} storms are fitted, too few to determine the shape of the tail." if count < 20 else ""
    )


def _low_upper_bound(fit: _Gpd) -> str:
    if not -0.5 <= fit.shape < 0:
        return ""
    ceiling, greatest = fit.threshold - fit.scale / fit.shape, fit.peaks.max()
    if ceiling > 1.2 * greatest:
        return ""
    return (
        f"The GPD has an upper bound of {ceiling:.1f} m, only {100 * (ceiling / greatest - 1):.0f} % above the "
        "maximum observed height. A record that has missed its rare storms gives the same result. Unless depth or "
        "fetch explains this bound, use the upper limit of the confidence interval."
    )


def _seasonal_gaps(weights: pd.Series) -> str:
    observed = _times_observed(weights)
    usual = observed.nlargest(6).min() or observed.max()
    thin = observed.index[observed < 0.6 * usual]
    if thin.empty:
        return ""
    return (
        f"Seasonal coverage is uneven, which biases the extremes: {', '.join(calendar.month_abbr[m] for m in thin)} "
        f"had {100 * observed[thin].mean() / usual:.0f} % as much data as the well observed months. The storm rate "
        "assumes that missing time is like observed time. If the stormy season is missing, the return levels are "
        "too low, and their intervals do not show it."
    )


def _sparse(weights: pd.Series) -> str:
    steps_h = weights / HOUR_S
    sparse = steps_h[steps_h > 6.5]
    if (share := sparse.sum() / steps_h.sum()) < 0.2:
        return ""
    return (
        f"For {100 * share:.0f} % of the time the heights are about {sparse.median():.0f} hours apart, so storm "
        "peaks are missed unless each is a maximum. Leave that part out. If they are a list of storms, the storm "
        "rate is wrong: give fit_pot the time observed as years."
    )


def _short_gaps(observed: pd.Series) -> str:
    """Gaps shorter than a storm take time from the rate, but no storms."""
    weights = observed.to_numpy()[:-1]
    missing = np.diff(observed.index.to_numpy("datetime64[ns]")) / np.timedelta64(1, "s") - weights
    lost = missing[missing <= 24 * HOUR_S].sum()
    if (share := lost / (lost + weights.sum())) < 0.25:
        return ""
    return (
        f"Gaps of under a day take {100 * share:.0f} % of the time, as in a record kept only by day. Storms outlast "
        "such gaps, so they are counted against too little time, which raises the levels, while their peaks may be "
        "missed, which lowers them."
    )


def _mixed_populations(fit: _Gpd) -> str:
    """A heavy tail, or a season whose storms are few but much the largest."""
    peaks, signs = fit.peaks, []
    excess, count = peaks.to_numpy() - fit.threshold, len(peaks)
    if fit.shape > 0:
        gain = stats.genpareto.logpdf(excess, fit.shape, scale=fit.scale).sum() + count * (
            1 + np.log(excess.mean())
        )
        if stats.norm.sf(np.sqrt(2 * max(gain, 0))) < _SIGNIFICANCE:
            signs.append(f"the tail is heavier than one kind of storm usually gives (shape {fit.shape:.2f})")
    seasons = []
    for first in range(12):
        inside = (peaks.index.month.to_numpy() - 1 - first) % 12 < 4
        if 3 <= inside.sum() <= count / 3:
            ratio = excess[inside].mean() / excess[~inside].mean()
            # Means of exponential excesses have an F ratio; twelve seasons are tried.
            seasons.append((12 * stats.f.sf(ratio, 2 * inside.sum(), 2 * (~inside).sum()), first, ratio))
    chance, first, ratio = min(seasons, default=(1.0, 0, 1.0))
    if chance < _SIGNIFICANCE:
        signs.append(
            f"the storms of {calendar.month_name[first + 1]} to {calendar.month_name[(first + 3) % 12 + 1]} are "
            f"few, yet exceed the threshold by {ratio:.1f} times as much as the others"
        )
    if not signs:
        return ""
    return (
        f"The storms look like mixed populations, such as hurricanes among winter storms: {', and '.join(signs)}. "
        f"The largest are {_listed(peaks.nlargest(3))}. One distribution cannot describe both kinds, so long "
        "return periods are unreliable. Fit each kind separately; for tropical cyclones use a hindcast of many tracks."
    )


def _cut_storms(peaks: pd.Series, heights: pd.Series, weights: pd.Series) -> str:
    top, time = peaks.nlargest(10), heights.index.to_numpy("datetime64[ns]")
    steps_h = np.r_[np.inf, np.diff(time) / np.timedelta64(1, "h"), np.inf]
    rows = heights.index.get_indexer(top.index)
    cut = top[np.maximum(steps_h[rows], steps_h[rows + 1]) > max(6, 2 * np.quantile(weights, 0.99) / HOUR_S)]
    if cut.empty:
        return ""
    return (
        f"The record has a gap at the peak of a large storm, whose true peak may be higher: {_listed(cut)}."
    )


def _spikes(peaks: pd.Series, heights: pd.Series) -> str:
    if (suspect := _faults.spurious(peaks, heights)).empty:
        return ""
    return (
        f"The fit includes peaks that may be spurious: {_listed(suspect[:5])}"
        f"{f' and {len(suspect) - 5} more' if len(suspect) > 5 else ''}. The heights jump up to them or drop from "
        "them more abruptly than a real sea does. If they are faults of the instrument, remove them from the record."
    )


def _listed(peaks: pd.Series) -> str:
    return ", ".join(f"{height:.2f} m on {time:%Y-%m-%d}" for time, height in peaks.items())
