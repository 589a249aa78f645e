import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from wavelib import DataWarning, InputError, datasets, extremes


def cautions(series, threshold=5.0, **options):
    return extremes.fit_pot(series, threshold, quiet=True, **options).cautions


@pytest.mark.filterwarnings("error")
def test_a_long_sound_record_gives_no_warning(sea):
    assert extremes.fit_pot(sea(), 5).cautions == {}


def test_a_short_record(sea):
    with pytest.warns(DataWarning, match=r"5\.0 years") as caught:
        extremes.fit_pot(sea(5), 4)
    assert "short_record" in [each.message.code for each in caught]
    assert "few storms" in cautions(sea(2))


def test_winter_missing_every_year(sea):
    series = sea(30)
    with pytest.warns(DataWarning, match=r"Jan, Feb, Dec had 0 %") as caught:
        extremes.fit_pot(series[~series.index.month.isin([12, 1, 2])], 4.5)
    assert "seasonal_gaps" in [each.message.code for each in caught]


def test_hurricanes_among_winter_storms(sea):
    series = sea()
    for year, peak in zip(range(1992, 2014, 4), (11, 15, 9, 13, 16, 10), strict=True):
        series[f"{year}-09-01 00:00"] = peak
    assert "16.00 m on 2008-09-01" in cautions(series)["mixed storm populations"]


def test_a_trend(sea):
    series = sea()
    assert "rise" in cautions(series * np.linspace(0.8, 1.6, len(series)))["trend"]


def test_a_record_that_breaks_off_in_its_greatest_storm(sea):
    series = sea()
    peak = series.idxmax()
    series[peak + pd.Timedelta("1h") : peak + pd.Timedelta("9D")] = np.nan
    assert f"{peak:%Y-%m-%d}" in cautions(series)["storms cut by gaps"]


def test_a_lone_spike(buoy):
    assert "suspect peaks" not in cautions(buoy, 4)
    series = buoy.copy()
    series["1999-07-10 12:00"] = 12
    assert "12.00 m on 1999-07-10" in cautions(series, 4)["suspect peaks"]


def test_a_list_of_storms_needs_its_years(storm_list):
    storms = storm_list(stats.expon(5).rvs(60, random_state=0))
    assert "sparse sampling" in cautions(storms)
    assert "sparse sampling" not in cautions(storms, years=25)


def test_a_record_kept_only_by_day(buoy):
    assert "many short gaps" not in cautions(buoy, 4)
    by_day = buoy.asfreq("h").ffill().between_time("08:00", "17:00")
    assert "58 % of the time" in cautions(by_day, 4)["many short gaps"]  # 14 hours in 24


def test_daily_heights_are_not_hidden_by_a_few_years_of_frequent_ones(sea):
    series = sea()
    mixed = pd.concat(
        [series[:"2009"][::8], series["2010":]]
    )  # most rows are three-hourly, most time is daily
    assert "80 % of the time the heights are about 24 hours apart" in cautions(mixed)["sparse sampling"]
    assert "sparse sampling" not in cautions(series[::2])


@pytest.mark.parametrize(
    ("shape", "name"), [(-0.9, "irregular fit"), (-0.35, "low ceiling"), (1.0, "irregular fit")]
)
def test_a_tail_that_waves_do_not_have(storm_list, shape, name):
    assert name in cautions(storm_list(stats.genpareto(shape, 5).ppf(np.arange(0.5, 100) / 100)), years=25)


@pytest.mark.measured
@pytest.mark.parametrize(
    ("record", "threshold", "expected"),
    [
        ("gulf-of-mexico", 3.5, "mixed storm populations"),
        ("lake-superior", 3, "seasonal gaps"),
        ("baltic", 3, "short record"),
    ],
)
def test_the_measured_records(measured, record, threshold, expected):
    found = cautions(datasets.load(record).data["hs"], threshold)
    assert expected in found
    assert ("mixed storm populations" in found) == (record == "gulf-of-mexico")


@pytest.fixture(scope="module")
def bight():
    """31 years of modelled hourly heights."""
    return datasets.load("new-york-bight").data["hs"].dropna()


