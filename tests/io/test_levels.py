"""Water levels. The numbers and place names in `layouts/` and below are synthetic."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from wavelib import InputError, io, paths

LAYOUTS = Path(__file__).with_name("layouts")
HOURS = np.arange(240)
TIMES = pd.date_range("2021-03-01", periods=len(HOURS), freq="h", tz="UTC")
TIDE = (1.2 * np.cos(2 * np.pi * HOURS / 12.42)).round(3)
SURGE = (1.5 * np.exp(-(((HOURS - 124) / 9) ** 2))).round(3)
LEVEL = (TIDE + SURGE).round(3)
CELLS = {"L": LEVEL, "T": TIDE, "S": SURGE, "C": 8 + HOURS % 5, "F": HOURS % 2}
# file: provider, levels, time of the highest in UTC, datum, and the codes of all the warnings
RIGHT = {
    "coops_api.csv": ("NOAA CO-OPS", [1.42, 1.51, 1.63, 1.59], "2021-03-04 00:12", None, "unit_assumed zone_assumed"),
    "coops_web.csv": ("NOAA CO-OPS, web export", [0.74, 1.05, 2.7, 2.41, 2.1], "2021-09-01 00:00", None, "preliminary"),
    "meds_sea_level.csv": ("MEDS sea level", [0.57, 1.63, 1.12], "2021-03-04 10:00", "CD", "zone_assumed"),
    "bodc.txt": ("BODC", [3.61, 3.82, 4.15, 4.02], "2021-03-04 01:00", "CD", "flagged"),
    "gesla.txt": ("GESLA", [2.1, 3.2, 3.9], "2021-03-04 03:00", "CD", "flagged"),
    "uhslc.csv": ("UHSLC", [1.21, 1.52, 1.73], "2021-03-04 03:00", None, "unit_assumed zone_assumed"),
}  # fmt: skip


def table(columns, title=""):
    return title + pd.DataFrame({"time": TIMES.strftime("%Y-%m-%dT%H:%MZ")} | columns).to_csv(index=False)


def headed(headers, kinds):
    """A table whose columns contain the Level, Tide, Surge, a Celsius temperature or a Flag."""
    return table({header: CELLS[kind] for header, kind in zip(headers.split("|"), kinds, strict=True)})


def changed(values, changes):
    values = np.array(values, dtype=float)
    values[list(changes)] = list(changes.values())
    return values


def layout(name, old, new):
    text = (LAYOUTS / name).read_text()
    assert old in text
    return text.replace(old, new)


@pytest.mark.parametrize("name", RIGHT)
def test_each_provider_gives_the_right_levels(codes, name):
    provider, values, peak, datum, warnings = RIGHT[name]
    levels, warned = codes(io.read_levels, LAYOUTS / name)
    assert_allclose(levels, values)
    assert levels.idxmax() == pd.Timestamp(peak, tz="UTC")
    assert (levels.attrs["provider"], levels.attrs["datum"], warned) == (
        provider,
        datum,
        set(warnings.split()),
    )


@pytest.mark.parametrize(
    ("name", "options", "highest", "hour"),
    [
        ("coops_api.csv", {"unit": "ft", "tz": -5}, 1.63 * 0.3048, 5),
        ("meds_sea_level.csv", {"column": "SLEV(metres)", "tz": "-04:00"}, 1.63, 10),
        ("uhslc.csv", {"column": "column 5", "unit": "mm", "tz": "UTC"}, 1.73, 3),
        (
            "uhslc.csv",
            {"columns": {"time": [f"column {i}" for i in (1, 2, 3, 4)]}, "unit": "cm", "tz": 1},
            17.3,
            2,
        ),
    ],
)
def test_options_replace_what_is_assumed(codes, name, options, highest, hour):
    levels, warned = codes(io.read_levels, LAYOUTS / name, **options)
    assert (levels.max(), levels.idxmax().hour, warned) == (pytest.approx(highest), hour, set())


def test_noaa_s_tolerance_flags_keep_the_peak_and_can_drop_it(write, codes):
    path = write(layout("coops_api.csv", "1.630,0.060,0,0,0,0,v", "1.630,0.060,0,0,1,0,p"))
    levels, warned = codes(io.read_levels, path, unit="m", tz="UTC")
    assert (levels.max(), warned) == (1.63, {"flagged_kept", "preliminary"})
    assert codes(io.read_levels, path, good_flags={"R": [0]})[0].max() == 1.59


@pytest.mark.parametrize(("clock", "hour"), [("LST/LDT", 4), ("LST", 5)])
def test_noaa_s_local_time_needs_its_zone(write, codes, clock, hour):
    path = write(layout("coops_web.csv", "GMT", clock))
    with pytest.raises(InputError, match="`tz`"):
        io.read_levels(path)
    assert codes(io.read_levels, path, tz="America/New_York")[0].idxmax().hour == hour


@pytest.mark.parametrize(
    ("old", "new", "count", "hour", "code"),
    [
        ("3.2000 1 1", "3.2000 1 0", 2, 3, "flagged"),
        ("NULL VALUE -99.9999", "NULL VALUE 3.2000", 2, 3, "flagged"),
        ("HOURS 0", "HOURS 1", 3, 2, "zone_assumed"),
        ("# NULL", "# OVERALL RECORD QUALITY Possible datum issues\n# NULL", 3, 3, "record_quality"),
    ],
)
def test_what_gesla_s_header_and_flags_state(write, codes, old, new, count, hour, code):
    levels, warned = codes(io.read_levels, write(layout("gesla.txt", old, new)))
    assert (len(levels), levels.idxmax().hour) == (count, hour) and code in warned


def test_uhslc_s_research_quality_is_no_failed_flag(write, codes):
    rows = "".join(f"{mm},2021-03-04T0{h}:00:00Z,4,57\n" for h, mm in enumerate([1210, -32767, 1330]))
    levels, warned = codes(
        io.read_levels, write(f"sea_level,time,quality,uhslc_id\nmillimeters,UTC,,\n{rows}")
    )
    assert (levels.tolist(), warned) == (pytest.approx([1.21, 1.33]), set())


def test_uhslc_s_fixed_width_format_is_named(write):
    rows = "".join(f"999North   2021 3 4{half}" + " 1210" * 12 + "\n" for half in (1, 2))
    with pytest.raises(InputError, match="UHSLC") as error:
        io.read_levels(write(f"999North   2021  LAT=21 18.4N  LONG=157 52.0W  TIMEZONE=GMT\n{rows}"))
    assert error.value.code == "file_format"


def test_netcdf_with_flags_and_a_datum(tmp_path, codes):
    about = {
        "standard_name": "water_surface_height_above_reference_datum",
        "units": "cm",
        "datum": "chart datum",
    }
    flag = {"flag_values": [1, 4], "flag_meanings": "good_data bad_data"}
    variables = {
        "SLEV": ("TIME", changed(100 * LEVEL, {7: 490}), about),
        "SLEV_QC": ("TIME", np.where(HOURS == 7, 4, 1), flag),
        "tide": (
            "TIME",
            TIDE,
            {"standard_name": "tidal_sea_surface_height_above_mean_sea_level", "units": "m"},
        ),
    }
    xr.Dataset(variables, {"TIME": TIMES.tz_localize(None)}).to_netcdf(tmp_path / "gauge.nc")
    levels, warned = codes(io.read_levels, tmp_path / "gauge.nc")
    assert_allclose(levels, np.delete(LEVEL, 7))
    assert (levels.attrs["datum"], warned) == ("CD", {"flagged"})


def test_the_sample_and_its_account(codes):
    path = paths.SAMPLES / "europlatform.csv.gz"
    levels = codes(io.read_levels, path)[0]
    assert_allclose(levels, pd.read_csv(path)["water_level (m NAP)"].dropna())
    assert [levels.attrs[name] for name in ("column", "unit", "datum")] == ["water_level (m NAP)", "m", "NAP"]
    assert (
        "'hs (m)'" in pd.DataFrame(levels.attrs["report"]).query("code == 'columns_ignored'")["reason"].item()
    )


@pytest.mark.parametrize(
    ("headers", "kinds", "warnings"),
    [
        ("Predicted tide (m)|Measured (m)", "TL", ""),
        ("Tide (m)|Residual (m)|Total (m)", "TSL", ""),
        ("Predicted level (m)|Gauge (m)", "TL", ""),
        ("Astronomical tide (m)|Measured (m)", "TL", ""),
        ("Surge height (m)|Total (m)", "SL", ""),
        ("Surge level (m)|Tide + surge (m)", "SL", ""),
        ("Water level (m)|Observed temperature", "LC", ""),
        ("Verified indicator|Water level (m)|Tide (m)", "FLT", ""),
        ("Level (predicted, m)|Level (observed, m)", "TL", ""),
        ("Modelled level (m)|Observed level (m)", "TL", ""),
        ("Battery level (V)|SLEV (m)", "CL", ""),
        ("Wave height (m)|Waterstand (m)", "SL", ""),
        ("Predicted (m)|Tide (m)", "TL", ""),
        ("Water level (m)|Height (m)", "LT", "column_assumed"),
        ("Tide (m)", "L", "column_assumed"),
        ("Hindcast water level (m)", "L", "column_assumed"),
        ("Water level from pressure sensor (m)|Pressure (hPa)", "LC", ""),
        ("Water level incl. surge (m)|Surge (m)", "LS", ""),
        ("Real time water level (m)", "L", "column_assumed"),
        ("Tide (m)|Water level 10 min avg (m)", "TL", ""),
        ("water_level", "L", "unit_assumed"),
    ],
)
def test_the_measured_level_is_chosen(write, codes, headers, kinds, warnings):
    levels, warned = codes(io.read_levels, write(headed(headers, kinds)))
    assert_allclose(levels, LEVEL)
    assert warned == set(warnings.split())


@pytest.mark.parametrize(
    ("headers", "code"),
    [
        ("Water level (m)|Measured (m)", "column_ambiguous"),
        ("Level 1 (m)|Level 2 (m)", "column_ambiguous"),
        ("Tide (m)|Surge (m)", "column_ambiguous"),
        ("Predicted level (m)|Pier (m)", "level_component"),
        ("Pier (m)|Lock (m)", "column_missing"),
    ],
)
def test_a_doubtful_choice_names_both_columns_and_an_option_settles_it(write, codes, headers, code):
    path, (first, second) = write(headed(headers, "TL")), headers.split("|")
    with pytest.raises(InputError) as error:
        io.read_levels(path)
    assert error.value.code == code and first in str(error.value) and second in str(error.value)
    for options in ({"column": second}, {"columns": {"level": second}}, {"columns": {"level_m": second}}):
        levels, warned = codes(io.read_levels, path, **options)
        assert_allclose(levels, LEVEL)
        assert warned == ({"level_component"} if "Surge" in second else set())


def test_a_column_that_is_passed_over_and_covers_other_times_is_a_warning(write, codes):
    columns = {"Water level (m)": np.where(HOURS < 100, LEVEL, np.nan), "Raw level (m)": LEVEL}
    assert codes(io.read_levels, write(table(columns)))[1] == {"column_longer"}


@pytest.mark.parametrize(("good", "bad"), [("good", "bad"), (1, 4)])
def test_flagged_levels_are_dropped(write, codes, good, bad):
    path = write(
        table({"Water level (m)": changed(TIDE, {7: 4.7}), "QC flag": np.where(HOURS == 7, bad, good)})
    )
    levels, warned = codes(io.read_levels, path)
    assert (levels.max(), len(levels)) == (1.2, 239) and "flagged" in warned


def test_a_flag_of_unknown_meaning_is_rejected_if_it_marks_the_highest_level(write, codes):
    def flagged(row):
        return write(table({"Water level (m)": LEVEL, "flag": np.where(row == HOURS, 1, 0)}))

    with pytest.raises(InputError) as error:
        io.read_levels(flagged(LEVEL.argmax()))
    assert error.value.code == "flag_unknown"
    levels, warned = codes(io.read_levels, flagged(7))
    assert (len(levels), warned) == (240, {"flag_unknown"})


@pytest.mark.parametrize(
    ("unit", "scale", "code"),
    [("m", 1, c) for c in (9.99, 9.999, -9.99, 99, -99.9999, -9999)]
    + [
        ("cm", 100, 999),
        ("cm", 100, -999),
        ("mm", 1000, 9999),
        ("mm", 1000, -32767),
        ("ft", 1 / 0.3048, 99.99),
    ],
)
def test_codes_for_missing_values_are_dropped(write, codes, unit, scale, code):
    values = changed(scale * TIDE, dict.fromkeys([0, 50, 51, 52], code))
    levels, warned = codes(io.read_levels, write(table({f"level ({unit})": values})))
    assert (levels.max(), len(levels), warned) == (pytest.approx(1.2, abs=0.01), 236, {"fill_code"})


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("level (m)", changed(6 + 4 * TIDE, {1: 9.99})),
        ("level (mm)", changed(1000 * TIDE, {1: 999})),
        ("level (cm)", changed(100 * TIDE, {5: -99})),
        ("level (m IGLD85)", 176 + SURGE),
    ],
)
def test_real_levels_that_resemble_codes_or_lie_far_from_zero_are_kept(write, codes, header, values):
    levels, warned = codes(io.read_levels, write(table({header: values})))
    assert (len(levels), warned) == (240, set())


@pytest.mark.parametrize(
    ("values", "code"),
    [
        (changed(TIDE, {50: 8.1}), "spike"),
        (changed(TIDE, {50: -4}), "spike"),
        (changed(TIDE, {50: 8.1, 51: 8.2}), "level_jump"),
        (changed(TIDE, {239: 8.1}), "level_jump"),
        (changed(TIDE, {50: 45}), "out_of_range"),
        (changed(TIDE, dict.fromkeys([25, 50, 62], 0)), "isolated_zeros"),
        (HOURS % 2, "level_constant"),
        (np.where(HOURS % 6, np.nan, TIDE), "coarse_step"),
    ],
)
def test_faults_of_the_gauge_are_warned_of(write, codes, values, code):
    assert codes(io.read_levels, write(table({"level (m)": values})))[1] == {code}


def test_a_zone_that_is_not_stated_is_a_warning(write, codes):
    path = write(table({"level (m)": LEVEL}).replace("Z,", ","))
    assert codes(io.read_levels, path)[1] == {"zone_assumed"}
    levels, warned = codes(io.read_levels, path, tz="+10:00")
    assert (levels.index[0], warned) == (TIMES[0] - pd.Timedelta("10h"), set())
    assert codes(io.table_times, io.read_table(LAYOUTS / "meds_sea_level.csv"))[1] == {"zone_assumed"}


@pytest.mark.parametrize(
    ("title", "header", "datum"),
    [
        ("Datum,North Quay Hydro Datum,,\n", "level (m)", "North Quay Hydro Datum"),
        ("Vertical datum: RH2000\n", "level (m)", "RH2000"),
        ("Datum: 0.92 m below AHD\n", "level (m)", "0.92 m below AHD"),
        ("Levels are relative to the harbour datum.\n", "level (m)", "harbour datum"),
        ("Heights in m AHD\n", "level (m)", "AHD"),
        ("Horizontal datum: NAD83\nDatum: MLLW\n", "level (m)", "MLLW"),
        ("", "level (m above gauge zero)", "gauge zero"),
        ("", "level (m PSHD)", "PSHD"),
        ("", "level (mODN)", "OD"),
        ("Datum: 2021-03-01\nLat: 52\n", "level (m)", None),
        ("Datum: Unspecified\n", "level (m)", None),
    ],
)
def test_any_stated_datum_counts(write, title, header, datum):
    assert io.read_levels(write(table({header: LEVEL}, title))).attrs["datum"] == datum


def test_files_join_on_one_datum(write, codes):
    first = write("".join(table({"level (m CD)": LEVEL}).splitlines(True)[:101]), "a.csv")
    whole = {"level (cm)": 100 * LEVEL}
    levels, warned = codes(io.read_levels, [write(table(whole), "b.csv"), first])
    assert_allclose(levels, LEVEL)
    assert (levels.attrs["unit"], levels.attrs["datum"], warned) == ("cm, m", "CD", {"datum_unknown"})
    for other, code in (
        (table(whole, "Datum: MSL\n"), "datum_conflict"),
        (table({"level (m)": 1 + TIDE}), "duplicate_times"),
    ):
        with pytest.raises(InputError) as error:
            io.read_levels([first, write(other, "b.csv")])
        assert error.value.code == code


@pytest.mark.measured
def test_a_genuine_gauge_of_manly_hydraulics(measured, codes):
    levels, warned = codes(io.read_levels, measured / "water-levels" / "TomareePW.csv.zip")
    assert levels["1987-07-17 03:00Z"] == pytest.approx(1.41, abs=0.005)  # the row of 13:00, local time
    assert (levels.attrs["datum"], warned) == ("Port Stephens Hydro Datum", {"zone_assumed"})


LEVEL_NAMES = [
    "Water level (m)",
    "Measured (m)",
    "sea_level_m",
    "Observed WL [m]",
    "Total (m)",
    "SLEV(metres)",
    "Gauge (m)",
]
OTHER_NAMES = [
    "Predicted (m)", "Predicted level (m)", "Astronomical tide (m)", "Tide (m)", "Tide level (m)", "Residual (m)",
    "Surge height (m)", "Sea level anomaly (m)", "Observed temperature", "O or I (for verified)", "Sigma",
    "Wave height (m)", "Hs (m)", "Modelled level (m)", "Height (m)", "Value", "Battery level", "Bed level (m)",
    "Pier (m)", "Status", "H", "d",
]  # fmt: skip


@settings(max_examples=80, derandomize=True, deadline=None, database=None)
@given(
    names=st.lists(st.sampled_from(LEVEL_NAMES), min_size=1, max_size=2, unique=True),
    others=st.dictionaries(st.sampled_from(OTHER_NAMES), st.sampled_from("TSCF"), max_size=4),
    renamed=st.booleans(),
    case=st.sampled_from([str, str.lower, str.upper, lambda name: name.replace(" ", "_")]),
    data=st.data(),
)
def test_reordered_added_and_renamed_columns_give_the_same_levels_or_a_message(
    tmp_path_factory, codes, names, others, renamed, case, data
):
    columns = {"time": TIMES.strftime("%Y-%m-%dT%H:%MZ"), "Ch 7 (m)" if renamed else names[0]: LEVEL}
    columns |= dict.fromkeys(names[1:] * (not renamed), TIDE) | {
        name: CELLS[kind] for name, kind in others.items()
    }
    path = tmp_path_factory.mktemp("levels") / "gauge.csv"
    frame = pd.DataFrame(columns)[data.draw(st.permutations(list(columns)))]
    frame.rename(columns=case).to_csv(path, index=False)
    try:
        levels, warned = codes(io.read_levels, path)
    except InputError as error:
        assert renamed or len(names) > 1, error
        return
    assert levels.index.equals(TIMES)
    # Only where no header names the level may another column be read, and then with a warning that says so.
    assert np.allclose(levels, LEVEL) or renamed and "column_assumed" in warned


@pytest.mark.parametrize(
    "header",
    [
        "Distance to water level (m)",
        "Water level below deck (m)",
        "Water level (m below deck)",
        "Air gap (m)",
    ],
)
def test_a_distance_down_to_the_water_is_not_a_level(write, codes, header):
    path = write(table({header: (6 - LEVEL).round(3)}))
    with pytest.raises(InputError) as caught:
        io.read_levels(path)
    assert caught.value.code == "level_downwards"
    assert codes(io.read_levels, path, column=header)[1] == {"level_downwards"}
    levels, warned = codes(io.read_levels, write(table({header: 6 - LEVEL, "Water level (m)": LEVEL})))
    assert_allclose(levels, LEVEL)
    assert not warned


def test_rows_that_are_marked_as_predictions_are_dropped(write, codes):
    predicted = table({"Type": "Predicted", "Water level (m)": TIDE})
    measured = table({"Type": "Observed", "Water level (m)": LEVEL})
    levels, warned = codes(io.read_levels, write(predicted + measured.partition("\n")[2]))
    assert_allclose(levels, LEVEL)
    assert warned == {"level_component"} == codes(io.read_levels, write(predicted))[1]


def test_a_spike_does_not_hide_the_codes_of_a_short_record(write, codes):
    values = changed(LEVEL, {5: 9.99, 25: -9.99, 55: 8.1, 100: 8.1})
    levels, warned = codes(io.read_levels, write(table({"Water level (m)": values})))
    assert_allclose(levels, np.delete(values, [5, 25]))
    assert warned == {"fill_code", "spike"}


@pytest.mark.parametrize(("title", "columns"), [("# Unit: cm\n", {}), ("", {"Unit": "cm"})])
def test_a_line_or_column_may_give_the_unit(write, codes, title, columns):
    levels, warned = codes(
        io.read_levels, write(table({"Water level": (100 * LEVEL).round(1)} | columns, title))
    )
    assert_allclose(levels, LEVEL)
    assert not warned


@pytest.mark.parametrize(
    ("title", "columns"), [("Unit: m\nLevels in feet\n", {}), ("", {"Unit": np.where(HOURS < 9, "m", "ft")})]
)
def test_units_that_disagree_are_not_guessed(write, title, columns):
    with pytest.raises(InputError) as caught:
        io.read_levels(write(table({"Water level": LEVEL} | columns, title)))
    assert caught.value.code == "unit_missing"


@pytest.mark.parametrize(
    ("head", "row", "options", "datum", "warnings"),
    [
        (
            "# Station : PORT\n# Fuseau horaire : UTC\n# Référence verticale : zero_hydrographique\n# Unité : m\n"
            "# Date;Valeur;Source",
            "04/03/2021 0{hour}:00:00;{m};4", {}, "CD", "",
        ),
        (
            "GROOTHEID_OMSCHRIJVING;EENHEID_CODE;HOEDANIGHEID_CODE;WAARNEMINGDATUM;WAARNEMINGTIJD;NUMERIEKEWAARDE",
            "Waterhoogte;cm;NAP;04-03-2021;0{hour}:00:00;{cm}", {"tz": "UTC", "dayfirst": True}, "NAP",
            "column_assumed",
        ),
        ("Tide gauge at Port\nTime (UTC)\trad(m)", "2021-03-04 0{hour}:00:00\t{m}", {}, None, "column_assumed"),
        ("observed,value", "2021-03-04T0{hour}:00:00Z,{cm}", {"unit": "cm"}, None, "column_assumed"),
        (
            "agency_cd\tdatetime\ttz_cd\t1_00065\n5s\t20d\t6s\t14n",
            "USGS\t2021-03-04 0{hour}:00\tUTC\t{m}", {"column": "1_00065", "unit": "m"}, None, "",
        ),
    ],
    ids=["refmar", "rijkswaterstaat", "ioc", "dmi", "usgs"],
)  # fmt: skip
def test_the_tables_of_other_agencies(write, codes, head, row, options, datum, warnings):
    rows = [row.format(hour=hour, m=cm / 100, cm=cm) for hour, cm in enumerate([121, 152, 173, 161])]
    levels, warned = codes(io.read_levels, write("\n".join([head, *rows, ""])), **options)
    assert_allclose(levels, [1.21, 1.52, 1.73, 1.61])
    assert levels.idxmax() == pd.Timestamp("2021-03-04 02:00", tz="UTC")
    assert (levels.attrs["datum"], warned) == (datum, set(warnings.split()))


def test_the_example_of_an_ambiguous_zone_is_one_of_its_meanings(write):
    path = write("time,Water level (m)\n2021-03-04 00:00 PST,1.2\n2021-03-04 01:00 PST,1.5\n")
    with pytest.raises(InputError, match="'-08:00'"):
        io.read_levels(path)
    assert io.read_levels(path, tz={path.name: "-08:00"}).idxmax() == pd.Timestamp(
        "2021-03-04 09:00", tz="UTC"
    )


@pytest.mark.parametrize("heading", ["{}", "{:02}:00", "H{}", "{:02}00", "Level {}h (cm)", None])
@pytest.mark.parametrize(("header", "date"), [("Date", "2021-03-{:02}"), ("Year,Month,Day", "2021,3,{}")])
def test_a_table_with_a_column_for_each_hour_is_rejected_for_its_layout(write, heading, header, date):
    lines = [",".join([header, *map(heading.format, range(24))])] if heading else []
    lines += [",".join([date.format(i + 1), *map(str, day)]) for i, day in enumerate(LEVEL.reshape(-1, 24))]
    with pytest.raises(InputError, match="record.csv.* 24 columns") as caught:
        io.read_levels(write("\n".join(lines)))
    assert caught.value.code == "hourly_columns"
