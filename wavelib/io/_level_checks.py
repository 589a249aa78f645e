"""The tolerances with which water levels are screened. They follow each gauge's own datum and tidal range."""

import numpy as np
import pandas as pd

from wavelib.checks import Floats
from wavelib.errors import InputError
from wavelib.io import _screen
from wavelib.io._report import Log

_REACH_M = 15.0  # from the median; the largest tides and surges on record stay within about 9 m of it
_RANGE_M = 20.0
_FEW = 20  # values, too few to show how fast the level usually changes


def limits(metres: Floats) -> _screen.Limits:
    """The accepted range. It is centred on the record, because the datum of a lake may be far below its surface."""
    known = metres[np.abs(metres) < 1e6]
    middle = round(float(np.median(known)), 1) if len(known) else 0.0
    return middle - _REACH_M, middle + _REACH_M


def fill_codes(values: Floats, factor: float, stated: list[float]) -> _screen.Mask:
    """Where levels are codes for a missing value. 999 mm or 9.99 m is real if a neighbouring level is close to it."""
    found = np.isin(values, stated)
    others = factor * values[~(found | np.isin(values, _screen.FILL_CODES) | np.isnan(values))]
    jump = 2.5
    if len(others) >= _FEW:  # the lower quantile keeps a few spikes from widening the tolerance
        usual, largest = np.quantile(np.abs(np.diff(others)), [0.9, 0.99])
        jump = max(0.5, min(4 * usual, 2 * largest))
    return found | _screen.fill_codes(np.where(found, np.nan, values), limits(others), factor, jump=jump)


def drop_outside(metres: Floats, name: str, unit: str | None, log: Log) -> None:
    """Drop a few impossible levels. Many of them, or an impossible range, point to a wrong unit."""
    low, high = limits(metres)
    known = metres[~np.isnan(metres)]
    inside = known[(known >= low) & (known <= high)]
    if len(known) and (len(known) - len(inside) > max(0.1 * len(known), 1) or np.ptp(inside) > _RANGE_M):
        raise InputError(
            f"{log.file}: when read in {unit or 'm'}, the column {name!r} ranges from {known.min():g} to "
            f"{known.max():g} m, which exceeds any tidal range. Give its `unit`, such as 'cm' or 'mm'. If "
            "the extreme values mark missing data, list them in `missing`.",
            code="unit_implausible",
        )
    _screen.drop_outside(metres, (low, high), "m", "level", log)


def note_faults(levels: pd.Series, log: Log) -> None:
    """Warn of a series that is no water level, of spikes and jumps, and of a step too long to resolve the tide."""
    if len(levels) < 3:
        return
    values, steps = levels.to_numpy(), np.diff(levels.index.asi8) / 3.6e12
    if np.ptp(values) == 0 or len(values) > 3 and np.isin(values, (0, 1)).all():
        reason = (
            "The values are constant or only 0 and 1, so they may not be water levels. Name the correct "
            "column with `column`."
        )
        log.add("kept", reason, "level", serious=True, code="level_constant")
    hourly = steps <= 1.02
    if hourly.mean() < 0.5:
        reason = (
            f"The levels are typically {np.median(steps):.3g} hours apart, so they do not resolve the "
            "tide and may miss the peak of a surge. Use hourly or more frequent levels."
        )
        log.add("kept", reason, "level", serious=True, code="coarse_step")
    if not _note_spikes(levels, bool(hourly.mean() >= 0.5), log) and hourly.any():
        changes = pd.Series(np.abs(np.diff(values)), levels.index[1:])[hourly]
        # The fastest tides rise by about 4 m in an hour.
        if len(jumps := changes[changes > np.clip(3 * changes.quantile(0.95), 1.5, 4.5)]):
            reason = (
                f"The level changes abruptly, by up to {jumps.max():.2f} m at {jumps.idxmax():%Y-%m-%d %H:%M} UTC. "
                "Check the file for a gauge fault or a change of datum at that time."
            )
            log.add("kept", reason, "level", len(jumps), serious=True, code="level_jump")


def _note_spikes(levels: pd.Series, hourly: bool, log: Log) -> bool:
    # High and low water also stand out from their neighbours: by up to 0.8 m in hourly values of a 10 m tide.
    values = levels.to_numpy()
    before, after = values[1:-1] - values[:-2], values[1:-1] - values[2:]
    prominence = np.where(before * after > 0, np.minimum(np.abs(before), np.abs(after)), 0)
    jump = np.clip(6 * np.quantile(prominence, 0.95), 0.5, 1.5 if hourly else np.inf)
    within = "3h" if hourly else "12h"
    up, down = _screen.spikes(levels, jump, within=within), -_screen.spikes(-levels, jump, within=within)
    if (zeros := int((up == 0).sum() + (down == 0).sum())) > 2:
        reason = (
            "Isolated levels of exactly 0 interrupt the tide. If 0 marks a missing value, give missing=[0]."
        )
        log.add("kept", reason, "level", zeros, serious=True, code="isolated_zeros")
        return _note_spikes(levels[levels != 0], hourly, log) or True
    if len(up) or len(down):
        time = up.idxmax() if len(up) else down.idxmin()
        reason = (
            f"The record has isolated spikes, such as {levels[time]:g} m at {time:%Y-%m-%d %H:%M} UTC. If "
            "they are gauge faults, delete those rows, or list the values in `missing` exactly as they "
            "are written in the file."
        )
        log.add("kept", reason, "level", len(up) + len(down), serious=True, code="spike")
    return bool(len(up) or len(down))
