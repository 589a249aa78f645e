"""The tables of Krishna (2010) with our values beside the published ones, and the summary of report 01."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from wavelib import _headings, storm_hindcast
from wavelib.constants import MONTHS
from wavelib.errors import InputError
from wavelib.plots.storms import DISTRIBUTION_NAMES, METHOD_NAMES
from wavelib.studies import _study
from wavelib.studies.krishna import _extremes, design, hindcast, printed, text, views
from wavelib.studies.krishna.views import Tables
from wavelib.workbook import Book, Ledger, escape, markdown_table

Marked = tuple[pd.DataFrame, pd.DataFrame]  # a table, and its cells that disagree
_Fit = Callable[[str, pd.DataFrame], storm_hindcast.Fits]

WRITTEN = "CEM as written in the cell"
_UNREACHED = "[What we could not reproduce](#What-we-could-not-reproduce)"
_BEYOND = "[Beyond the study](#Beyond-the-study)"
_SHORT = {"Published": "Publ.", "Recomputed": "Rec."}  # so that the widest tables fit a page
_SITES = list(printed.STORM_TABLES)
_NARROW = _headings.KRISHNA_NARROW
_EQUATIONS = {"ug": "4.2", "ua": "4.4", "cd": "4.7", "u_star": "4.5", "hs_smb": "5.2", "hs_wilson": "5.4"}
_EQUATIONS |= {"hs_cem": "5.8", "hs_developed": "5.10"}


def worked_storm(**values: float) -> Marked:
    """The worked example of section 6.2 beside `values`, which are named as the columns of Table 6.1."""
    cells = hindcast._cells("Mumbai")
    published, ours = cells.published.loc[1, list(values)], pd.Series(values)
    table = pd.DataFrame({"Equation": _EQUATIONS, "Published": published}).loc[list(values)]
    table["Recomputed"] = [
        f"{ours[name]:.{len(cell.partition('.')[2])}f}" for name, cell in published.items()
    ]
    missed = (ours - published.astype(float)).abs() > cells.tolerance.loc[1, list(values)]
    names = pd.Index([hindcast._COLUMNS[name].replace("fully", "Fully") for name in values], name="Quantity")
    return table.set_axis(names), missed.to_frame("Recomputed").set_axis(names)


def storm_winds(site: str) -> Marked:
    """The isobars and winds of Table 6.1 or 6.2, with our row under each published row."""
    inputs, cells = (
        _storm_inputs(site, ["latitude_deg", "pressure_step_hpa", "spacing_deg"]),
        hindcast._cells(site),
    )
    inputs.insert(0, "No.", inputs.index.astype(str))
    published, ours, missed = (
        part[hindcast._WINDS].rename(columns=_NARROW)
        for part in (cells.published, cells.text(), cells.missed)
    )
    rows = [inputs.assign(Source="Published").join(published), ours.assign(Source="Recomputed")]
    shown, marked = (
        pd.concat(parts).sort_index(kind="stable").reset_index(drop=True)
        for parts in (rows, [missed & False, missed])
    )
    return shown.fillna(""), marked


def storm_heights(site: str) -> Marked:
    """The fetches and wave heights of Table 6.1 or 6.2."""
    inputs, cells = _storm_inputs(site, ["fetch_km"]), hindcast._cells(site)
    published, ours, missed = (
        part[hindcast._HEIGHTS].rename(columns=_NARROW)
        for part in (cells.published, cells.ours, cells.missed)
    )
    table, marked = _study.beside(inputs.join(published), ours, missed)
    return table.rename(columns=_SHORT).rename_axis("No."), marked.rename(columns=_SHORT)


def _storm_inputs(site: str, columns: list[str]) -> pd.DataFrame:
    table = printed.table(printed.STORM_TABLES[site])
    dates = (table["day"] + "-" + table["year"]).str.replace("-", "\N{NO-BREAK SPACE}")
    return dates.to_frame("Date").join(table[columns].rename(columns=_NARROW))


def storm_agreement() -> str:
    """How to read the marks of Tables 6.1 and 6.2."""
    missed = pd.concat(hindcast._cells(site).missed for site in _SITES)
    faults = sum(len(hindcast._copy_faults(site)) for site in _SITES)
    total = int(missed.sum().sum())
    return (
        f"Of the {missed.size} recomputed values, {missed.size - total} agree with the published ones within "
        f"rounding. We attribute {faults} of the {total} marked values to faults of our scanned copy, because "
        "the rest of their row agrees with the recomputed value. We cannot explain the other "
        f"{total - faults}. All are listed under {_UNREACHED}."
    )


def counts(number: str) -> Marked:
    """Table 6.3, 6.4 or 7.3, with our count of the listed storms. Only Table 7.3 counts the same storms."""
    count = storm_hindcast.month_counts if number == "6.4" else storm_hindcast.class_counts
    published = printed.table(number).astype(int).set_axis(_SITES, axis=1)
    published.index = pd.Index(MONTHS, name="Month") if number == "6.4" else published.index.str.capitalize()
    ours = pd.DataFrame(
        {site: count(hindcast.recomputed(site)[0]).to_numpy() for site in _SITES}, published.index
    )
    table, marked = _study.beside(published.rename_axis(str(published.index.name).capitalize()), ours)
    if number == "7.3":
        return table, marked
    names = {"Published": "Published, all charted storms", "Recomputed": "Recomputed, listed storms only"}
    return table.rename(columns=names, level=1), pd.DataFrame(index=table.index)


def networks(seed: int) -> dict[str, storm_hindcast.Imitation]:
    """The network of each site, trained on its listed storms."""
    return {site: text._network(site, seed) for site in _SITES}


def distributions() -> pd.DataFrame:
    """Table 7.1."""
    rows = {
        "lognormal": ("P = Φ((ln H − μ)/σ)", "Z = Φ⁻¹(P)", "ln H", "1/σ", "−μ/σ"),
        "gumbel": ("P = exp(−exp(−(H − γ)/β))", "G = −ln(ln(1/P))", "H", "1/β", "−γ/β"),
        "weibull": ("Q = exp(−((H − γ)/β)^α)", "W = (ln(1/Q))^(1/α)", "H", "1/β", "−γ/β"),
    }
    table = pd.DataFrame.from_dict(rows, "index", columns=["Equation", *"YXAB"])
    return table.rename(DISTRIBUTION_NAMES).rename_axis("Distribution")


def plotting_constants() -> Marked:
    """Table 7.2, beside the constants that Tables 7.4 and 7.5 were computed with."""
    published = printed.table("7.2").rename(columns=str.upper).rename(DISTRIBUTION_NAMES)
    used = {
        DISTRIBUTION_NAMES[name]: [f"{c:.3f}" for c in pair] for name, pair in _extremes.CONSTANTS.items()
    }
    ours = pd.DataFrame.from_dict(used, "index", columns=published.columns).reindex(published.index)
    table, marked = _study.beside(published, ours, ours.notna() & (ours != published))
    names = {"Recomputed": "Used in Tables 7.4 and 7.5"}
    return table.rename(columns=names).rename_axis("Distribution"), marked.rename(columns=names)


def ranked_table(site: str) -> Marked:
    """Table 7.4 or 7.5. Our heights are the CEM heights of Table 6.1 or 6.2, ranked."""
    cells, heights = _extremes.ranked(site), design._ranked_heights(site)
    published = printed.table(printed.RANK_TABLES[site]).rename_axis("Rank")
    near = (heights["hs"] - published["hs"].astype(float)).abs() <= 0.005 + heights["slack"]
    parts = (published, cells.ours.assign(hs=heights["hs"]), cells.missed.assign(hs=~near))
    table, marked = _study.beside(
        *(part.rename(columns=_headings.COMMON | _headings.KRISHNA_VARIATES) for part in parts)
    )
    return table.rename(columns=_SHORT), marked.rename(columns=_SHORT)


def return_levels() -> Marked:
    """Table 7.6, with our values to two decimals so that the size of each difference shows."""
    tables = {site: _levels(site, DISTRIBUTION_NAMES) for site in _SITES}
    shown, marked = (pd.concat({s: pair[i] for s, pair in tables.items()}, names=["Site"]) for i in (0, 1))
    return shown, marked


def design_heights() -> Marked:
    """Table 7.7, beside the mean of our three lines."""
    tables = [_levels(site, {"mean": site}) for site in _SITES]
    shown, marked = (pd.concat([pair[i] for pair in tables], axis=1) for i in (0, 1))
    return shown, marked


def _levels(site: str, names: Mapping[str, str]) -> Marked:
    cells = _extremes.levels(site)
    parts = (cells.published, cells.ours.map("{:.2f}".format), cells.missed)
    return _study.beside(
        *(part[list(names)].rename(columns=names).rename_axis("Return period (years)") for part in parts)
    )


def level_agreement() -> str:
    """How near Table 7.6 we come."""
    misses = _level_misses()["miss"]
    return (
        f"Of the {len(misses)} values of Table 7.6, {(misses <= 0.05).sum()} agree with the recomputed ones "
        f"within rounding, and {(misses <= 0.1).sum()} within 0.1 m. The largest difference is a misprint, "
        f"which is listed under {_UNREACHED}. The next largest is {misses.nlargest(2).iloc[1]:.2f} m. The "
        "published log-normal values for 75 and 150 years are about 1 % low at both sites, which suggests "
        "that the author used slightly low values of Z."
    )


def _level_misses() -> pd.DataFrame:
    cells = {site: _extremes.levels(site) for site in _SITES}
    both = pd.concat(
        {
            s: pd.concat({"published": c.published.astype(float), "ours": c.ours}, axis=1)
            for s, c in cells.items()
        }
    )
    pairs = both.drop(columns="mean", level=1).stack(future_stack=True)
    return pd.DataFrame(pairs).assign(miss=(pairs["ours"] - pairs["published"]).abs())


def return_values(levels: Tables) -> pd.DataFrame:
    """The main columns of `storm_hindcast.design_waves` for each site."""
    return views._return_values(levels, _headings.COMMON["return_period_years"], _headings.KRISHNA_FITS)


def levels_by_law(tables: Tables, law: Callable[..., Any], fit: _Fit, period: float) -> pd.DataFrame:
    """The mean of the three fits for `period` years, by growth law. `fit(site, storms)` fits a site's `hs`."""

    def level(site: str, heights: pd.Series) -> float:
        try:
            return float(storm_hindcast.mean_level(fit(site, heights.to_frame("hs")), period))
        except InputError:  # under this law too few storms exceed the threshold
            return float("nan")

    columns = {}
    for site, table in tables.items():
        heights = {name: table[f"hs_{method}"] for method, name in METHOD_NAMES.items()}
        heights[WRITTEN] = storm_hindcast.waves(table.drop(columns="depth_m", errors="ignore"), law=law)["hs"]
        columns[site] = {name: level(site, hs) for name, hs in heights.items()}
    return pd.DataFrame(columns).rename_axis("Growth law")


