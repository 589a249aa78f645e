"""SMHI's weather and ocean stations. The ocean layout is as other clients of the service show it."""

from dataclasses import replace

import pandas as pd

from wavelib.io._names import key
from wavelib.io.providers._entry import BAD, GOOD, Code, Facts, Provider, blocks, number


def _read(table: pd.DataFrame, facts: Facts) -> Facts:
    """The station's blocks. Where it has moved, its last place counts."""
    rows = blocks(table, "stations|parameternamn|tidsperiod")
    return replace(
        facts,
        lon=number(rows, "(stationens)?longitude?"),
        lat=number(rows, "(stationens)?latitude?"),
        mast_m=number(rows, "m.?.?th.?.?jd") or None,
        ground_m=number(rows, "h.?.?jd"),
        units={key(row["parameternamn"]): row["enhet"] for row in rows if row.get("enhet", "-") != "-"},
    )


ENTRIES = (
    Provider(
        "SMHI",
        header=("datum", "tid", r"kvalitet\d*"),
        flags=r"kvalitet\d*",
        codes={
            "g": GOOD,
            "y": Code(
                remark="SMHI has flagged some values Y, which means roughly checked, aggregated or suspect."
            ),
            "o": Code(remark="Some values have not yet been checked by SMHI."),
            "r": BAD,
        },
        read=_read,
        remarks=True,
    ),
)
