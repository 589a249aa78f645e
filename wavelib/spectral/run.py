"""Take a checked run through time, a stretch at a time, so that memory does not grow with its length."""

import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from tqdm import tqdm

from wavelib import _netcdf
from wavelib.constants import HOUR_S
from wavelib.errors import InputError, warn
from wavelib.spectral import files, limits
from wavelib.spectral._checksums import Checksum, ForcingChecksum, of_contents
from wavelib.spectral._depth import Water
from wavelib.spectral._nesting import Boundary
from wavelib.spectral._physics import Physics
from wavelib.spectral.constants import _ICE_COVERED, DRY_DEPTH
from wavelib.spectral.forcing import VectorField
from wavelib.spectral.grid import Indices
from wavelib.spectral.kernel.engine import Engine, State, Stretch
from wavelib.spectral.results import Request
from wavelib.spectral.schedule import Schedule

_STRETCH_WORK = 5e8  # bins times steps: about a second
_STRETCH_BYTES = 16e6
_CHECKPOINT_EVERY_S = 60.0  # of the computer's time
_QUIET_S = 5.0  # a run shows its progress once it has lasted this long


@dataclass(frozen=True)
class Run:
    """A run with every argument checked."""

    request: Request
    schedule: Schedule
    wind: VectorField
    current: VectorField | None
    start_time: np.datetime64
    sources: bool
    seeding: bool
    done: int  # cycles, before a restart
    physics: Physics = Physics()
    water: Water | None = None  # None is deep
    boundary: Boundary | None = None
    ice: VectorField | None = None

    def _open_water(self, seconds: NDArray) -> NDArray[np.bool_] | None:
        """On (time, sea point): False where ice covers the cell in the step that ends then."""
        return None if self.ice is None else self.ice._at(seconds - self.ice.hold * 1e-3) < _ICE_COVERED

    @property
    def _level(self) -> VectorField | None:
        return self.water.level if self.water else None

    @property
    def settings(self) -> dict[str, Any]:
        """What a restart must repeat, as NetCDF attributes."""
        bins, chosen = self.request.bins, self.physics.settings
        if self.water:
            chosen["depth_checksum"] = of_contents({"depth": self.water.still + 0.0}, {})
        optional = {"water_level": self._level, "boundary": self.boundary, "ice_fraction": self.ice}
        chosen |= {name: 1 for name, used in optional.items() if used}
        return {
            "start_time": np.datetime_as_string(self.start_time, "s"),
            "n_dir": bins.n_dir,
            "n_freq": bins.n_freq,
            "f_min_hz": bins.f_min_hz,
            "f_ratio": bins.f_ratio,
            "source_step_s": self.schedule.source_step_s,
            "propagation_step_s": self.schedule.propagation_step_s,
            "interpolation": "hold" if self.wind.hold else "linear",
            "sources": int(self.sources),
            "seeding": int(self.seeding),
            "periodic": int(self.request.grid.periodic),
            "current": int(self.current is not None),
        } | chosen

    def output_seconds(self) -> NDArray:
        """The times of the outputs. The one at a restart belongs to the run before."""
        return self.schedule.outputs(self.done + 1 if self.done else 0) * self.schedule.cycle_s


def make_engine(run: Run, state: State) -> Engine:
    request, steps_s = run.request, (run.schedule.source_step_s, run.schedule.propagation_step_s)
    rim = run.boundary.points if run.boundary else None
    return Engine(
        request.bins,
        request.grid,
        steps_s,
        run.seeding,
        state,
        request.summed,
        request.copied,
        run.physics,
        rim,
    )


