"""From a file's numbers to trusted SI values: flags, sentinels, units and physical limits."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wavelib import series
from wavelib.checks import Floats
from wavelib.errors import InputError
from wavelib.io import _level_checks, _plausible, _screen, _units, providers
from wavelib.io._hints import Hints, spelt
from wavelib.io._names import DIMENSION, Header, key, towards
from wavelib.io._report import TO_FILL_IN, Log
from wavelib.io._screen import count as _count
from wavelib.io._units import SI
from wavelib.io.providers._entry import Provider

LIMITS = {  # well beyond any measured value
    "wind_speed": (0.0, 90.0),
    "wind_u": (-90.0, 90.0),
    "wind_v": (-90.0, 90.0),
    "wind_dir": (0.0, 360.0),
    "wave_dir": (0.0, 360.0),
    "hs": (0.0, 25.0),
    "tp": (0.5, 40.0),
    "tz": (0.5, 40.0),
}
FLAGGED = {"use_flags": True}  # the option of a note on values that flags have dropped
MAGNETIC = "The directions are measured from magnetic north, and are not corrected to true north."
_FLAT_DAYS = 5
_CARTESIAN = re.compile(r"(counter|anti)[ _-]?clockwise|\bccw\b|from[ _]east|cartesian|mathematical", re.I)
# 9.99 is a real value unless it is a height in metres.
_FILLS = tuple(code for code in _screen.FILL_CODES if not 9 < code < 10)


@dataclass(frozen=True)
class Column:
    """One quantity as a file gives it. `rejected` marks the values that its provider flags as bad."""

    name: str
    header: Header
    values: Floats
    rejected: NDArray[np.bool_] | None = None

    def of_rows(self, rows: np.ndarray | slice) -> "Column":
        return Column(
            self.name, self.header, self.values[rows], None if self.rejected is None else self.rejected[rows]
        )


def clean(
    columns: dict[str, Column], hints: Hints, log: Log, provider: Provider = providers._UNKNOWN
) -> dict[str, Floats]:
    """The columns in SI units, NaN where a value cannot be trusted."""
    data = {quantity: _clean(quantity, column, hints, log, provider) for quantity, column in columns.items()}
    if "hs" in data and not _confirmed("hs", columns["hs"], hints) and (doubt := _plausible.steepness(data)):
        _note_implausible(doubt, "hs", hints, log)
    if "wind_u" in data:
        u, v = data.pop("wind_u"), data.pop("wind_v")
        data = {"wind_speed": np.hypot(u, v), "wind_dir": series.direction(u, v)} | data
        log.add(
            "converted",
            "The wind speed and direction are computed from the eastward and northward components.",
            "wind_dir",
        )
    return data


def _clean(quantity: str, column: Column, hints: Hints, log: Log, provider: Provider) -> Floats:
    values, dimension = column.values.astype(float), DIMENSION[quantity]
    unit, factor = _unit(quantity, column, hints, log)
    _drop_missing(quantity, column, values, factor, hints, log, provider)
    if factor != 1:
        values *= factor
        log.add(
            "converted", f"The values are converted from {unit} to {SI[dimension]}.", quantity, _count(values)
        )
    hint = _hinted_unit(quantity, column, hints)
    if (caution := column.header.caution) and not (hint and dimension == "direction") and _count(values):
        action = "assumed" if dimension == "direction" else "kept"
        log.add(action, caution.text, quantity, serious=True, code=caution.code)
    if quantity == "level":
        _level_checks.drop_outside(values, column.name, unit, log)
        return values
    if dimension == "direction" and _is_signed(values):
        values[(values < 0) & (values >= -180.001)] += 360
        log.add("converted", "The directions are converted from ±180° to 0–360°.", quantity)
    if quantity == "wind_speed" and column.header.quantity == "wind_u" and (values < 0).any():
        raise InputError(
            f"{log.file}: {column.name!r} has negative values, so it is the eastward component of the wind. "
            "Add the northward component to the same file.",
            code="column_missing",
        )
    _refuse_wrong_unit(quantity, column.name, values, unit, log)
    _screen.drop_outside(
        values, LIMITS[quantity], SI[dimension], quantity, log, 0.01 * (dimension == "direction")
    )
    if doubt := _plausible.doubt(quantity, values, assumed=not _confirmed(quantity, column, hints)):
        _note_implausible(doubt, quantity, hints, log)
    if quantity == "hs" and factor < 1 and 0 < np.nanmax(values, initial=0) < 0.1:
        _note_implausible(f"no height above 0.1 m when it is read in {unit}", quantity, hints, log)
    return _coming_from(quantity, column, values, hint, log) if dimension == "direction" else values


def _drop_missing(
    quantity: str, column: Column, values: Floats, factor: float, hints: Hints, log: Log, provider: Provider
) -> None:
    """Drop flagged values and codes for a missing value from `values`, which are still in the file's unit."""

    def drop(which: NDArray[np.bool_], reason: str, **note: Any) -> None:
        _screen.drop(values, which, reason, quantity, log, **note)

    own_codes = [code for code in provider.missing if not isinstance(code, str)]
    if column.rejected is not None and hints.use_flags:
        flagged = values[column.rejected & ~np.isnan(values)]
        serious = len(flagged) > 0.1 * _count(values)
        if quantity == "level":  # a gauge that is overtopped in a surge is flagged too
            highest = np.nanmax(values[~column.rejected], initial=-np.inf)
            flagged = flagged[~np.isin(flagged, [*own_codes, *_screen.FILL_CODES])]
            serious = len(flagged) > 0.1 * _count(values) or bool((flagged > highest).any())
        drop(
            column.rejected,
            "The provider has flagged some values as bad.",
            serious=serious,
            hint=FLAGGED,
            code="flagged",
        )
    drop(
        np.isin(values, [v for v in hints.missing if not isinstance(v, str)]),
        "Some values are listed in the option `missing`.",
    )
    if quantity == "wind_dir" and provider.no_direction:
        drop(
            np.isin(values, provider.no_direction),
            "Some values are the provider's code for a calm or variable wind.",
        )
    if quantity == "level":
        sentinels = _level_checks.fill_codes(values, factor, own_codes)
    else:
        sentinels = _sentinels(quantity, values, factor, own_codes)
        if (
            column.header.rank < 0 and factor != 1
        ):  # a provider's 99 tenths or 99 km/h is a wind, however isolated
            sentinels &= np.isin(values, own_codes) | (values < 0) | (values * factor > LIMITS[quantity][1])
    _screen.drop_codes(values, sentinels, quantity, log, own_codes)
    if DIMENSION[quantity] == "period":
        drop(values == 0, "A period of 0 is treated as a missing value.")


