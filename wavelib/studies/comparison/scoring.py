"""Every model, as published and calibrated, scored on the same hours."""

import warnings
from collections.abc import Mapping

import pandas as pd

from wavelib import extremes, series, skill
from wavelib.calibration import Calibration
from wavelib.errors import DataWarning, InputError

CALIBRATED = " (calibrated)"

_STORM_SHARE = 0.05
_RIPPLE_M = 0.25  # in a lower sea a buoy's period is noise


def _predict(fit: Calibration, hours: pd.DataFrame) -> pd.DataFrame:
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # meeting new winds is the test
        return fit.predict(hours)


def on_test_hours(
    hours: pd.DataFrame, published: pd.DataFrame, fits: Mapping[str, Calibration], start: pd.Timestamp
) -> tuple[pd.Series, pd.DataFrame]:
    """The observed heights from `start` on, and a column for each model, where all have a value."""
    fitted = {name + CALIBRATED: _predict(fit, hours)["hs"] for name, fit in fits.items()}
    observed, models = skill.common(hours["hs"].loc[start:], dict(published.items()) | fitted)
    if len(observed) < 24:
        raise InputError(
            f"Only {len(observed)} hours from {start:%Y-%m-%d} onwards can be scored, and the test needs 24. "
            "Choose an earlier split.",
            code="test_period_too_short",
        )
    return observed, models


def storm_peaks(observed: pd.Series, models: pd.DataFrame) -> pd.DataFrame:
    """The peak of each storm above the highest 5 % of hours, and each model's highest within 12 h of it."""
    peaks = extremes.find_storms(observed, observed.quantile(1 - _STORM_SHARE))
    return pd.concat([peaks.rename("observed"), skill.near_peaks(peaks, models)], axis=1).rename_axis("time")


def scores(observed: pd.Series, models: pd.DataFrame, peaks: pd.DataFrame, recommended: str) -> pd.DataFrame:
    """The rows of ``skill.csv``, indexed by the columns of `models`."""
    weights = series.time_weights(observed)
    table = skill.table(observed, models, weights).rename(columns={"bias": "bias_m", "rmse": "rmse_m"})
    table = table[["n", "bias_m", "rmse_m", "correlation", "nrmse", "scatter_index"]].rename_axis(None)
    table.insert(0, "model", table.index.str.removesuffix(CALIBRATED))
    table.insert(1, "calibrated", table.index.str.endswith(CALIBRATED))
    tops = [skill.top_bias(observed, models[name], weights=weights) for name in models]
    storms = skill.table(peaks["observed"], peaks[models.columns])
    return table.assign(
        top_bias=[top.paired for top in tops],
        top_bias_ranked=[top.ranked for top in tops],
        storms=storms["n"],
        peak_bias_m=storms["bias"],
        peak_rmse_m=storms["rmse"],
        recommended=table.index == recommended + CALIBRATED,
    )


def period_scores(fit: Calibration, hours: pd.DataFrame, observed: pd.Series) -> pd.DataFrame | None:
    """The error of each calibrated period at the times of the `observed` heights; None if there is no period."""
    if not fit.periods:
        return None
    waves, top = _predict(fit, hours), observed.quantile(0.99)
    seas = {f"{_RIPPLE_M} m or more": observed >= _RIPPLE_M, "highest 1 %": observed >= top}
    found = {
        (name, sea): skill.score(hours[name][observed.index][chosen], waves[name])
        for name in fit.periods
        for sea, chosen in seas.items()
    }
    rows = [(*key, score.n, score.bias, score.rmse) for key, score in found.items()]
    return pd.DataFrame(rows, columns=["period", "seas", "n", "bias_s", "rmse_s"]).set_index(
        ["period", "seas"]
    )


def telling(table: pd.DataFrame) -> list[str]:
    """Six models that span the `scores`: the best, a middling and the worst, calibrated and then as published.

    The recommended model stands for the best of the calibrated.
    """
    ordered = table.sort_values(["recommended", "rmse_m"], ascending=[False, True], kind="stable")
    groups = ordered.index[ordered["calibrated"]], ordered.index[~ordered["calibrated"]]
    return [names[place] for names in groups for place in (0, len(names) // 2, -1)]
