"""The design basis as one object."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from wavelib import _display, extremes
from wavelib.cyclones import CycloneWaves
from wavelib.design import _response, _tables, steps
from wavelib.design._flags import Flag
from wavelib.design._tables import COLUMNS, PERIOD
from wavelib.design._water_levels import WaterLevels
from wavelib.design.fits import Fits
from wavelib.design.site import SiteWaves

__all__ = ["COLUMNS", "PERIOD", "DesignBasis", "FitOptions"]


@dataclass(frozen=True)
class FitOptions:
    """What, with the record and the cyclones, defines the design fit. `depth_cap_m` limits a hindcast."""

    prior: list[float] | None = None
    ceiling_m: float | None = None
    threshold: float | None = None
    separation: str = "48h"
    depth_cap_m: float | None = None

    def fit(self, waves: SiteWaves, cyclones: Any) -> extremes.DesignFit:
        fit = extremes.fit_design(
            waves.hs,
            cyclones,
            prior=self.prior,
            ceiling_m=self.ceiling_m,
            model_error=waves.model_error,
            threshold=self.threshold,
            separation=self.separation,
            quiet=True,
        )
        return fit if self.depth_cap_m is None else replace(fit, ceiling_m=self.depth_cap_m)


@_display.as_table
@dataclass(frozen=True, eq=False, repr=False)
class DesignBasis:
    """The offshore design conditions of a site, by return period, as `from_record` and `load` return them.

    Attributes
    ----------
    table : pandas.DataFrame
        Indexed by ``return_period_years``. A value that is unknown, or outside its method's range, is NaN.

        - ``hs_m``: the predictive significant wave height Hs, which is the value to design for.
        - ``lower_m``, ``upper_m``, ``classical_m``: the credible interval of Hs, and the median Hs.
        - ``tz_s``, ``tp_s``, ``tp_low_s``, ``tp_high_s``: the zero-crossing and peak periods, and the range of
          Tp.
        - ``wave_dir_deg``: the direction of the largest storms, if they have one in common.
        - ``hmax_m``, ``crest_m``: the maximum individual wave height and crest elevation.
        - ``water_level_m``: the still water level of the same return period.
        - ``encounter_percent``: the probability that ``hs_m`` is exceeded within the design life.
        - ``uncapped_m``, ``uncapped_lower_m``, ``uncapped_upper_m``: Hs and its interval without a cap, where
          one applies.
        - ``flags``: the codes of the warnings that apply to the row, separated by spaces.
    by_direction : pandas.DataFrame or None
        The result of `extremes.sector_levels`, with the uncapped values and ``flags``. None without directions.
    flags : dict of str to Flag
        The warnings about the result, by code, the most severe first.
    storms : pandas.DataFrame
        ``hs`` (m), ``tp`` and ``tz`` (s) and ``wave_dir`` (°) at the peak of each storm.
    sea_states : pandas.DataFrame or None
        The record as ``hs``, ``tp`` and ``wave_dir``. A result of notebook 09 or of version 0.1.0 contains no
        record, so this attribute, `fit`, `by_duration` and `contours` are None for it.
    fit : extremes.DesignFit or None
        The result of `extremes.fit_design`.
    cyclones : cyclones.CycloneWaves or None
        The modelled cyclones, if any were used.
    site, source : str
        The name of the site, and a description of where its waves came from.
    lon, lat, depth_m : float or None
        The position in degrees east and north, and the water depth in metres.
    design_period_years, design_life_years, confidence : float
        As given to `from_record`.
    direction_of : {"wave", "wind", None}
        Whether the directions are those of the waves or of the wind.
    cyclone_prone : bool
        Whether tropical cyclones were allowed for, either by the prior or by modelled storms.
    water_levels : object or None
        The analysis of the tide gauge. It has a ``table`` of still water levels by return period, the joint
        exceedance ``curves``, ``describe()`` and ``plot()``.
    design_wind : pandas.DataFrame or None
        For a hindcast from wind, the design wind speed, longest fetch and fetch-limited sea state of each
        sector.
    distribution : str
        The name of the fit that `table` comes from.
    fits : dict
        The design fit and the conventional fits, by name. A loaded basis has only the design fit.
    waves, steepness, options : object
        The record as it was fitted, the result of `extremes.storm_steepness`, and the options of the fit.
    about_cyclones : str
        A sentence on how tropical cyclones were allowed for.
    notices, files : tuple
        The notices of the notebook run that was loaded, and the paths of the result files that were read.

    Examples
    --------
    >>> from wavelib import datasets, design
    >>> basis = design.from_record(datasets.load("ndbc-44007"), depth_m=20, quiet=True)
    >>> basis.table["hmax_m"].round(1).loc[[10, 100]].tolist()
    [13.5, nan]
    >>> basis.flags["breaking"].severity
    'major'
    """

    table: pd.DataFrame
    by_direction: pd.DataFrame | None
    flags: dict[str, Flag]
    storms: pd.DataFrame
    sea_states: pd.DataFrame | None = None
    fit: extremes.DesignFit | None = None
    cyclones: CycloneWaves | None = None
    site: str = ""
    source: str = ""
    lon: float | None = None
    lat: float | None = None
    depth_m: float | None = None
    design_period_years: float = 100.0
    confidence: float = 0.95
    direction_of: str | None = None
    cyclone_prone: bool = False
    water_levels: WaterLevels | None = None
    design_life_years: float = 50.0
    design_wind: pd.DataFrame | None = None
    distribution: str = "design"
    fits: Fits = field(default_factory=dict)
    waves: SiteWaves | None = None
    steepness: pd.DataFrame | None = None
    options: FitOptions = field(default_factory=FitOptions)
    about_cyclones: str = ""
    notices: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()

    @cached_property
    def by_duration(self) -> pd.DataFrame | None:
        """The Hs in metres that is exceeded continuously for 3, 6, 12 and 24 hours, by return period.

        The design fit is repeated on the running minimum of the hourly Hs, with gaps of up to six hours
        interpolated. A duration shorter than the sampling interval is left out. The result is None with
        modelled cyclones, whose durations are not known.
        """
        if self.waves is None or self.fit is None or self.cyclones is not None:
            return None
        return _tables.by_duration(self.waves.hs, self.fit, self.table, self.options.separation)

    @cached_property
    def contours(self) -> pd.DataFrame | None:
        """The environmental contours of 1 and 10 years and of the design return period; see `extremes.contour`.

        None if the record has no periods, or is a hindcast, whose periods have no scatter.
        """
        if self.waves is None or self.waves.period is None:
            return None
        heights, periods = self.table["hs_m"], self.table[f"{self.waves.period}_s"]
        lines = steps.contours(self.waves, heights, self.design_period_years, self.cyclone_prone, periods)
        return None if lines is None else lines.join(self.table["flags"])

    def return_levels(self, response: _response.Response, *, level_m: Any = None) -> pd.DataFrame:
        """Compute return values of any function of the offshore sea state and the still water level.

        Parameters
        ----------
        response : callable
            A function that takes a DataFrame of sea states and returns one finite number for each row. The
            columns are ``hs`` (m), ``tp`` (s), ``wave_dir`` (°) and ``level_m``.
        level_m : float or sequence of float, optional
            Fixed still water levels in metres. By default the tide gauge is used, or a level of zero if there
            is none.

        Returns
        -------
        pandas.DataFrame
            Indexed by ``return_period_years``: the return ``value`` in the unit of the response, its interval
            ``lower`` to ``upper``, the governing sea state and ``flags``.

        Notes
        -----
        With a tide gauge, the response is evaluated on synthetic storms from the joint distribution of Hs and
        surge. At fixed levels, the value is the largest response to the design sea states of `table` and
        `by_direction`.
        """
        return _response.offshore(self, response, level_m)

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write the design basis to a folder, from which `load` and notebook 10 can read it.

        Parameters
        ----------
        folder : str or path
            The folder, which is created if necessary. It must not contain the result of a notebook.

        Returns
        -------
        list of pathlib.Path
            The files written. The tables are CSV files.
        """
        from wavelib.design import _saved

        return _saved.save(self, Path(folder).expanduser())

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {"Source": self.source}
        for years, row in self.table[
            self.table.index.isin([1, 10, 100, self.design_period_years])
        ].iterrows():
            level = "" if pd.isna(row.water_level_m) else f", still water level {row.water_level_m:+.2f} m"
            rows[f"{years:g}-year"] = (
                f"Hs {row.hs_m:.2f} m ({row.lower_m:.2f} to {row.upper_m:.2f}), Tp {row.tp_s:.1f} s{level}"
            )
        rows["Warnings"] = (
            ", ".join(f"{flag.code} ({flag.severity})" for flag in self.flags.values()) or "none"
        )
        return f"Design basis{' of ' * bool(self.site)}{self.site}", rows
