"""The first page: the answer, the headline figures and the main warnings."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence

from eeldesk import __version__
from eeldesk.core.figures import Chart
from eeldesk.core.result import Notice
from eeldesk.core.text import TN, Label, Text, _, format_date, language
from eeldesk.reports.charts.figure import draw
from eeldesk.reports.excel.sheet import PAGE_HEIGHT_PT, PT_PER_PX, Line, Row, Sheet
from eeldesk.reports.excel.text import shortened
from eeldesk.reports.sections import indicators
from eeldesk.reports.sections.report import Part, Report, TaskRun

_MOST_NAMED, _MOST_WARNINGS, _LONGEST_TEXT = 4, 5, 600
#: The height of a heading, and of the line that says where to find the rest.
_TRIMMINGS_PT = 50.0
_CHART_PX = 400
#: The summary may be a little taller than a page, since it is shrunk to fit when printed.
_HEIGHT_PT = 1.15 * PAGE_HEIGHT_PT


def write(report: Report) -> None:
    name = report.enter(_("Summary"), _("The answer and the main warnings, on one page"))
    sheet = Sheet(report.book, name, indicators.WIDTHS_PX)
    sheet.scale_to_fit(1, 1)
    top = report.parts[0]
    sheet.say(top.name, "title")
    sheet.say(byline(report), "small")
    sheet.say(shortened(str(top.node.note), _LONGEST_TEXT))
    for alert in alerts(report):
        sheet.say(alert, "alert")
    sheet.heading(_("The answer"))
    sheet.add(*_answer(sheet, top))
    mains = [(part, part.main) for part in report.parts if part.main]
    lead = next((m for m in mains if any(i.headline for i in m[1].result.indicators)), None)
    if lead:
        _headlines(sheet, *lead, named=lead[0] is not top)
    warnings, count = _warnings(report)
    bullets = [sheet.paragraph(f"•  {warning}") for warning in warnings[:_MOST_WARNINGS]]
    _other_parts(sheet, report, min(_height(sheet, bullets), PAGE_HEIGHT_PT / 4) + _TRIMMINGS_PT)
    if bullets and (rest := count - _fill(sheet, _("Main warnings"), bullets, 0)):
        more = TN(
            "{n} more warning is on the sheet “{name}”.",
            "{n} more warnings are on the sheet “{name}”.",
            rest,
            name=_("Assumptions and warnings"),
        )
        sheet.say(more, "small")
    if lead and _room(sheet, 0) > _CHART_PX * PT_PER_PX:
        _chart(report, sheet, *lead)


def dateline() -> str:
    today = format_date(dt.date.today(), "d MMMM y")
    return _("Eel stock assessment, {date}. EelDesk {version}.", date=today, version=__version__)


def byline(report: Report) -> str:
    author = report.workspace.project.prepared_by.strip().rstrip(".")
    return f"{_('Prepared by {name}.', name=author)} {dateline()}" if author else dateline()


def _answer(sheet: Sheet, part: Part) -> list[Row]:
    if (main := part.main) is None:
        return sheet.paragraph(part.absence, "alert")
    return sheet.paragraphs(main.statement(main.result.answer))


def _named_answer(sheet: Sheet, part: Part, short: bool = False) -> list[Row]:
    """Under its name and verdict. If ``short``, its headline alone."""
    if (main := part.main) is None:
        return sheet.paragraphs([(part.title, "group"), (part.absence, "alert")])
    words = (short and main.result.headline) or main.result.answer
    said: list[Line] = [(words, "text")] if main.quotable else []
    lines = said if short else [*main.alerts, *said, *main.caveat]
    return [indicators.titled(part.title, main), *sheet.paragraphs(lines)]


def _headlines(sheet: Sheet, part: Part, main: TaskRun, named: bool) -> None:
    sheet.gap()
    if named:
        sheet.add(*sheet.paragraphs([(part.title, "subheading"), *main.cautions]))
    rows = [indicators.indicator_row(i) for i in main.result.indicators if i.headline]
    sheet.add(indicators.indicator_header(), *rows)


def _other_parts(sheet: Sheet, report: Report, kept_pt: float) -> None:
    """Their answers if all fit, or the basins' answers, or else a line each, basins first."""
    top, *others = report.parts
    said = {str(top.main.result.answer)} if top.main else set()
    others = [p for p in others if not p.main or str(p.main.result.answer) not in said]
    basins = [part for part in others if not part.is_model] or others
    # The basins' answers name the plans that work, so they come before all but two warnings.
    least_pt = min(kept_pt, PAGE_HEIGHT_PT / 8 + _TRIMMINGS_PT)
    for told, left_pt in ((others, kept_pt), (basins, kept_pt), (basins, least_pt)):
        items = [_named_answer(sheet, p) for p in told]
        if _height(sheet, items) <= _room(sheet, left_pt):
            kept_pt = left_pt
            break
    else:
        others.sort(key=lambda part: part.is_model)
        items = [_named_answer(sheet, part, short=True) for part in others]
    if items and _fill(sheet, _("Part by part"), items, kept_pt) < len(others):
        sheet.say(_("The other parts are on the sheet “{name}”.", name=_("Indicators")), "small")


