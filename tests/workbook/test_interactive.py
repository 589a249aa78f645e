"""The library at a prompt: rerun cells, bare plots and tab completion."""

import errno
import hashlib
import inspect
import re
import warnings
from unittest.mock import Mock

import matplotlib
import pandas as pd
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from matplotlib import pyplot
from traitlets.config import Config

import wavelib
from wavelib import plots, workbook
from wavelib.cli import launch, markup
from wavelib.workbook import _summary, manifest


@pytest.fixture
def run(tmp_path):
    """Runs a cell as JupyterLab does, and returns the Markdown that it showed."""
    no_file = Config(HistoryManager={"enabled": False})
    shell = InteractiveShell.instance(user_ns={"folder": tmp_path}, config=no_file)

    def run(source, cell_id=None):
        with capture_output() as shown:
            shell.run_cell(source, store_history=True, cell_id=cell_id).raise_error()
        return " ".join(output.data.get("text/markdown", "") for output in shown.outputs)

    with warnings.catch_warnings():
        run("from wavelib import errors, plots, workbook\nbook = workbook.Book('n')\nbook.start(folder)")
        yield run
    InteractiveShell.clear_instance()


def warnings_linked(shown):
    return len(set(re.findall(r"\(#warning-\w+\)", shown)))


def test_a_rerun_replaces_its_cautions_and_keeps_its_figure_number(run):
    cell = "if {0} > 5: errors.warn('Few storms above {0} m.')\nbook.figure(plots.style.figure(1), 'Above {0} m.')"
    assert "Figure 1." in run(cell.format(6), "a")
    assert "Figure 2." in run(cell.format(7), "b")
    assert warnings_linked(run("book.answer('Done.')")) == 2
    rerun = run(cell.format(4), "a")
    assert "Figure 1." in rerun and _summary.OUTDATED in rerun
    closing = run("book.answer('Done.')")
    assert warnings_linked(closing) == 1 and _summary.OUTDATED not in closing


def test_in_a_report_two_cells_of_one_text_are_two(run, monkeypatch):
    monkeypatch.setenv(manifest.OUTPUT_VARIABLE, "unused")
    run("book = workbook.Book('n')\nbook.start(folder)\nsites = iter('AB')")
    for _ in "AB":
        run("errors.warn(f'{next(sites)} is short.')")
    assert warnings_linked(run("book.answer('Done.')")) == 2


@pytest.mark.parametrize("start_again", [False, True])
def test_new_parameters_are_not_put_on_old_numbers(run, tmp_path, start_again):
    cells = {
        "book": "book = workbook.Book('n')",
        "parameters": "site = 'B'",
        "start": "book.start(folder)",
        "fit": "book.path('fit.csv').write_text(site)",
        "answer": "book.answer(site)",
    }
    for name, source in cells.items():
        run(source, name)
    run("site = 'C'", "parameters")
    for name in ["start"] * start_again + ["answer"]:
        shown = run(cells[name], name)
    assert _summary.MIXED in shown and manifest.read(tmp_path).answer == "B"
    for name in ("start", "fit", "answer"):
        shown = run(cells[name], name)
    done = manifest.read(tmp_path)
    assert _summary.MIXED not in shown and (done.answer, done.failure) == ("C", "")
    assert done.checksums == {"fit.csv": hashlib.sha256(b"C").hexdigest()}


def test_a_failed_run_marks_the_earlier_result_but_a_slip_after_the_answer_does_not(run, tmp_path):
    run("book.answer('Site B.')")
    with pytest.raises(NameError):
        run("slip")
    assert not manifest.read(tmp_path).failure
    run("book = workbook.Book('n')\nbook.start(folder)")
    with pytest.raises(wavelib.InputError) as caught:
        run("raise errors.InputError('There is no c.csv.')")
    assert manifest.read(tmp_path).failure == "There is no c.csv."
    assert len(caught.value._render_traceback_()) == 1


