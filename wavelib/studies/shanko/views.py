"""The results of notebook 05, laid out for a reader. None is nothing to show."""

from collections.abc import Iterable, Mapping

import pandas as pd
from matplotlib.figure import Figure

from wavelib import _headings, directions, fetch, plots, skill
from wavelib.datasets import Record
from wavelib.studies import _views
from wavelib.studies.shanko import printed
from wavelib.studies.shanko.claims import OWN_DATA_NOTE
from wavelib.studies.shanko.tables import Rerun
from wavelib.studies.shanko.validation import Event
from wavelib.workbook import Ledger
from wavelib.workbook.fetches import SiteFetch

PERIODS = {"tp": "peak period Tp", "tz": "zero-crossing period Tz"}


def readable(table: pd.DataFrame, unit: str = "m") -> pd.DataFrame:
    """A result table with headings for a reader."""
    headings = {name: text.format(unit=unit) for name, text in _headings.SHANKO_RESULTS.items()}
    name = table.index.name
    table = skill.labelled(table.rename_axis(headings.get(name, name)), unit).rename(columns=headings)
    return table.rename(index=lambda label: str(label).removesuffix(":00+00:00").replace(" ", "\u00a0"))


def largest(table: pd.DataFrame, count: int, by: str) -> pd.DataFrame | None:
    """The `count` rows with the largest `by`, in their order and `readable`."""
    return readable(table.nlargest(count, by).sort_index()) if len(table) else None


def by_turn(scores: pd.DataFrame) -> pd.DataFrame | None:
    """A `validation.skill_by_turn`."""
    shown = scores.drop(columns="nrmse", errors="ignore").rename(
        columns={"difference_percent": "Median absolute error (%)"}
    )
    return readable(shown) if len(shown) else None


def nrmse(scores: pd.DataFrame, models: Iterable[str]) -> pd.DataFrame:
    """From `event_scores`, a column of NRMSE for each of `models`."""
    columns = {name: scores.loc[name, "nrmse"] for name in models}
    return pd.DataFrame({"n": scores.loc[next(iter(columns)), "n"], **columns}).rename_axis("Event")


def fetch_figure(site: Record, found: SiteFetch) -> Figure | None:
    """The fetch as a rose, with a map if it was measured on a coastline. One length needs no figure."""
    named = {"Fetch used": found.metres}
    if found.metres.size == 1:
        return None
    if found.coast is None or site.lon is None or site.lat is None:
        return plots.rose.fetch(named)
    return plots.maps.fetch(found.coast, fetch.ray_paths(site.lon, site.lat, found.metres), named)


def rose_figure(roses: Mapping[str, directions.Rose]) -> Figure | None:
    """The stations' `wind_roses`."""
    return plots.rose.figure(roses) if roses else None


def period_figure(kind: str, observed: pd.Series, models: pd.DataFrame, events: list[Event]) -> Figure:
    """Hanson-Larson's three rules for a period of this `kind`, in the event with the longest periods."""
    event = max(events, key=lambda event: event.of(observed).sum())
    rules = event.of(models.filter(like="Hanson-Larson"))
    return plots.skill.series(event.of(observed), rules, label=f"$T_{kind[1]}$ (s)", observed_label="Record")


def beside_printed(ours: Rerun | None) -> dict[int, pd.DataFrame]:
    """Each published table as "published / ours", by its number, if the record is the thesis's own."""
    tables = {}
    for number, computed in ours.tables.items() if ours and ours.own_record else ():
        table = printed.table(number)
        cells = {
            name.replace("_", " "): table[name] + " / " + values.map("{:.2f}".format).replace("nan", "–")
            for name, values in computed.items()
        }
        tables[number] = pd.DataFrame(cells).set_index(table.iloc[:, 0].rename(table.columns[0].capitalize()))
    return tables


def disputed(ledger: Ledger) -> pd.DataFrame | None:
    """The claims that fail whatever the record."""
    return _views.disputed(ledger, OWN_DATA_NOTE)
