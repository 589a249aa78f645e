"""The grid, the sites' cells, and how the warnings reach a record and a design basis."""

import warnings

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from wavelib import DataWarning, InputError, datasets, design, io, regional, skill, spectral
from wavelib.regional import _domain, _workers

pytestmark = pytest.mark.filterwarnings("ignore::wavelib.DataWarning")


def domain(box, site, depth=None, cell_km=None):
    return _domain.make_domain(box, _domain.read_sites({"A": site}), depth, cell_km, False)


def is_sea(grid, lon, lat):
    return bool(grid["sea"].sel(lon=lon, lat=lat, method="nearest"))


def test_cells_are_square_and_only_connected_sea_is_kept():
    grid = domain((-4, 10, 50, 62), (3.3, 52)).grid
    assert np.diff(grid["lon"]).mean() * np.cos(np.radians(56)) == pytest.approx(0.25, rel=0.03)
    assert is_sea(grid, 3, 55) and not is_sea(grid, -3.6, 53.75)  # the Irish Sea joins outside this area
    fine = domain((3, 7, 51, 54), (3.3, 52), cell_km=8).grid
    assert io.read_depth([5.5], [52.5])["sea"].item() and not is_sea(fine, 5.55, 52.45)  # a polder


def test_a_site_inland_is_rejected():
    with pytest.raises(InputError) as caught:
        domain((-4, 10, 50, 62), (8, 51))
    assert caught.value.code == "site_on_land"


def test_a_lake_runs_as_deep_water_or_with_the_depth_given(era5, run):
    winds, site = era5(days=3, lon=(267, 277), lat=(50, 45)), {"Superior": (-87.5, 47.6)}
    deep, shallow = (run(winds, site, cell_km=25, depth=depth) for depth in (None, 4))
    assert {"lake_depth_assumed", "ice_not_given"} <= set(deep["flags"].item().split())
    assert "cell_shallow" in shallow["flags"].item() and "lake_depth_assumed" not in shallow["flags"].item()
    assert shallow["hs"].max() < 0.6 * deep["hs"].max()
    assert "ice_not_given" in shallow["flags"].item()


@pytest.mark.parametrize(
    "site, code, expected",
    [
        ((33.0, -1.0), "ice_not_given", False),  # Lake Victoria
        ((3.3, 52.0), "ice_not_given", False),
        ((3.3, 52.0), "site_ashore", False),
        ((4.5, 52.15), "site_ashore", True),  # Leiden
    ],
)
def test_the_warnings_depend_on_the_place(era5, run, site, code, expected):
    winds = era5(days=3, lon=(site[0] - 2, site[0] + 2), lat=(site[1] + 2, site[1] - 2))
    assert (code in run(winds, {"A": site}, cell_km=35, depth=30)["flags"].item()) == expected


def test_unresolved_short_waves_are_judged_on_the_whole_record(era5, run, monkeypatch):
    winds = era5(days=3, lon=(6, 7), lat=(46.75, 46))
    breeze = winds.assign(u10=0 * winds["u10"], v10=0 * winds["v10"] + 8.5)
    result = run(breeze, {"Lake Geneva": (6.6, 46.42)}, cell_km=5, n_freq=22)
    assert "highest_frequency_reached" in result["flags"].item()
    advance = _workers.advance
    monkeypatch.setattr(
        _workers,
        "advance",
        lambda *given: (*advance(*given)[:2], {"highest_frequency_reached": "One block."}),
    )
    assert "highest_frequency_reached" not in run(era5(days=3))["flags"].item()


def test_the_users_depth_file_is_used_and_compared_with_the_sites_depth(era5, run, tmp_path):
    bed = xr.DataArray(-40.0).expand_dims(
        {"lat": np.arange(43, 49.1, 0.25), "lon": np.arange(-31, -22.9, 0.25)}
    )
    bed.assign_attrs(units="m").to_dataset(name="elevation").to_netcdf(tmp_path / "bed.nc")
    result = run(era5(days=3), {"A": (-27, 46, 42), "B": (-27, 46, 20)}, depth=tmp_path / "bed.nc")
    np.testing.assert_allclose(result["depth_m"], 40)
    assert ["depth_differs" in flags for flags in result["flags"].to_numpy()] == [False, True]


