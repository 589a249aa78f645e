"""Notebook 10's steps. The chains from other notebooks are in tests/notebooks."""

import re
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest

from wavelib import DataWarning, InputError, cyclones, nearshore
from wavelib.plots.nearshore import profile as profile_figure
from wavelib.studies import structure
from wavelib.studies.structure.cautions import Doubt
from wavelib.studies.structure.seas import Seas
from wavelib.workbook import manifest

pytestmark = pytest.mark.filterwarnings("ignore::wavelib.DataWarning")
PLANE = "x_m,depth_m\n0,20\n2500,-5\n"
BARRED = "x_m,depth_m\n0,20\n1000,3\n1100,6\n1700,0\n1800,-3\n"


class Book:
    """Takes what the steps tell a notebook's book."""

    def __init__(self):
        self.notices = []

    def notice(self, text):
        self.notices.append(text)

    def __getattr__(self, name):
        return lambda *arguments, **options: None


@contextmanager
def warns(code, named=""):
    with pytest.warns(DataWarning) as caught:
        yield
    assert any(each.message.code == code and re.search(named, str(each.message)) for each in caught)


@contextmanager
def raises(code, named):
    with pytest.raises(InputError, match=named) as error:
        yield
    assert error.value.code == code


def sea(hs=6.0, directions=(), spread=15.0):
    row = {"hs_m": hs, "upper_m": 1.2 * hs, "tp_low_s": 9.0, "tp_s": 11.0, "tp_high_s": 13.0}
    return Seas(pd.DataFrame(row, [100.0]), 100.0, "a test", np.array(directions, float), spread)


