"""From the parameters of notebook 07 to the labels of a calibration and the spectral model's basin."""

from dataclasses import dataclass
from typing import Any

import xarray as xr
from scipy import ndimage

from wavelib import calibration, io
from wavelib.datasets import Record
from wavelib.errors import InputError
from wavelib.workbook.fetches import SiteFetch

_COVERED = 0.8  # of the basin's cells; a depth grid that has fewer under water does not cover this basin
_SHALLOWEST_M = 2.0  # a cell that the coastline calls water is not left dry


@dataclass(frozen=True, eq=False)
class Basin:
    """The spectral model's wet cells and their depth, which is None for deep water."""

    sea: xr.DataArray
    depth_m: xr.DataArray | None
    description: str
    files: tuple[str, ...] = ()


def kind_of(record: Record) -> str:
    """What to call the record's waves."""
    return "observed" if record.kind == "user" else record.kind


def labels(record: Record, site: str) -> dict[str, Any]:
    """The arguments of `calibration.fit` that say where a calibration is from."""
    place = {"site": site or record.name, "lon": record.lon, "lat": record.lat}
    return place | {"data_kind": record.kind, "wind_height_m": record.data.attrs.get("sensor_height_m")}


def basin(record: Record, fetch: SiteFetch, cell_km: float | None = None, depth: str | None = None) -> Basin:
    """The water around the site. `depth` is a file, "deep", or None for ETOPO5 where that covers the basin."""
    if fetch.coast is None or record.lon is None or record.lat is None or "wind_dir" not in record.data:
        raise InputError(
            "The spectral model needs wind directions and a coastline. Use a record with wind direction, "
            "give lon and lat, and leave fetch_km unset.",
            code="basin_unknown",
        )
    sea = calibration.basin_grid(fetch.coast, record.lon, record.lat, fetch.metres, cell_km)
    cells = (
        f"The grid of the spectral model: {int(sea.sum())} water cells of {sea.cell_km:.3g} km, all "
        "forced by the station's wind."
    )
    if depth == "deep":
        return Basin(sea, None, f"{cells} The water is taken as deep.")
    known = io.read_depth(sea["lon"].values, sea["lat"].values, depth)["depth"].to_numpy()
    missing = ~(known > 0) | ~sea.to_numpy()
    if (share := (~missing).sum() / int(sea.sum())) < _COVERED:
        if depth is not None:
            raise InputError(
                f"{depth} has water in only {100 * share:.0f} % of the basin's cells. Supply a grid that "
                "covers the basin, with depths below the water surface, or set spectral_depth to deep.",
                code="depths_incomplete",
            )
        return Basin(
            sea,
            None,
            f"{cells} The global depth grid ETOPO5 does not cover this basin, so the water is taken as "
            "deep (see `spectral_depth`).",
        )
    nearest = ndimage.distance_transform_edt(missing, return_distances=False, return_indices=True)
    depth_m = sea.copy(data=known[tuple(nearest)].clip(_SHALLOWEST_M)).where(sea).drop_attrs()
    here = float(depth_m.sel(lon=record.lon, lat=record.lat, method="nearest"))
    source = "ETOPO5" if depth is None else "`spectral_depth`"
    at_site = f", with {here:.0f} m in the site's cell" if here > 0 else ""
    return Basin(sea, depth_m, f"{cells} Depths are from {source}{at_site}.", (depth,) if depth else ())
