import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyextremes import EVA
from scipy import optimize, stats

from wavelib import DataWarning, InputError, datasets, extremes

pytestmark = pytest.mark.filterwarnings("ignore::wavelib.DataWarning")


@pytest.fixture
def pot(storm_list):
    def make(shape=-0.1, count=80, seed=0):
        peaks = stats.genpareto(shape, 4, 1.2).rvs(count, random_state=seed)
        return extremes.fit_pot(storm_list(peaks), 4, years=25)

    return make


def gev(shape=-0.1, count=40, seed=0):
    return extremes.fit_gev(stats.genextreme(-shape, 6, 0.9).rvs(count, random_state=seed))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("shape", [-0.35, -0.1, 0.0, 0.2, 0.5])
def test_estimates_are_scipys(pot, shape, seed):
    fit = pot(shape, seed=seed)
    c, _, scale = stats.genpareto.fit(fit.peaks, floc=4)
    assert (fit.shape, fit.scale) == pytest.approx((c, scale), abs=5e-4)
    assert fit.return_level(100) == pytest.approx(stats.genpareto.isf(25 / 8000, c, 4, scale), rel=1e-3)

    fit = gev(shape, seed=seed)
    c, location, scale = stats.genextreme.fit(fit.maxima, 0, loc=6, scale=1)
    assert (fit.shape, fit.location, fit.scale) == pytest.approx((-c, location, scale), abs=5e-4)
    assert fit.return_level(100) == pytest.approx(stats.genextreme.isf(0.01, c, location, scale), rel=1e-3)


def test_levels_are_those_of_pyextremes_on_a_record_without_gaps():
    hs = datasets.load("new-york-bight").data["hs"]
    peer, years = EVA(hs.tz_localize(None)), [2, 10, 100]
    peer.get_extremes("POT", threshold=5, r="48h")
    peer.fit_model("MLE", "genpareto")
    assert extremes.fit_pot(hs, 5).return_level(years) == pytest.approx(
        peer.get_return_value(years)[0], abs=0.005
    )
    peer.get_extremes("BM")
    peer.fit_model("MLE", "genextreme")
    assert extremes.fit_gev(peer.extremes).return_level(years) == pytest.approx(
        peer.get_return_value(years)[0], abs=0.005
    )


def least(negative_loglik, start):
    return optimize.minimize(negative_loglik, start, method="Nelder-Mead", options={"xatol": 1e-5}).fun


@pytest.mark.parametrize(("shape", "years"), [(-0.2, 100), (0.2, 100), (0.0, 1)])
def test_gpd_profile_limits_are_where_scipys_likelihood_falls_by_chi_square(pot, shape, years):
    fit = pot(shape)

    def cost(xi, scale, rate):
        return -stats.genpareto.logpdf(fit.peaks, xi, 4, scale).sum() - stats.poisson.logpmf(80, 25 * rate)

    for z in fit.interval(years, method="profile"):
        held = least(
            lambda p, z=z: cost(p[0], (z - 4) / stats.genpareto.isf(1 / (p[1] * years), p[0]), p[1]), [0.1, 3]
        )
        assert 2 * (held - cost(fit.shape, fit.scale, fit.rate)) == pytest.approx(3.841, abs=0.01)


@pytest.mark.parametrize(("shape", "years"), [(-0.2, 100), (0.2, 100), (0.0, 2)])
def test_gev_profile_limits_are_where_scipys_likelihood_falls_by_chi_square(shape, years):
    fit = gev(shape)

    def cost(xi, location, scale):
        return -stats.genextreme.logpdf(fit.maxima, -xi, location, scale).sum()

    for z in fit.interval(years, 0.9, "profile"):
        held = least(
            lambda p, z=z: cost(p[0], z - p[1] * stats.genextreme.isf(1 / years, -p[0]), p[1]), [0.01, 1.5]
        )
        assert 2 * (held - cost(fit.shape, fit.location, fit.scale)) == pytest.approx(2.706, abs=0.01)


@pytest.mark.parametrize("kind", ["gpd", "gev"])
def test_bootstrap_intervals_hold_the_truth_as_often_as_they_claim(pot, kind):
    """Of 200 intervals at 80 %, each side should miss 20; the bounds are three standard errors."""
    counts = np.random.default_rng(0).poisson(40, 200)
    fits = [pot(-0.1, n, seed) if kind == "gpd" else gev(-0.1, 25, seed) for seed, n in enumerate(counts)]
    truth = (
        stats.genpareto(-0.1, 4, 1.2).isf(25 / 4000)
        if kind == "gpd"
        else stats.genextreme(0.1, 6, 0.9).isf(0.01)
    )
    lower, upper = np.array(
        [fit.interval(100, 0.8, samples=49, seed=1000 + i) for i, fit in enumerate(fits)]
    ).T
    assert 7 <= (truth < lower).sum() <= 33
    assert 7 <= (truth > upper).sum() <= 33


