"""The figures that only this notebook draws. Given None for a result, they give None."""

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from wavelib import directions
from wavelib.plots import rose as roses
from wavelib.plots import site_climate, style
from wavelib.studies.design.site import SiteWaves


@style.applied
def contours(lines: pd.DataFrame | None, waves: SiteWaves) -> Figure | None:
    """The contours, over the record's sea states."""
    if lines is None or waves.period is None:
        return None
    fig, ax = style.subplots(height=3.9)
    seen = waves.data[[waves.period, "hs"]].dropna()
    seen = seen[seen[waves.period] > 0]
    # Counts in cells, since a hundred thousand dots would be one blot.
    reach = [
        [0, max(seen.iloc[:, 0].max(), lines.iloc[:, 1].max())],
        [0, max(seen["hs"].max(), lines["hs_m"].max())],
    ]
    ax.hist2d(
        *seen.to_numpy().T,
        bins=(110, 80),
        range=1.04 * np.array(reach),
        cmap="Greys",
        norm=LogNorm(0.02),
        cmin=1,
    )
    for years, line in lines.groupby(level=0):
        ax.plot(line.iloc[:, 1], line["hs_m"], label=f"{years:g}-year contour")
    ax.set(xlabel=f"{waves.period.capitalize()} (s)", ylabel=f"{waves.label} (m)")
    ax.grid(True)
    ax.legend(loc="upper left")
    return fig


@style.applied
def highest(summed: pd.DataFrame, seas: pd.DataFrame, label: str) -> Figure:
    """The highest wave and crest of each return period, beside Hs and the highest wave of the design sea."""
    fig, ax = style.subplots(height=3.2)
    ax.plot(summed["hmax_m"], "o-", label="Hmax, over all storms")
    ax.plot(summed["crest_m"], "s-", label="Crest elevation, over all storms")
    ax.plot(
        seas["hmax_m"][summed["hmax_m"].notna().to_numpy()],
        "--",
        color=style.GREY,
        label="Hmax of the design sea state (Rayleigh)",
    )
    ax.plot(seas["hs_m"], ".-", color=style.INK, linewidth=1, label=label)
    ax.set(xscale="log", xlabel="Return period (years)", ylabel="Height (m)", ylim=(0, None))
    ax.set_xticks(seas.index, minor=False)
    ax.set_xticks([], minor=True)
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    fig.legend(loc="outside upper center", ncols=2)
    return fig


@style.applied
def by_direction(table: pd.DataFrame | None, overall: float, waves: SiteWaves) -> Figure | None:
    """The directional levels, with each sector's own return value and largest height."""
    if table is None:
        return None
    fig, ax = style.subplots(height=3.2)
    ax.bar(table.index, table["hs_m"], 0.8 * 360 / len(table), color=style.SKY, label="Hs with shared risk")
    ax.plot(table["own_m"], "o", color=style.BLUE, label="sector return value")
    ax.plot(table["greatest_m"], "^", color=style.INK, label="largest in the record")
    ax.axhline(overall, color=style.RED, linestyle="--", linewidth=1, label="omnidirectional")
    ax.set_xticks(table.index[:: -(-len(table) // 16)])
    ax.set(xlabel=f"{str(waves.direction_of).capitalize()} from (°)", ylabel=f"{waves.label} (m)")
    fig.legend(loc="outside upper center", ncols=4)
    return fig


@style.applied
def windows(table: pd.DataFrame) -> Figure:
    """The table of `site_climate.weather_windows`."""
    fig, (chance, wait) = style.subplots(1, 2, height=2.9)
    chance.bar(table.index, table["chance_percent"], color=style.SKY)
    chance.set(ylabel="Probability of no waiting (%)", ylim=(0, 100))
    wait.plot(table["p90_wait_h"] / 24, "s-", color=style.RED, label="90th percentile")
    wait.plot(table["mean_wait_h"] / 24, "o-", color=style.BLUE, label="mean")
    wait.set(ylabel="Waiting time (days)", ylim=(0, None))
    wait.legend()
    for ax in (chance, wait):
        ax.set(xlabel="Month", xlim=(0.4, 12.6))
        ax.set_xticks(range(1, 13), [month[0] for month in style.MONTHS])
    return fig


def rose(waves: SiteWaves) -> Figure | None:
    """The rose of the heights."""
    if waves.direction_of is None:
        return None
    shares = directions.rose(waves.data["direction"], waves.hs)
    return roses.figure({f"By {waves.direction_of} direction": shares}, f"{waves.label} (m)")


def scatter(table: pd.DataFrame | None, waves: SiteWaves) -> Figure | None:
    """The table of height against period."""
    return (
        None
        if table is None
        else site_climate.height_period(table, str(waves.period).capitalize(), waves.label)
    )
