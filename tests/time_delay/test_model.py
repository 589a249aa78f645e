import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wavelib import time_delay
from wavelib.errors import DataWarning, InputError


def wind(speeds, step="1h"):
    return pd.DataFrame(
        {"wind_speed": speeds}, pd.date_range("2020", periods=len(speeds), freq=step, tz="UTC")
    )


def test_a_steady_8_m_s_gives_the_values_worked_by_hand():
    waves = time_delay.predict(wind([8.0] * 12))
    assert waves["hs"].iloc[:6].isna().all()
    np.testing.assert_allclose(waves.iloc[6:][["hs", "tz"]], [[1.591, 5.259]] * 6, atol=5e-4)
    assert waves[["wind_in_range", "hs_in_range"]].iloc[6:].all(axis=None)


def test_the_two_winds_are_not_swapped():
    assert time_delay.height(9, 4) == pytest.approx(9 * (0.56 + 0.0047 * 16) / 4.5)
    assert time_delay.period(16, 16) == pytest.approx(3.7 + 0.102 * 32 + 2.25 * np.log10(18 / 16))
    assert time_delay.period(1, 9) == pytest.approx(3.7 + 0.102 * 9**0.625 + 2.25)


@pytest.mark.parametrize("step", ["10min", "1h", "3h", "6h"])
@pytest.mark.parametrize("lag_h", [6, 4])
def test_the_lag_is_in_hours_whatever_the_step(step, lag_h):
    record = wind(np.zeros(20), step)
    hours = (record.index - record.index[0]).total_seconds().to_numpy() / 3600
    record["wind_speed"] = 3 + hours / 20
    expected = np.where(hours >= lag_h, 3 + (hours - lag_h) / 20, np.nan)
    np.testing.assert_allclose(time_delay.wind_before(record, lag_h).iloc[:, 0], expected)


def test_no_wind_is_taken_from_across_a_gap():
    record = wind([5.0] * 20 + [np.nan] * 10 + [9.0] * 20)
    for version in (record, record.dropna()):
        hs = time_delay.predict(version)["hs"]
        assert hs[record.index[20] : record.index[35]].isna().all()
        assert hs[record.index[36]] == pytest.approx(time_delay.height(9, 9))


def test_a_calm_has_no_period_and_is_flagged():
    with pytest.warns(DataWarning, match="1 calm"):
        last = time_delay.predict(wind([8.0] * 6 + [0.0])).iloc[-1]
    assert last["hs"] == 0 and np.isnan(last["tz"]) and not last["wind_in_range"]


def test_strong_wind_is_flagged_now_and_one_lag_later():
    with pytest.warns(DataWarning, match="exceeds 11.5 m/s"):
        waves = time_delay.predict(wind([8.0] * 7 + [15.0] + [8.0] * 8))
    assert np.flatnonzero(~waves["wind_in_range"].iloc[6:]).tolist() == [1, 7]


def test_a_record_shorter_than_the_lag_says_so():
    with pytest.warns(DataWarning, match="nothing is predicted"):
        assert time_delay.predict(wind([8.0] * 3))["hs"].isna().all()


@pytest.mark.parametrize(
    ("record", "message"),
    [
        (wind([5.0, -1.0]), "between 0 and 90"),
        (wind([5.0, 99.0]), "between 0 and 90"),
        (wind([5.0]).rename(columns={"wind_speed": "gust"}), "it has gust"),
        (pd.DataFrame({"wind_speed": [5.0]}), "time index"),
    ],
)
def test_unusable_wind_is_refused(record, message):
    with pytest.raises(InputError, match=message):
        time_delay.predict(record)


def test_times_out_of_order_are_rejected():
    with pytest.raises(InputError) as caught:
        time_delay.predict(wind([5.0, 6.0]).iloc[::-1])
    assert caught.value.code == "times_unordered"


@given(*[st.floats(0, 40)] * 3)
def test_more_wind_never_lowers_the_sea(now, before, more):
    base = time_delay.height(now, before) - 1e-12
    assert time_delay.height(now + more, before) >= base <= time_delay.height(now, before + more)
