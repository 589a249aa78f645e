import json

import nbformat
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from wavelib.cli import catalogue


def test_own_storms_give_their_own_design_wave_and_no_claims(run_notebook, tmp_path):
    # Winds for which SMB's Hs = 0.0016 UA √(F/g) is an ideal Gumbel sample: the highest 20 of 40 storms.
    population = stats.gumbel_r(4, 0.8)
    heights = population.isf((np.arange(1, 21) - 0.44) / 40.12)
    u10 = (heights / (0.0016 * np.sqrt(100e3 / 9.807)) / 0.71) ** (1 / 1.23)
    path = tmp_path / "my <site>=$1$.csv"
    pd.DataFrame({"Wind speed (km/h)": 3.6 * u10, "Fetch (km)": 100}).to_csv(path, index=False)

    folder = run_notebook(
        "01", storms=path, record_years=20, total_storms=40, method="smb", return_periods="10, 50"
    )

    levels = pd.read_csv(folder / "return_levels.csv")
    assert levels["return_period_years"].tolist() == [10, 50]
    np.testing.assert_allclose(levels["gumbel_m"], population.isf([1 / 20, 1 / 100]), rtol=1e-6)
    np.testing.assert_allclose(pd.read_csv(folder / "storms.csv")["hs"], heights, rtol=1e-6)
    assert not (folder / "claims.csv").exists()
    answer = json.loads((folder / "run.json").read_text(encoding="utf-8"))["answer"]
    assert f"50-year significant wave height (Hs) of **{levels['hs_m'].iloc[-1]:.1f} m**" in answer
    assert "SMB" in answer and "Published" not in answer


def test_the_summary_has_the_published_heights_and_follows_the_growth_law(run_notebook):
    folder = run_notebook("01", method="smb", return_periods=[50])
    answer = json.loads((folder / "run.json").read_text(encoding="utf-8"))["answer"]
    mumbai, pondicherry = levels = pd.read_csv(folder / "return_levels.csv")["hs_m"]
    assert "**15.7 m**" in answer and "**23.5 m**" in answer  # Table 7.7
    assert "SMB at the recorded" in answer
    assert f"{mumbai:.1f} m off Mumbai and {pondicherry:.1f} m off Pondicherry for 50" in answer
    by_law = pd.read_csv(folder / "levels_by_law.csv", index_col="law")
    np.testing.assert_allclose(by_law.loc["SMB"], levels)
    np.testing.assert_allclose(by_law.iloc[-1], by_law.loc["CEM"])


def test_a_change_to_the_written_law_reaches_the_return_levels(run_notebook, tmp_path):
    notebook = nbformat.read(catalogue.find("01"), 4)
    (cell,) = [cell for cell in notebook.cells if "def written_law" in cell.source]
    cell.source = cell.source.replace("0.0413", "0.0413 / 2")
    nbformat.write(notebook, path := tmp_path / "changed.ipynb")

    folder = run_notebook(str(path), return_periods=[100])

    # Every sea state is fetch-limited, so halving the coefficient halves each height and each fitted level.
    by_law = pd.read_csv(folder / "levels_by_law.csv", index_col="law")
    halved = pytest.approx(list(by_law.loc["CEM"] / 2))
    assert list(pd.read_csv(folder / "return_levels.csv")["hs_m"]) == halved
    assert list(by_law.iloc[-1]) == halved
    assert "growth_law_changed" in (folder / "run.json").read_text(encoding="utf-8")
