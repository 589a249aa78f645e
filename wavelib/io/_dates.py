"""Dates and clock times however they are spelt. Each distinct spelling is parsed once."""

import datetime as dt
import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wavelib.checks import Floats
from wavelib.errors import InputError
from wavelib.io._report import Log

# A month goes by its name, or the start of it, in English, the Nordic and the main west European languages.
_MONTHS = (
    "january januari januar janvier janner enero gennaio janeiro",
    "february februari februar fevrier febrero febbraio fevereiro",
    "march mars marts marz maerz maart marzo marco mrz mrt",
    "april avril abril aprile",
    "may mai maj mei mayo maggio maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august augusti augustus aout agosto",
    "september septembre septiembre setiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december desember dezember decembre diciembre dicembre dezembro",
)
# Finnish ones go by their whole stem, as "marraskuu" is November and "maaliskuu" March.
_FINNISH = "tammi helmi maalis huhti touko kesa heina elo syys loka marras joulu".split()  # noqa: SIM905
# Hours ahead of UTC. An abbreviation that the world uses for several zones has them all, the best known first.
ZONES_H: dict[str, tuple[float, ...]] = {
    **dict.fromkeys(("Z", "UT", "UTC", "GMT", "WET"), (0,)),
    **{"WEST": (1,), "CET": (1,), "MEZ": (1,), "CEST": (2,), "MESZ": (2,), "EET": (2,), "EEST": (3,)},
    **{"MST": (-7,), "MDT": (-6,), "PDT": (-7,), "AKST": (-9,), "AKDT": (-8,), "HST": (-10,), "SAST": (2,)},
    **{"AWST": (8,), "ACST": (9.5,), "ACDT": (10.5,), "AEST": (10,), "AEDT": (11,)},
    **{"NZST": (12,), "NZDT": (13,), "WIB": (7,), "SGT": (8,), "HKT": (8,), "BRT": (-3,)},
    **{
        "JST": (9,),
        "KST": (9,),
        "EST": (-5, 10),
        "EDT": (-4, 11),
        "CST": (-6, 8, 9.5, -5),
        "CDT": (-5, -4, 10.5),
    },
    **{
        "PST": (-8, 8),
        "AST": (-4, 3),
        "ADT": (-3, 4),
        "IST": (5.5, 1, 2),
        "BST": (1, 6),
        "NST": (-3.5, 5.75),
    },
}
Offsets = Callable[[set[str]], dict[str, float]]  # seconds ahead of UTC for the zones named in a column
_CLOCK = re.compile(
    r"(\d{1,2})(?:[:.h]?(\d\d)(?:[:.]?(\d\d(?:[.,]\d+)?))?)?\s*(?:([ap])\.?m\.?|h|hrs|uhr)?\s*(.*)", re.I
)
_CLOCK_INSIDE = re.compile(
    r"(?<!\d)\d{1,2}:\d\d(:\d\d([.,]\d+)?)?(\s*[ap]\.?m\.?)?(\s*(Z|UTC|GMT|MES?Z|[A-Z]{1,2}[SDE]T)\b)?"
    r"(\s*[+-]\d\d?(:?\d\d)?( UTC)?$)?",
    re.I,
)
_DATE_FIRST = re.compile(r"(\d{8}|\d{1,4}[-/. ]+\w+[-/., ]+\d{1,4}(?!\d))[T\s_,-]*(.*)", re.I)
_EPOCH = dt.date(1970, 1, 1).toordinal()


def zone_offset_s(zone: str) -> float:
    """Seconds ahead of UTC of "+02:00", "UTC+2" or an abbreviation with one meaning; otherwise NaN."""
    zone = zone.strip(" ()").upper().replace("−", "-")
    if offset := re.fullmatch(r"(?:UTC|GMT)?\s*([+-])\s*(0?\d|1[0-4])(?::?([0-5]\d))?(?: UTC)?", zone):
        return float(f"{offset[1]}1") * (3600 * int(offset[2]) + 60 * int(offset[3] or 0))
    hours = ZONES_H.get(zone, ())
    return 3600.0 * hours[0] if len(hours) == 1 else np.nan


def plain_offsets(zones: set[str]) -> dict[str, float]:
    return {zone: zone_offset_s(zone) for zone in zones}


def split_stamp(stamp: str) -> tuple[str, str]:
    """The date and the clock time, with any zone, of a time stamp."""
    colon = stamp.find(":")
    if colon > 8 and stamp[colon - 3] in " T" and len(stamp) - colon < 7 and stamp[colon - 2].isdigit():
        return stamp[: colon - 3], stamp[colon - 2 :]
    stamp = " ".join(stamp.strip("'=\" ").split())
    if clock := _CLOCK_INSIDE.search(stamp):
        return stamp[: clock.start()].removesuffix("T") + " " + stamp[clock.end() :], clock[0]
    parts = _DATE_FIRST.fullmatch(stamp)
    return (parts[1], parts[2]) if parts else (stamp, "")


def _clock(text: str) -> tuple[float, str]:
    """Seconds since midnight, and whatever follows the time."""
    if not (parts := _CLOCK.fullmatch(text)):
        return np.nan if text else 0.0, ""
    hour, minute, second = int(parts[1]), int(parts[2] or 0), float((parts[3] or "0").replace(",", "."))
    if parts[4]:
        hour = hour % 12 + 12 * (parts[4].lower() == "p") if hour <= 12 else 99
    seconds = 3600 * hour + 60 * minute + second
    return seconds if minute < 60 and second < 61 and seconds <= 86400 else np.nan, parts[5]


