import json

import numpy as np
import pandas as pd
import pytest

from wavelib import nearshore


def test_a_survey_in_feet_from_the_land_with_a_result_of_08(run_notebook, tmp_path):
    """6 m and 11 s in 20 m, and a toe in 3 m on 1:100."""
    feet = np.array([[0, 5], [500, 0], [2500, -20]]) / 0.3048
    pd.DataFrame(feet, columns=["Station (ft)", "Elevation (ft)"]).to_csv(
        tmp_path / "survey.csv", index=False
    )
    run = {"format_version": 1, "notebook": "08_design_wave", "answer": "6 m", "notices": ["A hindcast."]}
    (tmp_path / "run.json").write_text(json.dumps(run | {"headline": {"design_period_years": 50}}))
    for name in ("return_levels", "design_sea_states"):
        (tmp_path / f"{name}.csv").write_text(
            "return_period_years,hs_m,upper_m,tp_s,tp_low_s,tp_high_s\n1,3,4,8,7,9\n50,6,7,11,11,11\n"
        )

    folder = run_notebook(
        "10",
        result=tmp_path,
        profile=tmp_path / "survey.csv",
        toe_depth_m=3,
        water_level={"low": 0.5, "high": 1.5},
        datum_offset_m=-1.5,
        shore_normal_deg=270,
        directions_deg=[250, 300],
        site="<b>Pier</b>",
    )

    toe = pd.read_csv(folder / "toe.csv", index_col=["return_period_years", "water_level"])
    assert list(toe.index) == [(1, "low"), (1, "high"), (50, "low"), (50, "high")]
    design = toe.loc[(50, "high")]
    best = nearshore.transform([0, 2000], [20, 0], 6, 11, at_x_m=1700, quiet=True).hs.item()
    assert design.hm0_janssen_battjes_m == pytest.approx(best, abs=0.002)
    # As a separate program found for this beach
    assert design[["hm0_m", "goda_h13_m"]].tolist() == pytest.approx([2.00, 2.27], abs=0.01)
    assert design.wave_dir_deg == 270 and design.depth_limited

    run = json.loads((folder / "run.json").read_text(encoding="utf-8"))
    assert run["answer"].startswith("The 50-year") and "at the toe at &#60;b&#62;Pier" in run["answer"]
    assert "30°" not in run["answer"]  # directions that are given are not turned
    assert run_notebook.variables["hm0"][-1] == pytest.approx(best, rel=0.01)
    assert "Hm0 = **2.00 m**, at a water level of +0.00 m" in run["answer"]
    assert run["notices"] == ["From the offshore result: A hindcast."]


@pytest.fixture(scope="module")
def default(run_notebook):
    folder = run_notebook("10", crest_level_m=8, sea_level_rise_m=0.5)
    return folder, run_notebook.variables


def test_the_default_takes_the_sample_jointly_with_its_gauge(default):
    folder, _ = default
    toe = pd.read_csv(folder / "toe.csv", index_col="return_period_years")
    assert set(toe["water_level"]) == {"joint"} and toe["hm0_m"].is_monotonic_increasing
    assert (folder / "checked.csv").exists() and (folder / "joint_exceedance.csv").exists()
    _, crest, discharge = (
        rows["value"].to_numpy() for _, rows in pd.read_csv(folder / "structure.csv").groupby("response")
    )
    assert ((crest > 8) == (discharge > 10)).all()


def test_each_flag_is_shown_once_with_its_severity(default):
    folder, _ = default
    shown = json.loads((folder / "run.json").read_text(encoding="utf-8"))["cautions"]
    flags = pd.read_csv(folder / "flags.csv")
    assert {"short_record", "short_gauge"} <= set(flags["code"])
    for flag in flags.itertuples():
        (text,) = (text for text in shown if f"`{flag.code}`" in text)
        assert text.startswith(f"*{flag.severity.capitalize()}:*")


