"""The options of `read_tracks`, and the account of which of them a file made use of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from wavelib import checks
from wavelib.errors import InputError
from wavelib.io import _units
from wavelib.io._hints import Hints, check_hints
from wavelib.io._report import Log
from wavelib.io._tracks.convention import AVERAGING_MIN, EXTENTS, QUADRANTS, RADII, THRESHOLDS_KT

ROLES = ["storm", "name", "time", "lon", "lat", "wind", "pressure", "status", "rmw"]
ROLES += [f"r{kt}" for kt in THRESHOLDS_KT] + [name.removesuffix("_m") for name in RADII]

_OF_TABLES = ("tz", "dayfirst", "date_format", "missing", "sheet", "decimal", "encoding", "max_size_mb")
_SYNONYMS = {"vmax": "wind", "wind_speed": "wind", "pressure_pa": "pressure", "id": "storm"}
_SYNONYMS |= {name: name.removesuffix("_m") for name in ("rmw_m", *RADII)}
_UNUSED = {
    "agency": "none of the files is from IBTrACS",
    "radius_unit": "no column of a table was read as a radius. Name one in `columns`, as in {'r34': 'Its header'}",
    "radii_extent": "no table with wind radii was read",
}


@dataclass(frozen=True)
class Options:
    """`given` has the options that only tracks have, and `table` those that records have too."""

    given: dict[str, Any]
    columns: dict[str, Any]
    table: Hints
    used: set[str] = field(default_factory=set)

    def take(self, name: str) -> Any:
        """The value of an option, or None. Call it only where the option has something to act on."""
        self.used.add(name)
        return self.given.get(name)

    def note_unused(self, log: Log) -> None:
        for name in (name for name in self.given if name not in self.used):
            why = _UNUSED.get(name, "it applies to tables, and the files follow an agency's fixed format")
            log.add(
                "skipped",
                f"The option `{name}` is not used, because {why}.",
                serious=True,
                code="option_unused",
            )


def checked(given: dict[str, Any], table: dict[str, Any]) -> Options:
    for name in table:
        checks.one_of("An option of read_tracks", name, [*given, *_OF_TABLES])
    checks.one_of("agency", given["agency"], AVERAGING_MIN)
    given = {name: value for name, value in given.items() if value not in (None, {}, "", "usa")}
    if "averaging_min" in given:
        checks.number("averaging_min", given["averaging_min"], 1, 10, "minutes")
    if "radii_extent" in given:
        checks.one_of("radii_extent", given["radii_extent"], EXTENTS)
    if "duplicates" in given:
        checks.one_of("duplicates", given["duplicates"], ("merge", "keep"))
    for name, dimension, examples in (
        ("wind_unit", "speed", "'kt' or 'm/s'"),
        ("radius_unit", "length", "'km' or 'nmi'"),
    ):
        if name in given and not _units.factor(str(given[name]), dimension):
            raise InputError(
                f"{name}={given[name]!r} is not a known unit. Use {examples}.", code="unit_unknown"
            )
    given |= {name: table[name] for name in ("tz", "date_format") if table.get(name) is not None}
    return Options(
        given,
        _columns(given.get("columns", {})),
        check_hints(table | {"tz": None} if isinstance(table["tz"], Mapping) else table),
    )


def _columns(columns: Any) -> dict[str, Any]:
    if not isinstance(columns, Mapping):
        raise InputError(
            f"columns must look like {{'wind': 'Its header', 'pressure': 'Its header'}}, not {columns!r}.",
            code="option_invalid",
        )
    result = {}
    for name, header in columns.items():
        role = checks.one_of("A key of columns", _SYNONYMS.get(name, name), ROLES)
        if role == "time" or not isinstance(header, list | tuple):
            result[role] = header
        elif f"{role}_ne" in ROLES and len(header) == len(QUADRANTS):
            result |= {f"{role}_{quadrant}": each for quadrant, each in zip(QUADRANTS, header, strict=True)}
        else:
            raise InputError(
                f"columns[{name!r}] must be one header. Only r34, r50 and r64 take a list, of the four quadrants "
                "NE, SE, SW and NW.",
                code="option_invalid",
            )
    return result
