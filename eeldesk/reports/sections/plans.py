"""The scenarios and plans, with their measures in words."""

from eeldesk.core import checks
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import _
from eeldesk.reports.excel.cells import Cell
from eeldesk.reports.excel.sheet import Row
from eeldesk.reports.sections.report import Part, Report


def write(report: Report) -> None:
    owners = [part for part in report.parts if part.node.scenarios]
    if not owners:
        return
    title = _("Scenarios and plans")
    sheet = report.page(title, _("The measures that each one is made of"), (190, 130, 340))
    sheet.say(_("Their effects are compared in the results of each part."), "small")
    sheet.header([Cell(name, "header") for name in (_("Name"), _("Acts on"), _("Measure"))])
    for part in owners:
        sheet.add(*sheet.paragraph(part.title, "group"), ahead_pt=50)
        for scenario in part.node.scenarios:
            measures = [_described(report, part, measure) for measure in scenario.measures]
            first, *rest = measures or [[Cell(), Cell(_("No measure"))]]
            sheet.add([Cell(scenario.name, "strong"), *first], *([Cell(), *row] for row in rest))


def _described(report: Report, part: Part, measure: Measure) -> Row:
    node = part.node
    owner = checks.measure_owner(node.described, report.workspace.inputs(node.id), measure)
    if owner is None:
        return [Cell(), Cell(_("A measure for a model that was deleted"), "bad")]
    acted_on = node.find(measure.target) if measure.target else node
    return [Cell(acted_on.name), Cell(owner[0].describe(measure))]
