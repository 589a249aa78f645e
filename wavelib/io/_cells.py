"""What a cell of a table contains, and numbers however they are spelt."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import pandas as pd

from wavelib.errors import InputError

MISSING = frozenset(
    ["", "mm", "na", "n/a", "n.a.", "#n/a", "#na", "nan", "-nan", "nat", "null", "none", "nil", "missing"]
    + ["nd", "n.d.", "no data", "nodata", "-", "--", "---", "–", "—", ".", "?", "*", "**", "***", "\\n"]
    + ["#value!", "#div/0!", "#num!", "#ref!", "<na>"]
)
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+|\d{1,3}([., ']\d{3})+([.,]\d+)?)([eEdD][+-]?\d+)?")
_TIME = re.compile(
    r"(\w{2,9}\.?,? )?(\d{1,4}[-/.年]\s?\d{1,2}[-/.月]\s?\d{1,4}|\d{1,2}:\d\d|\d{8}[T _]\d"
    r"|\d{1,2}\w{0,2}[-/. ]*[^\W\d]{3,11}[-/., ]*\d{2}|[^\W\d]{3,9}\.? \d{1,2}\w{0,2},? \d{2}"
    r"|\d{4}[-/ ][^\W\d]{3,9}[-/ ]\d|\d{4} [01]\d [0-3]\d\b)"
)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{mark}]\d{{3}})+") for mark in ".,"}
STATION = r"^\s*(-?)(\d+)\+(\d{2,3})([.,]\d*)?\s*$"  # of a survey: 12+50 is 1250 ft, and 1+250 is 1250 m
_SPELLING = str.maketrans({"−": "-", "–": "-", "’": "'"})


def _plain(cell: str) -> str:
    """A cell without the guards that keep a spreadsheet from reading it as a number."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_SPELLING)
    return cell.strip().removeprefix("=").strip("\"'").strip()


@lru_cache(maxsize=4096)
def kind(cell: str) -> str:
    """ "number", "time", "text", or "" for an empty cell or a mark for a missing value."""
    if cell.strip().lower() in MISSING:
        return ""
    cell = _plain(cell)
    return (
        "number"
        if _NUMBER.fullmatch(cell) or re.match(STATION, cell)
        else "time"
        if _TIME.match(cell)
        else "text"
    )


def degrees(cell: str) -> float:
    """A longitude or latitude, east and north, or NaN: "-5.6", "(5.6)", "5.6-", "W 5.6" or "5°36'W"."""
    text = _plain(cell).upper().replace(",", ".")
    number = r"(\d+\.?\d*)"
    found = re.fullmatch(
        rf"[(NESW+\- ]*{number}(?:[°O: ]+{number}(?:['′: ]+{number})?)?[°'′\" ]*[)NESW-]?", text
    )
    if not found:
        return np.nan
    size = sum(float(part or 0) / 60**i for i, part in enumerate(found.groups()))
    return -size if re.search("[-(SW]", text) else size


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that most of the cells prove, if any does. "1,234" proves nothing."""
    votes = {".": 0, ",": 0}
    for cell in map(_plain, cells):
        marks = [character for character in cell if character in votes]
        if not marks or not _NUMBER.fullmatch(cell):
            continue
        if not _GROUPED[marks[-1]].fullmatch(cell):
            votes[marks[-1]] += 1
        elif len(marks) > 1:
            votes["." if marks[-1] == "," else ","] += 1
    return None if not any(votes.values()) else "," if votes[","] > votes["."] else "."


def to_floats(column: pd.Series, decimal: str | None, file: str) -> tuple[pd.Series, pd.Series]:
    """A column of text as floats, and the cells that are neither numbers nor marks for a missing value."""
    codes, uniques = pd.factorize(column)
    cells = [_plain(str(cell)) for cell in uniques]
    own = decimal_mark(cells)
    mark = own or decimal
    values, bad = np.full(len(cells) + 1, np.nan), np.zeros(len(cells) + 1, dtype=bool)
    for i, cell in enumerate(cells):
        if not _NUMBER.fullmatch(cell):
            bad[i] = cell.lower() not in MISSING
            continue
        comma, point = (_GROUPED[each].fullmatch(cell) for each in ",.")
        if (comma and mark is None) or (own and (comma if own == "." else point) and len(cell) < 6):
            raise InputError(
                f"{file}, line {column.index[np.argmax(codes == i)]}: {cell!r} in column {column.name!r} "
                "could contain either a decimal mark or a thousands separator. Give `decimal` as ',' or "
                "'.', and use the same number format throughout the column.",
                code="decimal_ambiguous",
            )
        if comma and mark == "." or point and mark == ",":
            cell = re.sub("[.,]", "", cell)
        cell = re.sub(r"[ ']|[.,](?=.*[.,])", "", cell)
        values[i] = float(cell.replace(",", ".").lower().replace("d", "e"))
    return pd.Series(values[codes], index=column.index, name=column.name), column[bad[codes]]
