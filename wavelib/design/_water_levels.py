"""Still water levels by return period from a tide gauge, and their joint probability with the waves."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import _display, checks, extremes
from wavelib._interpolate import at_times
from wavelib.checks import Floats
from wavelib.design import _joint, _joint_copula, _joint_storms, _tide
from wavelib.design._flags import Flag
from wavelib.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PERIOD = "return_period_years"
_LEAST_YEARS, _SHORT_OVERLAP_YEARS, _NODAL_YEARS = 0.8, 5, 18.6
# The prior of the surge's GPD shape is an assumption: centred on an exponential tail, or heavier with cyclones.
_PRIORS = {False: (0.0, 0.1), True: (0.1, 0.2)}
_SHIFT_M, _LEAST_SURGE_M = 0.2, 0.02
_NAMES = {"gaussian": "Gaussian", "gumbel": "Gumbel"}


@_display.as_table
@dataclass(frozen=True, eq=False)
class WaterLevels:
    """The analysis of a tide gauge beside a wave record. Levels are in metres above the gauge's `datum`.

    Attributes
    ----------
    table : DataFrame
        By return period, the still water level `water_level_m` with its interval `lower_m` to `upper_m`, and the
        skew surge alone, `surge_m`. The levels are for the mean sea level at the end of the record, plus
        `sea_level_rise_m`.
    curves : DataFrame
        By return period, pairs of `level_m` and `hs_m` that are exceeded together once in that period.
    dependence : DataFrame
        For the Gaussian and the Gumbel copula: the best `kendall_tau`, its `log_likelihood` relative to
        τ = 0, and the `weight` that the copula has in the results.
    hours : DataFrame
        The hourly `level_m`, its trend `mean_m`, and the astronomical `tide_m` about that trend.
    flags : list of Flag
        What limits these results.
    offset_m : float or None
        The datum offset that notebook 08 has added to the gauge's levels, if one was given.
    """

    hours: pd.DataFrame = field(repr=False)
    datum: str | None
    sea_level_rise_m: float
    return_periods: Floats
    confidence: float
    flags: list[Flag]
    paired: pd.DataFrame = field(repr=False)
    waves: extremes.DesignFit = field(repr=False)
    surge: extremes.DesignFit = field(repr=False)
    model: _joint_copula.Dependence = field(repr=False)
    seed: int = 0
    offset_m: float | None = None

    @property
    def gauge_years(self) -> float:
        return self.hours["level_m"].count() / _tide.YEAR_H

    @property
    def overlap_years(self) -> float:
        return self.paired["hs"].count() / _tide.YEAR_H

    @property
    def mean_level_m(self) -> float:
        """The mean sea level at the end of the record."""
        return float(self.hours["mean_m"].iloc[-1])

    @property
    def trend_mm_per_year(self) -> float:
        """NaN if the record is too short for a trend."""
        rise = self.mean_level_m - self.hours["mean_m"].iloc[0]
        return (
            1000 * rise * _tide.YEAR_H / len(self.hours) if self.gauge_years >= _tide.TREND_YEARS else np.nan
        )

    @property
    def highest_tide_m(self) -> float:
        """The highest astronomical tide in the years of the record, on `mean_level_m`."""
        return self.mean_level_m + float(self.hours["tide_m"].max())

    @cached_property
    def simulation(self) -> _joint.Simulation:
        tide = self.hours["tide_m"] + self.mean_level_m + self.sea_level_rise_m
        storms, longest = _joint_storms.find(self.paired), self.return_periods.max()
        return _joint.simulate(storms, self.waves, self.surge, self.model, tide, longest, self.seed)

    @cached_property
    def table(self) -> pd.DataFrame:
        levels = self.simulation.exceeded(self.simulation.states["level_m"].to_numpy(), self.return_periods)
        lower, upper = np.quantile(levels[1:], [(1 - self.confidence) / 2, (1 + self.confidence) / 2], axis=0)
        surge = [
            self.surge.return_level(t) if t * self.surge.rate > 1 else np.nan for t in self.return_periods
        ]
        columns = {"water_level_m": levels[0], "lower_m": lower, "upper_m": upper, "surge_m": surge}
        return pd.DataFrame(columns, pd.Index(self.return_periods, name=_PERIOD))

    @cached_property
    def curves(self) -> pd.DataFrame:
        hs, level = self.simulation.states[["hs", "level_m"]].to_numpy().T
        periods, tops = self.return_periods, self.table["water_level_m"].to_numpy()
        levels = np.linspace(self.mean_level_m + self.sea_level_rise_m, tops.max(), 60)
        heights = np.vstack([self.simulation.exceeded(hs * (level >= z), periods, 1) for z in levels])
        curves = {
            years: pd.DataFrame(
                {"level_m": [*levels[levels < top], top], "hs_m": [*column[levels < top], 0.0]}
            )
            for years, top, column in zip(periods, tops, heights.T, strict=True)
        }
        return pd.concat(curves, names=[_PERIOD, None]).droplevel(1)

    @property
    def dependence(self) -> pd.DataFrame:
        families = self.model.copulas.groupby("copula")
        best = self.model.copulas.loc[families["log_likelihood"].idxmax()].set_index("copula")
        return best.assign(weight=families["weight"].sum())

    def describe(self) -> str:
        """The analysis in a few sentences, for a report."""
        trend, rise = self.trend_mm_per_year, self.sea_level_rise_m
        best, top = self.dependence.sort_values("weight").iloc[-1], f"{100 * self.model.limits[0]:.0f} %"
        return (
            f"Excluding gaps, the tide gauge has {self.gauge_years:.1f} years of water levels, of which "
            f"{self.overlap_years:.1f} years overlap the wave record. Mean sea level at the end of the record is "
            f"{self.mean_level_m:+z.2f} m {self.datum or 'above the datum'}"
            + (
                ", and the record is too short to estimate a trend. "
                if np.isnan(trend)
                else f", and its trend is {trend:+z.1f} mm a year. "
            )
            + f"The highest astronomical tide in those years is {self.highest_tide_m:+.2f} m. "
            + f"A sea-level rise of {rise:g} m is added to the design levels. " * bool(rise)
            + f"Of the highest {top} of wave peaks, {100 * self.model.together:.0f} % coincided with one of the "
            f"highest {top} of surges. Only {top} would do so if waves and surge were independent. "
            "A copula (a model of the dependence alone) extends this relation to rarer storms. The "
            f"{_NAMES[str(best.name)]} copula fits best, with a rank correlation (Kendall's τ) of "
            f"{best['kendall_tau']:z.2f}."
        )

    def plot(self, kind: str = "joint") -> "Figure":
        """The "joint" exceedance curves, the still water "levels" by return period, or the gauge's "record"."""
        from wavelib.plots import _water_levels as figures

        checks.one_of("kind", kind, ("joint", "levels", "record"))
        label = f"Still water level (m {self.datum or 'above the datum'})"
        if kind == "record":
            return figures.record(
                self.hours, _annual_means(self.hours), _tide.skew_surge(self.hours).idxmax(), label
            )
        level = self.hours["level_m"] - self.hours["mean_m"] + self.mean_level_m + self.sea_level_rise_m
        if kind == "joint":
            return figures.joint(self.curves, level, self.paired["hs"], label, self.sea_level_rise_m)
        peaks = level[level == level.rolling(97, center=True, min_periods=1).max()].sort_values(
            ascending=False
        )
        measured = peaks.set_axis(self.gauge_years / np.arange(1, len(peaks) + 1))
        return figures.return_levels(self.table, measured, self.confidence, label, self.sea_level_rise_m)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {
            f"{row.Index:g}-year level (m)": f"{row.water_level_m:.2f} ({row.lower_m:.2f} to {row.upper_m:.2f})"
            for row in self.table.itertuples()
        }
        return (
            f"Still water levels from {self.gauge_years:.1f} years, above {self.datum or 'the datum'}",
            rows,
        )


