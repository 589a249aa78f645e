"""The frequencies and directions on which a spectrum is discretised.

A spectrum F has shape (..., frequency, direction) and the unit m²/(Hz rad). Inside the model an angle is
in radians, clockwise from north, and points where the waves or the wind **go**. Results are turned to the
project's convention, degrees **from**, on the way out.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from wavelib import checks
from wavelib.checks import Floats
from wavelib.errors import InputError
from wavelib.spectral.constants import G


@dataclass(frozen=True)
class Bins:
    """The frequencies and directions on which the spectral model discretises a spectrum.

    Parameters
    ----------
    n_dir : int, default 12
        The number of directions, at least 8. They are evenly spaced, and the first is north.
    n_freq : int, default 25
        The number of frequencies, at least 10. The highest frequency must not exceed 5 Hz.
    f_min_hz : float, default 0.04177
        The lowest frequency, from 0.02 to 1 Hz.
    f_ratio : float, default 1.1
        The ratio of each frequency to the one before, from 1.02 to 1.2.

    Notes
    -----
    A spectrum on these bins has the shape (..., frequency, direction) and the unit m²/(Hz rad). Its directions
    are those in which the waves travel, in radians clockwise from north.

    Examples
    --------
    >>> from wavelib import spectral
    >>> round(float(spectral.Bins().f[-1]), 2)
    0.41
    """

    n_dir: int = 12
    n_freq: int = 25
    f_min_hz: float = 0.04177
    f_ratio: float = 1.1

    def __post_init__(self) -> None:
        cleaned = {
            "n_dir": checks.integer("n_dir", self.n_dir, 8),
            "n_freq": checks.integer("n_freq", self.n_freq, 10),
            "f_min_hz": checks.number("f_min_hz", self.f_min_hz, 0.02, 1.0, "Hz"),
            "f_ratio": checks.number("f_ratio", self.f_ratio, 1.02, 1.2),
        }
        for name, value in cleaned.items():
            object.__setattr__(self, name, value)
        if (self.n_freq - 1) * np.log(self.f_ratio) > np.log(5.0 / self.f_min_hz):
            raise InputError(
                f"n_freq={self.n_freq} takes the frequencies past 5 Hz, where surface tension matters. "
                "Lower n_freq, f_ratio or f_min_hz."
            )

    @cached_property
    def f(self) -> Floats:
        """Frequencies, Hz."""
        return self.f_min_hz * self.f_ratio ** np.arange(self.n_freq, dtype=float)

    @cached_property
    def df(self) -> Floats:
        """Trapezium weights of the frequencies, Hz."""
        gaps = np.diff(self.f)
        return (np.append(gaps, 0) + np.append(0, gaps)) / 2

    @cached_property
    def omega(self) -> Floats:
        """Angular frequencies, rad/s."""
        return 2 * np.pi * self.f

    @cached_property
    def group_speed(self) -> Floats:
        """Deep-water group speeds g/(2ω), m/s."""
        return G / (2 * self.omega)

    @property
    def dtheta(self) -> float:
        """Width of a direction bin, rad."""
        return 2 * np.pi / self.n_dir

    @cached_property
    def theta(self) -> Floats:
        """Directions of travel, rad."""
        return self.dtheta * np.arange(self.n_dir, dtype=float)

    def moment_weights(self, order: int) -> Floats:
        """Return the weight of each frequency in a spectral moment, including an f⁻⁵ tail above the last one.

        Parameters
        ----------
        order : int
            The order n of the moment, below 4.

        Returns
        -------
        numpy.ndarray
            The weights w (Hzⁿ⁺¹ rad) for which the moment is the sum of w F over all bins.
        """
        weights = self.f**order * self.df
        weights[-1] += self.f[-1] ** (order + 1) / (4 - order)
        return weights * self.dtheta

    def moment(self, spectrum: Floats, order: int) -> Floats:
        """Return the spectral moment M_n = ∫∫ fⁿ F df dθ, including an f⁻⁵ tail above the last frequency.

        Parameters
        ----------
        spectrum : numpy.ndarray
            Spectra on (..., frequency, direction), in m²/(Hz rad).
        order : int
            The order n of the moment, below 4.

        Returns
        -------
        numpy.ndarray
            The moment of each spectrum (m² Hzⁿ).
        """
        return spectrum.sum(axis=-1) @ self.moment_weights(order)

    def cosine(self, heading: ArrayLike) -> Floats:
        """Return the cosine of the angle between each direction and a heading.

        Parameters
        ----------
        heading : array_like
            A direction of travel for each spectrum, in radians clockwise from north.

        Returns
        -------
        numpy.ndarray
            The cosines on (..., 1, direction), so that they can multiply the spectra.
        """
        return np.cos(self.theta - per_spectrum(heading))


def per_spectrum(value: ArrayLike) -> Floats:
    """One number for each spectrum, given two more axes so that it multiplies the spectra."""
    return np.asarray(value, dtype=float)[..., None, None]
