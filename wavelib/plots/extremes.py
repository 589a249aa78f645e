"""Figures of storms, thresholds and return values. `label` names the heights, such as "Modelled Hs"."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, PercentFormatter, StrMethodFormatter

from wavelib import _lazy
from wavelib.plots import style

__dir__ = _lazy.own_names(__name__)


@style.applied
def storms(
    heights: pd.Series, peaks: pd.Series, threshold: float, maxima: pd.Series, label: str = "Hs"
) -> Figure:
    """The record, as the largest height of each day, with its storm peaks and annual maxima."""
    fig, ax = style.subplots(height=3.0)
    ax.plot(heights.resample("D").max(), color=style.SKY, linewidth=0.5)
    ax.axhline(threshold, color=style.INK, linewidth=0.8, linestyle="--", label=f"threshold, {threshold:g} m")
    ax.plot(peaks, "o", color=style.BLUE, markersize=3, label=f"storm peaks ({len(peaks)})")
    ax.plot(
        maxima, "o", color=style.RED, markersize=7, fillstyle="none", label=f"annual maxima ({len(maxima)})"
    )
    ax.set(xlabel="Time (UTC)", ylabel=f"{label} (m)", ylim=(0, None))
    fig.legend(loc="outside upper center", ncols=3)
    return fig


@style.applied
def thresholds(scan: pd.DataFrame, chosen: float, years: float, label: str = "Hs") -> Figure:
    """The diagnostics of `extremes.scan_thresholds`, with the `chosen` threshold marked."""
    fig, axes = style.subplots(2, 2, height=4.8, sharex=True)
    (excess, shape), (misfit, level) = axes
    for ax, name, error in (
        (excess, "mean_excess_m", "mean_excess_error_m"),
        (shape, "shape", "shape_error"),
    ):
        ax.plot(scan[name], ".-", color=style.BLUE)
        _band(ax, scan[name] - 1.96 * scan[error], scan[name] + 1.96 * scan[error])
    excess.set(title="Mean residual life plot", ylabel="Mean excess (m)")
    shape.set(title="Parameter stability plot", ylabel="Shape parameter ξ")
    misfit.plot(scan["discrepancy_m"].dropna(), ".-", color=style.BLUE)
    misfit.set(title="Goodness of fit", xlabel="Threshold (m)", ylabel="Quantile discrepancy (m)")
    level.plot(scan["hs_m"], ".-", color=style.BLUE)
    _band(level, scan["lower_m"], scan["upper_m"])
    _cap(level, 1.6 * scan["hs_m"].max(), 0.9 * scan["lower_m"].min())
    level.set(title="Return value", xlabel="Threshold (m)", ylabel=f"{years:g}-year {label} (m)")
    for ax in axes.flat:
        ax.axvline(chosen, color=style.RED, linewidth=1, linestyle="--")
    return fig


@style.applied
def return_levels(
    curve: pd.DataFrame,
    points: pd.DataFrame,
    name: str,
    label: str = "Hs",
    others: Mapping[str, pd.Series] | None = None,
) -> Figure:
    """Plot return values against the return period, with their interval and the observed storm peaks.

    Parameters
    ----------
    curve : pandas.DataFrame
        The result of `extremes.return_levels`, with ``hs_m``, ``lower_m`` and ``upper_m``.
    points : pandas.DataFrame
        The result of `extremes.plotting_points`, with ``return_period_years`` and ``observed_m``.
    name : str
        The name of `curve` in the legend.
    label : str, default "Hs"
        The name of the heights on the vertical axis.
    others : mapping of str to pandas.Series, optional
        Up to four further curves by name, each in metres and indexed by return period in years.

    Returns
    -------
    matplotlib.figure.Figure
        The figure, with a logarithmic axis of return period.

    Examples
    --------
    >>> from wavelib import datasets, extremes, plots
    >>> fit = extremes.fit_design(datasets.load("ndbc-44007").data["hs"], quiet=True)
    >>> curve = extremes.return_levels(fit, [1, 10, 100])
    >>> figure = plots.extremes.return_levels(curve, extremes.plotting_points(fit), "Bayesian GPD")
    >>> figure.axes[0].get_ylabel()
    'Hs (m)'
    """
    fig, ax = style.subplots(height=3.9)
    _draw_levels(ax, curve, points, name)
    for (other, levels), colour, dash in zip(
        (others or {}).items(), style.COLOURS[1:], ("--", "-.", ":", (0, (5, 1, 1, 1, 1, 1))), strict=False
    ):
        ax.plot(levels, linestyle=dash, color=colour, linewidth=1.3, label=other)
    ax.set(xlabel="Return period (years)", ylabel=f"{label} (m)")
    ax.legend(loc="upper left")
    return fig


@style.applied
def diagnostics(
    curves: Mapping[str, pd.DataFrame], points: Mapping[str, pd.DataFrame], label: str = "Hs"
) -> Figure:
    """A column for each named fit: its return values with band and data, and its quantile plot."""
    fig, axes = style.subplots(2, len(curves), height=4.6, sharey="row", squeeze=False)
    for (top, bottom), (name, curve) in zip(axes.T, curves.items(), strict=True):
        _draw_levels(top, curve, points[name], name, subs=(1,))
        top.set(title=name, xlabel="Return period (years)")
        bottom.plot(points[name]["fitted_m"], points[name]["observed_m"], ".", color=style.INK)
        ends = points[name]["observed_m"].agg(["min", "max"])
        bottom.plot(ends, ends, color=style.GREY, linewidth=1, zorder=1)
        bottom.set(xlabel="Fitted (m)")
    levels, seen = pd.concat(curves.values()), pd.concat(points.values())["observed_m"]
    highest = max(min(levels["upper_m"].max(), 1.4 * levels["hs_m"].max()), seen.max())
    axes[0, 0].set(ylabel=f"{label} (m)", ylim=(0.9 * seen.min(), 1.03 * highest))
    axes[1, 0].set(ylabel=f"{label} in the record (m)")
    return fig


@style.applied
def encounter(heights: pd.DataFrame, probability: np.ndarray, life_years: float, label: str = "Hs") -> Figure:
    """The `probability` of exceeding each of the return values `heights`, with their band, within a life."""
    fig, ax = style.subplots(height=3.2)
    shown = heights.set_axis(probability)
    ax.plot(shown["hs_m"], color=style.BLUE)
    _band(ax, shown["lower_m"], shown["upper_m"])
    _cap(ax, 1.4 * shown["hs_m"].max(), 0.95 * shown["lower_m"].min())
    ax.set(
        xlabel=f"Probability of exceedance within {life_years:g} years", ylabel=f"{label} (m)", xlim=(0, 1)
    )
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    return fig


def _fit(fit: Any) -> Figure:
    """What a fit's `plot` draws."""
    from wavelib import extremes

    points = extremes.plotting_points(fit)
    periods = points["return_period_years"]
    longest = min(max(200, periods.max()), getattr(fit, "longest_years", np.inf))
    curve = extremes.return_levels(fit, np.geomspace(periods.min(), longest, 14))
    return return_levels(curve, points, "return value")


