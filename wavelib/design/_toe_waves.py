"""The result of `at_toe`."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

from wavelib import _display
from wavelib.design import _response, _toe_seas, _toe_table
from wavelib.design._flags import Flag
from wavelib.design._response import Envelope, Response, Synthetic
from wavelib.nearshore import Foreshore, transform

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from wavelib.design._basis import DesignBasis


@_display.as_table
@dataclass(frozen=True, eq=False)
class ToeWaves:
    """The design waves at the toe of a structure, as ``design.at_toe`` returns them.

    Attributes
    ----------
    table : DataFrame
        A row for each ``return_period_years``, with the columns that are listed under Notes.
    by_level : DataFrame
        The same columns for each return period and ``water_level``. A joint analysis has one level, "joint".
    flags : dict of str to Flag
        The warnings about the result by code, including those of the basis.
    joint : bool
        True if waves and water levels were analysed jointly, and False if the water levels were fixed.
    sea_level_rise_m : float
        The allowance for sea-level rise that the water levels include, in metres.
    shift_m : float
        The height (m) that was added to the joint water levels of the basis, for the datum and sea-level rise.
    turned_deg : float
        The largest angle (degrees) by which uncertain offshore directions were turned towards the shore normal.
    basis : DesignBasis
        The offshore conditions.
    foreshore : Foreshore
        The profile, ordered from the sea to the shore, with the position of the toe.
    options : dict
        The keyword arguments that were given to ``nearshore.transform``.

    Notes
    -----
    These columns are return values, each with its own governing sea state. They cover wind sea and swell only.

    - ``hm0_m`` is the spectral significant wave height Hm0, with its interval ``hm0_lower_m`` to ``hm0_upper_m``.
    - ``h13_m`` is the mean of the highest third of the waves, ``h2pct_m`` is exceeded by 2 % of the waves, and
      ``hmax_m`` is the highest wave of the sea state.

    These columns describe the sea state that governs Hm0.

    - ``hm0_total_m`` and ``tm10_s`` (the spectral period Tm-1,0) include infragravity waves. Use them together.
    - ``level_m`` is the still water level, ``still_depth_m`` the still-water depth, and ``setup_m`` the wave set-up.
    - ``offshore_hs_m``, ``tp_s``, ``offshore_dir_deg`` and ``offshore_angle_deg`` describe the waves that enter the
      profile. ``wave_dir_deg`` and ``angle_deg`` apply at the toe. Angles are clockwise from the shore normal.
    - ``waves`` is the number of waves.
    - ``balance`` names the adopted breaking model. ``hm0_janssen_battjes_m`` and ``hm0_battjes_stive_m`` give the
      results of both models.
    - ``goda_h13_m`` and ``goda_hmax_m`` follow Goda's formulas at the toe itself. For a caisson, Goda takes Hmax
      five significant wave heights further seaward.
    - ``gain_with_height`` is the percentage change of Hm0 for a 1 % rise of the offshore Hs, and ``gain_with_level``
      is its change in metres for each metre of water level.
    - ``depth_limited`` is True if ``gain_with_height`` is below 0.5, or if the waves have crossed a depth that is
      less than the offshore Hs. ``note`` describes such a depth in words.

    With fixed water levels, ``tm10_max_s`` and ``setup_max_m`` are the maxima over all peak periods and directions.
    ``flags`` lists the codes of the warnings that apply to the row.

    Examples
    --------
    >>> from wavelib import datasets, design
    >>> basis = design.from_record(datasets.load("europlatform"), quiet=True)
    >>> toe = design.at_toe(basis, [0, 3000], [30, 0], toe_x_m=2400, level_m=[0, 3], quiet=True)
    >>> toe.by_level.loc[100, "hm0_m"].round(1).to_dict()
    {'datum +0 m': 3.5, 'datum +3 m': 4.7}
    """

    table: pd.DataFrame
    by_level: pd.DataFrame
    flags: dict[str, Flag]
    joint: bool
    sea_level_rise_m: float
    shift_m: float
    turned_deg: float
    basis: DesignBasis = field(repr=False)
    foreshore: Foreshore = field(repr=False)
    options: dict[str, Any] = field(repr=False)  # of `nearshore.transform`
    _sample: Synthetic | Envelope = field(repr=False)
    _offset_m: float = field(repr=False)  # of the gauge's zero

    def return_levels(self, response: Response) -> pd.DataFrame:
        """Compute the return values of a response, which is any function of the sea state and water level at the toe.

        Parameters
        ----------
        response : callable
            A function that takes a DataFrame of sea states and returns one finite number for each row. A larger
            number must be more severe. The columns are:

            - ``hs`` (Hm0), ``h13``, ``h2pct`` and ``hmax`` of wind sea and swell, in metres;
            - ``hs_total`` (m) and ``tm10`` (s, at most 60), which include infragravity waves;
            - ``tp`` (s), ``offshore_hs`` (m), and the number of ``waves``;
            - ``wave_dir`` (degrees from north) and ``angle_deg`` (degrees from the shore normal);
            - the still water level ``level_m``, the still-water ``depth_m`` and ``setup_m``.

            Sea states in which no wave reaches the toe are not passed to the function, and take its lowest value.

        Returns
        -------
        DataFrame
            For each ``return_period_years``: the ``value`` in the unit of the response, its interval ``lower`` to
            ``upper``, the governing sea state, and ``flags``. In a joint analysis, ``value`` is exceeded on average
            once in the return period, and the governing sea state is typical of those that cause it. With fixed water
            levels, ``value`` is the largest response to the design sea states of that or any shorter return period.

        Raises
        ------
        InputError
            If the response has the wrong length (code "response_length") or is NaN ("response_nan").
        """
        seas = _toe_table.sea_states(self._sample.states, self.foreshore)
        wet = (seas["hs"] > 0).to_numpy()
        values = pd.Series(_response.evaluate(response, seas[wet].reset_index(drop=True)), seas.index[wet])
        levels = self._sample.return_levels(values.reindex(seas.index, fill_value=values.min()).to_numpy())
        own = _toe_table.row_codes(self._sample.states.iloc[levels["row"]], self.foreshore)
        shared = [[c for c in text.split() if c not in _toe_table.PER_ROW] for text in self.table["flags"]]
        return _response.with_states(levels, seas, map(_response.codes, own, shared))

    @property
    def cases(self) -> pd.DataFrame | None:
        """Every design sea state that was transformed at fixed water levels, or None for a joint analysis."""
        if isinstance(self._sample, Synthetic):
            return None
        keys = self._sample.keys
        cases = keys.join(_toe_table.within_range(self._sample.states, self.foreshore))
        return cases[keys["estimate"] == "value"].drop(columns="estimate").reset_index(drop=True)

    def record(self, level_m: pd.Series | float | None = None) -> pd.DataFrame | None:
        """Transform the measured sea states of the basis to the toe.

        Parameters
        ----------
        level_m : float or Series, optional
            The still water level in metres above the profile's datum. The default is the gauge record in a joint
            analysis, and otherwise the level that governs Hm0.

        Returns
        -------
        DataFrame or None
            ``level_m``, ``offshore_hs_m``, ``hm0_m``, ``hm0_total_m``, ``tm10_s``, ``angle_deg`` and ``setup_m`` at the
            times of the record. None is returned if the basis has no record, or if no sea state has a water level.
        """
        if (seas := self.basis.sea_states) is None:
            return None
        if level_m is None and self.joint and self.basis.water_levels is not None:
            level_m = self.basis.water_levels.hours["level_m"] + self._offset_m
        elif level_m is None:
            level_m = self.table.at[self.basis.design_period_years, "level_m"]
        toe = self.foreshore.record(seas, level_m, _toe_seas.error_deg(self.basis), **self.options)
        return None if toe is None else _toe_table.within_range(toe, self.foreshore)

    def plot(self) -> Figure:
        """Plot the sea state that governs Hm0 for the design return period along the profile.

        Returns
        -------
        Figure
            The wave height by each method, the set-up and the bed.
        """
        from wavelib.plots import nearshore

        shore, row = self.foreshore, self.table.loc[self.basis.design_period_years]
        sea = row[["offshore_hs_m", "tp_s", "offshore_angle_deg", "level_m"]]
        along = {
            method: transform(shore.x_m, shore.depth_m, *sea, method=method, **self.options)
            for method in ("janssen-battjes", "battjes-stive", "goda")
        }
        return nearshore.profile(shore.x_m, shore.depth_m, along, row["level_m"], shore.toe_x_m)

    def _summary(self) -> tuple[str, dict[str, object]]:
        rows: dict[str, object] = {
            f"{row.Index:g}-year Hm0 (m)": f"{row.hm0_m:.2f}, at a water level of {row.level_m:+.2f} m"
            for row in self.table.itertuples()
        }
        title = f"Waves at the toe, with {'joint' if self.joint else 'fixed'} water levels"
        return title, rows | {"Flags": ", ".join(self.flags) or "none"}
