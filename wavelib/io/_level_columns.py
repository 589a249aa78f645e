"""Which column contains the still water level. Predictions, residuals and quality indicators are never chosen."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace

import pandas as pd

from wavelib.errors import InputError
from wavelib.io import _datums, _flags, _units
from wavelib.io._hints import Hints
from wavelib.io._names import Header, key, parse_header, words
from wavelib.io._report import Log
from wavelib.io._select import Chosen, hinted, reject_hourly_columns
from wavelib.io._sources import NotARecord

# The ranks of a header, from the most certain.
_CERTAIN, _LIKELY, _VAGUE, _DERIVED, _TIDE, _REMOTE = range(6)
_WATER_LEVEL = re.compile(
    r"\b(water ?(surface )?(level|elevation|height|surface)|sea ?(surface )?(level|height|elevation)|storm ?tide"
    r"|[st]?wl|wlo|wse|ssh|slev|slevel|aslv\w*|zeta|zos|waterstand|waterhoogte|wasserstand|(havs)?vattenstand|vannstand"
    r"|vandstand|vedenkorkeus|niveau|nivel|livello|pegel)s?\b"
)
_LEVEL = re.compile(r"levels?|eta|stage")
_MEASURED = re.compile(
    r"observed|observations?|obs|measured|measurement|recorded|actual|verified|preliminary|gauge|gage|total"
)
_ANY_LENGTH = re.compile(r"elevation|elev|height|value|numeriekewaarde")
_TIDAL = re.compile(r"tides?|tidal")
_COMPUTED = re.compile(
    r"model\w*|simulat\w+|hindcast|computed|smoothed|filtered|detrended|raw|max\w*|min|minimum|mean|avg"
)
_COMPONENT = re.compile(
    r"wlp|pred|predict\w*|astro\w*|harmonic|forecast\w*|expected|resid\w*|res|surge|anomal\w+|setup|ntr|nontidal|non"
    r"|detided|skew|diff\w*|meteorological"
)
# Words of other quantities. Those of `_NEVER` rule a column out even where "level" stands beside them.
_NEVER = re.compile(
    r"sigma|error|err|sd|std\w*|uncertainty|state|status|indicator|quality|flags?|qc|waves?|swell|hs|wind|temp\w*"
    r"|battery|voltage|signal|noise|bed|seabed|ground|crest|alarm|warning|threshold|confidence|processing"
)
_OTHER = re.compile(
    r"count|samples|gust|pressure|pres|baro\w*|salinity|conductivity|speed|velocity|direction|dir|period|discharge"
    r"|flow|rain\w*|precip\w*|offset|range|trend|rate|time|date|id|name|number|type|units?"
)
_FILLER = re.compile("still|water|sea|surface|hourly|data|in|of|the|above|datum|chart|column")
_SENSOR = re.compile(
    r"(prs|pr\d|rad|ra\d|enc|flt|bub|aqu|pwl|wls)"
)  # as the IOC's sea level monitoring names them
# A radar or dip tape measures down from a fixed point, so its largest reading is the lowest water.
_DOWNWARDS = re.compile(
    r"\b((distance|dist|depth|range) (down )?to|air ?gap|ullage|freeboard|positive down\w*)\b"
    r"|^(?!.*\b(above|datum is|zero is)\b).*\b(level|surface|wl)( in)?( [cm]?m| ft| feet| met\w+)? below\b"
)
_PREDICTED = re.compile(r"\b(predict\w*|pred|astronom\w*|forecast\w*|verwacht\w*|berekend)\b", re.I)
_OF_KIND = re.compile(
    r"(data|record|value)?(type|kind|source|series|origin|status|parameter|variable)|grootheid.*"
)
_QUALIFIER = re.compile(r"(?i)\(.*?\)|\[.*?\]|(?<=[ _])(from|with|above|by)[ _].*")


def header_of(name: str) -> Header:
    """What a header says of a water level: its rank, and the unit of length among its words."""
    stem, stated = words(_QUALIFIER.sub(" ", name)), parse_header(name).unit or ""
    unit = length_unit(name)
    foreign = not unit and (
        _units.is_unit(stated) or re.search(r"%|°|(?i:\b(h?pa|[dm]bar|psu|v)[)\]])", name)
    )
    other, named = foreign or _has(_OTHER, stem), _WATER_LEVEL.search(" ".join(stem)) or _is_sum(name)
    excluded = _has(_NEVER, stem) or components_of([name]) or _flags.subject(name) is not None
    if excluded or _is_downwards(name) or other and not (named or _has(_LEVEL, stem) and not foreign):
        return Header(None, unit=unit, barred=True)
    if unit and _SENSOR.fullmatch(key(name)):
        return Header("level", _VAGUE, unit)
    if not (named or any(_has(each, stem) for each in (_LEVEL, _MEASURED, _ANY_LENGTH, _TIDAL))):
        return Header(None, unit=unit)
    return Header("level", _REMOTE if other else _rank(name, stem, bool(named)), unit)


def _rank(name: str, stem: list[str], named: bool) -> int:
    if _has(_COMPUTED, words(re.sub(r"(?i)mean.sea.level|\d[ _-]?min\w*([ _](mean|avg))?", "", name))):
        return _DERIVED
    known = (_LEVEL, _MEASURED, _ANY_LENGTH, _TIDAL, _FILLER)
    plain = all(
        any(each.fullmatch(word) for each in known) or length_unit(word) or _datums.of_header(word)
        for word in stem
    )
    level, measured, tidal = (_has(each, stem) for each in (_LEVEL, _MEASURED, _TIDAL))
    if stem in (["obs"], ["total"], ["stage"]) and not length_unit(name):  # as often a count or a code
        return _LIKELY
    if named or measured and (plain or level) or level and plain and not tidal:
        return _CERTAIN
    return _TIDE if tidal else _LIKELY if level or measured else _VAGUE if plain else _REMOTE


def length_unit(name: str) -> str | None:
    """The unit of length among the words of a header, with any scale: "ft" in "Elevation (ft NAVD88)"."""
    if (stated := parse_header(name).unit) and _units.factor(stated, "length"):
        return stated
    parts = [re.sub("^m(aod|od|odn|cd|ahd|nap|lat)$", "m", word) for word in words(name)]
    units = {_units.factor(word, "length"): word for word in parts if word in _units.UNITS["length"]}
    return " and ".join(units.values()) or None  # two units make an unknown one, which is rejected


def _has(pattern: re.Pattern[str], parts: list[str]) -> bool:
    return any(map(pattern.fullmatch, parts))


def _is_sum(name: str) -> bool:
    return bool(
        re.search(
            r"(tide|tidal) ?(\+|plus|and)|(\+|plus|and) ?tid|(incl\w*\.?|with) surge",
            name.replace("_", " "),
            re.I,
        )
    )


def _is_downwards(name: str) -> bool:
    return bool(_DOWNWARDS.search(" ".join(words(name))))


def without_predictions(table: pd.DataFrame, log: Log) -> pd.DataFrame:
    """The rows of a table but those that a column such as "Type" marks as predicted."""
    for name in table:
        if table[name].dtype.kind != "O" or not _OF_KIND.fullmatch(key(name)):
            continue
        marks = [
            cell for cell in table[name].dropna().unique() if _PREDICTED.search(str(cell).replace("_", " "))
        ]
        if not (predicted := table[name].isin(marks)).any():
            continue
        if predicted.all():
            reason = f"The column {name!r} marks every level as {marks[0]!r:.40}, so the levels may contain no surge."
            log.add("kept", reason, "level", serious=True, code="level_component")
            continue
        reason = f"The column {name!r} marks some rows as {marks[0]!r:.40}, so they are not measured levels."
        log.add("dropped", reason, "level", int(predicted.sum()), serious=True, code="level_component")
        table = table[~predicted]
    return table


def components_of(names: Iterable[str]) -> list[str]:
    """The headers of tide predictions, surges and residuals."""
    return [name for name in names if _has(_COMPONENT, words(name)) and not _is_sum(name)]


def select(
    headers: dict[str, Header], hints: Hints, log: Log, is_flat: Callable[[str], bool], title: str = ""
) -> Chosen:
    """The column of the water level. `is_flat` tells whether a column has fewer than two distinct numbers."""
    components = components_of(headers)
    if (wanted := hints.columns.get("level")) is not None:
        return _named(wanted, headers, components, log)
    found = {name: header for name, header in headers.items() if header.quantity == "level"}
    if not found or len(found) >= 24:
        reject_hourly_columns(headers, log.file, InputError if found else NotARecord)
    if not found:
        raise _absent(headers, components, log.file)
    if len(found) > 1:
        found = {name: header for name, header in found.items() if not is_flat(name)} or found
    first, *others = sorted(found, key=lambda name: found[name].rank)
    rank = found[first].rank
    residuals = [
        name for name in components if not re.search("pred|astro|harmonic|forecast|expected", key(name))
    ]
    if rank >= 0 and others and found[others[0]].rank == rank:  # a provider's first column is its main one
        equals = " or ".join(repr(name) for name in found if found[name].rank == rank)
        raise InputError(
            f"{log.file}: the water level could be {equals}. Name the correct column with `column`.",
            code="column_ambiguous",
        )
    if rank == _TIDE and residuals and len(residuals) == len(components):
        raise InputError(
            f"{log.file} has the columns {first!r} and {residuals[0]!r}, so {first!r} may be the "
            "astronomical tide alone. If it is, add a column 'Water level' with the sum of the two. If "
            f"it is the measured water level, give column={first!r}.",
            code="column_ambiguous",
        )
    doubt = _doubt(first, others, headers, title) if rank >= 0 else ""
    if doubt:
        reason = (
            f"The column {first!r} is read as the water level, {doubt}. Confirm or change this with `column`."
        )
        log.add("assumed", reason, "level", serious=True, hint={"column": first}, code="column_assumed")
    return {"level": (first, found[first])}


def _doubt(first: str, others: list[str], headers: dict[str, Header], title: str) -> str:
    """Why the best column may not be the measured level. `others` are the remaining candidates."""
    rank, components = headers[first].rank, components_of(headers)
    rivals = [name for name in others if headers[name].rank <= _VAGUE or rank > _LIKELY]
    if rank > _CERTAIN:
        rivals += [name for name, each in headers.items() if each.unit and not (each.quantity or each.barred)]
    predicted = not components and re.search("predict|astronomical(?! tide\\W*$)", title, re.I | re.M)
    if rivals:
        return f"although the column {rivals[0]!r} could also be the water level"
    if predicted and not re.search("observ|measur|verified", f"{title} {first}", re.I):
        return "although the title mentions a tide prediction, which contains no surge"
    if rank == _TIDE:
        return "although it may be a tide prediction, which contains no surge" * (not components)
    return "although its header does not identify it as a measured level" * (rank > _LIKELY)


def _named(wanted: object, headers: dict[str, Header], components: list[str], log: Log) -> Chosen:
    if (name := hinted(wanted, list(headers))) is None:
        raise NotARecord(
            f"{log.file} has no column {wanted!r}. Its columns are {_listed(headers)}.", code="column_missing"
        )
    if name in components:
        reason = (
            f"The column {name!r} is read as the water level, although its header names only the tide or "
            "the surge."
        )
        log.add("kept", reason, "level", serious=True, code="level_component")
    if _is_downwards(name):
        reason = (
            f"The column {name!r} is read as the water level, although its header describes a distance down to the "
            "water. High and low water may be reversed."
        )
        log.add("kept", reason, "level", serious=True, code="level_downwards")
    return {"level": (name, replace(headers[name], quantity="level"))}


def _absent(headers: dict[str, Header], components: list[str], file: str) -> NotARecord:
    if downwards := next(filter(_is_downwards, headers), None):
        return NotARecord(
            f"{file}: {downwards!r} is measured down to the water, so its largest value is the lowest level. Subtract "
            "it from the elevation of the point that it is measured from, and save the result as 'Water level (m)'.",
            code="level_downwards",
        )
    if components:
        return NotARecord(
            f"{file} has no column of measured water level. {components[0]!r} is a tide prediction or a surge, which "
            f"would understate the level. Its columns are {_listed(headers)}. Use a file of measured levels, or name "
            "the measured level with `column`.",
            code="level_component",
        )
    return NotARecord(
        f"{file} has no column that is recognised as a water level. Its columns are {_listed(headers)}. "
        "Name the correct column with `column`.",
        code="column_missing",
    )


def _listed(headers: dict[str, Header]) -> str:
    return ", ".join(f"{name!r:.50}" for name in list(headers)[:40])
