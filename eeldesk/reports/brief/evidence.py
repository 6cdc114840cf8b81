"""What the answer rests on, and what to measure next."""

from eeldesk.core.standing import STANDINGS, Standing
from eeldesk.core.text import TN, Label, _, with_unit
from eeldesk.project.disclosure import unsure_inputs
from eeldesk.reports.brief import opening, tables
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.brief.subjects import Subject, chart_named, notes_about, table_named
from eeldesk.reports.excel.cells import Cell
from eeldesk.reports.sections.report import Part
from eeldesk.reports.sections.summary import distinct

_DRIVERS_PX, _MOST_DRIVERS, _MOST_WARNINGS = 380, 5, 5


def write(page: Chapter, subject: Subject) -> None:
    part, main = subject.part, subject.part.main
    page.section(part)
    if opening.long_note(part) or part is not page.report.parts[0]:
        page.say((part.node.note, "text"))
    if main and main.obstacles:
        page.heading(_("Obstacles to a verdict"))
        page.say(*((f"•  {words}", "fine") for words in main.obstacles))
    if main:
        page.figure(part, main, chart_named(main, "drivers"), _DRIVERS_PX)
    if drivers := table_named(main, "drivers"):
        # The chart shows how far each moves the escapement.
        shown = tables.without(drivers, "least_percent", "most_percent")
        dashed = (
            column.replace(cells=["–" if cell is None else cell for cell in column.cells])
            if column.name == "flip_value"
            else column
            for column in shown.columns
        )
        page.table(tables.some_rows(shown.replace(columns=tuple(dashed)), slice(_MOST_DRIVERS)))
    page.say(*notes_about(main, "draws"))
    _warnings(page, subject)
    rows = [
        [Cell(each.node.name, "strong"), Cell(words)]
        for each in (part, *subject.models)
        if (words := _inputs(page, each))
    ]
    page.heading(_("Inputs"))
    page.rows([Cell(_("Part"), "header"), Cell(_("Data and their standing"), "header")], rows)


def _warnings(page: Chapter, subject: Subject) -> None:
    """One of each sort: the subject's own, then those of its models that it does not repeat."""
    found = distinct(
        ("" if part is subject.part else str(part.node.name), notice)
        for part in (subject.part, *subject.models)
        for notice in (part.main.warnings if part.main else ())
        if not notice.disclosure  # The table of inputs says as much.
    )
    page.heading(_("Main warnings"))
    for words in found[:_MOST_WARNINGS]:
        page.say((f"•  {words}", "fine"))
    if (rest := len(found) - _MOST_WARNINGS) > 0:
        more = TN(
            "{n} more warning is in the full workbook.",
            "{n} more warnings are in the full workbook.",
            rest,
        )
        page.say((more, "small"))


def _inputs(page: Chapter, part: Part) -> str:
    """The tables that a part reads, and how many of its parameters are unsure, by standing."""
    workspace, node = page.report.workspace, part.node
    result = part.main.result if part.main else None
    named: dict[Standing, list[Label]] = {}
    for name, table in workspace.inputs(node.id).tables.items():
        if not result or name not in result.unused:
            named.setdefault(table.origin.standing, []).append(node.described.table(name).label)
    listed = [label for labels in named.values() for label in labels]
    for standing, labels in unsure_inputs(workspace, node.id, result=result).items():
        if count := sum(label not in listed for label in labels):
            named.setdefault(standing, []).append(TN("{n} parameter", "{n} parameters", count))
    return ". ".join(
        with_unit(", ".join(map(str, labels)), STANDINGS[standing])
        for standing, labels in named.items()
    )
