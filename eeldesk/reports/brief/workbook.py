"""The brief report: the same few sheets for one model or a hundred basins."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from eeldesk.core.monitor import Monitor
from eeldesk.core.text import T, _
from eeldesk.project.workspace import Workspace
from eeldesk.reports.brief import (
    changes,
    data,
    evidence,
    management,
    methods,
    opening,
    settings,
    titles,
    years,
)
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.brief.map import write as write_maps
from eeldesk.reports.brief.subjects import Subject, subjects_of
from eeldesk.reports.sections.report import Report


def write_brief(
    workspace: Workspace, path: Path, node_id: str | None = None, monitor: Monitor | None = None
) -> None:
    """As `write_report`, in about ten pages a basin. It reruns copies of quick models, to tell
    how far each setting moved the answer.
    """
    monitor = monitor or Monitor()
    report = Report.of(workspace, node_id or workspace.project.id, monitor.part(0, 0.1))
    subjects = subjects_of(report)
    opening.write(report, subjects, monitor.part(0.1, 0.25))
    choices = settings.Writer(monitor.part(0.42, 0.46))
    chapters: tuple[tuple[Chapter, Callable[[Chapter, Subject], None]], ...] = (
        (Chapter(report, _("Where the eels are lost"), _("Losses")), management.losses),
        (Chapter(report, _("The figures of each year"), _("Years")), years.write),
        (Chapter(report, titles.MODELS, _("Models")), management.models),
        (Chapter(report, management.title_of_plans(subjects), _("Plans")), management.plans),
        (Chapter(report, _("Reporting to the Commission"), _("Article 9")), management.article_9),
        (Chapter(report, titles.DATA, _("Data")), data.write),
        (Chapter(report, titles.EVIDENCE, _("Evidence")), partial(evidence.write, choices)),
    )
    for number, (chapter, write) in enumerate(chapters):
        for subject in subjects:
            monitor.report(0.25 + 0.25 * number / len(chapters), subject.part.name)
            write(chapter, subject)
        chapter.close()
    write_maps(report)
    changes.write(report, monitor.part(0.5, 0.55))
    methods.write(report)
    report.chart_data.write(monitor.part(0.55, 0.6), hidden=True)
    monitor.report(0.6, T("Writing the workbook"))
    report.book.save(path, monitor)
