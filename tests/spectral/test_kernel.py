"""The compiled kernel against the NumPy form."""

import os
import subprocess
import sys

import numba
import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

from wavelib import directions, spectral
from wavelib.spectral import Bins, _bed, parameters, propagation, sources, start
from wavelib.spectral.grid import make_grid
from wavelib.spectral.kernel import lanes
from wavelib.spectral.kernel.lanes import view
from wavelib.spectral.kernel.wind import friction

pytestmark = pytest.mark.filterwarnings("ignore::wavelib.errors.DataWarning")


def by_numpy(forcing, hours, bins, source_s, move_s, periodic=False, seeding=False, calm=False, **physics):
    """The last spectra and integrals of a run with held forcing, from the NumPy form alone."""
    grid = make_grid(forcing, periodic)

    def at(seconds, *names):
        return [forcing[name].to_numpy()[int(seconds // 10800)][grid.sea] for name in names]

    def wind(seconds):
        u, v = at(seconds, "u10", "v10")
        return np.hypot(u, v), np.arctan2(u, v)

    spectra, stress = start.young_sea(bins, *wind(0)) * (not calm), np.zeros(grid.n_points)
    cycle = max(source_s, move_s)
    bed = depth = None

    def broken(spectra):
        return sources.breaking_step(bins, spectra, depth, min(source_s, move_s)) if bed else spectra

    for now in np.arange(0, hours * 3600, cycle):
        if "depth" in forcing:
            bed = _bed.make_bed(bins, grid, forcing["depth"].to_numpy()[grid.sea] + at(now, "water_level")[0])
            depth, spectra = bed.depth, spectra * bed.wet[:, None, None]
            spectra = spectra if now else broken(spectra)
        flow = propagation.flow(grid, *at(now, "u_current", "v_current")) if "u_current" in forcing else None
        for move in range(round(cycle / move_s)):
            spectra = propagation.propagate(
                bins, grid, broken(spectra) if move else spectra, move_s, flow, bed
            )
        for _ in range(round(cycle / source_s)):
            spectra, stress = sources.source_step(
                bins, spectra, stress, *wind(now), source_s, seeding, depth=depth, **physics
            )
            spectra = broken(spectra) * (bed.wet[:, None, None] if bed else 1)
    air = physics.get("max_drag"), physics.get("physics", "cycle4")
    return grid, spectra, parameters.integrate(bins, spectra, stress, *wind(now), *air)


@pytest.mark.parametrize(
    ("layout", "bins", "steps", "options"),
    [
        ({}, Bins(), (600, 1800), {}),
        ({"current": True}, Bins(), (600, 300), {}),
        ({"plane": True, "current": True}, Bins(24, 30, 0.05, 1.08), (900, 900), {"periodic": True}),
        ({"plane": True}, Bins(9, 18, 0.06, 1.15), (1200, 1200), {"periodic": True}),
        ({}, Bins(36, 36, 0.035), (600, 600), {}),
        ({}, Bins(), (600, 600), {"seeding": True, "calm": True}),
        ({"shallow": True}, Bins(), (600, 1800), {"bottom_friction": 0.067}),
        (
            {"shallow": True, "plane": True},
            Bins(18),
            (1200, 600),
            {"limiter": "hersbach-janssen", "max_drag": 0.0015},
        ),
        ({"shallow": True, "current": True}, Bins(), (600, 200), {}),
        ({}, Bins(), (600, 1800), {"physics": "bidlot"}),
        ({"shallow": True}, Bins(24, 30), (1200, 600), {"physics": "bidlot", "seeding": True}),
    ],
)
def test_every_output_is_that_of_the_numpy_form(basin, layout, bins, steps, options):
    forcing = basin(1, **layout)
    grid, spectra, integrals = by_numpy(forcing, 4, bins, *steps, **options)
    result = spectral.simulate(
        forcing,
        4,
        bins.n_dir,
        n_freq=bins.n_freq,
        f_min_hz=bins.f_min_hz,
        f_ratio=bins.f_ratio,
        source_step_s=steps[0],
        propagation_step_s=steps[1],
        interpolation="hold",
        shallow="depth" in forcing,
        **{name: value for name, value in options.items() if name != "calm"},
        start="calm" if options.get("calm") else "wind",
        points=np.column_stack(list(grid.position(np.arange(grid.n_points)).values())[::-1]),
    ).isel(time=-1)
    expected = np.radians(spectra)[..., start.from_directions(bins)[1]]
    assert (abs(result["efth"] - expected).max(("freq", "dir")) <= 5e-3 * expected.max(axis=(1, 2))).all()
    for name, parameter in parameters.PARAMETERS.items():
        ours, theirs = result[name].to_numpy()[grid.sea], parameter.formula(integrals)
        if name.endswith("dir"):
            same = ~(directions.difference(ours, theirs) > 0.2) & (np.isnan(ours) == np.isnan(theirs))
        else:
            same = np.isclose(ours, theirs, rtol=3e-3, atol=1e-4, equal_nan=True)
        # The peak and the swell rule are thresholds, which a point may fall either side of.
        assert same.mean() > (0.95 if name[1:] == "p" or "swell" in name or "sea" in name else 0.999), name


@settings(max_examples=15)
@given(st.integers(0, 1000), st.integers(3, 6), st.integers(4, 19), st.booleans(), st.booleans())
def test_propagation_finds_the_neighbours_on_any_coast(basin, seed, rows, columns, periodic, current):
    forcing = basin(seed, (rows, columns), current)
    grid, spectra, _ = by_numpy(forcing, 1, Bins(), 1200, 600, periodic)
    options = {
        "source_step_s": 1200,
        "propagation_step_s": 600,
        "interpolation": "hold",
        "periodic": periodic,
    }
    hs = spectral.simulate(forcing, 1, fields=["hs"], **options)["hs"][-1].to_numpy()
    assert np.allclose(hs[grid.sea], 4 * np.sqrt(Bins().moment(spectra, 0)), rtol=1e-3)


@numba.njit
def apply_lanes(x, y, out):
    x, y, out = view(x), view(y), view(out)
    for i in range(len(x)):
        out[0, i], out[1, i], out[2, i] = lanes.exp(x[i]), lanes.log(y[i]), friction(x[i], y[i])


def on_lanes(x, y):
    x, y = (np.ascontiguousarray(part, np.float32).reshape(-1, lanes.WIDTH) for part in (x, y))
    out = lanes.zeros(3, len(x))
    apply_lanes(x, y, out)
    return x.ravel().astype(float), y.ravel().astype(float), out.reshape(3, -1)


def test_vector_exponential_and_logarithm():
    x, y, out = on_lanes(np.linspace(-79, 79, 8000), np.geomspace(1e-20, 1e20, 8000))
    assert np.allclose(out[0], np.exp(x), rtol=1e-5, atol=0)
    assert np.allclose(out[1], np.log(y), rtol=0, atol=1e-5)


def test_friction_converges_from_calm_to_beyond_any_hurricane():
    speed, stress, out = on_lanes(
        *np.meshgrid([0, *np.geomspace(1e-3, 142, 199)], [0, *np.geomspace(1e-8, 300, 199)])
    )
    assert np.allclose(out[2], sources.friction(speed, stress)[0], rtol=1e-4)


@given(st.lists(st.tuples(st.floats(-70, 70), st.floats(-70, 70)), min_size=2, max_size=6), st.booleans())
def test_any_run_of_winds_gives_finite_heights(winds, seeding):
    u, v = np.transpose(winds)
    forcing = xr.Dataset(
        {"u10": ("time", u), "v10": ("time", v)}, {"time": np.arange(u.size).astype("m8[h]") * 3}
    )
    result = spectral.simulate(forcing, 3 * u.size, interpolation="hold", seeding=seeding)
    assert np.isfinite(result[["hs", "ustar", "wave_stress_ratio", "efth"]].to_array()).all()
    assert (result["efth"] >= 0).all()


def test_threads_change_no_bit(basin, monkeypatch):
    results = []
    for threads in (1, 3):
        monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", threads)
        results.append(spectral.simulate(basin(2, (16, 20), current=True, shallow=True), 6, shallow=True))
    xr.testing.assert_identical(*results)


def test_the_kernel_gives_the_same_sea_without_any_vector_extension(basin, tmp_path):
    """ "generic" is the architecture's least processor: SSE2 on x86-64, with no AVX and no fused multiply-add."""
    basin(3).to_netcdf(tmp_path / "in.nc")
    code = (
        "import xarray; from wavelib import spectral\n"
        "spectral.simulate(xarray.load_dataset('in.nc'), 12, output_file='out.nc')"
    )
    generic = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=generic, check=True)
    plain = xr.load_dataset(tmp_path / "out.nc")
    xr.testing.assert_allclose(plain["hs"], spectral.simulate(basin(3), 12)["hs"], rtol=1e-3)
