import dataclasses

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wavelib import InputError, climate, directions, io
from wavelib.plots import climate_maps, style
from wavelib.studies import swain
from wavelib.studies.swain import _comparison, _report, inputs, printed


@pytest.fixture(scope="module")
def indian_seas():
    """The thesis's year at 2°, a quarter of the cost of the notebook's."""
    grid = climate.make_grid(io.etopo_depth(), [40, 100, -10, 26], 2, inputs.BASINS)
    means = climate.atlas_means(io.coads_winds(), grid)
    winds = climate.correct(climate.walk(climate.circular_normal(means, grid)), means)
    return climate.simulate_year(winds, grid, points=swain.default_points(grid, None)), grid, means


@pytest.fixture(scope="module")
def results(indian_seas):
    return _report.compare(*indian_seas)


def test_the_year_follows_table_5_and_peaks_in_july_in_the_western_arabian_sea(indian_seas):
    atlas = indian_seas[0]
    heights = swain.against_table_5(climate.monthly_ranges(atlas)).xs("Hs", level=1)
    assert len(heights) == 2 and (heights["Correlation"] >= 0.9).all()
    peak = atlas.hs.isel(atlas.hs.argmax(...))
    assert peak.month == 7 and 52 < peak.lon < 63 and 8 < peak.lat < 18


def test_the_answer_follows_the_atlas_that_it_is_given(indian_seas):
    atlas, grid, _ = indian_seas
    fit, doubled = swain.against_table_5(climate.monthly_ranges(atlas)), atlas.assign(hs=2 * atlas.hs)
    text, headline = swain.answer(atlas, fit, None, doubled, grid)
    assert f"peaks at **{2 * atlas.hs.max():.1f} m**, in July" in text.split("\n")[0]
    level = fit["Ours / thesis"]["Arabian Sea", "Hs"]
    assert f"Arabian Sea | {2 * level:.2f} | {level:.2f} |" in text
    assert headline["nested_peak_hs_m"] == pytest.approx(2 * headline["peak_hs_m"], abs=0.02)
    assert "nested" not in swain.answer(atlas, fit, None)[0]  # as a released copy of the notebook asks


def test_the_ledger_has_every_published_value_and_counts_no_objection(indian_seas):
    ledger = swain.ledger(*indian_seas)
    claims = ledger.to_frame()
    assert len(ledger.findings()) < 15 < 250 < len(claims)
    stand_ins = claims[claims.verdict == "stand-in"]
    assert (stand_ins["where"] == "Table 5").sum() == 12 * 2 * 4
    in_text = len(printed.read("statements")) + len(printed.read("ratios"))
    assert stand_ins["where"].str.startswith("VI.").sum() > in_text
    assert not claims.computed.str.contains("nan").any()
    assert not {"differs", "misprint"} & set(claims.verdict)
    travel = claims[claims.verdict == "traced"].squeeze()
    assert float(travel.computed) == pytest.approx(1.56 * 5 * 72 * 3.6, rel=0.002)  # c = 1.56 T
    remarks = ledger.comments().groupby("about")["where"].agg(list)
    assert remarks["scanned copy"] == ["Table 3", "Table 4"]
    assert remarks["method"].count("IV.3") == remarks["method"].count("VI.2.2") == 2


def test_table_5_shows_all_96_ranges_and_marks_only_those_of_ours_that_are_far_off(results):
    same = printed.table_5()
    table, marked = _report.table_5(dataclasses.replace(results, ranges=same))
    published, ours = (table.xs(source, level="Source") for source in ("Published", "Recomputed"))
    assert published.shape == (12, 8) and published.equals(ours) and not marked.any(axis=None)
    assert published.loc["July", "Arabian Sea"].tolist() == ["0.6-6.1", "5-11", "0.5-3.2", "7-13"]
    same.loc[(same.month == 7) & (same.region == "Bay of Bengal"), "hs_max_m"] = 2.0
    _, marked = _report.table_5(dataclasses.replace(results, ranges=same))
    assert marked.to_numpy().sum() == 1 and marked.loc[("July", "Recomputed"), ("Bay of Bengal", "Hs (m)")]


def test_the_summary_says_so_if_the_seasonal_pattern_is_lost(results):
    assert "a similar seasonal cycle" in _report.summary(results)
    shifted = results.ranges.assign(month=(results.ranges.month + 5) % 12 + 1)
    assert "a different seasonal cycle" in _report.summary(dataclasses.replace(results, ranges=shifted))


def test_a_high_correlation_does_not_hide_another_roughest_month(results):
    ranges = printed.table_5()
    same = dataclasses.replace(results, ranges=ranges.copy())
    assert "| July and July | July and July | stand-in: agrees |" in _report.summary(same)
    assert "roughest in" not in _report.summary(same) + _report.shortfall(same)
    ranges.loc[(ranges.month == 6) & (ranges.region == "Bay of Bengal"), "hs_max_m"] = 3.1
    early = dataclasses.replace(results, ranges=ranges)
    assert "| July and July | July and June | stand-in: partly agrees |" in _report.summary(early)
    for text in (_report.summary(early), _report.shortfall(early)):
        assert "Bay of Bengal is roughest in June instead of July" in text


