"""The one layout of best tracks, and the repairs that every source gets."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from wavelib.checks import Floats
from wavelib.errors import InputError
from wavelib.io import _screen
from wavelib.io._places import distance_km
from wavelib.io._report import Log
from wavelib.io._units import UNITS

KNOT, NAUTICAL_MILE = UNITS["speed"]["kt"], UNITS["length"]["nmi"]
THRESHOLDS_KT = (34, 50, 64)
QUADRANTS = ("ne", "se", "sw", "nw")
RADII = [f"r{kt}_{quadrant}_m" for kt in THRESHOLDS_KT for quadrant in QUADRANTS]
WIND = "vmax_1min_ms"
COLUMNS = ["storm", "name", "time", "lon", "lat", WIND, "pressure_pa", "status", "rmw_m", *RADII]
COLUMNS += ["agency_averaging_s", "radii_extent"]
EXTENTS = ("maximum", "mean")  # what a wind radius is, of the wind's reach in its quadrant
AVERAGING_MIN = {"usa": 1, "cma": 2, "newdelhi": 3}
AVERAGING_MIN |= dict.fromkeys(["tokyo", "hko", "kma", "reunion", "bom", "nadi", "wellington"], 10)
MEAN_RADII = ("bom",)  # by IBTrACS's description of its columns; the other agencies give the maximum
NO_QUADRANTS = (
    "This agency's wind radii are not read, because they are not given by quadrant. The size of each "
    "storm must therefore be estimated. IBTrACS with agency='usa' has radii by quadrant."
)
TEN_MINUTE_RATIO = 0.93  # of the maximum 10-minute wind to the maximum 1-minute wind at sea
AGENCY_UNITS = {WIND: KNOT, "pressure_pa": 100.0} | dict.fromkeys(["rmw_m", *RADII], NAUTICAL_MILE)
PAUSE = pd.Timedelta(days=20)  # after which a name or number is another storm's

_WEAKEST_MS, _STRONGEST_MS = 4.0, 110.0  # the strongest on record is 95 m/s
_FASTEST_KMH = 200.0
LIMITS = {
    WIND: ((0.0, _STRONGEST_MS), "m/s"),
    "pressure_pa": ((85e3, 105e3), "Pa"),
    "rmw_m": ((1e3, 1e6), "m"),
}
LIMITS |= dict.fromkeys(RADII, ((0.0, 2.2e6), "m"))
# A spike exceeds both of its neighbours times the ratio by the jump. The sign is that of the direction tested.
_SPIKES = [(WIND, 1, 1.5, 10.0), (WIND, -1, 1.0, 25.0), ("pressure_pa", -1, 1.0, 5000.0)]
_SPIKES += [(name, 1, 3.0, 400e3) for name in ("rmw_m", *RADII)]


@dataclass(frozen=True)
class Reading:
    """One file's fixes in SI units, indexed by their line, and the account of where they came from."""

    fixes: pd.DataFrame
    format: str
    columns: Mapping[str, str] = field(default_factory=dict)
    unread: Sequence[str] = ()


def in_si(
    fixes: pd.DataFrame, factors: Mapping[str, float], log: Log, missing: Iterable[object] = ()
) -> pd.DataFrame:
    """The fixes with each column of `factors` converted and `screened`. Positions are in degrees already."""
    for name, limit, what in (("lon", 360, "longitude"), ("lat", 90, "latitude")):
        if (beyond := np.abs(fixes[name].to_numpy(float)) > limit).any():
            raise InputError(
                f"{log.file}, line {fixes.index[beyond][0]}: {fixes[name][beyond].iloc[0]:.4g} is not a {what}. "
                "Correct it, or delete the line.",
                code="out_of_range",
            )
    labels = {
        name: "wind" if name == WIND else name.removesuffix("_pa").removesuffix("_m") for name in factors
    }
    return fixes.assign(
        **{
            name: screened(fixes[name], name, factor, labels[name], log, missing)
            for name, factor in factors.items()
        }
    )


def screened(
    column: pd.Series, name: str, factor: float, label: str, log: Log, missing: Iterable[object] = ()
) -> Floats:
    """A column in the file's unit as the quantity `name` in SI, without its fill codes and impossible values."""
    values, (limits, unit), label = column.to_numpy(float, copy=True), LIMITS[name], label.partition("_")[0]
    # Every agency marks what is unknown with a negative number, or with 0 where that cannot be a value.
    values[(values < 0) | (values == 0) & (name not in RADII)] = np.nan
    values[np.isin(values, [code for code in missing if isinstance(code, int | float)])] = np.nan
    if np.isnan(values).all():
        return values
    jump = np.inf if name == "pressure_pa" else None  # 999 hPa is an ordinary pressure
    codes = [code for code in _screen.FILL_CODES if code > 10]
    _screen.drop_codes(values, _screen.fill_codes(values, limits, factor, codes=codes, jump=jump), label, log)
    values *= factor
    if name == WIND and (beyond := values > _STRONGEST_MS).any():
        raise InputError(
            f"{log.file}, line {column.index[beyond][0]}: {values[beyond][0]:.4g} m/s is not a possible "
            "wind speed for a cyclone. Check the column and its unit, or leave the cell empty.",
            code="out_of_range",
        )
    _screen.drop_outside(values, limits, unit, label, log)
    return values


def check_radius_unit(metres: pd.Series, header: str, log: Log) -> None:
    usual = metres[metres > 0].median()
    if usual < 2e3 or usual > 2e7:
        raise InputError(
            f"{log.file}: the radii in the column {header!r} would be about {usual / 1000:.3g} km, which "
            "is not possible for a cyclone. Correct the unit in the header, as in 'r34 (nmi)', or "
            "correct `radius_unit` if the header states no unit.",
            code="unit_implausible",
        )


