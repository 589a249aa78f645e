"""One source step for a block. The equations are in `spectral.sources.source_step`."""

import math
from typing import NamedTuple

from wavelib.spectral import constants as c
from wavelib.spectral.kernel._water import DEPTH, FRICTION, LOG_HEIGHT, ROOT, SLOWNESS, WAVENUMBER, WET
from wavelib.spectral.kernel.lanes import (
    LaneArray,
    Lanes,
    _pointer,
    _prefetch,
    anywhere,
    exp,
    maximum,
    minimum,
    piece,
    splat,
    sqrt,
    view,
    where,
)
from wavelib.spectral.kernel.nonlinear import add_transfer
from wavelib.spectral.kernel.tables import Tables
from wavelib.spectral.kernel.wind import _LOG_HEIGHT, Wind, _capped_friction, alignment, wind_input

# Densities below this, in m²/(Hz rad), are set to zero: their cubes would be denormal, which is slow.
_FLUSH = 1e-12
# Low frequencies with less than this share of the peak density start no quadruplets; Q goes as its square.
_NEGLIGIBLE = 1e-4


class Scratch(NamedTuple):
    """One thread's working arrays."""

    terms: LaneArray  # (frequency + 1, 2, direction): S_in + S_nl, and its diagonal; zero between steps
    rows: LaneArray  # (4, frequency)
    ring: LaneArray  # (direction, RING_SIZE)


@piece
def _sum_directions(spectrum: LaneArray, density: LaneArray) -> None:
    for m in range(spectrum.shape[0]):
        total = splat(0)
        for k in range(spectrum.shape[1]):
            total += spectrum[m, k]
        density[m] = total


@piece
def _energy_and_mean(tables: Tables, density: LaneArray) -> tuple[Lanes, Lanes]:
    """E = M_0, and the mean frequency M_0/M_−1."""
    energy, first = splat(0), splat(0)
    for m in range(len(density)):
        energy += density[m] * tables.frequency[m].m0
        first += density[m] * tables.frequency[m].m_1
    return energy, where(first > 0, energy / first, tables.frequency[len(density) - 1].hz)


@piece
def _first_centre(density: LaneArray) -> int:
    """The lowest frequency that holds enough energy to interact."""
    peak = splat(0)
    for m in range(len(density)):
        peak = maximum(peak, density[m])
    for m in range(len(density)):
        if anywhere(density[m] > _NEGLIGIBLE * peak):
            return m
    return len(density)


@piece
def _mean_wavenumber(tables: Tables, density: LaneArray, energy: Lanes) -> Lanes:
    total = splat(0)
    for m in range(len(density)):
        items = _pointer(view(tables.waves), m * tables.waves.shape[1])
        total += density[m] * items[ROOT]
        _prefetch(items, WAVENUMBER, 2)  # the update needs these two next
        _prefetch(items, FRICTION, 2)
    root = where(total > 0, energy / total, 1)
    return root * root


@piece
def _short_wave_means(tables: Tables, density: LaneArray, energy: Lanes) -> tuple[Lanes, Lanes]:
    top = tables.frequency[len(density) - 1]
    first, total = (
        splat(0),
        density[len(density) - 1] * (top.m1 - top.hz * top.width) * (2 * math.pi / c.G**0.5),
    )
    for m in range(len(density)):
        first += density[m] * tables.frequency[m].m1
        total += density[m] * tables.frequency[m].width * sqrt(view(tables.waves)[m, WAVENUMBER])
    return where(energy > 0, first / energy, 0), where(energy > 0, (total / energy) * (total / energy), 0)


@piece
def _enhancement(tables: Tables, wavenumber: Lanes) -> Lanes:
    """The factor by which finite depth multiplies the nonlinear transfer."""
    x = minimum(maximum(0.75 * wavenumber * view(tables.cell)[DEPTH], 0.5), 30)
    return 1 + 5.5 / x * (1 - 0.833 * x) * exp(-1.25 * x)


@piece
def _wind_sea_hz(
    tables: Tables, spectrum: LaneArray, wind: Wind, first: Lanes, ustar: Lanes, density: LaneArray
) -> Lanes:
    """The mean frequency of the bins that grow under the `first` u*, or that the present one outruns."""
    waves, log_roughness = view(tables.waves), _LOG_HEIGHT - c.KARMAN * wind.speed / first
    for m in range(len(density)):
        room = maximum(0 - log_roughness - waves[m, LOG_HEIGHT], 1e-6)
        growing = maximum(c.KARMAN / (room * (first * waves[m, SLOWNESS] + c.WAVE_AGE_SHIFT)), c.MIN_COSINE)
        least_cosine = minimum(growing, 1 / (c.DEVELOPED_AGE * tables.frequency[m].slowness * ustar))
        total = splat(0)
        if anywhere(least_cosine < 1):
            for k in range(spectrum.shape[1]):
                total += where(alignment(wind, tables.direction[k]) > least_cosine, spectrum[m, k], 0)
        density[m] = total
    return _energy_and_mean(tables, density)[1]


