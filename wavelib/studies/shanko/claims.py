"""The published results of Shanko (2016), each compared with ours."""

import math

import numpy as np
import pandas as pd
from scipy import stats

from wavelib import evolution
from wavelib.studies.shanko import _comments, _counterpart, methods, printed
from wavelib.studies.shanko.tables import Rerun
from wavelib.workbook.ledger import Ledger

OWN_DATA_NOTE = (
    "Computed from SMHI's records. Our model runs continuously, whereas the thesis restarted its model "
    "at unstated times."
)

_SPM_GRAVITY = 9.8
_EXTREMES = {  # of NRMSE, which the text quotes from these tables
    "worst_nrmse": 4,
    "best_nrmse": 4,
    "worst_nrmse_24": 9,
    "worst_nrmse_29": 10,
    "worst_period_first": 11,
    "best_period_first": 11,
    "worst_period_second": 12,
    "best_period_second": 12,
}
_FROM_RECORDS = ["max_hs", "max_period", "correlation", "correlation_abstract"]
_FROM_RECORDS += ["commonest_wind", "rarest_wind", "rmse_a", "rmse_b"]
_UNPUBLISHED = "The thesis does not publish SMHI's records."


def ledger(ours: Rerun | None, table_3: pd.DataFrame) -> Ledger:
    """Every claim, given `rerun` and `fetch_comparison`. A user's own record, `ours` None, gives no claim."""
    return Ledger("Shanko 2016") if ours is None else _ledger(table_3, ours if ours.own_record else None)


def _ledger(table_3: pd.DataFrame, ours: Rerun | None) -> Ledger:
    """The claims, with `ours` from the thesis's own record, or None without it."""
    claims = Ledger("Shanko 2016")
    _formulas(claims)
    _fetch(claims, table_3)
    with claims.finding("Results from SMHI's records"):
        if ours:
            _tables(claims, ours)
            _text(claims, ours)
        else:
            _without_records(claims)
    _slips(claims)
    _conclusions(claims)
    _comments.add(claims)
    return claims


def _formulas(claims: Ledger) -> None:
    span = methods._INFERRED_SPAN
    for number, power in methods.EQUATIONS.items():
        where, quantity, published = printed.text(f"mu_{number}")
        shortest, longest = (evolution.fit_mu(power, end) for end in (2, 5))
        note = f"Fits over 2 to 5 response times give {shortest:.3f} to {longest:.3f}, and longer spans change nothing."
        needs_span = f"{shortest:.2f}" != f"{longest:.2f}"
        traced = (
            f"The thesis does not give the span of its fit; we inferred {span} response times." * needs_span
        )
        with claims.finding("The rate μ"):
            claims.check(where, quantity, published, evolution.fit_mu(power, span), note=note, traced=traced)
    # Each follows from a rounded coefficient of eq. 6, whose rounding it inherits.
    for key, coefficient, rounding, power in (
        ("duration", 68.8, 0.05, 1 / 3),
        ("height", 1.6e-3, 0.05e-3, 1 / 2),
        ("period", 0.2857, 0.00005, 2 / 3),
    ):
        scale = _SPM_GRAVITY**-power
        note = (
            "We derive this from eq. 6 with g = 9.8 m/s². The tolerance follows from the rounding of "
            "that equation's coefficient."
        )
        claims.check(*printed.text(key), coefficient * scale, rounding * scale, note)
    hs, tp = evolution.equilibrium(5.0, 1e7)
    claims.check(
        *printed.text("alpha"),
        float(tp / np.sqrt(hs)),
        traced="The thesis gives no source for this value. We derive it from eqs. 7a and 7b.",
    )
    waves = stats.rayleigh(scale=math.sqrt(0.5))  # Hrms is 1
    claims.check(*printed.text("hs"), waves.expect(lb=waves.ppf(2 / 3), conditional=True))


def _fetch(claims: Ledger, table_3: pd.DataFrame) -> None:
    for direction, fetch_km, depth_m in printed.table(3)[:-1].itertuples(index=False):  # 360° repeats 0°
        ours = table_3.loc[float(direction)]
        note = (
            "The thesis does not name its map. Our ray over the GSHHG coastline differs by "
            f"{ours['difference_percent']:+.1f} %."
        )
        claims.stand_in("Table 3", f"fetch from {direction}° (km)", fetch_km, ours["our_fetch_km"], note)
        note = (
            "The thesis does not name its chart. Our value is the mean depth of the ETOPO5 grid along "
            "the ray."
        )
        claims.stand_in(
            "Table 3", f"depth towards {direction}° (m)", depth_m, f"{ours['our_depth_m']:.0f}", note
        )


