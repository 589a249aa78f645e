"""The rate coefficient μ, from fitting exponential growth to the growth curve of the SPM."""

from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from wavelib import checks
from wavelib.checks import Floats

PUBLISHED_MU = MappingProxyType({1.0: 2.17, 2.0: 1.31, 2.5: 1.25})  # by power: eqs. 17, 24 and 29


def spm_growth_curve(time_ratio: ArrayLike) -> Floats:
    """H/H_e = (t/t_M)^(3/4) until t_M, then 1: growth from rest in the SPM (Shanko 2016, eq. 16)."""
    return np.minimum(checks.non_negative("time_ratio", time_ratio), 1.0) ** 0.75


def growth_curve(time_ratio: ArrayLike, mu: float, power: float = 1.0) -> Floats:
    """H/H_e = [1 - exp(-μ t/t_M)]^(1/power): growth from rest by eq. 18 (power 1), 24 (2), 27 or 29 (2.5)."""
    rate = checks.positive_number("mu", mu) * checks.non_negative("time_ratio", time_ratio)
    return (-np.expm1(-rate)) ** (1 / checks.positive_number("power", power))


def fit_mu(power: float = 1.0, span: float = 5.0) -> float:
    """The μ that brings `growth_curve` closest to `spm_growth_curve`, by least squares over t/t_M to `span`.

    Shanko (2016) does not state its span. The fit rises with the span, and has settled to three digits by 5.
    """
    ratios = np.linspace(0, checks.positive_number("span", span), 2001)
    target = spm_growth_curve(ratios)
    fit = optimize.least_squares(
        lambda mu: growth_curve(ratios, mu[0], power) - target, 2.0, bounds=(1e-6, 1e3)
    )
    return float(fit.x[0])
