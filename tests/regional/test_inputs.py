"""Winds and boundary waves in, and the checks before a run."""

import zipfile

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

from wavelib import InputError, io, regional, spectral
from wavelib.io import _fields
from wavelib.regional import _workers


def saved(folder, *pieces):
    for number, piece in enumerate(pieces):
        piece.to_netcdf(folder / f"{9 - number}.nc")  # so that the names are not in order of time
    return str(folder / "*.nc")


def test_files_in_any_order_an_archive_and_a_dataset_give_one_result(era5, run, tmp_path):
    winds = era5(days=4)
    pattern = saved(tmp_path, winds.isel(valid_time=slice(31)), winds.isel(valid_time=slice(31, None)))
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for path in tmp_path.glob("*.nc"):
            archive.write(path, path.name)
    plain = winds.rename(valid_time="time", latitude="lat", longitude="lon").sortby("lat")
    versions = xr.concat([winds.where(winds.valid_time.dt.day == 20), winds], "version").drop_vars("expver")
    expected = run(plain.assign_coords(lon=plain.lon - 360))
    assert expected["hs"].dims == ("time", "site") and expected.indexes["time"][0] == pd.Timestamp(
        "2019-12-22"
    )
    for source in (
        winds,
        pattern,
        tmp_path / "all.zip",
        versions.rename(version="expver").assign(expver=[1, 5]),
    ):
        xr.testing.assert_allclose(run(source)[["hs", "wave_dir"]], expected[["hs", "wave_dir"]], rtol=1e-4)


def test_files_of_one_field_each_make_a_sequence(era5, tmp_path):
    winds = era5(days=1, step="6h")
    fields = io.open_fields(saved(tmp_path, *(winds.isel(valid_time=row) for row in range(4))))
    np.testing.assert_array_equal(xr.concat(fields.read(*fields.times[[0, -1]]), "time")["v10"], winds["v10"])


def test_the_result_is_that_of_one_call_of_the_model(era5, run):
    winds = era5("2020-03-01", days=12)
    depth = io.read_depth(np.arange(-30, -23.9, 1.0), np.arange(44, 48.1, 0.5))
    result = run(winds, depth=depth, cell_km=None, spin_up_h=0)
    uniform = winds.isel(latitude=0, longitude=0, drop=True)
    names = ("physics", "n_dir", "n_freq", "source_step_s")
    options = {name: result.attrs[name] for name in names} | {"shallow": True, "seeding": True, "fields": ()}
    direct = spectral.simulate(depth.merge(uniform), 287, points=[(-27, 46)], **options)
    np.testing.assert_allclose(result["hs"], direct["site_hs"], rtol=1e-3)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(0, 47), st.integers(0, 47), st.integers(1, 9))
def test_a_large_source_is_read_in_bounded_pieces(era5, one, other, size):
    winds, (first, last) = era5(days=2), sorted((one, other))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_fields, "_VALUES_AT_ONCE", size * 9 * 13)
        pieces = list(io.open_fields(winds).read(*winds.indexes["valid_time"][[first, last]]))
    assert max(piece.sizes["time"] for piece in pieces) <= size
    np.testing.assert_array_equal(xr.concat(pieces, "time")["u10"], winds["u10"][first : last + 1])


def test_a_wind_that_turns_between_six_hourly_fields_keeps_its_speed(era5, run):
    winds = era5(days=3, step="6h")
    result = run(winds * 10 / np.hypot(winds["u10"], winds["v10"]))
    np.testing.assert_allclose(result["wind_speed"], 10, rtol=1e-4)


def holed(winds, value, row=20):
    winds = winds.copy(deep=True)
    winds["v10"][row, 4, 6] = value
    return winds


