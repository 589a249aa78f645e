"""Many files, one record."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wavelib import _display
from wavelib.errors import InputError
from wavelib.io import _heights, _report, _unread, _zones
from wavelib.io._hints import Hints, check_hints
from wavelib.io._names import DIMENSION, QUANTITIES, key
from wavelib.io._netcdf import read_netcdf
from wavelib.io._places import FAR_KM, distance_km, place, plain
from wavelib.io._quality import FLAGGED, check_zero_spells, note_spikes
from wavelib.io._report import Log, Note
from wavelib.io._select import Piece, hinted
from wavelib.io._sources import NotARecord, Paths, enough_memory, expand, open_sources
from wavelib.io._tabular import StationFile, read_tabular
from wavelib.io._units import SI
from wavelib.io.providers._entry import DAILY

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COMPANION = re.compile(r"(?<![a-z])meta(?![a-z])|metadat|readme|licen[cs]e", re.I)


@_display.as_table
@dataclass(frozen=True, eq=False)
class Record:
    """A record of wind and waves, with its position, its source and an account of how it was read.

    ``io.read_record`` and ``datasets.load`` return a ``Record``. An attribute that is unknown is None.

    Attributes
    ----------
    name : str
        The name of the dataset, file or folder.
    data : pandas.DataFrame
        The time series, with the columns that ``io.read_series`` describes.
    lon, lat : float or None
        The position, in degrees east and north.
    wind_height_m : float or None
        The height above the sea to which ``data["wind_speed"]`` applies, in metres.
    depth_m : float or None
        The water depth, in metres.
    kind : str
        "measured", "modelled", or "user" for files that do not state which they are.
    credit : str
        The attribution that must accompany the data. It is empty for your own files.
    files : tuple of pathlib.Path
        The files that were read.
    report : pandas.DataFrame
        One row for each conversion, assumption or group of dropped values. The columns are ``file``, ``column``,
        ``action``, ``count``, ``reason``, ``code`` and ``warning``, which is true if a warning was issued.

    Examples
    --------
    >>> from wavelib import datasets
    >>> record = datasets.load("north-sea")
    >>> record.kind, record.wind_height_m, len(record.data)
    ('modelled', 90.0, 8760)
    """

    name: str
    data: pd.DataFrame = field(repr=False)
    lon: float | None = None
    lat: float | None = None
    wind_height_m: float | None = None
    depth_m: float | None = None
    kind: str = "user"
    credit: str = ""
    files: tuple[Path, ...] = field(default=(), repr=False)
    report: pd.DataFrame = field(default_factory=lambda: _report.as_table([]), repr=False)

    def _summary(self) -> tuple[str, dict[str, object]]:
        times = self.data.index
        rows: dict[str, object] = {
            "period": f"{times[0]:%Y-%m-%d} to {times[-1]:%Y-%m-%d}" if len(times) else "none"
        }
        if self.lon is not None and self.lat is not None:
            rows["position"] = place(self.lon, self.lat)
        for name, values in self.data.items():
            unit = SI[DIMENSION[name]] if name in DIMENSION else ""
            rows[str(name)] = f"{values.count():,} values, {values.min():.3g} to {values.max():.3g} {unit}"
        if "wind_speed" in self.data:
            rows["wind height"] = f"{self.wind_height_m:g} m" if self.wind_height_m else "not stated"
        rows["notes"] = f"{len(self.report)} (see .report)"
        return self.name + ("" if self.kind == "user" else f" ({self.kind})"), rows

    def plot(self) -> Figure:
        """Plot each quantity against time.

        Returns
        -------
        matplotlib.figure.Figure
            A figure with one panel for each column of ``data``.
        """
        from wavelib.plots import coverage

        return coverage._time_series(self.data, self._summary()[0])


@dataclass(frozen=True)
class Reading:
    """A record with all that led to it."""

    record: Record
    pieces: list[Piece]
    notes: list[Note]


def read_series(paths: Paths, **hints: Any) -> pd.DataFrame:
    """Read files of wind and waves as one time series, in SI units and UTC.

    The format, the provider and the units are recognised from the content of each file. Anything that a file does not
    state can be given as a reader option. The options are described here for all the readers.

    Parameters
    ----------
    paths : str, pathlib.Path or list of these
        A file, a pattern such as ``"buoy/*.csv"``, a folder, or a list. Files may be text tables, .xlsx workbooks or
        NetCDF, and may be compressed with gzip, bzip2, xz or zip.
    **hints : dict
        The reader options under Other Parameters. In a notebook, they are the parameter ``hints``.

    Returns
    -------
    pandas.DataFrame
        The record on a sorted, unique UTC index, with NaN for missing values. It has those of the following columns
        that the files contain: ``wind_speed`` (m/s, at the height of the sensor), ``wind_dir`` (degrees), ``hs``
        (significant wave height, m), ``tp`` (peak period, s), ``tz`` (zero-crossing period, s) and ``wave_dir``
        (degrees). Directions are those from which wind and waves come, clockwise from north. ``attrs["notes"]`` lists
        what was dropped, converted or assumed.

    Other Parameters
    ----------------
    columns : dict, optional
        The header of each quantity that is not recognised or that fits two columns, as in
        ``{"hs": "Height", "time": ["Date", "Clock"]}``. The keys are the six columns of the result, ``time``, and the
        wind components ``wind_u`` and ``wind_v``. A value of None omits the quantity. In a file without a header, the
        columns are called "column 1", "column 2" and so on.
    units : dict, optional
        The unit of each quantity, as in ``{"hs": "ft", "wind_speed": "knots"}``. By default the unit is read from the
        header, or is assumed to be SI. A scale factor may precede the unit, as in "0.1 m/s" or "10 deg". Use "deg to"
        for a direction of travel, and "deg cartesian" for a direction of travel measured anticlockwise from east.
    tz : str, float or dict, optional
        The time zone of times that state none: a name such as "Europe/Oslo", an offset such as "+02:00", or a zone
        for each file, as in ``{"wind*.csv": "+02:00", "waves.csv": "UTC"}``. The default is the provider's usual
        zone, or UTC. A zone stated in the file takes precedence. The option is required if the file gives local time
        or an ambiguous abbreviation such as EST, CST, IST or BST. A column headed LST is read without summer time.
    dayfirst : bool, optional
        True if 03/04/2019 means 3 April, and False if it means 4 March. It is required only if no date in the file
        shows the order.
    date_format : str, optional
        A ``strptime`` format, such as "%y-%m-%d %H:%M", for dates that are not recognised.
    wind_height_m : float, optional
        The height of the anemometer above the sea, in metres. For a file with winds at several heights, it selects
        the height to read. ``height`` is another name for this option.
    lon, lat : float, optional
        A position in degrees east (-180 to 360) and north. It selects the nearest point of a grid, or the rows of a
        moving platform that lie within 50 km.
    station : str or int, optional
        The station to read from a file that contains several. In a NetCDF file, it selects a named series, such as a
        site of a regional hindcast.
    missing : list, optional
        Additional numbers or words that mark a missing value, as in ``[777, "ice"]``.
    good_flags : list or dict, optional
        The values of a quality flag that mark good data, as in ``[0, 6]``, or ``{"Flag": [0, 6]}`` to name the flag's
        column. Rows without a flag are kept.
    use_flags : bool, default True
        If False, values that the provider has flagged as bad are kept.
    drop_zero_spells : bool, default False
        If True, wind speeds and wave heights that remain exactly 0 for five days or more are dropped.
    sheet : str, optional
        The sheet to read from a workbook that has data on several sheets.
    decimal : {".", ","}, optional
        The decimal mark. It is required only if every number is ambiguous, like 1,250.
    encoding : str, optional
        The text encoding, such as "cp1251". By default UTF-8 and UTF-16 are detected, and other text is read as
        Windows-1252.
    max_size_mb : float, default 1000
        The limit on the total size of the input after decompression, in megabytes. For a NetCDF file on disk, it
        applies to the values that are read.

    Raises
    ------
    InputError
        If a file is ambiguous or unreadable, if an option is misspelt, or if an option names a column that no file has.

    Warns
    -----
    DataWarning
        For each assumption or fault in the data that could affect a result.

    Notes
    -----
    Files are read in the order given, and those of a folder or pattern in order of name. Where a time occurs twice,
    the value that was read first is kept. The page "Your data" of the manual lists the providers and the quality
    checks.

    Examples
    --------
    >>> from wavelib import io, paths
    >>> float(io.read_series(paths.SAMPLES / "north-sea.csv.gz")["hs"].max().round(1))
    8.4
    """
    reading = read(paths, hints)
    data = _warned(reading).data
    data.attrs |= _report.account(reading.notes)  # `design.from_record` turns its warnings into flags
    return data


def read_record(paths: Paths, **hints: Any) -> Record:
    """Read files of wind and waves, together with the position, sensor height and depth that they state.

    Parameters
    ----------
    paths : str, pathlib.Path or list of these
        A file, a pattern, a folder, or a list.
    **hints : dict
        Reader options, as described for ``io.read_series``.

    Returns
    -------
    Record
        The time series that ``io.read_series`` returns, with its metadata and a table of what was dropped, converted
        or assumed.

    Examples
    --------
    >>> from wavelib import io, paths
    >>> io.read_record(paths.SAMPLES / "north-sea.csv.gz").wind_height_m
    90.0
    """
    return _warned(read(paths, hints))


def _warned(reading: Reading) -> Record:
    _report.warn(reading.notes, stacklevel=4)
    return reading.record


def read(paths: Paths, given: dict[str, Any]) -> Reading:
    """`read_record`, without its warnings."""
    files, hints, pieces, notes = gather(paths, given)
    log = Log("", notes)
    data = join(pieces, log)
    _note_absent(pieces, data, notes)
    model_error = max(piece.model_error for piece in pieces)
    for name in data.columns.intersection(
        [] if model_error else ["wind_speed", "hs"]
    ):  # a hindcast's ice is real
        data = data.assign(**{name: check_zero_spells(data[name], hints.drop_zero_spells, log)})
    refuse_empty(data, pieces, notes)
    for piece in pieces:
        _note_daily(piece, notes)
    if "hs" in data:
        note_spikes(data["hs"], log)
    height = _heights.of_record(pieces, hints, log)
    lon, lat = _position(pieces, hints, log)
    notes = _report.merged(notes)
    data.attrs = {"wind_height_m": height, "notes": tuple(map(_report.sentence, notes))}
    if "hs" in data and all(piece.time_domain for piece in pieces if "hs" in piece.data):
        data.attrs["hs_definition"] = "h13"
    if model_error:
        data.attrs["model_error"] = model_error
    record = Record(
        name=files[0].name if len(files) == 1 else files[0].resolve().parent.name,
        data=data,
        lon=hints.lon if lon is None else lon,
        lat=hints.lat if lat is None else lat,
        wind_height_m=height,
        depth_m=next((piece.depth_m for piece in pieces if piece.depth_m), None),
        kind="modelled" if any(piece.modelled for piece in pieces) else "user",
        files=tuple(files),
        report=_report.as_table(notes),
    )
    return Reading(record, pieces, notes)


def gather(
    paths: Paths, given: dict[str, Any], of_levels: bool = False
) -> tuple[list[Path], Hints, list[Piece], list[Note]]:
    """The files, the checked options, what each file gives, and the notes so far."""
    by_file = isinstance(given.get("tz"), Mapping)
    hints = check_hints(given | {"tz": None} if by_file else given, of_levels)
    files = expand(paths)
    zones = _zones.zones_by_file(given["tz"], files) if by_file else {}
    notes: list[Note] = []
    pieces = _pieces([(file, replace(hints, tz=zones.get(file, hints.tz))) for file in files], notes)
    _refuse_unused(pieces, hints)
    _zones.note_mixed_zones(Log("", notes))
    for piece in pieces:
        _note_future(piece, notes)
    return files, hints, pieces, notes


def refuse_empty(data: pd.DataFrame, pieces: list[Piece], notes: list[Note]) -> None:
    if all(data[name].isna().all() for name in data):
        reasons = [_report.sentence(note) for note in _report.merged(notes) if note.action == "dropped"]
        advice = ["Give use_flags=False to read the flagged values as well."] * any(
            note.hint == FLAGGED for note in notes
        )
        raise InputError(
            " ".join([f"{pieces[0].file} has no usable value.", *reasons[:4], *advice]), code="no_values"
        )


def _note_future(piece: Piece, notes: list[Note]) -> None:
    """Times after today are forecasts or misread dates. A model may also project the climate."""
    ahead = piece.data.index > pd.Timestamp.now("UTC") + pd.Timedelta("1D")
    if ahead.any():
        reason = (
            f"The file has values for future times, up to {piece.data.index.max():%Y-%m-%d}. Either these "
            "values are forecasts or projections, or the dates have been misread. Delete those rows if "
            "you need observations only."
        )
        count = int(piece.data[ahead].notna().any(axis=1).sum())
        Log(piece.file, notes).add("kept", reason, "time", count, serious=True, code="future_times")


def _note_daily(piece: Piece, notes: list[Note]) -> None:
    steps = np.abs(np.diff(piece.data.index.asi8))
    warned = any(note.code == DAILY.code and note.file == piece.file for note in notes)
    if len(steps) > 2 and not warned and (steps == 86400 * 10**9).mean() > 0.5:
        Log(piece.file, notes).add("kept", DAILY.text, serious=True, code=DAILY.code)


def _pieces(files: list[tuple[Path, Hints]], notes: list[Note]) -> list[Piece]:
    """Read every file. One without wind or waves is skipped, as long as another has them."""
    pieces: list[Piece] = []
    refusals: dict[str, InputError] = {}
    used = 0
    for file, hints in files:
        try:
            with enough_memory(file.name):
                for source in open_sources(file, hints.max_size_mb, used):
                    used += source.size
                    log = Log(source.name)
                    try:
                        pieces.append(
                            (read_netcdf if source.kind == "netcdf" else read_tabular)(source, hints, log)
                        )
                        notes += log.notes
                    except InputError as refusal:
                        if not isinstance(refusal, NotARecord) and not _is_companion(
                            source.name, source.name != file.name
                        ):
                            raise
                        refusals[source.name] = refusal
        except NotARecord as refusal:
            refusals[file.name] = refusal
    if not pieces:
        reasons = sorted(refusals, key=lambda name: bool(_COMPANION.search(name)))[:3]
        if not reasons:
            raise InputError(f"{files[0][0].name} is an empty archive.", code="file_empty")
        raise InputError(" ".join(str(refusals[name]) for name in reasons), code=refusals[reasons[0]].code)
    for name, error in refusals.items():
        expected = bool(_COMPANION.search(name)) or isinstance(error, StationFile)
        reason = (
            "This file describes the data, and contains no values."
            if expected
            else f"This file was skipped. {error}"
        )
        notes.append(Note(name, "skipped", reason, serious=not expected, code="file_skipped"))
        if isinstance(error, StationFile):
            pieces = [_placed(piece, name, error) for piece in pieces]
    return pieces


def _is_companion(name: str, in_archive: bool) -> bool:
    """Whether a file is part of the description that a provider packs with its data, and may be in any form."""
    return in_archive and bool(re.match("metadat|readme|licen[cs]e", name.rpartition("/")[2], re.I))


def _placed(piece: Piece, name: str, station: StationFile) -> Piece:
    """The piece with the position in the file `name`, if that is its NAME-meta.csv or is in its archive."""
    archive = name.partition("/")[0] if "/" in name else None
    belongs = piece.file == name.replace("-meta", "") or piece.file.partition("/")[0] == archive
    return (
        replace(piece, lon=station.position[0], lat=station.position[1])
        if belongs and piece.lon is None
        else piece
    )


def _note_absent(pieces: list[Piece], data: pd.DataFrame, notes: list[Note]) -> None:
    """Name the columns that could contain what a file lacks. If other files have it, this one leaves a hole."""
    for piece in pieces:
        for quantity, guess in piece.guesses.items():
            if guess.named or quantity not in data:
                times = piece.data.index
                hole = (
                    quantity in data
                    and len(times) > 0
                    and not data.loc[times.min() : times.max(), quantity].count()
                )
                if hole or quantity not in data:
                    _unread.note_guess(quantity, guess, Log(piece.file, notes), serious=hole)


def _refuse_unused(pieces: list[Piece], hints: Hints) -> None:
    """An option that fits nothing is a slip of the pen, and ignoring it would give wrong numbers."""
    headers = [header for piece in pieces for header in piece.headers]
    for quantity, wanted in hints.columns.items():
        found = any(hinted(wanted, list(piece.headers)) for piece in pieces)
        if quantity != "time" and wanted is not None and not found:
            raise InputError(
                f"`columns` gives {wanted!r} for {quantity}, but no such column was read from "
                f"{pieces[0].file}. The columns recognised are {', '.join(map(repr, dict.fromkeys(headers)))}.",
                code="column_missing",
            )
    for name in hints.units:
        if key(name) not in map(
            key, [*(q for q in DIMENSION if (q == "level") == hints.of_levels), *headers]
        ):
            raise InputError(
                f"`units` names {name!r}, which is neither a column of the file nor one of these "
                f"quantities: {'level' if hints.of_levels else ', '.join(QUANTITIES)}.",
                code="option_unused",
            )
    unread = {key(name) for piece in pieces for name in piece.unread}
    for name in hints.good_flags if isinstance(hints.good_flags, Mapping) else ():
        if key(name) not in unread:
            raise InputError(
                f"`good_flags` names {name!r}, but {pieces[0].file} has no such column.", code="option_unused"
            )
    stations = {plain(piece.station) for piece in pieces if piece.station}
    if hints.station is not None and plain(hints.station) not in stations:
        raise InputError(
            f"`station` is {hints.station!r}, but the files do not contain that station. The stations "
            f"found are: {', '.join(sorted(stations)) or 'none'}.",
            code="option_unused",
        )


def join(pieces: list[Piece], log: Log) -> pd.DataFrame:
    """One row for each second. Where a time occurs twice, each column keeps the first value read."""
    with enough_memory(pieces[0].file):
        return _join(pieces, log)


def _join(pieces: list[Piece], log: Log) -> pd.DataFrame:
    data = pd.concat([piece.data for piece in pieces]) if len(pieces) > 1 else pieces[0].data
    data = data[[name for name in (*QUANTITIES, "level") if name in data]]
    if jittered := int(np.count_nonzero(data.index.asi8 % 10**9)):
        log.add("converted", "The times are rounded to the nearest second.", "time", jittered)
        data = data.set_axis(data.index.round("s"))
    if not data.index.is_monotonic_increasing:
        data = data.sort_index(kind="stable")
    if not data.index.is_unique:
        repeated = data.index.duplicated(keep=False)
        groups = data[repeated].groupby(level=0)
        spread = groups.max() - groups.min()
        differs = spread > 1e-4
        log.add(
            "merged",
            "Some times occur more than once, with equal values.",
            "time",
            int(((groups.count() > 1).any(axis=1) & ~differs.any(axis=1)).sum()),
        )
        for name in differs.columns[differs.any()]:
            times = differs.index[differs[name]]
            files = [
                each.file
                for each in pieces
                if name in each.data and each.data.index.round("s").isin(times).any()
            ]
            reason = (
                f"Duplicate times have different values, from {times[0]:%Y-%m-%d %H:%M} to "
                f"{times[-1]:%Y-%m-%d %H:%M} UTC in {' and '.join(files[:4])}. The values differ by up to "
                f"{spread[name].max():.3g} {SI[DIMENSION[name]]}, and the value that was read first is "
                "kept."
            )
            log.add("merged", reason, name, len(times), serious=True, code="duplicate_times")
        data = pd.concat([data[~repeated], groups.first()]).sort_index(kind="stable")
    if "wind_speed" in data and "wind_dir" in data:
        calm = (data["wind_speed"] == 0) & data["wind_dir"].notna()
        log.add(
            "dropped",
            "The wind direction is undefined where the wind speed is 0.",
            "wind_dir",
            int(calm.sum()),
        )
        data = data.assign(wind_dir=np.where(calm, np.nan, data["wind_dir"]))
    return data


def _position(pieces: list[Piece], hints: Hints, log: Log) -> tuple[float | None, float | None]:
    """Where the waves were recorded; in a record without waves, where the wind was."""
    for quantity in ("hs", "wind_speed"):
        note_other_places([piece for piece in pieces if quantity in piece.data], log)
    waves = [piece for piece in pieces if "hs" in piece.data]
    first = next(
        (piece for piece in waves or pieces if piece.lon is not None and piece.lat is not None), None
    )
    if first is None or first.lon is None or first.lat is None:
        return None, None
    if hints.lon is not None and (away := distance_km(hints.lon, hints.lat, first.lon, first.lat)) > FAR_KM:
        reason = (
            f"The values are from {place(first.lon, first.lat)}, which is {away:.0f} km from `lon` and `lat`."
        )
        Log(first.file, log.notes).add("kept", reason, serious=True, code="point_distant")
    return first.lon, first.lat


def note_other_places(pieces: list[Piece], log: Log) -> None:
    """Files that give the same quantity should be of the same place."""
    placed = [piece for piece in pieces if piece.lon is not None and piece.lat is not None]
    for piece in placed[1:]:
        if (apart := distance_km(placed[0].lon, placed[0].lat, piece.lon, piece.lat)) > FAR_KM:
            log.add(
                "merged",
                f"{placed[0].file} and {piece.file} are joined into one record, although their positions "
                f"are {apart:.0f} km apart.",
                serious=True,
                code="several_places",
            )
            return
    named = {plain(piece.station): piece for piece in pieces if piece.station}
    if len(named) > 1:
        stations = " and ".join(f"{piece.station} in {piece.file}" for piece in list(named.values())[:3])
        log.add(
            "merged",
            f"Files of more than one station are joined as one record: {stations}.",
            serious=True,
            code="several_places",
        )
