import warnings

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from wavelib import DataWarning, regional


@pytest.fixture(scope="session")
def era5():
    """Synthetic winds over open ocean, laid out as ERA5 is: descending latitudes, and longitudes from 0 to 360."""

    def make(first="2019-12-20", days=20, step="1h", lon=(330, 336), lat=(48, 44)):
        times = pd.date_range(first, periods=days * 24 // int(step[:-1]), freq=step)
        axes = {"valid_time": times, "latitude": np.linspace(*lat, 9), "longitude": np.linspace(*lon, 13)}
        day = xr.DataArray((times - pd.Timestamp("2020")) / pd.Timedelta("1D"), {"valid_time": times})
        speed, angle = xr.DataArray(11.0).expand_dims(axes) + 6 * np.sin(day * 1.7), day * 0.9
        winds = xr.Dataset({"u10": speed * np.cos(angle), "v10": speed * np.sin(angle)}).astype("f4")
        return winds.assign_coords(number=0, expver=("valid_time", ["0001"] * len(times)))

    return make


@pytest.fixture(scope="session")
def run():
    """`regional.hindcast` on a coarse grid, without its warnings."""

    def quiet(winds, sites=None, *more, **options):
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            options = {"cell_km": 60, "n_dir": 12} | options
            return regional.hindcast(winds, sites or {"A": (-27, 46)}, *more, **options)

    return quiet
