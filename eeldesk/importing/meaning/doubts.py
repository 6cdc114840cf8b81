"""Reasons to ask the user which column of the file holds one of the table's."""

import re
from collections.abc import Collection, Iterator
from itertools import chain, pairwise
from statistics import StatisticsError, correlation, median

from eeldesk.core.table import Column, TableSpec
from eeldesk.core.text import Label, T
from eeldesk.core.visits import OF_THE_FISH
from eeldesk.importing.formats.sheet import as_text
from eeldesk.importing.layout.frame import Field, figures, first_few
from eeldesk.importing.layout.plan import Plan
from eeldesk.importing.meaning.filters import is_determined_by
from eeldesk.importing.meaning.identity import doubt_of_operation
from eeldesk.importing.meaning.survey_columns import may_be_catch, survey_candidates
from eeldesk.importing.terms.headers import (
    is_numeric,
    may_have,
    mentions,
    own_subject,
    resembles,
)
from eeldesk.importing.terms.units import dimension_of, own_unit, unit_in_cell
from eeldesk.importing.terms.vocabulary import known
from eeldesk.importing.terms.words import fold, words
from eeldesk.importing.values.numbers import mostly_numbers

_AMOUNTS = ("count", "quantity", "catch", "value")
_NUMBER_WORDS = {"no", "nr", "num", "numero"}
#: The numbers of rows from which a pattern in a column's figures is taken as evidence.
_ENOUGH_ROWS, _MANY_ROWS = 8, 30
#: A figure this large that is repeated on every eel of a visit describes the visit, not the row.
_LARGE_COUNT = 50
_NOT_AMOUNTS = ("identifier", "remark", "measurement", "length_min", "length_max")


def which_of_several(column: Column, fields: list[Field]) -> Label:
    return T(
        "Several columns could hold “{name}”: {titles}. Which is it?",
        name=column.label,
        titles=first_few([each.title for each in fields]),
    )


def reason_to_ask(
    plan: Plan, spec: TableSpec, column: Column, answered: Collection[str] = ()
) -> Label | None:
    """Why ``column`` may be matched to the wrong field, or to none although one could hold it.

    ``answered`` has the columns that the user has already chosen a field for, or none.
    """
    if column.name == "operation":
        return doubt_of_operation(plan, spec)
    if column.name in plan.titles:
        chosen = plan.frame.fields[plan.titles[column.name]]
        return _of_chosen(plan, column, chosen) if is_numeric(column) else None
    spare = [f for f in plan.spare() if f.sample and not f.aliases and mostly_numbers(f.sample)]
    follows_answer = any(
        a in answered and b == column.name for a, b in pairwise(spec.catch_columns)
    )
    candidates = chain(
        _candidates(plan, spec, column, spare),
        survey_candidates(plan, spec, column, follows_answer),
    )
    if candidate := next(candidates, None):
        return _does_it_hold(candidate, column)
    if able := _for_needed(plan, spec, column, spare):
        return T(
            "No header matches “{name}”, but it could be in {titles}. Which column holds it?",
            name=column.label,
            titles=first_few([field.title for field in able]),
        )
    return None


def _for_needed(plan: Plan, spec: TableSpec, column: Column, spare: list[Field]) -> list[Field]:
    """The unused fields that could hold a quantity that the table cannot do without."""
    if not any(
        group[0] == column.name and plan.titles.keys().isdisjoint(group) for group in spec.one_of
    ):
        return []
    if spec.visits and column.name == "count" and "pass" not in plan.titles:
        return []  # The catches are asked for pass by pass.
    able = [
        field
        for field in spare
        if field.subject in ("", *_AMOUNTS)
        or "count" in mentions(field.name)
        or (_NUMBER_WORDS.intersection(words(field.name)) and not field.runs_from_one)
    ]
    able = [field for field in able if not (field.runs_from_one and field.header == "")]
    if own_unit(column) == "%":
        return [field for field in able if field.unit == "%"]
    if own_unit(column):
        return [field for field in able if not field.unit]
    return [f for f in able if may_be_catch(f) or (column.kind == "number" and not f.unit)]


def _candidates(plan: Plan, spec: TableSpec, column: Column, spare: list[Field]) -> Iterator[Field]:
    """The unused fields of numbers that could hold a column that has none, likeliest first."""
    if column.kind == "year" and not any(spec.column(n).kind == "date" for n in plan.titles):
        yield from (f for f in spare if not f.subject and not f.unit and _are_years(figures(f)))
    if not is_numeric(column):
        return
    able = [f for f in spare if column.required or f.subject not in _NOT_AMOUNTS]
    in_unit = [f for f in able if may_have(f.unit, column)]
    has_area = any(own_subject(spec.column(name)) == "area" for name in plan.titles)
    if spec.catch_columns and has_area and own_unit(column) == "m":
        return  # The site's length and width only stand in for its area.
    is_beside_catches = spec.visits and column.name in OF_THE_FISH and "pass1" in plan.titles
    if is_beside_catches and "length" not in plan.titles:
        return  # A total, a mean length or a biomass beside the catches changes nothing.
    yield from (f for f in in_unit if resembles(f.name, column))
    if numbered := re.fullmatch(r"pass(\d)", own_subject(column)):
        yield from _numbered(numbered[1], in_unit, plan)
    lists_eels = not spec.key and not plan.lacking(spec)
    lists_eels &= not spec.visits or ("length" in plan.titles and "pass1" not in plan.titles)
    if own_subject(column) == "count" and lists_eels and not column.required:
        yield from (f for f in spare if _may_count(plan, spec, column, f))


