"""How a regional hindcast states its warnings, for `regional`, which writes them, and for those who read them."""

import json
from typing import Any

from wavelib.errors import InputError

FORMAT, VERSION = "wavelib regional hindcast", 1
UNCORRECTED, CORRECTED = "hindcast_uncorrected", "hindcast_corrected"
SHORTENED = "period_shortened"
_MINOR = (CORRECTED, SHORTENED)


def check_version(attrs: Any, name: str) -> None:
    if attrs.get("format") == FORMAT and attrs.get("format_version") != VERSION:
        raise InputError(
            f"{name} is a hindcast in format version {attrs.get('format_version')}, and this wavelib reads version "
            f"{VERSION}. Upgrade wavelib.",
            code="format_version",
        )


def report_rows(flag_messages: str) -> list[dict[str, Any]]:
    """A site's warnings as rows of a reader's report. Those that are "flagged" are major in a design basis."""
    return [
        {"column": "hs", "action": "kept" if code in _MINOR else "flagged", "reason": reason, "code": code}
        for code, reason in json.loads(flag_messages).items()
    ]
