import pytest

from wavelib import InputError, datasets

NAME = "/ibtracs.SP.list.v04r01.csv"
FILE = b"""SID,SEASON,NAME,ISO_TIME,LAT,LON,USA_ATCF_ID,USA_LAT,USA_LON,USA_WIND
 ,Year, , ,degrees_north,degrees_east, ,degrees_north,degrees_east,kts
2000001S10180,2000,GAMMA,2000-01-01 00:00:00,-10,179.5,SH012000,-10,179.5,100
2000001S10180,2000,GAMMA,2000-01-01 06:00:00,-10,180.5,SH012000,-10,180.5,110
"""


def test_a_basin_is_downloaded_once(server):
    server.replies[NAME] = FILE
    for name in ("south-pacific", "SP", "South Pacific"):
        assert list(datasets.load_tracks(name, base_url=server.url).storm) == ["SH012000"] * 2
    assert server.asked == [NAME]


@pytest.mark.parametrize("reply", [b"<html>Busy</html>", "cut", 503])
def test_a_failed_download_keeps_nothing_and_says_where_to_put_the_file(server, cache, reply):
    server.replies[NAME] = reply
    with pytest.raises(
        InputError, match=r"save it as .*ibtracs\.SP", check=lambda error: error.code == "download_failed"
    ):
        datasets.load_tracks("south-pacific", base_url=server.url)
    assert not [path for path in cache.rglob("*") if path.is_file()]


def test_a_misspelt_basin_gets_the_right_name():
    with pytest.raises(InputError, match="Did you mean 'north-atlantic'"):
        datasets.load_tracks("north-atlantik")
