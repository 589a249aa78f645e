"""Winds, wave heights and return values from a table of storms, in the steps of Krishna (2010).

The table has one row for each storm, as `io.read_storms` returns it. Call `winds`, `waves`, `fit` and
`design_waves` in that order.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from wavelib import _lazy, checks, extremes, growth, neural, wind
from wavelib._display import as_table
from wavelib.constants import HOUR_S
from wavelib.errors import InputError, warn
from wavelib.extremes.goda import DISTRIBUTIONS, MIN_PEAKS, GodaFit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__dir__ = _lazy.own_names(__name__)

Fits = Mapping[str, GodaFit]

MIN_NETWORK_STORMS = 30  # 24 to train 17 weights, and 6 to test them
_HIGHEST_MEASURED_M = 19.0  # about the largest Hs that a buoy has recorded


@as_table
@dataclass(frozen=True, eq=False)
class Imitation:
    """A network's heights beside the growth-law heights that it was trained on."""

    storms: pd.DataFrame  # formula_m, network_m, held_out
    wind_input: str  # "ug" or "u10"
    correlation: float  # on the held-out storms
    rmse_m: float

    def plot(self) -> Figure:
        """The network against the formulas."""
        from wavelib.plots import storms

        return storms.network({"": self})

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {name: getattr(self, name) for name in ("wind_input", "correlation", "rmse_m")}
        return (
            f"A neural network fitted to the growth laws, tested on {self.storms['held_out'].sum()} other "
            "storms"
        ), rows


def winds(storms: pd.DataFrame) -> pd.DataFrame:
    """Compute the wind of each storm in a table, from its isobars or its given wind speed.

    Parameters
    ----------
    storms : pandas.DataFrame
        One row for each storm, as ``io.read_storms`` returns it. Each row needs either ``u10``, the wind
        speed at 10 m in m/s, or both ``gradient_hpa_deg``, the pressure gradient in hPa per degree of
        latitude, and ``latitude_deg``. Where a row has both, ``u10`` is used.

    Returns
    -------
    pandas.DataFrame
        A copy of the table with the geostrophic wind ``ug``, the wind at 10 m ``u10``, the wind-stress
        factor ``ua`` and the friction velocity ``u_star``, all in m/s. It also has the drag coefficient
        ``cd``, and the India Meteorological Department's ``storm_class`` for ``u10``.

    Notes
    -----
    ``wind.geostrophic`` and ``wind.from_geostrophic`` give the formulas for isobars and their range of
    validity. The drag coefficient is ``0.001 (1.1 + 0.035 U10)``. It keeps rising above 33 m/s, where measured
    values level off, so it is too high in cyclones.

    References
    ----------
    Krishna (2010), equations 4.2 to 4.7.

    Examples
    --------
    >>> import pandas as pd
    >>> from wavelib import storm_hindcast
    >>> storms = storm_hindcast.winds(pd.DataFrame({"gradient_hpa_deg": [1.7 / 0.54], "latitude_deg": [20.0]}))
    >>> storms.loc[0, ["ug", "u10"]].astype(float).round(1).tolist()
    [46.1, 19.7]
    """
    table = storms.copy()
    gradient, given = _optional(table, "gradient_hpa_deg"), _optional(table, "u10")
    latitude = _optional(table, "latitude_deg")
    usable = given.isna() | (latitude.abs() >= wind.MIN_LATITUDE_DEG)
    table["ug"] = wind.geostrophic(gradient, 1.0, latitude.where(usable))
    table["u10"] = u10 = np.where(given.isna(), wind.from_geostrophic(table["ug"].where(given.isna())), given)
    checks.positive("u10, given or from the isobars,", u10, "m/s", allow_nan=False)
    return table.assign(
        ua=wind.stress_factor(u10),
        cd=wind.drag_coefficient(u10),
        u_star=wind.friction_velocity(u10),
        storm_class=wind.storm_class(u10),
    )


