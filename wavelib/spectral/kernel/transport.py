"""One upwind propagation step for a block. The equations are in `spectral.propagation`.

`old` holds the spectra of all blocks, after one block of margin. Rates come multiplied by the step.
"""

import numpy as np

from wavelib.spectral.grid import EAST, NORTH, SOUTH, WEST
from wavelib.spectral.kernel._water import (
    BENDING,
    DEPTH,
    EXCESS,
    FACE,
    RATIO,
    SLOPE_X,
    SLOPE_Y,
    SPEED,
    TURNS,
    WET,
)
from wavelib.spectral.kernel.lanes import (
    LaneArray,
    Lanes,
    _permuted,
    _permuted_pair,
    _pointer,
    _prefetch,
    anywhere,
    maximum,
    piece,
    splat,
    view,
    where,
)
from wavelib.spectral.kernel.tables import Mesh, Table, Tables

# The rows of a current field, as `propagation.Flow` orders them; the first four are the outward speeds.
_UX, _UY, _VX, _VY, _TURNING = range(4, 9)
FLOW_SIZE = 9


@piece
def _link(mesh: Mesh, old: LaneArray, link: int) -> tuple[LaneArray, Lanes, Lanes]:
    """The block that a link reads, the order of its lanes, and the openness to each."""
    first = (mesh.links[link, 1] + 1) * old.shape[1] * old.shape[2]
    return _pointer(old, first), view(mesh.link_lanes)[link], view(mesh.link_openness)[link]


@piece
def _onward(direction: Table, by_sine: Lanes, by_cosine: Lanes, here: Lanes, after: Lanes) -> Lanes:
    """What passes from a direction to the next, at the rate by_sine × sin θ − by_cosine × cos θ."""
    rate = by_sine * direction.turning - by_cosine * direction.turning_cosine
    return rate * where(rate > 0, here, after)


@piece
def _side(mesh: Mesh, old: LaneArray, block: int, side: int) -> tuple:
    """The two blocks beyond a side, the order of their lanes, and the openness inward and outward."""
    first, order, opening = _link(mesh, old, mesh.first_link[block] + 2 * side)
    second, _, more = _link(mesh, old, mesh.first_link[block] + 2 * side + 1)
    return first, second, order, opening + more, view(mesh.openness)[side, block]


@piece
def _quarter(tables: Tables, quarter: int, sides: tuple, row: tuple, kept: Lanes) -> Lanes:
    """Move one frequency in one quarter of the compass, where all waves come in through the same two sides.

    `kept` is the first direction with what has turned into it. Returns the same for the next quarter.
    """
    source, target, ahead, start, items, by_sine, by_cosine = row
    x_in, x_out = (WEST, EAST) if quarter < 2 else (EAST, WEST)
    y_in, y_out = (NORTH, SOUTH) if 0 < quarter < 3 else (SOUTH, NORTH)
    x0, x1, x_order, x_open, _ = sides[x_in]
    y0, y1, y_order, y_open, _ = sides[y_in]
    x_entering, x_leaving = x_open * items[FACE + x_in], sides[x_out][4] * items[FACE + x_out]
    y_entering, y_leaving = y_open * items[FACE + y_in], sides[y_out][4] * items[FACE + y_out]
    first, end = tables.scalar[0].quarters[quarter], tables.scalar[0].quarters[quarter + 1]
    here = source[start + first]
    for k in range(np.uintp(first), np.uintp(end)):
        direction, at = tables.direction[k], start + np.intp(k)
        # The loop is quicker than the memory, so it asks for what the next block will be the first to touch.
        _prefetch(ahead, at, 2)
        after = source[start + direction.after]
        rate = by_sine * direction.turning - by_cosine * direction.turning_cosine
        turning = where(rate > 0, here, after)
        x = x_entering * _permuted_pair(x0[at], x1[at], x_order) - x_leaving * here
        y = y_entering * _permuted_pair(y0[at], y1[at], y_order) - y_leaving * here
        target[at] = kept - rate * turning + x * direction.outward[x_out] + y * direction.outward[y_out]
        here, kept = after, after + rate * turning
    return kept


