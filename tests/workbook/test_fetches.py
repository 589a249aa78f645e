import json
from dataclasses import replace

import pandas as pd
import pytest
import shapely

from wavelib import workbook
from wavelib.datasets import Record
from wavelib.errors import DataWarning, InputError
from wavelib.workbook.fetches import site_fetch

SITE = Record("mine", pd.DataFrame({"wind_speed": [5.0], "wind_dir": [90.0]}), lon=0.0, lat=0.0)


@pytest.fixture
def book():
    return workbook.Book("test")


@pytest.mark.parametrize(
    ("fetch_km", "from_north_m"),
    [(50, 50e3), ("50", 50e3), ("{N: 10, E: 20, S: 0, 270: 5}", 10e3), ("shanko-2016", 160e3)],
)
def test_a_typed_fetch_is_in_km(book, fetch_km, from_north_m):
    assert site_fetch(book, SITE, fetch_km).metres[0] == from_north_m


def test_a_users_lake_is_measured_and_wind_without_direction_gets_the_mean(book, tmp_path):
    (tmp_path / "lake.json").write_text(json.dumps(shapely.Point(0, 0).buffer(0.1).__geo_interface__))
    options = {"coastline": str(tmp_path / "lake.json"), "coastline_polygons": "water"}
    assert site_fetch(book, SITE, **options).metres.tolist() == pytest.approx([11_090] * 72, rel=0.005)
    with pytest.warns(DataWarning, match="no wind direction"):
        found = site_fetch(book, replace(SITE, data=SITE.data[["wind_speed"]]), **options)
    assert found.metres.item() == pytest.approx(11_090, rel=0.005)


def test_moving_a_named_record_is_flagged(book):
    with pytest.warns(DataWarning, match="396 km") as caught:
        site_fetch(book, replace(SITE, name="baltic", lon=18.8, lat=55.9))
    assert caught[0].message.code == "position_moved"


@pytest.mark.parametrize(
    ("options", "code", "named"),
    [
        ({}, "position_missing", "lon.*lat.*fetch_km"),
        ({"fetch_km": 50_000}, "out_of_range", "fetch_km"),
        ({"fetch_km": [10, 20]}, "fetch_without_directions", "fetch_km"),
        ({"fetch_km": 50, "coastline": "coast.json"}, "fetch_conflict", "fetch_km.*coastline"),
    ],
)
def test_bad_parameters_are_named(book, options, code, named):
    with pytest.raises(InputError, match=named) as caught:
        site_fetch(book, replace(SITE, lon=None, lat=None), **options)
    assert caught.value.code == code
