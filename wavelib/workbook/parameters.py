"""Notebook parameters: what a notebook declares, and what a user types or puts in a YAML file."""

import ast
import codecs
import difflib
import math
import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from wavelib.errors import InputError

_KINDS = {
    "bool": "yes or no",
    "float": "a number",
    "list": "a list like [10, 100]",
    "dict": "a mapping like {tz: UTC}",
    "str": "text",
}
_TRUTH = dict.fromkeys(("true", "yes", "y", "on", "1"), True) | dict.fromkeys(
    ("false", "no", "n", "off", "0"), False
)


@dataclass(frozen=True)
class Parameter:
    """A line of a notebook's ``parameters`` cell."""

    default: Any
    meaning: str
    kinds: frozenset[str] = field(default=frozenset(), compare=False)  # keys of `_KINDS`; none takes anything


def declared(source: str) -> dict[str, Parameter]:
    """The parameters that a cell assigns, each with the comment beside it, or else above it."""
    lines, found = source.splitlines(), {}
    for node in ast.parse(source).body:
        if not isinstance(node, ast.Assign | ast.AnnAssign) or node.value is None:
            continue
        target = node.targets[0] if isinstance(node, ast.Assign) else node.target
        if not isinstance(target, ast.Name):
            continue
        try:
            default = ast.literal_eval(node.value)
        except ValueError:
            default = ast.unparse(node.value)
        comments = [lines[(node.end_lineno or 1) - 1].encode()[node.end_col_offset :].decode().strip()]
        above = node.lineno - 2
        while not comments[-1] and above >= 0 and lines[above].startswith("#"):
            comments.insert(0, lines[above])
            above -= 1
        meaning = " ".join(line.lstrip("# ") for line in comments).strip()
        types = ast.unparse(node.annotation) if isinstance(node, ast.AnnAssign) else ""
        if comment := re.match(r"type: *(\S+) *", meaning):  # papermill cannot read `a | b` as an annotation
            types, meaning = comment[1], meaning[comment.end() :]
        found[target.id] = Parameter(default, meaning, _kinds(types, default))
    return found


def _kind(name: str) -> str:
    return {"int": "float", "tuple": "list"}.get(name, name)


def _kinds(types: str, default: Any) -> frozenset[str]:
    """What a parameter takes: the `types` that it declares, or else that of its default, unless that is text."""
    if not types and not isinstance(default, str):
        types = type(default).__name__
    names = re.sub(r"\[.*?\]+|\s", "", types).split("|")
    kinds = frozenset(map(_kind, names)) - {"None"}
    return kinds if kinds <= set(_KINDS) else frozenset()


def _convert(name: str, value: Any, parameter: Parameter, typed: bool) -> Any:
    """`value` as a kind that the parameter takes. Text that was `typed` is parsed even where text would do."""
    kinds, given, default = parameter.kinds, value, parameter.default
    if kinds == {"list"} and isinstance(default, list | tuple) and default and all(map(_is_number, default)):
        return _numbers(name, value)
    if isinstance(value, str) and (typed or (kinds and "str" not in kinds)):
        value = parse(str(value), None if kinds - {"str"} else "" if kinds else default)
    if value is None or not kinds:
        return value
    if kinds == {"dict"} and value in ("", []):
        return {}
    word = str(value).strip().lower().removesuffix(".0")  # as a spreadsheet writes 1 and 0
    if "bool" in kinds and word in _TRUTH and not (word.isdigit() and "float" in kinds):
        return _TRUTH[word]
    if kinds == {"list"} and not isinstance(value, list | tuple | dict):
        value = [value]
    kind = _kind(type(value).__name__)
    fits = (kind in kinds and (kind != "float" or _is_number(value))) or (kind == "list" and "str" in kinds)
    if fits:
        return value
    if "str" in kinds and kind != "dict":
        return str(given)
    wanted = " or ".join(text for each, text in _KINDS.items() if each in kinds)
    raise InputError(f"{name} must be {wanted}, not {given!r:.60}.", code="parameter_invalid")


def numbers(name: str, value: Any) -> list[float]:
    """The numbers in the parameter `name`: one number, a list, or text such as ``10, 100`` or ``[10 100]``.

    Text in which a comma could be a decimal comma, as in ``0,5 1,5``, is rejected.
    """
    if isinstance(value, str):
        text = value.strip("[]() ")
        words = [word.strip(",") for word in re.split(r"[;\s]+", text)]
        # Return periods are whole years, so 10,100 alone is two of them; so is anything alone in brackets.
        two = len(words) == 1 and (name.endswith("periods") or text != value.strip())
        if not two and any(re.fullmatch(r"[-+]?\d+,\d+", word) for word in words):
            raise InputError(
                f"{name} is {value}, where a comma could be either a decimal comma or a separator between "
                "two numbers. Use decimal points, and write a list like [0.5, 1.5].",
                code="decimal_ambiguous",
            )
        items = re.findall(r"[^,;\s]+", text)
    else:
        items = (
            value.tolist() if hasattr(value, "tolist") else list(value) if isinstance(value, range) else value
        )
    found = [
        parse(item.strip("'\"")) if isinstance(item, str) else item.item() if hasattr(item, "item") else item
        for item in (items if isinstance(items, list | tuple) else [items])
    ]
    if not all(map(_is_number, found)):
        raise InputError(
            f"{name} must be a list of numbers like [10, 100], not {value!r:.60}.", code="not_numbers"
        )
    return found


