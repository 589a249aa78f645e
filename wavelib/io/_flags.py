"""Quality flags: which column judges which, and what its values mean. An assumed meaning gets a warning."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from wavelib.errors import InputError
from wavelib.io import _cells
from wavelib.io._hints import Hints, code_text
from wavelib.io._names import key, parse_header
from wavelib.io._report import Log
from wavelib.io.providers._entry import BAD, GOOD, Code, Provider

Mask = NDArray[np.bool_]

_MARK = (
    "flags?|flg|qc|qa|d?qf|qartod|qual(?:ity|ite|ita|itat|itaet|idade)?|kvalitet|kwaliteit|calidad|laatu"
    "|indicateur"
)
_FLAG = re.compile(
    rf"(?:(?:data|record|q|primary)?(?:{_MARK})+)"
    r"(?:s?[ck]ode|agg|level|s?niveau|s?oordeel|control|status|value|index|indicator|primary)*\d*"
)
# Words of a column that may be a flag or anything else.
_WEAK = re.compile(
    rf"{_MARK}|q|qn|status|valid(ity|ated|ite)?|invalid|error(code)?|suspect|bad|grade|approval|qualifier"
)
_WORDS = dict.fromkeys(("good", "ok", "pass", "passed", "valid"), GOOD) | dict.fromkeys(
    ("bad", "fail", "failed", "suspect", "questionable", "invalid", "rejected", "missing"), BAD
)
_SCHEME = re.compile("oceansites|copernicus|seadatanet|qartod|imos", re.I)  # these share one code
_COPERNICUS_NAME = re.compile("(V[A-Z0-9]{3,4}|WSPD|WDIR)_QC")
_STANDARD = dict.fromkeys("012578", GOOD) | dict.fromkeys("349", BAD)
_FAMILIES = {"wind": ("wind",), "leve": ("level", "waterlevel", "sealevel", "wl", "tide", "value")}


def standard(flag: str, metadata: str, own: str = "") -> Mapping[str, Code] | None:
    """The code that QARTOD, OceanSITES and SeaDataNet share, if a flag's name or `own` attributes state it.

    Where only the file's `metadata` or the form of the name point to it, it comes with a warning.
    """
    if _SCHEME.search(flag + own) or key(flag).endswith("qcagg"):
        return _STANDARD
    found = _SCHEME.search(metadata)
    if not (found or _COPERNICUS_NAME.fullmatch(flag)):
        return None
    why = f"the file mentions {found[0]}" if found else "the flag is named as in Copernicus files"
    return _assumed(why)


def _assumed(why: str) -> dict[str, Code]:
    remark = (
        f"Only the values 3, 4 and 9 of the flag 'FLAG' are assumed to mark bad data, because {why}. "
        "List the values that mark good data in `good_flags` to confirm or change this."
    )
    return _STANDARD | dict.fromkeys("012578", Code(remark=remark, serious=True, code="flag_code_assumed"))


def _words(name: str) -> list[str]:
    """ "QCFlagHs (m)" as QC, Flag and Hs."""
    return re.findall(r"[^\W_]+", re.sub(r"\(.*?\)|\[.*?\]|(?<=[A-Za-z])(?=[A-Z][a-z])", " ", name))


def subject(name: str) -> str | None:
    """What a flag column says that it judges: "hs" for "Hs_QC", "" for "Flag"; None if it is no flag."""
    if _FLAG.fullmatch(key(name)):
        return ""
    words = _words(name)
    for cut in range(1, len(words)):
        for mark, rest in ((words[cut:], words[:cut]), (words[:-cut], words[-cut:])):
            if _FLAG.fullmatch(key("".join(mark))) or key("".join(mark)) == "q":
                return " ".join(rest)
    joined = re.fullmatch(r"(.+?)(qc|flags?|quality)+|(?:qc|flag)(.+)", key(name))
    return (joined[1] or joined[3]) if joined else None


def rejected(
    table: pd.DataFrame,
    name: str,
    quantity: str,
    filled: Mask,
    provider: Provider,
    hints: Hints,
    log: Log,
    peak: int | None = None,
    lenient: bool = False,
) -> Mask | None:
    """The rows whose flags fail the column `name`, which has values where it is `filled`.

    A flag of unknown meaning is a warning instead of an error if `lenient`, or if the row `peak` has its usual value.
    """
    found = None
    for flag in _columns(table, name, quantity, provider, hints):
        own = re.fullmatch(provider.flags, key(flag))
        known = provider.codes if own else standard(flag, table.attrs["preamble"])
        usual = peak is not None and (places := pd.factorize(table[flag])[0])[peak] == _mode(places[filled])
        bad = judge(
            flag, table[flag], filled, quantity, of_row(flag, provider) or known, hints, log, lenient or usual
        )
        found = bad if found is None else found | bad
    return found


def _mode(places: NDArray[np.intp]) -> int:
    return int(np.bincount(places + 1).argmax()) - 1


def of_row(flag: str, provider: Provider) -> Mapping[str, Code] | None:
    """The values of `flag`, if it is one with which the provider judges whole rows."""
    return next(
        (codes for pattern, codes in provider.row_flags.items() if re.fullmatch(pattern, key(flag))), None
    )


def _columns(table: pd.DataFrame, name: str, quantity: str, provider: Provider, hints: Hints) -> list[str]:
    """The flags of `name`: its own, and a plain one. Of several plain ones, each follows what it judges."""
    names = list(table)
    own, plain, named = [], [], []
    for flag in names:
        judged, hinted = subject(flag), _hint_for(flag, hints) is not None
        if provider.why_unread(flag) is not None and not hinted:
            continue
        if of_row(flag, provider):
            own.append(flag)
        elif judged is None:
            named += [flag] * hinted
        elif not judged:
            plain.append(flag)
        elif _is_about(judged, name, quantity, names):
            own.append(flag)
    following = [flag for flag in plain if names.index(flag) > names.index(name)]
    # Where the first stands right after the time, each may as well go before what it judges.
    alternate = bool(following) and 1 < len(plain) <= names.index(plain[-1]) - names.index(plain[0])
    alternate = alternate and _cells.kind(str(table.iloc[0, max(names.index(plain[0]) - 1, 0)])) != "time"
    return own + named + (following[:1] if alternate else plain)


def _is_about(judged: str, name: str, quantity: str, names: list[str]) -> bool:
    family = _FAMILIES.get(quantity[:4], ("wave", "waves"))
    if key(judged) in (key(name), key(quantity), *family):
        return True
    another = any(key(judged) == key(each) for each in names)
    return not another and parse_header(judged).quantity == quantity


def _hint_for(flag: str, hints: Hints) -> tuple[str, ...] | None:
    named = hints.good_flags if isinstance(hints.good_flags, Mapping) else {}
    return named.get(flag, next((good for each, good in named.items() if key(each) == key(flag)), None))


def judge(
    flag: str,
    cells: ArrayLike,
    filled: Mask,
    quantity: str,
    known: Mapping[str, Code] | None,
    hints: Hints,
    log: Log,
    lenient: bool = False,
) -> Mask:
    """The rows that fail by the column `flag`, whose code may be `known`. An empty cell fails nothing."""
    places, uniques = pd.factorize(cells)
    values = [code_text(each) for each in uniques]
    rows = np.bincount(places[filled & (places >= 0)], minlength=len(values))
    counts = pd.Series(rows, values).groupby(level=0).sum().drop("", errors="ignore")
    counts = counts[counts > 0]
    codes = _codes(flag, counts, known, hints, log, lenient)
    for value, count in counts.items():
        if remark := codes[value].remark.replace("FLAG", flag):
            log.add("kept", remark, quantity, count, serious=codes[value].serious, code=codes[value].code)
    return np.array([*(quantity in codes.get(value, GOOD).fails for value in values), False])[places]


def _codes(
    flag: str, counts: pd.Series, known: Mapping[str, Code] | None, hints: Hints, log: Log, lenient: bool
) -> Mapping[str, Code]:
    """A meaning for each value in `counts`: from the option, a `known` code, plain words or the usual convention."""
    present = set(counts.index)
    if present <= _WORDS.keys() and not (known and present <= known.keys()):
        known = _WORDS
    understood = known is not None and present <= known.keys()
    good = _hint_for(flag, hints)
    if (
        good is None
        and isinstance(hints.good_flags, tuple)
        and (not understood or present & {*hints.good_flags})
    ):
        good = hints.good_flags
    if good is not None:
        return {value: GOOD if value in good else BAD for value in present}
    if known is not None and understood:
        return known
    # Where 0 is the usual value, or only 0 and 1 occur, either may be the one that marks a failure.
    disputed = {"0", "1"} <= present and (len(present) == 2 or counts["0"] >= counts["1"])
    if (
        known is None
        and not disputed
        and present <= _STANDARD.keys()
        and not (lenient and present <= set("349"))
    ):
        return _assumed("they have that meaning in the QARTOD, OceanSITES and SeaDataNet conventions")
    remedy = (
        "Look up the values in the provider's documentation, and list those that mark good data: "
        f"good_flags={{{flag!r}: [...]}}."
    )
    if lenient or known is None and not disputed:
        # R is red, as in SMHI's green, yellow, orange and red.
        usual = {value: code for value, code in (_STANDARD | _WORDS | {"r": BAD}).items() if code is BAD}
        meanings = known or (usual if present - usual.keys() else {})
        bad = sorted(value for value in present if meanings.get(value) is BAD)
        applied = f"only {', '.join(bad)} is taken to mark bad data" if bad else "the flag is not applied"
        remark = (
            f"The meaning of the flag 'FLAG' is not known, so {applied}. Its values are "
            f"{_listing(counts)}. {remedy}"
        )
        return {
            value: meanings.get(value, Code(remark=remark, serious=True, code="flag_unknown"))
            for value in present
        }
    raise InputError(
        f"{log.file}: the meaning of the flag column {flag!r} is not known, and conventions differ: 1 "
        f"marks good data for some providers and bad data for others. Its values are {_listing(counts)}. "
        f"{remedy} Rows without a flag are kept, and use_flags=False ignores all flags.",
        code="flag_unknown",
    )


def note_possible_flags(
    table: pd.DataFrame, unread: list[str], read: Mapping[str, str], hints: Hints, log: Log
) -> None:
    """Point out columns such as "Status", "QHS" or "Sensor flag". `read` has the quantity of each column read."""
    names, keys = list(table), "|".join(map(key, read))
    others = {key(name) for name in names if name not in read} - {""}
    for name in unread:
        words = [key(word) for word in _words(name)]
        rest = "".join(word for word in words if not _WEAK.fullmatch(word))
        beside = re.fullmatch(f"({keys})([fq]|code|ind)|[fq]({keys})", key(name))
        if not beside and rest == "".join(words) or _hint_for(name, hints) is not None:
            continue
        judged = subject(name)
        used = judged == "" or judged and any(_is_about(judged, *each, names) for each in read.items())
        of_another = (rest != key(name) and rest in others) or re.search(
            "temp|sst|pres|hum|rain|gust|batt|gps|fix|pos|time", rest
        )
        if not used and (beside or not of_another) and 1 < table[name].nunique() <= 12:
            counts = table[name].dropna().map(code_text).value_counts()
            reason = (
                "This column may be a quality flag, but it is not applied. Its values are "
                f"{_listing(counts)}. To apply it, list the values that mark good data: "
                f"good_flags={{{name!r}: [...]}}."
            )
            log.add("skipped", reason, name, serious=True, code="flag_possible")


def _listing(counts: pd.Series) -> str:
    return ", ".join(f"{value[:20]} ({count:,} rows)" for value, count in counts.nlargest(12).items())
