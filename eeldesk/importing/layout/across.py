"""Whether a sheet is wide, and what runs across it."""

import datetime as dt
import re
from collections.abc import Callable, Mapping
from itertools import pairwise

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, Table, TableSpec
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, first_few
from eeldesk.importing.layout.plan import Plan
from eeldesk.importing.layout.pruning import is_mean, is_total, named_beside_total
from eeldesk.importing.questions import NONE, Doubt, Interview, key
from eeldesk.importing.terms.units import dimension_of, split_header
from eeldesk.importing.terms.words import fold
from eeldesk.importing.values.dates import TIME_KINDS, read_dated, read_month, read_year
from eeldesk.importing.values.eels import choice_of, holds_stages
from eeldesk.importing.values.numbers import mostly_numbers, read_number

_ROW_NUMBERS = ("id", "numero", "no", "num", "row", "ligne", "rang")


def choose_layout(
    plan: Plan, spec: TableSpec, related: Mapping[str, Table], interview: Interview
) -> bool:
    """Decide whether the sheet is wide. False if that is an open question."""
    if spec.value_column is None or not plan.frame.header_row:
        return True
    free = [c for c in spec.columns if c.name not in plan.titles]
    able = [c for c in free if c.name in spec.across or c.kind in TIME_KINDS]
    able += [c for c in free if c.kind == "choice" and c.name in spec.key and c not in able]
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
    answer = interview.settle(Doubt("across", T("Layout"), choices, text, guess=guess))
    if answer in spreads:
        plan.titles.pop(spec.value_column, None)
        plan.across = spec.column(answer)
        spread = _spread(plan, plan.across)
        plan.spread = [each.title for each in spread]
        uppers = {each.above for each in spread}
        others = sorted((c for c in able if c != plan.across), key=lambda c: c.kind == "text")
        others = [c for c in others if len(uppers) > 1 or c.kind == "year"]
        plan.upper = next((c for c in others if all(map(_header_test(c), uppers))), None)
    return answer is not None


def _header_test(column: Column) -> Callable[[Raw], object]:
    """A test of whether a header could be a value of ``column``."""
    readers: dict[str, Callable[[Raw], object]] = {
        "year": read_year,
        "month": lambda header: read_month(header) or read_dated(header),
        "date": lambda header: isinstance(read_dated(header), dt.date) or None,
        "choice": lambda header: choice_in_header(as_text(header), column),
        "text": _may_name_a_series,
    }
    return readers.get(column.kind, read_number)


def _may_name_a_series(header: Raw) -> bool:
    is_name = not is_total(header) or bool(named_beside_total(header))
    return is_name and fold(as_text(header)) not in _ROW_NUMBERS


def choice_in_header(header: str, column: Column) -> str | None:
    """The choice that a header such as "Silver" or "Yellow eel landings (kg)" names."""
    stem = split_header(header)[0]
    if found := choice_of(header, column) or choice_of(" ".join(stem), column):
        return found
    named = {choice_of(word, column) for word in stem if len(word) > 3} - {None}
    return named.pop() if len(named) == 1 else None


def _spread(plan: Plan, column: Column) -> list[Field]:
    """The spare fields whose headers could be values of ``column``."""
    read = _header_test(column)
    found = [f for f in plan.spare() if f.header != "" and not f.aliases and read(_bare(f.header))]
    found = [f for f in found if dimension_of(f.unit) != "money" and not is_total(f.above)]
    found = [f for f in found if column.kind in TIME_KINDS or mostly_numbers(f.sample)]
    found = [f for f in found if column.required or column.kind != "text" or not f.runs_from_one]
    while found and is_mean(found[-1].header):
        found.pop()
    return found if any(each.sample for each in found) else []


def _bare(header: Raw) -> Raw:
    """A header without the unit in brackets that may end it."""
    return header.partition(" (")[0] if isinstance(header, str) else header


def _likely_layout(
    plan: Plan, spec: TableSpec, spreads: Mapping[str, list[Field]], related: Mapping[str, Table]
) -> str | None:
    columns = [spec.column(name) for name in spreads]
    # Headers that are dates also read as months, so dates are tried first.
    for kind in ("date", "year", "month", "choice"):
        for column in columns:
            is_plain = len(spreads[column.name]) > 1 or kind == "year" or holds_stages(column)
            if column.kind == kind and is_plain:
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
