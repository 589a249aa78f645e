"""The University of Hawaii Sea Level Center: CSV files without a header, and the tables of its ERDDAP server."""

from wavelib.io._zones import Clock
from wavelib.io.providers._entry import Col, Facts, Provider

_DATE = r"(18|19|20)\d\d[,;\t] *\d\d?[,;\t] *\d\d?[,;\t] *"
_ZONE = "the file has no header and has the layout of UHSLC's files, which are in UTC"


def _bare(name: str, hour: str, count: int) -> Provider:
    return Provider(
        name,
        header=(),
        rows=rf"{_DATE}{hour}-?\d+",
        columns={
            "level": (Col(f"column{count}", "mm", alternatives="any other unit if the file is not UHSLC's"),)
        },
        time=tuple(f"column{i}" for i in range(1, count)),
        missing=(-32767,),
        facts=Facts(Clock(why_uncertain=_ZONE)),
    )


ENTRIES = (
    _bare("UHSLC", r"\d\d?[,;\t] *", 5),
    _bare("UHSLC, daily", "", 4),
    Provider(
        "UHSLC, fixed width",
        header=(),
        rows=r".*LAT=.*LONG=.*|\d{3}.{4,12}(18|19|20)\d\d[ \d-]{50,}",
        refusal=(
            "is in UHSLC's fixed-width format, with twelve levels in a row. Download the station's CSV "
            "or NetCDF file"
        ),
    ),
    Provider(
        "UHSLC, ERDDAP",
        header=("sea level", "uhslc id"),
        columns={"level": (Col("sealevel", "mm"),)},
        unread={"quality": ""},  # the stage of processing: 4 is research quality
        missing=(-32767,),
    ),
)
