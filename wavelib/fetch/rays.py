"""Fetch as the length of geodesic rays from a position to the first shore."""

from __future__ import annotations

import os

import numpy as np
import pandas as pd
import shapely
from numpy.typing import ArrayLike

from wavelib import checks
from wavelib import coastline as coastlines
from wavelib.checks import Floats
from wavelib.coastline import Coastline
from wavelib.errors import InputError, warn
from wavelib.fetch import _site

MAX_FETCH_M = 1_000_000.0  # the wind is seldom uniform over more; longer than any ray on the Baltic or a lake

_METRES_PER_DEGREE = 110_000.0  # rounded down, so that a search radius in degrees is never too small
_LONGEST_EDGE_M = 200_000.0  # an edge may cross a ray while both its ends are out of range
_RADIAL_STEP_DEG = 3.0


def from_coastline(
    lon: float,
    lat: float,
    directions_deg: ArrayLike,
    *,
    coastline: Coastline | str | os.PathLike[str] | None = None,
    radials: int = 1,
    max_fetch_m: float = MAX_FETCH_M,
) -> pd.Series:
    """Measure the fetch by wind direction, from a position on a sea or large lake to the nearest shore.

    Parameters
    ----------
    lon, lat : float
        Position in degrees east and north.
    directions_deg : array_like
        Directions that the wind comes from, in degrees clockwise from north.
    coastline : Coastline, str or path-like, optional
        The result of ``coastline.load``, or a GeoJSON file of land polygons. The default is the global
        shoreline database GSHHG, which is accurate to about 1 km.
    radials : int, default 1
        Odd number of rays, 3° apart, that are averaged for each direction. The Shore Protection Manual
        recommends 9, so that a single islet or gap does not determine the fetch.
    max_fetch_m : float, default 1,000,000
        Length in m given to a ray that meets no land within that distance.

    Returns
    -------
    pandas.Series
        Fetch in m, indexed by ``direction_deg``. ``attrs["capped_deg"]`` lists the directions in which a ray was
        limited to ``max_fetch_m``.

    Raises
    ------
    InputError
        If the position is on land.

    Warns
    -----
    DataWarning
        If a ray meets no land, or if the shore is nearer than the accuracy of the coastline.

    Notes
    -----
    Each ray is a geodesic on the WGS 84 ellipsoid. Ice and shoals are ignored.

    References
    ----------
    Shore Protection Manual (1984).

    Wessel and Smith (1996).

    Examples
    --------
    >>> from wavelib import fetch
    >>> (fetch.from_coastline(-86.585, 47.585, [0, 180]) / 1000).round(-1).tolist()  # km, on Lake Superior
    [130.0, 120.0]
    """
    lon, lat = checks.number("lon", lon, -180, 360, "°"), checks.number("lat", lat, -90, 90, "°")
    directions = np.atleast_1d(
        checks.between("directions_deg", directions_deg, -360, 360, "°", allow_nan=False)
    )
    if directions.ndim > 1 or not directions.size:
        raise InputError("directions_deg must be a list of one or more directions.", code="no_directions")
    if checks.integer("radials", radials, 1) % 2 == 0:
        raise InputError(
            "radials must be an odd number, so that one ray lies along the wind direction, but it is "
            f"{radials}.",
            code="radials_even",
        )
    cap = checks.number("max_fetch_m", max_fetch_m, 1_000, 15_000_000, "m")
    coast = coastlines.load(coastline)
    if not coast.is_water(lon, lat):
        raise InputError(_on_land(coast, lon, lat), code="position_on_land")

    fan = _RADIAL_STEP_DEG * (np.arange(radials) - radials // 2)
    azimuths, ray = np.unique((directions[:, np.newaxis] + fan) % 360, return_inverse=True)
    lengths = _first_shore(*_edges(coast, lon, lat, cap), azimuths)[ray].reshape(directions.size, -1)
    capped = directions[(lengths > cap).any(axis=1)]
    if capped.size:
        warn(
            f"In {capped.size} of {directions.size} directions, the coastline {coast.name} has no land within "
            f"{cap / 1000:,.0f} km along at least one radial, so those radials are limited to "
            f"{cap / 1000:,.0f} km.",
            code="fetch_capped",
        )
    if lengths.min() < coast.accuracy_m:
        warn(
            f"The shore is only {lengths.min():.0f} m away, and the coastline {coast.name} is accurate to "
            f"about {coast.accuracy_m:.0f} m, so the short fetches are uncertain. Supply a more detailed "
            "coastline as GeoJSON.",
            code="coastline_too_coarse",
        )
    fetch = pd.Series(
        np.minimum(lengths, cap).mean(axis=1), pd.Index(directions, name="direction_deg"), name="fetch_m"
    )
    fetch.attrs = {"max_fetch_m": cap, "capped_deg": capped.tolist()}
    return fetch


def ray_paths(lon: float, lat: float, fetch_m: pd.Series, points: int = 24) -> tuple[Floats, Floats]:
    """Longitudes and latitudes along each ray of a fetch table, shaped (direction, point), for a map."""
    distances = np.outer(fetch_m, np.linspace(0, 1, points))
    lons, lats, azimuths, _ = np.broadcast_arrays(
        lon, lat, np.asarray(fetch_m.index, float)[:, None], distances
    )
    x, y, _ = _site.GLOBE.fwd(lons, lats, azimuths, distances)
    return (x - lon + 180) % 360 - 180 + lon, y


def _edges(coast: Coastline, lon: float, lat: float, reach_m: float) -> tuple[np.ndarray, np.ndarray]:
    """Both ends of each nearby edge, as north + i east in metres on the azimuthal equidistant plane.

    On that plane every geodesic through the position is a straight line of true length and azimuth.
    """
    points, shape = shapely.get_coordinates(np.concatenate([coast.outlines, coast.lines]), return_index=True)
    radius_deg = (reach_m + _LONGEST_EDGE_M) / _METRES_PER_DEGREE
    near = np.flatnonzero(np.abs(points[:, 1] - lat) < radius_deg)
    x, y, y0 = np.radians(points[near, 0] - lon), np.radians(points[near, 1]), np.radians(lat)
    near = near[np.sin(y) * np.sin(y0) + np.cos(y) * np.cos(y0) * np.cos(x) > np.cos(np.radians(radius_deg))]
    azimuth, _, distance = _site.GLOBE.inv(np.full(near.size, lon), np.full(near.size, lat), *points[near].T)
    plane = distance * np.exp(1j * np.radians(azimuth))
    joined = (np.diff(near) == 1) & (np.diff(shape[near]) == 0)
    return plane[:-1][joined], plane[1:][joined]


def _first_shore(start: np.ndarray, end: np.ndarray, azimuths_deg: Floats) -> Floats:
    """Distance along each of the sorted azimuths to the nearest edge; infinite where there is none."""
    # An edge is met only by the rays between the azimuths of its ends, which a binary search finds.
    sweep = np.angle(end * start.conj(), deg=True)
    left = (np.angle(start, deg=True) + np.minimum(sweep, 0)) % 360
    rays = np.concatenate([azimuths_deg - 360, azimuths_deg, azimuths_deg + 360])
    first = np.searchsorted(rays, left - 1e-9)
    count = np.searchsorted(rays, left + np.abs(sweep) + 1e-9) - first
    edge = np.repeat(np.arange(start.size), count)
    ray = (np.arange(edge.size) + np.repeat(first - np.cumsum(count) + count, count)) % azimuths_deg.size

    turn = np.exp(-1j * np.radians(azimuths_deg))[ray]  # brings the ray onto the real axis
    a, b = start[edge] * turn, end[edge] * turn
    across = a.imag - b.imag
    end_on = np.abs(across) < 1e-6
    share = np.clip(a.imag / np.where(end_on, 1, across), 0, 1)
    distance = np.where(end_on, np.minimum(a.real, b.real), a.real + share * (b.real - a.real))
    nearest = np.full(azimuths_deg.size, np.inf)
    np.minimum.at(nearest, ray, np.maximum(distance, 0))
    return nearest


def _on_land(coast: Coastline, lon: float, lat: float) -> str:
    message = f"The position lon {lon:g}, lat {lat:g} is on land in the coastline {coast.name}. "
    start, end = _edges(coast, lon, lat, 100_000)
    if start.size:
        azimuths = np.arange(360.0)
        distances = _first_shore(start, end, azimuths)
        x, y, _ = _site.GLOBE.fwd(lon, lat, azimuths[distances.argmin()], min(distances.min(), 1e5) + 200)
        if distances.min() < 1e5 and coast.is_water(x, y):
            message += (
                f"The nearest water is {distances.min() / 1000:.1f} km away, at lon {x:.4f}, lat {y:.4f}. "
            )
    message += "Choose a position on the water: longitude comes first, and west and south are negative."
    if not coast.accuracy_m:
        message += ' If the polygons of the file are water, read it with polygons="water".'
    return message
