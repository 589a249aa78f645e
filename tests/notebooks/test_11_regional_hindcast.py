import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from wavelib import datasets, io

pytestmark = pytest.mark.filterwarnings("ignore::wavelib.DataWarning")


@pytest.fixture(scope="module")
def winds(tmp_path_factory):
    path, times = tmp_path_factory.mktemp("winds") / "wind.nc", pd.date_range("2020", periods=40, freq="3h")
    u10 = xr.DataArray(12 + 5 * np.sin(np.arange(40) / 3), {"valid_time": times})
    xr.Dataset({"u10": u10, "v10": 0 * u10}).expand_dims(latitude=[57, 52], longitude=[0, 8]).to_netcdf(path)
    return path


def test_the_demonstration_is_labelled_and_scored_on_the_later_measurements(run_notebook):
    folder = run_notebook("11", cell_km=60, end="2014-01-31", split="2014-01-01")
    run = json.loads((folder / "run.json").read_text(encoding="utf-8"))
    assert run["notices"] and "edge_closed" in run["codes"] and "hindcast_uncorrected" not in run["codes"]
    record, buoy = io.read_record(folder / "hindcast.nc"), datasets.load("europlatform").data["hs"]
    assert (record.lon, record.lat, record.kind) == (3.276, 51.999, "modelled")
    assert "demonstration_wind" in set(record.report["code"])
    error = (record.data["hs"] - buoy).loc["2014-01"].dropna()
    scores = pd.read_csv(folder / "skill.csv", index_col="hindcast")
    assert scores.at["corrected", "rmse_m"] == pytest.approx(np.sqrt((error**2).mean()), abs=1e-3)
    assert scores.at["corrected", "rmse_m"] < scores.at["uncorrected", "rmse_m"]
    assert f"**{record.data['hs'].max():.1f} m**" in run["answer"]


def test_own_winds_without_a_buoy_stay_uncorrected(run_notebook, winds):
    folder = run_notebook("11", winds=winds, sites={"A": [3, 54], "B": [6, 55.5]}, cell_km=60)
    run = json.loads((folder / "run.json").read_text(encoding="utf-8"))
    assert (
        not run["notices"] and "hindcast_uncorrected" in run["codes"] and not (folder / "skill.csv").exists()
    )
    assert str(winds) in run["inputs"]
    assert io.read_record(folder / "hindcast.nc", station="B").lat == 55.5


@pytest.mark.parametrize(
    "given, code",
    [
        ({}, "sites_invalid"),
        ({"sites": {"A": [3, 54]}, "buoy": "europlatform"}, "buoy_elsewhere"),
        ({"sites": {"A": [3, 54], "B": [6, 55]}, "buoy": "europlatform"}, "site_unknown"),
    ],
)
def test_missing_parameters_are_named_before_the_run(run_notebook, winds, given, code):
    with pytest.raises(run_notebook.Failed) as caught:
        run_notebook("11", winds=winds, **given)
    assert caught.value.__cause__.code == code
