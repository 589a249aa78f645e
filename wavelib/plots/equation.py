"""An equation that the reader wrote out, beside the library's."""

from __future__ import annotations

from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from wavelib import _lazy
from wavelib.plots import style

__dir__ = _lazy.own_names(__name__)


@style.applied
def beside(x: ArrayLike, written: ArrayLike, library: ArrayLike, xlabel: str, ylabel: str) -> Figure:
    """Plot the result of an equation written in a notebook cell over that of the library function.

    The library's curve is a broad band and the other is a thin line, so that both are visible where they agree.

    Parameters
    ----------
    x : array_like
        Values on the horizontal axis.
    written : array_like
        Result of the equation in the cell, at each ``x``.
    library : array_like
        Result of the library function, at each ``x``.
    xlabel, ylabel : str
        Axis labels, with units.

    Returns
    -------
    matplotlib.figure.Figure
        The figure, for ``Book.figure`` or ``savefig``.

    Examples
    --------
    >>> from wavelib.plots import equation
    >>> fig = equation.beside([10, 20], [2.4, 9.8], [2.5, 9.8], "Wind speed (m/s)", "Hs (m)")
    >>> len(fig.axes[0].lines)
    2
    """
    fig, ax = style.subplots(height=2.8)
    ax.plot(x, library, color=style.SKY, linewidth=5, label="Library function")
    ax.plot(x, written, color=style.INK, linewidth=1.1, label="Equation in the notebook cell")
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.legend()
    return fig
