"""Our comments on the method and the wording of Shanko (2016). They are not verdicts."""

import math

import pandas as pd
from scipy import optimize, stats

from wavelib import evolution
from wavelib.studies.shanko import printed
from wavelib.workbook.ledger import Ledger

_MOST_PERMUTED = 7  # pairs; scipy then tries every order, so the result is exact


def add(claims: Ledger) -> None:
    """Record the comments, and the one possible fault of our copy."""
    claims.comment(
        "Eq. 4a",
        f"A highest wave of {printed.text('hmax')[2]} Hrms would be no higher than the significant height of "
        f"eq. 4b. The Rayleigh distribution gives Hrms √(ln N), which is {math.sqrt(math.log(1000)):.2f} Hrms "
        "for 1000 waves. No result of the thesis uses this equation.",
    )
    claims.comment(
        "Eqs. 11 and 14",
        "Eq. 14 is not limited by the fully developed sea of eq. 7a, so a light wind over a long fetch gives "
        "waves that are too high. The response time is infinite in a calm, so the waves do not decay when "
        "the wind stops. The thesis does not say whether its program prevents either effect, so we apply the "
        "equations as published.",
    )
    spells = printed.values(1)
    too_short = sum(row.max_period_s < _least_peak_period(row.max_hs_m) for row in spells.itertuples())
    claims.comment(
        "Section 1.5",
        f"The thesis calls the measured periods peak periods. However, in {too_short} of the {len(spells)} "
        "intervals of Table 1, the longest measured period is shorter than the SPM's peak period for the "
        "largest wave height, even over the shortest fetch. The measurements are probably mean periods, so "
        "Tables 8, 11 and 12 probably compare two different kinds of period.",
    )
    abstract, section = (printed.text(key)[2] for key in ("correlation_abstract", "correlation"))
    claims.comment(
        "Sections 4.3 and 4.4",
        f"The correlation of the two stations is {section} in section 4.3 and {abstract} in the abstract. "
        f"The minimum depth is {printed.text('least_depth')[2]} m in the text and "
        f"{printed.values(3)['depth_m'].min():g} m in Table 3.",
    )
    turns, events = printed.values(7), printed.values(4).join(printed.values(6))
    for where, remark, error, first, second in (
        (
            "Section 6.1",
            "NRMSE rises with the mean wind speed",
            "NRMSE",
            events["mean_wind_speed"],
            events["nrmse"],
        ),
        (
            "Section 6.2",
            "error rises with the change of wind direction",
            "percentage error",
            turns["turn_deg"],
            turns["difference_percent"],
        ),
    ):
        rank, p_value = _rank_test(first, second)
        claims.comment(
            where,
            f"The thesis states that the {remark}. The {len(first)} published pairs "
            f"{'support' if p_value < 0.05 else 'do not show'} this: the rank correlation with the "
            f"{error} is {rank:.2f} (one-sided p = {p_value:.2f}).",
        )
    for start in printed.table(10)["start"][(printed.values(9) == printed.values(10)).all(axis=1)]:
        claims.comment(
            "Table 10",
            f"The event of {start} has the same four values as in Table 9, although the models differ. The row "
            "may have been copied.",
        )
    claims.copy_fault(
        "Fig. 14",
        "The caption gives an end date in 2007, before the start date. Fig. 28 shows that 2009 is meant.",
    )


def _rank_test(first: pd.Series, second: pd.Series) -> tuple[float, float]:
    """Spearman's correlation and its one-sided p-value. Scipy's approximate p is too low for a few pairs."""
    rank = stats.spearmanr(first, second, alternative="greater")
    if len(first) > _MOST_PERMUTED:
        return rank.statistic, rank.pvalue
    exact = stats.pearsonr(
        first.rank(), second.rank(), alternative="greater", method=stats.PermutationMethod()
    )
    return rank.statistic, exact.pvalue


def _least_peak_period(hs: float) -> float:
    shortest = printed.fetch_m().min()
    speed = optimize.brentq(lambda u: float(evolution.equilibrium(u, shortest)[0]) - hs, 0, 90)
    return float(evolution.equilibrium(speed, shortest)[1])
