"""The published results of Shanko (2016)."""

import pandas as pd

from wavelib import fetch
from wavelib.studies import _printed
from wavelib.studies.shanko import validation

BUOY = (18.783, 55.917)  # Södra Östersjön, longitude and latitude; the thesis shows it only on a map
STATION_YEARS = validation.parse_events([("2005-06-16", "2009-06-08")])[0]  # of Table 2 and the correlation

_STUDY = "shanko_2016"


def table(number: int) -> pd.DataFrame:
    """A table as text, so that every digit stays as published."""
    return _printed.table(_STUDY, f"table_{number}")


def values(number: int) -> pd.DataFrame:
    """The numeric columns of a table."""
    return table(number).drop(columns=["start", "end", "station", "time"], errors="ignore").astype(float)


def text(key: str) -> tuple[str, str, str]:
    """Where a result of the running text stands, what it is, and its published value."""
    return _printed.text(_STUDY, key)


def days(number: int) -> list[validation.Event]:
    """The spells of Table 1, or the events of Table 4."""
    return validation.parse_events(table(number)[["start", "end"]].to_numpy())


def fetch_m() -> pd.Series:
    """Table 3 as a fetch table."""
    return fetch.from_table(1000 * values(3).set_index("direction_deg")["fetch_km"][:-1])  # 360° repeats 0°