@pytest.mark.parametrize("number", [errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_gives_a_warning_and_a_result(run, tmp_path, monkeypatch, number):
    run("book.answer('This frees the first folder.')")
    monkeypatch.setattr("fcntl.flock", Mock(side_effect=OSError(number, "No locks")))
    run("book.start(folder / 'mount')\nbook.answer('Done.')")
    assert manifest.read(tmp_path / "mount").codes == ["no_file_locks"]


def test_a_read_only_folder_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("pathlib.Path.mkdir", Mock(side_effect=OSError(errno.EACCES, "Permission denied")))
    with pytest.raises(wavelib.InputError, match="theirs") as caught:
        workbook.Book("n").start(tmp_path / "theirs")
    assert caught.value.code == "folder_read_only"


def test_a_misspelt_parameter_from_papermill_is_refused(run):
    run("height_m = 2.0")
    run("# Parameters\nhieght_m = 4")
    with pytest.raises(wavelib.InputError, match="Did you mean 'height_m'"):
        run("book.start(folder)")


def test_a_long_step_shows_its_progress_and_leaves_nothing(run, tmp_path):
    assert "Storms (1 of 4)" in run("step = book.progress('Storms')\nstep(1, 4)")
    assert launch._share_of_cell(tmp_path) == 0.25
    assert run("step(4, 4)") == "Storms" and launch._share_of_cell(tmp_path) == 0


def test_pyplot_holds_the_plot_of_a_result_until_it_is_shown():
    figure = wavelib.distributions.Fit("weibull", 1.0, 2.0).plot()
    assert pyplot.gcf() is figure
    with capture_output():
        figure._ipython_display_()
    assert pyplot.get_fignums() == [] and plots.style.figure().canvas.manager is None


def test_a_bare_plot_shows_itself_and_leaves_the_settings_alone():
    before = matplotlib.rcParams.copy()
    picture, _ = plots.equation.beside([0, 1], [0, 1], [0, 1], "x", "y")._repr_png_()
    assert picture.startswith(b"\x89PNG") and dict.items(matplotlib.rcParams) == dict.items(before)


@pytest.mark.parametrize(("package", "name"), [(wavelib, "growth"), (plots, "rose"), (workbook, "Book")])
def test_tab_completion_offers_what_is_there_and_no_plumbing(package, name):
    offered = [each for each in dir(package) if each[0] != "_"]
    assert name in offered
    for each in offered:
        found = getattr(package, each)
        assert getattr(found, "__module__", found.__name__).startswith("wavelib")


@pytest.mark.parametrize("years", [[10, 100], [1999, 2000]])
def test_a_series_is_saved_with_its_unnamed_years(tmp_path, years):
    book = workbook.Book("n")
    book.output_dir = tmp_path
    book.save("t.csv", pd.Series([4.0, 5.0], years, name="hs"))
    assert pd.read_csv(tmp_path / "t.csv", index_col=0)["hs"].to_dict() == dict(
        zip(years, [4, 5], strict=True)
    )


def test_a_shifted_column_is_one_finding():
    ledger = workbook.Ledger("A 2000")
    with ledger.finding("The second column is shifted"):
        for row in range(30):
            ledger.check(f"Table {1 + row // 20}", f"row {row}", "1.0", 2.0)
    ledger.check("Table 1", "total", "1.0", 1.0)
    assert ledger.findings().to_numpy().tolist() == [
        ["The second column is shifted", "differs", 30, "Table 1; Table 2"],
        ["Table 1", "reproduced", 1, "Table 1"],
    ]


def test_a_table_in_an_answer_keeps_text_as_text():
    page = markup.to_html(
        "One." + workbook.markdown_table(pd.Series({"a | <b>": 1.26}, name="Hs (m)")) + "Two."
    )
    assert "a | &lt;b&gt;" in page and ">1.3</td>" in page and "<p>Two.</p>" in page


def test_a_module_offers_its_own_names_and_a_short_signature():
    assert "hindcast" in dir(wavelib.growth) and not {"Any", "np", "dataclass"} & set(dir(wavelib.growth))
    assert len(str(inspect.signature(wavelib.growth.hindcast))) < 300
