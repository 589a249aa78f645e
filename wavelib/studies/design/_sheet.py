"""The calculation sheet that opens report 08: the result, the inputs, the main tables and the method."""

import re

import numpy as np
import pandas as pd

from wavelib._codes import code_of
from wavelib.datasets import Record
from wavelib.design import DesignBasis
from wavelib.design.fits import NAMES, storms_of
from wavelib.design.warning_names import CRITICAL
from wavelib.directions import COMPASS
from wavelib.studies.design.tables import headed, interval
from wavelib.workbook.tables import markdown_table
from wavelib.workbook.text import escape

_REASONS = {code_of(name): reason for name, reason in CRITICAL.items()} | {
    "seasonal_gauge": "the tide gauge has little data for part of the year",
    "no_surge": "the water levels contain almost no surge",
    "cyclone_surge": "the storm surge of tropical cyclones is not modelled",
}


def sheet(basis: DesignBasis, record: Record, levels: pd.Series | None) -> str:
    """The sheet as Markdown. The book lists the warnings below it."""
    parts = [
        _result(basis, record),
        "### Inputs",
        _inputs(basis, record, levels),
        "### Results",
        _by_period(basis),
    ]
    return "\n\n".join(
        filter(None, [*parts, _by_direction(basis), _durations(basis), "### Method", _method(basis)])
    )


def _main(basis: DesignBasis) -> pd.DataFrame:
    return basis.table[basis.table.index.isin([1, 10, 50, 100, basis.design_period_years])]


def _result(basis: DesignBasis, record: Record) -> str:
    years, row = basis.design_period_years, basis.table.loc[basis.design_period_years]
    kind = interval_name(basis)
    limits = f"{kind} {interval(row.lower_m, row.upper_m)} m"
    if row.uncapped_m > row.hs_m + 1e-3:
        cause = "`ceiling_m`" if row.hs_m == basis.options.ceiling_m else "the water depth"
        limits = (
            f"capped by {cause}; without the cap {row.uncapped_m:.1f} m, with a {kind} of "
            f"{interval(row.uncapped_lower_m, row.uncapped_upper_m)} m"
        )
    elif row.uncapped_upper_m > row.upper_m:
        limits += f"; its upper end is capped, and would be {row.uncapped_upper_m:.1f} m"
    applying = [basis.flags[code] for code in row["flags"].split() if code in basis.flags]
    critical = [flag.code for flag in applying if flag.severity == "critical"]
    major = [flag.code for flag in applying if flag.severity == "major" and flag.code != "capped"]
    place = f"{'at' if basis.site != record.name else 'from the record'} {escape(basis.site)}"
    text = f"The {years:g}-year significant wave height (Hs) {place} is **{row.hs_m:.1f} m** ({limits})"
    if critical:
        reasons = ", and ".join(_REASONS.get(code, f"the warning `{code}` applies") for code in critical)
        text += (
            f", **but the results are not a basis for design on their own**. The reason is that {reasons}."
        )
    else:
        text += f", with {'major warnings' if len(major) > 1 else 'a major warning'}." if major else "."
    if basis.water_levels is not None:
        water = basis.water_levels.table.loc[years]
        rise = basis.water_levels.sea_level_rise_m
        datum = f" {escape(basis.water_levels.datum)}" if basis.water_levels.datum else ""
        included = f", including {rise:g} m of sea-level rise" * bool(rise)
        text += (
            f" The {years:g}-year still water level is **{water.water_level_m:+.2f} m**{datum} (credible interval "
            f"{water.lower_m:+.2f} to {water.upper_m:+.2f} m){included}. This water level and this wave "
            "height seldom occur together, as the [joint exceedance curves](#Water-levels) show."
        )
    return text


