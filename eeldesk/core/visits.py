"""A survey as visits, passes, species and fish, whichever of these its sheet has a row for.

The sheet's columns about fish have fixed names: ``species``, ``pass``, ``length``, ``count`` and
``mass``. ``passes`` is the number of passes, and every other column describes the visit.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from eeldesk.core.grids import POSITION
from eeldesk.core.problems import Problem
from eeldesk.core.table import LATITUDE, LONGITUDE, Cell, Table
from eeldesk.core.text import T

_PLACE = (LONGITUDE.name, LATITUDE.name, POSITION.name)
OF_THE_FISH = ("length", "count", "pass", "mass")
#: The catch of each pass, or None if it is not known.
Catches = list[int] | None


@dataclass(frozen=True, kw_only=True)
class Visits:
    """What a model says about its survey, so that import can gather any sheet into visits."""

    #: The names of the table of visits and of the table of fish.
    tables: tuple[str, str]
    #: The columns that tell visits apart. The first is the visit's own name.
    identity: tuple[str, ...]
    #: The columns of the catch of each pass.
    catches: tuple[str, ...]
    #: Which rows of a sheet are about eels.
    eel_rows: Callable[[Table], Sequence[bool]]
    #: The faults of a table of visits.
    rule: Callable[[Table], Iterable[Problem]]

    def faults(self, sheet: Table) -> Iterator[Problem]:
        """A visit's fault is on each of its rows, so that leaving them out leaves no part of it."""
        gathered = Gathered(self, sheet)
        if gathered.lacks_catches():
            text = T("No column gives the number of eels caught. Say which does, or add one.")
            yield Problem(text=text, column="count")
        yield from gathered.disagreements()
        for problem in self.rule(gathered.visits_alone()):
            if problem.row is None:
                yield problem
            else:
                yield from (problem.replace(row=row) for row in gathered.rows[problem.row])

    def split(self, sheet: Table) -> dict[str, Table]:
        return Gathered(self, sheet).tables()

    def alone(self, sheet: Table) -> tuple[Table, list[int]]:
        """The visits with their catches, and the row of the sheet at which each starts."""
        gathered = Gathered(self, sheet)
        return gathered.visits_alone(), [rows[0] for rows in gathered.rows]

    def sources(self, sheet: Table) -> dict[str, list[int]]:
        """For each table of `split`, the row of the sheet from which each of its rows comes."""
        gathered = Gathered(self, sheet)
        fish = [row for rows in gathered.rows for row in rows if gathered.eels[row]]
        return {self.tables[0]: [rows[0] for rows in gathered.rows], self.tables[1]: fish}


