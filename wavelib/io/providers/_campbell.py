"""Campbell Scientific's TOA5 logger files, with the names that its Short Cut gives to wind."""

from wavelib.io._report import Caution
from wavelib.io._zones import Clock
from wavelib.io.providers._entry import Col, Facts, Provider

_SPEED = r"(?:ws|wspd|wi?ndspeed|wi?ndspd)(?:ms|mph|kmh|kph|kts?|knots?)?(?:\d+m?)?"
_DIRECTION = r"(?:wd|wdir|wi?nddir(?:ection)?)(?:deg)?(?:\d+m?)?"
_SCALAR = Caution(
    "direction_averaged",
    "The logger's directions are arithmetic means, which are wrong where the wind crosses north. Use a vector mean.",
)
_ZONE = "a logger's clock may be set to any zone"

ENTRIES = (
    Provider(
        "Campbell TOA5",
        header=("^timestamp",),
        title=r"^toa5\b",
        columns={
            "wind_speed": (Col(f"{_SPEED}swvt"), Col(f"{_SPEED}avg"), Col(_SPEED)),
            "wind_dir": (
                Col(f"{_DIRECTION}d[1u]wvt"),
                Col(_DIRECTION),
                Col(f"{_DIRECTION}avg", caution=_SCALAR),
            ),
        },
        unread={"record": ""},
        missing=(7999, -7999, 6999, -6999),
        facts=Facts(Clock(why_uncertain=_ZONE)),
        header_rows=3,  # names, units, and how each was processed
    ),
)
