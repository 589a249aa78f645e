"""Tropical cyclones: their tracks, one storm's fields, return values, and the comparison with a record."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter

from wavelib import coastline
from wavelib.plots import maps, style

if TYPE_CHECKING:
    import xarray as xr

    from wavelib.cyclones import Comparison, CycloneWaves, StormSample

_CLASSES_MS = (0, 17.5, 33, 49.5, 100)  # depression, storm, hurricane, major hurricane


def _mark_site(ax: Axes, lon: float, lat: float) -> None:
    ax.plot(lon, lat, "*", color="white", markeredgecolor=style.INK, markersize=12, zorder=5)


@style.applied
def tracks(sample: "StormSample") -> Figure:
    """The historical storms' tracks around the site, coloured by their wind."""
    site, fixes = sample.site, sample.fixes
    points = np.column_stack([(fixes["lon"] - site.lon + 180) % 360 - 180 + site.lon, fixes["lat"]])
    storm, wind = fixes["storm"].to_numpy(), fixes["vmax_1min_ms"].fillna(0).to_numpy()
    start = np.flatnonzero((storm[1:] == storm[:-1]) & (abs(np.diff(points[:, 0])) < 90))
    start = start[np.argsort(wind[start], kind="stable")]
    lines = LineCollection(
        list(np.stack([points[start], points[start + 1]], axis=1)),
        array=wind[start],
        cmap=ListedColormap([style.GREY, style.SKY, style.ORANGE, style.INK]),
        norm=BoundaryNorm(_CLASSES_MS, 4),
        linewidths=0.3 + wind[start] / 45,
        zorder=3,
    )
    fig, ax = style.subplots(height=4.4)
    ax.add_collection(lines)
    ax.set(xlabel="Longitude", ylabel="Latitude")
    maps.draw_land(ax, coastline.gshhg("low"), (site.lon - 10, site.lon + 10, site.lat - 7, site.lat + 7))
    _mark_site(ax, site.lon, site.lat)
    fig.colorbar(lines, label="Maximum 1-minute mean wind speed (m/s)", ticks=_CLASSES_MS[:-1], shrink=0.8)
    return fig


@style.applied
def fields(run: "xr.Dataset", hour: int) -> Figure:
    """The wind and the waves of `cyclones.wave_field` at one hour of the run, over the height at the site."""
    fig = style.figure(height=5.2)
    grid = fig.add_gridspec(2, 2, height_ratios=(2.6, 1))
    now, lon, lat = run.isel(time=hour), run["lon"].to_numpy(), run["lat"].to_numpy()
    going = np.radians(now["wave_dir"].to_numpy() + 180)
    panels = (
        (
            "10-minute mean wind speed (m/s)",
            np.hypot(run["u10"].to_numpy(), run["v10"].to_numpy()),
            now["u10"],
            now["v10"],
        ),
        ("Modelled Hs (m)", run["hs"].to_numpy(), np.sin(going), np.cos(going)),
    )
    some = (slice(1, None, max(lon.size // 14, 1)),) * 2
    for column, (label, values, east, north) in enumerate(panels):
        ax = fig.add_subplot(grid[0, column], xlabel="Longitude", ylabel="" if column else "Latitude")
        mesh = ax.pcolormesh(lon, lat, values[hour], vmin=0, vmax=np.nanmax(values))
        way = np.exp(1j * np.arctan2(np.asarray(north), np.asarray(east)))[some]
        ax.quiver(lon[some[0]], lat[some[1]], way.real, way.imag, color="white", scale=24, pivot="middle")
        maps.draw_land(ax, coastline.gshhg("low"))
        _mark_site(ax, run["site_lon"].item(), run["site_lat"].item())
        fig.colorbar(mesh, label=label, location="top", shrink=0.8)
    ax = fig.add_subplot(grid[1, :], xlabel="Time (UTC)", ylabel="Hs at the site (m)")
    ax.plot(run["time"], run["site_hs"][:, 0])
    ax.axvline(run.indexes["time"][hour], color=style.GREY)
    ax.set_ylim(0)
    return fig


@style.applied
def return_levels(waves: "CycloneWaves", level: float = 0.95, longest_years: float = 500) -> Figure:
    """The return values of Hs with their confidence interval, and the historical storms at their ranks."""
    longest_years = max(min(longest_years, waves.longest_years), 2)
    years = np.geomspace(2, longest_years, 60)
    fig, ax = style.subplots()
    ax.fill_between(
        years,
        *waves.interval(years, level),
        alpha=0.2,
        linewidth=0,
        label=f"{100 * level:g} % confidence interval",
    )
    ax.plot(years, waves.return_level(years), label="Synthetic storms, modelled")
    heights = np.sort(waves.storms["hs_m"])[::-1]
    ranks = (waves.last_year - waves.first_year + 1) / (np.arange(heights.size) + 1)
    ax.plot(ranks, heights, "o", color=style.INK, label="Historical storms, modelled")
    if waves.interval(longest_years, level)[1] >= waves.cap_m:
        ax.plot(
            years,
            waves.uncapped().return_level(years),
            "--",
            color=style.GREY,
            label="Without the depth limit",
        )
    ticks = [tick for tick in (2, 5, 10, 25, 50, 100, 200, 500, 1000, 2000) if tick <= longest_years]
    ax.set(
        xscale="log", xlim=(2, longest_years), xlabel="Return period (years)", ylabel="Peak Hs (m)", ylim=0
    )
    ax.set_xticks(ticks, [str(tick) for tick in ticks])
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.legend(loc="upper left")
    return fig


@style.applied
def comparison(found: "Comparison") -> Figure:
    """Modelled against measured peaks, and the number of storms above each height."""
    fig = style.figure(height=3.8)
    peaks, counts = fig.subplots(1, 2)
    storms, rates = found.storms, found.rates
    top = 1.08 * storms[["modelled_m", "measured_m"]].fillna(0).to_numpy().max(initial=1)
    peaks.plot([0, top], [0, top], color=style.GREY, linewidth=0.8)
    for status, marker, colour, label in (
        ("measured", "o", style.INK, "Peak measured"),
        ("partial", ">", style.ORANGE, "Partly measured"),
        ("missed", "_", style.ORANGE, "Not measured"),
    ):
        if len(rows := storms[storms["status"] == status]):
            x = rows["measured_m"].fillna(0.02 * top)
            peaks.plot(x, rows["modelled_m"], marker, color=colour, markersize=5, mew=1.2, label=label)
    peaks.set(xlim=(0, top), ylim=(0, top), xlabel="Measured peak Hs (m)", ylabel="Modelled peak Hs (m)")
    if len(storms):
        peaks.legend(loc="upper left", frameon=True, fontsize="small")

    counts.fill_between(
        rates.index, rates["lower"], rates["upper"], alpha=0.2, linewidth=0, label="5 to 95 % range"
    )
    counts.plot(rates.index, rates["expected"], label="Expected by the model")
    with_missed = rates["measured"] + rates["missed"]
    counts.plot(
        rates.index,
        with_missed,
        "o",
        color=style.ORANGE,
        mfc="none",
        ms=8,
        label="Including unmeasured storms",
    )
    counts.plot(rates.index, rates["measured"], "o", color=style.INK, markersize=4, label="Measured")
    counts.set(xlabel="Peak Hs (m)", ylabel="Number of cyclones above that height", ylim=0)
    counts.yaxis.set_major_locator(MaxNLocator(integer=True))
    counts.legend(loc="upper right", frameon=True, fontsize="small")
    return fig
