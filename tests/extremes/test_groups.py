import numpy as np
import pandas as pd
import pytest

from wavelib import DataWarning, extremes


def test_a_sector_with_no_or_two_storms_has_too_few(sea):
    series = sea()
    direction = pd.Series(np.resize([359.0, 0, 1, 360], len(series)), series.index)
    for time in extremes.find_storms(series, 5).index[:2]:
        direction[time - pd.Timedelta("6h") : time + pd.Timedelta("6h")] = 90
    table = extremes.levels_by_direction(series, direction, 5, sectors=4)
    assert table["storms"].tolist()[1:] == [2, 0, 0]
    assert table["fit"].tolist() == ["gpd", "too few", "too few", "too few"]
    assert table.loc[90:, ["hs_m", "lower_m", "upper_m"]].isna().all(axis=None)
    assert table.loc[0, "hs_m"] == pytest.approx(extremes.fit_pot(series, 5).return_level(100), rel=0.02)


def test_a_sector_is_rated_over_the_whole_time_in_which_direction_is_known(sea):
    series = sea(20)
    direction = pd.Series(np.where(series.index.year % 2, 270.0, 90.0), series.index)[:"1999"]
    with pytest.warns(DataWarning) as caught:
        west = extremes.levels_by_direction(series, direction, 4).loc[270]
    assert caught[0].message.code == "directions_incomplete" and "50 %" in str(caught[0].message)
    blind = (extremes.find_storms(series, 4).nlargest(5).index.year > 1999).sum()
    assert f"{blind} of the five largest storms" in str(caught[1].message)
    storms = extremes.find_storms(series[direction.index[direction == 270]], 4)
    assert west["storms_per_year"] == pytest.approx(len(storms) / 10, rel=1e-3)


@pytest.mark.filterwarnings("error")
def test_six_hourly_directions_do_not_double_the_storm_rate(sea):
    series = sea(10)
    south = extremes.levels_by_direction(series, pd.Series(180.0, series.index[::2]), 4).loc[180]
    assert south["storms_per_year"] == pytest.approx(len(extremes.find_storms(series, 4)) / 10, rel=1e-3)


def test_a_lone_wrong_direction_does_not_move_a_storm_to_another_sector(sea):
    series = sea(10)
    direction = pd.Series(200.0, series.index)
    direction[series.idxmax()] = 0
    with pytest.warns(DataWarning, match="jump by over 90°"):
        table = extremes.levels_by_direction(series, direction, 5)
    assert table["greatest_m"].dropna().to_dict() == {180: series.max()}


def test_a_month_without_storms_or_data_has_too_few(sea):
    series = sea()
    table = extremes.levels_by_month(series[series.index.month != 3], 5.5)
    assert table.loc[[3, 7], "fit"].tolist() == ["too few", "too few"]
    assert table.loc[[3, 7], "hs_m"].isna().all()
    january, row = series[series.index.month == 1], table.loc[1]
    assert row["storms_per_year"] == pytest.approx(row["values"] / 25, rel=1e-3)
    assert row["lower_m"] < january.groupby(january.index.year).max().quantile(0.9) < row["upper_m"]
