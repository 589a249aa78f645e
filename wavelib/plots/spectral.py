"""Figures of the spectral model: its source terms, its spectra, and its checks."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import CenteredNorm
from matplotlib.figure import Figure

from wavelib.plots import style

_TERMS = {"s_in": "Wind input", "s_ds": "Whitecapping", "s_nl": "Nonlinear transfer"}
_TERM_COLOURS = {"s_in": style.ORANGE, "s_ds": style.BLUE, "s_nl": style.GREEN}
_FREQUENCY, _HS, _HOURS = "Frequency (Hz)", "Hs (m)", "Time (h)"


def _pair(ax: Axes, x: object, ours: object, theirs: object, colour: str, label: str, every: int = 1) -> None:
    """Our result as a line, and what it is checked against as open circles."""
    ax.plot(np.asarray(x), np.asarray(ours), color=colour, label=label)
    ax.plot(np.asarray(x)[::every], np.asarray(theirs)[::every], "o", color=colour, markerfacecolor="none")


def _circles_are(ax: Axes, label: str, **options: object) -> None:
    ax.plot([], [], "o", color=style.INK, markerfacecolor="none", label=label)
    ax.legend(**options)


@style.applied
def source_term(terms: xr.Dataset, name: str) -> Figure:
    """One term over frequency and direction, and summed over direction beside WAM's."""
    fig, (left, right) = style.subplots(1, 2, height=2.8)
    term, step = 1e4 * terms[name], 2 * np.pi / terms.sizes["off_wind_deg"]
    mesh = left.pcolormesh(
        terms["freq"], terms["off_wind_deg"], term.T, cmap=style.DIVERGING, norm=CenteredNorm()
    )
    fig.colorbar(mesh, label="Rate (10⁻⁴ m²/(Hz rad s))")
    left.set(
        xlabel=_FREQUENCY, ylabel="Angle to the wind (°)", yticks=range(-180, 180, 90), title=_TERMS[name]
    )
    ours, theirs = (1e4 * step * terms[key].sum("off_wind_deg") for key in (name, f"wam_{name}"))
    _pair(right, terms["freq"], ours, theirs, _TERM_COLOURS[name], "wavelib")
    peak = terms["spectrum"].sum("off_wind_deg").idxmax().item()
    right.axvline(peak, color=style.GREY, linestyle=":", label="Spectral peak")
    right.set(xlabel=_FREQUENCY, ylabel="Rate (10⁻⁴ m²/(Hz s))", title="Summed over direction")
    _circles_are(right, "Fortran WAM")
    return fig


@style.applied
def balance(terms: xr.Dataset) -> Figure:
    """The spectrum at one time, and the three terms that act on it, from `cases.source_balance`."""
    fig, (left, right) = style.subplots(1, 2, height=2.8)
    left.plot(terms["freq"], terms["spectrum"], color=style.INK)
    left.set(xlabel=_FREQUENCY, ylabel="Spectral density (m²/Hz)", title="Spectrum")
    for name, label in _TERMS.items():
        right.plot(terms["freq"], 1e4 * terms[name], color=_TERM_COLOURS[name], label=label)
    right.plot(terms["freq"], 1e4 * sum(terms[name] for name in _TERMS), "--", color=style.INK, label="Sum")
    right.set(xlabel=_FREQUENCY, ylabel="Rate (10⁻⁴ m²/(Hz s))", title="Source terms")
    right.legend()
    return fig


@style.applied
def growing_spectrum(result: xr.Dataset) -> Figure:
    """Frequency spectra at up to six times of a single-point run, and its height."""
    fig, (left, right) = style.subplots(1, 2, height=3.2, width_ratios=(3, 2))
    density = result["efth"].mean("dir") * 360
    shown = np.unique(np.round((result.sizes["time"] - 1) * np.array([1, 2, 4, 8, 16, 32]) / 32).astype(int))
    right.plot(result["elapsed_h"], result["hs"], color=style.GREY)
    for index, colour in zip(shown, style.COLOURS, strict=False):
        hour = result["elapsed_h"][index].item()
        left.plot(result["freq"], density[index], color=colour, label=f"{hour:.3g} h")
        right.plot(hour, result["hs"][index], "o", color=colour, markersize=6)
    left.set(
        xlabel=_FREQUENCY,
        ylabel="Spectral density (m²/Hz)",
        title="The spectrum grows towards lower frequencies",
    )
    left.legend()
    right.set(xlabel=_HOURS, ylabel=_HS, ylim=(0, None), title="Significant wave height")
    return fig


@style.applied
def growth_curves(results: pd.DataFrame, along: str, every: int) -> Figure:
    """Height and mean period against `along`, "time_h" or "fetch_km", for each wind, beside WAM's."""
    fig, axes = style.subplots(1, 2, height=3.2)
    for ax, name, label in zip(axes, ("hs", "tm_10"), (_HS, "Mean period Tm-1,0 (s)"), strict=True):
        for (speed, rows), colour in zip(results.groupby("u10_ms"), style.COLOURS, strict=False):
            _pair(ax, rows[along], rows[name], rows[f"wam_{name}"], colour, f"{speed:g} m/s", every)
        ax.set(xlabel=_HOURS if along == "time_h" else "Fetch (km)", ylabel=label, ylim=(0, None))
    axes[0].plot([], [], "o", color=style.INK, markerfacecolor="none", label="Fortran WAM")
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=6)
    return fig


