"""What managers act on: where the eels are lost, the plans, and the items of Article 9."""

from eeldesk.core.kind import SEARCH
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import _
from eeldesk.reports.brief import opening, tables
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.brief.subjects import Subject, chart_named, table_named
from eeldesk.reports.sections.plans import measure_header, measure_rows
from eeldesk.reports.sections.report import Outcome, Part

_LOSSES_PX = 330
#: The tables that have a place of their own.
_PLACED = ("habitats", "losses", "plans", "article_9", "drivers", "checks")


def losses(page: Chapter, subject: Subject) -> None:
    part, main = subject.part, subject.part.main
    if main is None:
        return
    page.section(part)
    if chart := chart_named(main, "losses"):
        page.figure(part, main, chart, _LOSSES_PX)
    page.table(table_named(main, "losses"), titled=chart is None)
    page.table(table_named(main, "habitats"))


def models(page: Chapter, subject: Subject) -> None:
    """The findings of the models that are reported for their own sake."""
    for part in (subject.part,) if subject.part.is_model else subject.featured:
        if part.main is None:
            continue
        page.section(part)
        if part is not subject.part:
            page.say((part.main.result.answer if part.main.quotable else "", "answer"))
            opening.headline_figures(page, part.main)
        for table in part.main.tables:
            if table.role == "summary" and table.name not in _PLACED and len(table):
                page.table(table)
        _measures(page, part, part.node.scenarios)


def plans(page: Chapter, subject: Subject) -> None:
    part = subject.part
    if part.is_model:
        return
    page.section(part)
    search = next((each for each in part.outcomes if each.task.name == SEARCH), None)
    if part.node.scenarios or search or chart_named(part.main, "projection"):
        page.table(table_named(part.main, "plans"))
    _measures(page, part, part.node.scenarios)
    if search:
        _winner(page, part, search)


def _measures(page: Chapter, part: Part, scenarios: tuple[Scenario, ...]) -> None:
    rows = [row for each in scenarios for row in measure_rows(page.report, part, each)]
    if rows:
        page.heading(_("Measures"))
        page.rows(*tables.without_empty(measure_header(), rows))


def _winner(page: Chapter, part: Part, search: Outcome) -> None:
    page.heading(search.task.label)
    if search.mark:
        page.say(*search.alerts)
        return
    page.say((search.result.answer, "answer"))
    opening.headline_figures(page, search)
    if winner := search.result.winner:
        header, rows = measure_header(), measure_rows(page.report, part, winner)
        page.rows(*tables.without_empty(header, rows))
    page.say(*((f"•  {notice.text}", "caution") for notice in search.warnings[:2]))


def article_9(page: Chapter, subject: Subject) -> None:
    page.section(subject.part)
    page.table(table_named(subject.part.main, "article_9"), titled=False, grouped=True)
