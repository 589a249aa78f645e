"""The rules for reading tracks: choice of columns, screening, duplicates, and remedies that work.

All tracks here are synthetic. The layouts follow the agencies' files.
"""

import ast
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wavelib import InputError, datasets, io

KT, NM = 1852 / 3600, 1852
QUADRANTS = ("ne", "se", "sw", "nw")
R34, R50, R64 = ([f"r{kt}_{q}_m" for q in QUADRANTS] for kt in (34, 50, 64))
WINDS, PRESSURES = [70, 85, 100, 115, 105, 90], [980, 968, 955, 940, 948, 960]
WIND = "wind 1-min (kt)"


def storm(name="A", start="2021-09-01", lon=-85.0, lat=24.0, east=-0.7, **columns):
    step = np.arange(len(WINDS))
    time = pd.date_range(start, periods=step.size, freq="6h").strftime("%Y-%m-%d %H:%M")
    position = {"lon": (lon + east * step).round(2), "lat": (lat + 0.8 * step).round(2)}
    return pd.DataFrame({"storm": name, "time": time, **position, WIND: WINDS} | columns)


def reading(folder, *contents, **options):
    """The tracks in some tables or texts, and the warnings by code."""
    paths = [folder / f"{number}.csv" for number in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_text(
            content if isinstance(content, str) else content.to_csv(index=False), encoding="utf-8"
        )
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        tracks = io.read_tracks(paths, **options)
    return tracks, {each.message.code: str(each.message) for each in caught}


@pytest.fixture
def read(tmp_path):
    return lambda *contents, **options: reading(tmp_path, *contents, **options)


@pytest.fixture
def rejected(read):
    def run(code, *contents, **options):
        with pytest.raises(InputError) as error:
            read(*contents, **options)
        assert error.value.code == code
        return str(error.value)

    return run


def advised(message):
    """The `columns` that a message advises."""
    return ast.literal_eval(re.search(r"columns=(\{.*?\})", message)[1])


@pytest.mark.parametrize(
    "header",
    [
        lambda kt, q: f"{ {34: 'Low', 50: 'Moderate', 64: 'High'}[kt] } Wind {q.upper()}",
        "{}kt_{}".format,
        "{1}{0}".format,
        "{} kt wind radii maximum extent in {} quadrant".format,
        "wind_radii_{}_knots_{}".format,
        "USA_R{}_{}".format,
        "R{} ({})".format,
    ],
)
def test_radii_under_the_names_of_public_copies(read, header):
    radii = {header(kt, q): 250 - 3 * kt - 10 * n for kt in (34, 50, 64) for n, q in enumerate(QUADRANTS)}
    table = storm(**{"Minimum Pressure": PRESSURES}, **radii)
    tracks, said = read(table, radius_unit="nmi", radii_extent="maximum")
    assert said == {}
    np.testing.assert_allclose(tracks.loc[0, R34 + R50 + R64].astype(float) / NM, list(radii.values()))
    assert tracks.pressure_pa.min() == 94_000
    assert tracks.attrs["columns"]["pressure"] == "Minimum Pressure"


def test_radii_without_a_unit_are_named(read):
    tracks, said = read(storm(**{f"{q}34": 100 for q in QUADRANTS}))
    assert tracks[R34].isna().all(axis=None) and "radius_unit" in said["column_unread"]


def test_dplyrs_diameters(read):
    table = storm(tropicalstorm_force_diameter=[300] * 5 + [-1998], hurricane_force_diameter=80)
    tracks, said = read(table.rename(columns={"lon": "long", WIND: "wind"}))
    assert said == {}
    assert tracks.loc[0, ["r34_sw_m", "r64_ne_m", "vmax_1min_ms"]].tolist() == [150 * NM, 40 * NM, 70 * KT]
    assert tracks.loc[5, R34].isna().all()


BOM = """\
A title line

NAME,DISTURBANCE_ID,TM,LAT,LON,CENTRAL_PRES,ENV_PRES,MN_RADIUS_GF_WIND,MN_RADIUS_GF_SECNE,MN_RADIUS_GF_SECSE,\
MN_RADIUS_GF_SECSW,MN_RADIUS_GF_SECNW,MN_RADIUS_MAX_WIND,MN_RADIUS_OUTER_ISOBAR,WIND_SPD_PER,MAX_WIND_SPD,MAX_WIND_GUST
Madeup ,AU202021_99U,2021-02-01 00:00, -15.0, 155, 970, 1008, 300, , , , , 30, 500, , 36, 62
Madeup ,AU202021_99U,2021-02-01 06:00, -15.2, 154, 950, 1008, , 320, 340, , 260, 30, 500, 10, 46.5, 62
"""


def test_the_bureau_of_meteorologys_database(read):
    tracks, said = read(BOM)
    assert said == {}
    assert tracks.vmax_1min_ms[1] == pytest.approx(50) and tracks.pressure_pa[1] == 95_000
    assert (tracks[R34] / 1000).to_numpy().tolist() == [[300] * 4, [320, 340, 0, 260]]
    assert (tracks.storm[0], tracks.rmw_m[0], tracks.radii_extent[0]) == ("AU202021_99U", 30_000, "mean")


JMA = """\
66666 2199  003 0099 2199 0 6               MADEUP              20211201
21090100 002 2 150 1400 1004     000
21090106 002 5 158 1392  975     065     90040 0040 30180 0120
21090112 002 5 168 1375  960     080     90070 0070 30210 0150          #
66666 5101  001      5101 0 6                                   19901227
51021906 002 2 200 1885 1010
"""


def test_jmas_archive(read):
    tracks, said = read(JMA)
    assert list(said) == ["column_unread"]  # its radii
    assert (tracks.time[0].year, tracks.lon[0], tracks.vmax_1min_ms.count()) == (1951, -171.5, 2)
    last = tracks.iloc[-1]
    assert (last["name"], last.lon, last.lat, last.pressure_pa) == ("MADEUP", 137.5, 16.8, 96_000)
    assert last.vmax_1min_ms == pytest.approx(44.25, abs=0.005)


def test_each_agencys_radii_keep_their_values_and_convention(read):
    rows = {"SID": "S", "ISO_TIME": storm().time, "LAT": -15, "LON": 115}
    for agency in ("USA", "BOM"):
        rows |= {f"{agency}_WIND": WINDS} | {f"{agency}_R34_{q.upper()}": 100 for q in QUADRANTS}
    for agency, extent in (("usa", "maximum"), ("bom", "mean")):
        tracks = read(pd.DataFrame(rows), agency=agency)[0][2:4]
        assert set(tracks.radii_extent) == {extent} and (tracks[R34] == 100 * NM).all(axis=None)
    assert read(tracks)[0].radii_extent.tolist() == ["mean"] * 2  # saved and read again


def test_the_convention_of_a_users_radii_is_stated_or_assumed_with_a_warning(read):
    table = storm(**{"r34 (km)": 200})
    tracks, said = read(table)
    assert set(tracks.radii_extent) == {"maximum"} and list(said) == ["extent_assumed"]
    tracks, said = read(table, radii_extent="mean")
    assert set(tracks.radii_extent) == {"mean"} and said == {}


def test_radii_from_a_second_file_bring_their_convention(read):
    tracks, _ = read(storm(), storm(**{"r34 (km)": 200, "radii_extent": "mean"}))
    assert set(tracks.radii_extent) == {"mean"} and (tracks.r34_ne_m == 200e3).all()


@pytest.mark.parametrize(
    ("header", "values", "result"),
    [
        ("Druck", PRESSURES, "pressure_pa"),
        ("Pc (hPa)", PRESSURES, "pressure_pa"),
        ("RMW_obs (km)", 30, "rmw_m"),
    ],
)
def test_an_unread_column_is_named_and_the_remedy_reads_it(read, header, values, result):
    table = storm(**{header: values})
    tracks, said = read(table)
    assert tracks[result].isna().all() and header in tracks.attrs["unread"]
    columns = advised(said["column_unread"])
    tracks, said = read(table, columns=columns)
    assert tracks[result].min() in (94_000, 30_000) and said == {}
    assert read(table, columns=dict.fromkeys(columns))[1] == {}


def test_radii_by_columns(read):
    table = storm(**{f"size {n}": 100 + n for n in range(4)})
    assert "size 0" in read(table)[1]["column_unread"]
    tracks, said = read(table, columns={"r34": list(table)[-4:]}, radius_unit="km", radii_extent="mean")
    assert (tracks.loc[0, R34] / 1000).tolist() == [100, 101, 102, 103] and said == {}


@pytest.mark.parametrize("names", [{WIND: "V_wind 1-min (kt)"}, {"lon": "cgps_lon"}, {"lat": "cgps_lat"}])
def test_the_remedy_for_a_missing_column_gives_the_right_tracks(read, rejected, names):
    table = storm().rename(columns=names)
    columns = advised(rejected("column_missing", table))
    assert read(table, columns=columns)[0].equals(read(storm())[0])


def test_the_remedies_for_times(read, rejected):
    right, time = read(storm())[0], pd.to_datetime(storm().time)
    parts = storm(a=time.dt.year, b=time.dt.month, c=time.dt.day, e=time.dt.hour).drop(columns="time")
    assert "columns=" in rejected("no_time_column", parts)
    assert read(parts, columns={"time": list("abce")})[0].equals(right)
    assert read(storm(time=time.dt.strftime("%Hh %j/%Y")), date_format="%Hh %j/%Y")[0].equals(right)
    for tz in ("+05:00", {"0.csv": "+05:00"}):
        assert read(storm(time=time + pd.Timedelta("5h")), tz=tz)[0].equals(right)
    assert "IBTrACS" in rejected("no_time_column", storm(**{"Time step": range(6)}).drop(columns="time"))


def test_both_remedies_for_a_table_without_a_header(read, rejected):
    rows = "SH,99,2021020100,BEST,0,-13.3,160.1,60,985,20\nSH,99,2021020106,BEST,0,-13.5,159.1,90,975,20\n"
    columns = advised(rejected("no_header", rows))
    assert "wind_unit" in rejected("unit_missing", rows, columns=columns)
    by_number = read(rows, columns=columns, wind_unit="kt", averaging_min=1)[0]
    by_header = read(f"basin,storm,time,tech,tau,lat,lon,{WIND},pressure,rmw (nmi)\n{rows}")[0]
    for tracks in (by_number, by_header):
        assert tracks.loc[1, ["lat", "vmax_1min_ms"]].tolist() == [-13.5, 90 * KT]
        assert tracks.time[1] == pd.Timestamp("2021-02-01 06:00Z")


def test_two_columns_that_could_be_the_wind(read, rejected):
    assert read(storm(**{"wind 1-min (km/h)": np.round(np.multiply(WINDS, 1.852))}))[1] == {}
    assert "intensity (kt)" in read(storm(**{"intensity (kt)": 30}))[1]["column_ambiguous"]
    table = storm(**{"Wind (kt)": 30})
    assert WIND in rejected("column_ambiguous", table)
    assert read(table, columns={"wind": WIND})[0].vmax_1min_ms.max() == 115 * KT


BDECK = "WP, 41, 2021090100,   , BEST,   0, 180N, 1570E,  60\n"


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (storm(), {"radius_unit": "km"}),
        (storm(), {"radii_extent": "mean"}),
        (storm(), {"agency": "tokyo"}),
        (storm(), {"averaging_min": 10}),
        (BDECK, {"wind_unit": "m/s"}),
        (BDECK, {"tz": "+09:00"}),
        (BDECK, {"columns": {"wind": "V"}}),
    ],
)
def test_an_option_with_nothing_to_act_on(read, content, options):
    tracks, said = read(content, **options)
    assert f"`{next(iter(options))}`" in said["option_unused"] and tracks.equals(read(content)[0])


