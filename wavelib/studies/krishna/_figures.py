"""The figures of Krishna (2010), with the published values beside ours."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from wavelib import storm_hindcast, wind
from wavelib.plots import style
from wavelib.plots.storms import DISTRIBUTION_NAMES, METHOD_NAMES
from wavelib.studies.krishna import _extremes, design, hindcast, printed

_HS = "$H_s$ (m)"
_SITES = dict(zip(printed.STORM_TABLES, (style.BLUE, style.RED), strict=True))
_LAWS = dict(zip(METHOD_NAMES, (style.BLUE, style.ORANGE, style.INK), strict=True))


@style.applied
def lead() -> Figure:
    """Every published height against ours, and Table 7.7 beside our return values."""
    fig, (left, right) = style.subplots(1, 2, height=3.4, width_ratios=[1, 1.3])
    cells = [hindcast._cells(site) for site in _SITES]
    published = pd.concat(each.published.astype(float) for each in cells)
    ours = pd.concat(each.ours for each in cells)
    left.axline((0, 0), slope=1, color=style.GREY, linewidth=0.8, label="1:1 line")
    for (law, colour), marker in zip(_LAWS.items(), "o^+", strict=True):
        column = f"hs_{law}"
        left.plot(published[column], ours[column], marker, color=colour, mfc="none", label=METHOD_NAMES[law])
    left.set(title=f"The {len(ours)} storms", xlabel=f"Published {_HS}", ylabel=f"Recomputed {_HS}")
    left.set(xlim=(0, 27), ylim=(0, 27))
    left.legend()
    for site, colour in _SITES.items():
        levels = _extremes.levels(site)
        right.plot(levels.published["mean"].astype(float), "o", color=colour, markersize=6, mfc="none")
        right.plot(levels.ours["mean"], color=colour)
        right.annotate(
            site,
            (150, levels.ours.at[150, "mean"]),
            (0, 7),
            textcoords="offset points",
            ha="right",
            color=colour,
        )
    years = levels.ours.index
    listed = storm_hindcast.mean_level(design.thesis_fits("Pondicherry"), years)
    right.plot([], "o", color=style.INK, markersize=6, mfc="none", label="Published (Table 7.7)")
    right.plot([], color=style.INK, label="Recomputed, with the inferred steps")
    right.plot(years, listed, "--", color=_SITES["Pondicherry"], label="Pondicherry without those steps")
    right.set(title="Return values", xlabel="Return period (years)", ylabel=_HS, xticks=years, ylim=(0, 27))
    right.legend(loc="lower right")
    return fig


@style.applied
def wind_ratio() -> Figure:
    """Fig. 4.4: the ratio of the published winds, and the line that we fitted to them."""
    fig, ax = style.subplots(height=2.7)
    winds = pd.concat(hindcast._cells(site).published[["ug", "u10"]].astype(float) for site in _SITES)
    faulty = pd.concat(hindcast._cells(site).missed[["ug", "u10"]].any(axis=1) for site in _SITES).to_numpy()
    ug, ratio, speeds = winds["ug"], winds["u10"] / winds["ug"], np.linspace(23, 224, 100)
    line = wind.from_geostrophic(speeds) / speeds
    ax.plot(speeds, line, label=r"Fitted: $R_g = 0.6824 - 0.0667\,\ln U_g$")
    ax.plot(ug[~faulty], ratio[~faulty], ".", color=style.INK, label="Published, Tables 6.1 and 6.2")
    ax.plot(ug[faulty], ratio[faulty], "x", color=style.RED, label="Fault in our scanned copy")
    ax.set(xlabel="Geostrophic wind $U_g$ (m/s)", ylabel="$R_g = U_{10}/U_g$")
    ax.legend()
    return fig


@style.applied
def months() -> Figure:
    """Fig. 6.1: the published counts of all charted storms, and our counts of the listed ones."""
    fig, ax = style.subplots(height=2.7)
    for shift, (site, colour) in zip((-0.2, 0.2), _SITES.items(), strict=True):
        charted, listed = printed.monthly_counts()[site], storm_hindcast.month_counts(printed.storms()[site])
        x = np.arange(12) + shift
        ax.bar(
            x, charted, 0.4, color=colour, alpha=0.35, label=f"{site}: {charted.sum()} charted (published)"
        )
        ax.bar(x, listed, 0.4, color=colour, label=f"{site}: {listed.sum()} listed (recounted)")
    ax.set(xticks=range(12), xticklabels=style.MONTHS, xlabel="Month", ylabel="Number of storms")
    ax.grid(axis="x", visible=False)
    ax.legend(loc="upper left")
    return fig


def developed() -> Figure:
    """Figs. 6.2 and 6.3."""
    columns = {"hs_developed": ("Fully developed", style.RED), "hs_cem": ("Fetch-limited", style.BLUE)}
    fig = _by_storm(columns, ("6.2", "6.3"))
    for ax in fig.axes:
        ax.set(yscale="log", yticks=(ticks := [3, 10, 30, 100, 300]), yticklabels=ticks, ylim=(2, 600))
        ax.yaxis.set_minor_locator(NullLocator())
    return fig


def laws() -> Figure:
    """Figs. 6.4 and 6.5."""
    return _by_storm(
        {f"hs_{law}": (METHOD_NAMES[law], colour) for law, colour in _LAWS.items()}, ("6.4", "6.5")
    )


@style.applied
def _by_storm(columns: Mapping[str, tuple[str, str]], numbers: tuple[str, str]) -> Figure:
    fig, axes = style.subplots(2, height=4.8, sharex=True)
    for ax, site, number in zip(axes, _SITES, numbers, strict=True):
        cells = hindcast._cells(site)
        for (column, (label, colour)), marker in zip(columns.items(), "o^+", strict=False):
            ax.plot(cells.ours[column], color=colour, linewidth=0.9, label=f"{label}, recomputed")
            published = cells.published[column].astype(float)
            ax.plot(published, marker, color=colour, mfc="none", mew=0.8, label=f"{label}, published")
        ax.set(title=f"Fig. {number}: {site}", ylabel=_HS, xlim=(0, 56))
    ax.set_xlabel("Storm number")
    fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=len(columns))
    return fig


@style.applied
def probability_plots() -> Figure:
    """Figs. 7.1 to 7.6: the published points and return values, and our lines."""
    fig, rows = style.subplots(2, 3, height=5.4, sharex="col", sharey="col")
    numbers = iter(range(1, 7))
    for site, axes in zip(_SITES, rows, strict=True):
        table, levels = (
            printed.table(printed.RANK_TABLES[site]).astype(float),
            _extremes.levels(site).published,
        )
        for ax, (name, line) in zip(axes, _extremes.lines(site).items(), strict=True):
            y = _extremes.variate(name, 1 / levels.index.to_numpy(), line.shape)
            logarithmic, span = name == "lognormal", np.linspace(line.variates.min(), y.max(), 50)
            ax.plot(line.height(span), span, label="Recomputed line")
            ax.plot(
                table["hs"],
                table["z" if logarithmic else name],
                ".",
                color=style.INK,
                label="Published storms",
            )
            if _extremes.UNLISTED[site] and not logarithmic:
                ax.plot(line.heights, line.variates, "+", color=style.GREEN, label="With ranks 3 to 58")
            ax.plot(
                levels[name].astype(float),
                y,
                "o",
                color=style.RED,
                mfc="none",
                label="Published return values",
            )
            symbol = {"gumbel": "G", "weibull": "W", "lognormal": "Z"}[name]
            equation = f"{symbol} = {line.slope:.3f} {'ln ' * logarithmic}H − {-line.intercept:.3f}"
            equation += f"\nα = {line.shape:g}" * (name == "weibull")
            ax.text(0.03, 0.98, equation, transform=ax.transAxes, va="top", size=8)
            ax.margins(y=0.17)
            ax.set_title(f"Fig. 7.{next(numbers)}: {site}", size=9.5)
            ax.set(ylabel=f"{DISTRIBUTION_NAMES[name]} variate {symbol}", xlim=(2.5 * logarithmic, 27))
            if logarithmic:
                ax.set(xscale="log", xticks=(ticks := [3, 5, 10, 20]), xticklabels=ticks)
                ax.xaxis.set_minor_locator(NullLocator())
    for ax in rows[-1]:
        ax.set_xlabel(_HS)
    fig.legend(*rows[-1, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return fig


@style.applied
def confidence_band() -> Figure:
    """Fig. 7.7: Mumbai's published return values in our 95 % confidence band."""
    fig, ax = style.subplots(height=3.0)
    band, levels = _extremes.band("Mumbai", np.linspace(10, 160, 60)), _extremes.levels("Mumbai").published
    ax.fill_between(
        band.index,
        band["lower"],
        band["upper"],
        color=style.SKY,
        alpha=0.25,
        lw=0,
        label="95 % confidence band",
    )
    ax.plot(band["level"], label="Gumbel, recomputed")
    for (name, label), marker in zip(DISTRIBUTION_NAMES.items(), "o^x", strict=True):
        ax.plot(
            levels[name].astype(float), marker, color=style.INK, mfc="none", ms=5, label=f"{label}, published"
        )
    ax.set(xlabel="Return period (years)", ylabel=_HS, xticks=levels.index, xlim=(10, 160), ylim=(6, None))
    ax.legend(loc="lower right", ncols=2)
    return fig
