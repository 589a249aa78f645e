"""Changed inputs, for finding out by experiment what a simulated climate depends on."""

import numpy as np
import xarray as xr

from wavelib import checks

# Along the coast of Somalia, about 100 km offshore: longitude and latitude.
_SOMALI_TAIL, _SOMALI_HEAD = np.array([44.0, 0.0]), np.array([53.0, 11.0])


def rescale(winds: xr.Dataset, *, strength: float = 1.0, spread: float = 1.0) -> xr.Dataset:
    """Winds whose departures from the monthly mean are multiplied by `spread`, and then all by `strength`."""
    mean = winds.mean("step", skipna=False)
    widened = (winds - mean) * checks.number("spread", spread, 0) + mean
    return widened * checks.positive_number("strength", strength)


def straighten(winds: xr.Dataset) -> xr.Dataset:
    """Winds of the same speeds that all blow along the monthly mean vector.

    Where winds vary in direction this gives much better heights than `walk` alone, but no spread of directions,
    and waves that are too low on a coast whose mean wind blows offshore.
    """
    mean = winds.mean("step", skipna=False)
    heading, speed = np.arctan2(mean.u10, mean.v10), np.hypot(winds.u10, winds.v10)
    return xr.Dataset({"u10": speed * np.sin(heading), "v10": speed * np.cos(heading)})


def idealised_somali_current(grid: xr.Dataset, speed: float = 2.0, half_width_deg: float = 1.5) -> xr.Dataset:
    """A synthetic steady jet towards the north-east along Somalia, in the form that `monthly_currents` takes.

    It reaches `speed` (m/s) on the line from 44°E 0°N to 53°E 11°N and falls off as exp(−(d/w)²) with the
    distance d from that line, w being `half_width_deg`. It is no measurement and conserves no mass.
    """
    axis = _SOMALI_HEAD - _SOMALI_TAIL
    offset = np.stack(np.meshgrid(grid.lon, grid.lat), axis=-1) - _SOMALI_TAIL
    along = np.clip(offset @ axis / (axis @ axis), 0, 1)
    distance = np.linalg.norm(offset - along[..., None] * axis, axis=-1)
    width = checks.positive_number("half_width_deg", half_width_deg, "degrees")
    jet = (
        checks.number("speed", speed, 0, 5, "m/s") * np.exp(-((distance / width) ** 2)) / np.linalg.norm(axis)
    )
    fields = {"u_current": (("lat", "lon"), jet * axis[0]), "v_current": (("lat", "lon"), jet * axis[1])}
    return xr.Dataset(fields, {"lat": grid.lat, "lon": grid.lon})
