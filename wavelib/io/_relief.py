"""Files of the sea bed as they come: NetCDF, ESRI ASCII grids and tables. The sign is left as it is."""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import numpy as np
import pandas as pd

from wavelib.errors import InputError
from wavelib.io import _cf, _report, _titles, _units
from wavelib.io._hints import Hints
from wavelib.io._names import find_column, key, unit_factor
from wavelib.io._sources import Paths, Source, expand, open_sources
from wavelib.io._table import listed, numbers, parse_table
from wavelib.io.grids import _position

if TYPE_CHECKING:
    import xarray as xr

Named = TypeVar("Named", Path, Source)

# The names of the variable, and the way that each says is positive.
_NAMES = (
    dict.fromkeys(("elevation", "altitude", "height", "topo", "rose", "bedrock"), "up")
    | dict.fromkeys(("depth", "deptho", "water_depth", "dpt"), "down")
    | dict.fromkeys(("bathymetry", "bathy", "z", "band1"), "")
)
_ESRI = re.compile(
    r"\s*(ncols|nrows|[xy]ll(corner|center)|cellsize|d[xy]|nodata_value)\s+([-+.\d]|nan)", re.I
)
_DOCUMENT = re.compile(
    r"\.(pdf|prj|xml|html?|md|docx?|png|jpe?g|tiff?|tfw|ovr|json)$|(^|/)(readme|licen[cs]e)[^/]*$", re.I
)
# GEBCO's grid of source types (TID) comes with its depths, and has these codes.
_SOURCE_TYPES = re.compile(r"_tid_|gebco.*[_-][ts]id(?![a-z])", re.I)
_MEASURED, _INDIRECT = range(10, 18), range(40, 49)
_SOURCE_CODES = (0, *_MEASURED, *_INDIRECT, 70, 71, 72)
_LOW_WATER = re.compile(r"lowest astronomical|chart.datum|low water|(?<![a-z])(mllw|mlws?)(?![a-z])", re.I)
_SEA_LEVEL = re.compile(r"sea.?level|geoid|(?<![a-z])(msl|egm|gebco|etopo)(?![a-z])", re.I)
_DATUM_IN_HEADER = re.compile(r"[ ,]+(below |above )?(LAT|MSL|MLLW|CD|chart datum)(?=[)\]])")
_EMODNET = re.compile(r"emodnet|(^|/)[A-H]\d{1,2}_20\d\d", re.I)  # its tiles are named like E4_2022
_EMODNET_STEP = 1 / 960  # degrees


def tiles(paths: Paths, hints: Hints) -> Iterator["xr.DataArray"]:
    """Each grid on (lat, lon), readable until the next is asked for.

    The `attrs` are the "file", the "factor" to metres (0 if no unit is stated), the "datum" ("chart", "msl" or ""),
    the way that is positive as "stated" by an attribute and as "named" by the variable ("up", "down" or ""),
    whether the values are "coded" like GEBCO's source types, whether the provider is known to be "metric", and any
    other unit that a table's title has "mentioned".
    """
    files = expand(paths)
    for file in _grids(files) or files:
        sources = list(open_sources(file, hints.max_size_mb))
        if len(sources) > 1:
            sources = [s for s in sources if re.search(r"\.(nc|asc|xyz|csv|grd)$", s.name, re.IGNORECASE)]
            sources = _grids(sources) or sources
        if not sources:
            raise InputError(
                f"{file.name} contains no NetCDF, .asc, .xyz or .csv file. Get the grid in one of these formats.",
                code="file_format",
            )
        for source in sources:
            if source.kind == "netcdf":
                with _cf.opened(source, hints.max_size_mb) as data:
                    yield _variable(source.name, data)
            else:
                yield _from_bytes(source, hints)


def _grids(files: list[Named]) -> list[Named]:
    """The files of a provider's folder or archive, without its documents and its grid of source types."""
    return [each for each in files if not _DOCUMENT.search(each.name) and not _SOURCE_TYPES.search(each.name)]


def source_types(file: str, remedy: str = "") -> InputError:
    return InputError(
        f"{file} is GEBCO's grid of source types (TID), whose codes are not depths. Give the file of elevations, "
        f"which has the same name without 'tid'.{remedy}",
        code="not_a_depth_grid",
    )


def _from_bytes(source: Source, hints: Hints) -> "xr.DataArray":
    content = source.content if isinstance(source.content, bytes) else b""
    if content[:4] in (b"II*\0", b"MM\0*", b"II+\0"):
        raise InputError(
            f"{source.name} is a GeoTIFF. Get the grid as NetCDF or ESRI ASCII.", code="file_format"
        )
    encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    if _ESRI.match(content[:200].decode(encoding, "replace")):
        return _esri(source.name, content.decode(encoding, "replace"))
    return _table(source, hints)


