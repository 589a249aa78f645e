from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from wavelib import DataWarning, InputError, calibration, cyclones, datasets, evolution, extremes, workbook
from wavelib.cli import index
from wavelib.design import steps
from wavelib.studies import design
from wavelib.workbook import manifest


@pytest.fixture
def book(tmp_path):
    book = workbook.Book("08_design_wave")
    book.output_dir = tmp_path
    return book


@pytest.fixture(scope="module")
def year():
    return datasets.load("new-york-bight").data[-8760:]


@pytest.fixture(scope="module")
def fitted(year):
    made = calibration.fit("site-relaxation", year, 300e3, lon=-72.5, lat=40, wind_height_m=10)
    return replace(made, top_bias=0.0, max_hs=1.0, max_wind_speed=40.0)


def waves_of(book, data, calibration=None, **fetch):
    data.to_csv(book.output_dir / "record.csv")
    record = design.load_site(book, book.output_dir / "record.csv", {}, calibration, wind_height_m=10)
    return design.site_waves(book, record, calibration, **fetch)


def test_recorded_heights_come_first_and_wind_direction_stands_in(book, year):
    with pytest.warns(DataWarning, match="not used"):
        waves = waves_of(book, year, fetch_km=100)
    assert (waves.source, waves.direction_of, waves.period) == ("user", "wind", None)
    assert waves.hs.tolist() == pytest.approx(year["hs"].tolist())


@pytest.mark.filterwarnings("ignore:.*knots")
def test_a_steady_wind_alone_gives_the_equilibrium_sea_with_a_warning(book):
    wind = pd.DataFrame({"wind_speed": 20.0}, pd.date_range("2001", periods=100, freq="h", name="time"))
    with pytest.warns(DataWarning, match="uncalibrated"):
        waves = waves_of(book, wind, fetch_km=50)
    assert waves.label == "Hindcast Hs"
    assert len(waves.hs) <= 76  # the first day starts from a flat sea
    assert waves.hs.to_numpy() == pytest.approx(float(evolution.equilibrium(20, 50e3)[0]), rel=1e-3)


def test_wind_alone_needs_a_position_or_a_fetch(book, year):
    with pytest.raises(InputError, match="lon.*lat") as error:
        waves_of(book, year.drop(columns="hs"))
    assert error.value.code == "position_missing"


def hindcast(book, data, fitted, sensor_height_m=10, lat=40):
    data = data.copy()
    data.attrs = {"sensor_height_m": sensor_height_m}
    record = replace(datasets.load("new-york-bight"), data=data, lat=lat)
    calibration.save(fitted, book.output_dir / "calibration.json")
    return design.site_waves(book, record, book.output_dir / "calibration.json")


def answer_for(book, waves, period=100):
    """The first sentence of the answer, and the notices above it."""
    brief, pot = design.read_brief(10, period, 50, 0.95, 3), extremes.fit_pot(waves.hs, 4)
    fits = extremes.fit_all(pot, extremes.annual_maxima(waves.hs))
    levels = extremes.return_levels(pot, brief.periods, method="profile")
    seas = extremes.design_sea_states(levels["hs_m"], extremes.storm_steepness(pot.peaks, waves.data))
    design.conclude(book, "Here", brief, waves, fits, "gpd", levels, seas)
    run = manifest.read(book.output_dir)
    return index.first_sentence(run.answer), " ".join(run.notices), fits


def test_a_calibration_replaces_the_recorded_heights(book, year, fitted):
    calibration.save(fitted, path := book.output_dir / "calibration.json")
    waves = waves_of(book, year, path)
    assert (waves.source, waves.doubts) == ("calibrated hindcast", ())
    assert waves.hs.tolist() == pytest.approx(fitted.predict(year)["hs"].dropna().tolist())
    with pytest.raises(InputError, match="needs wind_speed"):
        waves_of(book, year[["hs"]][:100], path)


