"""Counting waves between zero up-crossings, and the sea-state parameters that follow."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import checks, distributions
from wavelib._display import as_table
from wavelib.checks import Floats
from wavelib.errors import InputError, warn
from wavelib.zero_crossing import cleaning

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STATE_S = 1800.0  # a sea state is taken as steady for half an hour
_FEWEST_WAVES = 30  # for one row of `sea_states`


@as_table
@dataclass(frozen=True)
class Waves:
    """The waves of an elevation record.

    `table` has a row a wave: start_s, period_s, height_m, crest_m, trough_m, crests (local maxima) and
    variance_m2. `rejected` lists the waves that were rejected as too high. `surface` is the cleaned elevation
    (m) about its mean level. `gaps` counts breaks in the record; `spikes` and `stuck` count samples removed.
    """

    table: pd.DataFrame
    rejected: pd.DataFrame
    surface: pd.Series
    gaps: int
    spikes: int
    stuck: int

    @property
    def h_third(self) -> float:
        """H1/3, the mean of the highest third of the heights (m)."""
        return _highest_third(self.table)

    @property
    def h_max(self) -> float:
        """The maximum height (m)."""
        return float(self.table.height_m.max())

    @property
    def hm0(self) -> float:
        """Four standard deviations of the surface (m), over the waves that were kept."""
        return _hm0(self.table)

    @property
    def tz(self) -> float:
        """The mean zero up-crossing period (s)."""
        return float(self.table.period_s.mean())

    @property
    def spectral_width(self) -> float:
        """ε = √(1 − (up-crossings/crests)²): 0 for a pure swell, towards 1 for a broad spectrum.

        For a linear sea it equals √(1 − m2²/(m0 m4)), so it grows with the highest frequency recorded.
        """
        return _width(self.table)

    def plot(self) -> Figure:
        """The surface around the highest wave."""
        from wavelib.plots import zero_crossing

        return zero_crossing.highest_wave(self)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows = ("h_third", "h_max", "hm0", "tz", "spectral_width", "gaps", "spikes", "stuck")
        title = f"{len(self.table):,} waves, and {len(self.rejected)} rejected (m and s)"
        return title, {name: getattr(self, name) for name in rows}


def find_waves(
    elevation: pd.Series | ArrayLike, sampling_hz: float | None = None, *, max_height_ratio: float = 2.5
) -> Waves:
    """Split a record of sea surface elevation into individual waves by zero up-crossing analysis.

    Parameters
    ----------
    elevation : pandas.Series or array_like
        Surface elevation in m, sampled at 1 Hz or faster. A Series is indexed by time, or by seconds as
        floats. A pressure record must be converted to elevation first.
    sampling_hz : float, optional
        Sampling rate in Hz, for evenly spaced values without such an index.
    max_height_ratio : float, default 2.5
        A wave is rejected as a measurement fault if its height exceeds this multiple of the Hm0 of the
        surrounding half hour.

    Returns
    -------
    Waves
        Its ``table`` has one row for each wave, with ``start_s``, ``period_s``, ``height_m``, ``crest_m`` and
        ``trough_m``, and ``rejected`` lists the rejected waves. ``h_third`` (H1/3), ``h_max`` and ``hm0`` are
        in m, and the mean period ``tz`` is in s. It also has ``spectral_width`` and ``plot()``.

    Warns
    -----
    DataWarning
        If waves are left out or are unusually high, or if the record is short or coarsely sampled.

    Notes
    -----
    Tide and drift are removed first. A wave runs from one upward crossing of the mean level to the next.
    Crossings are interpolated linearly, and crests and troughs by a parabola through three samples. A wave
    that includes a gap, a spike or a stuck sensor is left out, so the maximum height may then be too low.

    By the Rayleigh distribution, only 4 waves in a million exceed 2.5 Hm0. Buoy faults are far more common,
    which is the reason for the default ratio.

    Examples
    --------
    >>> import numpy as np
    >>> from wavelib import zero_crossing
    >>> swell = zero_crossing.find_waves(np.sin(2 * np.pi * np.arange(4000) / 32 + 1), sampling_hz=4)
    >>> round(swell.h_third, 1), round(swell.tz, 1)
    (2.0, 8.0)
    """
    limit = checks.number("max_height_ratio", max_height_ratio, 1)
    t, z, step = cleaning.samples(elevation, sampling_hz)
    gaps = int(np.sum(np.diff(np.flatnonzero(np.isfinite(z))) > 1))
    stuck = cleaning.stuck(z, step)
    z = np.where(stuck, np.nan, z)
    spikes = cleaning.spikes(t, z, step)
    surface = cleaning.detrended(t, np.where(spikes, np.nan, z))
    table = _count(t, surface)
    if len(table) < 3 or table.height_m.max() <= 1e-9 * np.nanmax(np.abs(z)):
        raise InputError(
            "elevation contains fewer than three complete waves. Give a longer record, and check that the "
            "column is the surface elevation.",
            code="no_waves",
        )
    ratio = table.height_m / _local_hm0(table)
    kept, rejected = (table[rows].reset_index(drop=True) for rows in (ratio <= limit, ratio > limit))
    if len(kept) < 3:
        raise InputError(
            f"max_height_ratio = {limit:g} rejects nearly every wave. Raise max_height_ratio.",
            code="all_waves_rejected",
        )
    cleaned = pd.Series(surface, pd.Index(t, name="time_s"), name="elevation")
    waves = Waves(kept, rejected, cleaned, gaps, int(spikes.sum()), int(stuck.sum()))
    _report(waves, step, limit, int(((ratio > 2) & (ratio <= limit)).sum()))
    return waves


def sea_states(waves: Waves, duration_s: float = _STATE_S, depth_m: float | None = None) -> pd.DataFrame:
    """Counted parameters for each `duration_s` of a record, beside H1/3 from eq. 2.7a of Praveen 2003.

    `h_third_weibull_m` comes from the Weibull fit (`scale_m`, `shape`) of the same waves, with the depth factor
    if `depth_m` is given. The index is the start in seconds. Stretches of under 30 waves are left out.
    """
    length = checks.positive_number("duration_s", duration_s, "s")
    first = waves.surface.index[0]
    rows = {}
    for start, part in waves.table.groupby(first + (waves.table.start_s - first) // length * length):
        if len(part) < _FEWEST_WAVES:
            continue
        fit = distributions.fit_weibull(part.height_m, method="thesis")
        model = distributions.ModifiedWeibull.at_depth(fit.scale, fit.shape, depth_m)
        rows[start] = {
            "waves": len(part),
            "hm0_m": _hm0(part),
            "h_third_m": _highest_third(part),
            "h_max_m": part.height_m.max(),
            "tz_s": part.period_s.mean(),
            "spectral_width": _width(part),
            "scale_m": model.scale,
            "shape": model.shape,
            "h_third_weibull_m": distributions.highest_third(model.scale, model.shape, model.depth_factor),
        }
    if not rows:
        raise InputError(
            f"No period of {length:g} s in the record contains {_FEWEST_WAVES} waves. Give a longer record or "
            "a longer duration_s.",
            code="too_few_waves",
        )
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("start_s")


def _count(t: Floats, z: Floats) -> pd.DataFrame:
    """A row for each whole wave. A NaN anywhere in a wave spreads to its height, which drops it."""
    before = np.flatnonzero((z[:-1] < 0) & (z[1:] >= 0))
    if before.size < 2:
        return pd.DataFrame()
    crossing = t[before] + np.diff(t)[before] * z[before] / (z[before] - z[before + 1])
    left, middle, right = z[:-2], z[1:-1], z[2:]
    is_crest, is_trough = (middle > left) & (middle >= right), (middle < left) & (middle <= right)
    turning = is_crest | is_trough
    vertex = z.copy()
    vertex[1:-1][turning] -= (right - left)[turning] ** 2 / (8 * (left - 2 * middle + right)[turning])
    first = before + 1
    crest, trough = np.maximum.reduceat(vertex, first)[:-1], np.minimum.reduceat(vertex, first)[:-1]
    columns = {
        "start_s": crossing[:-1],
        "period_s": np.diff(crossing),
        "height_m": crest - trough,
        "crest_m": crest,
        "trough_m": trough,
        "crests": np.add.reduceat(np.pad(is_crest, 1).astype(int), first)[:-1],
        "variance_m2": np.add.reduceat(z**2, first)[:-1] * np.median(np.diff(t)) / np.diff(crossing),
    }
    return pd.DataFrame(columns).dropna().reset_index(drop=True)


def _highest_third(table: pd.DataFrame) -> float:
    return float(table.height_m.nlargest(round(len(table) / 3)).mean())


def _hm0(table: pd.DataFrame) -> float:
    return float(4 * np.sqrt(np.average(table.variance_m2, weights=table.period_s)))


def _width(table: pd.DataFrame) -> float:
    return float(np.sqrt(1 - (len(table) / table.crests.sum()) ** 2))


def _local_hm0(table: pd.DataFrame) -> Floats:
    """Hm0 of the half hour around each wave, without that wave, which would hide itself if it were a fault."""
    sums = pd.DataFrame({"energy": table.variance_m2 * table.period_s, "time": table.period_s})
    sums.index = pd.to_timedelta(table.start_s - table.start_s.iloc[0], unit="s")
    window = sums.rolling(pd.Timedelta(seconds=_STATE_S), center=True)
    others = (window.sum() - sums).where(window.count() > 10)
    return (4 * np.sqrt(others.energy.clip(lower=0) / others.time)).fillna(_hm0(table)).to_numpy()


def _report(waves: Waves, step: float, limit: float, rogues: int) -> None:
    if waves.gaps or waves.spikes or waves.stuck:
        warn(
            f"The elevation record has gaps ({waves.gaps}), spikes ({waves.spikes}) or stuck samples "
            f"({waves.stuck}). The waves that include them were dropped, so the maximum wave height may be too low.",
            code="elevation_faults",
        )
    if len(waves.rejected):
        worst = waves.rejected.loc[waves.rejected.height_m.idxmax()]
        warn(
            f"Waves higher than {limit:g} Hm0 were rejected as measurement faults ({len(waves.rejected)} in all). "
            f"The highest is {worst.height_m:.2f} m, at {worst.start_s:.0f} s. If these waves are real, raise "
            "max_height_ratio.",
            code="waves_rejected",
        )
    if rogues:
        warn(
            f"The record has waves higher than 2 Hm0 ({rogues} in all), which were kept. They may be rogue waves "
            "or measurement faults, so inspect them before you use the maximum wave height.",
            code="rogue_waves",
        )
    if waves.tz < 8 * step:
        warn(
            f"The record has only {waves.tz / step:.1f} samples in a mean wave period, so short waves are missed "
            "and crest heights are underestimated.",
            code="sampling_coarse",
        )
    if len(waves.table) < 100:
        warn(
            f"Only {len(waves.table)} waves were counted, and a reliable H1/3 needs about 100.",
            code="few_waves",
        )
    if waves.hm0 > 20 or waves.hm0 > 0.3 * waves.tz**2:  # twice the steepest sea state, H/L = 1/10
        warn(
            f"Hm0 = {waves.hm0:.1f} m with Tz = {waves.tz:.1f} s is not a possible sea state. Check that elevation "
            "is in metres and that the sampling rate is correct.",
            code="sea_state_impossible",
        )
