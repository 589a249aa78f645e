import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from click.testing import CliRunner

from wavelib import io, paths
from wavelib.cli.check import check
from wavelib.workbook import parameters

LAYOUTS = Path(__file__).parents[1] / "io" / "layouts"


def run(*arguments):
    return CliRunner().invoke(check, list(map(str, arguments)))


def pasted(result):
    return parameters.parse(re.search(r'-p \w*hints "(.*)"', result.output)[1])


def test_it_shows_provider_columns_and_what_was_left():
    result = run(LAYOUTS / "knmi_hourly.txt")
    assert result.exit_code == 0
    for pattern in (
        "Provider  KNMI",
        r"wind_speed +FF +0.1 m/s +1 +7 +8 +m/s +6 +100 %, 6.0 hours",
        r"wind_dir +DD +deg +240 +260 +270 +degrees +5 +83 %",
        "Dropped\n.*calm or variable",
        "Columns not read\n  STN, FH, FX, VV",
    ):
        assert re.search(pattern, result.output)


def test_the_hints_to_paste_change_no_value(tmp_path):
    (tmp_path / "a.csv").write_text("time,wspd,hs,wave_to_direction\n2019-01-01 00:00,5,1,90\n")
    (tmp_path / "b.csv").write_text("time,wspd (knots)\n2019-01-02 00:00,20\n")
    hints = pasted(run(tmp_path, "--hints", "{dayfirst: true}"))
    units = {"wave_dir": "degrees to", "hs": "m"}
    assert hints == {"wind_height_m": 10, "tz": "UTC", "units": units, "dayfirst": True}
    pd.testing.assert_frame_equal(io.read_series(tmp_path, **hints), io.read_series(tmp_path))


def test_a_unit_in_doubt_is_left_for_the_user_to_fill_in(tmp_path):
    (tmp_path / "a.csv").write_text("time,wspd\n" + "".join(f"2019-01-0{d},{d + 20}\n" for d in range(1, 7)))
    result = run(tmp_path)
    assert "knots" in result.output and pasted(result)["units"] == {"wind_speed": "FILL_IN"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([LAYOUTS / "eccc_tens_of_degrees.csv"], "local times"),
        ([LAYOUTS / "absent.csv"], "No file matches"),
        ([LAYOUTS / "nora10.txt", "--hints", "tz=UTC"], "--hints must look like"),
    ],
)
def test_a_refusal_is_a_message_and_status_1(arguments, message):
    result = run(*arguments)
    assert result.exit_code == 1 and message in result.output


STORM = "storm,time,lon,lat,wind 1-min (kt),Central (hPa)\n" + "".join(
    f"A,2021-09-01 {6 * i:02}:00,{-85 - i},24,{70 + 10 * i},{980 - i}\n" for i in range(3)
)
DECK = "".join(f"AL, 09, 20210901{6 * i:02},   , BEST,   0, 24{i}N,  850W,  70,  980, HU\n" for i in range(3))
ESRI = "ncols 3\nnrows 3\nxllcorner 2\nyllcorner 54\ncellsize 0.1\n" + "-30 -30 -30\n" * 3


@pytest.mark.parametrize(
    ("text", "kind", "patterns"),
    [
        ((LAYOUTS / "bodc.txt").read_text(), "water levels", ["Datum +CD", "4.150 m at 2021-03-04 01:00"]),
        ((LAYOUTS / "uhslc.csv").read_text(), "water levels", ["column 5 +mm +1.21 +1.52 +1.73"]),
        ("time,hs (m),level (m)\n2019-01-01 00:00,1,2\n", "wind and wave record", ["--kind levels"]),
        (
            "Chainage (ft),Elevation (ft NAVD88)\n0,-20\n1000,5\n",
            "cross-shore profile",
            ["NAVD", "6.10 m at x = 0"],
        ),
        (STORM, "cyclone best tracks", ["Storms +1", "36.01 +41.16 +46.3", "(?s)Warnings.*Central"]),
        (DECK, "cyclone best tracks", ["pressure +980"]),
        (ESRI, "depth grid", ["3 x 3 points, lon 2.05 to 2.25", "depth +30 +30 +30"]),
        ("direction_deg,fetch_km\n0,5\n90,80\n180,5\n270,0\n", "fetch table", ["from 90 degrees"]),
        ("time (s),eta (m)\n0,1\n0.5,0\n1,-1\n", "surface elevation", ["1 s at 2 Hz"]),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)
def test_each_kind_of_file_is_recognised_and_described(tmp_path, text, kind, patterns):
    (tmp_path / "data.txt").write_text(text)
    result = run(tmp_path / "data.txt")
    assert result.exit_code == 0 and result.output.startswith(f"Kind      {kind}\n"), result.output
    for pattern in patterns:
        assert re.search(pattern, result.output), result.output


def test_a_wind_grid_is_a_field_until_a_point_is_given(tmp_path):
    axes = {"time": pd.date_range("2020", periods=2, freq="h"), "lat": [50.0, 51.0], "lon": [0.0, 1.0]}
    fields = {
        name: (tuple(axes), np.full((2, 2, 2), value), {"units": "m/s"})
        for name, value in (("u10", 3.0), ("v10", 4.0))
    }
    xr.Dataset(fields, axes).to_netcdf(tmp_path / "wind.nc")
    assert re.search("(?s)wind field.*speed at 10 m +5 +5 +5", run(tmp_path / "wind.nc").output)
    assert "wind and wave record" in run(tmp_path / "wind.nc", "--hints", "{lon: 1, lat: 51}").output


def test_the_options_to_paste_for_water_levels_confirm_what_was_assumed(recwarn):
    result = run(LAYOUTS / "coops_api.csv")
    assert "-p level_hints" in result.output
    assert io.read_levels(LAYOUTS / "coops_api.csv", **pasted(result)).max() == 1.63 and not recwarn


def test_the_kind_can_be_given():
    assert "water_level (m NAP)  m" in run(paths.SAMPLES / "europlatform.csv.gz", "--kind", "levels").output


def test_files_of_different_kinds_are_checked_each_as_what_it_is(tmp_path):
    (tmp_path / "profile.csv").write_text("x_m,depth_m\n0,25\n2000,6\n2400,-5\n")
    result = run(LAYOUTS / "knmi_hourly.txt", tmp_path / "profile.csv")
    assert re.findall(r"^Kind +(.*)", result.output, re.M) == ["wind and wave record", "cross-shore profile"]
    assert result.exit_code == 0
