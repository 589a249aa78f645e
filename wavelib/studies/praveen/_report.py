"""Tables A to D of Praveen (2003), and the summary of report 02."""

import calendar

import numpy as np
import pandas as pd

from wavelib.distributions import MonthlyFits
from wavelib.distributions.design import DAYS
from wavelib.studies import _study
from wavelib.studies.praveen.claims import _deviations
from wavelib.studies.praveen.printed import Study
from wavelib.studies.praveen.views import _ranking as ranking
from wavelib.studies.praveen.views import _shown
from wavelib.studies.praveen.views import _tests as tests
from wavelib.workbook import Ledger

__all__ = ["ranking", "tests"]

_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
# The number of each month's table of class counts, with its short and its full name.
CLASS_TABLES = list(zip(_ROMAN, DAYS, calendar.month_name[1:], strict=True))

_TABLE_A = {
    "Most frequent maximum": ("most_frequent", "mode_m", "most_frequent_printed_m"),
    "Mean maximum": ("mean_maximum", "mean_m", "mean_maximum_printed_m"),
    "Extreme height": ("extreme", "highest_m", "extreme_m"),
}


def table_a(design: pd.DataFrame) -> pd.DataFrame | None:
    """Observed and predicted heights in metres, from `Study.alleppey_parameters` or its counterpart."""
    if design.empty:
        return None
    columns = {}
    for title, (_, observed, predicted) in _TABLE_A.items():
        columns[title, "Obs."] = design.get(observed, pd.Series(np.nan, design.index))
        columns[title, "Pred."] = design[predicted]
        columns[title, "Deviation"] = columns[title, "Pred."] - columns[title, "Obs."]
    return pd.DataFrame(columns).rename_axis("Month")


def deviations(study: Study) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The six deviations that the text quotes from Table A, beside ours, and the cells that disagree."""
    ours = _deviations(study).abs().agg(["max", "min"]).set_axis(["largest", "smallest"]).T
    names = {key: title for title, (key, *_) in _TABLE_A.items()}
    published = pd.DataFrame(
        {end: {key: study.text[f"{key}_deviation_{end}"] for key in names} for end in ours}
    )
    return _study.beside(
        *(
            part.rename(index=names, columns=lambda end: f"{end.capitalize()} deviation (m)").rename_axis(
                "Height"
            )
            for part in (published, ours)
        )
    )


def table_b(study: Study) -> pd.DataFrame:
    """The extreme heights in metres, with the inferred N and with the days of the month."""
    inferred = study.alleppey_extremes().drop_duplicates(["month", "return_period_years"])
    curves = study.alleppey_curves()
    monthly = [
        float(curves[month].extreme_height(period, DAYS[month]))
        for month, period in zip(inferred.month, inferred.return_period_years, strict=True)
    ]
    table = inferred.assign(monthly=monthly).pivot(
        index="month", columns="return_period_years", values=["extreme_m", "monthly"]
    )
    table = table.rename(columns={"extreme_m": "N = 365 × years of data", "monthly": "N = days of the month"})
    return table.rename(columns="{} years".format, level=1).loc[list(curves)].rename_axis("Month")


def table_c(study: Study) -> pd.DataFrame:
    """The encounter probabilities in per cent. They are the same for every month that has the return period."""
    rows = study.alleppey_extremes().groupby(["return_period_years", "life_years"])
    table = pd.DataFrame(
        {
            "Published formula (%)": 100 * rows["encounter_printed"].first(),
            "Standard formula (%)": 100 * rows["encounter"].first(),
            "Months": rows["month"].agg(", ".join),
        }
    )
    return table.rename_axis(["Return period Rp (years)", "Exposure time m (years)"])


def table_d(states: pd.DataFrame) -> pd.DataFrame:
    """The counted and predicted H1/3 of each half hour, from `zero_crossing.sea_states`."""
    table = _shown(states, "waves scale_m shape h_third_m h_third_weibull_m")
    table["Deviation (m)"] = states.h_third_weibull_m - states.h_third_m
    return table.set_axis(pd.Index((states.index - states.index[0]) / 3600, name="Start (h)"))


def unreached(ledger: Ledger) -> pd.DataFrame | None:
    """What we do not reach, without the 18 fits, which the report's text accounts for."""
    table = _study.unreached(ledger)
    return None if table is None else table[~table["Quantity"].str.endswith("fit and histogram")]


def summary(ledger: Ledger, study: Study, fits: MonthlyFits, states: pd.DataFrame) -> str:
    """The answer of a run on named datasets."""
    verdicts, text = ledger.to_frame().set_index("quantity")["verdict"], study.text
    off, passed = _deviations(study).abs(), fits.verdicts().at["weibull", "p_value_thesis"]
    shapes = pd.concat([study.goa.b, study.alleppey.b])
    rows = [
        (
            f"{len(shapes)} monthly Weibull fits",
            f"shape {shapes.min():.2f} to {shapes.max():.2f}",
            "–",
            verdicts["Goa, Jan: fit and histogram"],
            "Our scanned copy lacks the observations, so we can only redraw the published curves.",
        ),
        (
            "Months that pass the χ² test, Goa",
            f"{text.goa_months_accepted} %",
            f"{passed} months at another site",
            verdicts["Goa: months in which Weibull passes the χ² test (%)"],
            "A record from another sea neither confirms nor refutes the thesis.",
        ),
        (
            "Mean maximum height, Alleppey: largest error",
            f"{text.mean_maximum_deviation_largest} m",
            f"{off.mean_maximum.max():.2f} m",
            verdicts["Mean maximum: largest deviation (m)"],
            "Both the predicted and the observed mean follow from the published Weibull parameters.",
        ),
        (
            "Extreme height, Alleppey: largest error",
            f"{text.extreme_deviation_largest} m",
            f"{off.extreme.max():.2f} m",
            verdicts["Extreme height: largest deviation (m)"],
            "We inferred the observed extremes, and chose the number of observations N to match this value.",
        ),
        (
            "Significant height, Valiathura: largest error",
            f"{text.significant_deviation_largest} m",
            f"{(states.h_third_weibull_m - states.h_third_m).abs().max():.2f} m on substitute data",
            verdicts["H1/3 from eq. 2.7a: largest deviation (m)"],
            "Our scanned copy lacks the measured waves.",
        ),
    ]
    return (
        "Praveen (2003) found that the Weibull distribution fits every month's wave heights off western "
        f"India, and predicts extreme heights within **{text.extreme_deviation_largest} m**; we reproduce that "
        "figure with inferred inputs, but cannot check the fits, because our copy lacks the "
        f"observations.{_study.main_results(rows)}The verdict *traced* means that we obtain a value only with "
        "a step that we inferred. *Stand-in* means that we used substitute data, and *no input* that the "
        "value cannot be recomputed. We apply the design formulas as published, although three of them do not "
        "follow from the thesis's distribution ([our comments](#Our-comments-on-the-method))."
    )
