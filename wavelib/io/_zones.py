"""Which zone a file's clock keeps, and from there to UTC."""

import datetime as dt
import re
import zoneinfo
from collections.abc import Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np
import pandas as pd

from wavelib.checks import suggestion
from wavelib.errors import InputError
from wavelib.io import _dates
from wavelib.io._names import key
from wavelib.io._report import Log

_ZONE_COLUMN = re.compile("timezone(code|name)?|tzcd|zone|tidszon|aikavy.*|utcoffset(h|hours)?")
_NAMED_ZONE = re.compile(r"(?:utc|gmt)\s*[+−-]\s*\d[\d:]*|(?<![\d:])[+-]\d\d:\d\d", re.I)
_LOCAL = re.compile(
    r"local|lokal|normalt|somm[ae]rt|standard.?time|svensk|paikalli|virallinen|ortszeit|(?<![a-z])(lst|lt|mes?z|[cew]es?t|[a-z]{1,2}[sd]t)(?![a-z])"
    r"(?<!last)",
    re.I,
)
_REGION = r"\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)(?:/[\w-]+)+"
_ABBREVIATION = "|".join(name for name in _dates.ZONES_H if _dates.ZONES_H[name] != (0,))
_OFFSET = r"(?i:(?:utc|gmt) ?[+−-] ?\d[\d:]*)"
_LOCAL_IN_TITLE = re.compile(
    r"(?i:local (standard |solar )?time|(utc|gmt) ?[+-] ?0?[1-9]\d*)"
    rf"|\b(?!WEST|AST)(LST|{_ABBREVIATION})\b|{_REGION}"  # in a title WEST is a place, and AST an instrument's mode
)
_STATED_IN_TITLE = re.compile(
    rf"(?i:\b(?:times?|timestamps?|(?:time)?zone|fuseau horaire)[^\w\n+−-]+(?:(?:are|is|given|in)[^\w\n]+)*)"
    rf"({_OFFSET}|(?i:utc|gmt)\b|[+−-]\d\d:\d\d|{_REGION}|(?:{_ABBREVIATION})\b)"
)
_HOURS = re.compile(r"(time ?zone[ \t\":=,;]+)([+-]\d{1,2})(?=[ \t\",;]*$)", re.I | re.M)
# Words for a zone that is not understood: in a title, and in brackets in the header of the time.
_OF_A_ZONE = re.compile(
    r"(?i:(time.?zone|zeitzone|fuse?[oa]u? hor|utc.offset|offset from (utc|gmt)|(hora|heure) local"
    r"|lokale? ?(tijd|tid|zeit)|(standard|daylight|summer|pacific|eastern|central|atlantic|beijing) time).*)"
)
_IN_BRACKETS = re.compile(
    r"[(\[](?!(?i:ts|tu|ut|iso|zulu|[ymdhsaj]+|date|time|start|end|text|excel)[)\]])[A-Z][A-Za-z]+[)\]]"
)
# Over a whole column these often stand for the clock on the wall, summer time and all.
_LOOSE = re.compile(r"[CEW]ES?T|MES?Z|MST|\w+DT")
AMERICAN = ("EST", "EDT", "PST")  # what these mean as an option, which then gets a warning
_ASSUMED_UTC = {"tz": "UTC"}


@dataclass(frozen=True)
class Clock:
    """What a provider's entry says of the zone. `stated` goes before the option, and `usual` after it."""

    stated: str | float | None = None
    usual: str | float | None = None
    why_uncertain: str = ""  # why `usual`, or else UTC, is uncertain enough for a warning
    standard_time: bool = False  # local, and never on summer time
    earlier: tuple[str, float] | None = None  # before this date, so many hours ahead of `stated`
    dayfirst: bool | None = None


def time_zone(tz: str | float) -> dt.tzinfo:
    """The zone meant by a name such as "Europe/Oslo", an offset such as "+02:00", or hours ahead of UTC."""
    number = isinstance(tz, int | float) and not isinstance(tz, bool) and abs(tz) <= 14
    name = str(tz).strip().upper()
    seconds = 3600 * float(tz) if number else _dates.zone_offset_s(name)
    if name in AMERICAN:
        seconds = 3600 * _dates.ZONES_H[name][0]
    if not np.isnan(seconds) and name not in ("CET", "EET", "WET"):  # these have summer time
        return dt.timezone(dt.timedelta(seconds=seconds))
    try:
        return zoneinfo.ZoneInfo(str(tz))
    except (KeyError, ValueError, OSError):
        regions = [zone for zone in zoneinfo.available_timezones() if "/" in zone]
        advice = (
            f" It may mean {_meanings(name)}."
            if name in _dates.ZONES_H
            else suggestion(tz, regions) * (len(name) > 5)
        )
        raise InputError(
            "tz must be a zone such as 'Europe/Stockholm' or an offset in quotes such as '+02:00', not "
            f"{tz!r}.{advice}",
            code="option_invalid",
        ) from None


