"""Run the SPM and the Hanson-Larson family over a wind record. Equation numbers are those of Shanko (2016)."""

from __future__ import annotations

import warnings

import numpy as np
import pandas as pd

from wavelib import _jit, checks, growth
from wavelib.checks import Floats
from wavelib.errors import DataWarning, InputError, warn
from wavelib.evolution import steady
from wavelib.evolution.rate import PUBLISHED_MU, fit_mu
from wavelib.fetch import table as fetch_table
from wavelib.fetch.table import Fetch

PERIOD_RULES = ("relaxation", "ratio", "steepness")  # eqs. 25, 21 and 26

_ALPHA = 5.3  # eq. 26
_LIGHT_AIR = 1.0  # m/s; a calm lets the sea decay as this wind would
_PIVOT_FETCH_M = 100_000.0
_FASTEST_WIND = 90.0  # m/s; above any mean wind at sea, and below the missing-value codes 99 and 999


def spm(wind: pd.DataFrame, fetch_m: Fetch, *, cap: bool = True) -> pd.DataFrame:
    """`hs` (m) and `tp` (s) if the sea were in `equilibrium` with the wind of every row: no memory, no lag.

    `wind` and `fetch_m` are as for `hanson_larson`. Rows without wind give NaN.
    """
    table = fetch_table.from_table(fetch_m)
    speed, direction = _wind(wind, table)
    fetch = np.where(speed == 0, 0.0, _fetch_by_row(table, speed, direction))
    hs, tp = steady.equilibrium(speed, fetch, cap=cap)
    return pd.DataFrame({"hs": hs, "tp": tp}, wind.index)


