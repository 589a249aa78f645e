"""Picking one place from a grid or a set of stations."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wavelib.errors import InputError
from wavelib.io import _cf
from wavelib.io._hints import Hints
from wavelib.io._places import FAR_KM, distance_km, one_place, plain
from wavelib.io._places import place as _place
from wavelib.io._report import Log

if TYPE_CHECKING:
    import xarray as xr

_WAVE_GRID_DEG = 0.5  # ERA5's, beside winds on 0.25°


def pick_site(data: "xr.Dataset", hints: Hints, log: Log) -> tuple["xr.Dataset", str | None]:
    """The series that `station` names, and that name. In wavelib's own files, `lon` and `lat` also pick one."""
    own = str(data.attrs.get("source")).startswith("wavelib ")
    if own and "site_hs" in data and (hints.lon is None or hints.station is not None or "hs" not in data):
        points = [str(name) for name in data.variables if str(name).startswith("site_")]
        data = data.drop_vars([name for name in data.variables if name not in (*points, "time", "site")])
        data = data.rename({name: name.removeprefix("site_") for name in points})
    labels = [each for name, each in data.coords.items() if name == "site" or each.dtype.kind in "OSU"]
    for label in sorted(
        (each for each in labels if each.ndim < 2), key=lambda each: each.name not in data.dims
    ):
        names = [
            each.decode(errors="replace") if isinstance(each, bytes) else str(each)
            for each in label.to_numpy().ravel()
        ]
        same = [name for name in names if hints.station is not None and plain(name) == plain(hints.station)]
        if same:
            name = hints.station if hints.station in same else same[0]
            return data.isel(dict.fromkeys(label.dims, names.index(name))), name
    if not own or data.sizes.get("site", 1) == 1 or "site" not in data.get("hs", data).dims:
        return data, None
    if hints.station is None and hints.lon is not None and "lon" in data:
        return data.isel(
            site=int(np.argmin(distance_km(hints.lon, hints.lat, data.lon.data, data.lat.data)))
        ), None
    names = [str(name) for name in data["site"].to_numpy()]
    raise InputError(
        f"{log.file} contains the sites {', '.join(names[:30])}. Choose one by name, as with the reader option "
        f"station={names[0]!r}, or by position with `lon` and `lat`.",
        code="several_places",
    )


def pick_point(
    data: "xr.Dataset", name: str, time_dim: str, hints: Hints, log: Log
) -> tuple["xr.Dataset", float | None, float | None]:
    """The data at the point nearest to the hinted position, and that point's longitude and latitude.

    The variable `name` decides what is sea: a point where it never has a value is land or ice.
    """
    lon_name, lat_name = _cf.coordinate(data, "lon"), _cf.coordinate(data, "lat")
    if lon_name is None or lat_name is None:
        return data, None, None
    axes = [data[each].variable.to_base_variable().astype(float) for each in (lon_name, lat_name)]
    axes = [a.median([d for d in a.dims if d == time_dim or d not in data[name].dims]) for a in axes]
    grid = 0 * axes[1] + axes[0]
    lons, lats = grid.values.ravel(), (axes[1] + 0 * axes[0]).values.ravel()
    if not np.isfinite(lons).any():
        return data, None, None
    if len(lons) > 1 and hints.lon is None:
        raise InputError(
            f"{log.file} contains {_extent(lons, lats)}. Choose one with `lon` and `lat`.",
            code="several_places",
        )
    distances = np.zeros(1) if hints.lon is None else distance_km(hints.lon, hints.lat, lons, lats)
    at = int(np.nanargmin(distances))

    def point(flat: int) -> "xr.Dataset":
        return data.isel(dict(zip(grid.dims, np.unravel_index(flat, grid.shape), strict=True)))

    if len(lons) > 1:
        neighbours = np.sort(distance_km(lons[at], lats[at], lons, lats))[1:5]
        if distances[at] > 0.75 * np.nanmax(neighbours):
            raise InputError(
                f"{log.file}: {_place(hints.lon or 0, hints.lat or 0)} is outside the file's "
                f"{_extent(lons, lats)}. Check `lon` and `lat`, and that they are not swapped.",
                code="point_outside",
            )
        if not _is_sea(point(at), name, ()).all():
            sample = data.isel({time_dim: np.unique(np.linspace(0, data.sizes[time_dim] - 1, 4).astype(int))})
            sea = _is_sea(sample, name, grid.dims).ravel() & np.isfinite(distances)
            best = int(np.argmin(np.where(sea, distances, np.inf)))
            if not (
                sea.any() and _between_wave_points(lons, lats, sea, at, best) and not _is_land(point(at))
            ):
                nearest = f"The nearest sea point is {_place(lons[best], lats[best])}, {distances[best]:.0f} km away."
                raise InputError(
                    f"{log.file}: the point at {_place(lons[at], lats[at])} is land or ice. "
                    + (nearest if sea.any() else "The file has no sea point."),
                    code="point_on_land",
                )
            at = best
            log.add("assumed", f"the waves are on a grid of {_WAVE_GRID_DEG:g}°, coarser than the file's")
        reason = (
            f"The nearest point of the file is used, {_place(lons[at], lats[at])}, which is "
            f"{distances[at]:.0f} km away."
        )
        log.add("assumed", reason, serious=bool(distances[at] > FAR_KM), code="point_distant")
    elif _is_land(point(at)):
        log.add(
            "kept",
            "The point is on land or ice, where the wind is weaker than at sea.",
            serious=True,
            code="point_on_land",
        )
    return point(at), round(float((lons[at] + 180) % 360 - 180), 5), round(float(lats[at]), 5)


