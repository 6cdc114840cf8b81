"""What the answer rests on, and what to measure next."""

from collections.abc import Iterator

from eeldesk.core.standing import STANDINGS, UNSURE, Standing
from eeldesk.core.text import TN, _
from eeldesk.reports.brief import opening
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.brief.subjects import Subject, chart_named, table_named
from eeldesk.reports.excel.cells import Cell
from eeldesk.reports.excel.sheet import Row
from eeldesk.reports.sections.report import Part
from eeldesk.reports.sections.summary import sort_of

_DRIVERS_PX, _MOST_DRIVERS, _MOST_WARNINGS = 330, 8, 6


def write(page: Chapter, subject: Subject) -> None:
    part, main = subject.part, subject.part.main
    page.section(part)
    if opening.long_note(part) or part is not page.report.parts[0]:
        page.say((part.node.note, "text"))
    if main:
        page.figure(part, main, chart_named(main, "drivers"), _DRIVERS_PX)
    if drivers := table_named(main, "drivers"):
        first = (c.replace(cells=c.cells[:_MOST_DRIVERS]) for c in drivers.columns)
        page.table(drivers.replace(columns=tuple(first)))
    if checks := table_named(main, "checks"):
        page.table(checks.replace(columns=tuple(c for c in checks.columns if c.name != "passed")))
    _warnings(page, subject)
    rows = [row for each in (part, *subject.models) for row in _data(page, each)]
    page.heading(_("Models and data"))
    page.rows([Cell(name, "header") for name in (_("Model"), _("Data"), _("Standing"))], rows)


def _warnings(page: Chapter, subject: Subject) -> None:
    """One of each sort: the subject's own, then those of its models that it does not repeat."""
    found: dict[object, str] = {}
    for part in (subject.part, *subject.models):
        place = "" if part is subject.part else f"{part.node.name} – "
        for notice in part.main.warnings if part.main else ():
            if not any(str(notice.text) in known for known in found.values()):
                found.setdefault(sort_of(notice.text), f"•  {place}{notice.text}")
    page.heading(_("Main warnings"))
    for words in list(found.values())[:_MOST_WARNINGS]:
        page.say((words, "text"))
    if (rest := len(found) - _MOST_WARNINGS) > 0:
        more = TN(
            "{n} more warning is in the full workbook.",
            "{n} more warnings are in the full workbook.",
            rest,
        )
        page.say((more, "small"))


def _data(page: Chapter, part: Part) -> Iterator[Row]:
    """The tables that a part reads, by their standing."""
    kind, by_standing = part.node.described, dict[Standing, list[str]]()
    unused = part.main.result.unused if part.main else ()
    for name, table in page.report.workspace.inputs(part.node.id).tables.items():
        if name not in unused:
            by_standing.setdefault(table.origin.standing, []).append(str(kind.table(name).label))
    for number, (standing, labels) in enumerate(by_standing.items(), 1):
        last = number == len(by_standing)
        yield [
            Cell(part.node.name if number == 1 else None, "strong", ruled=last),
            Cell("; ".join(labels), ruled=last),
            Cell(STANDINGS[standing], "unsure" if standing in UNSURE else "cell", ruled=last),
        ]
