"""The source terms of WAM Cycle 4 in plain NumPy: the form to learn from, and the oracle of the tests.

Spectra are as in `bins`; other arguments hold one number for each spectrum. No `depth` (m) is deep water.
Stresses are kinematic (m²/s²). Equation numbers are those of Swain 1997, whose misprints are corrected.
`physics="bidlot"` selects the revision of Bidlot, Janssen and Abdalla (2007), as WAM 4.5.4 has it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wavelib import _lazy, checks
from wavelib.checks import Floats
from wavelib.spectral import _bed
from wavelib.spectral import constants as c
from wavelib.spectral._physics import BIDLOT, CYCLE_4, LATER_LIMITER, tuning
from wavelib.spectral.bins import Bins, per_spectrum
from wavelib.spectral.constants import G

__dir__ = _lazy.own_names(__name__)


def friction(
    wind_speed: ArrayLike, wave_stress: ArrayLike, max_drag: float | None = None, physics: str = CYCLE_4
) -> tuple[Floats, Floats]:
    """Friction velocity u* (m/s) and roughness z0 (m) under the wind at 10 m (Janssen 1991; eqs. 2.7-2.9).

    Solves u* = κ U / ln(10/z0) with z0 = α u*² / (g √(1 − τ_w/u*²)), by bisection. Where a wind has
    dropped too fast for the waves' stress, there is no root and u*² stays just above τ_w.
    `max_drag` caps (u*/U)², though never below a u* of 0.3 m/s; z0 then follows from the first equation.
    """
    scale = c.KARMAN * np.asarray(wind_speed, dtype=float)
    low = np.sqrt(np.asarray(wave_stress) + c.MIN_TURBULENT_STRESS)
    high, charnock = np.maximum(low, scale / 2), tuning(physics).charnock
    for _ in range(40):
        ustar = (low + high) / 2
        roughness = charnock * ustar**2 / (G * np.sqrt(1 - wave_stress / ustar**2))
        too_low = roughness > c.WIND_HEIGHT * np.exp(-scale / ustar)
        low, high = np.where(too_low, ustar, low), np.where(too_low, high, ustar)
    if max_drag is not None:
        ustar = np.minimum(ustar, np.maximum(np.sqrt(max_drag) * scale / c.KARMAN, c.LEAST_CAPPED_USTAR))
    return ustar, c.WIND_HEIGHT * np.exp(-scale / ustar)


def _miles(log_mu: Floats) -> Floats:
    """Miles' parameter β = (β_m/κ²) μ ln⁴μ, zero where the critical height μ reaches 1."""
    log_mu = np.minimum(log_mu, 0)
    return c.BETA_MAX / c.KARMAN**2 * np.exp(log_mu) * log_mu**4


def growth_rate(
    bins: Bins, ustar: ArrayLike, roughness: ArrayLike, heading: ArrayLike, depth: ArrayLike | None = None
) -> Floats:
    """Janssen's growth rate γ (1/s), so that the wind input is S_in = γF (eqs. 2.4-2.6).

    γ = ω ε β x², with x = (u*/c + z_α) cos(θ − θ_w) and μ = (g z0/c²) exp(κ/x), c the phase speed.
    """
    omega, cosine = bins.omega[:, None], bins.cosine(heading)
    speed = omega / _bed.wavenumber(bins, depth)[..., None]
    x = (per_spectrum(ustar) / speed + c.WAVE_AGE_SHIFT) * np.maximum(cosine, c.MIN_COSINE)
    log_mu = np.log(G / speed**2 * np.maximum(per_spectrum(roughness), 1e-300)) + c.KARMAN / x
    return np.where(cosine > c.MIN_COSINE, omega * c.AIR_TO_WATER * _miles(log_mu) * x**2, 0)


