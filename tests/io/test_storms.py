import numpy as np
import pytest

from wavelib import DataWarning, InputError, io

ISOBARS = "latitude_deg,pressure_step_hpa,spacing_deg,fetch_km\n20,2,0.5,146\n"


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "storms.csv").write_text(text, encoding=encoding)
        return io.read_storms(tmp_path / "storms.csv", **options)

    return read


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (ISOBARS, "utf-8-sig"),
        (ISOBARS.replace("\n", "\ndeg,hPa,deg,km\n", 1), "utf-8"),
        ("Latitude °,Δp mb,Δn °,F Km,Wind direction (deg)\n20,2,0.5,146,270\n", "utf-8"),
        ("Storms off the harbour\n\nLatitude (°);Δp (mb);Δn (°);F (km)\n20;2;0,5;146\n", "utf-16"),
        ("Lat,Pressure step [Pa],Isobar spacing (km),Fetch m\n20,200,55.6,146000\n", "utf-8"),
        ("lat,gradient (hPa/100 km),fetch_km\n20,3.597122,146\n", "utf-8"),
        ("lat,pressure_gradient_pa_per_m,fetch (nmi)\n20,0.003597122,78.83369\n", "utf-8"),
        ("N,p,lat,dp/dn (hPa/°),fetch_km\n1,990,20,4,146\n", "cp1252"),
    ],
)
def test_headers_and_units_come_to_one_convention(read, text, encoding):
    (storm,) = read(text, encoding).to_dict("records")
    assert storm == pytest.approx({"latitude_deg": 20, "gradient_hpa_deg": 4, "fetch_m": 146e3})


def test_wind_duration_depth_and_dates(read):
    storms = read(
        "Date,Name,Wind speed (km/h),fetch_km,duration_h,Depth (ft)\n1893-11-19,A,72,100,2,100\n2001-05-24,B,90,50,,\n"
    )
    assert storms.index.tolist() == [2, 3]
    expected = [[1893, 11, 20, 7200, 30.48], [2001, 5, 25, np.nan, np.nan]]
    np.testing.assert_allclose(storms[["year", "month", "u10", "duration_s", "depth_m"]], expected)
    assert "'Name'" in storms.attrs["notes"][-1]


def test_months_by_name_and_dates_by_hint(read):
    assert read("year,month,u10,fetch_km\n1998,Nov,20,99\n1999,6,21,99\n")["month"].tolist() == [11, 6]
    text = "date,u10,fetch_km\n03/04/2019,20,99\n05/06/2019,21,99\n"
    assert read(text, dayfirst=True)["month"].tolist() == [4, 6]
    with pytest.raises(InputError, match="dayfirst"):
        read(text)


def test_a_storm_near_the_equator_may_give_its_wind(read):
    assert read("lat,u10,fetch_km\n1.5,20,100\n")["u10"].tolist() == [20]


@pytest.mark.parametrize(
    ("text", "message", "code"),
    [
        (
            "u10,distance_km\n20,100\n",
            "no column 'fetch_km'. Its columns are 'u10', 'distance_km'",
            "column_missing",
        ),
        ("lat,dp,fetch_km\n20,2,100\n", "no column 'u10', nor 'spacing_deg'", "column_missing"),
        ("Wind gust (m/s),fetch_km\n20,100\n", "no column 'u10'", "column_missing"),
        ("u10,fetch\n20,100\n", "column 'fetch' has no unit", "unit_unknown"),
        ("u10 (Beaufort),fetch_km\n9,100\n", "has an unknown unit", "unit_unknown"),
        ("u10,fetch_km (m)\n20,100\n", "has an unknown unit, or two", "unit_unknown"),
        ("u10,fetch_km,fetch_m\n20,100,90000\n", "'fetch_km' and 'fetch_m'", "column_ambiguous"),
        ("u10,fetch_km\n", "no storms", "no_rows"),
        ("u10,fetch_km\n20,100\n-20,100\n", "line 3: -20 in column 'u10' is impossible", "out_of_range"),
        ("u10,fetch_km\n20,100\n99,100\n", "line 3: 99 in column 'u10' is impossible", "out_of_range"),
        ("u10,fetch_m\n20,50\n", "line 2: 50 in column 'fetch_m'.* 50 m", "out_of_range"),
        (
            "u10,fetch_km\n20,100\n2O,100\n21,100\n",
            "line 3: '2O' in column 'u10' is not a number",
            "not_a_number",
        ),
        (ISOBARS + "20,2,0,146\n", "line 3: 0.* in column 'spacing_deg' is impossible", "out_of_range"),
        (ISOBARS + "120,2,0.5,146\n", "line 3: 120 in column 'latitude_deg' is impossible", "out_of_range"),
        (ISOBARS + "-2,2,0.5,146\n", "line 3: the latitude is within 5° of the equator", "storm_row_invalid"),
        (ISOBARS + "20,,0.5,146\n", "line 3: the storm has no wind", "storm_row_invalid"),
        (ISOBARS + "20,2,0.5,\n", "line 3: column 'fetch_km' is empty", "storm_row_invalid"),
        (
            ISOBARS + "20,20,0.5,146\n",
            "line 3: the isobars give an impossible geostrophic wind",
            "storm_row_invalid",
        ),
    ],
)
def test_faults_are_named_with_their_line(read, text, message, code):
    with pytest.raises(InputError, match=f"storms.csv.*{message}") as caught:
        read(text)
    assert caught.value.code == code


@pytest.mark.parametrize(
    ("text", "message", "code"),
    [
        (
            "year,u10,fetch_km\n1998,20,100\n1998,20,100\n",
            "line 3 repeats an earlier row",
            "storm_listed_twice",
        ),
        ("u10,fetch_km,Depth at site\n20,100,12\n", "'Depth at site' is not used", "column_unread"),
        ("wind,anemometer height,fetch_km\n20,4,100\n", "'anemometer height'.*10 m", "column_unread"),
        ("site,u10,fetch_km\nA,20,100\nB,21,100\n", "'site'", "several_sites"),
    ],
)
def test_what_may_mislead_is_reported(read, text, message, code):
    with pytest.warns(DataWarning, match=message) as caught:
        read(text)
    assert code in [each.message.code for each in caught]


@pytest.mark.parametrize(("title", "column"), [("Wind in knots", "wind"), ("Depths in feet", "depth")])
def test_a_unit_in_the_title_forbids_assuming_si(read, title, column):
    with pytest.raises(InputError, match=f"column '{column}' states no unit"):
        read(f"{title}\nwind,fetch_km,depth\n45,100,30\n55,100,30\n")


def test_a_title_of_gusts_draws_a_warning(read, warns):
    with warns("gusts", "storms.csv"):
        read("Peak gusts\nwind (m/s),fetch_km\n45,100\n55,100\n")


def test_the_fixes_of_one_track_are_not_taken_for_storms_in_silence(read):
    rows = "2000-01-01 00:00,20,100\n2003-05-01 00:00,22,100\n2000-01-01 06:00,25,100\n"
    with pytest.warns(DataWarning, match="line 4: this row is within two days of another"):
        assert read("Storm date,u10,fetch_km\n" + rows)["year"].tolist() == [2000, 2003, 2000]


def test_degrees_south(read):
    assert read(ISOBARS.replace("latitude_deg", "Lat (°S)"))["latitude_deg"].tolist() == [-20]
