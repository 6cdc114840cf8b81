"""Which column of the file feeds each column of the table."""

from collections.abc import Callable, Mapping, Sequence

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, Table, TableSpec
from eeldesk.core.text import Label, T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.across import choose_layout
from eeldesk.importing.layout.frame import Field, Frame
from eeldesk.importing.layout.plan import Plan
from eeldesk.importing.meaning.catches import add_sums_of_parts
from eeldesk.importing.meaning.counting import stack_months
from eeldesk.importing.meaning.derived import add_derived_fields
from eeldesk.importing.meaning.doubts import reason_to_ask, which_of_several
from eeldesk.importing.meaning.filters import is_determined_by
from eeldesk.importing.meaning.survey_columns import match_export, match_survey, match_total_catch
from eeldesk.importing.questions import NONE, Doubt, Interview, key
from eeldesk.importing.terms.headers import (
    LABEL,
    SYNONYM,
    is_numeric,
    may_have,
    mentions,
    own_subject,
    rank_of,
)
from eeldesk.importing.terms.units import dimension_of, factor
from eeldesk.importing.terms.words import choice_named, tidy
from eeldesk.importing.values.dates import (
    TIME_KINDS,
    read_date,
    read_dated,
    read_month,
    read_year,
    read_year_and_month,
)
from eeldesk.importing.values.eels import species_named
from eeldesk.importing.values.numbers import (
    is_error,
    is_missing,
    mostly_numbers,
    read_number,
    read_range,
)

#: A two-level header ranks this much worse if only its lower level names the column.
_LOWER_ALONE = 10


def plan_for(
    frame: Frame, spec: TableSpec, related: Mapping[str, Table], interview: Interview
) -> Plan:
    plan = Plan(frame=frame)
    match_export(plan, spec, interview)
    _add_made_up_fields(plan, spec, interview)
    doubts = add_sums_of_parts(plan, spec, interview)
    choices = _field_choices(plan.frame)
    said = {c.name: _said(c, choices, interview) for c in spec.columns if c.name not in plan.titles}
    plan.titles |= {name: title for name, title in said.items() if title and title != NONE}
    undecided = [spec.column(name) for name, title in said.items() if title is None]
    match_survey(plan, spec, undecided)
    doubts |= _match_headers(plan, [c for c in undecided if c.name not in {*plan.titles, *doubts}])
    doubts |= _match_contents(plan, [c for c in undecided if c.name not in doubts], interview)
    _match_times(plan, [c for c in undecided if c.name not in doubts], interview)
    settled = choose_layout(plan, spec, related, interview)
    _add_lengths_of_batches(plan, [c for c in undecided if c.name not in doubts])
    match_total_catch(plan, spec, interview)
    add_derived_fields(plan, spec, interview)
    stack_months(plan, spec)
    choices = _field_choices(plan.frame)
    for column in spec.columns:
        if plan.across and column.name in (plan.across.name, spec.value_column):
            continue
        if column is plan.upper:
            continue
        guess, reason = plan.titles.get(column.name), doubts.get(column.name)
        if column in undecided and not reason and not plan.export:
            reason = reason_to_ask(plan, spec, column, [n for n, title in said.items() if title])
        if guess is None and column.required and not reason:
            reason = T("No header matches “{name}”. Which column holds it?", name=column.label)
        if not settled and column.name == spec.value_column:
            continue
        offered = choices if column.required else [Choice(NONE, T("(not in the file)")), *choices]
        doubt = Doubt(
            "column",
            column.label,
            offered,
            reason or "",
            subject=column.name,
            guess=None if reason else guess or NONE,
            remember=False,
        )
        answer = interview.settle(doubt)
        if answer is None or answer == NONE:
            plan.titles.pop(column.name, None)
    return plan


def _field_choices(frame: Frame) -> list[Choice]:
    return [
        Choice(title, title, (each.letter, f"{as_text(each.header)} [{each.letter}]"))
        for title, each in frame.fields.items()
    ]


def _said(column: Column, choices: Sequence[Choice], interview: Interview) -> str | None:
    said = interview.given("column", column.name)
    if said == NONE and not column.required:
        return NONE
    return choice_named(said, choices) if said else None