def wave_stress(
    bins: Bins,
    spectrum: Floats,
    ustar: ArrayLike,
    roughness: ArrayLike,
    heading: ArrayLike,
    depth: ArrayLike | None = None,
) -> Floats:
    """The stress τ_w that the waves take from the wind (eq. 2.10), m²/s².

    The length of (1/ε) ∫∫ ω S_in (sin θ, cos θ) df dθ plus, along the wind, the same over the f⁻⁵ tail.
    """
    momentum = (
        growth_rate(bins, ustar, roughness, heading, depth) * spectrum * (bins.omega * bins.df)[:, None]
    )
    resolved = (momentum * np.exp(1j * bins.theta)).sum(axis=(-2, -1)) * bins.dtheta / c.AIR_TO_WATER
    along = (spectrum * np.maximum(bins.cosine(heading), 0) ** 3)[..., -1, :].sum(axis=-1) * bins.dtheta
    level = (2 * np.pi) ** 4 * bins.f[-1] ** 5 / G**2 * along
    tail = np.square(ustar) * level * _tail_integral(bins, np.asarray(ustar), np.asarray(roughness))
    return np.abs(resolved + tail * np.exp(1j * np.asarray(heading)))


def _tail_integral(bins: Bins, ustar: Floats, roughness: Floats) -> Floats:
    """∫ β dy/y over the waves that the grid does not hold, y = ω √(z0/g), up to y = 1."""
    time_scale = np.sqrt(np.maximum(roughness, 1e-300) / G)
    log_start = np.log(np.minimum(np.maximum(bins.omega[-1], c.MIN_INVERSE_AGE * G / ustar) * time_scale, 1))
    log_y = log_start[..., None] * np.linspace(1, 0, 65)
    inverse_age = (ustar / (G * time_scale))[..., None] * np.exp(log_y)
    return np.trapezoid(_miles(2 * log_y + c.KARMAN / (inverse_age + c.WAVE_AGE_SHIFT)), log_y)


def mean_frequency(bins: Bins, spectrum: Floats) -> Floats:
    """M_0/M_−1 in Hz (eq. 2.13); the highest frequency for an empty spectrum."""
    energy, first = bins.moment(spectrum, 0), bins.moment(spectrum, -1)
    return np.where(first > 0, energy / np.maximum(first, 1e-300), bins.f[-1])


def _mean_wavenumber(bins: Bins, spectrum: Floats, depth: ArrayLike | None) -> Floats:
    """k̄ in rad/m, from the mean of k^−½. The tail is taken as deep, and in deep water k̄ = ω̄²/g."""
    density, root = spectrum.sum(axis=-1) * bins.dtheta, _bed.wavenumber(bins, depth) ** -0.5
    total = (density * root) @ bins.df + density[..., -1] * np.sqrt(G) / (10 * np.pi)
    return np.where(total > 0, bins.moment(spectrum, 0) / np.maximum(total, 1e-300), 1) ** 2


def _short_wave_means(bins: Bins, spectrum: Floats, depth: ArrayLike | None) -> tuple[Floats, Floats]:
    """M_1/M_0 in Hz, and k̄ in rad/m from the mean of k^½. Swell lowers these less than Cycle 4's means."""
    density, root = spectrum.sum(axis=-1) * bins.dtheta, _bed.wavenumber(bins, depth) ** 0.5
    total = (density * root) @ bins.df + density[..., -1] * bins.f[-1] * bins.omega[-1] / (3 * np.sqrt(G))
    energy = np.maximum(bins.moment(spectrum, 0), 1e-300)
    return bins.moment(spectrum, 1) / energy, np.where(total > 0, total / energy, 1) ** 2


