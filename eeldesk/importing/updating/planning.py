"""From the present tables and the rows of a file to an `Update`."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from eeldesk.core.problems import Problem
from eeldesk.core.standing import STANDINGS
from eeldesk.core.table import Cell, Joint, Origin, Table, TableSpec
from eeldesk.core.table_checks import check_table, with_its_cell
from eeldesk.core.text import Label, T
from eeldesk.importing.reading import table_of
from eeldesk.importing.updating import merging, pairing, totals, visits
from eeldesk.importing.updating.changes import Decisions, Difference, TableChanges, Update
from eeldesk.importing.updating.comparing import pair_rows

_MADE_UP = ("illustrative", "simulated")
#: The changes to a table, and its columns before any row is removed.
_Step = tuple[TableChanges, dict[str, list[Cell]]]


def plan_update(
    spec: TableSpec,
    present: Mapping[str, Table],
    incoming: Mapping[str, Table],
    file: Origin,
    decisions: Decisions,
) -> Update:
    """``incoming`` holds the table of ``spec``, or those that its sheet fills."""
    problems: list[Problem] = []
    if spec.joint:
        steps = _linked(spec.joint, present, incoming, decisions, problems)
    else:
        changes = _alone(spec, present.get(spec.name, Table()), incoming[spec.name], decisions)
        steps = [(changes, merging.columns_of(changes))]
    update = Update(changes=[each for each, _ in steps], decisions=decisions, problems=problems)
    if not update.is_ready or not any(each.is_change for each in update.changes):
        return update
    tables = {}
    for changes, columns in steps:
        name = changes.spec.name
        if name in incoming:
            tables[name] = merging.merged(changes, columns, file, incoming[name].digest)
        else:
            tables[name] = merging.followed(changes, columns)
    if problems := [p for each in update.changes for p in _new_faults(each, tables)]:
        return replace(update, problems=problems)
    return replace(update, tables=tables)


def _cannot_mix(spec: TableSpec, old: Table, new: Table) -> Label:
    if not len(old):
        return ""
    if old.origin.standing in _MADE_UP:
        return T(
            "“{table}” is {standing}, and made-up rows cannot stay among real ones.",
            table=spec.label,
            standing=STANDINGS[old.origin.standing],
        )
    for name in () if spec.joint else spec.key:
        if _is_split_otherwise(spec, name, old, new):
            return T(
                "Only one of the table and the file has “{name}”, so their rows cannot be matched.",
                name=spec.column(name).label,
            )
    return ""


def _is_split_otherwise(spec: TableSpec, name: str, old: Table, new: Table) -> bool:
    """Whether one has as a whole what the other has by ``name``, a column of the key.

    Landings may be given by fishery from one year on, since a mere label changes no other row.
    """
    column = spec.column(name)
    if column.kind != "text" or column.refers_to or column.required:
        return old.has(name) != new.has(name)

    def rows(table: Table, is_named: bool) -> set[tuple[Cell, ...]]:
        rest = pairing.marks(table, [each for each in spec.key if each != name])
        return {m for m, c in zip(rest, table.cells(name), strict=True) if bool(c) == is_named}

    return any(
        (rows(old, is_named) - rows(new, is_named))
        & (rows(new, not is_named) - rows(old, not is_named))
        for is_named in (True, False)
    )


def _unpaired(spec: TableSpec, old: Table, new: Table) -> TableChanges:
    return TableChanges(
        spec=spec,
        old=old,
        new=new,
        pairs=pairing.Pairs(old, new),
        cannot_mix=_cannot_mix(spec, old, new),
    )


def _alone(spec: TableSpec, old: Table, new: Table, decisions: Decisions) -> TableChanges:
    changes = _unpaired(spec, old, new)
    if len(old) and not changes.cannot_mix:
        was_read = any(each.digest == new.digest for each in old.origin.files)
        changes.new = pairing.respelt(spec, old, new)
        if not spec.key:
            samples = pairing.samples_of(spec, old, changes.new)
            changes.new, _rows = totals.regrouped(
                old, changes.new, samples(old), samples(changes.new)
            )
        changes.pairs = pairs = pair_rows(spec, old, changes.new, was_read)
        is_added = decisions.overlap == "add" and not decisions.remove_absent
        if is_added:
            pairs.part_doubtful()
        if not decisions.remove_absent:
            changes.parts = parts = totals.parts_of_totals(spec, old, changes.new, pairs)
            if parts and (is_added or (was_read and not decisions.overlap)):
                changes.new = totals.completed(spec, old, changes.new, pairs, parts, was_read)
            pairs.doubtful += () if was_read else parts
    # Visits are known by more than their name, which therefore is not compared.
    changes.compare(decisions, ignored=spec.key if spec.joint else ())
    return changes


def _targets(changes: TableChanges) -> list[int]:
    """Where each row of the file stands in `merging.columns_of`."""
    fresh = iter(range(len(changes.old), len(changes.old) + len(changes.new)))
    return [next(fresh) if row is None else row for row in changes.pairs.old_row]


def _visits(joint: Joint, old: Table, new: Table, decisions: Decisions) -> _Step:
    spec = replace(joint.tables[0], joint=joint)
    changes, key = _alone(spec, old, new, decisions), visits.key_of(joint)
    kept = sorted(set(range(len(old))) - set(changes.removed))
    changes.new = visits.named_apart(joint, old, changes.new, changes.pairs, kept)
    own, given = new.cells(key), changes.new.cells(key)
    changes.renamed = sum(own[row] not in (None, given[row]) for row in changes.pairs.added)
    changes.corrected += (
        Difference(partner, key, old.cells(key)[partner], given[row])
        for row in changes.pairs.renumbered
        if (partner := changes.pairs.old_row[row]) is not None
    )
    columns = merging.columns_of(changes)
    if changes.new.has(key):
        names, whole = columns[key], table_of(columns)
        for row, name in zip(_targets(changes), given, strict=True):
            names[row] = name
        columns[key] = [n or visits.full_name(joint, whole, row) for row, n in enumerate(names)]
    return changes, columns


def _linked(
    joint: Joint,
    present: Mapping[str, Table],
    incoming: Mapping[str, Table],
    decisions: Decisions,
    problems: list[Problem],
) -> list[_Step]:
    """Fish follow their visit: they take its name, and are removed with it."""
    first, second = joint.tables
    old_visits, old = (present.get(spec.name, Table()) for spec in joint.tables)
    new = incoming.get(second.name, Table())
    steps: list[_Step] = []
    if first.name in incoming:
        steps.append(_visits(joint, old_visits, incoming[first.name], decisions))
        all_visits, targets = table_of(steps[0][1]), _targets(steps[0][0])
        new_owners = [targets[row] for row in visits.owners(joint, incoming[first.name], new)]
    else:
        all_visits = old_visits
        new_owners = visits.owners(joint, old_visits, new, by_number=True)
        problems += _strays(joint, old_visits, new, new_owners)
    if not len(old) and not len(new):
        return steps
    known = old_visits if len(old_visits) else all_visits
    old_owners = visits.owners(joint, known, old)
    fish = _unpaired(second, old, pairing.respelt(second, old, new))
    is_read, gone = second.name in incoming, set(steps[0][0].absent if steps else ())
    if not is_read and not (steps and steps[0][0].cannot_mix):
        fish.cannot_mix = ""
    if len(old) and len(new) and not fish.cannot_mix:
        fish.new, rows = totals.regrouped(old, fish.new, old_owners, new_owners)
        new_owners = [new_owners[row] for row in rows]
        fish.pairs = visits.pair_fish(joint, known, old, fish.new, new_owners)
        if decisions.overlap == "add" and not decisions.remove_absent:
            fish.pairs.part_doubtful()
    fish.compare(decisions, ignored=[visits.key_of(joint)])
    if not is_read and not fish.cannot_mix:
        fish.absent = [row for row, owner in enumerate(old_owners) if owner in gone]
    elif not fish.cannot_mix:
        held = {*(targets if steps else new_owners)} - {visits.UNKNOWN, visits.SEVERAL}
        fish.surplus = [row for row in fish.absent if old_owners[row] in held]
    fish.removed = (
        fish.absent if decisions.remove_absent else fish.surplus if decisions.remove_surplus else []
    )
    columns = merging.columns_of(fish)
    owners = [*old_owners, *(new_owners[row] for row in fish.pairs.added)]
    moved = {each.row for each in steps[0][0].corrected} if steps else set()
    _tie(joint, columns, owners, all_visits, moved)
    return [*steps, (fish, columns)]


def _tie(
    joint: Joint, fish: dict[str, list[Cell]], owners: list[int], known: Table, moved: set[int]
) -> None:
    """Write each fish's visit in the columns by which the two tables are joined."""
    key = visits.key_of(joint)
    by_name = known.has(key) and any(fish[key])
    for name in (key,) if by_name else visits.DETAILS:
        if known.has(name) and any(fish.get(name, ())):
            cells, own = known.cells(name), fish[name]
            for row, owner in enumerate(owners):
                if owner >= 0 and (by_name or owner in moved or own[row] is None):
                    own[row] = cells[owner]


