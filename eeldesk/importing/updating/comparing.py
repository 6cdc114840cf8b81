"""Telling the new data of a model from its corrected data."""

from collections.abc import Mapping, Sequence

from eeldesk.core.table import Table, TableSpec
from eeldesk.importing import editing
from eeldesk.importing.updating import pairing, visits


def pair_rows(spec: TableSpec, old: Table, new: Table, was_read: bool = False) -> pairing.Pairs:
    """For any table but that of the fish that visits own."""
    if spec.joint and spec.name == spec.joint.tables[0].name:
        return visits.pair_visits(spec.joint, old, new)
    if spec.key:
        return pairing.by_key(spec, old, new)
    if pairing.place_of(spec):
        return pairing.by_place(spec, old, new)
    return pairing.by_sample(spec, old, new, was_read)


def without_new_rows(
    specs: Sequence[TableSpec], old: Mapping[str, Table], new: Mapping[str, Table]
) -> dict[str, Table]:
    """The ``new`` tables with their corrections and removals, but none of their additions.

    An eel added to an operation that was already there is a correction of that operation. A row
    that a remaining row names, such as a new reach for an old site, remains too.
    """
    added: dict[str, set[int]] = {}
    present = [spec for spec in specs if spec.name in new]
    for spec in present:
        before, table = old.get(spec.name, Table()), new[spec.name]
        joint = spec.joint
        if joint and spec.name == joint.tables[1].name and (owner := joint.tables[0].name) in added:
            rows = enumerate(visits.owners(joint, new[owner], table))
            added[spec.name] = {row for row, visit in rows if visit in added[owner]}
        else:
            table = pairing.respelt(spec, before, table)
            added[spec.name] = set(pair_rows(spec, before, table).added)
    for spec in reversed(present):
        for column in spec.columns:
            if column.refers_to and (target := column.refers_to[0]) in added:
                cells = enumerate(new[spec.name].cells(column.name))
                used = {cell for row, cell in cells if row not in added[spec.name]} - {None}
                names = new[target].cells(column.refers_to[1])
                used -= {name for row, name in enumerate(names) if row not in added[target]}
                added[target] = {row for row in added[target] if names[row] not in used}
    tables = {}
    for spec in present:
        table = new[spec.name]
        if rows_added := added[spec.name]:
            rest = editing.without_rows(spec, table, rows_added)
            origin = table.origin.replace(edits=rest.origin.edits)
            table = rest.model_copy(update={"origin": origin})
        if len(table):
            tables[spec.name] = table
    return tables
