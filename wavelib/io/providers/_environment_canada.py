"""Environment and Climate Change Canada's hourly climate data. The GeoMet names are from memory."""

from wavelib.io._zones import Clock
from wavelib.io.providers._entry import BAD, Code, Col, Facts, Provider

_CODES = {"m": BAD, "nd": BAD, "e": Code(remark="Some values were estimated by Environment Canada.")}
_FACTS = Facts(Clock(standard_time=True))

ENTRIES = (
    Provider(
        "Environment Canada",
        header=("(wind dir|dir du vent) 10s deg",),
        columns={
            "wind_speed": (Col("windspd|vitduvent", "km/h"),),
            "wind_dir": (Col("winddir|dirduvent", "10s deg"),),
        },
        unread={"flag|dataquality|indicateur|qualitedesdonnees": ""},  # marks a partner's station
        no_direction=(0,),  # north is 36
        flags="wind(spd|dir)flag|(vit|dir)duventindicateur",
        codes=_CODES,
        facts=_FACTS,
    ),
    Provider(
        "Environment Canada, GeoMet",
        header=("climate identifier", "local date", "wind speed"),
        columns={"wind_speed": (Col("windspeed", "km/h"),), "wind_dir": (Col("winddirection", "10s deg"),)},
        no_direction=(0,),
        flags="wind(speed|direction)flag",
        codes=_CODES,
        facts=_FACTS,
    ),
)
