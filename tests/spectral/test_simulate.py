"""What `simulate` takes and gives."""

import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import wavespectra
import xarray as xr

from wavelib import spectral
from wavelib.errors import DataWarning
from wavelib.spectral import cases, run, simulate

SITE = (0.2, 41.8)


def wind_series(hours, u, v):
    return xr.Dataset({"u10": ("time", u), "v10": ("time", v)}, {"time": pd.to_timedelta(hours, unit="h")})


def test_the_result_is_on_the_forcings_grid_and_ends_at_hours(basin):
    forcing = basin()
    result = simulate(forcing, 7.5, output_every_h=3)
    assert result["hs"].dims == ("time", "lat", "lon")
    assert result["elapsed_h"].to_numpy().tolist() == [0, 3, 6, 7.5]
    assert result["time"][-1] == np.datetime64("2020-01-01T07:30")
    assert (result["hs"].notnull() == forcing["sea"]).all()
    assert result.where(~forcing["sea"]).to_array().isnull().all()


def test_the_fourteen_outputs_of_the_thesis_make_a_cf_file(basin, tmp_path):
    simulate(basin(), 3, points=[SITE]).to_netcdf(tmp_path / "run.nc")
    saved = xr.load_dataset(tmp_path / "run.nc")
    names = "hs wave_dir fm ustar ustar_dir fp cd wave_stress_ratio hs_swell swell_dir sea_dir fm_swell efth efth_swell"
    assert set(names.split()) <= set(saved.data_vars)
    assert all({"units", "long_name"} <= set(variable.attrs) for variable in saved.data_vars.values())
    assert saved.attrs["Conventions"].startswith("CF-")
    assert saved["time"][-1] == np.datetime64("2020-01-01T03")


@pytest.mark.parametrize(("u", "v", "comes_from"), [(10, 0, 270), (0, -10, 0), (-7, -7, 45)])
def test_directions_are_where_wind_and_waves_come_from(u, v, comes_from):
    last = simulate(xr.Dataset({"u10": u, "v10": v}), 6, 24).isel(time=-1)
    for name in ("wave_dir", "sea_dir", "swell_dir", "wind_dir", "ustar_dir"):
        assert 0 <= last[name] < 360
        assert np.cos(np.radians(last[name] - comes_from)) > np.cos(np.radians(0.1))
    resultant = (last["efth"] * np.exp(1j * np.radians(last["dir"] - comes_from))).sum().item()
    assert abs(np.angle(resultant)) < 1e-3


def test_wavespectra_opens_the_spectra_and_finds_the_same_sea(basin, tmp_path):
    result = simulate(basin(), 12, n_freq=36, points=[SITE], output_every_h=12)
    spectral.point_spectra(result).to_netcdf(tmp_path / "spectra.nc")
    with wavespectra.read_wavespectra(str(tmp_path / "spectra.nc")) as opened:
        site = opened.spec.sel(lons=[0.0], lats=[42.0], method="nearest").isel(time=-1, site=0).load()
    ours = result.isel(time=-1, site=0)
    assert site.spec.hs().item() == pytest.approx(ours["site_hs"].item(), rel=0.01)
    assert float(site.spec.tp(smooth=False)) == pytest.approx(ours["site_tp"].item(), rel=1e-5)
    assert site["wspd"] == ours["site_wind_speed"]
    swell = spectral.point_spectra(result, swell=True).isel(time=-1)
    assert swell.spec.hs().item() == pytest.approx(ours["site_hs_swell"].item(), rel=0.01)
    turned = spectral.point_spectra(simulate(xr.Dataset({"u10": 10, "v10": 0}), 6))
    assert turned.spec.dm()[-1].item() == pytest.approx(270, abs=0.1)


