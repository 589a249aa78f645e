"""Helpers that released copies of notebook 03 call."""

from typing import Any

import xarray as xr

from wavelib.errors import InputError
from wavelib.workbook import parameters
from wavelib.workbook.book import Book


def as_typed(*values: Any) -> list[Any]:
    """Lists and mappings from the text in which plain ``papermill -p`` passes them."""
    return [parameters.parse(value) if isinstance(value, str) else value for value in values]


def switch(name: str, value: Any) -> bool:
    """A parameter that must be true or false: any text would otherwise count as true."""
    (typed,) = as_typed(value)
    if typed not in (True, False):
        raise InputError(f"{name} must be true or false, not {value!r:.60}.", code="not_a_switch")
    return bool(typed)


def read_winds(book: Book, wind_file: Any, hints: Any, grid: xr.Dataset, months: Any) -> Any:
    """Read and count the user's winds, log the files, and say how many winds there are."""
    from wavelib import climate, io
    from wavelib.studies import swain

    if not isinstance(hints or {}, dict):
        raise InputError(
            f"hints must be a mapping such as {{'dayfirst': True}}, not {hints!r:.60}.", code="hints_invalid"
        )
    book.input(*swain.files(wind_file))
    counts = climate.count_winds(io.read_winds(wind_file, **(hints or {})), grid, months)
    book.notice(swain.winds_notice(counts))
    book.say(swain.winds_note(counts))
    return counts


def read_currents(book: Book, current_file: Any, grid: xr.Dataset, months: Any) -> xr.Dataset | None:
    """The user's currents on the grid, or None without a file."""
    from wavelib.studies import swain

    currents = swain.currents_on(grid, current_file, months)
    book.input(*swain.files(current_file))
    book.say(swain.currents_note(currents))
    return currents
