"""Units, zones, sentinels, flags and duplicates; and joining files."""

import gzip

import numpy as np
import pandas as pd
import pytest
from numpy import nan
from numpy.testing import assert_allclose

from wavelib import InputError, io
from wavelib.errors import DataWarning

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.usefixtures("si_units")]


def hours(header, *rows, start="2019-01-01", stamp="%Y-%m-%d %H:%M"):
    times = pd.date_range(start, periods=len(rows), freq="h").strftime(stamp)
    return f"{header}\n" + "".join(f"{time},{row}\n" for time, row in zip(times, rows, strict=True))


def counted(record, action):
    return record.report.query("action == @action").groupby("column")["count"].sum().to_dict()


@pytest.mark.parametrize(
    ("header", "quantity", "expected"),
    [
        ("Wind speed (knots)", "wind_speed", 5.14444),
        ("wspd_kt", "wind_speed", 5.14444),
        ("wind speed [km/h]", "wind_speed", 2.77778),
        ("wind_speed_km_h", "wind_speed", 2.77778),
        ("WindSpeed mph", "wind_speed", 4.4704),
        ("Wave height (ft)", "hs", 3.048),
        ("Hs (0.1 m)", "hs", 1),
        ("Hm0_cm", "hs", 0.1),
        ("Hs in feet", "hs", 3.048),
        ("wave_to_direction (deg)", "wave_dir", 190),
        ("Wind direction (deg, going to)", "wind_dir", 190),
    ],
)
def test_units_in_the_header_are_converted_and_reported(write, header, quantity, expected):
    record = io.read_record(write(hours(f'time,"{header}"', 10)))
    assert record.data[quantity].item() == pytest.approx(expected, rel=1e-5)
    assert counted(record, "converted") == {quantity: 1}


@pytest.mark.parametrize(
    ("header", "quantity", "height"),
    [
        ("1-hour mean wind speed at 90m(m/s)", "wind_speed", 90),
        ("Wind speed (m/s) (4.1 m)", "wind_speed", 4.1),
        ("U10", "wind_speed", 10),
        ("ws100", "wind_speed", 100),
        ("Wind speed mean [m/s]", "wind_speed", None),
        ("Significant wave height (Hs) [m]", "hs", None),
        ("H1/3", "hs", None),
        ("Zero-up-crossing period (s)", "tz", None),
        ("Wave period (Tp)", "tp", None),
        ("Modal period (s)", "tp", None),
        ("Tm02", "tz", None),
        ("Wind direction (degrees clockwise from north)", "wind_dir", None),
    ],
)
def test_names(write, header, quantity, height):
    record = io.read_record(write(hours(f"time,{header}", 7)))
    assert record.data.to_dict("list") == {quantity: [7]}
    assert record.wind_height_m == height


@pytest.mark.parametrize(
    "header",
    [
        "Wind gust",
        "Wind speed (gust)",
        "max wind speed",
        "Hmax",
        "Swell height",
        "SwH (m)",
        "Current speed",
        "DP",
    ],
)
def test_other_quantities_are_not_taken(write, header):
    with pytest.raises(InputError, match="no column of mean wind or waves") as refusal:
        io.read_series(write(hours(f"time,{header}", 7)))
    assert repr(header) in str(refusal.value)


def test_vague_columns_are_left_out_with_a_warning(write, warns):
    with pytest.warns(DataWarning, match="Period.*tp or tz"):
        assert list(io.read_series(write(hours("time,hs,Period,Direction", "1,5,90")))) == ["hs", "wave_dir"]
    with warns("column_unread", "wind_dir or wave_dir"):
        assert list(io.read_series(write(hours("time,hs,wspd,dir", "1,5,90")))) == ["wind_speed", "hs"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (hours("time,wind speed (Bft)", 4), "'Bft' is not a known unit"),
        (hours("time,hs", 12, 80, 150, 230), "above 25 m.*units="),
        ("Heights in feet\n" + hours("time,hs", 4), "mentions 'feet'"),
        (hours("time,wspd,unit", "12,knots"), "mentions 'knots'"),
        (hours("time,u10", 4, -3), "eastward component"),
        ("Exported in America/New_York\n" + hours("time,hs", 1), "`tz`"),
        (hours("Time [Local time],hs", 1), "`tz`"),
        ("Downloaded at noon UTC+2\n" + hours("time,hs", 1), "`tz`"),
        ("time,hs\n2019-01-01T00:00+02:00,1\n2019-01-01T01:00,1\n", "line 3: this time has no offset"),
        (hours("time,hs", "", ""), "no usable value"),
    ],
)
def test_doubt_about_a_unit_or_zone_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        io.read_series(write(text))


