"""Roses of wind, waves and fetch. North is up, and a petal points to where its wind or waves come from."""

from collections.abc import Mapping

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.projections.polar import PolarAxes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from wavelib import _lazy
from wavelib.directions import COMPASS, Rose
from wavelib.plots import style

__dir__ = _lazy.own_names(__name__)


@style.applied
def figure(roses: Mapping[str, Rose], label: str | Mapping[str, str] = "Wind speed (m/s)") -> Figure:
    """Plot wind or wave roses side by side.

    North is up, and each petal points towards the direction from which the wind or waves come. The rings show the
    percentage of time.

    Parameters
    ----------
    roses : dict
        Results of ``directions.rose``, keyed by the title of each panel.
    label : str or dict, default "Wind speed (m/s)"
        The title of the legend, or a title for each key of ``roses``.

    Returns
    -------
    matplotlib.figure.Figure
        A figure with one polar panel for each rose.

    Examples
    --------
    >>> from wavelib.plots import rose
    >>> from wavelib import directions
    >>> waves = directions.rose([350, 10, 90], [1.0, 2.5, 0.5])
    >>> len(rose.figure({"Waves": waves}, label="Hs (m)").axes)
    1
    """
    fig, axes = style.subplots(
        1,
        len(roses),
        height=4.9 if len(roses) == 2 else 4.0,
        squeeze=False,
        subplot_kw={"projection": "polar"},
    )
    for ax, (title, rose) in zip(axes[0], roses.items(), strict=True):
        draw(ax, rose, label if isinstance(label, str) else label[title])
        ax.set_title(f"{title} (calm {rose.calm_percent:.1f} %)", loc="center", parse_math=False)
    return fig


@style.applied
def fetch(fetches_m: Mapping[str, pd.Series]) -> Figure:
    """A rose of the named fetch tables."""
    fig, ax = style.subplots(height=3.8, subplot_kw={"projection": "polar"})
    draw_fetch(ax, fetches_m)
    return fig


def draw(ax: PolarAxes, rose: Rose, label: str) -> None:
    """One rose on polar axes, with its legend below. The rings are percent of the time."""
    shares, edges = rose.shares, list(rose.shares.columns)
    names = [f"{low:g}–{high:g}" for low, high in zip(edges, edges[1:], strict=False)] + [f"≥ {edges[-1]:g}"]
    colours = matplotlib.colormaps[style.SEQUENTIAL](np.linspace(0.92, 0.05, len(edges)))
    angles, inner = np.radians(shares.index), shares.cumsum(axis=1) - shares
    for edge, name, colour in zip(edges, names, colours, strict=True):
        ax.bar(angles, shares[edge], 1.8 * np.pi / len(shares), inner[edge], color=colour, label=name)
    _compass(ax, shares.sum(axis=1), "{x:g} %")
    ax.legend(title=label, loc="upper center", bbox_to_anchor=(0.5, -0.08), ncols=3, columnspacing=1)


def draw_fetch(ax: PolarAxes, fetches_m: Mapping[str, pd.Series]) -> None:
    """Fetch tables on polar axes, in km: the first as a filled outline, the others as points."""
    for number, (name, table) in enumerate(fetches_m.items()):
        if number == 0:
            around = np.union1d(np.arange(361), table.index)
            km = np.interp(around, table.index, table, period=360) / 1000
            ax.fill(np.radians(around), km, color=style.SKY, alpha=0.35, linewidth=0)
            ax.plot(np.radians(around), km, color=style.BLUE, label=name)
        else:
            ax.plot(
                np.radians(table.index), table / 1000, "o", color=style.COLOURS[2 * number + 1], label=name
            )
    _compass(ax, next(iter(fetches_m.values())), "{x:g} km")
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.08))


def _compass(ax: PolarAxes, reach: pd.Series, ring_label: str) -> None:
    ax.set_theta_zero_location("N")
    ax.set_theta_direction(-1)
    ax.set_thetagrids(range(0, 360, 45), COMPASS[::2])
    ax.tick_params(axis="x", pad=0)
    ax.set_ylim(bottom=0)
    ax.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 4, 5, 10], prune="lower"))
    ax.yaxis.set_major_formatter(StrMethodFormatter(ring_label))
    sides = np.arange(
        22.5, 360, 45
    )  # the labels go between two compass points, where the petals are shortest
    covered = np.interp(sides[:, np.newaxis] + [-20, 0, 20], reach.index, reach, period=360).sum(axis=1)
    ax.set_rlabel_position(sides[covered.argmin()])
    ax.set_axisbelow(False)
    ax.grid(color=style.GREY, alpha=0.35)
    ax.spines["polar"].set_color(style.GREY)
