"""How long the waves lag the wind."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from wavelib import checks, series
from wavelib._display import as_table
from wavelib.checks import Floats
from wavelib.errors import InputError, warn
from wavelib.time_delay._record import column
from wavelib.time_delay.model import wind_before

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FEWEST_PAIRS = 24
_FEWEST_BLOCKS = 5
_WEAK = 0.3


@as_table
@dataclass(frozen=True, eq=False)
class Lag:
    """The cross-correlation of wind speed and wave height, and the lag of its maximum.

    Attributes
    ----------
    hours : int
        The lag of the maximum in integer hours, as in the paper.
    peak_h : float
        The vertex of a parabola through the maximum and its two neighbours, in hours.
    lower_h, upper_h : float
        Confidence interval of ``peak_h``, in hours.
    curve : pandas.DataFrame
        By lag: ``correlation``, its confidence interval ``lower`` to ``upper``, and the number of pairs ``n``.
    """

    hours: int
    peak_h: float
    lower_h: float
    upper_h: float
    curve: pd.DataFrame

    def plateau(self, drop: float = 0.01) -> tuple[int, int]:
        """The first and last lag, around the peak, at which the correlation is within `drop` of its top."""
        r = self.curve["correlation"]
        low = r.index[~(r >= r.max() - drop)]
        return (
            int(max(low[low < self.hours], default=-1) + 1),
            int(min(low[low > self.hours], default=len(r)) - 1),
        )

    def plot(self) -> Figure:
        """The correlation against lag."""
        from wavelib.plots import time_delay

        return time_delay.correlation(self)

    def _summary(self) -> tuple[str, dict[str, object]]:
        return "Lag of the waves behind the wind", {
            "Lag of maximum correlation (h)": f"{self.peak_h:.1f}",
            "Confidence interval (h)": "none"
            if np.isnan(self.lower_h)
            else f"{self.lower_h:.1f} to {self.upper_h:.1f}",
            "Maximum correlation": f"{self.curve['correlation'].max():.2f}",
        }


def estimate_lag(
    record: pd.DataFrame, max_lag_h: int = 48, *, level: float = 0.95, samples: int = 500, seed: int = 0
) -> Lag:
    """Estimate how long the waves lag the wind, by the cross-correlation of Prasada Rao and Swain (1989).

    Parameters
    ----------
    record : pandas.DataFrame
        ``wind_speed`` in m/s and ``hs`` in m, with a time index.
    max_lag_h : int, default 48
        Longest lag to test, in hours. Every integer hour from 0 is tested.
    level : float, default 0.95
        Confidence level of the intervals.
    samples : int, default 500
        Number of bootstrap samples.
    seed : int, default 0
        Seed of the bootstrap.

    Returns
    -------
    Lag
        ``hours`` is the integer lag of maximum correlation, ``peak_h`` the interpolated lag, and ``lower_h`` to
        ``upper_h`` its confidence interval. ``curve`` has the correlation at each lag, and ``plot()`` draws it.

    Warns
    -----
    DataWarning
        If the correlation is below 0.3, if its maximum is at an end of the range of lags, or if the record is
        shorter than five days, in which case the intervals are NaN.

    Notes
    -----
    The wind speed at time t is correlated with Hs at t + τ. The paper's eq. 2 is a mean product; this function
    uses Pearson's correlation coefficient, with pairs matched and weighted by time.

    Successive hours are not independent, so the bootstrap resamples blocks of one week (a tenth of a shorter
    record, but at least a day). If the time step exceeds one hour, each end of the interval is extended by half
    the excess.

    References
    ----------
    Prasada Rao and Swain (1989), eq. 2.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> from wavelib import time_delay
    >>> times = pd.date_range("2020", periods=500, freq="h")
    >>> wind = pd.Series(np.random.default_rng(0).uniform(2, 12, 500), times)
    >>> time_delay.estimate_lag(pd.DataFrame({"wind_speed": wind, "hs": 0.2 * wind.shift(4)})).hours
    4
    """
    lags = np.arange(checks.integer("max_lag_h", max_lag_h, 2) + 1)
    tail = (1 - checks.fraction("level", level)) / 2
    hs, speed = column(record, "hs"), column(record, "wind_speed")
    sums, pairs = _block_sums(wind_before(record, lags).loc[hs.index], hs)
    r = np.where(pairs >= _FEWEST_PAIRS, _correlation(sums.sum(axis=0)), np.nan)
    if np.isnan(r).all():
        raise InputError(
            f"Estimating a lag needs at least {_FEWEST_PAIRS} times with both wind and waves, and both must "
            f"vary. The record has {pairs.max()} such times. Use a longer record.",
            code="lag_record_too_short",
        )
    best, blocks = int(np.nanargmax(r)), len(sums)
    rng = np.random.default_rng(checks.integer("seed", seed))
    counts = rng.multinomial(blocks, np.full(blocks, 1 / blocks), checks.integer("samples", samples, 20))
    band, interval = np.full((2, len(lags)), np.nan), np.full(2, np.nan)
    if blocks >= _FEWEST_BLOCKS:
        resampled = np.where(np.isnan(r), np.nan, _correlation(np.tensordot(counts, sums, 1)))
        band = pd.DataFrame(resampled).quantile([tail, 1 - tail]).to_numpy()
        step_h = max(s.index.diff().median() / pd.Timedelta("1h") for s in (hs, speed))
        interval = np.quantile(_peaks(resampled), [tail, 1 - tail])
        interval = np.clip(interval + np.array([-0.5, 0.5]) * max(step_h - 1, 0), 0, max_lag_h)
    else:
        warn(
            "The record is shorter than five days, which is too short to give a confidence interval for "
            "the lag.",
            code="lag_without_interval",
        )
    if r[best] < _WEAK:
        warn(
            f"The correlation between wind and waves is at most {r[best]:.2f}, so the estimated lag is "
            "unreliable. The waves may be mostly swell, or the two series may not be from the same place and "
            "time.",
            code="lag_weak_correlation",
        )
    elif best in (0, max_lag_h):
        warn(
            f"The correlation is highest at {best} h, which is an end of the range of lags tested, so the "
            "true peak may lie outside that range. Check that the wind and the waves use the same time zone.",
            code="lag_at_range_end",
        )
    curve = pd.DataFrame({"correlation": r, "lower": band[0], "upper": band[1], "n": pairs})
    lower, upper = map(float, interval)
    return Lag(best, float(_peaks(r[None])[0]), lower, upper, curve.rename_axis("lag_h"))


def _block_sums(winds: pd.DataFrame, hs: pd.Series) -> tuple[Floats, np.ndarray]:
    """Weighted sums of 1, x, y, x², y² and xy, shaped (block, 6, lag), and the pairs at each lag."""
    weights = np.asarray(series.time_weights(hs))
    day = pd.Timedelta(days=1)
    length = min(max(pd.Timedelta(seconds=weights.sum() / 10), day), 7 * day)
    starts = np.flatnonzero(np.diff((hs.index - hs.index[0]) // length, prepend=-1))
    y = hs.to_numpy()
    sums = np.empty((len(starts), 6, winds.shape[1]))
    for position, values in enumerate(winds.to_numpy().T):
        w, x = (np.where(np.isnan(values), 0.0, each) for each in (weights, values))
        wx, wy = w * x, w * y
        for place, term in enumerate((w, wx, wy, wx * x, wy * y, wx * y)):
            sums[:, place, position] = np.add.reduceat(term, starts)
    return sums[sums[:, 0].any(axis=1)], winds.count().to_numpy()


def _correlation(sums: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        _, x, y, xx, yy, xy = np.moveaxis(sums / sums[..., :1, :], -2, 0)
        varies = (xx - x**2 > 1e-10 * xx) & (yy - y**2 > 1e-10 * yy)
        return np.where(varies, (xy - x * y) / np.sqrt((xx - x**2) * (yy - y**2)), np.nan)


def _peaks(curves: Floats) -> Floats:
    """Where each row peaks, between its columns."""
    best = np.nan_to_num(curves, nan=-2).argmax(axis=1)
    padded = np.pad(curves, [(0, 0), (1, 1)], constant_values=np.nan)
    left, top, right = (padded[np.arange(len(curves)), best + k] for k in range(3))
    with np.errstate(divide="ignore", invalid="ignore"):
        return best + np.nan_to_num((right - left) / (2 * (2 * top - left - right)))