def law_in_use(book: Book, tables: Tables, method: str) -> str:
    """The name of the growth law behind `hs`, with a warning if the reader has changed it."""
    change = max((table["hs"] - table[f"hs_{method}"]).abs().max() for table in tables.values())
    if change < 1e-6:
        return METHOD_NAMES[method]
    book.caution(
        f"The growth law in the notebook has been changed. Its heights differ from CEM's by up to {change:.2f} m, "
        "and the return values below use them. The wave periods are still those of CEM.",
        code="growth_law_changed",
    )
    return "the changed CEM law"


def summary(ledger: Ledger, levels: Tables, period: float, law: str) -> str:
    """The answer on the thesis's storms. `levels` are this run's, for `period` years by the growth `law`."""
    claims = ledger.to_frame()

    def verdict(pattern: str) -> str:
        return str(claims.loc[claims["quantity"].str.contains(pattern), "verdict"].mode().iloc[0])

    cells = [hindcast._cells(site) for site in _SITES]
    published = pd.concat(each.published.astype(float) for each in cells)
    ours, missed = pd.concat(each.ours for each in cells), pd.concat(each.missed for each in cells)

    def storms(name: str, columns: list[str], pattern: str, reason: str) -> list[str]:
        spans = (f"mean {t[columns].mean().mean():.2f} m" for t in (published, ours))
        met = f"{(~missed[columns]).sum().sum()} of {missed[columns].size} heights agree within rounding."
        return [f"Hs of {len(ours)} storms, {name}", *spans, verdict(pattern), f"{met} {reason}".strip()]

    waves = {site: _extremes.levels(site) for site in _SITES}
    mumbai, pondicherry = (each.published.at[100, "mean"] for each in waves.values())
    reasons = {
        "Mumbai": "We inferred how probabilities were assigned to the ranked storms. The thesis assumes one storm "
        f"a year, but its recorded storm rate gives {design.rate_readings().iloc[1, -1]:.1f} m.",
        "Pondicherry": "We inferred that two higher storms are missing from the table. The listed heights give "
        f"{design.pondicherry_gap().iloc[1].mean():.1f} m.",
    }
    misses = _level_misses()
    worst = misses["miss"].idxmax()
    site, years, name = worst  # type: ignore[misc]
    rows = [
        storms(
            "Wilson and CEM",
            ["hs_wilson", "hs_cem"],
            r"storm \d+: (?:Wilson|CEM)",
            "We start from the published winds, and correct two inputs.",
        ),
        storms("SMB", ["hs_smb"], r"storm \d+: SMB", "We inferred the wind at 10 m that was used."),
        *(
            [f"100-year Hs, {s}", f"{w.published.at[100, 'mean']} m", f"{w.ours.at[100, 'mean']:.2f} m"]
            + [verdict(f"{s}: 100-year design wave"), reasons[s]]
            for s, w in waves.items()
        ),
        [
            f"Largest disagreement: {years}-year Hs by the {DISTRIBUTION_NAMES[name]} fit, {site}",
            *(f"{misses.at[worst, column]:.1f} m" for column in ("published", "ours")),
            verdict(f"{site}: {years}-year Hs, {DISTRIBUTION_NAMES[name]}"),
            "The other values in that column of Table 7.6 support the recomputed one.",
        ],
    ]
    run = " and ".join(f"{table.at[period, 'hs_m']:.1f} m off {place}" for place, table in levels.items())
    return (
        f"Krishna (2010) found 100-year significant wave heights (Hs) of **{mumbai} m** off Mumbai and "
        f"**{pondicherry} m** off Pondicherry; we reproduce the storms' wave heights, but obtain these two "
        f"values only with steps that the thesis does not state.{_study.main_results(rows)}SMB "
        "(Sverdrup-Munk-Bretschneider), Wilson and CEM (Coastal Engineering Manual) are the three wave growth "
        "laws. All inputs come from the thesis. The verdict *traced* means that we obtain a value only with a "
        "step that we inferred from the published numbers. **Neither 100-year value is suitable for design**, "
        "because the method assumes a steady wind and straight isobars, and so overestimates a cyclone's "
        f"waves ([our comments](#Our-comments-on-the-method)). In {_BEYOND}, Goda's fitting method with {law} "
        f"at the recorded storm rate gives {run} for {period:g} years."
    )


def own_summary(levels: Tables, period: float, law: str) -> str:
    """The answer on a user's storms."""
    ((site, table),) = levels.items()
    shown = (
        table[["hs_m", "lower_m", "upper_m"]]
        .rename(columns=_headings.COMMON)
        .rename_axis(index=_headings.COMMON)
    )
    return (
        f"The hindcast by {law} gives a {period:g}-year significant wave height (Hs) of "
        f"**{table.at[period, 'hs_m']:.1f} m** for {escape(site)}, which is not suitable for "
        f"design.{markdown_table(shown)}Hs is the mean of three fitted distributions, and the lower and upper "
        "limits span their 95 % confidence intervals. The growth laws assume a steady wind, and so "
        "overestimate a cyclone's waves. For a design height, use notebook `09_cyclone_waves` or "
        f"`08_design_wave`. Your storms are analysed in {_BEYOND}. The sections before it explain the method "
        "with the storms of Krishna (2010)."
    )
