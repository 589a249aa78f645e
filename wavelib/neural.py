"""A small feed-forward neural network with one tanh layer and linear outputs, trained by Levenberg-Marquardt.

The network is y = W2 tanh(W1 x + b1) + b2 (Krishna 2010, eqs. 5.11 to 5.13). It contains no physics, so it is
valid only within the range of the inputs that it was trained on.
"""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import optimize

from wavelib import _lazy, _threads, checks
from wavelib.checks import Floats
from wavelib.errors import InputError

__dir__ = _lazy.own_names(__name__)


@dataclass(frozen=True, eq=False)
class Network:
    """A trained network, in the data's units. The last row of each weight matrix holds the biases."""

    hidden_weights: Floats  # (inputs + 1, hidden)
    output_weights: Floats  # (hidden + 1, outputs), or (hidden + 1,) if the targets were a single column
    input_min: Floats
    input_max: Floats

    def predict(self, inputs: ArrayLike) -> Floats:
        """The outputs for rows of inputs, shaped as the targets were. A row with NaN gives NaN."""
        return _with_ones(np.tanh(_with_ones(self._rows(inputs)) @ self.hidden_weights)) @ self.output_weights

    def covers(self, inputs: ArrayLike) -> NDArray[np.bool_]:
        """For each row, whether every input lies within the range seen in training."""
        rows = self._rows(inputs)
        return np.asarray(((rows >= self.input_min) & (rows <= self.input_max)).all(axis=1))

    def to_dict(self) -> dict[str, Any]:
        """Plain lists, ready for JSON."""
        return {field.name: getattr(self, field.name).tolist() for field in fields(self)}

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> Network:
        """The network that `to_dict` described."""
        parts = [checks.floats(f.name, saved.get(f.name, np.nan), allow_nan=False) for f in fields(cls)]
        hidden, output, low, high = parts
        if not (
            hidden.ndim == 2
            and output.shape[:1] == (hidden.shape[1] + 1,)
            and low.shape == high.shape == (len(hidden) - 1,)
        ):
            raise InputError(
                "The weight matrices of the saved network have inconsistent shapes. Train and save the "
                "network again.",
                code="network_damaged",
            )
        return cls(*parts)

    def _rows(self, inputs: ArrayLike) -> Floats:
        rows = _columns("inputs", inputs)
        if rows.shape[1] != self.input_min.size:
            raise InputError(
                f"inputs must have one row for each case and {self.input_min.size} columns, as in training, "
                f"but has the shape {np.shape(inputs)}.",
                code="network_input_shape",
            )
        return rows


def split(rows: int, test_share: float = 0.2, seed: int = 0) -> NDArray[np.bool_]:
    """A mask that holds out a random `test_share` of independent rows. Split a time series by date."""
    held_out = round(checks.integer("rows", rows, 2) * checks.fraction("test_share", test_share))
    rng = np.random.default_rng(checks.integer("seed", seed))
    return rng.permutation(int(rows)) < min(max(held_out, 1), rows - 1)


