"""An output folder contains the results of one run at a time."""

import errno
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from wavelib.errors import InputError, warn
from wavelib.workbook import manifest

_held: dict[Path, BaseFileLock] = {}  # the folders that this process has locked


def lock(folder: Path, if_taken: Callable[[], object]) -> None:
    """Take `folder`. If another process has it, call `if_taken`, then wait. The system frees a killed run's."""
    if (place := folder.resolve()) in _held:
        return
    taken = FileLock(place / ".wavelib.lock", thread_local=False)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            taken.acquire(timeout=0)
        except Timeout:
            if_taken()
            taken.acquire()
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
            raise InputError(
                f"The results cannot be written to {folder} ({error.strerror}). Choose a folder for which "
                "you have write permission, with --out in the command or with `output_dir` in a notebook.",
                code="folder_read_only",
            ) from None
        if error.errno not in (errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP, errno.ENOSYS):
            raise
        warn(
            f"The file system of {folder} does not support file locks, so the run continues without a "
            "lock. Do not start another run in this folder until this run has finished.",
            code="no_file_locks",
        )
    _held[place] = taken


def unlock(folder: Path) -> None:
    """Give `folder` up, if this process has it."""
    if taken := _held.pop(folder.resolve(), None):
        with suppress(
            OSError
        ):  # Windows keeps a file that is open. Elsewhere, filelock sees that it has gone
            Path(taken.lock_file).unlink()
        taken.release()


class Results:
    """The folder of a notebook that runs in JupyterLab or plain papermill, and so writes straight into it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.saved: set[str] = set()
        self._earlier = manifest.read(folder)
        self._earlier_ns = (folder / manifest.FILE_NAME).stat().st_mtime_ns if self._earlier else 0

    def take(self) -> None:
        lock(self.folder, self._refuse)

    def _refuse(self) -> None:
        raise InputError(
            f"Another run is writing to {self.folder}. Wait for that run to finish, shut down its kernel, "
            "or set `output_dir` to another folder.",
            code="folder_in_use",
        )

    def path(self, name: str) -> Path:
        """Where to write `name`. Until `finish`, the folder's manifest says that its files may be of two runs."""
        self.take()
        mixes = not self.saved or name in self.saved  # a new run's first file, or a cell that is run again
        if mixes and (run := manifest.read(self.folder)):
            manifest.write(replace(run, failure=manifest._UNFINISHED), self.folder)
        self.saved.add(name)
        return self.folder / name

    def fail(self, cause: str) -> None:
        """Note that the latest run has stopped, so that the earlier result is not mistaken for it."""
        with suppress(OSError):
            if (run := manifest.read(self.folder)) and not self.saved:  # else `path` has marked it already
                manifest.write(replace(run, failure=run.failure or cause), self.folder)

    def finish(self, run: manifest.Manifest) -> None:
        """Write the manifest, and remove this notebook's earlier results that this run has not replaced.

        Another notebook's results stay, and so does a file that the user has changed since.
        """
        self.take()
        if self._earlier and self._earlier.notebook == run.notebook:
            for name in set(self._earlier.files) - self.saved:
                path = self.folder / Path(name).name
                if path.is_file() and path.stat().st_mtime_ns <= self._earlier_ns:
                    path.unlink()
        files = sorted(name for name in self.saved if (self.folder / name).is_file())
        checksums = {name: manifest.checksum(self.folder / name) for name in files}
        manifest.write(replace(run, files=files, checksums=checksums), self.folder)
        unlock(self.folder)
