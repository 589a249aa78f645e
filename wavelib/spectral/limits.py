"""What the model refuses to start, and what it warns of afterwards."""

from collections import Counter

import numpy as np
import psutil

from wavelib.errors import InputError, warn
from wavelib.spectral._physics import CYCLE_4
from wavelib.spectral.bins import Bins
from wavelib.spectral.constants import DIA_SHIFT
from wavelib.spectral.grid import Grid
from wavelib.spectral.parameters import Integrals

_SMALL_CELL_M = 4e3
_GENTLE_BREEZE, _FRESH_BREEZE = 5.0, 8.0  # m/s
_FLAT_M0 = (0.01 / 4) ** 2  # m², a height of 1 cm


def check_memory(bins: Bins, n_points: int, result_bytes: float, shallow: bool = False) -> None:
    """Refuse a run that would not fit in the memory now free."""
    # The two halves of the state, the start in double precision with one copy, and the grid's tables.
    model_bytes = n_points * (24.0 * bins.n_freq * bins.n_dir + 1000 + shallow * 400 * bins.n_freq)
    free = psutil.virtual_memory().available
    if model_bytes > free:
        need, remedy = model_bytes, "Use a coarser or smaller grid, or fewer directions."
    elif model_bytes + result_bytes > free:
        need = model_bytes + result_bytes
        remedy = "Write the results to an output_file, ask for fewer `fields`, or raise output_every_h."
    else:
        return
    raise InputError(
        f"The run needs {need / 1e9:,.1f} GB of memory, and {free / 1e9:,.1f} GB is free. {remedy}"
    )


def count_doubts(bins: Bins, integrals: Integrals, wet: np.ndarray | bool = True) -> Counter[str]:
    """How many outputs lie where the model is not valid. `wet` marks the points that never fall dry."""
    wind_squared = integrals.wind_east**2 + integrals.wind_north**2
    windy = wind_squared > _FRESH_BREEZE**2
    waves = integrals.m0 > _FLAT_M0
    # Below f_min/(1 − λ) a quadruplet has no lower partner. Near there the error in Hs passes 1 %.
    lowest_sound_hz = 1.05 * bins.f[0] / (1 - DIA_SHIFT)
    found = {
        "windy": windy,
        "flat": (wind_squared > _GENTLE_BREEZE**2) & ~waves & wet,
        "short": windy & waves & (integrals.peak_hz > 0.999 * bins.f[-1]),
        "long": windy & waves & (integrals.m0 < lowest_sound_hz * integrals.m_1),
    }
    return Counter({name: int(np.count_nonzero(where)) for name, where in found.items()})


def warn_of(doubts: Counter[str], bins: Bins, grid: Grid, seeding: bool, limiter: str = CYCLE_4) -> None:
    if limiter == CYCLE_4 and grid.dims and (cell_m := grid.spacing.max()) < _SMALL_CELL_M:
        warn(
            f"The cells are only {cell_m / 1e3:.2g} km across. The Cycle 4 limiter restricts the growth of "
            "young waves, so on such a grid Hs within 30 km of an upwind shore is too low by a third or "
            "more, and in a light wind the waves may vanish. Use limiter='hersbach-janssen' with "
            "n_freq='auto'.",
            code="limiter_on_small_cells",
        )
    if doubts["flat"] and not seeding:
        warn(
            f"The sea stayed flat under a wind above {_GENTLE_BREEZE:g} m/s, because the model's wind input "
            "only amplifies existing waves. Run with seeding=True, which lets waves grow from a calm.",
            code="sea_stayed_flat",
        )
    if doubts["long"]:
        warn(
            f"The spectral peak came close to the lowest frequency, {bins.f[0]:.3g} Hz. The nonlinear "
            "transfer is incomplete there, so the largest waves are underestimated. Lower f_min_hz and raise "
            "n_freq.",
            code="lowest_frequency_reached",
        )
    if doubts["short"] > 0.1 * doubts["windy"]:
        warn(
            f"In a fresh wind the spectral peak was often at the highest frequency, {bins.f[-1]:.3g} Hz, so "
            "these short waves are not resolved. Raise n_freq or f_min_hz, or use n_freq='auto'.",
            code="highest_frequency_reached",
        )
