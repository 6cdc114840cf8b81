"""A table's cells and problems, as Qt's views want them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont

from eeldesk.core.problems import Problem
from eeldesk.core.shapes import is_shape, point_count
from eeldesk.core.table import Cell, Column, Table
from eeldesk.core.text import _
from eeldesk.gui.data.arrangement import Arrangement
from eeldesk.gui.look import plain, theme
from eeldesk.importing.formats.sheet import Sheet, as_text, letter
from eeldesk.importing.values.cells import displayed, heading_of, typed

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TOP = QModelIndex()
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class TableModel(QAbstractTableModel):
    """Changes nothing itself: its owner hears of an edit, and shows the table that results.

    A *line* is a place on screen, and a *row* a place in the table. They differ once it is sorted
    or filtered.
    """

    #: The row, the column's name and the new value.
    cell_typed = Signal(int, str, object)
    refused = Signal(str)

    def __init__(self, with_new_row: bool) -> None:
        super().__init__()
        self._extra = int(with_new_row)
        self.columns: Sequence[Column] = ()
        self.table = Table()
        self.is_editable = True
        self._holds_still = False
        #: The table's row that each line shows, after sorting and filtering.
        self.rows: Sequence[int] = ()
        self._arrangement = Arrangement()
        self._row_numbers: Sequence[int] = ()
        self._problems: dict[tuple[int | None, str | None], Problem] = {}

    def show(
        self, columns: Sequence[Column], table: Table, row_numbers: Sequence[int] = ()
    ) -> None:
        """With the same columns, a view keeps its current cell and its scroll position."""
        if list(columns) != list(self.columns):
            self._arrangement = Arrangement()
        if self._holds_still and isinstance(self.rows, list) and len(table) >= len(self.table):
            rows: Sequence[int] = [*self.rows, *range(len(self.table), len(table))]
        else:
            written = [(table.cells(each.name), partial(displayed, each)) for each in columns]
            rows = self._arrangement.rows(written)
        change, end = len(rows) - len(self.rows), self.rowCount()
        if list(columns) != list(self.columns):
            self.beginResetModel()
            finish = self.endResetModel
        elif change > 0:
            self.beginInsertRows(TOP, end, end + change - 1)
            finish = self.endInsertRows
        elif change < 0:
            self.beginRemoveRows(TOP, end + change, end - 1)
            finish = self.endRemoveRows
        else:
            finish = self._repaint
        self.columns, self.table, self.rows = columns, table, rows
        self._row_numbers, self._problems = row_numbers, {}
        finish()
        self._repaint()

    @contextmanager
    def held_still(self) -> Iterator[None]:
        """While cells are being edited, so that their rows do not jump or vanish."""
        self._holds_still = True
        try:
            yield
        finally:
            self._holds_still = False

    def arrange(self, arrangement: Arrangement) -> None:
        self._arrangement, problems = arrangement, self._problems
        self.show(self.columns, self.table, self._row_numbers)
        self._problems = problems

    def row_on(self, line: int) -> int:
        """The lines past the last one stand for new rows."""
        beyond = line - len(self.rows)
        return self.rows[line] if beyond < 0 else len(self.table) + beyond

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self._problems = {(p.row, p.column): p for p in reversed(problems) if p.row is not None}
        self._repaint()

    def _repaint(self) -> None:
        if (rows := self.rowCount()) and self.columns:
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, len(self.columns) - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)

    def index_of(self, row: int | None, column: str | None) -> QModelIndex:
        names = [each.name for each in self.columns]
        position = names.index(column) if column in names else 0
        line = 0 if row is None else self.rows.index(row) if row in self.rows else len(self.rows)
        return self.index(min(line, self.rowCount() - 1), position)

    def cell(self, row: int, position: int) -> Cell:
        cells = self.table.columns.get(self.columns[position].name, ())
        return cells[row] if row < len(cells) else None

    def problem_at(self, row: int, position: int) -> Problem | None:
        name = self.columns[position].name
        return self._problems.get((row, name)) or self._problems.get((row, None))

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.rows) + self._extra

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if self.is_editable else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, position = self.row_on(index.row()), index.column()
        if role in (Role.DisplayRole, Role.EditRole):
            column, cell = self.columns[position], self.cell(row, position)
            if column.shape and role == Role.DisplayRole and is_shape(str(cell or "")):
                return _("{n:,} points", n=point_count(str(cell)))
            return displayed(column, cell)
        if role == Role.TextAlignmentRole:
            return None if self.columns[position].kind in ("text", "choice") else _RIGHT
        problem = self.problem_at(row, position) if self._problems else None
        if problem is None or role == Role.FontRole:
            return self._mark(row, self.columns[position], role)
        tone: theme.Tone = "bad" if problem.blocking else "warning"
        if role == Role.BackgroundRole:
            wash = theme.wash(tone)
            wash.setAlpha(2 * wash.alpha())
            return wash
        if role == Role.AccessibleDescriptionRole:
            return str(problem.text)
        return plain.tooltip(problem.text) if role == Role.ToolTipRole else None

    def _mark(self, row: int, column: Column, role: int) -> Any:
        """How a cell that was edited by hand shows it."""
        edits = self.table.origin.edits.get(column.name, {})
        if row not in edits:
            return None
        if role == Role.FontRole:
            font = QFont()
            font.setBold(True)
            font.setItalic(True)
            return font
        if role == Role.BackgroundRole:
            return theme.wash("accent")
        text = _("Entered by hand.")
        if (before := edits[row]) is not None:
            text = _("Edited by hand. Its source has {value}.", value=displayed(column, before))
        if role == Role.AccessibleDescriptionRole:
            return text
        return plain.tooltip(text) if role == Role.ToolTipRole else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row, column = self.row_on(index.row()), self.columns[index.column()]
        if str(value) == self.data(index) and not self.problem_at(row, index.column()):
            return True  # An editor that was opened and closed must not round the value.
        try:
            cell = typed(column, str(value))
        except ValueError as error:
            self.refused.emit(_("{reason} The cell was left as it was.", reason=str(error)))
            return False
        if cell != self.cell(row, index.column()):
            self.cell_typed.emit(row, column.name, cell)
        return True

    def fault(self, index: Index, text: str) -> str:
        """Why ``text`` will not do for a cell, or nothing."""
        try:
            if text != self.data(index):
                typed(self.columns[index.column()], text)
        except ValueError as error:
            return str(error)
        return ""

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role != Role.DisplayRole:
                return _RIGHT if role == Role.TextAlignmentRole else None
            if section >= len(self.rows):
                return "+" if self.is_editable else ""
            row = self.rows[section]
            return str(self._row_numbers[row] if self._row_numbers else row + 1)
        if section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.DisplayRole:
            return heading_of(column)
        if role == Role.ForegroundRole and not column.required and self._extra:
            return theme.colour("muted")
        if role == Role.ToolTipRole:
            need = _("Required.") if column.required else _("Optional.")
            return plain.tooltip(f"{column.help}\n{need}")
        return None


class SheetModel(QAbstractTableModel):
    """The file as it is, with its header marked and the rows that are not imported greyed."""

    def __init__(self) -> None:
        super().__init__()
        self._sheet = Sheet.of("", ())
        self._header_row = 0
        self._used: set[int] = set()

    def show(self, sheet: Sheet | None, header_row: int, used_rows: Sequence[int]) -> None:
        self.beginResetModel()
        self._sheet = sheet or Sheet.of("", ())
        self._header_row, self._used = header_row, set(used_rows)
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._sheet.rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self._sheet.column_numbers)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return as_text(self._sheet.rows[index.row()][index.column()])[:200]
        number = self._sheet.row_numbers[index.row()]
        if number == self._header_row:
            return theme.wash("accent") if role == Role.BackgroundRole else None
        is_grey = role == Role.ForegroundRole and number not in self._used
        return theme.colour("muted") if is_grey else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(self._sheet.row_numbers[section])
        return letter(self._sheet.column_numbers[section])
