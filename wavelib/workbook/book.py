"""What a notebook shows and saves: its summary, text, warnings, figures, tables and result files."""

from __future__ import annotations

import base64
import glob
import os
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from wavelib import _files
from wavelib.errors import DataWarning, InputError
from wavelib.plots.style import WIDTH_IN, to_png
from wavelib.workbook import _anchors, _cells, _folder, _summary, manifest, parameters, tables, widgets
from wavelib.workbook.ledger import Ledger
from wavelib.workbook.text import escape
from wavelib.workbook.verdicts import VERDICTS

if TYPE_CHECKING:
    import xarray as xr

_Number = str | Sequence[str] | None  # of one or several of a study's tables or figures


def _show(kind: str, markdown: str, **options: Any) -> Any:
    """Display Markdown; `kind` tells the report how to set it."""
    return display({"text/markdown": markdown}, raw=True, metadata={"wavelib": kind}, **options)


def _as_picture(
    png: bytes, width_in: float, alt: str, fold: bool = False
) -> tuple[dict[str, str], dict[str, Any]]:
    """The data and the metadata of an output that shows `png`."""
    details = {"width": round(100 * width_in), "alt": alt} | ({"fold": True} if fold else {})
    return {"image/png": base64.b64encode(png).decode()}, {"image/png": details}


