"""A job is one notebook with one set of parameters. This module plans jobs and says when one is up to date."""

import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import wavelib
from wavelib import _files, paths
from wavelib.cli.catalogue import Notebook
from wavelib.errors import InputError
from wavelib.workbook import manifest, parameters

REPORT_NAME = "report.html"
EXECUTED_NAME = "executed.ipynb"
FAILED_NAME = "failed.ipynb"
_OF_A_RECORD = {"record", "hints", "cyclones"}


class Typed(str):
    """A value as typed on the command line or in a table, still to be parsed."""


@dataclass(frozen=True)
class Job:
    """`folder` is relative to the output folder; `case` is empty outside a batch."""

    notebook: Notebook
    parameters: dict[str, Any]
    folder: str
    case: str = ""
    fingerprint: str = ""

    @property
    def label(self) -> str:
        return f"{self.case}: {self.notebook.name}" if self.case else self.notebook.name

    def describe(self, run: manifest.Manifest | None, failure: str = "") -> manifest.Manifest:
        """The manifest that the notebook wrote, if any, completed with what only the runner knows."""
        return replace(
            run if run and not failure else manifest.Manifest(self.notebook.name),
            title=self.notebook.title,
            case=self.case,
            parameters=self.parameters,
            fingerprint=self.fingerprint,
            failure=failure,
        )


def plan(
    notebooks: Sequence[Notebook], given: Mapping[str, Any], case: str = "", parent: str = ""
) -> list[Job]:
    """A job for each notebook, with those of the `given` parameters that it declares.

    A parameter that none of them declares is rejected. ``08.record`` is the `record` of notebook 08 alone.
    """
    names = [notebook.name for notebook in notebooks]
    if len(set(names)) < len(names):
        raise InputError(
            f"Two notebooks have the same name, and would write to the same folder: {', '.join(names)}. "
            "List each notebook once.",
            code="notebook_repeated",
        )
    if "output_dir" in given:
        raise InputError(
            "`output_dir` applies only to papermill and JupyterLab. With `wavelib run`, use --out.",
            code="output_dir_given",
        )
    known = {name for notebook in notebooks for name in notebook.parameters} - {"output_dir"}
    addressed = {f"{each.name[:2]}.{name}" for each in notebooks for name in known & set(each.parameters)}
    owner = names[0] if len(names) == 1 else "these notebooks"
    parameters.refuse_unknown([name for name in given if name not in addressed], known, owner)
    jobs = []
    for notebook in notebooks:
        values = {"site": case} if case else {}
        values = {
            name: parameters._convert(name, value, notebook.parameters[name], isinstance(value, Typed))
            for name, value in (values | _meant_for(notebook, notebooks, given)).items()
            if name in notebook.parameters
        }
        jobs.append(Job(notebook, values, str(Path(parent, notebook.name)), case))
    return jobs


def _meant_for(notebook: Notebook, notebooks: Sequence[Notebook], given: Mapping[str, Any]) -> dict[str, Any]:
    """The common parameters, and over them those addressed to `notebook`.

    A notebook that is given another's `result` leaves the record to that other notebook.
    """
    own = {name[3:]: value for name, value in given.items() if name.startswith(f"{notebook.name[:2]}.")}
    common = dict(given)
    if "result" in notebook.parameters and (common | own).get("result") not in (None, "None"):
        others = {name for other in notebooks if other is not notebook for name in other.parameters}
        common = {name: value for name, value in common.items() if name not in _OF_A_RECORD & others}
    return common | own


def _separate_fits(planned: Sequence[Job]) -> str:
    """A remark, where one job fits a record by itself although another job's result was probably meant."""
    for job in planned:
        if "result" in job.notebook.parameters and "record" in job.parameters:
            for other in planned:
                if (
                    other.notebook.name.startswith("08")
                    and other.case == job.case
                    and "record" in other.parameters
                ):
                    return (
                        f"{job.notebook.name} makes its own fit to the record, and ignores the settings "
                        f"of {other.notebook.name}. To use the fit of {other.notebook.name}, set `result` "
                        "to its output folder."
                    )
    return ""


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)
    elif isinstance(value, str) and value:
        yield value


def _path_parameters(job: Job) -> dict[str, Any]:
    """The parameters that can name a file. A site's name and a reader's options, such as "." or "data", cannot."""
    values = {name: parameter.default for name, parameter in job.notebook.parameters.items()} | job.parameters
    return {name: value for name, value in values.items() if not re.fullmatch(r"site|\w*hints", name)}


def _named_files(value: Any) -> Iterator[Path]:
    """Every file that a parameter's value may stand for: as a path, a folder, a glob or a named dataset."""
    for text in _texts(value):
        yield from _files.matching(text)
        if shared := os.environ.get("WAVELIB_DATA"):
            yield from _files.matching(os.path.join(shared, text))


def _stages(planned: Sequence[Job], out: Path) -> Iterator[list[Job]]:
    """The jobs in groups, one after another, so that none reads a result that another is about to replace."""
    homes = {job.folder: (out / job.folder).resolve() for job in planned}
    reads = {
        job.folder: {
            Path(os.path.realpath(os.path.expanduser(text))) for text in _texts(_path_parameters(job))
        }
        for job in planned
    }
    left = list(planned)
    while left:
        due = {homes[job.folder] for job in left}
        siblings = Counter(home.parent for home in due)  # a result may be named by the folder above it
        waiting = {
            job.folder
            for job in left
            for path in reads[job.folder]
            if (due & {path, *path.parents}) - {homes[job.folder]}
            or siblings[path] > (path == homes[job.folder].parent)
        }
        if len(waiting) == len(left):  # they name each other: go by their order
            waiting.remove(left[0].folder)
        yield [job for job in left if job.folder not in waiting]
        left = [job for job in left if job.folder in waiting]


def _checksum(path: Path) -> str:
    """Empty for a file that is gone or locked: the notebook that needs it will say so."""
    try:
        return manifest.checksum(path)
    except OSError:
        return ""


@cache
def _library_checksum() -> str:
    data = [
        file for folder in (paths.SAMPLES, paths.PUBLISHED, paths.REFERENCE) for file in folder.rglob("*.*")
    ]
    sources = sorted([*Path(wavelib.__file__).parent.rglob("*.py"), *data])
    return hashlib.sha256("".join(map(manifest.checksum, sources)).encode()).hexdigest()


def with_fingerprint(job: Job) -> Job:
    """The job with a checksum over all that decides its result: notebook, library, parameters and their files."""
    files = {str(path.resolve()): _checksum(path) for path in _named_files(_path_parameters(job))}
    content = json.dumps(
        [job.notebook.text, _library_checksum(), job.case, job.parameters, files], default=str
    )
    return replace(job, fingerprint=hashlib.sha256(content.encode()).hexdigest())


def result(folder: Path) -> manifest.Manifest | None:
    """The manifest in `folder`, with a failure also where there was no room to write down its cause."""
    run = manifest.read(folder)
    if (folder / FAILED_NAME).exists() and not (
        run.failure if run else (folder / manifest.FILE_NAME).exists()
    ):
        cause = "The cause of the failure could not be saved, because the disk was full or a file was locked."
        return replace(run or manifest.Manifest(folder.name), failure=cause)
    return run


def is_current(job: Job, out: Path) -> bool:
    """Whether `out` contains the whole result of this very job, from inputs that have not changed since."""
    folder = out / job.folder
    run = result(folder)
    return (
        run is not None
        and not run.failure
        and run.fingerprint == job.fingerprint
        and all((folder / name).exists() for name in run.files)
        and all(_checksum(Path(path)) == known for path, known in run.inputs.items())
    )
