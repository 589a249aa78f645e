"""The regional hindcast: accuracy against measured waves, speed and memory.

    python benchmarks/regional.py [december] [peaks] [stations] [memory] [--folder DIR]

All parts but `memory` need WAVELIB_DATA. Set NUMBA_NUM_THREADS=1 to compare CPU times. With --folder, the two-year
run of `stations` is saved there, and resumes.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from wavelib import DataWarning, extremes, io, regional, skill, spectral

DATA = Path(os.environ.get("WAVELIB_DATA", ""), "hindcast")
DECEMBER, TWO_YEARS = DATA / "north-sea-2013-12", DATA / "north-sea-2022-2023"
EUROPLATFORM = (3.276, 51.999)
XAVER = slice("2013-12-05", "2013-12-06")
# Seven Dutch stations, and their names in the operational SWAN model. A121 has no measurements in 2023.
SWAN = {
    "J61": None,
    "Europlatform2": "Europlatform",
    "F3platform": "F3",
    "K13a": "K13a",
    "L91": "L91",
    "Oosterschelde11": "OS11",
    "WaddenEierlandseGat": "wadden eierlandse gat",
}


def utc(values: xr.DataArray) -> pd.Series:
    return values.squeeze().to_series().tz_localize("UTC")


def north_sea() -> xr.Dataset:
    return next(io.read_winds(DECEMBER / "era5-wind.nc")).sel(lon=slice(-4, 10), lat=slice(50, 62))


def at_europlatform(winds: xr.Dataset, **options: object) -> pd.Series:
    return utc(regional.hindcast(winds, {"Europlatform": EUROPLATFORM}, progress=False, **options)["hs"])


def december() -> pd.DataFrame:
    """The default hindcast against `simulate` at 0.25°. Each is timed three times, in turn, and the least counts."""
    winds, buoy = north_sea(), io.read_series(DECEMBER / "europlatform.csv")["hs"]

    def simulated() -> pd.Series:
        options = {"shallow": True, "seeding": True, "propagation_step_s": 300, "progress": False}
        forcing = winds.merge(io.read_depth(winds.lon, winds.lat))
        result = spectral.simulate(
            forcing, 743, 24, points=[EUROPLATFORM], fields=(), spectra=False, **options
        )
        return utc(result["site_hs"])["2013-12-03":]

    runs = {"simulate, 0.25°, 300 s": simulated, "regional.hindcast": lambda: at_europlatform(winds)}
    rows = {name: {"cpu_s": np.inf} for name in runs}
    for name, run in 3 * list(runs.items()):
        began = time.process_time()
        hs = run()
        cpu_s, score = min(time.process_time() - began, rows[name]["cpu_s"]), skill.score(buoy, hs)
        rows[name] = {"cpu_s": cpu_s, "n": score.n, "bias_m": score.bias, "rmse_m": score.rmse}
        rows[name] |= {"xaver_m": hs[XAVER].max(), "xaver_error": hs[XAVER].max() / buoy[XAVER].max() - 1}
    table = pd.DataFrame(rows).T
    return table.assign(speed=table["cpu_s"].iloc[0] / table["cpu_s"])


def peaks() -> pd.Series:
    """Storm Xaver's peak at Europlatform, with one change at a time. The winds × 1.05 only show the sensitivity."""
    winds, waves = north_sea().sel(time=slice("2013-12-07")), xr.load_dataset(DECEMBER / "era5-waves.nc")
    grid = io.read_depth(np.linspace(-4, 10, 32), np.linspace(50, 62, 49))
    short = {"start": "2013-12-04", "spin_up_h": 24}  # the boundary waves begin on this day
    cycle_4 = {"physics": "cycle4", "source_step_s": 600}
    cases = {
        "Cycle 4, source step 600 s": cycle_4,
        "and the later limiter": cycle_4 | {"limiter": "hersbach-janssen"},
        "and the revised source terms": {"source_step_s": 600},
        "default (longer source step)": {},
        "cells of 14 km": {"cell_km": 14},
        "36 directions": {"n_dir": 36},
        "2 m of surge everywhere": {"depth": grid["depth"] + 2},
        "depths × 1.2": {"depth": grid["depth"] * 1.2},
        "no bottom friction": {"bottom_friction": 0.0},
        "no depth-induced breaking": {"breaking": False},
        "winds × 1.05": {"winds": 1.05 * winds},
        "from 4 December, closed edges": short | {"winds": winds.sel(lon=slice(-4, 9))},
        "from 4 December, ERA5's edges": short | {"edge_waves": waves},
    }
    found = {
        name: at_europlatform(**{"winds": winds} | options)[XAVER].max() for name, options in cases.items()
    }
    found["measured"] = io.read_series(DECEMBER / "europlatform.csv")["hs"][XAVER].max()
    return pd.Series(found, name="peak_m")


def spread_winds() -> xr.Dataset:
    """HARMONIE's wind at ten points, spread by inverse distance cubed. Speed is spread apart from direction."""
    points = xr.load_dataset(TWO_YEARS / "harmonie-points.nc")
    lon, lat = np.linspace(-2, 8.8, 28), np.linspace(50.5, 60, 39)
    east = (xr.DataArray(lon, {"lon": lon}) - points["point_lon"]) * np.cos(np.radians(55))
    weights = (np.hypot(east, xr.DataArray(lat, {"lat": lat}) - points["point_lat"]) + 0.01) ** -3
    weights = weights.reset_coords(drop=True).astype("f4")

    def spread(values: xr.DataArray) -> xr.DataArray:
        return xr.dot(values.fillna(0), weights) / xr.dot(values.notnull().astype("f4"), weights)

    speed, angle = points["wind_speed"], np.radians(points["wind_dir"])
    u, v = spread(-speed * np.sin(angle)), spread(-speed * np.cos(angle))
    scale = spread(speed) / np.hypot(u, v).clip(1e-6)
    return xr.Dataset({"u10": u * scale, "v10": v * scale}).drop_attrs().transpose("time", "lat", "lon")


