import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from wavelib import datasets, evolution, io, paths
from wavelib.studies.shanko import _baltic
from wavelib.workbook import manifest

SCORES = ["n", "bias", "rmse", "nrmse", "scatter_index", "correlation"]


def smhi_file(path, station, position, parameters, table):
    """A file in the layout of SMHI's downloads, of synthetic values."""
    names = ";".join(f"{name};Kvalitet" for name in parameters)
    lines = [
        "Stationsnamn;Stationsnummer;Stationsnät;Mäthöjd (meter över marken)",
        f"{station};1;SMHIs stationsnät;10.0",
        "",
        "Parameternamn;Beskrivning;Enhet",
        *(f"{name};;{unit}" for name, unit in parameters.items()),
        "",
        "Tidsperiod (fr.o.m);Tidsperiod (t.o.m);Höjd (meter över havet);"
        "Latitud (decimalgrader);Longitud (decimalgrader)",
        f"2005-01-01 00:00:00;2011-01-01 00:00:00;0.0;{position}",
        "",
        f"Datum;Tid (UTC);{names};;Tidsutsnitt:",
        *(f"{time:%Y-%m-%d;%H:%M:%S};{a:.3f};G;{b:.3f};G" for time, a, b in table.itertuples()),
    ]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return str(path)


def test_the_thesis_stations_are_recognised_and_set_beside_the_printed_tables(run_notebook, tmp_path):
    times = pd.date_range("2006-03-02", "2006-04-30", freq="h", tz="UTC")
    hour = np.arange(times.size)
    wind = pd.DataFrame(
        {"wind_dir": hour * 7.0 % 360, "wind_speed": 6.18 + 3 * np.sin(hour * np.pi / 12)}, times
    )
    table_3 = io.read_fetch(paths.PUBLISHED / "shanko_2016" / "table_3.csv")
    waves = evolution.hanson_larson(wind, table_3, cap=False, calm_decay=False)[["hs", "tp"]] + [0.17, 1]
    of_wind = {"Vindriktning": "grader", "Vindhastighet": "meter per sekund"}
    of_waves = {"Våghöjd, signifikant 30 min": "m", "Vågperiod, medelvärde 30 min": "s"}
    record = [
        smhi_file(tmp_path / "a.csv", "Ölands södra udde A", "56.1977;16.4036", of_wind, wind),
        smhi_file(tmp_path / "b.csv", "SÖDRA ÖSTERSJÖN BOJ", "55.9167;18.7833", of_waves, waves),
    ]
    second = smhi_file(
        tmp_path / "c.csv", "Hoburg", "56.9209;18.1506", of_wind, ((wind + [20, 1.61]) % 360)[::3]
    )

    folder = run_notebook(
        "05", record=record, second_record=second, mu=8, mended=False, fetch_km="shanko-2016"
    )

    # The waves are those of the printed model and 0.17 m, so its error is that, whatever `mu` is.
    answer = json.loads((folder / "run.json").read_text(encoding="utf-8"))["answer"]
    error = (pd.read_csv(folder / "hindcast.csv").eval("hs - observed_hs") ** 2).mean() ** 0.5
    assert (
        error > 0.25 and f"**{error:.2f} m**" in answer and f"not corrected, μ = 8 | {error:.2f} |" in answer
    )
    assert "As published: not corrected, μ = 2.17 | 0.17 | -0.17 | 1.00 |" in answer
    assert "differ by at most 0.000 m" in (folder / "report.html").read_text(encoding="utf-8")

    claims = pd.read_csv(folder / "claims.csv").set_index(["where", "quantity"]).sort_index()
    event = "2006-03-22 to 2006-03-25"
    for where, quantity, computed, verdict in [
        ("Table 2", "mean_wind_speed, Ölands södra udde A", 6.18, "reproduced"),
        ("Table 4", f"mean_difference_m, {event}", 0.17, "reproduced"),
        ("Table 5", f"speed_difference, {event}", 1.61, "reproduced"),
        ("Table 5", f"direction_difference_deg, {event}", 20, "differs"),
        ("Table 7", "turn_deg, 2006-03-18 07:00", 7, "differs"),
        ("Table 8", f"mean_difference_s, {event}", 1, "differs"),
        ("Fig. 5", "μ of eq. 17", 2.17, "reproduced"),
        ("Section 3.2.3", "μ of eq. 24", 1.31, "traced"),
        ("Section 3.2.3", "μ of eq. 29", 1.09, "differs"),
    ]:
        claim = claims.loc[where, quantity]
        assert (float(claim.computed), claim.verdict) == (pytest.approx(computed, abs=0.005), verdict)
    assert claims.loc["Table 4", "nrmse, 2008-02-13 to 2008-02-16"].verdict == "no input"
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert "<mark>20.00*</mark>" in page and "Substitute:" not in page  # Table 5 prints 20.81°


