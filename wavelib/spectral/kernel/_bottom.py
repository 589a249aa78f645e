"""Losses to the sea bed for a block, outside the limiter. The equations are in `spectral.sources`."""

from wavelib.spectral import constants as c
from wavelib.spectral.kernel._water import DEPTH, FRICTION
from wavelib.spectral.kernel.lanes import (
    LaneArray,
    Lanes,
    anywhere,
    exp,
    maximum,
    minimum,
    piece,
    sqrt,
    view,
    where,
)
from wavelib.spectral.kernel.step import _FLUSH, _energy_and_mean, _sum_directions
from wavelib.spectral.kernel.tables import Tables

_UNBROKEN = 0.04  # below this b, fewer than one wave in 1e10 breaks
_BEYOND_BREAKING_M = 200.0  # where that b is an Hs of 45 m


@piece
def _scale_row(spectrum: LaneArray, m: int, factor: Lanes) -> None:
    for k in range(spectrum.shape[1]):
        new = spectrum[m, k] * factor
        spectrum[m, k] = where(new > _FLUSH, new, 0)


@piece
def keep_where(spectrum: LaneArray, kept: Lanes) -> None:
    """Empty the lanes in which `kept` is 0, and leave those in which it is 1."""
    if anywhere(kept < 1):
        for m in range(len(spectrum)):
            for k in range(spectrum.shape[1]):
                spectrum[m, k] *= kept


@piece
def rub(tables: Tables, spectrum: LaneArray) -> None:
    """Bottom friction alone, for one source step."""
    for m in range(len(spectrum)):
        _scale_row(
            spectrum, m, exp(0 - minimum(view(tables.waves)[m, FRICTION] * tables.scalar[0].step_s, 20))
        )


@piece
def break_waves(tables: Tables, spectrum: LaneArray, density: LaneArray) -> None:
    """One step of breaking. Q is convex, so Newton's method comes down on b from above."""
    depth = view(tables.cell)[DEPTH]
    if not anywhere(depth < _BEYOND_BREAKING_M):
        return
    _sum_directions(spectrum, density)
    energy, mean_hz = _energy_and_mean(tables, density)
    old = maximum(8 / c.BREAKER_INDEX**2 * energy / (depth * depth), _UNBROKEN)
    if not anywhere(old > _UNBROKEN):
        return
    waves, b = 2 * tables.scalar[0].breaking_s * mean_hz, minimum(old, 0.5)
    after = 0.5 * waves / (1 + waves * waves)
    waves, breakers = waves - after, b
    for _ in range(30):
        guess = maximum(2 * sqrt(b) - 1, 0)
        guess *= guess
        p = exp((guess - 1) / b)
        breakers = guess - b * (guess - p) / (b - p)
        slope = breakers * (1 - breakers) / (b * (b - breakers))
        last, b = b, minimum(b - (b + waves * breakers - old) / (1 + waves * slope), 0.5)
        if not anywhere((b - last) * (b - last) > 1e-8 * b * b):
            break
    for m in range(len(spectrum)):
        _scale_row(spectrum, m, (b - after * breakers) / old)
