"""The arguments of `from_record` as data: the record, its wave model and the modelled cyclones."""

import os
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from wavelib import _hindcasts, checks, fetch, wind
from wavelib import calibration as calibrations
from wavelib.calibration import Calibration
from wavelib.constants import MISSING_CODES
from wavelib.cyclones import CycloneWaves
from wavelib.datasets import Record
from wavelib.design._basis import DesignBasis
from wavelib.design._flags import Flag, Severity, rated
from wavelib.design._folder import load
from wavelib.design._limits import ROW_CODES
from wavelib.errors import InputError, warn

READING = "reading_"  # starts the code of a flag that a reader has issued as a warning already
_QUANTITIES = ["hs", "tz", "tp", "wave_dir", "wind_speed", "wind_dir"]


def record_of(given: Any, lon: float | None, lat: float | None, depth_m: float | None) -> Record:
    """`given` as a `Record` in order of UTC time, without empty columns, and with its wind at 10 m."""
    data = given.data if isinstance(given, Record) else given
    data = data.to_frame("hs") if isinstance(data, pd.Series) else data
    if not isinstance(data, pd.DataFrame) or not isinstance(data.index, pd.DatetimeIndex):
        raise InputError(
            f"record must be a DataFrame on a time index, as io.read_series returns it. It is {given!r:.60}.",
            code="record_invalid",
        )
    if (lon is None) != (lat is None):
        raise InputError("Give both lon and lat, or neither.", code="position_incomplete")
    record, attrs = given if isinstance(given, Record) else Record("", data), dict(data.attrs)
    if {"flag_messages", "model_error"} <= set(data) and len(data):  # a site of `regional.hindcast`
        rows = _hindcasts.report_rows(data["flag_messages"].iloc[0])
        attrs |= {
            "model_error": data["model_error"].max(),
            "report": [row | {"warning": True} for row in rows],
        }
        record = replace(record, kind="modelled")
    columns = {name: checks.floats(name, data[name]) for name in _QUANTITIES if name in data}
    data = pd.DataFrame(columns, pd.to_datetime(data.index, utc=True).rename("time"))
    if "hs" in data and (coded := data["hs"].isin(MISSING_CODES) | (data["hs"] < 0)).any():
        warn(f"{coded.sum()} negative heights or codes for a missing value were left out.", code="fill_code")
        data = data.assign(hs=data["hs"].mask(coded))
    data = data[data.index.notna()].dropna(axis="columns", how="all")
    if not (data.index.is_monotonic_increasing and data.index.is_unique):
        data = data.groupby(level=0).first()
    height = attrs.get("wind_height_m") or record.wind_height_m
    if "wind_speed" in data and height not in (None, 10):
        data = data.assign(wind_speed=wind.to_10m(data["wind_speed"], height))
    data.attrs = {"sensor_height_m": height} | attrs | {"wind_height_m": 10.0}
    if lon is not None:
        place = checks.number("lon", lon, -180, 360, "°"), checks.number("lat", lat, -90, 90, "°")
        record = replace(record, lon=place[0], lat=place[1])
    depth = record.depth_m if depth_m is None else checks.positive_number("depth_m", depth_m, "m")
    return replace(record, data=data, depth_m=depth)


def _report(record: Record) -> Any:
    return record.data.attrs.get("report") or record.report.to_dict("records")


def zone_assumed(record: Record) -> bool:
    """Whether the reader assumed the record's time zone without a warning, which matters only beside a gauge."""
    return any(
        row.get("code") == "zone_assumed" and row.get("warning") is not True for row in _report(record)
    )


def reading_flags(record: Record, levels: Any) -> Iterator[Flag]:
    """The warnings that the readers gave about the record and the levels. An assumption or a spike is major."""
    for prefix, source, rows in (
        (READING, "The record", _report(record)),
        (f"{READING}levels_", "The tide gauge", getattr(levels, "attrs", {}).get("report", ())),
    ):
        for row in (row for row in rows if row.get("warning") is True):
            assumed = row["action"] == "assumed"
            severity: Severity = (
                "major" if assumed or row["action"] == "flagged" or row["code"] == "spike" else "minor"
            )
            place = f"{source}, {row['column'] or row['file']}" + f", {row['action']}" * (not assumed)
            yield Flag(
                prefix + (row["code"] or "warning"), severity, f"{place}: {row['reason'].rstrip('.')}."
            )


