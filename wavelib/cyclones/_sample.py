"""The historical cyclones that came near a site, and the synthetic storms that are made from them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import pdtrc

from wavelib import _display, checks
from wavelib._files import PathLike
from wavelib.checks import Floats
from wavelib.cyclones import _emulator, _synthetic
from wavelib.cyclones._climate import exposure
from wavelib.cyclones._radii import SIZE_WITH_STRENGTH
from wavelib.cyclones._run import FINE_DEG, MAX_DRAG, REACH_M, rough_heights, storm_fields
from wavelib.cyclones._site import Site, make_site
from wavelib.cyclones._storm import Storm, check_tracks, from_fixes
from wavelib.cyclones._wind import GALE_MS, offset_m
from wavelib.errors import InputError, warn
from wavelib.io._tracks.convention import KNOT, WIND

if TYPE_CHECKING:
    import xarray as xr

SATELLITES_YEAR = 1980
_FEWEST_YEARS = 10
_HARMLESS_M = 1.0  # of `rough_height`
_BEFORE, _AFTER = pd.Timedelta("12h"), pd.Timedelta("24h")
_NEAR_M = 500e3
_BASIN_M = 3000e3
_BUSY_PER_YEAR = 3


@_display.as_table
@dataclass(frozen=True, eq=False, repr=False)
class StormSample:
    """The historical and synthetic storms for a site, as ``cyclones.sample_storms`` returns them.

    Attributes
    ----------
    site : Site
        The position (``lon``, ``lat``) and its ``depth_m``.
    first_year, last_year : int
        The years of the historical storms.
    source : str
        The source of the best tracks.
    storms : DataFrame
        A row for each historical storm, with its closest approach ``nearest_km`` and maximum wind ``vmax_ms``.
    members : DataFrame
        A row for each synthetic storm, with its ``rate_per_year``. It is the historical storm in row ``storm``,
        rotated by ``turn_deg`` and shifted by ``east_m`` and ``north_m``. Its winds are multiplied by ``strength``
        and its radii by ``size``. ``core`` is the standard normal score of the width of its core.
    member_rate : float
        The mean annual rate of one synthetic storm.
    fixes : DataFrame
        The positions and winds along the historical tracks.
    cautions : dict of str to str
        The warnings by code.
    """

    site: Site
    first_year: int
    last_year: int
    source: str
    storms: pd.DataFrame
    members: pd.DataFrame
    member_rate: float
    fixes: pd.DataFrame
    cautions: dict[str, str]
    _tracks: list[Storm] = field(repr=False)
    _inputs: Floats = field(repr=False)  # of the emulator: the members' rows, then those of the storms

    @property
    def years(self) -> int:
        """The number of years that the historical storms cover."""
        return self.last_year - self.first_year + 1

    def wave_field(self, row: int, max_drag: float | None = MAX_DRAG) -> xr.Dataset:
        """Compute ``cyclones.wave_field`` for one of the historical storms.

        Parameters
        ----------
        row : int
            The storm's row in ``storms``.
        max_drag : float or None, default 0.005
            The upper bound of the drag coefficient.
        """
        return storm_fields(self._tracks[row], self.site, FINE_DEG, max_drag)

    def _member(self, row: int, strength: float = 1.0) -> Storm:
        member = self.members.iloc[row]
        size = member["size"] * strength**SIZE_WITH_STRENGTH
        number, shift = int(member["storm"]), complex(member["east_m"], member["north_m"])
        pivot, turn = int(self.storms["pivot"].iloc[number]), np.radians(member["turn_deg"])
        return self._tracks[number].varied(
            pivot, shift, turn, strength * member["strength"], size, member["core"]
        )

    def _summary(self) -> tuple[str, dict[str, object]]:
        return "Cyclones near a site", {
            "Years": f"{self.first_year} to {self.last_year}",
            "Historical storms": len(self.storms),
            "Historical storms with wind radii": int(self.storms["has_radii"].sum()),
            "Synthetic storms": len(self.members),
        }


def sample_storms(
    tracks: pd.DataFrame,
    lon: float,
    lat: float,
    first_year: int | None = None,
    last_year: int | None = None,
    *,
    depth_m: float | None = None,
    bathymetry: PathLike | None = None,
    bathymetry_hints: dict[str, Any] | None = None,
    shift_m: float = 150e3,
    copies: int = 256,
    seed: int = 0,
) -> StormSample:
    """Select the historical cyclones that can raise waves at a site, and derive synthetic storms from them.

    Parameters
    ----------
    tracks : DataFrame
        The best tracks of all storms in the basin, from ``io.read_tracks``.
    lon, lat : float
        The position of the site, in degrees east and north. It must be at sea.
    first_year, last_year : int, optional
        The first and last of at least ten years. The default is from 1980 to the last complete season of the tracks.
    depth_m : float, optional
        The water depth at the site, in metres. The default is taken from the depth grid.
    bathymetry : path, optional
        A depth grid for ``io.read_depth`` that extends 11° from the site. The default is the shipped ETOPO5 grid.
    bathymetry_hints : dict, optional
        Reader options of ``io.read_depth`` for that grid.
    shift_m : float, default 150000
        The largest shift of a synthetic track to either side of the historical track, in metres.
    copies : int, default 256
        The number of synthetic storms for each historical storm.
    seed : int, default 0
        The seed of the synthetic storms.

    Returns
    -------
    StormSample
        The historical ``storms``, and the synthetic storms (``members``) with their annual rates.

    Raises
    ------
    InputError
        If no tropical storm came within 500 km (code "no_cyclones"), if the tracks do not cover the years
        ("years_not_covered"), or if there are fewer than ten years ("too_few_years").

    Warns
    -----
    DataWarning
        If the tracks may be incomplete (codes "early_years", "empty_years", "storms_without_wind" and
        "tracks_incomplete"), or if fewer than 15 tropical storms came within 500 km ("few_cyclones").

    Notes
    -----
    A storm is selected if a rough estimate of its significant wave height at the site reaches 1 m. Each synthetic
    storm is a historical track that is shifted sideways and rotated by a normally distributed angle with a standard
    deviation of 15°. The standard normal scores z of its maximum wind, its size and the width of its core are
    redrawn as z' = ρ z + √(1 − ρ²) ε, where ρ = 0.5 and ε is a standard normal number. The angle and ρ are assumed.

    The maximum winds follow a beta distribution with the mean and variance of the tropical storms within 500 km. Its
    upper bound is the strongest wind in the tracks. The sizes are lognormal about the expected size for that wind,
    and a storm without wind radii draws its size from the entire distribution. Strong and large storms are drawn more
    often than they occur, and their rates are reduced to compensate (importance sampling).

    Examples
    --------
    >>> from wavelib import cyclones, datasets
    >>> sample = cyclones.sample_storms(datasets.load_tracks("north-indian-jtwc"), 80.25, 11.9, copies=16)
    >>> sample.years, len(sample.storms), len(sample.members)
    (45, 58, 928)
    """
    site, table = make_site(lon, lat, depth_m, bathymetry, bathymetry_hints), check_tracks(tracks, "tracks")
    shift_m, copies = checks.number("shift_m", shift_m, 0, 300e3, "m"), checks.integer("copies", copies, 1)
    seed = checks.integer("seed", seed)
    distance_m = abs(offset_m(site.lon, site.lat, table["lon"].to_numpy(), table["lat"].to_numpy()))
    table = table.assign(near_m=distance_m, year=table["time"].dt.year)
    first_year, last_year, cautions = _years(table, first_year, last_year)
    reached = table[(table["near_m"] < REACH_M) & table["year"].between(first_year, last_year)]
    found, rows, windless = [], [], 0
    for _, fixes in table[table["storm"].isin(reached["storm"])].groupby("storm", sort=False):
        if (storm := from_fixes(fixes)) is None:
            windless += len(fixes) > 1 and fixes["near_m"].min() < _NEAR_M
        elif (row := _passage(storm, site)) and first_year <= row["time"].year <= last_year:
            found.append(storm)
            rows.append(row)
    storms = pd.DataFrame(rows)
    if (
        not rows
        or not (near := (storms["nearest_km"] < _NEAR_M / 1e3) & (storms["vmax_ms"] >= GALE_MS)).any()
    ):
        raise InputError(
            f"No cyclone in these tracks came within {_NEAR_M / 1e3:.0f} km of lon {site.lon:g}, lat {site.lat:g} "
            f"from {first_year} to {last_year}. {exposure(site.lon, site.lat).reason} If the site is "
            "cyclone-prone, give the tracks of its basin. Otherwise use a wave record in notebook 08. Check also "
            "that western longitudes and southern latitudes are negative.",
            code="no_cyclones",
        )
    years = last_year - first_year + 1
    cautions |= _sample_warnings(found, site, years, int(near.sum()), windless)
    for code, message in cautions.items():
        warn(message, code=code)

    storms = storms.assign(near=near, score=_synthetic.scores(storms["vmax_ms"], near))
    members = _synthetic.members(found, storms, site, table[WIND].max(), shift_m, copies, seed)
    unchanged = pd.DataFrame(
        {"storm": storms.index, "strength": 1.0, "size": 1.0, "core": storms["core"].fillna(0)}
    )
    described = [
        _emulator.describe(found[number], storms["pivot"][number], varied, site)
        for each in (members, unchanged.reindex(columns=members.columns, fill_value=0.0))
        for number, varied in each.groupby("storm")
    ]
    rough, inputs = (np.concatenate(parts) for parts in zip(*described, strict=True))
    members = members.assign(rate_per_year=members.pop("weight") / years, rough_m=rough[: len(members)])
    fixes = table.loc[table["storm"].isin(storms["storm"]), ["storm", "time", "lon", "lat", WIND]]
    source, rate = tracks.attrs.get("source", "best tracks"), 1 / (copies * years)
    return StormSample(
        site, first_year, last_year, source, storms, members, rate, fixes, cautions, found, inputs
    )


def _years(table: pd.DataFrame, first: int | None, last: int | None) -> tuple[int, int, dict[str, str]]:
    """The years over which rates are taken, and warnings. The tracks must cover them in the site's own basin."""
    windy = table[table[WIND] > 0]
    if windy.empty:
        raise InputError(
            "The tracks contain no wind speeds. Use another agency's tracks, or those of later years.",
            code="no_winds",
        )
    basin = windy["storm"].isin(windy["storm"][windy["near_m"] < _BASIN_M])
    # A storm that runs into January, or a few weeks of a season, does not make a year.
    every, local = (each.groupby("storm")["time"].min() for each in (windy, windy[basin]))
    # Where storms are rare, years without one are no sign that tracks are missing.
    busy = len(local) > 0 and len(local) >= _BUSY_PER_YEAR * local.dt.year.nunique()
    starts = local if busy else every
    years, end = starts.dt.year, starts.max()
    low, high = int(years.min()), end.year
    if last is None:
        later = every.dt.day_of_year[every.dt.year < high] > every.max().day_of_year
        last = high - int(high > low and high == every.max().year and later.mean() > 0.5)
    if first is None:
        first = max(low, SATELLITES_YEAR) if last - SATELLITES_YEAR + 1 >= _FEWEST_YEARS else low
    first, last = checks.integer("first_year", first), checks.integer("last_year", last)
    if not every.min().year <= first <= last <= every.max().year:
        raise InputError(
            f"first_year={first} and last_year={last} must be in order, and must lie within the years for which "
            f"the tracks have wind speeds, {low} to {high}. Years without tracks would be counted as years "
            "without cyclones.",
            code="years_not_covered",
        )
    if last - first + 1 < _FEWEST_YEARS:
        raise InputError(
            f"The period {first} to {last} is too short for return values, which need all storms of at least "
            f"{_FEWEST_YEARS} years. For the waves of a single storm, use cyclones.hindcast.",
            code="too_few_years",
        )
    cautions = {}
    if first < SATELLITES_YEAR - 2:
        cautions["early_years"] = (
            f"The historical storms begin in {first}, before satellites covered the tropics. Until the late "
            "1970s, some storms were missed and wind speeds were poorly known. Check that the early tracks are "
            "reliable in this basin."
        )
    empty = np.setdiff1d(np.arange(first, last + 1), years)
    # The Poisson probability that so many years are empty although no track is missing.
    expected = (last - first + 1) * np.exp(-years.between(first, last).sum() / (last - first + 1))
    if empty.size and (pdtrc(empty.size - 1, expected) < 0.01 or empty.size > (last - first + 1) / 2):
        listed = ", ".join(map(str, empty[:6])) + " and others" * (empty.size > 6)
        cautions["empty_years"] = (
            f"The tracks contain no storm in the site's basin in {empty.size} of the years {first} to {last} "
            f"({listed}). These are counted as years without cyclones, so the return values are too low if tracks "
            "are missing. Add the missing tracks, or set `first_year` and `last_year`."
        )
    return first, last, cautions


