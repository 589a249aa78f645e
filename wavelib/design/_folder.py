"""The one reader of a result folder of notebook 08 or 09."""

from __future__ import annotations

import os
import zipfile
from dataclasses import replace
from pathlib import Path

from wavelib import _results
from wavelib.design import _saved, _tabled
from wavelib.design._basis import DesignBasis
from wavelib.design._flags import by_code, rated
from wavelib.errors import InputError
from wavelib.workbook.manifest import FILE_NAME, Manifest

_DESIGN, _CYCLONES = "08_design_wave", "09_cyclone_waves"
# `wavelib run` writes under the first, and a notebook in JupyterLab under the second.
_OTHER_ROOT = {"reports": "results", "results": "reports"}


def load(folder: str | os.PathLike[str]) -> DesignBasis:
    """Read a design basis that `DesignBasis.save`, notebook 08 or notebook 09 wrote, in any release.

    Parameters
    ----------
    folder : str or path
        The folder of the result, a file in that folder, or its parent folder.

    Returns
    -------
    DesignBasis
        The basis, with the tables, flags and return values that it had when it was saved. Its flags are not
        issued as warnings again.

    Raises
    ------
    InputError
        If the folder belongs to another notebook, its run failed, a later run overwrote part of it, a file has
        changed since it was written, or its format is newer than this release.

    Notes
    -----
    If the latest run in the folder failed but left an earlier result intact, that result is returned with the
    flag "later_run_failed".

    Examples
    --------
    >>> import tempfile
    >>> from wavelib import datasets, design
    >>> basis = design.from_record(datasets.load("ndbc-44007").data, quiet=True)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     files = basis.save(folder)
    ...     design.load(folder).table.equals(basis.table)
    True
    """
    path = _found(folder)
    run = _results.read(path) or _without_run(path)
    if run.notebook not in (_DESIGN, _CYCLONES):
        raise InputError(
            f"{path} contains a result of notebook {run.notebook[:2]}, not of notebook 08 or 09. Give a folder "
            f"such as reports/{_DESIGN}.",
            code="result_other_notebook",
        )
    warning = _results.check(path, run, ())
    try:
        if run.notebook == _CYCLONES:
            basis = _tabled.of_notebook_09(path, run)
        elif (path / _saved.FILE_NAME).exists() and (not run.files or _saved.FILE_NAME in run.files):
            basis = _saved.read(path)
        else:
            basis = _tabled.of_notebook_08(path, run)
    except InputError:
        raise
    except (OSError, ValueError, LookupError, TypeError, AttributeError, zipfile.BadZipFile) as error:
        raise InputError(
            f"The result in {path} is incomplete or damaged ({error}). Run notebook {run.notebook[:2]} again.",
            code="result_damaged",
        ) from None
    _results.check(path, run, [file.name for file in basis.files])
    basis = replace(basis, notices=tuple(run.notices))
    if not warning:
        return basis
    flag = rated("later_run_failed", warning)
    table, sectors = (
        None if each is None else each.assign(flags=(each["flags"] + f" {flag.code}").str.strip())
        for each in (basis.table, basis.by_direction)
    )
    return replace(basis, table=table, by_direction=sectors, flags=by_code([flag, *basis.flags.values()]))  # type: ignore[arg-type]


def _found(folder: str | os.PathLike[str]) -> Path:
    if not isinstance(folder, str | os.PathLike):
        raise InputError(f"folder must be the path of a result, not {folder!r:.60}.", code="result_missing")
    path = Path(folder).expanduser()
    if not path.exists():
        other = Path(*(_OTHER_ROOT.get(part, part) for part in path.parts))
        remedy = (
            "The command wavelib run writes to the folder reports, and a notebook in JupyterLab writes to "
            "the folder results."
        )
        raise InputError(
            f"The folder {path} does not exist. "
            + (f"There is {other}, which may be the result that you mean." if other.exists() else remedy),
            code="result_missing",
        )
    path = path.parent if path.is_file() else path
    if any((path / name).is_file() for name in (FILE_NAME, _saved.FILE_NAME, "cyclone_waves.json")):
        return path
    below = [path / name for name in (_DESIGN, _CYCLONES) if (path / name).is_dir()]
    if len(below) > 1:
        raise InputError(
            f"{path} contains results of both notebooks 08 and 09. Give {below[0]} or {below[1]}.",
            code="result_ambiguous",
        )
    return below[0] if below else path


def _without_run(path: Path) -> Manifest:
    """What stands for run.json in a folder that a script saved."""
    for name, notebook in ((_saved.FILE_NAME, _DESIGN), ("cyclone_waves.json", _CYCLONES)):
        if (path / name).is_file() and not (path / FILE_NAME).exists():
            return Manifest(notebook)
    raise InputError(
        f"{path} contains no finished run of notebook 08 or 09. Give a folder such as reports/{_DESIGN}, or "
        "the folder of one case of a batch. To use a file of wave data, give it as record instead.",
        code="result_missing",
    )
