"""Read a fetch table that was typed into a CSV or Excel file."""

import os
import re

import pandas as pd

from wavelib.errors import InputError
from wavelib.fetch.table import direction_deg, from_table
from wavelib.io._names import key, towards, unit_factor
from wavelib.io._sources import MAX_SIZE_MB
from wavelib.io._table import numbers, read_table, units_to_headers


def read_fetch(
    path: str | os.PathLike[str],
    *,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    max_size_mb: float = MAX_SIZE_MB,
) -> pd.Series:
    r"""Read a table of fetch length by wind direction.

    Parameters
    ----------
    path : str or pathlib.Path
        A CSV, text or .xlsx file with a direction column and a fetch column. Other columns are ignored. Directions are
        those from which the wind blows, in degrees or as points of the compass. The header of the fetch must state its
        unit, as in "fetch_km" or "Fetch length (m)".
    decimal, sheet, encoding, max_size_mb : optional
        Reader options, as described for ``io.read_series``.

    Returns
    -------
    pandas.Series
        The fetch in metres, indexed by direction in degrees, as ``fetch.from_table`` returns it.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from wavelib import io
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "fetch.csv")
    ...     _ = file.write_text("direction,fetch_km\nN,160\nE,141\nS,140\nW,283\n")
    ...     table = io.read_fetch(file)
    >>> float(table[270])
    283000.0
    """
    table = units_to_headers(
        read_table(path, decimal=decimal, sheet=sheet, encoding=encoding, max_size_mb=max_size_mb)
    )
    fetches = [header for header in table if "fetch" in header.lower()]
    others = [header for header in table if header not in fetches]
    directions = [
        header for header in others if re.match("(wind|wave)?(dir|bearing|azimuth|from)", key(header))
    ]
    directions = directions or [h for h in others if re.fullmatch("(wind|(wind)?sector)(deg)?", key(h))]
    if not fetches and "fetch" in table.attrs["preamble"].lower() and len(table):
        raise InputError(
            f"{path}, line {table.index[0] - 1}: expected a direction and a fetch, or their headers.",
            code="column_missing",
        )
    if table.empty:
        raise InputError(f"{path} has no rows. Give a direction and a fetch in each row.", code="no_rows")
    if len(fetches) != 1 or len(directions) != 1:
        raise InputError(
            f"{path} needs one direction column and one fetch column, but has {', '.join(table)}. Name "
            "the two columns direction_deg and fetch_km.",
            code="column_missing",
        )
    if towards(directions[0]):
        raise InputError(
            f"{path}: {directions[0]!r} may be the direction towards which the wind blows. Give the "
            "directions from which it blows, in a column named direction_deg.",
            code="convention_unknown",
        )
    factor = unit_factor(fetches[0], "length")
    if factor is None:
        raise InputError(
            f"{path}: the header {fetches[0]!r} has no unit. Write fetch_km or fetch_m.", code="unit_missing"
        )
    metres = {}
    for line, length in numbers(table, fetches[0]).items():
        try:
            if not length >= 0:
                raise InputError(
                    "The fetch must be a number that is not negative. Use 0 for a direction that faces land.",
                    code="out_of_range",
                )
            metres[line] = (direction_deg(table.at[line, directions[0]]), factor * length)
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}", code=error.code) from None
    try:
        return from_table(pd.Series([m for _, m in metres.values()], [d for d, _ in metres.values()]))
    except InputError as error:
        raise InputError(f"{path}: {error}", code=error.code) from None
