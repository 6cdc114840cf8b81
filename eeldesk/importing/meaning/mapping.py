"""Which column of the file feeds each column of the table."""

from collections.abc import Callable, Mapping, Sequence

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, Table, TableSpec
from eeldesk.core.text import Label, T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.across import choose_layout
from eeldesk.importing.layout.frame import Field, Frame, first_few
from eeldesk.importing.meaning.headers import rank_of, resembles
from eeldesk.importing.meaning.plan import Plan
from eeldesk.importing.questions import NONE, Interview, key
from eeldesk.importing.values.dates import (
    TIME_KINDS,
    read_date,
    read_dated,
    read_month,
    read_year,
    read_year_and_month,
)
from eeldesk.importing.values.numbers import is_missing, mostly_numbers
from eeldesk.importing.values.words import choice_named, fold, tidy

_YEAR, _MONTH, _DAY = ("year", "année", "an"), ("month", "mois"), ("day", "jour")


def plan_for(
    frame: Frame, spec: TableSpec, related: Mapping[str, Table], interview: Interview
) -> Plan:
    plan = Plan(frame=frame)
    _add_made_up_fields(plan, spec, interview)
    choices = _field_choices(plan.frame)
    said = {c.name: _said(c, choices, interview) for c in spec.columns if c.name not in plan.titles}
    plan.titles |= {name: title for name, title in said.items() if title and title != NONE}
    undecided = [spec.column(name) for name, title in said.items() if title is None]
    doubts = _match_headers(plan, undecided)
    _match_times(plan, [c for c in undecided if c.name not in doubts], interview)
    settled = choose_layout(plan, spec, related, interview)
    for column in spec.columns:
        if plan.across and column.name in (plan.across.name, spec.value_column):
            continue
        guess, doubt = plan.titles.get(column.name), doubts.get(column.name)
        if column in undecided and not doubt:
            doubt = _doubt(plan, column)
        if guess is None and column.required and not doubt:
            doubt = T("No header stands for “{name}”. Which column holds it?", name=column.label)
        if not settled and column.name == spec.value_column:
            continue
        offered = choices if column.required else [Choice(NONE, T("(not in the file)")), *choices]
        answer = interview.ask(
            "column",
            column.label,
            offered,
            doubt or "",
            subject=column.name,
            guess=None if doubt else guess or NONE,
            remember=False,
        )
        if answer is None or answer == NONE:
            plan.titles.pop(column.name, None)
    return plan


def _field_choices(frame: Frame) -> list[Choice]:
    return [Choice(title, title, (each.letter,)) for title, each in frame.fields.items()]


def _said(column: Column, choices: Sequence[Choice], interview: Interview) -> str | None:
    said = interview.given("column", column.name)
    if said == NONE and not column.required:
        return NONE
    return choice_named(said, choices) if said else None


def _add_made_up_fields(plan: Plan, spec: TableSpec, interview: Interview) -> None:
    frame = plan.frame
    parts = [frame.named(*names) for names in (_YEAR, _MONTH, _DAY)]
    for column in spec.columns:
        text = interview.given("fill", column.name)
        if key("fill", column.name) not in interview.options.answers and (
            key("column", column.name) in interview.options.answers
            or any(rank_of(f.title, column, f.aliases) is not None for f in frame.fields.values())
        ):
            text = None  # What was filled in for the last file, this one holds.
        if text:
            made = Field(title=f"= {text}", header="", cells=[text] * len(frame))
        elif (
            column.kind == "date"
            and all(part and all(read_date(c) is None for c in part.sample) for part in parts)
            and not frame.named("date")
            and not interview.given("column", column.name)
        ):
            year, month, day = (part for part in parts if part)
            cells = list(map(_joined_date, year.cells, month.cells, day.cells))
            made = Field(
                title=f"{day.title} + {month.title} + {year.title}", header="", cells=cells
            )
        else:
            continue
        plan.frame = plan.frame.adding(made)
        plan.titles[column.name] = made.title


def _joined_date(*parts: Raw) -> str:
    return "" if all(map(is_missing, parts)) else "-".join(map(as_text, parts))


