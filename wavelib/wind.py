"""Wind at 10 m from isobars or an anemometer, and the measures of wind stress that the growth laws use.

Speeds are in m/s. Every function takes numbers or arrays, and returns NaN where an input is NaN. Equation
numbers are those of Krishna (2010).
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wavelib import _lazy, checks
from wavelib.checks import Floats
from wavelib.constants import DEGREE_M, GRAVITY, STRESS, STRESS_POWER
from wavelib.errors import InputError, warn

__dir__ = _lazy.own_names(__name__)

MIN_LATITUDE_DEG = 5.0  # nearer the equator the Coriolis force is too weak to balance the pressure gradient

# The India Meteorological Department's classes as Krishna 2010 lists them, with the lowest wind in km/h.
STORM_CLASSES = {
    "depression": 0.0,
    "storm": 62.0,
    "severe storm": 87.0,
    "severe cyclonic storm": 117.0,
    "super cyclone": 200.0,
}

_POWER_LAW_TOP_M = 20.0
_KARMAN, _CHARNOCK = 0.4, 0.018
_EARTH_ROTATION = 7.292e-5  # rad/s
_SURFACE_CURVE_RANGE = (23.0, 224.0)  # m/s of geostrophic wind


def to_10m(speed: Any, height_m: float) -> Any:
    """Convert a wind speed measured over the sea to the standard height of 10 m, for neutral air.

    Parameters
    ----------
    speed : float or array_like
        Mean wind speed at the measurement height, in m/s.
    height_m : float
        Measurement height above the sea surface, in m, from 0.5 to 500.

    Returns
    -------
    float or array_like
        Wind speed at 10 m, in m/s. A pandas or xarray input keeps its type and its index.

    Notes
    -----
    For a height z of up to 20 m, the conversion is the power law of the Shore Protection Manual,
    ``U10 = Uz (10/z)^(1/7)``. That law reduces the wind too much from greater heights. Above 20 m, the
    function therefore uses the logarithmic profile ``Uz = (u*/0.4) ln(z/z0)``, with the friction velocity
    ``u*`` and Charnock's roughness length ``z0 = 0.018 u*²/g``. The two laws differ by 1 to 5 % at 20 m.

    In the logarithmic profile the ratio U10/Uz falls as the wind rises, so convert each speed instead of
    applying one factor. In stable air, and for heights above about 100 m, the true U10 can be lower.

    References
    ----------
    Shore Protection Manual (1984).

    Charnock (1955).

    Examples
    --------
    >>> from wavelib import wind
    >>> wind.to_10m(20, 4).round(1).item(), wind.to_10m(20, 90).round(1).item()
    (22.8, 16.2)
    """
    values = checks.non_negative("speed", speed, "m/s")
    height = checks.number("height_m", height_m, 0.5, 500.0, "m")
    factor = (10.0 / height) ** (1 / 7) if height <= _POWER_LAW_TOP_M else _log_ratio(values, height)
    return (speed if hasattr(speed, "shape") else values) * factor


def _log_ratio(speed: Floats, height_m: float) -> Floats:
    """U10/Uz = 1 - ln(z/10) / ln(z/z0), where z0 follows from the wind by iteration."""
    speed = speed.clip(0.5, 120)  # a calm has no roughness, and no profile fits a speed far beyond any wind
    log_height = np.full_like(speed, 12.0)
    for _ in range(20):
        log_height = np.log(height_m * GRAVITY / _CHARNOCK * (log_height / (_KARMAN * speed)) ** 2)
    return 1 - np.log(height_m / 10) / log_height


def geostrophic(
    pressure_step_hpa: ArrayLike,
    spacing_deg: ArrayLike,
    latitude_deg: ArrayLike,
    *,
    air_density: float = 1.23,
    degree_m: float = DEGREE_M,
) -> Floats:
    """Compute the geostrophic wind speed from the isobars of a weather chart.

    Parameters
    ----------
    pressure_step_hpa : float or array_like
        Pressure difference Δp between neighbouring isobars, in hPa.
    spacing_deg : float or array_like
        Distance Δn between those isobars, in degrees of latitude.
    latitude_deg : float or array_like
        Latitude φ, in degrees north or south.
    air_density : float, default 1.23
        Density ρ of the air, in kg/m³.
    degree_m : float, optional
        Length of one degree of latitude, in m. The default is 111.2 km.

    Returns
    -------
    float or numpy.ndarray
        Geostrophic wind speed Ug, in m/s.

    Raises
    ------
    InputError
        If a latitude is within 5° of the equator, where the geostrophic balance is not valid.

    Notes
    -----
    The Coriolis force balances the pressure gradient, so ``Ug = Δp / (ρ f Δn)``. The Coriolis parameter is
    ``f = 2 Ω sin|φ|``, where Ω is the Earth's rate of rotation. The formula assumes straight isobars, and
    overestimates the wind near the centre of a cyclone.

    References
    ----------
    Krishna (2010), equation 4.2.

    Examples
    --------
    >>> from wavelib import wind
    >>> print(wind.geostrophic(pressure_step_hpa=1.7, spacing_deg=0.54, latitude_deg=20).round(1))
    46.1
    """
    step, spacing, latitude = checks.same_shape(
        pressure_step_hpa=checks.non_negative("pressure_step_hpa", pressure_step_hpa, "hPa"),
        spacing_deg=checks.positive("spacing_deg", spacing_deg, "degrees"),
        latitude_deg=checks.between("latitude_deg", latitude_deg, -90, 90, "degrees"),
    )
    if (tropical := np.abs(latitude) < MIN_LATITUDE_DEG).any():
        raise InputError(
            f"latitude_deg {latitude[tropical][0]:g} is within {MIN_LATITUDE_DEG:g}° of the equator, where the "
            "geostrophic balance is not valid. Give a measured or modelled wind instead of isobars.",
            code="latitude_equatorial",
        )
    gradient = 100 * step / (spacing * checks.positive_number("degree_m", degree_m, "m"))
    coriolis = 2 * _EARTH_ROTATION * np.sin(np.radians(np.abs(latitude)))
    return gradient / (checks.positive_number("air_density", air_density, "kg/m³") * coriolis)


def from_geostrophic(geostrophic_wind: ArrayLike) -> Floats:
    """Reduce the geostrophic wind to the wind at 10 m, by the ratio that Krishna (2010) uses.

    Parameters
    ----------
    geostrophic_wind : float or array_like
        Geostrophic wind speed Ug, in m/s.

    Returns
    -------
    float or numpy.ndarray
        Wind speed at 10 m, in m/s.

    Warns
    -----
    DataWarning
        If a speed is outside the range of the fit, which is 23 to 224 m/s.

    Notes
    -----
    The wind at 10 m is ``U10 = Rg Ug``, with ``Rg = 0.6824 - 0.0667 ln Ug``. Krishna (2010) reads the ratio
    Rg from a graph by Resio and Vincent (1977). We have not seen that graph, and fitted the two constants to
    the 109 pairs of winds that the thesis publishes.

    References
    ----------
    Krishna (2010), equation 4.3.

    Resio and Vincent (1977).

    Examples
    --------
    >>> from wavelib import wind
    >>> print(wind.from_geostrophic(46.16).round(1))
    19.7
    """
    speed = checks.non_negative("geostrophic_wind", geostrophic_wind, "m/s")
    low, high = _SURFACE_CURVE_RANGE
    if (outside := (speed > 0) & ((speed < low) | (speed > high))).any():
        warn(
            f"The reduction of the wind to 10 m is extrapolated. {outside.sum()} of {speed.size} geostrophic "
            f"winds (the first is {speed[outside][0]:.0f} m/s) lie outside the fitted range of {low:g} to "
            f"{high:g} m/s.",
            code="geostrophic_wind_out_of_range",
        )
    return speed * (0.6824 - 0.0667 * np.log(np.where(speed == 0, 1.0, speed)))


def stress_factor(u10: ArrayLike) -> Floats:
    """Wind-stress factor U_A = 0.71 U10^1.23 in m/s, for neutral air (eq. 4.4; Shore Protection Manual)."""
    return STRESS * checks.non_negative("u10", u10, "m/s") ** STRESS_POWER


def drag_coefficient(u10: ArrayLike) -> Floats:
    """C_D = 0.001 (1.1 + 0.035 U10) (eq. 4.7; Coastal Engineering Manual).

    Measured drag levels off above about 33 m/s and this line does not, so it runs high in cyclones.
    """
    return 0.001 * (1.1 + 0.035 * checks.non_negative("u10", u10, "m/s"))


def friction_velocity(u10: ArrayLike) -> Floats:
    """u* = U10 √C_D in m/s (eq. 4.5), with the limits of `drag_coefficient`."""
    return np.sqrt(drag_coefficient(u10)) * np.asarray(u10, dtype=float)


def effective_fetch(radials_m: ArrayLike, angles_deg: ArrayLike | None = None) -> Floats:
    """Fe = Σ Fi cos αi / Σ cos αi in metres (eq. 4.8), over the last axis of `radials_m`.

    Fi is the distance to land at the angle αi from the wind. The default angles are the Shore Protection
    Manual's nine, from -12° to 12° in steps of 3°. Shores are taken to absorb all waves.
    """
    radials = checks.non_negative("radials_m", radials_m, "m")
    given = np.arange(-12, 13, 3) if angles_deg is None else angles_deg
    angles = checks.between("angles_deg", given, -89, 89, "degrees", allow_nan=False).ravel()
    if radials.shape[-1:] != angles.shape or not angles.size:
        raise InputError(
            f"radials_m has shape {radials.shape}, but its last axis must have one distance for each of the "
            f"{angles.size} angles. For other radials, give their angles from the wind direction in angles_deg.",
            code="radials_mismatch",
        )
    return np.average(radials, axis=-1, weights=np.cos(np.radians(angles)))


def storm_class(u10: ArrayLike) -> NDArray[np.str_]:
    """The name in `STORM_CLASSES` for each wind, "" for NaN. A boundary goes to the higher class."""
    speed_kmh = 3.6 * checks.non_negative("u10", u10, "m/s")
    rank = np.digitize(speed_kmh.round(9), list(STORM_CLASSES.values()))
    return np.array(["", *STORM_CLASSES])[np.where(np.isnan(speed_kmh), 0, rank)]