def test_bootstrap_meets_profile_in_a_large_sample(pot):
    fit = pot(0.0, 2000)
    lower, upper = fit.interval(100, method="profile")
    # Three standard errors of a quantile of 1000 samples, with what is left of the skew.
    assert fit.interval(100) == pytest.approx((lower, upper), abs=0.15 * (upper - lower))


def test_the_same_run_gives_the_same_numbers(pot):
    assert pot().interval(100) == pot().interval(100) != pot().interval(100, seed=1)
    assert gev().interval(100) == gev().interval(100)
    assert pot().interval([10, 100])[1][1] == pytest.approx(pot().interval(100)[1])


def test_an_empty_twenty_years_does_not_move_the_levels(sea):
    series = sea(10)
    late = series.index >= pd.Timestamp("1995-07-01", tz="UTC")
    parted = series.set_axis(series.index + pd.to_timedelta(late * 7305, unit="D"))
    whole = extremes.fit_pot(series, 4.5)
    for gappy in (parted, parted.asfreq("3h")):
        fit = extremes.fit_pot(gappy, 4.5)
        assert fit.years == pytest.approx(10)
        assert fit.return_level(100) == pytest.approx(whole.return_level(100))
        assert fit.interval(100) == pytest.approx(whole.interval(100))


def test_a_change_of_sampling_does_not_move_the_rate(sea):
    series = sea(10)
    mixed = pd.concat([series[:"1994"], series["1995":].asfreq("h").interpolate()])
    assert extremes.fit_pot(mixed, 4.5).rate == pytest.approx(extremes.fit_pot(series, 4.5).rate, rel=0.03)


def test_a_missing_value_code_enters_no_fit(sea):
    series = sea(10)
    spoilt = series.copy()
    spoilt["1993-07-01 00:00"] = 99
    with pytest.warns(DataWarning, match="of 99"):
        assert extremes.fit_pot(spoilt, 4.5).peaks.equals(extremes.find_storms(series, 4.5))
    with pytest.warns(DataWarning, match="of -999"):
        assert extremes.fit_gev([*gev().maxima, -999, np.nan]).shape == gev().shape


@given(st.floats(-0.8, 0.8), st.integers(5, 60), st.integers(0, 1000), st.floats(0.1, 3))
def test_any_sample_gives_ordered_limits_that_scale_with_the_unit(storm_list, shape, count, seed, factor):
    peaks = 1 + stats.genpareto(shape).rvs(count, random_state=seed)
    for make in (
        lambda f: extremes.fit_pot(storm_list(f * peaks), f, years=5),
        lambda f: extremes.fit_gev(f * peaks),
    ):
        fit = make(1)
        levels = fit.return_level([2, 100])
        assert levels[0] < levels[1]
        assert make(factor).return_level([2, 100]) == pytest.approx(factor * levels, rel=1e-3)
        for method in ("profile", "bootstrap"):
            lower, upper = fit.interval([2, 100], method=method, samples=39)
            assert (lower <= levels).all() and (levels < upper).all()


@pytest.mark.parametrize(
    ("call", "named", "code"),
    [
        (lambda fit: fit.return_level(0.1), "0.312 years", "return_period_too_short"),
        (lambda fit: fit.interval(100, 95), "level", "interval_level_invalid"),
        (lambda fit: fit.interval(100, method="profil"), "'profile'", None),
        (lambda fit: fit.interval(100, samples=10), "39", "too_few_resamples"),
        (lambda fit: extremes.fit_pot(fit.peaks, 30), "30 m", "too_few_storms"),
        (lambda fit: extremes.fit_pot(fit.peaks, None), "threshold", None),
        (lambda fit: extremes.fit_gev([5, 6]), "annual_maxima", "too_few_maxima"),
        (lambda fit: extremes.fit_gev([5] * 20), "annual_maxima", "too_few_maxima"),
        (lambda fit: gev().return_level(1), "above 1 year", "return_period_too_short"),
    ],
)
def test_bad_arguments_are_named(pot, call, named, code):
    with pytest.raises(InputError, match=named) as error:
        call(pot())
    assert code in (None, error.value.code)
