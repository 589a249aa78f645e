"""How the reports of notebooks 08 and 10 show a warning with its severity."""

import warnings
from collections.abc import Iterator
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
def as_major(book: Book) -> Iterator[None]:
    """Show each `DataWarning` of the block as a major flag."""
    other = warnings.showwarning

    def shown(message: Any, *more: Any, **named: Any) -> None:
        if isinstance(message, DataWarning):
            show(book, Flag(str(message.code), "major", str(message)))
        else:
            other(message, *more, **named)

    with warnings.catch_warnings():
        warnings.showwarning = shown
        yield
