"""Wind sea or swell? Steepness, wave age and the height coefficient K (Prasada Rao and Swain, 1989)."""

from types import MappingProxyType

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import _dispersion, checks
from wavelib.checks import Floats
from wavelib.constants import GRAVITY
from wavelib.time_delay._record import column

FULLY_DEVELOPED_K = 0.283
OLDEST_SEA = 1.37  # wave age C/U

# The steepness above which each class begins (Thompson et al. 1984). The paper gives no bound between
# mature and old swell, so they are one class here.
STEEPNESS_CLASSES = MappingProxyType({"mature or old swell": 0.0, "young swell": 0.01, "sea": 0.025})


def wavelength(period_s: ArrayLike, depth_m: float | None = None) -> Floats:
    """Length in metres by linear theory, L = (gT²/2π) tanh(2πd/L); deep water if `depth_m` is None."""
    deep = _dispersion.deep_length(checks.positive("period_s", period_s, "s"))
    if depth_m is None:
        return deep
    depth = checks.positive_number("depth_m", depth_m, "m")
    return deep * np.tanh(_dispersion.solve(2 * np.pi * depth / deep))


def classify(record: pd.DataFrame, depth_m: float | None = None) -> pd.DataFrame:
    """`steepness` Hs/L, `wave_age` C/U, `wave_class` and `is_sea`, at each time with wind, `hs` and `tz`.

    L and C follow from the zero-crossing period, as in section 3.4 of the paper. A peak period would give
    about half the steepness, so it is never used in its place. `is_sea` is the paper's swell filter: steeper
    than 0.025 and no older than 1.37. In a calm the age is infinite. One period cannot separate a mixed sea.

    >>> seas = {"wind_speed": [12.0, 3.0], "hs": [2.0, 1.0], "tz": [5.0, 11.0]}
    >>> classify(pd.DataFrame(seas, pd.date_range("2020", periods=2)))["is_sea"].tolist()
    [True, False]
    """
    rows = pd.concat([column(record, name) for name in ("wind_speed", "hs", "tz")], axis=1, join="inner")
    rows = rows[rows["tz"] > 0]
    length = wavelength(rows["tz"], depth_m)
    steepness, age = rows["hs"] / length, length / rows["tz"] / rows["wind_speed"]
    bounds = [*STEEPNESS_CLASSES.values(), np.inf]
    names = pd.cut(steepness, bounds, labels=list(STEEPNESS_CLASSES), include_lowest=True)
    is_sea = (names == "sea") & (age <= OLDEST_SEA)
    return pd.DataFrame({"steepness": steepness, "wave_age": age, "wave_class": names, "is_sea": is_sea})


def without_swell(record: pd.DataFrame, depth_m: float | None = None) -> pd.DataFrame:
    """The record with `hs` and `tz` blanked wherever `classify` finds no wind sea. All the wind is kept."""
    is_sea = classify(record, depth_m)["is_sea"].reindex(record.index, fill_value=False)
    return record.assign(hs=record["hs"].where(is_sea), tz=record["tz"].where(is_sea))


def height_coefficient(hs: ArrayLike, wind_speed: ArrayLike) -> Floats:
    """K = g Hs / U² (eq. 3), for metres and m/s; NaN in a calm. A fully developed sea has 0.283.

    A larger K means waves that this wind did not raise: swell, or the remains of a stronger wind.
    """
    height, speed = checks.same_shape(
        hs=checks.non_negative("hs", hs, "m"), wind_speed=checks.non_negative("wind_speed", wind_speed, "m/s")
    )
    return GRAVITY * height / np.where(speed > 0, speed, np.nan) ** 2
