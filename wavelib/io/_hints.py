"""What the user may say about files that do not say it themselves."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from wavelib import checks
from wavelib.errors import InputError
from wavelib.io._names import DIMENSION
from wavelib.io._sources import MAX_SIZE_MB
from wavelib.io._zones import time_zone

_ROLES = ("time", *(quantity for quantity in DIMENSION if quantity != "level"))
_LEVEL_ROLES = ("time", "level")
_LEVEL_NAMES = dict.fromkeys(("level_m", "water_level", "sea_level"), "level")


@dataclass(frozen=True)
class Hints:
    """The keyword arguments of `read_series` or `read_levels`, checked. `columns` maps a quantity to its header."""

    columns: dict[str, Any] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    tz: str | float | None = None
    dayfirst: bool | None = None
    date_format: str | None = None
    wind_height_m: float | None = None
    lon: float | None = None
    lat: float | None = None
    missing: tuple[float | str, ...] = ()
    use_flags: bool = True
    good_flags: tuple[str, ...] | dict[str, tuple[str, ...]] | None = None
    station: str | None = None
    drop_zero_spells: bool = False
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    max_size_mb: float = MAX_SIZE_MB
    datum: str | None = None
    of_levels: bool = False  # set by the reader: water levels are wanted, not wind and waves

    def unit_option(self, quantity: str, unit: str) -> dict[str, Any]:
        """The option by which this reader is given a unit."""
        return {"unit": unit} if self.of_levels else {"units": {quantity: unit}}


def spelt(option: Mapping[str, Any]) -> str:
    """An option as a keyword argument, for a message."""
    return ", ".join(f"{name}={value!r}" for name, value in option.items())


def check_hints(hints: Mapping[str, Any], of_levels: bool = False) -> Hints:
    """The reader options, checked. An option that is None is not given."""
    foreign = ("of_levels", "wind_height_m", "drop_zero_spells") if of_levels else ("of_levels", "datum")
    names = [each.name for each in fields(Hints) if each.name not in foreign] + ["column", "unit"] * of_levels
    for name in hints.keys() - (set() if of_levels else {"height"}):
        checks.one_of("A reader option", name, names)
    given = {"wind_height_m" if k == "height" else k: v for k, v in hints.items() if v is not None}
    for name in given.keys() & {"dayfirst", "use_flags", "drop_zero_spells"}:
        if given[name] not in (True, False):
            raise InputError(f"{name} must be true or false, not {given[name]!r}.", code="option_invalid")
    limits = {"lon": (-180, 360), "lat": (-90, 90), "wind_height_m": (0.5, 1000), "max_size_mb": (1e-6, 1e9)}
    given |= {name: checks.number(name, given[name], *limits[name]) for name in given.keys() & limits}
    if ("lon" in given) != ("lat" in given):
        raise InputError("Give both `lon` and `lat`, or neither.", code="option_invalid")
    if "tz" in given:
        time_zone(given["tz"])
    if "columns" in given:
        given["columns"] = _columns(given["columns"], _LEVEL_ROLES if of_levels else _ROLES)
    if "units" in given:
        given["units"] = _units(given["units"])
    for single, plural in (("column", "columns"), ("unit", "units")):
        if single in given:
            value = str(given.pop(single))
            if given.setdefault(plural, {}).setdefault("level", value) != value:
                raise InputError(
                    f"`{single}` and `{plural}` contradict each other. Give only one.", code="option_invalid"
                )
    if "datum" in given:
        given["datum"] = str(given["datum"])
    if isinstance(good := given.get("good_flags"), Mapping):
        given["good_flags"] = {
            str(flag): tuple(map(code_text, _listed(codes))) for flag, codes in good.items()
        }
    elif good is not None:
        given["good_flags"] = tuple(map(code_text, _listed(good)))
    given["missing"] = _listed(given.get("missing", ()))
    return Hints(**given, of_levels=of_levels)


def code_text(value: object) -> str:
    """A flag's value as it is compared: 1, 1.0 and "1" are the same, and so are "G" and "g"."""
    text = value.decode(errors="replace") if isinstance(value, bytes) else str(value)
    return text.strip().lower().removesuffix(".0")


def _listed(value: Any) -> tuple[Any, ...]:
    return tuple(value) if isinstance(value, list | tuple | set | range) else (value,)


def _units(units: Any) -> dict[str, str]:
    """A bare number is a scale: 0.1 means tenths of the SI unit."""
    if not isinstance(units, Mapping) or not all(
        isinstance(unit, str | int | float) for unit in units.values()
    ):
        raise InputError(
            f"units must look like {{'hs': 'ft', 'wind_speed': '0.1 m/s'}}, not {units!r}.",
            code="option_invalid",
        )
    return {_LEVEL_NAMES.get(str(name), str(name)): str(unit) for name, unit in units.items()}


def _columns(columns: Any, roles: tuple[str, ...]) -> dict[str, Any]:
    if not isinstance(columns, Mapping):
        raise InputError(
            "columns must look like "
            f"{{'time': 'Date', {'level' if 'level' in roles else 'hs'!r}: 'Height'}}, not {columns!r}. "
            "In a file without a header, the columns are called 'column 1', 'column 2' and so on.",
            code="option_invalid",
        )
    columns = {_LEVEL_NAMES.get(role, role): header for role, header in columns.items()}
    renaming = all(isinstance(role, str) and role in roles for role in columns.values())
    if renaming and not all(role in roles for role in columns):  # as pandas' rename takes it
        columns = {role: header for header, role in columns.items()}
    for role in columns:
        checks.one_of("A key of columns", role, roles)
    return dict(columns)