def waves(
    storms: pd.DataFrame, method: str = "cem", *, law: Callable[..., ArrayLike] | None = None
) -> pd.DataFrame:
    """Hindcast the sea state of each storm in a table by the SMB, Wilson and CEM growth laws.

    Parameters
    ----------
    storms : pandas.DataFrame
        The result of ``winds``, with ``u10`` in m/s and ``fetch_m`` in m. A storm without ``duration_s``
        (in s) has an unlimited duration, and a storm without ``depth_m`` (in m) is in deep water.
    method : {"cem", "smb", "wilson"}, default "cem"
        The growth law for the columns ``hs``, ``tp`` and ``regime``.
    law : callable, optional
        Your own growth law, ``law(u10, fetch_m, duration_s)``, which takes arrays and returns the
        significant wave height in m. Its result replaces ``hs``, while ``tp`` and ``regime`` remain those
        of ``method``.

    Returns
    -------
    pandas.DataFrame
        A copy of the table with the significant wave height ``hs`` in m, the peak period ``tp`` in s and the
        ``regime``. The same three are given for each law, as ``hs_smb`` and so on. ``hs_developed`` is the
        height of a fully developed sea by CEM, in m.

    Raises
    ------
    InputError
        If the table gives a depth and ``method`` is not ``"smb"``, the only law with a shallow-water form.

    Notes
    -----
    ``growth.hindcast`` gives the equations. They assume a steady wind over a fixed fetch, and so overestimate
    the waves of a moving cyclone.

    References
    ----------
    Krishna (2010), chapter 5.

    Examples
    --------
    >>> import pandas as pd
    >>> from wavelib import storm_hindcast
    >>> storms = storm_hindcast.winds(pd.DataFrame({"u10": [20.0, 30.0], "fetch_m": [100e3, 50e3]}))
    >>> storm_hindcast.waves(storms, "cem")["hs"].round(1).tolist()
    [3.5, 4.1]
    """
    checks.one_of("method", method, growth.METHODS)
    table = storms.copy()
    if _optional(table, "depth_m").notna().any():
        if method != "smb":
            raise InputError(
                f"The storm table gives a depth, but method {method!r} has no shallow-water form. "
                "Set method to 'smb', or remove the depth column.",
                code="no_shallow_water_form",
            )
        warn(
            "The Wilson and CEM columns are for deep water, because only SMB has a shallow-water form.",
            code="depth_for_smb_only",
        )
    for name in growth.METHODS:
        table[[f"hs_{name}", f"tp_{name}", f"regime_{name}"]] = _seas(table, name)
    table["hs_developed"] = growth.fully_developed_height("cem", table["u10"])
    table = table.assign(**{part: table[f"{part}_{method}"] for part in ("hs", "tp", "regime")})
    return table if law is None else table.assign(hs=_own_heights(table, law))


def growth_curves(u10: float, duration_h: float, fetch_m: ArrayLike) -> pd.DataFrame:
    """`hs`, `tp` and `regime` of each method (the first column level), indexed by fetch."""
    cases = pd.DataFrame({"u10": u10, "fetch_m": fetch_m, "duration_s": duration_h * HOUR_S})
    return pd.concat({name: _seas(cases, name) for name in growth.METHODS}, axis=1).set_index(
        cases["fetch_m"]
    )


