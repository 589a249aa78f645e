"""The numbers and the places that docs/tutorials/study.md quotes are those of notebook 01 and the library."""

import json
import re
from pathlib import Path

import nbformat
import pandas as pd

from wavelib.cli import catalogue

PAGE = (Path(__file__).parents[1] / "docs/tutorials/study.md").read_text(encoding="utf-8")


def step(number):
    return PAGE.split(f"\n## {number}. ")[1].split("\n## ")[0]


def heights(number):
    """The heights in metres that a step quotes, in order."""
    return re.findall(r"(\d+\.\d+)\sm\b", step(number))


def hs_100(folder, site):
    levels = pd.read_csv(folder / "return_levels.csv", index_col=["site", "return_period_years"])
    return f"{levels.at[(site, 100), 'hs_m']:.1f}"


def test_the_published_values_and_the_change_of_growth_law(run_notebook):
    folder = run_notebook("01", method=re.search(r"-p method (\w+)", step(3))[1])
    claims = pd.read_csv(folder / "claims.csv", dtype=str, index_col="quantity")
    searched = re.search(r'grep "(.*?)"', step(2))[1]
    for number, quantity in ((1, "Mumbai: 100-year design wave"), (2, searched)):
        claim = claims.loc[f"{quantity} (m)"]
        assert heights(number) == [claim.published, f"{float(claim.computed):.2f}"]
        assert f"The verdict is *{claim.verdict}*" in step(number)
    default = pd.read_csv(folder / "levels_by_law.csv", index_col="law").loc["CEM"].map("{:.1f}".format)
    assert heights(3)[:2] == [default["Mumbai"], hs_100(folder, "Mumbai")]
    assert heights(4)[0] == default["Pondicherry"]
    report = (folder / "report.html").read_text(encoding="utf-8")
    assert [name for name in re.findall(r'"([A-Z][\w ]+)"', step(3) + step(4)) if name not in report] == []


def test_the_change_of_storm_rate(run_notebook):
    folder = run_notebook("01", record_years=int(re.search(r"record_years = (\d+)", step(3))[1]))
    assert heights(3)[2:] == [hs_100(folder, "Mumbai")]
    assert "record_years_short" in json.loads((folder / "run.json").read_bytes())["codes"]


def test_the_change_of_equation(run_notebook, tmp_path):
    notebook, line = nbformat.read(catalogue.find("01"), 4), re.search(r"```text\n(.*\n)```", step(4))[1]
    (cell,) = [cell for cell in notebook.cells if "def written_law" in cell.source]
    # JupyterLab indents a new line like the one above it, so the page must not indent it too.
    cell.source = re.sub(r"( +)drag = .*\n", lambda found: found[0] + found[1] + line, cell.source)
    nbformat.write(notebook, path := tmp_path / "changed.ipynb")
    assert heights(4)[1:] == [hs_100(run_notebook(str(path)), "Pondicherry")]


def test_the_script_prints_what_its_comments_show(capsys):
    script = re.search(r"```python\n(.*?)```", step(5), re.DOTALL)[1]
    exec(script, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print.*  # (.*)", script)