def whitecapping_rate(
    bins: Bins, spectrum: Floats, depth: ArrayLike | None = None, physics: str = CYCLE_4
) -> Floats:
    """The decay rate γ_d (1/s), so that the dissipation is S_ds = −γ_d F (Komen et al. 1994; eq. 2.12).

    γ_d = C_dis ω̄ (k̄² E)² [(1 − δ) k/k̄ + δ (k/k̄)²]. Cycle 4 has C_dis = 4.5 and δ = 0.5. The revision has
    2.1 and 0.6, with means ω̄ and k̄ that give more weight to the short waves.
    """
    constants, means = (
        tuning(physics),
        (mean_frequency(bins, spectrum), _mean_wavenumber(bins, spectrum, depth)),
    )
    mean_hz, mean_k = map(
        per_spectrum, _short_wave_means(bins, spectrum, depth) if physics == BIDLOT else means
    )
    steepness = mean_k**2 * per_spectrum(bins.moment(spectrum, 0))
    ratio = _bed.wavenumber(bins, depth)[..., None] / mean_k
    shape = (1 - constants.quadratic_share) * ratio + constants.quadratic_share * ratio**2
    return constants.dissipation * 2 * np.pi * mean_hz * steepness**2 * shape


def bottom_friction_rate(bins: Bins, depth: ArrayLike, coefficient: float = c.BOTTOM_FRICTION) -> Floats:
    """The decay rate γ_b (1/s), so that S_bot = −γ_b F (the JONSWAP form; Hasselmann et al. 1973).

    γ_b = (2Γ/g) k / sinh 2kd, with Γ the `coefficient` in m²/s³. It holds for a sandy bed. The longest
    waves decay at Γ/(gd):

    >>> round(float(bottom_friction_rate(Bins(), 2.0)[0, 0] * 9.806 * 2), 3)
    0.038
    """
    k = _bed.wavenumber(bins, depth)
    return (2 * coefficient / G * k * _bed.over_sinh(k, depth))[..., None]


def _breakers(b: Floats) -> Floats:
    """The fraction of waves that break: one Newton step on Q = exp((Q − 1)/b), as in WAM."""
    some, b = b > 0.01, np.clip(b, 0.01, 1 - 1e-6)
    guess = np.maximum(2 * np.sqrt(b) - 1, 0) ** 2
    p = np.exp((guess - 1) / b)
    return some * (guess - b * (guess - p) / (b - p))


def _fullness(bins: Bins, spectrum: Floats, depth: ArrayLike) -> Floats:
    """b = (H_rms/H_max)²."""
    return np.maximum(8 * bins.moment(spectrum, 0) / (c.BREAKER_INDEX * np.asarray(depth)) ** 2, 1e-300)


def breaking_rate(bins: Bins, spectrum: Floats, depth: ArrayLike) -> Floats:
    """The decay rate γ_k (1/s) of depth-induced breaking, so that S_brk = −γ_k F (Battjes and Janssen 1978).

    γ_k = 2 f̄ Q/b, where b = 8E/(0.8 d)² and the fraction of breakers solves Q = exp((Q − 1)/b).
    """
    b = _fullness(bins, spectrum, depth)
    return per_spectrum(2 * mean_frequency(bins, spectrum) * _breakers(b) / np.minimum(b, 1))


def breaking_step(bins: Bins, spectrum: Floats, depth: ArrayLike, step_s: float) -> Floats:
    """The spectrum after breaking for one step, with no limiter, and with Hs at most 0.8 d.

    Breaking scales the whole spectrum, so the step is one equation: b = b_old − N Q, with N = 2 f̄ Δt. Q is
    taken at b + w (b_old − b), w = ½/(1 + N²). That is midway in a step shorter than a wave, as for the other
    terms, and at the end of a long one, which keeps it stable and balances what the step brought in.
    """
    old, waves = _fullness(bins, spectrum, depth), 2 * mean_frequency(bins, spectrum) * step_s
    after = 0.5 * waves / (1 + waves**2)
    low, high = 0 * old, np.minimum(old, 0.5)
    for _ in range(40):
        b = (low + high) / 2
        too_high = b + (waves - after) * _breakers(b) > old
        low, high = np.where(too_high, low, b), np.where(too_high, b, high)
    return spectrum * per_spectrum((high - after * _breakers(high)) / old)


