"""Statistics of a simulated wave climate: seasons, ranges, Hs-Ts tables, exceedance and wave power.

Months count by their days and cells by their area.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wavelib import __version__, checks
from wavelib.constants import GRAVITY, MONTH_DAYS
from wavelib.errors import InputError

DAYS = dict(enumerate(MONTH_DAYS, start=1))
SEASONS = {"May-Sep": (5, 6, 7, 8, 9), "Oct-Apr": (1, 2, 3, 4, 10, 11, 12), "Year": tuple(DAYS)}
HEIGHT_BEHIND = {"wave_dir": "hs", "sea_dir": "hs_sea", "swell_dir": "hs_swell"}

_SEA_WATER_DENSITY = 1025.0  # kg/m³
_HS_CLASSES = np.arange(300) / 10  # lower edges, m
_TP_CLASSES = np.arange(35.0)  # lower edges, s
_AXES = {
    "month": {"long_name": "calendar month", "units": "1"},
    "season": {"long_name": "months of the seasonal mean"},
    "basin": {"long_name": "name of the basin"},
    "hour": {"long_name": "model time since the month's run began", "units": "h"},
    "hs_class": {"long_name": "lower edge of the class of significant height", "units": "m"},
    "tp_class": {"long_name": "lower edge of the class of peak period", "units": "s"},
    "site_lon": {
        "long_name": "longitude of the output point",
        "standard_name": "longitude",
        "units": "degrees_east",
    },
    "site_lat": {
        "long_name": "latitude of the output point",
        "standard_name": "latitude",
        "units": "degrees_north",
    },
}
_RANGES = {"hs": ("hs", "m"), "tp": ("ts", "s"), "hs_swell": ("hsw", "m"), "tm_10_swell": ("tsw", "s")}


def wave_power(hs: Any, energy_period: Any) -> Any:
    """Compute the wave power, or energy flux, per metre of wave crest in deep water.

    Parameters
    ----------
    hs : float or array_like
        Significant wave height Hm0, in m.
    energy_period : float or array_like
        Energy period Te (also written Tm-1,0), in s. It is the ratio of the spectral moments m₋₁ and m₀.

    Returns
    -------
    float or array_like
        Wave power, in kW/m.

    Notes
    -----
    The power is ``ρ g² Hs² Te / (64 π)``, with a water density ρ of 1025 kg/m³. In deep water this is exact for
    any spectrum. For a mean power, average the power of the sea states, because the power of the mean height
    is too low.

    Examples
    --------
    >>> from wavelib import climate
    >>> print(climate.wave_power(hs=2.0, energy_period=8.0).round(1))
    15.7
    """
    checks.non_negative("hs", hs, "m")
    checks.non_negative("energy_period", energy_period, "s")
    return _SEA_WATER_DENSITY * GRAVITY**2 / (64_000 * np.pi) * np.square(hs) * energy_period


def mean_direction(direction_deg: xr.DataArray, weight: xr.DataArray, dim: Any) -> xr.DataArray:
    """The direction of the weighted sum of unit vectors along `dim`; NaN where there is none."""
    angle = np.radians(direction_deg)
    east, north = (weight * np.sin(angle)).sum(dim), (weight * np.cos(angle)).sum(dim)
    return east.copy(data=np.degrees(np.arctan2(east, north)) % 360).where((east != 0) | (north != 0))


def _area(field: xr.Dataset | xr.DataArray) -> xr.DataArray:
    return xr.DataArray(np.cos(np.radians(field.lat.to_numpy())), {"lat": field.lat})


def occurrence(hs: xr.DataArray, tp: xr.DataArray, in_basin: xr.DataArray) -> xr.DataArray:
    """The fraction of time and area in each class of 0.1 m by 1 s, for each basin, from (time, lat, lon) fields."""
    tables = []
    for cells in in_basin.transpose("basin", "lat", "lon").to_numpy():
        i, j = (
            np.digitize(np.nan_to_num(field.to_numpy()[:, cells]), edges) - 1
            for field, edges in ((hs, _HS_CLASSES), (tp, _TP_CLASSES))
        )
        area = np.broadcast_to(_area(hs).to_numpy()[np.nonzero(cells)[0]], i.shape)
        counts = np.bincount(
            (i * _TP_CLASSES.size + j).ravel(), area.ravel(), _HS_CLASSES.size * _TP_CLASSES.size
        )
        tables.append(counts.reshape(_HS_CLASSES.size, -1) / area.sum())
    coords = {"basin": in_basin.basin, "hs_class": _HS_CLASSES, "tp_class": _TP_CLASSES}
    meaning = "fraction of time and area in the class whose lower edges are hs_class (m) and tp_class (s)"
    return xr.DataArray(np.stack(tables), coords, attrs={"long_name": meaning, "units": "1"})


def average(atlas: xr.Dataset, months: Sequence[int]) -> xr.Dataset:
    """The atlas's mean over `months`. Directions are weighted by the square of their height."""
    if missing := sorted(set(months) - set(atlas.month.values.tolist())):
        raise InputError(
            f"The atlas lacks months {missing}. Simulate them, or leave them out.",
            code="atlas_months_missing",
        )
    chosen = atlas.drop_dims("hour", errors="ignore").sel(month=list(months))
    days = xr.DataArray([DAYS[month] for month in months], {"month": list(months)})
    mean = chosen.drop_dims("month")
    for name, field in chosen.data_vars.items():
        if name in HEIGHT_BEHIND:
            mean[name] = mean_direction(field, days * chosen[HEIGHT_BEHIND[str(name)]] ** 2, "month")
        elif "month" in field.dims:
            mean[name] = field.weighted(days).mean("month")
        mean[name].attrs = field.attrs
    return mean


