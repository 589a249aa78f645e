"""The time-delay formulas refitted to a record."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import optimize

from wavelib import checks, series
from wavelib.checks import Floats
from wavelib.errors import InputError, warn
from wavelib.time_delay._record import column, has
from wavelib.time_delay.model import Coefficients, log_ratio, wind_before

_FEWEST_ROWS = 24
_C_RANGE = (0.01, 100.0)  # from Hs ∝ √U0 to Hs ∝ U0; a negative C would put a pole among real winds
_EXPONENT_RANGE = (0.1, 2.0)


def fit(record: pd.DataFrame, lag_h: float | None = None, *, max_lag_h: int = 24) -> Coefficients:
    """Fit the time-delay formulas of Prasada Rao and Swain (1989) to a record, by least squares.

    Parameters
    ----------
    record : pandas.DataFrame
        ``wind_speed`` in m/s at 10 m, ``hs`` in m and optionally ``tz`` in s, with a time index. To fit wind sea
        only, as the paper does, pass the result of ``time_delay.without_swell``.
    lag_h : float, optional
        The lag in hours. The default is the integer lag at which the height formula fits best.
    max_lag_h : int, default 24
        Longest lag to test, in hours, if ``lag_h`` is not given.

    Returns
    -------
    Coefficients
        The lag, the constants and the range of the data, for ``time_delay.predict``. The constants of the period
        are NaN if the record has fewer than 24 usable values of ``tz``.

    Raises
    ------
    InputError
        If fewer than 24 times can be used, or if the wind speed is constant.

    Warns
    -----
    DataWarning
        If the best lag is ``max_lag_h``.

    Notes
    -----
    Every lag is tested on the same times, which are weighted by their duration. The best lag is usually longer than
    that of ``time_delay.estimate_lag``, because the formula already includes the present wind. A and B are
    constrained to be non-negative, and C to lie between 0.01 and 100. The result is valid for the site and the
    range of winds fitted. Assess it on a later period than the one fitted.

    References
    ----------
    Prasada Rao and Swain (1989), eqs. 7 and 13.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> from wavelib import time_delay
    >>> wind = pd.Series(np.random.default_rng(0).uniform(2, 12, 99), pd.date_range("2020", periods=99, freq="h"))
    >>> hs = wind * (0.4 + 0.01 * wind.shift(3) ** 2) / (np.sqrt(wind) + 2)
    >>> found = time_delay.fit(pd.DataFrame({"wind_speed": wind, "hs": hs}), max_lag_h=6)
    >>> found.lag_h, round(found.height_a, 2)
    (3.0, 0.4)
    """
    hs = column(record, "hs")
    now = column(record, "wind_speed").reindex(hs.index)
    weights = pd.Series(np.asarray(series.time_weights(hs)), hs.index)
    if lag_h is None:
        lags = np.arange(checks.integer("max_lag_h", max_lag_h, 1) + 1)
        rows = _complete(hs, weights, now, wind_before(record, lags).loc[hs.index])
        lag_h = int(np.argmin([_fit_height(rows[0], rows[1], rows[2], before)[0] for before in rows[3:]]))
        if lag_h == max_lag_h:
            warn(
                f"The best-fitting lag is the longest one tested, {max_lag_h} h. Check that the wind and "
                "the waves use the same time zone.",
                code="lag_at_range_end",
            )
    before = wind_before(record, checks.number("lag_h", lag_h, 0, 240, "h")).iloc[:, 0]
    rows = _complete(hs, weights, now, before.loc[hs.index])
    if np.ptp(rows[2]) == 0:
        raise InputError(
            "The wind speed never changes in this record, so the coefficients cannot be fitted. Check "
            "the wind column.",
            code="wind_constant",
        )
    period = [np.nan] * 4
    if has(record, "tz"):
        tz = column(record, "tz").reindex(hs.index)
        usable = (tz > 0) & (now > 0) & before.loc[hs.index].notna()
        if usable.sum() >= _FEWEST_ROWS:
            period = _fit_period(*_complete(tz.where(usable), weights, now, before.loc[hs.index]))
    limits = rows[2:].max(), rows[0].min(), rows[0].max()
    return Coefficients(*map(float, [lag_h, *_fit_height(*rows)[1:], *period, *limits]))


def _complete(*columns: pd.Series | pd.DataFrame) -> Floats:
    rows = np.column_stack(columns)
    rows = rows[~np.isnan(rows).any(axis=1)]
    if len(rows) < _FEWEST_ROWS:
        raise InputError(
            f"Only {len(rows)} times have a wave height and both the present and the earlier wind, and a fit "
            f"needs {_FEWEST_ROWS}. Use a longer record, or set lag_h.",
            code="fit_record_too_short",
        )
    return np.ascontiguousarray(rows.T)


def _fit_height(hs: Floats, weights: Floats, now: Floats, before: Floats) -> tuple[float, ...]:
    """The squared error, then A, B and C. For a given C the formula is linear in A and B."""
    root_weight = np.sqrt(weights / weights.sum())
    target, scaled, root, squared = root_weight * hs, root_weight * now, np.sqrt(now), before**2

    def solve(log_c: float) -> tuple[float, ...]:
        first = scaled / (root + np.exp(log_c))
        terms = np.array([first, first * squared])
        gram, moment = terms @ terms.T, terms @ target
        options = [np.linalg.lstsq(gram, moment)[0], *np.diag(moment / np.maximum(np.diag(gram), 1e-300))]
        best = max((ab for ab in options if (ab >= 0).all()), key=lambda ab: ab @ moment)
        return target @ target - best @ moment, *best, np.exp(log_c)

    search = optimize.minimize_scalar(lambda log_c: solve(log_c)[0], bounds=np.log(_C_RANGE))
    return solve(search.x)


def _fit_period(tz: Floats, weights: Floats, now: Floats, before: Floats) -> list[float]:
    """a, b, the exponent and λ. For a given exponent the formula is linear in the other three."""
    root_weight = np.sqrt(weights / weights.sum())
    ratio = log_ratio(now, before)

    def solve(exponent: float) -> tuple[float, Floats]:
        terms = np.array([np.ones(len(tz)), (now * before) ** exponent, ratio]) * root_weight
        values = np.linalg.lstsq(terms.T, root_weight * tz)[0]
        return float(np.sum((values @ terms - root_weight * tz) ** 2)), values

    exponent = optimize.minimize_scalar(lambda x: solve(x)[0], bounds=_EXPONENT_RANGE).x
    a, b, slope = solve(exponent)[1]
    return [a, b, exponent, slope]


def _winds(record: pd.DataFrame, c: Coefficients) -> tuple[pd.Series, pd.Series]:
    now = column(record, "wind_speed").reindex(record.index)
    return now.where(now > 0), wind_before(record, c.lag_h).iloc[:, 0]


def height_terms(record: pd.DataFrame, coefficients: Coefficients) -> pd.DataFrame:
    """The paper's Fig. 7: against the wind `before`, `observed` Hs / f(U0) and the `fitted` A + B U6²."""
    c = coefficients
    now, before = _winds(record, c)
    observed = column(record, "hs") * (np.sqrt(now) + c.height_c) / now
    fitted = c.height_a + c.height_b * before**2
    return pd.DataFrame({"before": before, "observed": observed, "fitted": fitted}).dropna()


