"""The tutorial's blocks run in order in one folder, and its text quotes their results and warnings."""

import os
import re
import subprocess
import sys
import warnings
from pathlib import Path

import pandas as pd
import pytest

from wavelib import DataWarning
from wavelib.workbook import manifest

PAGE = (Path(__file__).parents[1] / "docs/tutorials/buoy-to-toe.md").read_text(encoding="utf-8")
BLOCK = re.compile(r"^```(bash|python)\n(.*?)^```", re.DOTALL | re.MULTILINE)


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    """The variables of the Python blocks, and the folders of the two reports."""
    folder, names = tmp_path_factory.mktemp("tutorial"), {}
    with (
        pytest.MonkeyPatch.context() as patch,
        warnings.catch_warnings(action="ignore", category=DataWarning),
    ):
        patch.chdir(folder)
        patch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
        for language, code in BLOCK.findall(PAGE):
            if language == "python":
                exec(code, names)
            else:
                done = subprocess.run(["bash", "-ec", code], capture_output=True, text=True)
                assert done.returncode == 0, done.stderr
    return names, *(folder / report for report in re.findall(r"`(reports/\w+)/report.html`", PAGE))


def test_the_text_quotes_the_results(job):
    names, offshore, at_toe = job
    basis = pd.read_csv(offshore / "design_basis.csv", index_col=0).loc[100]
    toe = pd.read_csv(at_toe / "toe_design.csv", index_col="return_period_years").loc[100]
    structure, crest = manifest.read(at_toe).headline, names["crest"].loc[100]
    quoted = [
        f"is {names['record'].data['hs'].max():.2f} m",
        f"is {names['levels'].max():.2f} m",
        f"**{basis.hs_m:.1f} m**",
        f"{basis.lower_m:.1f} to {basis.upper_m:.1f} m",
        f"**{basis.water_level_m:+.2f} m**",
        f"{manifest.read(offshore).headline['observed_years']} years",
        f"**{toe.hm0_m:.2f} m**",
        f"Hs of {toe.offshore_hs_m:.1f} m",
        f"level of {toe.level_m:+.2f} m",
        f"{structure['armour_t']:.1f} t",
        f"{structure['crest_level_m']:+.1f} m",
        f"**{crest['value']:+.1f} m**",
        f"{crest['lower']:+.1f} to {crest['upper']:+.1f} m",
    ]
    text = " ".join(BLOCK.sub("", PAGE).split())
    assert [each for each in quoted if each not in text] == []
    assert toe.depth_limited
    assert names["toe"].table.loc[100, "hm0_m"] == pytest.approx(toe.hm0_m, abs=0.005)


def test_it_explains_every_warning_of_the_reports_and_no_other(job):
    given = {code for folder in job[1:] for code in manifest.read(folder).codes}
    assert set(re.findall(r"\(`(\w+)`\) \|", PAGE)) == given
    shown = "".join((folder / "report.html").read_text(encoding="utf-8") for folder in job[1:])
    assert [code for code in given if f"(<code>{code}</code>)" not in shown] == []
