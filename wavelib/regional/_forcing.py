"""Winds, ice and boundary waves on the model's cells and on whole hours."""

import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy import sparse
from tqdm import trange

from wavelib import spectral
from wavelib.checks import Floats
from wavelib.errors import InputError
from wavelib.regional._domain import Domain, near
from wavelib.spectral.start import jonswap

BLOCK_H = 240  # the hours that are read and run at once
_REACH_DEG = 0.55  # ERA5's waves are 0.5° apart, even in a file with finer axes
_RANGES = {
    "u10": (-100, 100),
    "v10": (-100, 100),
    "ice_fraction": (-0.01, 1.01),
    "hs": (0, 30),
    "tp": (0, 40),
}

Arrays = dict[str, np.ndarray]  # each on (hour, cell)


def _weights(nodes: Floats, wanted: Floats, reach: float) -> Floats:
    """Linear interpolation on (wanted, node). A `reach` above the nodes' spacing also takes in further nodes."""
    if reach > np.diff(nodes).max(initial=0):
        weights = np.maximum(1 - np.abs(wanted[:, None] - nodes) / reach, 0)
    else:
        weights = np.column_stack([np.interp(wanted, nodes, row) for row in np.eye(nodes.size)])
    weights[(wanted < nodes[0] - 1e-3) | (wanted > nodes[-1] + 1e-3)] = 0
    return np.where(weights > 1e-4, weights, 0)


@dataclass(frozen=True, eq=False)
class Sampler:
    """Interpolates the `fields` of `io.open_fields` to some cells of a grid."""

    fields: Any
    weights: Any  # sparse, on (cell, node)

    @classmethod
    def at(cls, fields: Any, grid: xr.Dataset, cells: np.ndarray) -> "Sampler":
        reach = _REACH_DEG * (fields.kind == "waves")
        rows = _weights(fields.lat, grid["lat"].to_numpy(), reach)
        columns = _weights(fields.lon, near(grid["lon"].to_numpy(), fields.lon.mean()), reach)
        weights = sparse.kron(sparse.csr_array(rows), sparse.csr_array(columns), "csr")
        return cls(fields, sparse.csr_array(weights)[np.flatnonzero(cells)].astype("f4"))

    def hourly(self, hours: pd.DatetimeIndex) -> Arrays:
        """Each quantity at the cells, with NaN where no node near a cell has a value."""
        pieces = [
            (piece["time"].to_numpy(), self._at_cells(piece)) for piece in self.fields.read(*hours[[0, -1]])
        ]
        times = pd.DatetimeIndex(np.concatenate([time for time, _ in pieces]))
        place = np.interp(
            (hours - times[0]).total_seconds(), (times - times[0]).total_seconds(), range(len(times))
        )
        before, after, part = np.floor(place).astype(int), np.ceil(place).astype(int), place[:, None] % 1
        joined = {name: np.concatenate([values[name] for _, values in pieces]) for name in pieces[0][1]}
        return {name: (v[before] * (1 - part) + v[after] * part).astype("f4") for name, v in joined.items()}

    def _at_cells(self, piece: xr.Dataset) -> Arrays:
        used = np.unique(self.weights.indices)
        weights, shape = self.weights[:, used], ("time", "lat", "lon")
        given = {
            str(name): field.variable.set_dims(piece.sizes)
            .transpose(*shape)
            .to_numpy()
            .reshape(piece.time.size, -1)
            for name, field in piece.data_vars.items()
        }
        for name, everywhere in given.items():
            given[name] = values = everywhere[:, used].astype("f4")
            low, high = _RANGES.get(name, (-360, 720))
            # Winds may be missing only where they always are (land). Ice and waves may be missing in part.
            lost = np.isnan(values) & ~np.isnan(values).all(axis=0)
            if name not in ("u10", "v10"):
                lost = np.isnan(everywhere).all(axis=1, keepdims=True) & (lost | (name != "ice_fraction"))
            if (bad := lost | (values < low) | (values > high)).any():
                row, node = np.argwhere(bad)[0]
                north, east = divmod(used[node], piece.lon.size)
                raise InputError(
                    f"`{name}` is {'missing' if lost[row, node] else values[row, node]} on "
                    f"{piece.indexes['time'][row]:%Y-%m-%d %H:%M} at lon={piece.lon.values[east]:g}, "
                    f"lat={piece.lat.values[north]:g}. Replace the file of that date, or correct its values and units.",
                    code="values_missing" if lost[row, node] else "out_of_range",
                )
        if "u10" in given:  # the mean of two winds from different directions must keep their speed
            given["speed"] = np.hypot(given["u10"], given["v10"])
        else:
            angle = np.radians(given.pop("wave_dir"))
            given |= {"east": given["hs"] * np.sin(angle), "north": given["hs"] * np.cos(angle)}
        with np.errstate(invalid="ignore"):
            return {
                n: ((weights @ np.nan_to_num(v.T)) / (weights @ np.isfinite(v.T))).T for n, v in given.items()
            }


