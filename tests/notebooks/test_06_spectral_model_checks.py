import json

import pandas as pd
import pytest
import xarray as xr

from wavelib import paths


def test_another_wind_grows_wams_sea_and_every_check_still_passes(run_notebook):
    folder = run_notebook("06", wind_speed_ms=10, duration_h=48, n_dir=12)
    checks = pd.read_csv(folder / "checks.csv")
    assert list(checks) == ["check", "against", "error", "limit", "unit", "passes"]
    assert len(checks) == 32
    assert checks["passes"].all()

    assert "passes **32 of 32** checks" in json.loads((folder / "run.json").read_bytes())["answer"]

    reference = pd.read_csv(paths.REFERENCE / "duration_growth.csv")
    expected = reference.query("start == 'A' and n_dir == 12 and u10_ms == 10 and time_h == 48")[
        "hs_m"
    ].item()
    assert xr.load_dataset(folder / "growing_spectrum.nc")["hs"][-1].item() == pytest.approx(
        expected, rel=0.01
    )
    assert xr.load_dataset(folder / "july.nc")["hs"][-1].count() == 1566
