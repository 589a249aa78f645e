"""From notebook 09's parameters to data."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from wavelib import checks
from wavelib._files import matching
from wavelib.cyclones import CycloneWaves, StormSample
from wavelib.errors import InputError
from wavelib.studies.cyclone_waves.tables import storm_label
from wavelib.workbook.parameters import numbers

if TYPE_CHECKING:
    import xarray as xr


def periods(return_periods: Any, design_period_years: float, confidence: float) -> list[float]:
    """The return periods in order, with the design period among them. All are checked before the long runs."""
    checks.fraction("confidence", confidence)
    if isinstance(return_periods, str):
        return_periods = numbers("return_periods", return_periods)
    longest = CycloneWaves.longest_years  # the default, which no sample exceeds
    listed = checks.between("return_periods", return_periods, 1, longest, "years", allow_nan=False)
    design = checks.number("design_period_years", design_period_years, 1, longest, "years")
    return [float(years) for years in np.union1d(listed, design)]


def input_files(*parameters: Any) -> list[Path]:
    """The user's files among parameters that may also be names, lists or None."""
    items = [item for each in parameters for item in (each if isinstance(each, list | tuple) else [each])]
    return [file for item in items if isinstance(item, str | Path) and item for file in matching(item)]


def storm_row(sample: StormSample, storm: str | None) -> int:
    """The row of the storm with that id or name; for None, of the one with the highest rough height."""
    storms = sample.storms.sort_values("rough_m", ascending=False)
    wanted = str(storm or storms["storm"].iloc[0]).upper()
    found = storms[(storms["storm"].str.upper() == wanted) | (storms["name"].str.upper() == wanted)]
    if found.empty:
        raise InputError(
            f"storm={storm!r} is not one of the cyclones that raised waves at the site in these years. Give the "
            f"name or the id of such a storm, for example {', '.join(storms['storm'][:3])}.",
            code="storm_unknown",
        )
    return int(found.index[0])


def storm_fields(sample: StormSample, storm: str | None, max_drag: float | None) -> "xr.Dataset":
    """`cyclones.wave_field` of one of the sample's storms, with its `label` and `peak_hour` as attributes."""
    row = storm_row(sample, storm)
    fields = sample.wave_field(row, max_drag)
    return fields.assign_attrs(
        label=storm_label(sample.storms.loc[row]), peak_hour=int(fields["site_hs"].values.argmax())
    )
