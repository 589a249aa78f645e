"""Best tracks by name: the shipped extract, and the basins of IBTrACS."""

import warnings
from pathlib import Path
from typing import Any

import pandas as pd

from wavelib import io
from wavelib._files import matching
from wavelib.checks import suggestion
from wavelib.datasets._download import DownloadFailed, cache_folder, data_folder, download
from wavelib.errors import DataWarning, InputError
from wavelib.paths import SAMPLES

SAMPLE = "north-indian-jtwc"
IBTRACS = (
    "https://www.ncei.noaa.gov/data/international-best-track-archive-for-climate-stewardship-ibtracs"
    "/v04r01/access/csv"
)
BASINS = {
    "north-atlantic": "NA",
    "east-pacific": "EP",
    "west-pacific": "WP",
    "north-indian": "NI",
    "south-indian": "SI",
    "south-pacific": "SP",
    "south-atlantic": "SA",
}


def load_tracks(tracks: Any = SAMPLE, *, base_url: str = IBTRACS, **hints: Any) -> pd.DataFrame:
    """Load the best tracks of tropical cyclones, by name or from files.

    Parameters
    ----------
    tracks : str, pathlib.Path or list of these, default "north-indian-jtwc"
        One of the following, or a list whose items are joined:

        - "north-indian-jtwc", the extract that is shipped with wavelib (1980 to 2024, without wind radii);
        - a basin, which is downloaded from NOAA's International Best Track Archive for Climate Stewardship (IBTrACS):
          "north-atlantic", "east-pacific", "west-pacific", "north-indian", "south-indian", "south-pacific" or
          "south-atlantic", or its code, such as "NI";
        - a file, a pattern or a folder.
    base_url : str, optional
        The address of a mirror of the IBTrACS CSV files. The default is NOAA's server.
    **hints : dict
        Reader options, as described for ``io.read_tracks``.

    Returns
    -------
    pandas.DataFrame
        The tracks, as ``io.read_tracks`` returns them. ``attrs["source"]`` names what was read.

    Notes
    -----
    A downloaded basin is kept in the cache. To get newer seasons, delete its file from ``datasets.cache_folder()``.

    Examples
    --------
    >>> from wavelib import datasets
    >>> datasets.load_tracks("north-indian-jtwc").time.dt.year.max().item()
    2024
    """
    items = list(tracks) if isinstance(tracks, list | tuple) else [tracks]
    result = io.read_tracks([_file(item, base_url) for item in items], **hints)
    result.attrs["source"] = " + ".join(Path(item).name for item in items)
    return result


def _file(item: Any, base_url: str) -> Any:
    if not isinstance(item, str):
        return item
    if item == SAMPLE:
        return SAMPLES / f"{SAMPLE}.csv.gz"
    if matching(item):
        return item
    basin = BASINS.get(item.strip().lower().replace(" ", "-").replace("_", "-"), item.upper())
    if basin in BASINS.values():
        return _download(basin, base_url)
    if item.strip() and not set(item) & set("/\\.*"):
        names = [SAMPLE, *BASINS]
        raise InputError(
            f"tracks={item!r} is neither a file nor one of {', '.join(names)}.{suggestion(item, names)}",
            code="dataset_unknown",
        )
    return item


def _download(basin: str, base_url: str) -> Path:
    name, own = f"ibtracs.{basin}.list.v04r01.csv", data_folder()
    if own and (own / "ibtracs" / name).is_file():
        return own / "ibtracs" / name
    try:
        return download(f"{base_url}/{name}", cache_folder() / "ibtracs" / name, check=_has_tracks)
    except DownloadFailed as failure:
        raise InputError(
            f"The IBTrACS file of basin {basin} could not be downloaded ({failure}). Try again later, or "
            f"download that address yourself and save it as {(own or cache_folder()) / 'ibtracs' / name}.",
            code="download_failed",
        ) from None


def _has_tracks(path: Path) -> None:
    """The file changes every week and has no checksum, so a reply must at least be readable."""
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        io.read_tracks(path)
