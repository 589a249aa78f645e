"""Puertos del Estado: Portus downloads and the data bank's tables, as other clients show them."""

import re
from dataclasses import replace

import pandas as pd

from wavelib.io._report import Caution
from wavelib.io._zones import Clock
from wavelib.io.providers._entry import Col, Facts, Provider

_ORIGIN = Caution(
    "origin_unknown",
    "The file does not state whether it is a buoy record or the SIMAR hindcast, which Puertos del Estado "
    "exports in the same layout. It is treated as measured. Add a first line with the word Boya or SIMAR "
    "to state which it is.",
)


def _read(table: pd.DataFrame, facts: Facts) -> Facts:
    title = f"{table.attrs['preamble']} {table.attrs['file']}"
    if re.search("(?<![a-z])(simar|wana)(?![a-z])", title, re.I):
        return replace(facts, modelled=True)
    return (
        facts
        if re.search("boya|buoy|redext|redcos|remp?or", title, re.I)
        else replace(facts, cautions=(_ORIGIN,))
    )


_PORTUS = Provider(
    "Puertos del Estado",
    header=("fecha gmt", "oleaje|viento|periodo"),
    columns={
        "wind_speed": (Col("velocidad(?:media)?delviento", "m/s"),),
        "wind_dir": (Col("direcc?(?:media)?deproceddelviento", "deg"),),
        "hs": (Col("alturasignif(?:icante)?(?:deloleaje|espectral)?", "m"),),
        "tp": (Col("periodo(?:de)?pico", "s"),),
        "tz": (Col("periodomediotm02", "s"), Col("periodomedio", "s")),
        "wave_dir": (Col("direcc?mediadeproced", "deg"), Col("direcc?depicodeproced", "deg")),
    },
    missing=(-9999.9, -99.9),
    facts=Facts(Clock("UTC")),
    read=_read,
)

ENTRIES = (
    _PORTUS,
    replace(
        _PORTUS,
        name="Puertos del Estado, data bank",
        header=("aa mm dd hh", "hm0|velv"),
        columns={
            "wind_speed": (Col("velv|vvmd", "m/s"),),
            "wind_dir": (Col("dirv|dvmd", "deg"),),
            "hs": (Col("hm0", "m"),),
            "tp": (Col("tp", "s"),),
            "tz": (Col("tm02", "s"),),
            "wave_dir": (Col("dirm|dmd", "deg"),),
        },
        time=("aa", "mm", "dd", "hh"),
    ),
)
