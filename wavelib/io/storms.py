"""A user's table of storms: a row each, with a fetch, and isobars or a wind."""

import re
import unicodedata
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from wavelib import wind
from wavelib.constants import HOUR_S
from wavelib.errors import InputError, warn
from wavelib.io import _titles, _units
from wavelib.io._dates import month_number
from wavelib.io._names import key
from wavelib.io._sources import PathLike
from wavelib.io._table import listed, numbers, read_table, units_to_headers
from wavelib.io._times import table_times

_DEGREE_KM = wind.DEGREE_M / 1000
_HPA = {"hpa": 1.0, "mb": 1.0, "mbar": 1.0, "millibar": 1.0, "pa": 0.01, "kpa": 10.0}
_PER_DEGREE = {"deg": 1.0, "degree": 1.0, "100km": _DEGREE_KM / 100, "km": _DEGREE_KM, "m": wind.DEGREE_M}


def _spacing_factor(unit: str) -> float | None:
    metres = _units.factor(unit, "length")
    return metres / wind.DEGREE_M if metres else _units.factor(unit, "direction")


def _latitude_factor(unit: str) -> float | None:
    found = re.fullmatch(r"(°|deg|degrees?)?[ _]?(n|north|(s|south))?", unit)
    return (-1.0 if found[3] else 1.0) if found else None


def _gradient_factor(unit: str) -> float | None:
    factors = {
        a + per + b: x * y for a, x in _HPA.items() for b, y in _PER_DEGREE.items() for per in ("", "per")
    }
    return factors.get(key(unit.replace("°", "deg")))


# column: (its names, the factor for a unit, whether a header may omit the unit, a header to suggest)
_COLUMNS: dict[str, tuple[str, Callable[[str], float | None], bool, str]] = {
    "fetch_m": ("(effective)?fetch(length)?|fe?", lambda u: _units.factor(u, "length"), False, "fetch_km"),
    "u10": ("u10|wind(speed)?((at)?10m)?|wspd", lambda u: _units.factor(u, "speed"), True, "u10 (m/s)"),
    "latitude_deg": (
        "lat(itude)?",
        _latitude_factor,
        True,
        "latitude_deg",
    ),
    "pressure_step_hpa": (
        "(pressure|isobar)(step|difference|interval)|d(elta)?p",
        lambda u: _HPA.get(key(u)),
        True,
        "pressure_step_hpa",
    ),
    "spacing_deg": ("(isobar)?spacing|d(elta)?n", _spacing_factor, False, "spacing_deg"),
    "gradient_hpa_deg": ("(pressure)?gradient|dpdn", _gradient_factor, False, "gradient (hPa/100 km)"),
    "duration_s": (
        "(wind|storm)?duration",
        lambda u: _units.SECONDS.get(key(u)) or _units.factor(u, "period"),
        False,
        "duration_h",
    ),
    "depth_m": ("(mean)?(water)?depth", lambda u: _units.factor(u, "length"), True, "depth_m"),
}

# column: (lowest, highest, unit). Beyond these a value is a missing-value code or in another unit.
_LIMITS = {
    "fetch_m": (100, 5e6, "m"),
    "u10": (1, 95, "m/s"),
    "latitude_deg": (-90, 90, "degrees"),
    "pressure_step_hpa": (0.1, 95, "hPa"),
    "spacing_deg": (0.01, 30, "degrees"),
    "gradient_hpa_deg": (0.05, 95, "hPa per degree"),
    "duration_s": (300, 30 * 24 * HOUR_S, "s"),
    "depth_m": (0.1, 11000, "m"),
    "year": (1000, 9998, ""),
    "month": (1, 12, ""),
}
_SAME_STORM = pd.Timedelta("48h")
_STRONGEST_GEOSTROPHIC = 320.0  # m/s, which reduces to about the highest u10 allowed


