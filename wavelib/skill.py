"""How well a model follows observations. Every score comes with the number of pairs behind it.

Series are paired by their index, so by time and never by row; arrays are paired by position. A pair
in which either value is missing is left out. Where the sampling interval changes, pass
``weights=series.time_weights(observed)`` so that each hour counts alike.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import _lazy, checks
from wavelib.errors import InputError, warn

__dir__ = _lazy.own_names(__name__)

Values: TypeAlias = pd.Series | ArrayLike
Predictions: TypeAlias = Mapping[str, Values] | pd.DataFrame


@dataclass(frozen=True)
class Score:
    """Scores of predictions p against observations o, with error e = p - o. NaN where one is undefined.

    `bias` is mean(e) and `rmse` is sqrt(mean(e²)), in the unit of the data. `nrmse` is
    rmse / (max o - min o), eq. 33 of Shanko 2016. `scatter_index` is the standard deviation of e
    over mean(o), so it leaves the bias out. `correlation` is Pearson's.
    """

    n: int
    bias: float
    rmse: float
    nrmse: float
    scatter_index: float
    correlation: float


@dataclass(frozen=True)
class TopBias:
    """Relative error in the mean of the `n` highest values; -0.1 is 10 % too low.

    `paired` takes the predictions at the times of the highest observations. Any scatter, such as a
    storm that comes an hour late, pulls it below zero. `ranked` takes the highest predictions
    whenever they occur, which is what an extreme-value analysis of the hindcast would see.
    """

    n: int
    paired: float
    ranked: float


def _column(name: str, values: Values) -> pd.Series:
    array = np.atleast_1d(checks.floats(name, values))
    if array.ndim != 1:
        raise InputError(
            f"{name} must be one series of values, such as waves['hs'], but has the shape {array.shape}.",
            code="series_invalid",
        )
    if not isinstance(values, pd.Series):
        return pd.Series(array)
    if not values.index.is_unique:
        raise InputError(
            f"{name} has a repeated time or label, so it cannot be paired. Merge the duplicates.",
            code="duplicate_times",
        )
    return pd.Series(array, values.index)


def _on_time(values: Any, zone: Any) -> Any:
    """A DataArray of one series in time as a Series. Its times are UTC, and get a zone if `zone` is one."""
    if not hasattr(values, "dims") or not hasattr(values, "to_series"):
        return values
    times = [index for index in values.indexes.values() if isinstance(index, pd.DatetimeIndex)]
    if not times or len(times[0]) != values.size:
        return values
    return pd.Series(
        values.to_numpy().ravel(), times[0] if zone is None else pd.to_datetime(times[0], utc=True)
    )


def _aligned(observed: Values, others: Mapping[str, Values]) -> tuple[pd.Series, pd.DataFrame]:
    indexes = [each.index for each in (observed, *others.values()) if isinstance(each, pd.Series)]
    if all(isinstance(index, pd.DatetimeIndex) for index in indexes):
        zone = getattr(indexes[0], "tz", None) if indexes else None
        observed, others = (
            _on_time(observed, zone),
            {name: _on_time(each, zone) for name, each in others.items()},
        )
    base, columns = _column("observed", observed), {}
    for name, values in others.items():
        column = _column(name, values)
        if isinstance(observed, pd.Series) and isinstance(values, pd.Series):
            if len({getattr(s.index, "tz", None) is None for s in (base, column)}) > 1:
                raise InputError(
                    f"Only one of observed and {name} has a time zone. Put both in UTC, as with "
                    "series.tz_localize('UTC').",
                    code="zone_missing",
                )
            column = column.reindex(base.index)
        elif len(column) != len(base):
            raise InputError(
                f"observed has {len(base)} values and {name} has {len(column)}. Give both as Series on time.",
                code="lengths_differ",
            )
        columns[name] = column.to_numpy()
    frame = pd.DataFrame(columns, index=base.index)
    keep = base.notna() & frame.notna().all(axis=1)
    if isinstance(base.index, pd.DatetimeIndex) and base.count() and not keep.any():
        warn(
            "The observations and the predictions have no value at a common time, so the scores are NaN. Check that "
            "their periods overlap. If the buoy reports between the model's times, interpolate the model to the "
            "buoy's times, or round the buoy's times to the hour.",
            code="no_common_times",
        )
    return base[keep], frame[keep]


def common(observed: Values, predictions: Predictions) -> tuple[pd.Series, pd.DataFrame]:
    """The observations, and a column for each model, at the times at which all of them have a value."""
    return _aligned(observed, dict(predictions.items()))


def _pairs(observed: Values, predicted: Values, weights: Values | None) -> tuple[checks.Floats, ...]:
    others = {"predicted": predicted} | ({} if weights is None else {"weights": weights})
    base, frame = _aligned(observed, others)
    weight = np.ones(len(base)) if weights is None else checks.non_negative("weights", frame["weights"])
    keep = weight > 0
    return base.to_numpy()[keep], frame["predicted"].to_numpy()[keep], weight[keep]


def _ratio(top: float | checks.Floats, bottom: float | checks.Floats) -> float:
    return float(top / bottom) if bottom > 0 else np.nan


def score(observed: Values, predicted: Values, weights: Values | None = None) -> Score:
    """Score predictions against observations: bias, root-mean-square error (RMSE), scatter index and correlation.

    Parameters
    ----------
    observed : pandas.Series or array_like
        The observations. Series, and DataArrays on time, are paired by time; arrays are paired by position.
    predicted : pandas.Series or array_like
        The predictions, in the same unit. A pair with a missing value is left out.
    weights : pandas.Series or array_like, optional
        The weight of each observation, such as ``series.time_weights(observed)`` where the sampling interval changes.

    Returns
    -------
    Score
        The number of pairs ``n``; the ``bias`` (predicted minus observed) and ``rmse`` in the unit of the data;
        ``nrmse``, the RMSE over the observed range; ``scatter_index``, the standard deviation of the error over the
        observed mean; and Pearson's ``correlation``. Without any pair, ``n`` is 0 and the scores are NaN.

    Warns
    -----
    DataWarning
        If the series have no time in common ("no_common_times"). The scores are then NaN.

    References
    ----------
    Shanko (2016), equation 33.

    Examples
    --------
    >>> from wavelib import skill
    >>> found = skill.score(observed=[1.0, 2.0, 3.0], predicted=[1.5, 2.5, 3.5])
    >>> found.n, round(found.bias, 2), round(found.rmse, 2)
    (3, 0.5, 0.5)
    """
    o, p, w = _pairs(observed, predicted, weights)
    if not len(o):
        return Score(0, *[np.nan] * 5)
    w = w / w.sum()
    error = p - o
    bias, rmse = float(w @ error), float(np.sqrt(w @ error**2))
    do, dp = o - w @ o, p - w @ p
    varies = np.ptp(o) > 0 and np.ptp(p) > 0
    r = _ratio(w @ (do * dp), np.sqrt(w @ do**2) * np.sqrt(w @ dp**2)) if varies else np.nan
    scatter = _ratio(np.sqrt(w @ (error - bias) ** 2), w @ o)
    return Score(len(o), bias, rmse, _ratio(rmse, np.ptp(o)), scatter, float(np.clip(r, -1, 1)))


def table(observed: Values, predictions: Predictions, weights: Values | None = None) -> pd.DataFrame:
    """Score several models on the same times: those at which every model has a value.

    Parameters
    ----------
    observed : pandas.Series or array_like
        The observations. Series, and DataArrays on time, are paired by time; arrays are paired by position.
    predictions : dict or pandas.DataFrame
        The predictions of each model, under its name.
    weights : pandas.Series or array_like, optional
        The weight of each observation, such as ``series.time_weights(observed)`` where the sampling interval changes.

    Returns
    -------
    pandas.DataFrame
        A row for each model, with the columns ``n``, ``bias``, ``rmse``, ``nrmse``, ``scatter_index`` and
        ``correlation`` of ``skill.score``.

    Warns
    -----
    DataWarning
        If the series have no time in common ("no_common_times"). The scores are then NaN.

    Examples
    --------
    >>> from wavelib import skill
    >>> skill.table([1.0, 2.0, 3.0], {"high": [2.0, 3.0, 4.0], "gappy": [1.0, 2.0, float("nan")]})["n"].tolist()
    [2, 2]
    """
    base, frame = common(observed, predictions)
    if weights is not None:
        weights = _aligned(observed, {"weights": weights})[1]["weights"]
    rows = [asdict(score(base, frame[name], weights)) for name in frame]
    return pd.DataFrame(rows, pd.Index(frame.columns, name="model"), [f.name for f in fields(Score)])


def labelled(scores: pd.DataFrame, unit: str = "m") -> pd.DataFrame:
    """A `table` with headings for a reader."""
    headings = {"bias": f"Bias ({unit})", "rmse": f"RMSE ({unit})", "nrmse": "NRMSE"}
    headings |= {"scatter_index": "Scatter index", "correlation": "Correlation"}
    return scores.rename(columns=headings).rename_axis(index=lambda name: name and name.capitalize())


def top_bias(
    observed: Values, predicted: Values, share: float = 0.01, weights: Values | None = None
) -> TopBias:
    """The relative bias of a model in the highest values, such as the highest 1 % of wave heights.

    Parameters
    ----------
    observed : pandas.Series or array_like
        The observations. Series, and DataArrays on time, are paired by time; arrays are paired by position.
    predicted : pandas.Series or array_like
        The predictions, in the same unit.
    share : float, default 0.01
        The fraction of the values that counts as the highest.
    weights : pandas.Series or array_like, optional
        The weight of each observation, such as ``series.time_weights(observed)`` where the sampling interval changes.

    Returns
    -------
    TopBias
        The number ``n`` of highest values, and two relative errors of their mean, where -0.1 is 10 % too low.
        ``paired`` takes the predictions at the times of the highest observations, so an error in timing lowers it.
        ``ranked`` takes the highest predictions whenever they occur, as an extreme-value analysis does.

    Notes
    -----
    Observations that tie at the threshold, as rounded heights do, share the remaining weight equally.

    Examples
    --------
    >>> from wavelib import skill
    >>> found = skill.top_bias([1.0, 2.0, 4.0, 3.0], [1.0, 2.0, 3.0, 4.0], share=0.25)
    >>> found.paired, found.ranked
    (-0.25, 0.0)
    """
    share = checks.fraction("share", share)
    o, p, w = _pairs(observed, predicted, weights)
    if not len(o):
        return TopBias(0, np.nan, np.nan)

    def top(values: checks.Floats) -> checks.Floats:
        level = np.quantile(values, 1 - share, weights=w, method="inverted_cdf")
        above, tied = values > level, values == level
        left = max(share * w.sum() - w[above].sum(), 0.0)
        return w * (above + tied * left / w[tied].sum())

    highest = top(o)
    total = highest @ o
    return TopBias(
        max(1, round(share * len(o))), _ratio(highest @ p, total) - 1, _ratio(top(p) @ p, total) - 1
    )


def near_peaks(peaks: pd.Series, predictions: pd.DataFrame, window_h: float = 12.0) -> pd.DataFrame:
    """Each model's highest value within `window_h` hours of each of `peaks`, so that timing is forgiven."""
    window = pd.Timedelta(hours=checks.positive_number("window_h", window_h, "h"))
    rows = [predictions.loc[time - window : time + window].max() for time in peaks.index]
    return pd.DataFrame(rows, peaks.index, predictions.columns, dtype=float)


