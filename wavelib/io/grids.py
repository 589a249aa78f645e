"""Winds and currents over a region: users' ship reports and grids, and the two shipped global grids."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wavelib import checks, wind
from wavelib.checks import Floats
from wavelib.errors import InputError, warn
from wavelib.io import _flags, _netcdf, _report, _tabular, _units
from wavelib.io._cf import grid_of
from wavelib.io._hints import Hints, check_hints
from wavelib.io._names import find_column, key, parse_header, unit_factor
from wavelib.io._quality import Column, clean
from wavelib.io._select import select
from wavelib.io._sources import PathLike, Paths, expand, one_source, open_sources
from wavelib.io._table import listed, numbers, parse_table
from wavelib.paths import SAMPLES

if TYPE_CHECKING:
    import xarray as xr

COADS_FILE, ETOPO_FILE = SAMPLES / "coads-winds.nc", SAMPLES / "etopo-depth.nc"

_POSITIONS = {"lon": (("lon", "longitude", "long", "lng"), "EW"), "lat": (("lat", "latitude"), "NS")}
_HEMISPHERES = {"N": "NORTH", "S": "SOUTH", "E": "EAST", "W": "WEST"}
_CURRENTS = {
    "u_current": ("u_current", "current_u", "uo", "water_u", "utotal", "ucur", "u", "ugos"),
    "v_current": ("v_current", "current_v", "vo", "water_v", "vtotal", "vcur", "v", "vgos"),
}
_FASTEST_CURRENT = 5.0  # m/s


class _NoWind(InputError):
    """A grid of other things than wind."""


def coads_winds() -> xr.Dataset:
    """Load the shipped global climatology of monthly mean winds from COADS, a collection of ship reports.

    Returns
    -------
    xarray.Dataset
        The mean components ``u10`` and ``v10`` and the mean ``wind_speed``, in m/s, on (month, lat, lon). The cells
        are 2° apart.

    Examples
    --------
    >>> from wavelib import io
    >>> io.coads_winds().sizes["month"]
    12
    """
    from wavelib._netcdf import load_dataset

    return load_dataset(COADS_FILE)


def etopo_depth() -> xr.DataArray:
    """Load the shipped global grid of water depths, from ETOPO5.

    Returns
    -------
    xarray.DataArray
        The depth in metres on (lat, lon), 5′ apart. It is 0 on land, and 250 wherever the water is deeper than that.

    Notes
    -----
    The grid has no lakes above sea level, and it is inaccurate near coasts. ``io.read_depth`` averages it onto a
    model's cells.

    Examples
    --------
    >>> from wavelib import io
    >>> float(io.etopo_depth().max())
    250.0
    """
    from wavelib._netcdf import load_dataset

    return load_dataset(ETOPO_FILE)["depth"]


def read_winds(paths: Paths, **hints: Any) -> Iterator[pd.DataFrame | xr.Dataset]:
    """Read winds over a region, from NetCDF grids such as ERA5 or from tables of ship reports.

    Parameters
    ----------
    paths : path, pattern, folder or list of them
        A table needs the time, the longitude, the latitude, and either speed and direction or two components.
    **hints : dict
        Reader options, as described for ``io.read_series``.

    Yields
    ------
    xarray.Dataset or pandas.DataFrame
        ``u10`` and ``v10``, the eastward and northward wind at 10 m in m/s. Each grid gives a Dataset on
        (time, lat, lon), which is loaded when its turn comes. All tables together give one DataFrame on a UTC index,
        with ``lon`` and ``lat``. A time or report that two files share is given once.

    Warns
    -----
    DataWarning
        If a unit or the height of the wind had to be assumed, or if incomplete rows were dropped.

    Examples
    --------
    >>> from wavelib import io
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "ships.csv")
    ...     _ = path.write_text("time,lon,lat,wind speed (m/s),wind direction\\n2020-01-01 12:00,70,15,8,270")
    ...     reports = next(io.read_winds(path, wind_height_m=10))
    >>> reports["u10"].round(1).tolist()
    [8.0]
    """
    checked, seen = check_hints(hints), pd.DatetimeIndex([])
    tables: list[pd.DataFrame] = []
    for file in expand(paths):
        lacking, n_before = [], len(tables) + seen.size
        for source in open_sources(file, checked.max_size_mb):
            log = _report.Log(source.name)
            if source.kind == "netcdf":
                try:
                    data = grid_of(source, checked.max_size_mb)
                    grid = _wind_grid(data, checked, log).drop_duplicates("time")
                except _NoWind as error:  # ERA5's archive has the waves in a file of their own
                    lacking.append(error)
                    continue
                repeated = grid.indexes["time"].isin(seen)
                seen = seen.append(grid.indexes["time"])
                yield grid.isel(time=~repeated) if repeated.any() else grid
            else:
                table = parse_table(
                    source, log, sheet=checked.sheet, decimal=checked.decimal, encoding=checked.encoding
                )
                tables.append(_wind_reports(table, checked, log))
            _report.warn(_report.merged(log.notes))
        if len(tables) + seen.size == n_before:
            raise (
                lacking[0]
                if lacking
                else InputError(f"{file.name} contains no winds. Check its content.", code="no_rows")
            )
    if tables:
        reports = pd.concat(tables)
        yield reports[~reports.reset_index().duplicated().to_numpy()]


def _file_hints(hints: Mapping[str, Any]) -> Hints:
    """The hints of a reader that takes only those on how a file is stored."""
    for name in hints:
        checks.one_of("A hint", name, ("sheet", "decimal", "encoding", "max_size_mb"))
    return check_hints(hints)


def _height(height_m: float | None, hints: Hints, log: _report.Log) -> float:
    """The height of a file's wind, in metres."""
    if (height := hints.wind_height_m or height_m) is None:
        reason = "No height is stated, so 10 m is assumed. Give `wind_height_m` to state it."
        log.add("assumed", reason, "wind", serious=True, code="height_assumed")
    return height or 10.0


