"""The inputs of notebook 05 beside its main record, and the substitute data that the shipped sample needs."""

import contextlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from wavelib import datasets, fetch, io, series, wind
from wavelib.datasets import Record
from wavelib.errors import InputError
from wavelib.studies.shanko import printed, validation
from wavelib.workbook import parameters
from wavelib.workbook.book import Book
from wavelib.workbook.text import escape

_SAMPLE = "new-york-bight"
_NORTH_SEA_FETCH_M = 300e3  # a round figure: that sample has neither position nor wind direction


def is_shipped(record: Record) -> bool:
    """Whether the record is a sample or named dataset, and so may substitute for the thesis's."""
    return bool(record.credit) and record.name in datasets.SAMPLES | datasets.NAMED


def is_thesis_record(record: Record) -> bool:
    """Whether the files are SMHI's for Södra Östersjön and Ölands södra udde A, by their headers."""
    lon, lat = printed.BUOY
    is_near = (
        max(abs((record.lon or lon) - lon), abs((record.lat or lat) - lat)) < 0.5
    )  # spares reading again
    return is_near and names_stations(record, "södra östersjön", "ölands södra udde a")


def names_stations(record: Record, *stations: str) -> bool:
    """Whether the headers of the record's files match all these patterns."""
    headers = ""
    for file in () if is_shipped(record) else record.files:
        with contextlib.suppress(InputError):  # NetCDF has no such header
            headers += io.read_table(file).attrs["preamble"].lower()
    return all(re.search(rf"\b{station}\b", headers) for station in stations)


def data_note(book: Book, site: Record) -> str:
    """On a modelled record, show how to validate against measurements. Return the note for the captions."""
    if site.kind != "modelled":
        return ""
    book.notice(
        "Scores against modelled waves do not validate the model. To validate it against a Baltic buoy, run "
        "`wavelib run 05 -p record baltic`."
    )
    return " Modelled data."


def second_station(book: Book, site: Record, record: Any, hints: Mapping[str, Any] | None) -> Record | None:
    """The second wind station, hourly and at 10 m. The shipped sample gets a synthetic one."""
    if record is None:
        if is_shipped(site) and site.name == _SAMPLE:
            book.say(
                "The sample has only one wind series. To demonstrate the check, a **synthetic second "
                "station** repeats that series three hours later, which is about the time that weather takes "
                "to travel between the thesis's stations."
            )
            return Record("Synthetic station", series.hourly(site.data).shift(3), kind="modelled")
        book.say(
            "No `second_record` is given, so the wind is not checked and the thesis's Table 5 is left out."
        )
        return None
    if not isinstance(hints or {}, Mapping):
        raise InputError(
            f"second_hints must be a mapping such as {{'dayfirst': True}}, not {hints!r:.60}.",
            code="not_a_mapping",
        )
    second = datasets.load(record, **(hints or {}))
    book.input(*second.files)
    if "wind_speed" not in second.data:
        raise InputError(
            f"second_record has no wind speed; it has {', '.join(second.data)}. Give a file of wind data.",
            code="variable_missing",
        )
    book.save("second_reading.csv", second.report)
    height = second.wind_height_m
    origin = f"converted from {height:g} m to 10 m" if height else "assumed to be at 10 m"
    book.say(f"The second station is **{escape(second.name)}**, and its wind is {origin}.")
    data = series.hourly(second.data)
    return replace(second, data=data.assign(wind_speed=wind.to_10m(data["wind_speed"], height or 10)))


def events(
    given: Any,
    is_thesis: bool,
    observed: pd.Series,
    check: pd.DataFrame | None,
    wind_speed: pd.Series | None = None,
) -> list[validation.Event]:
    """The user's events; or else the thesis's, on its own record; or else five chosen by rule.

    With `wind_speed`, the rule keeps to winds no stronger than those of the thesis's events (its Table 6).
    """
    if given is None:
        if is_thesis and any(len(event.of(observed)) for event in printed.days(4)):
            return printed.days(4)
        strongest = printed.values(6)["max_wind_speed"].max()
        allowed = None if wind_speed is None else wind_speed.dropna() <= strongest
        return validation.choose_events(observed, None if check is None else check["agrees"], allowed=allowed)
    if isinstance(given, str):  # as papermill's -p passes a list
        given = parameters.parse(given)
    chosen = validation.parse_events(given)
    for event in chosen:
        if event.of(observed).empty:
            raise InputError(
                f"The event {event} has no hour with both an observed and a modelled height. Choose days "
                f"between {observed.index[0]:%Y-%m-%d} and {observed.index[-1]:%Y-%m-%d} that have waves.",
                code="event_without_waves",
            )
    return chosen


@dataclass(frozen=True)
class Case:
    """A named record made ready for the models: `validation.wind_and_waves`, its fetch and its events."""

    name: str
    wind: pd.DataFrame
    observed: pd.DataFrame
    fetch_m: pd.Series
    events: list[validation.Event]


def period_case(book: Book, site: Record, case: Case) -> Case:
    """The case on which to score periods: the site's own, unless that is the sample, which has none."""
    if not (is_shipped(site) and site.name == _SAMPLE):
        return case
    other = datasets.load("north-sea")
    book.input(*other.files)
    book.say(
        "The sample has no periods, so this step uses a **second modelled record** as a substitute: "
        "a year of the coastDat-2 "
        f"hindcast of the North Sea, with an assumed fetch of {_NORTH_SEA_FETCH_M / 1000:.0f} km. "
        "The record `lake-superior` has measured periods of both kinds."
    )
    data = other.data.assign(wind_speed=wind.to_10m(other.data["wind_speed"], other.wind_height_m or 10))
    fetch_m = fetch.from_table(_NORTH_SEA_FETCH_M)
    return Case(other.name, *validation.wind_and_waves(data), fetch_m, validation.choose_events(data["hs"]))