@dataclass(frozen=True)
class Partner:
    """Where one partner of a quadruplet lies: between the bins `rows` and `rows + 1` above its centre,
    and `columns` and `columns + 1` clockwise of it. Each share is the weight of the second bin."""

    rows: int
    row_share: float
    columns: int
    column_share: float

    def corners(self) -> list[tuple[int, int, float]]:
        """The four surrounding bins, as (rows, columns, weight)."""
        rows = [(self.rows, 1 - self.row_share), (self.rows + 1, self.row_share)]
        columns = [(self.columns, 1 - self.column_share), (self.columns + 1, self.column_share)]
        return [(m, k, wm * wk) for m, wm in rows for k, wk in columns]


def quadruplet(bins: Bins, mirror: int) -> tuple[Partner, Partner]:
    """The resonant partners at (1 + λ)f, 11.48° to one side, and (1 − λ)f, 33.56° to the other."""

    def partner(own: float, other: float, side: int) -> Partner:
        rows = int(np.floor(np.log(own) / np.log(bins.f_ratio)))
        columns = side * np.arccos((4 + own**4 - other**4) / (4 * own**2)) / bins.dtheta
        row_share = (own / bins.f_ratio**rows - 1) / (bins.f_ratio - 1)
        return Partner(rows, row_share, int(np.floor(columns)), float(columns % 1))

    high, low = 1 + c.DIA_SHIFT, 1 - c.DIA_SHIFT
    return partner(high, low, -mirror), partner(low, high, mirror)


def nonlinear_transfer(bins: Bins, spectrum: Floats, depth: ArrayLike | None = None) -> tuple[Floats, Floats]:
    """S_nl (m²/(Hz rad s)) and its diagonal Λ = ∂S_nl/∂F (1/s), by the discrete interaction approximation.

    Each bin gives 2Q to two partners, in two mirror images (Hasselmann et al. 1985, for eq. 2.11):
    Q = A F [F (a + b) − 2ab], a = F₊/(1 + λ)⁴, b = F₋/(1 − λ)⁴, A = 3000 f¹¹.
    The spectrum goes on as f⁻⁵ above the grid; a lower partner that is off the grid is empty.
    In finite depth A is multiplied by 1 + (5.5/x)(1 − 0.833 x) exp(−1.25 x), x = max(0.75 k̄ d, 0.5).
    """
    high, low = quadruplet(bins, 1)
    below, n_centres = -low.rows, bins.n_freq - low.rows
    tail = spectrum[..., -1:, :] * bins.f_ratio ** (-5.0 * np.arange(1, below + high.rows + 2))[:, None]
    padded = np.concatenate([np.zeros_like(spectrum[..., :below, :]), spectrum, tail], axis=-2)
    transfer, diagonal = np.zeros_like(padded), np.zeros_like(padded)

    def rows(array: Floats, shift: int) -> Floats:
        return array[..., below + shift : below + shift + n_centres, :]

    def value(partner: Partner) -> Floats:
        return np.sum([w * np.roll(rows(padded, m), -k, -1) for m, k, w in partner.corners()], axis=0)

    index = np.arange(n_centres)[:, None]
    centre, has_low = rows(padded, 0), index >= below
    strength = c.DIA_STRENGTH * (bins.f_min_hz * bins.f_ratio**index) ** 11
    if depth is not None:
        x = per_spectrum(np.maximum(0.75 * _mean_wavenumber(bins, spectrum, depth) * np.asarray(depth), 0.5))
        strength = strength * (1 + 5.5 / x * (1 - 0.833 * x) * np.exp(-1.25 * x))
    to_a, to_b = (1 + c.DIA_SHIFT) ** -4, has_low * (1 - c.DIA_SHIFT) ** -4
    for mirror in (1, -1):
        high, low = quadruplet(bins, mirror)
        a, b = value(high) * to_a, value(low) * to_b
        q = strength * centre * (centre * (a + b) - 2 * a * b)
        rows(transfer, 0)[:] -= 2 * q
        rows(diagonal, 0)[:] -= 4 * strength * (centre * (a + b) - a * b)
        for partner, gain, slope in (
            (high, q, strength * centre * (centre - 2 * b) * to_a),
            (low, q * has_low, strength * centre * (centre - 2 * a) * to_b),
        ):
            for m, k, w in partner.corners():
                rows(transfer, m)[:] += w * np.roll(gain, k, -1)
                rows(diagonal, m)[:] += w**2 * np.roll(slope, k, -1)
    return transfer[..., below : below + bins.n_freq, :], diagonal[..., below : below + bins.n_freq, :]


