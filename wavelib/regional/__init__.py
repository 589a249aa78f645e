"""From gridded winds to hourly waves at named sites: `hindcast` runs the model, and `correct` fits it to a buoy."""

from wavelib.regional._correction import Correction, correct
from wavelib.regional._hindcast import hindcast

__all__ = ["Correction", "correct", "hindcast"]


def __dir__() -> list[str]:
    return __all__
