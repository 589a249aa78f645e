"""Collecting the `DataWarning`s of a block, so that a result can carry them as flags."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from wavelib.errors import DataWarning


@contextmanager
def data_warnings(take: Callable[[str, str], object]) -> Iterator[None]:
    """When the block ends, call `take` with each `DataWarning`'s code and message. Other warnings are issued."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        yield
    for each in caught:
        if isinstance(each.message, DataWarning):
            take(str(each.message.code), str(each.message))
        else:
            warnings.warn_explicit(each.message, each.category, each.filename, each.lineno)
