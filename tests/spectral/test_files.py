"""Long runs: results written as they come, and stopping and restarting."""

import shutil
import subprocess
import sys
import tracemalloc
from types import SimpleNamespace

import netCDF4
import numpy as np
import pytest
import xarray as xr

from wavelib import DataWarning, InputError
from wavelib.spectral import Jonswap, run, simulate
from wavelib.spectral.kernel.engine import Engine

OPTIONS = {"points": [(0, 42)], "seeding": True}


@pytest.fixture
def state(basin, tmp_path):
    simulate(basin(), 3, checkpoint_file=tmp_path / "state.nc")
    return tmp_path / "state.nc"


@pytest.mark.parametrize("interpolation", ["linear", "hold"])
def test_a_restart_changes_no_bit(basin, tmp_path, interpolation):
    forcing, options = basin(current=True), OPTIONS | {"interpolation": interpolation}
    first = simulate(forcing, 5, checkpoint_file=tmp_path / "state.nc", **options)
    second = simulate(forcing, 12, restart_file=tmp_path / "state.nc", **options)
    xr.testing.assert_equal(xr.concat([first, second], "time"), simulate(forcing, 12, **options))


def test_a_single_point_restarts(tmp_path):
    wind = xr.Dataset({"u10": 3, "v10": 14})
    simulate(wind, 2, checkpoint_file=tmp_path / "state.nc")
    later = simulate(wind, 6, restart_file=tmp_path / "state.nc")
    xr.testing.assert_equal(later, simulate(wind, 6).isel(time=slice(3, None)))


def test_the_output_file_holds_what_memory_would(basin, tmp_path):
    with simulate(basin(), 12, output_file=tmp_path / "my run.nc", **OPTIONS) as written:
        xr.testing.assert_equal(written, simulate(basin(), 12, **OPTIONS))


def test_an_interrupted_run_goes_on_into_the_same_file(basin, tmp_path, monkeypatch):
    files = {"output_file": tmp_path / "run.nc", "checkpoint_file": tmp_path / "state.nc"}
    advance, calls = Engine.advance, iter(range(100))

    def interrupted(engine, stretch):
        call = next(calls)
        if call == 6:  # from here the output runs ahead of the checkpoint
            patch.setattr(run, "_CHECKPOINT_EVERY_S", 1e9)
        if call == 12:
            raise KeyboardInterrupt
        return advance(engine, stretch)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(run, "_STRETCH_WORK", 1)
        patch.setattr(run, "_CHECKPOINT_EVERY_S", -1)
        patch.setattr(Engine, "advance", interrupted)
        simulate(basin(), 12, **files, **OPTIONS)
    with simulate(basin(), 12, restart_file=files["checkpoint_file"], **files, **OPTIONS) as written:
        xr.testing.assert_equal(written, simulate(basin(), 12, **OPTIONS))


def test_memory_does_not_grow_with_the_length_of_a_run(basin, tmp_path, monkeypatch):
    monkeypatch.setattr(run, "_STRETCH_BYTES", 2e6)
    forcing, peaks = basin().isel(time=0), []
    for hours in (1, 200, 1000):
        tracemalloc.start()
        simulate(forcing, hours, output_file=tmp_path / f"{hours}.nc", progress=False).close()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.3 * peaks[1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_dir": 24}, "n_dir 12"),
        ({"source_step_s": 300}, "source_step_s 600"),
        ({"seeding": True}, "seeding 0"),
        ({"hours": 3}, "already at hour 3"),
    ],
)
def test_a_restart_with_other_settings_is_refused(basin, state, options, message):
    with pytest.raises(InputError, match=message):
        simulate(basin(), **{"hours": 6} | options, restart_file=state)


def test_a_restart_under_another_forcing_is_refused(basin, state):
    with pytest.raises(InputError, match="another grid or sea mask"):
        simulate(basin(5), 6, restart_file=state)
    with pytest.raises(InputError, match="start_time 2020-01-01T00"):
        simulate(basin().isel(time=slice(1, None)), 6, restart_file=state)


def test_a_file_that_is_no_restart_of_this_version_is_refused(basin, state, tmp_path):
    basin().to_netcdf(tmp_path / "wind.nc")
    (tmp_path / "cut.nc").write_bytes(state.read_bytes()[:5000])
    with netCDF4.Dataset(state, "a") as file:
        file.format_version = 4
    causes = {
        "state": "format version 4",
        "wind": "is not a",
        "cut": "cannot be read",
        "absent": "cannot be read",
    }
    for name, cause in causes.items():
        with pytest.raises(InputError, match=cause):
            simulate(basin(), 6, restart_file=tmp_path / f"{name}.nc")


def test_other_outputs_are_not_added_to_a_file(basin, state, tmp_path):
    simulate(basin(), 3, output_file=tmp_path / "run.nc").close()
    with pytest.raises(InputError, match="other variables, points or times"):
        simulate(basin(), 6, restart_file=state, output_file=tmp_path / "run.nc", fields=["hs"])


def test_an_output_file_that_is_still_open_is_refused_and_left_whole(basin, tmp_path):
    with simulate(basin(), 3, output_file=tmp_path / "run.nc") as first:
        with pytest.raises(InputError, match="result.close"):
            simulate(basin(), 6, output_file=tmp_path / "run.nc")
        xr.testing.assert_equal(first["hs"], simulate(basin(), 3)["hs"])


