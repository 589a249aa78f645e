"""Shanko (2016), for notebook 05."""

from wavelib.studies._views import stacked
from wavelib.studies.shanko import _released as show
from wavelib.studies.shanko import answer, summaries, validation, views
from wavelib.studies.shanko.claims import ledger
from wavelib.studies.shanko.inputs import (
    Case,
    data_note,
    events,
    is_thesis_record,
    period_case,
    second_station,
)
from wavelib.studies.shanko.methods import fetch_comparison, growth_curves, idealised_storm, rates
from wavelib.studies.shanko.printed import BUOY
from wavelib.studies.shanko.tables import PERIOD_MODELS, Rerun, rerun

__all__ = [
    "BUOY",
    "PERIOD_MODELS",
    "Case",
    "Rerun",
    "answer",
    "data_note",
    "views",
    "events",
    "fetch_comparison",
]
__all__ += ["growth_curves", "idealised_storm", "is_thesis_record", "ledger", "period_case", "rates", "rerun"]
__all__ += ["second_station", "show", "stacked", "summaries", "validation"]
