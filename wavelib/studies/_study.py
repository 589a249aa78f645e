"""The parts that the reports of the five studies share: main results, index, disagreements and comments."""

from collections.abc import Iterable, Sequence

import pandas as pd

from wavelib.studies import _printed
from wavelib.workbook import _anchors, escape, markdown_table
from wavelib.workbook.ledger import Ledger

_SHOWN = {"published": "Recomputed", "substitute": "Computed from substitute data", "illustration": "Redrawn"}


def main_results(rows: Iterable[Sequence[object]]) -> str:
    """The summary's table, from rows of result, published value, our value, verdict and reason, all as text."""
    columns = ["Result", "Published", "Recomputed", "Verdict", "Reason"]
    return markdown_table(pd.DataFrame([[str(cell) for cell in row] for row in rows], columns=columns))


def index(study: str) -> str:
    """Every table and figure in ``data/published/<study>/inventory.csv``: a link to it, or why it is absent."""
    items = _printed.table(study, "inventory")
    pictures = items[(items["inputs"] == "illustration") & (items["shown"] == "no")]
    lines = ["| Item | Subject | In this report |", "| :-- | :-- | :-- |"]
    for item in items.drop(pictures.index).itertuples():
        name = f"{item.kind}\N{NO-BREAK SPACE}{item.number}"
        if item.shown == "no":
            status = "Not shown"
        else:
            name = f"[{name}](#{_anchors.of_item(item.kind, item.number)})"
            status = _SHOWN[item.inputs] + (", in part" if item.shown == "part" else "")
        lines.append(
            f"| {name} | {escape(item.subject)} | {escape(f'{status}. {item.note}' if item.note else status)} |"
        )
    if len(pictures):
        listed = "; ".join(
            f"{item.kind} {item.number}, {escape(item.subject)}" for item in pictures.itertuples()
        )
        lines += ["", f"The following illustrations contain no results and are not redrawn: {listed}."]
    return "\n".join(lines)


def beside(
    published: pd.DataFrame, ours: pd.DataFrame, disagrees: pd.DataFrame | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The study's table with our value beside each of its own, and the cells that `Book.table` is to mark.

    A column that `ours` lacks, such as an input, stands alone. Our numbers get the decimals of the published
    text. Without `disagrees`, a value of ours is marked where it does not round to the published one.
    """
    columns, marked = {}, {}
    for name, theirs in published.items():
        if name not in ours:
            columns[name, ""] = theirs
            continue
        text = pd.Series(map(_rounded_like, theirs, ours[name].reindex(published.index)), published.index)
        columns[name, "Published"], columns[name, "Recomputed"] = theirs, text
        if disagrees is None:
            first, second = (pd.to_numeric(each, errors="coerce") for each in (theirs, text))
            marked[name, "Recomputed"] = (first - second).abs() > 1e-9
        elif name in disagrees:
            marked[name, "Recomputed"] = disagrees[name]
    return pd.DataFrame(columns), pd.DataFrame(marked, published.index)


def _rounded_like(published: object, ours: object) -> str:
    if pd.isna(ours):
        return "–"
    if not isinstance(ours, float):
        return str(ours)
    number = pd.notna(pd.to_numeric(str(published), errors="coerce"))
    return f"{ours:z.{len(str(published).partition('.')[2]) if number else 2}f}"


def unreached(ledger: Ledger) -> pd.DataFrame | None:
    """The published results that are misprints, that differ from ours, or that cannot be computed."""
    claims = ledger.to_frame()
    claims = claims[claims["verdict"].isin(["misprint", "differs", "no input"])]
    claims["computed"] = claims["computed"].str.replace(
        r"^-?\d+\.\d{3,}$", lambda number: f"{float(number[0]):.4g}", regex=True
    )
    headings = {name: name.capitalize() for name in ("quantity", "published", "verdict")}
    headings |= {"where": "Place in the study", "computed": "Recomputed", "note": "Reason"}
    table = claims.rename(columns=headings).set_index("Place in the study")
    return table[["Quantity", "Published", "Recomputed", "Verdict", "Reason"]] if len(table) else None


def comments(ledger: Ledger) -> pd.DataFrame | None:
    """Our objections to the study's method and wording. They are not verdicts."""
    return _remarks(ledger, "method", "Comment")


def copy_faults(ledger: Ledger) -> pd.DataFrame | None:
    """What is wrong in our scanned copy of the study, and may be right in the original."""
    return _remarks(ledger, "scanned copy", "Fault in the scanned copy")


def _remarks(ledger: Ledger, about: str, heading: str) -> pd.DataFrame | None:
    rows = ledger.comments().query("about == @about").set_index("where").rename_axis("Place in the study")
    return rows["comment"].to_frame(heading) if len(rows) else None
