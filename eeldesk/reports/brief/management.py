"""What managers act on: where the eels are lost, the plans, and the items of Article 9."""

from dataclasses import replace

from eeldesk.core.kind import SEARCH
from eeldesk.core.result import ResultTable
from eeldesk.core.text import Label, T, _, english, with_unit
from eeldesk.reports.brief import numbers, opening, tables, titles
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.brief.impersonal import for_the_reader
from eeldesk.reports.brief.subjects import (
    Subject,
    chart_named,
    notes_about,
    projection_notes,
    table_named,
)
from eeldesk.reports.excel.cells import Cell
from eeldesk.reports.excel.sheet import Line, Row
from eeldesk.reports.sections.plans import measure_header, measure_rows
from eeldesk.reports.sections.report import Part, TaskRun

_LOSSES_PX, _PROJECTION_PX, _WINNER_PT = 330, 300, 170
#: The English name of the sample that pools the sites.
_POOLED = "All sites"
#: A mass that is below this share of the largest in its table would be printed as nil.
_NEGLIGIBLE = 1e-4
_WHOLE_KG_FROM = 1000
_VERDICT_COLUMNS = (
    "verdict", "bcurrent_percent", "bcurrent_percent_low", "bcurrent_percent_high",
    "target_probability_percent", "catch_lost_percent", "cost",
)  # fmt: skip


def losses(page: Chapter, subject: Subject) -> None:
    part, main = subject.part, subject.part.main
    if main is None or part.is_model:
        return
    page.section(part)
    page.figure(part, main, chart_named(main, "losses"), _LOSSES_PX)
    if table := table_named(main, "losses"):
        shown = tables.unknown_where_blank(tables.in_whole_percent(table), "kg", "percent")
        page.table(tables.with_rounding_noted(shown), False)
    # With one habitat, the table would only repeat the first page.
    if (table := table_named(main, "habitats")) and len(table) > 1:
        shown = tables.with_rounding_noted(tables.without(table, "target_probability_percent"))
        page.table(tables.unknown_where_blank(shown, "sum_a", "sum_f", "sum_h"))
    for member in () if subject.stands_alone else subject.members:
        _of_member(page, subject, member, "dams")


def _without_years(table: ResultTable) -> ResultTable:
    """The headers and the caption of a lagoon's plans give their years already."""
    same = (c.name for c in table.columns if c.name == "years" and len(set(c.cells)) == 1)
    return tables.without(table, *same)


def _largest_masses(table: ResultTable) -> dict[str, float]:
    return {
        column.name: max((abs(kg) for kg in column.cells if isinstance(kg, int | float)), default=0)
        for column in table.columns
        if column.unit == "kg"
    }


def _of_dams(table: ResultTable) -> ResultTable:
    """In whole kilograms, unless the river is small."""
    masses = _largest_masses(table)
    if max(masses.values(), default=0) < _WHOLE_KG_FROM:
        return table
    columns = (each.replace(decimals=0) if each.name in masses else each for each in table.columns)
    return table.replace(columns=tuple(columns))


def _without_negligible(table: ResultTable) -> ResultTable:
    masses = _largest_masses(table)
    least = _NEGLIGIBLE * max(masses.values(), default=0)
    return tables.without(table, *(name for name, kg in masses.items() if 0 < kg < least))


def _without_pooled(table: ResultTable, run: TaskRun) -> ResultTable:
    """Where the answer is a range of sites, because they differ too much to be averaged."""
    if not any(e.name == "lowest_spy_percent" and e.headline for e in run.result.indicators):
        return table
    names = enumerate(table.columns[0].cells)
    return tables.rows_at(table, [n for n, name in names if _POOLED not in english(name or "")])


def _of_member(page: Chapter, subject: Subject, member: Part, name: str) -> None:
    if member.main and (table := table_named(member.main, name)):
        table = _of_dams(table) if name == "dams" else _without_pooled(table, member.main)
        names = (member.main.mark, subject.titled(member.node, table.title))
        page.table(
            _without_years(table).replace(title=" – ".join(str(each) for each in names if each))
        )


