import numpy as np
import pandas as pd
import pytest
import xarray as xr

from wavelib import InputError, calibration, datasets
from wavelib.studies import comparison
from wavelib.workbook import fetches

GALE = pd.DataFrame(
    {"wind_speed": 22.0, "wind_dir": 315.0},
    pd.date_range("2020", periods=26, freq="h", tz="UTC", name="time"),
)

pytestmark = pytest.mark.filterwarnings("ignore:.*(has no land|looks like knots)")


def basin(tmp_path, lon, lat, depth=None):
    GALE.to_csv(tmp_path / "wind.csv")
    record = datasets.load(tmp_path / "wind.csv", lon=lon, lat=lat)
    return comparison.basin(record, fetches.for_record(record, max_fetch_km=300), 40, depth)


def test_the_german_bight_has_a_bed_that_lowers_a_gale(tmp_path):
    bight = basin(tmp_path, 7.5, 54.3)
    assert 20 < bight.depth_m.sel(lon=7.5, lat=54.3) < 45 and bight.depth_m.notnull().equals(bight.sea)
    shallow, deep = (
        calibration.spectral_hindcast(GALE, bight.sea, 7.5, 54.3, depth_m=depth, young_seas=True).iloc[-1]
        for depth in (bight.depth_m, None)
    )
    assert 0.6 * deep < shallow < 0.95 * deep
    with pytest.raises(InputError, match="depth_m") as caught:
        calibration.spectral_hindcast(GALE, bight.sea, 7.5, 54.3, depth_m=bight.depth_m[1:])
    assert caught.value.code == "grids_differ"


@pytest.mark.parametrize(("lon", "lat", "depth"), [(-86.6, 47.6, None), (7.5, 54.3, "deep")])
def test_a_lake_or_a_wish_makes_the_water_deep(tmp_path, lon, lat, depth):
    found = basin(tmp_path, lon, lat, depth)
    assert found.depth_m is None and "taken as deep" in found.description


def test_a_users_depths_are_taken(tmp_path):
    axes = {"lat": np.arange(49, 60, 0.1), "lon": np.arange(0, 15, 0.1)}
    xr.DataArray(12.0, axes, list(axes), name="depth", attrs={"units": "m"}).to_netcdf(
        path := str(tmp_path / "bed.nc")
    )
    found = basin(tmp_path, 7.5, 54.3, path)
    assert found.files == (path,) and "12 m in the site's cell" in found.description


def test_a_typed_fetch_gives_no_basin():
    record = datasets.load("north-sea")
    with pytest.raises(InputError, match="fetch_km") as caught:
        comparison.basin(record, fetches.for_record(record, 100))
    assert caught.value.code == "basin_unknown"
