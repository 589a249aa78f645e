"""Charts of a simulated wave climate: winds, spectra, distributions and comparisons."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from wavelib.constants import GRAVITY
from wavelib.plots import style

_PHASES = {
    "I": "rising, clockwise",
    "II": "falling, anticlockwise",
    "III": "rising, anticlockwise",
    "IV": "falling, clockwise",
}
_U, _V = "Eastward wind $u$ (m/s)", "Northward wind $v$ (m/s)"
_STEEPNESS = (20, 40, 100)  # wavelength over height
_CLOSED, _NESTED = "Modelled by the thesis's method", "Nested"


def _month_axis(ax: Axes, months: np.ndarray) -> None:
    ax.set_xticks(months, [style.MONTHS[month - 1][0] for month in months])
    ax.set_xlabel("Month")


def _plain(name: object) -> str:
    return str(name).replace("$", r"\$")


@style.applied
def _joint_distributions(panels: Mapping[str, xr.DataArray], columns: int, interval: float) -> Figure:
    """Titled distributions on (u, v) on common axes, with contours at multiples of `interval`."""
    rows = -(-len(panels) // columns)
    height = 0.5 + rows * (2.0 if columns > 2 else 2.8)
    fig, axes = style.subplots(rows, columns, height=height, sharex=True, sharey=True, squeeze=False)
    likely = xr.concat(list(panels.values()), "panel").max("panel") > interval
    reach = 2 + max(float(abs(likely[axis]).where(likely).max().fillna(10)) for axis in "uv")
    for ax, (title, shares) in zip(axes.flat, panels.items(), strict=False):
        levels = interval * np.arange(1, max(float(shares.max()) / interval, 1) + 1.001)
        ax.contourf(
            shares.u, shares.v, shares.T, levels, colors=colormaps["Blues"](np.linspace(0.2, 1, levels.size))
        )
        ax.axhline(0, color=style.GREY, linewidth=0.6)
        ax.axvline(0, color=style.GREY, linewidth=0.6)
        ax.text(0.03, 0.92, f"Peak {shares.max():.3f}", transform=ax.transAxes, fontsize=8)
        ax.set(title=_plain(title), xlim=(-reach, reach), ylim=(-reach, reach), aspect=1)
    for ax in axes.flat[len(panels) :]:
        ax.set_visible(False)
    fig.supxlabel(_U, fontsize="medium")
    fig.supylabel(_V, fontsize="medium")
    return fig


@style.applied
def walk(probability: xr.DataArray, winds: xr.Dataset, hours: float = 72.0) -> Figure:
    """For each phase, the spiral through the (u, v) classes and one cell's `winds` on it; then their speeds."""
    fig = style.figure(height=4.0)
    grid = fig.add_gridspec(2, 4, height_ratios=(1.6, 1))
    speeds = fig.add_subplot(grid[1, :], xlabel="Model time (h)", ylabel="Wind speed (m/s)")
    u, v = winds.u10.to_numpy(), winds.v10.to_numpy()
    time = hours * np.arange(u.size) / u.size
    half = np.array([-1, 1]) * (max(np.ptp(u), np.ptp(v)) / 2 + 0.7)
    likely = probability.where(probability > 2e-4)
    turns = np.linspace(0, np.hypot(u, v).max() + 1, 2000)  # the spiral gains 1 m/s a turn
    downwind = np.arctan2(u.mean(), v.mean()) / (2 * np.pi)  # arrowheads on this side stay in view
    for k, (name, steps) in enumerate(zip(_PHASES, np.split(np.arange(u.size), 4), strict=True)):
        ax, x, y = fig.add_subplot(grid[0, k], xlabel=_U, ylabel="" if k else _V), u[steps], v[steps]
        ax.pcolormesh(likely.u, likely.v, likely.T, cmap="Greys", vmin=0, alpha=0.25)
        # Phase II retraces the spiral of phase I, and phase IV that of phase III.
        mirror, outward = (1 if k < 2 else -1), (-1) ** k
        path = turns * (mirror * np.sin(2 * np.pi * turns) + 1j * np.cos(2 * np.pi * turns))
        ax.plot(path.real, path.imag, color=f"C{k}", linewidth=0.6)
        tips = np.flatnonzero(np.diff(np.floor(turns - mirror * downwind)))[2::2]
        along = outward * np.diff(path)[tips] / abs(np.diff(path)[tips])
        look: dict[str, Any] = {
            "scale": 10,
            "width": 0.016,
            "headwidth": 5,
            "pivot": "middle",
            "color": f"C{k}",
        }
        ax.quiver(path.real[tips], path.imag[tips], along.real, along.imag, **look)
        ax.plot(x, y, ".", color=style.INK)
        ax.set(xlim=(u.min() + u.max()) / 2 + half, ylim=(v.min() + v.max()) / 2 + half, aspect=1)
        ax.set_title(f"Phase {name}:\n{_PHASES[name]}", fontsize=9)
        ax.grid(False)
        speeds.plot(time[steps], np.hypot(x, y), ".-", linewidth=0.8)
    speeds.set(xticks=np.linspace(0, hours, 5), xlim=(0, hours), ylim=(0, None))
    return fig


