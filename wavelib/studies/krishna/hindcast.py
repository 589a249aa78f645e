"""Tables 6.1 to 6.4 and 7.3: every storm's winds and waves, and the counts by class and month."""

from functools import cache

import numpy as np
import pandas as pd

from wavelib import _headings, storm_hindcast, wind
from wavelib.constants import GRAVITY
from wavelib.studies.krishna import printed
from wavelib.studies.krishna._cells import Cells
from wavelib.workbook.ledger import Ledger, rounding

_WINDS, _HEIGHTS = ["ug", "u10", "ua", "cd", "u_star"], ["hs_smb", "hs_wilson", "hs_cem", "hs_developed"]
_COLUMNS = {column: _headings.KRISHNA[column] for column in _WINDS + _HEIGHTS}
_FROM_STATED_METHOD = [column for column in _COLUMNS if column != "u10"]
_TRACED = {
    "u10": "We replace the graph of Fig. 4.4 by Rg = 0.6824 − 0.0667 ln Ug, which we fitted to this column.",
    "hs_smb": "The published SMB heights use a different wind, U10 = 0.8371 Ug^0.8255, which we fitted to them.",
}
# All three heights of this storm follow from a fetch of 268.3 km, where our copy has 266.3.
_CORRECTED_FETCH_M = {("Pondicherry", 52): 268.3e3}
_AIR_DENSITY = "1.367"  # kg/m³, with 100 km to the degree
_U10_ROUNDING = 0.005


