"""What notebook 08 reads and shows around `design.from_record`."""

import os
import warnings
from typing import Any

import numpy as np
import pandas as pd

from wavelib import calibration as calibrations
from wavelib import checks, extremes, io
from wavelib.datasets import Record
from wavelib.design import DesignBasis
from wavelib.design.brief import Brief
from wavelib.design.fits import NAMES, storms_of
from wavelib.design.steps import period_sources
from wavelib.errors import DataWarning
from wavelib.studies import _flags
from wavelib.studies.design._sheet import compass, headline, interval_name, sheet
from wavelib.studies.design.answer import about_prior
from wavelib.studies.design.basis import by_direction
from wavelib.studies.design.inputs import load_site, read_brief
from wavelib.workbook import parameters
from wavelib.workbook.book import Book
from wavelib.workbook.fetches import site_fetch
from wavelib.workbook.text import escape

__all__ = ["about_prior", "compass", "headline", "interval_name", "load_site", "read_brief", "sheet"]

_SHOWN_ALREADY = {"modelled_record", "wind_height_assumed"}  # by `load_record`


def load_fetch(book: Book, record: Record, calibration: Any, **shore: Any) -> pd.Series | None:
    """The fetch in metres by direction, if one is given or a hindcast needs one. `shore` is for `site_fetch`."""
    needed = "hs" not in record.data
    if calibration is not None:
        with warnings.catch_warnings(action="ignore", category=DataWarning):  # `from_record` flags them
            needed = calibrations.load(calibration).distance_km(record.lon, record.lat) > 0
        book.input(calibration)
    if needed or shore["fetch_km"] is not None or shore["coastline"] is not None:
        return site_fetch(book, record, **shore).metres
    return None


def load_levels(book: Book, path: Any, hints: Any, offset_m: float | None) -> pd.Series | None:
    """The water levels of a gauge file, raised by `offset_m`."""
    if path is None:
        return None
    if not all(isinstance(each, str | os.PathLike) for each in (path if isinstance(path, list) else [path])):
        # One command can run 08 and 10 with the fixed levels that are meant for 10.
        book.say(
            "`water_level` is not a tide gauge file, so this notebook does not use it. Fixed water levels "
            "apply in notebook 10."
        )
        return None
    levels = io.read_levels(path, **(hints or {}))
    book.input(*levels.attrs["files"])
    book.say(escape(levels.attrs["summary"]))
    book.save(
        "reading_levels.csv", pd.DataFrame(list(levels.attrs["report"])) if levels.attrs["report"] else None
    )
    if offset_m is None:
        return levels
    shifted = levels + checks.number("datum_offset_m", offset_m, -5000, 5000, "m")
    shifted.attrs = levels.attrs | {"datum": None, "gauge_datum": levels.attrs["datum"], "offset_m": offset_m}
    return shifted


def sector_limits(sectors: Any) -> Any:
    """The parameter `sectors`: a number, or a list of limits."""
    found = parameters.numbers("sectors", sectors)
    return found[0] if len(found) == 1 else found


def show_flags(book: Book, basis: DesignBasis) -> None:
    """Show each flag as a warning with its severity and code, and say where the waves came from."""
    assert basis.waves is not None
    book.input(*basis.files)
    if basis.cyclones is not None:
        book.source(f"cyclone tracks {basis.cyclones.tracks}")
    book.say(escape(f"{basis.waves.origin} {basis.about_cyclones}".strip()))
    for flag in basis.flags.values():
        if flag.code not in _SHOWN_ALREADY and not flag.code.startswith("reading_"):
            _flags.show(book, flag)


def save(book: Book, basis: DesignBasis, brief: Brief, sectors: Any, seed: int) -> None:
    """Save the basis among the book's results, with the tables that programs written for version 0.1.0 read."""
    for path in basis.save(book.path("design_basis.json").parent):
        book.path(path.name)
    book.save("return_levels.csv", basis.table[["hs_m", "lower_m", "upper_m", "flags"]])
    book.save("encounter.csv", basis.table[["hs_m", "encounter_percent"]].dropna())
    book.save("highest_waves.csv", basis.table[["hmax_m", "crest_m"]])
    if basis.waves is not None and np.ndim(count := sector_limits(sectors)) == 0:
        fit, lowest = basis.fits[basis.distribution], storms_of(basis.fits, basis.distribution)[1]
        sea, gap = basis.table.loc[basis.design_period_years], basis.options.separation
        with warnings.catch_warnings(action="ignore", category=DataWarning):  # the basis has flagged them
            own, shared = by_direction(basis.waves, fit, lowest, sea, brief, gap, int(count), seed)
        book.save("directional_extremes.csv", own)
        book.save("directional_levels.csv", shared)


def fit_names(basis: DesignBasis) -> dict[str, str]:
    """The full name of each fit."""
    return NAMES | ({} if basis.cyclones is None else {"design": "Bayesian GPD with modelled cyclones"})


def curve(fit: Any, brief: Brief, seed: int = 0) -> pd.DataFrame:
    """Return values at enough return periods for a figure."""
    periods = brief.curve_periods
    return extremes.return_levels(
        fit, periods[periods <= getattr(fit, "longest_years", np.inf)], brief.confidence, seed=seed
    )


def sea_states(basis: DesignBasis, brief: Brief) -> pd.DataFrame:
    """The design sea states, with the Rayleigh highest wave of each. That is empty where waves break."""
    seas = basis.table[["hs_m", "tz_s", "tp_s", "tp_low_s", "tp_high_s"]]
    highest = {
        name: extremes.maximum_height(seas["hs_m"], seas["tz_s"], brief.sea_state_s, exceedance)
        for name, exceedance in (("hmax_m", None), ("hmax_10_percent_m", 0.1))
    }
    valid = basis.table["hmax_m"].notna()
    return seas.assign(
        **{name: np.where(valid, values, np.nan) for name, values in highest.items()},
        flags=basis.table["flags"],
    )


def about_periods(basis: DesignBasis) -> str:
    """Where the periods come from."""
    assert basis.waves is not None and basis.steepness is not None
    origin = "of the hindcast" if basis.waves.hindcast else "of the record"
    steepness = basis.steepness.replace(
        {
            "source": {
                "from the record": f"based on the storms {origin}",
                "assumed": "derived from an assumed steepness",
            }
        }
    )
    steepness["source"] = steepness["source"].replace("converted", "derived from the ratio Tp/Tz = 1.286")
    return period_sources(steepness, basis.table["hs_m"], basis.cyclones or False)


def contours(book: Book, basis: DesignBasis) -> pd.DataFrame | None:
    """The environmental contours. Their warnings are shown with a severity and a code, like the others."""
    with _flags.as_major(book, minor=("contour_periods", "no_contours")):
        return basis.contours


def by_month(basis: DesignBasis, seed: int) -> pd.DataFrame:
    """The 10-year Hs of each month, flagged where it is capped."""
    assert basis.waves is not None and basis.fit is not None
    fit, threshold = basis.fits[basis.distribution], storms_of(basis.fits, basis.distribution)[1]
    table = extremes.levels_by_month(
        basis.waves.hs, threshold, 10, basis.options.separation, level=basis.confidence, seed=seed, like=fit
    )
    capped = table[["hs_m", "upper_m"]].ge(basis.fit.ceiling_m or np.inf).to_numpy().T
    return table.assign(flags=np.select(list(capped), ["capped", "upper_capped"], ""))
