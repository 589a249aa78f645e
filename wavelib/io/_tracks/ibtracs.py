"""NOAA's IBTrACS, as CSV and as NetCDF."""

import numpy as np
import pandas as pd

from wavelib.errors import InputError
from wavelib.io._cf import opened
from wavelib.io._names import key, unit_factor
from wavelib.io._report import Log
from wavelib.io._sources import Source
from wavelib.io._table import numbers
from wavelib.io._times import row_times
from wavelib.io._tracks.convention import (
    AGENCY_UNITS,
    AVERAGING_MIN,
    MEAN_RADII,
    NO_QUADRANTS,
    QUADRANTS,
    RADII,
    WIND,
    Reading,
    in_si,
)
from wavelib.io._tracks.options import Options

_NUMBERS = {"lat": "lat", "lon": "lon", "wind": WIND, "pres": "pressure_pa", "rmw": "rmw_m"}
_NUMBERS |= {name.removesuffix("_m"): name for name in RADII}
_TEXTS = ("sid", "name", "nature", "track_type", "iflag", "usa_atcf_id", "usa_status")


_SPELT_OUT = {"lat": "latitude", "lon": "longitude", "pres": "pressure"}  # in copies of the table


def is_table(table: pd.DataFrame) -> bool:
    keys = set(map(key, table.columns))
    return {"sid", "isotime"} <= keys and any(f"{agency}wind" in keys for agency in AVERAGING_MIN)


def from_table(table: pd.DataFrame, options: Options, log: Log) -> Reading:
    agency, headers = options.take("agency") or "usa", {key(name): name for name in table}
    winds = {each: headers[f"{each}wind"] for each in AVERAGING_MIN if f"{each}wind" in headers}
    table = table[~table[next(iter(winds.values()))].astype(str).str.strip().eq("kts")]  # the line of units
    if table.empty:
        raise InputError(f"{log.file} has a header, but no track points. Check the file.", code="no_rows")
    found = {name: headers.get(key(name)) for name in _TEXTS}
    for prefix, name, final in [(agency, *each) for each in _NUMBERS.items()] + [
        ("", "lon", "mean_lon"),
        ("", "lat", "mean_lat"),
    ]:
        found[final] = headers.get(key(prefix + name)) or headers.get(prefix + _SPELT_OUT.get(name, "?"))
    used = {name: header for name, header in found.items() if header}
    rows = pd.DataFrame({name: table[h] if name in _TEXTS else numbers(table, h) for name, h in used.items()})
    hints = options.table
    rows["time"] = row_times(
        table, [headers["isotime"]], "UTC", hints.dayfirst, options.take("date_format"), log
    )
    factors = dict(AGENCY_UNITS)
    for name in used.keys() & factors.keys() - {"pressure_pa"}:  # a copy may have been converted
        header = used[name].replace("nmile", "nmi")
        factors[name] = unit_factor(header, "speed" if name == WIND else "length") or factors[name]
    others = [
        each for each, header in winds.items() if pd.to_numeric(table[header], errors="coerce").gt(0).any()
    ]
    fixes = _chosen(rows, agency, others, factors, log)
    return Reading(fixes, "IBTrACS", {"time": headers["isotime"]} | used)


def from_netcdf(source: Source, options: Options, log: Log) -> Reading:
    agency = options.take("agency") or "usa"
    with opened(source, options.table.max_size_mb) as data:
        winds = [each for each in AVERAGING_MIN if f"{each}_wind" in data.variables]
        if not winds or not {"sid", "time"} <= set(data.variables) or data["time"].ndim != 2:
            raise InputError(
                f"{log.file} is a NetCDF file, but lacks the IBTrACS variables sid, time and "
                f"{agency}_wind. Save the tracks as CSV.",
                code="file_format",
            )
        others = [each for each in winds if (data[f"{each}_wind"] > 0).any()]
        time = data["time"].to_numpy()
        storm, step = np.nonzero(~np.isnat(time))  # storms are padded to one length
        columns = {"time": pd.to_datetime(time[storm, step], utc=True)}
        for axis in {"lon", "lat"} & set(data.variables):
            columns[f"mean_{axis}"] = data[axis].to_numpy()[storm, step].astype(float).round(4)
        for name in set(_TEXTS) & set(data.variables):
            text = data[name].to_numpy()
            columns[name] = (text[storm] if text.ndim == 1 else text[storm, step]).astype(str)
        for name, final in _NUMBERS.items():
            stem, _, quadrant = name.partition("_")
            if f"{agency}_{stem}" in data.variables:
                values = data[f"{agency}_{stem}"].to_numpy()[storm, step].astype(float).round(4)
                if values.ndim == 1 + bool(quadrant):
                    columns[final] = values[:, QUADRANTS.index(quadrant)] if quadrant else values
    return Reading(_chosen(pd.DataFrame(columns), agency, others, AGENCY_UNITS, log), "IBTrACS")


def _chosen(
    rows: pd.DataFrame, agency: str, others: list[str], factors: dict[str, float], log: Log
) -> pd.DataFrame:
    """One agency's own fixes of the main tracks. A storm that it did not follow has positions only."""
    zeros = {name: 0 for name in RADII if name in rows}  # a column that an extract lacks stays unknown
    rows = rows.reindex(columns=[*_TEXTS, "time", "mean_lon", "mean_lat", *_NUMBERS.values()])
    for name in _TEXTS:
        rows[name] = rows[name].astype(object).fillna("").astype(str).str.strip()
    rows = rows[~rows["track_type"].str.lower().str.contains("spur")]
    if not (rows[WIND] > 0).any():
        choices = " or ".join(f"agency={each!r}" for each in others if each != agency)
        remedy = f"Give {choices}." if choices else "Use a file that covers more storms."
        raise InputError(f"{log.file} has no wind from the agency {agency!r}. {remedy}", code="agency_absent")
    if agency in ("tokyo", "kma"):
        log.add("skipped", NO_QUADRANTS, "radii", serious=True, code="column_unread")
    windless = ~(rows[WIND] > 0).groupby(rows["sid"]).any()
    log.add("kept", f"Some storms have no wind from the agency {agency!r}.", count=int(windless.sum()))
    for axis in ("lon", "lat"):
        placed = rows[axis].notna().groupby(rows["sid"]).transform("any")
        rows[axis] = rows[axis].where(placed, rows[f"mean_{axis}"])
    interpolated = rows["iflag"].str.startswith("P") & (agency == "usa")  # the first flag is that agency's
    rows = rows[~interpolated & rows["lat"].notna()]
    for first in range(0, len(RADII), 4):  # a quadrant that the wind does not reach is left blank
        group = rows[RADII[first : first + 4]]
        rows[group.columns] = group.fillna(zeros).where(group.notna().any(axis=1))
    ids = rows["usa_atcf_id"].replace("", np.nan).groupby(rows["sid"]).first()
    ids = ids.mask(ids.duplicated(keep=False) | (agency != "usa")).dropna()
    rows["storm"] = rows["sid"].map(ids).astype(object).fillna(rows["sid"])
    rows["status"] = rows["usa_status"].where((rows["usa_status"] != "") & (agency == "usa"), rows["nature"])
    extent = "mean" if agency in MEAN_RADII else "maximum"
    return in_si(rows, factors, log).assign(
        agency_averaging_s=60.0 * AVERAGING_MIN[agency], radii_extent=extent
    )
