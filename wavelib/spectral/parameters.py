"""Sea-state parameters from spectra (Swain 1997, section II.5.7), with their units and CF names."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wavelib.checks import Floats
from wavelib.spectral import constants as c
from wavelib.spectral import sources
from wavelib.spectral.bins import Bins, per_spectrum


class Integrals(NamedTuple):
    """The sums over a spectrum from which every parameter follows. Moments include the f⁻⁵ tail; the
    eastward and northward sums, ∫∫ F (sin θ, cos θ) df dθ, and `resolved`, ∫∫ F df dθ, do not."""

    m0: Floats
    m_1: Floats
    m1: Floats
    m2: Floats
    peak_hz: Floats
    resolved: Floats
    swell_m0: Floats
    swell_m_1: Floats
    swell_east: Floats
    swell_north: Floats
    sea_m0: Floats
    sea_east: Floats
    sea_north: Floats
    ustar: Floats
    stress: Floats
    wind_east: Floats
    wind_north: Floats


def is_swell(bins: Bins, ustar: ArrayLike, heading: ArrayLike) -> NDArray[np.bool_]:
    """WAM's rule: a bin is swell where 1.2 × 28 (u*/c) cos(θ − θ_w) < 1, and otherwise wind sea."""
    inverse_age = per_spectrum(ustar) * bins.omega[:, None] / c.G
    return c.SWELL_MARGIN * c.DEVELOPED_AGE * inverse_age * bins.cosine(heading) < 1


def integrate(
    bins: Bins,
    spectra: Floats,
    stress: Floats,
    wind_speed: Floats,
    heading: Floats,
    max_drag: float | None = None,
    physics: str = "cycle4",
) -> Integrals:
    """The integrals of spectra in NumPy; the kernel forms the same ones as it runs."""
    ustar, _ = sources.friction(wind_speed, stress, max_drag, physics)
    swell = spectra * is_swell(bins, ustar, heading)
    sea = spectra - swell

    def total(part: Floats, weight: Floats) -> Floats:
        return part @ weight @ bins.df * bins.dtheta

    sine, cosine = np.sin(bins.theta), np.cos(bins.theta)
    return Integrals(
        m0=bins.moment(spectra, 0),
        m_1=bins.moment(spectra, -1),
        m1=bins.moment(spectra, 1),
        m2=bins.moment(spectra, 2),
        peak_hz=bins.f[spectra.sum(axis=-1).argmax(axis=-1)],
        resolved=total(spectra, np.ones(bins.n_dir)),
        swell_m0=bins.moment(swell, 0),
        swell_m_1=bins.moment(swell, -1),
        swell_east=total(swell, sine),
        swell_north=total(swell, cosine),
        sea_m0=bins.moment(sea, 0),
        sea_east=total(sea, sine),
        sea_north=total(sea, cosine),
        ustar=ustar,
        stress=stress,
        wind_east=wind_speed * np.sin(heading),
        wind_north=wind_speed * np.cos(heading),
    )


def _ratio(top: Floats | float, bottom: Floats) -> Floats:
    """NaN where there is nothing to divide by: a flat sea has no period."""
    return top / np.where(bottom > 0, bottom, np.nan)


def _from_direction(east: Floats, north: Floats) -> Floats:
    degrees = np.degrees(np.arctan2(east, north)) + 180
    degrees[degrees > 359.9995] = 0  # rounding must not make north 360
    return np.where((east == 0) & (north == 0), np.nan, degrees)


def _spread(i: Integrals) -> Floats:
    resultant = _ratio(np.hypot(i.sea_east + i.swell_east, i.sea_north + i.swell_north), i.resolved)
    return np.degrees(np.sqrt(2 * np.maximum(1 - resultant, 0)))


def _peak(i: Integrals) -> Floats:
    return np.where(i.m0 > 0, i.peak_hz, np.nan)


def _wind_speed(i: Integrals) -> Floats:
    return np.sqrt(i.wind_east**2 + i.wind_north**2)


