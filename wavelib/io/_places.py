"""A record is of one place: stations, positions and platforms that move."""

import re
import unicodedata
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wavelib.checks import Floats
from wavelib.errors import InputError
from wavelib.io import _cells
from wavelib.io._hints import Hints
from wavelib.io._names import find_column, key
from wavelib.io._report import Log

Mask = NDArray[np.bool_]
FAR_KM = 50.0
_WATCH_KM = 10.0  # well beyond the swing of a deep mooring
_EARTH_RADIUS_KM = 6371.0
_STATION = (
    "station", "station id", "stations id", "stn", "stn id", "station number", "station no", "station code",
    "climate id", "climate identifier", "station name", "observation station", "havaintoasema", "estacion",
    "site", "site id", "site name", "location id", "location", "buoy", "buoy id", "spotter id", "platform",
    "platform id", "platform code", "wmo id", "wmo", "icao", "call sign", "site code", "buoy name", "src id",
    "stationsnummer", "num poste", "numer sta", "meetpunt identificatie",
)  # fmt: skip
_AXES = (("lon|long|lng|longitude?|lae?nge", "w|west", 360), ("lat|latitude?|breite", "s|south", 90))


def distance_km(lon: Any, lat: Any, other_lon: Any, other_lat: Any) -> Any:
    """Great-circle distance, by the haversine formula."""
    a, b, across = np.radians(lat), np.radians(other_lat), np.radians(other_lon - lon)
    half = np.sin((b - a) / 2) ** 2 + np.cos(a) * np.cos(b) * np.sin(across / 2) ** 2
    return 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(half, 0, 1)))


def place(lon: float, lat: float) -> str:
    return f"lon={round((float(lon) + 180) % 360 - 180, 4):g}, lat={round(float(lat), 4):g}"


def plain(station: object) -> str:
    """A station's name or number, however it is typed."""
    text = unicodedata.normalize("NFKC", str(station)).strip().removesuffix(".0")
    return " ".join(text.casefold().rstrip(".").split()).lstrip("0")


def one_station(table: pd.DataFrame, pattern: str, hints: Hints, log: Log) -> tuple[pd.DataFrame, str | None]:
    """The rows of the only station or of the hinted one, and its name. `pattern` fits a provider's columns."""
    own = [name for name in table if pattern and re.fullmatch(pattern, key(name))]
    column = max(own, key=lambda name: table[name].nunique()) if own else find_column(table, *_STATION)
    if column is None:
        return table, None
    spellings: dict[str, list[object]] = {}
    for cell in table[column].dropna().unique():
        spellings.setdefault(plain(cell), []).append(cell)
    names = [str(cells[0]).strip().removesuffix(".0") for cells in spellings.values()]
    if len(names) < 2:
        return table, next(iter(names), None)
    wanted = next(
        (name for name in names if hints.station is not None and plain(name) == plain(hints.station)), None
    )
    if wanted is None:
        raise InputError(
            f"{log.file} contains more than one station: column {column!r} has {', '.join(names[:30])}. "
            f"Select one, as with station={names[0]!r}, or save each station in a separate file.",
            code="several_places",
        )
    rows = table[column].isin(spellings[plain(wanted)])
    log.add("skipped", f"The rows of stations other than {wanted} are not read.", count=int((~rows).sum()))
    return table[rows].copy(), wanted


