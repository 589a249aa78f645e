"""Each format's traps, on made-up lines in its layout and on the agencies' own files."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wavelib import DataWarning, InputError, io

KT, NM = 1852 / 3600, 1852
R34, R50 = ([f"r{kt}_{q}_m" for q in ("ne", "se", "sw", "nw")] for kt in (34, 50))
UNKNOWN = ", -999" * 12
HURDAT = f"""\
AL011990,              ALPHA,      4,
19900801, 0000,  , TS, 20.0N,   1.0W,  40, 1000,   60,   50,    0,   30{",    0" * 8},   25
19900801, 0600,  , HU, 20.5N,   0.5W, -99, -999{UNKNOWN}, -999
19900801, 1110, L, HU, 21.0N,   0.2E,  70,  980{UNKNOWN}, -999
19900801, 1200,  , EX, 21.2N,   0.4E,  65,  985{UNKNOWN}, -999
AL011996,              ALPHA,      1,
19960801, 0000,  , TS, 20.0N,  50.0W,  40, 1000{UNKNOWN},
"""
BDECK = """\
SH, 03, 2001123018,   , BEST,   0, 119S, 1795E,-999
SH, 03, 2001123100,   , BEST,   0, 123S, 1799W,  30,    0, TD,   0,    ,    0,    0,    0,    0,
SH, 03, 2001123106,   , BEST,   0, 128S, 1790W,  55,  985, TS,  35, NEQ,   80,   70,    0,   50, 1005,   60,  30,
SH, 03, 2001123106,   , BEST,   0, 128S, 1790W,  55,  985, TS,  50, AAA,   20,    0,    0,    0,
SH, 03, 2002010100,   , BEST,   0, 140S, 1780W,  50,     , TS,  34, NEQ,   60,   60,   60,   60,,,,,,,,,,,  BETA, D,
SH, 03, 2003020100,   , BEST,   0, 140S,  600E,  50
"""
IBTRACS = """\
SID,SEASON,BASIN,NAME,ISO_TIME,LAT,LON,WMO_WIND,TRACK_TYPE,IFLAG,USA_ATCF_ID,USA_LAT,USA_LON,USA_WIND,\
USA_R34_NE,USA_R34_SE,USA_R34_SW,USA_R34_NW,TOKYO_LAT,TOKYO_LON,TOKYO_WIND
 ,Year, , , ,degrees_north,degrees_east,kts, , , ,degrees_north,degrees_east,kts,nmile,nmile,nmile,nmile,\
