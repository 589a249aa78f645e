"""The offshore design sea states and their directions, for notebooks of release 0.1.0."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from wavelib import checks
from wavelib.errors import warn
from wavelib.studies.structure import _offshore
from wavelib.studies.structure.inputs import Site, numbers
from wavelib.workbook.book import Book

SAMPLE = "ndbc-44007"
WIDEST_DEG = 60.0
_SEA = ["hs_m", "upper_m", "tp_low_s", "tp_s", "tp_high_s"]


@dataclass(frozen=True)
class Seas:
    """`table` has hs_m, upper_m, tp_low_s, tp_s and tp_high_s by return period; `years` is the one to design for.

    `directions` are those of the storms, largest first, and each is uncertain by `spread_deg`. `hours` is the
    record, with hs, tp and perhaps wave_dir. If that was too short for a fit, `fitted` is false, and the one row
    is its largest sea state, under the length of the record. `doubts` are the warnings about the offshore height,
    and `depth_m` is the depth at which that height applies, if it is known.
    """

    table: pd.DataFrame
    years: float
    source: str
    directions: checks.Floats
    spread_deg: float
    hours: pd.DataFrame | None = None
    fitted: bool = True
    doubts: tuple[str, ...] = ()
    depth_m: float | None = None


def load_seas(
    book: Book,
    site: Site,
    record: Any,
    hints: Any,
    result: Any,
    return_periods: Any,
    design_period_years: float | None,
    tropical: bool | None,
) -> Seas:
    """The sea states of `result`, or else of `record`, which may also name the folder of a result."""
    record = SAMPLE if record is None and result is None else record
    basis = _offshore.load(book, record, hints, result, return_periods, design_period_years, tropical)
    if basis.cyclone_prone:
        warn(
            "The storm surge of tropical cyclones is not computed. Make sure that the water level you give "
            "includes it.",
            code="cyclone_surge",
        )
    years, depth, end = basis.design_period_years, basis.depth_m, site.depth_m[0]
    if depth and not site.synthetic and depth < min(0.8 * end, 5 * basis.table.at[years, "hs_m"]):
        warn(
            f"The offshore waves apply in a depth of {depth:.3g} m, but they enter the profile in {end:.3g} m of "
            "water. The energy losses between these two depths are therefore counted twice, and the waves at the "
            f"toe may be too low. Shorten the profile so that it starts in a depth of {depth:.3g} m.",
            code="profile_too_deep",
        )
    storms = basis.storms.sort_values("hs", ascending=False)["wave_dir"]
    storms = storms[:20] if basis.fit is None and basis.cyclones is not None else storms
    directions = (
        pd.concat([storms, basis.table["wave_dir_deg"]]) if storms.notna().mean() >= 0.5 else storms[:0]
    )
    return Seas(
        basis.table.loc[basis.table["hs_m"] > 0, _SEA],
        years,
        basis.source,
        directions.dropna().to_numpy(float),
        15.0 if basis.direction_of == "wave" and not basis.cyclone_prone else 45.0,
        basis.sea_states,
        _offshore.UNFITTED not in basis.flags,
        tuple(code.replace("_", " ") for code in basis.flags),
        depth,
    )


def to_normal(direction_deg: Any, normal_deg: float) -> Any:
    """The angle to the shore normal, positive clockwise, of waves that come from `direction_deg`."""
    return (direction_deg - normal_deg + 180) % 360 - 180


def angles_to_check(seas: Seas, normal_deg: float | None, directions_deg: Any = None) -> checks.Floats:
    """Angles to the shore normal, about 15° apart, that span the storms' directions or `directions_deg`."""
    given = None if directions_deg is None else numbers("directions_deg", directions_deg)
    return Site.angles(seas.directions, seas.spread_deg, normal_deg, given)
