import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wavelib import directions
from wavelib.errors import InputError


def test_difference_takes_the_short_way():
    assert directions.difference([358, 0, 90], [2, 360, 270]).tolist() == [4, 0, 180]


def test_calm_has_no_direction_and_the_rest_fall_in_north():
    rose = directions.rose(
        [0, np.nan, 0, 1, 359, 360, 90, np.nan], [0, 0, 5, 5, 5, 12, 5, 5], classes=[0, 10]
    )
    assert (rose.n, rose.n_missing) == (7, 1)
    assert rose.calm_percent == pytest.approx(200 / 7)
    np.testing.assert_allclose(rose.shares.loc[[0, 90]], np.array([[300, 100], [100, 0]]) / 7)


def test_three_hourly_rows_count_three_times():
    times = pd.date_range("2020", periods=100, freq="3h", tz="UTC")
    times = times.append(pd.date_range(times[-1], periods=301, freq="h")[1:])
    rose = directions.rose(pd.Series([90.0] * 100 + [270.0] * 300, times), pd.Series(5.0, times))
    np.testing.assert_allclose(rose.shares.sum(axis=1)[[90, 270]], 50, atol=0.5)


@given(
    st.lists(st.tuples(st.floats(0, 360), st.floats(0, 50)), min_size=1), st.integers(1, 36), st.floats(0, 2)
)
def test_the_total_is_100_percent(rows, sectors, calm):
    rose = directions.rose(*zip(*rows, strict=True), sectors=sectors, calm=calm)
    assert rose.shares.sum(axis=None) + rose.calm_percent == pytest.approx(100)


@pytest.mark.parametrize(
    ("direction", "size", "message", "code"),
    [
        ([999], [5], "between", "out_of_range"),
        ([9], [-1], "negative", "out_of_range"),
        ([np.nan], [5], "none", "no_values"),
        ([1, 2], [5], "direction_deg and size", "shapes_differ"),
    ],
)
def test_bad_input_is_named(direction, size, message, code):
    with pytest.raises(InputError, match=message) as caught:
        directions.rose(direction, size)
    assert caught.value.code == code


@pytest.mark.parametrize("step", [5, 10, 22.5])
@pytest.mark.parametrize("sectors", [8, 12, 16, 72])
def test_rounded_directions_from_all_round_give_even_sectors(step, sectors):
    degrees = np.tile(np.arange(step, 361, step), 400)
    shares = directions.rose(degrees, np.ones(len(degrees)), sectors=sectors).shares.sum(axis=1)
    np.testing.assert_allclose(shares, 100 / sectors)
    counts = np.unique(directions._even_sector(degrees, sectors), return_counts=True)[1]
    np.testing.assert_allclose(counts, len(degrees) / sectors, rtol=0.03)


def test_a_record_that_is_rounded_in_its_early_years_only_is_even_too():
    degrees = np.concatenate([np.tile(np.arange(0, 360, 10), 100), np.tile(np.arange(360), 10)])
    shares = directions.rose(degrees, np.ones(len(degrees))).shares.sum(axis=1)
    np.testing.assert_allclose(shares, 6.25, atol=0.15)


def test_directions_that_are_not_rounded_keep_their_sectors():
    degrees = np.append(np.random.default_rng(0).integers(0, 360, 2000), np.nan)
    np.testing.assert_array_equal(directions._even_sector(degrees), directions.sector(degrees))


def test_a_rose_is_a_short_table_and_has_a_figure():
    rose = directions.rose([90, 90, 90, 180, np.nan], [1, 2, 3, 1, 1], sectors=4)
    assert (
        repr(rose).splitlines()[1].split() == ["From", "90°", "75.0", "%"]
        and "4 values" in rose._repr_html_()
    )
    assert sum(bar.get_height() for bar in rose.plot("Hs (m)").axes[0].patches) == pytest.approx(100)
