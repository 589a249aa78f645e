"""The height of the wind above the sea, from what the files and the option say."""

import re
from collections.abc import Sequence

from wavelib.errors import InputError
from wavelib.io._hints import Hints
from wavelib.io._report import Log
from wavelib.io._select import Piece
from wavelib.io.providers._entry import Facts

_LEVEL_M = 2.0  # ground as low as this is as good as the sea
_LOW_M = 10.0  # and as low as this, where no mast's height is stated to add it to
_SHORE_M = 50.0  # on higher ground the mast no longer stands in the sea's wind profile


def above_sea(column: str, height_m: float | None, facts: Facts, hints: Hints, log: Log) -> float | None:
    """The height of the wind in `column`, whose header may give one; a mast's has the ground added."""
    on_ground = bool(re.search(r"(?<![a-z])agl(?![a-z])|above.ground", column, re.I))
    mast_m = height_m if on_ground else None if height_m else facts.mast_m
    stated, ground_m = height_m or mast_m, facts.ground_m or 0
    if ground_m <= (_LEVEL_M if mast_m else _LOW_M):
        if on_ground and facts.ground_m is None and not hints.wind_height_m:
            reason = (
                "The file gives the height of the wind above the ground, and the ground is assumed to be "
                "at sea level. Give the height above sea level as `wind_height_m`."
            )
            log.add("assumed", reason, "wind_speed", serious=True, code="height_assumed")
        return stated
    if hints.wind_height_m:  # the user's word is the height above the sea, which the file's need not be
        return hints.wind_height_m
    if mast_m and ground_m <= _SHORE_M:
        total = round(mast_m + ground_m, 1)
        reason = (
            f"The wind is assumed to be measured {total:g} m above the sea, on a mast of {mast_m:g} m on "
            f"ground at {ground_m:g} m elevation. This assumption suits a small island or a shore. For a "
            f"station on flat land, give wind_height_m={mast_m:g}."
        )
        log.add(
            "assumed",
            reason,
            "wind_speed",
            serious=True,
            hint={"wind_height_m": total},
            code="height_assumed",
        )
        return total
    reason = (
        f"The station is on ground at {ground_m:g} m elevation, so its wind may differ greatly from the "
        "wind over the sea. Set `wind_height_m` to the height from which the wind should be converted to "
        "10 m."
    )
    log.add("kept", reason, "wind_speed", serious=True, code="station_on_land")
    return stated


def of_record(pieces: Sequence[Piece], hints: Hints, log: Log) -> float | None:
    """The one height of all the files."""
    stated = {piece.wind_height_m: piece.file for piece in pieces if piece.wind_height_m}
    if len(stated) > 1:
        files = " and ".join(f"{height:g} m in {file}" for height, file in stated.items())
        raise InputError(
            f"The files give the wind at different heights: {files}. Read the files separately.",
            code="height_conflict",
        )
    height = next(iter(stated), None)
    if height and hints.wind_height_m and height != hints.wind_height_m:
        reason = (
            f"The height of the wind is taken as {hints.wind_height_m:g} m, as given by `wind_height_m`, "
            f"although the file states {height:g} m."
        )
        log.add("assumed", reason, "wind_speed", serious=True, code="height_conflict")
    unstated = [piece.file for piece in pieces if "wind_speed" in piece.data and not piece.wind_height_m]
    if height and unstated and not hints.wind_height_m:
        reason = (
            f"The wind in {unstated[0]} has no stated height, and is assumed to be at {height:g} m, as in "
            f"{stated[height]}."
        )
        log.add("assumed", reason, "wind_speed", serious=True, code="height_assumed")
    return hints.wind_height_m or height