def imitate(storms: pd.DataFrame, seed: int = 0) -> Imitation:
    """Train a 2-4-1 network on the mean of the deep-water Wilson and CEM heights of 80 % of the storms.

    Its inputs are fetch and the geostrophic wind, or U10 where some storm has no isobars.
    """
    if len(storms) < MIN_NETWORK_STORMS:
        raise InputError(
            f"The neural network needs at least {MIN_NETWORK_STORMS} storms, but the table has only "
            f"{len(storms)}.",
            code="network_too_few_storms",
        )
    wind_input = "ug" if storms["ug"].notna().all() else "u10"
    inputs, held_out = storms[[wind_input, "fetch_m"]].to_numpy(), neural.split(len(storms), 0.2, seed)
    target = np.mean([growth.hindcast(m, storms["u10"], storms["fetch_m"]).hs for m in ("wilson", "cem")], 0)
    output = neural.fit(inputs[~held_out], target[~held_out], hidden=4, seed=seed).predict(inputs)
    return Imitation(
        pd.DataFrame({"formula_m": target, "network_m": output, "held_out": held_out}, storms.index),
        wind_input,
        float(np.corrcoef(output[held_out], target[held_out])[0, 1]),
        float(np.sqrt(np.mean((output - target)[held_out] ** 2))),
    )


def fit(
    storms: pd.DataFrame,
    record_years: float,
    total_storms: int | None = None,
    threshold_m: float = 0.0,
    *,
    site: str = "",
) -> Fits:
    """Fit the Gumbel, Weibull and log-normal distributions to the storms' heights, by Goda's method.

    Parameters
    ----------
    storms : pandas.DataFrame
        One row for each independent storm, with its significant wave height ``hs`` in m.
    record_years : float
        Length of the period in which every such storm was recorded, in years.
    total_storms : int, optional
        Number of storms in that period, if the table lists only the highest. The default is the number of rows.
    threshold_m : float, default 0.0
        Storms of this height or less, in m, count towards the storm rate but are not fitted.
    site : str, optional
        A name with which each warning begins.

    Returns
    -------
    dict
        The result of ``extremes.fit_goda`` for ``"gumbel"``, ``"weibull"`` and ``"lognormal"``.

    Warns
    -----
    DataWarning
        If the table has a ``year`` column that disagrees with ``record_years``, or shows an uneven storm rate.

    Examples
    --------
    >>> import pandas as pd
    >>> from wavelib import storm_hindcast
    >>> storms = pd.DataFrame({"hs": [5.1, 6.3, 5.6, 7.4, 5.9, 6.1, 5.3, 6.8]})
    >>> round(storm_hindcast.fit(storms, record_years=8)["gumbel"].return_level(50), 1)
    8.3
    """
    record_years = checks.positive_number("record_years", record_years, "years")
    peaks = storms["hs"][storms["hs"] > checks.number("threshold_m", threshold_m, 0, unit="m")]
    if len(peaks) < MIN_PEAKS:
        raise InputError(
            f"Only {len(peaks)} of {len(storms)} storms exceed threshold_m = {threshold_m:g} m, and a fit "
            f"needs at least {MIN_PEAKS}. Lower threshold_m, or add storms to the table.",
            code="too_few_storms",
        )
    total = checks.integer("total_storms", len(storms) if total_storms is None else total_storms, len(storms))
    if problem := _record_problem(_optional(storms, "year").dropna(), record_years):
        warn(_at(site, problem[1]), code=problem[0])
    return {name: extremes.fit_goda(peaks, record_years, name, total_storms=total) for name in DISTRIBUTIONS}


def mean_level(fits: Fits, years: ArrayLike, rate: float | None = None) -> checks.Floats:
    """The mean of the fits' return values in metres, at their own storm rate or at `rate` storms a year."""
    if rate is not None:
        rate = checks.positive_number("rate", rate, "storms a year")
        fits = {name: replace(one, years=one.total_storms / rate) for name, one in fits.items()}
    return np.array([one.return_level(years) for one in fits.values()]).mean(axis=0)


def rate_curve(fits: Fits, return_periods: ArrayLike, rate: float) -> pd.Series:
    """`mean_level` by return period at `rate` storms a year, without periods shorter than one storm's."""
    periods = np.asarray(return_periods, dtype=float)
    periods = periods[periods * rate > 1]
    return pd.Series(mean_level(fits, periods, rate), periods)


