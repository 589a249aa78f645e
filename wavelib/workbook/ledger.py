"""The claims ledger: each result that a study prints, beside our recomputation, with a verdict."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import astuple, dataclass, fields
from decimal import Decimal, InvalidOperation
from typing import Any

import pandas as pd

from wavelib.errors import InputError
from wavelib.workbook.verdicts import VERDICTS


@dataclass(frozen=True)
class Misprint:
    """The value that the study's own neighbouring numbers imply, and how they show it."""

    corrected: float
    how: str


@dataclass(frozen=True)
class _Claim:
    study: str
    where: str
    quantity: str
    published: str
    computed: str
    tolerance: str
    verdict: str
    note: str


def rounding(printed: str) -> float:
    """Half a unit of the last digit printed: 0.05 for ``"15.7"``, 0.005 for ``"15.70"``."""
    try:
        return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
    except (InvalidOperation, ValueError):
        raise InputError(
            f"The published value {printed!r} is not a number. Use `Ledger.statement` for a result that "
            "is given in words.",
            code="published_not_number",
        ) from None


def _text(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)


class Ledger:
    """Collects one study's claims. Each method records a row and returns the verdict that the numbers give.

    Claims of one verdict and one `where` are one finding, unless `finding` gathers them otherwise.

    >>> ledger = Ledger("Author 2000")
    >>> ledger.check("Table 1", "Hs (m)", "2.5", computed=2.54)
    'reproduced'
    """

    def __init__(self, study: str) -> None:
        self.study = study
        self._claims: dict[tuple[str, str, str], _Claim] = {}
        self._findings: dict[tuple[str, str, str], str] = {}
        self._finding = ""
        self._comments: list[tuple[str, str, str]] = []

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A ledger that an earlier release pickled has no comments, and perhaps no findings."""
        findings = {key: key[0] for key in state["_claims"]}
        vars(self).update({"_findings": findings, "_finding": "", "_comments": []} | state)

    @contextmanager
    def finding(self, name: str) -> Iterator[None]:
        """Gather the claims made inside into one finding for each verdict: a shifted column, say."""
        outer, self._finding = self._finding, name
        try:
            yield
        finally:
            self._finding = outer

    def check(
        self,
        where: str,
        quantity: str,
        published: str | float,
        computed: float,
        tolerance: float | None = None,
        note: str = "",
        misprint: Misprint | None = None,
        traced: str = "",
    ) -> str:
        """Compare a number computed from the study's own inputs with the one that it prints.

        Give `published` as text, so that trailing zeros count. `tolerance` is absolute and defaults to
        the printed rounding. `misprint` counts only if the printed value is missed and the corrected one met.
        `traced` gives a step or constant of the computation that the study does not state, and that we inferred.
        """
        if tolerance is None:
            tolerance = rounding(str(published))
        allowed = tolerance * (1 + 1e-9)  # a value on the rounding boundary is inside it

        def meets(value: float) -> bool:
            return math.isfinite(computed) and abs(computed - value) <= allowed

        if meets(float(published)):
            verdict, note = ("traced", f"{traced} {note}".strip()) if traced else ("reproduced", note)
        elif misprint and meets(misprint.corrected):
            verdict, note = "misprint", f"{misprint.how} {note}".strip()
        else:
            verdict = "differs"
        return self._add(where, quantity, published, float(computed), f"{tolerance:.3g}", verdict, note)

    def statement(
        self,
        where: str,
        quantity: str,
        published: object,
        computed: object,
        holds: bool,
        note: str = "",
        misprint: str = "",
        traced: str = "",
    ) -> str:
        """Record a claim that is not one number (a range, a ranking, a formula); code works out `holds`.

        `misprint` says how the study's own text shows a claim that fails to be a slip of the pen.
        `traced` is as in `check`.
        """
        if holds and traced:
            return self._add(where, quantity, published, computed, "", "traced", f"{traced} {note}".strip())
        if not holds and misprint:
            return self._add(
                where, quantity, published, computed, "", "misprint", f"{misprint} {note}".strip()
            )
        return self._add(where, quantity, published, computed, "", "reproduced" if holds else "differs", note)

    def stand_in(self, where: str, quantity: str, published: object, computed: object, note: str) -> str:
        """Record the same method's result on other data, where the study's inputs are unpublished."""
        return self._add(where, quantity, published, computed, "", "stand-in", note)

    def no_input(self, where: str, quantity: str, published: object, note: str) -> str:
        """Record a result that nothing available can recompute; `note` says what is missing."""
        return self._add(where, quantity, published, "", "", "no input", note)

    def comment(self, where: str, text: str) -> None:
        """Record an objection to the study's method or wording. It is no verdict, and is not counted."""
        self._comments.append((where, "method", text))

    def copy_fault(self, where: str, text: str) -> None:
        """Record a fault that may be our scanned copy's. It is not counted against the author."""
        self._comments.append((where, "scanned copy", text))

    def comments(self) -> pd.DataFrame:
        """One row for each comment and each fault of our copy, with the columns of ``comments.csv``."""
        return pd.DataFrame(dict.fromkeys(self._comments).keys(), columns=["where", "about", "comment"])

    def to_frame(self) -> pd.DataFrame:
        """One row a claim, all text, with the columns of ``claims.csv``."""
        return pd.DataFrame(map(astuple, self._claims.values()), columns=[f.name for f in fields(_Claim)])

    def findings(self) -> pd.DataFrame:
        """One row a finding: its name and verdict, the number of printed values behind it, and where they stand."""
        groups = (
            self.to_frame()
            .assign(finding=list(self._findings.values()))
            .groupby(["finding", "verdict"], sort=False)
        )
        return (
            groups["where"].agg(cells="size", where=lambda places: "; ".join(places.unique())).reset_index()
        )

    def counts(self) -> dict[str, int]:
        """The number of claims with each verdict."""
        verdicts = [claim.verdict for claim in self._claims.values()]
        return {verdict: verdicts.count(verdict) for verdict in VERDICTS}

    def _add(
        self,
        where: str,
        quantity: str,
        published: object,
        computed: object,
        tolerance: str,
        verdict: str,
        note: str,
    ) -> str:
        # Keyed, so that running a cell again replaces its claims and does not count them twice.
        claim = _Claim(
            self.study, where, quantity, _text(published), _text(computed), tolerance, verdict, note
        )
        key = (where, quantity, claim.published)
        self._claims[key], self._findings[key] = claim, self._finding or where
        return verdict
