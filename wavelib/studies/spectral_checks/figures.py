"""Figures of the spectral model's checks in finite depth, on small cells and in a nest."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import CenteredNorm
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from wavelib.plots import style

_HS, _DEPTH = "Hs (m)", "Depth (m)"
_CIRCLES: dict = {"marker": "o", "linestyle": "none", "markerfacecolor": "none"}
_TERMS = {
    "s_in": ("Wind input", style.ORANGE),
    "s_ds": ("Whitecapping", style.BLUE),
    "s_nl": ("Nonlinear transfer", style.GREEN),
    "s_bot": ("Bottom friction", style.RED),
    "s_brk": ("Breaking", style.PURPLE),
}


def _legend(fig: Figure, ax: Axes, circles: str, columns: int = 5) -> None:
    ax.plot([], [], color=style.INK, label=circles, **_CIRCLES)
    fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=columns)


def _map(ax: Axes, field: xr.DataArray, label: str, **options: object) -> None:
    mesh = ax.pcolormesh(field["lon"], field["lat"], field, **options)  # type: ignore[arg-type]
    ax.figure.colorbar(mesh, ax=ax, location="bottom", label=label, pad=0.03)
    ax.set(
        facecolor=style.GREY,
        aspect=1 / np.cos(np.radians(float(field["lat"].mean()))),
        xlabel="Longitude (°E)",
    )
    ax.grid(False)


@style.applied
def shallow_terms(terms: xr.Dataset) -> Figure:
    """The five source terms in finite depth, summed over direction, beside WAM's."""
    fig, axes = style.subplots(1, 2, height=3.1)
    summed = 1e3 * 2 * np.pi * terms.mean("off_wind_deg").sel(freq=slice(0.35))
    for ax, names in zip(axes, (["s_in", "s_ds", "s_nl", "s_bot"], ["s_brk"]), strict=True):
        for name in names:
            label, colour = _TERMS[name]
            ax.plot(summed["freq"], summed[name], color=colour, label=label)
            ax.plot(summed["freq"], summed[f"wam_{name}"], color=colour, **_CIRCLES)
        ax.plot([], [], color=style.INK, label="Fortran WAM", **_CIRCLES)
        ax.set(xlabel="Frequency (Hz)", ylabel="Source term (10⁻³ m²/(Hz s))")
        ax.legend()
    return fig


@style.applied
def shallow_growth(runs: pd.DataFrame) -> Figure:
    """Hs against time for each wind and depth, beside WAM's."""
    fig, axes = style.subplots(1, runs["u10_ms"].nunique(), height=3.0)
    for ax, (speed, rows) in zip(axes, runs.groupby("u10_ms"), strict=True):
        for (depth, run), colour in zip(rows.groupby("depth_m"), style.COLOURS, strict=False):
            ax.plot(run["time_h"], run["hs"], color=colour, label=f"{depth:g} m deep")
            ax.plot(run["time_h"][::4], run["wam_hs"][::4], color=colour, **_CIRCLES)
        ax.set(xlabel="Time (h)", ylabel=_HS, ylim=(0, None), title=f"{speed:g} m/s")
    _legend(fig, axes[0], "Fortran WAM")
    return fig


@style.applied
def slope(runs: Mapping[str, pd.DataFrame], names: Mapping[str, str]) -> Figure:
    """Runs up a slope beside WAM's and ray theory's. `names` maps columns to labels."""
    fig, (axes,) = style.subplots(1, len(names), height=3.0, squeeze=False)
    for ax, (name, axis_label) in zip(axes, names.items(), strict=True):
        for (label, run), colour in zip(runs.items(), (style.ORANGE, style.BLUE), strict=False):
            ax.plot(run["depth_m"], run[name], color=colour, label=label)
            ax.plot(run["depth_m"].iloc[::6], run[f"wam_{name}"].iloc[::6], color=colour, **_CIRCLES)
            (theory,) = ax.plot(run["depth_m"], run[f"exact_{name}"], "--", color=style.INK, linewidth=1)
        theory.set_label("Ray theory")
        ax.set(xlabel=_DEPTH, ylabel=axis_label)
        ax.xaxis.set_inverted(True)
    _legend(fig, axes[0], "Fortran WAM")
    return fig


