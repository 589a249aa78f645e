"""The model's runs with the revised source terms of Bidlot et al. (2007), each beside WAM's."""

from typing import Any

import numpy as np
import pandas as pd

from wavelib.spectral import cases
from wavelib.studies.spectral_checks.inputs import STARTS, beside, read


def growth() -> pd.DataFrame:
    """Six runs of 48 h in deep water, with a turn of `turn_deg` at 24 h. The run at 25 m/s stops at 33 h."""

    def run(rows: pd.DataFrame) -> pd.DataFrame:
        speed, turn = rows["u10_ms"].iloc[0], np.radians(rows["turn_deg"].iloc[0])
        winds: dict[float, Any] = {0: (0, speed), 24: (speed * np.sin(turn), speed * np.cos(turn))}
        options = {"n_dir": 24, "physics": "bidlot", "start": STARTS["A"], "output_every_h": 3}
        return beside(rows, cases.changing_wind(winds, rows["time_h"].max(), **options))

    deep = read("bidlot_growth").query("depth_m.isna() and (u10_ms < 25 or time_h <= 33)")
    return pd.concat(run(rows) for _, rows in deep.groupby(["u10_ms", "turn_deg"]))
