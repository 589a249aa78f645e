"""The wave heights of a site: those of its record, or a hindcast from its wind."""

from dataclasses import dataclass, replace

import pandas as pd

from wavelib import evolution, series
from wavelib.calibration import Calibration, find_wind_step
from wavelib.calibration.cautions import Doubt as CalibrationWarning
from wavelib.datasets import Record
from wavelib.design.warning_names import WarningName
from wavelib.errors import InputError, warn

_NEAR = pd.Timedelta("3h")
_TOP_BIAS = 0.1
_UNCALIBRATED_ERROR = 0.25  # of its 10-year level, at the buoys of benchmarks/hindcast.py
# The largest storm (m) of the years that follow a sample, from the retained part of the benchmark that it is from.
_LATER_STORM_M = {"ndbc-44007": 11.8}


@dataclass(frozen=True)
class SiteWaves:
    """`data` has `hs` in every row, and those of `tz`, `tp` and `direction` that are known.

    `source` is "measured", "modelled", "user", "calibrated hindcast" or "uncalibrated hindcast", and
    `direction_of` is "wave", "wind" or None. `doubts` names the warnings about a hindcast. `later_storm_m` is
    the largest height that the buoy of a shipped sample measured after the sample's end. `model_error` is that
    of a hindcast's return values; `notice` and `origin` tell the reader of a hindcast.
    """

    data: pd.DataFrame
    source: str
    direction_of: str | None
    doubts: tuple[str, ...] = ()
    later_storm_m: float | None = None
    model_error: float = 0.0
    notice: str = ""
    origin: str = ""
    hindcast: bool = False
    zone_assumed: bool = False  # whether the reader had to assume the record's time zone

    @property
    def hs(self) -> pd.Series:
        return self.data["hs"]

    @property
    def label(self) -> str:
        """What an axis calls the heights."""
        return "Hindcast Hs" if self.hindcast else "Modelled Hs" if self.source == "modelled" else "Hs"

    @property
    def period(self) -> str | None:
        """The period to tabulate: "tp", or "tz" if that is known over twice as often; None if neither is known."""
        counts = self.data.filter(["tp", "tz"]).count()
        return (
            str((counts * [2 if name == "tp" else 1 for name in counts.index]).idxmax())
            if len(counts)
            else None
        )


def waves_of(
    record: Record, model: Calibration | pd.Series | None = None, fetch_depth_m: float | None = None
) -> SiteWaves:
    """The record's own heights; or a hindcast from its wind at 10 m, with a calibration or over a fetch table."""
    data = record.data
    if model is None:
        later = _LATER_STORM_M.get(record.name) if record.kind == "measured" else None
        waves = SiteWaves(data.filter(["hs", "tz", "tp"]), record.kind, None, later_storm_m=later)
        waves = replace(waves, model_error=data.attrs.get("model_error", 0.0))
        _point_to_longer_wind(data)
    elif isinstance(model, Calibration):
        waves = _calibrated(record, model)
    else:
        waves = _uncalibrated(record, model, fetch_depth_m)
    rows = waves.data.dropna(subset="hs")
    if len(rows) < 2:
        raise InputError(
            "The record gives fewer than two wave heights. Use a longer record with fewer gaps.",
            code="record_empty",
        )

    paired = {
        of: data[column].dropna().reindex(rows.index, method="nearest", tolerance=_NEAR)
        for of, column in (("wave", "wave_dir"), ("wind", "wind_dir"))
        if column in data and not (waves.hindcast and of == "wave")
    }
    direction_of = next((of for of, values in paired.items() if values.notna().mean() >= 0.25), None)
    if direction_of is not None:
        rows = rows.assign(direction=paired[direction_of])
    return replace(waves, data=rows.loc[:, rows.count() > 1], direction_of=direction_of)


def _point_to_longer_wind(data: pd.DataFrame) -> None:
    if "wind_speed" not in data:
        return
    wind, waves = (series.observed_years(data[name]) for name in ("wind_speed", "hs"))
    if wind > max(2 * waves, waves + 1):
        warn(
            f"Only the {waves:.1f} years of waves are used, although the record has {wind:.1f} years of "
            "wind. To use the longer wind record, calibrate a model with notebook 07 and give its "
            "calibration.json as calibration.",
            code="wind_record_unused",
        )


