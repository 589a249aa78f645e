"""The sentences of notebook 04 that state its results."""

import pandas as pd

from wavelib import series, skill
from wavelib.studies.rao_swain import printed
from wavelib.time_delay import PUBLISHED, Coefficients, Lag
from wavelib.workbook import Ledger, markdown_table


def text(
    scores: pd.DataFrame, refit: Coefficients, found: Lag, start: pd.Timestamp, kind: str, sea_only: bool
) -> str:
    """The answer: the error of the `refit` from `start` on, beside that of the published coefficients."""
    both = scores.loc["hs"].loc["All"]
    table = skill.labelled(both[["rmse", "bias", "correlation"]]).rename_axis("Coefficients")
    table.insert(0, "Lag (h)", [f"{c.lag_h:g}" for c in (PUBLISHED, refit)])
    return (
        f"Refitted on the earlier {'wind sea' if sea_only else 'part'} of this {kind.lower()} record, the time-delay "
        f"formula predicts the later wave heights with an RMSE of **{both.at['Refitted', 'rmse']:.2f} m**."
        f"{markdown_table(table, 2)}Both are scored on {both['n'].iloc[0]:,} hours from {start:%Y-%m-%d}. Wind and "
        f"waves are most strongly correlated at a lag of {found.peak_h:.1f} h ({_interval(found)})."
    )


def paper(ledger: Ledger) -> str:
    """What the answer adds on the paper; nothing for an empty ledger."""
    return (not ledger.to_frame().empty) * (
        f" The paper's lag of {printed.text('lag')[2]} h and error of {printed.text('rmse')[2]} m cannot be checked, "
        "as its data are unpublished."
    )


def sea(classes: pd.DataFrame | None) -> str:
    """How much of the record is wind sea."""
    if classes is None:
        return (
            "This record has no zero-crossing period, so wind sea and swell cannot be separated, and the "
            "period formula cannot be tested."
        )
    weights = series.time_weights(classes.index)
    steep, kept = (
        100 * weights[rows].sum() / weights.sum()
        for rows in (classes["wave_class"] == "sea", classes["is_sea"])
    )
    return (
        f"The waves are steep enough to be wind sea {steep:.0f} % of the time, "
        f"and meet both criteria {kept:.0f} % of the time."
    )


def lag(found: Lag) -> str:
    """Where the correlation peaks."""
    first, last = found.plateau(0.01)
    return (
        f"Over the full record, the correlation reaches its maximum of {found.curve['correlation'].max():.2f} "
        f"at a lag of **{found.peak_h:.1f} h** ({_interval(found)}). It stays within 0.01 of that maximum "
        f"from {first} to {last} h. The paper also found a broad maximum, at lags of "
        f"{printed.text('plateau')[2]} h."
    )


def _interval(found: Lag) -> str:
    return (
        f"95 % confidence interval {found.lower_h:.1f} to {found.upper_h:.1f} h"
        if pd.notna(found.lower_h)
        else "too short a record for a confidence interval"
    )
