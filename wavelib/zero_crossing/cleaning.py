"""From a raw elevation record to a surface about its mean level, with faulty samples marked NaN."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import interpolate, ndimage

from wavelib import checks
from wavelib.checks import Floats
from wavelib.errors import InputError

_FEWEST_SAMPLES = 20
_LEVEL_S, _SPREAD_S = 120.0, 1200.0  # windows of the running median and of the running spread
_STUCK_S, _STUCK_SAMPLES = 5.0, 10
_BREAK_S = 30.0  # after a longer gap the mean level may have jumped, so it is found afresh
_KNOT_S = 600.0  # follows a tide to a millimetre, and leaves waves of up to a few minutes alone
_SIGMA_PER_MEDIAN = 1.4826  # standard deviation over median absolute value, for a normal variable


def samples(elevation: pd.Series | ArrayLike, sampling_hz: float | None) -> tuple[Floats, Floats, float]:
    """Times (s), elevations and the sampling step (s). A skipped stretch of time becomes one NaN sample."""
    z = checks.floats("elevation", elevation)
    if z.ndim != 1 or np.isfinite(z).sum() < _FEWEST_SAMPLES:
        raise InputError(
            f"elevation must be one column of at least {_FEWEST_SAMPLES} valid samples.",
            code="elevation_too_short",
        )
    index = elevation.index if isinstance(elevation, pd.Series) else None
    if sampling_hz is not None:
        t = np.arange(z.size) / checks.positive_number("sampling_hz", sampling_hz, "Hz")
    elif isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex):
        t = (index - index[0]).total_seconds().to_numpy()
    elif index is not None and index.dtype.kind == "f":  # whole numbers may be mere row numbers
        t = index.to_numpy()
    else:
        raise InputError(
            "The sampling rate of elevation is unknown. Give sampling_hz, or give elevation as a Series "
            "indexed by time or by seconds as floats.",
            code="sampling_rate_missing",
        )
    steps = np.diff(t)
    if not (steps > 0).all():
        raise InputError(
            f"The times of elevation must increase, but do not after sample {np.argmin(steps > 0)}. Sort the "
            "record and remove duplicate times.",
            code="elevation_times_unordered",
        )
    step = float(np.median(steps))
    if step > 2:
        raise InputError(
            f"Samples {step:g} s apart cannot resolve individual waves. Give the surface elevation at 1 Hz or "
            "faster, not wave heights or tide levels, and check the unit of time.",
            code="sampling_too_slow",
        )
    after = np.flatnonzero(steps > 1.5 * step) + 1
    return np.insert(t, after, t[after - 1] + step), np.insert(z, after, np.nan), step


def stuck(z: Floats, step: float) -> NDArray[np.bool_]:
    """Samples in a run of one value lasting 5 s and 10 samples: a dead sensor, or a fill value."""
    run = np.cumsum(np.append(True, np.diff(z) != 0))
    return np.bincount(run)[run] >= max(_STUCK_SAMPLES, _STUCK_S / step)


def spikes(t: Floats, z: Floats, step: float) -> NDArray[np.bool_]:
    """Samples that no wave explains, with σ a running, robust standard deviation of the surface.

    A spike lies 10σ from the mean level, or leaves the median of five samples by both 2σ and eight times
    the usual roughness. A high crest is smooth, so it passes.
    """
    found = np.zeros(z.size, bool)
    for rows in _stretches(t, z):
        x = z[rows]
        offset = np.abs(x - _running_median(x, _LEVEL_S / step))
        sigma = _SIGMA_PER_MEDIAN * _running_median(offset, _SPREAD_S / step)
        bend = np.abs(ndimage.convolve1d(x, [-0.5, 1, -0.5], mode="nearest"))
        roughness = _SIGMA_PER_MEDIAN * _running_median(bend, _SPREAD_S / step)
        jump = np.abs(x - _running_median(x, 5))
        found[rows] = (sigma > 0) & ((offset > 10 * sigma) | (jump > np.maximum(2 * sigma, 8 * roughness)))
    return found


def detrended(t: Floats, z: Floats) -> Floats:
    """`z` less its mean level: a line for up to 10 minutes of record, else a least-squares cubic spline."""
    surface = np.full(z.size, np.nan)
    for rows in _stretches(t, z):
        x = t[rows] - t[rows[0]]
        pieces = min(int(x[-1] / _KNOT_S), rows.size // _FEWEST_SAMPLES)
        degree = 3 if pieces else 1
        knots = np.pad(np.quantile(x, np.linspace(0, 1, max(pieces, 1) + 1)), degree, mode="edge")
        surface[rows] = z[rows] - interpolate.make_lsq_spline(x, z[rows], knots, degree)(x)
    return surface


def _stretches(t: Floats, z: Floats) -> list[NDArray[np.intp]]:
    """The valid rows between long gaps. Scraps too short to show a mean level are left out."""
    valid = np.flatnonzero(np.isfinite(z))
    parts = np.split(valid, np.flatnonzero(np.diff(t[valid]) > _BREAK_S) + 1)
    return [rows for rows in parts if rows.size >= _FEWEST_SAMPLES]


def _running_median(x: Floats, window: float) -> Floats:
    if window >= x.size:
        return np.full(x.size, np.median(x))
    return ndimage.median_filter(x, int(window) | 1, mode="mirror")
