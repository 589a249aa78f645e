"""The model's own files: results written as they come, and the state from which a run goes on."""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr
from numpy.typing import NDArray

from wavelib import _netcdf
from wavelib.constants import HOUR_S
from wavelib.errors import InputError, warn
from wavelib.spectral import _checksums
from wavelib.spectral.grid import Grid
from wavelib.spectral.kernel.engine import State

PathLike = str | os.PathLike[str]

# Settings that a file holds only if they are in use.
_OPTIONAL = ("shallow", "limiter", "max_drag", "water_level", "boundary", "physics", "ice_fraction")
_RESTART, _RESULTS = "wavelib spectral restart", "wavelib spectral results"
_READ = {_RESTART: (1, 2, 3), _RESULTS: (1,)}  # format versions
_DAMAGE = (OSError, RuntimeError, KeyError, ValueError, TypeError, AttributeError, IndexError)
_SPARE_BYTES = 2**18  # for the file's own index
_MAKE_ROOM = (
    "Make room on the disk. If the run had a checkpoint_file, give that file as restart_file to continue."
)


@dataclass(frozen=True)
class Restart:
    path: PathLike
    state: State
    elapsed_s: float
    settings: dict[str, Any]


def writable(name: str, path: PathLike, n_bytes: float) -> None:
    """Refuse, before the run, a file that could not be written after it."""
    folder = Path(path).resolve().parent
    if not folder.is_dir() or not os.access(folder, os.W_OK) or Path(path).is_dir():
        raise InputError(f"{name} {str(path)!r} cannot be written. Name a file in a folder that exists.")
    free = shutil.disk_usage(folder).free
    if n_bytes > free:
        fewer = ", ask for fewer `fields`, or raise output_every_h" * (name == "output_file")
        raise InputError(
            f"{name} needs {_size(n_bytes)}, but its disk is too full, with {_size(free)} free. "
            f"Make room{fewer}."
        )


def _size(n_bytes: float) -> str:
    return f"{n_bytes / 1e9:,.1f} GB" if n_bytes >= 1e9 else f"{n_bytes / 1e6:.3g} MB"


def write_restart(
    path: PathLike, grid: Grid, state: State, elapsed_s: float, settings: dict[str, Any]
) -> None:
    """Replace the file in one move, so that a stop while writing leaves the last one whole."""
    variables = {
        "spectra": (("point", "freq", "heading"), state.spectra, {"units": "m2 s rad-1"}),
        "wave_stress": ("point", state.stress, {"units": "m2 s-2"}),
        "sea": (grid.dims, grid.sea),
    }
    # A reader of version 2 would ignore these two settings, and continue the run without them.
    version = 3 if {"physics", "ice_fraction"} & settings.keys() else 2
    attrs = {"format": _RESTART, "format_version": version, "elapsed_s": elapsed_s} | settings
    saved = xr.Dataset(variables, grid.axes, attrs)
    _netcdf.write(saved.assign_attrs(checksum=_checksum(saved)), path)


def _checksum(saved: xr.Dataset) -> str:
    arrays = {str(name): variable.to_numpy() for name, variable in saved.variables.items()}
    return _checksums.of_contents(arrays, {key: v for key, v in saved.attrs.items() if key != "checksum"})


def read_restart(path: PathLike, grid: Grid) -> Restart:
    with _open("restart_file", path, _RESTART) as saved:
        saved.load()
        state, elapsed_s = State(saved["spectra"].values, saved["wave_stress"].values), saved.elapsed_s
        whole = all(np.isfinite(part).all() for part in (state.spectra, state.stress)) and elapsed_s > 0
        whole = whole and state.spectra.shape == (int(saved["sea"].sum()), saved.n_freq, saved.n_dir)
        if not whole or (saved.format_version > 1 and saved.checksum != _checksum(saved)):
            raise _damaged("restart_file", path)
        same = saved["sea"].dims == grid.dims and np.array_equal(saved["sea"], grid.sea)
        if not (same and all(np.allclose(saved[name], axis) for name, axis in grid.axes.items())):
            raise InputError(
                f"restart_file {str(path)!r} was made for another grid or sea mask. Use the forcing of the run "
                "that wrote it.",
                code="restart_other_grid",
            )
        return Restart(path, state, float(elapsed_s), dict(saved.attrs))


def check_same_run(name: str, path: PathLike, saved: dict[str, Any], settings: dict[str, Any]) -> None:
    for key, value in (settings | {key: settings.get(key) for key in _OPTIONAL}).items():
        if saved.get(key) != value:
            raise InputError(
                f"{name} {str(path)!r} was made with {key} {saved.get(key)}, but this run has {value}. To "
                "continue a run, use the same settings and a forcing that begins at the same time.",
                code="restart_other_settings",
            )


