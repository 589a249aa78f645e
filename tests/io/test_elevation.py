import numpy as np
import pandas as pd
import pytest

from wavelib import io
from wavelib.errors import DataWarning, InputError

SECONDS = 0.4 * np.arange(12)
METRES = np.round(np.sin(SECONDS), 2)
START = pd.Timestamp("2020-12-31 23:59:58")


@pytest.fixture
def write(tmp_path):
    def write(header, row, order=range(12)):
        stamps = START + pd.to_timedelta(np.round(1000 * SECONDS), "ms")
        lines = [row(SECONDS[i], stamps[i], METRES[i]) for i in order]
        (path := tmp_path / "gauge.csv").write_text("\n".join([header, *lines] if header else lines) + "\n")
        return path

    return write


def plain(t, stamp, z):
    return f"{t:.1f},{z}"


@pytest.mark.parametrize(
    ("header", "row", "hints"),
    [
        ("time (s),elevation (m)", plain, {}),
        ("time (s),elevation (m)", plain, {"sampling_hz": 2.5}),
        ("", plain, {"unit": "m"}),
        ("clock,gauge 2", plain, {"column": "gauge 2", "time_column": "clock", "unit": "m"}),
        ("t;eta [m]", lambda t, s, z: f"{t + 100:.1f};{z}".replace(".", ","), {}),
        ("time_ms,heave_m", lambda t, s, z: f"{1000 * t:.0f},{z}", {}),
        ("time,z (m)", lambda t, s, z: f"{s:%Y-%m-%d %H:%M:%S.%f},{z}", {}),
        ("date,time,z (m)", lambda t, s, z: f"{s:%d/%m/%Y,%H:%M:%S.%f},{z}", {}),
        ("time,z (m)", lambda t, s, z: f"{s:%H:%M:%S.%f},{z}", {}),
        ("time,z (m)", lambda t, s, z: f"{44196.5 + t / 86400:.10f},{z}", {}),
        ("time,z (m)", lambda t, s, z: f"{s:%Y-%m-%d %H:%M:%S},{z}", {"sampling_hz": 2.5}),
        ("time,z (m)", lambda t, s, z: f"{s:%Y_%j_%H%M%S_%f},{z}", {"date_format": "%Y_%j_%H%M%S_%f"}),
        ("", lambda t, s, z: f"{z}", {"sampling_hz": 2.5, "unit": "m"}),
        (
            "# year,month,day,hour,min,sec,msec, x (m), y(m), z(m)",
            lambda t, s, z: f"{s:%Y,%m,%d,%H,%M,%S},{s.microsecond // 1000},7.1,8.2,{z}",
            {},
        ),
    ],
)
def test_layouts_give_the_same_record(write, header, row, hints):
    record = io.read_elevation(write(header, row), **hints)
    assert record.index.to_numpy() == pytest.approx(SECONDS, abs=1e-4)
    assert record.to_numpy() == pytest.approx(METRES)


def test_newest_first_with_a_row_twice(write):
    record = io.read_elevation(write("time_s,eta_m", plain, [*range(11, -1, -1), 3]))
    assert record.to_numpy() == pytest.approx(METRES)


def test_units_are_converted_or_assumed_aloud(write):
    with pytest.warns(DataWarning, match="converted to metres"):
        assert io.read_elevation(write("t,heave (cm)", plain)).to_numpy() == pytest.approx(METRES / 100)
    with pytest.warns(DataWarning, match="metres are assumed"):
        io.read_elevation(write("t,heave", plain))


@pytest.mark.parametrize("missing", ["", "NaN", "-999"])
def test_a_missing_sample_in_a_bare_column_keeps_its_place(write, missing):
    record = io.read_elevation(write("eta_m", lambda t, s, z: missing if t == 2 else f"{z}"), sampling_hz=2.5)
    assert record.dropna().index.to_numpy() == pytest.approx(np.delete(SECONDS, 5))


@pytest.mark.parametrize(
    ("header", "row", "hints", "message", "code"),
    [
        (
            "time,Hs (m)",
            plain,
            {},
            "no column of surface elevation. Its columns are 'time', 'Hs",
            "column_missing",
        ),
        ("eta_m", lambda t, s, z: f"{z}", {}, "give `sampling_hz`", "no_time_column"),
        ("time (s)", lambda t, s, z: f"{t}", {}, "no column of surface elevation", "column_missing"),
        ("t,eta_m", lambda t, s, z: f"{t},", {}, "is empty", "no_values"),
        ("t,eta_m", plain, {"sampling_hz": 4}, "2.5 Hz", "sampling_conflict"),
        ("t,eta_m", plain, {"sampling": 4}, "Did you mean 'sampling_hz'", "option_invalid"),
        ("t,eta_m", plain, {"unit": "bar"}, "unit must be", "option_invalid"),
        ("t,eta_m", lambda t, s, z: f"{t:.1f},{'bad' if t == 2 else z}", {}, "line 7", "not_a_number"),
        ("time,eta_m", lambda t, s, z: f"{s:%Y-%m-%d %H:%M:%S},{z}", {}, "line 3", "duplicate_times"),
    ],
)
def test_what_cannot_be_read_is_refused_with_a_remedy(write, header, row, hints, message, code):
    with pytest.raises(InputError, match=message) as caught:
        io.read_elevation(write(header, row), **hints)
    assert caught.value.code == code


def test_an_infinite_sample_is_missing(tmp_path):
    (tmp_path / "eta.csv").write_text("time (s),eta (m)\n0,0.1\n0.5,inf\n1,0.3\n")
    surface = io.read_elevation(tmp_path / "eta.csv")
    assert surface.isna().tolist() == [False, True, False]