def design_waves(
    fits: Fits, return_periods: ArrayLike, life_years: float, seed: int = 0, *, site: str = ""
) -> pd.DataFrame:
    """Tabulate the return values of Hs from the three fits, and their mean, as Krishna (2010) does.

    Parameters
    ----------
    fits : dict
        The result of ``fit``.
    return_periods : array_like
        Return periods in years. Each must exceed one year and the mean time between storms.
    life_years : float
        Design life for the encounter probability, in years.
    seed : int, default 0
        Seed of the bootstrap that gives the confidence intervals.
    site : str, optional
        A name with which each warning begins.

    Returns
    -------
    pandas.DataFrame
        One row for each return period, with heights in m. ``hs_m`` is the mean of the three return values,
        and ``lower_m`` and ``upper_m`` span their 95 % confidence intervals. Each fit has its own columns, such
        as ``gumbel_m``, ``gumbel_lower_m`` and ``gumbel_upper_m``. ``encounter_probability`` is from 0 to 1.

    Warns
    -----
    DataWarning
        If a return period exceeds three times the length of the record, fewer than 20 storms are fitted, or
        a return value exceeds 19 m.

    References
    ----------
    Krishna (2010), chapter 7.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> from wavelib import storm_hindcast
    >>> storms = pd.DataFrame({"hs": 4 + np.random.default_rng(0).gumbel(size=40)})
    >>> fits = storm_hindcast.fit(storms, record_years=40)
    >>> storm_hindcast.design_waves(fits, [100], life_years=50)["hs_m"].round(1).tolist()
    [9.7]
    """
    first = next(iter(fits.values()))
    periods = np.unique(checks.positive("return_periods", return_periods, "years", allow_nan=False))
    shortest = max(1.0, 1 / first.rate)
    if not periods.size or periods[0] <= shortest:
        raise InputError(
            f"return_periods must be longer than {shortest:.3g} years, but are {periods.tolist()}. A return "
            "period must exceed both one year and the mean time between storms.",
            code="return_period_too_short",
        )
    table = _levels(fits, periods, seed)
    table["encounter_probability"] = extremes.encounter_probability(
        periods, checks.positive_number("life_years", life_years, "years")
    )
    problems = {}
    if periods[-1] > 3 * first.years:
        problems["long_extrapolation"] = (
            f"The {periods[-1]:g}-year Hs is extrapolated from a record of only {first.years:g} years."
        )
    if first.peaks.size < 20:
        problems["few_storms"] = (
            f"The distributions are fitted to only {first.peaks.size} storms, so the return values are very "
            "uncertain. Quote each with its confidence interval."
        )
    if table["hs_m"].max() > _HIGHEST_MEASURED_M:
        problems["above_measured_heights"] = (
            "The return values exceed the highest Hs that a buoy has measured. They reach "
            f"{table['hs_m'].max():.1f} m, and the highest measurement is about {_HIGHEST_MEASURED_M:g} m. The "
            "method overestimates a cyclone's waves, because it assumes straight isobars, an unlimited "
            "duration and a drag coefficient that keeps rising with the wind."
        )
    for code, message in problems.items():
        warn(_at(site, message), code=code)
    return table


def band(fits: Fits, longest_years: float, seed: int = 0) -> pd.DataFrame:
    """The return values and intervals of `design_waves` at closely spaced return periods, for drawing."""
    first = next(iter(fits.values()))
    periods = first.peak_periods
    return _levels(
        fits, np.geomspace(max(periods[-1], 1.3 / first.rate), max(longest_years, periods[0]), 40), seed
    )


def class_counts(storms: pd.DataFrame) -> pd.Series:
    """The number of storms in each class, weakest first."""
    return storms["storm_class"].value_counts().reindex(list(wind.STORM_CLASSES), fill_value=0)


def month_counts(storms: pd.DataFrame) -> pd.Series:
    """The number of storms in each month, 1 to 12; all zero if the table has no months."""
    return _optional(storms, "month").value_counts().reindex(range(1, 13), fill_value=0)


