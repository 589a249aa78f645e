"""Return values of any function of the sea state and the water level."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import checks
from wavelib.checks import Floats
from wavelib.design._joint import Simulation
from wavelib.errors import InputError

if TYPE_CHECKING:
    from wavelib.design._basis import DesignBasis

Response = Callable[[pd.DataFrame], ArrayLike]
PERIOD = "return_period_years"
ESTIMATES = {"value": "hs_m", "lower": "lower_m", "upper": "upper_m"}
_HIGHEST_M = 50  # an interval that extends beyond this is in effect unbounded
FEW_STORMS = "few_synthetic_storms"
_LEAST_SUPPORT = 20  # storms; a value that the largest waves or surges govern has over 100


@dataclass(frozen=True)
class Synthetic:
    """The hourly `states` of the storms of a `simulation`, offshore or at a toe."""

    states: pd.DataFrame
    simulation: Simulation
    periods: Floats
    confidence: float

    def return_levels(self, values: Floats) -> pd.DataFrame:
        """`value`, `lower` and `upper` by return period, the `row` of `states` that governs, and `flags`."""
        levels = self.simulation.exceeded(values, self.periods)
        lower, upper = np.quantile(levels[1:], [(1 - self.confidence) / 2, (1 + self.confidence) / 2], axis=0)
        rows = [self.simulation.typical(values, years) for years in self.periods]
        few = [FEW_STORMS * (self.simulation.support(values, level) < _LEAST_SUPPORT) for level in levels[0]]
        columns = {"value": levels[0], "lower": lower, "upper": upper, "row": rows, "flags": few}
        return pd.DataFrame(columns, pd.Index(self.periods, name=PERIOD))


@dataclass(frozen=True)
class Envelope:
    """Design sea `states` at fixed water levels. `keys` has the return period and the `estimate` of each."""

    states: pd.DataFrame
    keys: pd.DataFrame

    def return_levels(self, values: Floats) -> pd.DataFrame:
        """The largest of `values` for each estimate by return period, and the `row` of `states` that governs."""
        groups = pd.Series(values).groupby([self.keys[PERIOD], self.keys["estimate"]])
        table = groups.max().unstack().reindex(columns=list(ESTIMATES)).rename_axis(columns=None)
        # A response may fall as the offshore height rises. The sea state of a shorter return period then governs.
        rows = groups.idxmax().xs("value", level="estimate")
        rows = rows.where(table["value"] == table["value"].cummax()).ffill().astype(int)
        table = table.cummax()
        limits = {"lower": table.min(axis=1), "upper": table.max(axis=1)}
        table = table.assign(**{name: limit.where(table[name].notna()) for name, limit in limits.items()})
        return table.assign(row=rows, flags="")


def evaluate(response: Response, states: pd.DataFrame) -> Floats:
    """One finite number for each of the `states`."""
    if not callable(response):
        raise InputError(
            "response must be a function of a DataFrame of sea states, such as lambda sea: sea.level_m + sea.hs.",
            code="response_invalid",
        )
    try:
        result = response(states.copy())
    except (AttributeError, KeyError) as error:
        error.add_note(
            f"The sea states that a response receives have the columns {', '.join(states.columns)}."
        )
        raise
    if isinstance(result, pd.Series) and len(result) == len(states) and result.index.isin(states.index).all():
        result = result.sort_index()  # the response may have sorted the rows
    try:
        values = np.asarray(result, dtype=float)
    except (TypeError, ValueError):
        raise InputError(
            f"response must return numbers, not {result!r:.60}.", code="response_invalid"
        ) from None
    if values.shape != (len(states),):
        raise InputError(
            f"response must return one number for each of the {len(states):,} sea states, but its result "
            f"has the shape {values.shape}. Apply the formula to entire columns, use numpy.maximum in place "
            "of max, and keep every row.",
            code="response_length",
        )
    if (bad := ~np.isfinite(values)).any():
        sea = states.iloc[int(bad.argmax())]
        example = ", ".join(f"{name} = {sea[name]:.3g}" for name in ("hs", "tp", "wave_dir", "level_m"))
        raise InputError(
            f"response is NaN or infinite for {bad.sum():,} of the {len(states):,} sea states, such as "
            f"{example}. Return a number for every row, for example with numpy.where. Note that hs is 0 "
            "where no wave arrives, and that wave_dir is NaN where the direction is unknown.",
            code="response_nan",
        )
    return values


def scenarios(level_m: Any, added_m: float = 0.0) -> pd.Series:
    """Fixed water levels by name, rising, from a number, a list or a mapping of names to numbers."""
    if isinstance(level_m, pd.Series) and isinstance(level_m.index, pd.DatetimeIndex):
        raise InputError(
            "level_m takes fixed still water levels. To use a tide gauge record, give it to "
            "design.from_record as levels.",
            code="levels_invalid",
        )
    if isinstance(level_m, Mapping | pd.Series) and len(level_m):
        named = {str(name): checks.number(f"level_m {name!r}", level) for name, level in level_m.items()}
        return pd.Series(named).sort_values() + added_m
    values = np.unique(checks.floats("level_m", level_m, allow_nan=False)) + added_m
    if not values.size:
        raise InputError("level_m must be a number or a list of numbers.", code="levels_invalid")
    return pd.Series(values, [f"datum {value:+zg} m" for value in values])


def sector_seas(basis: "DesignBasis") -> pd.DataFrame | None:
    """By return period and sector: `from_deg`, `to_deg`, and the sector's height as a `fraction` of the highest.

    The highest sector takes the omnidirectional height. If every sector had only its own return value, the
    structure would be overloaded from one direction or another more often than once in the return period.
    """
    if basis.by_direction is None:
        return None
    sectors = basis.by_direction
    heights = sectors["hs_m"].unstack()
    nearest = heights.columns[heights.columns.get_indexer(basis.table.index, method="nearest")]
    fraction = (heights / heights.max())[nearest].set_axis(basis.table.index, axis=1).fillna(1)
    limits = sectors[["from_deg", "to_deg"]].groupby("direction_deg").first()
    return fraction.T.stack().rename("fraction").reset_index().join(limits, on="direction_deg")


def envelope(basis: "DesignBasis", directions: pd.DataFrame, levels: pd.Series) -> Envelope:
    """Each of the `directions` at each level, for three periods and the three estimates of the height.

    `directions` has a return period, `wave_dir`, and the `fraction` of the omnidirectional height. The steepness
    of the design sea state is kept.
    """
    table = basis.table[basis.table["hs_m"] > 0].reset_index()
    periods = table.melt([PERIOD, "hs_m"], ["tp_low_s", "tp_s", "tp_high_s"], value_name="tp").dropna()
    heights = table.rename(columns={v: k for k, v in ESTIMATES.items()})[[PERIOD, *ESTIMATES]]
    heights = heights.set_index(PERIOD).rename_axis(columns="estimate").stack().rename("hs").reset_index()
    cases = (
        heights[heights["hs"] < _HIGHEST_M]
        .merge(pd.DataFrame({"water_level": levels.index, "level_m": levels.to_numpy()}), how="cross")
        .merge(periods.drop(columns="variable").drop_duplicates(), on=PERIOD)
        .merge(directions, on=PERIOD)
    )
    cases["hs"] *= cases["fraction"]
    cases["tp"] *= np.sqrt((cases["hs"] / cases["hs_m"]).clip(0.01))
    keys = [PERIOD, "estimate", "water_level"]
    return Envelope(cases.drop(columns=[*keys, "hs_m", "fraction"]), cases[keys])


def synthetic(basis: "DesignBasis") -> Synthetic:
    """The synthetic storms of a basis that has water levels."""
    water = basis.water_levels
    assert water is not None
    return Synthetic(
        water.simulation.states, water.simulation, basis.table.index.to_numpy(float), basis.confidence
    )


def with_states(levels: pd.DataFrame, states: pd.DataFrame, flags: Iterable[str]) -> pd.DataFrame:
    """The result of `return_levels` of a sample, with the governing sea states and each row's further `flags`."""
    table = levels[list(ESTIMATES)].join(states.iloc[levels["row"]].set_axis(levels.index))
    return table.assign(flags=list(map(codes, levels["flags"].str.split(), map(str.split, flags))))


