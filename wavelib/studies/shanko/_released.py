"""What notebook 05 of an earlier release calls as ``show``."""

from collections.abc import Mapping

import pandas as pd

from wavelib import plots, series, skill
from wavelib.datasets import Record
from wavelib.studies._views import stacked
from wavelib.studies.shanko import answer, summaries, validation, views
from wavelib.studies.shanko.inputs import data_note as data_note
from wavelib.studies.shanko.tables import PERIOD_MODELS, Rerun
from wavelib.studies.shanko.validation import Event
from wavelib.studies.shanko.views import readable
from wavelib.workbook import Book, Ledger
from wavelib.workbook.fetches import SiteFetch


def spells(book: Book, observed: pd.DataFrame, note: str) -> None:
    book.save("wave_spells.csv", table := summaries.spells(observed))
    book.table(views.largest(table, 8, "n"), f"The longest spells of waves (the thesis's Table 1).{note}")


def stations(book: Book, observed: pd.DataFrame, second: Record | None, note: str) -> None:
    winds = summaries.station_winds(observed, second)
    book.save("wind_stations.csv", table := summaries.wind_means(winds))
    book.table(readable(table), f"Wind at 10 m (the thesis's Table 2).{note}")
    book.say(answer.stations(winds, validation.station_check(observed, second.data) if second else None))
    book.figure(views.rose_figure(summaries.wind_roses(winds)), f"Wind roses, in percent of the time.{note}")


def event_winds(
    book: Book, observed: pd.DataFrame, check: pd.DataFrame | None, events: list[Event], note: str
) -> None:
    book.save("event_winds.csv", table := summaries.event_winds(observed, check, events))
    book.table(readable(table), f"The wind in each event.{note}", digits=1)


def event_heights(
    book: Book, observed: pd.Series, heights: pd.DataFrame, events: list[Event], note: str
) -> None:
    book.save("event_heights.csv", scores := summaries.event_scores(observed, heights, events))
    book.table(readable(scores.loc["Hanson-Larson"]), f"Hanson-Larson in each event.{note}")
    book.table(views.nrmse(scores, heights), f"NRMSE of every model.{note}")


def periods(
    book: Book, pairs: Mapping[str, tuple[pd.Series, pd.DataFrame]], events: list[Event], note: str
) -> None:
    overall = {kind: skill.table(t, models, series.time_weights(t)) for kind, (t, models) in pairs.items()}
    by_event = {kind: summaries.event_scores(*pair, events) for kind, pair in pairs.items()}
    book.save("period_skill.csv", stacked(overall, "period"))
    book.save("event_periods.csv", stacked(by_event, "period"))
    book.say(answer.periods(pairs))
    for kind, pair in pairs.items():
        name = f"the {views.PERIODS[kind]}.{note}"
        book.table(readable(overall[kind], "s"), f"Every model with every rule, against {name}")
        book.table(views.nrmse(by_event[kind], PERIOD_MODELS.values()), f"NRMSE in each event of {name}")
        book.figure(views.period_figure(kind, *pair, events), f"The three rules in one event, as {name}")


def turns(book: Book, table: pd.DataFrame, note: str) -> None:
    book.save("sharp_turns.csv", sharp := validation.sharp_turns(table))
    book.save("skill_by_turn.csv", scores := validation.skill_by_turn(table))
    book.say(answer.turns(table, sharp))
    book.table(
        views.largest(sharp, 5, "observed"), f"Turns of more than 45° in the highest sea states.{note}"
    )
    book.table(views.by_turn(scores), f"Hanson-Larson by the turn of the wind.{note}")


def beside_printed(book: Book, ours: Rerun | None) -> None:
    book.say(answer.standing(ours))
    for number, table in views.beside_printed(ours).items():
        book.table(
            table, f"The thesis's Table {number}: published / recomputed, with the model as published."
        )


def site_fetch(book: Book, site: Record, found: SiteFetch) -> None:
    book.save("fetch.csv", found.metres)
    book.figure(views.fetch_figure(site, found), "The fetch for wind from each direction.")


def season(book: Book, observed: pd.Series, predicted: pd.Series, note: str) -> None:
    days = skill.stormiest(observed, 90)
    figure = plots.skill.series(observed[days], {"Hanson-Larson": predicted[days]}, observed_label="Record")
    book.figure(figure, f"The weeks around the highest sea state.{note}")


def years_and_extremes(
    book: Book, observed: pd.Series, predicted: pd.Series, check: pd.DataFrame | None
) -> None:
    book.save("skill_by_year.csv", years := validation.skill_by_year(observed, predicted))
    top = skill.top_bias(observed, predicted, weights=series.time_weights(observed))
    book.say(answer.steadiness(top, years, summaries.skill_by_agreement(observed, predicted, check)))


def best_rate(book: Book, scan: pd.DataFrame) -> None:
    book.say(answer.best_rate(scan))


def disagreements(book: Book, ledger: Ledger) -> None:
    book.table(views.disputed(ledger), "Published results that differ from ours.")