def fit(
    levels: pd.Series | pd.DataFrame,
    sea_states: pd.DataFrame,
    waves: extremes.DesignFit,
    *,
    return_periods: ArrayLike,
    confidence: float = 0.95,
    sea_level_rise_m: float = 0.0,
    cyclone_prone: bool = False,
    datum: str | None = None,
    seed: int = 0,
    offset_m: float | None = None,
    distribution: str = "design",
) -> WaterLevels:
    """Analyse the gauge `levels`, or the `hours` of an earlier analysis, beside `sea_states` and their fit."""
    rise = checks.number("sea_level_rise_m", sea_level_rise_m, -5, 10, "m")
    sea_states = sea_states.set_axis(pd.to_datetime(sea_states.index, utc=True))
    flags: list[Flag] = []
    if isinstance(levels, pd.DataFrame) and {"level_m", "mean_m", "tide_m"} <= set(levels):
        hours = levels.set_axis(pd.to_datetime(levels.index, utc=True))
    else:
        checked = _checked(levels)
        datum, hourly = datum or levels.attrs.get("datum"), _tide.hourly(checked)
        offset_m = levels.attrs.get("offset_m")
        both = hourly.notna() & np.isfinite(at_times(sea_states["hs"], hourly.index, 6))
        _check_overlap(both.sum() / _tide.YEAR_H, checked.index, sea_states.index)
        hours = _tide.separate(hourly)
        if checked.index.diff().median() > pd.Timedelta("90min"):
            text = (
                "The water levels are more than an hour apart, so they miss the peaks of tide and surge and the "
                "return values are too low. Use hourly water levels."
            )
            flags.append(Flag("coarse_levels", "major", text))
    paired = _joint_storms.paired(hours, sea_states)
    _check_overlap(paired["hs"].count() / _tide.YEAR_H, hours.index, sea_states.index)
    storms, skew = _joint_storms.find(paired), _tide.skew_surge(hours).dropna()
    surge = extremes.fit_design(skew, prior=_PRIORS[bool(cyclone_prone)], quiet=True)
    model = _joint_copula.Dependence.of(storms.peaks("hs"), storms.peaks("surge"), max(5 * storms.years, 20))
    periods = np.unique(checks.positive("return_periods", return_periods, "years", allow_nan=False))
    flags += _limits(hours, skew, storms.years, cyclone_prone)
    flags += _of_inputs(surge, sea_states, distribution)
    return WaterLevels(
        hours, datum, rise, periods, confidence, flags, paired, waves, surge, model, seed, offset_m
    )


