"""Depth on a model's cells. The files are made up, in the layouts of GEBCO and EMODnet."""

import zipfile

import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

from wavelib import DataWarning, InputError, io

pytestmark = pytest.mark.filterwarnings("error::wavelib.DataWarning")

LON, LAT = np.arange(2.2, 3.9, 0.2), np.arange(54.2, 54.9, 0.2)  # open North Sea


def plane(lon, lat):
    return 30 + 8 * (lon - 3) - 10 * (lat - 54.5)


def bed(name="elevation", sign=-1, step=0.05, **attrs):
    """A sloping bed from 2 to 4°E and 54 to 55°N."""
    axes = {"lat": np.arange(54 + step / 2, 55, step), "lon": np.arange(2 + step / 2, 4, step)}
    cells = xr.Dataset(coords=axes)
    return (sign * plane(cells.lon, cells.lat)).transpose("lat", "lon").assign_attrs(attrs).rename(name)


@pytest.fixture
def read(tmp_path):
    def read(content, lon=LON, lat=LAT, **options):
        path = tmp_path / "bed"
        path.write_text(content) if isinstance(content, str) else content.to_netcdf(path)
        return io.read_depth(lon, lat, path, **options)

    return read


def assert_plane(cells):
    assert cells.sea.all()
    np.testing.assert_allclose(cells.depth, plane(cells.lon, cells.lat).T, atol=1e-3)


def esri(field, corner="corner"):
    x, y = (2, 54) if corner == "corner" else (2.025, 54.025)
    rows = "\n".join(" ".join(f"{z:.3f}" for z in row) for row in field.values[::-1])
    return (
        f"NCOLS 40\nNROWS 20\nxll{corner} {x}\nyll{corner} {y}\ncellsize 0.05\nNODATA_value -32767\n{rows}\n"
    )


def test_a_cell_is_the_mean_of_the_water_at_its_nine_etopo_nodes():
    lon, lat = np.arange(-4, 9.6, 0.25), np.arange(51, 61.1, 0.25)
    nodes = io.etopo_depth().roll(lon=120).astype(float).rolling(lat=3, lon=3, center=True)
    blocks = nodes.construct(lat="a", lon="b").sel(lat=lat, lon=lon + 10, method="nearest")
    cells = io.read_depth(lon, lat)
    assert np.array_equal(cells.sea, (blocks > 0).sum(["a", "b"]) >= 5)
    expected = blocks.where(blocks > 0).mean(["a", "b"]).values
    np.testing.assert_allclose(cells.depth, np.where(cells.sea, expected, np.nan), 1e-6)


def test_longitudes_may_be_counted_either_way_across_the_date_line():
    lon, lat = np.arange(170.0, 195), np.arange(66.0, 58, -1)
    cells = io.read_depth(lon, lat)
    assert cells.sea.any() and not cells.sea.all()
    for other in (lon - 360, (lon + 180) % 360 - 180):
        np.testing.assert_allclose(io.read_depth(other, lat).depth, cells.depth, 1e-6)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.sampled_from([0.003, 0.02, 0.05, 0.1, 0.15]), st.floats(2.2, 3.3), st.floats(54.2, 54.4))
def test_a_plane_bed_stays_plane_on_finer_and_coarser_cells(tmp_path_factory, step, west, south):
    bed().to_netcdf(path := tmp_path_factory.mktemp("bed") / "bed.nc")
    assert_plane(io.read_depth(west + step * np.arange(4), south + step * np.arange(3), path))


@pytest.mark.parametrize(
    "content",
    [
        bed(units="m", standard_name="height_above_reference_ellipsoid"),
        bed().isel(lat=slice(None, None, -1)).rename(lat="latitude", lon="longitude").T,
        bed("DEPTH", 1)
        .rename(lat="LINES", lon="COLUMNS")
        .pipe(
            lambda f: f.assign_coords(
                LINES=f.LINES.assign_attrs(units="degrees_north"),
                COLUMNS=f.COLUMNS.assign_attrs(units="degrees_east"),
            )
        ),
        bed("DEPTH", -1, positive="up"),
        bed("h", 1 / 0.3048, units="ft", standard_name="sea_floor_depth_below_geoid"),
        bed("Depth (m)", 1).to_dataframe().round(6).to_csv(sep=";", decimal=","),
    ],
    ids=["gebco", "falling", "lines", "stated", "feet", "table"],
)
def test_labelled_grids_give_the_same_depths(read, content):
    assert_plane(read(content))


