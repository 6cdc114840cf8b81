"""The results of one part: a page of answers, indicators and charts, and a sheet for each table."""

from dataclasses import replace
from itertools import groupby

from eeldesk.core.figures import Figure, Gallery, Map
from eeldesk.core.kind import RUN
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import ResultColumn, ResultTable
from eeldesk.core.text import Label, _, with_unit
from eeldesk.reports.charts.figure import draw, drawings
from eeldesk.reports.excel.cells import YEAR, as_date, column_formats
from eeldesk.reports.excel.sheet import Line, Row, Sheet
from eeldesk.reports.excel.table import Field, write_table
from eeldesk.reports.sections import indicators
from eeldesk.reports.sections.report import Part, Report, TaskRun

#: Beyond this many parts, only the project and its basins have charts, to keep Excel quick.
MOST_PARTS_CHARTED = 40


def write(report: Report, part: Part, monitor: Monitor) -> None:
    marks = [run.mark for run in part.runs] + [_("NO RESULT") if part.absence else ""]
    mark = ", ".join(dict.fromkeys(each for m in marks if m for each in m.split(", ")))
    name = report.enter(
        f"{part.number} {part.node.name}", _("Results and charts"), part.title, mark
    )
    sheet = Sheet(report.book, name, indicators.WIDTHS_PX, part.main.mark if part.main else mark)
    sheet.say(part.title, "title")
    sheet.say(part.node.described.label, "small")
    sheet.say(part.node.note)
    sheet.say(part.absence, "alert")
    charted = len(report.parts) <= MOST_PARTS_CHARTED or not part.is_model
    if not charted:
        sheet.say(_("For the charts of this model, write the report of its basin."), "small")
    for run in part.runs:
        _write_run(sheet, run)
        if charted and run is part.main:
            _overview(report, sheet, part)
        for figure in run.result.figures if charted else ():
            monitor.check()
            _figure(report, sheet, part, figure, run)
        if charted and run.result.map:
            _figure(report, sheet, part, run.result.map, run)
    if charted and part.main is None:
        _overview(report, sheet, part)
    tables = [(table, run) for run in part.runs for table in run.tables]
    for role in ("summary", "detail", "diagnostic"):
        for table, run in tables:
            # A table made for export only repeats the others in an official form's layout.
            if table.role == role and table.export_sheet is None:
                _table(report, part, table, run, monitor)


def _write_run(sheet: Sheet, run: TaskRun) -> None:
    result = run.result
    sheet.heading(_("Results") if run.task.name == RUN else run.task.label, ahead_pt=130)
    sheet.add(*sheet.paragraphs(run.statement(result.answer)))
    listed = [(indicators.indicator_row(each), each.help) for each in result.indicators]
    _annotated(sheet, indicators.indicator_header(), listed)
    listed = [(indicators.estimate_row(each), each.note) for each in result.estimates]
    _annotated(sheet, indicators.estimate_header(), listed)
    if run.obstacles:
        sheet.heading(_("Obstacles to a verdict"), "subheading")
        for words in run.obstacles:
            sheet.say(f"•  {words}")
    sheet.gap()
    for notice in run.warnings:
        sheet.say(f"•  {notice.text}", "caution")


def _annotated(sheet: Sheet, header: Row, rows: list[tuple[Row, Label]]) -> None:
    """Rows with a note under each. Neighbours that have the same note share it."""
    if rows:
        sheet.gap()
        sheet.add(header, ahead_pt=60)
    for note, group in groupby(rows, lambda noted: str(noted[1])):
        joined = [[replace(cell, ruled=not note) for cell in row] for row, _note in group]
        for row in joined[:-1]:
            sheet.add(row)
        sheet.add(joined[-1], *sheet.paragraph(note, "note"))


def _overview(report: Report, sheet: Sheet, part: Part) -> None:
    """The picture of the set-up, unless the result has its own."""
    overview, main = part.node.described.overview, part.main
    figure = overview(report.workspace.inputs(part.node.id)) if overview else None
    drawn = [str(each.title) for each in main.result.figures] if main else []
    if figure and str(figure.title) not in drawn:
        _figure(report, sheet, part, figure, main if main and main.current else None)


def _figure(
    report: Report, sheet: Sheet, part: Part, figure: Figure | Map, run: TaskRun | None
) -> None:
    mark, caveat = (run.mark, str(run.result.caveat)) if run else ("", "")
    shown, more = [figure] if isinstance(figure, Map) else drawings(figure), ""
    if isinstance(figure, Gallery) and len(shown) < len(figure.items):
        more = _("This is one of {n} charts that EelDesk can show.", n=len(figure.items))
    for drawing in shown:
        if drawn := draw(report.chart_data, drawing, part.title, mark, caveat):
            sheet.picture(drawn.chart, drawn.height_px, f"{drawing.caption}\n{more}".strip())


def field_of(column: ResultColumn) -> Field:
    cells = column.cells
    formats: list[str | None] = [YEAR if column.kind == "year" else None] * len(cells)
    if column.kind == "date":
        cells = [as_date(cell) for cell in cells]
    elif column.name == indicators.PROBABILITY:
        formats = [indicators.BOUNDED] * len(cells)
    elif column.kind == "number":
        formats = list(column_formats(cells, column.decimals))
    return Field(with_unit(column.label, column.unit), cells, formats)


def _table(report: Report, part: Part, table: ResultTable, run: TaskRun, monitor: Monitor) -> None:
    name = report.enter(f"{part.number} {table.title}", table.title, part.title, run.mark)
    above: list[Line] = [(table.title, "title"), (part.title_of(run), "subheading")]
    above += [*run.cautions, (table.caption, "small")]
    fields = [field_of(column) for column in table.columns]
    write_table(report.book, name, above, fields, run.mark, monitor)
