"""The comparison with Praveen (2003): its results, our comments on its method, and faults of our copy."""

import numpy as np
import pandas as pd
from scipy import special, stats

from wavelib import distributions, extremes
from wavelib.distributions import Fit, MonthlyFits
from wavelib.studies.praveen.printed import Study, _observations
from wavelib.workbook.ledger import Ledger

_N_STEP = "N is 365 times the years of data, and the observed extreme is the top of the published range."


def ledger(
    study: Study,
    fits: MonthlyFits,
    record_name: str,
    states: pd.DataFrame,
    elevation_name: str,
    *,
    own_data: bool = False,
) -> Ledger:
    """Every claim, or none on a user's `own_data`. `fits` stands in for Goa, and `states` for Valiathura."""
    claims = Ledger("Praveen 2003")
    if own_data:
        return claims
    _method(claims, study)
    _design_formulas(claims, study)
    _goa(claims, study)
    _alleppey(claims, study)
    _stand_ins(claims, study, fits, record_name, states, elevation_name)
    for site, table in (("Goa", study.printed_goa), ("Alleppey", study.printed_alleppey)):
        for month, row in table.iterrows():
            claims.no_input(
                "Section 3.1" if site == "Goa" else "Section 3.2",
                f"{site}, {month}: fit and histogram",
                f"a = {row.a} m, b = {row.b}",
                "The class counts are missing from our scanned copy.",
            )
    return claims


def _method(claims: Ledger, study: Study) -> None:
    claims.comment(
        "Section 2.2",
        "The thesis's degrees of freedom, N − K − (K − 1), equal the usual N − K − 1 only for two parameters. "
        "The Rayleigh and exponential distributions get one degree of freedom too many, and so pass the test "
        "slightly too easily.",
    )
    claims.check("Section 2.3", "Euler's constant", study.text.euler_constant, float(-special.digamma(1)))
    claims.copy_fault(
        "Section 2.3", "The Gumbel scale reads S √(6/π). The root sign should cover only the 6."
    )
    claims.copy_fault(
        "Section 2.3", "The Gumbel distribution function has a leading '1 −' that its density lacks."
    )
    shapes = study.goa.b
    claims.statement(
        "Section 2.3", "Shape above 1", "b > 1", f"lowest {min(shapes.min(), study.alleppey.b.min()):.2f}",
        (shapes > 1).all() and (study.alleppey.b > 1).all(),
    )  # fmt: skip
    claims.comment(
        "Section 2.3",
        "The thesis states that the decay intensity rises ever faster with height if b > 1. That requires b > "
        f"2, which is true of {(shapes > 2).sum()} of the {len(shapes)} months off Goa.",
    )


