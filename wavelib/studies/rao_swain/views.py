"""The results of notebook 04, laid out for a reader. None is nothing to show."""

import pandas as pd
from matplotlib.figure import Figure

from wavelib import _headings, plots, skill
from wavelib.studies._views import disputed as disputed
from wavelib.studies._views import labelled
from wavelib.time_delay import Coefficients
from wavelib.workbook import Ledger


def coefficient_table(models: dict[str, Coefficients]) -> pd.DataFrame:
    """A column of coefficients for each model, with the paper's symbols."""
    table = pd.DataFrame({name: c._summary()[1] for name, c in models.items()}).dropna()
    return table.map("{:.3g}".format).rename_axis("Coefficient")


def steady_wind(table: pd.DataFrame) -> pd.DataFrame:
    """Rows of `printed.steady_wind`."""
    return labelled(table, _headings.STEADY_WIND).rename_axis(_headings.COMMON["wind_speed"])


def period_scores(scores: pd.DataFrame) -> pd.DataFrame | None:
    """The period's part of `summaries.scores`, if any period was scored."""
    return (
        skill.labelled(scores.loc["tz"], "s")
        if "tz" in scores.index and scores.loc["tz"]["n"].any()
        else None
    )


def steepness_figure(classes: pd.DataFrame | None) -> Figure | None:
    """Steepness against wave age."""
    return None if classes is None else plots.time_delay.steepness(classes)


def stand_ins(ledger: Ledger) -> pd.DataFrame | None:
    """The paper's lag and error, beside those of its procedure on this record."""
    claims = ledger.to_frame().query("where in ('Fig. 5', 'Section 3.8')").set_index("where")
    return labelled(claims, _headings.GOA_WEEK) if len(claims) else None
