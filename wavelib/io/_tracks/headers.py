"""Which column of a table of fixes contains which quantity."""

import re

import numpy as np
import pandas as pd

from wavelib.errors import InputError
from wavelib.io import _unread
from wavelib.io._names import _split_unit, key, unit_factor
from wavelib.io._report import Log
from wavelib.io._select import hinted
from wavelib.io._table import listed
from wavelib.io._tracks.convention import QUADRANTS, THRESHOLDS_KT
from wavelib.io._tracks.options import ROLES, Options

MINUTES = re.compile(r"(?<![\d.])(\d{1,2})[ _-]?min(ute)?s?(?![a-z])", re.I)

# Whole names, the surest first.
_NAMES = {
    "storm": "storm stormid trackid sid id atcfid cycloneid disturbanceid",
    "name": "name stormname cyclone cyclonename",
    "lon": "lon longitude long lng",
    "lat": "lat latitude",
    "wind": "vmax wind maxwind maximumwind windspeed maxwindspeed msw intensity maxsustainedwind "
    "maximumsustainedwind sustainedwind max(imum)?(sustained)?(surface)?winds?(speed|spd)? usawind wind10",
    "pressure": "pressure(pa|hpa|mb)? centralpressure mslp slp pmin pres minpressure "
    "(min|minimum|estimated)?(central|sealevel)?pres(s|sure)?(pa|hpa|mb|mbar)? "
    "(mslp|slp|pmin)(pa|hpa|mb|mbar) pcen usapres",
    "status": "status grade",
    "rmw": "rmw rmax usarmw (mn)?rad(ius)?(of)?max(imum)?winds?|max(imum)?windradius",
}
_WORDS = "(usa|r|rad|radii|radius|diameter|winds?|max|maximum|mean|mn|extent|of|in|quad|quadrant|sec|force)*"
_THRESHOLDS = {
    34: "3[45]|gale|gf|tropicalstorm|low",
    50: "50|stormforce|sf|moderate",
    64: "64|hurricane|hf|high",
}
_BEARINGS = dict(
    zip(QUADRANTS, ("neq?|northeast", "seq?|southeast", "swq?|southwest", "nwq?|northwest"), strict=True)
)
_NOT_THE_STORMS = re.compile(r"gust|uncertain|error|\benv|outer|deficit|drop|\bdir", re.I)
# For an absent quantity: what a column's name might contain, and the ranges that its median might lie in.
_SIGNS: dict[str, tuple[str, list[tuple[float, float]]]] = {
    "lon": ("lon|lng|^x$", []),
    "lat": ("lat|^y$", []),
    "wind": (r"^(?!.*(rad|gust|sec|dir|per$|\d\d|[ns][ew]$)).*(wind|wnd|vmax|speed|spd|kt|knot|vent|vien)", []),
    "pressure": (r"^(?!.*(env|outer|drop|deficit|poci)).*(pres|slp|hpa|^mb|^p[c0]?$)", [(870, 1020), (87e3, 102e3)]),
    "rmw": (r"rmw|rmax|mrd|^rm$|^(?!.*(34|50|64|[ns][ew]$)).*rad.*max", []),
    "r34": (r"^(?!.*(rmw|rmax|mrd|oci|outer|isobar|eye|radi?u?s?(of)?max(imum)?w|grad)).*"
            r"(rad|rayon|diam|extent|gale|size|(?<!\d)(3[045]|50|64)(?!\d)|(^|wind)[ns][ew]q?$)", []),
}  # fmt: skip


def plain(header: str) -> str:
    """A header without an averaging period or a radius's threshold in knots, so that only its own unit is left."""
    text = re.sub(r"(?<!\d)(3[45]|50|64)[ _-]?(knots?|kts?|kn)", r"\1", MINUTES.sub("", header), flags=re.I)
    text = re.sub(r"[(\[]([ns][ew]|3[45]|50|64)[)\]]", r" \1 ", text, flags=re.I)
    text = re.sub(r"\(\W+", "(", re.sub(r"\(\W*\)", "", text)).replace("__", "_")
    return re.sub(r"(?<=\d)_m$", " (m)", text).strip(" _")


def _patterns(role: str) -> list[str]:
    if role in _NAMES:
        return _NAMES[role].split()
    threshold, quadrant = f"({_THRESHOLDS[int(role[1:3])]})", role[4:]
    if not quadrant:
        return [role, rf"(?=r|.*(radi|diameter)){_WORDS}{threshold}{_WORDS}"]
    bearing = f"({_BEARINGS[quadrant]})"
    return [key(role), f"{_WORDS}({threshold}{_WORDS}{bearing}|{bearing}{_WORDS}{threshold}){_WORDS}"]


def choose(table: pd.DataFrame, options: Options, log: Log) -> dict[str, str]:
    """The header of each quantity but the time: as `columns` gives it, or as its name says."""
    chosen: dict[str, str] = {}
    for role, wanted in options.columns.items():
        if role != "time" and wanted is not None and (header := hinted(wanted, list(table))):
            chosen[role] = header
            options.used.add(f"columns.{role}")
    free = [name for name in table if name not in chosen.values() and not _NOT_THE_STORMS.search(name)]
    keys = {name: {key(plain(name)), key(_split_unit(plain(name))[0])} for name in free}
    for role in ROLES:
        left_out = any(options.columns.get(each, "") is None for each in (role, role.partition("_")[0]))
        if (
            role == "time"
            or role in chosen
            or left_out
            or role.partition("_")[0] in options.columns.keys() & chosen
        ):
            continue
        ranks: dict[str, int] = {}
        for rank, pattern in enumerate(_patterns(role)):
            ranks = {name: rank for name in free if any(re.fullmatch(pattern, k) for k in keys[name])} | ranks
        if role in (
            "storm",
            "name",
        ):  # an empty column of ids would join the storms that their names tell apart
            ranks = {name: rank for name, rank in ranks.items() if table[name].notna().any()}
        if ranks:
            chosen[role] = _surest(table, role, ranks, log)
    for role in ("wind", "lon", "lat"):
        if role not in chosen:
            raise _missing(table, role, chosen, log.file)
    return chosen