def _design_formulas(claims: Ledger, study: Study) -> None:
    """The closed forms against scipy's exponentiated Weibull distribution, for June off Alleppey."""
    curves, where = study.alleppey_curves(), "Section 2.5"
    model, n = curves["Jun"], _observations(4)
    a, b, shift = model.scale, model.shape, -model.scale * model.depth_factor
    largest, extreme = stats.exponweib(n, b, loc=shift, scale=a), float(model.extreme_height(4, n))
    for quantity, formula, true in (
        ("Extreme height, eq. A(1) (m)", extreme, largest.ppf(0.75)),
        ("Return period (years)", float(model.return_period(extreme, n)), 1 / largest.sf(extreme)),
    ):
        with claims.finding(quantity):
            note = (
                "We compare the formula with its distribution, for June off Alleppey and a return period of 4 "
                "years."
            )
            holds = abs(formula - true) < 0.005
            claims.statement(where, quantity, f"its formula: {formula:.2f}", f"{true:.2f}", holds, note)
    claims.comment(
        "Eq. A(1)",
        f"The N that we infer, {n}, is too large, because a calendar month has only about 30 daily maxima in a "
        f"year. With N = 30, June's 4-year height is {model.extreme_height(4, 30):.2f} m instead of "
        f"{extreme:.2f} m.",
    )
    claims.comment(
        where,
        "The depth term counts the effect of depth twice, because a and b were fitted to waves measured in "
        "shallow water. It lowers Alleppey's heights by up to "
        f"{max(c.scale * c.depth_factor for c in curves.values()):.2f} m, and should be omitted for heights "
        "that were measured at the site.",
    )
    claims.comment(
        where,
        "The formula for the most frequent maximum gives the peak of the probability density only for n = 1. "
        f"For June it gives {model.most_frequent_maximum(2, as_printed=True):.2f} m, whereas the peak is at "
        f"{model.most_frequent_maximum(2):.2f} m.",
    )
    claims.comment(
        where,
        "The series for the mean maximum lacks the depth term of its distribution. For June it gives "
        f"{model.mean_maximum(2, as_printed=True):.2f} m, and the exact mean is {model.mean_maximum(2):.2f} m.",
    )
    claims.comment(
        where,
        "The encounter probability reduces to 1 − (1/Rp)^(m/Rp), where the standard form is 1 − (1 − 1/Rp)^m. For the "
        f"100-year height in 50 years it gives {100 * distributions.printed_encounter_probability(100, 50):.0f} % "
        f"instead of {100 * extremes.encounter_probability(100, 50):.0f} %. The thesis uses it only up to four years.",
    )
    claims.copy_fault(
        where,
        "The modified distribution reads (h + h̄)/(a + d). Eq. A(1) shows that the author used h/a + h̄/d.",
    )

    rayleigh = stats.weibull_min(2)
    exact = rayleigh.expect(lb=rayleigh.ppf(2 / 3), conditional=True)
    formula = distributions.highest_third(1, 2)
    claims.statement(
        "Eq. 2.7a", "H1/3 over a, for b = 2, without DF and SC", f"its formula: {formula:.3f}", f"{exact:.3f}",
        np.isclose(formula, exact), "We read Γ as the upper incomplete gamma function, and check by integration.",
    )  # fmt: skip
    shoaled = distributions.highest_third(1, 2, shoaling=float(study.text.shoaling_lowest))
    claims.comment(
        "Eq. 2.7a",
        "Measured heights already include shoaling, so they need no shoaling coefficient. Subtracting "
        f"Alleppey's lowest coefficient, {study.text.shoaling_lowest}, would reduce H1/3 from {exact:.3f} a to "
        f"{shoaled:.3f} a for b = 2. The published errors are small, so the author probably did not subtract "
        "the coefficient, although the equation in our copy does.",
    )
    claims.copy_fault("Eq. 2.7a", "'DF-SC' may be a product in the original, and not a difference.")
    claims.copy_fault("Section 2.6", "The RMS error lacks the sum that the other two error measures have.")


def _goa(claims: Ledger, study: Study) -> None:
    where, site, curves = "Section 3.1", study.goa, study.goa_curves()
    nearest = (site.b - 2).abs().idxmin()
    claims.statement(
        where, "Goa: shape", "never 2", f"nearest {site.b[nearest]:.2f} ({nearest})", (site.b != 2).all(),
        "Without confidence intervals, this does not show that the true shape differs from 2.",
    )  # fmt: skip
    h, february = np.linspace(0, 4, 401), curves["Feb"]
    rayleigh = Fit("rayleigh", february.mean / special.gamma(1.5), 2)
    apart = np.abs(february.cdf(h) - rayleigh.cdf(h)).max()
    claims.statement(
        where, "Goa, Feb: Weibull and Rayleigh", "alike", f"probabilities within {apart:.3f}", apart < 0.01,
        "We accept the curves as alike if their cumulative probabilities differ by less than 0.01.",
    )  # fmt: skip
    roughest = study.goa_parameters().mean_m.nlargest(3).index
    claims.statement(
        where, "Goa: the active monsoon", "Jun, Jul, Aug", f"highest means in {', '.join(roughest)}",
        set(roughest) == {"Jun", "Jul", "Aug"},
    )  # fmt: skip
    words = study.printed_goa.curve
    steps = np.arange(0.5, 7, 0.5)
    with claims.finding("Goa: form of the curves"):
        for month, word in words[words != ""].items():
            falls = bool((np.diff(curves[str(month)].pdf(steps)) < 0).all())
            claims.statement(
                where, f"Goa, {month}: form of the curve", word, "falls throughout" if falls else "rises to a peak",
                falls == (word == "exponential"), traced="We infer that the curves were drawn in steps of 0.5 m.",
            )  # fmt: skip


def _deviations(study: Study) -> pd.DataFrame:
    """Predicted less observed heights (m) off Alleppey, under the names that ``text.csv`` gives them."""
    design = study.alleppey_parameters()
    return pd.DataFrame(
        {
            "mean_maximum": design.mean_maximum_printed_m - design.mean_m,
            "extreme": design.extreme_m - design.highest_m,
        }
    )