@dataclass(frozen=True)
class Parameter:
    formula: Callable[[Integrals], Floats]
    units: str
    long_name: str
    standard_name: str = ""

    @property
    def attrs(self) -> dict[str, str]:
        named = {"units": self.units, "long_name": self.long_name, "standard_name": self.standard_name}
        return {key: value for key, value in named.items() if value}


_PERIOD = "sea_surface_{}_mean_period_from_variance_spectral_density_{}_frequency_moment"
PARAMETERS = {
    "hs": Parameter(
        lambda i: 4 * np.sqrt(i.m0), "m", "significant wave height", "sea_surface_wave_significant_height"
    ),
    "tp": Parameter(
        lambda i: 1 / _peak(i),
        "s",
        "peak period",
        "sea_surface_wave_period_at_variance_spectral_density_maximum",
    ),
    "fp": Parameter(_peak, "s-1", "peak frequency"),
    "tm_10": Parameter(
        lambda i: _ratio(i.m_1, i.m0), "s", "mean period Tm-10", _PERIOD.format("wave", "inverse")
    ),
    "fm": Parameter(lambda i: _ratio(i.m0, i.m_1), "s-1", "mean frequency"),
    "tm01": Parameter(lambda i: _ratio(i.m0, i.m1), "s", "mean period Tm01", _PERIOD.format("wave", "first")),
    "tz": Parameter(
        lambda i: np.sqrt(_ratio(i.m0, i.m2)),
        "s",
        "zero-crossing period Tm02",
        _PERIOD.format("wave", "second"),
    ),
    "wave_dir": Parameter(
        lambda i: _from_direction(i.sea_east + i.swell_east, i.sea_north + i.swell_north),
        "degree",
        "mean wave direction",
        "sea_surface_wave_from_direction",
    ),
    "spread": Parameter(_spread, "degree", "directional spread", "sea_surface_wave_directional_spread"),
    "ustar": Parameter(lambda i: i.ustar, "m s-1", "friction velocity"),
    "ustar_dir": Parameter(
        lambda i: _from_direction(i.wind_east, i.wind_north), "degree", "direction that the stress comes from"
    ),
    "cd": Parameter(
        lambda i: _ratio(i.ustar, _wind_speed(i)) ** 2,
        "1",
        "drag coefficient",
        "surface_drag_coefficient_for_momentum_in_air",
    ),
    "wave_stress_ratio": Parameter(
        lambda i: np.minimum(i.stress / i.ustar**2, 1), "1", "wave stress over total stress"
    ),
    "hs_swell": Parameter(
        lambda i: 4 * np.sqrt(i.swell_m0), "m", "swell height", "sea_surface_swell_wave_significant_height"
    ),
    "tm_10_swell": Parameter(
        lambda i: _ratio(i.swell_m_1, i.swell_m0),
        "s",
        "mean swell period",
        _PERIOD.format("swell_wave", "inverse"),
    ),
    "fm_swell": Parameter(lambda i: _ratio(i.swell_m0, i.swell_m_1), "s-1", "mean swell frequency"),
    "swell_dir": Parameter(
        lambda i: _from_direction(i.swell_east, i.swell_north),
        "degree",
        "mean swell direction",
        "sea_surface_swell_wave_from_direction",
    ),
    "hs_sea": Parameter(
        lambda i: 4 * np.sqrt(i.sea_m0), "m", "wind-sea height", "sea_surface_wind_wave_significant_height"
    ),
    "sea_dir": Parameter(
        lambda i: _from_direction(i.sea_east, i.sea_north),
        "degree",
        "mean wind-sea direction",
        "sea_surface_wind_wave_from_direction",
    ),
    "wind_speed": Parameter(_wind_speed, "m s-1", "wind speed at 10 m", "wind_speed"),
    "wind_dir": Parameter(
        lambda i: _from_direction(i.wind_east, i.wind_north),
        "degree",
        "wind direction",
        "wind_from_direction",
    ),
}
