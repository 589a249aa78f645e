"""Users' tables, however they were saved."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from wavelib import checks
from wavelib.errors import InputError
from wavelib.io import _cells, _decode, _units, providers
from wavelib.io._layout import Layout, find_layout, is_comment, split, under_names
from wavelib.io._names import parse_header
from wavelib.io._report import Log, sentence, warn
from wavelib.io._rows import read_rows
from wavelib.io._sources import MAX_SIZE_MB, NotARecord, PathLike, Source, enough_memory, one_source

_HEAD_LINES = 120  # rows looked at for the layout, beyond any long preamble
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_SUMMARY = re.compile(r"(grand )?(total|totals|sum|summa|mean|average|avg|max|maximum|min|minimum)\W*", re.I)


def read_table(
    path: PathLike,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    text: bool = False,
    max_size_mb: float = MAX_SIZE_MB,
) -> pd.DataFrame:
    r"""Read any CSV, text or .xlsx table, without interpreting its columns or converting its units.

    The encoding, delimiter, decimal mark and header are detected from the content. Titles, comments, empty rows,
    repeated headers and a footer are omitted. A row of units is joined to the header, as in "Hs (m)".

    Parameters
    ----------
    path : str or pathlib.Path
        The file, which may be compressed.
    sheet, decimal, encoding, max_size_mb : optional
        Reader options, as described for ``io.read_series``.
    text : bool, default False
        If True, every column is returned as text. Otherwise, columns that contain only numbers are numeric.

    Returns
    -------
    pandas.DataFrame
        The table, indexed by the line number in the file. Columns without a header are called "column 1", "column 2"
        and so on. ``attrs`` contains the name of the "file", the "preamble" above the header, and "notes" on what was
        omitted or assumed.

    Warns
    -----
    DataWarning
        If values may have been misread or lost, as when the last line is incomplete.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from wavelib import io
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "sites.csv")
    ...     _ = file.write_text("Site;Hs (m)\nNorth;1,5\nSouth;2,25\n")
    ...     table = io.read_table(file)
    >>> table["Hs (m)"].tolist()
    [1.5, 2.25]
    """
    with enough_memory(str(path)):
        source = one_source(path, checks.positive_number("max_size_mb", max_size_mb))
        log = Log(source.name)
        table = parse_table(source, log, sheet=sheet, decimal=decimal, encoding=encoding, text=text)
    table.attrs["notes"] = tuple(map(sentence, log.notes))
    warn(log.notes)
    return table


def numbers(table: pd.DataFrame, column: str) -> pd.Series:
    """A column of `read_table` as floats, NaN where missing. Any other text is rejected, naming its line."""
    file = table.attrs.get("file", "The table")
    if column not in table:
        raise InputError(
            f"{file} has no column {column!r}. Its columns are {listed(table)}.", code="column_missing"
        )
    if table[column].dtype.kind in "iuf":
        return table[column].astype(float)
    values, bad = _cells.to_floats(table[column], table.attrs.get("decimal"), file)
    if len(bad):
        raise not_a_number(file, bad)
    return values


def not_a_number(file: str, bad: pd.Series) -> InputError:
    return InputError(
        f"{file}, line {bad.index[0]}: {bad.iloc[0]!r:.40} in column {bad.name!r} is not a number"
        f"{f' (nor are {len(bad) - 1:,} more)' if len(bad) > 1 else ''}. Correct it or leave the cell empty.",
        code="not_a_number",
    )


def listed(table: pd.DataFrame) -> str:
    """The headers, for a message."""
    return ", ".join(f"{name!r:.50}" for name in table.columns[:30]) + (", …" if table.shape[1] > 30 else "")


def parse_table(
    source: Source,
    log: Log,
    *,
    sheet: str | None,
    decimal: str | None,
    encoding: str | None,
    text: bool = False,
    dates: bool = False,
    of_levels: bool = False,
) -> pd.DataFrame:
    """`read_table` of content that is already unpacked. With `dates`, ISO time stamps may come parsed."""
    if decimal is not None:
        checks.one_of("decimal", decimal, (".", ","))
    if source.kind == "netcdf" or isinstance(source.content, Path):
        raise InputError(
            f"{source.name} is NetCDF, but a table (CSV or .xlsx) is needed here.", code="file_format"
        )
    if source.kind == "xlsx":
        content = _decode.sheet_as_text(source.content, sheet, log)
    else:
        content = _decode.to_utf8(source.content, encoding, log)
    lines = _head(content)
    if not any(line.strip(" \t,;") for line in lines):
        raise NotARecord(f"{source.name} is empty.", code="file_empty")
    tabbed = source.kind == "xlsx" and any("\t" in line for line in lines)
    provider, at = providers._recognise(lines, of_levels)
    if provider.refusal and not text:
        raise NotARecord(f"{source.name} {provider.refusal}.", code="file_format")
    if at is not None and provider.in_blocks:
        content = _one_block(content, lines, at, log)
        lines = _head(content)
    known = None if at is None else range(at, at + provider.header_rows)
    if at is not None and provider.names:
        layout = under_names(lines, *provider.names(lines, at))
    else:
        layout = find_layout(lines, text=text, delimiter="\t" if tabbed else None, known=known)
        if not provider.is_header(providers._words(lines[layout.header_lines.start])):
            provider = providers._UNKNOWN
    if not provider.read:  # which knows what stands above its header
        _refuse_table_above(lines[: layout.header_lines.start], layout, source.name)
    as_text = text or decimal == layout.delimiter  # pandas would take 1.250 for a decimal fraction
    decimal = decimal or _cells.decimal_mark(cell for row in layout.rows for cell in row)
    table = read_rows(
        content,
        lines,
        layout,
        log,
        decimal=decimal,
        text=as_text,
        dates=dates,
        optional_last=provider.optional_last,
    )
    table = _named(table, layout, source.name, provider.remarks)
    if not text:
        table = _without_footer(table, log)
        columns = {name: _typed(table[name], decimal, source.name) for name in table}
        table = pd.DataFrame(columns, index=table.index, copy=False)
        if decimal is None and source.kind == "text" and layout.delimiter in ";\t":
            _note_points(table, log)
    preamble = "\n".join(lines[: layout.header_lines.start])
    table.attrs = {"file": source.name, "preamble": preamble, "decimal": decimal, "provider": provider.name}
    return table


def _note_points(table: pd.DataFrame, log: Log) -> None:
    """Where commas do not separate the cells, a point before three digits may separate thousands."""
    for name in (name for name in table if table[name].dtype.kind == "f"):
        broken = table[name][table[name] % 1 > 0]
        if (
            len(broken)
            and broken.abs().between(1, 1000).all()
            and np.allclose(broken, broken.round(3), rtol=0)
        ):
            reason = (
                f"The point in {broken.iloc[0]:.3f} is assumed to be a decimal point. Confirm this with "
                "decimal='.', or give decimal=',' if it separates thousands."
            )
            log.add("assumed", reason, name, serious=True, hint={"decimal": "."}, code="decimal_assumed")
            return


def _head(content: bytes) -> list[str]:
    """The first lines: enough to reach well into the rows."""
    lines = content[: 1 << 19].decode(errors="ignore").split("\n")
    if len(content) > 1 << 19:
        lines.pop()
    rows = 0
    for count, line in enumerate(lines):
        rows += not is_comment(line) and 4 * sum(map(str.isdigit, line)) > len(line)
        if rows > _HEAD_LINES or count > 2000:
            return lines[:count]
    return lines


def _one_block(content: bytes, lines: list[str], at: int, log: Log) -> bytes:
    """`content` up to the end of the table whose header is line `at`."""
    start = sum(len(line.encode()) + 1 for line in lines[:at])
    header = re.escape(re.split(r"[,;\t]", lines[at])[0].encode())
    if end := re.compile(rb"\n[ \t,;]*\n" + header).search(content, start):
        log.add(
            "skipped", "The file contains several tables, and those below the longest table are not read."
        )
    return content[: end.start() + 1] if end else content


def unit_in_cells(column: pd.Series) -> tuple[str, pd.Series] | None:
    """The one unit that follows numbers in a column of text, as in "1.5 m", and the column without it."""
    if column.dtype.kind != "O":
        return None
    parts = column.astype(str).str.extract(r"^(.*\d) ?([^\d\s.,]\D*)$")
    units = parts[1].dropna().unique()
    return (units[0], parts[0].fillna(column)) if len(units) == 1 and _units.is_unit(units[0]) else None


def in_every_cell(unit: str, column: pd.Series) -> bool:
    return bool(column[column.str.contains(r"\d", na=False)].str.endswith(unit).all())


def units_to_headers(table: pd.DataFrame) -> pd.DataFrame:
    """A table in which a column "Fetch" with "220 km" in every cell has become "Fetch (km)"."""
    for name in list(table):
        if (found := unit_in_cells(table[name])) and in_every_cell(found[0], table[name]):
            header = name if re.search(rf"[\W_]{re.escape(found[0])}\W*$", name) else f"{name} ({found[0]})"
            stated = parse_header(name).unit
            if header == name or not stated:
                table = table.assign(**{name: found[1]}).rename(columns={name: header})
    return table


def _refuse_table_above(preamble: list[str], layout: Layout, file: str) -> None:
    """Rows of data above the header would be lost unnoticed."""
    rows = [[*map(_cells.kind, split(line, layout.delimiter))] for line in preamble if not is_comment(line)]
    timed = sum(row[:1] == ["time"] and "number" in row for row in rows)
    numeric = sum(row.count("number") > 1 and 2 * row.count("text") < len(row) for row in rows)
    if timed > 1 or numeric > 3:
        raise InputError(
            f"{file} has rows of data above the header in line {len(preamble) + 1}. "
            "Save each table in a file of its own.",
            code="several_tables",
        )


def _named(table: pd.DataFrame, layout: Layout, file: str, remarks: bool) -> pd.DataFrame:
    """The table under its headers, once it is certain that no row has slipped sideways."""
    names = [" ".join(name.translate(_WIDE_BRACKETS).split()) for name in layout.names]
    if names and not remarks:
        several = table[table.notna().sum(axis=1) > 1] if table.shape[1] > len(names) else table[:0]
        beyond = several.iloc[:, len(names) :].notna().any(axis=1)
        if beyond.any():
            raise InputError(
                f"{file}, line {beyond.idxmax()}: the row has more cells than the header, which has "
                f"{len(names)}. If the file uses commas both as separators and as decimal marks, save it "
                "with semicolons as separators.",
                code="row_too_long",
            )
    columns: dict[str, pd.Series] = {}
    for i in range(table.shape[1]):
        name = names[i] if i < len(names) else ""
        if name or table[i].notna().any():
            name = name or f"column {i + 1}"
            columns[f"{name} (column {i + 1})" if name in columns else name] = table[i]
    return pd.DataFrame(columns, index=table.index, copy=False)


def _without_footer(table: pd.DataFrame, log: Log) -> pd.DataFrame:
    """Drop closing remarks and summary rows, and text that stands alone in a row further up."""
    if table.empty or table.iloc[:, 0].dtype.kind != "O":
        return table
    first = table.iloc[:, 0]
    labels = sum(_cells.kind(str(cell)) == "text" for cell in first.iloc[:20]) > min(len(table), 20) / 2
    end = len(table)
    while end > 1:
        cells = [str(cell).strip() for cell in table.iloc[end - 1].dropna()]
        words = all(_cells.kind(cell) in ("text", "") for cell in cells)
        if not (_SUMMARY.fullmatch(cells[0]) or words and (not labels or len(cells) == 1 < table.shape[1])):
            break
        end -= 1
    log.add("skipped", "The file has lines of remarks or totals below the table.", count=len(table) - end)
    return table.iloc[:end].copy() if end < len(table) else table


def _typed(column: pd.Series, decimal: str | None, file: str) -> pd.Series:
    """Numbers where every cell is one, as integers if all are whole; otherwise text without outer blanks."""
    if column.dtype.kind not in "iufM":
        if column.dtype.kind == "b":
            return column.astype(str)
        head = [str(cell) for cell in column.iloc[:50].dropna()]
        values, bad = column, column
        if all(_cells.kind(cell) in ("number", "") for cell in head):
            values, bad = _cells.to_floats(column, decimal, file)
        if len(bad):
            # Stripping a million times would cost as much as parsing them, and their parser does not mind.
            times = bool(head) and _cells.kind(head[0]) == "time" and head[0] == head[0].strip()
            return column if times else column.map(lambda cell: str(cell).strip(), na_action="ignore")
        column = values
    if column.dtype.kind == "f" and all(_is_whole(part.to_numpy()) for part in (column.iloc[:50], column)):
        return column.astype("int64")
    return column


def _is_whole(values: np.ndarray) -> bool:
    return bool(((values == np.rint(values)) & (np.abs(values) < 2**53)).all())
