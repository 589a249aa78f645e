import numpy as np
import pandas as pd
import pytest

from wavelib import fetch, io, paths
from wavelib.errors import DataWarning, InputError

SQUARE = {0.0: 10e3, 90.0: 20.5e3, 180.0: 0.0, 270.0: 40e3}


def test_a_table_is_sorted_and_takes_compass_points_text_and_360():
    assert fetch.from_table({"w": 40e3, "90": 20.5e3, 180: 0, 360: 10e3, "N": 10e3}).to_dict() == SQUARE


def test_interpolation_passes_through_north():
    np.testing.assert_allclose(fetch.at(SQUARE, [315, 360, 45, np.nan]), [25e3, 10e3, 15.25e3, np.nan])
    assert fetch.at(5e3, [np.nan, 12]).tolist() == [5e3, 5e3]


def test_a_table_for_the_seaward_side_only_is_flagged():
    with pytest.warns(DataWarning, match="no direction in the 180° clockwise of 270°"):
        fetch.from_table({90: 1e5, 180: 1e5, 270: 1e5})


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (SQUARE | {360: 11e3}, "given twice"),
        (SQUARE | {45: -1}, "not be negative"),
        (SQUARE | {45: np.nan}, "finite"),
        (SQUARE | {400: 1e3}, "between 0 and 360"),
        (SQUARE | {"up": 1e3}, "compass point"),
        ([1e4, 2e4], "not a list"),
        (0, "above zero"),
        ({}, "above zero"),
        (None, "must be a number"),
    ],
)
def test_bad_tables_are_refused(table, message):
    with pytest.raises(InputError, match=message):
        fetch.from_table(table)


def test_the_table_of_the_thesis_is_shipped():
    table = io.read_fetch(paths.PUBLISHED / "shanko_2016" / "table_3.csv")
    assert (len(table), table[0], table[22.5]) == (16, 160e3, 471e3)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("direction_deg,fetch_m\n0,10000\n90,20500\n180,0\n270,40000\n", "utf-8"),
        ("Fetch at Åhus\n\nDirection (°);Fetch length (km)\r\nN;10\r\nE;20,5\r\nS;0\r\nW;40\r\n", "cp1252"),
        ("Fetch (km)\tWind from\tDepth (m)\n40\t270\t9\n0\t180\t0\n20.5\t90\t9\n10\t360\t9\n", "utf-16"),
    ],
)
def test_typed_tables_read_alike(tmp_path, text, encoding):
    file = tmp_path / "fetch.csv"
    file.write_bytes(text.encode(encoding))
    assert io.read_fetch(file).to_dict() == SQUARE


def test_a_workbook_is_read(tmp_path):
    pd.DataFrame({"Direction": SQUARE.keys(), "Fetch (m)": SQUARE.values()}).to_excel(
        tmp_path / "f.xlsx", index=False
    )
    assert io.read_fetch(tmp_path / "f.xlsx").to_dict() == SQUARE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("direction,fetch\n0,10\n90,5\n", "has no unit"),
        ("direction,length_km\n0,10\n90,5\n", "has direction, length_km"),
        ("direction,fetch_km\n0,10\n90,\n", "line 3"),
        ("direction,fetch_km\n0,10\n90,far\n", "line 3"),
        ("direction,fetch_km\nN,far\nE,5\nS,5\n", "line 2"),
        ("direction,fetch_km\n", "no rows"),
        ("direction,fetch_km\n0,10\n,5\n", "line 3"),
        ("direction,fetch_km\n0,10\n0,5\n", "fetch.csv.*given twice"),
    ],
)
def test_bad_files_are_named(tmp_path, text, message):
    (tmp_path / "fetch.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        io.read_fetch(tmp_path / "fetch.csv")


def test_a_design_wind_beside_the_fetch_is_not_taken_for_its_direction(tmp_path):
    (tmp_path / "f.csv").write_text("Sector,Wind speed (m/s),fetch_km\nN,15,1\nE,20,2\nS,25,3\nW,30,4\n")
    assert io.read_fetch(tmp_path / "f.csv").to_dict() == {0: 1e3, 90: 2e3, 180: 3e3, 270: 4e3}


def test_directions_of_travel_are_refused(tmp_path):
    (tmp_path / "f.csv").write_text("Wind direction (to),fetch_km\n0,1\n90,2\n180,3\n270,4\n")
    with pytest.raises(InputError, match=r"Wind direction \(to\)") as caught:
        io.read_fetch(tmp_path / "f.csv")
    assert caught.value.code == "convention_unknown"
