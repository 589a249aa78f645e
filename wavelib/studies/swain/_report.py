"""The tables, figures and summary of report 03 that set our results beside the thesis's."""

from calendar import month_name
from typing import Any

import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

from wavelib import _headings, climate
from wavelib.constants import MONTHS
from wavelib.plots import climate as charts
from wavelib.studies import _study
from wavelib.studies.swain import printed
from wavelib.studies.swain._comparison import TABLE_5, Results, apart, compare, numbers, ranges
from wavelib.studies.swain.answer import _causes_table, buoy_verdict
from wavelib.studies.swain.answer import _place as place
from wavelib.studies.swain.claims import _record as ledger

__all__ = ["compare", "ledger", "place", "ranges"]

SUM_MARKS = (
    "An asterisk marks a sum that differs from the published total, perhaps because of a fault in our scanned "
    "copy."
)
MARKS = (
    "An asterisk marks a value that differs by more than 20 %, a direction that differs by more than 22.5°, "
    "or a value on the wrong side of a published bound. Ranges are compared at their upper ends."
)

_SAME_PATTERN = 0.9  # correlation of the monthly heights; a bound of our choosing, for the summary's wording
_Marked = tuple[pd.DataFrame, pd.DataFrame]  # a table, and the cells to highlight
_CHANGES = {  # the names in experiments.csv, as the report shows them
    "Strength": "Wind strength",
    "Spread": "Wind spread",
    "Start": "Initial waves",
    "as above, at 2°": "thesis's method, at 2°",
    "none: the mean vector": "none (steady mean wind)",
    "in speed only": "constant direction (speed varies)",
    "an old sea of 1.2 m, 5 s": "Hs 1.2 m, Ts 5 s",
    "strength and old sea": "stronger winds and higher initial waves",
}


