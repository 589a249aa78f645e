"""Records of surface elevation, sampled fast enough to show individual waves."""

import re
from typing import Any

import numpy as np
import pandas as pd

from wavelib import checks
from wavelib.checks import Floats
from wavelib.constants import MISSING_CODES
from wavelib.errors import InputError, warn
from wavelib.io import _cells, _units
from wavelib.io._names import find_column, parse_header, unit_factor
from wavelib.io._sources import PathLike
from wavelib.io._table import listed, numbers, read_table
from wavelib.io._times import table_times

_ELEVATION = (
    "elevation", "surface elevation", "sea surface elevation", "water surface elevation", "elev", "eta", "η", "heave",
    "vertical displacement", "zDisplacement", "outz", "z", "displacement", "water level", "level",
)  # fmt: skip
_ELAPSED = ("GPS epoch time", "elapsed time", "elapsed", "time", "timestamp", "t", "seconds", "sec", "s")
# 999 cm and less can be a crest.
_FILL = [sign * code for code in MISSING_CODES for sign in (-1, 1) if code > 1000 or sign * code <= -999]


def read_elevation(
    path: PathLike,
    *,
    column: str | None = None,
    time_column: str | None = None,
    sampling_hz: float | None = None,
    unit: str | None = None,
    dayfirst: bool | None = None,
    date_format: str | None = None,
    tz: str | float = "UTC",
    **table_options: Any,
) -> pd.Series:
    r"""Read a record of surface elevation that is sampled fast enough to resolve individual waves.

    Parameters
    ----------
    path : str or pathlib.Path
        A CSV, text or .xlsx file.
    column : str, optional
        The header of the elevation. By default it is a column with a name such as elevation, eta, heave or z, or the
        only column of the file.
    time_column : str, optional
        The header of the times, if it is not recognised. Times may be elapsed seconds, timestamps, clock times, or
        separate columns from year to millisecond.
    sampling_hz : float, optional
        The sampling frequency, in Hz. It is required if the file has no usable times.
    unit : str, optional
        The unit of the elevation: "m", "cm", "mm" or "ft". By default it is read from the header. If the header states
        no unit, metres are assumed with a warning.
    dayfirst, date_format : optional
        Reader options, as described for ``io.read_series``.
    tz : str or float, default "UTC"
        The time zone. It is needed only to resolve an ambiguous zone in the timestamps.
    **table_options : dict
        The reader options ``sheet``, ``decimal``, ``encoding`` and ``max_size_mb`` of ``io.read_series``.

    Returns
    -------
    pandas.Series
        The elevation in metres, indexed by seconds from the first sample. Missing samples are NaN, and gaps in the
        times are not filled.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from wavelib import io
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "gauge.csv")
    ...     _ = file.write_text("eta (m)\n0.1\n0.4\n-0.2\n")
    ...     surface = io.read_elevation(file, sampling_hz=2)
    >>> surface.to_dict()
    {0.0: 0.1, 0.5: 0.4, 1.0: -0.2}
    """
    for option in table_options:
        checks.one_of("A reader option", option, ("sheet", "decimal", "encoding", "max_size_mb", *_OPTIONS))
    table = read_table(path, **table_options)
    file = table.attrs["file"]
    if len(table) < 2:
        raise InputError(f"{file} has fewer than two rows of data.", code="no_rows")
    bare = all(re.fullmatch(r"column \d+", name) for name in table)
    if bare and table.shape[1] == 2 and column in (None, "column 2"):
        column, time_column = "column 2", time_column or "column 1"
    name = _elevation_column(table, column)
    values = numbers(table, name)
    if values.isna().all():
        raise InputError(
            f"{file}: column {name!r} is empty. Name the elevation with `column`.", code="no_values"
        )
    metres = values.mask(values.isin(_FILL) | np.isinf(values)).to_numpy() * _to_metres(name, unit, file)
    dates = {"dayfirst": dayfirst, "date_format": date_format, "tz": tz}
    seconds = _sample_times(table.drop(columns=name), time_column, sampling_hz, dates)
    rows = pd.DataFrame({"time_s": seconds, "elevation": metres}, table.index)
    rows = rows.dropna(subset="time_s").drop_duplicates().sort_values("time_s", kind="stable")
    if (repeated := rows.time_s.duplicated()).any():
        raise InputError(
            f"{file}, line {repeated.idxmax()}: the same time occurs again with a different elevation. If "
            "the times are rounded more coarsely than the sampling interval, give `sampling_hz`.",
            code="duplicate_times",
        )
    index = pd.Index(np.round(rows.time_s - rows.time_s.min(), 6), name="time_s")
    return pd.Series(rows.elevation.to_numpy(), index, name="elevation")


_OPTIONS = tuple(read_elevation.__kwdefaults__ or ())


def _elevation_column(table: pd.DataFrame, column: str | None) -> str:
    found = find_column(table, *(_ELEVATION if column is None else [str(column)]))
    alone = column is None and table.shape[1] == 1
    if alone and not (find_column(table, *_ELAPSED) or parse_header(table.columns[0]).quantity):
        found = table.columns[0]
    if found is None:
        raise InputError(
            f"{table.attrs['file']} has no column "
            f"{'of surface elevation' if column is None else repr(column)}. Its columns are "
            f"{listed(table)}. Name the correct column with `column`.",
            code="column_missing",
        )
    return found


