"""Pairing two linked tables: visits to sites, and the fish that each visit owns.

Visits are often numbered from 1 again each year, so a number alone does not identify one.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from eeldesk.core.table import Cell, Joint, Table
from eeldesk.importing import editing
from eeldesk.importing.reading import table_of
from eeldesk.importing.updating.pairing import Pairs, folded, marks, within_samples, years

#: In place of the row of a fish's visit.
UNKNOWN, SEVERAL = -1, -2
#: So few fish of a file can all have been mistyped.
_FEW_FISH = 1
DETAILS = ("site", "date", "year")


class Visit(NamedTuple):
    """What a row says of its visit. What it does not say is empty."""

    name: str
    #: The name without the site and date that were added to make it unique.
    number: str
    site: str
    date: Cell
    year: Cell


def key_of(joint: Joint) -> str:
    return joint.tables[0].key[0]


def visits_of(joint: Joint, table: Table) -> list[Visit]:
    named = (table.cells(name) for name in (key_of(joint), "site", "date"))
    rows = list(zip(*named, years(table), strict=True))
    visits = {row: _visit(*row) for row in set(rows)}
    return [visits[row] for row in rows]


def _visit(name: Cell, site: Cell, date: Cell, year: Cell) -> Visit:
    own, place = folded(name), folded(site)
    number, found, _rest = f" {own}".rpartition(f" {place} {year}")
    return Visit(own, number.strip() if found else own, place, date, year)


def _may_be_equal(one: Cell, other: Cell) -> bool:
    return not one or not other or one == other


def pair_visits(joint: Joint, old: Table, new: Table) -> Pairs:
    """By site, date and number, or with another number by site, date and catch.

    A visit that has only part of these in common with an old one is doubtful, since it is either
    a correction or a second campaign.
    """
    pairs, later = Pairs(old, new), visits_of(joint, new)
    present = visits_of(joint, old)

    def join_alike(earlier: list[Visit]) -> None:
        pairs.join([each[1:] for each in earlier], [each[1:] for each in later])
        pairs.join(
            [(each.site, each.year) for each in earlier],
            [(each.site, each.year) for each in later],
            lambda a, b: (
                _may_be_equal(earlier[a].number, later[b].number)
                and _may_be_equal(earlier[a].date, later[b].date)
            ),
        )

    join_alike(present)
    join_alike(visits_of(joint, editing.unedited(old)))
    spec = joint.tables[0]
    passes = [name for name in spec.catch_columns if old.has(name) and new.has(name)]
    caught, now_caught = marks(old, passes), marks(new, passes)

    def join(mark: Callable[[Visit], Hashable], agree: Callable[[int, int], bool]) -> list[int]:
        return pairs.join(list(map(mark, present)), list(map(mark, later)), agree)

    def has_same_catch(a: int, b: int) -> bool:
        return any(caught[a]) and caught[a] == now_caught[b]

    def may_correct(a: int, b: int) -> bool:
        """A file that repeats a year's visits but for one has probably corrected that one."""
        is_other = is_dated(a, b) and not _may_be_equal(present[a].number, later[b].number)
        return has_same_catch(a, b) or (later[b].year in repeated and not is_other)

    def has_wrong_year(a: int, b: int) -> bool:
        is_repeated = present[a].year in repeated or later[b].year in repeated
        return is_repeated and is_dated(a, b) and has_same_catch(a, b)

    def is_dated(_a: int, b: int) -> bool:
        return bool(later[b].date)

    sure = join(lambda v: (v.site, v.date), lambda a, b: is_dated(a, b) and has_same_catch(a, b))
    repeated = {v.year for v, row in zip(later, pairs.old_row, strict=True) if row is not None}
    pairs.doubtful = [
        *join(lambda v: (v.site, v.date), is_dated),
        *join(lambda v: (v.number, v.year), lambda _a, b: bool(later[b].number)),
        *join(lambda v: (v.site, v.year), may_correct),
        *join(lambda v: v.date, lambda a, b: is_dated(a, b) and may_correct(a, b)),
        *join(lambda v: (v.site, str(v.date)[4:]), has_wrong_year),
    ]
    pairs.renumbered = [
        row
        for row in (*sure, *pairs.doubtful)
        if not _may_be_equal(present[pairs.old_row[row] or 0].number, later[row].number)
    ]
    return pairs


