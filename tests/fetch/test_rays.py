import json

import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from wavelib import coastline, fetch, paths
from wavelib.errors import DataWarning, InputError

GLOBE = pyproj.Geod(ellps="WGS84")


def round_lake(lon, lat, radius_m):
    """A lake whose shore is `radius_m` from its centre all round."""
    x, y, _ = GLOBE.fwd(*np.broadcast_arrays(lon, lat, np.arange(0, 360, 0.25), radius_m))
    lake = shapely.Polygon(np.column_stack([(x - lon + 180) % 360 - 180 + lon, y]))
    outlines = np.array([shapely.box(lon - 40, -89, lon + 40, 89).segmentize(1), lake])
    return coastline.Coastline("a round lake", outlines, np.array([True, False]))


def test_table_3_of_shanko_comes_out_within_5_percent_in_15_of_16_directions():
    printed = pd.read_csv(paths.PUBLISHED / "shanko_2016" / "table_3.csv")[:16]
    ours = fetch.from_coastline(18.783, 55.917, printed.direction_deg)
    assert ours.index.tolist() == printed.direction_deg.tolist()
    assert (np.abs(ours.to_numpy() / 1000 / printed.fetch_km - 1) <= 0.05).sum() >= 15


@given(st.floats(-180, 180), st.floats(-75, 75), st.floats(2e3, 5e5), st.floats(0, 360))
def test_fetch_at_the_centre_of_a_round_lake_is_its_radius(lon, lat, radius, direction):
    lengths = fetch.from_coastline(lon, lat, [direction, 0, 90, 360], coastline=round_lake(lon, lat, radius))
    np.testing.assert_allclose(lengths, radius, rtol=1e-5)


def test_fetch_points_upwind_and_nine_radials_average(tmp_path):
    file = tmp_path / "land.geojson"  # a straight coast 0.1° north of the equator
    file.write_text(json.dumps(shapely.box(-3, 0.1, 3, 1).__geo_interface__))
    offshore = GLOBE.inv(0, 0, 0, 0.1)[2]
    with pytest.warns(DataWarning, match="1 of 3 directions.* 200 km") as caught:
        lengths = fetch.from_coastline(0, 0, [180, 0, 60], coastline=file, max_fetch_m=200e3)
    assert "fetch_capped" in [warning.message.code for warning in caught]
    np.testing.assert_allclose(lengths, [200e3, offshore, 2 * offshore], rtol=1e-4)
    assert lengths.attrs == {"max_fetch_m": 200e3, "capped_deg": [180]}
    expected = np.mean(offshore / np.cos(np.radians(np.arange(18, 43, 3))))
    assert fetch.from_coastline(0, 0, 30, coastline=file, radials=9).item() == pytest.approx(
        expected, rel=1e-4
    )


@pytest.mark.filterwarnings("ignore::wavelib.errors.DataWarning")
@pytest.mark.parametrize(
    ("lon", "lat"),
    [(-86.585, 47.585), (51, 42), (33, -1), (0, 50.3), (180, 64), (180.5, -17.5), (-170, -76), (0, 89.9)],
)
def test_rays_run_over_water_and_end_at_a_shore_on_lakes_and_across_the_meridians(lon, lat):
    lengths = fetch.from_coastline(lon, lat, np.arange(7, 360, 30))
    coast = coastline.gshhg()
    x, y = fetch.ray_paths(lon, lat, lengths - 100, points=60)
    assert coast.is_water(x, y).all()
    x, y = fetch.ray_paths(lon, lat, lengths[lengths < fetch.MAX_FETCH_M], points=2)
    gaps = shapely.distance(
        shapely.points((x[:, 1] + 180) % 360 - 180, y[:, 1]), shores(coast, x[:, 1], y[:, 1])
    )
    assert gaps.size and gaps.max() < 0.01


def shores(coast, x, y):
    near = coast.within(-180, 180, y.min() - 1, y.max() + 1)
    return shapely.multilinestrings(shapely.get_exterior_ring(near.outlines))


def test_open_ocean_gets_a_stated_cap_and_both_longitude_conventions_agree():
    with pytest.warns(DataWarning, match="1,000 km"):
        assert (fetch.from_coastline(-40, 30, [0, 90, 180]) == 1e6).all()
    np.testing.assert_allclose(
        fetch.from_coastline(273.415, 47.585, [10]), fetch.from_coastline(-86.585, 47.585, [10])
    )


@pytest.mark.parametrize(
    ("lon", "lat"),
    [(18.5, 57.5), (-88.85, 48.0), (86.585, 47.585), (180, 67), (0, -85)],
    ids=["Gotland", "Isle Royale", "sign forgotten", "on the date line", "Antarctica"],
)
def test_land_is_refused(lon, lat):
    with pytest.raises(InputError, match="is on land"):
        fetch.from_coastline(lon, lat, [0])


def test_the_refusal_names_a_position_that_works():
    with pytest.raises(InputError) as refusal:
        fetch.from_coastline(18.35, 57.6, [0])
    lon, lat = (
        float(part.split()[-1]) for part in str(refusal.value).split("at lon")[1].split(". ")[0].split(",")
    )
    with pytest.warns(DataWarning, match="1000 m") as caught:
        assert fetch.from_coastline(lon, lat, [300, 120]).max() > 50e3
    assert "coastline_too_coarse" in [warning.message.code for warning in caught]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"lat": 95}, "lat must lie between"),
        ({"lon": None}, "lon must be a number"),
        ({"directions_deg": []}, "one or more"),
        ({"directions_deg": [np.nan]}, "finite"),
        ({"radials": 4}, "odd"),
        ({"max_fetch_m": 500}, "max_fetch_m must lie between"),
        ({"coastline": 3}, "path of a GeoJSON"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        fetch.from_coastline(**{"lon": 18.8, "lat": 55.9, "directions_deg": [0]} | arguments)
