"""The model's grid: square cells of the water that is connected to the sites."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy import ndimage

from wavelib import checks, coastline, io
from wavelib.checks import Floats
from wavelib.errors import InputError

_KM_PER_DEGREE = 111.195
_LARGEST_KM, _SMALLEST_KM = _KM_PER_DEGREE / 4, 5.0  # the largest default cell is as long as ERA5's
_CELLS, _MOST_CELLS = 1200, 250_000  # over the whole area, land included
_FEWEST_CELLS = 9  # a smaller body of water is a pond, a polder or an unresolved inlet
_POLDER_M, _DEEP_M = 10.0, 250.0
_COAST_CELLS, _FARTHEST_CELLS = 1.5, 2.0

Box = tuple[float, float, float, float]  # west, east, south, north


@dataclass(frozen=True, eq=False)
class Domain:
    """`grid` has `depth` and `sea`. `cells` has a row for each site, and `rim` marks the sea on the grid's edge."""

    grid: xr.Dataset
    cells: pd.DataFrame
    rim: np.ndarray
    cell_km: float


def read_sites(sites: Any) -> pd.DataFrame:
    """A row of `lon`, `lat` and `site_depth_m` for each name."""
    form = "sites must be {name: (lon, lat)} or {name: (lon, lat, depth_m)}"
    if not isinstance(sites, Mapping) or not sites:
        raise InputError(f"{form}, not {sites!r:.60}.", code="sites_invalid")
    rows = {}
    for name, place in sites.items():
        if np.shape(place) not in ((2,), (3,)) or not str(name).strip() or str(name) in rows:
            raise InputError(
                f"{form} with distinct names, but has {name!r}: {place!r:.60}.", code="sites_invalid"
            )
        rows[str(name)] = (
            (checks.number(f"The longitude of {name}", place[0], -180, 360, "°") + 180) % 360 - 180,
            checks.number(f"The latitude of {name}", place[1], -89, 89, "°"),
            checks.positive_number(f"The depth of {name}", place[2], "m") if len(place) > 2 else np.nan,
        )
    return pd.DataFrame.from_dict(rows, "index", columns=["lon", "lat", "site_depth_m"]).round(9)


def near(lon: Any, middle: float) -> Any:
    """Longitudes in the turn of the globe that is centred on `middle`."""
    return (lon - middle + 180) % 360 - 180 + middle


def common_box(winds: Any, waves: Any, sites: pd.DataFrame) -> Box:
    """The area of the winds, cut to that of the boundary waves if the sites lie inside it."""
    box = winds.lon[0], winds.lon[-1], winds.lat[0], winds.lat[-1]
    if outside := _outside(box, sites):
        raise InputError(
            f"The site {outside[0]} is outside the winds, which cover longitudes {box[0]:g} to {box[1]:g} and "
            f"latitudes {box[2]:g} to {box[3]:g}. Give each site as (lon, lat).",
            code="site_outside",
        )
    if waves is None:
        return box
    shift = near(waves.lon.mean(), winds.lon.mean()) - waves.lon.mean()
    west, east = max(box[0], waves.lon[0] + shift), min(box[1], waves.lon[-1] + shift)
    both = west, east, max(box[2], waves.lat[0]), min(box[3], waves.lat[-1])
    return box if _outside(both, sites) else both


def _outside(box: Box, sites: pd.DataFrame) -> list[str]:
    lon = near(sites["lon"], (box[0] + box[1]) / 2)
    return list(sites.index[~(lon.between(*box[:2]) & sites["lat"].between(*box[2:]))])


def _axes(box: Box, cell_km: float | None) -> tuple[Floats, Floats]:
    height = _KM_PER_DEGREE * (box[3] - box[2])
    width = _KM_PER_DEGREE * (box[1] - box[0]) * np.cos(np.radians((box[2] + box[3]) / 2))
    usual = np.clip(np.sqrt(width * height / _CELLS), _SMALLEST_KM, _LARGEST_KM)
    size = usual if cell_km is None else checks.positive_number("cell_km", cell_km, "km")
    if min(width, height) < 2 * size or width * height / size**2 > _MOST_CELLS:
        raise InputError(
            f"Cells of {size:.3g} km do not suit an area of {width:,.0f} by {height:,.0f} km, which needs from 3 by 3 "
            f"to {_MOST_CELLS:,} cells. Change cell_km, or use winds that cover the sea around the sites.",
            code="grid_size",
        )
    return np.linspace(*box[:2], round(width / size) + 1), np.linspace(*box[2:], round(height / size) + 1)


