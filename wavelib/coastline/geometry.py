"""Land and water on a coastline. Coordinates are degrees east and north on WGS 84."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from scipy import ndimage

from wavelib import checks
from wavelib.errors import InputError

_TURNS = (-360.0, 0.0, 360.0)  # a longitude and its equals, so that both -180..180 and 0..360 work


@dataclass(frozen=True, eq=False)
class Coastline:
    """Shorelines as shapely geometries.

    `outlines` are polygons without holes, nested as land, lake, island, pond; `encloses_land` marks those that
    contain land. `lines` are shores without an inside, such as a breakwater: they stop a ray but make no land.
    `accuracy_m` is how far the shore may be from its true place, or 0 where that is unknown.
    """

    name: str
    outlines: NDArray[np.object_] = field(repr=False)
    encloses_land: NDArray[np.bool_] = field(repr=False)
    lines: NDArray[np.object_] = field(repr=False, default_factory=lambda: np.empty(0, dtype=object))
    accuracy_m: float = 0.0

    def is_water(self, lon: ArrayLike, lat: ArrayLike) -> NDArray[np.bool_]:
        """Whether each position is on a sea or lake. `lon` and `lat` broadcast against each other."""
        x, y = checks.same_shape(
            lon=checks.between("lon", lon, -360, 720, "°", allow_nan=False),
            lat=checks.between("lat", lat, -90, 90, "°", allow_nan=False),
        )
        # Continents are cut at 0° and 180°; a point exactly on a cut must still be inside one half.
        east, north = (x.ravel() + 1e-9 + 180) % 360 - 180, np.clip(y.ravel(), -89.999999, 89.999999)
        depth = np.zeros(east.size, dtype=int)
        for turn in _TURNS:
            points = shapely.STRtree(shapely.points(east + turn, north))
            outline, point = points.query(self.outlines, predicate="contains")
            np.add.at(depth, point, np.where(self.encloses_land[outline], 1, -1))
        return (depth <= 0).reshape(x.shape)

    def within(self, west: float, east: float, south: float, north: float) -> "Coastline":
        """The shores that reach into a box, moved by 360° where that brings them to its longitudes."""

        def select(shapes: NDArray[np.object_]) -> tuple[NDArray[np.object_], NDArray[np.intp]]:
            x0, y0, x1, y1 = shapely.bounds(shapes).T
            moved, rows = [], []
            for turn in (-720.0, *_TURNS, 720.0):
                near = np.flatnonzero((x0 + turn < east) & (x1 + turn > west) & (y0 < north) & (y1 > south))
                moved.append(shapely.transform(shapes[near], np.array([turn, 0.0]).__add__))
                rows.append(near)
            return np.concatenate(moved), np.concatenate(rows)

        outlines, rows = select(self.outlines)
        return Coastline(
            self.name, outlines, self.encloses_land[rows], select(self.lines)[0], self.accuracy_m
        )


def basin_mask(
    coast: Coastline, lons: ArrayLike, lats: ArrayLike, lon: float, lat: float
) -> NDArray[np.bool_]:
    """The water that is joined to the position (`lon`, `lat`), on the grid (`lats`, `lons`).

    A cell is water if its centre is. Cells join across their sides, so a strait narrower than a cell may
    close. The basin is that of the wet cell nearest to the position, which must be at most one cell away.
    """
    x, y = checks.floats("lons", lons, allow_nan=False), checks.floats("lats", lats, allow_nan=False)
    if x.ndim != 1 or y.ndim != 1 or min(x.size, y.size) < 2:
        raise InputError(
            "lons and lats must be the axes of a grid, each with two values or more.", code="not_grid_axes"
        )
    lon, lat = checks.number("lon", lon), checks.number("lat", lat)
    water = coast.is_water(x[np.newaxis, :], y[:, np.newaxis])
    columns = ((x - lon + 180) % 360 - 180) / np.abs(np.diff(x)).max()
    rows = (y - lat) / np.abs(np.diff(y)).max()
    cells_away = np.where(water, np.hypot(columns[np.newaxis, :], rows[:, np.newaxis]), np.inf)
    if cells_away.min() > 1.5:
        raise InputError(
            f"The grid has no water within one cell of lon {lon:g}, lat {lat:g}. "
            "Choose a position on the water inside the grid, or a finer grid.",
            code="position_on_land",
        )
    basins, _ = ndimage.label(water)
    return np.asarray(basins == basins.flat[cells_away.argmin()])
