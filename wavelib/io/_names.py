"""What a column's header or a variable's name says: quantity, unit and height."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

import pandas as pd

from wavelib import checks
from wavelib.errors import InputError
from wavelib.io import _units
from wavelib.io._report import Caution

QUANTITIES = ("wind_speed", "wind_dir", "hs", "tp", "tz", "wave_dir")
DIMENSION = {
    "wind_speed": "speed",
    "wind_u": "speed",
    "wind_v": "speed",
    "wind_dir": "direction",
    "wave_dir": "direction",
    "hs": "length",
    "tp": "period",
    "tz": "period",
    "level": "length",
}

# Whole names only, so that a gust, a swell or a maximum is never mistaken for the quantity itself.
# Of two columns the one that matches an earlier pattern wins. In Nordic words, ".?.?" is a letter with
# an accent, which a wrong code page may have garbled.
_MEAN = "(mean|avg|average|ave|medel|middel|mittlere)?"
_SEA = "(seasurface)?"
_PATTERNS = {
    "wind_speed": (
        f"{_MEAN}(wind(speed|spd|velocity|vel)|wspd|wspeed|wsp|ws|wnd|ff|si){_MEAN}"
        f"|vindhastighe[td]|medelvind|middelvind|tuulennopeus|keskituulennopeus|windgeschwindigkeit"
        "|windsnelheid|vitesse(du)?vent|velocidad(del)?viento",
        f"{_MEAN}wind{_MEAN}|vind",
    ),
    "wind_dir": (
        f"{_MEAN}(wind(from|to)?(direction|dir)(from|to)?|wdir|wd|wnddir|dwi){_MEAN}|vind(riktning|retning)"
        "|tuulensuunta(keskiarvo)?|windricht[ui]ng|direction(du)?vent|direccion(del)?viento",
    ),
    "wind_u": ("u|uwnd|uwind|windu|eastwardwind|u(wind)?component(wind)?",),
    "wind_v": ("v|vwnd|vwind|windv|northwardwind|v(wind)?component(wind)?",),
    "hs": (
        f"v?hm[0o]|hs|hsig|swh|wvht|wavehs|sig(n|nificant)?(wave)?(height|ht)(hs|hm0)?|{_SEA}wavesignificantheight"
        "|waveheightsig(nificant)?|significantheightcombinedwindwavesandswell|v.?.?gh.?.?jdsignifikant"
        "|signifikant(v.?.?gh.?.?jd|b.?.?lgeh.?.?yde|ewellenh.?.?he)|merkitsev.?.?aallonkorkeus",
        "h13|vavh",
        "waveheight|waveht|v.?.?gh.?.?jd|aallonkorkeus|b.?.?lgeh.?.?yde|wellenh.?.?he|golfhoogte",
    ),
    "tp": (
        "tp|tpeak|dpd|dominantwpd|pp1d|vtpk|wavetp|(peak|dominant|modal)(wave)?period(tp)?|wave(peakperiod|periodpeak)"
        f"|{_SEA}waveperiodvariancespectraldensitymaximum|v.?.?gperiodpeak(v.?.?rde)?|modaali(nen)?periodi",
    ),
    "tz": (
        "tz|tm0?2|t02|mp2|vtm02|wavetz|apd|averagewpd|(mean|average)?(wave)?zero(up|down)?crossing(wave)?period(tz)?"
        f"|{_SEA}wave(meanperiodfromvariancespectraldensitysecondfrequencymoment|zeroupcrossingperiod)",
        "vtza",
        "(mean|average|avg)(wave)?period|v.?.?gperiodmedel(v.?.?rde)?",
    ),
    "wave_dir": (
        f"mwd|mdir|dirm|vmdr|thq|{_MEAN}{_SEA}waves?{_MEAN}(from|to)?(direction|dir)(from|to)?{_MEAN}|directionwaves"
        "|v.?.?griktning(medel(v.?.?rde)?)?|aal(lon|tojen)suunta|wellenrichtung",
        f"dp|dpm|dirp|dirtp(true)?|pkdir|pdir|vped|wavedp|(peak|dominant)(wave)?(direction|dir)|wavepeak(direction|dir)|v.?.?griktningvidtp.*|{_SEA}wavefromdirectionvariancespectraldensitymaximum",
    ),
}
PEAK_DIRECTION = 1  # the rank of the direction at the peak among the names of wave_dir
LOOSE_PERIOD = 2  # the rank of "mean period" among the names of tz
_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")
_HEIGHT = re.compile(r"(?<![a-z\d.])(\d+(?:\.\d+)?) ?(?:m|metres?|meters?)(?![a-z/]| ?s\b)")
_HEIGHT_FT = re.compile(r"(?<![a-z\d./])(\d+(?:\.\d+)?) ?(?:ft|feet|foot)(?![a-z/])", re.I)
_AVERAGING = re.compile(r"\d+[ -]?(minutes?|min|hours?|hr|h)\b")
_LOGGED_MEAN = re.compile(r"_(avg|mean|[sd][1u]?_wvt)$", re.I)  # what a logger adds after the unit
_FILLER = re.compile(
    r"\b(at|of|the|in|obs|observed|measured|total|hourly|value|a[gs]l|above (ground|sea)( level)?)\b"
)
_ANOTHER = re.compile(
    r"gust|max|swell|wind.?(sea|wave)|^sea$|h ?(1/)?10\b|std|dev|\bmin(imum)?\b|error|flag|\bqc\b|apparent",
    re.I,
)
_NOT_TZ = ("tm01", "tm10", "te", "tp", "energy")
_HARMLESS = re.compile(r"(coming )?from|(going )?to(wards?)?|significant|mean|avg|average|column \d+|")
_TOWARDS = re.compile(
    r"(?<![a-z])(to|towards?|going|oceanographic|propagation|travel)(?![a-z])(?! (true |magnetic )?north)"
)


@dataclass(frozen=True)
class Header:
    """A header taken apart. `unit` is as written, known or not; `rank` is lower for a surer name.

    A provider's own columns have a negative rank, and only they set `fills`.
    """

    quantity: str | None
    rank: int = 0
    unit: str | None = None
    height_m: float | None = None
    towards: bool = False
    caution: Caution | None = None
    fills: bool = False
    barred: bool = False  # known to be no quantity that is read
    alternatives: str = (
        ""  # other units that the column may be in, where `unit` is only its provider's default
    )


def key(name: object) -> str:
    """A name without its brackets, case, accents, spaces and punctuation."""
    return _key(str(name))


@lru_cache(maxsize=4096)
def _key(name: str) -> str:
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", _BRACKETS.sub("", name).lower()))


def words(name: str) -> list[str]:
    """ "BedLevel (mOD)" as bed, level, m, od."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name))
    return re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).lower())


