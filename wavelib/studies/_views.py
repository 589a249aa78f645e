"""Table layouts that several entries share. None stands for nothing to show, and a `Book` skips it."""

from collections.abc import Mapping

import pandas as pd

from wavelib.workbook.ledger import Ledger


def labelled(table: pd.DataFrame, headers: dict[str, str]) -> pd.DataFrame:
    """The columns named in `headers`, under those headers, for showing."""
    shown = table[list(headers)].rename(columns=headers)
    return shown.rename_axis(index=lambda name: name and name.capitalize())


def stacked(tables: Mapping[str, pd.DataFrame], name: str = "site") -> pd.DataFrame | None:
    """The tables as one, with their keys as the first column, `name`."""
    return pd.concat(tables, names=[name]) if tables else None


def disputed(ledger: Ledger, skip_note: str | None = None) -> pd.DataFrame | None:
    """The claims that are misprints or differ, each once, but for those with the note `skip_note`."""
    claims = ledger.to_frame().drop_duplicates(["quantity", "published"]).set_index("where")
    claims = claims[claims["verdict"].isin(["misprint", "differs"]) & (claims["note"] != skip_note)]
    claims["computed"] = claims["computed"].str.replace(
        r"^\d+\.\d{4,}$", lambda m: f"{float(m[0]):#.3g}", regex=True
    )
    headers = {name: name.capitalize() for name in ("quantity", "published", "computed", "verdict")}
    return labelled(claims, headers) if len(claims) else None


def reproduced(ledger: Ledger, quantity: str) -> pd.Series:
    """Whether each claim is reproduced, for the claims whose quantity contains the pattern `quantity`."""
    verdicts = ledger.to_frame().set_index("quantity")["verdict"]
    return verdicts.filter(regex=quantity) == "reproduced"
