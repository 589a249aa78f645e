"""Spectra for the rim of a grid, from a coarser run or from the user.

Spectra are interpolated bin by bin, which keeps their energy and keeps sea and swell apart.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from wavelib import checks
from wavelib.checks import Floats
from wavelib.constants import HOUR_S
from wavelib.errors import InputError, warn
from wavelib.spectral.bins import Bins
from wavelib.spectral.forcing import _among, _renamed, clock
from wavelib.spectral.grid import SPHERE, Grid, Indices, _step, make_grid
from wavelib.spectral.start import from_directions

_LONGEST_GAP_S = 3 * HOUR_S
_VALUES_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Boundary:
    """Spectra in time at some of the sea points of `grid`. A steady one has a single time."""

    grid: Grid
    points: Indices
    seconds: Floats  # of each field, from the start of the run
    efth: xr.DataArray  # on (time, site, freq, dir), perhaps still on disk
    sites: Indices  # (point, neighbour)
    weights: Floats  # (point, neighbour)
    parent_step_s: float | None  # of propagation, if the spectra come from a run
    to_bins: tuple[Floats, Floats] | None = None  # (frequency, freq) and (dir, direction)
    names = ("boundary",)
    hold = False

    @property
    def lowest_hz(self) -> float:
        return float(self.efth["freq"].min())

    def _given(self, fields: Indices) -> NDArray:
        return self.efth.variable.isel(time=fields).to_numpy()

    def read(self, fields: Indices) -> NDArray[np.float32]:
        """Some of the fields, on (field, point, frequency, direction), in m²/(Hz rad)."""
        assert self.to_bins is not None
        spectra = np.empty(
            (len(fields), self.points.size, len(self.to_bins[0]), self.to_bins[1].shape[1]), "f4"
        )
        for spectrum, given in zip(spectra, self._given(fields), strict=True):
            at_sites = self.to_bins[0] @ given @ self.to_bins[1]
            spectrum[:] = np.einsum("pn,pnfd->pfd", self.weights, at_sites[self.sites])
        return spectra

    def around(self, seconds: Floats) -> tuple[NDArray[np.float32], Floats]:
        """Spectra on (time, point, frequency, direction), and the positions of some times among them."""
        position = np.round(np.interp(seconds, self.seconds, np.arange(self.seconds.size)) * 2**20) / 2**20
        if self.parent_step_s is None:
            fields, (position,) = _among([position])
            return self.read(fields), position
        # A model's sea changes smoothly, so a parabola through the last three outputs follows it better.
        quarters, (position,) = _among([4 * position])
        last = -(-quarters // 4)
        known = {field: self.read(np.array([field]))[0] for field in range(max(last[0] - 2, 0), last[-1] + 1)}
        spectra = np.zeros((quarters.size, *known[last[0]].shape), np.float32)
        for spectrum, quarter, end in zip(spectra, quarters, last, strict=True):
            now = np.interp(quarter / 4, np.arange(self.seconds.size), self.seconds)
            three = range(max(end - 2, 0), end + 1)
            for field in three:
                others = self.seconds[[other for other in three if other != field]]
                spectrum += (
                    np.float32(np.prod((now - others) / (self.seconds[field] - others))) * known[field]
                )
        return np.maximum(spectra, 0, out=spectra), position

    def on(self, bins: Bins) -> "Boundary":
        """The boundary with its values checked, and ready to be read on the run's bins."""
        freq, degrees = (
            checks.floats(f"The boundary's {n}", self.efth[n], allow_nan=False) for n in ("freq", "dir")
        )
        to_frequencies, density = _to_frequencies(freq, bins), np.zeros(freq.size)
        size = max(_VALUES_AT_ONCE // self.efth[0].size, 1)
        for first in range(0, self.seconds.size, size):
            given = self._given(np.arange(first, min(first + size, self.seconds.size)))
            given = checks.between("The boundary's spectrum", given, 0, 1e3, "m²/Hz/deg", allow_nan=False)
            density += given.sum(axis=(0, 1, 3))
        brought, kept = density @ np.diff(_edges(freq)), to_frequencies @ density @ bins.df
        if kept < 0.96 * brought and freq[density.argmax()] < bins.f[-1] / 2:
            warn(
                f"{1 - kept / brought:.0%} of the boundary's energy lies outside this run's frequencies, "
                f"{bins.f[0]:.3g} to {bins.f[-1]:.3g} Hz, and is lost. Use f_min_hz='auto' and n_freq='auto'.",
                code="boundary_outside_frequencies",
            )
        return replace(self, to_bins=(to_frequencies, np.degrees(_to_directions(degrees, bins))))


def _edges(freq: Floats) -> Floats:
    middles = np.sqrt(freq[1:] * freq[:-1])
    return np.concatenate([[freq[0] ** 2 / middles[0]], middles, [freq[-1] ** 2 / middles[-1]]])


def _to_frequencies(freq: Floats, bins: Bins) -> Floats:
    """Each bin takes the mean of the density over its width, with an f⁻⁵ tail above the last one given."""
    if freq.size < 2 or freq[0] <= 0 or (np.diff(freq) <= 0).any():
        raise InputError(
            "The boundary's `freq` must contain two or more frequencies in Hz, in increasing order. Use "
            "boundary.sortby('freq').",
            code="boundary_frequencies_invalid",
        )
    given, wanted = _edges(freq), _edges(bins.f)[:, None]
    overlap = np.maximum(np.minimum(wanted[1:], given[1:]) - np.maximum(wanted[:-1], given[:-1]), 0)
    above = np.maximum(wanted[1:] - np.maximum(wanted[:-1], given[-1]), 0)[:, 0]
    overlap[:, -1] += above * np.minimum(freq[-1] / bins.f, 1) ** 5
    return overlap / np.diff(wanted, axis=0)


def _to_directions(degrees: Floats, bins: Bins) -> Floats:
    """Each bin takes the mean of the density over its width."""
    given, wanted = 360 / degrees.size, 360 / bins.n_dir
    if degrees.size < 4 or not np.allclose(np.diff(np.sort(degrees % 360)), given, atol=0.01):
        raise InputError(
            "The boundary's `dir` must be the directions that the waves come from, in degrees, evenly spaced "
            "around the full circle.",
            code="boundary_directions_invalid",
        )
    rising, order = from_directions(bins)
    apart = np.abs((degrees[:, None] - rising[np.argsort(order)] + 180) % 360 - 180)
    return np.clip((given + wanted) / 2 - apart, 0, min(given, wanted)) / wanted


def _rim(grid: Grid) -> Indices:
    """The sea points in the outermost rows and columns."""
    if not grid.dims:
        raise InputError("A single point has no edges, so it cannot be nested. Give it a grid.")
    inner = np.zeros_like(grid.sea)
    inner[1:-1, slice(None) if grid.periodic else slice(1, -1)] = True
    rim = np.flatnonzero(~inner[grid.sea])
    if not rim.size:
        raise InputError(
            "The nest has no sea in its outermost rows and columns, so no waves can enter. Cut the grid "
            "through open water, or run it without a boundary."
        )
    return rim


def _neighbours(
    grid: Grid, rim: Indices, axes: dict[str, Floats], sites: dict[str, Floats]
) -> tuple[Indices, Floats]:
    """For each point of the rim, four of the `sites` on a parent's `axes`, and their bilinear weights.

    Where the parent has land on all sides, the nearest site within a cell and a half has all the weight.
    """
    from scipy.spatial import KDTree  # slow to import, and only a nest needs it

    if tuple(axes) != grid.dims:
        raise InputError(
            f"The nested grid has the axes {grid.dims}, but its parent grid has {tuple(axes)}. Define both "
            "grids on the same kind of axes.",
            code="nest_other_axes",
        )

    def in_cells(position: dict[str, Floats]) -> Floats:
        columns = []
        for name, axis in axes.items():
            step, offset = _step(name, axis), position[name] - axis[0]
            columns.append((offset / step + 0.5) % abs(360 / step) - 0.5 if name == "lon" else offset / step)
        return np.column_stack(columns)

    wanted, given, number = in_cells(grid.position(rim)), in_cells(sites), np.arange(len(sites[grid.dims[0]]))
    outside = ((wanted < -0.501) | (wanted > [axis.size - 0.499 for axis in axes.values()])).any(axis=1)
    if outside.any():
        raise InputError(
            f"The nest's edge at {grid.describe(rim[outside.argmax()])} is outside its parent's grid. "
            "Make the parent larger, or the nest smaller."
        )
    given, number = np.unique(given, axis=0, return_index=True)
    if grid.dims == SPHERE:  # the parent may go round the globe
        turn = abs(360 / _step("lon", axes["lon"]))
        given, number = np.vstack([given + [0, n * turn] for n in (0, -1, 1)]), np.tile(number, 3)
    distance, nearest = KDTree(given).query(wanted, 4, p=np.inf, distance_upper_bound=1.501)
    nearest = np.where(np.isfinite(distance), nearest, 0)
    weights = np.maximum(1 - np.abs(given[nearest] - wanted[:, None]), 0).prod(axis=-1) * (distance < 0.9999)
    weights[:, 0] += ~weights.any(axis=1) & np.isfinite(distance[:, 0])
    return number[nearest], weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-30)


