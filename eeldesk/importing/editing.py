"""Changes to a table: typing, pasting, adding and deleting rows, merging an import into it.

Each returns a new table, and records in its origin that it was edited, and in which cells.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import count

from pydantic import ValidationError

from eeldesk.core.problems import Problem
from eeldesk.core.standing import UNSURE
from eeldesk.core.table import Cell, Origin, Table, TableSpec
from eeldesk.core.text import Label, T, Text
from eeldesk.importing.questions import Mode, Recipe
from eeldesk.importing.reading import table_of


def edited(origin: Origin) -> Origin:
    """Illustrative figures stay marked as such. Published ones become the user's own."""
    if is_edited(origin) or (not str(origin.note) and origin.standing == "user"):
        return origin
    standing = origin.standing if origin.standing in UNSURE else "user"
    if not str(origin.note):
        return origin.replace(standing=standing)
    return origin.replace(standing=standing, note=_changed(origin.note))


def _changed(note: Text | str) -> Text:
    return T("Edited here. Originally: {source}", source=note)


def is_edited(origin: Origin) -> bool:
    return isinstance(origin.note, Text) and origin.note.id == _changed("").id


def source_of(origin: Origin) -> Label:
    """The note as it was before any edit."""
    note = origin.note
    source = note.args.get("source") if isinstance(note, Text) and is_edited(origin) else note
    return source if isinstance(source, Text | str) else note


def unedited(table: Table) -> Table:
    """The table with the values of its source in the cells that were edited by hand."""
    columns = dict(table.columns)
    for name, before in table.origin.edits.items():
        columns[name] = tuple(before.get(row, cell) for row, cell in enumerate(table.cells(name)))
    return table_of(columns)


def _marked(table: Table, cells: Mapping[str, Mapping[int, Cell]]) -> Origin:
    """A table that was typed from the start has no source to differ from, and gets no marks."""
    origin = edited(table.origin)
    if not (str(origin.note) or origin.files):
        return origin
    edits = dict(origin.edits)
    for name, by_row in cells.items():
        old, marks = table.cells(name), dict(edits.get(name, {}))
        for row, cell in by_row.items():
            before = marks.pop(row, old[row] if row < len(old) else None)
            if cell != before:
                marks[row] = before
        edits[name] = marks
    return origin.replace(edits={name: marks for name, marks in edits.items() if marks})


def _moved(origin: Origin, place: Callable[[int], int | None]) -> Origin:
    """The marks follow their rows. ``place`` is None for a row that is gone."""
    edits = {
        name: {to: before for row, before in marks.items() if (to := place(row)) is not None}
        for name, marks in origin.edits.items()
    }
    return edited(origin).replace(edits={name: marks for name, marks in edits.items() if marks})


def as_own(table: Table) -> Table:
    """The user states that no made-up figure is left."""
    files = tuple(file for file in table.origin.files if file.digest)
    edits = table.origin.edits if files else {}
    return table_of(table.columns, Origin(recipe=table.origin.recipe, files=files, edits=edits))


def remembering(table: Table, recipe: Recipe) -> Table:
    return table_of(table.columns, table.origin.replace(recipe=recipe.model_dump(mode="json")))


def recipe_of(table: Table) -> Recipe | None:
    try:
        return Recipe.model_validate(table.origin.recipe)
    except ValidationError:
        return None


def finished(spec: TableSpec, columns: Mapping[str, Sequence[Cell]], origin: Origin) -> Table:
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
    return finished(spec, columns, _marked(table, cells))


def with_new_row(spec: TableSpec, table: Table, at: int) -> Table:
    old = {column.name: table.cells(column.name) for column in spec.columns}
    columns = {name: (*cells[:at], None, *cells[at:]) for name, cells in old.items()}
    return finished(spec, columns, _moved(table.origin, lambda row: row + (row >= at)))


def without_rows(spec: TableSpec, table: Table, rows: Collection[int]) -> Table:
    columns = {
        name: [cell for row, cell in enumerate(cells) if row not in rows]
        for name, cells in table.columns.items()
    }
    places = dict(zip((row for row in range(len(table)) if row not in rows), count()))
    return finished(spec, columns, _moved(table.origin, places.get))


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
    # Units are always overwritten, so that a new value does not inherit the old one's unit.
    names = {*incoming.columns, *(c.unit_column for c in spec.columns if c.unit_column)}
    cells = {name: dict(zip(targets, incoming.cells(name), strict=True)) for name in names}
    return with_cells(spec, existing, cells)