def _note_implausible(doubt: str, quantity: str, hints: Hints, log: Log) -> None:
    reason = (
        f"The unit may be wrong, because the column has {doubt}. State the unit, with any scale, in `units`."
    )
    log.add(
        "kept",
        reason,
        quantity,
        serious=True,
        hint=hints.unit_option(quantity, TO_FILL_IN),
        code="unit_implausible",
    )


def _coming_from(quantity: str, column: Column, degrees: Floats, hint: str | None, log: Log) -> Floats:
    """Directions as where wind and waves come from, clockwise from north."""
    unit = hint or column.header.unit or ""
    if hint and hint.lower().endswith("cartesian"):
        log.add(
            "converted",
            "The directions of travel, measured anticlockwise from east, are converted to directions of "
            "origin, measured clockwise from north.",
            quantity,
            _count(degrees),
        )
        return (270 - degrees) % 360
    if not hint and re.search(r"magnetic|(?<![a-z])mag\b", f"{column.name} {unit}", re.I):
        log.add("kept", MAGNETIC, quantity, serious=True, code="magnetic_north")
    if towards(unit) or column.header.towards and not hint:
        log.add(
            "converted",
            "The directions of travel are converted to directions of origin.",
            quantity,
            _count(degrees),
        )
        degrees += 180
    degrees[degrees >= 360] -= 360
    return degrees


