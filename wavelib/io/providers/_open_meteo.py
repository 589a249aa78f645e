"""Open-Meteo's weather and marine CSV, by the tests of its server. One offset applies to every row."""

from dataclasses import replace

import pandas as pd

from wavelib.errors import InputError
from wavelib.io._report import Caution
from wavelib.io._zones import Clock
from wavelib.io.providers._entry import Facts, Provider, blocks, find, number


def _read(table: pd.DataFrame, facts: Facts) -> Facts:
    rows = [row for row in blocks(table, "latitude|locationid|time") if "utcoffsetseconds" in row]
    if len(rows) > 1:
        raise InputError(
            f"{table.attrs['file']} contains more than one location. Download each location as a separate "
            "file.",
            code="several_places",
        )
    offset_s, ground_m = number(rows, "utcoffsetseconds"), number(rows, "elevation") or 0
    land = f"The model's point is on land, at {ground_m:g} m elevation. The wind there is weaker than at sea."
    return replace(
        facts,
        clock=Clock(None if offset_s is None else offset_s / 3600),
        lon=number(rows, "longitude"),
        lat=number(rows, "latitude"),
        cautions=(Caution("point_on_land", land),) if ground_m > 0 and find(table, "windspeed.*") else (),
    )


ENTRIES = (
    Provider(
        "Open-Meteo",
        header=("time",),
        title=r"\butc offset seconds\b",
        unread={r".*(max|min|dominant)|windwave.*": ""},
        modelled=True,
        read=_read,
        in_blocks=True,  # current, hourly and daily values
    ),
)
