import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize
from threadpoolctl import threadpool_info, threadpool_limits

from wavelib import calibration, datasets, evolution, fetch, skill
from wavelib.errors import DataWarning, InputError
from wavelib.studies import comparison


def test_known_constants_are_recovered_and_their_model_is_chosen(site, fits):
    best = calibration.recommend(fits.values())
    assert best.model == "site-relaxation"
    assert best.constants == pytest.approx(site.truth, rel=0.05, abs=0.003)
    noise = 0.03 * np.sqrt((site()["hs"] ** 2).mean())
    assert best.rmse_m == pytest.approx(noise, rel=0.1)


def test_the_rate_of_a_hanson_larson_sea_is_recovered(site):
    record = site()
    record["hs"] = evolution.hanson_larson(record, site.fetch, mu=3.0, wind_factor=0.8, height_factor=1.2)[
        "hs"
    ]
    expected = {"mu": 3.0, "wind_factor": 0.8, "height_factor": 1.2, "fetch_exponent": 1.0}
    assert calibration.fit("hanson-larson", record, site.fetch).constants == pytest.approx(expected, rel=0.02)


@pytest.mark.filterwarnings("ignore:.*has no land")
def test_a_steady_law_is_not_left_in_the_wrong_minimum():
    record = datasets.load("new-york-bight")
    hours = record.data.loc["2017":"2018"][::3]
    fetch_m = fetch.from_coastline(record.lon, record.lat, np.arange(0, 360, 15))
    cem, smb = (calibration.fit(name, hours, fetch_m) for name in ("cem", "smb"))
    # Where the fetch limits them the two laws have one form, so neither can fit much worse than the other.
    assert cem.rmse_m == pytest.approx(smb.rmse_m, rel=0.04)


def test_calibration_improves_the_models_with_a_memory_on_later_hours(site, fits):
    later = site(300).iloc[-24 * 60 :]
    published = calibration.as_published(later, site.fetch)
    with pytest.warns(DataWarning):  # of the months that the fit never saw
        for name in ("time-delay", "hanson-larson", "energy", "energy-flux"):
            scores = skill.table(
                later["hs"], {"before": published[name], "after": fits[name].predict(later)["hs"]}
            )
            assert scores.loc["after", "rmse"] < scores.loc["before", "rmse"], name


def test_the_storm_weight_trades_rmse_for_the_highest_waves(site, fits):
    record = site()
    plain = calibration.fit("wilson", record, site.fetch, storm_weight=0).predict(record)["hs"]
    weighted = fits["wilson"].predict(record)["hs"]
    assert skill.score(record["hs"], plain).rmse < skill.score(record["hs"], weighted).rmse
    assert skill.top_bias(record["hs"], plain).paired < skill.top_bias(record["hs"], weighted).paired < 0


def test_scores_come_from_hours_that_the_fit_did_not_see(site):
    record = site(12)
    record["hs"] = (
        np.random.default_rng(1).uniform(0.5, 1.5, 12).repeat(24)
    )  # nothing to learn, easy to memorise
    with pytest.warns(DataWarning, match="only 11 days"):
        fitted = calibration.fit("network", record, site.fetch)
    assert fitted.rmse_m > 1.5 * skill.score(record["hs"], fitted.predict(record)["hs"]).rmse


def test_the_period_is_recovered_where_the_record_has_it(site, fits):
    record = site()
    waves = fits["site-relaxation"].predict(record)
    assert list(waves) == ["hs", "tp"] and waves["tp"].isna().equals(waves["hs"].isna())
    np.testing.assert_allclose(waves["tp"][24:], record["tp"][24:], rtol=0.02)


@pytest.mark.filterwarnings("ignore:.*only 59 days")
def test_missing_codes_and_a_handful_of_periods_give_no_law(site):
    record = site(60).assign(tz=lambda r: r["tp"].where(r.index.hour % 2 == 0, 99.0))
    record.loc["2020-01-04":, "tp"] = 0.0
    laws = calibration.fit("site-relaxation", record, site.fetch).periods
    assert list(laws) == ["tz"] and laws["tz"](4.0) == pytest.approx(4.5 * 4**0.4, rel=0.02)


@pytest.fixture(scope="module")
def swell(site):
    """A record in which an east wind leaves waves behind it, and site-relaxation with its correction."""
    record = site(300)
    east = (record["wind_speed"] * np.sin(np.radians(record["wind_dir"]))).ewm(halflife=12).mean()
    record["hs"] += 0.1 * east.clip(0)
    return record, calibration.fit("site-relaxation-learnt", record.iloc[: 24 * 240], site.fetch)


