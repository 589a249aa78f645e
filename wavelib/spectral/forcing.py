"""Winds, currents and water levels: checked before a run starts, then read a few fields at a time."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from wavelib.checks import Floats
from wavelib.constants import HOUR_S
from wavelib.errors import InputError, warn
from wavelib.spectral.grid import Grid, Indices

WIND, CURRENT = ("u10", "v10"), ("u_current", "v_current")
_DEPTH, _LEVEL, _ICE = ("depth",), ("water_level",), ("ice_fraction",)
UNDATED = np.datetime64("2000-01-01", "ns")  # the start of a run whose forcing has no dates

# The least and the greatest values, and their unit. Beyond lies a fill value or another unit.
_RANGES: dict[tuple[str, ...], tuple[float, float, str]] = {
    WIND: (-100, 100, "m/s"),
    CURRENT: (-10, 10, "m/s"),
    _DEPTH: (-11_500, 11_500, "m"),
    _LEVEL: (-20, 20, "m"),
    _ICE: (-0.01, 1.01, "1"),  # packed files round a little beyond 0 and 1
}
_ALIASES = {"latitude": "lat", "longitude": "lon", "valid_time": "time"}
_METRES_A_SECOND = {"m/s", "ms-1", "m/sec", "meter/second", "meters/second", "metre/second", "metres/second"}
_SPELLINGS = {"m/s": _METRES_A_SECOND, "m": {"m", "metre", "metres", "meter", "meters"}}
_SPELLINGS["1"] = {"1", "(0-1)", "0-1", "fraction", "-", "dimensionless"}
_VALUES_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class VectorField:
    """A wind, a current or, with one component, a water level. A steady one has a single time."""

    names: tuple[str, ...]
    parts: tuple[xr.Variable, ...]  # eastward and northward, with or without time and space
    grid: Grid
    seconds: Floats  # of each field, from the start
    hold: bool

    def position(self, seconds: Floats) -> Floats:
        """Where times fall among the fields: 2.25 is a quarter of the way from field 2 to field 3."""
        position = np.interp(seconds, self.seconds, np.arange(self.seconds.size))
        # Binary fractions survive the renumbering in `around`, so a restart repeats every bit.
        return np.floor(position) if self.hold else np.round(position * 2**20) / 2**20

    def read(self, fields: Indices) -> NDArray[np.float32]:
        """Some of the fields, on (field, component, sea point)."""
        values = np.empty((len(fields), len(self.parts), self.grid.n_points), np.float32)
        for component, part in enumerate(self.parts):
            part = part.isel(time=fields, missing_dims="ignore")
            sizes = {"time": len(fields)} | dict(zip(self.grid.dims, self.grid.sea.shape, strict=True))
            values[:, component] = (
                part.set_dims(sizes).transpose(*sizes).to_numpy()[:, self.grid.sea].reshape(len(fields), -1)
            )
        return values

    def around(self, *times: Floats) -> tuple[NDArray[np.float32], list[Floats]]:
        """The fields that some arrays of times need, and the positions of those times among them."""
        fields, positions = _among([self.position(seconds) for seconds in times])
        return self.read(fields), positions

    def _at(self, seconds: Floats) -> Floats:
        """The first component at some times, on (time, sea point)."""
        fields, (position,) = self.around(seconds)
        before, after = fields[np.floor(position).astype(int), 0], fields[np.ceil(position).astype(int), 0]
        return before + (position % 1)[:, None] * (after - before)

    def batches(self) -> Iterator[tuple[Indices, NDArray[np.float32]]]:
        """All the fields, in batches that fit in memory."""
        size = max(_VALUES_AT_ONCE // self.grid.sea.size, 1)
        for first in range(0, self.seconds.size, size):
            fields = np.arange(first, min(first + size, self.seconds.size))
            yield fields, self.read(fields)


def _among(positions: list[Floats]) -> tuple[Indices, list[Floats]]:
    """The fields that some positions lie between, and the same positions counted among those fields alone."""
    flat = np.concatenate([position.ravel() for position in positions])
    fields = np.unique([np.floor(flat), np.ceil(flat)]).astype(int)
    return fields, [np.searchsorted(fields, np.floor(p)) + p % 1 for p in positions]


def standardise(forcing: xr.Dataset, shallow: bool = False) -> xr.Dataset:
    """The forcing with the usual other names of its axes replaced, and its wind known to be there."""
    if not isinstance(forcing, xr.Dataset):
        raise InputError(
            f"forcing must be an xarray Dataset with u10, v10 and sea, not a {type(forcing).__name__}."
        )
    if not all(name in forcing for name in WIND):
        raise InputError(
            "The forcing needs u10 and v10, the eastward and northward wind at 10 m in m/s, but contains "
            f"{', '.join(map(str, forcing.data_vars)) or 'nothing'}. Rename or add these variables.",
            code="wind_missing",
        )
    for name in map(str, forcing.data_vars):
        if name not in CURRENT and re.search(r"current|cur$|^[uv]o$", name, re.IGNORECASE):
            warn(
                f"`{name}` in the forcing is not used. To include a current, name its components u_current and "
                "v_current.",
                code="current_not_used",
            )
        elif name not in _ICE and re.search(r"(^|_)ice(_|$)|^siconc$", name, re.IGNORECASE):
            warn(
                f"`{name}` in the forcing is not used, so the sea is treated as free of ice. To include sea ice, "
                "name the variable ice_fraction, with values from 0 to 1.",
                code="ice_not_used",
            )
        elif not shallow and re.search(r"depth|^dpt$|^bathy|^water_level$", name, re.IGNORECASE):
            warn(
                f"`{name}` in the forcing is not used, so every sea cell is treated as deep water. For finite "
                "depth, run with shallow=True and a variable named `depth`.",
                code="depth_not_used",
            )
        elif (
            shallow
            and name not in _LEVEL
            and re.search(r"level|tide|surge|^zos$|^ssh$|^wlv$", name, re.IGNORECASE)
        ):
            warn(f"`{name}` in the forcing is not used. A water level must be named water_level.")
    return _renamed(forcing)


def _renamed(forcing: xr.Dataset) -> xr.Dataset:
    return forcing.rename(
        {old: new for old, new in _ALIASES.items() if old in forcing and new not in forcing}
    )


def clock(forcing: xr.Dataset) -> tuple[np.datetime64, Floats]:
    """The start of the run in UTC, and the seconds from then to each time of the forcing."""
    if "time" not in forcing.coords and "time" not in forcing.dims:
        return UNDATED, np.zeros(1)
    times = (
        forcing.get_index("time") if "time" in forcing.dims else pd.Index([forcing["time"].to_numpy()[()]])
    )
    if not isinstance(times, pd.DatetimeIndex | pd.TimedeltaIndex) or times.empty:
        raise InputError(
            "The forcing's `time` must contain dates (datetime64) or durations (timedelta64). Convert "
            "numbers of hours with pandas.to_timedelta(hours, unit='h').",
            code="time_not_dates",
        )
    seconds = (times - times[0]).total_seconds().to_numpy()
    if times.hasnans or (np.diff(seconds) <= 0).any():
        raise InputError(
            "The forcing's `time` must increase, with no missing or repeated values. Use "
            "forcing.sortby('time').drop_duplicates('time').",
            code="time_not_increasing",
        )
    first = times[0].to_numpy()
    return (UNDATED + first if isinstance(times, pd.TimedeltaIndex) else first), seconds


def vector_field(
    forcing: xr.Dataset, names: tuple[str, ...], grid: Grid, end_s: float, hold: bool
) -> VectorField:
    """One field of a forcing, refused unless it covers every sea point until `end_s`."""
    least, most, unit = _RANGES[names]
    for name in names:
        _check_variable(forcing, name, grid, unit)
    parts = tuple(forcing[name].variable for name in names)
    start, seconds = clock(forcing)
    if not any("time" in part.dims for part in parts):
        seconds = seconds[:1]
    if seconds.size > 1:
        _check_times(seconds, end_s, hold)
    needed = np.searchsorted(seconds, end_s, "left") + (not hold)
    field = VectorField(names, parts, grid, seconds[:needed], hold)
    for fields, values in field.batches():
        bad = ~((values >= least) & (values <= most))
        if bad.any():
            index, component, point = np.argwhere(bad)[0]
            when = pd.Timestamp(start) + pd.Timedelta(seconds=seconds[fields[index]])
            place = grid.describe(point) + (f" on {when:%Y-%m-%d %H:%M}" if seconds.size > 1 else "")
            _refuse_value(names[component], values[index, component, point], unit, place)
    return field


def _check_variable(forcing: xr.Dataset, name: str, grid: Grid, wanted: str) -> None:
    if name not in forcing:
        raise InputError(
            f"The forcing has one component of the current, but no `{name}`. Give both or neither."
        )
    variable = forcing[name]
    if variable.dtype.kind not in "fiu" or not set(variable.dims) <= {"time", *grid.dims}:
        raise InputError(
            f"`{name}` must be numbers on some of {('time', *grid.dims)}, but is {variable.dtype} on "
            f"{variable.dims}. Select one value of any other dimension."
        )
    unit = str(variable.attrs.get("units") or wanted)
    if unit.lower().replace("per", "/").translate(str.maketrans("", "", " *^.")) not in _SPELLINGS[wanted]:
        raise InputError(
            f"`{name}` is in {unit!r}. Convert it to {wanted}, and set its `units` attribute to {wanted!r}."
        )


def _check_times(seconds: Floats, end_s: float, hold: bool) -> None:
    gaps = np.diff(seconds)
    covered = seconds[-1] + hold * gaps[-1]
    if covered < end_s - 1e-3:
        raise InputError(
            f"The forcing covers {covered / HOUR_S:g} h from its first time, but the run lasts "
            f"{end_s / HOUR_S:g} h. Shorten `hours`, or extend the forcing."
        )
    used = np.where(seconds[:-1] < end_s, gaps, 0)
    if used.max() > max(4 * np.median(gaps), 6 * HOUR_S):
        warn(
            f"The forcing has a gap of {used.max() / HOUR_S:g} h after hour "
            f"{seconds[used.argmax()] / HOUR_S:g}. The model fills the gap from the fields beside it, so the "
            "waves during and soon after the gap are not a valid hindcast.",
            code="forcing_gap",
        )


def _refuse_value(name: str, value: float, unit: str, place: str) -> None:
    if np.isnan(value):
        raise InputError(
            f"`{name}` is missing at sea, first at {place}. Fill it there, or mark the cell as land in `sea`."
        )
    raise InputError(
        f"`{name}` is {value:g}{'' if unit == '1' else ' ' + unit} at {place}, which is physically "
        "impossible. Replace any fill values, and check the unit.",
        code="forcing_value_impossible",
    )
