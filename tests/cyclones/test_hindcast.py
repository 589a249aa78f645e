import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wavelib import DataWarning, InputError, cyclones, io
from wavelib.constants import DEGREE_M
from wavelib.cyclones import _storm, _wind
from wavelib.cyclones._site import make_site

NOON = np.array([72])
RADII = {
    f"r{kt}_{quadrant}_m": km * 1e3 * wider
    for kt, km in ((34, 250), (50, 140), (64, 80))
    for quadrant, wider in (("ne", 1.3), ("se", 1.0), ("sw", 0.8), ("nw", 1.1))
}


def wind_at(fixes, offset_m):
    storm, offset = _storm.from_fixes(_storm.check_tracks(fixes, "track")), np.atleast_1d(offset_m)
    lat = storm.lat[NOON] + offset.imag / DEGREE_M
    lon = storm.lon[NOON] + offset.real / DEGREE_M / np.cos(np.radians((lat + storm.lat[NOON]) / 2))
    return _wind.wind(storm, NOON, lon, lat)[0]


def test_the_radius_of_maximum_wind_is_that_of_tcwindprofile():
    found = _wind.radius_of_maximum_wind(np.array([50, 35]), np.array([200e3, 120e3]), np.array([20, -12]))
    assert found / 1e3 == pytest.approx([35.93, 38.21], rel=0.005)


@pytest.mark.parametrize("lat", [20, -20])
@pytest.mark.parametrize(
    ("quadrant", "way"), [("ne", 1 + 1j), ("se", 1 - 1j), ("sw", -1 - 1j), ("nw", -1 + 1j)]
)
def test_the_wind_passes_through_the_radii(track, lat, quadrant, way):
    reach = np.array([0.85 * RADII[f"r{kt}_{quadrant}_m"] for kt in (34, 50, 64)])
    speed = abs(wind_at(track(150, lat, 60.0, **RADII), reach * way / abs(way)))
    assert speed == pytest.approx(0.93 * np.array([34, 50, 64]) * 1852 / 3600, rel=1e-3)


def test_radii_that_are_already_means_are_not_reduced(track):
    speed = abs(
        wind_at(track(150, 20, 60.0, **RADII, radii_extent="mean"), RADII["r50_se_m"] * (1 - 1j) / 2**0.5)
    )
    assert speed == pytest.approx(0.93 * 50 * 1852 / 3600, rel=1e-3)


def test_far_from_the_storm_the_wind_is_the_oceans_mean(track):
    assert abs(wind_at(track(150, 20, 20.0), 3000e3)) == pytest.approx(6.64, rel=0.01)


@pytest.mark.parametrize("absent", [np.nan, 0.0])
def test_the_gale_radius_alone_gives_the_usual_core(track, absent):
    """In HURDAT2's hurricanes of 2004 to 2024, R50 and R64 average 0.48 and 0.28 of R34."""
    fixes = track(-60, 20, 50.0, **dict.fromkeys(RADII, absent) | dict.fromkeys(list(RADII)[:4], 250e3))
    r = np.arange(20e3, 300e3, 1e3)
    speeds = [abs(wind_at(fixes, r * way / 2**0.5)) / 0.93 for way in (1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j)]
    found = [np.mean([r[speed > kt * 1852 / 3600].max() for speed in speeds]) for kt in (34, 50, 64)]
    assert np.array(found) / (0.85 * 250e3) == pytest.approx([1, 0.48, 0.28], rel=0.1)


@settings(max_examples=15)
@given(vmax=st.floats(10, 85), lat=st.floats(3, 45), sign=st.sampled_from([1, -1]), radii=st.booleans())
def test_the_wind_turns_with_the_earth_and_never_passes_the_tracks(track, vmax, lat, sign, radii):
    offset = np.outer(np.geomspace(2e3, 900e3, 40), np.exp(2j * np.pi * np.arange(12) / 12)).ravel()
    wind = wind_at(track(150, sign * lat, vmax, **(RADII if radii else {})), offset)
    assert 0.5 * vmax < abs(wind).max() <= 0.93 * vmax
    relative = (wind / offset * abs(offset)).mean()  # outwards + i anticlockwise
    assert relative.real < 0 < sign * relative.imag


