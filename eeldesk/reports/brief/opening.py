"""The first page, and one like it for each basin: the verdicts, a few figures and charts."""

import math
from collections.abc import Sequence
from functools import partial

from eeldesk.core.digits import in_tonnes
from eeldesk.core.figures import Chart, Drawing
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Indicator, Notice
from eeldesk.core.text import _, with_unit
from eeldesk.core.verdict import VERDICTS
from eeldesk.figures.marks import plot_of
from eeldesk.reports.brief import numbers, tables, verdicts
from eeldesk.reports.brief.chapter import Chapter, one_of_several
from eeldesk.reports.brief.impersonal import for_the_reader
from eeldesk.reports.brief.subjects import Subject, chart_named, period_of
from eeldesk.reports.charts.figure import draw, drawings
from eeldesk.reports.excel.cells import Cell
from eeldesk.reports.excel.sheet import PAGE_HEIGHT_PT, PT_PER_PX, Line, Row, Sheet
from eeldesk.reports.sections import summary
from eeldesk.reports.sections.indicators import verdict_cell
from eeldesk.reports.sections.report import Part, Report, TaskRun

#: With more basins or warnings, the first page would have no room for its charts.
_MOST_BASINS_ON_TOP, _MOST_WARNINGS_ON_TOP = 4, 3
_LONGEST_NOTE_ON_TOP = 250
#: The least height at which a chart is readable, and a margin for rounding it to whole rows.
_LOWEST_CHART_PX, _SPARE_PX = 250, 11
_LONE_CHART_PX, _LARGE_EFFECT = 285, 0.5
_ABSENCE_PT = 90
_COMPARED = ("bcurrent_percent", "bcurrent_kg", "sum_a")
#: A basin's first page gives these, in this order, even if some are unknown.
_OF_A_BASIN = ("bcurrent_percent", "bcurrent_kg", "b0_kg", "bbest_kg", "bbest_percent", "sum_a")
#: How much taller than a page the summary may be, since it is shrunk to fit.
_OVERRUN = 1.12

_Picture = tuple[Part, TaskRun, Drawing]


def write(report: Report, subjects: Sequence[Subject], monitor: Monitor) -> None:
    top = report.parts[0]
    page = Chapter(report, top.name, _("Summary"))
    page.say((summary.byline(report), "small"), ("" if long_note(top) else top.node.note, "text"))
    basins = [subject for subject in subjects if not subject.part.is_model]
    # With one basin or model, the project's total would only repeat that one's result.
    alone = basins if len(basins) == 1 else subjects if len(subjects) == 1 else []
    # The result that opens the page gives its own alerts.
    alerts = summary.alerts(report, numbered=False, but=[each.part for each in alone])
    page.say(*((alert, "alert") for alert in alerts))
    page.later(lambda sheet: sheet.gap(6))
    if alone:
        lead = alone[0]
        if lead.part.name != top.name:
            page.say((lead.part.name, "subheading"))
        _opening(page, lead, is_first=True)
    else:
        _total(page, top, [basin.part for basin in basins], subjects)
    page.close()
    others = Chapter(report, _("Basin by basin") if len(basins) > 1 else _("Other models"))
    if len(basins) > _MOST_BASINS_ON_TOP:
        others.rows(*_side_by_side([basin.part for basin in basins]))
    rest = [subject for subject in subjects if subject not in alone]
    for number, subject in enumerate(rest):
        monitor.report(number / len(rest), subject.part.name)
        if number or len(basins) > _MOST_BASINS_ON_TOP:
            needed_pt = math.inf if subject.part.main else _ABSENCE_PT
            others.later(partial(Sheet.keep, height_pt=needed_pt))
        others.say((subject.part.name, "heading"))
        others.later(lambda sheet: sheet.gap(6))
        _opening(others, subject)
    others.close()


def long_note(part: Part) -> bool:
    note = str(part.node.note)
    return len(note) > _LONGEST_NOTE_ON_TOP or note.count("\n") > 1


def statement(part: Part) -> list[Line]:
    if part.main is None:
        return [(part.absence, "alert")]
    result = part.main.result
    # A headline that gives the verdict says enough, with the figures under it.
    judges = result.verdict and str(result.headline).startswith(str(VERDICTS[result.verdict.state]))
    return part.main.statement(result.headline if judges else result.answer)


def headline_figures(page: Chapter, run: TaskRun | None, caption: str = "") -> None:
    page.rows(*numbers.of_indicators(_headlines(run)), caption)


