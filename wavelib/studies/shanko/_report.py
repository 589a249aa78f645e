"""What notebook 05 calls to choose its data and to show the thesis's items beside their counterparts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from wavelib import datasets, directions, evolution, plots
from wavelib.datasets import Record
from wavelib.studies.shanko import (
    _baltic,
    _conclusions,
    _counterpart,
    _figures,
    _layout,
    claims,
    inputs,
    methods,
    printed,
    tables,
    validation,
)
from wavelib.studies.shanko._counterpart import HEIGHT_MODELS, Counterpart
from wavelib.studies.shanko._figures import site_map as site_map
from wavelib.studies.shanko._layout import fetch_table as fetch_table
from wavelib.studies.shanko._layout import score_table as score_table
from wavelib.workbook import Book, Ledger, parameters

_SAMPLE, _FORMER_SAMPLE = "europlatform", "new-york-bight"
_CREDIT = "This is a stored result, with waves from FMI and wind from SMHI."


def default_record(book: Book, start: Any, end: Any, events: Any, lon: float | None, *site_files: Any) -> str:
    """The sample to use: Europlatform, unless the other parameters were written for the New York Bight."""
    waves = datasets.load(_SAMPLE).data["hs"].dropna()
    if isinstance(events, str):
        events = parameters.parse(events)
    days = [(event.start, event.end) for event in validation.parse_events(events)] if events else []
    if _only_in_former(waves, start, end, 48) or any(_only_in_former(waves, *pair, 1) for pair in days):
        reason = "has no waves at these dates"
    elif (lon is not None and -100 < (lon + 180) % 360 - 180 < -40) or any(site_files):
        reason = "may not suit this position, coastline or second station"
    else:
        return _SAMPLE
    book.notice(
        f"**This run uses the sample `{_FORMER_SAMPLE}`,** because no `record` is given and the default sample, "
        f"`{_SAMPLE}`, {reason}."
    )
    return _FORMER_SAMPLE


def _only_in_former(waves: pd.Series, start: Any, end: Any, least: int) -> bool:
    """Whether `waves` has under `least` values between two dates that reach into the former sample's years."""
    try:
        first, last = (None if day is None else str(day).strip() for day in (start, end))
        return len(waves.loc[first:last]) < least and (first or "") < "2021" and (last or "9") >= "1990"
    except (TypeError, ValueError, KeyError):  # `load_record` explains a bad date
        return False


