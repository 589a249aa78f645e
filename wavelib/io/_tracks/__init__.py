"""Best tracks of tropical cyclones, from any agency's file to one table."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from wavelib.errors import InputError
from wavelib.io import _decode, _report, _zones
from wavelib.io._sources import NotARecord, Paths, Source, expand, open_sources
from wavelib.io._table import parse_table
from wavelib.io._tracks import convention, decks, ibtracs, joining, tables
from wavelib.io._tracks.options import Options, checked


def read_tracks(
    paths: Paths,
    *,
    agency: str = "usa",
    wind_unit: str | None = None,
    radius_unit: str | None = None,
    averaging_min: float | None = None,
    tz: str | float | Mapping[str, str | float] | None = None,
    dayfirst: bool | None = None,
    columns: Mapping[str, Any] | None = None,
    radii_extent: str | None = None,
    duplicates: str | None = None,
    **hints: Any,
) -> pd.DataFrame:
    """Read the best tracks of tropical cyclones, and convert them to SI units and 1-minute winds.

    The formats are HURDAT2, ATCF b-decks, the Extended Best Track, IBTrACS (CSV or NetCDF), the archives of the
    Japanese, Indian and Australian meteorological agencies, and any table with a time, a position and a wind speed.

    Parameters
    ----------
    paths : str, pathlib.Path or list of these
        A file, a pattern, a folder, an archive, or a list. If several files contain the same storm, the first gives
        its track, and the later ones fill in missing pressures and radii.
    agency : str, default "usa"
        The agency whose estimates are read from IBTrACS: "usa" (National Hurricane Center and Joint Typhoon Warning
        Center), "cma", "newdelhi", "tokyo", "hko", "kma", "reunion", "bom", "nadi" or "wellington".
    wind_unit : str, optional
        The unit of a table's wind speed, such as "kt" or "m/s". It is required if the header states none.
    radius_unit : str, optional
        The unit of a table's radii, such as "km" or "nmi". Radii without a unit are not read.
    averaging_min : float, optional
        The averaging period of a table's wind speed, from 1 to 10 minutes. If neither this option nor the header
        states it, 1 minute is assumed with a warning.
    tz, dayfirst : optional
        Reader options, as described for ``io.read_series``.
    columns : dict, optional
        The header of each quantity that is not recognised. The keys are "storm", "name", "time", "lon", "lat", "wind",
        "pressure", "status", "rmw", "r34", "r50" and "r64". Each of the last three takes one header, or a list of four
        for the quadrants NE, SE, SW and NW. A value of None omits the quantity.
    radii_extent : {"maximum", "mean"}, optional
        Whether a table's wind radii are the maximum or the mean extent of the wind in each quadrant. If neither this
        option nor the headers state it, the maximum is assumed with a warning.
    duplicates : {"merge", "keep"}, optional
        How to treat a storm that is listed under two ids. By default the two tracks are merged with a warning, but
        files that duplicate much of a season are rejected, because they are probably from two agencies. "merge" merges
        those too, and "keep" merges nothing.
    **hints : dict
        The reader options ``date_format``, ``missing``, ``sheet``, ``decimal``, ``encoding`` and ``max_size_mb`` of
        ``io.read_series``.

    Returns
    -------
    pandas.DataFrame
        One row for each track point, in order of storm and time, with NaN for unknown values. The columns are:

        - ``storm`` (the agency's id, such as "AL122005"), ``name`` and ``status``;
        - ``time`` (UTC), ``lon`` (-180 to 180 degrees) and ``lat``;
        - ``vmax_1min_ms``, the maximum 1-minute mean wind speed at 10 m (m/s), and ``agency_averaging_s``, the
          averaging period that the agency used (s);
        - ``pressure_pa``, the central pressure (Pa), and ``rmw_m``, the radius of maximum wind (m);
        - ``r34_ne_m`` to ``r64_nw_m``, the radii of 34, 50 and 64 kt winds in each quadrant (m), and ``radii_extent``.

        ``attrs`` contains the "formats" and "columns" that were read, the "unread" columns, and "notes" on what was
        assumed or dropped.

    Warns
    -----
    DataWarning
        For each assumption or fault in the data that could affect a result. The page "Best tracks" of the manual lists
        the codes.

    Notes
    -----
    A wind speed averaged over T minutes is divided by ``0.93 ** log10(T)``. The factor 0.93 is the ratio that the
    World Meteorological Organization recommends at sea for 10 minutes (Harper et al. 2010), and the curve between 1
    and 10 minutes is wavelib's own interpolation. The estimates of different agencies differ by more than this
    correction.

    References
    ----------
    Harper et al. (2010).

    Examples
    --------
    >>> from wavelib import io
    >>> from wavelib.paths import SAMPLES
    >>> io.read_tracks(SAMPLES / "north-indian-jtwc.csv.gz").storm.nunique()
    258
    """
    given = {"agency": agency, "wind_unit": wind_unit, "radius_unit": radius_unit, "columns": columns}
    options = checked(
        given | {"averaging_min": averaging_min, "radii_extent": radii_extent, "duplicates": duplicates},
        hints | {"tz": tz, "dayfirst": dayfirst},
    )
    files, used = expand(paths), 0
    log = _report.Log(files[0].name if len(files) == 1 else f"{len(files)} files")
    readings: list[tuple[str, convention.Reading]] = []
    zones = _zones.zones_by_file(tz, files) if isinstance(tz, Mapping) else {}
    for file in files:
        own = replace(options, table=replace(options.table, tz=zones.get(file, options.table.tz)))
        for source in open_sources(file, options.table.max_size_mb, used):
            used += source.size
            if isinstance(source.content, bytes) and not source.content[:1000].strip() and source.size < 1000:
                _report.Log(source.name, log.notes).add(
                    "skipped", "The file is empty, and is not read.", serious=True, code="file_empty"
                )
            elif not source.name.lower().split("/")[-1].startswith("readme"):
                readings.append((source.name, _read(source, own, _report.Log(source.name, log.notes))))
    parts = [each.fixes.assign(file=name, rank=rank) for rank, (name, each) in enumerate(readings)]
    tracks = convention.standardise(pd.concat(parts, ignore_index=True), log) if parts else pd.DataFrame()
    if tracks.empty:
        raise InputError(
            f"{log.file} contains no track point that has both a time and a position. Check the file.",
            code="no_rows",
        )
    _check_columns(options, [each for _, each in readings], log)
    sources = {name: name if each.format == tables.OWN else each.format for name, each in readings}
    tracks = joining.without_twins(joining.joined(tracks), sources, options.take("duplicates"), log)
    start = tracks.groupby("storm")["time"].transform("min")
    tracks = tracks.assign(start=start).sort_values(["start", "storm", "time"], ignore_index=True)
    joining.note_missing_seasons(tracks, log)
    options.note_unused(log)
    _report.warn(notes := _report.merged(log.notes))
    tracks = tracks[convention.COLUMNS]
    tracks.attrs = {
        "wind_averaging_s": 60,
        "formats": tuple(dict.fromkeys(each.format for _, each in readings)),
        "columns": {role: name for _, each in readings[::-1] for role, name in each.columns.items()},
        "unread": tuple(dict.fromkeys(name for _, each in readings for name in each.unread)),
        **_report.account(notes),
    }
    return tracks


def _read(source: Source, options: Options, log: _report.Log) -> convention.Reading:
    hints = options.table
    if source.kind == "netcdf" or not isinstance(source.content, bytes):
        return ibtracs.from_netcdf(source, options, log)
    if source.kind == "text":
        text = _decode.to_utf8(source.content, hints.encoding, log).decode()
        if reading := decks.read(text, options, log):
            return reading
    try:
        table = parse_table(source, log, sheet=hints.sheet, decimal=hints.decimal, encoding=hints.encoding)
    except NotARecord as error:
        raise InputError(f"{error} Remove it from the list of track files.", code=error.code) from None
    if ibtracs.is_table(table):
        return ibtracs.from_table(table, options, log)
    return tables.read(table, options, log)


def _check_columns(options: Options, readings: list[convention.Reading], log: _report.Log) -> None:
    """One file may lack a header that `columns` names, but not all of them."""
    for role, header in options.columns.items():
        if header is not None and "columns" in options.used and f"columns.{role}" not in options.used:
            names = dict.fromkeys(
                name for each in readings for name in (*each.columns.values(), *each.unread)
            )
            raise InputError(
                f"{log.file} has no column {header!r}, which `columns` gives for {role}. The columns are "
                f"{', '.join(map(repr, names))}.",
                code="column_missing",
            )
