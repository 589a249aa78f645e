"""Where the input is suspect, and where the energy balance is weak."""

import numpy as np

from wavelib import _dispersion
from wavelib.checks import Floats
from wavelib.errors import warn
from wavelib.nearshore import _balance
from wavelib.nearshore._profile import Profile

STEEP = 1 / 20
_LONGEST_S = 35.0  # no swell has a longer peak period


def _some(chosen: np.ndarray) -> str:
    return f" in {chosen.sum():,} of {len(chosen):,} sea states" if len(chosen) > 1 else ""


def of_seas(hs: Floats, tp: Floats, angle: Floats) -> None:
    """Warn of sea states that cannot be, or that do not run towards the shore."""
    if (steep := hs > 0.1 * _dispersion.deep_length(tp)).any():
        i = np.argmax(steep)
        warn(
            f"The waves are steeper than any sea{_some(steep)}, such as hs = {hs[i]:g} m with tp = {tp[i]:g} s. "
            "Check for feet, for swapped arguments and for codes of missing values.",
            code="steep_waves",
        )
    if (long := (tp > _LONGEST_S) & (hs > 0)).any():
        warn(
            f"The period is longer than that of any swell{_some(long)}, such as tp = {tp[np.argmax(long)]:g} s. "
            "Check for codes of missing values, which must be NaN.",
            code="long_period",
        )
    if (away := (np.abs(angle) >= 90) & (hs > 0)).any():
        warn(
            f"The waves travel away from the shore, or along it{_some(away)}, and give a height of 0. "
            "The angle is measured from the shore normal: 0 is head-on. It is no compass direction.",
            code="waves_offshore",
        )
    if (grazing := (np.abs(angle) > 70) & (np.abs(angle) < 90) & (hs > 0)).any():
        warn(
            f"The waves come at over 70° to the shore normal{_some(grazing)}. A real sea is spread in direction, "
            "and brings more energy ashore than this one direction does.",
            code="oblique_waves",
        )


def of_start(hs: Floats, start_depth: Floats, deep_water: bool) -> bool:
    """Warn, and say so, if the waves already break at the offshore end."""
    if (broken := hs > (0.4 if deep_water else 0.55) * start_depth).any():
        i = np.argmax(np.where(broken, hs / start_depth, 0))
        remedy = (
            "Breaking further out is left out, so the heights near that end are too high."
            if deep_water
            else "If that is a deep-water height, say so. Check for feet, too."
        )
        warn(
            f"The profile starts inside the surf zone{_some(broken)}: {hs[i]:.3g} m waves in "
            f"{start_depth[i]:.3g} m of water. {remedy} Extend the profile to a depth of three times the height.",
            code="short_profile",
        )
    return bool(broken.any())


def of_bed(profile: Profile, x: float, hs: float, level: float) -> bool:
    """Warn, and say so, if the waves break on a steep bed before `x`."""
    slope = profile.steepest(x, hs, level)
    if steep := slope > 1.001 * STEEP:
        warn(
            f"The bed is as steep as 1:{1 / slope:.3g} where the waves break. The method is untested on beds "
            "steeper than 1:20, where waves plunge and are reflected. Compare with Goda's formulas.",
            code="steep_bed",
        )
    return steep


def of_turning(profile: Profile, x: float, tp: Floats, sine: Floats, level: Floats) -> None:
    """Warn if water deeper than the offshore end would turn the waves back before `x`."""
    deepest = max(profile.depth[profile.x <= x].max(), float(profile.depth_at(x)))
    if deepest <= 1.02 * profile.depth[0]:
        return
    there, start = (
        _dispersion.shoaling(tp, np.maximum(d + level, 1e-3))[0] for d in (deepest, profile.depth[0])
    )
    if (turned := np.abs(sine) * there / start > np.maximum(np.abs(sine), _balance.OBLIQUE_SINE)).any():
        warn(
            f"The water deepens to {deepest:g} m, which would turn the waves back{_some(turned)}. They are kept "
            "at 80° and let through, so the heights there and beyond are too high.",
            code="waves_turned",
        )


def of_points(x_m: Floats, dry: np.ndarray, shallow: np.ndarray) -> None:
    """Warn of the points that were asked for: `dry` and `shallow` are on (case, x)."""
    if dry.any():
        warn(
            f"No wave reaches x = {x_m[dry.any(axis=0)][0]:g} m{_some(dry.max(axis=1))}: the bed is dry there or "
            "further out, and the height is given as 0. Run-up is not computed. Check the water level's datum.",
            code="dry",
        )
    if shallow.any():
        warn(
            f"At x = {x_m[shallow.any(axis=0)][0]:g} m, or on the way there, the still-water depth is less than the "
            f"offshore height{_some(shallow.max(axis=1))}. Infragravity waves matter there, and are left out: the "
            "total Hm0 may be 1.25 to 2 times as high.",
            code="very_shallow",
        )