def _inputs(basis: DesignBasis, record: Record, levels: pd.Series | None) -> str:
    assert basis.waves is not None and basis.fit is not None
    times, (peaks, threshold) = basis.waves.hs.index, storms_of(basis.fits, basis.distribution)
    kind = {"user": "as supplied"}.get(basis.waves.source, basis.waves.source)
    place = (
        "Position not given" if basis.lon is None else f"Longitude {basis.lon:g}°, latitude {basis.lat:g}°"
    )
    depth = "deep water assumed" if basis.depth_m is None else f"depth {basis.depth_m:.3g} m"
    if basis.depth_m is not None and basis.cyclones is not None and basis.depth_m == basis.cyclones.depth_m:
        depth += ", from the cyclone result"
    rows = {
        "Waves": f"{record.name} ({kind}), {times[0]:%Y-%m-%d} to {times[-1]:%Y-%m-%d}. The "
        f"{basis.fit.years:.1f} observed years contain {len(peaks)} storms above {threshold:.2f} m, of "
        f"which the largest reached {peaks.max():.1f} m",
        "Site": f"{place}; {depth}",
        "Tropical cyclones": "Allowed for by a heavier-tailed prior only"
        if basis.cyclone_prone
        else "Not included, because the site is treated as not cyclone-prone",
    }
    if (tracks := basis.cyclones) is not None:
        rows["Tropical cyclones"] = (
            f"Modelled from {tracks.tracks}, {tracks.first_year} to {tracks.last_year}"
        )
    if (water := basis.water_levels) is not None and levels is not None:
        offset, files = levels.attrs.get("offset_m"), levels.attrs.get("files", ())
        datum = f"datum {levels.attrs.get('gauge_datum') or water.datum or 'of the gauge'}" + (
            "" if offset is None else f", with {offset:+g} m added"
        )
        name = (
            files[0].replace("\\", "/").rpartition("/")[2] + " and others" * (len(files) > 1)
            if files
            else "Gauge"
        )
        rows["Water levels"] = (
            f"{name}, {levels.index[0]:%Y-%m-%d} to {levels.index[-1]:%Y-%m-%d}; {datum}; sea-level rise "
            f"{water.sea_level_rise_m:g} m"
        )
    if basis.options.ceiling_m is not None:
        rows["Upper bound on Hs"] = f"{basis.options.ceiling_m:g} m, as specified"
    return "\n".join(f"- **{name}:** {escape(text)}." for name, text in rows.items())


def _ranges(table: pd.DataFrame, low: str, high: str) -> list[str | None]:
    return [None if np.isnan(pair).any() else interval(*pair) for pair in table[[low, high]].to_numpy(float)]


def _table(frame: pd.DataFrame) -> str:
    """A Markdown table in which a range stays on one line."""
    return re.sub(r"(\d) to (\d)", "\\1\xa0to\xa0\\2", markdown_table(frame).strip())


def interval_name(basis: DesignBasis) -> str:
    """Such as "95 % credible interval"."""
    return f"{100 * basis.confidence:g} % {'credible' if basis.distribution == 'design' else 'confidence'} interval"


def with_headings(table: pd.DataFrame, basis: DesignBasis) -> pd.DataFrame:
    """The columns of `table` that have values, under headings that name the kind of estimate and of interval."""
    names = {"interval": f"{interval_name(basis)} (m)"}
    if basis.distribution == "design":
        names["hs_m"] = "Predictive Hs (m)"
    if basis.direction_of == "wind":
        names["wave_dir"] = "wind_dir"
    return headed(table.dropna(axis="columns", how="all").rename(columns=names))


def _by_period(basis: DesignBasis) -> str:
    table, predictive = _main(basis), basis.distribution == "design"
    shown = table[["hs_m"]].assign(
        interval=_ranges(table, "lower_m", "upper_m"),
        uncapped_m=table["uncapped_m"].where(table["uncapped_m"] > table["hs_m"] + 1e-3),
        **table[["classical_m", "tp_s"]],
        tp_range=_ranges(table, "tp_low_s", "tp_high_s"),
        **table[["hmax_m", "crest_m"]],
        water_level_m=table["water_level_m"].map("{:+.2f}".format, na_action="ignore"),
    )
    shown = with_headings(shown, basis)
    risk = basis.table.at[basis.design_period_years, "encounter_percent"]
    usable = not any(flag.severity == "critical" for flag in basis.flags.values())
    notes = [
        "Use the predictive Hs for design. " * (predictive and usable)
        + "The predictive Hs includes the statistical uncertainty of the fit, and the median Hs is the best estimate."
        * predictive,
        "Tp is the peak period.",
        "Hmax is the highest individual wave, and the wave crest is measured from the still water level."
        * bool(table["hmax_m"].notna().any()),
        "Hmax and the crest are not given where waves break." * bool(table["hmax_m"].isna().any()),
        f"The probability that the {basis.design_period_years:g}-year Hs is exceeded in a design life of "
        f"{basis.design_life_years:g} years is {risk:.0f} %." * bool(risk > 0),
        "`design_basis.csv` lists every return period.",
    ]
    return _table(shown) + "\n\n" + " ".join(filter(None, notes))


def compass(table: pd.DataFrame) -> pd.DataFrame:
    """A table on `direction_deg`, with `from_deg` and `to_deg`, under the names of its sectors."""
    widths = (table["to_deg"] - table["from_deg"]) % 360
    points = widths.nunique() == 1 and bool((table.index % 22.5 == 0).all())
    names = [
        f"{COMPASS[int(centre / 22.5)]},\N{NO-BREAK SPACE}{centre:g}°"
        if points
        else f"{start:.4g} to {end:.4g}°"
        for centre, start, end in table[["from_deg", "to_deg"]].itertuples()
    ]
    return table.drop(columns=["from_deg", "to_deg"]).set_axis(pd.Index(names, name="Sector"))


