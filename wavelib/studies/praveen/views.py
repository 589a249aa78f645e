"""The results of notebook 02, laid out for a reader."""

import pandas as pd

from wavelib import _headings
from wavelib.plots.distributions import NAMES
from wavelib.studies._views import disputed as disputed
from wavelib.studies._views import labelled

TESTS = _headings.PRAVEEN_TESTS


def _shown(table: pd.DataFrame, columns: str, headings: dict[str, str] = _headings.PRAVEEN) -> pd.DataFrame:
    """Those of the space-separated `columns` that the table has, under their headings."""
    return labelled(table, {name: headings[name] for name in columns.split() if name in table})


def fits(table: pd.DataFrame) -> pd.DataFrame:
    """The Weibull parameters of `MonthlyFits.table`."""
    return _shown(table, "status values zeros mean_m max_m scale_m shape scale_thesis_m shape_thesis")


def verdicts(table: pd.DataFrame) -> pd.DataFrame:
    """A `MonthlyFits.verdicts`."""
    return labelled(table.rename(NAMES), TESTS)


def tests(table: pd.DataFrame) -> pd.DataFrame:
    """The tests of `MonthlyFits.table`."""
    return _tests(table, _headings.PRAVEEN_RELEASED)


def _tests(table: pd.DataFrame, headings: dict[str, str] = _headings.PRAVEEN) -> pd.DataFrame:
    whole = {name: table[name].round().astype("Int64").astype(object) for name in ("chi2", "dof")}
    columns = "chi2 dof p_value independent_values p_value_thinned p_value_blocks"
    return _shown(table.assign(**whole), columns, headings)


def ranking(table: pd.DataFrame) -> pd.DataFrame:
    """A `MonthlyFits.ranking`."""
    return _ranking(table, _headings.PRAVEEN_RELEASED)


def _ranking(table: pd.DataFrame, headings: dict[str, str] = _headings.PRAVEEN) -> pd.DataFrame:
    columns = "months_best aic_above_best height_99_error_percent unseen_above_99_percent"
    return _shown(table.rename(NAMES), columns, headings)


def maxima(table: pd.DataFrame) -> pd.DataFrame:
    """The design parameters of a record, or of Alleppey."""
    columns = "depth_factor most_frequent_printed_m most_frequent_m mean_maximum_printed_m mean_maximum_m"
    return _shown(table, f"{columns} extreme_m observed_extreme_m highest_m")
