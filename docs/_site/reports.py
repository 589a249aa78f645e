"""The site's own folder of reports. A user's results in ``reports/`` are neither published nor replaced."""

import shutil
import subprocess
import sys
from pathlib import Path

from wavelib.cli import catalogue, index, jobs
from wavelib.workbook import manifest

from .contents import ROOT


def _last_change() -> float:
    """When the library, its templates or the shipped data last changed."""
    files = (file for folder in ("wavelib", "data") for file in (ROOT / folder).rglob("*.*"))
    used = (file for file in files if "__pycache__" not in file.parts and file.suffix != ".md")
    return max(file.stat().st_mtime for file in used)


def is_current(folder: Path, since: float) -> bool:
    """Whether `folder` contains a complete run with default parameters, made after the time `since`."""
    run = jobs.result(folder)
    return (
        run is not None
        and not run.failure
        and not run.parameters
        and all((folder / name).exists() for name in [jobs.REPORT_NAME, *run.files])
        and (folder / manifest.FILE_NAME).stat().st_mtime >= since
    )


def update(out: Path, made: Path, trust: bool = False) -> None:
    """Bring the reports in `out` up to date: copy those of `made` that are current, and run the others.

    With `trust`, the reports of `made` are taken whatever their age.
    """
    out.mkdir(parents=True, exist_ok=True)
    due, changed = [], _last_change()
    for path in catalogue.shipped():
        ours, theirs, since = out / path.stem, made / path.stem, max(changed, path.stat().st_mtime)
        if is_current(ours, since):
            continue
        shutil.rmtree(ours, ignore_errors=True)
        if is_current(theirs, 0 if trust else since) and (run := jobs.result(theirs)):
            ours.mkdir(parents=True)
            for name in run.files:  # not the files that a user has added
                (shutil.copytree if (theirs / name).is_dir() else shutil.copy2)(theirs / name, ours / name)
        else:
            due.append(path.stem)
    if due and subprocess.call([sys.executable, "-m", "wavelib", "run", *due, "--out", out]):
        sys.exit("The site was not built, because a notebook failed.")
    index.write(out)
