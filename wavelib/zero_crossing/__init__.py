"""Individual waves from a record of surface elevation, by zero up-crossing."""

from wavelib.zero_crossing.synthetic import synthetic_elevation
from wavelib.zero_crossing.waves import Waves, find_waves, sea_states

__all__ = ["Waves", "find_waves", "sea_states", "synthetic_elevation"]
