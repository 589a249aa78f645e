"""The rules for a file of no known provider: nothing is guessed in silence."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy import nan
from numpy.testing import assert_allclose

from wavelib import InputError, io
from wavelib.errors import DataWarning
from wavelib.io import _dates, _units

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.usefixtures("si_units")]


def hours(header, *rows, start="2019-01-01", stamp="%Y-%m-%d %H:%M"):
    times = pd.date_range(start, periods=len(rows), freq="h").strftime(stamp)
    return f"{header}\n" + "".join(f"{time},{row}\n" for time, row in zip(times, rows, strict=True))


def notes(path, **hints):
    return " ".join(io.read_series(path, **hints).attrs["notes"])


@pytest.mark.parametrize(
    "flag",
    ["Flag", "Q_FLAG", "QC", "Data quality", "hs_qc", "QC_Hs", "HsFlag", "wave_flag", "Kwaliteit", "hs_q"]
    + ["waveFlagPrimary", "QA", "QCFlagHs", "DataQualityIndicator", "KWALITEITSOORDEEL_CODE"],
)
def test_a_flag_of_unknown_code_is_refused_until_a_hint_says_which_are_good(write, flag, warns):
    path = write(hours(f"time,hs,{flag}", "2,0", "5,1", "3,0", "2.5,6", "2,", ",9"))
    with pytest.raises(
        InputError, match=rf"are 0 \(2 rows\), 1 \(1 rows\), 6 \(1 rows\)\..*good_flags=.'{flag}'"
    ):
        io.read_series(path)
    for good in ([0, "6"], {flag: [0.0, 6]}):
        with warns("flagged", "1 dropped"):
            assert_allclose(io.read_series(path, good_flags=good)["hs"], [2, nan, 3, 2.5, 2, nan])
    assert io.read_series(path, use_flags=False)["hs"].max() == 5


def test_flags_that_need_no_hint(write, warns):
    assert io.read_series(write(hours("time,hs,temp,temp_flag", "2,5,7", "3,5,1")))["hs"].count() == 2
    with warns("flagged", "record.csv"):
        assert io.read_series(write(hours("time,hs,quality", "2,Good", "9,BAD")))["hs"].max() == 2


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("hs,flag", ["2,1", "3,1", "9,0"]),
        ("hs,flag", ["2,0", "3,0", "9,1", "2,4"]),
        ("hs,hs_flag,Flag", ["2,good,0", "3,good,1"]),
        ("Flag,hs,tp,Flag", ["0,2,8,good", "1,3,8,good"]),
    ],
)
def test_flags_whose_meaning_differs_between_conventions_are_rejected(write, header, rows):
    with pytest.raises(InputError, match="(?i)'(flag|hs_qc)") as error:
        io.read_series(write(hours(f"time,{header}", *rows)))
    assert error.value.code == "flag_unknown"


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("time,VHM0,VHM0_QC", 1, 4),
        ("# Flags as in OceanSITES\ntime,hs,hs_qc", 0, 4),
        ("time,hs,hs_qc", 1, 4),
        ("time,hs,flag", 1, 9),
    ],
)
def test_an_assumed_flag_convention_is_applied_with_a_warning(write, codes, header, good, bad):
    path = write(hours(header, *[f"2,{good}"] * 10, f"9,{bad}"))
    found, warned = codes(io.read_series, path)
    assert (found["hs"].max(), found["hs"].count(), warned) == (2, 10, {"flag_code_assumed"})
    assert io.read_series(path, good_flags=[good])["hs"].max() == 2


@pytest.mark.parametrize(
    ("flag", "code"), [(0, "flag_code_assumed"), (1, "flag_code_assumed"), ("A", "flag_unknown")]
)
def test_a_flag_with_one_value_keeps_every_row_with_a_warning(write, codes, flag, code):
    found, warned = codes(io.read_series, write(hours("time,hs,flag", f"2,{flag}", f"3,{flag}")))
    assert (found["hs"].tolist(), warned) == ([2, 3], {code})


@pytest.mark.parametrize(
    ("header", "cells", "warning"),
    [
        *(
            (f"time,hs,{name}", "2,{}", "flag_possible")
            for name in ("Sensor flag", "is_valid", "Hs_F", "QHS")
        ),
        ("Time (Beijing),hs", "2", "zone_assumed"),
        ("UTC offset (min): 60\ntime,hs", "2", "zone_assumed"),
        ("Directions from magnetic north\ntime,hs,mwd", "2,90", "magnetic_north"),
        ("time,Wave height (m) (mean)", "2", "column_assumed"),
        ("time,hs,lon,lat", "2,536000,55", "position_unread"),
    ],
)
def test_what_is_not_understood_is_warned_of(write, codes, header, cells, warning):
    assert codes(io.read_series, write(hours(header, cells.format(0), cells.format(1))))[1] == {warning}


@pytest.mark.parametrize(
    "title",
    [
        "Direction of propagation",
        "Direction convention: cartesian",
        "Vitesse en noeuds",
        "Wind in tenths of m/s",
    ],
)
def test_a_title_that_speaks_of_another_convention_needs_units(write, title):
    with pytest.raises(InputError, match="units="):
        io.read_series(write(hours(f"{title}\ntime,wspd,wdir", "5,90")))


@pytest.mark.parametrize("header", ["Timezone: +8\ntime,hs", "Time (+8),hs", "Time (SGT),hs"])
def test_bare_hours_are_a_stated_zone(write, header):
    assert io.read_series(write(hours(header, 2)), tz="Europe/Oslo").index[0].hour == 16


def test_headers_and_titles_that_say_what_a_value_is(write):
    path = write(hours("Missing value: 88.8\ntime,wind_mph,wind_degree", "10,90", "88.8,90"))
    assert_allclose(io.read_series(path), [[4.4704, 90], [nan, 90]])
    found = io.read_series(write(hours("time,Hs (m),Wave direction (deg) (propagation)", "2,90")))
    assert found["wave_dir"].item() == 270
    assert list(io.read_series(write(hours("time,Wave height (m) (H1/10),Tp", "2,9")))) == ["tp"]


@pytest.mark.parametrize("lon", ["(5.6)", "5.6-", "5.6W", "W 5.6", "5°36'W", "5 36.0 W"])
def test_a_western_longitude_however_it_is_spelt(write, lon):
    texts = [hours("time,hs,GPS Longitude,lat_dd", f"2,{lon},50.3N")]
    texts += [hours(f"Latitude (decimal degrees): 50.3\nLongitude: {lon}\ntime,hs", 2)] * ("36" not in lon)
    for text in texts:
        record = io.read_record(write(text))
        assert (record.lon, record.lat) == pytest.approx((-5.6, 50.3))


def test_a_status_is_pointed_out_and_can_be_made_a_flag(write, warns):
    path = write(hours("time,hs,Status", "2,A", "9,X"))
    with pytest.warns(DataWarning, match="good_flags={'Status'"):
        assert io.read_series(path)["hs"].max() == 9
    with warns("flagged", "record.csv"):
        assert io.read_series(path, good_flags={"Status": "A"})["hs"].max() == 2
    with pytest.raises(InputError, match="`good_flags` names 'State'"):
        io.read_series(path, good_flags={"State": "A"})


@pytest.mark.parametrize(
    ("header", "row", "quantity", "column"),
    [
        ("hs,Richting golven", "2,200", "wave_dir", "Richting golven"),
        ("hs,T_pic", "2,9", "tp", "T_pic"),
        ("wspd,DD", "8,200", "wind_dir", "DD"),
        ("wspd,Hauteur", "8,2.5", "hs", "Hauteur"),
        ("tp,Air temp,XQ7", "8,9,2.5", "hs", "XQ7"),
    ],
)
def test_unread_columns_that_could_hold_an_absent_quantity_are_named(write, header, row, quantity, column):
    path = write(hours(f"time,{header}", row, row))
    assert f"columns={ {quantity: column} }" in notes(path) and "Air temp" not in notes(path)
    assert quantity in io.read_series(path, columns={quantity: column})


def test_a_column_that_is_renamed_in_one_year_is_warned_of(write):
    files = [
        write(hours("time,hs,tp", "2,8"), "a.csv"),
        write(hours("time,Hgt wave,tp", "9,8", start="2020"), "b.csv"),
    ]
    with pytest.warns(DataWarning, match="b.csv.*'Hgt wave'"):
        io.read_series(files)


def test_a_column_passed_over_that_covers_more_time_is_named(write, warns):
    with warns("column_longer", "'VAVH'.* 3 hours.*'VHM0'.* 1 hour"):
        assert io.read_series(write(hours("time,VHM0,VAVH", "2,1.9", ",2", ",3", ",4")))["hs"].count() == 1
    assert io.read_series(write(hours("time,VHM0,VAVH", ",2", ",3")))["hs"].tolist() == [2, 3]


WIND = (8 * np.random.default_rng(0).weibull(2, 600)).round(1)  # m/s, as over an ordinary sea


@pytest.mark.parametrize(
    ("header", "values", "looks"),
    [
        ("wspd", WIND * 3600 / 1852, "knots"),
        ("wspd", WIND * 3.6, "km/h"),
        ("wspd", [12, 14, 21, 18, 15], "knots"),
        ("wspd", [3.7, 5.6, 7.4, 9.3, 11.1, 13.0, 14.8], "km/h"),
        ("wspd", [70, 80, 70, 10, 50, 70], "tenths"),
        ("wdir", [27, 28, 29, 31, 36, 2], "tens of degrees"),
        ("wdir", [4.7, 4.9, 5.1, 6.2], "radians"),
        ("hs,tz", [f"{6 + i / 10},5.5" for i in range(5)], "feet"),
    ],
)
def test_an_assumed_unit_must_fit_the_values(write, header, values, looks, warns):
    with warns("unit_implausible", f"{looks}.*`units`"):
        io.read_series(write(hours(f"time,{header}", *values)))


def test_a_plausible_wind_is_not_doubted(write):
    assert_allclose(io.read_series(write(hours("time,wspd", *WIND)))["wind_speed"], WIND)


@pytest.mark.parametrize(
    ("quantity", "unit", "expected"),
    [
        ("wind_speed", 0.1, 2),
        ("wind_speed", "tenths of m/s", 2),
        ("wind_speed", "1/2 knots", 10 * 1852 / 3600),
        ("wind_dir", "10 deg", 200),
        ("wind_dir", "22.5/2", None),
        ("wind_dir", "11.25 deg to", 45),
        ("hs", "0.1 ft", 0.6096),
        ("tp", "0.5s", 10),
        ("hs", "0 m", None),
    ],
)
def test_a_hint_can_state_any_scale(write, quantity, unit, expected):
    path = write(hours(f"time,{quantity}", 20))
    if expected is None:
        with pytest.raises(InputError, match="not a known unit"):
            io.read_series(path, units={quantity: unit})
    else:
        assert io.read_series(path, units={quantity: unit})[quantity].item() == pytest.approx(expected)


@settings(max_examples=50, derandomize=True)
@given(st.floats(1e-4, 1e3), st.sampled_from(["m/s", "knots", "km/h", "mph"]))
def test_a_scale_multiplies_its_unit(scale, unit):
    assert _units.scaled_factor(f"{scale:.6f} {unit}", "speed") == pytest.approx(
        round(scale, 6) * _units.factor(unit, "speed")
    )


def test_a_file_with_nothing_recognised_names_its_likely_columns(write):
    with pytest.raises(InputError, match="columns=.'wind_speed': 'Spd80mN', 'wind_dir': 'Dir78mS'"):
        io.read_series(write(hours("time,Wind gust,Byvind,Spd80mN,Dir78mS", "12,12,8,90")))


@pytest.mark.parametrize(
    ("text", "height", "warning"),
    [
        (hours("time,elevation,wind speed 10m agl", "18,8"), 28, "a mast of 10 m on ground at 18 m"),
        (hours("time,wind speed 10 m above ground", 8), 10, "`wind_height_m`"),
        ("Station height: 45 m\n" + hours("time,wind speed", 8), None, "on ground at 45 m"),
    ],
)
def test_a_height_above_the_ground_is_raised_or_warned_of(write, text, height, warning):
    with pytest.warns(DataWarning, match=warning):
        assert io.read_record(write(text)).wind_height_m == height


def test_rain_called_tp_is_no_period(write):
    found = io.read_series(write(hours("time,wspd,tp", "5,0", "6,0.1", "7,0.2", "8,3.5")))
    assert list(found) == ["wind_speed"]


def test_wdir_beside_waves_alone_may_be_theirs(write):
    with pytest.warns(DataWarning, match="columns={'wave_dir': 'WDIR'}"):
        io.read_series(write(hours("time,hs,WDIR", "2,90")))


def test_a_header_split_inside_its_brackets_moves_no_column(write):
    found = io.read_series(write(hours("time,Wave direction (deg, true),Hs (m),Tp (s)", "90,2,8")))
    assert found.iloc[0].to_dict() == {"hs": 2, "tp": 8, "wave_dir": 90}


def test_a_commented_header_goes_before_a_legend_with_commas(write):
    legend = "Classes: a, b, c, d, e\n"
    assert io.read_series(write(legend + hours("# time,hs,tp", "2,8", "3,9")))["tp"].tolist() == [8, 9]


def test_a_spreadsheet_s_error_in_the_first_cell_makes_no_comment(write):
    text = "hs,time,tp\n1,2019-01-01,5\n{},2019-01-02,6\n# Moved!\n2,2019-01-03,7\n"
    for error in ("#DIV/0!", "#REF!", "#VALUE!", "#NUM!", "#num!"):
        assert_allclose(io.read_series(write(text.format(error))), [[1, 5], [nan, 6], [2, 7]])
    for error in ("#WERT!", "#NAME?", "########"):
        with pytest.raises(InputError, match="line 3: .* is not a number"):
            io.read_series(write(text.format(error)))


def test_a_provider_s_lone_99_is_a_wind(write):
    rows = "".join(f"260,20180118,{hour},250,{tenths}\n" for hour, tenths in enumerate((40, 99, 50), 1))
    assert_allclose(io.read_series(write("STN,YYYYMMDD,HH,DD,FF\n" + rows))["wind_speed"], [4, 9.9, 5])


def test_the_five_fields_of_isd_s_wind(write, warns):
    winds = ["320,1,N,0099,1", "999,9,V,0015,5", "090,1,N,0400,3", "999,9,9,9999,9", "100,2,N,0050,1"]
    path = write(hours("DATE,REPORT_TYPE,QUALITY_CONTROL,WND", *(f'FM-12,V020,"{each}"' for each in winds)))
    with warns("flagged", "record.csv"):
        found = io.read_series(path, tz="+05:00")
    assert_allclose(found, [[9.9, 320], [1.5, nan], [nan, 90], [nan, nan], [5, nan]])
    assert found.index[0].hour == 0


def test_a_grid_in_a_table_needs_a_point(write):
    path = write("time,lon,lat,hs\n" + "".join(f"2019-01-0{d},{x},55,{x}\n" for d in (1, 2) for x in (3, 4)))
    with pytest.raises(
        InputError, match="`lon` and `lat`", check=lambda error: error.code == "several_places"
    ):
        io.read_series(path)
    assert io.read_series(path, lon=3.9, lat=55)["hs"].tolist() == [4, 4]


def test_a_mooring_that_was_moved_is_warned_of_and_one_site_can_be_picked(write, warns):
    path = write(hours("time,lon,lat,hs", *["3,55,1"] * 8, *["9,55,2"] * 6, "0,0,1"))
    with warns("several_places", r"lon=9, lat=55 \(6 rows\)"):
        assert io.read_record(path).lon == 3
    with pytest.warns(DataWarning, match="lon=9, lat=55.*9 skipped"):
        assert io.read_series(path, lon=9, lat=55)["hs"].tolist() == [2] * 6


def test_a_buoy_on_the_date_line_is_one_place(write):
    record = io.read_record(write(hours("time,lon,lat,hs", *["179.99,0.5,1", "-179.99,0.5,1"] * 2)))
    assert abs(record.lon) == pytest.approx(180)


def test_files_of_two_stations_are_warned_of(write):
    files = [write(hours("time,stn,hs", f"{n},2", start=f"201{n}"), f"{n}.csv") for n in (1, 2)]
    with pytest.warns(DataWarning, match="1 in 1.csv and 2 in 2.csv"):
        io.read_series(files)
    with pytest.raises(InputError, match="`station` is 3"):
        io.read_series(files[0], station=3)


@pytest.mark.parametrize(
    ("title", "header", "stamp", "tz", "ahead_h"),
    [
        ("All times are UTC+2\n", "time", "", "-05:00", 2),
        ("Time zone: +05:30\n", "time", "", None, 5.5),
        ("zone,America/New_York\n", "time", "", "UTC", -5),
        ("", "time (AEST)", "", "Europe/Oslo", 10),
        ("", "time (Europe/Oslo)", "", "UTC", 1),
        ("", "time", " EST", "Australia/Brisbane", 10),
        ("", "time", " EST", "America/New_York", -5),
        ("", "time", " IST", "Asia/Kolkata", 5.5),
        ("", "time,zone", ",CST", "Asia/Shanghai", 8),
        ("", "time (EST)", "", "+10:00", 10),
        ("", "time", "", "AEST", 10),
    ],
)
def test_the_file_s_zone_goes_first_and_the_hint_settles_an_ambiguous_one(
    write, title, header, stamp, tz, ahead_h
):
    path = write(title + hours(f"{header},hs", 1, 2, stamp="%Y-%m-%d %H:%M" + stamp))
    assert io.read_series(path, tz=tz).index[0] == pd.Timestamp("2019-01-01T00Z") - pd.Timedelta(
        hours=ahead_h
    )


@pytest.mark.parametrize(
    ("header", "stamp", "tz", "message", "code"),
    [
        ("time", " EST", None, "EST, which can mean UTC-5 or UTC.10.*`tz`", "zone_ambiguous"),
        ("time", " EST", "Europe/Oslo", "Europe/Oslo", "zone_ambiguous"),
        ("time,tz", ",BST", None, "BST, which can mean", "zone_ambiguous"),
        ("time (CET)", "", "Asia/Tokyo", "Asia/Tokyo", "zone_ambiguous"),
        ("time", "", "IST", "may mean UTC.5.5 or UTC.1 or UTC.2", "option_invalid"),
        ("time", "", "AXST", "not 'AXST'.$", "option_invalid"),
    ],
)
def test_an_ambiguous_zone_is_never_guessed(write, header, stamp, tz, message, code):
    with pytest.raises(InputError, match=message) as caught:
        io.read_series(write(hours(f"{header},hs", 1, 2, stamp="%Y-%m-%d %H:%M" + stamp)), tz=tz)
    assert caught.value.code == code


def test_est_as_a_hint_says_which_it_is_taken_for(write):
    with pytest.warns(DataWarning, match="EST.*UTC-05:00"):
        assert io.read_series(write(hours("time,hs", 1)), tz="EST").index[0].hour == 5


def test_month_names():
    names = {
        "marraskuuta": 11,
        "maaliskuuta": 3,
        "März": 3,
        "Mar.": 3,
        "Sept": 9,
        "août": 8,
        "juil": 7,
        "dic": 12,
    }
    assert {name: _dates.month_number(name) for name in names} == names
    assert np.isnan([_dates.month_number(word) for word in ("marzec", "martes", "jui", "decade")]).all()


def test_a_day_of_the_year(write):
    found = io.read_series(write("Year,DOY,Hour,hs\n2020,366,6,1\n"))
    assert found.index[0] == pd.Timestamp("2020-12-31 06:00Z")
    assert io.read_series(write("A,B,hs\n2019,32.5,1\n"), columns={"time": ["A", "B"]}).index[0].hour == 12
    with pytest.raises(InputError, match="line 2"):
        io.read_series(write("Year,DOY,hs\n2019,366,1\n"))


def test_too_little_memory_is_named(write, monkeypatch):
    def fail(*_, **__):
        raise pd.errors.ParserError("Error tokenizing data. C error: out of memory")

    monkeypatch.setattr(pd, "read_csv", fail)
    with pytest.raises(MemoryError, match="out of memory while reading record.csv"):
        io.read_series(write(hours("time,hs", 1)))


def test_a_unit_in_every_cell_of_a_storm_or_fetch_table(write):
    assert io.read_storms(write("fetch,wind\n220.5 km,20 m/s\n90 km,25 m/s\n"))["fetch_m"].tolist() == [
        220500,
        9e4,
    ]
    rows = "".join(f"{degrees},220.5 km\n" for degrees in range(0, 360, 45))
    assert set(io.read_fetch(write("direction,fetch_km\n" + rows))) == {220500}


def test_a_record_shows_as_a_short_table_and_plots(write):
    record = io.read_record(write(hours("time,hs,wave direction", "1.5,90", "2.5,100"), "<b>.csv"))
    assert "2 values, 1.5 to 2.5 m" in repr(record) and len(repr(record)) < 300
    assert "&lt;b&gt;.csv" in record._repr_html_()
    assert [ax.get_ylabel() for ax in record.plot().axes] == ["Hs\n(m)", "Wave direction\n(°)"]


@pytest.mark.parametrize(("flags", "kept"), [("vvp", [1, 2, 3]), ("GGR", [1, 2]), ("164", [1, 2])])
def test_a_flag_of_unknown_meaning_drops_only_the_usual_marks_of_bad_data(write, codes, flags, kept):
    rows = (f"{i + 1},{flag}" for i, flag in enumerate(flags))
    found, warned = codes(io.read_series, write(hours("time,hs,quality", *rows)))
    assert found["hs"].dropna().tolist() == kept and "flag_unknown" in warned


def test_a_numeric_time_of_day_may_come_before_a_numeric_date(write):
    found = io.read_series(write("Time,Date,hs\n0,20210901,1\n600,20210901,2\n1200,20210901,3\n"))
    assert found.index.tolist() == pd.date_range("2021-09-01", periods=3, freq="6h", tz="UTC").tolist()