def _labelled(
    field: "xr.DataArray", file: str, named: str = "", factor: float = 0.0, about: str = ""
) -> "xr.DataArray":
    """`about` is what the file says of itself, in its global attributes or above its header."""
    stated = str(field.attrs.get("positive", "")).strip().lower()
    if min(field.shape) < 2 or abs(field.lat).max() > 90.1 or abs(field.lon).max() > 540:
        raise InputError(
            f"{file} must be a grid of at least two longitudes and two latitudes, in degrees. "
            "Convert a projected grid first.",
            code="map_coordinates",
        )
    for axis in ("lon", "lat"):
        steps = np.diff(np.unwrap(field[axis], period=360))
        if not ((steps > 0).all() or (steps < 0).all()):
            raise InputError(
                f"{file}: `{axis}` must rise or fall, with no value missing or repeated.",
                code="grid_irregular",
            )
    sample = np.unique(
        field[:: 1 + field.shape[0] // 300, :: 1 + field.shape[1] // 300] if not named else [-1]
    )
    sample = sample[~np.isnan(sample)]
    coded = sample.size > 0 and np.isin(sample, _SOURCE_CODES).all()
    if coded and _SOURCE_TYPES.search(file):
        raise source_types(file)
    coded = coded and np.isin(sample, _MEASURED).any() and np.isin(sample, _INDIRECT).any()
    datum = _datum(field, file, about)
    field.attrs = {"file": file, "factor": factor, "named": named, "datum": datum, "coded": bool(coded)}
    field.attrs["metric"] = bool(
        re.search("gebco|emodnet|etopo", f"{file} {about}", re.I) or _EMODNET.search(file)
    )
    return field.assign_attrs(stated=stated if stated in ("up", "down") else "")


def _datum(field: "xr.DataArray", file: str, about: str) -> str:
    """What the variable says goes before what the file says, and that before the file's name."""
    for text in (str(field.attrs), about, file):
        # LAT is the lowest astronomical tide, but outside the variable's own attributes more often a latitude.
        lead = (
            ""
            if text == str(field.attrs)
            else r"(?i:datum|vertical|below|relative|depth|elevation)[^,;\n]{0,25}"
        )
        if _LOW_WATER.search(text) or re.search(rf"{lead}(?<![A-Za-z])LAT(?![A-Za-z])", text):
            return "chart"
        if re.search(r"mean.sea.level|(?<![a-z])msl(?![a-z])", text, re.I):
            return "msl"
    if _EMODNET.search(f"{file} {about}") or np.isclose(
        abs(field.lat[1] - field.lat[0]), _EMODNET_STEP, 0.005
    ):
        return "chart"
    return "msl" if _SEA_LEVEL.search(f"{field.attrs} {about} {file}") else ""


def _variable(file: str, data: "xr.Dataset") -> "xr.DataArray":
    for axis, plain in (("lon", "x"), ("lat", "y")):
        name = _cf.coordinate(data, axis) or plain
        if name not in data.variables or data[name].ndim != 1 or data[name].attrs.get("units") in ("m", "km"):
            raise InputError(
                f"{file} is not on a grid of longitude and latitude. Convert it to one first.",
                code="map_coordinates",
            )
        data = _cf._as_axis(data, name, axis)
    fields = {key(str(name)): f.squeeze(drop=True) for name, f in data.data_vars.items()}
    fields = {name: field for name, field in fields.items() if set(field.dims) == {"lat", "lon"}}
    known = [name for name in _NAMES if key(name) in fields]
    standard = [n for n, f in fields.items() if "sea_floor_depth" in str(f.attrs.get("standard_name"))]
    if not known and not standard:
        if fields.keys() & {"tid", "sid"}:
            raise source_types(file)
        raise InputError(
            f"{file} has no `elevation` or `depth` on longitude and latitude. It has "
            f"{', '.join(map(str, data.data_vars))}. Rename the correct one.",
            code="column_missing",
        )
    field, named = (fields[standard[0]], "down") if standard else (fields[key(known[0])], _NAMES[known[0]])
    unit = str(field.attrs.get("units") or "")
    if (factor := _units.factor(unit, "length") if unit else 0.0) is None:
        raise InputError(
            f"{file}: the unit {unit!r} is unknown. Set the variable's `units` to {_units.EXAMPLES['length']}.",
            code="unit_unknown",
        )
    return _labelled(field, file, named, factor, str(data.attrs))


def _esri(file: str, text: str) -> "xr.DataArray":
    """A header of keys and numbers, then the rows from north to south."""
    import xarray as xr

    lines = io.StringIO(text.strip(), newline=None).readlines()
    n_header = next((n for n, line in enumerate(lines) if line.strip() and not _ESRI.match(line)), 0)
    try:
        header = {k.lower(): float(v) for k, v in (line.split() for line in lines[:n_header] if line.strip())}
        values = np.concatenate([np.array(line.split(), np.float32) for line in lines[n_header:]])
        values = values.reshape(int(header["nrows"]), int(header["ncols"]))[::-1]
        axes = {}
        for axis, letter, size in zip(("lat", "lon"), "yx", values.shape, strict=True):
            step = header.get(f"d{letter}") or header["cellsize"]
            centred = f"{letter}llcenter" in header
            first = header[f"{letter}llcenter"] if centred else header[f"{letter}llcorner"] + step / 2
            axes[axis] = first + step * np.arange(size)
    except (KeyError, ValueError) as error:
        raise InputError(
            f"{file} is not a complete ESRI ASCII grid ({error}). It needs ncols, nrows, xllcorner, yllcorner and "
            "cellsize, then that many numbers with decimal points. Correct it, or get a fresh copy.",
            code="file_damaged",
        ) from None
    missing = values == np.float32(header.get("nodata_value", np.nan))
    return _labelled(xr.DataArray(np.where(missing, np.nan, values), axes), file)


def _table(source: Source, hints: Hints) -> "xr.DataArray":
    """The points of a regular grid. Three columns without a header are longitude, latitude and height."""
    import xarray as xr

    log = _report.Log(source.name)
    table = parse_table(source, log, sheet=hints.sheet, decimal=hints.decimal, encoding=hints.encoding)
    _report.warn(log.notes)
    if list(table) == ["column 1", "column 2", "column 3"] or list(map(key, table))[:2] == ["x", "y"]:
        names = dict(zip(table, ("lon", "lat"), strict=False)) | {"column 3": "z"}
        table.columns = [names.get(name, name) for name in table]
    known = [(column, way) for name, way in _NAMES.items() if (column := find_column(table, name))]
    if not known:
        raise InputError(
            f"{log.file} has no column `elevation` or `depth`. Its columns are {listed(table)}. "
            "Rename the correct one.",
            code="column_missing",
        )
    column, named = known[0]
    points = pd.DataFrame(_position(table) | {"z": numbers(table, column)}).dropna(subset=["lon", "lat"])
    points = points.drop_duplicates()
    if (again := points.duplicated(["lon", "lat"])).any():
        raise InputError(
            f"{log.file}, line {again.idxmax()}: this point already has another value. Keep one.",
            code="point_repeated",
        )
    (lon, column_of), (lat, row_of) = (_even_axis(points[axis].to_numpy(), axis) for axis in ("lon", "lat"))
    if not 0 < lon.size * lat.size <= 10 * len(points):
        raise InputError(
            f"{log.file}: the points are not those of a regular grid. Interpolate them to a regular grid first.",
            code="grid_irregular",
        )
    field = xr.DataArray(np.full((lat.size, lon.size), np.nan), {"lat": lat, "lon": lon})
    field.values[row_of, column_of] = points.z
    about = f"{column}\n{table.attrs['preamble']}"
    factor = unit_factor(_DATUM_IN_HEADER.sub("", column), "length") or 0.0
    field = _labelled(field, log.file, named, factor, about)
    return field.assign_attrs(mentioned=_titles.other_unit(table, "level"))


def _even_axis(degrees: np.ndarray, axis: str) -> tuple[np.ndarray, np.ndarray]:
    """The evenly spaced axis that holds the points, and their places on it; empty if there is none.

    A table of the sea alone lacks the rows and columns that are all land.
    """
    if axis == "lon" and degrees.size:
        degrees = min(degrees, degrees % 360, (degrees + 180) % 360 - 180, key=lambda d: round(np.ptp(d), 6))
    values, index = np.unique(degrees, return_inverse=True)
    if values.size < 2:
        return values, index
    gaps = np.diff(values)
    places = np.append(0, np.round(gaps / np.median(gaps[gaps < 1.5 * gaps.min()])).cumsum()).astype(int)
    step = np.ptp(values) / places[-1]
    if places[-1] > 100 * values.size or np.abs(values[0] + step * places - values).max() > 0.2 * step:
        return values[:0], index
    return values[0] + step * np.arange(places[-1] + 1), places[index]
