"""A cyclone's wind at 10 m. A vector is a complex number: east + i north."""

import numpy as np
from numpy.typing import NDArray

from wavelib.checks import Floats
from wavelib.constants import DEGREE_M
from wavelib.cyclones import _radii
from wavelib.cyclones._storm import Storm
from wavelib.io._tracks.convention import TEN_MINUTE_RATIO

Vectors = NDArray[np.complex128]

GALE_MS = 17.5
_EARTH_SPIN = 7.292e-5  # rad/s
_BACKGROUND, _BACKGROUND_TURN = 0.55, np.radians(20)  # of the storm's motion (Lin and Chavas 2012)
_INFLOW = np.radians(22.6)  # Zhang and Uhlhorn (2012)
_FADE_M = 2000e3  # of the wind outside the gales; tuned at buoy 42040 (docs/validation.md)
# Far from the storm the speed tends to the mean measured wind over the ocean (Archer and Jacobson 2005).
_AMBIENT_MS = 6.64 / TEN_MINUTE_RATIO


def offset_m(
    lon: Floats | float, lat: Floats | float, to_lon: Floats | float, to_lat: Floats | float
) -> Vectors:
    """From one position to another, on a plane that touches the globe between them."""
    east = ((to_lon - lon + 180) % 360 - 180) * np.cos(np.radians((lat + to_lat) / 2))
    return np.asarray(DEGREE_M * (east + 1j * (to_lat - lat)))


def radius_of_maximum_wind(vmax: Floats, r34: Floats, lat: Floats) -> Floats:
    """In metres, from the angular momentum that air loses inside the gales (Chavas and Knaff 2022)."""
    v, f = np.maximum(vmax, 18), 2 * _EARTH_SPIN * np.sin(np.radians(np.maximum(abs(lat), 1)))
    kept = 0.699 * np.exp(-(v - GALE_MS) * (0.00618 + 0.00210 * f * r34 / 2))
    momentum = kept * (GALE_MS * r34 + f * r34**2 / 2)
    return np.clip(v / f * (np.sqrt(1 + 2 * f * momentum / v**2) - 1), 10e3, 150e3)


def wind(storm: Storm, steps: NDArray[np.intp], lon: Floats, lat: Floats) -> Vectors:
    """The 10-minute mean wind (m/s) at the storm's time `steps` and at some points, on (step, point)."""
    vmax, r34, centre_lat = (each[steps, None] for each in (storm.vmax, storm.r34, storm.lat))
    sense = 1 if np.mean(storm.lat[steps]) >= 0 else -1  # anticlockwise in the north
    offset = offset_m(storm.lon[steps, None], centre_lat, lon, lat)
    r = np.maximum(abs(offset), 1.0)
    rm = radius_of_maximum_wind(vmax, r34, centre_lat)
    rm = np.where(np.isnan(storm.rmw[steps, None]), rm, np.clip(storm.rmw[steps, None], 10e3, 150e3))

    background = _BACKGROUND * storm.motion[steps, None] * np.exp(1j * sense * _BACKGROUND_TURN)
    background *= np.minimum(1, 0.4 * vmax / np.maximum(abs(background), 1e-6))
    peak = _radii.EYEWALL * vmax - abs(background)
    around = offset / r * np.exp(1j * sense * (np.pi / 2 + _INFLOW * np.minimum(r / rm, 1)))
    usual = _radii.usual_shape(storm.vmax[steps], storm.lon[steps], storm.lat[steps], storm.motion[steps])
    radii = _radii.completed(storm.radii[steps], usual) * r34[:, None]
    speed = _through_radii(offset, rm, abs(peak * around + background), radii)
    way = np.minimum(peak, np.maximum(speed, GALE_MS)) * around + background
    vector = np.where(r < rm, peak * r / rm * around + background, speed * way / np.maximum(abs(way), 1e-6))
    return np.asarray(TEN_MINUTE_RATIO * vector)


def _through_radii(offset: Vectors, rm: Floats, at_rm: Floats, radii: Floats) -> Floats:
    """The speed outside `rm`: power laws that join the maximum wind to the radii of 64, 50 and 34 kt."""
    r = np.maximum(abs(offset), rm)
    quarter = (np.degrees(np.arctan2(offset.real, offset.imag)) - 45) / 90  # 0 in the middle of NE
    first, fraction = np.floor(quarter).astype(int) % 4, quarter % 1
    last_r, last_v, speed = rm * np.ones_like(r), at_rm, np.full(r.shape, np.nan)
    for index in (2, 1, 0):
        sides = (np.take_along_axis(radii[:, index], side, axis=1) for side in (first, (first + 1) % 4))
        reach, v = next(sides) * (1 - fraction) + next(sides) * fraction, _radii.THRESHOLDS_MS[index]
        usable = (v < last_v) & (reach > 1.1 * last_r)
        reach = np.where(usable, reach, 2 * last_r)
        line = last_v * (v / last_v) ** (
            np.log(np.clip(r / last_r, 1, reach / last_r)) / np.log(reach / last_r)
        )
        speed = np.where(usable & np.isnan(speed) & (r <= reach), line, speed)
        last_r, last_v = np.where(usable, reach, last_r), np.where(usable, v, last_v)
    left, ambient = last_r / r * np.exp(-2 * (r - last_r) / _FADE_M), np.minimum(_AMBIENT_MS, last_v)
    beyond = np.sqrt(left * last_v**2 + (1 - left) * ambient**2)
    return np.where(np.isnan(speed), beyond, speed)
