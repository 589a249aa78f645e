"""Tables of fixes: users' own, and those of agencies and packages whose layout implies the units."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from wavelib.errors import InputError
from wavelib.io import _units
from wavelib.io._names import find_column, key, unit_factor
from wavelib.io._places import distance_km
from wavelib.io._report import Log
from wavelib.io._select import hinted
from wavelib.io._table import listed, numbers, units_to_headers
from wavelib.io._times import times_and_columns
from wavelib.io._tracks import convention, headers
from wavelib.io._tracks.convention import EXTENTS, PAUSE, RADII, WIND, Reading, episodes
from wavelib.io._tracks.options import Options
from wavelib.io._zones import Clock
from wavelib.io.grids import _position, etopo_depth

OWN = "a table of track points"
_WMO_MINUTES = {"NI": 3, "EP": 1, "NA": 1}  # the other basins' agencies use 10


@dataclass(frozen=True)
class _Layout:
    """What a known table does not say in its headers. `minutes` is the wind's averaging period."""

    name: str = OWN
    wind_unit: str | None = None
    minutes: float | pd.Series | None = None
    radius_unit: str | None = None
    extent: str | None = None
    time: str | None = None
    blank_is_zero: bool = False  # in a quadrant that the wind does not reach


def _layout(table: pd.DataFrame) -> _Layout:
    named = {key(name): name for name in table}
    if {"stormid", "cino", "grade"} <= named.keys():
        return _Layout("IMD's table", "kt", 3, time=named.get("timeresolved"))
    if {"trackid", "season", "basin", "slp", "wind"} <= named.keys():
        by_basin = table[named["basin"]].fillna("NA").map(_WMO_MINUTES).fillna(10)
        return _Layout(
            "an extract of IBTrACS", "kt", 1 if "sshscat" in named else by_basin, time=named.get("time")
        )
    if {"disturbanceid", "tm", "maxwindspd"} <= named.keys():
        minutes = numbers(table, named["windspdper"]) if "windspdper" in named else pd.Series(10, table.index)
        minutes = minutes.where(minutes.between(1, 10), 10)
        return _Layout(
            "the Bureau of Meteorology's database", "m/s", minutes, "km", "mean", named["tm"], True
        )
    if {"maximumwind", "lowwindne", "moderatewindne", "highwindne"} <= named.keys():
        return _Layout("a CSV copy of HURDAT2", "kt", 1, "nmi", "maximum")
    if {"long", "wind", "tropicalstormforcediameter"} <= named.keys():
        return _Layout("dplyr's extract of HURDAT2", "kt", 1, "nmi", "maximum")
    return _Layout()


