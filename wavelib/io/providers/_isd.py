"""NOAA's Integrated Surface Database as CSV ("global hourly"), whose WND contains five fields."""

from wavelib.io._zones import Clock
from wavelib.io.providers._entry import BAD, GOOD, Col, Facts, Provider

ENTRIES = (
    Provider(
        "NOAA ISD",
        header=("date", "wnd", "report type|quality control|cig"),
        parts={"wnd": ("WND angle", "WND angle flag", "WND type", "WND rate", "WND rate flag")},
        columns={"wind_speed": (Col("wndrate", "0.1 m/s"),), "wind_dir": (Col("wndangle", "deg"),)},
        unread={"(?!wnd.*flag).*": ""},
        time=("date",),
        missing=(999, 9999),
        flags="wnd.*flag",
        codes=dict.fromkeys("01459", GOOD) | dict.fromkeys("2367", BAD),  # 2 and 6 suspect, 3 and 7 erroneous
        facts=Facts(Clock("UTC")),
    ),
)
