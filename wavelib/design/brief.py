"""What the engineer asks for: return periods, design life and the probability of the intervals."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wavelib import checks
from wavelib.constants import HOUR_S
from wavelib.errors import InputError


@dataclass(frozen=True)
class Brief:
    """Return periods and design life in years; `periods` includes `design_period`."""

    periods: checks.Floats
    design_period: float
    life: float
    confidence: float
    sea_state_s: float

    @property
    def curve_periods(self) -> checks.Floats:
        """Return periods at which to draw a curve of return values."""
        return np.union1d(
            np.geomspace(0.2, max(self.periods.max(), 200), 14),
            [0.05, 0.11, 0.22, 1.1, 1.4, self.design_period],
        )

    @property
    def risk_periods(self) -> checks.Floats:
        """Periods at which to draw height against the encounter probability."""
        return np.geomspace(2, 2000, 13)

    @property
    def percent(self) -> str:
        return f"{100 * self.confidence:g} %"


def read_brief(
    return_periods: Any,
    design_period_years: Any,
    design_life_years: Any,
    confidence: Any,
    sea_state_hours: Any,
) -> Brief:
    """The arguments, checked. `return_periods` is a number or a list."""
    periods = checks.between("return_periods", return_periods, 0.1, 1e5, "years", allow_nan=False)
    design = checks.number("design_period_years", design_period_years, 2, 1e5, "years")
    if not 0.5 <= checks.fraction("confidence", confidence) <= 0.99:
        raise InputError(f"confidence must lie between 0.5 and 0.99, not {confidence}.", code="out_of_range")
    return Brief(
        np.union1d(periods, [design]),
        design,
        checks.positive_number("design_life_years", design_life_years, "years"),
        float(confidence),
        HOUR_S * checks.number("sea_state_hours", sea_state_hours, 0.25, 24, "hours"),
    )
