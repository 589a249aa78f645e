"""ERA5, Copernicus in situ, CDIP and other CF files, made here with invented values."""

import gzip
import zipfile

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy import nan
from numpy.testing import assert_allclose

from wavelib import InputError, io
from wavelib.errors import DataWarning

TIMES = pd.date_range("2020-01-01", periods=4, freq="h")
GRID = ("time", "latitude", "longitude")


@pytest.fixture
def save(tmp_path):
    def to_file(data, name="data.nc", **options):
        data.to_netcdf(tmp_path / name, **options)
        return tmp_path / name

    return to_file


def era5():
    """Hs is 1 + hour + row / 10 + column / 100; the north-east corner is land."""
    hour, row, column = np.ogrid[:4, :3, :3]
    hs = 1 + hour + row / 10 + column / 100
    hs[:, 2, 2] = nan
    variables = {
        "swh": (GRID, hs, {"units": "m"}),
        "mwp": (GRID, hs * 0 + 8, {"units": "s", "long_name": "Mean wave period"}),
        "tp": (GRID, hs * 0, {"units": "m", "long_name": "Total precipitation"}),
        "u10": (GRID, np.full(hs.shape, 10.0), {"units": "m s**-1"}),
        "v10": (GRID, np.zeros(hs.shape), {"units": "m s**-1"}),
    }
    return xr.Dataset(variables, {"time": TIMES, "latitude": [50, 50.5, 51], "longitude": [-5.5, -5, -4.5]})


def with_versions(data):
    early = data["time"] < TIMES[2]
    return xr.concat([data.where(early), data.where(~early)], pd.Index([1, 5], name="expver"))


LAYOUTS = {
    "plain": lambda data: data,
    "valid_time": lambda data: data.rename(time="valid_time").assign_coords(
        expver=("valid_time", ["0001"] * 4), number=0
    ),
    "expver": with_versions,
    "latitude descending": lambda data: data.isel(latitude=slice(None, None, -1)),
    "longitude to 360": lambda data: data.assign_coords(longitude=data["longitude"] % 360),
    "axes swapped": lambda data: data.transpose("longitude", "time", "latitude"),
}


@pytest.mark.parametrize("lon", [-5.1, 354.9])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_era5_layouts_give_the_same_series(save, layout, lon):
    record = io.read_record(save(LAYOUTS[layout](era5())), lon=lon, lat=50.1)
    assert list(record.data) == ["wind_speed", "wind_dir", "hs"]  # mwp is not tz, and rain is not tp
    assert_allclose(record.data, [[10, 270, hs] for hs in (1.01, 2.01, 3.01, 4.01)])
    assert record.data.index.tolist() == TIMES.tz_localize("UTC").tolist()
    assert (record.lon, record.lat, record.wind_height_m, record.kind) == (-5, 50, 10, "modelled")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_open_grid_gives_one_convention(save, layout):
    grid = io.open_grid(save(LAYOUTS[layout](era5())))
    assert grid["swh"].dims == ("time", "lat", "lon")
    assert grid["lon"].values.tolist() == [-5.5, -5, -4.5]
    assert_allclose(grid["swh"], era5()["swh"])


def test_a_grid_across_the_date_line_stays_whole(save):
    grid = io.open_grid(save(era5().assign_coords(longitude=[179.5, -180, -179.5])))
    assert grid["lon"].values.tolist() == [179.5, 180, 180.5]


@pytest.mark.parametrize(
    ("hints", "message"),
    [
        ({}, "9 points.*`lon` and `lat`"),
        ({"lon": -4.5, "lat": 51}, "land or ice. The nearest sea point is lon=-5, lat=51, 35 km"),
        ({"lon": 50, "lat": -5}, "outside.*swapped"),
        ({"lon": -3.5, "lat": 50}, "outside"),
    ],
)
def test_points_that_are_refused(save, hints, message):
    with pytest.raises(InputError, match=message):
        io.read_series(save(era5()), **hints)


def test_a_wind_file_is_judged_by_its_land_mask(save):
    data = era5()
    data = data[["u10", "v10"]].assign(lsm=data["swh"].isnull() * 1.0)
    with pytest.raises(InputError, match="nearest sea point is lon=-5, lat=51"):
        io.read_series(save(data), lon=-4.5, lat=51)


