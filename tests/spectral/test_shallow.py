"""Finite depth and the options for storms and young seas, against Fortran WAM and theory."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage, optimize

from wavelib import InputError, directions, paths
from wavelib.errors import DataWarning
from wavelib.spectral import Bins, _bed, cases, propagation, simulate, sources, start
from wavelib.spectral import _shallow_cases as shallow
from wavelib.spectral.constants import G
from wavelib.spectral.grid import make_grid

pytestmark = pytest.mark.filterwarnings("error::wavelib.errors.DataWarning")


def wam(name):
    return pd.read_csv(paths.REFERENCE / f"{name}.csv")


def within(ours, theirs, share):
    return np.abs(np.asarray(ours) / np.asarray(theirs) - 1).max() < share


@given(st.floats(1, 11_000))
def test_wavenumbers_solve_the_dispersion_relation(depth):
    bins = Bins(8, 50, 0.02)
    k = _bed.wavenumber(bins, depth)
    assert within(G * k * np.tanh(k * depth), bins.omega**2, 1e-7)


@pytest.mark.parametrize("state", ["grown", "steep"])
def test_source_terms_are_within_a_thousandth_of_their_peak(state):
    bins, air = Bins(24, 36), wam("shallow_source_states").set_index("state").loc[state]
    theirs = {
        n: v.to_numpy().reshape(36, 24)
        for n, v in wam("shallow_source_terms").query("state == @state").items()
    }
    spectrum, depth = theirs["F"], air["depth_m"]
    ours = dict(zip(("s_nl", "diag_nl"), sources.nonlinear_transfer(bins, spectrum, depth), strict=True))
    ours["s_in"] = sources.growth_rate(bins, air["ustar_ms"], air["z0_m"], 0, depth) * spectrum
    ours["s_ds"] = -sources.whitecapping_rate(bins, spectrum, depth) * spectrum
    ours["s_bot"] = -sources.bottom_friction_rate(bins, depth) * spectrum
    ours["s_brk"] = -sources.breaking_rate(bins, spectrum, depth) * spectrum
    for name, term in ours.items():
        assert np.abs(term - theirs[name]).max() < 1e-3 * np.abs(theirs[name]).max(), name


def test_growth_follows_wam():
    for (depth, speed), theirs in wam("shallow_duration_growth").groupby(["depth_m", "u10_ms"]):
        ours = shallow.flat_bed(depth, speed, spectra=False)
        # In these two the cut-off hops between two bins, and rounding decides the phase of that.
        hours = slice(11 if speed == 20 and depth <= 10 else None)
        assert within(ours["hs"][hours], theirs["hs_m"][hours], 0.01)
        assert within(ours["tm_10"][hours], theirs["tm_10_s"][hours], 0.01)
        assert within(ours["hs"][24:].mean(), theirs["hs_m"][24:].mean(), 0.01)


def test_swell_on_the_slope_follows_wam_and_converges_on_ray_theory():
    misses = {}
    for key, theirs in wam("slope_swell").groupby(["n_dir", "dir0_to_deg", "refraction", "friction"]):
        ours = shallow.slope_swell(*key[:2], *map(bool, key[2:]))
        assert within(ours["hs"][:-1], theirs["hs_m"][:-1], 1e-3)  # WAM drains the last row too fast
        assert np.allclose(ours["heading_deg"][:-1], theirs["mean_dir_to_deg"][:-1], atol=0.01)
        assert within(ours["exact_hs"], theirs["hs_ray_m"], 1e-3)
        assert within(ours["hs"], theirs["hs_ray_m"], 0.02 if key[0] == 72 else 0.035)
        misses[key] = np.abs(ours["heading_deg"].to_numpy() - theirs["mean_dir_to_ray_deg"]).max()
    assert misses[72, 45, 1, 0] < min(2, 0.5 * misses[24, 45, 1, 0])


def test_breaking_on_the_beach_is_not_held_back_by_the_limiter_or_a_long_source_step():
    theirs = wam("slope_breaking")[:-1]
    assert within(shallow.beach(False)["hs"][:-1], theirs["hs_none_m"], 1e-3)
    assert within(shallow.beach()["hs"][:-1], theirs["hs_bj_m"], 0.01)
    whole = shallow.beach(sources=True, source_step_s=600, propagation_step_s=None)
    surf = theirs["depth_m"].to_numpy() <= 4
    assert within(whole["hs"].to_numpy()[:-1][surf], theirs["hs_bj_m"][surf], 0.05)  # the limiter adds 45 %


@given(st.floats(1, 30), st.floats(1e-4, 0.1), st.floats(1, 1200))
def test_breaking_only_takes_away_and_leaves_hs_under_the_cap(depth, alpha, step_s):
    bins = Bins()
    before = start.jonswap(bins, alpha, 0.08, 0.0)
    after = sources.breaking_step(bins, before, depth, step_s)
    assert ((after >= 0) & (after <= before)).all()
    assert 0 < 4 * np.sqrt(bins.moment(after, 0)) <= 0.8 * depth


def test_the_north_sea_follows_wam_away_from_the_coast():
    case = shallow.shelf_sea(wam("north_sea"))
    options = {"shallow": True, "breaking": False, "output_every_h": 12, "progress": False}
    result, open_sea = (
        simulate(case, 48, 24, propagation_step_s=150, **options),
        ndimage.binary_erosion(case["sea"]),
    )
    last = {name: field[-1].to_numpy()[open_sea] for name, field in result.items()}
    theirs = {name: field.to_numpy()[open_sea] for name, field in case.items()}
    assert within(last["hs"], theirs["wam_hs_m"], 0.01)
    assert within(last["tm_10"], theirs["wam_tm_10_s"], 0.01)
    assert directions.difference(last["wave_dir"], theirs["wam_mean_dir_to_deg"] + 180).max() < 1
    # Left to choose, only the steep cells take WAM's short steps.
    chosen = simulate(case, 12, 24, **options)
    assert chosen.attrs["propagation_step_s"] == 300
    assert within(chosen["hs"][-1].to_numpy()[open_sea], theirs["wam_hs_12h_m"], 0.025)


@given(st.integers(0, 2**32), st.booleans())
def test_propagation_over_any_bed_conserves_action_and_stays_positive(seed, with_current):
    rng, bins = np.random.default_rng(seed), Bins(12, 10, 0.05)
    axes = {"lat": np.arange(20.0, 70, 10), "lon": np.arange(0.0, 360, 60)}
    grid = make_grid(xr.Dataset({"sea": (tuple(axes), np.ones((5, 6), bool))}, axes))
    bed = _bed.make_bed(bins, grid, np.exp(rng.uniform(0, 6, 30)))
    current = propagation.flow(grid, *rng.normal(0, 1, (2, 30))) if with_current else None
    before = np.zeros((30, 10, 12))
    before[6:-6, 1:-1] = rng.random((18, 8, 12)) ** 8  # clear of the open edges
    step_s = propagation.courant_limit(bins, grid, current, bed)
    after = propagation.propagate(bins, grid, before, step_s, current, bed)
    area = np.cos(np.radians(axes["lat"])).repeat(6)
    assert area @ after.sum(axis=(1, 2)) == pytest.approx(area @ before.sum(axis=(1, 2)), rel=1e-12)
    assert after.min() > -1e-12


def test_swell_on_a_current_over_a_slope_keeps_its_absolute_frequency_and_action_flux():
    bins, y = Bins(8, 36, 0.1 / 1.02**3, 1.02), 200.0 * np.arange(61)
    depth, flow = np.linspace(20, 6, 61), np.linspace(-0.5, -1.5, 61)
    forcing = cases._strip(200.0, 62).assign(depth=("y", np.append(depth, 6)), u_current=0.0)
    forcing["v_current"], forcing["sea"][-1] = ("y", np.append(flow, 0)), False
    density = np.zeros((36, 8))
    density[3, 4] = 1 / (16 * 45 * bins.df[3])
    swell = xr.DataArray(density, {"freq": bins.f, "dir": 45.0 * np.arange(8)})
    grid = {"n_freq": 36, "f_min_hz": bins.f_min_hz, "f_ratio": 1.02, "periodic": True, "start": "calm"}
    ours = simulate(forcing, 2, 8, shallow=True, refraction=False, sources=False, boundary=swell, **grid)

    def wave(d, u, absolute):
        k = optimize.brentq(lambda k: np.sqrt(G * k * np.tanh(k * d)) + k * u - absolute, 1e-3, 0.3)
        omega = absolute - k * u
        return k, omega, omega / k * (0.5 + k * d / np.sinh(2 * k * d)) + u

    absolute = 0.2 * np.pi + flow[0] * wave(20, 0, 0.2 * np.pi)[0]
    _, omega, speed = np.transpose([wave(d, u, absolute) for d, u in zip(depth, flow, strict=True)])
    last = ours.isel(time=-1, x=0, y=slice(y.size))
    # Upwind steps in frequency spread the swell, which biases its mean by a few times (f_ratio − 1) of the shift.
    assert np.abs(last["tm01"] - 2 * np.pi / omega).max() < 0.1 * (10 - 2 * np.pi / omega[-1])
    assert within(last["hs"], np.sqrt(omega / omega[0] * speed[0] / speed), 0.01)


def test_very_deep_water_is_deep_water(basin):
    deep, felt = simulate(basin(), 6), simulate(basin().assign(depth=9000.0), 6, shallow=True)
    xr.testing.assert_allclose(deep["hs"], felt["hs"], rtol=1e-4)


def test_a_dry_cell_is_land_and_a_steady_level_is_depth(basin):
    forcing, options = basin(), {"shallow": True, "seeding": True, "propagation_step_s": 600}
    depth = forcing["sea"].copy(data=np.random.default_rng(0).uniform(-5, 30, forcing["sea"].shape).round(1))
    with pytest.warns(DataWarning, match="never have 1 m of water"):
        dry = simulate(forcing.assign(depth=depth - 2, water_level=2.0), 6, **options)["hs"]
    land = simulate(forcing.assign(depth=depth, sea=forcing["sea"] & (depth >= 1)), 6, **options)["hs"]
    xr.testing.assert_allclose(dry, land.fillna(0).where(forcing["sea"]), rtol=1e-3)


def test_a_tidal_flat_has_waves_only_while_it_is_flooded():
    level = 2 * np.sin(np.arange(25) * 2 * np.pi / 12.4)
    forcing = xr.Dataset({"u10": 15.0, "v10": 0.0, "depth": 1.0, "water_level": ("time", level)})
    with pytest.warns(DataWarning, match="is dry"):
        hs = simulate(
            forcing.assign_coords(time=np.arange(25).astype("m8[h]")),
            24,
            shallow=True,
            seeding=True,
            n_freq=36,
        )["hs"]
    assert (hs[level < 0] == 0).all()
    assert min(hs[:7].max(), hs[13:19].max()) > 0.3
    assert (hs <= 0.8 * np.maximum(1 + level, 0)).all()


@pytest.mark.parametrize("speed", [10, 20])
def test_the_later_limiter_follows_wam_and_comes_near_kahma_and_calkoen(speed):
    theirs = wam("fetch_1km_limiters").query("limiter == 'hj' and u10_ms == @speed").set_index("fetch_km")
    same = shallow.young_sea(speed, n_freq=36, source_step_s=30, propagation_step_s=30)
    assert within(same["hs"], theirs["hs_m"], 0.01)
    assert within(same["law_hs"], theirs["hs_kc_m"], 1e-3)
    chosen = shallow.young_sea(speed, f_min_hz="auto")
    assert within(chosen["hs"].loc[10:30], theirs["hs_kc_m"].loc[10:30], 0.2)


def test_chosen_frequencies_reach_below_a_storms_peak():
    usual, chosen = cases.low_end(28, 72), cases.steady_wind(28, 72, f_min_hz="auto", n_freq="auto")
    assert not within(usual.iloc[1:, 0], usual.iloc[1:, 1], 0.05)
    assert within(chosen["hs"][1:], usual.iloc[1:, 1], 0.01)


def test_the_cap_holds_the_drag_in_a_hurricane_and_leaves_a_breeze_alone():
    free, capped = (cases.steady_wind(50, 3, max_drag=cap) for cap in (None, 0.0036))
    assert free["cd"].max() > 0.005
    assert capped["cd"].max() == pytest.approx(0.0036, rel=1e-5)
    assert capped["hs"][-1] < free["hs"][-1]
    xr.testing.assert_equal(cases.steady_wind(9, 12), cases.steady_wind(9, 12, max_drag=0.0036))


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda f: f.drop_vars("depth"), {}, "needs `depth`"),
        (lambda f: f.assign(depth=-f["depth"]), {}, "looks like an elevation"),
        (lambda f: f.assign(depth=f["depth"].where(f["lat"] != 42)), {}, "`depth` is missing at sea"),
        (lambda f: f.assign(depth=f["depth"].where(f["lat"] != 42, -999)), {}, "-999 m at lat 42"),
        (
            lambda f: f.assign(depth=f["depth"].where(f["lat"] != 42, 32767)),
            {},
            "^forcing_value_impossible: `depth` is 32767",
        ),
        (lambda f: f.assign(depth=f["depth"] / 1000), {}, "all are dry"),
        (lambda f: f.assign(depth=f["depth"].assign_attrs(units="fathoms")), {}, "Convert it to m,"),
        (lambda f: f.assign(depth=f["depth"] + 0 * f["u10"]), {}, "as `water_level`"),
        (lambda f: f.assign(water_level=150), {}, "`water_level` is 150 m"),
        (lambda f: f, {"bottom_friction": -1}, "bottom_friction"),
        (lambda f: f, {"breaking": "no"}, "True or False"),
        (lambda f: f, {"limiter": "later"}, "hersbach-janssen"),
        (lambda f: f, {"max_drag": 3.6}, "max_drag"),
        (lambda f: f, {"n_freq": "many"}, "'auto'"),
        (lambda f: f, {"shallow": False, "sources": "bottom"}, "shallow=True"),
    ],
)
def test_what_cannot_be_a_sea_bed_is_refused(basin, rejected, change, options, message):
    forcing = basin()
    with rejected(message):
        simulate(change(forcing.assign(depth=20.0 * forcing["sea"])), 1, **{"shallow": True} | options)


def test_the_deep_water_balance_is_not_given_for_a_shallow_run():
    with pytest.raises(InputError, match="deep water"):
        cases.source_balance(shallow.flat_bed(10, 10, 1), 1)


def test_doubtful_settings_are_warned_of(basin):
    with pytest.warns(DataWarning, match="must be named water_level"):
        simulate(basin().assign(depth=20, tide=1), 1, shallow=True)
    with pytest.warns(DataWarning, match="spans 60 propagation steps"):
        simulate(basin().assign(depth=20), 1 / 6, shallow=True, propagation_step_s=10)


def test_dry_cells_are_not_taken_for_a_sea_that_stayed_flat(basin):
    forcing = basin()
    depth = xr.full_like(forcing["sea"], 20, float)
    depth.values[tuple(np.argwhere(forcing["sea"].values)[0])] = -2
    with pytest.warns(DataWarning) as caught:
        simulate(forcing.assign(depth=depth, u10=19.0, v10=0.0), 3, shallow=True)
    codes = [each.message.code for each in caught]
    assert "cells_always_dry" in codes and "sea_stayed_flat" not in codes
