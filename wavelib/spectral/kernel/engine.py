"""The Python side of the kernel: its arrays, and the threads that work on them."""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from wavelib.checks import Floats
from wavelib.spectral._physics import Physics
from wavelib.spectral.bins import Bins
from wavelib.spectral.grid import Grid, Indices
from wavelib.spectral.kernel import driver, lanes
from wavelib.spectral.kernel.lanes import WIDTH
from wavelib.spectral.kernel.step import Scratch
from wavelib.spectral.kernel.tables import RING_SIZE, count_blocks, make_mesh, make_tables, pack
from wavelib.spectral.kernel.transport import FLOW_SIZE
from wavelib.spectral.parameters import Integrals
from wavelib.spectral.propagation import flow

_BLOCKS_A_THREAD = 4  # with fewer, threads would mostly wait for each other


@dataclass(frozen=True)
class State:
    """All that the model remembers, by sea point."""

    spectra: NDArray  # (point, frequency, direction), m²/(Hz rad)
    stress: NDArray  # (point): τ_w, m²/s²


class Stretch(NamedTuple):
    """The forcing of some cycles. Positions are as in `driver.Job`."""

    wind: NDArray  # (field, component, point)
    wind_position: Floats  # (cycle, source step)
    current: NDArray  # (field, component, point); no fields in still water
    current_position: Floats  # (cycle, propagation step)
    has_output: NDArray[np.bool_]  # (cycle)
    output_position: Floats  # (output)
    depth: Floats | None = None  # (cycle, point), or (point) if it is steady; None is deep
    rim: NDArray | None = None  # (field, rim point, frequency, direction)
    rim_position: Floats | None = None  # (cycle, propagation step)
    open_water: NDArray[np.bool_] | None = None  # (cycle, point): False under ice


class Selection(NamedTuple):
    """Some sea points, and the blocks that the kernel must write out to give them."""

    column: Indices  # (block): its place among those written, or -1
    n_columns: int
    place: Indices  # (point): among the lanes written


