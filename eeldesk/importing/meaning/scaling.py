"""Bringing numbers into their column's unit, and querying magnitudes that look wrong."""

from collections.abc import Sequence
from statistics import median

from eeldesk.core.parameters import Choice
from eeldesk.core.recruits import GLASS_EEL_MASS_G
from eeldesk.core.table import Cell, Column
from eeldesk.core.text import Label, T
from eeldesk.importing.formats.sheet import as_text
from eeldesk.importing.layout.frame import Field
from eeldesk.importing.meaning.units import (
    UNITS,
    convertible,
    factor,
    label_of,
    own_unit,
    scaled,
    unit_named,
)
from eeldesk.importing.questions import NONE, Interview, key
from eeldesk.importing.values.fields import Values

#: The unit of each row, where the row itself says; empty if none does.
RowUnits = Sequence[str | None]


def row_units(source: Field, values: Values, unit_field: Field | None) -> RowUnits:
    """From beside each number, else from a column of units, else from a wide sheet's headers."""
    layers: list[RowUnits] = []
    if values.units:
        layers.append(list(map(values.units.get, source.cells)))
    if unit_field:
        named = {c: unit_named(as_text(c)) or as_text(c) or None for c in set(unit_field.cells)}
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
    cells: list[Cell], source: Field, by_row: RowUnits, column: Column, interview: Interview
) -> list[Cell]:
    """``cells`` in the column's unit. One whose own unit does not convert becomes a text."""
    if not own_unit(column):
        return _without_unit(cells, by_row)
    free = [c for c, unit in zip(cells, by_row, strict=True) if not unit] if by_row else cells
    numbers = [cell for cell in free if isinstance(cell, int | float)]
    usual = _unit_of_column(numbers, source, column, interview) if numbers else None
    units = {unit or usual for unit in set(by_row) or {None}}
    for unit in sorted(filter(None, units)):
        if factor(unit, column) not in (None, 1):
            interview.note(_conversion(unit, column))
    if not by_row:
        return _times(cells, factor(usual or "", column) or 1)
    result = list(cells)
    factors = {unit: factor(unit or usual or "", column) for unit in set(by_row)}
    for n, (cell, own) in enumerate(zip(cells, by_row, strict=True)):
        if isinstance(cell, int | float) and (own or usual):
            by = factors[own]
            result[n] = scaled(cell, by) if by else f"{as_text(cell)} {own}"
    return result


def _conversion(unit: str, column: Column) -> Label:
    if unit in UNITS and UNITS[unit].dimension == "count" and column.glass_eels:
        return T(
            "“{name}”: numbers of glass eels were converted to {to}, at {mass} g each.",
            name=column.label,
            to=column.unit,
            mass=GLASS_EEL_MASS_G,
        )
    to = label_of(own_unit(column) or "")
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
    numbers: Sequence[float], source: Field, column: Column, interview: Interview
) -> str | None:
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
        return low <= middle * (factor(code, column) or 1) <= high

    facts = {"name": column.label, "value": middle, "unit": label_of(stated or own)}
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
    elif _is_two_faced(numbers, column, guess, bool(stated), fits("cm") and fits("mm")):
        text = T("“{name}” is typically {value}, which fits two units. Which is it?", **facts)
    ranked = sorted(codes, key=lambda code: (bool(text) and not fits(code), not UNITS[code].usual))
    answer = interview.ask(
        "unit",
        T("Unit of “{name}”", name=column.label),
        [Choice(code, label_of(code), tuple(UNITS[code].spellings.split())) for code in ranked],
        text,
        subject=column.name,
        guess=None if text else guess,
        remember=False,
    )
    if answer and not said and UNITS[own].dimension in ("length", "mass", "area", "volume"):
        text = T("“{name}” has no unit in the file: it was read in {unit}.", **facts)
        interview.tell("unit", text, column.name)
    return answer


def _is_two_faced(
    numbers: Sequence[float], column: Column, unit: str, is_stated: bool, either_length: bool
) -> bool:
    if unit == "%":  # Excel stores a cell shown as 25% as 0.25.
        return 0 < max(numbers) <= 1 and any(number % 1 for number in numbers)
    if is_stated or unit != "mm" or not column.plausible or not either_length:
        return False
    return 10 * max(numbers) <= 1.5 * column.plausible[1]  # Large eels in cm, or small ones in mm.


def with_units(
    cells: list[Cell],
    source: Field,
    by_row: RowUnits,
    holder: Column,
    interview: Interview,
    name: str,
) -> tuple[list[Cell], list[Cell]]:
    """For values whose unit varies: the values, and the choice of ``holder`` that each one has."""
    known = [choice.value for choice in holder.choices]

    def held(unit: str | None) -> tuple[str | None, float]:
        unit = unit and unit.removesuffix("/y")
        if unit is None or unit in known:
            return unit, 1
        for code in known:
            if unit in UNITS and code in UNITS and UNITS[unit].dimension == UNITS[code].dimension:
                return code, UNITS[unit].size / UNITS[code].size
        is_rate = "/" in unit or unit == "%" or unit.startswith("nr ")
        return ("index" if is_rate and "index" in known else unit), 1

    usual, scale = held(source.unit)
    if not by_row or not all(by_row):
        choices = [Choice(NONE, T("(not stated)")), *holder.choices]
        answer = interview.ask(
            "unit",
            T("Unit of “{name}”", name=source.title.removeprefix("↔ ")),
            choices,
            T("“{title}” is in {unit}. Which of these is that?", title=source.title, unit=usual),
            subject=name,
            guess=NONE if usual is None else usual if usual in known else None,
            remember=usual is None,
        )
        if answer != usual:
            usual, scale = None if answer == NONE else answer, 1
    pairs = {unit: held(unit) if unit else (usual, scale) for unit in set(by_row) | {None}}
    units = by_row or [None] * len(cells)
    if any(by != 1 for _unit, by in pairs.values()):
        cells = [_times([c], pairs[unit][1])[0] for c, unit in zip(cells, units, strict=True)]
    return cells, [pairs[unit][0] for unit in units]
