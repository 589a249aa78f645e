import os
import subprocess
import sys
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from wavelib import DataWarning, InputError, extremes
from wavelib.extremes.design import _fit_peaks

pytestmark = pytest.mark.filterwarnings("ignore::wavelib.DataWarning")


@pytest.fixture(scope="module")
def fit(buoy):
    return extremes.fit_design(buoy, quiet=True)


def test_the_predictive_level_is_that_of_scipys_gpd_integrated_over_the_posterior(fit):
    excess = fit.peaks.to_numpy() - fit.threshold
    scale, shape = np.meshgrid(np.linspace(0.4, 2.4, 101), np.linspace(-0.6, 0.4, 101))
    density = stats.genpareto.pdf(excess[:, None, None], shape, scale=scale).prod(axis=0)
    density *= stats.norm.pdf(shape, -0.1, 0.1) / scale
    passed = stats.genpareto.sf(fit.return_level(100) - fit.threshold, shape, scale=scale)
    mean = integrate.simpson(integrate.simpson(density * passed)) / integrate.simpson(
        integrate.simpson(density)
    )
    assert fit.rate == pytest.approx(5, abs=0.06)
    assert fit.rate * mean == pytest.approx(0.01, rel=0.01)


def test_a_shape_fixed_at_zero_gives_the_closed_form_of_the_exponential(buoy):
    fit = extremes.fit_design(buoy, prior=(0, 1e-4))
    n, total = len(fit.peaks), (fit.peaks - fit.threshold).sum()
    assert fit.return_level(100) == pytest.approx(
        fit.threshold + total * ((100 * fit.rate) ** (1 / n) - 1), 1e-4
    )
    median = total / stats.gamma.median(n)
    assert fit.classical_level(100) == pytest.approx(fit.threshold + median * np.log(100 * fit.rate), 2e-3)


def test_the_storms_alone_give_scipys_maximum_likelihood(fit):
    expected = stats.genpareto.isf(1 / (100 * fit.rate), *stats.genpareto.fit(fit.peaks, floc=fit.threshold))
    assert fit.without_prior.return_level(100) == pytest.approx(expected, rel=0.01)


def test_over_sites_drawn_from_the_prior_the_level_is_passed_once_a_period_and_the_interval_holds():
    rng, passed, held = np.random.default_rng(0), [], []
    for shape in rng.normal(-0.1, 0.1, 150):
        truth = stats.genpareto(shape, 4)
        fit = _fit_peaks(pd.Series(truth.rvs(rng.poisson(50), random_state=rng)), 10, (-0.1, 0.1), 4.0)
        lower, upper = fit.interval(100, 0.8)
        passed.append(500 * truth.sf(fit.return_level(100)))
        held.append(lower < truth.isf(1 / 500) < upper)
    assert np.mean(passed) == pytest.approx(1, abs=2.5 * stats.sem(passed))
    assert np.mean(held) == pytest.approx(0.8, abs=0.08)


@settings(max_examples=15)
@given(st.integers(0, 1000), st.floats(-0.8, 0.8), st.integers(6, 300), st.floats(0.05, 3), st.booleans())
def test_any_storms_give_rising_levels_that_scale_with_the_unit(
    storm_list, seed, shape, count, unit, cyclones
):
    peaks = storm_list(stats.genpareto.rvs(shape, 3, 0.3, count, random_state=seed).clip(max=30))
    fit, scaled = (extremes.fit_design(k * peaks, cyclones, threshold=3 * k) for k in (1, unit))
    periods = [5, 50, 500]
    lower, upper = fit.interval(periods)
    assert (np.diff(fit.return_level(periods)) > 0).all()
    assert (lower < fit.classical_level(periods)).all() and (fit.classical_level(periods) < upper).all()
    assert scaled.return_level(periods) == pytest.approx(unit * fit.return_level(periods), rel=1e-3)


def test_a_models_error_adds_its_variance_to_the_interval_and_leaves_the_level(buoy, fit):
    doubted = extremes.fit_design(buoy, model_error=0.15)
    own, both = (np.diff(np.log(f.interval(10)))[0] / 3.92 for f in (fit, doubted))
    assert both == pytest.approx(np.hypot(own, 0.15), rel=0.03)
    assert doubted.return_level(100) == fit.return_level(100)


