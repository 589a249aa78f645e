"""The answer of notebook 07, its findings and its warnings."""

from collections.abc import Iterable

import pandas as pd
from matplotlib.figure import Figure

from wavelib import _headings
from wavelib._change_points import FEWEST_MONTHS
from wavelib.calibration import Calibration, Step, held_out_scores
from wavelib.calibration.models import BY_NAME
from wavelib.studies.comparison import _warnings
from wavelib.studies.comparison.tables import percent
from wavelib.workbook import escape, markdown_table


def step_finding(step: Step) -> str:
    """What a test for a step found."""
    subject = "strong winds" if step.of_wind else "wave heights for a given wind"
    if len(step.ratios) < 2 * FEWEST_MONTHS:
        return (
            f"The {subject} were not tested for a change point, because the test needs "
            f"{2 * FEWEST_MONTHS} months of data."
        )
    return (
        f"The {subject} show {'no' if step.time is None else 'a'} change point in {len(step.ratios)} "
        "months of data."
    )


def step_figure(step: Step) -> Figure | None:
    """The months of a test for a step, if they are enough to draw."""
    return step.plot() if len(step.ratios) > 2 else None


def step_caution(step: Step, fit_after_step: bool) -> str | None:
    """What a step in the waves for a given wind means for the calibration, if there is one."""
    if step.time is None:
        return None
    return (
        f"From {step.time:%B %Y}, the wave heights for a given wind change by {percent(step.change)}, which "
        "suggests that an instrument changed. The calibration uses "
        f"{'only the later part' if fit_after_step else 'both parts'} of the record (see `fit_after_step`). "
        "The test cannot show which part is correct, so check the station's history."
    )


def recommendation(best: Calibration, fits: Iterable[Calibration]) -> str:
    """The chosen calibration, and why any of lower cost was not chosen."""
    costs, reasons = held_out_scores(fits)["cost_m"], ""
    for name in costs.index[costs < costs[best.model]]:
        gain, needed = 1 - costs[name] / costs[best.model], BY_NAME[name].must_gain
        reason = (
            "that model is for comparison only"
            if BY_NAME[name].yardstick
            else f"that model is chosen only if it gains {100 * needed:g} %"
        )
        reasons += f" The cost of {name} is {100 * gain:.1f} % lower, but {reason}."
    return f"**Recommended: {best.model}.**{reasons} {escape(best.describe())}"


def score_cautions(result: pd.Series, mean_hs: float) -> list[str]:
    """The warnings about the recommended model's row of `scores`."""
    return list(_warnings.of_scores(result, mean_hs).values())


def period_laws(fit: Calibration) -> str:
    """The calibrated periods in words, or why there are none."""
    if not fit.periods:
        return (
            "This calibration does not predict a wave period, because the data on which it was fitted contain "
            "too few values of Tp or Tz."
        )
    return " ".join(
        f"$T_{name[1]}$ is {law.factor_s:.2f} $H_s^{{{law.exponent:.2f}}}$ s, and at least {law.least_s:.1f} s."
        for name, law in fit.periods.items()
    )


def conclusion(fit: Calibration, scores: pd.DataFrame, kind: str, test_start: pd.Timestamp) -> str:
    """The answer: the recommended model, beside its best rivals in the test."""
    others = scores[~scores["recommended"]].sort_values("rmse_m", kind="stable")
    chosen = scores[scores["recommended"]]
    rows = pd.concat([chosen, others[others["calibrated"]].head(1), others[~others["calibrated"]].head(1)])
    table = rows[["model", "rmse_m"]].assign(top_bias=rows["top_bias"].map(percent))
    table = table.rename(columns=_headings.MODEL_COMPARISON).set_axis(
        ["Recommended", "Best other calibrated model", "Best uncalibrated model"]
    )
    gives = "wave heights and periods" if fit.periods else "wave heights but no periods"
    return (
        f"For this {kind} record, use the calibrated **{fit.model}** model, which predicts the significant "
        "wave height (Hs) in the test period with a root-mean-square error (RMSE) of "
        f"**{chosen['rmse_m'].item():.2f} m**.{markdown_table(table, 2)}The section “The models” describes "
        f"each model. The recommended one was calibrated and chosen on data before {test_start:%Y-%m-%d}. The "
        f"table gives the scores on {chosen['n'].item():,} hours from that date onwards, and its last column is "
        "the relative bias in the highest 1 % of the recorded wave heights. The calibration is saved as "
        f"`calibration.json`, and predicts {gives}. For "
        f"return values hindcast with it, notebook 08 includes a model error of {100 * fit.level_error:.0f} % "
        "(one standard deviation)."
    )
