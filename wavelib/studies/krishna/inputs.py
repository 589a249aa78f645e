"""From the parameters of notebook 01 to storm tables and return periods."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from wavelib import checks, io
from wavelib.errors import InputError
from wavelib.studies.krishna import printed
from wavelib.workbook import Book, escape, parameters


def load_storms(
    book: Book, storms: str | Path | None, record_years: float | None, hints: Mapping[str, Any] | None = None
) -> tuple[dict[str, pd.DataFrame], dict[str, float]]:
    """Each site's storm table and record length: the thesis's two, or the one in the file `storms`."""
    if record_years is not None:
        record_years = checks.positive_number("record_years", record_years, "years")
    if storms is None:
        book.input(*sorted(printed.FOLDER.glob("table_6_[12].csv")))
        return printed.storms(), {site: record_years or years for site, years in printed.RECORD_YEARS.items()}
    if not isinstance(hints or {}, Mapping):
        raise InputError(
            f"hints must be a mapping of reader options such as {{dayfirst: true}}, not {hints!r}.",
            code="hints_invalid",
        )
    for hint in hints or {}:
        checks.one_of("A reader option in hints", hint, ["dayfirst", "sheet", "decimal", "encoding"])
    table = io.read_storms(storms, **(hints or {}))
    if record_years is None:
        raise InputError(
            "Give record_years with your own storms. It is the number of years in which every such storm "
            "would have been recorded. The storm rate, and therefore every return value, depends on it.",
            code="record_years_missing",
        )
    book.notice("The wave heights are **modelled**: they are hindcast from the wind, and not measured.")
    book.input(Path(storms).expanduser())
    book.source(Path(storms).name)
    book.say(
        escape(" ".join([f"Read {len(table)} storms from {table.attrs['file']}.", *table.attrs["notes"]]))
    )
    site = re.sub(r"(?i)(\.(csv|tsv|txt|dat|xlsx|gz|bz2|xz|zip))+$", "", Path(storms).name) or "site"
    return {site: table}, {site: record_years}


def periods(return_periods: Any) -> checks.Floats:
    """Return periods from a number, a list, or a list typed as text, which is how papermill passes one."""
    values = parameters.numbers("return_periods", return_periods)
    return checks.positive("return_periods", values, "years", allow_nan=False).ravel()