@pytest.mark.parametrize(
    "code, spoil, named",
    [
        ("time_gap", lambda b: b.isel(valid_time=slice(2, None)), "9.nc and 8.nc"),
        ("time_gap", lambda b: b.drop_isel(valid_time=5), "2019-12-22 04:00"),
        ("time_overlap", lambda b: b.assign_coords(valid_time=b.valid_time - np.timedelta64(3, "h")), "8.nc"),
        ("grid_changed", lambda b: b.isel(longitude=slice(1, None)), "8.nc"),
        ("variables_changed", lambda b: b.assign(siconc=0 * b["u10"]), "ice_fraction"),
        ("values_missing", lambda b: holed(b, np.nan), "2019-12-22 20:00"),
        ("values_missing", lambda b: b * np.nan, "2019-12-22 00:00"),
        ("column_missing", lambda b: b.drop_vars("v10"), "8.nc"),
        ("out_of_range", lambda b: holed(b, 9999), "lon=-27"),
    ],
)
def test_faults_in_a_later_file_are_found_before_the_run(
    era5, run, tmp_path, monkeypatch, code, spoil, named
):
    monkeypatch.setattr(_workers, "advance", None)
    with pytest.raises(InputError, match=named) as caught:
        run(saved(tmp_path, era5(days=2), spoil(era5("2019-12-22", days=2))))
    assert caught.value.code == code


@pytest.mark.parametrize(
    "code, options",
    [
        ("sites_invalid", {"sites": [(-27, 46)]}),
        ("site_outside", {"sites": {"A": (46, -27)}}),
        ("winds_too_short", {"spin_up_h": 100}),
        ("option_invalid", {"start": "soon"}),
        ("grid_size", {"cell_km": 500}),
        ("column_missing", {"edge_waves": "winds"}),
    ],
)
def test_bad_arguments_have_codes(era5, code, options):
    winds = era5(days=3)
    options = (
        {"sites": {"A": (-27, 46)}} | options | ({"edge_waves": winds} if "edge_waves" in options else {})
    )
    with pytest.raises(InputError) as caught:
        regional.hindcast(winds, **options)
    assert caught.value.code == code


def swell(winds, hs=3.0):
    one = xr.ones_like(winds["u10"])
    return xr.Dataset({"swh": hs * one, "pp1d": 13 * one, "mwd": 270 * one})


def test_swell_from_the_edges_crosses_a_calm_sea(era5, run):
    winds = 0 * era5(days=3)
    closed, fed = run(winds), run(winds, None, swell(winds), n_dir=24)
    assert closed["hs"].max() < 0.2 and "edge_closed" in closed["flags"].item()
    assert "edge_closed" not in fed["flags"].item()
    assert fed["hs"][-1].item() == pytest.approx(3, rel=0.1)
    assert fed["tp"][-1].item() == pytest.approx(13, rel=0.1)
    assert fed["wave_dir"][-1].item() == pytest.approx(270, abs=3)


def test_edge_waves_that_leave_out_a_side_or_some_days_are_noticed(era5, run):
    winds = era5(days=3)
    waves = swell(winds).where(winds["latitude"] < 47)
    assert "edge_closed" in run(winds, None, waves)["flags"].item()
    with pytest.raises(InputError) as caught:
        run(winds, None, waves.isel(valid_time=slice(40)))
    assert caught.value.code == "edge_waves_too_short"


def test_the_direction_of_the_wind_sea_is_accepted_with_a_warning(era5, run):
    winds = era5(days=3)
    flags = [run(winds, None, swell(winds).rename(mwd=name))["flags"].item() for name in ("mwd", "mdww")]
    assert ["wind_sea_direction" in each for each in flags] == [False, True]


@pytest.mark.parametrize(
    "period, expected",
    [
        ({"start": "2019-12-20", "end": "2019-12-22"}, False),
        ({"start": "2019-12-19"}, True),
        ({"end": 2019}, True),
    ],
)
def test_winds_that_do_not_reach_the_start_or_the_end_are_noticed(era5, run, period, expected):
    result = run(era5(days=3, step="6h"), **period)
    assert ("period_shortened" in result["flags"].item()) == expected and result.sizes["time"] == 19


def test_there_are_no_waves_under_ice_and_they_grow_again(era5, run):
    winds = era5(days=6)
    result = run(winds.assign(siconc=0 * winds["u10"] + 0.9 * (winds["valid_time"].dt.day == 23)))
    hs = result["hs"].sel(site="A")
    assert hs.sel(time="2019-12-23").max() == 0 and hs.sel(time="2019-12-25").min() > 0.5
    assert "site_ice_covered" in result["flags"].item()
