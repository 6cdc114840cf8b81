"""The sheets that hold the numbers behind the charts, one block under another."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from xlsxwriter.utility import xl_range_formula

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Axis
from eeldesk.core.monitor import Monitor
from eeldesk.core.text import _
from eeldesk.reports.excel import text
from eeldesk.reports.excel.book import Book
from eeldesk.reports.excel.cells import EXACT, Cell, date_format
from eeldesk.reports.excel.sheet import Sheet

#: Excel's number for 1 January 1970.
_EPOCH = 25569
_ROWS_A_SHEET, _COLUMN_PX, _COLUMNS_SIZED = 500_000, 110, 6


def serial(axis: Axis, values: ArrayLike) -> Floats:
    """Values of an axis as Excel holds them. What a log axis cannot show becomes a gap."""
    array = np.asarray(values, dtype=float)
    if axis.scale == "log":
        return np.where(array > 0, array, np.nan)
    return array + _EPOCH if axis.scale == "date" else array


@dataclass(frozen=True)
class Range:
    """A column of a block: formulas for its header and its cells, and what they hold."""

    header: str
    cells: str
    contents: list[float | str | None]


class Block:
    """The columns of one chart, under its title and a row of headers."""

    def __init__(self, sheet: str, top: int, title: str) -> None:
        self.sheet, self.top, self.title = sheet, top, title
        self.columns: list[tuple[str, str, Range]] = []

    @property
    def bottom(self) -> int:
        return self.top + 3 + max((len(each.contents) for *_rest, each in self.columns), default=0)

    def numbers(self, header: str, values: ArrayLike, axis: Axis | None = None) -> Range:
        listed = np.asarray(values, dtype=float).tolist()
        shown_as = date_format() if axis and axis.scale == "date" else EXACT
        return self._add(header, shown_as, [v if math.isfinite(v) else None for v in listed])

    def words(self, header: str, words: Sequence[object]) -> Range:
        return self._add(header, EXACT, [text.for_chart(word) or " " for word in words])

    def _add(self, header: str, shown_as: str, contents: list[float | str | None]) -> Range:
        header = text.for_chart(header) or " "
        for known, _shown_as, column in self.columns:
            if known == header and column.contents == contents:
                return column
        number, first = len(self.columns), self.top + 2
        last = first + max(len(contents), 1) - 1
        column = Range(
            "=" + xl_range_formula(self.sheet, first - 1, number, first - 1, number),
            "=" + xl_range_formula(self.sheet, first, number, last, number),
            contents,
        )
        self.columns.append((header, shown_as, column))
        return column


class ChartData:
    """Blocks are kept until `write`, so that their sheets come last in the workbook."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.sheets: dict[str, list[Block]] = {}
        self._last: Block | None = None

    def block(self, title: str) -> Block:
        if self._last is None or self._last.bottom > _ROWS_A_SHEET:
            self._last = Block(self.book.reserve(_("Chart data")), 3, title)
        else:
            self._last = Block(self._last.sheet, self._last.bottom, title)
        self.sheets.setdefault(self._last.sheet, []).append(self._last)
        return self._last

    def write(self, monitor: Monitor, hidden: bool = False) -> None:
        """A ``hidden`` sheet is not printed with its workbook."""
        for name, blocks in self.sheets.items():
            sheet = Sheet(self.book, name, [_COLUMN_PX] * _COLUMNS_SIZED)
            sheet.scale_to_fit(1)
            sheet.add([Cell(_("Chart data"), "title", span=_COLUMNS_SIZED)])
            about = _("The numbers that the charts are drawn from. They are not printed.")
            sheet.add([Cell(about, "small", span=_COLUMNS_SIZED)])
            if hidden:  # LibreOffice would print it all the same if it had a print area.
                sheet.cells.hide()
            else:
                sheet.cells.print_area(0, 0, 1, _COLUMNS_SIZED - 1)
            sheet.widths_px = [_COLUMN_PX] * max(_COLUMNS_SIZED, *(len(b.columns) for b in blocks))
            sheet.cells.set_column_pixels(0, len(sheet.widths_px) - 1, _COLUMN_PX)
            for number, block in enumerate(blocks):
                monitor.report(number / len(blocks))
                self._write_block(sheet, block)

    def _write_block(self, sheet: Sheet, block: Block) -> None:
        sheet.row = block.top
        sheet.add([Cell(block.title, "subheading", span=_COLUMNS_SIZED)])
        sheet.add([Cell(header, "header", right=True) for header, *_rest in block.columns])
        for number, (_header, shown_as, column) in enumerate(block.columns):
            look = self.book.format("text", num_format=shown_as)
            for row, content in enumerate(column.contents, sheet.row):
                if isinstance(content, str):
                    sheet.cells.write_string(row, number, content, look)
                elif content is not None:
                    sheet.cells.write_number(row, number, content, look)
