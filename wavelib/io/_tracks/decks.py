"""Best tracks without a header: HURDAT2, ATCF b-decks, the Extended Best Track and JMA's archive."""

import datetime as dt
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from wavelib.errors import InputError
from wavelib.io._report import Log
from wavelib.io._tracks.convention import (
    AGENCY_UNITS,
    AVERAGING_MIN,
    MEAN_RADII,
    NO_QUADRANTS,
    PAUSE,
    RADII,
    THRESHOLDS_KT,
    WIND,
    Reading,
    episodes,
    in_si,
)
from wavelib.io._tracks.options import Options

Lines = list[tuple[int, str]]
Fix = dict[str, Any]

_GAP = r"""["' ]*[,;\t]["' ]*"""
_STORM_ID = re.compile(r"[A-Z]{2}\d{6}")
_FIRST_QUADRANT = {"NEQ": 0, "SEQ": 1, "SWQ": 2, "NWQ": 3}
_JMA_GRADES = {"2": "TD", "3": "TS", "4": "STS", "5": "TY", "6": "EX", "9": "TS"}
_NO_NAME = re.compile(r"|INVEST|NONAME|GENESIS\d*")


class _Unreadable(Exception):
    """Has the number of a line that does not follow its format, and what is wrong with it."""


def read(text: str, options: Options, log: Log) -> Reading | None:
    """The fixes, or None if the text is in none of these formats."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip(" \t,;\"'")]
    head = "\n".join(line for _, line in lines[:20])
    if re.search(r"^66666 .*\n\d{10} \d ", head, re.M):
        raise InputError(
            f"{log.file} is in the China Meteorological Administration's own format, which wavelib does not read. "
            "Read IBTrACS's West Pacific file with agency='cma', which has the same tracks.",
            code="file_format",
        )
    for name, (start, reader) in _FORMATS.items():
        first = next((i for i, (_, line) in enumerate(lines[:20]) if re.match(start, line)), None)
        # Tables that begin like a b-deck, such as TCRM's, have signed degrees.
        if first is None or reader is _atcf and not re.search(r"\d[NSns]\b", head):
            continue
        try:
            fixes = reader([each for each in lines[first:] if not each[1].startswith("#")], options, log)
        except _Unreadable as error:
            number, fault = error.args
            raise InputError(
                f"{log.file}, line {number}: this is not a valid line of {name}, because {fault}. Correct "
                "the line in a text editor, or download the file again if it is incomplete.",
                code="file_damaged",
            ) from None
        return Reading(in_si(fixes, AGENCY_UNITS, log, options.table.missing), name)
    return None


def _parsed(lines: Lines, parse: Callable[[str], Fix]) -> Iterator[Fix]:
    for number, line in lines:
        try:
            yield parse(line) | {"line": number}
        except ValueError as error:
            raise _Unreadable(number, error) from None
        except LookupError:
            raise _Unreadable(number, "it has too few fields") from None


def _frame(fixes: list[Fix], minutes: float = 1) -> pd.DataFrame:
    columns = {name: [fix[name] for fix in fixes] for name in ("storm", "name", "time")}
    columns |= {
        "status": [fix.get("status", "") for fix in fixes],
        "agency_averaging_s": [60.0 * minutes] * len(fixes),
    }
    columns |= {name: [fix.get(name, np.nan) for fix in fixes] for name in ("lon", "lat", *AGENCY_UNITS)}
    return pd.DataFrame(columns, [fix["line"] for fix in fixes])


def _time(digits: str) -> dt.datetime:
    try:
        return dt.datetime.fromisoformat(f"{digits[:8]}T{digits[8:]}Z")
    except ValueError:
        raise ValueError(f"{digits!r:.40} is not a date and time") from None


def _cells(line: str) -> list[str]:
    return [cell.strip(" \"'") for cell in re.split("[,;\t]", line)]


def _number(cell: str) -> float:
    try:
        return float(cell) if cell else np.nan
    except ValueError:
        raise ValueError(f"{cell!r:.40} is not a number") from None


def _degrees(cell: str, letters: str) -> float:
    if len(cell) < 2 or cell[-1] not in letters:
        raise ValueError(f"the position {cell!r:.40} is not a number followed by {' or '.join(letters)}")
    return _number(cell[:-1]) * (1, -1)[letters.index(cell[-1])]


def _hurdat_line(line: str) -> Fix:
    cells = _cells(re.sub(r"(?<=\d[NS]) +(?=\d)", ",", line))  # some editions lack the comma in a position
    if _STORM_ID.fullmatch(cells[0]):
        return {"storm": cells[0], "name": cells[1], "promised": int(cells[2])}
    fix = {"time": _time(cells[0] + cells[1].zfill(4)), "status": cells[3]}
    position = {"lat": _degrees(cells[4], "NS"), "lon": _degrees(cells[5], "EW")}
    names = [WIND, "pressure_pa", *RADII]
    if len(cells) < 20:
        raise IndexError
    values = dict(zip(names, map(_number, cells[6:20]), strict=True))
    return fix | position | values | {"rmw_m": _number("".join(cells[20:21]))}


def _hurdat(lines: Lines, options: Options, log: Log) -> pd.DataFrame:
    return _frame(_under_headers(_parsed(lines, _hurdat_line), log))


def _under_headers(entries: Iterator[Fix], log: Log) -> list[Fix]:
    """The fixes of a file in which a line with each storm's id, name and number of fixes stands above them."""
    fixes: list[Fix] = []
    headers: list[Fix] = []
    for entry in entries:
        if "storm" in entry:
            headers.append(entry | {"found": 0})
        else:
            headers[-1]["found"] += 1
            fixes.append(entry | {name: headers[-1][name] for name in ("storm", "name")})
    for header in headers:
        if header["found"] != header["promised"] or not fixes:
            raise InputError(
                f"{log.file}, line {header['line']}: {header['storm']} should have {header['promised']} "
                f"track points, but has {header['found']}. Correct that count, or download the file again "
                "if it is incomplete.",
                code="file_damaged",
            )
    return fixes


