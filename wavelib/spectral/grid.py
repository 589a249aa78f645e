"""The sea points of a regular grid, on the sphere or on a plane, and how they adjoin."""

from dataclasses import dataclass

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from wavelib import checks
from wavelib.checks import Floats
from wavelib.errors import InputError
from wavelib.spectral.constants import EARTH_RADIUS

Indices = NDArray[np.intp]

EAST, WEST, NORTH, SOUTH = range(4)
OUTWARD = np.array([[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]])  # (east, north) of each side
SPHERE, PLANE = ("lat", "lon"), ("y", "x")


@dataclass(frozen=True)
class Grid:
    """Sea points are numbered row by row. A single-point run has no axes and one point."""

    axes: dict[str, Floats]  # coordinates of the rows, then of the columns
    sea: NDArray[np.bool_]
    periodic: bool
    neighbours: Indices  # (side, point); -1 for land and the outside
    spacing: Floats  # (side, point): distance to the neighbour, m
    openness: Floats  # (side, point): length of the side over the area of the cell, 1/m
    curvature: Floats  # (point): tan(latitude)/R, 1/m

    @property
    def dims(self) -> tuple[str, ...]:
        return tuple(self.axes)

    @property
    def n_points(self) -> int:
        return self.curvature.size

    def position(self, point: int | Indices) -> dict[str, Floats]:
        """The coordinates of sea points."""
        cells = np.argwhere(self.sea)[point].T
        return {name: axis[cell] for (name, axis), cell in zip(self.axes.items(), cells, strict=True)}

    def describe(self, point: int) -> str:
        return ", ".join(f"{name} {value:g}" for name, value in self.position(point).items()) or "the point"

    def unpack(self, values: NDArray) -> NDArray:
        """Values on (..., sea point), spread over the grid with NaN on land."""
        field = np.full((*values.shape[:-1], self.sea.size), np.nan, values.dtype)
        field[..., np.flatnonzero(self.sea)] = values
        return field.reshape(*values.shape[:-1], *self.sea.shape)

    def locate(self, east: float, north: float) -> int:
        """The sea point whose cell holds a position. Land and the outside are refused."""
        (y_name, y), (x_name, x) = self.axes.items()
        across, along = x - east, y - north
        if self.dims == SPHERE:
            across = (across + 180) % 360 - 180
        row, column = np.abs(along).argmin(), np.abs(across).argmin()
        where = f"The point {x_name} {east:g}, {y_name} {north:g}"
        if abs(along[row]) > 0.501 * abs(_step(y_name, y)) or abs(across[column]) > 0.501 * abs(
            _step(x_name, x)
        ):
            raise InputError(
                f"{where} is outside the grid ({x_name} {x[0]:g} to {x[-1]:g}, {y_name} {y[0]:g} to "
                f"{y[-1]:g}). Give each point as ({x_name}, {y_name})."
            )
        shrink = np.cos(np.radians(north)) if self.dims == SPHERE else 1.0
        nearest = int(np.hypot(along[:, None], across * shrink)[self.sea].argmin())
        if not self.sea[row, column]:
            raise InputError(f"{where} is on land. The nearest sea point is at {self.describe(nearest)}.")
        return int(self.sea.ravel()[: row * x.size + column].sum())


def space_dims(forcing: xr.Dataset) -> tuple[str, ...]:
    """("lat", "lon"), ("y", "x"), or () for a single point."""
    found = {str(dim) for name in ("u10", "v10", "sea") if name in forcing for dim in forcing[name].dims}
    for dims in (SPHERE, PLANE, ()):
        if found - {"time"} == set(dims):
            return dims
    raise InputError(
        f"The forcing has the dimensions {sorted(found)}. Apart from time, the model accepts lat and lon "
        "in degrees, y and x in metres, or no dimension for a single point. Rename the dimensions, or "
        "select one value along each extra dimension.",
        code="forcing_dimensions",
    )


def sea_mask(forcing: xr.Dataset) -> NDArray[np.bool_]:
    """The forcing's `sea`, checked."""
    dims = space_dims(forcing)
    if not dims:
        if "sea" in forcing and not forcing["sea"].all():
            raise InputError("The single point is on land (`sea` is False). Choose a sea point.")
        return np.array(True)
    if "sea" not in forcing or set(forcing["sea"].dims) != set(dims):
        raise InputError(
            f"The forcing needs a boolean variable `sea` on {dims}, True at sea and False on land. "
            "io.read_depth supplies it with the depths: use forcing.merge(io.read_depth(forcing.lon, "
            "forcing.lat)). To run the model on wind files, see regional.hindcast.",
            code="sea_mask_missing",
        )
    sea = forcing["sea"].transpose(*dims).to_numpy()
    if sea.dtype != bool and not np.isin(sea, (0, 1)).all():
        raise InputError(
            "`sea` must be True or False in every cell. To make it from a grid of elevations, use `elevation "
            "< 0`.",
            code="sea_mask_not_boolean",
        )
    if not sea.any():
        raise InputError("`sea` is False everywhere, so there is nothing to simulate. True marks the sea.")
    return sea.astype(bool, copy=False)


