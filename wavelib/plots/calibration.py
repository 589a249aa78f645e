"""Figures for choosing a model: scores side by side, steadiness of the record, and the model basin."""

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from wavelib.calibration import Calibration, Step
from wavelib.coastline import Coastline
from wavelib.plots import maps, style


@style.applied
def ranking(scores: pd.DataFrame) -> Figure:
    """Each model's RMSE and top-1 % bias, before and after calibration, from the rows of ``skill.csv``."""
    order = scores.groupby("model")["rmse_m"].min().sort_values(ascending=False, kind="stable").index
    fig, (left, right) = style.subplots(1, 2, height=1.2 + 0.26 * len(order), sharey=True)
    for ax, values in ((left, scores["rmse_m"]), (right, 100 * scores["top_bias"])):
        spans = values.groupby(scores["model"]).agg(["min", "max"]).loc[order]
        ax.hlines(range(len(order)), spans["min"], spans["max"], color=style.GREY, linewidth=1)
        for calibrated, marker, colour, label in (
            (False, "s", style.ORANGE, "Uncalibrated"),
            (True, "o", style.BLUE, "Calibrated"),
        ):
            rows = scores["calibrated"] == calibrated
            places = order.get_indexer(pd.Index(scores["model"][rows]))
            ax.plot(
                values[rows], places, marker, markersize=6, color=colour, label=label if ax is left else None
            )
    left.set(xlabel="RMSE of $H_s$ (m)", xlim=(0, None), yticks=range(len(order)), yticklabels=order)
    right.axvspan(-10, 10, color=style.GREEN, alpha=0.15, linewidth=0, label="Within 10 %")
    right.set_xlabel("Bias in the highest 1 % of $H_s$ (%)")
    fig.legend(loc="outside upper center", ncols=3)
    return fig


@style.applied
def steadiness(step: Step) -> Figure:
    """Observed over expected, month by month, and the step in it, if there is one."""
    fig, ax = style.subplots(height=2.5)
    ax.axhline(1, color=style.GREY, linewidth=1)
    ax.plot(step.ratios, "o", color=style.BLUE)
    if step.time is not None:
        ax.axvline(step.time, color=style.RED, label=f"Change of {100 * step.change:+.0f} %")
        ax.legend()
    if step.until is not None:
        ax.axvline(step.until, color=style.RED)
    ax.set(
        xlabel="Month",
        ylabel="90th percentile of wind\n/ typical value" if step.of_wind else "Mean $H_s$,\nrecord / model",
    )
    return fig


@style.applied
def response(fitted: Calibration, heights: pd.DataFrame) -> Figure:
    """A calibration's steady `heights`, by wind speed and direction, and its periods if it has any."""
    fig, axes = style.subplots(1, 1 + bool(fitted.periods), height=3.0, squeeze=False)
    left, right = axes[0, 0], axes[0, -1]
    for direction, fetch_m in fitted.fetch_m[heights.columns].items():
        side = f" from {direction:g}°" if fitted.fetch_m.size > 1 else ""
        left.plot(heights[direction], label=f"{fetch_m / 1000:,.0f} km of fetch{side}")
    strongest = heights.index[-1]
    left.axvspan(
        fitted.max_wind_speed, strongest, color=style.GREY, alpha=0.2, lw=0, label="Beyond the calibration"
    )
    left.set(xlabel="Steady wind at 10 m (m/s)", ylabel="$H_s$ (m)", xlim=(0, strongest), ylim=(0, None))
    left.legend(loc="upper left")
    if fitted.periods:
        hs = np.linspace(0, 1.3 * fitted.max_hs, 100)
        for (name, law), colour in zip(fitted.periods.items(), (style.GREEN, style.PURPLE), strict=False):
            right.plot(hs, law(hs), color=colour, label=f"$T_{name[1]}$")
        right.axvspan(fitted.max_hs, hs[-1], color=style.GREY, alpha=0.2, lw=0)
        right.set(xlabel="$H_s$ (m)", ylabel="Period (s)", xlim=(0, hs[-1]), ylim=(0, None))
        right.legend(loc="upper left")
    return fig


@style.applied
def basin(
    sea: xr.DataArray, coast: Coastline, lon: float, lat: float, depth_m: xr.DataArray | None = None
) -> Figure:
    """The wet cells of the spectral model, with their depth if they have one, the shore and the site."""
    fig, ax = style.subplots(height=3.8)
    cells, colours = (
        (sea, ListedColormap([style.SKY])) if depth_m is None else (depth_m, f"{style.SEQUENTIAL}_r")
    )
    mesh = ax.pcolormesh(sea.lon, sea.lat, cells.where(sea), cmap=colours, edgecolor="white", linewidth=0.3)
    if depth_m is not None:
        fig.colorbar(mesh, label="Depth (m)")
    maps.draw_land(ax, coast)
    ax.plot(lon, lat, "o", color=style.RED, markersize=6, zorder=5)
    ax.set(xlabel="Longitude (°E)", ylabel="Latitude (°N)")
    return fig
