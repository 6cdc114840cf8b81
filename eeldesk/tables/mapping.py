"""Which column of the file feeds each column of the table."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, Table, TableSpec
from eeldesk.core.text import Label, T
from eeldesk.tables.dates import read_date, read_month, read_year, read_year_and_month
from eeldesk.tables.frame import Field, Frame, first_few
from eeldesk.tables.headers import rank_of, resembles
from eeldesk.tables.numbers import is_missing, mostly_numbers, read_number
from eeldesk.tables.pruning import is_total
from eeldesk.tables.questions import NONE, Interview, key
from eeldesk.tables.sheet import Raw, as_text
from eeldesk.tables.words import choice_named, fold, tidy

_TIMES = ("year", "month", "date")
_ROW_NUMBERS = ("id", "numero", "no", "num", "row", "ligne", "rang")
_YEAR, _MONTH, _DAY = ("year", "année", "an"), ("month", "mois"), ("day", "jour")


@dataclass(kw_only=True)
class Plan:
    #: The file, with any column that was made up of others or filled with one value.
    frame: Frame
    #: The title of the field that feeds each column.
    titles: dict[str, str] = field(default_factory=dict)
    #: For a wide sheet: the column whose values are headers, and the fields under those.
    across: Column | None = None
    spread: list[str] = field(default_factory=list)

    def spare(self) -> list[Field]:
        used = {*self.titles.values(), *self.spread}
        return [each for title, each in self.frame.fields.items() if title not in used]

    def lacking(self, spec: TableSpec) -> list[Column]:
        fed = {*self.titles, *((self.across.name, spec.value_column) if self.across else ())}
        return [column for column in spec.columns if column.required and column.name not in fed]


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
    settled = _choose_layout(plan, spec, related, interview)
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


def _dated(cell: Raw) -> object:
    return None if read_number(cell) else read_date(cell) or read_year_and_month(cell)


def _match_times(plan: Plan, columns: Sequence[Column], interview: Interview) -> None:
    """Years and months that the file holds under no header, or within its dates."""
    fields = plan.frame.fields
    by_kind = {c.kind: c for c in reversed(columns) if c.kind in _TIMES}
    year, month, date = (by_kind.get(kind) for kind in ("year", "month", "date"))
    if date and year and year.name not in plan.titles and date.name in plan.titles:
        held = fields[plan.titles[date.name]]
        if _holds(held, read_year) or _holds(held, read_year_and_month):
            plan.titles[year.name] = plan.titles.pop(date.name)
    for column, read in ((year, read_year), (month, read_month)):
        # "Year" in the corner of a wide sheet names the headers, not the cells below it.
        if column and (title := plan.titles.get(column.name)):
            is_wide = sum(read(each.header) is not None for each in plan.spare()) > 1
            if is_wide and not any(read(cell) or _dated(cell) for cell in fields[title].sample):
                del plan.titles[column.name]
    for column, read in ((year, read_year), (month, read_month), (date, _dated)):
        if column and column.required and column.name not in plan.titles:
            first = [f for f in plan.spare()[:2] if f.header == "" and _holds(f, read)]
            if len(first) == 1 and plan.frame.header_row:
                plan.titles[column.name] = first[0].title
    if date and date.name in plan.titles:
        return
    times = {plan.titles.get(c.name) for c in (year, month) if c}
    named = plan.frame.named("date", "period", "période", *_DAY)
    dated = [f for f in fields.values() if (f.title in times or f is named) and _holds(f, _dated)]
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


def _choose_layout(
    plan: Plan, spec: TableSpec, related: Mapping[str, Table], interview: Interview
) -> bool:
    """Decide whether the sheet is wide. False if that is an open question."""
    if spec.value_column is None or not plan.frame.header_row:
        return True
    free = [c for c in spec.columns if c.name not in plan.titles]
    able = [c for c in free if c.name in spec.across or c.kind in _TIMES]
    spreads = {c.name: found for c in able if (found := _spread(plan, c))}
    is_said = key("across") in interview.options.answers
    if not spreads and not is_said:
        return True
    guess: str | None = NONE
    if spec.value_column not in plan.titles:
        guess = _likely_layout(plan, spec, spreads, related)
    elif not is_said and not plan.lacking(spec):
        return True
    choices = [Choice(NONE, T("One value in each row"))]
    choices += [
        Choice(name, T("One column for each “{name}”", name=spec.column(name).label))
        for name in spreads
    ]
    text = T(
        "Is each of these columns a separate series of values: {titles}?",
        titles=first_few([f.title for f in next(iter(spreads.values()), [])]),
    )
    answer = interview.ask("across", T("Layout"), choices, text, guess=guess)
    if answer in spreads:
        plan.titles.pop(spec.value_column, None)
        plan.across = spec.column(answer)
        plan.spread = [each.title for each in _spread(plan, plan.across)]
    return answer is not None


def _spread(plan: Plan, column: Column) -> list[Field]:
    """The spare fields whose headers could be values of ``column``."""
    readers: dict[str, Callable[[Raw], object]] = {
        "year": read_year,
        "month": lambda header: read_month(header) or _dated(header),
        "date": lambda header: (
            None if read_number(header) else read_date(header) or read_date(header, "month-first")
        ),
        "choice": lambda header: choice_named(as_text(header), column.choices),
        "text": lambda header: not is_total(header) and fold(as_text(header)) not in _ROW_NUMBERS,
    }
    read = readers.get(column.kind, read_number)
    found = [f for f in plan.spare() if f.header != "" and not f.aliases and read(_bare(f.header))]
    return [f for f in found if column.kind != "text" or mostly_numbers(f.sample)]


def _bare(header: Raw) -> Raw:
    """A header without the unit in brackets that may end it."""
    return header.partition(" (")[0] if isinstance(header, str) else header


def _likely_layout(
    plan: Plan, spec: TableSpec, spreads: Mapping[str, list[Field]], related: Mapping[str, Table]
) -> str | None:
    columns = [spec.column(name) for name in spreads]
    # Dates are months too, and come first.
    for kind in ("date", "year", "month", "choice"):
        for column in columns:
            if column.kind == kind and (len(spreads[column.name]) > 1 or kind == "year"):
                return column.name
    texts = [column for column in columns if column.kind == "text"]
    for column in texts:
        table, name = column.refers_to or ("", "")
        known = set(map(fold, related[table].texts(name))) if table in related else set()
        if all(fold(as_text(_bare(each.header))) in known for each in spreads[column.name]):
            return column.name
    needed = [column for column in texts if column.required]
    if needed:
        words_too = any(not mostly_numbers(each.sample) and _repeats(each) for each in plan.spare())
        return needed[0].name if len(needed) == 1 and not words_too else None
    if texts and not spec.column(spec.value_column or "").required and _is_classes(plan, spec):
        return None
    return NONE


def _repeats(each: Field) -> bool:
    """Whether a field looks like the names of series, as opposed to comments."""
    return "" not in each.cells and len(set(each.cells)) <= len(each.cells) / 2


def _is_classes(plan: Plan, spec: TableSpec) -> bool:
    """Whether a column of numbers climbs in even steps, as the classes of a frequency table do."""
    for name, title in plan.titles.items():
        if spec.column(name).kind == "number" and spec.column(name).required:
            cells = plan.frame.fields[title].cells[:50]
            starts = (re.match(r"\W?(\d+(?:\.\d+)?)", as_text(cell)) for cell in cells)
            values = [float(start[1]) for start in starts if start]
            steps = [round(b - a, 6) for a, b in pairwise(values)]
            if len(steps) > 2 and min(steps) > 0 and steps.count(min(steps)) >= len(steps) / 2:
                return True
    return False