def positions(table: pd.DataFrame, log: Log) -> tuple[Floats, Floats] | None:
    """The longitude and latitude of each row, if the table has such columns."""
    axes = []
    for words, negative, limit in _AXES:
        pattern = f"(gps|buoy|ship|station|site)?({words})(dd|deg(rees?)?)?([nesw]|north|east|south|west)?"
        if not (names := [name for name in table if re.fullmatch(pattern, key(name))]):
            return None
        name = min(names, key=lambda name: len(key(name)))
        values = pd.to_numeric(table[name], errors="coerce").to_numpy(float, copy=True)
        if table[name].dtype.kind == "O":
            text = table[name][np.isnan(values)].astype(str)
            values[np.isnan(values)] = text.map({cell: _cells.degrees(cell) for cell in text.unique()})
        if not (np.abs(values) <= limit).any() and len(cells := table[name].dropna()):
            reason = (
                f"The position {str(cells.iloc[0])!r:.30} is not in degrees, and is ignored. Give the "
                "position as `lon` and `lat`."
            )
            log.add("skipped", reason, name, serious=True, code="position_unread")
        axes.append(-np.abs(values) if re.search(rf"(?<![a-z])({negative})\b", name, re.I) else values)
    return axes[0], axes[1]


def one_place(
    lons: Floats, lats: Floats, times: pd.DatetimeIndex, hints: Hints, log: Log
) -> tuple[Mask | None, float | None, float | None]:
    """The rows to keep (None for all) and their position. Several places need `lon` and `lat` to pick one."""
    fixed = (np.abs(lons) <= 360) & (np.abs(lats) <= 90) & ((lons != 0) | (lats != 0))  # 0, 0: no GPS fix
    if not fixed.any():
        return None, None, None
    east, north = lons[fixed], lats[fixed]
    lon, lat = float(np.median(east)), float(np.median(north))
    if not np.ptp(east) and not np.ptp(north):
        return None, lon, lat
    if np.ptp(east) > 180:  # across the meridian where the numbers wrap
        lon = float(np.median((east - east[0] + 180) % 360 - 180) + east[0])
    away = distance_km(lon, lat, east, north)
    together = bool(times[fixed].duplicated().mean() > 0.3)
    scattered = (away > FAR_KM).mean() > 0.02
    if hints.lon is not None and (together or scattered):
        apart = np.where(fixed, distance_km(hints.lon, hints.lat, lons, lats), np.inf)
        if apart.min() <= FAR_KM:
            return _nearest(lons, lats, apart, together, log)
    # A mooring that was moved has a few sites; a ship or a drifter has as many as it has rows, or nearly.
    sites = pd.DataFrame({"lon": east, "lat": north}).round(1).value_counts()
    if together or (away > FAR_KM).mean() > 0.25 and sites.iloc[:5].sum() < max(0.9 * len(east), 10):
        raise InputError(
            f"{log.file} contains data from more than one "
            f"position{'' if together else ', as from a moving platform'}. Its rows lie up to "
            f"{away.max():.0f} km from {place(lon, lat)}. Give `lon` and `lat` to select "
            f"{'the nearest point' if together else 'the rows'} within {FAR_KM:g} km of that position.",
            code="several_places",
        )
    if (away > _WATCH_KM).mean() > 0.02:
        usual = "; ".join(f"{place(*site)} ({count:,} rows)" for site, count in sites.iloc[:3].items())
        reason = (
            f"The rows are from positions up to {away.max():.0f} km apart, so the platform has been moved "
            f"or has drifted. Most rows are from {usual}."
        )
        reason += f" Give `lon` and `lat` to select the rows within {FAR_KM:g} km." * bool(scattered)
        log.add("kept", reason, serious=True, code="several_places")
    if away.min() > _WATCH_KM:  # the median lies between the sites
        lon, lat = map(float, sites.index[0])
    return None, lon, lat


def _nearest(
    lons: Floats, lats: Floats, apart_km: Floats, together: bool, log: Log
) -> tuple[Mask, float, float]:
    """The rows of the nearest of several places that report `together`, or else all that are near."""
    nearest = int(apart_km.argmin())
    keep = (lons == lons[nearest]) & (lats == lats[nearest]) if together else apart_km <= FAR_KM
    lon, lat = float(np.median(lons[keep])), float(np.median(lats[keep]))
    reason = (
        f"Rows from positions other than {place(lon, lat)} are not "
        f"read{'' if together else ', because the platform moved'}."
    )
    log.add("skipped", reason, count=int((~keep).sum()), serious=not together, code="several_places")
    return keep, lon, lat
