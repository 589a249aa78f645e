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
    """Warn of sea states that are physically impossible, or that do not travel towards the shore."""
    if (steep := hs > 0.1 * _dispersion.deep_length(tp)).any():
        i = np.argmax(steep)
        warn(
            f"The waves are steeper than is physically possible{_some(steep)}, for example hs = {hs[i]:g} m with "
            f"tp = {tp[i]:g} s. Check for heights in feet, swapped arguments and missing-value codes.",
            code="steep_waves",
        )
    if (long := (tp > _LONGEST_S) & (hs > 0)).any():
        warn(
            f"The peak period is longer than that of any swell{_some(long)}, for example tp = "
            f"{tp[np.argmax(long)]:g} s. Check for missing-value codes, and replace them with NaN.",
            code="long_period",
        )
    if (away := (np.abs(angle) >= 90) & (hs > 0)).any():
        warn(
            f"The waves travel away from the shore or parallel to it{_some(away)}, so their height on the profile "
            "is 0. Check that angle_deg is measured from the shore normal, with 0 for normal incidence, and is "
            "not a compass direction.",
            code="waves_offshore",
        )
    if (grazing := (np.abs(angle) > 70) & (np.abs(angle) < 90) & (hs > 0)).any():
        warn(
            f"The waves approach at more than 70° to the shore normal{_some(grazing)}, so the heights may be too "
            "low. Real waves are spread in direction, and carry more energy onshore than the single direction of "
            "this model.",
            code="oblique_waves",
        )


def of_start(hs: Floats, start_depth: Floats, deep_water: bool) -> bool:
    """Warn, and return True, if the waves already break at the offshore end."""
    if (broken := hs > (0.4 if deep_water else 0.55) * start_depth).any():
        i = np.argmax(np.where(broken, hs / start_depth, 0))
        remedy = (
            "Breaking seaward of the profile is omitted, so the heights near its offshore end are too high."
            if deep_water
            else (
                "Check that the height is in metres. If it applies in deep water, set deep_water=True (in "
                "notebook 10, set waves_at to 'deep')."
            )
        )
        warn(
            f"The profile starts inside the surf zone{_some(broken)}, with an Hs of {hs[i]:.3g} m in "
            f"{start_depth[i]:.3g} m of water. {remedy} Extend the profile to a depth of three times Hs.",
            code="short_profile",
        )
    return bool(broken.any())


def of_bed(profile: Profile, x: float, hs: float, level: float) -> bool:
    """Warn, and return True, if the waves break on a steep bed before `x`."""
    slope = profile.steepest(x, hs, level)
    if steep := slope > 1.001 * STEEP:
        warn(
            f"The bed slope reaches 1:{1 / slope:.3g} where the waves break. The method has not been tested on "
            "slopes steeper than 1:20, where waves plunge and are reflected. Compare the result with Goda's "
            "formulas.",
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
            f"The water deepens to {deepest:g} m along the profile, so refraction would turn the waves back to "
            f"sea{_some(turned)}. The model limits their angle to 80° and lets them continue, so the heights from "
            "there to the shore are too high.",
            code="waves_turned",
        )


def of_points(x_m: Floats, dry: np.ndarray, shallow: np.ndarray) -> None:
    """Warn of the points that were asked for: `dry` and `shallow` are on (case, x)."""
    if dry.any():
        warn(
            f"No wave reaches x = {x_m[dry.any(axis=0)][0]:g} m{_some(dry.max(axis=1))}, because the bed is dry "
            "there or further seaward. The height is given as 0, and run-up is not computed. Check the datum of "
            "the water level.",
            code="dry",
        )
    if shallow.any():
        warn(
            f"At x = {x_m[shallow.any(axis=0)][0]:g} m or seaward of it, the still-water depth is less than the "
            f"offshore Hs{_some(shallow.max(axis=1))}. Infragravity waves are important at such depths, but the "
            "heights exclude them. The total Hm0 may be 1.25 to 2 times as high.",
            code="very_shallow",
        )
