"""Sliders and menus that redraw a figure in JupyterLab."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import ipywidgets
from matplotlib.figure import Figure

from wavelib.errors import DataWarning, InputError
from wavelib.plots.style import to_png


@dataclass(frozen=True)
class Slider:
    """A slider for one numerical argument of an interactive figure (see ``Book.explore``).

    The slider gives integers if all four of its numbers are integers.

    Attributes
    ----------
    label : str
        The text beside the slider, including the unit.
    low, high : float
        The smallest and largest values.
    step : float
        The increment.
    value : float
        The initial value. A report shows the figure for this value.

    Examples
    --------
    >>> from wavelib import workbook
    >>> workbook.Slider("Wind speed (m/s)", 5, 30, 1, 15).value
    15
    """

    label: str
    low: float
    high: float
    step: float
    value: float


@dataclass(frozen=True)
class Choice:
    """One of `options`, on a slider. Reports show the figure for `value`."""

    label: str
    options: Sequence[Any]
    value: Any


def _control(spec: Slider | Choice) -> ipywidgets.ValueWidget:
    common = {
        "description": spec.label,
        "value": spec.value,
        "continuous_update": False,
        "style": {"description_width": "initial"},
        "layout": {"width": "min(32em, 100%)"},
    }
    if isinstance(spec, Choice):
        return ipywidgets.SelectionSlider(options=list(spec.options), **common)
    if all(isinstance(number, int) for number in (spec.low, spec.high, spec.step, spec.value)):
        return ipywidgets.IntSlider(min=spec.low, max=spec.high, step=spec.step, **common)
    places = max(0, -int(Decimal(f"{spec.step:.3g}").as_tuple().exponent))
    return ipywidgets.FloatSlider(
        min=spec.low, max=spec.high, step=spec.step, readout_format=f".{places}f", **common
    )


def _controls(
    draw: Callable[..., Figure], specs: Mapping[str, Slider | Choice], show: Callable[[bytes | None], None]
) -> ipywidgets.VBox:
    """Controls that pass `show` a new picture when one moves, or None where `draw` rejects the setting."""
    controls = {name: _control(spec) for name, spec in specs.items()}
    message = ipywidgets.Label()

    def redraw(_change: object) -> None:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", DataWarning)
            try:
                show(to_png(draw(**{name: control.value for name, control in controls.items()})))
            except InputError as error:
                show(None)  # the old picture would be mistaken for the result of the new setting
                message.value = str(error)
                return
        message.value = " ".join({str(w.message): 0 for w in caught if issubclass(w.category, DataWarning)})

    for control in controls.values():
        control.observe(redraw, "value")
    return ipywidgets.VBox([*controls.values(), message])


def explorer(
    draw: Callable[..., Figure], specs: Mapping[str, Slider | Choice], png: bytes
) -> ipywidgets.VBox:
    """Controls above a picture, which starts as `png` and is redrawn by `draw` when a control moves."""
    image = ipywidgets.Image(value=png, format="png", layout={"max_width": "min(740px, 100%)"})

    def show(new: bytes | None) -> None:
        image.value, image.layout.visibility = new or image.value, "visible" if new else "hidden"

    return ipywidgets.VBox([*_controls(draw, specs, show).children, image])
