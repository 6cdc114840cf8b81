"""The methods and their references, and how to repeat the calculation."""

from collections.abc import Iterator

from eeldesk.core.kind import SEARCH
from eeldesk.core.text import _, format_date, spans
from eeldesk.project.document import SEED
from eeldesk.reports.brief import glossary
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.sections import methods
from eeldesk.reports.sections.report import Report

#: How the paragraph on each task begins. It is left out if that task was not run.
_OF_A_TASK = {SEARCH: "The plan search", "calibrate": "The lagoon’s calibration"}


def write(report: Report) -> None:
    page = Chapter(report, _("Methods"))
    several = sum(part.node.kind == "basin" for part in report.parts) > 1
    parts = [part for part in report.parts if several or part.node.kind != "project"]
    tasks = {run.task.name for part in report.parts for run in part.runs}
    not_run = tuple(start for task, start in _OF_A_TASK.items() if task not in tasks)
    described = list(methods.texts(parts, not_run))
    written = [*report.book.written(), *(words for _heading, each in described for words in each)]
    page.heading(_("Words used in this report"))
    page.say(*((f"•  {words}", "fine") for words in glossary.entries(" ".join(written))))
    for heading, paragraphs in described:
        page.heading(heading)
        for words in paragraphs:
            page.say((words, "fine"))
    page.heading(_("Checking the calculation"))
    words = _(
        "The equations, their sources and their limits are in EelDesk’s manual, in “Part 2: the "
        "methods”."
    )
    page.say((" ".join((*_how_to_repeat(report), words)), "fine"))
    page.close()


def _how_to_repeat(report: Report) -> Iterator[str]:
    if not (runs := [part.main.stored for part in report.parts if part.main]):
        return
    yield _(
        "These figures were computed on {date}, with EelDesk {versions}. To repeat the "
        "calculation, run the same data and settings in that version.",
        date=format_date(max(stored.made[:10] for stored in runs), "d MMMM y"),
        versions=sorted({stored.program_version for stored in runs}),
    )
    if any(stored.seed != SEED.default for stored in runs):
        seeds = spans(stored.seed for stored in runs)
        yield _("The setting “{name}” was {value}.", name=SEED.label, value=seeds)
