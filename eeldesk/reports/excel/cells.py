"""What a cell holds, and how it looks."""

import datetime as dt
import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from eeldesk.core.text import Label, format_date, language

Content = Label | float | dt.date | None
Style = Literal[
    "title", "heading", "subheading", "answer", "text", "small", "alert", "caution",
    "header", "group", "cell", "strong", "note", "good", "bad", "unsure", "link",
    "met", "not_met", "undecided", "fine", "label",
]  # fmt: skip

_NAVY, _GREY, _AMBER, _RED = "#17405f", "#5b6570", "#8f5a00", "#b3310b"
_RULED = {"bottom": 1, "bottom_color": "#dde1e6"}
_PARTED = {"left": 1, "left_color": "#ffffff"}
_BANNER = {"font_size": 13, "bold": True}
STYLES: dict[Style, dict[str, Any]] = {
    "title": {"font_size": 16, "bold": True, "font_color": _NAVY},
    "heading": {"font_size": 13, "bold": True, "font_color": _NAVY, "bottom": 1},
    "subheading": {"font_size": 11, "bold": True, "font_color": _NAVY},
    "answer": {"font_size": 11, "bg_color": "#eaf2f8"},
    "text": {},
    "fine": {"font_size": 9},
    "label": {"font_size": 9, "bold": True},
    "small": {"font_size": 9, "font_color": _GREY},
    "alert": {"bold": True, "font_color": _RED, "bg_color": "#fdece6"},
    "caution": {"font_color": _AMBER},
    "header": {"bold": True, "font_color": "#ffffff", "bg_color": _NAVY} | _PARTED,
    "group": {"bold": True, "bg_color": "#eaf2f8"},
    "cell": _RULED,
    "strong": _RULED | {"bold": True},
    "note": _RULED | {"font_size": 9, "font_color": _GREY},
    "good": _RULED | {"bold": True, "font_color": "#00714f"},
    "bad": _RULED | {"bold": True, "font_color": _RED},
    "unsure": _RULED | {"font_color": _AMBER},
    "link": _RULED | {"font_color": "#0b62a4", "underline": 1},
    "met": _BANNER | {"font_color": "#00714f", "bg_color": "#e3f4ed"},
    "not_met": _BANNER | {"font_color": _RED, "bg_color": "#fdece6"},
    "undecided": _BANNER | {"font_color": _AMBER, "bg_color": "#fdf3dd"},
}

YEAR, EXACT = "0", "General"
#: Excel's calendar is wrong before this day, so earlier dates are written as text.
FIRST_DATE = dt.date(1900, 3, 1)


@dataclass(frozen=True)
class Cell:
    content: Content = None
    style: Style = "cell"
    #: Excel's number format. Without one, a number shows about three digits.
    shown_as: str | None = None
    span: int = 1
    #: The name of the sheet that a click opens.
    link: str | None = None
    #: Whether text sits to the right, as a header over numbers does.
    right: bool = False
    #: False leaves out the line under it, to join it to the next row.
    ruled: bool = True
    #: The size of its font, if not that of its style.
    points: float | None = None
    #: For a header: its column is never parted from the one before it.
    follows: bool = False


def date_format(pattern: str = "d mmm yyyy") -> str:
    """With the months in the report's language, whatever that of the reader's Excel."""
    return ("[$-40C]" if language() == "fr" else "[$-809]") + pattern


def as_date(cell: Any) -> Content:
    """The date that an ISO string stands for. Anything else is left as it is."""
    try:
        day = dt.date.fromisoformat(cell)
    except (TypeError, ValueError):
        content: Content = cell
        return content
    return day if day >= FIRST_DATE else format_date(day)


def fixed(decimals: int) -> str:
    return "#,##0." + "0" * min(decimals, 15) if decimals > 0 else "#,##0"


def percent(decimals: int = 0) -> str:
    """The format of a share that is held as a fraction."""
    return fixed(decimals) + ('"\u00a0"%' if language() == "fr" else "%")


def rounded(value: float | None, decimals: int | None = None) -> str:
    """The format that shows ``decimals`` decimals, or else about three digits of ``value``."""
    if decimals is not None:
        return fixed(decimals)
    if not value or not math.isfinite(value):
        return fixed(0)
    if not 1e-4 <= abs(value) < 1e11:
        return "0.00E+00"
    return fixed(0 if value == round(value) else 2 - math.floor(math.log10(abs(value))))


def column_formats(cells: Iterable[Any], decimals: int | None) -> list[str]:
    """One format for the column, but for values that it would show as 0 or not at all."""
    numbers = [abs(cell) if isinstance(cell, int | float) else 0 for cell in cells]
    if decimals is not None or all(number == round(number) < 1e11 for number in numbers):
        return [fixed(decimals or 0)] * len(numbers)
    usual = statistics.median_high(number for number in numbers if number)
    places = min(max(2 - math.floor(math.log10(usual)), 0), 6)
    return [
        rounded(number) if 0 < number < 10**-places or number >= 1e11 else fixed(places)
        for number in numbers
    ]
