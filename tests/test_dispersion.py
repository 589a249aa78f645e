"""The one solver of the dispersion relation, against a bracketing root finder."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

from wavelib import _dispersion


@given(st.floats(-8, 5))
def test_it_finds_the_root_at_any_relative_depth(exponent):
    k0h = 10.0**exponent
    root = optimize.brentq(lambda kh: kh * np.tanh(kh) - k0h, 0, k0h + 1, xtol=1e-15)
    assert _dispersion.solve(np.array(k0h)) == pytest.approx(root, rel=1e-8)


def test_the_group_speed_has_its_shallow_and_deep_limits():
    assert _dispersion.dispersion(np.array([1e-8, 1e3]))[1] == pytest.approx([1, 0.5])
