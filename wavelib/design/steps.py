"""The steps from return values of Hs to a design basis. A part that the record cannot give is None."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wavelib import directions, extremes
from wavelib.cyclones import CycloneWaves
from wavelib.design.site import SiteWaves
from wavelib.errors import InputError, warn
from wavelib.extremes.groups import storm_directions
from wavelib.extremes.summary import Fit

FORMAT_VERSION = 1  # of the table of `design_basis`, which has no flags
_PERIODS = ["tz_s", "tp_s", "tp_low_s", "tp_high_s"]
_ROUGH = 0.9  # the quantile of Hs above which periods are reliable, unlike those measured in calms
_FAR_BEYOND = 1.5  # times the longest of those periods
_FAR_BEYOND_STORMS = 1.4  # the same for sea states over half the largest, whose periods scatter less


def with_sound_directions(waves: SiteWaves, threshold: float) -> SiteWaves:
    """`waves`, with the isolated spurious directions of the storms above `threshold` replaced, and a warning of it."""
    if "direction" not in waves.data:
        return waves
    given = waves.data["direction"]
    sound = storm_directions(waves.hs, given, threshold).where(given.notna())
    return replace(waves, data=waves.data.assign(direction=sound))


def with_cyclone_periods(seas: pd.DataFrame, cyclones: bool | CycloneWaves) -> pd.DataFrame:
    """`seas`, with the periods of the modelled cyclones at the heights where they bring most of the storms."""
    if not isinstance(cyclones, CycloneWaves):
        return seas
    curve = cyclones.curve.iloc[cyclones.curve.index.get_indexer(pd.Index(seas["hs_m"]), method="nearest")]
    modelled = curve[_PERIODS[1:]].set_axis(seas.index)
    modelled["tz_s"] = seas.get("tz_s", np.nan) * modelled["tp_s"] / seas["tp_s"]
    mostly = _mostly(cyclones, seas["hs_m"])
    return seas.assign(**{name: seas[name].mask(mostly, modelled[name]) for name in _PERIODS if name in seas})


def period_sources(steepness: pd.DataFrame, levels: pd.Series, cyclones: bool | CycloneWaves) -> str:
    """Where the periods of `with_cyclone_periods` come from."""
    own = f"Tz is {steepness.source['tz']}, and Tp is {steepness.source['tp']}."
    if not isinstance(cyclones, CycloneWaves) or not (mostly := _mostly(cyclones, levels)).any():
        return own
    modelled = "Tp and its range are those of the modelled cyclones, and Tz is scaled with Tp."
    if mostly.all():
        return modelled
    periods = ", ".join(f"{years:g}" for years in levels.index[mostly])
    return f"At {periods} years, {modelled} In the other rows, {own}"


def _mostly(cyclones: CycloneWaves, levels: pd.Series) -> np.ndarray:
    # Just below the height, since the rate is zero above the depth limit.
    return cyclones.rate(0.999 * levels) * levels.index.to_numpy() >= 0.5


def design_basis(
    fit: Fit,
    levels: pd.DataFrame,
    seas: pd.DataFrame,
    highest: pd.DataFrame,
    storms: pd.DataFrame,
    life: float,
    depth_m: float | None = None,
) -> pd.DataFrame:
    """A row for each return period, with all that a designer takes away."""
    periods = levels.index.to_numpy()
    direction = np.full(len(levels), _usual_direction(storms))
    if isinstance(cyclones := getattr(fit, "cyclones", None), CycloneWaves):
        direction = np.where(
            _mostly(cyclones, levels["hs_m"]), cyclones.sea_state(levels["hs_m"])[1], direction
        )
    return levels.assign(
        classical_m=fit.classical_level(periods) if isinstance(fit, extremes.DesignFit) else np.nan,
        **seas[_PERIODS],
        wave_dir_deg=direction,
        **highest.reindex(periods).set_axis(levels.index),
        encounter_percent=np.where(
            periods >= 2, 100 * extremes.encounter_probability(periods.clip(2), life), np.nan
        ),
        depth_m=np.nan if depth_m is None else depth_m,
        format_version=FORMAT_VERSION,
    )


def _usual_direction(storms: pd.DataFrame) -> float:
    """That of the ten largest storms which lies nearest the others; NaN if they come from all around."""
    if "direction" not in storms or not storms["direction"].count():
        return np.nan
    known = storms.dropna(subset="direction").nlargest(10, "hs")["direction"].to_numpy()
    apart = directions.difference(known[:, None], known)
    usual = apart.sum(axis=1).argmin()
    return float(known[usual]) if (apart[usual] <= 45).mean() >= 0.7 else np.nan


def contours(
    waves: SiteWaves, levels: pd.Series, years: float, cyclones: object, periods: pd.Series | None = None
) -> pd.DataFrame | None:
    """`extremes.contour` for 1 and 10 years and for `years`, each up to its height in `levels` at its period."""
    if waves.period is None or waves.hindcast:
        return None
    tops = levels[levels.index.isin([1, 10, years])]
    try:
        table = extremes.contour(
            waves.hs,
            waves.data[waves.period],
            tops.index.tolist(),
            bool(cyclones),
            top_m=tops.tolist(),
            top_period_s=None if periods is None else periods[tops.index].tolist(),
        )
    except InputError as error:
        warn(f"There are no environmental contours. {error}", code="no_contours")
        return None
    _check_reach(table, waves.hs, waves.data[waves.period])
    return table.rename(columns={"hs": "hs_m", "period": f"{waves.period}_s"})


def _check_reach(lines: pd.DataFrame, hs: pd.Series, period: pd.Series) -> None:
    """Warn of the contours that run far beyond the periods of the record's high sea states."""
    measured, name = hs[period.notna()], str(period.name).capitalize()
    limits = ((measured.quantile(_ROUGH), _FAR_BEYOND), (measured.max() / 2, _FAR_BEYOND_STORMS))
    for years, line in lines.groupby(level=0):
        for rough, factor in limits:
            seen = period[hs >= rough].max()
            if len(far := line[(line["hs"] >= rough) & (line["period"] > factor * seen)]):
                break
        if len(far):
            warn(
                f"The {years:g}-year environmental contour of Hs and period extends far beyond the periods "
                f"that were measured in storms. Above an Hs of {rough:.1f} m, it reaches a {name} of "
                f"{far['period'].max():.0f} s, whereas the longest recorded {name} is {seen:.1f} s. "
                "A few long periods, such as instrument noise in calms, can cause this. Do not design for the "
                "long-period side of the contour. Use the range of Tp in the table of design sea states instead.",
                code="contour_periods",
            )