@pytest.mark.parametrize(
    ("change", "place", "doubt"),
    [
        ({"max_hs": 15.0}, {}, "hindcast below a known storm"),
        ({"top_bias": -0.2}, {}, "calibration poor in storms"),
        ({"test_top_bias": -0.2}, {}, "calibration poor in storms"),
        ({"data_kind": "modelled"}, {}, "calibration on modelled waves"),
        ({"wind_height_m": 4}, {}, "another anemometer height"),
        ({"wind_height_m": None}, {"sensor_height_m": 4}, "another anemometer height"),
        ({}, {"lat": 45}, "calibration from another site"),
    ],
)
def test_a_calibration_that_may_not_hold_is_a_named_doubt(book, year, fitted, change, place, doubt):
    with pytest.warns(DataWarning):
        assert hindcast(book, year, replace(fitted, **change), **place).doubts == (doubt,)


def test_wind_of_no_stated_height_is_refused_if_the_calibrations_was_not_at_10_m(book, year, fitted):
    with pytest.raises(InputError, match=r"4 m.*wind_height_m") as error:
        hindcast(book, year, replace(fitted, wind_height_m=4), sensor_height_m=None)
    assert error.value.code == "wind_height_unknown"
    assert hindcast(book, year, fitted, sensor_height_m=None).doubts == ()


def test_a_long_wind_record_is_not_passed_over_in_silence(book):
    record = datasets.load("new-york-bight")
    data = record.data.assign(hs=record.data["hs"].loc["2019"])
    with pytest.warns(DataWarning, match="Only the 1.0 years of waves are used.* 31.0 years of wind"):
        design.site_waves(book, replace(record, data=data))


@pytest.mark.filterwarnings("ignore::wavelib.DataWarning")
def test_grave_doubts_and_the_highest_other_fit_stand_in_the_first_sentence(book):
    waves = design.site_waves(book, datasets.load("ndbc-44007"))
    sentence, notices, fits = answer_for(book, waves)
    highest = max(fits[name].return_level(100) for name in ("gev", "weibull", "gumbel"))
    assert "short record, low ceiling" in sentence and f"gives {highest:.1f} m" in sentence
    assert "11.8 m" in notices and "proved too low" in notices
    sentence = answer_for(book, waves, period=10)[0]
    assert "short record" not in sentence and "11.8" not in sentence


@pytest.mark.filterwarnings("ignore::wavelib.DataWarning")
def test_a_long_sound_record_is_not_doubted_but_one_without_winters_is_ruled_out(book):
    waves = design.site_waves(book, datasets.load("new-york-bight"))
    sentence, notices, _ = answer_for(book, waves)
    assert "warnings" not in sentence and not notices
    summers = replace(waves, data=waves.data[waves.data.index.month.isin(range(4, 11))])
    sentence, notices, _ = answer_for(book, summers)
    assert "seasonal gaps" in sentence and "not a basis for design" in notices


def conclusion(book, record, given=None, **options):
    """The notebook's steps, for the design fit."""
    brief, tropics = design.read_brief(10, 100, 50, 0.95, 3), design.load_cyclones(book, given, record)
    waves = design.waves_of(record)
    fit = extremes.fit_design(waves.hs, tropics.cyclones, quiet=True, **options)
    levels, storms = extremes.return_levels(fit, brief.periods), waves.data.loc[fit.peaks.index]
    seas = extremes.design_sea_states(levels["hs_m"], extremes.storm_steepness(fit.peaks, waves.data))
    seas = design.basis.with_cyclone_periods(seas, tropics.cyclones)
    basis = design.basis.design_basis(fit, levels, seas, seas[["hmax_m"]], storms, 50)
    found = design.answer.conclusion("Here", brief, waves, {"design": fit}, "design", basis, tropics.doubts)
    assert found.headline["cyclones_can_come"] == (fit.prior[0] > 0 or isinstance(given, Path))
    return fit, basis, index.first_sentence(found.text), " ".join(found.notices)


@pytest.fixture(scope="module")
def maine():
    return datasets.load("ndbc-44007")


