"""The kinds of figure that Prasada Rao and Swain (1989) draw, for any record."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, NullFormatter

from wavelib import time_delay
from wavelib.plots import skill, style

_MOST_DOTS = 4000


def _dots(ax: Axes, x: pd.Series, y: pd.Series, colour: str = style.SKY, label: str | None = None) -> None:
    every = 1 + len(x) // _MOST_DOTS
    ax.plot(x.iloc[::every], y.iloc[::every], ".", markersize=2.5, alpha=0.5, color=colour, label=label)


def _dots_and_curve(ax: Axes, x: pd.Series, observed: pd.Series, fitted: pd.Series) -> None:
    _dots(ax, x, observed, label="Record")
    order = np.argsort(x.to_numpy())
    ax.plot(x.iloc[order], fitted.iloc[order], color=style.RED, label="Refitted")
    low, high = min(observed.quantile(0.02), fitted.min()), max(observed.quantile(0.98), fitted.max())
    ax.set_ylim(low - 0.1 * (high - low), high + 0.1 * (high - low))


def _log_axis(ax: Axes, which: str) -> None:
    ax.set(**{f"{which}scale": "log"})
    axis = getattr(ax, f"{which}axis")
    axis.set_major_formatter(FormatStrFormatter("%g"))
    axis.set_minor_formatter(NullFormatter())


@style.applied
def weather(record: pd.DataFrame) -> Figure:
    """Wind as sticks and as speed, then height and period, as far as the record has them (Figs. 2 and 3)."""
    labels = {"wind_dir": "Wind", "wind_speed": "Wind speed\n(m/s)", "hs": "$H_s$ (m)", "tz": "$T_z$ (s)"}
    shown = [name for name in labels if name in record and record[name].notna().any()]
    fig, axes = style.subplots(len(shown), height=0.7 + 1.15 * len(shown), sharex=True, squeeze=False)
    for ax, name in zip(axes[:, 0], shown, strict=True):
        if name == "wind_dir":
            wind = record[["wind_speed", "wind_dir"]].dropna()
            angle, length = np.radians(wind["wind_dir"]), wind["wind_speed"]
            stick = {
                "headwidth": 1,
                "headlength": 0,
                "headaxislength": 0,
                "width": 0.0015,
                "color": style.BLUE,
            }
            east, north = -length * np.sin(angle), -length * np.cos(angle)
            ax.quiver(
                wind.index, 0 * east, east, north, scale=2.1 * length.max(), scale_units="height", **stick
            )
            ax.set(ylim=(-1, 1), yticks=[], ylabel="Wind vector\n(north is up)")
        else:
            ax.plot(skill.broken(record[name]), color=style.BLUE if name == "wind_speed" else style.INK)
            ax.set_ylabel(labels[name])
    axes[-1, 0].set_xlabel("Time (UTC)")
    return fig


@style.applied
def charts(readings: pd.DataFrame) -> Figure:
    """Heights and periods from `time_delay.tucker_analysis`, against time (Fig. 3)."""
    fig, (top, bottom) = style.subplots(2, height=4.2, sharex=True)
    hours = (readings.index - readings.index[0]) / 3600
    top.plot(hours, readings["h_max_m"], ".-", color=style.ORANGE, label="Highest wave")
    top.plot(hours, readings["tucker_draper_hs_m"], ".-", color=style.BLUE, label="$H_s$, Tucker-Draper")
    top.plot(hours, readings["hm0_m"], color=style.INK, label="$H_{m0}$")
    bottom.plot(
        hours, readings["h_max_period_s"], ".-", color=style.ORANGE, label="Period of the highest wave"
    )
    bottom.plot(hours, readings["tz_s"], color=style.INK, label="$T_z$")
    top.set(ylabel="Height (m)", ylim=(0, None))
    bottom.set(ylabel="Period (s)", xlabel="Time from the start (h)")
    for ax in (top, bottom):
        ax.legend(loc="lower left", bbox_to_anchor=(0, 0.98), ncols=3)
    return fig


@style.applied
def steepness(classes: pd.DataFrame) -> Figure:
    """Steepness against wave age, from `time_delay.classify`, with the bounds of the classes (Fig. 4)."""
    fig, ax = style.subplots()
    shown = classes[np.isfinite(classes["wave_age"])].iloc[:: 1 + len(classes) // _MOST_DOTS]
    for is_sea, colour, label in (
        (True, style.BLUE, "Kept as wind sea"),
        (False, style.ORANGE, "Excluded as swell"),
    ):
        part = shown[shown["is_sea"] == is_sea]
        _dots(ax, part["wave_age"], part["steepness"], colour, label)
    for name, bound in time_delay.STEEPNESS_CLASSES.items():
        ax.axhline(bound, color=style.GREY, linewidth=1)
        ax.text(0.01, bound, name, transform=ax.get_yaxis_transform(), va="bottom", fontsize=8.5)
    ax.axvline(time_delay.OLDEST_SEA, color=style.GREY, linewidth=1)
    _log_axis(ax, "x")
    ax.set(xlabel="Wave age $C/U$", ylabel="Steepness $H_s/L$", ylim=(0, None), xlim=(0.15, 20))
    ax.set_xticks([0.2, 0.5, 1, time_delay.OLDEST_SEA, 2, 5, 10])
    ax.legend(loc="upper right", markerscale=4)
    return fig


@style.applied
def correlation(lag: time_delay.Lag) -> Figure:
    """The cross-correlation against lag, with its interval and its peak (Fig. 5)."""
    fig, ax = style.subplots(height=3.1)
    curve = lag.curve
    ax.fill_between(curve.index, curve["lower"], curve["upper"], color=style.SKY, alpha=0.35, linewidth=0)
    ax.plot(curve["correlation"], ".-", color=style.BLUE, label="This record")
    ax.axvline(lag.peak_h, color=style.RED, linewidth=1, label=f"Peak, {lag.peak_h:.1f} h")
    ax.axvspan(lag.lower_h, lag.upper_h, color=style.RED, alpha=0.2, linewidth=0)
    paper = time_delay.PUBLISHED.lag_h
    ax.axvline(paper, color=style.INK, linewidth=1, linestyle="--", label=f"Published lag, {paper:g} h")
    ax.set(xlabel="Lag of the waves behind the wind (h)", ylabel="Correlation", xlim=(0, curve.index[-1]))
    ax.legend()
    return fig


@style.applied
def _steady(c: time_delay.Coefficients) -> Figure:
    u = np.linspace(0, c.max_wind_speed, 200)[5:]
    curves = {"$H_s$ (m)": time_delay.height(u, u, c), "$T_z$ (s)": time_delay.period(u, u, c)}
    curves = {label: values for label, values in curves.items() if np.isfinite(values).any()}
    fig, axes = style.subplots(1, len(curves), height=3.0, squeeze=False)
    for ax, (label, values) in zip(axes[0], curves.items(), strict=True):
        ax.plot(u, values)
        ax.set(xlabel="Steady wind speed (m/s)", ylabel=label, xlim=(0, u[-1]), ylim=(0, None))
    return fig


@style.applied
def height_coefficient(wind_speed: pd.Series, k: pd.Series, published: pd.Series) -> Figure:
    """K against wind speed, beside the K of eq. 7 in steady wind and of a fully developed sea (Fig. 6)."""
    fig, ax = style.subplots(height=3.1)
    _dots(ax, wind_speed, k, label="Record")
    ax.plot(published, color=style.RED, label="Eq. 7 in steady wind")
    ax.axhline(time_delay.FULLY_DEVELOPED_K, color=style.INK, linestyle="--", label="Fully developed sea")
    _log_axis(ax, "y")
    ax.set(
        xlabel="Wind speed one lag earlier (m/s)", ylabel="$K = g H_s / U^2$", ylim=(0.02, 20), xlim=(0, None)
    )
    ax.legend(markerscale=4)
    return fig


@style.applied
def height_fit(terms: pd.DataFrame) -> Figure:
    """The parabola of eq. 6 through the record, from `time_delay.height_terms` (Fig. 7)."""
    fig, ax = style.subplots(height=3.1)
    _dots_and_curve(ax, terms["before"], terms["observed"], terms["fitted"])
    ax.set(xlabel="Wind speed one lag earlier, $U_6$ (m/s)", ylabel="$H_s / f(U_0)$ (with $H_s$ in m)")
    ax.legend(markerscale=4)
    return fig


@style.applied
def period_fit(terms: pd.DataFrame) -> Figure:
    """The two parts of eq. 13, and λ, from `time_delay.period_terms` (Figs. 9, 10 and 11)."""
    fig, (mean, swing, slope) = style.subplots(1, 3, height=2.9)
    _dots_and_curve(mean, terms["product"], terms["mean"], terms["mean_fitted"])
    _dots_and_curve(swing, terms["ratio"], terms["fluctuating"], terms["fluctuating_fitted"])
    _dots_and_curve(slope, terms["log_ratio"], terms["lambda"], terms["lambda_fitted"])
    _log_axis(swing, "x")
    mean.set(xlabel="$U_0 U_6$ (m²/s²)", ylabel="Mean part of $T_z$ (s)")
    swing.set(xlabel="$U_6^*/U_0$", ylabel="Fluctuating part of $T_z$ (s)")
    slope.set(xlabel=r"$\log_{10}(U_6^*/U_0)$", ylabel=r"$\lambda$ (s)")
    mean.legend(markerscale=4)
    return fig


@style.applied
def comparison(observed: pd.DataFrame, predictions: dict[str, pd.DataFrame], observed_label: str) -> Figure:
    """Observed and predicted height, and period where it was observed (Fig. 8)."""
    labels = {"hs": "$H_s$ (m)", "tz": "$T_z$ (s)"}
    shown = [name for name in labels if name in observed and observed[name].notna().any()]
    fig, axes = style.subplots(len(shown), height=1.3 + 1.7 * len(shown), sharex=True, squeeze=False)
    for ax, name in zip(axes[:, 0], shown, strict=True):
        models = {model: waves[name].reindex(observed.index) for model, waves in predictions.items()}
        skill.draw_series(ax, observed[name], models, labels[name], observed_label)
    axes[0, 0].set_ylim(0, None)
    axes[-1, 0].set_xlabel("Time (UTC)")
    axes[0, 0].legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3)
    return fig
