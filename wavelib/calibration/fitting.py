"""Fit a model's constants, cross-validate them, and choose between models."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy import optimize

from wavelib import _threads, checks, fetch, series, skill
from wavelib.calibration import _wave_period
from wavelib.calibration.fitted import Calibration, monthly_means
from wavelib.calibration.hours import observed, prepare
from wavelib.calibration.models import BY_NAME, MODELS, Constants, Model
from wavelib.errors import InputError, warn
from wavelib.fetch.table import Fetch

_STORM_WEIGHT = 0.3  # of the mean error in the highest 1 %, beside the RMSE
_PULL = 0.01  # towards the first guess, in mean heights; it only settles constants that the data leave open
_FOLDS = 3
_LONGEST_BLOCK = pd.Timedelta(days=14)
_FEWEST_HEIGHTS = 120
_SEASON_MONTHS = 6
_MOST_ROWS = 30_000


@_threads.single
def fit(
    model: str,
    record: pd.DataFrame,
    fetch_m: Fetch,
    *,
    storm_weight: float = _STORM_WEIGHT,
    site: str = "",
    lon: float | None = None,
    lat: float | None = None,
    wind_height_m: float | None = None,
    data_kind: str = "user",
) -> Calibration:
    """Calibrate a wind-to-wave model against a record of wind and waves, and cross-validate it.

    Parameters
    ----------
    model : str
        One of ``calibration.MODELS``; see Notes.
    record : pandas.DataFrame
        ``wind_speed`` in m/s at 10 m and ``hs`` in m, with a time index. ``wind_dir`` in degrees is needed if the
        fetch depends on direction. The periods ``tp`` and ``tz`` in s are calibrated if present.
    fetch_m : float, dict or pandas.Series
        Fetch in m: one value, or a table by wind direction (see ``fetch.from_table``).
    storm_weight : float, default 0.3
        Weight of the error in the highest 1 % of wave heights, from 0 (ordinary least squares) to 10.
    site : str, default ""
        Name of the site. This and the following arguments are stored with the result, and do not affect the fit.
    lon, lat : float, optional
        Position in degrees east and north.
    wind_height_m : float, optional
        Height in m of the anemometer from which the wind was converted to 10 m.
    data_kind : {"user", "measured", "modelled"}, default "user"
        Origin of the wave data.

    Returns
    -------
    Calibration
        The fitted model and its cross-validated scores.

    Raises
    ------
    InputError
        If fewer than 120 hours have a wave height and a preceding day of wind.

    Warns
    -----
    DataWarning
        If the wave data cover less than 180 days.

    Notes
    -----
    The models and their fitted constants are:

    - "smb", "wilson", "cem": the growth laws of ``growth.hindcast`` with unlimited duration. Factors on the wind
      speed and the wave height, and an exponent of the fetch, are fitted from two starting points.
    - "time-delay": the lag and the coefficients A, B and C of ``time_delay.height``.
    - "hanson-larson", "energy", "energy-flux": the corrected forms of ``evolution.hanson_larson`` with powers 1,
      2 and 2.5. The three constants of the growth laws and the rate coefficient μ are fitted.
    - "site-relaxation": the seven constants of ``calibration.site_relaxation``. The seasonal constants need six
      calendar months of data, and the directional ones a fetch that depends on direction.
    - "site-relaxation-learnt": the same, plus a neural network of six hidden units that predicts the remaining
      error from the wind of the last 36 h. It needs 1,000 wave heights. The correction applies in full while every
      input is below 60 % of its most extreme training value, and falls to zero as any input reaches that value.
    - "network": a neural network of four hidden units on recent wind and fetch.

    Ordinary least squares underestimates storms, so the constants minimise RMSE² + (``storm_weight`` e)², where e
    is the mean error in the highest 1 % of wave heights. The time-delay model and the networks use ordinary least
    squares. A record of more than 30,000 wave heights (8,000 for a network) is thinned evenly.

    For the scores, blocks of 14 days (shorter in a short record) are assigned in turn to three folds, and each fold
    is predicted by a fit to the other two. The returned constants are fitted to the full record.

    Each period follows T = max(T₀, c Hsⁿ), with n between 0.2 and 0.5. The power law is fitted to the higher half
    of the sea states, weighted by energy, and T₀ is fitted to all hours.

    References
    ----------
    Prasada Rao and Swain (1989), eq. 7.

    Shanko (2016), eqs. 17, 24 and 29.

    Examples
    --------
    >>> from wavelib import calibration, datasets
    >>> record = datasets.load("new-york-bight").data.loc["2019"]  # modelled
    >>> fitted = calibration.fit("site-relaxation", record, fetch_m=300e3)
    >>> round(fitted.rmse_m, 1)
    0.4
    """
    checks.one_of("model", model, MODELS)
    storm_weight = checks.number("storm_weight", storm_weight, 0, 10)
    checks.one_of("data_kind", data_kind, ("measured", "modelled", "user"))
    if lon is not None or lat is not None:
        lon, lat = checks.number("lon", lon, -180, 360, "°"), checks.number("lat", lat, -90, 90, "°")
    table, hours = fetch.from_table(fetch_m), prepare(record, fetch_m)
    hs = observed(hours)
    seen = hours[hs.notna()]
    if len(seen) < _FEWEST_HEIGHTS or not (np.ptp(seen["hs"]) and np.ptp(seen["wind_speed"])):
        raise InputError(
            f"A calibration needs {_FEWEST_HEIGHTS} hours in which the wind and the wave height vary, each "
            f"preceded by a day of wind data. The record has {len(seen)} such hours. Use a longer record or a "
            "later split.",
            code="calibration_too_short",
        )
    weights = series.time_weights(hs)
    if (days := weights.sum() / 86400) < 180:
        warn(
            f"The calibration uses only {days:.0f} days of wave data, which may not include a severe storm.",
            code="short_calibration",
        )

    block = min(_LONGEST_BLOCK.total_seconds(), weights.sum() / (2 * _FOLDS))
    folds = (weights.cumsum() // block % _FOLDS).to_numpy()
    held_out, constants = np.empty(len(hours)), fit_constants(model, hours, table, hs, storm_weight)
    for fold in range(_FOLDS):
        others = fit_constants(model, hours, table, hs.mask(folds == fold), storm_weight, constants)
        held_out[folds == fold] = BY_NAME[model].run(hours, table, others)[folds == fold]
    score = skill.score(hs, held_out, weights)
    laws = {name: _wave_period.fit(hs, hours[name], held_out) for name in hours.filter(_wave_period.NAMES)}
    return Calibration(
        model=model,
        constants=constants,
        fetch_m=table,
        site=str(site),
        lon=lon,
        lat=lat,
        wind_height_m=wind_height_m,
        data_kind=data_kind,
        fitted_from=seen.index[0],
        fitted_to=seen.index[-1],
        max_wind_speed=float(seen["wind_speed"].max()),
        max_hs=float(seen["hs"].max()),
        monthly_wind=_seen_months(hours, hs),
        n=score.n,
        rmse_m=score.rmse,
        top_bias=skill.top_bias(hs, held_out, weights=weights).paired,
        top_hs=float(np.average(hs.fillna(0), weights=weights * (hs >= hs.quantile(0.99)))),
        periods={str(name): law for name, law in laws.items() if law is not None},
    )


def _seen_months(hours: pd.DataFrame, hs: pd.Series) -> dict[int, float]:
    """Mean wind by month, over the hours within a six-hourly step of a wave height."""
    return monthly_means(hours["wind_speed"][hs.ffill(limit=5).notna()])


@_threads.single
def fit_constants(
    model: str,
    hours: pd.DataFrame,
    table: pd.Series,
    hs: pd.Series,
    storm_weight: float = _STORM_WEIGHT,
    near: Constants | None = None,
) -> Constants:
    """The constants that fit the heights in `hs` which are not NaN. Starting `near` them only saves steps."""
    spec = BY_NAME[model]
    constants: Constants = {}
    if spec.free:
        constants = _least_cost(spec, hours, table, _thinned(hs, _MOST_ROWS), storm_weight, near)
    if spec.training:
        trained = spec.training.fit(hours, table, _thinned(hs, spec.training.most_rows), constants)
        constants = {**constants, **trained}
    return constants


def _thinned(hs: pd.Series, most_rows: int) -> pd.Series:
    """Neighbouring hours add time but little news, so a long record is thinned evenly over its whole length."""
    known = hs.dropna()
    return known.iloc[:: 1 + len(known) // most_rows].reindex(hs.index)


def _least_cost(
    spec: Model,
    hours: pd.DataFrame,
    table: pd.Series,
    hs: pd.Series,
    storm_weight: float,
    near: Constants | None,
) -> Constants:
    rows = np.flatnonzero(hs.notna())
    heights = hs.to_numpy()[rows]
    weights = series.time_weights(hs).to_numpy()[rows]
    top = weights * (heights >= np.quantile(heights, 0.99))
    root_weights, top = np.sqrt(weights / weights.sum()), top / top.sum()
    directions, seasons = table.size > 1, len(_seen_months(hours, hs)) >= _SEASON_MONTHS
    names = [
        name
        for name, free in spec.free.items()
        if (directions or not free.needs_direction) and (seasons or not free.needs_seasons)
    ]
    start, low, high = np.array([spec.free[name][:3] for name in names]).T
    if not spec.memory:  # the other hours need not be computed
        hours, rows = hours.iloc[rows], np.arange(len(rows))

    def constants(values: np.ndarray) -> Constants:
        guesses = {name: free.start for name, free in spec.free.items()}
        return guesses | dict(zip(names, map(float, values), strict=True))

    def residuals(values: np.ndarray) -> np.ndarray:
        errors = spec.run(hours, table, constants(values))[rows] - heights
        pull = _PULL * heights.mean() * (values - start) / (high - low)
        return np.r_[root_weights * errors, storm_weight * top @ errors, pull]

    def solve(first: np.ndarray) -> optimize.OptimizeResult:
        # Solved about an offset, since the solver's first step is as small as its first guess is near zero.
        return optimize.least_squares(
            lambda x: residuals(low + span * (x - 1)),
            np.clip(1 + (first - low) / span, 1, 2),
            bounds=(1, 2),
            x_scale="jac",
            ftol=2e-4,
            max_nfev=40,
        )

    span, guesses = high - low, [near] if near else [{}, *spec.other_starts]
    firsts = [np.array([guess.get(name, spec.free[name].start) for name in names]) for guess in guesses]
    result = min(map(solve, firsts), key=lambda solved: solved.cost)
    return constants(np.clip(low + span * (result.x - 1), low, high))


def held_out_scores(calibrations: Iterable[Calibration]) -> pd.DataFrame:
    """A row a model: `n`, `rmse_m`, `top_bias`, and `cost_m`, which joins them as `fit` does.

    The storm weight here is always 0.3, so that fits with other weights are judged alike.
    """
    rows = {
        c.model: (c.n, c.rmse_m, c.top_bias, np.hypot(c.rmse_m, _STORM_WEIGHT * c.top_bias * c.top_hs))
        for c in calibrations
    }
    return pd.DataFrame.from_dict(rows, "index", columns=["n", "rmse_m", "top_bias", "cost_m"]).rename_axis(
        "model"
    )


def recommend(calibrations: Iterable[Calibration]) -> Calibration:
    """Choose the calibration with the lowest cross-validated cost.

    Parameters
    ----------
    calibrations : iterable of Calibration
        Calibrations of different models against the same record.

    Returns
    -------
    Calibration
        The recommended calibration.

    Notes
    -----
    The cost is √(RMSE² + (0.3 e)²), where e is the mean error in the highest 1 % of wave heights. The model
    "site-relaxation-learnt" is chosen only if it lowers the cost by 5 %. The model "network" is never chosen,
    because its wave heights level off in winds stronger than those it was trained on, as in a design storm.

    Examples
    --------
    >>> from wavelib import calibration, datasets
    >>> record = datasets.load("new-york-bight").data.loc["2019"]  # modelled
    >>> fits = [calibration.fit(model, record, 300e3) for model in ("wilson", "site-relaxation")]
    >>> calibration.recommend(fits).model
    'site-relaxation'
    """
    by_model = {c.model: c for c in calibrations if not BY_NAME[c.model].yardstick}
    if not by_model:
        raise InputError(
            "Give at least one calibration to choose from. The model 'network' does not count, because "
            "it is never recommended.",
            code="no_candidate",
        )
    costs = held_out_scores(by_model.values())["cost_m"]
    return by_model[min(by_model, key=lambda name: costs[name] / (1 - BY_NAME[name].must_gain))]