def test_the_default_report_shows_every_published_table_and_pairs_no_unrelated_values(run_notebook):
    folder = run_notebook("05", end=2013)

    page = (folder / "report.html").read_text(encoding="utf-8")
    for number in range(1, 13):
        table = page.split(f'id="table-{number}"')[1].split("</table>")[0]
        cells = iter(re.findall(r"<td[^>]*>(.*?)</td>", table))
        published = pd.read_csv(paths.PUBLISHED / "shanko_2016" / f"table_{number}.csv", dtype=str)
        values = published.drop(columns=["start", "end", "station", "time"], errors="ignore")
        assert all(value in cells for value in values.to_numpy().ravel())  # all of them, in order
        assert ("Europlatform" in table) == (number not in (3, 5))
        assert ("(stored)" in table) == (number in (1, 2, 4, 6, 7, 9, 10))
    claims = pd.read_csv(folder / "claims.csv")
    assert claims.query("verdict == 'differs'").published.tolist() == ["1.25"]
    assert set(claims.query("verdict == 'stand-in'")["where"]) & {f"Table {n}" for n in range(13)} == {
        "Table 3"
    }
    assert pd.read_csv(folder / "event_winds.csv").max_wind_speed.max() <= 12.2  # as in Table 6


def test_the_counterparts_use_the_published_model_whatever_the_parameters(run_notebook):
    days = [["2013-01-14", "2013-01-17"]]
    folder = run_notebook("05", start=2013, end="2013-02", fetch_km=300, mu=6, events=days)

    record = datasets.load("europlatform").data.loc["2013-01":"2013-02"]
    error = evolution.hanson_larson(record, 300e3, cap=False, calm_decay=False).hs - record.hs
    values = pd.read_csv(folder / "counterpart_tables.csv").query("record == 'Europlatform' and table == 4")
    largest = values.set_index("quantity").at["max_difference_m", "value"]
    assert largest == pytest.approx(error["2013-01-14":"2013-01-17"].abs().max())


@pytest.mark.parametrize(
    "parameters",
    [{"start": 1995, "end": 2000}, {"start": 2011, "end": 2012, "events": [["2011-08-26", "2011-08-30"]]}],
)
def test_dates_of_the_former_default_sample_still_run_on_it(run_notebook, parameters):
    run = manifest.read(run_notebook("05", **parameters))
    assert [Path(file).name for file in run.inputs] == ["new-york-bight.csv.gz"]
    assert "`new-york-bight`" in run.notices[0]


def test_a_record_that_is_named_is_never_replaced(run_notebook):
    with pytest.raises(run_notebook.Failed, match="europlatform"):
        run_notebook("05", record="europlatform", start=1995, end=2000)


def test_a_users_three_hourly_record_with_a_gap_and_a_typed_fetch_makes_no_claim(run_notebook, tmp_path):
    times = pd.date_range("2021-01-01", periods=200, freq="3h").delete(range(80, 120))
    pd.DataFrame({"time": times, "wind_speed": 20.0, "hs": 3 + 0.01 * (np.arange(160) % 7)}).to_csv(
        tmp_path / "mine.csv", index=False
    )

    folder = run_notebook("05", record=tmp_path / "mine.csv", fetch_km=50, wind_height_m=10, mended=False)

    assert not (folder / "claims.csv").exists()
    assert pd.read_csv(folder / "skill.csv").n.eq(160 - 2 * 8).all()
    equilibrium = 5.112e-4 * 0.71 * 20**1.23 * 50e3**0.5
    np.testing.assert_allclose(pd.read_csv(folder / "hindcast.csv").hs.dropna(), equilibrium, atol=0.002)


@pytest.mark.measured
@pytest.mark.parametrize("record", ["baltic", "lake-superior"])
def test_the_validation_page_gives_the_scores_of_a_run(run_notebook, measured, check_validation_page, record):
    folder = run_notebook("05", record=record)
    scores = pd.read_csv(folder / "skill.csv", index_col=0)
    years = pd.read_csv(folder / "skill_by_year.csv", index_col=0)
    years = years if record == "baltic" else years[:0]
    if record == "baltic":  # computed live, and equal to what the default report shows as stored
        (live,) = run_notebook.variables["comparison"].counterparts
        assert not live.is_stored
        np.testing.assert_allclose(live.tables["4"], _baltic.read().tables["4"], atol=1e-5)
    rows = pd.concat([scores, years.rename(index="Hanson-Larson, {} only".format)])
    if record == "lake-superior":
        periods = pd.read_csv(folder / "period_skill.csv")
        periods = periods[periods.model.str.startswith("Hanson-Larson")]
        rows = pd.concat(
            [
                rows,
                periods.set_index(
                    periods.period.str.capitalize() + " by" + periods.model.str.split(",").str[1]
                ),
            ]
        )

    rows.index = rows.index.str.replace("as printed", "as published")
    check_validation_page("05", record, rows[SCORES])

    # On the Baltic 0.92 is reached in 2020 but not over the whole record, as the page says.
    assert rows.correlation["Hanson-Larson, 2020 only" if record == "baltic" else "Hanson-Larson"] >= 0.92
