"""The tables and figures of notebook 08 that are laid out from a `DesignBasis`."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from wavelib import _headings
from wavelib.design import DesignBasis
from wavelib.plots import style
from wavelib.studies.design import tables
from wavelib.studies.design._sheet import _ranges, compass, with_headings


def storms(basis: DesignBasis) -> pd.DataFrame:
    """The five largest storms."""
    return with_headings(basis.storms.nlargest(5, "hs").rename_axis("time"), basis)


def return_values(basis: DesignBasis) -> pd.DataFrame:
    """Every return period, with its periods, direction and encounter probability."""
    table = basis.table
    shown = table[["hs_m"]].assign(
        interval=_ranges(table, "lower_m", "upper_m"),
        **table[["tz_s", "tp_s"]],
        tp_range=_ranges(table, "tp_low_s", "tp_high_s"),
        wave_dir=table["wave_dir_deg"],
        **{f"Encounter probability, {basis.design_life_years:g} years (%)": table["encounter_percent"]},
    )
    return with_headings(shown, basis)


def digits(table: pd.DataFrame, decimals: int = 1) -> dict[str, int]:
    """The decimals of each column: none for directions and percentages, one for periods, and otherwise `decimals`."""
    by_unit = {"(°)": 0, "(%)": 0, "(s)": 1}
    return {name: by_unit.get(name[-3:], decimals) for name in table.columns}


def sectors(basis: DesignBasis) -> pd.DataFrame:
    """Every sector at the design return period."""
    assert basis.by_direction is not None
    table = compass(basis.by_direction.xs(basis.design_period_years, level=1))
    shown = table[["hs_m"]].assign(
        **{f"{100 * basis.confidence:g} % credible interval (m)": _ranges(table, "lower_m", "upper_m")},
        **table[["tp_s", "shared_risk_m", "storms", "greatest_m"]],
    )
    shown = shown.rename(columns={"hs_m": "own_m"})
    return tables.headed(shown if basis.direction_of else shown.drop(columns=["storms", "greatest_m"]))


@style.applied
def by_direction(basis: DesignBasis) -> Figure:
    """Each sector's return value with its interval, the heights with shared risk, and the largest measured."""
    assert basis.by_direction is not None and basis.waves is not None
    years = basis.design_period_years
    table = basis.by_direction.xs(years, level=1)
    widths = 360 - (table["from_deg"] - table["to_deg"]) % 360
    fig, ax = style.subplots(height=3.3)
    for turn in (-360, 0, 360):  # a sector that crosses north shows at both ends
        centres, label = table.index + turn, "_" * bool(turn)
        ax.bar(centres, table["hs_m"], widths - 2, color=style.SKY, label=f"{label}sector return value")
        ax.vlines(
            centres, table["lower_m"], table["upper_m"], color=style.BLUE, label=f"{label}credible interval"
        )
        ax.hlines(
            table["shared_risk_m"],
            centres - widths / 2 + 1,
            centres + widths / 2 - 1,
            color=style.INK,
            label=f"{label}Hs with shared risk",
        )
        if basis.direction_of:
            ax.plot(centres, table["greatest_m"], "^", color=style.INK, label=f"{label}largest in the record")
    ax.axhline(
        basis.table.at[years, "hs_m"], color=style.RED, linestyle="--", linewidth=1, label="omnidirectional"
    )
    ax.set(
        xlim=(-10, 370),
        xticks=range(0, 361, 45),
        ylabel=f"{years:g}-year {basis.waves.label.replace('Hi', 'hi').replace('Mo', 'mo')} (m)",
    )
    ax.set_xlabel(f"{'Wind' if basis.direction_of == 'wind' else 'Waves'} from (°)")
    fig.legend(loc="outside upper center", ncols=3)
    return fig


def durations(table: pd.DataFrame) -> pd.DataFrame:
    """The table `by_duration`."""
    names = {name: f"Hs for {name[3:-3]} h (m)" for name in table.filter(regex=r"\dh_m$")}
    return tables.headed(table.drop(columns="flags").rename(columns=names | {"hs_m": "Peak Hs (m)"}))


def design_wind(table: pd.DataFrame) -> pd.DataFrame:
    """The table `design_wind`."""
    named = compass(table)
    intervals = [
        None if pd.isna(low) else f"{low:.1f} to {high:.1f}"
        for low, high in named[["lower_ms", "upper_ms"]].to_numpy()
    ]
    shown = named[["wind_ms"]].assign(
        wind_interval=intervals, **named[["fetch_km", "steady_hs_m", "steady_tp_s"]]
    )
    return tables.headed(shown)


def cyclone_peaks(comparison: Any) -> pd.DataFrame:
    """The ten largest cyclones of the record's years, whether measured or modelled."""
    storms = comparison.storms
    storms = storms.loc[storms[["modelled_m", "measured_m"]].max(axis="columns").nlargest(10).index]
    status = {"measured": "complete", "partial": "gap near the peak", "missed": "missed"}
    shown = storms[["name", "time", "measured_m", "modelled_m"]].assign(
        name=storms["name"].where(storms["name"] != "", storms["storm"]),
        time=storms["time"].dt.strftime("%Y-%m-%d"),
        status=storms["status"].map(status),
        kept=storms["reproduced"].eq(False),
    )
    return shown.rename(columns=_headings.DESIGN_CYCLONES).set_index(_headings.DESIGN_CYCLONES["name"])


def cyclone_rates(comparison: Any) -> pd.DataFrame:
    """The number of cyclones above each height."""
    rates = comparison.rates
    shown = rates[["measured", "missed", "expected"]].assign(
        range=[f"{low:.0f} to {high:.0f}" for low, high in rates[["lower", "upper"]].to_numpy()],
        agrees=rates["agrees"],
    )
    return shown.rename(columns=_headings.DESIGN_CYCLONES).rename_axis("Hs exceeded (m)")
