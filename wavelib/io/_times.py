"""The time of each row of a table, in UTC."""

import datetime as dt
import re
import warnings
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from wavelib.errors import InputError
from wavelib.io import _cells, _dates
from wavelib.io._dates import Floats, Offsets
from wavelib.io._names import key
from wavelib.io._report import Log, warn
from wavelib.io._table import listed, numbers
from wavelib.io._zones import Clock, is_zone_column, offsets_s, to_utc, zone_of_file

_PARTS = {
    "year": "year|yyyy|yy|yr|y|vuosi|ar|jahr|annee|ano",
    "month": "month|mon|mo|mm|m|kk|kuukausi|manad|monat|mois|mes",
    "day": "day|dd|dy|d|pv|paiva|dag|tag|jour|dia",
    "hour": "hour|hours|hh|hr|h|timme|stunde",
    "minute": "minute|minutes|min|mn|mi|mm|minut",
    "second": "second|seconds|sec|ss",
}
_STAMP = re.compile(
    "(obs|observation|valid|sample|measurement|record|local|utc|iso|start)?"
    "(date(and)?time|time(stamp)?|date|datum(tid|zeit|uhrzeit)?|dato|tid(punkt|spunkt)?|(uhr)?zeit(stempel)?|t|dt"
    "|clock|klo|aika|hhmm|(yyyymmdd|aaaammjj)(hh(m[mn])?)?|epoch(time)?|unixtime(stamp)?|fecha|hora|heure|messdatum|utc|gmt|timeofday)"
    r"(utc\d*|gmt\d*|local(time)?|lst|lt|iso|[a-z]{1,2}[sde]t)?"
)
_DAY_OF_YEAR = re.compile("doy|dayofyear|yday|yearday|jday|julianday|julday")
_CLOCK_PARTS = ("hour", "minute", "second")
_DAY_S = 86400.0


def table_times(
    table: pd.DataFrame,
    *,
    columns: str | list[str] | dict[str, Any] | None = None,
    tz: str | float | None = None,
    dayfirst: bool | None = None,
    date_format: str | None = None,
) -> pd.DatetimeIndex:
    """The UTC time of each row of `read_table`, NaT where its cells are empty.

    It comes from one column, a date and a clock column, or columns of year, month, day and so on: those
    named by `columns`, or else those recognised. `tz` applies to times that state no zone; without it
    they are taken as UTC. An assumption that the file makes uncertain is issued as a `DataWarning`.
    """
    log = Log(table.attrs.get("file", "The table"))
    given = columns.get("time") if isinstance(columns, dict) else columns
    names = [given] if isinstance(given, str) else given
    times = row_times(table, names, tz, dayfirst, date_format, log)
    warn(log.notes)
    return times


def row_times(
    table: pd.DataFrame,
    columns: list[str] | None,
    tz: str | float | None,
    dayfirst: bool | None,
    date_format: str | None,
    log: Log,
) -> pd.DatetimeIndex:
    """`table_times`, with its assumptions noted in `log`."""
    return times_and_columns(table, columns, tz, dayfirst, date_format, log, Clock())[0]


