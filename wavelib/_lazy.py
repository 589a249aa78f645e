"""Packages whose modules load on first use, and still show in tab completion."""

import ast
import importlib
import importlib.util
import inspect
import pkgutil
import sys
from collections.abc import Callable
from typing import Any

from wavelib import _aliases


def attributes(package: str, **homes: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """A package's ``__getattr__`` and ``__dir__``. `homes` gives the module of each name that it re-exports."""

    def get(name: str) -> Any:
        if name in homes:
            return getattr(get(homes[name]), name)
        if name.isidentifier() and name[0] != "_" and importlib.util.find_spec(f"{package}.{name}"):
            module = importlib.import_module(f"{package}.{name}")
            _aliases.offer_as_attributes()
            return module
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    def names() -> list[str]:
        module = sys.modules[package]
        inside = (found.name for found in pkgutil.iter_modules(module.__path__) if found.name[0] != "_")
        return sorted({*inside, *getattr(module, "__all__", ()), *(n for n in vars(module) if n[:2] == "__")})

    return get, names


def own_names(module: str) -> Callable[[], list[str]]:
    """A module's ``__dir__``, so that tab completion offers what it defines and not what it imports."""

    def names() -> list[str]:
        found = sys.modules[module]
        body = ast.parse(inspect.getsource(found)).body
        nodes = [node for top in body if isinstance(top, ast.Import | ast.ImportFrom) for node in top.names]
        imported = {node.asname or node.name.split(".")[0] for node in nodes}
        return sorted({*vars(found)} - imported | {*getattr(found, "__all__", ())})

    return names
