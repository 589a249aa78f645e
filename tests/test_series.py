import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy import nan
from numpy.testing import assert_allclose

from wavelib import InputError, series


def stamps(periods, freq="h", start="2019-01-01"):
    return pd.date_range(start, periods=periods, freq=freq, tz="UTC")


def ones(index):
    return pd.Series(1.0, index=index)


def test_direction_is_where_the_wind_comes_from():
    assert_allclose(series.direction([10, 0, -10, 0, 0], [0, 10, 0, -10, 0]), [270, 180, 90, 0, nan])


def test_hourly_takes_the_nearest_value_of_each_column():
    times = pd.to_datetime(["2018-12-31 23:50", "2019-01-01 00:20", "2019-01-01 02:00"], utc=True)
    record = pd.DataFrame({"hs": [1, 3, 5], "wind_dir": [350, 30, nan], "tp": [nan, 8, nan]}, index=times)
    assert series.hourly(record).index.tolist() == stamps(3).tolist()
    assert_allclose(series.hourly(record), [[1, 350, 8], [nan] * 3, [5, nan, nan]])
    assert_allclose(series.hourly(record, "mean").iloc[0], [2, 10, 8])


def test_hourly_keeps_every_value_logged_at_half_past():
    hs = pd.Series([1.0, 2, 3], index=stamps(3, start="2019-01-01 00:30"))
    assert series.hourly(hs).tolist() == [1, 2, 3]


def test_short_gaps_are_filled_and_long_ones_left_whole():
    hs = pd.Series([nan, 1, nan, nan, nan, 5, nan, nan, nan, nan, 1, nan], index=stamps(12))
    assert_allclose(series.fill_gaps(hs), [nan, 1, 2, 3, 4, 5, nan, nan, nan, nan, 1, nan])
    assert series.fill_gaps(hs, "0h").equals(hs)


def test_a_direction_is_filled_through_north_and_never_in_a_calm():
    wind = pd.DataFrame(
        {"wind_speed": [5, nan, 5, 0, 5], "wind_dir": [350, nan, 10, nan, 30]}, index=stamps(5)
    )
    assert_allclose(series.fill_gaps(wind)["wind_dir"], [350, 0, 10, nan, 30])


@given(st.floats(0, 359.9), st.floats(-179, 179))
def test_a_filled_direction_lies_half_way_round_the_short_arc(first, turn):
    directions = pd.Series([first, nan, (first + turn) % 360], index=stamps(3), name="wave_dir")
    middle = series.fill_gaps(directions).iloc[1]
    assert 0 <= middle < 360
    assert np.cos(np.radians(middle - first - turn / 2)) == pytest.approx(1)


def test_three_hourly_then_hourly_is_weighted_by_time():
    sparse, dense = stamps(80, "3h"), stamps(240, start="2019-01-11")
    hs = pd.concat([3 * ones(sparse), ones(dense)])
    weights = series.time_weights(hs)
    assert weights.tolist() == [10800] * 80 + [3600] * 240
    assert np.average(hs, weights=weights) == 2


def test_an_empty_twenty_years_is_not_observed():
    hs = ones(stamps(8766, start="1990-01-01").append(stamps(8766, start="2011-01-01")))
    assert series.observed_years(hs) == series.observed_years(hs.asfreq("h")) == 2


def test_uneven_synoptic_hours_cover_the_whole_day():
    days = stamps(30, "D")
    times = pd.DatetimeIndex([day + pd.Timedelta(hours=hour) for day in days for hour in (1, 7, 13, 18, 20)])
    assert series.time_weights(times).sum() == pytest.approx(30 * 86400, rel=0.003)


@given(st.sets(st.integers(0, 500), min_size=2))
def test_weights_never_overlap(hours):
    times = stamps(501)[sorted(hours)]
    weights = series.time_weights(times).to_numpy()
    assert (weights >= 3600).all()
    assert (weights[:-1] <= np.diff(sorted(hours)) * 3600).all()


def test_coverage_by_year_and_month():
    hs = ones(stamps(24 * 45, start="2019-12-01"))
    hs["2019-12-01":"2019-12-10"] = nan
    share = series.coverage(hs)
    assert share.index.tolist() == [2019, 2020]
    assert_allclose(share.to_numpy().ravel(), [0] * 11 + [21 / 31, 14 / 31] + [0] * 11)


@pytest.mark.parametrize(
    ("call", "message", "code"),
    [
        (lambda: series.hourly(pd.Series([1.0])), "read_series", "index_not_time"),
        (lambda: series.time_weights(stamps(3)[::-1]), "sorted and unique", "index_unsorted"),
        (lambda: series.fill_gaps(ones(stamps(3)), 3), "with its unit", "option_invalid"),
        (lambda: series.hourly(ones(stamps(3)), "max"), "how must be one of", "option_invalid"),
    ],
)
def test_bad_input(call, message, code):
    with pytest.raises(InputError, match=message) as caught:
        call()
    assert caught.value.code == code
