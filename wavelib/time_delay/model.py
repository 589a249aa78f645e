"""The time-delay formulas for height and period: eqs. 7 and 13 of Prasada Rao and Swain (1989)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import _headings, checks
from wavelib._display import as_table
from wavelib.checks import Floats
from wavelib.constants import HOUR_S
from wavelib.errors import warn
from wavelib.time_delay._record import column

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BRIDGED_H = 3.0
_SYNOPTIC_H = 6.0


@as_table
@dataclass(frozen=True)
class Coefficients:
    """The constants of both formulas, and the range that they were fitted on. The defaults are the paper's.

    They are not dimensionless: wind is in m/s, height in m and period in s. The period's are NaN after a
    fit to a record without `tz`.
    """

    lag_h: float = 6.0
    height_a: float = 0.56
    height_b: float = 0.0047
    height_c: float = 1.5
    period_a: float = 3.7
    period_b: float = 0.102
    period_exponent: float = 5 / 8
    period_lambda: float = 9 / 4
    max_wind_speed: float = 11.5
    min_hs: float = 0.6
    max_hs: float = 2.3

    def __post_init__(self) -> None:
        checks.number("lag_h", self.lag_h, 0, 240, "h")
        checks.number("height_a", self.height_a, 0)
        checks.number("height_b", self.height_b, 0)
        checks.positive_number("height_c", self.height_c)

    def plot(self) -> Figure:
        """Height and period in a steady wind, up to the strongest that was fitted."""
        from wavelib.plots import time_delay

        return time_delay._steady(self)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = {label: getattr(self, name) for name, label in _headings.TIME_DELAY_COEFFICIENTS.items()}
        return "Time-delay coefficients", {
            label: value for label, value in rows.items() if not np.isnan(value)
        }


class _Default(Coefficients):
    """The published coefficients as a default argument: a signature shows their name, and not their table."""

    def __repr__(self) -> str:
        return "PUBLISHED"


PUBLISHED = Coefficients()
_DEFAULT = _Default()


def _speeds(now: ArrayLike, before: ArrayLike) -> tuple[Floats, ...]:
    return checks.same_shape(
        now=checks.non_negative("now", now, "m/s"), before=checks.non_negative("before", before, "m/s")
    )


def height(now: ArrayLike, before: ArrayLike, coefficients: Coefficients = _DEFAULT) -> Floats:
    """Compute the significant wave height from two wind speeds, by Prasada Rao and Swain (1989).

    Parameters
    ----------
    now : array_like
        Present wind speed U0 at 10 m, in m/s.
    before : array_like
        Wind speed U6 one lag earlier (6 h in the paper), in m/s.
    coefficients : Coefficients, default PUBLISHED
        The published coefficients, or the result of ``time_delay.fit``.

    Returns
    -------
    numpy.ndarray
        Significant wave height Hs in m.

    Notes
    -----
    With the published A = 0.56, B = 0.0047 and C = 1.5::

        Hs = U0 (A + B U6²) / (√U0 + C)

    The formula is an empirical fit to one week of wind sea in deep, open water, with wind up to 11.5 m/s and Hs of
    0.6 to 2.3 m. It ignores the fetch, and gives Hs = 0 as soon as the wind stops. Do not use it for design storms.

    References
    ----------
    Prasada Rao and Swain (1989), eq. 7.

    Examples
    --------
    >>> from wavelib import time_delay
    >>> print(time_delay.height(now=8, before=8).round(3))
    1.591
    """
    u0, u6 = _speeds(now, before)
    c = coefficients
    return u0 * (c.height_a + c.height_b * u6**2) / (np.sqrt(u0) + c.height_c)


def log_ratio(now: Floats, before: Floats) -> Floats:
    """log10(U6*/U0), with U6* = U6 + U0^(1/4) (eq. 9). NaN in a calm, where it has no value."""
    moving = np.where(now > 0, now, np.nan)
    return np.log10((before + moving**0.25) / moving)


def period(now: ArrayLike, before: ArrayLike, coefficients: Coefficients = _DEFAULT) -> Floats:
    """Compute the zero-crossing wave period from two wind speeds, by Prasada Rao and Swain (1989).

    Parameters
    ----------
    now : array_like
        Present wind speed U0 at 10 m, in m/s.
    before : array_like
        Wind speed U6 one lag earlier (6 h in the paper), in m/s.
    coefficients : Coefficients, default PUBLISHED
        The published coefficients, or the result of ``time_delay.fit``.

    Returns
    -------
    numpy.ndarray
        Zero-crossing period Tz in s. It is NaN in a calm, where the formula is infinite, and wherever the formula
        is not positive. It is also NaN if the coefficients were fitted to a record without periods.

    Notes
    -----
    With the published a = 3.7, b = 0.102, x = 5/8 and λ = 9/4::

        Tz = a + b (U0 U6)^x + λ log10[(U6 + U0^(1/4)) / U0]

    The range of validity is that of ``time_delay.height``. The periods are too long in very light wind.

    References
    ----------
    Prasada Rao and Swain (1989), eq. 13.

    Examples
    --------
    >>> from wavelib import time_delay
    >>> print(time_delay.period(now=8, before=8).round(3))
    5.259
    """
    u0, u6 = _speeds(now, before)
    c = coefficients
    if math.isnan(c.period_exponent):
        return np.full(u0.shape, np.nan)
    tz = c.period_a + c.period_b * (u0 * u6) ** c.period_exponent + c.period_lambda * log_ratio(u0, u6)
    return np.where(tz > 0, tz, np.nan)[()]


def wind_before(wind: pd.DataFrame, lags_h: ArrayLike) -> pd.DataFrame:
    """The wind speed so many hours before each time of `wind`: a column for each of `lags_h`.

    Speed is linear between readings up to 3 h apart, or up to 6 h where that is the record's usual step.
    A time in a longer gap, or before the record, gives NaN.
    """
    speed = column(wind, "wind_speed")
    lags = np.atleast_1d(checks.floats("lags_h", lags_h, allow_nan=False))
    known, wanted = (
        np.round((index - speed.index[0]).total_seconds().to_numpy()) for index in (speed.index, wind.index)
    )
    steps = np.diff(known, append=np.inf)
    usual = np.median(steps[:-1]) / HOUR_S if len(known) > 1 else 0.0
    bridged = steps <= HOUR_S * max(_BRIDGED_H, usual if usual <= _SYNOPTIC_H else 0.0)
    result = np.empty((len(lags), len(wanted)))
    is_hourly = len(known) == len(wanted) and (steps[:-1] == HOUR_S).all()
    for row, lag in zip(result, lags, strict=True):
        if is_hourly and lag % 1 == 0:  # nothing to interpolate, and many times quicker
            row[:] = speed.shift(int(lag))
            continue
        times = wanted - np.round(lag * HOUR_S)
        last = np.searchsorted(known, times, side="right") - 1
        covered = (last >= 0) & (bridged[last] | (known[last] == times))
        row[:] = np.where(covered, np.interp(times, known, speed.to_numpy()), np.nan)
    return pd.DataFrame(result.T, wind.index, pd.Index(lags, name="lag_h"), copy=False)


def predict(wind: pd.DataFrame, coefficients: Coefficients = _DEFAULT) -> pd.DataFrame:
    """Hindcast wave height and period from a wind record, by the time-delay formulas of Prasada Rao and Swain (1989).

    Parameters
    ----------
    wind : pandas.DataFrame
        ``wind_speed`` in m/s at 10 m, with a time index.
    coefficients : Coefficients, default PUBLISHED
        The published coefficients, or the result of ``time_delay.fit``.

    Returns
    -------
    pandas.DataFrame
        ``hs`` in m and ``tz`` in s at each time of ``wind``. Both are NaN where the present or the earlier wind is
        missing. ``wind_in_range`` is True where both winds are within the fitted range and the present wind is not
        calm. ``hs_in_range`` is True where Hs is within the fitted range.

    Warns
    -----
    DataWarning
        If the wind exceeds the fitted range or is calm, or if no time can be predicted.

    Notes
    -----
    See ``time_delay.height`` and ``time_delay.period`` for the formulas and their range of validity. The earlier
    wind is interpolated between readings up to 3 h apart, or up to 6 h if that is the record's usual time step.

    References
    ----------
    Prasada Rao and Swain (1989), eqs. 7 and 13.

    Examples
    --------
    >>> import pandas as pd
    >>> from wavelib import time_delay
    >>> wind = pd.DataFrame({"wind_speed": 8.0}, pd.date_range("2020", periods=8, freq="h", tz="UTC"))
    >>> time_delay.predict(wind)["hs"].round(2).tolist()
    [nan, nan, nan, nan, nan, nan, 1.59, 1.59]
    """
    c = coefficients
    now = column(wind, "wind_speed").reindex(wind.index).to_numpy()
    before = wind_before(wind, c.lag_h).to_numpy()[:, 0]
    hs = height(now, before, c)
    known = ~np.isnan(hs)
    strong, calm = np.maximum(now, before) > c.max_wind_speed, now == 0
    if not known.any():
        warn(
            f"The record has no pair of wind readings {c.lag_h:g} h apart, so nothing is predicted. Use a "
            "longer or more complete record.",
            code="no_lagged_wind",
        )
    if strong.any():
        warn(
            f"At {strong.sum():,} of {known.sum():,} times the wind exceeds {c.max_wind_speed:.1f} m/s, the "
            f"maximum to which the {'published' if vars(c) == vars(PUBLISHED) else 'refitted'} time-delay coefficients "
            "were fitted. The waves at those times are extrapolated.",
            code="wind_beyond_fit",
        )
    if calm.any():
        warn(
            f"At {calm.sum():,} calm times, the time-delay formulas give a wave height of zero and no "
            "period.",
            code="calm_without_waves",
        )
    flags = {"wind_in_range": known & ~strong & ~calm, "hs_in_range": (hs >= c.min_hs) & (hs <= c.max_hs)}
    return pd.DataFrame({"hs": hs, "tz": period(now, before, c), **flags}, wind.index)
