"""Checks of a record and its storms for problems that the interval of a return value does not include."""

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
        f"{f', the longest of {len(days)} spells' if len(days) > 1 else ''}. Storms on those days are missing."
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
            f"The {name} shape parameter is {shape:.2f}, which puts an upper bound just above the largest "
            "observed height. Unless the water depth limits the waves here, this is an effect of the small "
            f"sample, and the return values of the {name} are too low."
        )
    if shape > MAX_SHAPE / 2:
        return (
            f"The {name} shape parameter is {shape:.2f}, which is an implausibly heavy tail for wave "
            "heights. Check the record for spurious peaks and for mixed storm populations, and do not use "
            "this fit for long return periods."
        )
    return ""


def _level_exceeded(observed: float, height: float, years: float) -> str:
    if observed <= height:
        return ""
    return (
        f"A storm of {observed:.2f} m in the record exceeds the {years:g}-year Hs of {height:.2f} m. The "
        "storm may have been very rare, its peak may be spurious, or the fit may be too low. Check the "
        "design against that storm."
    )


def _beyond_any_sea(height: float, years: float) -> str:
    if height <= 20:
        return ""
    return (
        f"The {years:g}-year Hs of {height:.1f} m is higher than any that a buoy has recorded. Check that "
        "the heights are in metres and the wind speeds in m/s. If tropical cyclones caused the largest "
        "storms, the record alone cannot give a reliable value, so model the cyclones from their tracks "
        "with notebook 09."
    )


def _short_record(years: float) -> str:
    if round(years, 1) >= 20:
        return ""
    return (
        f"The record is short, with {years:.1f} years observed. A record supports return periods of about "
        f"three times its length, so this one supports {3 * years:.2g} years. Return values for longer return "
        "periods depend on the assumed distribution, and on the observed years having been typical."
    )


def _few_storms(count: int) -> str:
    return (
        f"Only {count} storms are fitted, which is too few to determine the shape of the tail."
        if count < 20
        else ""
    )


def _low_upper_bound(fit: _Gpd) -> str:
    if not -0.5 <= fit.shape < 0:
        return ""
    bound, largest = fit.threshold - fit.scale / fit.shape, fit.peaks.max()
    if bound > 1.2 * largest:
        return ""
    return (
        f"The fitted GPD has an upper bound of {bound:.1f} m, which is only "
        f"{100 * (bound / largest - 1):.0f} % above the largest observed height. A record that happens to "
        "contain no rare storm gives the same result. Unless depth or fetch explains this bound, design "
        "for the upper end of the confidence interval."
    )


def _seasonal_gaps(weights: pd.Series) -> str:
    observed = _times_observed(weights)
    usual = observed.nlargest(6).min() or observed.max()
    thin = observed.index[observed < 0.6 * usual]
    if thin.empty:
        return ""
    return (
        "Seasonal coverage is uneven, which biases the return values: "
        f"{', '.join(calendar.month_abbr[m] for m in thin)} had {100 * observed[thin].mean() / usual:.0f} % "
        "as much data as the well observed months. The storm rate assumes that storms are as frequent in "
        "the gaps as in the observed time. If the storm season is missing, the return values are too low, "
        "and their intervals do not include that error."
    )


def _sparse(weights: pd.Series) -> str:
    steps_h = weights / HOUR_S
    sparse = steps_h[steps_h > 6.5]
    if (fraction := sparse.sum() / steps_h.sum()) < 0.2:
        return ""
    return (
        f"For {100 * fraction:.0f} % of the time the heights are about {sparse.median():.0f} hours apart, so "
        "storm peaks are missed unless each value is the maximum of its interval. Leave that part of the "
        "record out. If the values are a list of storm peaks, the storm rate is wrong. In that case use "
        "extremes.fit_pot, and give the observed time as its argument years."
    )


def _short_gaps(observed: pd.Series) -> str:
    """Gaps shorter than a storm take time from the rate, but no storms."""
    weights = observed.to_numpy()[:-1]
    missing = np.diff(observed.index.to_numpy("datetime64[ns]")) / np.timedelta64(1, "s") - weights
    lost = missing[missing <= 24 * HOUR_S].sum()
    if (fraction := lost / (lost + weights.sum())) < 0.25:
        return ""
    return (
        f"Gaps shorter than a day make up {100 * fraction:.0f} % of the time, as in a record that is kept only "
        "in daylight. Storms last longer than these gaps, so the storm rate is overestimated, which raises "
        "the return values. Storm peaks may also be missed, which lowers the return values."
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
            signs.append(
                f"the tail is heavier than is usual for one population (shape parameter {fit.shape:.2f})"
            )
    seasons = []
    for first in range(12):
        inside = (peaks.index.month.to_numpy() - 1 - first) % 12 < 4
        if 3 <= inside.sum() <= count / 3:
            ratio = excess[inside].mean() / excess[~inside].mean()
            # Means of exponential excesses have an F ratio; twelve seasons are tried.
            seasons.append((12 * stats.f.sf(ratio, 2 * inside.sum(), 2 * (~inside).sum()), first, ratio))
    p_value, first, ratio = min(seasons, default=(1.0, 0, 1.0))
    if p_value < _SIGNIFICANCE:
        signs.append(
            f"the storms of {calendar.month_name[first + 1]} to {calendar.month_name[(first + 3) % 12 + 1]} are "
            f"few, yet exceed the threshold by {ratio:.1f} times as much as the others"
        )
    if not signs:
        return ""
    return (
        "The storms appear to come from mixed populations, such as hurricanes among winter storms. The "
        f"evidence is that {', and that '.join(signs)}. The largest storms are "
        f"{_listed(peaks.nlargest(3))}. One distribution cannot describe both populations, so the values "
        "for long return periods are unreliable. Fit each population separately, and use notebook 09 for "
        "tropical cyclones."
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
        "them more abruptly than real sea states do. If they are instrument faults, remove them from the record."
    )


def _listed(peaks: pd.Series) -> str:
    return ", ".join(f"{height:.2f} m on {time:%Y-%m-%d}" for time, height in peaks.items())
