"""Airport reports (METAR) from the Iowa Environmental Mesonet. The zone is the downloader's choice."""

from wavelib.io._zones import Clock
from wavelib.io.providers._entry import Col, Facts, Provider

ENTRIES = (
    Provider(
        "Iowa METAR",
        header=("valid", "sknt|sped"),
        columns={"wind_speed": (Col("sknt", "knots"), Col("sped", "mph")), "wind_dir": (Col("drct", "deg"),)},
        unread={".*": ""},
        time=("valid",),
        missing=("M",),
        no_direction=(0,),  # north is 360
        facts=Facts(
            Clock(why_uncertain="the time zone is chosen at download and is not recorded in the file")
        ),
    ),
)
