"""How often unseen storms exceed the return values that each method fits to ten years, and the prior of `fit_design`.

    python benchmarks/design_levels.py [--years 10] [--quick]

Ratio     Observed over expected exceedances in the site's other years. Above 1 is unconservative. The 95 % sampling
          interval is that of a Poisson count, so it treats the sites as independent.
Loss      The quantile loss of the 100-year value z, z + (100/Y) Σ max(peak − z, 0) over Y unseen years, in units
          of the site's one-year height. The true value has the least loss.
Width     The median width of the 95 % interval of the 100-year value, as a fraction of that value.
Coverage  How often that interval contains the value that the same method gives from the whole record.
"""

import argparse
import warnings
from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd
from _long_records import record, show, sites, splits
from numpy.typing import ArrayLike
from scipy import special, stats

from wavelib import extremes

PERIODS = np.array([10, 50, 100])
SHAPES = np.linspace(-0.8, 1.2, 201)


@cache
def likelihood(site: str) -> np.ndarray:
    """The likelihood of each of SHAPES on the whole record, with the scale integrated out."""
    fit = extremes.fit_design(record(site)["hs"], quiet=True)
    excess = fit.peaks.to_numpy() - fit.threshold
    scales = excess.mean() * np.geomspace(0.1, 4, 150)[:, None]
    log = [special.logsumexp(stats.genpareto.logpdf(excess, x, scale=scales).sum(axis=1)) for x in SHAPES]
    return special.softmax(log)


@cache
def learn(cyclones: bool, without: str | None = None) -> tuple[float, float]:
    """Mean and standard deviation of the shape at a new site, from the sites of its kind outside a region.

    Shapes are N(μ, τ²) between sites, with μ and τ unknown: flat on −0.5 to 0.7, and 0.01 to 0.3. Neighbours
    share their storms, so the sites of a region count as one between them.
    """
    known = sites()[(sites()["cyclones"] == cyclones) & (sites()["region"] != without)]
    mean, spread = (a.ravel() for a in np.meshgrid(np.linspace(-0.5, 0.7, 121), np.linspace(0.01, 0.3, 30)))
    density = stats.norm.pdf(SHAPES, mean[:, None], spread[:, None])
    share = 1 / known.groupby("region")["region"].transform("size")
    weight = special.softmax(
        sum(share[site] * np.log(density @ likelihood(site) + 1e-300) for site in known.index)
    )
    centre = weight @ mean
    return float(centre), float(np.sqrt(weight @ (spread**2 + (mean - centre) ** 2)))


def fits(hs: pd.Series, site: str, quick: bool) -> dict:
    """Each method's fit to `hs`."""
    cyclones, region = sites().loc[site, ["cyclones", "region"]]
    found = {
        "`fit_design`, prior from other regions": extremes.fit_design(hs, prior=learn(cyclones, region)),
        "`fit_design`, as shipped": extremes.fit_design(hs, cyclones),
    }
    if not quick:
        pot = extremes.fit_pot(hs, extremes.choose_threshold(hs))
        classical = extremes.fit_all(pot, [])
        found["`fit_pot` and `recommend`"] = classical[extremes.recommend(pot)]
        found["Goda's Weibull"] = classical["weibull"]
        found["pyextremes, peaks"] = Pyextremes(hs, pot.threshold, pot.years)
    return found


class Pyextremes:
    """Its own storms and its choice of GPD or exponential, above our threshold and for the time observed."""

    def __init__(self, hs: pd.Series, threshold: float, years: float) -> None:
        from pyextremes import EVA

        self.model = EVA(hs.tz_localize(None))
        self.model.get_extremes("POT", threshold=threshold, r="48h")
        self.model.fit_model()
        self.year = (hs.index[-1] - hs.index[0]) / years

    def return_level(self, years: ArrayLike) -> np.ndarray:
        return self.model.get_return_value(years, return_period_size=self.year)[0]


def judge(site: str, years: float, quick: bool) -> Iterator[dict]:
    data = record(site)
    unit = data["hs"][data["peak"]].nlargest(round(data["years"].sum())).iloc[-1]
    whole = {rule: fit.return_level(100) for rule, fit in fits(data["hs"], site, quick).items()}
    for split in splits(site, years):
        peaks, unseen = split.unseen["hs"][split.unseen["peak"]].to_numpy(), split.unseen["years"].sum()
        for rule, fit in fits(split.seen["hs"], site, quick).items():
            levels = np.asarray(fit.return_level(PERIODS))
            lower, upper = fit.interval(100) if hasattr(fit, "interval") else (np.nan, np.nan)
            yield {
                "site": site,
                "rule": rule,
                "years": unseen,
                **{period: (peaks > level).sum() for period, level in zip(PERIODS, levels, strict=True)},
                "score": (levels[-1] + 100 / unseen * np.maximum(peaks - levels[-1], 0).sum()) / unit,
                "width": (upper - lower) / levels[-1],
                "held": np.nan if np.isnan(lower) else float(lower <= whole[rule] <= upper),
            }


def ratio(observed: float, expected: float) -> str:
    """The ratio with its exact Poisson interval. `observed` is a mean over a site's splits, so it need not be whole."""
    lower, upper = np.nan_to_num(stats.gamma.ppf([0.025, 0.975], [observed, observed + 1])) / expected
    return f"{observed / expected:.2f} ({lower:.2f} to {upper:.1f})"


def summary(rows: pd.DataFrame) -> pd.Series:
    by_site = rows.groupby("site").mean(numeric_only=True)
    years = by_site["years"].sum()
    ratios = {f"Ratio, {t} years": ratio(by_site[t].sum(), years / t) for t in PERIODS}
    percent = {"Width": rows["width"].median(), "Coverage": by_site["held"].mean()}
    shown = {name: "" if np.isnan(value) else f"{100 * value:.0f} %" for name, value in percent.items()}
    return pd.Series(
        ratios | {"Loss": f"{by_site['score'].mean():.2f}"} | shown | {"Unseen years": f"{years:.0f}"}
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--years", type=float, default=10, help="observed years to fit")
    parser.add_argument("--quick", action="store_true", help="fit_design alone")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    for cyclones, group in sites().groupby("cyclones"):
        mean, deviation = learn(cyclones)
        print(
            f"{len(group)} sites {'with' if cyclones else 'without'} cyclones: ξ = {mean:.3f} ± {deviation:.3f}\n"
        )
        rows = pd.DataFrame([row for site in group.index for row in judge(site, args.years, args.quick)])
        show(rows.groupby("rule", sort=False).apply(summary).rename_axis("Method"))
