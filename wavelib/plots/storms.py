"""Figures of the storm hindcast. Most take a mapping from site to result, and draw a panel for each site."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from wavelib.plots import style

if TYPE_CHECKING:
    from wavelib.storm_hindcast import Fits, Imitation

METHOD_NAMES = {"smb": "SMB", "wilson": "Wilson", "cem": "CEM"}
DISTRIBUTION_NAMES = {"gumbel": "Gumbel", "weibull": "Weibull", "lognormal": "Log-normal"}
_HS = "$H_s$ (m)"
_STORM = "Storm, in the order of the table"


@style.applied
def months(counts: Mapping[str, pd.Series]) -> Figure:
    """Storms in each month, a bar for each site."""
    fig, ax = style.subplots(height=2.7)
    width = 0.8 / len(counts)
    for i, (site, values) in enumerate(counts.items()):
        ax.bar(np.arange(12) + (i + 0.5) * width - 0.4, values, width, label=_plain(site))
    ax.set(xticks=range(12), xticklabels=style.MONTHS, xlabel="Month", ylabel="Number of storms")
    ax.grid(axis="x", visible=False)
    ax.legend()
    return fig


@style.applied
def growth(curves: pd.DataFrame) -> Figure:
    """Height and period against fetch from `storm_hindcast.growth_curves`, with the regime as line style."""
    fig, axes = style.subplots(1, 2, height=3.3)
    dashes = {"fetch-limited": "-", "duration-limited": "--", "fully developed": ":"}
    for (method, name), colour in zip(METHOD_NAMES.items(), style.COLOURS, strict=False):
        axes[0].plot([], color=colour, label=name)
        for regime, part in curves[method].groupby("regime"):
            for ax, column in zip(axes, ("hs", "tp"), strict=True):
                ax.plot(part.index / 1000, part[column], dashes[regime], color=colour)
    drawn = set(curves.xs("regime", axis=1, level=1).to_numpy().ravel())
    for regime in filter(drawn.__contains__, dashes):
        axes[0].plot([], dashes[regime], color=style.INK, label=regime)
    for ax, label in zip(axes, (_HS, "$T_p$ (s)"), strict=True):
        ax.set(xlabel="Fetch (km)", ylabel=label, xlim=(0, None), ylim=(0, None))
    fig.legend(loc="outside upper center", ncols=6, columnspacing=1.2)
    return fig


@style.applied
def developed(storms: Mapping[str, pd.DataFrame]) -> Figure:
    """Each storm's CEM height beside the height of a fully developed sea under the same wind."""
    fig = _by_storm(storms, {"hs_cem": "Hindcast", "hs_developed": "Fully developed"})
    for ax in fig.axes:
        ax.set_yscale("log")
        _plain_ticks(ax.yaxis, (1, 3))
    return fig


@style.applied
def methods(storms: Mapping[str, pd.DataFrame]) -> Figure:
    """Each storm's height by the three growth laws."""
    fig = _by_storm(storms, {f"hs_{method}": name for method, name in METHOD_NAMES.items()})
    for ax in fig.axes:
        ax.set_ylim(0, None)
    return fig


@style.applied
def network(imitations: "Mapping[str, Imitation]") -> Figure:
    """The network against the formulas: as a scatter, and storm by storm."""
    fig, rows = _rows(imitations, 2, 2.5, width_ratios=[1, 2.2])
    for site, result, (left, right) in rows:
        storms = result.storms.set_axis(np.arange(1, len(result.storms) + 1))
        diagonal = left.axline((0, 0), slope=1, color=style.INK, linewidth=0.8, linestyle="--")
        right.plot(storms["formula_m"], color=style.GREY, linewidth=1, label="Target: mean of Wilson and CEM")
        for held_out, label, marker in (
            (False, "Training storms", "."),
            (True, "Test storms", "D"),
        ):
            part = storms[storms["held_out"] == held_out]
            left.plot(part["formula_m"], part["network_m"], marker)
            right.plot(part["network_m"], marker, label=label)
        left.set(title=site, xlabel=f"Target {_HS}", ylabel=f"Network {_HS}")
        left.text(
            0.97,
            0.04,
            f"test R = {result.correlation:.4f}",
            transform=left.transAxes,
            ha="right",
            size=8.5,
        )
        right.set(xlabel=_STORM, ylabel=_HS, ylim=(0, None))
    handles, labels = right.get_legend_handles_labels()
    fig.legend([diagonal, *handles], ["1:1 line", *labels], loc="outside upper center", ncols=4)
    return fig


