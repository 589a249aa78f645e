"""The shipped samples and the named datasets: where they are from and what their files do not say."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Dataset:
    """A record that is known by name. Its `credit` goes with every use of it."""

    title: str
    kind: str  # "measured" or "modelled"
    credit: str
    lon: float | None = None
    lat: float | None = None
    wind_height_m: float | None = None
    depth_m: float | None = None
    assumed: str = ""


SAMPLES = {
    "ndbc-44007": Dataset(
        "NDBC buoy 44007, off Portland, Maine",
        "measured",
        "NOAA National Data Buoy Center",
        lon=-70.14,
        lat=43.525,
    ),
    "north-sea": Dataset(
        "coastDat-2 hindcast, North Sea",
        "modelled",
        "coastDat-2, Helmholtz-Zentrum Geesthacht (Groll and Weisse 2017)",
        wind_height_m=90.0,
    ),
    "new-york-bight": Dataset(
        "ERA5 reanalysis, New York Bight",
        "modelled",
        "ERA5; contains modified Copernicus Climate Change Service information",
        lon=-72.5,
        lat=40.0,
        wind_height_m=10.0,
    ),
    "europlatform": Dataset(
        "Europlatform, southern North Sea (measured waves, with modelled ERA5 wind)",
        "measured",
        "Rijkswaterstaat (waves and water level); the wind is ERA5 and contains modified Copernicus Climate "
        "Change Service information",
        lon=3.276,
        lat=51.999,
        wind_height_m=10.0,
    ),
}

NAMED = {
    "baltic": Dataset(
        "Northern Baltic Proper wave buoy, with wind from Svenska Högarna",
        "measured",
        "Finnish Meteorological Institute (waves); SMHI (wind)",
        lon=20.997,
        lat=59.25,
        wind_height_m=10.0,
        assumed="The wind, measured on an island about 90 km west of the buoy, is assumed to be at 10 m.",
    ),
    "lake-superior": Dataset(
        "NDBC buoy 45004, eastern Lake Superior",
        "measured",
        "NOAA National Data Buoy Center",
        lon=-86.585,
        lat=47.585,
        wind_height_m=5.0,
        assumed="The anemometer is assumed to be at 5 m in every year.",
    ),
    "gulf-of-mexico": Dataset(
        "NDBC buoy 42040, Gulf of Mexico",
        "measured",
        "NOAA National Data Buoy Center",
        lon=-88.226,
        lat=29.208,
        wind_height_m=4.0,
        assumed="The anemometer is assumed to be at 4 m in every year.",
    ),
    "elevation": Dataset(
        "Spotter buoy west of Ireland, six hours at 2.5 Hz",
        "measured",
        "the example data of the extended-wdm project (dspelaez/extended-wdm); owner not stated",
    ),
}
