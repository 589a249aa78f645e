"""A text table or spreadsheet as a piece of a record."""

import contextlib
from dataclasses import replace

import numpy as np
import pandas as pd

from wavelib import directions
from wavelib.checks import Floats
from wavelib.constants import MISSING_CODES
from wavelib.errors import InputError
from wavelib.io import (
    _cells,
    _datums,
    _flags,
    _heights,
    _level_columns,
    _places,
    _screen,
    _times,
    _titles,
    _units,
    _unread,
    _zones,
    providers,
)
from wavelib.io._hints import Hints, spelt
from wavelib.io._names import DIMENSION, LOOSE_PERIOD, Header, key, parse_header, towards
from wavelib.io._quality import MAGNETIC, Column, clean, unit_of
from wavelib.io._report import Log
from wavelib.io._select import Chosen, Piece, hinted, rivals, select
from wavelib.io._sources import NotARecord, Source
from wavelib.io._table import in_every_cell, listed, not_a_number, parse_table, unit_in_cells
from wavelib.io.providers._entry import Facts, Provider, find

_COMPASS = {point.lower(): degrees for point, degrees in directions._POINTS.items()}


class StationFile(NotARecord):
    """A file that gives the position of a station whose values are in another."""

    def __init__(self, file: str, lon: float, lat: float) -> None:
        super().__init__(f"{file} describes a station, and contains no time series.", code="column_missing")
        self.position = lon, lat


def read_tabular(source: Source, hints: Hints, log: Log) -> Piece:
    options = {"sheet": hints.sheet, "decimal": hints.decimal, "encoding": hints.encoding}
    table = parse_table(source, log, dates=not hints.date_format, of_levels=hints.of_levels, **options)  # type: ignore[arg-type]
    provider = _provider(table)
    for packed, parts in provider.parts.items():
        if (name := find(table, packed)) and len(table):
            cells = table.pop(name).astype(str).str.split(",")
            table = table.assign(**{part: cells.str[i] for i, part in enumerate(parts)})
    if provider.suffix_flags:
        _split_flags(table, provider)
    facts = _facts(table, provider)
    headers = _headers(table, provider, facts, hints, log)
    if hints.of_levels:
        table = _level_columns.without_predictions(table, log)
        chosen = _level_columns.select(
            headers,
            hints,
            log,
            lambda name: table[name][_filled(table, name)].nunique() < 2,
            table.attrs["preamble"],
        )
    else:
        chosen = select(headers, hints, log, is_empty=lambda name: not _filled(table, name).any())
    if table.empty:
        raise InputError(f"{log.file} has a header but no rows of data.", code="no_rows")
    if not hints.of_levels:
        _doubt_names(table, chosen, hints, log)
    table, station = _places.one_station(table, provider.station, hints, log)
    if hints.station is not None:
        facts = _facts(table, provider)
    columns = {q: _column(table, q, chosen, headers, provider, hints, log) for q in chosen}
    read = {column.name: quantity for quantity, column in columns.items()}
    # A height or period may be called H or T, which would otherwise be mistaken for a time.
    others = [name for name in read if key(name) in ("h", "t")]
    times, of_time = _times_and_columns(table.drop(columns=others), hints, log, facts.clock)
    rows = _timed_rows(table, times, [column.values for column in columns.values()], log)
    rows, lon, lat = _rows_of_one_place(table, times, rows, columns, provider, hints, log)
    for quantity, column in columns.items():
        if passed := rivals(headers, chosen, quantity, hints):
            filled = {name: _filled(table, name)[rows] for name in passed}
            filled[column.name] = _are_values(column.values)[rows]
            _unread.note_longer(quantity, column.name, filled, times[rows], log)
    kept = {quantity: column.of_rows(rows) for quantity, column in columns.items()}
    provider = replace(provider, missing=(*provider.missing, *_titles.missing_codes(table)))
    data = pd.DataFrame(clean(kept, hints, log, provider), index=times[rows], copy=False)
    for caution in facts.cautions:
        if not (caution.code == "forecast_values" and hints.good_flags):
            log.add("kept", caution.text, serious=True, code=caution.code)
    speed = columns.get("wind_speed", columns.get("wind_u"))
    height = speed and _heights.above_sea(speed.name, speed.header.height_m, facts, hints, log)
    unread = [name for name in table if name not in read and name not in of_time]
    return Piece(
        log.file,
        data,
        {quantity: (column.name, unit_of(quantity, column, hints)) for quantity, column in columns.items()},
        *((facts.lon, facts.lat) if lon is None else (lon, lat)),
        wind_height_m=height or None,
        depth_m=facts.depth_m,
        modelled=provider.modelled or facts.modelled or "nora3" in table.attrs["preamble"].lower(),
        provider=provider.name,
        station=station,
        unread=tuple(unread),
        guesses=_account_for(table, unread, read, headers, data, provider, hints, log),
        datum=_datums.datum(table, chosen["level"][0]) if hints.of_levels else None,
        time_domain="hs" in chosen and (facts.time_domain or key(chosen["hs"][0]) in ("h13", "vavh")),
    )


