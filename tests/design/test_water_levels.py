"""The tide, the dependence between surge and waves, and the joint return values offshore."""

import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from wavelib import InputError, datasets, design, io
from wavelib.design import _joint_copula, _tide

SEA = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "_tidal_sea.py"))
# The 100-year level + 0.4 Hs, counted in 20,000 years of each sea by benchmarks/joint_levels.py
TRUE_M = {"independent": 4.93, "Gaussian, 0.9": 5.74}
pytestmark = pytest.mark.filterwarnings("ignore::wavelib.DataWarning")


@pytest.fixture(scope="module")
def dutch():
    record = datasets.load("europlatform")
    return design.from_record(record, io.read_levels(record.files))


@pytest.fixture(scope="module")
def short():
    return SEA["record"]("independent", 2, 0)


@pytest.mark.parametrize("sea", TRUE_M)
def test_thirty_years_of_a_synthetic_sea_give_its_true_return_value(sea):
    basis = design.from_record(*SEA["record"](sea, 30, 0), return_periods=[100])
    found = basis.return_levels(lambda states: states.level_m + 0.4 * states.hs).loc[100]
    assert found["lower"] < TRUE_M[sea] < found["upper"] < 1.3 * found["lower"]
    assert found["level_m"] + 0.4 * found["hs"] == pytest.approx(found["value"], rel=0.02)
    added = basis.table.at[100, "water_level_m"] + 0.4 * basis.table.at[100, "hs_m"]
    assert (added > 1.15 * found["value"]) == (sea == "independent")


def test_the_tide_and_the_trend_are_those_that_were_put_in():
    """UTide predicts the tide with its exact nodal corrections, which ours approximate."""
    import utide

    times = pd.date_range("2000", periods=12 * 8766, freq="h", tz="UTC")
    hours, naive = np.arange(len(times)), times.tz_convert(None)
    waves = 1.2 * np.cos(2 * np.pi * hours / 12.4206012) + 0.5 * np.cos(2 * np.pi * hours / 23.9344696)
    fitted = utide.solve(
        naive[:900], waves[:900], lat=45, constit=["M2", "K1"], trend=False, conf_int="none", verbose=False
    )
    tide = utide.reconstruct(naive, fitted, verbose=False).h - fitted.mean
    level = 0.7 + 0.004 * hours / 8766 + tide + np.random.default_rng(0).normal(0, 0.03, len(times))
    parts = _tide.separate(pd.Series(level, times).mask((hours > 20_000) & (hours < 26_000)))
    assert np.abs(parts["tide_m"] - tide).max() < 0.02
    assert parts["mean_m"].iloc[[0, -1]].tolist() == pytest.approx([0.7, 0.748], abs=0.002)


def test_a_tide_that_arrives_an_hour_early_is_no_surge():
    phase = 2 * np.pi * np.arange(200) / 12
    hours = pd.DataFrame(
        {"level_m": 2 * np.cos(phase + np.pi / 6), "mean_m": 0.0, "tide_m": 2 * np.cos(phase)}
    )
    assert _tide.skew_surge(hours).abs().max() < 1e-9


@given(st.floats(0.02, 0.8), st.floats(0.01, 0.99), st.floats(0.01, 0.99))
def test_the_copula_densities_are_those_of_their_distributions(tau, p, q):
    z, rho = special.ndtri([p, q]), np.sin(np.pi * tau / 2)
    normal = stats.multivariate_normal([0, 0], [[1, rho], [rho, 1]]).logpdf(z) - stats.norm.logpdf(z).sum()
    assert _joint_copula.log_density("gaussian", tau, p, q) == pytest.approx(normal, abs=1e-8)

    def gumbel(u, v):
        return np.exp(-(((-np.log(u)) ** (1 / (1 - tau)) + (-np.log(v)) ** (1 / (1 - tau))) ** (1 - tau)))

    mixed = sum(a * b * gumbel(1 - p + a * 1e-4, 1 - q + b * 1e-4) for a in (-1, 1) for b in (-1, 1)) / 4e-8
    assert np.exp(_joint_copula.log_density("gumbel", tau, p, q)) == pytest.approx(mixed, rel=2e-3, abs=1e-6)


@pytest.mark.parametrize("rho", [0, 0.8])
def test_the_dependence_of_a_gaussian_sample_is_recovered(rho):
    sample = np.random.default_rng(0).multivariate_normal([0, 0], [[1, rho], [rho, 1]], 30_000)
    table = _joint_copula.Dependence.of(*sample.T, 1000).copulas
    best = table.loc[table["weight"].idxmax()]
    assert best["kendall_tau"] == pytest.approx(2 / np.pi * np.arcsin(rho), abs=0.1)
    assert not rho or best["copula"] == "gaussian"


def test_the_simulation_gives_back_the_fitted_waves_and_the_measured_levels(dutch):
    waves = dutch.return_levels(lambda sea: sea.hs)
    np.testing.assert_allclose(waves["value"], dutch.table["hs_m"], rtol=0.01)
    np.testing.assert_allclose(waves[["lower", "upper"]], dutch.table[["lower_m", "upper_m"]], rtol=0.04)
    water = dutch.water_levels
    measured = water.hours["level_m"].groupby(water.hours.index.year).max()
    assert water.table.at[2, "lower_m"] - 0.1 < measured.median() < water.table.at[2, "upper_m"]
    assert "short_gauge" in dutch.flags and "short_overlap" not in dutch.flags


