"""Everything that the kernel looks up, worked out once in NumPy."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wavelib.spectral import constants as c
from wavelib.spectral._physics import BIDLOT, LATER_LIMITER, TUNINGS, Physics
from wavelib.spectral.bins import Bins
from wavelib.spectral.grid import OUTWARD, Grid
from wavelib.spectral.kernel import _water, lanes
from wavelib.spectral.kernel.lanes import WIDTH
from wavelib.spectral.sources import Partner, quadruplet

Table = Any  # an array of records, or in compiled code one of them


RING_SIZE = 6  # vectors that the nonlinear transfer keeps for each direction


class Tables(NamedTuple):
    frequency: Table
    direction: Table
    centre: Table  # of the quadruplets, by frequency
    turn: Table  # where the partners of the quadruplets lie, by direction
    scalar: Table  # one record
    waves: Table = None  # (frequency, `_water` item): of the block in hand
    cell: Table = None  # (`_water` item): of the block in hand


class Mesh(NamedTuple):
    """The grid, block by block. Neighbours are mostly in runs, so a block needs few `links`: each brings
    the lanes of one block, rearranged, in through one side. The first eight of a block are two for each
    side, in order, even if they bring nothing."""

    openness: NDArray[np.float32]  # (side, block)
    curvature: NDArray[np.float32]  # (block)
    first_link: NDArray[np.intp]  # (block + 1)
    links: NDArray[np.intp]  # (link, 2): side, block
    link_openness: NDArray[np.float32]  # (link): zero in the lanes that the link does not serve
    link_lanes: Any = None  # (link): the lane that each lane reads, an integer in the bits of a float
    own_share: Any = None  # (side, block): the weight of the cell's own group speed in that through the side
    central: Any = None  # (side, block): the step over twice the spacing, for central differences


def _table(**columns: ArrayLike) -> Table:
    """Records of float32, and of unsigned integers, which spare Numba its test for negative indices."""
    arrays = {name: np.atleast_1d(column) for name, column in columns.items()}
    kinds = [(name, "f4" if a.dtype.kind == "f" else "u4", a.shape[1:]) for name, a in arrays.items()]
    table = np.empty(len(next(iter(arrays.values()))), np.dtype(kinds, align=True))
    for name, array in arrays.items():
        table[name] = array
    return table


def make_tables(
    bins: Bins, source_step_s: float, physics: Physics | None = None, breaking_s: float = 0.0
) -> Tables:
    """The tables of deep water. `breaking_s` is the step of depth-induced breaking, or 0 for none."""
    physics = physics or Physics()
    later, tuning = physics.limiter == LATER_LIMITER, TUNINGS[physics.source_terms]
    high, low = quadruplet(bins, 1)
    frequency = _table(
        hz=bins.f,
        omega=bins.omega,
        slowness=bins.omega / c.G,
        width=bins.df * bins.dtheta,
        momentum=np.float32(bins.omega) * np.float32(bins.df * bins.dtheta),
        m0=bins.moment_weights(0),
        m_1=bins.moment_weights(-1),
        m1=bins.moment_weights(1),
        m2=bins.moment_weights(2),
        limit=source_step_s * (c.LATER_LIMITER * bins.f**-4 if later else c.LIMITER * bins.f**-5),
        phillips=c.G**2 / (2 * np.pi) ** 4 * bins.f**-5,
    )
    k = np.arange(bins.n_dir)
    direction = _table(
        sine=np.sin(bins.theta),
        cosine=np.cos(bins.theta),
        outward=np.round(np.column_stack([np.sin(bins.theta), np.cos(bins.theta)]) @ OUTWARD.T, 12),
        turning=(np.sin(bins.theta) + np.sin(bins.theta + bins.dtheta)) / (2 * bins.dtheta),
        turning_cosine=(np.cos(bins.theta) + np.cos(bins.theta + bins.dtheta)) / (2 * bins.dtheta),
        before=(k - 1) % bins.n_dir,
        after=(k + 1) % bins.n_dir,
    )
    turn = _table(high=_turns(high, bins.n_dir), low=_turns(low, bins.n_dir))
    scalar = _table(
        step_s=float(source_step_s),
        dtheta=bins.dtheta,
        f_ratio=bins.f_ratio,
        tail_ratio=bins.f_ratio**-5,
        high_ratio=high.column_share / (1 - high.column_share),
        low_ratio=low.column_share / (1 - low.column_share),
        quarters=[-(-np.arange(5) * bins.n_dir // 4)],  # the first direction of each quarter of the compass
        most_ustar=np.sqrt(physics.max_drag or 1e12),  # over the wind speed
        least_cap=c.LEAST_CAPPED_USTAR if physics.max_drag else 1e6,
        later_limiter=later,
        revised=physics.source_terms == BIDLOT,
        smooth=(tuning.charnock / (c.WIND_HEIGHT * c.G)) ** 2,
        dissipation=tuning.dissipation,
        quadratic_share=tuning.quadratic_share,
        implicitness=tuning.implicitness,
        bottom_only=physics.bottom_only,
        friction=2 * physics.bottom_friction / c.G,
        refraction=float(physics.refraction),
        breaking_s=float(breaking_s),
    )
    waves, cell = (pack(np.repeat(part[..., None], WIDTH, axis=-1))[..., 0, :] for part in _water.deep(bins))
    return Tables(frequency, direction, _centres(bins), turn, scalar, waves, cell)


def _turns(partner: Partner, n_dir: int) -> NDArray:
    """Offsets in floats, for each direction. Of the two bins around its partner in each mirror image, the one
    further clockwise: first in a row of the spectrum, then as the centres that give to it, in the ring."""
    first, second = (np.arange(n_dir) + [[partner.columns + 1], [-partner.columns]]) % n_dir
    return WIDTH * np.column_stack([first, second, RING_SIZE * second, RING_SIZE * first + 1])


def _centres(bins: Bins) -> Table:
    """For each centre: the rows that its partners are read from and given to, with their weights.

    A row above the grid is read from the last row, scaled as f⁻⁵, and is given to the spare row `n_freq`.
    The weights include that of the first direction; the second direction has `high_ratio` or `low_ratio` of it.
    Densities are read in units of the upper partner's first weight, which saves multiplying by that.
    """
    high, low = quadruplet(bins, 1)
    n, centre = bins.n_freq, np.arange(bins.n_freq - low.rows)

    def tail(rows: NDArray) -> NDArray:
        return bins.f_ratio ** (-5.0 * np.maximum(rows - (n - 1), 0))

    def weights(partner: Partner) -> tuple[NDArray, NDArray]:
        rows = centre[:, None] + [partner.rows, partner.rows + 1]
        shares = np.array([1 - partner.row_share, partner.row_share]) * (1 - partner.column_share)
        return rows, (rows[:, :1] >= 0) * shares

    rows, shares = weights(high)
    unit = shares[:, :1] * tail(rows[:, :1]) / (1 + c.DIA_SHIFT) ** 4
    strength = c.DIA_STRENGTH * (bins.f_min_hz * bins.f_ratio**centre) ** 11 * unit[:, 0] ** 2
    columns: dict[str, ArrayLike] = {
        "strength": strength,
        "loss": 2 * unit[:, 0],
        "source": np.minimum(centre, n - 1),
        "scale": tail(centre) / unit[:, 0],
        "target": np.minimum(centre, n),
    }
    for name, partner, factor in (("high", high, 1 + c.DIA_SHIFT), ("low", low, 1 - c.DIA_SHIFT)):
        rows, shares = weights(partner)
        columns[f"{name}_source"] = np.clip(rows, 0, n - 1)
        columns[f"{name}_read"] = shares * tail(rows) / factor**4 / unit
        columns[f"{name}_target"] = np.clip(rows, 0, n)
        columns[f"{name}_give"] = np.hstack([shares * unit, shares**2 / factor**4])
    return _table(**columns)


def count_blocks(n_points: int) -> int:
    return -(-n_points // WIDTH)


def pack(values: NDArray) -> NDArray[np.float32]:
    """Values on (..., point) as vectors on (..., block). The spare lanes of the last block are zero."""
    *leading, n_points = values.shape
    packed = lanes.zeros(*leading, count_blocks(n_points))
    packed.reshape(*leading, count_blocks(n_points) * WIDTH)[..., :n_points] = values
    return packed


def make_mesh(grid: Grid, step_s: float) -> Mesh:
    """The grid's rates, multiplied by the propagation step."""
    side, point = np.nonzero(grid.neighbours >= 0)
    neighbour, lane, n_blocks = grid.neighbours[side, point], point % WIDTH, count_blocks(grid.n_points)
    distinct, link = np.unique(
        (point // WIDTH * 4 + side) * n_blocks + neighbour // WIDTH, return_inverse=True
    )
    face, source = np.divmod(distinct, n_blocks)
    block, link_side = np.divmod(face, 4)
    rank = np.arange(distinct.size) - np.searchsorted(face, face)
    further = rank >= 2
    first_link = 8 * np.arange(n_blocks + 1) + np.searchsorted(block[further], np.arange(n_blocks + 1))
    place = np.where(further, 8 * block + 7 + np.cumsum(further), first_link[block] + 2 * link_side + rank)

    links = np.zeros((first_link[-1], 2), np.intp)
    links[:, 1] = np.repeat(np.arange(n_blocks), np.diff(first_link))
    links[place] = np.column_stack([link_side, source])
    link_openness, link_lanes = lanes.zeros(len(links)), lanes.zeros(len(links))
    link_openness[place[link], lane] = grid.openness[side, point] * step_s
    link_lanes.view(np.int32)[place[link], lane] = neighbour % WIDTH
    second = rank[link] == 1  # the first link of a side also holds the order of the second
    link_lanes.view(np.int32)[place[link][second] - 1, lane[second]] = neighbour[second] % WIDTH + WIDTH
    openness, curvature = pack(grid.openness * step_s), pack(grid.curvature * step_s)
    own_share = pack(0.5 / np.where(grid.openness > 0, grid.openness * grid.spacing, 1))
    central = pack(step_s / (2 * grid.spacing))
    return Mesh(openness, curvature, first_link, links, link_openness, link_lanes, own_share, central)