@style.applied
def sticks(winds: xr.Dataset, points: pd.DataFrame, hours: float = 72.0) -> Figure:
    """The mean climatic year at up to two `points`: a stick for each wind, pointing the way it blows."""
    rows = np.arange(winds.month.size)
    fig, axes = style.subplots(
        1, min(len(points), 2), height=1.2 + 0.36 * rows.size, sharey=True, squeeze=False
    )
    time, row = np.meshgrid(hours * winds.step / winds.step.size, rows)
    for ax, lon, lat in zip(axes[0], points.lon, points.lat, strict=False):
        here = winds.sel(lon=lon, lat=lat).transpose("month", "step")
        bare = {"headwidth": 1, "headlength": 0, "headaxislength": 0, "color": style.BLUE}
        drawn = ax.quiver(time, row, here.u10, here.v10, units="inches", scale=45, width=0.005, **bare)
        ax.set(xlabel="Model time (h)", xticks=np.linspace(0, hours, 5), xlim=(-5, hours + 7))
        ax.set(title=f"Longitude {lon:g}°, latitude {lat:g}°", ylim=(-0.9, rows.size - 0.1))
        ax.set_yticks(rows, [style.MONTHS[month - 1] for month in winds.month.values])
    ax.quiverkey(drawn, 0.9, 0.02, 10, "10 m/s", labelpos="W", fontproperties={"size": 8.5})
    return fig


@style.applied
def spectrum_evolution(ef: xr.DataArray) -> Figure:
    """A frequency spectrum on (hour, freq) through a run, and its shape at the end of each phase."""
    fig, (left, right) = style.subplots(1, 2, height=3.4)
    top = float(ef.max())
    shown = ef.transpose("freq", "hour").clip(top / 1e3)
    mesh = left.pcolormesh(ef.hour, ef.freq, shown, norm=LogNorm(top / 1e3, top))
    fig.colorbar(mesh, label="Energy density (m²/Hz)", location="top")
    ends = np.linspace(0, float(ef.hour[-1]), 5)
    left.set(xlabel="Model time (h)", ylabel="Frequency (Hz)", xticks=ends)
    for name, hour in zip(_PHASES, ends[1:], strict=True):
        line = "-" if name in ("I", "III") else "--"
        right.plot(
            ef.freq, ef.sel(hour=hour, method="nearest"), line, label=f"{hour:g} h, end of phase {name}"
        )
    right.set(xlabel="Frequency (Hz)", ylabel="Energy density (m²/Hz)", ylim=(0, None))
    right.legend()
    return fig


@style.applied
def mean_spectra(efth: xr.DataArray, peaks: Mapping[str, tuple[float, float]] | None = None) -> Figure:
    """Directional spectra on (season, freq, dir), each relative to its peak, by where the waves come from.

    `peaks` gives a published peak for each season, as its frequency (Hz) and direction (degrees).
    """
    fig, axes = style.subplots(
        1, efth.season.size, height=3.7, squeeze=False, subplot_kw={"projection": "polar"}
    )
    efth = efth.sortby("dir").transpose("season", "freq", "dir")
    angle = np.radians(np.append(efth.dir, efth.dir[0] + 360))
    for ax, season, spectrum in zip(axes[0], efth.season.values, efth.to_numpy(), strict=True):
        relative = np.column_stack([spectrum, spectrum[:, 0]]) / (spectrum.max() or 1)
        filled = ax.contourf(
            angle, efth.freq, relative, [0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1], cmap="YlGnBu"
        )
        if peaks:
            frequency, direction = peaks[season]
            ax.plot(np.radians(direction), frequency, "*", color=style.RED, ms=11, label="Published peak")
        ax.set(theta_zero_location="N", theta_direction=-1, axisbelow=False)
        ax.set_title(f"{season}: peak {spectrum.max():.2g} m²/Hz/°", loc="center")
        ax.set_thetagrids(range(0, 360, 90), "NESW")
        rings = np.arange(1, 10 * float(efth.freq.max())) / 10
        ax.set_rgrids(rings, [f"{ring:g} Hz" for ring in rings], angle=150)
        ax.set_ylim(0, float(efth.freq.max()))
    fig.colorbar(filled, ax=axes, label="Energy density / peak of that panel", shrink=0.75)
    if peaks:
        fig.legend(*ax.get_legend_handles_labels(), loc="outside lower center")
    return fig


