"""Gridded winds or waves in many files, or in one large file, as one sequence that is read in pieces."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wavelib import checks
from wavelib.checks import Floats
from wavelib.errors import InputError
from wavelib.io import _cf, _netcdf, _report, _units
from wavelib.io._hints import Hints, check_hints
from wavelib.io._sources import Paths, expand, open_sources
from wavelib.io.grids import _NoWind, _wind_grid

if TYPE_CHECKING:
    import xarray as xr

_VALUES_AT_ONCE = 2_000_000
_LONGEST_STEP = pd.Timedelta("6h")
_ICE = ("siconc", "ci", "ice_fraction", "sea_ice_area_fraction", "sea_ice_cover", "icec")
# ERA5's and Copernicus Marine's names. ERA5's own "tp" is precipitation, so that name comes last.
_WAVES = {
    "hs": ("swh", "vhm0", "hs"),
    "tp": ("pp1d", "vtpk", "mwp", "tp"),
    "wave_dir": ("mwd", "vmdr", "wave_dir", "mdww"),
}
_TP_OVER_MWP = 1.1  # ERA5's mean period is the energy period, and this is the ratio in a JONSWAP spectrum


@dataclass(frozen=True, eq=False)
class _Part:
    name: str
    origin: Path | xr.Dataset
    times: pd.DatetimeIndex
    first: xr.Dataset  # the first field


@dataclass(frozen=True, eq=False)
class Fields:
    """The result of `open_fields`."""

    kind: str
    hints: Hints
    parts: list[_Part]
    times: pd.DatetimeIndex
    lon: Floats
    lat: Floats

    def read(self, first: Any, last: Any) -> Iterator[xr.Dataset]:
        """The fields that span the times `first` to `last`, in order, in pieces of a few megabytes."""
        start = self.times[max(self.times.searchsorted(first, "right") - 1, 0)]
        end = self.times[min(self.times.searchsorted(last), len(self.times) - 1)]
        size = max(_VALUES_AT_ONCE // (self.lon.size * self.lat.size), 1)
        for part in self.parts:
            rows = np.flatnonzero((part.times >= start) & (part.times <= end))
            if rows.size:
                rows = rows[part.times[rows].argsort()]
                with _opened(part.origin, part.name, self.hints) as data:
                    for at in range(0, rows.size, size):
                        yield _fields(
                            data, rows[at : at + size], self.kind, self.hints, _report.Log(part.name)
                        )


def open_fields(source: Paths | xr.Dataset, kind: str = "winds", **hints: Any) -> Fields:
    """Open gridded winds or waves as one checked sequence in time, without loading them.

    Parameters
    ----------
    source : path, pattern, list of paths or xarray.Dataset
        NetCDF files on a longitude-latitude grid, in any order, or ZIP archives of them. ERA5 is accepted as it is
        delivered. A file of the other `kind` is skipped.
    kind : {"winds", "waves"}, default "winds"
        Winds give ``u10`` and ``v10`` in m/s at 10 m, and ``ice_fraction`` if the files have it. Waves give ``hs``
        (m), ``tp`` (s) and ``wave_dir`` (degrees from). Without a peak period, ``tp`` is 1.1 times ERA5's ``mwp``.
    **hints : dict
        The reader options ``columns``, ``units``, ``wind_height_m`` and ``max_size_mb`` of `read_series`.

    Returns
    -------
    Fields
        It has the UTC ``times`` and the axes ``lon`` and ``lat``. Its method ``read(first, last)`` yields Datasets
        on (time, lat, lon) that together span those two times.

    Raises
    ------
    InputError
        If the files have a gap ("time_gap"), repeat a time ("time_overlap"), change their grid ("grid_changed")
        or their variables ("variables_changed"), or have fields more than 6 h apart ("coarse_step").

    Examples
    --------
    >>> from wavelib import io
    >>> import pandas as pd, xarray as xr
    >>> times = pd.date_range("2020", periods=3, freq="h")
    >>> wind = xr.Dataset({"u10": 9.0, "v10": 0.0}).expand_dims(time=times, latitude=[51, 50], longitude=[358, 359])
    >>> io.open_fields(wind).lon.tolist()
    [-2.0, -1.0]
    """
    import xarray as xr

    kind, checked = checks.one_of("kind", kind, ("winds", "waves")), check_hints(hints)
    origins: list[Any] = [source] if isinstance(source, xr.Dataset) else expand(source)
    parts, notes, lacking = list[_Part](), list[_report.Note](), list[InputError]()
    for origin in origins:
        in_file = isinstance(origin, Path)
        names = (
            [each.name for each in open_sources(origin, checked.max_size_mb)] if in_file else ["The Dataset"]
        )
        for name in names:
            with _opened(origin, name, checked) as data:
                times = pd.DatetimeIndex(data[_time(data, name)].to_numpy()).as_unit("ns").round("s")
                try:
                    first = _fields(data, np.arange(1), kind, checked, log := _report.Log(name))
                except _NoWind as error:
                    if {str(each).lower() for each in data} & {
                        *(_WAVES["hs"] if kind == "waves" else ("u10", "v10"))
                    }:
                        raise  # it is of this kind, but incomplete
                    lacking.append(error)
                    continue
            notes += log.notes
            parts.append(_Part(name, origin, times, first))
            _check_alike(parts[0], parts[-1])
            parts[-1] = replace(
                parts[-1], first=parts[0].first
            )  # so that memory does not grow with the files
    if not parts:
        raise lacking[0] if lacking else InputError(f"{source} is an empty archive.", code="file_empty")
    _report.warn(_report.merged(notes))
    parts.sort(key=lambda part: part.times.min())
    return Fields(kind, checked, parts, _joined(parts), first["lon"].to_numpy(), first["lat"].to_numpy())


@contextmanager
def _opened(origin: Path | xr.Dataset, name: str, hints: Hints) -> Iterator[xr.Dataset]:
    if not isinstance(origin, Path):
        yield _on_time(origin)
        return
    source = next(each for each in open_sources(origin, hints.max_size_mb) if each.name == name)
    if source.kind != "netcdf":
        raise InputError(f"{name} is not a NetCDF file. Convert it, or leave it out.", code="file_format")
    with _cf.opened(source, hints.max_size_mb) as data:
        yield _on_time(data)


def _on_time(data: xr.Dataset) -> xr.Dataset:
    """A file of one field may give its time as a single value."""
    names = _cf.time_names(data)
    return data.expand_dims(names[0]) if names and not data[names[0]].ndim else data


def _time(data: xr.Dataset, file: str) -> str:
    names = [name for name in _cf.time_names(data) if data[name].ndim and data[name].size]
    if not names or data[names[0]].isnull().any():
        raise InputError(
            f"{file} has no complete time axis of calendar dates. Its dimensions are {', '.join(map(str, data.dims))}.",
            code="no_time_column",
        )
    return names[0]


def _fields(data: xr.Dataset, rows: np.ndarray, kind: str, hints: Hints, log: _report.Log) -> xr.Dataset:
    """Some rows of a file, in the library's names and units."""
    data = _cf.on_axes(data.isel({data[_time(data, log.file)].dims[0]: rows}).compute(), log.file)
    data, names = data.assign_coords(time=data.indexes["time"].round("s")), {str(n).lower(): n for n in data}
    if kind == "winds":
        fields = _wind_grid(data, hints, log)
        for ice in [data[names[name]] for name in _ICE if name in names][:1]:
            fields["ice_fraction"] = ice.variable / (100 if ice.attrs.get("units") in ("%", "percent") else 1)
        return fields
    fields = data.drop_vars(list(data)).reset_coords(drop=True)
    for quantity, aliases in _WAVES.items():
        name = next((names[alias] for alias in aliases if alias in names), None)
        unit = "" if name is None else str(data[name].attrs.get("units", ""))
        if name is None or data[name].dims != ("time", "lat", "lon") or quantity == "tp" and unit == "m":
            raise _NoWind(
                f"{log.file} needs the wave height, period and direction on time, latitude and longitude, but has "
                f"no {' or '.join(aliases)}. Its variables are {', '.join(map(str, data))}.",
                code="column_missing",
            )
        if str(name).lower() == "mdww":
            log.add(
                "assumed",
                "The direction of the wind sea (mdww) is used for the whole sea state, so swell is given the wrong "
                "direction. Download ERA5's mean_wave_direction (mwd) instead.",
                serious=True,
                code="wind_sea_direction",
            )
        factor = _TP_OVER_MWP if name == "mwp" else quantity == "hs" and _units.factor(unit, "length") or 1
        towards = quantity == "wave_dir" and _netcdf._header(data[name]).towards
        fields[quantity] = data[name].variable * factor + 180 * towards
    return fields