def _between_wave_points(lons: np.ndarray, lats: np.ndarray, sea: np.ndarray, at: int, best: int) -> bool:
    """Whether the point `at` lacks waves only because they are on a coarser grid, which has `best` beside it."""
    steps = np.array([lons, lats]) / _WAVE_GRID_DEG
    on_grid = (np.abs(steps - np.rint(steps)) < 1e-3).all(axis=0)
    beside = (
        max(abs((lons[at] - lons[best] + 180) % 360 - 180), abs(lats[at] - lats[best]))
        < 0.99 * _WAVE_GRID_DEG
    )
    return bool(on_grid[sea].all() and not on_grid[at] and beside)


def _is_land(point: "xr.Dataset") -> bool:
    """Whether ERA5's share of land, or its lack of a sea temperature, says so."""
    if "lsm" in point:
        return bool((point["lsm"] > 0.5).all())
    return "sst" in point and bool(point["sst"].isnull().all())


def rows_of_one_place(
    point: "xr.Dataset", time: str, hints: Hints, log: Log
) -> tuple["xr.Dataset", tuple[float | None, float | None] | None]:
    """Where the position changes with `time`: the data of one place, and that place if rows were left out."""
    names = [_cf.coordinate(point, axis) for axis in ("lon", "lat")]
    if not all(name and point[name].shape == point[time].shape for name in names):
        return point, None
    lons, lats = (point[name].to_numpy().astype(float) for name in names)
    keep, lon, lat = one_place(lons, lats, pd.DatetimeIndex(point[time].to_numpy()), hints, log)
    return (point, None) if keep is None else (point.isel({point[time].dims[0]: keep}), (lon, lat))


def _is_sea(data: "xr.Dataset", name: str, dims: tuple[Any, ...]) -> np.ndarray:
    sea = data[name].notnull()
    if "lsm" in data:  # ERA5's share of land
        sea = sea & ~(data["lsm"] > 0.5)
    elif "sst" in data and "swh" not in data and dims == tuple(d for d in dims if d in data["sst"].dims):
        sea = sea & data["sst"].notnull()
    return sea.any([d for d in sea.dims if d not in dims]).transpose(*dims).to_numpy()


def _extent(lons: np.ndarray, lats: np.ndarray) -> str:
    return (
        f"{len(lons):,} points, at longitudes {np.nanmin(lons):g} to {np.nanmax(lons):g} "
        f"and latitudes {np.nanmin(lats):g} to {np.nanmax(lats):g}"
    )