def read(table: pd.DataFrame, options: Options, log: Log) -> Reading:
    if table.empty:
        raise InputError(f"{log.file} has a header, but no track points. Check the file.", code="no_rows")
    table = units_to_headers(table)
    if flag := find_column(table, "pos_suspect"):
        suspect = table[flag].astype(str).str.lower().isin(["true", "1"])
        log.add("dropped", "The table marks some positions as suspect.", count=int(suspect.sum()))
        table = table[~suspect]
    layout, chosen = _layout(table), headers.choose(table, options, log)
    options.take("columns")
    fixes = pd.DataFrame(_position(table, chosen), table.index)
    fixes["time"], time_columns = _times(table, layout, options, log)
    fixes[WIND] = numbers(table, chosen["wind"])
    fixes["agency_averaging_s"] = 60.0 * _minutes(chosen["wind"], layout, options, log)
    factors = {WIND: _factor(chosen["wind"], "wind_unit", layout.wind_unit, options, log)}
    if "pressure" in chosen:
        pressure = numbers(table, chosen["pressure"])
        usual = pressure[(pressure > 0) & (pressure != 9999)].median()
        factors["pressure_pa"] = 1.0 if usual > 2000 else 1000.0 if usual < 110 else 100.0
        in_pa = pressure.between(*convention.LIMITS["pressure_pa"][0])  # joined tables may mix Pa and hPa
        in_hpa = pressure.between(850, 1050) & (usual > 2000)
        fixes["pressure_pa"] = pressure.mask(in_pa, pressure / factors["pressure_pa"]).mask(
            in_hpa, 100 * pressure
        )
    for role in chosen.keys() & {"name", "status"}:
        fixes[role] = table[chosen[role]]
    fixes = _identified(fixes, table, chosen, layout.name == OWN, log)
    fixes = convention.in_si(fixes, factors, log, options.table.missing)
    fixes = fixes.join(_radii(table.loc[fixes.index], chosen, layout, options, log))
    convention.check_wind_unit(fixes, chosen["wind"], log)
    if layout.name == OWN:
        _check_hemisphere(fixes, chosen["lon"], log)
    stated = find_column(table, "radii_extent")
    if fixes.reindex(columns=RADII).gt(0).any(axis=None):
        fixes["radii_extent"] = _extent(table[stated] if stated else None, chosen, layout, options, log)
    unread = [name for name in table if name not in (*chosen.values(), *time_columns, flag, stated)]
    headers.note_unread(table, chosen, unread, options, log)
    return Reading(fixes, layout.name, {"time": ", ".join(time_columns)} | chosen, unread)


def _check_hemisphere(fixes: pd.DataFrame, header: str, log: Log) -> None:
    """Warn where longitudes without a sign put gales mostly over land, although they would be at sea in the west.

    Only the northern hemisphere is tested, since Australia's cyclones do travel far inland.
    """
    gales = fixes.loc[fixes[WIND] >= 34 * convention.KNOT, ["lon", "lat"]].dropna()
    if len(gales) < 3 or (fixes["lat"] < 0).any() or not fixes["lon"].dropna().between(0, 180).all():
        return
    depth = etopo_depth()
    rows = depth.indexes["lat"].get_indexer(gales["lat"], method="nearest")
    first, step = float(depth.lon[0]), 360 / depth.sizes["lon"]

    def over_land(lon: pd.Series) -> float:
        columns = np.rint((lon.to_numpy() - first) / step).astype(int) % depth.sizes["lon"]
        return float((depth.to_numpy()[rows, columns] <= 0).mean())

    if (east := over_land(gales["lon"])) > 0.6 and over_land(-gales["lon"]) < 0.4:
        reason = (
            f"The longitudes are read as east, which puts {100 * east:.0f} % of the track points with winds of 34 kt "
            "or more over land. If they are west longitudes, make them negative, or name the column 'lon (deg W)'."
        )
        log.add("assumed", reason, header, serious=True, code="hemisphere_assumed")


def _times(
    table: pd.DataFrame, layout: _Layout, options: Options, log: Log
) -> tuple[pd.DatetimeIndex, list[str]]:
    wanted = options.columns.get("time") or layout.time
    names = [wanted] if isinstance(wanted, str) else wanted or []
    options.used.update(("columns.time", "tz"))
    try:
        return times_and_columns(
            table,
            [hinted(name, list(table)) or name for name in names],
            options.table.tz,
            options.table.dayfirst,
            options.take("date_format"),
            log,
            Clock("UTC" if layout.wind_unit else None),
        )
    except InputError as error:
        if error.code != "no_time_column" or not find_column(table, "time_step"):
            raise
        raise InputError(
            f"{log.file} counts time steps and has no dates, as a catalogue of synthetic storms does. wavelib needs "
            "historical best tracks, from which it makes its own synthetic storms. Use IBTrACS, or add a column "
            "'time'.",
            code="no_time_column",
        ) from None