def execute(
    run: Run,
    engine: Engine,
    output_file: files.PathLike | None,
    checkpoint_file: files.PathLike | None,
    progress: bool | None,
    restart: files.Restart | None = None,
) -> xr.Dataset:
    seconds, forcing = (
        run.output_seconds(),
        ForcingChecksum([run.wind, run.current, run._level, run.boundary, run.ice]),
    )
    continued = output_file if run.done and output_file is not None and Path(output_file).exists() else None
    if restart:
        _check_forcing(restart, forcing, continued)
    if output_file is None:
        result = run.request.empty(run.start_time, seconds, run.settings)
        arrays = {str(name): variable.data for name, variable in result.data_vars.items()}
        _fill(run, engine, _Output(arrays), forcing, checkpoint_file, progress)
        return result
    layout = run.request.empty(run.start_time, seconds[:0], run.settings)
    with files.results_file(output_file, layout, seconds, run.done > 0, run.settings) as (file, kept):
        output = _OutputFile(output_file, file, kept)
        if restart and continued:
            now = dict(run.request.values(*engine.advance(_standing_start(run))))
            every_s = run.schedule.output_every * run.schedule.cycle_s
            output.checksum = files._take_over(continued, file, kept, restart, now, every_s)
        _fill(run, engine, output, forcing, checkpoint_file, progress)
    return _netcdf.open_dataset(output_file, cache=False)


def _check_forcing(
    restart: files.Restart, forcing: ForcingChecksum, continued: files.PathLike | None
) -> None:
    saved = restart.settings.get("forcing_checksum")  # format 1 has none
    if saved is None or saved == forcing.until(restart.elapsed_s):
        return
    cause = (
        f"restart_file {str(restart.path)!r} was made with other winds, currents, water levels, ice or "
        f"boundary spectra than this forcing has up to hour {restart.elapsed_s / HOUR_S:g}"
    )
    if continued:
        raise InputError(
            f"{cause}, so output_file {str(continued)!r} would mix two runs. Start again without "
            "restart_file, use the original forcing, or name a new output_file.",
            code="restart_other_forcing",
        )
    warn(
        f"{cause}. The run continues from the sea state that the other forcing produced.",
        code="restart_from_other_forcing",
    )


class _Output:
    """Arrays on time, filled from `row` on."""

    def __init__(self, arrays: dict[str, Any], row: int = 0) -> None:
        self.arrays, self.row = arrays, row

    def add(self, name: str, values: NDArray) -> None:
        if name in self.arrays:
            self.arrays[name][self.row : self.row + len(values)] = values

    def make_room(self, n_bytes: float) -> None:
        pass

    def seal(self) -> dict[str, str]:
        """Make the rows so far last. Returns what a checkpoint must record to know them again."""
        return {}


class _OutputFile(_Output):
    def __init__(self, path: files.PathLike, file: Any, row: int) -> None:
        super().__init__(file.variables, row)
        self.path, self.file, self.checksum = path, file, Checksum()

    def add(self, name: str, values: NDArray) -> None:
        super().add(name, values)
        self.checksum.add(name, values, self.arrays[name].dtype)

    def make_room(self, n_bytes: float) -> None:
        self.file.sync()  # so that a kill between two stretches leaves a whole file
        files._stop_if_full(self.path, n_bytes)

    def seal(self) -> dict[str, str]:
        self.file.sync()
        return {"output_checksum": str(self.checksum)}


def _fill(
    run: Run,
    engine: Engine,
    output: _Output,
    forcing: ForcingChecksum,
    checkpoint_file: files.PathLike | None,
    progress: bool | None,
) -> None:
    """Run to the end, writing the outputs and the checkpoints."""
    schedule, request, cycle_h = run.schedule, run.request, run.schedule.cycle_s / HOUR_S
    doubts: Counter[str] = Counter()
    wet = run.water.lowest >= DRY_DEPTH if run.water else True

    def write(stretch: Stretch, seconds: NDArray) -> Counter[str]:
        output.make_room(seconds.size * request.bytes_each)
        integrals, spectra = engine.advance(stretch)
        if seconds.size:
            for name, values in request.values(integrals, spectra):
                output.add(name, values)
            output.add("time", seconds)
            output.add("elapsed_h", seconds / HOUR_S)
            output.row += seconds.size
        open_water = True if stretch.open_water is None else stretch.open_water[stretch.has_output]
        exposed = np.broadcast_to(wet & open_water, (seconds.size, request.grid.n_points))
        return limits.count_doubts(request.bins, integrals, exposed[:, request.summed])

    if not run.done:
        write(_standing_start(run), np.zeros(1))
    saved_at = time.monotonic()
    with tqdm(
        total=schedule.n_cycles,
        initial=run.done,
        desc="Simulating",
        unit_scale=cycle_h,
        bar_format="{l_bar}{bar}| {n:.0f} of {total:.0f} h [{elapsed}<{remaining}]",
        delay=0 if progress else _QUIET_S,
        disable=progress is False,
    ) as bar:
        for cycles in _stretches(run):
            seconds = (cycles[schedule.has_output(cycles + 1)] + 1) * schedule.cycle_s
            doubts += write(_forcing(run, cycles, seconds), seconds)
            bar.update(cycles.size)
            done = int(cycles[-1]) + 1
            due = done == schedule.n_cycles or time.monotonic() - saved_at > _CHECKPOINT_EVERY_S
            if checkpoint_file is not None and due:
                elapsed_s = done * schedule.cycle_s
                known = run.settings | output.seal() | {"forcing_checksum": forcing.until(elapsed_s)}
                files.write_restart(checkpoint_file, request.grid, engine.state(), elapsed_s, known)
                saved_at = time.monotonic()
    if run.sources:
        limits.warn_of(doubts, request.bins, request.grid, run.seeding, run.physics.limiter)


