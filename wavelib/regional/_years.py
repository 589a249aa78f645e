"""The years of a hindcast, which run independently, and the files from which each resumes."""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from wavelib import __version__, _netcdf
from wavelib.errors import InputError
from wavelib.regional._forcing import BLOCK_H

QUANTITIES = ("hs", "tp", "tz", "wave_dir", "wind_speed", "wind_dir")
STATE = ["state_spectra", "state_wave_stress"]
_FORMAT, _VERSION = "wavelib regional progress", 1
_OVERLAP_H = 120  # swell needs days to cross a regional sea and to decay


@dataclass(eq=False)
class Year:
    """One run over `hours`, whose results count from `kept_from`. `values` is on (hour, site, quantity)."""

    hours: pd.DatetimeIndex
    kept_from: pd.Timestamp
    values: np.ndarray
    state: xr.Dataset = field(default_factory=xr.Dataset)  # the model's, at the last hour of `values`
    warned: dict[str, str] = field(default_factory=dict)

    @property
    def done(self) -> int:
        return max(len(self.values) - 1, 0)

    @property
    def next_block(self) -> pd.DatetimeIndex:
        return self.hours[self.done : self.done + BLOCK_H + 1]

    def add(self, values: np.ndarray, state: xr.Dataset, warned: dict[str, str]) -> None:
        """The first row of a later block repeats the last row of the block before."""
        self.values = np.concatenate([self.values, values[bool(len(self.values)) :]])
        self.state, self.warned = state, warned | self.warned


def split(hours: pd.DatetimeIndex, spin_up_h: int, n_sites: int) -> list[Year]:
    """A run for each calendar year. It starts before its year, and ends at the first hour of the next."""
    new_year = np.flatnonzero((hours.day_of_year == 1) & (hours.hour == 0))
    firsts = [spin_up_h, *new_year[(new_year > spin_up_h) & (new_year < len(hours) - 1)]]
    empty = np.empty((0, n_sites, len(QUANTITIES)), "f4")
    return [
        Year(hours[max(first - max(spin_up_h, _OVERLAP_H), 0) : last + 1], hours[first], empty)
        for first, last in zip(firsts, [*firsts[1:], len(hours) - 1], strict=True)
    ]


def digest(*arrays: object) -> str:
    return hashlib.sha256(b"".join(np.ascontiguousarray(each).tobytes() for each in arrays)).hexdigest()[:16]


def _checksum(saved: xr.Dataset) -> str:
    return digest(*(saved[name] for name in ("records", *STATE)))


@dataclass(frozen=True, eq=False)
class Store:
    """A folder with a file for each year. `settings` and the hourly `checksums` identify the run."""

    folder: Path
    settings: dict[str, object]
    checksums: pd.Series

    def _path(self, year: Year) -> Path:
        return self.folder / f"progress-{year.kept_from:%Y}-from-{year.hours[0]:%Y%m%dT%H}.nc"

    def _inputs(self, year: Year, n_hours: int) -> str:
        return digest(self.checksums[year.hours[:n_hours]].to_numpy())

    def save(self, year: Year) -> None:
        saved = year.state.assign(records=(("hour", "site", "quantity"), year.values))
        saved.attrs = {"format": _FORMAT, "format_version": _VERSION, "checksum": _checksum(saved)}
        saved.attrs |= {"settings": json.dumps(self.settings), "warnings": json.dumps(year.warned)}
        saved.attrs |= {"inputs": self._inputs(year, len(year.values)), "wavelib_version": __version__}
        _netcdf.write(saved, self._path(year))

    def resume(self, years: list[Year]) -> None:
        """Fill in the work that earlier calls have finished. No file is changed."""
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True)
        if not self.folder.is_dir() or not os.access(self.folder, os.W_OK):
            raise InputError(
                f"The folder {self.folder} cannot be written. Name another.", code="folder_invalid"
            )
        own = {self._path(year): year for year in years}
        for path in sorted(self.folder.glob("progress-*.nc")):
            saved = self._read(path)
            values, before = saved["records"].to_numpy(), json.loads(saved.attrs["settings"])
            changed = [
                name if name.startswith("the ") else f"{name} (saved as {before.get(name, 'the default')})"
                for name in before | self.settings
                if before.get(name) != self.settings.get(name)
            ]
            year = own.get(path)
            if year and not changed and saved.attrs["inputs"] != self._inputs(year, len(values)):
                changed = ["its winds, its ice, its boundary waves or its end date"]
            if changed:
                raise InputError(
                    f"{path} belongs to another hindcast, which differs in {', '.join(changed)}. Repeat the "
                    "original call to resume it, or name a new folder for this one.",
                    code="run_differs",
                )
            if year:
                state = saved[STATE] if len(values) < len(year.hours) else xr.Dataset()
                year.add(values, state, json.loads(saved.attrs["warnings"]))
                if (version := saved.attrs["wavelib_version"]) != __version__:
                    year.warned["version_changed"] = (
                        f"Part of this hindcast was computed by wavelib {version}, and was resumed by {__version__}. "
                        "If the upgrade notes list a change to the spectral model, run it again in a new folder."
                    )

    @staticmethod
    def _read(path: Path) -> xr.Dataset:
        try:
            saved = _netcdf.load_dataset(path)
            known = saved.attrs["format"] == _FORMAT and saved.attrs["format_version"] == _VERSION
            if known and saved.attrs["checksum"] != _checksum(saved):
                raise ValueError
        except (OSError, RuntimeError, KeyError, ValueError, AttributeError):
            raise InputError(
                f"{path} is damaged. Delete it, and that year alone is computed again.", code="file_damaged"
            ) from None
        if not known:
            raise InputError(
                f"{path} has format version {saved.attrs['format_version']}, and this wavelib reads version "
                f"{_VERSION}. Upgrade wavelib, or name a new folder.",
                code="format_version",
            )
        return saved
