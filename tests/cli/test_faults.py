"""A result is never mixed, stale or lost. Full disks, locked files and Windows are simulated."""

import errno
import json
import os
import signal
import sys
from dataclasses import replace
from pathlib import Path

import click
import pandas as pd
import pytest
from filelock import FileLock, Timeout

from wavelib import InputError, workbook
from wavelib.cli import catalogue, jobs, launch, store
from wavelib.cli.command import main
from wavelib.workbook import manifest, tables


@pytest.fixture
def batch(quick):
    """Runs cases a and b, which double this number."""

    def run(number, *words):
        Path("1.txt").write_text(str(number))
        return quick("--cases", "sites.csv", *words)

    Path("sites.csv").write_text("name,record\na,1.txt\nb,1.txt\n")
    assert run(1).exit_code == 0
    return run


def summary(name="summary.csv"):
    return pd.read_csv(f"reports/{name}", index_col="name")


def fail(monkeypatch, method, where, number):
    """Make a method of `Path` raise this errno for the paths that `where` picks."""
    real = getattr(Path, method)

    def failing(path, *args, **options):
        if where(path.as_posix(), *map(str, args[:1])):
            raise OSError(number, os.strerror(number), str(path))
        return real(path, *args, **options)

    monkeypatch.setattr(Path, method, failing)


def test_a_second_run_waits_and_a_killed_one_leaves_no_lock(doubler, command, tmp_path, wait_for):
    out = ("--out", "job {7}")  # papermill would take the braces for a field
    first = command("run", doubler, "-p", "trouble", "wait", *out, wait=False, start_new_session=True)
    wait_for((tmp_path / "waiting").exists)
    (tmp_path / "2.txt").write_text("2")
    second = command("run", doubler, "-p", "record", "2.txt", *out, wait=False)
    assert "Waiting for another run" in second.stderr.readline()
    os.killpg(first.pid, signal.SIGKILL)
    first.communicate(timeout=60)
    assert "FAILED" not in second.communicate(timeout=200)[1] and second.returncode == 0
    assert manifest.read(tmp_path / "job {7}/doubler").headline["double"] == 4
    assert sorted(os.listdir(tmp_path / "job {7}")) == ["doubler", "index.html"]


def test_two_plain_notebooks_do_not_share_a_folder(tmp_path):
    book = workbook.Book("n")
    with FileLock(tmp_path / ".wavelib.lock"), pytest.raises(InputError, match="Another run is writing"):
        book.start(tmp_path)
    book.start(tmp_path)
    with pytest.raises(Timeout):
        FileLock(tmp_path / ".wavelib.lock").acquire(timeout=0)
    book.answer("Done.")
    assert os.listdir(tmp_path) == ["run.json"]


def test_a_plain_rerun_leaves_no_table_of_the_earlier_run(tmp_path):
    for names in (["a.csv", "b.csv"], ["a.csv"]):
        book = workbook.Book("n")
        book.start(tmp_path)
        for name in names:
            book.save(name, pd.Series([1.0], name="hs"))
        halfway = manifest.read(tmp_path)
        (tmp_path / "mine.txt").touch()
        book.answer("Done.")
    assert "not finished" in halfway.failure and not manifest.read(tmp_path).failure
    assert sorted(os.listdir(tmp_path)) == ["a.csv", "mine.txt", "run.json"]


def plain_run(folder, name, *files):
    book = workbook.Book(name)
    book.start(folder)
    for file in files:
        book.save(file, pd.Series([1.0], name="hs"))
    book.answer("Done.")
    return book


def test_a_plain_run_deletes_neither_another_notebooks_tables_nor_an_edited_one(tmp_path):
    plain_run(tmp_path, "first", "a.csv")
    plain_run(tmp_path, "second", "b.csv", "c.csv")
    later = (tmp_path / "run.json").stat().st_mtime + 60
    os.utime(tmp_path / "b.csv", (later, later))
    plain_run(tmp_path, "second")
    assert sorted(os.listdir(tmp_path)) == ["a.csv", "b.csv", "run.json"]


def test_a_table_saved_again_after_the_answer_does_not_pass_for_part_of_it(tmp_path):
    book = plain_run(tmp_path, "n", "a.csv")
    book.save("a.csv", pd.Series([2.0], name="hs"))
    assert "not finished" in manifest.read(tmp_path).failure
    book.answer("Done again.")
    assert not manifest.read(tmp_path).failure


