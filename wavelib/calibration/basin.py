"""The spectral model over the basin around a site, under one station's wind."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wavelib import checks, coastline, fetch
from wavelib.calibration.hours import prepare, restarts
from wavelib.constants import DEGREE_M
from wavelib.errors import InputError

_KM_PER_DEGREE = DEGREE_M / 1000
_LAKE_KM = 600.0  # a basin no wider raises no long waves, so its frequencies are better spent on short ones
_CELLS = 400  # over the box around the fetch rays, land included


def basin_grid(
    coast: coastline.Coastline, lon: float, lat: float, fetch_m: pd.Series, cell_km: float | None = None
) -> xr.DataArray:
    """The water joined to the site, on square cells over the box that contains its fetch rays.

    The site is at the centre of a cell. With `cell_km` None the box gets about 400 cells.
    """
    x, y = fetch.ray_paths(lon, lat, fetch_m)
    shrink = np.cos(np.radians(lat))
    if cell_km is None:
        cell_km = _KM_PER_DEGREE * np.sqrt(np.ptp(x) * shrink * np.ptp(y) / _CELLS)
    step = checks.positive_number("cell_km", cell_km, "km") / _KM_PER_DEGREE
    if np.ptp(x) * shrink * np.ptp(y) / step**2 > 100_000:
        raise InputError(
            f"With cells of {cell_km:g} km, the basin would have more than 100,000 cells. Choose larger "
            "cells.",
            code="too_many_cells",
        )

    def axis(centre: float, points: np.ndarray, spacing: float) -> np.ndarray:
        first, last = np.floor((points.min() - centre) / spacing), np.ceil((points.max() - centre) / spacing)
        return centre + spacing * np.arange(first - 1, last + 2)

    lons, lats = axis(lon, x, step / shrink), axis(lat, y, step)
    sea = coastline.basin_mask(coast, lons, lats, lon, lat)
    return xr.DataArray(sea, {"lat": lats, "lon": lons}, ("lat", "lon"), attrs={"cell_km": float(cell_km)})


def spectral_hindcast(
    wind: pd.DataFrame,
    sea: xr.DataArray,
    lon: float,
    lat: float,
    *,
    depth_m: xr.DataArray | None = None,
    young_seas: bool = False,
) -> pd.Series:
    """Hs in metres at the site by `spectral.simulate`, with the wind at 10 m blowing over all of `sea`.

    Nothing is fitted. Each unbroken stretch of wind is one run, whose first 24 h are NaN. The water is deep
    unless `depth_m` is given, on the cells of `sea`. `young_seas` takes the later limiter, and frequencies
    that suit the cells and the winds. There is no ice, and no swell enters the box. The cost grows with the
    wet cells times the hours.
    """
    from wavelib import spectral  # slow to load, and seldom asked for

    hours = prepare(wind.drop(columns="hs", errors="ignore"), dict.fromkeys((0, 90, 180, 270), 1e5))
    widths = np.ptp(sea["lat"].values), np.ptp(sea["lon"].values) * np.cos(np.radians(lat))
    options: dict[str, Any] = {"f_min_hz": 0.0556 if _KM_PER_DEGREE * max(widths) <= _LAKE_KM else 0.04177}
    if young_seas:
        options = {"limiter": "hersbach-janssen", "f_min_hz": "auto", "n_freq": "auto"}
    grids = {"sea": sea}
    if depth_m is not None:
        if not (isinstance(depth_m, xr.DataArray) and depth_m.coords.equals(sea.coords)):
            raise InputError(
                "depth_m must be on the same grid as sea. Use io.read_depth(sea.lon, sea.lat).depth.",
                code="grids_differ",
            )
        grids["depth"] = depth_m
    hs = pd.Series(np.nan, hours.index, name="hs")
    for _, run in hours.groupby(restarts(hours).cumsum()):
        if run["spin_up"].all():
            continue
        speed, angle = run["wind_speed"].to_numpy(), np.radians(run["wind_dir"].to_numpy())
        winds = {"u10": ("time", -speed * np.sin(angle)), "v10": ("time", -speed * np.cos(angle))}
        forcing = xr.Dataset({**grids, **winds}, {"time": run.index.tz_localize(None)})
        result = spectral.simulate(
            forcing,
            len(run) - 1,
            shallow=depth_m is not None,
            source_step_s=900,
            seeding=True,
            fields=(),
            points=[(lon, lat)],
            spectra=False,
            progress=False,
            **options,
        )
        hs[run.index] = result["site_hs"].to_numpy().ravel().astype(float)
    return hs.mask(hours["spin_up"])
