"""A sheet of the brief report, which takes each basin in turn."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from eeldesk.core.digits import in_tonnes
from eeldesk.core.figures import Figure, Gallery
from eeldesk.core.result import Indicator, ResultTable
from eeldesk.core.text import Label, _
from eeldesk.reports.brief import numbers
from eeldesk.reports.brief.impersonal import for_the_reader
from eeldesk.reports.charts.figure import draw, drawings
from eeldesk.reports.excel import columns
from eeldesk.reports.excel.sheet import PRINTED_WIDTH_PX, Line, Row, Sheet
from eeldesk.reports.sections.report import Part, Report, TaskRun


class Chapter:
    """Headings wait for what they head, so that no empty section or sheet is written.

    The rows wait too, until `close`, because the columns must suit all the tables of the sheet.
    """

    def __init__(self, report: Report, title: Label, name: Label = "") -> None:
        """``name`` is that of the sheet, if the title is too long for it."""
        self.report = report
        self._title, self._name = title, name or title
        self._sheet: Sheet | None = None
        self._section: list[Line] = []
        self._heading: list[Line] = []
        self._tables: list[columns.Table] = []
        self._indicators: Sequence[Indicator] = ()
        self._widest_px = PRINTED_WIDTH_PX
        self._steps: list[Callable[[Sheet], None]] = []

    def _opened(self) -> Sheet:
        if self._sheet is None:
            book, main = self.report.book, self.report.parts[0].main
            self._sheet = Sheet(book, book.reserve(self._name), (), main.mark if main else "")
            self._steps.append(lambda sheet: sheet.say(self._title, "title"))
            book.unfinished.append(self._write)
        return self._sheet

    @property
    def sheet(self) -> Sheet:
        """With all that was waiting written on it. Its columns can no longer change."""
        sheet = self._opened()
        self._write()
        return sheet

    def _write(self) -> None:
        sheet, steps, self._steps = self._opened(), self._steps, []
        if not sheet.widths_px:
            self._widest_px, widths = columns.layout(self._tables)
            sheet.set_widths(widths)
        for step in steps:
            step(sheet)

    def close(self) -> None:
        if self._sheet:
            self.sheet.tighten()

    def later(self, step: Callable[[Sheet], None]) -> None:
        """Write on the sheet, in turn, once its columns are known."""
        self._opened()
        self._steps.append(step)

    def section(self, part: Part) -> None:
        """What follows is about this part, and comes under its name and its cautions."""
        cautions = part.main.cautions if part.main else []
        self._indicators = part.main.result.indicators if part.main else ()
        self._section, self._heading = [(part.name, "heading"), *cautions], []
        if sum(each.node.kind == "basin" for each in self.report.parts) > 1:
            words = _("{name}, continued", name=part.name)
            self._steps.append(lambda sheet: sheet.begin(words))

    def heading(self, words: Label) -> None:
        self._heading = [(words, "subheading")]

    def introduce(self, words: Label) -> None:
        """A sentence that stays on the page of what comes next."""
        self._section.append((words, "text"))

    def _above(self) -> list[Line]:
        lines, self._section, self._heading = self._section + self._heading, [], []
        return lines

    def say(self, *lines: Line, ahead_pt: float = 0.0) -> None:
        """Paragraphs that stay on one page, together with ``ahead_pt`` of what follows."""
        if not any(str(words) for words, _style in lines):
            return
        above = self._above()

        def write(sheet: Sheet) -> None:
            if above:
                sheet.gap()
            sheet.add(*sheet.paragraphs([*above, *lines]), ahead_pt=ahead_pt)

        self.later(write)

    def rows(self, header: Row, rows: Sequence[Row], caption: Label = "") -> None:
        if not rows:
            return
        again: list[Line] = [
            (_("{name}, continued", name=words), "label") for words, _style in self._heading
        ]
        above = self._above()
        self._tables.append((header, rows))

        def write(sheet: Sheet) -> None:
            pieces = list(columns.split((header, rows), self._widest_px))
            for piece in pieces:
                heads = sheet.paragraphs(above if piece is pieces[0] else again)
                columns.add_table(sheet, piece, heads, caption if piece is pieces[-1] else "")

        self.later(write)

    def priced(self, header: Row, rows: Sequence[Row], caption: Label = "") -> None:
        """Long words across the page, each with one figure in the last column."""
        if not rows:
            return
        above = self._above()

        def write(sheet: Sheet) -> None:
            span = len(sheet.widths_px) - 1
            head, *body = ([replace(first, span=span), *rest] for first, *rest in (header, *rows))
            columns.add_table(sheet, (head, body), sheet.paragraphs(above), caption)

        self.later(write)

    def table(self, table: ResultTable | None, titled: bool = True, grouped: bool = False) -> None:
        """If ``grouped``, the first column becomes headings."""
        if table is not None and len(table.columns) > 1 and len(table):
            if titled:
                self.heading(table.title)
            table = table.replace(caption=for_the_reader(table.caption))
            self.rows(*numbers.of_result(table, grouped, self._indicators))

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
                caption = f"{for_the_reader(drawing.caption)} {one_of_several(figure)}".strip()
                self.picture(drawn.chart, drawn.height_px, caption)

    def picture(self, chart: object, height_px: int, caption: Label = "") -> None:
        above = self._above()

        def write(sheet: Sheet) -> None:
            if above:
                sheet.gap()
            sheet.add(*sheet.paragraphs(above), ahead_pt=sheet.picture_pt(height_px, caption))
            sheet.picture(chart, height_px, caption)

        self.later(write)


def one_of_several(figure: Figure | None) -> str:
    if isinstance(figure, Gallery) and len(figure.items) > 1:
        return _("This is one of {n} charts that EelDesk can show.", n=len(figure.items))
    return ""
