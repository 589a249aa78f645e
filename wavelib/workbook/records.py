"""How every notebook takes in its `record` and shows what became of it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from wavelib import _headings, _lazy, checks, datasets, series, wind
from wavelib.datasets import Record
from wavelib.errors import InputError
from wavelib.plots import coverage
from wavelib.workbook.book import Book
from wavelib.workbook.text import escape

__dir__ = _lazy.own_names(__name__)

_SHOWN_NOTES = 12


class _Absent(InputError):
    """The record lacks a quantity that the notebook needs. It has values for those in `present`."""

    def __init__(self, message: str, present: Iterable[str] = ()) -> None:
        super().__init__(message, code="quantity_missing")
        self.present = list(present)


def load_record(
    book: Book,
    record: Any,
    hints: Mapping[str, Any] | None = None,
    need: Iterable[str] = ("hs",),
    lon: float | None = None,
    lat: float | None = None,
    wind_height_m: float | None = None,
    start: Any = None,
    end: Any = None,
) -> Record:
    """Load the record of a notebook, and show its source, its coverage and how it was read.

    The account of the reading is saved as ``reading.csv``, and the monthly coverage as ``coverage.csv``.

    Parameters
    ----------
    book : Book
        The notebook's ``workbook.Book``.
    record : str, pathlib.Path or list of these
        A sample, a named dataset, a station or files, as described for ``datasets.load``.
    hints : dict, optional
        Reader options, as described for ``io.read_series``.
    need : iterable of str, default ("hs",)
        The columns that must contain values.
    lon, lat, wind_height_m : float, optional
        The reader options of the same names. They take precedence over ``hints``.
    start, end : int, str or datetime, optional
        The first and last year, month, day or time to keep, in UTC. Both are inclusive, so an ``end`` of 2019 or
        "2019-12-31" keeps all of 31 December. By default the entire record is kept.

    Returns
    -------
    Record
        The record without empty columns, and with the wind speed converted to 10 m. ``data.attrs["sensor_height_m"]``
        is the original height of the wind, or None if 10 m was assumed.

    Raises
    ------
    InputError
        If a column in ``need`` has no values, or if the record has no values between ``start`` and ``end``.

    Examples
    --------
    >>> import contextlib, io, tempfile
    >>> from wavelib.workbook import Book, records
    >>> with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
    ...     book = Book("example")
    ...     book.output_dir = folder
    ...     record = records.load_record(book, "north-sea", need=["wind_speed", "hs"])
    >>> record.wind_height_m, record.data.attrs["sensor_height_m"]
    (10.0, 90.0)
    """
    if not isinstance(hints or {}, Mapping):
        raise InputError(
            "The reader options, `hints`, must be a mapping such as {'dayfirst': True}, not "
            f"{hints!r:.60}.",
            code="option_invalid",
        )
    need = [checks.one_of("need", name, _headings.RECORD) for name in need]
    given = {"lon": lon, "lat": lat, "wind_height_m": wind_height_m}
    loaded = datasets.load(record, **{**(hints or {}), **{k: v for k, v in given.items() if v is not None}})
    book.input(*loaded.files)
    if lon is not None:
        loaded = replace(loaded, lon=float(lon), lat=float(lat or 0))
    loaded = replace(loaded, data=_period(loaded, start, end).dropna(axis="columns", how="all"))
    if absent := [name for name in need if name not in loaded.data]:
        unread = loaded.report.query("action == 'skipped' and column in @absent")
        raise _Absent(
            f"This notebook needs {' and '.join(absent)}, but the record {loaded.name!r} has values only "
            f"for {', '.join(loaded.data) or 'other times'}. Add a file that contains the missing "
            "quantity, or name its column in the reader options: "
            f"hints={{'columns': {{{absent[0]!r}: 'its header'}}}}."
            + "".join(
                f" Skipped in {row.file}: {str(row.reason).removesuffix('.')}."
                for row in unread.head(3).itertuples()
            ),
            present=loaded.data,
        )
    if "wind_speed" in loaded.data:
        loaded = _at_10m(book, loaded, "wind_speed" in need)
    _show_source(book, loaded, need)
    _show_coverage(book, loaded, need)
    _show_report(book, loaded.report)
    return loaded


def _period(record: Record, start: Any, end: Any) -> pd.DataFrame:
    index = record.data.index
    first = index[0] if start is None else _bound("start", start)[0]
    last = index[-1] if end is None else _bound("end", end)[1]
    data = record.data[(index >= first) & (index <= last)]
    if data.empty:
        raise InputError(
            f"The record {record.name!r} runs from {index[0]:%Y-%m-%d} to {index[-1]:%Y-%m-%d}, and has "
            f"no values between start = {start} and end = {end}. Choose a period within the record.",
            code="period_empty",
        )
    return data


def _bound(name: str, value: Any) -> tuple[pd.Timestamp, pd.Timestamp]:
    """The first and last instant of a year, month, day or time, as text or as YAML gives it."""
    text = str(value).strip()
    try:
        if re.fullmatch(r"\d{4}(-\d\d?){0,2}", text):
            period = pd.Period(text)
            return period.start_time.tz_localize("UTC"), period.end_time.tz_localize("UTC")
        instant = pd.to_datetime(text, format="ISO8601", utc=True)
        if not pd.isna(instant):
            return instant, instant
    except ValueError:
        pass
    raise InputError(
        f"{name} must be a year, or a date written as 2019-01-31, not {value!r}.", code="parameter_invalid"
    )


def _at_10m(book: Book, record: Record, needed: bool) -> Record:
    height, data = record.wind_height_m, record.data
    data.attrs = data.attrs | {"wind_height_m": 10.0, "sensor_height_m": height}
    if height == 10:
        return record
    if height is None:
        row = {
            "action": "assumed",
            "reason": "The wind is assumed to be at 10 m, because no height is stated. Set `wind_height_m` to "
            "change this.",
        }
        if needed:
            book.caution(
                "The record does not state the height at which the wind was measured, so 10 m is "
                "assumed. Set `wind_height_m` if the height differs. For example, a wind speed measured "
                f"at 4 m on a buoy corresponds to a speed {float(wind.to_10m(100.0, 4.0)) - 100:.0f} % "
                "higher at 10 m.",
                code="height_assumed",
            )
    else:
        data = data.assign(wind_speed=wind.to_10m(data["wind_speed"], height))
        law = (
            "the one-seventh power law"
            if height <= wind._POWER_LAW_TOP_M
            else "a neutral logarithmic profile with Charnock's roughness"
        )
        reason = f"The wind speed is converted from a height of {height:g} m to 10 m, using {law}."
        row = {"action": "converted", "count": data["wind_speed"].count(), "reason": reason}
    report = pd.concat([record.report, pd.DataFrame([{"file": "", "column": "wind_speed"} | row])])
    return replace(record, data=data, wind_height_m=10.0, report=report.reset_index(drop=True))


def _show_source(book: Book, record: Record, need: list[str]) -> None:
    known = (datasets.SAMPLES | datasets.NAMED).get(record.name) if record.credit else None
    title = escape(known.title if known else record.name)
    is_sample = bool(known) and record.name in datasets.SAMPLES
    book.source(f"{'the sample record ' * is_sample}{known.title if known else record.name}")
    if is_sample and not book.study:
        book.notice(f"**These results are for a sample record:** {title}. Set `record` to use your own data.")
    if record.kind == "modelled":
        book.notice(
            f"**The record is modelled, not measured:** {title}. The results include any errors of that "
            "model."
        )
    place = ""
    if record.lon is not None and record.lat is not None:
        lon = (record.lon + 180) % 360 - 180
        place = f", at {abs(record.lat):.2f}°{'NS'[record.lat < 0]} {abs(lon):.2f}°{'EW'[lon < 0]}"
    times = record.data[need or list(record.data)].dropna(how="all").index
    kind = "" if record.kind == "user" or record.kind in title else f" ({record.kind})"
    credit = f" Data source: {escape(record.credit)}." if record.credit else ""
    book.say(
        f"The record is **{title}**{kind}{place}. It runs from {times[0]:%Y-%m-%d} to "
        f"{times[-1]:%Y-%m-%d}.{credit}"
    )


def _show_coverage(book: Book, record: Record, need: list[str]) -> None:
    shares = {name: series.coverage(record.data[name]) for name in record.data}
    book.save("coverage.csv", pd.concat(shares, names=["quantity"]).round(4))
    shown = [name for name in ("hs", "wind_speed") if name in need] or list(shares)[:1]
    years = {name: series.observed_years(record.data[name]) for name in shown}
    lengths = [
        f"{_headings.RECORD[name]} has {record.data[name].count():,} values, covering "
        + (f"{years[name]:.1f} years." if years[name] >= 1 else f"{365.25 * years[name]:.1f} days.")
        for name in shown
    ]
    modelled = " of the modelled record" if record.kind == "modelled" else ""
    caption = (
        f"Data coverage{modelled} by month and year. Dark cells are complete months, and pale cells are "
        f"months with gaps. {' '.join(lengths)}"
    )
    if all(shares[name].to_numpy().min() > 0.999 for name in shown):  # a figure would be one flat colour
        book.say(f"The record covers every month of every year completely. {' '.join(lengths)}")
    else:
        book.figure(coverage.by_month({_headings.RECORD[name]: shares[name] for name in shown}), caption)


def _show_report(book: Book, report: pd.DataFrame) -> None:
    book.save("reading.csv", report)
    if report.empty:
        book.say(
            "The record was read without changes: no value was dropped or converted, and no assumption "
            "was needed."
        )
        return
    # What changes every value comes first, so that a long list of dropped values does not push it out.
    report = report.sort_values("action", key=lambda a: ~a.isin(["assumed", "converted"]), kind="stable")
    table = pd.DataFrame(
        {
            "Column": report["column"].where(report["column"] != "", report["file"]),
            "Action": report["action"],
            "Explanation": report["reason"].str.replace("`", "'"),
            "Values": ["" if pd.isna(count) else f"{count:,.0f}" for count in report["count"]],
        }
    )
    more = (
        "The full list, with the file names, is" if len(table) > _SHOWN_NOTES else "The file names are listed"
    )
    caption = f"Conversions, assumptions and values dropped in reading the record. {more} in `reading.csv`."
    book.table(table.set_index("Column").head(_SHOWN_NOTES), caption)