def _add_made_up_fields(plan: Plan, spec: TableSpec, interview: Interview) -> None:
    frame = plan.frame
    parts = [frame.first_about(subject) for subject in ("year", "month", "day")]
    for column in spec.columns:
        text = interview.given("fill", column.name)
        if key("fill", column.name) not in interview.options.answers and (
            key("column", column.name) in interview.options.answers
            or any(rank_of(f.title, column, f.aliases) is not None for f in frame.fields.values())
        ):
            text = None  # This file has the column, so the value filled in last time is dropped.
        if text:
            made = Field(title=f"= {text}", header="", cells=[text] * len(frame))
        elif (
            column.kind == "date"
            and all(part and all(read_date(c) is None for c in part.sample) for part in parts)
            and not frame.about("date")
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


def _add_lengths_of_batches(plan: Plan, columns: Sequence[Column]) -> None:
    """A file that has only a smallest and a largest length gets a column of lengths to fill."""
    limits = [*plan.frame.about("length_min")[:1], *plan.frame.about("length_max")[:1]]
    for column in columns:
        if own_subject(column) == "length" and column.name not in plan.titles and len(limits) == 2:
            title = " – ".join(each.title for each in limits)
            made = Field(title=title, header="", cells=[""] * len(plan.frame), unit=limits[0].unit)
            plan.frame = plan.frame.adding(made)
            plan.titles[column.name] = title
            return


def _rank(each: Field, column: Column) -> int | None:
    """How surely a field's header names ``column``, unless its cells say otherwise."""
    if dimension_of(each.unit) == "money" and not may_have(each.unit, column):
        return None
    rank = rank_of(each.name, column, each.aliases)
    if rank is None and each.above and each.subject not in ("air", "length_min", "length_max"):
        rank = rank_of(tidy(as_text(each.header)), column)
        rank = None if rank is None else rank + _LOWER_ALONE
    if rank is None or rank <= LABEL or each.aliases or not each.sample:
        return rank
    if is_numeric(column):
        is_words = not any(read_number(c) or read_range(c) or is_error(c) for c in each.sample)
        return None if is_words and not mostly_numbers(each.sample) else rank
    if column.kind == "year" and not column.required:  # A season may be "spring".
        return rank if any(read_year(cell) or read_dated(cell) for cell in each.sample) else None
    return None if each.subject in ("count", "hour") else rank


def _match_headers(plan: Plan, columns: Sequence[Column]) -> dict[str, Label]:
    """Give each column the spare header that names it best. Returns the ties, as questions."""
    ranks: dict[tuple[int, bool, int], list[Field]] = {}
    for each in plan.spare():
        for position, column in enumerate(columns):
            # In a known export, only a column that the user added under its own name counts.
            if (rank := _rank(each, column)) is not None and (rank <= LABEL or not plan.export):
                # A header on the column's own subject (site) beats a related one (river).
                is_own = not is_numeric(column) and each.subject == own_subject(column) != ""
                rank = min(rank, SYNONYM) if is_own and not each.aliases else rank
                ranks.setdefault((rank, not is_own, position), []).append(each)
    doubts: dict[str, Label] = {}
    for (*_rank_and_subject, position), fields in sorted(ranks.items()):
        column = columns[position]
        free = [each for each in fields if each.title not in plan.titles.values()]
        free = [each for each in free if each.sample] or free[:1]
        if column.name in plan.titles or column.name in doubts or not free:
            continue
        if best := _best_of_equals(free, column):
            plan.titles[column.name] = best.title
        else:
            doubts[column.name] = which_of_several(column, free)
    return doubts


def _best_of_equals(fields: list[Field], column: Column) -> Field | None:
    """Which of several equally good fields to take; None if the user must choose."""
    if all(each.cells == fields[0].cells for each in fields[1:]):
        return fields[0]
    if is_numeric(column):
        stated = [each for each in fields if each.unit and factor(each.unit, column)]
        is_plain = len(stated) == 1 and all(f.subject == "value" for f in fields if f not in stated)
        return stated[0] if is_plain else None
    if column.name == "species":
        return max(fields, key=lambda f: "eel" in map(species_named, map(as_text, set(f.cells))))
    # Names are easier to read than their codes, unless two places share one.
    named = sorted(fields, key=lambda each: mostly_numbers(each.sample))
    finest = (each for each in named if all(is_determined_by(other, [each]) for other in fields))
    return next(finest, None) if column.kind == "text" else None


def _match_contents(
    plan: Plan, columns: Sequence[Column], interview: Interview
) -> dict[str, Label]:
    """Give a column the spare field whose cells, or a word of whose header, show its subject."""
    doubts = {}
    for column in columns:
        subject = own_subject(column)
        if column.name in plan.titles or subject not in ("date", "stage", "unit", "species"):
            continue
        found = [f for f in plan.spare() if f.subject == subject and f.sample and not f.aliases]
        if subject == "unit":  # The unit of another figure, such as the effort, does not count.
            found = [f for f in found if not mentions(f.name) & {"effort", "area", "measurement"}]
        elif subject == "date":
            found = [each for each in found if _holds(each, read_dated)]
        if not found:
            continue
        if best := _best_of_equals(found, column):
            _match_and_tell(plan, column, best, interview)
        else:
            doubts[column.name] = which_of_several(column, found)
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
    named = plan.frame.named("date", "period", "période") or plan.frame.first_about("date", "day")
    named = named or plan.frame.first_about("month")
    dated = [
        f for f in fields.values() if (f.title in times or f is named) and _holds(f, read_dated)
    ]
    if not dated and named and named.subject == "date" and _holds(named, _day_number):
        dated = [named]
    for column in (year, month):
        if column and dated and column.name not in plan.titles:
            _match_and_tell(plan, column, dated[0], interview)


def _day_number(cell: Raw) -> object:
    """A date that a spreadsheet wrote as its number of days, from 1954 on."""
    number = read_number(cell)
    return number if number and 20_000 < number.value < 80_000 else None


def _match_and_tell(plan: Plan, column: Column, source: Field, interview: Interview) -> None:
    """A match that the header alone does not explain is reported, so that it can be checked."""
    plan.titles[column.name] = source.title
    text = T("“{name}” was taken from “{title}”.", name=column.label, title=source.title)
    interview.tell("column", text, column.name)
