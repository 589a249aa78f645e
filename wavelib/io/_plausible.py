"""Whether values fit the unit that they were read in. Each function returns its objection, or None."""

import numpy as np

from wavelib.checks import Floats
from wavelib.constants import GRAVITY

_FEW, _MANY = 4, 500  # values: fewer say nothing, and more are no longer just one storm
# Speeds that were whole knots or m/s, and then converted, are multiples of these.
_STEPS = {1.852: "km/h", 3.6: "km/h", 1.15078: "mph", 1.94384: "knots"}
_STEEPEST = {"tp": 0.06, "tz": 0.09}  # 2π Hs / (g T²); the median sea has half of it


def _sample(values: Floats) -> Floats:
    values = values[:: 1 + len(values) // 20_000]
    return values[~np.isnan(values)]


def doubt(quantity: str, values: Floats, assumed: bool) -> str | None:
    """Why `values`, in SI, may be in another unit than the one stated or `assumed`."""
    values = _sample(values)
    if len(values) < _FEW:
        return None
    if quantity.endswith("dir") and (assumed or len(values) > 100):
        return _direction(values)
    if assumed and quantity == "wind_speed":
        return _speed(values)
    if (
        assumed
        and quantity == "hs"
        and np.median(values) > (4.5 if len(values) > _MANY else 6 if len(values) > 100 else 10)
    ):
        return f"a median of {np.median(values):.1f} m, which suggests feet or tenths of a metre"
    return None


def _direction(degrees: Floats) -> str | None:
    if degrees.min() < degrees.max() <= 36:
        looks = (
            "radians ('rad')" if degrees.max() < 6.3 and (degrees % 1).any() else "tens of degrees ('10 deg')"
        )
        return f"no direction above 36°, which suggests {looks}"
    return None


def _speed(speeds: Floats) -> str | None:
    median, top = np.quantile(speeds, [0.5, 0.99])
    distinct = np.unique(speeds[speeds > 0])
    for step, unit in _STEPS.items():
        if len(distinct) > 5 and (np.abs(distinct - step * np.rint(distinct / step)) < 0.051).mean() > 0.95:
            return f"speeds in steps of {step:.2f}, which suggests {unit}"
    # Few sites have a median above 10 m/s, or exceed 25 m/s for 1 % of the time. A short record may be a storm.
    if median > (10.5 if len(speeds) > _MANY else 16) or top > (25 if len(speeds) > _MANY else 45):
        return (
            f"a median of {median:.1f} m/s and a 99th percentile of {top:.0f} m/s, which suggests knots, "
            "km/h or tenths of m/s"
        )
    if not (distinct % 1).any() and (median >= 10 or top >= 20):
        return f"only integers, up to {speeds.max():.0f}, which suggests knots or km/h"
    return None


def steepness(data: dict[str, Floats]) -> str | None:
    """Heights in feet or tenths make sea states steeper than they can be."""
    for period in _STEEPEST.keys() & data.keys():
        slopes = _sample(2 * np.pi / GRAVITY * data["hs"][:200_000] / data[period][:200_000] ** 2)
        if len(slopes) >= _FEW and np.median(slopes) > _STEEPEST[period]:
            return (
                f"heights that are too steep for the periods in {period}, which suggests feet or tenths "
                "of a metre"
            )
    return None
