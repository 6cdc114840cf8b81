"""A page for the map of each river that was given as one."""

from eeldesk.core.text import _
from eeldesk.reports.charts.figure import draw
from eeldesk.reports.excel.sheet import PAGE_WIDTH_PX, Sheet
from eeldesk.reports.sections.report import Report


def write(report: Report) -> None:
    sheet = None
    for part in report.parts:
        if not (run := part.main) or not (drawing := run.result.map):
            continue
        if sheet is None:
            # Within one column a chart keeps its width, and so its proportions, whatever the fonts.
            sheet = Sheet(report.book, report.book.reserve(_("Map")), [PAGE_WIDTH_PX], run.mark)
            sheet.say(_("Map"), "title")
        else:
            sheet.new_page()
        sheet.add(*sheet.paragraphs([(part.name, "heading"), *run.cautions]))
        if drawn := draw(report.chart_data, drawing, part.name, run.mark, str(run.result.caveat)):
            sheet.picture(drawn.chart, drawn.height_px, drawing.caption)