class Gathered:
    """The rows of a sheet, by visit. A visit that lists no eel has a catch of 0."""

    def __init__(self, visits: Visits, sheet: Table) -> None:
        self._visits, first = visits, visits.catches[0]
        others = (visits.catches[1], "length", "count")
        if sheet.has("pass") and sheet.has(first) and not any(map(sheet.has, others)):
            # With a row for each pass, a lone column of catches is that of the row's pass.
            columns = dict(sheet.columns)
            columns["count"] = columns.pop(first)
            sheet = _table(sheet, columns)
        self._sheet, self._is_eel = sheet, visits.eel_rows(sheet)
        self._fish = {name: sheet.cells(name) for name in (*OF_THE_FISH, "species")}
        self._has_lengths = sheet.has("length")
        self._has_catches = any(map(sheet.has, visits.catches))
        found = defaultdict(list)
        for row, key in enumerate(zip(*map(sheet.cells, visits.identity), strict=True)):
            found[key].append(row)
        #: The rows of each visit. One number at two sites or dates makes two visits.
        self.rows: list[list[int]] = list(found.values())

    @cached_property
    def _described(self) -> dict[str, list[Cell]]:
        """The columns that describe the visits, each from the first row that fills it."""
        return {
            name: [
                next((cells[r] for r in rows if cells[r] is not None), None) for rows in self.rows
            ]
            for name, cells in self._sheet.columns.items()
            if name not in self._fish and name not in self._visits.catches
        }

    @cached_property
    def _typed(self) -> list[tuple[Cell, ...]]:
        """The catch of each pass, as each row gives it."""
        return list(zip(*map(self._sheet.cells, self._visits.catches), strict=True))

    def _typed_rows(self, rows: list[int]) -> list[int]:
        return [r for r in rows if self._is_eel[r] and any(c is not None for c in self._typed[r])]

    @cached_property
    def _repeats_catches(self) -> bool:
        """Whether each measured eel's row repeats its visit's catches, and has none of its own."""
        if not (self._has_lengths and self._has_catches):
            return False
        visits = list(filter(None, map(self._typed_rows, self.rows)))
        same = [self._typed[a] == self._typed[b] for rows in visits for a, b in pairwise(rows)]
        enough = [_sum(self._typed[rows[0]]) >= len(rows) for rows in visits]
        return 2 * sum(same) >= len(same) and 2 * sum(enough) >= len(enough)

    def lacks_catches(self) -> bool:
        """With no number and no length, rows count eels only if some pass lists several."""
        if self._has_catches or self._has_lengths or self._sheet.has("count"):
            return False
        which = self._fish["pass"]
        eels = [(n, which[r]) for n, rows in enumerate(self.rows) for r in rows if self.eels[r]]
        return len(set(eels)) == len(eels) and (bool(eels) or not self._sheet.has("species"))

    def disagreements(self) -> Iterator[Problem]:
        for name, cells in self._sheet.columns.items():
            is_catch = name in self._visits.catches and self._repeats_catches
            # Each fish may have its own position, and the first is close enough for the site.
            may_vary = name not in self._described or name in _PLACE
            if not is_catch and (may_vary or name in self._visits.identity):
                continue
            for rows in map(self._typed_rows, self.rows) if is_catch else self.rows:
                filled = [row for row in rows if cells[row] is not None]
                for row in (row for row in filled if cells[row] != cells[filled[0]]):
                    value = cells[filled[0]]
                    text = T("An earlier row of the same operation has {value}.", value=value)
                    yield Problem(text=text, row=row, column=name)

    @cached_property
    def eels(self) -> list[int]:
        """How many eels each row stands for."""
        has_own_catch = self._has_catches and not self._repeats_catches
        length, count, mass, species = (
            self._fish[name] for name in ("length", "count", "mass", "species")
        )

        def eels(row: int) -> int:
            if has_own_catch and any(cell is not None for cell in self._typed[row]):
                return _sum(self._typed[row])
            if count[row] is not None:
                return _sum([count[row]])
            return bool(length[row] or mass[row] or (species[row] and is_one_a_row))

        is_one_a_row = self._has_lengths or not (self._has_catches or self._sheet.has("count"))
        return [eels(row) if is_eel else 0 for row, is_eel in enumerate(self._is_eel)]

    def _from_columns(self, rows: list[int], passes: int) -> Catches:
        typed = self._typed_rows(rows)
        if self._repeats_catches:
            if not typed:
                return None if any(self.eels[row] for row in rows) else [0]
            columns = zip(*(self._typed[row] for row in typed), strict=True)
            found = [next((c for c in cells if c is not None), None) for cells in columns]
            return [_sum([cell]) for cell in found[: _last_filled(found)]]
        # The other species show a pass that was fished and caught no eel.
        last = max(1, *(_last_filled(self._typed[row]) for row in rows))
        if self._sheet.has(self._visits.catches[1]):
            last = max(last, passes)
        catches = [_sum(self._typed[row][n] for row in typed) for n in range(last)]
        total = sum(self.eels[row] for row in rows)
        return catches if total == sum(catches) else _in_last_pass(total, last)

    def _from_rows(self, rows: list[int], passes: int) -> Catches:
        which, total = self._fish["pass"], sum(self.eels[row] for row in rows)
        if not self._sheet.has("pass"):
            return [total]  # A lone column of catches is the total of all the passes.
        if not self._has_lengths and self._sheet.has("count"):
            # As in a column for each pass, one with no figure was not fished.
            given = (self._fish["count"], self._fish["species"])
            rows = [row for row in rows if any(cells[row] is not None for cells in given)]
        last = max(1, passes, *(_sum([which[row]]) for row in rows))
        catches = [sum(self.eels[r] for r in rows if which[r] == n + 1) for n in range(last)]
        return catches if total == sum(catches) else _in_last_pass(total, last)

    @cached_property
    def _catch_columns(self) -> dict[str, list[Cell]]:
        passes = self._described.get("passes") or [None] * len(self.rows)
        of_visit = self._from_columns if self._has_catches else self._from_rows
        found = [of_visit(rows, _sum([n])) or [] for rows, n in zip(self.rows, passes, strict=True)]
        return {
            name: [catches[n] if n < len(catches) else None for catches in found]
            for n, name in enumerate(self._visits.catches[: max(map(len, found), default=0)])
        }

    def visits_alone(self) -> Table:
        """A row for each visit with its catches, for use with fish from another file or none."""
        columns = self._described | self._catch_columns
        if (name := self._visits.identity[0]) in columns:
            columns[name] = self._names
        return _table(self._sheet, columns)

    @cached_property
    def _names(self) -> list[Cell]:
        """The visits' names: those in the sheet if they are unique, or else site and date."""
        identity, described = self._visits.identity, self._described
        own = described.get(identity[0], [None])
        if None not in own and len(set(own)) == len(own):
            return own
        parts = zip(*(described[name] for name in identity if name in described), strict=True)
        return [" ".join(str(part) for part in key if part is not None) for key in parts]

    def tables(self) -> dict[str, Table]:
        """The visits, and the fish too if the sheet has their lengths."""
        of_visits, of_fish = self._visits.tables
        if not self._has_lengths:
            return {of_visits: self.visits_alone()}
        key = self._visits.identity[0]
        visits = self._described | {key: self._names}
        if self._has_catches:
            visits |= self._catch_columns
        elif "passes" not in visits and self._sheet.has("pass") and not all(self._is_eel):
            # The model counts the eels' rows. The other fish show a last pass that caught no eel.
            which = self._fish["pass"]
            visits["passes"] = [max(_sum([which[r]]) for r in rows) or None for rows in self.rows]
        named = zip(self._names, self.rows, strict=True)
        kept = [(row, name) for name, rows in named for row in rows if self.eels[row]]
        fish: dict[str, list[Cell]] = {key: [name for _row, name in kept]}
        for name in filter(self._sheet.has, OF_THE_FISH):
            fish[name] = [self._fish[name][row] for row, _name in kept]
        if self._has_catches and not self._repeats_catches:
            fish["count"] = [self.eels[row] for row, _name in kept]
        return {of_visits: _table(self._sheet, visits), of_fish: _table(self._sheet, fish)}


def _sum(cells: Iterable[Cell]) -> int:
    return int(sum(cell for cell in cells if isinstance(cell, int | float)))


def _last_filled(cells: Sequence[Cell]) -> int:
    return max((n for n, cell in enumerate(cells, 1) if cell is not None), default=0)


def _in_last_pass(total: int, passes: int) -> list[int]:
    """A catch whose split among the passes is not known is written in the last of them."""
    return [0] * (passes - 1) + [total]


def _table(sheet: Table, columns: Mapping[str, Sequence[Cell]]) -> Table:
    cells = {name: tuple(column) for name, column in columns.items()}
    return Table.model_construct(columns=cells, origin=sheet.origin)
