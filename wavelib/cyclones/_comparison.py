"""The modelled cyclones beside a measured record of the same site."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.stats import poisson

from wavelib import _display
from wavelib.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from wavelib.cyclones._result import CycloneWaves

_WINDOW, _PEAK = pd.Timedelta("24h"), pd.Timedelta("12h")
_LONGEST_GAP = pd.Timedelta("6h")
_LOWEST_M = 3.0  # lower peaks are often those of other weather
_NOT_REPRODUCED = 1.3  # a measured peak over the modelled one
_LARGE_BIAS = 0.15


@_display.as_table
@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Modelled and measured storm peaks of the significant wave height Hs, as ``CycloneWaves.compare`` returns them.

    Attributes
    ----------
    storms : DataFrame
        A row for each historical cyclone during the record, with its peaks ``modelled_m`` and ``measured_m``.
        ``status`` is "measured", "missed" or "partial". A partial record has a gap near the peak, so ``measured_m``
        is a lower bound. ``reproduced`` is False if the measured peak exceeds 3 m and 1.3 times the modelled peak.
    rates : DataFrame
        For each height ``hs_m``, the ``expected`` number of storms above it with its Poisson range from 5 to 95 %,
        the ``measured`` number, and the number that the record ``missed``, counted by their modelled peaks.
    bias, rmse_m : float
        The relative bias and the root-mean-square error (m) of the modelled peaks, for measured storms above 3 m.
    cautions : dict of str to str
        The warnings by code. "cyclone_bias" means that the bias exceeds both 15 % and two standard errors.
        "cyclone_rates" means that the number of storms is outside its range at two or more heights.
        "cyclone_not_reproduced" means that at least one storm is not ``reproduced``.
    """

    storms: pd.DataFrame = field(repr=False)
    rates: pd.DataFrame = field(repr=False)
    bias: float
    rmse_m: float
    cautions: dict[str, str]

    @property
    def missed(self) -> pd.DataFrame:
        """The rows of `storms` whose peak the record lacks, wholly or in part."""
        return self.storms[self.storms["status"] != "measured"]

    @property
    def disagrees(self) -> bool:
        """Whether there is any warning."""
        return bool(self.cautions)

    def plot(self) -> Figure:
        """Modelled against measured peaks, and the number of storms above each height."""
        from wavelib.plots import cyclones

        return cyclones.comparison(self)

    def _summary(self) -> tuple[str, dict[str, object]]:
        return "Modelled and measured cyclone waves", {
            "Cyclones": len(self.storms),
            "Not fully measured": len(self.missed),
            "Bias (%)": 100 * self.bias,
            "RMSE (m)": self.rmse_m,
            "Warnings": ", ".join(self.cautions) or "none",
        }


def compare(waves: CycloneWaves, hs: pd.Series) -> Comparison:
    if not isinstance(hs, pd.Series) or not isinstance(hs.index, pd.DatetimeIndex):
        raise InputError(
            "hs must be a Series of significant wave heights in metres, with a time index.",
            code="not_a_series",
        )
    hs = hs.set_axis(pd.to_datetime(hs.index, utc=True).as_unit("ns")).dropna().sort_index()
    hs = hs[(hs.index.year >= waves.first_year) & (hs.index.year <= waves.last_year)]
    if len(hs) < 2:
        raise InputError(
            f"hs has no values from {waves.first_year} to {waves.last_year}, which are the years of the tracks. "
            "Give a record from those years, or run notebook 09 on tracks that cover the record.",
            code="no_common_years",
        )
    storms = _storms(waves, hs)
    scored = storms[
        (storms["status"] == "measured") & (storms["modelled_m"] + storms["measured_m"] > 2 * _LOWEST_M)
    ]
    error = scored["modelled_m"] - scored["measured_m"]
    bias = float(error.sum() / scored["measured_m"].sum()) if len(scored) else np.nan
    rates = _rates(waves, storms, (hs.index[-1] - hs.index[0]) / pd.Timedelta("365.25D"))
    cautions = _cautions(storms, rates, bias, error)
    return Comparison(storms, rates, bias, float(np.sqrt((error**2).mean())), cautions)