def _calibrated(record: Record, calibration: Calibration) -> SiteWaves:
    cautions = _anemometer_warnings(calibration, record) | _skill_warnings(calibration)
    waves = calibration.predict(record.data, lon=record.lon, lat=record.lat)
    if calibration.max_hs > (largest := waves["hs"].max()):
        cautions[WarningName.BELOW_KNOWN_STORM] = (
            f"The waves that were used for the calibration reached {calibration.max_hs:.1f} m, but this "
            f"hindcast never exceeds {largest:.1f} m. The hindcast underestimates a known storm, so its "
            "return values are probably too low. Check the design against that storm."
        )
    for name, message in cautions.items():
        warn(message, code=WarningName(name).code)
    unused = " The record's own wave heights are not used." if "hs" in record.data else ""
    return SiteWaves(
        waves,
        "calibrated hindcast",
        None,
        (*waves.attrs.pop("cautions"), *cautions),
        model_error=calibration.level_error,
        notice="**The waves are hindcast from wind with a calibrated model.** The model's error in the return "
        f"values is about {100 * calibration.level_error:.0f} %. The credible interval of the design "
        "fit includes this error, and the intervals of the conventional fits do not.",
        origin=calibration.describe() + unused,
        hindcast=True,
    )


def _anemometer_warnings(calibration: Calibration, record: Record) -> dict[str, str]:
    """Either height is None where 10 m was assumed."""
    fitted, given = calibration.wind_height_m, record.data.attrs.get("sensor_height_m")
    if (fitted or 10) == (given or 10):
        return {}
    if given is None:
        raise InputError(
            f"The calibration was made with wind measured at {fitted:g} m, and this record does not state "
            f"its anemometer height. Set wind_height_m, to {fitted:g} if it is the same anemometer.",
            code="wind_height_unknown",
        )
    origin = "that was assumed to be at 10 m" if fitted is None else f"measured at {fitted:g} m"
    return {
        WarningName.OTHER_HEIGHT: f"The calibration was made with wind {origin}, but this wind was measured at "
        f"{given:g} m. If it is the same anemometer, give notebooks 07 and 08 the same wind_height_m. Otherwise "
        "calibrate again with this wind, because a calibration is valid for only one source of wind data."
    }


def _skill_warnings(calibration: Calibration) -> dict[str, str]:
    found: dict[str, str] = {}
    if calibration.data_kind == "modelled":
        found[WarningName.MODELLED_CALIBRATION] = (
            "The calibration was fitted to modelled waves, not measured ones, and inherits that model's errors."
        )
    bias = max(calibration.top_bias, calibration.test_top_bias or 0, key=abs)
    if abs(bias) > _TOP_BIAS:
        found[WarningName.POOR_IN_STORMS] = (
            f"On data that it was not fitted to, the calibrated model has a bias of {100 * bias:+.0f} % in "
            "the highest 1 % of sea states. The return values may have a similar bias, and they are not "
            "corrected for it."
        )
    return found


def _uncalibrated(record: Record, fetch_m: pd.Series, depth_m: float | None) -> SiteWaves:
    waves = evolution.hanson_larson(record.data, fetch_m, depth_m=depth_m)
    warn(
        "The hindcast is uncalibrated and includes no swell, so its storm peaks can be wrong by tens of "
        "percent. The credible interval of the design fit includes a model error of "
        f"{100 * _UNCALIBRATED_ERROR:.0f} %, and the intervals of the conventional fits do not. Calibrate a "
        "model against waves measured at the site with notebook 07, and give its calibration.json as "
        "calibration.",
        code=WarningName.UNCALIBRATED.code,
    )
    steps = () if find_wind_step(record.data["wind_speed"]).time is None else (CalibrationWarning.WIND_STEP,)
    water = "in deep water" if depth_m is None else f"in a mean depth of {depth_m:g} m"
    return SiteWaves(
        waves.loc[~waves["spin_up"], ["hs", "tp"]],
        "uncalibrated hindcast",
        None,
        (WarningName.UNCALIBRATED, *steps),
        model_error=_UNCALIBRATED_ERROR,
        notice="**The waves are an uncalibrated hindcast from wind. They are a first estimate, and not a "
        "basis for design.**",
        origin=f"The waves are hindcast from the record's wind with the Hanson-Larson model, {water}.",
        hindcast=True,
    )