def design(series):
    return extremes.fit_design(series, quiet=True)


def test_sound_records_have_no_fault(bight, buoy):
    for series in (bight, buoy, buoy.round(1), buoy[::6]):
        assert not {"trend", "stuck sensor", "suspect peaks", "coarse rounding"} & set(
            design(series).cautions
        )


@pytest.mark.parametrize("factor", [0.3, 0.75, 1.25, 1 / 0.3048])
@pytest.mark.parametrize("year", [2005, 2016])
def test_a_step_is_found_with_its_size_and_year(bight, factor, year):
    message = design(bight * np.where(bight.index.year >= year, factor, 1)).cautions["trend"]
    found, percent = map(int, re.search(r"(\d{4})\D+(\d+) %", message).groups())
    assert abs(found - year) <= 1
    assert 1 + np.sign(factor - 1) * percent / 100 == pytest.approx(factor, rel=0.06)


def test_a_linear_trend_is_issued_with_its_code(bight):
    with pytest.warns(DataWarning) as caught:
        extremes.fit_design(bight * np.linspace(1, 1.25, len(bight)))
    assert "trend" in [each.message.code for each in caught]


def test_three_months_in_feet(bight):
    feet = (bight.index >= "2003-06-01") & (bight.index < "2003-09-01")
    assert "2003" in design(bight / np.where(feet, 0.3048, 1)).cautions["trend"]


def test_a_change_in_the_storms_alone(bight):
    clipped = bight.where(bight.index.year < 2005, bight.clip(upper=4.0))
    assert "trend" in design(clipped).cautions


@pytest.mark.parametrize(("value", "noise"), [(0.8, 0), (0.8, 0.01), (0.0, 0), (12.0, 0)])
def test_the_spell_of_a_stuck_sensor_is_not_observed_time(buoy, value, noise):
    readings = value + noise * np.random.default_rng(0).integers(-1, 2, len(buoy))
    stuck = buoy.where(buoy.index.year < 2001, readings)
    fit, sound = design(stuck), design(buoy[:"2000"])
    assert "2001-01-01" in fit.cautions["stuck sensor"]
    assert fit.years == pytest.approx(sound.years, abs=0.001)
    assert fit.return_level(100) == pytest.approx(sound.return_level(100), abs=0.01)
    assert extremes.fit_pot(stuck, 4, quiet=True).years == fit.years
    with pytest.warns(DataWarning) as caught:
        assert extremes.annual_maxima(stuck).index.year.max() <= 2000
    assert caught[0].message.code == "stuck_sensor"


def test_calm_under_ice_and_rounded_calms_are_observed_time(buoy):
    for series in (buoy.mask(buoy.index.month == 2, 0.0), (buoy / 6).round(1)):
        fit = design(series)
        assert "stuck sensor" not in fit.cautions
        assert fit.years == design(buoy).years


@pytest.mark.parametrize("hours", [1, 2, 5, 18])
def test_a_spurious_peak_of_several_hours(buoy, hours):
    series = buoy.copy()
    start = series.index.searchsorted(pd.Timestamp("1999-07-10", tz="UTC"))
    series.iloc[start : start + hours] = 14
    found = design(series).cautions
    assert "14.00 m on 1999-07-10" in found["suspect peaks"]
    assert "14.00 m" in found["level passed within the record"]


def test_a_spurious_last_value_before_a_gap(buoy):
    series = buoy.drop(buoy["1999-07-11":"1999-07-30"].index)
    series[buoy["1999-07-10":"1999-07-10"].index[-1]] = 9
    assert "9.00 m on 1999-07-10" in design(series).cautions["suspect peaks"]


def test_coarse_rounding_is_named(buoy):
    sheltered = (buoy / 16).round(1)
    for fit in (design, extremes.choose_threshold, lambda series: extremes.fit_pot(series, 0.15)):
        with pytest.raises(InputError, match=r"0\.1 m") as error:
            fit(sheltered)
        assert error.value.code == "coarse_rounding"
    assert "coarse rounding" in design((buoy / 12).round(1)).cautions
