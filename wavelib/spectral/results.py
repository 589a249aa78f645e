"""What a run gives out, as a CF Dataset."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from wavelib import __version__, checks
from wavelib.constants import HOUR_S
from wavelib.errors import InputError
from wavelib.spectral._physics import BIDLOT
from wavelib.spectral.bins import Bins
from wavelib.spectral.grid import Grid, Indices
from wavelib.spectral.parameters import PARAMETERS, Integrals, is_swell
from wavelib.spectral.start import from_directions

_SPECTRUM = {"units": "m2 s degree-1"}
_SPECTRA = {
    "efth": _SPECTRUM
    | {
        "long_name": "wave spectrum",
        "standard_name": "sea_surface_wave_directional_variance_spectral_density",
    },
    "efth_swell": _SPECTRUM | {"long_name": "swell spectrum"},
}
_AXES = {
    "lat": {"units": "degrees_north", "standard_name": "latitude"},
    "lon": {"units": "degrees_east", "standard_name": "longitude"},
    "y": {"units": "m", "standard_name": "projection_y_coordinate"},
    "x": {"units": "m", "standard_name": "projection_x_coordinate"},
    "freq": {"units": "Hz", "standard_name": "sea_surface_wave_frequency"},
    "dir": {"units": "degree", "standard_name": "sea_surface_wave_from_direction"},
}


@dataclass(frozen=True)
class Request:
    """The outputs that were asked for. A single-point run is its own site, without a `site` dimension."""

    bins: Bins
    grid: Grid
    fields: tuple[str, ...]
    sites: Indices  # sea points
    spectra: bool

    @property
    def summed(self) -> Indices:
        """The points at which parameters are needed."""
        return np.arange(self.grid.n_points) if self.fields else self.sites

    @property
    def copied(self) -> Indices:
        """The points at which spectra are needed."""
        return self.sites if self.spectra else self.sites[:0]

    def variables(self) -> dict[str, tuple[dict[str, int], dict[str, str]]]:
        """For each variable, the sizes of its dimensions after time, and its attributes."""
        space = dict(zip(self.grid.dims, self.grid.sea.shape, strict=True))
        site = {"site": self.sites.size} if self.grid.dims else {}
        found = {name: (space, PARAMETERS[name].attrs) for name in self.fields}
        if self.grid.dims and self.sites.size:
            found |= {f"site_{name}": (site, parameter.attrs) for name, parameter in PARAMETERS.items()}
        if self.copied.size:
            sizes = site | {"freq": self.bins.n_freq, "dir": self.bins.n_dir}
            found |= {name: (sizes, attrs) for name, attrs in _SPECTRA.items()}
        return found

    @property
    def bytes_each(self) -> int:
        """The size of one output time."""
        return 4 * sum(math.prod(sizes.values()) for sizes, _ in self.variables().values())

    def values(self, integrals: Integrals, spectra: NDArray) -> Iterator[tuple[str, NDArray]]:
        """Each variable at some output times, from the kernel's integrals and spectra."""
        for name in self.fields:
            yield name, self.grid.unpack(PARAMETERS[name].formula(integrals))
        at_sites = Integrals(*(part[:, self.sites] for part in integrals)) if self.fields else integrals
        if self.grid.dims and self.sites.size:
            for name, parameter in PARAMETERS.items():
                yield f"site_{name}", parameter.formula(at_sites)
        if self.copied.size:
            swell = is_swell(self.bins, at_sites.ustar, np.arctan2(at_sites.wind_east, at_sites.wind_north))
            for name, part in zip(_SPECTRA, (spectra, spectra * swell), strict=True):
                per_degree = np.radians(part[..., from_directions(self.bins)[1]])
                yield name, per_degree if self.grid.dims else per_degree[:, 0]

    def empty(self, start: np.datetime64, seconds: NDArray, settings: dict[str, Any]) -> xr.Dataset:
        """A Dataset for these output times, its values yet to be filled in."""
        axes = dict(self.grid.axes)
        if self.copied.size:
            axes |= {"freq": self.bins.f, "dir": from_directions(self.bins)[0]}
        coords: dict[str, Any] = {name: (name, axis, _AXES[name]) for name, axis in axes.items()}
        if self.grid.dims and self.sites.size:
            coords["site"] = ("site", np.arange(self.sites.size, dtype="i4"), {"long_name": "output point"})
            coords |= {f"site_{n}": ("site", v, _AXES[n]) for n, v in self.grid.position(self.sites).items()}
        times = start + np.round(seconds * 1e3).astype("m8[ms]")
        coords["time"] = ("time", times, {"standard_name": "time"})
        coords["elapsed_h"] = ("time", seconds / HOUR_S, {"units": "h", "long_name": "time since the start"})
        variables = {
            name: (("time", *sizes), np.empty((seconds.size, *sizes.values()), np.float32), attrs)
            for name, (sizes, attrs) in self.variables().items()
        }
        water = "finite depth" if settings.get("shallow") else "deep water"
        physics = "Bidlot et al. (2007)" if settings.get("physics") == BIDLOT else "WAM Cycle 4"
        attrs = {
            "Conventions": "CF-1.8",
            "title": "Modelled sea state",
            "source": f"wavelib {__version__} spectral model: {physics} physics, {water}",
        }
        result = xr.Dataset(variables, coords, attrs | settings)
        for coordinate in result.coords.values():
            coordinate.encoding["_FillValue"] = None
        since = np.datetime_as_string(start, "s").replace("T", " ")
        result["time"].encoding |= {"units": f"seconds since {since}", "dtype": "f8"}
        return result


