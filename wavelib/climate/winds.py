"""The mean climatic year of winds (Swain 1997, section III.6): the four-phase walk and its correction.

A year of winds is a Dataset of `u10` and `v10` in m/s on (month, step, lat, lon).
"""

from __future__ import annotations

import numpy as np
import xarray as xr
from scipy import sparse

from wavelib import checks
from wavelib.climate.distribution import CLASS_U, CLASS_V, WindDistribution, ring_and_heading
from wavelib.errors import InputError, warn

# For each phase: speed rising (+1) or falling, and wind turning clockwise (+1) or anticlockwise.
_PHASES = ((1, 1), (-1, -1), (1, -1), (-1, 1))
_FACTOR_LIMITS = (0.5, 2.0)
_STEADY = 0.6  # mean vector over mean speed; monsoons and trades are above it, westerlies far below


def walk(distribution: WindDistribution, steps: int = 144) -> xr.Dataset:
    """Arrange each month's wind distribution into a sequence of winds, by the method of Swain (1997).

    Parameters
    ----------
    distribution : WindDistribution
        The joint distribution of the wind components, from ``circular_normal``.
    steps : int, default 144
        Number of winds in each month. It must be a multiple of 4.

    Returns
    -------
    xarray.Dataset
        The eastward and northward wind ``u10`` and ``v10``, in m/s on (month, step, lat, lon). Cells outside
        the basins are NaN until ``correct`` fills them.

    Notes
    -----
    The classes of (u, v) are ordered along a spiral whose speed rises by 1 m/s in each turn. Each class
    receives a number of steps in proportion to its probability. The steps are divided equally among four
    phases, in which the wind rises and turns clockwise, falls and turns anticlockwise, rises and turns
    anticlockwise, and falls and turns clockwise.

    The method suits steady winds, such as monsoons and trade winds. Where the mean vector is less than about
    60 % of the mean speed, the wind turns too fast for waves to grow, and the heights are far too low.

    References
    ----------
    Swain (1997), section III.6.

    Examples
    --------
    >>> from wavelib import climate, io
    >>> grid = climate.make_grid(io.etopo_depth(), [50, 70, 0, 20], resolution_deg=4)
    >>> means = climate.atlas_means(io.coads_winds(), grid, months=[7])
    >>> climate.walk(climate.circular_normal(means, grid)).u10.shape
    (1, 144, 5, 5)
    """
    if checks.integer("steps", steps, 4) % 4:
        raise InputError(
            f"steps must be a multiple of 4, because the sequence has four equal phases, but is {steps}.",
            code="steps_invalid",
        )
    grid, months, steps = distribution.grid, list(distribution.probability), int(steps)
    inner = grid.in_basin.any("basin").to_numpy()
    u, v = np.full((2, len(months), steps, *inner.shape), np.nan, "float32")
    for k, probability in enumerate(distribution.probability.values()):
        path = _four_phases(_equally_likely(probability, steps)).T
        u[k][:, inner], v[k][:, inner] = CLASS_U[path], CLASS_V[path]
    dims = "month", "step", "lat", "lon"
    coords = {"month": months, "step": np.arange(steps), "lat": grid.lat, "lon": grid.lon}
    return xr.Dataset({"u10": (dims, u), "v10": (dims, v)}, coords)


def _equally_likely(probability: sparse.csr_array, steps: int) -> np.ndarray:
    """For each row, the classes at the cumulative probabilities (k + ½) / steps."""
    running = np.concatenate([[0], np.cumsum(probability.data, dtype=float)])
    before, after = running[probability.indptr[:-1], None], running[probability.indptr[1:], None]
    levels = before + (after - before) * (np.arange(steps) + 0.5) / steps
    return probability.indices[np.searchsorted(running, levels) - 1]


def _four_phases(classes: np.ndarray) -> np.ndarray:
    ring, heading = ring_and_heading(CLASS_U, CLASS_V)
    phases = []
    for first, (rising, clockwise) in enumerate(_PHASES):
        share = classes[:, first::4]
        order = np.lexsort((clockwise * heading[share], rising * ring[share]))
        phases.append(np.take_along_axis(share, order, axis=1))
    return np.concatenate(phases, axis=1)


def printed_factor(winds: xr.Dataset, means: xr.Dataset) -> xr.Dataset:
    """Eq. 3.5 of Swain 1997 for `u10` and `v10`: the long-term mean over the mean of the walk.

    It is unbounded, and of either sign, where a mean component is near zero. `correct` does not use it.
    """
    return means[["u10", "v10"]] / winds.mean("step", skipna=False)


def correct(winds: xr.Dataset, means: xr.Dataset) -> xr.Dataset:
    """Adjust a wind sequence so that its mean equals the long-term monthly mean wind.

    Parameters
    ----------
    winds : xarray.Dataset
        The wind sequence ``u10`` and ``v10`` in m/s, from ``walk``.
    means : xarray.Dataset
        The long-term monthly means in m/s on the same grid, from ``atlas_means``.

    Returns
    -------
    xarray.Dataset
        The corrected ``u10`` and ``v10`` in m/s, for ``simulate_year``. Sea cells outside the basins (the
        boundary zone) receive the steady mean wind.

    Notes
    -----
    Each component X, with the mean m in the sequence and the long-term mean M, becomes ``M + c (X - m)``. The
    factor ``c = 1 + (M - m) m / mean(X²)`` is kept between 0.5 and 2. For a steady wind, c approaches the
    published factor M/m. The published factor is unbounded where m is near zero; there c is 1, and the wind
    is only shifted.

    References
    ----------
    Swain (1997), equation 3.5 and section IV.2.2.

    Examples
    --------
    >>> import xarray as xr
    >>> from wavelib import climate
    >>> winds = xr.Dataset({"u10": ("step", [4.0, 6.0]), "v10": ("step", [-1.0, 1.0])})
    >>> corrected = climate.correct(winds, xr.Dataset({"u10": 6.0, "v10": 0.5}))
    >>> corrected.u10.values.round(1).tolist(), corrected.v10.values.tolist()
    ([4.8, 7.2], [-0.5, 1.5])
    """
    target, mean = means[["u10", "v10"]], winds.mean("step", skipna=False)
    factor = (1 + (target - mean) * mean / (winds**2).mean("step", skipna=False)).clip(*_FACTOR_LIMITS)
    target = target.astype("float32")
    return ((winds - mean) * factor.astype("float32") + target).fillna(target)


def warn_if_unsteady(means: xr.Dataset, grid: xr.Dataset) -> None:
    """Warn of basins whose wind varies so much in direction that `walk` gives far too low waves."""
    for name, cells in zip(grid.basin.values, grid.in_basin, strict=True):
        inside = means.where(cells)
        if (
            steadiness := float(np.hypot(inside.u10, inside.v10).mean() / inside.wind_speed.mean())
        ) < _STEADY:
            warn(
                f"{name}: the modelled heights will be too low, because the wind direction is very variable. "
                f"The mean wind vector is only {steadiness:.0%} of the mean speed. The wind sequence turns "
                "such winds too fast for waves to grow, and gave about half the measured height where we "
                "tested it. On a coast that faces ocean swell, use the nested atlas. Elsewhere, set "
                "hold_direction to True (in a script, use climate.straighten).",
                code="variable_winds",
            )
