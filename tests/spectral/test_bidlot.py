"""The source terms of Bidlot, Janssen and Abdalla (2007) against Fortran WAM 4.5.4."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from wavelib import directions, paths, spectral
from wavelib.studies import spectral_checks

pytestmark = pytest.mark.filterwarnings("ignore::wavelib.errors.DataWarning")
GROWTH = pd.read_csv(paths.REFERENCE / "bidlot_growth.csv").fillna({"depth_m": 0})
RUNS = dict(list(GROWTH.groupby(["depth_m", "u10_ms", "turn_deg"])))


@pytest.mark.parametrize(("depth", "speed", "turn"), RUNS)
def test_growth_at_one_point(depth, speed, turn):
    wam, heading = RUNS[depth, speed, turn], np.radians([0, turn])
    wind = {"u10": ("time", speed * np.sin(heading)), "v10": ("time", speed * np.cos(heading))}
    forcing = xr.Dataset(wind | ({"depth": depth} if depth else {}), {"time": np.array([0, 24], "m8[h]")})
    options = {"shallow": True, "breaking": False, "n_freq": 36} if depth else {}
    start = spectral.Jonswap(0.01, 0.35)
    ours = spectral.simulate(
        forcing, 48, 24, physics="bidlot", start=start, interpolation="hold", output_every_h=3, **options
    )
    # In shallow water the start of the tail hops between two bins, and rounding decides when.
    tolerance = 0.01 if depth else 0.001
    np.testing.assert_allclose(ours["hs"], wam["hs_m"], rtol=tolerance)
    np.testing.assert_allclose(ours["tm_10"], wam["tm_10_s"], rtol=tolerance)
    np.testing.assert_allclose(ours["ustar"][1:], wam["ustar_ms"][1:], rtol=2 * tolerance)
    assert (
        directions.difference(ours["wave_dir"].to_numpy(), (wam["mean_dir_to_deg"] + 180) % 360).max() < 0.1
    )


def test_the_north_sea_gale():
    case, wam = spectral_checks.north_sea(), pd.read_csv(paths.REFERENCE / "bidlot_north_sea.csv")
    options = {"shallow": True, "breaking": False, "propagation_step_s": 150, "output_every_h": 48}
    hs = spectral.simulate(case, 48, 24, physics="bidlot", **options)["hs"][-1].to_numpy()
    sea = case["sea"].to_numpy()
    error = np.abs(hs[sea] / wam["hs_m"] - 1)[case["off_the_coast"].to_numpy()[sea]]
    assert np.median(error) < 0.001
    assert np.quantile(error, 0.99) < 0.007  # WAM drains the cells beside land, which their neighbours feel
