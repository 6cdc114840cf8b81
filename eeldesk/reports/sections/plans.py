"""The scenarios and plans, with their measures in words."""

from dataclasses import replace

from eeldesk.core.scenarios import Measure
from eeldesk.core.text import _
from eeldesk.models import checks
from eeldesk.reports.excel.cells import Cell
from eeldesk.reports.sections.report import Part, Report


def write(report: Report) -> None:
    owners = [part for part in report.parts if part.node.scenarios]
    if not owners:
        return
    title = _("Scenarios and plans")
    sheet = report.page(title, _("The measures that each one is made of"), (190, 470))
    sheet.say(_("Their effects are compared in the results of each part."), "small")
    sheet.header([Cell(_("Name"), "header"), Cell(_("Measures"), "header")])
    for part in owners:
        sheet.add(*sheet.paragraph(part.title, "group"), ahead_pt=50)
        for scenario in part.node.scenarios:
            measures = [_described(report, part, measure) for measure in scenario.measures]
            cells = measures or [Cell(_("No measure"))]
            rows = []
            for number, cell in enumerate(cells, 1):
                last = number == len(cells)
                name = Cell(scenario.name if number == 1 else None, "strong", ruled=last)
                rows.append([name, replace(cell, ruled=last)])
            sheet.add(*rows)


def _described(report: Report, part: Part, measure: Measure) -> Cell:
    node = part.node
    owner = checks.measure_owner(node.described, report.workspace.inputs(node.id), measure)
    if owner is None:
        return Cell(_("A measure for a model that was deleted"), "bad")
    words = owner[0].describe(measure)
    return Cell(f"{node.find(measure.target).name} – {words}" if measure.target else words)
