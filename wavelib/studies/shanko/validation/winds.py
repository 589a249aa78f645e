"""Whether one station's wind stands for the sea, and what a turning wind does to a hindcast."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from wavelib import checks, directions, skill
from wavelib.errors import InputError

_TURN_CLASSES = {"up to 15°": 15, "15 to 45°": 45, "45 to 90°": 90, "over 90°": 180}


def common_wind(first: pd.DataFrame, second: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both stations' `wind_speed` and `wind_dir` at the times at which both have a speed."""
    one, two = (
        wind.reindex(columns=["wind_speed", "wind_dir"]).dropna(subset="wind_speed")
        for wind in (first, second)
    )
    one, two = one.align(two, join="inner", axis=0)
    if one.empty:
        raise InputError(
            "The two wind stations have no time in common. Give records of the same period.",
            code="no_overlap",
        )
    return one, two


def station_check(
    first: pd.DataFrame,
    second: pd.DataFrame,
    *,
    max_angle_deg: float = 45.0,
    max_speed_difference: float = 5.0,
) -> pd.DataFrame:
    """`speed_difference` (m/s), `direction_difference_deg` and `agrees`, at the times that two stations share.

    They agree if neither difference exceeds its limit (Shanko 2016, section 6.1). Where one is calm or has
    no direction, speed alone decides.
    """
    one, two = common_wind(first, second)
    speed = (one["wind_speed"] - two["wind_speed"]).abs().round(9)
    angle = directions.difference(_direction(one), _direction(two)).round(9)
    agrees = speed <= checks.positive_number("max_speed_difference", max_speed_difference, "m/s")
    agrees &= ~(angle > checks.number("max_angle_deg", max_angle_deg, 0, 180, "°"))
    return pd.DataFrame({"speed_difference": speed, "direction_difference_deg": angle, "agrees": agrees})


def turning(wind: pd.DataFrame, observed: pd.Series, predicted: pd.Series) -> pd.DataFrame:
    """At each scored time, how far the wind has turned since its last report, and the error in height.

    The columns are those of Table 7 of Shanko 2016, and both heights. Reports more than three hours apart,
    and calms, give no turn.
    """
    reports = wind.reindex(columns=["wind_speed", "wind_dir"]).dropna(subset="wind_speed")
    heading = _direction(reports)
    turn = pd.Series(directions.difference(heading, heading.shift()), reports.index)
    turn = turn.where(reports.index.to_series().diff() <= pd.Timedelta("3h"))
    columns = {
        "turn_deg": turn,
        "wind_speed": reports["wind_speed"],
        "observed": observed,
        "predicted": predicted,
    }
    table = pd.concat(columns, axis=1, join="inner").dropna().rename_axis("time")
    table["difference_m"] = (table["predicted"] - table["observed"]).abs()
    table["difference_percent"] = 100 * table["difference_m"] / table["observed"].where(table["observed"] > 0)
    return table


def sharp_turns(turns: pd.DataFrame, limit_deg: float = 45.0) -> pd.DataFrame:
    """The rows of `turning` in which the wind turned by more than `limit_deg`."""
    return turns[turns["turn_deg"].round(9) > limit_deg]


def skill_by_turn(turns: pd.DataFrame) -> pd.DataFrame:
    """Scores, mean wind and median error in percent, for each class of turn that occurs in `turning`."""
    edges = [-np.inf, *_TURN_CLASSES.values()]
    rows = {
        str(name): asdict(skill.score(part["observed"], part["predicted"]))
        | {"wind_speed": part["wind_speed"].mean(), "difference_percent": part["difference_percent"].median()}
        for name, part in turns.groupby(
            pd.cut(turns["turn_deg"].round(9), edges, labels=list(_TURN_CLASSES)), observed=True
        )
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("turn")


def _direction(wind: pd.DataFrame) -> pd.Series:
    return wind["wind_dir"].where(wind["wind_speed"] > 0)
