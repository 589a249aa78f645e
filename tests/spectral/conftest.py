import re
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from wavelib import InputError


@pytest.fixture(scope="session")
def rejected():
    """``with rejected(text):`` expects an InputError in whose "code: message" the pattern `text` occurs."""

    @contextmanager
    def expect(text):
        with pytest.raises(InputError) as caught:
            yield
        assert re.search(text, f"{caught.value.code}: {caught.value}")

    return expect


@pytest.fixture(scope="session")
def basin():
    """``basin(seed)`` is a forcing with ragged coasts and a synthetic wind that changes for 12 h."""

    def make(seed=0, shape=(7, 11), current=False, plane=False, shallow=False):
        rng = np.random.default_rng(seed)
        rows, columns = np.arange(shape[0]), np.arange(shape[1])
        axes = {"y": 5e4 * rows, "x": 7e4 * columns} if plane else {"lat": 40.0 + rows, "lon": columns - 3.0}
        sea = rng.random(shape) < 0.8
        sea[2, 3], sea[0, 0] = True, False
        time = pd.date_range("2020-01-01", periods=5, freq="3h")

        def field(mean, scatter):
            values = rng.normal(0, mean, (time.size, 1, 1)) + rng.normal(0, scatter, (time.size, *shape))
            return ("time", *axes), np.where(sea, values, np.nan)

        variables = {"u10": field(8, 3), "v10": field(8, 3), "sea": (tuple(axes), sea)}
        if current:
            variables |= {"u_current": field(1.0, 0.5), "v_current": field(1.0, 0.5)}
        if shallow:  # from tidal flats to 150 m, in no order
            variables |= {
                "depth": (tuple(axes), np.exp(rng.uniform(0, 5, shape))),
                "water_level": field(1.0, 0.1),
            }
        return xr.Dataset(variables, axes | {"time": time})

    return make
