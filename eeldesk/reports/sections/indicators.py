"""Indicators against their targets, and fitted values, as rows of a page."""

from dataclasses import replace

from eeldesk.core.fitting import STATUSES, Estimate
from eeldesk.core.result import Indicator
from eeldesk.core.text import _
from eeldesk.core.verdict import VERDICTS, VerdictState
from eeldesk.reports.excel.cells import Cell, Style, rounded
from eeldesk.reports.excel.sheet import Row
from eeldesk.reports.sections.report import Report, TaskRun

#: The columns of every page that shows indicators.
WIDTHS_PX = (204, 62, 66, 56, 56, 36, 54, 52, 74)
PROBABILITY = "target_probability_percent"
#: A finite number of draws cannot show 0% or 100%, so a probability is kept within these bounds.
BOUNDED = '[<=1]"≤ "0;[>=99]"≥ "0;0'
VERDICT_STYLES: dict[VerdictState, Style] = {"met": "good", "not_met": "bad"}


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
    target = Cell(_("Target"), "header", span=3, right=True)
    return _headers(_("Indicator"), _("Value"), target)


def indicator_row(indicator: Indicator) -> Row:
    shown_as = rounded(indicator.value, indicator.decimals)
    if indicator.name == PROBABILITY:
        shown_as = BOUNDED
    return [
        Cell(indicator.label),
        Cell("–" if indicator.value is None else indicator.value, "strong", shown_as, right=True),
        Cell(indicator.unit),
        *_interval(indicator, shown_as),
        Cell(indicator.target, shown_as=_target_format(indicator), span=3),
    ]


def _target_format(indicator: Indicator) -> str:
    sign = "≤" if indicator.lower_is_better else "≥"
    whole = indicator.target is not None and indicator.target == round(indicator.target)
    return f'"{sign} "{rounded(indicator.target, 0 if whole else indicator.decimals)}'


def verdict_cell(run: TaskRun, span: int = 1) -> Cell:
    """The result's verdict, or the mark that stands in its place."""
    if run.mark or run.verdict is None:
        return Cell(run.mark, "bad", span=span)
    state = run.verdict.state
    return Cell(VERDICTS[state], VERDICT_STYLES.get(state, "unsure"), span=span)


def titled(title: str, run: TaskRun) -> Row:
    """A row across the page that names a result and gives its verdict."""
    verdict = replace(verdict_cell(run, 3), style="group", right=True)
    return [Cell(title, "group", span=len(WIDTHS_PX) - 3), verdict]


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
    sheet.header(indicator_header())
    for part in report.parts:
        if part.absence:
            sheet.add(*sheet.paragraphs([(part.title, "group"), (part.absence, "alert")]))
        for run in part.runs:
            shown = [i for i in run.result.indicators if i.headline or i.target is not None]
            if shown:
                above = [
                    titled(part.title_of(run), run),
                    *sheet.paragraphs(run.cautions),
                ]
                sheet.add(*above, *map(indicator_row, shown))
