"""How a model declares the values that a user may set."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

from eeldesk.core import days
from eeldesk.core.standing import Standing
from eeldesk.core.text import Label, T, Text, _, english, entry_marks, format_entry, format_exact

#: Stands for `core.inputs.Inputs`, which cannot be imported here since it imports this module.
_Inputs = Any

Value = bool | int | float | str | tuple[str, ...] | None

#: ``choices`` is any subset of the choices; ``day`` and ``days`` are written as in `core.days`.
ParameterKind = Literal[
    "number", "integer", "year", "flag", "choice", "choices", "text", "day", "days"
]

#: A parameter's name, and the values of it for which something applies.
Condition = tuple[str, tuple[Value, ...]]

_YES, _NO = ("true", "yes", "oui", "on", "1"), ("false", "no", "non", "off", "0")
#: Thousands set apart by spaces or apostrophes. Any other space separates two numbers.
_SPACED = re.compile(r"(?<![\d.,])\d{1,3}(?:[ \u00a0\u2009\u202f'’]\d{3})+(?!\d)")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?")


@dataclass(frozen=True)
class Choice:
    value: str
    label: Label
    #: Other spellings that an imported cell may use.
    synonyms: tuple[str, ...] = ()


def parse_number(text: str) -> float:
    """A typed number, with a decimal point or comma. Raises `ValueError` with the reason."""
    decimal, thousands = entry_marks()
    compact = _SPACED.sub(lambda digits: re.sub(r"\D", "", digits[0]), text)
    compact = re.sub(r"(?<=[-+])\s+", "", compact.strip().replace("−", "-"))
    if grouped := _GROUPED.fullmatch(compact):
        mark = grouped[1]
        if grouped[2] or grouped[3]:
            compact = compact.replace(mark, "")
        elif mark == thousands:
            whole, part = compact.replace(mark, ""), compact.replace(mark, decimal)
            raise ValueError(
                _("Write either {a} or {b}: the comma is unclear.", a=whole, b=part)
                if mark == ","
                else _("Write either {a} or {b}: the point is unclear.", a=whole, b=part)
            )
    try:
        number = float(compact.replace(",", ".").replace("_", " "))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise ValueError(_("“{text}” is not a number.", text=text))
    return number


def out_of_range(value: float, minimum: float | None, maximum: float | None) -> Text | None:
    if minimum is not None and value < minimum:
        return T("{value:.12g} is too small: the least is {n:.12g}.", value=value, n=minimum)
    if maximum is not None and value > maximum:
        return T("{value:.12g} is too large: the most is {n:.12g}.", value=value, n=maximum)
    return None


def _times(number: float, factor: float) -> float:
    """Rounded, since 0.07 times 100 is otherwise 7.000000000000001."""
    return float(f"{number * factor:.14g}")


@dataclass(frozen=True, kw_only=True)
class Parameter:
    name: str
    label: Text
    help: Text
    default: Value
    kind: ParameterKind = "number"
    unit: Label = ""
    minimum: float | None = None
    maximum: float | None = None
    standing: Standing = "setting"
    #: Where the default comes from.
    source: Label = ""
    #: A flag that may be ``blank`` has three states, and names "true" and "false" here.
    choices: tuple[Choice, ...] = ()
    #: Choices that depend on the data, such as the gears of a table. They follow ``choices``.
    choices_from: Callable[[_Inputs], Sequence[Choice]] | None = None
    #: What a blank means, such as "from the data". Without it the value may not be None.
    blank: Text | None = None
    expert: bool = False
    shown_if: Condition | None = None
    #: The parameter whose plausible range this one gives, and under which it is shown.
    range_of: str | None = None
    #: For a plausible range: whether it is a margin, one in percent of the value, a factor, or a
    #: factor on the mortality rate behind a percentage of eels that die or that survive.
    spread: Literal["margin", "percent", "factor", "deaths", "survival"] | None = None
    #: Shown and typed with the opposite sign: a change that is stored as −50 reads as a cut of 50.
    as_cut: bool = False
    #: A share that is stored from 0 to 1, and shown with a percent sign: 0.6 reads as 60%.
    as_percent: bool = False
    #: An amount of money, whose unit is the currency of its basin.
    is_money: bool = False
    #: For a fact of the site, which has no default: another site's value, so that scripts still
    #: run while it is blank. The window asks for it, and the result gets no verdict.
    stand_in: float | None = None

    def unit_in(self, currency: str) -> Label:
        return currency if self.is_money else self.unit

    def signed(self, number: float) -> float:
        """A stored number as the user sees it, or the reverse."""
        return 0 - number if self.as_cut else number

    @property
    def shown_limits(self) -> tuple[float | None, float | None]:
        limits = [None if n is None else self.signed(n) for n in (self.minimum, self.maximum)]
        return (limits[1], limits[0]) if self.as_cut else (limits[0], limits[1])

    def options(self, inputs: _Inputs | None = None) -> tuple[Choice, ...]:
        if self.choices_from and inputs is not None:
            return (*self.choices, *self.choices_from(inputs))
        return self.choices

    def fault(self, value: Value, inputs: _Inputs | None = None) -> Text | None:
        """Why ``value`` is not valid, or None."""
        if value is None:
            return None if self.blank else T("A value is needed.")
        if self.kind in ("number", "integer", "year"):
            if isinstance(value, bool | str | tuple) or not math.isfinite(value):
                return T("“{text}” is not a number.", text=value)
            if self.kind != "number" and value != int(value):
                return T("{value:.12g} is not a whole number.", value=value)
            return out_of_range(self.signed(value), *self.shown_limits)
        if not isinstance(value, {"flag": bool, "choices": tuple}.get(self.kind, str)):
            return T("“{text}” is not a possible value here.", text=value)
        if self.kind in ("choice", "choices") and (inputs is not None or not self.choices_from):
            known = [choice.value for choice in self.options(inputs)]
            for item in value if isinstance(value, tuple) else (value,):
                if item not in known:
                    return T("“{text}” is not one of: {known}.", text=item, known=known[:20])
        if self.kind in ("day", "days"):
            try:
                (days.parse_day if self.kind == "day" else days.parse_days)(str(value))
            except ValueError:
                return T("“{text}” is not a day of the year written MM-DD.", text=value)
        return None

    def parse(self, text: str) -> Value:
        """The value that typed ``text`` stands for. Raises `ValueError` with the reason."""
        text = text.strip()
        value: Value = text
        if not text and (self.blank or self.kind not in ("text", "days", "choices")):
            value = None
        elif self.as_percent:
            value = self._share(text)
        elif self.kind in ("number", "integer", "year"):
            number = self.signed(parse_number(text))
            value = int(number) if self.kind != "number" and number.is_integer() else number
        elif self.kind == "flag" and text.lower() in _YES + _NO:
            value = text.lower() in _YES
        elif self.kind == "choices":
            value = tuple(self._choice(part.strip()) for part in text.split(",") if part.strip())
        elif self.kind == "choice":
            value = self._choice(text)
        if fault := self.fault(value):
            raise ValueError(str(fault))
        return value

    def _share(self, text: str) -> float:
        """Without a percent sign the number is the share itself, as scripts give it."""
        number = parse_number(text.removesuffix("%"))
        if not text.endswith("%"):
            if 1 < number <= 100:
                raise ValueError(_("Add the percent sign: {n:.12g}%.", n=number))
            return number
        least, most = (None if n is None else _times(n, 100) for n in self.shown_limits)
        if fault := out_of_range(number, least, most):
            raise ValueError(str(fault))
        return _times(number, 0.01)

    def _choice(self, text: str) -> str:
        for choice in self.choices:
            names = (choice.value, english(choice.label), str(choice.label), *choice.synonyms)
            if text.casefold() in (name.casefold() for name in names):
                return choice.value
        return text

    def as_typed(self, value: Value) -> str:
        """``value`` in a form that `parse` reads back."""
        if isinstance(value, int | float) and not isinstance(value, bool):
            if self.as_percent:
                return _("{number}%", number=format_entry(_times(value, 100)))
            return format_entry(self.signed(value))
        return "" if value is None else self.show(value)

    def show(self, value: Value) -> str:
        """``value`` in words, without its unit."""
        if value is None:
            return str(self.blank or "")
        if isinstance(value, bool):
            named = {choice.value: str(choice.label) for choice in self.choices}
            return named.get(str(value).lower(), _("yes") if value else _("no"))
        if isinstance(value, int | float):
            if self.as_percent:
                return _("{number}%", number=format_exact(_times(value, 100)))
            return format_exact(self.signed(value))
        if self.kind in ("day", "days") and not self.fault(value):
            return days.show_days(str(value))
        labels = {choice.value: str(choice.label) for choice in self.choices}
        items = value if isinstance(value, tuple) else (value,)
        return ", ".join(labels.get(item, item) for item in items)


#: A calendar year.
year_parameter = partial(Parameter, kind="year", minimum=1800, maximum=2300)


class Values(Mapping[str, Value]):
    """A value for each parameter, with typed access."""

    def __init__(self, values: Mapping[str, Value]) -> None:
        self._values = dict(values)
        #: The parameters that were left blank, and hold their `Parameter.stand_in`.
        self.stood_in: frozenset[str] = frozenset()

    @classmethod
    def of(cls, parameters: Sequence[Parameter], given: Mapping[str, Value]) -> "Values":
        """The defaults of ``parameters``, overridden by ``given``."""
        values = {p.name: given.get(p.name, p.default) for p in parameters}
        lent = {p.name: p.stand_in for p in parameters if p.stand_in and values[p.name] is None}
        made = cls(values | lent)
        made.stood_in = frozenset(lent)
        return made

    def stated(self) -> "Values":
        """The values that the user gave: a parameter that holds only its stand-in is blank."""
        return Values(self._values | dict.fromkeys(self.stood_in))

    def __getitem__(self, name: str) -> Value:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def optional(self, name: str) -> float | None:
        return None if self[name] is None else self.number(name)

    def number(self, name: str) -> float:
        value = self[name]
        if not isinstance(value, int | float):
            raise TypeError(f"{name} is {value!r}, not a number")
        return float(value)

    def integer(self, name: str) -> int:
        return int(self.number(name))

    def flag(self, name: str) -> bool:
        return bool(self[name])

    def text(self, name: str) -> str:
        return "" if self[name] is None else str(self[name])

    def several(self, name: str) -> tuple[str, ...]:
        value = self[name]
        return value if isinstance(value, tuple) else ()

    def meets(self, condition: Condition | None) -> bool:
        return condition is None or self[condition[0]] in condition[1]