def test_options_that_cannot_be_right(read, rejected):
    assert "'Druck'" in rejected("column_missing", storm(), columns={"pressure": "Druck"})
    assert "wind_unit" in rejected("unit_unknown", storm(), wind_unit="bft")
    assert "wind_unit" in read(storm(), wind_unit="m/s")[1]["unit_conflict"]
    with pytest.raises(InputError, match="radius_units"):
        read(storm(), radius_units="km")


def test_other_agencies_formats(read, rejected):
    tracks, said = read(BDECK.replace("BEST", "BEST_CMA"))
    assert tracks.agency_averaging_s[0] == 120 and list(said) == ["averaging_assumed"]
    assert read(BDECK.replace("BEST", "BEST_CMA"), averaging_min=1)[0].equals(read(BDECK)[0])
    cma = "66666 0000    1 0001 2101 0 6 Madeup     20220410\n2021021700 1  69 1348 1004      13\n"
    assert "agency='cma'" in rejected("file_format", cma)
    table = pd.DataFrame({"SID": "S", "ISO_TIME": storm().time, "LAT": 15, "LON": 135, "CMA_WIND": WINDS})
    assert "agency='cma'" in rejected("agency_absent", table)
    assert read(table, agency="cma")[0].vmax_1min_ms.count() == 6


