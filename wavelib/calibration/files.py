"""A calibration as a JSON file: plain text that can be read, compared and handed in."""

import json
import os
from pathlib import Path
from typing import Any

import pandas as pd

from wavelib import _results, checks, fetch
from wavelib.calibration import _wave_period
from wavelib.calibration.fitted import Calibration
from wavelib.calibration.models import BY_NAME, MODELS, Constants
from wavelib.errors import InputError, warn

FORMAT, FORMAT_VERSION = "wavelib calibration", 2
FILE_NAME = "calibration.json"

_VERSION_1 = {"periods": {}, "power_law_wind": True}  # what such a file leaves unsaid
_LARGEST_BYTES = 1_000_000
_REMEDY = "Run notebook 07 to create a calibration."


def save(calibration: Calibration, path: str | os.PathLike[str]) -> None:
    """Write a calibration to a JSON file, with the version of its format.

    Parameters
    ----------
    calibration : Calibration
        The result of ``calibration.fit``.
    path : str or path-like
        The file to write. Its folder must exist, and an existing file is replaced.

    Raises
    ------
    InputError
        If the file cannot be written.

    Examples
    --------
    >>> import tempfile
    >>> from wavelib import calibration, datasets
    >>> fitted = calibration.fit("wilson", datasets.load("new-york-bight").data.loc["2019"], 300e3)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     calibration.save(fitted, f"{folder}/calibration.json")
    ...     calibration.load(folder).constants == fitted.constants
    True
    """
    content = {"format": FORMAT, "format_version": FORMAT_VERSION, **vars(calibration)}
    content |= {name: content[name].isoformat() for name in ("fitted_from", "fitted_to")}
    content["periods"] = {name: vars(law) for name, law in calibration.periods.items()}
    content["fetch_m"] = content.pop("fetch_m").to_dict()  # the long table goes last
    try:
        Path(path).write_text(json.dumps(content, indent=1, allow_nan=False) + "\n", encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"The calibration cannot be written to {path}: {error.strerror}. Choose an existing folder "
            "that you can write to.",
            code="calibration_not_written",
        ) from None


def load(path: str | os.PathLike[str]) -> Calibration:
    """Read a saved calibration, and check every entry.

    Parameters
    ----------
    path : str or path-like
        The JSON file, or a folder that contains ``calibration.json``, such as a result of notebook 07.

    Returns
    -------
    Calibration
        The calibrated model.

    Raises
    ------
    InputError
        If the file is missing, damaged or of a newer format, or if the run that wrote it did not finish.

    Warns
    -----
    DataWarning
        If the latest run of notebook 07 in the folder failed, and the file is intact from an earlier run.

    Notes
    -----
    Format versions 1 and 2 are read. A file of version 1 predicts wave heights but no period. It was fitted to
    wind converted to 10 m by the one-seventh power law, which ``wind.to_10m`` uses only for sensors up to 20 m
    high. For a higher sensor, notebook 08 applies that law, and ``Calibration.predict`` in a script warns.

    Examples
    --------
    >>> import tempfile
    >>> from wavelib import calibration, datasets
    >>> fitted = calibration.fit("wilson", datasets.load("new-york-bight").data.loc["2019"], 300e3)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     calibration.save(fitted, f"{folder}/site.json")
    ...     calibration.load(f"{folder}/site.json").model
    'wilson'
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(
            f"calibration must be the path of a {FILE_NAME}, not {path!r:.60}.", code="not_a_path"
        )
    file = Path(path).expanduser()
    file = file / FILE_NAME if file.is_dir() else file
    try:
        with file.open("rb") as stream:
            content = json.loads(stream.read(_LARGEST_BYTES))
    except OSError as error:
        raise InputError(
            f"The calibration {file} cannot be read: {error.strerror}. {_REMEDY}",
            code="calibration_unreadable",
        ) from None
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(
            f"{file} is not a calibration file, or is damaged. {_REMEDY}", code="not_a_calibration"
        )
    if (version := content.get("format_version")) not in (1, FORMAT_VERSION):
        raise InputError(
            f"{file} has format version {version!r:.20}, and this wavelib reads up to version {FORMAT_VERSION}. "
            "Upgrade wavelib, or run notebook 07 again.",
            code="calibration_version",
        )
    run = _results.read(file.parent)
    if run and run.notebook.startswith("07") and run.failure and file.name in (run.files or [FILE_NAME]):
        warn(_results.check(file.parent, run, [file.name]), code="later_run_failed")
    try:
        return _from_content(content | _VERSION_1 if version == 1 else content)
    except KeyError as error:
        raise InputError(
            f"The calibration {file} lacks the entry {error}. {_REMEDY}", code="calibration_incomplete"
        ) from None
    except (ValueError, TypeError, AttributeError) as error:
        raise InputError(
            f"The calibration {file} is damaged. {error} {_REMEDY}", code="calibration_damaged"
        ) from None


def _from_content(content: dict[str, Any]) -> Calibration:
    def number(name: str, low: float, high: float) -> float:
        return checks.number(name, content[name], low, high)

    def optional(name: str, low: float, high: float) -> float | None:
        return None if content[name] is None else number(name, low, high)

    model = checks.one_of("model", content["model"], MODELS)
    return Calibration(
        model=model,
        constants=_constants(model, content["constants"]),
        fetch_m=fetch.from_table(content["fetch_m"]),
        site=str(content["site"]),
        lon=optional("lon", -180, 360),
        lat=None if content["lon"] is None else number("lat", -90, 90),
        wind_height_m=optional("wind_height_m", 0, 500),
        data_kind=checks.one_of("data_kind", content["data_kind"], ("measured", "modelled", "user")),
        fitted_from=pd.Timestamp.fromisoformat(content["fitted_from"]),
        fitted_to=pd.Timestamp.fromisoformat(content["fitted_to"]),
        max_wind_speed=number("max_wind_speed", 0, 90),
        max_hs=number("max_hs", 0, 40),
        monthly_wind={
            int(m): checks.number("monthly_wind", u, 0) for m, u in content["monthly_wind"].items()
        },
        n=checks.integer("n", content["n"]),
        rmse_m=number("rmse_m", 0, 40),
        top_bias=number("top_bias", -1, 100),
        top_hs=number("top_hs", 0, 40),
        test_top_bias=optional("test_top_bias", -1, 100),
        power_law_wind=content["power_law_wind"] is True,
        periods={
            checks.one_of("periods", name, _wave_period.NAMES): _period_law(law)
            for name, law in content["periods"].items()
        },
    )


def _period_law(saved: dict[str, Any]) -> _wave_period.PeriodLaw:
    limits = {"factor_s": (0.1, 40), "exponent": (0, 1), "least_s": (0, 40), "rmse_s": (0, 40)}
    return _wave_period.PeriodLaw(
        **{name: checks.number(name, saved[name], *limits[name]) for name in limits}
    )


def _constants(model: str, saved: dict[str, Any]) -> Constants:
    spec = BY_NAME[model]
    values = {name: checks.number(name, saved[name], free.low, free.high) for name, free in spec.free.items()}
    if spec.training:
        values |= spec.training.read(saved)
    if unknown := sorted(set(saved) - set(values)):
        raise InputError(f"The {model} model has no constant {unknown[0]!r:.40}.", code="calibration_damaged")
    return values
