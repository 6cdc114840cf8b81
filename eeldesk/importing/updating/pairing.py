"""Which row of a table each row of a later version stands for."""

import re
import unicodedata
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache

from eeldesk.core.table import Cell, Table, TableSpec
from eeldesk.importing import editing
from eeldesk.importing.reading import table_of

#: Gives each row of a table the sample that it belongs to.
Samples = Callable[[Table], Sequence[Hashable]]
#: Fewer rows than this can be equal by chance.
_LEAST_SAMPLE = 3


class Pairs:
    """Built in passes, from the surest likeness to the least sure. A row is paired only once."""

    def __init__(self, old: Table, new: Table) -> None:
        #: For each new row, its old row or None.
        self.old_row: list[int | None] = [None] * len(new)
        #: The new rows that may either repeat old rows or be others that resemble them.
        self.doubtful: list[int] = []
        #: The new rows that give a known visit another number.
        self.renumbered: list[int] = []
        self._size = len(old)

    @property
    def added(self) -> list[int]:
        return [row for row, old in enumerate(self.old_row) if old is None]

    @property
    def absent(self) -> list[int]:
        paired = set(self.old_row)
        return [row for row in range(self._size) if row not in paired]

    def join(
        self,
        old: Sequence[Hashable],
        new: Sequence[Hashable],
        agree: Callable[[int, int], bool] = lambda old_row, new_row: True,
    ) -> list[int]:
        """Pair the free rows that have the same mark and ``agree``. Gives the new ones paired."""
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for row in self.absent:
            waiting[old[row]].append(row)
        joined = []
        for row in self.added:
            queue = waiting.get(new[row]) or deque()
            found = next((each for each in queue if agree(each, row)), None)
            if found is not None:
                queue.remove(found)
                self.old_row[row] = found
                joined.append(row)
        return joined

    def join_renamed(
        self,
        names: tuple[Sequence[Hashable], Sequence[Hashable]],
        contents: tuple[Sequence[Hashable], Sequence[Hashable]],
        is_telling: Callable[[list[int], list[int]], bool],
    ) -> list[int]:
        """Pair the rows of a name that has gone with those of a new name that holds them all.

        Each argument is of the old table, then of the new. ``is_telling`` says whether the
        likeness of these old and new rows is more than chance.
        """
        gone, come = (_rows_by_name(own, set(other)) for own, other in (names, names[::-1]))
        holding: dict[Hashable, dict[Hashable, None]] = defaultdict(dict)
        for name, rows in come.items():
            for row in rows:
                holding[contents[1][row]][name] = None
        successors = {}
        for name, rows in gone.items():
            held = Counter(contents[0][row] for row in rows)
            for other in holding.get(contents[0][rows[0]], ()):
                if (
                    other in come
                    and is_telling(rows, come[other])
                    and held <= Counter(contents[1][row] for row in come[other])
                ):
                    successors[name] = other
                    del come[other]
                    break
        if not successors:
            return []
        return self.join(
            [(successors.get(n, n), each) for n, each in zip(names[0], contents[0], strict=True)],
            list(zip(names[1], contents[1], strict=True)),
        )

    def part_doubtful(self) -> None:
        for row in self.doubtful:
            self.old_row[row] = None


def _rows_by_name(names: Sequence[Hashable], left_out: set[Hashable]) -> dict[Hashable, list[int]]:
    found = defaultdict(list)
    for row, name in enumerate(names):
        if name not in left_out:
            found[name].append(row)
    return dict(found)


def eels_by_row(table: Table) -> tuple[Cell, ...]:
    """A table of lengths with no column of counts has one eel a row."""
    if table.has("count"):
        return table.cells("count")
    return tuple(1 if length else None for length in table.cells("length"))


def comparable(table: Table, name: str) -> list[Cell]:
    """A column without the last digits, in which a conversion of units leaves its trace."""
    cells = eels_by_row(table) if name == "count" else table.cells(name)
    rounded = {c: float(f"{c:.12g}") if isinstance(c, float) else c for c in set(cells)}
    return [rounded[cell] for cell in cells]


def marks(table: Table, names: Iterable[str]) -> list[tuple[Cell, ...]]:
    columns = [comparable(table, name) for name in names]
    return list(zip(*columns, strict=True)) if columns else [()] * len(table)


def years(table: Table) -> list[Cell]:
    dated = zip(table.cells("date"), table.cells("year"), strict=True)
    return [int(str(date)[:4]) if date else year for date, year in dated]


@lru_cache(maxsize=4096, typed=True)
def folded(name: Cell) -> str:
    """Without case, accents or the hyphens between words. Those between digits tell 1-1 from 11."""
    letters = unicodedata.normalize("NFD", "" if name is None else str(name).casefold())
    plain = "".join(each for each in letters if not unicodedata.combining(each))
    return " ".join(re.sub(r"(?<=[a-z])-(?=[a-z])", " ", plain).split())


def respelt(spec: TableSpec, old: Table, new: Table) -> Table:
    """``new``, with the old spelling of the names that differ only by case, accents or spaces.

    Names that either table keeps apart stay apart.
    """
    columns = dict(new.columns)
    for column in spec.columns:
        is_name = column.kind == "text" and not column.refers_to and not column.shape
        if is_name and column.name in columns:
            known, own = (_sole_spellings(each.cells(column.name)) for each in (old, new))
            spelling = {name: known[key] for key, name in own.items() if key in known}
            columns[column.name] = tuple(spelling.get(c, c) for c in columns[column.name])
    return table_of(columns, new.origin)


