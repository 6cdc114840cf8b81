"""What the answer rests on, and what to measure next."""

from eeldesk.core.text import TN, Label, Text, _
from eeldesk.reports.brief import opening, tables
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.brief.impersonal import for_the_reader
from eeldesk.reports.brief.subjects import Subject, chart_named, table_named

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
        shown = shown.replace(columns=tuple(dashed), caption=for_the_reader(shown.caption))
        if len(shown) > _MOST_DRIVERS:
            more = tables.first_rows_only(_MOST_DRIVERS, len(shown))
            shown = shown.replace(caption=f"{shown.caption} {more}")
        page.table(tables.some_rows(shown, slice(_MOST_DRIVERS)))
    _warnings(page, subject)


def _warnings(page: Chapter, subject: Subject) -> None:
    """Each once: the subject's own, then those of its models that it does not repeat."""
    by_fact: dict[str, str] = {}
    for part in (subject.part, *subject.models):
        for notice in opening.own_warnings(part):
            words = for_the_reader(notice.text)
            if part is not subject.part:
                words = _("{name}: {value}", name=part.node.name, value=words)
            by_fact.setdefault(for_the_reader(_without_names(notice.text)), words)
    found = [words for fact, words in by_fact.items() if fact]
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


def _without_names(message: Label) -> Label:
    """A warning that is passed on comes after the name of each model that it went through."""
    while isinstance(message, Text) and message.id == "{name}: {value}":
        inner = message.args["value"]
        message = inner if isinstance(inner, Text) else str(inner)
    return message