def seasonal(atlas: xr.Dataset) -> xr.Dataset:
    """Average an atlas of monthly means over the seasons of the Indian seas.

    Parameters
    ----------
    atlas : xarray.Dataset
        The result of ``simulate_year``.

    Returns
    -------
    xarray.Dataset
        The atlas's means, in the same units, with ``season`` in place of ``month``. The seasons are
        ``"May-Sep"`` (the south-west monsoon), ``"Oct-Apr"`` and ``"Year"``. A season is included only if all its
        months were run. If the months that were run are not one of those seasons, ``"Months run"`` is added.

    Notes
    -----
    Months are weighted by their number of days, and directions also by the square of the wave height.

    Examples
    --------
    >>> import xarray as xr
    >>> from wavelib import climate
    >>> atlas = xr.Dataset({"hs": ("month", [1.0, 3.0]), "in_basin": True}, {"month": [1, 7]})
    >>> climate.seasonal(atlas).hs.to_series().to_dict()
    {'Months run': 2.0}
    """
    run = tuple(atlas.month.values.tolist())
    seasons = {name: months for name, months in SEASONS.items() if set(months) <= set(run)}
    if run not in seasons.values():
        seasons["Months run"] = run
    means = [average(atlas, months).drop_vars("in_basin") for months in seasons.values()]
    names = pd.Index(list(seasons), name="season", dtype=object)
    return xr.concat(means, names, coords="minimal", compat="override").assign(in_basin=atlas.in_basin)


def with_seasons(atlas: xr.Dataset) -> xr.Dataset:
    """The atlas and its seasonal means, named ``<name>_season``, in one Dataset that saves as CF-1.8."""
    means = seasonal(atlas).drop_vars("in_basin")
    whole = atlas.assign({f"{name}_season": field for name, field in means.data_vars.items()}).copy()
    for field in whole.data_vars.values():
        field.encoding = {"zlib": True}
    for name, axis in whole.coords.items():
        given = atlas[name].attrs if name in atlas.coords else {}  # older xarray drops these in a mean
        axis.attrs = given | axis.attrs | _AXES.get(str(name), {})
        # CF-1.8 has no 64-bit integers, and takes names only as arrays of characters.
        stored = {"i": "int32", "O": "S1", "U": "S1"}.get(axis.dtype.kind, axis.dtype)
        axis.encoding = {"_FillValue": None, "dtype": stored}
    return whole.assign_attrs(history=f"Made by wavelib {__version__}")


