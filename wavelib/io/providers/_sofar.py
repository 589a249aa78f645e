"""Sofar's Spotter: the dashboard's export; and, from memory, the SD card's bulk parameters and the API."""

from wavelib.io._report import Caution
from wavelib.io._zones import Clock
from wavelib.io.providers._entry import Col, Facts, Provider

_INFERRED = Caution(
    "wind_inferred",
    "A Spotter buoy infers the wind from the waves, so this wind cannot be used to validate or calibrate "
    "a wave model.",
)

ENTRIES = (
    Provider(
        "Sofar Spotter",
        header=(
            "epoch time|mill?isec|significantwaveheight",
            "significant ?wave ?height",
            "peak ?period",
            "mean ?period",
        ),
        columns={
            "wind_speed": (Col("windspeed", "m/s", 10, _INFERRED),),
            "hs": (Col("significantwaveheight", "m"),),
            "tp": (Col("peakperiod", "s"),),
            "wave_dir": (Col("meandirection", "deg"), Col("peakdirection", "deg")),
        },
        unread={
            "meanperiod": "This period is Tm01, which is longer than the zero-crossing period tz.",
            r"partition.*|[a-z]+\d*\d": "",
        },
        facts=Facts(Clock("UTC")),
    ),
)
