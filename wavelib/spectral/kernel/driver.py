"""The kernel's time loop, and how threads share it.

A *cycle* is one or more propagation steps followed by the source steps that span them. Each propagation
step is a *phase*, and so is a change of depth before a cycle. A phase is cut into *tasks* of a few blocks.
Every thread takes the next free task, waits until the phase before is complete, and does it. No result
depends on which thread that was. The threads are Python's own, so the model works after a fork and inside
other thread pools, which OpenMP does not.
"""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numba.core import types
from numpy.typing import NDArray

from wavelib import _jit
from wavelib.spectral.kernel import _bottom, _flooding, transport
from wavelib.spectral.kernel._water import WET
from wavelib.spectral.kernel.integrals import integrate
from wavelib.spectral.kernel.lanes import OPTIONS, intrinsic, piece, view
from wavelib.spectral.kernel.step import Scratch, source_step
from wavelib.spectral.kernel.tables import Mesh, Tables
from wavelib.spectral.kernel.wind import wind_at

Vectors = NDArray[np.float32]  # the last axis is the lanes

TAKEN, DONE = 0, 16  # places of the two task counters, a cache line apart
FINISHED = -1
_PATIENCE = 200_000  # looks at the counter, about 0.1 ms, before a waiting thread gives up its core


class Job(NamedTuple):
    """Some cycles of a run. A *position* counts fields: 2.25 is a quarter of the way from field 2 to 3."""

    spectra: Vectors  # (2, 1 + block + 1, frequency, direction): propagation goes from one half to the other
    stress: Vectors  # (block)
    live: int  # the half that holds the spectra at first
    wind: Vectors  # (field, 2, block)
    wind_position: NDArray[np.float64]  # (cycle, source step)
    flow: Vectors  # (field, FLOW_SIZE, block); no fields in still water
    flow_position: NDArray[np.float64]  # (cycle, propagation step)
    seeding: bool
    output: NDArray[np.intp]  # (cycle): which output follows it, or -1
    output_position: NDArray[np.float64]  # (output): of the wind
    integrals_column: NDArray[np.intp]  # (block): its place in `integrals`, or -1
    integrals: Vectors  # (output, integral, column)
    copy_column: NDArray[np.intp]  # (block): its place in `copies`, or -1
    copies: Vectors  # (output, column, frequency, direction)
    task_size: int  # no longer used; `first_block` sets the tasks
    counters: NDArray[np.int64]
    waves: Any = None  # (block, frequency, item), as in `_water`; no blocks in deep water
    cell: Any = None  # (block, item)
    rim: Any = None  # (field, rim point, frequency, direction): spectra that are imposed
    rim_position: Any = None  # (cycle, propagation step)
    rim_lane: Any = None  # (rim point)
    first_rim: Any = None  # (block + 1)
    open_water: Any = None  # (cycle, block): 0 under ice, otherwise 1; no cycles without ice
    depth: Any = None  # (cycle, block), m: for every cycle, for the first if it is steady, or for none
    first_block: Any = None  # (task + 1): where each task of a phase begins


