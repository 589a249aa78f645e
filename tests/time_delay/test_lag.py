import numpy as np
import pytest
from scipy import signal

from wavelib import time_delay
from wavelib.errors import DataWarning, InputError


def delayed(record, hours, noise=0.3, seed=1):
    errors = signal.lfilter([noise * 0.6], [1, -0.8], np.random.default_rng(seed).normal(size=len(record)))
    time = np.arange(len(record))
    speed = np.interp(time - hours, time, record["wind_speed"], left=np.nan)
    return record.assign(hs=np.abs(0.25 * speed + errors))


def test_the_curve_is_pearsons_r_of_the_shifted_series(gusty):
    record = delayed(gusty(), 5)
    lag = time_delay.estimate_lag(record)
    expected = [record["hs"].corr(record["wind_speed"].shift(hours)) for hours in range(49)]
    np.testing.assert_allclose(lag.curve["correlation"], expected, atol=1e-9)
    assert lag.hours == 5 and lag.lower_h < 5 < lag.upper_h
    assert lag.plateau(0.001) == (5, 5)


def test_gaps_and_time_zones_leave_the_lag_alone(gusty):
    record = delayed(gusty(), 7)
    holed = record[np.arange(len(record)) % 50 > 12].tz_convert("Etc/GMT-2")
    assert time_delay.estimate_lag(holed).hours == 7


def test_three_hourly_readings_give_hours_and_a_wider_interval(gusty):
    lag = time_delay.estimate_lag(delayed(gusty(), 9).iloc[::3])
    assert lag.lower_h <= 8 and abs(lag.hours - 9) <= 1 and lag.upper_h >= 10


def test_the_interval_holds_the_true_lag_about_as_often_as_it_says(gusty):
    lags = [
        time_delay.estimate_lag(delayed(gusty(1500, k), 4.5, 0.5, 99 + k), 9, samples=200) for k in range(60)
    ]
    assert np.mean([lag.lower_h <= 4.5 <= lag.upper_h for lag in lags]) >= 0.85
    assert np.median([lag.upper_h - lag.lower_h for lag in lags]) < 2


def test_doubtful_lags_come_with_a_warning(gusty):
    with pytest.warns(DataWarning) as caught:
        time_delay.estimate_lag(gusty().assign(hs=gusty(seed=5)["wind_speed"] / 5))
    assert "lag_weak_correlation" in [warning.message.code for warning in caught]
    with pytest.warns(DataWarning) as caught:
        time_delay.estimate_lag(delayed(gusty(), -2))
    assert "lag_at_range_end" in [warning.message.code for warning in caught]
    with pytest.warns(DataWarning) as caught:
        assert np.isnan(time_delay.estimate_lag(delayed(gusty(70), 3, 0.01), 12).lower_h)
    assert "lag_without_interval" in [warning.message.code for warning in caught]


def test_constant_wind_has_no_lag(gusty):
    with pytest.raises(InputError, match="must vary"):
        time_delay.estimate_lag(delayed(gusty(), 3).assign(wind_speed=7.3))
