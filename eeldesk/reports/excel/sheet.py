"""A sheet written from top to bottom, which knows its heights and so where its pages end."""

import datetime as dt
import math
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any

from eeldesk.core.text import Label, _
from eeldesk.figures.wording import wrap
from eeldesk.reports.excel import text
from eeldesk.reports.excel.book import Book
from eeldesk.reports.excel.cells import STYLES, Cell, Style, date_format, rounded

#: What an upright A4 page holds at full size, with a little to spare for any printer.
PAGE_WIDTH_PX, PAGE_HEIGHT_PT = 660, 715.0
#: The width between the margins. A wider sheet is shrunk to it.
PRINTED_WIDTH_PX = 703
PT_PER_PX = 0.75
INDENT_PX = 9

_A4, _PICTURE_ROW_PX = 9, 12
_TALLEST_ROW_PT, _MOST_LINES, _MOST_BREAKS = 409.0, 20, 1023
#: How far a sheet may be shrunk to print on one page.
_LEAST_SCALE = 0.74

Row = Sequence[Cell]
Line = tuple[Label, Style]


class Sheet:
    def __init__(self, book: Book, name: str, widths_px: Sequence[int], warning: str = "") -> None:
        """``name`` comes from `Book.reserve`. ``warning`` heads every printed page."""
        self.book, self.name, self.widths_px = book, name, widths_px
        self.cells = book.workbook.add_worksheet(name)
        #: The next row to write, counted from 0, and the height used on its page.
        self.row, self.used_pt = 0, 0.0
        self._breaks: list[int] = []
        #: The height written so far, on all its pages.
        self._top_pt = 0.0
        self._repeated_pt = self._continued_pt = 0.0
        self._paginated = True
        #: The words that head a new page, to say what it goes on with.
        self._continued = self._next_continued = ""
        self.set_widths(widths_px)
        # Where Calibri is missing the columns come out wider, and would run onto a second page.
        self.cells.fit_to_pages(1, 0)
        self.cells.hide_gridlines(2)
        self.cells.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self.cells.set_paper(_A4)
        self.cells.set_margins(left=0.6, right=0.35, top=0.7, bottom=0.7)
        page = _("Page {page} of {pages}", page="&P", pages="&N")
        # Assigned, because XlsxWriter's setters read "&&G" as a picture and "&&[Page]" as a code.
        self.cells.set_footer()
        self.cells.footer = f"&L&8 {text.for_page_edge(book.title)}&R&8&A – {page}"
        if warning:
            self.cells.header = f"&R&B{text.for_page_edge(warning)}"

    def set_widths(self, widths_px: Sequence[int]) -> None:
        """Before any row is written, since their heights depend on it."""
        self.widths_px = widths_px
        for column, width in enumerate(widths_px):
            self.cells.set_column_pixels(column, column, width)
        if len(widths_px) == 1:
            # LibreOffice counts a lone column as one page however wide it is, and cuts it.
            self.cells.set_column_pixels(1, 1, 4)
            self.cells.write_string(0, 1, " ")

    @property
    def page_pt(self) -> float:
        """The height that a page holds. A wide sheet is shrunk, so its pages hold more."""
        return PAGE_HEIGHT_PT * max(sum(self.widths_px) / PRINTED_WIDTH_PX, 1)

    def scale_to_fit(self, pages_wide: int, pages_tall: int = 0) -> None:
        """Leave the page breaks to Excel."""
        self._paginated = False
        self.cells.fit_to_pages(pages_wide, pages_tall)

    def height_pt(self, row: Row) -> float:
        height, column = 0.0, 0
        for cell in row:
            words = cell.content if isinstance(cell.content, Label) else "0"
            width = sum(self.widths_px[column : column + cell.span]) - INDENT_PX * (column > 0)
            points = cell.points or _points(cell.style)
            lines = len(_lines(str(words), width, cell.style, points))
            height = max(height, max(lines, 1) * 1.3 * points + 3.25)
            column += cell.span
        return min(math.ceil(height / PT_PER_PX) * PT_PER_PX, _TALLEST_ROW_PT)

    def fits(self, height_pt: float) -> bool:
        is_new = self.used_pt <= max(self._repeated_pt, self._continued_pt)
        return is_new or self.used_pt + height_pt <= self.page_pt

    def keep(self, height_pt: float) -> None:
        """Start a new page unless this much fits on the present one."""
        if self._paginated and not self.fits(height_pt) and len(self._breaks) < _MOST_BREAKS:
            self._breaks.append(self.row)
            self.cells.set_h_pagebreaks(self._breaks)
            self.used_pt = self._repeated_pt
            for (cell,) in self.paragraph(self._continued, "small")[:1]:
                self._write(0, cell)
                self.gap(self.height_pt([cell]))
                self._continued_pt = self.used_pt

    def begin(self, continued: str) -> None:
        """Start a section. These words head each new page after its first row."""
        self._continued, self._next_continued = "", continued

    def new_page(self) -> None:
        self.keep(math.inf)

    def tighten(self) -> None:
        """Print a little smaller if the sheet then takes one page."""
        if self._breaks and self._top_pt * _LEAST_SCALE <= PAGE_HEIGHT_PT:
            self._breaks = []
            self.cells.set_h_pagebreaks([])
            self.scale_to_fit(1, 1)

    def gap(self, height_pt: float = 9.0) -> None:
        self.cells.set_row(self.row, height_pt)
        self.row, self.used_pt = self.row + 1, self.used_pt + height_pt
        self._top_pt += height_pt

    def add(self, *rows: Row, ahead_pt: float = 0.0, least_pt: float = 0.0) -> None:
        """Rows that stay on one page, together with ``ahead_pt`` of what follows."""
        heights = [max(self.height_pt(row), least_pt) for row in rows]
        if (together := sum(heights) + ahead_pt) < self.page_pt - self._repeated_pt:
            self.keep(together)
        for row, height in zip(rows, heights, strict=True):
            self.keep(height)
            column = 0
            for cell in row:
                self._write(column, cell)
                column += cell.span
            self.gap(height)
            self._continued = self._next_continued

    def paragraph(self, words: Label, style: Style = "text") -> list[Row]:
        """Rows across the sheet: none for no words, several if one could not be high enough."""
        span, whole = len(self.widths_px), text.for_cell(words)
        lines = _lines(whole, sum(self.widths_px), style, _points(style))
        if len(lines) <= _MOST_LINES:
            return [[Cell(whole, style, span=span)]] if whole.strip() else []
        parts = (lines[first : first + _MOST_LINES] for first in range(0, len(lines), _MOST_LINES))
        return [[Cell("\n".join(part), style, span=span)] for part in parts]

    def paragraphs(self, lines: Sequence[Line]) -> list[Row]:
        return [row for words, style in lines for row in self.paragraph(words, style)]

    def say(self, words: Label, style: Style = "text") -> None:
        self.add(*self.paragraph(words, style))

    def heading(self, words: Label, style: Style = "heading", ahead_pt: float = 75.0) -> None:
        self.gap()
        self.add(*self.paragraph(words, style), ahead_pt=ahead_pt)

    def header(self, row: Row) -> None:
        """A row that stays in view on screen and heads each printed page."""
        self.cells.repeat_rows(self.row)
        self.add(row)
        self.cells.freeze_panes(self.row, 0)
        self._repeated_pt = self.height_pt(row)

    def picture(self, chart: Any, height_px: int, caption: Label = "") -> None:
        """A chart across the page, never cut by a page break or parted from its caption."""
        self.keep(self.picture_pt(height_px, caption))
        chart.set_size({"width": sum(self.widths_px) - 4, "height": height_px})
        placing = {"x_offset": 1, "y_offset": 11, "description": text.for_chart(caption)}
        self.cells.insert_chart(self.row, 0, chart, placing)
        for _row in range(_picture_rows(height_px)):
            self.gap(_PICTURE_ROW_PX * PT_PER_PX)
        self.say(caption, "fine")

    def picture_pt(self, height_px: int, caption: Label = "") -> float:
        """The height that `picture` takes."""
        below = sum(map(self.height_pt, self.paragraph(caption, "fine")))
        return _picture_rows(height_px) * _PICTURE_ROW_PX * PT_PER_PX + below

    def _write(self, column: int, cell: Cell) -> None:
        content, cells, row = cell.content, self.cells, self.row
        if isinstance(content, float) and not math.isfinite(content):
            content = None
        changes: dict[str, Any] = {} if cell.ruled else {"bottom": 0}
        if cell.points:
            changes["font_size"] = cell.points
        if isinstance(content, dt.date | int | float):
            usual = date_format() if isinstance(content, dt.date) else rounded(content)
            # A number that is too wide is shrunk, since Excel would otherwise show ####.
            changes |= {"num_format": cell.shown_as or usual, "align": "right", "shrink": True}
        elif cell.right:
            changes |= {"text_wrap": True, "align": "right"}
        else:
            changes |= {"text_wrap": True, "align": "left", "indent": int(column > 0)}
        # Headers would touch. LibreOffice indents only some numbers of a row, so those have none.
        if cell.style == "header" and cell.right:
            changes["indent"] = 1
        look = self.book.format(cell.style, **changes)
        if cell.span > 1:
            cells.merge_range(row, column, row, column + cell.span - 1, "", look)
        if cell.link:
            cells.write_url(row, column, f"internal:'{cell.link}'!A1", look)
        if isinstance(content, dt.date):
            cells.write_datetime(row, column, content, look)
        elif isinstance(content, int | float):
            cells.write_number(row, column, content, look)
        elif content is not None and (words := text.for_cell(content)):
            cells.write_string(row, column, words, look)
        else:
            cells.write_blank(row, column, None, look)


def _picture_rows(height_px: int) -> int:
    return math.ceil((height_px + 14) / _PICTURE_ROW_PX)


def _points(style: Style) -> float:
    return float(STYLES[style].get("font_size", 10))


@lru_cache(maxsize=4096)
def _lines(words: str, width_px: int, style: Style, points: float) -> list[str]:
    ruler = partial(text.width_px, points=points, bold="bold" in STYLES[style])
    return wrap(words, width_px - 6, ruler)
