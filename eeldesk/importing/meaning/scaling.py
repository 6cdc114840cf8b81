"""Bringing numbers into their column's unit, and querying magnitudes that look wrong."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from statistics import median

from eeldesk.core.parameters import Choice
from eeldesk.core.recruits import GLASS_EEL_MASS_G
from eeldesk.core.table import Cell, Column
from eeldesk.core.text import Label, T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, first_few
from eeldesk.importing.meaning.fields import Values
from eeldesk.importing.questions import NONE, Doubt, Interview, key
from eeldesk.importing.terms import vocabulary
from eeldesk.importing.terms.headers import own_subject
from eeldesk.importing.terms.units import (
    UNITS,
    convertible,
    dimension_of,
    factor,
    in_own_unit,
    is_physical,
    label_of,
    own_unit,
    scaled,
    unit_in_cell,
)
from eeldesk.importing.terms.words import fold
from eeldesk.importing.values.numbers import is_missing

_MOST_ODD = 12
#: In a header, what may be a unit that is not known, such as (q) or (MT).
_SYMBOL = re.compile(r"[(\[][^\W\d_]{1,2}\.?[)\]]")
#: The unit of each row, where the row itself says; empty if none does.
RowUnits = Sequence[str | None]


def row_units(source: Field, values: Values, unit_field: Field | None) -> RowUnits:
    """From beside each number, else from a column of units, else from a wide sheet's headers."""
    layers: list[RowUnits] = []
    if values.units:
        layers.append(list(map(values.units.get, source.cells)))
    if unit_field:
        texts = {cell: as_text(cell) for cell in set(unit_field.cells)}
        named = {c: unit_in_cell(t) or (None if is_missing(t) else t) for c, t in texts.items()}
        layers.append([named[cell] for cell in unit_field.cells])
    if any(source.units):
        layers.append(source.units)
    return [next(filter(None, units), None) for units in zip(*layers, strict=True)]


def _times(cells: Sequence[Cell], by: float) -> list[Cell]:
    if by == 1:
        return list(cells)
    new = {c: scaled(c, by) if isinstance(c, int | float) else c for c in set(cells)}
    return [new[cell] for cell in cells]


def converted(
    cells: list[Cell],
    source: Field,
    by_row: RowUnits,
    column: Column,
    interview: Interview,
    mentioned: Mapping[str, str],
) -> list[Cell]:
    """``cells`` in the column's unit. One whose own unit does not convert becomes a text.

    ``mentioned`` has the units that a title or a remark names, each with its text.
    """
    if not own_unit(column):
        if source.unit in ("thousands", "millions") and own_subject(column) == "count":
            interview.note(_conversion(source.unit, column))
            cells = _times(cells, UNITS[source.unit].size)
            if column.kind == "integer":
                cells = [round(c) if isinstance(c, float) else c for c in cells]
        return _without_unit(cells, by_row)
    free = [c for c, unit in zip(cells, by_row, strict=True) if not unit] if by_row else cells
    numbers = [cell for cell in free if isinstance(cell, int | float)]
    stated = set(filter(None, by_row))
    usual = None
    if numbers:
        usual = _unit_of_column(numbers, source, stated, column, interview, mentioned)
    units = {unit or usual for unit in set(by_row) or {None}}
    for unit in sorted(filter(None, units)):
        if factor(unit, column) not in (None, 1):
            interview.note(_conversion(unit, column))
    if not by_row:
        return _in_own_unit(cells, usual or "", column)
    result = list(cells)
    factors = {unit: factor(unit or usual or "", column) for unit in set(by_row)}
    for n, (cell, own) in enumerate(zip(cells, by_row, strict=True)):
        if isinstance(cell, int | float) and (own or usual):
            is_known = factors[own] is not None
            result[n] = (
                in_own_unit(cell, own or usual or "", column)
                if is_known
                else f"{as_text(cell)} {own}"
            )
    return result


def _in_own_unit(cells: Sequence[Cell], unit: str, column: Column) -> list[Cell]:
    if factor(unit, column) in (None, 1):
        return list(cells)
    new = {c: in_own_unit(c, unit, column) if isinstance(c, int | float) else c for c in set(cells)}
    return [new[cell] for cell in cells]


