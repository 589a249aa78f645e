"""Significant height from a Weibull fit of individual waves, and its errors (Praveen 2003, section 2.6)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from wavelib import checks
from wavelib.distributions.maxima import ModifiedWeibull, lowered
from wavelib.errors import InputError


@dataclass(frozen=True)
class ErrorMeasures:
    """The thesis's three measures for `n` differences e = computed − observed.

    `rms` is √(Σe²/(n − 2)), in the heights' unit, and NaN for n < 3. `relative_rms` is √(Σe²/n) over the mean
    observed height. `relative_bias`, which the thesis calls the mean RMS error, is Σe/Σ observed.
    """

    n: int
    rms: float
    relative_rms: float
    relative_bias: float


def highest_third(scale: float, shape: float, depth_factor: float = 0.0, shoaling: float = 0.0) -> float:
    """Compute the mean of the highest third of Weibull-distributed wave heights, H1/3.

    Parameters
    ----------
    scale : float
        Weibull scale a of the individual wave heights, usually in m.
    shape : float
        Weibull shape b.
    depth_factor : float, default 0.0
        The depth factor DF, which is the mean height divided by the water depth.
    shoaling : float, default 0.0
        The shoaling coefficient SC, which the published equation subtracts.

    Returns
    -------
    float
        H1/3, in the unit of ``scale``.

    Notes
    -----
    The formula is ``H1/3 = a [(ln 3)^(1/b) - DF - SC] + 3 (a/b) Γ(1/b, ln 3)``, where Γ is the upper
    incomplete gamma function. It is exact if DF and SC are zero. Heights measured at the site already include
    the effects of depth and shoaling, so for them either term makes the result too low.

    References
    ----------
    Praveen (2003), equation 2.7a.

    Examples
    --------
    >>> from wavelib import distributions
    >>> round(distributions.highest_third(scale=1.0, shape=2.0), 3)  # the Rayleigh distribution
    1.416
    """
    ModifiedWeibull(scale, shape, depth_factor)  # checks the three
    drop = depth_factor + checks.number("shoaling", shoaling, 0)
    s, threshold = 1 / shape, np.log(3)
    exact = threshold**s + 3 * s * special.gamma(s) * special.gammaincc(s, threshold)
    return float(lowered(scale * exact, scale * drop, "significant height"))


def error_measures(computed: ArrayLike, observed: ArrayLike) -> ErrorMeasures:
    """Compare computed with observed heights, pair by pair. Pairs with a NaN are skipped."""
    model, truth = checks.non_negative("computed", computed), checks.non_negative("observed", observed)
    if model.shape != truth.shape:
        raise InputError(
            f"computed and observed must pair up, but have shapes {model.shape}, {truth.shape}.",
            code="pairs_mismatch",
        )
    paired = ~np.isnan(model + truth)
    error, truth = (model - truth)[paired], truth[paired]
    if not truth.any():
        raise InputError(
            "computed and observed have no pair with an observed height above zero.", code="no_pairs"
        )
    n, squares = error.size, np.sum(error**2)
    rms = float(np.sqrt(squares / (n - 2))) if n > 2 else np.nan
    return ErrorMeasures(n, rms, float(np.sqrt(squares / n) / truth.mean()), float(error.sum() / truth.sum()))
