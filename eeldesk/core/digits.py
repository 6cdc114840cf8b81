"""How many digits a figure deserves: those that its interval supports, in tonnes when large."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from eeldesk.core.figures import Chart, Figure, Gallery
from eeldesk.core.result import Indicator, ResultColumn, ResultTable
from eeldesk.core.text import Label, T, Text, english, format_number
from eeldesk.core.verdict import TARGET_PERCENT

_KG_A_TONNE = 1000.0
_TONNES: dict[str, Label] = {"kg": "t", "kg a year": T("t a year")}
_MASS = re.compile(r"(kg|t)\b")
_LIMIT = re.compile(r"_(low|high)(?=_|$)")
_ENDS = ("minimum", "maximum")
_MOST_DECIMALS = 12
#: The most digits that are added to show the lower end of a mass.
_MOST_ADDED = 2


@dataclass(frozen=True)
class Rounded:
    """A figure and its interval, rounded alike and counted in ``unit``."""

    value: float | None
    low: float | None
    high: float | None
    unit: Label
    #: None leaves the figure as `format_number` writes it.
    decimals: int | None

    def __str__(self) -> str:
        return format_number(self.value, self.decimals)

    @property
    def limits(self) -> tuple[str, str] | None:
        if self.low is None or self.high is None:
            return None
        return format_number(self.low, self.decimals), format_number(self.high, self.decimals)

    @property
    def text(self) -> Text:
        """The value and its unit, for a sentence that is stored and translated later."""
        number = Text(id=f"{{n:,.{self.decimals}f}}" if self.decimals is not None else "{n}")
        number = number.replace(args={"n": self.value})
        if self.unit == "%":
            return T("{number}%", number=number)
        return T("{number}\u00a0{unit}", number=number, unit=self.unit) if self.unit else number


def _place(size: float, digits: int) -> int:
    """The number of decimals that gives ``size`` so many significant digits.

    It is negative when rounding to tens or more.
    """
    return digits - 1 - math.floor(math.log10(size))


def _supported(value: float, low: float | None, high: float | None) -> int | None:
    """The decimals that an interval supports.

    The nearer limit then lies from 3 to 30 units of the last digit away from the value.
    """
    if low is None or high is None or not low < high:
        return None
    reach = min(value - low, high - value)
    return _place(max(reach, (high - low) / 20) / 3, 1)


def is_large(unit: Label, values: Iterable[float | None]) -> bool:
    """Whether kilograms read better as tonnes."""
    return english(unit) in _TONNES and any(abs(each or 0) >= _KG_A_TONNE for each in values)


def rounded(
    value: float | None,
    low: float | None = None,
    high: float | None = None,
    unit: Label = "",
    decimals: int | None = None,
    *,
    target: float | None = None,
    tonnes: bool | None = None,
) -> Rounded:
    """A figure and its interval, with only the digits that the interval supports.

    ``decimals`` is the most that the figure may have. A mass with no interval has three digits, and
    a percentage keeps its units digit. Rounding never turns a figure into zero, nor moves it onto
    or past its ``target``. The target of a percentage is by default the Regulation's 40%.
    """
    low, value, high = (
        None if each is None or not math.isfinite(each) else float(each)
        for each in (low, value, high)
    )
    if english(unit) in _TONNES and (is_large(unit, [value]) if tonnes is None else tonnes):
        value, low, high, target = _tonnes((value, low, high, target))
        unit, decimals = _TONNES[english(unit)], None if decimals is None else decimals + 3
    if value is None:
        return Rounded(None, None, None, unit, decimals)
    if target is None and unit == "%":
        target = TARGET_PERCENT
    place = _supported(value, low, high)
    if place is None and _MASS.match(english(unit)):
        place = _place(abs(value), 3) if value else 0
    if place is not None and value:
        place = max(place, _place(abs(value), 1), *([0] if unit == "%" else []))
        if _MASS.match(english(unit)) and low and low > 0 and not round(low, place):
            # A lower end of 0 would say that there may be no eels at all.
            place = min(_place(low, 1), place + _MOST_ADDED)
    place = min((each for each in (place, decimals) if each is not None), default=None)
    if place is None:
        return Rounded(value, low, high, unit, None)
    while target is not None and place < _MOST_DECIMALS and _crosses(value, target, place):
        place += 1
    value, low, high = (None if each is None else round(each, place) for each in (value, low, high))
    return Rounded(value, low, high, unit, max(place, 0))


def _crosses(value: float, target: float, place: int) -> bool:
    apart = not math.isclose(value, target, rel_tol=1e-9)
    return apart and (round(value, place) - target) * (value - target) <= 0


def against_limit(value: float, limit: float, decimals: int) -> int:
    """The decimals, at least so many, that tell a figure from a limit that is rounded like it."""
    is_apart = not math.isclose(value, limit, rel_tol=1e-9, abs_tol=1e-9)
    while (
        is_apart and decimals < _MOST_DECIMALS and round(value, decimals) == round(limit, decimals)
    ):
        decimals += 1
    return decimals


def survivals(sum_a: float, limit: float | None = None) -> tuple[Text, Text | None]:
    """The share of the eels that survive a mortality, and the share that its limit requires.

    They read the same only if they are, and neither is rounded to none or all of the eels.
    """
    shares = [100 * math.exp(-rate) for rate in (sum_a, limit) if rate is not None]
    place = max(against_limit(share, end, 0) for share in shares for end in (0, 100))
    place = against_limit(shares[0], shares[-1], place)
    survive, *needed = (Rounded(share, None, None, "%", place).text for share in shares)
    return survive, needed[0] if needed else None


def is_probability(figure: Indicator | ResultColumn) -> bool:
    return figure.unit == "%" and "probability" in figure.name


def _rounded_down(percent: float | None) -> Rounded:
    """A probability is rounded down, so that 89.5% does not read as the 90% that is required."""
    whole = None if percent is None or math.isnan(percent) else math.floor(percent + 1e-9)
    return Rounded(whole, None, None, "%", 0)


def rounded_indicator(indicator: Indicator) -> Rounded:
    if is_probability(indicator):
        return _rounded_down(indicator.value)
    figures = (indicator.value, indicator.low, indicator.high)
    return rounded(*figures, indicator.unit, indicator.decimals, target=indicator.target)


def rounded_columns(table: ResultTable) -> dict[str, list[Rounded]]:
    """By column, the cells that are masses or percentages, or have an interval.

    A table has one unit of mass. The limits of the column ``NAME`` are those with ``_low`` and
    ``_high`` added to that name.
    """
    numbers = {
        column.name: column
        for column in table.columns
        if column.kind == "number"
        and all(cell is None or isinstance(cell, int | float) for cell in column.cells)
    }
    tonnes = any(is_large(column.unit, column.cells) for column in numbers.values())
    limits: dict[str, dict[str, str]] = {}
    for name in numbers:
        if (side := _LIMIT.search(name)) and (owner := _LIMIT.sub("", name)) in numbers:
            limits.setdefault(owner, {})[side[1]] = name
    found: dict[str, list[Rounded]] = {}
    for name, column in numbers.items():
        sides = limits.get(name, {})
        if len(sides) == 2:
            rows = zip(column.cells, *(table.cells(sides[s]) for s in ("low", "high")), strict=True)
            cells = [
                rounded(
                    v, lo, hi, column.unit, column.decimals, tonnes=tonnes, target=column.target
                )
                for v, lo, hi in rows
            ]
            found[name] = cells
            for end, other in sides.items():
                found[other] = [
                    Rounded(getattr(cell, end), None, None, cell.unit, cell.decimals)
                    for cell in cells
                ]
        elif is_probability(column):
            found[name] = list(map(_rounded_down, column.cells))
        elif name not in found and (
            _MASS.match(english(column.unit))
            or (column.unit == "%" and column.decimals is not None)
        ):
            about = (column.unit, column.decimals)
            found[name] = [
                rounded(cell, None, None, *about, tonnes=tonnes, target=column.target)
                for cell in column.cells
            ]
    return found


def in_tonnes(figure: Figure) -> Figure:
    """The figure with every axis of large masses converted from kilograms to tonnes."""
    if isinstance(figure, Gallery):
        return figure.replace(items=tuple(map(in_tonnes, figure.items)))
    return _chart_in_tonnes(figure) if isinstance(figure, Chart) else figure


def _chart_in_tonnes(chart: Chart) -> Chart:
    lying = chart.y.scale == "category"
    for name, axis in (("x", chart.x), ("y", chart.y)):
        fields = (name, "low", "high", "base") if (name == "x") == lying else (name,)
        values = (value for series in chart.series for value in getattr(series, name))
        if is_large(axis.unit, values):
            ends = dict(zip(_ENDS, _tonnes(getattr(axis, end) for end in _ENDS), strict=True))
            chart = chart.replace(
                **{name: axis.replace(unit=_TONNES[english(axis.unit)], **ends)},
                series=[
                    series.replace(**{field: _tonnes(getattr(series, field)) for field in fields})
                    for series in chart.series
                ],
                guides=[
                    guide.replace(value=guide.value / _KG_A_TONNE) if guide.axis == name else guide
                    for guide in chart.guides
                ],
            )
    return chart


def _tonnes(kilograms: Iterable[float | None]) -> list[float | None]:
    return [None if each is None else each / _KG_A_TONNE for each in kilograms]
