"""Numbers written as text, in any of the usual ways."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from eeldesk.importing.formats.sheet import UNSAVED_FORMULA, Raw
from eeldesk.importing.terms.units import unit_named
from eeldesk.importing.terms.vocabulary import known
from eeldesk.importing.terms.words import fold

_MISSING = re.compile(
    r"|#?n[./]?a\.?|n[./]?[cdpr]\.?|#n/d|nan|null|none|[-–—]+|\.+|[…?/]"
    r"|: ?[a-z]{0,3}|-9{3,}(?:[.,][09]+)?",
    re.IGNORECASE,
)
_ERROR = re.compile(r"#[A-ZÉÜ/0_]+[!?]|#{3,}|Err ?:\d{3}")
_NUMBER = re.compile(r"([-+]?) ?(\d[\d .,']*|[.,]\d+)([eE][-+]?\d+)? ?(.*)")
_SIMPLE = re.compile(r"-?[0-9]{1,15}(?:([.,])(?:[0-9]{1,2}|[0-9]{4,}))?")
_UNCLEAR = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL = re.compile(r"(\d*)(?:([.,])(\d*))?")
_GROUPED = re.compile(r"([1-9]\d{0,2}([ .,'])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d*))?")
_RANGE = re.compile(
    r"[\[\]]? ?(\d+(?:[.,]\d+)?) ?(?:-|–|;|à|to) ?(\d+(?:[.,]\d+)?) ?[\[\])]? ?(.*)"
)
_OPEN_CLASS = re.compile(r"([<>]=?|[≤≥])? ?(\d+(?:[.,]\d+)?) ?(.*)")
_SENTINELS = (-999, -9999, -99999, -999.9)
OTHER_MARK = {".": ",", ",": "."}


class ParsedNumber(NamedTuple):
    """A number, with the marks and the unit that it was written with."""

    #: If ``unclear``, the value with that mark taken as the decimal mark.
    value: float
    decimal: str = ""
    grouping: str = ""
    #: The mark of a number such as "1,234", which has two readings.
    unclear: str = ""
    unit: str | None = None


def is_missing(raw: Raw) -> bool:
    if not isinstance(raw, str):
        return raw in _SENTINELS
    text = raw.strip()
    return bool(_MISSING.fullmatch(text)) or (text[0].isalpha() and fold(text) in known("missing"))


def is_error(raw: Raw) -> bool:
    return isinstance(raw, str) and (raw == UNSAVED_FORMULA or bool(_ERROR.fullmatch(raw.strip())))


def read_number(raw: Raw) -> ParsedNumber | None:
    if not isinstance(raw, str):
        return ParsedNumber(raw) if isinstance(raw, int | float) and math.isfinite(raw) else None
    if simple := _SIMPLE.fullmatch(raw):
        return ParsedNumber(float(raw.replace(",", ".")), simple[1] or "")
    parts = _NUMBER.fullmatch(_normal(raw))
    if not parts:
        return None
    sign, digits, exponent, suffix = parts.groups("")
    digits, unit = digits.strip(), unit_named(suffix) if suffix else None
    if "+" in suffix:  # "50 cm+" is a class.
        return None
    if suffix and not (unit and re.match(r"[^\W\d_]|[%°€$£]", suffix)):
        return None
    grouping = unclear = ""
    if plain := _DECIMAL.fullmatch(digits):
        whole, decimal, fraction = plain.groups("")
        if not exponent and _UNCLEAR.fullmatch(digits):
            unclear, decimal = decimal, ""
    elif grouped := _GROUPED.fullmatch(digits):
        whole, grouping, decimal, fraction = grouped.groups("")
        whole = whole.replace(grouping, "")
    else:
        return None
    value = float(f"{sign}{whole}.{fraction}0{exponent}")
    return ParsedNumber(value, decimal, grouping, unclear, unit) if math.isfinite(value) else None


def read_range(raw: Raw) -> tuple[float, float, str | None] | None:
    """The limits and the unit of a class such as "30-35" or "[300;310[ mm"."""
    parts = _RANGE.fullmatch(_normal(raw)) if isinstance(raw, str) else None
    if not parts or (parts[3] and not unit_named(parts[3])):
        return None
    low, high = (float(limit.replace(",", ".")) for limit in parts.group(1, 2))
    return (low, high, unit_named(parts[3])) if low < high else None


def read_open_class(raw: Raw) -> tuple[float, bool, str | None] | None:
    """The limit of a class such as "50+" or "<10", whether it is the lower one, and its unit."""
    parts = _OPEN_CLASS.fullmatch(_normal(raw)) if isinstance(raw, str) else None
    if not parts:
        return None
    sign, limit, rest = parts.groups("")
    first, _space, others = rest.replace("+", " plus ").strip().partition(" ")
    last = others.rpartition(" ")
    for unit, said in (("", f"{first} {others}"), (first, others), (last[2], f"{first} {last[0]}")):
        is_worded = not said.strip() if sign else fold(said) in known("or_more")
        if is_worded and (not unit or unit_named(unit)):
            return float(limit.replace(",", ".")), not sign.startswith(("<", "≤")), unit_named(unit)
    return None


def _normal(text: str) -> str:
    text = text.strip().removeprefix("'")
    if (guarded := re.fullmatch(r'="(.*)"', text)) is not None:
        text = guarded[1]
    if re.search(r"\d[²³¹⁰-⁹½¼¾]", text):  # 10³ is not 103
        return ""
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    return " ".join(text.split())


def mostly_numbers(cells: Iterable[Raw]) -> bool:
    """Whether most of what is not missing reads as numbers. True if everything is missing."""
    present = [raw for raw in cells if not is_missing(raw) and not is_error(raw)]
    return 2 * sum(read_number(raw) is not None for raw in present) >= len(present)
