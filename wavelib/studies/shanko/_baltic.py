"""Our results at the Northern Baltic Proper buoy, stored because its record may not be shipped.

Running this module computes them again from the dataset "baltic", and overwrites the stored files.
"""

import json
from pathlib import Path

import pandas as pd

from wavelib import datasets, paths
from wavelib.errors import InputError
from wavelib.plots import style
from wavelib.studies.shanko import _counterpart, inputs, validation
from wavelib.studies.shanko._counterpart import Counterpart
from wavelib.workbook import fetches

COMMAND = "python -m wavelib.studies.shanko._baltic"
FOLDER = paths.PUBLISHED.with_name("baltic-results")

_FORMAT = 1
_NAME = "results.json"


def compute() -> Counterpart:
    """The results that notebook 05 gives with ``record="baltic"`` and its other defaults."""
    site = datasets.load("baltic")
    wind, observed = validation.wind_and_waves(site.data)
    fetch_m = fetches.for_record(site).metres
    hs = validation.scored(observed["hs"], validation.run_models(wind, fetch_m, validation.variants()))
    events = inputs.events(None, False, hs, None, wind["wind_speed"])
    return _counterpart.compute(inputs.Case(site.name, wind, observed, fetch_m, events))


def write(results: Counterpart, folder: Path = FOLDER) -> None:
    """Store the tables as JSON, to six decimals, and each figure as a PNG."""
    folder.mkdir(exist_ok=True)
    for name, draw in results.pictures.items():
        picture = draw()
        png = picture if isinstance(picture, bytes) else style.to_png(picture, dpi=110)
        (folder / f"{name}.png").write_bytes(png)
    head = {"format": _FORMAT, "name": results.name, "credit": datasets.NAMED["baltic"].credit}
    head |= {"command": COMMAND, "pictures": list(results.pictures)}
    tables = ",\n".join(  # a line for each table, so that a difference can be read
        f"{json.dumps(name)}: {table.to_json(orient='split', double_precision=6)}"
        for name, table in results.tables.items()
    )
    (folder / _NAME).write_text(f'{json.dumps(head)[:-1]}, "tables": {{\n{tables}\n}}}}\n', encoding="utf-8")


def read(folder: Path = FOLDER) -> Counterpart:
    """The stored results."""
    remedy = f"Reinstall wavelib, or regenerate the results with `{COMMAND}`."
    try:
        stored = json.loads((folder / _NAME).read_text(encoding="utf-8"))
        if stored["format"] != _FORMAT:
            raise InputError(
                f"{folder / _NAME} has format {stored['format']}, and this version reads {_FORMAT}. {remedy}",
                code="unknown_format",
            )
        tables = {
            name: pd.DataFrame(**table).apply(pd.to_numeric) for name, table in stored["tables"].items()
        }
        pngs = {name: (folder / f"{name}.png").read_bytes() for name in stored["pictures"]}
    except (OSError, json.JSONDecodeError, KeyError, TypeError) as error:
        raise InputError(
            f"The stored Baltic results in {folder} cannot be read ({error}). {remedy}",
            code="damaged_results",
        ) from None
    pictures = {name: png.__bytes__ for name, png in pngs.items()}
    return Counterpart(stored["name"], tables, pictures, is_stored=True)


if __name__ == "__main__":
    write(compute())