def read_storms(
    path: PathLike, *, dayfirst: bool | None = None, date_format: str | None = None, **options: Any
) -> pd.DataFrame:
    r"""Read a table of independent storms, each with a fetch and either a wind speed or isobars.

    Parameters
    ----------
    path : str or pathlib.Path
        A CSV, text or .xlsx file with one row for each storm. Notes lists its columns.
    dayfirst, date_format : optional
        Reader options, as described for ``io.read_series``.
    **options : dict
        The reader options ``sheet``, ``decimal``, ``encoding`` and ``max_size_mb`` of ``io.read_series``.

    Returns
    -------
    pandas.DataFrame
        The storms, indexed by the line number in the file. It has those of the following columns that the file gives:
        ``year``, ``month``, ``latitude_deg``, ``gradient_hpa_deg`` (hPa per degree of latitude), ``fetch_m``, ``u10``
        (m/s), ``duration_s`` and ``depth_m``. ``attrs["notes"]`` lists what was converted or not used.

    Warns
    -----
    DataWarning
        If two rows appear to be the same storm, if the winds may be gusts, or if the table names several sites.

    Notes
    -----
    Each row needs ``fetch_km`` and a wind. The wind is either ``u10``, the mean wind speed at 10 m, or ``latitude_deg``
    with the isobars. The isobars are given as ``pressure_step_hpa`` and ``spacing_deg``, or as
    ``gradient (hPa/100 km)``. The optional columns are ``duration_h``, ``depth_m``, and either ``date`` or ``year`` and
    ``month``. A header may state another unit, as in "Fetch (nmi)" or "Wind speed (knots)".

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from wavelib import io
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "storms.csv")
    ...     _ = file.write_text("year,Wind speed (knots),fetch_km\n1998,50,300\n2001,62,250\n")
    ...     storms = io.read_storms(file)
    >>> storms["u10"].round(1).tolist()
    [25.7, 31.9]
    """
    table = units_to_headers(read_table(path, **options))
    file = table.attrs["file"]
    headers = {column: found for column in _COLUMNS if (found := _find(table, column))}
    _require_columns(table, set(headers))
    if table.empty:
        raise InputError(f"{file} has headers but no storms.", code="no_rows")
    storms = pd.DataFrame(
        {column: numbers(table, name) * factor for column, (name, factor) in headers.items()}
    )
    names = {column: name for column, (name, _) in headers.items()}
    dates, date_names = _dates(table, dayfirst, date_format)
    storms, names = dates.join(storms), names | date_names
    for column, values in storms.items():
        low, high, unit = _LIMITS[str(column)]
        if len(bad := values[(values < low) | (values > high)]):
            raise InputError(
                f"{file}, line {bad.index[0]}: {table.at[bad.index[0], names[str(column)]]} in column "
                f"{names[str(column)]!r} is impossible. It is read as {bad.iloc[0]:.7g} {unit}, but must "
                f"lie between {low:.7g} and {high:.7g}. Correct the value, or the unit in the header.",
                code="out_of_range",
            )
    if {"pressure_step_hpa", "spacing_deg"} <= set(storms):
        from_isobars = storms["pressure_step_hpa"] / storms["spacing_deg"]
        storms["gradient_hpa_deg"] = storms.get("gradient_hpa_deg", from_isobars).fillna(from_isobars)
    storms = storms.drop(columns=["pressure_step_hpa", "spacing_deg"], errors="ignore")
    _check_rows(storms, names, file)
    _warn_of_doubts(table, names)

    unused = [name for name in table if name not in names.values()]
    notes = [
        f"Column {name!r} is converted to {_LIMITS[column][2]}."
        for column, (name, factor) in headers.items()
        if factor != 1
    ]
    if "u10" in headers and headers["u10"][1] == 1:
        notes.append(f"Column {names['u10']!r} is taken as the mean wind at 10 m, in m/s.")
    notes += [f"These columns are not used: {listed(table[unused])}."] if unused else []
    storms.attrs = {"file": file, "notes": (*table.attrs["notes"], *notes)}
    return storms


def _find(table: pd.DataFrame, column: str) -> tuple[str, float] | None:
    """The header of `column` and the factor for its unit."""
    names, factor_of, optional_unit, example = _COLUMNS[column]
    file, found = table.attrs["file"], []
    for header in table:
        rest = _after_name(header, names)
        if rest is None:
            continue
        # A row of units below the header may state the unit a second time.
        units = [unit for part in re.split(r"[()\[\]]", rest) if (unit := part.strip(" _,/-"))]
        factors = [factor_of(unit) or factor_of(unit.replace("_", "/")) for unit in units]
        if not units and optional_unit:
            if word := _titles.other_unit(table, {"u10": "speed", "depth_m": "length"}.get(column, "")):
                raise InputError(
                    f"{file} mentions {word!r}, but column {header!r} states no unit. Write its unit in "
                    f"the header, as in {example!r}.",
                    code="unit_conflict",
                )
            found.append((header, 1.0))
        elif len(set(factors)) == 1 and factors[0]:
            found.append((header, factors[0]))
        elif not units or factors[0] or rest.lstrip()[0] in "([":  # else another quantity: "wind direction"
            fault = "an unknown unit, or two units" if units else "no unit"
            raise InputError(
                f"{file}: column {header!r} has {fault}. Write the header with its unit, as in {example!r}.",
                code="unit_unknown",
            )
    if len(found) > 1:
        raise InputError(
            f"{file}: columns {found[0][0]!r} and {found[1][0]!r} give the same quantity. Remove one of "
            "them.",
            code="column_ambiguous",
        )
    return found[0] if found else None


def _after_name(header: str, names: str) -> str | None:
    """What follows the longest run of opening words that matches `names`; None if there is none."""
    text = unicodedata.normalize("NFKC", re.sub(r" \(column \d+\)$", "", header)).lower()
    text = re.sub("[δ∆]", "d", text)
    cuts = [*(gap.start() for gap in re.finditer(r"[\s_,/(\[°-]", text)), len(text)]
    for cut in reversed(cuts):
        if not re.search(r"[(\[°]", text[:cut]) and re.fullmatch(names, key(text[:cut])):
            return text[cut:]
    return None