def quantiles(observed: Values, predictions: Predictions, weights: Values | None = None) -> pd.DataFrame:
    """Quantiles of the observations (first column) and of each model, on the same times.

    The probabilities crowd towards 1 and end at the largest value, since the upper tail sets a design.
    """
    base, frame = common(observed, predictions)
    if base.empty:
        raise InputError(
            "The observations and the predictions have no time in common.", code="no_common_times"
        )
    frame.insert(0, "observed", base)
    weight = np.ones(len(base))
    if weights is not None:
        given = _aligned(observed, {"weights": weights})[1]["weights"]
        weight = given.reindex(base.index, fill_value=0.0).to_numpy()
    tail = 1 - np.geomspace(0.1, min(0.1, 0.5 / len(base)), 25)
    levels = np.unique(np.r_[np.linspace(0.02, 0.88, 20), tail])
    values = np.quantile(frame.to_numpy(), levels, axis=0, weights=weight, method="inverted_cdf")
    return pd.DataFrame(values, pd.Index(levels, name="probability"), frame.columns)


def split_time(observed: pd.Series, split: object = None) -> pd.Timestamp:
    """The time at which fitting ends and testing starts. At least two days of data must lie on each side.

    `split` is a year or an ISO date, in UTC. None takes the midnight before the last third of the values.
    """
    times = pd.DatetimeIndex(observed.dropna().index)
    if times.empty:
        raise InputError("The record has no time with both wind and waves.", code="record_empty")
    if split is None:
        moment = times[2 * len(times) // 3].floor("D")
    else:
        try:
            moment = pd.to_datetime(str(split), format="ISO8601", utc=True).tz_convert(times.tz)
        except (ValueError, AttributeError):
            raise InputError(
                f"split must be a year or a date such as 2019-07-01, not {split!r:.60}.", code="split_invalid"
            ) from None
    margin = pd.Timedelta(days=2)
    if not times[0] + margin <= moment <= times[-1] - margin:
        raise InputError(
            f"A split at {moment:%Y-%m-%d} must leave at least two days before it for fitting and two after it "
            f"for testing, but the data cover {times[0]:%Y-%m-%d} to {times[-1]:%Y-%m-%d}.",
            code="split_outside",
        )
    return moment


def stormiest(observed: pd.Series, days: float = 7.0) -> slice:
    """The `days` around the highest observation, kept inside the record, as a slice of time for ``.loc``."""
    values, length = observed.dropna(), pd.Timedelta(days=checks.positive_number("days", days))
    start = max(min(values.idxmax() - length / 2, values.index[-1] - length), values.index[0])
    return slice(start, start + length)