def _chart(report: Report, sheet: Sheet, part: Part, main: TaskRun) -> None:
    chart = next((each for each in main.result.figures if isinstance(each, Chart)), None)
    drawn = chart and draw(report.chart_data, chart, part.title, main.mark, str(main.result.caveat))
    if chart and drawn and drawn.height_px < 1.25 * _CHART_PX:
        sheet.gap()
        sheet.picture(drawn.chart, drawn.height_px, chart.caption)


def _height(sheet: Sheet, items: list[list[Row]]) -> float:
    return sum(sheet.height_pt(row) for rows in items for row in rows)


def _room(sheet: Sheet, kept_pt: float) -> float:
    return _HEIGHT_PT - sheet.used_pt - kept_pt - _TRIMMINGS_PT


def _fill(sheet: Sheet, heading: str, items: list[list[Row]], kept_pt: float) -> int:
    """Write the first item and as many more as the page holds, and say how many that is."""
    room = _room(sheet, kept_pt)
    sheet.heading(heading)
    for count, rows in enumerate(items):
        room -= _height(sheet, [rows])
        if count and room < 0:
            return count
        sheet.add(*rows)
    return len(items)


def alerts(report: Report, numbered: bool = True, but: Sequence[Part] = ()) -> Iterator[str]:
    """About the main results that the answer rests on. Other tasks are marked on their pages."""
    parts = [part for part in report.parts[1:] if not any(part is each for each in but)]
    named = [(part.title if numbered else part.name, part) for part in parts]
    runs = [(name, part.main) for name, part in named if part.main]
    if names := [name for name, run in runs if not run.current]:
        yield _("These results are OUT OF DATE: {names}.", names=_some(names))
    if names := [name for name, run in runs if run.stored.unreliable]:
        yield _("These results are NOT RELIABLE: {names}.", names=_some(names))
    if names := [name for name, part in named if part.absence]:
        yield _("These parts have NO RESULT: {names}.", names=_some(names))


def _some(names: list[str]) -> str:
    shown = ("\u00a0; " if language() == "fr" else "; ").join(
        shortened(name, 80) for name in names[:_MOST_NAMED]
    )
    rest = len(names) - _MOST_NAMED
    return _("{names} and {n} more", names=shown, n=rest) if rest > 0 else shown


def _sort(warning: Label) -> object:
    """What warnings have in common when they differ only in their figures and names."""
    if isinstance(warning, str):
        return warning
    return (warning.id, *(_sort(arg) for arg in warning.args.values() if isinstance(arg, Text)))


def distinct(warnings: Iterable[tuple[str, Notice]]) -> list[str]:
    """The first of each sort after the name of its place, less those that another passes on."""
    found: dict[object, str] = {}
    for place, notice in warnings:
        sort, words = _sort(notice.text), str(notice.text)
        if sort not in found and not any(words in known for known in found.values()):
            found[sort] = f"{place} – {words}" if place else words
    return list(found.values())


def _warnings(report: Report) -> tuple[list[str], int]:
    """The distinct warnings, the main results' first; and the count of all."""
    parts = sorted(report.parts, key=lambda part: part.number > 1 and part.is_model)
    runs = [(p, run) for p in parts for run in p.runs if run.current or run is p.main]
    placed = [
        ("" if run is report.parts[0].main else part.title_of(run), notice)
        for part, run in sorted(runs, key=lambda each: each[1] is not each[0].main)
        for notice in run.warnings
    ]
    return [shortened(words, _LONGEST_TEXT) for words in distinct(placed)], len(placed)