def _atcf_line(line: str) -> Fix:
    cells = _cells(line.upper())
    if not re.fullmatch("[A-Z]{2}([A-Z0-9]{2,4}|BEST_[A-Z]+)", cells[0] + cells[4], re.ASCII):
        raise ValueError("it does not have a basin in its first field and BEST in its fifth")
    if not cells[4].startswith("BEST"):
        return {}
    if re.fullmatch(r"\d{6}00\d\d", cells[2]):  # JTWC's archive has a fix on day 0
        return {"undated": True}
    fix = {
        "storm": cells[0] + cells[1].zfill(2),
        "time": _time(cells[2] + cells[3].zfill(2)),
        "agency": cells[4][5:].lower(),
        "lat": _degrees(cells[6], "NS") / 10,
        "lon": _degrees(cells[7], "EW") / 10,
    }
    cells += [""] * 20
    numbers = {WIND: cells[8], "pressure_pa": cells[9], "rmw_m": cells[19]}
    fix |= {name: _number(cell) for name, cell in numbers.items()} | {"status": cells[10], "name": cells[27]}
    knots, code, radii = (
        34 if cells[11] == "35" else _number(cells[11]),
        cells[12],
        [*map(_number, cells[13:17])],
    )
    if knots in THRESHOLDS_KT and any(radius > 0 for radius in radii) and code in ("AAA", *_FIRST_QUADRANT):
        radii = radii[:1] * 4 if code == "AAA" else list(np.roll(radii, _FIRST_QUADRANT[code]))
        fix |= dict(zip(RADII[4 * THRESHOLDS_KT.index(knots) :], radii, strict=False))
    return fix


def _atcf(lines: Lines, options: Options, log: Log) -> pd.DataFrame:
    entries = list(_parsed(lines, _atcf_line))
    best, undated = ([fix for fix in entries if name in fix] for name in ("storm", "undated"))
    log.add(
        "dropped",
        "Some track points are dated day 0 of a month.",
        count=len(undated),
        serious=True,
        code="fix_dropped",
    )
    if not best:
        raise InputError(
            f"{log.file} contains forecasts, but no line marked BEST. Use the storm's best-track file "
            "(b-deck).",
            code="file_format",
        )
    agency = min(fix["agency"] for fix in best)  # plain BEST, the US agencies' own, goes first
    best = [fix for fix in best if fix["agency"] == agency]
    log.add(
        "skipped",
        "Some lines are not marked BEST.",
        count=len(lines) - len(best) - len(undated),
        serious=True,
        code="fix_dropped",
    )
    named = re.search(r"(?:^|/)b([a-z]{2}\d{6})\.[^/]*$", log.file, re.I)
    # Numbers restart every year, and a storm that crosses into another basin keeps its file.
    storms: list[dict[dt.datetime, Fix]] = []
    latest: dict[str, tuple[dt.datetime, dict[dt.datetime, Fix]]] = {}
    for fix in sorted(best, key=lambda fix: fix["time"]):
        number = fix["storm"][2:] if named else fix["storm"]
        if number not in latest or fix["time"] - latest[number][0] > PAUSE:
            storms.append({})
            latest[number] = fix["time"], storms[-1]
        storm = latest[number][1]
        latest[number] = fix["time"], storm
        storm[fix["time"]] = fix | storm.get(fix["time"], {})
    fixes = []
    for storm in storms:
        first = next(iter(storm.values()))
        season = first["time"].year + (first["storm"].startswith("SH") and first["time"].month >= 7)
        own = named[1].upper() if named and len(storms) == 1 else f"{first['storm']}{season}"
        names = ["", *(fix["name"] for fix in storm.values() if not _NO_NAME.fullmatch(fix["name"]))]
        fixes += [fix | {"storm": own, "name": names[-1]} for fix in storm.values()]
    return _of_another_agency(fixes, agency, options, log) if agency else _frame(fixes)


