"""What the thesis publishes, and our results beside its Table 5 and its buoy ranges."""

import pandas as pd
import xarray as xr

from wavelib import climate
from wavelib.climate.statistics import SEASONS
from wavelib.constants import MONTHS
from wavelib.studies import _printed


def read(name: str) -> pd.DataFrame:
    """One of the thesis's tables, all text, as published."""
    return _printed.table("swain_1997", name)


def months_of(period: str) -> list[int]:
    """The months of "Jul", "Nov-Feb", "May Jun Aug" or "Year"."""
    if period in SEASONS:
        return list(SEASONS[period])
    named = [MONTHS.index(name) for name in period.replace("-", " ").split()]
    if "-" in period:
        named = [month % 12 for month in range(named[0], named[0] + (named[1] - named[0]) % 12 + 1)]
    return [month + 1 for month in named]


def _split_ranges(table: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """Each column of ranges, "hs_m", as two of numbers, "hs_min_m" and "hs_max_m"."""
    ends: dict[str, object] = {}
    for column in columns:
        name, unit = column.split("_")
        low, high = table[column].str.extract(r"(.+)-(.+)").astype(float).T.to_numpy()
        ends |= {f"{name}_min_{unit}": low, f"{name}_max_{unit}": high}
    return table.drop(columns=columns).assign(**ends)


def table_5() -> pd.DataFrame:
    """Table 5 with the columns of `climate.monthly_ranges`."""
    return _split_ranges(read("table_5"), ["hs_m", "ts_s", "hsw_m", "tsw_s"]).astype({"month": int})


def against_table_5(ranges: pd.DataFrame) -> pd.DataFrame:
    """How the monthly maxima in each sea follow Table 5: their correlation, and the ratio of their sums."""
    labels = {"hs_max_m": "Hs", "ts_max_s": "Ts", "hsw_max_m": "Swell height", "tsw_max_s": "Swell period"}
    both = ranges.merge(table_5(), on=["month", "region"], suffixes=("", "_thesis"))
    rows = {
        (region, label): {
            "Correlation": sea[name].corr(sea[f"{name}_thesis"]),
            "Ours / thesis": sea[name].sum() / sea[f"{name}_thesis"].sum(),
        }
        for region, sea in both.groupby("region")
        for name, label in labels.items()
    }
    return pd.DataFrame(rows).T.rename_axis(["Sea", "Monthly maximum of"])


def against_buoys(atlas: xr.Dataset, grid: xr.Dataset) -> pd.DataFrame:
    """The measured ranges that the thesis quotes, with our mean `hs_m` and `ts_s` in the nearest cell."""
    table = _split_ranges(read("buoys"), ["hs_m", "ts_s"])
    cells = climate.sea_points(grid, table[["lon", "lat"]].astype(float), reach_deg=1)
    means = [
        climate.average(atlas[["hs", "tp"]].sel(lon=lon, lat=lat), months_of(period))
        for lon, lat, period in zip(cells.lon, cells.lat, table.period, strict=True)
    ]
    table = table.assign(hs_m=[float(mean.hs) for mean in means], ts_s=[float(mean.tp) for mean in means])
    names = (
        table.site
        + ", "
        + table.period
        + " "
        + table.year
        + table.water.map({"deep": "", "shallow": " (shallow)"})
    )
    return table.set_index(names.rename("campaign"))
