"""Extreme-value statistics: from a record of wave heights to return values with their intervals.

`fit_design` is the fit that is recommended for design. Every fit has ``.return_level(years)`` and
``.interval(years, level, method)``. The shape parameter is ξ as in Coles (2001), which is positive for a heavy
tail.
"""

from wavelib.extremes._sectors import sector_levels
from wavelib.extremes.contours import contour
from wavelib.extremes.design import DesignFit, fit_design
from wavelib.extremes.gev import GevFit, fit_gev
from wavelib.extremes.goda import GodaFit, encounter_probability, fit_goda
from wavelib.extremes.groups import directional_levels, levels_by_direction, levels_by_month
from wavelib.extremes.highest import highest_waves
from wavelib.extremes.pot import PotFit, fit_pot
from wavelib.extremes.sea_state import associated_period, design_sea_states, maximum_height, storm_steepness
from wavelib.extremes.storms import annual_maxima, find_storms
from wavelib.extremes.summary import (
    FIT_NAMES,
    check_design_level,
    compare_fits,
    fit_all,
    fit_parameters,
    plotting_points,
    recommend,
    return_levels,
)
from wavelib.extremes.thresholds import choose_threshold, scan_thresholds

__all__ = [
    "FIT_NAMES",
    "DesignFit",
    "GevFit",
    "GodaFit",
    "PotFit",
    "annual_maxima",
    "associated_period",
    "check_design_level",
    "choose_threshold",
    "compare_fits",
    "contour",
    "design_sea_states",
    "directional_levels",
    "encounter_probability",
    "find_storms",
    "fit_all",
    "fit_design",
    "fit_gev",
    "fit_goda",
    "fit_parameters",
    "fit_pot",
    "highest_waves",
    "levels_by_direction",
    "levels_by_month",
    "maximum_height",
    "plotting_points",
    "recommend",
    "return_levels",
    "scan_thresholds",
    "sector_levels",
    "storm_steepness",
]