def _wind_grid(data: xr.Dataset, hints: Hints, log: _report.Log) -> xr.Dataset:
    import xarray as xr

    chosen = select({str(name): _netcdf._header(field) for name, field in data.data_vars.items()}, hints, log)
    if not {"wind_u", "wind_v"} <= chosen.keys():
        raise _NoWind(
            f"{log.file} lacks the two wind components (u10 and v10 in ERA5). It has "
            f"{', '.join(map(str, data.data_vars))}. Name them: columns={{'wind_u': ..., 'wind_v': ...}}.",
            code="column_missing",
        )
    (u, header), (v, _) = chosen["wind_u"], chosen["wind_v"]
    if data[u].dims != ("time", "lat", "lon"):
        raise InputError(
            f"{log.file}: {u!r} must be on dates, latitude and longitude, but is on {data[u].dims}.",
            code="grid_dimensions",
        )
    if data.time.size > 1 and np.diff(data.time).min() > np.timedelta64(27, "D"):
        raise InputError(
            f"{log.file} contains monthly means, which do not show how the wind varies. Give hourly to "
            "six-hourly winds.",
            code="monthly_means",
        )
    if data.time.size > 1 and np.diff(data.time).min() >= np.timedelta64(1, "D"):
        log.add(
            "kept",
            "There is only one wind a day. If these are daily means, the waves will be too low.",
            serious=True,
            code="coarse_step",
        )
    unit = hints.units.get("wind_speed") or header.unit or "m/s"
    if not (hints.units.get("wind_speed") or header.unit or key(u) == "u10"):
        log.add(
            "assumed",
            "No unit is stated, so m/s is assumed. State it in `units`, as in {'wind_speed': 'knots'}.",
            u,
            serious=True,
            code="unit_assumed",
        )
    factor = _speed_factor(unit, u, log.file)
    winds = xr.Dataset({"u10": data[u], "v10": data[v]}).reset_coords(drop=True).drop_attrs()
    winds = winds if factor == 1 else winds * factor
    if (height := _height(header.height_m, hints, log)) == 10:
        return winds
    speed = np.hypot(winds.u10, winds.v10)
    return winds * (speed.copy(data=wind.to_10m(speed.to_numpy(), height)) / speed).where(speed > 0, 1)


