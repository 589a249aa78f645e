"""What waves feel of the sea bed: linear dispersion, and the speeds and slopes that propagation needs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wavelib import _dispersion
from wavelib.checks import Floats
from wavelib.spectral.bins import Bins
from wavelib.spectral.constants import DRY_DEPTH, G
from wavelib.spectral.grid import EAST, NORTH, SOUTH, WEST, Grid


def wavenumber(bins: Bins, depth: ArrayLike | None) -> Floats:
    """k (rad/m) on (..., frequency), from ω² = g k tanh kd, to 1e-8. No depth is deep water."""
    if depth is None:
        return bins.omega**2 / G
    depth = np.asarray(depth, dtype=float)[..., None]
    return _dispersion.solve(bins.omega**2 / G * depth) / depth


def over_sinh(k: Floats, depth: ArrayLike) -> Floats:
    """1/sinh 2kd, the measure of how much a wave feels the bed."""
    return 1 / np.sinh(np.minimum(2 * k * np.asarray(depth)[..., None], 50))


def group_speed(bins: Bins, k: Floats, depth: ArrayLike) -> Floats:
    """c_g = (ω/k) (½ + kd/sinh 2kd), m/s."""
    return bins.omega * (0.5 / k + np.asarray(depth)[..., None] * over_sinh(k, depth))


class Bed(NamedTuple):
    """By sea point. In deep water one point stands for all."""

    depth: Floats  # (point), m; the least wet depth where it is dry
    wet: Floats  # (point): 1 or 0
    wavenumber: Floats  # (point, frequency)
    speed: Floats  # (point, frequency): group speed
    faces: Floats  # (side, point, frequency): group speed through each side of the cell
    bending: Floats  # (point, frequency): ω/sinh 2kd, the turning rate on a unit slope
    slope: Floats  # (2, point): ∂d/∂x, ∂d/∂y

    def speed_ratio(self, bins: Bins) -> Floats:
        """Group speed over phase speed: ½ in deep water, 1 in shallow."""
        return self.speed * self.wavenumber / bins.omega


def deep_water(bins: Bins) -> Bed:
    speed = bins.group_speed[None]
    k, faces = wavenumber(bins, None)[None], np.array([speed] * 4)
    return Bed(np.array([1e6]), np.ones(1), k, speed, faces, 0 * speed, np.zeros((2, 1)))


def make_bed(bins: Bins, grid: Grid, depth: Floats, refraction: bool = True) -> Bed:
    """The bed under so much water at the sea points, differenced as in WAM. Dry cells count as land.

    Slopes are central, and zero beside land. The turning rate is taken at a depth smoothed over the cell
    and its neighbours. Waves leave for land at the cell's own speed, where WAM takes that of deep water.
    """
    wet, depth = depth >= DRY_DEPTH, np.maximum(depth, DRY_DEPTH)
    joined = (grid.neighbours >= 0) & wet[grid.neighbours]
    beside = np.where(joined, grid.neighbours, np.arange(grid.n_points))
    k = wavenumber(bins, depth)
    speed = group_speed(bins, k, depth)

    # The two cells' speeds are weighted by their widths. `openness` holds the mean of those.
    mean_width = np.where(grid.openness > 0, grid.openness * grid.spacing, 1)[..., None]
    width = np.where(joined[..., None], 2 * mean_width - 1, 1)
    faces = (speed + width * speed[beside]) * (wet[:, None] / (2 * mean_width))

    ahead, behind = [EAST, NORTH], [WEST, SOUTH]
    both = joined[ahead] & joined[behind]
    slope = both * wet * (depth[beside[ahead]] - depth[beside[behind]]) / (2 * grid.spacing[ahead])
    around = (both * (depth[beside[ahead]] + depth[beside[behind]])).sum(axis=0)
    smooth = (4 * depth + around) / (4 + 2 * both.sum(axis=0))
    bending = refraction * bins.omega * over_sinh(wavenumber(bins, smooth), smooth)
    return Bed(depth, wet.astype(float), k, speed, faces, bending, slope)
