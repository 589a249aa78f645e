"""A design basis from a result that has tables but no record: notebook 09's, or notebook 08's of version 0.1.0."""

import html
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from wavelib import _results, cyclones
from wavelib._codes import code_of
from wavelib.design import _limits, _saved
from wavelib.design._basis import DesignBasis
from wavelib.design._flags import Flag, by_code, rated
from wavelib.design._tables import COLUMNS, PERIOD, SECTOR_COLUMNS, STORM_COLUMNS
from wavelib.workbook.manifest import Manifest

_SEA = ["hs_m", "tp_low_s", "tp_s", "tp_high_s"]
_DESIGN_FILES = ["return_levels.csv", "design_sea_states.csv", "design_basis.csv", "storms.csv"]
_DESIGN_FILES += ["directional_extremes.csv", "directional_levels.csv"]
_BREAKING = 0.4  # Hs over the depth, as in `extremes.highest_waves`


def _table(path: Path, index: str) -> pd.DataFrame:
    table = pd.read_csv(path, index_col=index)
    return table.set_axis(
        pd.to_datetime(table.index, utc=True) if index == "time" else table.index.astype(float)
    )


def _design_period(run: Manifest) -> float:
    named = [found[1] for name in run.headline if (found := re.fullmatch(r"lower_([\d.]+)_m", name))]
    stated = run.headline.get("design_period_years") or run.parameters.get("design_period_years")
    return float(stated or (named[0] if named else 100))


def _earlier_flags(run: Manifest, known: dict[str, str]) -> list[Flag]:
    """The warnings in ``run.json`` that are not `known` by code. Version 0.1.0 also stored their short names."""
    number, names = run.notebook[:2], filter(None, str(run.headline.get("doubts") or "").split("; "))
    flags = [rated(code_of(name), f"Notebook {number} reported this warning: {name}.") for name in names]
    # The design fit, which the second release introduced, allows for a short record in its interval.
    if "design_period_years" in run.headline and run.headline.get("observed_years", 0) >= 5:
        flags = [replace(flag, severity="minor") if flag.code == "short_record" else flag for flag in flags]
    texts = (html.unescape(re.sub(r"\\(.)", r"\1", each)) for each in run.cautions)  # they are Markdown
    if text := " ".join(each for each in texts if each not in known.values()):
        minor = flags or set(run.codes) - set(known) == {"spike"}  # a dropped value of a track
        flags.append(
            Flag(
                "earlier_warnings", "minor" if minor else "major", f"Notebook {number} gave warnings. {text}"
            )
        )
    return flags


def _check_one_run(folder: Path, run: Manifest, table: pd.DataFrame, *others: pd.Series) -> None:
    """Without checksums, the heights in the files and in run.json show whether they are of one run."""
    years = _design_period(run)
    stated = run.headline.get(f"hs_{years:g}_m", run.headline.get("hs_m"))
    heights = pd.concat([table["hs_m"], *others, pd.Series({years: stated}, dtype=float)], axis="columns")
    if run.failure and (heights.max(axis="columns") - heights.min(axis="columns") > 0.011).any():
        raise _results.overwritten(folder, run.notebook[:2])


def of_notebook_08(folder: Path, run: Manifest) -> DesignBasis:
    """The first release wrote no design_basis.csv, and its Hmax is that of one sea state."""
    levels, seas = (_table(folder / name, PERIOD) for name in _DESIGN_FILES[:2])
    full = _table(folder / "design_basis.csv", PERIOD) if (folder / "design_basis.csv").exists() else seas
    if "format_version" in full:
        _saved.check_version(folder / "design_basis.csv", version := full["format_version"].max())
        if version > 1:
            raise ValueError(f"{_saved.FILE_NAME} is missing")
    if seas.empty or not (seas[_SEA].astype(float) > 0).all(axis=None):
        raise ValueError("design_sea_states.csv has missing values")
    table = seas.drop(columns="hmax_m", errors="ignore").combine_first(levels).combine_first(full)
    _check_one_run(folder, run, table, *(each["hs_m"] for each in (levels, full) if "hs_m" in each))
    depth = next(iter(full.get("depth_m", pd.Series()).dropna()), None)
    table = table.reindex(seas.index, columns=COLUMNS).astype(float)

    marked = _limits.marks(table, depth).assign(
        capped=table["hs_m"] == table["upper_m"], breaking=table["hs_m"] > _BREAKING * (depth or np.inf)
    )
    flags = _earlier_flags(run, {})
    flags += [rated(code, text) for code, text in _OF_ROWS.items() if marked[code].any()]
    table["flags"] = _limits.codes(marked, by_code(flags))
    storms = _table(folder / "storms.csv", "time") if (folder / "storms.csv").exists() else pd.DataFrame()
    years = _design_period(run)
    return DesignBasis(
        table,
        _earlier_sectors(folder, table, years),
        by_code(flags),
        storms.rename(columns={"direction": "wave_dir"}).reindex(columns=STORM_COLUMNS).astype(float),
        site=str(run.parameters.get("site") or run.case),
        source="notebook 08",
        depth_m=depth,
        design_period_years=years,
        confidence=float(run.parameters.get("confidence", 0.95)),
        direction_of=run.headline.get("direction_of") or None,
        cyclone_prone=bool(run.headline.get("cyclones_can_come", run.parameters.get("cyclones"))),
        design_life_years=float(run.parameters.get("design_life_years", 50)),
        files=tuple(folder / name for name in _DESIGN_FILES if (folder / name).exists()),
    )


