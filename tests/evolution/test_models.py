import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from wavelib import evolution, growth
from wavelib.errors import DataWarning, InputError

FETCH = 100e3
TABLE = {0: 40e3, 90: 300e3, 180: 100e3, 270: 10e3}
AS_PRINTED = {"cap": False, "calm_decay": False}


def record(speed, direction=270.0, step="1h"):
    times = pd.date_range("2020-01-01", periods=len(speed), freq=step, tz="UTC")
    return pd.DataFrame({"wind_speed": speed, "wind_dir": direction}, times)


def by_hand(speed, fetch):
    """H_e, T_e and t_M by eqs. 8, 14, 19 and 11."""
    stress = 0.71 * speed**1.23
    return (
        5.112e-4 * stress * math.sqrt(fetch),
        6.238e-2 * (stress * fetch) ** (1 / 3),
        32.15 * (fetch**2 / stress) ** (1 / 3),
    )


@pytest.mark.parametrize(("power", "mu"), [(1, 2.17), (2, 1.31), (2.5, 1.25)])
def test_growth_from_rest_follows_the_closed_form(power, mu):
    height, period, response = by_hand(15, FETCH)
    grown = 1 - np.exp(-mu * 3600 * np.arange(1200) / response)  # 1200 rows span three blocks of the loop
    waves = evolution.hanson_larson(record([15] * 1200), FETCH, power=power)
    np.testing.assert_allclose(waves.hs, height * grown ** (1 / power), rtol=1e-11)
    np.testing.assert_allclose(waves.tp, period * grown, rtol=1e-11)


@pytest.mark.parametrize("power", [1, 2, 2.5, 3])
def test_changing_wind_agrees_with_integrating_the_differential_equation(power):
    rng = np.random.default_rng(1)
    wind = record(rng.uniform(0.5, 25, 20), rng.uniform(0, 360, 20))
    state, expected = 0.0, [0.0]
    for speed, direction in wind.to_numpy()[1:]:
        height, _, response = by_hand(
            speed, np.interp(direction, list(TABLE), list(TABLE.values()), period=360)
        )
        solution = solve_ivp(
            lambda _, y, h, t: 1.5 / t * (h**power - y),
            (0, 3600),
            [state],
            args=(height, response),
            rtol=1e-10,
            atol=1e-13,
        )
        state = solution.y[0, -1]
        expected.append(state ** (1 / power))
    waves = evolution.hanson_larson(wind, TABLE, mu=1.5, power=power, **AS_PRINTED)
    np.testing.assert_allclose(waves.hs, expected, rtol=1e-7)


@given(st.floats(1e-3, 89), st.floats(2e3, 1e7))
def test_the_compiled_exp_and_log_hold_over_the_whole_range(speed, fetch):
    height, period, response = by_hand(speed, fetch)
    grown = -math.expm1(-2.17 * 3600 / response)
    waves = evolution.hanson_larson(record([speed] * 2), fetch, **AS_PRINTED)
    assert (waves.hs.iloc[1], waves.tp.iloc[1]) == pytest.approx((height * grown, period * grown), rel=1e-9)


@pytest.mark.parametrize("speed", [4.0, 20.0])  # fully developed, and limited by fetch
def test_steady_wind_ends_at_the_spm_sea(speed):
    wind, expected = record([speed] * 400), growth.hindcast("smb", speed, FETCH)
    for waves in (evolution.spm(wind, FETCH), evolution.hanson_larson(wind, FETCH)):
        assert (waves.hs.iloc[-1], waves.tp.iloc[-1]) == pytest.approx((expected.hs, expected.tp), rel=2e-3)


def test_as_printed_light_wind_overshoots_the_fully_developed_sea():
    waves = evolution.hanson_larson(record([4.0] * 900), 500e3, **AS_PRINTED)
    assert waves.hs.iloc[-1] == pytest.approx(by_hand(4, 500e3)[0])
    assert waves.hs.iloc[-1] > 3 * 0.2433 * (0.71 * 4**1.23) ** 2 / 9.807


def test_a_calm_freezes_the_printed_model_and_lets_the_mended_one_decay():
    wind = record([15.0] * 100 + [0.0] * 24)
    height = by_hand(15, FETCH)[0]
    assert evolution.hanson_larson(wind, FETCH, **AS_PRINTED).hs.iloc[-1] == pytest.approx(height)
    left = math.exp(-2.17 * 24 * 3600 / by_hand(1, FETCH)[2])
    assert evolution.hanson_larson(wind, FETCH).hs.iloc[-1] == pytest.approx(height * left)


@pytest.mark.parametrize("calm_direction", [0.0, np.nan, 270.0])
def test_a_calm_has_no_direction(calm_direction):
    wind = record([15.0] * 50 + [0.0] * 10, [90.0] * 50 + [calm_direction] * 10)
    np.testing.assert_allclose(
        evolution.hanson_larson(wind, TABLE).hs, evolution.hanson_larson(wind, 300e3).hs
    )
    assert evolution.spm(wind, TABLE).hs.iloc[-1] == 0


def test_period_rules():
    wind = record([15.0] * 30)
    height, period, _ = by_hand(15, FETCH)
    ratio = evolution.hanson_larson(wind, FETCH, period="ratio", **AS_PRINTED)
    np.testing.assert_allclose(ratio.tp, period * (ratio.hs / height) ** (2 / 3))
    steepness = evolution.hanson_larson(wind, FETCH, period="steepness")
    np.testing.assert_allclose(steepness.tp, 5.3 * np.sqrt(steepness.hs))


