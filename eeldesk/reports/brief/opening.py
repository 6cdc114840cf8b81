"""The first page, and one like it for each basin: the verdict, a few figures and two charts."""

from collections.abc import Sequence

from eeldesk.core.digits import Rounded, rounded
from eeldesk.core.figures import Chart, Drawing
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Notice
from eeldesk.core.text import _, with_unit
from eeldesk.core.verdict import VERDICTS
from eeldesk.figures.marks import plot_of
from eeldesk.reports.brief import tables
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.brief.subjects import Subject, chart_named
from eeldesk.reports.charts.figure import drawings
from eeldesk.reports.excel.cells import Cell
from eeldesk.reports.excel.sheet import PAGE_HEIGHT_PT, PT_PER_PX, Line, Row
from eeldesk.reports.sections import summary
from eeldesk.reports.sections.indicators import verdict_cell
from eeldesk.reports.sections.report import Part, Report, TaskRun

#: With more basins or warnings, the first page would have no room for its charts.
_MOST_BASINS_ON_TOP, _MOST_WARNINGS_ON_TOP = 4, 3
_LONGEST_NOTE_ON_TOP = 250
#: The least height at which a chart is readable, and a margin for rounding it to whole rows.
_LOWEST_CHART_PX, _SPARE_PX = 220, 11
_ABSENCE_PT = 90
_COMPARED = ("bcurrent_percent", "bcurrent_kg", "sum_a")

_UNKNOWN = Rounded(None, None, None, "", None)

_Picture = tuple[Part, TaskRun, Drawing]


def write(report: Report, subjects: Sequence[Subject], monitor: Monitor) -> None:
    top = report.parts[0]
    page = Chapter(report, top.name, _("Summary"))
    page.say((summary.dateline(), "small"), ("" if long_note(top) else top.node.note, "text"))
    page.say(*((alert, "alert") for alert in summary.alerts(report, numbered=False)))
    page.sheet.gap(6)
    basins = [subject for subject in subjects if not subject.part.is_model]
    # With one basin or model, the project's total would only repeat that one's result.
    alone = basins if len(basins) == 1 else subjects if len(subjects) == 1 else []
    if alone:
        lead = alone[0]
        if lead.part.name != top.name:
            page.say((lead.part.name, "subheading"))
        _opening(page, lead)
    else:
        _total(page, top, [basin.part for basin in basins], subjects)
    others = Chapter(report, _("Basin by basin") if len(basins) > 1 else _("Other models"))
    if len(basins) > _MOST_BASINS_ON_TOP:
        others.rows(*_side_by_side([basin.part for basin in basins]))
    rest = [subject for subject in subjects if subject not in alone]
    for number, subject in enumerate(rest):
        monitor.report(number / len(rest), subject.part.name)
        if number or len(basins) > _MOST_BASINS_ON_TOP:
            others.sheet.keep(PAGE_HEIGHT_PT if subject.part.main else _ABSENCE_PT)
        others.say((subject.part.name, "heading"))
        others.sheet.gap(6)
        _opening(others, subject)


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
    if run:
        shown = (each for each in run.result.indicators if each.headline)
        page.rows(*tables.of_indicators(shown), caption)


def _opening(page: Chapter, subject: Subject) -> None:
    page.say(*statement(subject.part))
    for member in subject.members[:_MOST_BASINS_ON_TOP] if subject.stands_alone else ():
        if member.main and not member.main.mark and str(words := member.main.result.headline):
            page.say((_("{name}: {value}", name=member.node.name, value=words), "answer"))
    headline_figures(page, subject.part.main, _rule(page.report, subject.part))
    _cautions(page, _warnings(subject.part)[:1])
    _charts(page, pictures(subject))


def _rule(report: Report, part: Part) -> str:
    verdict = part.main and part.main.verdict
    if part.is_model or not verdict or verdict.state == "none":
        return ""
    required = report.workspace.inputs(part.node.id).values.number("probability_percent")
    return _("“Met” and “not met” each need a probability of {n:.4g}%.", n=required)


def _total(page: Chapter, top: Part, basins: list[Part], subjects: Sequence[Subject]) -> None:
    page.say(*statement(top))
    if 0 < len(basins) <= _MOST_BASINS_ON_TOP:
        page.rows(*_side_by_side(basins, top))
    else:
        headline_figures(page, top.main)
    _cautions(page, _warnings(top)[:_MOST_WARNINGS_ON_TOP])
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
    """Those that could overturn the answer, less those that its statement already gives."""
    said = [str(words) for words, _style in statement(part)]
    found = [each for each in part.main.warnings if str(each.text) not in said] if part.main else []
    return [each for each in found if (each.effect or 0) >= 1 and not each.disclosure]


def _cautions(page: Chapter, notices: Sequence[Notice]) -> None:
    page.say(*((notice.text, "caution") for notice in notices))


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
                        found.append((part, main, named))
    return found[:2]


def _under_name(part: Part, drawing: Drawing) -> Drawing:
    return drawing.replace(title=_("{name}: {value}", name=part.node.name, value=drawing.title))


def _charts(page: Chapter, found: Sequence[_Picture]) -> None:
    """They share what is left of the page."""
    sheet = page.sheet
    captions = [drawing.caption for *_rest, drawing in found]
    for number, picture in enumerate(found):
        taken_pt = sum(sheet.picture_pt(_SPARE_PX, caption) for caption in captions[number:])
        room_px = (PAGE_HEIGHT_PT - sheet.used_pt - taken_pt) / PT_PER_PX / (len(found) - number)
        page.figure(*picture, max(int(room_px), _LOWEST_CHART_PX), low=True)


def _side_by_side(basins: Sequence[Part], total: Part | None = None) -> tuple[Row, list[Row]]:
    names = (
        with_unit(_("Share of pristine"), "%"),
        _("95% interval"),
        with_unit("Bcurrent", "t"),
        "ΣA",
    )
    header = [Cell(_("Basin"), "header"), Cell(_("Verdict"), "header")]
    header += [Cell(name, "header", right=True) for name in names]
    rows = [
        [Cell(part.name if total else f"{number}. {part.name}"), *_compared(part)]
        for number, part in enumerate(basins, 1)
    ]
    if total and total.main:
        rows.append([Cell(_("Total"), "strong"), *_compared(total)])
    return tables.without_empty(header, rows)


def _compared(part: Part) -> Row:
    if part.main is None:
        return [Cell(_("NO RESULT"), "bad"), *[Cell()] * 4]
    known = {each.name: each for each in part.main.result.indicators}
    cells = [verdict_cell(part.main)]
    for name in _COMPARED:
        figure = _UNKNOWN
        if each := known.get(name):
            given = (each.value, each.low, each.high, each.unit, each.decimals)
            figure = rounded(*given, target=each.target, tonnes=True)
        cells.append(tables.figure_cell(figure))
        if name == _COMPARED[0]:
            cells.append(tables.interval_cell(figure))
    return cells