def hanson_larson(
    wind: pd.DataFrame,
    fetch_m: Fetch,
    *,
    mu: float | None = None,
    power: float = 1.0,
    period: str = "relaxation",
    cap: bool = True,
    calm_decay: bool = True,
    wind_factor: float = 1.0,
    height_factor: float = 1.0,
    fetch_exponent: float = 1.0,
    max_gap: str | pd.Timedelta = "6h",
    spin_up: str | pd.Timedelta = "24h",
    depth_m: float | None = None,
) -> pd.DataFrame:
    """Hindcast wave height and period under a changing wind, by the Hanson-Larson model or a variant of it.

    Parameters
    ----------
    wind : pandas.DataFrame
        ``wind_speed`` in m/s at 10 m, with a time index. ``wind_dir`` in degrees is also needed if the fetch
        depends on direction.
    fetch_m : float, dict or pandas.Series
        Fetch in m: one value, or a table by wind direction (see ``fetch.from_table``).
    mu : float, optional
        Rate coefficient μ. The default is the published 2.17, 1.31 or 1.25 for a ``power`` of 1, 2 or 2.5. For
        another power it is fitted to the growth curve of the Shore Protection Manual.
    power : float, default 1.0
        The power p of the wave height that relaxes: 1 for Hanson-Larson (eq. 17), 2 for energy (eq. 24), 2.5 for
        energy flux (eq. 29), or 2 + n for eq. 27.
    period : {"relaxation", "ratio", "steepness"}, default "relaxation"
        Rule for the period T. It relaxes like H with p = 1 (eq. 25), follows T = T_e (H/H_e)^(2/3) (eq. 21), or
        follows T = 5.3 √H (eq. 26).
    cap : bool, default True
        Apply our first correction, which limits H_e and T_e to those of a fully developed sea.
    calm_decay : bool, default True
        Apply our second correction, which lets waves decay in a calm. In winds below 1 m/s, t_M is evaluated at
        1 m/s. The period of eq. 21, which is infinite in a calm, is limited to that of eq. 26. Set both ``cap`` and
        ``calm_decay`` to False for the model as published.
    wind_factor, height_factor : float, default 1.0
        Calibration factors on the wind speed and on H_e.
    fetch_exponent : float, default 1.0
        Calibration exponent. Each fetch F of the table becomes 100 km × (F / 100 km)^fetch_exponent.
    max_gap : str or pandas.Timedelta, default "6h"
        After a longer gap in the wind, the model restarts from a flat sea, as it does at the first row.
    spin_up : str or pandas.Timedelta, default "24h"
        Duration after each start that is marked as spin-up. A day is too short where t_M is several days, as in
        light wind over an ocean.
    depth_m : float, optional
        Mean depth along the fetch in m. It limits H_e and T_e to the shallow-water values of ``growth.hindcast``.
        The default is deep water.

    Returns
    -------
    pandas.DataFrame
        Significant wave height ``hs`` in m and peak period ``tp`` in s at each time of ``wind``, or NaN where the
        wind is missing. Where ``spin_up`` is True the heights are too low, so exclude those rows from statistics.

    Warns
    -----
    DataWarning
        If the model restarts at more than half of the rows.

    Notes
    -----
    Over the time Δt since the previous row, the height relaxes from H_0 towards the equilibrium height H_e::

        H^p = H_e^p + (H_0^p - H_e^p) exp(-μ Δt / t_M)

    H_e and the period T_e come from ``evolution.equilibrium``, and t_M is the time needed to reach them (eq. 11).
    A calm uses the fetch of the last wind.

    The model is valid for wind sea where one wind represents the entire fetch. It has no swell, and the waves
    change direction with the wind immediately.

    References
    ----------
    Shanko (2016), chapter 3.

    Shore Protection Manual (1984).

    Examples
    --------
    >>> import pandas as pd
    >>> from wavelib import evolution
    >>> hours = pd.date_range("2020-01-01", periods=48, freq="h", tz="UTC")
    >>> waves = evolution.hanson_larson(pd.DataFrame({"wind_speed": 15.0}, hours), fetch_m=100e3)
    >>> waves["hs"].iloc[[0, 3, 47]].round(1).tolist()
    [0.0, 1.9, 3.2]
    """
    table = fetch_table.from_table(fetch_m)
    speed, direction = _wind(wind, table)
    power = checks.number("power", power, 0.25, 6)
    if mu is None:
        mu = PUBLISHED_MU.get(power) or fit_mu(power)
    checks.one_of("period", period, PERIOD_RULES)
    wind_factor = checks.positive_number("wind_factor", wind_factor)
    height_factor = checks.positive_number("height_factor", height_factor)
    if checks.number("fetch_exponent", fetch_exponent, 0, 4) != 1:
        table = (_PIVOT_FETCH_M * (table / _PIVOT_FETCH_M) ** fetch_exponent).where(table > 0, 0.0)

    mu, tick = checks.positive_number("mu", mu), pd.Timedelta(1, wind.index.unit)
    known = (speed == 0) | ((speed > 0) & (direction >= 0))  # a calm needs no direction
    ticks, u10 = wind.index.asi8[known], wind_factor * speed[known]
    step = np.diff(ticks, prepend=ticks[:1])
    from_rest = (step == 0) | (step > checks.duration("max_gap", max_gap) // tick)
    used, starts = ticks.size, int(from_rest.sum())
    if used == 0:
        raise InputError(
            "wind has no row with both a speed and a direction. To run without directions, give one "
            "number as fetch_m.",
            code="wind_incomplete",
        )
    if starts == used > 1:
        raise InputError(
            f"Every time step of the wind record is longer than max_gap ({max_gap}), so the model restarts at "
            "each step and no waves can grow. Use a wind reading at least every six hours, or raise max_gap.",
            code="wind_too_sparse",
        )
    if 2 * starts > used > 2:
        warn(
            f"{starts} of {used} wind readings follow a gap longer than {max_gap}. At those times the "
            "waves start from a flat sea, so their heights are too low.",
            code="frequent_restarts",
        )

    fetch = _fetch_by_row(table, u10, direction[known])
    full_hs, full_tp = steady.equilibrium(u10, fetch, cap=cap)
    if depth_m is not None:
        with warnings.catch_warnings(action="ignore", category=DataWarning):  # of short fetches in the table
            shallow = growth.hindcast("smb", u10, fetch, depth_m=depth_m)
        full_hs, full_tp = np.minimum(full_hs, shallow.hs), np.minimum(full_tp, shallow.tp)
    full_hs = height_factor * full_hs
    response_s = steady.response_time_s(np.maximum(u10, _LIGHT_AIR) if calm_decay else u10, fetch)
    with np.errstate(divide="ignore", invalid="ignore"):
        kept = np.where(fetch > 0, np.exp(-mu * step * (tick / pd.Timedelta(1, "s")) / response_s), 0.0)
        hs = _relax(full_hs**power, kept, from_rest) ** (1 / power)
        if period == "relaxation":
            tp = _relax(full_tp, kept, from_rest)
        elif period == "steepness":
            tp = _ALPHA * np.sqrt(hs)
        else:
            tp = full_tp * (hs / full_hs) ** (2 / 3)
            tp = np.fmin(tp, _ALPHA * np.sqrt(hs)) if calm_decay else tp

    age = ticks - ticks[from_rest][np.cumsum(from_rest) - 1]
    waves, spinning = np.full((2, len(wind)), np.nan), np.zeros(len(wind), dtype=bool)
    waves[0, known], waves[1, known] = hs, tp
    spinning[known] = age < checks.duration("spin_up", spin_up) // tick
    return pd.DataFrame({"hs": waves[0], "tp": waves[1], "spin_up": spinning}, wind.index, copy=False)


@_jit.njit(nogil=True)
def _relax(target: Floats, kept: Floats, from_rest: np.ndarray) -> Floats:
    """The recurrence: each step keeps the fraction `kept` of the distance to its target."""
    result, value = np.empty_like(target), 0.0
    for i in range(target.size):
        value = 0.0 if from_rest[i] else kept[i] * value + (1 - kept[i]) * target[i]
        result[i] = value
    return result


def _wind(wind: pd.DataFrame, table: pd.Series) -> tuple[Floats, Floats]:
    """Checked speed and direction. With one fetch, the speed is returned in place of the unused direction."""
    if not isinstance(wind, pd.DataFrame) or not isinstance(wind.index, pd.DatetimeIndex):
        raise InputError(
            "wind must be a DataFrame with a time index, as io.read_series returns.", code="not_a_record"
        )
    ticks = wind.index.asi8
    if ticks.size and (wind.index[0] is pd.NaT or (ticks[1:] <= ticks[:-1]).any()):
        raise InputError(
            "The times of wind must increase, without duplicates or blanks. Read the file with "
            "io.read_series, which sorts them.",
            code="times_unordered",
        )
    speed = _column(wind, "wind_speed", _FASTEST_WIND, "m/s", "")
    if table.size == 1:
        return speed, speed
    remedy = " Without wind direction, give one number as fetch_m."
    return speed, _column(wind, "wind_dir", 360, "°", remedy)


def _column(wind: pd.DataFrame, name: str, highest: float, unit: str, remedy: str) -> Floats:
    if name not in wind:
        raise InputError(
            f"wind has no column {name}; it has {', '.join(map(str, wind)) or 'none'}.{remedy}",
            code="variable_missing",
        )
    column = wind[name]
    values = column.to_numpy() if column.dtype == np.float64 else checks.floats(name, column)
    largest = np.fmax.reduce(values, initial=-np.inf)
    if largest > highest or np.fmin.reduce(values, initial=0.0) < 0:  # two quick passes; the check is slower
        checks.between(name, values, 0, highest, unit)
    if largest < 0:
        raise InputError(f"wind has no value of {name}.{remedy}", code="variable_missing")
    return values


def _fetch_by_row(table: pd.Series, speed: Floats, direction: Floats) -> Floats:
    """A calm has no direction, so it keeps the fetch of the last wind: the sea decays along that."""
    if table.size == 1:
        return np.full(speed.shape, table.iloc[0])
    nodes = np.concatenate([table.index + turn for turn in (-360, 0, 360)])
    fetch = np.append(np.interp(direction, nodes, np.tile(table, 3)), table.iloc[0])
    return fetch[np.maximum.accumulate(np.where(speed == 0, -1, np.arange(speed.size)))]