def test_every_quoted_value_is_in_one_of_the_reports_tables(results):
    table, _ = _report.quoted(results, "III", "IV", "VI.2.1", "VI.2.2", "VI.2.3", "VI.3", "VI.4", "VI.5")
    of_72_hours = (printed.read("figures")["where"] == "IV.3").sum()
    assert len(table) + of_72_hours == sum(
        len(printed.read(name)) for name in ("statements", "ratios", "figures")
    )
    points = _report.percentages(results).set_index(["variable", "basin", "season", "level"]).percent
    assert (
        len(points) == 21 and points["hs", "Arabian Sea", "Oct-Apr", 0.5] == 80
    )  # calm for 20 % of the time


def test_the_ranges_leave_out_the_cells_of_other_seas():
    grid = climate.make_grid(io.etopo_depth(), inputs.REGION, 1, inputs.BASINS)
    named, boxes = _comparison.named_seas(grid).any("basin"), grid.in_basin.any("basin")
    for lon, lat in ((52.5, 24.5), (99.5, 3.5), (99.5, 9.5)):  # Persian Gulf, Malacca, Gulf of Thailand
        assert boxes.sel(lon=lon, lat=lat) and not named.sel(lon=lon, lat=lat)
    assert named.sum() > 0.98 * boxes.sum() and named.sel(lon=97.5, lat=10.5)


@pytest.mark.parametrize(
    ("published", "near", "far"),
    [
        ("≈1.5", "1.2", "1.1"),
        ("4-5", "6.0", "3.1"),
        ("3-8", "1.0-7.0", "3.0-6.0"),
        ("≥2", "9.0", "1.9"),
        ("<1", "0.80", "1.01"),
        ("NNW-WNW", "N (355°)", "N (5°)"),
        ("N-NW", "NNE (20°)", "W (280°)"),
        ("insignificant", "0.10", "0.85"),
    ],
)
def test_what_counts_as_far_from_a_quoted_value(published, near, far):
    assert not _comparison.apart(published, near) and _comparison.apart(published, far)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.integers(0, 15), st.integers(-180, 180))
def test_a_direction_is_far_if_it_is_more_than_one_compass_point_away(point, turn):
    ours = f"({(22.5 * point + turn) % 360}°)"
    assert _comparison.apart(directions.COMPASS[point], ours) == (abs(turn) > 22.5)


def test_the_distribution_over_a_basin_has_the_basins_mean_wind(indian_seas):
    _, grid, means = indian_seas
    july, cells = means.sel(month=[7]), grid.in_basin.sel(basin="Bay of Bengal")
    shares = climate.circular_normal(july, grid)._over(7, cells)
    assert shares.sum() == pytest.approx(1, abs=1e-4)
    for axis in "uv":
        assert (shares * shares[axis]).sum() == pytest.approx(
            july[f"{axis}10"].where(cells).mean().item(), abs=0.02
        )


def test_maps_draw_a_uniform_field_an_empty_one_and_a_single_cell(indian_seas):
    atlas, grid, _ = indian_seas
    odd = atlas.assign(hs=0 * atlas.hs + 1, tm_10_swell=np.nan * atlas.hs)
    one = atlas.in_basin & (atlas.lon == 67) & (atlas.lat == 13)
    for data in (odd, odd.where(one.any("basin")).assign(in_basin=one)):
        fig = climate_maps.one_month(data, swain.coast_for(grid), 7)
        assert style.to_png(fig) and fig.axes[0].get_title("left").endswith("1.0–1.0 m")


@pytest.mark.parametrize(("period", "months"), [("Nov-Feb", [11, 12, 1, 2]), ("May Jun Aug", [5, 6, 8])])
def test_periods_may_pass_new_year_or_skip_a_month(period, months):
    assert printed.months_of(period) == months


def test_parameters_that_plain_papermill_passes_as_text():
    assert swain.as_typed("[-6, 10, 35, 44]", 7, None) == [[-6, 10, 35, 44], 7, None]
    assert swain.switch("experiments", "false") is False
    with pytest.raises(InputError, match="experiments must be true or false"):
        swain.switch("experiments", "perhaps")


def test_the_mediterranean_across_greenwich():
    grid = climate.make_grid(io.etopo_depth(), [354, 10, 35, 44], 1)
    means = climate.atlas_means(io.coads_winds(), grid, [1, 7])
    atlas = climate.simulate_year(
        climate.correct(climate.walk(climate.circular_normal(means, grid)), means), grid
    )
    assert atlas.lon.values == pytest.approx(np.arange(-5.5, 10)) and atlas.month.values.tolist() == [1, 7]
    assert (
        atlas.hs.sel(lon=[-2.5, 0.5], lat=36.5).notnull().all()
        and atlas.hs.sel(lon=-3.5, lat=40.5).isnull().all()
    )
    winter, summer = (atlas.sel(lon=5.5, lat=41.5, month=month) for month in (1, 7))
    assert winter.hs > 1.3 * summer.hs and 290 < winter.wave_dir < 360  # the mistral
