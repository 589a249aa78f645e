"""``index.html``: every result in an output folder at a glance."""

import base64
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import jinja2

from wavelib.cli import markup, store
from wavelib.cli.jobs import REPORT_NAME
from wavelib.workbook import manifest
from wavelib.workbook.text import _first_sentence

SUMMARY_NAME = "summary.csv"


def first_sentence(text: str) -> str:
    """Up to the first full stop that a capital, a digit or emphasis follows; `eq. 7` and `Fig. 4` do not end one."""
    return _first_sentence(text)


def _picture(folder: Path) -> str:
    path = folder / manifest.PICTURE_NAME
    return base64.b64encode(path.read_bytes()).decode() if path.exists() else ""


def write(out: Path, failures: Mapping[str, str] | None = None, summary: str = SUMMARY_NAME) -> Path:
    """Write the index of all that `out` contains, from this run and earlier ones. `failures` are causes by folder."""
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(markup.TEMPLATES), autoescape=True)
    environment.filters |= {"prose": markup.to_html, "first_sentence": first_sentence}
    entries = [
        {
            "folder": folder,
            "run": replace(run, failure=(failures or {}).get(folder, run.failure)),
            "report": f"{folder}/{REPORT_NAME}" if (out / folder / REPORT_NAME).exists() else "",
            "picture": _picture(out / folder),
            "files": [
                name
                for name in run.files
                if name not in (REPORT_NAME, manifest.FILE_NAME, manifest.PICTURE_NAME)
                and (out / folder / name).is_file()
            ],
        }
        for folder, run in store.results(out)
    ]
    page = environment.get_template("index.html.j2").render(
        entries=entries, summary=summary if (out / summary).is_file() else ""
    )
    manifest.write_whole(out / "index.html", page)
    return out / "index.html"
