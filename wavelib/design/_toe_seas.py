"""The offshore sea states of a design basis as they enter a profile, and the water levels on its datum."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wavelib import checks
from wavelib.checks import Floats
from wavelib.design import _response
from wavelib.design._response import PERIOD, Envelope, Synthetic
from wavelib.errors import InputError, warn
from wavelib.nearshore import Foreshore

if TYPE_CHECKING:
    from wavelib.design._basis import DesignBasis
    from wavelib.design._water_levels import WaterLevels

_WAVE_SPREAD_DEG = 15.0  # the uncertainty of the directions of a few storms
_LOOSE_DEG = 30.0  # added where the directions are the wind's, or where cyclones may come from elsewhere


def error_deg(basis: "DesignBasis") -> float:
    """By how much the waves are turned towards the shore normal, for the uncertainty of their direction."""
    return 0.0 if basis.direction_of == "wave" and not basis.cyclone_prone else _LOOSE_DEG


def turned_deg(basis: "DesignBasis", shore: Foreshore, directions_deg: Any) -> float:
    """`error_deg` if it acts on this shore, which needs a shore normal and the directions of the basis."""
    directed = basis.by_direction is not None or basis.storms["wave_dir"].notna().any()
    return error_deg(basis) if directed and shore.normal_deg is not None and directions_deg is None else 0.0


def storm_directions(basis: "DesignBasis") -> Floats:
    """The directions of the storms, the largest first; none if most are unknown."""
    storms = basis.storms.sort_values("hs", ascending=False)["wave_dir"]
    known = storms.dropna() if storms.notna().mean() >= 0.5 else storms[:0]
    if basis.fit is None and basis.cyclones is not None:  # most historical cyclones stay far from the site
        known = known[:20]
    elif known.empty:
        return np.empty(0)
    return np.append(known.to_numpy(float), basis.table["wave_dir_deg"].dropna().to_numpy(float))


def gauge_offset(water: "WaterLevels", datum: str | None, offset_m: float | None) -> float:
    """The height of the zero of the water levels above the profile's datum."""
    gauge_datum, mean_m = water.datum, water.mean_level_m
    if water.offset_m and offset_m:
        raise InputError(
            f"Notebook 08 has already added a datum offset of {water.offset_m:+g} m to these water levels. Omit "
            "datum_offset_m here, or run notebook 08 again with the offset to the profile's datum.",
            code="datum_offset_twice",
        )
    if water.offset_m is not None and offset_m is None:
        return 0.0
    if offset_m is not None:
        return checks.number("datum_offset_m", offset_m)
    if datum and gauge_datum != datum:
        theirs = gauge_datum or "an unnamed datum"
        raise InputError(
            f"The datum of the profile is {datum}, but the water levels are relative to {theirs}. Set "
            f"datum_offset_m to the height of the gauge's zero above {datum}, or to 0 if the two datums are the "
            "same.",
            code="datum_unknown",
        )
    if not datum:
        warn(
            "The profile and the water levels are assumed to have the same "
            f"datum{f', {gauge_datum}' * bool(gauge_datum)}. Mean sea level is then {mean_m:+.2f} m relative to "
            "the profile's datum. If that is correct, confirm it by setting datum_offset_m to 0. Otherwise set "
            "datum_offset_m to the height of the gauge's zero above the profile's datum.",
            code="datum_assumed",
        )
    return 0.0


def entering(
    seas: pd.DataFrame, shore: Foreshore, error: float, angle_deg: float | None = None
) -> pd.DataFrame:
    """Offshore `seas` as the cases of a `Foreshore`: each from its own direction, or all at `angle_deg`."""
    angle, factor = shore.entering(seas["wave_dir"], shore.normal_deg, error)
    columns = {
        "level_m": seas["level_m"],
        "offshore_hs_m": seas["hs"] * (factor if angle_deg is None else 1),
        "tp_s": seas["tp"],
        "offshore_angle_deg": angle if angle_deg is None else angle_deg,
        "offshore_dir_deg": seas["wave_dir"],
    }
    if angle_deg is not None:
        columns["offshore_dir_deg"] = ((shore.normal_deg or 0) + angle_deg) % 360
    return pd.DataFrame(columns)


def _angles(basis: "DesignBasis", shore: Foreshore, directions_deg: Any) -> Floats:
    spread = _WAVE_SPREAD_DEG + error_deg(basis)
    return shore.angles(storm_directions(basis), spread, shore.normal_deg, directions_deg)


def joint(basis: "DesignBasis", shore: Foreshore, shift_m: float, directions_deg: Any) -> Synthetic:
    """The synthetic storms of the basis, with `shift_m` added to their levels."""
    sample, angles = _response.synthetic(basis), _angles(basis, shore, directions_deg)
    given = None if directions_deg is None else angles[np.abs(angles).argmin()]
    # A negative surge may drain the end of a short profile.
    level = (sample.states["level_m"] + shift_m).clip(0.01 - shore.depth_m[0])
    if sample.states["wave_dir"].isna().mean() > 0.5 and given is None:
        _warn_of_one_height(shore)
    return replace(
        sample, states=entering(sample.states.assign(level_m=level), shore, error_deg(basis), given)
    )


def fixed(basis: "DesignBasis", shore: Foreshore, levels: pd.Series, directions_deg: Any) -> Envelope:
    """The design sea states of the basis at the `levels`, from each direction with that direction's height."""
    angles, sectors = _angles(basis, shore, directions_deg), _response.sector_seas(basis)
    if sectors is None or shore.normal_deg is None or directions_deg is not None:
        if directions_deg is None:
            _warn_of_one_height(shore)
        normal = np.nan if shore.normal_deg is None else shore.normal_deg
        directions = pd.DataFrame({"angle": angles, "wave_dir": (normal + angles) % 360, "fraction": 1.0})
        sample = _response.envelope(
            basis, basis.table[[]].reset_index().merge(directions, how="cross"), levels
        )
        cases = entering(sample.states.assign(wave_dir=np.nan), shore, 0)
        return replace(
            sample,
            states=cases.assign(
                offshore_angle_deg=sample.states["angle"], offshore_dir_deg=sample.states["wave_dir"]
            ),
        )
    steps, error = shore.normal_deg + np.arange(-90, 91, 15), error_deg(basis)
    rows = [
        (getattr(sector, PERIOD), direction % 360, sector.fraction)
        for sector in sectors.itertuples()
        for direction in (sector.from_deg, sector.to_deg, *steps)
        if (direction - sector.from_deg) % 360 <= ((sector.to_deg - sector.from_deg) % 360 or 360)
    ]
    directions = pd.DataFrame(rows, columns=[PERIOD, "wave_dir", "fraction"])
    directions = directions.groupby(
        [PERIOD, "wave_dir"], as_index=False
    ).max()  # a limit takes the higher sector
    directions = directions[shore.entering(directions["wave_dir"], shore.normal_deg, error)[1] > 0.2]
    sample = _response.envelope(basis, directions, levels)
    return replace(sample, states=entering(sample.states, shore, error))


def _warn_of_one_height(shore: Foreshore) -> None:
    assumption = (
        "All waves are assumed to arrive head-on, because shore_normal_deg is not given."
        if shore.normal_deg is None
        else "The omnidirectional Hs is applied whatever the wave direction, because the design basis has no "
        "return values by direction."
    )
    warn(
        f"{assumption} This is conservative if the largest waves approach the shore obliquely.",
        code="omnidirectional",
    )
