"""Figures of fitted height distributions, and of the design heights that follow from them."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from wavelib.distributions import Fit, ModifiedWeibull, MonthFit, MonthlyFits, fitting, goodness
from wavelib.plots import style

NAMES = {
    "weibull": "Weibull",
    "rayleigh": "Rayleigh",
    "exponential": "Exponential",
    "gumbel": "Gumbel",
    "weibull3": "Weibull, 3 parameters",
    "lognormal": "Log-normal",
}
_DASHES = ("-", "--", ":", "-.", (0, (5, 1)), "-")
_COLOURS = (style.BLUE, style.ORANGE, style.GREEN, style.PURPLE, style.SKY, style.RED)
_LOOK: dict[str, dict[str, Any]] = {
    name: {"label": NAMES[name], "color": colour, "linestyle": dashes}
    for name, colour, dashes in zip(NAMES, _COLOURS, _DASHES, strict=True)
}
_THESIS = ("weibull", "rayleigh", "exponential", "gumbel")
_RIVALS = ("weibull", "gumbel", "weibull3", "lognormal")
_HS, _DENSITY, _EXCEEDED = (
    "Significant wave height (m)",
    "Probability density (1/m)",
    "Fraction of time exceeded",
)


@style.applied
def histograms(fits: MonthlyFits) -> Figure:
    """Twelve histograms, with the four curves of Praveen (2003), on common axes."""
    return _twelve(fits, lambda ax, month: _histogram(ax, month, _THESIS), _HS, _DENSITY)


@style.applied
def quantiles(fits: MonthlyFits) -> Figure:
    """Twelve quantile plots of the Weibull fit and its rivals."""
    return _twelve(
        fits, _quantiles, "Observed height (m)", "Fitted height of the same probability (m)", square=True
    )


@style.applied
def upper_tails(fits: MonthlyFits) -> Figure:
    """Twelve exceedance plots, on a logarithmic scale."""
    return _twelve(fits, lambda ax, month: _tail(ax, month, _RIVALS), _HS, _EXCEEDED)


@style.applied
def month(fits: MonthlyFits, name: str) -> Figure:
    """One month's histogram and upper tail, with every distribution."""
    return _body_and_tail(fits.months[name], f"{name}: histogram")