def codes(*groups: Iterable[str]) -> str:
    """The text of a `flags` column."""
    return " ".join(dict.fromkeys(code for group in groups for code in group))


def offshore(basis: "DesignBasis", response: Response, level_m: Any = None) -> pd.DataFrame:
    """`value`, `lower` and `upper` of `response` by return period, with the governing sea state and the `flags`.

    `response` maps a DataFrame with hs, tp, wave_dir and level_m to a number for each row. With the basis's water
    levels and no `level_m`, the result is the value that synthetic storms exceed once in the return period.
    Otherwise it is the largest response to the design sea states up to that return period, over their range of
    periods, their sectors and the fixed levels `level_m` (default 0), and has the flag "fixed_level".
    """
    sample: Synthetic | Envelope
    if joint := level_m is None and basis.water_levels is not None:
        sample = synthetic(basis)
    else:
        sectors = sector_seas(basis)
        if sectors is None:
            directions = basis.table["wave_dir_deg"].rename("wave_dir").reset_index().assign(fraction=1.0)
        else:
            width = (sectors["to_deg"] - sectors["from_deg"] - 1e-9) % 360
            directions = pd.concat(
                sectors[[PERIOD, "fraction"]].assign(
                    wave_dir=(sectors["from_deg"] + part * width).round(3) % 360
                )
                for part in (0.5, 0.25, 0.75, 0.001, 0.999)
            )
        sample = envelope(basis, directions, scenarios(0.0 if level_m is None else level_m))
    states = sample.states[["hs", "tp", "wave_dir", "level_m"]]
    levels = sample.return_levels(evaluate(response, states))
    own = "" if joint else " fixed_level" + " no_water_level" * (level_m is None)
    return with_states(levels, states, basis.table["flags"][levels.index] + own)
