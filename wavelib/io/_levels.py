"""Records of still water level, read by the same rules as records of wind and waves."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from wavelib.errors import InputError
from wavelib.io import _datums, _level_checks, _record, _report
from wavelib.io._report import Log, Note
from wavelib.io._select import Piece
from wavelib.io._sources import Paths


@dataclass(frozen=True)
class LevelReading:
    """Water levels with the files' pieces and the notes that led to them."""

    levels: pd.Series
    pieces: list[Piece]
    notes: list[Note]


def read_levels(
    paths: Paths,
    *,
    column: str | None = None,
    columns: Mapping[str, Any] | None = None,
    unit: str | None = None,
    units: Mapping[str, str] | None = None,
    tz: str | float | Mapping[str, str | float] | None = None,
    datum: str | None = None,
    dayfirst: bool | None = None,
    date_format: str | None = None,
    missing: Sequence[float | str] | None = None,
    good_flags: Sequence[Any] | Mapping[str, Any] | None = None,
    use_flags: bool = True,
    station: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    **hints: Any,
) -> pd.Series:
    """Read still water levels from the files of a tide gauge, in metres and UTC.

    The files may be from NOAA CO-OPS, BODC, GESLA, UHSLC or MEDS, NetCDF files that follow the CF conventions, or any
    table with a time and a water level.

    Parameters
    ----------
    paths : str, pathlib.Path or list of these
        A file, a pattern, a folder, or a list.
    column : str, optional
        The header of the water level, if it is not recognised or if two columns fit.
    columns : dict, optional
        The headers of the level and the time, as in ``{"level": "Gauge", "time": ["Date", "Clock"]}``.
    unit : str, optional
        The unit of the level: "m", "cm", "mm" or "ft". By default it is read from the header, a column of units or a
        line such as "Unit: cm". If the file states no unit, metres are assumed with a warning.
    units : dict, optional
        Another way to give ``unit``, as in ``{"level": "ft"}``.
    tz : str, float or dict, optional
        The time zone, as described for ``io.read_series``. An assumed zone always gives a warning, because a wrong
        zone pairs each sea state with the wrong stage of the tide.
    datum : str, optional
        The name of the vertical datum, if the file states none. It labels the levels, and does not shift them.
    dayfirst, date_format, missing, good_flags, use_flags, station, sheet, decimal, encoding : optional
        Reader options, as described for ``io.read_series``.
    **hints : dict
        The reader options ``lon``, ``lat`` and ``max_size_mb`` of ``io.read_series``.

    Returns
    -------
    pandas.Series
        The levels in metres above the datum of the files, on a sorted, unique UTC index and without missing values.
        ``attrs`` contains the "datum" (None if unknown), the "column" and "unit" that were read, the "provider", the
        "files" and a short "summary". It also lists what was dropped, converted or assumed, as sentences in "notes"
        and as rows for a DataFrame in "report".

    Raises
    ------
    InputError
        If the files are on different datums, if two columns fit equally well, if a column "Tide" stands beside a
        surge without their sum, or if the range of the levels suggests a wrong unit.

    Warns
    -----
    DataWarning
        For each assumption or fault in the data that could affect a result.

    Notes
    -----
    A tide prediction, a surge, a quality indicator or a distance down to the water (such as an air gap) is read as the
    level only if ``column`` names it, and then with a warning. A vague header, such as "Tide", "Height" or "Value", is
    read with a warning. Rows that a column marks as predicted are dropped.

    A code for a missing value that could also be a level, such as 9.99 m or 999 cm, is dropped unless a neighbouring
    level is within 0.5 m of it, or within about twice the record's usual largest step. Levels more than 15 m from the
    median are dropped. The file is rejected if that applies to a tenth of the levels, or if their range exceeds 20 m.

    The following are kept with a warning: spikes of more than 0.5 to 1.5 m (depending on the tide), abrupt jumps,
    isolated zeros, a constant level, and levels more than an hour apart.

    Examples
    --------
    >>> from wavelib import io, paths
    >>> levels = io.read_levels(paths.SAMPLES / "europlatform.csv.gz")
    >>> levels.attrs["column"], levels.attrs["datum"]
    ('water_level (m NAP)', 'NAP')
    """
    options = {name: value for name, value in locals().items() if name not in ("paths", "hints")}
    reading = read(paths, options | hints)
    _report.warn(reading.notes)
    return reading.levels


def read(paths: Paths, given: dict[str, Any]) -> LevelReading:
    """`read_levels`, without its warnings."""
    files, hints, pieces, notes = _record.gather(paths, given, of_levels=True)
    log = Log(_report.files_text([piece.file for piece in pieces]), notes)
    datum = _datum(pieces, hints.datum, log)
    data = _record.join(pieces, log)
    _record.refuse_empty(data, pieces, notes)
    levels = data["level"].dropna().rename("level_m")
    if sum(note.count for note in notes if note.code == "duplicate_times") > 0.25 * len(levels):
        raise InputError(
            f"{log.file}: many times occur twice with different water levels. Read one gauge and one kind "
            "of level at a time. If the files use different time zones, give each file's zone in `tz`.",
            code="duplicate_times",
        )
    _record.note_other_places(pieces, log)
    _level_checks.note_faults(levels, log)
    _report.note_unread((name for piece in pieces for name in piece.unread), log)
    # An error of an hour pairs each sea state with the wrong state of the tide, so any assumed zone is a warning.
    notes = _report.merged(
        replace(note, serious=note.serious or note.code == "zone_assumed") for note in notes
    )
    column = _joined(piece.columns["level"][0] for piece in pieces)
    unit = _joined(piece.columns["level"][1] or "m" for piece in pieces)
    reference = f"relative to {datum}" if datum else "on a datum that the file does not state"
    levels.attrs = {
        "datum": datum,
        "column": column,
        "unit": unit,
        "provider": _joined(piece.provider for piece in pieces if piece.provider),
        "files": tuple(map(str, files)),
        "summary": (
            f"The {len(levels):,} water levels were read in {unit} from the column '{column}' of "
            f"{log.file}. They cover {levels.index[0]:%Y-%m-%d} to {levels.index[-1]:%Y-%m-%d}, and range "
            f"from {levels.min():+.2f} to {levels.max():+.2f} m {reference}."
        ),
    } | _report.account(notes)
    return LevelReading(levels, pieces, notes)


def _joined(texts: Any) -> str:
    return ", ".join(dict.fromkeys(texts))


def _datum(pieces: list[Piece], given: str | None, log: Log) -> str | None:
    """The one datum of all the files."""
    stated = {piece.datum: piece.file for piece in pieces if piece.datum}
    listing = " and ".join(f"{datum} in {file}" for datum, file in stated.items())
    if given is not None:
        datum = _datums.named(given) or given
        if stated.keys() - {datum}:
            reason = (
                f"The datum is taken as {datum}, as given by `datum`, although it is stated as {listing}. "
                "The water levels are not shifted."
            )
            log.add("assumed", reason, "level", serious=True, code="datum_conflict")
        return datum
    if len(stated) > 1:
        raise InputError(
            f"The water levels are on different datums: {listing}. Convert them to one datum, or give "
            "`datum` if these are different names for the same datum.",
            code="datum_conflict",
        )
    if silent := [piece.file for piece in pieces if not piece.datum]:
        taken = f", so it is taken to be {listing}" if stated else ""
        reason = f"No vertical datum is stated{taken}. Give its name as `datum`."
        Log(_report.files_text(silent), log.notes).add(
            "assumed", reason, "level", serious=bool(stated), code="datum_unknown"
        )
    return next(iter(stated), None)
