"""Notebook 06's tables and answer."""

from collections.abc import Mapping

import pandas as pd

from wavelib import _headings
from wavelib.workbook.tables import markdown_table

_MANUAL = ["fetch_km", "time_h", "hs_1992_m", "hs", "ustar_1992_ms", "ustar"]


def manual_table(manual: pd.DataFrame) -> pd.DataFrame:
    """Eight rows of `manual_1992`, to show."""
    return manual.iloc[[0, 1, 5, 9, 16, 17, 19, 21]][_MANUAL].rename(columns=_headings.SPECTRAL_CHECKS)


def young_table(seas: Mapping[float, pd.DataFrame]) -> pd.DataFrame:
    """For each wind's `young_sea`, the range of the error against the law from 10 to 30 km of fetch."""

    def errors(sea: pd.DataFrame, name: str) -> str:
        percent = 100 * (sea[name] / sea["law_hs"] - 1).loc[10:30]
        return f"{percent.min():+z.0f} to {percent.max():+z.0f}"

    labels = _headings.YOUNG_SEAS
    rows = {
        speed: {label: errors(sea, name) for name, label in labels.items()} for speed, sea in seas.items()
    }
    return pd.DataFrame.from_dict(rows, "index").rename_axis("Wind speed (m/s)")


def answer(checks: pd.DataFrame) -> str:
    """The notebook's answer, from `Scores.to_frame`."""
    passes = checks.groupby("against", sort=False)["passes"].agg(Checks="size", Passed="sum")
    text = (
        f"The spectral model passes **{checks['passes'].sum()} of {len(checks)}** checks against the "
        "Fortran wave model WAM, analytical (closed-form) solutions and other references."
    )
    text += markdown_table(passes.rename_axis("Compared with"))
    if not checks["passes"].all():
        failed = "; ".join(checks.index[~checks["passes"]])
        return f"{text}**Do not rely on this installation's spectral results until these are explained:** {failed}."
    worst = checks.query("against == 'WAM' and unit == '% of Hs'")["error"].max()
    return (
        f"{text}In both deep and shallow water, the significant wave height (Hs) differs from that of WAM by "
        f"at most about {worst:.1f} %, except in shallow cells next to land. These checks show that the "
        "equations are solved correctly. They do not validate the equations against measured waves. "
        "With its default settings the model greatly underestimates waves at short fetches, as the section "
        "“Young seas” shows."
    )
