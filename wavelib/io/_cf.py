"""Opening NetCDF, and one convention for the coordinates of CF and ERA5 files."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from wavelib.errors import InputError
from wavelib.io._sources import MAX_SIZE_MB, PathLike, Source, check_size, one_source

if TYPE_CHECKING:
    import xarray as xr

_AXES = {"lat": ("latitude", "lat", "nav_lat"), "lon": ("longitude", "lon", "nav_lon")}


def open_grid(path: PathLike, *, max_size_mb: float = MAX_SIZE_MB) -> "xr.Dataset":
    """A regular NetCDF grid, loaded, on ascending `time` (if it has one; UTC), `lat` and `lon`.

    Longitudes run from -180 to 180, except that a region across the date line runs on past 180. ERA5's
    final and preliminary data (`expver`) are merged, and other dimensions of length one are dropped.
    """
    return grid_of(one_source(path, max_size_mb), max_size_mb)


def grid_of(source: Source, max_size_mb: float) -> "xr.Dataset":
    """`open_grid` of a file or of a member of an archive."""
    if source.kind != "netcdf":
        raise InputError(f"{source.name} is not a NetCDF file.", code="file_format")
    with opened(source, max_size_mb) as data:
        check_size(source.name, data.nbytes, max_size_mb * 1e6, max_size_mb)
        return on_axes(data.load(), source.name)


def on_axes(data: "xr.Dataset", file: str) -> "xr.Dataset":
    """A loaded grid in the convention of `open_grid`."""
    data = merge_versions(data)
    for axis in _AXES:
        name = coordinate(data, axis)
        if name is None or data[name].ndim > 1:
            raise InputError(
                f"{file} is not on a regular grid of longitude and latitude. "
                f"Its dimensions are {', '.join(map(str, data.dims))}.",
                code="grid_irregular",
            )
        data = _as_axis(data, name, axis)
    if times := time_names(data):
        data = _as_axis(data, times[0], "time")
    data = data.squeeze([d for d in data.dims if d not in ("time", *_AXES) and data.sizes[d] == 1], drop=True)
    lon = (data["lon"].to_numpy().astype(float) + 180) % 360 - 180
    if len(lon) > 1 and np.diff(np.unique(lon % 360)).max() < np.diff(np.unique(lon)).max() - 1e-3:
        lon = lon % 360
    data = data.assign_coords(lon=lon, lat=data["lat"].astype(float))
    data = data if data.indexes["lon"].is_unique else data.drop_duplicates("lon")
    # Sorting copies every field, which a hindcast of decades would notice.
    for axis in ("time", "lat", "lon") if times else ("lat", "lon"):
        if not (index := data.indexes[axis]).is_monotonic_increasing:
            falling = index.is_monotonic_decreasing and index.is_unique
            data = data.isel({axis: slice(None, None, -1)}) if falling else data.sortby(axis)
    return data.transpose("time", "lat", "lon", ..., missing_dims="ignore")


def _as_axis(data: "xr.Dataset", name: str, axis: str) -> "xr.Dataset":
    data = data.set_coords(name)
    if not data[name].ndim:
        data = data.expand_dims(name)
    elif data[name].dims != (name,):
        data = data.swap_dims({data[name].dims[0]: name})
    return data if name == axis else data.drop_vars(axis, errors="ignore").rename({name: axis})


@contextmanager
def opened(source: Source, max_size_mb: float) -> Iterator["xr.Dataset"]:
    """A NetCDF file, read lazily. Faults of the file inside the block become an `InputError`."""
    import netCDF4
    import xarray as xr

    from wavelib import _netcdf

    content = source.content
    try:
        with (
            _netcdf.dataset(content)
            if isinstance(content, Path)
            else netCDF4.Dataset("in-memory", memory=content) as file
        ):
            _refuse_cut(source, file)
            for dimension in file.dimensions.values():  # xarray loads every axis on opening
                check_size(source.name, 8 * len(dimension), max_size_mb * 1e6, max_size_mb)
            store = xr.backends.NetCDF4DataStore(file)
            try:
                data = xr.open_dataset(store, decode_timedelta=False)
            except (ValueError, OverflowError):  # such as a climatology in the year 0
                data = xr.open_dataset(store, decode_times=False, decode_timedelta=False)
            yield data
    except (OSError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            f"{source.name} is damaged or cut short ({reason}). Get a fresh copy.", code="file_damaged"
        ) from None


def _refuse_cut(source: Source, file: Any) -> None:
    """The library reads the lost end of a classic file as zeros, so compare its size with its header."""
    if not file.file_format.startswith("NETCDF3"):
        return

    def padded(content: Any) -> int:
        size = len(content) if isinstance(content, str) else np.asarray(content).nbytes
        return -(-size // 4) * 4

    def attributes(owner: Any) -> int:
        return 8 + sum(12 + padded(name) + padded(owner.getncattr(name)) for name in owner.ncattrs())

    least = 24 + attributes(file) + sum(8 + padded(name) for name in file.dimensions)
    for name, each in file.variables.items():
        least += 20 + padded(name) + 4 * each.ndim + attributes(each) + each.size * each.dtype.itemsize
    if (source.content.stat().st_size if isinstance(source.content, Path) else source.size) < least:
        raise OSError("it is smaller than its header says")


def coordinate(data: "xr.Dataset", axis: str) -> str | None:
    """The name of the variable that holds "lon" or "lat"."""
    names = {str(name).lower(): str(name) for name in data.variables}
    standard = (n for n in names.values() if data[n].attrs.get("standard_name") == _AXES[axis][0])
    by_unit = (
        n
        for n in names.values()
        if str(data[n].attrs.get("units", "")).lower().endswith("_north" if axis == "lat" else "_east")
    )
    usual = (names[name] for name in (*_AXES[axis], f"metadeploy{_AXES[axis][0]}") if name in names)
    return next(usual, None) or next(standard, None) or next(by_unit, None)


def time_names(data: "xr.Dataset") -> list[str]:
    """The variables that hold times: a forecast's valid time first, then axes, then the rest."""
    names = [str(name) for name, each in data.variables.items() if each.dtype.kind == "M" and each.ndim <= 1]
    return sorted(names, key=lambda name: (-data[name].ndim, name != "valid_time", name not in data.dims))


def merge_versions(data: "xr.Dataset") -> "xr.Dataset":
    """ERA5's final data (`expver` 1), continued by its preliminary data (5)."""
    if "expver" not in data.dims:
        return data
    first, *later = (data.sortby("expver").isel(expver=i, drop=True) for i in range(data.sizes["expver"]))
    for version in later:
        first = first.fillna(version)
    return first