def _to_metres(header: str, unit: str | None, file: str) -> float:
    if unit is not None:
        if (factor := _units.factor(str(unit), "length")) is None:
            raise InputError(
                f"unit must be {_units.EXAMPLES['length']}, not {unit!r}.", code="option_invalid"
            )
        return factor
    factor = unit_factor(header, "length")
    if factor is None:
        warn(
            f"{file} states no unit for {header!r}, so metres are assumed. Confirm or change this with "
            "`unit`.",
            code="unit_assumed",
        )
    elif factor != 1:
        warn(f"{file}: {header!r} was converted to metres, by a factor of {factor:g}.", code="unit_converted")
    return factor or 1.0


def _sample_times(
    table: pd.DataFrame, column: str | None, sampling_hz: float | None, dates: dict[str, Any]
) -> Floats:
    file = table.attrs["file"]
    rate = None if sampling_hz is None else checks.positive_number("sampling_hz", sampling_hz, "Hz")
    try:
        seconds = _stated_times(table, column, dates)
    except InputError as error:
        if rate is None or column is not None:
            # That error advises `columns`, which this reader does not have.
            cause = f"{file} has no column of times." if error.code == "no_time_column" else error
            remedy = "Name the column of times with `time_column`, or give `sampling_hz`."
            raise InputError(f"{cause} {remedy}", code=error.code) from None
        seconds = np.zeros(len(table))
    if rate is None:
        return seconds
    step = np.nanmedian(np.abs(np.diff(seconds)))
    if step > 0:
        if abs(step * rate - 1) > 0.05:
            raise InputError(
                f"sampling_hz is {rate:g}, but the times in {file} give a sampling frequency of "
                f"{1 / step:.4g} Hz. Remove `sampling_hz` to use the times in the file.",
                code="sampling_conflict",
            )
        return seconds
    # Counting lines, not rows, keeps an empty line as the missing sample that it stands for.
    lines = table.index.to_numpy(float)
    return lines / np.median(np.diff(lines)) / rate


def _stated_times(table: pd.DataFrame, column: str | None, dates: dict[str, Any]) -> Floats:
    dated = column is None and find_column(table, "date", "year", "yyyy", "yy", "day")
    name = (
        None
        if dated
        else find_column(table, *([str(column)] if column else _ELAPSED), *_with_time_unit(table, column))
    )
    if column is not None and name is None:
        raise InputError(
            f"{table.attrs['file']} has no column {column!r}. Its columns are {listed(table)}.",
            code="column_missing",
        )
    if name is not None and not dates["date_format"]:
        first = next((str(cell).strip() for cell in table[name].dropna()), "")
        if re.fullmatch(r"\d+:\d\d(:\d\d)?([.,]\d+)?", first):
            return _clock_seconds(table[name], table.attrs["file"])
        if not any(_cells.kind(str(cell)) == "time" for cell in table[name].iloc[:5]):
            return numbers(table, name).to_numpy() * _to_seconds(name, numbers(table, name))
    times = table_times(table, columns=name, **dates)
    seconds = (times - times.min()).total_seconds().to_numpy()
    milliseconds = find_column(table, "msec", "ms", "millisecond", "milliseconds")
    return seconds + numbers(table, milliseconds).to_numpy() / 1000 if milliseconds else seconds


def _with_time_unit(table: pd.DataFrame, column: str | None) -> list[str]:
    """Headers such as "time_min", whose unit `find_column` does not know."""
    pattern = rf"(elapsed|time|t)[\W_]+({'|'.join(_units.SECONDS)})"
    return [] if column else [name for name in table if re.fullmatch(pattern, name.lower())]


def _to_seconds(header: str, values: pd.Series) -> float:
    words = re.findall("[a-z]+", header.lower())
    if stated := [_units.SECONDS[word] for word in words if word in _units.SECONDS]:
        return stated[0]
    if any(_units.factor(word, "period") for word in words):
        return 1.0
    step = values.diff().abs().median()
    if step < 1e-4 and values.median() > 1e4:  # the days of a spreadsheet or of MATLAB
        return 86400.0
    if step >= 1:
        warn(
            f"The times in {header!r} increase in steps of {step:g} and are assumed to be in seconds. "
            "State their unit in the header.",
            code="unit_assumed",
        )
    return 1.0


def _clock_seconds(clock: pd.Series, file: str) -> Floats:
    """Seconds from "h:mm:ss.f", or from the "mm:ss.f" that spreadsheets show; the clock may wrap round."""
    parts = clock.str.replace(",", ".").str.split(":", expand=True).apply(pd.to_numeric, errors="coerce")
    seconds = parts.to_numpy(float) @ 60.0 ** np.arange(parts.shape[1])[::-1]
    if (bad := np.isnan(seconds) & clock.notna()).any():
        raise InputError(
            f"{file}, line {bad.idxmax()}: {clock[bad].iloc[0]!r:.40} is not a clock time.",
            code="time_unreadable",
        )
    known = ~np.isnan(seconds)
    seconds[known] = np.unwrap(seconds[known], period=86400 if parts.shape[1] > 2 else 3600)
    return seconds