def _surest(table: pd.DataFrame, role: str, ranks: dict[str, int], log: Log) -> str:
    """The surest name. Another column of numbers that differs from it gives a warning, or an error if it is as sure."""
    first, *others = sorted(ranks, key=lambda name: (bool(table[name].isna().all()), ranks[name], name))
    for other in others if role not in ("storm", "name", "status") else ():
        if _agree(table, role, first, other):
            continue
        remedy = f"columns={{{role!r}: {other!r}}}"
        if ranks[other] == ranks[first]:
            raise InputError(
                f"{log.file}: both {first!r} and {other!r} could be the column for {role}, and their "
                f"values differ. Name the correct column, as in {remedy}.",
                code="column_ambiguous",
            )
        reason = (
            f"The column {first!r} is read, but {other!r} could be the correct column. To read it, give "
            f"{remedy}."
        )
        log.add("assumed", reason, role, serious=True, code="column_ambiguous")
    return first


def _agree(table: pd.DataFrame, role: str, first: str, other: str) -> bool:
    """Whether two columns are one quantity in two forms, such as a wind in knots and in km/h."""
    a, b = (table[name] for name in (first, other))
    if b.dtype.kind not in "iuf" or a.dtype.kind not in "iuf":
        return b.dtype.kind not in "iuf" and a.dtype.kind in "iuf" or a.equals(b)
    if role in ("lon", "lat"):
        return not (abs((a - b + 180) % 360 - 180) > 0.11).any()
    ratios = (b / a)[(a > 0) & (b > 0)]
    if ratios.empty or role == "wind" and b.max() < 8:  # a category of intensity
        return True
    if role == "pressure":
        return bool(abs(np.log10(ratios) - np.log10(ratios).round()).median() < 0.001)
    try:
        units = [
            unit_factor(plain(name), "speed" if role == "wind" else "length") or 1 for name in (first, other)
        ]
    except InputError:
        return False
    averaged = all(MINUTES.search(name) for name in (first, other))
    return bool(abs(ratios * units[1] / units[0] - 1).median() < (0.2 if averaged else 0.05))


def _guess(table: pd.DataFrame, role: str, unread: list[str]) -> _unread.Guess | None:
    pattern, medians = _SIGNS[role]
    if role in ("lon", "lat"):  # these may be text, such as 85.0W
        named = tuple(name for name in unread if re.search(pattern, key(name)))
        return _unread.Guess(named, True) if named else None
    return _unread.guess({name: table[name] for name in unread}, pattern, medians)


def _missing(table: pd.DataFrame, role: str, chosen: dict[str, str], file: str) -> InputError:
    if all(re.fullmatch(r"column \d+", name) for name in table):
        return InputError(
            f"{file} has no header, and is not in a best-track format that wavelib recognises. Add a "
            "first line that names its columns, including time, lat, lon and a wind speed such as 'wind "
            "1-min (kt)'. Alternatively, name the columns by number, as in "
            "columns={'time': 'column 3', 'lat': 'column 6', 'lon': 'column 7', 'wind': 'column 8'}.",
            code="no_header",
        )
    guess = _guess(table, role, [name for name in table if name not in chosen.values()])
    what = {"wind": "maximum sustained wind", "lon": "longitude", "lat": "latitude"}[role]
    return InputError(
        f"{file} has no column that is recognised as the storm's {what}. Its columns are {listed(table)}. Name it "
        f"with columns={{{role!r}: {guess.columns[0] if guess else 'its header'!r}}}.",
        code="column_missing",
    )


def note_unread(
    table: pd.DataFrame, chosen: dict[str, str], unread: list[str], options: Options, log: Log
) -> None:
    """Warn of the `unread` columns that could contain a quantity which is absent."""
    settled = chosen.keys() | options.columns.keys()
    for role in ("pressure", "rmw"):
        if role not in settled and (guess := _guess(table, role, unread)):
            _unread.note_guess(role, guess, log, serious=True)
    absent = [
        f"r{kt}"
        for kt in THRESHOLDS_KT
        if f"r{kt}" not in settled and not {f"r{kt}_{quadrant}" for quadrant in QUADRANTS} <= settled
    ]
    declined = options.columns.get("r34", "") is None
    if absent and not declined and (guess := _guess(table, "r34", unread)):
        reason = (
            f"Columns that could contain wind radii are not read: {listed(table[list(guess.columns)])}. To read the "
            f"radii of {absent[0][1:]} kt, give columns={{{absent[0]!r}: ['NE header', 'SE header', 'SW header', "
            "'NW header']}, or one header for all quadrants. The keys are 'r34', 'r50' and 'r64'."
        )
        log.add("skipped", reason, "radii", serious=True, code="column_unread")
    labels = [name for name in unread if re.search("(id|name|num|number|no|key|code)$", key(name))]
    labels = [name for name in labels if 1 < table[name].nunique() <= len(table) / 2]
    if labels and not {"storm", "name"} & settled:
        _unread.note_guess("storm", _unread.Guess(tuple(labels), True), log, serious=True)
