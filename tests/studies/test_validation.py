import datetime

import numpy as np
import pandas as pd
import pytest
from scipy import integrate

from wavelib import evolution
from wavelib.errors import InputError
from wavelib.studies.shanko import _comments, answer, validation


def hours(count, step="1h"):
    return pd.date_range("2020-01-01", periods=count, freq=step, tz="UTC")


def wind(speed, direction, step="1h"):
    return pd.DataFrame({"wind_speed": speed, "wind_dir": direction}, hours(len(speed), step), dtype=float)


def test_stations_agree_within_45_degrees_and_5_metres_a_second():
    first = wind(np.repeat([10, 10, 10, 10, 0], 3), np.repeat([358, 10, 10, 10, 0], 3))
    second = wind([10, 15, 15.1, 10, 3], [2, 55, 10, 56, 180], "3h")
    check = validation.station_check(first, second)
    assert check.agrees.tolist() == [True, True, False, False, True]
    np.testing.assert_allclose(check.direction_difference_deg, [4, 45, 0, 46, np.nan])
    with pytest.raises(InputError, match="no time in common"):
        validation.station_check(first, second.shift(freq="30D"))


def test_event_scores_follow_eqs_32_and_33_and_take_in_the_last_day():
    observed = pd.Series([1.0, 2, 3, 5, 9], hours(5, "12h"))
    events = validation.parse_events(
        [["2020-01-01", datetime.date(2020, 1, 2)], ["2021-01-01", "2021-01-01"]]
    )
    scores = validation.score_events(observed, observed + [0, 1, -1, 2, 50], events)
    expected = {"n": 4, "bias": 0.5, "nrmse": 1.5**0.5 / 4, "mean_difference": 1, "max_difference": 2}
    assert scores.iloc[0][list(expected)].to_dict() == pytest.approx(expected)
    assert scores.n.iloc[1] == 0 and np.isnan(scores.nrmse.iloc[1])


@pytest.mark.parametrize(
    "pairs", [[], ["2020-01-01"], [["03/04/2019", "05/04/2019"]], [["2020-02-01", "2020-01-01"]], 5]
)
def test_bad_events_are_refused(pairs):
    with pytest.raises(InputError, match="first and a last day"):
        validation.parse_events(pairs)


def test_chosen_events_hold_the_highest_sea_unless_the_stations_disagree_there():
    observed = pd.Series(np.random.default_rng(0).uniform(1, 2, 2400), hours(2400))
    observed.iloc[1000] = 9
    events = validation.choose_events(observed)
    assert len(set(events)) == 5 and max(event.of(observed).max() for event in events) == 9
    agrees = pd.Series(np.abs(np.arange(2400) - 1000) > 50, observed.index)
    assert all(event.of(observed).max() < 9 for event in validation.choose_events(observed, agrees))


def test_spells_are_cut_at_long_gaps_only():
    observed = pd.Series(1.0, hours(30, "24h")).drop(hours(30, "24h")[[3, *range(10, 20)]])
    assert list(map(str, validation.observed_spells(observed))) == [
        "2020-01-01 to 2020-01-10",
        "2020-01-21 to 2020-01-30",
    ]


def test_a_turn_is_measured_the_short_way_and_never_across_a_calm_or_gap():
    record = wind([5, 5, 5, 0, 5, np.nan, np.nan, np.nan, 5], [350, 10, 110, 0, 200, 0, 0, 0, 20])
    observed = pd.Series(2.0, record.index)
    turns = validation.turning(record, observed, observed + 0.5)
    assert turns.turn_deg.tolist() == [20, 100] and turns.difference_percent.tolist() == [25, 25]
    assert validation.sharp_turns(turns).index.tolist() == [record.index[2]]
    assert validation.skill_by_turn(turns).n.to_dict() == {"15 to 45°": 1, "over 90°": 1}


def test_the_scan_recovers_the_rate_of_synthetic_waves():
    record = wind(10 + 6 * np.sin(np.arange(500) / 5), 270)
    observed = evolution.hanson_larson(record, 2e5, mu=3.5).hs
    scan = validation.scan_mu(
        record, 2e5, observed, np.arange(1, 13) / 2, validation.choose_events(observed, count=2)
    )
    assert scan.idxmin().tolist() == [3.5] * 3


def test_wind_is_filled_waves_are_not_and_spin_up_is_never_scored():
    record = wind([10.0] * 200, 270).assign(hs=1.0)
    record = record.drop(record.index[[30, 31, *range(100, 120)]])
    filled, observed = validation.wind_and_waves(record)
    assert (filled.wind_speed.count(), observed.hs.count()) == (180, 178)
    heights = validation.run_models(filled, 1e5, validation.variants())
    assert (heights.count() == 180 - 48).all()
    assert validation.scored(observed.hs, heights).size == 178 - 48
    with pytest.raises(InputError, match="Give a longer record"):
        validation.scored(observed.hs[:20], heights)
    with pytest.raises(InputError, match="True or False"):
        validation.run_models(filled, 1e5, {}, mended="no")
    with pytest.raises(InputError, match="do not overlap"):
        validation.wind_and_waves(record.assign(hs=record.hs[:50], wind_speed=record.wind_speed[60:]))


def test_a_zero_crossing_period_is_compared_with_that_of_a_jonswap_sea():
    f = np.linspace(0.3, 100, 100_000)  # in units of the peak frequency
    spectrum = (
        f**-5 * np.exp(-1.25 / f**4) * 3.3 ** np.exp(-0.5 * ((f - 1) / np.where(f < 1, 0.07, 0.09)) ** 2)
    )
    tz_over_tp = np.sqrt(integrate.trapezoid(spectrum, f) / integrate.trapezoid(f**2 * spectrum, f))
    peak = pd.DataFrame({"model": [8.0]})
    pairs = validation.like_periods(pd.DataFrame({"hs": [1, 0.1], "tp": [7.0, 12], "tz": [6.0, 12]}), peak)
    assert pairs["tp"][0].tolist() == [7]
    assert pairs["tp"][1].model.item() == 8
    assert pairs["tz"][1].model.item() == pytest.approx(8 * tz_over_tp, rel=1e-3)
    assert not validation.like_periods(pd.DataFrame({"hs": [1.0], "tp": [np.nan]}), peak)


def test_events_keep_to_the_allowed_times_unless_there_are_none():
    hs = pd.Series(np.arange(960.0), pd.date_range("2020-01-01", periods=960, freq="h", tz="UTC"))
    chosen = validation.choose_events(hs, allowed=hs < 600)
    assert len(chosen) == 5 and 500 < max(event.of(hs).max() for event in chosen) < 600
    assert validation.choose_events(hs, allowed=hs < 0) == validation.choose_events(hs)


def test_an_end_of_the_tested_range_is_not_reported_as_the_best_rate_of_an_event():
    errors = {
        "whole record": [3, 1, 2, 3],
        "rises": [1, 2, 3, 4],
        "dips": [3, 2, 1, 2],
        "falls": [4, 3, 2, 1],
    }
    text = answer.best_rate(pd.DataFrame(errors, [0.25, 1.25, 2.25, 6.0]))
    assert "2.25" in text and "2 of the 3" in text and "6.00" not in text


def test_the_rank_test_of_five_pairs_is_exact():
    """Of the 120 orders of five ranks, the identity and its four adjacent swaps reach 0.9."""
    found = _comments._rank_test(pd.Series([1.0, 2, 3, 4, 5]), pd.Series([10.0, 30, 20, 40, 90]))
    assert found == pytest.approx((0.9, 5 / 120))
