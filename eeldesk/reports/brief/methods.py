"""The methods and their references, and how to repeat the calculation."""

from eeldesk.core.text import _, format_date, spans
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.sections import methods
from eeldesk.reports.sections.report import Report


def write(report: Report) -> None:
    page = Chapter(report, _("Methods"))
    several = sum(part.node.kind == "basin" for part in report.parts) > 1
    parts = [part for part in report.parts if several or part.node.kind != "project"]
    for heading, paragraphs in methods.texts(parts):
        page.heading(heading)
        for words in paragraphs:
            page.say((words, "fine"))
    runs = [part.main.stored for part in report.parts if part.main]
    if runs:
        words = _(
            "Last computed on {date}, with EelDesk {versions}. Seeds of the random draws: "
            "{seeds}. The project file repeats the calculation, and the full workbook lists every "
            "parameter, input table and warning.",
            date=format_date(max(stored.made[:10] for stored in runs), "d MMMM y"),
            versions=sorted({stored.program_version for stored in runs}),
            seeds=spans(stored.seed for stored in runs),
        )
        page.heading(_("Program version and seeds"))
        page.say((words, "fine"))
    page.close()
