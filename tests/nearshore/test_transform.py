import tracemalloc
import warnings

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special

from wavelib import DataWarning, InputError
from wavelib.constants import GRAVITY as G
from wavelib.nearshore import transform
from wavelib.nearshore._profile import prepare

pytestmark = pytest.mark.filterwarnings("error")

X = np.array([0, 600, 700, 760, 840, 1100, 1200.0])
BARRED = np.array([14, 6, 3.5, 5, 4, 0, -3.0])
beds = st.lists(st.floats(1, 20), min_size=1, max_size=6).map(lambda depths: np.array([20, *depths]))


def linear(period, depth):
    omega = 2 * np.pi / period
    k = optimize.brentq(lambda k: G * k * np.tanh(k * depth) - omega**2, 1e-6, 1e3, rtol=1e-12)
    return k, omega / k, 0.5 + k * depth / np.sinh(min(2 * k * depth, 700))


@given(beds, st.floats(3, 20), st.floats(-75, 75))
def test_snells_law_holds_and_energy_flux_is_conserved_without_losses(depth, tp, angle):
    x = 300.0 * np.arange(len(depth))
    waves = transform(
        x, depth, 0.2, tp, angle, 0, x, friction=0, breaking=False, quiet=True, offshore="low x"
    )
    waves = waves.isel(case=0)
    _, c, n = np.array([linear(tp, h) for h in waves.depth.values]).T
    theta = np.radians(waves.angle_deg.values)
    assert np.sin(theta) / c == pytest.approx(np.sin(np.radians(angle)) / c[0], rel=1e-3, abs=1e-12)
    flux = waves.hs.values**2 * n * c * np.cos(theta)
    assert flux == pytest.approx(0.04 * n[0] * c[0] * np.cos(np.radians(angle)), rel=1e-3)


def test_friction_on_a_flat_bed_is_an_exponential_decay():
    k, c, n = linear(10, 8)
    rate = 0.038 * (2 * np.pi / 10 / (G * np.sinh(8 * k))) ** 2 / (n * c)
    waves = transform([0, 50_000], [8, 8], 0.3, 10, at_x_m=[10_000, 50_000])
    assert waves.hs[0].values == pytest.approx(0.3 * np.exp(-rate * waves.x.values / 2), rel=1e-3)


@pytest.mark.parametrize("method", ["janssen-battjes", "battjes-stive"])
def test_a_barred_beach_agrees_with_the_equations_stepped_plainly_on_a_fine_grid(method):
    hs, tp, angle, dx = 3.0, 9.0, np.radians(30), 0.25
    x = np.arange(0, 1000 + dx, dx)
    k, c0, n = linear(tp, 14)
    s0 = hs / 2**0.5 * np.sqrt(2 * n * np.tanh(14 * k)) / (G * tp**2 / (2 * np.pi))
    flux, setup, stress, found = hs**2 / 16 * n * c0 * np.cos(angle), 0, None, []
    for still in np.interp(x, X, BARRED):
        h = still + setup
        k, c, n = linear(tp, h)
        cos = np.sqrt(1 - (np.sin(angle) * c / c0) ** 2)
        energy = flux / (n * c * cos)
        height, before, stress = np.sqrt(8 * energy), stress, energy * (n * (1 + cos**2) - 0.5)
        setup -= (stress - (before or stress)) / h
        gamma = 0.29 + 0.76 * k * h if method == "janssen-battjes" else 0.5 + 0.4 * np.tanh(33 * s0)
        r = 0.88 / k * np.tanh(gamma * k * h / 0.88) / height
        if method == "janssen-battjes":
            loss = height**3 / h * ((r**3 + 1.5 * r) * np.exp(-(r**2)) + 0.75 * np.pi**0.5 * special.erfc(r))
        else:
            broken = optimize.brentq(lambda q, r=r: q - np.exp((q - 1) * r**2), 0, 1 / r**2)
            loss = broken * (r * height) ** 2
        flux -= dx * (loss / (4 * tp) + 0.038 * (2 * np.pi / tp / (G * np.sinh(k * h))) ** 2 * energy)
        found.append((2**0.5 * height, setup))
    heights, setups = np.array(found[::400]).T

    for points in (slice(None), slice(-1, None)):  # the steps do not lean on the points asked for
        waves = transform(X, BARRED, hs, tp, 30, at_x_m=x[::400][points], method=method, quiet=True)
        assert waves.hs[0].values == pytest.approx(heights[points], rel=0.004)
        assert waves.setup[0].values == pytest.approx(setups[points], abs=0.002)


