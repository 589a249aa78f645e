"""Sea states transformed along a profile."""

from __future__ import annotations

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from wavelib import _dispersion, checks
from wavelib.checks import Floats
from wavelib.constants import HOUR_S, TP_OVER_TZ
from wavelib.errors import InputError
from wavelib.nearshore import _balance, _cautions, _formulas, _profile

METHODS = {"janssen-battjes": "Janssen-Battjes", "battjes-stive": "Battjes-Stive", "goda": "Goda"}
_TP_OVER_T13 = 1.05
_BLOCK = 1 << 16  # values worked on at a time, so that only the result grows with the record
_FINENESS = 1.0
_FRICTION = 0.038
_MOST_BYTES = 4e9  # of a result on the graded points
_VARIABLES = {
    "hs": ("significant wave height Hm0", "m"),
    "h13": ("mean height of the highest third of the waves", "m"),
    "h2pct": ("height exceeded by 2 % of the waves", "m"),
    "hmax": ("height of the highest wave", "m"),
    "tm10": ("spectral period Tm-1,0", "s"),
    "angle_deg": ("angle to the shore normal", "degree"),
    "setup": ("wave set-up, relative to the offshore end", "m"),
    "depth": ("mean water depth, set-up included", "m"),
}


def transform(
    x_m: ArrayLike,
    depth_m: ArrayLike,
    hs: ArrayLike,
    tp: ArrayLike,
    angle_deg: ArrayLike = 0,
    level_m: ArrayLike = 0,
    at_x_m: ArrayLike | None = None,
    *,
    method: str = "janssen-battjes",
    deep_water: bool = False,
    offshore: str | None = None,
    friction: float = 0.038,
    breaking: bool = True,
    long_crested: bool = False,
    duration_s: float = 3 * HOUR_S,
    quiet: bool = False,
) -> xr.Dataset:
    """Transform sea states along a cross-shore profile, with shoaling, refraction, friction, breaking and set-up.

    Parameters
    ----------
    x_m, depth_m : array_like
        The profile: positions, and depths below its datum (negative on land), in metres. x may run either way.
    hs : array_like
        The offshore significant wave height Hm0, in metres. This and the next three arguments are numbers, or
        arrays with one value for each sea state.
    tp : array_like
        The peak period, in seconds.
    angle_deg : array_like, default 0
        The offshore angle between the wave direction and the shore normal, in degrees.
    level_m : array_like, default 0
        The still water level above the datum, in metres.
    at_x_m : array_like, optional
        The positions of the results, in metres. The default is 150 points, which are closest together in shallow
        water. Give only the positions that you need if there are many sea states.
    method : {"janssen-battjes", "battjes-stive", "goda"}, default "janssen-battjes"
        The breaking model; see Notes.
    deep_water : bool, default False
        Whether the sea states apply in deep water, rather than at the offshore end of the profile.
    offshore : {"low x", "high x"}, optional
        The offshore end of the profile. The default is the deeper end.
    friction : float, default 0.038
        The bottom friction coefficient of the JONSWAP formula, in m²/s³. Goda's formulas have no friction.
    breaking : bool, default True
        If False, the waves shoal linearly in the still-water depth without any limit on their height, and the
        individual waves follow the Rayleigh distribution.
    long_crested : bool, default False
        Whether the waves are long-crested, which lengthens Tm-1,0; see ``nearshore.spectral_period``.
    duration_s : float, default 10800
        The duration of a sea state in seconds, which determines its number of waves and so ``hmax``.
    quiet : bool, default False
        Whether to suppress the warnings.

    Returns
    -------
    Dataset
        On (case, x): ``hs`` (Hm0), ``setup``, the mean ``depth``, and ``h13``, ``h2pct`` and ``hmax`` from
        ``nearshore.wave_heights``, all in metres; ``angle_deg``; and ``tm10`` (s) from ``nearshore.spectral_period``.
        ``waves`` is the number of waves in each sea state. Heights are 0 where no wave arrives, and NaN for a sea
        state with a NaN. With Goda's formulas, ``hs`` is H1/3, ``hmax`` is H1/250, and ``setup``, ``h2pct`` and
        ``waves`` are absent.

    Raises
    ------
    InputError
        If the profile is mostly dry and appears to be upside down (code "profile_inverted"), or if its offshore end
        is dry ("profile_dry").

    Warns
    -----
    DataWarning
        If the profile has gaps or may be misread (code "profile_suspect"), if a sea state is implausible, or if the
        method is used outside its range (for example "steep_bed", "short_profile" and "very_shallow").

    Notes
    -----
    The energy balance d(E cg cos θ)/dx = −Db − Df is solved for the peak period and one direction θ, which follows
    Snell's law. E is the wave energy, cg the group velocity, and Db and Df are the dissipation by breaking and by
    friction. The set-up η follows from dη/dx = −(dSxx/dx) / (ρ g h), where Sxx is the radiation stress and h the mean
    depth. "janssen-battjes" takes Db from Janssen and Battjes (2007), with the breaker index of Ruessink et al. (2003).
    "battjes-stive" takes Db from Battjes and Janssen (1978), with the breaker index of Battjes and Stive (1985).
    "goda" applies ``nearshore.goda`` at each point instead of the energy balance.

    The root-mean-square height is limited to the mean depth, because their ratio would otherwise grow without bound at
    the waterline. The depth changes by at most 15 % in one step. On barred, steep and reef profiles, steps that are
    20 times finer change Hm0 by at most 0.6 %. The foreshore slope in the empirical formulas is the mean slope from
    each point seaward to a depth that is at least 2.5 Hs and at least one Hs greater. It is kept within 1:200 to 1:10.

    The method is valid for a straight coast, slopes milder than 1:20, and depths greater than the offshore Hs. It
    omits wind, currents and reflection, and its heights exclude infragravity waves.

    References
    ----------
    Battjes and Janssen (1978).

    Battjes and Stive (1985).

    Janssen and Battjes (2007).

    Ruessink et al. (2003).

    Examples
    --------
    >>> from wavelib import nearshore
    >>> toe = nearshore.transform([0, 2000], [20, 0], hs=6, tp=11, at_x_m=1700, quiet=True)
    >>> round(toe.hs.item(), 1)
    1.6
    """
    checks.one_of("method", method, METHODS)
    friction = checks.number("friction", friction, 0, 1, "m²/s³")
    if method == "goda" and friction not in (0, _FRICTION):
        raise InputError(
            "Goda's formulas have no bottom friction. Leave `friction` out, or use another method.",
            code="option_unsupported",
        )
    duration_s = checks.number("duration_s", duration_s, 60, np.inf, "s")
    times, (hs, tp, angle, level) = _sea_states(hs=hs, tp=tp, angle_deg=angle_deg, level_m=level_m)
    known = ~np.isnan(hs + angle + level) & ((hs == 0) | ~np.isnan(tp))
    tp = checks.positive("tp", np.where(hs == 0, 10.0, tp), "s")  # a calm has no period
    top = int(np.argmax(np.where(known, hs, -1)))
    highest = float(level[known].max()) if known.any() else 0.0
    profile = _profile.prepare(x_m, depth_m, highest, offshore, quiet)
    if (stranded := known & (profile.depth[0] + level <= 0)).any():
        raise InputError(
            f"The offshore end of the profile is dry at level_m = {level[stranded][0]:g} m. Check that the depths "
            "are positive downwards, that the level is in metres above the profile's datum, and that missing "
            "levels are NaN.",
            code="profile_dry",
        )
    if at_x_m is None:
        x = profile.graded(*((level[top], hs[top]) if known.any() else (0.0, 1.0)))
        if (size_b := 8 * len(_VARIABLES) * len(hs) * len(x)) > _MOST_BYTES:
            raise InputError(
                f"{len(hs):,} sea states at {len(x)} points would take {size_b / 1e9:.0f} GB of memory. Give the "
                "positions that you need as at_x_m.",
                code="too_large",
            )
    else:
        x = profile.locate("at_x_m", at_x_m)

    fields = {name: np.full((len(hs), len(x)), np.nan) for name in _VARIABLES}
    rising, back = np.unique(x, return_inverse=True)
    waves = np.maximum(duration_s * TP_OVER_TZ / tp, 1)
    size = max(_BLOCK // len(x), 1024)
    for start in range(0, len(hs), size):
        rows = start + np.flatnonzero(known[start : start + size])
        period = tp[rows] / (_TP_OVER_T13 if method == "goda" else 1)
        sea = _at_offshore_end(hs[rows], period, angle[rows], profile.depth[0] + level[rows], deep_water)
        slope = np.column_stack([profile.slope(point, hs[rows], level[rows]) for point in rising])
        slope = slope.clip(1 / 200, 1 / 10)
        still = profile.depth_at(rising) + level[rows, None]
        if method == "goda":
            block = _by_goda(profile, rising, *sea, period, level[rows], slope, breaking)
        else:
            block = _by_balance(profile, rising, *sea, period, level[rows], method, friction, breaking)
            block["depth"] = np.nan_to_num(still + block["setup"] * bool(breaking))
            if breaking:
                wet_depth = np.maximum(block["depth"], 1e-6)
                block |= _formulas.wave_heights(block["hs"], wet_depth, slope, waves[rows, None])._asdict()
            else:
                one_in = {"h13": np.exp(2), "h2pct": 50, "hmax": waves[rows, None]}
                block |= {name: block["hs"] * np.sqrt(np.log(n) / 2) for name, n in one_in.items()}
        offshore_hs = np.where(block["hs"] > 0, hs[rows, None], np.nan)
        block["tm10"] = _formulas.spectral_period(
            offshore_hs, tp[rows, None], still.clip(0), slope, long_crested=long_crested
        )
        block["angle_deg"][block["hs"] == 0] = np.nan
        for name, values in block.items():
            fields[name][rows] = values[:, back]

    if not quiet and known.any():
        _cautions.of_seas(np.where(known, hs, 0), tp, angle)
        _cautions.of_bed(profile, rising[-1], hs[top], level[top])
        arriving = known & (hs > 0) & (np.abs(angle) < 90)
        _cautions.of_start(np.where(arriving, hs, 0), profile.depth[0] + level, deep_water)
        if not deep_water:
            _cautions.of_turning(profile, rising[-1], tp, arriving * np.sin(np.radians(angle)), level)
        if at_x_m is not None:
            shallow = (profile.least_depth(x) < (hs - level)[:, None]) & (fields["hs"] > 0)
            _cautions.of_points(profile.sign * x + 0.0, fields["depth"] == 0, shallow)

    result = xr.Dataset(
        {
            name: (("case", "x"), fields[name], {"long_name": title, "units": unit})
            for name, (title, unit) in _VARIABLES.items()
        },
        {"case": np.arange(len(hs)), "x": ("x", profile.sign * x + 0.0, {"units": "m"})},
        {"method": method},
    )
    result["waves"] = (
        "case",
        np.where(known & (hs > 0), waves, np.nan),
        {"long_name": "number of waves in the sea state"},
    )
    if method == "goda":
        result = result.drop_vars(["h2pct", "setup", "waves"])
        result["hs"].attrs["long_name"] = "significant wave height H1/3"
    if at_x_m is None:
        result = result.isel(x=slice(None, None, int(profile.sign)))
    return result if times is None else result.assign_coords(time=("case", times))


def _sea_states(**given: ArrayLike) -> tuple[pd.DatetimeIndex | None, tuple[Floats, ...]]:
    """The UTC times of the sea states if they have any, and the four arguments as arrays of one length."""
    given = {
        name: value.to_series()
        if isinstance(value, xr.DataArray) and value.ndim == 1 and value.indexes
        else value
        for name, value in given.items()
    }
    indexes = {name: value.index for name, value in given.items() if isinstance(value, pd.Series)}
    index = next(iter(indexes.values()), None)
    if any(not other.equals(index) for other in indexes.values()):
        raise InputError(
            f"{' and '.join(indexes)} have different indexes. Align them in one DataFrame first.",
            code="indexes_differ",
        )
    arrays = {name: np.atleast_1d(checks.floats(name, value)) for name, value in given.items()}
    hs, tp, angle, level = checks.same_shape(**arrays)
    if hs.ndim > 1 or not hs.size:
        raise InputError(
            f"hs, tp, angle_deg and level_m must be numbers or lists of numbers, but their shape is {hs.shape}.",
            code="shape_invalid",
        )
    checks.non_negative("hs", hs, "m")
    checks.between("angle_deg", angle, -360, 360, "°")
    times = None
    if isinstance(index, pd.DatetimeIndex) and len(index) == len(hs):
        times = index.tz_convert(None) if index.tz else index
    return times, (hs, tp, (angle + 180) % 360 - 180, level)


def _at_offshore_end(
    hs: Floats, tp: Floats, angle: Floats, depth: Floats, deep_water: bool
) -> tuple[Floats, Floats]:
    """Hm0 and sin θ of the waves that enter the profile."""
    ashore = np.abs(angle) < 90 - 1e-6
    hs, sine = hs * ashore, np.sin(np.radians(angle)) * ashore
    sine = sine.clip(-1 + 1e-12, 1 - 1e-12)
    if not deep_water:
        return hs, sine
    speed, ks = _dispersion.shoaling(tp, depth)
    return hs * ks * _refraction(sine, sine * speed), sine * speed


def _refraction(sine_before: Floats, sine_after: Floats) -> Floats:
    """Kr = √(cos θ before / cos θ after)."""
    return ((1 - sine_before**2) / (1 - sine_after**2)) ** 0.25


def _by_balance(
    profile: _profile.Profile,
    x: Floats,
    hs: Floats,
    sine: Floats,
    tp: Floats,
    level: Floats,
    method: str,
    friction: float,
    breaking: bool,
) -> dict[str, Floats]:
    hrms, bores = hs / np.sqrt(2), method == "janssen-battjes"
    if bores:
        gamma = np.full_like(hs, 0.29), np.full_like(hs, 0.76)
    else:
        steepness = hrms / _dispersion.shoaling(tp, profile.depth[0] + level)[1] / _dispersion.deep_length(tp)
        gamma = 0.5 + 0.4 * np.tanh(33 * steepness), np.zeros_like(hs)
    out = np.full((len(hs), len(x), 3), np.nan)
    _balance.march(
        np.column_stack([profile.x, profile.depth, profile.moved]),
        np.column_stack([hrms, 2 * np.pi / tp, sine, level, *gamma]),
        x,
        _balance.tabulate(bores, bool(breaking)),
        bores,
        bool(breaking),
        friction,
        _FINENESS,
        out,
    )
    return {
        "hs": np.sqrt(2) * np.nan_to_num(out[..., 0]),
        "setup": out[..., 1],
        "angle_deg": np.degrees(np.arcsin(out[..., 2])),
    }


def _by_goda(
    profile: _profile.Profile,
    x: Floats,
    hs: Floats,
    sine: Floats,
    t13: Floats,
    level: Floats,
    slope: Floats,
    breaking: bool,
) -> dict[str, Floats]:
    hs, sine, t13, level = hs[:, None], sine[:, None], t13[:, None], level[:, None]
    wet = profile.least_depth(x) + level > 0
    still = np.where(wet, profile.depth_at(x) + level, np.nan)
    start_speed, start_ks = _dispersion.shoaling(t13, profile.depth[0] + level)
    widest = np.maximum(np.abs(sine), _balance.OBLIQUE_SINE)
    turned = np.clip(sine * _dispersion.shoaling(t13, still)[0] / start_speed, -widest, widest)
    h0 = np.where(hs > 0, hs, np.nan) / start_ks * _refraction(sine, turned)
    heights = _formulas.goda(h0, t13, still, slope)
    if not breaking:
        ks = _dispersion.shoaling(t13, still)[1]
        heights = _formulas.GodaHeights(ks * h0, 1.8 * ks * h0, ks)
    return {
        "hs": np.nan_to_num(heights.h13),
        "h13": np.nan_to_num(heights.h13),
        "hmax": np.nan_to_num(heights.hmax),
        "angle_deg": np.degrees(np.arcsin(turned)),
        "depth": np.nan_to_num(still),
    }