def _select(points: Indices, n_blocks: int) -> Selection:
    blocks, place = np.unique(points // WIDTH, return_inverse=True)
    column = np.full(n_blocks, -1)
    column[blocks] = np.arange(blocks.size)
    return Selection(column, blocks.size, place * WIDTH + points % WIDTH)


class Engine:
    """Holds the state in the kernel's layout and advances it.

    Each output has the `Integrals` at the points `summed` and the spectra at the points `copied`.
    The points `rim`, in rising order, take their spectra from each `Stretch`.
    """

    def __init__(
        self,
        bins: Bins,
        grid: Grid,
        steps_s: tuple[float, float],
        seeding: bool,
        state: State,
        summed: Indices,
        copied: Indices,
        physics: Physics | None = None,
        rim: Indices | None = None,
    ) -> None:
        source_step_s, self._propagation_step_s = steps_s
        n_blocks = count_blocks(grid.n_points)
        self._grid, self._seeding, self._shape = grid, seeding, (bins.n_freq, bins.n_dir)
        breaking_s = min(steps_s) * (physics or Physics()).breaks
        self._tables = make_tables(bins, source_step_s, physics, breaking_s)
        self._mesh = make_mesh(grid, self._propagation_step_s)
        self._waves, self._cell = (lanes.zeros(0, *table.shape[:-1]) for table in self._tables[-2:])
        self._rim = np.empty(0, np.intp) if rim is None else rim
        self._summed, self._copied = _select(summed, n_blocks), _select(copied, n_blocks)
        self._spectra, self._live = lanes.zeros(2, n_blocks + 2, *self._shape), 0
        self._stress = pack(state.stress)
        for lane in range(WIDTH):
            spectra = state.spectra[lane::WIDTH]
            self._spectra[0, 1 : 1 + len(spectra), ..., lane] = spectra
        allowed = numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
        n_threads = max(min(allowed, n_blocks // _BLOCKS_A_THREAD), 1)
        self._scratch = [_scratch(bins) for _ in range(n_threads)]
        self._first_block = _tasks(n_blocks, n_threads)

    def state(self) -> State:
        spectra = np.moveaxis(self._spectra[self._live, 1:-1], -1, 1).reshape(-1, *self._shape)
        return State(spectra[: self._grid.n_points], self._stress.ravel()[: self._grid.n_points].copy())

    def advance(self, stretch: Stretch) -> tuple[Integrals, NDArray[np.float32]]:
        """Run the cycles. Returns integrals on (output, point) and spectra on (output, point, f, θ)."""
        n_outputs = stretch.output_position.size
        if stretch.depth is not None and not len(self._waves):
            self._waves, self._cell = (
                lanes.zeros(len(self._stress), *part.shape[:-1]) for part in self._tables[-2:]
            )
        rim = np.empty((0, 0, *self._shape)) if stretch.rim is None else stretch.rim
        job = driver.Job(
            spectra=self._spectra,
            stress=self._stress,
            live=self._live,
            wind=pack(stretch.wind),
            wind_position=np.ascontiguousarray(stretch.wind_position),
            flow=self._flows(stretch.current),
            flow_position=np.ascontiguousarray(stretch.current_position),
            seeding=self._seeding,
            output=np.where(stretch.has_output, np.cumsum(stretch.has_output) - 1, -1),
            output_position=stretch.output_position,
            integrals_column=self._summed.column,
            integrals=lanes.zeros(n_outputs, len(Integrals._fields), self._summed.n_columns),
            copy_column=self._copied.column,
            copies=lanes.zeros(n_outputs, self._copied.n_columns, *self._shape),
            task_size=1,
            first_block=self._first_block,
            counters=np.zeros(2 * driver.DONE, np.int64),
            waves=self._waves,
            cell=self._cell,
            rim=np.ascontiguousarray(rim, np.float32),
            rim_position=np.empty((0, 0)) if stretch.rim_position is None else stretch.rim_position,
            rim_lane=self._rim % WIDTH,
            first_rim=np.searchsorted(self._rim, WIDTH * np.arange(len(self._stress) + 1)),
            open_water=lanes.zeros(0, 0) if stretch.open_water is None else pack(stretch.open_water),
            depth=lanes.zeros(0, 0) if stretch.depth is None else pack(np.atleast_2d(stretch.depth)),
        )
        # The calling thread only waits, so Ctrl-C cannot leave a task half done for the others to wait on.
        with ThreadPoolExecutor(len(self._scratch)) as pool:
            list(pool.map(lambda scratch: self._work(job, scratch), self._scratch))
        self._live = (self._live + stretch.current_position.size) % 2

        integrals = job.integrals.reshape(*job.integrals.shape[:2], self._summed.n_columns * WIDTH)
        column, lane = np.divmod(self._copied.place, WIDTH)
        return (
            Integrals(*integrals.take(self._summed.place, axis=-1).swapaxes(0, 1)),
            job.copies[:, column, ..., lane].swapaxes(0, 1),
        )

    def _work(self, job: driver.Job, scratch: Scratch) -> None:
        task = driver.FINISHED
        while (task := driver.work_on(self._tables, self._mesh, job, scratch, task)) != driver.FINISHED:
            time.sleep(5e-5)

    def _flows(self, currents: NDArray) -> NDArray[np.float32]:
        rows = np.empty((len(currents), FLOW_SIZE, self._grid.n_points), np.float32)
        for row, (u, v) in zip(rows, currents.astype(float), strict=True):
            outward, gradient, turning = flow(self._grid, u, v)
            row[:] = np.vstack(
                [outward, gradient * self._propagation_step_s, turning * self._propagation_step_s]
            )
        return pack(rows)


def _tasks(n_blocks: int, n_threads: int) -> Indices:
    """Long tasks come first, to keep neighbours in one core's cache. Short ones last let the threads end together."""
    first = [0]
    while first[-1] < n_blocks:
        first.append(first[-1] + max((n_blocks - first[-1]) // (2 * n_threads), 1))
    return np.array(first)


def _scratch(bins: Bins) -> Scratch:
    return Scratch(
        terms=lanes.zeros(bins.n_freq + 1, 2, bins.n_dir),
        rows=lanes.zeros(4, bins.n_freq),
        ring=lanes.zeros(bins.n_dir, RING_SIZE),
    )
