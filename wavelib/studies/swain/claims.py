"""The verdict on each result that the thesis publishes, and our comments on its method."""

import numpy as np
import xarray as xr

from wavelib import spectral
from wavelib.climate.statistics import DAYS
from wavelib.constants import GRAVITY, HOUR_S, MONTHS
from wavelib.studies.swain import _comparison, inputs, printed
from wavelib.studies.swain._comparison import TABLE_5, VARIABLES, Results
from wavelib.workbook.ledger import Ledger

_SUBSTITUTE = "We use COADS winds and no currents, as a substitute for the unpublished ship data."
_NO_DATA = {
    "III.5.2": ("Monthly mean currents, Figures 5A to 5C", "maps", "ship-drift currents"),
    "V.2": ("Validation against visual reports, Figures 12 to 14B", "scatter plots", "ships' wave reports"),
    "V.3": ("Validation against measurements, Figures 16A to 17", "plots", "recorder and GEOSAT data"),
}


def ledger(atlas: xr.Dataset, grid: xr.Dataset, means: xr.Dataset) -> Ledger:
    """The claims of chapters III to VI, from a run with the thesis's set-up and points."""
    return _record(_comparison.compare(atlas, grid, means))


def _record(results: Results) -> Ledger:
    claims = Ledger("Swain 1997")
    _table_5(claims, results)
    of_spectra = results.figures["where"] == "VI.4"
    for finding, table in (
        ("The maps and distributions that the text describes", results.statements),
        ("The maps and distributions that the text describes", results.ratios),
        ("The grid and the mean winds", results.figures[~of_spectra]),
        ("The mean spectra", results.figures[of_spectra]),
    ):
        with claims.finding(finding):
            for row in table.itertuples():
                of_grid = "cells" in str(row.Index) or row.Index == "area_ratio"
                note = "ETOPO5 is a substitute for the thesis's land mask." if of_grid else _SUBSTITUTE
                claims.stand_in(row.where, row.quantity, row.published, row.ours, note)
    with claims.finding("The measured ranges"):
        _buoys(claims, results)
    with claims.finding("The totals of Tables 3 and 4"):
        _totals(claims)
    for where, (quantity, published, data) in _NO_DATA.items():
        with claims.finding(quantity):
            claims.no_input(where, quantity, published, f"The thesis does not list the {data}.")
    _wind_equations(claims)
    _short_run(claims)
    _periods(claims)
    return claims


def _table_5(claims: Ledger, results: Results) -> None:
    ours = results.ranges.set_index(["month", "region"])
    for row in printed.read("table_5").itertuples():
        for column, variable in TABLE_5.items():
            low, high = (
                ours.loc[(int(row.month), row.region), column.replace("_", end)] for end in ("_min_", "_max_")
            )
            quantity = f"{row.region}, {MONTHS[int(row.month) - 1]}: range of mean {VARIABLES[variable]}"
            claims.stand_in("Table 5", quantity, getattr(row, column), f"{low:.1f}-{high:.1f}", _SUBSTITUTE)


def _buoys(claims: Ledger, results: Results) -> None:
    note = "The published range was measured in one campaign. Our value is the climatic mean in the nearest cell."
    for row, (name, ours) in zip(printed.read("buoys").itertuples(), results.buoys.iterrows(), strict=True):
        for column in ("hs_m", "ts_s"):
            if measured := getattr(row, column):
                quantity = f"{name}: measured {VARIABLES[TABLE_5[column]]}"
                claims.stand_in(row.where, quantity, measured, f"{ours[column]:.1f}", note)


def _totals(claims: Ledger) -> None:
    """A total that one misread digit would explain is not counted against the author."""
    for where in ("Table 3", "Table 4"):
        for name, column in printed.read(where.lower().replace(" ", "_")).set_index("month").items():
            total, added = int(column["total"]), int(column.drop("total").astype(int).sum())
            reports = f"{str(name).replace('_', '-')} reports"
            if len(str(abs(total - added)).rstrip("0")) == 1:
                claims.copy_fault(
                    where,
                    f"The monthly numbers of {reports} add up to {added:,}, and the total reads {total:,}. "
                    "One misread digit would explain the difference.",
                )
            else:
                claims.check(where, f"Total of {reports}", column["total"], added)