def _split_flags(table: pd.DataFrame, provider: Provider) -> None:
    """Move a letter that follows a number, "3.82T", into a flag column."""
    for name in [
        name for name in table if provider.header_of(name).quantity and table[name].dtype.kind == "O"
    ]:
        parts = table[name].str.extract(r"^(.*\d) ?([A-Za-z])$")
        table[name], table[f"{name} flag"] = parts[0].fillna(table[name]), parts[1]


def _provider(table: pd.DataFrame) -> Provider:
    return providers._named(table.attrs.get("provider"))


def _facts(table: pd.DataFrame, provider: Provider) -> Facts:
    """What the provider's entry and the lines above the header say."""
    if provider.position and len(table):
        names = [find(table, pattern) for pattern in provider.position]
        place = table[[name for name in names if name]].apply(pd.to_numeric, errors="coerce").dropna()
        if place.shape[1] == 2 and len(place):
            raise StationFile(table.attrs["file"], *map(float, place.iloc[-1]))
    lon, lat = _titles.position(table)
    facts = replace(
        provider.facts, lon=lon, lat=lat, ground_m=None if provider.modelled else _titles.ground_m(table)
    )
    return provider.read(table, facts) if provider.read else facts


def _headers(
    table: pd.DataFrame, provider: Provider, facts: Facts, hints: Hints, log: Log
) -> dict[str, Header]:
    parse = _level_columns.header_of if hints.of_levels else parse_header
    headers = {
        name: provider.header_of(name, parse(name))
        for name in table
        if not _zones.is_zone_column(table, name)
    }
    for name, header in headers.items():
        if hints.of_levels and header.quantity and _has_times(table[name]):  # headed "observed", for example
            headers[name] = Header(None, barred=True)
            continue
        if (header.alternatives or not header.unit) and key(name) in facts.units:
            headers[name] = replace(header, unit=facts.units[key(name)], alternatives="")
        elif header.alternatives:
            headers[name] = replace(header, unit=facts.likely_units.get(key(name), header.unit))
        if (
            key(name) == "tp"
            and header.quantity
            and header.rank >= 0
            and not _units.factor(header.unit or "", "period")
        ):
            amounts = pd.to_numeric(table[name].iloc[:100_000], errors="coerce")
            if amounts[amounts > 0].median() < 0.5 or provider.modelled and amounts.max() == 0:
                headers[name] = replace(header, quantity=None, barred=True)
                log.add(
                    "skipped",
                    "The column is assumed to be total precipitation, not the peak period, because its "
                    "values are small.",
                    name,
                )
    return headers


def _has_times(column: pd.Series) -> bool:
    return (
        column.dtype.kind in "MO" and _cells.kind(str(next(iter(column.iloc[:200].dropna()), ""))) == "time"
    )


