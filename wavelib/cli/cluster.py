"""Sending jobs to a Dask cluster. Results come back over the connection, so workers need not see the output folder."""

import io
import os
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING

from wavelib._cluster import WAIT_S
from wavelib._cluster import connect as connect
from wavelib.cli.jobs import Job
from wavelib.cli.launch import launch

if TYPE_CHECKING:
    from distributed import Client


def slots(client: "Client") -> int:
    """How many jobs the cluster runs at once."""
    return max(1, sum(client.nthreads().values()))


def _on_worker(job: Job, cwd: str) -> tuple[str, bytes]:
    """Run a job on one core. Returns the cause of a failure, or an empty string, and the zipped folder."""
    archive = io.BytesIO()
    with (
        tempfile.TemporaryDirectory() as folder,
        zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as files,
    ):
        failure = launch(job, Path(folder), threads=1, cwd=cwd if os.path.isdir(cwd) else None)
        for path in Path(folder).rglob("*"):
            files.write(path, path.relative_to(folder))
    return failure, archive.getvalue()


def launch_remote(client: "Client", job: Job, folder: Path, stop: Event) -> str:
    """Like `launch`, on a worker. If that worker dies, Dask gives the job to another."""
    future = client.submit(_on_worker, job, os.getcwd(), pure=False)
    alone_s = 0
    try:
        while not stop.is_set() and alone_s < WAIT_S:
            with suppress(TimeoutError):
                failure, archive = future.result(timeout=1)
                zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
                return failure
            alone_s = 0 if client.nthreads() else alone_s + 1
    except Exception as error:  # a lost scheduler, or a job that killed every worker it was given to
        return f"The cluster could not run the notebook: {type(error).__name__}: {error}"
    future.cancel()
    return "The cluster has no worker left."