def _wind_equations(claims: Ledger) -> None:
    claims.comment(
        "Eqs. 3.2, 3.4",
        "Eq. 3.2 measures the wind direction from east and eq. 3.4 from north. We use one convention for both.",
    )
    claims.comment(
        "Eq. 3.5",
        "The correction factor divides by a mean wind component, so it is unbounded where that component is "
        "near zero. We shift the winds there instead of scaling them.",
    )
    claims.comment(
        "IV.2.1",
        "The grid ends at 10°S, and the thesis describes no waves entering there, so its atlas has no swell "
        "from the Southern Ocean. "
        "That swell matters most in the fair season, for downtime and harbour agitation.",
    )


def _short_run(claims: Ledger) -> None:
    """The two reasons that section IV.3 gives for running 72 hours."""
    figures = printed.read("figures").set_index("name")
    where, quantity, published = figures.loc["travel"]
    km = GRAVITY * 5 / (2 * np.pi) * 72 * HOUR_S / 1000
    step = "The distance follows from the phase speed, g T / 2π."
    with claims.finding("The distance that waves travel in 72 hours"):
        claims.statement(
            where, quantity, f"over {published}", f"{km:.0f}", km > float(published), traced=step
        )
    claims.comment(
        where,
        f"One of the thesis's reasons for running only 72 hours is that waves of 5 s travel over {published} km in "
        f"that time. That is true at the phase speed, but wave energy travels at the group speed, and covers "
        f"{km / 2:.0f} km.",
    )
    where, _, published = figures.loc["growth"]
    hs = spectral.simulate(xr.Dataset({"u10": 20.0, "v10": 0.0}), 72, fields=["hs"], progress=False).hs
    early, late = (float(hs[hs.elapsed_h == hour][0]) for hour in (float(published), 72))
    claims.comment(
        where,
        f"The thesis also argues that a wind of 20 m/s raises a fully developed sea within {published} hours. "
        f"With unlimited fetch, our model gives an Hs of {early:.1f} m after {published} hours and {late:.1f} m "
        "after 72 hours, so the sea is still growing at 18 hours.",
    )


def _periods(claims: Ledger) -> None:
    """Periods in the text that are longer than the thesis's own Table 5 allows."""
    text = printed.read("statements").query("variable == 'tp'")
    table = printed.table_5().assign(days=lambda frame: frame.month.map(DAYS))
    for season in ("Oct-Apr", "May-Sep"):
        for place in inputs.BASINS:
            rows = table[(table.region == place) & table.month.isin(printed.months_of(season))]
            bound = np.average(rows.ts_max_s, weights=rows.days) + 0.5  # periods are rounded to 1 s
            allowed = (
                "With 0.5 s added for rounding, the monthly maxima of Table 5 allow a seasonal mean of at most "
                f"{bound:.1f} s in any one cell."
            )
            quoted = text[(text.place == place) & (text.period == season)].set_index("statistic")
            where, published = quoted.loc["range", ["where", "published"]]
            if _comparison.numbers(published)[-1] - 0.5 > bound:
                claims.comment(
                    where, f"The text gives a mean Ts of {published} s in the {place} for {season}. {allowed}"
                )
            above = quoted[quoted.index.str.startswith("above")]
            levels = [_comparison.numbers(name)[0] for name in above.index]
            least = np.diff(levels, prepend=0) @ above.published.astype(float) / 100
            if least > bound:
                claims.comment(
                    above["where"].iloc[0],
                    f"The percentages for the {place} in {season} imply a mean Ts of about {least:.1f} s or "
                    f"more over the whole basin, which is hard to reconcile with Table 5. {allowed}",
                )
