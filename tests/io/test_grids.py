import re
import zipfile

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

from wavelib import DataWarning, InputError, wind
from wavelib.io import grids

HEADER = "time,lon,lat,wind speed 10 m (m/s),wind direction\n"


@pytest.fixture
def saved(tmp_path):
    def save(content, name="data"):
        path = tmp_path / name
        path.write_text(content, encoding="utf-8") if isinstance(content, str) else content.to_netcdf(path)
        return path

    return save


def _era5(time="valid_time", start="2020-07-01", freq="6h", names=("u10", "v10"), units="m s**-1"):
    coords = {
        time: pd.date_range(start, periods=4, freq=freq),
        "latitude": [51.0, 50.0],
        "longitude": [0, 1, 359.0],
    }
    u = xr.DataArray(np.broadcast_to([2.0, 3.0, 1.0], (4, 2, 3)), coords, attrs={"units": units})
    return xr.Dataset({names[0]: u, names[1]: u.copy(data=(0 * u + u.latitude - 50).values)})


def test_the_shipped_grids_are_global_and_small():
    winds, depth = grids.coads_winds(), grids.etopo_depth()
    assert winds.u10.shape == (12, 90, 180) and depth.shape == (2161, 4320)
    assert (
        winds.u10.sel(month=7, lon=57, lat=13) > 8 > -3 > winds.u10.sel(month=1, lon=57, lat=13)
    )  # the monsoons
    assert depth.sel(lon=[330, 10, 34], lat=43, method="nearest").values.tolist()[::2] == [250, 250]
    assert depth.sel(lon=78, lat=20, method="nearest") == 0
    assert grids.COADS_FILE.stat().st_size + grids.ETOPO_FILE.stat().st_size < 2e6


@settings(max_examples=15)
@given(speed=st.integers(1, 39), direction=st.integers(0, 360))
def test_a_report_blows_away_from_its_direction(tmp_path_factory, speed, direction):
    path = tmp_path_factory.mktemp("ships") / "ships.csv"
    path.write_text(f"{HEADER}2020-07-01 06:00,60.2,10.4,{speed},{direction}\n")
    (table,) = grids.read_winds(path)
    assert complex(table.v10.iloc[0], table.u10.iloc[0]) == pytest.approx(
        -speed * np.exp(1j * np.radians(direction))
    )


def test_knots_height_and_hemispheres_are_converted(saved):
    text = "Date;Latitude;Longitude (°W);Wind speed (knots);Wind dir\n2020-07-01 06:00;10,5 S;20,25;20;270\n"
    (table,) = grids.read_winds(saved(text), wind_height_m=20)
    assert table.iloc[0].tolist() == pytest.approx(
        [-20.25, -10.5, 20 * 0.514444 * 0.5 ** (1 / 7), 0], abs=1e-4
    )


def test_calms_stay_and_missing_codes_go(saved):
    rows = ["60,10,0,", "60,10,5,999", "60,10,99.9,90", "60,10,5,99", ",10,5,90"]
    path = saved(HEADER + "".join(f"2020-07-01 0{hour}:00,{row}\n" for hour, row in enumerate(rows)))
    with pytest.warns(DataWarning) as caught:
        (table,) = grids.read_winds(path)
    assert np.hypot(table.u10, table.v10).tolist() == pytest.approx([0, 5])
    assert "(3 dropped)" in str(caught[-1].message)


def test_two_ships_at_one_time_are_kept_and_a_repeated_report_is_not(saved):
    one, other = "2020-07-01 06:00,60,10,5,90\n", "2020-07-01 06:00,61,10,5,90\n"
    (table,) = grids.read_winds([saved(HEADER + one + other, "a.csv"), saved(HEADER + one, "b.csv")])
    assert table.lon.tolist() == [60, 61]


def test_an_unstated_unit_and_height_are_warned_of(saved):
    with pytest.warns(DataWarning) as caught:
        list(grids.read_winds(saved("time,lon,lat,wind_speed,wind_dir\n2020-07-01 06:00,60,10,5,90\n")))
    assert [each.message.code for each in caught] == ["unit_assumed", "height_assumed"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("time,lat,u10,v10\n2020-07-01 06:00,10,1,2\n", "no column 'longitude'"),
        ("time,lon,lat,wind_speed\n2020-07-01 06:00,60,10,5\n", "speed and direction"),
        ("time,lon,lat,gust,wind_dir\n2020-07-01 06:00,60,10,5,90\n", "'gust'"),
        (HEADER + "2020-07-01 06:00,60,105,5,90\n", "line 2: 105 is not a latitude"),
        (HEADER + "2020-07-01 06:00,60,10,5,\n", "no_rows"),
        (_era5(freq="MS"), "monthly means"),
        (_era5(names=("swh", "mwp")), "lacks the two wind components"),
        (_era5(units="furlongs"), "unit 'furlongs'"),
    ],
)
def test_unusable_winds_are_refused(saved, content, message):
    with pytest.raises(InputError) as caught:
        list(grids.read_winds(saved(content)))
    assert message == caught.value.code or re.search(message, str(caught.value))


