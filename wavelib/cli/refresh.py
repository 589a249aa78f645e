"""Put the outputs of a run back into the notebooks: ``python -m wavelib.cli.refresh REPORTS [NOTEBOOK ...]``."""

import sys
from pathlib import Path

import nbformat

from wavelib.cli import catalogue
from wavelib.cli.jobs import EXECUTED_NAME


def refresh(executed: Path, target: Path) -> None:
    """Write `executed` to `target` without timings, paths or anything else that differs from run to run."""
    notebook = nbformat.read(executed, as_version=4)
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python", "file_extension": ".py", "pygments_lexer": "ipython3"},
    }
    for number, cell in enumerate(notebook.cells):
        if "injected-parameters" in (tags := cell.metadata.get("tags", [])):
            raise SystemExit(
                f"{executed} was run with parameters set, but a shipped notebook stores only the outputs "
                "of its defaults."
            )
        cell.id, cell.metadata = f"cell-{number}", {"tags": tags} if tags else {}
    nbformat.write(notebook, target)


if __name__ == "__main__":
    for path in [*map(catalogue.find, sys.argv[2:])] or catalogue.shipped():
        refresh(Path(sys.argv[1], path.stem, EXECUTED_NAME), path)