@contextmanager
def results_file(
    path: PathLike, layout: xr.Dataset, seconds: np.ndarray, going_on: bool, settings: dict[str, Any]
) -> Iterator[tuple[netCDF4.Dataset, int]]:
    """The open file, and the number of output times in it to keep. `layout` is a result with no times."""
    if _netcdf.in_use(path):
        raise _in_use(path)
    kept = 0
    if going_on and Path(path).exists():
        kept = _times_to_keep(path, layout, seconds, settings)
    else:
        layout = layout.assign_attrs(format=_RESULTS, format_version=_READ[_RESULTS][-1])
        # Whole fields to a chunk, and many times of the small variables, keep the writing quick.
        for variable in layout.data_vars.values():
            each = int(np.prod(variable.shape[1:]))
            variable.encoding["chunksizes"] = (max(4096 // each, 1), *variable.shape[1:])
            variable.encoding["fletcher32"] = True  # a damaged chunk then fails to read, in any program
        try:
            _netcdf.write(layout, path, unlimited_dims=["time"])
        except PermissionError:
            raise _in_use(path) from None
    try:
        file = _netcdf.dataset(path, "a")
    except OSError:
        if Path(path).name.isascii():
            raise _in_use(path) from None
        raise InputError(
            f"output_file {str(path)!r} cannot be written by the NetCDF library. Use only ASCII letters in "
            "the name of the file. The name of its folder may contain any characters.",
            code="output_name_not_ascii",
        ) from None
    with _netcdf.naming_a_full_disk(path, _netcdf.full_disk(path, _MAKE_ROOM)), file:
        file.set_auto_maskandscale(False)
        for stored in file.variables.values():
            stored.set_var_chunk_cache(size=2**16)  # the default would hold up to 64 MB of each
        yield file, kept


def _stop_if_full(path: PathLike, n_bytes: float) -> None:
    """Stop while the file can still be closed whole. One that fills its disk may be lost."""
    if shutil.disk_usage(Path(path).resolve().parent).free < n_bytes + _SPARE_BYTES:
        raise _netcdf.full_disk(path, _MAKE_ROOM)


def _times_to_keep(path: PathLike, layout: xr.Dataset, seconds: np.ndarray, settings: dict[str, Any]) -> int:
    with _open("output_file", path, _RESULTS) as saved:
        check_same_run("output_file", path, saved.attrs, settings)
        written = saved["time"].to_numpy()
        kept = int((written < seconds[0] - 1e-3).sum())
        # A run that was killed may have written past its last checkpoint. Those times are written again.
        again = written[kept:]
        again = again[again < netCDF4.default_fillvals["f8"]]  # the last rows may lack their times
        fits = written.size - kept <= seconds.size and np.allclose(again, seconds[: again.size], 0, 1e-3)
        fixed = [name for name, coordinate in layout.coords.items() if "time" not in coordinate.dims]
        same = set(saved.data_vars) == set(layout.data_vars)
        if not (fits and same and all(np.array_equal(saved.get(name, []), layout[name]) for name in fixed)):
            raise InputError(
                f"output_file {str(path)!r} contains other variables, points or times than this run would add. "
                "Request the same outputs as in the first run, or name a new file.",
                code="output_other_layout",
            )
        return kept


def _take_over(
    path: PathLike,
    file: netCDF4.Dataset,
    kept: int,
    restart: Restart,
    now: Mapping[str, NDArray],
    every_s: float,
) -> _checksums.Checksum:
    """Refuse an output file unless the restart file was saved with it. Returns its checksum so far.

    `now` holds the outputs of the restart's state, for a restart file that has no checksum of an output.
    """
    with _noticing_damage("output_file", path):
        checksum = _checksums.of_rows(file.variables, kept)
        if "output_checksum" in restart.settings:
            belongs = str(checksum) == restart.settings["output_checksum"]
        else:
            belongs = kept > 0 and _leads_to(path, file, kept - 1, restart, now, every_s)
    if not belongs:
        raise InputError(
            f"output_file {str(path)!r} and restart_file {str(restart.path)!r} do not belong together: they "
            f"come from different runs, or the output is damaged before hour {restart.elapsed_s / HOUR_S:g}. "
            "Start again without restart_file, or name a new output_file."
        )
    for name in now:  # what was written past the checkpoint may be of other winds
        for row in range(kept, len(file.dimensions["time"])):
            file[name][row] = np.nan
    return checksum


def _leads_to(
    path: PathLike,
    file: netCDF4.Dataset,
    row: int,
    restart: Restart,
    now: Mapping[str, NDArray],
    every_s: float,
) -> bool:
    gap_s, heights = restart.elapsed_s - file["time"][row], {"hs", "site_hs"} & now.keys()
    if abs(gap_s) < 1e-3 and heights:
        return all(np.allclose(file[name][row], now[name][0], 1e-4, 1e-4, True) for name in heights)
    if follows := bool(-1e-3 < gap_s < every_s - 1e-3):
        warn(
            f"restart_file {str(restart.path)!r} does not record its output file, so the model cannot check "
            f"that {str(path)!r} comes from the same run. Make sure that it does.",
            code="restart_output_unchecked",
        )
    return follows


def _in_use(path: PathLike) -> InputError:
    return InputError(
        f"output_file {str(path)!r} is open or read-only. Close the result that was read from it, "
        "with result.close(), wait for the run that is writing it, or name another file."
    )


def _damaged(name: str, path: PathLike) -> InputError:
    return InputError(f"{name} {str(path)!r} is damaged. Use an earlier copy, or start again.")


@contextmanager
def _noticing_damage(name: str, path: PathLike) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        raise _damaged(name, path) from error


@contextmanager
def _open(name: str, path: PathLike, kind: str) -> Iterator[xr.Dataset]:
    try:
        saved = _netcdf.open_dataset(path, decode_times=False)
    except _DAMAGE as error:
        remedy = "It is damaged, or of another kind" if Path(path).is_file() else "Check the name"
        raise InputError(f"{name} {str(path)!r} cannot be read as NetCDF ({error}). {remedy}.") from None
    with saved, _noticing_damage(name, path):
        found, version = saved.attrs.get("format"), saved.attrs.get("format_version")
        if found != kind or version not in _READ[kind]:
            cause = f"has format version {version}" if found == kind else f"is not a {kind} file"
            raise InputError(
                f"{name} {str(path)!r} {cause}. This wavelib reads such files up to version {_READ[kind][-1]}."
            )
        yield saved
