"""Running the spectral model through the mean climatic year (Swain 1997, chapter IV)."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wavelib import checks, spectral
from wavelib.climate._ocean import with_edge
from wavelib.climate.statistics import HEIGHT_BEHIND, mean_direction, occurrence, wave_power
from wavelib.constants import HOUR_S
from wavelib.errors import InputError

THESIS_HOURS = 72.0

_OCEAN_WARM_UP_H = 360.0  # in which swell of 12 s crosses 12,000 km
_MEANS = {
    "hs": ("mean significant wave height", "m"),
    "tp": ("mean peak period (the Ts of Swain 1997)", "s"),
    "hs_sea": ("mean height of the wind sea", "m"),
    "hs_swell": ("mean height of the swell", "m"),
    "tm_10_swell": ("mean period of the swell", "s"),
    "power": ("mean wave power per metre of crest", "kW m-1"),
    "wave_dir": ("direction that waves come from, clockwise from north", "degree"),
    "sea_dir": ("direction that the wind sea comes from, clockwise from north", "degree"),
    "swell_dir": ("direction that swell comes from, clockwise from north", "degree"),
}
_MODEL_FIELDS = ["tm_10", *(name for name in _MEANS if name != "power")]


def _month_forcing(
    winds: xr.Dataset,
    grid: xr.Dataset,
    month: int,
    *,
    hours: float = THESIS_HOURS,
    currents: xr.Dataset | None = None,
    lead: int = 0,
) -> xr.Dataset:
    """One month's wind fields spread evenly over `hours`, after the `lead` fields that come before them."""
    if month not in winds.month:
        raise InputError(
            f"month must be one of those with winds, {winds.month.values.tolist()}, not {month!r}.",
            code="month_without_winds",
        )
    steps = winds.step.size
    count = np.arange(lead + steps)
    seconds = np.rint(count * checks.number("hours", hours, 24, 744, "h") * HOUR_S / steps)
    forcing = winds.sel(month=month, drop=True).isel(step=(count - lead) % steps).rename(step="time")
    forcing = forcing.assign_coords(time=pd.to_timedelta(seconds, unit="s")).assign(sea=grid.sea)
    return forcing if currents is None else forcing.assign(currents.sel(month=month, drop=True).data_vars)


def simulate_month(
    winds: xr.Dataset,
    grid: xr.Dataset,
    month: int,
    *,
    hours: float = THESIS_HOURS,
    currents: xr.Dataset | None = None,
    points: pd.DataFrame | None = None,
    warm_ups: float = 0,
    ocean: xr.Dataset | None = None,
    **model: Any,
) -> xr.Dataset:
    """Run the model on one month's winds, compressed into `hours`, and reduce the run to its climate.

    `warm_ups` passes through the same winds come first and are not counted, so that the start spectrum is
    forgotten; a fraction is the end of a pass. `ocean`, from `ocean_around`, is run first and feeds the open
    edges. `model` goes to `spectral.simulate`: `start`, `n_freq` and so on. The water is deep.

    The result contains time means on (lat, lon), NaN outside the basins, and `occurrence`. With `points` from
    `sea_points` it also contains their mean spectrum `efth` and the frequency spectrum `ef` at each `hour`.
    """
    lead = math.ceil(checks.number("warm_ups", warm_ups, 0) * winds.step.size - 1e-9)
    forcing = _month_forcing(winds, grid, month, hours=hours, currents=currents, lead=lead)
    lead_h = hours * lead / winds.step.size
    # A long calm can leave the wind nothing to amplify.
    model = {"seeding": bool(hours > THESIS_HOURS), "output_every_h": 0.5 if hours < 240 else 2.0} | model
    if ocean is not None:
        forcing = with_edge(forcing, ocean, grid)
        model["boundary"] = _swell(ocean, forcing, month, hours, lead_h, model.get("source_step_s", 600))
    run = spectral.simulate(
        forcing,
        lead_h + hours,
        interpolation="hold",
        fields=_MODEL_FIELDS,
        points=None if points is None else list(zip(points.lon, points.lat, strict=True)),
        progress=False,
        **model,
    )
    hour = run.elapsed_h.to_numpy() - lead_h
    run = run.isel(time=slice(int((hour < 1e-6).sum()), None)).sel(lat=grid.lat, lon=grid.lon)
    climate = _time_means(run, grid).assign(occurrence=occurrence(run.hs, run.tp, grid.in_basin))
    if points is not None:
        spectra = run.efth.reset_coords(drop=True).assign_coords(time=hour[hour >= 1e-6])
        climate["efth"] = spectra.mean("time", keep_attrs=True)
        climate["ef"] = (
            (spectra.sum("dir") * 360 / spectra.dir.size).rename(time="hour").assign_coords(freq=spectra.freq)
        )
        climate["ef"].attrs = {"long_name": "frequency spectrum during the run", "units": "m2 Hz-1"}
        climate.coords.update({f"site_{axis}": ("site", points[axis].to_numpy()) for axis in ("lon", "lat")})
    return climate.assign_coords(month=month)