def model_of(record: Record, calibration: Any, fetch_m: Any, depth_m: Any) -> Calibration | pd.Series | None:
    """What turns the record's wind into waves: a calibration, a fetch table, or None if its own waves are used."""
    hindcast = calibration is not None or "hs" not in record.data
    if hindcast and "wind_speed" not in record.data:
        need = (
            "hs, or wind_speed for a hindcast" if calibration is None else "wind_speed, for the calibration"
        )
        raise InputError(
            f"The record needs the column {need}. It has {', '.join(record.data) or 'no known column'}.",
            code="column_missing",
        )
    if depth_m is not None and (calibration is not None or not hindcast):
        warn(
            "fetch_depth_m was not used, since it applies only to an uncalibrated hindcast.",
            code="fetch_unused",
        )
    if calibration is None and hindcast:
        if record.data.attrs["sensor_height_m"] is None:
            warn(
                "The record does not state the height of its anemometer, so 10 m is assumed.",
                code="wind_height_assumed",
            )
        return _fetch(record, fetch_m)
    model = (
        calibrations.load(calibration)
        if hindcast and not isinstance(calibration, Calibration)
        else calibration
    )
    if model is not None and model.distance_km(record.lon, record.lat):
        return _transferred(model, record, fetch_m)
    if fetch_m is not None:
        warn(
            "The fetch was not used. It applies only to an uncalibrated hindcast, or to a calibration from "
            "another site.",
            code="fetch_unused",
        )
    return model


def _fetch(record: Record, fetch_m: Any) -> pd.Series:
    if fetch_m is not None:
        return fetch.from_table(fetch_m)
    if record.lon is None or record.lat is None:
        raise InputError(
            "A hindcast from wind needs a fetch. Give lon and lat so that the fetch can be measured on the "
            "coastline, or give fetch_m.",
            code="fetch_unknown",
        )
    return fetch.from_coastline(record.lon, record.lat, np.arange(0.0, 360.0, 5.0), radials=9)


def _transferred(model: Calibration, record: Record, fetch_m: Any) -> Calibration:
    """The calibration's constants with the fetch of this site, which is not the site where they were fitted."""
    km = model.distance_km(record.lon, record.lat)
    if model.model in ("time-delay", "network") or np.ptp(model.fetch_m) == 0:
        raise InputError(
            f"The calibration was made {km:,.0f} km from this position and cannot be transferred, because "
            f"its {model.model} model was not fitted to the effect of fetch. In notebook 07, calibrate the "
            "site-relaxation model with wind directions and a fetch table. Alternatively, run without the "
            "calibration.",
            code="calibration_not_transferable",
        )
    warn(
        f"The calibration was made {km:,.0f} km from this position, and is applied here with the fetch of "
        "this site. Its constants have not been tested on this fetch, and the interval does not include "
        "the error of the transfer. Compare the result with the fetch-limited Hs in the table of design "
        "winds.",
        code="calibration_transferred",
    )
    return replace(model, fetch_m=_fetch(record, fetch_m), lon=record.lon, lat=record.lat, max_hs=0.0)


def cyclones_of(given: Any) -> tuple[Any, list[Flag], tuple[Any, ...]]:
    """The modelled cyclones of a result of notebook 09, with its flags and files. Anything else is returned."""
    if isinstance(given, str) and given.lower() in ("yes", "no"):
        given = given.lower() == "yes"
    if isinstance(given, str | os.PathLike):
        inner = os.path.join(os.path.expanduser(given), "09_cyclone_waves")
        given = load(inner if os.path.isdir(inner) else given)
    if not isinstance(given, DesignBasis):
        own = given.cautions if isinstance(given, CycloneWaves) else {}
        return given, [rated(code, text) for code, text in own.items() if code not in ROW_CODES], ()
    if given.cyclones is None:
        raise InputError(
            "The folder given as cyclones contains a result of notebook 08 without modelled cyclones. Give "
            "the folder of a result of notebook 09.",
            code="cyclones_invalid",
        )
    left = {*ROW_CODES, "modelled_cyclones"}
    return given.cyclones, [flag for flag in given.flags.values() if flag.code not in left], given.files
