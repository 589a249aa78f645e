"""The inputs, tables, figures and answer of notebook 11."""

import json
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from wavelib import _headings, coastline, datasets, plots, spectral
from wavelib._hindcasts import CORRECTED
from wavelib.errors import InputError
from wavelib.plots import maps, style
from wavelib.regional import Correction
from wavelib.workbook import Book, escape

_SAMPLE, _WINTER = "europlatform", slice("2013-10-30", "2014-03-31")
_BUOY_KM = 30.0
_AREA = {"lat": [50.0, 57.0], "lon": [-2.0, 9.0]}


def inputs(book: Book, winds: Any, sites: Any, cell_km: float | None, **files: Any) -> dict[str, Any]:
    """The arguments of `regional.hindcast`. Without `winds`, the sample's wind blows over the southern North Sea."""
    for given in (winds, *files.values()):
        book.input(
            *(each for each in (given if isinstance(given, list) else [given]) if isinstance(each, str))
        )
    if isinstance(boundary := files.get("edge_waves"), str):
        book.source(f"the boundary waves in {boundary}")
    if winds is not None:
        book.source(f"the winds in {winds if isinstance(winds, str) else f'{len(winds)} files'}")
        return {"winds": winds, "sites": sites, "cell_km": cell_km} | files
    sample = datasets.load(_SAMPLE)
    book.source("the wind of the Europlatform sample")
    book.notice(
        "**This is a demonstration: the wind of one point is spread over the whole southern North Sea.** The point "
        "is on the Dutch coast, where the wind is weaker than at sea. Set `winds` and `sites` to use gridded winds."
    )
    field = _components(sample.data.loc[_WINTER].tz_localize(None)).expand_dims(_AREA)
    return {
        "winds": field,
        "sites": sites or {"Europlatform": (sample.lon, sample.lat)},
        "cell_km": cell_km or 28,
    } | files


def _components(wind: pd.DataFrame) -> xr.Dataset:
    speed, angle = wind["wind_speed"], np.radians(wind["wind_dir"].fillna(0))
    return xr.Dataset({"u10": -speed * np.sin(angle), "v10": -speed * np.cos(angle)})


def load_buoy(
    book: Book, buoy: Any, hints: Any, given: dict[str, Any], name: Any, demonstration: bool
) -> Any:
    """The buoy's Hs, if there is one, and the name of its site. Both are checked before the long run."""
    if not isinstance(given["sites"], dict) or not given["sites"]:
        raise InputError('Give sites with the winds, as in "{Harbour: [3.28, 52.0]}".', code="sites_invalid")
    names = list(places := {str(key): place for key, place in given["sites"].items()})
    if (site := str(name or names[0])) not in names or buoy is not None and not name and len(names) > 1:
        raise InputError(f"buoy_site must name one of the sites: {', '.join(names)}.", code="site_unknown")
    if buoy is None and not demonstration:
        return None, site
    record = datasets.load(buoy or _SAMPLE, **(hints or {}))
    book.input(*record.files)
    book.source(f"the measured waves of {record.name}")
    if "hs" not in record.data:
        raise InputError(f"The buoy record {record.name!r} has no wave heights.", code="column_missing")
    if record.lon is not None and record.lat is not None and np.size(place := places[site]) > 1:
        east = ((record.lon - place[0] + 180) % 360 - 180) * np.cos(np.radians(record.lat))
        if (km := 111.2 * np.hypot(east, record.lat - place[1])) > _BUOY_KM:
            raise InputError(
                f"The buoy is {km:,.0f} km from the site {site}, so it cannot correct the waves there. Add the buoy's "
                f"position, [{record.lon:g}, {record.lat:g}], to sites, and name it in buoy_site.",
                code="buoy_elsewhere",
            )
    if record.kind == "modelled":
        book.caution("The buoy record is modelled, so the correction inherits its errors.", "modelled_record")
    return record.data["hs"].dropna(), site


def at_site(result: xr.Dataset, site: str) -> pd.DataFrame:
    return result.sel(site=site).reset_coords(drop=True).to_dataframe().tz_localize("UTC")


def show_flags(book: Book, result: xr.Dataset) -> None:
    for text in result["flag_messages"].to_numpy():
        for code, message in json.loads(text).items():
            book.caution(None if code in (CORRECTED, "demonstration_wind") else escape(message), code)


def marked(result: xr.Dataset) -> xr.Dataset:
    """The demonstration's result, with a warning that stays with its file."""
    flag = {
        "demonstration_wind": "This hindcast is a demonstration on the wind of one point. Do not use it for design."
    }
    texts = [json.dumps(json.loads(text) | flag) for text in result["flag_messages"].to_numpy()]
    return result.assign_coords(flags=result["flags"] + " demonstration_wind", flag_messages=("site", texts))