@style.applied
def scatter_tables(
    tables: dict[tuple[str, str], pd.DataFrame],
    extents: Mapping[tuple[str, str], tuple[float, float, float, float]] | None = None,
) -> Figure:
    """Hs-Ts tables by (basin, season), in parts per thousand, with lines of equal steepness 2π Hs / g Ts².

    Classes below one half are left blank. `extents` gives the published lowest and highest Ts, then Hs.
    """
    columns = len({season for _, season in tables})
    rows = len(tables) // columns
    fig, axes = style.subplots(
        rows, columns, height=0.6 + 2.6 * rows, squeeze=False, sharex=True, sharey=True
    )
    right = top = 0.0
    for ax, (key, table) in zip(axes.flat, tables.items(), strict=True):
        shown = table.where(table >= 0.5).stack().dropna()
        hs, ts = (shown.index.get_level_values(level).to_numpy() for level in (0, 1))
        colours = 1 - np.outer(np.sqrt(shown / shown.max()), (0.66, 0.29, 0.09))
        ax.bar(ts, 0.5, 1, hs, align="edge", color=colours, zorder=2.5)  # no line crosses a number
        for x, y, share in zip(ts, hs, shown, strict=True):
            size = 6.5 if share < 99.5 else 5.3
            ax.text(x + 0.5, y + 0.22, f"{share:.0f}", ha="center", va="center", size=size, in_layout=False)
        right, top = max(right, ts.max() + 1), max(top, hs.max() + 0.5)
        if extents:
            x0, x1, y0, y1 = extents[key]
            ax.plot(
                [x0, x1, x1, x0, x0], [y0, y0, y1, y1, y0], color=style.RED, lw=0.8, label="Published range"
            )
            right, top = max(right, x1 + 0.5), max(top, y1)
        ax.set(title=f"{_plain(key[0])}, {key[1]}", xlabel="$T_s$ (s)", ylabel="$H_s$ (m)")
        ax.label_outer()
        ax.grid(False)
    periods = np.linspace(0, right, 60)
    for ax in axes.flat:
        for ratio in _STEEPNESS:
            heights = GRAVITY * periods**2 / (2 * np.pi * ratio)
            ax.plot(periods, heights, ":", color=style.GREY, linewidth=1, label="Steepness")
            end = np.flatnonzero(heights <= top + 0.2)[-1]
            ax.text(periods[end], heights[end], f"1/{ratio} ", ha="right", size=7.5, in_layout=False)
    ax.set(xlim=(1, right), ylim=(0, top + 0.7))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5]))
    lines = {label: line for line, label in zip(*ax.get_legend_handles_labels(), strict=True)}
    fig.legend(lines.values(), lines, loc="outside upper center", ncols=2)
    return fig


@style.applied
def exceedance(hs: xr.DataArray, tp: xr.DataArray, published: pd.DataFrame | None = None) -> Figure:
    """Exceedance curves on (season, basin, level): a row for each basin, and a colour for each season.

    `published` points have the columns `variable` ("hs" or "tp"), `basin`, `season`, `level` and `percent`.
    """
    rows = hs.basin.size
    fig, axes = style.subplots(rows, 2, height=0.7 + 2.1 * rows, sharex="col", sharey=True, squeeze=False)
    for column, variable, curves, label in zip(
        axes.T, ("hs", "tp"), (hs, tp), ("$H_s$ (m)", "$T_s$ (s)"), strict=True
    ):
        for ax, basin in zip(column, curves.basin.values, strict=True):
            for k, season in enumerate(curves.season.values):
                curve, colour = curves.sel(basin=basin, season=season), f"C{k}"
                ax.plot(
                    curve.level,
                    curve,
                    color=colour,
                    label=season if published is None else f"{season}, modelled",
                )
                if published is not None:
                    key = published[["variable", "basin", "season"]]
                    points = published[(key == (variable, basin, season)).all(axis=1)]
                    x, y = points.level, points.percent
                    ax.vlines(x, curve.sel(level=x.to_numpy()), y, colour, ":", linewidth=1)
                    ax.plot(x, y, "os"[k % 2], color=colour, ms=6, label=f"{season}, published")
            ax.set(title=_plain(basin), ylim=(-2, 102))
        last = float(curves.level.where(curves > 0.05).max() + curves.level[1])
        if published is not None:
            last = max(last, published.level[published.variable == variable].max())
        ax.set(xlabel=label, xlim=(0, 1.05 * last))
    for ax in axes[:, 0]:
        ax.set_ylabel("Time exceeded (%)")
    fig.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4, columnspacing=1)
    return fig


