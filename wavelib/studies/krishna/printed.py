"""The thesis's published numbers, and its storm tables in the form that `io.read_storms` gives."""

from functools import cache

import pandas as pd

from wavelib.constants import MONTHS
from wavelib.paths import PUBLISHED
from wavelib.studies import _printed
from wavelib.workbook.ledger import Ledger, Misprint

FOLDER = PUBLISHED / "krishna_2010"
STORM_TABLES = {"Mumbai": "6.1", "Pondicherry": "6.2"}
RANK_TABLES = {"Mumbai": "7.4", "Pondicherry": "7.5"}

# Mumbai's is the stated 1891 to 2005. The thesis states the same for Pondicherry, but lists 1952 to 2007.
RECORD_YEARS = {"Mumbai": 115.0, "Pondicherry": 56.0}

# The one input that we correct: all seven cells computed from this wind need 40.72, where our copy has 30.72.
MENDED_U10 = {("Mumbai", 18): 40.72}


def table(number: str) -> pd.DataFrame:
    """A table as text, so that trailing zeros survive, indexed by its first column."""
    return _read(number).copy()


@cache
def _read(number: str) -> pd.DataFrame:
    cells = _printed.table(FOLDER.name, f"table_{number.replace('.', '_')}")
    first = cells.pop(cells.columns[0])
    return cells.set_index(first.astype(int) if first.str.isdigit().all() else first)


def text(key: str) -> tuple[str, str, str]:
    """Where the running text states a result, what it is, and its published value."""
    return _printed.text(FOLDER.name, key)


def storms() -> dict[str, pd.DataFrame]:
    """Return the 109 storms of Krishna (2010), in the form that ``storm_hindcast.winds`` takes.

    Returns
    -------
    dict
        A DataFrame for ``"Mumbai"`` and one for ``"Pondicherry"``, with a row for each storm. The columns are
        ``year``, ``month``, ``latitude_deg``, the pressure gradient ``gradient_hpa_deg`` in hPa per degree,
        ``fetch_m`` in m, and the published wind at 10 m ``u10`` in m/s.

    Notes
    -----
    The wind of Mumbai's storm 18 is corrected from 30.72 to 40.72 m/s, which the rest of its row implies.

    References
    ----------
    Krishna (2010), tables 6.1 and 6.2.

    Examples
    --------
    >>> from wavelib.studies import krishna
    >>> {site: len(table) for site, table in krishna.storms().items()}
    {'Mumbai': 54, 'Pondicherry': 55}
    """
    sites = {}
    for site, number in STORM_TABLES.items():
        cells = table(number)
        values = cells.drop(columns="day").astype(float)
        sites[site] = pd.DataFrame(
            {
                "year": cells["year"].astype(int),
                "month": [MONTHS.index(day[-3:]) + 1 for day in cells["day"]],
                "latitude_deg": values["latitude_deg"],
                "gradient_hpa_deg": values["pressure_step_hpa"] / values["spacing_deg"],
                "fetch_m": 1000 * values["fetch_km"],
                "u10": [MENDED_U10.get((site, storm), u10) for storm, u10 in values["u10"].items()],
            }
        )
    return sites


def monthly_counts() -> dict[str, pd.Series]:
    """Table 6.4: all storms on the charts by month, of which Tables 6.1 and 6.2 list the larger."""
    return {site: table("6.4")[site.lower()].astype(int).set_axis(range(1, 13)) for site in STORM_TABLES}


def misprint(published: str, computed: float, implied: float, source: str) -> Misprint | None:
    """The value that neighbouring numbers imply, if it is five times nearer ours than the published one is."""
    if 5 * abs(implied - computed) >= abs(float(published) - computed):
        return None
    return Misprint(implied, f"{source} implies {implied:.5g}.")


def check_cell(
    ledger: Ledger,
    cell: tuple[str, str, str],
    ours: float,
    tolerance: float,
    note: str,
    slip: Misprint | None,
) -> None:
    """`Ledger.check`, with the neighbours' evidence kept in the note where it falls short of a misprint."""
    if ledger.check(*cell, ours, tolerance, note, slip) == "differs" and slip:
        ledger.check(
            *cell, ours, tolerance, f"{slip.how} That is nearer, but outside the tolerance. {note}".strip()
        )