@piece
def _whitecapping(tables: Tables, energy: Lanes, mean_hz: Lanes, wavenumber: Lanes) -> tuple[Lanes, Lanes]:
    """p and q such that γ_d = p k + q k²."""
    omega, share = 2 * math.pi * mean_hz, tables.scalar[0].quadratic_share
    common = tables.scalar[0].dissipation * omega * (wavenumber * energy) * (wavenumber * energy)
    return common * wavenumber * (1 - share), common * share


@piece
def _update(
    tables: Tables, spectrum: LaneArray, m: int, decay: Lanes, limit: Lanes, terms: LaneArray
) -> Lanes:
    """The limited semi-implicit change of one frequency. It clears the source terms, and returns the new sum."""
    n_dir, pace, total = spectrum.shape[1], 1 / splat(tables.scalar[0].step_s), splat(0)
    row, source, diagonal = (
        _pointer(spectrum, m * n_dir),
        _pointer(terms, 2 * m * n_dir),
        _pointer(terms, (2 * m + 1) * n_dir),
    )
    implicitness = tables.scalar[0].implicitness
    resistance, fall = pace + implicitness * decay, 0 - limit
    for k in range(n_dir):
        damping = maximum(resistance - implicitness * diagonal[k], pace)
        change = (source[k] - decay * row[k]) / damping
        new = row[k] + minimum(maximum(change, fall), limit)
        new = where(new > _FLUSH, new, 0)
        row[k] = new
        total += new
        source[k] = diagonal[k] = splat(0)
    return total


@piece
def _attach_tail(tables: Tables, spectrum: LaneArray, cutoff_hz: Lanes) -> None:
    ratio = tables.scalar[0].tail_ratio
    for m in range(1, spectrum.shape[0]):
        above = tables.frequency[m].hz > cutoff_hz
        if anywhere(above):
            for k in range(spectrum.shape[1]):
                spectrum[m, k] = where(above, ratio * spectrum[m - 1, k], spectrum[m, k])


@piece
def _seed(tables: Tables, spectrum: LaneArray, wind: Wind, cutoff_hz: Lanes) -> None:
    lowest = minimum(cutoff_hz, tables.frequency[len(spectrum) - 1].hz * 1.001) / tables.scalar[0].f_ratio
    for m in range(spectrum.shape[0]):
        frequency = tables.frequency[m]
        if anywhere(frequency.hz > lowest):
            outrun = minimum(maximum(wind.speed * frequency.slowness - 1, 0), view(tables.cell)[WET])
            level = where(
                frequency.hz > lowest, outrun * (2 / math.pi * c.SEED_LEVEL * frequency.phillips), 0
            )
            for k in range(spectrum.shape[1]):
                cosine = maximum(alignment(wind, tables.direction[k]), 0)
                spectrum[m, k] = maximum(spectrum[m, k], level * cosine * cosine)


@piece
def source_step(
    tables: Tables, spectrum: LaneArray, stress: Lanes, wind: Wind, seeding: bool, work: Scratch
) -> Lanes:
    """Advance `spectrum` in place, and return the new wave stress."""
    density = work.rows[3]
    first = _capped_friction(tables, wind.speed, stress)
    stress = wind_input(tables, spectrum, wind, first, work.terms, work.rows)
    ustar = _capped_friction(tables, wind.speed, stress)

    _sum_directions(spectrum, density)
    energy, mean_hz = _energy_and_mean(tables, density)
    wavenumber = _mean_wavenumber(tables, density, energy)
    revised = tables.scalar[0].revised
    means = _short_wave_means(tables, density, energy) if revised else (mean_hz, wavenumber)
    linear, quadratic = _whitecapping(tables, energy, means[0], means[1])
    factor, lowest, allowed = _enhancement(tables, wavenumber), _first_centre(density), splat(1)
    if tables.scalar[0].later_limiter:
        allowed = ustar * maximum(mean_hz, _wind_sea_hz(tables, spectrum, wind, first, ustar, density))
    # A frequency is updated as soon as the last centre has given to it, while it is still in the cache.
    waves, lag = view(tables.waves), len(tables.centre) - len(spectrum)
    for centre in range(min(lowest, lag), len(tables.centre)):
        if centre >= lowest:
            add_transfer(tables, spectrum, centre, work.terms, work.ring, factor, 1)
        if centre >= lag:
            m = centre - lag
            decay = (linear + quadratic * waves[m, WAVENUMBER]) * waves[m, WAVENUMBER] + waves[m, FRICTION]
            density[m] = _update(tables, spectrum, m, decay, allowed * tables.frequency[m].limit, work.terms)

    _, mean_hz = _energy_and_mean(tables, density)
    developed_hz = c.G / (2 * math.pi * c.DEVELOPED_AGE) / ustar
    cutoff_hz = maximum(c.CUTOFF_MEAN * mean_hz, c.CUTOFF_PM * developed_hz * tables.scalar[0].f_ratio)
    if revised:
        cutoff_hz = c.CUTOFF_MEAN * maximum(
            mean_hz, _wind_sea_hz(tables, spectrum, wind, first, ustar, density)
        )
    _attach_tail(tables, spectrum, cutoff_hz)
    if seeding:
        _seed(tables, spectrum, wind, cutoff_hz)
    return wind_input(tables, spectrum, wind, ustar, None, work.rows)