@pytest.mark.parametrize(
    "content",
    [
        esri(bed()),
        esri(bed(sign=1), "center"),
        bed("depth"),
        bed("z").rename(lon="x", lat="y"),
        bed().T.to_dataframe().to_csv(header=False, sep=" ", float_format="%.4f"),
    ],
    ids=["esri", "esri down", "negative depth", "gmt", "xyz"],
)
def test_an_unlabelled_sign_is_found_from_etopo_and_said(read, content):
    with pytest.warns(DataWarning, match="values were taken as water"):
        assert_plane(read(content))


def test_a_sign_against_etopo_is_refused_unless_the_user_gives_one(read):
    for wrong in (bed(sign=1), bed("depth", positive="down")):
        with pytest.raises(InputError, match="puts land where ETOPO5 has sea"):
            read(wrong)
    assert_plane(read(bed(sign=1), positive="down"))
    with pytest.warns(DataWarning, match="Check the sign"), pytest.raises(InputError, match="no water"):
        read(bed(), positive="down")


def test_a_lake_goes_by_its_label(read, codes):
    lake = bed().assign_coords(lon=bed().lon + 30)
    assert read(lake, LON + 30, unit="m").sea.all()
    assert codes(read, lake, LON + 30)[1] == {"unit_assumed"}
    with pytest.raises(InputError, match="states no sign"):
        read(lake.rename("z"), LON + 30)


def test_holes_are_land_and_chart_datum_is_pointed_out(read):
    field = bed(long_name="Elevation relative to Lowest Astronomical Tide")
    with pytest.warns(DataWarning) as caught:
        cells = read(field.where((field.lon < 2.9) | (field.lon > 3.1), -9999))
    assert cells.sea.all("lat").values.tolist() == [abs(x - 3) > 0.1 for x in LON]
    assert ["no values in 4 cells" in str(caught[0].message), "low water" in str(caught[1].message)] == [1, 1]


def test_columns_that_a_table_leaves_out_are_land(read):
    points = bed().to_dataframe().query("not 2.9 < lon < 3.1")
    with pytest.warns(DataWarning, match="no values in 4 cells"):
        assert not read(points.to_csv()).sea.sel(lon=3, method="nearest").any()


def test_tiles_in_an_archive_are_joined(tmp_path):
    with zipfile.ZipFile(tmp_path / "gebco.zip", "w") as archive:
        archive.writestr("terms.pdf", "%PDF")
        for name, part in {
            "west.nc": bed()[:, :21],
            "east.nc": bed()[:, 21:],
            "a_tid_b.nc": bed("tid"),
        }.items():
            part.to_netcdf(tmp_path / name)
            archive.write(tmp_path / name, name)
    assert_plane(io.read_depth(LON, LAT, tmp_path / "gebco.zip"))


@pytest.mark.parametrize(
    ("content", "code", "named"),
    [
        (bed()[:, :20], "grid_too_small", "16 of the 36 cells"),
        (bed("slope"), "column_missing", "`elevation` or `depth`"),
        (bed(units="K"), "unit_unknown", "'K'"),
        (bed().assign_coords(lon=bed().lon * 1e5), "map_coordinates", "projected"),
        (esri(bed())[:-200], "file_damaged", "ESRI"),
        ("II*\0 and so on", "file_format", "GeoTIFF"),
        ("lon,lat,depth\n2,54,3\n2.013,54.7,4\n3.9,54.71,5\n", "grid_irregular", "regular grid"),
    ],
    ids=range(7),
)
def test_what_cannot_be_used_is_refused(read, content, code, named):
    with pytest.raises(InputError, match=named) as caught:
        read(content)
    assert caught.value.code == code


def test_uneven_cells_are_refused():
    with pytest.raises(InputError, match="lon must be the evenly spaced"):
        io.read_depth([1, 2, 4], LAT)


def source_types():
    field = bed("tid")
    return field.copy(data=np.random.default_rng(0).choice([11, 40, 70], field.shape))


@pytest.mark.parametrize("name", ["gebco_2024_tid_n55.asc", "GEBCO_2024_TID.nc", "renamed.asc"])
def test_gebcos_source_types_are_not_depths(tmp_path, name):
    path = tmp_path / name
    source_types().to_netcdf(path) if name.endswith("nc") else path.write_text(esri(source_types()))
    with pytest.raises(InputError, match=name) as error:
        io.read_depth(LON, LAT, path)
    assert error.value.code == "not_a_depth_grid"


