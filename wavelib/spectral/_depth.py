"""The depth and the water level of a forcing, checked before a run starts."""

from dataclasses import dataclass

import numpy as np
import xarray as xr

from wavelib.checks import Floats
from wavelib.errors import InputError, warn
from wavelib.spectral._bed import Bed, make_bed
from wavelib.spectral.bins import Bins
from wavelib.spectral.constants import DRY_DEPTH, G
from wavelib.spectral.forcing import _DEPTH, _LEVEL, VectorField, vector_field
from wavelib.spectral.grid import Grid, Indices

_HIGHEST_SHORE_M = 20.0  # no water level floods ground above this
_FASTEST_KD = 1.0  # ω²d/g at which a wave's group speed is greatest, a fifth above that in deep water


@dataclass(frozen=True)
class Water:
    """The water over the sea points, m."""

    still: Floats  # the depth, with any level that does not change
    level: VectorField | None  # one that does
    lowest: Floats
    highest: Floats

    def at(self, seconds: Floats) -> Floats:
        """The depth on (time, sea point). A steady depth has one time only."""
        return self.still[None] if self.level is None else self.still + self.level._at(seconds)

    def fastest_bed(self, bins: Bins, grid: Grid) -> Bed:
        """A bed that limits the step at least as much as the true one does at any water level."""
        if self.level is None:
            return make_bed(bins, grid, self.still)
        bed = make_bed(bins, grid, np.maximum(self.lowest, DRY_DEPTH))
        fastest = np.clip(_FASTEST_KD * G / bins.omega[0] ** 2, self.lowest, self.highest)
        speed = make_bed(bins, grid, fastest).speed[:, :1]
        faces = np.maximum(speed, np.where(grid.neighbours[..., None] >= 0, speed[grid.neighbours], 0))
        return bed._replace(faces=np.maximum(bed.faces, faces * (np.arange(bins.n_freq) == 0)))

    def warn_if_dry(self, grid: Grid, sites: Indices) -> None:
        never, sometimes = self.highest < DRY_DEPTH, sites[self.lowest[sites] < DRY_DEPTH]
        if never.any():
            warn(
                f"{never.sum()} of the {never.size} sea cells never have {DRY_DEPTH:g} m of water, the first at "
                f"{grid.describe(int(never.argmax()))}. The model treats these cells as dry: Hs is 0 there, and "
                "they block waves as land does.",
                code="cells_always_dry",
            )
        if sometimes.size:
            warn(
                f"The output point at {grid.describe(sometimes[0])} is dry, with an Hs of 0, whenever the water "
                f"there is less than {DRY_DEPTH:g} m deep. Choose a point further offshore, and carry its waves "
                "to the shore with nearshore.transform.",
                code="point_sometimes_dry",
            )


def read_water(forcing: xr.Dataset, grid: Grid, end_s: float, hold: bool) -> Water:
    if "depth" not in forcing:
        raise InputError(
            "shallow=True needs `depth` in the forcing, in metres and positive at sea. io.read_depth gives it."
        )
    if "time" in forcing["depth"].dims:
        raise InputError(
            "`depth` must not vary with time. Give the part that varies as `water_level`.",
            code="depth_on_time",
        )
    depth = vector_field(forcing, _DEPTH, grid, end_s, hold).read(np.arange(1))[0, 0].astype(float)
    if np.mean(depth < 0) > 0.5:
        raise InputError(
            f"`depth` is negative in {np.mean(depth < 0):.0%} of the sea, so it looks like an elevation, as GEBCO "
            "and EMODnet give it. Depth is positive at sea: change its sign, or check that `sea` is True at sea."
        )
    if depth.min() < -_HIGHEST_SHORE_M:
        raise InputError(
            f"`depth` is {depth.min():g} m at {grid.describe(int(depth.argmin()))}, where `sea` is True. Depth is "
            "positive at sea: replace fill values, check the sign, or mark the cell as land."
        )
    water = Water(depth, None, depth, depth)
    if "water_level" in forcing:
        level = vector_field(forcing, _LEVEL, grid, end_s, hold)
        low, high = np.full_like(depth, np.inf), np.full_like(depth, -np.inf)
        for _, batch in level.batches():
            low, high = np.minimum(low, batch.min(axis=(0, 1))), np.maximum(high, batch.max(axis=(0, 1)))
        changes = "time" in forcing["water_level"].dims
        water = Water(
            depth if changes else depth + low, level if changes else None, depth + low, depth + high
        )
    if water.highest.max() < DRY_DEPTH:
        raise InputError(
            f"No sea cell ever has {DRY_DEPTH:g} m of water, so all are dry. `depth` must be in metres and "
            "positive at sea, and `water_level` positive upward."
        )
    return water
