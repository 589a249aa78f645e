"""How the reports of notebooks 08 and 10 show a warning with its severity."""

import warnings
from collections.abc import Container, Iterator
from contextlib import contextmanager
from typing import Any

from wavelib.design import Flag
from wavelib.errors import DataWarning
from wavelib.workbook import Book, escape


def in_words(flag: Flag) -> str:
    return f"*{flag.severity.capitalize()}:* {escape(flag.message)} (`{flag.code}`)"


def show(book: Book, flag: Flag) -> None:
    book.caution(in_words(flag), flag.code)


@contextmanager
def as_major(book: Book, minor: Container[str] = ()) -> Iterator[None]:
    """Show each `DataWarning` of the block as a major flag, unless its code is among the `minor` ones."""
    other = warnings.showwarning

    def shown(message: Any, *more: Any, **named: Any) -> None:
        if isinstance(message, DataWarning):
            code = str(message.code)
            show(book, Flag(code, "minor" if code in minor else "major", str(message)))
        else:
            other(message, *more, **named)

    with warnings.catch_warnings():
        warnings.showwarning = shown
        yield
