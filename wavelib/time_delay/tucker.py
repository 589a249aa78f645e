"""Tucker's (1963) and Draper's (1967) reading of a wave chart: count the waves, and measure the largest."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import checks, zero_crossing
from wavelib.checks import Floats
from wavelib.errors import InputError

_FEWEST_WAVES = 20


def spectral_width(crossings: ArrayLike, crests: ArrayLike) -> Floats:
    """ε = √(1 - (Nz/Nc)²), from the counts of zero up-crossings and of crests (eq. 1 of the paper).

    It is 0 for a regular swell and nears 1 for a broad spectrum. It grows with the sampling rate, since a
    faster sensor sees more ripples, so compare only records from one instrument.
    """
    nz, nc = checks.same_shape(
        crossings=checks.non_negative("crossings", crossings), crests=checks.positive("crests", crests)
    )
    if (nz > nc).any():
        raise InputError(
            "crossings cannot exceed crests, because every wave has at least one crest. Check whether "
            "the two arguments are swapped.",
            code="crossings_exceed_crests",
        )
    return np.sqrt(1 - (nz / nc) ** 2)


def tucker_draper_hs(range_m: ArrayLike, crossings: ArrayLike) -> Floats:
    """Hs in metres from H1, the highest crest plus the lowest trough of a record with Nz up-crossings.

    Hs = 2 H1 / [√(2θ) (1 + 0.289/θ - 0.247/θ²)], with θ = ln Nz (Tucker 1963). It is valid for a steady,
    Gaussian sea and at least 20 waves. It uses only two points, so its scatter is about 10 %.
    """
    h1, nz = checks.same_shape(
        range_m=checks.non_negative("range_m", range_m, "m"),
        crossings=checks.between("crossings", crossings, _FEWEST_WAVES, np.inf),
    )
    theta = np.log(nz)
    return 2 * h1 / (np.sqrt(2 * theta) * (1 + 0.289 / theta - 0.247 / theta**2))


def tucker_analysis(waves: zero_crossing.Waves, duration_s: float = 1200.0) -> pd.DataFrame:
    """A row for each `duration_s` of the waves that `zero_crossing.find_waves` found, as the paper read them.

    `tucker_draper_hs_m` stands beside the counted `h_third_m` and `hm0_m`, four standard deviations.
    `h_max_period_s` is the period of the highest wave, `h_max_m`. The index is the start in seconds.
    """
    states = zero_crossing.sea_states(waves, duration_s)
    table, starts = waves.table, states.index.to_numpy()
    # `sea_states` leaves out incomplete records, so a wave may belong to none.
    record = np.searchsorted(starts, table["start_s"], side="right") - 1
    inside = (record >= 0) & (table["start_s"] < starts[record] + duration_s)
    parts = table[inside].groupby(starts[record[inside]])
    h1 = parts["crest_m"].max() - parts["trough_m"].min()
    states["tucker_draper_hs_m"] = tucker_draper_hs(h1[starts], states["waves"])
    states["h_max_period_s"] = table.loc[parts["height_m"].idxmax()[starts], "period_s"].to_numpy()
    heights = ["tucker_draper_hs_m", "h_third_m", "hm0_m", "h_max_m"]
    return states[["waves", *heights, "tz_s", "h_max_period_s", "spectral_width"]]
