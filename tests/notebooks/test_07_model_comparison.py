import json

import numpy as np
import pandas as pd
import pytest

from wavelib import calibration, datasets, fetch, skill, wind


@pytest.fixture(scope="module")
def doubled(run_notebook, tmp_path_factory):
    """A run on a made-up record whose waves double in the test: its folder, wind at 10 m and true heights."""
    path = tmp_path_factory.mktemp("record") / "mine.csv"
    hour = np.arange(1500)
    record = pd.DataFrame(
        {"wind_speed": 8 + 4 * np.sin(hour / 17) + 3 * np.sin(hour / 5.3)},
        pd.date_range("2020-11-20", periods=hour.size, freq="h", tz="UTC", name="time"),
    )
    constants = {"height_m": 1.1, "wind_exponent": 2.0, "fetch_exponent": 0.3, "response_h": 3.0}
    truth = calibration.site_relaxation(record.assign(wind_dir=0.0), 100e3, **constants)
    record["hs"] = truth * np.where(record.index.year == 2021, 2, 1)
    record["tp"] = 5 * record["hs"] ** 0.4
    record.assign(wind_speed=record["wind_speed"] * 0.4 ** (1 / 7)).to_csv(path)
    given = {"fetch_km": 100, "wind_height_m": 4, "split": 2021, "storm_weight": 1}
    return run_notebook("07", record=path, **given), record, truth


def test_the_test_period_has_no_say_in_the_calibration(doubled):
    folder, record, truth = doubled
    saved = calibration.load(folder)
    assert (saved.model, saved.wind_height_m, saved.fitted_to.year) == ("site-relaxation", 4, 2020)
    assert saved.test_top_bias == pytest.approx(-0.5, abs=0.01)
    np.testing.assert_allclose(saved.predict(record)["hs"][24:], truth[24:], rtol=0.01)
    scores = pd.read_csv(folder / "skill.csv")
    assert list(scores)[:6] == ["model", "calibrated", "n", "bias_m", "rmse_m", "correlation"]
    assert set(scores["n"]) == {len(record.loc["2021"])}
    assert scores.loc[scores["recommended"], "top_bias"].item() == pytest.approx(-0.5, abs=0.01)
    assert "storm_bias_in_test" in json.loads((folder / "run.json").read_text(encoding="utf-8"))["codes"]


def test_the_answer_follows_the_run(doubled):
    folder, record, truth = doubled
    first, *_, last = json.loads((folder / "run.json").read_text(encoding="utf-8"))["answer"].split("\n\n")
    rmse = np.sqrt((truth.loc["2021"] ** 2).mean())
    assert "**site-relaxation** model" in first and f"**{rmse:.2f} m**" in first
    assert "before 2021-01-01" in last and "heights and periods" in last
    assert f"error of {100 * np.hypot(0.15, np.log(2)):.0f} %" in last


def test_the_period_is_saved_and_scored(doubled):
    folder, record, _ = doubled
    assert calibration.load(folder).periods["tp"](2.0) == pytest.approx(5 * 2**0.4, rel=1e-3)
    missed = (2**-0.4 - 1) * record["tp"][record["hs"] >= 0.25].loc["2021"].mean()
    assert pd.read_csv(folder / "period_skill.csv")["bias_s"][0] == pytest.approx(missed, rel=0.02)


def test_the_choice_does_not_use_the_storm_weight(doubled):
    folder, record, _ = doubled
    heights = record["hs"].loc["2020"][24:]
    top_hs, held_out = heights[heights >= heights.quantile(0.99)].mean(), pd.read_csv(folder / "held_out.csv")
    expected = np.hypot(held_out["rmse_m"], 0.3 * held_out["top_bias"] * top_hs)
    np.testing.assert_allclose(held_out["cost_m"], expected, rtol=1e-3)


@pytest.mark.measured
@pytest.mark.parametrize(("record", "split"), [("baltic", 2020), ("lake-superior", 2013)])
def test_the_validation_page_gives_the_scores_of_a_run(
    run_notebook, measured, check_validation_page, record, split
):
    folder = run_notebook("07", record=record, split=split, spectral=True)
    scores = pd.read_csv(folder / "skill.csv")
    scores.index = scores["model"] + scores["calibrated"].map({True: ", calibrated", False: ""})
    best = scores[scores["recommended"]].squeeze()
    assert best["model"] == {"baltic": "site-relaxation", "lake-superior": "site-relaxation-learnt"}[record]
    assert best[["top_bias", "top_bias_ranked"]].abs().max() <= 0.1
    if record == "baltic":
        assert best["rmse_m"] <= 0.35
    rmse = scores["rmse_m"].filter(like="site-relaxation")
    if record == "lake-superior":  # the learnt correction is kept for this gain
        assert rmse["site-relaxation-learnt, calibrated"] <= 0.95 * rmse["site-relaxation, calibrated"]
    scores[["top_bias", "top_bias_ranked"]] *= 100
    columns = ["n", "bias_m", "rmse_m", "scatter_index", "correlation", "top_bias", "top_bias_ranked"]
    check_validation_page("07", record, scores[columns])
    first = calibration.load(folder).fitted_from
    assert f"{first:%Y-%m}" == {"baltic": "2019-01", "lake-superior": "2002-04"}[record]


@pytest.mark.measured
@pytest.mark.filterwarnings("ignore::wavelib.errors.DataWarning")
def test_the_validation_page_gives_the_scores_of_other_years_on_lake_superior(
    measured, check_validation_page
):
    lake = datasets.load("lake-superior")
    data = lake.data.assign(wind_speed=wind.to_10m(lake.data["wind_speed"], lake.wind_height_m))
    data.attrs = {"wind_height_m": 10}
    fetch_m = fetch.from_coastline(lake.lon, lake.lat, np.arange(0, 360, 5), radials=9)
    hours = calibration.prepare(data, fetch_m)
    predicted = {
        f"{first} to {last}": calibration.fit("site-relaxation", hours.loc[first:last], fetch_m).predict(
            hours
        )["hs"]
        for first, last in [("2008", "2012"), ("2002", "2007"), ("2013", "2015")]
    }
    scores = skill.table(hours["hs"].loc["2013":], predicted)
    check_validation_page("07 on Lake Superior", "lake-superior", scores[["n", "bias", "rmse"]])
    assert calibration.find_step(hours.loc[:"2012"], fetch_m).change == pytest.approx(0.2, abs=0.05)
