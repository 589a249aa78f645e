"""From the value of a notebook's `record` to a record."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from wavelib import io
from wavelib.checks import suggestion
from wavelib.datasets._catalogue import NAMED, SAMPLES
from wavelib.datasets._named import files
from wavelib.datasets._stations import download_ndbc, download_smhi
from wavelib.errors import InputError, warn

_KNOWN = SAMPLES | NAMED
_STATION = re.compile(r"(ndbc|smhi(-\w+)?):", re.I)
_CREDITS = {"ndbc": "NOAA National Data Buoy Center", "smhi": "SMHI open data, CC BY 4.0"}
# This copy of an SMHI file has lost the header that states its unit.
_OPTIONS: dict[str, dict[str, Any]] = {"baltic": {"units": {"wind_speed": "m/s"}}}


def load(record: Any, **hints: Any) -> io.Record:
    """Load a record of wind and waves from a sample, a named dataset, a station or your own files.

    Parameters
    ----------
    record : str, pathlib.Path or list of these
        One of the following, or a list whose items are joined into one record:

        - a sample that is shipped with wavelib: "ndbc-44007", "north-sea", "new-york-bight" or "europlatform";
        - a named dataset, which is downloaded on first use: "baltic", "lake-superior" or "gulf-of-mexico";
        - a station of the US National Data Buoy Center or the Swedish Meteorological and Hydrological Institute, which
          is downloaded: "ndbc:42040:1995-2017", "ndbc:46097:realtime", "smhi-wind:71380" or "smhi-waves:33008";
        - a file, a pattern or a folder.
    **hints : dict
        Reader options, as described for ``io.read_series``. For a single sample or named dataset,
        ``drop_zero_spells`` is True by default.

    Returns
    -------
    Record
        The record, with its position, credit and an account of how it was read. The wind speed is at the height of
        the sensor, and is not converted to 10 m.

    Raises
    ------
    InputError
        If the name is unknown, or if a download fails. The message then states which files to save in which folder.

    Examples
    --------
    >>> from wavelib import datasets
    >>> record = datasets.load("north-sea")
    >>> record.kind, list(record.data)
    ('modelled', ['wind_speed', 'hs', 'tz'])
    """
    if isinstance(record, list | tuple) and len(record) == 1:
        record = record[0]
    if isinstance(record, str) and record in _KNOWN:
        return _load_known(record, hints)
    items = list(record) if isinstance(record, list | tuple) else [record]
    result = io.read_record([file for item in items for file in _files_of(item)], **hints)
    stations = [item for item in items if isinstance(item, str) and _STATION.match(item)]
    known = [_KNOWN[item] for item in items if isinstance(item, str) and item in _KNOWN]
    credits = [_CREDITS[item[:4].lower()] for item in stations] + [each.credit for each in known]
    kind = "measured" if len(stations) == len(items) else result.kind
    return replace(
        result,
        name=" + ".join(stations) if kind == "measured" else result.name,
        kind="modelled" if any(each.kind == "modelled" for each in known) else kind,
        credit="; ".join(dict.fromkeys(credits)),
    )


def _load_known(name: str, hints: dict[str, Any]) -> io.Record:
    if name == "elevation":
        raise InputError(
            "'elevation' is a record of surface elevation, not of wind speeds or wave heights. Pass it "
            "as the parameter `elevation` of notebook 02.",
            code="dataset_kind",
        )
    dataset, paths = _KNOWN[name], files(name)
    if os.path.exists(name) and Path(name).resolve() != paths[0].resolve().parent:
        warn(
            f"{name!r} is read as the dataset of that name. To read your own file or folder instead, "
            f"write './{name}'.",
            code="dataset_shadows_file",
        )
    result = io.read_record(paths, **{"drop_zero_spells": True} | _OPTIONS.get(name, {}) | hints)
    report = result.report
    if dataset.assumed and result.wind_height_m is None:
        row: dict[str, Any] = {
            "file": "",
            "column": "wind_speed",
            "action": "assumed",
            "reason": dataset.assumed,
        }
        row |= {"code": "height_assumed", "warning": False}
        report = pd.concat([report, pd.DataFrame([row])], ignore_index=True)
    height = result.data.attrs["wind_height_m"] = result.wind_height_m or dataset.wind_height_m
    return replace(
        result,
        name=name,
        lon=result.lon if dataset.lon is None else dataset.lon,
        lat=result.lat if dataset.lat is None else dataset.lat,
        wind_height_m=height,
        depth_m=dataset.depth_m,
        kind=dataset.kind,
        credit=dataset.credit,
        report=report,
    )


def _files_of(item: Any) -> tuple[Any, ...]:
    if not isinstance(item, str):
        return (item,)
    if item in _KNOWN:
        return files(item)
    if _STATION.match(item):
        return _station_files(item.lower())
    if re.fullmatch(r"[\w -]+", item) and not os.path.exists(item):
        raise InputError(
            f"{item!r} is neither a file nor a dataset. The datasets are {', '.join(_KNOWN)}."
            + suggestion(item, _KNOWN),
            code="dataset_unknown",
        )
    return (item,)


def _station_files(name: str) -> tuple[Path, ...]:
    if ndbc := re.fullmatch(r"ndbc:(\w+):(?:realtime|(\d{4})(?:-(\d{4}))?)", name):
        years = sorted(int(year) for year in ndbc.groups()[1:] if year)
        return download_ndbc(ndbc[1], range(years[0], years[-1] + 1) if years else None)
    if smhi := re.fullmatch(r"smhi-(wind|waves):(\d+)", name):
        return download_smhi(smhi[2], smhi[1])
    raise InputError(
        f"{name!r} does not name a station. Write 'ndbc:42040:1995-2017', 'ndbc:42040:2005', "
        "'ndbc:42040:realtime', 'smhi-wind:71380' or 'smhi-waves:33008'.",
        code="station_invalid",
    )
