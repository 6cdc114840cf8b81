"""One cell as the user types it, sees it and copies it."""

import csv
import io
import re
from collections.abc import Iterable

from eeldesk.core.parameters import parse_number
from eeldesk.core.table import Cell, Column
from eeldesk.core.table_checks import cell_fault
from eeldesk.core.text import _, format_entry, language, with_unit
from eeldesk.importing.terms.units import factor, in_own_unit, label_of
from eeldesk.importing.terms.words import choice_named, tidy
from eeldesk.importing.values import dates
from eeldesk.importing.values.numbers import is_missing, read_number

_FORMULA = re.compile(r"'*[=+\-@]")


def typed(column: Column, text: str) -> Cell:
    """The value of a typed cell. Raises `ValueError` with the reason if it has none."""
    text = tidy(text)
    if column.kind == "text" or not text:
        return text or None
    value: Cell = None
    if column.kind == "choice":
        value = choice_named(text, column.choices)
    if value is None and is_missing(text):
        return None
    if column.kind == "date":
        day = None if text.isdecimal() and len(text) != 8 else dates.read_date(text)
        value = day.isoformat() if day else None
    elif column.kind in ("year", "month"):
        value = dates.read_year(text) if column.kind == "year" else dates.read_month(text)
    elif column.kind != "choice":
        number = read_number(text)
        if number and number.unit and not number.unclear and factor(number.unit, column):
            value = in_own_unit(number.value, number.unit, column)
        else:
            value = parse_number(text)
        value = int(value) if column.kind == "integer" and value.is_integer() else value
    if value is None and column.kind in ("year", "month"):
        raise ValueError(
            _("“{text}” is not a year.", text=text)
            if column.kind == "year"
            else _("“{text}” is not a month.", text=text)
        )
    if value is None:
        raise ValueError(str(cell_fault(column, text)))
    return value


def shown(column: Column, cell: Cell) -> str:
    """A cell in a form that `typed` and a spreadsheet read back."""
    if cell is None:
        return ""
    if column.kind == "choice":
        return next((str(c.label) for c in column.choices if c.value == cell), str(cell))
    return cell if isinstance(cell, str) else format_entry(cell)


def displayed(column: Column, cell: Cell) -> str:
    """As `shown`, but with French dates day first. Copies keep ISO dates, which no one misreads."""
    text = shown(column, cell)
    if column.kind == "date" and language() == "fr":
        return re.sub(r"^(\d{4})-(\d\d)-(\d\d)$", r"\3/\2/\1", text)
    return text


def guarded(text: str) -> str:
    """Text that a spreadsheet will not take for a formula. Import removes the apostrophe."""
    return f"'{text}" if _FORMULA.match(text) and not re.fullmatch(r"-[\d.,]+", text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def for_clipboard(rows: Iterable[Iterable[str | None]]) -> str:
    """Rows of `guarded` cells, quoted so that a spreadsheet splits and unquotes none of them."""
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def as_plain_text(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return guarded(cell or "")
    return repr(cell).removesuffix(".0")


def heading_of(column: Column) -> str:
    unit = column.unit
    return with_unit(column.label, label_of(unit) if isinstance(unit, str) else unit)
