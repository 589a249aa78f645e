"""The ocean around a region, on coarse cells, and where its swell enters."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr
from scipy import ndimage

from wavelib.climate.distribution import circular_normal
from wavelib.climate.grid import _MAX_LATITUDE, WHOLE_REGION, box, make_grid, near
from wavelib.climate.means import atlas_means
from wavelib.climate.winds import correct, walk
from wavelib.errors import DataWarning, InputError

_CELL_DEG = 4.0
_REACH_LON, _REACH_LAT = 60.0, 40.0  # of the default ocean beyond the region, degrees
_ICE_FREE = (-58.0, 66.0)  # latitudes, roughly


def ocean_around(
    grid: xr.Dataset,
    depth: xr.DataArray,
    atlas: xr.Dataset,
    months: Sequence[int] | None = None,
    ocean: Sequence[float] | None = None,
) -> xr.Dataset | None:
    """Prepare a coarse ocean around a grid, so that ``simulate_year`` can let its swell enter the grid.

    Parameters
    ----------
    grid : xarray.Dataset
        The regional grid, from ``make_grid``.
    depth : xarray.DataArray
        Global water depths in m, such as ``io.etopo_depth()``.
    atlas : xarray.Dataset
        Global monthly mean winds in m/s, such as ``io.coads_winds()``. Gaps take the nearest value.
    months : sequence of int, optional
        Calendar months, from 1 to 12. The default is all twelve.
    ocean : sequence of float, optional
        West, east, south and north edges of the ocean, in degrees. It must contain the grid. By default it
        extends 60° of longitude and 40° of latitude beyond the grid, but not into the polar ice.

    Returns
    -------
    xarray.Dataset or None
        The ``ocean`` argument of ``simulate_year``, or None if no side of the grid faces open water. It has
        the wind sequence ``u10`` and ``v10`` in m/s, the mask ``sea``, and the ``weights`` that interpolate
        the ocean's spectra to the cells just outside the grid.

    Notes
    -----
    The ocean has cells of 4°, or the grid's cells if those are larger. Swell enters where an edge of the
    grid faces at least one such cell of open water. Islands and straits smaller than a cell give no shelter.
    ``simulate_year`` runs the ocean for at least 360 hours before each month, so that distant swell arrives.

    Examples
    --------
    >>> from wavelib import climate, io
    >>> grid = climate.make_grid(io.etopo_depth(), [50, 70, 0, 20], resolution_deg=4)
    >>> ocean = climate.ocean_around(grid, io.etopo_depth(), io.coads_winds(), [7], ocean=[40, 100, -20, 28])
    >>> ocean.sea.shape
    (12, 15)
    """
    step = max(_CELL_DEG, grid.resolution_deg)
    coarse = make_grid(depth, _widened(grid, step) if ocean is None else box("ocean", ocean), step)
    if not _in_cells(coarse, *np.meshgrid(grid.lon, grid.lat))[2].all():
        raise InputError(
            f"ocean must contain all of region after it is trimmed to complete cells of {step:g}°. Widen "
            "ocean, or set it to None.",
            code="ocean_too_small",
        )
    edge, bodies = _open_edge(depth, coarse, grid), ndimage.label(coarse.sea)[0]
    if edge.empty:
        return None
    joined = coarse.sea & np.isin(bodies, bodies[edge.row, edge.column])
    coarse = coarse.assign(sea=joined, in_basin=joined.expand_dims(basin=[WHOLE_REGION]))
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # few ships cross the far south
        means = atlas_means(atlas, coarse, months)
    winds = correct(walk(circular_normal(means, coarse)), means)
    places = {f"edge_{axis}": ("edge", edge[axis].to_numpy()) for axis in ("lon", "lat")}
    weights = ("edge", "lat", "lon"), _weights(depth, coarse, edge)
    return winds.assign(sea=joined, weights=weights).assign_coords(places)


def _widened(grid: xr.Dataset, step: float) -> tuple[float, float, float, float]:
    (west, east), (south, north) = (grid[axis].to_numpy()[[0, -1]] for axis in ("lon", "lat"))
    south = max(min(max(south - _REACH_LAT, _ICE_FREE[0]), south - step), -_MAX_LATITUDE)
    north = min(max(min(north + _REACH_LAT, _ICE_FREE[1]), north + step), _MAX_LATITUDE)
    height = step * min(math.ceil((north - south) / step), 2 * _MAX_LATITUDE // step)
    south = min(south, _MAX_LATITUDE - height)
    width = step * min(math.ceil((east - west + 2 * _REACH_LON) / step), 360 // step)
    west = round((west + east - width) / 2) % 360 - 360
    return west, west + width, south, south + height


def _in_cells(coarse: xr.Dataset, lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, ...]:
    """The row and column of the cell nearest to each position, and whether that cell contains it."""
    places = np.array([lat - float(coarse.lat[0]), near(lon, coarse) - float(coarse.lon[0])])
    row, column = np.floor(places / coarse.resolution_deg + 0.5).astype(int)
    nearest = row.clip(0, coarse.lat.size - 1), column.clip(0, coarse.lon.size - 1)
    return *nearest, (nearest[0] == row) & (nearest[1] == column)


def _over_water(depth: xr.DataArray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """Whether lines, given by (lon, lat) rows, cross no more land than a small island."""
    lon, lat = np.linspace(start, end, 50).T
    along = depth.sel(lon=xr.DataArray(near(lon, depth)), lat=xr.DataArray(lat), method="nearest")
    return (along.to_numpy() > 0).mean(axis=1) >= 0.9


def _open_edge(depth: xr.DataArray, coarse: xr.Dataset, grid: xr.Dataset) -> pd.DataFrame:
    """The cells just outside the grid where its sea faces open water, each with the coarse cell beyond."""
    row, column = np.nonzero(grid.sea.to_numpy())
    places = np.column_stack([grid.lon.to_numpy()[column], grid.lat.to_numpy()[row]])
    sides = {(0, -1): row == 0, (0, 1): row == grid.lat.size - 1}
    if has_sides(grid):
        sides |= {(-1, 0): column == 0, (1, 0): column == grid.lon.size - 1}
    start = np.concatenate([places[cells] for cells in sides.values()])
    outward = np.repeat(list(sides), [cells.sum() for cells in sides.values()], axis=0)
    end = start + coarse.resolution_deg * outward
    row, column, inside = _in_cells(coarse, *end.T)
    is_open = inside & coarse.sea.to_numpy()[row, column] & _over_water(depth, start, end)
    lon, lat = np.round(start + grid.resolution_deg * outward, 6).T
    return pd.DataFrame({"lon": lon, "lat": lat, "row": row, "column": column})[is_open]


def has_sides(grid: xr.Dataset) -> bool:
    """Whether there is room for a cell east and west of the grid: it does not go round the globe."""
    return bool((grid.lon.size + 2) * grid.resolution_deg < 359.99)


def with_edge(forcing: xr.Dataset, ocean: xr.Dataset, grid: xr.Dataset) -> xr.Dataset:
    """The forcing in a frame of land with the ocean's `edge` cells in it, so that all of the grid is computed."""
    frame = {"lat": 1, "lon": int(has_sides(grid))}
    axes = {n: np.pad(grid[n], width, "reflect", reflect_type="odd").round(6) for n, width in frame.items()}
    cells = [
        pd.Index(axis).get_indexer(ocean[f"edge_{name}"], "nearest", tolerance=1e-4)
        for name, axis in axes.items()
    ]
    framed = forcing.drop_vars("sea").pad(frame, "edge").assign_coords(axes)
    inside = np.pad(np.ones(grid.sea.shape, bool), [(width, width) for width in frame.values()])
    if np.min(cells) < 0 or inside[cells[0], cells[1]].any():
        raise InputError(
            "ocean was made for another grid. Call ocean_around with the grid that you are simulating.",
            code="ocean_grid_mismatch",
        )
    sea = np.pad(grid.sea, [(width, width) for width in frame.values()])
    sea[cells[0], cells[1]] = True
    return framed.assign(sea=(("lat", "lon"), sea))


def _weights(depth: xr.DataArray, coarse: xr.Dataset, edge: pd.DataFrame) -> np.ndarray:
    """Bilinear among the coarse cells in sight, so that no swell crosses an isthmus; else the cell beyond."""
    lon, lat, step = coarse.lon.to_numpy(), coarse.lat.to_numpy(), coarse.resolution_deg
    start = np.column_stack([near(edge.lon, coarse), edge.lat])
    by_column, by_row = (np.maximum(1 - abs(start[:, [k]] - x) / step, 0) for k, x in enumerate((lon, lat)))
    weights = by_row[:, :, None] * by_column[:, None, :] * coarse.sea.to_numpy()
    cell, row, column = np.nonzero(weights)
    weights[cell, row, column] *= _over_water(depth, start[cell], np.column_stack([lon[column], lat[row]]))
    weights[np.arange(len(edge)), edge.row, edge.column] += ~weights.any(axis=(1, 2))
    return weights / weights.sum(axis=(1, 2), keepdims=True)
