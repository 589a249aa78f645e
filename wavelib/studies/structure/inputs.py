"""The profile, the toe and the water levels, from the notebook's parameters."""

import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wavelib import checks, io, series
from wavelib.constants import HOUR_S
from wavelib.errors import InputError, warn
from wavelib.nearshore import Foreshore as Site
from wavelib.workbook import escape, parameters
from wavelib.workbook.book import Book

SYNTHETIC = "synthetic"
_SYNTHETIC_LEVELS = {"mean level": 0.0, "high tide": 1.0, "storm surge": 2.5}
_SYNTHETIC_TOE_M = 6.0


@dataclass(frozen=True)
class Levels:
    """`scenarios` by name, and the `record` that they come from, if any: all above the profile's datum.

    `datum` is the one that the record's file names, and `offset_m` is what was added to every level, if given.
    """

    scenarios: pd.Series
    record: pd.Series | None = None
    datum: str | None = None
    offset_m: float | None = None


def numbers(name: str, value: Any) -> checks.Floats:
    """A number, a list, or text such as "0, 1.5", as an array."""
    if not (values := parameters.numbers(name, value)):
        raise InputError(
            f"{name} must be a number or a list of numbers, not {value!r:.60}.", code="not_numbers"
        )
    return checks.floats(name, values, allow_nan=False)


def _read(reader: Callable[..., Any], path: Any, name: str, hints: Any) -> Any:
    if not isinstance(hints or {}, Mapping):
        raise InputError(
            f"{name} must be a mapping such as {{unit: ft}}, not {hints!r:.60}.", code="hints_invalid"
        )
    for hint in hints or {}:
        checks.one_of(f"Each name in {name}", hint, list(inspect.signature(reader).parameters)[1:])
    try:
        return reader(path, **(hints or {}))
    except InputError as error:
        remedy = f"In this notebook, give the reader options for this file in {name}, as {{name: value}}."
        raise InputError(f"{error} {remedy}", code=error.code) from None


def _is_file(water_level: Any) -> bool:
    if isinstance(water_level, list | tuple):
        return bool(water_level) and all(map(_is_file, water_level))
    return (
        isinstance(water_level, Path)
        or isinstance(water_level, str)
        and bool(re.search(r"[^\W\d_]", water_level))
    )


def _gauge_in_words(record: pd.Series) -> str:
    """The column, unit, count, range, datum and time zone of a gauge record."""
    zone = "Times are UTC."
    for row in record.attrs["report"]:
        if row["code"] == "zone_assumed":
            zone = row["reason"].partition(". ")[0].rstrip(".") + "."
        elif (row["column"], row["action"]) == ("time", "converted"):
            zone = f"Times are converted {row['reason']}."
    return f"{record.attrs['summary']} {zone}"


def _read_gauge(book: Book, path: Any, hints: Any) -> pd.Series:
    record = _read(io.read_levels, path, "level_hints", hints)
    book.input(*record.attrs["files"])
    book.say(escape(_gauge_in_words(record)))
    book.save("level_reading.csv", pd.DataFrame(record.attrs["report"]) if record.attrs["report"] else None)
    return record


def load_levels(book: Book, water_level: Any, hints: Any, offset_m: float | None, profile: Any) -> Levels:
    """The levels to design for: a number, a list, a mapping of names to numbers, or a file with a record."""
    offset = None if offset_m is None else checks.number("datum_offset_m", offset_m)
    record, datum = None, None
    if water_level is None:
        scenarios = pd.Series(_SYNTHETIC_LEVELS if profile == SYNTHETIC else {"datum": 0.0})
        if profile != SYNTHETIC:
            book.notice(
                "**No water level was given, so the still water level is taken at the profile's datum.** Tide, "
                "surge and sea-level rise allow higher waves to reach the toe. Set `water_level` before you use "
                "the result for design."
            )
    elif isinstance(water_level, Mapping) and water_level:
        scenarios = pd.Series(
            {str(k): checks.number(f"water_level {k!r}", v) for k, v in water_level.items()}
        )
    elif _is_file(water_level):
        record = _read_gauge(book, water_level, hints)
        datum, scenarios = record.attrs["datum"], _scenarios_of(record)
        record = record + (offset or 0)
    else:
        values = np.unique(numbers("water_level", water_level))
        scenarios = pd.Series(values, [level_name(value + (offset or 0)) for value in values])
    return Levels(scenarios.sort_values() + (offset or 0), record, datum, offset)


