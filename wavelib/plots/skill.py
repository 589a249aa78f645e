"""Models against observations: in time, pair by pair, and quantile by quantile."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from wavelib import _lazy
from wavelib.plots import style

__dir__ = _lazy.own_names(__name__)

_HS = "$H_s$ (m)"
_MOST_DOTS = 1500  # beyond this, dots hide each other and counts are drawn

Predictions: TypeAlias = Mapping[str, pd.Series] | pd.DataFrame


def broken(values: pd.Series) -> pd.Series:
    """`values` with a NaN in each gap of more than six hours, so that no line is drawn across it."""
    values = values.dropna()
    steps = values.index[1:] - values.index[:-1]
    if not len(steps):
        return values
    starts = values.index[:-1][steps > max(pd.Timedelta("6h"), 2 * steps.median())]
    return values.reindex(values.index.union(starts + pd.Timedelta("1s")))


def draw_series(
    ax: Axes,
    observed: pd.Series | None,
    predictions: Predictions,
    label: str = _HS,
    observed_label: str = "Observed",
) -> None:
    """Draw the observations in black and each model in colour, on existing axes."""
    if observed is not None:
        ax.plot(broken(observed), color=style.INK, linewidth=1.7, label=observed_label)
    for number, (name, values) in enumerate(predictions.items()):
        ax.plot(broken(values), color=style.COLOURS[number % 6], linewidth=1.2, label=name)
    ax.set_ylabel(label)
    ax.margins(x=0)


@style.applied
def series(
    observed: pd.Series | None,
    predictions: Predictions,
    *,
    label: str = _HS,
    observed_label: str = "Observed",
    wind_speed: pd.Series | None = None,
) -> Figure:
    """Plot time series of observations and model predictions.

    Parameters
    ----------
    observed : pandas.Series or None
        Observations with a time index, drawn in black. None draws only the models.
    predictions : dict of pandas.Series, or pandas.DataFrame
        The predictions of each model, by name, in the unit of ``observed``.
    label : str, default ``"$H_s$ (m)"``
        Name and unit of the variable, for the axis labels.
    observed_label : str, default "Observed"
        Name of the observations in the figure.
    wind_speed : pandas.Series, optional
        Wind speed in m/s, drawn in a panel above.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. A line is interrupted where a gap exceeds both six hours and twice the usual time step.

    Examples
    --------
    >>> import pandas as pd
    >>> from wavelib import plots
    >>> hs = pd.Series([1.0, 2.5, 1.5], pd.date_range("2020", periods=3, freq="h"))
    >>> len(plots.skill.series(hs, {"Model": 1.1 * hs}).axes[0].lines)
    2
    """
    if wind_speed is None:
        fig, ax = style.subplots(height=3.2)
    else:
        fig, (top, ax) = style.subplots(2, height=4.2, sharex=True, height_ratios=[1, 2.4])
        top.plot(broken(wind_speed), color=style.GREY)
        top.set(ylabel="Wind speed\n(m/s)", ylim=(0, None))
    draw_series(ax, observed, predictions, label, observed_label)
    ax.set(xlabel="Time (UTC)", ylim=(0, None))
    fig.legend(loc="outside upper center", ncols=3)
    return fig


def _square(ax: Axes, top: float) -> None:
    ax.axline((0, 0), slope=1, color=style.GREY, linewidth=1, linestyle="--")
    ax.set(xlim=(0, top), ylim=(0, top), aspect="equal")


@style.applied
def scatter(
    observed: pd.Series,
    predictions: Predictions,
    scores: pd.DataFrame | None = None,
    *,
    label: str = _HS,
    observed_label: str = "Observed",
    top: float | None = None,
) -> Figure:
    """Plot the predictions of each model against the observations, with one panel for each model.

    Parameters
    ----------
    observed : pandas.Series
        Observations with a time index.
    predictions : dict of pandas.Series, or pandas.DataFrame
        The predictions of each model, by name, in the unit of ``observed``. They are paired with it by time.
    scores : pandas.DataFrame, optional
        The result of ``skill.table``. Each panel then shows the number of pairs, the RMSE and the correlation.
    label : str, default ``"$H_s$ (m)"``
        Name and unit of the variable, for the axis labels.
    observed_label : str, default "Observed"
        Name of the observations in the figure.
    top : float, optional
        Upper end of both axes. The default is just above the largest value.

    Returns
    -------
    matplotlib.figure.Figure
        The figure. The dashed line marks perfect agreement. More than 1,500 pairs are drawn as a density.

    Examples
    --------
    >>> import pandas as pd
    >>> from wavelib import plots
    >>> hs = pd.Series([1.0, 2.5, 1.5], pd.date_range("2020", periods=3, freq="h"))
    >>> plots.skill.scatter(hs, {"Model": 1.1 * hs}).axes[0].get_title(loc="left")
    'Model'
    """
    pairs = {
        name: pd.concat([observed, values], axis=1, join="inner").dropna().to_numpy()
        for name, values in predictions.items()
    }
    top = top or 1.04 * max(xy.max(initial=0.1) for xy in pairs.values())
    ncols = 2 if len(pairs) == 4 else min(len(pairs), 3)
    nrows = -(-len(pairs) // ncols)
    height = 0.5 + nrows * (2.3 if ncols == 3 else 3.0)
    fig, axes = style.subplots(nrows, ncols, height=height, sharex=True, sharey=True, squeeze=False)
    cells: Any = None
    norm = LogNorm(1, max(10, max(map(len, pairs.values())) / 30))
    for ax, (name, xy) in zip(axes.flat, pairs.items(), strict=False):
        if len(xy) > _MOST_DOTS:
            edges = np.linspace(0, top, 51)
            if top > 2.5:  # cells a whole number of tenths wide, or rounded heights would draw stripes
                edges = np.arange(-0.05, top + 0.5, np.ceil(top / 7) / 10) + 1e-6
            cells = ax.hist2d(*xy.T, bins=edges, cmin=1, norm=norm)[3]
        else:
            ax.plot(*xy.T, ".", color=style.BLUE, alpha=0.6)
        _square(ax, top)
        ax.set_title(str(name), fontsize=9)
        if scores is not None:
            row = scores.loc[str(name)]
            text = f"n = {row['n']:,.0f}\nRMSE {row['rmse']:.2f}\nr = {row['correlation']:.2f}"
            box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1}
            ax.text(0.97, 0.03, text, transform=ax.transAxes, ha="right", va="bottom", fontsize=8, bbox=box)
    for ax in axes.flat[len(pairs) :]:
        ax.set_visible(False)
    for ax in axes.flat[len(pairs) - ncols : len(pairs)]:
        ax.set_xlabel(f"{observed_label} {label}")
        ax.tick_params(labelbottom=True)
    for ax in axes[:, 0]:
        ax.set_ylabel(f"Predicted {label}")
    if cells is not None:
        fig.colorbar(cells, ax=axes, label="Number of pairs", shrink=0.7, extend="max")
    return fig


@style.applied
def quantile(quantiles: pd.DataFrame, *, label: str = _HS, observed_label: str = "Observed") -> Figure:
    """Each model's quantiles against the observed ones, from `skill.quantiles`."""
    fig, ax = style.subplots(height=3.9)
    observed = quantiles["observed"]
    for number, (name, values) in enumerate(quantiles.drop(columns="observed").items()):
        ax.plot(observed, values, marker="os^Dv"[number % 5], markersize=3, linewidth=1, label=name)
    _square(ax, 1.04 * quantiles.max(axis=None))
    ax.set(xlabel=f"{observed_label} quantile of {label}", ylabel=f"Predicted quantile of {label}")
    ax.legend(loc="center left", bbox_to_anchor=(1.02, 0.5))
    return fig