def _meanings(abbreviation: str) -> str:
    return " or ".join(f"UTC{hours:+g}" for hours in _dates.ZONES_H[abbreviation])


def _winter_and_summer_h(tz: str | float) -> tuple[float, float]:
    offsets = [time_zone(tz).utcoffset(dt.datetime(2020, month, 1)) or dt.timedelta() for month in (1, 7)]
    return min(offsets).total_seconds() / 3600, max(offsets).total_seconds() / 3600


def _meaning_h(abbreviation: str, tz: str | float | None, file: str) -> float:
    """That meaning of an abbreviation which fits the hinted zone."""
    if tz is not None:
        near = _winter_and_summer_h(tz)[abbreviation.endswith("DT")]
        hours = min(_dates.ZONES_H[abbreviation], key=lambda each: abs(each - near))
        if abs(hours - near) <= 1:
            return hours
    first = _dates.ZONES_H[abbreviation][0]
    example = f"{'-' if first < 0 else '+'}{int(abs(first)):02}:{round(abs(first) % 1 * 60):02}"
    raise InputError(
        f"{file} gives its times in {abbreviation}, which can mean {_meanings(abbreviation)}"
        + ("" if tz is None else f", and that does not match tz={tz!r}")
        + ". Give its time zone as `tz`, by name or as an offset, as in "
        f"tz={{{Path(file).name!r}: {example!r}}}.",
        code="zone_ambiguous",
    )


def offsets_s(zones: set[str], tz: str | float | None, file: str) -> dict[str, float]:
    """Seconds ahead of UTC of the zones named in a column, NaN if unknown. `tz` settles an ambiguous name."""
    offsets = _dates.plain_offsets(zones)
    names = {zone: zone.strip(" ()").upper() for zone in zones}
    for zone, name in names.items():
        if len(_dates.ZONES_H.get(name, ())) > 1:
            pacific = name == "PST" and "PDT" in names.values()
            offsets[zone] = 3600 * (-8 if pacific else _meaning_h(name, tz, file))
    return offsets


def zones_by_file(tz: Mapping[str, str | float], files: list[Path]) -> dict[Path, str | float]:
    """The zone of each file whose name, or a pattern for it, is a key of `tz`."""
    zones: dict[Path, str | float] = {}
    for pattern, zone in tz.items():
        time_zone(zone)
        name = Path(str(pattern)).name
        named = [file for file in files if file.name == name or fnmatchcase(file.name, name)]
        if not named:
            raise InputError(
                f"`tz` names {pattern!r}, which matches none of the files: "
                f"{', '.join(f.name for f in files[:10])}.",
                code="option_unused",
            )
        zones |= dict.fromkeys(named, zone)
    return zones


def note_mixed_zones(log: Log) -> None:
    """Beside a file on another clock, taking one as UTC may shift the wind against the waves."""
    times = [note for note in log.notes if note.column == "time"]
    assumed = [note.file for note in times if note.hint == _ASSUMED_UTC]
    local = [note.file for note in times if note.action == "converted"]
    if assumed and local:
        reason = (
            f"{assumed[0]} states no time zone and is assumed to be in UTC, although {local[0]} is not in "
            f"UTC. Confirm this with tz={{{assumed[0]!r}: 'UTC'}}, or give its time zone."
        )
        log.add("assumed", reason, "time", serious=True, code="zones_mixed")


def is_zone_column(table: pd.DataFrame, name: str) -> bool:
    """Whether a column gives time zones. One called "tz" is otherwise the zero-crossing period."""
    if key(name) == "tz":
        first = str(next(iter(table[name].iloc[:200].dropna()), "")).strip()
        named = first.upper() in _dates.ZONES_H or re.fullmatch(_REGION, first)
        return table[name].dtype.kind == "O" and bool(named or not np.isnan(_dates.zone_offset_s(first)))
    return bool(_ZONE_COLUMN.fullmatch(key(name)))