@pytest.mark.parametrize("time", ["time", "valid_time"])
def test_era5_comes_in_one_convention_and_overlaps_once(saved, time):
    files = [saved(_era5(time), "a.nc"), saved(_era5(time, "2020-07-01 12:00"), "b.nc")]
    first, second = grids.read_winds(files)
    assert (first.time.size, second.time.size) == (4, 2)
    assert first.u10.sel(lon=[-1, 0, 1], lat=50).values[0].tolist() == [1, 2, 3]
    assert first.v10.sel(lon=0).values[0].tolist() == [0, 1]


def test_a_grid_at_100_m_is_brought_to_10_m_and_daily_winds_are_warned_of(saved):
    with pytest.warns(DataWarning, match="one wind a day"):
        (winds,) = grids.read_winds(saved(_era5(names=("u100", "v100"), freq="D")))
    assert float(np.hypot(winds.u10, winds.v10).max()) == pytest.approx(wind.to_10m(np.hypot(3, 1), 100))


def test_a_genuine_era5_file(measured):
    path = measured / "formats" / "coast_wind_1.nc"
    (winds,) = grids.read_winds(path)
    assert winds.u10.values == pytest.approx(xr.load_dataset(path).u10.values[:, ::-1])


def _ocean_model(time):
    coords = {"time": time, "depth": [10.0, 0.5], "latitude": [0.0, 1.0], "longitude": [60.0, 61.0]}
    step = np.arange(len(time)).reshape(-1, 1, 1, 1)
    u = xr.DataArray(
        step + np.array([99, 10]).reshape(2, 1, 1) + np.zeros((2, 2)), coords, attrs={"units": "cm s-1"}
    )
    return xr.Dataset({"uo": u, "vo": u.copy(data=-u.values)})


def test_dated_currents_give_monthly_means_of_the_top_level(saved):
    currents = grids.read_currents(
        saved(_ocean_model(pd.to_datetime(["2019-07-15", "2019-08-15", "2020-07-15"])))
    )
    assert currents.month.values.tolist() == [7, 8]
    assert currents.u_current.sel(lon=60, lat=0).values == pytest.approx([0.11, 0.11])
    assert (currents.v_current == -currents.u_current).all()


def test_twelve_undated_fields_are_a_climatology(saved):
    data = _ocean_model(366 + 730.5 * np.arange(12))
    data.time.attrs["units"] = "hour since 0000-01-01 00:00:00"
    assert float(grids.read_currents(saved(data)).u_current.sel(month=12).max()) == pytest.approx(0.21)


def test_a_table_of_currents_leaves_land_empty(saved):
    text = "lon,lat,month,u (cm/s),v (m/s)\n60,0,7,50,0.1\n61,0,7,40,0.1\n60,1,7,30,0.1\n"
    u = grids.read_currents(saved(text)).u_current.sel(month=7)
    assert u.values == pytest.approx(np.array([[0.5, 0.4], [0.3, np.nan]]), nan_ok=True)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("lon,lat,u,v\n60,0,50,10\n61,1,40,10\n", "cm/s"),
        ("lon,lat,u,v\n60,0,1,1\n60,0,2,1\n", "line 3: this point already"),
        ("lon,lat,month,u,v\n60,0,13,1,1\n", "line 2: the month"),
        ("lon,lat,u,v\n60,0,1,1\n", "two or more"),
        ("lon,lat,u,v\n60,0,1,\n61,1,1,\n", "both components"),
        ("lon,lat,speed\n60,0,1\n", "lacks the two components"),
        ("lon,lat,u,v\n" + "".join(f"{60 + k / 7},{k / 9},1,1\n" for k in range(30)), "regular grid"),
        (_era5(), "lacks the two components"),
    ],
)
def test_unusable_currents_are_refused(saved, content, message):
    with pytest.raises(InputError, match=message):
        grids.read_currents(saved(content))


def test_the_member_with_the_wind_is_taken_from_era5s_archive(saved, tmp_path):
    with zipfile.ZipFile(tmp_path / "era5.zip", "w") as archive:
        archive.write(saved(_era5(names=("swh", "shww"), units="m"), "waves.nc"), "a_wave.nc")
        archive.write(saved(_era5(), "wind.nc"), "b_oper.nc")
    (winds,) = grids.read_winds(tmp_path / "era5.zip")
    assert winds.u10.sel(lon=[-1, 0, 1], lat=50).values[0].tolist() == [1, 2, 3]


def test_a_report_that_fails_its_flag_is_left_out(saved):
    rows = "".join(
        f"2020-07-0{day} 06:00,60,10,{speed},270,{flag}\n"
        for day, speed, flag in ((1, 8, "good"), (2, 30, "bad"))
    )
    with pytest.warns(DataWarning):
        (reports,) = grids.read_winds(saved(HEADER.replace("\n", ",quality\n") + rows))
    assert reports.u10.tolist() == pytest.approx([8])


@pytest.mark.parametrize("gridded", [False, True])
def test_currents_without_a_unit_get_a_warning(saved, codes, gridded):
    table = pd.DataFrame({"lon": [60, 61, 60, 61], "lat": [0, 0, 1, 1], "u": 0.5, "v": 0.1})
    content = table.set_index(["lat", "lon"]).to_xarray() if gridded else table.to_csv(index=False)
    currents, warned = codes(grids.read_currents, saved(content))
    assert (currents.u_current == 0.5).all() and warned == {"unit_assumed"}
