"""From the compass directions of offshore waves to angles with the shore normal."""

from typing import Any

import numpy as np
from scipy import special

from wavelib import checks
from wavelib.checks import Floats
from wavelib.errors import InputError, warn

WIDEST_DEG = 60.0  # beyond it, one direction carries less energy ashore than waves that are spread about it
_SPREADING_DEG = 30.0  # the standard deviation of direction within a wind sea; swell has less


def _to_normal(direction_deg: Any, normal_deg: float) -> Any:
    return (direction_deg - normal_deg + 180) % 360 - 180


def _onshore_flux(angle_deg: Any) -> Floats:
    """The mean of max(cos θ, 0) over a normal distribution of θ about `angle_deg`."""
    spread = _SPREADING_DEG * special.ndtri((np.arange(400) + 0.5) / 400)
    return np.cos(np.radians(np.add.outer(angle_deg, spread))).clip(0).mean(axis=-1)


def entering(direction_deg: Any, normal_deg: float | None, error_deg: float = 0.0) -> tuple[Floats, Floats]:
    """The angle to the shore normal at which waves from `direction_deg` enter a profile, and a factor on their Hs.

    Waves beyond 60° enter at 60°, with the height that gives the onshore energy flux of a directionally spread
    sea state. Waves are turned towards the normal by `error_deg`. The angle is 0 if either direction is unknown.
    """
    directions = np.asarray(direction_deg, float)
    angle = np.nan_to_num(_to_normal(directions, np.nan if normal_deg is None else normal_deg))
    size, table = (np.abs(angle) - error_deg).clip(0), np.linspace(WIDEST_DEG, 180, 61)
    flux = np.interp(size, table, _onshore_flux(table) / _onshore_flux(WIDEST_DEG))
    return np.sign(angle) * size.clip(max=WIDEST_DEG) + 0.0, np.sqrt(flux)


def spanning(
    storms_deg: Floats, spread_deg: float, normal_deg: float | None, directions_deg: Any = None
) -> Floats:
    """Angles to the shore normal, about 15° apart, that span `directions_deg`, or else the storms.

    `storms_deg` are the directions of the storms, the largest first, and each is uncertain by `spread_deg`.
    """
    if directions_deg is not None:
        if normal_deg is None:
            raise InputError(
                "directions_deg can only be used together with shore_normal_deg, the direction that the shore "
                "faces.",
                code="directions_invalid",
            )
        given = checks.between("directions_deg", np.ravel(directions_deg), 0, 360, "°", allow_nan=False)
        if len(given) > 2:
            raise InputError(
                "directions_deg must be one direction, or a range [from, to] that runs clockwise.",
                code="directions_invalid",
            )
        span = (given[-1] - given[0]) % 360 or abs(given[-1] - given[0])
        angles, spread = _to_normal(given[0] + np.linspace(0, span, 361), normal_deg), 0.0
    elif normal_deg is None or not len(storms_deg):
        return np.array([0.0, 30.0, WIDEST_DEG])
    else:
        angles, spread = _to_normal(storms_deg, normal_deg), spread_deg
    meaning = (
        f"Check that shore_normal_deg = {normal_deg:g} is the direction that you face when you look out to sea, "
        "and that the wave directions are those from which the waves come."
    )
    ashore = np.abs(angles) - spread < 90
    if not ashore.any():
        raise InputError(
            f"The waves of all these directions travel away from the shore. {meaning}", code="waves_offshore"
        )
    if directions_deg is None and (away := np.abs(angles[:20]) >= 90).mean() > 0.5:
        warn(
            f"In {away.sum()} of the {len(away)} largest storms, the waves travel away from the shore. {meaning}",
            code="waves_offshore",
        )
    low, high = np.clip(
        [angles[ashore].min() - spread, angles[ashore].max() + spread], -WIDEST_DEG, WIDEST_DEG
    )
    if np.abs(angles).min() - spread > WIDEST_DEG:
        warn(
            f"All waves approach at more than {WIDEST_DEG:g}° to the shore normal. They are modelled at "
            f"{WIDEST_DEG:g}°, because a single direction at a larger angle would underestimate the onshore "
            "energy of directionally spread waves.",
            code="oblique_waves",
        )
    steps = np.arange(-WIDEST_DEG, WIDEST_DEG, 15)
    inside = (steps > low) & (steps < high) & ((np.minimum(steps - low, high - steps) > 5) | (steps == 0))
    return np.union1d(steps[inside], np.round([low, high]) + 0.0)
