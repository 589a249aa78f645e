"""The models of Shanko 2016 side by side on one record."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from wavelib import checks, evolution, series, skill
from wavelib.constants import TP_OVER_TZ
from wavelib.errors import InputError
from wavelib.fetch.table import Fetch
from wavelib.studies.shanko.validation.events import Event

Variant = Mapping[str, Any]  # keyword arguments of evolution.hanson_larson

_LEAST_HS_M = 0.25  # in a flatter sea a buoy's period is mostly sensor noise
_RULE_NAMES = {"ratio": "eq. 21", "relaxation": "eq. 25", "steepness": "eq. 26"}


def wind_and_waves(record: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The hourly wind with gaps of up to three hours filled, and the hourly observations, never filled.

    Both end with the last wave height, and begin ten days before the first so that the model can spin up.
    """
    both = record[["hs", "wind_speed"]].apply(lambda column: column.dropna().index[[0, -1]])
    if both.iloc[0].max() >= both.iloc[1].min():
        raise InputError(
            "The record's wind and waves do not overlap in time, so they cannot be compared. Give files "
            "that cover the same dates.",
            code="no_overlap",
        )
    hourly = series.hourly(record.loc[both.at[0, "hs"] - pd.Timedelta(days=10) : both.at[1, "hs"]])
    return series.fill_gaps(hourly.filter(["wind_speed", "wind_dir"])), hourly


def scored(observed: pd.Series, heights: pd.DataFrame) -> pd.Series:
    """The observations at the times at which every model has a value."""
    values = skill.common(observed, heights)[0]
    if values.size < 2:
        raise InputError(
            "No wave height can be scored, because the model needs a day of continuous wind data for its "
            "spin-up, followed by wave observations. Give a longer record.",
            code="nothing_to_score",
        )
    return values


def variants(mu: float | None = None, flux_exponent: float = 2 / 3) -> dict[str, Variant]:
    """Hanson-Larson with the rate `mu`, and eqs. 24, 27 (n = `flux_exponent`) and 29 with their own rates."""
    return {
        "Hanson-Larson": {"mu": mu},
        "Eq. 24": {"power": 2.0},
        "Eq. 27": {"power": 2 + checks.number("flux_exponent", flux_exponent, -1, 4)},
        "Eq. 29": {"power": 2.5},
    }


def run_models(
    wind: pd.DataFrame, fetch_m: Fetch, models: Mapping[str, Variant], *, mended: bool = True
) -> pd.DataFrame:
    """Hs of the steady SPM and of each model, a column each. All are NaN during spin-up.

    `mended` gives the fully developed cap and the decay in a calm; without it the models are as published.
    The SPM always has its cap, as the manual does.
    """
    if not isinstance(mended, bool):
        raise InputError(f"mended must be True or False, not {mended!r:.60}.", code="not_true_or_false")
    heights = {"SPM": evolution.spm(wind, fetch_m)["hs"]}
    for name, options in models.items():
        waves = evolution.hanson_larson(wind, fetch_m, cap=mended, calm_decay=mended, **options)
        heights["SPM"] = heights["SPM"].mask(waves["spin_up"])
        heights[name] = waves["hs"].mask(waves["spin_up"])
    return pd.DataFrame(heights)


def run_periods(
    wind: pd.DataFrame, fetch_m: Fetch, models: Mapping[str, Variant], *, mended: bool = True
) -> pd.DataFrame:
    """Peak period of each model by each rule, in columns such as "Eq. 24, eq. 26". NaN during spin-up."""
    periods = {}
    for name, options in models.items():
        for rule, label in _RULE_NAMES.items():
            waves = evolution.hanson_larson(
                wind, fetch_m, period=rule, cap=mended, calm_decay=mended, **options
            )
            periods[f"{name}, {label}"] = waves["tp"].mask(waves["spin_up"])
    return pd.DataFrame(periods)


def like_periods(
    observed: pd.DataFrame, peak_periods: pd.DataFrame
) -> dict[str, tuple[pd.Series, pd.DataFrame]]:
    """For "tp" and "tz", where `observed` has them: the observations, and the models' periods of that kind.

    The models give a peak period. Their zero-crossing period is Tp/1.286, which is valid for a wind sea
    with the mean JONSWAP spectrum; a buoy that misses the shortest waves reports a somewhat longer one.
    Sea states under 0.25 m are left out.
    """
    observed = observed[~(observed["hs"] < _LEAST_HS_M)]
    return {
        kind: (observed[kind].dropna(), peak_periods / ratio)
        for kind, ratio in (("tp", 1.0), ("tz", TP_OVER_TZ))
        if kind in observed and observed[kind].notna().any()
    }


def skill_by_year(observed: pd.Series, predicted: pd.Series) -> pd.DataFrame:
    """`skill.score` in each calendar year, weighted by time."""
    years = observed.groupby(observed.index.year)
    rows = {year: asdict(skill.score(part, predicted, series.time_weights(part))) for year, part in years}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("year")


def scan_mu(
    wind: pd.DataFrame,
    fetch_m: Fetch,
    observed: pd.Series,
    mus: ArrayLike,
    events: Sequence[Event] = (),
    *,
    mended: bool = True,
) -> pd.DataFrame:
    """RMSE (m) of Hanson-Larson for each μ, over the whole record and in each event (Fig. 25)."""
    rows, weights = {}, series.time_weights(observed)
    for mu in checks.positive("mus", mus, allow_nan=False).ravel():
        waves = evolution.hanson_larson(wind, fetch_m, mu=mu, cap=mended, calm_decay=mended)
        hs = waves["hs"].mask(waves["spin_up"])
        rows[mu] = {"whole record": skill.score(observed, hs, weights).rmse}
        rows[mu] |= {str(event): skill.score(event.of(observed), event.of(hs)).rmse for event in events}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("mu")
