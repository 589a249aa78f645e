"""The figures of report 05 that no other notebook draws."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter

from wavelib import coastline, fetch, plots
from wavelib.plots import style
from wavelib.studies.shanko import printed
from wavelib.studies.shanko.validation import Event

_SPELL = pd.Timedelta(days=90)
_STATIONS = {"Ölands södra\nudde A": (16.40, 56.20), "Hoburg": (18.15, 56.92)}  # from SMHI's station list
_LABEL_BOX = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1}


@style.applied
def lead(rates: pd.DataFrame, table_3: pd.DataFrame, nrmse: Mapping[str, pd.DataFrame]) -> Figure:
    """The published rates, fetches and event errors against ours. The first of `nrmse` is the published one."""
    fig, (left, middle, right) = style.subplots(1, 3, height=3.1, width_ratios=[1.25, 1, 1.3])
    places = np.arange(len(rates))
    for shift, column, colour in ((-0.23, "Published", style.INK), (0.23, "Recomputed", style.BLUE)):
        bars = left.bar(places + shift, rates[column], 0.42, color=colour, label=column)
        left.bar_label(bars, fmt="%.2f", fontsize=7.5, padding=1)
    left.set_xticks(places, rates.index)
    left.set(title="Rate coefficient", ylabel="μ (–)", ylim=(0, 2.9))
    left.legend(loc="upper right")

    middle.axline((0, 0), slope=1, color=style.GREY, linewidth=1, linestyle="--")
    middle.plot(table_3["fetch_km"], table_3["our_fetch_km"], "o", color=style.BLUE)
    middle.set(title="Fetch in 16 directions", xlabel="Published (km)", ylabel="Recomputed (km)")
    middle.set(xlim=(0, 550), ylim=(0, 550))

    shifts = 0.24 * (np.arange(len(nrmse)) - (len(nrmse) - 1) / 2)
    for shift, (name, table), colour in zip(shifts, nrmse.items(), (style.INK, *style.COLOURS), strict=False):
        right.plot(np.tile(places + shift, len(table)), table.to_numpy().ravel(), ".", color=colour)
        right.plot(
            places + shift, table.mean(), "_", markersize=13, markeredgewidth=2.2, color=colour, label=name
        )
    right.set_xticks(places, ["Hanson-\nLarson", "Eq. 24", "Eq. 29"])
    right.set(title="Height error in each event", ylabel="NRMSE (–)", xlim=(-0.5, 2.5))
    right.set_ylim(0, 1.35 * right.get_ylim()[1])
    right.legend(loc="upper left", labelspacing=0.15, borderaxespad=0, fontsize=8)
    for ax in (left, right):
        ax.grid(False, axis="x")
    return fig


def site_map(table_3: pd.DataFrame) -> Figure:
    """The thesis's buoy, its two wind stations and its 16 rays, beside the fetches (Figs. 8, 9 and 36)."""
    rays = {"Recomputed": 1000 * table_3["our_fetch_km"], "Published": 1000 * table_3["fetch_km"]}
    paths = fetch.ray_paths(*printed.BUOY, rays["Recomputed"])
    fig = plots.maps.fetch(coastline.gshhg(), paths, rays)
    text = {"textcoords": "offset points", "fontsize": 8, "bbox": _LABEL_BOX, "zorder": 5}
    for name, place in _STATIONS.items():
        fig.axes[0].plot(*place, "^", color=style.INK, markersize=6, zorder=4)
        fig.axes[0].annotate(name, place, (-5, 4), ha="right", **text)
    fig.axes[0].annotate("Södra Östersjön", printed.BUOY, (7, -12), **text)
    return fig


@style.applied
def spells(observed: pd.Series, predicted: pd.DataFrame, label: str) -> Figure:
    """The first, middle and last 90-day spells that are well observed (Figs. 12 to 14 and 26 to 28)."""
    groups = [part for _, part in observed.groupby((observed.index - observed.index[0]) // _SPELL)]
    full = [part for part in groups if len(part) >= 0.8 * max(map(len, groups))]
    chosen = [full[i] for i in sorted({0, len(full) // 2, len(full) - 1})]
    fig, axes = style.subplots(len(chosen), height=0.7 + 1.5 * len(chosen), sharey=True, squeeze=False)
    for ax, part in zip(axes[:, 0], chosen, strict=True):
        first, last = part.index[[0, -1]]
        plots.skill.draw_series(ax, part, predicted.loc[first:last], label)
        for line in ax.lines:
            line.set_linewidth(0.9)
        ax.set_title(f"{first:%Y-%m-%d} to {last:%Y-%m-%d}")
        _dates(ax, 9)
    axes[-1, 0].set(xlabel="Date (UTC)", ylim=(0, None))
    fig.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return fig


@style.applied
def periods(events: Sequence[Event], observed: pd.Series, predicted: pd.DataFrame, label: str) -> Figure:
    """The observed and modelled period in each event (Figs. 29 to 33)."""
    rows = -(-len(events) // 3)
    fig, axes = style.subplots(rows, min(3, len(events)), height=0.7 + 1.7 * rows, sharey=True, squeeze=False)
    for ax, event in zip(axes.flat, events, strict=False):
        is_first = ax.get_subplotspec().is_first_col()
        plots.skill.draw_series(ax, event.of(observed), event.of(predicted), label * is_first)
        ax.set_title(str(event), fontsize=9)
        ax.set_xlabel("Day (UTC)")
        _dates(ax, 5)
    for ax in axes.flat[len(events) :]:
        ax.set_visible(False)
    axes[0, 0].set_ylim(0, None)
    fig.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return fig


def _dates(ax: Axes, most: int) -> None:
    days = AutoDateLocator(minticks=2, maxticks=most)
    ax.xaxis.set(major_locator=days, major_formatter=ConciseDateFormatter(days, show_offset=False))


@style.applied
def scans(rmse: Mapping[str, pd.DataFrame], best: tuple[float, float]) -> Figure:
    """RMSE against μ on each record, over the thesis's `best` range (Fig. 25)."""
    fig, axes = style.subplots(1, len(rmse), height=4.1, sharey=True, squeeze=False)
    for ax, (name, table) in zip(axes[0], rmse.items(), strict=True):
        ax.axvspan(*best, color=style.GREY, alpha=0.3, linewidth=0, label="Published best range")
        for number, (event, values) in enumerate(table.iloc[:, 1:9].dropna(axis=1, how="all").items()):
            (line,) = ax.plot(values, color=style.COLOURS[number], label=event)
            face = "white" if values.idxmin() in values.index[[0, -1]] else line.get_color()
            ax.plot(
                values.idxmin(), values.min(), "o", color=line.get_color(), markerfacecolor=face, markersize=6
            )
        ax.set(title=name, xlabel="Rate coefficient μ (–)", xscale="log")
        ax.xaxis.set_major_formatter(FormatStrFormatter("%g"))
        ax.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, -0.22),
            ncols=2,
            fontsize=7.5,
            columnspacing=0.8,
            handlelength=1,
        )
    axes[0, 0].set(ylabel="RMSE of $H_s$ (m)", ylim=(0, None))
    return fig


def scatter(observed: pd.Series, heights: pd.DataFrame, scores: pd.DataFrame) -> Figure:
    """The steady SPM, and Hanson-Larson as published and corrected, against every observation."""
    names = {"SPM": "Steady SPM", "Hanson-Larson, as printed": "Hanson-Larson as published"}
    names["Hanson-Larson"] = "Hanson-Larson, corrected"
    shown = heights[list(names)].rename(columns=names)
    return plots.skill.scatter(observed, shown, scores.rename(index=names), top=1.25 * observed.max())