@piece
def in_still_water(tables: Tables, mesh: Mesh, old: LaneArray, block: int, new: LaneArray) -> None:
    """Without a current, the upwind sides depend on the direction alone."""
    own, waves, cell = old[block + 1], view(tables.waves), view(tables.cell)
    curvature, first_link, n_dir = view(mesh.curvature)[block], mesh.first_link[block], own.shape[1]
    source, target, furthest = _pointer(own, 0), _pointer(new, 0), block
    for link in range(first_link, first_link + 8):
        furthest = max(furthest, mesh.links[link, 1])
    ahead = _pointer(old, (furthest + 2) * own.size)
    sides = (
        _side(mesh, old, block, EAST),
        _side(mesh, old, block, WEST),
        _side(mesh, old, block, NORTH),
        _side(mesh, old, block, SOUTH),
    )
    for m in range(len(own)):
        start, items = m * n_dir, _pointer(waves, m * waves.shape[1])
        for item in range(SPEED, FACE + 4):
            _prefetch(items, waves.size + item, 2)
            _prefetch(items, waves.shape[1] + item, 1)
        by_sine, by_cosine = (
            items[SPEED] * curvature + items[BENDING] * cell[SLOPE_Y],
            items[BENDING] * cell[SLOPE_X],
        )
        last, here = source[start + n_dir - 1], source[start]
        kept = here + _onward(tables.direction[n_dir - 1], by_sine, by_cosine, last, here)
        row = source, target, ahead, start, items, by_sine, by_cosine
        kept = _quarter(tables, 1, sides, row, _quarter(tables, 0, sides, row, kept))
        _quarter(tables, 3, sides, row, _quarter(tables, 2, sides, row, kept))

    for link in range(first_link + 8, mesh.first_link[block + 1]):
        side = mesh.links[link, 0]
        neighbour, order, opening = _link(mesh, old, link)
        for k in range(len(tables.direction)):
            if tables.direction[k].outward[side] < 0:
                entering = opening * -tables.direction[k].outward[side]
                for m in range(len(own)):
                    new[m, k] += (
                        entering * waves[m, FACE + side] * _permuted(neighbour[m * own.shape[1] + k], order)
                    )


@piece
def _on_steep_slopes(tables: Tables, spectrum: LaneArray) -> None:
    """The refraction that did not fit into the step, in short steps, for the cells and frequencies that have any."""
    waves, cell, last = view(tables.waves), view(tables.cell), len(tables.direction) - 1
    step = 0
    while anywhere(cell[TURNS] > step):
        share = where(cell[TURNS] > step, 1 / cell[TURNS], 0)
        for m in range(len(spectrum)):
            bending = share * waves[m, EXCESS]
            if not anywhere(bending > 0):
                break
            by_sine, by_cosine = bending * cell[SLOPE_Y], bending * cell[SLOPE_X]
            across_north = _onward(
                tables.direction[last], by_sine, by_cosine, spectrum[m, last], spectrum[m, 0]
            )
            turned_in = across_north
            for k in range(last):
                turned_out = _onward(
                    tables.direction[k], by_sine, by_cosine, spectrum[m, k], spectrum[m, k + 1]
                )
                spectrum[m, k] += turned_in - turned_out
                turned_in = turned_out
            spectrum[m, last] += turned_in - across_north
        step += 1


@piece
def flow_at(fields: LaneArray, position: float, block: int, flow: LaneArray) -> None:
    """Interpolate between two current fields into `flow`."""
    first = int(position)
    second, share = min(first + 1, len(fields) - 1), position - first
    for row in range(FLOW_SIZE):
        flow[row] = fields[first, row, block] + share * (
            fields[second, row, block] - fields[first, row, block]
        )


@piece
def _refraction(tables: Tables, flow: LaneArray, direction: Table) -> Lanes:
    """The bins that the current turns one direction by, clockwise."""
    sine, cosine = direction.sine, direction.cosine
    shear = sine * (cosine * flow[_UX] - sine * flow[_UY]) + cosine * (cosine * flow[_VX] - sine * flow[_VY])
    return (flow[_TURNING] - shear) / tables.scalar[0].dtheta


