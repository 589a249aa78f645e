"""The figures of Praveen (2003), redrawn from its published parameters or on substitute data."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wavelib import distributions, extremes
from wavelib.distributions import Fit
from wavelib.distributions.design import DAYS
from wavelib.plots import distributions as plots
from wavelib.plots import style
from wavelib.studies.praveen._substitute import Maxima
from wavelib.studies.praveen.claims import _deviations
from wavelib.studies.praveen.printed import Study, _observations


@style.applied
def lead(study: Study) -> Figure:
    """Our deviation in each month off Alleppey, and the largest and smallest that the thesis publishes."""
    fig, axes = style.subplots(1, 2, height=3.0, sharey=True)
    titles = {"mean_maximum": "Mean maximum height", "extreme": "Extreme height, with the inferred N"}
    deviations = _deviations(study).abs()
    for ax, (name, title) in zip(axes, titles.items(), strict=True):
        bars = ax.bar(deviations.index, deviations[name], 0.6, label="Recomputed")
        ax.bar_label(bars, fmt="%.2f", padding=3, size=8.5, bbox={"color": "white", "pad": 0.5})
        for end, dashes in (("largest", "--"), ("smallest", ":")):
            published = float(study.text[f"{name}_deviation_{end}"])
            ax.axhline(published, linestyle=dashes, color=style.RED, clip_on=False, label=f"Published, {end}")
        ax.set(title=title, xlabel="Month", ylim=(0, 0.72))
        ax.grid(axis="x", visible=False)
    axes[0].set_ylabel("Error of the predicted height (m)")
    fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return fig


def goa(study: Study) -> Figure:
    """The curves of Figs. 1 to 12."""
    label, titles = "Visual significant wave height (m)", _titles(study.printed_goa, 1)
    return plots.published_curves(study.goa_curves(), study.goa, label, titles=titles)


def alleppey(study: Study) -> Figure:
    """The curves of Figs. 13 to 18."""
    label, titles = "Maximum wave height (m)", _titles(study.printed_alleppey, 13)
    return plots.published_curves(study.alleppey_curves(), study.alleppey, label, titles=titles)


def _titles(table: pd.DataFrame, first: int) -> list[str]:
    rows = enumerate(table.itertuples(), first)
    return [f"Fig. {number}, {row.Index}: a = {row.a} m, b = {row.b}" for number, row in rows]


@style.applied
def maxima(months: Mapping[str, Maxima]) -> Figure | None:
    """Figs. 13 to 18 on substitute data."""
    if not months:
        return None
    rows = -(-len(months) // 3)
    fig, axes = style.subplots(rows, 3, height=0.9 + 1.3 * rows, sharex=True, sharey=True)
    h = np.linspace(0, max(month.classes.edges[-1] for month in months.values()), 200)[1:]
    for ax, (name, month) in zip(axes.flat, months.items(), strict=False):
        classes, model = month.classes, month.model
        ax.stairs(classes.density, classes.edges, fill=True, color=style.GREY, alpha=0.45, label="Record")
        ax.plot(h, Fit("weibull", model.scale, model.shape).pdf(h), label="Weibull")
        ax.plot(h, model.pdf(h, month.sample_size), "--", color=style.RED, label="Modified Weibull")
        ax.set_title(f"{name}: a = {model.scale:.3f} m, b = {model.shape:.3f}", y=1.0, size=8.5)
    return _framed(fig, "Daily maximum of Hs (m)", "Probability density (1/m)")


@style.applied
def extreme_heights(study: Study) -> Figure:
    """Figs. 19a to 24a."""
    fig, axes = style.subplots(2, 3, height=3.8, sharex=True, sharey=True)
    for number, (ax, (month, model)) in enumerate(
        zip(axes.flat, study.alleppey_curves().items(), strict=True), 19
    ):
        years = study.alleppey.years[month]
        periods = np.linspace(1.1, years, 50)
        ax.plot(periods, model.extreme_height(periods, _observations(years)), label="N = 365 × years of data")
        ax.plot(periods, model.extreme_height(periods, DAYS[month]), "--", label="N = days of the month")
        ax.plot(years, study.alleppey.highest_m[month], "o", color=style.INK, label="Published highest wave")
        ax.set_title(f"Fig. {number}a, {month}", y=1.0, size=9)
    ax.set(ylim=(0, 3.5), xticks=[1, 2, 3, 4])
    return _framed(fig, "Return period (years)", "Extreme height (m)")


@style.applied
def encounter(study: Study) -> Figure:
    """Figs. 19b to 24b. The curve depends on the return period alone, so months of one period share a panel."""
    figures = study.alleppey.assign(number=[f"{19 + i}b" for i in range(len(study.alleppey))])
    groups = figures.groupby("years", sort=False)
    fig, axes = style.subplots(1, len(groups), height=3.0, sharey=True)
    for ax, (_, months) in zip(axes, groups, strict=True):
        period = months.years.iloc[0]
        exposure = np.arange(1, period)
        published = distributions.printed_encounter_probability(period, exposure)
        ax.plot(exposure, 100 * published, "o--", color=style.ORANGE, label="Published formula")
        ax.plot(
            exposure, 100 * extremes.encounter_probability(period, exposure), "s-", label="Standard formula"
        )
        title = f"Fig{'s' * (len(months) > 1)}. {', '.join(months.number)}\n{', '.join(months.index)}"
        ax.set_title(f"{title}: the {period}-year height", size=9)
        ax.set(xticks=exposure, xlim=(0.8, 3.2), ylim=(0, 100))
    return _framed(fig, "Exposure time m (years)", "Encounter probability (%)")


def _framed(fig: Figure, xlabel: str, ylabel: str) -> Figure:
    fig.supxlabel(xlabel, size="medium")
    fig.supylabel(ylabel, size="medium")
    fig.legend(*fig.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return fig