def models(page: Chapter, subject: Subject) -> None:
    shown = [subject.part] if subject.part.is_model else subject.members
    for part in shown if subject.stands_alone else ():
        if part.main is None:
            continue
        page.section(part)
        if part is not subject.part:
            page.say((part.main.result.answer if part.main.quotable else "", "answer"))
            opening.headline_figures(page, part.main)
        for table in part.main.tables:
            # A table of one row would only repeat the headline figures.
            if table.role == "summary" and len(table) > 1:
                plain = _without_years(tables.without(table, "spy_median_percent"))
                plain = _without_negligible(_without_pooled(plain, part.main))
                page.table(plain, grouped=tables.repeats_its_names(table))
        _measures(page, part)
    # Where the basin has no plan, the scenarios of its models are shown instead.
    if not (subject.stands_alone or subject.part.node.scenarios):
        page.section(subject.part)
        for member in subject.members:
            if member.node.scenarios:
                _of_member(page, subject, member, "scenarios")
                _measures(page, member)


def title_of_plans(subjects: list[Subject]) -> Label:
    basins = [each.part for each in subjects if not each.part.is_model]
    has_plans = any(
        part.node.scenarios or any(run.task.name == SEARCH for run in part.runs) for part in basins
    )
    return titles.PLANS if has_plans else _("The future with no new measure")


def plans(page: Chapter, subject: Subject) -> None:
    part = subject.part
    if part.is_model:
        return
    page.section(part)
    if table_named(part.main, "plans") and not part.node.scenarios:
        page.introduce(_where_the_plans_are(subject))
    if part.main:
        page.figure(part, part.main, chart_named(part.main, "projection"), _PROJECTION_PX, True)
        page.say(*_about_the_projection(subject))
    if table := table_named(part.main, "plans"):
        page.table(_verdicts(table))
        rest = tables.without(table, *_VERDICT_COLUMNS)
        # The words come first, under the verdicts, since the two tables share their columns.
        columns = sorted(rest.columns, key=lambda column: column.kind != "text")
        page.table(rest.replace(title=_("More figures for the same year"), columns=tuple(columns)))
    _measures(page, part)
    if search := next((each for each in part.runs if each.task.name == SEARCH), None):
        _winner(page, part, search)


def _where_the_plans_are(subject: Subject) -> str:
    if not (names := [each.node.name for each in subject.members if each.node.scenarios]):
        return _("No plan has been drawn up for this basin.")
    return _(
        "The plans for {names} are compared on the page “{page}”.",
        names=names,
        page=titles.MODELS,
    )


def _about_the_projection(subject: Subject) -> list[Line]:
    """What it assumes, and why it does not start from the figures of the first page."""
    main = subject.part.main
    if table_named(main, "plans") is None:
        return []
    lines = notes_about(main, "future_recruitment_percent")
    if own := projection_notes(subject):
        lines.append((" ".join((_drift_of_bbest(main), *own)).strip(), "fine"))
    return lines


def _drift_of_bbest(main: TaskRun | None) -> str:
    """The chart's dashed line is Bbest, which a reader compares with that of the first page."""
    chart = chart_named(main, "projection")
    if not (main and chart and chart.y.unit == "%" and chart.series[-1].style == "dashed"):
        return ""
    today = next((each for each in main.result.indicators if each.name == "bbest_percent"), None)
    line = chart.series[-1]
    if today is None or today.value is None or (later := line.y[-1]) is None:
        return ""
    if round(later) == round(today.value):
        return ""
    return _(
        "With no human impact at all, escapement would go from {today:.0f}% of pristine now to "
        "{later:.0f}% at the end.",
        today=today.value,
        later=later,
    )


def _verdicts(compared: ResultTable) -> ResultTable:
    return tables.only(compared, "plan", *_VERDICT_COLUMNS).replace(caption="")