def _speed_factor(unit: str, name: str, file: str) -> float:
    if (factor := _units.factor(unit, "speed")) is None:
        raise InputError(
            f"{file}: the unit {unit!r} of {name!r} is unknown. State it as {_units.EXAMPLES['speed']}.",
            code="unit_unknown",
        )
    return factor


def _wind_reports(table: pd.DataFrame, hints: Hints, log: _report.Log) -> pd.DataFrame:
    chosen = select({name: parse_header(name) for name in table}, hints, log)
    chosen = {quantity: found for quantity, found in chosen.items() if quantity.startswith("wind")}
    if len(chosen) < 2 or table.empty:
        raise InputError(
            f"{log.file} needs rows with wind speed and direction, or with both components. Its columns "
            f"are {listed(table)}. Name them: columns={{'wind_speed': ..., 'wind_dir': ...}}.",
            code="column_missing",
        )
    columns = {}
    for quantity, (name, header) in chosen.items():
        _tabular._refuse_unit_elsewhere(table, quantity, name, header, hints)
        read, failed = _tabular._values(table, name, quantity, hints, log), None
        if hints.use_flags:
            failed = _flags.rejected(
                table, name, quantity, ~np.isnan(read), _tabular._provider(table), hints, log
            )
        columns[quantity] = Column(name, header, read, failed)
    values, (_, header) = clean(columns, hints, log), chosen.get("wind_speed") or chosen["wind_u"]
    speed = wind.to_10m(values["wind_speed"], _height(header.height_m, hints, log))
    angle = np.radians(np.where(speed == 0, 0, values["wind_dir"]))
    reports = pd.DataFrame(
        _position(table) | {"u10": -speed * np.sin(angle), "v10": -speed * np.cos(angle)},
        _tabular._row_times(table, hints, log),
    )
    whole = reports.notna().all(axis=1).to_numpy() & reports.index.notna()
    log.add(
        "dropped",
        "Some rows lack a time, position, speed or direction.",
        count=int((~whole).sum()),
        serious=True,
        code="rows_incomplete",
    )
    if not whole.any():
        raise InputError(
            f"{log.file} has no row with a time, a position, a wind speed and a direction.", code="no_rows"
        )
    return reports[whole]


def _position(table: pd.DataFrame, headers: Mapping[str, str] | None = None) -> dict[str, Floats]:
    """`lon` and `lat` in degrees east and north, from the given `headers` or from those recognised.

    The hemisphere may be a letter in the cell, in the header, or in a column of its own.
    """
    file, position = table.attrs["file"], {}
    for axis, (aliases, letters) in _POSITIONS.items():
        if (name := (headers or {}).get(axis) or find_column(table, *aliases)) is None:
            raise InputError(
                f"{file} has no column {aliases[1]!r}. Its columns are {listed(table)}. Rename the correct one.",
                code="column_missing",
            )
        negative = np.full(len(table), bool(re.search(rf"(?<![A-Z]){letters[1]}\b|[Ww]est|[Ss]outh", name)))
        column = table[[name]]
        if table[name].dtype.kind not in "iuf":
            text = table[name].fillna("").astype(str).str.strip().str.upper()
            negative |= (text.str.endswith(letters[1]) | text.str.startswith(letters[1])).to_numpy(bool)
            cells = text.str.strip(f"{letters}°º ").where(text.str.contains(r"\d"), table[name])
            column = column.assign(**{name: cells})
        degrees = numbers(column, name)
        if (beyond := degrees.abs() > (360 if axis == "lon" else 90)).any():
            raise InputError(
                f"{file}, line {beyond.idxmax()}: {degrees[beyond].iloc[0]:g} is not a {aliases[1]}. "
                "Give decimal degrees, or leave the cell empty.",
                code="out_of_range",
            )
        if not (degrees < 0).any():
            negative |= _other_hemisphere(table, name, degrees.notna(), letters)
        position[axis] = np.where(negative, -degrees.abs(), degrees)
    return position


