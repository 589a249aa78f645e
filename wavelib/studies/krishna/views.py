"""The results of notebook 01, laid out for a reader. None is nothing to show."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from wavelib import _headings, plots, storm_hindcast
from wavelib.plots.storms import DISTRIBUTION_NAMES
from wavelib.studies._views import labelled
from wavelib.studies.krishna import printed
from wavelib.workbook import Ledger, Slider

Tables = Mapping[str, pd.DataFrame]


def strongest(tables: Tables, by: str, columns: list[str], count: int = 3) -> pd.DataFrame:
    """`columns` of each site's `count` storms with the highest `by`, without columns that are empty."""
    top = pd.concat({site: table.nlargest(count, by) for site, table in tables.items()}, names=["site"])
    top = top.assign(fetch_km=top["fetch_m"] / 1000, cd_1000=1000 * top["cd"])
    shown = top.reindex(columns=columns).dropna(axis=1, how="all")
    if "year" in shown:
        shown["year"] = shown["year"].round().astype("Int64").astype(object)
    return shown.rename(columns=_headings.KRISHNA).rename_axis(
        [str(name).capitalize() for name in top.index.names]
    )


def classes(tables: Tables) -> pd.DataFrame:
    """The number of storms in each class at each site."""
    counts = {site: storm_hindcast.class_counts(table) for site, table in tables.items()}
    return pd.DataFrame(counts).rename_axis("Class")


def months_figure(tables: Tables, thesis: bool) -> Figure | None:
    """Storms by month, if they are dated. For the `thesis` these are all that its Table 6.4 counts."""
    counts = (
        printed.monthly_counts() if thesis else {s: storm_hindcast.month_counts(t) for s, t in tables.items()}
    )
    return plots.storms.months(counts) if any(each.any() for each in counts.values()) else None


def network_figure(networks: Mapping[str, storm_hindcast.Imitation]) -> Figure | None:
    """The networks against the formulas."""
    return plots.storms.network(networks) if networks else None


def fit_parameters(fits: Mapping[str, storm_hindcast.Fits]) -> pd.DataFrame:
    """All that is needed to work out a return value by hand, a row for each site and distribution."""
    rows = [
        {"site": site, "distribution": name}
        | {field: getattr(fit, field) for field in ("location", "scale", "shape", "correlation")}
        | {"peaks": fit.peaks.size, "total_storms": fit.total_storms}
        | {"record_years": fit.years, "storms_per_year": fit.rate}
        for site, three in fits.items()
        for name, fit in three.items()
    ]
    return pd.DataFrame(rows)


def return_levels(levels: Tables) -> pd.DataFrame:
    """The main columns of `storm_hindcast.design_waves` for each site."""
    return _return_values(levels, "Years", _headings.KRISHNA_RELEASED)


def _return_values(levels: Tables, period: str, headings: Mapping[str, str]) -> pd.DataFrame:
    table = pd.concat(levels, names=["Site", period]).eval("encounter_percent = 100 * encounter_probability")
    columns = [
        *(f"{name}_m" for name in DISTRIBUTION_NAMES),
        "hs_m",
        "lower_m",
        "upper_m",
        "encounter_percent",
    ]
    return table[columns].rename(columns=headings)


def disputed(ledger: Ledger) -> pd.DataFrame | None:
    """The findings that are misprints or differ. One that is named only by its place gets its quantity."""
    if ledger.to_frame().empty:
        return None
    findings = ledger.findings().query("verdict in ('misprint', 'differs')")
    what = ledger.to_frame().groupby(["where", "verdict"])["quantity"].first().map(": {}".format)
    names = [row.finding + what.get((row.finding, row.verdict), "") for row in findings.itertuples()]
    return labelled(
        findings.set_axis(pd.Index(names, name="finding")), {"verdict": "Verdict", "cells": "Printed values"}
    )


def rate_slider(rate: float) -> Slider:
    """A slider around `rate`. It starts at one storm a year if `rate` is 0.3 to 0.8, else at twice `rate`."""
    step = float(f"{rate / 10:.0e}")
    start = 1.0 if 0.3 < rate < 0.8 else 20 * step
    return Slider("Storms a year", 4 * step, 40 * step, step, start)
