"""Imports point one way, packages keep their private names, and `import wavelib` stays light."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import wavelib

PACKAGE = Path(wavelib.__file__).parent
# A module may import from its own layer and those below. Physics and statistics are layer 0.
LAYERS = {
    "io": 1,
    "datasets": 1,
    "cyclones": 1,
    "paths": 1,
    "design": 2,
    "regional": 2,
    "plots": 3,
    "workbook": 4,
    "studies": 5,
    "cli": 6,
    "__main__": 6,
}
# `design.load` reads a result folder's run.json. This module imports nothing but `errors`.
SHARED = ["workbook", "manifest"]
PRIVATE_IMPORTS = 40  # may be lowered, never raised


def nodes(node):
    """All but a result's `.plot()`, which loads `plots` when it is called, and imports for annotations alone."""
    yield node
    for child in ast.iter_child_nodes(node):
        typing_only = isinstance(child, ast.If) and ast.unparse(child.test) == "TYPE_CHECKING"
        if not typing_only and not (isinstance(child, ast.FunctionDef) and child.name == "plot"):
            yield from nodes(child)


def imports(path):
    for node in nodes(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)


def test_imports_point_one_way():
    upward = []
    for path in PACKAGE.rglob("*.py"):
        layer = LAYERS.get(Path(path.relative_to(PACKAGE).parts[0]).stem, 0)
        for top, *rest in imports(path):
            needed = LAYERS.get(rest[0], 0) if top == "wavelib" and rest else 3 if top == "matplotlib" else 0
            if needed > layer and rest[:2] != SHARED:
                upward.append(f"{path.relative_to(PACKAGE)} imports {'.'.join([top, *rest])}")
    assert upward == []


def test_private_imports_between_packages_only_become_fewer():
    """Top-level private modules, such as `_lazy`, are meant to be shared and do not count."""
    found = []
    for path in PACKAGE.rglob("*.py"):
        own = Path(path.relative_to(PACKAGE).parts[0]).stem
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                for alias in node.names:
                    if re.match(rf"wavelib\.(?!{own}\b)[a-z]\w*\.(.*\.)?_", prefix + alias.name):
                        found.append(f"{path.relative_to(PACKAGE)} imports {prefix}{alias.name}")
    assert len(found) <= PRIVATE_IMPORTS, "\n".join(sorted(found))


def test_tables_of_column_headings_are_in_one_module():
    """Such a table maps three or more column keys to headings with units. Axis labels in `plots` do not count."""
    entry = re.compile(r"'[a-z_0-9]+': \(?'[A-Z][^']* \((?:m|s|%|h|m/s|km|years|°)\)'")
    found = {
        str(path.relative_to(PACKAGE))
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Dict) and len(entry.findall(ast.unparse(node))) >= 3
    }
    assert {name for name in found if not name.startswith("plots")} == {"_headings.py"}


def test_importing_the_package_or_its_command_loads_no_heavy_library():
    code = "import sys, wavelib.cli.command; print({'numpy', 'matplotlib', 'papermill'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
