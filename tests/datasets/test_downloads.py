import datetime as dt
import gzip
import hashlib
import os

import pytest
import requests

from wavelib import InputError, datasets, io
from wavelib.datasets import _named, _stations
from wavelib.errors import DataWarning

TABLE = b"time,hs\n2019-01-01 00:00,1.5\n"
YEAR = "/data/historical/stdmet/41001h{}.txt.gz"
SMHI = "/api/version/1.0/parameter/{}/station/1234/period/corrected-archive/data.csv"
FAULTS = [
    (500, "status 500"),
    (b"", "empty"),
    ("cut", "connection was cut"),
    ("hang up", "no answer"),
]


def ndbc(year):
    return f"YYYY MM DD hh WSPD WVHT\n{year} 01 01 00 5.0 {year - 2000}.5\n".encode()


def kept(cache):
    return [path.name for path in cache.rglob("*") if path.is_file()]


@pytest.fixture
def small_baltic(tmp_path, monkeypatch):
    registry = tmp_path / "registry.txt"
    registry.write_text(f"baltic/buoy.csv {hashlib.sha256(TABLE).hexdigest()} owner/repo/buoy.csv\n")
    monkeypatch.setattr(_named, "_REGISTRY", registry)


def test_a_named_dataset_is_downloaded_once(server, cache, small_baltic):
    server.replies["/owner/repo/buoy.csv"] = TABLE
    for _ in range(2):
        assert datasets.files("baltic", base_url=server.url) == (cache / "baltic" / "buoy.csv",)
    assert len(server.asked) == 1


def test_a_damaged_copy_in_the_cache_is_replaced(server, cache, small_baltic):
    server.replies["/owner/repo/buoy.csv"] = TABLE
    (cache / "baltic").mkdir(parents=True)
    (cache / "baltic" / "buoy.csv").write_bytes(TABLE[:-3])
    assert datasets.files("baltic", base_url=server.url)[0].read_bytes() == TABLE


def test_the_data_folder_comes_first(server, tmp_path, monkeypatch, small_baltic):
    own = tmp_path / "data" / "baltic" / "buoy.csv"
    own.parent.mkdir(parents=True)
    own.write_bytes(TABLE.replace(b"1.5", b"2.5"))
    monkeypatch.setenv("WAVELIB_DATA", str(tmp_path / "data"))
    with pytest.warns(DataWarning, match="differs from the published copy"):
        assert datasets.files("baltic", base_url=server.url) == (own,)
    assert not server.asked


@pytest.mark.parametrize(("reply", "cause"), [*FAULTS, (404, "status 404"), (TABLE + b"x", "checksum")])
def test_a_failed_download_says_which_files_to_put_where(server, cache, small_baltic, reply, cause):
    server.replies["/owner/repo/buoy.csv"] = reply
    with pytest.raises(InputError, match=cause) as refusal:
        datasets.files("baltic", base_url=server.url)
    assert f"Put buoy.csv in {cache / 'baltic'}" in str(refusal.value)
    assert not kept(cache)


def test_offline_nothing_is_asked_for(server, monkeypatch):
    monkeypatch.setenv("WAVELIB_OFFLINE", "1")
    with pytest.raises(InputError, match="Put 45004h2002.txt, .*45004h2015.txt in .*WAVELIB_DATA"):
        datasets.files("lake-superior", base_url=server.url)
    assert not server.asked


def test_ndbc_years_with_one_missing(server):
    server.replies = {YEAR.format(year): gzip.compress(ndbc(year)) for year in (2001, 2003)}
    with pytest.warns(DataWarning, match="no 41001h2002.txt.gz"):
        files = datasets.download_ndbc(41001, range(2001, 2004), base_url=server.url)
    assert io.read_series(files)["hs"].tolist() == [1.5, 3.5]
    assert datasets.download_ndbc("41001", 2001, base_url=server.url) == files[:1]
    assert len(server.asked) == 3


def test_ndbc_real_time_is_fetched_again_when_old(server):
    server.replies["/data/realtime2/SGNW3.txt"] = ndbc(2001)
    (file,) = datasets.download_ndbc("sgnw3", base_url=server.url)
    server.replies["/data/realtime2/SGNW3.txt"] = ndbc(2002)
    assert datasets.download_ndbc("sgnw3", base_url=server.url)[0].read_bytes() == ndbc(2001)
    os.utime(file, (0, 0))
    assert datasets.download_ndbc("sgnw3", base_url=server.url)[0].read_bytes() == ndbc(2002)
    assert kept(file.parent) == [file.name]


