"""What a file would change in a table, and what the user decides about it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from eeldesk.core.problems import Problem
from eeldesk.core.table import Cell, Table, TableSpec
from eeldesk.core.text import Label
from eeldesk.importing.updating.pairing import Pairs, comparable

Overlap = Literal["correct", "add"]


@dataclass(frozen=True, kw_only=True)
class Decisions:
    """By default, an update adds and corrects, and keeps everything else."""

    #: Remove every row that the file lacks.
    remove_absent: bool = False
    #: Remove only the fish that the file lacks from the visits that it holds.
    remove_surplus: bool = False
    #: Put the file's values in the cells that were edited by hand.
    overwrite_edits: bool = False
    #: What to do with rows that may be corrections or additions. None leaves the question open.
    overlap: Overlap | None = None


class Difference(NamedTuple):
    #: The row of the present table.
    row: int
    column: str
    old: Cell
    new: Cell


@dataclass(kw_only=True)
class TableChanges:
    spec: TableSpec
    old: Table
    #: The file's rows, under the table's own names.
    new: Table
    pairs: Pairs
    #: The cells that the update writes over.
    corrected: list[Difference] = field(default_factory=list)
    #: The cells edited by hand for which the file has another value, kept or not.
    disputed: list[Difference] = field(default_factory=list)
    #: The present rows that the file lacks.
    absent: list[int] = field(default_factory=list)
    #: Those among them that belong to a visit which the file holds.
    surplus: list[int] = field(default_factory=list)
    removed: list[int] = field(default_factory=list)
    #: How many new rows were given a longer name, because theirs was taken.
    renamed: int = 0
    #: The file's totals that may be only the rest of those in the table.
    parts: list[int] = field(default_factory=list)
    #: Why the present rows cannot stay beside those of the file, if they cannot.
    cannot_mix: Label = ""

    @property
    def counts(self) -> dict[str, int]:
        """In rows. Every row of the file is new, changed or the same."""
        new, changed = len(self.pairs.added), len({each.row for each in self.corrected})
        return {
            "new": new,
            "changed": changed,
            "same": len(self.new) - new - changed,
            "absent": len(self.absent),
            "removed": len(self.removed),
            "rows": len(self.old) + new - len(self.removed),
        }

    @property
    def is_change(self) -> bool:
        return bool(self.pairs.added or self.corrected or self.removed)

    def compare(self, decisions: Decisions, ignored: Iterable[str] = ()) -> None:
        """Find the differences of the paired rows, in the columns that the file has."""
        paired = [(old, new) for new, old in enumerate(self.pairs.old_row) if old is not None]
        cleared = {}
        amounts, covered = self.spec.by_season or ((), None)
        for column in self.spec.columns:
            name = column.name
            if name in ignored or not self.new.has(name):
                continue
            before, after = comparable(self.old, name), comparable(self.new, name)
            olds, news = self.old.cells(name), self.new.cells(name)
            by_hand = self.old.origin.edits.get(name, {})
            # A new value must not inherit the old one's unit, nor its share of the season.
            qualifier = covered if name in amounts and self.old.has(name) else column.unit_column
            qualifier = None if qualifier and self.new.has(qualifier) else qualifier
            for old, new in (pair for pair in paired if before[pair[0]] != after[pair[1]]):
                difference = Difference(old, name, olds[old], news[new])
                if old in by_hand:
                    self.disputed.append(difference)
                if old not in by_hand or decisions.overwrite_edits:
                    self.corrected.append(difference)
                    if qualifier and (was := self.old.cells(qualifier)[old]):
                        cleared[old, qualifier] = Difference(old, qualifier, was, None)
        self.corrected += cleared.values()
        self.absent = self.pairs.absent
        self.removed = self.absent if decisions.remove_absent else []


@dataclass(frozen=True, kw_only=True)
class Update:
    """Nothing has been changed yet: this is what would be."""

    changes: list[TableChanges]
    decisions: Decisions
    #: The tables to put in the project. Empty if nothing changes, or if it cannot go ahead.
    tables: dict[str, Table] = field(default_factory=dict)
    #: Those that name a row count the rows of the file's own table.
    problems: list[Problem] = field(default_factory=list)

    @property
    def doubtful(self) -> int:
        return sum(len(each.pairs.doubtful) for each in self.changes)

    @property
    def needs_overlap(self) -> bool:
        decided = self.decisions.overlap or self.decisions.remove_absent
        return bool(self.doubtful) and not decided

    @property
    def needs_removal(self) -> Label:
        """Why the update can go ahead only by removing the present rows."""
        reasons = (each.cannot_mix for each in self.changes if each.cannot_mix)
        return "" if self.decisions.remove_absent else next(reasons, "")

    @property
    def is_ready(self) -> bool:
        return not (self.problems or self.needs_overlap or self.needs_removal)
