"""A regional wave climate from one typical year of winds (a mean climatic year), after Swain (1997).

`make_grid` defines the sea cells, and `atlas_means` gives their monthly mean winds. `circular_normal` estimates
the distribution of the wind, which `walk` and `correct` turn into a sequence of winds for each month.
`simulate_year` runs the wave model on those winds, and `ocean_around` adds swell from beyond the grid.
"""

from wavelib.climate._ocean import ocean_around
from wavelib.climate.distribution import WindDistribution, circular_normal
from wavelib.climate.experiments import idealised_somali_current, rescale, straighten
from wavelib.climate.grid import coast_cells, make_grid, sea_points, warn_of_limits, within
from wavelib.climate.means import atlas_means, blend, monthly_currents, resultant_wind
from wavelib.climate.observations import WindCounts, count_winds, observed_distribution, observed_means
from wavelib.climate.simulation import simulate_month, simulate_year
from wavelib.climate.statistics import (
    area_means,
    at_points,
    average,
    exceedance,
    monthly_ranges,
    scatter_table,
    seasonal,
    wave_power,
    with_seasons,
)
from wavelib.climate.winds import correct, printed_factor, walk, warn_if_unsteady

__all__ = [
    "WindCounts",
    "WindDistribution",
    "area_means",
    "at_points",
    "atlas_means",
    "average",
    "blend",
    "circular_normal",
    "coast_cells",
    "correct",
    "count_winds",
    "exceedance",
    "idealised_somali_current",
    "make_grid",
    "monthly_currents",
    "monthly_ranges",
    "observed_distribution",
    "observed_means",
    "ocean_around",
    "printed_factor",
    "rescale",
    "resultant_wind",
    "scatter_table",
    "sea_points",
    "seasonal",
    "simulate_month",
    "simulate_year",
    "straighten",
    "walk",
    "warn_if_unsteady",
    "warn_of_limits",
    "wave_power",
    "with_seasons",
    "within",
]