@pytest.mark.parametrize("reply", [404, "cut", b"<html>Maintenance</html>", "offline"])
def test_an_old_real_time_copy_outlives_a_failed_download(server, cache, monkeypatch, reply):
    file = cache / "ndbc" / "41001.txt"
    file.parent.mkdir(parents=True)
    file.write_bytes(ndbc(2001))
    os.utime(file, (0, 0))
    server.replies["/data/realtime2/41001.txt"] = reply
    monkeypatch.setenv("WAVELIB_OFFLINE", str(int(reply == "offline")))
    with pytest.warns(DataWarning, match="1970-01-01") as caught:
        assert datasets.download_ndbc(41001, base_url=server.url) == (file,)
    assert caught[0].message.code == "download_stale"
    assert (file.read_bytes(), kept(cache)) == (ndbc(2001), [file.name])


def test_years_that_ndbc_has_not_closed_come_from_its_monthly_files(server, monkeypatch):
    monkeypatch.setattr(_stations, "_today", lambda: dt.date(2003, 3, 10))
    with pytest.raises(InputError, match="no such data.*ndbc:41001:realtime"):
        datasets.download_ndbc(41001, 2003, base_url=server.url)
    server.replies = {
        "/data/stdmet/Nov/41001b2002.txt.gz": gzip.compress(ndbc(2002).replace(b" 01 01", b" 11 01")),
        "/data/stdmet/Jan/41001.txt": ndbc(2001),  # left over from another year
        "/data/stdmet/Feb/41001.txt": ndbc(2003).replace(b" 01 01", b" 02 01"),
    }
    with pytest.warns(DataWarning, match="no monthly file for (Jan 2003|.*Oct, Dec 2002)"):
        found = io.read_series(datasets.download_ndbc(41001, [2002, 2003], base_url=server.url))
    assert found.index.strftime("%Y-%m").tolist() == ["2002-11", "2003-02"]


def test_an_untrusted_certificate_is_named(server, monkeypatch):
    def refuse(*_, **__):
        raise requests.exceptions.SSLError(
            "[SSL: CERTIFICATE_VERIFY_FAILED] self-signed certificate in chain"
        )

    monkeypatch.setattr(requests, "get", refuse)
    with pytest.raises(InputError, match="certificate is not trusted.*REQUESTS_CA_BUNDLE"):
        datasets.download_ndbc(41001, 2001, base_url=server.url)


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        *FAULTS,
        (404, "no such data"),
        (b"<html>Maintenance</html>", "web page"),
        (b"Unable to access data file", "no column of dates"),
        (b"YYYY MM DD hh WSPD WVHT\n", "no such data"),
        (gzip.compress(ndbc(2001), mtime=0)[:-10], "Compressed file ended"),
    ],
)
def test_a_bad_reply_is_never_cached(server, cache, reply, cause):
    server.replies[YEAR.format(2001)] = reply
    with pytest.raises(InputError, match=cause):
        datasets.download_ndbc("41001", 2001, base_url=server.url)
    assert not kept(cache)


@pytest.mark.parametrize(
    ("kind", "parameters", "expected"),
    [
        ("wind", {4: "Vindhastighet", 3: "Vindriktning"}, {"wind_speed": [4], "wind_dir": [3]}),
        (
            "waves",
            {1: "Våghöjd, signifikant 30 min", 9: "Vågperiod, peakvärde 30 min"}
            | {10: "Vågperiod, medelvärde 30 min", 7: "Vågriktning, medelvärde 30 min"},
            {"hs": [1], "tp": [9], "tz": [10], "wave_dir": [7]},
        ),
    ],
)
def test_smhi_parameters_join(server, kind, parameters, expected):
    for number, name in parameters.items():
        text = f"Datum Tid (UTC);{name};Kvalitet\n2010-01-01 00:00:00;{number};G\n"
        server.replies[SMHI.format(number)] = text.encode()
    assert io.read_series(datasets.download_smhi(1234, kind, base_url=server.url)).to_dict("list") == expected


@pytest.mark.parametrize(
    ("reply", "cause"),
    [*FAULTS, (404, "no such data"), (b"Datum;Tid (UTC);Vindhastighet;Kvalitet\n", "no such data")],
)
def test_smhi_faults(server, cache, reply, cause):
    server.replies[SMHI.format(4)] = reply
    with pytest.raises(InputError, match=cause):
        datasets.download_smhi(1234, "wind", base_url=server.url)
    assert not kept(cache)


def test_bad_station_names_reach_no_server(server):
    with pytest.raises(InputError, match="a code such as"):
        datasets.download_ndbc("../x", 2001, base_url=server.url)
    with pytest.raises(InputError, match="A year"):
        datasets.download_ndbc("41001", 95, base_url=server.url)
    with pytest.raises(InputError, match="a number such as"):
        datasets.download_smhi("Vinga", "wind", base_url=server.url)
    assert not server.asked
