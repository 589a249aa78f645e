"""Run one notebook with papermill and write its report.

The runner starts this module as a process of its own, so that a crash or a kill costs one notebook. The job
comes pickled on standard input; each finished cell is announced as a line ``done total`` on standard output.
"""

import json
import logging
import os
import pickle
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient.exceptions import DeadKernelError
from traitlets.config import Config

from wavelib.cli import report
from wavelib.cli.jobs import EXECUTED_NAME, REPORT_NAME, Job
from wavelib.workbook import manifest

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


class _OwnKernel(AsyncKernelManager):
    """Always this interpreter: kernels registered under the same name are not looked at."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options, kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))


def _literal(path: Path) -> str:
    """papermill takes a path for a format string."""
    return str(path).replace("{", "{{").replace("}", "}}")


def _run_cells(job: Job, target: Path) -> str:
    """Execute the notebook into `target`. Returns the cause of a failure, or an empty string."""
    cells = json.loads(job.notebook.text)["cells"]
    total, done = sum(cell["cell_type"] == "code" for cell in cells) + bool(job.parameters), 0

    def announce(**_cell: Any) -> None:
        nonlocal done
        done += 1
        print(done, total, flush=True)

    with tempfile.TemporaryDirectory(prefix="wl") as scratch:
        source = Path(scratch, f"{job.notebook.name}.ipynb")
        source.write_text(job.notebook.text, encoding="utf-8")
        config = Config()
        if (
            os.name == "posix" and len(scratch) < 80
        ):  # socket files cannot clash as ports do; their path must be short
            config.KernelManager.update(transport="ipc", ip=f"{scratch}/kernel")
        try:
            papermill.execute_notebook(
                _literal(source),
                _literal(target),
                parameters=job.parameters,
                kernel_name="python3",
                language="python",
                progress_bar=False,
                request_save_on_cell_execute=False,
                start_timeout=300,
                kernel_manager_class=_OwnKernel,
                config=config,
                on_cell_executed=announce,
                store_widget_state=False,
                record_timing=False,
            )
        except papermill.PapermillExecutionError as error:
            if error.ename == "InputError" or error.ename.startswith("_"):  # or a private kind of it
                return error.evalue
            return f"{error.ename} in cell {error.exec_count}: {error.evalue}"
        except DeadKernelError:
            return "The notebook's kernel stopped unexpectedly. It was killed, or it ran out of memory."
    return ""


def execute(job: Job, folder: Path) -> None:
    """Fill `folder` with the results, the executed notebook, the report and the manifest."""
    os.environ[manifest.OUTPUT_VARIABLE] = str(folder)
    failure = _run_cells(job, folder / EXECUTED_NAME)
    run = job.describe(manifest.read(folder), failure)
    if not failure:
        executed = nbformat.read(folder / EXECUTED_NAME, as_version=4)
        for cell in executed.cells:
            for output in cell.get("outputs", []):
                output.get("data", {}).pop(_WIDGET_VIEW, None)  # dead without its kernel; the figure remains
        nbformat.write(executed, folder / EXECUTED_NAME)
        (folder / REPORT_NAME).write_text(report.render(executed, job.notebook, run), encoding="utf-8")
    run.files = sorted({path.name for path in folder.iterdir()} | {manifest.FILE_NAME})
    manifest.write(run, folder)


def main() -> None:
    """Run the job on standard input."""
    logging.disable(logging.WARNING)
    execute(*pickle.load(sys.stdin.buffer))
