"""A calibrated model, with all that is needed to apply it safely."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from wavelib import _display, _threads, checks
from wavelib.calibration import _steps
from wavelib.calibration._wave_period import PeriodLaw
from wavelib.calibration.cautions import Doubt, WindStepWarning
from wavelib.calibration.hours import prepare
from wavelib.calibration.models import BY_NAME, Constants
from wavelib.constants import MONTHS
from wavelib.errors import DataWarning, InputError
from wavelib.fetch import _site
from wavelib.wind import to_10m

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SAME_WIND = 0.15  # of a mean over three months; the weather moves a longer mean less
_LEVEL_ERROR = 0.15  # what benchmarks/hindcast.py finds at buoys, rounded
_POWER_LAW_TOP_M = 20.0  # `to_10m` uses the one-seventh law up to here
_MONTH_H = 10 * 24  # a month counts as seen from this many hours


@_display.as_table
@dataclass(frozen=True, eq=False)
class Calibration:
    """A wind-to-wave model calibrated at one site, with its range of validity and its cross-validated scores.

    ``calibration.fit`` and ``calibration.load`` return this object. It is valid for one position and one source
    of wind data.

    Attributes
    ----------
    model : str
        One of ``calibration.MODELS``.
    constants : dict
        The fitted constants. They apply to ``fetch_m`` and to wind at 10 m.
    fetch_m : pandas.Series
        Fetch in m, by wind direction in degrees.
    site : str
        Name of the site.
    lon, lat : float or None
        Position in degrees east and north.
    wind_height_m : float or None
        Height in m of the anemometer from which the wind was converted to 10 m.
    data_kind : {"measured", "modelled", "user"}
        Origin of the wave data.
    fitted_from, fitted_to : pandas.Timestamp
        First and last hour of the calibration period.
    max_wind_speed, max_hs : float
        Maximum wind speed (m/s) and Hs (m) in the calibration period.
    monthly_wind : dict
        Mean wind speed in m/s for each calendar month (1 to 12) of the calibration period.
    n : int
        Number of hours in the cross-validation.
    rmse_m : float
        Cross-validated root-mean-square error of Hs, in m.
    top_bias : float
        Cross-validated relative bias in the highest 1 % of wave heights (paired; see ``skill.top_bias``).
    top_hs : float
        Mean of the highest 1 % of observed wave heights, in m.
    test_top_bias : float or None
        The ranked bias in the highest 1 % in a later test period, if there was one.
    periods : dict
        For each of "tp" and "tz" in the record, a function that gives that period in s from Hs in m.
    power_law_wind : bool
        True for a file of format version 1; see ``calibration.load``.

    Examples
    --------
    >>> from wavelib import calibration, datasets
    >>> record = datasets.load("new-york-bight").data.loc["2019"]  # modelled
    >>> fitted = calibration.fit("site-relaxation", record, fetch_m=300e3)
    >>> round(float(fitted.predict(record)["hs"].mean()), 1)
    1.5
    """

    model: str
    constants: Constants
    fetch_m: pd.Series
    site: str
    lon: float | None
    lat: float | None
    wind_height_m: float | None
    data_kind: str
    fitted_from: pd.Timestamp
    fitted_to: pd.Timestamp
    max_wind_speed: float
    max_hs: float
    monthly_wind: dict[int, float]
    n: int
    rmse_m: float
    top_bias: float
    top_hs: float
    test_top_bias: float | None = None
    periods: Mapping[str, PeriodLaw] = field(default_factory=dict)
    power_law_wind: bool = False

    @property
    def level_error(self) -> float:
        """The relative uncertainty of a return value hindcast with this calibration, as a standard deviation of ln Hs.

        It is √(0.15² + ln²(1 + b)), where b is whichever of ``top_bias`` and ``test_top_bias`` gives the larger
        result. The term 0.15 is the typical error of the 10-year Hs from three-year calibrations at buoys. Pass the
        value to ``extremes.fit_design`` as ``model_error``. It does not cover another site or source of wind.
        """
        known = max(abs(np.log(max(1 + bias, 0.1))) for bias in (self.top_bias, self.test_top_bias or 0.0))
        return float(np.hypot(_LEVEL_ERROR, known))

    @_threads.single
    def predict(self, wind: pd.DataFrame, lon: float | None = None, lat: float | None = None) -> pd.DataFrame:
        """Hindcast hourly sea states from a wind record.

        Parameters
        ----------
        wind : pandas.DataFrame
            ``wind_speed`` in m/s **at 10 m**, with a time index. ``wind_dir`` in degrees is also needed if the
            fetch depends on direction.
        lon, lat : float, optional
            Position of the hindcast in degrees east and north, to check against the calibration's position.

        Returns
        -------
        pandas.DataFrame
            Hourly ``hs`` in m and, if they were calibrated, ``tp`` and ``tz`` in s. A period is the typical
            value for its wave height, without scatter. Values are NaN in the first 24 h, in gaps between wind
            readings more than 6 h apart, and for 24 h after each gap. ``attrs["cautions"]`` maps the name of each
            warning to its message.

        Warns
        -----
        DataWarning
            If the wind exceeds the calibrated range, falls in months that were not calibrated, or has a change
            point (``find_wind_step``). Also if its mean differs from that of the calibration period (by 15 %
            over three common months, or 7.5 % over twelve), or if the position is more than 25 km away.
        """
        cautions = self._position_cautions(lon, lat)
        if isinstance(wind, pd.DataFrame):
            if (height := wind.attrs.get("wind_height_m")) not in (None, 10):
                raise InputError(
                    f"This wind is at {height:g} m, but a calibration needs wind at 10 m. Convert it with "
                    "wind.to_10m, and set its attrs['wind_height_m'] to 10.",
                    code="wind_not_at_10m",
                )
            wind = wind.filter(["wind_speed", "wind_dir"])
        hours = prepare(wind, self.fetch_m)
        if self.power_law_wind and (sensor_m := self.wind_height_m or 10) > _POWER_LAW_TOP_M:
            if wind.attrs.get("sensor_height_m") == sensor_m:  # a notebook has converted it
                hours["wind_speed"] = _by_power_law(hours["wind_speed"], sensor_m)
            else:
                cautions[Doubt.OTHER_PROFILE] = (
                    f"This calibration was fitted to wind converted from {sensor_m:g} m to 10 m by the "
                    "one-seventh power law. wind.to_10m gives a stronger wind from that height, which would "
                    "make the waves too high. Convert the wind by the one-seventh law, or repeat the "
                    "calibration."
                )
        cautions |= self._wind_cautions(hours["wind_speed"])
        for doubt, message in cautions.items():
            kind = WindStepWarning if doubt is Doubt.WIND_STEP else DataWarning
            warnings.warn(kind(message, code=doubt.code), stacklevel=3)
        hs = np.where(hours["spin_up"], np.nan, BY_NAME[self.model].run(hours, self.fetch_m, self.constants))
        periods = {name: law(hs) for name, law in self.periods.items()}
        waves = pd.DataFrame({"hs": hs, **periods}, hours.index).asfreq("h")
        waves.attrs["cautions"] = cautions
        return waves

    def describe(self) -> str:
        """Describe the calibration in words.

        Returns
        -------
        str
            Two sentences on the site, the calibration period, its range and the scores.
        """
        place = "" if self.lon is None else f" (longitude {self.lon:g}°, latitude {self.lat:g}°)"
        waves = {"measured": "measured waves", "modelled": "modelled waves"}
        return (
            f"The {self.model} model was calibrated for {self.site or 'a site'}{place} against "
            f"{waves.get(self.data_kind, 'waves')} from {self.fitted_from:%Y-%m-%d} to "
            f"{self.fitted_to:%Y-%m-%d}, with wind speeds up to {self.max_wind_speed:.1f} m/s and Hs up to "
            f"{self.max_hs:.1f} m. In cross-validation on {self.n:,} hours, its RMSE was {self.rmse_m:.2f} m "
            f"and its bias in the highest 1 % of wave heights was {100 * self.top_bias:+z.0f} %."
        )

    def plot(self) -> Figure:
        """Plot the model's response to a steady wind.

        Returns
        -------
        matplotlib.figure.Figure
            Hs after ten days of steady wind over the longest and the shortest fetch, and any calibrated period.
        """
        from wavelib.plots import calibration

        return calibration.response(self, self._steady_heights())

    def _steady_heights(self) -> pd.DataFrame:
        """Hs by wind speed, to 30 % beyond the winds fitted, in the windiest month: a column for each direction."""
        month = max(self.monthly_wind, key=self.monthly_wind.__getitem__, default=self.fitted_to.month)
        times = pd.date_range(f"2001-{month}-05", periods=240, freq="h", tz="UTC")

        def height(speed: float, direction: float) -> float:
            hours = pd.DataFrame({"wind_speed": speed, "wind_dir": direction}, times)
            return float(BY_NAME[self.model].run(hours, self.fetch_m, self.constants)[-1])

        speeds = np.linspace(0, min(1.3 * self.max_wind_speed, 45), 40)[1:]
        directions = dict.fromkeys([float(self.fetch_m.idxmax()), float(self.fetch_m.idxmin())])
        return pd.DataFrame({side: [height(speed, side) for speed in speeds] for side in directions}, speeds)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {
            "Calibration period": f"{self.fitted_from:%Y-%m-%d} to {self.fitted_to:%Y-%m-%d}",
            "Maximum wind speed and Hs": f"{self.max_wind_speed:.1f} m/s, {self.max_hs:.1f} m",
            "Cross-validated RMSE": f"{self.rmse_m:.2f} m on {self.n:,} hours",
            "Cross-validated bias, highest 1 %": f"{100 * self.top_bias:+z.0f} %",
            "Uncertainty of a return value": f"{100 * self.level_error:.0f} % (one standard deviation)",
        }
        if self.data_kind != "user":
            rows["Waves"] = self.data_kind
        laws = {name.capitalize(): str(law) for name, law in self.periods.items()}
        rows |= laws or {"Period": "not calibrated"}
        rows |= {name: self.constants[name] for name in BY_NAME[self.model].meanings}
        return f"Calibration of {self.model}" + (f" for {self.site}" if self.site else ""), rows

    def distance_km(self, lon: float | None, lat: float | None) -> float:
        """Return the distance from the calibration's position to another.

        Parameters
        ----------
        lon, lat : float or None
            The other position, in degrees east and north.

        Returns
        -------
        float
            The distance in km. It is 0 within 25 km, which counts as the same site, or if a position is unknown.
        """
        if lon is None or lat is None or self.lon is None or self.lat is None:
            return 0.0
        km = _site.distance_km(self.lon, self.lat, lon, lat)
        return km if km > _site.SAME_SITE_KM else 0.0

    def _position_cautions(self, lon: float | None, lat: float | None) -> dict[Doubt, str]:
        if lon is None or lat is None:
            return {}
        here = checks.number("lon", lon, -180, 360, "°"), checks.number("lat", lat, -90, 90, "°")
        if self.lon is None or self.lat is None:
            message = (
                "The calibration has no position, so it cannot be confirmed that it was made for this site."
            )
            return {Doubt.NO_POSITION: message}
        if not (km := self.distance_km(*here)):
            return {}
        return {
            Doubt.OTHER_SITE: f"The calibration was made {km:,.0f} km from this position. "
            "The hindcast uses the fetch and constants of that site, so it may differ greatly from the waves "
            "here. Calibrate at this site if you can."
        }

    def _wind_cautions(self, speed: pd.Series) -> dict[Doubt, str]:
        found = {}
        if (beyond := speed > self.max_wind_speed).any():
            found[Doubt.STRONGER_WIND] = (
                f"For {beyond.sum():,} hours the wind exceeds {self.max_wind_speed:.1f} m/s, the maximum in "
                f"the calibration period, and it reaches {speed.max():.1f} m/s. The wave heights in those "
                "hours are extrapolated."
            )
            if failure := BY_NAME[self.model].in_stronger_wind:
                found[Doubt.UNFIT_MODEL] = failure
        means = monthly_means(speed)
        if unseen := [MONTHS[month - 1] for month in means if month not in self.monthly_wind]:
            found[Doubt.UNSEEN_SEASONS] = (
                f"The calibration period has no wave data in {', '.join(unseen)}, so the model is untested "
                "for the storms and any ice of those months."
            )
        shared = [
            (mean, self.monthly_wind[month]) for month, mean in means.items() if month in self.monthly_wind
        ]
        if len(shared) >= 3:
            given, fitted = np.mean(shared, axis=0)
            if abs(given - fitted) > _SAME_WIND * np.sqrt(3 / len(shared)) * fitted:
                found[Doubt.OTHER_WIND] = (
                    f"The mean wind speed is {given:.1f} m/s, compared with {fitted:.1f} m/s in the same "
                    "months of the calibration period. Check the unit, height and source of the wind, "
                    "because a calibration is valid for only one source of wind data."
                )
        if (step := _steps.wind_step(speed)).time is not None:
            found[Doubt.WIND_STEP] = _steps.wind_caution(step)
        return found


def _by_power_law(u10: pd.Series, height_m: float) -> np.ndarray:
    """Undo `to_10m`, and come down from `height_m` by the one-seventh law instead."""
    aloft = np.linspace(0, 120, 2401)
    return np.asarray(np.interp(u10, to_10m(aloft, height_m), aloft) * (10 / height_m) ** (1 / 7))


def monthly_means(speed: pd.Series) -> dict[int, float]:
    """The mean of each calendar month that has at least ten days of these hourly values."""
    months = speed.groupby(pd.DatetimeIndex(speed.index).month).agg(["mean", "size"])
    return months["mean"][months["size"] >= _MONTH_H].to_dict()  # type: ignore[return-value]
