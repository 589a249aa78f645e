"""One record, saved in many ways: the result is the clean file's, or a message that names the cause."""

import bz2
import datetime as dt
import gzip
import io as streams
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wavelib import InputError, io

TIMES = [dt.datetime(2019, 3, 12, 21, 30), dt.datetime(2019, 3, 13, 0, 30), dt.datetime(2019, 3, 13, 12, 30)]
HS, WIND = [1.25, 0.5, 2.0], [7.5, 4.0, 12.25]
EXPECTED = pd.DataFrame(
    {"wind_speed": WIND, "hs": HS}, index=pd.DatetimeIndex(TIMES, name="time", tz="UTC").as_unit("ns")
)


def table(header="time,Hs (m),Wind speed (m/s)", stamp="%Y-%m-%d %H:%M", sep=",", decimal="."):
    rows = (
        sep.join([time.strftime(stamp), *(str(value).replace(".", decimal) for value in values)])
        for time, *values in zip(TIMES, HS, WIND, strict=True)
    )
    return "\n".join([header.replace(",", sep), *rows]) + "\n"


def same(path, **hints):
    pd.testing.assert_frame_equal(io.read_series(path, **hints), EXPECTED)


CLEAN = table()
HEADER, *ROWS = CLEAN.splitlines(keepends=True)
FORMS = {
    "clean": CLEAN,
    "semicolons and decimal commas": table(sep=";", decimal=","),
    "tabs and decimal commas": table(sep="\t", decimal=","),
    "bars": table(sep="|"),
    "blanks, one header for date and clock": table("time,Hs (m),wspd", sep="  "),
    "blanks and decimal commas": table("date time,hs,wspd", sep=" ", decimal=","),
    "quoted decimal commas": "".join(
        ",".join(f'"{cell}"' for cell in line.split(";")) + "\n"
        for line in table(sep=";", decimal=",").splitlines()
    ),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "Mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "title": "Buoy 7, outer harbour\nExported 2020-01-05\n\n" + CLEAN,
    "padded title and facts": "Buoy 7;;\nLatitude;59,25;\n;;\n" + table(sep=";", decimal=","),
    "sep line": "sep=;\n" + table(sep=";"),
    "empty rows": HEADER + "\n" + ROWS[0] + ",,\n   \n" + ROWS[1] + ROWS[2] + "\n,,\n",
    "empty first column": "".join("," + line for line in CLEAN.splitlines(keepends=True)),
    "trailing commas": HEADER + "".join(row.replace("\n", ",\n") for row in ROWS),
    "upper case": CLEAN.upper(),
    "padded cells": CLEAN.replace(",", " , "),
    "row of units": "time,hs,wind_speed\nUTC,m,m s-1\n" + "".join(ROWS),
    "units in cells": HEADER + "".join(row.replace("\n", " m/s\n") for row in ROWS),
    "header as a comment": "# made by a logger\n# " + CLEAN,
    "comment among rows": HEADER + ROWS[0] + "# serviced, 2 hours\n" + ROWS[1] + ROWS[2],
    "header repeated": HEADER + ROWS[0] + HEADER + ROWS[1] + ROWS[2],
    "footer": CLEAN + "Mean,1.25,7.9\nSource: the harbour office\n",
    "newest first": HEADER + "".join(reversed(ROWS)),
    "full-width brackets": CLEAN.replace("(", "（").replace(")", "）"),
    "date and clock": table("Date,Time,hs,wspd", "%d/%m/%Y,%H:%M:%S"),
    "dotted date and clock": table("Datum,Zeit,hs,wspd", "%d.%m.%Y;%H:%M", ";", ","),
    "clock with a dot": table("Date,Time,hs,wspd", "%Y-%m-%d,%H.%M"),
    "AM and PM in a column": table("Date,Time,AM/PM,hs,wspd", "%Y-%m-%d,%I:%M,%p"),
    "semicolons in a remark": HEADER.replace("\n", ",note\n") + "".join(ROWS).replace("\n", ",a;b\n"),
    "local time beside UTC": table("time_local,time_utc,hs,wspd", "%Y-%m-%d 01:00,%Y-%m-%d %H:%M"),
    "clock as HHMM": table("Date,Time,hs,wspd", "%Y%m%d,%H%M"),
    "midnight in the date column": table("Date,Time,hs,wspd", "%Y-%m-%d 00:00:00,1899-12-30 %H:%M:%S"),
    "split parts": table("Year,Month,Day,Hour,Minute,hs,wspd", "%Y,%m,%d,%H,%M"),
    "split parts, day first, month by name": table("day,month,year,hour,min,hs,wspd", "%d,%b,%Y,%H,%M"),
    "date, hour and minute": table("date,hour,minute,hs,wspd", "%Y-%m-%d,%H,%M"),
    "unnamed time column": table(",hs,wspd"),
}
STAMPS = [
    "%Y-%m-%dT%H:%M:%SZ",
    "%Y-%m-%d %H:%M:%S UTC",
    "%Y/%m/%d %H:%M",
    "%d/%m/%Y %H:%M",
    "%m/%d/%Y %I:%M %p",
    "%d.%m.%Y %H.%M",
    "%d.%m.%y %H:%M",
    "%d-%b-%Y %H:%M:%S",
    "%d %B %Y %H:%M",
    '"%b %d, %Y %I:%M%p"',
    "%a %b %d %H:%M:%S %Y",
    "%H:%M %d/%m/%Y",
    "%Y%m%d%H%M",
    "%Y%m%dT%H%M%SZ",
    "%Y-%m-%d_%H%M",
]