def last_prognostic(bins: Bins, spectrum: Floats, ustar: ArrayLike) -> NDArray[np.intp]:
    """Index of the last frequency that the source terms govern: about max(2.5 f̄, 4 f_PM)."""
    developed = G / (2 * np.pi * c.DEVELOPED_AGE * np.asarray(ustar))
    mean_hz = mean_frequency(bins, spectrum)
    return _last_below(bins, np.maximum(c.CUTOFF_MEAN * mean_hz, c.CUTOFF_PM * developed * bins.f_ratio))


def _last_below(bins: Bins, cutoff_hz: Floats) -> NDArray[np.intp]:
    last = np.floor(np.log(cutoff_hz / bins.f_min_hz) / np.log(bins.f_ratio))
    return np.minimum(last, bins.n_freq - 1).astype(int)


def with_tail(bins: Bins, spectrum: Floats, last: ArrayLike) -> Floats:
    """The spectrum with everything above the frequency `last` replaced by an f⁻⁵ tail."""
    row = np.asarray(last)[..., None, None]
    above = np.arange(bins.n_freq)[:, None] - row
    edge = np.take_along_axis(spectrum, row, axis=-2)
    return np.where(above > 0, edge * bins.f_ratio ** (-5.0 * above), spectrum)


def seed(bins: Bins, wind_speed: ArrayLike, heading: ArrayLike, last: ArrayLike) -> Floats:
    """A floor for the frequencies from `last` up, where the wind outruns them: a faint f⁻⁵ cos² sea.

    Wind input is proportional to F, so without a seed an empty spectrum stays empty. The seed is not part
    of Cycle 4. Its level is an eighth of a developed sea's, so it leaves a living sea alone.
    """
    outrun = np.clip(per_spectrum(wind_speed) * bins.omega[:, None] / G - 1, 0, 1)
    level = c.SEED_LEVEL * G**2 / (2 * np.pi) ** 4 * bins.f[:, None] ** -5
    spread = 2 / np.pi * np.maximum(bins.cosine(heading), 0) ** 2
    return level * outrun * spread * (np.arange(bins.n_freq)[:, None] >= per_spectrum(last))


def _higher_mean(bins: Bins, spectrum: Floats, growth: Floats, ustar: Floats, heading: ArrayLike) -> Floats:
    """max(f̄, f̄ of the wind sea) in Hz. The wind sea is the bins that grow, or that the wind outruns."""
    slow = c.DEVELOPED_AGE * per_spectrum(ustar) * bins.omega[:, None] / G * bins.cosine(heading) >= 1
    wind_sea = spectrum * ((growth > 0) | slow)
    return np.maximum(mean_frequency(bins, spectrum), mean_frequency(bins, wind_sea))


