"""Units as headers and attributes spell them, and their factors to SI."""

import math
import re
from functools import lru_cache

from wavelib.constants import HOUR_S

_KNOT = 1852 / 3600
_FACTORS = {
    "length": {
        1.0: "m meter meters metre metres",
        0.01: "cm 0.01m centimeter centimeters centimetre centimetres",
        0.1: "dm 0.1m",
        0.001: "mm millimeter millimeters millimetre millimetres",
        0.3048: "ft feet foot usft ftus",
        0.0254: "inch inches",
        0.9144: "yd yard yards",
        1.8288: "fm fathom fathoms",
        1000.0: "km kms kilometer kilometers kilometre kilometres",
        1852.0: "nm nmi nauticalmile nauticalmiles",
        1609.344: "mi mile miles",
    },
    "speed": {
        1.0: "m/s ms mps m/sec msec meter/second meters/second metre/second metres/second meter/sekund "
        "meter/s meters/s meters/sec metres/sec",
        _KNOT: "kn kt kts knot knots knop knoten noeuds nudos",
        1 / 3.6: "km/h kmh kph kmph km/hr km/hour km/t kilometers/hour kilometres/hour",
        0.44704: "mph mp/h mi/h miles/hour",
        0.3048: "ft/s fps feet/second",
        0.01: "cm/s 0.01m/s",
        0.1: "0.1m/s dm/s 1/10m/s",
        0.1 * _KNOT: "0.1kn 0.1kt 0.1knots",
    },
    "period": {1.0: "s sec secs second seconds sekund sekunder sek", 0.1: "0.1s"},
    "direction": {
        1.0: "deg degs degree degrees degt degreet degreest degtrue degreetrue degreestrue degn degreen "
        "degreesn degnorth degreesnorth grad grader grados true degr degtn 0=n,90=e",
        10.0: "10deg 10sdeg 10sofdeg tensofdeg tensofdegrees 10degrees",
        180 / math.pi: "rad radian radians",
    },
}
UNITS = {
    dimension: {name: factor for factor, names in factors.items() for name in names.split()}
    for dimension, factors in _FACTORS.items()
}
EXAMPLES = {
    "length": "m, cm, mm or ft",
    "speed": "m/s, knots, km/h, mph, ft/s or cm/s",
    "period": "s",
    "direction": "deg, '10 deg' or rad, with ' to' added for a direction of travel",
}
SI = {"length": "m", "speed": "m/s", "period": "s", "direction": "degrees"}
SECONDS = {  # of a duration, which no wave period is given in
    name: factor
    for factor, names in {
        1e-3: "ms msec milliseconds",
        60.0: "min minutes",
        HOUR_S: "h hr hrs hour hours",
        24 * HOUR_S: "days",
    }.items()
    for name in names.split()
}
_SCALES = {"tenths": 0.1, "hundredths": 0.01, "tens": 10.0, "10s": 10.0}


@lru_cache(maxsize=4096)
def _spelling(unit: str) -> str:
    text = unit.strip().lower().replace("⁻¹", "-1").replace("−", "-")
    text = re.sub(r"[°º˚]|^[^\x00-\x7f]{1,2}$", "deg", text)  # a lone odd character is a garbled degree sign
    text = re.sub(r"^in |\s*\(.*|[*^{}·]|\.(?!\d)", "", text).replace("_", " ")
    text = re.sub(r"\s*per\s*", "/", text)
    text = re.sub(r"\s*(second|sec|s|h|hr)-1$", r"/\1", text)
    return "deg" if re.match(r"deg\w* .*(north|true|from|to\b|towards)", text) else text.replace(" ", "")


def factor(unit: str, dimension: str) -> float | None:
    """What a value in `unit` is multiplied by to give m, m/s, s or degrees; None for an unknown unit."""
    return UNITS[dimension].get(_spelling(unit))


def scaled_factor(unit: str, dimension: str) -> float | None:
    """`factor` of a unit with any scale before it, as an option may give it: "0.5 knots", "1/10 ft" or "0.01"."""
    scaled = re.fullmatch(
        rf"(1/)?([\d.]*\d(?:e-?\d)?(?!s )|{'|'.join(_SCALES)}) *(?:of |[*x×] *)?(?:a )?(.*)",
        unit.strip().lower(),
    )
    if (plain := factor(unit, dimension)) or not scaled or scaled[2].count(".") > 1:
        return plain
    scale, rest = _SCALES.get(scaled[2]) or float(scaled[2]), factor(scaled[3] or SI[dimension], dimension)
    return rest * (1 / scale if scaled[1] else scale) if rest and scale else None


def is_unit(text: str) -> bool:
    """Whether `text` is a unit of any dimension that is read."""
    return any(_spelling(text) in names for names in UNITS.values())
