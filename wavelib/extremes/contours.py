"""Environmental contours: the combinations of wave height and period that have a given return period."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wavelib import checks
from wavelib.checks import Floats
from wavelib.constants import GRAVITY, YEAR_S
from wavelib.errors import InputError, warn
from wavelib.extremes._common import return_periods
from wavelib.extremes.design import DesignFit, _fit_peaks, _prior, fit_design
from wavelib.extremes.storms import _heights, _local_peaks
from wavelib.series import time_weights
from wavelib.site_climate import _valid

# From long periods to short ones. None is level or upright, where rounded values would tie.
_ANGLES = np.radians(np.linspace(2, 178, 20))
_CALM_M = 0.25  # below it, a buoy's periods are mostly noise
_SEPARATION = pd.Timedelta("48h")
_LONGER, _LONGEST_S = 1.1, 25.0  # how far a contour may go beyond the periods measured
# The limiting steepness 2π Hs/(g T²) of a sea state in DNV-RP-C205: at two periods (s), and linear between them.
_STEEPEST = {"tp": ((8, 15), (1 / 15, 1 / 25)), "tz": ((6, 12), (1 / 10, 1 / 15))}


def contour(
    hs: pd.Series,
    period: pd.Series,
    years: float | Sequence[float],
    cyclones: bool = False,
    *,
    top_m: float | Sequence[float] | None = None,
    top_period_s: float | Sequence[float] | None = None,
) -> pd.DataFrame:
    """Compute the environmental contour of Hs and wave period by the direct IFORM method.

    IFORM is the inverse first-order reliability method. Its direct form needs no joint distribution.

    Parameters
    ----------
    hs : pandas.Series
        Significant wave height in metres, on a time index.
    period : pandas.Series
        Wave period in seconds, on a time index. A series named "tp" is taken as the peak period Tp, and any
        other as the zero-crossing period Tz.
    years : float or sequence of float
        Return periods in years.
    cyclones : bool, default False
        Whether the site is cyclone-prone, as for `fit_design`.
    top_m : float or sequence of float, optional
        The highest Hs on each contour, in metres. By default it is the return value of `fit_design`.
    top_period_s : float or sequence of float, optional
        The wave period at `top_m`, in seconds. By default it follows from the median steepness of the 20
        largest storms.

    Returns
    -------
    pandas.DataFrame
        A closed line with the columns ``hs`` (m) and ``period`` (s). If `years` is a sequence, there is one
        line for each return period, indexed by ``return_period_years``.

    Raises
    ------
    InputError
        If fewer than 100 sea states have both a height and a period.

    Notes
    -----
    Hs and the logarithm of the period are standardised and projected on 20 directions. The storm peaks of each
    projection are fitted as in `fit_design`, and the contour encloses the sea states that exceed none of the 20
    return values. On average, one storm in `years` crosses any one tangent of the contour, so the contour as a
    whole is crossed more often. The contour is convex in Hs and the logarithm of the period, so it also
    encloses the gap between wind sea and swell. Periods at an Hs below 0.25 m are not used.

    The short-period side is limited to a steepness of 1/15 at Tp ≤ 8 s and 1/25 at Tp ≥ 15 s (for Tz, 1/10 at 6
    s and 1/15 at 12 s). These limits are those of DNV-RP-C205, known from a secondary source. They are relaxed
    if the record has a steeper sea state that is at least as high, or a steeper one among its 20 largest
    storms.

    The long-period side ends 10 % beyond the longest measured period, and at 25 s unless a longer period was
    measured. These two limits are relaxed to admit `top_m` at the lowest steepness of the 20 largest storms.

    The method is not valid for a parametric hindcast, whose periods have no scatter.

    References
    ----------
    Haselsteiner et al. (2021), a comparison of contour methods.

    Examples
    --------
    >>> from wavelib import datasets, extremes
    >>> data = datasets.load("ndbc-44007").data
    >>> line = extremes.contour(data["hs"], data["tz"], 100)
    >>> round(float(line["hs"].max()), 1)
    9.2
    """
    periods = np.atleast_1d(checks.positive("years", years, "years", allow_nan=False))
    _prior(None, cyclones)  # rejects all but True and False
    projections = _Projections.of(hs, period, cyclones)
    given = fit_design(hs, cyclones, quiet=True).return_level(periods) if top_m is None else top_m
    periods, tops, top_periods = checks.same_shape(
        years=periods,
        top_m=checks.positive("top_m", given, "m", allow_nan=False),
        top_period_s=checks.positive("top_period_s", np.nan if top_period_s is None else top_period_s, "s"),
    )
    lines = {
        each: projections.line(each, top, None if np.isnan(top_period) else top_period)
        for each, top, top_period in zip(periods, tops, top_periods, strict=True)
    }
    if np.ndim(years) == 0:
        return lines[periods[0]]
    return pd.concat(lines, names=["return_period_years", None]).droplevel(1)


@dataclass(frozen=True)
class _Projections:
    """For each direction, the fit to the storm peaks of a ln T + b Hs.

    `steepness` is the fit to the peaks of Hs/T², and `in_storms` are its values in the 20 largest storms.
    `steepest` is, by Hs, its largest value in the sea states at least as high.
    `longest_s` is the longest period measured, and `kind` is "tp" or "tz".
    """

    a: Floats
    b: Floats
    fits: list[DesignFit]
    steepness: DesignFit
    in_storms: Floats
    steepest: pd.Series
    longest_s: float
    kind: str

    @classmethod
    def of(cls, hs: pd.Series, period: pd.Series, cyclones: bool) -> "_Projections":
        heights, periods = _heights(hs), _valid("period", period)
        # Some loggers write heights and periods on rows of their own.
        periods = periods[periods > 0].reindex(
            heights.index, method="nearest", tolerance=pd.Timedelta("30min")
        )
        largest = _local_peaks(heights, _SEPARATION).nlargest(5)
        if len(periods.dropna()) < 100 or periods.nunique() < 2:
            raise InputError(
                "A contour needs at least 100 times at which both hs and period are known, and the periods "
                "must vary. Use a record with measured wave periods.",
                code="too_few_periods",
            )
        if (blind := largest[periods[largest.index].isna()]).size:
            warn(
                f"The period is missing at the peak of {blind.size} of the five largest storms, with an Hs of up to "
                f"{blind.max():.2f} m. The contour still reaches the return value, but its shape ignores them.",
                code="storms_without_period",
            )
        heights = heights[periods.notna()]
        observed = time_weights(heights).sum() / YEAR_S
        heights = heights[heights >= min(_CALM_M, heights.median())]
        log_period = np.log(periods[heights.index])
        a, b = np.cos(_ANGLES) / log_period.std(), np.sin(_ANGLES) / heights.std()

        def fit(values: pd.Series, heavy: bool) -> DesignFit:
            return _fit_peaks(_local_peaks(values, _SEPARATION), observed, _prior(None, heavy))

        # Cyclones make the tail of the heights heavy, and not that of the periods.
        heavy = bool(cyclones) & (np.sin(_ANGLES) > 0.9)
        fits = [fit(x * log_period + y * heights, tail) for x, y, tail in zip(a, b, heavy, strict=True)]
        steepness = heights / np.exp(2 * log_period)
        in_storms = steepness[_local_peaks(heights, _SEPARATION).nlargest(20).index].to_numpy()
        kind = "tp" if str(period.name).lower().startswith("tp") else "tz"
        steepest = steepness.groupby(heights).max()[::-1].cummax()[::-1]
        return cls(
            a, b, fits, fit(steepness, False), in_storms, steepest, float(np.exp(log_period.max())), kind
        )

    def _shortest(self, hs: Floats, design: float) -> Floats:
        """The period at the limiting steepness. It is relaxed for measured sea states and for the `design` one."""
        periods = np.linspace(0, 40, 801)
        steepest = np.interp(periods, *_STEEPEST[self.kind]) * GRAVITY / (2 * np.pi)
        limit = np.interp(hs, np.maximum(steepest, max(self.in_storms.max(), design)) * periods**2, periods)
        return np.minimum(limit, np.sqrt(hs / np.interp(hs, self.steepest.index, self.steepest)))

    def line(self, years: float, top_m: float, top_period_s: float | None = None) -> pd.DataFrame:
        return_periods(years, 1 / min(fit.rate for fit in self.fits))
        levels = np.array([fit.return_level(years) for fit in self.fits])
        longer = self.a > 0
        # Each long-side line meets each short-side one; the lowest meeting is the apex.
        c, slope = levels / self.a, self.b / self.a
        apex = (
            np.subtract.outer(c[longer], c[~longer]) / np.subtract.outer(slope[longer], slope[~longer])
        ).min()
        hs = top_m * np.sin(np.linspace(0, np.pi / 2, 90))
        reached = hs[hs <= apex]
        bounds = c - np.outer(reached, slope)
        steepness = float(np.median(self.in_storms)) if top_period_s is None else top_m / top_period_s**2
        design = np.log(top_m / steepness) / 2
        shortest = np.exp(_hull(hs, bounds[:, ~longer].max(axis=1), design))
        longest = np.exp(-_hull(hs, -bounds[:, longer].min(axis=1), -design))
        own = hs / shortest**2
        limit = np.sqrt(hs / min(own.max(), max(float(self.steepness.return_level(years)), steepness)))
        shortest = np.where(hs < hs[own.argmax()], limit, np.maximum(shortest, limit))
        shortest = np.maximum(shortest, self._shortest(hs, steepness))
        credible = np.clip(_LONGEST_S, self.longest_s, _LONGER * self.longest_s)
        longest = np.minimum(longest, max(credible, np.sqrt(top_m / min(self.in_storms.min(), steepness))))
        shortest = np.clip(shortest, shortest[1], longest)
        line = pd.DataFrame({"hs": np.r_[hs, hs[::-1]], "period": np.r_[shortest, longest[::-1]]})
        return pd.concat([line, line[:1]], ignore_index=True)


def _hull(hs: Floats, side: Floats, top: float) -> Floats:
    """The least ln T at each of `hs`, in the convex hull of a `side` that starts at hs[0] and of `top` at hs[-1]."""
    below = hs[: min(side.size, hs.size - 1), None]
    chords = side[: below.size, None] + (top - side[: below.size, None]) * (hs - below) / (hs[-1] - below)
    least = np.where(hs >= below, chords, np.inf).min(axis=0)
    least[: side.size] = np.minimum(least[: side.size], side)
    return least