def zone_of_file(headers: str, preamble: str, tz: str | float | None, clock: Clock, log: Log) -> dt.tzinfo:
    """The zone of times that carry none: what the header, the provider or the title states, else the option."""
    headers = re.sub(r"\(([+-]\d{1,2})\)", r"(UTC\1)", headers)
    stated, loose = _stated(headers, _HOURS.sub(r"\1UTC\2", preamble), clock)
    if stated is not None:
        if tz is not None and _winter_and_summer_h(tz) != _winter_and_summer_h(stated):
            log.add(
                "assumed",
                f"The time zone stated in the file, {time_zone(stated)}, is used instead of `tz`.",
                "time",
            )
        return time_zone(stated)
    if tz is not None:
        if loose in _dates.ZONES_H:
            _meaning_h(loose, tz, log.file)
        if str(tz).strip().upper() in AMERICAN:
            reason = (
                f"{tz} is assumed to mean the North American time zone, {time_zone(tz)}. For another "
                "region, give the time zone by name or as an offset."
            )
            log.add("assumed", reason, "time", serious=True, code="zone_assumed")
        standard = clock.standard_time or re.search("local standard time", f"{headers} {preamble}", re.I)
        standard = standard or re.search(r"\bLST\b(?!.?LDT)", headers)
        return time_zone(_winter_and_summer_h(tz)[0] if standard else tz)
    if clock.usual is not None:
        why = f"because {clock.why_uncertain or 'this provider normally uses that zone'}"
        _note_assumed(clock.usual, why, bool(clock.why_uncertain), log)
        return time_zone(clock.usual)
    if loose or clock.standard_time:
        raise InputError(
            f"{log.file} gives local times ({loose or 'local standard time'!r}). Give the time zone as "
            "`tz`. Use a name such as 'Europe/Helsinki' if the clock follows summer time, or otherwise "
            "an offset such as '+02:00'.",
            code="zone_missing",
        )
    words = _IN_BRACKETS.search(headers) or _OF_A_ZONE.search(preamble)
    why = (
        f"although the file mentions {words[0].strip()!r:.60}"
        if words
        else f"because {clock.why_uncertain or 'the file states no time zone'}"
    )
    _note_assumed("UTC", why, bool(words or clock.why_uncertain), log)
    return dt.UTC


def _note_assumed(zone: str | float, why: str, serious: bool, log: Log) -> None:
    reason = (
        f"The times are assumed to be in {time_zone(zone)}, {why}. Confirm this with tz={zone!r}, or give "
        "the correct time zone."
    )
    log.add("assumed", reason, "time", serious=serious, hint={"tz": zone}, code="zone_assumed")


def _stated(headers: str, preamble: str, clock: Clock) -> tuple[str | float | None, str]:
    """The zone that a file states unambiguously; or else its words, if any, for a local time."""
    in_header = [
        *_NAMED_ZONE.findall(headers),
        *(["UTC"] if re.search("utc|gmt", headers, re.I) else re.findall(_REGION, headers)),
        *re.findall(rf"(?<![A-Z])(?:{_ABBREVIATION})(?![A-Z])", headers.upper()),
    ]
    if in_header and _is_certain(in_header[0]):
        return in_header[0], ""
    if clock.stated is not None:
        return clock.stated, ""
    if in_header:
        return None, in_header[0]
    in_title = {
        name.upper().replace("GMT", "UTC") if "/" not in name else name
        for name in _STATED_IN_TITLE.findall(preamble)
    }
    local = headers if _LOCAL.search(headers) else ""
    mentioned = [found[0] for found in _LOCAL_IN_TITLE.finditer(preamble)]
    if len(in_title) == 1:
        (name,) = in_title
        if _is_certain(name) and not (name == "UTC" and (local or mentioned)):
            return name, ""
        return None, local or next(iter(mentioned), name) if name == "UTC" else name
    return None, local or next(iter([*mentioned, *sorted(in_title)]), "")


def _is_certain(name: str) -> bool:
    if "/" in name:
        return name in zoneinfo.available_timezones()
    return not np.isnan(_dates.zone_offset_s(name)) and not _LOOSE.fullmatch(name)


def to_utc(times: np.ndarray, zone: dt.tzinfo, lines: pd.Index, log: Log) -> np.ndarray:
    index = pd.DatetimeIndex(times)
    # Of the hour that occurs twice in autumn, the earlier reading is still on summer time.
    summer = ~index.duplicated(keep="first" if times[0] <= times[-1] else "last")
    local = index.tz_localize(zone, ambiguous=summer, nonexistent="NaT")
    if local.hasnans:
        at = int(local.isna().argmax())
        raise InputError(
            f"{log.file}, line {lines[at]}: {index[at]} does not exist in {zone}, because the clocks go "
            "forward at that time. If the logger ignores summer time, give `tz` as an offset such as "
            "'+01:00'.",
            code="time_nonexistent",
        )
    log.add("converted", f"The times are converted from {zone} to UTC.", "time", len(times))
    return local.tz_convert(None).to_numpy()
