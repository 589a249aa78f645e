import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from wavelib import calibration
from wavelib.calibration.cautions import Doubt
from wavelib.errors import DataWarning, InputError
from wavelib.wind import to_10m

pytestmark = pytest.mark.filterwarnings("error::wavelib.errors.DataWarning")


@pytest.mark.parametrize("model", calibration.MODELS)
def test_a_saved_model_predicts_as_before(site, fits, model, tmp_path):
    calibration.save(fits[model], tmp_path / "calibration.json")
    loaded, wind = calibration.load(tmp_path), site().iloc[:500]
    pd.testing.assert_frame_equal(loaded.predict(wind, lon=20.1, lat=58.0), fits[model].predict(wind))
    assert loaded.describe() == fits[model].describe()
    assert (loaded.wind_height_m, loaded.monthly_wind) == (4.0, fits[model].monthly_wind)


def version_1(folder, wind_height_m):
    """A file as the first release wrote it, whose steady sea is 1.5 (U/10)² m."""
    constants = {"height_m": 1.5, "wind_exponent": 2, "fetch_exponent": 0.3, "response_h": 4}
    content = {"format": "wavelib calibration", "format_version": 1, "model": "site-relaxation"}
    content["constants"] = constants | {"veer_deg": 0, "january_gain": 0, "october_gain": 0}
    content |= {"site": "", "lon": None, "lat": None, "wind_height_m": wind_height_m, "data_kind": "user"}
    content |= {"fitted_from": "2019-01-01T00:00:00+00:00", "fitted_to": "2020-01-01T00:00:00+00:00"}
    content |= {"max_wind_speed": 30, "max_hs": 9, "monthly_wind": {"1": 9}, "n": 8000, "rmse_m": 0.3}
    content |= {"top_bias": 0, "top_hs": 5, "test_top_bias": None, "fetch_m": {"0.0": 100e3}}
    (folder / "calibration.json").write_text(json.dumps(content))
    return calibration.load(folder)


def test_a_file_of_version_1_gives_its_heights_and_no_period(site, tmp_path):
    waves = version_1(tmp_path, 10).predict(site(2).assign(wind_speed=20.0))
    assert list(waves) == ["hs"] and waves["hs"].iloc[-1] == pytest.approx(6)


def test_a_file_of_version_1_keeps_its_law_for_wind_from_a_high_mast(site, tmp_path):
    calibration.save(version_1(tmp_path, 90), tmp_path / "again.json")
    fitted, wind = calibration.load(tmp_path / "again.json"), site(2).assign(wind_speed=float(to_10m(20, 90)))
    with pytest.warns(DataWarning, match="one-seventh"):
        fitted.predict(wind)
    wind.attrs["sensor_height_m"] = 90
    assert fitted.predict(wind)["hs"].iloc[-1] == pytest.approx(6 / 9 ** (2 / 7), rel=1e-5)


def test_a_known_bias_in_storms_adds_to_the_error_of_a_level(fits):
    unbiased = replace(fits["smb"], top_bias=0.0)
    assert unbiased.level_error == 0.15
    assert replace(unbiased, test_top_bias=np.expm1(-0.2)).level_error == pytest.approx(0.25)
    assert replace(unbiased, top_bias=np.expm1(0.2), test_top_bias=0.01).level_error == pytest.approx(0.25)


@pytest.mark.parametrize("model", ["energy", "time-delay", "site-relaxation-learnt"])
def test_a_calibration_shows_as_a_short_table(fits, model):
    lines = repr(fits[model]).splitlines()
    assert lines[0] == f"Calibration of {model} for Test Bank" and len(lines) < 16
    assert f"{fits[model].rmse_m:.2f} m" in fits[model]._repr_html_()


def test_the_plot_is_of_the_steady_sea(tmp_path):
    speed, hs = version_1(tmp_path, 10).plot().axes[0].lines[0].get_data()
    np.testing.assert_allclose(hs, 1.5 * (speed / 10) ** 2)