def _match_headers(plan: Plan, columns: Sequence[Column]) -> dict[str, Label]:
    """Give each column the spare header that names it best. Returns the ties, as questions."""
    ranks: dict[tuple[int, int], list[Field]] = {}
    for each in plan.spare():
        for position, column in enumerate(columns):
            rank = rank_of(tidy(as_text(each.header)), column, each.aliases)
            if rank is not None:
                ranks.setdefault((rank, position), []).append(each)
    doubts: dict[str, Label] = {}
    for (_rank, position), fields in sorted(ranks.items()):
        column = columns[position]
        free = [each for each in fields if each.title not in plan.titles.values()]
        free = [each for each in free if each.sample] or free[:1]
        if column.name in plan.titles or column.name in doubts or not free:
            continue
        if all(each.cells == free[0].cells for each in free[1:]):
            plan.titles[column.name] = free[0].title
        else:
            doubts[column.name] = T(
                "Several columns could hold “{name}”: {titles}. Which is it?",
                name=column.label,
                titles=first_few([each.title for each in free]),
            )
    return doubts


def _holds(each: Field, read: Callable[[Raw], object]) -> bool:
    present = [cell for cell in each.sample if not is_missing(cell)]
    return sum(read(cell) is not None for cell in present) > 0.7 * len(present)


def _match_times(plan: Plan, columns: Sequence[Column], interview: Interview) -> None:
    """Years and months that the file holds under no header, or within its dates."""
    fields = plan.frame.fields
    by_kind = {c.kind: c for c in reversed(columns) if c.kind in TIME_KINDS}
    year, month, date = (by_kind.get(kind) for kind in ("year", "month", "date"))
    if date and year and year.name not in plan.titles and date.name in plan.titles:
        held = fields[plan.titles[date.name]]
        if _holds(held, read_year) or _holds(held, read_year_and_month):
            plan.titles[year.name] = plan.titles.pop(date.name)
    read: Callable[[Raw], object]
    for column, read in ((year, read_year), (month, read_month)):
        # "Year" in the corner of a wide sheet names the headers, not the cells below it.
        if column and (title := plan.titles.get(column.name)):
            is_wide = sum(read(each.header) is not None for each in plan.spare()) > 1
            if is_wide and not any(read(cell) or read_dated(cell) for cell in fields[title].sample):
                del plan.titles[column.name]
    for column, read in ((year, read_year), (month, read_month), (date, read_dated)):
        if column and column.required and column.name not in plan.titles:
            first = [f for f in plan.spare()[:2] if f.header == "" and _holds(f, read)]
            if len(first) == 1 and plan.frame.header_row:
                plan.titles[column.name] = first[0].title
    if date and date.name in plan.titles:
        return
    times = {plan.titles.get(c.name) for c in (year, month) if c}
    named = plan.frame.named("date", "period", "période", *_DAY)
    dated = [
        f for f in fields.values() if (f.title in times or f is named) and _holds(f, read_dated)
    ]
    for column in (year, month):
        if column and dated and column.name not in plan.titles:
            plan.titles[column.name] = dated[0].title
            text = T("“{name}” was taken from “{title}”.", name=column.label, title=dated[0].title)
            interview.tell("column", text, column.name)


def _doubt(plan: Plan, column: Column) -> Label | None:
    """Why the choice for a column of numbers should not be made in silence."""
    if column.kind not in ("number", "integer"):
        return None
    if column.name in plan.titles:
        chosen = plan.frame.fields[plan.titles[column.name]]
        first = list(map(as_text, chosen.cells[:50]))
        counted = len(first) > 3 and first == [str(n + 1) for n in range(len(first))]
        is_vague = fold(chosen.title) in ("n", "no", "nb", "number", "nombre")
        if counted and is_vague and not column.required:
            return T(
                "“{title}” runs 1, 2, 3… like a row number. Which column holds “{name}”, if any?",
                title=chosen.title,
                name=column.label,
            )
        return None
    spare = [each for each in plan.spare() if each.sample and not each.aliases]
    like = [f.title for f in spare if resembles(f.title, column) and mostly_numbers(f.sample)]
    if not like:
        return None
    return T("Does “{title}” hold “{name}”? Choose its column.", title=like[0], name=column.label)