def _require_columns(table: pd.DataFrame, found: set[str]) -> None:
    isobars = {"latitude_deg"} | (
        {"pressure_step_hpa", "spacing_deg"} if "gradient_hpa_deg" not in found else set()
    )
    if "fetch_m" not in found:
        missing = "'fetch_km'"
    elif "u10" not in found and isobars - found:
        missing = (
            f"'u10', nor {' and '.join(map(repr, sorted(isobars - found)))} to find the wind from isobars"
        )
    else:
        return
    raise InputError(
        f"{table.attrs['file']} has no column {missing}. Its columns are {listed(table)}. Add or rename a "
        "column.",
        code="column_missing",
    )


def _dates(
    table: pd.DataFrame, dayfirst: bool | None, date_format: str | None
) -> tuple[pd.DataFrame, dict[str, str]]:
    headers = {key(header): header for header in table}
    if "year" in headers:
        names: dict[str, str] = {part: headers[part] for part in ("year", "month") if part in headers}
        parts = {"year": numbers(table, names["year"])}
        if "month" in names:
            named = table[names["month"]].map(lambda cell: month_number(str(cell)))
            numbered = table.assign(**{names["month"]: table[names["month"]].where(named.isna())})
            parts["month"] = named.fillna(numbers(numbered, names["month"]))
        return pd.DataFrame(parts), names
    date = next(
        (headers[name] for name in ("date", "datetime", "time", "timestamp") if name in headers), None
    )
    date = date or next((header for header in table if re.search(r"(?i)(\b|_)date(\b|_)", header)), None)
    if date is None:
        return pd.DataFrame(index=table.index), {}
    times = table_times(table, columns=date, tz="UTC", dayfirst=dayfirst, date_format=date_format)
    ordered = pd.Series(times, table.index).dropna().sort_values(kind="stable")
    if (close := ordered.diff() < _SAME_STORM).any():
        warn(
            f"{table.attrs['file']}, line {close.idxmax()}: this row is within two days of another row "
            f"(number of such rows: {close.sum()}). Each row counts as a separate storm, so keep only one "
            "row for each storm.",
            code="storm_listed_twice",
        )
    parts = {"year": times.year, "month": times.month}
    return pd.DataFrame(parts, table.index, dtype=float), {"year": date, "month": date}


def _check_rows(storms: pd.DataFrame, names: dict[str, str], file: str) -> None:
    def refuse(bad: pd.Series, fault: str) -> None:
        if bad.any():
            more = f" (and {bad.sum() - 1} more rows)" if bad.sum() > 1 else ""
            raise InputError(f"{file}, line {bad.idxmax()}{more}: {fault}", code="storm_row_invalid")

    full = storms.reindex(columns=list(_LIMITS))
    refuse(full["fetch_m"].isna(), f"column {names['fetch_m']!r} is empty. Every storm needs a fetch.")
    needs_isobars = full["u10"].isna()
    refuse(
        needs_isobars & full[["latitude_deg", "gradient_hpa_deg"]].isna().any(axis=1),
        "the storm has no wind. Give u10, or the latitude with the pressure step and spacing of the isobars.",
    )
    refuse(
        needs_isobars & (full["latitude_deg"].abs() < wind.MIN_LATITUDE_DEG),
        f"the latitude is within {wind.MIN_LATITUDE_DEG:g}° of the equator, where isobars do not give the "
        "wind. Give this storm's u10 instead.",
    )
    geostrophic = wind.geostrophic(full["gradient_hpa_deg"], 1, full["latitude_deg"].where(needs_isobars))
    refuse(
        pd.Series(np.nan_to_num(geostrophic) > _STRONGEST_GEOSTROPHIC, storms.index),
        f"the isobars give an impossible geostrophic wind, above {_STRONGEST_GEOSTROPHIC:g} m/s. Check their "
        "step and spacing, and the units in the headers.",
    )


def _warn_of_doubts(table: pd.DataFrame, names: dict[str, str]) -> None:
    file = table.attrs["file"]
    if (twice := table.duplicated()).any():
        warn(
            f"{file}, line {twice.idxmax()} repeats an earlier row, and counts as a separate storm. "
            "Delete it if it is a duplicate.",
            code="storm_listed_twice",
        )
    if "u10" in names and _titles.speaks_of_gusts(table):
        warn(
            f"{file} mentions gusts, but {names['u10']!r} is read as the mean wind. If the values are "
            "gusts, the wave heights will be overestimated.",
            code="gusts",
        )
    for header in table:
        if header in names.values():
            continue
        for column, word in (("u10", "wind|u10"), ("duration_s", "durat"), ("depth_m", "depth")):
            if column not in names and re.search(word, key(header)) and "dir" not in key(header):
                warn(
                    f"{file}: column {header!r} is not used. To use it, name it {_COLUMNS[column][3]!r}.",
                    code="column_unread",
                )
        if re.match("(wind|anemometer|sensor)height", key(header)):
            warn(
                f"{file}: column {header!r} is not used. The wind speeds must be for a height of 10 m. "
                "Convert them with `wind.to_10m` if they are not.",
                code="column_unread",
            )
        if key(header) in ("site", "station") and table[header].nunique() > 1:
            warn(
                f"{file}: column {header!r} names several sites, but all the storms are fitted as if they "
                "were from one site.",
                code="several_sites",
            )