def find_column(table: pd.DataFrame, *aliases: str) -> str | None:
    """The header that matches the earliest of `aliases`, whatever its case, punctuation and unit."""
    for alias in aliases:
        if alias in table.columns:
            return alias
        for name in table.columns:
            if key(alias) and key(alias) in (key(name), key(_split_unit(str(name))[0])):
                return str(name)
    return None


def unit_factor(header: str, dimension: str) -> float | None:
    """The factor from the unit in a header, "Fetch (km)" or "fetch_km", to SI; None if it names no unit.

    `dimension` is "length", "speed", "period" or "direction". A unit of another kind is rejected.
    """
    checks.one_of("dimension", dimension, _units.UNITS)
    unit = parse_header(header, dimension).unit
    if unit is None:
        return None
    if (factor := _units.factor(unit, dimension)) is None:
        raise InputError(
            f"The unit {unit!r} of column {header!r} is unknown. Use {_units.EXAMPLES[dimension]}.",
            code="unit_unknown",
        )
    return factor


def towards(text: str) -> bool:
    """Whether a name or unit speaks of where wind or waves go to."""
    return bool(_TOWARDS.search(text.lower()))


@lru_cache(maxsize=4096)
def _split_unit(name: str) -> tuple[str, str | None]:
    """ "speed_km_h" as ("speed", "km_h")."""
    for gap in re.finditer(r"[\s_,/.-]+|(?=°)", name):
        stem, unit = name[: gap.start()], name[gap.end() :]
        after_number = re.search(r"(?<![a-z\d])\d+$", stem.lower()) and unit.lower() == "m"
        if stem and not after_number and (_units.is_unit(unit) or _units.is_unit(re.sub("[_ ]", "/", unit))):
            return stem, unit if _units.is_unit(unit) else re.sub("[_ ]", "/", unit)
    return name, None