def _other_hemisphere(table: pd.DataFrame, name: str, placed: pd.Series, letters: str) -> np.ndarray:
    """The rows that a column of hemispheres puts in the west or south. `name` is that of the unsigned degrees."""
    words = [*letters, *(_HEMISPHERES[letter] for letter in letters)]
    for place, other in enumerate(table):
        if table[other].dtype.kind != "O" or re.search(
            "wind|wdir|status|grade|type|flag|qual|cat|name", key(other)
        ):
            continue
        if not table[other][placed][:20].astype(str).str.strip().str.upper().isin(words).all():
            continue
        text = table[other].astype(str).str.strip().str.upper()
        negative = text.isin(words[1::2]).to_numpy()
        if text[placed].isin(words).mean() > 0.9 and negative.any():
            beside = abs(place - table.columns.get_loc(name)) == 1
            if not beside and not re.search("hemi|lon|lat|^[ewns]{2}$", key(other)):
                warn(
                    f"{table.attrs['file']}: the column {other!r} is taken as the hemisphere of {name!r}. If it is "
                    "something else, delete that column.",
                    code="hemisphere_assumed",
                )
            return negative
    return np.zeros(len(table), bool)


def read_currents(path: PathLike, **hints: Any) -> xr.Dataset:
    """Read surface currents on a regular grid, either steady or by calendar month.

    Parameters
    ----------
    path : path
        A NetCDF grid, of which the top level is taken. Or a table of the points of a regular grid, with columns for
        the longitude, the latitude, the two components and, unless the current is steady, ``month``.
    **hints : dict
        The reader options ``sheet``, ``decimal``, ``encoding`` and ``max_size_mb`` of ``io.read_series``.

    Returns
    -------
    xarray.Dataset
        ``u_current`` and ``v_current``, eastward and northward in m/s, on (lat, lon) or (month, lat, lon). Dated
        fields are averaged by calendar month.

    Warns
    -----
    DataWarning
        If the file states no unit, so that m/s is assumed ("unit_assumed").

    Examples
    --------
    >>> from wavelib import io
    >>> import pathlib, tempfile
    >>> rows = ["lon,lat,u (cm/s),v (cm/s)", "70,10,50,0", "71,10,50,0", "70,11,50,0", "71,11,50,0"]
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "currents.csv").write_text("\\n".join(rows))
    ...     float(io.read_currents(pathlib.Path(folder, "currents.csv"))["u_current"].max())
    0.5
    """
    checked = _file_hints(hints)
    source = one_source(path, checked.max_size_mb)
    log = _report.Log(source.name)
    if source.kind == "netcdf":
        currents = _current_grid(grid_of(source, checked.max_size_mb), log)
    else:
        currents = _current_table(
            parse_table(source, log, sheet=checked.sheet, decimal=checked.decimal, encoding=checked.encoding),
            log,
        )
    _report.warn(_report.merged(log.notes))
    currents = currents.where(np.isfinite(currents.u_current + currents.v_current))
    if min(currents.lon.size, currents.lat.size) < 2 or currents.u_current.isnull().all():
        raise InputError(
            f"{log.file} must give both components at two or more longitudes and latitudes.", code="no_rows"
        )
    if (fastest := float(np.hypot(currents.u_current, currents.v_current).max())) > _FASTEST_CURRENT:
        raise InputError(
            f"{log.file} has a current of {fastest:.4g} m/s. If it is in cm/s, state that in the file, as in "
            "'u (cm/s)'; if that is a code for land, leave those cells empty.",
            code="out_of_range",
        )
    return currents.transpose(..., "lat", "lon").drop_attrs()


def _no_currents(file: str, names: str) -> InputError:
    return InputError(
        f"{file} lacks the two components of the current, such as uo and vo. It has {names}.",
        code="column_missing",
    )


def _note_current_unit(where: str, log: _report.Log) -> None:
    reason = f"The currents are assumed to be in m/s, because no unit is stated. State it {where}."
    log.add("assumed", reason, serious=True, code="unit_assumed")


