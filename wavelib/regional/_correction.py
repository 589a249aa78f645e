"""A directional correction of a hindcast's wave heights, fitted on one period of a buoy and scored on the next."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wavelib import _hindcasts, checks, extremes, skill
from wavelib._hindcasts import CORRECTED, UNCORRECTED
from wavelib.errors import InputError, warn
from wavelib.regional import _flags

_STORM_QUANTILE, _FEWEST_STORMS = 0.95, 5
_LEAST_CORRELATION, _RATIOS, _STORM_BIAS = 0.8, (0.7, 1.4), 0.15
_COMPASS = pd.Index(np.arange(0.0, 360.0, 10.0), name="wave_dir")
_PRIOR_H = 48  # the hours of measurements that count as much as the assumption that direction does not matter


@dataclass(frozen=True, eq=False)
class Correction:
    """The result of `correct`: corrected Hs = factor(direction) × modelled Hs + offset.

    Attributes
    ----------
    hindcast : xarray.Dataset
        The hindcast, with the heights, periods, flags and ``model_error`` of the site replaced.
    factor : pandas.Series
        The factor on the modelled Hs, by the direction that the waves come from, every 10°.
    offset_m : float
        The offset that matches the means, in metres.
    split : pandas.Timestamp
        The end of the fitting period and the start of the test period.
    scores : pandas.DataFrame
        The rows "uncorrected" and "corrected", for the test period: the number of pairs ``n``, ``bias_m``,
        ``rmse_m``, ``correlation``, the relative bias of the highest 1 % ``top_bias``, and the relative
        ``peak_bias`` and root-mean-square logarithmic ``peak_error`` of the storm peaks.
    peaks : pandas.DataFrame
        The ``measured``, ``uncorrected`` and ``corrected`` peak Hs (m) of each storm in the test period.
    model_error : float
        The standard deviation of ln Hs that the credible interval of a return value includes.

    Examples
    --------
    >>> from wavelib import datasets, regional
    >>> buoy = datasets.load("europlatform").data["hs"]["2014"].asfreq("h").interpolate()
    >>> model = buoy.tz_localize(None).to_xarray().expand_dims(site=["A"]).to_dataset() + 0.3
    >>> regional.correct(model, buoy).scores["rmse_m"].round(2).tolist()
    [0.3, 0.0]
    """

    hindcast: xr.Dataset = field(repr=False)
    factor: pd.Series = field(repr=False)
    offset_m: float
    split: pd.Timestamp
    scores: pd.DataFrame = field(repr=False)
    peaks: pd.DataFrame = field(repr=False)
    model_error: float


def correct(
    hindcast: xr.Dataset, measured: pd.Series, site: str | None = None, split: Any = None
) -> Correction:
    """Correct a hindcast's Hs at one site against a buoy, and score the correction on data that it was not fitted to.

    Parameters
    ----------
    hindcast : xarray.Dataset
        The result of `hindcast`, in memory or opened from its file.
    measured : pandas.Series
        The measured Hs in metres on a time index, such as ``io.read_series(path)["hs"]``. Times without a zone
        are taken as UTC. They need not be whole hours.
    site : str, optional
        The site at which the buoy lies. It may be left out if the hindcast has only one.
    split : str or int, optional
        The year or date at which fitting ends and testing starts. By default the last third is tested.

    Returns
    -------
    Correction
        The corrected hindcast, the factor and the offset, and the scores of the test period.

    Warns
    -----
    DataWarning
        If the test period has fewer than five storms ("correction_few_storms"), or if the model agrees poorly with
        the buoy ("correction_poor"). Both are also flags of the result.

    Notes
    -----
    The factor is a constant plus two harmonics of the modelled wave direction. They are fitted by least squares, with
    a small penalty that keeps the harmonics near zero in a short record. The factor and the offset are then scaled
    to match the mean and the standard deviation of the measurements, because least squares alone would lower the
    storm peaks. The periods are multiplied by the square root of the change in Hs, which keeps the wave steepness.

    A storm exceeds the 95th percentile of the test period's measurements, and the model's peak is its highest value
    within 12 h of the measured peak. The error of a return value is::

        model_error = sqrt(peak_error**2 + ln(1 + top_bias)**2)

    With either warning, the error is at least that of the uncorrected hindcast. The correction is valid for this
    site and this source of wind, and it is an extrapolation above the highest measured storm.

    Examples
    --------
    >>> from wavelib import datasets, regional
    >>> buoy = datasets.load("europlatform").data["hs"]["2014":"2015"].asfreq("h").interpolate()
    >>> model = 0.8 * buoy.tz_localize(None).to_xarray().expand_dims(site=["A"]).to_dataset()
    >>> float(regional.correct(model, buoy, split=2015).factor.mean().round(2))
    1.25
    """
    if not isinstance(hindcast, xr.Dataset) or set(getattr(hindcast.get("hs"), "dims", ())) != {
        "time",
        "site",
    }:
        raise InputError(
            "hindcast must be a result of regional.hindcast, with all its sites.", code="record_invalid"
        )
    _hindcasts.check_version(hindcast.attrs, "hindcast")
    names = [str(name) for name in hindcast["site"].to_numpy()]
    site = checks.one_of("site", names[0] if site is None and len(names) == 1 else site, names)
    texts = hindcast["flag_messages"].to_numpy() if "flag_messages" in hindcast else ["{}"] * len(names)
    flags, number = [json.loads(text) for text in texts], names.index(site)
    if CORRECTED in flags[number]:
        raise InputError(
            f"{site} is already corrected. Give the uncorrected hindcast.", code="already_corrected"
        )

    own = hindcast.isel(site=number)
    terms = _terms(own["hs"].to_series(), own["wave_dir"].to_numpy() if "wave_dir" in own else np.nan)
    buoy, paired = _paired(terms, measured)
    moment = skill.split_time(buoy, split)
    early = buoy.index < moment
    if not min(np.ptp(each[rows]) for each in (buoy, paired[0]) for rows in (early, ~early)) > 0:
        raise InputError(
            "The heights are constant before or after the split. Check the buoy.", code="record_invalid"
        )
    weights, offset = _fitted(paired[early], buoy[early])
    models = pd.DataFrame({"uncorrected": paired[0], "corrected": (paired @ weights + offset).clip(0)})
    scores, peaks = _scored(buoy[~early], models[~early])
    factor = (_terms(pd.Series(1.0, _COMPASS), _COMPASS) @ weights).rename("factor")
    ratio = buoy.mean() / paired[0].mean()
    after = scores.loc["corrected"].to_dict()
    error = float(np.hypot(after["peak_error"], np.log1p(after["top_bias"])))

    found = {}
    if len(peaks) < _FEWEST_STORMS:
        found["correction_few_storms"] = (
            f"The test period at {site} has too few storms ({len(peaks)}) to show the error of the corrected "
            "peaks. Use at least a year of measurements for the fit and another year for the test."
        )
    poor = after["correlation"] < _LEAST_CORRELATION or abs(after["peak_bias"]) > _STORM_BIAS
    if poor or not _RATIOS[0] <= ratio <= _RATIOS[1]:
        found["correction_poor"] = (
            f"The hindcast agrees poorly with the buoy at {site}. The measured mean is {ratio:.2f} times the modelled "
            f"mean. After the correction, the correlation is {after['correlation']:.2f} and the bias of the storm "
            f"peaks is {100 * after['peak_bias']:+.0f} %. Check the buoy's position, units and clock, and the winds."
        )
    for code, message in found.items():
        warn(message, code=code)
    before = np.broadcast_to(hindcast.get("model_error", _flags.COASTAL_ERROR), len(names))
    error = min(max(error, float(before[number]) * bool(found)), 1.0)
    found[CORRECTED] = (
        f"The hindcast at {site} is corrected against measurements made before {moment:%Y-%m-%d}. On later "
        f"measurements its root-mean-square error is {after['rmse_m']:.2f} m and the bias of the storm peaks is "
        f"{100 * after['peak_bias']:+.0f} %. The credible interval of a return value includes a model error of "
        f"{100 * error:.0f} %."
    )
    flags[number] = found | {code: text for code, text in flags[number].items() if code != UNCORRECTED}

    result, other, hs = hindcast.copy(), hindcast["site"] != site, hindcast["hs"]
    corrected = xr.DataArray((terms @ weights + offset).clip(0).to_numpy(hs.dtype), dims="time")
    result["hs"] = hs.where(other | (hs == 0), corrected)  # there are no waves under ice
    stretch = (result["hs"] / hs).clip(0.5, 2) ** 0.5
    for name in {"tp", "tz"} & set(result):
        result[name] = result[name].where(other, result[name] * stretch)
    result = _flags.attached(
        result.assign_coords(model_error=("site", np.where(other, before, error))), flags
    )
    return Correction(result, factor, offset, moment, scores, peaks, error)


def _terms(hs: pd.Series, direction: Any) -> pd.DataFrame:
    """The columns Hs, Hs cos θ, Hs sin θ, Hs cos 2θ and Hs sin 2θ."""
    angle = np.radians(np.asarray(direction, float))
    harmonics = [np.nan_to_num(wave(n * angle)) for n in (1, 2) for wave in (np.cos, np.sin)]
    return pd.DataFrame(dict(enumerate(hs.astype(float) * each for each in (1, *harmonics))))


def _fitted(terms: pd.DataFrame, measured: pd.Series) -> tuple[np.ndarray, float]:
    """The weights of the terms and the offset, with the measured mean and standard deviation."""
    x, hours = (terms - terms.mean()).to_numpy(), pd.DatetimeIndex(terms.index).floor("h").nunique()
    penalty = _PRIOR_H / hours * (terms[0] ** 2).sum() * np.diag([0, 1, 1, 1, 1])
    weights = np.linalg.solve(x.T @ x + penalty, x.T @ measured.to_numpy())
    weights *= measured.std(ddof=0) / (x @ weights).std()
    return weights, float(measured.mean() - terms.mean() @ weights)


def _paired(terms: pd.DataFrame, measured: Any) -> tuple[pd.Series, pd.DataFrame]:
    """The measurements, and the terms interpolated to their times. Hours under ice are left out."""
    if isinstance(measured, pd.DataFrame) and "hs" in measured:
        measured = measured["hs"]
    if not isinstance(measured, pd.Series) or not isinstance(measured.index, pd.DatetimeIndex):
        raise InputError(
            f"measured must be Hs on a time index, such as io.read_series(path)['hs']; not {measured!r:.60}.",
            code="record_invalid",
        )
    heights = checks.between("The measured Hs", measured, 0, 30, "m")
    buoy = (
        pd.Series(heights, pd.to_datetime(measured.index, utc=True).as_unit("ns"))
        .dropna()
        .groupby(level=0)
        .mean()
    )
    hours = pd.DatetimeIndex(terms.index, tz="UTC").as_unit("ns")
    at, known = buoy.index.astype("i8"), hours.astype("i8")
    paired = pd.DataFrame({n: np.interp(at, known, terms[n], np.nan, np.nan) for n in terms}, buoy.index)
    if not (common := paired[0] > 0).any():
        raise InputError(
            f"There is no measurement within the hindcast, which covers {hours[0]:%Y-%m-%d} to {hours[-1]:%Y-%m-%d}. "
            "Run the hindcast for the years of the buoy as well.",
            code="no_common_times",
        )
    return buoy[common], paired[common]


def _scored(measured: pd.Series, models: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    storms = extremes.find_storms(measured, min(measured.quantile(_STORM_QUANTILE), 0.999 * measured.max()))
    peaks = skill.near_peaks(storms, models)
    scores = skill.table(measured, models)[["n", "bias", "rmse", "correlation"]].assign(
        top_bias=[skill.top_bias(measured, models[name]).ranked for name in models],
        peak_bias=peaks.mean() / storms.mean() - 1,
        peak_error=(peaks.clip(0.01).div(storms, axis=0).apply(np.log) ** 2).mean() ** 0.5,
    )
    peaks.insert(0, "measured", storms)
    return scores.rename(columns={"bias": "bias_m", "rmse": "rmse_m"}), peaks
