"""Return values at the toe, at fixed water levels and jointly with a gauge."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from wavelib import DataWarning, InputError, datasets, design, extremes, io, nearshore

pytestmark = pytest.mark.filterwarnings("ignore::wavelib.DataWarning")
PLANE = [0, 2500], [20, -5]
METHODS = ("janssen-battjes", "battjes-stive")


def basis_of(hs=6.0, tp=(9.0, 11.0, 13.0), sectors=None, **more):
    row = {"hs_m": hs, "lower_m": 0.9 * hs, "upper_m": 1.2 * hs, "wave_dir_deg": np.nan, "flags": "trend"}
    row |= dict(zip(["tp_low_s", "tp_s", "tp_high_s"], tp, strict=True))
    table = pd.DataFrame(row, pd.Index([100.0], name="return_period_years"))
    if sectors:
        index = pd.MultiIndex.from_product(
            [[0.0, 90, 180, 270], [100.0]], names=["direction_deg", table.index.name]
        )
        sectors = pd.DataFrame(
            {"from_deg": [315, 45, 135, 225], "to_deg": [45, 135, 225, 315], "hs_m": sectors}, index
        )
    flags = {"trend": design.Flag("trend", "major", "A trend.")}
    storms = pd.DataFrame(columns=["hs", "wave_dir"], dtype=float)
    return design.DesignBasis(table, sectors, flags, storms, direction_of="wave", **more)


@pytest.fixture(scope="module")
def dutch():
    record = datasets.load("europlatform")
    return design.from_record(record, io.read_levels(record.files), return_periods=[1, 10, 100])


@pytest.fixture(scope="module")
def two_years():
    record = datasets.load("europlatform")
    return record.data.loc["2017":"2018", ["hs", "tp"]].dropna(), io.read_levels(record.files)["2017":"2018"]


@pytest.fixture(scope="module")
def joint(dutch):
    return design.at_toe(dutch, [0, 3000], [30, 0], 2600, datum="NAP")


def test_fixed_levels_give_the_largest_over_periods_levels_and_formulations():
    toe = design.at_toe(basis_of(), *PLANE, 1700, level_m={"low": 0, "high": 1})
    for hs, column in {6: "hm0_m", 7.2: "hm0_upper_m"}.items():
        periods = np.array([9, 11, 13]) * np.sqrt(hs / 6)
        each = [
            nearshore.transform(*PLANE, hs, periods, 0, 1, 1700, method=method).hs.max() for method in METHODS
        ]
        assert toe.table.at[100, column] == pytest.approx(max(each))
    assert list(toe.by_level.index) == [(100, "low"), (100, "high")] and len(toe.cases) == 2 * 3 * 3
    assert toe.table.at[100, "flags"].split() == ["very_shallow", "omnidirectional", "trend"]
    assert set(toe.flags) == {"very_shallow", "omnidirectional", "trend"}
    found = toe.return_levels(lambda sea: sea.hs).loc[100, ["value", "lower", "upper"]]
    assert found.tolist() == toe.table.loc[100, ["hm0_m", "hm0_lower_m", "hm0_upper_m"]].tolist()


def test_each_height_has_its_own_governing_level():
    toe = design.at_toe(basis_of(2.8, (10, 11, 12)), [0, 600, 660], [30, 0, -3], 480, level_m=[0, 3])
    low, high = toe.by_level.itertuples()
    assert low.hm0_m > high.hm0_m and high.hmax_m > 1.05 * low.hmax_m
    assert toe.table.loc[100, ["hm0_m", "hmax_m"]].tolist() == [low.hm0_m, high.hmax_m]
    assert (
        toe.return_levels(lambda sea: sea.hmax).at[100, "level_m"] == 3 and "lower_level_governs" in toe.flags
    )


def test_each_direction_has_its_own_height():
    basis = basis_of(sectors=[2.0, 2.0, 5.5, 2.0])
    exposed, sheltered = (design.at_toe(basis, *PLANE, 500, normal, 0).table.loc[100] for normal in (180, 0))
    assert (exposed.offshore_hs_m, exposed.offshore_dir_deg) == (6, 180)
    assert (
        sheltered.offshore_hs_m == pytest.approx(6 * 2 / 5.5) and "omnidirectional" not in sheltered["flags"]
    )
    forced = design.at_toe(basis, *PLANE, 500, 0, 0, directions_deg=[350, 10]).table.loc[100]
    assert forced.hm0_m == pytest.approx(exposed.hm0_m)


@given(st.floats(61, 130), st.floats(0, 360))
def test_very_oblique_waves_bring_the_onshore_flux_of_a_spread_sea(angle, normal):
    def flux(mean):
        return integrate.quad(lambda a: np.cos(np.radians(a)) * stats.norm.pdf(a, mean, 30), -90, 90)[0]

    entered, factor = nearshore.Foreshore.entering([normal - angle, normal + 20, np.nan], normal)
    np.testing.assert_allclose(entered, [-60, 20, 0])
    np.testing.assert_allclose(factor**2, [flux(angle) / flux(60), 1, 1], rtol=0.02)


def test_a_very_shallow_toe_gets_a_pair_that_includes_infragravity_waves():
    row = design.at_toe(basis_of(tp=(11, 11, 11)), *PLANE, 1700, level_m=0).table.loc[100]
    steepness = 6 / (9.81 * (11 / 1.05) ** 2 / (2 * np.pi))
    surf_beat = 4 * 0.01 * 6 / np.sqrt(steepness * (1 + 3 / 6))
    assert row.hm0_total_m == pytest.approx(np.hypot(row.hm0_m, surf_beat), rel=1e-3)
    assert row.tm10_s == pytest.approx(nearshore.spectral_period(6, 11, 3, 0.01))


def test_a_toe_in_the_swash_zone_gets_no_period_and_no_highest_wave():
    toe = design.at_toe(basis_of(), *PLANE, 1990, level_m=0)
    assert toe.table.loc[100, ["tm10_s", "tm10_max_s", "hmax_m", "hm0_total_m"]].isna().all()
    assert toe.flags["outside_range"].severity == "critical" and toe.cases["tm10_s"].max() < 60
    longest = toe.return_levels(lambda sea: sea.tm10).loc[100]
    assert longest["value"] == 60 and "outside_range" in longest["flags"]


def test_a_dry_level_is_flagged_and_a_dry_toe_is_an_error():
    toe = design.at_toe(basis_of(2), *PLANE, 1500, level_m=[-8, 0])
    assert toe.by_level["flags"].str.split().str[0].tolist() == ["dry", "omnidirectional"]
    assert toe.return_levels(lambda sea: 1 / sea.hs).at[100, "value"] < 1
    with pytest.raises(InputError) as error:
        design.at_toe(basis_of(), *PLANE, 2400, level_m=0)
    assert error.value.code == "toe_dry"


@pytest.mark.parametrize(
    ("basis", "profile", "level", "code"),
    [
        (basis_of(), PLANE, None, "no_water_level"),
        (basis_of(8), PLANE, 0, "shallow_start"),
        (basis_of(cyclone_prone=True), PLANE, 0, "cyclone_surge"),
        (basis_of(depth_m=10), ([0, 2500], [-158, -183]), 184, "profile_too_deep"),
    ],
)
def test_a_flag_is_also_a_warning(basis, profile, level, code):
    with pytest.warns(DataWarning) as caught:
        toe = design.at_toe(basis, *profile, 1000, level_m=level)
    assert code in toe.table.at[100, "flags"] and code in [each.message.code for each in caught]


def test_the_joint_wave_lies_between_those_at_mean_and_at_extreme_water(dutch, joint):
    levels = [0, dutch.table.at[100, "water_level_m"]]
    fixed = design.at_toe(dutch, [0, 3000], [30, 0], 2600, level_m=levels)
    low, high = fixed.by_level.loc[100, "hm0_m"]
    row = joint.table.loc[100]
    assert (
        low < row.hm0_lower_m < row.hm0_m < min(high, row.hm0_upper_m)
        and row.hm0_m < row.h2pct_m < row.hmax_m
    )
    assert "short_gauge" in row["flags"] and "short_gauge" not in fixed.flags and joint.cases is None
    assert joint.return_levels(lambda sea: sea.hmax).at[100, "value"] == pytest.approx(row.hmax_m)


def test_the_measured_hours_exceed_the_one_year_value_about_once_a_year(joint):
    assert 5 <= len(extremes.find_storms(joint.record()["hm0_m"], joint.table.at[1, "hm0_m"])) <= 16


def test_a_datum_offset_and_a_rise_move_the_levels(dutch, joint):
    moved = design.at_toe(dutch, [0, 3000], [27.5, -2.5], 2600, datum_offset_m=2, sea_level_rise_m=0.5)
    np.testing.assert_allclose(moved.table["hm0_m"], joint.table["hm0_m"], rtol=1e-6)
    np.testing.assert_allclose(moved.table["level_m"], joint.table["level_m"] + 2.5)


def test_a_gauge_can_join_at_the_toe_and_must_share_the_datum(dutch, joint):
    gauge, bare = io.read_levels(datasets.load("europlatform").files), replace(dutch, water_levels=None)
    toe = design.at_toe(bare, [0, 3000], [30, 0], 2600, level_m=gauge)
    np.testing.assert_allclose(toe.table["hm0_m"], joint.table["hm0_m"], rtol=0.01)
    assert "datum_assumed" in toe.flags and "datum_assumed" not in joint.flags
    with pytest.raises(InputError, match="datum_offset_m") as error:
        design.at_toe(dutch, [0, 3000], [30, 0], 2600, datum="LAT")
    assert error.value.code == "datum_unknown"
    with pytest.raises(InputError) as error:
        design.at_toe(basis_of(), *PLANE, 1000, level_m=gauge)
    assert error.value.code == "levels_no_overlap"


def test_a_datum_offset_of_the_basis_is_saved_and_cannot_be_added_twice(two_years, tmp_path):
    waves, levels = two_years
    levels = levels - 0.9
    levels.attrs = {"datum": None, "offset_m": -0.9}  # as notebook 08 leaves them
    design.from_record(waves, levels, return_periods=[100]).save(tmp_path)
    basis = design.load(tmp_path)
    with pytest.raises(InputError) as error:
        design.at_toe(basis, *PLANE, 1000, datum_offset_m=-0.9)
    assert error.value.code == "datum_offset_twice"
    toe = design.at_toe(basis, *PLANE, 1000, datum="AHD")
    assert toe.shift_m == 0
    assert "datum_assumed" not in toe.flags


def test_a_sheltered_toe_is_flagged_and_its_governing_sea_state_gives_its_value(two_years, joint):
    waves, levels = two_years
    peaks = waves["hs"].rolling("3D", center=True).max()
    # Only moderate storms are head-on. The largest runs along the shore, and the others run away from it.
    direction = np.select([peaks.between(2.2, 2.6), peaks == peaks.max()], [0.0, 104.0], 180.0)
    basis = design.from_record(waves.assign(wave_dir=direction), levels, return_periods=[100])
    found = basis.return_levels(lambda sea: sea.hs * (sea.wave_dir == 0)).loc[100]
    assert found["wave_dir"] == 0
    assert found["hs"] == pytest.approx(found["value"], rel=0.05)
    assert "few_synthetic_storms" in found["flags"].split()
    toe = design.at_toe(basis, *PLANE, 500, 0, datum_offset_m=0)
    assert "few_synthetic_storms" in toe.flags
    assert "few_synthetic_storms" in toe.table.at[100, "flags"].split()
    assert "few_synthetic_storms" not in " ".join([*joint.flags, *joint.table["flags"]])


@pytest.mark.parametrize(
    ("change", "options", "expected"),
    [
        ({}, {}, 0),
        ({"direction_of": "wind"}, {}, 30),
        ({"direction_of": None}, {}, 30),  # a result of release e1cc7da, whose directions may be the wind's
        ({"cyclone_prone": True}, {}, 30),
        ({"cyclone_prone": True}, {"shore_normal_deg": None}, 0),
        ({"cyclone_prone": True}, {"directions_deg": [80, 100]}, 0),
        ({"direction_of": None, "by_direction": None}, {}, 0),
    ],
)
def test_uncertain_directions_are_turned_only_where_they_are_used(change, options, expected):
    basis = replace(basis_of(sectors=[6, 6, 3, 3]), **change)
    toe = design.at_toe(basis, *PLANE, 1700, level_m=0, **{"shore_normal_deg": 90} | options)
    assert toe.turned_deg == expected
    if basis.by_direction is not None and not options:
        assert set(toe.cases.query("offshore_dir_deg == 135")["offshore_angle_deg"]) == {45 - expected}