def test_a_record_is_read_by_name_or_position_with_its_warnings(era5, tmp_path):
    sites = {"Bideford Bay": (-4.277, 51.058), "Mer Celtique é": (353, 50.6)}
    with pytest.warns(DataWarning) as caught:
        result = regional.hindcast(
            era5(days=3, lon=(351, 357), lat=(53, 49)), sites, cell_km=40, folder=tmp_path
        )
    assert {"site_near_coast", "edge_closed", "hindcast_uncorrected"} <= {
        each.message.code for each in caught
    }
    assert ["site_near_coast" in flags for flags in result["flags"].to_numpy()] == [True, False]
    result.sel(site="Bideford Bay").to_netcdf(tmp_path / "one.nc")
    for file, options in (("hindcast.nc", {"station": "bideford bay"}), ("one.nc", {})):
        record = io.read_record(tmp_path / file, **options)
        assert (record.lon, record.lat, record.kind) == (-4.277, 51.058, "modelled")
        assert "site_near_coast" in set(record.report["code"]) and record.depth_m == result["depth_m"][0]
        np.testing.assert_allclose(record.data["hs"], result["hs"][:, 0], atol=1e-5)
    assert io.read_record(tmp_path / "hindcast.nc", lon=-7.1, lat=50.5).lon == -7
    for options in ({}, {"station": "Lundy"}):
        with pytest.raises(InputError, match="Bideford Bay, Mer Celtique é") as error:
            io.read_record(tmp_path / "hindcast.nc", **options)
        assert error.value.code == "several_places"
    result.assign_attrs(format_version=2).to_netcdf(tmp_path / "later.nc")
    with pytest.raises(InputError) as error:
        io.read_record(tmp_path / "later.nc", station="Bideford Bay")
    assert error.value.code == "format_version"


@pytest.mark.parametrize("fields", [(), None])
def test_the_points_of_simulate_are_read_at_their_own_position(tmp_path, fields):
    forcing = io.read_depth(np.arange(1.0, 6), np.arange(53.0, 57)).assign(u10=15.0, v10=0.0)
    for name, points in (("one.nc", [(2, 54)]), ("two.nc", [(2, 54), (5, 55)])):
        result = spectral.simulate(forcing, 6, shallow=True, points=points, fields=fields)
        result.to_netcdf(tmp_path / name)
    one = io.read_record(tmp_path / "one.nc")
    assert (one.lon, one.lat, one.kind) == (2, 54, "modelled")
    for options in ({"lon": 5.1, "lat": 55}, {"station": "1"}):
        two = io.read_record(tmp_path / "two.nc", **options)
        assert (two.lon, two.lat) == (5, 55)
        np.testing.assert_allclose(two.data["hs"], result["site_hs"][:, 1], atol=1e-5)


@pytest.fixture(scope="module")
def decade(era5, run):
    """A hindcast's layout around ten measured years that are made 15 % too low, and those measurements."""
    buoy = datasets.load("europlatform").data["hs"]
    hours = buoy.asfreq("h").interpolate().tz_localize(None).dropna()
    result = run(era5(days=3)).isel(time=0, drop=True).expand_dims(time=hours.index)
    direction = (np.arange(len(hours)) * 1.3 % 360)[:, None]
    hs = 0.85 * hours.to_numpy()[:, None]
    dims = ("time", "site")
    return result.assign(hs=(dims, hs), tp=(dims, 5 * hs**0.5), wave_dir=(dims, direction)).drop_vars(
        "tz"
    ), buoy