@_threads.single
def fit(
    inputs: ArrayLike,
    targets: ArrayLike,
    hidden: int = 4,
    *,
    seed: int = 0,
    restarts: int = 3,
    max_steps: int = 200,
    decay: float = 1e-4,
) -> Network:
    """Train a neural network with one hidden layer by the Levenberg-Marquardt method.

    Parameters
    ----------
    inputs : array_like
        One row for each case and one column for each input, in any units. Rows with NaN are left out.
    targets : array_like
        The values to predict: one value, or one row of values, for each case.
    hidden : int, default 4
        Number of hidden neurons.
    seed : int, default 0
        Seed of the random initial weights.
    restarts : int, default 3
        Number of random starts. The result with the lowest error is kept.
    max_steps : int, default 200
        Maximum number of steps from each start.
    decay : float, default 1e-4
        Weight decay, which keeps the weights finite. Raise it to smooth a network trained on noisy data.

    Returns
    -------
    Network
        Its ``predict(inputs)`` gives outputs in the units of ``targets``, and its ``covers(inputs)`` tells
        which rows lie within the range of the training inputs.

    Notes
    -----
    Inputs and targets are scaled to zero mean and unit standard deviation. Training minimises the sum of
    the squared errors plus ``decay`` times the sum of the squared weights.

    References
    ----------
    Krishna (2010), equations 5.11 to 5.13.

    Examples
    --------
    >>> import numpy as np
    >>> from wavelib import neural
    >>> x = np.linspace(0, 3, 40)
    >>> neural.fit(x, x**2).predict([2.0]).round(1).tolist()
    [4.0]
    """
    x, y = _columns("inputs", inputs), _columns("targets", targets)
    if len(x) != len(y):
        raise InputError(
            f"inputs has {len(x)} rows and targets {len(y)}. Give one row for each case in both.",
            code="network_rows_mismatch",
        )
    complete = ~(np.isnan(x).any(axis=1) | np.isnan(y).any(axis=1))
    x, y = x[complete], y[complete]
    hidden = checks.integer("hidden", hidden, 1)
    n_weights = (x.shape[1] + 1) * hidden + (hidden + 1) * y.shape[1]
    if y.size <= n_weights:
        raise InputError(
            f"{len(y)} complete rows are too few to train {n_weights} weights. Add rows, or set hidden to "
            "fewer neurons.",
            code="network_too_few_rows",
        )
    max_steps, decay = checks.integer("max_steps", max_steps, 1), checks.positive_number("decay", decay)
    rng = np.random.default_rng(checks.integer("seed", seed))
    starts = rng.normal(0, x.shape[1] ** -0.5, (checks.integer("restarts", restarts, 1), n_weights))

    x_mean, x_spread, y_mean, y_spread = x.mean(axis=0), _spread(x), y.mean(axis=0), _spread(y)
    scaled = _with_ones((x - x_mean) / x_spread), (y - y_mean) / y_spread
    best = min((_train(*scaled, start, hidden, decay, max_steps) for start in starts), key=lambda r: r.cost)

    first, second = _layers(best.x, x.shape[1] + 1, hidden)
    first[:-1] /= x_spread[:, None]
    first[-1] -= x_mean @ first[:-1]
    second *= y_spread
    second[-1] += y_mean
    return Network(first, second[:, 0] if np.ndim(targets) == 1 else second, x.min(axis=0), x.max(axis=0))


def _train(x: Floats, y: Floats, start: Floats, hidden: int, decay: float, max_steps: int) -> Any:
    # Levenberg-Marquardt sees the rows only through JᵀJ, Jᵀr and |r|. A square root of the Gram matrix
    # of [J r] has the same three, so MINPACK's problem stays small however many rows there are.
    @lru_cache(maxsize=1)
    def root(key: bytes) -> Floats:
        weights = np.frombuffer(key)
        penalty = np.column_stack([np.eye(weights.size), weights])
        values, vectors = np.linalg.eigh(_gram(x, y, weights, hidden) + decay * penalty.T @ penalty)
        return (vectors * np.sqrt(np.maximum(values, 0))).T

    return optimize.least_squares(
        lambda weights: root(weights.tobytes())[:, -1].copy(),
        start,
        lambda weights: root(weights.tobytes())[:, :-1].copy(),
        method="lm",
        x_scale=1.0,
        max_nfev=max_steps,
    )


def _gram(x: Floats, y: Floats, weights: Floats, hidden: int) -> Floats:
    """[J r]ᵀ[J r] for the residuals r of all outputs and their Jacobian J, in blocks that fit the cache."""
    first, second = _layers(weights, x.shape[1], hidden)
    gram = np.zeros((weights.size + 1, weights.size + 1))
    for begin in range(0, len(x), 2048):
        inputs, wanted = x[begin : begin + 2048].T, y[begin : begin + 2048].T
        active = np.vstack([np.tanh(first.T @ inputs), np.ones(inputs.shape[1])])
        for k, target in enumerate(wanted):
            slope = (1 - active[:-1] ** 2) * second[:-1, k, None]
            by_first = (inputs[:, None] * slope).reshape(first.size, -1)
            block = np.vstack([by_first, active, second[:, k] @ active - target])
            used = np.r_[: first.size, first.size + k : weights.size : len(wanted), weights.size]
            gram[np.ix_(used, used)] += block @ block.T
    return gram


def _layers(weights: Floats, n_in: int, hidden: int) -> tuple[Floats, Floats]:
    return weights[: n_in * hidden].reshape(n_in, hidden), weights[n_in * hidden :].reshape(hidden + 1, -1)


def _columns(name: str, values: ArrayLike) -> Floats:
    array = checks.floats(name, values)
    if array.ndim not in (1, 2) or 0 in array.shape[1:]:
        raise InputError(
            f"{name} must be a column or a table with one row for each case, but has the shape {array.shape}.",
            code="network_input_shape",
        )
    return array[:, None] if array.ndim == 1 else array


def _with_ones(rows: Floats) -> Floats:
    return np.column_stack([rows, np.ones(len(rows))])


def _spread(columns: Floats) -> Floats:
    return np.where(np.ptp(columns, axis=0) > 0, columns.std(axis=0), 1.0)
