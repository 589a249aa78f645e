"""One storm's best track, at every half hour."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wavelib.checks import Floats
from wavelib.constants import DEGREE_M, HOUR_S
from wavelib.cyclones import _radii
from wavelib.errors import InputError
from wavelib.io._tracks.convention import RADII, WIND

STEP_H = 0.5

_MOTION_H = 3.0
_LONGEST_DAYS = 90


@dataclass(frozen=True, eq=False)
class Storm:
    """Arrays on time, in SI units. `lon` is continuous across the date line, and `vmax` is the 1-minute wind.

    `r34` is the mean radius of gales, and `r34_usual` what it would be taken as without radii. `radii` is on
    (time, threshold, quadrant), as multiples of `r34`, and NaN where the track gives none.
    """

    id: str
    name: str
    time: NDArray[np.datetime64]
    lon: Floats
    lat: Floats
    vmax: Floats
    motion: NDArray[np.complex128]  # east + i north, m/s
    r34: Floats
    r34_usual: Floats
    rmw: Floats  # NaN where the track gives none
    radii: Floats
    has_radii: bool

    def estimated(self, steps: slice) -> bool:
        """Whether the track lacks, in most of those `steps`, a radius that its wind calls for."""
        needed = _radii.reaches(self.vmax[steps])
        needed[:, 0] = True
        return bool((needed & np.isnan(self.radii[steps]).any(axis=2)).any(axis=1).mean() > 0.5)

    def varied(
        self, pivot: int, shift_m: complex, turn_rad: float, strength: float, size: float, core: float
    ) -> "Storm":
        """The storm turned about its position at the step `pivot`, shifted, and with its wind and size scaled.

        It has the usual shape, with the radii of 50 and 64 kt set by the normal score `core`. Its own asymmetry
        and radius of maximum wind are dropped, since those of a weak storm do not suit a strong one.
        """
        turn, across = np.exp(1j * turn_rad), np.cos(np.radians(self.lat[pivot]))
        path = (self.lon - self.lon[pivot]) * across + 1j * (self.lat - self.lat[pivot])
        path = path * turn + shift_m / DEGREE_M
        lon, lat = self.lon[pivot] + path.real / across, self.lat[pivot] + path.imag
        vmax, motion = self.vmax * strength, self.motion * turn
        return replace(
            self,
            lon=lon,
            lat=lat,
            vmax=vmax,
            motion=motion,
            r34=self.r34 * size,
            rmw=np.full_like(self.rmw, np.nan),
            radii=np.exp(core * _radii.CORE_SCATTER - _radii.CORE_SCATTER**2 / 2)[:, None]
            * _radii.usual_shape(vmax, lon, lat, motion),
        )

    def core(self, steps: slice) -> float:
        """The mean normal score of the radii of 50 and 64 kt about the usual shape; NaN if the track has none."""
        usual = _radii.usual_shape(self.vmax[steps], self.lon[steps], self.lat[steps], self.motion[steps])
        ratio, scatter = (self.radii[steps].mean(axis=2) / usual.mean(axis=2))[:, 1:], _radii.CORE_SCATTER[1:]
        scores = np.log(np.clip(ratio, 0.5, 2)) / scatter + scatter / 2
        known = scores[_radii.reaches(self.vmax[steps])[:, 1:] & np.isfinite(scores)]
        return float(known.mean()) if known.size else np.nan


def check_tracks(tracks: object, argument: str) -> pd.DataFrame:
    """`tracks` with every column of `io.read_tracks`, of which it must bring five."""
    needed = ["storm", "time", "lon", "lat", WIND]
    if not isinstance(tracks, pd.DataFrame) or not set(needed) <= set(tracks.reset_index().columns):
        raise InputError(
            f"{argument} must be a table from io.read_tracks, with the columns {', '.join(needed)}.",
            code="tracks_invalid",
        )
    if tracks.empty:
        raise InputError(
            f"{argument} has no rows. Check the storm's id against the column `storm` of the tracks.",
            code="tracks_empty",
        )
    table = tracks.reset_index().reindex(
        columns=[*needed, "name", "pressure_pa", "rmw_m", *RADII, "radii_extent"]
    )
    if table[WIND].max() > 110:
        raise InputError(
            f"{argument} has a {WIND} of {table[WIND].max():g}, which is too high. Give the wind in m/s, not in "
            "knots.",
            code="unit_implausible",
        )
    return table.assign(time=pd.to_datetime(table["time"], utc=True)).dropna(subset=["time", "lon", "lat"])


def from_fixes(fixes: pd.DataFrame) -> Storm | None:
    """The part of one storm's track between its first and last wind; None if it has fewer than two winds."""
    fixes = fixes.sort_values("time").drop_duplicates("time")
    windy = np.flatnonzero(fixes[WIND].to_numpy(float) > 0)
    if windy.size < 2:
        return None
    fixes = fixes.iloc[windy[0] : windy[-1] + 1]
    stamps = fixes["time"].dt.tz_localize(None).to_numpy()
    start = stamps[0].astype("M8[h]").astype("M8[s]")
    at = (stamps - start) / np.timedelta64(1, "h")
    if at[-1] > 24 * _LONGEST_DAYS:
        raise InputError(
            f"The track of storm {fixes['storm'].iloc[0]} lasts {at[-1] / 24:.0f} days, which is too long for one "
            "cyclone. Check its times.",
            code="storm_too_long",
        )
    hours = np.arange(0, at[-1] + STEP_H / 2, STEP_H)

    def along(values: Floats, when: Floats = hours) -> Floats:
        known = np.isfinite(values)
        return np.interp(when, at[known], values[known]) if known.any() else np.full(when.size, np.nan)

    def where_given(values: Floats) -> Floats:
        """Interpolated over gaps of up to a day, and NaN beyond."""
        known = at[np.isfinite(values)]
        before = np.append(-np.inf, known)[np.searchsorted(known, hours, "right")]
        after = np.append(known, np.inf)[np.searchsorted(known, hours, "left")]
        return np.where(after - before <= 24, along(values), np.nan)

    lon, lat = np.unwrap(fixes["lon"].to_numpy(float), period=360), fixes["lat"].to_numpy(float)
    vmax = along(fixes[WIND].to_numpy(float), at)
    usual = _radii.usual_gale_radius(vmax, lon, lat, fixes["pressure_pa"].to_numpy(float), at)
    to_mean = np.where(fixes["radii_extent"] == "mean", 1.0, _radii.MEAN_OVER_GREATEST)
    radii = to_mean[:, None, None] * fixes[RADII].to_numpy(float).reshape(-1, 3, 4)
    radii[_radii.reaches(vmax) & (radii == 0).all(axis=2)] = np.nan  # some agencies write 0 for missing
    reached = (radii[:, 0] > 0).sum(axis=1)
    r34 = np.nansum(radii[:, 0], axis=1) / np.where(reached, reached, np.nan)
    shape = (radii / r34[:, None, None]).reshape(-1, 12)

    early, late = np.maximum(hours - _MOTION_H, at[0]), np.minimum(hours + _MOTION_H, at[-1])
    east = (along(lon, late) - along(lon, early)) * np.cos(np.radians(along(lat)))
    moved = DEGREE_M * (east + 1j * (along(lat, late) - along(lat, early)))
    names = fixes["name"].dropna()
    return Storm(
        id=str(fixes["storm"].iloc[0]),
        name=str(names.iloc[-1]) if len(names) else "",
        time=start + (hours * HOUR_S).astype("m8[s]"),
        lon=along(lon),
        lat=along(lat),
        vmax=along(vmax),
        motion=moved / (np.maximum(late - early, STEP_H) * HOUR_S),
        r34=along(usual) * np.nan_to_num(along(r34 / usual), nan=1.0),
        r34_usual=along(usual),
        rmw=where_given(fixes["rmw_m"].to_numpy(float)),
        radii=np.stack([where_given(column) for column in shape.T], axis=1).reshape(-1, 3, 4),
        has_radii=bool(reached.any()),
    )
