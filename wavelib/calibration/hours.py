"""The hours on which every model runs, so that all are fitted and scored on the same ones."""

import numpy as np
import pandas as pd

from wavelib import checks, fetch, series
from wavelib.calibration import _wave_period
from wavelib.errors import InputError
from wavelib.fetch.table import Fetch

SPIN_UP_H = 24

_BRIDGED = "5h"  # missing hours in a row, which lets six-hourly wind through
_LONGEST_PERIOD_S = 40.0  # a longer one, like a period of zero, is a code for a missing value
_LIMITS = {"wind_speed": (90.0, "m/s"), "wind_dir": (360.0, "°"), "hs": (40.0, "m")}


def prepare(record: pd.DataFrame, fetch_m: Fetch) -> pd.DataFrame:
    """The hourly values of `record` that have wind: `wind_speed`, `wind_dir`, `spin_up`, any `hs`, `tp`, `tz`.

    Wind is interpolated between readings up to six hours apart, and a calm keeps the last direction.
    `spin_up` marks the first 24 h and those after each longer gap, when the initial sea state is unknown. Direction
    is needed only if `fetch_m` depends on it, and is otherwise set to zero.
    """
    directional = fetch.from_table(fetch_m).size > 1
    if not isinstance(record, pd.DataFrame):
        raise InputError(
            "The record must be a DataFrame with a time index, as io.read_series returns.",
            code="not_a_record",
        )
    for name in ("wind_speed", "wind_dir")[: 1 + directional]:
        if name not in record or record[name].isna().all():
            reason = (
                "" if name == "wind_speed" else ", which is needed because the fetch depends on direction"
            )
            raise InputError(
                f"The record has no value of {name}{reason}. Use a record that includes it.",
                code="variable_missing",
            )
    periods = record.filter(_wave_period.NAMES).apply(pd.to_numeric, errors="coerce")
    record = record.filter(list(_LIMITS))
    for name in record:
        checks.between(str(name), record[name], 0, *_LIMITS[str(name)])
    periods = periods.where((periods > 0) & (periods <= _LONGEST_PERIOD_S))
    hours = series.hourly(record.assign(**{str(name): periods[name] for name in periods}))
    direction = hours["wind_dir"] if directional else pd.Series(0.0, hours.index)
    direction = direction.mask(hours["wind_speed"] == 0, direction.ffill().bfill())
    hours["wind_dir"] = series.fill_gaps(direction.rename("wind_dir"), _BRIDGED)
    hours["wind_speed"] = series.fill_gaps(hours["wind_speed"], _BRIDGED)
    hours = hours.dropna(subset=["wind_speed", "wind_dir"])
    row = np.arange(len(hours))
    hours["spin_up"] = row - np.maximum.accumulate(row * restarts(hours)) < SPIN_UP_H
    if hours["spin_up"].all():
        raise InputError(
            f"The record has no {SPIN_UP_H} h of continuous wind data, which the models need for their "
            "spin-up. Use a record with a wind reading at least every six hours.",
            code="wind_too_sparse",
        )
    return hours


def restarts(hours: pd.DataFrame) -> np.ndarray:
    """True for the first hour, and for the first after each gap."""
    ticks, hour = hours.index.asi8, pd.Timedelta(hours=1) // pd.Timedelta(1, hours.index.unit)
    return np.asarray(np.diff(ticks, prepend=ticks[:1]) != hour)


def observed(hours: pd.DataFrame) -> pd.Series:
    """The heights that a model can be judged on: NaN during spin-up."""
    if "hs" not in hours:
        raise InputError(
            "The record has no wave heights (hs) to calibrate against. Add a file of wave data.",
            code="no_wave_heights",
        )
    return hours["hs"].mask(hours["spin_up"])
