"""The offshore design basis, from a result of notebook 08 or 09 or from a wave record."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wavelib import checks, design, extremes, series
from wavelib.constants import TP_OVER_TZ
from wavelib.datasets import Record
from wavelib.errors import InputError
from wavelib.studies import _flags
from wavelib.studies.structure.inputs import numbers
from wavelib.workbook import manifest
from wavelib.workbook.book import Book
from wavelib.workbook.records import load_record

SAMPLE = "europlatform"
UNFITTED = "no_return_periods"
OF_READERS = ("reading_", "modelled_")  # the start of the codes of such flags


def load(
    book: Book,
    record: Any,
    hints: Any,
    result: Any,
    return_periods: Any,
    design_period_years: float | None,
    cyclones: bool | None,
) -> design.DesignBasis:
    """The basis in `result`, or else that of `record`, which may also name the folder of a result."""
    years = design_period_years
    years = None if years is None else checks.number("design_period_years", years, 1, 1e5, "years")
    if record is not None and result is not None:
        raise InputError("Give either record or result, not both.", code="record_and_result")
    if isinstance(record, str | Path) and Path(record, manifest.FILE_NAME).is_file():
        result = record
    if result is not None:
        basis = _of_result(book, result, years)
    else:
        if not isinstance(cyclones, bool | None):
            raise InputError(
                "cyclones must be true or false. To use a result of notebook 09, give it as result.",
                code="cyclones_invalid",
            )
        periods = checks.between("return_periods", numbers("return_periods", return_periods), 1, 1e5, "years")
        loaded = load_record(book, SAMPLE if record is None else record, hints, need=["hs"])
        basis = _of_record(loaded, np.union1d(periods, [years or 100.0]), years or 100.0, cyclones)
    _show_flags(book, basis, read_here=result is None)
    return basis


def _show_flags(book: Book, basis: design.DesignBasis, read_here: bool) -> None:
    # The gauge's flags apply only if its levels are used, and a record's reader has given its own warnings.
    later = [flag.code for flag in basis.water_levels.flags] if basis.water_levels else []
    for flag in basis.flags.values():
        if flag.code not in later and not (read_here and flag.code.startswith(OF_READERS)):
            _flags.show(book, flag)


def origin(basis: design.DesignBasis) -> str:
    """The record or the tracks behind `basis`, and its site if that has a name of its own."""
    return basis.source + f", for {basis.site}" * (basis.site not in basis.source)


def _of_result(book: Book, folder: Any, years: float | None) -> design.DesignBasis:
    basis = design.load(str(folder))
    book.input(*basis.files)
    book.source(origin(basis))
    for notice in basis.notices:
        book.notice(f"From the offshore result: {notice}")
    years, periods = years or basis.design_period_years, basis.table.index[basis.table["hs_m"] > 0]
    if years not in periods:
        raise InputError(
            f"The result in {folder} has no {years:g}-year sea state. Set design_period_years to one of "
            f"{', '.join(f'{period:g}' for period in periods)}, or run notebook 08 or 09 again with that return "
            "period.",
            code="period_missing",
        )
    return replace(basis, design_period_years=years)


def _of_record(
    record: Record, periods: checks.Floats, years: float, cyclones: bool | None
) -> design.DesignBasis:
    data = record.data.dropna(subset="hs").reindex(columns=["hs", "tp", "tz", "wave_dir"]).astype(float)
    if not data["hs"].max() > 0:
        raise InputError(f"The record {record.name!r} has no waves: every height is 0.", code="no_waves")
    observed = series.observed_years(data["hs"]) if len(data) > 1 else 0.0
    if observed >= 0.9:
        return design.from_record(
            record, cyclones=cyclones, return_periods=list(periods), design_period_years=years, quiet=True
        )

    # Too short for a fit: the largest sea state takes the place of a return value.
    peaks, years = data["hs"].nlargest(20), float(f"{observed:.2g}")
    steepness = extremes.storm_steepness(peaks, data)
    table = extremes.design_sea_states(pd.Series({years: peaks.max()}), steepness)
    table = table.assign(lower_m=np.nan, upper_m=np.nan, wave_dir_deg=np.nan, flags=UNFITTED)
    tp = data["tp"].where(data["tp"] > 0).fillna(TP_OVER_TZ * data["tz"].where(data["tz"] > 0))
    data["tp"] = tp.where(tp.notna(), extremes.associated_period(data["hs"], steepness.at["tp", "median"]))
    message = (
        f"The record of {365.25 * observed:.0f} days is too short to estimate return values. Its largest sea "
        "state is transformed to the toe instead, and the result is not a design wave."
    )
    return design.DesignBasis(
        table=table.rename_axis("return_period_years"),
        by_direction=None,
        flags={UNFITTED: design.Flag(UNFITTED, "critical", message)},
        storms=data.loc[peaks.index],
        sea_states=data[["hs", "tp", "wave_dir"]],
        source=f"the record {record.name}",
        depth_m=record.depth_m,
        design_period_years=years,
        direction_of="wave",
    )
