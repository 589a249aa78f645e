"""A profile with the toe of a structure on it, and tables of sea states transformed to that toe."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wavelib import checks
from wavelib._interpolate import at_times
from wavelib.checks import Floats
from wavelib.errors import InputError, warn
from wavelib.nearshore import _cautions, _directions, _formulas
from wavelib.nearshore._profile import Profile, prepare
from wavelib.nearshore._transform import _TP_OVER_T13, transform

_METHODS = ("janssen-battjes", "battjes-stive")
_CASE = ["offshore_hs_m", "tp_s", "offshore_angle_deg", "level_m"]
_HEIGHTS = {"hs": "hm0_m", "h13": "h13_m", "h2pct": "h2pct_m", "hmax": "hmax_m"}
_COLUMNS = _HEIGHTS | {"waves": "waves", "tm10": "tm10_s", "angle_deg": "angle_deg", "setup": "setup_m"}
_DEPTH_LIMITED = 0.5  # the relative gain of Hm0 with the offshore Hs, below which the toe is depth-limited


@dataclass(frozen=True)
class Foreshore:
    """A cross-shore profile and the toe on it, as `design.at_toe` uses them. Make one with `Foreshore.of`.

    `normal_deg` is the direction that the shore faces, and `datum` is that of the depths. The methods take
    `cases`, a table with offshore_hs_m, tp_s, offshore_angle_deg and level_m, and the options of `transform`.
    """

    name: str
    profile: Profile
    toe_x_m: float
    normal_deg: float | None
    datum: str | None
    synthetic: bool

    @classmethod
    def of(
        cls,
        x_m: ArrayLike,
        depth_m: ArrayLike,
        levels_m: ArrayLike,
        toe_x_m: float | None,
        toe_depth_m: float | None = None,
        normal_deg: float | None = None,
        offshore: str | None = None,
    ) -> Foreshore:
        """Check the profile against the water `levels_m`, and find the toe by its position or by its depth."""
        levels = np.asarray(levels_m, float)
        bed = prepare(x_m, depth_m, levels.max(), offshore, quiet=False)
        if bed.depth[0] + levels.min() <= 0:
            raise InputError(
                f"The offshore end of the profile is dry at a water level of {levels.min():g} m. Check that the "
                "water levels are in metres above the profile's datum, and that the depths are positive "
                "downwards.",
                code="profile_dry",
            )
        if bed.depth[0] > 0 and levels.max() > 9:
            warn(
                f"A water level of {levels.max():g} m is higher than almost any storm tide. Check that it is in "
                "metres above the profile's datum.",
                code="level_suspect",
            )
        if normal_deg is not None:
            normal_deg = checks.number("shore_normal_deg", normal_deg, 0, 360, "°")
        datum = getattr(depth_m, "attrs", {}).get("datum")
        return cls("", bed, bed.sign * _toe(bed, toe_x_m, toe_depth_m) + 0.0, normal_deg, datum, False)

    @property
    def x_m(self) -> Floats:
        return self.profile.sign * self.profile.x + 0.0

    @property
    def depth_m(self) -> Floats:
        return self.profile.depth

    @property
    def offshore(self) -> str:
        return "low x" if self.profile.sign > 0 else "high x"

    @property
    def toe_depth_m(self) -> float:
        """The depth of the toe below the datum."""
        return float(self.profile.depth_at(self.profile.sign * self.toe_x_m))

    @property
    def least_depth_m(self) -> float:
        """The least depth below the datum that the waves meet: at the toe, or on a bar before it."""
        return float(self.profile.least_depth(self.profile.sign * self.toe_x_m))

    angles = staticmethod(_directions.spanning)
    entering = staticmethod(_directions.entering)

    def _by(self, method: str, cases: pd.DataFrame, options: dict[str, Any]) -> pd.DataFrame:
        hs, tp, angle, level = cases[_CASE].to_numpy(float).T
        waves = transform(
            self.x_m, self.depth_m, hs, tp, angle, level, self.toe_x_m, method=method, **options
        )
        found = {column: waves[name].to_numpy().ravel() for name, column in _COLUMNS.items() if name in waves}
        return pd.DataFrame(found, cases.index)

    def carry(self, cases: pd.DataFrame, **options: Any) -> pd.DataFrame:
        """`cases` with the waves at the toe. Each height is the larger of the two breaking models.

        `hm0_total_m` adds the infragravity waves, which `tm10_s` includes too.
        """
        first, second = (self._by(method, cases, options) for method in _METHODS)
        larger = second["hm0_m"] > first["hm0_m"]
        toe = cases.join(first.mask(larger, second, axis=0))
        hs, tp, angle, level = cases[_CASE].to_numpy(float).T
        refracted = hs * np.sqrt(np.cos(np.radians(angle)).clip(0) / np.cos(np.radians(toe["angle_deg"])))
        long = _formulas.surf_beat(refracted, tp / _TP_OVER_T13, (self.toe_depth_m + level).clip(0))
        return toe.assign(
            **{column: np.maximum(first[column], second[column]) for column in _HEIGHTS.values()},
            balance=pd.Categorical.from_codes(larger.to_numpy(int), _METHODS),
            hm0_janssen_battjes_m=first["hm0_m"],
            hm0_battjes_stive_m=second["hm0_m"],
            hm0_total_m=np.hypot(toe["hm0_m"], np.nan_to_num(long)),
        )

    def record(
        self, seas: pd.DataFrame, level_m: pd.Series | float, error_deg: float = 0.0, **options: Any
    ) -> pd.DataFrame | None:
        """A record of hs, tp and wave_dir at the toe, in the hours that have a water level; None if none has."""
        angle, factor = self.entering(seas["wave_dir"], self.normal_deg, error_deg)
        if factor[top := int(seas["hs"].argmax())] < 0.3:
            warn(
                "The waves of the record's largest sea state travel away from the shore. That sea state has an "
                f"Hs of {seas['hs'].iloc[top]:.2f} m on {seas.index[top]:%Y-%m-%d}, and comes from "
                f"{seas['wave_dir'].iloc[top]:.0f}°. Check this direction and shore_normal_deg.",
                code="waves_offshore",
            )
        # In a gap of two hours a tide is nearly straight.
        level = at_times(level_m, seas.index, 2) if isinstance(level_m, pd.Series) else level_m
        cases = pd.DataFrame(dict(zip(_CASE, (factor * seas["hs"], seas["tp"], angle, level), strict=True)))
        cases = cases[cases["level_m"] + self.depth_m[0] > 0]
        if len(cases) < 0.5 * len(seas):
            warn(
                f"Only {len(cases):,} of the {len(seas):,} sea states have a measured water level within an hour "
                "of their time. The others are omitted from the time series at the toe.",
                code="levels_missing",
            )
        if cases.empty:
            return None
        toe = self.carry(cases, **options).assign(offshore_hs_m=seas["hs"]).rename_axis("time")
        return toe[["level_m", "offshore_hs_m", "hm0_m", "tm10_s", "angle_deg", "setup_m", "hm0_total_m"]]

    def describe(self, toe: pd.DataFrame, **options: Any) -> pd.DataFrame:
        """Rows of `carry` with Goda's heights, and with their sensitivity to the offshore height and the level."""
        cases, wet = toe[_CASE], toe["hm0_m"] > 0
        higher = self.carry(cases.assign(offshore_hs_m=1.1 * cases["offshore_hs_m"]), **options)["hm0_m"]
        deeper = self.carry(cases.assign(level_m=cases["level_m"] + 0.5), **options)["hm0_m"]
        gain = (higher / toe["hm0_m"].where(wet) - 1) / 0.1
        goda, still = self._by("goda", cases, options), self.toe_depth_m + toe["level_m"]
        # The waves have then broken for certain, though the set-up may make the toe follow the offshore height.
        shallow = self.least_depth_m + toe["level_m"] < toe["offshore_hs_m"]
        toe = toe.copy()
        toe.insert(list(toe).index("level_m") + 1, "still_depth_m", still)
        return toe.assign(
            wave_dir_deg=np.nan if self.normal_deg is None else (self.normal_deg + toe["angle_deg"]) % 360,
            goda_h13_m=goda["h13_m"].where(still > 0),
            goda_hmax_m=goda["hmax_m"].where(still > 0),
            depth_limited=(gain < _DEPTH_LIMITED) | shallow | ~wet,
            gain_with_height=gain,
            gain_with_level=(deeper - toe["hm0_m"]) / 0.5,
            waves=toe["waves"].round(),
            note=np.select(
                [~wet, still <= 0, still < toe["offshore_hs_m"], shallow],
                ["dry", "above still water", "very shallow", "behind a shallow bar"],
                "",
            ),
        )

    def review(self, case: pd.Series, **options: Any) -> list[str]:
        """Warn where the method is weak for one `case`, and return the codes of the warnings on its heights."""
        if not case["hm0_m"] > 0:
            raise InputError(
                "The toe is dry, even with wave set-up. The bed at the toe or seaward of it rises to "
                f"{-self.least_depth_m:.2f} m above the datum, and the still water level is {case['level_m']:.2f} "
                "m. Run-up is not computed. Check the water level and its datum, and check that toe_depth_m is "
                "positive below the datum.",
                code="toe_dry",
            )
        hs, tp, angle, level = (np.array([case[name]], float) for name in _CASE)
        x, deep, codes = self.profile.sign * self.toe_x_m, options.get("deep_water", False), []
        if (ratio := (self.toe_depth_m + level[0]) / hs[0]) < 1:
            codes.append("very_shallow")
            warn(
                f"Infragravity waves are important at this toe, where the still-water depth is {ratio:z.2f} times "
                "the offshore Hs. Use the spectral period Tm-1,0 together with the total Hm0, because both "
                "include infragravity waves. The other heights cover wind sea and swell only. Confirm the "
                "overtopping with a phase-resolving model or a physical model test.",
                code=codes[-1],
            )
        elif (crest := self.least_depth_m + level[0]) < hs[0]:
            codes.append("shallow_bar")
            warn(
                f"The waves cross a bar or reef where the still-water depth of {crest:z.2f} m is less than the "
                "offshore Hs. Infragravity waves are generated there, but the formulas for the total Hm0 and "
                "Tm-1,0 use only the depth at the toe, so both values may be too low. Confirm them with a "
                "phase-resolving model.",
                code=codes[-1],
            )
        if _cautions.of_bed(self.profile, x, hs[0], level[0]):
            codes.append("steep_bed")
        if _cautions.of_start(hs, start := self.depth_m[0] + level, deep):
            codes.append("short_profile")
        elif start[0] < 3 * hs[0]:
            warn(
                f"The profile starts in {start[0]:.3g} m of water, which is less than three times the offshore Hs "
                f"of {hs[0]:.3g} m. The highest waves are therefore already breaking at its offshore end. Extend "
                "the profile seaward, unless the waves were measured or modelled at that depth.",
                code="shallow_start",
            )
        if not deep:
            _cautions.of_turning(self.profile, x, tp, np.sin(np.radians(angle)), level)
        return codes


