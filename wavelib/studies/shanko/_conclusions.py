"""The conclusions of Shanko (2016) beside those that the same method gives on other records."""

from collections.abc import Sequence

import pandas as pd

from wavelib.studies import _study
from wavelib.studies.shanko import _counterpart, _layout, printed
from wavelib.studies.shanko._counterpart import HEIGHT_MODELS, PERIOD_MODELS, Counterpart
from wavelib.workbook import Ledger

_ORDER = "Height models, in order of increasing mean NRMSE"
_RANGE = "NRMSE of Hanson-Larson in the events, height"
_BEST_MU = "μ of least RMSE"
_PERIOD_NAMES = ("Hanson-Larson", "eq. 25", "eq. 26")
_WHERE = {
    _ORDER: "Section 6.4",
    _RANGE: "Section 6.1",
    _BEST_MU: "Fig. 25",
    "Period models, in order of increasing mean NRMSE": "Section 6.4",
    "NRMSE of Hanson-Larson in the events, period": "Section 6.3",
}


def table(counterparts: Sequence[Counterpart]) -> pd.DataFrame:
    """A row for each conclusion, and a column for the thesis and for each record."""
    every = [_counterpart.published(), *counterparts]
    return pd.DataFrame(
        {_layout.label(each): _of(each) for each in every}, pd.Index(_WHERE, name="Conclusion")
    )


def _of(results: Counterpart) -> dict[str, str]:
    heights, periods = (results.nrmse(models) for models in (HEIGHT_MODELS, PERIOD_MODELS))
    periods = periods.rename(columns=dict(zip(PERIOD_MODELS.values(), _PERIOD_NAMES, strict=True)))
    best = printed.text("best_mu")[2] + " in two events"
    if "scan" in results.tables:
        best = f"{results.tables['scan'].iloc[:, 0].idxmin():g} over all hours"
    found = _order(heights), _range(heights), best, _order(periods), _range(periods)
    return dict(zip(_WHERE, found, strict=True))


def _order(nrmse: pd.DataFrame) -> str:
    means = nrmse.mean().dropna().sort_values()
    return ", ".join(f"{name.replace('Eq', 'eq')} ({mean:.2f})" for name, mean in means.items()) or "–"


def _range(nrmse: pd.DataFrame) -> str:
    first = nrmse.iloc[:, :1].stack(future_stack=True).dropna()
    return f"{first.min():.2f} to {first.max():.2f}" if len(first) else "–"


def add(claims: Ledger, counterparts: Sequence[Counterpart]) -> None:
    """Record each conclusion on each substitute record."""
    found = table(counterparts)
    with claims.finding("The conclusions, on substitute records"):
        for (quantity, name), ours in found.iloc[:, 1:].stack(future_stack=True).items():
            if ours != "–":
                note = "We apply the models as published to another buoy and other dates."
                claims.stand_in(
                    _WHERE[quantity], f"{quantity}: {name}", found.at[quantity, "Published"], ours, note
                )


def summary(claims: Ledger, table_3: pd.DataFrame, buoy: Counterpart, is_thesis: bool) -> str:
    """The opening sentence and the table of main results, with the scores of `buoy`."""
    rates = claims.to_frame().set_index("quantity").filter(like="μ of eq", axis=0)
    hanson, energy, flux = (
        (row.published, f"{float(row.computed):.2f}", row.verdict) for row in rates.itertuples()
    )
    theirs, ours = (each.nrmse(HEIGHT_MODELS) for each in (_counterpart.published(), buoy))
    orders = [
        ", ".join(each.mean().sort_values().index).replace("Eq. ", "eq.\xa0") for each in (theirs, ours)
    ]
    ratio = ours.mean().iloc[0] / theirs.mean().iloc[0]
    place = "the thesis's buoy" if is_thesis else "another Baltic buoy"
    verdict = "see the tables" if is_thesis else "stand-in"
    agreeing = _layout.agreeing_fetches(table_3)
    rows = [
        (
            "Rate coefficient μ of Hanson-Larson",
            *hanson,
            "We repeat the fit to the growth curve of the Shore Protection Manual.",
        ),
        (
            "μ of the energy variant (eq. 24)",
            *energy,
            "We inferred the time span over which that curve was fitted.",
        ),
        ("μ of the energy-flux variant (eq. 29)", *flux, "No time span of the fit gives the published μ."),
        (
            "Fetches",
            f"{len(agreeing)} directions",
            f"{agreeing.sum()} within 5 %",
            "stand-in",
            "We measure the fetch from the same buoy, on a digital coastline.",
        ),
        ("Height models, best first", *orders, verdict, f"We score {len(ours)} events at {place}."),
        (
            "Height error (NRMSE)",
            _range(theirs),
            _range(ours),
            verdict,
            f"Our mean NRMSE is {ratio:.1f} times the published one.",
        ),
    ]
    return (
        f"Shanko (2016) found that the Hanson-Larson model, with a rate coefficient of {hanson[0]}, predicts "
        "Baltic wave heights better than two variants; we "
        f"{'reproduce' if hanson[2] == 'reproduced' else 'do not reproduce'} that coefficient, and at {place} "
        f"we find {'the same' if orders[0] == orders[1] else 'a different'} ranking, with "
        f"{'larger' if ratio > 1 else 'smaller'} errors.{_study.main_results(rows)}The verdict *traced* means "
        "that we reproduce a value only with a step that we inferred, and *stand-in* means that we used "
        "substitute data. NRMSE is the root-mean-square error divided by the range of the measured wave "
        "heights. "
    )