@pytest.mark.parametrize("pattern", ["", "*.asc"])
def test_an_unpacked_archive_is_read_like_the_archive(tmp_path, pattern):
    (tmp_path / "gebco_2024_n55.asc").write_text(esri(bed()))
    (tmp_path / "gebco_2024_tid_n55.asc").write_text(esri(source_types()))
    (tmp_path / "GEBCO_Grid_terms_of_use.pdf").write_text("%PDF")
    assert_plane(io.read_depth(LON, LAT, tmp_path / pattern, positive="up"))


@pytest.mark.parametrize("word", ["nan", "NaN", "-nan"])
def test_an_esri_grid_may_begin_with_a_missing_cell(read, word):
    field = bed()
    field[-1, 0] = np.nan
    assert_plane(read(esri(field).replace("-32767", "nan").replace("\nnan", f"\n{word}"), positive="up"))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("E4_2022.asc", esri(bed())),
        ("emodnet_north_sea.asc", esri(bed())),
        ("a.nc", bed().to_dataset().assign_attrs(geospatial_bounds_vertical_crs="LAT")),
        ("a.nc", bed().to_dataset().assign_attrs(summary="Relative to Mean Lower Low Water")),
        ("a.csv", "Heights above chart datum\n" + bed().to_dataframe().to_csv()),
        ("a.csv", bed("Elevation (m LAT)").to_dataframe().to_csv()),
    ],
    ids=range(6),
)
def test_chart_datum_is_found_wherever_it_is_stated(tmp_path, name, content):
    path = tmp_path / name
    path.write_text(content) if isinstance(content, str) else content.to_netcdf(path)
    with pytest.warns(DataWarning) as caught:
        assert_plane(io.read_depth(LON, LAT, path, positive="up"))
    assert [each.message.code for each in caught] == ["chart_datum"]
    assert_plane(io.read_depth(LON, LAT, path, positive="up", datum="chart"))


def test_an_unknown_datum_is_a_warning_in_shallow_water(read):
    shallow = (bed() / 4).assign_attrs(units="m").to_dataset().assign_attrs(history="subset on LAT and LON")
    with pytest.warns(DataWarning) as caught:
        cells = read(shallow)
    assert [each.message.code for each in caught] == ["datum_unknown"]
    assert read(shallow, datum="msl").depth.equals(cells.depth)
    assert read(shallow.assign_attrs(vertical_datum="MSL")).depth.equals(cells.depth)


def test_feet_without_a_unit_are_noticed(read):
    with pytest.warns(DataWarning) as caught:
        read(esri(bed() / 0.3048), positive="up")
    assert [each.message.code for each in caught] == ["unit_assumed"]


def test_the_hints_that_messages_advise_are_accepted(read):
    table = bed("Depth (m)", 1).to_dataframe().round(6).to_csv(sep=";", decimal=",")
    with pytest.raises(InputError, match="max_size_mb"):
        read(table, max_size_mb=0.001)
    assert_plane(read(table, decimal=",", encoding="utf-8", max_size_mb=1))


def test_a_title_in_feet_needs_the_unit(read):
    table = "Depths in feet\n" + (bed("depth", 1) / 0.3048).to_dataframe().round(6).to_csv()
    with pytest.raises(InputError) as caught:
        read(table)
    assert caught.value.code == "unit_missing"
    assert_plane(read(table, unit="ft"))
    assert_plane(read(table.replace("lon,depth", "lon,depth (ft)")))


def test_the_unit_must_not_contradict_the_file(read):
    with pytest.raises(InputError) as caught:
        read(bed(units="m"), unit="ft")
    assert caught.value.code == "unit_conflict"


@pytest.mark.parametrize("unit", ["ft", "fathoms"])
def test_a_few_cells_are_enough_to_notice_another_unit(read, codes, unit):
    grid = esri(bed() / {"ft": 0.3048, "fathoms": 1.8288}[unit])
    assert codes(read, grid, LON[:2], LAT[:2], positive="up", datum="msl")[1] == {"unit_assumed"}
    cells = read(grid, LON[:2], LAT[:2], positive="up", unit=unit, datum="msl")
    np.testing.assert_allclose(cells.depth, plane(cells.lon, cells.lat).T, atol=2e-3)
