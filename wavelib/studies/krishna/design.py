"""Tables 7.4 to 7.7: the ranked heights, their reduced variates and the design waves."""

import numpy as np
import pandas as pd

from wavelib import _headings, extremes, storm_hindcast
from wavelib.extremes.goda import DISTRIBUTIONS
from wavelib.plots.storms import DISTRIBUTION_NAMES
from wavelib.storm_hindcast import Fits
from wavelib.studies.krishna import _extremes, printed
from wavelib.studies.krishna.hindcast import recomputed
from wavelib.workbook.ledger import Ledger, rounding

_CHARTS_FROM = 1944  # the year from which Mumbai's storms come at an even rate


def thesis_fits(site: str, heights: pd.Series | None = None, count: int | None = None) -> Fits:
    """The three fits by `convention="krishna"`: to the ranked heights, with the thesis's shape, at one storm a year."""
    peaks = printed.table(printed.RANK_TABLES[site])["hs"].astype(float) if heights is None else heights
    shapes = {"weibull": _extremes.shape(site)}
    total = {"gumbel": count, "weibull": count}
    return {
        name: extremes.fit_goda(
            peaks,
            total.get(name) or len(peaks),
            name,
            shapes.get(name),
            total.get(name),
            convention="krishna",
        )
        for name in DISTRIBUTIONS
    }


def design_comparison(site: str) -> pd.DataFrame:
    """Tables 7.6 and 7.7 for a site in metres, each published column beside ours."""
    cells, columns = _extremes.levels(site), {}
    for name, label in (DISTRIBUTION_NAMES | {"mean": "Mean"}).items():
        columns[f"{label}, printed"] = cells.published[name].astype(float)
        columns[f"{label}, ours"] = cells.ours[name]
    return pd.DataFrame(columns).rename_axis("Years")


def rate_readings(years: float = 100) -> pd.DataFrame:
    """Mumbai's design wave by the thesis's fits, for each reading of how often its storms come."""
    storms = recomputed("Mumbai")[0]
    recent, last = storms[storms["year"] >= _CHARTS_FROM], int(storms["year"].max())
    readings = {
        "One storm a year, as eq. 7.2 assumes": (storms, len(storms)),
        f"The stated record, {printed.text('record')[2].replace('-', '–')}": (
            storms,
            printed.RECORD_YEARS["Mumbai"],
        ),
        f"Only {_CHARTS_FROM}–{last}": (recent, last - _CHARTS_FROM + 1),
    }
    rows = {}
    for label, (used, length) in readings.items():
        rate = len(used) / length
        level = storm_hindcast.mean_level(thesis_fits("Mumbai", used["hs_cem"]), years, rate)
        rows[label] = (len(used), int(length), rate, float(level))
    columns = ["Storms", "Years", "Storms a year", f"{years:g}-year Hs (m)"]
    return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("Reading")


def pondicherry_gap() -> pd.DataFrame:
    """Pondicherry's 100-year heights in metres: from the listed storms, as traced, and as published."""
    listed, cells = recomputed("Pondicherry")[0]["hs_cem"], _extremes.levels("Pondicherry")
    ranked = thesis_fits("Pondicherry")
    readings = {
        f"The {len(listed)} heights of Table 6.2": thesis_fits("Pondicherry", listed),
        f"The {ranked['gumbel'].peaks.size} heights of Table 7.5": ranked,
    }
    rows = {label: [fit.return_level(100) for fit in fits.values()] for label, fits in readings.items()}
    rows["The same heights with ranks 3 to 58, and the published Z"] = list(cells.ours.loc[100].iloc[:3])
    rows["Published in Table 7.6"] = list(cells.published.loc[100].iloc[:3].astype(float))
    table = pd.DataFrame.from_dict(rows, "index", columns=list(DISTRIBUTION_NAMES.values()))
    return table.rename_axis("From")


def check_design(ledger: Ledger) -> None:
    """Record each cell of Tables 7.4 to 7.7."""
    for site, number in printed.RANK_TABLES.items():
        with ledger.finding(f"Table {number}: ranked heights"):
            _check_heights(ledger, site)
        _check_variates(ledger, site)
        with ledger.finding(f"Table 7.6: return levels of {site}"):
            _check_levels(ledger, site)
        _check_means(ledger, site)


