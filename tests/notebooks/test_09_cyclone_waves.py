import numpy as np
import pandas as pd
import pytest

from wavelib import cyclones
from wavelib.workbook import manifest


def test_own_tracks_at_a_shallow_site_in_the_pacific(run_notebook, tmp_path):
    """Sixteen typhoons pass westward near a reef in 10 m of water, which caps Hs at 6 m."""
    rng, hours = np.random.default_rng(0), np.arange(0, 49, 6)
    storms = [
        pd.DataFrame(
            {
                "storm": f"T{year}",
                "time": pd.Timestamp(f"{year}-09-01", tz="UTC") + pd.to_timedelta(hours, "h"),
                "lon": 160 - (hours - 36) / 6,
                "lat": 20 + rng.uniform(-1.5, 1.5),
                "wind 1-min (m/s)": rng.uniform(35, 60),
            }
        )
        for year in range(2000, 2016)
    ]
    pd.concat(storms).to_csv(tmp_path / "typhoons.csv", index=False)
    lon, lat = np.meshgrid(np.arange(148, 172.1, 0.5), np.arange(8, 32.1, 0.5))
    pd.DataFrame({"lon": lon.ravel(), "lat": lat.ravel(), "depth": 500}).to_csv(
        tmp_path / "depths.csv", index=False
    )

    folder = run_notebook(
        "09",
        tracks=tmp_path / "typhoons.csv",
        lon=160,
        lat=20,
        depth_m=10,
        bathymetry=tmp_path / "depths.csv",
        bathymetry_hints={"unit": "fathoms", "datum": "msl"},
        model_runs=15,
        return_periods=[10],
        design_period_years=50,
        sectors=4,
    )

    run, waves = manifest.read(folder), cyclones.load(folder)
    design = pd.read_csv(folder / "return_levels.csv", index_col=0).loc[50]
    assert design.hs_m == design.upper_m == run.headline["hs_m"] == 6 and design.uncapped_m > 8
    assert {"capped", "upper_capped"} <= set(design["flags"].split()) and "capped" in run.headline["flags"]
    assert f"{design.uncapped_m:.1f} m" in run.answer.split("\n")[0]
    assert {"capped", "few_runs", "radii_estimated", "site_near_shore"} <= set(run.codes) & set(
        waves.cautions
    )
    assert waves.return_level(50) == pytest.approx(6) and "cyclone_waves.json" in run.checksums

    choices = pd.read_csv(folder / "sensitivity.csv", index_col=0)
    assert (choices.hs_m == 6).all()
    assert (
        choices.uncapped_m["Winds 10 % weaker"]
        < design.uncapped_m
        < choices.uncapped_m["Winds 10 % stronger"]
    )
    assert f"6.0 m ({waves.storms.uncapped_m[0]:.1f} m without" in run.answer
    cells = run_notebook.variables
    np.testing.assert_allclose(cells["rate"], waves.uncapped().rate(cells["h"]), rtol=0.03)
    assert not any("unit" in code or "datum" in code for code in run.codes)

    sectors = (
        pd.read_csv(folder / "by_direction.csv").query("return_period_years == 50").set_index("from_deg")
    )
    assert sectors.uncapped_m.idxmax() == 45  # the highest waves run with the storms, so from the east
    assert "was not run" in (folder / "report.html").read_text(encoding="utf-8")
    assert run.sources == ["typhoons.csv, 2000 to 2015"] and len(run.notices) == 1
    report = (folder / "report.html").read_text(encoding="utf-8")
    assert not any(word in report for word in ("Pondicherry", "Krishna", "India Meteorological"))
