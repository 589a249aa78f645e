"""NASA POWER. Its local solar time is that of the nearest 15° meridian, as its R client documents."""

import re
from dataclasses import replace

import pandas as pd

from wavelib.io._report import Caution
from wavelib.io._zones import Clock
from wavelib.io.providers._entry import DAILY, Col, Facts, Provider, find, median

_UNSTATED = "the file does not state whether it is in UTC or in local solar time, which is POWER's default"


def _read(table: pd.DataFrame, facts: Facts) -> Facts:
    title = table.attrs["preamble"]
    lon = median(table, "lon") if facts.lon is None else facts.lon
    solar = None if lon is None else round(((lon + 180) % 360 - 180) / 15)
    if not find(table, "hr"):  # a day keeps its date
        facts = replace(facts, clock=Clock("UTC"), cautions=(DAILY,))
    elif standard := re.search(r"\bin (UTC|LST)\b", title, re.I):
        facts = replace(facts, clock=Clock("UTC" if standard[1].upper() == "UTC" else solar))
    else:
        facts = replace(facts, clock=Clock(usual=solar or 0, why_uncertain=_UNSTATED))
    if (ground := re.search(r"elevation.*= *(\d+\.?\d*) *m", title, re.I)) and float(ground[1]) > 5:
        land = (
            f"The model's cell contains land, with a mean elevation of {ground[1]} m. The wind there is "
            "weaker than at sea."
        )
        facts = replace(facts, cautions=(*facts.cautions, Caution("point_on_land", land)))
    legend = re.findall(r"^\W*(WS\d+M)\b.*\(([^()]+)\)\W*$", title, re.I | re.M)
    return replace(facts, units={name.lower(): unit for name, unit in legend})


ENTRIES = (
    Provider(
        "NASA POWER",
        header=("year", "doy|mo dy|dy mo", r"w[sd]\d+m"),
        columns={
            "wind_speed": (Col(r"ws(\d+)m", "m/s", alternatives="mph"),),
            "wind_dir": (Col(r"wd(\d+)m", "deg"),),
        },
        unread={".*": ""},
        missing=(-999, -99),
        modelled=True,
        read=_read,
    ),
)