@pytest.mark.parametrize(
    ("hints", "message"),
    [
        ({"day_first": True}, "Did you mean 'dayfirst'"),
        ({"dayfirst": "no"}, "true or false"),
        ({"tz": "Europe/Stokholm"}, "Did you mean 'Europe/Stockholm'"),
        ({"units": {"height": "ft"}}, "`units` names 'height'"),
        ({"units": "ft"}, "units must look like"),
        ({"columns": {"tp": "Peak"}}, "`columns` gives 'Peak' for tp"),
        ({"columns": {"Hsig": "x"}}, "A key of columns"),
        ({"lon": 5}, "both `lon` and `lat`"),
    ],
)
def test_bad_hints(write, hints, message):
    with pytest.raises(InputError, match=message):
        io.read_series(write(hours("time,hs", 1)), **hints)


def test_hints_give_units_and_codes(write):
    path = write(hours("time,hs,wave_dir", "150,10", "777,x", "99,200"))
    found = io.read_series(path, units={"hs": "cm", "wave_dir": "deg to"}, missing=[777, "x"])
    assert_allclose(found.to_numpy().T, [[1.5, nan, 0.99], [190, nan, 20]])


@pytest.mark.parametrize("code", [99, -999, 9.99, 9999, 31.5, -0.5, "inf"])
def test_one_impossible_height_is_dropped_and_reported(write, code, warns):
    with warns("out_of_range" if code in (31.5, -0.5) else "fill_code", "hs: .*1 dropped"):
        record = io.read_record(write(hours("time,hs", 1.0, code, 1.2)))
    assert_allclose(record.data["hs"], [1.0, nan, 1.2])
    assert counted(record, "dropped") == {"hs": 1}


def test_a_code_that_fits_its_neighbours_is_a_value(write, warns):
    found = io.read_series(
        write(hours("time,hs,wspd (km/h),wdir", "9.5,90,98", "9.99,99,99", "10.2,104,101"))
    )
    assert_allclose(found.iloc[1], [27.5, 99, 9.99])
    with warns("fill_code", "wind_speed.* 99 "):
        assert_allclose(
            io.read_series(write(hours("time,wspd (knots)", 0, 99, 0)))["wind_speed"], [0, nan, 0]
        )


def test_a_spike_is_kept_and_pointed_out(write, warns):
    with warns("spike", "14 m at 2019-01-01 01:00"):
        assert io.read_series(write(hours("time,hs", 1, 14, 1)))["hs"].max() == 14


def test_days_of_zeros_are_pointed_out_or_dropped(write):
    path = write(hours("time,hs", 0, 1, *[0] * 130, 1))
    with pytest.warns(DataWarning, match="130 kept.*drop_zero_spells"):
        assert io.read_series(path)["hs"].count() == 133
    assert io.read_series(path, drop_zero_spells=True)["hs"].dropna().tolist() == [0, 1, 1]


def test_flags_apply_to_their_own_column(write, warns):
    path = write(hours("time,hs,hs_qc_agg,tp,tp_qc_agg", "1,1,5,1", "2,4,6,1"))
    with warns("flagged", "record.csv"):
        assert_allclose(io.read_series(path), [[1, 5], [nan, 6]])
    assert_allclose(io.read_series(path, use_flags=False), [[1, 5], [2, 6]])
    path = write(hours("time,hs,tp,tp_qartod", "1,5,1", "2,6,4"))
    with warns("flagged", "tp: .*1 dropped"):
        assert_allclose(io.read_series(path), [[1, 5], [2, nan]])


