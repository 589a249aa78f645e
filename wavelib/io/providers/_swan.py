"""SWAN's TABLE output with a header, by the definitions in its user manual."""

from wavelib.io._report import Caution
from wavelib.io.providers._entry import Col, Provider

_CONVENTION = Caution(
    "convention_assumed",
    "SWAN's directions are assumed to follow the nautical convention, which is true only if the run used "
    "SET NAUTICAL. Confirm this with units={'wave_dir': 'deg'}, or otherwise give units={'wave_dir': "
    "'deg cartesian'}.",
)

ENTRIES = (
    Provider(
        "SWAN",
        header=("hsig|hs|rtpeak|tpsmoo|x windv",),
        title=r"\btable\b.*\bswan version\b",
        columns={
            "wind_u": (Col("xwindv|xwsp", "m/s", 10),),
            "wind_v": (Col("ywindv|ywsp", "m/s", 10),),
            "hs": (Col("hsig|hs", "m"),),
            "tp": (Col("tpsmoo|tp", "s"), Col("rtpeak", "s")),
            "tz": (Col("tm02", "s"),),
            "wave_dir": (
                Col("dir|dm", "deg", caution=_CONVENTION),
                Col("pkdir|dpm", "deg", caution=_CONVENTION),
            ),
        },
        station="xp|yp",
        missing=(-9, -99, -999),
        modelled=True,
        header_rows=2,
    ),
)
