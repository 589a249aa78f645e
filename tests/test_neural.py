import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wavelib import InputError, neural


def teacher(x):
    """Two outputs that two tanh neurons can give exactly, from inputs of very different size."""
    a, b = np.tanh(x[:, 0] - 2e-5 * x[:, 1]), np.tanh(x[:, 2] - 1)
    return np.column_stack([5 + 2 * a - b, 100 * b])


def inputs(rows, seed):
    return np.random.default_rng(seed).uniform(0, 1, (rows, 3)) * [2, 1e5, 3]


@pytest.fixture(scope="module")
def network():
    x = inputs(5000, 1)
    y = teacher(x)
    x[3, 0] = y[7, 1] = np.nan
    return neural.fit(x, y, hidden=3, restarts=2, max_steps=60)


def test_it_learns_a_known_function_of_several_inputs_and_outputs(network):
    unseen = inputs(200, 2)
    error = network.predict(unseen) - teacher(unseen)
    assert np.all(np.abs(error).max(axis=0) < 0.005 * teacher(unseen).std(axis=0))


def test_noise_is_averaged_out():
    x = inputs(3000, 1)
    noisy = teacher(x)[:, 0] + np.random.default_rng(3).normal(0, 0.3, len(x))
    unseen = inputs(200, 2)
    predicted = neural.fit(x, noisy, hidden=2, restarts=2).predict(unseen)
    assert predicted.shape == (200,)
    assert np.std(predicted - teacher(unseen)[:, 0]) < 0.05


def test_the_same_seed_gives_the_same_weights():
    x = inputs(60, 1)
    first, second = (neural.fit(x, teacher(x), seed=5, restarts=1, max_steps=30).to_dict() for _ in range(2))
    assert first == second


def test_it_survives_json_and_knows_its_range(network):
    copy = neural.Network.from_dict(json.loads(json.dumps(network.to_dict())))
    rows = [[1, 5e4, 1], [9, 5e4, 1], [np.nan, 5e4, 1]]
    np.testing.assert_array_equal(copy.predict(rows), network.predict(rows))
    assert np.isnan(copy.predict(rows)[2]).all()
    assert copy.covers(rows).tolist() == [True, False, False]
    with pytest.raises(InputError, check=lambda error: error.code == "network_damaged"):
        neural.Network.from_dict(network.to_dict() | {"input_min": [0]})


@given(st.integers(5, 500), st.integers(0, 99))
def test_a_fifth_is_held_out(rows, seed):
    held_out = neural.split(rows, seed=seed)
    assert held_out.size == rows and abs(held_out.sum() - rows / 5) <= 0.5


def test_bad_input_is_named(network):
    with pytest.raises(InputError, match="10 complete rows are too few to train 17 weights"):
        neural.fit(np.ones((10, 2)), np.ones(10))
    with pytest.raises(InputError, match="50 rows and targets 40"):
        neural.fit(np.ones((50, 2)), np.ones(40))
    with pytest.raises(InputError, match="3 columns, as in training"):
        network.predict([1, 5e4, 1])
