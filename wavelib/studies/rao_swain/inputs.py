"""From the parameters of notebook 04 to hourly pairs and to individual waves."""

import warnings

import numpy as np
import pandas as pd

from wavelib import series, time_delay, zero_crossing
from wavelib.constants import HOUR_S
from wavelib.datasets import Record
from wavelib.errors import DataWarning
from wavelib.studies import _elevation
from wavelib.time_delay import PUBLISHED
from wavelib.workbook import Book


def kind(book: Book, site: Record) -> str:
    """The record's kind, for captions. A modelled run also shows how to test against measurements."""
    if site.kind == "modelled":
        book.notice(
            "To test the formulas against buoy measurements, run `wavelib run 04 -p record baltic` (or "
            "`lake-superior`)."
        )
    return "Observed" if site.kind == "user" else site.kind.capitalize()


def hourly_pairs(record: pd.DataFrame) -> pd.DataFrame:
    """The record at hourly times from two days before its first wave, with short gaps in the wind filled."""
    waves = record["hs"].dropna().index
    data = series.hourly(record).loc[waves[0] - pd.Timedelta(days=2) : waves[-1] + pd.Timedelta(hours=1)]
    return data.assign(wind_speed=series.fill_gaps(data["wind_speed"]))


def load_waves(
    book: Book, elevation: str | None, sampling_hz: float | None
) -> tuple[zero_crossing.Waves, str]:
    """The waves of an elevation record, or of a synthetic day, and a phrase that says which."""
    if elevation is None:
        return _synthetic_day(), "a synthetic day that spans the paper's heights"
    surface, source = _elevation.read(book, elevation, sampling_hz=sampling_hz)
    return zero_crossing.find_waves(surface), source


def synthetic_readings() -> pd.DataFrame:
    """Tucker-Draper readings of a synthetic day whose Hs rises and falls over the range that the paper saw."""
    return time_delay.tucker_analysis(_synthetic_day())


def _synthetic_day() -> zero_crossing.Waves:
    unit = zero_crossing.synthetic_elevation(1.0, 6.5, 24 * HOUR_S, sampling_hz=2.0)
    rise = np.sin(np.pi * unit.index.to_numpy() / unit.index[-1]) ** 2
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # no high wave here is a fault
        return zero_crossing.find_waves(
            unit * (PUBLISHED.min_hs + (PUBLISHED.max_hs - PUBLISHED.min_hs) * rise)
        )
