"""The thesis's method on another record, as the counterpart of the tables and figures that our copy lacks."""

from dataclasses import dataclass, replace

import pandas as pd
from scipy import stats

from wavelib import distributions
from wavelib.constants import MONTHS
from wavelib.distributions import Fit, Histogram, ModifiedWeibull, MonthlyFits, goodness
from wavelib.plots.distributions import NAMES
from wavelib.studies.praveen.printed import Study, _observations

_FOUR = ("weibull", "rayleigh", "exponential", "gumbel")
_YEARS = 4  # the length of the Alleppey record
_FEWEST_DAYS = 20


def _fit_classes(name: str, classes: Histogram) -> Fit:
    return distributions.fit(
        name, (classes.edges[:-1] + classes.edges[1:]) / 2, classes.counts, method="thesis"
    )


def thesis_fits(fits: MonthlyFits) -> MonthlyFits:
    """`fits` with the four distributions refitted to the class counts, by the estimators of section 2.3."""
    months = {
        name: replace(month, fits={each: _fit_classes(each, month.classes) for each in _FOUR})
        for name, month in fits.months.items()
        if (month.classes.counts > 0).sum() > 1
    }
    return replace(fits, months=months) if months else fits


def class_table(fits: MonthlyFits, month: str) -> pd.DataFrame | None:
    """One of Tables I to XII: the observed and expected counts of each class, and the χ² tests."""
    if month not in fits.months:
        return None
    classes = fits.months[month].classes
    columns = {"Observed": [*map("{:.0f}".format, classes.counts), "", "", "", ""]}
    for name in _FOUR:
        fit = fits.months[month].fits[name]
        expected = classes.counts.sum() * goodness.class_probabilities(fit, classes.edges)
        test = distributions.chi_square(fit, classes)
        verdict = ["–", "–"]
        if test.dof_thesis:
            limit = stats.chi2.isf(0.05, test.dof_thesis)
            verdict = [f"{limit:.1f}", "yes" if test.statistic < limit else "no"]
        columns[NAMES[name]] = [
            *map("{:.1f}".format, expected),
            f"{test.statistic:.1f}",
            str(test.dof_thesis),
            *verdict,
        ]
    rows = [
        f"{low:.2f} to {high:.2f}" for low, high in zip(classes.edges[:-2], classes.edges[1:-1], strict=True)
    ]
    rows += [
        f"{classes.edges[-2]:.2f} and above",
        "χ²",
        "Degrees of freedom",
        "Critical χ² at the 5 % level",
        "Accepted",
    ]
    return pd.DataFrame(columns, pd.Index(rows, name="Hs (m)"))


@dataclass(frozen=True)
class Maxima:
    """One month's daily maxima in metres, their classes, and the modified distribution with its sample size."""

    heights: pd.Series
    classes: Histogram
    model: ModifiedWeibull
    sample_size: int


def maxima(study: Study, hs: pd.Series, class_width_m: float, depth_m: float | None) -> dict[str, Maxima]:
    """The daily maxima of May to October in the first four years of a record, fitted as Alleppey's are."""
    daily = hs.resample("D").max().loc[lambda heights: heights > 0]
    found = {}
    for month, sample_size in study.alleppey.sample_size.items():
        heights = daily[pd.DatetimeIndex(daily.index).month == MONTHS.index(str(month)) + 1]
        years = pd.DatetimeIndex(heights.index).year
        heights = heights[years.isin(years.unique()[:_YEARS])]
        if heights.size < _FEWEST_DAYS:
            continue
        classes = distributions.histogram(heights, class_width_m)
        if (classes.counts > 0).sum() > 1:
            fit = _fit_classes("weibull", classes)
            model = ModifiedWeibull.at_depth(fit.scale, fit.shape, depth_m)
            found[str(month)] = Maxima(heights, classes, model, sample_size)
    return found


def design_parameters(months: dict[str, Maxima]) -> pd.DataFrame:
    """The observed and predicted heights of Table A, under the names of `Study.alleppey_parameters`."""
    rows = {}
    for name, month in months.items():
        years, peak = pd.DatetimeIndex(month.heights.index).year.nunique(), month.classes.counts.argmax()
        row = distributions.design_parameters(month.model, _YEARS, _observations(years), month.sample_size)
        observed = (month.classes.edges[peak : peak + 2].mean(), month.heights.mean(), month.heights.max())
        rows[name] = row | dict(zip(("mode_m", "mean_m", "highest_m"), observed, strict=True))
    return pd.DataFrame.from_dict(rows, orient="index")
