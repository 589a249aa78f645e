"""Waves along a profile, and at the toe."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from wavelib import _lazy
from wavelib.plots import style

if TYPE_CHECKING:
    import xarray as xr

__dir__ = _lazy.own_names(__name__)
_LINES = {
    "janssen-battjes": ("Hm0, Janssen-Battjes", style.BLUE, "-"),
    "battjes-stive": ("Hm0, Battjes-Stive", style.ORANGE, "-"),
    "goda": ("H1/3, Goda", style.GREY, "--"),
}


@style.applied
def profile(
    x_m: ArrayLike,
    depth_m: ArrayLike,
    waves: Mapping[str, xr.Dataset],
    level_m: float = 0.0,
    toe_x_m: float | None = None,
    title: str = "",
) -> Figure:
    """Plot the wave height, the set-up and the bed along a cross-shore profile.

    Parameters
    ----------
    x_m, depth_m : array_like
        The profile: positions, and depths below its datum, in metres.
    waves : mapping of str to Dataset
        Results of ``nearshore.transform``, each under the name of its ``method``. The first sea state is drawn.
    level_m : float, default 0
        The still water level above the datum, in metres.
    toe_x_m : float, optional
        The position of the toe, in metres. A toe near the landward end of a long profile also gets a close view.
    title : str, default ""
        The title of the figure.

    Returns
    -------
    Figure
        Three rows of panels, which share the x axis.

    Examples
    --------
    >>> from wavelib import nearshore, plots
    >>> bed = [0, 2000], [20, 0]
    >>> figure = plots.nearshore.profile(*bed, {"goda": nearshore.transform(*bed, 4, 10, method="goda")})
    >>> len(figure.axes)
    3
    """
    x, depth = np.asarray(x_m, float), np.asarray(depth_m, float)
    close = None if toe_x_m is None else _close_view(x, depth, toe_x_m)
    fig, axes = style.subplots(
        3, 1 if close is None else 2, height=6.2, sharex="col", squeeze=False, height_ratios=[3, 1.6, 2.4]
    )
    for (heights, setup, bed), view in zip(axes.T, (None, close), strict=False):
        for method, result in waves.items():
            label, colour, dashes = _LINES[method]
            case = result.isel(case=0)
            if view is not None:
                case = case.where((case.x >= view[0]) & (case.x <= view[1]))
            heights.plot(case.x, case.hs.where(case.depth > 0), dashes, color=colour, label=label)
            if "setup" in case:
                setup.plot(case.x, case.setup, color=colour)
        if view is None:
            _draw_bed(bed, x, depth, level_m)
        else:
            near, order = np.linspace(*view, 400), np.argsort(x)
            _draw_bed(bed, near, np.interp(near, x[order], depth[order]), level_m)
            bed.set(ylabel="")
            heights.set(title="Near the toe")
        if toe_x_m is not None:
            for ax in (heights, setup, bed):
                ax.axvline(toe_x_m, color=style.RED, lw=1, ls=":", label="Toe")
        heights.set(ylim=(0, None))
        bed.locator_params(axis="x", nbins=8 if close is None else 4)
    axes[0, 0].set(ylabel="Wave height (m)", title=title)
    axes[0, 0].legend()
    axes[1, 0].set(ylabel="Set-up (m)")
    return fig


def _close_view(x: np.ndarray, depth: np.ndarray, toe_x: float) -> tuple[float, float] | None:
    """The x from the shallower end to well past the toe, if the toe is within 7 % of that end."""
    length = abs(x[-1] - x[0])
    land, sea = (x[0], x[-1]) if depth[0] < depth[-1] else (x[-1], x[0])
    if not (fraction := abs(toe_x - land) / length) < 0.07:
        return None
    far = land + max(3 * fraction, 0.05) * (sea - land)
    return min(land, far), max(land, far)


@style.applied
def _bed_alone(x_m: ArrayLike, depth_m: ArrayLike) -> Figure:
    fig, ax = style.subplots()
    _draw_bed(ax, x_m, depth_m, 0.0)
    return fig


def _draw_bed(bed: Axes, x_m: ArrayLike, depth_m: ArrayLike, level_m: float) -> None:
    x, z = np.asarray(x_m, float), -np.asarray(depth_m, float)
    floor = np.nanmin(z) - 0.08 * (max(level_m, np.nanmax(z)) - np.nanmin(z))
    bed.fill_between(x, z, level_m, where=z < level_m, interpolate=True, color=style.SKY, alpha=0.3, lw=0)
    bed.fill_between(x, z, floor, color=style.LAND, lw=0)
    bed.plot(x, z, color=style.INK, lw=1)
    bed.set(
        xlabel="Cross-shore position x (m)",
        ylabel="Level above datum (m)",
        ylim=(floor, None),
        xlim=(np.nanmin(x), np.nanmax(x)),
    )


@style.applied
def response(curves: pd.DataFrame, design: tuple[float, float], title: str = "") -> Figure:
    """Hm0 at the toe (a column for each water level) against the offshore height, with the `design` pair marked."""
    fig, ax = style.subplots()
    for name, curve in curves.items():
        ax.plot(curve.index, curve, label=f"Water level: {name}".replace("$", r"\$"))
    top = 1.15 * curves.to_numpy().max()
    ax.plot([0, top], [0, top], color=style.GREY, lw=1, ls="--", label="Equal to offshore Hs")
    ax.plot(*design, "o", color=style.INK, ms=6, label="Governing sea state")
    ax.set(xlabel="Offshore Hs (m)", ylabel="Hm0 at the toe (m)", xlim=(0, None), ylim=(0, top), title=title)
    ax.legend(loc="lower right")
    return fig
