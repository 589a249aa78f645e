"""The warnings of a hindcast, by site. Each travels with the record under a stable code."""

import json
from collections.abc import Iterator

import numpy as np
import pandas as pd
import xarray as xr

from wavelib._hindcasts import UNCORRECTED
from wavelib.regional._domain import Domain, distance_km

# The RMS of ln(modelled / measured) over the storm peaks of 2022 at seven offshore and seven coastal stations.
OFFSHORE_ERROR, COASTAL_ERROR = 0.16, 0.38
_SHALLOW_M, _HS_OVER_DEPTH, _DEPTH_RATIO = 10.0, 0.35, 1.25
_JOIN = 0.01
_ICY_SEA, _ICY_LAKE = 58.0, 30.0  # degrees of latitude
_FRESH_BREEZE, _UNRESOLVED_SHARE = 8.0, 0.1  # as in `spectral.simulate`

Flags = dict[str, str]
SHORT_WAVES = "highest_frequency_reached"
_OFFSHORE = "Use a site further offshore, and transform its waves to the shore with notebook 10."


def errors(domain: Domain) -> pd.Series:
    """The relative error of an uncorrected return value at each site."""
    return domain.cells["coastal"].map({False: OFFSHORE_ERROR, True: COASTAL_ERROR})


def of_site(name: str, domain: Domain, closed: np.ndarray, hs: np.ndarray) -> Iterator[tuple[str, str]]:
    """The code and the message of each warning about a site's cell and the sea around it."""
    site, highest = domain.cells.loc[name].to_dict(), hs.max()
    cell = f"The model cell of {name} is {site['distance_km']:.0f} km from the site and {site['depth_m']:.0f} m deep"
    yield UNCORRECTED, (
        f"The hindcast at {name} has not been corrected against measured waves. The credible interval of a return "
        f"value therefore includes a model error of {100 * errors(domain)[name]:.0f} %, which is the error of storm "
        f"peaks at {'coastal' if site['coastal'] else 'offshore'} stations in the North Sea. Correct the hindcast "
        "against a buoy with regional.correct or notebook 11."
    )  # fmt: skip
    if site["ashore"]:
        yield "site_ashore", (
            f"{name} is on land according to the shipped coastline, and its record is that of open water "
            f"{site['distance_km']:.0f} km away. Check that the site is given as (lon, lat)."
        )  # fmt: skip
    if site["coastal"]:
        yield "site_near_coast", (
            f"{name} is too near the coast for cells of {domain.cell_km:.0f} km, which do not resolve the shelter "
            f"and the depths there. {cell}. Storm waves can be wrong by 40 % or more. {_OFFSHORE}"
        )  # fmt: skip
    if site["depth_m"] < max(_SHALLOW_M, highest / _HS_OVER_DEPTH):
        yield "cell_shallow", (
            f"{cell}, so its depth limits the storm waves, which reach {highest:.1f} m. The model has no tide or "
            f"surge, and an error in this depth changes the result. {_OFFSHORE}"
        )  # fmt: skip
    depths = np.minimum([site["depth_m"], site["site_depth_m"]], 100)  # deeper water hardly affects the waves
    if depths.max() > _DEPTH_RATIO * depths.min():
        yield "depth_differs", (
            f"{cell}, but the site is {site['site_depth_m']:g} m deep. The record is valid for the depth of the "
            "cell. Set depth to a finer bathymetry file, or reduce cell_km."
        )  # fmt: skip
    if site["lake"]:
        yield "lake_depth_assumed", (
            f"{name} is on a lake, for which the shipped grid has no depths, so deep water is assumed. The waves "
            "are too high if the lake is shallow. Set depth to its mean depth in metres, or to a bathymetry file."
        )  # fmt: skip
    closed = closed & (domain.grid["body"].to_numpy() == site["body"])
    if closed.sum() > 1:
        sides = {"north": closed[-1], "east": closed[:, -1], "south": closed[0], "west": closed[:, 0]}
        yield "edge_closed", (
            f"The grid around {name} has {closed.sum() * domain.cell_km:,.0f} km of open edge at which no waves "
            f"enter ({', '.join(side for side, cells in sides.items() if cells.any())}). The nearest part is "
            f"{distance_km(domain.grid, site['lon'], site['lat'])[closed].min():,.0f} km from the site. If waves "
            "from there can reach the site, its heights and periods are too low, and the model error does not allow "
            "for this. Give boundary waves (edge_waves) that cover the edge, or use winds over a larger area."
        )  # fmt: skip


def of_ice(name: str, domain: Domain, given: bool, hs: np.ndarray) -> Iterator[tuple[str, str]]:
    icy_latitude = _ICY_LAKE if domain.cells["inland"][name] else _ICY_SEA
    if given and (covered := (hs == 0).mean()):
        yield "site_ice_covered", (
            f"{name} has no waves in {100 * covered:.1f} % of the hours, because ice covers at least half of its "
            "cell. A milder climate would expose the site to more storms than this record has."
        )  # fmt: skip
    elif not given and abs(domain.cells["lat"][name]) > icy_latitude:
        yield "ice_not_given", (
            f"The winds have no ice fraction, so the water around {name} is taken to be open all year. If it "
            "freezes, the winter waves are too high. Add ERA5's sea_ice_cover to the wind files."
        )  # fmt: skip


def of_short_waves(name: str, site: xr.Dataset, highest_hz: float) -> Iterator[tuple[str, str]]:
    """The model's own check, made on the site's whole record. One calm block of ten days must not decide it."""
    windy = (site["wind_speed"] > _FRESH_BREEZE) & (site["hs"] > 0)
    if (windy & (site["tp"] * highest_hz < 1.001)).sum() > _UNRESOLVED_SHARE * windy.sum():
        yield SHORT_WAVES, (
            f"The peak period at {name} is often at the model's shortest period, {1 / highest_hz:.1f} s, even in "
            f"winds above {_FRESH_BREEZE:g} m/s. These short waves are not resolved. Reduce cell_km, which adds "
            "higher frequencies, or raise n_freq in regional.hindcast."
        )  # fmt: skip


def of_joins(ends: np.ndarray, starts: np.ndarray) -> Iterator[tuple[str, str]]:
    """Compare Hs at the end of each year with Hs at the same hour in the run of the next year."""
    if (step := np.abs(starts - ends) / np.maximum(ends, 1.0)).max(initial=0) > _JOIN:
        yield "spin_up_short", (
            f"Hs changes by up to {100 * step.max():.0f} % where two years join, because the spin-up of the "
            "later year is too short for the waves to build up. Set spin_up_h to 240 or more."
        )  # fmt: skip


def attached(result: xr.Dataset, flags: list[Flags]) -> xr.Dataset:
    """The result with each site's codes in `flags`, and its messages as JSON in `flag_messages`."""
    return result.assign_coords(
        flags=("site", np.array([" ".join(each) for each in flags], object)),
        flag_messages=("site", np.array([json.dumps(each) for each in flags], object)),
    )