@pytest.mark.parametrize("form", FORMS)
def test_layouts(write, form):
    same(write(FORMS[form]))


@pytest.mark.parametrize("stamp", STAMPS)
def test_date_spellings(write, stamp):
    same(write(table(stamp=stamp)))


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850", "mac-roman"]
)
def test_encodings(write, encoding):
    same(write(table("Datum,Våghöjd (m),Vindhastighet", sep=";"), encoding=encoding))


def test_a_header_in_another_code_page_is_named_with_hints(write):
    path = write(table("Время,Высота,Ветер"), encoding="cp1251")
    same(path, encoding="cp1251", columns={"hs": "Высота", "wind_speed": "Ветер"})


def test_compression_is_recognised_from_content(write):
    archive = streams.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        zipped.writestr("a.csv", HEADER + ROWS[0])
        zipped.writestr("b.csv", HEADER + ROWS[1] + ROWS[2])
    for content in (gzip.compress(CLEAN.encode()), bz2.compress(CLEAN.encode(), 1), archive.getvalue()):
        same(write(content, "no suffix"))


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_workbooks(tmp_path):
    rows = [[t.date(), t.time(), hs, wind] for t, hs, wind in zip(TIMES, HS, WIND, strict=True)]
    rows[1][2] = "0,5"  # typed as text
    data = [["Buoy 7"], [], ["Date", "Time", "Hs", "Wind speed"], *rows]
    same(workbook(tmp_path / "one.xlsx", About=[["Read me"], ["Calm seas"]], Data=data))
    two = workbook(tmp_path / "two.xlsx", North=data[:-1], South=data)
    with pytest.raises(InputError, match="North.*South.*`sheet`"):
        io.read_series(two)
    same(two, sheet="South")


@pytest.mark.filterwarnings("ignore::wavelib.errors.DataWarning")
@pytest.mark.parametrize(("first", "day"), [(43536.89583, 1), (737496.89583, 1), (1552426200, 86400)])
def test_times_counted_from_an_epoch(write, first, day):
    rows = (
        f"{first + day * d},{hs},{wind}\n" for d, hs, wind in zip((0, 0.125, 0.625), HS, WIND, strict=True)
    )
    same(write(HEADER + "".join(rows)))


def test_a_file_without_a_header_needs_columns(write):
    path = write("".join(ROWS))
    with pytest.raises(InputError, match="'column 2'.*columns="):
        io.read_series(path)
    same(path, columns={"hs": "column 2", "wind_speed": "column 3"})


@pytest.mark.parametrize(
    ("content", "message", "code"),
    [
        (table(decimal=","), "line 2.* 3", "row_too_long"),
        (CLEAN.replace("0.5", "0.5x"), "line 3: '0.5x' in column 'Hs .m.' is not a number", "not_a_number"),
        (CLEAN.replace("03-13 00", "02-30 00"), "line 3: '2019-02-30 00:30'", "time_unreadable"),
        (CLEAN.replace("2019-03-13 00:30", "2019-03"), "line 3", "time_unreadable"),
        (CLEAN.replace("0.5,", '"0.5,'), "line 3: a quotation mark", "quote_unclosed"),
        (
            CLEAN.replace("1.25", '"1.25').replace("12.25", '12.25"'),
            "line 2: a stray quotation mark",
            "quote_unclosed",
        ),
        (
            table("date time,hs,wspd", sep=" ").replace(" 0.5", "    "),
            "line 3: the row has 3 cells",
            "row_too_short",
        ),
        ("time;hs\n2019-01-01;1,250\n2019-01-02;2,500\n", "line 2: '1,250'.*`decimal`", "decimal_ambiguous"),
        (
            "time,hs\n13/01/2019,1\n01/14/2019,1\n15/01/2019,1\n",
            "line 3: '01/14/2019'.*day first",
            "date_inconsistent",
        ),
        ("time,hs\n19-01-13,1\n19-01-14,1\n19-01-15,1\n", "two-digit year.*`date_format`", "date_ambiguous"),
        (
            "time,hs\n2019-11-03,1\n2019-12-03,1\n13/03/2019,1\n",
            "swapped by a spreadsheet",
            "date_inconsistent",
        ),
        ("time,hs\n2019-01-01,1\n,2\n,3\n", "line 3: this row has no time", "time_missing"),
        (
            "date,when,hs\n" + "".join(f"2019-01-01,{h},1\n" for h in range(6)),
            "no time of day",
            "no_clock_column",
        ),
        ("time,hs\n0,1\n1,2\n", "are not dates", "time_unreadable"),
        ("hs,tp\n1,5\n2,6\n", "no column of dates", "no_time_column"),
        ("time,hs,Hm0\n2019-01-01,1,2\n", "more than one column for hs", "column_ambiguous"),
        ("station,time,hs\nA,2019-01-01,1\nB,2019-01-02,2\n", "'station' has A, B", "several_places"),
        (
            "time,hs\n2019-01-01,1\n2019-01-02,1\n\n" + CLEAN,
            "rows of data above the header in line 5",
            "several_tables",
        ),
        (HEADER, "no rows", "no_rows"),
        ("\n\n", "is empty", "file_empty"),
        ("<!DOCTYPE html><html>Not found</html>", "web page", "file_format"),
        (b"\xd0\xcf\x11\xe0 old", ".xls .*.xlsx", "file_format"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-12], "record.csv", "file_damaged"),
        (b"PK\x03\x04 no more", "damaged", "file_damaged"),
    ],
)
def test_refusals_name_the_cause(write, content, message, code):
    with pytest.raises(InputError, match=message) as caught:
        io.read_series(write(content))
    assert caught.value.code == code