def test_a_calm_has_no_direction_and_north_is_zero(write):
    found = io.read_series(
        write(hours("time,wspd,wdir", "0,0", "5,0", "5,360", "5,359", "5,NNE", "calm,VRB"))
    )
    assert_allclose(found["wind_dir"], [nan, 0, 0, 359, 22.5, nan])
    assert found["wind_speed"].iloc[-1] == 0


def test_signed_directions(write):
    assert io.read_series(write(hours("time,wdir", -90, -10, 170)))["wind_dir"].tolist() == [270, 350, 170]


def test_components(write):
    found = io.read_series(write(hours("time,u,v", "10,0", "0,10", "-3,-4", "0,0")))
    assert_allclose(found, [[10, 270], [10, 180], [5, 36.8699], [0, nan]], rtol=1e-5)


def test_equal_duplicates_and_jitter_merge_quietly(write):
    text = "time,hs\n2019-01-01 00:59:59.999997,1.5\n2019-01-01 01:00:00.000004,1.5\n2019-01-01 00:00:00,1\n"
    record = io.read_record(write(text))
    assert record.data["hs"].to_dict() == {
        pd.Timestamp("2019-01-01 00:00Z"): 1,
        pd.Timestamp("2019-01-01 01:00Z"): 1.5,
    }
    assert counted(record, "merged") == {"time": 1}


def test_of_different_duplicates_the_first_is_kept(write):
    with pytest.warns(DataWarning, match="different values.*read first is kept"):
        found = io.read_series(write("time,hs,tp\n2019-01-01 00:00,1,\n2019-01-01 00:00,2,6\n"))
    assert found.to_numpy().tolist() == [[1, 6]]


@pytest.mark.parametrize(
    ("header", "stamp", "hints"),
    [
        ("time", "%Y-%m-%dT%H:%M+02:00", {}),
        ("time", "%d %b %Y %H:%M +0200", {}),
        ("time (UTC+2)", "%Y-%m-%d %H:%M", {}),
        ("time,Time zone", "%Y-%m-%d %H:%M,EET", {}),
        ("time,tz", "%Y-%m-%d %H:%M,EET", {}),
        ("time", "%Y-%m-%d %H:%M", {"tz": "+02:00"}),
        ("time", "%Y-%m-%d %H:%M", {"tz": "Europe/Helsinki"}),
    ],
)
def test_wind_in_local_time_lines_up_with_waves_in_utc(write, header, stamp, hints):
    wind = write(hours(f"{header},wspd", 5, 15, 5, start="2019-01-01 02:00", stamp=stamp), "wind.csv")
    waves = write(hours("time (UTC),hs", 1, 1, 2), "waves.csv")
    found = io.read_series([wind, waves], **hints)
    assert found.index[0] == pd.Timestamp("2019-01-01", tz="UTC")
    assert found.to_numpy().tolist() == [[5, 1], [15, 1], [5, 2]]


@pytest.mark.parametrize(
    ("stamp", "hints"), [("%Y-%m-%d %H:%M", {"tz": "Europe/Oslo"}), ("%Y-%m-%dT%H:%M%z", {})]
)
@pytest.mark.parametrize("order", [1, -1])
def test_the_hour_that_comes_twice_in_autumn(write, stamp, hints, order):
    times = pd.date_range("2019-10-26 23:00", periods=4, freq="h", tz="UTC")
    rows = [f"{time.strftime(stamp)},{i}\n" for i, time in enumerate(times.tz_convert("Europe/Oslo"))]
    found = io.read_series(write("time,hs\n" + "".join(rows[::order])), **hints)
    assert found["hs"].to_dict() == dict(zip(times, range(4), strict=True))


def test_an_hour_that_summer_time_skips_is_refused(write):
    with pytest.raises(InputError, match="line 4.*does not exist in Europe/Oslo"):
        io.read_series(write(hours("time,hs", 1, 1, 1, start="2019-03-31")), tz="Europe/Oslo")


