"""The published results of Prasada Rao and Swain (1989), each compared with ours."""

import numpy as np
import pandas as pd

from wavelib import skill, time_delay
from wavelib.constants import GRAVITY
from wavelib.studies.rao_swain import _week, printed
from wavelib.time_delay import PUBLISHED
from wavelib.workbook import Ledger

_SMB_PERIOD = 7.54  # gT/U of the fully developed sea whose gH/U² is 0.283
_NO_WEEK = "The week of measurements off Goa is not published."
_DESCRIPTION = (
    "depth",
    "max_wind",
    "wind_direction",
    "wind_cycle",
    "pressure_cycles",
    "min_hs",
    "max_hs",
    "min_tz",
    "max_tz",
    "width",
)
_SEA_STATES = {
    "smooth": 0.5,
    "slight": 1.25,
    "moderate": 2.5,
    "rough": 4.0,
}  # the WMO code's highest Hs, in m


def ledger(record: pd.DataFrame, name: str, *, own_data: bool = False) -> Ledger:
    """Every claim, or none on a user's `own_data`. A week of the hourly `record`, `name`, is the substitute."""
    if own_data:
        return Ledger(printed.STUDY)
    week = _week.analyse(record)
    return _ledger(week, _week.simulated_charts(week), name)


def _ledger(week: _week.Week, charts: pd.DataFrame, name: str) -> Ledger:
    claims = Ledger(printed.STUDY)
    _check_formulas(claims)
    _check_period_terms(claims)
    with claims.finding("Results fitted to the week off Goa"):
        for key, value in _stand_ins(week).items():
            claims.stand_in(
                *printed.text(key), value, f"{_NO_WEEK} We apply the same method to a week of {name}."
            )
        r = charts["tucker_draper_hs_m"].corr(charts["h_max_m"])
        claims.stand_in(
            *printed.text("hs_hmax"),
            f"{r:.2f} on synthetic charts",
            "The charts simulate that week's sea states.",
        )

    for key in ("climate_speed", "climate_direction"):
        claims.no_input(
            *printed.text(key), "The paper quotes this from the atlas of Hastenrath and Lamb (1979)."
        )

    recorded = set(map(tuple, claims.to_frame()[["where", "quantity"]].to_numpy()))
    with claims.finding("The week off Goa"):
        commented = ["left_side", "rising_term", "period_range"]
        for where, quantity, published in printed.results().drop(commented).to_numpy():
            if (where, quantity) not in recorded:
                claims.no_input(where, quantity, published, _NO_WEEK)
    _comment(claims)
    return claims


def _check_formulas(claims: Ledger) -> None:
    """The claims that follow from the paper's own formulas and published ranges."""
    light = printed.value("first_wind")
    nominal, highest = time_delay.FULLY_DEVELOPED_K * np.array([light, light + 0.5]) ** 2 / GRAVITY
    why = (
        f"We use eq. 3 with K = 0.283. The published wind speed is also rounded, and {light + 0.5:g} m/s "
        f"gives {highest:.2f} m."
    )
    claims.check(*printed.text("light_hs"), nominal, 0.05 + highest - nominal, why)
    claims.check(
        *printed.text("light_period"),
        _SMB_PERIOD * light / GRAVITY,
        traced="The paper gives no formula. We use gT/U = 7.54, the fully developed period that corresponds to "
        "its K of 0.283.",
    )
    claims.check(
        *printed.text("swell_width"),
        float(time_delay.spectral_width(200, 200)),
        0.0,
        "We evaluate eq. 1 with Nz = Nc.",
    )

    half_length = float(time_delay.wavelength(printed.value("max_tz"), printed.value("depth"))) / 2
    claims.statement(
        *printed.text("deep"), f"L/2 is at most {half_length:.0f} m", half_length < printed.value("depth")
    )
    found = " to ".join(
        next((name for name, top in _SEA_STATES.items() if printed.value(key) <= top), "very rough")
        for key in ("min_hs", "max_hs")
    )
    why = (
        "The paper names no scale. The sea state code of the World Meteorological Organization uses "
        "these names, but numbers them 3 and 4."
    )
    claims.statement(
        *printed.text("sea_states"), found, printed.text("sea_states")[2].endswith(found), traced=why
    )
    corners = [
        (light, printed.value(f"first_{h}_hs"), printed.value(f"first_{t}_tz"))
        for h in ("min", "max")
        for t in ("min", "max")
    ]
    day = pd.DataFrame(corners, pd.date_range("1986-03-17", periods=4, freq="h"), ["wind_speed", "hs", "tz"])
    classes = time_delay.classify(day, printed.value("depth"))
    found = f"wave age {classes['wave_age'].min():.1f} or more"
    claims.statement(
        *printed.text("first_swell"),
        found,
        not classes["is_sea"].any(),
        "We test each combination of the extremes of the published ranges.",
    )

    k = printed.steady_wind(np.arange(1, printed.value("max_wind"), 0.01))["k"]
    above = k > time_delay.FULLY_DEVELOPED_K
    crossing = f"K exceeds 0.283 below {k.index[above].max():.1f} m/s"
    claims.statement(
        *printed.text("k_shape"),
        crossing,
        above.iloc[0] and not above.iloc[-1],
        "We evaluate eq. 7 in a steady wind.",
    )
    claims.stand_in(
        *printed.text("k_under"), f"{crossing}, by the published eq. 7", f"{_NO_WEEK} Eq. 7 was fitted to it."
    )