def test_a_last_line_that_is_cut_short_is_dropped(write, warns):
    with warns("line_cut_short", "1 dropped"):
        same(write(CLEAN + "2019-03-13 15:30,1."))


def test_days_up_to_the_twelfth_ask_for_dayfirst(write):
    path = write("time,hs\n03/04/2019 00:00,1\n03/04/2019 01:00,2\n")
    with pytest.raises(InputError, match="line 2: '03/04/2019'.*`dayfirst`"):
        io.read_series(path)
    assert io.read_series(path, dayfirst=True).index[0] == pd.Timestamp("2019-04-03", tz="UTC")
    assert io.read_series(path, dayfirst=False).index[0] == pd.Timestamp("2019-03-04", tz="UTC")


def test_the_hints_that_messages_ask_for_work(write):
    same(write(table(stamp="%y-%m-%d %H:%M")), date_format="%y-%m-%d %H:%M")
    same(write(table("when,on,H,wspd", "%Y%m%d,%H%M")), columns={"time": ["when", "on"], "hs": "H"})
    same(write(table("time,H,wspd")), columns={"H": "hs"})
    assert io.read_series(write("time;hs\n2019-01-01;1,250\n"), decimal=",")["hs"].tolist() == [1.25]


def test_read_table_keeps_line_numbers_and_types(write):
    text = 'Storms\n\nName;Fetch (km);Remark\nA;1.200,5;"two\nlines"\n\n B ;80,25;\nTotal;1.280,75;\n'
    found = io.read_table(write(text))
    assert found.index.tolist() == [4, 7]
    assert found["Name"].tolist() == ["A", "B"]
    assert found["Fetch (km)"].tolist() == [1200.5, 80.25]
    assert io.find_column(found, "length", "FETCH") == "Fetch (km)"
    assert [io.unit_factor(name, "length") for name in ("Fetch (km)", "fetch_nmi", "fetch")] == [
        1000,
        1852,
        None,
    ]
    with pytest.raises(InputError, match="line 4: 'A' in column 'Name'"):
        io.numbers(found, "Name")


def test_read_table_as_text_changes_no_cell(write):
    found = io.read_table(write("case,record,start\na,baltic,\n007,NA,2019\n"), text=True)
    assert found.fillna("").to_numpy().tolist() == [["a", "baltic", ""], ["007", "NA", "2019"]]


@given(
    heights=st.lists(st.integers(1, 900).map(lambda cm: cm / 100), min_size=1, max_size=6),
    start=st.datetimes(dt.datetime(1951, 1, 1), dt.datetime(2048, 1, 1)),
    stamp=st.sampled_from(STAMPS),
    sep=st.sampled_from([";", "\t"]),
    decimal=st.sampled_from(".,"),
)
@pytest.mark.filterwarnings("ignore::wavelib.errors.DataWarning")
def test_any_record_is_read_right_or_refused(tmp_path_factory, heights, start, stamp, sep, decimal):
    times = pd.date_range(start, periods=len(heights), freq="7h", tz="UTC").floor("min")
    rows = (
        f"{t.strftime(stamp)}{sep}{str(h).replace('.', decimal)}" for t, h in zip(times, heights, strict=True)
    )
    path = tmp_path_factory.mktemp("any") / "record.txt"
    path.write_text("\n".join([f"time{sep}hs", *rows]))
    try:
        found = io.read_series(path)
    except InputError as error:
        assert "`dayfirst`" in str(error)
    else:
        assert found.index.tolist() == times.tolist()
        np.testing.assert_allclose(found["hs"], heights)


@given(st.text(alphabet='0123456789-:/., ;\t\n"#TZhs', max_size=60))
@pytest.mark.filterwarnings("ignore::wavelib.errors.DataWarning")
def test_any_damage_gives_a_record_or_an_input_error(tmp_path_factory, noise):
    path = tmp_path_factory.mktemp("noise") / "record.csv"
    path.write_text(HEADER + ROWS[0] + noise + "\n" + ROWS[1])
    try:
        found = io.read_series(path)
    except InputError as error:
        assert "record.csv" in str(error)
    else:
        assert found.loc["2019-03-13 00:30", "hs"] == 0.5
