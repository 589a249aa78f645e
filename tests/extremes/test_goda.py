import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from wavelib import DataWarning, InputError, extremes
from wavelib.paths import PUBLISHED

MUMBAI = pd.read_csv(PUBLISHED / "krishna_2010" / "table_7_4.csv")["hs"].to_numpy()

# name: (the population, Goda's constants for its plotting positions)
POPULATIONS = {
    "gumbel": (stats.gumbel_r(6, 1.5), 0.44, 0.12),
    "weibull": (stats.weibull_min(1.4, 3, 4), 0.2 + 0.27 / 1.4**0.5, 0.2 + 0.23 / 1.4**0.5),
    "lognormal": (stats.lognorm(0.35, scale=6), 0.375, 0.25),
}
distributions = pytest.mark.parametrize("name", POPULATIONS)


@distributions
@pytest.mark.parametrize("listed", [60, 20])
def test_an_ideal_sample_gives_back_its_population_even_if_censored(name, listed):
    population, c1, c2 = POPULATIONS[name]
    peaks = population.isf((np.arange(listed, 0, -1) - c1) / (60 + c2))
    fit = extremes.fit_goda(peaks, 30, name, total_storms=60)
    assert fit.rate == 2 and fit.correlation == pytest.approx(1)
    assert fit.shape == (1.4 if name == "weibull" else None)
    np.testing.assert_allclose(fit.return_level([10, 100]), population.isf([1 / 20, 1 / 200]))
    np.testing.assert_allclose(fit.return_level(fit.peak_periods), fit.fitted)


def test_the_line_is_scipys_regression_of_height_on_variate():
    line = stats.linregress(stats.gumbel_r.isf((np.arange(1, 55) - 0.44) / 54.12), MUMBAI)
    fit = extremes.fit_goda(MUMBAI, 115, "gumbel")
    assert (fit.location, fit.scale, fit.correlation) == pytest.approx(
        (line.intercept, line.slope, line.rvalue)
    )


@pytest.mark.parametrize(
    ("name", "shape", "printed"), [("gumbel", None, 12.6), ("weibull", 1.3, 12.9), ("lognormal", None, 12.4)]
)
def test_krishnas_convention_gives_his_25_year_waves(name, shape, printed):
    fit = extremes.fit_goda(MUMBAI, 54, name, shape, convention="krishna")
    assert fit.return_level(25) == pytest.approx(printed, abs=0.05)


def test_krishnas_convention_divides_by_the_shape_because_that_gives_his_weibull_column():
    published = pd.read_csv(PUBLISHED / "krishna_2010" / "table_7_6.csv", index_col=0)["mumbai_weibull"]
    fit = extremes.fit_goda(MUMBAI, 54, "weibull", 1.3, convention="krishna")
    np.testing.assert_allclose(fit.return_level([25, 50, 75]), published[[25, 50, 75]], atol=0.05)

    multiplied = (np.arange(1, 55) - 0.20 - 0.27 * 1.3) / (54.20 + 0.23 * 1.3)  # as Table 7.2 has it
    line = stats.linregress(MUMBAI, stats.weibull_min.isf(multiplied, 1.3))
    heights = (stats.weibull_min.isf(1 / np.array([25, 50, 75]), 1.3) - line.intercept) / line.slope
    assert (published[[25, 50, 75]] - heights > 0.15).all()


@distributions
@given(years=st.floats(5, 200), factor=st.floats(0.2, 5))
def test_levels_scale_with_height_and_depend_on_storms_per_return_period(name, years, factor):
    level = extremes.fit_goda(MUMBAI, years, name).return_level(100)
    assert extremes.fit_goda(factor * MUMBAI, years, name).return_level(100) == pytest.approx(factor * level)
    assert extremes.fit_goda(MUMBAI, factor * years, name).return_level(100 * factor) == pytest.approx(level)


@pytest.mark.filterwarnings("ignore::wavelib.DataWarning")
@pytest.mark.parametrize(
    ("name", "share"), [("gumbel", 1), ("weibull", 1), ("lognormal", 1), ("gumbel", 0.4)]
)
def test_95_percent_intervals_hold_the_true_level(name, share):
    population, rng, held = POPULATIONS[name][0], np.random.default_rng(0), []
    for seed in range(400):
        storms = np.sort(population.rvs(rng.poisson(50), random_state=rng))[::-1]
        fit = extremes.fit_goda(storms[: int(share * storms.size)], 100, name, total_storms=storms.size)
        lower, upper = fit.interval(100, samples=300, seed=seed)
        held.append(lower < population.isf(1 / 50) < upper)
    assert np.mean(held) == pytest.approx(0.95, abs=0.033)  # three standard errors


@distributions
def test_intervals_repeat_nest_and_surround_the_level(name):
    periods = [3, 25, 100]
    fit, again = (extremes.fit_goda(MUMBAI, 115, name) for _ in range(2))
    (lower, upper), (inner_lower, inner_upper) = fit.interval(periods), fit.interval(periods, 0.8)
    np.testing.assert_array_equal((lower, upper), again.interval(periods))
    assert np.all(np.diff([lower, inner_lower, fit.return_level(periods), inner_upper, upper], axis=0) > 0)
    assert fit.interval(100) == pytest.approx((lower[-1], upper[-1]))


def test_an_outlier_that_drives_the_shape_to_its_limit_is_reported():
    with pytest.warns(DataWarning, match="0.6, is at the end of the range"):
        extremes.fit_goda([*MUMBAI, 80], 55, "weibull")


def test_only_the_weibull_takes_a_shape():
    with pytest.raises(InputError, match="shape.*'gumbel'") as caught:
        extremes.fit_goda(MUMBAI, 115, "gumbel", shape=1.3)
    assert caught.value.code == "shape_not_applicable"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"peaks": [3, 4]}, "Too few storms"),
        ({"peaks": [4] * 9}, "All peaks are 4 m"),
        ({"peaks": [*MUMBAI, np.nan]}, "peaks must be finite"),
        ({"peaks": [*MUMBAI, -999]}, "peaks must be above zero"),
        ({"peaks": [*MUMBAI, 99]}, "missing-value codes"),
        ({"years": 0}, "years must be above zero"),
        ({"distribution": "gumble"}, "Did you mean 'gumbel'"),
        ({"total_storms": 53}, "total_storms must be a whole number, 54 or more"),
        ({"distribution": "lognormal", "total_storms": 153, "convention": "krishna"}, "censored"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        extremes.fit_goda(**{"peaks": MUMBAI, "years": 115, "distribution": "gumbel"} | change)


def test_what_a_fit_cannot_give_is_refused():
    fit = extremes.fit_goda(MUMBAI, 115, "gumbel")
    with pytest.raises(InputError, match="above 2.13 years"):
        fit.return_level(2)
    with pytest.raises(InputError, match="'bootstrap'"):
        fit.interval(100, method="profile")


@given(st.floats(1, 1e4), st.integers(0, 200))
def test_encounter_probability_is_the_chance_of_one_or_more_bad_years(period, life):
    expected = stats.binom.sf(0, life, 1 / period)
    assert extremes.encounter_probability(period, life) == pytest.approx(expected, abs=1e-10)
