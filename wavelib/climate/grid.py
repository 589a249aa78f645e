"""The model grid: which cells are sea, which basin each belongs to, and where points fall."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wavelib import checks
from wavelib.errors import InputError, warn

Box = tuple[float, float, float, float]

WHOLE_REGION = "Whole region"
_MAX_CELLS = 100_000  # a year of winds on this many cells takes 1.4 GB
_MAX_LATITUDE = 80.0
_SHALLOW_M = 50.0  # half the length of an 8 s wave


def box(name: str, edges: Any) -> Box:
    """(west, east, south, north) in degrees, with west in -180..180 and east above it."""
    values = checks.floats(name, edges, allow_nan=False)
    if values.shape != (4,):
        raise InputError(
            f"{name} must be [west, east, south, north] in degrees, not {edges!r:.60}.", code="box_invalid"
        )
    west, east = checks.between(f"The longitudes of {name}", values[:2], -360, 360, "degrees")
    south, north = checks.between(f"The latitudes of {name}", values[2:], -90, 90, "degrees")
    width = east - west if east >= west else east - west + 360
    if south >= north or not 0 < width <= (360 if east > west else 180):
        raise InputError(
            f"{name} must be [west, east, south, north] with west before east and south below north, "
            f"not {values.tolist()}.",
            code="box_invalid",
        )
    west = (west + 180) % 360 - 180
    return float(west), float(west + width), float(south), float(north)


def near(lon: Any, field: xr.Dataset | xr.DataArray) -> Any:
    """`lon` shifted by whole turns to lie within 180° of the middle of `field`."""
    middle = float(field.lon[0] + field.lon[-1]) / 2
    return (lon - middle + 180) % 360 - 180 + middle


def within(field: xr.Dataset | xr.DataArray, edges: Sequence[float], name: str = "box") -> xr.DataArray:
    """True on (lat, lon) where a cell's centre lies in [west, east) × [south, north)."""
    west, east, south, north = box(name, edges)
    return (field.lat >= south) & (field.lat < north) & ((field.lon - west) % 360 < east - west)


def make_grid(
    depth: xr.DataArray,
    region: Sequence[float],
    resolution_deg: float = 1.0,
    basins: Mapping[str, Sequence[float]] | None = None,
) -> xr.Dataset:
    """Divide a region into square cells, and find which of them are sea.

    Parameters
    ----------
    depth : xarray.DataArray
        Water depth in m on ``lat`` and ``lon``, with 0 on land, such as ``io.etopo_depth()``.
    region : sequence of float
        West, east, south and north edges, in degrees. The region may cross Greenwich or the date line, and
        must lie between 80°S and 80°N. The cells start from its south-west corner.
    resolution_deg : float, default 1.0
        Side of a cell, in degrees, from 0.1 to 10.
    basins : dict, optional
        The areas for which results are wanted, as ``{name: [west, east, south, north]}`` in degrees. The
        default is the entire region.

    Returns
    -------
    xarray.Dataset
        The mask ``sea`` and the mean water ``depth`` in m on (lat, lon), and the mask ``in_basin`` of each
        basin's sea cells.

    Notes
    -----
    A cell is sea if more than half of it is water, so islands smaller than a cell give no shelter. In the
    shipped depths, lakes and the Caspian Sea count as land. Sea cells outside every basin form the boundary
    zone, which has a steady mean wind and only sends waves into the basins.

    References
    ----------
    Swain (1997), section IV.2.1.

    Examples
    --------
    >>> from wavelib import climate, io
    >>> grid = climate.make_grid(io.etopo_depth(), [50, 70, 0, 20], resolution_deg=4)
    >>> grid.sea.shape, int(grid.sea.sum())
    ((5, 5), 24)
    """
    west, east, south, north = box("region", region)
    step = checks.number("resolution_deg", resolution_deg, 0.1, 10, "degrees")
    if max(-south, north) > _MAX_LATITUDE:
        raise InputError(
            f"region must lie between {_MAX_LATITUDE:g}°S and {_MAX_LATITUDE:g}°N.", code="region_polar"
        )
    lon, lat = _centres(west, east, step), _centres(south, north, step)
    if min(lon.size, lat.size) < 3 or lon.size * lat.size > _MAX_CELLS:
        raise InputError(
            f"region has {lon.size} × {lat.size} cells at resolution_deg {step:g}. A grid needs at least 3 "
            f"cells in each direction, and at most {_MAX_CELLS} in all. Change region or resolution_deg.",
            code="grid_size_invalid",
        )
    grid = xr.Dataset(coords={"lat": lat, "lon": lon}, attrs={"resolution_deg": step})
    grid.lat.attrs = {"standard_name": "latitude", "units": "degrees_north"}
    grid.lon.attrs = {"standard_name": "longitude", "units": "degrees_east"}
    water, mean_depth = _water(depth, grid)
    grid["sea"] = ("lat", "lon"), water > 0.5
    grid["depth"] = ("lat", "lon"), np.where(grid.sea, mean_depth, np.nan), depth.attrs
    grid["in_basin"] = _basin_cells(grid, {WHOLE_REGION: region} if basins is None else basins)
    return grid


def _centres(low: float, high: float, step: float) -> np.ndarray:
    """As many whole cells as fit."""
    return np.round(low + step * (np.arange(int((high - low) / step + 1e-6)) + 0.5), 6)