def _doubt_names(table: pd.DataFrame, chosen: Chosen, hints: Hints, log: Log) -> None:
    """Reject or point out what the title says against columns that are known by their names alone."""
    guessed = {q: name for q, (name, header) in chosen.items() if q not in hints.columns and header.rank >= 0}
    if guessed and (group := _titles.group_heading(table)):
        raise InputError(
            f"{log.file} has the heading {group!r} above its header, so the meaning of its columns is "
            f"uncertain. If they describe the total sea state and the mean wind, give columns={guessed}. "
            f"Its columns are {listed(table)}.",
            code="column_ambiguous",
        )
    if "wind_speed" in chosen and chosen["wind_speed"][1].rank >= 0 and _titles.speaks_of_gusts(table):
        reason = (
            f"{chosen['wind_speed'][0]!r} is assumed to be the mean wind, although the title mentions gusts."
        )
        log.add("assumed", reason, "wind_speed", serious=True, code="column_assumed")
    if any(
        quantity.endswith("dir") for quantity in chosen.keys() - hints.units.keys()
    ) and _titles.is_magnetic(table):
        log.add("kept", MAGNETIC, serious=True, code="magnetic_north")
    if "tz" in guessed and chosen["tz"][1].rank == LOOSE_PERIOD and "zero" not in guessed["tz"].lower():
        reason = (
            f"The column {guessed['tz']!r} is assumed to be the zero-crossing period. If it is the mean "
            "period Tm01, which is longer, omit it with columns={'tz': None}."
        )
        log.add("assumed", reason, "tz", hint={"columns": {"tz": guessed["tz"]}})


def _column(
    table: pd.DataFrame,
    quantity: str,
    chosen: Chosen,
    headers: dict[str, Header],
    provider: Provider,
    hints: Hints,
    log: Log,
) -> Column:
    """The numbers of one quantity as the file has them, with its unit and the rows that its flags fail."""
    name, header = chosen[quantity]
    header = _strip_unit(table, name, header)
    if hints.of_levels and not header.unit:
        header = replace(header, unit=_titles.stated_length_unit(table))
    _refuse_unit_elsewhere(table, quantity, name, header, hints)
    values = _values(table, name, quantity, hints, log)
    _refuse_thousands(table, quantity, Column(name, header, values), hints)
    for other in (each for each in rivals(headers, chosen, quantity, hints) if headers[each].fills):
        spare = _values(table, other, quantity, hints, log)
        gaps = np.isnan(values) & ~np.isnan(spare) if hints.of_levels else ~(values > 0) & (spare > 0)
        log.add(
            "merged",
            f"Values are taken from {other!r} where {name!r} has no value.",
            quantity,
            int(gaps.sum()),
        )
        if caution := headers[other].caution:
            log.add("kept", caution.text, quantity, int(gaps.sum()), serious=True, code=caution.code)
        values = np.where(gaps, spare, values)
    if not hints.use_flags:
        return Column(name, header, values)
    filled = ~np.isnan(values)
    real = filled & ~np.isin(values, _screen.FILL_CODES) if hints.of_levels else filled[:0]
    peak = int(np.where(real, values, -np.inf).argmax()) if real.any() else None
    return Column(
        name, header, values, _flags.rejected(table, name, quantity, filled, provider, hints, log, peak)
    )


def _refuse_thousands(table: pd.DataFrame, quantity: str, column: Column, hints: Hints) -> None:
    """In a column of millimetres or centimetres, 1.250 is more likely to have a thousands separator than decimals."""
    if (
        table.attrs["decimal"]
        or (_units.scaled_factor(unit_of(quantity, column, hints) or "m", "length") or 1) > 0.01
    ):
        return
    broken = column.values % 1 > 0
    if broken.any() and np.abs(column.values[broken]).max() < 25:
        raise InputError(
            f"{table.attrs['file']}, line {table.index[broken.argmax()]}: {column.values[broken][0]:.3f} "
            f"in column {column.name!r} could have a decimal point or a thousands separator. Give "
            "decimal=',' if it separates thousands, or else decimal='.'.",
            code="decimal_ambiguous",
        )


