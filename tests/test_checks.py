import pickle
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

from wavelib import InputError, checks, errors


def test_gaps_pass_in_arrays_but_not_as_single_numbers():
    np.testing.assert_equal(checks.positive("hs", pd.Series([1, None])), [1.0, np.nan])
    with pytest.raises(InputError, match="years must be finite"):
        checks.positive_number("years", np.nan)


@pytest.mark.parametrize(("low", "high", "rule"), [(60, np.inf, "at least 60,"), (-np.inf, 1, "at most 1,")])
def test_a_range_with_one_end_names_only_that_end(low, high, rule):
    with pytest.raises(InputError, match=rule):
        checks.number("x", 3, low, high)


def test_the_message_names_argument_value_unit_and_position():
    with pytest.raises(InputError, match=r"u10 must not be negative, but is -2 m/s at position 1 \(2 of 3"):
        checks.non_negative("u10", [0, -2, -3], "m/s")


@pytest.mark.parametrize("value", [None, True, "ten", [[1], [1, 2]], np.inf, 1j, np.datetime64("2020")])
def test_what_is_not_a_finite_number_is_refused(value):
    with pytest.raises(InputError, match="^x must"):
        checks.floats("x", value)


@pytest.mark.parametrize(
    ("check", "good", "bad"),
    [
        (checks.positive_number, 0.1, [0, [1, 2]]),
        (checks.integer, 3.0, [2.5, -1, True, "3", np.nan]),
        (checks.fraction, 0.95, [0, 1, 95]),
        (lambda name, value: checks.number(name, value, -90, 90), -90, [90.1]),
    ],
)
def test_single_numbers(check, good, bad):
    assert check("x", good) == good
    for value in bad:
        with pytest.raises(InputError, match="^x must"):
            check("x", value)


def test_a_misspelt_option_gets_a_suggestion():
    with pytest.raises(InputError, match="'smb', 'wilson', not 'Wilsen'. Did you mean 'wilson'"):
        checks.one_of("method", "Wilsen", ["smb", "wilson"])


def test_shapes_that_do_not_match_are_listed():
    with pytest.raises(InputError, match=r"a \(2,\), b \(3,\)"):
        checks.same_shape(a=np.ones(2), b=np.ones(3))


@pytest.mark.parametrize(
    ("value", "seconds"),
    [("90min", 5400), (timedelta(days=1), 86400), (np.timedelta64(2, "h"), 7200), (0, 0)],
)
def test_a_duration_carries_its_unit(value, seconds):
    assert checks.duration("gap", value).total_seconds() == seconds


@pytest.mark.parametrize("value", [6, "6", 1.5, "-1h", "soon", None, float("nan"), [1], "30min"])
def test_a_bare_number_or_too_short_a_duration_is_refused(value):
    with pytest.raises(InputError, match="gap must be a duration with its unit"):
        checks.duration("gap", value, shortest="1h")


def test_a_masked_value_is_a_gap():
    assert np.array_equal(checks.floats("h", np.ma.masked_array([1, 2], [0, 1])), [1, np.nan], equal_nan=True)


def test_errors_and_warnings_carry_a_code_that_survives_pickling():
    assert InputError("x").code == "invalid_input"
    assert pickle.loads(pickle.dumps(InputError("x", code="no_column"))).code == "no_column"
    with pytest.warns(errors.DataWarning) as caught:
        errors.warn("x", code="unit_assumed")
    assert (str(caught[0].message), caught[0].message.code) == ("x", "unit_assumed")