@dataclass(frozen=True, eq=False)
class Forcing:
    """The inputs of a run. `edges` is None where no waves enter."""

    domain: Domain
    winds: Sampler
    edges: Sampler | None

    def read(self, hours: pd.DatetimeIndex) -> Arrays:
        """The winds and ice at the sea cells, and the waves at the cells of the rim."""
        values = self.winds.hourly(hours)
        if (lost := np.isnan(speed := values.pop("speed"))).any():
            row, cell = np.argwhere(lost)[0]
            place = self.domain.grid["sea"][tuple(np.argwhere(self.domain.grid["sea"].to_numpy())[cell])]
            raise InputError(
                f"There is no wind on {hours[row]:%Y-%m-%d %H:%M} at lon={place.lon.item():.2f}, "
                f"lat={place.lat.item():.2f}, which is sea. Use winds that cover all the sea of the model's grid.",
                code="values_missing",
            )
        scale = speed / np.maximum(np.hypot(values["u10"], values["v10"]), 1e-6)
        values |= {name: values[name] * scale for name in ("u10", "v10")}
        return values | (self.edges.hourly(hours) if self.edges else {})

    def survey(self, hours: pd.DatetimeIndex, progress: bool) -> tuple[pd.Series, np.ndarray, bool]:
        """Check every field. Returns each hour's checksum, the rim cells without waves, and whether ice is given."""
        sums, closed, has_ice = np.zeros(len(hours), "u4"), self.domain.rim.copy(), False
        for first in trange(
            0, len(hours), BLOCK_H, desc="Checking the inputs", delay=5, disable=not progress
        ):
            values = self.read(hours[first : first + BLOCK_H])
            rows = np.nan_to_num(np.hstack(list(values.values())))
            sums[first : first + BLOCK_H] = [zlib.crc32(row.tobytes()) for row in rows]
            has_ice |= bool(np.isfinite(values.get("ice_fraction", np.nan)).any())
            if self.edges:
                closed[self.domain.rim] &= np.isnan(values["hs"] + values["tp"] + values["east"]).all(axis=0)
        return pd.Series(sums, hours), closed, has_ice


def on_grid(domain: Domain, hours: pd.DatetimeIndex, values: Arrays) -> xr.Dataset:
    """The forcing of `spectral.simulate`."""
    forcing, sea = domain.grid.drop_vars("body").assign_coords(time=hours), domain.grid["sea"].to_numpy()
    for name in values.keys() & {"u10", "v10", "ice_fraction"}:
        field = np.zeros((len(hours), *sea.shape), "f4")
        field[:, sea] = np.nan_to_num(values[name]).clip(0, 1) if name == "ice_fraction" else values[name]
        forcing[name] = ("time", "lat", "lon"), field
    return forcing


def edge_spectra(domain: Domain, hours: pd.DatetimeIndex, values: Arrays, bins: spectral.Bins) -> xr.Dataset:
    """A JONSWAP spectrum with a cos² spread for each cell of the rim, scaled to its Hs. Missing waves give none.

    F(f, θ) = (Hs/4)² J(f, θ) / ∫∫ J df dθ
    """
    known = np.isfinite(values["hs"] + values["tp"] + values["east"])
    hs, tp, east, north = (np.where(known, values[name], 0) for name in ("hs", "tp", "east", "north"))
    peak_hz = np.clip(1 / np.maximum(tp, 1), bins.f[1], bins.f[-2])
    efth = np.empty((*hs.shape, bins.n_freq, bins.n_dir), "f4")
    for row in range(len(hours)):
        shape = jonswap(bins, 1.0, peak_hz[row], np.arctan2(east[row], north[row]))
        efth[row] = shape * ((hs[row] / 4) ** 2 / (shape.mean(axis=2) @ bins.df * 360))[:, None, None]
    lon, lat = domain.grid["lon"].to_numpy(), domain.grid["lat"].to_numpy()
    rows, columns = np.nonzero(domain.rim)
    axes = {
        "time": hours,
        "freq": bins.f,
        "dir": np.arange(bins.n_dir) * 360 / bins.n_dir,
        "lon": lon,
        "lat": lat,
    }
    places = {"site_lon": ("site", lon[columns]), "site_lat": ("site", lat[rows])}
    return xr.Dataset({"efth": (("time", "site", "freq", "dir"), efth)}, axes | places)