def test_waves_on_a_coarser_grid_than_the_wind_are_not_land(save):
    fine = era5().reindex(latitude=np.arange(50, 51.1, 0.25), longitude=np.arange(-5.5, -4.4, 0.25))
    path = save(fine.fillna({"u10": 10, "v10": 0}))
    record = io.read_record(path, lon=-5.2, lat=50.2)
    assert (record.lon, record.lat, record.data["hs"].iloc[0]) == (-5, 50, 1.01)
    with pytest.raises(InputError, match="land or ice"):
        io.read_series(path, lon=-4.5, lat=51)


def test_a_single_cell_far_from_the_hinted_point_is_warned_of(save):
    with pytest.warns(DataWarning, match="lon=-5.5, lat=50.* 1112 km from `lon` and `lat`"):
        io.read_series(save(era5().isel(latitude=[0], longitude=[0])), lon=-5.5, lat=60)


def buoy(**variables):
    times = pd.date_range("2020-01-01", periods=40, freq="D")
    return xr.Dataset({name: ("time", *each) for name, each in variables.items()}, {"time": times})


def test_a_variable_passed_over_that_covers_more_time_is_named(save, warns):
    data = buoy(VHM0=[np.where(np.arange(40) < 5, 2.0, nan)], VAVH=[np.full(40, 1.9)], VTM10=[np.ones(40)])
    with warns("column_longer", "'VAVH'.* 35 days.*'VHM0'.* 5 days"):
        assert io.read_series(save(data))["hs"].count() == 5


def test_a_ship_s_track_is_not_one_place(save):
    with pytest.raises(InputError, match="moving platform"):
        io.read_series(save(buoy(hs=[np.ones(40)], lon=[np.arange(40.0)], lat=[np.full(40, 50.0)])))