def parse_clocks(cells: NDArray[np.object_], offsets: Offsets = plain_offsets) -> tuple[Floats, Floats]:
    """Seconds since midnight (NaN if unreadable) and the offset from UTC (NaN if none is given)."""
    codes, uniques = pd.factorize(cells)
    clocks = [*(_clock(" ".join(str(cell).split())) for cell in uniques), (np.nan, "")]
    stated = offsets({zone for _, zone in clocks if zone})
    offset = np.array([stated.get(zone, np.nan) for _, zone in clocks])
    seconds = np.array([np.nan if zone and np.isnan(stated[zone]) else time for time, zone in clocks])
    return seconds[codes], offset[codes]


def full_year(year: Floats | int) -> Floats:
    """Two-digit years are 1950 to 2049."""
    return np.where(year < 50, year + 2000, np.where(year < 100, year + 1900, year))


def month_number(text: str) -> float:
    """1 to 12 for the last name of a month in `text`; NaN if there is none."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    months = map(_month, reversed(re.findall("[a-z]{3,}", plain)))
    return next(filter(None, months), np.nan)


@lru_cache(maxsize=1024)
def _month(word: str) -> int | None:
    if (stem := re.sub("k(uu(ta|n)?)?$", "", word)) in _FINNISH:
        return _FINNISH.index(stem) + 1
    fits = [i + 1 for i, names in enumerate(_MONTHS) if any(name.startswith(word) for name in names.split())]
    return fits[0] if len(fits) == 1 else None


def _day(year: int, month: int, day: int) -> float:
    try:
        return (
            dt.date(year + (2000 if year < 50 else 1900 if year < 100 else 0), month, day).toordinal()
            - _EPOCH
        )
    except (ValueError, OverflowError):
        return np.nan


def _readings(text: str) -> tuple[float, float, float]:
    """Days since 1970 if the day, the month or a two-digit year comes first."""
    digits = re.findall(r"\d+", text)
    if len(digits) == 1 and len(digits[0]) == 8:
        digits = [digits[0][:4], digits[0][4:6], digits[0][6:]]
    parts = list(map(int, digits))
    if len(parts) == 2:
        day, year = reversed(parts) if len(digits[0]) == 4 else parts
        month = month_number(text)
        return (np.nan if np.isnan(month) else _day(year, int(month), day),) * 3
    if len(parts) != 3 or len(digits[2]) == 3:
        return (np.nan,) * 3
    a, b, c = parts
    if len(digits[0]) == 4:
        return (_day(a, b, c),) * 3
    return _day(c, b, a), _day(c, a, b), _day(a, b, c) if len(digits[2]) < 3 else np.nan


def parse_days(
    cells: NDArray[np.object_], dayfirst: bool | None, where: Callable[[int], str], log: Log
) -> Floats:
    """Days since 1970, NaN if unreadable. One order of day and month must fit the whole column."""
    codes, uniques = pd.factorize(cells)
    days = np.array([*(_readings(str(cell)) for cell in uniques), (np.nan,) * 3])
    valid = ~np.isnan(days)
    dates = valid.any(axis=1)

    def example(which: NDArray[np.bool_]) -> str:
        first = int(np.argmax(which))
        return f"{where(int(np.argmax(codes == first)))}: {str(uniques[first]).strip()!r}"

    open_order = dates & (days[:, 0] != days[:, 1])
    short = valid[:, 2] & (days[:, 2] != days[:, 0])
    orders = [order for order in (0, 1) if valid[dates, order].all()]
    if dayfirst is not None:
        orders = [order for order in orders if order == int(not dayfirst)]
    if short.any() and valid[dates, 2].all():
        spans = [np.ptp(days[dates, order]) for order in orders]
        if dayfirst is None and (not spans or 10 * np.ptp(days[dates, 2]) < min(spans)):
            raise InputError(
                f"{example(short)} may begin with a two-digit year. Give `date_format`, such as "
                "'%y-%m-%d %H:%M', or `dayfirst` if the year comes last.",
                code="date_ambiguous",
            )
    if not orders:
        order = int(not dayfirst) if dayfirst is not None else int(valid[:, 1].sum() > valid[:, 0].sum())
        raise InputError(
            f"{example(dates & ~valid[:, order])} cannot be read with the {('day', 'month')[order]} "
            "first, although "
            + (
                "the other dates are in that order. Write all dates in the same format."
                if dayfirst is None
                else "`dayfirst` specifies that order. Check the date and the option."
            ),
            code="date_inconsistent",
        )
    if len(orders) == 2 and open_order.any():
        raise InputError(
            f"{example(open_order)} can be read with either the day or the month first, and no other date "
            "in the file shows which is meant. Give `dayfirst` as true or false.",
            code="date_ambiguous",
        )
    year_first = np.array([bool(re.match(r"\s*\d{4}", str(cell))) for cell in uniques] + [False]) & dates
    if year_first.any() and open_order.any() and not valid[open_order][:, :2].all(axis=1).any():
        day_of_month = pd.to_datetime(days[year_first, 0], unit="D").day
        if (
            day_of_month.max() <= 12
            and np.ptp(days[year_first, 0]) > np.ptp(days[open_order, orders[0]]) + 28
        ):
            raise InputError(
                f"{example(year_first)} and other dates up to the 12th of a month appear to have had "
                "their day and month swapped by a spreadsheet, which left the later dates as text. Use "
                "the original file.",
                code="date_inconsistent",
            )
    if short.any():
        log.add("assumed", "Two-digit years are assumed to lie between 1950 and 2049.", "time")
    return days[codes, orders[0]]