def test_the_users_files_outlive_results_of_the_same_name(batch):
    Path("reports/a/doubler/failed.ipynb").touch()
    mine = ["a/doubler/notes.txt", "a/doubler/double.txt", "index.html", "summary.csv"]
    for name in mine:
        Path("reports", name).write_text("mine")
    folder = Path("reports/a/doubler")
    manifest.write(replace(manifest.read(folder), files=["report.html"]), folder)  # it wrote no double.txt
    assert batch(5).exit_code == 0 and batch(6).exit_code == 0
    kept = {path.name for path in Path("reports").rglob("*.*") if path.read_bytes() == b"mine"}
    assert kept == {"notes.txt", "double.yours-1.txt", "index.yours-1.html", "summary.yours-1.csv"}
    assert not list(Path("reports").rglob("*yours-2*")) and not (folder / "failed.ipynb").exists()


def test_a_case_that_reads_anothers_result_runs_after_it_and_is_never_stale(batch):
    Path("sites.csv").write_text("name,record\nb,reports/a/doubler/double.txt\na,1.txt\n")
    for number in (3, 5):
        assert batch(number, "--jobs", "2").exit_code == 0
        assert summary().double.to_dict() == {"a": 2 * number, "b": 4 * number}


def test_a_result_named_by_the_folder_above_it_comes_first(doubler, write_notebook, tmp_path):
    reader = write_notebook(tmp_path / "reader.ipynb", "result = None")
    planned = jobs.plan([catalogue.load(reader), catalogue.load(doubler)], {"result": str(tmp_path)})
    assert list(jobs._stages(planned, tmp_path)) == [planned[1:], planned[:1]]


def test_a_finished_result_that_cannot_be_moved_is_copied(batch, monkeypatch):
    fail(monkeypatch, "rename", lambda path, _: ".running-" in path, errno.EACCES)
    assert "The finished result is kept in" in batch(5).stderr
    assert [path.read_text() for path in Path("reports").glob("*.new-*/report.html")] == ["10", "10"]


def test_a_quota_is_named_though_the_disk_has_room(tmp_path):
    failure = f"OSError in cell 5: {OSError(errno.EDQUOT, os.strerror(errno.EDQUOT))}"
    assert launch._explained(failure, tmp_path).startswith("The disk is full")


def test_a_locked_file_fails_its_case_alone_and_the_new_result_is_kept(batch, monkeypatch):
    with monkeypatch.context() as excel:
        fail(excel, "rename", lambda path, _: path == "reports/a/doubler", errno.EACCES)
        done = batch(5)
    assert done.exit_code == 1 and "Excel" in done.stderr and "doubler.new-1" in done.stderr
    assert Path("reports/a/doubler.new-1/report.html").read_text() == "10"
    assert Path("reports/a/doubler/report.html").read_text() == "2"
    assert summary().status.to_dict() == {"a": "failed", "b": "ok"}
    assert Path("reports/index.html").read_text().count("The latest run failed") == 1
    assert batch(5).exit_code == 0 and list(summary().double) == [10, 10]


def test_a_locked_summary_is_written_beside_it(batch, monkeypatch):
    with monkeypatch.context() as excel:
        fail(excel, "replace", lambda _, target: target.endswith("summary.csv"), errno.EACCES)
        done = batch(5)
    assert done.exit_code == 1 and "summary.csv is not up to date" in done.stderr
    assert list(summary("summary.new.csv").double) == [10, 10]
    assert 'href="summary.new.csv"' in Path("reports/index.html").read_text()
    assert batch(5).exit_code == 0 and not Path("reports/summary.new.csv").exists()


def test_on_a_full_disk_the_old_result_stays_and_does_not_pass_for_the_latest(batch, monkeypatch):
    with monkeypatch.context() as full:
        fail(full, "write_bytes", lambda *_: True, errno.ENOSPC)
        done = batch(5)
    assert done.exit_code == 1 and done.stderr.count("FAILED: The disk is full") == 2
    assert Path("reports/a/doubler/report.html").read_text() == "2"
    assert (
        not Path("reports/index.html").exists()
        and "disk was full" in jobs.result(Path("reports/a/doubler")).failure
    )
    assert batch(5).exit_code == 0 and list(summary().double) == [10, 10]


