"""A position at sea, and the model's grids around it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from wavelib import checks, io
from wavelib._files import PathLike
from wavelib.checks import Floats
from wavelib.constants import BREAKING_RATIO, DEGREE_M
from wavelib.cyclones._wind import Vectors, offset_m
from wavelib.errors import InputError, warn

if TYPE_CHECKING:
    import xarray as xr

REACH_DEG = 11.0
_SHALLOWEST_M = 3.0  # of a cell that the coastline calls sea
_TRUSTED_M = 10.0  # a charted depth under this would cap the waves of a whole cell
_SHELF_M = 50.0
_NEARSHORE_M = 25.0
_ROUGH_DEG = 0.5


@dataclass(frozen=True, eq=False)
class Site:
    lon: float
    lat: float
    depth_m: float
    bathymetry: PathLike | None
    cautions: dict[str, str] = field(default_factory=dict)
    bathymetry_hints: Mapping[str, Any] = field(default_factory=dict)
    _grids: dict[float, "xr.Dataset"] = field(default_factory=dict, repr=False)

    @property
    def highest_m(self) -> float:
        """The Hs that breaking allows at the site's own depth."""
        return BREAKING_RATIO * self.depth_m

    def grid(self, step_deg: float) -> "xr.Dataset":
        """`depth` and `sea` of the water that joins the site, which is at the centre of a cell."""
        from wavelib import coastline

        if step_deg not in self._grids:
            n = round(REACH_DEG / step_deg)
            lon, lat = (centre + step_deg * np.arange(-n, n + 1) for centre in (self.lon, self.lat))
            grid = io.read_depth(lon, lat, self.bathymetry, **self.bathymetry_hints)
            depth = np.fmax(grid["depth"].to_numpy(), _SHALLOWEST_M)
            # A shallow site on a steep coast must not spread its friction over a whole cell.
            depth[n, n] = max(self.depth_m, min(depth[n, n], _SHELF_M))
            coast = coastline.gshhg().within(lon[0] - 1, lon[-1] + 1, lat[0] - 1, lat[-1] + 1)
            sea = coastline.basin_mask(coast, lon, lat, self.lon, self.lat)
            self._grids[step_deg] = grid.assign(depth=(("lat", "lon"), depth), sea=(("lat", "lon"), sea))
        return self._grids[step_deg]

    def openness(self, offset: Vectors) -> Floats:
        """The fraction of sea on the straight way from the site to each `offset`."""
        return np.asarray(self._openness[self._cell(offset)])

    def _cell(self, offset: Vectors) -> tuple[np.ndarray, np.ndarray]:
        n, cell_m = round(REACH_DEG / _ROUGH_DEG), _ROUGH_DEG * DEGREE_M
        cells = (offset.imag / cell_m, offset.real / cell_m / np.cos(np.radians(self.lat)))
        row, column = (np.clip(np.rint(each).astype(int) + n, 0, 2 * n) for each in cells)
        return row, column

    @cached_property
    def _openness(self) -> Floats:
        grid = self.grid(_ROUGH_DEG)
        ends = offset_m(self.lon, self.lat, grid["lon"].to_numpy(), grid["lat"].to_numpy()[:, None])
        return np.mean([grid["sea"].to_numpy()[self._cell(ends * part)] for part in np.linspace(0, 1, 24)], 0)


def _charted_depth(
    lon: float, lat: float, bathymetry: PathLike | None, hints: Mapping[str, Any]
) -> tuple[float, bool]:
    """The depth, and whether it is only the mean of the surroundings."""
    steps = np.arange(-3, 4) / 24
    around = io.read_depth(lon + steps, lat + steps, bathymetry, **hints)["depth"].to_numpy()
    if not (around >= _SHALLOWEST_M).any():
        raise InputError(
            f"The depth grid has no sea at lon {lon:g}, lat {lat:g}, which is too close to land or lies in inland "
            "water. Move the site offshore, or give `depth_m`.",
            code="site_not_at_sea",
        )
    if around[3, 3] >= _TRUSTED_M:
        return round(float(around[3, 3]), 1), False
    return round(float(np.fmax(around[3, 3], around[around >= _SHALLOWEST_M].mean())), 1), True


def make_site(
    lon: float,
    lat: float,
    depth_m: float | None,
    bathymetry: PathLike | None,
    hints: Mapping[str, Any] | None = None,
) -> Site:
    """The site, once it is known to be at sea and its depth is found."""
    from wavelib import coastline

    lon, lat = checks.number("lon", lon, -180, 360, "°"), checks.number("lat", lat, -65, 65, "°")
    lon = round((lon + 180) % 360 - 180, 8)
    coast = coastline.gshhg().within(lon - 1, lon + 1, lat - 1, lat + 1)
    if not coast.is_water(lon, lat):
        raise InputError(
            f"The site at lon {lon:g}, lat {lat:g} is on land. Give a position at sea, in degrees east and north. "
            "Western longitudes and southern latitudes are negative.",
            code="site_on_land",
        )
    if not isinstance(hints := hints or {}, Mapping):
        raise InputError(
            f"bathymetry_hints must be a mapping of reader options, such as {{'unit': 'ft'}}, not {hints!r}.",
            code="option_invalid",
        )
    cautions = {}
    if depth_m is None:
        depth_m, guessed = _charted_depth(lon, lat, bathymetry, hints)
        if guessed:
            cautions["depth_assumed"] = (
                "The depth at the site is assumed to be the mean depth of its surroundings, because the depth "
                "grid is too coarse this close to the shore. Give the true depth as `depth_m`."
            )
    depth_m = checks.number("depth_m", depth_m, _SHALLOWEST_M, 11_000, "m")
    ring = 0.2 * np.exp(2j * np.pi * np.arange(16) / 16) * np.array([[0.25], [0.5], [1]])
    near_land = not coast.is_water(lon + ring.real, lat + ring.imag).all()
    if near_land or depth_m < _NEARSHORE_M:
        cautions["site_near_shore"] = (
            f"The site is {'within about 20 km of land' if near_land else 'in shallow water'}, so the modelled "
            "wave heights may be too low or too high. The model's grid does not resolve the coast, and the model "
            f"has no tide or surge. The depth is taken as {depth_m:.0f} m; set `depth_m` to change it. For a "
            "coastal structure, choose a position further offshore and transform its waves to the toe with "
            "notebook 10."
        )
    for code, message in cautions.items():
        warn(message, code=code)
    return Site(lon, lat, depth_m, bathymetry, cautions, hints)