@style.applied
def _body_and_tail(month: MonthFit, title: str) -> Figure:
    fig, (left, right) = style.subplots(1, 2)
    _histogram(left, month, tuple(NAMES))
    _tail(right, month, tuple(NAMES))
    left.set(title=title, xlabel=_HS, ylabel=_DENSITY)
    right.set(title="Upper tail", xlabel=_HS, ylabel=_EXCEEDED)
    fig.legend(*left.get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return fig


@style.applied
def _fit(fit: Fit, heights: ArrayLike | None) -> Figure:
    if heights is None:
        fig, (left, right) = style.subplots(1, 2)
        h = np.linspace(0, fit.quantile(0.9999), 300)[1:]
        left.plot(h, fit.pdf(h))
        right.semilogy(h, fit.exceedance(h))
        left.set(title=NAMES[fit.distribution], ylabel=_DENSITY, ylim=(0, None))
        right.set(title="Upper tail", ylabel="Exceedance probability")
    else:
        h, weights = fitting.positive_sample(heights, None)
        sample = MonthFit(h, weights, goodness.histogram(h, fit.mean / 6, weights), {fit.distribution: fit})
        fig = _body_and_tail(sample, "Histogram")
    for ax in fig.axes:
        ax.set_xlabel("Wave height (m)")
    return fig


@style.applied
def _largest(model: ModifiedWeibull, n: int) -> Figure:
    fig, ax = style.subplots(height=3.0)
    h = np.linspace(0, model.extreme_height(1e4, n), 300)
    ax.plot(h, model.pdf(h, n))
    ax.set(xlabel=f"Largest of {n} heights (m)", ylabel=_DENSITY, xlim=(0, h[-1]), ylim=(0, None))
    return fig


@style.applied
def seasonal_cycle(table: pd.DataFrame) -> Figure:
    """Weibull scale and shape by month with their intervals, from `MonthlyFits.table`."""
    fig, (left, right) = style.subplots(1, 2, height=3.0)
    for ax, label, (value, lower, upper) in (
        (left, "Scale a (m)", (table.scale_m, table.scale_lower_m, table.scale_upper_m)),
        (right, "Shape b", (table["shape"], table.shape_lower, table.shape_upper)),
    ):
        ax.errorbar(range(12), value, [value - lower, upper - value], fmt="o-", capsize=2, elinewidth=1)
        ax.set_xticks(range(12), [name[0] for name in table.index])
        ax.set(xlabel="Month", ylabel=label, xlim=(-0.5, 11.5))
    left.set_ylim(bottom=0)
    right.axhline(2, **_LOOK["rayleigh"] | {"label": "Rayleigh (b = 2)"})
    right.legend()
    return fig


@style.applied
def published_curves(
    curves: Mapping[str, Fit | ModifiedWeibull],
    ranges: pd.DataFrame,
    label: str,
    *,
    titles: Sequence[str] | None = None,
) -> Figure:
    """A panel for each month's density, with a bar from `lowest_m` to `highest_m` of `ranges` on its axis.

    A Weibull fit is drawn with the Rayleigh, exponential and Gumbel curves of the same moments. A modified
    distribution is drawn for the `sample_size` of `ranges`, beside the Weibull curve that it starts from.
    """
    rows = -(-len(curves) // 3)
    fig, axes = style.subplots(rows, 3, height=0.9 + 1.3 * rows, sharex=True, sharey=True)
    h = np.linspace(0, 1.05 * ranges.highest_m.max(), 300)[1:]
    titles = titles or [f"{name}: a = {c.scale:g} m, b = {c.shape:g}" for name, c in curves.items()]
    for ax, (name, curve), title in zip(axes.flat, curves.items(), titles, strict=False):
        weibull = Fit("weibull", curve.scale, curve.shape)
        for fit in [weibull] if isinstance(curve, ModifiedWeibull) else [weibull, *_same_moments(weibull)]:
            ax.plot(h, fit.pdf(h), linewidth=1.3, **_LOOK[fit.distribution])
        if isinstance(curve, ModifiedWeibull):
            density = curve.pdf(h, ranges.sample_size[name])
            ax.plot(h, density, "--", color=style.RED, label="Modified Weibull")
        ends = [ranges.lowest_m[name], ranges.highest_m[name]]
        ax.plot(ends, [-0.08, -0.08], color=style.INK, lw=3, solid_capstyle="butt", label="Published range")
        ax.set_title(title, y=1.0, size=8.5)
    ax.set_xlim(0, h[-1])
    return _framed(fig, axes.flat[0], label, _DENSITY)


def _same_moments(weibull: Fit) -> list[Fit]:
    """The other three distributions of Praveen (2003), as its estimators fit them to a Weibull population."""
    mean = weibull.mean
    theta = np.sqrt(6 * (weibull.scale**2 * math.gamma(1 + 2 / weibull.shape) - mean**2)) / np.pi
    return [
        Fit("rayleigh", mean / math.gamma(1.5), 2),
        Fit("exponential", mean, 1),
        Fit("gumbel", theta, np.nan, mean - np.euler_gamma * theta),
    ]


@style.applied
def extreme_heights(heights: pd.DataFrame, years: float, highest_m: float) -> Figure:
    """Extreme heights (the columns) against return period (the index), and the highest seen in `years`."""
    fig, ax = style.subplots(height=3.0)
    for (label, height), dashes in zip(heights.items(), _DASHES, strict=False):
        ax.plot(height, linestyle=dashes, label=label)
    ax.plot(years, highest_m, "o", color=style.INK, label="Highest observed")
    ax.set(xlabel="Return period (years)", ylabel="Extreme height (m)", ylim=(0, None))
    ax.legend(loc="lower right")
    return fig


@style.applied
def encounter(curves: Mapping[float, pd.DataFrame]) -> Figure:
    """A panel for each return period, of probabilities (the columns) against years of exposure (the index)."""
    fig, axes = style.subplots(1, len(curves), height=2.9, sharey=True, squeeze=False)
    for ax, (period, table) in zip(axes.flat, curves.items(), strict=True):
        for (label, probability), dashes in zip(table.items(), _DASHES, strict=False):
            ax.plot(100 * probability, linestyle=dashes, label=label)
        ax.set(title=f"The {period:g}-year height", xlabel="Exposure time m (years)", ylim=(0, 100))
    axes[0, 0].set_ylabel("Encounter probability (%)")
    axes[0, 0].legend(loc="upper left")
    return fig


def _twelve(
    fits: MonthlyFits, draw: Callable[[Axes, MonthFit], None], xlabel: str, ylabel: str, square: bool = False
) -> Figure:
    """A panel for each month. They share their axes, so that the seasonal cycle shows."""
    fig, axes = style.subplots(3, 4, height=6.2 if square else 5.6, sharex=True, sharey=True)
    limits = []
    for ax, (name, status) in zip(axes.flat, fits.table.status.items(), strict=True):
        ax.set_title(f"{name} (few data)" if status == "thin" else name, y=1.0)
        ax.set_box_aspect(1 if square else None)
        if name in fits.months:
            draw(ax, fits.months[name])
            limits.append(ax.axis())
        else:
            why = "no data" if status == "empty" else "too few data"
            ax.text(0.5, 0.5, why, ha="center", va="center", transform=ax.transAxes)
    low, high = np.min(limits, axis=0), np.max(limits, axis=0)
    ax.set(xlim=(low[0], high[1]), ylim=(low[2], high[3]))
    ax.locator_params("both" if ax.get_yscale() == "linear" else "x", nbins=4)
    return _framed(fig, next(ax for ax in axes.flat if ax.lines), xlabel, ylabel)


def _framed(fig: Figure, labelled: Axes, xlabel: str, ylabel: str) -> Figure:
    fig.legend(*labelled.get_legend_handles_labels(), loc="outside upper center", ncols=5)
    fig.supxlabel(xlabel, fontsize="medium")
    fig.supylabel(ylabel, fontsize="medium")
    return fig


def _histogram(ax: Axes, month: MonthFit, names: Sequence[str]) -> None:
    classes = month.classes
    ax.stairs(classes.density, classes.edges, fill=True, color=style.GREY, alpha=0.45, label="Record")
    h = np.linspace(0, 1.1 * month.heights[month.exceedance > 0.005][-1], 200)[1:]
    for name in filter(month.fits.__contains__, names):
        ax.plot(h, month.fits[name].pdf(h), linewidth=1.3, **_LOOK[name])
    ax.set(xlim=(0, h[-1]), ylim=(0, 1.1 * classes.density.max()))


def _quantiles(ax: Axes, month: MonthFit) -> None:
    ax.axline((0, 0), slope=1, color=style.INK, linewidth=0.8, label="Perfect fit")
    top = month.heights[-1]
    for name in filter(month.fits.__contains__, _RIVALS):
        fitted = month.fits[name].quantile(1 - month.exceedance)
        ax.plot(month.heights, fitted, linewidth=1.3, **_LOOK[name])
        top = max(top, fitted[-1])
    ax.set(xlim=(0, 1.05 * top), ylim=(0, 1.05 * top))


def _tail(ax: Axes, month: MonthFit, names: Sequence[str]) -> None:
    ax.semilogy(month.heights, month.exceedance, ".", color=style.INK, markersize=2.5, label="Record")
    h = np.linspace(0, 1.1 * month.heights[-1], 200)
    for name in filter(month.fits.__contains__, names):
        ax.plot(h, month.fits[name].exceedance(h), linewidth=1.3, **_LOOK[name])
    ax.set(xlim=(0, h[-1]), ylim=(month.exceedance[-1] / 2, 1.3))
    ax.minorticks_off()
