"""A batch: one case for each row of a table, and one summary row for each result."""

import glob
import hashlib
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

import wavelib
from wavelib import _files
from wavelib.cli import jobs
from wavelib.cli.catalogue import Notebook
from wavelib.cli.jobs import Job, Typed
from wavelib.errors import InputError

_REMARKS = r"(?i)remarks?|notes?|comments?|description"
_TOTAL = r"(?i)(grand |sub-?)?(totals?|sum):?"


def folder_name(case: str) -> str:
    """A folder name that stays inside the output folder on any system, and differs for different cases."""
    safe = re.sub(r"[^\w-]+", "-", case).strip("-")[:48]
    reserved = re.fullmatch(r"con|prn|aux|nul|com\d|lpt\d|\d\d_.*", safe, re.IGNORECASE)
    if safe == case and not reserved:
        return safe
    return f"{safe or 'case'}-{hashlib.sha256(case.encode()).hexdigest()[:8]}"


def _value(cell: str, name: str, table: Path, is_list: bool) -> Typed:
    """A cell as typed, but for a decimal comma, and a path that is only found beside the table."""
    if re.fullmatch(r"[-+]?\d+,\d+", cell):
        number = cell.replace(",", ".")
        if is_list:
            raise InputError(
                f"{name} is {cell}, where the comma is ambiguous. Write {number} or the list [{cell}].",
                code="decimal_ambiguous",
            )
        if re.search(r",\d{3}$", cell) and name not in ("lon", "lat"):
            raise InputError(
                f"{name} is {cell}, where the comma is ambiguous. Write {number}, {cell.replace(',', '')} "
                f"or the list [{cell}].",
                code="decimal_ambiguous",
            )
        return Typed(number)
    if re.search(r"[./\\]", cell) and not _files.matching(cell) and not os.path.exists(cell):
        if os.path.exists(table.parent / cell):
            return Typed(table.parent / cell)
        if _files.matching(pattern := Path(glob.escape(str(table.parent)), cell)):
            return Typed(pattern)
    return Typed(cell)


def _inputs(notebook: Notebook) -> list[set[str]]:
    """The parameters for which `notebook` would fall back on its example. One of each set is enough."""
    defaults = {name: parameter.default for name, parameter in notebook.parameters.items()}
    examples = [*wavelib.datasets.SAMPLES, "north-indian-jtwc", "synthetic", None]
    groups = [{"record", "result"}, {"tracks"}, {"profile"}, {"storms"}]
    groups = [group for group in groups if any(defaults.get(name, "") in examples for name in group)]
    return groups + [
        {name} for name in ("lon", "lat") if "tracks" in defaults and defaults.get(name) is not None
    ]


def _require_inputs(job: Job, filled: set[str]) -> None:
    """A case may not leave empty an input that other cases fill: the example would then bear its name."""
    for group in _inputs(job.notebook):
        if (asked := group & filled) and all(job.parameters.get(name) is None for name in group):
            raise InputError(
                f"the case {job.case!r} has no {' or '.join(sorted(asked))}, so its report would show the "
                "notebook's sample data under the name of the case. Fill in the cell, give a value for "
                "all cases with -p, or delete the row.",
                code="case_without_input",
            )


def plan(table: Path, notebooks: Sequence[Notebook], common: Mapping[str, Any]) -> list[Job]:
    """The jobs for a table with a ``name`` column and a column for each parameter.

    A cell overrides `common`; an empty one leaves the common value or the default, unless that default is the
    notebook's example. A column of remarks is skipped.
    """
    rows = wavelib.io.read_table(table, text=True).fillna("")
    known = {name.lower(): name for notebook in notebooks for name in notebook.parameters} | {"name": "name"}
    rows = rows.rename(columns=lambda header: known.get(header.lower(), header))
    rows = rows.loc[:, [header in known.values() or not re.fullmatch(_REMARKS, header) for header in rows]]
    if "name" not in rows or rows.columns.has_duplicates:
        raise InputError(
            f"{table} needs one column called `name`, and one column for each parameter. Its columns are "
            f"{list(rows)}.",
            code="cases_header",
        )
    if rows.empty:
        raise InputError(f"{table} has no cases. Add a row for each case below the header.", code="no_rows")
    jobs.plan(
        notebooks, {**common, **dict.fromkeys(rows.columns.drop("name"))}
    )  # empty columns are checked too
    lists = {name for each in notebooks for name, spec in each.parameters.items() if "list" in spec.kinds}
    filled = {re.sub(r"^\d\d\.", "", header) for header in rows if rows[header].str.strip().any()}
    planned: list[Job] = []
    lines: dict[str, object] = {}
    for line, row in rows.iterrows():
        cells = {str(header): cell.strip() for header, cell in row.items() if cell.strip()}
        if not (name := cells.pop("name", "")):
            raise InputError(
                f"{table}, line {line}: the case has no name. Fill in the column `name`.",
                code="case_without_name",
            )
        if (first := lines.setdefault(name.casefold(), line)) != line:
            raise InputError(
                f"{table}, line {line}: the name {name!r} is on line {first} too. Rename one of the cases.",
                code="case_repeated",
            )
        if line == rows.index[-1] and len(rows) > 1 and re.fullmatch(_TOTAL, name):
            raise InputError(
                f"{table}, line {line}: {name!r} appears to be a row of totals, not a case. Delete the "
                "row, or give the case another name.",
                code="total_row",
            )
        try:
            own = {header: _value(cell, header, table, header in lists) for header, cell in cells.items()}
            for job in jobs.plan(notebooks, {**common, **own}, name, folder_name(name)):
                _require_inputs(job, filled)
                planned.append(job)
        except InputError as error:
            raise InputError(f"{table}, line {line}: {error}", code=error.code) from None
    return planned


def summary(planned: Sequence[Job], out: Path, failures: Mapping[str, str] | None = None) -> pd.DataFrame:
    """A row for each job, with its headline numbers. A job that failed or has not run shows none."""
    rows, notes = [], []
    for job in planned:
        run = jobs.result(out / job.folder)
        error = (failures or {}).get(job.label) or (run.failure if run else None)
        good = run if run and not error and run.fingerprint == job.fingerprint else None
        status = "ok" if good else "failed" if error else "not run"
        rows.append(
            {
                "name": job.case,
                "notebook": job.notebook.name,
                "status": status,
                **(good.headline if good else {}),
            }
        )
        notes.append(
            {
                "data": "; ".join(good.sources) if good else None,
                "cautions": len(good.cautions) if good else None,
                "report": Path(job.folder, jobs.REPORT_NAME).as_posix() if good else None,
                "error": error,
            }
        )
    return pd.concat([pd.DataFrame(rows), pd.DataFrame(notes)], axis=1).convert_dtypes()