def plain(fitted):
    constants = {name: value for name, value in fitted.constants.items() if name != "correction"}
    return replace(fitted, model="site-relaxation", constants=constants)


@pytest.mark.filterwarnings("ignore::wavelib.errors.DataWarning")
def test_the_correction_learns_what_the_equation_lacks(swell):
    later, fitted = swell[0].iloc[24 * 240 :], swell[1]
    with_it, without = (
        skill.score(later["hs"], c.predict(later)["hs"]).rmse for c in (fitted, plain(fitted))
    )
    assert with_it < 0.7 * without


@pytest.mark.filterwarnings("ignore::wavelib.errors.DataWarning")
@settings(max_examples=10)
@given(st.floats(1, 2), st.floats(0, 360))
def test_the_correction_is_gone_in_a_wind_that_it_has_not_seen(swell, factor, direction):
    record, fitted = swell
    storm = record.iloc[:30].assign(wind_speed=factor * fitted.max_wind_speed, wind_dir=direction)
    pd.testing.assert_frame_equal(fitted.predict(storm), plain(fitted).predict(storm))


@pytest.mark.parametrize(("rmse_m", "model"), [(0.96, "site-relaxation"), (0.94, "site-relaxation-learnt")])
def test_the_correction_must_gain_5_percent(fits, rmse_m, model):
    costs = {"site-relaxation": 1.0, "site-relaxation-learnt": rmse_m}
    rivals = [replace(fits[name], rmse_m=cost, top_bias=0.0) for name, cost in costs.items()]
    assert (best := calibration.recommend(rivals)).model == model
    assert bool(re.search(r"4\.0 %.* 5 %", comparison.recommendation(best, rivals))) == (rmse_m > 0.95)


def test_the_network_is_never_recommended(fits):
    perfect = replace(fits["network"], rmse_m=0.0, top_bias=0.0)
    assert calibration.recommend([perfect, fits["smb"]]).model == "smb"


def test_low_storms_count_against_a_model(fits):
    low = replace(fits["smb"], rmse_m=0.30, top_bias=-0.2, top_hs=4.0)
    assert calibration.recommend([low, replace(fits["cem"], rmse_m=0.33, top_bias=0.0)]).model == "cem"


def test_without_direction_or_seasons_their_constants_are_not_fitted(site):
    with pytest.warns(DataWarning, match="only 59 days"):
        fitted = calibration.fit("site-relaxation", site(60).drop(columns="wind_dir"), 100e3)
    assert [fitted.constants[name] for name in ("veer_deg", "january_gain", "october_gain")] == [0, 0, 0]


@pytest.mark.parametrize(("factor", "month"), [(1.2, "2021-04-01"), (1.0, None)])
def test_a_change_of_sensor_is_found_and_none_is_invented(site, factor, month):
    record = site(900, noise=0.15)
    record.loc["2021-04":, "hs"] *= factor
    step = calibration.find_step(record, site.fetch)
    assert step.time == (month and pd.Timestamp(month, tz="UTC"))
    assert step.change == pytest.approx(factor - 1, abs=0.03)


def test_the_latest_years_are_counted_in_observed_time(site):
    record = site(400)
    record.loc["2020-11":"2021-01", "hs"] = np.nan
    assert calibration.latest(record, 0.5)["hs"].count() == pytest.approx(0.5 * 8766 + 24, abs=1)


@pytest.mark.filterwarnings("ignore:.*only 9 days")
@pytest.mark.parametrize("model", ["site-relaxation", "network"])
def test_a_fit_uses_one_blas_thread_and_gives_the_others_back(site, monkeypatch, model):
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    seen, solve = set(), optimize.least_squares
    monkeypatch.setattr(optimize, "least_squares", lambda *a, **k: seen.update(threads()) or solve(*a, **k))
    with threadpool_limits(2, "blas"):
        before = threads()
        calibration.fit(model, site(10), site.fetch)
        assert seen == {1 for _ in before} and threads() == before


def test_what_cannot_be_calibrated_is_refused(site):
    with pytest.raises(InputError, match="Did you mean 'hanson-larson'"):
        calibration.fit("hanson_larson", site(10), site.fetch)
    with pytest.raises(InputError, match="needs 120"):
        calibration.fit("smb", site(4), site.fetch)
    with pytest.raises(InputError, match="no wave heights"):
        calibration.fit("smb", site(10).drop(columns="hs"), site.fetch)