def _swell(
    ocean: xr.Dataset, grid: xr.Dataset, month: int, hours: float, lead_h: float, step_s: float
) -> xr.Dataset:
    """Run the ocean through the month, for the spectra on the grid's open edges from `lead_h` before it."""
    places = {f"site_{axis}": ("site", ocean[f"edge_{axis}"].to_numpy()) for axis in ("lon", "lat")}
    halves, usual = math.ceil(2 * max(_OCEAN_WARM_UP_H, lead_h) / hours), spectral.Bins()
    row, column = (xr.Variable("cell", index) for index in np.nonzero(ocean.weights.any("edge").to_numpy()))
    weights = ocean.weights.isel(lat=row, lon=column)
    run = spectral.simulate(
        _month_forcing(ocean[["u10", "v10"]], ocean, month, hours=hours, lead=halves * ocean.step.size // 2),
        hours * (1 + halves / 2),
        n_freq=usual.n_freq + 2,
        f_min_hz=usual.f_min_hz / usual.f_ratio**2,  # for the westerlies' storms
        source_step_s=step_s,
        interpolation="hold",
        seeding=True,
        output_every_h=3,
        fields=(),
        points=np.column_stack([weights.lon, weights.lat]).tolist(),
        progress=False,
    )
    spectra = np.einsum("ec,tcfd->tefd", weights.astype("float32"), run.efth, optimize=True)
    time = pd.to_timedelta(run.elapsed_h.to_numpy() - (hours * halves / 2 - lead_h), unit="h")
    axes = {"time": time, "freq": run.freq, "dir": run.dir, "lat": grid.lat, "lon": grid.lon}
    return xr.Dataset({"efth": (run.efth.dims, spectra)}, axes | places)


def _time_means(run: xr.Dataset, grid: xr.Dataset) -> xr.Dataset:
    inner = grid.in_basin.any("basin").to_numpy()
    cells = xr.Dataset({name: (("time", "cell"), run[name].to_numpy()[:, inner]) for name in _MODEL_FIELDS})
    cells["power"] = wave_power(cells.hs, cells.tm_10)
    means = xr.Dataset(coords={"lat": grid.lat, "lon": grid.lon})
    for name, (meaning, units) in _MEANS.items():
        field = np.full(inner.shape, np.nan, "float32")
        if name in HEIGHT_BEHIND:
            field[inner] = mean_direction(cells[name], cells[HEIGHT_BEHIND[name]] ** 2, "time")
        else:
            field[inner] = cells[name].mean("time")
        means[name] = ("lat", "lon"), field, {"long_name": meaning, "units": units}
    return means


def simulate_year(winds: xr.Dataset, grid: xr.Dataset, **options: Any) -> xr.Dataset:
    """Run the spectral wave model through a mean climatic year of winds, to make an atlas of monthly means.

    Parameters
    ----------
    winds : xarray.Dataset
        The wind sequence of each month, in m/s, from ``correct``.
    grid : xarray.Dataset
        The model grid, from ``make_grid``.
    **options : dict
        Any of the following. Other options, such as ``n_freq``, are passed to ``spectral.simulate``.

        - ``hours``: model time that represents one month, from 24 to 744 hours. The default is 72.
        - ``warm_ups``: number of runs through the month's winds before the one that is counted. The default is 0.
        - ``ocean``: the result of ``ocean_around``. By default no waves enter through the edges of the grid.
        - ``currents``: ``u_current`` and ``v_current`` in m/s on the grid's (month, lat, lon).
        - ``points``: a DataFrame of the ``lon`` and ``lat`` of cells at which to keep spectra.

    Returns
    -------
    xarray.Dataset
        Monthly means on (month, lat, lon), which are NaN outside the basins. The significant wave heights
        ``hs``, ``hs_sea`` (wind sea) and ``hs_swell`` are in m. The peak period ``tp`` and the swell's mean
        period ``tm_10_swell`` are in s, and ``power`` is in kW/m. ``wave_dir``, ``sea_dir`` and ``swell_dir``
        are the directions that waves come from, in degrees. ``occurrence`` is each basin's fraction of time
        in classes of 0.1 m by 1 s. With ``points``, ``efth`` is their mean directional spectrum in m²/Hz/°, and
        ``ef`` is their frequency spectrum through the run.

    Notes
    -----
    The defaults follow Swain (1997), whose method underestimates the heights. A warm-up and an ``ocean`` give
    the nested atlas, which is closer to measured heights on coasts that are open to swell. The water is deep
    and free of ice. If ``hours`` exceeds 72, the model's ``seeding`` is switched on, so that waves can grow
    again after a long calm. The year contains no individual storms, so the atlas gives no design wave.

    References
    ----------
    Swain (1997), chapter IV.

    Examples
    --------
    >>> from wavelib import climate, io
    >>> grid = climate.make_grid(io.etopo_depth(), [50, 70, 0, 20], resolution_deg=4)
    >>> means = climate.atlas_means(io.coads_winds(), grid, months=[4, 7])
    >>> winds = climate.correct(climate.walk(climate.circular_normal(means, grid)), means)
    >>> int(climate.simulate_year(winds, grid).hs.max(["lat", "lon"]).idxmax())  # the month of the monsoon
    7
    """
    months = [simulate_month(winds, grid, month, **options) for month in winds.month.values.tolist()]
    atlas = xr.concat(months, "month", coords="minimal", compat="override", join="exact")
    atlas.attrs = {
        "title": "Wave climate modelled from a mean climatic year of winds",
        "Conventions": "CF-1.8",
    }
    atlas.attrs["hours_per_month"] = options.get("hours", THESIS_HOURS)
    atlas.attrs["currents"] = "none" if options.get("currents") is None else "monthly means"
    atlas.attrs["warm_up_hours"] = options.get("warm_ups", 0) * atlas.hours_per_month
    atlas.attrs["edges"] = "closed" if options.get("ocean") is None else "nested in a coarse ocean"
    return atlas.assign(in_basin=grid.in_basin)
