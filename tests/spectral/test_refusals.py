"""Bad input is refused, with its cause, before any step is taken."""

import numpy as np
import pytest
import xarray as xr

from wavelib import InputError, spectral
from wavelib.spectral.kernel.engine import Engine


@pytest.fixture(autouse=True)
def no_run(monkeypatch):
    monkeypatch.setattr(Engine, "advance", lambda *_: pytest.fail("the run started"))


def spoil(name, value):
    def change(forcing):
        forcing[name][3, 2, 3] = value
        return forcing

    return change


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (spoil("v10", np.nan), "`v10` is missing at sea, first at lat 42, lon 0 on 2020-01-01 09:00"),
        (spoil("u10", -999), "-999 m/s"),
        (spoil("u10", np.inf), "inf m/s"),
        (spoil("u_current", np.nan), "`u_current` is missing"),
        (spoil("v_current", 45), "check the unit"),
        (lambda f: f.drop_vars("v_current"), "both or neither"),
        (lambda f: f.drop_vars("u10"), "needs u10 and v10"),
        (lambda f: f["u10"], "must be an xarray Dataset"),
        (lambda f: f.assign(u10=f["u10"].assign_attrs(units="knots")), "Convert it to m/s"),
        (lambda f: f.assign(u10=f["u10"].expand_dims(height=[10, 100])), "height"),
        (lambda f: f.drop_vars("sea"), "^sea_mask_missing: .*io.read_depth"),
        (lambda f: f.assign(sea=f["sea"] * -50.0), "^sea_mask_not_boolean: `sea`"),
        (lambda f: f.assign(sea=f["sea"] & False), "False everywhere"),
        (lambda f: f.isel(lon=[0, 1, 2, 4]), "evenly spaced"),
        (lambda f: f.isel(lat=[1, 0, 2]), "evenly spaced"),
        (lambda f: f.isel(lat=[2]), "two values or more"),
        (lambda f: f.drop_vars("lat"), "no values for `lat`"),
        (lambda f: f.assign_coords(lat=f["lat"] + 50), "between -90 and 90"),
        (lambda f: f.assign_coords(lat=f["lat"] + 44), "pole"),
        (lambda f: f.assign_coords(lon=np.linspace(0, 360, 11)), "repeated meridian"),
        (lambda f: f.rename(lat="y", lon="x"), "must be in metres"),
        (lambda f: f.isel(time=[0, 1]), "covers 3 h"),
        (lambda f: f.isel(time=[0, 2, 1, 4]), "^time_not_increasing: .*`time`"),
        (lambda f: f.assign_coords(time=np.arange(5)), "to_timedelta"),
        (lambda f: f.sel(lon=0, lat=42), "^current_at_single_point: .*u_current"),
        (lambda f: f.isel(lon=0, lat=0), "on land"),
    ],
)
def test_a_bad_forcing_is_refused(basin, rejected, change, message):
    with rejected(message):
        spectral.simulate(change(basin(current=True)), 12)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"hours": 0}, "hours must be above zero"),
        ({"hours": np.nan}, "hours must be finite"),
        ({"hours": 1.1}, "not a whole number of steps"),
        ({"output_every_h": 0.01}, "output_every_h=0.01"),
        ({"n_dir": 4}, "n_dir must be a whole number, 8 or more"),
        ({"n_freq": 500}, "past 5 Hz"),
        ({"f_ratio": 1}, "f_ratio"),
        ({"source_step_s": 3600}, "source_step_s must lie between"),
        ({"propagation_step_s": 7200}, r"Courant number of 2\.\d+"),
        ({"propagation_step_s": 700}, "whole multiple"),
        ({"fields": ["Hs"]}, "Did you mean 'hs'"),
        ({"fields": ()}, "^no_output_requested: .*`fields`"),
        ({"points": [(-3, 40)]}, "on land. The nearest sea point is at lat"),
        ({"points": [(42, 0)]}, r"outside the grid.*\(lon, lat\)"),
        ({"points": [(0, 42, 1)]}, "pairs"),
        ({"start": "cold"}, "'wind', 'calm'"),
        ({"start": spectral.Jonswap(0.01, 10)}, "fp_hz must lie between"),
        ({"start": xr.DataArray(np.ones((2, 2)), {"freq": [1, 2], "dir": [0, 1]})}, "Interpolate it"),
        ({"interpolation": "nearest"}, "'linear', 'hold'"),
        ({"seeding": "no"}, "True or False"),
        ({"output_file": "no such folder/run.nc"}, "cannot be written"),
        ({"checkpoint_file": "no such folder/state.nc"}, "cannot be written"),
        ({"output_file": "run.nc", "checkpoint_file": "./run.nc"}, "^output_is_restart: output_file"),
    ],
)
def test_a_bad_option_is_refused(basin, rejected, options, message):
    with rejected(message):
        spectral.simulate(basin(), **{"hours": 12} | options)


@pytest.mark.parametrize(
    ("side", "hours", "remedy"), [(20_000, 1, "coarser or smaller grid"), (200, 1e6, "to an output_file")]
)
def test_a_run_too_large_for_memory_is_refused(side, hours, remedy):
    axes = {"y": 1e4 * np.arange(side), "x": 1e4 * np.arange(side)}
    forcing = xr.Dataset({"u10": 5, "v10": 0, "sea": (("y", "x"), np.broadcast_to(True, (side, side)))}, axes)
    with pytest.raises(InputError, match=f"GB of memory.*{remedy}"):
        spectral.simulate(forcing, hours)