def _headlines(run: TaskRun | None) -> list[Indicator]:
    indicators = run.result.indicators if run else ()
    leading = [each for each in indicators if each.headline]
    if not any(each.name == "bcurrent_kg" for each in leading):
        return leading
    named = {each.name: each for each in indicators}
    if best := named.get("bbest_percent"):
        # Here it follows the mass of Bbest, from which its name must tell it apart.
        label = _("{name}, as a share of pristine", name=best.label)
        named[best.name] = best.replace(label=label)
    usual = [named[name] for name in _OF_A_BASIN if name in named]
    return usual + [each for each in leading if each.name not in _OF_A_BASIN]


def _verdicts(report: Report, part: Part) -> list[Line]:
    if part.is_model or part.main is None or not verdicts.are_given_by(part.main):
        is_blocked = part.main and part.main.mark and part.main.obstacles
        has_page = part.node.kind == "basin"
        return statement(part) + (
            verdicts.where_the_obstacles_are() if is_blocked and has_page else []
        )
    values = report.workspace.inputs(part.node.id).values
    required = values.number("probability_percent") if "probability_percent" in values else None
    return verdicts.both(part.main, required)


def _opening(page: Chapter, subject: Subject, is_first: bool = False) -> None:
    part, said = subject.part, _verdicts(page.report, subject.part)
    for member in subject.members if subject.stands_alone else ():
        if member.main and not member.main.mark and str(words := member.main.result.headline):
            said.append((_("{name}: {value}", name=member.node.name, value=words), "answer"))
    page.say(*said)
    headline_figures(page, part.main, _about_the_period(part))
    _cautions(page, said, warnings_on_top(part))
    if is_first:
        titles: list[Line] = [(each.title, "text") for *_rest, each in _pictures_on_top(subject)]
        _explain(page, [*said, *titles], _headlines(part.main))
    _charts(page, _pictures_on_top(subject))


def _about_the_period(part: Part) -> str:
    """Unless the headline already names it."""
    period = period_of(part.main)
    if not (part.main and period) or period in str(part.main.result.headline):
        return ""
    return _("These figures are for {period}.", period=period)


def _pictures_on_top(subject: Subject) -> list[_Picture]:
    """A basin's projection stands with its plans."""
    found = pictures(subject)
    rest = [each for each in found if getattr(each[2], "name", "") != "projection"]
    return found if subject.part.is_model else rest


def _explain(page: Chapter, said: Sequence[Line], figures: Sequence[Indicator]) -> None:
    """The terms of the first page. With a verdict, the later pages use all four."""
    shown = [str(words) for words, _style in said] + [str(each.label) for each in figures]
    if any(part.main and part.main.verdict for part in page.report.parts):
        shown.append("B0 Bbest Bcurrent ΣA")
    intervals = [verdicts.about_intervals()] if any(each.low for each in figures) else []
    page.heading(_("What the terms mean"))
    page.say(*verdicts.terms(" ".join(shown)), *intervals)
    page.heading("")


def _total(page: Chapter, top: Part, basins: list[Part], subjects: Sequence[Subject]) -> None:
    page.say(*(said := _verdicts(page.report, top)))
    if 0 < len(basins) <= _MOST_BASINS_ON_TOP:
        page.rows(*_side_by_side(basins, top))
        for part in basins:
            if part.main and not part.main.mark and (plan := verdicts.plan_that_works(part.main)):
                page.say((_("{name}: {value}", name=part.name, value=plan), "text"))
    else:
        headline_figures(page, top.main)
    _cautions(page, said, _warnings(top)[:_MOST_WARNINGS_ON_TOP])
    _explain(page, said, _headlines(top.main))
    found: list[_Picture] = [
        (part, run, _numbered(chart, basins)) for part, run, chart in _named_pictures(top)
    ]
    # A chart that the total lacks is that of the first basin to have it, under that basin's name.
    for subject in subjects:
        for part, run, chart in _named_pictures(subject.part):
            if not any(getattr(each, "name", "") == chart.name for *_rest, each in found):
                found.append((part, run, _under_name(part, chart)))
    _charts(page, found)


def _numbered(chart: Chart, basins: Sequence[Part]) -> Chart:
    """With numbers for the names of many basins, which would hide each other."""
    if len(basins) <= _MOST_BASINS_ON_TOP or not any(each.names for each in chart.series):
        return chart
    names = [str(part.node.name) for part in basins]
    numbers = {name: str(n) for n, name in enumerate(names, 1) if names.count(name) == 1}
    series = (
        each.replace(names=tuple(numbers.get(str(name), "") for name in each.names))
        for each in chart.series
    )
    chart = chart.replace(series=tuple(series))
    key = _("The numbers are those of the table on the next page.")
    return chart.replace(caption=f"{chart.caption} {key}") if plot_of(chart).prints_names else chart


def _warnings(part: Part) -> list[Notice]:
    """Those that could overturn the answer."""
    return [each for each in own_warnings(part) if (each.effect or 0) >= 1]


