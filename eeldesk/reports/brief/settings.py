"""The settings and the optional data that moved the answer, and by how much."""

import math
import time
from collections.abc import Sequence

from eeldesk.core.digits import rounded_indicator
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Indicator, Result
from eeldesk.core.text import Label, _, with_unit
from eeldesk.project import influence
from eeldesk.project.influence import Choice
from eeldesk.project.workspace import Workspace
from eeldesk.reports.brief import numbers, tables, verdicts
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.brief.subjects import Subject, table_named
from eeldesk.reports.excel.cells import Cell
from eeldesk.reports.excel.sheet import Row

#: The longest that one rerun, and all those of a report, may hold up its export.
_MOST_SECONDS_EACH, _MOST_SECONDS = 20.0, 60.0
_OF_A_BASIN = ("bcurrent_percent", "bcurrent_kg", "sum_a")
_MOST_FIGURES = 3
_ABSENT = "absent_impacts"
#: A smaller relative change is within the noise of the random draws.
_LEAST_CHANGE, _LEAST_CHANGE_OF_LIMITS = 0.005, 0.1

_Rerun = tuple[Choice, Result]


class Writer:
    """It shares the time allowed for reruns between the basins of one report."""

    def __init__(self, monitor: Monitor) -> None:
        self._monitor, self._seconds_left = monitor, _MOST_SECONDS

    def _has_time_for(self, choice: Choice, seconds: float | None) -> bool:
        if seconds is None or self._seconds_left <= 0:
            return False
        # The models of a basin are quick, though their first run spends long on compiling.
        node = choice.without
        return "basin" in (node.kind, node.described.parent) or seconds < _MOST_SECONDS_EACH

    def __call__(self, page: Chapter, subject: Subject) -> None:
        part, main, workspace = subject.part, subject.part.main, page.report.workspace
        if main is None:
            return
        page.section(part)
        figures = _figures(main.result)
        moved: list[_Rerun] = []
        idle, needed, untried = list[Choice](), list[Choice](), list[Choice]()
        for choice in influence.choices(workspace, part.node.id):
            seconds = influence.seconds_to_rerun(workspace, part.node.id, choice)
            if main.mark or not figures or not self._has_time_for(choice, seconds):
                untried.append(choice)
                continue
            began = time.thread_time()
            result = influence.result_without(workspace, part.node.id, choice, self._monitor)
            self._seconds_left -= time.thread_time() - began
            if result is None:
                needed.append(choice)
            elif _differs(main.result, result, figures):
                moved.append((choice, result))
            else:
                idle.append(choice)
        if moved:
            moved.sort(key=lambda each: -_change(figures[0], each[1]))
            _effects(page, subject, main.result, figures, moved)
            _listed(page, subject, _("Other settings, which do not change these figures"), idle)
        _listed(page, subject, _("Settings that the calculation cannot do without"), needed)
        _listed(page, subject, _("Settings whose effect was not computed"), untried)
        for member in subject.members or [part]:
            if table := table_named(member.main, "sources"):
                table = tables.without(table, "production_eels_low", "production_eels_high")
                page.table(table.replace(title=subject.titled(member.node, table.title)))


def _figures(result: Result) -> list[Indicator]:
    """The first headline figures. A basin's ΣA is among them even if it is unknown."""
    leading = [each for each in result.indicators if each.headline]
    own = [each for each in result.indicators if each.name in _OF_A_BASIN]
    return own if leading and leading[0] in own else leading[:_MOST_FIGURES]


def _like(figure: Indicator, result: Result) -> Indicator:
    """The same figure in another result. It has no value if that result lacks it."""
    found = (each for each in result.indicators if each.name == figure.name)
    return next(found, figure.replace(value=None, low=None, high=None))


def _apart(one: float | None, other: float | None) -> float:
    if one is None or other is None:
        return 0.0 if one is other else math.inf
    return abs(one - other) / (max(abs(one), abs(other)) or 1)


def _change(figure: Indicator, result: Result) -> float:
    return _apart(figure.value, _like(figure, result).value)


def _states(result: Result) -> list[str | None]:
    return [each.state if each else None for each in (result.verdict, result.mortality_verdict)]


def _differs(main: Result, result: Result, figures: Sequence[Indicator]) -> bool:
    first, other = figures[0], _like(figures[0], result)
    return (
        _states(main) != _states(result)
        or any(_change(each, result) > _LEAST_CHANGE for each in figures)
        or max(_apart(first.low, other.low), _apart(first.high, other.high))
        > _LEAST_CHANGE_OF_LIMITS
    )


def _name(choice: Choice) -> str:
    if not choice.otherwise:
        return str(choice.label)
    return _("{name} (the default is {value})", name=choice.label, value=choice.otherwise)


def change_made(workspace: Workspace, choice: Choice) -> str:
    """How a rerun differs from the assessment, as the name of its row."""
    label, node = str(choice.label), choice.without
    if choice.is_table:
        return _("Without {table}", table=label[:1].lower() + label[1:])
    absent = workspace.project.find(node.id).values.get(_ABSENT)
    if absent != node.values.get(_ABSENT):
        names = node.described.parameter(_ABSENT).show(absent)
        return _("If these impacts were unknown instead of absent: {names}", names=names)
    if not choice.otherwise:
        return _("Without “{name}”", name=label)
    return _("With the default, {value}, instead of “{name}”", name=label, value=choice.otherwise)


def _effects(
    page: Chapter,
    subject: Subject,
    main: Result,
    figures: Sequence[Indicator],
    moved: Sequence[_Rerun],
) -> None:
    first = figures[0]
    heads: list[Cell] = []
    for each in figures:
        unit = rounded_indicator(each).unit
        heads.append(numbers.head(with_unit(_short(each), "" if unit == "%" else unit)))
        heads += numbers.limit_heads() if each is first else []
    header = [numbers.head(_("Calculation"), False), *heads, *verdicts.heads()]
    rows = [_row(_("As reported"), main, figures, True)]
    for choice, result in moved:
        name = subject.titled(choice.without, change_made(page.report.workspace, choice))
        rows.append(_row(name, result, figures))
    rows = list(zip(*map(numbers.alike, zip(*rows, strict=True)), strict=True))
    words = _(
        "The assessment was run again with one thing changed each time. The further a row is from "
        "the first, the more the answer rests on that thing."
    )
    page.introduce(words)
    page.rows(*tables.without_empty(header, rows))


def _short(figure: Indicator) -> Label:
    return _("Share of pristine") if figure.name == "bcurrent_percent" else figure.label


def _row(name: Label, result: Result, figures: Sequence[Indicator], leads: bool = False) -> Row:
    row = [Cell(name, "strong" if leads else "cell")]
    for each in figures:
        in_tonnes = rounded_indicator(each).unit != each.unit
        cells = numbers.with_limits(_like(each, result), in_tonnes, row[0].style)
        row += cells if each is figures[0] else cells[:1]
    return [*row, *verdicts.cells(result)]


def _listed(page: Chapter, subject: Subject, heading: str, choices: Sequence[Choice]) -> None:
    """The sheet of the data lists the tables already."""
    page.heading(heading)
    for choice in choices:
        if not choice.is_table:
            page.say((f"•  {subject.titled(choice.without, _name(choice))}", "fine"))
