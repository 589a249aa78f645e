"""MET Norway's hindcasts: NORA3 as its metocean-api writes it, and NORA10's text files."""

from dataclasses import replace

import pandas as pd

from wavelib.io._names import key
from wavelib.io._zones import Clock
from wavelib.io.providers._entry import Col, Facts, Provider, blocks


def _nora3(table: pd.DataFrame, facts: Facts) -> Facts:
    """A comment gives each variable's unit, and by its standard name whether it is a direction of travel."""
    units = {
        key(row["variablename"]): "deg to" if "_to_direction" in row.get("standardname", "") else row["units"]
        for row in blocks(table, "variablename")
        if row.get("units", "-") != "-"
    }
    return replace(facts, units=units)


ENTRIES = (
    Provider(
        "NORA3", header=("^time",), title="^nora3", modelled=True, facts=Facts(Clock("UTC")), read=_nora3
    ),
    Provider(
        "NORA10",
        header=("year m d h", "w10", "hs"),
        # The total sea comes first; wind sea and swell follow under the same names.
        columns={
            "wind_speed": (Col(r"w(\d+)", "m/s"),),
            "wind_dir": (Col(r"d(\d+)", "deg"),),
            "hs": (Col("hs", "m"),),
            "tp": (Col("tp", "s"),),
            "wave_dir": (Col("dirm", "deg"), Col("dirp", "deg")),
        },
        unread={
            "tm": "The file does not state which mean period this is. If it is the zero-crossing period, "
            "name it as tz in `columns`."
        },
        modelled=True,
        facts=Facts(Clock("UTC")),
    ),
)
