"""Years that run independently, runs that resume, and workers that are lost."""

import os
import signal
import subprocess
import sys

import numpy as np
import pytest
import xarray as xr

from wavelib import InputError, _netcdf
from wavelib.regional import _workers


@pytest.fixture(scope="module")
def winds(era5):
    return era5("2019-12-05", days=52)


@pytest.fixture(scope="module")
def whole(winds, run):
    return run(winds)


def test_the_join_of_two_years_matches_an_unbroken_run(winds, whole, run):
    unbroken = run(winds.assign_coords(valid_time=winds["valid_time"] + np.timedelta64(100, "D")))
    assert whole.indexes["time"].equals(winds.indexes["valid_time"][48:])
    np.testing.assert_allclose(whole["hs"], unbroken["hs"], rtol=0.01)
    assert "spin_up_short" not in whole["flags"].item()


def test_a_join_that_does_not_match_is_flagged(winds, run, monkeypatch):
    monkeypatch.setattr("wavelib.regional._years._OVERLAP_H", 1)
    assert "spin_up_short" in run(winds, start="2019-12-30", end="2020-01-01", spin_up_h=1)["flags"].item()


def test_local_workers_give_the_same_result(winds, whole, run):
    xr.testing.assert_identical(run(winds, workers=2), whole)


def test_a_killed_process_resumes_without_repeating_finished_work(winds, whole, run, tmp_path):
    winds.to_netcdf(tmp_path / "winds.nc")
    code = (
        "import os; from wavelib import regional; regional.hindcast('winds.nc', {'A': (-27, 46)}, cell_km=60, "
        "n_dir=12, folder='run', progress=lambda done, total: done > 800 and os.kill(os.getpid(), 9))"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == -signal.SIGKILL
    done = []
    resumed = run(
        tmp_path / "winds.nc", folder=tmp_path / "run", progress=lambda hours, _: done.append(hours)
    )
    assert done == [27 * 24 + 480, 27 * 24 + 719]
    xr.testing.assert_identical(resumed, whole)


def test_later_winds_extend_a_finished_run(winds, whole, run, tmp_path):
    run(winds, end="2019-12-20", folder=tmp_path)
    done = []
    extended = run(winds, folder=tmp_path, progress=lambda hours, _: done.append(hours))
    assert done[0] > 16 * 24
    np.testing.assert_allclose(extended["hs"], whole["hs"], rtol=1e-4)


def test_a_folder_of_another_run_is_rejected_and_left_unchanged(era5, run, tmp_path, monkeypatch):
    winds = era5(days=3)
    run(winds, folder=tmp_path)
    monkeypatch.setattr(_workers, "advance", None)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    other = winds.copy(deep=True)
    other["u10"][30, 4, 6] += 0.1
    changes = {
        "winds": {"winds": other},
        "n_dir .*12": {"n_dir": 16},
        "grid": {"depth": 30},
        "sites": {"sites": {"A": (-26, 46)}},
    }
    for named, change in changes.items():
        with pytest.raises(InputError, match=named) as caught:
            run(**{"winds": winds} | change, folder=tmp_path)
        assert caught.value.code == "run_differs"
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir()}

    (path,) = tmp_path.glob("progress-*.nc")
    saved = _netcdf.load_dataset(path)
    saved.assign_attrs(wavelib_version="0.1.9").to_netcdf(path)
    assert "version_changed" in run(winds, folder=tmp_path)["flags"].item()
    spoilt = {
        "format_version": saved.assign_attrs(format_version=2),
        "file_damaged": saved.assign(records=saved.records + 1),
    }
    for code, content in spoilt.items():
        content.to_netcdf(path)
        with pytest.raises(InputError, match=path.name) as caught:
            run(winds, folder=tmp_path)
        assert caught.value.code == code


def test_a_lost_worker_loses_nothing(winds, whole, run, tmp_path, wait_for):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    with distributed.LocalCluster(n_workers=0, **options) as cluster:
        address = cluster.scheduler_address
        line = [sys.executable, "-m", "dask", "worker", address, "--host", "127.0.0.1", "--nthreads", "1"]
        line += ["--no-nanny", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        workers = [subprocess.Popen(line, cwd=tmp_path, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            wait_for(lambda: len(cluster.scheduler.workers) == 2)
            with distributed.Client(address, set_as_default=False) as client:
                pids, killed = client.run(os.getpid), []

                def kill_a_busy_worker(*_):
                    busy = [name for name, tasks in client.processing().items() if tasks]
                    if busy and not killed:
                        killed.append(os.kill(pids[busy[0]], signal.SIGKILL))

                result = run(winds, scheduler=address, progress=kill_a_busy_worker)
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert killed
    xr.testing.assert_identical(result, whole)
