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
_ICY_LATITUDE = 58.0

Flags = dict[str, str]
_OFFSHORE = "Use a site further offshore, and carry its waves to the shore with notebook 10."


def errors(domain: Domain) -> pd.Series:
    """The relative error of an uncorrected return value at each site."""
    return domain.cells["coastal"].map({False: OFFSHORE_ERROR, True: COASTAL_ERROR})


def of_site(name: str, domain: Domain, closed: np.ndarray, hs: np.ndarray) -> Iterator[tuple[str, str]]:
    """The code and the message of each warning about a site's cell and the sea around it."""
    site, highest = domain.cells.loc[name].to_dict(), hs.max()
    cell = f"The model cell of {name} is {site['distance_km']:.0f} km from the site and {site['depth_m']:.0f} m deep"
    yield UNCORRECTED, (
        "The hindcast has not been corrected against measured waves. A design interval includes a model error of "
        f"{100 * errors(domain)[name]:.0f} %, which is that of storm peaks at similar North Sea sites. Correct the "
        "hindcast against a buoy with regional.correct or notebook 11."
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
            "cell. Give a better grid as depth, or reduce cell_km."
        )  # fmt: skip
    if site["lake"]:
        yield "lake_depth_assumed", (
            f"{name} is on a lake, for which the shipped grid has no depths, so deep water is assumed. The waves "
            "are too high if the lake is shallow. Give its mean depth in metres, or a grid, as depth."
        )  # fmt: skip
    closed = closed & (domain.grid["body"].to_numpy() == site["body"])
    if closed.sum() > 1:
        sides = {"north": closed[-1], "east": closed[:, -1], "south": closed[0], "west": closed[:, 0]}
        yield "edge_closed", (
            f"No waves enter through {closed.sum() * domain.cell_km:,.0f} km of open sea on the edge of the grid "
            f"({', '.join(side for side, cells in sides.items() if cells.any())}). The nearest part is "
            f"{distance_km(domain.grid, site['lon'], site['lat'])[closed].min():,.0f} km from {name}. If waves "
            "from there can reach the site, its heights and periods are too low. Give edge_waves that cover the "
            "edge, or use winds over a larger area."
        )  # fmt: skip


def of_ice(name: str, domain: Domain, given: bool, hs: np.ndarray) -> Iterator[tuple[str, str]]:
    if given and (covered := (hs == 0).mean()):
        yield "site_ice_covered", (
            f"{name} has no waves in {100 * covered:.1f} % of the hours, because ice covers at least half of its "
            "cell. A milder climate would expose the site to more storms than this record has."
        )  # fmt: skip
    elif not given and (abs(domain.cells["lat"][name]) > _ICY_LATITUDE or domain.cells["lake"][name]):
        yield "ice_not_given", (
            f"The winds have no ice fraction, so the water around {name} is taken to be open all year. If it "
            "freezes, the winter waves are too high. Add ERA5's sea_ice_cover to the wind files."
        )  # fmt: skip


def of_joins(ends: np.ndarray, starts: np.ndarray) -> Iterator[tuple[str, str]]:
    """Compare Hs at the end of each year with Hs at the same hour in the run of the next year."""
    if (step := np.abs(starts - ends) / np.maximum(ends, 1.0)).max(initial=0) > _JOIN:
        yield "spin_up_short", (
            f"Hs changes by up to {100 * step.max():.0f} % where two years join, because the sea takes longer to "
            "build up than the years overlap. Set spin_up_h to 240 or more."
        )  # fmt: skip


def attached(result: xr.Dataset, flags: list[Flags]) -> xr.Dataset:
    """The result with each site's codes in `flags`, and its messages as JSON in `flag_messages`."""
    return result.assign_coords(
        flags=("site", np.array([" ".join(each) for each in flags], object)),
        flag_messages=("site", np.array([json.dumps(each) for each in flags], object)),
    )
