"""The sentences of notebook 05 that state its results."""

from collections.abc import Collection, Mapping

import pandas as pd

from wavelib import skill
from wavelib.studies._views import reproduced
from wavelib.studies.shanko import printed, views
from wavelib.studies.shanko.summaries import Winds
from wavelib.studies.shanko.tables import Rerun
from wavelib.workbook import Ledger, markdown_table


def text(score: skill.Score, scores: pd.DataFrame, mu: float | None, mended: bool, modelled: bool) -> str:
    """The answer: the `score` of the run's own model, beside the published model and the SPM in `scores`."""
    rate = float(printed.text("mu_17")[2])
    rows = {
        f"This run: {'corrected' if mended else 'not corrected'}, μ = {mu or rate:g}": pd.Series(vars(score)),
        f"As published: not corrected, μ = {rate:g}": scores.loc["Hanson-Larson, as printed"],
        "The steady SPM": scores.loc["SPM"],
    }
    table = pd.DataFrame(rows).T[["rmse", "bias", "correlation"]].rename_axis("model")
    return (
        f"The Hanson-Larson model predicts the wave heights of this {'modelled ' * modelled}record with an RMSE of "
        f"**{score.rmse:.2f} m**.{markdown_table(skill.labelled(table), 2)}All three are scored on the same "
        f"{score.n:,} times. In the corrected model, the waves are limited to a fully developed sea "
        "and decay in a calm."
    )


def thesis(ledger: Ledger, ours: Rerun | None) -> str:
    """What the answer adds on the thesis; nothing for a user's own record."""
    if ours is None:
        return ""
    rates = reproduced(ledger, "^μ of eq")
    met = ", ".join(name.removeprefix("μ of ") for name in rates.index[rates])
    return (
        f" Of the thesis's {len(rates)} rates μ we reproduce {f'that of {met}' if met else 'none'}; its buoy scores "
        + ("are shown beside ours below." if ours.own_record else "need SMHI's records.")
    )


def fetches(table_3: pd.DataFrame) -> str:
    """How near our rays come to the published fetches."""
    off = table_3["difference_percent"].abs()
    worst = table_3.loc[off.idxmax()]
    return (
        f"{(off <= 5).sum()} of the {len(off)} fetches agree within 5 %. The largest difference is for wind from "
        f"{worst.name:g}°, where we find {worst['our_fetch_km']:.0f} km against the published "
        f"{worst['fetch_km']:.0f} km."
    )


def stations(winds: Winds, check: pd.DataFrame | None) -> str:
    """How well two stations agree."""
    if check is None:
        return ""
    first, second = (wind["wind_speed"] for wind in winds.values())
    return (
        f"The correlation between the two stations' wind speeds is {first.corr(second):.2f}. The stations "
        f"agree within 45° and 5 m/s at {100 * check['agrees'].mean():.0f} % of their common times."
    )


def steadiness(top: skill.TopBias, years: pd.DataFrame, agreeing: Mapping[bool, skill.Score]) -> str:
    """How Hanson-Larson does in the highest sea states, from year to year, and where the stations agree."""
    words = (
        f"In the {top.n:,} hours with the highest observed waves, the bias of Hanson-Larson is "
        f"{100 * top.paired:+.0f} %. If the model's own highest hours are used instead, whenever they occur, the "
        f"bias is {100 * top.ranked:+.0f} %. This second bias is the one that affects a design wave height."
    )
    if (r := years["correlation"]).count() > 1:
        words += f" The correlation in individual years ranges from {r.min():.2f} to {r.max():.2f}."
    for agree, score in sorted(agreeing.items(), reverse=True):
        words += f" Where the stations {'dis' * (not agree)}agree its RMSE is {score.rmse:.2f} m (n = {score.n:,})."
    return words


def best_rate(scan: pd.DataFrame) -> str:
    """What the scan of μ says."""
    best = scan.dropna(axis=1, how="all").idxmin()
    at_end, events = best.isin(scan.index[[0, -1]]), best.iloc[1:]
    optima = events[~at_end.iloc[1:]]
    edge = ", an end of the tested range" if at_end.iloc[0] else ""
    words = (
        f"We tested μ from {scan.index[0]:g} to {scan.index[-1]:g}. Over the full record, the RMSE has its "
        f"minimum of {scan.iloc[:, 0].min():.2f} m at μ = {best.iloc[0]:.2f}{edge}."
    )
    if len(optima):
        words += (
            f" The best values in individual events are {', '.join(f'{mu:.2f}' for mu in sorted(optima))}."
        )
    if len(optima) < len(events):
        words += (
            f" In {len(events) - len(optima)} of the {len(events)} events the error is lowest at an end of the "
            "tested range, so no optimum was found."
        )
    return (
        f"{words} These coefficients are tuned on the hours on which they are scored, and they also compensate "
        "for any bias in the equilibrium height."
    )


def turns(table: pd.DataFrame, sharp: pd.DataFrame) -> str:
    """How many turns are known, and how many are sharp."""
    if table.empty:
        return (
            "Changes of wind direction cannot be analysed, because the record has no wind directions at "
            "intervals of three hours or less."
        )
    return (
        f"The wind direction changes by more than 45° at {len(sharp):,} of the {len(table):,} scored times "
        "with a known direction."
    )


def periods(kinds: Collection[str]) -> str:
    """Which kinds of period are scored."""
    if not kinds:
        return "The record has no periods, so it gives no counterpart of Tables 8, 11 and 12."
    return f"We score the {' and the '.join(views.PERIODS[kind] for kind in kinds)}."


def standing(ours: Rerun | None) -> str:
    """What this record can say of the thesis's tables."""
    if ours is None:
        return "This is your own record, so the results are not compared with the thesis's tables."
    if ours.own_record:
        return "This record is the thesis's own."
    return "This record is not the thesis's, so its results neither confirm nor refute the published tables."
