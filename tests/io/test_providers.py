"""Providers' layouts in their many forms, on small files with made-up values."""

import gzip

import pandas as pd
import pytest
from numpy import nan
from numpy.testing import assert_allclose

from wavelib import InputError, io, series
from wavelib.errors import DataWarning

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.usefixtures("si_units")]

NEW = (
    "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES  TIDE\n"
    "#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT   hPa    ft\n"
)
VALUES = (" 99  5.2  6.5   .30  2.90  3.20 999 1015.0", "999 99.0 99.0 99.00  0.00 99.00  99 9999.0")
ERAS = {
    "two-digit years": ("YY MM DD hh WD   WSPD GST  WVHT  DPD   APD  MWD  BAR\n", "98 01 02 0{} {}\n"),
    "four-digit years": ("YYYY MM DD hh WD   WSPD GST  WVHT  DPD   APD  MWD  BAR\n", "1998 01 02 0{} {}\n"),
    "last column absent": ("YYYY MM DD hh WD WSPD GST WVHT DPD APD MWD BAR TIDE\n", "1998 01 02 0{} {}\n"),
    "minutes": ("YYYY MM DD hh mm WD WSPD GST WVHT DPD APD MWD BAR TIDE\n", "1998 01 02 0{} 00 {} 99.00\n"),
    "two header lines": (NEW, "1998 01 02 0{} 00 {} 99.00\n"),
}


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("era", ERAS)
def test_every_ndbc_era_gives_the_same_table(write, era, pack):
    header, row = ERAS[era]
    text = header + "".join(row.format(hour, values) for hour, values in enumerate(VALUES))
    found = io.read_series(write(pack(text.encode())), tz="+05:00")  # NDBC is UTC whatever other files are
    assert list(found) == ["wind_speed", "wind_dir", "hs", "tp", "tz", "wave_dir"]
    assert found.index.tolist() == pd.date_range("1998-01-02", periods=2, freq="h", tz="UTC").tolist()
    assert_allclose(found, [[5.2, 99, 0.3, 2.9, 3.2, nan], [nan, nan, nan, nan, nan, 99]])


def test_ten_minute_rows_newest_first_in_files_that_overlap(write):
    rows = [
        "2020 01 01 00 10  MM   MM MM 1.7 12 MM 270 1000 MM\n",
        "2020 01 01 00 00 200  9.0 MM  MM MM MM  MM 1000 MM\n",
        "2019 12 31 23 10  MM   MM MM 1.5 11 MM 260 1000 MM\n",
        "2019 12 31 23 00 190  8.0 MM  MM MM MM  MM 1000 MM\n",
    ]
    found = io.read_series(
        [write(NEW + "".join(rows[:3]), "2020.txt"), write(NEW + "".join(rows[1:]), "2019.txt")]
    )
    assert len(found) == 4 and found.index.is_monotonic_increasing
    assert series.hourly(found)[["wind_speed", "hs"]].to_numpy().tolist() == [[8, 1.5], [9, 1.7]]


def smhi_weather(parameters, header, *rows):
    return (
        "\ufeffStationsnamn;Stationsnummer;Stationsnät;Mäthöjd (meter över marken)\nSkär A;1234;Nät;12.0\n\n"
        f"Parameternamn;Beskrivning;Enhet\n{parameters}\n\n"
        "Tidsperiod (fr.o.m);Tidsperiod (t.o.m);Höjd (meter över havet);Latitud (decimalgrader);"
        "Longitud (decimalgrader)\n1990-01-01 00:00:00;1999-12-31 23:59:59;3.0;57.1;18.1\n"
        "2000-01-01 00:00:00;2020-01-01 00:00:00;4.0;57.2;18.2\n\n"
        f"Datum;Tid (UTC);{header};;Tidsutsnitt:\n" + "\n".join(rows) + "\n"
    )


