"""Files in, one convention out: SI units, UTC, and directions from which wind and waves come."""

from wavelib.io._cf import open_grid
from wavelib.io._depth import read_depth
from wavelib.io._fields import open_fields
from wavelib.io._levels import read_levels
from wavelib.io._names import find_column, unit_factor
from wavelib.io._profile import read_profile
from wavelib.io._record import Record, read_record, read_series
from wavelib.io._table import numbers, read_table
from wavelib.io._times import table_times
from wavelib.io._tracks import read_tracks
from wavelib.io.elevation import read_elevation
from wavelib.io.fetch_table import read_fetch
from wavelib.io.grids import coads_winds, etopo_depth, read_currents, read_winds
from wavelib.io.storms import read_storms

__all__ = [
    "Record",
    "coads_winds",
    "etopo_depth",
    "find_column",
    "numbers",
    "open_fields",
    "open_grid",
    "read_currents",
    "read_depth",
    "read_elevation",
    "read_fetch",
    "read_levels",
    "read_profile",
    "read_record",
    "read_series",
    "read_storms",
    "read_table",
    "read_tracks",
    "read_winds",
    "table_times",
    "unit_factor",
]
