"""docs/reference.md stays true: its names exist and are explained, and the manual's examples use no others."""

import ast
import inspect
import re
from functools import reduce
from pathlib import Path

import pytest

import wavelib
from docs._site import contents
from wavelib import _aliases

ROOT = Path(__file__).parents[1]
NAMES = contents.names()
MAIN = """io.read_series io.read_tracks growth.hindcast fetch.from_coastline evolution.hanson_larson
time_delay.predict distributions.fit_weibull extremes.fit_goda extremes.fit_gev extremes.fit_pot
extremes.fit_design extremes.contour spectral.simulate cyclones.hindcast nearshore.transform calibration.fit"""


def resolve(name):
    return reduce(getattr, name.split("."), wavelib)


def test_about_a_hundred_names_each_once_by_todays_path_and_with_a_docstring():
    assert 80 <= len(NAMES) <= 130 and len(set(NAMES)) == len(NAMES)
    for name in NAMES:
        assert _aliases.current(f"wavelib.{name}") == f"wavelib.{name}"
        assert not callable(found := resolve(name)) or inspect.getdoc(found), name


@pytest.mark.parametrize("name", MAIN.split())
def test_a_main_function_is_listed_and_has_an_example(name):
    assert name in NAMES and ">>> " in resolve(name).__doc__


def test_the_manuals_examples_call_only_listed_names():
    modules, called = {name.split(".")[0] for name in NAMES}, set()
    for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]:
        for code in re.findall(r"^```python\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M):
            tree = ast.parse(code)
            assigned = {
                node.id
                for node in ast.walk(tree)
                if isinstance(getattr(node, "ctx", 0), ast.Store) and isinstance(node, ast.Name)
            }
            calls = (ast.unparse(node.func) for node in ast.walk(tree) if isinstance(node, ast.Call))
            called |= {
                c for c in calls if re.fullmatch(r"[\w.]+", c) and c.split(".")[0] in modules - assigned
            }
    assert called - set(NAMES) == set()
