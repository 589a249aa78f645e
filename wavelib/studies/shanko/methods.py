"""The parts of Shanko (2016) that need no record: the rates, the model's response, and Table 3."""

import numpy as np
import pandas as pd
import xarray as xr

from wavelib import evolution, fetch, io
from wavelib.studies.shanko import printed

EQUATIONS = {17: 1.0, 24: 2.0, 29: 2.5}  # the power of H that relaxes

_INFERRED_SPAN = 2.5  # t/t_M; the thesis does not state it, and this one gives two of its three rates


def rates() -> pd.DataFrame:
    """μ of eqs. 17, 24 and 29 as published, and fitted over three spans of t/t_M; the last has converged."""
    rows = {
        f"Eq. {number}": {"p": power, "Printed μ": float(printed.text(f"mu_{number}")[2])}
        | {f"Fitted to {span} t_M": evolution.fit_mu(power, span) for span in (1, 2, 5)}
        for number, power in EQUATIONS.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("Model")


def growth_curves() -> pd.DataFrame:
    """The SPM's growth from rest, and the three models with their published rates (Fig. 5)."""
    ratios = np.linspace(0, 2.5, 251)
    curves = {"SPM, eq. 16": evolution.spm_growth_curve(ratios)}
    for number, power in EQUATIONS.items():
        mu = evolution.PUBLISHED_MU[power]
        curves[f"Eq. {18 if number == 17 else number}, μ = {mu:.2f}"] = evolution.growth_curve(
            ratios, mu, power
        )
    return pd.DataFrame(curves, ratios)


def idealised_storm(speed: float, fetch_km: float) -> tuple[pd.Series, pd.DataFrame]:
    """Two days of breeze, a day of wind at `speed` m/s and two days of calm; and the heights that follow."""
    speeds = np.repeat([4.0, speed, 0.0], [49, 24, 48])
    wind = pd.DataFrame({"wind_speed": speeds}, pd.date_range("2000", periods=speeds.size, freq="h"))
    heights = {
        "Hanson-Larson, mended": evolution.hanson_larson(wind, 1000 * fetch_km),
        "Hanson-Larson as printed": evolution.hanson_larson(
            wind, 1000 * fetch_km, cap=False, calm_decay=False
        ),
        "SPM": evolution.spm(wind, 1000 * fetch_km),
    }
    return wind["wind_speed"], pd.DataFrame({name: waves["hs"] for name, waves in heights.items()})


def fetch_comparison() -> pd.DataFrame:
    """Table 3 beside single rays over GSHHG, and the mean depth along each in ETOPO5."""
    table = printed.values(3).set_index("direction_deg")[:-1]  # 360° repeats 0°
    rays = fetch.from_coastline(*printed.BUOY, table.index)
    lons, lats = (xr.DataArray(part) for part in fetch.ray_paths(*printed.BUOY, rays, points=100))
    depths = io.etopo_depth().sel(lon=lons, lat=lats, method="nearest").to_numpy()
    return table.assign(
        our_fetch_km=rays / 1000,
        difference_percent=100 * (rays / 1000 / table["fetch_km"] - 1),
        our_depth_m=np.ma.masked_equal(depths, 0).mean(axis=1).filled(),
    )
