"""Finding the notebooks, and copying them out to work on."""

import difflib
import json
import shutil
from dataclasses import dataclass
from pathlib import Path

from wavelib.errors import InputError
from wavelib.paths import NOTEBOOKS
from wavelib.workbook.parameters import Parameter, declared


@dataclass(frozen=True)
class Notebook:
    """A notebook's name, heading, parameters and JSON text."""

    name: str
    title: str
    parameters: dict[str, Parameter]
    text: str


def shipped() -> list[Path]:
    """The workbook's own notebooks, in order."""
    return sorted(NOTEBOOKS.glob("*.ipynb"))


def find(wanted: str) -> Path:
    """The notebook for a number (``5`` or ``05``), a name or a path."""
    if Path(wanted).suffix == ".ipynb" and Path(wanted).is_file():
        return Path(wanted)
    for path in shipped():
        if wanted in (path.stem, path.name, path.stem[3:]) or wanted.zfill(2) == path.stem[:2]:
            return path
    names = [path.stem for path in shipped()]
    near = difflib.get_close_matches(wanted, names, n=1)
    hint = f"Did you mean {near[0]}? " if near else ""
    raise InputError(
        f"There is no notebook {wanted!r}. {hint}Give the path of an .ipynb file, or one of: "
        f"{', '.join(names)}.",
        code="notebook_unknown",
    )


def load(path: Path) -> Notebook:
    """Read a notebook's heading and parameters without running it."""
    try:
        text = path.read_text(encoding="utf-8")
        cells = [
            (c["cell_type"], c["metadata"].get("tags", []), "".join(c["source"]))
            for c in json.loads(text)["cells"]
        ]
        parameters = declared(next((source for _, tags, source in cells if "parameters" in tags), ""))
    except SyntaxError as error:
        raise InputError(
            f"{path}, line {error.lineno} of the parameters cell: {error.msg}.", code="notebook_invalid"
        ) from None
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path} is not a Jupyter notebook: {error}.", code="notebook_invalid") from None
    headings = (s.splitlines()[0][2:] for kind, _, s in cells if kind == "markdown" and s.startswith("# "))
    return Notebook(path.stem, next(headings, path.stem), parameters, text)


def copy_into(folder: Path) -> tuple[list[Path], list[Path]]:
    """Copy the notebooks into `folder`. Returns those copied, and those left alone because they were there."""
    folder.mkdir(parents=True, exist_ok=True)
    copied: list[Path] = []
    kept: list[Path] = []
    for source in shipped():
        target = folder / source.name
        if target.exists():
            kept.append(target)
        else:
            copied.append(shutil.copyfile(source, target))
    return copied, kept