def period_terms(record: pd.DataFrame, coefficients: Coefficients) -> pd.DataFrame:
    """The paper's Figs. 9 to 11: each part of eq. 13, as `fitted` and as what the other part leaves of Tz.

    The `mean` part goes against `product`, U0 U6. The `fluctuating` part goes against `ratio`, U6*/U0.
    `lambda` is that part over `log_ratio`, and is NaN within 0.02 of zero, where the quotient is only noise.
    """
    c = coefficients
    now, before = _winds(record, c)
    tz = column(record, "tz")
    logarithm = pd.Series(log_ratio(now.to_numpy(), before.to_numpy()), record.index)
    mean, fluctuating = (
        c.period_a + c.period_b * (now * before) ** c.period_exponent,
        c.period_lambda * logarithm,
    )
    terms = pd.DataFrame(
        {
            "product": now * before,
            "mean": tz - fluctuating,
            "mean_fitted": mean,
            "ratio": 10**logarithm,
            "log_ratio": logarithm,
            "fluctuating": tz - mean,
            "fluctuating_fitted": fluctuating,
        }
    ).dropna()
    terms["lambda"] = terms["fluctuating"] / terms["log_ratio"].where(terms["log_ratio"].abs() > 0.02)
    return terms.assign(lambda_fitted=c.period_lambda)
