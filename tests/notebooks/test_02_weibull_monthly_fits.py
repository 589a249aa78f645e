import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats


def test_a_users_short_record_and_elevation_file(run_notebook, tmp_path):
    times = pd.date_range("2021-01-01", "2021-04-02", freq="3h", name="time")
    hs = pd.Series(
        np.round(0.05 + np.random.default_rng(0).weibull(1.8, times.size), 2), times, name="Hs (m)"
    )
    hs = hs[hs.index.month != 2]
    hs.iloc[:5] = 0
    hs.to_csv(tmp_path / "buoy.csv")
    np.savetxt(tmp_path / "heave.txt", 40 * np.sin(2 * np.pi * np.arange(5000) / 4 / 6.1) + 300, fmt="%.2f")
    hints = {"sampling_hz": 4, "unit": "cm"}
    folder = run_notebook(
        "02",
        record=tmp_path / "buoy.csv",
        depth_m=0.3,
        elevation_depth_m=10,
        elevation=tmp_path / "heave.txt",
        elevation_hints=hints,
    )

    fits = pd.read_csv(folder / "monthly_fits.csv", index_col="month")
    assert list(fits.status[:4]) == ["ok", "empty", "ok", "too few"] and len(fits) == 12
    shape, _, scale = stats.weibull_min.fit(hs.loc["2021-01"].iloc[5:], floc=0)
    assert list(fits.loc["Jan", ["scale_m", "shape"]]) == pytest.approx([scale, shape], rel=1e-3)
    design = pd.read_csv(folder / "design_parameters.csv", index_col="month")
    assert np.isnan(design.extreme_m["Jan"]) and "would be negative" in design.refused["Jan"]
    states = pd.read_csv(folder / "sea_states.csv")
    assert (states.h_third_m[0], states.tz_s[0]) == pytest.approx((0.8, 6.1), abs=0.002)
    assert not (folder / "claims.csv").exists()
    report = (folder / "report.html").read_text(encoding="utf-8")
    assert "Warning:" not in report and "error of the fit and the depth factor" in report
    answer = json.loads((folder / "run.json").read_text(encoding="utf-8"))["answer"]
    assert answer.startswith(
        f"The Weibull distribution fits **{(fits.p_value_blocks >= 0.05).sum()} of 2** testable months of buoy"
    )
    assert "Published" not in answer


@pytest.mark.measured
def test_the_measured_elevation_and_a_record_with_hurricanes(run_notebook, measured):
    folder = run_notebook("02", record="gulf-of-mexico", start=2005, end=2005, elevation="elevation")
    states, waves = pd.read_csv(folder / "sea_states.csv"), pd.read_csv(folder / "waves.csv")
    heave = np.loadtxt(measured / "elevation" / "displacement.csv", delimiter=",")[:, -1]
    assert np.sqrt((states.hm0_m**2).mean()) == pytest.approx(4 * heave.std(), rel=0.01)
    assert len(waves) == pytest.approx(np.sum((heave[:-1] < 0) & (heave[1:] >= 0)), rel=0.01)
    # The thesis reports up to 0.21 m on its own waves.
    assert (states.h_third_weibull_m - states.h_third_m).abs().max() < 0.21
    # The buoy's one 11 m sawtooth is a fault, not Hmax.
    assert np.ptp(heave) > 11 > 7 > waves.height_m.max()
    assert pd.read_csv(folder / "monthly_fits.csv").max_m.max() == pytest.approx(16.91)
    assert "Spotter" in (folder / "claims.csv").read_text(encoding="utf-8")
