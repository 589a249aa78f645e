"""From a notebook's fetch parameters to a fetch table, with a sentence on where it came from."""

import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wavelib import checks, datasets, fetch, io
from wavelib import coastline as coastlines
from wavelib.errors import InputError, warn
from wavelib.fetch import _site
from wavelib.paths import PUBLISHED
from wavelib.workbook import parameters
from wavelib.workbook.book import Book
from wavelib.workbook.text import escape

_SHANKO_TABLE = "shanko-2016"

_DIRECTIONS_DEG = np.arange(0.0, 360.0, 5.0)
_LONGEST_KM = 15_000


@dataclass(frozen=True)
class SiteFetch:
    """`metres` by direction, for the models; and the coastline, where the fetch was measured on one.

    `description` says where the fetch came from, and `files` are the user's files that it was read from.
    """

    metres: pd.Series
    coast: coastlines.Coastline | None
    description: str = ""
    files: tuple[str, ...] = ()


def site_fetch(
    book: Book,
    record: datasets.Record,
    fetch_km: Any = None,
    coastline: str | None = None,
    *,
    coastline_polygons: str = "land",
    max_fetch_km: float = fetch.MAX_FETCH_M / 1000,
) -> SiteFetch:
    """`for_record`, with its description shown and its files logged."""
    found = for_record(record, fetch_km, coastline, coastline_polygons, max_fetch_km)
    book.input(*found.files)
    book.say(found.description)
    return found


def for_record(
    record: datasets.Record,
    fetch_km: Any = None,
    coastline: str | None = None,
    coastline_polygons: str = "land",
    max_fetch_km: float = fetch.MAX_FETCH_M / 1000,
) -> SiteFetch:
    """The fetch at a record's position: typed as `fetch_km`, or else the nine-radial mean over a coastline.

    `fetch_km` is a number, a dict by direction, a CSV or Excel file, or "shanko-2016" for that study's table.
    """
    coast = None
    if fetch_km is not None:
        if coastline is not None:
            raise InputError(
                "Give either `fetch_km` or `coastline`, but not both. The coastline is used only to "
                "measure the fetch when `fetch_km` is not given.",
                code="fetch_conflict",
            )
        table, source, files = _typed(fetch_km)
    elif record.lon is None or record.lat is None:
        raise InputError(
            "The fetch cannot be measured, because the position of the record is unknown. Give `lon` and "
            "`lat`, or give the fetch as `fetch_km`.",
            code="position_missing",
        )
    else:
        _warn_if_moved(record.name, record.lon, record.lat)
        cap = 1000 * checks.number("max_fetch_km", max_fetch_km, 1, _LONGEST_KM, "km")
        coast = coastlines.load(coastline, polygons=coastline_polygons)
        files = (coastline,) if coastline else ()
        table = fetch.from_coastline(
            record.lon, record.lat, _DIRECTIONS_DEG, coastline=coast, radials=9, max_fetch_m=cap
        )
        source = (
            f"measured to the coastline {escape(coast.name)} from longitude {record.lon:g}°, latitude "
            f"{record.lat:g}°, at intervals of 5°. Each value is the mean length of nine radials 3° apart"
        )
    km = table / 1000
    extent = (
        f"The fetch ranges from {_km(km.min())} (direction {km.idxmin():g}°) to {_km(km.max())} "
        f"(direction {km.idxmax():g}°)."
    )
    description = f"The fetch is {source}. " + (
        extent if np.ptp(km) else f"The fetch is {_km(km.max())} in every direction."
    )
    if table.size > 1 and not ("wind_dir" in record.data and record.data["wind_dir"].notna().any()):
        warn(
            f"The record has no wind direction, so the mean fetch over all directions, {km.mean():,.0f} "
            "km, is used throughout.",
            code="fetch_averaged",
        )
        table = fetch.from_table(table.mean())
    return SiteFetch(table, coast, description, files)


def _km(length: float) -> str:
    return f"{length:,.0f} km" if length >= 10 else f"{length:.2g} km"


def _typed(fetch_km: Any) -> tuple[pd.Series, str, tuple[str, ...]]:
    if isinstance(fetch_km, str):
        fetch_km = parameters.parse(fetch_km)  # papermill's -p passes a dict as text
    if isinstance(fetch_km, Mapping | pd.Series):
        names, lengths = list(fetch_km.keys()), [length for _, length in fetch_km.items()]
    elif isinstance(fetch_km, numbers.Real):
        names, lengths = [0], [fetch_km]
    elif fetch_km == _SHANKO_TABLE:
        return (
            io.read_fetch(PUBLISHED / "shanko_2016" / "table_3.csv"),
            "taken from Table 3 of Shanko (2016)",
            (),
        )
    elif isinstance(fetch_km, list | tuple):
        raise InputError(
            '`fetch_km` must give a direction for each length, as in {"N": 160, "E": 141, "S": 140, "W": '
            "283}.",
            code="fetch_without_directions",
        )
    else:
        return io.read_fetch(fetch_km), "read from the file given as `fetch_km`", (fetch_km,)
    km = checks.between("fetch_km", lengths, 0, _LONGEST_KM, "km", allow_nan=False)
    return fetch.from_table(pd.Series(1000 * km, names)), "given by the parameter `fetch_km`", ()


def _warn_if_moved(name: str, lon: float, lat: float) -> None:
    known = (datasets.SAMPLES | datasets.NAMED).get(name)
    if known and known.lon is not None and known.lat is not None:
        km = _site.distance_km(known.lon, known.lat, lon, lat)
        if km > _site.SAME_SITE_KM:
            warn(
                f"`lon` and `lat` are {km:,.0f} km from the position of the record {name!r}. The fetch is "
                "measured at your position, but the wind and waves are still those of the record.",
                code="position_moved",
            )
