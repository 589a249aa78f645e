"""The output folder. A result replaces an earlier one only when it is complete; a failure replaces nothing."""

import hashlib
import itertools
import re
import shutil
import uuid
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from wavelib.cli.jobs import EXECUTED_NAME, FAILED_NAME, REPORT_NAME, Job, result
from wavelib.errors import InputError
from wavelib.workbook import manifest

_DAMAGED = (
    f"The {manifest.FILE_NAME} of the earlier result is damaged. Run again with --force, which renames "
    "the old folder and keeps it."
)


def _earlier(out: Path, job: Job) -> Path:
    return out / f".earlier-{hashlib.sha256(job.folder.encode()).hexdigest()[:12]}"


def _is_damaged(folder: Path) -> bool:
    """Whether `folder` is one of ours, with a manifest that cannot be read."""
    ours = any((folder / name).exists() for name in (EXECUTED_NAME, FAILED_NAME, REPORT_NAME))
    return ours and (folder / manifest.FILE_NAME).exists() and manifest.read(folder) is None


def prepare(out: Path, jobs: Sequence[Job]) -> None:
    """Make `out`, clear up after a killed run, and refuse to touch a folder that is not ours.

    The caller holds the folder's lock.
    """
    out.mkdir(parents=True, exist_ok=True)
    for left in out.glob(".running-*"):
        shutil.rmtree(left, ignore_errors=True)
    for job in jobs:
        target, earlier = out / job.folder, _earlier(out, job)
        with suppress(OSError):  # if a file there is locked, publishing this one job will say so
            if earlier.exists():
                _retire(earlier, target) if target.exists() else earlier.rename(target)
        if target.is_file() or (any(target.glob("*")) and not result(target) and not _is_damaged(target)):
            raise InputError(
                f"{target} exists and was not written by `wavelib run`. Move it, or choose another folder "
                "with --out.",
                code="folder_not_ours",
            )


def _set_aside(path: Path, target: Path, word: str) -> Path:
    """Move `path` to a free name beside `target`. A file keeps its ending, and a folder leaves the index."""
    stem, ending = (target.stem, target.suffix) if path.is_file() else (target.name, "")
    names = (target.with_name(f"{stem}.{word}-{number}{ending}") for number in itertools.count(1))
    target.parent.mkdir(parents=True, exist_ok=True)
    return path.rename(next(name for name in names if not name.exists()))


def _make_room_for_overviews(out: Path, batch: bool) -> list[Path]:
    """Set aside a file of the user's that has the name of the index or the summary. Returns the new places."""
    marks = {"index.html": rb"<title>wavelib reports<"}
    if batch:
        marks["summary.csv"] = rb"name\W+notebook\W+status"  # also after a spreadsheet has saved it
    moved = []
    for name, mark in marks.items():
        with suppress(OSError):  # there is none; or it is locked, and writing it will say so
            if (content := (out / name).read_bytes()) and not re.search(mark, content[:1000]):
                moved.append(_set_aside(out / name, out / name, "yours"))
    return moved


def set_aside_damaged(out: Path, job: Job) -> Path | None:
    """Move the job's folder out of the way if its manifest is damaged, and return its new place."""
    target = out / job.folder
    return _set_aside(target, target, "damaged") if _is_damaged(target) else None


def staging(out: Path, job: Job) -> Path:
    """An empty hidden folder for the job to work in, on the same disk as its place."""
    if _is_damaged(out / job.folder):
        raise InputError(_DAMAGED)
    folder = out / f".running-{uuid.uuid4().hex[:12]}"  # never one that a killed run's kernel still writes to
    folder.mkdir()
    return folder


def publish(out: Path, job: Job, staged: Path) -> None:
    """Put a finished result in its place. Files that the user added there are kept."""
    target, earlier = out / job.folder, _earlier(out, job)
    target.parent.mkdir(parents=True, exist_ok=True)
    if target.exists():
        target.rename(earlier)
    try:
        staged.rename(target)
    except OSError:
        if earlier.exists():
            earlier.rename(target)
        raise
    with suppress(OSError):  # the result is in place, and the next run clears up the rest
        _retire(earlier, target)


def keep(out: Path, job: Job, staged: Path) -> Path:
    """Give a finished result that cannot take its place a folder beside it."""
    try:
        return _set_aside(staged, out / job.folder, "new")
    except OSError:  # its case's folder cannot be written to, or a virus scanner keeps a new file open
        spare = out / f"{'-'.join(Path(job.folder).parts)}.new-{staged.name.removeprefix('.running-')}"
    try:
        return staged.rename(spare)
    except OSError:
        return shutil.copytree(staged, spare)


def _retire(earlier: Path, target: Path) -> None:
    run = manifest.read(earlier)
    ours = {*(run.files if run else []), FAILED_NAME, manifest.FILE_NAME}
    # The manifest goes last: without it, what is left would be mistaken for the user's own files.
    for path in sorted(earlier.iterdir(), key=lambda path: path.name == manifest.FILE_NAME):
        if path.name in ours:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        elif (target / path.name).exists():
            _set_aside(path, target / path.name, "yours")
        else:
            path.rename(target / path.name)
    earlier.rmdir()


def record_failure(out: Path, job: Job, staged: Path, cause: str) -> None:
    """Note the cause beside the earlier result, so that the index cannot pass that off as the latest."""
    target = out / job.folder
    if _is_damaged(target):
        return
    target.mkdir(parents=True, exist_ok=True)
    (target / FAILED_NAME).unlink(missing_ok=True)
    if (staged / EXECUTED_NAME).exists():
        (staged / EXECUTED_NAME).replace(target / FAILED_NAME)
    shutil.rmtree(staged, ignore_errors=True)  # on a full disk, this makes the room
    try:
        manifest.write(replace(manifest.read(target) or job.describe(None), failure=cause), target)
    except OSError:
        (target / FAILED_NAME).touch()  # an empty file needs no room, and `result` takes it for a failure


def results(out: Path) -> list[tuple[str, manifest.Manifest]]:
    """Every result in `out`, with its folder: single runs, then the cases of batches."""
    found = []
    for pattern, in_batch in (("[!.]*", False), ("[!.]*/[!.]*", True)):
        for folder in sorted(out.glob(pattern)):
            if folder.suffix.startswith((".new-", ".damaged-")):
                continue
            run = result(folder)
            if not run and _is_damaged(folder):
                case = folder.parent.name if in_batch else ""
                run = manifest.Manifest(folder.name, title=folder.name, case=case, failure=_DAMAGED)
            if run and run.title and bool(run.case) == in_batch:
                found.append((folder.relative_to(out).as_posix(), run))
    return found
