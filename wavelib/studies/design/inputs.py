"""The notebook's parameters as data: what the engineer asks for, the record, its wave model and its cyclones."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from wavelib import design
from wavelib.calibration import Calibration, load
from wavelib.cyclones import CycloneWaves
from wavelib.datasets import Record
from wavelib.design import brief
from wavelib.design.brief import Brief
from wavelib.design.tropics import Tropics
from wavelib.errors import warn
from wavelib.workbook import parameters
from wavelib.workbook.book import Book
from wavelib.workbook.fetches import SiteFetch, site_fetch
from wavelib.workbook.records import _Absent, load_record
from wavelib.workbook.text import escape

__all__ = ["Brief", "Tropics", "load_cyclones", "load_model", "load_site", "read_brief", "site_depth"]

_DEEP_M = 250  # where the depths of a cyclone result may stop


def read_brief(
    return_periods: Any,
    design_period_years: Any,
    design_life_years: Any,
    confidence: Any,
    sea_state_hours: Any,
) -> Brief:
    """The notebook's parameters, checked. `return_periods` is a number, a list, or text such as "10, 100"."""
    if isinstance(return_periods, str):
        return_periods = parameters.numbers("return_periods", return_periods)
    return brief.read_brief(
        return_periods, design_period_years, design_life_years, confidence, sea_state_hours
    )


def load_site(book: Book, record: Any, hints: Any, calibration: str | None, **options: Any) -> Record:
    """`load_record` for wave heights; or for wind, if there are none or a `calibration` is to be used."""
    if calibration is None:
        try:
            return load_record(book, record, hints, need=["hs"], **options)
        except _Absent as error:
            if "wind_speed" not in error.present:
                raise
    return load_record(book, record, hints, need=["wind_speed"], **options)


def load_model(
    book: Book, record: Record, calibration: str | None, **fetch: Any
) -> Calibration | SiteFetch | None:
    """What turns the record's wind into waves: a calibration, a fetch, or None if its own waves are used.

    `fetch` contains the arguments of `site_fetch`.
    """
    if calibration is None and "hs" not in record.data:
        return site_fetch(book, record, **fetch)
    if any(fetch.get(name) is not None for name in ("fetch_km", "coastline")):
        warn(
            "fetch_km and coastline were not used, because they apply only to an uncalibrated hindcast.",
            code="fetch_unused",
        )
    if calibration is None:
        return None
    model = load(calibration)
    book.input(calibration)
    return model


def load_cyclones(book: Book, given: Any, record: Record) -> Tropics:
    """Whether the site is cyclone-prone: as `given`, or else from the record's position; or notebook 09's result."""
    if isinstance(given, str | Path):
        inner = Path(given).expanduser() / "09_cyclone_waves"
        result = design.load(inner if inner.is_dir() else given)
        book.input(*result.files)
        for flag in result.flags.values():
            if flag.code != "modelled_cyclones":  # the answer says so
                book.caution(escape(flag.message), flag.code)
        given = result.cyclones or given
    found = Tropics.at(given, record.lon, record.lat, record.depth_m)
    return replace(found, reason=escape(found.reason))


def site_depth(book: Book, given: float | None, record: Record, tropics: Tropics) -> float | None:
    """The depth in metres: as `given`, or else the record's, or else that of notebook 09's result."""
    depth = record.depth_m if given is None else given
    if depth is not None or not isinstance(tropics.cyclones, CycloneWaves):
        return depth
    depth = round(tropics.cyclones.depth_m, 1)
    book.say(
        f"The depth is that of the cyclone model's grid, {depth:.0f} m{' or more' * (depth == _DEEP_M)}. "
        "Set `depth_m` if you have a more accurate value."
    )
    return depth