@pytest.mark.parametrize(
    "damage", [lambda text: text[:40], lambda text: json.dumps(json.loads(text) | {"files": None})]
)
def test_a_damaged_manifest_fails_its_case_alone_until_forced(batch, damage):
    file = Path("reports/a/doubler/run.json")
    file.write_text(damage(file.read_text()))
    done = batch(5)
    assert done.exit_code == 1 and store._DAMAGED in done.stderr
    assert summary().status.to_dict() == {"a": "failed", "b": "ok"}
    assert store._DAMAGED in Path("reports/index.html").read_text()
    assert batch(5, "--force").exit_code == 0 and list(summary().double) == [10, 10]
    assert Path("reports/a/doubler.damaged-1/report.html").read_text() == "2"
    assert "failed" not in Path("reports/index.html").read_text()


def test_lack_of_memory_is_named_and_blas_has_one_thread(write_notebook, tmp_path, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "8")
    cell = "import os\nassert os.environ['OPENBLAS_NUM_THREADS'] == '1'\nbytearray(2**60)"
    (job,) = jobs.plan([catalogue.load(write_notebook(tmp_path / "n.ipynb", "", cell))], {})
    assert launch.launch(job, tmp_path, threads=2).startswith("The computer ran out of memory")


def test_on_windows_a_quoted_pattern_stays_a_pattern(batch, doubler, monkeypatch):
    Path("2.txt").touch()
    monkeypatch.setattr(click.core, "os", type("Windows", (), {**vars(os), "name": "nt"}))
    monkeypatch.setattr(sys, "argv", ["wavelib", "run", "d*.ipynb", "-p", "record", "*.txt"])
    main(standalone_mode=False)
    assert manifest.read(Path("reports/doubler")).parameters == {"record": "*.txt"}


def test_a_windows_pipe_does_not_choke_on_a_letter(write_notebook, command, tmp_path):
    notebook = write_notebook(tmp_path / "n.ipynb", "mu = 2  # the rate μ")
    assert command("list", notebook, env=os.environ | {"PYTHONIOENCODING": "cp1252"}).returncode == 0


def test_excel_is_told_the_encoding_and_pandas_reads_the_same(tmp_path):
    frame = pd.DataFrame({"från (°)": [270], "site": ["Åland"]})
    tables.write_csv(frame, tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "t.csv"), frame)


CELL = """
switch = False
years = 50
periods = [10, 100]
hints = {}
site = ""
free = None
lon: float = None
cyclones = None  # type: bool|str whether they come
level: float | list[float] | str = 0.0
"""


@pytest.fixture
def converted(write_notebook, tmp_path):
    notebook = catalogue.load(write_notebook(tmp_path / "n.ipynb", CELL))
    return lambda name, value: jobs.plan([notebook], {name: value})[0].parameters[name]


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        *[("switch", word, False) for word in ("no", "OFF", "0", "False")],
        *[("switch", word, True) for word in ("yes", "on", "1")],
        ("years", "2.5", 2.5),
        ("periods", "100", [100]),
        *[("periods", text, [10, 100]) for text in ("10, 100", "(10, 100)", "[ 10 100]", '["10", "100"]')],
        ("periods", "None", None),
        ("switch", "1.0", True),
        ("hints", "", {}),
        ("site", "no", "no"),
        ("lon", "−8", -8),
        ("cyclones", "no", False),
        ("cyclones", "reports/09", "reports/09"),
        ("cyclones", "09", "09"),
        ("level", "1.5", 1.5),
        ("level", "[0, 1]", [0, 1]),
        ("level", "tide.csv", "tide.csv"),
        (
            "free",
            r'["C:\temp\new.csv", "D:\\a.csv", "\\host\data"]',
            [r"C:\temp\new.csv", r"D:\a.csv", r"\\host\data"],
        ),
        ("hints", r'{sep: "\t"}', {"sep": "\t"}),
    ],
)
def test_a_parameter_takes_the_kind_of_its_default(converted, name, text, value):
    found = converted(name, jobs.Typed(text))
    assert found == value and type(found) is type(value)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("switch", "maybe"),
        ("switch", 2),
        ("years", "fifty"),
        ("years", True),
        ("years", [1]),
        ("years", "nan"),
    ]
    + [("periods", "10, ten"), ("hints", "UTC"), ("lon", "8W")],
)
def test_nonsense_is_refused_before_anything_runs(converted, name, value):
    with pytest.raises(InputError, match=f"{name} must be"):
        converted(name, value)