def at_stations(**options: object) -> tuple[xr.Dataset, xr.Dataset]:
    buoys = xr.load_dataset(TWO_YEARS / "stations.nc")
    sites = {str(each.station.item()): (each.lon.item(), each.lat.item()) for each in buoys["station"]}
    return regional.hindcast(spread_winds(), sites, progress=False, **options), buoys


def uncorrected_error(result: xr.Dataset, buoys: xr.Dataset) -> pd.DataFrame:
    """The RMS of ln(modelled / measured) over storm peaks. That of 2022 is the error of an uncorrected hindcast."""
    rows = []
    for name, flags in result["flags"].to_series().items():
        for year in ("2022", "2023"):
            measured = utc(buoys["hs"].sel(station=name))["2022-01-03":][year].dropna()
            if len(measured):
                storms = extremes.find_storms(measured, measured.quantile(0.95))
                modelled = skill.near_peaks(storms, utc(result["hs"].sel(site=name)).to_frame())["hs"]
                place = "coastal" if "site_near_coast" in flags else "offshore"
                rows += [(place, year, name, error) for error in np.log(modelled / storms)]
    groups = pd.DataFrame(rows, columns=["place", "year", "station", "error"]).groupby(["place", "year"])
    rms = groups["error"].agg(lambda errors: np.sqrt((errors**2).mean()))
    return groups.agg(
        stations=("station", "nunique"), storms=("error", "size"), mean=("error", "mean")
    ).assign(rms=rms)


def stations(folder: str | None = None) -> pd.DataFrame:
    """2023 at seven Dutch stations, corrected on 2022, against the operational SWAN model on the same hours."""
    (result, buoys), swan = at_stations(folder=folder), xr.load_dataset(TWO_YEARS / "swan-points.nc")["hs"]
    print(uncorrected_error(result, buoys).round(3))
    pairs, rows = {}, {}
    for name, point in SWAN.items():
        measured = utc(buoys["hs"].sel(station=name))
        correction = regional.correct(result, measured, name, split=2023)
        before, after = (correction.scores.loc[row] for row in ("uncorrected", "corrected"))
        rows[name] = {"storms": len(correction.peaks), "model_error": correction.model_error}
        for score in ("top_bias", "peak_bias"):
            rows[name] |= {f"{score}_before": before[score], score: after[score]}
        models = {
            "uncorrected": result["hs"].sel(site=name),
            "corrected": correction.hindcast["hs"].sel(site=name),
        }
        models |= {"SWAN": swan.sel(point=point)} if point else {}
        pair = pd.DataFrame({key: utc(hs) for key, hs in models.items()} | {"measured": measured})
        pairs[name] = pair.loc["2023"].dropna()
    pairs["all with SWAN"] = pd.concat(pairs.values(), ignore_index=True).dropna()
    rmse = {
        name: {"hours": len(pair)}
        | skill.table(pair["measured"], pair.drop(columns="measured"))["rmse"].to_dict()
        for name, pair in pairs.items()
    }
    return pd.DataFrame(rmse).T.join(pd.DataFrame(rows).T)


def memory() -> pd.DataFrame:
    """The peak memory of a Linux process, on synthetic monthly files of 41 by 41 winds and a model of 150 km cells."""
    code = (
        "import sys, warnings; from wavelib import regional; warnings.simplefilter('ignore'); "
        "regional.hindcast(sys.argv[1], {'A': (-25, 45)}, cell_km=150, n_dir=12, progress=False); "
        "print(int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) / 1024)"
    )
    axes = {"latitude": np.linspace(50, 40, 41), "longitude": np.linspace(330, 340, 41)}
    with tempfile.TemporaryDirectory() as folder:
        for month in pd.period_range("2000-01", "2009-12", freq="M"):
            hours = pd.date_range(month.start_time, month.end_time, freq="h")
            u = xr.DataArray(np.float32(10)).expand_dims({"valid_time": hours} | axes)
            u = u + np.float32(6) * np.sin(u["valid_time"].dt.dayofyear).astype("f4")
            xr.Dataset({"u10": u, "v10": u / 2}).to_netcdf(Path(folder, f"{month}.nc"))
        patterns = {"to compile": "2000-01.nc", "one year": "2000-*.nc", "ten years": "*.nc"}
        found = {
            name: float(subprocess.check_output([sys.executable, "-c", code, f"{folder}/{pattern}"]))
            for name, pattern in patterns.items()
        }
    table = pd.DataFrame({"peak_mb": found}).iloc[1:]
    return table.assign(ratio=table["peak_mb"] / found["one year"])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["december", "peaks", "stations", "memory"])
    parser.add_argument("--folder")
    given = parser.parse_args()
    warnings.simplefilter("ignore", DataWarning)
    parts = {
        "december": december,
        "peaks": peaks,
        "stations": lambda: stations(given.folder),
        "memory": memory,
    }
    for part in given.parts:
        print(f"\n{part}\n{parts[part]().round(3).to_string()}", flush=True)
