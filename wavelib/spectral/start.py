"""The spectra from which a run starts."""

from dataclasses import dataclass

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from wavelib import checks
from wavelib.checks import Floats
from wavelib.errors import InputError
from wavelib.spectral.bins import Bins, per_spectrum
from wavelib.spectral.constants import G
from wavelib.spectral.grid import Grid

_FETCH_M = 30e3
_HIGHEST_PEAK_HZ = 0.35
_PEAKEDNESS = 3.0


@dataclass(frozen=True)
class Jonswap:
    """An initial JONSWAP spectrum for ``spectral.simulate``, the same in every cell and aligned with the local wind.

    Parameters
    ----------
    alpha : float
        Phillips' constant, from 0 to 0.1. A fully developed sea state has 0.0081.
    fp_hz : float
        The peak frequency (Hz), which must lie within the model's frequencies.

    Notes
    -----
    The peak enhancement factor is 3, and the directional spreading is cos².

    References
    ----------
    Hasselmann et al. (1973).

    Examples
    --------
    >>> import xarray as xr
    >>> from wavelib import spectral
    >>> wind = xr.Dataset({"u10": 10.0, "v10": 0.0})
    >>> result = spectral.simulate(wind, hours=1, start=spectral.Jonswap(0.018, 0.2))
    >>> round(result["hs"][0].item(), 1)
    1.8
    """

    alpha: float
    fp_hz: float

    def __post_init__(self) -> None:
        checks.number("alpha", self.alpha, 0, 0.1)
        checks.positive_number("fp_hz", self.fp_hz, "Hz")


Start = str | Jonswap | xr.DataArray


def jonswap(bins: Bins, alpha: ArrayLike, fp_hz: ArrayLike, heading: ArrayLike) -> Floats:
    """The JONSWAP spectrum (Hasselmann et al. 1973) with γ = 3 and a cos² spread, in m²/(Hz rad).

    F = α g² (2π)⁻⁴ f⁻⁵ exp(−1.25 (f_p/f)⁴) γ^exp(−(f − f_p)²/(2 s² f_p²)) (2/π) cos²(θ − θ_w),
    with s = 0.07 below the peak and 0.09 above.
    """
    f, peak = bins.f[:, None], per_spectrum(fp_hz)
    width = np.where(f <= peak, 0.07, 0.09) * peak
    shape = np.exp(-1.25 * (peak / f) ** 4) * _PEAKEDNESS ** np.exp(-(((f - peak) / width) ** 2) / 2)
    spread = 2 / np.pi * np.maximum(bins.cosine(heading), 0) ** 2
    return per_spectrum(alpha) * G**2 / (2 * np.pi) ** 4 * f**-5 * shape * spread


def young_sea(bins: Bins, wind_speed: ArrayLike, heading: ArrayLike) -> Floats:
    """WAM's cold start: the JONSWAP sea of the local wind over 30 km, with its peak at 0.35 Hz or below.

    ν = f_p U/g = max(0.13, 2.84 (gX/U²)^−0.3), and α = max(0.0081, 0.033 ν^(2/3)).
    """
    speed = np.maximum(wind_speed, 1e-3)
    nu = np.minimum(np.maximum(0.13, 2.84 * (G * _FETCH_M / speed**2) ** -0.3), _HIGHEST_PEAK_HZ * speed / G)
    return jonswap(bins, np.maximum(0.0081, 0.033 * nu ** (2 / 3)), nu * G / speed, heading)


def from_directions(bins: Bins) -> tuple[Floats, NDArray[np.intp]]:
    """The directions in degrees from, in rising order, and the bin that each one is."""
    degrees = (np.arange(bins.n_dir) * 360 / bins.n_dir + 180) % 360
    return np.sort(degrees), np.argsort(degrees)


def start_spectra(start: Start, bins: Bins, grid: Grid, wind: NDArray) -> NDArray:
    """The first spectra, on (sea point, frequency, direction), under a wind on (component, sea point)."""
    if isinstance(start, xr.DataArray):
        return _given(start, bins, grid)
    speed, heading = np.hypot(*wind, dtype=float), np.arctan2(*wind, dtype=float)
    if isinstance(start, Jonswap):
        checks.number("fp_hz", start.fp_hz, bins.f[0], bins.f[-1], "Hz")
        return jonswap(bins, start.alpha, start.fp_hz, heading)
    if checks.one_of("start (if not a Jonswap or a DataArray)", start, ("wind", "calm")) == "wind":
        return young_sea(bins, speed, heading)
    return np.zeros((grid.n_points, bins.n_freq, bins.n_dir))


def _given(start: xr.DataArray, bins: Bins, grid: Grid) -> NDArray:
    """A user's spectra, in the form of the output `efth`."""
    if not {"freq", "dir"} <= set(start.dims) <= {"freq", "dir", *grid.dims}:
        raise InputError(
            f"A start spectrum must be on freq and dir, and may be on {grid.dims}, but is on {start.dims}. "
            "Select one value of the others."
        )
    start = start.assign_coords(dir=start["dir"] % 360).sortby("dir")
    degrees, order = from_directions(bins)
    for name, axis in ({"freq": bins.f, "dir": degrees} | grid.axes).items():
        if name in start.dims and not (
            start.sizes[name] == axis.size and np.allclose(start[name], axis, 1e-4, 1e-6)
        ):
            raise InputError(
                f"The start spectrum's `{name}` is not the model's {axis.size} values from {axis[0]:g} to "
                f"{axis[-1]:g}. Interpolate it to them."
            )
    sizes = dict(zip((*grid.dims, "freq", "dir"), (*grid.sea.shape, bins.n_freq, bins.n_dir), strict=True))
    at_sea = start.variable.set_dims(sizes).transpose(*sizes).to_numpy()[grid.sea]
    at_sea = checks.between("The start spectrum at sea", at_sea, 0, 1e3, "m²/Hz/deg", allow_nan=False)
    return np.degrees(at_sea[..., np.argsort(order)])
