"""What an entry can say of a provider. All that it leaves out follows the rules for any file."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

from wavelib.io._names import DIMENSION, Header, key, parse_header
from wavelib.io._report import Caution
from wavelib.io._zones import Clock

WAVES = ("hs", "tp", "tz", "wave_dir")
DAILY = Caution(
    "daily_values",
    "The file has one value a day, and daily means understate storm peaks. Use hourly values if possible.",
)


@dataclass(frozen=True)
class Col:
    """A column, by a pattern for its header in lower case, without brackets, blanks and punctuation.

    A group in the pattern is the height in metres. `unit` and `height_m` apply where the header has none.
    `caution` is given when the column is read. One that `fills` is also read where a better one is empty.
    `alternatives` names the other units that the provider exports under the same header; `unit` is then only
    assumed, with a warning.
    """

    pattern: str
    unit: str | None = None
    height_m: float | None = None
    caution: Caution | None = None
    fills: bool = False
    alternatives: str = ""


@dataclass(frozen=True)
class Code:
    """One value of a flag: the quantities that it `fails`, and a `remark` on the values that it keeps.

    A `serious` remark is a warning with that `code`. FLAG in a remark stands for the name of the flag column.
    """

    fails: tuple[str, ...] = ()
    remark: str = ""
    serious: bool = False
    code: str = "flagged_kept"


GOOD, BAD = Code(), Code(tuple(DIMENSION))


@dataclass(frozen=True)
class Facts:
    """What is known of a file beyond its columns. `units` is keyed by `key` of a column's name."""

    clock: Clock = Clock()
    lon: float | None = None
    lat: float | None = None
    depth_m: float | None = None
    mast_m: float | None = None  # the anemometer above the ground
    ground_m: float | None = None  # the ground above the sea
    units: Mapping[str, str] = field(default_factory=dict)
    likely_units: Mapping[str, str] = field(default_factory=dict)  # likewise, but inferred and so a warning
    cautions: tuple[Caution, ...] = ()
    modelled: bool = False
    time_domain: bool = False  # the significant height is H1/3 of a zero-crossing analysis, not Hm0


@dataclass(frozen=True)
class Provider:
    """One layout of one provider. Patterns for columns are as in `Col`."""

    name: str
    header: tuple[
        str, ...
    ]  # patterns of whole words, each found in the header line, in lower case and unpunctuated
    title: str = ""  # is found in the lines above it, taken likewise
    rows: str = ""  # instead of `header`, a pattern of the rows of a file of water levels that has none
    # Where the header is not one plain line: from the lines and the one that `header` fits, the names and first row.
    names: Callable[[list[str], int], tuple[list[str], int]] | None = None
    columns: Mapping[str, tuple[Col, ...]] = field(default_factory=dict)  # by quantity, the best first
    unread: Mapping[str, str] = field(default_factory=dict)  # other columns not to read, with any reason
    time: tuple[str, ...] = ()  # the columns of time, as the option `columns` would list them
    station: str = ""  # the columns that tell one place from another
    missing: tuple[float | str, ...] = ()  # its codes, which then cause no warning
    no_direction: tuple[float, ...] = ()  # directions that mean calm or variable
    flags: str = ""  # its flag columns
    codes: Mapping[str, Code] = field(default_factory=dict)  # their values, in lower case
    row_flags: Mapping[str, Mapping[str, Code]] = field(
        default_factory=dict
    )  # flags of whole rows, and their values
    suffix_flags: bool = False  # a flag is a letter after the number
    modelled: bool = False
    facts: Facts = Facts()
    read: Callable[[pd.DataFrame, Facts], Facts] | None = None  # adds what the file itself states
    westwards: bool = False  # longitude counts to the west
    header_rows: int = 1  # if more than one, the second contains the units
    parts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # of a column with commas in its cells
    optional_last: str = ""  # a last column that some rows lack
    remarks: bool = False  # free text may follow the last column
    in_blocks: bool = False  # several tables, with empty lines between; the longest is read
    position: tuple[str, str] | None = None  # in a file that only describes a station: longitude, latitude
    refusal: str = ""  # why such a file is no record

    def is_header(self, words: str) -> bool:
        return all(re.search(rf"\b(?:{pattern})\b", words) for pattern in self.header)

    def header_of(self, name: str, header: Header | None = None) -> Header:
        """What the column `name` contains in this provider's files. `header` is what it would in any other."""
        header = header or parse_header(name)
        for quantity, columns in self.columns.items():
            for place, column in enumerate(columns):
                if found := re.fullmatch(column.pattern, key(name)):
                    height = float(found[1]) if found.lastindex else header.height_m or column.height_m
                    unit = header.unit or column.unit
                    return Header(
                        quantity,
                        place - len(columns),
                        unit,
                        height,
                        header.towards,
                        column.caution,
                        column.fills,
                        alternatives="" if header.unit else column.alternatives,
                    )
        return header if self.why_unread(name) is None else replace(header, quantity=None, barred=True)

    def why_unread(self, name: str) -> str | None:
        """The reason, perhaps empty, if `name` is among the columns not to read."""
        return next((why for pattern, why in self.unread.items() if re.fullmatch(pattern, key(name))), None)


def find(table: pd.DataFrame, pattern: str) -> str | None:
    """The first column that fits a pattern."""
    return next((name for name in table if re.fullmatch(pattern, key(name))), None)


def median(table: pd.DataFrame, pattern: str) -> float | None:
    """The median of the first column that fits a pattern, if there is one with numbers."""
    name = find(table, pattern)
    values = pd.to_numeric(table[name], errors="coerce").dropna() if name else ()
    return float(values.median()) if len(values) else None  # type: ignore[union-attr]


def blocks(table: pd.DataFrame, first: str) -> list[dict[str, str]]:
    """Rows above a table, each under the `key`s of the last line of names, whose first fits `first`."""
    preamble = table.attrs["preamble"]
    delimiter = next((mark for mark in ";\t|" if mark in preamble), ",")
    rows: list[dict[str, str]] = []
    names: list[str] = []
    for line in preamble.split("\n"):
        cells = [cell.strip('#" ') for cell in line.rstrip(delimiter + ' "').split(delimiter)]
        if re.match(first, key(cells[0])):
            names = list(map(key, cells))
        elif len(cells) > 1 and names:
            # A description may contain the delimiter, so the last name goes with the last cell.
            rows.append(
                dict(zip(names, cells, strict=False))
                | ({names[-1]: cells[-1]} if len(cells) > len(names) else {})
            )
    return rows


def number(rows: list[dict[str, str]], pattern: str) -> float | None:
    """The last number that `blocks` has under a name that fits a pattern."""
    texts = (
        text.replace(",", ".") for row in rows for name, text in row.items() if re.fullmatch(pattern, name)
    )
    return next((float(text) for text in reversed(list(texts)) if re.fullmatch(r"-?\d+(\.\d+)?", text)), None)