def groups_in_another_unit(
    cells: list[Cell], groups: Field, apart: Sequence[bool], column: Column, interview: Interview
) -> Iterator[Doubt]:
    """Groups whose values are implausible, but would match the others in another unit.

    An answer changes ``cells`` in place. Rows marked ``apart``, such as glass eels, are known to
    differ in size and are not compared.
    """
    by_group: dict[Raw, list[float]] = defaultdict(list)
    for cell, group, is_apart in zip(cells, groups.cells, apart, strict=True):
        if isinstance(cell, int | float) and cell > 0 and not is_apart:
            by_group[group].append(cell)
    middles = {group: median(numbers) for group, numbers in by_group.items()}
    low, high = column.plausible or (0, 0)
    sound = [middle for middle in middles.values() if low <= middle <= high]
    read_as = interview.answer_to("unit", column.name)
    if not sound or not read_as:
        return
    typical, used = median(sound), factor(read_as, column) or 1
    ratios = {c: (factor(c, column) or 1) / used for c in convertible(column) if UNITS[c].usual}
    odd = [group for group, middle in middles.items() if not low <= middle <= high]

    def apply(group: Raw, answer: str | None) -> None:
        for n, (cell, own) in enumerate(zip(cells, groups.cells, strict=True)):
            if answer and own == group and isinstance(cell, float):
                cells[n] = scaled(cell, ratios[answer])

    for group in odd[:_MOST_ODD]:
        middle, name = middles[group], as_text(group)
        fitting = [c for c, by in ratios.items() if by != 1 and 0.4 < middle * by / typical < 2.5]
        if not fitting:
            continue
        yield Doubt(
            "unit",
            T("Unit of “{name}” for {group}", name=column.label, group=name),
            [Choice(c, label_of(c)) for c in sorted(ratios, key=lambda c: c not in fitting)],
            T(
                "“{name}” is typically {value} where “{title}” is {group}, but {typical} "
                "elsewhere. What is its unit there?",
                name=column.label,
                value=middle / used,
                title=groups.title,
                group=name,
                typical=typical / used,
            ),
            subject=f"{column.name}/{name}",
            apply=partial(apply, group),
        )


def _conversion(unit: str, column: Column) -> Label:
    if unit in UNITS and UNITS[unit].dimension == "count" and column.glass_eels:
        return T(
            "“{name}”: numbers of glass eels were converted to {to}, at {mass} g each.",
            name=column.label,
            to=column.unit,
            mass=GLASS_EEL_MASS_G,
        )
    to = label_of(own_unit(column) or "number")
    return T(
        "“{name}” was converted from {unit} to {to}.", name=column.label, unit=label_of(unit), to=to
    )


def _without_unit(cells: list[Cell], by_row: RowUnits) -> list[Cell]:
    """For a column with no unit: "50%" is 0.5, and other units must all be the same."""
    first = next((unit for unit in by_row if unit and unit != "%"), None)
    result = list(cells)
    for n, unit in enumerate(by_row):
        if isinstance(cell := cells[n], int | float) and unit not in (None, first):
            result[n] = scaled(cell, 0.01) if unit == "%" else f"{as_text(cell)} {unit}"
    return result


def _unit_of_column(
    numbers: Sequence[float],
    source: Field,
    of_others: set[str],
    column: Column,
    interview: Interview,
    mentioned: Mapping[str, str],
) -> str | None:
    """The unit of the cells that state none. ``of_others`` has the units that the rest state."""
    own = (own_unit(column) or "").partition("/")[0]
    codes = convertible(column)
    said = source.unit if source.unit != "number" or "number" in codes else None
    earlier = interview.options.earlier.get(key("unit", column.name), ("",))[0]
    stated = said or (earlier if earlier in codes else None)
    by = factor(stated or own, column)
    guess = next((code for code in codes if factor(code, column) == by), None)
    middle = median([number for number in numbers if number] or [0])
    low, high = column.plausible or (column.minimum, column.maximum)
    low, high = float("-inf") if low is None else low, float("inf") if high is None else high

    def fits(code: str) -> bool:
        return low <= in_own_unit(middle, code, column) <= high

    facts = {"name": column.label, "value": middle, "unit": label_of(stated or own)}
    if not stated and "/" in (own_unit(column) or ""):  # Only the top of a rate is converted.
        facts["unit"] = column.unit
    others = set(codes) - {guess, "money"}
    hints = [t for code, t in mentioned.items() if code in others and fits(code)]
    if not column.plausible:
        hints += [mentioned[code] for code in ("thousands", "millions") if code in mentioned]
        if "money" in mentioned and dimension_of(own) == "mass" and guess not in mentioned:
            hints.append(mentioned["money"])
        if _SYMBOL.search(source.name) or fold(source.name) in vocabulary.known("unit_varies"):
            hints.append(source.name)
    text: Label = ""
    if guess is None:
        text = T(
            "“{title}” is in {unit}, which cannot be converted to {to}. What is its unit?",
            title=source.title,
            to=label_of(own_unit(column) or ""),
            **facts,
        )
    elif middle and not fits(guess) and (column.plausible or any(map(fits, codes))):
        if len(codes) > 1:
            text = T(
                "A typical “{name}” here would be {value} {unit}, which is unusual. "
                "What is the unit?",
                **facts,
            )
    elif (
        not stated
        and {factor(unit, column) for unit in of_others} - {None, 1}
        and not column.plausible
    ):
        text = T(
            "Some cells of “{title}” are in {units}, and others have no unit. What is theirs?",
            title=source.title,
            units=[label_of(unit) for unit in sorted(of_others)],
        )
    elif hints and not stated:
        text = _question_about_remark(hints, column.label)
    elif _fits_two_units(numbers, column, guess, bool(stated), fits("cm") and fits("mm")):
        text = T("“{name}” is typically {value}, which fits two units. Which is it?", **facts)
    ranked = sorted(codes, key=lambda code: (bool(text) and not fits(code), not UNITS[code].usual))
    doubt = Doubt(
        "unit",
        T("Unit of “{name}”", name=column.label),
        [Choice(code, label_of(code), tuple(UNITS[code].spellings.split())) for code in ranked],
        text,
        subject=column.name,
        guess=None if text else guess,
        remember=False,
    )
    answer = interview.settle(doubt)
    if answer and not said and is_physical(own):
        text = T("“{name}” has no unit in the file: it was read in {unit}.", **facts)
        interview.tell("unit", text, column.name)
    return answer


