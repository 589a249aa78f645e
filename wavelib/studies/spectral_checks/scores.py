"""How far apart two results are, and the score of every check."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import xarray as xr

from wavelib import _display


def worst_percent(results: pd.DataFrame, ours: str = "hs", theirs: str = "wam_hs") -> float:
    """The largest difference between two columns, in percent of the second."""
    return float(100 * (results[ours] / results[theirs] - 1).abs().max(skipna=False))


def worst_degrees(results: pd.DataFrame, ours: str, theirs: str) -> float:
    """The largest angle between two columns of directions."""
    return float(((results[ours] - results[theirs] + 180) % 360 - 180).abs().max(skipna=False))


def field_percent(ours: xr.DataArray, theirs: xr.DataArray, cells: xr.DataArray) -> float:
    """The largest difference between two maps over some `cells`, in percent of the second."""
    return float(100 * abs(ours / theirs - 1).where(cells, 0).max(skipna=False))


def term_percent(terms: xr.Dataset, name: str) -> float:
    """The largest difference in one source term, in percent of WAM's peak."""
    return float(
        100 * abs(terms[name] - terms[f"wam_{name}"]).max(skipna=False) / abs(terms[f"wam_{name}"]).max()
    )


def rms_m(result: xr.Dataset, case: xr.Dataset) -> float:
    """The rms difference between a result's last Hs and WAM's, over the sea."""
    difference = (result["hs"].isel(time=-1) - case["wam_hs"]).to_numpy()[case["sea"].to_numpy()]
    return float(np.sqrt(np.mean(difference**2)))


@_display.as_table
@dataclass(frozen=True)
class Scores:
    """The checks made so far. Keyed by name, so that running a cell again replaces its row."""

    _rows: dict[str, tuple[str, float, float, str]] = field(default_factory=dict)

    def _summary(self) -> tuple[str, dict[str, str]]:
        rows = {
            str(name): f"{row.Error} {row.Unit}; tolerance {row.Tolerance}"
            for name, row in self.readable().iterrows()
        }
        return f"{self.to_frame()['passes'].sum()} of {len(rows)} checks pass", rows

    def add(self, check: str, against: str, error: float, limit: float, unit: str) -> float:
        """Record a check, and return its error."""
        self._rows[check] = (against, error, limit, unit)
        return error

    def to_frame(self) -> pd.DataFrame:
        frame = pd.DataFrame.from_dict(self._rows, "index", columns=["against", "error", "limit", "unit"])
        return frame.assign(passes=frame["error"] <= frame["limit"]).rename_axis("check")

    def readable(self) -> pd.DataFrame:
        """The same as text. An error under a tenth of its limit is rounding, and varies with the processor."""
        rows = {
            check: {
                "Compared with": row.against,
                "Error": f"under {row.limit / 10:g}" if row.error < row.limit / 10 else f"{row.error:.2g}",
                "Tolerance": f"{row.limit:g}",
                "Unit": row.unit,
                "Passes": "yes" if row.passes else "no",
            }
            for check, row in self.to_frame().iterrows()
        }
        return pd.DataFrame.from_dict(rows, "index").rename_axis("Check")