def test_a_joint_exceedance_curve_falls_from_the_wave_height_to_the_water_level(dutch):
    curve = dutch.water_levels.curves.loc[100]
    assert curve["hs_m"].is_monotonic_decreasing and curve["level_m"].is_monotonic_increasing
    assert curve["hs_m"].iloc[0] == pytest.approx(dutch.table.at[100, "hs_m"], rel=0.02)
    assert curve["level_m"].iloc[-1] == dutch.table.at[100, "water_level_m"]
    assert [len(dutch.water_levels.plot(kind).axes) for kind in ("record", "levels", "joint")] == [2, 1, 1]


def test_sea_level_rise_is_added_and_a_short_overlap_is_flagged(short):
    low, high = (design.from_record(*short, sea_level_rise_m=rise) for rise in (0, 0.8))
    np.testing.assert_allclose(high.table["water_level_m"] - low.table["water_level_m"], 0.8)
    assert (
        "short_overlap" in low.flags
        and "short_overlap" in low.return_levels(lambda sea: sea.hs).at[100, "flags"]
    )


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda levels: levels + 0.5 * (levels.index.year > 1990), "level_shift"),
        (lambda levels: levels[::3], "coarse_levels"),
        (
            lambda levels: pd.Series(np.cos(np.arange(len(levels)) * 0.50587).round(2), levels.index),
            "no_surge",
        ),
    ],
)
def test_a_suspect_gauge_is_flagged(short, change, code):
    assert code in design.from_record(short[0], change(short[1])).flags


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda levels: levels.shift(700, "D"), "levels_no_overlap"),
        (lambda levels: levels.shift(9000, "D"), "levels_no_overlap"),
        (lambda levels: 100 * levels, "levels_invalid"),
        (lambda levels: levels.to_numpy(), "levels_invalid"),
    ],
)
def test_levels_that_cannot_be_used(short, change, code):
    with pytest.raises(InputError) as error:
        design.from_record(short[0], change(short[1]))
    assert error.value.code == code


def test_at_fixed_levels_the_design_sea_states_give_the_return_values(dutch):
    found = dutch.return_levels(lambda sea: sea.hs + sea.level_m, level_m=[0, 2])
    np.testing.assert_allclose(
        found[["value", "lower", "upper"]] - 2, dutch.table[["hs_m", "lower_m", "upper_m"]]
    )
    assert "fixed_level" in found.at[100, "flags"]
    longest = dutch.return_levels(lambda sea: sea.tp, level_m=0)
    np.testing.assert_allclose(longest["value"], dutch.table["tp_high_s"])
    falling = replace(dutch, by_direction=None).return_levels(lambda sea: -sea.hs, level_m=0)
    mildest = dutch.table.iloc[0]  # it governs every longer return period too
    np.testing.assert_allclose(falling.loc[100, ["lower", "hs"]].tolist(), [-mildest.upper_m, mildest.hs_m])


@pytest.mark.parametrize("level_m", [None, 1.0])
@pytest.mark.parametrize(
    ("response", "code"),
    [
        (lambda sea: sea.hs.max(), "response_length"),
        (lambda sea: sea.hs[sea.hs > 6], "response_length"),
        (lambda sea: sea.hs.where(sea.hs > 6), "response_nan"),
        (lambda sea: ["high"] * len(sea), "response_invalid"),
        ("hs", "response_invalid"),
    ],
)
def test_a_response_that_cannot_be_used(dutch, response, code, level_m):
    with pytest.raises(InputError) as error:
        dutch.return_levels(response, level_m=level_m)
    assert error.value.code == code


@pytest.mark.parametrize("response", [lambda sea: sea.hm0_m, lambda sea: sea["hm0_m"]])
def test_a_response_with_an_unknown_column_is_told_the_columns(dutch, response):
    with pytest.raises((AttributeError, KeyError)) as error:
        dutch.return_levels(response, level_m=1.0)
    assert "level_m" in error.value.__notes__[0]


def test_a_gauge_without_winters_is_no_basis_for_design(short, dutch):
    waves, levels = short
    summers = design.from_record(waves, levels[levels.index.month.isin(range(4, 10))])
    assert summers.flags["seasonal_gauge"].severity == "critical"
    assert "seasonal_gauge" not in dutch.flags


def test_an_assumed_zone_of_the_waves_is_flagged_once_they_meet_a_gauge(short, tmp_path):
    waves, levels = short
    waves.tz_convert(None).rename_axis("time").to_csv(path := tmp_path / "buoy.csv")
    alone = design.from_record(io.read_record(path), cyclones="no", return_periods=[100])
    assert "wave_zone_assumed" not in alone.flags
    assert "no_water_level" in alone.return_levels(lambda sea: sea.level_m).at[100, "flags"]
    assert not any(".." in flag.message for flag in alone.flags.values())
    alone.save(tmp_path / "basis")
    toe = design.at_toe(design.load(tmp_path / "basis"), [0, 3000], [30, 0], 1500, level_m=levels)
    assert "wave_zone_assumed" in toe.flags
    assert "wave_zone_assumed" not in design.from_record(io.read_record(path, tz="UTC"), levels).flags


def test_a_conventional_fit_is_flagged_as_unused_by_the_joint_values(short, dutch):
    assert "joint_uses_design_fit" in design.from_record(*short, distribution="gumbel").flags
    assert "joint_uses_design_fit" not in dutch.flags