def _water(depth: xr.DataArray, grid: xr.Dataset) -> tuple[np.ndarray, np.ndarray]:
    """Each cell's fraction of water, and the mean depth of that water."""
    step = grid.resolution_deg
    count = int(np.ceil(step / float(depth.lat[1] - depth.lat[0]) - 1e-6))
    offsets = step * ((np.arange(count) + 0.499) / count - 0.5)  # 0.499 avoids ties between two soundings
    lon, lat = ((grid[axis].to_numpy()[:, None] + offsets).ravel() for axis in ("lon", "lat"))
    band = depth.sel(lat=lat, method="nearest").load()
    fine = band.sel(lon=near(lon, depth), method="nearest").transpose("lat", "lon").to_numpy()
    fine = fine.reshape(grid.lat.size, count, grid.lon.size, count)
    wet = (fine > 0).sum((1, 3))
    return wet / count**2, fine.sum((1, 3), dtype=float) / np.maximum(wet, 1)


def _basin_cells(grid: xr.Dataset, basins: Mapping[str, Sequence[float]]) -> xr.DataArray:
    if not isinstance(basins, Mapping) or not basins:
        raise InputError(
            'basins must name at least one box: {"My sea": [west, east, south, north]}.',
            code="basins_invalid",
        )
    masks = [grid.sea & within(grid, edges, f"basin {name!r}") for name, edges in basins.items()]
    for name, mask in zip(basins, masks, strict=True):
        if not mask.any():
            raise InputError(
                f"{name!r} has no sea cell on this grid. Check region and basins, which are [west, east, "
                "south, north], or use a finer resolution_deg. Lakes and the Caspian count as land.",
                code="basin_without_sea",
            )
    cells = xr.concat(masks, pd.Index(map(str, basins), name="basin", dtype=object))
    cells.attrs = {"long_name": "whether a cell is sea and in the basin"}
    return cells


def warn_of_limits(grid: xr.Dataset) -> None:
    """Warn where the method is not valid: shallow water, sea ice, and basins open to the ocean."""
    rim = np.ones(grid.sea.shape, bool)
    rim[1:-1, 1:-1] = False
    for name, cells in zip(grid.basin.values, grid.in_basin.to_numpy(), strict=True):
        if (shallow := float(np.mean(grid.depth.to_numpy()[cells] < _SHALLOW_M))) > 0.2:
            warn(
                f"{name}: {shallow:.0%} of the cells are less than {_SHALLOW_M:g} m deep. The model assumes deep "
                "water, so it overestimates high and long waves there.",
                code="basin_shallow",
            )
        if (open_cells := int((cells & rim).sum())) > 0.15 * rim.sum():
            warn(
                f"{name}: {open_cells} cells lie on the edge of the region, where the thesis's method gives "
                "heights that are too low. That method lets no waves enter from outside. Use the nested atlas, or "
                "widen region and give the area that you need in basins.",
                code="basin_open",
            )
    if (grid.in_basin & (abs(grid.lat) > 60)).any():
        warn(
            "The basins extend beyond 60° of latitude, but the model does not include sea ice.",
            code="sea_ice_ignored",
        )


def sea_points(grid: xr.Dataset, points: Any = None, *, reach_deg: float = 0.0) -> pd.DataFrame:
    """The centres (`lon`, `lat`) of the basin cells that contain `points`, a list of [lon, lat].

    None gives the cell nearest the middle of each basin. A point further than `reach_deg` from every
    basin cell is rejected.
    """
    lon, lat = np.meshgrid(grid.lon, grid.lat)
    if points is None:
        points, reach_deg = [[lon[cells].mean(), lat[cells].mean()] for cells in grid.in_basin.values], 360
    wanted = np.atleast_2d(checks.floats("points", points, allow_nan=False))
    if wanted.ndim != 2 or wanted.shape[1] != 2:
        raise InputError(
            f"points must be a list of [longitude, latitude], not {points!r:.60}.", code="points_invalid"
        )
    inner = grid.in_basin.any("basin").to_numpy()
    lon, lat, found = lon[inner], lat[inner], []
    for x, y in wanted:
        east, north = lon - near(x, grid), lat - y
        cell = np.hypot(east, north).argmin()
        if max(abs(east[cell]), abs(north[cell])) > grid.resolution_deg / 2 + reach_deg + 1e-9:
            raise InputError(
                f"The point [{x:g}, {y:g}] (longitude, latitude) is on land or outside the basins. "
                f"The nearest sea cell is [{lon[cell]:g}, {lat[cell]:g}].",
                code="point_outside_basins",
            )
        found.append((lon[cell], lat[cell]))
    return pd.DataFrame(found, columns=["lon", "lat"])


def coast_cells(grid: xr.Dataset, inland_lon: float, south: float, north: float) -> xr.DataArray:
    """Masks of the "west" and "east" coasts of a peninsula: the first sea cell each way from `inland_lon`."""
    masks = np.zeros((2, *grid.sea.shape), bool)
    start = int(np.abs(grid.lon.to_numpy() - near(inland_lon, grid)).argmin())
    for row, (lat, sea) in enumerate(zip(grid.lat.values, grid.sea.to_numpy(), strict=True)):
        wet = np.flatnonzero(sea)
        if south <= lat <= north and not sea[start]:
            masks[0, row, wet[wet < start][-1:]] = masks[1, row, wet[wet > start][:1]] = True
    return xr.DataArray(masks, {"coast": ["west", "east"], "lat": grid.lat, "lon": grid.lon})