def test_a_southern_storm_on_the_date_line_mirrors_a_northern_one(track):
    north = cyclones.hindcast(track(160, 30), 160, 30.5, step_deg=0.5)
    south = cyclones.hindcast(track(180, -30), -180, -30.5, step_deg=0.5)
    assert north.index.equals(south.index) and str(north.index.tz) == "UTC"
    peak = north.hs.idxmax()
    assert abs(peak - pd.Timestamp("2001-09-02 12:00Z")) <= pd.Timedelta("4h")
    assert south.hs.max() == pytest.approx(north.hs.max(), rel=0.03)
    assert south.wave_dir[peak] == pytest.approx(180 - north.wave_dir[peak], abs=3)
    assert 45 < north.wave_dir[peak] < 135  # it runs with the storm


def test_of_two_passages_the_stronger_counts_though_the_weaker_is_nearer(track):
    first, second = track(160, 29.5, 55.0), track(160, 30.5, 15.0, start="2001-09-08")
    hs = cyclones.hindcast(pd.concat([first, second]), 160, 30.5, step_deg=0.5).hs
    assert hs.idxmax().day == 2 and hs.max() > 5.6  # the full sea of the weaker wind


def test_shallow_water_limits_the_waves(track):
    with pytest.warns(DataWarning, match="6 m") as caught:
        hs = cyclones.hindcast(track(160, 30), 160, 30.5, depth_m=6, step_deg=0.5).hs
    assert caught[0].message.code == "site_near_shore"
    assert 0.4 * 6 < hs.max() < 0.7 * 6  # the range of Hs over depth in surf zones


def test_a_site_at_the_shore_is_told_that_its_depth_is_a_guess():
    with pytest.warns(DataWarning) as caught:
        site = make_site(72.78, 18.95, None, None)  # Mumbai's Back Bay
    assert (
        [each.message.code for each in caught] == list(site.cautions) == ["depth_assumed", "site_near_shore"]
    )
    assert 3 < site.depth_m < 30


def test_a_depth_grid_is_read_with_its_unit_and_datum(track, tmp_path):
    lon, lat = np.meshgrid(np.arange(148, 172.1, 0.5), np.arange(18, 42.1, 0.5))
    pd.DataFrame({"lon": lon.ravel(), "lat": lat.ravel(), "depth": 100}).to_csv(
        path := tmp_path / "depths.csv", index=False
    )
    site = make_site(160, 30, None, path, {"unit": "ft", "datum": "msl"})
    assert site.depth_m == 30.5 and float(site.grid(0.5).depth.median()) == pytest.approx(30.48)
    for call in (cyclones.hindcast, cyclones.wave_field, cyclones.sample_storms):
        with pytest.raises(InputError, match="unit"):
            call(track(160, 30), 160, 30, bathymetry=path, bathymetry_hints={"unit": "cubits"})
    with pytest.raises(InputError) as error:
        make_site(160, 30, None, path, "ft")
    assert error.value.code == "option_invalid"


def test_ivan_at_buoy_42040(measured, tmp_path):
    text = (measured / "cyclones/tracks/hurdat2-1851-2024.txt").read_text()
    (tmp_path / "ivan.txt").write_text(text[text.index("AL092004") : text.index("AL102004")])
    hs = cyclones.hindcast(io.read_tracks(tmp_path / "ivan.txt"), -88.226, 29.208, step_deg=0.5).hs
    assert hs["2004-09-16 00:00Z"] == pytest.approx(15.96, rel=0.15)  # measured, as the buoy broke adrift


@pytest.mark.parametrize(
    ("lon", "lat", "code"),
    [(78, 12, "site_on_land"), (-87.5, 47.6, "site_not_at_sea")],  # Lake Superior
)
def test_a_site_must_be_at_sea(track, lon, lat, code):
    with pytest.raises(InputError, match=f"lon {lon}, lat {lat}") as error:
        cyclones.hindcast(track(80, 12), lon, lat)
    assert error.value.code == code


def test_tracks_that_are_rejected(track):
    rejected = {
        ("storm_too_far", "lon 160, lat 30"): track(160, -30),
        ("several_storms", "2 storms"): pd.concat([track(160, 30), track(160, 30, storm="B")]),
        ("track_without_wind", "wind"): track(160, 30, np.nan),
        ("unit_implausible", "130"): track(160, 30, 130.0),
        ("tracks_empty", "^track "): track(160, 30)[:0],
        ("tracks_invalid", "io.read_tracks"): "AL122005",
    }
    for (code, named), fixes in rejected.items():
        with pytest.raises(InputError, match=named) as error:
            cyclones.hindcast(fixes, 160, 30, depth_m=250)
        assert error.value.code == code
