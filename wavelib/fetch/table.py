"""A table of fetch by direction, and the fetch between its directions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import checks
from wavelib.directions import _POINTS
from wavelib.errors import InputError, warn

Fetch: TypeAlias = float | pd.Series | Mapping[float, float] | Mapping[str, float]

_LIKELY_KM = 1000.0  # no wave model is wanted on a pond this small, but many seas are this wide in km


def from_table(fetch_m: Fetch) -> pd.Series:
    """Build a checked table of fetch by wind direction.

    Parameters
    ----------
    fetch_m : float, dict or pandas.Series
        Fetch in m, keyed by the direction that the wind comes from, in degrees or as a compass point such as
        "SW". A fetch of 0 means land. A single number applies to every direction. Both 0° and 360° may be given
        if their values agree.

    Returns
    -------
    pandas.Series
        Fetch in m, indexed by ``direction_deg`` in ascending order from 0° to below 360°. The models interpolate
        linearly between these directions.

    Warns
    -----
    DataWarning
        If no fetch exceeds 1,000 m (the values may be in km), or if a sector wider than 90° has no value.

    Examples
    --------
    >>> from wavelib import fetch
    >>> fetch.from_table({"N": 160e3, "E": 0, "S": 140e3, "W": 280e3})[270.0].item()
    280000.0
    """
    if isinstance(fetch_m, pd.Series | Mapping):
        names, lengths = list(fetch_m.keys()), [length for _, length in fetch_m.items()]
    elif checks.floats("fetch_m", fetch_m).ndim:
        raise InputError(
            "fetch_m must be one number, or a Series or dict of metres by direction, not a list.",
            code="fetch_without_directions",
        )
    else:
        names, lengths = [0.0], [fetch_m]
    metres = checks.non_negative("fetch_m", lengths, "m", allow_nan=False)
    if not metres.any():
        raise InputError("fetch_m must be above zero in at least one direction.", code="fetch_zero")
    degrees = np.array([direction_deg(name) for name in names])
    directions, first, same = np.unique(degrees % 360, return_index=True, return_inverse=True)
    for row in np.flatnonzero(~np.isclose(metres, metres[first][same])):
        raise InputError(
            f"The fetch from {degrees[row] % 360:g}° is given twice, as {metres[first[same[row]]]:g} and "
            f"{metres[row]:g} m (360° is the same direction as 0°). Remove one of the two values.",
            code="fetch_direction_repeated",
        )
    if metres.max() <= _LIKELY_KM:
        warn(
            f"fetch_m is read as metres, and its largest value is only {metres.max():g} m. If the values "
            "are in km, multiply them by 1000.",
            code="fetch_probably_km",
        )
    if directions.size == 1 and directions[0] != 0:
        warn(
            f"The fetch table has only one direction, {directions[0]:g}°, so its fetch is used for every "
            "direction.",
            code="fetch_single_direction",
        )
    steps = np.diff(directions, append=directions[0] + 360)
    if steps.size > 1 and steps.max() > 90:
        start = directions[steps.argmax()]
        warn(
            f"The fetch table has no direction in the {steps.max():g}° clockwise of {start:g}°, so the fetch "
            "in that sector is interpolated. Add the missing directions, with a fetch of 0 where there is "
            "land.",
            code="fetch_sector_missing",
        )
    return pd.Series(metres[first], pd.Index(directions, name="direction_deg"), name="fetch_m")


def at(fetch_m: Fetch, directions_deg: ArrayLike) -> checks.Floats:
    """Fetch in metres for wind from `directions_deg`: linear between the table's directions, through north.

    Source: Shanko (2016), section 4.4. A missing direction gives NaN, unless the fetch is a single number.
    """
    table = from_table(fetch_m)
    directions = checks.between("directions_deg", directions_deg, 0, 360, "°")
    if table.size == 1:
        return np.full(directions.shape, table.iloc[0])
    nodes = np.concatenate([table.index.to_numpy() + turn for turn in (-360, 0, 360)])
    return np.interp(directions, nodes, np.tile(table.to_numpy(), 3))  # `period` would cost as much again


def direction_deg(name: object) -> float:
    """Degrees from a number or a compass point, as a table may give it."""
    if isinstance(name, float) and 0 <= name <= 360:  # as for every row, in every step of a fit
        return name
    text = str(name).strip().removesuffix("°").upper()
    if text in _POINTS:
        return _POINTS[text]
    try:
        return checks.number("direction", float(text), 0, 360)
    except ValueError:
        raise InputError(
            f"A fetch direction must lie between 0 and 360°, or be a compass point such as 'SW', not {name!r:.60}.",
            code="fetch_direction_invalid",
        ) from None