def _check_period_terms(claims: Ledger) -> None:
    """What section 3.10 says of the fluctuating part of the period."""
    now, before = np.meshgrid(*[np.arange(0.5, printed.value("max_wind") + 0.1, 0.5)] * 2)
    part, rising, falling = printed.fluctuating(now, before), now > before, now < before
    why = (
        "This part is zero only if the fourth root in eq. 9 is neglected. With that root it also reaches "
        f"+{part[rising].max():.2f} s in a rising wind, where the paper calls it "
        f"{printed.text('rising_term')[2]}."
    )
    claims.check(
        *printed.text("steady_term"), float(printed.fluctuating(8.0, 8.0)), 0.05, why
    )  # Tz has 0.1 s
    claims.statement(
        *printed.text("falling_term"), f"{part[falling].min():.2f} s or more", (part[falling] > 0).all()
    )
    second = printed.value("lambda_slope") * np.max(part / PUBLISHED.period_lambda) ** 2
    why = "We count the term as negligible if it is within the rounding of the published periods."
    claims.statement(*printed.text("lambda_small"), f"under {second:.4f} s in Tz", second < 0.05, why)
    root = part - PUBLISHED.period_lambda * np.log10(before / now)
    found = f"adds {root[rising].mean():.2f} s in rising wind, {root[falling].mean():.2f} s in falling"
    claims.statement(
        *printed.text("root_term"),
        found,
        root[rising].mean() > root[falling].mean(),
        "The values are means over the paper's range of wind speeds.",
    )


def _comment(claims: Ledger) -> None:
    claims.copy_fault(
        "Eqs. 4 and 5",
        f"Our copy has {printed.text('left_side')[2]}, and f(U0) twice in eq. 4. Eq. 7 shows that the subscripts "
        "were misread.",
    )
    claims.comment(
        "Section 3.2",
        "The paper treats the close correlation of Hs with the highest wave as a property of the waves. "
        "However, the Tucker-Draper Hs is computed from the highest crest and lowest trough, so the two "
        "agree largely by construction.",
    )
    claims.comment(
        "Eq. 7",
        "The formula ignores the fetch, and gives a wave height of zero as soon as the wind stops. The "
        "authors propose it only for slight to moderate sea states, so it must not be used for design storms.",
    )
    claims.comment(
        "Section 3.8",
        f"The error of {printed.text('rmse')[2]} m is measured on the week to which the constants were fitted. It "
        "does not show how well they predict other weeks.",
    )
    claims.comment(
        "Eq. 13",
        f"The formula has no value in a calm, although the observed winds were {printed.text('period_range')[2]} m/s. "
        f"When a wind of 8 m/s drops to 0.01 m/s it gives {time_delay.period(0.01, 8):.0f} s, so its periods should "
        "be discarded in very light wind.",
    )


def _stand_ins(week: _week.Week) -> dict[str, str]:
    """The results of the paper's procedure on the substitute week."""
    c, r, n = week.fitted, week.correlation.dropna(), len(week.sea)
    values = {"height_a": f"{c.height_a:.2f}", "height_b": f"{c.height_b:.4f}"}
    values["rmse"] = f"{week.rmse:.2f} on the {n} hours fitted"
    if len(r):
        peaks = r[(r > r.shift(1)) & (r > r.shift(-1))].drop(r.idxmax(), errors="ignore")
        near = r.index[r >= r.max() - 0.01]
        values |= {"lag": f"{r.idxmax():g}", "second_lag": f"{peaks.idxmax():g}" if len(peaks) else "none"}
        values["plateau"] = f"{near[0]:g} to {near[-1]:g}, within 0.01"
    if week.classes is None or np.isnan(c.period_a):
        return values
    tz = skill.score(week.sea["tz"], week.predicted(c)["tz"])
    rank = week.classes["steepness"].corr(week.classes["wave_age"], "spearman")
    return values | {
        "young_steep": f"rank correlation {rank:.2f}",
        "mostly_sea": f"{100 * (week.classes['wave_class'] == 'sea').mean():.0f} %",
        "period_a": f"{c.period_a:.1f}",
        "period_b": f"{c.period_b:.3f}",
        "period_fit": f"RMSE {tz.rmse:.2f} s" + ", with Tz estimated from Tp" * (week.period == "estimated"),
    }