def test_no_level_passes_a_ceiling(buoy, fit):
    capped = extremes.fit_design(buoy, ceiling_m=8.5)
    assert capped.return_level([10, 100]).tolist() == [fit.return_level(10), 8.5]
    assert capped.interval(100) == (fit.interval(100)[0], 8.5)


@pytest.mark.parametrize(
    ("shape", "name"), [(-0.7, "possible ceiling"), (0.5, "tail heavier than the prior")]
)
def test_storms_at_odds_with_the_prior_are_pointed_out(storm_list, shape, name):
    quantiles = np.random.default_rng(0).permutation(np.linspace(0.005, 0.995, 125))
    with pytest.warns(DataWarning) as caught:
        fit = extremes.fit_design(storm_list(stats.genpareto.ppf(quantiles, shape, 3, 0.3)), threshold=3)
    assert name in fit.cautions and name.replace(" ", "_") in [each.message.code for each in caught]


def test_heights_rounded_to_a_decimetre_give_the_same_level(buoy, fit):
    assert extremes.fit_design(buoy.round(1)).return_level(100) == pytest.approx(
        fit.return_level(100), rel=0.03
    )


@dataclass
class Cyclones:
    """One in ten years passes 8 m, and their heights fall off by e in 2 m. All come in September."""

    first_year: int = 1990
    last_year: int = 2020

    def rate(self, hs):
        return 0.1 * np.exp((8 - np.asarray(hs)) / 2)

    def rate_draws(self, hs):
        return np.outer(np.geomspace(0.5, 2, 20), self.rate(hs))

    def during(self, index):
        return index.month == 9


def test_cyclones_are_taken_out_of_the_record_and_their_rate_is_added(sea):
    hs = sea(20)
    hs[hs.index.month == 9] = 0.5
    rest = extremes.fit_design(hs)
    hs["2000-09-10 00:00"] = 17.0
    fit = extremes.fit_design(hs, Cyclones())
    assert fit.peaks.max() == rest.peaks.max()
    level = fit.return_level(10)
    rests_period = optimize.brentq(lambda years: rest.return_level(years) - level, 1, 1e6)
    assert 1 / rests_period + Cyclones().rate(level) == pytest.approx(0.1, rel=1e-3)
    # At 1000 years only the cyclones count, and the draws span a factor of two either way.
    assert fit.interval(1000, 0.99) == pytest.approx(8 + 2 * np.log([50, 200]), abs=0.2)


def test_years_that_the_tracks_do_not_cover_are_left_out_or_refused(sea):
    with pytest.warns(DataWarning, match="cover 1995 to 2020"):
        assert extremes.fit_design(sea(10), Cyclones(1995)).years == pytest.approx(5, abs=0.01)
    with pytest.raises(InputError) as error:
        extremes.fit_design(sea(10), Cyclones(2010))
    assert error.value.code == "tracks_no_overlap"


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"cyclones": "no"}, "cyclones_invalid"),
        ({"prior": (0, 0)}, "prior_invalid"),
        ({"prior": 0.1}, "prior_invalid"),
        ({"ceiling_m": 5}, "ceiling_below_record"),
        ({"model_error": 15}, None),
        ({"threshold": 9}, "too_few_storms"),
    ],
)
def test_bad_arguments_are_named(buoy, options, code):
    with pytest.raises(InputError, match=next(iter(options))) as error:
        extremes.fit_design(buoy, **options)
    assert code in (None, error.value.code)


def test_a_flat_record_is_refused(buoy):
    with pytest.raises(InputError) as error:
        extremes.fit_design(0 * buoy[:2000] + 1)
    assert error.value.code == "too_few_storms"


def test_every_fit_shows_as_a_short_table_and_plots_its_levels(buoy, fit):
    pot = extremes.fit_pot(buoy, 4)
    for each in (fit, *extremes.fit_all(pot, extremes.annual_maxima(buoy)).values()):
        assert f"{each.return_level(100):.3f}"[:3] in each._repr_html_() and len(repr(each)) < 500
    periods, levels = fit.plot().axes[0].lines[0].get_data()
    assert levels == pytest.approx(fit.return_level(periods))


def test_extremes_can_be_imported_where_numba_has_nowhere_to_cache():
    code = "from numba.core import caching; caching.CacheImpl._locator_classes = []; import wavelib.extremes"
    assert subprocess.run([sys.executable, "-c", code], env=os.environ, check=False).returncode == 0