def rates() -> pd.DataFrame:
    """μ of eqs. 17, 24 and 29: as published, ours over the inferred span, and over other spans."""
    rows = {
        f"Eq. {number}": {"Published": evolution.PUBLISHED_MU[power]}
        | {"Recomputed": evolution.fit_mu(power, methods._INFERRED_SPAN)}
        | {f"Span {span}": evolution.fit_mu(power, span) for span in (1, 2, 5)}
        for number, power in methods.EQUATIONS.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("Model")


def second_station(book: Book, site: Record, record: Any, hints: Any) -> Record | None:
    """The second wind station, if one is given."""
    return None if record is None else inputs.second_station(book, site, record, hints)


def depths(table_3: pd.DataFrame) -> str:
    """How our mean depths compare with the published ones."""
    ratio = table_3["our_depth_m"] / table_3["depth_m"]
    return (
        f"Our mean depths are {ratio.min():.1f} to {ratio.max():.1f} times the published ones. The models assume deep "
        "water, so they do not use the depths."
    )


def lead_figure(table_3: pd.DataFrame) -> Figure:
    """The published rates, fetches and event errors against ours."""
    every = _counterpart.published(), _baltic.read()
    return _figures.lead(rates(), table_3, {each.name: each.nrmse(HEIGHT_MODELS) for each in every})


@dataclass(frozen=True)
class Comparison:
    """The counterparts of the thesis's items: the first leads, and the last is that of the run's record.

    `own` holds our tables if that record is the thesis's.
    """

    counterparts: Sequence[Counterpart]
    own: tables.Rerun | None

    def table(self, book: Book, number: int, caption: str) -> None:
        """Show a published table with its counterparts."""
        if self.own:
            frame, marked = _layout.beside(number, self.own)
            book.table(frame, caption, number=str(number), marked=marked)
        else:
            book.table(_layout.stacked(number, self.counterparts), caption, number=str(number), fold=False)

    def figure(self, book: Book, name: str, numbers: Sequence[int], caption: str, lead: bool = False) -> None:
        """Show a figure on each record that has it, the first under the thesis's `numbers`."""
        for position, each in enumerate(each for each in self.counterparts if name in each.pictures):
            data = f"{each.name}{', as substitute data' * (bool(numbers) and not self.own)}."
            book.figure(
                each.pictures[name](),
                f"{caption} Data: {data}{f' {_CREDIT}' * each.is_stored}",
                lead=lead and not each.is_stored,
                number=None if position or not numbers else list(map(str, numbers)),
                fold=position > 0 and each.name == "Europlatform",  # a record that the user chose stays open
            )

    def roses(self) -> Figure | None:
        """The wind rose of every station (Fig. 10)."""
        found = {
            name.removeprefix("rose of "): directions.Rose(
                shares, max(0, 100 - shares.to_numpy().sum()), 0, 0
            )
            for each in self.counterparts
            for name, shares in each.tables.items()
            if name.startswith("rose of ")
        }
        return plots.rose.figure(found) if found else None

    def data_caption(self) -> str:
        """What a caption says of a figure that shows every record."""
        if self.own:
            return ""
        credit = " The Baltic results are stored (waves from FMI, wind from SMHI)."
        return "These are substitute data." + credit * self.counterparts[0].is_stored

    def scans(self) -> Figure:
        """RMSE against μ in each event (Fig. 25)."""
        low, high = map(float, printed.text("best_mu")[2].split(" to "))
        return _figures.scans(
            {_layout.label(each): each.tables["scan"] for each in self.counterparts}, (low, high)
        )

    def restarts(self) -> str:
        """What it changes to start each event from rest, as the thesis does."""
        means = (
            f"from {each.tables['4']['nrmse'].mean():.2f} to {each.tables['from rest']['nrmse'].mean():.2f} "
            f"({each.name})"
            for each in self.counterparts
        )
        bias = self.counterparts[0].tables["skill"].at["Hanson-Larson, as printed", "bias"]
        return (
            f"The bias of the published model over all hours is {bias:+.2f} m ({self.counterparts[0].name}). "
            "Such a bias gives a large NRMSE in an event whose wave heights vary little.\n\nThe thesis "
            "starts each event from a flat sea, whereas our models run continuously through the record. "
            "Starting each event from a flat sea changes the mean NRMSE of Hanson-Larson "
            f"{' and '.join(means)}."
        )

    def conclusions(self) -> pd.DataFrame:
        """The thesis's conclusions beside ours."""
        return _conclusions.table(self.counterparts)

    def stored_scores(self) -> pd.DataFrame | None:
        """The stored scores of every model at the Baltic buoy, unless that is the run's record."""
        stored = [each for each in self.counterparts if each.is_stored]
        return score_table(stored[0].tables["skill"]) if stored else None

    def values(self) -> pd.DataFrame:
        """Every value of the counterpart tables, one to a row."""
        cells = {
            (_layout.label(each), number): each.tables[str(number)].stack(future_stack=True)
            for each in self.counterparts
            for number in range(1, 13)
            if str(number) in each.tables
        }
        return pd.concat(cells).rename_axis(["record", "table", "row", "quantity"]).to_frame("value")

    def ledger(self, table_3: pd.DataFrame) -> Ledger:
        """Every published result with its verdict, and our comments."""
        ledger = claims._ledger(table_3, self.own)
        if not self.own:
            _conclusions.add(ledger, self.counterparts)
        return ledger


def compare(site: Record, second: Record | None, case: inputs.Case, is_thesis: bool) -> Comparison:
    """Run the published models on the record. The stored Baltic results join them, unless it is Baltic itself."""
    name = site.name if inputs.is_shipped(site) else ""  # a user's file may have any name
    live = _counterpart.compute(
        inputs.Case(name, case.wind, case.observed, case.fetch_m, case.events), second, is_thesis
    )
    own = tables.rerun(site, second, case, case, True) if is_thesis else None
    return Comparison([live] if is_thesis or name == "baltic" else [_baltic.read(), live], own)


def data_note(site: Record, comparison: Comparison) -> str:
    """Which records substitute for the thesis's."""
    if comparison.own:
        return (
            "This is the record that the thesis used, so each published value is shown beside the "
            "recomputed one."
        )
    origin = "They are computed in this run."
    if comparison.counterparts[0].is_stored:
        origin = (
            "We cannot distribute that record, so these results are **stored** from an earlier run. "
            "`wavelib run 05 -p record baltic` downloads it and computes them again, "
            f"and `{_baltic.COMMAND}` regenerates the stored files."
        )
    text = (
        "The thesis does not publish its records, so we apply its method to substitute data. The results marked "
        "**Northern Baltic** are for the Northern Baltic Proper buoy of the Finnish Meteorological Institute (FMI), "
        "from 2019 to 2020. It is not the thesis's buoy, and its record has no wave periods. "
        f"Its wind was measured by SMHI on Svenska Högarna, an island about 90 km to the west. {origin}"
    )
    if _is_default(site):
        text += (
            "\n\nThe results marked **Europlatform** are computed in this run, from waves measured in the "
            "southern North Sea. The wind of that record is modelled, by the ERA5 reanalysis, at a coastal "
            "grid cell about 100 km away. The record has the peak period Tp but not the zero-crossing period "
            "Tz."
        )
    return text


def unreached(table: pd.DataFrame | None) -> pd.DataFrame | None:
    """The rows of `_study.unreached` that are misprints, or that differ whatever the record."""
    if table is None:
        return None
    return table[(table["Verdict"] != "no input") & (table["Reason"] != claims.OWN_DATA_NOTE)]


def summary(comparison: Comparison, ledger: Ledger, table_3: pd.DataFrame, site: Record) -> str:
    """What the answer says of the thesis."""
    buoy = comparison.counterparts[0]
    text = _conclusions.summary(ledger, table_3, buoy, bool(comparison.own))
    if not comparison.own:
        text += (
            "\n\nThe thesis does not publish its records, so the last two rows are for a different buoy, "
            f"Northern Baltic Proper ({'stored results' if buoy.is_stored else 'computed in this run'}). Our "
            "wind comes from a single station 90 km from that buoy, whereas the thesis used only events in "
            "which two stations agreed. "
        )
    if _is_default(site):
        text += (
            "We repeat the analysis at Europlatform in the North Sea, with modelled wind from 100 km away. "
        )
    return (
        text
        + "Under [Beyond the study](#Beyond-the-study), we make two corrections to the model and score every hour."
    )


def _is_default(site: Record) -> bool:
    return site.name == _SAMPLE and inputs.is_shipped(site)
