"""Sentences with results. The notebook of release 0.1.0 calls all of them; `_report` words today's summary."""

from collections.abc import Mapping

import pandas as pd

from wavelib import storm_hindcast
from wavelib.plots.storms import METHOD_NAMES
from wavelib.studies.krishna import design, hindcast, printed
from wavelib.studies.krishna.views import Tables
from wavelib.workbook import Ledger, escape, markdown_table


def text(levels: Tables, period: float, method: str, thesis: bool) -> str:
    """The answer: each site's level for `period` years and, for the `thesis`, its own figures beside them."""
    ours = pd.DataFrame({site: table.loc[period] for site, table in levels.items()})
    rows = {
        f"This run: {METHOD_NAMES[method]}, at the record's storm rate": ours.loc["hs_m"].map(
            "{:.1f}".format
        ),
        "95 % confidence interval, for sampling error only": ours.apply(
            "{0.lower_m:.1f} to {0.upper_m:.1f}".format
        ),
    }
    if thesis and period in printed.table("7.7").index:
        theirs = pd.DataFrame({site: design.design_comparison(site).loc[period] for site in levels})
        rows["The thesis's method: CEM, at one storm a year"] = theirs.loc["Mean, ours"].map("{:.1f}".format)
        rows["Published in the thesis"] = theirs.loc["Mean, printed"].map("{:.1f}".format)
    table = pd.DataFrame(rows).T.rename_axis(f"{period:g}-year Hs (m)")
    site = ours.columns[0]
    return (
        f"The hindcast gives a {period:g}-year significant wave height of **{ours.at['hs_m', site]:.1f} m** for "
        f"{escape(site)}, which is not suitable for design.{markdown_table(table)}The growth laws assume a "
        "steady wind and overstate a cyclone's waves. For a design height use notebook `09_cyclone_waves`, which "
        "runs the historical storm tracks, or `08_design_wave` with a record of wind or waves."
    )


def thesis(ledger: Ledger) -> str:
    """What the answer adds on the thesis; nothing for an empty ledger."""
    if ledger.to_frame().empty:
        return ""
    rows = hindcast.agreement().loc["CEM Hs (m)"].iloc[0]
    verdicts = ledger.to_frame().set_index("quantity")["verdict"].filter(like="100-year design wave")
    waves = " and ".join(
        f"*{verdict}* for {str(name).partition(':')[0]}" for name, verdict in verdicts.items()
    )
    return f"\n\nWe reproduce {rows} of the thesis's CEM heights within 1 %. Its 100-year wave is {waves}."


def headline(designs: Tables) -> tuple[float, dict[str, float]]:
    """The return period nearest to 100 years, and its levels under the names of a batch's summary."""
    period = min(next(iter(designs.values())).index, key=lambda years: abs(years - 100))
    return period, {
        f"{site.lower() + '_' if len(designs) > 1 else ''}hs_{period:g}_m": round(table.at[period, "hs_m"], 2)
        for site, table in designs.items()
    }


def network_summary(networks: Mapping[str, storm_hindcast.Imitation]) -> str:
    """A sentence on each network's skill on the storms that it did not see."""
    winds = {"ug": "geostrophic wind", "u10": "wind at 10 m"}
    return (
        " ".join(
            f"For {escape(site)}, the network's inputs are the fetch and the {winds[network.wind_input]}. On "
            f"the {network.storms['held_out'].sum()} test storms, its correlation R is "
            f"{network.correlation:.4f} and its root-mean-square error is {network.rmse_m:.2f} m."
            for site, network in networks.items()
        )
        or f"No neural network was trained, because that needs at least {storm_hindcast.MIN_NETWORK_STORMS} "
        "storms."
    )


def rate_summary(fits: Mapping[str, storm_hindcast.Fits]) -> str:
    """A sentence on each site's storm rate."""
    firsts = {site: three["gumbel"] for site, three in fits.items()}
    return " ".join(
        f"The record for {escape(site)} has {fit.total_storms} storms in {fit.years:g} years, or {fit.rate:.2f} a year"
        + (f". The highest {fit.peaks.size} are fitted." if fit.peaks.size < fit.total_storms else ".")
        for site, fit in firsts.items()
    )


def storm_tables() -> str:
    """How to read `agreement`."""
    (_, storm), corrected = next(iter(printed.MENDED_U10.items()))
    return (
        f"The heights start from the published $U_{{10}}$, with one correction: M{storm} reads "
        f"{printed.table('6.1').at[storm, 'u10']} m/s where the rest of its row needs {corrected}. The published "
        "SMB column was computed from a slightly different surface wind."
    )


def storm_rate(readings: pd.DataFrame) -> str:
    """What the `rate_readings` show."""
    assumed, stated, recent = readings.iloc[:, -1]
    return (
        "The thesis sets $Q = 1/T$, which is right only for one storm a year. Its own storm rate takes Mumbai's "
        f"100-year wave from {assumed:.1f} to {stated:.1f} m. But that rate is too low if early storms were missed, "
        f"and the later years alone give {recent:.1f} m."
    )


def pondicherry(gap: pd.DataFrame) -> str:
    """What the `pondicherry_gap` shows."""
    _, listed, traced, published = gap.mean(axis=1)
    return (
        f"The heights of Table 7.5 give a mean of {listed:.1f} m, against the published {published:.1f} m. They "
        f"give {traced:.2f} m if they take the ranks 3 to 58 and the log-normal line follows the published Z "
        "column. We infer that the author's sheet had two higher storms, which kept their ranks but were left "
        "out of the table and the regression."
    )