def _match(name: str) -> tuple[str | None, int]:
    for quantity, patterns in _PATTERNS.items():
        for rank, pattern in enumerate(patterns):
            if re.fullmatch(pattern, name):
                return quantity, rank
    return None, 0


@lru_cache(maxsize=4096)
def parse_header(header: str, dimension: str | None = None) -> Header:
    """Take a header apart. With `dimension` given, the caller already knows what the column contains."""
    if re.search("wi?nd|ws|^[uv]", header, re.I):
        header = _HEIGHT_FT.sub(lambda feet: f"{0.3048 * float(feet[1]):.1f} m", header)
    stem, unit = _split_unit(_LOGGED_MEAN.sub("", _BRACKETS.sub(" ", header).strip()))
    stem = "swell height" if stem == "SwH" else stem  # NDBC's spelling; ERA5's "swh" is Hs
    stem = _AVERAGING.sub(" ", stem.lower().replace("_", " "))
    height = _HEIGHT.search(stem)
    name = key(_FILLER.sub(" ", _HEIGHT.sub(" ", stem)))
    quantity, rank = _match(name)
    if quantity is None and (
        numbered := re.fullmatch(r"(\D*)(\d{2,3}|[2-9](?=m))m?(\D*)", name)
    ):  # u10, ws100m
        quantity, rank = _match(numbered[1] + numbered[3])
        quantity = quantity if quantity and quantity.startswith("wind") else None
        height = re.match(r"(\d+)", numbered[2]) if quantity else height
    if quantity == "hs" and re.fullmatch(
        r"(?i)h[ _-]*s[ _-]+ig", stem.strip()
    ):  # infragravity waves, not "Hsig"
        quantity = None
    unknown, caution = None, None
    for remark in (a or b for a, b in _BRACKETS.findall(header)):
        for part in [remark] if _units.is_unit(remark) else re.split(r"[,;]| at |@", remark):
            rest = _AVERAGING.sub("", part.lower()).strip()
            if _units.is_unit(part):
                unit = part.strip()
            elif found := _HEIGHT.search(rest):
                height = found
            elif _ANOTHER.search(rest) or quantity == "tz" and key(rest) in _NOT_TZ:
                quantity = None
            elif name == "waveheight" and rest in ("mean", "avg", "average"):
                text = (
                    f"The column {header!r} is read as the significant wave height Hs. If it is the mean "
                    "wave height instead, the true Hs is 1.6 times the values read."
                )
                caution = Caution("column_assumed", text)
            elif not _HARMLESS.fullmatch(rest) and _match(key(rest))[0] is None:
                unknown = part.strip()
    if quantity == "wind_speed" and name == "wind" and _units.factor(unit or "", "direction"):  # wind_deg
        quantity, rank = "wind_dir", 1
    if dimension is None and quantity is None and name in ("waveperiod", "period"):
        named = (_match(key(a or b))[0] for a, b in _BRACKETS.findall(header))
        quantity = next((each for each in named if each in ("tp", "tz")), None)
    height_m = float(height[1]) if height else None
    return Header(quantity, rank, unit or unknown, height_m, towards(header), caution)
