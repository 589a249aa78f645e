"""Water levels, and their joint probability with the waves."""

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.figure import Figure

from wavelib.plots import style

_SHOWN_YEARS = (1, 10, 100, 1000)


@style.applied
def record(hours: pd.DataFrame, annual: pd.Series, storm: pd.Timestamp, label: str) -> Figure:
    """The `annual` mean levels with the trend, and the tide and the residual around the `storm`."""
    fig, (trend, surge) = style.subplots(1, 2, height=3.1, width_ratios=[2, 3])
    ends = hours["mean_m"].iloc[[0, -1]]
    trend.plot(annual.index + 0.5, annual, "o", color=style.INK, label="Annual mean")
    trend.plot(ends.index.year + ends.index.day_of_year / 365.25, ends, color=style.BLUE, label="Trend")
    trend.set(xlabel="Year", ylabel=label, title="Mean sea level")
    trend.locator_params(axis="x", integer=True, nbins=5)
    near = hours.loc[storm - pd.Timedelta("48h") : storm + pd.Timedelta("48h")]
    tide = near["mean_m"] + near["tide_m"]
    surge.plot(near.index, near["level_m"], color=style.INK, label="Measured")
    surge.plot(near.index, tide, color=style.BLUE, lw=1, label="Predicted tide")
    surge.plot(near.index, near["level_m"] - tide, "--", color=style.ORANGE, label="Residual")
    surge.set(xlabel="Time (UTC)", ylabel=label, title=f"The largest surge, in {storm:%B %Y}")
    surge.xaxis.set_major_locator(dates.DayLocator())
    surge.xaxis.set_major_formatter(dates.DateFormatter("%d %b"))
    for ax in (trend, surge):
        ax.margins(y=0.2)
        ax.legend(loc="upper left", ncols=3, columnspacing=1, handlelength=1.2)
    return fig


@style.applied
def return_levels(
    table: pd.DataFrame, measured: pd.Series, confidence: float, label: str, rise_m: float
) -> Figure:
    """The still water level by return period, with the `measured` peaks on their empirical return periods."""
    fig, ax = style.subplots()
    band = f"{100 * confidence:g} % credible interval"
    ax.fill_between(
        table.index, table["lower_m"], table["upper_m"], color=style.SKY, alpha=0.3, lw=0, label=band
    )
    ax.plot(table.index, table["water_level_m"], ".-", color=style.BLUE, label="Simulated tide and surge")
    name = "Measured peaks, detrended" + f" and raised by {rise_m:g} m" * bool(rise_m)
    shown = measured[measured.index >= min(table.index.min(), 1) / 2]
    ax.plot(shown.index, shown, "o", color=style.INK, ms=3, label=name)
    ax.set(xscale="log", xlabel="Return period (years)", ylabel=label)
    ax.xaxis.set_major_formatter("{x:g}")
    ax.legend(loc="upper left")
    return fig


@style.applied
def joint(curves: pd.DataFrame, level: pd.Series, hs: pd.Series, label: str, rise_m: float) -> Figure:
    """The joint exceedance `curves` over the measured hours."""
    fig, ax = style.subplots(height=3.9)
    ax.plot(level, hs, ".", color=style.GREY, ms=2.5, alpha=0.6, mew=0, rasterized=True)
    ax.plot([], [], ".", color=style.GREY, label="Hourly data" + f", raised {rise_m:g} m" * bool(rise_m))
    periods = curves.index.unique()
    for years in (
        periods if len(periods) <= 5 else periods[np.isin(periods, [*_SHOWN_YEARS, 50, periods.max()])]
    ):
        curve = curves.loc[[years]]
        ax.plot(curve["level_m"], curve["hs_m"], label=f"{years:g} year" + "s" * int(years != 1))
    ax.set(xlabel=label, ylabel="Offshore Hs (m)", xlim=(level.quantile(0.3), None), ylim=(0, None))
    fig.legend(loc="outside upper center", ncols=6, columnspacing=1, handlelength=1.2)
    return fig
