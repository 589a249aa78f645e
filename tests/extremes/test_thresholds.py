import numpy as np
import pandas as pd
import pytest
from scipy import stats

from wavelib import InputError, extremes


def test_the_threshold_is_found_where_the_tail_begins():
    """Storms are uniform up to 4 m and generalised Pareto above, with a step in density there."""
    rng = np.random.default_rng(0)
    series = pd.Series(0.5, pd.date_range("1950", periods=60 * 365, freq="D"))
    peaks = np.r_[rng.uniform(3, 4, 1500), stats.genpareto(0, 4, 1).rvs(300, rng)]
    series.iloc[: 12 * len(peaks) : 12] = rng.permutation(peaks)
    assert 3.9 <= extremes.choose_threshold(series) <= 4.4


def test_the_scan_shows_the_choice_and_agrees_with_single_fits(buoy):
    scan, threshold = extremes.scan_thresholds(buoy), extremes.choose_threshold(buoy)
    assert scan["discrepancy_m"].idxmin() == threshold == round(threshold, 2)
    assert scan["storms_per_year"][scan["discrepancy_m"].notna()].between(2, 10).all()
    fit, row = extremes.fit_pot(buoy, threshold, quiet=True), scan.loc[threshold]
    assert row["mean_excess_m"] == pytest.approx(fit.peaks.mean() - threshold)
    assert row["shape"] == pytest.approx(stats.genpareto.fit(fit.peaks, floc=threshold)[0], abs=1e-3)
    assert (row["lower_m"], row["upper_m"]) == pytest.approx(fit.interval(100, method="profile"))


def test_a_short_record_keeps_thirty_storms(sea):
    series = sea(2)
    assert len(extremes.find_storms(series, extremes.choose_threshold(series))) >= 30


def test_a_record_without_storms_is_refused(sea):
    for series in (sea(0.05), sea(2) * 0, sea(2) * 0 + 1):
        with pytest.raises(InputError) as error:
            extremes.choose_threshold(series)
        assert error.value.code == "too_few_storms"