def _numbered(digit: str, fields: list[Field], plan: Plan) -> list[Field]:
    """The fields that bear ``digit`` in a run of headers such as "Haul 1", "Haul 2"."""
    names = {fold(each.name) for each in plan.frame.fields.values()}
    return [
        each
        for each in fields
        if re.findall(r"\d+", name := fold(each.name)) == [digit]
        and {name.replace(digit, "1"), name.replace(digit, "2")} <= names
    ]


def _does_it_hold(field: Field, column: Column) -> Label:
    return T(
        "Does “{title}” hold “{name}”? Choose its column.", title=field.title, name=column.label
    )


def _of_chosen(plan: Plan, column: Column, chosen: Field) -> Label | None:
    is_vague = fold(chosen.title) in ("n", "no", "nb", "number", "nombre")
    if chosen.runs_from_one and is_vague and not column.required:
        return T(
            "“{title}” runs 1, 2, 3… like a row number. Which column holds “{name}”, if any?",
            title=chosen.title,
            name=column.label,
        )
    is_mass = dimension_of(own_unit(column)) == "mass"
    if chosen.subject != "value" or chosen.aliases or chosen.unit:
        return None
    if not (is_mass or column.unit_column):
        return None
    # "Value" often means the price of a catch, so any other column of masses raises a question.
    spare = [each for each in plan.spare() if each.sample]
    if any(each.subject == "unit" for each in spare) or column.unit_column in plan.titles:
        return None
    rivals = [
        each
        for each in spare
        if mostly_numbers(each.sample)
        and each.subject != "cost"
        and (
            dimension_of(each.unit) == "mass"
            or (is_mass and each.subject in ("", "quantity", "catch", "mass"))
        )
    ]
    if rivals:
        return which_of_several(column, [*rivals, chosen])
    if is_mass and "(" in chosen.name:  # a unit or a currency that is not known
        return _does_it_hold(chosen, column)
    if any(f.subject == "cost" and unit_in_cell(as_text(f.sample[0])) == "money" for f in spare):
        return T(
            "“{title}” may be money, since the file names a currency. Which column holds “{name}”?",
            title=chosen.title,
            name=column.label,
        )
    return None


def _are_years(numbers: list[float | None]) -> bool:
    return all(n is None or (1900 <= n <= 2100 and n % 1 == 0) for n in set(numbers))


def _may_count(plan: Plan, spec: TableSpec, column: Column, field: Field) -> bool:
    """Whether a column of whole numbers could say how many eels each row stands for."""
    if field.subject in ("count", "density"):  # These count eels even when given in percent.
        return True
    said = set(words(field.name))
    # "No." and "Número" introduce a count as often as they number the rows.
    may_be_count = field.subject == "identifier" and said & _NUMBER_WORDS and "id" not in said
    may_be_count = may_be_count or (
        field.subject in _NOT_AMOUNTS and "count" in mentions(field.name)
    )
    if not (may_be_count or field.subject in ("", *_AMOUNTS)) or not may_have(field.unit, column):
        return False
    numbers = figures(field)
    present = [number for number in numbers if number is not None]
    kinds = set(present)
    if kinds <= {1} or any(number < 0 or number % 1 for number in kinds):
        return False
    if field.subject in _AMOUNTS:
        return True
    mapped = {spec.column(name): plan.frame.fields[title] for name, title in plan.titles.items()}
    lengths = next((figures(f) for c, f in mapped.items() if own_subject(c) == "length"), [])
    if _numbers_the_rows(plan, field, present):
        return False
    sizes = list(filter(None, lengths))
    if field.runs_from_one and said <= known("filler") and sizes != sorted(sizes):
        return False  # A column "Fish" that runs 1, 2, 3 beside unsorted lengths numbers the fish.
    if "count" in mentions(field.name) and len(kinds) < len(present):
        return True
    if median(present) >= 1900 and (field.subject or _are_years(numbers) or min(present) > 1e4):
        return False
    if len(present) < _ENOUGH_ROWS or min(present) <= 2:
        return True
    visits = [each for c, each in mapped.items() if c.kind in ("text", "date", "year")]
    size = len(set(zip(*(each.cells for each in visits), strict=True))) or 1
    if (
        min(present) >= _LARGE_COUNT
        and 3 * size <= len(present)
        and is_determined_by(field, visits)
    ):
        return False
    return not (lengths and _measures_the_eel(lengths, numbers))


def _numbers_the_rows(plan: Plan, field: Field, present: list[float]) -> bool:
    steps = [b - a for a, b in pairwise(present)]
    if field.subject or field.header == "":
        if all(step > 0 for step in steps):
            return True
    elif len(present) < _MANY_ROWS and field is not next(iter(plan.frame.fields.values())):
        return False
    return len(present) >= _ENOUGH_ROWS and steps.count(1) > 0.7 * len(steps)


def _measures_the_eel(lengths: list[float | None], numbers: list[float | None]) -> bool:
    """Whether figures rise with the unsorted lengths of many eels, as a mass would."""
    pairs = [(a, b) for a, b in zip(lengths, numbers, strict=True) if a and b is not None]
    sizes = [a for a, _b in pairs]
    falls = sum(b < a for a, b in pairwise(sizes))
    if len(pairs) < _MANY_ROWS or not 0.3 < falls / len(sizes) < 0.7:
        return False
    try:
        return correlation(sizes, [b for _a, b in pairs]) > 0.8
    except StatisticsError:
        return False
