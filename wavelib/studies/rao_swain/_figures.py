"""The figures of Prasada Rao and Swain (1989) for one week, with the published curves."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, NullFormatter

from wavelib import evolution, plots, time_delay
from wavelib.constants import GRAVITY, TP_OVER_TZ
from wavelib.plots import style
from wavelib.studies.rao_swain import printed
from wavelib.studies.rao_swain._week import Week
from wavelib.time_delay import PUBLISHED, Coefficients, Lag

_LEAST_LOGARITHM = 0.15  # nearer to zero, the quotient λ is mostly noise
_FITTED: dict[str, Any] = {"color": style.BLUE, "linestyle": "--", "label": "Fitted to this week"}
_PUBLISHED: dict[str, Any] = {"color": style.RED, "linewidth": 2, "label": "Published"}


def _draw_correlation(ax: Axes, week: Week, lag: Lag) -> None:
    ax.axvspan(PUBLISHED.lag_h - 2, PUBLISHED.lag_h + 2, color=style.RED, alpha=0.15, linewidth=0)
    ax.axvline(PUBLISHED.lag_h, color=style.RED, label="Published peak, 6 ± 2 h")
    for curve, name, colour in (
        (week.correlation, "One week", style.BLUE),
        (lag.curve["correlation"], "Full record", style.INK),
    ):
        if curve.notna().any():
            ax.plot(curve, color=colour, label=f"{name}, {curve.idxmax():g} h")
            ax.plot(curve.idxmax(), curve.max(), "o", color=colour, clip_on=False)
    ax.set(xlabel="Lag of the waves behind the wind (h)", ylabel="Correlation (–)", xlim=(0, 48))
    ax.set_xticks(range(0, 49, 6))


@style.applied
def lead(week: Week, lag: Lag, errors: pd.Series) -> Figure:
    """The published lag and error against ours. The first of `errors` is the published one."""
    fig, (left, right) = style.subplots(1, 2, height=2.9, width_ratios=[1.35, 1])
    _draw_correlation(left, week, lag)
    left.set_title("Lag between wind and waves")
    left.set_ylim(top=1.15)
    left.legend(loc="upper right")
    colours = [style.RED, *[style.BLUE] * (len(errors) - 1)]
    right.bar_label(right.barh(errors.index, errors, 0.6, color=colours), fmt="%.2f", padding=3)
    right.set(title="Error of eq. 7", xlabel="RMSE of $H_s$ (m)", xlim=(0, 1.25 * errors.max()))
    right.invert_yaxis()
    right.grid(False, axis="y")
    return fig


@style.applied
def waves(week: Week, charts: pd.DataFrame) -> Figure:
    """Hs and Tz, and the highest wave of each simulated chart with its period (Fig. 3)."""
    simulated = charts.set_index("time")
    panels = {"$H_s$ (m)": week.hours["hs"], "$T_z$ (s)": week.hours.get("tz")}
    panels |= {"$H_{max}$ (m)": simulated["h_max_m"], "$T_{Hmax}$ (s)": simulated["h_max_period_s"]}
    shown = {label: values for label, values in panels.items() if week.period or label.endswith("(m)")}
    fig, axes = style.subplots(len(shown), height=0.6 + 1.15 * len(shown), sharex=True)
    for ax, (label, values) in zip(axes, shown.items(), strict=True):
        is_simulated = "max" in label
        ax.plot(plots.skill.broken(values), color=style.ORANGE if is_simulated else style.INK, linewidth=1.1)
        origin = "Simulated" if is_simulated else "Record"
        estimated = label == "$T_z$ (s)" and week.period == "estimated"
        ax.set_title("Estimated from the peak period" if estimated else origin, fontsize=8.5, pad=2)
        ax.set_ylabel(label)
        ax.margins(x=0)
    axes[-1].set_xlabel("Time (UTC)")
    return fig


@style.applied
def steepness(week: Week) -> Figure | None:
    """Steepness against wave age, with the relation of a growing sea by the SPM (Fig. 4)."""
    if week.classes is None:
        return None
    fig = plots.time_delay.steepness(week.classes)
    ax, speed = fig.axes[0], 8.0
    for dots in ax.lines[:2]:
        dots.set(markersize=5, alpha=0.8)
    hs, tp = evolution.equilibrium(speed, np.geomspace(2e3, 1e6, 60))
    tz = tp / TP_OVER_TZ
    length = GRAVITY * tz**2 / (2 * np.pi)
    ax.plot(length / tz / speed, hs / length, color=style.INK, label="Growing sea by the SPM, at 8 m/s")
    ax.set_ylim(0, 1.1 * max(week.classes["steepness"].max(), (hs / length).max()))
    ax.legend(loc="upper right")
    return fig


@style.applied
def correlation(week: Week, lag: Lag) -> Figure:
    """The correlation of wind and wave height against lag (Fig. 5)."""
    fig, ax = style.subplots(height=3.1)
    _draw_correlation(ax, week, lag)
    ax.fill_between(
        lag.curve.index, lag.curve["lower"], lag.curve["upper"], color=style.GREY, alpha=0.3, linewidth=0
    )
    second = printed.value("second_lag")
    ax.axvline(second, color=style.RED, linestyle=":", label=f"Published second peak, {second:g} h")
    fig.legend(loc="outside upper center", ncols=4, columnspacing=1.2)
    return fig


@style.applied
def height_coefficient(week: Week) -> Figure:
    """K against the wind 6 h earlier (Fig. 6)."""
    hours = week.hours.dropna(subset=["hs", "before"])
    k = pd.Series(time_delay.height_coefficient(hours["hs"], hours["before"]), hours.index)
    fig = plots.time_delay.height_coefficient(
        hours["before"], k, printed.steady_wind(np.arange(0.5, 11.6, 0.25))["k"]
    )
    ax = fig.axes[0]
    ax.lines[0].set(markersize=5, alpha=0.8, label="This week")
    ax.set(xlabel="Wind speed 6 h earlier, U₆ (m/s)", ylabel="K = g Hs / U₆² (–)", ylim=(0.05, 20))
    ax.legend()
    return fig


def _dots(ax: Axes, x: pd.Series, y: pd.Series) -> None:
    ax.plot(x, y, ".", color=style.GREY, markersize=5, label="This week")


@style.applied
def parabola(week: Week) -> Figure:
    """f(U6) as published and as fitted to the week (Fig. 7)."""
    fig, ax = style.subplots(height=3.1)
    sea = week.sea[week.sea["wind_speed"] > 0]
    _dots(
        ax, sea["before"], sea["hs"] * (np.sqrt(sea["wind_speed"]) + PUBLISHED.height_c) / sea["wind_speed"]
    )
    before = np.linspace(0, PUBLISHED.max_wind_speed)
    for c, look in ((PUBLISHED, _PUBLISHED), (week.fitted, _FITTED)):
        label = f"{look['label']}: {c.height_a:.2f} + {c.height_b:.4f} U₆²"
        ax.plot(before, c.height_a + c.height_b * before**2, **look | {"label": label})
    ax.set(xlabel="Wind speed 6 h earlier, U₆ (m/s)", ylabel="f(U₆) = Hs / f(U₀), in SI units")
    ax.set(xlim=(0, None), ylim=(0, None))
    ax.legend(loc="lower right")
    return fig


@style.applied
def comparison(week: Week) -> Figure:
    """Observed and predicted height and period, with the hours that were not fitted shaded (Fig. 8)."""
    fig = plots.time_delay.comparison(week.hours, {}, "Record")
    for ax, name in zip(fig.axes, ("hs", "tz"), strict=False):
        for c, look in ((PUBLISHED, _PUBLISHED | {"linewidth": 1.3}), (week.fitted, _FITTED)):
            ax.plot(plots.skill.broken(week.predicted(c)[name]), **look)
        swell = week.hours["hs"].notna() & ~week.hours["is_sea"]
        if swell.any():
            _shade(ax, swell, "Swell, not fitted")
    fig.axes[0].set_ylim(0, 1.1 * max(week.hours["hs"].max(), week.predicted()["hs"].max()))
    if week.period == "estimated":
        fig.axes[1].set_ylabel("$T_z$ (s), estimated")
    fig.axes[0].legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4)
    return fig


@style.applied
def period_parts(week: Week) -> Figure:
    """The published mean part, fluctuating part and exponent of eq. 13, with the week's values (Figs. 9 to 11)."""
    fig, (mean, swing, slope) = style.subplots(1, 3, height=3.1)
    c, ratio = PUBLISHED, np.geomspace(0.4, 5)
    if week.period:
        sea = week.sea[week.sea["wind_speed"] > 0]
        product = sea["wind_speed"] * sea["before"]
        logarithm = time_delay.model.log_ratio(sea["wind_speed"].to_numpy(), sea["before"].to_numpy())
        fluctuating = sea["tz"] - _mean_part(product, week.fitted)
        clear = np.abs(logarithm) > _LEAST_LOGARITHM
        _dots(mean, product, sea["tz"] - c.period_lambda * logarithm)
        _dots(swing, 10**logarithm, fluctuating)
        _dots(slope, logarithm[clear], fluctuating[clear] / logarithm[clear])
    product = np.linspace(0, c.max_wind_speed**2)
    mean.plot(product, _mean_part(product, c), **_PUBLISHED)
    if week.period:
        mean.plot(product, _mean_part(product, week.fitted), **_FITTED)
    swing.plot(ratio, c.period_lambda * np.log10(ratio), **_PUBLISHED)
    slope.plot(
        np.log10(ratio), c.period_lambda + printed.value("lambda_slope") * np.log10(ratio), **_PUBLISHED
    )
    mean.set(title="Fig. 9: eq. 10", xlabel="U₀U₆ (m²/s²)", ylabel="Mean part of Tz (s)")
    swing.set(
        title="Fig. 10: eq. 11",
        xlabel="U₆*/U₀ (–)",
        ylabel="Fluctuating part of Tz (s)",
        xscale="log",
    )
    swing.xaxis.set(major_formatter=FormatStrFormatter("%g"), minor_formatter=NullFormatter())
    swing.set_xticks([0.5, 1, 2, 5])
    slope.set(title="Fig. 11: eq. 12", xlabel="log₁₀(U₆*/U₀) (–)", ylabel="λ (s)")
    slope.set_ylim(min(0, slope.get_ylim()[0]), max(4.5, slope.get_ylim()[1]))
    fig.legend(*mean.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return fig


def _mean_part(product: Any, c: Coefficients) -> Any:
    return c.period_a + c.period_b * product**c.period_exponent


@style.applied
def storm(record: pd.DataFrame, predictions: pd.DataFrame, in_range: pd.Series) -> Figure:
    """Observed and predicted heights under the wind, with the hours beyond the paper's wind shaded."""
    fig = plots.skill.series(
        record["hs"], predictions, observed_label="Record", wind_speed=record["wind_speed"]
    )
    outside = ~in_range & predictions.iloc[:, -1].notna()
    for ax in fig.axes:
        shade = _shade(ax, outside, "Wind outside the paper's range")
    fig.legends[0].remove()
    fig.legend(handles=[*ax.lines, shade], loc="outside upper center", ncols=4, columnspacing=1.2)
    return fig


def _shade(ax: Axes, hours: pd.Series, label: str) -> Artist:
    look: dict[str, Any] = {
        "color": style.GREY,
        "alpha": 0.18,
        "linewidth": 0,
        "transform": ax.get_xaxis_transform(),
    }
    return ax.fill_between(hours.index, 0, hours, step="mid", label=label, **look)
