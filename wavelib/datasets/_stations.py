"""Downloads by station from NDBC and SMHI."""

import datetime as dt
import re
import time
import uuid
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from wavelib import checks, io
from wavelib.constants import MONTHS
from wavelib.datasets._download import DownloadFailed, cache_folder, data_folder, download
from wavelib.errors import InputError, warn

NDBC = "https://www.ndbc.noaa.gov"
_SMHI = {  # the service, and its numbers for the parameters; the first is the one that must exist
    "wind": ("https://opendata-download-metobs.smhi.se", {"speed": 4, "direction": 3}),
    "waves": ("https://opendata-download-ocobs.smhi.se", {"hs": 1, "tp": 9, "tz": 10, "direction": 7}),
}
_FRESH_S = 3600.0  # how long a real-time file is used before it is fetched again


def download_ndbc(
    station: str | int, years: int | Iterable[int] | None = None, *, base_url: str = NDBC
) -> tuple[Path, ...]:
    """The standard meteorological files of an NDBC station for `years`; without them, the last 45 days.

    A year that NDBC has not closed yet comes from its monthly files. Years that the station lacks are left
    out with a warning. Files are kept in the cache.
    """
    station = str(station).lower()
    if not re.fullmatch("[a-z0-9]{4,7}", station):
        raise InputError(
            f"An NDBC station is a code such as '42040', not {station!r}.", code="station_invalid"
        )
    what = f"NDBC station {station.upper()}"
    if years is None:
        name = f"{station.upper()}.txt"
        return _fetch("ndbc", {name: f"{base_url}/data/realtime2/{name}"}, what, renew=True)
    listed = years if isinstance(years, Iterable) and not isinstance(years, str) else [years]
    today = _today()
    numbers = {checks.integer("A year", checks.number("A year", y, 1970, today.year)) for y in listed}
    names = {f"{station}h{year}.txt.gz": year for year in sorted(numbers)}
    wanted = {name: f"{base_url}/data/historical/stdmet/{name}" for name in names}

    def by_month(name: str) -> list[Path]:
        return _ndbc_months(station, names[name], base_url, what) if names[name] >= today.year - 1 else []

    advice = f" For the last 45 days, use 'ndbc:{station}:realtime'." if today.year in numbers else ""
    return _fetch("ndbc", wanted, what, instead=by_month, advice=advice)


def _today() -> dt.date:
    return dt.datetime.now(dt.UTC).date()


def _ndbc_months(station: str, year: int, base_url: str, what: str) -> list[Path]:
    """The months of a year that has no yearly file. The newest go by the station's name alone at first."""
    today, found, absent = _today(), [], []
    for month, title in enumerate(MONTHS, 1):
        if (age := 12 * (today.year - year) + today.month - month) < 1:
            break
        folder = f"{base_url}/data/stdmet/{title}"
        # From October on, clients write the month as a, b, c or as 10, 11, 12.
        names = dict.fromkeys(f"{station}{number}{year}.txt.gz" for number in (f"{month:x}", month))
        file = next(filter(None, (_get("ndbc", name, f"{folder}/{name}", what) for name in names)), None)
        if file is None and age <= 2:
            name, check = f"{station}-{year}-{month:02}.txt", partial(_has_rows, year=year)
            file = _get("ndbc", name, f"{folder}/{station}.txt", what, check=check)
        found += [file] if file else []
        absent += [] if file else [title]
    if found and absent:
        warn(
            f"{what} has no monthly file for {', '.join(absent)} {year}, so the record has a gap there.",
            code="download_incomplete",
        )
    return found


def download_smhi(station: str | int, kind: str, *, base_url: str | None = None) -> tuple[Path, ...]:
    """The checked archive of an SMHI weather station (`kind` "wind") or wave buoy ("waves").

    The archive ends about three months ago. Files are kept in the cache; delete them to get newer data.
    """
    service, parameters = _SMHI[checks.one_of("kind", kind, _SMHI)]
    if not re.fullmatch(r"[0-9]{1,8}", str(station)):
        raise InputError(
            f"An SMHI station is a number such as 71380, not {station!r}.", code="station_invalid"
        )
    wanted = {
        f"{kind}-{station}-{name}.csv": f"{base_url or service}/api/version/1.0/parameter/{number}"
        f"/station/{station}/period/corrected-archive/data.csv"
        for name, number in parameters.items()
    }
    return _fetch("smhi", wanted, f"SMHI station {station} ({kind})")


def _has_rows(path: Path, year: int | None = None) -> None:
    """These services publish no checksums, so a reply must at least be a table with times."""
    table = io.read_table(path)
    if table.empty and table.shape[1] > 1:  # a station that has the parameter, but no values of it
        raise DownloadFailed("it has no rows", absent=True)
    if year not in (None, *io.table_times(table).year.unique()):
        raise DownloadFailed("it is of another year", absent=True)


def _fetch(
    service: str,
    wanted: dict[str, str],
    what: str,
    *,
    renew: bool = False,
    instead: Callable[[str], list[Path]] = lambda name: [],
    advice: str = "",
) -> tuple[Path, ...]:
    """The files `wanted`, by name and address. `instead` gives those that stand in for one that is absent."""
    found, absent = [], []
    for name, url in wanted.items():
        try:
            file = _get(service, name, url, what, renew=renew)
        except InputError as error:
            raise InputError(
                f"{error} The files needed there are {', '.join(wanted)}.", code="download_failed"
            ) from None
        files = [file] if file else instead(name)
        found += files
        absent += [] if files else [name]
    if not found:
        raise InputError(
            f"{what} has no such data: {', '.join(absent) or 'no years'}. Check the station and years.{advice}",
            code="station_no_data",
        )
    if absent:
        warn(
            f"{what} has no {', '.join(absent)}, so the record is read without those data.{advice}",
            code="download_incomplete",
        )
    return tuple(found)


def _get(
    service: str,
    name: str,
    url: str,
    what: str,
    *,
    renew: bool = False,
    check: Callable[[Path], None] = _has_rows,
) -> Path | None:
    """One file, None if the server has none. With `renew`, an old copy gives way once a new one has come whole."""
    own, cached = data_folder(), cache_folder() / service / name
    if own and (own / service / name).is_file():
        return own / service / name
    stale = renew and cached.is_file() and time.time() - cached.stat().st_mtime > _FRESH_S
    try:
        if stale:
            return download(url, cached.with_name(f".{uuid.uuid4().hex}"), check=check).replace(cached)
        return download(url, cached, check=check)
    except DownloadFailed as failure:
        if stale:
            saved = dt.datetime.fromtimestamp(cached.stat().st_mtime, dt.UTC)
            warn(
                f"{what} could not be updated ({failure}). The copy saved on {saved:%Y-%m-%d} is used.",
                code="download_stale",
            )
            return cached
        if failure.absent:
            return None
        raise InputError(
            f"{what} could not be downloaded ({failure}). Try again later, or download that address "
            f"yourself and save it as {(own or cache_folder()) / service / name}.",
            code="download_failed",
        ) from None
