"""Waves of tropical cyclones, modelled from their best tracks.

`hindcast` gives the waves of one storm. `sample_storms`, `run_storms` and `exceedance`, called in that order, turn
the tracks of a basin into return values of the significant wave height.
"""

from wavelib.cyclones._climate import Exposure, exposure
from wavelib.cyclones._comparison import Comparison
from wavelib.cyclones._hazard import StormRuns, exceedance, run_storms
from wavelib.cyclones._result import CycloneWaves, load
from wavelib.cyclones._run import hindcast, wave_field
from wavelib.cyclones._sample import StormSample, sample_storms

__all__ = [
    "Comparison",
    "CycloneWaves",
    "Exposure",
    "StormRuns",
    "StormSample",
    "exceedance",
    "exposure",
    "hindcast",
    "load",
    "run_storms",
    "sample_storms",
    "wave_field",
]
