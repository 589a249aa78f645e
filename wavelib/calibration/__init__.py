"""Calibrate wind-to-wave models at a site, choose one by cross-validation, save it and apply it to a wind record."""

from wavelib.calibration._steps import Step, find_wind_step
from wavelib.calibration.basin import basin_grid, spectral_hindcast
from wavelib.calibration.cautions import WindStepWarning
from wavelib.calibration.files import load, save
from wavelib.calibration.fitted import Calibration
from wavelib.calibration.fitting import fit, held_out_scores, recommend
from wavelib.calibration.hours import prepare
from wavelib.calibration.models import MODELS, as_published
from wavelib.calibration.period import find_step, latest
from wavelib.calibration.relaxation import site_relaxation

__all__ = [
    "MODELS",
    "Calibration",
    "Step",
    "WindStepWarning",
    "as_published",
    "basin_grid",
    "find_step",
    "find_wind_step",
    "fit",
    "held_out_scores",
    "latest",
    "load",
    "prepare",
    "recommend",
    "save",
    "site_relaxation",
    "spectral_hindcast",
]