def _levels(fits: Fits, periods: checks.Floats, seed: int) -> pd.DataFrame:
    limits = {name: one.interval(periods, seed=seed) for name, one in fits.items()}
    columns: dict[str, ArrayLike] = {
        "hs_m": mean_level(fits, periods),
        "lower_m": np.array([lower for lower, _ in limits.values()]).min(axis=0),
        "upper_m": np.array([upper for _, upper in limits.values()]).max(axis=0),
    }
    for name, (lower, upper) in limits.items():
        level = fits[name].return_level(periods)
        columns |= {f"{name}_m": level, f"{name}_lower_m": lower, f"{name}_upper_m": upper}
    return pd.DataFrame(columns, pd.Index(periods, name="return_period_years"))


def _at(site: str, sentence: str) -> str:
    return f"{site}: {sentence[0].lower()}{sentence[1:]}" if site else sentence


def _optional(storms: pd.DataFrame, column: str) -> pd.Series:
    return storms[column].astype(float) if column in storms else pd.Series(np.nan, storms.index)


def _durations(storms: pd.DataFrame) -> pd.Series:
    return _optional(storms, "duration_s").fillna(1e12)  # longer than any sea needs


def _own_heights(storms: pd.DataFrame, law: Callable[..., ArrayLike]) -> checks.Floats:
    inputs = (storms["u10"], storms["fetch_m"], _durations(storms))
    heights = np.asarray(law(*(column.to_numpy(float, copy=True) for column in inputs)), dtype=float)
    if heights.shape != (len(storms),) or not (np.isfinite(heights) & (heights >= 0)).all():
        raise InputError(
            f"law must return a finite height of zero or more, in metres, for each of the {len(storms)} "
            "storms. Write it with NumPy functions, because its three arguments are arrays.",
            code="growth_law_invalid",
        )
    return heights


def _seas(storms: pd.DataFrame, method: str) -> pd.DataFrame:
    u10, fetch, duration = storms["u10"], storms["fetch_m"], _durations(storms)
    sea = growth.hindcast(method, u10, fetch, duration)
    seas = pd.DataFrame(vars(sea), storms.index)
    depth = _optional(storms, "depth_m")
    if method == "smb" and depth.notna().any():
        shallow = pd.DataFrame(vars(growth.hindcast(method, u10, fetch, duration, depth)), storms.index)
        return seas.where(depth.isna(), shallow, axis=0)
    return seas


def _record_problem(years: pd.Series, record_years: float) -> tuple[str, str] | None:
    """The code and text of a warning, if the years of the storms suggest that the storm rate is wrong."""
    if len(years) < MIN_PEAKS:
        return None
    first, last = int(years.min()), int(years.max())
    span = last - first + 1
    dated = f"The storms date from {first} to {last}"
    if record_years < years.nunique() - 1:
        raise InputError(
            f"record_years is {record_years:g}, but the table has storms in {years.nunique()} different years. "
            "Set record_years to the length of the period that the table covers.",
            code="record_years_impossible",
        )
    if record_years < span - 2:
        return "record_years_short", (
            f"The storm rate may be too high. {dated}, but record_years is only {record_years:g}. That value "
            "is correct only if the record has gaps."
        )
    # The probability that storms arriving at random would all fall within so short a part of the record.
    if span < record_years and stats.beta.cdf(span / record_years, len(years) - 1, 2) < 0.01:
        return "record_years_long", (
            f"The storm rate may be too low. {dated}, which is only {span} of the {record_years:g} years of "
            "record. If storms went unrecorded in the other years, the return values are too low."
        )
    if span >= 20 and stats.kstest((years - first + 0.5) / span, "uniform").pvalue < 0.01:
        early = int((years < first + span / 2).sum())
        return "storm_rate_uneven", (
            f"The storm record is not homogeneous. {dated}, with {early} in the first half of that time and "
            f"{len(years) - early} in the second. If the quieter years are incomplete, the storm rate and the "
            "return values are too low."
        )
    return None
