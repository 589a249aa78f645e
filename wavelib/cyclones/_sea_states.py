"""Periods and directions, from the hourly sea states of the wave model's runs."""

import numpy as np
import pandas as pd

from wavelib.checks import Floats

COLUMNS = ["tp_s", "tp_low_s", "tp_high_s", "wave_dir_deg"]
_PERIOD_STEP = 1.1  # between the model's frequencies: no period is known better than that
_LOWEST_M = 0.1
_STEPS_AN_HOUR = 6  # near the eye, the direction can cross a whole sector within an hour
_RESAMPLINGS = 40  # of the runs, each shared by several draws
_NEAR_LOG = 0.12  # runs within about this fraction of a height stand for the storms of that height


def stacked(runs: list[pd.DataFrame], weights: Floats) -> pd.DataFrame:
    """One table of all runs. A run's `weight` is the yearly rate of the synthetic storms that resemble it most."""
    table = pd.concat(runs, keys=range(len(runs)), names=["run", "time"]).reset_index("run")
    table = table[table["hs_m"] > _LOWEST_M].dropna().reset_index(drop=True)
    return table.assign(weight=weights[table["run"]])


def peaks(hourly: pd.DataFrame, sector: tuple[float, float] | None = None) -> pd.DataFrame:
    """Each run's highest sea state, or its highest from a sector: a start and a width in degrees."""
    if sector is not None:
        step = hourly.groupby("run").diff(-1).fillna(0).mul(-1).reindex(columns=hourly.columns, fill_value=0)
        step["wave_dir_deg"] = (step["wave_dir_deg"] + 180) % 360 - 180
        between = [hourly + step * (part / _STEPS_AN_HOUR) for part in range(_STEPS_AN_HOUR)]
        hourly = pd.concat(between, ignore_index=True).astype({"run": int})
        hourly = hourly[(hourly["wave_dir_deg"] - sector[0]) % 360 < sector[1]]
    return hourly.loc[hourly.groupby("run")["hs_m"].idxmax()].set_index("run")


def in_sector(rates: pd.DataFrame, whole: pd.DataFrame, part: pd.DataFrame, factors: Floats) -> Floats:
    """Each column of `rates`, counting every storm by its highest waves in one sector.

    `whole` and `part` are the runs' `peaks` without and with the sector. The storms of each height have the
    ratios of the two that the runs near that height have. All columns but the first also resample the runs.

    A column's heights contain the model's error as its entry in `factors`. That is removed before the ratios are
    looked up, and restored afterwards. Otherwise it would cancel in a sheltered sector, whose ratio falls as the
    peak rises.
    """
    heights, size = rates.index.to_numpy(), len(rates)
    middles = (heights[1:] + heights[:-1]) / 2
    ratio = (part["hs_m"].reindex(whole.index, fill_value=0) / whole["hs_m"]).to_numpy()
    distance = (np.log(middles[:, None] / whole["hs_m"].to_numpy()) / _NEAR_LOG) ** 2
    nearness = whole["weight"].to_numpy() * np.exp((distance.min(axis=1, keepdims=True) - distance) / 2)
    reached = np.searchsorted(heights, middles[:, None] * ratio)
    cells, storms = (
        (reached * middles.size + np.arange(middles.size)[:, None]).ravel(),
        -np.diff(_scaled(heights, rates.to_numpy(), 1 / factors), axis=0),
    )
    rng, found = np.random.default_rng(0), []
    for number, columns in enumerate([storms[:, :1], *np.array_split(storms[:, 1:], _RESAMPLINGS, axis=1)]):
        weights = nearness * (rng.exponential(size=ratio.size) if number else 1)
        weights /= weights.sum(axis=1, keepdims=True)
        moved = np.bincount(cells, weights.ravel(), (size + 1) * middles.size).reshape(size + 1, -1)
        found.append(np.cumsum((moved @ columns)[::-1], axis=0)[::-1][1:])
    return _scaled(heights, np.hstack(found), factors)


def _scaled(heights: Floats, rates: Floats, factors: Floats) -> Floats:
    """Each column of `rates`, with every storm's height multiplied by the column's factor."""
    found = np.column_stack(
        [np.interp(heights / factor, heights, each) for factor, each in zip(factors, rates.T, strict=True)]
    )
    found[-1] = 0
    return found


def typical(found: pd.DataFrame, heights: pd.Index) -> pd.DataFrame:
    """At each height, the period and the direction of the runs' `peaks` that are nearest to it.

    The period has the steepness of a fifth of the runs. Its range and the direction need more, and take half.
    """
    if found.empty:
        return pd.DataFrame(np.nan, heights, COLUMNS)
    hs, at = found["hs_m"].to_numpy(), heights.to_numpy()
    at_height = found["tp_s"].to_numpy() * np.sqrt(at[:, None] / hs)
    # By ratio, so that the low swell of distant storms does not lend its steepness to storm waves.
    order = np.argsort(abs(np.log(hs / np.maximum(at[:, None], _LOWEST_M))), axis=1, kind="stable")
    nearest, closest = (order[:, : max(hs.size // part, 5)] for part in (2, 5))
    middle = np.median(np.take_along_axis(at_height, closest, axis=1), axis=1)
    low, high = np.quantile(np.take_along_axis(at_height, nearest, axis=1), [0.1, 0.9], axis=1)
    low, high = np.minimum(low, middle / _PERIOD_STEP), np.maximum(high, middle * _PERIOD_STEP)
    # The run nearest to all the others: a mean could point between two real directions.
    directions, among = found["wave_dir_deg"].to_numpy() % 360, np.zeros(order.shape)
    way = np.exp(1j * np.radians(directions))
    np.put_along_axis(among, nearest, 1, axis=1)
    central = np.where(among, among @ abs(way[:, None] - way), np.inf).argmin(axis=1)
    return pd.DataFrame(np.column_stack([middle, low, high, directions[central]]), heights, COLUMNS)
