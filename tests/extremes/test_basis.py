"""Contours, the highest wave, and levels by direction that keep the risk."""

import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from wavelib import DataWarning, InputError, datasets, directions, extremes

pytestmark = pytest.mark.filterwarnings("ignore::wavelib.DataWarning")


@pytest.fixture(scope="module")
def states(sea):
    """Sixty years of heights, whose periods scatter log-normally about those of one steepness."""
    hs = sea(60)
    noise = np.random.default_rng(1).standard_normal(len(hs))
    return pd.DataFrame({"hs": hs, "tz": (2 + 3 * np.sqrt(hs)) * np.exp(0.08 * noise)})


@pytest.fixture(scope="module")
def line(states):
    return extremes.contour(states["hs"][:"2004"], states["tz"][:"2004"], 5)


def test_a_contour_is_a_closed_line_whose_top_is_the_return_level(states, line):
    assert list(line) == ["hs", "period"] and line.iloc[0].equals(line.iloc[-1])
    assert shapely.Polygon(line).is_valid and line["period"].min() > 0
    assert line["hs"].max() == extremes.fit_design(states["hs"][:"2004"]).return_level(5)


def test_later_seas_lie_outside_a_contour_about_as_often_as_outside_an_iform_circle(states, line):
    later = states["2005":]
    outside = (~shapely.intersects_xy(shapely.Polygon(line), later["hs"], later["tz"])).sum()
    expected = len(later) * np.exp(-(stats.norm.isf(1 / (5 * 2922)) ** 2) / 2)
    assert expected / 3 < outside < 2 * expected


@pytest.mark.parametrize("top", [5.0, 14.0])
def test_a_contour_takes_another_top_and_rounded_periods_on_rows_of_their_own(top):
    data = datasets.load("ndbc-44007").data["2001":]
    line = extremes.contour(data["hs"], data["tz"].round().shift(freq="10min"), 50, top_m=top)
    assert line["hs"].max() == top and shapely.Polygon(line).is_valid
    assert line["period"].max() < 20


def test_the_noise_in_the_periods_of_a_calm_does_not_widen_a_contour(states, line):
    hs, tz = states["hs"][:"2004"], states["tz"][:"2004"]
    noisy = extremes.contour(hs, tz.mask(hs < 0.1, 5 * tz), 5)
    assert noisy["period"].max() == pytest.approx(line["period"].max())


def test_a_contour_needs_periods_and_says_which_storms_lack_them(states):
    hs, tz = states["hs"][:"1993"], states["tz"][:"1993"]
    with pytest.raises(InputError) as error:
        extremes.contour(hs, states["tz"]["2000":], 50)
    assert error.value.code == "too_few_periods"
    with pytest.raises(InputError, match="cyclones must be"):
        extremes.contour(hs, tz, 50, "no")
    with pytest.warns(
        DataWarning,
    ) as caught:
        extremes.contour(hs, tz.drop(hs.idxmax()), 50)
    assert [each.message.code for each in caught] == ["storms_without_period"]


def test_a_contour_stays_within_the_limiting_steepness_and_the_periods_measured(states):
    hs = states["hs"][:"1994"]
    scatter = np.exp(0.3 * np.random.default_rng(3).standard_normal(len(hs)) * (hs < 3.5))
    tp = (4.2 * np.sqrt(hs) + 2).mul(scatter).rename("tp")
    lines = extremes.contour(hs, tp, [1, 100], top_m=[5, 8], top_period_s=[11.4, 14])
    steepness = 2 * np.pi * lines["hs"] / (9.807 * lines["period"] ** 2)
    limit = np.interp(lines["period"], [8, 15], [1 / 15, 1 / 25])  # DNV-RP-C205
    measured = 2 * np.pi * hs / (9.807 * tp**2)
    limit = np.maximum(limit, [measured[hs >= min(each - 0.05, hs.max())].max() for each in lines["hs"]])
    assert (steepness <= 1.005 * limit).all() and (steepness > 0.99 * limit)[lines["hs"] > 3.6].any()
    assert lines["period"].max() <= max(min(1.1 * tp.max(), 25), tp.max()) * 1.0001
    assert shapely.Polygon(lines.loc[100]).buffer(1e-6).contains(shapely.Point(8, 14))


