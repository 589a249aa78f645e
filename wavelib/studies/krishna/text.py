"""What the thesis states outside its tables, our comments on its method, and faults of our copy."""

from functools import cache

import numpy as np
import pandas as pd

from wavelib import extremes, growth, storm_hindcast, wind
from wavelib.constants import GRAVITY, HOUR_S
from wavelib.studies.krishna import _extremes, printed
from wavelib.studies.krishna.design import rate_readings, thesis_fits
from wavelib.studies.krishna.hindcast import recomputed
from wavelib.workbook.ledger import Ledger

_SHAPES_SEARCHED = np.arange(80, 131, 5) / 100


def check_text(ledger: Ledger, seed: int = 0) -> None:
    """Record the claims of the running text and the equations. `seed` is that of the network."""
    sites = {site: recomputed(site)[0] for site in printed.STORM_TABLES}
    _comment_on_rate(ledger)
    _check_cyclones(ledger, sites["Pondicherry"])
    for site, storms in sites.items():
        _check_site(ledger, site, storms, seed)
        _check_fits(ledger, site)
    _check_seas(ledger, pd.concat(sites))
    _check_example(ledger, sites["Mumbai"].loc[1])
    _comment_on_equations(ledger)


@cache
def _network(site: str, seed: int) -> storm_hindcast.Imitation:
    return storm_hindcast.imitate(recomputed(site)[0], seed)


def _comment_on_rate(ledger: Ledger) -> None:
    readings = rate_readings()
    assumed, stated, recent = readings.iloc[:, -1]
    listed, later = readings["Storms"].iloc[1:]
    ledger.comment(
        "Eq. 7.2",
        f"The equation is valid only for one storm a year. At Mumbai's stated rate, {listed} storms in "
        f"{readings['Years'].iloc[1]} years, the 100-year Hs falls from {assumed:.1f} to {stated:.1f} m. That "
        f"rate is probably too low, because only {listed - later} of the storms precede 1944. The later years "
        f"alone give {recent:.1f} m.",
    )


def _check_site(ledger: Ledger, site: str, storms: pd.DataFrame, seed: int) -> None:
    key = site.lower()
    ledger.check(
        *printed.text(f"{key}_storms"),
        (storms["hs_cem"].round(2) >= 3).sum(),
        note="We count by the CEM height.",
    )
    where, _, record = printed.text("record")
    start, end = map(int, record.split("-"))
    if not storms["year"].between(start, end).all():
        ledger.comment(
            where,
            f"The thesis states that the record covers {start} to {end}, but the storms listed for {site} date "
            f"from {storms['year'].min()} to {storms['year'].max()}.",
        )

    network = _network(site, seed)
    held_out = network.storms["held_out"].sum()
    note = (
        f"We use only the {len(storms)} listed storms, because the thesis does not publish the smaller ones."
    )
    ledger.stand_in(*printed.text(f"{key}_split"), f"{len(storms) - held_out}; {held_out}", note)
    where, quantity, correlation = printed.text("network_correlation")
    ledger.stand_in(where, f"{site}: held-out {quantity}", correlation, f"{network.correlation:.3f}", note)


def _check_fits(ledger: Ledger, site: str) -> None:
    line = _extremes.lines(site)["weibull"]
    q = _extremes.position(site, "weibull", np.arange(line.heights.size) + 1 + _extremes.UNLISTED[site])

    def correlation(alpha: float) -> float:
        return float(np.corrcoef(line.heights, _extremes.variate("weibull", q, alpha))[0, 1])

    best = max(_SHAPES_SEARCHED, key=correlation)
    note = f"The correlation is {correlation(best):.3f} at a shape of {best:g}."
    if best != line.shape:
        note += f" It is {correlation(line.shape):.3f} at the published shape, so the choice matters little."
    step = _extremes.POSITIONS["weibull"]
    ledger.check(*printed.text(f"{site.lower()}_shape"), best, 0.025, note, traced=step)
    lowest = min(fit.correlation for fit in thesis_fits(site).values())
    claim = ("Section 7.2", f"{site}: correlation of the fits", "near 1.0")
    ledger.statement(
        *claim, f"{lowest:.3f} or more", lowest >= 0.95, "We accept 0.95 or more, which rounds to 1.0."
    )
    levels = _extremes.levels(site).published.drop(columns="mean").astype(float)
    band = _extremes.band(site, levels.index).set_axis(levels.index)
    inside = sum(column.between(band["lower"], band["upper"]).sum() for _, column in levels.items())
    ledger.statement(
        "Section 7.2",
        f"{site}: values of Table 7.6 within the 95 % band",
        "all",
        f"{inside} of {levels.size}",
        inside == levels.size,
        traced="The thesis does not give its variance formula, so we use that of a Gumbel fit by moments.",
    )


