"""Warnings about the design wave at the toe."""

from enum import StrEnum
from typing import Any

import pandas as pd

from wavelib.errors import warn
from wavelib.studies.structure.inputs import Site


class Doubt(StrEnum):
    """What the answer must mention."""

    SHALLOW = "infragravity waves add to it at so shallow a toe"
    SWASH = "it leaves out the infragravity waves that dominate at so shallow a toe"
    BAR = "infragravity waves add to it behind so shallow a bar"
    STEEP = "the bed is steeper than the method was tested on"
    SHORT_PROFILE = "the profile starts inside the surf zone"


_BY_CODE = {
    "very_shallow": Doubt.SHALLOW,
    "shallow_bar": Doubt.BAR,
    "steep_bed": Doubt.STEEP,
    "short_profile": Doubt.SHORT_PROFILE,
}


def check_design(
    site: Site, toe: pd.DataFrame, design: pd.Series, waves_at: str | None, **options: Any
) -> list[Doubt]:
    """Warn where the method is weak for the `design` row of `toe`, and return what the answer must mention."""
    doubts = [_BY_CODE[code] for code in site.review(design, **options)]
    if design.still_depth_m < 0.3 * design.offshore_hs_m:
        doubts[0] = Doubt.SWASH
    if len(dry := toe.loc[toe["hm0_m"] == 0, "water_level"].unique()):
        warn(
            f"The toe is dry for some sea states at these water levels: {', '.join(dry)}. Hm0 is given as 0 in "
            "those cases.",
            code="dry",
        )
    if waves_at is None:
        _check_origin(site, design, options)
    if not site.synthetic:
        warn(
            "A single profile represents a straight coast with parallel depth contours. Near a headland, a "
            "shoal, a channel, a bay or an island, use a two-dimensional wave model.",
            code="straight_coast",
        )
    return doubts


def _check_origin(site: Site, design: pd.Series, options: dict[str, Any]) -> None:
    """Warn if it matters whether the offshore waves are for deep water or for the profile's end."""
    case = design[["level_m", "offshore_hs_m", "tp_s", "offshore_angle_deg"]].to_frame().T.astype(float)
    here, deep = (
        site.carry(case, **options | {"deep_water": each})["hm0_m"].item() for each in (False, True)
    )
    if abs(deep / here - 1) > 0.02:
        warn(
            "The offshore waves are assumed to apply at the offshore end of the profile, in "
            f"{site.depth_m[0] + design.level_m:.3g} m of water. If they apply in deep water instead, Hm0 at the "
            f"toe changes by {100 * (deep / here - 1):+.0f} %. Set waves_at to 'profile' or 'deep' to state which "
            "is correct.",
            code="wave_origin",
        )
