"""The design wave parameters of Praveen 2003, section 2.5, as tables."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from wavelib import checks, series
from wavelib.constants import HOUR_S, MONTH_DAYS, MONTHS
from wavelib.distributions.dependence import timed
from wavelib.distributions.fitting import fit_weibull
from wavelib.distributions.maxima import ModifiedWeibull
from wavelib.errors import InputError, warn

DAYS = dict(zip(MONTHS, map(int, MONTH_DAYS), strict=True))

_FULL_DAY_S = 18 * HOUR_S  # the maximum of a day observed for less would be too low
_FEWEST_DAYS = 20
_BREAKING = 0.78  # height over depth of the highest solitary wave


def design_parameters(
    model: ModifiedWeibull, return_period_years: float, days: int, sample_size: int = 2
) -> dict[str, float | str]:
    """The design heights (m) for a month of `days` daily maxima, by the published and the exact formulas.

    The most frequent and mean maximum are those of the largest of `sample_size` heights. A height that the
    depth term makes negative is NaN, and "refused" gives the reason.
    """
    checks.integer("days", days, 1)
    checks.integer("sample_size", sample_size, 1)
    ModifiedWeibull(model.scale, model.shape).extreme_height(return_period_years, days)  # checks the period
    formulas: dict[str, Callable] = {
        "most_frequent_printed_m": lambda: model.most_frequent_maximum(sample_size, as_printed=True),
        "most_frequent_m": lambda: model.most_frequent_maximum(sample_size),
        "mean_maximum_printed_m": lambda: model.mean_maximum(sample_size, as_printed=True),
        "mean_maximum_m": lambda: model.mean_maximum(sample_size),
        "extreme_m": lambda: model.extreme_height(return_period_years, days),
    }
    heights, refused = {}, ""
    for name, formula in formulas.items():
        try:
            heights[name] = float(formula())
        except InputError as reason:
            heights[name], refused = np.nan, refused or str(reason)
    inputs = {"scale_m": model.scale, "shape": model.shape, "depth_factor": model.depth_factor}
    return {**inputs, "return_period_years": return_period_years, **heights, "refused": refused}


def monthly_design_parameters(
    heights: pd.Series, depth_m: float | None = None, return_period_years: float = 4.0
) -> pd.DataFrame:
    """`design_parameters` for each calendar month, from a Weibull fit to a record's daily maxima (m).

    Days observed for under 18 hours are left out, and a month needs 20 days. `observed_extreme_m` is the same
    return value read from the month's yearly maxima, at plotting positions i/(n + 1); it is NaN where the
    record is too short to reach that far, and `years` counts the months that were 80 % observed.
    """
    if depth_m is not None:
        checks.positive_number("depth_m", depth_m, "m")
    ModifiedWeibull(1, 1).extreme_height(checks.number("return_period_years", return_period_years), 1)
    record = timed(heights)
    day = pd.DatetimeIndex(record.index).floor("D")
    steps = series.time_weights(record).groupby(day)
    observed_s = steps.size() * steps.median()  # the sum would count a silence that recurs every day
    daily = record.groupby(day).max()
    full = daily[(observed_s >= _FULL_DAY_S) & (daily > 0)]
    rows = {}
    for number, name in enumerate(MONTHS, 1):
        maxima = full[full.index.month == number]
        row: dict[str, float | str] = {"days": maxima.size, "refused": "Too few full days."}
        if maxima.size >= _FEWEST_DAYS and maxima.nunique() > 1:
            fit = fit_weibull(maxima, method="thesis")
            model = ModifiedWeibull.at_depth(fit.scale, fit.shape, depth_m)
            row |= design_parameters(model, return_period_years, DAYS[name])
            # A storm's peak counts even if the buoy failed later that day.
            peaks = daily[daily.index.month == number].groupby(lambda time: time.year).max()
            days = maxima.groupby(maxima.index.year).size()
            row |= _observed_extreme(peaks[days.index[days >= 0.8 * DAYS[name]]], return_period_years)
        rows[name] = row
    columns = ["days", *design_parameters(ModifiedWeibull(1, 2), 2, 1), "observed_extreme_m", "years"]
    table = pd.DataFrame.from_dict(rows, orient="index").reindex(columns=columns).rename_axis("month")
    refused = table.refused[(table.refused != "") & table.scale_m.notna()]
    if refused.size:
        warn(
            f"Some design heights cannot be computed for {', '.join(refused.index)}. The reason for "
            f"{refused.index[0]} follows. {refused.iloc[0]}",
            code="design_heights_missing",
        )
    if depth_m is not None and max(record.max(), table.extreme_m.max()) > _BREAKING * depth_m:
        warn(
            f"Some heights exceed {_BREAKING} times the depth of {depth_m:g} m, at which waves break. Check "
            "depth_m, because the formulas of Praveen (2003) have no breaking limit.",
            code="heights_above_breaking",
        )
    return table


def _observed_extreme(peaks: pd.Series, return_period_years: float) -> dict[str, float]:
    n, probability = peaks.size, 1 - 1 / return_period_years
    reached = n > 0 and 1 <= probability * (n + 1) <= n
    height = float(np.quantile(peaks, probability, method="weibull")) if reached else np.nan
    return {"observed_extreme_m": height, "years": n}