def _without_records(claims: Ledger) -> None:
    for number in (1, 2, *range(4, 13)):
        claims.no_input(
            f"Table {number}", "every value", f"{printed.values(number).size} values", _UNPUBLISHED
        )
    for key in (*_FROM_RECORDS, *_EXTREMES):
        claims.no_input(*printed.text(key), _UNPUBLISHED)


def _record(claims: Ledger, claim: tuple[str, str, str], value: float | str) -> None:
    """A claim that depends on the thesis's record, or on both its wind stations."""
    if pd.isna(value):
        claims.no_input(*claim, "The files of this run lack these dates, this quantity or this station.")
    elif isinstance(value, str):
        claims.statement(*claim, value, value == claim[2])
    else:
        claims.check(*claim, value, note=OWN_DATA_NOTE)


def _tables(claims: Ledger, ours: Rerun) -> None:
    for number, computed in ours.tables.items():
        table = printed.table(number)
        labels = table["start"] + " to " + table["end"] if "start" in table else table.iloc[:, 0]
        for (row, column), value in computed.stack(future_stack=True).items():
            _record(claims, (f"Table {number}", f"{column}, {labels[row]}", table.at[row, column]), value)


def _text(claims: Ledger, ours: Rerun) -> None:
    for key in _FROM_RECORDS:
        _record(claims, printed.text(key), ours.text.get(key, np.nan))
    for key, number in _EXTREMES.items():
        which = "max" if key.startswith("worst") else "min"
        _record(claims, printed.text(key), ours.tables[number]["nrmse"].agg(which, skipna=False))
    where, quantity, published = printed.text("best_mu")
    low, high = map(float, published.split(" to "))
    for case in "ab":
        claim = (where, f"{quantity}, case {case.upper()}", published)
        best = float(ours.text.get(f"best_mu_{case}", np.nan))
        if math.isnan(best):
            _record(claims, claim, best)
        else:
            claims.statement(*claim, best, low <= best <= high)


def _slips(claims: Ledger) -> None:
    """What the thesis's own tables show to be wrong."""
    meant = printed.table(4).at[2, "end"]
    start, end = printed.table(9).loc[2, ["start", "end"]]
    repeats = [str(number) for number in (9, 10, 11, 12) if printed.table(number).at[2, "end"] == end]
    how = f"The event would end before its start, {start}. Table 4 has the right year." * (end < start)
    claims.statement(
        f"Tables {repeats[0]} to {repeats[-1]}",
        "last day of the third event",
        end,
        meant,
        end == meant,
        misprint=how,
    )
    where, quantity, named = printed.text("period_equations")
    captions = printed.text("period_captions")[2]
    how = (
        "Eq. 24 does not give a period, and the same paragraph begins by citing eqs. 25 and 26, as the "
        "captions do."
    )
    claims.statement(where, quantity, named, captions, named == captions, misprint=how)


def _conclusions(claims: Ledger) -> None:
    """Whether the thesis's conclusions follow from its own tables."""
    means = {}
    for quantity, models in (("height", _counterpart.HEIGHT_MODELS), ("period", _counterpart.PERIOD_MODELS)):
        mean = means[quantity] = _counterpart.published().nrmse(models).mean()
        claims.statement(
            "Section 7",
            f"model with the least error in {quantity}",
            "Hanson-Larson",
            "mean NRMSE " + ", ".join(f"{x:.3f} (Table {n})" for n, x in zip(models, mean, strict=True)),
            mean.iloc[0] <= mean.min() + 0.01,
            "We average the published tables. Two means count as equal if they differ by no more than their "
            "combined rounding, 0.01.",
        )
    period, height = means["period"].iloc[0], means["height"].iloc[0]
    found = f"mean NRMSE {period:.2f} against {height:.2f}"
    claims.statement("Section 6.3", "error in period against height", "larger", found, period > height)