def test_smhi_weather(write):
    text = smhi_weather(
        "Vindriktning;medel, 10 min;grader\nVindhastighet;medel, 10 min;meter per sekund",
        "Vindriktning;Kvalitet;Vindhastighet;Kvalitet",
        "2010-01-01;00:00:00;360;G;4.0;G;;En anmärkning; med semikolon",
        "2010-01-01;01:00:00;0;G;0.0;G;;",
        *(f"2010-01-01;{hour}:00:00;90;Y;6.0;Y" for hour in range(10, 20)),
        "2010-01-01;23:00:00;80;G;30.0;R",
    )
    with pytest.warns(DataWarning, match="a mast of 12 m on ground at 4 m"):
        record = io.read_record(write(text))
    assert io.read_record(write(text), wind_height_m=12).wind_height_m == 12
    with pytest.warns(DataWarning, match="on ground at 400 m elevation"):
        assert io.read_record(write(text.replace(";4.0;57.2", ";400;57.2"))).wind_height_m == 12
    assert_allclose(record.data.iloc[[0, 1, 2, -1]], [[4, 0], [0, nan], [6, 90], [nan, 80]])
    assert (record.lon, record.lat, record.wind_height_m) == (18.2, 57.2, 16)
    assert record.report.query("action == 'kept'")["count"].tolist() == [10, 10]


def test_smhi_gusts_are_not_mean_wind(write):
    text = smhi_weather("Byvind;max;meter per sekund", "Byvind;Kvalitet", "2010-01-01;00:00:00;14.0;G")
    with pytest.raises(
        InputError, match="'Byvind', 'Kvalitet'.*Gusts", check=lambda e: e.code == "column_missing"
    ):
        io.read_series(write(text, "Vindhastighet.csv"))


def test_smhi_ocean_files_join(write, tmp_path):
    parameters = {
        "Våghöjd, signifikant 30 min": ("cm", 150),
        "Vågperiod, peakvärde 30 min": ("s", 7),
        "Vågperiod, medelvärde 30 min": ("s", 5),
        "Vågriktning, medelvärde 30 min": ("°", 200),
    }
    for i, (name, (unit, value)) in enumerate(parameters.items()):
        write(
            "Stationsnamn;Stationsid;Stationens latitud;Stationens longitud\nBOJ;33000;55.9;18.8\n\n"
            f"Parameternamn;Enhet\n{name};{unit}\n\n"
            f"Datum Tid (UTC);{name};Kvalitet;Mätdjup (m);;Tidsutsnitt\n"
            f"2010-01-01 00:00:00;{value};G;0;;Anmärkning\n2010-01-01 01:00:00;{value};O;0\n",
            f"{i}.csv",
        )
    record = io.read_record(tmp_path)
    assert record.data.to_dict("list") == {
        "hs": [1.5] * 2,
        "tp": [7] * 2,
        "tz": [5] * 2,
        "wave_dir": [200] * 2,
    }
    assert (record.lon, record.lat) == (18.8, 55.9)


@pytest.mark.parametrize(
    "header",
    [
        "Year,m,d,Time,Time zone,Direction of waves (deg),Wave height (m)",
        "Vuosi,Kk,Pv,Klo,Aikavyöhyke,Aaltojen suunta (deg),Aallonkorkeus (m)",
    ],
)
def test_fmi_with_its_station_file(write, tmp_path, header):
    write(f"{header}\n2019,2,1,00:30,UTC,233,3.4\n2019,2,1,01:00,UTC,,3\n", "buoy.csv")
    write("Observation station,Latitude (decimals),Longitude (decimals)\nPoiju,59.5,21.5\n", "buoy-meta.csv")
    record = io.read_record(tmp_path)
    assert record.data.index[0] == pd.Timestamp("2019-02-01 00:30Z")
    assert_allclose(record.data, [[3.4, 233], [3, nan]])
    assert (record.lon, record.lat) == (21.5, 59.5)


def test_nora3_takes_the_level_at_10_m_or_the_one_asked_for(write):
    path = write(
        "#NORA3_wind_sub;LONGITUDE:-1.5;LATITUDE:53.25\n#Variable_name;standard_name;long_name;units\n"
        "#wind_speed_10m;wind_speed;-;m/s\n"
        "time,wind_speed_100m,wind_direction_100m,wind_speed_10m,wind_direction_10m\n"
        "2021-01-01 00:00:00,9.5,310,7.5,300\n"
    )
    low, high = io.read_record(path), io.read_record(path, wind_height_m=100)
    assert (low.data.iloc[0].tolist(), low.wind_height_m) == ([7.5, 300], 10)
    assert (high.data.iloc[0].tolist(), high.wind_height_m) == ([9.5, 310], 100)
    assert (low.lon, low.lat, low.kind) == (-1.5, 53.25, "modelled")
