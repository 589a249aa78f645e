"""Columns that were not read: those that could contain an absent quantity, and those that cover more time."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wavelib.io import _flags, _units
from wavelib.io._names import DIMENSION, key, parse_header
from wavelib.io._report import Log

_DIRECTION = r"dir|^dd|^d\d*$|^wd(?!sp)|drct|richt|rikt|retn|suunta|bearing|theta|^th(q|\d?[mp])$|^d[mp]"
_PERIOD = r"period|^(wave|v)?t(p|z|m|e|s|c|a|h?\d|mean|peak|sig)\w{0,3}$|^t?per$|^mwp$"
# By quantity: what a name might contain, and the range that a median would lie in.
_SIGNS = {
    "wind_speed": (
        r"wind|vind|vent|viento|tuul|speed|spd|^wdsp|^ws(?!sh)|^f[fhm]?\d*$|^[uw]\d+m?$|knt|veloc|^vel",
        1,
        150,
    ),
    "hs": (r"wave|height|^hs|^hm|^h\d*$|^h13|hgt|^wssh|altura|hauteur|houle|golf|welle|^vh|^vwh", 0.05, 15),
    "wind_dir": (f"^(?!.*wave).*({_DIRECTION})", 5, 360),
    "wave_dir": (f"^(?!.*[wv]ind).*({_DIRECTION})", 5, 360),
    "tp": (f"^(?!t[zm]|.*(mean|zero)).*({_PERIOD})", 1.5, 25),
    "tz": (f"^(?!tp|.*(peak|pico)).*({_PERIOD})", 1.5, 20),
}
_NEEDS = {"wind_dir": "wind_speed", "wave_dir": "hs", "tp": "hs", "tz": "hs"}
_ANOTHER = re.compile(
    "gust|gst|byvind|vindkast|puuska|rafale|racha|rafaga|stoot|spitze|"
    "max|min$|std|dev|spr|swell|wind(sea|wave)|curr|temp|tmp|chill|pres|baro|hum|rain|prec|vis|dew|batt|volt"
    r"|^[sw](hgt|per)$|elevation|altitude|depth|level|tide|sst|^t2m|^rh|^msl|^lat|^lon|station|^stn|id$|^record|date|time|^(yy|mm|dd|hh|mn|year|month|day|hour|minute|second)+$"
)
_OTHER_UNIT = re.compile(r"[(\[][^)\]]*(%|pa\b|bar\b|deg ?[cf]\b|° ?[cf]\b|\b[ckv]\b|w/m|psu|hz)", re.I)


@dataclass(frozen=True)
class Guess:
    """Unread columns that could contain a quantity: `named` ones look it by their names, else by their values."""

    columns: tuple[str, ...]
    named: bool


def guesses(
    unread: Mapping[str, pd.Series | None], present: Iterable[str], by_value: bool
) -> dict[str, Guess]:
    """For each quantity not `present`, the `unread` columns that could contain it. None stands for unseen values."""
    # "DD" is a direction where it is not the day, which the reader of times would have used.
    free = {
        name: values
        for name, values in unread.items()
        if (key(name) == "dd" or not _ANOTHER.search(key(name))) and not _OTHER_UNIT.search(name)
        if _flags.subject(name) is None and (values is None or values.notna().any())
    }
    named = {quantity: [name for name in free if _may_be(name, quantity)] for quantity in _SIGNS}
    nameless = [name for name in free if by_value and not any(name in names for names in named.values())]
    found: dict[str, Guess] = {}
    there = set(present)
    for quantity in _SIGNS:
        needed = _NEEDS.get(quantity)
        if quantity in there or needed and needed not in there and not named[needed]:
            continue
        fitting = named[quantity] or [
            n for n in nameless if _has_unit_of(n, quantity) and _fits(free[n], quantity)
        ]
        if fitting:
            found[quantity] = Guess(tuple(fitting), bool(named[quantity]))
    return found


def _may_be(name: str, quantity: str) -> bool:
    of_another = quantity in ("wind_speed", "hs") and re.search(f"{_DIRECTION}|{_PERIOD}", key(name))
    return bool(re.search(_SIGNS[quantity][0], key(name))) and not of_another and _has_unit_of(name, quantity)


def _has_unit_of(name: str, quantity: str) -> bool:
    """Whether the unit in a header, if it has one that is known, suits a quantity."""
    unit = parse_header(name).unit or ""
    return not _units.is_unit(unit) or _units.factor(unit, DIMENSION[quantity]) is not None


def _fits(column: pd.Series | None, quantity: str) -> bool:
    if column is None or column.dtype.kind not in "iuf":
        return False
    _, low, high = _SIGNS[quantity]
    values = column.iloc[:: 1 + len(column) // 5000]
    values = values[(values > -90) & (values < 900)]
    least_top, top = (30, 360) if quantity.endswith("dir") else (0, 10 * high)
    return values.min() >= 0 and least_top < values.max() <= top and low <= values.median() <= high


def guess(
    unread: Mapping[str, pd.Series], pattern: str, medians: Iterable[tuple[float, float]] = ()
) -> Guess | None:
    """The `unread` numeric columns whose `key` contains `pattern`, or else whose median lies in one of `medians`."""
    numeric = {name: values for name, values in unread.items() if values.dtype.kind in "iuf" and values.any()}
    if named := tuple(name for name in numeric if re.search(pattern, key(name))):
        return Guess(named, True)
    middles = {name: values[values > 0].median() for name, values in numeric.items()}
    fitting = [name for low, high in medians for name, middle in middles.items() if low <= middle <= high]
    return Guess(tuple(dict.fromkeys(fitting)), False) if fitting else None


def note_guess(quantity: str, guess: Guess, log: Log, serious: bool) -> None:
    names = ", ".join(f"{name!r:.50}" for name in guess.columns[:6]) + (
        ", …" if len(guess.columns) > 6 else ""
    )
    reason = (
        f"No column is recognised as {quantity}, but {names} could contain it, judging by "
        f"{'the name' if guess.named else 'the range of values'}. To read it, give "
        f"columns={{{quantity!r}: {guess.columns[0]!r}}}."
    )
    log.add("skipped", reason, quantity, serious=serious, code="column_unread")


def note_longer(
    quantity: str, taken: str, filled: Mapping[str, NDArray[np.bool_]], times: pd.DatetimeIndex, log: Log
) -> None:
    """Warn of a column that has values in much time where the one `taken` has none. `filled` has both."""
    hours = times.asi8 // (3600 * 10**9)
    step, unit = (24, "days") if len(hours) and np.ptp(hours) > 24 * 30 else (1, "hours")
    covered = {name: np.unique(hours[rows] // step) for name, rows in filled.items()}
    extra = {
        name: len(np.setdiff1d(spans, covered[taken], assume_unique=True)) for name, spans in covered.items()
    }
    best = max(extra, key=extra.__getitem__)
    if extra[best] > 0.1 * len(covered[taken]):
        reason = (
            f"The column {best!r} has values in {extra[best]:,} {unit} that are missing from {taken!r}, "
            f"which is read and covers {len(covered[taken]):,} {unit}. To read {best!r} instead, give "
            f"columns={{{quantity!r}: {best!r}}}."
        )
        log.add("skipped", reason, quantity, serious=True, code="column_longer")
