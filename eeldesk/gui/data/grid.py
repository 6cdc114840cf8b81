"""A table view that behaves like a spreadsheet."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QAbstractItemModel, QEvent, QItemSelectionModel, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemDelegate,
    QApplication,
    QCompleter,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from eeldesk.core.table import Table
from eeldesk.core.text import _
from eeldesk.gui.data.model import Index, TableModel
from eeldesk.gui.editing import Edits
from eeldesk.gui.look import widgets
from eeldesk.importing.layout.frame import pick
from eeldesk.importing.values.cells import for_clipboard, guarded, heading_of, shown

_Key = Qt.Key
_ENTER = (_Key.Key_Return, _Key.Key_Enter)
_ERASE = (_Key.Key_Delete, _Key.Key_Backspace)
_NARROWEST, _WIDEST = 70, 260


class PlainGrid(QTableView):
    """Costs the same with ten rows or a million."""

    def __init__(self, model: QAbstractItemModel) -> None:
        super().__init__()
        model.setParent(self)
        self.setModel(model)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setResizeContentsPrecision(30)
            # To draw itself, a header would otherwise ask about every selected cell.
            header.setSelectionModel(QItemSelectionModel(model, header))

    def name_row_numbers(self, title: str) -> None:
        """Write in the corner what the numbers of the rows are."""
        if corner := self.findChild(QAbstractButton):
            label = widgets.one_line(title)
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            widgets.column(label, on=corner)
            self.verticalHeader().setMinimumWidth(label.sizeHint().width() + 12)

    def fit_columns(self, shrink: bool = True) -> None:
        header = self.horizontalHeader()
        for position in range(min(header.count(), 60)):
            needed = min(self.sizeHintForColumn(position) + 16, _WIDEST)
            least = _NARROWEST if shrink else self.columnWidth(position)
            self.setColumnWidth(position, max(least, needed, header.sectionSizeHint(position) + 8))


class _Delegate(QStyledItemDelegate):
    def __init__(self, grid: "Grid") -> None:
        super().__init__(grid)
        self._grid = grid

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent)
        column = self._grid.cells.columns[index.column()]
        names = [str(choice.label) for choice in column.choices]
        if names := names or self._grid.suggestions.get(column.name, []):
            completer = QCompleter(names, editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
            editor.setCompleter(completer)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Problems arrive from the background at any time, and must not undo what is being typed.
        if isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(index.data(Qt.ItemDataRole.EditRole))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # A click elsewhere, such as on Run, must not quietly put the old value back.
        if event.type() == QEvent.Type.FocusOut and self._grid.refuses():
            return False
        return super().eventFilter(watched, event)


class Grid(PlainGrid):
    paste_asked = Signal()
    erase_asked = Signal()
    fill_asked = Signal()

    def __init__(self, cells: TableModel) -> None:
        super().__init__(cells)
        self.cells = cells
        #: Names to offer while typing, by column.
        self.suggestions: dict[str, list[str]] = {}
        self.setItemDelegate(_Delegate(self))
        # Tab moves along a row while typing, and otherwise leaves the table.
        self.setTabKeyNavigation(False)

    def suggest(self, related: Mapping[str, Table]) -> None:
        self.suggestions = {
            column.name: sorted(map(str, set(table.cells(column.refers_to[1])) - {None}))
            for column in self.cells.columns
            if column.refers_to and (table := related.get(column.refers_to[0]))
        }

    def selected_cells(self) -> list[tuple[Sequence[int], range]]:
        """Blocks of the table's rows, as they are shown, and columns; not the blank last row."""
        selection = self.selectionModel().selection()
        return [
            (self.cells.rows[part.top() : part.bottom() + 1], range(part.left(), part.right() + 1))
            for part in map(selection.at, range(selection.count()))
        ]

    def selected_rows(self) -> set[int]:
        return {row for rows, _columns in self.selected_cells() for row in rows}

    def go_to(self, row: int | None, column: str | None) -> None:
        index = self.cells.index_of(row, column)
        self.selectionModel().setCurrentIndex(
            index, QItemSelectionModel.SelectionFlag.ClearAndSelect
        )
        self.scrollTo(index)

    def commit(self) -> None:
        """Finish the open cell editor, if any."""
        editor = self.indexWidget(self.currentIndex())
        if editor is not None:
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def refuses(self) -> bool:
        """Whether the cell being typed holds something that will not do. If so, it says why."""
        editor = self.indexWidget(index := self.currentIndex())
        fault = self.cells.fault(index, editor.text()) if isinstance(editor, QLineEdit) else ""
        if fault:
            self.cells.refused.emit(_("{reason} Correct it, or press Escape.", reason=fault))
        return bool(fault)

    def edits(self) -> Edits:
        chosen = {"cut": self.cut, "copy": self.copy, "delete": self.erase_asked.emit}
        chosen["fill"] = self.fill_asked.emit
        has_cells = any(rows for rows, _columns in self.selected_cells())
        return {"paste": self.paste_asked.emit, **(chosen if has_cells else {})}

    def cut(self) -> None:
        self.copy()
        self.erase_asked.emit()

    def abandon(self) -> None:
        if (editor := self.indexWidget(self.currentIndex())) is not None:
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def copy(self) -> None:
        """The selection, for Excel. Whole columns come with their headers."""
        selected = self.selected_rows()
        rows = [row for row in self.cells.rows if row in selected]
        positions = sorted({n for _rows, columns in self.selected_cells() for n in columns})
        columns = [self.cells.columns[position] for position in positions]
        whole = len(rows) == len(self.cells.rows) > 1 and len(positions) > 1
        headers = [map(heading_of, columns)] if whole else []
        texts = []
        for column in columns:
            cells = pick(self.cells.table.cells(column.name), rows)
            written = {cell: guarded(shown(column, cell)) for cell in set(cells)}
            texts.append(map(written.get, cells))
        if rows:
            QApplication.clipboard().setText(for_clipboard([*headers, *zip(*texts, strict=True)]))

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:  # Enter
            below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
            if below.isValid():
                self.setCurrentIndex(below)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.state() == QTableView.State.EditingState:
            super().keyPressEvent(event)
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.matches(QKeySequence.StandardKey.Cut):
            self.cut()
        elif event.key() == _Key.Key_D and event.modifiers() == Qt.KeyboardModifier.ControlModifier:
            self.fill_asked.emit()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste_asked.emit()
        elif event.key() in _ERASE:
            self.erase_asked.emit()
        elif event.key() in _ENTER and self.currentIndex().isValid() and self.cells.is_editable:
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)
