"""Indicators against their targets, and fitted values, as rows of a page."""

from eeldesk.core.fitting import STATUSES, Estimate
from eeldesk.core.result import Indicator
from eeldesk.core.text import _
from eeldesk.reports.excel.cells import Cell, rounded
from eeldesk.reports.excel.sheet import Row
from eeldesk.reports.sections.report import Outcome, Report

#: The columns of every page that shows indicators.
WIDTHS_PX = (204, 62, 66, 56, 56, 36, 54, 52, 74)


def _headers(first: str, value: str, *last: Cell) -> Row:
    return [
        Cell(first, "header"),
        Cell(value, "header", right=True),
        Cell(_("Unit"), "header"),
        Cell(_("Interval and its level"), "header", span=3, right=True),
        *last,
    ]


def _interval(item: Indicator | Estimate, shown_as: str) -> Row:
    level = None if item.low is None and item.high is None else item.level / 100
    bounds = [Cell(bound, shown_as=shown_as) for bound in (item.low, item.high)]
    return [*bounds, Cell(level, shown_as="0%")]


def indicator_header() -> Row:
    last = Cell(_("Target"), "header", right=True), Cell(_("Verdict"), "header", span=2)
    return _headers(_("Indicator"), _("Value"), *last)


def indicator_row(indicator: Indicator, outcome: Outcome) -> Row:
    shown_as = rounded(indicator.value, indicator.decimals)
    sign = "≤" if indicator.lower_is_better else "≥"
    return [
        Cell(indicator.label),
        Cell("–" if indicator.value is None else indicator.value, "strong", shown_as, right=True),
        Cell(indicator.unit),
        *_interval(indicator, shown_as),
        Cell(
            indicator.target, shown_as=f'"{sign} "{rounded(indicator.target, indicator.decimals)}'
        ),
        _verdict(indicator, outcome),
    ]


def _verdict(indicator: Indicator, outcome: Outcome) -> Cell:
    if outcome.mark:
        return Cell(outcome.mark, "bad", span=2)
    if indicator.meets_target is None:
        return Cell(span=2)
    if indicator.target_in_interval:
        close = _("Met, but uncertain") if indicator.meets_target else _("Not met, but uncertain")
        return Cell(close, "unsure", span=2)
    if indicator.meets_target:
        return Cell(_("Target met"), "good", span=2)
    return Cell(_("Target not met"), "bad", span=2)


def estimate_header() -> Row:
    last = [Cell(name, "header", right=True) for name in (_("Median"), _("Before"))]
    return _headers(_("Fitted value"), _("Value"), *last, Cell(_("Status"), "header"))


def estimate_row(estimate: Estimate) -> Row:
    shown_as = rounded(estimate.value)
    if shown_as == rounded(0):
        shown_as = rounded(estimate.high or estimate.value)
    return [
        Cell(estimate.label),
        Cell(estimate.value, "strong", shown_as),
        Cell(estimate.unit),
        *_interval(estimate, shown_as),
        Cell(estimate.median, shown_as=shown_as),
        Cell(estimate.start),
        Cell(STATUSES[estimate.status], "cell" if estimate.status == "fitted" else "unsure"),
    ]


def write(report: Report) -> None:
    about = _("The headline figures of every part, against their targets")
    sheet = report.page(_("Indicators"), about, WIDTHS_PX)
    sheet.say(_("“Uncertain” means that the target lies inside the interval."), "small")
    sheet.header(indicator_header())
    for part in report.parts:
        if part.absence:
            sheet.add(*sheet.paragraphs([(part.title, "group"), (part.absence, "alert")]))
        for outcome in part.outcomes:
            shown = [i for i in outcome.result.indicators if i.headline or i.target is not None]
            if shown:
                above = sheet.paragraphs([(part.title_of(outcome), "group"), *outcome.cautions])
                sheet.add(*above, *(indicator_row(indicator, outcome) for indicator in shown))