def _toe(bed: Profile, x_m: float | None, depth_m: float | None) -> float:
    """The toe's position on `bed.x`."""
    if (x_m is None) == (depth_m is None):
        raise InputError(
            f"The toe is {'not specified' if x_m is None else 'specified twice'}. Give either toe_x_m (its "
            "position on the profile) or toe_depth_m (its depth below the datum).",
            code="toe_invalid",
        )
    if x_m is not None:
        return float(bed.locate("toe_x_m", checks.number("toe_x_m", x_m))[0])
    over = bed.depth - checks.number("toe_depth_m", depth_m)
    i = np.flatnonzero((over[:-1] > 0) & (over[1:] <= 0))  # where the bed rises to that depth
    if not len(i):
        raise InputError(
            f"The bed never rises to toe_depth_m = {depth_m:g} m on its way to the shore. The depths of the "
            f"profile range from {bed.depth[0]:.2f} to {bed.depth.min():.2f} m. Give the depth of the toe in "
            "metres, positive below the datum.",
            code="toe_invalid",
        )
    places = bed.x[i] + (bed.x[i + 1] - bed.x[i]) * over[i] / (over[i] - over[i + 1])
    # A hollow behind the dunes is no toe.
    ashore = np.minimum.accumulate(bed.depth)[i] < min(float(depth_m or 0), 0)
    places = places[~ashore]
    if len(places) > 1:
        warn(
            f"The bed rises to the toe depth of {depth_m:g} m at {len(places)} places, between x = "
            f"{bed.sign * places[0]:.0f} and {bed.sign * places[-1]:.0f} m. The place nearest the shore is taken "
            "as the toe, although the waves are higher further seaward. Set toe_x_m to choose another place.",
            code="toe_ambiguous",
        )
    return float(places[-1])
