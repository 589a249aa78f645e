"""`wavelib run` and `wavelib init`, as a user calls them."""

import json
import os
import signal
import sys

import pytest
from click.testing import CliRunner

from wavelib import InputError
from wavelib.cli import catalogue, jobs, store
from wavelib.cli.command import main
from wavelib.workbook import manifest


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["-p", "recrod", "x"], "Did you mean 'record'?"),
        (["-p", "output_dir", "x"], "--out"),
        (["01_storm_hindcats"], "Did you mean 01_storm_hindcast?"),
        (["1.txt"], "'1.txt'"),
        (["doubler.ipynb"], "doubler, doubler"),
    ],
)
def test_mistakes_are_refused_before_anything_runs(doubler, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    result = CliRunner().invoke(main, ["run", str(doubler), *words])
    assert result.exit_code == 2 and cause in result.stderr
    assert not (tmp_path / "reports").exists()


def test_a_folder_that_is_not_ours_is_never_replaced(doubler, tmp_path):
    (tmp_path / "doubler").mkdir()
    (tmp_path / "doubler/thesis.tex").touch()
    result = CliRunner().invoke(main, ["run", str(doubler), "--out", str(tmp_path)])
    assert result.exit_code == 2 and "was not written by" in result.stderr


def test_a_failure_is_short_and_costs_neither_the_others_nor_the_last_report(
    doubler, quick, command, write_notebook, tmp_path
):
    other = write_notebook(tmp_path / "other.ipynb", "", "import sys; print(sys.executable)")
    impostor = tmp_path / "jupyter/kernels/python3"
    impostor.mkdir(parents=True)
    (impostor / "kernel.json").write_text(
        json.dumps({"argv": ["false"], "display_name": "x", "language": "python"})
    )
    environment = os.environ | {"JUPYTER_PATH": str(tmp_path / "jupyter")}
    assert quick().exit_code == 0
    folder = tmp_path / "reports/doubler"
    good = (folder / "report.html").read_bytes()

    done = command("run", doubler, other, "-p", "trouble", "fail", env=environment)
    assert done.returncode == 1
    assert "FAILED: row 3 has no wind" in done.stderr and len(done.stderr.splitlines()) <= 5
    assert sorted(os.listdir(tmp_path / "reports/other")) == ["executed.ipynb", "report.html", "run.json"]
    assert sys.executable in (tmp_path / "reports/other/report.html").read_text()
    assert (folder / "report.html").read_bytes() == good and (folder / "failed.ipynb").exists()
    assert (
        "row 3 has no wind The report is from an earlier run" in (tmp_path / "reports/index.html").read_text()
    )

    assert quick().exit_code == 0 and not (folder / "failed.ipynb").exists()
    assert "failed" not in (tmp_path / "reports/index.html").read_text()


def test_ctrl_c_keeps_the_last_report(doubler, quick, command, tmp_path, wait_for, monkeypatch):
    quick()
    monkeypatch.undo()
    folder = tmp_path / "reports/doubler"
    before = {path: path.read_bytes() for path in folder.iterdir()}
    # A test run started in the background ignores Ctrl-C, and its children would inherit that.
    terminal = {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    process = command("run", doubler, "-p", "trouble", "wait", wait=False, **terminal)
    wait_for((tmp_path / "waiting").exists)
    os.killpg(process.pid, signal.SIGINT)
    assert "interrupted" in process.communicate(timeout=60)[1] and process.returncode == 130
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
    assert sorted(os.listdir(tmp_path / "reports")) == ["doubler", "index.html"]


def test_a_swap_cut_short_is_undone(doubler, tmp_path):
    (job,), out = jobs.plan([catalogue.load(doubler)], {}), tmp_path / "reports"
    store.prepare(out, [job])
    staged = store.staging(out, job)
    manifest.write(job.describe(manifest.Manifest("doubler", "The first answer.")), staged)
    store.publish(out, job, staged)
    with pytest.raises(FileNotFoundError):  # stops between moving the old folder out and the new one in
        store.publish(out, job, tmp_path / "gone")
    store.prepare(out, [job])
    assert manifest.read(out / "doubler").answer == "The first answer."


def test_a_manifest_of_format_1_opens_and_a_later_one_is_refused(tmp_path):
    (tmp_path / "run.json").write_text('{"format_version": 1, "notebook": "n", "headline": {"hs_m": 9.5}}')
    assert manifest.read(tmp_path).headline == {"hs_m": 9.5}
    (tmp_path / "run.json").write_text('{"format_version": 2, "notebook": "n"}')
    with pytest.raises(InputError, match="Upgrade"):
        manifest.read(tmp_path)


def test_init_copies_every_notebook_and_overwrites_none(tmp_path):
    mine = tmp_path / "01_storm_hindcast.ipynb"
    mine.write_text("my work")
    result = CliRunner().invoke(main, ["init", str(tmp_path)])
    assert "01_storm_hindcast" in result.output and mine.read_text() == "my work"
    assert sorted(os.listdir(tmp_path)) == [path.name for path in catalogue.shipped()]


def test_list_shows_parameters(doubler):
    assert (
        "record = '1.txt'\n      file with a number"
        in CliRunner().invoke(main, ["list", str(doubler)]).output
    )
