import datetime as dt
from unittest.mock import Mock

import pandas as pd
import pytest

from wavelib import InputError, wind
from wavelib.workbook import Book
from wavelib.workbook.records import load_record


@pytest.fixture
def book():
    return Mock(spec=Book)


@pytest.fixture
def path(tmp_path):
    times = pd.date_range("2018-12-31", "2019-01-03 23:00", freq="h", name="time")
    table = pd.DataFrame({"wspd (m/s)": 10.0, "hs (ft)": 10.0, "tp": None}, index=times)
    table.to_csv(tmp_path / "<b>site.csv")
    return tmp_path / "<b>site.csv"


def test_the_wind_comes_at_10_m_and_all_that_was_done_is_shown(book, path):
    record = load_record(book, str(path), need=("hs", "wind_speed"), wind_height_m=5, lon=-3, lat=55)
    assert record.data.iloc[0].to_dict() == pytest.approx({"wind_speed": 10 * 2 ** (1 / 7), "hs": 3.048})
    assert (record.wind_height_m, record.data.attrs["sensor_height_m"], record.lon) == (10, 5, -3)
    shown = " ".join(book.table.call_args.args[0]["Explanation"])
    assert "from ft to m" in shown and "5 m to 10 m" in shown
    assert "<b>" not in book.say.call_args.args[0] and "55.00°N 3.00°W" in book.say.call_args.args[0]
    saved = dict(call.args for call in book.save.call_args_list)
    assert saved["coverage.csv"].loc[("hs", 2019), 1] == pytest.approx(3 / 31, abs=1e-4)
    assert "96 values, covering 4.0 days" in book.figure.call_args.args[1]
    book.input.assert_called_once_with(path)
    book.caution.assert_not_called()
    book.notice.assert_not_called()


def test_an_unknown_height_is_a_caution_where_wind_is_needed(book, path):
    load_record(book, path)
    book.caution.assert_not_called()
    assert load_record(book, path, need=["wind_speed"]).data["wind_speed"].max() == 10
    assert "wind_height_m" in book.caution.call_args.args[0]


def test_modelled_data_get_a_notice(book):
    record = load_record(book, "north-sea", need=["wind_speed"])
    assert "modelled" in book.notice.call_args.args[0]
    assert record.data["wind_speed"].iloc[0] == pytest.approx(wind.to_10m(16.5089, 90))
    assert "Charnock" in record.report["reason"].iloc[-1]


@pytest.mark.parametrize(
    ("start", "end", "hours"),
    [
        ("2019-01-01", "2019-01-01", 24),
        (dt.date(2019, 1, 1), dt.date(2019, 1, 2), 48),
        (2019, None, 72),
        (None, "2018-12", 24),
        ("2019-01-01T02:00+02:00", dt.datetime(2019, 1, 1, 5), 6),
    ],
)
def test_start_and_end_are_inclusive_in_any_spelling(book, path, start, end, hours):
    assert len(load_record(book, path, start=start, end=end).data) == hours


@pytest.mark.parametrize(
    ("options", "code", "named"),
    [
        ({"need": ["tp"]}, "quantity_missing", "tp.*wind_speed, hs"),
        ({"start": 2020}, "period_empty", "2018-12-31 to 2019-01-03"),
        ({"end": "03/04/2019"}, "parameter_invalid", "end.*03/04/2019"),
        ({"hints": "dayfirst"}, "option_invalid", "hints"),
    ],
)
def test_bad_parameters(book, path, options, code, named):
    with pytest.raises(InputError, match=named) as caught:
        load_record(book, path, **options)
    assert caught.value.code == code
