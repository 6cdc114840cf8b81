"""Sorting and filtering what a table shows. The table itself keeps its rows and their order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QTableView

from eeldesk.core.text import _

#: A column's cells, and how one of them is written.
Written = tuple[Sequence[Any], Callable[[Any], str]]


@dataclass(frozen=True)
class Arrangement:
    #: The position of the column to sort by.
    by: int | None = None
    descending: bool = False
    #: Words that a row must all hold, in any of its cells.
    words: str = ""
    #: A column's position, and the one value that it must have.
    only: tuple[int, Any] | None = None

    def rows(self, columns: Sequence[Written]) -> Sequence[int]:
        """The rows to show, from top to bottom. Empty cells sort last either way."""
        rows: Sequence[int] = range(len(columns[0][0]) if columns else 0)
        if self.only:
            cells = columns[self.only[0]][0]
            rows = [row for row in rows if cells[row] == self.only[1]]
        for word in self.words.casefold().split():
            found: set[int] = set()
            for cells, write in columns:
                if hits := {cell for cell in set(cells) if word in write(cell).casefold()}:
                    found.update(row for row in rows if cells[row] in hits)
            rows = sorted(found)
        if self.by is None:
            return rows
        cells, write = columns[self.by]
        keys = {cell: _key(cell, write) for cell in set(cells) if cell is not None}
        filled = [row for row in rows if cells[row] is not None]
        filled.sort(key=lambda row: keys[cells[row]], reverse=self.descending)
        return filled + [row for row in rows if cells[row] is None]


def _key(cell: Any, write: Callable[[Any], str]) -> tuple[bool, Any]:
    if isinstance(cell, int | float):
        return False, cell
    is_date = isinstance(cell, str) and cell[:4].isdigit() and cell[4:5] == "-"
    return True, cell if is_date else write(cell).casefold()


class Arranger(QObject):
    """A click on a header sorts up, then down, then not at all. ``field`` filters."""

    changed = Signal(object)

    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self.arrangement = Arrangement()
        self._header = view.horizontalHeader()
        self._header.sectionClicked.connect(self._sort)
        self.field = QLineEdit(placeholderText=_("Filter the rows"), clearButtonEnabled=True)
        self.field.setAccessibleName(_("Filter the rows"))
        self.field.setMaximumWidth(190)
        self.field.textChanged.connect(lambda words: self.change(words=words))

    def _sort(self, position: int) -> None:
        again = self.arrangement.by == position
        self.change(
            by=None if again and self.arrangement.descending else position, descending=again
        )

    def change(self, **changes: Any) -> None:
        old, new = self.arrangement, replace(self.arrangement, **changes)
        self.arrangement = new
        order = Qt.SortOrder.DescendingOrder if new.descending else Qt.SortOrder.AscendingOrder
        self._header.setSortIndicatorShown(new.by is not None)
        self._header.setSortIndicator(-1 if new.by is None else new.by, order)
        if new.words != self.field.text():
            self.field.setText(new.words)
        if new != old:
            self.changed.emit(new)

    def show_all(self) -> None:
        self.change(words="", only=None)

    def reset(self) -> None:
        self.change(by=None, descending=False, words="", only=None)
