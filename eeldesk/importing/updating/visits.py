"""Pairing two linked tables: visits to sites, and the fish that each visit owns.

Visits are often numbered from 1 again each year, so a number alone does not identify one.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from eeldesk.core.table import Cell, Joint, Table
from eeldesk.importing import editing
from eeldesk.importing.reading import table_of
from eeldesk.importing.updating.pairing import Pairs, folded, within_samples, years

#: In place of the row of a fish's visit.
UNKNOWN, SEVERAL = -1, -2
#: So few fish can all have been mistyped.
_FEW_FISH = 2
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
    """By site, date and number. A number that is back in the same year with another site or date
    is doubtful, since it is either a correction or a second campaign."""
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
    pairs.doubtful = pairs.join(
        [(each.number, each.year) for each in present],
        [(each.number, each.year) for each in later],
        lambda _old_row, row: bool(later[row].number),
    )
    return pairs


def named_apart(joint: Joint, old: Table, new: Table, pairs: Pairs, kept: Sequence[int]) -> Table:
    """``new``, in which a known visit has its old name, and a new one no name of a ``kept`` row."""
    key = key_of(joint)
    if not (old.has(key) or new.has(key)):
        return new
    before = old.cells(key)
    taken = {folded(before[row]) for row in kept}
    names: list[Cell] = []
    for row, (name, partner) in enumerate(zip(new.cells(key), pairs.old_row, strict=True)):
        if partner is not None and before[partner] is not None:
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
    unsure = {visit for visit, n in differing.items() if n > max(_FEW_FISH, paired[visit] / 2)}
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