def test_observed_waves_play_no_part_in_a_prediction(site, fits):
    record = site().iloc[:200]
    for fitted in fits.values():
        pd.testing.assert_frame_equal(fitted.predict(record.assign(hs=99.0, tp=1.0)), fitted.predict(record))


def test_three_hourly_wind_gives_hourly_waves_close_to_those_of_hourly_wind(site, fits):
    wind = site().iloc[:1000].assign(wind_speed=8 + 5 * np.sin(np.arange(1000) / 12), wind_dir=200.0)
    hourly, sparse = (fits["site-relaxation"].predict(wind.iloc[::n])["hs"] for n in (1, 3))
    assert sparse.index.equals(hourly.index) and sparse.count() == 1000 - 24
    np.testing.assert_allclose(sparse, hourly, rtol=0.02)


def test_use_outside_what_was_fitted_is_warned_of(site, fits):
    fitted, wind = fits["site-relaxation"], site()
    with pytest.warns(DataWarning, match="111 km"):
        fitted.predict(wind, lon=20.0, lat=59.0)
    with pytest.warns(DataWarning, match="reaches 40.0 m/s"):
        fitted.predict(wind.iloc[:30].assign(wind_speed=40.0))
    with pytest.warns(DataWarning, match="Oct, Nov") as caught:
        fitted.predict(wind.iloc[:1400].shift(274, freq="D"))
    assert "seasons_not_calibrated" in [warning.message.code for warning in caught]
    with pytest.warns(DataWarning) as caught:
        fitted.predict(wind.assign(wind_speed=wind["wind_speed"] / 1.94))
    assert "wind_unlike_the_calibrations" in [warning.message.code for warning in caught]


@pytest.mark.parametrize(("model", "error"), [("network", "too low"), ("time-delay", "too high")])
def test_models_without_physics_say_how_they_fail_in_stronger_wind(site, fits, model, error):
    with pytest.warns(DataWarning):
        waves = fits[model].predict(site(2).assign(wind_speed=40.0))
    assert error in waves.attrs["cautions"][Doubt.UNFIT_MODEL]


def test_wind_of_4_m_taken_for_10_m_shows_in_its_mean(site, fits):
    wind = site()
    with pytest.warns(DataWarning, match="height") as caught:
        waves = fits["smb"].predict(wind.assign(wind_speed=wind["wind_speed"] * 0.4 ** (1 / 7)))
    assert "wind_unlike_the_calibrations" in [warning.message.code for warning in caught]
    assert list(waves.attrs["cautions"]) == ["wind unlike the calibration's"]


def test_wind_at_another_height_is_refused(site, fits):
    wind = site(5)
    wind.attrs["wind_height_m"] = 4.0
    with pytest.raises(InputError, match="at 4 m"):
        fits["smb"].predict(wind)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda content: content.update(format_version=3), "format version 3"),
        (lambda content: content["periods"]["tp"].update(exponent=3), "exponent must lie between"),
        (lambda content: content["periods"].update(te={}), "periods must be one of"),
        (lambda content: content.pop("format"), "not a calibration"),
        (lambda content: content.pop("fetch_m"), "'fetch_m'"),
        (lambda content: content.update(model="swan"), "model must be one of"),
        (lambda content: content.update(fitted_to=5), "damaged"),
        (lambda content: content["constants"].update(height_m=-1), "height_m must lie between"),
        (lambda content: content["constants"].update(height_m=float("nan")), "height_m must be finite"),
        (lambda content: content["constants"].update(depth=5), "no constant 'depth'"),
    ],
)
def test_a_damaged_file_is_refused(fits, tmp_path, damage, message):
    path = tmp_path / "site.json"
    calibration.save(fits["site-relaxation"], path)
    content = json.loads(path.read_text())
    damage(content)
    path.write_text(json.dumps(content))
    with pytest.raises(InputError, match=message):
        calibration.load(path)


def test_a_missing_or_foreign_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        calibration.load(tmp_path / "none.json")
    (tmp_path / "skill.csv").write_bytes(b"model,n\n\xff")
    with pytest.raises(InputError, match="not a calibration"):
        calibration.load(tmp_path / "skill.csv")
