"""The published results of Prasada Rao and Swain (1989), and the values of their formulas."""

import numpy as np
import pandas as pd

from wavelib import time_delay
from wavelib.studies import _printed

STUDY = "Prasada Rao and Swain 1989"


def results() -> pd.DataFrame:
    """The published results, as text: `where`, `quantity` and `published`, by a short key."""
    return _printed.table("rao_swain_1989", "text", "key")


def text(key: str) -> tuple[str, str, str]:
    """Where the paper states a result, what it is, and its published value."""
    return _printed.text("rao_swain_1989", key)


def value(key: str) -> float:
    """A published number."""
    return float(text(key)[2])


def steady_wind(speeds: list[float] | np.ndarray) -> pd.DataFrame:
    """The published formulas in a steady wind: `hs`, `tz`, `k` and the `fluctuating` part of Tz, by speed."""
    u = np.asarray(speeds, dtype=float)
    hs = time_delay.height(u, u)
    columns = {"hs": hs, "tz": time_delay.period(u, u), "k": time_delay.height_coefficient(hs, u)}
    return pd.DataFrame(columns | {"fluctuating": fluctuating(u, u)}, pd.Index(u, name="wind_speed"))


def fluctuating(now: np.ndarray | float, before: np.ndarray | float) -> np.ndarray:
    """The logarithmic part of eq. 13, in seconds."""
    mean = time_delay.period(now, before, time_delay.Coefficients(period_lambda=0.0))
    return time_delay.period(now, before) - mean
