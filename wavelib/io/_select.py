"""Which column or variable stands for each quantity."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

from wavelib.errors import InputError
from wavelib.io._hints import Hints
from wavelib.io._names import DIMENSION, PEAK_DIRECTION, Header, key, parse_header
from wavelib.io._report import Log
from wavelib.io._sources import NotARecord
from wavelib.io._unread import Guess, guesses

Chosen = dict[str, tuple[str, Header]]
_BARE_DIRECTION = re.compile("(mean|avg)?(direction|dir)(deg)?|riktning")
_BARE_PERIOD = re.compile("(wave)?periods?|vagperiod|mwp|tm01|tm")


@dataclass(frozen=True)
class Piece:
    """What one file gives: checked SI values in its own order, and what it says of the station."""

    file: str
    data: pd.DataFrame
    columns: Mapping[str, tuple[str, str | None]]  # by quantity, the file's name and unit; None if assumed
    lon: float | None = None
    lat: float | None = None
    wind_height_m: float | None = None
    depth_m: float | None = None
    modelled: bool = False
    provider: str = ""
    station: str | None = None
    unread: tuple[str, ...] = ()
    guesses: Mapping[str, Guess] = field(default_factory=dict)  # for quantities that it lacks
    datum: str | None = None
    model_error: float = 0.0  # of a return value, as a hindcast states it
    time_domain: bool = False  # hs is H1/3, not Hm0

    @property
    def headers(self) -> list[str]:
        return [name for name, _ in self.columns.values()]


def hinted(wanted: object, names: list[str]) -> str | None:
    """The header that an option means: as written, or but for case and unit."""
    loose = [name for name in names if key(wanted) and key(name) == key(wanted)]
    return str(wanted) if str(wanted) in names else loose[0] if len(loose) == 1 else None


def select(
    headers: dict[str, Header], hints: Hints, log: Log, is_empty: Callable[[str], bool] = lambda name: False
) -> Chosen:
    """For each quantity in a file, the name of its column and what that name says."""
    chosen: Chosen = {}
    for quantity, wanted in hints.columns.items():
        if quantity != "time" and wanted is not None and (name := hinted(wanted, list(headers))):
            chosen[quantity] = name, replace(headers[name], quantity=quantity)
    taken = {name for name, _ in chosen.values()}
    free = {name: header for name, header in headers.items() if name not in taken}
    for quantity in (each for each in DIMENSION if each != "level"):
        found = {name: header for name, header in free.items() if header.quantity == quantity}
        if found and quantity not in chosen and hints.columns.get(quantity, "") is not None:
            if len(found) > 1:
                found = {name: header for name, header in found.items() if not is_empty(name)} or found
            speed = chosen.get("wind_speed", chosen.get("wind_u"))
            height = speed and speed[1].height_m or hints.wind_height_m or 10.0
            chosen[quantity] = _best(quantity, found, height, log)
    _settle_wind(chosen, hints, log)
    lone_dp = "wave_dir" in chosen and key(chosen["wave_dir"][0]) == "dp" and not {"hs", "tp"} & chosen.keys()
    if lone_dp and "wave_dir" not in hints.columns:  # in a weather file, the dew point
        del chosen["wave_dir"]
    free = {name: header for name, header in free.items() if header.quantity is None and not header.barred}
    _settle_bare_direction(chosen, free, hints, log)
    _note_vague(chosen, free, hints, log)
    if not chosen:
        reject_hourly_columns(headers, log.file, NotARecord)
        gusts = any(word in key(name) for name in headers for word in ("gust", "byvind", "gst", "puuska"))
        raise NotARecord(
            f"{log.file} has no column of mean wind or waves. Its columns are "
            f"{', '.join(f'{name!r:.50}' for name in list(headers)[:40])}. "
            + (
                "Gusts are not read as the mean wind, because they exceed it by a third or more. "
                if gusts
                else ""
            )
            + _advice(headers),
            code="column_missing",
        )
    return chosen


def reject_hourly_columns(headers: Iterable[str], file: str, error: type[InputError]) -> None:
    """Raise if the headers count through the hours of a day, as in a tide table. They may be joined in one header."""
    names = [name for header in headers for name in re.split(r"[,;\t]", header)]
    numbers = [int(found[0]) for name in names if (found := re.search(r"\d\d?", name))]
    if len(names) <= 30 and any(numbers[i : i + 23] == list(range(1, 24)) for i in range(len(numbers))):
        raise error(
            f"{file} appears to have one row for each day and 24 columns of hourly values, but wavelib needs one "
            "row for each time. Rearrange it into two columns, such as 'Time' and 'Water level (m)', with Excel's "
            "Unpivot Columns or with pandas.melt. Water levels must be measured, because a predicted tide contains "
            "no surge.",
            code="hourly_columns",
        )


def _advice(headers: dict[str, Header]) -> str:
    likely = guesses(
        {name: None for name, header in headers.items() if not header.barred}, (), by_value=False
    )
    if not likely:
        return (
            "If one of these is a wave height or a mean wind speed, name it with columns={'hs': 'its "
            "header'} or columns={'wind_speed': 'its header'}."
        )
    named = {quantity: guess.columns[0] for quantity, guess in likely.items()}
    return (
        f"If the columns contain what their names suggest, give columns={named}, and state their units in "
        "`units`."
    )


def rivals(headers: dict[str, Header], chosen: Chosen, quantity: str, hints: Hints) -> list[str]:
    """The other columns that fit a quantity which no option has settled."""
    taken = {name for name, _ in chosen.values()}
    fitting = [name for name, header in headers.items() if header.quantity == quantity and name not in taken]
    return [] if quantity in hints.columns else fitting


def _best(quantity: str, found: dict[str, Header], height_m: float, log: Log) -> tuple[str, Header]:
    def order(name: str) -> tuple[float, int]:
        height = found[name].height_m if quantity.startswith("wind") else None
        return (0.1 if height is None else abs(height - height_m)), found[name].rank

    first, *others = sorted(found, key=order)
    if (
        others and order(others[0]) == order(first) and found[first].rank >= 0
    ):  # a provider's first is its main one
        raise InputError(
            f"{log.file} has more than one column for {quantity}: {first!r} and {others[0]!r}. "
            f"Choose with columns={{{quantity!r}: {first!r}}}.",
            code="column_ambiguous",
        )
    if others:
        log.add(
            "assumed",
            f"The column {first!r} is read, out of {len(found)} columns that fit. Give `columns` to read "
            "another.",
            quantity,
        )
    return first, found[first]


def _settle_wind(chosen: Chosen, hints: Hints, log: Log) -> None:
    """Keep the wind's components only as a pair, and only where they add something."""
    u, v = chosen.pop("wind_u", None), chosen.pop("wind_v", None)
    if u and v and {"wind_u", "wind_v"} & hints.columns.keys():
        chosen.pop("wind_speed", None)
        chosen.pop("wind_dir", None)
        chosen |= {"wind_u": u, "wind_v": v}
    elif u and v:
        bare = key(u[0]) == "u"  # which, beside a wind speed, is likely to be a current
        if "wind_speed" not in chosen or not ("wind_dir" in chosen or bare):
            chosen |= {"wind_u": u, "wind_v": v}
            if bare:
                log.add(
                    "assumed",
                    f"{u[0]!r} and {v[0]!r} are assumed to be components of the wind, not of the current.",
                    "wind_speed",
                    serious="hs" in chosen,
                    code="column_assumed",
                )
    elif u and re.match(r"u\d", key(u[0])) and u[1].rank == 0 and "wind_speed" not in chosen:
        chosen["wind_speed"] = u
        log.add(
            "assumed",
            f"The column {u[0]!r} is assumed to be the wind speed, not its eastward component.",
            "wind_speed",
        )


