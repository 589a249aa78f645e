"""The sea bed as the kernel reads it: for each block some items by frequency, and some for the cell."""

import numpy as np
from numpy.typing import NDArray

from wavelib.spectral.bins import Bins
from wavelib.spectral.constants import G

# By frequency. SLOWNESS is 1/c, LOG_HEIGHT ln(g/c²), ROOT the weight in the mean of k^−½ and RATIO c_g/c.
# BENDING is the refraction that fits into a step, and EXCESS the rest. FACE is the first of four sides.
WAVENUMBER, SLOWNESS, LOG_HEIGHT, ROOT, FRICTION, RATIO, SPEED, BENDING, EXCESS, FACE = range(10)
# For the cell. The slopes come multiplied by the propagation step. TURNS counts the short steps of EXCESS.
DEPTH, WET, SLOPE_X, SLOPE_Y, TURNS = range(5)


def deep(bins: Bins) -> tuple[NDArray, NDArray]:
    """The items of deep water, on (frequency, item) and on (item). `_flooding` sets those of finite depth."""
    k, slowness, none = bins.omega**2 / G, bins.omega / G, 0 * bins.f
    root = bins.df / np.sqrt(k)
    root[-1] += np.sqrt(G) / (10 * np.pi)
    waves = [k, slowness, np.log(G * slowness**2), root * bins.dtheta, none, none + 0.5, bins.group_speed]
    return np.array([*waves, none, none, *[bins.group_speed] * 4]).T, np.array([1e6, 1, 0, 0, 0])
