"""What the reports of the five studies share: the study's own numbers, the index, and values side by side."""

import re

import pandas as pd
import pytest

from wavelib.studies import _study

CELLS = """
from wavelib import plots, workbook
from wavelib.studies import _study
import pandas as pd
book = workbook.Book("small", study="Author (2000)")
book.start()
book.say("[Table 7.6](#table-7-6), [Figure 2B](#figure-2b), [Figure 9](#figure-9)")
published = pd.DataFrame({"Wind": ["20", "30"], "Hs": ["4.20", "15.9"]}, pd.Index(["a", "b"], name="Storm"))
table, marked = _study.beside(published, pd.DataFrame({"Hs": [4.204, 16.71]}, published.index))
book.table(table, "Heights.", number="7.6", marked=marked)
book.table(pd.DataFrame({"n": range(60)}), "Recomputed.")
book.say("## Added by the code")
book.figure(plots.style.figure(1), "Two maps.", number=["2A", "2B"], fold=True)
book.answer("It is 4.2 m.")
"""


@pytest.fixture(scope="module")
def page(run_notebook, write_notebook, tmp_path_factory):
    notebook = write_notebook(tmp_path_factory.mktemp("n") / "small.ipynb", "", "## Method", CELLS)
    return (run_notebook(str(notebook)) / "report.html").read_text(encoding="utf-8")


def test_the_studys_numbers_and_ours_cannot_be_confused(page):
    labels = re.findall(r"<strong>((?:Supp|Table|Figure).*?)</strong>", page)
    assert labels == [
        "Table 7.6 of Author (2000).",
        "Supplementary table S1.",
        "Figures 2A and 2B of Author (2000).",
    ]


def test_a_link_leads_to_the_top_of_its_figure_and_a_dead_one_is_removed(page):
    assert page.index('href="#figure-2b"') < page.index('id="figure-2b"') < page.index("<img")
    assert 'id="table-7-6"' in page and 'href="#figure-9"' not in page
    assert 'href="#added-by-the-code"' in page


def test_only_a_disagreement_is_marked_and_a_long_table_is_folded_whole(page):
    assert re.findall("<mark>(.*?)</mark>", page) == ["16.7*"] and 'colspan="2">Hs</th>' in page
    assert re.search(r"<details.*?<table>.*?>59</td>.*?</details>", page, re.DOTALL)


def test_our_values_get_the_published_decimals():
    table, marked = _study.beside(
        pd.DataFrame({"H": ["4.20", "16", ""]}), pd.DataFrame({"H": [4.2, 15.6, 1.234]})
    )
    assert list(table["H", "Recomputed"]) == ["4.20", "16", "1.23"] and not marked.any(axis=None)