def test_the_error_and_the_warnings_reach_the_design_basis(decade, tmp_path):
    result = decade[0]
    result.to_netcdf(tmp_path / "site.nc")
    frame = result.sel(site="A").to_dataframe()
    bare = design.from_record(frame[["hs"]], quiet=True).table.loc[100]
    for record in (io.read_record(tmp_path / "site.nc"), frame):
        basis = design.from_record(record, quiet=True)
        assert basis.fit.model_error == result["model_error"].item() > 0.1
        assert basis.table.at[100, "upper_m"] > 1.1 * bare["upper_m"] and "modelled_record" in basis.flags
        assert basis.flags["reading_hindcast_uncorrected"].severity == "major"
        assert "reading_edge_closed" in basis.table.at[100, "flags"]


def test_notebook_08_takes_the_file_as_a_modelled_record(decade, run_notebook, tmp_path):
    regional.correct(*decade).hindcast.to_netcdf(tmp_path / "site.nc")
    run_notebook("08", record=tmp_path / "site.nc")
    basis = run_notebook.variables["basis"]
    assert (basis.lon, basis.lat, basis.waves.source) == (-27, 46, "modelled")
    assert (
        basis.flags["reading_hindcast_corrected"].severity == "minor" and "reading_edge_closed" in basis.flags
    )


def test_the_correction_recovers_a_known_factor_by_direction(decade):
    result, buoy = decade
    true = 1.2 + 0.15 * np.cos(np.radians(result["wave_dir"]))
    skewed = result.assign(hs=result["hs"] / 0.85 / true)
    found = regional.correct(skewed, buoy.shift(freq="1min"))
    assert found.factor[[0, 90, 180]].tolist() == pytest.approx([1.35, 1.2, 1.05], abs=0.01)
    assert found.scores.at["corrected", "rmse_m"] < 0.01 and found.model_error < 0.01
    steepness = [(each["hs"] / each["tp"] ** 2).where(each["hs"] > 0) for each in (skewed, found.hindcast)]
    np.testing.assert_allclose(*steepness, rtol=1e-4)
    with pytest.raises(InputError) as caught:
        regional.correct(found.hindcast, buoy)
    assert caught.value.code == "already_corrected"


def test_the_test_period_sets_the_error_and_has_no_say_in_the_fit(decade):
    result, buoy = decade
    found = regional.correct(result, buoy.where(buoy.index.year < 2019, 1.25 * buoy), split=2019)
    assert found.factor.mean() == pytest.approx(1 / 0.85, rel=1e-3)
    assert found.scores.at["corrected", "peak_bias"] == pytest.approx(-0.2, abs=0.005)
    assert found.model_error == pytest.approx(2**0.5 * np.log(1.25), rel=0.02)
    assert "correction_poor" in found.hindcast["flags"].item()
    short = regional.correct(result, buoy["2015-01-01":"2015-01-20"])
    assert "correction_few_storms" in short.hindcast["flags"].item() and short.model_error > 0.1


def test_scores_take_a_site_of_a_hindcast_and_warn_without_common_times(decade):
    result, buoy = decade
    with warnings.catch_warnings(action="error"):
        assert skill.score(buoy, result["hs"]).bias == pytest.approx(-0.15 * buoy.mean())
    with pytest.warns(DataWarning) as caught:
        assert skill.score(buoy.shift(freq=pd.Timedelta("20min")), result["hs"]).n == 0
    assert caught[0].message.code == "no_common_times"


@pytest.mark.measured
def test_december_2013_at_europlatform(measured):
    folder = measured / "hindcast/north-sea-2013-12"
    with xr.open_dataset(folder / "era5-wind.nc") as winds:
        area = winds.sel(longitude=slice(-4, 10), latitude=slice(50, 62))
        hs = regional.hindcast(area, {"Europlatform": (3.276, 51.999)})["hs"]
    assert skill.score(io.read_series(folder / "europlatform.csv")["hs"], hs).rmse <= 0.30
    assert hs.sel(time=slice("2013-12-05", "2013-12-06")).max() == pytest.approx(4.9, rel=0.12)
