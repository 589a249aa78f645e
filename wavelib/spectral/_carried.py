"""The final state of a run, carried in its result so that the next run can start from it."""

from typing import Any

import numpy as np
import xarray as xr

from wavelib.errors import InputError, warn
from wavelib.spectral._checksums import of_contents
from wavelib.spectral.forcing import UNDATED
from wavelib.spectral.kernel.engine import State
from wavelib.spectral.run import Run

_VERSION = 1


def _identity(run: Run) -> dict[str, Any]:
    """What two runs must share for the state of one to be valid in the other."""
    grid, known = run.request.grid, run.settings
    return {name: known[name] for name in ("n_dir", "n_freq", "f_min_hz", "f_ratio")} | {
        "physics": run.physics.source_terms,
        "grid": of_contents(
            {name: axis.round(4) + 0.0 for name, axis in grid.axes.items()} | {"sea": grid.sea}, {}
        ),
    }


def variables(run: Run, state: State) -> dict[str, Any]:
    end = run.start_time + np.timedelta64(round(run.schedule.n_cycles * run.schedule.cycle_s), "s")
    attrs = {"units": "m2 s rad-1", "format_version": _VERSION, "valid_at": np.datetime_as_string(end, "s")}
    return {
        "state_spectra": (
            ("state_point", "state_freq", "state_heading"),
            state.spectra,
            attrs | _identity(run),
        ),
        "state_wave_stress": ("state_point", state.stress, {"units": "m2 s-2"}),
    }


def settings(start: xr.Dataset) -> dict[str, Any]:
    whole = "state_spectra" in start and "state_wave_stress" in start
    if not whole or start["state_spectra"].attrs.get("format_version") != _VERSION:
        raise InputError(
            "The Dataset given as `start` contains no model state that this wavelib can read. Give the result of "
            "a run with keep_state=True, or give one spectrum as a DataArray.",
            code="start_has_no_state",
        )
    return start["state_spectra"].attrs


def state(start: xr.Dataset, run: Run) -> State:
    saved, now = settings(start), np.datetime_as_string(run.start_time, "s")
    for name, value in _identity(run).items():
        if saved.get(name) != value:
            values = "" if name == "grid" else f" ({saved.get(name)} there, {value} here)"
            raise InputError(
                f"The state given as `start` differs from this run in its {name}{values}. Use the same grid, "
                "sea mask, frequencies, directions and physics in both runs.",
                code="start_from_other_setup",
            )
    found = State(start["state_spectra"].to_numpy(), start["state_wave_stress"].to_numpy())
    shape = run.request.grid.n_points, saved["n_freq"], saved["n_dir"]
    if found.spectra.shape != shape or not np.isfinite(found.spectra.sum() + found.stress.sum()):
        raise InputError(
            "The state given as `start` is incomplete. Give the result of the earlier run unchanged.",
            code="start_state_damaged",
        )
    if run.start_time != UNDATED and saved["valid_at"] != now:
        warn(
            f"The state given as `start` is for {saved['valid_at']}, but the forcing begins at {now}. The first "
            "hours of this run are therefore a spin-up. Begin the forcing at the time when the earlier run ended.",
            code="start_at_other_time",
        )
    return found
