"""The items of `_water` for a block, from the depth. The equations are in `spectral._bed` and `propagation`.

The kernel sets them itself, so that a tide can change them in every cycle at little cost. `set_own` must be
complete for all blocks before `set_shared`, which reads the group speeds of the neighbours.
"""

import math

from wavelib.spectral import constants as c
from wavelib.spectral.grid import EAST, NORTH, SOUTH, WEST
from wavelib.spectral.kernel import _water as at
from wavelib.spectral.kernel.lanes import (
    _ROUND,
    LaneArray,
    Lanes,
    _permuted,
    anywhere,
    exp,
    log,
    maximum,
    minimum,
    piece,
    splat,
    sqrt,
    view,
    where,
)
from wavelib.spectral.kernel.tables import Mesh, Table, Tables


@piece
def _dispersion(frequency: Table, depth: Lanes) -> tuple[Lanes, Lanes]:
    """kd and 1/sinh 2kd, by one Newton step from the approximation of Hunt (1979)."""
    deep = depth * (frequency.omega * frequency.slowness)
    x = minimum(deep, 30)
    series = 1 + x * (
        0.666667 + x * (0.355556 + x * (0.160847 + x * (0.06321 + x * (0.021754 + x * 0.006541))))
    )
    kd = sqrt(deep * deep + deep / series)
    e = exp(maximum(-2 * kd, -40))
    step = (kd * (1 - e) - deep * (1 + e)) * (1 + e) / (1 - e * e + 4 * kd * e)
    e *= 1 + 2 * step * (1 + step)
    return kd - step, 2 * e / (1 - e * e)


@piece
def _flushed(rate: Lanes) -> Lanes:
    """In deep water the rates vanish as exp(−2kd), and their products would be denormal, which is slow."""
    return where(rate > 1e-10, rate, 0)


@piece
def set_own(tables: Tables, depth: Lanes) -> None:
    waves, cell, scalar = view(tables.waves), view(tables.cell), tables.scalar[0]
    cell[at.WET], cell[at.DEPTH] = where(depth < c.DRY_DEPTH, 0, 1), maximum(depth, c.DRY_DEPTH)
    depth, inverse = cell[at.DEPTH], 1 / cell[at.DEPTH]
    for m in range(len(waves)):
        frequency, items = tables.frequency[m], waves[m]
        kd, over_sinh = _dispersion(frequency, depth)
        k, ratio = kd * inverse, 0.5 + kd * over_sinh
        slowness = k * (1 / frequency.omega)
        items[at.WAVENUMBER], items[at.SLOWNESS], items[at.RATIO], items[at.SPEED] = (
            k,
            slowness,
            ratio,
            ratio / slowness,
        )
        items[at.LOG_HEIGHT], items[at.ROOT] = log(c.G * slowness * slowness), frequency.width / sqrt(k)
        items[at.FRICTION] = _flushed(scalar.friction * k * over_sinh)
    waves[len(waves) - 1, at.ROOT] += c.G**0.5 / (10 * math.pi) * scalar.dtheta


@piece
def _leaving(onward: Lanes, inward: Lanes) -> Lanes:
    return maximum(onward, 0) - minimum(inward, 0)


@piece
def _share_that_fits(tables: Tables, mesh: Mesh, block: int) -> Lanes:
    """The share of the longest waves' refraction that keeps the Courant number at or below 1."""
    items, cell, share, courant = view(tables.waves)[0], view(tables.cell), splat(1), splat(0)
    circling = items[at.SPEED] * view(mesh.curvature)[block]
    by_sine, by_cosine = items[at.BENDING] * cell[at.SLOPE_Y], items[at.BENDING] * cell[at.SLOPE_X]
    for k in range(len(tables.direction)):
        this, last, crossing = tables.direction[k], tables.direction[tables.direction[k].before], splat(0)
        for side in range(4):
            crossing += view(mesh.openness)[side, block] * maximum(
                items[at.FACE + side] * this.outward[side], 0
            )
        onward = by_sine * this.turning - by_cosine * this.turning_cosine
        inward = by_sine * last.turning - by_cosine * last.turning_cosine
        spare = 1 - crossing - _leaving(circling * this.turning, circling * last.turning)
        share = minimum(share, maximum(spare, 0) / maximum(_leaving(onward, inward), 1e-30))
        courant = maximum(
            courant, crossing + _leaving(circling * this.turning + onward, circling * last.turning + inward)
        )
    return where(courant > 1, share, 1)


@piece
def set_shared(
    tables: Tables,
    mesh: Mesh,
    block: int,
    depths: LaneArray,
    everywhere: LaneArray,
    still: bool,
    beside: LaneArray,
) -> None:
    """`depths` and `everywhere` hold the depth and the items of all blocks. `beside` is working space."""
    waves, cell, own_share = view(tables.waves), view(tables.cell), view(mesh.own_share)
    depth, wet = cell[at.DEPTH], cell[at.WET]
    for side in range(4):
        beside[side] = splat(0)
        for m in range(len(waves)):
            waves[m, at.FACE + side] = 2 * own_share[side, block] * wet * waves[m, at.SPEED]
    for link in range(mesh.first_link[block], mesh.first_link[block + 1]):
        side, other, order = mesh.links[link, 0], mesh.links[link, 1], view(mesh.link_lanes)[link]
        there = where(view(mesh.link_openness)[link] > 0, _permuted(depths[other], order), 0)
        joined, share = where(there < c.DRY_DEPTH, 0, wet), own_share[side, block]
        if anywhere(joined > 0):
            beside[side] += joined * there
            for m in range(len(waves)):
                theirs = _permuted(everywhere[other, m, at.SPEED], order)
                waves[m, at.FACE + side] += joined * ((1 - share) * theirs - share * waves[m, at.SPEED])

    x, y = where(beside[EAST] * beside[WEST] > 0, 1, 0), where(beside[NORTH] * beside[SOUTH] > 0, 1, 0)
    cell[at.SLOPE_X] = slope_x = x * (beside[EAST] - beside[WEST]) * view(mesh.central)[EAST, block]
    cell[at.SLOPE_Y] = slope_y = y * (beside[NORTH] - beside[SOUTH]) * view(mesh.central)[NORTH, block]
    smooth = (4 * depth + x * (beside[EAST] + beside[WEST]) + y * (beside[NORTH] + beside[SOUTH])) / (
        4 + 2 * (x + y)
    )
    for m in range(len(waves)):
        frequency = tables.frequency[m]
        waves[m, at.BENDING] = _dispersion(frequency, smooth)[1] * (
            frequency.omega * tables.scalar[0].refraction
        )
    ceiling = waves[0, at.BENDING] * _share_that_fits(tables, mesh, block) if still else splat(0)
    turns = (
        (waves[0, at.BENDING] - ceiling)
        * sqrt(slope_x * slope_x + slope_y * slope_y)
        / tables.scalar[0].dtheta
    )
    nearest = (turns + _ROUND) - _ROUND
    cell[at.TURNS] = where(nearest < turns, nearest + 1, nearest)
    for m in range(len(waves)):
        bending = waves[m, at.BENDING]
        waves[m, at.BENDING], waves[m, at.EXCESS] = (
            _flushed(minimum(bending, ceiling)),
            _flushed(bending - ceiling),
        )