def _measures(page: Chapter, part: Part) -> None:
    """Under the name of each plan."""
    listed = [(each, measure_rows(page.report, part, each)) for each in part.node.scenarios]
    costed = any(cost.content is not None for _plan, rows in listed for *_rest, cost in rows)
    rows: list[Row] = []
    for plan, measures in listed if costed else ():
        rows.append([Cell(plan.name, "group")])
        for _name, words, cost in measures:
            if cost.content is None and plan.measures:
                cost = Cell(_("not costed"), right=True)
            rows.append([replace(cell, ruled=True) for cell in (words, cost)])
    if not listed:
        return
    page.heading(_("The measures of each plan"))
    page.priced(measure_header(page.report.workspace.inputs(part.node.id).currency)[1:], rows)
    # With no figure beside them, the measures take the whole width of the page.
    lines: list[Line] = []
    for plan, measures in () if costed else listed:
        lines.append((plan.name, "label"))
        lines += [(f"•  {words.content}", "fine") for _name, words, _cost in measures]
    page.say(*lines)


def _winner(page: Chapter, part: Part, search: TaskRun) -> None:
    page.heading(_("The result of the search for a plan"))
    if search.mark:
        page.say(*search.alerts)
        return
    said = [notice.text for notice in part.main.warnings] if part.main else []
    own = [
        for_the_reader(each.text)
        for each in search.warnings
        if not each.disclosure and each.text not in said
    ]
    page.say(
        (search.result.answer, "text"), *((words, "caution") for words in own), ahead_pt=_WINNER_PT
    )
    if table := table_named(search, "plans"):
        last = tables.some_rows(_verdicts(table), slice(-1, None))
        page.table(tables.in_whole_percent(last), titled=False)
    if table := table_named(search, "measures"):
        # The words of a measure give its size already.
        first, *costs = tables.without(table, "setting", "effort_points").columns
        names = [str(each)[:1].upper() + str(each)[1:] for each in first.cells]
        page.table(table.replace(columns=(first.replace(cells=names), *costs)), titled=False)


def article_9(page: Chapter, subject: Subject) -> None:
    page.section(subject.part)
    if items := table_named(subject.part.main, "article_9"):
        page.table(_with_remarks(_with_losses(items, subject)), grouped=True)
    if checks := table_named(subject.part.main, "checks"):
        page.heading(checks.title)
        page.say((checks.caption, "fine"), ahead_pt=30)
        cells = (checks.cells(name) for name in ("check", "outcome", "detail"))
        for check, outcome, detail in zip(*cells, strict=True):
            said = _("{name}: {value}", name=check, value=outcome)
            page.say((f"•  {said}. {for_the_reader(detail or '')}", "fine"))


def _with_losses(items: ResultTable, subject: Subject) -> ResultTable:
    """Each loss is rounded from its exact figure, so that it reads as on the page of losses."""
    losses = table_named(subject.part.main, "losses")
    if not losses:
        return items
    exact = {
        english(T("Silver eels lost: {name}", name=step)): kg
        for step, kg in zip(losses.cells("step"), losses.cells("kg"), strict=True)
    }
    cells = [
        numbers.two_digits(-kg)
        if isinstance(value, float) and (kg := exact.get(english(name)))
        else value
        for name, value in zip(items.cells("figure"), items.cells("value"), strict=True)
    ]
    columns = (
        each.replace(cells=cells) if each.name == "value" else each for each in items.columns
    )
    return items.replace(columns=tuple(columns))


def _with_remarks(items: ResultTable) -> ResultTable:
    """Each remark follows the name of its figure, and an interval is only its two numbers."""
    known = {column.name: column for column in items.columns}
    if "remark" in known:
        pairs = zip(items.cells("figure"), items.cells("remark"), strict=True)
        names = [with_unit(name, remark or "") for name, remark in pairs]
        known["figure"] = known["figure"].replace(cells=names)
    if "reference" in known:
        # A mortality has no unit, and two decimals wherever it is printed.
        rows = zip(items.cells("unit"), items.cells("reference"), strict=True)
        earlier = [round(it, 2) if isinstance(it, float) and not unit else it for unit, it in rows]
        known["reference"] = known["reference"].replace(cells=earlier)
    left_out = ("remark", "interval") if "value_low" in known else ("remark",)
    return tables.without(items.replace(columns=tuple(known.values())), *left_out)