@pytest.mark.filterwarnings("ignore::wavelib.DataWarning")
@pytest.mark.parametrize(
    ("place", "given", "mean", "doubt", "notice"),
    [
        ((-70.1, 43.5), None, -0.1, "", ""),
        ((-88.2, 29.2), None, 0.1, "judged from the record alone", "Run notebook 09"),
        ((-70.1, 43.5), True, 0.1, "judged from the record alone", "Run notebook 09"),
        ((-88.2, 29.2), False, -0.1, "cyclones left out", ""),
        ((None, None), None, -0.1, "cyclones not ruled out", "`lon` and `lat`"),
        ((None, None), False, -0.1, "", ""),
    ],
)
def test_cyclones_are_decided_by_the_parameter_or_the_position_or_else_asked_for(
    book, maine, place, given, mean, doubt, notice
):
    record = replace(maine, name="mine", lon=place[0], lat=place[1])
    fit, _, sentence, notices = conclusion(book, record, given)
    assert fit.prior[0] == mean and f"**{fit.return_level(100):.1f} m**" in sentence
    assert doubt in sentence and ("warnings" in sentence) == bool(doubt)
    assert notice in notices and bool(notices) == bool(notice)


def test_a_result_of_notebook_09_takes_the_cyclones_place_in_the_record(book, maine, tmp_path):
    heights = pd.Index(np.arange(0, 30.1, 0.25), name="hs_m")
    rate = pd.Series(0.5 * np.exp(-heights / 4) * (heights < 30), heights)
    curve = pd.DataFrame(
        {"rate_per_year": rate, "tp_s": 17.0, "tp_low_s": 15.0, "tp_high_s": 19.0, "wave_dir_deg": 160.0}
    )
    when = pd.to_datetime(["2003-12-06", "2003-12-09"], utc=True)  # around the record's greatest storm
    hours = pd.DataFrame({"storm": "A", "start": when[:1], "end": when[1:]})
    storms = pd.DataFrame({"storm": "A", "name": "", "time": when[:1], "hs_m": 7.0})
    draws = pd.DataFrame({"0": rate / 2, "1": 2 * rate})
    cyclones.CycloneWaves(-70.1, 43.5, 50, 1980, 2024, "made up", 0.1, curve, draws, storms, hours).save(
        tmp_path / "09"
    )

    manifest.write(manifest.Manifest("09_cyclone_waves", cautions=["Few storms."]), tmp_path / "09")

    fit, basis, sentence, notices = conclusion(book, maine, tmp_path / "09")
    assert "mostly on modelled waves" in notices
    assert any("Few storms." in caution for caution in book.cautions)
    assert fit.peaks.max() < maine.data["hs"].max() == extremes.plotting_points(fit)["observed_m"].max()
    assert basis.loc[100, ["hs_m", "tp_s", "wave_dir_deg"]].tolist() == pytest.approx(
        [4 * np.log(50), 17, 160], 0.01
    )
    assert "warnings" not in sentence and "leaves out 1 measured" in design.answer.about_prior(fit, 100)
    tropics = design.load_cyclones(book, tmp_path / "09", maine)
    for given, own, depth in (None, None, 50), (None, 30, 30), (20, 30, 20):
        assert design.site_depth(book, given, replace(maine, depth_m=own), tropics) == depth
    steepness, levels = extremes.storm_steepness(fit.peaks, maine.data), pd.Series({1: 6.0, 100: 15.6})
    sources = design.basis.period_sources(steepness, levels, tropics.cyclones)
    assert sources.startswith("At 100 years, Tp and its range") and "rows, Tz is from the" in sources
    with pytest.raises(InputError, match="111 km from the record's"):
        design.load_cyclones(book, str(tmp_path / "09"), replace(maine, lat=44.5))
    with pytest.raises(InputError, match="distribution='gpd'"):
        design.choose({"design": fit, "gpd": fit.without_prior}, "gpd")


@pytest.mark.parametrize(
    ("bearings", "usual"), [([350, 0, 0, 10, 20, 340, 180], 0), ([0, 10, 170, 180, 190], np.nan)]
)
def test_the_design_direction_is_that_of_the_great_storms_if_they_share_one(bearings, usual):
    found = steps._usual_direction(pd.DataFrame({"hs": 5.0, "direction": bearings}))
    assert found == pytest.approx(usual, nan_ok=True)


