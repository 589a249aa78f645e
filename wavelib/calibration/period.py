"""Which part of a record to calibrate on."""

import numpy as np
import pandas as pd

from wavelib import checks, fetch, series
from wavelib._change_points import FEWEST_MONTHS, contrast
from wavelib.calibration._steps import Step as Step
from wavelib.calibration.fitting import fit_constants
from wavelib.calibration.hours import SPIN_UP_H, observed, prepare
from wavelib.calibration.models import BY_NAME
from wavelib.constants import YEAR_S
from wavelib.fetch.table import Fetch

_REFERENCE = "site-relaxation"  # the model whose errors are searched
_FEWEST_HEIGHTS = 60
_SMALLEST_STEP = 0.08
_CLEAR = 6.0  # Student's t; far above the usual 2, since the best of many dates is taken and months cluster


def latest(record: pd.DataFrame, years: float | None) -> pd.DataFrame:
    """The end of `record` that contains `years` of observed waves, and the day of wind before them; None is all."""
    if years is None:
        return record
    weights = series.time_weights(observed(record) if "spin_up" in record else record["hs"])
    to_end = weights[::-1].cumsum()[::-1]
    kept = record.index[(weights > 0) & (to_end <= checks.number("fit_years", years, 0.02) * YEAR_S)]
    return record.loc[kept[0] - pd.Timedelta(hours=SPIN_UP_H) :] if len(kept) else record


def find_step(record: pd.DataFrame, fetch_m: Fetch) -> Step:
    """Look for one lasting change in the waves for a given wind, as a new sensor, hull or position makes.

    "site-relaxation" is fitted to the whole record, and the monthly logarithms of observed over predicted
    height are cut where Student's t between the two parts is largest. A step counts if t is above 6, it is
    8 % or more, and twelve months with data lie on each side. The test cannot say which side is right.
    """
    table, hours = fetch.from_table(fetch_m), prepare(record, fetch_m)
    hs = observed(hours)
    if hs.count() < _FEWEST_HEIGHTS:
        return Step(hs.iloc[:0], None, 0.0)
    predicted = BY_NAME[_REFERENCE].run(hours, table, fit_constants(_REFERENCE, hours, table, hs))
    months = hs.to_frame().assign(predicted=predicted).dropna().resample("MS")
    means = months.mean()[months.size() >= _FEWEST_HEIGHTS]
    ratios = (means["hs"] / means["predicted"])[(means > 0).all(axis=1)].rename("ratio")
    cuts = np.arange(FEWEST_MONTHS, len(ratios) - FEWEST_MONTHS + 1)
    if cuts.size:
        t, size = contrast(np.log(ratios.to_numpy()), cuts, np.full_like(cuts, len(ratios)), fitted=1)
        best = np.argmax(t := t * (np.abs(size) >= _SMALLEST_STEP))
        if t[best] > _CLEAR:
            return Step(ratios, ratios.index[cuts[best]], float(np.expm1(size[best])))
    return Step(ratios, None, 0.0)
