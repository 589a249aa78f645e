"""Cross-shore profiles of the bed."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from wavelib import checks
from wavelib.checks import Floats
from wavelib.constants import MISSING_CODES
from wavelib.errors import InputError
from wavelib.io import _cells, _datums, _flags, _report, _screen, _tabular, _titles, _units, providers
from wavelib.io._hints import Hints, check_hints
from wavelib.io._level_columns import length_unit
from wavelib.io._levels import read_levels as read_levels
from wavelib.io._names import key, words
from wavelib.io._report import Log
from wavelib.io._select import hinted
from wavelib.io._sources import MAX_SIZE_MB, PathLike, enough_memory, one_source
from wavelib.io._table import listed, parse_table, units_to_headers

# The words of a header, the most telling first.
_ALONG = ("distance dist chainage crossshore cross offset", "station range position", "x", "sta ch")
_DOWN = {"depth", "depths", "sounding"}
_UP = {"elevation", "elev", "level", "height", "altitude", "z", "zb", "bedlevel", "rl"}
_VERTICAL = (" ".join(_DOWN | _UP), "h d y bed bottom bathymetry bathy seabed")
_ASIDE = re.compile(
    r"\b(flag|quality|qc|sigma|error|sd|std|wave|(water|sea|tide) level(?<!mean sea level)"
    r"|change|increment|interval|difference|diff|instrument|staff|antenna|thickness"
    r"|(sediment|sand|mud|silt|scour|burial|cover|closure|erosion) depth|depth of(?! (the )?(water|bed|sea)))\b"
)
_MAP_AXIS = re.compile(r"((utm)?(east|north)ings?|lon(gitude)?|lat(itude)?)(m|ft|deg)?")
_OF_SURVEY = re.compile(r"(profile|transect|section|line|survey)?(id|no|number|name|date|year)?")
_SENSE = re.compile(
    r"(positive|negative|\+ve|-ve|\bpos\b|\+)[\W_]*(?:is |values are )?(down|up|below|above)"
    r"|(down|up)\w*[\W_]+(positive|negative)",
    re.I,
)
_LIMITS_M = (-12_000.0, 12_000.0)
_CODES = (
    *(code for code in MISSING_CODES if code != 99),
    *(-code for code in MISSING_CODES),
    32767.0,
    -32767.0,
    -32768.0,
)
_ROLES = {
    "x": "x",
    "x_m": "x",
    "distance": "x",
    "depth": "down",
    "depth_m": "down",
    "elevation": "up",
    "z": "z",
    "bed": "z",
}


def read_profile(
    path: PathLike,
    *,
    columns: Sequence[str] | Mapping[str, str] | None = None,
    positive: str | None = None,
    unit: str | None = None,
    datum: str | None = None,
    missing: Sequence[float | str] | None = None,
    good_flags: Sequence[Any] | Mapping[str, Any] | None = None,
    use_flags: bool = True,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    max_size_mb: float = MAX_SIZE_MB,
) -> pd.DataFrame:
    r"""Read a cross-shore profile from a table of distances and depths or bed elevations.

    The headers identify the columns, their units and the datum, as in "Chainage (ft)" and "Elevation (ft NAVD88)", or
    "x_m" and "depth_m".

    Parameters
    ----------
    path : str or pathlib.Path
        A CSV, text or .xlsx file that contains one profile, with its points in order of distance.
    columns : list of str or dict, optional
        The headers of the distance and the bed level, as in ``["Offset", "Bed"]`` or
        ``{"x": "Offset", "elevation": "Bed"}``.
    positive : {"down", "up"}, optional
        "down" if the values are depths, and "up" if they are elevations. By default, words such as "positive down" in
        the header or title decide, or otherwise the name of the column.
    unit : str, optional
        The unit of each column whose header states none, such as "m" or "ft". If no unit is known, metres are assumed
        with a warning.
    datum : str, optional
        The name of the vertical datum. It labels the profile, and does not shift it.
    missing, good_flags, use_flags, sheet, decimal, encoding, max_size_mb : optional
        Reader options, as described for ``io.read_series``.

    Returns
    -------
    pandas.DataFrame
        The columns ``x_m`` (distance, m) and ``depth_m`` (depth below the datum, m, negative on land). ``attrs``
        contains the "datum" (None if unknown), the two "columns" and their "units", the file's unit of distance in
        metres as "x_unit_m", and the "notes" and "report" that ``io.read_levels`` also returns.

    Warns
    -----
    DataWarning
        If the unit or the sign is assumed, if the profile has isolated spikes of more than 5 m, or if a column such as
        "Profile" or "Date" shows that the points are from several surveys.

    Notes
    -----
    Survey stations are read as distances: 12+50 is 1250 ft, and 1+250 is 1250 m. Empty cells, codes such as -9999 and
    points that are flagged as bad become NaN.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from wavelib import io
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "profile.csv")
    ...     _ = file.write_text("Chainage (m),Elevation (m CD)\n0,2\n100,-3\n300,-6\n")
    ...     profile = io.read_profile(file)
    >>> profile["depth_m"].tolist(), profile.attrs["datum"]
    ([-2.0, 3.0, 6.0], 'CD')
    """
    options = {"datum": datum, "missing": missing, "good_flags": good_flags, "use_flags": use_flags}
    hints = check_hints(options | {"max_size_mb": max_size_mb}, of_levels=True)
    with enough_memory(str(path)):
        source = one_source(path, hints.max_size_mb)
        log = Log(source.name)
        table = parse_table(source, log, sheet=sheet, decimal=decimal, encoding=encoding)
    table = units_to_headers(table)
    along, vertical, sense = _columns(table, columns)
    in_feet = _from_stations(table, along, log)
    units = _units_of(table, [along, vertical], unit, in_feet, log)
    x_factor, z_factor = (_units.factor(each, "length") or 1.0 for each in units)
    x, z = (_tabular._values(table, name, "level", hints, log).copy() for name in (along, vertical))
    x[np.isin(x, [-9999, -99999, np.inf, -np.inf])] = np.nan
    _screen_bed(table, vertical, z, z_factor, hints, log)
    _check_points(pd.Series(x, table.index, name=along), z, vertical, log.file)
    _note_several_surveys(table, pd.Series(x, table.index), log)
    if _MAP_AXIS.fullmatch(key(along)):
        reason = (
            "A map coordinate is read as the cross-shore distance. Unless the profile runs along that axis, its "
            "slopes are too steep. Use the distance along the profile."
        )
        log.add("assumed", reason, along, serious=True, code="map_coordinates")
    stated = _datums.datum(table, vertical)
    down = _counts_down(table, vertical, z, positive or sense, stated, log)
    profile = pd.DataFrame({"x_m": x * x_factor, "depth_m": z * (1 if down else -1) + 0.0})
    _note_spikes(profile, vertical, log)
    _report.note_unread([name for name in table if name not in (along, vertical)], log)
    notes = _report.merged(log.notes)
    profile.attrs = {
        "datum": stated if hints.datum is None else _datums.named(hints.datum) or hints.datum,
        "x_unit_m": x_factor,
        "columns": (along, vertical),
        "units": tuple(units),
    } | _report.account(notes)
    _report.warn(notes)
    return profile


def _columns(
    table: pd.DataFrame, columns: Sequence[str] | Mapping[str, str] | None
) -> tuple[str, str, str | None]:
    """The headers of x and of the bed, and the positive direction if a key of `columns` gives it."""
    file, bare = table.attrs["file"], all(re.fullmatch(r"column \d+", name) for name in table)
    if table.shape[1] == 1 or bare and table.shape[1] > max(len(table), 3) - (len(table) == 1):
        layout = "one column" if table.shape[1] == 1 else "one row" if len(table) == 1 else "rows"
        raise InputError(
            f"{file} has its values in {layout}, but a profile needs two columns. Save the distances (in "
            "XBeach, x.grd) and the bed levels side by side, under headers such as x_m and elevation_m, "
            "or depth_m if they are positive down.",
            code="profile_layout",
        )
    if columns is not None:
        return _named_columns(table, columns)
    if list(table) == ["column 1", "column 2"]:
        return "column 1", "column 2", None
    along = _choose(table, _ALONG, "the cross-shore distance")
    vertical = _choose(table, _VERTICAL, "the depth or elevation", along)
    beside = [name for name in table if name != vertical and words(name)[:1] == ["y"]]
    if words(along)[0] == "x" and any(table[name].nunique() > 1 for name in beside):
        raise InputError(
            f"{file}: {along!r} and {beside[0]!r} look like map coordinates. Add a column distance_m, "
            f"measured along the profile. If {along!r} is that distance, give columns={[along, vertical]}.",
            code="map_coordinates",
        )
    return along, vertical, None


def _named_columns(
    table: pd.DataFrame, columns: Sequence[str] | Mapping[str, str]
) -> tuple[str, str, str | None]:
    roles = {}
    if isinstance(columns, Mapping):
        roles = {
            _ROLES[checks.one_of("A key of columns", role, _ROLES)]: name for role, name in columns.items()
        }
    elif isinstance(columns, list | tuple) and len(columns) == 2:
        roles = {"x": columns[0], "z": columns[1]}
    if len(roles) != 2 or "x" not in roles:
        raise InputError(
            "columns must list two headers, one for the distance and one for the bed level, not "
            f"{columns!r:.60}.",
            code="option_invalid",
        )
    names = {role: hinted(wanted, list(table)) for role, wanted in roles.items()}
    if absent := [roles[role] for role, name in names.items() if name is None]:
        raise InputError(
            f"{table.attrs['file']} has no column {absent[0]!r}. Its columns are {listed(table)}.",
            code="column_missing",
        )
    (sense,) = names.keys() - {"x"}
    return str(names["x"]), str(names[sense]), None if sense == "z" else sense


def _choose(table: pd.DataFrame, ranks: Sequence[str], what: str, taken: str = "") -> str:
    remedy = "List the headers of the distance and the bed level in `columns`."
    free = [
        name
        for name in table
        if name != taken
        and not _ASIDE.search(" ".join(words(re.sub(r"(?i)([(\[]|above|below|from).*", "", name))))
    ]
    for rank in ranks:
        found = [name for name in free if set(words(name)) & set(rank.split())]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(
                f"{table.attrs['file']}: {what} could be any of {found}. {remedy}", code="column_ambiguous"
            )
    if not taken and (axes := [name for name in table if _MAP_AXIS.fullmatch(key(name))]):
        raise InputError(
            f"{table.attrs['file']} has map coordinates, such as {axes[0]!r}, but no column that is "
            f"recognised as {what}. Add a column distance_m, measured along the profile. If the file has "
            "that distance under another name, list the headers of the distance and the bed level in "
            "`columns`.",
            code="map_coordinates",
        )
    raise InputError(
        f"{table.attrs['file']} has no column that is recognised as {what}. Its columns are {listed(table)}. {remedy}",
        code="column_missing",
    )


def _from_stations(table: pd.DataFrame, along: str, log: Log) -> bool:
    """Turn survey stations into distances. Returns whether they count hundreds, as surveys in feet do."""
    parts = table[along].astype(str).str.extract(_cells.STATION).dropna(subset=1)
    if parts.empty:
        return False
    distances = (parts[0] + parts[1] + parts[2] + parts[3].fillna("").str.replace(",", ".")).astype(float)
    table[along] = distances.map("{:f}".format).reindex(table.index).fillna(table[along])
    log.add("converted", "The survey stations are converted to distances.", along, len(parts))
    return bool((parts[2].str.len() == 2).all())


def _units_of(
    table: pd.DataFrame, headers: list[str], unit: str | None, in_feet: bool, log: Log
) -> list[str]:
    """The unit of each column. Without any it is metres, with a warning."""
    stated = [length_unit(header) for header in headers]
    for header, each in zip(headers, stated, strict=True):
        if each and not _units.factor(each, "length"):
            raise InputError(
                f"{log.file}: the header {header!r} names two units. Remove one of them.", code="unit_unknown"
            )
    factors = {_units.factor(each, "length") for each in stated if each}
    other = _titles.other_unit(table, "level")
    mixed = (
        other
        and not any(stated)
        and re.search(r"\b(?:met(?:re|er)s|in k?m)\b", table.attrs["preamble"], re.I)
    )
    in_headers = "write the unit in each header, as in 'Distance (m)' and 'Depth (ft)'"
    if unit is not None:
        if mixed:
            reason = (
                f"Both columns are read in {unit}, although the title mentions {mixed[0]!r} and {other!r}. If their "
                f"units differ, {in_headers}."
            )
            log.add("assumed", reason, serious=True, code="unit_conflict")
        given = _units.factor(checks.one_of("unit", str(unit).lower(), _units.UNITS["length"]), "length")
        if all(stated) and factors != {given}:
            raise InputError(
                f"{log.file}: the headers {headers} state a unit that differs from unit={unit!r}. Correct "
                "the headers or the option.",
                code="unit_conflict",
            )
    elif not all(stated):
        bare = " and ".join(repr(name) for name, each in zip(headers, stated, strict=True) if not each)
        unit = "ft" if in_feet and factors == {0.3048} and stated[1] else "m"
        foreign = in_feet and not stated[0] or other or factors - {1.0, 1000.0, 1852.0, 1609.344}
        if unit == "m" and foreign:
            raise InputError(
                f"{log.file} states no unit for {bare}, and the rest of the file suggests a unit other "
                f"than metres. Give `unit` ({_units.EXAMPLES['length']}) or, if the two columns have "
                f"different units, {in_headers}.",
                code="unit_missing",
            )
        reason = (
            f"No unit is stated for {bare}, so {'feet' if unit == 'ft' else 'metres'} are assumed. "
            f"Confirm this with unit={unit!r}, or give the correct unit."
        )
        log.add("assumed", reason, serious=True, hint={"unit": unit}, code="unit_assumed")
    return [each or str(unit) for each in stated]


def _screen_bed(table: pd.DataFrame, name: str, z: Floats, factor: float, hints: Hints, log: Log) -> None:
    """Drop flagged points and codes for a missing value from `z`, and convert it to metres, in place."""
    stated = [*_titles.missing_codes(table), *(code for code in hints.missing if not isinstance(code, str))]
    _screen.drop_codes(z, np.isin(z, stated), name, log, stated)
    if hints.use_flags and (filled := ~np.isnan(z)).any():
        flagged = _flags.rejected(table, name, "level", filled, providers._UNKNOWN, hints, log, lenient=True)
        if flagged is not None:
            _screen.drop(
                z,
                flagged,
                "The surveyor has flagged some points as bad.",
                name,
                log,
                serious=True,
                code="flagged",
            )
    _screen.drop_codes(z, _screen.fill_codes(z, _LIMITS_M, factor, codes=_CODES, jump=5.0), name, log)
    z *= factor
    _screen.drop_outside(z, _LIMITS_M, "m", name, log)


def _check_points(x: pd.Series, z: Floats, vertical: str, file: str) -> None:
    if (x.notna() & ~np.isnan(z)).sum() < 2:
        raise InputError(
            f"{file} has fewer than two points with both {x.name!r} and {vertical!r}.", code="no_values"
        )
    steps = x.dropna().diff().dropna()
    if (back := steps * (np.sign(steps).sum() or 1) < 0).any():
        raise InputError(
            f"{file}, line {back.idxmax()}: the distance {x.name!r} reverses direction at "
            f"{x[back.idxmax()]:g}. Put one profile in each file, with its points in order of distance.",
            code="profile_order",
        )


def _note_several_surveys(table: pd.DataFrame, x: pd.Series, log: Log) -> None:
    """Warn where a column such as "Profile" or "Date" divides the points into surveys that cover the same ground."""
    for name in (name for name in table if key(name) and _OF_SURVEY.fullmatch(key(name))):
        spans = x.groupby(table[name]).agg(["min", "max"]).sort_values("min")
        if (spans["min"] < spans["max"].cummax().shift()).any():
            reason = (
                f"The points of several profiles or surveys, such as {spans.index[0]} and "
                f"{spans.index[1]}, are read as one profile. Delete the rows of all but one profile."
            )
            log.add("kept", reason, name, serious=True, code="several_profiles")
            return


def _stated_sense(text: str) -> str | None:
    """ "down" or "up", where `text` says which is positive."""
    if not (found := _SENSE.search(text)):
        return None
    sign, way = (found[1] or found[4]).lower(), (found[2] or found[3]).lower()
    return "down" if (way in ("down", "below")) != (sign[0] in "n-") else "up"


def _counts_down(
    table: pd.DataFrame, header: str, z: Floats, positive: str | None, datum: str | None, log: Log
) -> bool:
    """Whether larger values are deeper: as the option says, or the header or title, or else the column's name."""
    stated = _stated_sense(header) or _stated_sense(
        re.sub(r"(?im)^.*\b(x|distance|chainage)\b[^z\n]*$", "", table.attrs["preamble"])
    )
    if positive is not None:
        if stated not in (None, checks.one_of("positive", positive, ("down", "up"))):
            reason = (
                f"The positive direction is taken as {positive}, as given by `positive`, although the "
                f"file states that it is {stated}."
            )
            log.add("assumed", reason, header, serious=True, code="convention_conflict")
        return positive == "down"
    if stated:
        return stated == "down"
    parts = set(words(header))
    down, up = bool(parts & {*_DOWN, "below"}), bool(parts & {*_UP, "above"})
    remedy = "Give positive='down' if larger numbers are deeper, or positive='up' if they are higher."
    if down == up:
        raise InputError(
            f"{log.file}: {header!r} could be a depth or an elevation. {remedy}", code="convention_unknown"
        )
    if down and -np.nanmin(z) > np.nanmax(z) and np.nanmedian(z) < 0:
        raise InputError(
            f"{log.file}: the depths in {header!r} are mostly negative, so they may be elevations. {remedy}",
            code="convention_unknown",
        )
    if up and parts & {"z", "zb"} and not datum and np.nanmax(z) > -np.nanmin(z) and np.nanmedian(z) > 0:
        reason = (
            "The column is read as elevations, but its values are mostly positive, so they may be "
            f"depths. {remedy}"
        )
        log.add("assumed", reason, header, serious=True, hint={"positive": "up"}, code="convention_assumed")
    return down


def _note_spikes(profile: pd.DataFrame, header: str, log: Log) -> None:
    depth = profile.dropna().set_index("x_m")["depth_m"]
    jump = max(5.0, 5 * depth.diff().abs().median())
    found = pd.concat([_screen.spikes(depth, jump, within=None), -_screen.spikes(-depth, jump, within=None)])
    if len(found):
        reason = (
            f"The profile has isolated spikes, such as a depth of {found.iloc[0]:g} m at x = "
            f"{found.index[0]:g} m. If they are erroneous soundings, delete those rows."
        )
        log.add("kept", reason, header, len(found), serious=True, code="spike")