def _numbers(name: str, value: Any) -> Any:
    """`numbers`, for a parameter whose default is a list of them. It may be None, and a tuple stays one."""
    if value is None or value in ("None", "null", [None]):
        return None
    return tuple(numbers(name, value)) if isinstance(value, tuple) else numbers(name, value)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and not math.isnan(value)


def refuse_unknown(given: Iterable[str], known: Collection[str], owner: str) -> None:
    """Raise for the first name in `given` that is not in `known`, suggesting the nearest that is."""
    for name in given:
        if name not in known:
            near = difflib.get_close_matches(str(name).lower(), known, n=1)
            hint = f"Did you mean {near[0]!r}? " if near else ""
            names = ", ".join(sorted(known)) or "none"
            raise InputError(
                f"Unknown parameter {name!r} for {owner}. {hint}The parameters are: {names}.",
                code="parameter_unknown",
            )


def parse(text: str, default: Any = None) -> Any:
    """A value as typed: None, a truth value, a number, a ``[list]``, a ``{mapping}``, or else text.

    Where the parameter's `default` is text, digits stay text, so that a site may be called 007.
    """
    word = unicodedata.normalize("NFKC", text).replace("\N{MINUS SIGN}", "-").strip()
    if word in ("None", "null"):
        return None
    if word[:1] + word[-1:] in ("[]", "{}"):
        try:
            return _load(text.strip())
        except yaml.YAMLError:
            raise InputError(
                f"Cannot read {text!r} as a list like [10, 100] or a mapping like {{tz: UTC}}.",
                code="parameter_invalid",
            ) from None
    if isinstance(default, str):
        return text
    if word.lower() in ("true", "false"):
        return word.lower() == "true"
    if re.fullmatch(r"[-+]?\d+", word):
        return int(word)
    if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", word):
        return float(word)
    return text


def _keep_backslashes(quoted: re.Match[str]) -> str:
    """Quoted text with a lone backslash is a Windows path, not escapes.

    The separator "\\t" stays a tab, and letters beyond ASCII stay as JSON and YAML writers spell them.
    """
    lone = "\\" in re.sub(r'\\([\\"]|x[A-F][0-9A-F]|u[0-9a-fA-F]{4}|U00[0-9A-F]{6})', "", quoted[0])
    return quoted[0].replace("\\", "\\\\") if lone and quoted[0] != r'"\t"' else quoted[0]


def _load(source: str) -> Any:
    """YAML with `parse` for its unquoted scalars: dates and 12:30 stay text, 05 is five and 1e3 a number."""

    def convert(node: yaml.Node) -> Any:
        if isinstance(node, yaml.SequenceNode):
            return [convert(item) for item in node.value]
        if isinstance(node, yaml.MappingNode):
            keys = [key.value for key, _ in node.value]
            if repeated := [key for key in keys if keys.count(key) > 1]:
                raise yaml.YAMLError(f"{repeated[0]!r} is set twice")
            return {convert(key): convert(value) for key, value in node.value}
        if getattr(node, "style", None):
            return node.value
        if node.tag.endswith((":null", ":bool")):
            return yaml.safe_load(node.value)
        return parse(node.value)

    root = yaml.compose(re.sub(r'"(?:[^"\\\n]|\\.)*"', _keep_backslashes, source), yaml.SafeLoader)
    return None if root is None else convert(root)


def read_file(path: Path) -> dict[str, Any]:
    """The ``name: value`` pairs of a YAML file."""
    try:
        raw = path.read_bytes()
        wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        values = _load(raw.decode("utf-16" if wide else "utf-8-sig"))
    except OSError as error:
        raise InputError(
            f"Cannot open the parameter file {path}: {error.strerror}.", code="file_unreadable"
        ) from None
    except (UnicodeError, yaml.reader.ReaderError):
        raise InputError(
            f"{path} is not UTF-8 or UTF-16 text. Save it as UTF-8.", code="encoding_unknown"
        ) from None
    except (yaml.YAMLError, TypeError) as error:
        raise InputError(
            f"{path} is not valid YAML: {' '.join(str(error).split())}", code="yaml_invalid"
        ) from None
    if values is not None and not isinstance(values, dict):
        raise InputError(
            f"{path} must contain lines of the form `name: value`, with a space after the colon.",
            code="yaml_invalid",
        )
    return values or {}