def test_a_record_may_begin_in_1900(write):
    assert len(io.read_series(write(hours("time,hs", *[1] * 30, start="1900-01-01")))) == 30


def test_midnight_as_24_00(write):
    found = io.read_series(write("date,time,hs\n2019-12-31,23:00,1\n2019-12-31,24:00,2\n"))
    assert found.index[-1] == pd.Timestamp("2020-01-01", tz="UTC")


def test_path_pattern_folder_and_list_agree(write, tmp_path):
    files = [
        write(hours("time,hs", 1, 2, start=f"{year}-01-01"), f"a b={year}[1].csv") for year in (2019, 2020)
    ]
    write("Buoy data, 2 years.\n", "README.txt")
    write(b"\0\0", ".DS_Store")
    for paths in (tmp_path, str(tmp_path / "a*.csv"), files[::-1], map(str, files)):
        assert io.read_series(paths)["hs"].tolist() == [1, 2, 1, 2]
    with pytest.raises(InputError, match="No file matches.*Did you mean 'README.txt'"):
        io.read_series(tmp_path / "READM.txt")


def test_a_file_that_is_passed_over_is_named(write, tmp_path):
    write(hours("time,hs", 1), "waves.csv")
    write(hours("time,gust", 20), "wind.csv")
    with pytest.warns(DataWarning, match="wind.csv.*Gusts"):
        assert list(io.read_series(tmp_path)) == ["hs"]


def test_winds_at_different_heights_do_not_join(write):
    files = [write(hours(f"time,wind_speed_{height}m", 5), f"{height}.csv") for height in (10, 100)]
    with pytest.raises(InputError, match="10 m in 10.csv and 100 m in 100.csv"):
        io.read_series(files)


def test_the_size_limit_counts_all_files_after_decompression(write):
    text = hours("time,hs", *np.ones(3000)).encode()  # 63 kB
    plain, packed = write(text), write(gzip.compress(text), "record.gz")
    assert len(io.read_series(packed, max_size_mb=0.1)) == 3000
    for paths, limit in ((plain, 0.05), (packed, 0.05), ([plain, packed], 0.1)):
        with pytest.raises(InputError, match="size limit.*max_size_mb"):
            io.read_series(paths, max_size_mb=limit)