def test_storms_that_are_all_alike_give_the_highest_wave_and_crest_of_the_closed_form():
    time = pd.date_range("2000", periods=4 * 8766, freq="h")
    hs = pd.Series(
        np.where(np.arange(time.size) % 1461 < 6, 8.0, 1.0), time
    )  # six storms of six hours a year
    fit = extremes.PotFit(8.0, 1e-9, 0.0, 4.0, hs[::1461])
    tz = np.sqrt(2 * np.pi * 8 / (9.807 * 0.05))
    one_wave = -np.log(1 - 1 / 600) / (6 * 3600 / tz)
    found = extremes.highest_waves(hs, fit, 100, 0.05).loc[100]
    assert found["hmax_m"] == pytest.approx(8 / 4 * (-8.42 * np.log(one_wave)) ** (1 / 2.126), rel=0.005)

    t1 = 1.073 * tz
    k = optimize.brentq(lambda k: 9.807 * k * np.tanh(25 * k) - (2 * np.pi / t1) ** 2, 1e-3, 1)
    s, shallow = 2 * np.pi * 8 / (9.807 * t1**2), extremes.highest_waves(hs, fit, 100, 0.05, 25).loc[100]
    for crest, u in ((found["crest_m"], 0), (shallow["crest_m"], 8 / (k**2 * 25**3))):
        shape, scale = 2 - 1.7912 * s - 0.5302 * u + 0.284 * u**2, 8 * (0.3536 + 0.2568 * s + 0.08 * u)
        assert crest == pytest.approx(stats.weibull_min.isf(one_wave, shape, scale=scale), rel=0.005)
    with pytest.warns(DataWarning) as caught:
        assert extremes.highest_waves(hs, fit, 100, 0.05, 19).isna().all(axis=None)
    assert caught[0].message.code == "breaking"


def test_the_highest_wave_is_that_of_a_sum_over_every_hour_of_a_long_record(states):
    hs = states["hs"]
    tz = np.sqrt(2 * np.pi * hs / (9.807 * 0.05))
    found = extremes.highest_waves(hs, extremes.fit_design(hs), 5, 0.05).loc[5, "hmax_m"]
    waves_above = (3 * 3600 / tz * np.exp(-((4 * found / hs) ** 2.126) / 8.42)).resample("7D").sum()
    assert -np.expm1(-waves_above).sum() / 60 == pytest.approx(1 / 5, rel=0.2)


@pytest.mark.measured
def test_the_one_year_highest_wave_is_that_measured_off_sydney(measured):
    data = pd.read_csv(
        measured / "long-records/records/mhl-sydney.csv.gz", index_col="time", parse_dates=True
    )
    hs = data["hs"].dropna() / 0.943  # from the highest third; each sample is 34 minutes of its hour
    found = extremes.highest_waves(hs, extremes.fit_design(hs), 1, 0.06 * (34 / 60) ** 2).loc[1, "hmax_m"]
    assert found == pytest.approx(extremes.find_storms(data["hmax"], 9).nlargest(27).iloc[-1], rel=0.04)


def by_week(index, choices):
    weeks = (index - index[0]).days.to_numpy() // 7
    return pd.Series(np.random.default_rng(2).choice(choices, weeks.max() + 1)[weeks], index, dtype=float)


def test_directional_levels_together_keep_the_risk_that_each_sectors_own_level_multiplies(states):
    direction = by_week(states.index, np.arange(0, 360, 90))
    hs = states["hs"] * np.where(direction == 90, 1.0, 0.5)
    seen, later = slice(None, "2009"), slice("2010", None)
    fit = extremes.fit_design(hs[seen])
    joint = extremes.directional_levels(hs[seen], direction, fit, 2, sectors=4)
    own = extremes.levels_by_direction(hs[seen], direction, fit.threshold, 2, sectors=4, like=fit)["hs_m"]
    passed = [
        len(extremes.find_storms(hs[later] / each[direction[later]].to_numpy(), 1)) for each in (joint, own)
    ]
    assert passed[0] == pytest.approx(20, abs=9) and passed[1] == pytest.approx(80, abs=20)
    assert joint[90] >= fit.return_level(2) > joint.drop(90).max()


