"""Prasada Rao and Swain (1989), for notebook 04."""

from wavelib.studies.rao_swain import answer, views
from wavelib.studies.rao_swain.claims import ledger
from wavelib.studies.rao_swain.inputs import hourly_pairs, kind, load_waves, synthetic_readings
from wavelib.studies.rao_swain.printed import STUDY, results, steady_wind
from wavelib.studies.rao_swain.summaries import scores, side_by_side, subsets
from wavelib.studies.rao_swain.views import coefficient_table

__all__ = ["STUDY", "answer", "coefficient_table", "views", "hourly_pairs", "kind", "ledger", "load_waves"]
__all__ += ["results", "scores", "side_by_side", "steady_wind", "subsets", "synthetic_readings"]
