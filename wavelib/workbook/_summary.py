"""The text under a report's title, and the labels of its tables and figures."""

from collections.abc import Sequence

from wavelib.workbook import _anchors
from wavelib.workbook.manifest import Manifest
from wavelib.workbook.text import _first_sentence, escape

PENDING = "*The summary appears here when every cell has run.*"
OUTDATED = (
    "**This summary is out of date, because a cell has been run again. Run all the cells below that cell.**"
)
MIXED = (
    "**The parameters have been set again, but some cells still show results of the earlier run. Run all "
    "cells.**"
)


def top(run: Manifest, banner: str) -> str:
    """The notices, the answer, the data that it came from, and each warning with a link to its place."""
    parts = [banner, *(f"> {notice}" for notice in run.notices), run.answer or ("" if banner else PENDING)]
    if run.answer and run.sources:
        parts.append(f"**Data:** {'; '.join(map(escape, run.sources))}.")
    if run.answer and run.cautions:
        lines = (
            f"- {_first_sentence(text)} [Details](#{_anchors.of_warning(text)})" for text in run.cautions
        )
        parts += [f"**{'Warnings' if len(run.cautions) > 1 else 'Warning'}**", "\n".join(lines)]
    return "\n\n".join(filter(None, parts))


def own_label(kind: str, position: int, study: str) -> str:
    """In a study's report, our own numbers must not be mistaken for the study's."""
    return f"**Supplementary {kind.lower()} S{position}.**" if study else f"**{kind} {position}.**"


def study_label(kind: str, number: str | Sequence[str], study: str) -> str:
    """The label and anchors of one or several of the study's items."""
    numbers = [number] if isinstance(number, str) else [str(each) for each in number]
    listed = " and ".join(filter(None, [", ".join(numbers[:-1]), numbers[-1]]))
    if (
        len(numbers) > 3
        and all(map(str.isdigit, numbers))
        and int(numbers[-1]) - int(numbers[0]) == len(numbers) - 1
    ):
        listed = f"{numbers[0]} to {numbers[-1]}"
    marks = "".join(_anchors.mark(_anchors.of_item(kind, each)) for each in numbers)
    return f"{marks}**{kind}{'s' * (len(numbers) > 1)} {listed} of {study or 'the study'}.**"
