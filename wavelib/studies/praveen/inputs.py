"""From the parameters of notebook 02 to its elevation record."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from wavelib import zero_crossing
from wavelib.errors import InputError
from wavelib.studies import _elevation
from wavelib.workbook import Book

NAMED = ("synthetic", "elevation")


def load_elevation(
    book: Book, elevation: str, hints: Mapping[str, Any] | None = None
) -> tuple[pd.Series, str]:
    """The record, in metres against seconds, and a phrase for captions that says what it is."""
    if not isinstance(hints, Mapping | None):
        raise InputError(
            f"elevation_hints must be a mapping of reader options such as {{'sampling_hz': 4}}, not "
            f"{hints!r:.60}.",
            code="hints_invalid",
        )
    if elevation == "synthetic":
        if hints:
            raise InputError(
                "elevation_hints gives reader options, but there is no file to read. Set elevation to the "
                "path of your file, or remove elevation_hints.",
                code="elevation_file_missing",
            )
        return zero_crossing.synthetic_elevation(), "a synthetic sea surface with a JONSWAP spectrum"
    return _elevation.read(book, elevation, **(hints or {}))
