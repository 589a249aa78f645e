from dataclasses import replace

import numpy as np
import pytest

from wavelib import DataWarning, InputError, extremes


@pytest.fixture(scope="module")
def fits(sea):
    series = sea()
    return extremes.fit_all(extremes.fit_pot(series, 5), extremes.annual_maxima(series))


def test_parameters_as_printed_give_the_levels_by_hand(fits):
    table = extremes.fit_parameters(fits).round(4)
    formulas = {
        "gpd": lambda rate, b, a, k: b + a / k * ((rate * 100) ** k - 1),
        "gev": lambda rate, b, a, k: b + a / k * ((-np.log(1 - 1 / 100)) ** -k - 1),
        "weibull": lambda rate, b, a, k: b + a * np.log(rate * 100) ** (1 / k),
        "gumbel": lambda rate, b, a, k: b - a * np.log(-np.log(1 - 1 / (rate * 100))),
    }
    for name, formula in formulas.items():
        assert formula(*table.loc[name].iloc[1:]) == pytest.approx(fits[name].return_level(100), abs=0.005)


def test_periods_below_the_data_are_left_out(fits):
    table = extremes.compare_fits(fits, [100, 1, 0.01])
    assert table.loc["gpd"].loc["profile"].index.tolist() == [1, 100]
    assert table.loc["gev"].loc["bootstrap"].index.tolist() == [100]
    assert ((table["lower_m"] < table["hs_m"]) & (table["hs_m"] < table["upper_m"])).all()


def test_the_greatest_of_n_storms_is_plotted_just_beyond_the_record(fits):
    pot = fits["gpd"]
    first = extremes.plotting_points(pot).iloc[0]
    assert first["observed_m"] == pot.peaks.max()
    assert first["return_period_years"] == pytest.approx(25 * (1 + 1 / len(pot.peaks)))


@pytest.mark.parametrize(
    ("shape", "name"), [(-0.7, "weibull"), (-0.3, "gpd"), (0.1, "gpd"), (0.4, "weibull")]
)
def test_an_implausible_gpd_is_not_recommended(fits, shape, name):
    assert extremes.recommend(replace(fits["gpd"], shape=shape)) == name


@pytest.mark.parametrize(
    ("change", "depth_m", "name"),
    [
        ({"shape": -0.4}, None, "fits disagree"),
        ({"shape": -0.4}, None, "level passed within the record"),
        ({"shape": 0.5}, None, "height beyond any sea"),
        ({}, 15, "breaking"),
    ],
)
def test_a_doubtful_design_level_is_flagged(fits, recwarn, change, depth_m, name):
    found = extremes.check_design_level(fits | {"gpd": replace(fits["gpd"], **change)}, "gpd", 100, depth_m)
    assert [str(w.message) for w in recwarn if w.category is DataWarning] == list(found.values())
    assert name in found


def test_too_few_years_leave_the_gev_out(fits):
    without = extremes.fit_all(fits["gpd"], [6.0, 7.0])
    assert list(without) == ["gpd", "weibull", "gumbel"]
    with pytest.raises(InputError) as error:
        extremes.check_design_level(without, "gev", 100)
    assert error.value.code == "too_few_maxima"
