"""A sheet of the brief report, which takes each basin in turn."""

from collections.abc import Sequence

from eeldesk.core.digits import in_tonnes
from eeldesk.core.figures import Figure
from eeldesk.core.result import ResultTable
from eeldesk.core.text import Label
from eeldesk.reports.brief import tables
from eeldesk.reports.charts.figure import draw, drawings
from eeldesk.reports.excel import grid
from eeldesk.reports.excel.sheet import Line, Row, Sheet
from eeldesk.reports.sections.report import Part, Report, TaskRun


class Chapter:
    """Headings wait for what they head, so that no empty section or sheet is written."""

    def __init__(self, report: Report, title: Label, name: Label = "") -> None:
        """``name`` is that of the sheet, if the title is too long for it."""
        self.report = report
        self._title, self._name = title, name or title
        self._sheet: Sheet | None = None
        self._section: list[Line] = []
        self._heading: list[Line] = []

    @property
    def sheet(self) -> Sheet:
        if self._sheet is None:
            book, main = self.report.book, self.report.parts[0].main
            mark = main.mark if main else ""
            self._sheet = Sheet(book, book.reserve(self._name), grid.WIDTHS_PX, mark)
            self._sheet.say(self._title, "title")
        return self._sheet

    def close(self) -> None:
        if self._sheet:
            self._sheet.tighten()

    def section(self, part: Part) -> None:
        """What follows is about this part, and comes under its name and its cautions."""
        cautions = part.main.cautions if part.main else []
        self._section, self._heading = [(part.name, "heading"), *cautions], []

    def heading(self, words: Label) -> None:
        self._heading = [(words, "subheading")]

    def _above(self) -> list[Row]:
        lines, self._section, self._heading = self._section + self._heading, [], []
        return self.sheet.paragraphs(lines)

    def say(self, *lines: Line, ahead_pt: float = 0.0) -> None:
        """Paragraphs that stay on one page, together with ``ahead_pt`` of what follows."""
        if any(str(words) for words, _style in lines):
            if above := self._above():
                self.sheet.gap()
            self.sheet.add(*above, *self.sheet.paragraphs(lines), ahead_pt=ahead_pt)

    def rows(self, header: Row, rows: Sequence[Row], caption: Label = "") -> None:
        if rows:
            grid.add_table(self.sheet, header, rows, self._above(), caption)

    def table(self, table: ResultTable | None, titled: bool = True, grouped: bool = False) -> None:
        """If ``grouped``, the first column becomes headings."""
        if table is not None and len(table.columns) > 1:
            if titled:
                self.heading(table.title)
            self.rows(*tables.of_result(table, grouped))

    def figure(
        self,
        part: Part,
        run: TaskRun,
        figure: Figure | None,
        tallest_px: int,
        low: bool = False,
    ) -> None:
        """Of a gallery, the first drawing that a report shows."""
        for drawing in drawings(in_tonnes(figure))[:1] if figure else ():
            data, caveat = self.report.chart_data, str(run.result.caveat)
            if drawn := draw(data, drawing, part.name, run.mark, caveat, tallest_px, low):
                if above := self._above():
                    self.sheet.gap()
                needed = self.sheet.picture_pt(drawn.height_px, drawing.caption)
                self.sheet.add(*above, ahead_pt=needed)
                self.sheet.picture(drawn.chart, drawn.height_px, drawing.caption)