def _water(box: Box, depth: Any, cell_km: float | None) -> xr.Dataset:
    """`depth` (NaN on land) on the model's cells, and `lake` where that depth is assumed."""
    if isinstance(depth, xr.Dataset | xr.DataArray):
        given = depth.get("depth") if isinstance(depth, xr.Dataset) else depth
        if (
            given is None
            or set(given.indexes) != {"lat", "lon"}
            or min(given.shape) < 3
            or cell_km is not None
        ):
            raise InputError(
                "A Dataset given as depth is the model's grid. It needs `depth` on lat and lon, as io.read_depth "
                "gives it, and cell_km must be left out.",
                code="depth_invalid",
            )
        given = given.where((given > 0) & (depth.get("sea", True) if isinstance(depth, xr.Dataset) else True))
        given = given.assign_coords(lon=near(given["lon"], (box[0] + box[1]) / 2)).reset_coords(drop=True)
        return xr.Dataset({"depth": given.sortby(["lat", "lon"]).transpose("lat", "lon"), "lake": False})
    lon, lat = _axes(box, cell_km)
    if depth is not None and not isinstance(depth, Real):
        return io.read_depth(lon, lat, depth)[["depth"]].assign(lake=False)
    wet = xr.DataArray(coastline.gshhg().is_water(lon, lat[:, None]), {"lat": lat, "lon": lon})
    if depth is not None:
        return xr.Dataset({"depth": wet * checks.positive_number("depth", depth, "m"), "lake": False})
    # ETOPO5 takes polders for water and has no lakes. The coastline corrects both.
    etopo, bodies = io.read_depth(lon, lat)["depth"], ndimage.label(wet)[0]
    lake = wet & ~np.isin(bodies, bodies[etopo.notnull()])
    return xr.Dataset({"depth": etopo.where(wet | (etopo > _POLDER_M)).where(~lake, _DEEP_M), "lake": lake})


def make_domain(box: Box, sites: pd.DataFrame, depth: Any, cell_km: float | None, fed: bool) -> Domain:
    """The grid and each site's cell. If the edges are `fed` with waves, no site takes a cell on them."""
    water = _water(box, depth, cell_km)
    lon, lat = water["lon"].to_numpy(), water["lat"].to_numpy()
    size = _KM_PER_DEGREE * max(lat[1] - lat[0], (lon[1] - lon[0]) * np.cos(np.radians(lat.mean())))
    bodies = ndimage.label(water["depth"] >= 1)[0]
    wet = (bodies > 0) & (np.bincount(bodies.ravel())[bodies] >= _FEWEST_CELLS)
    edge = np.pad(np.zeros((lat.size - 2, lon.size - 2), bool), 1, constant_values=True)
    oceanic = io.read_depth(lon, lat)["sea"].to_numpy()  # ETOPO5 has no lakes
    rows, kept = [], []
    for name, site in sites.iterrows():
        km = distance_km(water, site["lon"], site["lat"])
        at_sea = np.where(wet & ~(edge & fed), km, np.inf)
        cell = np.unravel_index(at_sea.argmin(), km.shape)
        if at_sea[cell] > _FARTHEST_CELLS * size:
            nearest = f"The nearest open water is at lon={lon[cell[1]]:.2f}, lat={lat[cell[0]]:.2f}. " * bool(
                wet.any()
            )
            raise InputError(
                f"The model has no open water within {_FARTHEST_CELLS * size:.0f} km of the site {name}. {nearest}"
                "Check that the site is given as (lon, lat). For a small lake or an inlet, reduce cell_km.",
                code="site_on_land",
            )
        kept.append(bodies[cell])
        rows.append(
            {
                "cell_lon": lon[cell[1]],
                "cell_lat": lat[cell[0]],
                "distance_km": km[cell],
                "depth_m": water["depth"].to_numpy()[cell].round(1),
                "coastal": (km[~wet] < _COAST_CELLS * size).any()
                or _land_within(site["lon"], site["lat"], size),
                "lake": np.broadcast_to(water["lake"], km.shape)[cell],
                "inland": not oceanic[bodies == bodies[cell]].any(),
                "ashore": not coastline.gshhg().is_water(site["lon"], site["lat"]),
                "body": bodies[cell],
            }
        )
    sea = np.isin(bodies, kept)
    grid = xr.Dataset({"depth": water["depth"].where(sea), "sea": (("lat", "lon"), sea)})
    grid = grid.assign_coords(body=(("lat", "lon"), bodies)).drop_attrs()
    return Domain(grid, sites.join(pd.DataFrame(rows, sites.index)), edge & sea, float(size))


def _land_within(lon: float, lat: float, km: float) -> bool:
    """Whether the coastline has land that near, such as an island that is smaller than a cell."""
    east, north = np.mgrid[-1:1:21j, -1:1:21j]
    east, north = (km / _KM_PER_DEGREE * each[np.hypot(east, north) <= 1] for each in (east, north))
    return (
        not coastline.gshhg()
        .is_water(lon + east / np.cos(np.radians(lat)), (lat + north).clip(-90, 90))
        .all()
    )


def distance_km(grid: xr.Dataset, lon: float, lat: float) -> Floats:
    """The distance of each cell from a position, on a plane. It is accurate over a regional sea."""
    north = grid["lat"].to_numpy()[:, None]
    east = (near(grid["lon"].to_numpy(), lon) - lon) * np.cos(np.radians((north + lat) / 2))
    return _KM_PER_DEGREE * np.hypot(east, north - lat)