def warnings_on_top(part: Part) -> list[Notice]:
    """Those of a subject's first page: one that could overturn the answer, and one more."""
    first = _warnings(part)[:1]
    large = (each for each in own_warnings(part) if (each.effect or 0) >= _LARGE_EFFECT)
    return [*first, *(each for each in large if each not in first)][:2] if first else []


def own_warnings(part: Part) -> list[Notice]:
    """Less those that an obstacle gives, and those on made-up data, which the caveat gives."""
    main = part.main
    given = {each.parameter for each in main.verdict.to_lift} if main and main.verdict else set()
    return [
        each
        for each in (main.warnings if main else ())
        if not each.disclosure and each.parameter not in given - {None}
    ]


def _cautions(page: Chapter, said: Sequence[Line], notices: Sequence[Notice]) -> None:
    known = " ".join(str(words) for words, _style in said)
    facts = (for_the_reader(notice.text) for notice in notices)
    page.say(
        *((_("Warning: {words}", words=each), "caution") for each in facts if each not in known)
    )


def _named_pictures(part: Part) -> list[tuple[Part, TaskRun, Chart]]:
    charts = (chart_named(part.main, name) for name in ("precautionary", "projection"))
    return [(part, part.main, chart) for chart in charts if chart and part.main]


def pictures(subject: Subject) -> list[_Picture]:
    """The two charts of a subject's first page. A basin that lacks them borrows its models'."""
    found: list[_Picture] = [*_named_pictures(subject.part)]
    lenders = [subject.part] if subject.part.is_model else subject.members
    for rank in range(2):
        for part, main in ((part, part.main) for part in lenders if part.main):
            for figure in main.result.figures[rank : rank + 1]:
                for drawing in drawings(figure)[:1]:
                    if not any(drawing is each for *_rest, each in found):
                        named = drawing if part is subject.part else _under_name(part, drawing)
                        if more := one_of_several(figure):
                            named = named.replace(caption=f"{named.caption} {more}".strip())
                        found.append((part, main, named))
    return found[:2]


def _under_name(part: Part, drawing: Drawing) -> Drawing:
    return drawing.replace(title=_("{name}: {value}", name=part.node.name, value=drawing.title))


def _charts(page: Chapter, found: Sequence[_Picture]) -> None:
    """They share what is left of the page. The second is there only if it has room."""

    def write(sheet: Sheet) -> None:
        def room_px(pictures: Sequence[_Picture], page_pt: float) -> int:
            taken_pt = sum(sheet.picture_pt(_SPARE_PX, each[2].caption) for each in pictures)
            return int((page_pt - sheet.used_pt - taken_pt) / PT_PER_PX / max(len(pictures), 1))

        shown = (
            found if room_px(found, _OVERRUN * PAGE_HEIGHT_PT) >= _LOWEST_CHART_PX else found[:1]
        )
        height_px = max(
            room_px(shown, sheet.page_pt), _LOWEST_CHART_PX if len(shown) > 1 else _LONE_CHART_PX
        )
        for part, run, figure in shown:
            drawing, caveat = drawings(in_tonnes(figure))[0], str(run.result.caveat)
            data = page.report.chart_data
            if drawn := draw(data, drawing, part.name, run.mark, caveat, height_px, low=True):
                sheet.picture(drawn.chart, drawn.height_px, for_the_reader(drawing.caption))

    page.later(write)


def _side_by_side(basins: Sequence[Part], total: Part | None = None) -> tuple[Row, list[Row]]:
    header = [
        numbers.head(_("Basin"), False),
        numbers.head(_("Share of pristine")),
        *numbers.limit_heads(),
        numbers.head(with_unit("Bcurrent", "t")),
        numbers.head("ΣA"),
        *verdicts.heads(),
    ]
    rows = [
        [Cell(part.name if total else f"{number}. {part.name}"), *_compared(part)]
        for number, part in enumerate(basins, 1)
    ]
    if total and total.main:
        rows.append([Cell(_("Total"), "strong"), *_compared(total)])
    return tables.without_empty(header, rows)


def _compared(part: Part) -> Row:
    if part.main is None:
        return [*[Cell()] * 5, Cell(_("NO RESULT"), "bad"), Cell()]
    known = {each.name: each for each in part.main.result.indicators}
    cells: list[Cell] = []
    for name in _COMPARED:
        figure = known.get(name, Indicator(name=name, label="", value=None))
        found = numbers.with_limits(figure, tonnes=True)
        cells += found if name == _COMPARED[0] else found[:1]
    if part.main.mark:
        return [*cells, verdict_cell(part.main), Cell()]
    return [*cells, *verdicts.cells(part.main.result)]