def times_and_columns(
    table: pd.DataFrame,
    columns: list[str] | None,
    tz: str | float | None,
    dayfirst: bool | None,
    date_format: str | None,
    log: Log,
    clock: Clock,
) -> tuple[pd.DatetimeIndex, list[str]]:
    """`row_times`, and the columns used. `clock` is what the provider's entry says."""
    roles = _given_roles(table, columns, log) if columns else _find_roles(table, log)
    offsets = partial(offsets_s, tz=tz, file=log.file)
    parse = partial(_on_own_clock, table, roles, date_format=date_format, offsets=offsets, log=log)
    try:
        seconds, offset = parse(dayfirst if clock.dayfirst is None else clock.dayfirst)
    except InputError:
        if clock.dayfirst is None:
            raise
        seconds, offset = parse(dayfirst)  # a spreadsheet has saved the provider's dates another way
    used = list(roles.values())
    _refuse_unread(table.loc[~(np.abs(seconds) < 9e9), used], log)  # the years 1685 to 2255
    zones = next((name for name in table if is_zone_column(table, name)), None)
    if zones is not None and np.isnan(offset).any():
        codes, names = pd.factorize(table[zones])
        stated = offsets({str(name) for name in names})
        offset = np.where(
            np.isnan(offset), np.array([*(stated[str(n)] for n in names), np.nan])[codes], offset
        )
        unknown = [name for name in stated if np.isnan(stated[name])]
        used += [f"(local: {unknown[0]})" if len(unknown) == 1 else "(local)"] * bool(unknown)
    naive = np.isnan(offset) & ~np.isnan(seconds)
    log.add(
        "converted",
        "The times are converted to UTC, using the offsets in the file.",
        "time",
        int((np.abs(offset) > 0).sum()),
    )
    times = _as_times(seconds - np.where(np.isnan(offset), 0, offset))
    if naive.any():
        if tz is None and (np.abs(offset) > 0).any():
            raise InputError(
                f"{log.file}, line {table.index[naive.argmax()]}: this time has no offset from UTC, "
                "although other times in the file have one. Give its time zone as `tz`.",
                code="zone_missing",
            )
        zone = zone_of_file(" ".join(used), table.attrs.get("preamble", ""), tz, clock, log)
        if zone.utcoffset(None) != dt.timedelta(0):
            times[naive] = to_utc(times[naive], zone, table.index[naive], log)
        if clock.earlier:
            date, hours = clock.earlier
            early = naive & (times < np.datetime64(date))
            times[early] -= np.timedelta64(round(3600 * hours), "s")
            log.add(
                "converted",
                f"The times before {date} are converted from UTC{hours:+g}, which the provider used until "
                "then.",
                "time",
                early.sum(),
            )
    return pd.DatetimeIndex(times, name="time").tz_localize("UTC"), [*roles.values(), *filter(None, [zones])]


def _on_own_clock(
    table: pd.DataFrame,
    roles: dict[str, str],
    dayfirst: bool | None,
    date_format: str | None,
    offsets: Offsets,
    log: Log,
) -> tuple[Floats, Floats]:
    """Seconds since 1970 on the file's clock, and that clock's offset from UTC where a cell states it."""
    offset = np.full(len(table), np.nan)
    if "year" in roles:
        seconds = _from_parts(table, roles)
    elif table[roles["date"]].dtype.kind == "M":
        seconds, offset = _from_parsed(table[roles["date"]])
    elif table[roles["date"]].dtype.kind in "iuf" and not date_format:
        seconds, offset[:] = _from_numbers(table[roles["date"]].astype(float), log)
    else:
        seconds, offset = _from_text(table[roles["date"]], dayfirst, date_format, offsets, log)
    if "clock" in roles:
        cells = table[roles["clock"]]
        for name in (name for name in table if key(name) == "ampm"):
            cells = cells.astype(str) + " " + table[name].astype(str)
        clock, stated = _clock(cells, offsets)
        seconds = np.floor(seconds / _DAY_S) * _DAY_S + clock
        offset = np.where(np.isnan(stated), offset, stated)
    for role, length, most in (("hour", 3600, 24), ("minute", 60, 59), ("second", 1, 60.999)):
        if role in roles:
            values = numbers(table, roles[role]).to_numpy()
            seconds = seconds + length * np.where((values >= 0) & (values <= most), values, np.nan)
    return seconds, offset


def _as_times(seconds: Floats) -> np.ndarray:
    return np.rint(seconds * 1e6).astype("datetime64[us]").astype("datetime64[ns]")


def _first(column: pd.Series) -> str:
    return next((str(cell).strip() for cell in column.iloc[:200].dropna()), "")


def _is_clock(column: pd.Series) -> bool:
    """Whether a column contains times of day, perhaps after the empty date that a spreadsheet gives them."""
    clock = r"\d{1,2}[:h]\d\d(:\d\d([.,]\d+)?)?\s*[^/.]{0,9}(\.m\.)?"
    ends = (_first(column), _first(column.iloc[::-1]))  # a record may also begin on 1900-01-01
    dated = all(re.match(r"(1899-12-3.|1900-01-0[01])[T ]", cell) for cell in ends)
    return dated or bool(re.fullmatch(clock, ends[0]))