def _current_grid(data: xr.Dataset, log: _report.Log) -> xr.Dataset:
    file = log.file
    by_key = {
        key(name): name for name, field in data.data_vars.items() if "wind" not in str(field.attrs).lower()
    }
    names = {}
    for (component, aliases), way in zip(_CURRENTS.items(), ("eastward", "northward"), strict=True):
        standard = data.filter_by_attrs(
            standard_name=lambda s, way=way: f"{way}_sea_water_velocity" in str(s)
        )
        if not (found := [by_key[key(alias)] for alias in aliases if key(alias) in by_key] + list(standard)):
            raise _no_currents(file, ", ".join(map(str, data.data_vars)))
        names[found[0]] = component
    currents = data[list(names)].rename(names)
    for name, component in names.items():
        if not (unit := str(data[name].attrs.get("units", ""))):
            _note_current_unit("in each variable's attribute `units`", log)
        currents[component] = currents[component] * _speed_factor(unit or "m/s", str(name), file)
    for dim in set(currents.dims) - {"time", "lat", "lon"}:
        if key(dim) == "month" or key(dim) == "time" and currents.sizes[dim] == 12:
            currents = currents.rename({dim: "time"})
        elif re.match("dep|lev|z", key(dim)):
            currents = currents.isel({dim: int(np.abs(currents[dim].to_numpy()).argmin())}, drop=True)
        else:
            raise InputError(
                f"{file}: the currents have a dimension {dim!r} that is neither time nor depth. "
                "Select one of its values, and save the grid again.",
                code="grid_dimensions",
            )
    return _by_month(currents.reset_coords(drop=True), file)


def _by_month(currents: xr.Dataset, file: str) -> xr.Dataset:
    if "time" not in currents.dims:
        return currents
    time = currents.time
    if time.dtype.kind in "MO":
        return currents.groupby(time.dt.month).mean()
    if time.size == 12 and (np.diff(time) > 0).all():  # a climatology, January first
        return currents.assign_coords(time=np.arange(1, 13)).rename(time="month")
    if "since" not in time.attrs.get("units", "") and time.isin(range(1, 13)).all():
        return currents.assign_coords(time=time.astype(int)).rename(time="month")
    raise InputError(
        f"{file}: the times of the currents are neither dates nor months from 1 to 12.",
        code="time_unreadable",
    )


def _current_table(table: pd.DataFrame, log: _report.Log) -> xr.Dataset:
    file = table.attrs["file"]
    frame = pd.DataFrame(_position(table), table.index)
    for component, aliases in _CURRENTS.items():
        if (name := find_column(table, *aliases)) is None:
            raise _no_currents(file, listed(table))
        if not (factor := unit_factor(name, "speed")):
            _note_current_unit("in each header, as in 'u (m/s)', 'u (cm/s)' or 'u (knots)'", log)
        frame[component] = numbers(table, name) * (factor or 1.0)
    axes = ["lat", "lon"]
    if month := find_column(table, "month"):
        frame["month"], axes = numbers(table, month), ["month", *axes]
        if (bad := ~frame["month"].isin(range(1, 13))).any():
            raise InputError(
                f"{file}, line {bad.idxmax()}: the month must be a number from 1 to 12.", code="out_of_range"
            )
        frame["month"] = frame["month"].astype(int)
    if (again := frame.drop_duplicates().duplicated(axes)).any():
        raise InputError(
            f"{file}, line {again.idxmax()}: this point already has another current. Give one row for each "
            "point, or for each point and `month`.",
            code="point_repeated",
        )
    log.add(
        "dropped",
        "Some rows have no position.",
        count=int(frame[axes].isna().any(axis=1).sum()),
        serious=True,
        code="rows_incomplete",
    )
    currents = frame.dropna(subset=axes).drop_duplicates().set_index(axes).sort_index()
    if frame.lon.nunique() * frame.lat.nunique() > 20 * len(frame):
        raise InputError(
            f"{file}: the points are not those of a regular grid. Average them onto one first.",
            code="grid_irregular",
        )
    return currents.to_xarray().sortby(axes)
