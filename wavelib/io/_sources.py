"""From a file to bytes: compression, archives and the size limit."""

import bz2
import gzip
import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wavelib._files import PathLike as PathLike
from wavelib._files import Paths as Paths
from wavelib._files import expand as expand
from wavelib._files import is_hidden
from wavelib.errors import InputError

MAX_SIZE_MB = 1000.0

_NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_COMPRESSED: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_DAMAGED = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError)


class NotARecord(InputError):
    """A file that contains no wind or waves at all, such as a read-me beside the data."""


@contextmanager
def enough_memory(file: str) -> Iterator[None]:
    """Name the file, and what to do, if the memory runs out inside the block."""
    try:
        yield
    except MemoryError:
        raise MemoryError(
            f"The computer ran out of memory while reading {file}. Reading a table can take ten times its "
            "file size in memory. Close other programs, or reduce the file to the years and columns that "
            "you need."
        ) from None


@dataclass(frozen=True)
class Source:
    """One file, or one member of an archive. A NetCDF file on disk is not read ahead: `content` is a path."""

    name: str
    kind: str  # "text", "xlsx" or "netcdf"
    content: bytes | Path
    size: int = 0


def open_sources(path: Path, max_size_mb: float, used: int = 0) -> Iterator[Source]:
    """The content of a file, unpacked. `used` bytes of the limit have gone to earlier files."""
    room = int(max_size_mb * 1e6) - used
    try:
        with path.open("rb") as stream:
            magic = stream.read(8)
            size = stream.seek(0, os.SEEK_END)
            if magic.startswith(_NETCDF):
                yield Source(path.name, "netcdf", path)
                return
            check_size(path.name, size, room, max_size_mb)
            stream.seek(0)
            content = stream.read()
        for start, opener in _COMPRESSED.items():
            if content.startswith(start):
                content = _inflate(path.name, content, opener, room, max_size_mb)
                break
        if content.startswith(b"PK\x03\x04"):
            yield from _unzip(path.name, content, room, max_size_mb)
        else:
            yield _identify(path.name, content)
    except PermissionError:
        raise InputError(
            f"{path} cannot be opened, because access is denied. Close it in other programs, or read a "
            "copy of it.",
            code="file_locked",
        ) from None
    except _DAMAGED as error:
        raise InputError(
            f"{path.name} is damaged or incomplete ({error}). Download or copy it again.", code="file_damaged"
        ) from None


def one_source(path: PathLike, max_size_mb: float) -> Source:
    """The content of a path that must stand for a single file."""
    files = expand(path)
    sources = list(open_sources(files[0], max_size_mb))
    if len(files) > 1 or len(sources) != 1:
        raise InputError(
            f"{path} must be one file, but it matches or contains {max(len(files), len(sources))} files. "
            "Name one of them.",
            code="several_files",
        )
    return sources[0]


def check_size(name: str, size: int, room: float, max_size_mb: float) -> None:
    """Reject `size` bytes where there is only `room`."""
    if size > room:
        raise InputError(
            f"With {name}, the input exceeds the size limit of {max_size_mb:g} MB, counted after "
            "decompression. Reduce the files, or raise `max_size_mb` if the computer has enough memory.",
            code="file_too_large",
        )


def _inflate(name: str, content: bytes, opener: Any, room: int, max_size_mb: float) -> bytes:
    declared = int.from_bytes(content[-4:], "little")
    # A gzip file ends with its size modulo 4 GiB. One that is cut short ends with noise, which shows
    # when the size is more than deflate can reach, so large files are counted as they unpack instead.
    if opener is gzip.open and 100 * len(content) < declared <= 1032 * len(content):
        check_size(name, declared, room, max_size_mb)
    unpacked = io.BytesIO()
    with opener(io.BytesIO(content)) as stream:
        while chunk := stream.read(1 << 22):
            unpacked.write(chunk)
            check_size(name, unpacked.tell(), room, max_size_mb)
    return unpacked.getvalue()


def _unzip(name: str, content: bytes, room: int, max_size_mb: float) -> Iterator[Source]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        check_size(name, size, room, max_size_mb)
        members = sorted(archive.namelist())
        if "xl/workbook.xml" in members:
            yield Source(name, "xlsx", content, size)
        elif "mimetype" in members or "[Content_Types].xml" in members:
            raise NotARecord(
                f"{name} is an office document, but not an .xlsx workbook. Save it as .xlsx or CSV.",
                code="file_format",
            )
        else:
            for member in members:
                if not member.endswith("/") and not any(map(is_hidden, member.split("/"))):
                    yield _identify(f"{name}/{member}", archive.read(member))


def _identify(name: str, content: bytes) -> Source:
    return Source(name, "netcdf" if content.startswith(_NETCDF) else "text", content, len(content))
