"""The model's runs in deep water, each beside WAM's."""

from typing import Any

import pandas as pd
import xarray as xr

from wavelib.spectral import cases
from wavelib.studies.spectral_checks.inputs import STARTS, beside, read

_WAM_DEGREE_M = 1e7 / 90


def duration_growth() -> pd.DataFrame:
    """Twenty runs of 96 h. At 25 m/s the reference's frequencies are too high after 36 h: those stop there."""
    reference = read("duration_growth").query("u10_ms < 25 or time_h <= 36")
    return pd.concat(
        beside(rows, cases.steady_wind(speed, rows["time_h"].max(), n_dir=n_dir, start=STARTS[start]))
        for (start, n_dir, speed), rows in reference.groupby(["start", "n_dir", "u10_ms"])
    )


def _after_a_day(name: str, wind: tuple[float, float]) -> pd.DataFrame:
    return pd.concat(
        beside(
            rows,
            cases.changing_wind({0: (0, 20), 24: wind}, rows["time_h"].max(), n_dir=n, start=STARTS["A"]),
        )
        for n, rows in read(name).groupby("n_dir")
    )


def turning_wind() -> pd.DataFrame:
    """A south wind of 20 m/s that turns west after 24 h."""
    return _after_a_day("turning_wind", (20, 0))


def decay() -> pd.DataFrame:
    """A wind of 20 m/s that drops to 5 m/s after 24 h."""
    return _after_a_day("decay", (0, 5))


def fetch_growth() -> pd.DataFrame:
    """Eight runs of 360 h off an endless coast."""

    def run(rows: pd.DataFrame) -> xr.Dataset:
        case = rows.iloc[0]
        options = {"n_dir": case["n_dir"], "propagation_step_s": case["dt_prop_s"], "output_every_h": 360}
        return cases.offshore_wind(
            case["u10_ms"], 360, 1e3 * case["dx_km"], len(rows), start=STARTS["A"], **options
        )

    groups = read("fetch_growth").groupby(["n_dir", "dx_km", "u10_ms"])
    return pd.concat(beside(rows, run(rows).isel(time=-1)) for _, rows in groups)


def manual_1992() -> pd.DataFrame:
    """The test case of the Cycle 4 manual: its published values (`*_1992_*`), WAM 4.5.4, and ours."""
    reference = read("manual_1992")
    steps: dict[str, Any] = {"source_step_s": 1200, "propagation_step_s": 1200}
    result = cases.offshore_wind(
        18.45, 48, _WAM_DEGREE_M / 2, 41, 39, start=STARTS["B"], fields=["hs", "ustar"], **steps
    )
    cells = {"time": reference["time_h"], "y": (2 * reference["fetch_deg"]).round() - 1}
    result = result.isel({name: xr.Variable("row", index.astype(int)) for name, index in cells.items()})
    return beside(reference, result).assign(fetch_km=reference["fetch_deg"] * _WAM_DEGREE_M / 1e3)