def _by_direction(basis: DesignBasis) -> str:
    if basis.by_direction is None:
        return ""
    years, heights = basis.design_period_years, basis.by_direction["hs_m"].unstack()
    design = basis.by_direction.xs(years, level=1)
    shown = design[["from_deg", "to_deg"]].assign(
        **{f"{period:g}-year Hs (m)": heights[period] for period in _main(basis).index},
        **{
            f"{years:g}-year credible interval (m)": _ranges(design, "lower_m", "upper_m"),
            f"{years:g}-year Tp (s)": design["tp_s"],
        },
    )
    origin = "wind comes" if basis.direction_of == "wind" else "waves come"
    # More than eight rows would take the sheet beyond two pages.
    listed = design["hs_m"].rank(ascending=False, method="first") <= 8
    text = f"The table gives the return values of each sector, by the direction that the {origin} from."
    if (widths := (design["to_deg"] - design["from_deg"]) % 360).nunique() == 1:
        text += f" The sectors are {widths.iloc[0] or 360:g}° wide."
    if not listed.all():
        text += (
            f" In the other sectors, the {years:g}-year Hs is at most {design['hs_m'][~listed].max():.1f} m."
        )
    if design["flags"][listed].str.contains("capped").any():
        text += " Some values are capped, and `by_direction.csv` gives them without the cap."
    if design["upper_m"][listed].isna().any():
        text += (
            " A height without an interval is an upper bound, because that sector has too few storms to fit."
        )
    return _table(compass(shown)[listed.to_numpy()]) + "\n\n" + text


def _durations(basis: DesignBasis) -> str:
    if basis.by_duration is None:
        return ""
    row = basis.by_duration.filter(regex=r"\dh_m$").loc[basis.design_period_years].dropna()
    spells = [f"{height:.1f} m for {str(name)[3:-3]} hours" for name, height in row.items()]
    listed = " and ".join(filter(None, [", ".join(spells[:-1]), *spells[-1:]]))
    return f"Once in {basis.design_period_years:g} years, Hs stays above {listed}." if spells else ""


def _method(basis: DesignBasis) -> str:
    assert basis.fit is not None and basis.steepness is not None and basis.waves is not None
    mean, deviation = basis.fit.prior
    storms = "the 20 largest storms" if basis.steepness["storms"].any() else "a typical storm (assumed)"
    steps = [
        f"**Hindcast:** {escape(basis.waves.origin)}" * basis.waves.hindcast,
        f"**Hs:** the {NAMES[basis.distribution]} fit, without a prior."
        if basis.distribution != "design"
        else "**Hs:** the design fit, which is a Bayesian fit of the generalised Pareto distribution (GPD) to the "
        f"storm peaks (Coles 2001). Its shape parameter has a prior (an initial estimate) of {mean:g} ± {deviation:g}"
        + ("." if basis.cyclones is None else ". The exceedance rate of the modelled cyclones is added."),
        f"**Periods:** from the wave steepness of {storms}"
        + ("." if basis.cyclones is None else ", or from the modelled cyclones where those govern."),
        "**Hmax and crest:** Forristall's distributions (1978, 2000), summed over every hour of every storm."
        * bool(basis.table["hmax_m"].notna().any()),
        "**Water levels:** the record is separated into mean sea level, astronomical tide and surge. "
        "Synthetic storms are drawn from the joint distribution of surge and Hs, and added to the tide."
        * (basis.water_levels is not None),
    ]
    return "\n".join(f"- {step}" for step in steps if step)


def headline(basis: DesignBasis) -> dict[str, object]:
    """The values for the summary of a batch."""
    assert basis.waves is not None and basis.fit is not None
    years, row = basis.design_period_years, basis.table.loc[basis.design_period_years]
    found: dict[str, object] = {
        f"hs_{period:g}_m": round(hs, 2) for period, hs in _main(basis)["hs_m"].items()
    }
    names = {"lower": "lower_m", "upper": "upper_m", "uncapped": "uncapped_m", "water_level": "water_level_m"}
    found |= {
        f"{name}_{years:g}_m": round(row[column], 2)
        for name, column in names.items()
        if pd.notna(row[column])
    }
    return found | {
        "observed_years": round(basis.fit.years, 1),
        "waves": {"user": "recorded"}.get(basis.waves.source, basis.waves.source),
        "flags": row["flags"],
        "doubts": "; ".join(code.replace("_", " ") for code in row["flags"].split()),
        "design_period_years": years,
        "direction_of": basis.direction_of or "",
        "cyclones_can_come": basis.cyclone_prone,
    }
