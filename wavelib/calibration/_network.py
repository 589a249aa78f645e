"""The two uses of the neural network: as a model of the height, and as a correction to another model."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from wavelib import neural
from wavelib.calibration import relaxation
from wavelib.calibration.hours import restarts
from wavelib.checks import Floats
from wavelib.errors import InputError

_FADE_FROM = 0.6  # of the largest value that an input had in training
_FEWEST_ROWS = 1000  # a dozen for each weight of the correction


def _recent(hours: pd.DataFrame, values: Floats, memory_h: float) -> Floats:
    return relaxation.relax(values, np.full(len(hours), np.exp(-1 / memory_h)), restarts(hours))


def _speeds(hours: pd.DataFrame, *memories_h: float) -> list[Floats]:
    """The wind now, and its root mean square over each memory."""
    speed = hours["wind_speed"].to_numpy()
    return [speed, *(np.sqrt(_recent(hours, speed**2, memory)) for memory in memories_h)]


def _vectors(hours: pd.DataFrame, *memories_h: float) -> list[Floats]:
    """Both parts of the wind vector, averaged over each memory."""
    speed, angle = hours["wind_speed"].to_numpy(), np.radians(hours["wind_dir"].to_numpy())
    parts = speed * np.sin(angle), speed * np.cos(angle)
    return [_recent(hours, part, memory) for memory in memories_h for part in parts]


def network_inputs(hours: pd.DataFrame, table: pd.Series) -> Floats:
    """The wind now and over the last 3 and 12 h, and the wind vector and the fetch over the last 6 h."""
    columns = _speeds(hours, 3, 12)
    if table.size > 1:
        root_fetch = np.sqrt(relaxation.fan_fetch(table, hours["wind_dir"].to_numpy())).round(9)
        columns += [*_vectors(hours, 6), _recent(hours, root_fetch, 6)]
    return np.column_stack(columns)


def heights(hours: pd.DataFrame, table: pd.Series, weights: Mapping[str, Any]) -> Floats:
    """Hs in metres by a network alone."""
    return np.maximum(neural.Network.from_dict(dict(weights)).predict(network_inputs(hours, table)), 0)


def train(hours: pd.DataFrame, table: pd.Series, hs: pd.Series, _: Mapping[str, Any]) -> dict[str, Any]:
    """The weights for `heights`."""
    return neural.fit(network_inputs(hours, table), hs, restarts=1, max_steps=40, decay=1.0).to_dict()


def read(saved: Mapping[str, Any]) -> dict[str, Any]:
    """The weights in a file, checked."""
    return neural.Network.from_dict(dict(saved)).to_dict()


def _correction_inputs(hours: pd.DataFrame, table: pd.Series, constants: Mapping[str, Any]) -> Floats:
    """The height by site-relaxation, the wind over the last 36 h and, where it matters, its direction."""
    own = {name: value for name, value in constants.items() if name != "correction"}
    columns = [relaxation.site_relaxation(hours, table, **own).to_numpy(), *_speeds(hours, 3, 12, 36)]
    return np.column_stack(columns + (_vectors(hours, 1, 5, 20) if table.size > 1 else []))


def corrected_heights(hours: pd.DataFrame, table: pd.Series, constants: Mapping[str, Any]) -> Floats:
    """Hs = H + w N in metres: H by site-relaxation, and N a trained network's estimate of the error of H.

    The weight w is 1 while every input is within 60 % of its extreme in training, and falls linearly to 0
    as any reaches that extreme. So a storm stronger than those seen, or from another side, is left to H.
    """
    if "correction" not in constants:
        return relaxation.site_relaxation(hours, table, **constants).to_numpy()
    inputs = _correction_inputs(hours, table, constants)
    network = neural.Network.from_dict(constants["correction"])
    error = network.predict(inputs)
    extremes = np.where(inputs < 0, -network.input_min, network.input_max)
    reach = (np.abs(inputs) / np.maximum(extremes, 1e-9)).max(axis=1)
    return np.maximum(inputs[:, 0] + np.clip((1 - reach) / (1 - _FADE_FROM), 0, 1) * error, 0)


def train_correction(
    hours: pd.DataFrame, table: pd.Series, hs: pd.Series, constants: Mapping[str, Any]
) -> dict[str, Any]:
    """The weights for `corrected_heights`, given site-relaxation's `constants`; none from a short record."""
    if hs.count() < _FEWEST_ROWS:
        return {}
    inputs = _correction_inputs(hours, table, constants)
    network = neural.fit(inputs, hs - inputs[:, 0], hidden=6, restarts=1, max_steps=30, decay=30.0)
    return {"correction": network.to_dict()}


def read_correction(saved: Mapping[str, Any]) -> dict[str, Any]:
    """The correction in a file, checked."""
    if "correction" not in saved:
        return {}
    if not isinstance(saved["correction"], Mapping):
        raise InputError(
            "The entry 'correction' must contain the weights of a network.", code="calibration_damaged"
        )
    return {"correction": read(saved["correction"])}
