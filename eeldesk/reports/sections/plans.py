"""The plans, with their measures in words."""

from dataclasses import replace

from eeldesk.core.scenarios import COST, Measure, Scenario
from eeldesk.core.text import _, with_unit
from eeldesk.models import checks
from eeldesk.reports.excel.cells import Cell, fixed
from eeldesk.reports.excel.sheet import Row
from eeldesk.reports.sections.report import Part, Report


def write(report: Report) -> None:
    owners = [part for part in report.parts if part.node.scenarios]
    if not owners:
        return
    title = _("Plans")
    sheet = report.page(title, _("The measures of each plan"), (170, 410, 80))
    sheet.say(_("Their effects are compared in the results of each part."), "small")
    currencies = [report.workspace.inputs(part.node.id).currency for part in owners]
    shared = currencies[0] if len(set(currencies)) == 1 else ""
    sheet.header(measure_header(shared))
    for part, currency in zip(owners, currencies, strict=True):
        own = _("costs in {currency}", currency=currency) if currency != shared else ""
        sheet.add(*sheet.paragraph(with_unit(part.title, own), "group"), ahead_pt=50)
        for scenario in part.node.scenarios:
            sheet.add(*measure_rows(report, part, scenario))


def measure_header(currency: str = "") -> Row:
    cost = Cell(with_unit(COST.label, currency), "header", right=True)
    return [Cell(_("Name"), "header"), Cell(_("Measures"), "header"), cost]


def measure_rows(report: Report, part: Part, scenario: Scenario) -> list[Row]:
    """A row for each measure and its cost, the first beside the scenario's name."""
    described = [_described(report, part, measure) for measure in scenario.measures]
    rows: list[Row] = []
    for number, cells in enumerate(described or [[Cell(_("No measure")), Cell()]]):
        row = [Cell(None if number else scenario.name, "strong"), *cells]
        rows.append([replace(cell, ruled=number >= len(described) - 1) for cell in row])
    return rows


def _described(report: Report, part: Part, measure: Measure) -> Row:
    node = part.node
    owner = checks.measure_owner(node.described, report.workspace.inputs(node.id), measure)
    if owner is None:
        return [Cell(_("A measure for a model that was deleted"), "bad"), Cell()]
    spec, inputs = owner
    words = spec.describe(measure)
    return [
        Cell(f"{node.find(measure.target).name} – {words}" if measure.target else words),
        Cell(spec.cost(measure, inputs), shown_as=fixed(0)),
    ]