class Book:
    """The output of a notebook: its summary, text, warnings, numbered figures and tables, and result files.

    Create the book in the first cell under the title, because the summary appears there. Call ``start`` directly after
    the ``parameters`` cell, and ``answer`` in the last cell. A method that is given None or empty text does nothing, so
    a cell needs no ``if`` for a result that only some records have.

    Parameters
    ----------
    name : str
        The name of the notebook, such as "08_design_wave".
    study : str, optional
        The author and year of the study that the notebook reproduces, such as "Krishna (2010)". Tables and figures that
        are not given one of the study's numbers are then numbered as supplementary.

    Examples
    --------
    The output is hidden here, because it is meant for Jupyter.

    >>> import contextlib, io, os, tempfile
    >>> import pandas as pd
    >>> from wavelib import workbook
    >>> with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
    ...     book = workbook.Book("example")
    ...     book.output_dir = folder
    ...     book.save("heights.csv", pd.DataFrame({"hs_m": [4.2]}))
    ...     book.answer("Hs is 4.2 m.", hs_m=4.2)
    ...     files = sorted(os.listdir(folder))
    >>> files
    ['heights.csv', 'run.json']
    """

    study = ""

    def __init__(self, name: str, study: str = "") -> None:
        self.name, self.study = name, study
        self._slot = _show("answer", _summary.PENDING, display_id=True)
        self._show_other_warning = warnings.showwarning
        self._cell = self._previous_cell = ""
        self._parameters_cell: str | None = None
        self._behind: set[str] = set()  # cells that have not run since the parameters were last set
        self._runs_once = manifest.OUTPUT_VARIABLE in os.environ
        self._reset(None)
        _cells.watch(self._enter, self._fail)

    def _reset(self, output_dir: str | Path | None) -> None:
        self.output_dir = Path(
            output_dir or os.environ.get(manifest.OUTPUT_VARIABLE) or f"results/{self.name}"
        )
        self._run = manifest.Manifest(self.name)
        self._banner = ""  # why the answer is missing or out of date
        self._numbered: dict[str, list[tuple[str, int]]] = {"Figure": [], "Table": []}
        self._said: dict[str, list[tuple[str, str]]] = {}  # by cell: the kind and the text of each output

    def _enter(self, cell: str) -> None:
        """A cell starts: what it said on an earlier run does not count any more."""
        if self._runs_once:
            cell = f"{len(_cells.sources())} {cell}"  # two cells of one text are still two
        self._previous_cell, self._cell = self._cell, cell
        self._behind.discard(cell)
        if cell == self._parameters_cell:
            self._behind |= set(self._said)
        if self._said.pop(cell, None) or cell == self._parameters_cell:
            self._banner = _summary.OUTDATED if self._run.answer else ""
            self._update_top()

    def _fail(self, error: BaseException) -> None:
        """A cell has failed before the answer: say so under the title, and in the folder of an earlier result."""
        if self._parameters_cell is not None and (self._banner or not self._run.answer):
            cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
            self._banner = f"**The run stopped with an error.** {escape(cause)}"
            self._update_top()
            self._results.fail(cause)

    def _note(self, kind: str, text: str) -> list[str]:
        """Log an output of the running cell, and return the cell's earlier ones of that kind."""
        said = self._said.setdefault(self._cell, [])
        said.append((kind, text))
        return [earlier for other, earlier in said[:-1] if other == kind]

    def _all(self, kind: str) -> list[str]:
        return list({text: 0 for said in self._said.values() for other, text in said if other == kind})

    @property
    def output_dir(self) -> Path:
        """The folder of the result files."""
        return self._results.folder

    @output_dir.setter
    def output_dir(self, folder: str | Path) -> None:
        self._results = _folder.Results(Path(folder))

    @property
    def cautions(self) -> list[str]:
        """The text of each current warning, without repeats."""
        return self._all("caution")

    def start(self, output_dir: str | Path | None = None) -> None:
        """Begin a run: check the parameters, lock the output folder, and show data warnings in the report.

        Parameters
        ----------
        output_dir : str or pathlib.Path, optional
            The folder for the result files. The default is the folder that ``wavelib run`` has chosen, or otherwise
            ``results/<name>``.
        """
        cells = _cells.sources()
        if len(cells) > 3 and cells[-2].startswith("# Parameters\n"):  # the cell that papermill injects
            given, known = parameters.declared(cells[-2]), parameters.declared(cells[-3])
            parameters.refuse_unknown(given, known, self.name)
            if manifest.OUTPUT_VARIABLE not in os.environ:  # `wavelib run` has converted them
                values = _cells.variables()
                values |= {
                    name: parameters._convert(name, values[name], known[name], False) for name in given
                }
        _folder.unlock(self.output_dir)
        if self._parameters_cell is None:
            self._parameters_cell = self._previous_cell
        self._behind |= set(self._said) - {self._cell}
        self._reset(output_dir)
        warnings.simplefilter("always", DataWarning)
        warnings.showwarning = self._show_warning
        self._results.take()
        self._update_top()

    def _show_warning(
        self, message: Warning | str, category: type[Warning], *place: Any, **more: Any
    ) -> None:
        if issubclass(category, DataWarning):
            self.caution(escape(message), getattr(message, "code", None))
        else:
            self._show_other_warning(message, category, *place, **more)

    def say(self, markdown: str | None) -> None:
        """Show text that contains numbers from the run.

        Parameters
        ----------
        markdown : str or None
            The text. Pass any text from a user's file through ``workbook.escape`` first.
        """
        if markdown:
            _show("prose", markdown)

    def caution(self, markdown: str | None, code: str | None = None) -> None:
        """Show a warning, and repeat its first sentence under the summary.

        Parameters
        ----------
        markdown : str or None
            The text of the warning. The same text is shown only once in a cell.
        code : str, optional
            A stable code for the warning, which is saved in ``run.json``.
        """
        if markdown and markdown not in self._note("caution", markdown):
            _show("caution", f"> {_anchors.mark(_anchors.of_warning(markdown))}**Warning.** {markdown}")
            if code:
                self._note("code", str(code))
        self._run.cautions = self.cautions

    def source(self, name: str | None) -> None:
        """Name a source of the data, for the summary and for the summary table of a batch.

        Parameters
        ----------
        name : str or None
            The name of a record or other input.
        """
        if name:
            self._note("source", name)

    def notice(self, markdown: str | None) -> None:
        """Show a statement above the summary, for example that the results use modelled or substitute data.

        Parameters
        ----------
        markdown : str or None
            The statement.
        """
        if markdown:
            self._note("notice", markdown)
            self._update_top()

    def progress(self, markdown: str) -> Callable[[int, int], None]:
        """Show the progress of a long step.

        Parameters
        ----------
        markdown : str
            A description of the step.

        Returns
        -------
        callable
            A function ``update(done, total)``, which the step calls with the number of items finished and the total.
        """
        line, file = _show("prose", markdown, display_id=True), self.output_dir / manifest._PROGRESS_NAME

        def update(done: int, total: int) -> None:
            text = f"{markdown} ({done} of {total})" if done < total else markdown
            if line is not None:
                line.update({"text/markdown": text}, raw=True, metadata={"wavelib": "prose"})
            with suppress(OSError):  # it only moves the command's bar
                file.write_bytes(b"%f" % (done / total)) if done < total else file.unlink()

        return update

    def figure(
        self,
        fig: Figure | bytes | None,
        caption: str,
        lead: bool = False,
        number: _Number = None,
        fold: bool = False,
    ) -> None:
        """Show a numbered figure.

        Parameters
        ----------
        fig : matplotlib.figure.Figure, bytes or None
            The figure, or the content of a PNG file.
        caption : str
            The caption, in Markdown.
        lead : bool, default False
            If True, the figure also represents the notebook on the index page.
        number : str or sequence of str, optional
            The study's number or numbers for this figure. By default, figures are numbered in order.
        fold : bool, default False
            If True, the report hides the figure until the reader opens it.
        """
        if fig is not None:
            png, width_in = (fig, WIDTH_IN) if isinstance(fig, bytes) else (to_png(fig), fig.get_figwidth())
            data, metadata = _as_picture(png, width_in, caption, fold)
            display(data, raw=True, metadata=metadata)
            self._caption("Figure", caption, number)
            if lead:
                self.path(manifest.PICTURE_NAME).write_bytes(png)
                self._run.picture_caption = caption

    def explore(
        self,
        draw: Callable[..., Figure],
        caption: str,
        **controls: widgets.Slider | widgets.Choice | _Number,
    ) -> None:
        """Show a figure that is redrawn in JupyterLab when a control moves. A report shows the initial figure.

        Parameters
        ----------
        draw : callable
            A function that takes one keyword argument for each control, and returns a figure.
        caption : str
            The caption, in Markdown.
        **controls : Slider or Choice
            A control for each argument of ``draw``. Text given as ``number`` is the number of the study's figure.
        """
        sliders = {k: v for k, v in controls.items() if isinstance(v, widgets.Slider | widgets.Choice)}
        number: Any = None if "number" in sliders else controls.get("number")
        png = to_png(draw(**{name: control.value for name, control in sliders.items()}))

        # The figure is an output of its own, so that a saved notebook shows it without a kernel.
        def redraw(new: bytes | None) -> None:
            hidden = {"text/markdown": "*There is no figure for this setting.*"}
            data, metadata = _as_picture(new, WIDTH_IN, caption) if new else (hidden, {})
            picture.update(data, raw=True, metadata=metadata)

        view = widgets._controls(draw, sliders, redraw)._repr_mimebundle_()
        del view["text/plain"]
        if not self._runs_once:
            display(view, raw=True)
        data, metadata = _as_picture(png, WIDTH_IN, caption)
        picture = display(data, raw=True, metadata=metadata, display_id=True)
        self._caption("Figure", caption, number)

    def _caption(self, kind: str, caption: str, number: _Number) -> None:
        if number is None:  # a cell that is run again keeps its numbers
            seen, key = self._numbered[kind], (self._cell, len(self._note(kind, caption)))
            if key not in seen:
                seen.append(key)
            label = _summary.own_label(kind, seen.index(key) + 1, self.study)
        else:
            self._note("study's item", caption)
            label = _summary.study_label(kind, number, self.study)
        _show(f"{kind.lower()}-caption", f"{label} {caption}")

    def table(
        self,
        frame: pd.DataFrame | pd.Series | None,
        caption: str,
        digits: tables.Digits = 2,
        number: _Number = None,
        marked: pd.DataFrame | None = None,
        fold: bool | None = None,
    ) -> None:
        """Show a numbered table.

        Parameters
        ----------
        frame : pandas.DataFrame, pandas.Series or None
            The table.
        caption : str
            The caption, in Markdown.
        digits : int or dict, default 2
            The number of decimals, for all columns or by column name.
        number : str or sequence of str, optional
            The study's number or numbers for this table. By default, tables are numbered in order.
        marked : pandas.DataFrame, optional
            True for each cell that is to be highlighted with an asterisk.
        fold : bool, optional
            Whether the table is hidden until the reader opens it. By default, a table of more than 25 rows is hidden.
        """
        if frame is not None:
            table = tables.to_html(pd.DataFrame(frame), digits, marked, fold)
            if "<mark>" in table and "asterisk" not in caption and self.study:
                caption += " An asterisk marks a value that disagrees with the published one."
            self._caption("Table", caption, number)
            display({"text/html": table}, raw=True)

    def path(self, name: str) -> Path:
        """Register a result file, so that the report lists it and its checksum is saved.

        Parameters
        ----------
        name : str
            The name of the file, without a folder.

        Returns
        -------
        pathlib.Path
            The path in the output folder to which the file must be written.
        """
        if Path(name).name != name:
            raise InputError(
                f"{name!r} must be a file name without a folder. Set the folder with `output_dir`.",
                code="file_name_invalid",
            )
        self._note("file", name)
        return self._results.path(name)

    def save(self, name: str, result: pd.DataFrame | pd.Series | xr.Dataset | None) -> None:
        """Save a table as CSV, or a grid as NetCDF, in the output folder.

        Parameters
        ----------
        name : str
            The name of the file, with its extension.
        result : pandas.DataFrame, pandas.Series, xarray.Dataset or None
            The result to save.
        """
        if isinstance(result, pd.DataFrame | pd.Series):
            tables.write_csv(pd.DataFrame(result), self.path(name))
        elif result is not None:
            from wavelib import _netcdf  # brings xarray

            _netcdf.write(result, self.path(name))

    def input(self, *paths: str | Path) -> None:
        """Record the checksums of input files. The report lists them, and a batch uses them to detect changes.

        Parameters
        ----------
        *paths : str or pathlib.Path
            Files, patterns or folders.
        """
        for path in paths:
            for file in _files.matching(f"{glob.escape(str(path))}/**" if os.path.isdir(path) else path):
                self._run.inputs[str(file.resolve())] = manifest.checksum(file)

    def claims(self, ledger: Ledger) -> None:
        """Show the counts of the verdicts, and save ``claims.csv``, ``findings.csv`` and ``comments.csv``.

        Parameters
        ----------
        ledger : Ledger
            The comparison with the study's published results. Nothing is shown or saved if it is empty.
        """
        claims = ledger.to_frame()
        if claims.empty:
            return
        self.save("claims.csv", claims)
        self.save("findings.csv", findings := ledger.findings())
        self.save("comments.csv", comments if len(comments := ledger.comments()) else None)
        self._run.study, self._run.claims = ledger.study, ledger.counts()
        self._run.findings = {verdict: int((findings["verdict"] == verdict).sum()) for verdict in VERDICTS}
        summary = {"Findings": self._run.findings, "Published values": self._run.claims, "Meaning": VERDICTS}
        self.table(
            pd.DataFrame(summary).rename_axis("Verdict"),
            f"Comparison with the published results of {ledger.study}, by verdict. Each published value "
            "has a row in `claims.csv`. Values that depend on the same calculation, such as one column "
            "of a table, count as one finding in `findings.csv`.",
        )

    def answer(self, markdown: str, **headline: object) -> None:
        """End the run: show the summary under the title, and write ``run.json``.

        Parameters
        ----------
        markdown : str
            The summary. The index page shows its first sentence.
        **headline : float or str
            The main results, which become columns of the summary table of a batch.
        """
        self._run.answer, self._banner = markdown, _summary.MIXED if self._behind else ""
        self._run.headline = {k: v.item() if isinstance(v, np.generic) else v for k, v in headline.items()}
        _show("closing", self._update_top())
        if not self._behind:
            self._results.finish(self._run)

    def _update_top(self) -> str:
        run = self._run
        run.notices, run.cautions = self._all("notice"), self.cautions
        run.sources, run.codes = self._all("source"), self._all("code")
        top = _summary.top(run, self._banner)
        if self._slot is not None:
            self._slot.update({"text/markdown": top}, raw=True, metadata={"wavelib": "answer"})
        return top