def test_faults_in_the_agencies_archives(read, rejected):
    hurdat = f"AL011990, ALPHA, 1,\n19900801, 0000,  , TS, 20.0N,   1.0W,  40, 1000{', -999' * 12}\n"
    assert read(hurdat.replace("N,", "N "))[0].equals(read(hurdat)[0])
    message = rejected("file_damaged", hurdat.replace("20.0N", "20.0"))
    assert "line 2" in message and "'20.0'" in message
    tracks, said = read("", BDECK.replace("0901", "0900") + BDECK)
    assert len(tracks) == 1 and set(said) == {"file_empty", "fix_dropped"}


@pytest.mark.parametrize(
    ("header", "usual", "bad", "result", "code"),
    [
        ("r34 (nmi)", 150, [999, 999], "r34_ne_m", "fill_code"),
        ("r34 (km)", 150, [9999, 9999], "r34_ne_m", "fill_code"),
        ("r34 (km)", 150, [3000], "r34_ne_m", "out_of_range"),
        ("r34 (km)", 150, [1500], "r34_ne_m", "spike"),
        ("rmw (km)", 30, [999], "rmw_m", "fill_code"),
        ("pressure", 999, [9999], "pressure_pa", "fill_code"),
        ("pressure", 999, [899], "pressure_pa", "spike"),
        ("wind 1-min (m/s)", 25, [99, 99.9], "vmax_1min_ms", "fill_code"),
        ("wind 1-min (m/s)", 25, [75], "vmax_1min_ms", "spike"),
    ],
)
def test_every_column_is_screened(read, header, usual, bad, result, code):
    table = storm().drop(columns=[WIND] if "wind" in header else [])
    tracks, said = read(table.assign(**{header: [usual, usual, *bad, *[usual] * (4 - len(bad))]}))
    assert code in said
    assert tracks[result].count() == 6 - len(bad) and tracks[result].nunique() == 1