def sites_around(nests: xr.Dataset | Sequence[xr.Dataset], parent: Grid, wet: NDArray[np.bool_]) -> Indices:
    """The parent's sea points that the rims of some nests are interpolated from."""
    found, points = [], np.flatnonzero(wet)
    for nest in nests if isinstance(nests, list | tuple) and nests else [nests]:
        if not isinstance(nest, xr.Dataset) or not parent.dims:
            raise InputError("nest must be the forcing of a finer grid inside this one, or a list of them.")
        grid = make_grid(_renamed(nest))
        sites, weights = _neighbours(grid, _rim(grid), parent.axes, parent.position(points))
        found.append(points[sites[weights > 0]])
    return np.unique(np.concatenate(found))


def read_boundary(
    given: xr.Dataset | xr.DataArray, grid: Grid, start: np.datetime64, end_s: float
) -> Boundary:
    """The `boundary` of `simulate`, refused unless it lasts as long as the run."""
    rim = _rim(grid)
    if isinstance(given, xr.DataArray):
        efth, sites, weights = _from_user(given, grid, rim)
    elif isinstance(given, xr.Dataset) and "efth" in given and "site" in given["efth"].dims:
        efth, sites, weights = _from_parent(given, grid, rim)
    else:
        raise InputError(
            "boundary must be the result of a coarser run that was given this forcing as `nest`, or a "
            "DataArray of spectra on freq and dir."
        )
    _check_conventions(efth)
    fed = weights.any(axis=1)
    if not fed.any():
        raise InputError(
            "The boundary has no spectra on this grid's edge. Run the parent with nest=forcing, or put the "
            "spectra in the outermost rows or columns."
        )
    if isinstance(given, xr.Dataset) and not fed.all():
        warn(
            f"The parent run has no spectra near {(~fed).sum()} of the nest's {fed.size} edge cells, the "
            f"first at {grid.describe(rim[fed.argmin()])}, so no waves enter there. Either the parent grid "
            "has land there, or the parent was not run with nest=forcing.",
            code="boundary_cells_not_fed",
        )
    efth, seconds = _during(efth, start, end_s)
    used, sites = np.unique(np.where(weights > 0, sites, sites[fed][0, 0])[fed], return_inverse=True)
    efth = efth.isel(site=used).transpose("time", "site", "freq", "dir")
    step_s = given.attrs.get("propagation_step_s") if isinstance(given, xr.Dataset) else None
    return Boundary(grid, rim[fed], seconds, efth, sites.reshape(fed.sum(), -1), weights[fed], step_s)


