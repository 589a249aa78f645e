"""The cache, and downloads into it."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from wavelib.errors import InputError
from wavelib.io._sources import MAX_SIZE_MB

_TIMEOUT_S = 30.0


class DownloadFailed(InputError):
    """A file could not be had; `absent` if the server says that there is no such file."""

    def __init__(self, message: str, absent: bool = False) -> None:
        super().__init__(message)
        self.absent = absent


def cache_folder() -> Path:
    """Where downloads are kept: WAVELIB_CACHE, or else the system's cache folder."""
    if folder := os.environ.get("WAVELIB_CACHE"):
        return Path(folder).expanduser()
    import pooch

    return Path(pooch.os_cache("wavelib"))


def data_folder() -> Path | None:
    """The folder WAVELIB_DATA, if it is set."""
    folder = os.environ.get("WAVELIB_DATA")
    return Path(folder).expanduser() if folder else None


def download(
    url: str, target: Path, sha256: str | None = None, check: Callable[[Path], object] | None = None
) -> Path:
    """Fetch `url` as `target`, unless it is there. Nothing is kept that fails its checksum or `check`."""
    import pooch
    import requests

    def fetch(url: str, output: str, _: Any) -> None:
        if os.environ.get("WAVELIB_OFFLINE", "0") not in ("", "0"):
            raise DownloadFailed("downloads are disabled by WAVELIB_OFFLINE")
        with requests.get(url, stream=True, timeout=_TIMEOUT_S) as reply, open(output, "wb") as file:
            if reply.status_code != 200:
                raise DownloadFailed(
                    f"the server answered with HTTP status {reply.status_code}", reply.status_code == 404
                )
            for chunk in reply.iter_content(1 << 16):
                file.write(chunk)
                if file.tell() > MAX_SIZE_MB * 1e6:
                    raise DownloadFailed(f"the reply is larger than {MAX_SIZE_MB:g} MB")
            if not file.tell():
                raise DownloadFailed("the reply was empty")
        try:
            if check:
                check(Path(output))
        except InputError as error:
            name = url.rpartition("/")[2] if target.name.startswith(".") else target.name
            reason = str(error).replace(Path(output).name, name).split(". ")[0].removesuffix(".")
            raise DownloadFailed(
                f"the reply did not contain the data: {reason}", getattr(error, "absent", False)
            ) from None

    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel("ERROR")  # it would print the paths of this machine into a report
    try:
        known = f"sha256:{sha256}" if sha256 else None
        return Path(pooch.retrieve(url, known, fname=target.name, path=target.parent, downloader=fetch))
    except DownloadFailed as failure:
        raise DownloadFailed(f"{url}: {failure}", failure.absent) from None
    except requests.RequestException as error:
        raise DownloadFailed(f"{url}: {_cause(error)}") from None
    except ValueError:
        raise DownloadFailed(f"{url}: the file does not match its checksum") from None
    except OSError as error:
        raise DownloadFailed(
            f"the cache folder {target.parent} cannot be written to ({error.strerror}); set WAVELIB_CACHE "
            "to another folder"
        ) from None
    finally:
        logger.setLevel(level)


def _cause(error: Exception) -> str:
    from requests import exceptions

    if isinstance(error, exceptions.SSLError) and "CERTIFICATE_VERIFY_FAILED" in str(error):
        return (
            "the server's certificate is not trusted; behind a company's proxy, set REQUESTS_CA_BUNDLE to "
            "the file with the company's certificate"
        )
    causes = {
        exceptions.SSLError: "no secure connection could be made",
        exceptions.ProxyError: "the proxy refused or did not answer; check HTTPS_PROXY",
        exceptions.ChunkedEncodingError: "the connection was cut",
    }
    return next(
        (text for kind, text in causes.items() if isinstance(error, kind)), "no answer from the server"
    )
