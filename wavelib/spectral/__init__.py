"""A third-generation spectral wave model with the physics of WAM Cycle 4, in deep or shallow water.

`simulate` runs it. `sources`, `propagation` and `parameters` contain the same model in plain NumPy, to read
and to test against; `kernel` is the compiled form.
"""

from wavelib.spectral.bins import Bins
from wavelib.spectral.model import simulate
from wavelib.spectral.results import point_spectra
from wavelib.spectral.start import Jonswap

__all__ = ["Bins", "Jonswap", "point_spectra", "simulate"]
