"""A relaxation model whose equilibrium sea and response time are those of one site."""

import numpy as np
import pandas as pd

from wavelib import checks, fetch
from wavelib._jit import njit
from wavelib.calibration.hours import restarts
from wavelib.checks import Floats
from wavelib.fetch.table import Fetch

REFERENCE_WIND = 10.0  # m/s
REFERENCE_FETCH_M = 100_000.0

_SPREAD = 16  # cos^16(θ/2) falls to a half at 34° from the wind
_LIGHT_WIND = 0.2  # of the reference; the sea decays in a calm as it would in this wind
_SHORTEST = 0.001  # of the reference fetch


def site_relaxation(
    hours: pd.DataFrame,
    fetch_m: Fetch,
    *,
    height_m: float,
    wind_exponent: float,
    fetch_exponent: float,
    response_h: float,
    veer_deg: float = 0.0,
    january_gain: float = 0.0,
    october_gain: float = 0.0,
) -> pd.Series:
    """Hindcast Hs in metres with a relaxation model fitted to one site, for the `hours` that `prepare` gives.

        d(H²)/dt = (He² - H²)/τ,  He = height_m u^wind_exponent f^fetch_exponent,  τ = response_h f^(1/3) / u^0.4

    This is eq. 24 of Shanko (2016), with fitted power laws in place of those of the Shore Protection Manual.
    f is the fetch in units of 100 km, averaged over a sector around the wind direction plus `veer_deg`.
    u is the wind speed in units of 10 m/s, times exp(january_gain cos φ - october_gain sin φ), where φ is the
    time of year, because cold air over warm water raises higher waves. The model ignores swell and depth, and is
    valid only for the site and the range of winds to which its constants were fitted.

    >>> gale = pd.DataFrame({"wind_speed": 20.0, "wind_dir": 270.0}, pd.date_range("2020", periods=3, freq="h"))
    >>> hs = site_relaxation(gale, 400e3, height_m=1, wind_exponent=2, fetch_exponent=0.5, response_h=4)
    >>> round(float(hs.max()), 1)
    8.0
    """
    cosine, sine = season(hours)
    u = hours["wind_speed"].to_numpy() / REFERENCE_WIND * np.exp(january_gain * cosine - october_gain * sine)
    f = fan_fetch(fetch_m, hours["wind_dir"].to_numpy(), veer_deg)
    target = checks.positive_number("height_m", height_m, "m") * u**wind_exponent * f**fetch_exponent
    response = (
        checks.positive_number("response_h", response_h, "h") * np.cbrt(f) / np.maximum(u, _LIGHT_WIND) ** 0.4
    )
    return pd.Series(
        np.sqrt(relax(target**2, np.exp(-1 / response), restarts(hours))), hours.index, name="hs"
    )


def season(hours: pd.DataFrame) -> tuple[Floats, Floats]:
    """Cosine and sine of the time of year, which is zero on 1 January."""
    days = hours.index.asi8 // (pd.Timedelta(days=1) // pd.Timedelta(1, hours.index.unit))
    angle = 2 * np.pi / 365.2425 * np.arange(days[0], days[-1] + 1)
    return np.cos(angle)[days - days[0]], np.sin(angle)[days - days[0]]


def fan_fetch(fetch_m: Fetch, directions_deg: Floats, veer_deg: float = 0.0) -> Floats:
    """Fetch over 100 km, averaged around each direction: waves also arrive from either side of the wind."""
    degrees = np.arange(360.0)
    fan = np.cos(np.radians(degrees + veer_deg) / 2) ** _SPREAD
    mean = np.fft.irfft(np.fft.rfft(fetch.at(fetch_m, degrees)) * np.fft.rfft(fan / fan.sum()))
    return np.maximum(mean / REFERENCE_FETCH_M, _SHORTEST)[np.rint(directions_deg).astype(int) % 360]


@njit()
def relax(target: Floats, kept: Floats, restart: np.ndarray) -> Floats:
    """Each hour keeps the fraction `kept` of the state, and takes the rest from that hour's mean `target`."""
    state = target.copy()
    for i in range(1, target.size):
        if not restart[i]:
            state[i] = kept[i] * state[i - 1] + (1 - kept[i]) * (target[i - 1] + target[i]) / 2
    return state