@pytest.fixture
def files(tmp_path):
    return {"output_file": tmp_path / "run.nc", "checkpoint_file": tmp_path / "state.nc"}


def resume(forcing, hours, files, **options):
    with simulate(forcing, hours, restart_file=files["checkpoint_file"], **files, **options) as whole:
        return whole.load()


def stronger(forcing):
    return forcing.assign(u10=1.5 * forcing.u10)


def as_format_1(path):
    with netCDF4.Dataset(path, "a") as file:
        file.format_version = 1
        for name in {"checksum", "forcing_checksum", "output_checksum"} & set(file.ncattrs()):
            file.delncattr(name)


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("reached_h", [2, 8])
@pytest.mark.parametrize("other", ["winds", "start"])
def test_another_runs_checkpoint_is_refused(basin, files, other, reached_h, version):
    simulate(basin(), 6, **files).close()
    if version == 1:
        as_format_1(files["checkpoint_file"])
    forcing, options = (
        (stronger(basin()), {}) if other == "winds" else (basin(), {"start": Jonswap(0.01, 0.1)})
    )
    simulate(forcing, reached_h, output_file=files["output_file"], **options).close()  # no checkpoint yet
    before = xr.load_dataset(files["output_file"])
    with pytest.raises(InputError, match="mix two runs|do not belong together"):
        resume(forcing, 12, files, **options)
    xr.testing.assert_identical(xr.load_dataset(files["output_file"]), before)


def test_a_format_1_restart_goes_on_into_its_output(basin, files):
    simulate(basin(), 6, **files).close()
    as_format_1(files["checkpoint_file"])
    resume(basin(), 9, files)
    xr.testing.assert_equal(resume(basin(), 12, files), simulate(basin(), 12))


def test_other_winds_warn_without_an_output_and_are_refused_with_one(basin, files):
    simulate(basin(), 6, **files).close()
    with pytest.warns(DataWarning, match="other winds"):
        later = simulate(stronger(basin()), 9, restart_file=files["checkpoint_file"])
    assert later.elapsed_h.values.tolist() == [7, 8, 9]
    with pytest.raises(InputError, match="mix two runs"):
        resume(stronger(basin()), 9, files)


@pytest.mark.parametrize("interpolation", ["linear", "hold"])
def test_winds_after_the_checkpoint_may_be_added_or_changed(basin, files, interpolation):
    forcing = basin()
    simulate(forcing.isel(time=slice(4)), 6, **files, interpolation=interpolation).close()
    forcing["u10"][3:] *= 1.5
    xr.testing.assert_equal(
        resume(forcing, 12, files, interpolation=interpolation),
        simulate(forcing, 12, interpolation=interpolation),
    )


@pytest.mark.parametrize("name", ["output_file", "checkpoint_file"])
def test_zeros_in_either_file_are_noticed(basin, files, name):
    forcing, options = basin(shape=(20, 30)), {"fields": ["hs", "tp"], "output_every_h": 1 / 6}
    simulate(forcing, 6, **files, **options).close()
    with open(files[name], "rb+") as file:
        file.seek(files[name].stat().st_size // 2)
        file.write(bytes(32_000))
    with pytest.raises(InputError, match="damaged"):
        resume(forcing, 9, files, **options)


def test_a_changed_value_in_the_output_is_noticed(basin, files):
    simulate(basin(), 6, **files).close()
    with netCDF4.Dataset(files["output_file"], "a") as file:
        file["tp"][2, 2, 3] = 9.0
    with pytest.raises(InputError, match="damaged before hour 6"):
        resume(basin(), 9, files)


@pytest.mark.parametrize("version", [1, 2])
def test_a_restart_file_without_its_time_is_called_damaged(basin, state, version):
    if version == 1:
        as_format_1(state)
    with netCDF4.Dataset(state, "a") as file:
        file.delncattr("elapsed_s")
    with pytest.raises(InputError, match="damaged"):
        simulate(basin(), 6, restart_file=state)


def test_resuming_needs_room_only_for_the_rest(basin, files, monkeypatch):
    forcing = basin().isel(time=0)
    simulate(forcing, 200, **files).close()
    free = files["output_file"].stat().st_size // 2
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=free))
    assert resume(forcing, 210, files).time.size == 211
    with pytest.raises(InputError, match="too full"):
        resume(forcing, 400, files)


def test_a_disk_that_fills_is_named_and_the_run_can_go_on(basin, files, monkeypatch):
    free = iter([1e9] * 12)
    with monkeypatch.context() as patch, pytest.raises(InputError, match="disk is full.*restart_file"):
        patch.setattr(run, "_STRETCH_WORK", 1)
        patch.setattr(run, "_CHECKPOINT_EVERY_S", -1)
        patch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=next(free, 0)))
        simulate(basin(), 12, **files)
    xr.testing.assert_equal(resume(basin(), 12, files), simulate(basin(), 12))


def test_an_output_file_that_another_program_holds_is_left_whole(basin, files):
    simulate(basin(), 3, **files).close()
    hold = "import netCDF4, sys; file = netCDF4.Dataset(sys.argv[1], 'a'); print(flush=True); input()"
    command = [sys.executable, "-c", hold, files["output_file"]]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        other.stdout.readline()
        with pytest.raises(InputError, match="is open"):
            simulate(basin(), 6, **files)
        other.communicate(b"\n")
    assert np.array_equal(xr.load_dataset(files["output_file"]).elapsed_h, range(4))
