"""NOAA's National Data Buoy Center: standard meteorological files of every era, and real time."""

from wavelib.io._zones import Clock
from wavelib.io.providers._entry import Col, Facts, Provider

_TIME = "^yy(yy)? mm dd hh"

ENTRIES = (
    Provider(
        "NDBC",
        header=(_TIME, "wspd|wvht"),
        columns={
            "wind_speed": (Col("wspd", "m/s"),),
            "wind_dir": (Col("wdir|wd", "deg"),),
            "hs": (Col("wvht", "m"),),
            "tp": (Col("dpd", "s"),),
            "tz": (Col("apd", "s"),),
            "wave_dir": (Col("mwd", "deg"),),
            "level": (Col("tide", "ft"),),
        },
        missing=(99, 999, 9999),
        facts=Facts(Clock("UTC")),
        optional_last="tide",  # which was added in the middle of a year
    ),
    Provider(
        "NDBC spectra",
        header=(rf"{_TIME}( mm)? (\d+ \d+ \d+|sep freq|(alpha|r)[12] 1 freq)",),
        refusal="contains NDBC's wave spectra, with a column for each frequency. Use the station's standard "
        "meteorological file (stdmet), which has the wave heights and periods",
    ),
)