def test_points_alone_give_what_the_fields_give(basin):
    whole = simulate(basin(), 6)
    alone = simulate(basin(), 6, fields=(), points=[SITE, (360, 42)], spectra=False)
    assert all(name.startswith("site_") for name in alone.data_vars)
    assert alone["site_lon"].to_numpy().tolist() == [0, 0]
    for name in whole.data_vars:
        np.testing.assert_array_equal(alone[f"site_{name}"][:, 1], whole[name].sel(lon=0, lat=42))


@pytest.mark.parametrize(
    "respell",
    [
        lambda f: f.isel(lat=slice(None, None, -1)),
        lambda f: f.isel(lon=slice(None, None, -1)),
        lambda f: f.transpose("lon", "time", "lat"),
        lambda f: f.assign_coords(lon=f["lon"] % 360),
        lambda f: f.rename(lat="latitude", lon="longitude", time="valid_time"),
        lambda f: f.assign(sea=f["sea"].astype(int), u10=f["u10"].assign_attrs(units="m s**-1")),
        lambda f: f.assign_coords(time=f.indexes["time"].tz_localize("UTC").tz_convert("Europe/Athens")),
    ],
)
def test_other_spellings_of_a_forcing_give_the_same_sea(basin, respell):
    expected = simulate(basin(current=True), 6)["hs"]
    hs = simulate(respell(basin(current=True)), 6)["hs"]
    hs = hs.assign_coords(lon=(hs["lon"] + 180) % 360 - 180).sortby(["lat", "lon"])
    xr.testing.assert_allclose(hs, expected, rtol=1e-3)


def test_one_wind_series_serves_a_whole_basin(basin):
    forcing = basin()
    series = forcing.assign({name: forcing[name].sel(lon=0, lat=42, drop=True) for name in ("u10", "v10")})
    xr.testing.assert_identical(
        simulate(series, 12), simulate(xr.broadcast(series)[0].assign(sea=forcing["sea"]), 12)
    )


def test_a_forcing_is_read_from_its_file_as_needed(basin, tmp_path):
    basin(current=True).to_netcdf(tmp_path / "forcing.nc")
    with xr.open_dataset(tmp_path / "forcing.nc", cache=False) as forcing:
        xr.testing.assert_identical(simulate(forcing, 12), simulate(basin(current=True), 12))


def test_runs_side_by_side_in_threads_do_not_disturb_each_other(basin):
    forcings = [basin(seed, (12, 12)) for seed in range(3)]
    with ThreadPoolExecutor(3) as pool:
        together = list(pool.map(lambda forcing: simulate(forcing, 6), forcings))
    for forcing, result in zip(forcings, together, strict=True):
        xr.testing.assert_identical(result, simulate(forcing, 6))


def test_a_turning_wind_keeps_its_speed_between_fields():
    result = simulate(wind_series([0, 2, 8], [10, 0, 0], [0, 10, -16]), 8)
    assert result["wind_speed"].to_numpy() == pytest.approx([10, 10, 10, 11, 12, 13, 14, 15, 16], rel=1e-5)
    assert result["wind_dir"][1] == pytest.approx(225)


def test_a_current_between_fields_is_their_mean(basin):
    forcing, names = basin(current=True), ["u_current", "v_current"]
    steady = forcing.assign(
        forcing[names].isel(time=0, drop=True) * 11 / 12 + forcing[names].isel(time=1, drop=True) / 12
    )
    one_step = {"hours": 0.5, "propagation_step_s": 1800, "sources": False}
    xr.testing.assert_allclose(simulate(forcing, **one_step)["hs"], simulate(steady, **one_step)["hs"])


def test_a_globe_has_no_seam():
    axes = {"lat": np.arange(-20.0, 21, 10), "lon": np.arange(0.0, 360, 30)}
    globe = xr.Dataset({"u10": 12.0, "v10": 0.0, "sea": (tuple(axes), np.ones((5, 12), bool))}, axes)
    assert np.ptp(simulate(globe, 24)["hs"][-1].to_numpy(), axis=1).max() < 1e-4
    assert np.ptp(simulate(globe, 24, periodic=False)["hs"][-1].to_numpy(), axis=1).min() > 0.01