def _stretches(run: Run) -> Iterator[Indices]:
    """The cycles still to do, in groups that take about a second and a few megabytes."""
    schedule, request, grid = run.schedule, run.request, run.request.grid
    n_bins = request.bins.n_freq * request.bins.n_dir
    steps = schedule.cycle_s / min(schedule.source_step_s, schedule.propagation_step_s)
    each = (
        request.bytes_each + 200 * request.summed.size + 32 * n_bins * request.copied.size
    ) / schedule.output_every
    for field in filter(None, (run.wind, run.current, run.ice, run._level)):
        fields_a_cycle = (field.seconds.size - 1) * schedule.cycle_s / max(field.seconds[-1], 1)
        each += (100 if field is run.current else 30) * grid.sea.size * min(
            fields_a_cycle, 2 * steps
        ) + 50 * steps
    each += 40 * grid.n_points * bool(run.ice or run._level)
    if run.boundary and run.boundary.seconds.size > 1:
        fields_a_cycle = schedule.cycle_s / np.diff(run.boundary.seconds).mean()
        each += 24 * n_bins * run.boundary.points.size * fields_a_cycle
    size = max(int(min(_STRETCH_WORK / (max(grid.n_points, 8) * n_bins * steps), _STRETCH_BYTES / each)), 1)
    for first in range(run.done, schedule.n_cycles, size):
        yield np.arange(first, min(first + size, schedule.n_cycles))


def _standing_start(run: Run) -> Stretch:
    """No steps, only the output at time zero."""
    wind, no_steps = run.wind.read(np.arange(1)), np.empty((1, 0))
    start = Stretch(wind, no_steps, wind[:0], no_steps, np.array([True]), np.zeros(1))
    return start if run.done else _with_water_and_rim(run, start, np.zeros((1, 1)))


def _with_water_and_rim(run: Run, stretch: Stretch, ends_s: NDArray) -> Stretch:
    """The rim as it is at the end of each propagation step, and the depth and ice at the end of each cycle."""
    if run.water:
        stretch = stretch._replace(depth=run.water.at(ends_s[:, -1] - run.wind.hold * 1e-3))
    if run.boundary:
        rim, position = run.boundary.around(ends_s)
        stretch = stretch._replace(rim=rim, rim_position=position)
    return stretch._replace(open_water=run._open_water(ends_s[:, -1]))


def _forcing(run: Run, cycles: Indices, output_s: NDArray) -> Stretch:
    """Each step takes the forcing at its middle. An output takes the wind of its own time or, where fields
    are held, the one that has just been blowing."""
    schedule = run.schedule
    output_s = output_s - run.wind.hold * schedule.source_step_s / 2
    wind, (steps, outputs) = run.wind.around(schedule.midpoints(cycles, schedule.source_step_s), output_s)
    current, moves = wind[:0], schedule.midpoints(cycles, schedule.propagation_step_s)
    ends_s = moves + schedule.propagation_step_s / 2
    if run.current is not None:
        current, (moves,) = run.current.around(moves)
    steps = steps if run.sources else steps[:, :0]
    moves = moves if run.request.grid.dims else moves[:, :0]
    stretch = Stretch(wind, steps, current, moves, schedule.has_output(cycles + 1), outputs)
    return _with_water_and_rim(run, stretch, ends_s)
