"""The Excel report on a project, a basin or a model."""

from pathlib import Path

from eeldesk.core.monitor import Monitor
from eeldesk.core.text import T, _
from eeldesk.project.workspace import Workspace
from eeldesk.reports.sections import (
    assumptions,
    contents,
    indicators,
    inputs,
    methods,
    parameters,
    plans,
    results,
    summary,
)
from eeldesk.reports.sections.report import Entry, Report


def write_report(
    workspace: Workspace, path: Path, node_id: str | None = None, monitor: Monitor | None = None
) -> None:
    """Report on the whole project, or on one node with the models that it uses.

    Nothing is run: results that are missing or out of date are marked. Raises `FileError` or
    `Cancelled`, and then leaves any earlier file as it was.
    """
    monitor = monitor or Monitor()
    report = Report.of(workspace, node_id or workspace.project.id, monitor.part(0, 0.1))
    summary.write(report)
    listing = contents.start(report)
    indicators.write(report)
    plans.write(report)
    assumptions.write(report)
    methods.write(report)
    for number, part in enumerate(report.parts):
        monitor.report(0.1 + 0.3 * number / len(report.parts), part.node.name)
        results.write(report, part, monitor)
    parameters.write(report)
    inputs.write(report, monitor.part(0.4, 0.5))
    report.chart_data.write(monitor.part(0.5, 0.6))
    about = _("The numbers that the charts are drawn from")
    report.entries += [Entry(_("Annex"), name, about, "") for name in report.chart_data.sheets]
    contents.fill(listing, report)
    monitor.report(0.6, T("Writing the workbook"))
    report.book.save(path, monitor)
