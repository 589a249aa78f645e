"""Water depth on a model's cells, from the shipped ETOPO5 or from the user's own grid."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from wavelib import checks
from wavelib.checks import Floats
from wavelib.errors import InputError, warn
from wavelib.io import _relief, _units
from wavelib.io._sources import Paths
from wavelib.io.grids import _file_hints, etopo_depth

if TYPE_CHECKING:
    import xarray as xr

_VALUES_AT_ONCE = 2_000_000
_DEEPEST_M = 11_500.0
_DATUMS = {"msl": "mean sea level", "chart": "chart datum"}
_SHALLOW_M = 15.0  # in less water, the few metres between two datums change the waves
_NO_DATUM = (
    "does not state its vertical datum, so mean sea level is assumed. If it is chart datum, as in EMODnet's grids, "
    "add the tide as a water level. Give read_depth datum='msl' or datum='chart' to state it."
)
_OTHER = {"up": "down", "down": "up"}


def read_depth(
    lon: ArrayLike,
    lat: ArrayLike,
    path: Paths | None = None,
    *,
    positive: str | None = None,
    datum: str | None = None,
    unit: str | None = None,
    **hints: Any,
) -> xr.Dataset:
    """Average a bathymetric grid onto the cells of a wave model, and mark which cells are sea.

    Parameters
    ----------
    lon, lat : array_like
        The centres of the cells in degrees, evenly spaced. Longitudes may cross 0° or 180°.
    path : path, pattern or list of paths, optional
        A grid such as GEBCO's or EMODnet's, or its tiles: NetCDF, ESRI ASCII, or a table of longitude, latitude and
        ``elevation`` or ``depth``. The default is the shipped ETOPO5, which is 5′ apart, is capped at 250 m, has no
        lakes and is inaccurate near coasts.
    positive : {"up", "down"}, optional
        Whether the file contains elevations or depths. By default the file's labels decide. In both cases the sign is
        checked against the sea of ETOPO5.
    datum : {"msl", "chart"}, optional
        The file's vertical datum: mean sea level or low water. By default it is read from the file. The depths are
        never shifted.
    unit : {"m", "ft", "fathoms"}, optional
        The unit of a file that states none. The default is metres.
    **hints : dict
        The reader options ``sheet``, ``decimal``, ``encoding`` and ``max_size_mb`` of ``io.read_series``.

    Returns
    -------
    xarray.Dataset
        ``depth`` (m, positive, NaN on land) and the boolean ``sea`` on (lat, lon), as ``spectral.simulate`` needs them.

    Warns
    -----
    DataWarning
        If the depths are below chart datum, if shallow water has no stated datum, or if the sign or the unit had to
        be assumed and could not be confirmed against ETOPO5.

    Notes
    -----
    A cell is sea if most of it is water, and its depth is the mean depth of that water. Cells that are finer than the
    source are interpolated. Missing values count as land, and ground below sea level counts as water. A NetCDF file is
    read only where it is needed.

    Examples
    --------
    >>> from wavelib import io
    >>> cells = io.read_depth([2.0, 2.5, 3.0], [54.5, 55.0])  # the Dogger Bank
    >>> bool(cells.sea.all()), bool(15 < cells.depth.mean() < 35)
    (True, True)
    """
    import xarray as xr

    axes = {"lat": _centres("lat", lat, 90), "lon": _centres("lon", lon, 720)}
    if positive is not None:
        checks.one_of("positive", positive, _OTHER)
    if datum is not None:
        checks.one_of("datum", datum, _DATUMS)
    if unit is not None:
        unit = checks.one_of("unit", str(unit).lower(), _units.UNITS["length"])
    source, sums, checked = "ETOPO5", _add_up([etopo_depth()], axes)["down"], _file_hints(hints)
    options = {"positive": positive, "datum": datum, "unit": unit}
    if path is None and (given := [*hints, *filter(options.get, options)]):
        warn(f"The option `{given[0]}` is not used, because no `path` is given.", code="option_unused")
    notes = ["The depths are below mean sea level."]
    if path is not None:
        with closing(_relief.tiles(path, checked)) as tiles:  # type: ignore[type-var]
            found = _add_up((_in_unit(tile, unit) for tile in tiles), axes)
        source, known_sea = found["labels"]["file"], sums[0] > 0.9
        _check_cover(source, found["cover"], axes)
        if found["labels"]["coded"] and positive is None:
            raise _relief.source_types(source, " If these really are depths, give positive='down'.")
        found["labels"]["datum"] = datum or found["labels"]["datum"]
        etopo, sums = sums, found[_sign(found, known_sea, positive)]
        _check_water(found, sums[0] > 0.5, known_sea)
        notes = [_note_datum(found["labels"], sums, datum), *_note_unit(found["labels"], sums, etopo)]
    sea = sums[0] > 0.5
    depth = np.where(sea, sums[1] / np.maximum(sums[0], 0.5), np.nan)
    attrs = {"standard_name": "sea_floor_depth_below_sea_surface", "units": "m", "source": source}
    return xr.Dataset(
        {"depth": (tuple(axes), depth, attrs), "sea": (tuple(axes), sea)}, axes, {"notes": " ".join(notes)}
    )


def _centres(name: str, values: ArrayLike, limit: float) -> Floats:
    centres = np.atleast_1d(checks.between(name, values, -limit, limit, "degrees", allow_nan=False))
    steps = np.diff(np.unwrap(centres, period=360))
    if centres.ndim > 1 or not centres.size or not np.all(abs(steps - steps[:1]) < 0.02 * abs(steps[:1])):
        raise InputError(
            f"{name} must be the evenly spaced centres of the cells, as from numpy.arange.",
            code="option_invalid",
        )
    return centres


def _in_unit(tile: xr.DataArray, unit: str | None) -> xr.DataArray:
    """The tile with the factor of `unit`, which must not contradict the file."""
    given, stated = _units.factor(unit or "", "length"), tile.attrs["factor"]
    if given and stated and given != stated:
        raise InputError(
            f"{tile.file} states a unit other than {unit!r}. Correct the file or `unit`.",
            code="unit_conflict",
        )
    if not (given or stated) and (word := tile.attrs.get("mentioned")):
        raise InputError(
            f"{tile.file} mentions {word!r}, but its column of depths states no unit. Write the unit in the header, "
            "as in 'depth (ft)', or give it to read_depth as `unit`.",
            code="unit_missing",
        )
    return tile.assign_attrs(factor=given or stated)


def _weights(centres: Floats, nodes: Floats) -> Any:
    """The share of each cell that each node stands for, as a sparse matrix on (cell, node).

    A cell is taken at least as wide as the nodes are apart, which is linear interpolation.
    """
    from scipy import sparse

    nodes = np.unwrap(nodes.astype(float), period=360)
    order = np.argsort(nodes)
    rising = nodes[order]
    edges = np.convolve(np.pad(rising, 1, "reflect", reflect_type="odd"), [0.5, 0.5], "valid")
    step = np.abs(np.diff(np.unwrap(centres, period=360))).max(initial=0)
    half = max(step, np.median(np.diff(rising))) / 2
    cells, columns, shares = [], [], []
    for cell, centre in enumerate(centres):
        for middle in (centre - edges[0]) % 360 + edges[0] + np.array([-360, 0, 360]):
            first, last = np.searchsorted(edges, [middle - half, middle + half])
            some = np.arange(max(first - 1, 0), min(last, rising.size))
            inside = np.minimum(edges[some + 1], middle + half) - np.maximum(edges[some], middle - half)
            cells.append(np.full(some.size, cell))
            columns.append(order[some])
            shares.append(inside / (2 * half))
    where = np.concatenate(cells), np.concatenate(columns)
    return sparse.csc_array((np.concatenate(shares), where), (centres.size, nodes.size))


def _add_up(tiles: Iterable[xr.DataArray], axes: dict[str, Floats]) -> dict[str, Any]:
    """For each sign, the cells' share of water and that share times its depth; and how the tiles cover them."""
    sums, labels = np.zeros((6, axes["lat"].size, axes["lon"].size)), None
    for tile in tiles:
        if labels and any(labels[key] != tile.attrs[key] for key in ("stated", "named")):
            raise InputError(
                f"{labels['file']} and {tile.file} are not tiles of one grid. Give one of them.",
                code="tiles_differ",
            )
        labels = labels or dict(tile.attrs)
        labels["datum"] = "chart" if tile.attrs.get("datum") == "chart" else labels.get("datum")
        by_row, by_column = (_weights(axes[axis], tile[axis].to_numpy()) for axis in axes)
        for columns in _runs(by_column, tile.lon.size):
            for rows in _runs(by_row, max(_VALUES_AT_ONCE // (columns.stop - columns.start), 1)):
                z = _metres(tile.isel(lat=rows, lon=columns))
                known, z = ~np.isnan(z), np.nan_to_num(z)
                parts = z > 0, np.maximum(z, 0), z < 0, np.maximum(-z, 0), known, np.ones(z.shape)
                for total, part in zip(sums, parts, strict=True):
                    total += by_row[:, rows] @ part @ by_column[:, columns].T
    shares = sums / np.maximum(sums[5], 1e-9)
    return {"down": shares[:2], "up": shares[2:4], "known": shares[4], "cover": sums[5], "labels": labels}


def _metres(part: xr.DataArray) -> Floats:
    """The values, with NaN for codes of none."""
    try:
        z = part.load().transpose("lat", "lon").to_numpy().astype(float)
    except (OSError, RuntimeError) as error:
        raise InputError(
            f"{part.file} is damaged ({error}). Get a fresh copy.", code="file_damaged"
        ) from None
    metres = z * (part.attrs.get("factor") or 1)
    return np.where((abs(z) != 9999) & (abs(metres) < _DEEPEST_M), metres, np.nan)


def _runs(weights: Any, longest: int) -> Iterable[slice]:
    """The nodes that count, in runs of neighbours."""
    used = np.flatnonzero(np.diff(weights.indptr))
    for run in np.split(used, np.flatnonzero(np.diff(used) > 1) + 1):
        for first in range(0, run.size, longest):
            yield slice(run[first], run[first : first + longest][-1] + 1)


def _check_cover(file: str, cover: Floats, axes: dict[str, Floats]) -> None:
    if (outside := cover < 0.249).any():  # a corner cell, centred on the file's corner, has a quarter
        row, column = np.argwhere(outside)[0]
        raise InputError(
            f"{file} does not cover {outside.sum():,} of the {outside.size:,} cells, such as that at longitude "
            f"{axes['lon'][column]:g}, latitude {axes['lat'][row]:g}. Get a grid for all of longitude "
            f"{axes['lon'][0]:g} to {axes['lon'][-1]:g} and latitude {axes['lat'][0]:g} to {axes['lat'][-1]:g}.",
            code="grid_too_small",
        )


def _sign(found: dict[str, Any], known_sea: np.ndarray, positive: str | None) -> str:
    """The way that is positive: as given or labelled, unless that leaves ETOPO5's sea dry."""
    labels, file = found["labels"], found["labels"]["file"]
    wet = {way: found[way][0][known_sea].sum() for way in _OTHER}
    total = sum(wet.values())
    # A grid's land may lie where coarse ETOPO5 has sea, so only a nearly whole verdict counts.
    seen = "up" if wet["up"] > 0.8 * total else "down" if wet["down"] > 0.95 * total else ""
    said = positive or labels["stated"] or labels["named"]
    if said and seen != _OTHER[said]:
        return str(said)
    if positive:
        warn(
            f"With positive={positive!r}, {file} has land where ETOPO5 has sea. Check the sign.",
            code="sign_conflict",
        )
        return positive
    if seen and not labels["stated"] and labels["named"] != "up":  # many call negative heights "depth"
        sign = "negative" if seen == "up" else "positive"
        datum = "" if labels["datum"] else f" The file {_NO_DATUM}"
        labels["warned"] = True
        warn(
            f"{file}: its {sign} values were taken as water, since they lie where ETOPO5 has sea.{datum}",
            code="sign_assumed",
        )
        return seen
    cause = f"is labelled positive {said}, which puts land where ETOPO5 has sea" if said else "states no sign"
    raise InputError(
        f"{file} {cause}. Give read_depth positive='up' if the sea bed is negative in it, or positive='down' "
        "if it is positive; or name the values `elevation` or `depth` to match.",
        code="sign_unknown",
    )


def _check_water(found: dict[str, Any], sea: np.ndarray, known_sea: np.ndarray) -> None:
    file = found["labels"]["file"]
    if not sea.any():
        raise InputError(
            f"{file} has no water in these cells. Check their position, and the sign (`positive`).",
            code="no_water",
        )
    if (holes := known_sea & (found["known"] < 0.5)).sum() > 0.02 * sea.sum():
        warn(
            f"{file} has no values in {holes.sum():,} cells where ETOPO5 has sea. They count as land.",
            code="grid_has_holes",
        )


def _note_datum(labels: dict[str, Any], sums: Floats, given: str | None) -> str:
    file, sea = labels["file"], sums[0] > 0.5
    if labels["datum"] == "chart" and not given:
        warn(
            f"{file} gives depths below chart datum, which is low water. Add the tide as a water level.",
            code="chart_datum",
        )
    if labels["datum"]:
        return f"The depths are below {_DATUMS[labels['datum']]}."
    if "warned" not in labels and (sums[1][sea] < _SHALLOW_M * sums[0][sea]).any():
        warn(f"{file} {_NO_DATUM}", code="datum_unknown")
    return f"{file} {_NO_DATUM}"


def _note_unit(labels: dict[str, Any], sums: Floats, etopo: Floats) -> list[str]:
    """Where no unit is stated, compare the depths with ETOPO5's on the open shelf."""
    if labels["factor"]:
        return []
    note = f"{labels['file']} states no unit, so metres are assumed."
    shelf = (sums[0] > 0.99) & (etopo[0] > 0.99) & (etopo[1] > 10) & (etopo[1] < 200)
    remedy = (
        "State the unit in the header or the variable's `units`, or give it to read_depth, as in unit='ft'."
    )
    if labels["metric"]:
        return [note]
    if shelf.any():
        if not 0.6 < (ratio := np.median(sums[1][shelf] / etopo[1][shelf])) < 2.5:
            warn(
                f"{note} Its depths are then {ratio:.1f} times those of ETOPO5. {remedy}", code="unit_assumed"
            )
    elif (etopo[1] < 200).any():
        warn(
            f"{note} That cannot be checked, because ETOPO5 has no open shelf in these cells. {remedy}",
            code="unit_assumed",
        )
    return [note]