def _hinted_unit(quantity: str, column: Column, hints: Hints) -> str | None:
    by_key = {key(name): unit for name, unit in hints.units.items()}
    names = (quantity, column.name, "wind_speed" if DIMENSION[quantity] == "speed" else quantity)
    return next((by_key[key(name)] for name in names if key(name) in by_key), None)


def unit_of(quantity: str, column: Column, hints: Hints) -> str | None:
    """The unit that a column is read in; None where SI is only assumed."""
    return _hinted_unit(quantity, column, hints) or column.header.unit


def _confirmed(quantity: str, column: Column, hints: Hints) -> bool:
    """Whether the file or the user states the unit, or the provider has only one."""
    return bool(
        _hinted_unit(quantity, column, hints) or column.header.unit and not column.header.alternatives
    )


def _note_assumed(quantity: str, header: Header, hints: Hints, log: Log) -> None:
    """Heights, levels and speeds come in several units that the values cannot tell apart, so these are a warning."""
    dimension = DIMENSION[quantity]
    quantity = "wind_speed" if dimension == "speed" else quantity  # one note serves both components
    unit = header.unit or SI[dimension]
    option = hints.unit_option(quantity, unit + " to" * (dimension == "direction" and header.towards))
    why = (
        f"the file does not state it and it could also be {header.alternatives}"
        if header.alternatives
        else "the file states no unit"
    )
    sense = f", for the direction of {'travel' if header.towards else 'origin'}" * (dimension == "direction")
    reason = (
        f"The unit is assumed to be {unit}{sense}, because {why}. Confirm this with {spelt(option)}, or "
        "give the correct unit."
    )
    log.add(
        "assumed",
        reason,
        quantity,
        serious=dimension in ("length", "speed"),
        hint=option,
        code="unit_assumed",
    )


def _unit(quantity: str, column: Column, hints: Hints, log: Log) -> tuple[str | None, float]:
    dimension = DIMENSION[quantity]
    hint, stated = _hinted_unit(quantity, column, hints), column.header.unit
    if dimension == "direction" and not hint and (word := _CARTESIAN.search(f"{column.name} {stated}")):
        raise InputError(
            f"{log.file}: the header of column {column.name!r} contains {word[0]!r}, but directions must "
            "be measured clockwise from north. For a direction of travel measured anticlockwise from "
            f"east, give units={{{quantity!r}: 'deg cartesian'}}. Otherwise convert the column, or omit "
            f"it with columns={{{quantity!r}: None}}.",
            code="convention_unknown",
        )
    unit = hint or stated
    if not _confirmed(quantity, column, hints):
        _note_assumed(quantity, column.header, hints, log)
    if unit is None:
        return None, 1.0
    factor = (_units.scaled_factor if hint else _units.factor)(
        re.sub("(?i) (to|cartesian)$", "", unit), dimension
    )
    if factor is None:
        raise InputError(
            f"{log.file}: {unit!r} is not a known unit for {quantity} (column {column.name!r}). Give "
            f"{spelt(hints.unit_option(quantity, '...'))} with one of {_units.EXAMPLES[dimension]}. A "
            f"scale factor may precede the unit, as in '0.1 {SI[dimension]}'.",
            code="unit_unknown",
        )
    if (
        hint
        and stated
        and not column.header.alternatives
        and _units.factor(stated, dimension) not in (None, factor)
    ):
        reason = (
            f"The unit is taken as {hint}, as given in the reader options, although the file states {stated}."
        )
        log.add("assumed", reason, quantity, serious=True, code="unit_conflict")
    return unit, factor


def _sentinels(quantity: str, values: Floats, factor: float, own_codes: list[float]) -> NDArray[np.bool_]:
    """Codes for "missing". One that could be a real value, like 99 km/h, is judged by its neighbours."""
    codes = [*_FILLS, *own_codes, *((9.99, 9.999) if quantity == "hs" and factor == 1 else ())]
    jump = None if quantity in ("hs", "wind_speed") else np.inf
    return _screen.fill_codes(values, LIMITS[quantity], factor, codes=codes, jump=jump)


