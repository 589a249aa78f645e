"""ERA5 as CSV: the Climate Data Store's time series, or a table saved from its NetCDF files."""

from dataclasses import replace

import pandas as pd

from wavelib.io._report import Caution
from wavelib.io._zones import Clock
from wavelib.io.providers._entry import Col, Facts, Provider, find, median

_LAND = Caution(
    "point_on_land",
    "The point is on land, according to the variable sst, swh or lsm in the file. The wind there is "
    "weaker than at sea.",
)


def _read(table: pd.DataFrame, facts: Facts) -> Facts:
    at_sea_only = [name for name in ("sst", "swh") if find(table, name)]
    empty = at_sea_only and all(median(table, name) is None for name in at_sea_only)
    land = empty or (median(table, "lsm") or 0) > 0.5
    # Under another name than its own, the time may have been moved to another zone.
    return replace(
        facts, clock=Clock("UTC" if find(table, "validtime") else None), cautions=(_LAND,) if land else ()
    )


ENTRIES = (
    Provider(
        "ERA5",
        header=("v100?|swh", "valid time|expver|t2m|msl|fg10|pp1d", r"^(?!.*\b(hs|hm0)\b).*"),
        columns={
            "wind_u": (Col("u(100?)", "m/s"),),
            "wind_v": (Col("v(100?)", "m/s"),),
            "hs": (Col("swh", "m"),),
            "tp": (Col("pp1d", "s"),),
            "tz": (Col("mp2", "s"),),
            "wave_dir": (Col("mwd", "deg"),),
        },
        modelled=True,
        read=_read,
    ),
)
