"""Helpers that copies of the first release's notebook call."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from wavelib import checks, extremes
from wavelib.datasets import Record
from wavelib.errors import warn
from wavelib.studies.design.answer import conclusion
from wavelib.studies.design.fits import Fits
from wavelib.studies.design.inputs import Brief, load_model, load_site, read_brief
from wavelib.studies.design.site import SiteWaves, waves_of
from wavelib.workbook.book import Book

__all__ = ["Brief", "SiteWaves", "choose_fit", "conclude", "load_site", "read_brief", "site_waves"]


def site_waves(book: Book, record: Record, calibration: str | None = None, **fetch: Any) -> SiteWaves:
    """`waves_of` the record, with their origin shown."""
    waves = waves_of(record, load_model(book, record, calibration, **fetch))
    book.notice(waves.notice)
    book.say(waves.origin)
    return waves


def choose_fit(book: Book, pot: extremes.PotFit, distribution: str | None) -> str:
    """The name of the fit to design from, `distribution` or else the recommended one, with the reason shown."""
    advised, names = extremes.recommend(pot), extremes.FIT_NAMES
    chosen = checks.one_of("distribution", advised if distribution is None else distribution, names)
    book.say(
        f"The GPD's shape is {pot.shape:.2f}, {'within' if advised == 'gpd' else 'outside'} that range, so the "
        f"recommended fit is the **{names[advised]}**."
        + f" As requested, the results below use the **{names[chosen]}**."
        * (chosen != advised)
    )
    if advised != "gpd":
        warn(
            "The storms do not define the tail of the distribution: the GPD shape parameter is "
            f"{pot.shape:.2f}. Goda's Weibull distribution gives a more plausible height by assuming the "
            "form of the tail, so its interval understates the uncertainty.",
            code="uncertain_tail",
        )
    return chosen


def conclude(
    book: Book,
    site: object,
    brief: Brief,
    waves: SiteWaves,
    fits: Fits,
    distribution: str,
    levels: pd.DataFrame,
    seas: pd.DataFrame,
    cautions: Iterable[str] = (),
) -> None:
    """Put the `conclusion` under the title."""
    found = conclusion(
        site, brief, waves, fits, distribution, levels.join(seas[["tp_s", "hmax_m"]]), cautions
    )
    for notice in found.notices:
        book.notice(notice)
    book.answer(found.text, **found.headline)
