"""A warning about a result: a stable code, a severity and a message."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

from wavelib import _collecting
from wavelib._codes import code_of
from wavelib.design.warning_names import CRITICAL, MINOR

Severity = Literal["critical", "major", "minor"]
SEVERITIES: tuple[Severity, ...] = ("critical", "major", "minor")


@dataclass(frozen=True)
class Flag:
    """A warning that is stored with a design result.

    Attributes
    ----------
    code : str
        A stable name, such as "short_record". The ``flags`` column of a table lists these codes.
    severity : {"critical", "major", "minor"}
        With a critical warning, the result is not a basis for design on its own. A major warning must be
        resolved or allowed for, and a minor warning is for information.
    message : str
        The cause and the remedy in words. The wording may change between releases.

    Examples
    --------
    >>> from wavelib import datasets, design
    >>> basis = design.from_record(datasets.load("ndbc-44007").data, quiet=True)
    >>> [(flag.code, flag.severity) for flag in basis.flags.values()]
    [('short_record', 'minor')]
    """

    code: str
    severity: Severity
    message: str


def by_code(flags: Iterable[Flag]) -> dict[str, Flag]:
    """The flags under their codes, the most severe first. The messages of one code are joined."""
    found: dict[str, Flag] = {}
    for flag in sorted(flags, key=lambda flag: SEVERITIES.index(flag.severity)):
        first = found.setdefault(flag.code, flag)
        if flag.message not in first.message:
            found[flag.code] = Flag(first.code, first.severity, f"{first.message} {flag.message}")
    return found


def rated(code: str, message: str) -> Flag:
    """The flag with the usual severity of its code."""
    critical, minor = (code in map(code_of, names) for names in (CRITICAL, MINOR))
    return Flag(code, "critical" if critical else "minor" if minor else "major", message)


@contextmanager
def collected() -> Iterator[list[Flag]]:
    """Turn the `DataWarning`s of a block into flags. The list is filled when the block ends."""
    flags: list[Flag] = []
    with _collecting.data_warnings(lambda code, message: flags.append(rated(code, message))):
        yield flags