def _minutes(header: str, layout: _Layout, options: Options, log: Log) -> float | pd.Series:
    given = options.take("averaging_min")
    if stated := headers.MINUTES.search(header):
        if given and given != float(stated[1]):
            reason = f"The option `averaging_min` is not used, because the header states {stated[1]} minutes."
            log.add("skipped", reason, header, serious=True, code="option_unused")
        return float(stated[1])
    if given or layout.minutes is not None:
        return given or layout.minutes
    reason = (
        "The wind speed is assumed to be a 1-minute mean. State the averaging period as `averaging_min`, "
        "because a 10-minute mean is 7 % lower than a 1-minute mean."
    )
    log.add("assumed", reason, header, serious=True, code="averaging_assumed")
    return 1


def _factor(header: str, option: str, implied: str | None, options: Options, log: Log) -> float:
    """From a column's unit to SI: that of its header, or else of the `option`, or else that which is `implied`."""
    dimension, example = ("speed", "kt") if option == "wind_unit" else ("length", "km")
    given = _units.factor(options.take(option) or "", dimension)
    try:
        stated = unit_factor(headers.plain(header), dimension)
    except InputError:
        stated = None  # the brackets contain a remark, or a unit that the option must explain
    if stated and given and stated != given:
        reason = f"The option `{option}` is not used, because the header states another unit."
        log.add("skipped", reason, header, serious=True, code="unit_conflict")
    if factor := stated or given or _units.factor(implied or "", dimension):
        return factor
    raise InputError(
        f"{log.file}: the column {header!r} does not state a known unit. Give `{option}`, such as "
        f"{example!r}, or write the unit in the header, as in '{header.split('(')[0].strip()} "
        f"({example})'.",
        code="unit_missing",
    )


def _radii(
    table: pd.DataFrame,
    chosen: dict[str, str],
    layout: _Layout,
    options: Options,
    log: Log,
) -> pd.DataFrame:
    """The radii in metres. A radius for the whole circle serves where a fix has none by quadrant."""
    metres, unitless = pd.DataFrame(index=table.index), []
    for role, header in [each for each in chosen.items() if each[0].startswith("r")]:
        try:
            factor = _factor(header, "radius_unit", layout.radius_unit, options, log)
        except InputError:
            if role in options.columns or key(header) in (key(role), "rmax"):
                raise
            unitless.append(header)
            continue
        if "diameter" in key(header):
            factor /= 2
            log.add("converted", "The diameter is halved to give the radius in every quadrant.", header)
        name = "rmw_m" if role == "rmw" else RADII[0]
        values = convention.screened(numbers(table, header), name, factor, role, log, options.table.missing)
        metres[role] = values
        convention.check_radius_unit(numbers(table, header) * factor, header, log)
    if unitless:
        reason = (
            f"Radii that state no unit are not read: {listed(table[unitless])}. To read them, give `radius_unit`, "
            "such as 'km' or 'nmi'."
        )
        log.add("skipped", reason, "radii", serious=True, code="column_unread")
    result = metres.reindex(columns=["rmw"]).set_axis(["rmw_m"], axis=1)
    for first in range(0, len(RADII), 4):
        names = RADII[first : first + 4]
        group = metres.reindex(columns=[name.removesuffix("_m") for name in names]).set_axis(names, axis=1)
        some = group.notna().any(axis=1)
        for name in names:
            whole = metres.get(name[:3], float("nan"))
            own = name.removesuffix("_m") in metres
            result[name] = group[name].fillna(0) if layout.blank_is_zero else group[name]
            result[name] = result[name].where(some & own, whole)
    return result


def _extent(
    stated: pd.Series | None, chosen: dict[str, str], layout: _Layout, options: Options, log: Log
) -> str | pd.Series:
    if given := options.take("radii_extent"):
        return str(given)
    if stated is not None and stated.isin(EXTENTS).all():
        return stated
    if layout.extent:
        return layout.extent
    names = " ".join(header for role, header in chosen.items() if re.match(r"r\d", role))
    extent = "mean" if re.search("(?<![a-z])(mean|mn)(?![a-z])", names, re.I) else "maximum"
    reason = (
        f"Each wind radius is assumed to be the {extent} extent in its quadrant. NHC and JTWC give the maximum, and "
        "the Bureau of Meteorology gives the mean, which is 15 % less. State it as `radii_extent`: 'maximum' or 'mean'."
    )
    log.add("assumed", reason, "radii", serious=True, code="extent_assumed")
    return extent


