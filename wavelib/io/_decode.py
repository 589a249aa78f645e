"""Any text encoding, and spreadsheets, to UTF-8 with plain line ends."""

import codecs
import csv
import datetime as dt
import io
import warnings
from typing import Any

from wavelib import checks
from wavelib.errors import InputError
from wavelib.io._report import Log
from wavelib.io._sources import NotARecord

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls or a password-protected workbook. Save it as an unprotected .xlsx or CSV",
    b"GRIB": "a GRIB file, which wavelib cannot read. Download the data as NetCDF, or convert the file to "
    "NetCDF",
    b"PAR1": "a Parquet file, which wavelib cannot read. Save it as CSV",
    b"%PDF": "a PDF document, not a table",
    b"MATLAB": "a MATLAB file. Save it as CSV or NetCDF",
    b"<!DOCTYPE": "a web page, perhaps an error page saved in place of the data. Download it again",
    b"<html": "a web page, perhaps an error page saved in place of the data. Download it again",
    b"<?xml": "an XML file, which wavelib cannot read. Save the data as CSV",
}


def to_utf8(content: bytes, encoding: str | None, log: Log) -> bytes:
    """Text in UTF-8 whose lines end in a line feed."""
    for start, what in _OTHER_FORMATS.items():
        if content[:200].lstrip().lower().startswith(start.lower()):
            raise NotARecord(f"{log.file} is {what}.", code="file_format")
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), encoding)
    head = content[:2000]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if encoding is not None and not content.startswith(codecs.BOM_UTF8):
        try:
            content = content.decode(encoding).encode()
        except (LookupError, TypeError, UnicodeError) as error:
            raise NotARecord(
                f"{log.file} cannot be decoded as {encoding} ({error}). Check the option `encoding`.",
                code="encoding_wrong",
            ) from None
    elif not content.isascii():
        try:
            content.decode()
        except UnicodeError:
            # Digits and separators are the same in every legacy code page, so only names can suffer.
            content = content.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace").encode()
            log.add(
                "assumed",
                "The text is assumed to use the Windows-1252 code page. Give `encoding` if it uses another.",
            )
    if not content.isascii():
        for invisible in ("\ufeff", "\u200b", "\u200e", "\u200f"):
            content = content.replace(invisible.encode(), b"")
        content = content.replace("\xa0".encode(), b" ")
    content = content.rstrip(b"\x1a\0")
    if b"\0" in content:
        raise NotARecord(
            f"{log.file} is either damaged, or is not a text table, an .xlsx workbook or a NetCDF file.",
            code="file_format",
        )
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content


def sheet_as_text(content: bytes, sheet: str | None, log: Log) -> bytes:
    """A worksheet as tab-separated text, a line for each row, so that one parser serves both."""
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which contain no data
        try:
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = {s.title: s for s in book.worksheets if sheet or s.sheet_state == "visible"}
            for each in sheets.values():
                each.reset_dimensions()  # some programs write a wrong extent
            chosen = checks.one_of("sheet", str(sheet), sheets) if sheet else _data_sheet(sheets, log)
            text = io.StringIO()
            rows = sheets[chosen].iter_rows(values_only=True)
            csv.writer(text, delimiter="\t", lineterminator="\n").writerows(map(_cell, row) for row in rows)
        except InputError:
            raise
        except Exception as error:  # openpyxl lets through whatever its XML parser raises
            raise InputError(
                f"{log.file} is a damaged workbook ({error}). Save it again.", code="file_damaged"
            ) from None
    return text.getvalue().encode()


def _data_sheet(sheets: dict[str, Any], log: Log) -> str:
    heads = {name: list(sheet.iter_rows(max_row=200, values_only=True)) for name, sheet in sheets.items()}
    tests = (
        lambda row: any(isinstance(cell, int | float) for cell in row),
        lambda row: sum(cell is not None for cell in row) > 1,
        lambda row: any(cell is not None for cell in row),
    )
    for test in tests:
        names = [name for name, rows in heads.items() if sum(map(test, rows)) > 1]
        if len(names) > 1:
            raise InputError(
                f"{log.file} has data on the sheets {names}. Choose one with `sheet`.", code="sheet_ambiguous"
            )
        if names:
            if len(sheets) > 1:
                log.add(
                    "assumed", f"The data are read from the sheet {names[0]!r}. Give `sheet` to read another."
                )
            return names[0]
    return next(iter(sheets))


def _cell(value: Any) -> str:
    if isinstance(value, dt.timedelta):  # a clock time formatted as a duration, such as 24:00
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return "" if value is None else " ".join(str(value).split())