def cells(result: xr.Dataset) -> pd.DataFrame:
    table = result.drop_dims("time").to_dataframe().drop(columns="flag_messages")
    return table.assign(mean_hs_m=result["hs"].mean("time"), max_hs_m=result["hs"].max("time"))


def labelled(table: pd.DataFrame) -> pd.DataFrame:
    """The table under a reader's headings, with its fractions in per cent."""
    fractions = table.filter(regex="(top|peak)_bias|_error")
    table = table.assign(
        **{str(name): (100 * values).round().astype(int) for name, values in fractions.items()}
    )
    return table.rename(
        columns=_headings.REGIONAL, index={"uncorrected": "Uncorrected", "corrected": "Corrected"}
    ).rename_axis(None)


@style.applied
def area(result: xr.Dataset) -> Figure:
    fig, ax = style.subplots(height=4.2)
    west, east, south, north = result.attrs["area"]
    maps.draw_land(ax, coastline.gshhg(), (west, east, south, north))
    ax.plot(result["cell_lon"], result["cell_lat"], "s", color=style.BLUE, mfc="none", markersize=9, zorder=4)
    for name, lon, lat in zip(*(result[name].to_numpy() for name in ("site", "lon", "lat")), strict=True):
        ax.plot(lon := (lon - west) % 360 + west, lat, "o", color=style.RED, zorder=5)
        ax.annotate(
            name, (lon, lat), (-7, 7), textcoords="offset points", ha="right", zorder=5, parse_math=False
        )
    ax.set(xlabel="Longitude", ylabel="Latitude")
    return fig


@style.applied
def factor(correction: Correction) -> Figure:
    fig, ax = style.subplots(height=2.6)
    ax.plot([*correction.factor.index, 360], [*correction.factor, correction.factor.iloc[0]])
    ax.axhline(1, color=style.GREY, linestyle="--", linewidth=1)
    ax.set(xlabel="Modelled wave direction (° from north)", ylabel="Factor on $H_s$", xlim=(0, 360))
    ax.set_xticks(range(0, 361, 45))
    return fig


def sensitivity(record: pd.DataFrame, depth_m: float, wind_factor: float, bottom_friction: float) -> Figure:
    """The highest storm at one point with unlimited fetch: with the hindcast's settings, and with changed ones."""
    peak = pd.Timestamp(record["hs"].idxmax())
    days = record.loc[peak - pd.Timedelta("72h") : peak + pd.Timedelta("24h")]
    wind, curves = _components(days.tz_localize(None)), {}
    for name, scale, friction in (
        ("Hindcast's settings", 1.0, 0.038),
        ("Changed", wind_factor, bottom_friction),
    ):
        options: dict[str, Any] = {
            "shallow": True,
            "seeding": True,
            "physics": "bidlot",
            "bottom_friction": friction,
        }
        hs = spectral.simulate((scale * wind).assign(depth=depth_m), len(days) - 1, 24, **options)[
            "hs"
        ].to_numpy()
        curves[f"{name}: peak {hs.max():.2f} m"] = pd.Series(hs, days.index)
    return plots.skill.series(None, curves)


def answer(result: xr.Dataset, site: str, correction: Correction | None) -> str:
    hs, several = at_site(result, site)["hs"], result.sizes["site"] > 1
    text = (
        f"The highest {'corrected' if correction else 'uncorrected'} significant wave height Hs at {escape(site)} "
        f"from {hs.index[0]:%Y-%m-%d} to {hs.index[-1]:%Y-%m-%d} is **{hs.max():.1f} m**, on {hs.idxmax():%Y-%m-%d}. "
        f"The mean is {hs.mean():.2f} m. All waves are modelled.\n\n"
    )
    if correction:
        before, after = (correction.scores.loc[row].to_dict() for row in ("uncorrected", "corrected"))
        text += (
            f"The correction was fitted to the buoy before {correction.split:%Y-%m-%d} and tested after that date. "
            f"It changes the root-mean-square error (RMSE) from {before['rmse_m']:.2f} m to {after['rmse_m']:.2f} m, "
            f"and the bias of the storm peaks from {100 * before['peak_bias']:+.0f} % to "
            f"{100 * after['peak_bias']:+.0f} %.{' The other sites are uncorrected.' * several}\n\n"
        )
    if len(hs) < 5 * 8760:
        return (
            text
            + "The record in `hindcast.nc` is too short for design values, which need five years or more."
        )
    error, option = (
        result["model_error"].sel(site=site).item(),
        ", and name the site in the reader option `station`",
    )
    return text + (
        f"For design values, give `hindcast.nc` to notebook 08 as its `record`{option * several}. The credible "
        f"interval of each return value then includes a model error of {100 * error:.0f} %."
    )
