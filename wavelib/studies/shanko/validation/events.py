"""Events of a few whole days, and statistics for each."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from wavelib import checks, skill
from wavelib.errors import InputError

_Timed = TypeVar("_Timed", pd.Series, pd.DataFrame)


@dataclass(frozen=True)
class Event:
    """The days from `start` to `end`, both included, in UTC."""

    start: datetime.date
    end: datetime.date

    def __str__(self) -> str:
        return f"{self.start} to {self.end}"

    def of(self, values: _Timed) -> _Timed:
        """The rows of `values` that fall in the event."""
        return values.loc[str(self.start) : str(self.end)]


def parse_events(pairs: Iterable[Any]) -> list[Event]:
    """Events from pairs of days such as ``[["2019-01-01", "2019-01-04"]]``."""
    try:
        events = [Event(*(datetime.date.fromisoformat(str(day)) for day in pair)) for pair in pairs]
    except (TypeError, ValueError):
        events = []
    if not events or any(event.end < event.start for event in events):
        raise InputError(
            f'events must be pairs of a first and a last day, like [["2019-01-01", "2019-01-04"]], not {pairs!r:.80}.',
            code="events_invalid",
        )
    return list(dict.fromkeys(events))


def observed_spells(observed: pd.Series, longest_gap_days: float = 3) -> list[Event]:
    """The spells into which gaps longer than `longest_gap_days` cut a record."""
    times = observed.dropna().index.to_series()
    spell = (times.diff() > pd.Timedelta(days=longest_gap_days)).cumsum()
    return [Event(part.iloc[0].date(), part.iloc[-1].date()) for _, part in times.groupby(spell)]


def choose_events(
    observed: pd.Series,
    agrees: pd.Series | None = None,
    *,
    count: int = 5,
    days: int = 4,
    allowed: pd.Series | None = None,
) -> list[Event]:
    """Up to `count` events, from a moderate sea to the highest, chosen without a look at any model.

    The record is cut into windows of `days`, with the highest observation in the middle of one. A window
    must have 80 % of the usual number of observations and, if `agrees` from `station_check` is given, the
    stations must agree 80 % of the time. If `allowed` is given, it must be true throughout the window. A
    condition that no window meets is dropped. The events are at even quantiles of the windows' highest values.
    """
    count, days = checks.integer("count", count, 1), checks.integer("days", days, 1)
    values = observed.dropna()
    if values.empty:
        raise InputError(
            "The record has no wave heights from which to choose events.", code="no_wave_heights"
        )
    length = pd.Timedelta(days=days)
    origin = values.idxmax().normalize() - pd.Timedelta(days=days // 2)
    windows = values.groupby((values.index - origin) // length).agg(["max", "size"])
    windows = windows[windows["size"] >= 0.8 * windows["size"].median()]
    for condition, least in ((agrees, 0.8), (allowed, 1.0)):
        if condition is not None:
            share = condition.groupby((condition.index - origin) // length).mean().reindex(windows.index)
            windows = windows[share >= least] if (share >= least).any() else windows
    ranked = windows["max"].sort_values(kind="stable").index
    picks = np.unique(np.ceil(len(ranked) * np.arange(1, count + 1) / count).astype(int) - 1)
    starts = sorted((origin + number * length).date() for number in ranked[picks])
    return [Event(start, start + datetime.timedelta(days - 1)) for start in starts]


def describe(values: pd.Series, events: Sequence[Event]) -> pd.DataFrame:
    """n, mean, max and min of `values` in each event (Tables 1, 5 and 6 of Shanko 2016)."""
    parts = [event.of(values).dropna() for event in events]
    rows = [{"n": part.size, "mean": part.mean(), "max": part.max(), "min": part.min()} for part in parts]
    return pd.DataFrame(rows, pd.Index(map(str, events), name="event"))


def score_events(observed: pd.Series, predicted: pd.Series, events: Sequence[Event]) -> pd.DataFrame:
    """`skill.score` in each event, with the mean, largest and least absolute difference (Tables 4, 8 to 12)."""
    differences = describe((predicted - observed).abs(), events).drop(columns="n").add_suffix("_difference")
    scores = [asdict(skill.score(event.of(observed), event.of(predicted))) for event in events]
    return pd.DataFrame(scores, differences.index).join(differences)
