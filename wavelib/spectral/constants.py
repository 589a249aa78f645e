"""The constants of WAM Cycle 4 (Günther et al. 1992), in SI units. They belong together: do not mix sets."""

import math

G = 9.806  # m/s², WAM's value
EARTH_RADIUS = 4e7 / (2 * math.pi)  # m

# Wind input and stress (Janssen 1991)
AIR_TO_WATER = 1.225e-3  # ε, the ratio of densities
KARMAN = 0.40  # κ
BETA_MAX = 1.2  # β_m
WAVE_AGE_SHIFT = 0.011  # z_α
CHARNOCK = 0.01  # α, for a sea that carries no stress
WIND_HEIGHT = 10.0  # m
MIN_COSINE = 0.01  # waves further off the wind than this get no input
MIN_TURBULENT_STRESS = 1e-5  # m²/s², the least that τ exceeds τ_w by
MIN_INVERSE_AGE = 0.05  # u*/c below which unresolved waves carry no stress

# Whitecapping (Komen et al. 1994)
DISSIPATION = 4.5  # C_dis
QUADRATIC_SHARE = 0.5  # δ

# Discrete interaction approximation (Hasselmann et al. 1985)
DIA_STRENGTH = 3000.0  # C/g⁴
DIA_SHIFT = 0.25  # λ

# The source step
IMPLICITNESS = 0.5
LIMITER = 6.4e-7 * G**2 / 1200  # the greatest |∂F/∂t| f⁵
CUTOFF_MEAN = 2.5  # the prognostic range ends at this many mean frequencies,
CUTOFF_PM = 4.0  # or this many Pierson-Moskowitz frequencies if that is higher
DEVELOPED_AGE = 28.0  # c/u* at the peak of a fully developed sea
SWELL_MARGIN = 1.2  # waves this much faster than that are swell

# Finite depth
BOTTOM_FRICTION = 0.038  # Γ, m²/s³ (Hasselmann et al. 1973)
DRY_DEPTH = 1.0  # m; a cell with less water holds no waves

# Not part of Cycle 4
BREAKER_INDEX = 0.8  # H_max/d (Battjes and Janssen 1978), and the greatest Hs/d
LATER_LIMITER = 3e-7 * G  # the greatest |∂F/∂t| f⁴/(u* f̄) (after Hersbach and Janssen 1999)
_ICE_COVERED = 0.5  # from this ice fraction up a cell holds no waves, as in WAM 4.5.4
LEAST_CAPPED_USTAR = 0.3  # m/s; the cap on the drag leaves light winds alone
SEED_LEVEL = 1e-3  # Phillips constant of the optional seed; a developed sea has 8.1e-3
