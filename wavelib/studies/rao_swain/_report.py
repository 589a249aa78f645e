"""What notebook 04 calls to choose its data and to set the paper's results beside ours."""

import contextlib
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from wavelib import datasets, series, skill, time_delay
from wavelib.datasets import Record
from wavelib.errors import DataWarning, InputError
from wavelib.studies import _study
from wavelib.studies.rao_swain import _figures, claims, printed
from wavelib.studies.rao_swain._week import LEAST_PEAK_M, Week
from wavelib.studies.rao_swain._week import analyse as analyse
from wavelib.studies.rao_swain._week import simulated_charts as simulated_charts
from wavelib.time_delay import PUBLISHED, Lag
from wavelib.workbook import Book, Ledger, escape

IN_RANGE = "Wind in the paper's range"

_SAMPLE, _FORMER_SAMPLE = "europlatform", "north-sea"


def default_record(book: Book, start: Any, end: Any, split: Any, drop_swell: bool) -> str:
    """The sample to use: Europlatform, unless the other parameters were written for the modelled year 2014."""
    reason = "`drop_swell` needs the zero-crossing period, which the default sample lacks" * drop_swell
    if not reason and (split is not None or end is not None):
        with contextlib.suppress(
            InputError, TypeError, ValueError, KeyError
        ):  # a bad date is explained later
            first, last = (None if day is None else str(day).strip() for day in (start, end))
            former = datasets.load(_FORMER_SAMPLE).data.loc[first:last, "hs"]
            skill.split_time(former, split)
            if split is not None:
                reason = "`split` lies in 2014, the only year of that sample"
            elif datasets.load(_SAMPLE).data.loc[first:last, "hs"].count() < 0.8 * len(former):
                reason = "the default sample has too few wave heights at these dates"
    if not reason:
        return _SAMPLE
    book.notice(
        f"**This run uses the sample `{_FORMER_SAMPLE}`,** because no `record` is given and {reason}. "
        f"For the default sample, set `record` to `{_SAMPLE}`{' and leave out `drop_swell`' * drop_swell}."
    )
    return _FORMER_SAMPLE


class Held:
    """Replaces a book and delays what it would show, so that the lead figure can come first."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._calls: list[Callable[[], None]] = []

    def __getattr__(self, name: str) -> Any:
        method = getattr(self._book, name)
        if name not in ("say", "caution", "figure", "table"):
            return method
        return lambda *args, **options: self._calls.append(partial(method, *args, **options))

    def show(self) -> None:
        """Show what was held back."""
        for call in self._calls:
            call()


def lead_figure(week: Week, lag: Lag, test: pd.DataFrame) -> Figure:
    """The published lag and error against ours, and the error of the published constants on the `test` hours."""
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # hours out of range are left out
        published = time_delay.predict(test)
    score = skill.score(
        test["hs"], published["hs"][published["wind_in_range"]], series.time_weights(test["hs"])
    )
    errors = {
        "Published, on\nthe week fitted": printed.value("rmse"),
        "Recomputed, on\nthe week fitted": week.rmse,
        "Published constants,\nwind to 11.5 m/s": score.rmse,
    }
    return _figures.lead(week, lag, pd.Series(errors).dropna())


def description() -> pd.DataFrame:
    """What the paper reports of its week."""
    return (
        printed.results()
        .loc[list(claims._DESCRIPTION)]
        .set_index("quantity")
        .rename_axis("Quantity")[["published", "where"]]
        .set_axis(["Published", "Place in the study"], axis=1)
    )


def week_note(site: Record, week: Week) -> str:
    """Which week substitutes for the paper's, and what its record lacks."""
    hours, text = week.hours, ""
    if _is_default(site):
        text = (
            "The waves at Europlatform are measured, but the wind is modelled. It comes from the ERA5 "
            "reanalysis, at a coastal grid cell about 100 km away. "
        )
    if week.period == "estimated":
        text += (
            "The record has the peak period Tp but not the zero-crossing period Tz. Figures 3, 4 and 8 to 11 "
            "therefore use **Tz estimated as Tp/1.286**, the ratio in a JONSWAP (Joint North Sea Wave "
            "Project) spectrum. This estimate is too long where there is swell."
        )
    elif not week.period:
        text += "The record has no period in this week, so swell is not removed and eq. 13 is not tested."
    rule = (
        "No week of the record resembles the paper's, so we take the week with the most hours within the "
        "paper's range"
    )
    if len(week.others):
        rule = (
            f"The record has {len(week.others)} comparable week{'s' * (len(week.others) > 1)}, with wind up to "
            f"{PUBLISHED.max_wind_speed} m/s and a highest Hs of {LEAST_PEAK_M} to {PUBLISHED.max_hs} m. "
            "We take the one whose range of heights is nearest to the paper's"
        )
    return (
        f"{text}\n\n{rule}: **{hours.index[0]:%Y-%m-%d} to {hours.index[-1]:%Y-%m-%d}**. In that week the "
        f"wind reaches {hours['wind_speed'].max():.1f} m/s, and Hs ranges from {hours['hs'].min():.1f} to "
        f"{hours['hs'].max():.1f} m."
    ).strip()