degrees_north,degrees_east,kts
2000001N10180,2000,NA,GAMMA,2000-01-01 00:00:00,10,179.5,93,main,OO,WP012000,10,179.5,100,90, ,40,50,10.1,179.5,93
2000001N10180,2000,NA,GAMMA,2000-01-01 03:00:00,10,180.0, ,main,PP,WP012000,10,180.0,105, , , , , , ,
2000001N10180,2000,NA,GAMMA,2000-01-01 06:00:00,10,180.5, ,main,O_,WP012000,10,180.5,110, , , , , , ,
2000001N11180,2000,NA,GAMMA,2000-01-01 06:00:00,11,180.5, ,spur,O_,WP012000,11,180.5,110, , , , , , ,
"""


@pytest.fixture
def read(tmp_path):
    def run(text, name="tracks.txt", encoding="utf-8", **hints):
        (tmp_path / name).write_text(text, encoding=encoding)
        return io.read_tracks(tmp_path / name, **hints)

    return run


@pytest.fixture
def shared(measured):
    return measured / "cyclones/tracks"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_hurdat(read, encoding):
    fixes = read(HURDAT, encoding=encoding)
    assert list(fixes.storm) == ["AL011990"] * 4 + ["AL011996"]  # the name recurs
    assert fixes.time[2] == pd.Timestamp("1990-08-01 11:10Z")
    assert list(fixes.lon) == [-1.0, -0.5, 0.2, 0.4, -50]
    np.testing.assert_allclose(fixes.vmax_1min_ms / KT, [40, np.nan, 70, 65, 40])
    np.testing.assert_allclose(fixes[R34][:2] / NM, [[60, 50, 0, 30], [np.nan] * 4])
    np.testing.assert_allclose(fixes.rmw_m / NM, [25, *[np.nan] * 4])  # the last line is an older edition's
    assert (fixes.pressure_pa[0], fixes.status[3]) == (100_000, "EX")
    assert fixes.attrs["wind_averaging_s"] == 60


@pytest.mark.parametrize(
    ("text", "message", "code"),
    [
        (HURDAT[:200], "line 3", "file_damaged"),
        (HURDAT.replace("4,", "5,", 1), "AL011990.* 5 .* 4", "file_damaged"),
    ],
)
def test_a_cut_hurdat_file_is_refused(read, text, message, code):
    with pytest.raises(InputError, match=message) as caught:
        read(text)
    assert caught.value.code == code


def test_b_deck(read):
    fixes = read(BDECK)
    assert list(fixes.storm) == ["SH032002"] * 4 + ["SH032003"]  # a southern season begins in July
    assert list(fixes.name) == ["BETA"] * 4 + [""]
    assert list(fixes.lon[:2]) == [179.5, -179.9] and fixes.lat[0] == -11.9
    np.testing.assert_allclose(fixes.vmax_1min_ms / KT, [np.nan, 30, 55, 50, 50])
    assert list(fixes.pressure_pa.notna()) == [False, False, True, False, False]
    np.testing.assert_allclose(fixes.loc[2, R34 + R50].astype(float) / NM, [80, 70, 0, 50, 20, 20, 20, 20])
    assert fixes.loc[1, R34].isna().all()
    with pytest.raises(InputError, match="BEST", check=lambda error: error.code == "file_format"):
        read(BDECK.replace("BEST", "OFCL"))


def test_ibtracs_csv(read):
    fixes = read(IBTRACS)
    assert list(fixes.storm) == ["WP012000"] * 2  # neither the interpolated row nor the spur
    assert list(fixes.lon) == [179.5, -179.5]
    np.testing.assert_allclose(fixes.vmax_1min_ms / KT, [100, 110])
    np.testing.assert_allclose(fixes[R34] / NM, [[90, 0, 40, 50], [np.nan] * 4])
    tokyo = read(IBTRACS, agency="tokyo").iloc[0]
    assert (tokyo.lat, tokyo.agency_averaging_s, tokyo.vmax_1min_ms) == (10.1, 600, pytest.approx(100 * KT))


def test_a_users_table_needs_its_unit_and_is_told_of_its_averaging(read):
    table = "Name;Date;Lat;Lon;{}\nA;25.12.2001 06:00;10,5;80,5;93\nA;25.12.2001 12:00;11;80;93\n"
    with pytest.raises(InputError, match="wind_unit", check=lambda error: error.code == "unit_missing"):
        read(table.format("Wind"))
    with pytest.warns(DataWarning, match="`averaging_min`"):
        assert read(table.format("Wind (km/h)")).vmax_1min_ms[0] == pytest.approx(93 / 3.6)
    stated = read(table.format("10-min wind (kt)"))
    assert stated.equals(read(table.format("Wind"), wind_unit="kt", averaging_min=10))
    assert (stated.lat[0], stated.vmax_1min_ms[0]) == (10.5, pytest.approx(100 * KT))
    with pytest.raises(InputError, match="line 2: 193 m/s"):
        read(table.replace("93", "193").format("Wind 1-min (m/s)"))


def test_a_name_that_recurs_is_two_storms(read):
    rows = [f"Ana,{year}-05-01 {hour}:00,10,80,40,100" for year in (2001, 2007) for hour in ("06", "12")]
    fixes = read("\n".join(["name,time,lat,lon,vmax_1min_ms,R34 (km)", *rows]))
    assert list(fixes.storm.unique()) == ["Ana 2001-05-01", "Ana 2007-05-01"]
    assert (fixes[R34] == 100e3).all(axis=None)


@pytest.mark.parametrize("text", [HURDAT, BDECK])
def test_what_was_read_can_be_saved_and_read_again(read, text):
    fixes = read(text).assign(storm="X")[:4]
    pd.testing.assert_frame_equal(read(fixes.to_csv(index=False)), fixes)


@settings(max_examples=8)
@given(lon=st.integers(-1799, 3500), lat=st.integers(-600, 600))
def test_a_b_deck_and_a_table_agree_on_any_position(tmp_path_factory, lon, lat):
    folder, east = tmp_path_factory.mktemp("tracks"), (lon + 1800) % 3600 - 1800
    position = f"{abs(lat)}{'NS'[lat < 0]}, {abs(east)}{'EW'[east < 0]}"
    (folder / "a").write_text(f"WP, 01, 2001010100, , BEST, 0, {position}, 50")
    (folder / "b").write_text(f"time,lon,lat,wind 1-min (kt)\n2001-01-01 00:00,{lon / 10},{lat / 10},50\n")
    first, second = (io.read_tracks(folder / name)[["lon", "lat", "vmax_1min_ms"]] for name in "ab")
    np.testing.assert_allclose(first, second, atol=1e-6)


def test_the_extended_best_track_adds_radii_to_hurdat(shared, tmp_path):
    text = (shared / "hurdat2-1851-2024.txt").read_text()
    (tmp_path / "1998.txt").write_text(text[text.index("AL071998") : text.index("AL081998")])
    fixes = io.read_tracks([tmp_path / "1998.txt", shared / "ebtrk_atlc_1988_2015.txt"]).set_index(
        ["storm", "time"]
    )
    katrina = fixes.loc["AL122005", "2005-08-29 00:00Z"]
    assert (katrina.lon, *katrina[R34] / NM) == pytest.approx((-89.2, 200, 200, 150, 180))
    assert fixes.loc["AL071998"].r34_ne_m.count() > 50 and "HU" in set(fixes.loc["AL071998"].status)
    assert fixes.lon.max() > 0


def test_jtwcs_folder_counts_a_storm_once_though_it_is_also_in_a_zip(shared):
    fixes = io.read_tracks(shared / "jtwc")
    assert fixes.storm.nunique() == len(list(shared.glob("jtwc/bio??????.*")))
    assert not fixes.duplicated(["storm", "time"]).any()
    fani = fixes[fixes.storm == "IO012019"]
    assert (fani.name.iloc[0], fani.vmax_1min_ms.max()) == ("FANI", pytest.approx(150 * KT))


def test_imd(shared):
    with pytest.warns(DataWarning) as caught:
        fixes = io.read_tracks(shared / "imd/observations.csv")
    said = " ".join(str(warning.message) for warning in caught)
    assert "(19 dropped)" in said and {"fix_dropped", "out_of_range"} == {
        each.message.code for each in caught
    }
    assert fixes.storm.nunique() == 425 and fixes.lat.max() < 40 and fixes.lon.notna().all()
    assert fixes.groupby("storm").time.agg(np.ptp).max() < pd.Timedelta(days=20)  # no swapped day and month
    assert (fixes.agency_averaging_s == 180).all() and 140 < fixes.vmax_1min_ms.max() / KT < 140 / 0.93
    with pytest.raises(InputError) as error:
        io.read_tracks([shared / "imd", shared / "jtwc/bio2011.zip"])
    assert error.value.code == "storms_from_two_agencies"


@pytest.mark.filterwarnings("ignore::wavelib.DataWarning")
def test_the_two_extracts_of_ibtracs_differ_in_column_order_and_averaging(shared):
    jtwc, wmo = (io.read_tracks(shared / f"ibtracs/north_indian_{n}_1980_2024.csv") for n in ("jtwc", "wmo"))
    assert (jtwc.storm.nunique(), wmo.storm.nunique()) == (258, 449)
    assert (jtwc.lon[0], jtwc.lat[0]) == (wmo.lon[0], wmo.lat[0]) == (92.3, 8.8)
    assert set(jtwc.agency_averaging_s) == {60} and set(wmo.agency_averaging_s) == {180, 600}
    assert jtwc.pressure_pa.max() > 100_400


def test_noaas_own_files(shared):
    active = io.read_tracks(shared / "ibtracs/ibtracs.ACTIVE.list.v04r01.csv")
    assert active.storm.nunique() == 6 and (active.lat < 0).all() and active.vmax_1min_ms.notna().all()
    montha = io.read_tracks(shared / "ibtracs/montha_2025.nc")
    assert (montha.storm[0], montha.name[0]) == ("IO032025", "MONTHA")
    assert list(montha.time[:2]) == list(pd.date_range("2025-10-26 12:00Z", periods=2, freq="6h"))
    assert montha.vmax_1min_ms[0] == pytest.approx(35 * KT) and montha[R34].notna().any(axis=None)
    assert io.read_tracks(shared / "ibtracs/IBTrACS.last3years.v04r00_2_storms.nc").storm.nunique() == 2