def monthly_ranges(atlas: xr.Dataset) -> pd.DataFrame:
    """Tabulate the lowest and highest monthly mean among the cells of each basin, as Swain (1997) does.

    Parameters
    ----------
    atlas : xarray.Dataset
        The result of ``simulate_year``.

    Returns
    -------
    pandas.DataFrame
        One row for each ``month`` and basin (``region``). It gives the range of the significant wave height
        (``hs_min_m``, ``hs_max_m``), the peak period (``ts_min_s``, ``ts_max_s``), the swell height
        (``hsw_min_m``, ``hsw_max_m``) and the mean swell period (``tsw_min_s``, ``tsw_max_s``).

    References
    ----------
    Swain (1997), table 5.

    Examples
    --------
    >>> from wavelib import climate, io
    >>> grid = climate.make_grid(io.etopo_depth(), [50, 70, 0, 20], resolution_deg=4)
    >>> means = climate.atlas_means(io.coads_winds(), grid, months=[7])
    >>> winds = climate.correct(climate.walk(climate.circular_normal(means, grid)), means)
    >>> climate.monthly_ranges(climate.simulate_year(winds, grid))["hs_max_m"].round().tolist()
    [4.0]
    """
    columns = {}
    for name, (label, unit) in _RANGES.items():
        field = atlas[name].where(atlas.in_basin)
        columns[f"{label}_min_{unit}"] = field.min(("lat", "lon"))
        columns[f"{label}_max_{unit}"] = field.max(("lat", "lon"))
    return xr.Dataset(columns).rename(basin="region").to_dataframe(["month", "region"]).reset_index()


def area_means(atlas: xr.Dataset, cells: xr.DataArray) -> xr.Dataset:
    """The atlas's maps averaged over the True `cells`, whose dimensions besides lat and lon are kept."""
    maps = atlas[
        [name for name, field in atlas.data_vars.items() if "lat" in field.dims and name != "in_basin"]
    ]
    weight = cells * _area(atlas)
    means = maps.weighted(weight).mean(("lat", "lon"))
    for direction, height in HEIGHT_BEHIND.items():
        means[direction] = mean_direction(maps[direction], weight * maps[height] ** 2, ("lat", "lon"))
    return means


def at_points(atlas: xr.Dataset, points: pd.DataFrame) -> pd.DataFrame:
    """The atlas's monthly means at the cells that `sea_points` gave, a row for each point and month."""
    maps = atlas[[name for name, field in atlas.data_vars.items() if field.dims == ("month", "lat", "lon")]]
    place = {axis: xr.DataArray(points[axis].to_numpy(), dims="point") for axis in ("lon", "lat")}
    table = maps.sel(place).to_dataframe(["point", "month"]).reset_index()
    return table[["lon", "lat", "month", *maps.data_vars]]


def scatter_table(shares: xr.DataArray) -> pd.DataFrame:
    """One `occurrence` in parts per thousand, by lower edge of Hs (rows, 0.5 m) and of Ts (columns, 1 s)."""
    table = 1000 * shares.transpose("hs_class", "tp_class").to_pandas()
    table = (
        table.groupby(np.floor(2 * table.index.to_numpy()) / 2)
        .sum()
        .rename_axis(index="hs_m", columns="ts_s")
    )
    rows, columns = np.nonzero(table.to_numpy())
    return table.iloc[: rows.max() + 1, columns.min() : columns.max() + 1]


def exceedance(shares: xr.DataArray, variable: str = "hs") -> xr.DataArray:
    """The percentage of time that "hs" or "tp" reaches each `level` (m or s), from `occurrence`."""
    dim = checks.one_of("variable", variable, ("hs", "tp")) + "_class"
    marginal = shares.sum("tp_class" if variable == "hs" else "hs_class").rename({dim: "level"})
    return 100 * marginal.sortby("level", ascending=False).cumsum("level").sortby("level")
