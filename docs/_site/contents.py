"""What the manual lists: its pages, the names in the reference and the works in the bibliography."""

import re
from functools import reduce
from pathlib import Path
from typing import Any

import wavelib

ROOT = Path(__file__).parents[2]
REFERENCE = ROOT / "docs/reference.md"
BIBLIOGRAPHY = ROOT / "docs/bibliography.md"


def pages() -> list[Path]:
    """The README and the pages of the manual."""
    return [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def names() -> dict[str, str]:
    """The recommended names, which open the list items of the reference, and the text after each item's colon."""
    items = re.findall(r"^- (`[^:]+`): (.*)", REFERENCE.read_text(encoding="utf-8"), re.MULTILINE)
    return {name: text for item, text in items for name in re.findall(r"`([\w.]+)`", item)}


def resolve(name: str) -> Any:
    """The object that a name of the reference stands for."""
    return reduce(getattr, name.split("."), wavelib)


def works() -> dict[str, str]:
    """The bibliography as plain text: ``Author (year)`` and the rest of each entry."""
    entries = re.findall(
        r"^- \*\*(.+?)\.?\*\*(.*(?:\n  .*)*)", BIBLIOGRAPHY.read_text(encoding="utf-8"), re.MULTILINE
    )
    return {key: " ".join(re.sub(r"\]\(.*?\)|[][*]", "", rest).split()) for key, rest in entries}