def test_the_default_size_limit(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(1_000_000_001)  # sparse, so it costs nothing
    with pytest.raises(InputError, match="size limit of 1000 MB"):
        io.read_series(tmp_path / "huge.csv")


def test_a_zone_for_one_file_leaves_alone_another_whose_title_says_utc(write):
    wind = write(hours("time,wind speed", 5, 6, start="2019-01-01 02:00"), "wind.csv")
    waves = write("Buoy 3, all times in UTC\n" + hours("time,hs", 1, 2), "waves.csv")
    assert io.read_series([wind, waves], tz="+02:00").to_numpy().tolist() == [[5, 1], [6, 2]]


def test_the_time_of_a_download_does_not_override_the_zone(write):
    path = write("Downloaded 2024-05-01 12:00 UTC\n" + hours("time,hs", 1, 2, start="2019-01-01 02:00"))
    assert io.read_series(path, tz="+02:00").index[0] == pd.Timestamp("2019-01-01", tz="UTC")


def test_each_file_may_have_its_own_zone(write, warns):
    wind = write(hours("time,wind speed", 5, 6, start="2019-01-01 02:00"), "wind 2019.csv")
    files = [wind, write(hours("time,hs", 1, 2), "waves.csv")]
    record = io.read_series(files, tz={"wind*": "+02:00", "waves.csv": "UTC"})
    assert record.to_numpy().tolist() == [[5, 1], [6, 2]]
    with warns("zones_mixed", "waves.csv.*wind 2019.csv"):
        io.read_series(files, tz={"wind 2019.csv": "+02:00"})
    with pytest.raises(
        InputError, match="'wnd.csv'.*waves.csv", check=lambda error: error.code == "option_unused"
    ):
        io.read_series(files, tz={"wnd.csv": "+02:00"})


@pytest.mark.parametrize(
    "header", ["Wind speed at 80 ft (mph)", "wind_speed_80ft_mph", "Wind (mph) (80 feet)"]
)
def test_a_sensor_height_in_feet_is_not_taken_as_metres(write, header):
    record = io.read_record(write(hours(f"time,{header},H1/3 ft", "10,10", "10,10")))
    assert record.wind_height_m == pytest.approx(24.384, abs=0.05)
    assert_allclose(record.data.iloc[0], [4.4704, 3.048])


def test_a_height_is_not_lent_to_another_file_in_silence(write):
    mast = write(hours("time,wind speed 80m", 9), "mast.csv")
    with pytest.warns(DataWarning, match="quay.csv.*80 m.*mast.csv"):
        io.read_series([mast, write(hours("time,wind speed", 5, start="2020-01-01"), "quay.csv")])


def test_a_title_that_gives_directions_of_travel_must_be_settled(write):
    table = hours("time,hs,wave direction (deg)", "1,90", "1,100")
    path = write("Directions are towards which the waves travel\n" + table)
    with pytest.raises(InputError, match="deg to"):
        io.read_series(path)
    assert io.read_series(path, units={"wave_dir": "deg to"}).wave_dir.tolist() == [270, 280]
    assert io.read_series(write("Current direction is towards\n" + table)).wave_dir.tolist() == [90, 100]


def test_a_title_that_casts_doubt_on_the_wind(write):
    with pytest.raises(InputError, match="mentions 'Beaufort'"):
        io.read_series(write("Wind in Beaufort\n" + hours("time,wind", 5, 6)))
    with pytest.warns(DataWarning, match="gusts"):
        io.read_series(write("Hourly peak gusts\n" + hours("time,wind speed (m/s)", 15, 16)))


def test_directions_in_tens_of_degrees_are_pointed_out(write):
    with pytest.warns(DataWarning, match="no direction above 36"):
        io.read_series(write(hours("time,wind speed,wind dir", *(f"5,{1 + i % 36}" for i in range(120)))))


def test_a_signed_column_is_refused_rather_than_halved(write):
    with pytest.raises(InputError, match="3 of the 6 values in column 'wave height' are negative"):
        io.read_series(write(hours("time,wave height", 0.5, -0.4, 0.7, -0.6, 0.2, -0.3)))


def test_one_of_two_bare_directions_is_not_guessed(write, warns):
    table = ",Wind,,Waves,\n" + hours(
        "Time,Speed (kn),Direction,Hs (m),Direction", "10,90,1,180", "10,90,1,180"
    )
    with warns("column_unread", "wind_dir or wave_dir"):
        assert list(io.read_series(write(table))) == ["hs"]


def test_swell_under_a_group_heading_is_not_taken_for_the_whole_sea(write):
    path = write(",Swell,,Total\n" + hours("Time,Hs (m),Tp (s),Height (m)", "1,12,2", "1,12,2"))
    with pytest.raises(InputError, match="heading 'Swell' above its header"):
        io.read_series(path)
    assert io.read_series(path, columns={"hs": "Height", "tp": None}).to_numpy().tolist() == [[2], [2]]


@pytest.mark.parametrize("unit", ["degrees counterclockwise from east", "deg from east", "deg) (Cartesian"])
def test_a_mathematical_angle_is_not_taken_for_a_bearing(write, unit):
    with pytest.raises(
        InputError, match="deg cartesian", check=lambda error: error.code == "convention_unknown"
    ):
        io.read_series(write(hours(f"time,hs,wave direction ({unit})", "1,90")))


def test_bare_components_beside_waves_may_be_a_current(write):
    with pytest.warns(DataWarning, match="current"):
        io.read_series(write(hours("time,u (m/s),v (m/s),hs", "0.2,0.1,2")))


def test_a_lone_zero_in_a_high_sea_is_pointed_out(write):
    with pytest.warns(DataWarning, match=r"1 kept.*missing=\[0\]"):
        io.read_series(write(hours("time,hs", 3, 0, 3, 2, 0.2, 0, 0.1)))
