"""What every notebook keeps to, read from the notebooks as they are committed."""

import re

import nbformat
import pandas as pd
import pytest

from wavelib import _aliases
from wavelib.cli import _sources, catalogue, index
from wavelib.paths import PUBLISHED
from wavelib.studies import _study
from wavelib.workbook import _anchors

STUDIES = {
    "01": "krishna_2010",
    "02": "praveen_2003",
    "03": "swain_1997",
    "04": "rao_swain_1989",
    "05": "shanko_2016",
}
each_notebook = pytest.mark.parametrize("path", catalogue.shipped(), ids=lambda path: path.stem)


def cells(path, kind):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


@each_notebook
def test_each_equation_names_a_function_that_exists(path):
    texts = [cell.source for cell in cells(path, "markdown") if "$$" in cell.source]
    assert [text[:60] for text in texts if not _sources.named(text)] == []


@each_notebook
def test_it_imports_by_todays_paths(path):
    code = "\n".join(cell.source for cell in cells(path, "code"))
    for module, names in re.findall(r"^from (wavelib\S*) import (.+)", code, re.MULTILINE):
        for name in names.split(", "):
            whole = f"{module}.{name.split()[0]}"
            assert _aliases.current(whole) == whole and "_released" not in whole


@each_notebook
def test_the_answer_opens_with_one_short_sentence_that_has_a_number(path):
    top = cells(path, "code")[0].outputs[0].data["text/markdown"]
    sentence = index.first_sentence(re.sub(r"^> .*\n*", "", top, flags=re.MULTILINE))
    assert re.search(r"\d", sentence) and len(sentence.split()) <= 45


@pytest.mark.parametrize(
    "number", [n for n in STUDIES if (PUBLISHED / STUDIES[n] / "inventory.csv").exists()]
)
def test_the_index_and_the_report_agree_with_the_inventory(number):
    items = pd.read_csv(PUBLISHED / STUDIES[number] / "inventory.csv", dtype=str, keep_default_na=False)
    outputs = [output for cell in cells(catalogue.find(number), "code") for output in cell.outputs]
    text = "\n".join(output.data.get("text/markdown", "") for output in outputs)
    shown = {_anchors.of_item(item.kind, item.number) for item in items.query("shown != 'no'").itertuples()}
    assert set(re.findall(r'<span id="((?:table|figure)-.*?)">', text)) == shown
    assert set(re.findall(r"\]\(#((?:table|figure)-.*?)\)", text)) == shown
    assert _study.index(STUDIES[number]) in text
    assert set(items["shown"]) <= {"whole", "part", "no"}
    assert items.query("inputs != 'illustration' and shown != 'whole' and note == ''").empty


@pytest.mark.parametrize("number", ["01", "04", "05", "06", "08", "09", "10"])
def test_the_central_equation_is_written_out_beside_the_library(number):
    code = [cell.source for cell in cells(catalogue.find(number), "code")]
    assert any("equation.beside(" in source and "np." in source for source in code)
