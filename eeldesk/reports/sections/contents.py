"""The list of sheets, each a link."""

from itertools import groupby

from eeldesk.core.text import _
from eeldesk.reports.excel.cells import Cell
from eeldesk.reports.excel.sheet import Sheet
from eeldesk.reports.sections.report import Report


def start(report: Report) -> Sheet:
    """The sheet takes its place near the front, to be filled once the others are known."""
    sheet = Sheet(report.book, report.book.reserve(_("Contents")), (220, 340, 100))
    sheet.say(_("Contents"), "title")
    sheet.header([Cell(_("Sheet"), "header"), Cell(_("What it holds"), "header", span=2)])
    return sheet


def fill(sheet: Sheet, report: Report) -> None:
    for group, entries in groupby(report.entries, lambda entry: entry.group):
        sheet.add(*sheet.paragraph(group, "group"), ahead_pt=36)
        for entry in entries:
            link = Cell(entry.sheet, "link", link=entry.sheet)
            if entry.mark:
                sheet.add([link, Cell(entry.about), Cell(entry.mark, "bad")])
            else:
                sheet.add([link, Cell(entry.about, span=2)])