def _of_another_agency(fixes: list[Fix], agency: str, options: Options, log: Log) -> pd.DataFrame:
    """The fixes of a b-deck marked like BEST_CMA, which does not say whether its winds were converted."""
    minutes = options.take("averaging_min")
    if not minutes:
        minutes = AVERAGING_MIN.get({"jma": "tokyo", "imd": "newdelhi"}.get(agency, agency), 1)
        reason = (
            f"The winds of BEST_{agency.upper()} are assumed to be {minutes}-minute means in knots. "
            "Give `averaging_min` to state the period."
        )
        log.add("assumed", reason, "wind", serious=True, code="averaging_assumed")
    extent = options.take("radii_extent") or ("mean" if agency in MEAN_RADII else "maximum")
    return _frame(fixes, minutes).assign(radii_extent=extent)


def _extended_line(line: str) -> Fix:
    # Each group of four radii fills 12 characters, with no blank between three-digit values.
    radii = "".join(line[start : start + 12] for start in (66, 79, 92))
    if len(cells := line[17:53].split()) != 7:
        raise ValueError("its fields are not in their fixed columns")
    month_day_hour, year, lat, west, wind, pressure, rmw = cells
    fix = {"storm": line[:4] + year, "name": line[7:17].strip(), "time": _time(year + month_day_hour)}
    numbers = {"lat": lat, "lon": west, WIND: wind, "pressure_pa": pressure, "rmw_m": rmw}
    values = {name: _number(cell) for name, cell in numbers.items()}
    values |= {name: _number(radii[3 * i : 3 * i + 3] or "none") for i, name in enumerate(RADII)}
    return fix | values | {"lon": -values["lon"]}


def _extended(lines: Lines, options: Options, log: Log) -> pd.DataFrame:
    fixes = _frame(list(_parsed(lines, _extended_line)))
    season = episodes(fixes["storm"].str[:4], fixes["time"])  # a storm may last into January
    return fixes.assign(storm=fixes.groupby(season)["storm"].transform("first"))


def _jma_line(line: str) -> Fix:
    cells = line.split()
    if cells[0] == "66666":
        return {"storm": f"JMA{cells[1]}", "name": line[30:50].strip(), "promised": int(cells[2])}
    century = "19" if cells[0][:2] > "50" else "20"  # the archive begins in 1951
    fix = {"time": _time(century + cells[0]), "lat": _number(cells[3]) / 10, "lon": _number(cells[4]) / 10}
    wind = "".join(cells[6:7]).strip("#")  # there is none before 1977, and # marks a landfall
    return fix | {
        "status": _JMA_GRADES.get(cells[2], ""),
        "pressure_pa": _number(cells[5]),
        WIND: _number(wind),
    }


def _jma(lines: Lines, options: Options, log: Log) -> pd.DataFrame:
    log.add("skipped", NO_QUADRANTS, "radii", serious=True, code="column_unread")
    return _frame(_under_headers(_parsed(lines, _jma_line), log), AVERAGING_MIN["tokyo"])


_FORMATS: dict[str, tuple[str, Callable[[Lines, Options, Log], pd.DataFrame]]] = {
    "HURDAT2": (rf"""["' ]*[A-Z]{{2}}\d{{6}}{_GAP}[\w -]*{_GAP}\d+["' ,;\t]*$""", _hurdat),
    "an ATCF b-deck": (rf"""["' ]*[A-Z]{{2}}{_GAP}\d\d?{_GAP}\d{{10}}{_GAP}""", _atcf),
    "the Extended Best Track": (r"[A-Z]{2}\d{4} .{10}\d{6} \d{4} ", _extended),
    "JMA's best track": (r"66666 \d{4} +\d+ ", _jma),
}