def _settle_bare_direction(chosen: Chosen, free: dict[str, Header], hints: Hints, log: Log) -> None:
    """A bare "direction" is read where it can only mean one thing. It goes before the direction at the peak."""
    bare = [name for name in free if _BARE_DIRECTION.fullmatch(key(name))]
    wind, waves = "wind_speed" in chosen, "hs" in chosen
    if not bare or not (wind or waves):
        return
    quantity = "wind_dir" if wind else "wave_dir"
    at_peak = quantity == "wave_dir" and quantity in chosen and chosen[quantity][1].rank == PEAK_DIRECTION
    if wind and waves or len(bare) > 1 and quantity not in chosen:
        for name in [] if {"wind_dir", "wave_dir"} <= chosen.keys() else bare:
            reason = (
                "This direction is not read, because it could be either a wind or a wave direction. Name "
                "it in `columns` as wind_dir or wave_dir."
            )
            log.add("skipped", reason, name, serious=True, code="column_unread")
    elif quantity not in hints.columns and (quantity not in chosen or at_peak and len(bare) == 1):
        peak = (
            f" It is taken as the mean direction, and is preferred to {chosen[quantity][0]!r}, the "
            "direction at the spectral peak. Give `columns` to read another column."
            if at_peak
            else ""
        )
        chosen[quantity] = bare[0], replace(free[bare[0]], quantity=quantity)
        log.add(
            "assumed",
            f"The column {bare[0]!r} is read as {quantity}.{peak}",
            quantity,
            hint={"columns": {quantity: bare[0]}},
        )


def _note_vague(chosen: Chosen, free: dict[str, Header], hints: Hints, log: Log) -> None:
    """A bare "period" is never read. "WDIR" beside waves alone may be theirs."""
    if "hs" not in chosen:
        return
    for name in [] if {"tp", "tz"} & chosen.keys() else free:
        if _BARE_PERIOD.fullmatch(key(name)) and parse_header(name).quantity is None:
            reason = (
                "This period is not read, because its header does not identify it as a peak or a "
                "zero-crossing period. Name it in `columns` as tp or tz."
            )
            log.add("skipped", reason, name, serious=True, code="column_unread")
    if (
        "wind_dir" in chosen
        and not {"wind_speed", "wave_dir"} & chosen.keys()
        and "wind_dir" not in hints.columns
    ):
        name, header = chosen["wind_dir"]
        if key(name) in ("wd", "wdir") and header.rank >= 0:
            reason = (
                f"{name!r} is assumed to be the wind direction. If it is the wave direction, give "
                f"columns={{'wave_dir': {name!r}}}."
            )
            log.add("assumed", reason, "wind_dir", serious=True, code="column_assumed")