def _identified(
    fixes: pd.DataFrame, table: pd.DataFrame, chosen: dict[str, str], typed: bool, log: Log
) -> pd.DataFrame:
    """The fixes in order, with `storm`: the table's id or name, with its first day added where that recurs.

    In a table that a user may have `typed`, a storm with a single fix is likely to be a slip.
    """
    header = chosen.get("storm") or chosen.get("name")
    label = table[header].ffill() if header else pd.Series(Path(log.file).name.split(".")[0], table.index)
    label = label.astype(object).fillna("").astype(str).str.strip()
    if header is None and (fixes.dropna(subset="time").drop_duplicates()["time"].duplicated()).any():
        raise InputError(
            f"{log.file} has two positions at the same time, so it may contain several storms. Name the "
            "column that identifies each storm with columns={'storm': 'its header'}, or add a column "
            "'storm'.",
            code="column_missing",
        )
    label = label.groupby(label.str.normalize("NFKC").str.casefold().str.rstrip(".")).transform("first")
    # Storms without a name follow each other more closely than an id recurs.
    episode = episodes(label, fixes["time"], PAUSE if "storm" in chosen else pd.Timedelta(days=4))
    stray = (episode.map(episode.value_counts()) == 1) & (label.map(label.value_counts()) > 1)
    reason = "Some isolated track points are dated weeks apart from the rest of their storm."
    log.add("dropped", reason, count=int(stray.sum()), serious=True, code="fix_dropped")
    fixes, label, episode = fixes[~stray], label[~stray], episode[~stray]
    if 0 < len(single := label[label.map(label.value_counts()) == 1]) < len(label) / 2:
        reason = (
            "Some storms have only one track point, and therefore no track. The first is "
            f"{single.iloc[0]!r:.40} in line {single.index[0]}. If its id is mistyped, correct it."
        )
        log.add("kept", reason, header or "", len(single), serious=typed, code="single_fix")
    if header and "storm" not in chosen:
        _note_renamed(fixes, label, episode, log)
    recurs = episode.groupby(label).transform("nunique") > 1
    start = fixes["time"].groupby(episode).transform("min").dt.strftime("%Y-%m-%d")
    return fixes.assign(storm=label.mask(recurs, label + " " + start)).sort_values(["storm", "time"])


def _note_renamed(fixes: pd.DataFrame, names: pd.Series, episode: pd.Series, log: Log) -> None:
    """Warn where one name's track begins just after and beside the end of another, as when a depression is named."""
    placed = fixes.assign(name=names, episode=episode)[["name", "episode", "time", "lon", "lat"]]
    placed = placed.dropna().sort_values("time")
    starts, ends = (placed.drop_duplicates("episode", keep=which) for which in ("first", "last"))
    after = (starts["time"].searchsorted(ends["time"] + pd.Timedelta(hours=h), "right") for h in (0, 12))
    for end, first, last in zip(ends.itertuples(), *after, strict=True):
        if first == last:
            continue
        soon = starts.iloc[first:last]
        near = soon[np.asarray(distance_km(soon["lon"], soon["lat"], end.lon, end.lat)) < 300]
        if len(near):
            reason = (
                f"{end.name} and {near['name'].iloc[0]} count as two storms, although one begins where the other "
                "ends. If a storm changes its name, give the column of ids as columns={'storm': 'its header'}, or "
                "use one name throughout."
            )
            log.add("kept", reason, "storm", serious=True, code="storm_renamed")
            return
