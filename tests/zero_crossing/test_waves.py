import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

from wavelib import distributions, zero_crossing
from wavelib.errors import DataWarning, InputError

SEA = zero_crossing.synthetic_elevation(hs_m=2.0, tp_s=8.0, duration_s=7200)
CLEAN = zero_crossing.find_waves(SEA)


@settings(max_examples=25)
@given(st.floats(0.01, 3), st.floats(5, 15), st.floats(0, 6), st.floats(-50, 50), st.floats(-1e-3, 1e-3))
def test_a_sine_on_any_datum_and_drift_gives_its_height_and_period(amplitude, period, phase, datum, drift):
    t = np.arange(0, 1800, 0.4)
    waves = zero_crossing.find_waves(
        amplitude * np.sin(2 * np.pi * t / period + phase) + datum + drift * t, 2.5
    )
    assert (waves.h_third, waves.h_max) == pytest.approx((2 * amplitude, 2 * amplitude), rel=3e-3)
    assert waves.hm0 == pytest.approx(np.sqrt(8) * amplitude, rel=3e-3)
    assert waves.tz == pytest.approx(period, rel=1e-3)
    assert waves.spectral_width == 0


def test_waves_of_known_heights_are_counted_from_up_crossings():
    heights = np.tile([1.0, 3, 2, 1.5, 2.5, 0.5], 30)
    surface = np.outer(heights / 2, np.sin(2 * np.pi * (np.arange(40) + 0.5) / 40)).ravel()
    waves = zero_crossing.find_waves(surface[30:-30], 4)
    assert waves.table.height_m.to_numpy() == pytest.approx(heights[1:-1], abs=0.002)
    assert (waves.h_third, waves.h_max) == pytest.approx((2.75, 3), abs=0.005)


def test_a_linear_sea_obeys_its_spectral_moments():
    f, density = signal.periodogram(SEA, 4)
    m0, m2, m4 = (np.sum(density * f**k) * f[1] for k in (0, 2, 4))
    assert CLEAN.hm0 == pytest.approx(2, rel=0.002) and f[density.argmax()] == pytest.approx(1 / 8, rel=0.01)
    assert CLEAN.tz == pytest.approx(np.sqrt(m0 / m2), rel=0.02)
    assert CLEAN.spectral_width == pytest.approx(np.sqrt(1 - m2**2 / (m0 * m4)), abs=0.03)
    assert 0.93 < CLEAN.h_third / CLEAN.hm0 < 0.98


def test_a_large_tide_is_removed():
    tide = 10 + 5 * np.sin(2 * np.pi * SEA.index.to_numpy() / 44712)
    waves = zero_crossing.find_waves(SEA + tide)
    assert (waves.surface - CLEAN.surface).abs().max() < 1e-3


@pytest.mark.parametrize(
    ("rows", "value", "counter", "count"),
    [
        ([5000, 9000], 4.0, "spikes", 2),
        ([5000, 5001], -3.5, "spikes", 2),
        (range(5000, 5008), -999.0, "spikes", 8),
        (range(5000, 6000), 0.0, "stuck", 1000),
        (range(5000, 5010), np.nan, "gaps", 1),
    ],
)
def test_faults_cost_only_the_waves_that_they_touch(rows, value, counter, count):
    faulty = SEA.copy()
    faulty.iloc[list(rows)] = value
    with pytest.warns(DataWarning, match="were dropped"):
        waves = zero_crossing.find_waves(faulty)
    assert getattr(waves, counter) == count
    assert (waves.h_third, waves.h_max, waves.tz) == pytest.approx(
        (CLEAN.h_third, CLEAN.h_max, CLEAN.tz), rel=0.01
    )


def test_no_wave_spans_skipped_time_even_if_the_level_jumps():
    bursts = (SEA + 3 * (SEA.index > 3600))[(SEA.index < 3000) | (SEA.index > 4000)]
    bursts.index = pd.Timestamp("2020", tz="UTC") + pd.to_timedelta(bursts.index, "s")
    with pytest.warns(DataWarning, match=r"gaps \(1\), spikes \(0\)"):
        waves = zero_crossing.find_waves(bursts)
    assert waves.table.period_s.max() < 20 and waves.hm0 == pytest.approx(2, rel=0.05)


def with_a_wave_of(height):
    phase = (SEA.index.to_numpy() - 3000) / 8
    blend = np.exp(-(phase**4))
    return SEA * (1 - blend) - blend * height / 2 * np.sin(2 * np.pi * phase)


def test_a_rogue_wave_is_kept_and_reported():
    with pytest.warns(DataWarning, match="2 Hm0") as caught:
        waves = zero_crossing.find_waves(with_a_wave_of(4.6))
    assert [warning.message.code for warning in caught] == ["rogue_waves"]
    assert waves.spikes == 0 and waves.h_max == pytest.approx(4.6, abs=0.05)


def test_an_incredible_wave_is_set_aside_unless_asked_for():
    with pytest.warns(DataWarning, match="2.5 Hm0.*max_height_ratio") as caught:
        waves = zero_crossing.find_waves(with_a_wave_of(7))
    assert [warning.message.code for warning in caught] == ["waves_rejected"]
    assert waves.h_max < 5 and waves.rejected.height_m.max() == pytest.approx(7, abs=0.1)
    with pytest.warns(DataWarning, match="were kept"):
        assert zero_crossing.find_waves(with_a_wave_of(7), max_height_ratio=5).h_max > 6.9


def test_a_growing_storm_is_no_fault():
    waves = zero_crossing.find_waves(SEA * np.geomspace(0.2, 2, SEA.size))
    assert waves.spikes == 0 and waves.rejected.empty


@pytest.mark.parametrize(
    ("record", "message"), [(SEA * 100, "in metres"), (SEA.iloc[::4], "samples"), (SEA.iloc[:800], "Only")]
)
def test_doubtful_records_are_reported(record, message):
    with pytest.warns(DataWarning, match=message):
        zero_crossing.find_waves(record)


@pytest.mark.parametrize(
    ("record", "rate", "code"),
    [
        (SEA.to_numpy(), None, "sampling_rate_missing"),
        (SEA.reset_index(drop=True), None, "sampling_rate_missing"),
        (SEA.iloc[::-1], None, "elevation_times_unordered"),
        (SEA, 1 / 600, "sampling_too_slow"),
        (np.zeros(500), 2, "no_waves"),
        (np.arange(500.0), 2, "no_waves"),
        ([1, -1], 2, "elevation_too_short"),
    ],
)
def test_records_without_waves_are_rejected(record, rate, code):
    with pytest.raises(InputError, match="elevation") as caught:
        zero_crossing.find_waves(record, rate)
    assert caught.value.code == code


def test_the_weibull_formula_meets_the_counted_height_and_the_depth_term_lowers_it():
    deep, shallow = (zero_crossing.sea_states(CLEAN, depth_m=depth) for depth in (None, 5.5))
    assert list(deep.index) == [0, 1800, 3600, 5400] and deep.waves.sum() == len(CLEAN.table)
    assert distributions.error_measures(deep.h_third_weibull_m, deep.h_third_m).relative_rms < 0.02
    drop = deep.scale_m * CLEAN.table.groupby(CLEAN.table.start_s // 1800 * 1800).height_m.mean() / 5.5
    assert (deep.h_third_weibull_m - shallow.h_third_weibull_m).to_numpy() == pytest.approx(drop.to_numpy())