def test_the_period_of_eq_21_stays_finite_in_a_calm_only_when_mended():
    wind = record([15.0] * 50 + [0.2, 0.0])
    mended = evolution.hanson_larson(wind, FETCH, period="ratio")[-2:]
    np.testing.assert_allclose(mended.tp, 5.3 * np.sqrt(mended.hs))
    printed = evolution.hanson_larson(wind, FETCH, period="ratio", **AS_PRINTED).tp
    assert printed.iloc[-2] > 30 and np.isnan(printed.iloc[-1])


@pytest.mark.parametrize("unit", ["s", "us", "ns"])
def test_three_hourly_wind_gives_the_same_sea_as_hourly(unit):
    hourly = record(np.repeat([5.0, 12, 20, 0, 8, 3], 6)[2:])
    sparse = hourly[::3].set_axis(hourly.index[::3].as_unit(unit))
    expected = evolution.hanson_larson(hourly, FETCH)[::3]
    np.testing.assert_allclose(
        evolution.hanson_larson(sparse, FETCH).to_numpy(float), expected.to_numpy(float)
    )


def test_a_short_gap_is_stepped_over_whether_rows_are_blank_or_absent():
    wind = record([12.0] * 60)
    whole = evolution.hanson_larson(wind, TABLE)
    wind.iloc[5, 0] = wind.iloc[6, 1] = np.nan
    blank = evolution.hanson_larson(wind, TABLE)
    assert blank.hs.iloc[5:7].isna().all()
    np.testing.assert_allclose(blank.hs.iloc[7:], whole.hs.iloc[7:])
    pd.testing.assert_frame_equal(blank.dropna(), evolution.hanson_larson(wind.dropna(), TABLE))


def test_after_a_long_gap_the_sea_starts_again_and_a_day_is_flagged():
    wind = record([20.0] * 200)
    waves = evolution.hanson_larson(wind.drop(wind.index[50:100]), FETCH)
    np.testing.assert_allclose(waves.hs.iloc[50:100], waves.hs.iloc[:50])
    assert np.flatnonzero(waves.spin_up).tolist() == [*range(24), *range(50, 74)]


def test_fetch_is_interpolated_through_north_and_land_gives_a_flat_sea():
    for direction, fetch in ((315, 25e3), (360, 40e3), (0, 40e3), (45, 170e3)):
        waves = evolution.hanson_larson(record([20.0] * 200, direction), TABLE)
        assert waves.hs.iloc[-1] == pytest.approx(by_hand(20, fetch)[0])
    assert (evolution.hanson_larson(record([20.0] * 9), TABLE | {270: 0}, fetch_exponent=0).hs == 0).all()


def test_calibration_factors():
    waves = evolution.hanson_larson(
        record([10.0] * 300), 25e3, wind_factor=2, height_factor=0.8, fetch_exponent=0.5
    )
    height, period, _ = by_hand(20, 50e3)
    assert (waves.hs.iloc[-1], waves.tp.iloc[-1]) == pytest.approx((0.8 * height, period))


@given(
    st.lists(st.tuples(st.floats(0, 60), st.floats(0, 360)), min_size=2, max_size=40),
    st.sampled_from([1, 2, 2.5]),
    st.sampled_from(evolution.PERIOD_RULES),
)
def test_the_sea_never_exceeds_the_highest_equilibrium_so_far(rows, power, period):
    wind = record(*zip(*rows, strict=True))
    waves = evolution.hanson_larson(wind, TABLE, power=power, period=period)
    assert (waves.hs <= evolution.spm(wind, TABLE).hs.cummax() + 1e-9).all()
    assert (waves[["hs", "tp"]] >= 0).all(axis=None) and np.isfinite(waves.tp).all()


@pytest.mark.parametrize(
    ("wind", "options", "message"),
    [
        (record([5.0, -1.0]), {}, "wind_speed must lie between"),
        (record([5.0, 99.0]), {}, "wind_speed must lie between"),
        (record([5.0, 5.0], 999.0), {}, "wind_dir must lie between"),
        (record([5.0, 5.0]).drop(columns="wind_dir"), {}, "give one number as fetch_m"),
        (record([5.0, 5.0], np.nan), {}, "no value of wind_dir"),
        (record([5.0, np.nan], [np.nan, 5.0]), {}, "no row with both"),
        (record([5.0, 5.0])[:0], {}, "no value of wind_speed"),
        (record([5.0, 5.0]).reset_index(), {}, "time index"),
        (record([5.0] * 9, step="24h"), {}, "longer than max_gap"),
        (record([5.0, 5.0]), {"max_gap": 6}, "duration with its unit"),
        (record([5.0, 5.0]), {"spin_up": "a day"}, "duration with its unit"),
        (record([5.0, 5.0]), {"mu": 0}, "mu must be above zero"),
        (record([5.0, 5.0]), {"period": "steepnes"}, "Did you mean 'steepness'"),
    ],
)
def test_bad_input_is_named(wind, options, message):
    with pytest.raises(InputError, match=message):
        evolution.hanson_larson(wind, TABLE, **options)


def test_times_out_of_order_are_rejected():
    with pytest.raises(InputError) as caught:
        evolution.hanson_larson(record([5.0, 5.0])[::-1], TABLE)
    assert caught.value.code == "times_unordered"


def test_warnings_of_a_fetch_in_km_and_of_a_record_that_is_mostly_gaps():
    with pytest.warns(DataWarning, match="read as metres"):
        evolution.hanson_larson(record([5.0, 5.0]), 50)
    with pytest.warns(DataWarning, match="start from a flat sea"):
        evolution.hanson_larson(record([5.0] * 100).iloc[[0, 1, 20, 40, 60]], FETCH)
