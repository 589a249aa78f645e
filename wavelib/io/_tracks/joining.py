"""From the fixes of all files to one track for each storm, and the check that no season is missing."""

import numpy as np
import pandas as pd

from wavelib.errors import InputError
from wavelib.io._places import distance_km
from wavelib.io._report import Log
from wavelib.io._tracks.convention import RADII, WIND

_SAME_STORM_KM, _SAME_FIX_KM = 150.0, 50.0
_STEP_NS = 6 * 3600 * 10**9


def joined(tracks: pd.DataFrame) -> pd.DataFrame:
    """One row for each storm and time. The lowest `rank` gives the track, and the others fill in its gaps."""
    leading = tracks["rank"] == tracks.groupby("storm")["rank"].transform("min")
    if leading.all():
        return tracks
    times = tracks.groupby("storm")["time"]
    spans = (times.max() - times.min())[tracks["storm"][~leading].unique()]
    if (long := spans > pd.Timedelta(days=90)).any():
        files = tracks["file"][tracks["storm"] == long.idxmax()].unique()
        raise InputError(
            f"{files[0]} and {files[-1]} both have a storm {long.idxmax()!r}, but their dates are months "
            "apart. Give each storm a unique id.",
            code="storm_id_reused",
        )
    tracks, fix = tracks.sort_values("rank", kind="stable"), ["storm", "time"]
    # The radii of one fix must all follow one convention: that of the first file to give any.
    own = tracks["radii_extent"].where(tracks[RADII].notna().any(axis=1))
    extent = own.groupby([tracks["storm"], tracks["time"]]).transform("first").fillna(tracks["radii_extent"])
    tracks[RADII] = tracks[RADII].where(own == extent)
    tracks["radii_extent"] = extent
    # A storm that runs on from one file into the next keeps the fixes outside the first file's times.
    first, last = (
        tracks["time"].where(leading).groupby(tracks["storm"]).transform(f) for f in ("min", "max")
    )
    kept = tracks[leading.loc[tracks.index] | (tracks["time"] < first) | (tracks["time"] > last)]
    others = tracks.groupby(fix)[["pressure_pa", "rmw_m", *RADII]].first()
    return kept.drop_duplicates(fix).set_index(fix).fillna(others).reset_index()


def without_twins(
    tracks: pd.DataFrame, sources: dict[str, str], duplicates: str | None, log: Log
) -> pd.DataFrame:
    """The tracks with each storm that is listed under two ids joined into one, so that it counts once.

    `sources` has the same text for all files of one archive.
    """
    if duplicates == "keep" or not (twins := _twins(tracks)):
        return tracks
    storms = tracks.groupby("storm").agg(
        winds=(WIND, "count"), rank=("rank", "min"), file=("file", "first"), start=("time", "min")
    )
    if duplicates is None:
        _reject_two_agencies(twins, storms.assign(source=storms["file"].map(sources)))
    order = storms.sort_values(["winds", "rank"], ascending=[False, True], kind="stable").index
    place = pd.Series(np.arange(len(order)), order)
    # A storm joins the best track that it is itself a twin of: two storms with a twin in common stay two.
    into: dict[str, str] = {}
    for better, worse in sorted((sorted(pair, key=place.get) for pair in twins), key=lambda p: place[p[0]]):
        if better not in into:
            into.setdefault(worse, better)
    pairs = ", ".join(f"{worse} (now {better})" for worse, better in list(into.items())[:12])
    reason = (
        "Storms that are listed under two ids are joined, so that each counts once. They are "
        f"{pairs}{', and others' * (len(into) > 12)}. Give duplicates='keep' to keep them separate."
    )
    log.add("merged", reason, count=len(into), serious=True, code="storm_listed_twice")
    return joined(tracks.assign(rank=tracks["storm"].map(place), storm=tracks["storm"].replace(into)))


