"""One storm through the spectral model."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wavelib import checks
from wavelib._files import PathLike
from wavelib.checks import Floats
from wavelib.cyclones._site import Site, make_site
from wavelib.cyclones._storm import STEP_H, Storm, check_tracks, from_fixes
from wavelib.cyclones._wind import Vectors, offset_m, wind
from wavelib.errors import InputError

if TYPE_CHECKING:
    import xarray as xr

MAX_DRAG = 0.005
FINE_DEG, COARSE_DEG = 0.25, 0.5
REACH_M = 1000e3
_SWELL_M_PER_H = 36e3  # the group speed at 13 s


def rough_height(site: Site, offset: Vectors, vmax: Floats, r34: Floats, motion: Vectors) -> Floats:
    """A guess at Hs (m) with the storm at `offset` from the site. It is the emulator's first guess.

    Its numbers were fitted to 120 runs of the model at three sites, which it follows to about 15 %.
    """
    strong_side, to_site = -1j * np.sign(site.lat), -offset / np.maximum(abs(offset), 1)
    speed = abs(motion)
    distance = abs(offset + 0.37 * r34 * strong_side * motion / (speed + 2)) / r34
    approach = (motion * to_site.conj()).real / (speed + 3) * distance / (distance + 0.5)
    at_peak = 11 * (vmax / 50) ** 0.69 * (r34 / 200e3) ** 0.32 * np.exp(0.015 * np.minimum(speed, 10))
    source = offset + r34 * to_site * (0.5 * strong_side - 0.3)  # where the wind blows towards the site
    shelter = 0.05 + 0.95 * site.openness(source) ** 3
    return np.asarray(at_peak * (1 + (distance / 0.27) ** 2) ** -0.36 * np.exp(0.66 * approach) * shelter)


def rough_heights(storm: Storm, site: Site) -> Floats:
    """`rough_height` along the track; 0 out of reach."""
    offset = offset_m(site.lon, site.lat, storm.lon, storm.lat)
    return rough_height(site, offset, storm.vmax, storm.r34, storm.motion) * (abs(offset) < REACH_M)


def simulate(
    storm: Storm, site: Site, step_deg: float, max_drag: float | None, fields: tuple[str, ...] = ()
) -> xr.Dataset:
    """The hours and the part of the sea in which the storm raises its highest waves at the site."""
    from wavelib import spectral

    coarse = checks.number("step_deg", step_deg, 0.05, COARSE_DEG, "°") >= COARSE_DEG
    rough = rough_heights(storm, site)
    high = np.flatnonzero(rough >= (0.8 if coarse else 0.6) * rough.max())
    before_h, after_h, margin_deg = (33, 6, 3.0) if coarse else (48, 15, 4.0)
    away_m = abs(offset_m(site.lon, site.lat, storm.lon[high[-1]], storm.lat[high[-1]]))
    after_h += round(float(away_m) / _SWELL_M_PER_H)
    first = max(2 * (high[0] // 2) - round(before_h / STEP_H), 0)  # on the hour
    steps = np.arange(first, 2 * (high[-1] // 2) + round(after_h / STEP_H) + 1, 2 if coarse else 1)
    alive = steps[steps < storm.time.size]

    grid = site.grid(step_deg)
    path = slice(max(high[0] - round(0.6 * before_h / STEP_H), 0), high[-1] + 1)
    east = np.append((storm.lon[path] - site.lon + 180) % 360 - 180, 0)
    north = np.append(storm.lat[path] - site.lat, 0)
    grid = grid.sel(
        lon=slice(site.lon + east.min() - margin_deg, site.lon + east.max() + margin_deg),
        lat=slice(site.lat + north.min() - margin_deg, site.lat + north.max() + margin_deg),
    )
    rows, columns = np.nonzero(grid["sea"].to_numpy())
    vectors = np.zeros((steps.size, *grid["sea"].shape), np.complex64)
    vectors[: alive.size, rows, columns] = wind(
        storm, alive, grid["lon"].values[columns], grid["lat"].values[rows]
    )
    dims, time = ("time", "lat", "lon"), storm.time[0] + steps * np.timedelta64(round(STEP_H * 60), "m")
    forcing = grid.assign(u10=(dims, vectors.real), v10=(dims, vectors.imag)).assign_coords(time=time)
    result = spectral.simulate(
        forcing,
        (steps[-1] - first) * STEP_H,
        n_dir=24,
        n_freq=26,
        f_min_hz=0.035,
        source_step_s=900 if coarse else 600,  # the longer step lowers peaks by half a percent
        seeding=True,
        max_drag=max_drag,
        shallow=True,
        refraction=False,  # cells this wide would turn swell at slopes that they do not resolve
        fields=fields,
        points=[(site.lon, site.lat)],
        spectra=False,
        progress=False,
    )
    if fields:
        result = result.assign(forcing[["u10", "v10"]].sel(time=result["time"]).where(grid["sea"]))
    return result


def storm_fields(storm: Storm, site: Site, step_deg: float, max_drag: float | None) -> xr.Dataset:
    return _capped(simulate(storm, site, step_deg, max_drag, ("hs", "tp", "wave_dir")), site)


def _capped(result: xr.Dataset, site: Site) -> xr.Dataset:
    return result.assign(site_hs=result["site_hs"].clip(max=site.highest_m))


def at_site(result: xr.Dataset) -> pd.DataFrame:
    names = ("hs", "tp", "tz", "wave_dir", "wind_speed", "wind_dir")
    columns = {name: result[f"site_{name}"].to_numpy()[:, 0].astype(float) for name in names}
    return pd.DataFrame(
        columns, pd.DatetimeIndex(result["time"].to_numpy(), name="time", tz="UTC").as_unit("ns")
    )


def hindcast(
    track: pd.DataFrame,
    lon: float,
    lat: float,
    *,
    depth_m: float | None = None,
    bathymetry: PathLike | None = None,
    bathymetry_hints: dict[str, Any] | None = None,
    step_deg: float = FINE_DEG,
    max_drag: float | None = MAX_DRAG,
) -> pd.DataFrame:
    """Hindcast the waves of one tropical cyclone at a site, from its best track.

    Parameters
    ----------
    track : DataFrame
        The rows of one storm from ``io.read_tracks``.
    lon, lat : float
        The position of the site, in degrees east and north. It must be at sea.
    depth_m : float, optional
        The water depth at the site, in metres. The default is taken from the depth grid.
    bathymetry : path, optional
        A depth grid for ``io.read_depth`` that extends 11° from the site. The default is the shipped ETOPO5 grid.
    bathymetry_hints : dict, optional
        Reader options of ``io.read_depth`` for that grid.
    step_deg : float, default 0.25
        The size of the model's cells, from 0.05 to 0.5 degrees.
    max_drag : float or None, default 0.005
        The upper bound of the drag coefficient of the sea surface. None removes the bound.

    Returns
    -------
    DataFrame
        Hourly values on a UTC index: the significant wave height ``hs`` (m), the peak and zero-crossing periods
        ``tp`` and ``tz`` (s), ``wind_speed`` (m/s), and ``wave_dir`` and ``wind_dir`` (degrees, coming from).

    Raises
    ------
    InputError
        If ``track`` is not one storm (code "several_storms"), if the storm stays over 1000 km from the site
        ("storm_too_far"), or if the site is on land ("site_on_land").

    Warns
    -----
    DataWarning
        If the site is within about 20 km of land or is less than 25 m deep (code "site_near_shore").

    Notes
    -----
    The parametric wind field of ``cyclones.wave_field`` drives ``spectral.simulate``, with 24 directions, 26
    frequencies from 0.035 Hz, bottom friction and breaking. Refraction is switched off, because the cells do not
    resolve the bed slopes. The site lies at the centre of a cell. If the site is shallower than its cell, the cell
    keeps its mean depth, up to 50 m. Hs at the site is limited to 0.6 times the site's own depth.

    The model omits other weather systems, tide, surge and currents. It is validated for hurricanes in deep water.

    Examples
    --------
    >>> from wavelib import cyclones, datasets
    >>> tracks = datasets.load_tracks("north-indian-jtwc")
    >>> thane = tracks[tracks.storm == "2011360N09088"]
    >>> hs = cyclones.hindcast(thane, 80.25, 11.9, step_deg=0.5).hs
    >>> str(hs.idxmax().date()), round(float(hs.max()))
    ('2011-12-29', 7)
    """
    site = make_site(lon, lat, depth_m, bathymetry, bathymetry_hints)
    return at_site(_capped(simulate(_one_storm(track, site), site, step_deg, max_drag), site))


def wave_field(
    track: pd.DataFrame,
    lon: float,
    lat: float,
    *,
    depth_m: float | None = None,
    bathymetry: PathLike | None = None,
    bathymetry_hints: dict[str, Any] | None = None,
    step_deg: float = FINE_DEG,
    max_drag: float | None = MAX_DRAG,
) -> xr.Dataset:
    """Compute the wind and wave fields of one tropical cyclone around a site, from its best track.

    Parameters
    ----------
    track : DataFrame
        The rows of one storm from ``io.read_tracks``.
    lon, lat : float
        The position of the site, in degrees east and north. It must be at sea.
    depth_m : float, optional
        The water depth at the site, in metres. The default is taken from the depth grid.
    bathymetry : path, optional
        A depth grid for ``io.read_depth`` that extends 11° from the site. The default is the shipped ETOPO5 grid.
    bathymetry_hints : dict, optional
        Reader options of ``io.read_depth`` for that grid.
    step_deg : float, default 0.25
        The size of the model's cells, from 0.05 to 0.5 degrees.
    max_drag : float or None, default 0.005
        The upper bound of the drag coefficient of the sea surface. None removes the bound.

    Returns
    -------
    Dataset
        The wind components ``u10`` and ``v10`` (m/s), ``hs`` (m), ``tp`` (s) and ``wave_dir`` (degrees, coming
        from) on (time, lat, lon). ``site_hs`` is the significant wave height at the site, as in ``cyclones.hindcast``.

    Notes
    -----
    ``cyclones.hindcast`` describes the wave model. The wind is computed every half hour from the track's maximum
    1-minute mean wind V and from its wind radii R34, R50 and R64, which are the distances reached by winds of 34,
    50 and 64 kt.

    1. A radius that is the maximum extent in its quadrant is multiplied by 0.85 to give the mean extent (DeMaria et
       al. 2009).
    2. A missing R34 is estimated from V and the latitude, and around the Americas also from the central pressure and
       the age of the storm. Other missing radii are estimated from R34, V, the latitude, the side of the track and
       the basin. The regressions were fitted to North Indian and Atlantic best tracks of 2004 to 2024.
    3. A missing radius of maximum wind follows Chavas and Knaff (2022). That radius is kept between 10 and 150 km.
    4. The storm's velocity, multiplied by 0.55 and turned 20° cyclonically, is added to the vortex (Lin and Chavas
       2012). The inflow angle outside the eyewall is 22.6° (Zhang and Uhlhorn 2012).
    5. The speed rises linearly from the centre to 0.8 V on the stronger side. Further out it follows power laws
       through R64, R50 and R34, which are interpolated between quadrants.
    6. Beyond R34 the speed tends to the mean ocean wind of 6.64 m/s (Archer and Jacobson 2005). The excess of its
       square falls with the radius r as exp(−r / 1000 km) / r.
    7. A factor of 0.93 converts the result to a 10-minute mean (Harper et al. 2010).

    The factor 0.8 and the length of 1000 km were tuned on buoy 42040 in the Gulf of Mexico. The value of Archer and
    Jacobson is from their abstract, and the other papers are cited from programs that implement them.

    References
    ----------
    Archer and Jacobson (2005).

    Chavas and Knaff (2022).

    DeMaria et al. (2009).

    Harper et al. (2010).

    Lin and Chavas (2012).

    Zhang and Uhlhorn (2012).

    Examples
    --------
    >>> from wavelib import cyclones, datasets
    >>> tracks = datasets.load_tracks("north-indian-jtwc")
    >>> thane = tracks[tracks.storm == "2011360N09088"]
    >>> fields = cyclones.wave_field(thane, 80.25, 11.9, step_deg=0.5)
    >>> fields.hs.dims, round(float(fields.site_hs.max()))
    (('time', 'lat', 'lon'), 7)
    """
    site = make_site(lon, lat, depth_m, bathymetry, bathymetry_hints)
    return storm_fields(_one_storm(track, site), site, step_deg, max_drag)


def _one_storm(track: pd.DataFrame, site: Site) -> Storm:
    fixes = check_tracks(track, "track")
    ids = fixes["storm"].unique()
    if len(ids) != 1:
        raise InputError(
            f"track contains {len(ids)} storms, but must contain exactly one. Select the storm by its id, because "
            "names are reused: tracks[tracks.storm == id].",
            code="several_storms",
        )
    if (storm := from_fixes(fixes)) is None:
        raise InputError(
            f"The track of storm {ids[0]} has fewer than two positions with a wind speed. Try another agency's "
            "track.",
            code="track_without_wind",
        )
    nearest_m = abs(offset_m(site.lon, site.lat, storm.lon, storm.lat)).min()
    if nearest_m >= REACH_M:
        raise InputError(
            f"Storm {storm.id} is too far from lon {site.lon:g}, lat {site.lat:g}. Its closest approach is about "
            f"{round(nearest_m / 1e3, -2):.0f} km, and the model covers {REACH_M / 1e3:.0f} km. Check the storm's "
            "id, and check that western longitudes and southern latitudes are negative.",
            code="storm_too_far",
        )
    return storm