def month_groups(months: list[int], size: int, figure: str) -> dict[str, list[int]]:
    """The months of each part of a figure that has `size` months to a page, such as "3A" for January to April."""
    groups: dict[str, list[int]] = {}
    for month in months:
        groups.setdefault(figure + "ABCD"[(month - 1) // size], []).append(month)
    return groups


def span(months: list[int]) -> str:
    """The names of the months, for a caption."""
    names = [month_name[month] for month in months]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def basin_winds(distribution: climate.WindDistribution, months: list[int]) -> Figure:
    """Figs. 4A to 4D: a row for each basin, and a column for each month."""
    panels = {
        f"{basin}, {MONTHS[month - 1]}": distribution._over(month, cells)
        for basin, cells in zip(distribution.grid.basin.values, distribution.grid.in_basin, strict=True)
        for month in months
    }
    return charts._joint_distributions(panels, len(months), 0.002)


def point_winds(distribution: climate.WindDistribution, month: int, sites: pd.DataFrame) -> Figure:
    """Fig. 6, for the first two output points."""
    panels = {place(lon, lat): distribution.at(month, lon, lat) for lon, lat in sites.to_numpy()[:2]}
    return charts._joint_distributions(panels, len(panels), 0.002)


def report_counts(number: int) -> _Marked:
    """Table 3 or 4, with our sum of each column under the published total."""
    table = printed.read(f"table_{number}").set_index("month").astype(int).rename(columns=_headings.SWAIN)
    table.loc["sum"] = table.drop("total").sum()
    table.index = pd.Index([*month_name[1:], "Total, published", "Total, recomputed"], name="Month")
    return table.map("{:,}".format), table.diff().iloc[[-1]].ne(0).reindex(table.index, fill_value=False)


def table_5(results: Results) -> _Marked:
    """Table 5 with its own columns and digits, and our row under each published one."""
    ours = results.ranges.set_index(["month", "region"])
    cells: dict[Any, dict[Any, str]] = {}
    marked: dict[Any, dict[Any, bool]] = {}
    for row in printed.read("table_5").itertuples():
        month = month_name[int(row.month)]
        for column in TABLE_5:
            ends = (
                ours.loc[(int(row.month), row.region), column.replace("_", e)] for e in ("_min_", "_max_")
            )
            text = "-".join(f"{end:.{int(column.endswith('m'))}f}" for end in ends)
            key, published = (row.region, _headings.SWAIN[column]), getattr(row, column)
            cells[key] = cells.get(key, {}) | {(month, "Published"): published, (month, "Recomputed"): text}
            flags = {(month, "Published"): False, (month, "Recomputed"): apart(published, text)}
            marked[key] = marked.get(key, {}) | flags
    table = pd.DataFrame(cells).rename_axis(["Month", "Source"])
    return table, pd.DataFrame(marked).reindex(table.index)


def phase_heights(ef: xr.DataArray) -> str:
    """A sentence for the caption of Fig. 10, from the frequency spectrum on (hour, freq)."""
    ends = ef.sel(hour=[float(ef.hour[-1]) * phase / 4 for phase in (1, 2, 3, 4)], method="nearest")
    *first, last = (f"{hs:.1f}" for hs in (4 * ends.integrate("freq") ** 0.5).values)
    return f"Hs is {', '.join(first)} and {last} m at the ends of the four phases."


def published_heights(month: int) -> str:
    """A sentence for the caption of a month's maps."""
    rows = printed.read("table_5").query(f"month == '{month}'")
    return f" Table 5 gives an Hs of {' and '.join(f'{row.hs_m} m in the {row.region}' for row in rows.itertuples())}."


def quoted(results: Results, *sections: str) -> _Marked:
    """The values that the text of some sections quotes, in the thesis's order."""
    table = pd.concat([results.statements, results.ratios, results.figures], ignore_index=True)
    table = table[table["where"].str.startswith(sections)]
    table = table.sort_values(
        "where", key=lambda where: where.str.replace(r"\.(\d)$", r".0\1", regex=True), kind="stable"
    )
    table["quantity"] = table.quantity.str[0].str.upper() + table.quantity.str[1:]
    table = table.set_index(["where", "quantity"]).rename_axis(["Section", "Quantity"])
    shown = table[["published", "ours"]].set_axis(["Published", "Recomputed"], axis=1)
    return shown, table.apart.to_frame("Recomputed")


def percentages(results: Results) -> pd.DataFrame:
    """The points of Figs. 34A and 34B that the text quotes, for `plots.climate.exceedance`."""
    table = results.statements.query("where == 'VI.3.2'").rename(
        columns={"place": "basin", "period": "season"}
    )
    percent = table.published.astype(float)
    return table.assign(
        level=[numbers(text)[0] for text in table.statistic],
        percent=percent.where(table.statistic.str.startswith("above"), 100 - percent),
    )


def extents(results: Results) -> dict[Any, Any]:
    """The ranges of Ts and Hs that the text quotes from Fig. 33, for `plots.climate.scatter_tables`."""
    table = results.statements.query("statistic == 'extent'")
    table = table.pivot(index=["place", "period"], columns="variable", values="published")
    return {key: (*numbers(row.tp), *numbers(row.hs)) for key, row in table.iterrows()}


def spectral_peaks(results: Results) -> dict[str, tuple[float, float]]:
    """The frequency and direction that the text quotes for the peaks of Figs. 35A and 35B."""
    value = results.figures.published
    return {
        season: (float(value[f"{name}_frequency"]), float(value[f"{name}_direction"]))
        for season, name in (("May-Sep", "rough"), ("Oct-Apr", "fair"))
    }


def against_table_5(ours: pd.DataFrame) -> pd.DataFrame:
    """How the monthly maxima in a table of `ranges` follow Table 5, over the year and month by month."""
    fit = printed.against_table_5(ours).rename(columns={"Ours / thesis": "Ratio"})
    ratio = ours.set_index(["region", "month"]) / printed.table_5().set_index(["region", "month"])
    by_sea = ratio[[column.replace("_", "_max_") for column in TABLE_5]].groupby("region")
    fit["Lowest ratio"], fit["Highest ratio"] = (by_sea.agg(end).to_numpy().ravel() for end in ("min", "max"))
    return fit


def causes_table(causes: pd.DataFrame) -> tuple[pd.DataFrame, str, dict[str, int]]:
    """The result of `explain_level` as a table to show, with its caption and digits."""
    return _causes_table(causes.rename(_CHANGES), _headings.SWAIN)


def _both(values: Any, form: str = "{:.0f}", unit: str = "") -> str:
    """The Arabian Sea's value and the Bay of Bengal's."""
    return " and ".join(form.format(value) for value in values) + unit


def _roughest(table: pd.DataFrame) -> pd.Series:
    """The month of each sea's highest mean Hs."""
    return table.set_index("month").groupby("region").hs_max_m.idxmax()


def _other_peaks(results: Results) -> list[str]:
    """A sentence for each sea whose roughest month is not the thesis's."""
    theirs, windiest = _roughest(printed.table_5()), results.windiest
    return [
        f"In our run the {sea} is roughest in {month_name[month]} instead of {month_name[theirs[sea]]}"
        + (
            f", and the substitute wind there is also strongest in {month_name[month]}."
            if windiest[sea] == month
            else "."
        )
        for sea, month in _roughest(results.ranges).items()
        if month != theirs[sea]
    ]


def _verdict(far: Any) -> str:
    """The summary's verdict on a row, from whether each of its values is far from the published one."""
    return "stand-in: " + ("disagrees" if all(far) else "partly agrees" if any(far) else "agrees")


def _peak_row(results: Results, column: str, form: str, unit: str) -> tuple[str, str, str]:
    """The highest monthly mean of each sea, published and ours, and the verdict."""
    theirs, ours = (table.groupby("region")[column].max() for table in (printed.table_5(), results.ranges))
    far = [apart(form.format(a), form.format(b)) for a, b in zip(theirs, ours, strict=True)]
    return _both(theirs, form, unit), _both(ours, form, unit), _verdict(far)


def _share_row(results: Results, statistic: str) -> tuple[str, str, str]:
    rows = results.statements.query("period == 'Oct-Apr' and statistic == @statistic")
    return _both(rows.published, "{}", " %"), _both(rows.value, unit=" %"), _verdict(rows.apart)


def summary(results: Results) -> str:
    """What the thesis found and whether we reproduce it, then its main results beside ours."""
    theirs, text = printed.table_5(), results.statements
    fit = printed.against_table_5(results.ranges)
    heights, periods, swell = (fit.xs(name, level=1) for name in ("Hs", "Ts", "Swell period"))
    level, pattern = 100 * heights["Ours / thesis"], heights.Correlation.min() > _SAME_PATTERN
    headings, shares = text[text.variable.str.endswith("dir")], text.query("where == 'VI.3.2'")
    months = _roughest(theirs), _roughest(results.ranges)
    rows = {
        "Roughest month": (
            *(_both([month_name[month] for month in each], "{}") for each in months),
            _verdict(months[0] != months[1]),
            "The correlation of the twelve monthly maxima of Hs with Table 5 is "
            f"{_both(heights.Correlation, '{:.2f}')}.",
        ),
        "Mean wave directions": (
            f"{len(headings)} directions",
            f"{(~headings.apart).sum()} agree",
            _verdict([headings.apart.mean() > 0.5]),
            "We selected them from the thesis's descriptions of its maps, and accept a difference of up to "
            "22.5°.",
        ),
        "Highest monthly mean peak period": (
            *_peak_row(results, "ts_max_s", "{:.0f}", " s"),
            f"Our monthly maxima average {_both(100 * periods['Ours / thesis'])} % of the published ones for "
            f"the peak period, but only {_both(100 * swell['Ours / thesis'])} % for the swell period.",
        ),
        "Highest monthly mean Hs": (
            *_peak_row(results, "hs_max_m", "{:.1f}", " m"),
            "The substitute winds are weaker, which explains only part of the difference.",
        ),
        "October to April: time with Hs below 0.5 m": (
            *_share_row(results, "below 0.5"),
            "These months are much calmer in our run.",
        ),
        "October to April: time with peak period above 5 s": (
            *_share_row(results, "above 5"),
            "This is the largest disagreement. Our sea states lack the long-period swell that the thesis "
            "describes.",
        ),
    }
    table = _study.main_results((name, *row) for name, row in rows.items())
    peak = theirs.loc[theirs.hs_max_m.idxmax()]
    opening = (
        f"Swain (1997) found monthly mean significant wave heights (Hs) of up to **{peak.hs_max_m:.1f} m** in "
        f"{month_name[peak.month]}; with substitute winds we find a {'similar' if pattern else 'different'} "
        f"seasonal cycle, monthly maxima that average **{level.min():.0f} to {level.max():.0f} %** of the "
        f"published ones, and {'different' if shares.apart.mean() > 0.5 else 'similar'} distributions of "
        "height and period."
    )
    pairs = "Each pair of values below is for the Arabian Sea and the Bay of Bengal."
    return (
        f"{' '.join([opening, *_other_peaks(results), pairs])}{table}All these waves are modelled. The "
        "verdict *stand-in* means that the thesis's inputs are unpublished and that we ran its method on "
        "substitute data, so a disagreement does not show that the thesis is wrong."
    )


def shortfall(results: Results) -> str:
    """The section on what our run does not reproduce."""
    fit, text = against_table_5(results.ranges), results.statements
    heights, periods, swell = (100 * fit.Ratio.xs(name, level=1) for name in ("Hs", "Ts", "Swell period"))
    wind, correlations = results.figures.loc["july_wind"], text[text.statistic == "correlation"].value
    longest = text.query("statistic == 'extent' and variable == 'tp' and period == 'Oct-Apr'")
    long = text.query("period == 'May-Sep' and statistic == 'above 9'")
    shares = text.query("where == 'VI.3.2'")
    energy, frequency, heading = (
        results.figures.loc[name] for name in ("energy_ratio", "fair_frequency", "fair_direction")
    )
    peaks = "".join(f"- **The roughest month.** {sentence}\n" for sentence in _other_peaks(results))
    return (
        "## What we could not reproduce\n\nEach pair of values is for the Arabian Sea and the Bay of "
        "Bengal.\n\n- **The wave heights.** Summed over the year, our monthly maxima of Hs are "
        f"{_both(heights)} % of those in Table 5. The strongest July wind is {wind.ours} m/s in COADS and "
        f"{wind.published} m/s in the thesis. The variability of the winds and the initial waves may differ "
        f"too, and our run has no currents. We could not establish which of these causes apply.\n{peaks}- "
        f"**The swell periods.** Our monthly maxima of the swell period are {_both(swell)} % of those in Table "
        f"5, although our maxima of Ts are {_both(periods)} %.\n- **The mean spectra.** At the point of Figure "
        f"35, the rough season has {energy.value:.0f} times the wave energy of the fair season in our run, and "
        f"about {energy.published} times in the thesis. The fair season's spectral peak is at {frequency.ours} "
        f"Hz from {heading.ours}° in our run, and at {frequency.published} Hz from {heading.published}° in the "
        f"thesis.\n- **The distributions.** Of the {len(shares)} published percentages, {shares.apart.sum()} "
        "differ from the recomputed ones by more than 20 %. Our sea states lack long-period "
        f"swell. In the fair season, Ts reaches {_both([numbers(each)[-1] for each in longest.published])} s "
        f"in the thesis, and {_both(longest.value)} s in our run. In the rough season, Ts exceeds 9 s for "
        f"{_both(long.published, '{}')} % of the time in the thesis, and for {_both(long.value)} % in our run. "
        "The thesis finds no significant correlation between Hs and Ts, whereas we find "
        f"{correlations.min():.2f} to {correlations.max():.2f}. Some of the published periods are also longer "
        "than Table 5 allows (see [our comments](#Our-comments-on-the-method)).\n- **The currents and the "
        "validation.** The data behind these results are not published."
    )


def nested_verdict(nested: pd.DataFrame, buoys: pd.DataFrame) -> str:
    """The nested atlas's `ranges` and `against_buoys` in words."""
    heights, periods = (against_table_5(nested).xs(name, level=1) for name in ("Hs", "Ts"))
    by_month = " and ".join(
        f"from {row['Lowest ratio']:.2f} to {row['Highest ratio']:.2f} in the {sea}"
        for sea, row in heights.iterrows()
    )
    return (
        "**The nested atlas does not reproduce the thesis either.** Summed over the year, its monthly maxima "
        f"of Hs are {_both(heights.Ratio, '{:.2f}')} times those of Table 5 in the two seas. In individual "
        f"months, however, the ratio ranges {by_month}. Its monthly maxima of Ts are "
        f"{_both(periods.Ratio, '{:.2f}')} times those of Table 5, and their correlation with that table is "
        f"{_both(periods.Correlation, '{:z.2f}')}. {buoy_verdict(buoys)} The measured periods may be mean "
        "periods, which are shorter than peak periods. Even so, do not rely on the nested atlas's periods in "
        "these seas without checking them against measurements."
    )


def july_everywhere(winds: xr.Dataset, grid: xr.Dataset) -> tuple[xr.Dataset, xr.Dataset, xr.Dataset]:
    """The arguments of `somali_current` for results in the boundary zone too, where most of the current lies."""
    whole = grid.drop_dims("basin").assign(in_basin=grid.sea.expand_dims(basin=["All"]))
    return climate.simulate_year(winds.sel(month=[7]), whole), winds, whole