def _alleppey(claims: Ledger, study: Study) -> None:
    where, text, site, off = "Section 3.2", study.text, study.alleppey, _deviations(study).abs()
    skewness = pd.Series(stats.exponweib.stats(site.sample_size, site.b, moments="s"), site.index)
    claims.comment(
        where,
        "The thesis describes May's curve off Alleppey as skewed, and the other months' curves as normal. "
        f"However, May's skewness of {skewness['May']:.2f} is lower than that of the other months, which is "
        f"{skewness.drop('May').min():.2f} to {skewness.drop('May').max():.2f}.",
    )
    for end, ours in (("largest", off.max()), ("smallest", off.min())):
        claims.check(
            where, f"Mean maximum: {end} deviation (m)", text[f"mean_maximum_deviation_{end}"], ours["mean_maximum"],
            note="The observed mean equals a Γ(1 + 1/b), because the thesis derives a from that mean.",
        )  # fmt: skip
        claim = (where, f"Extreme height: {end} deviation (m)", text[f"extreme_deviation_{end}"])
        # The inputs are our assumptions, so a miss is no verdict on the thesis.
        if claims.check(*claim, ours["extreme"], traced=_N_STEP) == "differs":
            claims.stand_in(*claim, f"{ours['extreme']:.2f}", f"Its inputs are not published. {_N_STEP}")
        claims.no_input(
            where, f"Most frequent maximum: {end} deviation (m)", text[f"most_frequent_deviation_{end}"],
            "The observed values of Table A are missing from our scanned copy.",
        )  # fmt: skip
    missing = "The class counts are missing from our scanned copy."
    claims.no_input(
        where, "Alleppey: months that pass the χ² test (%)", text.alleppey_months_accepted, missing
    )
    claims.no_input(where, "Friction, shoaling and refraction", "have little effect", missing)

    claims.comment(
        where,
        "The thesis cites a finding that the extreme height grows exponentially with the return period. By "
        "eq. A(1) the reverse is true: the return period grows about exponentially with the height.",
    )
    percent = 100 * distributions.printed_encounter_probability(4, [1, 2, 3])
    off_line = abs(percent[1] - percent[[0, 2]].mean())
    claims.statement(
        where, "Encounter probability over 1 to 3 years", "a straight line", f"{off_line:.1f} points off a line",
        off_line < 5, "We use the published formula for Rp = 4 years, and accept 5 percentage points as straight.",
    )  # fmt: skip


def _stand_ins(
    claims: Ledger, study: Study, fits: MonthlyFits, record: str, states: pd.DataFrame, elevation: str
) -> None:
    passed = fits.verdicts(float(study.text.significance)).loc["weibull"]
    claims.stand_in(
        "Section 3.1", "Goa: months in which Weibull passes the χ² test (%)", study.text.goa_months_accepted,
        f"{passed.p_value_thesis} months by the thesis's test, {passed.p_value_thinned} by the thinned test "
        f"and {passed.p_value_blocks} by the block test", f"Our copy lacks the Goa counts, so we use {record}.",
    )  # fmt: skip
    four = fits.comparison.unstack().aic_effective[["weibull", "rayleigh", "exponential", "gumbel"]]
    claims.stand_in(
        "Section 3.1", "The best of the four distributions", "Weibull",
        f"Weibull in {(four.idxmin(axis=1) == 'weibull').sum()} of {len(four)} months",
        f"We rank the fits to {record} by Akaike's information criterion.",
    )  # fmt: skip
    above = fits.ranking().unseen_above_99_percent
    claims.stand_in(
        "Section 3.1", "The upper tail of the distribution", "Weibull fits it, Gumbel and Rayleigh do not",
        f"Weibull {above.weibull:.1f} %, Gumbel {above.gumbel:.1f} %, Rayleigh {above.rayleigh:.1f} %",
        "We give the time in which each fit's 99th percentile is exceeded in the years left out of the fit to "
        f"{record}. It should be 1 %.",
    )  # fmt: skip
    deviation = (states.h_third_weibull_m - states.h_third_m).abs()
    for end, value in (("largest", deviation.max()), ("smallest", deviation.min())):
        claims.stand_in(
            "Section 3.2", f"H1/3 from eq. 2.7a: {end} deviation (m)", study.text[f"significant_deviation_{end}"],
            f"{value:.2f}", f"The Valiathura waves are not published, so we use {elevation}.",
        )  # fmt: skip
