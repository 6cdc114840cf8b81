"""Adding a survey's sheet to its two tables, as version 1.1.0 did before updates."""

from collections.abc import Mapping

from eeldesk.core.table import Cell, Joint, Table, TableSpec
from eeldesk.importing import editing
from eeldesk.importing.questions import Mode
from eeldesk.importing.reading import table_of


def parted(
    joint: Joint, sheet: Table, existing: Mapping[str, Table], mode: Mode
) -> dict[str, Table]:
    """The tables that the import leaves. When adding, what the sheet holds again is replaced, so
    that no fish counts twice."""
    new = dict(joint.split(sheet))
    owner, member = joint.tables
    old = existing.get(owner.name, Table())
    if mode == "replace" or not len(old):
        return new
    key = owner.key[0]
    if not new[owner.name].has(key):
        new[owner.name] = _named(joint, new[owner.name])
    names = _names_apart(joint, old, new[owner.name])
    taken = set(names.values())
    merged = {}
    for spec in (each for each in (owner, member) if each.name in new):
        table, before = new[spec.name], existing.get(spec.name, Table())
        table = table_of(table.columns | {key: [names[name] for name in table.cells(key)]})
        again = {row for row, name in enumerate(before.cells(key)) if name in taken}
        both = editing.merged(spec, editing.without_rows(spec, before, again), table, "append")
        origin = editing.edited(before.origin).replace(recipe=sheet.origin.recipe)
        merged[spec.name] = table_of(both.columns, origin)
    return merged


def _named(joint: Joint, visits: Table) -> Table:
    """Visits with no name of their own are named by their site and date."""
    parts = zip(*(visits.texts(name) for name in joint.repeated if visits.has(name)), strict=True)
    names = {joint.tables[0].key[0]: [" ".join(filter(None, each)) for each in parts]}
    return table_of(names | visits.columns, visits.origin)


def _names_apart(joint: Joint, old: Table, new: Table) -> dict[Cell, Cell]:
    """Numbering often restarts each year, so a number already in use gets its details added."""
    owner: TableSpec = joint.tables[0]
    key = owner.key[0]
    details = [name for name in joint.repeated if name != key and old.has(name) and new.has(name)]

    def described(table: Table) -> dict[Cell, tuple[Cell, ...]]:
        return {
            row[key]: tuple(row[name] for name in details) for row in table.rows() if key in row
        }

    taken = described(old)
    return {
        name: name if taken.get(name, own) == own else " ".join(map(str, (name, *own)))
        for name, own in described(new).items()
    }
