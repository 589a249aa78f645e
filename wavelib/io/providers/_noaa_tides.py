"""Water levels from NOAA's CO-OPS. The flags are as the response help of its API defines them."""

from wavelib.io._report import Caution
from wavelib.io._zones import Clock
from wavelib.io.providers._entry import GOOD, Code, Col, Facts, Provider

_PRELIMINARY = "Some levels are preliminary, which means that NOAA has not yet verified them."
# A large surge also exceeds these tolerances, so dropping the flagged levels could remove the peak of the record.
_TOLERANCE = Code(
    remark=(
        "NOAA flags some levels as exceeding its tolerance for flatness, rate of change or height. They "
        "are kept, because storm peaks can also exceed those tolerances. If they are gauge faults, drop "
        "them with good_flags={'FLAG': [0]}."
    ),
    serious=True,
    code="flagged_kept",
)
_ZONE = "the time zone is chosen at download and is not recorded in NOAA's file"

ENTRIES = (
    Provider(
        "NOAA CO-OPS",
        header=("date time", "water level", "sigma|i l|l i"),
        # The unit, the datum and the zone are options of the request, and the reply states none of them.
        columns={"level": (Col("waterlevel", "m", alternatives="feet"),)},
        unread={"sigma|oori|o|ty": ""},
        row_flags={
            "[frl]": {"0": GOOD, "1": _TOLERANCE},
            "i": {"0": GOOD, "1": Code(remark="Some levels were inferred by NOAA, not measured.")},
            "quality": {"v": GOOD, "p": Code(remark=_PRELIMINARY, serious=True, code="preliminary")},
        },
        facts=Facts(Clock(why_uncertain=_ZONE)),
    ),
    Provider(
        "NOAA CO-OPS, web export",
        header=("date|time", "preliminary", "verified"),
        columns={
            "level": (
                Col("verified(?:m|ft)?"),
                Col("preliminary(?:m|ft)?", fills=True, caution=Caution("preliminary", _PRELIMINARY)),
            )
        },
    ),
)
