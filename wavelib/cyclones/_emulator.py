"""A Gaussian process that predicts the wave model's peak Hs for the storms that are not run.

It is fitted anew at every site. Its target is ln(Hs / rough height), and its inputs describe a storm at the
hour of its highest rough height. Its constants were tuned on runs of the wave model at three sites.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from wavelib.checks import Floats
from wavelib.cyclones._run import REACH_M, rough_height
from wavelib.cyclones._site import Site
from wavelib.cyclones._storm import Storm
from wavelib.cyclones._wind import offset_m

_CALM_M = 1.0  # about what the background wind raises alone
_LENGTH = 2.0  # of the smooth part, whose variance is 1
_SAME_TRACK = 0.03  # the variance that the synthetic storms of one track share
_NUGGET = 0.02  # the variance that nothing explains
_CHUNK = 2000
_CANDIDATES = 1200
_DESIGN_YEARS, _LOG_SPREAD = 100, 0.8  # runs follow a logistic distribution of ln(return period)


def describe(storm: Storm, pivot: int, varied: pd.DataFrame, site: Site) -> tuple[Floats, Floats]:
    """The rough height (m) and the inputs of each of a storm's variations.

    Each input is scaled to vary by about 1, but for the last, which is the number of the track.
    """
    offset = offset_m(site.lon, site.lat, storm.lon, storm.lat)
    steps = np.flatnonzero(abs(offset) < REACH_M)[::3]
    east, north, turn, strength, size = (
        varied[name].to_numpy()[:, None] for name in ("east_m", "north_m", "turn_deg", "strength", "size")
    )
    turn = np.exp(1j * np.radians(turn))
    offset = offset[pivot] + (offset[steps] - offset[pivot]) * turn + east + 1j * north
    path = offset, strength * storm.vmax[steps], size * storm.r34[steps], turn * storm.motion[steps]
    heights = rough_height(site, *path)
    rough, top = heights.max(axis=1), (np.arange(len(varied)), heights.argmax(axis=1))
    offset, vmax, r34, motion = (each[top] for each in path)
    inputs = (
        np.log(np.hypot(rough, _CALM_M)) / 0.35,
        np.log(vmax) / 0.25,
        np.log(r34) / 0.3,
        np.log(abs(offset) / r34 + 0.3) / 0.5,
        np.tanh((offset * np.exp(-1j * np.angle(motion))).imag / r34) / 0.5,  # the side of the track
        np.tanh(offset.real / 200e3) / 0.5,
        np.tanh(offset.imag / 200e3) / 0.5,
        motion.real / 3,
        motion.imag / 3,
        abs(motion) / 2,
        np.log(((heights / rough[:, None]) ** 4).sum(axis=1)) / 0.4,  # the duration
        varied["core"].to_numpy(),
        varied["storm"].to_numpy(),
    )
    return rough, np.column_stack(inputs)


def first_guess(inputs: Floats) -> Floats:
    """ln Hs before any run."""
    return 0.35 * inputs[:, 0]


def _covariance(a: Floats, b: Floats) -> Floats:
    distance = cdist(a[:, :-1], b[:, :-1]) * (np.sqrt(3 / (a.shape[1] - 1)) / _LENGTH)
    smooth = (1 + distance) * np.exp(-distance)  # Matérn 3/2
    return np.asarray(10 + smooth + _SAME_TRACK * (a[:, -1:] == b[:, -1]))  # the 10 leaves the mean free


@dataclass(frozen=True, eq=False)
class Emulator:
    inputs: Floats
    coefficients: Floats
    residuals: Floats  # of ln Hs, each run predicted from all the others

    def log_heights(self, inputs: Floats) -> Floats:
        parts = np.array_split(inputs, len(inputs) // _CHUNK + 1)
        fitted = [_covariance(part, self.inputs) @ self.coefficients for part in parts]
        return first_guess(inputs) + np.concatenate(fitted)


def _inverse(inputs: Floats) -> Floats:
    return np.asarray(np.linalg.inv(_covariance(inputs, inputs) + _NUGGET * np.eye(len(inputs))), float)


def fit(inputs: Floats, hs_m: Floats) -> Emulator:
    inverse = _inverse(inputs)
    coefficients = inverse @ (np.log(np.maximum(hs_m, 0.1)) - first_guess(inputs))
    return Emulator(inputs, coefficients, coefficients / np.diag(inverse))


def choose(
    emulator: Emulator, inputs: Floats, rates: Floats, count: int, done: list[int]
) -> NDArray[np.intp]:
    """The `count` storms whose runs most reduce the emulator's variance at the design heights, without `done`."""
    order = np.argsort(-emulator.log_heights(inputs))
    order = order[~np.isin(order, done)]
    exceeded = np.cumsum(rates[order])
    size = max(_CANDIDATES, 3 * count)
    wanted = 1 / (1 + (_DESIGN_YEARS * exceeded) ** (-1 / _LOG_SPREAD))
    ranks = np.searchsorted(wanted, (np.arange(size) + 0.5) / size * wanted[-1:].sum())
    ranks, weight = np.unique(ranks[ranks < order.size], return_counts=True)
    candidates = inputs[order[ranks]]
    to_known = _covariance(candidates, emulator.inputs)
    unknown = _covariance(candidates, candidates) - to_known @ _inverse(emulator.inputs) @ to_known.T

    # Each choice takes a rank-one part from the covariance. The parts are kept apart, which is quicker.
    count = min(count, ranks.size)
    parts, chosen = np.zeros((count, ranks.size)), np.zeros(count, np.intp)
    gain, variance = weight @ unknown**2, np.diag(unknown) + _NUGGET
    for step in range(count):
        gain[chosen[:step]] = -np.inf
        best = chosen[step] = np.argmax(gain / variance)
        part = (unknown[best] - parts[:, best] @ parts) / np.sqrt(variance[best])
        overlap = unknown @ (weight * part) - (parts @ (weight * part)) @ parts
        gain += part * (part * (weight @ part**2) - 2 * overlap)
        parts[step], variance = part, variance - part**2
    return np.asarray(order[ranks[chosen]])
