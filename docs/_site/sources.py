"""Sphinx's source folder: copies of the Markdown pages with the site's navigation, and a page for each name."""

import inspect
import os
import re
import shutil
from pathlib import Path

from wavelib.cli import catalogue

from .contents import REFERENCE, ROOT, names, pages, resolve

# The sidebar, as patterns under docs/. A page stands where it first matches.
SIDEBAR = {
    "Tutorials": ["tutorials/study.md", "tutorials/*.md"],
    "Notebooks": ["notebooks/*.md"],
    "Manual": ["running.md", "your-data.md", "tracks.md", "spectral-model.md", "upgrading.md"],
    "Results": ["findings.md", "validation.md", "performance.md"],
    "Look up": ["reference.md", "glossary.md", "bibliography.md", "*.md", "**/*.md"],
}
# Linked files of these kinds are shown as pages, with this highlighting. Other files are downloads.
SHOWN = {"": "text", ".cff": "yaml", ".py": "python", ".toml": "toml", ".txt": "text", ".yml": "yaml"}
# Code is matched first, so that nothing in it is taken for a link.
LINK = re.compile(r"(?s:```.*?```)|`[^`]*`|(?:(?<=\]\()|(?<=<img src=\"))(?![a-z]+:)(?P<path>[^)#\"\s]+)")


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def _toctree(entries: list[str], caption: str = "") -> str:
    options = [":hidden:", f":caption: {caption}"] if caption else [":hidden:"]
    return "\n".join(["\n```{toctree}", *options, *entries, "```\n"])


def _place(path: Path) -> Path:
    """Where a file or folder of the repository goes in the source folder."""
    inside = path.relative_to(ROOT)
    if inside == Path("README.md"):
        return Path("index.md")
    if path.is_dir() or path.suffix in SHOWN:
        return Path("files", *(part.lstrip("._") for part in f"{inside.as_posix()}.md".split("/")))
    return inside


def _add(path: Path, source: Path) -> None:
    """Bring a file or folder into `source`, together with everything that it links to."""
    target, title = source / _place(path), f"# {path.relative_to(ROOT).as_posix()}\n\n"
    if target.exists():
        return
    _write(target, "")  # pages that link to each other are added once

    def relink(match: re.Match[str]) -> str:
        linked = ((path if path.is_dir() else path.parent) / (match["path"] or "")).resolve()
        if not match["path"] or not linked.exists() or ROOT not in linked.parents:
            return match[0]  # Sphinx reports a link that leads nowhere
        _add(linked, source)
        return Path(os.path.relpath(source / _place(linked), target.parent)).as_posix()

    if path.is_dir():
        inside = sorted(each.name for each in path.iterdir() if not each.name.startswith((".", "__pyc")))
        text = LINK.sub(relink, title + "".join(f"- [`{name}`]({name})\n" for name in inside))
    elif path.suffix == ".md":
        text = LINK.sub(relink, path.read_text(encoding="utf-8"))
    elif path.suffix in SHOWN:
        text = f"{title}`````{SHOWN[path.suffix]}\n{path.read_text(encoding='utf-8')}\n`````\n"
    else:
        shutil.copyfile(path, target)
        return
    _write(target, text if path in pages() else f"---\norphan: true\n---\n{text}")


def _name_page(name: str, text: str) -> str:
    found, (parent, _, last) = resolve(name), f"wavelib.{name}".rpartition(".")
    if "." in getattr(found, "__qualname__", ""):
        parent, _, owner = parent.rpartition(".")
        body = f".. automethod:: {owner}.{last}"
    elif inspect.isclass(found):
        body = f".. autoclass:: {last}\n   :members:"
    elif callable(found):
        body = f".. autofunction:: {last}"
    else:  # a constant has no docstring
        body = f".. py:data:: {last}\n   :value: {found!r}\n\n   {text[0].upper()}{text[1:]}"
    return f"{name}\n{'=' * len(name)}\n\n.. currentmodule:: {parent}\n\n{body}\n"


def _link_reports(source: Path) -> None:
    """Link each notebook's page to its report, and write the page that lists the reports."""
    listing = "# Reports\n\nEach report is a notebook run with its default parameters. The "
    listing += '<a href="reports/index.html">index of the reports</a> gives their results side by side.\n\n'
    for path in catalogue.shipped():
        page, report = source / f"docs/notebooks/{path.stem}.md", f"reports/{path.stem}/report.html"
        title, rest = page.read_text(encoding="utf-8").split("\n", 1)
        link = f'<p class="report"><a href="../../{report}">Read the report of this notebook</a></p>'
        _write(page, f"{title}\n\n{link}\n{rest}")
        listing += f'- <a href="{report}">{title.lstrip("# ")}</a>\n'
    _write(source / "reports.md", listing)


def write(source: Path) -> None:
    """Fill the empty folder `source`."""
    for page in pages():
        _add(page, source)
    _link_reports(source)
    for name, text in names().items():
        _write(source / f"api/{name}.rst", _name_page(name, text))
    with (source / _place(REFERENCE)).open("a", encoding="utf-8") as reference:
        reference.write(_toctree([f"/api/{name}" for name in sorted(names(), key=str.lower)]))

    placed: set[Path] = set()
    with (source / "index.md").open("a", encoding="utf-8") as index:
        for caption, patterns in SIDEBAR.items():
            found = [page for pattern in patterns for page in sorted(ROOT.glob(f"docs/{pattern}"))]
            entries = [_place(page).as_posix() for page in dict.fromkeys(found) if page not in placed]
            index.write(_toctree(["reports.md", *entries] if caption == "Results" else entries, caption))
            placed.update(found)
