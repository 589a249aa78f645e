"""Canada's Marine Environmental Data Section, by its "CSV Format Description" of wave data; and its sea levels."""

import re
from dataclasses import replace

import pandas as pd

from wavelib.io._zones import Clock
from wavelib.io.providers._entry import GOOD, WAVES, Code, Col, Facts, Provider, median


def _read(table: pd.DataFrame, facts: Facts) -> Facts:
    return replace(facts, depth_m=median(table, "depth"))


# Hours ahead of UTC. Several of these abbreviations have other meanings outside Canada.
_ZONES_H = {"NST": -3.5, "AST": -4, "EST": -5, "CST": -6, "MST": -7, "PST": -8}


def _read_levels(table: pd.DataFrame, facts: Facts) -> Facts:
    zone = re.search(r"^(?=.*time.zone).*\b([A-Z]{3})\b", table.attrs["preamble"], re.I | re.M)
    name = zone[1].upper() if zone else ""
    if name in _ZONES_H:
        why_uncertain = (
            f"the file states {name}, which is taken to mean the Canadian standard time of that name"
        )
        return replace(
            facts, clock=Clock(usual=_ZONES_H[name], why_uncertain=why_uncertain, standard_time=True)
        )
    return replace(facts, clock=Clock("UTC")) if name in ("UTC", "GMT") else facts


ENTRIES = (
    Provider(
        "MEDS sea level",
        header=("obs date", "slev"),
        columns={"level": (Col("slev", "m"),)},
        read=_read_levels,
    ),
    Provider(
        "MEDS",
        header=("q flag", "vcar|vwh|vtpk"),
        # MEDS computed VCAR and VTPK from the spectra until April 2020. The buoy's own values go on.
        columns={
            "wind_speed": (Col("wspd", "m/s"), Col("wss", "m/s")),
            "wind_dir": (Col("wdir", "deg"),),
            "hs": (Col("vcar", "m"), Col("vwh", "m", fills=True)),
            "tp": (Col("vtpk", "s"), Col("vtp", "s", fills=True)),
        },
        flags="qflag",  # which judges the spectrum, and not the wind
        codes={
            "0": Code(remark="Some values have not been checked by MEDS."),
            "1": GOOD,
            "3": Code(WAVES),
            "4": Code(WAVES),
            "5": GOOD,  # changed by the check
            "6": GOOD,  # acceptable
            "7": Code(remark="MEDS flags the buoy as off its position (flag 7).", serious=True),
            "8": Code(remark="Some values have the flag 8, which MEDS does not define.", serious=True),
            "9": Code(WAVES),
        },
        facts=Facts(Clock("UTC", dayfirst=False)),
        read=_read,
        westwards=True,
    ),
)
