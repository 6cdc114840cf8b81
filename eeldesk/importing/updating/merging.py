"""The table that an update leaves, with its origin."""

import datetime as dt

from eeldesk.core.standing import UNSURE
from eeldesk.core.table import Cell, Origin, SourceFile, Table
from eeldesk.core.text import T
from eeldesk.importing import editing
from eeldesk.importing.reading import table_of
from eeldesk.importing.updating.changes import TableChanges
from eeldesk.importing.updating.pairing import comparable, eels_by_row


def columns_of(changes: TableChanges) -> dict[str, list[Cell]]:
    """The present rows corrected, then the new ones. No row is removed yet."""
    old, new, added = changes.old, changes.new, changes.pairs.added
    columns = {}
    for column in changes.spec.columns:
        before, after = _cells(old, new, column.name), _cells(new, old, column.name)
        columns[column.name] = [*before, *(after[row] for row in added)]
    for difference in changes.corrected:
        columns[difference.column][difference.row] = difference.new
    return columns


def _cells(table: Table, other: Table, name: str) -> tuple[Cell, ...]:
    """Beside rows with counts, that of a single eel must be written too."""
    return eels_by_row(table) if name == "count" and other.has(name) else table.cells(name)


def merged(
    changes: TableChanges, columns: dict[str, list[Cell]], file: Origin, digest: str
) -> Table:
    """``columns`` less the rows to remove. ``file`` is the origin of the file's own table."""
    old, gone = changes.old, set(changes.removed)
    kept = [row for row in range(max(map(len, columns.values()))) if row not in gone]
    edits = _edits(changes, {row: place for place, row in enumerate(kept)})
    latest = SourceFile(name=file.note, day=dt.date.today().isoformat(), digest=digest)
    files: tuple[SourceFile, ...] = (latest,)
    origin = file.replace(files=files)
    holds_more = len(gone) < len(old) and (
        len(gone) < len(changes.absent)
        or bool(changes.parts)
        or any(old.has(name) and not changes.new.has(name) for name in old.columns)
    )
    if holds_more:
        earlier = (each for each in sources_of(old.origin) if each.digest != digest)
        files = (*earlier, *files)
        unsure = (each.standing for each in (file, old.origin) if each.standing in UNSURE)
        names = list({str(each.name): each.name for each in files}.values())
        origin = origin.replace(
            files=files,
            note=T("Sources: {files}", files=names) if len(names) > 1 else names[0],
            standing=next(unsure, "user"),
        )
    if edits:
        origin = editing.edited(origin).replace(edits=edits)
    rows = {name: [cells[row] for row in kept] for name, cells in columns.items()}
    return editing.finished(changes.spec, rows, origin)


def sources_of(origin: Origin) -> tuple[SourceFile, ...]:
    """A table that was filled in another way, or by an earlier version, has only its note."""
    return origin.files or (SourceFile(name=editing.source_of(origin) or T("entered here")),)


def _edits(changes: TableChanges, places: dict[int, int]) -> dict[str, dict[int, Cell]]:
    """A cell stays marked while it differs from the latest file that has it."""
    partners = {old: new for new, old in enumerate(changes.pairs.old_row) if old is not None}
    written = {(each.row, each.column) for each in changes.corrected}
    edits: dict[str, dict[int, Cell]] = {}
    for name, marks in changes.old.origin.edits.items():
        own, read = comparable(changes.old, name), comparable(changes.new, name)
        is_in_file = changes.new.has(name)
        for row, before in marks.items():
            if is_in_file and row in partners:
                before = read[partners[row]]
            if row in places and (row, name) not in written and own[row] != before:
                edits.setdefault(name, {})[places[row]] = before
    return edits


def followed(changes: TableChanges, columns: dict[str, list[Cell]]) -> Table:
    """A linked table that the file does not fill. It keeps its origin."""
    table = editing.finished(changes.spec, columns, changes.old.origin)
    if changes.removed:
        rest = editing.without_rows(changes.spec, table, set(changes.removed))
        return table_of(rest.columns, table.origin.replace(edits=rest.origin.edits))
    is_same = all(table.cells(name) == changes.old.cells(name) for name in columns)
    return changes.old if is_same else table
