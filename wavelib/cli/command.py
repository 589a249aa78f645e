"""The ``wavelib`` command."""

import io
import signal
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import click

from wavelib import __version__, _files
from wavelib.cli import catalogue, jobs, runner, store
from wavelib.cli.check import check
from wavelib.errors import InputError
from wavelib.workbook import parameters

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_FOLDER = click.Path(file_okay=False, path_type=Path)


@contextmanager
def _short_errors() -> Iterator[None]:
    try:
        yield
    except (InputError, OSError) as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(2)
    except KeyboardInterrupt:
        click.echo(
            "The run was interrupted. Finished reports, and those of earlier runs, are kept.", err=True
        )
        sys.exit(130)


class _Group(click.Group):
    def main(self, *args: Any, **options: Any) -> Any:
        """On Windows, click would expand even a quoted pattern, and a pipe takes few letters beyond ASCII."""
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        return super().main(*args, **{"windows_expand_args": False, **options})


@click.group(cls=_Group, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="wavelib")
def main() -> None:
    """Compute waves and design conditions from wind and wave data.

    Start with `wavelib list` to see the notebooks, `wavelib check FILE` to see how your data are read, and
    `wavelib run NOTEBOOK` to write a report.
    """


@main.command()
@click.argument("names", nargs=-1, metavar="[NOTEBOOK ...]")
@click.option(
    "-p",
    "pairs",
    nargs=2,
    multiple=True,
    metavar="NAME VALUE",
    help="Set a notebook parameter. May be repeated, and overrides -f.",
)
@click.option(
    "-f", "files", type=_FILE, multiple=True, metavar="PARAMS.yaml", help="Read parameters from a YAML file."
)
@click.option(
    "--out",
    type=_FOLDER,
    default="reports",
    show_default=True,
    metavar="DIR",
    help="The folder for the reports and result files.",
)
@click.option(
    "--cases",
    "table",
    type=_FILE,
    metavar="CASES.csv",
    help="Run a batch, with one case for each row of this table. It has a column `name`, and a column for "
    "each parameter.",
)
@click.option(
    "--jobs",
    "width",
    type=click.IntRange(min=1),
    default=1,
    metavar="N",
    help="Run up to N notebooks or cases in parallel.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
@click.option(
    "--force", is_flag=True, help="Rerun cases whose inputs are unchanged, and replace damaged results."
)
@_short_errors()
def run(
    names: tuple[str, ...],
    pairs: tuple[tuple[str, str], ...],
    files: tuple[Path, ...],
    out: Path,
    table: Path | None,
    width: int,
    scheduler: str | None,
    force: bool,
) -> None:
    """Run notebooks, and write their reports and result files.

    NOTEBOOK is a number (05), a name or a path. If none is given, all the notebooks run. Use `wavelib list NOTEBOOK`
    to see a notebook's parameters, and open DIR/index.html to read the results.

    Example: wavelib run 08 -p record buoy.csv
    """
    from wavelib.cli import cases  # heavy, and not needed for --help
    from wavelib.workbook import _folder

    notebooks = _load(names)
    given: dict[str, Any] = {
        name: value for file in files for name, value in parameters.read_file(file).items()
    }
    given |= {name: jobs.Typed(value) for name, value in pairs}
    planned = cases.plan(table, notebooks, given) if table else jobs.plan(notebooks, given)
    if remark := jobs._separate_fits(planned):
        click.echo(f"Warning: {remark}", err=True)
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    _folder.lock(out, lambda: click.echo(f"Waiting for another run in {out} to finish ...", err=True))
    try:
        store.prepare(out, planned)
        for aside in filter(None, (store.set_aside_damaged(out, job) for job in planned if force)):
            click.echo(f"A result with a damaged run.json has been renamed to {aside}.", err=True)
        for aside in store._make_room_for_overviews(out, bool(table)):
            click.echo(f"A file that wavelib did not write has been renamed to {aside}.", err=True)
        failures: dict[str, str] = {}
        try:
            for stage in jobs._stages(planned, out):
                due = stage
                if table:
                    marked = {job.folder: jobs.with_fingerprint(job) for job in stage}
                    planned = [marked.get(job.folder, job) for job in planned]
                    due = [job for job in marked.values() if force or not jobs.is_current(job, out)]
                if skipped := len(stage) - len(due):
                    click.echo(
                        f"Skipping {skipped} of {len(planned)}, because their inputs are unchanged.", err=True
                    )
                failures |= runner.run(due, out, width, scheduler)
        finally:
            complete = _write_overview(out, planned, failures, bool(table))
    finally:
        _folder.unlock(out)
    if failures:
        click.echo(f"{len(failures)} of {len(planned)} failed: {', '.join(failures)}", err=True)
    if failures or not complete:
        sys.exit(1)


def _write_overview(out: Path, planned: list[jobs.Job], failures: dict[str, str], batch: bool) -> bool:
    """Write a batch's summary, and the index. Returns whether both are in their places."""
    from wavelib.cli import cases, index
    from wavelib.workbook import tables

    summary, spare = out / index.SUMMARY_NAME, out / "summary.new.csv"
    complete = True
    for path in (summary, spare) if batch else ():
        try:
            tables.write_csv(cases.summary(planned, out, failures), path)
        except OSError as error:
            complete, summary = _out_of_date(path, error), spare
        else:
            click.echo(f"Summary: {path}")
            with suppress(OSError):
                if complete:
                    spare.unlink()
            break
    causes = {Path(job.folder).as_posix(): failures[job.label] for job in planned if job.label in failures}
    try:
        click.echo(f"Index: {index.write(out, causes, summary.name)}")
    except OSError as error:
        return _out_of_date(out / "index.html", error)
    return complete


def _out_of_date(path: Path, error: OSError) -> bool:
    """Say that an overview could not be written, and remove the old one if that can be done."""
    click.echo(f"{path} is not up to date. {runner._cause(error)}", err=True)
    with suppress(OSError):
        path.unlink()
    return False


@main.command()
@click.argument("folder", type=_FOLDER, metavar="DIR")
@_short_errors()
def init(folder: Path) -> None:
    """Copy the notebooks into DIR, for use in JupyterLab. Existing files are not replaced."""
    copied, kept = catalogue.copy_into(folder)
    click.echo(f"Copied {len(copied)} notebooks into {folder}.")
    for path in kept:
        click.echo(
            f"{path.name} already exists and was not replaced. For a new copy, delete it and run this "
            "command again."
        )


@main.command(name="list")
@click.argument("names", nargs=-1, metavar="[NOTEBOOK ...]")
@_short_errors()
def list_notebooks(names: tuple[str, ...]) -> None:
    """List the notebooks, or show the parameters of each NOTEBOOK given."""
    for notebook in _load(names):
        click.echo(f"{notebook.name}: {notebook.title}")
        for name, parameter in notebook.parameters.items() if names else ():
            if name != "output_dir":
                click.echo(f"  {name} = {parameter.default!r}\n      {parameter.meaning}")


main.add_command(check)


def _load(names: tuple[str, ...]) -> list[catalogue.Notebook]:
    """A pattern of notebooks is expanded here, since the shells of Windows leave that to the program."""
    paths = [
        path for name in names for path in ("*" in name and _files.matching(name)) or [catalogue.find(name)]
    ]
    return [catalogue.load(path) for path in paths or catalogue.shipped()]
