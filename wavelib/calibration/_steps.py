"""Change points in a record, such as a new sensor, hull or position causes."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from wavelib import _display, checks, series
from wavelib._change_points import anomalies, contrast, stretches
from wavelib.calibration.cautions import Doubt, WindStepWarning
from wavelib.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STRONG = 0.9
_CLEAR_WIND, _SMALLEST_WIND = 5.0, 0.05  # Student's t, exceeded in 1 % of homogeneous records; relative size


@_display.as_table
@dataclass(frozen=True, eq=False)
class Step:
    """The result of a test for a change point, in the wind or in the wave heights for a given wind.

    Attributes
    ----------
    ratios : pandas.Series
        The ratio of the observed to the expected value in each month.
    time : pandas.Timestamp or None
        Start of the first month after the change, or None if no change was detected.
    change : float
        Relative size of the change, or 0.
    until : pandas.Timestamp or None
        The month in which the record returns to its earlier state, if it does.
    of_wind : bool
        True if the wind was tested, and False if the wave heights were.
    """

    ratios: pd.Series
    time: pd.Timestamp | None
    change: float
    until: pd.Timestamp | None = None
    of_wind: bool = False

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {"Months": len(self.ratios), "Change": "none detected"}
        if self.time is not None:
            rows |= {"Change": f"{100 * self.change:+.0f} %", "From": f"{self.time:%B %Y}"}
            rows["Until"] = "the end" if self.until is None else f"{self.until:%B %Y}"
        return (
            "Test for a change point in the "
            f"{'strong winds' if self.of_wind else 'wave heights for a given wind'}"
        ), rows

    def plot(self) -> Figure:
        """Plot the monthly ratios and any change point."""
        from wavelib.plots import calibration

        return calibration.steadiness(self)


def find_wind_step(wind_speed: pd.Series) -> Step:
    """Test the strong winds of a record for a change point, such as a moved anemometer causes.

    Parameters
    ----------
    wind_speed : pandas.Series
        Wind speed in m/s, with a time index.

    Returns
    -------
    Step
        ``time`` is the first month after the change (None if none is detected), ``until`` the month in which
        the change ends (None if it lasts), and ``change`` its relative size. ``plot()`` shows the months.

    Warns
    -----
    WindStepWarning
        If a change point is detected.

    Notes
    -----
    Each month's 90th percentile of wind speed is divided by the typical value for that calendar month. Every
    interval of twelve or more months with data is compared with the rest of the record, which must also have
    twelve months. A change is reported if it is 5 % or more and Student's t of the logarithms exceeds 5.

    A short record reveals only a large change. The test cannot show which part of the record is correct, and
    cannot distinguish a new anemometer from a change of climate.

    Examples
    --------
    >>> from wavelib import calibration, datasets
    >>> wind_speed = datasets.load("new-york-bight").data["wind_speed"]
    >>> calibration.find_wind_step(wind_speed).time is None
    True
    """
    step = wind_step(wind_speed)
    if step.time is not None:
        warnings.warn(WindStepWarning(wind_caution(step), code=Doubt.WIND_STEP.code), stacklevel=2)
    return step


def wind_step(wind_speed: pd.Series) -> Step:
    """`find_wind_step` without its warning."""
    if not isinstance(wind_speed, pd.Series):
        raise InputError(
            "wind_speed must be one column with a time index, such as record['wind_speed'].",
            code="not_a_series",
        )
    speed = pd.Series(checks.between("wind_speed", wind_speed, 0, 90, "m/s"), wind_speed.index).dropna()
    weights = series.time_weights(speed)
    x = anomalies(speed.resample("MS").quantile(_STRONG), weights)
    ratios = np.exp(x).rename("ratio")
    first, end = stretches(len(x))
    if not first.size:
        return Step(ratios, None, 0.0, of_wind=True)
    t, size = contrast(x.to_numpy(), first, end, pd.DatetimeIndex(x.index).month.nunique())
    best = np.argmax(t := t * (np.abs(size) >= _SMALLEST_WIND))
    if t[best] <= _CLEAR_WIND:
        return Step(ratios, None, 0.0, of_wind=True)
    until = x.index[end[best]] if end[best] < len(x) else None
    return Step(ratios, x.index[first[best]], float(np.expm1(size[best])), until, of_wind=True)


def wind_caution(step: Step) -> str:
    """What a step in the wind means for a hindcast."""
    until = "onwards" if step.until is None else f"until {step.until:%B %Y}"
    return (
        f"From {step.time:%B %Y} {until}, the strong winds are {100 * abs(step.change):.0f} % "
        f"{'stronger' if step.change > 0 else 'weaker'} than in the rest of the record, which suggests that "
        "the anemometer or its height changed. The relative change in the hindcast wave heights is larger "
        "than that in the wind. Check the station's history, then correct the wind or use only the part that "
        "is consistent with the calibration period."
    )
