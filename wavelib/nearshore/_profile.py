"""A user's profile, checked and turned so that it runs from the sea to the shore."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from wavelib import checks
from wavelib._display import as_table
from wavelib.checks import Floats
from wavelib.constants import MISSING_CODES
from wavelib.errors import InputError, warn

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@as_table
@dataclass(frozen=True)
class Profile:
    """`x` is the user's x times `sign`, and rises towards the shore. `depth` is below the datum."""

    x: Floats
    depth: Floats
    sign: float

    @cached_property
    def moved(self) -> Floats:
        """The sum of the bed's rises and falls, from the offshore end to each point."""
        return np.append(0, np.cumsum(np.abs(np.diff(self.depth))))

    def depth_at(self, x: ArrayLike) -> Floats:
        return np.interp(np.asarray(x), self.x, self.depth)

    def least_depth(self, x: ArrayLike) -> Floats:
        """The least depth that the waves meet up to `x`: on the crest of a bar, or at `x` itself."""
        crest = np.minimum.accumulate(self.depth)[np.searchsorted(self.x, np.asarray(x), "right") - 1]
        return np.minimum(crest, self.depth_at(x))

    def plot(self) -> "Figure":
        """The bed, with the water at the datum."""
        from wavelib.plots import nearshore

        return nearshore._bed_alone(self.sign * self.x, self.depth)

    def _summary(self) -> tuple[str, dict[str, object]]:
        (sea, land), (deep, shallow) = self.sign * self.x[[0, -1]] + 0.0, self.depth[[0, -1]]
        return f"A profile of {len(self.x):,} points, with depths below its datum", {
            "Offshore end": f"x = {sea:.6g} m, depth {deep:z.2f} m",
            "Landward end": f"x = {land:.6g} m, depth {shallow:z.2f} m",
        }

    def locate(self, name: str, x_m: ArrayLike) -> Floats:
        """The user's positions on `x`, if they lie on the profile."""
        x = self.sign * np.atleast_1d(checks.floats(name, x_m, allow_nan=False))
        slack = 1e-6 * (self.x[-1] - self.x[0])
        if x.ndim > 1 or not x.size:
            raise InputError(f"{name} must be a position or a list of positions.", code="position_invalid")
        if (outside := (x < self.x[0] - slack) | (x > self.x[-1] + slack)).any():
            low, high = sorted(self.sign * self.x[[0, -1]] + 0.0)
            raise InputError(
                f"{name} = {self.sign * x[outside][0]:g} m is outside the profile, which runs from x = {low:g} to "
                f"{high:g} m. Give the position in metres, on the same x axis as the profile.",
                code="off_profile",
            )
        return np.clip(x, self.x[0], self.x[-1])

    def graded(self, level: float, hs: float, points: int = 150) -> Floats:
        """Positions from end to end, crowded where the water is shallow or its depth changes fast."""
        x = np.union1d(self.x, np.linspace(self.x[0], self.x[-1], 2000))
        depth = np.maximum(self.depth_at(x) + level + 0.3 * hs, 0) + 0.1 * hs + 1e-3
        way = np.append(0, np.cumsum(np.abs(np.diff(np.log(depth)))))
        way += (way[-1] / 3 + 0.01) * (x - x[0]) / (x[-1] - x[0])
        return np.unique(np.interp(np.linspace(0, way[-1], points), way, x))

    def slope(self, x: float, hs: Floats, level: Floats) -> Floats:
        """The foreshore's mean slope, from `x` out to a depth of 2.5 Hs and at least one Hs deeper."""
        here, seaward = float(self.depth_at(x)), self.x < x
        if not seaward.any():
            return np.full_like(hs, (self.depth[0] - self.depth[1]) / (self.x[1] - self.x[0]))
        run, depth = np.append(0, x - self.x[seaward][::-1]), np.append(here, self.depth[seaward][::-1])
        wanted = np.maximum(2.5 * hs - level, here + np.maximum(hs, 1e-3))
        after = np.searchsorted(np.maximum.accumulate(depth), wanted)
        reached = after < len(depth)
        i = np.minimum(after, len(depth) - 1)
        fraction = np.divide(wanted - depth[i - 1], depth[i] - depth[i - 1], np.ones_like(hs), where=reached)
        return (np.where(reached, wanted, depth[-1]) - here) / (run[i - 1] + fraction * (run[i] - run[i - 1]))

    def steepest(self, x: float, hs: float, level: float) -> float:
        """The steepest rise by half of `hs` that the waves meet before `x`, in less than 2.5 `hs` of water."""
        ends = np.linspace(self.x[0], x, 200)
        ends = np.append(ends, self.x[self.x < x][:: len(self.x) // 200 + 1])
        still = self.depth_at(ends) + level
        rise, no_limit = np.array([hs / 2]), np.array([np.inf])
        ends = ends[(still < 2.5 * hs) & (still >= 0) & (self.depth_at(ends) + hs / 4 < self.depth[0])]
        return max((float(self.slope(end, rise, no_limit)[0]) for end in ends), default=0.0)


def prepare(x_m: ArrayLike, depth_m: ArrayLike, level: float, offshore: str | None, quiet: bool) -> Profile:
    """The profile without its gaps, from the sea to the shore. `level` is the highest water level."""
    problems: list[str] = []
    x, depth = checks.floats("x_m", x_m), checks.floats("depth_m", depth_m)
    if x.ndim != 1 or x.shape != depth.shape:
        raise InputError(
            f"x_m and depth_m must be lists of equal length, but their shapes are {x.shape} and {depth.shape}.",
            code="shapes_differ",
        )
    x, depth = _without_holes(x, depth, problems)
    if x[0] > x[-1]:
        x, depth = x[::-1], depth[::-1]
    if (back := np.diff(x) < 0).any():
        raise InputError(
            f"x must increase or decrease along the whole profile, but it reverses at {x[np.argmax(back)]:g} m. "
            "Give a single profile with its points in order.",
            code="profile_unordered",
        )
    _note_missing_rows(x, depth + level, problems)
    if offshore is None:
        _check_sign(x, depth + level, level, problems)
        sign = _seaward_end(x, depth + level, problems)
    else:
        sign = 1.0 if checks.one_of("offshore", offshore, ("low x", "high x")) == "low x" else -1.0
    for problem in () if quiet else problems:
        warn(problem, code="profile_suspect")
    x, depth = (x, depth) if sign > 0 else (-x[::-1], depth[::-1])
    # A wall has two depths at one x. It leans landward by a hair, so that its x is that of its foot.
    count = np.arange(len(x))
    repeat = count - np.maximum.accumulate(np.where(np.diff(x, prepend=-np.inf) > 0, count, 0))
    gaps = np.diff(x)
    return Profile(x + repeat * 1e-3 * gaps[gaps > 0].min() / (1 + repeat.max()), depth.copy(), sign)


def is_fill(values: Floats) -> np.ndarray:
    """Where a depth is a code for a missing value, such as -9999."""
    return (np.isin(np.abs(values), MISSING_CODES) & (values != 99)) | (np.abs(values) > 12_000)


def _without_holes(x: Floats, depth: Floats, problems: list[str]) -> tuple[Floats, Floats]:
    known = ~(np.isnan(x) | np.isnan(depth) | is_fill(depth))
    if len(np.unique(x[known])) < 2:
        raise InputError(
            "The profile needs depths at two or more different values of x.", code="profile_too_few_points"
        )
    if not known.all():
        kept = np.flatnonzero(known)
        inner = np.flatnonzero(np.diff(kept) > 1)
        text = f"The profile has gaps: {(~known).sum()} of its {len(x)} points have no depth or no x."
        if len(inner):
            first, second = max(((x[kept[i]], x[kept[i + 1]]) for i in inner), key=np.ptp)
            text += " The gaps are bridged by straight lines, which could hide a bar or a channel."
            text += f" The longest gap runs from x = {first:g} to {second:g} m."
        if not known[[0, -1]].all():
            text += f" The profile is shortened to run from x = {x[kept[0]]:g} to {x[kept[-1]]:g} m."
        problems.append(text)
    return x[known], depth[known]


def _note_missing_rows(x: Floats, still: Floats, problems: list[str]) -> None:
    """A gap may also be a stretch without rows, between two that are closely surveyed."""
    gaps = np.diff(x)
    if len(gaps) < 7:
        return
    near = np.lib.stride_tricks.sliding_window_view(gaps, 7)
    usual = np.delete(near, 3, axis=1).max(axis=1)
    holes = np.flatnonzero((near[:, 3] > 5 * usual) & (near[:, 3] > 0.02 * np.ptp(x)) & (still[3:-4] > 0)) + 3
    if len(holes):
        i = holes[np.argmax(gaps[holes])]
        problems.append(
            f"The profile has no point between x = {x[i]:g} and {x[i + 1]:g} m. This gap is bridged by a straight "
            "line, which could hide a bar or a channel."
        )


def _check_sign(x: Floats, still: Floats, level: float, problems: list[str]) -> None:
    """An elevation that is taken for a depth makes the dunes the sea."""
    bed = np.interp(np.linspace(x[0], x[-1], 1000), x, still) - level
    wet = np.mean(bed + level > 0)
    remedy = (
        "Depths must be positive downwards, so if the values are elevations, change their sign. Otherwise check "
        "that the water level is on the profile's datum, and set `offshore` to 'low x' or 'high x'."
    )
    found = f"At a water level of {level:g} m, {100 * (1 - wet):.0f} % of the profile is dry"
    if max(still[0], still[-1]) <= 0:
        raise InputError(
            f"{found}, including both ends. The profile must start in the sea. {remedy}", code="profile_dry"
        )
    if wet < 0.5 and -still.min() > still.max():
        raise InputError(
            f"{found}, and the height of the land exceeds the depth of the sea. {remedy}",
            code="profile_inverted",
        )
    if wet < 0.5:
        problems.append(f"{found}. {remedy}")
    elif 0 < bed.max() < -bed.min() and np.median(bed) < 0:  # a high level floods the mistake
        problems.append(
            "Most of the profile is above its datum, and the height of the land exceeds the depth of the sea. "
            f"{remedy}"
        )


def _seaward_end(x: Floats, still: Floats, problems: list[str]) -> float:
    """1 if the sea is at the low x, and -1 if at the high: it is the deeper end."""
    sign = 1.0 if still[0] >= still[-1] else -1.0
    shallow, deep = sorted(still[[0, -1]])
    lagoon = shallow > deep / 5 and still.min() <= 0
    if lagoon or (shallow > deep / 2 and still.min() < 0.8 * shallow):
        problems.append(
            f"Both ends of the profile are in open water. The deeper end, at x = {x[0 if sign > 0 else -1]:g} m, "
            "is taken as the offshore end. To choose the end yourself, set `offshore` to 'low x' or 'high x'."
        )
    return sign