def _counter(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.gep(context.make_array(signature.args[0])(context, builder, values[0]).data, [values[1]])


@intrinsic
def _count(typing: Any, counters: Any, place: Any) -> Any:
    """Add one to a counter that threads share, and return what it was."""

    def lowering(context: Any, builder: Any, *call: Any) -> Any:
        one = context.get_constant(types.int64, 1)
        return builder.atomic_rmw("add", _counter(context, builder, *call), one, "acq_rel")

    return types.int64(counters, types.intp), lowering


@intrinsic
def _read(typing: Any, counters: Any, place: Any) -> Any:
    """Read a shared counter, and see all that was written before it was counted up."""

    def lowering(context: Any, builder: Any, *call: Any) -> Any:
        return builder.load_atomic(_counter(context, builder, *call), "acquire", 8)

    return types.int64(counters, types.intp), lowering


@piece
def _record(tables: Tables, job: Job, output: int, block: int, spectrum: Any, work: Scratch) -> None:
    if job.integrals_column[block] >= 0:
        wind = wind_at(view(job.wind), job.output_position[output], block)
        out, column = view(job.integrals)[output], job.integrals_column[block]
        integrate(tables, spectrum, view(job.stress)[block], wind, work.ring, out, column)
    if job.copy_column[block] >= 0:
        copy = view(job.copies)[output, job.copy_column[block]]
        for m in range(spectrum.shape[0]):
            for k in range(spectrum.shape[1]):
                copy[m, k] = spectrum[m, k]


@piece
def _impose(tables: Tables, job: Job, position: float, block: int, floats: Vectors) -> None:
    """Overwrite the block's points on the rim of a nest."""
    first = int(position)
    second, share = min(first + 1, len(job.rim) - 1), np.float32(position - first)
    for point in range(job.first_rim[block], job.first_rim[block + 1]):
        lane, earlier, later = np.uintp(job.rim_lane[point]), job.rim[first, point], job.rim[second, point]
        if tables.cell[WET, lane]:
            for m in range(floats.shape[0]):
                for k in range(floats.shape[1]):
                    floats[m, k, lane] = earlier[m, k] + share * (later[m, k] - earlier[m, k])


@piece
def _advance_block(tables: Tables, mesh: Mesh, job: Job, phase: int, block: int, work: Scratch) -> None:
    """Propagate a block. In the last phase of a cycle, also do its source steps and output."""
    n_moves, spectra, stress = job.flow_position.shape[1], view(job.spectra), view(job.stress)
    cycle, move = divmod(phase, max(n_moves, 1) + 1)
    if cycle < len(job.depth):
        move -= 1  # the first phase of this cycle sets the depth
    else:
        cycle, move = divmod(phase - len(job.depth), max(n_moves, 1))
    if len(job.waves):
        shared = tables.frequency, tables.direction, tables.centre, tables.turn, tables.scalar
        tables = Tables(*shared, job.waves[block], job.cell[block])
    half = (job.live + cycle * n_moves + move + 1) % 2 if n_moves else job.live
    spectrum, last = spectra[half, block + 1], move + 1 >= n_moves
    if move < 0:
        _flooding.set_own(tables, view(job.depth)[cycle, block])
        _bottom.keep_where(spectrum, view(tables.cell)[WET])
        return
    if move == 0 and cycle < len(job.depth):
        depths, still = view(job.depth)[cycle], len(job.flow) == 0
        _flooding.set_shared(tables, mesh, block, depths, view(job.waves), still, work.rows[0])
    if n_moves:
        if len(job.flow):
            transport.flow_at(view(job.flow), job.flow_position[cycle, move], block, work.rows[0])
            transport.in_current(tables, mesh, work.rows[0], spectra[1 - half], block, spectrum)
        else:
            transport.in_still_water(tables, mesh, spectra[1 - half], block, spectrum)
        transport._on_steep_slopes(tables, spectrum)
    # Breaking is quick, so it follows every step of the shorter kind.
    for step in range(job.wind_position.shape[1]):
        if last and tables.scalar[0].bottom_only:
            _bottom.rub(tables, spectrum)
        elif last:
            wind = wind_at(view(job.wind), job.wind_position[cycle, step], block)
            stress[block] = source_step(tables, spectrum, stress[block], wind, job.seeding, work)
        if tables.scalar[0].breaking_s:
            _bottom.break_waves(tables, spectrum, work.rows[3])
    if len(job.rim):
        _impose(tables, job, job.rim_position[cycle, move], block, job.spectra[half, block + 1])
    if len(job.open_water):
        stress[block] *= view(job.open_water)[cycle, block]
        _bottom.keep_where(spectrum, view(job.open_water)[cycle, block])
    if last and job.output[cycle] >= 0:
        _record(tables, job, job.output[cycle], block, spectrum, work)


def _compile(fingerprint: str) -> Callable[..., int]:
    # Numba's cache notices edits to this file only. It does key on the closure, which holds the rest.
    @_jit.njit(nogil=True, **OPTIONS)
    def work_on(tables: Tables, mesh: Mesh, job: Job, arrays: Scratch, task: int) -> int:
        """Do tasks until none is left. A thread that has to wait long returns its task, to pass it again."""
        _ = fingerprint
        work = Scratch(view(arrays.terms), view(arrays.rows), view(arrays.ring))
        per_phase = len(job.first_block) - 1
        n_tasks = per_phase * (len(job.output) * max(job.flow_position.shape[1], 1) + len(job.depth))
        if task == FINISHED:
            task = _count(job.counters, TAKEN)
        while task < n_tasks:
            phase, part = divmod(task, per_phase)
            looks = 0
            while _read(job.counters, DONE) < phase * per_phase:
                looks += 1
                if looks > _PATIENCE:
                    return task
            for block in range(job.first_block[part], job.first_block[part + 1]):
                _advance_block(tables, mesh, job, phase, block, work)
            _count(job.counters, DONE)
            task = _count(job.counters, TAKEN)
        return FINISHED

    return work_on


_SOURCES = [*sorted(Path(__file__).parent.glob("*.py")), Path(__file__).parents[1] / "constants.py"]
work_on = _compile(hashlib.sha256(b"".join(path.read_bytes() for path in _SOURCES)).hexdigest())
