"""Changes to a table: typing, pasting, adding and deleting rows, merging an import into it.

Each gives a new table whose origin still tells the truth about it.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import count
from typing import Literal

from pydantic import ValidationError

from eeldesk.core.parameters import parse_number
from eeldesk.core.problems import Problem
from eeldesk.core.standing import UNSURE
from eeldesk.core.table import Cell, Column, Origin, Table, TableSpec
from eeldesk.core.table_checks import cell_fault
from eeldesk.core.text import T, Text, _, format_exact
from eeldesk.tables import dates
from eeldesk.tables.numbers import is_missing, read_number
from eeldesk.tables.questions import Recipe
from eeldesk.tables.reader import table_of
from eeldesk.tables.units import factor
from eeldesk.tables.words import choice_named, tidy

Mode = Literal["replace", "append", "update"]
_FORMULA = re.compile(r"'*[=+\-@]")


def typed(column: Column, text: str) -> Cell:
    """The value of a typed cell. Raises `ValueError` with the reason if it has none."""
    text = tidy(text)
    if column.kind == "text" or not text:
        return text or None
    value: Cell = None
    if column.kind == "choice":
        value = choice_named(text, column.choices)
    if value is None and is_missing(text):
        return None
    if column.kind == "date":
        day = None if text.isdecimal() and len(text) != 8 else dates.read_date(text)
        value = day.isoformat() if day else None
    elif column.kind in ("year", "month"):
        value = dates.read_year(text) if column.kind == "year" else dates.read_month(text)
    elif column.kind != "choice":
        number = read_number(text)
        by = factor(number.unit, column) if number and number.unit and not number.unclear else None
        value = float(f"{number.value * by:.14g}") if number and by else parse_number(text)
        value = int(value) if column.kind == "integer" and value.is_integer() else value
    if value is None and column.kind in ("year", "month"):
        raise ValueError(
            _("“{text}” is not a year.", text=text)
            if column.kind == "year"
            else _("“{text}” is not a month.", text=text)
        )
    if value is None:
        raise ValueError(str(cell_fault(column, text)))
    return value


def shown(column: Column, cell: Cell) -> str:
    """A cell in the user's language, in a form that `typed` and a spreadsheet read back."""
    if cell is None:
        return ""
    if column.kind == "choice":
        return next((str(c.label) for c in column.choices if c.value == cell), str(cell))
    return cell if isinstance(cell, str) else format_exact(cell)


def guarded(text: str) -> str:
    """Text that a spreadsheet will not take for a formula. Import removes the apostrophe."""
    return f"'{text}" if _FORMULA.match(text) and not re.fullmatch(r"-[\d.,]+", text) else text


def as_plain_text(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return guarded(cell or "")
    return repr(cell).removesuffix(".0")


def edited(origin: Origin) -> Origin:
    """Made-up figures stay marked as such, and published ones are no longer as published."""
    if is_edited(origin) or (not str(origin.note) and origin.standing == "user"):
        return origin
    standing = origin.standing if origin.standing in UNSURE else "user"
    if not str(origin.note):
        return origin.replace(standing=standing)
    return origin.replace(standing=standing, note=_changed(origin.note))


def _changed(note: Text | str) -> Text:
    return T("Changed since it came from: {source}", source=note)


def is_edited(origin: Origin) -> bool:
    return isinstance(origin.note, Text) and origin.note.id == _changed("").id


def as_own(table: Table) -> Table:
    """The user states that no made-up figure is left."""
    return table_of(table.columns, Origin(recipe=table.origin.recipe))


def remembering(table: Table, recipe: Recipe) -> Table:
    return table_of(table.columns, table.origin.replace(recipe=recipe.model_dump(mode="json")))


def recipe_of(table: Table) -> Recipe | None:
    try:
        return Recipe.model_validate(table.origin.recipe)
    except ValidationError:
        return None


def _finished(spec: TableSpec, columns: Mapping[str, Sequence[Cell]], origin: Origin) -> Table:
    """In the declared order, with every required column and no empty optional one."""
    size = max(map(len, columns.values()), default=0)
    kept = {}
    for column in spec.columns:
        cells = tuple(columns.get(column.name, ()))
        if column.required or cells.count(None) < len(cells):
            kept[column.name] = cells + (None,) * (size - len(cells))
    return table_of(kept, origin) if size else Table()


def with_cells(spec: TableSpec, table: Table, cells: Mapping[str, Mapping[int, Cell]]) -> Table:
    """``cells`` are by column, then by row. The table grows to hold them."""
    columns: dict[str, Sequence[Cell]] = dict(table.columns)
    for name, by_row in cells.items():
        column = list(table.cells(name))
        column += [None] * (max(by_row, default=-1) + 1 - len(column))
        for row, cell in by_row.items():
            column[row] = cell
        columns[name] = column
    return _finished(spec, columns, edited(table.origin))


def with_new_rows(spec: TableSpec, table: Table, at: int, size: int = 1) -> Table:
    old = {column.name: table.cells(column.name) for column in spec.columns}
    columns = {name: cells[:at] + (None,) * size + cells[at:] for name, cells in old.items()}
    return _finished(spec, columns, edited(table.origin))


def without_rows(spec: TableSpec, table: Table, rows: Collection[int]) -> Table:
    columns = {
        name: [cell for row, cell in enumerate(cells) if row not in rows]
        for name, cells in table.columns.items()
    }
    return _finished(spec, columns, edited(table.origin))


def _keys(spec: TableSpec, table: Table) -> list[tuple[Cell, ...]]:
    return list(zip(*(table.cells(name) for name in spec.key), strict=True))


def clashes(spec: TableSpec, existing: Table, incoming: Table, mode: Mode) -> list[Problem]:
    """The rows of ``incoming`` that cannot join ``existing`` in this way."""
    if mode == "replace" or not len(existing) or not len(incoming):
        return []
    for name in spec.key:
        if existing.has(name) != incoming.has(name):
            text = T(
                "Only one of the table and the file has “{name}”, so their rows cannot be matched.",
                name=spec.column(name).label,
            )
            return [Problem(text=text, table=spec.name)]
    taken = set(_keys(spec, existing)) if mode == "append" else set()
    return [
        Problem(
            text=T(
                "The table already has a row for {key}. To replace it, choose to update.",
                key=[cell for cell in key if cell is not None],
            ),
            table=spec.name,
            row=row,
            column=next(name for name in spec.key if name in incoming.columns),
        )
        for row, key in enumerate(_keys(spec, incoming))
        if key in taken and any(cell is not None for cell in key)
    ]


def merged(spec: TableSpec, existing: Table, incoming: Table, mode: Mode) -> Table:
    """Updating keeps the cells of the columns that ``incoming`` lacks."""
    if mode == "replace" or not len(existing):
        return incoming
    rows = {key: row for row, key in enumerate(_keys(spec, existing))} if mode == "update" else {}
    fresh = count(len(existing))
    keys = _keys(spec, incoming) or [()] * len(incoming)
    targets = [rows[key] if key in rows else next(fresh) for key in keys]
    # A new value never takes the unit of the one that it replaces.
    names = {*incoming.columns, *(c.unit_column for c in spec.columns if c.unit_column)}
    cells = {name: dict(zip(targets, incoming.cells(name), strict=True)) for name in names}
    return with_cells(spec, existing, cells)