@style.applied
def annual_cycle(means: xr.Dataset, dim: str) -> Figure:
    """Monthly Hs, Ts and wave power from `climate.area_means`, a line for each entry of `dim`."""
    fig, axes = style.subplots(1, 3, height=2.7)
    labels = {"hs": "Mean $H_s$ (m)", "tp": "Mean $T_s$ (s)", "power": "Mean wave power (kW/m)"}
    for ax, (variable, label) in zip(axes, labels.items(), strict=True):
        for name in means[dim].values:
            ax.plot(means.month, means[variable].sel({dim: name}), "o-", label=_plain(name))
        ax.set(ylabel=label, ylim=(0, None))
        _month_axis(ax, means.month.to_numpy())
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return fig


@style.applied
def ranges(ours: pd.DataFrame, published: pd.DataFrame, nested: pd.DataFrame | None = None) -> Figure:
    """Tables like that of `climate.monthly_ranges`: ours as bands, the published one as bars."""
    regions = ours.region.unique()
    labels = {
        "hs_{}_m": "$H_s$ (m)",
        "ts_{}_s": "$T_s$ (s)",
        "hsw_{}_m": "Swell height (m)",
        "tsw_{}_s": "Swell period (s)",
    }
    height = 0.7 + 1.5 * regions.size
    fig, axes = style.subplots(regions.size, 4, height=height, sharex=True, sharey="col", squeeze=False)
    for row, region in zip(axes, regions, strict=True):
        mine, theirs = ours[ours.region == region], published[published.region == region]
        for ax, (name, label) in zip(row, labels.items(), strict=True):
            low, high = name.format("min"), name.format("max")
            ax.vlines(theirs.month, theirs[low], theirs[high], style.INK, lw=2, label="Published (Table 5)")
            ax.fill_between(
                mine.month,
                mine[low],
                mine[high],
                color=style.SKY,
                lw=0,
                zorder=1,
                label=_CLOSED,
            )
            if nested is not None:
                other = nested[nested.region == region]
                ax.plot(other.month, other[high], color=style.RED, label=f"{_NESTED}: highest")
                ax.plot(other.month, other[low], "--", color=style.RED, label=f"{_NESTED}: lowest")
            ax.set_ylabel(label)
            ax.grid(False, axis="x")
        row[0].set_title(_plain(region), fontweight="bold")
    for ax in axes[-1]:
        _month_axis(ax, mine.month.to_numpy())
        ax.tick_params("x", labelsize=7.5)
        ax.set_ylim(bottom=0)
        ax.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    fig.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return fig


@style.applied
def buoys(table: pd.DataFrame, nested: pd.DataFrame | None = None) -> Figure:
    """Measured ranges (`hs_min_m` ... `ts_max_s`) with modelled means (`hs_m`, `ts_s`), a row a campaign."""
    fig, axes = style.subplots(1, 2, height=1 + 0.22 * len(table), sharey=True)
    rows = np.arange(len(table))
    for ax, (name, unit), label in zip(
        axes, (("hs", "m"), ("ts", "s")), ("$H_s$ (m)", "$T_s$ (s)"), strict=True
    ):
        low, high = table[f"{name}_min_{unit}"], table[f"{name}_max_{unit}"]
        ax.hlines(rows, low, high, color=style.GREY, linewidth=4, label="Measured range")
        ax.plot(table[f"{name}_{unit}"], rows, "o", color=style.BLUE, markersize=5, label=_CLOSED)
        if nested is not None:
            ax.plot(nested[f"{name}_{unit}"], rows, "D", color=style.RED, label=_NESTED)
        ax.set(xlabel=label, xlim=(0, None))
    axes[0].set_yticks(rows, table.index)
    axes[0].invert_yaxis()
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return fig