def _check_alike(one: _Part, other: _Part) -> None:
    a, b = one.first, other.first
    if not all(
        a[axis].size == b[axis].size and np.allclose(a[axis], b[axis], 0, 1e-3) for axis in ("lon", "lat")
    ):
        raise InputError(
            f"{other.name} is on a different grid from {one.name}. Use files of one area and resolution.",
            code="grid_changed",
        )
    if odd := set(a.data_vars) ^ set(b.data_vars):
        raise InputError(
            f"Only one of {one.name} and {other.name} has {odd.pop()}. Use files with the same variables.",
            code="variables_changed",
        )


def _joined(parts: list[_Part]) -> pd.DatetimeIndex:
    """The times of all files, which must follow each other at one interval."""
    times = pd.DatetimeIndex(np.concatenate([part.times.sort_values() for part in parts]))
    steps, ends = times[1:] - times[:-1], np.cumsum([len(part.times) for part in parts])

    def files(row: int) -> str:
        return " and ".join(
            dict.fromkeys(parts[i].name for i in np.searchsorted(ends, [row, row + 1], "right"))
        )

    if (back := steps <= pd.Timedelta(0)).any():
        raise InputError(
            f"{files(back.argmax())}: the times overlap from {times[back.argmax() + 1]:%Y-%m-%d %H:%M}. Remove "
            "the repeated file or times.",
            code="time_overlap",
        )
    if len(times) < 2 or steps.median() > _LONGEST_STEP:
        raise InputError(
            f"{parts[0].name} must have a sequence of fields at most 6 h apart. Use hourly fields.",
            code="coarse_step",
        )
    if (gaps := steps > 1.5 * steps.median()).any():
        before, after = times[gaps.argmax() : gaps.argmax() + 2]
        raise InputError(
            f"{files(gaps.argmax())}: there is no field between {before:%Y-%m-%d %H:%M} and {after:%Y-%m-%d %H:%M}, "
            f"although the usual interval is {steps.median() / pd.Timedelta('1h'):g} h. Add the missing fields, or "
            "run the periods before and after the gap separately.",
            code="time_gap",
        )
    return times
