"""Results under headings that a reader can follow. The CSV files keep the plain names."""

import pandas as pd

from wavelib._headings import CYCLONES, CYCLONES_RELEASED

_DECIMALS = dict.fromkeys(["storm", "name", "time", "nearest_km", "vmax_ms"], 0)
_DECIMALS |= dict.fromkeys(["hs_m", "lower_m", "upper_m", "uncapped_m", "tp_s"], 1)
_DECIMALS |= dict.fromkeys(["wave_dir_deg", "change_percent"], 0)
DIGITS = {each[name]: digits for each in (CYCLONES, CYCLONES_RELEASED) for name, digits in _DECIMALS.items()}


def _main_columns(table: pd.DataFrame) -> pd.DataFrame:
    if table.index.name == "return_period_years":
        table = table.rename(index="{:g}".format).rename_axis(CYCLONES["return_period_years"])
    if "name" in table and not table["name"].any():
        table = table.drop(columns="name")
    if "uncapped_m" in table and not (table["uncapped_m"] > table["hs_m"]).any():
        table = table.drop(columns="uncapped_m")
    return table[[name for name in _DECIMALS if name in table]]


def headed(table: pd.DataFrame) -> pd.DataFrame:
    """The main columns of `table`, under the headings of version 0.1.0."""
    return _main_columns(table).rename(columns=CYCLONES_RELEASED)


def storm_label(storm: pd.Series) -> str:
    """ "Katrina (August 2005)", or "the cyclone of December 2011"."""
    month = f"{storm['time'].month_name()} {storm['time'].year}"
    return f"{storm['name'].title()} ({month})" if storm["name"] else f"the cyclone of {month}"
