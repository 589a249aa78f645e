"""For each kind of data, what its reader makes of the files."""

import textwrap
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from inspect import Parameter, signature
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wavelib import checks, io, series
from wavelib.constants import YEAR_S
from wavelib.errors import DataWarning, InputError
from wavelib.io import _hints, _levels, _names, _places, _record, _relief, _report, _select, _units

_SHOWN_FILES = 3
_WINDOW = 1000  # points along each axis of a depth grid that are examined
_STATISTICS = ["minimum", "median", "maximum", "", "values"]


@dataclass
class Findings:
    """`facts` are labelled lines, `rows` a table under its headings, and `assumed` the options that confirm it."""

    facts: list[tuple[str, str]]
    rows: list[list[str]]
    sections: dict[str, list[str]] = field(default_factory=dict)
    assumed: dict[str, Any] = field(default_factory=dict)


def record(paths: list[Path], hints: dict[str, Any]) -> Findings:
    reading = _record.read(paths, hints)
    found, data = reading.record, reading.record.data
    known = [
        "position not stated"
        if found.lon is None or found.lat is None
        else _places.place(found.lon, found.lat)
    ]
    known += [f"depth {found.depth_m:g} m"] if found.depth_m else []
    known += [f"wind at {found.wind_height_m:g} m"] if found.wind_height_m else []
    findings = _of_series(data, reading.pieces, reading.notes, modelled=found.kind == "modelled")
    findings.facts.append(("Site", ", ".join(known)))
    if "wind_speed" in data and not found.wind_height_m:
        findings.sections["Warnings"].append(
            "The file does not state the height of the wind, so a notebook will assume 10 m."
        )
        findings.assumed = {"wind_height_m": 10} | findings.assumed
    return findings


def levels(paths: list[Path], hints: dict[str, Any]) -> Findings:
    reading = _levels.read(paths, hints)
    notes = [note for note in reading.notes if note.code != "columns_ignored"]
    findings = _of_series(reading.levels.to_frame("level"), reading.pieces, notes)
    findings.facts.append(("Datum", reading.levels.attrs["datum"] or "not stated"))
    findings.facts.append(
        ("Highest", f"{reading.levels.max():.3f} m at {reading.levels.idxmax():%Y-%m-%d %H:%M} UTC")
    )
    return findings


def _of_series(
    data: pd.DataFrame, pieces: list[_select.Piece], notes: list[_report.Note], modelled: bool = False
) -> Findings:
    files: dict[str, list[str]] = {}
    for piece in pieces:
        files.setdefault(piece.provider or "not recognised, so read as a general table", []).append(
            piece.file
        )
    facts = [("Provider", f"{provider}: {_some(names, _SHOWN_FILES)}") for provider, names in files.items()]
    facts.append(("Time", _period(data.index) + ", modelled" * modelled))
    minor = [note for note in notes if not note.serious]
    groups = {
        "Warnings": [note for note in notes if note.serious],
        "Dropped": [note for note in minor if note.action == "dropped"],
        "Assumed": [note for note in minor if note.action == "assumed"],
        "Other notes": [note for note in minor if note.action not in ("dropped", "assumed")],
    }
    sections = {title: list(map(_report.sentence, group)) for title, group in groups.items()}
    sections |= _unread(name for piece in pieces for name in piece.unread)
    return Findings(facts, _series_rows(data, pieces), sections, _assumed(pieces, notes))


def _series_rows(data: pd.DataFrame, pieces: list[_select.Piece]) -> list[list[str]]:
    """A row for each quantity. Coverage is the fraction of the record's span that has values."""
    span_s = (data.index[-1] - data.index[0]).total_seconds()
    rows = [["", "column", "unit in the file", *_STATISTICS, "coverage"]]
    for quantity, values in data.items():
        sources = []
        for columns in (piece.columns for piece in pieces):
            parts = [quantity] if quantity in columns else ["wind_u", "wind_v"] * quantity.startswith("wind")
            sources += [(*columns[part], _si(part)) for part in parts if part in columns]
        names = dict.fromkeys(name for name, _, _ in sources)
        units = dict.fromkeys(stated or f"{si}, assumed" for _, stated, si in sources)
        weights = series.time_weights(values.dropna())
        fraction = min(1, weights.sum() / (span_s + weights.iloc[-1])) if len(weights) else 0
        years, days = weights.sum() / YEAR_S, weights.sum() / 86400
        length = (
            f"{years:.1f} years"
            if years >= 1
            else f"{days:.1f} days"
            if days >= 2
            else f"{24 * days:.1f} hours"
        )
        texts = [textwrap.shorten(", ".join(each), 44, placeholder="...") for each in (names, units)]
        rows.append(
            [quantity, *texts, *_statistics(values, _si(quantity)), f"{100 * fraction:.0f} %, {length}"]
        )
    return rows


