import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wavelib import calibration, datasets
from wavelib.calibration.cautions import Doubt
from wavelib.errors import InputError

pytestmark = pytest.mark.filterwarnings("error::wavelib.calibration.WindStepWarning")


@pytest.fixture(scope="module")
def speed():
    """31 years of a reanalysis, which has real weather and no anemometer."""
    return datasets.load("new-york-bight").data["wind_speed"][::6]


def changed(speed, factor, first, end=2100):
    return speed * np.where((speed.index.year >= first) & (speed.index.year < end), factor, 1)


@settings(max_examples=10)
@given(st.integers(1990, 2020), st.integers(0, 30))
def test_weather_alone_is_no_step(speed, first, years):
    assert calibration.find_wind_step(speed.loc[str(first) : str(first + years)]).time is None


def test_seasons_that_come_and_go_are_no_step(speed):
    summers_then_all = speed[(speed.index.year >= 2005) | speed.index.month.isin(range(5, 10))]
    assert calibration.find_wind_step(summers_then_all).time is None


@pytest.mark.parametrize(("factor", "first", "end"), [(14 / 18, 2005, 2100), (1.14, 1996, 2003)])
def test_a_moved_anemometer_is_found(speed, factor, first, end):
    with pytest.warns(calibration.WindStepWarning, match="weaker" if factor < 1 else "stronger"):
        step = calibration.find_wind_step(changed(speed, factor, first, end))
    assert step.change == pytest.approx(factor - 1, abs=0.03)
    assert abs(step.time - pd.Timestamp(str(first), tz="UTC")).days < 200
    assert step.until is None if end > 2020 else abs(step.until - pd.Timestamp(str(end), tz="UTC")).days < 200
    assert len(step.plot().axes[0].lines) == 3 + (step.until is not None)


@pytest.mark.filterwarnings("ignore:The (mean wind|calibration)|For ")
def test_a_hindcast_warns_of_it(speed, fits):
    wind = changed(speed.loc["2015":], 0.75, 2018).to_frame().assign(wind_dir=200.0)
    with pytest.warns(calibration.WindStepWarning):
        waves = fits["site-relaxation"].predict(wind)
    assert "2018" in waves.attrs["cautions"][Doubt.WIND_STEP]


@pytest.mark.parametrize("factor", [np.nan, 0])
def test_a_record_without_wind_has_no_step(speed, factor):
    assert calibration.find_wind_step(factor * speed).ratios.empty


def test_what_is_no_wind_record_is_refused(speed):
    with pytest.raises(InputError, match="one column"):
        calibration.find_wind_step(speed.to_frame())
    with pytest.raises(InputError, match="indexed by time"):
        calibration.find_wind_step(speed.reset_index(drop=True))
