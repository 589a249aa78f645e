"""The tables of notebook 07, with headings for a reader."""

from collections.abc import Iterable

import pandas as pd

from wavelib import _headings, calibration, skill
from wavelib.calibration import Calibration
from wavelib.calibration.models import BY_NAME


def model_table() -> pd.DataFrame:
    """The idea of each model that can be calibrated."""
    return pd.DataFrame({"Description": {name: model.idea for name, model in BY_NAME.items()}}).rename_axis(
        "Model"
    )


def overall_table(table: pd.DataFrame) -> pd.DataFrame:
    """The scores over all hours, best first, with headings for a reader."""
    chosen = table.sort_values("rmse_m", kind="stable").rename(columns={"bias_m": "bias", "rmse_m": "rmse"})
    return skill.labelled(
        chosen[["n", "bias", "rmse", "nrmse", "scatter_index", "correlation"]].rename_axis("model")
    )


def storm_table(table: pd.DataFrame) -> pd.DataFrame:
    """The scores in storms, best first, with headings for a reader."""
    ordered = table.sort_values("peak_rmse_m", kind="stable")
    tops = ordered[["top_bias", "top_bias_ranked"]].map(percent)
    shown = ordered[["storms", "peak_bias_m", "peak_rmse_m"]].join(tops)
    return shown.rename(columns=_headings.MODEL_COMPARISON).rename_axis("Model")


def choice_table(fits: Iterable[Calibration]) -> pd.DataFrame:
    """The cross-validation scores, best first, with headings for a reader."""
    table = calibration.held_out_scores(fits).sort_values("cost_m", kind="stable")
    return (
        table.assign(top_bias=table["top_bias"].map(percent))
        .rename(columns=_headings.MODEL_COMPARISON)
        .rename_axis("Model")
    )


def constants(fits: Iterable[Calibration]) -> pd.DataFrame:
    """`value` and `meaning` of each fitted constant, by model and name. A network's weights are left out."""
    rows = [
        (fit.model, name, fit.constants[name], meaning)
        for fit in fits
        for name, meaning in BY_NAME[fit.model].meanings.items()
    ]
    return pd.DataFrame(rows, columns=["model", "constant", "value", "meaning"]).set_index(
        ["model", "constant"]
    )


def constants_table(fit: Calibration) -> pd.DataFrame:
    """The constants of one model, with two decimals, or two digits if they are smaller."""
    table = constants([fit]).droplevel("model").rename_axis("Constant")
    values = [f"{value:z.2f}" if abs(value) >= 0.01 else f"{value:z.2g}" for value in table["value"]]
    return table.assign(value=values).rename(columns=str.capitalize)


def period_table(scores: pd.DataFrame | None) -> pd.DataFrame | None:
    """The result of `period_scores`."""
    if scores is None:
        return None
    shown = scores.rename(columns=_headings.MODEL_COMPARISON).rename(index=str.capitalize, level="period")
    return shown.rename_axis(["Period", "Range of Hs"])


def percent(share: float) -> str:
    """A signed fraction, as "+3 %"."""
    return f"{100 * share:+z.0f} %"