def _si(quantity: str) -> str:
    return _units.SI[_names.DIMENSION[quantity]]


def _assumed(pieces: list[_select.Piece], notes: list[_report.Note]) -> dict[str, Any]:
    assumed: dict[str, Any] = {}
    hinted = [note.hint for note in notes if note.hint and note.action != "dropped"]
    for name, value in (item for hint in hinted for item in hint.items()):
        assumed[name] = assumed.get(name, {}) | value if isinstance(value, dict) else value
    # An option applies to every file, so one that would change another file is left out.
    for name in ("tz", "unit", "column"):
        if len({hint[name] for hint in hinted if name in hint}) > 1:
            del assumed[name]
    stated = {quantity for piece in pieces for quantity, (_, unit) in piece.columns.items() if unit}
    if len({tuple(piece.columns.items()) for piece in pieces}) > 1:
        assumed.pop("unit", None)
        assumed.pop("column", None)
        if "units" in assumed:
            assumed["units"] = {name: unit for name, unit in assumed["units"].items() if name not in stated}
    return assumed


def profile(paths: list[Path], hints: dict[str, Any]) -> Findings:
    with _warnings() as warned:
        bed = _call(io.read_profile, _one(paths), hints)
    rows = [["", "column", "unit in the file", *_STATISTICS]]
    for name, column, unit in zip(bed, bed.attrs["columns"], bed.attrs["units"], strict=True):
        rows.append([name, column, unit, *_statistics(bed[name], "m")])
    ends = [f"{depth:.2f} m at x = {x:g} m" for x, depth in bed.dropna().iloc[[0, -1]].to_numpy()]
    facts = [
        ("Datum", bed.attrs["datum"] or "not stated"),
        ("Depth", f"{' to '.join(ends)} (depths are negative on land)"),
    ]
    return Findings(facts, rows, _sections(warned, bed.attrs["notes"]))


def tracks(paths: list[Path], hints: dict[str, Any]) -> Findings:
    with _warnings() as warned:
        fixes = io.read_tracks(paths, **hints)
    quantities = {
        "lon": (fixes["lon"], "degrees"),
        "lat": (fixes["lat"], "degrees"),
        "wind": (fixes["vmax_1min_ms"], "m/s, 1-minute"),
        "pressure": (fixes["pressure_pa"] / 100, "hPa"),
        "rmw": (fixes["rmw_m"] / 1000, "km"),
    } | {name: (fixes.filter(regex=f"^{name}_").max(axis=1) / 1000, "km") for name in ("r34", "r50", "r64")}
    rows, headers = [["", "column", "", *_STATISTICS]], fixes.attrs.get("columns", {})
    for name, (values, unit) in quantities.items():
        read = [header for role, header in headers.items() if role.partition("_")[0] == name]
        rows.append([name, _some(read, 1), "", *_statistics(values, unit)])
    facts = [
        ("Format", ", ".join(fixes.attrs.get("formats", ()))),
        ("Time", _period(fixes["time"])),
        ("Storms", f"{fixes['storm'].nunique():,}"),
    ]
    return Findings(
        facts, rows, _sections(warned, fixes.attrs["notes"]) | _unread(fixes.attrs.get("unread", ()))
    )


def depths(paths: list[Path], hints: dict[str, Any]) -> Findings:
    """The extent of every tile, and the depths in the middle of the first."""
    stored = _hints.check_hints(
        {name: hints.get(name) for name in ("sheet", "decimal", "encoding", "max_size_mb")}
    )
    with _warnings() as warned:
        with closing(_relief.tiles(paths, stored)) as tiles:  # type: ignore[type-var]
            axes = [(tile.attrs["file"], tile.lon.to_numpy(), tile.lat.to_numpy()) for tile in tiles]
        lon, lat = (_cells_within(axis) for axis in axes[0][1:])
        cells = io.read_depth(lon, lat, paths, **hints)
    facts = [("Grid", f"{file}: {_extent(*each)}") for file, *each in axes[:_SHOWN_FILES]]
    facts.append(("Examined", f"{_extent(lon, lat)}, of which {100 * float(cells.sea.mean()):.0f} % are sea"))
    rows = [["", "", "", *_STATISTICS], ["depth", "", "", *_statistics(cells.depth, "m")]]
    return Findings(facts, rows, _sections(warned, filter(None, [cells.attrs.get("notes")])))


