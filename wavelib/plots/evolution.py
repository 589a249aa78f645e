"""Figures for the relaxation models: their growth curves, their rate, and their events."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol

import pandas as pd
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from wavelib.plots import skill, style


class _Event(Protocol):
    def of(self, values: Any) -> Any:
        """The part of a record that lies in the event."""


@style.applied
def growth(curves: pd.DataFrame) -> Figure:
    """H/H_e against t/t_M: the first column as the target, the others as fits to it."""
    fig, ax = style.subplots(height=3.0)
    ax.plot(curves.iloc[:, 0], color=style.INK, linewidth=2.2, label=curves.columns[0])
    ax.plot(curves.iloc[:, 1:], label=list(curves.columns[1:]))
    ax.set(xlabel="$t/t_M$ (–)", ylabel="$H/H_e$ (–)", xlim=(0, curves.index[-1]), ylim=(0, 1.05))
    ax.legend(loc="lower right")
    return fig


@style.applied
def response(wind_speed: pd.Series, heights: pd.DataFrame) -> Figure:
    """Each model's height under an idealised wind, against hours from the start."""
    fig, (top, ax) = style.subplots(2, height=3.8, sharex=True, height_ratios=[1, 2.6])
    hours = (heights.index - heights.index[0]) / pd.Timedelta("1h")
    top.step(hours, wind_speed, color=style.GREY)
    top.set(ylabel="Wind speed\n(m/s)")
    ax.plot(hours, heights, label=list(heights.columns))
    ax.set(xlabel="Time (h)", ylabel="$H_s$ (m)", xlim=(0, hours[-1]), ylim=(0, None))
    fig.legend(loc="outside upper center", ncols=3)
    return fig


@style.applied
def mu_scan(rmse: pd.DataFrame, published: float) -> Figure:
    """RMSE against μ from `validation.scan_mu`, with a dot at each minimum."""
    fig, ax = style.subplots(height=3.2)
    for number, (name, values) in enumerate(rmse.dropna(axis=1, how="all").items()):
        colour = style.COLOURS[(number - 1) % 6] if number else style.INK
        ax.plot(values, color=colour, linewidth=1.1 if number else 2.2, label=name)
        ax.plot(values.idxmin(), values.min(), "o", color=colour)
    ax.axvline(published, color=style.GREY, linestyle="--", label=f"μ = {published:g}")
    ax.set(xlabel="Rate coefficient μ (–)", ylabel="RMSE of $H_s$ (m)", ylim=(0, None))
    ax.legend(loc="center left", bbox_to_anchor=(1.0, 0.5))
    return fig


@style.applied
def events(
    chosen: Sequence[_Event],
    observed: pd.Series,
    predictions: Mapping[str, pd.Series] | pd.DataFrame,
    wind: pd.DataFrame,
    *,
    label: str = "$H_s$ (m)",
    observed_label: str = "Observed",
) -> Figure:
    """A row for each event: the waves on the left, wind speed and direction on the right."""
    fig, axes = style.subplots(
        len(chosen), 2, height=0.8 + 1.4 * len(chosen), squeeze=False, sharex="row", width_ratios=[1.4, 1]
    )
    for (left, right), event in zip(axes, chosen, strict=True):
        models = {str(name): event.of(values) for name, values in predictions.items()}
        skill.draw_series(left, event.of(observed), models, label, observed_label)
        left.set(title=str(event), ylim=(0, None))
        blowing = event.of(wind)
        right.plot(skill.broken(blowing["wind_speed"]), color=style.INK, linewidth=1.1)
        right.set(ylabel="Wind speed\n(m/s)", ylim=(0, None))
        if "wind_dir" in blowing:
            compass = right.twinx()
            compass.plot(blowing["wind_dir"], ".", color=style.PURPLE, markersize=2.5)
            compass.set(ylim=(0, 360), yticks=[0, 180, 360])
            compass.set_ylabel("Direction (°)", color=style.PURPLE)
            compass.grid(False)
        days = AutoDateLocator(minticks=2, maxticks=7)
        left.xaxis.set(major_locator=days, major_formatter=ConciseDateFormatter(days, show_offset=False))
    for ax in axes[-1]:
        ax.set_xlabel("Day (UTC)")
    fig.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return fig
