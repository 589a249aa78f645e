"""Run jobs, here or on a cluster, showing progress and keeping each result as it arrives."""

import shutil
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path
from threading import Event, Lock

from tqdm import tqdm

from wavelib.cli import cluster, store
from wavelib.cli.jobs import Job
from wavelib.cli.launch import _NO_ROOM, cores, launch
from wavelib.errors import InputError
from wavelib.workbook import manifest


def _cause(error: Exception) -> str:
    """What went wrong with a file or the memory, and the remedy."""
    if isinstance(error, MemoryError):
        return "The computer ran out of memory. Close other programs, or lower --jobs."
    if not isinstance(error, OSError):
        return str(error)
    if error.errno in _NO_ROOM:
        return f"The disk is full ({error.strerror}). Free some space, and run again."
    if isinstance(error, PermissionError):
        return (
            f"{error.filename or 'A file'} is locked or write-protected ({error.strerror or error}). "
            "Close any program, such as Excel, that has a result open, and run again."
        )
    return str(error)


def _publish(out: Path, job: Job, staged: Path) -> str:
    """Returns the cause of a failure, or an empty string."""
    try:
        store.publish(out, job, staged)
    except OSError as error:
        return f"{_cause(error)} The finished result is kept in {store.keep(out, job, staged)}."
    return ""


def run(
    jobs: Sequence[Job], out: Path, side_by_side: int = 1, scheduler: str | None = None
) -> dict[str, str]:
    """Run every job into `out`, whatever happens to the others. Returns each failed job's label and cause.

    At most one job a core runs at a time, and the cores are shared out between them.
    """
    stop, lock = Event(), Lock()
    failures: dict[str, str] = {}
    shares = {job.folder: 0.0 for job in jobs}

    def show(job: Job, share: float) -> None:
        with lock:
            shares[job.folder] = share
            bar.set_description_str(job.label, refresh=False)
            bar.update(sum(shares.values()) - bar.n)

    def work(position: int, job: Job) -> None:
        if stop.is_set():
            return
        prefix, began = f"[{position}/{len(jobs)}] {job.label}", time.monotonic()
        tqdm.write(f"{prefix} ...", sys.stderr)
        staged = out / ".running-"  # stands for none, where none can be made
        try:
            try:
                staged = store.staging(out, job)
                if client:
                    failure = cluster.launch_remote(client, job, staged, stop)
                else:
                    failure = launch(job, staged, cores() // width, lambda share: show(job, share), stop)
                failure = failure or _publish(out, job, staged)
            except (InputError, OSError, MemoryError) as error:
                failure = _cause(error)
            if not failure:
                result = manifest.read(out / job.folder)
                cautions = (
                    f"; warnings in the report: {len(result.cautions)}" if result and result.cautions else ""
                )
                tqdm.write(f"{prefix} done in {time.monotonic() - began:.0f} s{cautions}", sys.stderr)
            elif not stop.wait(0.2):  # Ctrl-C reaches the job's process a moment before it reaches us
                failures[job.label] = failure
                tqdm.write(f"{prefix} FAILED: {failure}", sys.stderr)
                with suppress(OSError):  # the caller's index and summary show it all the same
                    store.record_failure(out, job, staged, failure)
        finally:
            shutil.rmtree(staged, ignore_errors=True)
        show(job, 1)

    with ExitStack() as stack:
        client = stack.enter_context(cluster.connect(scheduler)) if scheduler and jobs else None
        width = cluster.slots(client) if client else max(1, min(side_by_side, cores(), len(jobs)))
        layout = "{percentage:3.0f}% |{bar:20}| {elapsed} {desc}"
        bar = stack.enter_context(
            tqdm(total=len(jobs) + 1e-9, bar_format=layout, leave=False, disable=None, miniters=0)
        )
        pool = stack.enter_context(ThreadPoolExecutor(width))
        stack.callback(stop.set)  # on an interrupt, before the pool waits for its threads
        for future in [pool.submit(work, position, job) for position, job in enumerate(jobs, 1)]:
            future.result()
    return failures