def _are_values(numbers: Floats) -> np.ndarray:
    """Roughly, for telling how much of a column is filled: what is neither empty nor a run of nines."""
    return ~np.isnan(numbers) & ~np.isin(np.abs(numbers), MISSING_CODES)


def _filled(table: pd.DataFrame, name: str) -> np.ndarray:
    if table[name].dtype.kind in "iuf":
        return _are_values(table[name].to_numpy(float))
    return table[name].astype(str).str.contains(r"\d|^[NESW]{1,3}$").to_numpy()


def _account_for(
    table: pd.DataFrame,
    unread: list[str],
    read: dict[str, str],
    headers: dict[str, Header],
    data: pd.DataFrame,
    provider: Provider,
    hints: Hints,
    log: Log,
) -> dict[str, _unread.Guess]:
    """Note why columns are left unread, and guess which of the others could contain what is absent."""
    unknown = [name for name in unread if name in headers and headers[name].quantity is None]
    for name in unknown:
        if reason := provider.why_unread(name):
            log.add("skipped", reason, name)
    free = {name: table[name] for name in unknown if not headers[name].barred}
    if hints.use_flags:
        suspects = (
            [name for name in unknown if provider.why_unread(name) is None] if hints.of_levels else list(free)
        )
        _flags.note_possible_flags(
            table, [name for name in suspects if not _flags.of_row(name, provider)], read, hints, log
        )
    return (
        {} if hints.of_levels else _unread.guesses(free, [*data, *hints.columns], by_value=not provider.name)
    )


def _values(table: pd.DataFrame, name: str, quantity: str, hints: Hints, log: Log) -> Floats:
    column = table[name]
    if column.dtype.kind in "iuf":
        return column.to_numpy(float)
    values, bad = _cells.to_floats(column, table.attrs["decimal"], log.file)
    words = bad.astype(str).str.strip().str.lower()
    meanings = dict.fromkeys(
        (str(word).lower() for word in (*hints.missing, *_provider(table).missing)), np.nan
    )
    if DIMENSION[quantity] == "direction":
        meanings |= _COMPASS | dict.fromkeys(("calm", "vrb", "var", "variable"), np.nan)
        log.add(
            "converted",
            "The points of the compass are converted to degrees.",
            quantity,
            int(words.isin(_COMPASS).sum()),
        )
    elif quantity == "wind_speed":
        meanings["calm"] = 0.0
    if len(unknown := bad[~words.isin(meanings)]):
        error = not_a_number(log.file, unknown)
        raise InputError(f"{error} If it marks a missing value, list it in `missing`.", code="not_a_number")
    values.loc[words.index] = words.map(meanings).astype(float)
    return values.to_numpy()


def _row_times(table: pd.DataFrame, hints: Hints, log: Log) -> pd.DatetimeIndex:
    return _times_and_columns(table, hints, log, _provider(table).facts.clock)[0]


def _times_and_columns(
    table: pd.DataFrame, hints: Hints, log: Log, clock: _zones.Clock
) -> tuple[pd.DatetimeIndex, list[str]]:
    """The time of each row, and the columns that it comes from: the hinted ones, the provider's or the usual."""
    wanted = hints.columns.get("time") or []
    wanted = wanted if isinstance(wanted, list | tuple) else [wanted]
    names = [hinted(name, list(table)) or str(name) for name in wanted]
    if any(name not in table for name in names):  # the option may be meant for another file
        with contextlib.suppress(InputError):
            found = _times_and_columns(table, replace(hints, columns={}), log, clock)
            log.add(
                "assumed",
                f"The file has no column {names[0]!r}, so its usual time columns are read.",
                "time",
                serious=True,
                code="option_unused",
            )
            return found
    names = names or [name for pattern in _provider(table).time if (name := find(table, pattern))]
    return _times.times_and_columns(table, names, hints.tz, hints.dayfirst, hints.date_format, log, clock)