def _checked(levels: object) -> pd.Series:
    if not isinstance(levels, pd.Series) or not isinstance(levels.index, pd.DatetimeIndex):
        raise InputError(
            "levels must be a pandas Series of water levels in metres on a time index, as io.read_levels "
            "returns it. To use a fixed water level, give it as level_m to at_toe or return_levels.",
            code="levels_invalid",
        )
    values = pd.Series(checks.floats("levels", levels), pd.to_datetime(levels.index, utc=True))
    values = values.dropna().groupby(level=0).mean()
    if values.nunique() < 10 or np.ptp(values) > 20:
        found = f"range from {values.min():g} to {values.max():g} m" if len(values) else "are all missing"
        raise InputError(
            f"The water levels {found}, which is implausible for a tide gauge. Give them in metres, with "
            "NaN for missing values, or read the file with io.read_levels.",
            code="levels_invalid",
        )
    return values


def _check_overlap(years: float, levels: pd.Index, waves: pd.Index) -> None:
    if years < _LEAST_YEARS:
        raise InputError(
            f"The water levels ({levels[0]:%Y-%m-%d} to {levels[-1]:%Y-%m-%d}) and the waves "
            f"({waves[0]:%Y-%m-%d} to {waves[-1]:%Y-%m-%d}) overlap for {365.25 * years:.0f} days, but a "
            "joint probability analysis needs about a year. Time counts as overlap only where the water "
            "levels are at most 3 hours apart and the waves at most 6 hours. Use records of the same "
            "years, or give fixed water levels.",
            code="levels_no_overlap",
        )


def _annual_means(hours: pd.DataFrame) -> pd.Series:
    """The mean level without the tide, in the calendar years that are at least half measured."""
    years = (hours["level_m"] - hours["tide_m"]).groupby(pd.DatetimeIndex(hours.index).year)
    return years.mean()[years.count() > _tide.YEAR_H / 2]


def _of_inputs(surge: extremes.DesignFit, sea_states: pd.DataFrame, distribution: str) -> Iterator[Flag]:
    if "seasonal gaps" in surge.cautions:
        yield Flag(
            "seasonal_gauge",
            "critical",
            "The tide gauge has little data for part of the year. If the season of the highest surges is "
            "missing, the still water levels and the joint return values are too low. Use a gauge record "
            "that covers all seasons.",
        )
    if sea_states.attrs.get("zone_assumed"):
        yield Flag(
            "wave_zone_assumed",
            "major",
            "The wave record states no time zone, so the zone was assumed. A wrong zone pairs each sea "
            "state with the wrong tide and surge. Give the zone as tz in the record's reader options.",
        )
    if distribution != "design":
        yield Flag(
            "joint_uses_design_fit",
            "major",
            "The joint return values use the design fit of Hs, and not the chosen distribution "
            f"({distribution}). To use that distribution at the toe, give fixed water levels.",
        )


def _limits(
    hours: pd.DataFrame, skew: pd.Series, overlap_years: float, cyclone_prone: bool
) -> Iterator[Flag]:
    if overlap_years < _SHORT_OVERLAP_YEARS:
        yield Flag(
            "short_overlap",
            "major",
            f"The wave and water level records overlap for only {overlap_years:.1f} years. At least "
            f"{_SHORT_OVERLAP_YEARS} years are needed to estimate how often large waves coincide with a "
            "high surge. As a conservative check, combine the return value of Hs with the still water "
            "level of the same return period, given as a fixed level.",
        )
    if (span := len(hours) / _tide.YEAR_H) < _NODAL_YEARS:
        yield Flag(
            "short_gauge",
            "minor",
            f"The tide gauge record spans {span:.1f} years, which is less than the tide's nodal cycle of "
            f"{_NODAL_YEARS} years. It may therefore miss the highest astronomical tides, and it does not "
            "give a reliable sea-level trend.",
        )
    steps = _annual_means(hours).diff().abs().dropna()
    if len(steps) and steps.max() > _SHIFT_M:
        yield Flag(
            "level_shift",
            "major",
            f"The annual mean water level changes by {steps.max():.2f} m in {steps.idxmax()}. Unless the "
            "gauge is in a lake or a river, its datum may have changed, and the analysis counts such a "
            "shift as surge. Correct the record, or use only the years before or after the shift.",
        )
    if skew.std() < _LEAST_SURGE_M:
        yield Flag(
            "no_surge",
            "critical",
            "The water levels contain almost no surge, so they appear to be a tide prediction. The return "
            "values are then too low. Use measured water levels.",
        )
    if cyclone_prone:
        yield Flag(
            "cyclone_surge",
            "critical",
            "The storm surge of tropical cyclones is not modelled. A tide gauge record contains too few "
            "cyclones to define it, so the joint return values may be far too low. Take the storm tide "
            "level from a surge study, and give it as a fixed water level.",
        )
