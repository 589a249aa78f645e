"""``wavelib check``: what would be read from a user's files, before any report rests on it."""

import sys
import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from wavelib.errors import InputError

if TYPE_CHECKING:
    from wavelib.cli._findings import Findings

_WIDTH = 110
# Each kind of data, which `_findings` has a function for: its name, and the notebook parameter that takes its options.
_KINDS = {
    "record": ("wind and wave record", "hints"),
    "levels": ("water levels", "level_hints"),
    "profile": ("cross-shore profile", "profile_hints"),
    "tracks": ("cyclone best tracks", "hints"),
    "depths": ("depth grid", ""),
    "winds": ("wind field", ""),
    "currents": ("current field", ""),
    "fetch": ("fetch table", ""),
    "elevation": ("surface elevation", "elevation_hints"),
}


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option(
    "--hints", "text", default="{}", metavar="HINTS", help='Reader options, as in "{tz: Europe/Oslo}".'
)
@click.option(
    "--kind",
    type=click.Choice(list(_KINDS)),
    help="The kind of data. By default it is detected from the files.",
)
def check(files: tuple[str, ...], text: str, kind: str | None) -> None:
    """Show what is read from data files, and what is assumed.

    Run this command on your files before you use them in a notebook. It recognises wind and wave records, water levels,
    cross-shore profiles, cyclone tracks, grids of depth, wind or current, fetch tables and surface elevation.

    FILE is a path, a pattern or a folder. Several files of the same kind are joined, as they are in a notebook. The
    exit status is 1 if the files cannot be read.
    """
    read: list[bool] = []
    for group in [files] if kind else _by_kind(files):
        if read:
            click.echo("\n" + "-" * _WIDTH)
        read.append(_check(group, text, kind))
    if not all(read):
        sys.exit(1)


def _by_kind(files: tuple[str, ...]) -> list[tuple[str, ...]]:
    """The arguments in a group for each kind of data. One that shows no kind, such as metadata, joins the first."""
    from wavelib import _files
    from wavelib.io._kinds import kinds_of

    kinds = {file: next(iter(kinds_of(_files.matching(file), {})), "") for file in files if len(files) > 1}
    found = [each for each in dict.fromkeys(kinds.values()) if each]
    return [tuple(file for file in files if (kinds[file] or found[0]) == each) for each in found] or [files]


def _check(files: tuple[str, ...], text: str, kind: str | None) -> bool:
    """Describe files of one kind. Returns whether they could be read."""
    from wavelib import _files
    from wavelib.cli import _findings
    from wavelib.io._kinds import kinds_of
    from wavelib.workbook import parameters

    main = None
    try:
        hints = parameters.parse(text, {})
        if not isinstance(hints, dict):
            raise InputError(
                f'--hints must look like "{{tz: Europe/Oslo, units: {{hs: cm}}}}", not {text!r}.',
                code="option_invalid",
            )
        paths = _files.expand(files)
        main, *others = [kind] if kind else kinds_of(paths, hints) or ["record"]
        lines = list(_describe(main, getattr(_findings, main)(paths, hints), hints))
    except (InputError, MemoryError) as error:
        click.echo(
            _wrapped(f"The files could not be read{f' as {_KINDS[main][0]}' if main else ''}: {error}", ""),
            err=True,
        )
        if main:
            click.echo(
                "On the command line, write reader options in YAML. For example, units={'hs': 'cm'} "
                'becomes --hints "{units: {hs: cm}}".',
                err=True,
            )
            click.echo(
                f"If the files contain another kind of data, give --kind as one of {', '.join(_KINDS)}.",
                err=True,
            )
        return False
    lines += [
        f"The files also contain {_KINDS[other][0]}. Check those with --kind {other}." for other in others
    ]
    encoding = sys.stdout.encoding or "utf-8"  # output to a file on Windows may lack letters of a header
    click.echo("\n".join(lines).encode(encoding, "replace").decode(encoding))
    return True


def _wrapped(text: str, indent: str = "  ") -> str:
    return textwrap.fill(
        text, _WIDTH, initial_indent=indent, subsequent_indent=indent + "    ", break_on_hyphens=False
    )


def _describe(kind: str, findings: "Findings", hints: dict[str, Any]) -> Iterator[str]:
    name, parameter = _KINDS[kind]
    yield from (f"{label:<9} {text}" for label, text in [("Kind", name), *findings.facts])
    yield ""
    widths = [max(map(len, column)) for column in zip(*findings.rows, strict=True)]
    for row in findings.rows:
        cells = zip(row, "<<<>>><><", widths, strict=False)
        yield "  ".join(f"{cell:{align}{width}}" for cell, align, width in cells if width).rstrip()
    for title, texts in findings.sections.items():
        if texts:
            yield from ("", title, *map(_wrapped, texts))
    yield ""
    yield from _options(findings, hints, parameter)


def _options(findings: "Findings", given: dict[str, Any], parameter: str) -> Iterator[str]:
    """The options given, joined by those that state what was assumed."""
    import yaml

    assumed = findings.assumed
    hints = assumed | {
        name: assumed[name] | value
        if isinstance(value, dict) and isinstance(assumed.get(name), dict)
        else value
        for name, value in given.items()
    }
    if hints and parameter:
        yield (
            "Reader options for `wavelib run`"
            + ". They state what was assumed, so check them and correct any that are wrong." * bool(assumed)
        )
        text = yaml.safe_dump(
            hints, default_flow_style=True, width=10**6, allow_unicode=True, sort_keys=False
        )
        yield f'  -p {parameter} "{text.strip()}"'
    elif not hints and not findings.sections["Warnings"]:
        yield "No reader options are needed."