def _cells_within(axis: np.ndarray) -> np.ndarray:
    """The centres of up to 50 cells that cover the middle of an axis."""
    start = max(len(axis) - _WINDOW, 0) // 2
    points = np.unwrap(axis[start : start + _WINDOW].astype(float), period=360)
    edges = np.linspace(points.min(), points.max(), np.clip(len(points), 3, 51))
    return (edges[1:] + edges[:-1]) / 2


def winds(paths: list[Path], hints: dict[str, Any]) -> Findings:
    facts, rows = [], [["", "", "", *_STATISTICS]]
    with _warnings() as warned:
        for part in io.read_winds(paths, **hints):
            times = part.index if isinstance(part, pd.DataFrame) else part.indexes["time"]
            if len(times):
                facts.append(
                    ("Winds", f"{_extent(np.unique(part.lon), np.unique(part.lat))}; {_period(times)}")
                )
                rows.append(["speed at 10 m", "", "", *_statistics(np.hypot(part.u10, part.v10), "m/s")])
    return Findings(facts, rows, _sections(warned))


def currents(paths: list[Path], hints: dict[str, Any]) -> Findings:
    with _warnings() as warned:
        grid = _call(io.read_currents, _one(paths), hints)
    speed = _statistics(np.hypot(grid.u_current, grid.v_current), "m/s")
    rows = [["", "", "", *_STATISTICS], ["speed", "", "", *speed]]
    return Findings([("Grid", _extent(grid.lon.to_numpy(), grid.lat.to_numpy()))], rows, _sections(warned))


def fetch(paths: list[Path], hints: dict[str, Any]) -> Findings:
    with _warnings() as warned:
        table = _call(io.read_fetch, _one(paths), hints)
    rows = [["", "", "", *_STATISTICS], ["fetch", "", "", *_statistics(table / 1000, "km")]]
    return Findings(
        [("Longest", f"fetch is for wind from {table.idxmax():g} degrees")], rows, _sections(warned)
    )


def elevation(paths: list[Path], hints: dict[str, Any]) -> Findings:
    with _warnings() as warned:
        surface = io.read_elevation(_one(paths), **hints)
    facts = [("Time", f"{surface.index[-1]:g} s at {1 / np.median(np.diff(surface.index)):.4g} Hz")]
    rows = [["", "", "", *_STATISTICS], ["elevation", "", "", *_statistics(surface, "m")]]
    return Findings(facts, rows, _sections(warned))


def _call(reader: Callable[..., Any], path: Path, hints: dict[str, Any]) -> Any:
    options = [
        name for name, each in signature(reader).parameters.items() if each.kind is Parameter.KEYWORD_ONLY
    ]
    for name in hints:
        checks.one_of("A reader option", name, options)
    return reader(path, **hints)


def _one(paths: list[Path]) -> Path:
    if len(paths) > 1:
        raise InputError(
            f"Files of this kind cannot be joined, but {len(paths)} files are given. Check one file at a "
            "time.",
            code="several_files",
        )
    return paths[0]


@contextmanager
def _warnings() -> Iterator[list[str]]:
    """Collects the texts of the data warnings of a block, which are there once it ends."""
    texts: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        yield texts
    texts += dict.fromkeys(str(each.message) for each in caught if issubclass(each.category, DataWarning))


def _sections(warned: list[str], notes: Iterable[str] = ()) -> dict[str, list[str]]:
    return {"Warnings": warned, "Other notes": [note for note in notes if note not in warned]}


def _unread(names: Iterable[str]) -> dict[str, list[str]]:
    listing = _some(list(dict.fromkeys(names)), 40)
    return {"Columns not read": [listing] if listing else []}


def _some(names: list[str], most: int) -> str:
    return ", ".join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)


def _period(times: Any) -> str:
    return f"{times.min():%Y-%m-%d %H:%M} to {times.max():%Y-%m-%d %H:%M} UTC, {len(times):,} rows"


def _extent(lon: np.ndarray, lat: np.ndarray) -> str:
    return (
        f"{len(lon):,} x {len(lat):,} points, lon {lon.min():.5g} to {lon.max():.5g}, lat {lat.min():.5g} "
        f"to {lat.max():.5g}"
    )


def _statistics(values: Any, unit: str) -> list[str]:
    numbers = np.asarray(values, dtype=float).ravel()
    known = numbers[~np.isnan(numbers)]
    return [
        *([f"{x:.4g}" for x in np.quantile(known, [0, 0.5, 1])] if len(known) else ["-"] * 3),
        unit,
        f"{len(known):,}",
    ]
