"""Joint distributions of the wind components (u, v), in classes of 1 m/s (Swain 1997, section III.6)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike
from scipy import sparse, special

from wavelib import _display, checks
from wavelib.climate.grid import sea_points

MAX_SPEED = 40  # m/s; the thesis rejects stronger winds
_EDGES = np.arange(-MAX_SPEED, MAX_SPEED + 1.0)
_CENTRES = _EDGES[:-1] + 0.5
_NEGLIGIBLE = 1e-6
_CELLS_AT_ONCE = 200


def ring_and_heading(u: np.ndarray, v: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The speed in whole m/s, and the angle in radians towards which the wind blows, clockwise from north."""
    return np.floor(np.hypot(u, v)), np.arctan2(u, v) % (2 * np.pi)


# Classes are numbered along a clockwise spiral that starts at (0.5, 0.5) and gains 1 m/s a turn.
_U, _V = (component.ravel() for component in np.meshgrid(_CENTRES, _CENTRES, indexing="ij"))
_SPIRAL = np.lexsort(ring_and_heading(_U, _V)[::-1])
_NUMBER = np.argsort(_SPIRAL).reshape(_CENTRES.size, _CENTRES.size)
CLASS_U, CLASS_V = _U[_SPIRAL], _V[_SPIRAL]


def wind_class(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """The number of the class that contains each wind."""
    i, j = (np.clip(np.floor(x).astype(int) + MAX_SPEED, 0, _CENTRES.size - 1) for x in (u, v))
    return _NUMBER[i, j]


@_display.as_table
@dataclass(frozen=True)
class WindDistribution:
    """For each month, the probability of each (u, v) class in each basin cell of `grid`.

    `probability[month]` has a row for each basin cell, in the grid's order, and a column for each class.
    `search_radius_deg` is on (month, lat, lon), and is None unless it was built from observations.
    """

    grid: xr.Dataset
    probability: dict[int, sparse.csr_array]
    search_radius_deg: xr.DataArray | None = None

    def _summary(self) -> tuple[str, dict[str, object]]:
        radius = self.search_radius_deg
        return "Joint distributions of the wind, in classes of 1 m/s", {
            "Months": ", ".join(map(str, self.probability)),
            "Cells": int(self.grid.in_basin.any("basin").sum()),
            "From": "monthly means"
            if radius is None
            else f"observations up to {float(radius.max()):g}° away",
        }

    def at(self, month: int, lon: float, lat: float) -> xr.DataArray:
        """The probabilities on (u, v) of one month in the cell that contains a point."""
        point = sea_points(self.grid, [lon, lat]).iloc[0]
        return self._over(month, (self.grid.lat == point.lat) & (self.grid.lon == point.lon))

    def _over(self, month: int, cells: xr.DataArray) -> xr.DataArray:
        """The mean of the probabilities on (u, v) over the basin cells that are True on (lat, lon)."""
        rows = np.flatnonzero(cells.to_numpy()[self.grid.in_basin.any("basin").to_numpy()])
        table = self.probability[month][rows].sum(axis=0) / rows.size
        return xr.DataArray(table[_NUMBER], {"u": _CENTRES, "v": _CENTRES}, name="probability")


def _circular_spread(resultant: ArrayLike, mean_speed: ArrayLike) -> np.ndarray:
    """The standard deviation σ (m/s) of u and of v that gives a circular normal wind its mean speed.

    With a mean vector of length R the speed has Rice's distribution, whose mean is
    σ √(π/2) L_½(−R²/2σ²), L being Laguerre's function. σ is 0 where the mean speed does not exceed R.
    """
    length, speed = checks.same_shape(
        resultant=checks.non_negative("resultant", resultant, "m/s"),
        mean_speed=checks.non_negative("mean_speed", mean_speed, "m/s"),
    )
    low, high = np.zeros(speed.shape), speed + 1e-9
    for _ in range(30):  # bisection, in all cells at once
        sigma = (low + high) / 2
        x = (length / sigma) ** 2 / 4
        too_fast = (
            sigma * np.sqrt(np.pi / 2) * ((1 + 2 * x) * special.i0e(x) + 2 * x * special.i1e(x)) > speed
        )
        low, high = np.where(too_fast, low, sigma), np.where(too_fast, sigma, high)
    return np.where(np.isnan(length + speed), np.nan, np.where(speed > length, low, 0.0))


def circular_normal(means: xr.Dataset, grid: xr.Dataset) -> WindDistribution:
    """Estimate the joint distribution of the two wind components from the monthly mean wind.

    Parameters
    ----------
    means : xarray.Dataset
        Monthly mean ``u10``, ``v10`` and ``wind_speed`` in m/s, from ``atlas_means``.
    grid : xarray.Dataset
        The grid of those means, from ``make_grid``.

    Returns
    -------
    WindDistribution
        The probability of each class of 1 m/s in u and v, for each month and each cell of the basins.
        ``at(month, lon, lat)`` gives the probabilities of one cell.

    Notes
    -----
    The distribution is bivariate normal, with the same standard deviation in u and v. It is centred on the
    mean wind vector, and its standard deviation is chosen to reproduce the mean wind speed. It is our
    substitute for the ship reports that Swain (1997) counted. It has no heavy tail, so it represents
    ordinary weather and not cyclones.

    Examples
    --------
    >>> from wavelib import climate, io
    >>> grid = climate.make_grid(io.etopo_depth(), [50, 70, 0, 20], resolution_deg=4)
    >>> means = climate.atlas_means(io.coads_winds(), grid, months=[7])
    >>> july = climate.circular_normal(means, grid).at(7, lon=60, lat=10)
    >>> round(float((july * july.u).sum()))  # the mean eastward wind, in m/s
    9
    """
    inner = grid.in_basin.any("basin").to_numpy()
    probability = {}
    for month in means.month.values.tolist():
        u, v, speed = (
            means[name].sel(month=month).to_numpy()[inner] for name in ("u10", "v10", "wind_speed")
        )
        sigma = np.maximum(_circular_spread(np.hypot(u, v), speed), 1e-6)[:, None]
        in_u, in_v = (np.diff(special.ndtr((_EDGES - x[:, None]) / sigma)).astype("float32") for x in (u, v))
        blocks = []
        for start in range(0, u.size, _CELLS_AT_ONCE):
            rows = slice(start, start + _CELLS_AT_ONCE)
            table = (in_u[rows, :, None] * in_v[rows, None, :]).reshape(-1, _SPIRAL.size)
            row, column = np.nonzero(table > _NEGLIGIBLE)
            blocks.append(sparse.csr_array((table[row, column], (row, _NUMBER.ravel()[column])), table.shape))
        probability[month] = normalised(sparse.vstack(blocks, format="csr"))
    return WindDistribution(grid, probability)


def normalised(weights: sparse.csr_array) -> sparse.csr_array:
    """Each row scaled to a sum of 1, with its classes in order."""
    result = sparse.csr_array(weights, dtype="float32", copy=True)
    result.sort_indices()
    result.data /= np.repeat(result.sum(axis=1), np.diff(result.indptr))
    return result
