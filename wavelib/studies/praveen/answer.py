"""The sentences of notebook 02 that hold its results."""

import pandas as pd

from wavelib.datasets import Record
from wavelib.distributions import ErrorMeasures, MonthlyFits
from wavelib.studies.praveen import views
from wavelib.studies.praveen.printed import Study
from wavelib.workbook import Ledger, escape, markdown_table

_IN_PROSE = {"weibull3": "three-parameter Weibull", "lognormal": "log-normal", "exponential": "exponential"}


def source(site: Record) -> str:
    """The record's name and kind, for captions."""
    return f"{escape(site.name)} ({'your data' if site.kind == 'user' else site.kind})"


def text(fits: MonthlyFits, source: str) -> str:
    """The answer: how often Weibull passes, beside the distribution that AIC prefers."""
    verdicts, ranking = fits.verdicts(), fits.ranking()
    best, error = ranking["aic_above_best"].idxmin(), ranking.at["weibull", "height_99_error_percent"]
    opening = f"No month of {source} has enough data to test the Weibull distribution."
    if fits.table["p_value_blocks"].notna().any():
        passed = verdicts.at["weibull", "p_value_blocks"]
        opening = (
            f"The Weibull distribution fits **{passed}** testable months of {source}, by a χ² test that allows "
            "for serial correlation."
        )
    table = views.verdicts(verdicts.loc[list(dict.fromkeys(["weibull", best]))]).T.rename_axis(
        "Months that pass the χ² test"
    )
    return (
        f"{opening}{markdown_table(table.drop(views.TESTS['p_value']))}"
        "The thesis's test treats all values as independent. The other two tests allow for serial correlation, by "
        "thinning the record or by comparing blocks of it, and the result above is from the block test. "
        f"The fitted Weibull 99th percentile is on average "
        f"{abs(error):.0f} % too {'high' if error > 0 else 'low'}. By Akaike's information criterion, the best of the "
        f"{len(ranking)} distributions is the {_IN_PROSE.get(str(best), str(best).title())}."
    )


def headline(fits: MonthlyFits) -> dict[str, object]:
    """The values for a batch's summary."""
    ranking = fits.ranking()
    return {
        "months_fitted": len(fits.months),
        "months_weibull_passes": int((fits.table["p_value_blocks"] >= 0.05).sum()),
        "best_distribution": ranking["aic_above_best"].idxmin(),
        "weibull_99_error_percent": round(ranking["height_99_error_percent"]["weibull"], 1),
    }


def thesis(ledger: Ledger) -> str:
    """What the answer adds on the thesis; nothing for an empty ledger."""
    if ledger.to_frame().empty:
        return ""
    return " The thesis finds that Weibull fits every month off Goa, on data that it does not publish."


def water(depth_m: float | None) -> str:
    """The depth that the design formulas use, for a caption."""
    return f"in {depth_m:g} m of water" if depth_m else "with no depth term"


def extremes(design: pd.DataFrame) -> str:
    """The extreme heights against the observed ones, where there are any."""
    error = (design["extreme_m"] - design["observed_extreme_m"]).dropna()
    return bool(len(error)) * (
        "We take N in eq. A(1) as the number of days in the month. The predicted extreme height is then below "
        f"the observed one in {(error < 0).sum()} of {len(error)} months, and its mean error is "
        f"{error.mean():+.2f} m. The extreme height of one calendar month is lower than that of the year, so "
        "use notebook 08 for design heights."
    )


def alleppey(design: pd.DataFrame, study: Study) -> str:
    """Alleppey's extreme heights against the highest waves that the thesis reports."""
    deviation = (design["extreme_m"] - design["highest_m"]).abs()
    return (
        f"With N equal to 365 times the years of data, the extreme heights deviate from the highest recorded waves "
        f"by {deviation.min():.2f} to {deviation.max():.2f} m. The thesis reports "
        f"{study.text.extreme_deviation_smallest} to {study.text.extreme_deviation_largest} m."
    )


def single_waves(errors: ErrorMeasures, depth_m: float | None) -> str:
    """The errors of eq. 2.7a."""
    rms = f"{errors.rms:.3f} m" if errors.n > 2 else "undefined (it needs at least three values)"
    shows = (
        "how well the Weibull distribution describes them"
        if depth_m is None
        else "the combined error of the fit and the depth factor"
    )
    return (
        f"For $N = {errors.n}$ half-hour periods, the RMS error is {rms}, the relative RMS error is "
        f"{100 * errors.relative_rms:.1f} % and the mean RMS error is {100 * errors.relative_bias:+.1f} %. The "
        f"distribution was fitted to the same waves, so these errors show {shows}. They do not measure the "
        "skill of a forecast."
    )