def _has_clock(column: pd.Series) -> bool:
    """Whether a column of dates also gives the time of day."""
    head = column.iloc[:200].dropna()
    if head.dtype.kind in "OM":
        clocks = np.array([_dates.split_stamp(str(cell))[1] for cell in head], dtype=object)
        return bool((_dates.parse_clocks(clocks)[0] != 0).any())
    return bool(((head > 1e8) | (head % 1 > 0)).any())


def _given_roles(table: pd.DataFrame, columns: list[str], log: Log) -> dict[str, str]:
    if absent := [name for name in columns if name not in table]:
        raise InputError(
            f"{log.file} has no column {absent[0]!r}. Its columns are {listed(table)}.", code="column_missing"
        )
    roles = dict(zip(("date", "clock") if len(columns) < 3 else _PARTS, columns, strict=False))
    first = table[columns[0]]
    by_day = len(columns) == 2 or len(columns) > 2 and _DAY_OF_YEAR.fullmatch(key(columns[1]))
    if by_day and first.dtype.kind in "iuf" and first.dropna().between(1700, 2250).all():
        roles = dict(
            zip(
                ("year", "day of year", *(_CLOCK_PARTS if len(columns) > 3 else ["clock"])),
                columns,
                strict=False,
            )
        )
    if "hour" in roles and table[roles["hour"]].dtype.kind == "O":
        roles["clock"] = roles.pop("hour")
    return roles


@dataclass(frozen=True)
class _Kinds:
    """A table's columns by what they can be in a time."""

    parts: dict[str, str]  # by role: year, month, day and so on
    named_dates: list[str]  # dates under a header that says so
    dates: list[str]  # dates under any header
    clocks: list[str]
    counts: list[str]  # numbers under a header of time


def _classify(table: pd.DataFrame) -> _Kinds:
    names = [name for name in table if not re.search(r"[(\[](m|cm|ft)[)\]]", name)]  # "H (m)" is no hour
    parts: dict[str, str] = {}
    for name in names:  # "MM" is the month where it first occurs, and then the minute
        fitting = [role for role, pattern in _PARTS.items() if re.fullmatch(pattern, key(name))]
        fitting += ["day of year"] * bool(_DAY_OF_YEAR.fullmatch(key(name)))
        if role := next((role for role in fitting if role not in parts), None):
            parts[role] = name
    named = [name for name in names if _STAMP.fullmatch(key(name))]
    spelt = [n for n in names if table[n].dtype.kind in "OM" and _cells.kind(_first(table[n])) == "time"]
    clocks = [name for name in dict.fromkeys(named + spelt) if name in spelt and _is_clock(table[name])]
    dates = [name for name in spelt if name not in clocks]
    counts = [name for name in named if name not in spelt and key(name) != "t"]
    return _Kinds(parts, [name for name in dates if name in named], dates, clocks, counts)


def _find_roles(table: pd.DataFrame, log: Log) -> dict[str, str]:
    """The columns of the time, by role: those of the first way of writing a date that fits."""
    kinds = _classify(table)
    roles = _date_in_parts(kinds) or _date_in_one_column(table, kinds, log)
    if not roles:
        raise InputError(
            f"{log.file} has no column of dates. Its columns are {listed(table)}. Name it with "
            "columns={'time': 'its header'}, or list the columns of year, month, day and hour there.",
            code="no_time_column",
        )
    if "date" in roles and _has_clock(table[roles["date"]]):
        return roles
    return roles | _time_of_day(kinds, [name for name in kinds.counts if name not in roles.values()])


def _date_in_parts(kinds: _Kinds) -> dict[str, str]:
    by_month = {"year", "month", "day"} <= kinds.parts.keys() and not kinds.named_dates
    by_day = {"year", "day of year"} <= kinds.parts.keys() and not kinds.dates
    roles = ("year", "month", "day") if by_month else ("year", "day of year") if by_day else ()
    return {role: kinds.parts[role] for role in roles}


def _date_in_one_column(table: pd.DataFrame, kinds: _Kinds, log: Log) -> dict[str, str]:
    """Of several, that in UTC goes first, and then one with the time of day."""
    dates = kinds.named_dates or kinds.dates
    dates = sorted(
        dates, key=lambda name: (not re.search("utc|gmt", name, re.I), not _has_clock(table[name]))
    )
    if len(dates) > 1:
        log.add(
            "assumed",
            f"The time is read from the column {dates[0]!r}, not {dates[1]!r}. Give `columns` to read "
            "another.",
            "time",
        )
    # Of two columns of numbers, 20210901 is the date and 1200 the time of day.
    counts = sorted(
        kinds.counts,
        key=lambda name: not pd.to_numeric(table[name].iloc[:200], errors="coerce").median() > 2400,
    )
    return dict(zip(["date"], dates + counts, strict=False))