def _draw_levels(
    ax: Axes, curve: pd.DataFrame, points: pd.DataFrame, name: str, subs: tuple[int, ...] = (1, 2, 5)
) -> None:
    ax.plot(curve["hs_m"], color=style.BLUE, linewidth=2, label=name)
    _band(ax, curve["lower_m"], curve["upper_m"], "interval")
    ax.plot(
        points["return_period_years"],
        points["observed_m"],
        ".",
        color=style.INK,
        label="storm peaks in the record",
    )
    ax.set_xscale("log")
    ax.set_xlim(right=max(curve.index.max(), 1.1 * points["return_period_years"].max()))
    ax.xaxis.set_major_locator(LogLocator(subs=subs, numticks=12))
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    ax.xaxis.set_minor_formatter(NullFormatter())
    _cap(ax, 1.7 * max(curve["hs_m"].max(), points["observed_m"].max()), 0.9 * points["observed_m"].min())


def _band(ax: Axes, lower: pd.Series, upper: pd.Series, label: str | None = None) -> None:
    # An infinite limit would leave a hole where the band should run off the top.
    ax.fill_between(lower.index, lower, upper.clip(upper=1e4), color=style.SKY, alpha=0.3, lw=0, label=label)


def _cap(ax: Axes, highest: float, lowest: float) -> None:
    """Keep a very wide band from flattening the curves."""
    if np.isfinite(highest + lowest):
        ax.set_ylim(lowest, min(highest, lowest + 1.04 * (ax.dataLim.ymax - lowest)))
