"""The one reader of the numbers that the studies publish."""

import pandas as pd

from wavelib.paths import PUBLISHED


def table(study: str, name: str, index: str | int | None = None) -> pd.DataFrame:
    """``data/published/<study>/<name>.csv`` as text, so that every digit stays as published. A blank is ""."""
    return pd.read_csv(PUBLISHED / study / f"{name}.csv", dtype=str, index_col=index, keep_default_na=False)


def text(study: str, key: str) -> tuple[str, str, str]:
    """Where the running text states a result, what it is, and its published value."""
    where, quantity, published = table(study, "text", "key").loc[key]
    return where, quantity, published
