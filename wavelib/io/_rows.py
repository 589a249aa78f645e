"""The rows below a header, parsed by pandas, each under the number of its line."""

import csv
import io
import re
import warnings
from typing import Any

import pandas as pd

from wavelib.errors import InputError
from wavelib.io import _cells
from wavelib.io._layout import SHEET_ERRORS, WHITESPACE, Layout, split
from wavelib.io._names import key
from wavelib.io._report import Log
from wavelib.io._sources import NotARecord

_MAX_COLUMNS = 2000
_ISO_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]*(Z|[+-][\d:]+)?")


def read_rows(
    content: bytes,
    lines: list[str],
    layout: Layout,
    log: Log,
    *,
    decimal: str | None,
    text: bool,
    dates: bool,
    optional_last: str = "",
) -> pd.DataFrame:
    """The rows that are not empty, under numbered columns. `content` begins with `lines`.

    Rows may lack the last column if its name is `optional_last`.
    """
    body = _body(content, lines, layout, log)
    spaced = layout.delimiter == WHITESPACE
    first = layout.rows[0] if dates and layout.rows else []
    stamps = [i for i, cell in enumerate(first) if _ISO_STAMP.fullmatch(cell)]
    options = {
        "sep": r"\s+" if spaced else layout.delimiter,
        "dtype": str if text else None,
        "decimal": decimal if decimal and decimal != layout.delimiter else ".",
        "skipinitialspace": not spaced,
        "na_values": [""] if text else ["", "MM", "NaN", "nan", "NA", "N/A", "#N/A", "null"],
    }
    try:
        # The quick way, in chunks and with times parsed on the fly, works only for a tidy file.
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            table = _parse(body, layout, log.file, parse_dates=stamps, **options)
        tidy = all(table[i].dtype.kind == "M" for i in stamps)
    except (Warning, ValueError):
        tidy = False
    if not tidy:
        table = _parse(body, layout, log.file, low_memory=False, **options)
    table.index = _line_numbers(body, layout, len(table), log.file)
    table = _without_empty_rows(table.iloc[1:])
    if spaced:
        _refuse_short_rows(table, body, layout, log.file, optional_last)
    return table


def _body(content: bytes, lines: list[str], layout: Layout, log: Log) -> bytes:
    """The lines below the header, with those that contain no data emptied so that the rest keep their numbers."""
    offset = sum(len(line.encode()) + 1 for line in lines[: layout.start])
    body = content[max(offset - 1, 0) :] if offset else b"\n" + content
    for line in (lines[i].encode() for i in layout.header_lines):
        if line.strip() and (repeats := body.count(b"\n" + line + b"\n")):
            body = body.replace(b"\n" + line + b"\n", b"\n\n")
            log.add("skipped", "The file has repeated header lines.", count=repeats)
    if b"#" in body or b"%" in body:
        body, count = re.subn(rf"\n(?:#(?!{SHEET_ERRORS})|%)[^\n]*".encode(), b"\n", body)
        log.add("skipped", "The file has comment lines among the rows of data.", count=count)
    if not body.endswith(b"\n") and len(end := body[-10000:].decode(errors="ignore").split("\n")) > 3:
        *before, last = (split(line, layout.delimiter) for line in end[-3:])
        if last and len(last) < min(map(len, before)) and _cells.kind(last[0]) != "text":
            body = body[: body.rfind(b"\n") + 1]
            log.add(
                "dropped",
                "The last line of the file is incomplete.",
                count=1,
                serious=True,
                code="line_cut_short",
            )
    return body


def _parse(body: bytes, layout: Layout, file: str, **options: Any) -> pd.DataFrame:
    """A row for every line of `body`, which begins with an empty one, and as many columns as the longest needs."""
    width = max(1, len(layout.names), *map(len, layout.rows))
    while width <= _MAX_COLUMNS:
        try:
            return pd.read_csv(
                io.BytesIO(body),
                header=None,
                names=range(width),
                skip_blank_lines=False,
                keep_default_na=False,
                **options,
            )
        except pd.errors.ParserError as error:
            if re.search("out of memory|read\\(nbytes\\)", str(error)):
                raise MemoryError from None
            if row := re.search(r"EOF inside string starting at row (\d+)", str(error)):
                where = f"{file}, line {int(row[1]) + layout.start}"
                raise InputError(
                    f"{where}: a quotation mark is never closed. Remove it.", code="quote_unclosed"
                ) from None
            if not (seen := re.search(r"saw (\d+)", str(error))):
                raise InputError(
                    f"{file} cannot be read as a table ({error}). Save it again as CSV.", code="file_damaged"
                ) from None
            width = max(int(seen[1]), min(2 * width, _MAX_COLUMNS))
    raise NotARecord(
        f"{file} has more than {_MAX_COLUMNS} columns. Arrange the table with one row for each observation.",
        code="too_many_columns",
    )


def _without_empty_rows(table: pd.DataFrame) -> pd.DataFrame:
    # Numeric columns go first: they settle nearly every row without a look at its text.
    empty = table
    for column in sorted(table, key=lambda c: table[c].dtype.kind == "O"):
        cells = empty[column]
        empty = empty[
            cells.isna() | (cells.astype(str).str.strip() == "" if cells.dtype.kind == "O" else False)
        ]
    return table.drop(index=empty.index) if len(empty) else table


def _line_numbers(body: bytes, layout: Layout, rows: int, file: str) -> pd.Index:
    if b'"' not in body or rows == body.count(b"\n") + (not body.endswith(b"\n")):
        return pd.RangeIndex(layout.start, layout.start + rows, name="line")
    reader = csv.reader(io.StringIO(body.decode()), delimiter=layout.delimiter, skipinitialspace=True)
    starts = [layout.start]
    try:
        for row in reader:
            # A remark may run over several lines, but a stray quotation mark swallows whole rows.
            inner = [line for cell in row for line in cell.split("\n")[1:]]
            if any(line.count(layout.delimiter) >= len(row) - 1 and re.search(r"\d", line) for line in inner):
                raise csv.Error
            starts.append(layout.start + reader.line_num)
    except csv.Error:
        raise InputError(
            f"{file}, line {starts[-1]}: a stray quotation mark joins rows. Remove it.", code="quote_unclosed"
        ) from None
    return pd.Index(starts[:rows], name="line")


def _refuse_short_rows(table: pd.DataFrame, body: bytes, layout: Layout, file: str, optional: str) -> None:
    """Between blanks an empty cell leaves no trace, and the cells after it would slip to the left."""
    names = layout.names
    width = len(names) - bool(optional and key(names[-1]) == optional) if names else table.shape[1]
    suspects = table.index[table[max(width - 1, 0)].isna()]
    lines = body.split(b"\n") if len(suspects) else []
    for number in suspects:
        cells = lines[number - layout.start].split()
        if len(cells) < width and _cells.kind(cells[0].decode()) != "text":
            raise InputError(
                f"{file}, line {number}: the row has {len(cells)} cells where {width} are expected. The "
                "cells are separated by spaces, so the missing cell cannot be identified. Write NaN for "
                "a missing value, or save the file as CSV.",
                code="row_too_short",
            )
