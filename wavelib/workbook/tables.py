"""Result tables, as HTML for the reader and as CSV for a spreadsheet."""

from __future__ import annotations

import html
import itertools
from collections.abc import Hashable, Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from wavelib.workbook import manifest
from wavelib.workbook.text import defuse, escape

Digits = int | Mapping[Hashable, int] | Mapping[str, int]
_UNFOLDED_ROWS = 25


def _with_index(frame: pd.DataFrame, least: int = 0) -> pd.DataFrame:
    """The index as leading columns, unless it only counts rows.

    Unnamed whole numbers count rows if they are 0, 1, 2... in any order, or if one of them is below `least`.
    """
    index = frame.index
    unnamed_numbers = index.names == [None] and pd.api.types.is_integer_dtype(index)
    if unnamed_numbers and (index.isin(range(len(index))).all() or index.min() < least):
        return frame
    names = ["" if name is None else name for name in frame.index.names]
    return frame.reset_index(names=names, allow_duplicates=True)


def _cell(value: object, digits: int) -> str:
    if value is None or value is pd.NA or value is pd.NaT:
        return "–"
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float | np.floating):
        return "–" if np.isnan(value) else f"{value:z.{digits}f}"
    if isinstance(value, pd.Timestamp):
        return value.strftime("%Y-%m-%d %H:%M")
    return str(value)


def _columns(frame: pd.DataFrame, digits: Digits) -> Iterator[tuple[str, str, list[str]]]:
    """Each column's title, its kind ("label", "number" or "prose") and its cells as text."""
    table = _with_index(frame, least=1000)  # years are shown, and the numbers of picked rows are not
    labels = table.shape[1] - frame.shape[1]
    for position, (name, values) in enumerate(table.items()):
        title = " ".join(str(part) for part in name if part != "") if isinstance(name, tuple) else str(name)
        if position < labels and pd.api.types.is_float_dtype(values):
            cells = [f"{value:g}" for value in values]
        else:
            places = digits if isinstance(digits, int) else digits.get(name, 2)  # type: ignore[arg-type]
            cells = [_cell(value, places) for value in values]
        longest = max(map(len, cells), default=0)
        numeric = all(cell in ("–", "") or cell.lstrip("+-−<>≤≥± ")[:1].isdigit() for cell in cells)
        kind = "prose" if longest > 28 else "number" if numeric and position >= labels else "label"
        yield title, kind, cells


def _headings(names: list[Hashable], titles: list[str], kinds: list[str]) -> str:
    """One row of headings, or two where the columns have two levels."""
    if not any(isinstance(name, tuple) and len(name) == 2 and name[1] != "" for name in names):
        cells = (
            f'<th class="{kind}">{html.escape(title)}</th>' for title, kind in zip(titles, kinds, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>"
    pairs = [
        name if isinstance(name, tuple) and name[1] != "" else ("", title)
        for name, title in zip(names, titles, strict=True)
    ]
    upper = (
        f'<th class="{"group" if top != "" else "blank"}" colspan="{len(list(group))}">{html.escape(str(top))}</th>'
        for top, group in itertools.groupby(pair[0] for pair in pairs)
    )
    return f"<tr>{''.join(upper)}</tr>" + _headings([], [str(pair[1]) for pair in pairs], kinds)


def to_html(
    frame: pd.DataFrame, digits: Digits = 2, marked: pd.DataFrame | None = None, fold: bool | None = None
) -> str:
    """An HTML table: text escaped and set left, numbers rounded and set right, a dash for what is missing.

    Cells that are true in `marked` are highlighted. A long table is folded, unless `fold` says otherwise.
    """
    titles, kinds, columns = [], [], []
    names = list(_with_index(frame, least=1000).columns)
    if marked is not None and not marked.index.equals(frame.index):
        marked = marked.reindex(frame.index, fill_value=False)
    for name, (title, kind, cells) in zip(names, _columns(frame, digits), strict=True):
        cells = [html.escape(cell) for cell in cells]
        if marked is not None and name in list(marked.columns):
            flags = marked[name].fillna(False)
            cells = [
                f"<mark>{cell}*</mark>" if flag else cell for cell, flag in zip(cells, flags, strict=True)
            ]
        titles.append(title)
        kinds.append(kind)
        columns.append([f'<td class="{kind}">{cell}</td>' for cell in cells])
    rows = "\n".join(f"<tr>{''.join(row)}</tr>" for row in zip(*columns, strict=True))
    table = f"<table>\n<thead>{_headings(names, titles, kinds)}</thead>\n<tbody>\n{rows}\n</tbody>\n</table>"
    if fold or (fold is None and len(frame) > _UNFOLDED_ROWS):
        return f'<details class="rows"><summary>Show the table ({len(frame)} rows)</summary>{table}</details>'
    return table


def markdown_table(frame: pd.DataFrame | pd.Series, digits: Digits = 1) -> str:
    """Format a small table as Markdown, for use in the summary of a report.

    Parameters
    ----------
    frame : pandas.DataFrame or pandas.Series
        The table. Its index is shown unless it only counts the rows.
    digits : int or dict, default 1
        The number of decimals, for all columns or by column name.

    Returns
    -------
    str
        The table, with blank lines before and after it. Characters that would act as markup are escaped.

    Examples
    --------
    >>> import pandas as pd
    >>> from wavelib import workbook
    >>> print(workbook.markdown_table(pd.DataFrame({"Site": ["North"], "Hs (m)": [4.26]})).strip())
    | Site | Hs (m) |
    | :-- | --: |
    | North | 4.3 |
    """
    columns = [
        [escape(title), "--:" if kind == "number" else ":--", *map(escape, cells)]
        for title, kind, cells in _columns(pd.DataFrame(frame), digits)
    ]
    return "\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in zip(*columns, strict=True)) + "\n"


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    """Write CSV in which no text can act as a spreadsheet formula. A labelled index is kept.

    A file with ° or å in it starts with a byte-order mark, which Excel needs and pandas ignores.
    """
    table = _with_index(frame).rename(columns=defuse)
    for position, (_, values) in enumerate(list(table.items())):
        if not pd.api.types.is_numeric_dtype(values) and not pd.api.types.is_datetime64_any_dtype(values):
            table.isetitem(position, values.map(defuse))
    text = table.to_csv(index=False, float_format="%.8g", lineterminator="\n")
    manifest.write_whole(path, text, "ascii" if text.isascii() else "utf-8-sig")