def level_name(level_m: float) -> str:
    """The name of a level that was given none. A spreadsheet would take a leading sign for a formula."""
    return f"datum {level_m:+zg} m"


def _scenarios_of(record: pd.Series) -> pd.Series:
    years = series.observed_years(record) if len(record) > 1 else 0.0
    warn(
        f"The highest water level in {f'{years:.1f} years' if years >= 1 else f'{365.25 * years:.0f} days'} of "
        "record is not a design water level. A rarer surge or sea-level rise can exceed it. Give a design water "
        "level that includes both as a fixed level.",
        code="record_levels",
    )
    return pd.Series({"mean": record.mean(), "exceeded 1 %": record.quantile(0.99), "highest": record.max()})


def synthetic_beach() -> pd.DataFrame:
    """Dean's profile h = 0.14 y^(2/3), y metres from the waterline, with one bar and a beach of 1:25."""
    y = np.append(np.arange(3600.0, 800, -20), np.arange(800.0, -125, -5))
    depth = np.where(y > 0, 0.14 * np.abs(y) ** (2 / 3), y / 25) - 2.2 * np.exp(-(((y - 520) / 90) ** 2))
    return pd.DataFrame({"x_m": y[0] - y, "depth_m": depth})


def load_site(
    book: Book,
    profile: Any,
    hints: Any,
    levels: Levels,
    toe_x_m: float | None,
    toe_depth_m: float | None,
    normal_deg: float | None,
    offshore: str | None = None,
    name: str = "",
) -> Site:
    """The profile of a file, or the synthetic beach, with its toe found and its datum checked."""
    if synthetic := profile == SYNTHETIC:
        table = synthetic_beach()
        book.notice(
            "**The beach profile is synthetic** and represents no real site. Set `profile` to use your own "
            "survey."
        )
        toe_depth_m = _SYNTHETIC_TOE_M if toe_x_m is None and toe_depth_m is None else toe_depth_m
    else:
        table = _read(io.read_profile, profile, "profile_hints", hints)
        book.input(profile)
    datum = table.attrs.get("datum")
    if levels.offset_m is None and datum and levels.datum and datum != levels.datum:
        raise InputError(
            f"The datum of the profile is {datum}, but the water levels are relative to {levels.datum}. Set "
            f"datum_offset_m to the height of {levels.datum} above {datum}.",
            code="datum_unknown",
        )
    if levels.offset_m is None and levels.record is not None and not (datum and levels.datum):
        warn(
            "The profile and the water levels are assumed to have the same datum, because at least one of the "
            f"files names no datum. The mean water level is then {levels.record.mean():+.2f} m. If that is "
            "correct, confirm it by setting datum_offset_m to 0. Otherwise set datum_offset_m to the height of "
            "the gauge's zero above the profile's datum.",
            code="datum_assumed",
        )
    site = Site.of(
        table["x_m"], table["depth_m"], levels.scenarios, toe_x_m, toe_depth_m, normal_deg, offshore
    )
    toe = site.toe_x_m
    if toe_x_m is not None and (unit := table.attrs.get("x_unit_m", 1.0)) != 1:
        warn(
            "toe_x_m is in metres, but the profile's file uses another unit. The toe is therefore at x = "
            f"{toe / unit:.6g} in the unit of the file. If you meant x = {toe:g} in that unit, set toe_x_m to "
            f"{toe * unit:.6g}.",
            code="toe_unit",
        )
    return replace(site, name=name or "the synthetic beach" * synthetic, datum=datum, synthetic=synthetic)


def transform_options(
    site: Site, waves_at: str | None, sea_state_hours: float, long_crested: bool
) -> dict[str, Any]:
    """The keywords that every call of `nearshore.transform` shares. The warnings come once, for the design wave."""
    return {
        "deep_water": waves_at is not None
        and checks.one_of("waves_at", waves_at, ("profile", "deep")) == "deep",
        "offshore": site.offshore,
        "duration_s": HOUR_S * checks.number("sea_state_hours", sea_state_hours, 0.25, 24, "hours"),
        "long_crested": long_crested,
        "quiet": True,
    }