def _check_conventions(efth: xr.DataArray) -> None:
    """Reject spectra whose attributes state other units or directions than those of the model's own `efth`."""
    density, freq, angle = (
        str(each.attrs.get("units", "")).lower() for each in (efth, efth["freq"], efth["dir"])
    )
    about = " ".join(map(str, efth["dir"].attrs.values())).lower().replace("_", " ")
    if re.search(r"rad|^s(ec(ond)?s?)?$", freq):
        remedy = (
            "Divide `freq` by 2π, multiply the spectrum by 2π,"
            if "rad" in freq
            else "Convert it to frequencies"
        )
        raise InputError(
            f"The boundary's `freq` is in {freq}, but must be in Hz. {remedy} and set freq.attrs['units'] to 'Hz'.",
            code="unit_conflict",
        )
    if "rad" in density:
        raise InputError(
            f"The boundary is in {efth.attrs['units']}. Convert it to m²/Hz/degree, like `efth`, and set "
            "attrs['units'] to that.",
            code="unit_conflict",
        )
    if "rad" in angle:
        raise InputError(
            f"The boundary's `dir` is in {angle}. Use boundary.assign_coords(dir=np.degrees(boundary.dir.values)).",
            code="unit_conflict",
        )
    if re.search(r"cartesian|(counter|anti).?clockwise", about):
        raise InputError(
            "The boundary's `dir` is described as Cartesian, but must be where the waves come from, clockwise from "
            "north. For directions of travel counted anticlockwise from east, use "
            "boundary.assign_coords(dir=(270 - boundary.dir.values) % 360).",
            code="convention_conflict",
        )
    towards = re.search(r"to direction|towards?|going to|oceanographic|propagation|travel", about)
    if towards and not re.search("from direction|coming from", about):
        raise InputError(
            "The boundary's `dir` is described as where the waves go to, but must be where they come from. Use "
            "boundary.assign_coords(dir=(boundary.dir.values + 180) % 360).",
            code="convention_conflict",
        )


