"""The page of the brief report on what changed since the last kept assessment."""

from eeldesk.core.digits import in_tonnes
from eeldesk.core.figures import Chart
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.result import ResultTable
from eeldesk.core.text import _, with_unit
from eeldesk.project.changes import words
from eeldesk.project.changes.comparison import Change, Comparison, baseline, compare
from eeldesk.reports.charts.figure import draw
from eeldesk.reports.excel.cells import YEAR, Cell, fixed
from eeldesk.reports.excel.sheet import Sheet
from eeldesk.reports.sections.report import Report

_WIDTHS_PX = (240, 130, 160, 130)
_CHART_PX = 300


def write(report: Report, monitor: Monitor) -> None:
    """There is no page if nothing else was kept."""
    workspace, top = report.workspace, report.parts[0]
    if (kept := baseline(workspace)) is None or kept.summary is None:
        return
    sheet = Sheet(report.book, report.book.reserve(_("What changed")), _WIDTHS_PX)
    sheet.say(_("What changed, and why"), "title")
    day = kept.summary.made[:10]
    sheet.say(_("Compared with “{name}”, archived on {day:date}.", name=kept.name, day=day))
    # The steps must end at the figure that the other pages give.
    runs = [top.main] if top.main else [part.main for part in report.parts if part.main]
    if not any(run.current for run in runs):
        sheet.say(_("Run the project to see what has changed."), "alert")
        return
    try:
        comparison = compare(workspace, kept, monitor)
    except InputError as error:
        sheet.say(str(error), "alert")
        return
    whole = top.node is workspace.project
    own = [each for each in comparison.changes if each.node == top.node.id]
    for number, change in enumerate(words.main_changes(comparison) if whole else own):
        if number and change.figures:
            sheet.new_page()
        _section(report, sheet, change, comparison)


def _section(report: Report, sheet: Sheet, change: Change, comparison: Comparison) -> None:
    sheet.heading(change.name)
    for line in words.ends(change, comparison):
        sheet.say(line, "answer")
    for line in words.cautions(change):
        sheet.say(line, "caution")
    if (waterfall := words.Waterfall.of(change, comparison)) is None:
        sheet.say(words.why_no_waterfall(change))
        return
    notes = [str(each) for each in waterfall.notes()]
    for note in notes:
        sheet.say(note)
    _chart(report, sheet, change, waterfall.steps_chart())
    _table(sheet, waterfall.steps_table(), with_ends=True)
    for cause, lines in waterfall.edits():
        if all(str(line) in " ".join(notes) for line in lines):
            continue
        sheet.heading(cause, "subheading", ahead_pt=15)
        for line in lines:
            sheet.say(f"•  {line}", "fine")
    if waterfall.years:
        _chart(report, sheet, change, waterfall.series_chart())
        _table(sheet, waterfall.series_table())


def _chart(report: Report, sheet: Sheet, change: Change, chart: Chart) -> None:
    shown, caveat = in_tonnes(chart), change.new.caveat if change.new else ""
    assert isinstance(shown, Chart)
    if drawn := draw(report.chart_data, shown, change.name, "", caveat, _CHART_PX):
        sheet.picture(drawn.chart, drawn.height_px)


def _table(sheet: Sheet, table: ResultTable, with_ends: bool = False) -> None:
    """One cell to a figure, as a number. ``with_ends`` puts the first and last rows in bold."""
    header = [
        Cell(
            with_unit(column.label, column.unit),
            "header",
            right=number > 0 or column.kind == "year",
        )
        for number, column in enumerate(table.columns)
    ]
    rows = [header]
    for n in range(len(table)):
        rows.append([])
        for number, column in enumerate(table.columns):
            shown_as = YEAR if column.kind == "year" else fixed(column.decimals or 0)
            if column.name == "change":
                shown_as = f"+{shown_as};-{shown_as};{shown_as}"
            is_end = with_ends and n in (0, len(table) - 1)
            cell = column.cells[n]
            rows[-1].append(Cell(cell, "strong" if is_end else "cell", shown_as, right=number > 0))
    sheet.gap()
    sheet.add(*rows, *sheet.paragraph(table.caption, "small"))
