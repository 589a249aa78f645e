"""Whether a site is cyclone-prone, from the shipped map of the rate of tropical cyclones."""

from __future__ import annotations

from dataclasses import dataclass

from wavelib import checks
from wavelib.paths import SAMPLES

_TROPICS_DEG = 30.0
_OFTEN_PER_YEAR = 0.1


@dataclass(frozen=True)
class Exposure:
    """The exposure of a position to tropical cyclones, as ``cyclones.exposure`` returns it.

    Attributes
    ----------
    can_come : bool
        Whether the position is cyclone-prone.
    rate_per_year : float
        The mean annual number of tropical cyclones with winds of hurricane force within 300 km.
    reason : str
        A sentence for a report, with the number of storms on which ``can_come`` is based.
    """

    can_come: bool
    rate_per_year: float
    reason: str


def exposure(lon: float, lat: float) -> Exposure:
    """Determine whether a position is cyclone-prone, so that tropical cyclones may govern its design wave.

    Parameters
    ----------
    lon, lat : float
        The position, in degrees east and north.

    Returns
    -------
    Exposure
        ``can_come`` is True at a cyclone-prone position. ``rate_per_year`` and ``reason`` give the evidence.

    Notes
    -----
    A map with cells of 0.5° counts the storms of 1980 to 2024 in the International Best Track Archive for Climate
    Stewardship (IBTrACS) that were still tropical and had a 1-minute mean wind of at least 64 kt near each cell.
    Within 30° of the equator other storms are mild, so one such cyclone within 500 km makes a position
    cyclone-prone. At higher latitudes winter storms are as severe, so the criterion is one cyclone in ten years
    within 300 km. Shelter by land is ignored, and a record of 45 years can miss a rare storm.

    Examples
    --------
    >>> from wavelib import cyclones
    >>> cyclones.exposure(80.25, 11.9).can_come, cyclones.exposure(3.0, 56.0).can_come
    (True, False)
    """
    from wavelib import _netcdf

    lon, lat = checks.number("lon", lon, -360, 360, "°"), checks.number("lat", lat, -90, 90, "°")
    with _netcdf.dataset(SAMPLES / "cyclone-rate.nc") as grid:
        row = abs(grid["lat"][:] - lat).argmin()
        column = abs((grid["lon"][:] - lon + 180) % 360 - 180).argmin()
        near, far = (int(count) for count in grid["storms"][:, row, column])
        first, last = int(grid.first_year), int(grid.last_year)
    rate = near / (last - first + 1)
    tropical = abs(lat) <= _TROPICS_DEG
    count, reach_km = (far, 500) if tropical and not near else (near, 300)
    can_come = count > 0 if tropical else rate >= _OFTEN_PER_YEAR
    reason = (
        f"From {first} to {last}, {count or 'no'} tropical cyclone{'s' * (count > 1)} had winds of hurricane "
        f"force within {reach_km} km of this position"
    )
    if count and not can_come:
        reason += ". That is fewer than one in ten years, at a latitude where winter storms are as severe"
    return Exposure(can_come, rate, reason + ".")
