import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from wavelib import skill
from wavelib.errors import InputError

HOURS = pd.date_range("2020-01-01", periods=400, freq="h", tz="UTC")
pairs = st.lists(st.tuples(*[st.integers(0, 200).map(lambda k: k / 10)] * 2), min_size=2, max_size=30)


def test_scores_worked_by_hand():
    result = skill.score([1, 2, 3, 6], [2, 2, 5, 7])  # errors 1, 0, 2, 1
    assert (result.n, result.bias) == (4, 1.0)
    assert result.rmse == pytest.approx(1.5**0.5)
    assert result.nrmse == pytest.approx(1.5**0.5 / 5)
    assert result.scatter_index == pytest.approx(0.5**0.5 / 3)
    assert result.correlation == pytest.approx(stats.pearsonr([1, 2, 3, 6], [2, 2, 5, 7]).statistic)


def test_series_pair_by_time_across_zones_gaps_and_order():
    observed = pd.Series(np.arange(400.0), HOURS)
    predicted = (observed + 0.5).iloc[::-3].tz_convert("Europe/Helsinki")
    predicted.iloc[0] = np.nan
    result = skill.score(observed, predicted)
    assert (result.n, result.bias, result.rmse) == pytest.approx((133, 0.5, 0.5))


def test_undefined_scores_are_nan_not_zero():
    assert skill.score([np.nan], [1.0]).n == 0
    assert np.isnan(skill.score([np.nan], [1.0]).rmse)
    assert np.isnan(skill.score([0.1] * 3, [1, 2, 3]).correlation)
    assert np.isnan(skill.top_bias([np.nan], [1.0]).paired)


@pytest.mark.parametrize(
    ("observed", "predicted", "message"),
    [
        ([1, 2], [1, 2, 3], "2 values"),
        ([1, 2], [1, np.inf], "finite"),
        ([[1, 2]], [1, 2], "one series"),
        (pd.Series(1.0, HOURS), pd.Series(1.0, HOURS.tz_localize(None)), "time zone"),
        (pd.Series(1.0, HOURS[[0, 0]]), pd.Series(1.0, HOURS), "observed"),
    ],
)
def test_values_that_cannot_be_paired_are_refused(observed, predicted, message):
    with pytest.raises(InputError, match=message):
        skill.score(observed, predicted)


def test_a_table_scores_every_model_on_the_same_times():
    observed = pd.Series(np.arange(400.0), HOURS)
    late = observed.where(observed >= 100)
    poor_early = observed.where(observed >= 100, 0.0)
    scores = skill.table(observed, {"late": late, "poor early": poor_early}, pd.Series(3600.0, HOURS))
    assert scores["n"].tolist() == [300, 300]
    assert scores["rmse"].tolist() == [0, 0]
    assert "RMSE (s)" in skill.labelled(scores, "s")


def test_a_late_storm_lowers_the_paired_top_bias_but_not_the_ranked():
    observed = np.ones(200)
    observed[[50, 51]] = 4.0
    result = skill.top_bias(observed, np.roll(observed, 1))
    assert (result.n, result.paired, result.ranked) == pytest.approx((2, 2.5 / 4 - 1, 0))


def test_ties_at_the_threshold_share_the_top_places():
    assert skill.top_bias([1, 1, 2, 2], [1, 1, 1, 3], share=0.25).paired == pytest.approx(0)


def test_quantiles_ignore_timing_and_reach_the_maximum():
    observed = np.random.default_rng(0).weibull(2, 500)
    result = skill.quantiles(observed, {"reversed": 2 * observed[::-1]}, np.ones(500))
    np.testing.assert_allclose(result["reversed"], 2 * result["observed"])
    assert result["observed"].iloc[-1] == observed.max()


@given(pairs)
def test_a_weight_of_three_counts_as_three_rows(rows):
    o, p = np.array(rows).T
    weights = np.where(np.arange(len(o)) % 2, 3, 1)
    repeated = np.repeat(o, weights), np.repeat(p, weights)
    for name in ("bias", "rmse", "scatter_index", "correlation"):
        expected = getattr(skill.score(*repeated), name)
        assert getattr(skill.score(o, p, weights), name) == pytest.approx(expected, abs=1e-9, nan_ok=True)
    expected = skill.top_bias(*repeated, 0.3).paired
    assert skill.top_bias(o, p, 0.3, weights).paired == pytest.approx(expected, abs=1e-9, nan_ok=True)


@given(pairs)
def test_rmse_splits_into_bias_and_scatter(rows):
    o, p = np.array(rows).T + 0.1
    result = skill.score(o, p)
    assert result.rmse**2 == pytest.approx(result.bias**2 + (result.scatter_index * o.mean()) ** 2)
    top = skill.top_bias(o, p, 0.2)
    assert top.paired <= top.ranked + 1e-9


@pytest.mark.parametrize(
    "split", [2021, "2021", "2021-01-01", datetime.date(2021, 1, 1), "2021-01-01T02:00+02:00"]
)
def test_a_split_is_a_year_or_a_date(split):
    observed = pd.Series(1.0, pd.date_range("2020-12-01", "2021-02-01", tz="UTC"))
    assert skill.split_time(observed, split) == pd.Timestamp("2021-01-01", tz="UTC")


@pytest.mark.parametrize(("split", "message"), [("03/04/2020", "a year or a date"), (2030, "to 2020-01-17")])
def test_an_unusable_split_is_refused(split, message):
    with pytest.raises(InputError, match=message):
        skill.split_time(pd.Series(1.0, HOURS), split)


def test_the_default_split_and_the_stormiest_week_stay_inside_the_record():
    rising = pd.Series(np.arange(400.0), HOURS)
    assert skill.split_time(rising) == pd.Timestamp("2020-01-12", tz="UTC")
    assert rising.loc[skill.stormiest(rising)].tolist() == list(range(231, 400))


def test_a_models_peak_is_its_highest_value_near_the_observed_one():
    model = pd.DataFrame({"model": 1.0}, HOURS)
    model.iloc[[105, 213], 0] = 4.0
    assert skill.near_peaks(pd.Series(5.0, HOURS[[100, 200]]), model)["model"].tolist() == [4, 1]
