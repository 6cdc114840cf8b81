"""A table on a sheet of its own, sized to its content, under a frozen header."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass

from eeldesk.core.monitor import Monitor
from eeldesk.core.text import _, format_number
from eeldesk.reports.excel import text
from eeldesk.reports.excel.book import Book
from eeldesk.reports.excel.cells import EXACT, Cell, Content
from eeldesk.reports.excel.sheet import INDENT_PX, PAGE_WIDTH_PX, Line, Sheet

_LYING_PAGE_PX = 990
#: How far a table may be shrunk to fit across a page.
_MOST_SHRINKING = 1.4
_WIDEST_PX, _NARROWED_PX = 250, 190
_MOST_PRINTED, _PRINTED_OF_LONG = 130, 20
_MOST_ROWS = 1_048_000


@dataclass(frozen=True)
class Field:
    header: str
    contents: Sequence[Content]
    #: A number format for each cell.
    formats: Sequence[str | None]

    @property
    def right(self) -> bool:
        return any(isinstance(content, int | float | dt.date) for content in self.contents)


def write_table(
    book: Book,
    name: str,
    above: Sequence[Line],
    fields: Sequence[Field],
    warning: str,
    monitor: Monitor,
) -> None:
    """``above`` are the title and the lines under it."""
    widths = [_width_px(field) for field in fields]
    if sum(widths) > _LYING_PAGE_PX * _MOST_SHRINKING:
        # Long texts take another line sooner than the table takes a second page across.
        widths = [min(width, _NARROWED_PX) for width in widths]
    total, count = sum(widths), min((len(field.contents) for field in fields), default=0)
    filler = [PAGE_WIDTH_PX - total] if total < PAGE_WIDTH_PX - 20 else []
    sheet = Sheet(book, name, widths + filler, warning)
    lying = total > PAGE_WIDTH_PX * 1.2
    pages = math.ceil(total / (_LYING_PAGE_PX * _MOST_SHRINKING)) if lying else 1
    sheet.scale_to_fit(pages)
    if lying:
        sheet.cells.set_landscape()
    if pages > 1:
        sheet.cells.repeat_columns(0)
    # The text above a wide table spans only the columns that fit on a screen or a page.
    sheet.widths_px = [w for n, w in enumerate(sheet.widths_px) if sum(widths[:n]) < 900]
    sheet.add(*sheet.paragraphs(above))
    if count > _MOST_PRINTED:
        words = _(
            "This sheet holds {rows} rows. Only the first {n} are printed.",
            rows=format_number(min(count, _MOST_ROWS), 0),
            n=_PRINTED_OF_LONG,
        )
        sheet.say(words, "small")
    if count > _MOST_ROWS:
        sheet.say(
            _("The table has more rows than a sheet can hold: the rest are left out."), "alert"
        )
    sheet.widths_px = widths + filler
    if not fields:
        return
    sheet.gap(6)
    top, rights = sheet.row, [field.right for field in fields]
    sheet.header([Cell(f.header, "header", right=r) for f, r in zip(fields, rights, strict=True)])
    if total > _LYING_PAGE_PX:
        sheet.cells.freeze_panes(sheet.row, 1)
    for row in range(min(count, _MOST_ROWS)):
        monitor.check()
        sheet.add(
            [
                Cell(field.contents[row], shown_as=field.formats[row], right=right)
                for field, right in zip(fields, rights, strict=True)
            ]
        )
    if count > _MOST_PRINTED:
        sheet.cells.print_area(0, 0, top + _PRINTED_OF_LONG, len(sheet.widths_px) - 1)


def _width_px(field: Field) -> int:
    widest = 0.0
    for content, shown_as in set(zip(field.contents, field.formats, strict=True)):
        if isinstance(content, dt.date):
            widest = max(widest, 82)
        elif isinstance(content, int | float):
            widest = max(widest, 7 * _digits(content, shown_as or EXACT))
        elif content is not None:
            widest = max(widest, min(text.width_px(str(content)), _WIDEST_PX))
    words = [text.width_px(word, bold=True) for word in field.header.split(" ")]
    header = max(*words, text.width_px(field.header, bold=True) / 2.4)
    return math.ceil(max(widest, min(header, _WIDEST_PX), 40)) + INDENT_PX + 12


def _digits(number: float, shown_as: str) -> int:
    """How many characters a number takes, so that it never shows as ####."""
    if shown_as == EXACT:
        return min(len(f"{number:.10g}"), 12)
    if "E" in shown_as:
        return 9
    if ";" in shown_as:
        return 4
    return len(f"{number:,.{len(shown_as.partition('.')[2])}f}")