def recomputed(site: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A site's table by the stated method, and how far the rounding of the inputs can move each cell."""
    ours, slack = _recomputed(site)
    return ours.copy(), slack.copy()


@cache
def _recomputed(site: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    storms = printed.storms()[site]
    storms["fetch_m"] = [_CORRECTED_FETCH_M.get((site, storm), f) for storm, f in storms["fetch_m"].items()]
    ours, nudged = (
        storm_hindcast.waves(storm_hindcast.winds(storms.assign(u10=storms["u10"] + nudge)))
        for nudge in (0, _U10_ROUNDING)
    )
    ours["ug"] = wind.geostrophic(
        storms["gradient_hpa_deg"], 1, storms["latitude_deg"], air_density=float(_AIR_DENSITY), degree_m=100e3
    )
    nudged["ug"] = ours["ug"] * (1 + rounding(_AIR_DENSITY) / float(_AIR_DENSITY))
    return ours, (nudged[_FROM_STATED_METHOD] - ours[_FROM_STATED_METHOD]).abs()


def _smb_height(ua: pd.Series, fetch_m: pd.Series) -> pd.Series:
    """Eq. 5.2 without the limit of eq. 5.3, which the thesis does not apply."""
    return 1.6e-3 * ua * np.sqrt(fetch_m / GRAVITY)


@cache
def _cells(site: str) -> Cells:
    """Columns 8 to 16 of a site's table. U10 and the SMB height follow from Ug by the lines in `_TRACED`."""
    ours, slack = recomputed(site)

    def traced(ug: pd.Series) -> pd.DataFrame:
        smb = _smb_height(pd.Series(wind.stress_factor(0.8371 * ug**0.8255), ug.index), ours["fetch_m"])
        return pd.DataFrame({"u10": wind.from_geostrophic(ug), "hs_smb": smb})

    ours[list(_TRACED)] = traced(ours["ug"])
    slack[list(_TRACED)] = traced(ours["ug"] + slack["ug"]) - ours[list(_TRACED)]
    return Cells.within_rounding(printed.table(printed.STORM_TABLES[site])[list(_COLUMNS)], ours, slack)


@cache
def _copy_faults(site: str) -> dict[tuple[int, str], str]:
    """The cells that we miss although the rest of their row follows from our value, each with the evidence."""
    cells = _cells(site)
    missed = cells.missed
    # Each column's witness is a published cell that is computed from it, or from the same wind.
    witnesses = {"ug": "u10", "u10": "ua", "ua": "u_star", "cd": "u_star", "hs_developed": "u_star"}
    return {
        (storm, column): (
            f"{site}, storm {storm}. The {_COLUMNS[column]} reads {cells.published.at[storm, column]}, but the rest "
            f"of the row follows from {cells.text().at[storm, column]}."
        )
        for storm in missed.index
        for column, witness in witnesses.items()
        if missed.at[storm, column] and not missed.at[storm, witness]
    }


def agreement() -> pd.DataFrame:
    """For each column of Tables 6.1 and 6.2 by the stated method, the rows within 1 % and the worst others."""
    errors = pd.concat(
        {
            site: recomputed(site)[0][_FROM_STATED_METHOD]
            / printed.table(number)[_FROM_STATED_METHOD].astype(float)
            - 1
            for site, number in printed.STORM_TABLES.items()
        }
    ).abs()
    worst = {
        name: ", ".join(f"{site[0]}{storm}" for site, storm in error[error > 0.01].nlargest(4).index)
        or "none"
        for name, error in errors.items()
    }
    summary = {
        f"Rows within 1 %, of {len(errors)}": (errors <= 0.01).sum(),
        "Median difference (%)": 100 * errors.median(),
        "Furthest beyond 1 %": worst,
    }
    return pd.DataFrame(summary).rename(index=_COLUMNS).rename_axis("Column")


def check_hindcast(ledger: Ledger) -> None:
    """Record each computed cell of Tables 6.1 and 6.2, and each count of Tables 6.3, 6.4 and 7.3."""
    for site, number in printed.STORM_TABLES.items():
        where, cells, faults = f"Table {number}", _cells(site), _copy_faults(site)
        missed = cells.missed
        steps: dict[tuple[int, str], str] = {}
        for (place, storm), fetch_m in _CORRECTED_FETCH_M.items():
            if place == site:
                step = (
                    f"The fetch reads {printed.table(number).at[storm, 'fetch_km']} km, but all three heights "
                    f"follow from {fetch_m / 1000:g} km."
                )
                ledger.copy_fault(where, f"{site}, storm {storm}. {step}")
                steps |= {(storm, "hs_wilson"): step, (storm, "hs_cem"): step}
        for (place, storm), u10 in printed.MENDED_U10.items():
            if place == site:
                step = f"We correct the U10 of this storm to {u10} m/s."
                steps |= {(storm, column): step for column in _COLUMNS if column not in ("ug", *_TRACED)}
        for column, name in _COLUMNS.items():
            with ledger.finding(f"Tables 6.1 and 6.2: {name}"):
                for storm, published in cells.published[column].items():
                    if (storm, column) in faults:
                        ledger.copy_fault(where, faults[storm, column])
                        continue
                    miss = bool(missed.at[storm, column])
                    ledger.check(
                        where,
                        f"{site} storm {storm}: {name}",
                        published,
                        cells.ours.at[storm, column],
                        cells.tolerance.at[storm, column],
                        "No other value depends on this one, so it may be a fault of our scanned copy."
                        * miss,
                        traced=steps.get((storm, column), _TRACED.get(column, "")),
                    )
        _check_counts(ledger, site, recomputed(site)[0])


def _check_counts(ledger: Ledger, site: str, ours: pd.DataFrame) -> None:
    classes, months = storm_hindcast.class_counts(ours), storm_hindcast.month_counts(ours)
    unlisted = (
        f"We count only the {len(ours)} listed storms, because the thesis does not publish the smaller ones."
    )
    with ledger.finding("Table 7.3: storms by class"):
        for name, count in printed.table("7.3")[site.lower()].items():
            note = (
                "We classify the storms by their published U10. The thesis does not state which wind it used."
            )
            ledger.check("Table 7.3", f"{site}: {name}", count, classes[name], note=note)
    for name, count in printed.table("6.3")[site.lower()].items():
        ledger.stand_in("Table 6.3", f"{site}: {name}", count, classes[name], unlisted)
    for (name, count), listed in zip(printed.table("6.4")[site.lower()].items(), months, strict=True):
        ledger.stand_in("Table 6.4", f"{site}: storms in {name}", count, listed, unlisted)
    _, quantity, total = printed.text(f"{site.lower()}_all_storms")
    for number in ("6.3", "6.4"):
        added = printed.table(number)[site.lower()].astype(int).sum()
        ledger.check(f"Table {number}", f"{quantity}, as the sum of the table", total, added)
