"""Three tests of the thesis: what sets the level of its heights, its 72-hour shortcut, and its currents."""

from calendar import month_name
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wavelib import _display, climate, io, spectral
from wavelib.climate.statistics import DAYS
from wavelib.studies.swain import inputs, printed

_MONTHS = [1, 4, 7, 10]
_RESOLUTION_DEG = 2
_REGION, _TO_SOUTHERN_OCEAN = (40, 100, -10, 26), (40, 100, -50, 26)
_OLD_SEA = spectral.Jonswap(alpha=0.0081, fp_hz=0.2)  # Phillips' constant; Hs 1.2 m


@_display.as_table
@dataclass(frozen=True)
class Comparison:
    """Two runs of one month: a `table` of their statistics, and maps of the `changes` from the first."""

    month: int
    table: pd.DataFrame
    changes: dict[str, xr.DataArray]

    def _summary(self) -> tuple[str, dict[str, str]]:
        first, second, _ = self.table
        rows = {str(name): f"{a:.3g} → {b:.3g} ({c:+z.0f} %)" for name, (a, b, c) in self.table.iterrows()}
        return f"{month_name[self.month]}, modelled: {first.lower()} → {second.lower()}", rows


def _year(atlas: xr.Dataset, grid: xr.Dataset) -> xr.Dataset:
    means = climate.atlas_means(atlas, grid, _MONTHS)
    return climate.correct(climate.walk(climate.circular_normal(means, grid)), means)


def explain_level(means: xr.Dataset) -> pd.DataFrame:
    """Rerun January, April, July and October at 2° with one thing changed at a time.

    `level` is the sum of the eight maxima of mean Hs (four months, two seas) over that of Table 5, and
    `gap_closed_percent` the fraction of the control run's shortfall that a change makes up. The stronger
    wind is the thesis's strongest July mean over that of `means`: no change is fitted to Table 5.
    """
    depth = io.etopo_depth()
    grid = climate.make_grid(depth, _REGION, _RESOLUTION_DEG, inputs.BASINS)
    winds = _year(io.coads_winds(), grid)
    wide = climate.make_grid(depth, _TO_SOUTHERN_OCEAN, _RESOLUTION_DEG, inputs.BASINS)
    with_south = xr.concat([_southern_winds(), winds], "lat")
    july = float(printed.read("figures").set_index("name").published["july_wind"])
    factor = july / float(climate.resultant_wind(means).resultant.sel(month=7).max())
    stronger = climate.rescale(winds, strength=factor)
    runs: dict[tuple[str, str], tuple[xr.Dataset, xr.Dataset, dict[str, Any]]] = {
        ("Control", "as above, at 2°"): (winds, grid, {}),
        ("Strength", f"all winds × {factor:.2f}"): (stronger, grid, {}),
        ("Spread", "none: the mean vector"): (climate.rescale(winds, spread=0), grid, {}),
        ("Spread", "× 1.5"): (climate.rescale(winds, spread=1.5), grid, {}),
        ("Spread", "in speed only"): (climate.straighten(winds), grid, {}),
        ("Start", "an old sea of 1.2 m, 5 s"): (winds, grid, {"start": _OLD_SEA}),
        ("Start", "9 days of warm-up"): (winds, grid, {"warm_ups": 3}),
        ("Boundary", "moved to 50°S"): (with_south, wide, {}),
        ("Boundary", "50°S, with warm-up"): (with_south, wide, {"warm_ups": 3}),
        ("Together", "strength and old sea"): (stronger, grid, {"start": _OLD_SEA}),
    }
    thesis = printed.table_5().set_index("month").hs_max_m[_MONTHS].sum()
    rows = {}
    for name, (forcing, cells, options) in runs.items():
        atlas = climate.simulate_year(forcing, cells, **options)
        overall = climate.area_means(atlas, atlas.in_basin.any("basin"))
        rows[name] = {
            "level": climate.monthly_ranges(atlas).hs_max_m.sum() / thesis,
            "july_max_hs_m": float(atlas.hs.sel(month=7).max()),
            "april_mean_hs_m": float(overall.hs.sel(month=4)),
            "april_mean_ts_s": float(overall.tp.sel(month=4)),
        }
    table = pd.DataFrame(rows).T.rename_axis(["factor", "change"])
    control = table.level.iloc[0]
    table.insert(1, "gap_closed_percent", 100 * (table.level - control) / (1 - control))
    return table


def _southern_winds() -> xr.Dataset:
    """A walk over the ocean south of the thesis's grid. Where no ship passed, the latitude's mean serves."""
    south = climate.make_grid(io.etopo_depth(), (*_TO_SOUTHERN_OCEAN[:3], _REGION[2]), _RESOLUTION_DEG)
    atlas = io.coads_winds()
    return _year(atlas.fillna(atlas.sel(lon=slice(*_REGION[:2])).mean("lon")), south)


def _statistics(run: xr.Dataset, grid: xr.Dataset) -> dict[str, float]:
    overall = climate.area_means(run, grid.in_basin.any("basin"))
    cells = grid.in_basin.sum(("lat", "lon"))
    curve = climate.exceedance(run.occurrence.weighted(cells).mean("basin"))
    return {
        "Mean Hs (m)": float(overall.hs),
        "Mean Hs in the roughest cell (m)": float(run.hs.max()),
        "Hs exceeded 1 % of the time (m)": float(np.interp(-1, -curve.to_numpy(), curve.level)),
        "Mean Ts (s)": float(overall.tp),
        "Mean swell height (m)": float(overall.hs_swell),
        "Mean wave power (kW/m)": float(overall.power),
    }


def _compare(month: int, runs: dict[str, xr.Dataset], grid: xr.Dataset) -> Comparison:
    table = pd.DataFrame({name: _statistics(run, grid) for name, run in runs.items()})
    table["Change (%)"] = 100 * (table.iloc[:, 1] / table.iloc[:, 0] - 1)
    first, second = runs.values()
    changes = {
        "Change in mean $H_s$ (m)": second.hs - first.hs,
        "Change in mean $T_s$ (s)": second.tp - first.tp,
    }
    return Comparison(month, table.rename_axis("statistic"), changes)


def shortcut(
    atlas: xr.Dataset, winds: xr.Dataset, grid: xr.Dataset, currents: xr.Dataset | None = None
) -> Comparison:
    """The atlas's roughest month, against the same winds spread over that month's real length."""
    month = int(atlas.hs.max(("lat", "lon")).idxmax())
    # The long run raises longer waves, which need three more frequencies below the atlas's.
    freq = atlas.freq.to_numpy()
    bins = {"f_min_hz": freq[0] * (freq[0] / freq[1]) ** 3, "n_freq": freq.size + 3}
    full = climate.simulate_month(winds, grid, month, hours=24 * int(DAYS[month]), currents=currents, **bins)
    return _compare(month, {"Short run": atlas.sel(month=month), "Full length": full}, grid)


def somali_current(atlas: xr.Dataset, winds: xr.Dataset, grid: xr.Dataset) -> Comparison:
    """The atlas's July, against July with `climate.idealised_somali_current`."""
    currents = climate.monthly_currents(climate.idealised_somali_current(grid), grid, 7)
    run = climate.simulate_month(winds, grid, 7, currents=currents)
    return _compare(7, {"No current": atlas.sel(month=7), "Idealised current": run}, grid)
