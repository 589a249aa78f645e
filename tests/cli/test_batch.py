"""`wavelib run --cases`, here and on a Dask cluster on loopback."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from wavelib import InputError
from wavelib.cli import cases, catalogue, jobs
from wavelib.cli.launch import cores


def summary(tmp_path):
    return pd.read_csv(tmp_path / "reports/summary.csv", index_col="name")


def test_a_batch_survives_a_dead_kernel_and_shares_the_cores(doubler, command, tmp_path):
    (tmp_path / "sites.csv").write_text("name,trouble\n../x,\n<script>,die\n")
    done = command("run", doubler, "--cases", "sites.csv", "--jobs", "64")
    assert done.returncode == 1 and "kernel" in done.stderr
    table = summary(tmp_path)
    assert table.status.to_dict() == {"../x": "ok", "<script>": "failed"}
    assert table.threads.max() * min(2, cores()) <= cores()
    assert (tmp_path / "reports" / table.report["../x"]).exists()
    assert set(os.listdir(tmp_path)) == {"1.txt", "doubler.ipynb", "reports", "sites.csv"}
    index = (tmp_path / "reports/index.html").read_text()
    assert "&lt;script&gt;" in index and "<script" not in index and ">2.00<" in index


def test_a_batch_reruns_only_what_changed_or_failed(quick, tmp_path):
    Path("2.txt").write_text("2")
    Path("sites.csv").write_text("name,record\nsame,\n=SUM(A1),2.txt\nfailed,3.txt\n")
    assert quick("--cases", "sites.csv").exit_code == 1
    quick.cases.clear()
    Path("2.txt").write_text("5")
    Path("3.txt").write_text("3")
    done = quick("--cases", "sites.csv")
    assert done.exit_code == 0 and "Skipping 1 of 3" in done.stderr and quick.cases == ["=SUM(A1)", "failed"]
    assert summary(tmp_path).double.to_dict() == {"same": 2, "'=SUM(A1)": 10, "failed": 6}
    assert "latest run failed" not in Path("reports/index.html").read_text()


@pytest.mark.parametrize("record", ["years", "years/*.txt", "years/**/*.txt"])
def test_a_new_file_in_a_folder_or_glob_is_a_changed_input(doubler, tmp_path, monkeypatch, record):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "years").mkdir()
    (job,) = jobs.plan([catalogue.load(doubler)], {"record": record})
    before = jobs.with_fingerprint(job)
    assert jobs.with_fingerprint(job) == before
    (tmp_path / "years/2020.txt").touch()
    assert jobs.with_fingerprint(job) != before


def test_a_comma_in_a_list_is_not_taken_for_a_decimal_mark(write_notebook, tmp_path):
    notebook = catalogue.load(write_notebook(tmp_path / "n.ipynb", "periods = [100]"))
    (tmp_path / "s.csv").write_text('name,periods\na,"10,50"\n')
    with pytest.raises(
        InputError, match=r" 10.50 .* \[10,50\]", check=lambda error: error.code == "decimal_ambiguous"
    ):
        cases.plan(tmp_path / "s.csv", [notebook], {})


def test_a_table_as_a_spreadsheet_saves_it(write_notebook, tmp_path):
    notebook = catalogue.load(
        write_notebook(tmp_path / "n.ipynb", 'site = ""\nlon = None\nlat = 0\nrecord = ""')
    )
    (tmp_path / "w.csv").touch()
    (tmp_path / "s.csv").write_text("Name;LON;record\r\nHögarna;19,5;w.csv\r\n\r\n007;;baltic\r\n", "utf-16")
    first, second = cases.plan(tmp_path / "s.csv", [notebook], {"lon": 3, "lat": 59})
    assert first.parameters == {"site": "Högarna", "lon": 19.5, "lat": 59, "record": str(tmp_path / "w.csv")}
    assert second.parameters == {"site": "007", "lon": 3, "lat": 59, "record": "baltic"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("site,record\na,b\n", "column called `name`"),
        ("name,recrod\na,\n", "Did you mean 'record'"),
        ("name,record\na,x\nA,y\n", "line 3.*line 2"),
        ("name;record\na;1,000\n", "line 2: record is 1,000.* 1.000, 1000"),
        ("name,record\na,x\n,y\n", "line 3: the case has no name"),
    ],
)
def test_a_bad_table_is_refused(doubler, tmp_path, content, cause):
    (tmp_path / "s.csv").write_text(content)
    with pytest.raises(InputError, match=cause):
        cases.plan(tmp_path / "s.csv", [catalogue.load(doubler)], {})


@pytest.fixture
def scheduler(tmp_path_factory, wait_for):
    """The address of a real scheduler with two workers, each a process of its own."""
    pytest.importorskip("distributed")
    folder = tmp_path_factory.mktemp("cluster")
    file = folder / "scheduler.json"

    def start(role, *options):
        line = [sys.executable, "-m", "dask", role, "--host", "127.0.0.1", "--scheduler-file", file, *options]
        line += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        return subprocess.Popen(line, cwd=folder, stderr=subprocess.DEVNULL, start_new_session=True)

    processes = [start("scheduler", "--port", "0")]
    processes += [start("worker", "--nthreads", "1", "--no-nanny") for _ in range(2)]
    try:
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        yield json.loads(file.read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_killed_worker_and_a_failed_case_lose_no_other_case(
    doubler, command, scheduler, tmp_path, wait_for
):
    from distributed import Client

    address, workers = scheduler
    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
    (tmp_path / "sites.csv").write_text("name,trouble\na,wait\nb,fail\n")
    process = command("run", doubler, "--cases", "sites.csv", "--scheduler", address, wait=False)
    wait_for((tmp_path / "waiting").exists)
    busy = os.getpgid(int(Path(tmp_path / "waiting").read_text()))
    assert busy in [worker.pid for worker in workers]
    os.killpg(busy, signal.SIGKILL)
    assert "row 3 has no wind" in process.communicate(timeout=200)[1]
    assert summary(tmp_path).status.to_dict() == {"a": "ok", "b": "failed"}
    assert (tmp_path / "reports/a/doubler/report.html").exists()


@pytest.mark.parametrize(
    ("number", "content", "code"),
    [
        ("08", "name,record\nBuoy,a.csv\nHarbour,\n", "case_without_input"),
        ("09", "name,lon,lat\nBuoy,80,12\nHarbour,81,\n", "case_without_input"),
        ("10", "name,result,profile\nBuoy,r,p.csv\nHarbour,r,\n", "case_without_input"),
        ("08", "name,design_life_years\nBuoy,50\nTotal,50\n", "total_row"),
    ],
)
def test_the_example_never_stands_in_for_a_cases_input(tmp_path, number, content, code):
    (tmp_path / "s.csv").write_text(content)
    with pytest.raises(InputError, match="line 3") as caught:
        cases.plan(tmp_path / "s.csv", [catalogue.load(catalogue.find(number))], {})
    assert caught.value.code == code


def test_a_common_record_fills_an_empty_cell_and_remarks_are_passed_over(tmp_path):
    (tmp_path / "s.csv").write_text("name,record,Remarks\nBuoy,a.csv,new\nHarbour,,\n")
    planned = cases.plan(tmp_path / "s.csv", [catalogue.load(catalogue.find("08"))], {"record": "b.csv"})
    assert [job.parameters["record"] for job in planned] == ["a.csv", "b.csv"]


def test_a_readers_option_is_not_taken_for_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (job,) = jobs.plan([catalogue.load(catalogue.find("08"))], {"hints": {"decimal": "."}, "site": "."})
    before = jobs.with_fingerprint(job)
    Path("sites.csv").touch()
    assert jobs.with_fingerprint(job) == before


def test_notebooks_08_and_10_chain_on_one_record():
    both = [catalogue.load(catalogue.find(number)) for number in ("08", "10")]
    given = {"record": "buoy.csv", "cyclones": "reports/09_cyclone_waves", "10.site": "Toe"}
    offshore, toe = planned = jobs.plan(both, given | {"result": "reports/08_design_wave"})
    assert offshore.parameters == {"record": "buoy.csv", "cyclones": "reports/09_cyclone_waves"}
    assert toe.parameters == {"result": "reports/08_design_wave", "site": "Toe"}
    assert list(jobs._stages(planned, Path("reports"))) == [[offshore], [toe]]
    assert not jobs._separate_fits(planned) and jobs._separate_fits(jobs.plan(both, {"record": "buoy.csv"}))
    with pytest.raises(InputError, match="08.profile"):
        jobs.plan(both, {"08.profile": "p.csv"})
