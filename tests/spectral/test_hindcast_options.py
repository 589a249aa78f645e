"""What a long hindcast needs of the model: sea ice, and a state that is carried from one run to the next."""

import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

from wavelib import InputError, spectral
from wavelib.errors import DataWarning

pytestmark = pytest.mark.filterwarnings("ignore::wavelib.errors.DataWarning")
HINDCAST = {"physics": "bidlot", "seeding": True, "propagation_step_s": 600}


def refusal(*arguments, **options):
    with pytest.raises(InputError) as caught:
        spectral.simulate(*arguments, **options)
    return caught.value.code


@settings(max_examples=8)
@given(st.integers(0, 1000), st.integers(1, 3), st.booleans())
def test_two_runs_in_turn_equal_one(basin, seed, field, shallow):
    forcing, options = basin(seed, shallow=shallow), HINDCAST | {"shallow": shallow}
    whole = spectral.simulate(forcing, 12, **options)
    first = spectral.simulate(forcing, 3 * field, keep_state=True, **options)
    second = spectral.simulate(forcing.isel(time=slice(field, None)), 12 - 3 * field, start=first, **options)
    np.testing.assert_allclose(second["hs"], whole["hs"][3 * field :], rtol=1e-6)


def test_a_carried_state_survives_a_file_and_keeps_its_frequencies(basin, tmp_path):
    auto = {"n_freq": "auto", "f_min_hz": "auto"}
    first = spectral.simulate(basin(), 6, keep_state=True, fields=["hs"], **auto)
    first.to_netcdf(tmp_path / "first.nc")
    later = basin().isel(time=slice(2, None))
    later["u10"] = later["u10"] / 4
    second = spectral.simulate(later, 6, start=xr.load_dataset(tmp_path / "first.nc"), **auto)
    assert (second.n_freq, second.f_min_hz) == (first.n_freq, first.f_min_hz)
    np.testing.assert_allclose(second["hs"][0], first["hs"][-1], rtol=1e-6)


def test_a_state_from_another_setup_is_refused(basin):
    first = spectral.simulate(basin(), 3, keep_state=True)
    assert refusal(basin(), 3, start=first[["hs"]]) == "start_has_no_state"
    assert refusal(basin(), 3, start=first.isel(state_point=[0])) == "start_state_damaged"
    for forcing, options in ((basin(1), {}), (basin(), {"n_dir": 24}), (basin(), {"physics": "bidlot"})):
        assert refusal(forcing, 3, start=first, **options) == "start_from_other_setup"
    with pytest.warns(DataWarning) as caught:
        spectral.simulate(basin(), 3, start=first)
    assert "start_at_other_time" in [warning.message.code for warning in caught]


@pytest.mark.parametrize("steps", [(600, 200), (600, 600)])
def test_steady_ice_acts_as_land(basin, steps):
    forcing = basin(plane=True)
    ice = xr.DataArray(np.random.default_rng(1).random(forcing["sea"].shape) * 0.7, forcing["sea"].coords)
    options = {"source_step_s": steps[0], "propagation_step_s": steps[1], "seeding": True}
    iced = spectral.simulate(forcing.assign(ice_fraction=ice), 12, **options)["hs"]
    land = spectral.simulate(forcing.assign(sea=forcing["sea"] & (ice < 0.5)), 12, **options)["hs"]
    np.testing.assert_allclose(iced, land.fillna(0).where(forcing["sea"]), rtol=2e-3)


def test_waves_vanish_under_ice_and_grow_again_after_the_thaw():
    time = np.arange(0, 25, 6).astype("m8[h]")
    forcing = xr.Dataset(
        {"u10": 12.0, "v10": 0.0, "ice_fraction": ("time", [0, 0, 0.9, 0, 0])}, {"time": time}
    )
    hs = spectral.simulate(forcing, 24, seeding=True)["hs"].to_numpy()
    assert np.flatnonzero(hs == 0).tolist() == [10, 11, 12, 13, 14]  # the fraction is 0.5 at 9.3 and 14.7 h
    assert hs[-1] > 1
    assert refusal(forcing.assign(ice_fraction=80.0), 24) == "forcing_value_impossible"


@pytest.mark.parametrize("change", ["physics", "ice"])
def test_a_restart_file_knows_its_physics_and_its_ice(basin, tmp_path, change):
    forcing, options = (basin(), HINDCAST) if change == "physics" else (basin().assign(ice_fraction=0.2), {})
    state = tmp_path / "state.nc"
    spectral.simulate(forcing, 6, checkpoint_file=state, **options)
    assert xr.load_dataset(state).format_version == 3
    later = spectral.simulate(forcing, 12, restart_file=state, **options)
    assert later["hs"][-1].equals(spectral.simulate(forcing, 12, **options)["hs"][-1])
    other = options | {"physics": "cycle4", "limiter": "hersbach-janssen" if options else "cycle4"}
    with pytest.raises(InputError, match=change):
        spectral.simulate(basin(), 12, restart_file=state, **other)
