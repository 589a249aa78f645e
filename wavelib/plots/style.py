"""The one look that all figures share: size, type and a colour-blind-safe palette."""

import functools
import io
import sys
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

import matplotlib
from cycler import cycler
from matplotlib.figure import Figure
from PIL import Image

from wavelib import _display, _lazy, constants

__dir__ = _lazy.own_names(__name__)

# Okabe and Ito's palette
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
    "#F0E442",
)
INK, GREY, LAND = "#1F2933", "#8A939B", "#E4DFD3"  # observations; guide lines; land on maps
COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, INK, GREY)
SEQUENTIAL, DIVERGING = "viridis", "RdBu_r"
MONTHS = constants.MONTHS

WIDTH_IN = 7.4  # a report's text column; wider figures would only shrink their type

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_RC: Any = {
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.labelcolor": INK,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "date.converter": "concise",
    "font.size": 9.5,
    "grid.color": "#E6E9EC",
    "grid.linewidth": 0.7,
    "image.cmap": SEQUENTIAL,
    "legend.fontsize": 8.5,
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    "lines.markersize": 4,
    "text.color": INK,
    "xtick.labelsize": 8.5,
    "ytick.labelsize": 8.5,
}


def applied(draw: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Let a function draw in this style. The user's matplotlib settings are back when it returns."""

    @functools.wraps(draw)
    def styled(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        with matplotlib.rc_context(_RC):
            return draw(*args, **kwargs)

    return styled


class _Figure(Figure):
    """Shows itself in a notebook, and keeps its style for the ticks, which are only made when it is drawn."""

    draw, savefig = applied(Figure.draw), applied(Figure.savefig)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return to_png(self), {"width": round(100 * self.get_figwidth())}

    def _ipython_display_(self) -> None:
        """Once, although pyplot would show it again at the end of the cell."""
        from IPython.display import display

        png, size = self._repr_png_()
        display({"image/png": png}, raw=True, metadata={"image/png": size})


@applied
def figure(height: float = 3.4, width: float = WIDTH_IN) -> Figure:
    """An empty figure in the workbook's style, sized in inches.

    pyplot manages it only for a result's ``plot()``, and only in Jupyter or once pyplot has been imported.
    """
    if _display.IN_PLOT_METHOD.get() and {"ipykernel", "matplotlib.pyplot"} & sys.modules.keys():
        from matplotlib import pyplot

        return pyplot.figure(FigureClass=_Figure, figsize=(width, height), layout="constrained")
    return _Figure(figsize=(width, height), layout="constrained")


@applied
def subplots(
    nrows: int = 1, ncols: int = 1, *, height: float = 3.4, width: float = WIDTH_IN, **options: Any
) -> tuple[Figure, Any]:
    """Create a figure and a grid of axes in the style of the reports.

    The style has a colour-blind-safe palette. The global matplotlib settings are not changed.

    Parameters
    ----------
    nrows, ncols : int, default 1
        The numbers of rows and columns of axes.
    height : float, default 3.4
        The height of the figure, in inches.
    width : float, default 7.4
        The width of the figure, in inches. The default is the width of a report's text.
    **options : dict
        Further arguments of ``matplotlib.figure.Figure.subplots``, such as ``sharex``.

    Returns
    -------
    fig : matplotlib.figure.Figure
        The figure, which can be passed to ``Book.figure``.
    axes : matplotlib.axes.Axes or numpy.ndarray
        One set of axes, or an array of them.

    Examples
    --------
    >>> from wavelib.plots import style
    >>> fig, axes = style.subplots(1, 2, height=2.5)
    >>> axes.shape, float(fig.get_figheight())
    ((2,), 2.5)
    """
    fig = figure(height, width)
    return fig, fig.subplots(nrows, ncols, **options)


def to_png(fig: Figure, dpi: int = 130) -> bytes:
    """The figure as a palette PNG, about a third the size of a full-colour one. pyplot will not show it again."""
    if fig.canvas.manager:
        sys.modules["matplotlib.pyplot"].close(fig)
    full, small = io.BytesIO(), io.BytesIO()
    fig.savefig(full, format="png", dpi=dpi, facecolor="white", pil_kwargs={"compress_level": 0})
    image = Image.open(full).convert("RGB")
    image.quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(small, format="png")
    return small.getvalue()
