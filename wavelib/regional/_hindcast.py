"""`hindcast`: check the inputs, run the years, and join their records."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from tqdm import tqdm

from wavelib import __version__, _collecting, _netcdf, checks, io, spectral
from wavelib._hindcasts import FORMAT, SHORTENED, VERSION
from wavelib.errors import InputError, warn
from wavelib.regional import _domain, _flags, _workers, _years
from wavelib.regional._forcing import Forcing, Sampler
from wavelib.spectral.parameters import PARAMETERS

_SETTINGS = {"n_dir": 24, "f_min_hz": 0.04177, "source_step_s": 1200.0, "physics": "bidlot"}
_OPTIONS = (*_SETTINGS, "n_freq", "propagation_step_s", "limiter", "max_drag", "bottom_friction", "breaking")
_FIXED = {"shallow": True, "seeding": True}
_PLACE = {
    "lon": {"units": "degrees_east", "standard_name": "longitude"},
    "lat": {"units": "degrees_north", "standard_name": "latitude"},
    "cell_lon": {"units": "degree", "long_name": "longitude of the site's model cell"},
    "cell_lat": {"units": "degree", "long_name": "latitude of the site's model cell"},
    "distance_km": {"units": "km", "long_name": "distance from the site to the centre of its cell"},
    "depth_m": {"units": "m", "standard_name": "sea_floor_depth_below_sea_surface"},
}


def hindcast(
    winds: Any,
    sites: Mapping[str, Sequence[float]],
    edge_waves: Any = None,
    spin_up_h: float = 48,
    *,
    depth: Any = None,
    cell_km: float | None = None,
    start: Any = None,
    end: Any = None,
    folder: str | os.PathLike[str] | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    hints: Mapping[str, Any] | None = None,
    progress: bool | Callable[[int, int], None] = True,
    **options: Any,
) -> xr.Dataset:
    """Hindcast hourly sea states at named sites from gridded winds, with the spectral wave model.

    Parameters
    ----------
    winds : path, pattern, list of paths or xarray.Dataset
        The wind at 10 m on a longitude-latitude grid, at most 6 h apart, such as ERA5's ``u10`` and ``v10``. The
        files may be in any order and of any size. A sea-ice fraction (``siconc``) is used if they have one.
    sites : dict
        ``{name: (lon, lat)}`` in degrees. A third number is the site's depth in metres, which is compared with
        the depth of its model cell.
    edge_waves : path, pattern, list of paths or xarray.Dataset, optional
        The boundary waves, which enter at the open edges of the grid: ERA5's ``swh``, ``pp1d`` or ``mwp``, and
        ``mwd``. If they cover the sites, the grid is cut to the area that has both winds and boundary waves. By
        default no waves enter.
    spin_up_h : float, default 48
        The hours at the start that are left out of the result, while the waves build up.
    depth : path, float or xarray.Dataset, optional
        A file for `io.read_depth`, or one depth in metres for all the water. A result of `io.read_depth` is used
        as the model's grid. The default is the shipped ETOPO5 bathymetry, whose depths are capped at 250 m, and
        deep water in a lake.
    cell_km : float, optional
        The size of the cells in kilometres. The default is 28 km, or down to 5 km for a small area.
    start, end : str, optional
        The first and last year, date or time (UTC) of the winds to use. The spin-up follows `start`.
    folder : path, optional
        Progress is saved here after every ten days of each year, and the result is written to ``hindcast.nc``.
        The same call resumes a run that was stopped, and extends it if later winds have been added.
    workers : int, default 1
        The number of years to run at once, each in a local process. One worker uses all cores on one year.
    scheduler : str, optional
        The address of a Dask scheduler. Its workers run the years, and need no access to the files.
    hints : dict, optional
        Reader options for the winds, as for `io.open_fields`.
    progress : bool or callable, default True
        Whether to show a progress bar after five seconds, or a function of the hours done and their total.
    **options : dict
        Settings of `spectral.simulate` that replace the defaults: ``physics`` ("bidlot"), ``n_dir`` (24),
        ``n_freq``, ``f_min_hz``, ``source_step_s``, ``propagation_step_s``, ``limiter``, ``max_drag``,
        ``bottom_friction`` and ``breaking``.

    Returns
    -------
    xarray.Dataset
        ``hs`` (m), ``tp`` and ``tz`` (s), ``wave_dir``, ``wind_speed`` (m/s) and ``wind_dir`` on (time, site), in
        UTC. Each site has its ``lon`` and ``lat``; its cell's ``cell_lon``, ``cell_lat``, ``distance_km`` and
        ``depth_m``; the codes of its warnings in ``flags``; and the relative ``model_error`` of a return value.
        Once the result is saved as NetCDF, ``io.read_record(path, station=name)`` reads one site with its
        position, warnings and error.

    Raises
    ------
    InputError
        Before the run starts, for a gap, an overlap, a missing value or a change of grid in the inputs, for a
        site more than two cells from open water, and for a `folder` that contains a hindcast with other inputs or
        settings.

    Warns
    -----
    DataWarning
        For each of the flags, such as "edge_closed", "site_near_coast" and "hindcast_uncorrected".

    Notes
    -----
    The model is `spectral.simulate` in finite depth, on the water that is connected to the sites. It has no tide,
    surge or current. Each calendar year is an independent run that starts five days early, or `spin_up_h` early if
    that is longer, so the result does not depend on the number of workers. Storm peaks are usually too low on
    reanalysis winds, so use `correct` wherever there is a buoy.

    References
    ----------
    Bidlot et al. (2007).

    Examples
    --------
    A steady westerly gale over the southern North Sea:

    >>> from wavelib import regional
    >>> import warnings, pandas as pd, xarray as xr
    >>> times = pd.date_range("2020", periods=5, freq="6h")
    >>> winds = xr.Dataset({"u10": 20.0, "v10": 0.0}).expand_dims(time=times, lat=[51, 56], lon=[0, 8])
    >>> with warnings.catch_warnings(action="ignore"):
    ...     waves = regional.hindcast(winds, {"A": (4, 54)}, spin_up_h=18, cell_km=50)
    >>> round(waves["hs"][-1].item()), waves["flags"].item()
    (7, 'hindcast_uncorrected edge_closed')
    """
    places, workers = _domain.read_sites(sites), checks.integer("workers", workers, 1)
    spin_up = math.ceil(checks.number("spin_up_h", spin_up_h, 0, 8760, "h"))
    common: _flags.Flags = {}
    with _collecting.data_warnings(common.setdefault):
        wind = io.open_fields(winds, **(hints or {}))
        if depth is None and isinstance(winds, xr.Dataset) and "depth" in winds:
            warn("The `depth` in the winds is not used. Give it as the argument depth.", code="depth_unused")
        waves = None if edge_waves is None else io.open_fields(edge_waves, "waves")
        hours = _hours(wind, waves, start, end, spin_up)
        box = _domain.common_box(wind, waves, places)
        domain = _domain.make_domain(box, places, depth, cell_km, waves is not None)
    settings = _settings(options, domain.cell_km)
    edges = Sampler.at(waves, domain.grid, domain.rim) if waves and domain.rim.any() else None
    forcing = Forcing(domain, Sampler.at(wind, domain.grid, domain.grid["sea"].to_numpy()), edges)
    checksums, closed, has_ice = forcing.survey(hours, progress is True)

    years, store = _years.split(hours, spin_up, len(places)), None
    if folder is not None:
        cells = (domain.grid["lon"], domain.grid["lat"], domain.grid["depth"].fillna(0))
        identity = settings | {"edge_waves": edges is not None, "cell_km": round(domain.cell_km, 1)}
        identity["the grid"] = _years.digest(*(each.round(4) + 0.0 for each in cells))
        identity["the sites"] = _years.digest(domain.cells[["cell_lon", "cell_lat"]].round(4) + 0.0)
        store = _years.Store(Path(folder).expanduser(), identity, checksums)
        store.resume(years)
    total, resumed = sum(len(year.hours) - 1 for year in years), sum(year.done for year in years)
    with tqdm(
        desc="Hindcast", total=total, initial=resumed, unit="h", delay=5, disable=progress is not True
    ) as bar:

        def after_block(year: _years.Year) -> None:
            if store:
                store.save(year)
            bar.update((done := sum(each.done for each in years)) - bar.n)
            if callable(progress):
                progress(done, total)

        _workers.run(years, forcing, settings, workers, scheduler, after_block)

    result, flags = _joined(years, domain, settings), []
    for year in years:
        common = year.warned | common
    common.pop(_flags.SHORT_WAVES, None)
    highest_hz = spectral.Bins(*(settings[name] for name in ("n_dir", "n_freq", "f_min_hz"))).f[-1]
    ends = np.array([year.values[-1, :, 0] for year in years])[:-1]
    starts = np.array([year.values[year.hours.get_loc(year.kept_from), :, 0] for year in years])[1:]
    for number, name in enumerate(places.index):
        hs = result["hs"].to_numpy()[:, number]
        found = dict(_flags.of_site(name, domain, closed, hs))
        found.update(_flags.of_ice(name, domain, has_ice, hs))
        found.update(_flags.of_short_waves(name, result.isel(site=number), highest_hz))
        flags.append(found | dict(_flags.of_joins(ends[:, number], starts[:, number])) | common)
    result = _flags.attached(result, flags)
    if store:
        _netcdf.write(result, store.folder / "hindcast.nc")
    for code, message in dict.fromkeys(item for each in flags for item in each.items()):
        warn(message, code=code)
    return result


def _hours(wind: Any, waves: Any, start: Any, end: Any, spin_up_h: int) -> pd.DatetimeIndex:
    """The whole hours of the run."""
    first, last, day = wind.times[0].ceil("h"), wind.times[-1], pd.Timedelta("1D")
    padded = pd.date_range(first - day, last + day, freq="h", unit="ns")
    try:
        asked = padded[padded.slice_indexer(*(None if each is None else str(each) for each in (start, end)))]
    except (ValueError, TypeError, KeyError):
        raise InputError(
            f"start and end must be years or dates such as 2013-12-01, without a time zone; not {start!r} and {end!r}.",
            code="option_invalid",
        ) from None
    hours = asked[(asked >= first) & (asked <= last)]
    if len(hours) < max(spin_up_h + 1, 2):
        raise InputError(
            f"The winds cover {wind.times[0]:%Y-%m-%d %H:%M} to {wind.times[-1]:%Y-%m-%d %H:%M}, which leaves no "
            f"result after a spin-up of {spin_up_h} h. Give more winds, check start and end, or reduce spin_up_h.",
            code="winds_too_short",
        )
    if waves and (waves.times[0] > hours[0] or waves.times[-1] < hours[-1]):
        raise InputError(
            f"The boundary waves (edge_waves) cover {waves.times[0]:%Y-%m-%d %H:%M} to "
            f"{waves.times[-1]:%Y-%m-%d %H:%M}, but the winds cover {hours[0]:%Y-%m-%d %H:%M} to "
            f"{hours[-1]:%Y-%m-%d %H:%M}. Add the missing waves, or set start and end to the period that both cover.",
            code="edge_waves_too_short",
        )
    if start is not None and asked[0] == padded[0] or end is not None and asked[-1] == padded[-1]:
        warn(
            f"The hindcast is shorter than the requested period, because the winds cover only {first:%Y-%m-%d} to "
            f"{last:%Y-%m-%d}. Check that no wind file is missing at the beginning or the end.",
            code=SHORTENED,
        )
    return hours


def _settings(options: dict[str, Any], cell_km: float) -> dict[str, Any]:
    """The arguments of `simulate`. They depend on the grid alone, so that all years have the same."""
    for name in options:
        checks.one_of("An option of hindcast", name, _OPTIONS)
    settings: dict[str, Any] = _SETTINGS | {
        k: v.item() if isinstance(v, np.generic) else v for k, v in options.items()
    }
    # Smaller cells resolve shorter fetches, whose peak frequency rises as fetch^-0.27 (Kahma and Calkoen 1992).
    highest_hz = 0.41 * max(28 / cell_km, 1) ** 0.27
    n_freq = round(math.log(highest_hz / checks.positive_number("f_min_hz", settings["f_min_hz"]), 1.1)) + 1
    return settings | {"n_freq": checks.integer("n_freq", options.get("n_freq", n_freq), 10)} | _FIXED


def _joined(years: list[_years.Year], domain: _domain.Domain, settings: dict[str, Any]) -> xr.Dataset:
    """Each year's hours from its own run, without its spin-up."""
    kept = [slice(year.hours.get_loc(year.kept_from), None if year is years[-1] else -1) for year in years]
    values = np.concatenate([year.values[rows] for year, rows in zip(years, kept, strict=True)])
    variables: dict[str, Any] = {
        name: (("time", "site"), values[..., number], PARAMETERS[name].attrs)
        for number, name in enumerate(_years.QUANTITIES)
    }
    coords: dict[str, Any] = {name: ("site", domain.cells[name], attrs) for name, attrs in _PLACE.items()}
    coords |= {
        "time": pd.date_range(years[0].kept_from, years[-1].hours[-1], freq="h", unit="ns"),
        "site": ("site", domain.cells.index.to_numpy(object), {"cf_role": "timeseries_id"}),
        "model_error": ("site", _flags.errors(domain)),
    }
    attrs = {"Conventions": "CF-1.8", "title": "Modelled sea states at sites", "featureType": "timeSeries"}
    attrs |= {"source": f"wavelib {__version__} regional hindcast", "format": FORMAT}
    used = {name: int(value) if isinstance(value, bool) else value for name, value in settings.items()}
    used = {name: value for name, value in used.items() if value is not None} | {"cell_km": domain.cell_km}
    used["area"] = [domain.grid[axis].item(end) for axis in ("lon", "lat") for end in (0, -1)]
    return xr.Dataset(variables, coords, attrs | {"format_version": VERSION} | used)