# The expected values of the next two tests are from deltares-coastal-structures-toolbox 1.1.0.
@pytest.mark.parametrize(
    ("hs", "h2pct", "tm10", "waves", "cot_slope", "tonnes"),
    [
        (3, 3.9, 7, 1500, 2, 2.59232),
        (4, 5.2, 16, 900, 2, 7.75149),
        (2, 2.7, 14, 1000, 4, 1.03235),
        (2.5, 3.3, 9, 2000, 3, 1.55770),
    ],
)
def test_the_armour_formula(default, monkeypatch, hs, h2pct, tm10, waves, cot_slope, tonnes):
    monkeypatch.setitem(cells := default[1], "cot_slope", cot_slope)
    sea = pd.DataFrame({"hs_total": [hs], "h2pct": h2pct, "tm10": tm10, "waves": waves})
    assert cells["armour_mass"](sea).item() == pytest.approx(tonnes, rel=1e-4)


@pytest.mark.parametrize(
    ("hs", "tm10", "freeboard", "cot_slope", "roughness", "litres"),
    [
        (3, 7, 4, 2, 0.4, 4.13399),
        (2, 14, 4, 2, 0.4, 3.50609),
        (2.5, 8, 5, 3, 1, 33.7325),
        (2, 7, 0, 2, 0.55, 916.896),
    ],
)
def test_the_overtopping_formula(default, monkeypatch, hs, tm10, freeboard, cot_slope, roughness, litres):
    for name, value in {
        "cot_slope": cot_slope,
        "roughness": roughness,
        "tolerable_overtopping": litres,
    }.items():
        monkeypatch.setitem(cells := default[1], name, value)
    sea = pd.DataFrame({"hs_total": [hs], "tm10": tm10, "level_m": 8 - freeboard})
    assert cells["overtopping"](sea).item() == pytest.approx(litres, rel=1e-4)
    assert cells["crest_level"](sea).item() == pytest.approx(8, abs=1e-3)


def test_a_short_gauge_and_a_short_record_still_run_with_warnings(run_notebook, tmp_path):
    times = pd.date_range("2020-01-01", periods=200, freq="h", tz="UTC", name="time")
    phase = np.arange(200) / 2
    pd.DataFrame({"hs (m)": 2 + np.sin(phase / 20), "tp (s)": 9}, times).to_csv(tmp_path / "waves.csv")
    pd.DataFrame({"level (m)": np.sin(phase)}, times).to_csv(tmp_path / "gauge.csv")
    folder = run_notebook(
        "10", record=tmp_path / "waves.csv", water_level=tmp_path / "gauge.csv", cot_slope=6
    )
    run = json.loads((folder / "run.json").read_text(encoding="utf-8"))
    codes, severities = run["codes"], {text.split()[-1]: text.split()[0] for text in run["cautions"]}
    assert severities["(`no_return_periods`)"] == "*Critical:*"
    assert severities["(`levels_no_overlap`)"] == severities["(`formula_range`)"] == "*Major:*"
    assert {"no_return_periods", "levels_no_overlap", "datum_assumed", "formula_range"} <= set(codes)
    np.testing.assert_allclose(pd.read_csv(folder / "toe_record.csv")["level_m"], np.sin(phase), atol=1e-3)


def test_a_gauge_without_a_zone_is_a_warning_and_one_on_another_datum_an_error(run_notebook, tmp_path):
    rows = "".join(f"2020-01-13 {hour:02}:00,{np.sin(hour / 2):.2f}\n" for hour in range(24))
    (tmp_path / "gauge.csv").write_text(f"Datum,Harbour Hydro Datum\ntime,level (m)\n{rows}")
    (tmp_path / "bed.csv").write_text("x (m),level (m AHD)\n0,-30\n3000,2\n")
    given = {"water_level": tmp_path / "gauge.csv", "profile": tmp_path / "bed.csv", "toe_depth_m": 8}
    with pytest.raises(run_notebook.Failed) as error:
        run_notebook("10", **given)
    assert error.value.__cause__.code == "datum_unknown"
    run = json.loads(
        (run_notebook("10", datum_offset_m=-0.9, **given) / "run.json").read_text(encoding="utf-8")
    )
    assert (
        "zone_assumed" in run["codes"] and "Harbour Hydro Datum" in run["answer"] and "UTC" in run["answer"]
    )
