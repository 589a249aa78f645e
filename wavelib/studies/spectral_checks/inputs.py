"""The reference output of Fortran WAM, under our names."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr
from scipy import ndimage

from wavelib import _display, paths, spectral
from wavelib.checks import Floats
from wavelib.spectral import _shallow_cases

STARTS = {"A": spectral.Jonswap(0.01, 0.35), "B": spectral.Jonswap(0.018, 0.2)}
# Our names for the reference's columns. Its directions point where the waves go.
_NAMES = {
    "hs_m": "hs",
    "tp_s": "tp",
    "tm_10_s": "tm_10",
    "tm01_s": "tm01",
    "tm02_s": "tz",
    "spread_deg": "spread",
    "ustar_ms": "ustar",
    "cd": "cd",
    "tauw_over_tau": "wave_stress_ratio",
    "hs_swell_m": "hs_swell",
    "tm_10_swell_s": "tm_10_swell",
    "mean_dir_to_deg": "wave_dir",
}
_AIR_AT_24_H = (0.6326402, 7.605422e-4)  # the reference's u* and z0 when it wrote its source terms


def read(name: str) -> pd.DataFrame:
    """A reference file, with WAM's results named `wam_<parameter>`."""
    frame = pd.read_csv(paths.REFERENCE / f"{name}.csv")
    if "mean_dir_to_deg" in frame:
        frame["mean_dir_to_deg"] = (frame["mean_dir_to_deg"] + 180) % 360
    return frame.rename(columns={theirs: f"wam_{ours}" for theirs, ours in _NAMES.items()})


def beside(reference: pd.DataFrame, result: xr.Dataset) -> pd.DataFrame:
    """The reference's rows with our values added; `result` has one value for each row."""
    ours = [name for name in _NAMES.values() if f"wam_{name}" in reference]
    return reference.assign(**{name: result[name].to_numpy().astype(float) for name in ours})


@_display.as_table
@dataclass(frozen=True)
class Snapshot:
    """A spectrum of WAM's, the wind over it, which heads north, and the source `terms` that WAM found."""

    bins: spectral.Bins
    spectrum: Floats
    ustar: float
    roughness: float
    depth: float | None
    terms: dict[str, Floats]

    def _summary(self) -> tuple[str, dict[str, object]]:
        return "A sea state modelled by Fortran WAM", {
            "Hs (m)": 4 * float(self.bins.moment(self.spectrum, 0)) ** 0.5,
            "u* (m/s)": self.ustar,
            "Depth (m)": self.depth or "deep",
            "Terms": ", ".join(self.terms),
        }

    def beside(self, **ours: Floats) -> xr.Dataset:
        """Our terms with the `spectrum` and WAM's own terms, `wam_*`."""
        terms = {"spectrum": self.spectrum} | ours | {f"wam_{name}": self.terms[name] for name in ours}
        axes = {"freq": self.bins.f, "off_wind_deg": (np.degrees(self.bins.theta).round() + 180) % 360 - 180}
        return xr.Dataset({name: (tuple(axes), term) for name, term in terms.items()}, axes).sortby(
            "off_wind_deg"
        )


def grown_sea() -> Snapshot:
    """WAM's sea after 24 h of 15 m/s in deep water."""
    bins, frame = spectral.Bins(), read("source_terms_u15_24h")
    spectrum, *terms = frame.iloc[:, 2:].to_numpy().T.reshape(-1, bins.n_freq, bins.n_dir)
    named = dict(zip(("s_in", "s_nl", "s_ds", "diagonal"), terms, strict=True))
    return Snapshot(bins, spectrum, *_AIR_AT_24_H, None, named)


def shallow_sea(state: str = "steep") -> Snapshot:
    """A "steep" sea of 9.2 m or a "grown" one of 4.1 m, in 15 m of water under 20 m/s."""
    bins, air = spectral.Bins(24, 36), read("shallow_source_states").set_index("state").loc[state]
    frame = read("shallow_source_terms").set_index("state").loc[state]
    terms = {
        str(name): column.to_numpy().reshape(bins.n_freq, -1)
        for name, column in frame.loc[:, "F":"s_brk"].items()
    }
    return Snapshot(bins, terms.pop("F"), air["wam_ustar"], air["z0_m"], air["depth_m"], terms)


def indian_seas(month: str) -> xr.Dataset:
    """The forcing of "jan" or "jul", with WAM's field at hour 72 as `wam_*`."""
    names = {"lon_deg": "lon", "lat_deg": "lat", "u10_ms": "u10", "v10_ms": "v10"}
    case = read(f"indian_seas_{month}").rename(columns=names).set_index(["lat", "lon"]).to_xarray()
    case = case.reindex(lat=np.arange(-9.5, 25), lon=np.arange(40.5, 100))
    return case.assign(sea=case["u10"].notnull())


def north_sea() -> xr.Dataset:
    """The forcing of the North Sea gale with WAM's fields at hour 48, `wam_*`, and the cells `off_the_coast`."""
    case = _shallow_cases.shelf_sea(pd.read_csv(paths.REFERENCE / "north_sea.csv"))
    off_the_coast = case["sea"].copy(data=ndimage.binary_erosion(case["sea"]))
    return case.rename(wam_hs_m="wam_hs").assign(off_the_coast=off_the_coast)
