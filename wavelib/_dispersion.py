"""Linear wave theory, for every model in the library."""

import numpy as np

from wavelib.checks import Floats
from wavelib.constants import GRAVITY


def deep_length(period_s: Floats) -> Floats:
    """L0 = g T² / 2π, in metres."""
    return GRAVITY * period_s**2 / (2 * np.pi)


def solve(k0h: Floats) -> Floats:
    """kh from the dispersion relation kh tanh kh = k0 h = ω² h / g, to a relative error under 1e-8."""
    kh = k0h * np.sqrt(1 + 1 / (k0h * (1 + k0h * (2 / 3 + k0h * 0.6))))  # exact in deep and in shallow water
    for _ in range(2):  # Newton's method
        tanh = np.tanh(kh)
        kh = kh - (kh * tanh - k0h) / (tanh + kh * (1 - tanh * tanh))
    return kh


def dispersion(k0h: Floats) -> tuple[Floats, Floats]:
    """kh, and the ratio n = cg/c of group speed to phase speed."""
    kh = solve(k0h)
    tanh = np.tanh(kh)
    return kh, (1 + kh * (1 - tanh**2) / tanh) / 2


def shoaling(period_s: Floats, depth_m: Floats) -> tuple[Floats, Floats]:
    """c/c0, and the shoaling coefficient Ks = √(cg0/cg), against deep water."""
    kh, n = dispersion(2 * np.pi * depth_m / deep_length(period_s))
    return np.tanh(kh), 1 / np.sqrt(2 * n * np.tanh(kh))
