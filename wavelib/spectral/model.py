"""`simulate`: check everything, then run the spectral model."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from wavelib import checks
from wavelib.constants import HOUR_S
from wavelib.errors import InputError, warn
from wavelib.spectral import _carried, _nesting, files, limits
from wavelib.spectral._bed import Bed
from wavelib.spectral._depth import read_water
from wavelib.spectral._frequencies import choose_bins, is_auto
from wavelib.spectral._physics import CYCLE_4, Physics
from wavelib.spectral.bins import Bins
from wavelib.spectral.constants import BOTTOM_FRICTION, DRY_DEPTH
from wavelib.spectral.files import PathLike
from wavelib.spectral.forcing import _ICE, CURRENT, WIND, VectorField, clock, standardise, vector_field
from wavelib.spectral.grid import Grid, make_grid, sea_mask
from wavelib.spectral.kernel.engine import State
from wavelib.spectral.propagation import courant_limit, flow
from wavelib.spectral.results import make_request
from wavelib.spectral.run import Run, execute, make_engine
from wavelib.spectral.schedule import _MOST_COUPLED_MOVES, _coupled_source_step, make_schedule
from wavelib.spectral.sources import breaking_step
from wavelib.spectral.start import Start, start_spectra

_LONGEST_H = 2e6  # some 228 years, within what datetime64[ns] can count


def simulate(
    forcing: xr.Dataset,
    hours: float,
    n_dir: int = 12,
    *,
    n_freq: int | str = 25,
    f_min_hz: float | str = 0.04177,
    f_ratio: float = 1.1,
    source_step_s: float = 600.0,
    propagation_step_s: float | None = None,
    start: Start | xr.Dataset = "wind",
    interpolation: str = "linear",
    seeding: bool = False,
    sources: bool | str = True,
    periodic: bool | None = None,
    output_every_h: float = 1.0,
    fields: Iterable[str] | None = None,
    points: Sequence[Sequence[float]] | None = None,
    spectra: bool = True,
    output_file: PathLike | None = None,
    checkpoint_file: PathLike | None = None,
    restart_file: PathLike | None = None,
    progress: bool | None = None,
    shallow: bool = False,
    breaking: bool = True,
    refraction: bool = True,
    bottom_friction: float = BOTTOM_FRICTION,
    limiter: str = "cycle4",
    max_drag: float | None = None,
    nest: xr.Dataset | Sequence[xr.Dataset] | None = None,
    boundary: xr.Dataset | xr.DataArray | None = None,
    physics: str = "cycle4",
    keep_state: bool = False,
) -> xr.Dataset:
    """Run a third-generation wave model with the physics of WAM Cycle 4 (Günther et al. 1992).

    It solves ∂F/∂t + ∇·(c F) = S_in + S_nl + S_ds for the spectrum F(f, θ), in **deep water** unless
    `shallow` is True. Land absorbs waves, and none enter at the edges without a `boundary`.
    docs/spectral-model.md lists the outputs and limits.

    Args:
        forcing: the wind at 10 m, `u10` and `v10` (m/s, eastward and northward), and a boolean `sea`, on
            (lat, lon) in degrees, on (y, x) in metres, or on neither for a single point. The wind may also
            be on `time`, or on `time` alone; the run begins at the first time. `u_current` and `v_current`
            (m/s) add a current.
        hours: the time at which the run ends, from its beginning (also after a restart).
        n_dir, n_freq, f_min_hz, f_ratio: the directions, and the frequencies f_min_hz × f_ratioⁿ.
            f_min_hz="auto" suits the lowest to the strongest wind, and n_freq="auto" the highest to the cells.
        source_step_s: at most 1200 s. In shallow water, in nesting or with the later limiter, and unless
            `propagation_step_s` is given, it is shortened to span at most eight propagation steps.
        propagation_step_s: a multiple or a fraction of the source step. None chooses the longest that is
            stable, up to 1800 s.
        start: "wind" (a young sea under the first wind), "calm", a `Jonswap`, or spectra like the output
            `efth`, on (freq, dir) and optionally the grid.
        interpolation: "linear" between the forcing's times, or "hold" each field until the next.
        seeding: let a dead calm sea grow again. Use it for long hindcasts.
        sources: False only propagates. "bottom" adds only bottom friction and breaking.
        periodic: join the east and west edges. None does so where the longitudes span 360°.
        output_every_h: outputs are at 0, at this interval and at `hours`.
        fields: the parameters to give on the grid. None is all of them.
        points: (lon, lat) or (x, y) pairs. Each gives every parameter as `site_<name>`, from its cell.
        spectra: at the points, also give the spectra `efth` and `efth_swell`.
        output_file: write the results to this NetCDF file as they come, and return it opened lazily.
        checkpoint_file: save the model's state here every minute and at the end.
        restart_file: go on from a saved state. The outputs after it are returned, or added to `output_file`,
            which must be the one that was saved with it. Other winds before that time give a warning, and are
            refused if `output_file` exists.
        progress: show a progress bar. None does so once the run has lasted five seconds.
        shallow: feel the forcing's `depth` (m, positive at sea), and its `water_level` (m) if it has one.
            A cell with under 1 m of water is dry.
        breaking, refraction: in shallow water, depth-induced breaking and depth refraction.
        bottom_friction: in shallow water, the JONSWAP coefficient, m²/s³.
        limiter: "cycle4", or the later "hersbach-janssen", which lets young seas on small cells grow.
        max_drag: a cap on the drag coefficient, such as 0.0036 for tropical cyclones.
        nest: the forcing of a finer grid, or several. The cells around its edge join `points`.
        boundary: spectra for the sea cells on this grid's edge: the result of a run that had it as `nest`, or
            spectra like `efth` on (freq, dir), and optionally time and the grid, with NaN where none enter.

    Returns:
        `hs`, `tp` and the rest on (time, lat, lon), NaN on land. Directions are where waves come from.

    >>> gale = xr.Dataset({"u10": 20.0, "v10": 0.0, "depth": 20.0})
    >>> round(simulate(gale, hours=24, shallow=True)["hs"][-1].item())
    5
    """
    bottom_only = isinstance(sources, str) and sources == "bottom"
    sources = bottom_only or sources
    _check_switches(seeding=seeding, sources=sources, spectra=spectra, periodic=periodic, progress=progress)
    _check_switches(shallow=shallow, breaking=breaking, refraction=refraction, keep_state=keep_state)
    if not shallow and (bottom_only or bottom_friction != BOTTOM_FRICTION):
        raise InputError("bottom_friction and sources='bottom' need a sea bed. Add shallow=True.")
    chosen = Physics(
        bool(shallow),
        bool(breaking),
        bool(refraction),
        bottom_friction,
        limiter,
        max_drag,
        bottom_only,
        physics,
    )
    forcing = standardise(forcing, shallow)
    hours = checks.number("hours", checks.positive_number("hours", hours, "h"), 0, _LONGEST_H, "h")
    output_every_h = checks.positive_number("output_every_h", output_every_h, "h")
    hold = checks.one_of("interpolation", interpolation, ("linear", "hold")) == "hold"
    limits.check_memory(Bins(n_dir, 10), int(np.count_nonzero(sea_mask(forcing))), 0)

    grid, start_time, end_s = make_grid(forcing, periodic), clock(forcing)[0], hours * HOUR_S
    restart = None if restart_file is None else files.read_restart(restart_file, grid)
    wind, current = vector_field(forcing, WIND, grid, end_s, hold), _current(forcing, grid, end_s, hold)
    water = read_water(forcing, grid, end_s, hold) if shallow else None
    ice = vector_field(forcing, _ICE, grid, end_s, hold) if _ICE[0] in forcing else None
    edge = None if boundary is None else _nesting.read_boundary(boundary, grid, start_time, end_s)
    # The winds still to come must not change the frequencies that were chosen before.
    before = (
        restart.settings if restart else _carried.settings(start) if isinstance(start, xr.Dataset) else {}
    )
    n_freq = before.get("n_freq", n_freq) if is_auto("n_freq", n_freq) else n_freq
    f_min_hz = before.get("f_min_hz", f_min_hz) if is_auto("f_min_hz", f_min_hz) else f_min_hz
    bins = choose_bins(n_dir, n_freq, f_min_hz, f_ratio, wind, edge.lowest_hz if edge else np.inf)
    edge = edge.on(bins) if edge else None

    wet = water.highest >= DRY_DEPTH if water else np.ones(grid.n_points, bool)
    around = None if nest is None else _nesting.sites_around(nest, grid, wet)
    request = make_request(bins, grid, fields, points, spectra, around)
    if water and not restart:
        water.warn_if_dry(grid, np.setdiff1d(request.sites, [] if around is None else around))
    hours_left = max(hours - restart.elapsed_s / HOUR_S, 0) if restart else hours
    result_bytes = request.bytes_each * (hours_left / output_every_h + 2)
    limits.check_memory(bins, grid.n_points, result_bytes if output_file is None else 0, shallow)
    state_bytes = 4 * grid.n_points * bins.n_freq * bins.n_dir
    _check_files(output_file, result_bytes, checkpoint_file, state_bytes, restart_file)

    limit_s = _stable_step(bins, grid, current, water.fastest_bed(bins, grid) if water else None)
    if edge and edge.parent_step_s and propagation_step_s is None:
        limit_s = min(limit_s, edge.parent_step_s * 1.0001)  # a nest's steps are never the longer
    coupled = bool(sources) and (shallow or chosen.limiter != CYCLE_4 or edge is not None or nest is not None)
    steps_s = _steps(source_step_s, propagation_step_s, limit_s, coupled, restart)
    schedule = make_schedule(hours, output_every_h, steps_s[0], steps_s[1 if grid.dims else 0], limit_s)
    if (
        shallow
        and sources
        and (moves := schedule.source_step_s / schedule.propagation_step_s) > 2 * _MOST_COUPLED_MOVES
    ):
        warn(
            f"A source step spans {moves:.0f} propagation steps, so each cell's friction acts on waves that have "
            "long left it, and Hs in shallow water is wrong. Shorten source_step_s, or leave both steps out."
        )
    done = round(restart.elapsed_s / schedule.cycle_s) if restart else 0
    run = Run(
        request,
        schedule,
        wind,
        current,
        start_time,
        bool(sources),
        bool(seeding),
        done,
        chosen,
        water,
        edge,
        ice,
    )

    if restart:
        _check_restart(restart, run)
    engine = make_engine(run, restart.state if restart else _first_state(start, run))
    result = execute(run, engine, output_file, checkpoint_file, progress, restart)
    if keep_state:
        result.update(_carried.variables(run, engine.state()))
    return result


def _first_state(start: Start | xr.Dataset, run: Run) -> State:
    """Waves too high for the depth have broken before the first output."""
    if isinstance(start, xr.Dataset):
        return _carried.state(start, run)
    bins, grid = run.request.bins, run.request.grid
    spectra = start_spectra(start, bins, grid, run.wind.read(np.arange(1))[0])
    if run.water and run.physics.breaking and run.sources:
        step_s = min(run.schedule.source_step_s, run.schedule.propagation_step_s)
        spectra = breaking_step(bins, spectra, np.maximum(run.water.at(np.zeros(1))[0], DRY_DEPTH), step_s)
    return State(spectra, np.zeros(grid.n_points))


def _current(forcing: xr.Dataset, grid: Grid, end_s: float, hold: bool) -> VectorField | None:
    if not any(name in forcing for name in CURRENT):
        return None
    if not grid.dims:
        raise InputError("A current acts through its gradients, so a single point cannot have one. Drop it.")
    return vector_field(forcing, CURRENT, grid, end_s, hold)


def _steps(
    source_s: float, propagation_s: float | None, limit_s: float, coupled: bool, restart: files.Restart | None
) -> tuple[float, float | None]:
    """The source and propagation steps. Those left to be chosen stay as they were before a restart."""
    if propagation_s is not None:
        return source_s, propagation_s
    chosen_s = _coupled_source_step(source_s, limit_s) if coupled else source_s
    saved = restart.settings if restart else {}
    if saved.get("source_step_s") in (source_s, chosen_s):
        return saved["source_step_s"], saved.get("propagation_step_s")
    return chosen_s, None


def _check_switches(**switches: object) -> None:
    for name, value in switches.items():
        if not isinstance(value, bool | np.bool_) and not (
            value is None and name in ("periodic", "progress")
        ):
            raise InputError(f"{name} must be True or False, not {value!r:.60}.")


def _check_files(
    output_file: PathLike | None,
    result_bytes: float,
    checkpoint_file: PathLike | None,
    state_bytes: float,
    restart_file: PathLike | None,
) -> None:
    if checkpoint_file is not None:
        files.writable("checkpoint_file", checkpoint_file, state_bytes)
    if output_file is not None:
        replaced = restart_file is None and Path(output_file).is_file()
        freed = Path(output_file).stat().st_size if replaced else 0
        files.writable("output_file", output_file, result_bytes - freed)
        if Path(output_file).resolve() in [
            Path(path).resolve() for path in (checkpoint_file, restart_file) if path
        ]:
            raise InputError("output_file must not be the checkpoint_file or the restart_file. Name another.")


def _check_restart(restart: files.Restart, run: Run) -> None:
    files.check_same_run("restart_file", restart.path, restart.settings, run.settings)
    if run.done >= run.schedule.n_cycles:
        raise InputError(
            f"restart_file {str(restart.path)!r} is already at hour {restart.elapsed_s / HOUR_S:g}. `hours` "
            "counts from the beginning of the first run, so give a later one."
        )


def _stable_step(bins: Bins, grid: Grid, current: VectorField | None, bed: Bed | None) -> float:
    """The Courant limit under the worst of the currents. Those between two fields are no worse."""
    if current is None:
        return courant_limit(bins, grid, None, bed)
    fields = (field for _, batch in current.batches() for field in batch)
    return min(courant_limit(bins, grid, flow(grid, *field.astype(float)), bed) for field in fields)
