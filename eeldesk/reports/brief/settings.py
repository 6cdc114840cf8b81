"""The settings and the optional data that moved the answer, and by how much."""

import math
import time
from collections.abc import Sequence

from eeldesk.core.digits import rounded
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Indicator, Result
from eeldesk.core.text import Label, Text, _, with_unit
from eeldesk.project import influence
from eeldesk.project.influence import Choice
from eeldesk.project.workspace import Workspace
from eeldesk.reports.brief import numbers, tables, verdicts
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.brief.data import years_of
from eeldesk.reports.brief.subjects import Subject, table_named
from eeldesk.reports.excel.cells import Cell, Style
from eeldesk.reports.excel.sheet import Row

#: The longest that one rerun, and all those of a report, may hold up its export.
_MOST_SECONDS_EACH, _MOST_SECONDS = 20.0, 60.0
_OF_A_BASIN = ("bcurrent_percent", "bcurrent_kg", "sum_a")
_MOST_FIGURES = 3
_SHOWN_AS_NIL = 0.005
_ABSENT = "absent_impacts"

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
        figures = _figures(main.result)
        moved: list[_Rerun] = []
        idle, needed, untried = list[Choice](), list[Choice](), list[Choice]()
        for choice in influence.choices(workspace, part.node.id):
            if _describes_the_basin(workspace, choice):
                continue
            seconds = influence.seconds_to_rerun(workspace, part.node.id, choice)
            if main.mark or not figures or not self._has_time_for(choice, seconds):
                untried.append(choice)
                continue
            began = time.thread_time()
            result = influence.result_without(workspace, part.node.id, choice, self._monitor)
            self._seconds_left -= time.thread_time() - began
            if result is None:
                # A default that gives no result is another way to enter the data.
                needed += [] if choice.otherwise else [choice]
            elif not _makes_sense(result, figures):
                needed.append(choice)
            elif _differs(main.result, result, figures):
                moved.append((choice, result))
            else:
                (idle if _states(main.result) == _states(result) else needed).append(choice)
        if moved:
            moved.sort(key=lambda each: -_change(figures[0], each[1]))
            _effects(page, subject, main.result, figures, moved)
        _listed(page, subject, _("Assumptions that the answer depends on"), needed)
        # The sheet of the data lists the tables already.
        idle, untried = ([c for c in each if not c.is_table] for each in (idle, untried))
        if moved or needed:
            _listed(page, subject, _("Assumptions that hardly change the answer"), idle)
        _listed(page, subject, _("Assumptions whose effect was not calculated"), untried)
        for member in subject.members or [part]:
            if table := table_named(member.main, "sources"):
                table = tables.without(table, "production_eels_low", "production_eels_high")
                page.table(table.replace(title=subject.titled(member.node, table.title)))


def _table_label(choice: Choice) -> object:
    return choice.label.args["name"] if isinstance(choice.label, Text) else choice.label


def _describes_the_basin(workspace: Workspace, choice: Choice) -> bool:
    """Whether it is a table of zones, barriers or gear, without which the basin is another one.

    The tables that are worth leaving out are observations, which have dates or measured eels.
    """
    if not choice.is_table:
        return False
    node = choice.without
    spec = next(each for each in node.described.tables if each.label == _table_label(choice))
    table = workspace.inputs(node.id).tables[spec.name]
    return not (years_of(spec, table) or table.has("length"))


def _makes_sense(result: Result, figures: Sequence[Indicator]) -> bool:
    """Whether a rerun has the leading figure, and no mortality below nil."""
    rates = (each.value or 0 for each in result.indicators if each.name == "sum_a")
    is_lost = figures[0].value is not None and _like(figures[0], result).value is None
    return not is_lost and min(rates, default=0) > -_SHOWN_AS_NIL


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
    """Whether its row would show other figures, or another verdict that is more than a lost one."""
    states = zip(_states(main), _states(result), strict=True)
    rows = (_cells(each, figures, _in_tonnes(main)) for each in (main, result))
    columns = map(numbers.alike, zip(*rows, strict=True))
    return any(new not in (old, "none") for old, new in states) or any(
        numbers.as_read(old) != numbers.as_read(new) for old, new in columns
    )


