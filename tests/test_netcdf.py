"""NetCDF files where Windows or a full disk would stop the library."""

import errno
import os
import pickle
import signal
from contextlib import contextmanager

import netCDF4
import numpy as np
import pytest
import xarray as xr

from wavelib import InputError, _netcdf, spectral

DATA = xr.Dataset({"hs": ("x", [1.5, np.nan, 2.5], {"units": "m"})}, {"x": [1.0, 2, 3]}, {"title": "Åland"})
WIND = xr.Dataset({"u10": 3, "v10": 14})


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A folder with letters outside ASCII, and a NetCDF library that fails on them as it does on Windows."""
    real = netCDF4.Dataset

    class Simulated(type):
        def __instancecheck__(cls, instance):
            return isinstance(instance, real)

        def __call__(cls, filename, mode="r", **options):
            if not str(filename).isascii():
                raise OSError(errno.ENOENT if mode == "r" else errno.EACCES, "simulated", str(filename))
            return real(filename, mode, **options)

    monkeypatch.setattr(netCDF4, "Dataset", Simulated("Dataset", (), {}))
    (tmp_path / "Växjö 波").mkdir()
    return tmp_path / "Växjö 波"


@contextmanager
def size_limit(n_bytes):
    """The system refuses to let a file grow, as on a full disk."""
    resource = pytest.importorskip("resource")
    limits, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (n_bytes, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


@pytest.mark.parametrize("name", ["waves.nc", "vågor.nc"])
def test_a_file_is_written_and_read_under_any_name(folder, name):
    before = os.getcwd()
    with pytest.raises(OSError, match="simulated"):
        DATA.to_netcdf(folder / name)
    _netcdf.write(DATA, folder / name)
    with _netcdf.open_dataset(folder / name) as lazy, pickle.loads(pickle.dumps(lazy)) as copy:
        xr.testing.assert_identical(copy, DATA)
    assert os.listdir(folder) == [name] and os.getcwd() == before


def test_a_missing_file_is_still_called_missing(folder):
    for name in ("waves.nc", "vågor.nc"):
        with pytest.raises(FileNotFoundError):
            _netcdf.open_dataset(folder / name)


def test_a_run_restarts_under_such_a_folder(folder):
    files = {"output_file": folder / "run.nc", "checkpoint_file": folder / "läge.nc"}
    spectral.simulate(WIND, 6, **files).close()
    with spectral.simulate(WIND, 12, restart_file=folder / "läge.nc", **files) as whole:
        xr.testing.assert_equal(whole, spectral.simulate(WIND, 12))
    with pytest.raises(InputError, match="körning.nc") as error:
        spectral.simulate(WIND, 6, output_file=folder / "körning.nc")
    assert error.value.code == "output_name_not_ascii"


def test_a_full_disk_is_named_and_the_old_file_kept(tmp_path):
    _netcdf.write(DATA, tmp_path / "waves.nc")
    with size_limit(100_000), pytest.raises(OSError, match="disk is full.*waves.nc") as caught:
        _netcdf.write(xr.Dataset({"hs": ("x", np.ones(100_000))}), tmp_path / "waves.nc")
    assert caught.value.errno == errno.ENOSPC and os.listdir(tmp_path) == ["waves.nc"]
    xr.testing.assert_identical(_netcdf.load_dataset(tmp_path / "waves.nc"), DATA)


def test_a_run_that_fills_its_disk_says_so(tmp_path):
    spectral.simulate(WIND, 1)  # compiled before the limit
    with size_limit(600_000), pytest.raises(InputError, match="disk is full"):
        spectral.simulate(WIND, 1000, output_file=tmp_path / "run.nc")