@pytest.fixture(scope="module")
def one_sided(states):
    """Storms from the east, lesser seas from the north and south, and none from the west."""
    direction = by_week(states.index, np.arange(0.5, 200, 1))
    return states["hs"] * (0.55 + 0.45 * np.exp(-(((direction - 100) / 45) ** 2))), direction


def test_shared_risk_is_kept_in_unseen_years_and_does_not_grow_with_the_number_of_sectors(one_sided):
    hs, direction = one_sided
    fit = extremes.fit_design(hs[:"2009"])
    for count in 4, 8, 16:
        table = extremes.sector_levels(hs[:"2009"], direction, fit, [1, 100], sectors=count)
        assert fit.return_level(100) <= table["shared_risk_m"].max() <= fit.return_level(200) + 1e-9
        shared = table["shared_risk_m"].xs(1, level=1)[directions.sector(direction["2010":], count)]
        assert 15 < len(extremes.find_storms(hs["2010":] / shared.to_numpy(), 1)) < 55  # 40 are expected


def test_a_sector_of_any_limits_is_the_fit_to_its_own_waves(one_sided):
    hs, direction = one_sided
    fit = extremes.fit_design(hs)
    table = extremes.sector_levels(hs, direction, fit, [10, 100], sectors=[340, 30, 170, 200.0])
    assert table.index.levels[0].tolist() == [5, 100, 185, 270]
    own = extremes.fit_design(hs.where(direction < 30, 0.01 + 1e-9 * np.arange(len(hs))), quiet=True)
    assert table.loc[(5, 100), ["from_deg", "to_deg"]].tolist() == [340, 30]
    assert table.loc[(5, 100), ["hs_m", "lower_m", "upper_m"]].tolist() == pytest.approx(
        [own.return_level(100), *own.interval(100)], rel=0.005
    )
    assert table.loc[270, "hs_m"].tolist() == [fit.threshold] * 2 and table.loc[270, "upper_m"].isna().all()
    with pytest.raises(InputError, match="sectors") as error:
        extremes.sector_levels(hs, direction, fit, 100, sectors=[0, 360])
    assert error.value.code == "sectors_invalid"


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 359), min_size=2, max_size=5, unique=True))
def test_any_sector_limits_share_out_the_record_and_stay_below_the_omnidirectional_value(buoy, limits):
    hs = buoy[::6]
    fit = extremes.fit_design(hs, quiet=True)
    table = extremes.sector_levels(hs, by_week(hs.index, np.arange(0.5, 360)), fit, 50, sectors=limits)
    assert ((table["to_deg"] - table["from_deg"]) % 360).sum() == 360 and table[
        "greatest_m"
    ].max() == hs.max()
    assert (
        table["hs_m"].between(0, fit.return_level(50)).all()
        and (table["shared_risk_m"] >= table["hs_m"]).all()
    )


def test_an_empty_sector_takes_no_share_of_the_risk_and_none_exceeds_a_ceiling(buoy):
    fit = extremes.fit_design(buoy)
    levels = extremes.directional_levels(buoy, 0 * buoy + 100, fit)
    assert levels[90] == pytest.approx(fit.return_level(100)) and (levels.drop(90) == fit.threshold).all()
    capped = extremes.fit_design(buoy, ceiling_m=8.5)
    assert extremes.directional_levels(buoy, by_week(buoy.index, [0, 90]), capped).max() == 8.5


def test_directions_rounded_to_ten_degrees_fill_the_sectors_evenly():
    time = pd.date_range("1990", periods=3600, freq="5D")
    hs = pd.Series(3 + np.random.default_rng(0).exponential(size=3600), time)
    rounded = pd.Series(np.arange(3600) % 36 * 10.0, time)
    table = extremes.levels_by_direction(hs, rounded, 3, like=extremes.fit_design(hs))
    assert table["storms"].to_numpy() == pytest.approx(450, abs=5)  # and not 500 and 400 by turns