def data_caption(site: Record) -> str:
    """What a caption says of the substitute record."""
    name = "Europlatform, North Sea, with modelled wind" if _is_default(site) else escape(site.name)
    return f" Substitute data: {name}."


def other_weeks(week: Week) -> str:
    """Whether the week is typical."""
    if len(week.others) < 5:
        return ""
    (lag_low, low), (lag, rmse), (lag_high, high) = week.others.quantile(
        [0.1, 0.5, 0.9], interpolation="nearest"
    ).to_numpy()
    reached = (week.others["rmse_m"].round(2) <= printed.value("rmse")).sum()
    return (
        f"One week is a small sample, so we repeat the procedure on all {len(week.others)} comparable weeks "
        f"(`weeks.csv`). The median lag is {lag:g} h, and 80 % of the lags lie between {lag_low:g} and {lag_high:g} h. "
        f"The median RMSE on the hours fitted is {rmse:.2f} m, and 80 % lie between {low:.2f} and {high:.2f} m. "
        f"The published {printed.text('rmse')[2]} m is reached in {reached} of these weeks."
    )


def ledger(week: Week, charts: pd.DataFrame, site: Record) -> Ledger:
    """Every published result with its verdict, and our comments."""
    return claims._ledger(week, charts, f"the record {site.name}")


def substitutes(ledger: Ledger) -> pd.DataFrame:
    """The published results that come from the week off Goa, beside ours."""
    rows = (
        ledger.to_frame().query("verdict == 'stand-in'").set_index("where").rename_axis("Place in the study")
    )
    return rows[["quantity", "published", "computed"]].set_axis(
        ["Quantity", "Published", "Recomputed"], axis=1
    )


def unreached(ledger: Ledger) -> pd.DataFrame | None:
    """The results that follow from the paper's own formulas, and that we do not reach."""
    table = _study.unreached(ledger)
    return None if table is None else table[table["Verdict"] != "no input"]


def summary(week: Week, lag: Lag, scores: pd.DataFrame, ledger: Ledger, site: Record) -> str:
    """The opening sentence and the table of main results."""
    c, found = week.fitted, ledger.to_frame().set_index("quantity")
    steady = found.loc[printed.text("steady_term")[1]]
    in_range = scores.loc["hs", IN_RANGE, "Published"]
    their_lag, their_rmse = (printed.text(key)[2] for key in ("lag", "rmse"))
    data = "North Sea" if _is_default(site) else "substitute"
    spread = f"The median of {len(week.others)} comparable weeks is {week.others['rmse_m'].median():.2f} m."
    rows = [
        (
            "Lag of waves behind wind",
            f"{their_lag} h",
            f"{lag.hours} h",
            "stand-in",
            "Our lag is for the full record, not for one week.",
        ),
        (
            "Constants A and B of the height (eq. 7)",
            f"{PUBLISHED.height_a} and {PUBLISHED.height_b}",
            f"{c.height_a:.2f} and {c.height_b:.4f}",
            "stand-in",
            f"We fit one week, with the published lag and C = {c.height_c}.",
        ),
        (
            "Constants a and b of the period (eq. 13)",
            f"{PUBLISHED.period_a} and {PUBLISHED.period_b}",
            f"{c.period_a:.1f} and {c.period_b:.3f}",
            "stand-in",
            "Our Tz is estimated from the peak period."
            if week.period == "estimated"
            else "We fit the same week.",
        ),
        (
            "Height error (RMSE) in the week used for the fit",
            f"{their_rmse} m",
            f"{week.rmse:.2f} m",
            "stand-in",
            spread if len(week.others) > 4 else "The error is in-sample, as in the paper.",
        ),
        (
            "Fluctuating part of Tz in a steady wind",
            f"{steady.published} s",
            f"{float(steady.computed):.2f} s",
            steady.verdict,
            "The paper states that this term of eq. 13 vanishes in a steady wind. Our value is for 8 m/s.",
        ),
    ]
    shorter, smaller = lag.hours - PUBLISHED.lag_h, round(week.rmse, 2) - float(their_rmse)
    text = (
        f"Prasada Rao and Swain (1989) found that waves lag the wind by {their_lag} h, and fitted wave "
        f"heights with an error of {their_rmse} m; on {data} data we find "
        f"{'a shorter' if shorter < 0 else 'a longer' if shorter else 'the same'} lag ({lag.hours} h) and "
        f"{'a smaller' if smaller < 0 else 'a larger' if smaller else 'the same'} error ({week.rmse:.2f} m)."
        + _study.main_results(row for row in rows if "nan" not in row[2])
        + "The paper's data are unpublished, so we applied its method to substitute data, which the "
        "verdict *stand-in* denotes. "
    )
    if in_range["n"]:
        text += (
            f"We also test eq. 7 on {in_range['n']:,.0f} hours from the later part of the record, with winds in the "
            f"paper's range. With the published constants its RMSE is **{in_range['rmse']:.2f} m**. With constants "
            "[refitted](#Refitting) to the earlier part it is "
            f"{scores.at[('hs', IN_RANGE, 'Refitted'), 'rmse']:.2f} m."
        )
    return text + " The wind of this record is modelled at a point 100 km away, which may shift the lag." * (
        _is_default(site)
    )


def _is_default(site: Record) -> bool:
    return site.name == _SAMPLE and bool(site.credit)
