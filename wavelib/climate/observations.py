"""From wind observations, scattered or gridded, to monthly means and joint distributions."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import xarray as xr
from scipy import ndimage, sparse

from wavelib import _display, checks
from wavelib.climate.distribution import CLASS_U, MAX_SPEED, WindDistribution, normalised, wind_class
from wavelib.climate.grid import near
from wavelib.climate.means import fill, month_list, smooth
from wavelib.errors import InputError, warn

Winds: TypeAlias = pd.DataFrame | xr.Dataset
_Batch = tuple[pd.DatetimeIndex, np.ndarray, np.ndarray, np.ndarray]  # time, cell, u, v

_VALUES_AT_ONCE = 1_000_000
_FEWEST = 30  # winds behind a distribution
_DAYS_FOR_A_CLIMATE = 140  # of one calendar month: five years


@_display.as_table
@dataclass(frozen=True)
class WindCounts:
    """Observations sorted into the sea cells of `grid`, by calendar month.

    `totals` has `count` and the sums of `u10`, `v10` and `wind_speed` on (month, lat, lon).
    `classes[month]` counts them by cell and (u, v) class. `days[month]` is the number of dates observed.
    """

    grid: xr.Dataset
    totals: xr.Dataset
    classes: dict[int, sparse.csr_array]
    days: dict[int, int]
    gridded: bool

    def _summary(self) -> tuple[str, dict[str, object]]:
        return f"Winds counted from {'grids' if self.gridded else 'single reports'}", {
            "Winds in sea cells": int(self.totals["count"].sum()),
            "Days": sum(self.days.values()),
            "Months": ", ".join(map(str, self.days)),
        }


def count_winds(winds: Winds | Iterable[Winds], grid: xr.Dataset, months: Any = None) -> WindCounts:
    """Sort 10 m winds, `u10` and `v10` in m/s, into cells, months and classes of 1 m/s.

    `winds` is what `io.read_winds` gives: tables on a time index with `lon` and `lat`, or Datasets on
    (time, lat, lon), of which each cell takes its nearest point.
    Winds above 40 m/s are rejected, as in Swain 1997, section III.3.
    """
    parts = [winds] if isinstance(winds, pd.DataFrame | xr.Dataset) else winds
    wanted, size = month_list(months), grid.sea.size
    sums = np.zeros((4, len(wanted), size))
    classes = {month: sparse.csr_array((size, CLASS_U.size)) for month in wanted}
    dates: set[pd.Timestamp] = set()
    rejected, gridded = 0, True
    for part in parts:
        gridded &= isinstance(part, xr.Dataset)
        batches = _from_grid(part, grid, wanted) if isinstance(part, xr.Dataset) else _from_table(part, grid)
        for time, cell, u, v in batches:
            speed, months_of = np.hypot(u, v), time.month.to_numpy()
            rejected += int((speed > MAX_SPEED).sum())
            dates.update(time[speed <= MAX_SPEED].unique().normalize())
            for k, month in enumerate(wanted):
                rows = np.flatnonzero((months_of == month) & (speed <= MAX_SPEED))
                if rows.size:
                    ones = np.ones(rows.size)
                    sums[:, k] += [
                        np.bincount(cell[rows], x, size) for x in (ones, u[rows], v[rows], speed[rows])
                    ]
                    place = cell[rows], wind_class(u[rows], v[rows])
                    classes[month] += sparse.csr_array((ones, place), classes[month].shape)
    if rejected:
        warn(f"{rejected} winds above {MAX_SPEED} m/s were left out.", code="winds_too_strong")
    days = {month: sum(date.month == month for date in dates) for month in wanted}
    _check_length(days)
    fields = zip(("count", "u10", "v10", "wind_speed"), sums.reshape(4, -1, *grid.sea.shape), strict=True)
    totals = xr.Dataset(
        {name: (("month", "lat", "lon"), values) for name, values in fields},
        {"month": wanted, "lat": grid.lat, "lon": grid.lon},
    )
    return WindCounts(grid, totals, classes, days, gridded)


def _check_length(days: dict[int, int]) -> None:
    if empty := [month for month, count in days.items() if not count]:
        available = [month for month in days if month not in empty]
        remedy = f"Set months to {available}." if available else "Check region and months against the file."
        raise InputError(
            f"The wind data have no value over the region's sea in months {empty}. {remedy}",
            code="winds_months_missing",
        )
    if (fewest := min(days.values())) < _DAYS_FOR_A_CLIMATE:
        warn(
            f"The winds of month {min(days, key=days.__getitem__)} come from only {fewest} days, so the result "
            "describes the weather of those days. A wave climate needs five years of winds or more.",
            code="winds_few_days",
        )


def _from_table(table: pd.DataFrame, grid: xr.Dataset) -> Iterator[_Batch]:
    step, (rows, columns) = grid.resolution_deg, grid.sea.shape
    row = np.floor((table["lat"].to_numpy() - float(grid.lat[0])) / step + 0.5).astype(int)
    column = np.floor((near(table["lon"].to_numpy(), grid) - float(grid.lon[0])) / step + 0.5).astype(int)
    inside = (row >= 0) & (row < rows) & (column >= 0) & (column < columns)
    cell = np.where(inside, row * columns + column, 0)
    keep = inside & grid.sea.to_numpy().ravel()[cell]
    if keep.any() and not keep.all():
        warn(
            f"{(~keep).sum()} of {keep.size} wind reports were left out, because they lie outside the region or in "
            "land cells.",
            code="winds_outside_region",
        )
    yield pd.DatetimeIndex(table.index[keep]), cell[keep], *table.loc[keep, ["u10", "v10"]].to_numpy().T


def _from_grid(winds: xr.Dataset, grid: xr.Dataset, months: list[int]) -> Iterator[_Batch]:
    index, covered = {}, {}
    for axis in ("lat", "lon"):
        theirs = winds[axis].to_numpy()
        apart = np.abs((grid[axis].to_numpy()[:, None] - theirs + 180) % 360 - 180)
        spacing = np.median(np.abs(np.diff(theirs))) if theirs.size > 1 else 0.0
        index[axis], covered[axis] = (
            apart.argmin(1),
            apart.min(1) <= max(spacing, grid.resolution_deg) / 2 + 1e-4,
        )
    reached = np.outer(covered["lat"], covered["lon"])
    if outside := int((grid.in_basin.any("basin").to_numpy() & ~reached).sum()):
        extent = [float(winds[axis][end]) for axis in ("lon", "lat") for end in (0, -1)]
        raise InputError(
            f"The wind grid covers {extent} (west, east, south, north) and misses {outside} sea cells of the "
            "basins. Set region or basins to lie inside the wind grid.",
            code="wind_grid_too_small",
        )
    row, column = np.nonzero(reached & grid.sea.to_numpy())
    window = {axis: slice(int(at.min()), int(at.max()) + 1) for axis, at in index.items()}
    pick = index["lat"][row] - window["lat"].start, index["lon"][column] - window["lon"].start
    winds = winds[["u10", "v10"]].isel(window)
    times = pd.DatetimeIndex(winds.time.to_numpy())
    wanted = np.flatnonzero(times.month.isin(months))
    block = max(1, _VALUES_AT_ONCE // max(row.size, winds.lat.size * winds.lon.size // 8))
    for start in range(0, wanted.size, block):
        steps = wanted[start : start + block]
        part = winds.isel(time=steps).transpose("time", "lat", "lon")
        u, v = (part[name].to_numpy()[:, *pick].ravel() for name in ("u10", "v10"))
        yield times[steps].repeat(row.size), np.tile(row * grid.lon.size + column, steps.size), u, v


def observed_means(counts: WindCounts, min_count: int = 10) -> xr.Dataset:
    """Monthly vector means, Σ N_i X_i / Σ N_i over the years i (Swain 1997, eq. 3.1), and mean speeds.

    Basin cells with fewer than `min_count` winds are filled by `fill`; such cells in the boundary zone
    stay NaN. Means of scattered reports are then smoothed; those of a grid are smooth already.
    """
    enough = counts.totals["count"] >= checks.integer("min_count", min_count, 1)
    if not (usable := enough.any(("lat", "lon"))).all():
        raise InputError(
            f"No cell has {min_count} winds in months {usable.month[~usable].values.tolist()}. "
            "Give more observations, or use a coarser resolution_deg.",
            code="winds_too_few",
        )
    means = counts.totals.drop_vars("count") / counts.totals["count"].where(enough)
    keep = (enough | counts.grid.in_basin.any("basin")).to_numpy()
    for field in means.data_vars.values():
        filled = np.where(keep, [fill(month) for month in field.to_numpy()], np.nan)
        field[:] = filled if counts.gridded else np.stack([smooth(month) for month in filled])
    return means


def observed_distribution(
    counts: WindCounts, min_count: int = 600, max_radius_deg: float = 10.0
) -> WindDistribution:
    """Each cell's joint (u, v) distribution, with the widening search of Swain 1997, section III.6.

    A cell with fewer than `min_count` winds keeps its own and makes up the shortfall from the smallest
    square of cells around it that has enough. The square may reach across a peninsula.
    """
    grid, needed = counts.grid, checks.integer("min_count", min_count, 1)
    reach = int(
        checks.number("max_radius_deg", max_radius_deg, 0, 90, "degrees") / grid.resolution_deg + 1e-6
    )
    inner = grid.in_basin.any("basin").to_numpy()
    probability, radii, short = {}, [], np.zeros(inner.shape, bool)
    for month, classes in counts.classes.items():
        own = counts.totals["count"].sel(month=month).to_numpy()
        radius, found = _search(own, needed, reach)
        if (empty := inner & (found < min(_FEWEST, needed))).any():
            row, column = np.argwhere(empty)[0]
            raise InputError(
                f"In month {month}, {empty.sum()} cells have fewer than {min(_FEWEST, needed)} winds within "
                f"{max_radius_deg:g}°, the first at [{grid.lon.values[column]:g}, {grid.lat.values[row]:g}]. "
                "Set region or basins to the area that the observations cover.",
                code="winds_too_far",
            )
        short |= inner & (found < needed)
        borrowed = np.clip((needed - own) / np.maximum(found - own, 1), 0, 1)
        probability[month] = normalised(_pooling(inner, radius, borrowed) @ classes)
        radii.append(np.where(inner, radius * grid.resolution_deg, np.nan))
    if short.any():
        warn(
            f"{short.sum()} cells have fewer than {needed} winds in a month, even within a search radius of "
            f"{max_radius_deg:g}°. Their wind distributions are therefore less reliable.",
            code="winds_sparse",
        )
    return WindDistribution(
        grid, probability, counts.totals["count"].copy(data=radii).rename("search_radius")
    )


def _search(own: np.ndarray, needed: int, reach: int) -> tuple[np.ndarray, np.ndarray]:
    """Each cell's search radius in cells, and the number of winds within it."""
    radius, found = np.zeros(own.shape, int), own.copy()
    for cells in range(1, reach + 1):
        width, short = 2 * cells + 1, found < needed
        radius[short] = cells
        found[short] = np.rint(ndimage.uniform_filter(own, width, mode="constant") * width**2)[short]
    return radius, found


def _pooling(inner: np.ndarray, radius: np.ndarray, borrowed: np.ndarray) -> sparse.csr_array:
    """The weight that each basin cell (row) gives to the winds of each cell of the grid (column)."""
    number = np.arange(inner.size).reshape(inner.shape)
    squares, weights = [], []
    for (row, column), r in zip(np.argwhere(inner), radius[inner], strict=True):
        square = number[max(row - r, 0) : row + r + 1, max(column - r, 0) : column + r + 1].ravel()
        squares.append(square)
        weights.append(np.where(square == number[row, column], 1.0, borrowed[row, column]))
    starts = np.cumsum([0, *map(len, squares)])
    return sparse.csr_array(
        (np.concatenate(weights), np.concatenate(squares), starts), (len(squares), inner.size)
    )