def test_a_lone_false_direction_is_replaced_once_for_the_whole_report():
    times = pd.date_range("2005", periods=5, freq="h", tz="UTC")
    data = pd.DataFrame({"hs": [5, 6, 9, 6, 5.0], "direction": [np.nan, 170, 0, 180, 185]}, times)
    with pytest.warns(DataWarning, match=r" 0°") as caught:
        waves = design.basis.with_sound_directions(design.SiteWaves(data, "user", "wave"), 4)
    assert "directions_replaced" in [each.message.code for each in caught]
    assert waves.data["direction"].tolist() == pytest.approx([np.nan, 170, 170, 180, 185], nan_ok=True)


@pytest.mark.filterwarnings("error::wavelib.DataWarning")
def test_a_contour_drawn_out_by_the_noise_of_calms_is_cautioned(maine):
    data, levels = maine.data[::3].copy(), pd.Series({100: 9.2})
    design.basis.contours(design.SiteWaves(data, "user", None), levels, 100, False)
    data.loc[data.index[data["hs"].between(0.25, 0.4)][::200], "tz"] = 25.0
    with pytest.warns(
        DataWarning,
    ) as caught:
        design.basis.contours(design.SiteWaves(data, "user", None), levels, 100, False)
    assert caught[0].message.code == "contour_periods"


def test_the_account_of_the_prior_follows_the_parameters(maine):
    fit = extremes.fit_design(maine.data["hs"], prior=(-0.5, 0.02), ceiling_m=12, quiet=True)
    text = design.answer.about_prior(fit, 50)
    assert "set by the parameter" in text and "does not limit" in text
    assert f"**{fit.return_level(50):.1f} m**" in text


def test_a_lake_or_shallow_water_is_a_possible_ceiling_and_the_open_sea_is_not(maine):
    fit = extremes.fit_design(maine.data["hs"], quiet=True)
    assert design.check_ceiling(fit, 100, maine.lon, maine.lat, 60) == {}
    for place, depth, sign in (
        ((-86.585, 47.585), None, "No fetch here is longer than 3"),
        ((None, None), 15, "9.0 m"),
    ):
        with pytest.warns(DataWarning, match=sign):
            assert list(design.check_ceiling(fit, 100, *place, depth)) == ["possible ceiling"]


@pytest.mark.measured
@pytest.mark.filterwarnings("ignore::wavelib.DataWarning")
def test_the_hurricanes_of_the_gulf_are_called_out(book, measured):
    record = datasets.load("gulf-of-mexico")
    fit, _, sentence, notices = conclusion(book, replace(record, data=record.data[:"2006"]))
    assert fit.peaks.nlargest(2).tolist() == [16.91, 15.96]
    assert "mixed storm populations" in sentence and "not a basis for design" in notices
    with pytest.warns(DataWarning) as caught:
        assert design.choose_fit(book, fit.without_prior, None) == "weibull"
    assert "uncertain_tail" in [each.message.code for each in caught]


@pytest.mark.parametrize("periods", [[50, 10], "10, 50", "[10,50]"])
def test_return_periods_may_be_text_and_gain_the_design_period(periods):
    assert design.read_brief(periods, 100, 50, 0.95, 3).periods.tolist() == [10, 50, 100]


@pytest.mark.parametrize(
    ("position", "value", "name"),
    [
        (0, "ten", "return_periods"),
        (1, 1, "design_period_years"),
        (2, -5, "design_life_years"),
        (3, 95, "confidence"),
        (4, 10800, "sea_state_hours"),
    ],
)
def test_a_bad_parameter_is_named(position, value, name):
    arguments = [[10], 100, 50, 0.95, 3]
    arguments[position] = value
    with pytest.raises(InputError, match=name):
        design.read_brief(*arguments)


def test_a_limit_beyond_any_sea_is_not_printed_as_a_height():
    assert design.tables.interval(7.04, 9.96) == "7.0 to 10.0"
    assert design.tables.interval(7, 2500) == design.tables.interval(7, np.inf) == "7.0 to over 50"
