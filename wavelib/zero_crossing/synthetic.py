"""A synthetic sea surface, for trying the analysis where no measured one is at hand."""

import numpy as np
import pandas as pd

from wavelib import checks
from wavelib.errors import InputError


def synthetic_elevation(
    hs_m: float = 2.0, tp_s: float = 8.0, duration_s: float = 21600.0, sampling_hz: float = 4.0, seed: int = 0
) -> pd.Series:
    """Generate a synthetic record of sea surface elevation from a JONSWAP spectrum with random phases.

    Parameters
    ----------
    hs_m : float, default 2.0
        Spectral significant wave height Hm0, in m. It equals four standard deviations of the result.
    tp_s : float, default 8.0
        Peak period, in s.
    duration_s : float, default 21600.0
        Length of the record, in s. It must be at least two peak periods.
    sampling_hz : float, default 4.0
        Sampling rate, in Hz. It must give at least eight samples in a peak period.
    seed : int, default 0
        Seed of the random phases.

    Returns
    -------
    pandas.Series
        Surface elevation in m, indexed by the time in s.

    Notes
    -----
    The spectrum is that of the Joint North Sea Wave Project (JONSWAP), with a peak enhancement factor of
    3.3 and peak widths of 0.07 and 0.09. It is cut off at four times the peak frequency. The surface is a
    linear sum of sinusoids, so it lacks the sharp crests of steep or shallow-water waves.

    References
    ----------
    Hasselmann et al. (1973).

    Examples
    --------
    >>> from wavelib import zero_crossing
    >>> surface = zero_crossing.synthetic_elevation(hs_m=3.0, duration_s=1800)
    >>> len(surface), round(4 * float(surface.std()), 2)
    (7200, 3.0)
    """
    height = checks.positive_number("hs_m", hs_m, "m")
    period = checks.positive_number("tp_s", tp_s, "s")
    rate = checks.positive_number("sampling_hz", sampling_hz, "Hz")
    n = round(checks.positive_number("duration_s", duration_s, "s") * rate)
    if rate * period < 8 or n < 2 * rate * period:
        raise InputError(
            "sampling_hz must give at least 8 samples in a peak period, and duration_s must be at least two "
            "peak periods.",
            code="synthetic_record_too_coarse",
        )
    x = np.fft.rfftfreq(n, 1 / rate)[1:] * period
    peak = 3.3 ** np.exp(-0.5 * ((x - 1) / np.where(x < 1, 0.07, 0.09)) ** 2)
    amplitude = np.sqrt(x**-5 * np.exp(-1.25 * x**-4) * peak * (x < 4))
    phase = np.random.default_rng(checks.integer("seed", seed)).uniform(0, 2 * np.pi, x.size)
    surface = np.fft.irfft(np.append(0, amplitude * np.exp(1j * phase)), n)
    index = pd.Index(np.arange(n) / rate, name="time_s")
    return pd.Series(surface * height / (4 * surface.std()), index, name="elevation")