def test_a_wind_of_99_kt_in_a_hurricane_is_kept(read):
    tracks, said = read(storm(**{WIND: [80, 90, 99, 105, 99, 90]}))
    assert tracks.vmax_1min_ms.count() == 6 and said == {}


def test_values_that_contradict_their_unit(read, rejected):
    assert "'r34_m'" in rejected("unit_implausible", storm(r34_m=150))
    in_ms = storm(**{WIND: np.multiply(WINDS, KT).round(1)}, pressure=PRESSURES)
    assert "unit_implausible" in read(in_ms)[1]


@pytest.mark.parametrize(
    ("place", "header", "said"), [(3, "h", []), (5, "E/W", []), (5, "h", ["hemisphere_assumed"])]
)
def test_a_column_of_hemispheres(read, place, header, said):
    table = storm(lon=85.0, east=0.7)
    table.insert(place, header, "W")
    tracks, codes = read(table)
    assert tracks.equals(read(storm())[0]) and list(codes) == said


def test_mistyped_and_empty_ids(read):
    assert "line 2" in read(storm(["A?", *"AAAAA"]))[1]["single_fix"]
    both = pd.concat([storm(None, Name="Ann"), storm(None, "2021-09-05", Name="Bob")])
    assert read(both)[0].storm.unique().tolist() == ["Ann", "Bob"]


