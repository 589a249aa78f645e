"""Statistics of direction: the angle between two, and the fractions of time that make a rose."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import _lazy, checks, series
from wavelib._display import as_table
from wavelib.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__dir__ = _lazy.own_names(__name__)

COMPASS = tuple("N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split())  # noqa: SIM905
_POINTS = {point: 22.5 * i for i, point in enumerate(COMPASS)}  # degrees, by name
_ROUNDINGS = (22.5, 10.0, 5.0)  # degrees: points of the compass, and the steps of weather reports


@as_table
@dataclass(frozen=True)
class Rose:
    """The percentage of time by direction sector and size class, as ``directions.rose`` returns it.

    Attributes
    ----------
    shares : pandas.DataFrame
        The percentages. The rows are the centres of the sectors in degrees, and the columns are the lower edges of the
        classes. Together with ``calm_percent``, they add up to 100.
    calm_percent : float
        The percentage of time that is calm.
    n, n_missing : int
        The number of rows used, and the number that lacked a size or a direction.
    """

    shares: pd.DataFrame
    calm_percent: float
    n: int
    n_missing: int

    def plot(self, label: str = "Class") -> Figure:
        """The rose. `label` heads its legend, such as "Hs (m)"."""
        from wavelib.plots import rose

        return rose.figure({f"{self.n:,} values": self}, label)

    def _summary(self) -> tuple[str, dict[str, object]]:
        commonest = self.shares.sum(axis=1).nlargest(3)
        rows: dict[str, object] = {
            f"From {centre:g}°": f"{share:.1f} %" for centre, share in commonest.items() if share > 0
        }
        rows |= {"Calm": f"{self.calm_percent:.1f} %", "Rows with missing values": f"{self.n_missing:,}"}
        return f"Rose of {self.n:,} values: the most frequent of {len(self.shares)} sectors", rows


def difference(first_deg: ArrayLike, second_deg: ArrayLike) -> checks.Floats:
    """The smaller angle between two directions, 0 to 180°: 358° and 2° are 4° apart."""
    turn = checks.floats("first_deg", first_deg) - checks.floats("second_deg", second_deg)
    return np.abs((turn + 180) % 360 - 180)


def sector(direction_deg: ArrayLike, sectors: int = 16) -> checks.Floats:
    """The centre of the sector that contains each direction. The first is centred on north; NaN stays NaN."""
    width = 360 / checks.integer("sectors", sectors, 1)
    return (
        np.floor(checks.between("direction_deg", direction_deg, 0, 360, "°") / width + 0.5) % sectors
    ) * width


def _point(direction_deg: float) -> str:
    """The nearest of the sixteen points of the compass."""
    return COMPASS[round(direction_deg / 22.5) % 16]


def _rounding(direction_deg: checks.Floats) -> checks.Floats:
    """The step that each direction was rounded to, or 0. A record may be rounded in some years only."""
    degrees = direction_deg[~np.isnan(direction_deg)]
    for step in _ROUNDINGS:
        taken = np.rint(degrees[_on_step(degrees, step)] / step)
        halfway = _on_step(degrees + step / 2, step).sum()
        # Whole degrees fall on a step by chance, and so does every other value of a step half as long.
        if (
            len(taken) > max(2.5 / step * len(degrees), 2 * halfway)
            and (np.diff(np.unique(taken)) == 1).sum() > 2
        ):
            return step * _on_step(direction_deg, step)
    return np.zeros(direction_deg.shape)


def _on_step(degrees: checks.Floats, step: float) -> np.ndarray:
    return np.abs(degrees - step * np.rint(degrees / step)) < 0.01


def _even_sector(direction_deg: ArrayLike, sectors: int = 16) -> checks.Floats:
    """`sector` for a whole record, whose directions may be rounded to 10°, 5° or points of the compass.

    Plain sectors would contain two of the tens here and three there. So the rows with one rounded value are
    spread evenly over the step that it stands for, in a fixed order that does not depend on the waves.
    """
    return sector(_unrounded(direction_deg), sectors)


def _unrounded(direction_deg: ArrayLike) -> checks.Floats:
    degrees = checks.between("direction_deg", direction_deg, 0, 360, "°")
    turn = pd.Series(degrees).groupby(degrees % 360, dropna=False).cumcount().to_numpy()
    within = (0.5 + turn * (5**0.5 - 1) / 2) % 1 - 0.5  # the golden ratio fills an interval most evenly
    return (degrees + within * _rounding(degrees)) % 360


def rose(
    direction_deg: ArrayLike,
    size: ArrayLike,
    *,
    classes: Sequence[float] | None = None,
    sectors: int = 16,
    calm: float = 0.0,
    weights: ArrayLike | None = None,
) -> Rose:
    """Compute a wind or wave rose: the percentage of time in each direction sector and size class.

    Parameters
    ----------
    direction_deg : array_like
        The direction from which the wind or waves come, in degrees clockwise from north.
    size : array_like
        The wind speed or wave height, in any unit. Two Series are paired by their index.
    classes : sequence of float, optional
        The lower edges of the size classes, in the unit of ``size``. The last class has no upper edge. By default there
        are up to six classes of round width.
    sectors : int, default 16
        The number of direction sectors. The first is centred on north.
    calm : float, default 0
        The largest size that counts as calm. The direction of a calm is ignored.
    weights : array_like, optional
        The weight of each row. By default, a Series on a time index is weighted by the time that each row represents,
        and other data are weighted equally.

    Returns
    -------
    Rose
        ``shares`` is a table of percentages by sector (rows) and class (columns), and ``calm_percent`` is the
        remainder. ``plot()`` draws the rose.

    Notes
    -----
    Directions that were rounded to 10°, 5° or points of the compass are divided between the sectors that their
    rounding interval overlaps. Otherwise, a sector that contains three multiples of 10° would appear more frequent than
    a neighbour that contains two.

    Examples
    --------
    >>> from wavelib import directions
    >>> directions.rose([350, 10, 90, 0], [5, 12, 5, 0], sectors=4, classes=[0, 10]).shares.sum(axis=1).tolist()
    [50.0, 25.0, 0.0, 0.0]
    """
    if isinstance(size, pd.Series) and isinstance(direction_deg, pd.Series):
        direction_deg = (
            direction_deg if direction_deg.index.equals(size.index) else direction_deg.reindex(size.index)
        )
    centre = checks.between("direction_deg", direction_deg, 0, 360, "°")
    value, width = checks.non_negative("size", size), 360 / checks.integer("sectors", sectors, 1)
    if centre.ndim != 1 or centre.shape != value.shape:
        raise InputError(
            "direction_deg and size must be one-dimensional and of equal length, but their shapes are "
            f"{centre.shape} and {value.shape}.",
            code="shapes_differ",
        )
    is_calm = value <= checks.number("calm", calm, 0)
    usable = is_calm | ~np.isnan(centre + value)
    if not usable.any():
        raise InputError(
            "A rose needs rows with both a direction and a size, and there are none.", code="no_values"
        )
    if weights is not None:
        time = checks.same_shape(weights=checks.non_negative("weights", weights), size=value)[0][usable]
    elif isinstance(size, pd.Series) and isinstance(size.index, pd.DatetimeIndex) and usable.sum() > 1:
        time = np.asarray(series.time_weights(size[usable]))
    else:
        time = np.ones(usable.sum())
    if not time.sum() > 0:
        raise InputError(
            "weights must be given for every row of the rose, and must not all be zero.",
            code="weights_invalid",
        )
    percent, centre, value, is_calm = 100 * time / time.sum(), centre[usable], value[usable], is_calm[usable]

    edges = (
        _round_edges(value) if classes is None else checks.non_negative("classes", classes, allow_nan=False)
    )
    edges = np.unique(np.append(edges[edges > calm], calm))
    shares = _shares(
        centre[~is_calm], np.digitize(value[~is_calm], edges) - 1, percent[~is_calm], sectors, edges.size
    )
    frame = pd.DataFrame(shares, pd.Index(width * np.arange(sectors), name="direction_deg"), edges)
    return Rose(frame, float(percent[is_calm].sum()), int(usable.sum()), int((~usable).sum()))


def _shares(
    degrees: checks.Floats, size_class: np.ndarray, percent: checks.Floats, sectors: int, classes: int
) -> checks.Floats:
    """Sum `percent` by sector and class, each row over the span of directions that it stands for."""
    span = _rounding(degrees) * sectors / 360  # in sectors, as is `start`
    start = degrees / (360 / sectors) + 0.5 - span / 2
    shares = np.zeros((sectors, classes))
    for ahead in range(int(np.ceil(span.max(initial=0))) + 1):
        edge = np.floor(start) + ahead
        overlap = (np.minimum(start + span, edge + 1) - np.maximum(start, edge)).clip(0)
        part = np.divide(overlap, span, out=np.full(len(span), float(ahead == 0)), where=span > 0)
        np.add.at(shares, (edge.astype(int) % sectors, size_class), percent * part)
    return shares


def _round_edges(values: checks.Floats) -> checks.Floats:
    """At most six classes of round width, the last starting near the top 1 %."""
    top = max(float(np.quantile(values, 0.99)), 0.1)
    steps = np.array([1, 2, 3, 4, 5, 10]) * 10 ** np.floor(np.log10(top / 6))
    step = steps[steps >= top / 6][0]
    return np.arange(0, top, step).round(6)
