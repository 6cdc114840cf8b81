"""Notes that give some or all of a column's figures another unit than its header does."""

import re
from collections.abc import Iterator
from functools import partial

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column
from eeldesk.core.text import Label, T
from eeldesk.importing.layout.frame import Field, first_few, pick, spans
from eeldesk.importing.meaning.unit_columns import unit_fields
from eeldesk.importing.questions import Doubt, key
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.terms.headers import is_numeric
from eeldesk.importing.terms.units import (
    UNITS,
    dimension_of,
    is_physical,
    label_of,
    scaled,
    units_in_prose,
)
from eeldesk.importing.values.numbers import read_number

_YEAR = re.compile(r"\b(?:19|20)\d\d\b")
#: The rows that an answer puts in the note's unit, and how to say so.
Scopes = dict[str, tuple[Label, list[bool]]]


def contradicted_units(state: ReadingState) -> Iterator[Doubt]:
    """Such as "Catch (kg)" with the note "From 2020, in tonnes"."""
    if state.interview.is_open or state.plan.export:
        return
    by_row = unit_fields(state.spec, state.frame, state.reading.titles)
    columns = [c for c in state.spec.columns if is_numeric(c) and c.name not in by_row]
    notes = None
    for column in columns:
        source = state.reading.source_of(column.name)
        if source is None or column.name not in state.columns:
            continue
        stated = source.unit or next(iter(source.units), None)
        unit = state.interview.answer_to("unit", column.name) or stated
        if unit is None or not is_physical(unit):
            continue
        notes = _notes(state) if notes is None else notes
        is_said = key("unit", column.name) in state.interview.options.answers
        for text, other, rows in notes:
            # Without a unit in the header, or with the user's, the whole column is already settled.
            is_settled = is_said if stated else not _YEAR.search(text)
            if not is_settled and _could_be_in(state, column, unit, other):
                scopes = _scopes(state, text, rows, label_of(other))
                yield _doubt(state, column, source, text, (unit, other), scopes)
                _drop_rows_of_note(state, text)
                notes = None
                break


def _drop_rows_of_note(state: ReadingState, text: str) -> None:
    """A note may have a row of its own among the data."""
    frame = state.frame
    rows = [n for f in frame.fields.values() for n, cell in enumerate(f.cells) if cell == text]
    rows = [n for n in rows if all(f.cells[n] in ("", text) for f in frame.fields.values())]
    if rows:
        state.interview.note(
            T("Left out as a note: row {rows}.", rows=spans(frame.rows[n] for n in rows))
        )
        kept = sorted(set(range(len(frame))).difference(rows))
        state.frame = frame.take(kept)
        state.columns = {name: pick(cells, kept) for name, cells in state.columns.items()}


def _notes(state: ReadingState) -> list[tuple[str, str, list[int]]]:
    """Each text that names a unit, that unit, and the rows in which the text stands."""
    frame = state.frame
    texts: dict[str, Field | None] = dict.fromkeys([frame.title, *frame.notes])
    typed = {f.title for column, f in state.mapped if column.kind not in ("text", "choice")}
    for field in frame.fields.values():
        if field.title in typed or (field.subject in ("", "remark", "flag") and not field.aliases):
            prose = (c for c in dict.fromkeys(field.cells) if isinstance(c, str) and " " in c)
            texts |= {text: field for text in prose if not text[0].isdecimal() or _YEAR.match(text)}
            texts |= {} if field.sample else {field.name: None}
    return [
        (text, unit, [n for n, cell in enumerate(field.cells) if cell == text] if field else [])
        for text, field in texts.items()
        for unit, is_plain in units_in_prose(text).items()
        if (is_plain or _YEAR.search(text) or not field) and not read_number(text)
    ]


def _could_be_in(state: ReadingState, column: Column, unit: str, other: str) -> bool:
    if other == unit or dimension_of(other) != dimension_of(unit):
        return False
    if any(field.unit == other for field in state.frame.fields.values()):
        return False  # The note is about that other column.
    low, high = column.plausible or (0, float("inf"))
    by = UNITS[other].size / UNITS[unit].size
    numbers = (cell for cell in set(state.columns[column.name]) if isinstance(cell, int | float))
    return any(low <= number * by <= high for number in numbers)


def _scopes(state: ReadingState, text: str, rows: list[int], unit: Label) -> Scopes:
    size = len(state.frame)
    scopes: Scopes = {"": (T("Every row is in {unit}", unit=unit), [True] * size)}
    times = [name for name in state.columns if state.spec.column(name).kind in ("year", "date")]
    years = [str(cell)[:4] for cell in state.columns[times[0]]] if times else []
    named = sorted(set(_YEAR.findall(text))) if years else []
    for year in named[:2]:
        facts = {"unit": unit, "year": year}
        scopes |= {
            f"-from-{year}": (T("In {unit} from {year} on", **facts), [y >= year for y in years]),
            f"-after-{year}": (T("In {unit} after {year}", **facts), [y > year for y in years]),
            f"-in-{year}": (T("In {unit} in {year} only", **facts), [y == year for y in years]),
            f"-until-{year}": (
                T("In {unit} up to and including {year}", **facts),
                [y <= year for y in years],
            ),
            f"-before-{year}": (T("In {unit} before {year}", **facts), [y < year for y in years]),
        }
    if len(named) > 1:
        a, b = named[0], named[-1]
        label = T("In {unit} from {a} to {b}", unit=unit, a=a, b=b)
        scopes[f"-{a}-{b}"] = label, [a <= year <= b for year in years]
    if rows:
        row, marked = state.frame.rows[rows[0]], set(rows)
        label = T("In {unit} from row {row} on", unit=unit, row=row)
        scopes[f"-from-row-{row}"] = label, [n >= rows[0] for n in range(size)]
        label = T("In {unit} in the rows that have this note", unit=unit)
        scopes["-where-noted"] = label, [n in marked for n in range(size)]
    return scopes


def _doubt(
    state: ReadingState,
    column: Column,
    source: Field,
    text: str,
    units: tuple[str, str],
    scopes: Scopes,
) -> Doubt:
    unit, other = units
    choices = [Choice(unit, T("Every row is in {unit}", unit=label_of(unit)))]
    choices += [Choice(other + scope, label) for scope, (label, _rows) in scopes.items()]
    return Doubt(
        "unit",
        T("Note on the unit of “{name}”", name=column.label),
        choices,
        T(
            "“{name}” was read in {unit}, but the file also says “{text}”. "
            "Which rows are in {other}?",
            name=source.title if source.letter else column.label,
            unit=label_of(unit),
            text=first_few([text])[0],
            other=label_of(other),
        ),
        subject=f"{column.name}/note",
        apply=partial(_convert, state, column, source, units, scopes),
    )


def _convert(
    state: ReadingState,
    column: Column,
    source: Field,
    units: tuple[str, str],
    scopes: Scopes,
    answer: str | None,
) -> None:
    unit, other = units
    if answer is None or answer == unit:
        return
    label, rows = scopes[answer.removeprefix(other)]
    cells, by = state.columns[column.name], UNITS[other].size / UNITS[unit].size
    for n, (cell, is_other) in enumerate(zip(cells, rows, strict=True)):
        has_own_unit = (number := read_number(source.cells[n])) and number.unit
        if is_other and isinstance(cell, int | float) and not has_own_unit:
            cells[n] = scaled(cell, by)
    state.interview.note(T("{name}: {value}", name=column.label, value=label))
