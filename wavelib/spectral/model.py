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
    """Run a third-generation spectral wave model with the physics of WAM Cycle 4 (Günther et al. 1992).

    The model treats the sea as **deep water** unless ``shallow`` is True. Land absorbs waves, and no waves enter
    through the edges of the grid unless a ``boundary`` is given. To hindcast the waves at a site from wind
    files, use ``regional.hindcast``, which chooses suitable settings.

    Parameters
    ----------
    forcing : xarray.Dataset
        The eastward and northward wind at 10 m, ``u10`` and ``v10`` (m/s), and a boolean mask ``sea``. The axes
        are (lat, lon) in degrees, (y, x) in metres, or none for a single point. The optional variables are
        ``u_current`` and ``v_current`` (m/s), ``ice_fraction`` (0 to 1) and, with ``shallow``, ``depth`` (m,
        positive at sea) and ``water_level`` (m). All but ``sea`` and ``depth`` may vary with ``time``. The run
        begins at the first time.
    hours : float
        The time at which the run ends, in hours from its beginning (also after a restart). It must be a whole
        number of time steps.
    n_dir : int, default 12
        The number of directions, at least 8.
    n_freq : int or "auto", default 25
        The number of frequencies. "auto" ends them at twice the peak frequency that the mean wind generates
        across one cell, within 0.41 to 2 Hz.
    f_min_hz : float or "auto", default 0.04177
        The lowest frequency (Hz). "auto" takes 0.6 of the peak frequency that the strongest wind generates across
        the grid, down to about 0.03 Hz, or the lowest frequency of the ``boundary`` if that is lower. Use it
        together with ``n_freq="auto"``.
    f_ratio : float, default 1.1
        The ratio of each frequency to the one before.
    source_step_s : float, default 600
        The time step of the source terms (s), at most 1200. In finite depth, in nested runs and with the
        Hersbach-Janssen limiter, it is shortened to at most eight propagation steps unless
        ``propagation_step_s`` is given.
    propagation_step_s : float, optional
        The time step of propagation (s), a whole multiple or fraction of the source step. The default is the
        longest stable step, up to 1800 s, that divides ``hours`` and ``output_every_h``.
    start : str, Jonswap, xarray.DataArray or xarray.Dataset, default "wind"
        The initial sea state. "wind" is the JONSWAP spectrum of the first wind at a fetch of 30 km, and "calm" is
        a flat sea. A DataArray gives spectra like the output ``efth``, on (freq, dir) and optionally the grid.
        A Dataset is the result of an earlier run with ``keep_state=True``.
    interpolation : {"linear", "hold"}, default "linear"
        How the forcing varies between its times. "linear" interpolates wind speed separately from direction.
        "hold" keeps each field until the next, and the last field for one more interval.
    seeding : bool, default False
        Whether to add a little high-frequency energy, so that waves can grow again after a calm or under
        melting ice. It acts in winds faster than the shortest waves (3.8 m/s by default). Use it for hindcasts.
    sources : bool or "bottom", default True
        False only propagates the waves. "bottom" adds only bottom friction and depth-induced breaking.
    periodic : bool, optional
        Whether the east and west edges are joined. By default they are joined if the longitudes span 360°.
    output_every_h : float, default 1
        The interval between outputs (h). There is always an output at the beginning and at the end.
    fields : iterable of str, optional
        The wave parameters to return on the grid, such as ``["hs", "tp"]``. The default is all of them.
    points : sequence of (lon, lat) or (x, y), optional
        Output points. Each takes the values of the cell that contains it.
    spectra : bool, default True
        Whether to return the spectra ``efth`` and ``efth_swell`` at the points.
    output_file : path, optional
        A NetCDF file to which the results are written during the run. The result is then read from it lazily.
    checkpoint_file : path, optional
        A file in which the model state is saved every minute and at the end.
    restart_file : path, optional
        A checkpoint from which to continue the same run. The later outputs are returned, or appended to the
        ``output_file`` that was written with the checkpoint.
    progress : bool, optional
        Whether to show a progress bar. By default it appears after five seconds.
    shallow : bool, default False
        Whether to use the forcing's ``depth`` and ``water_level``. A cell with less than 1 m of water is dry.
    breaking, refraction : bool, default True
        In finite depth, whether to include depth-induced breaking and depth refraction.
    bottom_friction : float, default 0.038
        In finite depth, the JONSWAP bottom friction coefficient (m²/s³).
    limiter : {"cycle4", "hersbach-janssen"}, default "cycle4"
        The limit on the change of the spectrum in one step. The second lets young waves grow on small cells.
    max_drag : float, optional
        An upper bound on the drag coefficient, such as 0.0036 for tropical cyclones. It never reduces the
        friction velocity below 0.3 m/s.
    nest : xarray.Dataset or list of them, optional
        The forcing of a finer grid inside this one. The cells around its edge are added to ``points``.
    boundary : xarray.Dataset or xarray.DataArray, optional
        The spectra of the sea cells on the edge of the grid. Give the result of a run that had this forcing as
        ``nest``, or spectra like ``efth`` on (freq, dir) and optionally time and the grid, with NaN where the
        edge is closed.
    physics : {"cycle4", "bidlot"}, default "cycle4"
        The source terms. "bidlot" is the revision of Bidlot et al. (2007) as WAM 4.5.4 implements it. It always
        uses the Hersbach-Janssen limiter, whatever the value of ``limiter``.
    keep_state : bool, default False
        Whether to add the final model state to the result, as ``state_spectra`` and ``state_wave_stress``.

    Returns
    -------
    xarray.Dataset
        The significant wave height ``hs`` (m), the peak period ``tp`` (s), the mean direction ``wave_dir``
        (degrees from) and the other parameters that docs/spectral-model.md lists, on time and the grid, with NaN
        on land. The values at ``points`` are named ``site_hs`` and so on. The attributes record the settings.

    Raises
    ------
    InputError
        Before the first step, if the forcing has missing or impossible values at sea or ends too early, if a time
        step is unstable, if a point is on land, or if the run would not fit in memory or on the disk.

    Warns
    -----
    DataWarning
        If the spectral peak reaches either end of the frequency range, if the sea stays flat under a wind, or if
        a variable of the forcing is not used.

    Notes
    -----
    The model solves the energy balance of the spectrum F(f, θ)::

        ∂F/∂t + ∇·(c F) = S_in + S_nl + S_ds + S_bot + S_brk

    The source terms are wind input, nonlinear four-wave transfer and whitecapping and, in finite depth, bottom
    friction and depth-induced breaking. Propagation is first-order upwind. The model is not valid in the surf
    zone, and it has been compared with Fortran WAM in winds up to 25 m/s.

    References
    ----------
    Günther et al. (1992).

    Bidlot et al. (2007).

    Examples
    --------
    >>> import xarray as xr
    >>> from wavelib import spectral
    >>> gale = xr.Dataset({"u10": 20.0, "v10": 0.0, "depth": 20.0})
    >>> round(spectral.simulate(gale, hours=24, shallow=True)["hs"][-1].item())
    5
    """
    bottom_only = isinstance(sources, str) and sources == "bottom"
    sources = bottom_only or sources
    _check_switches(seeding=seeding, sources=sources, spectra=spectra, periodic=periodic, progress=progress)
    _check_switches(shallow=shallow, breaking=breaking, refraction=refraction, keep_state=keep_state)
    if not shallow and (bottom_only or bottom_friction != BOTTOM_FRICTION):
        raise InputError(
            "bottom_friction and sources='bottom' apply only in finite depth. Add shallow=True.",
            code="needs_shallow",
        )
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
            f"One source step spans {moves:.0f} propagation steps. The waves cross many cells in that time, "
            "so bottom friction is applied in the wrong cells and Hs in shallow water is unreliable. Shorten "
            "source_step_s, or omit both time steps so that the model chooses them.",
            code="source_step_too_long",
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
        raise InputError(
            "A single-point run cannot include a current, because a current affects the waves only through "
            "its spatial gradients. Remove u_current and v_current from the forcing.",
            code="current_at_single_point",
        )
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
            raise InputError(
                "output_file must not be the same file as checkpoint_file or restart_file. Give it another name.",
                code="output_is_restart",
            )


def _check_restart(restart: files.Restart, run: Run) -> None:
    files.check_same_run("restart_file", restart.path, restart.settings, run.settings)
    if run.done >= run.schedule.n_cycles:
        raise InputError(
            f"restart_file {str(restart.path)!r} is already at hour {restart.elapsed_s / HOUR_S:g}. `hours` "
            "is counted from the beginning of the first run, so it must be larger than that.",
            code="restart_already_complete",
        )


def _stable_step(bins: Bins, grid: Grid, current: VectorField | None, bed: Bed | None) -> float:
    """The Courant limit under the worst of the currents. Those between two fields are no worse."""
    if current is None:
        return courant_limit(bins, grid, None, bed)
    fields = (field for _, batch in current.batches() for field in batch)
    return min(courant_limit(bins, grid, flow(grid, *field.astype(float)), bed) for field in fields)
