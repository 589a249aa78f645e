"""What any notebook uses: its output, the comparison with published values, records and widgets."""

from typing import TYPE_CHECKING

from wavelib import _lazy

if TYPE_CHECKING:
    from wavelib.workbook.book import Book
    from wavelib.workbook.ledger import Ledger, Misprint
    from wavelib.workbook.tables import markdown_table
    from wavelib.workbook.text import escape
    from wavelib.workbook.widgets import Choice, Slider

__all__ = ["Book", "Choice", "Ledger", "Misprint", "Slider", "escape", "markdown_table"]

# Loaded on first use, so that the command line starts without pandas or matplotlib.
__getattr__, __dir__ = _lazy.attributes(
    __name__,
    Book="book",
    Choice="widgets",
    Ledger="ledger",
    Misprint="ledger",
    Slider="widgets",
    escape="text",
    markdown_table="tables",
)
