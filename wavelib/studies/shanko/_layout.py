"""The tables of Shanko (2016) as published, each followed by its counterparts."""

from collections.abc import Sequence

import pandas as pd

from wavelib import _headings, skill
from wavelib.studies import _study
from wavelib.studies.shanko import printed
from wavelib.studies.shanko._counterpart import PERIOD_MODELS, Counterpart
from wavelib.studies.shanko.tables import Rerun

_DECIMALS = {"turn_deg": 0, "wind_speed": 1, "max_wind_speed": 1, "min_wind_speed": 1}
_FETCH_TOLERANCE_PERCENT = 5


def label(counterpart: Counterpart) -> str:
    """The name of a counterpart's record, for a table or a legend."""
    return counterpart.name + " (stored)" * counterpart.is_stored


def _published(number: int) -> pd.DataFrame:
    table = printed.table(number)
    if "start" in table:
        table = table.assign(start=table["start"] + " to " + table["end"]).drop(columns="end")
    heading = {2: "Station", 3: "Wind direction (°)", 7: "Time (UTC)"}.get(number, "Dates")
    return table.set_index(table.columns[0]).rename_axis(heading)


def stacked(number: int, counterparts: Sequence[Counterpart]) -> pd.DataFrame:
    """The published table, and under it a block of rows for each counterpart that has this table."""
    published = _published(number)
    blocks = {"Published": published}
    for each in counterparts:
        if (ours := each.tables.get(str(number))) is not None and len(ours):
            text = {name: ours[name].map(f"{{:.{_DECIMALS.get(name, 2)}f}}".format) for name in ours}
            period = f", {each.period.capitalize()}" * (bool(each.period) and number in (1, *PERIOD_MODELS))
            blocks[f"Substitute: {label(each)}{period}"] = pd.DataFrame(text).replace("nan", "–")
    rows = [
        (_unbroken(name) * (position == 0), _unbroken(row))
        for name, block in blocks.items()
        for position, row in enumerate(block.index)
    ]
    index = pd.MultiIndex.from_tuples(rows, names=["Data", published.index.name])
    return pd.concat(blocks.values()).set_axis(index).rename(columns=_headings.SHANKO_TABLES)


def _unbroken(text: str) -> str:
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def beside(number: int, ours: Rerun) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The published table with our values from the thesis's own record, and the cells that disagree."""
    published = _published(number).rename(columns=_headings.SHANKO_TABLES)
    return _study.beside(
        published, ours.tables[number].set_axis(published.index).rename(columns=_headings.SHANKO_TABLES)
    )


def fetch_table(table_3: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Table 3 beside our rays, and the fetches that are over 5 % apart."""
    published = _published(3).rename(columns=_headings.SHANKO_TABLES)
    rays = table_3.loc[published.index.astype(float) % 360].set_axis(published.index)
    ours = rays[["our_fetch_km", "our_depth_m"]].set_axis(published.columns, axis=1)
    return _study.beside(
        published, ours, (~agreeing_fetches(rays)).to_frame(_headings.SHANKO_TABLES["fetch_km"])
    )


def agreeing_fetches(table_3: pd.DataFrame) -> pd.Series:
    """Whether each of our rays is within 5 % of the published fetch."""
    return table_3["difference_percent"].abs() <= _FETCH_TOLERANCE_PERCENT


def score_table(table: pd.DataFrame, unit: str = "m") -> pd.DataFrame:
    """Scores by model, with each height model named as published or corrected."""
    names = {
        name: f"{name.removesuffix(', as printed')}, {'as published' if 'printed' in name else 'corrected'}"
        for name in table.index
    }
    return skill.labelled(table.rename(index=names | {"SPM": "Steady SPM"}).rename_axis("model"), unit)