@piece
def _great_circle(tables: Tables, mesh: Mesh, block: int, k: int) -> tuple[Lanes, Lanes, Lanes]:
    """For each m/s of group speed, the shares that turn into direction `k` from the one before and the one
    after, and the share that turns out of it."""
    curvature, direction = view(mesh.curvature)[block], tables.direction[k]
    onward, inward = curvature * direction.turning, curvature * tables.direction[direction.before].turning
    return maximum(inward, 0), maximum(0 - onward, 0), maximum(onward, 0) + maximum(0 - inward, 0)


@piece
def _shift(tables: Tables, flow: LaneArray, own: LaneArray, k: int, new: LaneArray) -> None:
    """Set `new` to one direction of `own`, after its action has moved between frequencies."""
    waves, cell, scalar = view(tables.waves), view(tables.cell), tables.scalar[0]
    sine, cosine = tables.direction[k].sine, tables.direction[k].cosine
    strain = sine * (sine * flow[_UX] + cosine * flow[_UY]) + cosine * (sine * flow[_VX] + cosine * flow[_VY])
    deepening = (flow[EAST] - flow[WEST]) * cell[SLOPE_X] + (flow[NORTH] - flow[SOUTH]) * cell[SLOPE_Y]
    deepening /= 2 * cell[DEPTH]
    rising, falling = splat(1 / (scalar.f_ratio - 1)), splat(1 / (1 / scalar.f_ratio - 1))
    up = down = kept = splat(0)
    for m in range(len(own)):
        moving = (waves[m, RATIO] * (deepening - strain) - 0.5 * deepening) * own[m, k]
        from_below, up, down = up, maximum(moving * rising, 0), maximum(moving * falling, 0)
        if m:
            new[m - 1, k] = kept + down
        kept = own[m, k] + from_below - up - down
    new[len(own) - 1, k] = kept + down * scalar.tail_ratio


@piece
def in_current(
    tables: Tables, mesh: Mesh, flow: LaneArray, old: LaneArray, block: int, new: LaneArray
) -> None:
    """With a current the upwind side depends on the frequency, and action moves between frequencies."""
    own, waves, openness = old[block + 1], view(tables.waves), view(mesh.openness)
    for k in range(len(tables.direction)):
        direction = tables.direction[k]
        before, after = direction.before, direction.after
        from_before, from_after, circling = _great_circle(tables, mesh, block, k)
        bent_before = maximum(_refraction(tables, flow, tables.direction[before]), 0)
        bent_after = maximum(0 - _refraction(tables, flow, tables.direction[after]), 0)
        bending = _refraction(tables, flow, direction)
        _shift(tables, flow, own, k, new)
        for m in range(len(own)):
            speed = waves[m, SPEED]
            leaving = circling * speed + maximum(bending, 0 - bending)
            for side in range(4):
                through = flow[side] + waves[m, FACE + side] * direction.outward[side]
                leaving += openness[side, block] * maximum(through, 0)
            turned = (from_before * speed + bent_before) * own[m, before]
            turned += (from_after * speed + bent_after) * own[m, after]
            new[m, k] += turned - leaving * own[m, k]

    for link in range(mesh.first_link[block], mesh.first_link[block + 1]):
        side = mesh.links[link, 0]
        neighbour, order, opening = _link(mesh, old, link)
        opening, drift, slowest = (
            opening * view(tables.cell)[WET],
            flow[side],
            waves[len(own) - 1, FACE + side],
        )
        if not anywhere(opening > 0):
            continue
        for k in range(len(tables.direction)):
            outward = tables.direction[k].outward[side]
            if outward < 0 or anywhere(drift + outward * slowest < 0):
                for m in range(len(own)):
                    entering = maximum(-outward * waves[m, FACE + side] - drift, 0)
                    new[m, k] += opening * entering * _permuted(neighbour[m * own.shape[1] + k], order)
