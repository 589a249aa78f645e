"""Start a job in a process of its own, with a limit on its threads, and follow it to its end."""

import errno
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from threading import Event, Thread

from wavelib.cli.jobs import Job
from wavelib.workbook import manifest

# Our matrices are small, and BLAS threads that wait for each other crawl on a busy machine.
_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
# jsonschema would spend two seconds loading an optional checker that notebooks never use.
_START = "import sys; sys.modules['rfc3987_syntax'] = None; from wavelib.cli.execute import main; main()"


def cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def launch(
    job: Job,
    folder: Path,
    threads: int,
    progress: Callable[[float], object] = lambda share: None,
    stop: Event | None = None,
    cwd: str | None = None,
) -> str:
    """Run `job` into `folder`, calling `progress` with the fraction of cells done, until it ends or `stop` is set.

    Returns the cause of a failure, or an empty string.
    """
    own = os.environ.get("NUMBA_NUM_THREADS", "")
    threads = min(threads, int(own)) if own.isdigit() and int(own) else threads
    environment = os.environ | dict.fromkeys(_ONE_THREAD, "1") | {"NUMBA_NUM_THREADS": str(threads)}
    environment["PYTHONIOENCODING"] = "utf-8"  # as its messages are read below, also on Windows
    # -P: a file in the user's folder must not shadow a library
    command = [sys.executable, "-P", "-c", _START]
    with tempfile.TemporaryFile() as order, tempfile.TemporaryFile() as errors:
        pickle.dump((job, folder.resolve()), order)
        order.seek(0)
        process = subprocess.Popen(
            command, stdin=order, stdout=subprocess.PIPE, stderr=errors, env=environment, cwd=cwd
        )
        cells = [0, 1]  # done, and in all
        Thread(target=_follow, args=(process, cells), daemon=True).start()
        while process.returncode is None:
            try:
                process.wait(0.1)
            except subprocess.TimeoutExpired:
                progress(min(1, (cells[0] + _share_of_cell(folder)) / cells[1]))
                if stop and stop.is_set():
                    process.kill()  # its kernel watches it, and exits too
        if process.returncode < 0:
            return (
                f"The notebook's process was killed (signal {-process.returncode}), perhaps for lack of "
                "memory."
            )
        run = manifest.read(folder)
        if process.returncode or run is None:
            errors.seek(0)
            lines = errors.read().decode(errors="replace").strip().splitlines()
            return _explained(lines[-1] if lines else "The notebook's process crashed.", folder)
    return run.failure and _explained(run.failure, folder)


def _explained(failure: str, folder: Path) -> str:
    """Libraries name a full disk or a lack of memory in many ways, and some not at all."""
    if "MemoryError" in failure:
        return (
            "The computer ran out of memory. Close other programs, lower --jobs, or use less data. "
            f"({failure.strip(': ')})"
        )
    no_room = any(f"[Errno {number}]" in failure for number in _NO_ROOM)  # also a quota, or the scratch disk
    if no_room or shutil.disk_usage(folder).free < 2**20:
        return f"The disk is full. Free some space, and run again. ({failure})"
    return failure


def _follow(process: "subprocess.Popen[bytes]", cells: list[int]) -> None:
    assert process.stdout
    with process.stdout as lines:
        for line in lines:
            words = line.split()
            if len(words) == 2 and all(word.isdigit() for word in words):
                cells[:] = map(int, words)


def _share_of_cell(folder: Path) -> float:
    try:
        return float((folder / manifest._PROGRESS_NAME).read_bytes())
    except (OSError, ValueError):
        return 0.0
