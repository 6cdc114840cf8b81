"""The first page: the answer, the headline figures and the main warnings."""

import datetime as dt
from collections.abc import Iterator

from eeldesk import __version__
from eeldesk.core.text import TN, _, format_date
from eeldesk.reports.excel.cells import Style
from eeldesk.reports.excel.sheet import PAGE_HEIGHT_PT, Row, Sheet
from eeldesk.reports.excel.text import shortened
from eeldesk.reports.sections import indicators
from eeldesk.reports.sections.report import Part, Report

_MOST_NAMED, _MOST_WARNINGS = 4, 5
#: The height kept for a heading and for the line that says where to find the rest.
_TRIMMINGS_PT = 50.0


def write(report: Report) -> None:
    name = report.enter(_("Summary"), _("The answer and the main warnings, on one page"))
    sheet = Sheet(report.book, name, indicators.WIDTHS_PX)
    sheet.scale_to_fit(1, 1)
    top, *others = report.parts
    sheet.say(top.name, "title")
    today = format_date(dt.date.today(), "d MMMM y")
    about = _("Eel stock assessment, {date}. EelDesk {version}.", date=today, version=__version__)
    sheet.say(about, "small")
    sheet.say(shortened(str(top.node.note), 600))
    for alert in _alerts(report):
        sheet.say(alert, "alert")

    sheet.heading(_("The answer"))
    sheet.add(*_answer(sheet, top, "answer"))
    lead = next((p for p in report.parts if p.main and _headlines(p)), None)
    if lead:
        sheet.gap()
        if lead is not top:
            sheet.say(lead.title, "subheading")
            sheet.add(*sheet.paragraphs(lead.main.cautions if lead.main else []))
        sheet.add(indicators.indicator_header(), *_headlines(lead))

    warnings = [sheet.paragraph(f"•  {warning}") for warning in _warnings(report)]
    warnings_pt = sum(sheet.height_pt(row) for rows in warnings[:_MOST_WARNINGS] for row in rows)
    kept_pt = min(warnings_pt, PAGE_HEIGHT_PT / 4) + _TRIMMINGS_PT
    answers = {p.number: sheet.paragraph(p.title, "group") + _answer(sheet, p) for p in others}
    if sum(sheet.height_pt(row) for rows in answers.values() for row in rows) > _room(
        sheet, kept_pt
    ):
        nearest = {node.id for node in top.node.children}
        answers = {p.number: answers[p.number] for p in others if p.node.id in nearest} or answers
    if others:
        shown = _fill(sheet, _("Part by part"), list(answers.values()), kept_pt)
        if shown < len(others):
            sheet.say(
                _("The other parts are on the sheet “{name}”.", name=_("Indicators")), "small"
            )
    if warnings:
        shown = _fill(sheet, _("Main warnings"), warnings[:_MOST_WARNINGS], 0)
        if rest := len(warnings) - shown:
            more = TN(
                "{n} more warning is on the sheet “{name}”.",
                "{n} more warnings are on the sheet “{name}”.",
                rest,
                name=_("Assumptions and warnings"),
            )
            sheet.say(more, "small")


def _room(sheet: Sheet, kept_pt: float) -> float:
    return PAGE_HEIGHT_PT - sheet.used_pt - kept_pt - _TRIMMINGS_PT


def _fill(sheet: Sheet, heading: str, items: list[list[Row]], kept_pt: float) -> int:
    """Write the first item and as many more as the page holds, and say how many that is."""
    room = _room(sheet, kept_pt)
    sheet.heading(heading)
    for count, rows in enumerate(items):
        room -= sum(map(sheet.height_pt, rows))
        if count and room < 0:
            return count
        sheet.add(*rows)
    return len(items)


def _answer(sheet: Sheet, part: Part, style: Style = "text") -> list[Row]:
    if part.main is None:
        return sheet.paragraph(part.absence, "alert")
    return sheet.paragraphs(
        [*part.main.alerts, (part.main.result.answer, style), *part.main.caveat]
    )


def _headlines(part: Part) -> list[Row]:
    if (main := part.main) is None:
        return []
    return [indicators.indicator_row(i, main) for i in main.result.indicators if i.headline]


def _alerts(report: Report) -> Iterator[str]:
    """About every result but the main one, whose own alerts stand by its answer."""
    top = report.parts[0]
    outcomes = [(p.title_of(o), o) for p in report.parts for o in p.outcomes if o is not top.main]
    if names := [name for name, outcome in outcomes if not outcome.current]:
        yield _("These results are OUT OF DATE: {names}.", names=_some(names))
    if names := [name for name, outcome in outcomes if outcome.stored.unreliable]:
        yield _("These results are NOT RELIABLE: {names}.", names=_some(names))
    if names := [part.title for part in report.parts[1:] if part.absence]:
        yield _("These parts have NO RESULT: {names}.", names=_some(names))


def _some(names: list[str]) -> str:
    shown = "; ".join(shortened(name, 80) for name in names[:_MOST_NAMED])
    rest = len(names) - _MOST_NAMED
    return _("{names} and {n} more", names=shown, n=rest) if rest > 0 else shown


def _warnings(report: Report) -> list[str]:
    """Each once, under the name of the first part that gives it."""
    found: dict[str, str] = {}
    for part in report.parts:
        for outcome in part.outcomes:
            for notice in outcome.result.notices:
                if notice.level == "warning":
                    words = shortened(str(notice.text), 600)
                    placed = _("{name}: {value}", name=part.name, value=words)
                    found.setdefault(words, words if part is report.parts[0] else placed)
    return list(found.values())