def make_request(
    bins: Bins,
    grid: Grid,
    fields: Iterable[str] | None,
    points: Sequence[Sequence[float]] | None,
    spectra: bool,
    around_nests: Indices | None = None,
) -> Request:
    names = PARAMETERS if fields is None else [fields] if isinstance(fields, str) else fields
    chosen = tuple(dict.fromkeys(checks.one_of("Each of fields", name, PARAMETERS) for name in names))
    positions = np.empty((0, 2)) if points is None else checks.floats("points", points, allow_nan=False)
    if positions.size and not grid.dims:
        raise InputError(
            "A single-point run has no grid on which to locate `points`. Omit `points`.",
            code="points_at_single_point",
        )
    if positions.size and (positions.ndim > 2 or positions.shape[-1:] != (2,)):
        raise InputError(
            f"points must be a list of ({grid.dims[1]}, {grid.dims[0]}) pairs, not {points!r:.60}."
        )
    sites = [grid.locate(*position) for position in positions.reshape(-1, 2)] if grid.dims else [0]
    if around_nests is not None:
        if not spectra:
            raise InputError(
                "A nested grid needs the spectra along its boundary. Omit spectra=False.",
                code="nest_needs_spectra",
            )
        sites += [point for point in around_nests if point not in sites]
    request = Request(bins, grid, chosen, np.array(sites, dtype=int), spectra)
    if not request.variables():
        raise InputError(
            "The run would produce no output. Request at least one of `fields`, or give `points`.",
            code="no_output_requested",
        )
    return request


def point_spectra(result: xr.Dataset, swell: bool = False) -> xr.Dataset:
    """Return the spectra at the output points of a run, named and arranged as the wavespectra library expects.

    Parameters
    ----------
    result : xarray.Dataset
        The result of ``spectral.simulate`` for a single point, or for a grid with ``points``.
    swell : bool, default False
        Whether to return only the swell part of each spectrum.

    Returns
    -------
    xarray.Dataset
        The spectral density ``efth`` (m²/Hz/degree) on (time, site, freq, dir), the wind speed ``wspd`` (m/s),
        the wind direction ``wdir`` (degrees from) and the position of each site. A single-point run has no
        ``site`` dimension.

    Examples
    --------
    >>> import xarray as xr
    >>> from wavelib import spectral
    >>> result = spectral.simulate(xr.Dataset({"u10": 10.0, "v10": 0.0}), hours=6)
    >>> spectral.point_spectra(result)["efth"].shape
    (7, 25, 12)
    """
    if "efth" not in result:
        raise InputError(
            "The result contains no spectra. Run simulate with `points` and spectra=True.",
            code="no_spectra",
        )
    prefix = "site_" if "site" in result.coords else ""
    names = {
        "efth_swell" if swell else "efth": "efth",
        f"{prefix}wind_speed": "wspd",
        f"{prefix}wind_dir": "wdir",
    }
    spectra = result[[name for name in names if name in result]].reset_coords()
    names |= {f"site_{axis}": axis for axis in ("lon", "lat", "x", "y")}
    return spectra.drop_vars("elapsed_h").rename({old: new for old, new in names.items() if old in spectra})
