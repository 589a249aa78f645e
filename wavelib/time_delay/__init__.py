"""Wave height and period from the present wind and that of some hours earlier, after Prasada Rao and Swain (1989)."""

from wavelib.time_delay.lag import Lag, estimate_lag
from wavelib.time_delay.model import PUBLISHED, Coefficients, height, period, predict, wind_before
from wavelib.time_delay.refit import fit, height_terms, period_terms
from wavelib.time_delay.sea_swell import (
    FULLY_DEVELOPED_K,
    OLDEST_SEA,
    STEEPNESS_CLASSES,
    classify,
    height_coefficient,
    wavelength,
    without_swell,
)
from wavelib.time_delay.tucker import spectral_width, tucker_analysis, tucker_draper_hs

__all__ = [
    "FULLY_DEVELOPED_K",
    "OLDEST_SEA",
    "PUBLISHED",
    "STEEPNESS_CLASSES",
    "Coefficients",
    "Lag",
    "classify",
    "estimate_lag",
    "fit",
    "height",
    "height_coefficient",
    "height_terms",
    "period",
    "period_terms",
    "predict",
    "spectral_width",
    "tucker_analysis",
    "tucker_draper_hs",
    "wavelength",
    "wind_before",
    "without_swell",
]
