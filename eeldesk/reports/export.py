"""One table alone, for another program or an official form to read."""

import datetime as dt
from pathlib import Path

from eeldesk.core.result import ResultTable
from eeldesk.reports.excel import text
from eeldesk.reports.excel.book import Book
from eeldesk.reports.excel.cells import as_date


def write_export(table: ResultTable, path: Path) -> None:
    """Column names in row 1 and unrounded values below, and nothing else. Raises `FileError`."""
    book = Book(str(table.title))
    sheet = book.workbook.add_worksheet(book.reserve(table.export_sheet or table.name))
    bold = book.workbook.add_format({"bold": True})
    iso = book.workbook.add_format({"num_format": "yyyy-mm-dd"})
    for number, column in enumerate(table.columns):
        sheet.write_string(0, number, text.for_cell(column.name), bold)
        for row, cell in enumerate(column.cells, 1):
            content = as_date(cell) if column.kind == "date" else cell
            if isinstance(content, dt.date):
                sheet.write_datetime(row, number, content, iso)
            elif isinstance(content, int | float):
                sheet.write_number(row, number, content)
            elif content is not None and str(content):
                sheet.write_string(row, number, text.for_cell(content))
    sheet.freeze_panes(1, 0)
    sheet.autofit(400)
    book.save(path)
