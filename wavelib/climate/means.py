"""Monthly mean wind fields (Swain 1997, section III.4), and currents on the model grid.

Means are Datasets on (month, lat, lon) in m/s: `u10` and `v10`, the mean wind towards east and north,
and `wind_speed`, the mean of the speed, which is never less than the length of the mean vector.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import xarray as xr
from scipy import ndimage
from scipy.interpolate import RegularGridInterpolator

from wavelib import checks
from wavelib.climate.grid import near
from wavelib.errors import InputError, warn

THESIS_ATLAS_WEIGHT = 6 / 6.7  # six decades of atlas, and the 70 % of one decade that is new
_FAR_DEG = 4.0


def month_list(months: Any = None) -> list[int]:
    """Calendar months as a sorted list of 1 to 12, from one number or several; None is all twelve."""
    if months is None:
        return list(range(1, 13))
    values = checks.between("months", months, 1, 12, allow_nan=False).ravel()
    if not values.size or (values % 1).any():
        raise InputError(
            f"months must be whole numbers from 1 to 12, such as [6, 7, 8], not {months!r:.60}.",
            code="months_invalid",
        )
    return sorted({int(month) for month in values})


def fill(field: np.ndarray) -> np.ndarray:
    """Fill the NaN of a 2-D field by two-way interpolation.

    A gap takes the mean of the linear interpolations along its row and along its column, where it has
    data on both sides; failing both, the nearest value.
    """

    def along_rows(rows: np.ndarray) -> np.ndarray:
        result, x = np.full(rows.shape, np.nan), np.arange(rows.shape[1])
        for row, known, out in zip(rows, ~np.isnan(rows), result, strict=True):
            if known.any():
                out[:] = np.interp(x, x[known], row[known], left=np.nan, right=np.nan)
        return result

    ways = np.stack([along_rows(field), along_rows(field.T).T])
    count = (~np.isnan(ways)).sum(0)
    return np.where(count > 0, np.nansum(ways, 0) / np.maximum(count, 1), _nearest(field)[0])


def smooth(field: np.ndarray) -> np.ndarray:
    """One pass of Laplacian smoothing, X + (1/8) Σ (X_neighbour − X) over the four neighbours.

    It removes a chequerboard and keeps the field's mean. NaN cells stay NaN and are no one's neighbour.
    """
    padded = np.pad(field, 1, constant_values=np.nan)
    neighbours = np.stack([padded[:-2, 1:-1], padded[2:, 1:-1], padded[1:-1, :-2], padded[1:-1, 2:]])
    return field + np.nansum(neighbours - field, axis=0) / 8


def blend(atlas: xr.Dataset, observed: xr.Dataset, atlas_weight: float = THESIS_ATLAS_WEIGHT) -> xr.Dataset:
    """w × atlas + (1 − w) × observed (Swain 1997, eq. 3.3); the atlas alone where nothing was observed."""
    weight = checks.number("atlas_weight", atlas_weight, 0, 1)
    return (weight * atlas + (1 - weight) * observed).fillna(atlas)


def resultant_wind(means: xr.Dataset) -> xr.Dataset:
    """`resultant`, the length of the mean vector in m/s, and `wind_dir`, where it comes from (eq. 3.4)."""
    direction = np.degrees(np.arctan2(-means.u10, -means.v10)) % 360
    return xr.Dataset({"resultant": np.hypot(means.u10, means.v10), "wind_dir": direction})


def atlas_means(atlas: xr.Dataset, grid: xr.Dataset, months: Any = None) -> xr.Dataset:
    """Interpolate a climatology of monthly mean winds to a model grid.

    Parameters
    ----------
    atlas : xarray.Dataset
        The climatology, such as ``io.coads_winds()``. It has the eastward and northward mean wind ``u10``
        and ``v10``, and the mean speed ``wind_speed``, in m/s on (month, lat, lon).
    grid : xarray.Dataset
        The model grid, from ``make_grid``.
    months : int or sequence of int, optional
        Calendar months, from 1 to 12. The default is all twelve.

    Returns
    -------
    xarray.Dataset
        The same three variables in m/s on the grid's (month, lat, lon), with NaN on land.

    Warns
    -----
    DataWarning
        If the climatology has no data within 4° of a cell in the basins.

    Notes
    -----
    Gaps in the climatology take the nearest value, and the interpolation is then bilinear.

    Examples
    --------
    >>> from wavelib import climate, io
    >>> grid = climate.make_grid(io.etopo_depth(), [50, 70, 0, 20], resolution_deg=4)
    >>> means = climate.atlas_means(io.coads_winds(), grid, months=[4, 7])
    >>> means.wind_speed.sel(lon=60, lat=10).round().values.tolist()
    [3.0, 13.0]
    """
    chosen = atlas.sel(month=month_list(months))
    pairs = {name: _regrid(chosen[name], grid) for name in ("u10", "v10", "wind_speed")}
    far = (pairs["u10"][1] > _FAR_DEG) & grid.in_basin.any("basin")
    if far.any():
        warn(
            f"The wind atlas has no data within {_FAR_DEG:g}° of {int(far.any('month').sum())} cells in months "
            f"{far.month[far.any(('lat', 'lon'))].values.tolist()}. The nearest available wind is used in those "
            "cells.",
            code="wind_atlas_gaps",
        )
    return xr.Dataset({name: field.where(grid.sea) for name, (field, _) in pairs.items()})


def monthly_currents(currents: xr.Dataset, grid: xr.Dataset, months: Any = None) -> xr.Dataset:
    """`u_current` and `v_current` (m/s towards east and north) on the grid, for each month.

    `currents` is on (lat, lon) if steady, else on (month, lat, lon). Cells further than one spacing of
    either grid from its data get no current, with a warning.
    """
    wanted = month_list(months)
    if "month" not in currents.dims:
        currents = currents.expand_dims(month=wanted)
    if missing := sorted(set(wanted) - set(currents.month.values.tolist())):
        raise InputError(
            f"The currents lack months {missing}. Add those months to the file, or remove them from the "
            "parameter months.",
            code="currents_months_missing",
        )
    reach = max(grid.resolution_deg, _spacing(currents.lon), _spacing(currents.lat))
    pairs = {name: _regrid(currents[name].sel(month=wanted), grid) for name in ("u_current", "v_current")}
    covered = (pairs["u_current"][1] <= reach) & grid.sea
    fraction = float(covered.sum(("lat", "lon")).min() / grid.sea.sum())
    if fraction == 0:
        raise InputError(
            "The currents lie outside the region. Check their longitudes and latitudes.",
            code="currents_outside_region",
        )
    if fraction < 0.95:
        warn(
            f"The currents cover {fraction:.0%} of the sea cells. The current is set to zero in the other cells.",
            code="currents_incomplete",
        )
    return xr.Dataset({name: field.where(covered, 0.0) for name, (field, _) in pairs.items()})


def _spacing(axis: xr.DataArray) -> float:
    return float(np.median(np.diff(axis)))


def _nearest(field: np.ndarray, spacing: Any = None) -> tuple[np.ndarray, np.ndarray]:
    """The nearest value that is not NaN, and the distance to it."""
    distance, index = ndimage.distance_transform_edt(np.isnan(field), spacing, return_indices=True)
    return field[tuple(index)], distance


def _regrid(source: xr.DataArray, grid: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    """`source` on the grid, and each cell's distance in degrees from real data."""
    spacing = _spacing(source.lat), _spacing(source.lon)
    source = source.assign_coords(lon=near(source.lon.to_numpy(), grid)).drop_duplicates("lon").sortby("lon")
    axes = source.lat.to_numpy().astype(float), source.lon.to_numpy().astype(float)
    target = np.stack(np.meshgrid(grid.lat, grid.lon, indexing="ij"), axis=-1)
    inside = np.clip(target, [axes[0][0], axes[1][0]], [axes[0][-1], axes[1][-1]])
    closest = np.stack(
        [RegularGridInterpolator((axis,), axis, "nearest")(inside[..., [k]]) for k, axis in enumerate(axes)],
        -1,
    )
    values, distances = [], []
    for field in source.transpose("month", "lat", "lon").to_numpy().astype(float):
        filled, gap = _nearest(field, spacing)
        values.append(RegularGridInterpolator(axes, filled)(inside))
        distances.append(
            RegularGridInterpolator(axes, gap, "nearest")(inside) + abs(target - closest).max(-1)
        )
    coords = {"month": source.month, "lat": grid.lat, "lon": grid.lon}
    result = xr.DataArray(np.stack(values), coords, attrs=source.attrs)
    return result, xr.DataArray(np.stack(distances), coords).where(result.notnull(), np.inf)
