"""Translatable text, and numbers and dates in the user's language.

``_("…")`` translates now. ``T("…")`` translates when shown, so it suits declarations and
results, which are stored in one language and may be read in another. Both take named arguments
in ``str.format`` style; ``{day:date}`` formats an ISO date, and a list is joined with commas.
A plain ``str`` in place of a `Text` is the user's own wording and is never translated.
"""

import contextlib
import datetime as dt
import difflib
import gettext
import numbers
import re
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from eeldesk.core.record import Record


@dataclass
class _Language:
    code: str = "en"
    catalogue: gettext.NullTranslations = field(default_factory=gettext.NullTranslations)
    marks: tuple[str, str] | None = None

    @property
    def separators(self) -> tuple[str, str]:
        """The decimal mark and the thousands separator."""
        if self.marks:
            return self.marks
        if self.code == "fr":
            return ",", "\u00a0"
        # Where the comma does not group digits, 12,500 would be read, and typed back, as 12.5.
        is_unclear = self is _current and _region.marks and _region.marks[1] != ","
        return ".", "\u00a0" if is_unclear else ","


_Item = TypeVar("_Item")
_ENGLISH = _Language()
_current = _Language()
_region = _Language()
_NUMBER_FORMAT = re.compile(r"\+?(0?\d)?,?(\.\d\d?)?[defg%]?")
_FIELD = re.compile(r"\{(\w+)(?::([^{}]{0,8}))?\}")


def install(code: str, catalogue: gettext.NullTranslations) -> None:
    """Make ``catalogue`` the one that every text goes through."""
    _current.code, _current.catalogue = code, catalogue


def install_region(marks: tuple[str, str] | None) -> None:
    """The decimal mark and thousands separator of the user's spreadsheet, if they are known."""
    _region.marks = marks


def region() -> tuple[str, str] | None:
    return _region.marks


def entry_marks() -> tuple[str, str]:
    """For numbers that are typed, copied or pasted: the region's, or else the language's."""
    return _region.marks or _current.separators


def language() -> str:
    return _current.code


def _number(value: float, spec: str, tongue: _Language) -> str:
    if not abs(value) <= sys.float_info.max:
        return "–" if value != value else ("∞" if value > 0 else "−∞")
    if not _NUMBER_FORMAT.fullmatch(spec) or (spec.endswith("d") and "." in spec):
        spec = ""  # A project file may hold any text.
    if spec.endswith("d"):
        value = round(value)
    elif "." in spec:
        value = float(value)
    if not spec and not isinstance(value, int):
        spec = ",.0f" if 1000 <= abs(value) < 1e12 else ".3g" if abs(value) < 100 else ",.4g"
    text = re.sub(r"e([+-])0*(\d)", r"e\1\2", format(value, spec)).replace("e+", "e")
    if text.startswith("-") and not re.search("[1-9]", text):
        text = text[1:]
    decimal, thousands = tongue.separators
    return text.translate({ord("."): decimal, ord(","): thousands})


def format_number(value: float | None, decimals: int | None = None) -> str:
    """A figure for reading: grouped, with ``decimals`` decimals or about three digits."""
    if value is None:
        return "–"
    return _number(float(value), "" if decimals is None else f",.{decimals}f", _current)


def format_exact(value: float) -> str:
    """A figure with all its useful digits, and no grouping of thousands."""
    return _number(float(value), ".12g", _current)


def format_entry(value: float) -> str:
    """As `format_exact`, for editing and copying: with the spreadsheet's decimal mark."""
    return _number(float(value), ".12g", _region if _region.marks else _current)


def format_date(day: str | dt.date, pattern: str = "d MMM y") -> str:
    """A date, or an ISO date, after a CLDR pattern."""
    from babel.dates import format_date as localised

    date = dt.date.fromisoformat(day) if isinstance(day, str) else day
    if _current.code == "fr" and date.day == 1 and pattern.startswith("d MMM"):
        pattern = f"'1er'{pattern[1:]}"
    return localised(date, pattern, locale="fr" if _current.code == "fr" else "en_GB")


def month_name(month: int, short: bool = False) -> str:
    return format_date(dt.date(2001, month, 1), "LLL" if short else "LLLL")


def _show(value: Any, spec: str, tongue: _Language) -> str:
    if isinstance(value, Text):
        return value._render(tongue)
    if isinstance(value, list | tuple):
        return ", ".join(_show(item, spec, tongue) for item in value)
    if value is None:
        return "–"
    if isinstance(value, str):
        if spec in ("date", "month"):
            with contextlib.suppress(ValueError):
                return format_date(value, "d MMM y" if spec == "date" else "MMM y")
        return value
    return _number(value, spec, tongue)


class Text(Record):
    """A message and its arguments, translated by ``str()``."""

    id: str
    args: "dict[str, Text | int | float | str | list[Text | int | float | str] | None]" = {}
    plural: str | None = None

    def _render(self, tongue: _Language) -> str:
        if self.plural is None:
            template = tongue.catalogue.gettext(self.id) if self.id else ""
        else:
            count = self.args.get("n")
            n = count if isinstance(count, int) else 2
            template = tongue.catalogue.ngettext(self.id, self.plural, n)

        def fill(match: re.Match[str]) -> str:
            if match[1] not in self.args:
                return match[0]
            return _show(self.args[match[1]], match[2] or "", tongue)

        return _FIELD.sub(fill, template) if self.args else template

    def __str__(self) -> str:
        return self._render(_current)

    def __hash__(self) -> int:
        return hash(self.id)


Label = Text | str


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, Text):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return str(value)


def T(message: str, /, **args: Any) -> Text:
    """A message to translate when it is shown."""
    return Text(id=message, args={name: _plain(value) for name, value in args.items()})


def TN(singular: str, plural: str, n: int, /, **args: Any) -> Text:
    """A message that depends on a count, which it may show as ``{n}``."""
    filled = {name: _plain(value) for name, value in args.items()}
    return Text(id=singular, plural=plural, args=filled | {"n": int(n)})


def _(message: str, /, **args: Any) -> str:
    """A message translated now."""
    return str(T(message, **args))


def english(label: Label) -> str:
    """The untranslated wording, for scripts and for matching."""
    return label._render(_ENGLISH) if isinstance(label, Text) else label


def with_unit(label: Label, unit: Label) -> str:
    symbol = {"m3": "m³", "km2": "km²"}.get(str(unit), str(unit))
    # A name such as "Estuary survival (%S/R)" already gives its unit.
    is_given = symbol == "%" and "(%" in str(label)
    return f"{label} ({symbol})" if symbol and not is_given else str(label)


def spans(numbers: Iterable[int]) -> list[str]:
    """Years or rows with their runs shortened, such as ``["1993–1998", "2004"]``."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return [str(first) if first == last else f"{first}–{last}" for first, last in runs]


def at_most(items: Sequence[_Item], most: int) -> list[_Item | str]:
    """The first items of a list for a message, then "…" if there are more."""
    return list(items) if len(items) <= most else [*items[:most], "…"]


def nearest_name(name: str, known: Iterable[str]) -> str | None:
    """The known name that ``name`` may be a slip for, whatever the case."""
    folded = {each.casefold(): each for each in known}
    near = difflib.get_close_matches(name.casefold(), folded, n=1)
    return folded[near[0]] if near else None