def test_two_storms_that_merge_stay_two(read):
    tracks, said = read(storm("A", lon=135, east=0), storm("B", lon=142, east=-1.4))
    assert tracks.storm.nunique() == 2 and said == {}


@pytest.mark.parametrize("start", ["2021-09-01 00:00", "2021-09-01 01:00"])
def test_a_storm_that_is_listed_twice_counts_once(read, start):
    twins = storm("A"), storm("B", start, lon=-84.9)
    for contents in (twins, [pd.concat(twins)]):
        tracks, said = read(*contents)
        assert set(tracks.storm) == {"A"} and "B (now A)" in said["storm_listed_twice"]
        assert read(*contents, duplicates="keep")[0].storm.nunique() == 2


def test_a_storm_that_changes_basin_is_one_whole_track(read):
    tracks, _ = read(storm("AL01")[:4], storm("EP07")[3:])
    assert tracks.equals(read(storm("AL01"))[0])


def test_a_season_from_two_agencies_is_rejected(read, rejected):
    first, second = (pd.concat(storm(f"{a}{m}", f"2021-0{m}-01") for m in range(5, 10)) for a in "AB")
    assert "duplicates='merge'" in rejected("storms_from_two_agencies", first, second)
    assert read(first, second, duplicates="merge")[0].equals(read(first)[0])


def test_one_archive_may_list_many_storms_twice(read):
    decks = [
        BDECK.replace("41", f"{month}{copy}").replace("0901", f"0{month}01")
        for month in range(4, 9)
        for copy in "01"
    ]
    assert read(*decks)[0].storm.nunique() == 5


def test_the_shipped_tracks_doubled_or_with_seasons_missing(read):
    shipped = datasets.load_tracks().iloc[:, :6]
    twins = shipped.assign(storm=shipped.storm + "b", lon=shipped.lon + 0.1)
    assert read(pd.concat([shipped, twins]))[0].storm.nunique() == 258
    assert read(shipped)[1] == {}
    season = shipped.groupby("storm").time.transform("min").dt.year
    atlantic = pd.concat(storm(f"AL{year}", f"{year}-09-01") for year in range(2010, 2014))
    said = read(shipped[~season.between(2010, 2013)], atlantic)[1]
    assert "North Indian Ocean in 2010 to 2013" in said["seasons_missing"]