@pytest.mark.parametrize(
    ("cell_m", "every_h", "step_s"), [(2e5, 1, 1800), (4e4, 1, 1200), (5e3, 1, 150), (2e5, 1 / 6, 600)]
)
def test_the_step_is_the_longest_that_is_stable_and_fits(cell_m, every_h, step_s):
    assert cases.offshore_wind(10, 1, cell_m, 3, output_every_h=every_h).attrs["propagation_step_s"] == step_s


def test_a_dead_calm_grows_again_only_with_the_seed():
    with pytest.warns(DataWarning, match="seeding=True"):
        flat = cases.steady_wind(10, 48, start="calm")
    assert (flat["hs"] == 0).all()
    assert flat[["tp", "tz", "wave_dir"]].to_array().isnull().all()
    usual = cases.steady_wind(10, 48)["hs"]
    assert cases.steady_wind(10, 48, start="calm", seeding=True)["hs"][-1] == pytest.approx(
        usual[-1].item(), rel=0.02
    )
    xr.testing.assert_allclose(cases.steady_wind(10, 48, seeding=True)["hs"], usual, rtol=1e-3)
    assert (cases.steady_wind(0, 48, start="calm", seeding=True)["hs"] == 0).all()


def test_an_output_spectrum_can_start_a_run():
    spectrum = simulate(xr.Dataset({"u10": 9, "v10": 5}), 6)["efth"].isel(time=-1, drop=True)
    again = simulate(xr.Dataset({"u10": 0, "v10": 0}), 1, start=spectrum.roll(dir=3, roll_coords=True))
    xr.testing.assert_allclose(again["efth"].isel(time=0, drop=True), spectrum)


def test_cutting_a_run_into_stretches_changes_no_bit(basin, monkeypatch):
    whole = simulate(basin(current=True), 12, points=[SITE])
    monkeypatch.setattr(run, "_STRETCH_WORK", 1)
    xr.testing.assert_identical(simulate(basin(current=True), 12, points=[SITE]), whole)


def test_progress_shows_on_request_or_once_a_run_is_long(basin, capsys, monkeypatch):
    simulate(basin(), 12, progress=True)
    assert "12 of 12 h" in capsys.readouterr().err
    monkeypatch.setattr(run, "_QUIET_S", 0)
    simulate(basin(), 12, progress=False)
    assert capsys.readouterr().err == ""
    simulate(basin(), 12)
    assert "12 of 12 h" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("case", "remedy"),
    [
        (lambda: cases.steady_wind(30, 48), "Lower f_min_hz"),
        (lambda: cases.offshore_wind(10, 1, 2e3, 3), "limiter"),
        (lambda: cases.steady_wind(9, 2, n_freq=15, start=spectral.Jonswap(0.01, 0.155)), "Raise n_freq"),
        (lambda: simulate(wind_series([0, 1, 2, 3, 48], [5] * 5, [0] * 5), 48), "gap of 45 h after hour 3"),
        (lambda: simulate(xr.Dataset({"u10": 5, "v10": 0, "uo": 1}), 1), "u_current"),
        (
            lambda: simulate(xr.Dataset({"u10": 5, "v10": 0, "depth": 8}), 1),
            "^depth_not_used: `depth`.*shallow=True",
        ),
    ],
)
def test_a_result_that_cannot_be_trusted_is_warned_of(case, remedy):
    with pytest.warns(DataWarning) as caught:
        case()
    assert any(re.search(remedy, f"{each.message.code}: {each.message}") for each in caught)


def test_the_low_end_of_the_frequencies_matters_only_in_a_severe_storm():
    gale, storm = (cases.low_end(speed, 96).iloc[-1].to_numpy() for speed in (15, 30))
    assert gale[0] == pytest.approx(gale[1], rel=1e-3)
    assert storm[0] < 0.9 * storm[1]
