"""The period and the highest wave that go with a design height."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import checks
from wavelib.constants import GRAVITY, HOUR_S, TP_OVER_TZ
from wavelib.errors import InputError
from wavelib.extremes._common import Level, shaped_like
from wavelib.extremes._inference import FEWEST

_USUAL_STEEPNESS = (1 / 20, 1 / 18, 1 / 16)  # of storm seas, on Tz


def storm_steepness(peaks: pd.Series, record: pd.DataFrame) -> pd.DataFrame:
    """Compute the wave steepness s = 2π Hs/(g T²) at the peaks of the 20 largest storms.

    Parameters
    ----------
    peaks : pandas.Series
        The Hs in metres at each storm peak, indexed by its time.
    record : pandas.DataFrame
        The record on a time index, with the zero-crossing period ``tz``, the peak period ``tp``, both or
        neither, in seconds.

    Returns
    -------
    pandas.DataFrame
        One row for ``tz`` and one for ``tp``. The columns ``low``, ``median`` and ``high`` are the 5th, 50th
        and 95th percentiles of s, and ``storms`` is the number of storms used. ``source`` is "from the record",
        "converted" or "assumed".

    Notes
    -----
    A period is taken from the record if it is known within an hour of at least five of the peaks. Otherwise it
    is converted from the other period with Tp = 1.286 Tz. If neither is known, a steepness of 1/20 to 1/16 on
    Tz is assumed, with a median of 1/18. That is typical of wind sea in a storm, and too steep for swell.

    Examples
    --------
    >>> from wavelib import datasets, extremes
    >>> data = datasets.load("ndbc-44007").data
    >>> steepness = extremes.storm_steepness(extremes.find_storms(data["hs"], 4.0), data)
    >>> round(float(steepness.at["tz", "median"]), 3)
    0.058
    """
    largest = peaks.nlargest(20)
    rows: dict[str, list] = {}
    for name in record.columns.intersection(["tz", "tp"]):
        periods = record[name][record[name] > 0]
        periods = periods.reindex(largest.index, method="nearest", tolerance=pd.Timedelta("1h"))
        steepness = (2 * np.pi * largest / (GRAVITY * periods**2)).dropna()
        if len(steepness) >= FEWEST:
            rows[name] = [*steepness.quantile([0.05, 0.5, 0.95]), len(steepness), "from the record"]
    source = "converted" if rows else "assumed"
    if not rows:
        rows["tz"] = [*_USUAL_STEEPNESS, 0, source]
    for name, other, factor in (("tz", "tp", TP_OVER_TZ**2), ("tp", "tz", TP_OVER_TZ**-2)):
        if name not in rows:
            rows[name] = [*(factor * s for s in rows[other][:3]), rows[other][3], source]
    columns = ["low", "median", "high", "storms", "source"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).loc[["tz", "tp"]]


def associated_period(hs: ArrayLike, steepness: float) -> Level:
    """T = √(2π Hs / (g s)) in seconds: the period of a sea state of height `hs` (m) and deep-water steepness s.

    Valid where the design storm is as steep as the recorded ones, so for wind seas rather than swell.
    """
    heights = checks.non_negative("hs", hs, "m")
    return shaped_like(
        heights, np.sqrt(2 * np.pi * heights / (GRAVITY * checks.fraction("steepness", steepness)))
    )


def maximum_height(
    hs: ArrayLike, tz: ArrayLike, duration_s: float = 3 * HOUR_S, exceedance: float | None = None
) -> Level:
    """The highest wave in metres of a stationary sea state of height `hs` (m) and mean period `tz` (s).

    Among N = duration/Tz Rayleigh waves the most probable maximum is Hs √(ln N / 2) (Longuet-Higgins 1952);
    it is exceeded in 63 % of such sea states. Given `exceedance` p, the height exceeded with that probability,
    Hs √(−ln(1 − (1 − p)^(1/N)) / 2), is returned. Valid in deep water, where it is 5 to 10 % too high.
    """
    heights, periods = checks.same_shape(
        hs=checks.non_negative("hs", hs, "m"), tz=checks.positive("tz", tz, "s")
    )
    waves = checks.positive_number("duration_s", duration_s, "s") / periods
    if (waves < 10).any():
        raise InputError(
            f"duration_s is {duration_s:g} s, which contains fewer than ten waves. Give the duration in "
            "seconds, such as 10800 for three hours.",
            code="duration_too_short",
        )
    share = 1 / waves
    if exceedance is not None:
        share = -np.expm1(np.log1p(-checks.fraction("exceedance", exceedance)) / waves)
    return shaped_like(heights, heights * np.sqrt(-np.log(share) / 2))


def design_sea_states(
    levels: pd.Series, steepness: pd.DataFrame, duration_s: float = 3 * HOUR_S
) -> pd.DataFrame:
    """Compute the wave periods and the highest individual wave of each design sea state.

    Parameters
    ----------
    levels : pandas.Series
        Return values of Hs in metres.
    steepness : pandas.DataFrame
        The result of `storm_steepness`.
    duration_s : float, default 10800
        The duration of a sea state in seconds.

    Returns
    -------
    pandas.DataFrame
        On the index of `levels`, with these columns:

        - ``hs_m``: the given heights.
        - ``tz_s``, ``tp_s``: the zero-crossing and peak periods at the median steepness.
        - ``tp_low_s``, ``tp_high_s``: the peak period at the 95th and 5th percentiles of the steepness.
        - ``hmax_m``: the most probable maximum wave height in the sea state.
        - ``hmax_10_percent_m``: the wave height that is exceeded in 10 % of such sea states.

    Notes
    -----
    The period is T = √(2π Hs/(g s)) for the steepness s, so the design storm is assumed to be as steep as the
    recorded storms. Among N Rayleigh-distributed waves, the most probable maximum is Hs √(ln N / 2). It is
    valid in deep water and for one sea state; `highest_waves` gives the return value over all storms.

    References
    ----------
    Longuet-Higgins (1952).

    Examples
    --------
    >>> import pandas as pd
    >>> from wavelib import extremes
    >>> assumed = extremes.storm_steepness(pd.Series(dtype=float), pd.DataFrame())
    >>> seas = extremes.design_sea_states(pd.Series({100: 8.0}), assumed)
    >>> seas.loc[100, ["tz_s", "tp_s", "hmax_m"]].round(1).tolist()
    [9.6, 12.4, 15.0]
    """
    tz = associated_period(levels, steepness.loc["tz", "median"])
    columns = {
        "hs_m": levels,
        "tz_s": tz,
        "tp_s": associated_period(levels, steepness.loc["tp", "median"]),
        "tp_low_s": associated_period(levels, steepness.loc["tp", "high"]),
        "tp_high_s": associated_period(levels, steepness.loc["tp", "low"]),
        "hmax_m": maximum_height(levels, tz, duration_s),
        "hmax_10_percent_m": maximum_height(levels, tz, duration_s, 0.1),
    }
    return pd.DataFrame(columns, index=levels.index)
