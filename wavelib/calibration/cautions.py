"""The warnings that a calibrated hindcast can carry."""

from enum import StrEnum

from wavelib._codes import code_of
from wavelib.errors import DataWarning


class Doubt(StrEnum):
    """The keys of the ``attrs["cautions"]`` that `Calibration.predict` gives."""

    OTHER_SITE = "calibration from another site"
    NO_POSITION = "calibration without a position"
    STRONGER_WIND = "wind beyond the calibration"
    UNFIT_MODEL = "model unfit for stronger wind"
    UNSEEN_SEASONS = "seasons not calibrated"
    OTHER_WIND = "wind unlike the calibration's"
    OTHER_PROFILE = "wind brought to 10 m by another law"
    WIND_STEP = "step in the wind record"

    @property
    def code(self) -> str:
        """The code of the `DataWarning`, such as "seasons_not_calibrated"."""
        return code_of(self.value)


class WindStepWarning(DataWarning):
    """The strong winds of a record change abruptly, as when an anemometer is moved."""