FULL = storm(name="A", pressure=PRESSURES, **{"rmw (km)": 30, "r34 (km)": 200})
OTHERS = {
    "Wind gust (kt)": 140,
    "Wind (gust) (kt)": 140,
    "Wind direction": 200,
    "Forward speed (kt)": 12,
    "Pressure drop (hPa)": 40,
    "Environmental pressure": 1010,
    "Radius of outer isobar (km)": 500,
    "Intensity": 3,
    "Basin": "NA",
    "Landfall": "N",
    "Season": 2021,
    "Lon error": 0.1,
}
RENAMED = {
    WIND: [
        "Vmax 1-min (kt)",
        "MAX_WIND_1min_kts",
        "Maximum sustained wind (1 min, knots)",
        "V 1-min (kt)",
        "Wind",
    ],
    "lon": ["Longitude", "LON (°E)", "x"],
    "lat": ["Latitude (deg)", "phi"],
    "time": ["Date", "ISO_TIME", "when"],
    "pressure": ["MSLP (hPa)", "central_pres", "P0"],
    "rmw (km)": ["Radius of maximum wind (km)", "RMAX_km", "rmw"],
    "r34 (km)": ["Gale radius (km)", "R34_km", "34 kt radius (km)", "size (km)"],
}


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    added=st.sets(st.sampled_from(list(OTHERS))),
    names=st.fixed_dictionaries({}, optional={name: st.sampled_from(new) for name, new in RENAMED.items()}),
    random=st.randoms(use_true_random=False),
)
def test_columns_reordered_added_and_renamed_change_nothing_in_silence(
    tmp_path_factory, added, names, random
):
    folder = tmp_path_factory.mktemp("tracks")
    right = reading(folder, FULL, radii_extent="mean")[0]
    table = FULL.assign(**{name: OTHERS[name] for name in sorted(added)}).rename(columns=names)
    try:
        tracks, said = reading(folder, table[random.sample(list(table), table.shape[1])], radii_extent="mean")
    except InputError as error:
        assert names and error.code in ("column_missing", "unit_missing")
        return
    lost = [name for name in right if not tracks[name].equals(right[name]) and name != "radii_extent"]
    assert tracks[lost].isna().all(axis=None)
    assert not lost or "column_unread" in said


def test_a_clock_in_numbers_may_precede_the_date(read):
    table = storm()
    times = pd.to_datetime(table.pop("time"), utc=True)
    tracks, _ = read(table.assign(Time=100 * times.dt.hour, Date=times.dt.strftime("%Y%m%d")))
    assert tracks["time"].tolist() == times.tolist()


def test_a_storm_that_changes_its_name_gets_a_warning(read):
    table = storm().drop(columns="storm").assign(name=["INVEST"] * 2 + ["ANN"] * 4, number=9)
    assert read(table)[1].keys() == {"storm_renamed"}
    tracks, warned = read(table, columns={"storm": "number"})
    assert tracks["storm"].nunique() == 1 and not warned


def test_a_quadrant_that_an_extract_of_ibtracs_lacks_is_unknown(read):
    table = storm().rename(columns={"storm": "SID", "time": "ISO_TIME", WIND: "USA_WIND"})
    tracks, _ = read(table.assign(USA_R34_NE=100, USA_R34_SE=np.nan))
    assert tracks[R34].iloc[0].tolist() == pytest.approx([100 * NM, 0, np.nan, np.nan], nan_ok=True)


def test_a_models_wind_is_not_in_the_knots_of_ibtracs(read):
    table = storm(season=2021, basin="EP", slp=PRESSURES).rename(
        columns={"storm": "track_id", WIND: "wind10"}
    )
    table["wind10"] *= KT
    with pytest.raises(InputError) as caught:
        read(table)
    assert caught.value.code == "unit_missing"
    tracks, _ = read(table, wind_unit="m/s", averaging_min=1)
    assert tracks["vmax_1min_ms"].max() == pytest.approx(115 * KT)


def test_west_longitudes_without_a_sign_get_a_warning_whose_remedies_work(tmp_path):
    unsigned = storm(lon=85.0, east=0.7)  # in the Gulf of Mexico if west, and in northern India if east
    tracks, warned = reading(tmp_path, unsigned)
    assert set(warned) == {"hemisphere_assumed"} and tracks.lon.iloc[0] == 85
    for corrected in (unsigned.assign(lon=-unsigned.lon), unsigned.rename(columns={"lon": "lon (deg W)"})):
        tracks, warned = reading(tmp_path, corrected)
        assert not warned and tracks.lon.iloc[0] == -85


@pytest.mark.parametrize(
    ("lon", "lat"), [(88.0, 14.0), (130.0, -24.0)], ids=["Bay of Bengal", "inland Australia"]
)
def test_east_longitudes_get_no_warning(tmp_path, lon, lat):
    assert not reading(tmp_path, storm(lon=lon, lat=lat))[1]
