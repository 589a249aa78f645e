import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wavelib import DataWarning, InputError, growth, storm_hindcast
from wavelib.studies import krishna

SITES = {site: storm_hindcast.waves(storm_hindcast.winds(table)) for site, table in krishna.storms().items()}
MUMBAI, PONDICHERRY = SITES.values()


def test_isobars_and_given_winds_mix_in_one_table():
    storms = pd.DataFrame(
        {"latitude_deg": [20, 1], "gradient_hpa_deg": 1.7 / 0.54, "u10": [np.nan, 19.70], "fetch_m": 146e3}
    )
    table = storm_hindcast.waves(storm_hindcast.winds(storms), "wilson")
    np.testing.assert_allclose(
        table[["hs", "hs_cem"]], [[4.19, 4.20]] * 2, atol=0.01
    )  # Krishna's first storm
    assert table["ug"].isna().tolist() == [False, True]


def test_duration_and_depth_apply_only_to_the_storms_that_give_them():
    storms = pd.DataFrame(
        {"u10": 20.0, "fetch_m": 1e5, "duration_s": [np.nan, 7200, np.nan], "depth_m": [np.nan, np.nan, 12]}
    )
    with pytest.warns(DataWarning, match="Wilson and CEM columns are for deep water"):
        table = storm_hindcast.waves(storms, "smb")
    seas = [growth.hindcast("smb", 20, 1e5, *limits) for limits in ((), (7200,), (None, 12))]
    assert table["hs"].tolist() == pytest.approx([sea.hs for sea in seas])
    assert table["regime"].tolist() == [sea.regime for sea in seas]
    with pytest.raises(InputError, match="'cem' has no shallow-water form"):
        storm_hindcast.waves(storms)


@pytest.mark.parametrize("site", SITES)
@pytest.mark.parametrize("seed", range(3))
def test_the_network_follows_the_formulas_on_storms_it_has_not_seen(site, seed):
    result = storm_hindcast.imitate(SITES[site], seed)
    unseen = result.storms.query("held_out")
    assert len(unseen) == 11
    assert result.correlation == pytest.approx(unseen["formula_m"].corr(unseen["network_m"]))
    assert result.correlation >= 0.99


def test_held_out_storms_do_not_shape_the_network():
    first = storm_hindcast.imitate(MUMBAI).storms
    changed = MUMBAI.assign(u10=MUMBAI["u10"].mask(first["held_out"], 5.0))
    pd.testing.assert_series_equal(storm_hindcast.imitate(changed).storms["network_m"], first["network_m"])


@pytest.mark.filterwarnings("error")
def test_storms_below_the_threshold_count_towards_the_rate():
    fit = storm_hindcast.fit(PONDICHERRY, 56, threshold_m=10)["gumbel"]
    assert (fit.peaks.size, fit.rate) == (23, 55 / 56)  # counted in Table 6.2


@pytest.mark.parametrize(
    ("storms", "years", "code", "numbers"),
    [
        (MUMBAI, 115, "storm_rate_uneven", "1893 to 2005, with 12"),
        (PONDICHERRY, 115, "record_years_long", "56 of the 115"),
        (PONDICHERRY, 40, "record_years_short", "1952 to 2007"),
    ],
)
def test_a_doubtful_storm_rate_is_reported(storms, years, code, numbers):
    with pytest.warns(DataWarning, match=f"^Here: .*{numbers}") as caught:
        storm_hindcast.fit(storms, years, site="Here")
    assert [warning.message.code for warning in caught] == [code]


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.floats(0.5, 2))
def test_return_levels_scale_with_a_growth_law_of_ones_own(factor):
    def law(u10, fetch_m, duration_s):
        return factor * growth.hindcast("cem", u10, fetch_m, duration_s).hs

    own, plain = (storm_hindcast.waves(PONDICHERRY, law=law), PONDICHERRY)
    levels = [storm_hindcast.mean_level(storm_hindcast.fit(table, 56), 100) for table in (own, plain)]
    assert levels[0] == pytest.approx(factor * levels[1])


@pytest.mark.parametrize("law", [lambda u, f, t: 5.0, lambda u, f, t: -u, lambda u, f, t: u * np.nan])
def test_a_law_that_gives_no_height_for_each_storm_is_rejected(law):
    with pytest.raises(InputError, match="law") as caught:
        storm_hindcast.waves(MUMBAI, law=law)
    assert caught.value.code == "growth_law_invalid"


def test_fits_that_cannot_be_made_are_refused():
    with pytest.raises(
        InputError, match=r"record_years is 5, but the table has storms in \d+ different years"
    ):
        storm_hindcast.fit(PONDICHERRY, 5)
    with pytest.raises(
        InputError, match="1 of 54 .*threshold_m", check=lambda error: error.code == "too_few_storms"
    ):
        storm_hindcast.fit(MUMBAI, 115, threshold_m=13)
    with pytest.raises(InputError, match="return_periods must be longer than 2.13 years"):
        storm_hindcast.design_waves(storm_hindcast.fit(MUMBAI[["hs"]], 115), [2, 100], 50)


def test_design_waves_repeat_and_lie_within_their_limits():
    fits = storm_hindcast.fit(MUMBAI[["hs"]], 115)
    table, again = (storm_hindcast.design_waves(fits, [100, 25], 50) for _ in range(2))
    pd.testing.assert_frame_equal(table, again, check_exact=True)
    levels = table[["gumbel_m", "weibull_m", "lognormal_m"]]
    np.testing.assert_allclose(table["hs_m"], levels.mean(axis=1))
    assert (table["lower_m"] < levels.min(axis=1)).all() and (table["upper_m"] > levels.max(axis=1)).all()
    assert table.at[100, "encounter_probability"] == pytest.approx(0.395, abs=5e-4)
    assert storm_hindcast.rate_curve(fits, [1, 50], 2 * 54 / 115).to_dict() == pytest.approx(
        {50: table.at[100, "hs_m"]}
    )


def test_thin_or_extreme_results_carry_a_warning():
    with pytest.warns(DataWarning) as caught:
        storm_hindcast.design_waves(storm_hindcast.fit(PONDICHERRY[["hs"]].head(12), 10), [100], 50)
    codes = {warning.message.code for warning in caught}
    assert codes >= {"long_extrapolation", "few_storms", "above_measured_heights"}