def _timed_rows(
    table: pd.DataFrame, times: pd.DatetimeIndex, values: list[Floats], log: Log
) -> np.ndarray | slice:
    if (
        len(times) > 3
        and not (times.asi8[:1000] % (86400 * 10**9)).any()
        and 2 * times.nunique() < len(times)
    ):
        raise InputError(
            f"{log.file} has several rows for each day, but no time of day was found. Name both columns: "
            "columns={'time': ['date header', 'clock header']}.",
            code="no_clock_column",
        )
    if not times.hasnans:
        return slice(None)
    lost = times.isna() & np.any([~np.isnan(column) for column in values], axis=0)
    if lost.sum() > max(1, 0.01 * len(table)) or times.isna().all():
        raise InputError(
            f"{log.file}, line {table.index[times.isna().argmax()]}: this row has no time. In all, "
            f"{lost.sum():,} rows have values but no time. Give every row its date and time.",
            code="time_missing",
        )
    log.add(
        "dropped",
        "Some rows have values but no time.",
        "time",
        int(lost.sum()),
        serious=True,
        code="time_missing",
    )
    return ~times.isna()


def _rows_of_one_place(
    table: pd.DataFrame,
    times: pd.DatetimeIndex,
    rows: np.ndarray | slice,
    columns: dict[str, Column],
    provider: Provider,
    hints: Hints,
    log: Log,
) -> tuple[np.ndarray | slice, float | None, float | None]:
    """Those of `rows` that are of one place, and the position that the table's own columns give for it."""
    if (positions := _places.positions(table, log)) is None:
        return rows, None, None
    lons, lats = positions
    timed = times.notna()
    # A buoy that is flagged as adrift says nothing of where the record is from.
    failed = np.all(
        [np.zeros_like(timed) if c.rejected is None else c.rejected for c in columns.values()], axis=0
    )
    lons = np.where(timed & ~failed | failed.all(), -np.abs(lons) if provider.westwards else lons, np.nan)
    keep, lon, lat = _places.one_place(lons, lats, times, hints, log)
    return rows if keep is None else keep & timed, lon, lat


def _strip_unit(table: pd.DataFrame, name: str, header: Header) -> Header:
    """Move a unit that follows the numbers, "1.5 m", out of the cells and into the header."""
    if not (found := unit_in_cells(table[name])):
        return header
    unit, dimension = found[0], DIMENSION[str(header.quantity)]
    stated = header.unit and _units.factor(header.unit, dimension)
    if stated == _units.factor(unit, dimension) or not stated and in_every_cell(unit, table[name]):
        table[name] = found[1]
        return replace(header, unit=unit)
    return header


def _refuse_unit_elsewhere(
    table: pd.DataFrame, quantity: str, name: str, header: Header, hints: Hints
) -> None:
    """A title that speaks of knots, feet or directions of travel forbids assuming our convention."""
    if {key(quantity), key(name)} & set(map(key, hints.units)):
        return
    file = table.attrs["file"]
    if DIMENSION[quantity] == "direction":
        stated = header.towards or towards(header.unit or "") or "from" in name.lower()
        if not stated and (words := _titles.direction_of_travel(table)):
            raise InputError(
                f"{file} mentions {words!r}, so the convention of column {name!r} is uncertain. Give "
                f"units={{{quantity!r}: 'deg to'}} for a direction of travel, 'deg cartesian' for a "
                "direction of travel measured anticlockwise from east, or 'deg' for a direction of "
                "origin.",
                code="convention_unknown",
            )
    elif not header.unit and (
        word := _titles.other_unit(table, "level" if hints.of_levels else DIMENSION[quantity])
    ):
        raise InputError(
            f"{file} mentions {word!r}, but column {name!r} states no unit. "
            f"Give the unit ({_units.EXAMPLES[DIMENSION[quantity]]}), as with "
            f"{spelt(hints.unit_option(quantity, word if _units.is_unit(word) else '...'))}.",
            code="unit_missing",
        )
