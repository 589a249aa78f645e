import numpy as np
import pandas as pd
import pytest
from scipy import stats

from wavelib import distributions
from wavelib.errors import DataWarning, InputError


@pytest.fixture(scope="module")
def true_weibull(sea):
    """240 months of dependent heights that do follow Weibull's law, with a = 1.2 m and b = 1.6."""
    return pd.concat(
        [distributions.fit_months(sea(seed=seed).round(2).clip(0.01), rivals=()).table for seed in range(20)]
    )


def test_the_plain_test_rejects_a_true_model_and_the_corrected_ones_do_not(true_weibull):
    rejected = (true_weibull.filter(like="p_value") < 0.05).mean()
    assert rejected.p_value > 0.2
    most = stats.binom.ppf(0.99, 240, 0.05) / 240
    assert rejected.p_value_thinned <= most and rejected.p_value_blocks <= most


def test_intervals_cover_the_true_parameters(true_weibull):
    t = true_weibull
    least = stats.binom.ppf(0.01, 240, 0.95) / 240
    assert ((t.scale_lower_m < 1.2) & (t.scale_upper_m > 1.2)).mean() >= least
    assert ((t.shape_lower < 1.6) & (t.shape_upper > 1.6)).mean() >= least
    half_width = (t.scale_upper_m - t.scale_lower_m).mean() / 2
    assert half_width == pytest.approx(stats.t.ppf(0.975, 9) * t.scale_m.std(), rel=0.25)


def test_the_corrected_tests_still_reject_a_wrong_model(sea):
    fits = distributions.fit_months(
        sea(stats.lognorm(0.6), years=20).round(2), rivals=("exponential", "lognormal")
    )
    assert (fits.table.p_value_blocks < 0.05).sum() >= 10
    assert (fits.table.best_by_aic == "lognormal").sum() >= 10
    assert fits.verdicts().loc["exponential", "p_value_thinned"] == "0 of 12"
    unseen = fits.ranking().unseen_above_99_percent / 100
    assert unseen.lognormal == pytest.approx(0.01, abs=0.003) and unseen.weibull > 0.015


def test_three_hourly_then_hourly_is_weighted_by_time(sea):
    three_hourly = sea(years=6).round(2).clip(0.01)
    three_hourly[three_hourly.index.year >= 2003] *= 2
    hourly = three_hourly.resample("1h").ffill()
    mixed = pd.concat([three_hourly[:"2002"], hourly["2003":]])
    with pytest.warns(DataWarning):  # the jump in level is reported too
        even, uneven = (distributions.fit_months(record, rivals=()).table for record in (three_hourly, mixed))
    columns = ["scale_m", "shape", "mean_m", "observed_days", "scale_thesis_m"]
    pd.testing.assert_frame_equal(uneven[columns], even[columns], rtol=0.005)
    assert mixed.mean() > 1.1 * three_hourly.mean()


def test_zeros_and_thin_or_empty_months_are_reported(sea):
    heights = sea(years=1)
    month, day = heights.index.month, heights.index.day
    heights[(month == 5) & (day == 1)] = 0
    heights[month == 6] = 0.5
    with pytest.warns(DataWarning) as caught:
        fits = distributions.fit_months(heights[(month != 2) & ((month != 3) | (day < 3))])
    table, said = fits.table, {w.message.code: str(w.message) for w in caught}
    assert list(table.status[:6]) == ["thin", "empty", "too few", "thin", "thin", "too few"]
    assert table.loc[["Feb", "Mar", "Jun"], ["scale_m", "shape", "p_value"]].isna().all(axis=None)
    assert table.zeros["May"] == 8 and "Feb" not in fits.months
    may = heights[(month == 5) & (day > 1)]
    assert table.loc["May", "shape"] == pytest.approx(stats.weibull_min.fit(may, floc=0)[0], rel=1e-3)
    for code, named in (
        ("zero_heights", "8 heights"),
        ("month_empty", "Feb"),
        ("month_not_fitted", "Mar, Jun"),
        ("month_few_independent", "Jan"),
        ("month_few_years", "Jan"),
    ):
        assert named in said[code]


@pytest.mark.filterwarnings("ignore::wavelib.errors.DataWarning")
def test_the_same_run_twice_gives_the_same_numbers_whatever_the_order(sea):
    heights = sea(years=6, month=1)
    first, second = distributions.fit_months(heights), distributions.fit_months(heights[::-1])
    pd.testing.assert_frame_equal(first.table, second.table, check_exact=True)
    pd.testing.assert_frame_equal(first.comparison, second.comparison, check_exact=True)
    assert first.table.scale_lower_m.notna().any()


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda h: h[:10], "no_month_fitted"),
        (lambda h: h * np.nan, "no_heights"),
        (lambda h: h * 100, "height_impossible"),
        (lambda h: pd.concat([h, h]), "times_invalid"),
    ],
)
def test_records_that_cannot_be_fitted_are_rejected(sea, change, code):
    with pytest.raises(InputError) as caught:
        distributions.fit_months(change(sea(years=1)))
    assert caught.value.code == code


def test_the_class_width_must_be_positive(sea):
    with pytest.raises(InputError, match="class_width_m"):
        distributions.fit_months(sea(years=1), 0)


def test_a_month_that_fits_in_one_class_keeps_its_fit_but_gets_no_verdict(sea):
    with pytest.warns(DataWarning) as caught:
        fits = distributions.fit_months(sea(month=7) / 100)
    assert any(w.message.code == "month_few_classes" and "Jul" in str(w.message) for w in caught)
    assert fits.table.scale_m["Jul"] == pytest.approx(0.012, rel=0.15)
    assert (fits.verdicts() == "0 of 0").all(axis=None)
