"""The Global Extreme Sea Level Analysis, whose files describe their columns and flags in comments."""

import re
from dataclasses import replace

import pandas as pd

from wavelib.io._layout import is_comment
from wavelib.io._report import Caution
from wavelib.io._zones import Clock
from wavelib.io.providers._entry import BAD, GOOD, Code, Col, Facts, Provider


def _names(lines: list[str], at: int) -> tuple[list[str], int]:
    start = next(
        (i for i in range(at, len(lines)) if lines[i].strip() and not is_comment(lines[i])), len(lines)
    )
    names = re.findall(r"^\W*COLUMN +\d+ +(.*\S)", "\n".join(lines[at:start]), re.I | re.M)
    return ["Date", "Time", *names[2:]], start


def _read(table: pd.DataFrame, facts: Facts) -> Facts:
    title = table.attrs["preamble"]
    if zone := re.search(r"TIME ZONE HOURS\s+([+-]?\d+\.?\d*)", title):
        why_uncertain = "the header gives that offset, although GESLA's records are normally in UTC"
        facts = replace(
            facts,
            clock=Clock(usual=float(zone[1]), why_uncertain=why_uncertain)
            if float(zone[1])
            else Clock("UTC"),
        )
    if (quality := re.search(r"OVERALL RECORD QUALITY\s+(.*\S)", title)) and "no obvious" not in quality[
        1
    ].lower():
        text = (
            f"GESLA rates this record as {quality[1]!r}. Plot the record and check it before you use its "
            "extreme values."
        )
        facts = replace(facts, cautions=(Caution("record_quality", text),))
    return facts


ENTRIES = (
    Provider(
        "GESLA",
        header=("^column 1 date",),
        title=r"\bformat version\b|\btime zone hours\b",
        names=_names,
        columns={"level": (Col("observedsealevel", "m"),)},
        missing=(-99.9999,),
        row_flags={
            ".*(qc|qualitycontrol)flag": {
                "0": Code(remark="Some levels have not been quality-controlled by the provider."),
                "1": GOOD,
                "2": Code(remark="Some levels were interpolated by the provider."),
                **dict.fromkeys("345", BAD),  # doubtful, wrong and missing
            },
            "used?in.*flag": {"1": GOOD, "0": BAD},
        },
        read=_read,
    ),
)