@style.applied
def probability_paper(fits: "Mapping[str, Fits]") -> Figure:
    """Ranked peaks against each distribution's reduced variate, with the fitted line."""
    fig, rows = _rows(fits, 3, 2.5)
    for site, three, axes in rows:
        for ax, fit in zip(axes, three.values(), strict=True):
            ax.plot(fit.variates, fit.peaks, ".", color=style.INK)
            ax.plot(fit.variates, fit.fitted, color=style.BLUE)
            logarithmic = fit.distribution == "lognormal"
            line = (
                f"{'ln ' * logarithmic}H = {fit.location:.2f} + {fit.scale:.2f} y\nr = {fit.correlation:.3f}"
            )
            ax.text(
                0.04,
                0.97,
                line + (f"\nα = {fit.shape:g}" if fit.shape else ""),
                transform=ax.transAxes,
                va="top",
                size=8,
            )
            ax.set(
                title=f"{site[:14]}: {DISTRIBUTION_NAMES[fit.distribution]}",
                xlabel="Reduced variate y",
                ylabel=_HS,
            )
            if logarithmic:
                ax.set_yscale("log")
                _plain_ticks(ax.yaxis, (1, 2, 3, 5, 7))
            ax.set_ylim(0.7 * fit.peaks[-1], 1.2 * fit.peaks[0])
    return fig


@style.applied
def return_levels(fits: "Mapping[str, Fits]", bands: Mapping[str, pd.DataFrame]) -> Figure:
    """Return values with the span of their 95 % intervals, from `storm_hindcast.band`, and the storms."""
    fig, axes = style.subplots(1, len(fits), height=3.6, sharey=True, squeeze=False)
    for ax, (site, three) in zip(axes[0], fits.items(), strict=True):
        band = bands[site]
        ax.fill_between(
            band.index,
            band["lower_m"],
            band["upper_m"],
            color=style.SKY,
            alpha=0.25,
            linewidth=0,
            label="95 % confidence interval",
        )
        # The three lines often coincide, so the first is broad and pale, and the others lie on it.
        looks: tuple[dict[str, Any], ...] = (
            {"color": style.GREY, "lw": 4, "alpha": 0.6},
            {"color": style.BLUE},
            {"color": style.RED},
        )
        for (name, label), dash, look in zip(
            DISTRIBUTION_NAMES.items(), ("-", "--", ":"), looks, strict=True
        ):
            ax.plot(band[f"{name}_m"], dash, label=label, **look)
        ax.plot(
            three["gumbel"].peak_periods, three["gumbel"].peaks, ".", color=style.INK, label="Hindcast storms"
        )
        ax.set(title=_plain(site), xscale="log", xlabel="Return period (years)")
        _plain_ticks(ax.xaxis, (1, 2, 5))
    axes[0, 0].set(ylabel=_HS, ylim=(0, None))
    fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return fig


@style.applied
def rate_effect(storm_years: pd.Series | None, curves: Mapping[str, pd.Series], period: float) -> Figure:
    """The running count of storms, if they are dated, beside return-value curves for several storm rates."""
    fig, axes = style.subplots(1, 1 if storm_years is None else 2, height=3.2, squeeze=False)
    if storm_years is not None:
        years = np.sort(storm_years.dropna())
        axes[0, 0].step(years, np.arange(1, len(years) + 1), where="post", color=style.INK)
        axes[0, 0].set(xlabel="Year", ylabel="Cumulative number of storms", ylim=(0, None))
        axes[0, 0].locator_params(integer=True)
    ax = axes[0, -1]
    for (label, curve), dash in zip(curves.items(), ("-o", "--s"), strict=False):
        ax.plot(
            curve,
            dash,
            label=f"{label}: {curve[period]:.1f} m at {period:g} years" if period in curve else label,
        )
    ax.set(xscale="log", xlabel="Return period (years)", ylabel=f"Return value of {_HS}")
    ax.margins(y=0.3)
    _plain_ticks(ax.xaxis, (1, 2, 3, 5))
    ax.legend(loc="upper left")
    return fig


def _rows(
    results: Mapping[str, Any], ncols: int, height: float, **options: Any
) -> tuple[Figure, Iterator[Any]]:
    fig, axes = style.subplots(
        len(results), ncols, height=0.3 + height * len(results), squeeze=False, **options
    )
    return fig, zip(map(_plain, results), results.values(), axes, strict=True)


def _by_storm(storms: Mapping[str, pd.DataFrame], columns: Mapping[str, str]) -> Figure:
    fig, rows = _rows(storms, 1, 2.0)
    for site, table, (ax,) in rows:
        number, heights = np.arange(1, len(table) + 1), table[list(columns)]
        ax.vlines(number, heights.min(axis=1), heights.max(axis=1), color=style.GREY, linewidth=0.6)
        for (column, label), marker in zip(columns.items(), "o^_", strict=False):
            ax.plot(number, table[column], marker, markersize=7 if marker == "_" else 3.5, label=label)
        ax.set(title=site, ylabel=_HS, xlim=(0, len(table) + 1))
    ax.set_xlabel(_STORM)
    fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return fig


def _plain(site: str) -> str:
    """A file's name as a label, in which Matplotlib will see no mathematics."""
    return site.replace("$", "").lstrip("_")


def _plain_ticks(axis: Any, steps: tuple[int, ...]) -> None:
    axis.set(
        major_locator=LogLocator(subs=steps),
        major_formatter=StrMethodFormatter("{x:g}"),
        minor_formatter=NullFormatter(),
    )
