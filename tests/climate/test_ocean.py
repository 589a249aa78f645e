"""An atlas nested in a coarse ocean."""

import numpy as np
import pytest
import xarray as xr

from wavelib import InputError, climate, io

pytestmark = pytest.mark.filterwarnings("error::wavelib.DataWarning")


def _winds(grid):
    means = climate.atlas_means(io.coads_winds(), grid, 7)
    return climate.correct(climate.walk(climate.circular_normal(means, grid)), means)


def _around(region, resolution_deg=1, ocean=None):
    grid = climate.make_grid(io.etopo_depth(), region, resolution_deg)
    return grid, climate.ocean_around(grid, io.etopo_depth(), io.coads_winds(), 7, ocean)


def test_a_nest_on_the_oceans_own_cells_repeats_one_run_over_all_of_it():
    box, bins = [52, 100, -46, 2], {"n_freq": 27, "f_min_hz": 0.04177 / 1.1**2, "seeding": True}
    grid, ocean = _around([64, 88, -22, -6], 4, box)
    whole = climate.make_grid(io.etopo_depth(), box, 4)
    nested = climate.simulate_year(_winds(grid), grid, ocean=ocean, warm_ups=3, **bins)
    direct = climate.simulate_year(_winds(whole), whole, warm_ups=5, **bins).sel(lon=grid.lon, lat=grid.lat)
    xr.testing.assert_allclose(nested.hs, direct.hs, rtol=0.02)


def test_a_closed_sea_has_no_ocean():
    assert _around([27, 42, 40, 47], 0.5)[1] is None  # the Black Sea


def test_no_swell_crosses_land_into_a_gulf():
    grid, ocean = _around([52, 64, 18, 26])  # the Persian Gulf's end lies on the west and north edges
    assert not ((ocean.edge_lon < 56) & (ocean.edge_lat > 23)).any() and (ocean.edge_lat == 17.5).sum() > 5
    np.testing.assert_allclose(ocean.weights.sum(["lat", "lon"]), 1)
    hs = climate.simulate_year(_winds(grid), grid, ocean=ocean, warm_ups=1).hs.sel(month=7)
    assert hs.sel(lon=53.5, lat=25.5) < 0.6 and hs.sel(lon=61.5, lat=19.5) > 3


def test_an_ocean_must_hold_the_region_that_it_feeds():
    with pytest.raises(
        InputError, match="ocean .* region", check=lambda error: error.code == "ocean_too_small"
    ):
        _around([60, 70, 0, 10], ocean=[20, 66, -40, 20])
    other = climate.make_grid(io.etopo_depth(), [80, 90, -10, 0], 1)
    with pytest.raises(InputError, match="another grid"):
        climate.simulate_year(_winds(other), other, ocean=_around([60, 70, 0, 10], 1, [52, 80, -12, 20])[1])
