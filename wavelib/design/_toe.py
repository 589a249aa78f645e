"""Return values of the waves at the toe of a structure."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd
from numpy.typing import ArrayLike

from wavelib import checks
from wavelib.constants import HOUR_S
from wavelib.datasets import Record
from wavelib.design import _inputs, _response, _toe_seas, _toe_table, _water_levels
from wavelib.design._flags import Severity, by_code, collected
from wavelib.design._response import PERIOD, Envelope, Synthetic
from wavelib.design._toe_waves import ToeWaves
from wavelib.errors import InputError, warn
from wavelib.nearshore import Foreshore

if TYPE_CHECKING:
    from wavelib.design._basis import DesignBasis

_SEVERITY: dict[str, Severity] = {"outside_range": "critical"}
_SEVERITY |= dict.fromkeys(
    ["omnidirectional", "lower_level_governs", "shallow_start", "oblique_waves"], "minor"
)


def at_toe(
    basis: DesignBasis,
    x_m: ArrayLike,
    depth_m: ArrayLike,
    toe_x_m: float,
    shore_normal_deg: float | None = None,
    level_m: Any = None,
    *,
    datum: str | None = None,
    datum_offset_m: float | None = None,
    sea_level_rise_m: float | None = None,
    directions_deg: ArrayLike | None = None,
    deep_water: bool = False,
    offshore: str | None = None,
    duration_s: float = 3 * HOUR_S,
    long_crested: bool = False,
    quiet: bool = False,
) -> ToeWaves:
    """Transform a design basis along a cross-shore profile, and compute the return values at the toe of a structure.

    Parameters
    ----------
    basis : DesignBasis
        The offshore conditions, from ``design.from_record`` or ``design.load``.
    x_m, depth_m : array_like
        The profile: positions, and depths below its datum (negative on land), in metres.
    toe_x_m : float
        The position of the toe on ``x_m``, in metres.
    shore_normal_deg : float, optional
        The direction that the shore faces, in degrees clockwise from north. If it is given, each direction has its
        own offshore height. Otherwise the omnidirectional height is applied at normal incidence.
    level_m : float, list, mapping or Series, optional
        Fixed still water levels in metres above the datum, which a mapping also names. By default, the waves are
        analysed jointly with the water levels of the basis. If it has none, the level is the datum, with a flag.
        A gauge record from ``io.read_levels`` replaces the water levels of the basis in the joint analysis.
    datum : str, optional
        The name of the profile's datum, which is compared with that of the gauge. The default is the datum that
        ``io.read_profile`` found, if ``depth_m`` comes from that function.
    datum_offset_m : float, optional
        The height of the zero of the water levels above the profile's datum, in metres. It is added to every level.
    sea_level_rise_m : float, optional
        The allowance for sea-level rise, in metres. It is added to fixed levels, and replaces the allowance of the
        basis in a joint analysis.
    directions_deg : array_like, optional
        One direction or a clockwise range [from, to], in degrees, from which the omnidirectional height is applied.
    deep_water : bool, default False
        Whether the waves of the basis apply in deep water, rather than at the offshore end of the profile.
    offshore : {"low x", "high x"}, optional
        The offshore end of the profile. The default is the deeper end.
    duration_s : float, default 10800
        The duration of a sea state in seconds, which determines its number of waves and its highest wave.
    long_crested : bool, default False
        Whether the waves are long-crested, as in pure swell or a flume. This lengthens Tm-1,0.
    quiet : bool, default False
        Whether to suppress the warnings. The result contains the flags in either case.

    Returns
    -------
    ToeWaves
        Its ``table`` has the wave heights (m) and periods (s) by return period, and its ``return_levels`` method
        gives the return values of any response of the structure.

    Raises
    ------
    InputError
        If the datums of the profile and the gauge differ and ``datum_offset_m`` is not given (code "datum_unknown"),
        if notebook 08 has already added an offset ("datum_offset_twice"), if the toe is dry ("toe_dry"), if the waves
        of all storms travel away from the shore ("waves_offshore"), or if a gauge record cannot be paired with the
        waves ("levels_no_overlap").

    Warns
    -----
    DataWarning
        For each flag that the toe adds to those of the basis, with the flag's code.

    Notes
    -----
    ``nearshore.transform`` transforms each sea state with two breaking models, and the larger height is adopted. The
    infragravity waves in the total Hm0 follow Goda (1975), and Tm-1,0 follows Hofland et al. (2017). The method is
    valid for a straight coast and slopes milder than 1:20. The intervals cover the statistical uncertainty of the
    waves and water levels, but not the error of the transformation.

    **Joint water levels.** The gauge record is separated into mean sea level, tide and skew surge. A record of ten
    years or more is detrended to the mean sea level at its end. The surge peaks are fitted like the wave peaks, with
    an assumed prior of 0 ± 0.1 for the shape (0.1 ± 0.2 at cyclone-prone sites). The dependence between Hs and surge
    is counted from the record. Among the five largest storms a year, and beyond them, it follows a Gaussian and a
    Gumbel copula, which are weighted by their likelihoods. Only the Gumbel copula has tail dependence.

    Each of 6,000 synthetic storms takes the hourly history of one of the 20 most similar measured storms, scaled to
    its own peaks at constant wave steepness, and the tide of another date at the same tidal phase. Rare storms are
    oversampled and weighted. The sampling noise of a return value is about 1 %, but is several times larger at a toe
    that is sheltered from the largest storms. The credible interval covers both fits, the dependence and the choice
    of histories.

    **Fixed water levels.** The design sea state of each return period is transformed for a short, a median and a long
    peak period, and for directions 15° apart. Each sector has its own return value of Hs, scaled so that the highest
    sector has the omnidirectional value. If the basis has no sectors, the omnidirectional value is applied over the
    directions of its storms, widened by 15°. The interval is that of the offshore Hs, transformed to the toe.

    **Oblique waves.** Waves at more than 60° to the shore normal enter the profile at 60°. Their height is reduced to
    match the onshore energy flux of waves with a directional spreading of 30°. Directions are first turned by up to
    30° towards the normal if they may be wind directions or if the site is cyclone-prone. Waves of unknown direction
    are applied at normal incidence.

    References
    ----------
    Goda (1975).

    Hofland et al. (2017).

    Examples
    --------
    >>> from wavelib import datasets, design, io
    >>> record = datasets.load("europlatform")
    >>> basis = design.from_record(record, io.read_levels(record.files), quiet=True)
    >>> toe = design.at_toe(basis, [0, 3000], [30, 0], toe_x_m=2400, datum="NAP", quiet=True)
    >>> round(float(toe.table.at[100, "hm0_m"]), 1)
    4.6
    >>> crest = toe.return_levels(lambda sea: sea.level_m + 1.5 * sea.hs_total)
    >>> round(float(crest.at[100, "value"]))
    10
    """
    if not hasattr(basis, "by_direction"):
        raise InputError(
            "basis must be the result of design.from_record or design.load.", code="basis_invalid"
        )
    if isinstance(level_m, pd.Series) and isinstance(level_m.index, pd.DatetimeIndex):
        basis, level_m = _with_gauge(basis, level_m, quiet), None
    water = basis.water_levels if level_m is None else None
    own_rise, shift = water.sea_level_rise_m if water else 0.0, 0.0
    rise = checks.number(
        "sea_level_rise_m", own_rise if sea_level_rise_m is None else sea_level_rise_m, -5, 10, "m"
    )
    with collected() as caught:
        if water is None:
            offset = checks.number("datum_offset_m", datum_offset_m or 0)
            levels = _fixed_levels(basis, level_m, offset + rise)
        else:
            datum = datum or getattr(depth_m, "attrs", {}).get("datum")
            offset = _toe_seas.gauge_offset(water, datum, datum_offset_m)
            shift = offset + rise - own_rise
            levels = offset + rise + pd.Series([water.mean_level_m, water.highest_tide_m])
        shore = Foreshore.of(x_m, depth_m, levels, toe_x_m, None, shore_normal_deg, offshore)
        options = {"deep_water": deep_water, "offshore": shore.offshore, "duration_s": duration_s}
        options |= {"long_crested": long_crested, "quiet": True}
        sample: Synthetic | Envelope
        if water is None:
            sample = _toe_seas.fixed(basis, shore, levels, directions_deg)
        else:
            sample = _toe_seas.joint(basis, shore, shift, directions_deg)
        sample = replace(sample, states=shore.carry(sample.states, **options))
        by_level = _toe_table.by_level(sample, shore, options)
        table = _toe_table.governing(by_level)
        _toe_table.review(basis, table, by_level, shore, options)

    own = [replace(flag, severity=_SEVERITY.get(flag.code, "major")) for flag in caught]
    for flag in () if quiet else own:
        warn(flag.message, code=flag.code)
    carried = basis if water else _without_gauge(basis)
    shared = [flag.code for flag in own if flag.code not in _toe_table.PER_ROW]
    offshore_codes = carried.table["flags"].str.split()

    def finished(rows: pd.DataFrame) -> pd.DataFrame:
        periods = rows.index.get_level_values(PERIOD)
        parts = zip(_toe_table.row_codes(rows, shore), rows["flags"], offshore_codes[periods], strict=True)
        codes = [_response.codes(first, few.split(), shared, last) for first, few, last in parts]
        return _toe_table.within_range(rows, shore).assign(flags=codes)

    flags, tables = by_code([*own, *carried.flags.values()]), (finished(table), finished(by_level))
    turned = _toe_seas.turned_deg(basis, shore, directions_deg)
    return ToeWaves(*tables, flags, bool(water), rise, shift, turned, basis, shore, options, sample, offset)


def _with_gauge(basis: DesignBasis, levels: pd.Series, quiet: bool) -> DesignBasis:
    if basis.sea_states is None or basis.fit is None:
        raise InputError(
            "This design basis has no wave record to pair with the gauge record, because it comes from cyclone "
            "tracks or from an earlier release. Give fixed water levels, or compute the basis again from the "
            "wave record.",
            code="levels_no_overlap",
        )
    water = _water_levels.fit(
        levels,
        basis.sea_states,
        basis.fit,
        return_periods=basis.table.index,
        confidence=basis.confidence,
        sea_level_rise_m=basis.water_levels.sea_level_rise_m if basis.water_levels else 0.0,
        cyclone_prone=basis.cyclone_prone,
        distribution=basis.distribution,
    )
    for flag in () if quiet else water.flags:
        warn(flag.message, code=flag.code)
    flags = [*water.flags, *_inputs.reading_flags(Record("", pd.DataFrame()), levels)]
    basis, codes = _without_gauge(basis), [flag.code for flag in flags]
    table = basis.table.assign(
        water_level_m=water.table["water_level_m"],
        flags=[_response.codes(text.split(), codes) for text in basis.table["flags"]],
    )
    return replace(basis, table=table, water_levels=water, flags=by_code([*basis.flags.values(), *flags]))


def _without_gauge(basis: DesignBasis) -> DesignBasis:
    unused = {flag.code for flag in basis.water_levels.flags} if basis.water_levels else set()
    codes = [" ".join(code for code in text.split() if code not in unused) for text in basis.table["flags"]]
    flags = {code: flag for code, flag in basis.flags.items() if code not in unused}
    return replace(basis, table=basis.table.assign(flags=codes), flags=flags, water_levels=None)


def _fixed_levels(basis: DesignBasis, level_m: Any, added_m: float) -> pd.Series:
    if level_m is None:
        warn(
            "No water level was given, so the still water level is taken at the profile's datum. Tide, surge and "
            "sea-level rise allow higher waves to reach the toe. Give level_m (in notebook 10, water_level), or "
            "use a design basis that includes water levels.",
            code="no_water_level",
        )
    if basis.cyclone_prone:
        warn(
            "The storm surge of tropical cyclones is not computed. Make sure that the water level you give "
            "includes it.",
            code="cyclone_surge",
        )
    return _response.scenarios(0.0 if level_m is None else level_m, added_m)
