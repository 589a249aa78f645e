"""How tropical cyclones enter a design basis: not at all, through the prior, or as modelled storms."""

from dataclasses import dataclass

import numpy as np
import pyproj

from wavelib.cyclones import CycloneWaves, exposure
from wavelib.design.warning_names import WarningName
from wavelib.errors import InputError, warn

_SAME_SITE_KM = 50
_SAME_DEPTH, _DEEP_M = 0.75, 100  # the ratio of two depths that agree, and the depth beyond which all do


@dataclass(frozen=True)
class Tropics:
    """`cyclones` is the argument of `extremes.fit_design`, and `reason` says how it was decided."""

    cyclones: bool | CycloneWaves
    reason: str
    doubts: tuple[str, ...] = ()

    @classmethod
    def at(
        cls, given: object, lon: float | None, lat: float | None, depth_m: float | None = None
    ) -> "Tropics":
        """From `given`, which is True, False or modelled cyclones; or from the position, if it is None."""
        if isinstance(given, CycloneWaves):
            _check_site(given, lon, lat, depth_m)
            return cls(
                given,
                f"Tropical cyclones are modelled from their tracks ({given.tracks}, {given.first_year} to "
                f"{given.last_year}), at lon {given.lon:g}, lat {given.lat:g}.",
            )
        if not (given is None or isinstance(given, bool | np.bool_)):
            raise InputError(
                f"cyclones must be yes, no or the folder of a result of notebook 09, not {given!r:.60}.",
                code="cyclones_invalid",
            )
        mapped = None if lon is None or lat is None else exposure(lon, lat)
        if given is None and mapped is None:
            reason = "The record has no position, so the site is assumed not to be cyclone-prone."
            return cls(False, reason, (WarningName.CYCLONES_UNKNOWN,))
        prone = bool(mapped.can_come if given is None and mapped else given)
        names: tuple[str, ...] = (WarningName.CYCLONES_FROM_RECORD,) if prone else ()
        if mapped and mapped.can_come and not prone:
            warn(
                "The site is cyclone-prone, but cyclones are not allowed for, so the return values may be far too "
                f"low. {mapped.reason} Set cyclones to True, or to a result of notebook 09.",
                code=WarningName.CYCLONES_DENIED.code,
            )
            names = (WarningName.CYCLONES_DENIED,)
        origin = "According to the historical cyclone tracks" if given is None else "As specified"
        reason = f"{origin}, the site is {'' if prone else 'not '}cyclone-prone."
        return cls(prone, f"{reason} {mapped.reason}" if mapped else reason, names)


def _check_site(waves: CycloneWaves, lon: float | None, lat: float | None, depth_m: float | None) -> None:
    if lon is None or lat is None:
        warn(
            "The record has no position, so it is not known whether the cyclone result is for the same "
            "site. Give lon and lat.",
            code="cyclone_position_unchecked",
        )
    elif (km := pyproj.Geod(ellps="WGS84").inv(lon, lat, waves.lon, waves.lat)[2] / 1000) > _SAME_SITE_KM:
        raise InputError(
            f"The cyclone result is for a position {km:,.0f} km from the record's position, and the limit "
            f"is {_SAME_SITE_KM} km. Run notebook 09 with lon {lon:g} and lat {lat:g}.",
            code="cyclone_position_differs",
        )
    if depth_m is not None:
        shallow, deep = sorted([depth_m, waves.depth_m])
        if shallow < _SAME_DEPTH * min(deep, _DEEP_M):
            warn(
                f"The cyclone result is for a depth of {waves.depth_m:.3g} m, and the record for {depth_m:.3g} m. "
                f"The modelled cyclone waves may be too {'low' if waves.depth_m < depth_m else 'high'} for this "
                f"site. Run notebook 09 with depth_m {depth_m:g}.",
                code="cyclone_depth_differs",
            )
