"""``run.json``: what a notebook answered and from which inputs. The index and batch reruns read it back."""

import hashlib
import json
import os
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from wavelib.errors import InputError

FORMAT_VERSION = 1
FILE_NAME = "run.json"
PICTURE_NAME = "lead.png"
_PROGRESS_NAME = ".progress"  # while a long cell runs, the fraction of it that is done
OUTPUT_VARIABLE = "WAVELIB_OUTPUT_DIR"  # how `wavelib run` tells a notebook where to write
# The `failure` that a run writes before it replaces its first file. Results of version 0.1.0 have no checksums,
# so this value is all that tells of a mixture of two runs, and it must not be reworded.
_UNFINISHED = "A later run into this folder has not finished."


@dataclass
class Manifest:
    """The notebook fills the first group of fields, and `wavelib run` the second."""

    notebook: str
    answer: str = ""
    headline: dict[str, Any] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    study: str = ""
    claims: dict[str, int] = field(default_factory=dict)
    inputs: dict[str, str] = field(default_factory=dict)  # path -> SHA-256
    picture_caption: str = ""

    title: str = ""
    case: str = ""
    parameters: dict[str, Any] = field(default_factory=dict)  # those that the user set
    fingerprint: str = ""
    files: list[str] = field(default_factory=list)
    failure: str = ""  # why the latest run failed; all else is then from the last good run, if any

    findings: dict[str, int] = field(default_factory=dict)  # by verdict, like `claims`; from the notebook
    sources: list[str] = field(default_factory=list)  # the records and tracks that the answer came from
    codes: list[str] = field(default_factory=list)  # of the warnings in `cautions` that have one
    checksums: dict[str, str] = field(default_factory=dict)  # result file -> SHA-256; empty in version 0.1.0


def checksum(path: Path) -> str:
    """The file's SHA-256, in hex."""
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def write_whole(path: Path, text: str, encoding: str = "utf-8") -> None:
    """Replace a file in one step, so that an interruption or a full disk leaves the old one or the new one."""
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        partial.write_bytes(text.encode(encoding))
        partial.replace(path)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, str(path)) from None
    finally:
        partial.unlink(missing_ok=True)


def write(manifest: Manifest, folder: Path) -> None:
    """Save `manifest` in `folder`."""
    content = {"format_version": FORMAT_VERSION, **asdict(manifest)}
    write_whole(folder / FILE_NAME, json.dumps(content, indent=1, ensure_ascii=False, default=str))


def read(folder: Path) -> Manifest | None:
    """The manifest in `folder`; None if there is none, or if the file of that name is damaged or not ours."""
    try:
        content = json.loads((folder / FILE_NAME).read_text(encoding="utf-8-sig"))
        version, _ = int(content["format_version"]), content["notebook"]
    except (OSError, ValueError, KeyError, TypeError):
        return None
    if version > FORMAT_VERSION:
        raise InputError(
            f"{folder / FILE_NAME} has format version {version}, but this release of wavelib reads only "
            f"versions up to {FORMAT_VERSION}. Upgrade wavelib, or choose another output folder.",
            code="format_too_new",
        )
    known = {name: value for name, value in asdict(Manifest("")).items() if name in content}
    if any(type(content[name]) is not type(value) for name, value in known.items()):
        return None
    run = Manifest(**{name: content[name] for name in known})
    texts = [*run.notices, *run.cautions, *run.files, *run.sources, *run.inputs.values()]
    return run if all(isinstance(text, str) for text in texts) else None
