"""A CF NetCDF file (ERA5, Copernicus in situ, CDIP, NDBC, NORA3) as a piece of a record."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from wavelib import _hindcasts
from wavelib.errors import InputError
from wavelib.io import _cf, _datums, _flags, _level_columns, _units, _unread
from wavelib.io._hints import Hints, code_text
from wavelib.io._names import LOOSE_PERIOD, Header, parse_header, towards
from wavelib.io._points import pick_point, pick_site, rows_of_one_place
from wavelib.io._quality import Column, clean, unit_of
from wavelib.io._report import Log
from wavelib.io._select import Piece, rivals, select
from wavelib.io._sources import Source, check_size
from wavelib.io.providers._entry import BAD, GOOD, Code

if TYPE_CHECKING:
    import xarray as xr

_BAD_FLAG = re.compile(r"bad|fail|questionable|suspect|missing|invalid|not_valid|reject|doubtful|erroneous")
_GOOD_FLAG = re.compile(r"good|pass|(?<![a-z])(ok|valid|accepted)(?![a-z])")
_NOT_WAVES = re.compile(r"freq|^dir|band", re.I)
_MODELS = re.compile(r"ecmwf|medium-range|era5|nora3|hindcast|reanalysis|wavewatch|\bwam\b|\bswan\b", re.I)


def read_netcdf(source: Source, hints: Hints, log: Log) -> Piece:
    with _cf.opened(source, hints.max_size_mb) as whole:
        _hindcasts.check_version(whole.attrs, log.file)
        data, station = pick_site(whole, hints, log)
        names = [str(name) for name in data.data_vars if data[name].dtype.kind in "iuf" and data[name].ndim]
        headers = {name: (_level_header if hints.of_levels else _header)(data[name]) for name in names}
        choose = _level_columns.select if hints.of_levels else select
        chosen = choose(headers, hints, log, lambda name: data[name].size < 1e7 and not data[name].count())
        times = {name: _time_of(data, name, log) for name, _ in chosen.values()}
        lead = chosen.get("hs", chosen.get("tp", next(iter(chosen.values()))))[0]
        point, lon, lat = pick_point(data, lead, str(data[times[lead]].dims[0]), hints, log)
        point, moved = rows_of_one_place(point, times[lead], hints, log)
        lon, lat = moved or (lon, lat)
        size = sum(8 * point[name].size for name in times)
        check_size(log.file, size, hints.max_size_mb * 1e6, hints.max_size_mb)
        frames, heights, read = [], {}, {}
        for time in dict.fromkeys(times.values()):
            columns = {}
            for quantity, (name, header) in chosen.items():
                if times[name] == time:
                    columns[quantity], heights[quantity] = _column(point, name, header, time, hints, log)
            index = pd.DatetimeIndex(point[time].to_numpy(), name="time").as_unit("ns").tz_localize("UTC")
            for quantity, column in columns.items():
                read[quantity] = column.name, unit_of(quantity, column, hints)
                _note_longer(
                    point, column, quantity, rivals(headers, chosen, quantity, hints), time, index, log
                )
            frames.append(pd.DataFrame(clean(columns, hints, log), index=index)[index.notna()])
        table = pd.concat(frames)
        described = " ".join(
            str(data.attrs.get(a, "")) for a in ("title", "institution", "source", "history")
        )
        modelled = bool(_MODELS.search(described)) or lon is not None and point[lead].size < data[lead].size
        if modelled and not hints.of_levels:
            _note_surface(table, data, log)
        height = heights.get("wind_speed", heights.get("wind_u"))
        unread = tuple(name for name in names if name not in times)
        along = data[times[lead]].dims[0]
        free = {
            n: None
            for n in unread
            if along in data[n].dims and not headers[n].quantity and not headers[n].barred
        }
        guesses = _unread.guesses(free, [*table, *hints.columns], by_value=False)
        place = lon, lat, height, _depth_m(point)
        piece = Piece(log.file, table, read, *place, modelled, "CF NetCDF", unread=unread, guesses=guesses)
        piece = replace(piece, station=station)
        if "flag_messages" in point and "model_error" in point:  # a site of `regional.hindcast`
            for row in _hindcasts.report_rows(point["flag_messages"].item()):
                log.add(code=row.pop("code"), serious=True, **row)
            piece = replace(piece, modelled=True, model_error=point["model_error"].item())
        return (
            replace(piece, datum=_datum(data, lead))
            if hints.of_levels
            else replace(piece, time_domain=lead == "VAVH")
        )


def _level_header(variable: "xr.DataArray") -> Header:
    """What a variable says of a water level. Its standard name goes before its name."""
    standard, long = (str(variable.attrs.get(name, "")) for name in ("standard_name", "long_name"))
    header = _level_columns.header_of(str(variable.name))
    if re.match("(water|sea)_surface_height", standard) and not re.search("due_to|amplitude| ", standard):
        header = header if header.barred else Header("level")
    elif (
        re.search("tidal|due_to|surge|flag", standard)
        or _level_columns.header_of(long).barred
        and not header.quantity
    ):
        header = Header(None, barred=True)
    elif not header.quantity and not header.barred:
        header = _level_columns.header_of(long)
    return replace(header, unit=str(variable.attrs.get("units", "")).strip() or None)


def _datum(data: "xr.Dataset", name: str) -> str | None:
    attributes = [*data[name].attrs.items(), *data.attrs.items()]
    stated = [
        text for label, text in attributes if re.fullmatch("(vertical_|sea_level_|reference_)?datum", label)
    ]
    return next(filter(None, (_datums.named(str(text)) for text in stated)), None)


def _note_longer(
    point: "xr.Dataset",
    column: Column,
    quantity: str,
    others: list[str],
    time: str,
    index: pd.DatetimeIndex,
    log: Log,
) -> None:
    along, timed = point[time].dims[0], index.notna()
    filled = {
        name: point[name].notnull().any([dim for dim in point[name].dims if dim != along]).to_numpy()[timed]
        for name in others
        if along in point[name].dims
    }
    if filled:
        filled[column.name] = ~np.isnan(column.values)[timed]
        _unread.note_longer(quantity, column.name, filled, index[timed], log)


def _header(variable: "xr.DataArray") -> Header:
    """What a variable holds: by its standard name if it has one, else by its name or long name."""
    standard, long = (str(variable.attrs.get(name, "")) for name in ("standard_name", "long_name"))
    by_name, by_standard = parse_header(str(variable.name)), parse_header(standard)
    other = re.search(r"gust|swell|wind_wave|sea_water|flag|error|_max(?!imum$)", standard)
    alien = re.search("gust|precipitation", long, re.I)  # ERA5's "tp" is total precipitation
    if other or alien or any(_NOT_WAVES.search(str(dim)) for dim in variable.dims):
        header = Header(None, barred=True)
    elif by_standard.quantity:
        # Partitions and maxima often carry the standard name of the whole, so a known name goes first.
        header = replace(by_standard, rank=by_name.rank if by_name.quantity == by_standard.quantity else 5)
    elif by_name.quantity and not (len(str(variable.name)) == 1 and "wind" not in long.lower()):
        header = by_name
    else:
        header = replace(parse_header(long), rank=6)
    # A plain "mean period" in a model's output is that of the first moment or of energy, which are longer.
    named = [each.rank for each in (by_name, by_standard, parse_header(long)) if each.quantity == "tz"]
    if header.quantity == "tz" and min(named) == LOOSE_PERIOD:
        header = Header(None)
    if header.quantity == "wind_u":  # never the engineer's U10
        header = replace(header, rank=header.rank + 1)
    unit = str(variable.attrs.get("units", "")).strip() or None
    going = towards(standard) if by_standard.quantity else by_name.towards or towards(long)
    return replace(
        header,
        unit=unit,
        height_m=by_name.height_m or parse_header(long).height_m,
        towards=going and "from" not in standard,
    )


def _time_of(data: "xr.Dataset", name: str, log: Log) -> str:
    for time in _cf.time_names(data):
        if data[time].ndim and data[time].dims[0] in data[name].dims:
            return time
    raise InputError(
        f"{log.file}: {name!r} has no axis of real dates; its dimensions are {', '.join(map(str, data[name].dims))}. "
        "Time needs units such as 'hours since 1990-01-01' and the standard calendar.",
        code="no_time_column",
    )


def _column(
    point: "xr.Dataset", name: str, header: Header, time: str, hints: Hints, log: Log
) -> tuple[Column, float | None]:
    """One variable at one point as a series, and the height of its sensor."""
    along = point[time].dims[0]
    variable = _cf.merge_versions(point[[name]].load())[name]
    level: dict[str, int] = {}
    height = header.height_m
    for dim in (str(dim) for dim in variable.dims if dim != along):
        filled = np.flatnonzero(variable.notnull().any([d for d in variable.dims if d != dim]))
        heights = _heights_m(point, dim)
        if heights is None and len(filled) > 1:
            raise InputError(
                f"{log.file}: {name!r} has {len(filled)} series along {dim!r}. Save one of them in a file of its own.",
                code="several_places",
            )
        level[dim] = int(filled[0]) if len(filled) else 0
        if heights is not None and len(filled):
            wanted = (hints.wind_height_m or 10.0) if str(header.quantity).startswith("wind") else 0.0
            level[dim] = int(filled[np.argmin(np.nan_to_num(np.abs(heights[filled] - wanted), nan=1e9))])
            height = float(heights[level[dim]]) if heights[level[dim]] > 0 else height
            if len(filled) > 1:
                log.add("assumed", f"the level at {heights[level[dim]]:g} m", str(header.quantity))
    if height is None and "height" in variable.coords and not variable["height"].ndim:
        height = float(variable["height"]) or None
    values = variable.isel(level).to_numpy()
    if values.dtype == np.float32:
        values = values.astype(float).round(5)  # 0.86, not 0.8600000143
    rejected = np.zeros(len(values), dtype=bool)
    linked = " ".join(str(point[each].attrs.get("ancillary_variables", "")) for each in (name, time)).split()
    for flag in dict.fromkeys([*linked, f"{name}_QC", f"{name}_qc"]):
        if (
            hints.use_flags
            and flag in point
            and along in point[flag].dims
            and set(point[flag].dims) <= {along, *level}
        ):
            cells, known = point[flag].isel(level, missing_dims="ignore"), _codes(point[flag], point)
            if known != {}:
                rejected |= _flags.judge(
                    flag, cells.to_numpy(), ~np.isnan(values), str(header.quantity), known, hints, log
                )
    return Column(name, header, values, rejected), height


def _heights_m(point: "xr.Dataset", dim: str) -> np.ndarray | None:
    """Height above the sea of each level of a vertical dimension."""
    for name, variable in point.variables.items():
        label = f"{variable.attrs.get('standard_name', '')} {name}".lower()
        vertical = re.fullmatch(r"(depth|height|altitude) .*|.* (deph|depth|height\d?|z|altitude)", label)
        if vertical and dim in variable.dims:
            levels = variable.to_base_variable().astype(float).median([d for d in variable.dims if d != dim])
            down = variable.attrs.get("positive", "down" if "dep" in label else "up") == "down"
            return np.asarray(-levels if down else levels)
    return None


def _codes(flag: "xr.DataArray", data: "xr.Dataset") -> Mapping[str, Code] | None:
    """What the values of an ancillary variable mean: None if that is not known, empty if it is no verdict."""
    values = flag.attrs.get("flag_values", [])
    codes = re.findall(r"-?\d+|\b[A-Za-z]\b", values) if isinstance(values, str) else np.atleast_1d(values)
    meanings = str(flag.attrs.get("flag_meanings", "")).lower().split()
    if len(codes) == len(meanings) > 0:
        verdicts = {
            code_text(code): BAD if _BAD_FLAG.search(word) else GOOD
            for code, word in zip(codes, meanings, strict=True)
        }
        # A flag that only gives the reason, like CDIP's secondary one, has no "good" among its meanings.
        judges = any(map(_GOOD_FLAG.search, meanings))
        return {code_text(flag.attrs.get("_FillValue", -127)): GOOD} | verdicts if judges else {}
    if _flags.subject(str(flag.name)) is None:
        return {}
    return _flags.standard(str(flag.name), str(data.attrs), own=str(flag.attrs))


def _depth_m(point: "xr.Dataset") -> float | None:
    for name, variable in point.variables.items():
        if str(variable.attrs.get("standard_name")).startswith("sea_floor_depth") or name == "wmb":
            depth = float(pd.Series(variable.to_numpy().ravel()).median())
            factor = _units.factor(str(variable.attrs.get("units", "m")), "length")
            return depth * factor if factor and depth > 0 else None
    return None


def _note_surface(table: pd.DataFrame, data: "xr.Dataset", log: Log) -> None:
    if "hs" in table:
        reason = "The model has no waves at this point at some times, probably because of ice."
        log.add("skipped", reason, "hs", int(table["hs"].isna().sum()), serious=True, code="waves_absent")
    elif not {"lsm", "sst"} & set(data.variables):
        log.add("assumed", "the point is at sea; the file has neither waves nor a land mask to tell")
