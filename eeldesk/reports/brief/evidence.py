"""What the answer rests on, and what to measure next."""

from eeldesk.core.result import ResultTable
from eeldesk.core.text import Label, Text, _, english
from eeldesk.core.verdict import to_lift
from eeldesk.reports.brief import opening, settings, verdicts
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.brief.impersonal import for_the_reader
from eeldesk.reports.brief.subjects import Subject, chart_named, table_named
from eeldesk.reports.excel.sheet import Line

_DRIVERS_PX = 380
#: The English words of one warning, as the recruitment model gives it and as a basin receives it.
_AT_ITS_SOURCE, _HANDED_ON = "The total depends heavily on one", "relies heavily on the series"


def write(choices: settings.Writer, page: Chapter, subject: Subject) -> None:
    part, main = subject.part, subject.part.main
    page.section(part)
    if opening.long_note(part) or part is not page.report.parts[0]:
        page.say((part.node.note, "text"))
    if main and main.obstacles and not verdicts.gives_every_obstacle(main):
        page.heading(_("Obstacles to a verdict"))
        standing = to_lift(main.result.verdict, main.result.mortality_verdict)
        page.say(*((f"•  {each.explanation} {verdicts.remedy(each)}", "fine") for each in standing))
    if main:
        page.figure(part, main, chart_named(main, "drivers"), _DRIVERS_PX)
    if drivers := table_named(main, "drivers"):
        _drivers(page, drivers)
    choices(page, subject)
    _warnings(page, subject)


def _drivers(page: Chapter, drivers: ResultTable) -> None:
    """The actions, each with the interval that it would leave. The chart shows the inputs."""
    lines: list[Line] = []
    for advice, *ends in verdicts.studies_listed(drivers):
        gain = ""
        if ends and all(isinstance(each, int | float) for each in ends):
            low, high = ends
            gain = _(
                "At best, the interval would narrow to {low:.0f}–{high:.0f}% of pristine.",
                low=low,
                high=high,
            )
        lines.append((f"•  {advice} {gain}".strip(), "fine"))
    words = _(
        "The study of the largest source of doubt comes first, and each adds to those above it."
    )
    page.heading(drivers.title)
    page.say((words, "fine"), *lines)


def _warnings(page: Chapter, subject: Subject) -> None:
    """Each once: the subject's own, then those of its models that it does not repeat."""
    by_fact: dict[str, str] = {}
    handed_on = " ".join(english(each.text) for each in opening.own_warnings(subject.part))
    for part in (subject.part, *subject.models):
        for notice in opening.own_warnings(part):
            if _HANDED_ON in handed_on and english(notice.text).startswith(_AT_ITS_SOURCE):
                continue
            words = subject.told(part, notice.text)
            by_fact.setdefault(for_the_reader(_without_names(notice.text)), words)
    found = [words for fact, words in by_fact.items() if fact]
    if found == [subject.told(subject.part, n.text) for n in opening.warnings_on_top(subject.part)]:
        return
    page.heading(_("Warnings, the most serious first"))
    for words in found:
        page.say((f"•  {words}", "fine"))


def _without_names(message: Label) -> Label:
    """A warning that is passed on comes after the name of each model that it went through."""
    while isinstance(message, Text) and message.id == "{name}: {value}":
        inner = message.args["value"]
        message = inner if isinstance(inner, Text) else str(inner)
    return message