def source_step(
    bins: Bins,
    spectrum: Floats,
    stress: ArrayLike,
    wind_speed: ArrayLike,
    heading: ArrayLike,
    step_s: float,
    seeding: bool = False,
    *,
    depth: ArrayLike | None = None,
    bottom_friction: float = c.BOTTOM_FRICTION,
    limiter: str = CYCLE_4,
    max_drag: float | None = None,
    physics: str = CYCLE_4,
) -> tuple[Floats, Floats]:
    """Advance spectra by one semi-implicit time step of the source terms of WAM, in plain NumPy.

    Parameters
    ----------
    bins : Bins
        The frequencies and directions.
    spectrum : numpy.ndarray
        Spectra F on (..., frequency, direction), in m²/(Hz rad).
    stress : array_like
        The kinematic wave stress τ_w (m²/s²) that the previous step returned, or 0 at the start.
    wind_speed : array_like
        The wind speed at 10 m (m/s).
    heading : array_like
        The direction towards which the wind blows, in radians clockwise from north.
    step_s : float
        The time step Δt (s), at most 1200.
    seeding : bool, default False
        Whether to add a little high-frequency energy, so that waves can grow from a calm.
    depth : array_like, optional
        The water depth (m). The default is deep water.
    bottom_friction : float, default 0.038
        The JONSWAP bottom friction coefficient (m²/s³).
    limiter : {"cycle4", "hersbach-janssen"}, default "cycle4"
        The limit on the change in one step.
    max_drag : float, optional
        An upper bound on the drag coefficient.
    physics : {"cycle4", "bidlot"}, default "cycle4"
        The source terms of Cycle 4, or their revision by Bidlot et al. (2007).

    Returns
    -------
    spectrum : numpy.ndarray
        The spectra after the step, in m²/(Hz rad).
    stress : numpy.ndarray
        The new wave stress (m²/s²).

    Notes
    -----
    The change in each bin is::

        ΔF = Δt (S_in + S_nl + S_ds + S_bot) / max(1, 1 − ½ Δt (γ + Λ − γ_d − γ_b))

    Here γ, Λ, −γ_d and −γ_b are the derivatives of the four source terms with respect to F. The Cycle 4 limiter
    clips ΔF to ±6.4e-7 g² f⁻⁵ Δt/1200 s. The Hersbach-Janssen limiter clips it to ±3e-7 g u* f⁻⁴ f̄′ Δt, where u*
    is the friction velocity and f̄′ is the higher of the mean frequencies of the spectrum and of its wind sea.
    An f⁻⁵ tail then replaces the highest frequencies. Depth-induced breaking follows in ``breaking_step``.

    The revision changes the whitecapping and the Charnock constant, always uses the second limiter, has 1 in
    place of the ½, and starts the tail at 2.5 f̄′.

    References
    ----------
    Swain (1997), equation 2.24.

    Günther et al. (1992).

    Bidlot et al. (2007).

    Examples
    --------
    >>> from wavelib import spectral
    >>> from wavelib.spectral import sources, start
    >>> bins = spectral.Bins()
    >>> young = start.jonswap(bins, 0.01, 0.35, 0.0)
    >>> grown, stress = sources.source_step(bins, young, 0.0, 15.0, 0.0, 600)
    >>> [round(4 * float(bins.moment(each, 0)) ** 0.5, 2) for each in (young, grown)]
    [0.42, 0.47]
    """
    air = friction(wind_speed, stress, max_drag, physics)
    growth = growth_rate(bins, *air, heading, depth)
    rate = growth - whitecapping_rate(bins, spectrum, depth, physics)
    if depth is not None:
        rate = rate - bottom_friction_rate(bins, depth, bottom_friction)
    transfer, diagonal = nonlinear_transfer(bins, spectrum, depth)
    air = friction(wind_speed, wave_stress(bins, spectrum, *air, heading, depth), max_drag, physics)

    change = step_s * (rate * spectrum + transfer)
    change /= np.maximum(1, 1 - tuning(physics).implicitness * step_s * (rate + diagonal))
    limit = c.LIMITER * step_s * bins.f[:, None] ** -5
    if checks.one_of("limiter", limiter, (CYCLE_4, LATER_LIMITER)) == LATER_LIMITER or physics == BIDLOT:
        mean_hz = _higher_mean(bins, spectrum, growth, air[0], heading)
        limit = c.LATER_LIMITER * step_s * per_spectrum(air[0] * mean_hz) * bins.f[:, None] ** -4
    spectrum = np.maximum(spectrum + np.clip(change, -limit, limit), 0)
    last = last_prognostic(bins, spectrum, air[0])
    if physics == BIDLOT:
        last = _last_below(bins, c.CUTOFF_MEAN * _higher_mean(bins, spectrum, growth, air[0], heading))
    spectrum = with_tail(bins, spectrum, last)
    if seeding:
        spectrum = np.maximum(spectrum, seed(bins, wind_speed, heading, last))
    return spectrum, wave_stress(bins, spectrum, *air, heading, depth)
