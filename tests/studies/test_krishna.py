import numpy as np
import pytest
from scipy import stats

from wavelib.studies import krishna
from wavelib.studies.krishna import _extremes, _report, printed


@pytest.fixture(scope="module")
def ledger():
    return krishna.ledger()


@pytest.fixture(scope="module")
def claims(ledger):
    return ledger.to_frame().set_index("quantity")


def verdicts(claims, pattern):
    return claims["verdict"].filter(regex=pattern).value_counts().to_dict()


def test_every_computed_cell_is_a_claim_or_a_fault_of_our_copy(ledger, claims):
    cells = {"6.1": 54 * 9, "6.2": 55 * 9 + 1, "6.3": 10 + 2, "6.4": 24 + 2, "7.3": 10}  # and one fetch
    cells |= {"7.4": 54 * 7, "7.5": 56 * 7, "7.6": 30, "7.7": 10}
    places = [*claims["where"], *ledger.comments()["where"]]
    assert {table: places.count(f"Table {table}") for table in cells} == cells
    assert (claims.query("verdict != 'reproduced'")["note"] != "").all()


def test_every_wilson_and_cem_height_is_met(claims):
    assert verdicts(claims, r"storm \d+: (Wilson|CEM)") == {
        "reproduced": 214,
        "traced": 4,
    }  # two corrected inputs


def test_what_rests_on_a_fitted_constant_is_traced_and_never_reproduced(claims):
    assert verdicts(claims, r": U10 ") == {"traced": 108}
    assert verdicts(claims, r"storm \d+: SMB") == {"traced": 104, "differs": 5}
    assert verdicts(claims, r"rank \d+: (Qg|G|Qw|W)$") == {"traced": 440}
    assert verdicts(claims, r"Pondicherry rank \d+: Z") == {"traced": 56}
    assert verdicts(claims, r"Mumbai rank \d+: Z") == {"reproduced": 54}


def test_slips_that_no_other_number_depends_on_are_not_counted_against_the_author(ledger, claims):
    faults = ledger.comments().query("`where` in ['Table 6.1', 'Table 6.2']")["comment"]
    found = faults.str.extract(r"^(\w)\w+, storm (\d+)").sum(axis=1)
    assert sorted(found) == ["M10", "M10", "M18", "M3", "M4", "M51", "P20", "P20", "P21", "P4", "P52"]
    assert list(claims.query("verdict == 'misprint'").index) == ["Mumbai: 150-year Hs, Weibull (m)"]


def test_every_difference_is_a_published_number(claims):
    assert claims.query("verdict == 'differs'")["published"].str.fullmatch(r"[\d.]+").all()


def test_both_100_year_heights_are_traced(claims):
    assert verdicts(claims, "100-year design wave") == {"traced": 2}
    assert verdicts(claims, "mean of the fits") == {"reproduced": 10}


@pytest.mark.parametrize(("unlisted", "met"), [(0, False), (1, False), (2, True), (3, False)])
def test_only_two_unlisted_storms_give_pondicherrys_published_levels(monkeypatch, unlisted, met):
    monkeypatch.setitem(_extremes.UNLISTED, "Pondicherry", unlisted)
    monkeypatch.setitem(_extremes.COUNTS, "Pondicherry", max(58, 56 + unlisted))
    published, lines = printed.table("7.6").astype(float), _extremes.lines.__wrapped__("Pondicherry")
    for name in ("gumbel", "weibull"):
        misses = (published[f"pondicherry_{name}"] - lines[name].level(1 / published.index)).abs()
        assert misses.max() < 0.1 if met else misses.min() > 0.5


def test_the_stated_storm_rate_lowers_mumbais_design_wave():
    readings = krishna.rate_readings()
    assert readings["Storms a year"].tolist() == pytest.approx([1, 54 / 115, 47 / 62])
    assumed, stated, recent = readings["100-year Hs (m)"]
    assert assumed == pytest.approx(15.7, abs=0.05)
    assert stated + 1 < recent < assumed


def test_the_confidence_band_has_the_width_of_simulated_gumbel_fits():
    heights = printed.table("7.4")["hs"].astype(float)
    samples = (
        stats.gumbel_r.rvs(size=(4000, heights.size), random_state=0) * heights.std() / stats.gumbel_r.std()
    )
    factor = (stats.gumbel_r.isf(0.01) - stats.gumbel_r.mean()) / stats.gumbel_r.std()
    spread = (samples.mean(axis=1) + factor * samples.std(axis=1, ddof=1)).std()
    band = _extremes.band("Mumbai", [100]).iloc[0]
    assert band["upper"] - band["lower"] == pytest.approx(2 * 1.96 * spread, rel=0.05)


@pytest.mark.parametrize(("site", "number"), printed.STORM_TABLES.items())
def test_the_report_shows_every_published_storm_and_marks_only_disagreements(site, number):
    published, (table, marked) = printed.table(number), _report.storm_heights(site)
    assert list(table["SMB", "Publ."]) == list(published["hs_smb"])
    apart = (table["SMB", "Rec."].astype(float) - published["hs_smb"].astype(float)).abs()
    np.testing.assert_array_equal(marked["SMB", "Rec."], apart > 0.025)
    winds, marked = _report.storm_winds(site)
    assert list(winds["Ug"][::2]) == list(published["ug"]) and not marked[::2].any().any()
