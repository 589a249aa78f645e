"""The comparison of a study's published results with the recomputed ones, and the verdict on each."""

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
    """The value that the study's other numbers imply, and an explanation of how they imply it."""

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
    """Half a unit of the last published digit: 0.05 for ``"15.7"``, and 0.005 for ``"15.70"``."""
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
    """A comparison of one study's published results with recomputed results.

    Each published value is recorded as a claim, and the numbers decide its verdict. ``Book.claims`` shows the counts of
    the verdicts and saves the tables.

    Parameters
    ----------
    study : str
        The author and year of the study.

    Notes
    -----
    The verdicts are:

    - "reproduced": the study's inputs and stated method give the published value, within the tolerance.
    - "traced": the published value is obtained only with a step or constant that the study does not state.
    - "misprint": other numbers in the study show that the published value is wrong.
    - "differs": the inputs are published, but they do not give the published value.
    - "stand-in": the inputs are not published, so the method was applied to substitute data.
    - "no input": the data that are needed to recompute the value are not available.

    Claims with the same verdict and the same place in the study count as one finding, unless ``finding`` groups them
    differently.

    Examples
    --------
    >>> from wavelib import workbook
    >>> ledger = workbook.Ledger("Author 2000")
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
        """Group the claims that are recorded in a ``with`` block into one finding for each verdict.

        Parameters
        ----------
        name : str
            The name of the finding, such as "Table 4, shifted column".

        Yields
        ------
        None
            The method is used as a context manager.
        """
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
        """Compare a published number with the value recomputed from the study's own inputs.

        Parameters
        ----------
        where : str
            The place in the study, such as "Table 7.4".
        quantity : str
            The name and unit of the quantity.
        published : str or float
            The published value. Give it as text, so that trailing zeros count towards its precision.
        computed : float
            The recomputed value.
        tolerance : float, optional
            The absolute tolerance. The default is half a unit of the last published digit.
        note : str, optional
            An explanation for the reader.
        misprint : Misprint, optional
            The corrected value and the evidence for it. It applies only if ``computed`` agrees with the corrected value
            and not with the published one.
        traced : str, optional
            A step or constant that the computation needs and the study does not state.

        Returns
        -------
        str
            The verdict: "reproduced", "traced", "misprint" or "differs".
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
        """Record a published result that is not a single number, such as a range, a ranking or a formula.

        Parameters
        ----------
        where, quantity : str
            The place in the study, and the subject of the statement.
        published, computed : object
            The published statement, and the recomputed result.
        holds : bool
            Whether the recomputed result supports the statement. Compute this from the numbers.
        note : str, optional
            An explanation for the reader.
        misprint : str, optional
            The evidence in the study that the statement is a misprint. It applies only if ``holds`` is False.
        traced : str, optional
            A step or constant that the computation needs and the study does not state.

        Returns
        -------
        str
            The verdict: "reproduced", "traced", "misprint" or "differs".
        """
        if holds and traced:
            return self._add(where, quantity, published, computed, "", "traced", f"{traced} {note}".strip())
        if not holds and misprint:
            return self._add(
                where, quantity, published, computed, "", "misprint", f"{misprint} {note}".strip()
            )
        return self._add(where, quantity, published, computed, "", "reproduced" if holds else "differs", note)

    def stand_in(self, where: str, quantity: str, published: object, computed: object, note: str) -> str:
        """Record a result computed from substitute data, because the study's inputs are not published.

        Parameters
        ----------
        where, quantity : str
            The place in the study, and the name and unit of the quantity.
        published, computed : object
            The published value, and the value from the substitute data.
        note : str
            A description of the substitute data.

        Returns
        -------
        str
            The verdict "stand-in".
        """
        return self._add(where, quantity, published, computed, "", "stand-in", note)

    def no_input(self, where: str, quantity: str, published: object, note: str) -> str:
        """Record a published result that cannot be recomputed from any available data.

        Parameters
        ----------
        where, quantity : str
            The place in the study, and the name and unit of the quantity.
        published : object
            The published value.
        note : str
            A description of what is missing.

        Returns
        -------
        str
            The verdict "no input".
        """
        return self._add(where, quantity, published, "", "", "no input", note)

    def comment(self, where: str, text: str) -> None:
        """Record a comment on the study's method or wording. A comment has no verdict and is not counted.

        Parameters
        ----------
        where : str
            The place in the study.
        text : str
            The comment.
        """
        self._comments.append((where, "method", text))

    def copy_fault(self, where: str, text: str) -> None:
        """Record a fault that may be only in the scanned copy of the study. It is not counted as a misprint.

        Parameters
        ----------
        where : str
            The place in the study.
        text : str
            A description of the fault.
        """
        self._comments.append((where, "scanned copy", text))

    def comments(self) -> pd.DataFrame:
        """Return the comments, and the faults in the scanned copy.

        Returns
        -------
        pandas.DataFrame
            The table ``comments.csv``, with the columns ``where``, ``about`` ("method" or "scanned copy") and
            ``comment``.
        """
        return pd.DataFrame(dict.fromkeys(self._comments).keys(), columns=["where", "about", "comment"])

    def to_frame(self) -> pd.DataFrame:
        """Return one row for each claim.

        Returns
        -------
        pandas.DataFrame
            The table ``claims.csv``, with the text columns ``study``, ``where``, ``quantity``, ``published``,
            ``computed``, ``tolerance``, ``verdict`` and ``note``.
        """
        return pd.DataFrame(map(astuple, self._claims.values()), columns=[f.name for f in fields(_Claim)])

    def findings(self) -> pd.DataFrame:
        """Return one row for each finding.

        Returns
        -------
        pandas.DataFrame
            The table ``findings.csv``, with the columns ``finding``, ``verdict``, ``cells`` (the number of published
            values) and ``where``.
        """
        groups = (
            self.to_frame()
            .assign(finding=list(self._findings.values()))
            .groupby(["finding", "verdict"], sort=False)
        )
        return (
            groups["where"].agg(cells="size", where=lambda places: "; ".join(places.unique())).reset_index()
        )

    def counts(self) -> dict[str, int]:
        """Count the claims by verdict.

        Returns
        -------
        dict
            The number of claims with each of the six verdicts.
        """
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
