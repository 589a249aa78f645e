"""The water levels of notebook 10: a gauge that is analysed jointly with the waves, or fixed levels."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from wavelib import datasets, design
from wavelib.errors import warn
from wavelib.studies import _flags
from wavelib.studies.structure import _offshore, inputs
from wavelib.studies.structure.inputs import SYNTHETIC, Levels, Site
from wavelib.workbook.book import Book

_LEAST_DAYS = 330


@dataclass(frozen=True)
class Water:
    """`level_m` is the argument of `design.at_toe`, and `levels` are those against which the profile is checked.

    `source` describes where they come from.
    """

    level_m: Any
    levels: Levels
    source: str
    joint: bool = False

    def datum_options(self, site: Site) -> dict[str, Any]:
        """What `design.at_toe` needs to put the levels on the profile's datum. Fixed levels are on it already."""
        if not self.joint:
            return {}
        return {"datum": self.levels.datum and site.datum, "datum_offset_m": self.levels.offset_m}


def load(
    book: Book,
    basis: design.DesignBasis,
    water_level: Any,
    hints: Any,
    offset_m: float | None,
    profile: Any,
    sample: bool,
) -> Water:
    """The levels that `water_level` gives, or else those of the basis, of the `sample` or of the synthetic beach."""
    if water_level is None and (own := basis.water_levels) is not None:
        for flag in own.flags:
            _flags.show(book, flag)
        source = f"The tide gauge of the offshore result, with {own.gauge_years:.1f} years of data"
        if own.offset_m:
            source += f" and a datum offset of {own.offset_m:+g} m"
        return Water(None, _extent(own.hours["level_m"], own.datum, offset_m), source, True)
    if water_level is None and profile != SYNTHETIC:
        if not offset_m:
            return Water(None, Levels(pd.Series({"datum": 0.0})), "No water level was given")
        water_level = 0.0
    if gauge_of_sample := water_level is None and sample:
        water_level, offset_m = datasets.load(_offshore.SAMPLE).files[0], offset_m or 0.0
    if not inputs._is_file(water_level):
        levels = inputs.load_levels(book, water_level, hints, offset_m, profile)
        named = list(levels.scenarios.index) != list(map(inputs.level_name, levels.scenarios))
        return Water(levels.scenarios if named else list(levels.scenarios), levels, "Fixed water levels")

    gauge = inputs._read_gauge(book, water_level, hints)
    source = "The tide gauge at Hoek van Holland. " * gauge_of_sample + inputs._gauge_in_words(gauge)
    if _can_pair(basis, gauge):
        return Water(gauge, _extent(gauge, gauge.attrs["datum"], offset_m), source, True)
    with _flags.as_major(book):
        warn(
            "The joint probability of waves and water level cannot be estimated. It requires about a year in which "
            "both the waves and the water level were measured every few hours. Three fixed levels are used instead: "
            "the mean level of the gauge, the level exceeded 1 % of the time, and the highest level.",
            code="levels_no_overlap",
        )
        scenarios = inputs._scenarios_of(gauge) + (offset_m or 0)
    return Water(
        scenarios, Levels(scenarios, gauge + (offset_m or 0), gauge.attrs["datum"], offset_m), source
    )


def _extent(gauge: pd.Series, datum: str | None, offset_m: float | None) -> Levels:
    return Levels(
        pd.Series({"mean": gauge.mean(), "highest": gauge.max()}) + (offset_m or 0), None, datum, offset_m
    )


def _can_pair(basis: design.DesignBasis, gauge: pd.Series) -> bool:
    if basis.sea_states is None or basis.fit is None:
        return False
    waves, levels = (
        pd.to_datetime(index, utc=True).floor("D").value_counts()
        for index in (basis.sea_states.index, gauge.index)
    )
    return len(waves.index[waves >= 4].intersection(levels.index[levels >= 8])) >= _LEAST_DAYS