def _in_tonnes(main: Result) -> bool:
    """As on the first page."""
    return numbers.are_in_tonnes(main.indicators)


def _absent(workspace: Workspace, choice: Choice) -> str:
    """The impacts stated to be absent, if the choice is that statement."""
    node = choice.without
    absent = workspace.project.find(node.id).values.get(_ABSENT)
    is_other = absent == node.values.get(_ABSENT)
    return "" if is_other else node.described.parameter(_ABSENT).show(absent)


def change_made(workspace: Workspace, choice: Choice) -> str:
    """How a rerun differs from the assessment, as the name of its row."""
    label = choice.label
    if choice.is_table:
        return _("If the data “{name}” were ignored", name=_table_label(choice))
    if names := _absent(workspace, choice):
        return _("If these impacts were unknown instead of absent: {names}", names=names)
    if not choice.otherwise:
        return _("If “{name}” had not been entered", name=label)
    return _(
        "If “{name}” were replaced by the default, {value}", name=label, value=choice.otherwise
    )


def _effects(
    page: Chapter,
    subject: Subject,
    main: Result,
    figures: Sequence[Indicator],
    moved: Sequence[_Rerun],
) -> None:
    first, tonnes = figures[0], _in_tonnes(main)
    heads: list[Cell] = []
    for each in figures:
        unit = rounded(1, unit=each.unit, tonnes=tonnes).unit
        heads.append(numbers.head(with_unit(_short(each), "" if unit == "%" else unit)))
        heads += numbers.limit_heads() if each is first else []
    header = [numbers.head(_("Calculation"), False), *heads, *verdicts.heads()]
    rows: list[Row] = [
        [
            Cell(_("As reported"), "strong"),
            *_cells(main, figures, tonnes, "strong"),
            *verdicts.cells(main),
        ]
    ]
    for choice, result in moved:
        name = subject.titled(choice.without, change_made(page.report.workspace, choice))
        rows.append([Cell(name), *_cells(result, figures, tonnes), *verdicts.cells(result)])
    rows = list(zip(*map(numbers.alike, zip(*rows, strict=True)), strict=True))
    page.heading(_("The data and choices that moved the answer"))
    caption = _("Each row gives the answer with one thing changed.")
    page.rows(*tables.without_empty(header, rows), caption)


def _short(figure: Indicator) -> Label:
    return _("Share of pristine") if figure.name == "bcurrent_percent" else figure.label


def _cells(
    result: Result, figures: Sequence[Indicator], tonnes: bool, style: Style = "cell"
) -> Row:
    row: list[Cell] = []
    for each in figures:
        cells = numbers.with_limits(_like(each, result), tonnes, style)
        row += cells if each is figures[0] else cells[:1]
    return row


def _is_a_place_or_a_price(workspace: Workspace, choice: Choice) -> bool:
    """Coordinates and prices are no assumptions about the eels."""
    node = choice.without
    entered = workspace.project.find(node.id).values
    changed = [
        p for p in node.described.parameters if entered.get(p.name) != node.values.get(p.name)
    ]
    return bool(changed) and all(p.is_money or p.unit == "°" for p in changed)


def _listed(page: Chapter, subject: Subject, heading: str, choices: Sequence[Choice]) -> None:
    page.heading(heading)
    for choice in choices:
        if _is_a_place_or_a_price(page.report.workspace, choice):
            continue
        label = (
            _("Impacts taken to be nil, unless the data show them: {names}", names=names)
            if (names := _absent(page.report.workspace, choice))
            else choice.label
        )
        page.say((f"•  {subject.titled(choice.without, label)}", "fine"))