def _is_signed(degrees: Floats) -> bool:
    return not (degrees > 180.001).any() and len(np.unique(degrees[degrees < 0])) > 1


def _refuse_wrong_unit(quantity: str, name: str, values: Floats, unit: str | None, log: Log) -> None:
    """Dropping the large values of a column in the wrong unit would leave a plausible, wrong record."""
    above = values[values > LIMITS[quantity][1] + 0.01]
    if len(above) > 0.1 * _count(values) and (len(np.unique(above)) > 2 or len(above) == _count(values)):
        si = SI[DIMENSION[quantity]]
        raise InputError(
            f"{log.file}: {len(above):,} of the {_count(values):,} values in column {name!r} are above "
            f"{LIMITS[quantity][1]:g} {si} when read as {unit or si}, so the unit is probably wrong. Give "
            f"the unit with units={{{quantity!r}: ...}}, as {_units.EXAMPLES[DIMENSION[quantity]]}. If "
            "the large values mark missing data, list them in `missing`.",
            code="unit_implausible",
        )
    negative = values[values < 0]
    if quantity in ("hs", "wind_speed") and len(negative) > 0.1 * _count(values) and len(set(negative)) > 2:
        raise InputError(
            f"{log.file}: {len(negative):,} of the {_count(values):,} values in column {name!r} are "
            f"negative, so the column cannot be {quantity}. It may be a surface elevation or a wind "
            "component. Name the correct column in `columns`. If the negative values mark missing data, "
            "list them in `missing`.",
            code="values_negative",
        )


def note_spikes(hs: pd.Series, log: Log) -> None:
    """Warn of isolated zeros, and of isolated heights far above both neighbours, which would govern the extremes."""
    hs = hs.dropna()
    if len(hs) < 3:
        return
    values, times = hs.to_numpy(), hs.index.asi8
    close = times[2:] - times[:-2] <= pd.Timedelta("6h").value
    if len(spikes := _screen.spikes(hs, jump=2, ratio=2)):
        reason = (
            f"The record has isolated spikes, of which the largest is {spikes.max():g} m at "
            f"{spikes.idxmax():%Y-%m-%d %H:%M} UTC. If they are sensor faults, delete those rows, or list "
            "the values in `missing` exactly as they are written in the file."
        )
        log.add("kept", reason, "hs", len(spikes), serious=True, code="spike")
    zeros = close & (values[1:-1] == 0) & (np.minimum(values[:-2], values[2:]) > 1)
    reason = "The record has isolated zeros between heights above 1 m. If 0 marks a missing value, give missing=[0]."
    log.add("kept", reason, "hs", int(zeros.sum()), serious=bool(zeros.mean() > 0.001), code="isolated_zeros")


def check_zero_spells(values: pd.Series, drop: bool, log: Log) -> pd.Series:
    """Point out, or drop, days on end of exactly zero, which a buoy logs when iced in or on the quay."""
    if not (values == 0).any():
        return values
    rows = np.flatnonzero(values.notna())
    edges = np.flatnonzero(np.diff(values.to_numpy()[rows] == 0, prepend=False, append=False))
    counts, first, last = np.diff(edges)[::2], rows[edges[::2]], rows[edges[1::2] - 1]
    days = (values.index[last] - values.index[first]) / pd.Timedelta("1D")
    long = (days >= _FLAT_DAYS) & (counts >= 4 * _FLAT_DAYS)
    reason = (
        f"The record has periods of {_FLAT_DAYS} days or more in which the value is exactly 0, which is "
        "typical of a buoy that is frozen in or ashore."
    )
    if drop:
        log.add("dropped", reason, str(values.name), int(counts[long].sum()))
        values = values.copy()
        for start, end in zip(first[long], last[long], strict=True):
            values.iloc[start : end + 1] = np.nan
    elif long.any():
        reason = (
            f"{reason} The first period begins on {values.index[first[long][0]]:%Y-%m-%d}. Give "
            "drop_zero_spells=True to drop these values."
        )
        log.add("kept", reason, str(values.name), int(counts[long].sum()), serious=True, code="zero_spells")
    return values
