"""The period that goes with a height at one site."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wavelib.checks import Floats

NAMES = ("tp", "tz")

_FEWEST_PAIRS = 120
_EXPONENTS = (0.2, 0.5)  # at 0.5 the steepness stays the same as the sea grows


@dataclass(frozen=True)
class PeriodLaw:
    """T = max(`least_s`, `factor_s` H^`exponent`) in seconds, for Hs in metres.

    `rmse_s` is its error over all the hours of the calibration, with heights from the cross-validation.
    """

    factor_s: float
    exponent: float
    least_s: float
    rmse_s: float

    def __call__(self, hs: Floats) -> Floats:
        return np.maximum(self.least_s, self.factor_s * hs**self.exponent)

    def __str__(self) -> str:
        return f"{self.factor_s:.2f} Hs^{self.exponent:.2f} s, at least {self.least_s:.1f} s; RMSE {self.rmse_s:.2f} s"


def fit(hs: pd.Series, period: pd.Series, modelled_hs: Floats) -> PeriodLaw | None:
    """The law for observed heights and periods, or None if there are too few of them.

    The power law is fitted to the higher half of the sea states, weighted by their energy, since it serves storms.
    The minimum period represents the swell that is left in light wind, and is the one that best fits all hours.
    """
    known = ((hs > 0) & (period > 0)).to_numpy()
    h, t, modelled = hs.to_numpy()[known], period.to_numpy()[known], modelled_hs[known]
    if len(h) < _FEWEST_PAIRS or not np.ptp(h[high := h >= np.median(h)]):
        return None
    x, y = np.log(h[high]), np.log(t[high])
    exponent = np.clip(np.polyfit(x, y, 1, w=h[high])[0], *_EXPONENTS)
    factor = np.exp(np.average(y - exponent * x, weights=h[high] ** 2))
    wind_sea, floors = factor * modelled**exponent, np.linspace(t.min(), t.mean(), 50)
    errors = [np.sqrt(np.mean((np.maximum(floor, wind_sea) - t) ** 2)) for floor in floors]
    return PeriodLaw(float(factor), float(exponent), float(floors[np.argmin(errors)]), float(min(errors)))