def _passage(storm: Storm, site: Site) -> dict[str, Any] | None:
    rough = rough_heights(storm, site)
    if rough.max() < _HARMLESS_M:
        return None
    peak, times = int(rough.argmax()), pd.DatetimeIndex(storm.time, tz="UTC")
    day_before = slice(max(peak - 48, 0), peak + 1)
    felt = times[rough >= _HARMLESS_M]
    return {
        "storm": storm.id,
        "name": storm.name,
        "time": times[peak],
        "start": felt[0].floor("h") - _BEFORE,
        "end": felt[-1].ceil("h") + _AFTER,
        "nearest_km": abs(offset_m(site.lon, site.lat, storm.lon, storm.lat)).min() / 1e3,
        "vmax_ms": storm.vmax[day_before].max(),
        "r34_km": storm.r34[peak] / 1e3,
        "has_radii": storm.has_radii,
        "estimated_radii": storm.estimated(day_before),
        "pivot": peak,
        "wider": np.log(storm.r34[peak] / storm.r34_usual[peak]),
        "core": storm.core(day_before),
        "heading": np.exp(1j * np.angle(storm.motion[max(peak - 12, 0) : peak + 13].mean())),
        "rough_m": rough.max(),
    }


def _sample_warnings(storms: list[Storm], site: Site, years: int, near: int, windless: int) -> dict[str, str]:
    found = {}
    if windless > 0.1 * near:
        found["storms_without_wind"] = (
            f"The tracks give no wind speed for {windless} storms within 500 km of the site. These storms are "
            "omitted, so the return values may be too low."
        )
    if near < 15:
        found["few_cyclones"] = (
            f"Only {near} cyclones came within 500 km of the site in these years. The return values are "
            "uncertain, because synthetic storms cannot compensate for so small a sample."
        )
    close = (each.vmax[abs(offset_m(site.lon, site.lat, each.lon, each.lat)) < 300e3] for each in storms)
    hurricanes = sum((winds >= 64 * KNOT).any() for winds in close)
    expected = exposure(site.lon, site.lat).rate_per_year * years
    if expected >= 3 and hurricanes < expected / 2:
        found["tracks_incomplete"] = (
            f"The tracks may be incomplete. They contain {hurricanes} storms of hurricane force within 300 km of "
            f"the site, whereas the global best-track archive (IBTrACS) has about {expected:.0f} in the same "
            "number of years. If storms or a neighbouring basin are missing, the return values are too low."
        )
    return found