def _sole_spellings(cells: Iterable[Cell]) -> dict[str, Cell]:
    spellings = defaultdict(list)
    for cell in set(cells) - {None}:
        spellings["".join(folded(cell).split())].append(cell)
    return {key: names[0] for key, names in spellings.items() if len(names) == 1}


def by_key(spec: TableSpec, old: Table, new: Table) -> Pairs:
    """A key that was corrected by hand is also known by what the file had. The same figures under
    another name are doubtful: a reach that was renamed must not count twice."""
    pairs, keys = Pairs(old, new), marks(new, spec.key)
    for version in (old, editing.unedited(old)):
        pairs.join(marks(version, spec.key), keys)
    shared = [c for c in spec.columns if old.has(c.name) and new.has(c.name)]
    naming = [c.name for c in shared if c.name in spec.key and c.kind == "text"]
    others = [c.name for c in shared if c.name not in naming]
    # A file of new dams alone may well give one of them the mortality of an old one.
    is_repeat = len(pairs.added) < len(new) or any(name in spec.key for name in others)
    if naming and is_repeat and pairs.added and pairs.absent:
        figures = marks(old, [c.name for c in shared if c.kind in ("number", "integer")])
        pairs.doubtful = pairs.join_renamed(
            (marks(old, naming), marks(new, naming)),
            (marks(old, others), marks(new, others)),
            lambda rows, _new_rows: any(any(figures[row]) for row in rows),
        )
    return pairs


def place_of(spec: TableSpec) -> list[str]:
    """The columns that put each row of a map's layer on the map. Empty for any other table."""
    coordinates = ("longitude", "latitude")
    return [c.name for c in spec.columns if c.required and (c.shape or c.name in coordinates)]


def by_place(spec: TableSpec, old: Table, new: Table) -> Pairs:
    """For a layer of a map, whose first column is a name. One name in another place is doubtful:
    a line may have been redrawn, or be another stretch of the same river."""
    pairs, name, place = Pairs(old, new), spec.columns[0].name, place_of(spec)
    for version in (old, editing.unedited(old)):
        for compared in ([name, *place], place):
            pairs.join(marks(version, compared), marks(new, compared))
    named = [name] if old.has(name) and new.has(name) else []
    pairs.doubtful = pairs.join(marks(old, named), marks(new, named))
    return pairs


def within_samples(
    spec: TableSpec, old: Table, new: Table, samples: Samples, naming: Iterable[str]
) -> tuple[Pairs, list[int]]:
    """For rows with no key, such as eels. In each sample, equal rows are paired first, then those
    that differ in one cell, then the rest in order. ``naming`` are the columns of the sample.

    Also gives the new rows that were paired although they differ.
    """
    left_out = set(naming)
    names = [c.name for c in spec.columns if c.name not in left_out]
    names = [name for name in names if old.has(name) and new.has(name)]
    pairs, old_samples, new_samples = Pairs(old, new), samples(old), samples(new)

    def join(version: Table, own: Sequence[Hashable], compared: Sequence[str]) -> list[int]:
        if not (pairs.added and pairs.absent):
            return []
        return pairs.join(
            list(zip(own, marks(version, compared), strict=True)),
            list(zip(new_samples, marks(new, compared), strict=True)),
        )

    if old.origin.edits:
        as_read = editing.unedited(old)
        join(as_read, samples(as_read), names)
    join(old, old_samples, names)
    unequal = []
    if {old_samples[row] for row in pairs.absent} & {new_samples[row] for row in pairs.added}:
        for fewer in (*([n for n in names if n != name] for name in reversed(names)), []):
            unequal += join(old, old_samples, fewer)
    return pairs, unequal


def _naming(spec: TableSpec) -> list[str]:
    return [c.name for c in spec.columns if c.kind in ("text", "year", "month", "date")]


def samples_of(spec: TableSpec, old: Table, new: Table) -> Samples:
    """For a table with no key, samples are told by the names and dates that both tables have."""
    shared = [name for name in _naming(spec) if old.has(name) and new.has(name)]
    is_dated = any(years(old)) and any(years(new))

    def samples(table: Table) -> Sequence[Hashable]:
        named = marks(table, [name for name in shared if name != "year"])
        return list(zip(named, years(table), strict=True)) if is_dated else named

    return samples


def by_sample(spec: TableSpec, old: Table, new: Table, was_read: bool = False) -> Pairs:
    """For a table with no key.

    A sample that comes again without some of its rows is doubtful: two catches of eels share many
    lengths by chance. It is not if the table ``was_read`` from these very rows and still has them.
    The very rows of an old sample under another name or date are doubtful too.
    """
    naming, samples = _naming(spec), samples_of(spec, old, new)
    pairs, unequal = within_samples(spec, old, new, samples, naming)
    old_samples, new_samples = samples(old), samples(new)
    measured = [name for name in old.columns if name not in naming and old.has(name)]
    measured = [name for name in measured if new.has(name)]
    unequal += pairs.join_renamed(
        (old_samples, new_samples),
        (marks(old, measured), marks(new, measured)),
        lambda rows, new_rows: bool(measured) and len(rows) == len(new_rows) >= _LEAST_SAMPLE,
    )
    unsure = {new_samples[row] for row in unequal}
    if not was_read:
        unsure |= {old_samples[row] for row in pairs.absent}
    pairs.doubtful = [row for row, sample in enumerate(new_samples) if sample in unsure]
    return pairs