@given(
    st.lists(st.tuples(st.sampled_from([0, 0.01, 3, 80, 5000]), st.floats(-3, 12)), min_size=1, max_size=8),
    st.floats(0, 12),
    st.floats(1, 25),
    st.floats(-180, 180),
    st.sampled_from(["janssen-battjes", "battjes-stive", "goda"]),
)
def test_any_bed_gives_finite_ordered_heights(points, hs, tp, angle, method):
    x, depth = np.cumsum([5e5, 50_000, *(p[0] for p in points)]), [30, 12, *(p[1] for p in points)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)
        waves = transform(x, depth, hs, tp, angle, method=method)
    assert ((waves.h13 >= 0) & (waves.h13 <= waves.hmax) & (waves.hmax < 100)).all()
    assert method == "goda" or (waves.hs <= 1.45 * waves.depth + 1e-3).all()


def test_a_record_gives_what_each_sea_state_gives_alone_and_keeps_its_times_and_gaps():
    times = pd.date_range("2020-01-01", periods=4, freq="h", tz="Europe/Paris")
    hs = pd.Series([2, np.nan, 0, 1.2], times)
    record = transform(X, BARRED, hs, [8, 8, 0, 5], [20, 0, 0, -350], [0.5, 0, 0, -0.5], [840, 600])
    assert record.hs.dims == ("case", "x") and record.x.values.tolist() == [840, 600]
    assert record.time.values[0] == np.datetime64("2019-12-31T23:00")
    assert record.hs[1].isnull().all() and (record.hs[2] == 0).all()
    alone = transform(X, BARRED, 1.2, 5, 10, -0.5, [840, 600])
    assert record.hmax[3].values == pytest.approx(alone.hmax[0].values)
    with pytest.raises(InputError, match="different indexes"):
        transform(X, BARRED, hs, 8, level_m=hs.shift(1, freq="h"))


def test_memory_grows_only_with_the_input_and_the_result():
    def peak(cases):
        tracemalloc.start()
        transform([0, 100], [20, 19], np.ones(cases), 8, at_x_m=100)
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    assert (peak(270_000) - peak(135_000)) / 135_000 < 25 * 8


def test_the_direction_and_origin_of_x_and_the_datum_change_nothing():
    plain = transform(X, BARRED, 2, 8, 20, 0.5, 840)
    for x, depth, level, at in [
        (1200 - X, BARRED, 0.5, 360),
        (X[::-1], BARRED[::-1], 0.5, 840),
        (-X[::-1], BARRED[::-1] - 180, 180.5, -840),
    ]:
        other = transform(x, depth, 2, 8, 20, level, at)
        assert other.x.item() == at and other.hs.item() == pytest.approx(plain.hs.item(), rel=1e-9)
    whole = transform(1200 - X, BARRED, 2, 8, 20, 0.5).isel(case=0)
    assert (np.diff(whole.x) > 0).all() and whole.hs[[0, -1]].values == pytest.approx([0, 2])
    assert np.interp(360, whole.x, whole.hs) == pytest.approx(plain.hs.item(), rel=0.005)


def test_a_wall_stands_behind_its_foot():
    wall = transform([0, 800, 800], [12, 4, -5], 2, 8, at_x_m=800)
    assert wall.hs.item() == pytest.approx(transform([0, 800], [12, 4], 2, 8, at_x_m=800).hs.item())


@pytest.mark.parametrize("hole", [np.nan, -9999, 999.9])
def test_holes_are_bridged_and_named(hole):
    with pytest.warns(DataWarning, match="x = 600 to 760 m") as caught:
        holed = transform(X, np.where(X == 700, hole, BARRED), 2, 8, at_x_m=840)
    assert "profile_suspect" in [each.message.code for each in caught]
    assert holed.hs.item() == transform(X[X != 700], BARRED[X != 700], 2, 8, at_x_m=840).hs.item()


SURVEY = np.append(np.arange(0, 500, 10), np.arange(700, 1200, 10))