def _ranked_heights(site: str) -> pd.DataFrame:
    """For each rank of Table 7.4 or 7.5: its storm, our CEM height and the slack. NaN where no storm has it."""
    published = printed.table(printed.RANK_TABLES[site])["hs"]
    ours, slack = recomputed(site)
    order = ours["hs_cem"].sort_values(ascending=False).index
    listed = published.isin(printed.table(printed.STORM_TABLES[site])["hs_cem"])
    columns = {"storm": order, "hs": ours.loc[order, "hs_cem"], "slack": slack.loc[order, "hs_cem"]}
    return pd.DataFrame(columns).set_axis(published.index[listed]).reindex(published.index)


def _check_heights(ledger: Ledger, site: str) -> None:
    where, ours = f"Table {printed.RANK_TABLES[site]}", _ranked_heights(site)
    for rank, height in printed.table(printed.RANK_TABLES[site])["hs"].items():
        quantity, (storm, value, slack) = f"{site} rank {rank}: Hs (m)", ours.loc[rank]
        if np.isnan(storm):
            note = f"No storm of Table {printed.STORM_TABLES[site]} has this CEM height."
            ledger.statement(where, quantity, height, "none", False, note)
        else:
            note = f"This is the CEM height of storm {storm:.0f}."
            ledger.check(where, quantity, height, value, rounding(height) + slack, note)


def _check_variates(ledger: Ledger, site: str) -> None:
    where, cells = f"Table {printed.RANK_TABLES[site]}", _extremes.ranked(site)
    missed = cells.missed
    steps = _extremes.POSITIONS | {"z": _extremes.LEVEL_STEPS[site]["lognormal"]}
    for column, name in _headings.KRISHNA_VARIATES.items():
        with ledger.finding(f"{where}: {name}"):
            for rank, cell in cells.published[column].items():
                ours, step = cells.ours.at[rank, column], steps.get(column.removeprefix("q_"), "")
                if column == "ln_hs" and missed.at[rank, column] and not missed.at[rank, "z"]:
                    text = f"ln Hs reads {cell}, but the Hs and Z of that row imply {ours:.2f}."
                    ledger.copy_fault(where, f"{site}, rank {rank}: {text}")
                    continue
                if (site, rank, column) == ("Mumbai", 1, "gumbel"):
                    step = "Q = (m − 0.44)/(54 − 0.12) in this cell alone."
                tolerance = cells.tolerance.at[rank, column]
                ledger.check(where, f"{site} rank {rank}: {name}", cell, ours, tolerance, traced=step)


def _check_levels(ledger: Ledger, site: str) -> None:
    cells = _extremes.levels(site)
    for name, label in DISTRIBUTION_NAMES.items():
        published, ours = cells.published[name], cells.ours[name]
        for years, cell in published.items():
            claim = ("Table 7.6", f"{site}: {years}-year Hs, {label} (m)", cell)
            # A column is a straight line against ours, so its other four values predict the fifth.
            rest = np.polyfit(ours.drop(years), published.drop(years).astype(float), 1)
            implied, miss = float(np.polyval(rest, ours[years])), abs(float(cell) - ours[years])
            if miss > 0.5 and printed.misprint(cell, ours[years], implied, "The column"):
                slip = f"The rest of the column implies {implied:.1f} m. Table 7.7 averages the wrong value."
                ledger.statement(*claim, f"{ours[years]:.2f}", False, misprint=slip)
                continue
            note = f"The recomputed value differs by {100 * miss / float(cell):.1f} %."
            if name == "lognormal":
                line = _extremes.lines(site)[name]
                needed, exact = (
                    line.slope * np.log(hs) + line.intercept for hs in (float(cell), ours[years])
                )
                note = (
                    f"The published value corresponds to Z = {needed:.2f}, but this return period has Z = "
                    f"{exact:.2f}."
                )
            note *= bool(cells.missed.at[years, name])
            ledger.check(*claim, ours[years], note=note, traced=_extremes.LEVEL_STEPS[site][name])


def _check_means(ledger: Ledger, site: str) -> None:
    """Table 7.7 is checked against Table 7.6, so that a difference there is not counted twice."""
    cells = _extremes.levels(site)
    means = cells.published.drop(columns="mean").astype(float).mean(axis=1)
    for years, cell in cells.published["mean"].items():
        note = "This is the mean of the published row of Table 7.6."
        ledger.check("Table 7.7", f"{site}: {years}-year mean of the fits (m)", cell, means[years], note=note)
    steps = " ".join(filter(None, _extremes.LEVEL_STEPS[site].values()))
    ledger.check(
        "Abstract",
        f"{site}: 100-year design wave (m)",
        cells.published.at[100, "mean"],
        cells.ours.at[100, "mean"],
        note="This is the mean of the three recomputed fits, at one storm a year as eq. 7.2 assumes.",
        traced=steps,
    )