def _strays(joint: Joint, known: Table, fish: Table, owners: list[int]) -> Iterator[Problem]:
    """A number that is another year's, or that of several years, must not be guessed at."""
    key, table = visits.key_of(joint), joint.tables[0].label
    if not known.has(key):
        return
    for row, (name, year) in enumerate(zip(fish.cells(key), pairing.years(fish), strict=True)):
        if name is None or owners[row] >= 0:
            continue
        text = T(
            "Several operations have the number {name}. Give each eel its year or its date, and "
            "its site if that is not enough.",
            name=name,
        )
        if owners[row] == visits.UNKNOWN:
            text = T(
                "There is no operation {name} in {year}. Update “{table}” first.",
                name=name,
                year=str(year or "?"),
                table=table,
            )
        yield Problem(text=text, table=joint.tables[1].name, row=row, column=key)


def _new_faults(changes: TableChanges, tables: Mapping[str, Table]) -> Iterator[Problem]:
    """Two sound tables can make a faulty one, such as dams that now form a loop."""
    spec, table = changes.spec, tables[changes.spec.name]
    if not len(table) or len(changes.removed) == len(changes.old):
        return
    faults = [each for each in check_table(spec, table) if each.blocking]
    if faults and not any(each.blocking for each in check_table(spec, changes.old)):
        text = T(
            "Together with the rows already in the table, this file would cause an error. {fault}",
            fault=with_its_cell(spec, faults[0]).text,
        )
        yield Problem(text=text, table=spec.name)