def test_a_flag_without_meanings_is_not_interpreted(save):
    path = save(buoy(hs=[np.ones(40), {"ancillary_variables": "flag"}], flag=[np.arange(40) // 38]))
    with pytest.raises(InputError, match=r"0 \(38 rows\), 1 \(2 rows\).*good_flags"):
        io.read_series(path)
    assert io.read_series(path, good_flags=0)["hs"].count() == 38


def test_ice_for_part_of_the_time_is_a_warning(save):
    data = era5()
    data["swh"][0] = nan
    with pytest.warns(DataWarning, match="ice.*1 skipped"):
        assert io.read_series(save(data), lon=-5, lat=50)["hs"].count() == 3


def test_wind_and_waves_in_a_zip_or_gzip(save, tmp_path, write):
    wind, waves = save(era5()[["u10", "v10"]], "oper.nc"), save(era5()[["swh"]], "wave.nc")
    with zipfile.ZipFile(tmp_path / "download.zip", "w") as archive:
        archive.write(wind, wind.name)
        archive.write(waves, waves.name)
    for paths in (tmp_path / "download.zip", [wind, write(gzip.compress(waves.read_bytes()), "w.gz")]):
        assert_allclose(io.read_series(paths, lon=-5, lat=50).iloc[0], [10, 270, 1.01])


def test_a_curvilinear_grid_with_levels_and_directions_of_travel(save):
    speed = np.arange(4 * 2 * 2 * 2.0).reshape(4, 2, 2, 2)
    data = xr.Dataset(
        {
            "ff": (("time", "height", "y", "x"), speed, {"standard_name": "wind_speed", "units": "m/s"}),
            "thq": (("time", "y", "x"), speed[:, 0], {"standard_name": "sea_surface_wave_to_direction"}),
        },
        {"time": TIMES, "height": [100, 10]},
    ).assign(
        longitude=(("y", "x"), [[3, 3.1], [3.02, 3.12]]), latitude=(("y", "x"), [[60, 60.02], [60.1, 60.12]])
    )
    record = io.read_record(save(data), lon=3.1, lat=60.03)
    assert_allclose(record.data.iloc[0], [5, 181])
    assert record.wind_height_m == 10


@pytest.mark.filterwarnings("ignore::wavelib.errors.DataWarning")
def test_copernicus_in_situ_levels_and_flags(save):
    def at(level, values, **attrs):
        table = np.full((4, 2), nan)
        table[:, level] = values
        return ("TIME", "DEPTH"), table, attrs

    meanings = {
        "flag_values": [1, 2, 3, 4],
        "flag_meanings": "good_data probably_good_data bad_but_fixable bad_data",
    }
    data = xr.Dataset(
        {
            "DEPH": (("TIME", "DEPTH"), [[-4.0, 0]] * 4, {"standard_name": "depth", "positive": "down"}),
            "WSPD": at(0, [5, 6, 7, 8], standard_name="wind_speed", units="m s-1"),
            "GSPD": at(0, 20, standard_name="wind_speed_of_gust", units="m s-1"),
            "VAVH": at(1, 9, standard_name="sea_surface_wave_significant_height", units="m"),
            "VHM0": at(1, 2, standard_name="sea_surface_wave_significant_height", ancillary_variables="Q"),
            "Q": at(1, [1, 2, 3, 4], **meanings),
            "VTZA": at(1, 6, standard_name="sea_surface_wave_mean_period", units="s"),
        },
        {"TIME": TIMES, "LATITUDE": [64.0] * 4, "LONGITUDE": [7.5] * 4},
    )
    record = io.read_record(save(data))
    assert_allclose(record.data.T, [[5, 6, 7, 8], [2, 2, nan, nan], [6] * 4])
    assert (record.lon, record.lat, record.wind_height_m, record.kind) == (7.5, 64, 4, "user")


def test_cdip_with_every_value_flagged(save):
    flag = {"flag_values": [1, 2, 3, 4, 9], "flag_meanings": "good not_evaluated questionable bad missing"}
    height = {
        "standard_name": "sea_surface_wave_significant_height",
        "ancillary_variables": "waveFlagPrimary",
    }
    data = xr.Dataset(
        {
            "waveHs": ("waveTime", np.float32([0.86] * 4), height),
            "waveFlagPrimary": ("waveTime", [4] * 4, flag),
            "metaWaterDepth": ((), 30.0, {"standard_name": "sea_floor_depth_below_sea_surface"}),
        },
        {"sstTime": TIMES[:2] + pd.Timedelta("28min"), "waveTime": TIMES},
    )
    with pytest.raises(
        InputError, match="4 dropped.*use_flags=False", check=lambda error: error.code == "no_values"
    ):
        io.read_series(save(data))
    record = io.read_record(save(data), use_flags=False)
    assert (record.data["hs"].tolist(), record.depth_m) == ([0.86] * 4, 30)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: data.expand_dims(number=[0, 1]), "2 series along 'number'"),
        (lambda data: data.assign_coords(time=range(4)), "no axis of real dates"),
        (lambda data: data[["u10"]], "no column of mean wind or waves.*'u10'"),
    ],
)
def test_files_that_are_refused(save, change, message):
    with pytest.raises(InputError, match=message):
        io.read_series(save(change(era5())), lon=-5, lat=50)


@pytest.mark.parametrize("kind", ["NETCDF3_CLASSIC", "NETCDF4"])
def test_a_file_cut_short_is_refused(save, write, kind):
    content = save(era5(), format=kind).read_bytes()
    with pytest.raises(InputError, match="cut short"):
        io.read_series(write(content[:-200], "cut.nc"), lon=-5, lat=50)


def test_a_folder_outside_ascii_is_read_where_the_library_fails_on_it_as_on_windows(
    save, tmp_path, monkeypatch
):
    (tmp_path / "Växjö").mkdir()
    path, real = save(era5()).rename(tmp_path / "Växjö" / "data.nc"), netCDF4.Dataset

    class Simulated(type):
        def __instancecheck__(cls, instance):
            return isinstance(instance, real)

        def __call__(cls, filename, *arguments, **options):
            if not str(filename).isascii():
                raise FileNotFoundError(2, "simulated", str(filename))
            return real(filename, *arguments, **options)

    monkeypatch.setattr(netCDF4, "Dataset", Simulated("Dataset", (), {}))
    assert io.read_series(path, lon=-5, lat=50)["hs"].iloc[0] == 1.01