def _twins(tracks: pd.DataFrame) -> list[tuple[str, str]]:
    """The pairs of storms that are close for most of their common time. Storms that merge are not."""
    tracks = tracks.sort_values(["storm", "time"])
    time = pd.DatetimeIndex(tracks["time"]).asi8 / _STEP_NS
    lon, lat, parts = tracks["lon"].to_numpy(), tracks["lat"].to_numpy(), []
    groups = tracks.groupby("storm").indices
    for number, rows in enumerate(groups.values()):
        steps = np.arange(np.ceil(time[rows[0]]), time[rows[-1]] + 1e-6)
        path = (np.interp(steps, time[rows], axis) for axis in (np.unwrap(lon[rows], period=360), lat[rows]))
        parts.append(np.column_stack([np.full(steps.size, number), steps, *path]))
    fixes = pd.DataFrame(np.concatenate(parts), columns=["storm", "step", "lon", "lat"])
    pairs = fixes.merge(fixes, on="step", suffixes=("", "_2"))
    pairs = pairs[pairs["storm"] < pairs["storm_2"]]
    apart = distance_km(pairs["lon"], pairs["lat"], pairs["lon_2"], pairs["lat_2"])
    by_pair = apart.groupby([pairs["storm"], pairs["storm_2"]])
    # With a day or less in common, as where a storm passes to the next basin, the positions must nearly agree.
    same = by_pair.quantile(0.6) < np.where(by_pair.size() > 4, _SAME_STORM_KM, _SAME_FIX_KM)
    names = list(groups)
    return [(names[int(a)], names[int(b)]) for a, b in same.index[same]]


def _reject_two_agencies(twins: list[tuple[str, str]], storms: pd.DataFrame) -> None:
    """A few storms pass from one archive to another, but a season that two of them share is from two agencies."""
    across = [pair for pair in twins if storms.at[pair[0], "source"] != storms.at[pair[1], "source"]]
    years = storms["start"].dt.year
    doubled = years[[pair[0] for pair in across]].value_counts()
    if ((doubled >= 4) & (doubled > 0.2 * years.value_counts()[doubled.index])).any():
        first, second = (f"{storm} in {storms.at[storm, 'file']}" for storm in across[0])
        raise InputError(
            f"{first} and {second} are one storm under two ids, and so are {len(across) - 1} other pairs. Agencies "
            "estimate the wind differently, so read one agency's tracks at a time. If the files are from one "
            "agency, give duplicates='merge'.",
            code="storms_from_two_agencies",
        )


def note_missing_seasons(tracks: pd.DataFrame, log: Log) -> None:
    """Warn of seasons without a storm in a basin that otherwise has several, as when a yearly file is missing."""
    first = tracks.drop_duplicates("storm")
    lon, lat, time = first["lon"], first["lat"], first["time"].dt
    pacific = (lon < -100) | (lon < -88) & (lat < 17) | (lon < -77) & (lat < 9)
    basin = np.select(
        [lat < 0, lon >= 100, lon >= 30, pacific],
        ["Southern Hemisphere", "West Pacific", "North Indian Ocean", "East Pacific"],
        "North Atlantic",
    )
    for name, seasons in (time.year + ((lat < 0) & (time.month >= 7))).groupby(basin):
        counts = seasons.value_counts().sort_index()
        years, numbers = counts.index.to_numpy(), counts.to_numpy()
        gaps = [
            i
            for i in np.flatnonzero(np.diff(years) > 1)
            if min(np.median(numbers[: i + 1][-3:]), np.median(numbers[i + 1 :][:3])) >= 3
        ]
        spans = ", ".join(" to ".join(map(str, sorted({years[i] + 1, years[i + 1] - 1}))) for i in gaps)
        if spans:
            reason = (
                f"The tracks have no storm in the {name} in {spans}. The seasons before and after have "
                "several storms, so files may be missing. Add those files, because a missing season "
                "counts as one without storms and lowers the storm rate."
            )
            log.add("kept", reason, serious=True, code="seasons_missing")
