"""The choices of physics that a run can make."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from wavelib import checks
from wavelib.spectral import constants as c

CYCLE_4, LATER_LIMITER, BIDLOT = "cycle4", "hersbach-janssen", "bidlot"


class Tuning(NamedTuple):
    """The constants in which the two sets of source terms differ. Each set was tuned as a whole."""

    charnock: float  # α
    dissipation: float  # C_dis
    quadratic_share: float  # δ
    implicitness: float


TUNINGS = {
    CYCLE_4: Tuning(c.CHARNOCK, c.DISSIPATION, c.QUADRATIC_SHARE, c.IMPLICITNESS),
    BIDLOT: Tuning(0.0095, 2.1, 0.6, 1.0),  # Bidlot, Janssen and Abdalla (2007), as in WAM 4.5.4
}


def tuning(physics: str) -> Tuning:
    return TUNINGS[checks.one_of("physics", physics, TUNINGS)]


@dataclass(frozen=True)
class Physics:
    """The arguments of `simulate` of the same names. The defaults are Cycle 4 in deep water."""

    shallow: bool = False
    breaking: bool = True
    refraction: bool = True
    bottom_friction: float = c.BOTTOM_FRICTION
    limiter: str = CYCLE_4
    max_drag: float | None = None
    bottom_only: bool = False  # no wind input, whitecapping or transfer
    source_terms: str = CYCLE_4  # the argument `physics`

    def __post_init__(self) -> None:
        checks.one_of("limiter", self.limiter, (CYCLE_4, LATER_LIMITER))
        if checks.one_of("physics", self.source_terms, TUNINGS) == BIDLOT:
            object.__setattr__(self, "limiter", LATER_LIMITER)
        friction = checks.number("bottom_friction", self.bottom_friction, 0, 1, "m²/s³")
        object.__setattr__(self, "bottom_friction", friction)
        if self.max_drag is not None:
            object.__setattr__(self, "max_drag", checks.number("max_drag", self.max_drag, 0.001, 0.02))

    @property
    def breaks(self) -> bool:
        return self.shallow and self.breaking

    @property
    def settings(self) -> dict[str, Any]:
        """What differs from Cycle 4 in deep water, as NetCDF attributes."""
        found: dict[str, Any] = {}
        if self.shallow:
            found = {
                name: int(getattr(self, name))
                for name in ("shallow", "breaking", "refraction", "bottom_only")
            }
            found["bottom_friction"] = self.bottom_friction
        if self.source_terms != CYCLE_4:
            found["physics"] = self.source_terms
        if self.limiter != CYCLE_4:
            found["limiter"] = self.limiter
        if self.max_drag is not None:
            found["max_drag"] = self.max_drag
        return found
