"""The files of the named datasets: from WAVELIB_DATA, else the cache, else their public copies."""

import hashlib
from pathlib import Path

from wavelib import checks, paths
from wavelib.datasets._catalogue import NAMED, SAMPLES
from wavelib.datasets._download import DownloadFailed, cache_folder, data_folder, download
from wavelib.errors import InputError, warn

GITHUB = "https://raw.githubusercontent.com"
_REGISTRY = Path(__file__).with_name("registry.txt")


def files(name: str, *, base_url: str = GITHUB) -> tuple[Path, ...]:
    """The files of a sample or a named dataset, downloaded if need be. `base_url` names a mirror."""
    if checks.one_of("The dataset", name, [*SAMPLES, *NAMED]) in SAMPLES:
        return (paths.SAMPLES / f"{name}.csv.gz",)
    entries = [line.split() for line in _REGISTRY.read_text().splitlines() if line.startswith(f"{name}/")]
    folder, found = data_folder(), []
    for file, sha256, source in entries:
        if folder and (folder / file).is_file():
            found.append(folder / file)
            if hashlib.sha256(found[-1].read_bytes()).hexdigest() != sha256:
                warn(
                    f"{file} in WAVELIB_DATA differs from the published copy. Your copy is used, so the "
                    "results may differ.",
                    code="dataset_changed",
                )
            continue
        try:
            found.append(download(f"{base_url}/{source}", cache_folder() / file, sha256))
        except DownloadFailed as failure:
            places = [place for place in (folder, cache_folder()) if place]
            absent = [e for e in entries if e[0] == file or not any((p / e[0]).is_file() for p in places)]
            sources = dict.fromkeys(f"{base_url}/{entry[2].rsplit('/', 1)[0]}/" for entry in absent)
            raise InputError(
                f"The dataset {name!r} is not on this computer and could not be downloaded ({failure}). "
                f"Put {', '.join(Path(entry[0]).name for entry in absent)} in {places[0] / name}, or in a "
                f"folder {name!r} inside the folder that WAVELIB_DATA names. The files can be downloaded "
                f"by name from {' or '.join(sources)}",
                code="download_failed",
            ) from None
    return tuple(found)
