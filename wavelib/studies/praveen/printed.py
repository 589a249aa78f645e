"""The numbers that Praveen (2003) publishes, and what follows from them by its formulas."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wavelib import distributions, extremes
from wavelib.distributions import Fit, ModifiedWeibull
from wavelib.studies import _printed
from wavelib.studies._views import labelled as labelled


def _observations(years: int) -> int:
    """N of eq. A(1), which the thesis does not publish. This value gives its largest deviation, 0.63 m."""
    return 365 * int(years)


@dataclass(frozen=True)
class Study:
    """The two sites' tables by month and the numbers of the text by name, all as published (strings)."""

    printed_goa: pd.DataFrame
    printed_alleppey: pd.DataFrame
    text: pd.Series

    @property
    def goa(self) -> pd.DataFrame:
        """Goa's ranges and (a, b) pairs as numbers."""
        return self.printed_goa[["lowest_m", "highest_m", "a", "b"]].astype(float)

    @property
    def alleppey(self) -> pd.DataFrame:
        """Alleppey's ranges, (a, b) pairs, sample sizes and years of data as numbers."""
        types = dict.fromkeys(self.goa, float) | {"sample_size": int, "years": int}
        return self.printed_alleppey[list(types)].astype(types)

    def goa_curves(self) -> dict[str, Fit]:
        """The Weibull distribution of each month off Goa."""
        return {month: Fit("weibull", row.a, row.b) for month, row in self.goa.iterrows()}

    def alleppey_curves(self) -> dict[str, ModifiedWeibull]:
        """The modified distribution of each month off Alleppey, at the published depth."""
        depth = float(self.text.alleppey_depth)
        return {
            month: ModifiedWeibull.at_depth(row.a, row.b, depth) for month, row in self.alleppey.iterrows()
        }

    def goa_parameters(self) -> pd.DataFrame:
        """For each month off Goa: the curve's mode, mean and 99 % height, and the rarity of the highest wave."""
        rows = {
            month: {
                "scale_m": fit.scale,
                "shape": fit.shape,
                "most_frequent_m": ModifiedWeibull(fit.scale, fit.shape).most_frequent_maximum(1),
                "mean_m": fit.mean,
                "height_99_m": float(fit.quantile(0.99)),
                "highest_m": self.goa.highest_m[month],
                "highest_one_in": 1 / float(fit.exceedance(self.goa.highest_m[month])),
            }
            for month, fit in self.goa_curves().items()
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("month")

    def alleppey_parameters(self) -> pd.DataFrame:
        """The design parameters off Alleppey, for as many years ahead as each month has years of data.

        The thesis's h̄ and N are not published. We take h̄ = a Γ(1 + 1/b), which its estimator of a makes exact,
        and N = 365 times the years of data.
        """
        site, rows = self.alleppey, {}
        for month, model in self.alleppey_curves().items():
            days, highest = _observations(site.years[month]), site.highest_m[month]
            row = distributions.design_parameters(model, site.years[month], days, site.sample_size[month])
            rows[month] = row | {
                "mean_m": Fit("weibull", model.scale, model.shape).mean,
                "highest_m": highest,
                "highest_return_period_years": float(model.return_period(highest, days)),
            }
        return pd.DataFrame.from_dict(rows, orient="index").drop(columns="refused").rename_axis("month")

    def alleppey_extremes(self) -> pd.DataFrame:
        """Tables B and C: each extreme height, and the probability that it is exceeded in a shorter time."""
        rows = [
            {
                "month": month,
                "return_period_years": period,
                "extreme_m": float(model.extreme_height(period, _observations(self.alleppey.years[month]))),
                "life_years": life,
                "encounter_printed": float(distributions.printed_encounter_probability(period, life)),
                "encounter": float(extremes.encounter_probability(period, life)),
            }
            for month, model in self.alleppey_curves().items()
            for period in range(2, self.alleppey.years[month] + 1)
            for life in range(1, period)
        ]
        return pd.DataFrame(rows)

    def extreme_curves(self, month: str, depth_m: float) -> pd.DataFrame:
        """A month's extreme height (m) off Alleppey by return period, at this depth and with no depth term."""
        row, years = self.alleppey.loc[month], np.linspace(1.2, 10, 100)
        curves = {
            label: ModifiedWeibull.at_depth(row.a, row.b, depth).extreme_height(
                years, _observations(row.years)
            )
            for label, depth in (
                (f"{month}, in {depth_m:g} m of water", depth_m),
                ("Without the depth term", None),
            )
        }
        return pd.DataFrame(curves, pd.Index(years, name="return_period_years"))


def load() -> Study:
    """Read data/published/praveen_2003."""
    goa, alleppey, text = (_printed.table("praveen_2003", name, 0) for name in ("goa", "alleppey", "text"))
    return Study(goa, alleppey, text["published"])


def encounter_curves(return_period_years: float) -> pd.DataFrame:
    """The standard and the published encounter probability, by years of exposure up to the return period."""
    life = np.linspace(0, return_period_years, 101)[1:]
    curves = {
        "Standard formula": extremes.encounter_probability(return_period_years, life),
        "Published formula": distributions.printed_encounter_probability(return_period_years, life),
    }
    return pd.DataFrame(curves, pd.Index(life, name="life_years"))
