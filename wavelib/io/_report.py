"""The account of what reading dropped, converted or assumed."""

import re
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd

from wavelib.errors import DataWarning

TO_FILL_IN = "FILL_IN"  # in an option, where what was assumed is uncertain
_COLUMNS = ["file", "column", "action", "count", "reason", "code", "warning"]


class Caution(NamedTuple):
    """A warning that is known before a file's values are read."""

    code: str
    text: str


@dataclass(frozen=True)
class Note:
    """One thing done to the input. A `serious` one is also a warning with that `code`; `hint` would confirm it."""

    file: str
    action: str  # "dropped", "converted", "assumed", "kept", "merged" or "skipped"
    reason: str
    column: str = ""
    count: int = 0
    serious: bool = False
    hint: Mapping[str, Any] | None = None
    code: str = ""


@dataclass(frozen=True)
class Log:
    """Collects the notes on one file."""

    file: str
    notes: list[Note] = field(default_factory=list)

    def add(
        self,
        action: str,
        reason: str,
        column: str = "",
        count: int | None = None,
        *,
        serious: bool = False,
        hint: Mapping[str, Any] | None = None,
        code: str = "",
    ) -> None:
        """Note something, unless it concerns a `count` of nothing."""
        if count is None or count > 0:
            self.notes.append(Note(self.file, action, reason, column, int(count or 0), serious, hint, code))


def merged(notes: Iterable[Note]) -> list[Note]:
    """One note for each thing done, with its count summed over the files."""
    groups: dict[tuple[str, str, str], list[Note]] = {}
    for note in notes:
        groups.setdefault((note.action, note.reason, note.column), []).append(note)
    result = []
    for key, group in groups.items():
        file = files_text([note.file for note in group])
        total, serious = sum(note.count for note in group), any(note.serious for note in group)
        result.append(Note(file, *key, total, serious, group[0].hint, group[0].code))
    return result


def files_text(files: list[str]) -> str:
    """The names of one or two files, or the number of more."""
    names = list(dict.fromkeys(files))
    return ", ".join(names) if len(names) < 3 else f"{len(names)} files"


def sentence(note: Note) -> str:
    """A note in words. A reason is a phrase that follows the action, or whole sentences that end in a full stop."""
    where = ", ".join(filter(None, (note.file, note.column)))
    where += ": " if where else ""
    if not note.reason.endswith("."):
        return f"{where}{note.action}{f' {note.count:,}' if note.count else ''}: {note.reason}."
    count = f" ({note.count:,} {note.action})" if note.count else ""
    return where + re.sub(r"(?=\.( [A-Z`]|$))", count, note.reason, count=1)


def warn(notes: Iterable[Note], stacklevel: int = 3) -> None:
    """Issue the serious notes as warnings, attributed by default to the caller of the function that calls this."""
    for note in notes:
        if note.serious:
            warnings.warn(DataWarning(sentence(note), code=note.code), stacklevel=stacklevel)


def note_unread(columns: Iterable[str], log: Log) -> None:
    if names := list(dict.fromkeys(columns)):
        log.add(
            "skipped",
            f"These columns are not read: {', '.join(map(repr, names[:20]))}.",
            code="columns_ignored",
        )


def account(notes: list[Note]) -> dict[str, Any]:
    """Notes for a result's `attrs`, which must be plain values: as sentences, and as rows for a DataFrame."""
    return {"notes": tuple(map(sentence, notes)), "report": tuple(map(_as_row, notes))}


def _as_row(note: Note) -> dict[str, Any]:
    """A note as a row of the report. The count is missing where a note concerns the whole file or column."""
    values = (note.file, note.column, note.action, note.count or None, note.reason, note.code, note.serious)
    return dict(zip(_COLUMNS, values, strict=True))


def as_table(notes: Iterable[Note]) -> pd.DataFrame:
    return pd.DataFrame(list(map(_as_row, notes)), columns=_COLUMNS).astype(
        {"count": "Int64", "warning": bool}
    )
