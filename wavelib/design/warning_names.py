"""The short names of the warnings about a design basis, and how serious each is."""

from enum import StrEnum

from wavelib._codes import code_of


class WarningName(StrEnum):
    """The warnings that neither a fit nor a calibration gives. A flag's code is the name with underscores."""

    UNCALIBRATED = "uncalibrated hindcast"
    BELOW_KNOWN_STORM = "hindcast below a known storm"
    OTHER_HEIGHT = "another anemometer height"
    MODELLED_CALIBRATION = "calibration on modelled waves"
    POOR_IN_STORMS = "calibration poor in storms"
    UNCERTAIN_TAIL = "uncertain tail"
    CYCLONES_UNKNOWN = "cyclones not ruled out"
    CYCLONES_DENIED = "cyclones left out"
    CYCLONES_FROM_RECORD = "cyclones judged from the record alone"

    @property
    def code(self) -> str:
        """The code of the flag and of the `DataWarning`."""
        return code_of(self.value)


# With one of these, the result is not a basis for design on its own. Each has its reason.
CRITICAL: dict[str, str] = {
    "mixed storm populations": "the storms come from mixed populations",
    "seasonal gaps": "part of the year is poorly observed",
    "sparse sampling": "the record is sampled too sparsely to capture storm peaks",
    "height beyond any sea": "the design height exceeds any measured sea state",
    "calibration from another site": "the calibration is from another site",
    "wind unlike the calibration's": "the wind differs from the wind that was used for the calibration",
    "very short record": "the record is shorter than 5 years",
    "above depth limit": "the return values are higher than the water depth allows",
    WarningName.UNCALIBRATED: "the waves are an uncalibrated hindcast",
}
# These are for information. Every other warning is major.
MINOR: set[str] = {
    "storms cut by gaps",
    "stuck sensor",
    "possible ceiling",
    "years without tracks left out",
    "wind beyond the calibration",
    "calibration without a position",
    "calibrated hindcast",
    "modelled record",
    "modelled cyclones",
    "hs is h13",
    "upper capped",
    "periods assumed",
    "return periods left out",
    "directions replaced",
    "directions incomplete",
    "storms without direction",
    "wind direction used",
    "few storms in sector",
    "fetch unused",
    "earlier warnings",
}
