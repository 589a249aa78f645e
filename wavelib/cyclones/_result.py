"""How often cyclones exceed each wave height at a site, and the folder that stores the result."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from wavelib import _display, checks
from wavelib._files import PathLike
from wavelib.checks import Floats
from wavelib.constants import BREAKING_RATIO
from wavelib.cyclones import _sea_states
from wavelib.cyclones._comparison import Comparison, compare
from wavelib.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT_VERSION = 2
LONGEST_YEARS = 2000
_MANIFEST = "cyclone_waves.json"
_FACTS = ("lon", "lat", "depth_m", "first_year", "last_year", "tracks", "model_error")
_HOURLY = "run_sea_states.csv"
_AT_CAP_M = 0.05  # the step of the curve's heights
_NEVER = 1e-9  # a year; stands for a rate of zero under a logarithm


@_display.as_table
@dataclass(frozen=True, eq=False, repr=False)
class CycloneWaves:
    """The modelled extreme waves of tropical cyclones at one site, from ``cyclones.exceedance`` or ``cyclones.load``.

    Every height is the peak significant wave height Hs of a storm, in metres. Other weather is not included.

    Attributes
    ----------
    lon, lat : float
        The position, in degrees east and north.
    depth_m : float
        The water depth. A value of 250 m means at least 250 m if it comes from the shipped depth grid.
    first_year, last_year : int
        The years of the historical storms.
    tracks : str
        The source of the best tracks.
    model_error : float
        The standard deviation of the error in ln Hs that is common to all storms.
    curve : DataFrame
        For each height ``hs_m``, the ``rate_per_year`` at which it is exceeded, with its peak period and direction.
    draws : DataFrame
        Equally likely curves of that rate, one in each column, from which the confidence intervals are taken.
        Neither ``curve`` nor ``draws`` includes the depth limit ``cap_m``, which the methods apply last.
    storms, hours : DataFrame
        The peak of each historical storm, and the ``start`` and ``end`` of its waves at the site.
    sea_states : DataFrame or None
        The hourly sea states of every run of the wave model.
    longest_years : float
        The longest return period that the synthetic storms support, which is at most 2000 years.
    cautions : dict of str to str
        The warnings by code.
    """

    lon: float
    lat: float
    depth_m: float
    first_year: int
    last_year: int
    tracks: str
    model_error: float
    curve: pd.DataFrame = field(repr=False)
    draws: pd.DataFrame = field(repr=False)
    storms: pd.DataFrame = field(repr=False)
    hours: pd.DataFrame = field(repr=False)
    sea_states: pd.DataFrame | None = field(default=None, repr=False)
    longest_years: float = LONGEST_YEARS
    cautions: dict[str, str] = field(default_factory=dict)
    _capped: bool = True

    @property
    def cap_m(self) -> float:
        """The depth limit of Hs at the site, in metres, which is 0.6 times the water depth."""
        return BREAKING_RATIO * self.depth_m if self._capped else np.inf

    @property
    def has_directions(self) -> bool:
        """Whether `sector` and `by_direction` can be used. Results of wavelib 0.1.0 lack the directions."""
        return self.sea_states is not None

    def uncapped(self) -> CycloneWaves:
        """Return the same result without the depth limit."""
        return replace(self, _capped=False)

    def rate(self, hs_m: ArrayLike) -> Floats:
        """Return the mean annual number of cyclones whose peak exceeds each height.

        Parameters
        ----------
        hs_m : array_like
            Significant wave heights, in metres.
        """
        heights = checks.floats("hs_m", hs_m)
        return np.interp(heights, self.curve.index, self.curve["rate_per_year"]) * (heights < self.cap_m)

    def rate_draws(self, hs_m: ArrayLike) -> Floats:
        """Return ``rate`` for each of the draws, on (draw, height).

        Parameters
        ----------
        hs_m : array_like
            Significant wave heights, in metres.
        """
        heights = np.atleast_1d(checks.floats("hs_m", hs_m))
        rates = [np.interp(heights, self.draws.index, rates) for rates in self.draws.to_numpy().T]
        return np.array(rates) * (heights < self.cap_m)

    def return_level(self, years: ArrayLike) -> Floats:
        """Return the Hs (m) that is exceeded once in each return period, or 0 if cyclones are rarer than that.

        Parameters
        ----------
        years : array_like
            Return periods in years, from 1 to ``longest_years``.
        """
        return self._levels(self.curve[["rate_per_year"]], years)[0]

    def interval(self, years: ArrayLike, level: float = 0.95) -> tuple[Floats, Floats]:
        """Return the lower and upper confidence limits (m) of ``return_level``, for sampling and model error.

        Parameters
        ----------
        years : array_like
            Return periods in years, from 1 to ``longest_years``.
        level : float, default 0.95
            The confidence level of the interval.
        """
        tail = (1 - checks.fraction("level", level)) / 2
        lower, upper = np.quantile(self._levels(self.draws, years), [tail, 1 - tail], axis=0)
        return lower, upper

    def estimated_fraction(self, hs_m: ArrayLike) -> Floats:
        """Return the fraction of ``rate`` that comes from storms with estimated wind radii, or NaN if unknown.

        Parameters
        ----------
        hs_m : array_like
            Significant wave heights, in metres.
        """
        rows = self._nearest(hs_m).reindex(columns=["estimated_fraction"])
        return rows.to_numpy().reshape(np.shape(hs_m))[()]

    def sea_state(self, hs_m: ArrayLike) -> tuple[Floats, Floats]:
        """Return the typical peak period (s) and wave direction (degrees) of modelled storms of each height.

        Parameters
        ----------
        hs_m : array_like
            Significant wave heights, in metres.
        """
        rows = self._nearest(hs_m)
        return rows["tp_s"].to_numpy().reshape(np.shape(hs_m))[()], (
            rows["wave_dir_deg"].to_numpy().reshape(np.shape(hs_m))[()]
        )

    def return_levels(self, years: ArrayLike, level: float = 0.95) -> pd.DataFrame:
        """Tabulate the return values of Hs with their confidence interval, peak period and direction.

        Parameters
        ----------
        years : array_like
            Return periods in years, from 1 to ``longest_years``.
        level : float, default 0.95
            The confidence level of the interval.

        Returns
        -------
        DataFrame
            Indexed by ``return_period_years``. ``hs_m`` is the return value, and ``lower_m`` to ``upper_m`` its
            interval. ``uncapped_m`` is the return value without the depth limit. ``tp_s`` is the peak period of that
            height, ``tp_low_s`` to ``tp_high_s`` its 10 to 90 % range (at least ±10 %), and ``wave_dir_deg`` its
            most central direction. ``flags`` contains "capped", "lower_capped" or "upper_capped" where the depth
            limit sets the return value or a confidence limit.
        """
        periods = pd.Index(np.atleast_1d(checks.floats("years", years)), name="return_period_years")
        hs, (lower, upper) = self.return_level(periods), self.interval(periods, level)
        uncapped = self.uncapped().return_level(periods)
        at_cap = np.column_stack([hs, lower, upper]) >= self.cap_m - _AT_CAP_M
        flags = [" ".join(np.array(["capped", "lower_capped", "upper_capped"])[row]) for row in at_cap]
        table = pd.DataFrame({"hs_m": hs, "lower_m": lower, "upper_m": upper}, periods)
        table[_sea_states.COLUMNS] = self._nearest(uncapped)[_sea_states.COLUMNS].to_numpy()
        return table.assign(uncapped_m=uncapped, flags=flags)

    def sector(self, limits: tuple[float, float]) -> CycloneWaves:
        """Return the result for the waves that come from one direction sector.

        Parameters
        ----------
        limits : tuple of float
            The start and end of the sector, in degrees clockwise from north, such as (337.5, 22.5).

        Notes
        -----
        A storm counts with its highest Hs while the mean wave direction is in the sector, so it can count in several
        sectors. The ratio of that height to the storm's peak is taken from runs with a similar peak, and the
        confidence interval also resamples those runs. ``storms`` and ``hours`` still cover all directions.
        """
        if self.sea_states is None:
            raise InputError(
                "This result contains no hourly wave directions. Run notebook 09 again to get return values by "
                "direction.",
                code="no_directions",
            )
        ends = checks.between("The directions of a sector", limits, -360, 720, "°", allow_nan=False)
        if ends.shape != (2,) or ends[0] == ends[1]:
            raise InputError(
                f"A sector must be given by two different directions, such as (45, 90), not {limits!r}.",
                code="bad_sector",
            )
        part = _sea_states.peaks(self.sea_states, (ends[0], (ends[1] - ends[0]) % 360 or 360))
        rates = pd.concat([self.curve["rate_per_year"], self.draws], axis=1)
        found = _sea_states.in_sector(rates, _sea_states.peaks(self.sea_states), part, self._factors())
        curve = _sea_states.typical(part, self.curve.index).assign(rate_per_year=found[:, 0])
        draws = pd.DataFrame(found[:, 1:], self.draws.index, self.draws.columns)
        return replace(self, curve=curve, draws=draws, sea_states=None)

    def by_direction(
        self, years: ArrayLike, sectors: Iterable[tuple[float, float]], level: float = 0.95
    ) -> pd.DataFrame:
        """Tabulate ``return_levels`` for each ``sector``, on ``from_deg``, ``to_deg`` and ``return_period_years``.

        Parameters
        ----------
        years : array_like
            Return periods in years, from 1 to ``longest_years``.
        sectors : iterable of tuple
            The start and end of each sector, in degrees clockwise from north.
        level : float, default 0.95
            The confidence level of the interval.
        """
        tables = {tuple(np.ravel(each)): self.sector(each).return_levels(years, level) for each in sectors}
        if not tables:
            raise InputError(
                "sectors is empty. Give pairs of directions, such as [(0, 90)].", code="bad_sector"
            )
        return pd.concat(tables, names=["from_deg", "to_deg"]).sort_index()

    def compare(self, hs: pd.Series) -> Comparison:
        """Compare the modelled historical storms with a measured record from the site.

        Parameters
        ----------
        hs : Series
            The measured significant wave height in metres, on a UTC index.

        Returns
        -------
        Comparison
            The peaks storm by storm, the number of storms above each height, the bias and any warnings. A storm's
            measured peak is the highest value within 24 hours of its modelled peak.
        """
        return compare(self, hs)

    def during(self, times: pd.DatetimeIndex) -> NDArray[np.bool_]:
        """Return whether a historical cyclone was raising waves at the site at each time.

        Parameters
        ----------
        times : DatetimeIndex
            UTC times. The result is meaningful only within the years of the tracks.
        """
        times = pd.DatetimeIndex(pd.to_datetime(times, utc=True)).as_unit("ns")
        start, end = (
            np.sort(pd.DatetimeIndex(self.hours[name]).as_unit("ns").asi8) for name in ("start", "end")
        )
        return np.searchsorted(start, times.asi8, "right") > np.searchsorted(end, times.asi8, "left")

    def save(self, folder: PathLike | Callable[[str], Path]) -> None:
        """Write the files that ``cyclones.load`` reads.

        Parameters
        ----------
        folder : path or callable
            A folder, or a function such as ``Book.path`` that gives the path for each file name.
        """
        if callable(folder):
            path = folder
        else:
            Path(folder).mkdir(parents=True, exist_ok=True)
            path = Path(folder).joinpath
        lower, upper = np.quantile(self.draws, [0.025, 0.975], axis=1)
        flags = np.where(self.curve.index >= self.cap_m, "above_cap", "")
        curve = self.curve.assign(lower=lower, upper=upper, flags=flags)
        curve.to_csv(path("exceedance.csv"), float_format="%.6g")
        if self.sea_states is not None:
            self.sea_states.to_csv(path(_HOURLY), index=False, float_format="%.5g")
        self.draws.to_csv(path("exceedance_draws.csv"), float_format="%.5g")
        for name, table in (("storms", self.storms), ("cyclone_hours", self.hours)):
            table.to_csv(path(f"{name}.csv"), index=False, float_format="%.5g", date_format="%Y-%m-%dT%H:%MZ")
        facts = {"format_version": FORMAT_VERSION} | {name: getattr(self, name) for name in _FACTS}
        facts |= {name: getattr(self, name) for name in ("longest_years", "cautions", "has_directions")}
        path(_MANIFEST).write_text(json.dumps(facts, indent=1), encoding="utf-8")

    def plot(self) -> Figure:
        """Plot the return values with their confidence interval, and the historical storms."""
        from wavelib.plots import cyclones

        return cyclones.return_levels(self)

    def _levels(self, rates: pd.DataFrame, years: ArrayLike) -> Floats:
        """The return values of each column of `rates`, with the depth limit."""
        periods = checks.between("A return period", years, 1, np.inf, "years", allow_nan=False)
        if np.any(periods > self.longest_years):
            raise InputError(
                f"The return period of {np.max(periods):g} years is too long for this sample of synthetic storms, "
                f"which supports at most {self.longest_years:g} years. Use a shorter return period.",
                code="beyond_sample",
            )
        rarity = -np.log(np.maximum(rates.to_numpy().T, _NEVER))
        return np.minimum([np.interp(np.log(periods), each, rates.index) for each in rarity], self.cap_m)

    def _factors(self) -> Floats:
        """The factor on the heights of the curve, and of each draw, from their 100-year return values."""
        rates = pd.concat([self.curve["rate_per_year"], self.draws], axis=1)
        levels = self.uncapped()._levels(rates, min(100, self.longest_years))
        if not levels[0]:
            return np.ones(levels.size)
        return np.clip(levels / levels[0], *np.exp(np.array([-3, 3]) * self.model_error))

    def _nearest(self, hs_m: ArrayLike) -> pd.DataFrame:
        heights = checks.floats("hs_m", hs_m, allow_nan=False).ravel()
        return self.curve.iloc[self.curve.index.get_indexer(heights, method="nearest")]

    def _summary(self) -> tuple[str, dict[str, object]]:
        facts: dict[str, object] = {
            "Position": f"lon {self.lon:g}, lat {self.lat:g}",
            "Tracks": f"{self.tracks}, {self.first_year} to {self.last_year}",
        }
        for row in self.return_levels(np.unique(np.minimum([10, 100], self.longest_years))).itertuples():
            facts[f"{row.Index:g}-year Hs"] = f"{row.hs_m:.1f} m ({row.lower_m:.1f} to {row.upper_m:.1f})"
        return "Modelled waves of tropical cyclones", facts


def load(folder: PathLike) -> CycloneWaves:
    """Read the cyclone waves that notebook 09 or ``CycloneWaves.save`` stored.

    Parameters
    ----------
    folder : path
        The folder of the result, or the folder of a run that contains ``09_cyclone_waves``.

    Returns
    -------
    CycloneWaves
        Its methods give return values (``return_levels``), return values by direction (``by_direction``) and a
        comparison with a measured record (``compare``). A result of format version 1 has no values by direction.

    Raises
    ------
    InputError
        If the folder contains no result (code "no_result"), a damaged one ("result_damaged"), or one from a later
        release ("format_version").

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from wavelib import cyclones, datasets
    >>> sample = cyclones.sample_storms(datasets.load_tracks("north-indian-jtwc"), 80.25, 11.9, copies=16)
    >>> with TemporaryDirectory() as folder:
    ...     cyclones.exceedance(cyclones.run_storms(sample, 15)).save(folder)
    ...     waves = cyclones.load(folder)
    >>> waves.return_levels([20, 100])["hs_m"].round().tolist()
    [7.0, 10.0]
    """
    given = Path(folder).expanduser()
    found = [each for each in (given, given / "09_cyclone_waves") if (each / _MANIFEST).is_file()]
    if not found:
        raise InputError(
            f"{given} contains no {_MANIFEST}. Give the folder that notebook 09 wrote, such as "
            "reports/09_cyclone_waves.",
            code="no_result",
        )
    try:
        facts = json.loads((found[0] / _MANIFEST).read_text(encoding="utf-8-sig"))
        if facts["format_version"] not in range(1, FORMAT_VERSION + 1):
            raise InputError(
                f"{found[0]} has format version {facts['format_version']}, but this release of wavelib reads "
                f"versions 1 to {FORMAT_VERSION}. Upgrade wavelib, or run notebook 09 again.",
                code="format_version",
            )
        curve, draws = (
            pd.read_csv(found[0] / name, index_col="hs_m", usecols=lambda name: name != "flags", dtype=float)
            for name in ("exceedance.csv", "exceedance_draws.csv")
        )
        # Every curve ends at zero, so a file that was cut short or edited shows.
        rates = pd.concat([draws, curve["rate_per_year"]], axis=1)
        if (
            not curve.index.equals(draws.index)
            or rates.iloc[-1].any()
            or not (rates.diff()[1:] <= 0).all(axis=None)
        ):
            raise ValueError("the rates do not fall to zero")
        storms, hours = (
            pd.read_csv(found[0] / f"{name}.csv", dtype={"storm": str, "name": str})
            for name in ("storms", "cyclone_hours")
        )
        for table, name in ((storms, "time"), (hours, "start"), (hours, "end")):
            table[name] = pd.to_datetime(table[name], utc=True, format="ISO8601")
        curve = curve[
            ["rate_per_year", *_sea_states.COLUMNS, *curve.columns.intersection(["estimated_fraction"])]
        ]
        hourly = None
        if facts.get("has_directions"):
            hourly = pd.read_csv(found[0] / _HOURLY, dtype=float).astype({"run": int})
            hourly = hourly[["run", "hs_m", "tp_s", "wave_dir_deg", "weight"]]
        return CycloneWaves(
            **{name: facts[name] for name in (*_FACTS, "longest_years", "cautions") if name in facts},
            curve=curve,
            draws=draws,
            storms=storms.fillna({"name": ""}),
            hours=hours,
            sea_states=hourly,
        )
    except InputError:
        raise
    except (OSError, LookupError, TypeError, ValueError) as error:
        raise InputError(
            f"The result in {found[0]} is incomplete or damaged ({error}). Run notebook 09 again.",
            code="result_damaged",
        ) from None
