"""Runs that take their edge from another, and restarts with every option."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

from wavelib import InputError, directions
from wavelib.errors import DataWarning
from wavelib.spectral import Bins, simulate, start

pytestmark = pytest.mark.filterwarnings("error::wavelib.errors.DataWarning")


def storm(lat, lon):
    """A synthetic wind that turns and swells over a shelf with an island, for 12 h."""
    axes = xr.Dataset(coords={"lat": lat, "lon": lon, "time": pd.date_range("2020", periods=5, freq="3h")})
    step, east, north = xr.DataArray(np.arange(5), dims="time"), axes["lon"] % 360 - 180, axes["lat"] - 50
    u, v = 12 + 8 * np.sin(0.8 * step + east / 4), 12 * np.cos(0.6 * step + north / 4)
    return axes.assign(u10=u, v10=v, depth=90 - 10 * east, sea=np.hypot(north, east - 2) > 1.1)


COARSE = storm(np.arange(43, 57, 0.5), np.arange(173, 187, 0.5))
INNER = COARSE.sel(lat=slice(47, 53), lon=slice(177, 184))


@pytest.fixture(scope="module")
def parent():
    return simulate(COARSE, 12, shallow=True, nest=INNER, points=[(174, 44)])


def swell(bins, from_deg=240.0, fp_hz=0.08):
    degrees, order = start.from_directions(bins)
    density = start.jonswap(bins, 0.001, fp_hz, np.radians(from_deg + 180))
    return xr.DataArray(np.radians(density[:, order]), {"freq": bins.f, "dir": degrees})


def calm(lat, lon):
    sea = xr.DataArray(np.ones((len(lat), len(lon)), bool), {"lat": lat, "lon": lon})
    return xr.Dataset({"u10": 0.0, "v10": 0.0, "sea": sea})


def same_sea(ours, theirs):
    assert np.allclose(ours["hs"], theirs["hs"], rtol=0.01)
    assert np.allclose(ours["tm_10"], theirs["tm_10"], rtol=0.01)
    assert np.max(directions.difference(ours["wave_dir"], theirs["wave_dir"])) < 1


def test_a_nest_at_the_same_resolution_repeats_its_parent(parent):
    nest = simulate(INNER, 12, shallow=True, boundary=parent)
    assert np.nanmax(abs(nest["hs"] / parent["hs"] - 1)) < 0.01
    assert simulate(INNER, 12, shallow=True)["hs"][-1].mean() < 0.97 * nest["hs"][-1].mean()
    assert (parent["site_lon"][0], parent["site_lat"][0]) == (174, 44)


def test_a_finer_nest_may_begin_later_with_other_bins_and_longitudes(tmp_path):
    fine = storm(np.arange(52.9, 47, -0.2), (np.arange(177.1, 184, 0.2) + 180) % 360 - 180).isel(
        time=slice(1, None)
    )
    with simulate(COARSE, 12, shallow=True, nest=[fine], output_file=tmp_path / "parent.nc") as parent:
        nest = simulate(fine, 3, 16, shallow=True, boundary=parent, n_freq="auto", f_min_hz="auto")
        edge = nest["hs"].isel(lat=0).assign_coords(lon=nest["lon"] % 360)
        assert np.allclose(edge**2, (parent["hs"] ** 2).interp(edge.drop_vars("elapsed_h").coords), rtol=0.02)


def test_swell_crosses_a_nest_with_its_height_period_and_direction():
    wide, small = (
        calm(np.arange(-3.0, 4), np.arange(0.0, 7)),
        calm(*[np.arange(0, 1.3, 0.25) + x for x in (0, 2)]),
    )
    options = {"start": "calm", "sources": False, "n_dir": 24}
    given = simulate(wide.isel(lat=0, lon=0), 1, start=swell(Bins(24)), n_dir=24).isel(time=0)
    parent = simulate(wide, 96, boundary=swell(Bins(24)), nest=small, output_every_h=96, **options)
    nest = simulate(small, 24, boundary=parent.isel(time=-1), output_every_h=24, **options)
    same_sea(nest.isel(time=-1), given)


@settings(max_examples=8)
@given(st.integers(8, 40), st.floats(1.05, 1.12), st.floats(0, 360))
def test_a_boundary_on_other_bins_keeps_its_sea_state(n_dir, ratio, from_deg):
    bins, point = Bins(n_dir, int(2.4 / np.log(ratio)), 0.04, ratio), xr.Dataset({"u10": 0.0, "v10": 0.0})
    own = {"n_freq": bins.n_freq, "f_min_hz": 0.04, "f_ratio": ratio}
    theirs = simulate(point, 1, n_dir, start=swell(bins, from_deg), **own).isel(time=0)
    ours = simulate(calm([0, 1], [0, 1]), 1, 36, boundary=swell(bins, from_deg), n_freq=30)
    same_sea(ours.isel(time=0), theirs)


def test_swell_enters_only_where_the_boundary_has_values():
    sea = calm(np.arange(6.0), np.arange(4.0))
    southern = swell(Bins(), 180) * xr.ones_like(sea["lat"]).where(sea["lat"] == 0)
    hs = simulate(sea, 1, boundary=southern, start="calm")["hs"][-1]
    assert (hs[0] > 1).all()
    assert (hs[-1] == 0).all()


@pytest.mark.parametrize(
    ("case", "message"),
    [
        (lambda p: (INNER, p.isel(time=slice(6))), "covers hours 0 to 5"),
        (
            lambda p: (INNER.assign_coords(time=INNER["time"] - np.timedelta64(1, "D")), p),
            "covers hours 24 to",
        ),
        (lambda p: (INNER.assign_coords(lat=INNER["lat"] + 6), p), "outside its parent"),
        (lambda p: (INNER, p.drop_vars("efth")), "as `nest`"),
        (lambda p: (INNER, p.isel(site=[0])), "no spectra on this grid's edge"),
        (lambda p: (INNER, p["efth"]), "parent's whole result"),
        (lambda p: (INNER, -swell(Bins())), "boundary's spectrum"),
        (lambda p: (INNER, swell(Bins()).assign_attrs(units="m2 s rad-1")), "m²/Hz/degree"),
        (lambda p: (INNER, swell(Bins()).isel(dir=slice(6))), "^boundary_directions_invalid: .*`dir`"),
        (lambda p: (INNER.isel(lat=0, lon=0), p), "single point"),
    ],
)
def test_a_boundary_that_does_not_fit_is_refused(parent, rejected, case, message):
    forcing, boundary = case(parent)
    with rejected(message):
        simulate(forcing, 12, shallow=True, boundary=boundary)


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda p: p.isel(time=[0, -1]), {}, "12 h apart"),
        (lambda p: p.isel(site=slice(20)), {}, "no waves enter there"),
        (lambda p: swell(Bins()), {"f_min_hz": 0.08, "sources": False}, "outside this run's frequencies"),
    ],
)
def test_a_boundary_that_loses_waves_is_warned_of(parent, change, options, message):
    with pytest.warns(DataWarning, match=message):
        simulate(INNER, 1, shallow=True, boundary=change(parent), **options)


def test_a_restart_repeats_every_bit_and_checks_every_option(parent, tmp_path):
    tidal, state = INNER.assign(water_level=("time", [0, 2, 0, -2, 0])), tmp_path / "state.nc"
    options = {
        "shallow": True,
        "boundary": parent,
        "limiter": "hersbach-janssen",
        "max_drag": 0.003,
        "n_freq": "auto",
    }
    first = simulate(tidal, 1.5, checkpoint_file=state, output_every_h=0.5, **options)
    rest = simulate(tidal, 3, restart_file=state, output_every_h=0.5, **options)
    whole = simulate(tidal, 3, output_every_h=0.5, **options | {"n_freq": first.attrs["n_freq"]})
    xr.testing.assert_equal(rest["hs"], whole["hs"][4:])

    others = {"boundary": None, "limiter": "cycle4", "max_drag": None, "breaking": False, "refraction": False}
    for name, other in (others | {"bottom_friction": 0.067}).items():
        with pytest.raises(InputError, match=f"made with {name}"):
            simulate(tidal, 3, restart_file=state, **options | {name: other})
    for name, forcing in {"depth": tidal.assign(depth=tidal["depth"] + 1), "water_level": INNER}.items():
        with pytest.raises(InputError, match=f"made with {name}"):
            simulate(forcing, 3, restart_file=state, **options)
    with pytest.raises(InputError, match="made with shallow"):
        simulate(INNER.drop_vars("depth"), 3, restart_file=state, **options | {"shallow": False})
    with pytest.warns(DataWarning, match="state.nc") as caught:
        simulate(tidal.assign(water_level=-tidal["water_level"]), 2, restart_file=state, **options)
    assert "restart_from_other_forcing" in [warning.message.code for warning in caught]
    with pytest.warns(DataWarning, match="state.nc") as caught:
        simulate(
            tidal, 2, restart_file=state, **options | {"boundary": parent.assign(efth=2 * parent["efth"])}
        )
    assert "restart_from_other_forcing" in [warning.message.code for warning in caught]


def test_a_boundary_in_another_convention_is_rejected_and_the_remedy_works():
    right, forcing = swell(Bins(12, 25)), calm([50.0, 50.5, 51.0], [0.0, 0.5, 1.0])
    omega = right.assign_coords(freq=("freq", 2 * np.pi * right.freq.values, {"units": "rad/s"}))
    with pytest.raises(InputError, match="`freq`") as error:
        simulate(forcing, 1, boundary=omega)
    assert error.value.code == "unit_conflict"
    name = {"standard_name": "sea_surface_wave_to_direction"}
    going = right.assign_coords(dir=("dir", (right.dir.values + 180) % 360, name))
    with pytest.raises(InputError, match="`dir`") as error:
        simulate(forcing, 1, boundary=going)
    assert error.value.code == "convention_conflict"
    corrected = going.assign_coords(dir=(going.dir.values + 180) % 360)
    assert simulate(forcing, 1, boundary=corrected)["wave_dir"][-1, 1, 0] == pytest.approx(240, abs=3)