def _from_parent(result: xr.Dataset, grid: Grid, rim: Indices) -> tuple[xr.DataArray, Indices, Floats]:
    if not all(name in result.dims and f"site_{name}" in result.coords for name in grid.dims):
        raise InputError(
            f"The boundary needs the parent's axes {grid.dims} and its sites' positions. Pass the whole result "
            "of a parent on the same kind of grid as the nest."
        )
    axes, sites = ({name: result[start + name].to_numpy() for name in grid.dims} for start in ("", "site_"))
    return result["efth"], *_neighbours(grid, rim, axes, sites)


def _from_user(given: xr.DataArray, grid: Grid, rim: Indices) -> tuple[xr.DataArray, Indices, Floats]:
    if not {"freq", "dir"} <= set(given.indexes) or not set(given.dims) <= {
        "time",
        "freq",
        "dir",
        *grid.dims,
    }:
        raise InputError(
            f"A boundary spectrum must be on the coordinates freq and dir, and may be on time and {grid.dims}, "
            f"but is on {given.dims}. Select one value of the others, or pass a parent's whole result."
        )
    cells = {}
    for (name, axis), cell in zip(grid.axes.items(), np.argwhere(grid.sea)[rim].T, strict=True):
        if name in given.dims:
            if given.sizes[name] != axis.size or not np.allclose(given[name], axis):
                raise InputError(f"The boundary's `{name}` is not the forcing's. Interpolate it to that.")
            cells[name] = xr.Variable("site", cell)
    if not cells:
        return given.expand_dims("site"), np.zeros((rim.size, 1), int), np.ones((rim.size, 1))
    efth = given.isel(cells)
    is_open = efth.notnull().any([dim for dim in efth.dims if dim != "site"]).to_numpy()
    return efth, np.arange(rim.size)[:, None], is_open[:, None].astype(float)


def _during(efth: xr.DataArray, start: np.datetime64, end_s: float) -> tuple[xr.DataArray, Floats]:
    """The fields that the run needs, and their times from its start."""
    if "time" not in efth.dims:
        return efth.drop_vars("time", errors="ignore").expand_dims("time"), np.zeros(1)
    first, seconds = clock(efth.coords.to_dataset())
    seconds = seconds + (first - start) / np.timedelta64(1, "s")
    if seconds[0] > 1e-3 or seconds[-1] < end_s - 1e-3:
        raise InputError(
            f"The boundary covers hours {seconds[0] / HOUR_S:g} to {seconds[-1] / HOUR_S:g} of this run, which "
            f"begins at {np.datetime_as_string(start, 'm')} and lasts {end_s / HOUR_S:g} h. Run the parent over "
            "the same dates, or select one of its times for a steady boundary."
        )
    needed = slice(np.searchsorted(seconds, 1e-3) - 1, np.searchsorted(seconds, end_s - 1e-3) + 1)
    if (gap_s := np.diff(seconds[needed]).max(initial=0)) > _LONGEST_GAP_S:
        warn(
            f"The boundary's spectra are up to {gap_s / HOUR_S:g} h apart, so a peak between two of them is "
            "missed. Run the parent with output_every_h=1.",
            code="boundary_times_sparse",
        )
    return efth.isel(time=needed), seconds[needed]