def _question_about_remark(remarks: Sequence[str], name: Label) -> Label:
    return T(
        "The file says “{text}”. What is the unit of “{name}”?",
        text=first_few(remarks)[0],
        name=name,
    )


def _fits_two_units(
    numbers: Sequence[float], column: Column, unit: str, is_stated: bool, either_length: bool
) -> bool:
    if unit == "%":  # Excel stores a cell shown as 25% as 0.25.
        return 0 < max(numbers) <= 1 and any(number % 1 for number in numbers)
    if unit == "c" and not is_stated:  # Eel waters are never always above 32 °C, so it may be °F.
        return min(numbers) >= 32
    if is_stated or unit != "mm" or not column.plausible or not either_length:
        return False
    # Large eels in cm look like small ones in mm.
    return 10 * max(numbers) <= 1.5 * column.plausible[1]


def with_units(
    cells: list[Cell],
    source: Field,
    by_row: RowUnits,
    holder: Column,
    interview: Interview,
    name: str,
    mentioned: Mapping[str, str],
) -> tuple[list[Cell], list[Cell]]:
    """For values whose unit varies: the values, and the choice of ``holder`` that each one has."""
    known = [choice.value for choice in holder.choices]

    def as_choice(unit: str | None) -> tuple[str | None, float]:
        """The choice that stands for ``unit``, and the factor that brings values into it."""
        unit = unit and unit.removesuffix("/y")
        if unit is None or unit in known:
            return unit, 1
        for code in known:
            if unit in UNITS and code in UNITS and UNITS[unit].dimension == UNITS[code].dimension:
                return code, UNITS[unit].size / UNITS[code].size
        is_rate = "/" in unit or unit == "%" or unit.startswith("nr ")
        return ("index" if is_rate and "index" in known else unit), 1

    usual, scale = as_choice(source.unit)
    if not by_row or not all(by_row):
        choices = [Choice(NONE, T("(not stated)")), *holder.choices]
        label = source.title.removeprefix("↔ ")
        text: Label = T(
            "“{title}” is in {unit}. Which of these is that?", title=source.title, unit=usual
        )
        guess = NONE if usual is None else usual if usual in known else None
        hints = {
            code: remark
            for code, remark in mentioned.items()
            if as_choice(code)[0] in known and source.unit in (None, "number")
        }
        if guess is None and "number" in known and not hints:
            choices += [Choice(code, label_of(code)) for code in ("thousands", "millions")]
        if hints:
            choices += [Choice(code, label_of(code)) for code in hints if code not in known]
            text, guess = _question_about_remark(list(hints.values()), label), None
        doubt = Doubt(
            "unit",
            T("Unit of “{name}”", name=label),
            choices,
            text,
            subject=name,
            guess=guess,
            remember=usual is None or bool(hints),
        )
        answer = interview.settle(doubt)
        if answer != usual:
            usual, scale = as_choice(None if answer == NONE else answer)
    pairs = {unit: as_choice(unit) if unit else (usual, scale) for unit in set(by_row) | {None}}
    units = by_row or [None] * len(cells)
    if any(by != 1 for _unit, by in pairs.values()):
        cells = [_times([c], pairs[unit][1])[0] for c, unit in zip(cells, units, strict=True)]
    return cells, [pairs[unit][0] for unit in units]