def _check_seas(ledger: Ledger, storms: pd.DataFrame) -> None:
    def state(quantity: str, published: str, holds: pd.Series) -> None:
        found, note = (
            f"{holds.sum()} of {len(holds)} storms",
            "We accept the statement if it is true of more than 90 % of the storms.",
        )
        ledger.statement("Section 6.3", quantity, published, found, holds.mean() > 0.9, note)

    state(
        "SMB above Wilson and CEM",
        "in general",
        storms["hs_smb"] > storms[["hs_wilson", "hs_cem"]].max(axis=1),
    )
    state(
        "Wilson and CEM within 20 % of each other",
        "good agreement",
        (storms["hs_wilson"] / storms["hs_cem"] - 1).abs() < 0.2,
    )
    limited = storms["regime_cem"] == growth.FETCH_LIMITED
    ledger.statement(
        "Section 6.3",
        "storms that are fetch-limited by CEM",
        "all",
        f"{limited.sum()} of {len(storms)}",
        limited.all(),
    )

    where, quantity, least = printed.text("developed_fetch_km")
    fetch_km = np.arange(1, 2000)
    needed = fetch_km[growth.hindcast("cem", 50 / 3.6, 1e3 * fetch_km).regime == growth.FULLY_DEVELOPED][0]
    ledger.statement(
        where, quantity, f"more than {least}", needed, needed > float(least), "We use the CEM growth law."
    )

    lowest = np.argmin(
        [growth.fully_developed_height(method, storms["u10"]) for method in growth.METHODS], axis=0
    )
    by_cem = (lowest == growth.METHODS.index("cem")).sum()
    ledger.comment(
        "Section 6.2",
        "The thesis describes column 16 of Tables 6.1 and 6.2 as the lowest of the three fully developed "
        "heights. The column always gives the CEM height, although another law gives a lower one for "
        f"{len(storms) - by_cem} of the {len(storms)} storms.",
    )


def _check_cyclones(ledger: Ledger, storms: pd.DataFrame) -> None:
    strongest = storms["storm_class"] == "super cyclone"
    cells = printed.table("6.2")[strongest]
    dates = "; ".join(cells["day"] + " " + cells["year"])
    where, quantity, published = printed.text("super_cyclones")
    ledger.statement(where, quantity, published, dates, dates == published)
    with_them, without = (
        storm_hindcast.mean_level(thesis_fits("Pondicherry", heights), 100)
        for heights in (storms["hs_cem"], storms["hs_cem"][~strongest])
    )
    ledger.comment(
        "Section 7.2",
        "The thesis states that the largest storms have little effect. However, the storms of Table 6.2 give "
        f"Pondicherry a 100-year Hs of {with_them:.1f} m with the four super cyclones, and {without:.1f} m "
        "without them. The winds of the largest storms should therefore be checked first.",
    )


def _check_example(ledger: Ledger, storm: pd.Series) -> None:
    """The example's other results are the first row of Table 6.1, and are counted there."""
    ratio = float(wind.from_geostrophic(storm["ug"]) / storm["ug"])
    ledger.check(
        *printed.text("example_ratio"), ratio, traced="We use the fitted Rg = 0.6824 − 0.0667 ln Ug."
    )
    ledger.copy_fault(
        "Section 6.2",
        "Five formulas of the worked example are garbled, although their results follow from the correct ones. "
        "Eq. 4.2 lacks sin φ, eq. 4.4 has its exponent as a factor, eq. 4.6 has an extra factor U10, eq. 5.4 "
        "lacks 0.30 and a minus sign, and eq. 5.8 has a coefficient that is ten times too small.",
    )


def _comment_on_equations(ledger: Ledger) -> None:
    u, fetch = 30.0, 50e3
    u_star = float(wind.friction_velocity(u))
    by_5_7 = 77.23 * fetch**0.67 / (u**0.34 * GRAVITY**0.33) / HOUR_S
    by_5_9 = (GRAVITY * fetch / u_star**2 / 5.23e-3) ** (2 / 3) * u_star / GRAVITY / HOUR_S
    ledger.copy_fault("Eq. 5.1", "The fetch term reads gF/U10, which is not dimensionless. We use gF/UA².")
    ledger.copy_fault("Table 7.1", "The log-normal intercept B lacks its minus sign.")
    ledger.copy_fault("Eq. 5.9", "The exponent reads 3. It must be 3/2, as the F^0.67 of eq. 5.7 shows.")
    ledger.comment(
        "Eqs. 5.7 and 5.9",
        f"Both equations come from the CEM, but they disagree. For a wind of {u:g} m/s over {fetch / 1e3:g} "
        f"km, the waves become fetch-limited after {by_5_7:.1f} hours by eq. 5.7, and after {by_5_9:.1f} hours "
        "by eq. 5.9. The thesis uses neither, because it assumes that every storm lasts long enough.",
    )
    ledger.comment(
        "Table 7.2",
        "The thesis multiplies by α in the Weibull constants, where Goda divides by √α. Tables 7.4 and 7.5 "
        "imply C1 = 0.416 at both sites, although the sites have different shapes α. The published formula "
        "gives that value only for α = 0.8, so the author may have kept the constant of the first shape tried.",
    )
    peaks = thesis_fits("Mumbai")["weibull"].peaks
    free = extremes.fit_goda(peaks, len(peaks), "weibull", convention="krishna").shape
    ledger.comment(
        "Section 7.1",
        f"The search for the Weibull shape α stops at 1.3. A wider search gives {free:g} for Mumbai.",
    )