@style.applied
def changing_wind(turning: pd.DataFrame, decay: pd.DataFrame) -> Figure:
    """The response of the waves to a wind that turns and to one that drops, beside WAM's."""
    fig, (left, right) = style.subplots(1, 2, height=3.0)
    for rows, colour, label in ((turning, style.BLUE, "Wind turns"), (decay, style.ORANGE, "Wind drops")):
        _pair(left, rows["time_h"], rows["hs"], rows["wam_hs"], colour, label, 3)
    left.set(xlabel=_HOURS, ylabel=_HS, ylim=(0, None))
    _circles_are(left, "Fortran WAM")
    _pair(right, turning["time_h"], turning["wave_dir"], turning["wam_wave_dir"], style.BLUE, "Waves", 2)
    right.step(turning["time_h"], turning["wind_dir_to_deg"] + 180, color=style.GREY, label="Wind")
    right.set(xlabel=_HOURS, ylabel="Direction from (°)", yticks=range(180, 271, 30))
    right.legend()
    return fig


@style.applied
def great_circle(result: xr.Dataset) -> Figure:
    """A patch of swell at three times, the track of its centre, and the great circle."""
    fig, ax = style.subplots(height=3.6)
    for index in (0, result.sizes["time"] // 2, -1):
        hs = result["hs"][index]
        ax.contourf(hs["lon"], hs["lat"], hs / hs.max(), [0.5, 0.7, 0.9, 1], cmap="Blues", vmin=0.3, vmax=1.4)
        place = result["centre_lon"][index].item(), result["centre_lat"][index].item()
        ax.annotate(f"{hs['elapsed_h'].item():g} h", place, (6, 6), textcoords="offset points")
    ax.plot(result["centre_lon"], result["centre_lat"], color=style.RED, label="Centre of the energy")
    ax.plot(result["exact_lon"], result["exact_lat"], "o", color=style.INK, mfc="none", label="Great circle")
    ax.axhline(result["exact_lat"][0].item(), color=style.GREY, linestyle="--", label="Constant heading")
    ax.set(xlabel="Longitude (°E)", ylabel="Latitude (°N)", xlim=(-10, 85), ylim=(10, 55), aspect=1)
    ax.legend(loc="lower left")
    return fig


@style.applied
def currents(runs: Mapping[str, pd.DataFrame], names: Mapping[str, str]) -> Figure:
    """Runs across a current, each under its label, beside the closed form. `names` maps columns to labels."""
    fig, axes = style.subplots(1, len(names), height=2.9)
    for ax, (name, axis_label) in zip(axes, names.items(), strict=True):
        for (label, run), colour in zip(runs.items(), (style.ORANGE, style.BLUE), strict=False):
            ax.plot(run.index, run[name], color=colour, label=label)
        ax.plot(
            run.index[::4], run[f"exact_{name}"][::4], "o", color=style.INK, mfc="none", label="Closed form"
        )
        ax.set(xlabel="Distance into the current (km)", ylabel=axis_label)
    axes[0].legend()
    return fig


@style.applied
def fields(results: Mapping[str, xr.Dataset], cases: Mapping[str, xr.Dataset]) -> Figure:
    """For each month, a map of the last Hs with the waves' heading, and of its difference from WAM's."""
    fig, axes = style.subplots(len(results), 2, height=2.2 * len(results) + 0.8, sharex=True, sharey=True)
    last = {month: result.isel(time=-1) for month, result in results.items()}
    errors = {month: 1e3 * (sea["hs"] - cases[month]["wam_hs"]) for month, sea in last.items()}
    top = max(sea["hs"].max().item() for sea in last.values())
    norm = CenteredNorm(halfrange=max(abs(error).max().item() for error in errors.values()))
    for (left, right), (month, sea) in zip(axes, last.items(), strict=True):
        heights = left.pcolormesh(sea["lon"], sea["lat"], sea["hs"], vmin=0, vmax=top)
        heading = np.radians(sea["wave_dir"][1::4, 1::4] + 180)
        left.quiver(heading["lon"], heading["lat"], np.sin(heading), np.cos(heading), color="white", scale=26)
        differences = right.pcolormesh(sea["lon"], sea["lat"], errors[month], cmap=style.DIVERGING, norm=norm)
        left.set(title=month, ylabel="Latitude (°N)")
        right.set(title=f"{month}, minus Fortran WAM")
    for ax in axes.flat:
        ax.set(facecolor=style.GREY, aspect=1)
        ax.grid(False)
    for ax in axes[-1]:
        ax.set_xlabel("Longitude (°E)")
    fig.colorbar(heights, ax=axes[:, 0], location="bottom", label=_HS, pad=0.02)
    fig.colorbar(differences, ax=axes[:, 1], location="bottom", label="Difference in Hs (mm)", pad=0.02)
    return fig


@style.applied
def low_end(heights: pd.DataFrame) -> Figure:
    """Growth on frequency grids that start at different frequencies, from `cases.low_end`."""
    fig, ax = style.subplots(height=2.7)
    for lowest, colour in zip(heights, (style.ORANGE, style.BLUE), strict=True):
        ax.plot(heights.index, heights[lowest], color=colour, label=f"Lowest frequency {lowest:.3f} Hz")
    ax.set(xlabel=_HOURS, ylabel=_HS, ylim=(0, None))
    ax.legend(loc="lower right")
    return fig
