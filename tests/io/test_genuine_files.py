"""Providers' own files. Expected values are read off the files' text, or taken with netCDF4 alone."""

import netCDF4
import numpy as np
import pandas as pd
import pytest
from numpy import nan
from numpy.testing import assert_allclose

from wavelib import InputError, io, series
from wavelib.errors import DataWarning

pytestmark = pytest.mark.measured


@pytest.fixture
def formats(measured):
    return measured / "formats"


def test_the_gulf_of_mexico_is_one_record_that_peaks_in_katrina(measured):
    record = io.read_record(measured / "gulf-of-mexico")
    hs = record.data["hs"]
    assert len(record.files) == 23
    assert (hs.max(), f"{hs.idxmax():%Y-%m-%d}", hs["2004"].max()) == (16.91, "2005-08-29", 15.96)
    assert hs.index.is_unique and hs.index.is_monotonic_increasing
    raw = set()
    for file in record.files:
        header, *rows = map(str.split, file.read_text().splitlines())
        at = header.index("WVHT")
        raw |= {(*row[: at - 3], row[at]) for row in rows if row[0].isdigit() and float(row[at]) < 99}
    assert hs.count() == len(raw)
    assert hs.sum() == pytest.approx(sum(float(row[-1]) for row in raw))


def test_the_baltic_folder_joins_wind_and_waves(measured):
    record = io.read_record(measured / "baltic")
    assert record.data.loc["2019-01-01 00:30", ["hs", "wave_dir"]].tolist() == [3.5, 233]
    assert record.data.loc["2010-06-01 01:00", ["wind_speed", "wind_dir"]].tolist() == [6.7, 29]
    assert (record.lon, record.lat) == (20.99683, 59.25)


def test_ndbc_real_time(formats):
    found = io.read_series(formats / "46097.txt")
    assert len(found) == 6490
    assert_allclose(series.hourly(found).loc["2019-04-02 13:00"], [0, nan, 1.5, 15, nan, 261])


def test_smhi_wind(formats):
    with pytest.warns(DataWarning, match="a mast of 10 m on ground at 18.205 m"):
        record = io.read_record(formats / "smhi_vinga_wind_retyped.csv")
    assert_allclose(record.data.iloc[:5].T, [[8, 8, 4, 2, 0], [290, 20, 0, 320, nan]])
    assert (len(record.data), record.wind_height_m, record.lat) == (17, 28.2, 57.6322)


def test_nora3(formats):
    record = io.read_record(formats / "NORA3_*")
    assert record.data.iloc[[0, -1]].to_numpy().tolist() == [[7.87, 301.8], [10.22, 98.8]]
    assert (record.lon, record.lat, record.wind_height_m) == (1.32, 53.3237, 10)


def test_era5_waves(formats):
    found = io.read_series(formats / "ERA5_DutchCoast.nc", lon=3, lat=53)
    with netCDF4.Dataset(formats / "ERA5_DutchCoast.nc") as file:
        assert_allclose(found.T, [file[name][:, 4, 8] for name in ("swh", "pp1d", "mp2", "mwd")], atol=1e-5)


def test_era5_wind(formats):
    found = io.read_series(formats / "coast_wind_1.nc", lon=88, lat=18)
    with netCDF4.Dataset(formats / "coast_wind_1.nc") as file:
        u, v = (file[name][:, 48, 32] for name in ("u10", "v10"))
    assert_allclose(-found["wind_speed"] * np.sin(np.radians(found["wind_dir"])), u, atol=1e-4)
    assert_allclose(-found["wind_speed"] * np.cos(np.radians(found["wind_dir"])), v, atol=1e-4)
    assert found.index[0] == pd.Timestamp("2025-05-23", tz="UTC")


def test_copernicus_in_situ(formats):
    record = io.read_record(formats / "AR_TS_MO_*")
    with netCDF4.Dataset(record.files[0]) as file:
        expected = [file["WSPD"][:, 0], *(file[name][:, 2] for name in ("VAVH", "VTPK", "VTZA"))]
    assert_allclose(record.data.drop(columns="wind_dir").T, expected, atol=1e-5)
    assert record.wind_height_m == 10


def test_cdip_without_its_flags(formats):
    record = io.read_record(formats / "028p0_*", use_flags=False)
    assert_allclose(record.data.iloc[0], [0.86, 11.1111, 5.7143, 275.375], atol=1e-4)
    assert record.depth_m == 387


@pytest.mark.parametrize(
    ("name", "hints", "message", "code"),
    [
        ("Vindhastighet.csv", {}, "'Byvind'.*Gusts", "column_missing"),
        (
            "smhi_temperature_new_header.csv",
            {},
            "no column of mean wind or waves.*'Lufttemperatur'",
            "column_missing",
        ),
        ("028p0_d24_rt.nc", {}, "use_flags=False", "no_values"),
        ("coast_wind_1.nc", {}, "`lon` and `lat`", "several_places"),
        (
            "ERA5_DutchCoast.nc",
            {"lon": 7, "lat": 51},
            "land or ice. The nearest sea point is",
            "point_on_land",
        ),
    ],
)
def test_refusals(formats, name, hints, message, code):
    with pytest.raises(InputError, match=message) as caught:
        io.read_series(formats / name, **hints)
    assert caught.value.code == code