def _time_of_day(kinds: _Kinds, counts: list[str]) -> dict[str, str]:
    if kinds.clocks or "hour" not in kinds.parts:
        return dict(zip(["clock"], kinds.clocks or counts, strict=False))
    if "minute" not in kinds.parts:
        return {"clock": kinds.parts["hour"]}  # which may be hours, "HHMM" or "HH:MM"
    return {role: kinds.parts[role] for role in _CLOCK_PARTS if role in kinds.parts}


def _from_parts(table: pd.DataFrame, roles: dict[str, str]) -> Floats:
    if "day of year" in roles:
        year, day = (numbers(table, roles[role]).to_numpy() for role in ("year", "day of year"))
        start, end = (_calendar_s(_dates.full_year(year) + step, np.ones(1), np.ones(1)) for step in (0, 1))
        seconds = start + np.rint((day - 1) * 1440) * 60
        return np.where((seconds >= start) & (seconds < end), seconds, np.nan)
    if table[roles["month"]].dtype.kind == "O" and not _first(table[roles["month"]])[:1].isdigit():
        codes, names = pd.factorize(table[roles["month"]])
        month = np.array([*(_dates.month_number(str(name)) for name in names), np.nan])[codes]
    else:
        month = numbers(table, roles["month"]).to_numpy()
    year, day = (numbers(table, roles[role]).to_numpy() for role in ("year", "day"))
    return _calendar_s(_dates.full_year(year), month, day)


def _calendar_s(year: Floats, month: Floats, day: Floats) -> Floats:
    valid = (year > 1000) & (year < 3000) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    months = np.where(valid, 12 * (year - 1970) + month - 1, 0).astype("int64").view("datetime64[M]")
    start, end = ((months + step).astype("datetime64[D]").view("int64") for step in (0, 1))
    return np.where(valid & (start + day - 1 < end), (start + day - 1) * _DAY_S, np.nan)


