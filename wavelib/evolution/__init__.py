"""Waves from a wind record, by the Shore Protection Manual (SPM) and the relaxation models of Shanko (2016)."""

from wavelib.evolution.models import PERIOD_RULES, hanson_larson, spm
from wavelib.evolution.rate import PUBLISHED_MU, fit_mu, growth_curve, spm_growth_curve
from wavelib.evolution.steady import equilibrium, response_time_s

__all__ = [
    "PERIOD_RULES",
    "PUBLISHED_MU",
    "equilibrium",
    "fit_mu",
    "growth_curve",
    "hanson_larson",
    "response_time_s",
    "spm",
    "spm_growth_curve",
]
