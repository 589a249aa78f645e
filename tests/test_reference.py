"""docs/reference.md stays true: its names exist and are documented in full, and the manual uses no others."""

import ast
import builtins
import dataclasses
import doctest
import inspect
import re
import symtable
import sys
from functools import cached_property
from types import FunctionType

import pytest
from numpydoc.docscrape import NumpyDocString

from docs._site import contents
from docs._site.contents import resolve
from wavelib import _aliases

NAMES, WORKS = list(contents.names()), contents.works()


def members(cls, kinds):
    return [name for name, value in vars(cls).items() if name[0] != "_" and isinstance(value, kinds)]


def methods(name):
    kinds = (FunctionType, classmethod, staticmethod)
    return [f"{name}.{method}" for method in members(resolve(name), kinds)]


def sections(found):
    return NumpyDocString(inspect.cleandoc(found.__doc__ or ""))


def described(doc, *titles):
    """The names that these sections give both a type and a description."""
    entries = [entry for title in titles for entry in doc[title] if entry.type and entry.desc]
    return {name.strip(" *\\") for entry in entries for name in entry.name.split(",")}


def arguments(function):
    return {name for name in inspect.signature(function).parameters if name[0] != "_"} - {"self"}


def undefined(code):
    """The names that `code` uses without defining them. A doctest would find them in its module."""
    tables = [top := symtable.symtable(code, "example", "exec")]
    for table in tables:
        tables.extend(table.get_children())
    used = {symbol.get_name() for table in tables for symbol in table.get_symbols() if symbol.is_global()}
    defined = {
        symbol.get_name() for symbol in top.get_symbols() if symbol.is_assigned() or symbol.is_imported()
    }
    return used - defined - {*dir(builtins)}


CALLABLES = [name for name in NAMES if callable(resolve(name))]
CLASSES = [name for name in CALLABLES if inspect.isclass(resolve(name))]
FUNCTIONS = [name for name in CALLABLES if name not in CLASSES] + sum(map(methods, CLASSES), [])
PARENTS = {name.rpartition(".")[0] for name in NAMES if "." in name}
MODULES = sorted(name for name in PARENTS if inspect.ismodule(resolve(name)))


def test_about_a_hundred_names_each_once_by_todays_path():
    items = re.findall(r"^- (.*?):", contents.REFERENCE.read_text(encoding="utf-8"), re.MULTILINE)
    assert ", ".join(items).replace("`", "").split(", ") == NAMES and 80 <= len(NAMES) <= 135
    assert [name for name in NAMES if _aliases.current(f"wavelib.{name}") != f"wavelib.{name}"] == []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_its_arguments_and_result(name):
    function = resolve(name)
    doc, real = sections(function), arguments(function)
    assert any(doc["Summary"]), "no summary"
    given = described(doc, "Parameters", "Other Parameters")
    assert not real - given, f"Parameters lacks 'name : type' and a description for {sorted(real - given)}"
    # Options that pass through **keywords may be described under Other Parameters.
    passes_on = inspect.getfullargspec(inspect.unwrap(function)).varkw
    unknown = (described(doc, "Parameters") if passes_on else given) - real
    assert not unknown, f"{sorted(unknown)} are not arguments; Other Parameters may describe **keywords"
    if inspect.signature(function).return_annotation not in (None, "None"):
        results = doc["Returns"] + doc["Yields"]
        assert results and all(entry.desc for entry in results), "Returns lacks a type and a description"


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_documents_its_fields_and_properties(name):
    cls = resolve(name)
    doc = sections(cls)
    assert any(doc["Summary"]), "no summary"
    real = arguments(cls.__init__) if inspect.isfunction(cls.__init__) else set()
    if dataclasses.is_dataclass(cls):
        real |= {field.name for field in dataclasses.fields(cls) if field.name[0] != "_"}
    real |= {key for key in members(cls, (property, cached_property)) if not vars(cls)[key].__doc__}
    given = described(doc, "Parameters", "Attributes")
    assert not real - given, f"Attributes lacks 'name : type' and a description for {sorted(real - given)}"
    assigned = re.findall(r"self\.(\w+)", inspect.getsource(cls))
    unknown = given - real - {*dir(cls), *assigned}
    assert not unknown, f"{sorted(unknown)} are neither arguments nor attributes"


@pytest.mark.parametrize("name", CALLABLES)
def test_a_name_has_an_example_that_the_suite_runs(name, pytestconfig):
    found = resolve(name)
    assert any(">>> " in line for line in sections(found)["Examples"]), "no Examples section"
    collected = doctest.DocTestFinder().find(sys.modules[found.__module__])
    tests = [test for test in collected if test.name == f"{found.__module__}.{found.__qualname__}"]
    examples = [example for test in tests for example in test.examples]
    assert any(e.want and not e.options.get(doctest.SKIP) for e in examples), "no example checks a result"
    missing = undefined("".join(example.source for example in examples))
    assert not missing, f"the example cannot be pasted into a notebook: it does not import {sorted(missing)}"
    assert "--doctest-modules" in pytestconfig.getini("addopts")
    assert "wavelib" in pytestconfig.getini("testpaths")


@pytest.mark.parametrize("name", FUNCTIONS + CLASSES)
def test_a_signature_is_readable(name):
    found = resolve(name)
    if inspect.isclass(found) and not inspect.isfunction(found := found.__init__):
        return
    signature = inspect.signature(found)
    shown = {key: re.sub(r" = '.*'$", "", str(value)) for key, value in signature.parameters.items()}
    shown["the result"] = inspect.formatannotation(signature.return_annotation)
    unreadable = [
        key for key, text in shown.items() if len(text) > 100 or re.search(r"\n| at 0x|\w\._[a-z]", text)
    ]
    assert not unreadable, (
        f"{unreadable} show a long type or default, or a private module: "
        "use 'from __future__ import annotations', and give a default object a short repr"
    )


@pytest.mark.parametrize("name", FUNCTIONS + CLASSES)
def test_a_docstrings_references_are_in_the_bibliography(name):
    cited = "\n".join(sections(resolve(name))["References"]).split("\n\n")
    assert [work for work in cited if work and not " ".join(work.split()).startswith(tuple(WORKS))] == []


@pytest.mark.parametrize("name", MODULES)
def test_tab_completion_offers_a_modules_own_names(name):
    module = resolve(name)
    offered = {key for key in dir(module) if key[0] != "_"}
    assert {key.split(".")[-1] for key in NAMES if key.rpartition(".")[0] == name} <= offered
    imported = {
        alias.asname or alias.name.split(".")[0]
        for node in ast.parse(inspect.getsource(module)).body
        if isinstance(node, ast.Import | ast.ImportFrom)
        and not f"{getattr(node, 'module', '')}.".startswith(f"{module.__name__}.")
        for alias in node.names
    }
    foreign = offered & imported - {*getattr(module, "__all__", ())}
    assert not foreign, f"dir() offers the imports {sorted(foreign)}: set __dir__ = _lazy.own_names(__name__)"


def test_the_map_of_the_studies_shows_only_listed_names():
    rows = re.findall(r"^\| \[.*", contents.REFERENCE.read_text(encoding="utf-8"), re.MULTILINE)
    assert len(rows) == 5 and set(re.findall(r"`(.*?)`", "".join(rows))) <= set(NAMES)


def test_the_manuals_examples_call_only_listed_names():
    modules, called = {name.split(".")[0] for name in NAMES}, set()
    for page in contents.pages():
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