@pytest.fixture
def saved(tmp_path):
    def save(text, name="profile.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return str(tmp_path / name)

    return save


@pytest.fixture
def place(saved):
    def load(profile=PLANE, level=0, x=None, depth=3, offset=None, hints=None, normal=None):
        levels = structure.load_levels(Book(), level, {}, offset, "a file")
        return structure.load_site(Book(), saved(profile), hints, levels, x, depth, normal), levels

    return load


def designed(site, levels, seas, waves_at="profile"):
    options = structure.transform_options(site, waves_at, 3, False)
    cases = structure.combine(seas.table, levels.scenarios, structure.angles_to_check(seas, site.normal_deg))
    toe = structure.design_table(site, seas, structure.at_toe(site, cases, **options), **options)
    design = structure.governing(site, toe, seas.years)
    return toe, design, structure.check_design(site, toe, design, waves_at, **options)


def test_the_design_is_the_greatest_of_balances_periods_and_levels(place):
    toe, design, doubts = designed(*place(level="0, 1"), sea())
    each = [
        nearshore.transform(
            [0, 2500], [20, -5], 6, [9, 11, 13], 0, 1, 1700, method=method, quiet=True
        ).hs.max()
        for method in ("janssen-battjes", "battjes-stive")
    ]
    assert design.hm0_m == pytest.approx(max(each)) and design.balance == "battjes-stive"
    assert toe["still_depth_m"].tolist() == pytest.approx([3, 4])
    assert design.depth_limited and doubts == [Doubt.SHALLOW]
    assert design.hm0_m < design.hm0_upper_m < 1.1 * design.hm0_m


def test_a_toe_that_the_set_up_floods_is_depth_limited_though_it_follows_the_offshore_height(place):
    site, levels = place(depth=0.5)
    _, design, doubts = designed(site, levels, sea(8))
    assert design.gain_with_height > 0.5 and design.depth_limited
    assert "**depth-limited**, but their own set-up" in structure.answer(site, sea(8), design, doubts)


def test_levels_without_a_name_get_one_that_no_spreadsheet_takes_for_a_formula(place):
    assert list(place(level=[-1, 1.5])[1].scenarios.index) == ["datum -1 m", "datum +1.5 m"]


def test_the_legend_follows_a_rise_of_the_levels(place):
    site, levels = place(level=1.5)
    _, design, _ = designed(site, levels, sea())
    assert list(structure.response(site, levels.scenarios + 2, design, quiet=True)) == ["datum +3.5 m"]


def test_a_toe_on_a_survey_in_feet_is_told_in_feet(place):
    with warns("toe_unit", "x = 2000 .*toe_x_m to 185.8"):
        place("x (ft),depth (ft)\n0,60\n3000,-5\n", x=609.6, depth=None)


@pytest.mark.parametrize(("toe_x", "views"), [(300, [(0, 10_000), (0, 900)]), (2000, [(0, 10_000)])])
def test_a_toe_at_the_end_of_a_long_profile_gets_a_close_view(toe_x, views):
    bed = [0, 10_000], [-2, 30]
    figure = profile_figure(*bed, {"goda": nearshore.transform(*bed, 4, 10, method="goda")}, 0, toe_x)
    np.testing.assert_allclose([ax.get_xlim() for ax in figure.axes[-len(views) :]], views)


def test_a_deep_toe_is_not_depth_limited_and_low_water_governs_it(place):
    site, levels = place(level={"low": -1, "high": 2}, depth=9)
    _, design, doubts = designed(site, levels, sea(1.5))
    assert (
        design.water_level == "low" and design.gain_with_height == pytest.approx(1, abs=0.01) and not doubts
    )
    assert "**not depth-limited**" in structure.answer(site, sea(1.5), design, doubts)


@pytest.mark.parametrize(
    ("given", "hs", "doubt"),
    [
        ({"profile": "x_m,depth_m\n0,20\n250,-5\n", "depth": 7}, 6, Doubt.STEEP),
        ({"profile": BARRED, "depth": None, "x": 1100}, 4, Doubt.BAR),
        ({"depth": -0.1}, 6, Doubt.SWASH),
        ({"depth": 15}, 13, Doubt.SHORT_PROFILE),
    ],
)
def test_weak_cases_reach_the_first_sentence(place, given, hs, doubt):
    site, levels = place(**given)
    _, design, doubts = designed(site, levels, sea(hs))
    assert doubts == [doubt] and doubt in structure.answer(site, sea(hs), design, doubts).split("\n")[0]


def test_cautions_on_deep_water_a_dry_level_and_a_coast_that_is_not_straight(place):
    with pytest.warns(DataWarning) as caught:
        toe, *_ = designed(*place(level=[-12, 0], depth=10), sea(2), waves_at=None)
    assert {"wave_origin", "dry", "straight_coast"} <= {each.message.code for each in caught}
    assert toe["note"].tolist() == ["dry", ""] and toe["hm0_m"][0] == 0
    with raises("toe_dry", "3.00 m above"):
        designed(*place(depth=-3), sea())


def test_a_toe_depth_that_a_bar_shares_takes_the_shore_and_says_so(place):
    with warns("toe_ambiguous", "2 places"):
        site, _ = place(BARRED, depth=4)
    assert site.toe_x_m == pytest.approx(1300)


@pytest.mark.parametrize(
    ("given", "code", "named"),
    [
        ({"depth": None}, "toe_invalid", "not specified.*toe_x_m.*toe_depth_m"),
        ({"x": 100}, "toe_invalid", "twice.*toe_x_m.*toe_depth_m"),
        ({"depth": 25}, "toe_invalid", "toe_depth_m = 25"),
        ({"x": 8200, "depth": None}, "off_profile", "toe_x_m = 8200"),
        ({"level": "1,5"}, "decimal_ambiguous", "water_level.* 1,5"),
        ({"level": "0,5 1,5"}, "decimal_ambiguous", "water_level.* 0,5 1,5"),
        ({"level": -180}, "profile_dry", "-180 m"),
        ({"level": [-25, 0]}, "profile_dry", "-25 m"),
        ({"profile": "x_m,z_m\n0,20\n2500,-5\n"}, "profile_inverted", "sign"),
        ({"profile": "x_m,h_m\n0,20\n2500,-5\n"}, "convention_unknown", "positive.*profile_hints"),
        ({"hints": {"units": "ft"}}, "option_invalid", "Did you mean 'unit'"),
    ],
)
def test_errors(place, given, code, named):
    with raises(code, named):
        place(**given)


def test_a_level_in_centimetres_is_doubted(place):
    with warns("level_suspect", "150 m"):
        place(level=150)


def test_two_datums_need_an_offset(place, saved):
    gauge = saved("time,level (m MLLW)\n2020-01-01 00:00,1\n2020-01-01 01:00,2\n", "gauge.csv")
    profile = PLANE.replace("depth_m", "depth (m NAVD88)")
    with raises("datum_unknown", "MLLW above NAVD"):
        place(profile, gauge)
    with warns("datum_assumed", r"\+1.50 m.*datum_offset_m"):
        place(PLANE, gauge)
    _, levels = place(profile, gauge, offset=-0.8)
    assert [levels.scenarios["highest"], *levels.record] == pytest.approx([1.2, 0.2, 1.2])


@pytest.mark.parametrize(
    ("directions", "normal", "given", "expected"),
    [
        ([350, 20], 0, None, [-25, -15, 0, 15, 35]),
        ([250, 90], 210, None, [25, 45, 55]),
        ([290], 200, None, [60]),
        ([90], 0, [340, 10], [-20, 0, 10]),
        ([90], None, None, [0, 30, 60]),
    ],
)
def test_the_angles_span_the_storms(directions, normal, given, expected):
    assert structure.angles_to_check(sea(directions=directions), normal, given).tolist() == expected


def test_waves_that_travel_away_point_to_the_orientation():
    with raises("waves_offshore", "shore_normal_deg = 90"):
        structure.angles_to_check(sea(directions=[260, 280]), 90)
    with warns("waves_offshore", "2 of the 3"):
        structure.angles_to_check(sea(directions=[260, 280, 100]), 90)


def test_a_short_record_meets_its_own_tide(place, saved):
    times = pd.date_range("2020-01-01", periods=6, freq="h", name="time")
    waves = pd.DataFrame(
        {"hs": [2, 3, 4, 3.5, 3, 2], "tp": 9, "wave_dir": [270, 300, 270, 90, 270, 270]}, times
    )
    tide = pd.Series([0.0, 1, 0.5, 0], times[:4] - pd.Timedelta("30min"), name="level_m")
    site, levels = place(level=saved(tide.to_csv(), "gauge.csv"), normal=270)
    book = Book()
    seas = structure.load_seas(book, site, saved(waves.to_csv(), "waves.csv"), {}, None, [100], None, None)
    assert not seas.fitted and seas.table["hs_m"].tolist() == [4]
    hours = structure.hourly(site, seas, levels, 9.9, quiet=True)
    assert hours["level_m"].tolist() == [0.5, 0.75, 0.25]
    expected = nearshore.transform([0, 2500], [20, -5], 3, 9, 30, 0.75, 1700, method="battjes-stive")
    assert hours["hm0_m"].iloc[1] == pytest.approx(expected.hs.item(), abs=1e-3)
    assert structure.answer(site, seas, *designed(site, levels, seas)[1:]).startswith("The record's largest")


def test_a_record_keeps_its_doubt_of_cyclones_and_tells_of_a_greatest_sea_that_is_lost(place, saved):
    times = pd.date_range("2020", periods=1500, freq="6h", tz="UTC")
    data = pd.DataFrame(
        {"hs": np.random.default_rng(0).weibull(1.5, 1500), "tp": 9.0, "wave_dir": 180.0}, times
    )
    data.loc[data["hs"].idxmax(), "wave_dir"] = 0
    site, levels = place(normal=180)
    file = saved(data.to_csv(index_label="time", lineterminator="\n"), "buoy.csv")
    unknown = structure.load_seas(Book(), site, file, {}, None, [10], 10, None)
    assert "cyclones not ruled out" in unknown.doubts and unknown.spread_deg == 15
    with warns("cyclone_surge"):
        assert structure.load_seas(Book(), site, file, {}, None, [10], 10, True).spread_deg == 45
    with warns("waves_offshore", "from 0°"):
        structure.hourly(site, unknown, levels, 0, quiet=True)


@pytest.fixture
def of_result(place):
    return lambda folder, years=None: structure.load_seas(
        Book(), place()[0], None, {}, folder, [], years, None
    )


def test_a_result_of_08_as_release_e1cc7da_wrote_it(of_result, saved, tmp_path):
    run = '{"format_version": 1, "notebook": "08_design_wave", "answer": "7 m", "headline": {"doubts": "trend"}}'
    saved(run, "run.json")
    saved("return_period_years,hs_m,lower_m,upper_m\n10,5,4,6\n100,7,6,inf\n", "return_levels.csv")
    saved("time,hs,direction\n2001-01-01,4,200\n2002-01-01,5,250\n", "storms.csv")
    head = "return_period_years,hs_m,tz_s,tp_s,tp_low_s,tp_high_s,hmax_m,hmax_10_percent_m\n"
    saved(f"{head}10,5,8,10,9,11,9,10\n100,7,9,12,11,13,13,14\n", "design_sea_states.csv")
    seas = of_result(tmp_path)
    assert seas.table.loc[seas.years].tolist() == [7, np.inf, 11, 12, 13] and seas.doubts == ("trend",)
    assert seas.directions.tolist() == [250, 200] and seas.spread_deg == 45  # they may be the wind's
    for tropical, spread in ("false", 15), ('"reports/09_cyclone_waves"', 45):
        known = f'"direction_of": "wave"}}, "parameters": {{"cyclones": {tropical}}}}}'
        saved(run.replace('"doubts": "trend"}}', known), "run.json")
        assert of_result(tmp_path).spread_deg == spread
    saved(run.replace('"doubts": "trend"', '"direction_of": "wave", "cyclones_can_come": true'), "run.json")
    with warns("cyclone_surge"):
        assert of_result(tmp_path).spread_deg == 45
    saved("return_period_years,depth_m\n10,12\n100,12\n", "design_basis.csv")
    with warns("profile_too_deep", "12 m.*20 m"):
        of_result(tmp_path)
    with pytest.raises(InputError, match="one of 10, 100"):
        of_result(tmp_path, 50)
    saved(f"{head}10,5,8,10,9,11,9,10\n100,7,9", "design_sea_states.csv")
    with pytest.raises(InputError, match="design_sea_states.csv"):
        of_result(tmp_path)
    saved(run.replace("08_design_wave", "07_model_comparison"), "run.json")
    with pytest.raises(InputError, match="08 or 09"):
        of_result(tmp_path)


def test_a_result_of_09(of_result, tmp_path):
    height = pd.Index(np.arange(301) / 10, name="hs_m")
    rate = np.append(2 * np.exp(-height[:-1] / 1.5), 0)
    periods = {
        name: k * np.sqrt(height) for name, k in {"tp_s": 4, "tp_low_s": 3.5, "tp_high_s": 4.5}.items()
    }
    curve = pd.DataFrame({"rate_per_year": rate, **periods, "wave_dir_deg": 90.0}, height)
    start = pd.to_datetime(["2001-05-01"], utc=True)
    storms = pd.DataFrame({"storm": "A", "name": "", "time": start, "hs_m": 7.0, "wave_dir_deg": 120.0})
    hours = pd.DataFrame({"storm": "A", "start": start, "end": start})
    waves = cyclones.CycloneWaves(
        80, 12, 250, 1980, 2024, "made up", 0.1, curve, pd.DataFrame({"0": rate}, height), storms, hours
    )
    folder = tmp_path / "09_cyclone_waves"
    waves.save(folder)
    waves.return_levels([10, 100]).to_csv(folder / "return_levels.csv")
    manifest.write(manifest.Manifest("09_cyclone_waves", answer="8 m"), folder)
    with warns("cyclone_surge"):
        seas = of_result(tmp_path)
    level = 1.5 * np.log(200)
    assert seas.table.loc[100, ["hs_m", "tp_high_s"]].tolist() == pytest.approx(
        [level, 4.5 * level**0.5], rel=5e-3
    )
    assert set(seas.directions) == {90, 120}