def check_wind_unit(fixes: pd.DataFrame, header: str, log: Log) -> None:
    """Compare the winds with those of the central pressures, by the relation of Atkinson and Holliday (1977)."""
    deep = fixes[fixes["pressure_pa"] < 99_000] if "pressure_pa" in fixes else fixes[:0]
    ratios = (deep[WIND] / (3.44 * (1010 - deep["pressure_pa"] / 100) ** 0.644)).dropna() if len(deep) else []
    if len(ratios) >= 4 and not 0.65 < (ratio := np.median(ratios)) < 1.6:
        reason = (
            f"The wind speeds are {ratio:.1f} times the usual values for these central pressures. Check "
            "their unit, in the header or in `wind_unit`."
        )
        log.add("kept", reason, header, serious=True, code="unit_implausible")


def standardise(fixes: pd.DataFrame, log: Log) -> pd.DataFrame:
    """Fixes with the agency's own wind, and the `file` and its `rank`: cleaned, with the 1-minute wind."""
    fixes = fixes.reindex(columns=[*COLUMNS, "file", "rank"])
    fixes = fixes.astype(
        dict.fromkeys(set(COLUMNS) - {"storm", "name", "time", "status", "radii_extent"}, float)
    )
    fixes["radii_extent"] = fixes["radii_extent"].astype(object).fillna("maximum").astype(str)
    for name in ("name", "status"):
        fixes[name] = fixes[name].astype(object).fillna("").astype(str).str.strip()
    fixes["name"] = fixes["name"].mask(fixes["name"].str.upper().isin(["UNNAMED", "NOT_NAMED"]), "")
    fixes["time"] = fixes["time"].dt.round("min").dt.as_unit("ns")
    fixes["lon"] = ((fixes["lon"] + 180) % 360 - 180).round(6)
    weak = fixes[WIND].between(0, _WEAKEST_MS, inclusive="neither")
    log.add(
        "dropped",
        f"Some winds are under {_WEAKEST_MS:g} m/s, which is too weak for a cyclone.",
        count=int(weak.sum()),
        serious=True,
        code="out_of_range",
    )
    ratio = TEN_MINUTE_RATIO ** np.log10(fixes["agency_averaging_s"] / 60)
    fixes[WIND] = fixes[WIND].where(fixes[WIND] >= _WEAKEST_MS) / ratio
    whole = fixes[["time", "lon", "lat"]].notna().all(axis=1)
    log.add(
        "dropped",
        "Some track points have no time or no position.",
        count=int((~whole).sum()),
        serious=True,
        code="fix_dropped",
    )
    fixes = fixes[whole].drop_duplicates()
    # Of two fixes at one time, one with a wind is the likelier to be in its place.
    fixes = fixes.iloc[np.argsort(fixes[WIND].isna().to_numpy(), kind="stable")]
    again = fixes.duplicated(["rank", "storm", "time"])
    log.add(
        "dropped",
        "Some track points have the same time as another point of the same storm.",
        count=int(again.sum()),
        serious=True,
        code="fix_dropped",
    )
    fixes = _without_leaps(fixes[~again].sort_values(["rank", "storm", "time"]), log)
    return _without_spikes(fixes.reset_index(drop=True), log)


def _without_spikes(fixes: pd.DataFrame, log: Log) -> pd.DataFrame:
    # All storms go on one clock, a second for each hour, with more than a day between one storm and the next.
    hours = fixes.groupby(["rank", "storm"])["time"].diff().dt.total_seconds() / 3600
    clock = pd.DatetimeIndex(pd.to_datetime(hours.fillna(25).clip(upper=25).cumsum(), unit="s"))
    for name, sign, ratio, jump in _SPIKES:
        found = _screen.spikes(pd.Series(sign * fixes[name].to_numpy(), clock), jump, ratio, "24s")
        if (rows := np.flatnonzero(clock.isin(found.index))).size:
            first = fixes.iloc[rows[0]]
            reason = (
                "Some values differ greatly from the values before and after them. The first is in storm "
                f"{first['storm']} at {first['time']:%Y-%m-%d %H:%M}."
            )
            log.add("dropped", reason, name, rows.size, serious=True, code="spike")
            fixes.loc[rows, name] = np.nan
    return fixes


def _without_leaps(fixes: pd.DataFrame, log: Log) -> pd.DataFrame:
    last = fixes.groupby(["rank", "storm"])[["time", "lon", "lat"]].shift()
    hours = (fixes["time"] - last["time"]).dt.total_seconds().clip(lower=3600) / 3600
    leap = distance_km(fixes["lon"], fixes["lat"], last["lon"], last["lat"]) > _FASTEST_KMH * hours.to_numpy()
    spike = leap & np.roll(leap, -1)
    log.add(
        "dropped",
        "Some track points lie implausibly far from both the previous and the next point.",
        count=int(spike.sum()),
        serious=True,
        code="spike",
    )
    return fixes[~spike]


def episodes(key: pd.Series, time: pd.Series, longest: pd.Timedelta = PAUSE) -> pd.Series:
    """A number for each run of fixes that share a `key` with no long pause: names and numbers recur."""
    frame = pd.DataFrame({"key": key.to_numpy(), "time": time.array}).sort_values(["key", "time"])
    pause = frame["time"].diff() > longest
    number = (pause | (frame["key"] != frame["key"].shift())).cumsum()
    return pd.Series(number.sort_index().to_numpy(), key.index)