def make_grid(forcing: xr.Dataset, periodic: bool | None = None) -> Grid:
    """The grid of a forcing. `periodic` joins its east and west edges; None does so if it spans 360°."""
    dims, sea = space_dims(forcing), sea_mask(forcing)
    if not dims:
        return Grid({}, sea, False, np.full((4, 1), -1), np.ones((4, 1)), np.zeros((4, 1)), np.zeros(1))
    axes = {name: _axis(forcing, name) for name in dims}
    dy, dx = (_step(name, axis) for name, axis in axes.items())
    rows, columns = np.nonzero(sea)
    latitude, metres = np.zeros(rows.size), 1.0
    if dims == SPHERE:
        _check_sphere(axes["lat"], axes["lat"][rows], abs(dx) * sea.shape[1])
        latitude, metres = np.radians(axes["lat"][rows]), np.radians(EARTH_RADIUS)
    if periodic is None:
        periodic = dims == SPHERE and abs(dx) * (sea.shape[1] + 0.5) > 360

    numbers = np.full(sea.shape, -1)
    numbers[sea] = np.arange(rows.size)
    numbers = np.pad(numbers, 1, constant_values=-1)
    if periodic:
        numbers[:, 0], numbers[:, -1] = numbers[:, -2], numbers[:, 1]
    moves = (OUTWARD * np.sign([dx, dy])).astype(int)
    neighbours = np.array([numbers[rows + 1 + up, columns + 1 + right] for right, up in moves])

    cosine = np.cos(latitude)
    spacing = metres * np.array([abs(dx) * cosine] * 2 + [np.full(rows.size, abs(dy))] * 2)
    # A northern side is shorter than a southern one; beside land the cell's own width is used.
    side_cosine = (cosine + np.where(neighbours >= 0, cosine[neighbours], cosine)) / 2
    openness = side_cosine / (cosine * spacing)
    return Grid(axes, sea, bool(periodic), neighbours, spacing, openness, np.tan(latitude) / EARTH_RADIUS)


def _axis(forcing: xr.Dataset, name: str) -> Floats:
    if name not in forcing.coords:
        raise InputError(f"The forcing has no values for `{name}`. Add them with assign_coords({name}=...).")
    axis = checks.floats(name, forcing[name].to_numpy(), allow_nan=False)
    if axis.size < 2:
        raise InputError(
            f"`{name}` needs two values or more, to give the cell size. For a single point, pass a forcing "
            "without space dimensions: forcing.squeeze()."
        )
    gaps, step = _gaps(name, axis), _step(name, axis)
    if step == 0 or np.abs(gaps - step).max() > 0.01 * abs(step):
        raise InputError(
            f"`{name}` must be evenly spaced and in order, but its steps run from {gaps.min():g} to "
            f"{gaps.max():g}. Sort it, or interpolate the forcing to a regular grid."
        )
    unit = forcing[name].attrs.get("units", "m")
    if name in PLANE and (abs(step) < 10 or unit not in ("m", "metre", "metres", "meter", "meters")):
        raise InputError(
            f"`{name}` must be in metres, 10 m apart or more, but has steps of {step:g} {unit}. Convert "
            "kilometres to metres; for degrees, name the dimensions lat and lon."
        )
    return axis


def _gaps(name: str, axis: Floats) -> Floats:
    return (np.diff(axis) + 180) % 360 - 180 if name == "lon" else np.diff(axis)


def _step(name: str, axis: Floats) -> float:
    return float(_gaps(name, axis).mean())


def _check_sphere(lat: Floats, sea_lat: Floats, span: float) -> None:
    checks.between("lat", lat, -90, 90, "degrees")
    if np.abs(sea_lat).max() > 89:
        raise InputError(
            "The grid has sea cells within 1° of a pole, where the cells are too narrow for a stable time "
            "step. Mark those cells as land.",
            code="sea_at_pole",
        )
    if span > 360.01:
        raise InputError(f"The cells of `lon` span {span:g}°, so some overlap. Drop the repeated meridian.")
