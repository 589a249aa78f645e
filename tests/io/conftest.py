import warnings
from contextlib import contextmanager

import pytest

from wavelib import DataWarning
from wavelib.io import _report


@pytest.fixture(scope="session")
def codes():
    """``codes(reader, ...)`` returns the reader's result, and the set of the codes of its warnings."""

    def call(reader, *arguments, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = reader(*arguments, **options)
        return result, {getattr(each.message, "code", repr(each.message)) for each in caught}

    return call


@pytest.fixture(scope="session")
def warns():
    """``with warns(code, named)`` requires a warning with that code, whose message matches the pattern `named`."""

    @contextmanager
    def block(code, named):
        with pytest.warns(DataWarning, match=named) as caught:
            yield
        assert code in [getattr(each.message, "code", None) for each in caught]

    return block


@pytest.fixture
def si_units(monkeypatch):
    """For tests of other things on headers without units: leaves out the warning that SI units are assumed."""
    warn = _report.warn
    monkeypatch.setattr(
        _report, "warn", lambda notes, **how: warn([n for n in notes if n.code != "unit_assumed"], **how)
    )


@pytest.fixture
def write(tmp_path):
    """``write(text)`` saves text or bytes and returns the path."""

    def save(content, name="record.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save