def _from_numbers(column: pd.Series, log: Log) -> tuple[Floats, float]:
    """Times written as one number, digits of the calendar or a count from an epoch; and any offset from UTC."""
    values, middle = column.to_numpy(), column.median()
    if since := re.search(r"(second|minute|hour|day)s? since ([\d: T-]+)", str(column.name), re.I):
        step = pd.Timedelta(1, since[1].lower()).total_seconds()
        return values * step + pd.Timestamp(since[2]).timestamp(), np.nan
    for extra in (0, 2, 4, 6):
        if 17e6 < middle / 10**extra < 22e6:
            date, clock = np.divmod(np.rint(values * 10 ** (6 - extra)), 1e6)
            hour, minute, second = clock // 1e4, clock // 100 % 100, clock % 100
            seconds = (
                _calendar_s(date // 1e4, date // 100 % 100, date % 100) + 3600 * hour + 60 * minute + second
            )
            seconds[(hour > 24) | (minute > 59) | (second > 59)] = np.nan
            # Ten digits are also Unix time from 2023 on, which only now and then looks like a date.
            if extra != 2 or np.isnan(seconds).sum() <= 0.02 * len(values) + np.isnan(values).sum():
                return seconds, np.nan
    epochs = (
        (3e3, 8e4, _DAY_S, -25569 * _DAY_S, "spreadsheet days since 1899-12-30"),
        (6.9e5, 7.7e5, _DAY_S, -719529 * _DAY_S, "MATLAB date numbers"),
        (1e8, 4e9, 1.0, 0.0, "Unix seconds since 1970"),
        (1e11, 4e12, 1e-3, 0.0, "Unix milliseconds since 1970"),
    )
    for low, high, step, origin, meaning in epochs:
        if low < column.min() and middle < high:
            unix = step <= 1 and re.search("epoch|unix", str(column.name), re.I)
            log.add(
                "assumed",
                f"The numbers in {column.name!r} are assumed to be {meaning}.",
                "time",
                serious=not unix,
                code="epoch_assumed",
            )
            seconds = values * step + origin
            # Days printed with five decimals miss the minute by up to half a second.
            minutes = np.rint(seconds / 60) * 60
            return np.where(
                (step > 1) & (np.abs(seconds - minutes) < 5), minutes, seconds
            ), np.nan if step > 1 else 0.0
    raise InputError(
        f"{log.file}: the numbers in column {column.name!r} are not dates. Give `date_format`, or state "
        "their origin in the header, as in 'time (hours since 2020-01-01)'.",
        code="time_unreadable",
    )


def _from_text(
    column: pd.Series, dayfirst: bool | None, date_format: str | None, offsets: Offsets, log: Log
) -> tuple[Floats, Floats]:
    if date_format:
        text = column.map(lambda cell: str(cell).strip().removesuffix(".0"), na_action="ignore")
        try:
            parsed = pd.to_datetime(text, format=date_format, errors="coerce", utc=True)
        except (ValueError, re.error) as error:
            raise InputError(
                f"date_format {date_format!r} is not valid: {error}", code="option_invalid"
            ) from None
        return _from_parsed(parsed if "%z" in date_format.lower() else parsed.dt.tz_localize(None))
    if re.match(r"\d{4}-\d\d-\d\d([T ]\d\d:|$)", _first(column)):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error")  # older pandas only warns of mixed offsets
                return _from_parsed(pd.to_datetime(column, cache=False))
        except (ValueError, TypeError, Warning):
            pass
    dates, clocks = np.empty((2, len(column)), dtype=object)
    for i, cell in enumerate(column.fillna("").astype(str).tolist()):
        dates[i], clocks[i] = _dates.split_stamp(cell)
    days = _dates.parse_days(dates, dayfirst, lambda i: f"{log.file}, line {column.index[i]}", log)
    clock, offset = _dates.parse_clocks(clocks, offsets)
    return days * _DAY_S + clock, offset


def _from_parsed(parsed: pd.Series) -> tuple[Floats, Floats]:
    zone = parsed.dt.tz
    seconds = (parsed.dt.tz_localize(None).to_numpy() - np.datetime64(0, "s")) / np.timedelta64(1, "s")
    return seconds, np.full(len(parsed), np.nan if zone is None else zone.utcoffset(None).total_seconds())


def _clock(column: pd.Series, offsets: Offsets) -> tuple[Floats, Floats]:
    if column.dtype.kind in "OM":
        codes, cells = pd.factorize(column)
        # A spreadsheet may put a meaningless date before a clock time.
        clocks = [_dates.split_stamp(str(cell))[1] if ":" in str(cell) else str(cell) for cell in cells]
        return _dates.parse_clocks(np.array([*clocks, "?"], dtype=object)[codes], offsets)
    values, most = column.to_numpy(float), column.max()
    if most > 24:  # HHMM or HHMMSS
        digits = values * (100 if most <= 2400 else 1)
        seconds = digits // 1e4 * 3600 + digits // 100 % 100 * 60 + digits % 100
        seconds[digits // 100 % 100 > 59] = np.nan
    elif not (fractions := np.round(values % 1, 6)[values % 1 > 0]).size:
        seconds = values * 3600
    elif most < 1:  # a spreadsheet's fraction of a day
        seconds = np.rint(values * 1440) * 60
    elif fractions.max() < 0.6 and (fractions != 0.5).any():  # 12.30 is half past twelve
        seconds = values // 1 * 3600 + np.rint(values % 1 * 100) * 60
    else:
        seconds = np.rint(values * 60) * 60
    return np.where((seconds >= 0) & (seconds <= _DAY_S), seconds, np.nan), np.full(len(values), np.nan)


def _refuse_unread(cells: pd.DataFrame, log: Log) -> None:
    for line, *row in cells.itertuples():
        if all(_cells.kind(str(cell)) for cell in row):
            raise InputError(
                f"{log.file}, line {line}: {' '.join(map(str, row))!r:.60} cannot be read as a time. "
                "Correct it, or give `date_format` (such as '%d.%m.%Y %H:%M') and any time zone as `tz`.",
                code="time_unreadable",
            )