_OF_ROWS = {
    "capped": "Hs is capped by ceiling_m at some return periods. Run notebook 08 again for the uncapped values.",
    "breaking": "Hmax and the crest are not valid where Hs exceeds 0.4 of the depth, because waves then break.",
    "above_depth_limit": "Hs is higher than the water depth allows at some return periods.",
}


def _earlier_sectors(folder: Path, table: pd.DataFrame, years: float) -> pd.DataFrame | None:
    """Each sector's own value for the design return period. One without a fit gets the omnidirectional value."""
    if not (folder / "directional_extremes.csv").exists() or years not in table.index:
        return None
    own, overall = _table(folder / "directional_extremes.csv", "direction_deg"), table.loc[years]
    hs, half = own["hs_m"].fillna(overall["hs_m"]).clip(upper=overall["hs_m"]), 180 / len(own)
    sectors = own.assign(
        from_deg=(own.index - half) % 360,
        to_deg=(own.index + half) % 360,
        hs_m=hs,
        **{name: own[name].clip(upper=overall[name]) for name in ("lower_m", "upper_m")},
        **{name: overall[name] * np.sqrt(hs / overall["hs_m"]) for name in _SEA[1:]},
        flags=_limits.codes(
            own[["hs_m"]].isna().set_axis(["few_storms_in_sector"], axis=1), overall["flags"].split()
        ),
    )
    if (folder / "directional_levels.csv").exists():
        sectors["shared_risk_m"] = _table(folder / "directional_levels.csv", "direction_deg")["hs_m"]
    return sectors.assign(**{PERIOD: years}).set_index(PERIOD, append=True).reindex(columns=SECTOR_COLUMNS)


def of_notebook_09(folder: Path, run: Manifest) -> DesignBasis:
    """The waves of tropical cyclones alone. The depth limit is applied again, since version 0.1.0 applied it early."""
    waves, stored = cyclones.load(folder), folder / "return_levels.csv"
    level, years = float(run.parameters.get("confidence", 0.95)), _design_period(run)
    periods = (
        _table(stored, PERIOD).index if stored.exists() else pd.Index([5.0, 10.0, 25.0, 50.0, 100.0, 200.0])
    )
    periods = periods[periods <= waves.longest_years]
    table = _limits.with_uncapped(
        waves.return_levels(periods, level), waves.uncapped().return_levels(periods, level)
    )
    if stored.exists():
        _check_one_run(folder, run, table, _table(stored, PERIOD)["hs_m"])
    table = table[(table[_SEA] > 0).all(axis="columns")].reindex(columns=COLUMNS)
    if table.empty:
        raise ValueError("it has no cyclone wave with a height and a period")
    marked = _limits.marks(table)
    flags = [rated(code, text) for code, text in waves.cautions.items() if code not in _limits.ROW_CODES]
    flags += _earlier_flags(run, waves.cautions)
    flags.append(
        rated("modelled_cyclones", "The waves are modelled, and they include tropical cyclones only.")
    )
    flags += _limits.explained(table, years)
    table["flags"] = _limits.codes(marked, by_code(flags))
    storms = waves.storms.rename(columns={"hs_m": "hs", "tp_s": "tp", "wave_dir_deg": "wave_dir"})
    names = ["cyclone_waves.json", *(name for name in run.files if name.endswith(".csv"))]
    return DesignBasis(
        table,
        _cyclone_sectors(waves, table, level, list(by_code(flags))),
        by_code(flags),
        storms.set_index("time").reindex(columns=STORM_COLUMNS),
        cyclones=waves,
        site=str(run.parameters.get("site") or run.case),
        source=f"the cyclone tracks {waves.tracks}",
        lon=waves.lon,
        lat=waves.lat,
        depth_m=waves.depth_m,
        design_period_years=years,
        confidence=level,
        direction_of="wave",
        cyclone_prone=True,
        files=tuple(folder / name for name in names if (folder / name).exists()),
    )


def _cyclone_sectors(
    waves: cyclones.CycloneWaves, table: pd.DataFrame, level: float, codes: list[str]
) -> pd.DataFrame | None:
    """Eight sectors. One that cyclones do not reach in a return period has an Hs of zero."""
    if not waves.has_directions:
        return None
    parts = {}
    for centre in np.arange(0.0, 360.0, 45.0):
        edges = (centre - 22.5) % 360, centre + 22.5
        own = waves.sector(edges)
        part = _limits.with_uncapped(
            *(each.return_levels(table.index, level) for each in (own, own.uncapped()))
        )
        part[["hs_m", "lower_m", "upper_m"]] = part[["hs_m", "lower_m", "upper_m"]].clip(
            upper=table[["hs_m", "lower_m", "upper_m"]]
        )
        flags = _limits.codes(_limits.marks(part), codes)
        parts[centre] = part.assign(from_deg=edges[0], to_deg=edges[1], flags=flags)
    return pd.concat(parts, names=["direction_deg", PERIOD]).reindex(columns=SECTOR_COLUMNS)
