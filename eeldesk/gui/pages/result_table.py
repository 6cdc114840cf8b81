"""A result's table, read-only, that sorts, filters and copies to Excel."""

import textwrap
from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QTableView

from eeldesk.core.digits import rounded_columns
from eeldesk.core.result import ResultColumn, ResultTable
from eeldesk.core.text import format_date, format_entry, format_number, with_unit
from eeldesk.gui.data.arrangement import Arrangement, Arranger
from eeldesk.gui.data.model import TOP, Index
from eeldesk.gui.editing import Edits
from eeldesk.gui.look import plain
from eeldesk.importing.values.cells import for_clipboard, guarded

_VERDICTS = ("verdict", "meets_target")
_MOST_ROWS_SHOWN, _MOST_ROWS_WRAPPED = 14, 100
_NARROWEST_TEXT_PX, _WIDEST_TEXT_PX = 170, 520


def _shown(column: ResultColumn, cell: Any) -> str:
    if cell is None:
        return "" if column.kind == "text" else "–"
    if isinstance(cell, int | float):
        if column.kind == "year":
            return str(int(cell))
        whole = isinstance(cell, int) and column.decimals is None
        return format_number(cell, 0 if whole else column.decimals)
    return format_date(cell) if column.kind == "date" and isinstance(cell, str) else str(cell)


def _copied(cell: object) -> str:
    if isinstance(cell, int | float):
        return format_entry(cell)
    return guarded(" ".join(str(cell or "").split()))


class _Model(QAbstractTableModel):
    def __init__(self, table: ResultTable, parent: QTableView, exact: bool) -> None:
        super().__init__(parent)
        self._table, self._rounded = table, {} if exact else rounded_columns(table)
        #: The table's row that each line shows, after sorting and filtering.
        self.rows: Sequence[int] = range(len(table))

    def arrange(self, arrangement: Arrangement) -> None:
        self.beginResetModel()
        written = [(column.cells, partial(_shown, column)) for column in self._table.columns]
        self.rows = arrangement.rows(written)
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = TOP) -> int:
        return len(self._table.columns)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        column, row = self._table.columns[index.column()], self.rows[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            figures = self._rounded.get(column.name)
            return str(figures[row]) if figures else _shown(column, column.cells[row])
        if role == Qt.ItemDataRole.ToolTipRole and column.kind == "text":
            return plain.tooltip(_shown(column, column.cells[row]))
        if role == Qt.ItemDataRole.TextAlignmentRole and column.kind == "number":
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal:
            column = self._table.columns[section]
            figures = self._rounded.get(column.name)
            unit = figures[0].unit if figures else column.unit
            return textwrap.fill(
                with_unit(column.label, unit),
                17 if len(self._table.columns) < 8 else 11,
                break_long_words=False,
            )
        return None


class ResultTableView(QTableView):
    def __init__(self, table: ResultTable, exact: bool = False) -> None:
        """An ``exact`` table shows the decimals that its columns ask for."""
        super().__init__()
        self._table = table
        self.setAccessibleName(str(table.title))
        self._model = _Model(table, self, exact)
        self.setModel(self._model)
        self.is_long = len(table) > _MOST_ROWS_SHOWN
        self.arranger = Arranger(self)
        self.arranger.changed.connect(self._arrange)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setResizeContentsPrecision(60)
        self.resizeColumnsToContents()
        self._natural = [self.columnWidth(n) + 8 for n in range(len(table.columns))]
        self._fitted_to = 0
        self._fit()

    def _arrange(self, arrangement: Arrangement) -> None:
        self._model.arrange(arrangement)
        height = self.height()
        self._fit()
        self.setFixedHeight(height)  # The filter is below, and must stay under the pointer.

    def show_verdicts(self, shown: bool) -> None:
        for position, column in enumerate(self._table.columns):
            if column.name in _VERDICTS:
                self.setColumnHidden(position, not shown)

    def edits(self) -> Edits:
        return {"copy": self.copy}

    def _fit(self) -> None:
        """Narrow and wrap the text columns so that the figures stay in view, and set the height."""
        room = self._fitted_to = self.width()
        is_text = [column.kind == "text" for column in self._table.columns]
        for limit in range(_WIDEST_TEXT_PX, _NARROWEST_TEXT_PX, -10):
            widths = [
                min(w, limit) if t else w for w, t in zip(self._natural, is_text, strict=True)
            ]
            if sum(widths) < room - 24:
                break
        for position, width in enumerate(widths):
            self.setColumnWidth(position, width)
        for line in range(min(len(self._model.rows), _MOST_ROWS_WRAPPED)):
            needed = self.sizeHintForRow(line) if widths != self._natural else 0
            self.setRowHeight(line, max(needed, self.verticalHeader().defaultSectionSize()))
        rows = sum(
            self.rowHeight(line) for line in range(min(len(self._model.rows), _MOST_ROWS_SHOWN))
        )
        bar = self.horizontalScrollBar().sizeHint().height() if sum(widths) > room - 24 else 0
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + bar + 4)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.width() != self._fitted_to:
            self._fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def copy(self, everything: bool = False) -> None:
        """The selected rows and columns, or all of them, under their headers and unrounded."""
        selected = [] if everything else self.selectedIndexes()
        shown = self._model.rows
        rows = [shown[line] for line in sorted({index.row() for index in selected})] or shown
        positions = sorted({index.column() for index in selected}) or range(len(self._natural))
        columns = [self._table.columns[n] for n in positions if not self.isColumnHidden(n)]
        lines = [[_copied(with_unit(column.label, column.unit)) for column in columns]]
        lines += [[_copied(column.cells[row]) for column in columns] for row in rows]
        QApplication.clipboard().setText(for_clipboard(lines))