def named_apart(joint: Joint, old: Table, new: Table, pairs: Pairs, kept: Sequence[int]) -> Table:
    """``new``, in which a known visit has its old name, and a new one no name of a ``kept`` row.

    A renumbered visit takes its new number, by which the next file of fish will know it.
    """
    key = key_of(joint)
    if not (old.has(key) or new.has(key)):
        return new
    before = old.cells(key)
    freed = {pairs.old_row[row] for row in pairs.renumbered}
    taken = {folded(before[row]) for row in kept if row not in freed}
    names: list[Cell] = []
    for row, (name, partner) in enumerate(zip(new.cells(key), pairs.old_row, strict=True)):
        if partner is not None and partner not in freed and before[partner] is not None:
            name = before[partner]
        elif name is None or folded(name) in taken:
            name = full_name(joint, new, row)
        names.append(name)
    return table_of(new.columns | {key: names}, new.origin)


def full_name(joint: Joint, table: Table, row: int) -> str:
    parts = (table.columns[n][row] for n in (key_of(joint), *DETAILS) if n in table.columns)
    return " ".join(str(part) for part in parts if part is not None)


def owners(joint: Joint, visits: Table, fish: Table, by_number: bool = False) -> list[int]:
    """The row of each fish's visit. With ``by_number``, the fish come from a file, which knows a
    visit by its number and not by the name that it was given here."""
    known, wanted = visits_of(joint, visits), visits_of(joint, fish)
    named, placed = defaultdict(list), defaultdict(list)
    for row, visit in enumerate(known):
        placed[visit.site, visit.year].append(row)
        for name in {visit.name, visit.number} if by_number else {visit.name}:
            named[name].append(row)
    are_named = any(named)

    def owner(own: Visit) -> int:
        if own.name and are_named:
            rows = named.get(own.name, [])
            if by_number:
                rows = [row for row in rows if _may_be_equal(known[row].year, own.year)]
        else:
            rows = placed.get((own.site, own.year), [])
            rows = [row for row in rows if _may_be_equal(known[row].date, own.date)]
        if len(rows) > 1:
            rows = [
                row
                for row in rows
                if _may_be_equal(known[row].site, own.site)
                and _may_be_equal(known[row].date, own.date)
            ]
        return rows[0] if len(rows) == 1 else SEVERAL if rows else UNKNOWN

    found = {own: owner(own) for own in set(wanted)}
    return [found[own] for own in wanted]


def pair_fish(
    joint: Joint, visits: Table, old: Table, new: Table, new_owners: Sequence[int]
) -> Pairs:
    """Fish are compared within their visit. ``new_owners`` are rows of ``visits``, or beyond.

    A visit that comes again with mostly other fish is doubtful: they may be another pass's.
    """

    def samples(fish: Table) -> Sequence[Hashable]:
        rows = new_owners if fish is new else owners(joint, visits, fish)
        own = visits_of(joint, fish)
        return [row if row >= 0 else visit for row, visit in zip(rows, own, strict=True)]

    pairs, unequal = within_samples(joint.tables[1], old, new, samples, (key_of(joint), *DETAILS))
    paired = Counter(o for o, row in zip(new_owners, pairs.old_row, strict=True) if row is not None)
    differing = Counter(new_owners[row] for row in unequal)
    unsure = {visit for visit, n in differing.items() if n > paired[visit] / 2}
    if sum(differing[visit] for visit in unsure) <= _FEW_FISH:
        unsure = set()
    pairs.doubtful = [row for row, visit in enumerate(new_owners) if visit in unsure]
    return pairs


def with_numbers(joint: Joint, visits: Table) -> Table:
    """For the reader's check of names: a renamed visit stands a second time, under its number."""
    key, own = key_of(joint), visits_of(joint, visits)
    rows = [row for row, visit in enumerate(own) if visit.number not in ("", visit.name)]
    if not rows:
        return visits
    columns = {n: (*cells, *(cells[row] for row in rows)) for n, cells in visits.columns.items()}
    words = (str(visits.columns[key][row]).split()[: len(own[row].number.split())] for row in rows)
    columns[key] = (*visits.columns[key], *map(" ".join, words))
    return table_of(columns, visits.origin)