@pytest.mark.parametrize(
    ("change", "code", "named", "zero"),
    [
        ({"angle_deg": 270}, "waves_offshore", "angle_deg", True),
        ({"angle_deg": [100, 180], "method": "goda"}, "waves_offshore", "2 of 2", True),
        ({"angle_deg": 80}, "oblique_waves", "70°", False),
        ({"at_x_m": 1190}, "dry", "x = 1190 m", True),
        ({"depth_m": [14, 6, -1, 5, 4, 0, -3]}, "dry", "x = 840 m", True),
        ({"depth_m": [14, 6, -1, 5, 4, 0, -3], "method": "goda"}, "dry", "x = 840 m", True),
        ({"at_x_m": 1050}, "very_shallow", "x = 1050 m", False),
        ({"depth_m": [14, 6, 1, 5, 4, 0, -3]}, "very_shallow", "x = 840 m", False),
        ({"tp": 99}, "long_period", "tp = 99 s", False),
        ({"depth_m": [4, 1, -1, 5, 8, 9, 10]}, "profile_suspect", "x = 1200 m", False),
        ({"depth_m": [-4, -2, -1, -1, 0, 1, 3], "level_m": 5}, "profile_suspect", "sign", False),
        ({"x_m": X / 10, "at_x_m": 84}, "steep_bed", "1:4", False),
        ({"hs": 9, "tp": 14}, "short_profile", "deep_water", False),
        ({"hs": 8, "tp": 2}, "steep_waves", "tp = 2 s", False),
        ({"x_m": SURVEY, "depth_m": 12 - SURVEY / 100}, "profile_suspect", "x = 490 and 700 m", False),
        ({"depth_m": [9, 6, 3, 5, 6, 7, 8]}, "profile_suspect", "x = 0 m", False),
        ({"depth_m": [6, 20, 8, 5, 4, 0, -3], "angle_deg": 60}, "waves_turned", "20 m", False),
        ({"depth_m": [9, 0, -1, -1, -1, -2, -3], "at_x_m": 100}, "profile_suspect", "50 %", False),
    ],
)
def test_warnings(change, code, named, zero):
    given = {"x_m": X, "depth_m": BARRED, "hs": 2, "tp": 8, "at_x_m": 840, "level_m": -0.01} | change
    with pytest.warns(DataWarning) as caught:
        waves = transform(**given)
    assert any(each.message.code == code and named in str(each.message) for each in caught)
    assert (waves.hs == 0).all() if zero else (waves.hs > 0).all()


@pytest.mark.parametrize(
    ("change", "code", "named"),
    [
        ({"depth_m": -BARRED}, "profile_inverted", "sign"),
        ({"depth_m": -BARRED - 5}, "profile_dry", "100 %"),
        ({"level_m": [0, -999]}, "profile_dry", "level_m = -999 m"),
        ({"x_m": X[[0, 2, 1, 3, 4, 5, 6]]}, "profile_unordered", "700 m"),
        ({"depth_m": BARRED[1:]}, "shapes_differ", "depth_m"),
        ({"depth_m": np.full(7, np.nan)}, "profile_too_few_points", "x"),
        ({"at_x_m": 2756}, "off_profile", "x = 0 to 1200"),
        ({"hs": -1}, "out_of_range", "^hs "),
        ({"tp": 0}, "out_of_range", "^tp "),
        ({"hs": [1, 2], "tp": [5, 6, 7]}, "shapes_differ", "tp"),
        ({"method": "batjes-stive"}, "option_invalid", "Did you mean 'battjes-stive'"),
    ],
)
def test_errors(change, code, named):
    with pytest.raises(InputError, match=named) as error:
        transform(**{"x_m": X, "depth_m": BARRED, "hs": 2, "tp": 8} | change)
    assert error.value.code == code


def test_data_arrays_keep_their_times_and_must_share_them():
    hs = xr.DataArray([1.0, 2.0], {"time": pd.date_range("2020", periods=2)})
    assert (transform(X, BARRED, hs, 8, at_x_m=600).time.values == hs.time.values).all()
    with pytest.raises(InputError, match="different indexes"):
        transform(X, BARRED, hs, 8, level_m=hs[::-1])


def test_a_profile_shows_and_draws_itself_on_the_users_x():
    profile = prepare(1200 - X, BARRED, 0, None, quiet=False)
    assert "x = 1200 m, depth 14.00 m" in repr(profile) and "7 points" in profile._repr_html_()
    np.testing.assert_allclose(profile.plot().axes[0].lines[0].get_xydata().T, [1200 - X, -BARRED])


@pytest.mark.parametrize("method", ["janssen-battjes", "battjes-stive", "goda"])
def test_without_breaking_the_waves_shoal_linearly_to_any_height(method):
    waves = transform(
        [0, 2000], [20, 0], 6, 11, at_x_m=1700, method=method, breaking=False, friction=0, quiet=True
    )
    period = 11 / 1.05 if method == "goda" else 11
    (_, c0, n0), (_, c, n) = linear(period, 20), linear(period, 3)
    assert waves.hs.item() == pytest.approx(6 * np.sqrt(n0 * c0 / (n * c)), rel=1e-3)
    assert waves.hmax.item() > 1.79 * waves.hs.item()


@pytest.mark.parametrize(
    ("hs", "options", "code"),
    [(2, {"method": "goda", "friction": 0.067}, "option_unsupported"), (np.ones(600_000), {}, "too_large")],
)
def test_what_cannot_be_honoured_is_rejected(hs, options, code):
    with pytest.raises(InputError, match="friction|at_x_m") as error:
        transform([0, 2000], [20, 0], hs, 11, **options)
    assert error.value.code == code
