"""The time steps of a run: checked against the Courant limit, or chosen from it."""

import math
from dataclasses import dataclass

import numpy as np

from wavelib import checks
from wavelib.checks import Floats
from wavelib.constants import HOUR_S
from wavelib.errors import InputError
from wavelib.spectral.grid import Indices

_LONGEST_SOURCE_STEP_S = 1200.0  # WAM's limit
_LONGEST_CHOSEN_STEP_S = 1800.0  # beyond this, alternating propagation and sources costs accuracy
_MOST_MOVES = 1000
_MOST_COUPLED_MOVES = 8  # in more, waves would cross many cells on the source terms of one


@dataclass(frozen=True)
class Schedule:
    """A run is a number of equal *cycles*: propagation steps, then the source steps that span them."""

    source_step_s: float
    propagation_step_s: float
    n_cycles: int
    output_every: int  # cycles

    @property
    def cycle_s(self) -> float:
        return max(self.source_step_s, self.propagation_step_s)

    def midpoints(self, cycles: Indices, step_s: float) -> Floats:
        """The middle of each step of some cycles, on (cycle, step), in seconds from the start."""
        return cycles[:, None] * self.cycle_s + (np.arange(round(self.cycle_s / step_s)) + 0.5) * step_s

    def has_output(self, done: Indices) -> np.ndarray:
        """Whether there is an output once so many cycles are done."""
        return (done % self.output_every == 0) | (done == self.n_cycles)

    def outputs(self, first: int) -> Indices:
        """The numbers of cycles done at each output, from `first` on."""
        return np.append(
            np.arange(first + -first % self.output_every, self.n_cycles, self.output_every), self.n_cycles
        )


def make_schedule(
    hours: float,
    output_every_h: float,
    source_step_s: float,
    propagation_step_s: float | None,
    limit_s: float,
) -> Schedule:
    """The schedule of a run whose propagation is stable for steps up to `limit_s`."""
    source = checks.number("source_step_s", source_step_s, 1, _LONGEST_SOURCE_STEP_S, "s")
    spans = {"hours": hours * HOUR_S, "output_every_h": min(output_every_h, hours) * HOUR_S}
    if propagation_step_s is None:
        step = _choose(
            source, limit_s, math.gcd(*(_count(name, span, source) for name, span in spans.items()))
        )
    else:
        step = checks.positive_number("propagation_step_s", propagation_step_s, "s")
        if step > limit_s:
            raise InputError(
                f"propagation_step_s={step:g} gives a Courant number of {step / limit_s:.2f}, and above 1 the "
                f"model is unstable. Use at most {math.floor(limit_s)} s, or None to have it chosen."
            )
        if not _is_whole(max(step, source) / min(step, source)):
            raise InputError(
                f"propagation_step_s={step:g} must be a whole multiple or a whole fraction of "
                f"source_step_s={source:g}. Use None to have it chosen."
            )
    if source / step > _MOST_MOVES:
        raise InputError(
            f"The grid needs {source / step:.0f} propagation steps of {step:.2g} s for each source step, and "
            f"the model allows {_MOST_MOVES}. Use larger cells, a higher f_min_hz or a shorter source_step_s.",
            code="too_many_propagation_steps",
        )
    return Schedule(source, step, *(_count(name, span, max(source, step)) for name, span in spans.items()))


def _coupled_source_step(source_step_s: float, limit_s: float) -> float:
    """The longest whole fraction of a source step that spans only a few propagation steps."""
    source = checks.number("source_step_s", source_step_s, 1, _LONGEST_SOURCE_STEP_S, "s")
    return source / min(max(math.ceil(source / (_MOST_COUPLED_MOVES * limit_s)), 1), math.floor(source))


def _choose(source: float, limit_s: float, common: int) -> float:
    """The longest stable step that fits the source step and divides `common` source steps."""
    if limit_s < source:
        return source / math.ceil(source / limit_s)
    most = int(min(limit_s, _LONGEST_CHOSEN_STEP_S) // source)
    return source * max(n for n in range(1, most + 1) if common % n == 0)


def _is_whole(ratio: float) -> bool:
    return ratio > 0.5 and abs(ratio - round(ratio)) < 1e-4


def _count(name: str, span_s: float, step_s: float) -> int:
    if not _is_whole(span_s / step_s):
        raise InputError(
            f"{name}={span_s / HOUR_S:g} is not a whole number of steps of {step_s:g} s. "
            f"Use {max(round(span_s / step_s), 1) * step_s / HOUR_S:.8g}, or change the steps."
        )
    return round(span_s / step_s)