def _storms(waves: CycloneWaves, hs: pd.Series) -> pd.DataFrame:
    storms = waves.hours.merge(waves.storms[["storm", "name", "time", "hs_m"]], how="left", on="storm")
    # A result of format 1 has the peaks of its largest storms only, and the others are sought in all their hours.
    known = storms["time"].notna()
    start, end = (storms["time"] - _WINDOW).where(known, storms["start"]), storms["time"] + _WINDOW
    storms = storms.assign(start=start, end=end.where(known, storms["end"]), name=storms["name"].fillna(""))
    storms["time"] = storms["time"].fillna(storms["start"] + (storms["end"] - storms["start"]) / 2)
    storms = storms[storms["time"].between(hs.index[0], hs.index[-1])].rename(columns={"hs_m": "modelled_m"})
    step = max(hs.index.to_series().diff().median(), pd.Timedelta("1h"))
    rows = [_measured(hs, step, storm.time, storm.start, storm.end) for storm in storms.itertuples()]
    found = pd.DataFrame(rows, storms.index, ["measured_time", "measured_m", "coverage", "status"])
    storms = storms[["storm", "name", "time", "modelled_m"]].join(found.astype({"measured_m": float}))
    storms["measured_time"] = pd.to_datetime(storms["measured_time"], utc=True)
    at_most = storms["modelled_m"].fillna(waves.storms["hs_m"].min())
    storms["reproduced"] = ~(storms["measured_m"] > np.maximum(_NOT_REPRODUCED * at_most, _LOWEST_M))
    highest = storms[["modelled_m", "measured_m"]].max(axis=1)
    return storms.loc[highest.sort_values(ascending=False).index].reset_index(drop=True)


def _measured(
    hs: pd.Series, step: pd.Timedelta, time: pd.Timestamp, start: pd.Timestamp, end: pd.Timestamp
) -> tuple[object, float, float, str]:
    """The time and height of the measured peak, the fraction of the day around `time` with data, and the status."""
    values, near = hs[start:end], hs[time - _PEAK : time + _PEAK].index
    if values.empty:
        return pd.NaT, np.nan, 0.0, "missed"
    coverage = min(near.floor(step).nunique() * step / (2 * _PEAK), 1.0)
    gap = np.diff(near.union([time - _PEAK, time + _PEAK])).max()
    whole = coverage >= 0.7 and gap <= max(_LONGEST_GAP, step)
    return values.idxmax(), values.max(), coverage, "measured" if whole else "partial"


def _rates(waves: CycloneWaves, storms: pd.DataFrame, years: float) -> pd.DataFrame:
    top = np.nanmax([_LOWEST_M, *storms["modelled_m"], *storms["measured_m"]])
    heights = np.arange(_LOWEST_M, top + 1, 1 if top < 13 else 2)
    expected = waves.rate(heights) * years
    measured = storms["measured_m"].to_numpy()[:, None] > heights
    missed = (
        storms["modelled_m"].where(storms["status"] != "measured").to_numpy()[:, None] > heights
    ) & ~measured
    lower, upper = (poisson.ppf(tail, np.maximum(expected, 1e-9)) for tail in (0.05, 0.95))
    table = pd.DataFrame(
        {
            "expected": expected,
            "lower": lower,
            "upper": upper,
            "measured": measured.sum(0),
            "missed": missed.sum(0),
        },
        pd.Index(heights, name="hs_m"),
    )
    return table.assign(agrees=(table["measured"] + table["missed"]).between(lower, upper))


def _cautions(storms: pd.DataFrame, rates: pd.DataFrame, bias: float, error: pd.Series) -> dict[str, str]:
    found = {}
    if len(error) >= 3 and abs(bias) > _LARGE_BIAS and abs(error.mean()) > 2 * error.sem():
        found["cyclone_bias"] = (
            f"The modelled peaks of Hs in cyclones are {100 * abs(bias):.0f} % "
            f"{'higher' if bias > 0 else 'lower'} than the measured peaks, on average over {len(error)} storms. "
            "The return values are not corrected for this bias."
        )
    # One height in ten lies outside its range at random, so a single one is no evidence.
    if len(outside := rates[~rates["agrees"]]) >= 2:
        count = outside["measured"] + outside["missed"]
        height = (abs(count - outside["expected"]) / np.sqrt(outside["expected"] + 1)).idxmax()
        row = outside.loc[height]
        found["cyclone_rates"] = (
            "The modelled rate of cyclone waves disagrees with the record. The model expects "
            f"{row['expected']:.1f} storms above {height:g} m (5 to 95 % range: {row['lower']:.0f} to "
            f"{row['upper']:.0f}). The record contains {row['measured']} such storms, and a further "
            f"{row['missed']} fell in its gaps."
        )
    if len(low := storms[~storms["reproduced"]]):
        worst = low.loc[low["measured_m"].idxmax()]
        model = f"{worst['modelled_m']:.1f} m" if pd.notna(worst["modelled_m"]) else "much less"
        found["cyclone_not_reproduced"] = (
            f"In {len(low)} of the cyclones, the measured peak Hs is more than 1.3 times the modelled peak. The "
            f"largest of these storms reached {worst['measured_m']:.1f} m on {worst['measured_time']:%Y-%m-%d}, "
            f"when the model gives {model}. The model omits the wind of other weather systems, so the design fit "
            "keeps these measured peaks."
        )
    return found
