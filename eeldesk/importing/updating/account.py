"""An update in words, for the window and the command line alike."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from eeldesk.core.table import Cell, Table
from eeldesk.core.text import TN, Label, T
from eeldesk.importing.updating.changes import Difference, TableChanges, Update
from eeldesk.importing.updating.pairing import years
from eeldesk.importing.values.cells import displayed, heading_of

NOTHING = T("This file brings nothing to add or to correct. Nothing changes.")
_LONGEST, _MOST_FIGURES = 60, 2


def counts_of(changes: TableChanges) -> Label:
    return T(
        "{table}: {new:,} new, {changed:,} changed, {same:,} the same, {absent:,} not in the file "
        "({removed:,} removed). Rows after the update: {rows:,}.",
        table=changes.spec.label,
        **changes.counts,
    )


def remarks(update: Update) -> Iterator[Label]:
    if renamed := sum(each.renamed for each in update.changes):
        yield TN(
            "{n:,} new operation has a number already in use. Its site and date are added to it.",
            "{n:,} new operations have numbers already in use. Their sites and dates are added "
            "to them.",
            renamed,
        )
    if disputed := sum(len(each.disputed) for each in update.changes):
        yield (
            TN(
                "{n:,} cell edited by hand takes the file’s value.",
                "{n:,} cells edited by hand take the file’s values.",
                disputed,
            )
            if update.decisions.overwrite_edits
            else TN(
                "{n:,} cell edited by hand differs from the file, and keeps your value.",
                "{n:,} cells edited by hand differ from the file, and keep your values.",
                disputed,
            )
        )


def overlap_question(update: Update) -> Label:
    first = update.changes[0]
    if first.parts:
        return T(
            "The table already has a total for {years}, and the file may hold only the rest of it. "
            "Does the file correct that total, or hold other days that must be added to it?",
            years=sorted({str(years(first.new)[row]) for row in first.parts}),
        )
    if first.spec.joint and first.spec.key and first.pairs.doubtful:
        return TN(
            "{n:,} operation resembles one in the table, but has another number, site or date. "
            "Is it a correction, or a new operation?",
            "{n:,} operations resemble some in the table, but have other numbers, sites or "
            "dates. Are they corrections, or new operations?",
            len(first.pairs.doubtful),
        )
    return TN(
        "EelDesk cannot tell whether {n:,} row of the file is already in the table. Is it a "
        "correction, or a new row?",
        "EelDesk cannot tell whether {n:,} rows of the file are already in the table. Are they "
        "corrections, or new rows?",
        update.doubtful,
    )


class Line(NamedTuple):
    """One difference. ``at`` is a cell that differs, or a row of ``table``."""

    fate: Label
    changes: TableChanges
    table: Table
    at: Difference | int

    def texts(self) -> tuple[str, ...]:
        """What happens, to which row and column, from what to what, and in which table."""
        spec, at = self.changes.spec, self.at
        if isinstance(at, int):
            name = self._name(at)
            titles, values = self._contents(at)
            sides = ("", values) if self.table is self.changes.new else (values, "")
            return str(self.fate), name, titles, *sides, str(spec.label)
        column = spec.column(at.column)
        old, new = (displayed(column, cell)[:_LONGEST] for cell in (at.old, at.new))
        return str(self.fate), self._name(at.row), heading_of(column), old, new, str(spec.label)

    def _contents(self, row: int) -> tuple[str, str]:
        """The titles and the cells of a whole row's first figures."""
        spec, held = self.changes.spec, self.table.columns
        filled = [
            column
            for column in spec.columns
            if column.kind in ("number", "integer") and column.name not in spec.key
            if held.get(column.name) and held[column.name][row] is not None
        ][:_MOST_FIGURES]
        cells = (displayed(column, held[column.name][row]) for column in filled)
        return " · ".join(map(heading_of, filled)), " · ".join(cells)

    def _name(self, row: int) -> str:
        """By its key. A row with none is told by its first two cells, with their labels."""
        spec, held = self.changes.spec, self.table.columns
        key = (*spec.key, "site", "date", "year") if spec.key and spec.joint else spec.key
        filled = [
            (column.label, displayed(column, held[column.name][row])[:_LONGEST])
            for column in spec.columns
            if column.name in (key or held) and held.get(column.name) and not column.shape
            if held[column.name][row] is not None
        ]
        if key:
            return " · ".join(text for _label, text in filled)
        return " · ".join(f"{label} {text}" for label, text in filled[:2])


def lines_of(update: Update) -> list[Line]:
    """What is overwritten comes first, and what is left alone last."""
    by_hand = T("edited by hand, kept")
    if update.decisions.overwrite_edits:
        by_hand = T("edited by hand, replaced")
    changed, removed, new, kept = T("changed"), T("removed"), T("new"), T("not in the file, kept")
    groups: list[list[Line]] = [[], [], [], [], []]
    for each in update.changes:
        disputed, gone = set(each.disputed), set(each.removed)
        corrected = sorted((d for d in each.corrected if d not in disputed), key=lambda d: d.row)
        groups[0] += (Line(by_hand, each, each.old, d) for d in each.disputed)
        groups[1] += (Line(changed, each, each.old, d) for d in corrected)
        groups[2] += (Line(removed, each, each.old, row) for row in each.removed)
        groups[3] += (Line(new, each, each.new, row) for row in each.pairs.added)
        groups[4] += (Line(kept, each, each.old, row) for row in each.absent if row not in gone)
    return [line for group in groups for line in group]


def as_plain(changes: TableChanges) -> dict[str, Any]:
    """For JSON. A cell's row is counted from 1, in the table as it was."""

    def listed(differences: list[Difference]) -> list[dict[str, Cell]]:
        return [each._replace(row=each.row + 1)._asdict() for each in sorted(differences)]

    return changes.counts | {
        "changed_cells": listed(changes.corrected),
        "edited_by_hand": listed(changes.disputed),
    }