@style.applied
def beach(run: pd.DataFrame) -> Figure:
    """Hs across a beach, beside WAM's with and without its limiter."""
    fig, ax = style.subplots(height=2.9)
    ax.plot(run["depth_m"], run["hs"], color=style.BLUE, label="wavelib")
    ax.plot(run["depth_m"], run["wam_unbroken_hs"], ":", color=style.GREY, label="WAM, no breaking")
    ax.plot(run["depth_m"], run["wam_limited_hs"], "--", color=style.RED, label="WAM, with its limiter")
    ax.plot(run["depth_m"].iloc[::3], run["wam_hs"].iloc[::3], color=style.INK, **_CIRCLES)
    ax.set(xlabel=_DEPTH, ylabel=_HS, ylim=(0, None))
    ax.xaxis.set_inverted(True)
    _legend(fig, ax, "WAM, no limiter")
    return fig


@style.applied
def shelf_sea(hs: xr.DataArray, case: xr.Dataset) -> Figure:
    """Maps of Hs on a shelf, of what deep-water physics would add, and of the difference from WAM's."""
    fig, axes = style.subplots(1, 3, height=4.3, sharey=True)
    _map(axes[0], hs, _HS, vmin=0)
    excess, error = 100 * (case["wam_hs_deep_m"] / case["wam_hs"] - 1), 100 * (hs / case["wam_hs"] - 1)
    _map(axes[1], excess.clip(0, 100), "Overestimate of Hs (%, cut at 100)", cmap="Oranges")
    _map(axes[2], error, "Difference in Hs (%)", cmap=style.DIVERGING, norm=CenteredNorm())
    for ax, title in zip(axes, ("wavelib", "WAM with deep-water physics", "wavelib minus WAM"), strict=True):
        ax.set_title(title)
    axes[0].set_ylabel("Latitude (°N)")
    return fig


@style.applied
def young_seas(seas: Mapping[float, pd.DataFrame]) -> Figure:
    """Hs against fetch for each wind, with the defaults and with the later limiter, beside the growth law."""
    fig, (axes,) = style.subplots(1, len(seas), height=2.9, squeeze=False)
    for ax, (speed, sea) in zip(axes, seas.items(), strict=True):
        ax.plot(sea.index, sea["usual_hs"], color=style.ORANGE, label="Default settings")
        ax.plot(sea.index, sea["hs"], color=style.BLUE, label="Hersbach-Janssen limiter, more frequencies")
        ax.plot(sea.index[4::5], sea["law_hs"].iloc[4::5], color=style.INK, **_CIRCLES)
        ax.set(xlabel="Fetch (km)", ylabel=_HS, ylim=(0, None), title=f"{speed:g} m/s")
    _legend(fig, axes[0], "Kahma and Calkoen")
    return fig


@style.applied
def nest(parent: xr.DataArray, nests: Mapping[str, xr.DataArray]) -> Figure:
    """A parent's Hs with the nest's outline, and some runs of the nest on the same colour scale."""
    fig, axes = style.subplots(1, 1 + len(nests), height=2.9, width_ratios=[1.3] + [1] * len(nests))
    for ax, (title, hs) in zip(axes, ({"Parent": parent} | dict(nests)).items(), strict=True):
        _map(ax, hs, _HS, vmin=0, vmax=float(parent.max()))
        ax.set_title(title)
    (west, east), (south, north) = axes[-1].get_xlim(), axes[-1].get_ylim()
    axes[0].add_patch(Rectangle((west, south), east - west, north - south, fill=False, color="white"))
    axes[0].set_ylabel("Latitude (°N)")
    return fig


@style.applied
def entering_swell(run: xr.Dataset) -> Figure:
    """Height and period along a calm sea as swell enters it, beside those of the spectrum that was sent."""
    fig, axes = style.subplots(1, 2, height=2.8)
    for ax, name, label in zip(axes, ("hs", "tm_10"), (_HS, "Mean period Tm-1,0 (s)"), strict=True):
        for hour in (2, 4, 8, run.sizes["time"] - 1):
            now = run.isel(time=hour)
            ax.plot(run["y"] / 1e3, now[name].where(now["hs"] > 0.02), label=f"{hour} h")
        ax.plot(run["y"][::2] / 1e3, 0 * run["y"][::2] + run[f"exact_{name}"], color=style.INK, **_CIRCLES)
        ax.set(xlabel="Distance from the boundary (km)", ylabel=label)
    _legend(fig, axes[0], "Boundary spectrum")
    return fig
